//! The dispatcher's desk: its lists, its alarm, its boards and its radio.

use dispatch_engine::room::Role;
use dispatch_engine::room::state::{Cue, Inject, Status};
use dispatch_engine::scenario::Scenario;
use dispatch_rules::time::Span;
use egui::vec2;
use egui_kittest::kittest::Queryable;

use super::Window;

/// The desk of a dispatcher who gets these codes in Naas, each after so many seconds.
fn dispatching(codes: &[(u64, &str)]) -> Window {
    let cue = |(seconds, code): &(u64, &str)| Cue {
        at: Span::seconds(*seconds),
        inject: Inject::Coded { code: code.parse().unwrap(), place: "Naas".into() },
    };
    let timeline = codes.iter().map(cue).collect();
    let scenario = Scenario { seats: vec![Role::Dispatcher], timeline, ..Scenario::free_play().clone() };
    Window::open(tempfile::tempdir().unwrap(), Some(scenario))
}

/// How many rows of Reds are wholly inside the lists' pane.
fn rows_in_sight(window: &Window) -> usize {
    let lists = window.harness.get_by_label("Queue").rect();
    let between = window.harness.get_by_label("Divider between the lists").rect();
    let active = window.harness.get_by_label_contains("Active list").rect();
    let waiting = window.harness.query_all_by_label_contains("Naas: Waiting");
    let sent =
        window.harness.query_all_by_label_contains("Naas: ").filter(|it| it.rect().top() >= active.bottom());
    let sent =
        sent.filter(|it| it.rect().bottom() <= lists.bottom() + 0.5 && lists.contains(it.rect().center()));
    waiting.filter(|it| it.rect().bottom() <= between.top() + 0.5).count() + sent.count()
}

#[test]
fn waiting_calls_have_their_own_list_with_twelve_rows_in_sight_and_a_divider_that_moves() {
    let mut window = dispatching(&[(0, "10D04"); 20]);
    for _ in 0..6 {
        window.press("F7 F8");
    }
    window.see("Waiting list: 14").see("Active list: 6").see("Red 0007 Naas: Waiting");
    assert!(rows_in_sight(&window) >= 12, "{}", rows_in_sight(&window));
    window.press("Ctrl+1");
    let before = rows_in_sight(&window);
    assert!(before >= 12, "{before}");

    let grip = window.harness.get_by_label("Divider under the lists").rect().center();
    window.drag(&[grip, grip + vec2(0.0, 20.0), grip + vec2(0.0, 96.0)]);
    assert_eq!(rows_in_sight(&window), before + 4);
}

#[test]
fn a_purple_stops_a_wait_slows_the_clock_and_stays_up_until_it_has_an_ambulance() {
    let mut window = dispatching(&[(0, "10D04"), (300, "09E01")]);
    window.click("30x").press("Ctrl+6").commands("wait 1h").see("PURPLE 0002: nobody has been sent");
    assert_eq!(window.centre().state.speed(), 1);
    assert!(window.centre().state.now.elapsed() < Span::seconds(310));
    assert!(!window.press("F7").see("SEND NOW").shows(" left"));
    window.see("PURPLE 0002").press("F8").see("Purple 0002 Naas: NAAS");
    assert!(!window.shows("PURPLE 0002"));
}

#[test]
fn a_purple_moves_no_row_and_no_filter_hides_it() {
    let mut window = dispatching(&[(0, "10D04"), (300, "09E01")]);
    let top = |window: &Window| window.harness.get_by_label("Queue").rect().top();
    let before = top(window.click("Red: 1 waiting"));
    window.commands("wait 1h").see("PURPLE 0002").see("Purple 0002 Naas");
    assert_eq!(top(&window), before);
}

#[test]
fn ring_backs_are_counted_and_pausing_leaves_one_open_and_the_speeds_where_they_were() {
    let mut window = dispatching(&[(0, "10D04")]);
    let speeds = |window: &Window| window.harness.get_by_label("60x").rect();
    let before = speeds(window.commands("wait 21m").see("Waiting: 1 to ring back").click("Ring back"));
    window.press("Ctrl+P").see("Paused").see("How is the patient?");
    assert_eq!(speeds(&window), before);
    window.press("Ctrl+P Enter").see("How is the patient?");
}

#[test]
fn a_unit_is_sent_told_and_stood_down_from_the_board() {
    let mut window = dispatching(&[(0, "10D04")]);
    let unit = window.centre().region.unit_called("NAAS2").unwrap();
    let click_on_it = |window: &mut Window, doing: &str| {
        window.harness.get_by_label_contains(&format!("NAAS2: {doing}, for ")).click();
        window.settle();
    };
    click_on_it(window.commands("pause"), "Free");
    window.click("Send to 0001").see("Control to NAAS2 says: Naas, Co. Kildare. Chest pain: clammy.");
    window.commands("wait 30s").see("NAAS2: Mobilising, for 00:30");
    window.click("Tell the crew").enter("Use the side door");
    window.see("Control to NAAS2 says: Use the side door.").see("NAAS2 says: Received.");
    click_on_it(&mut window, "Mobilising");
    assert_eq!(*window.click("Stand it down").centre().status(unit), Status::AtBase);
}

#[test]
fn the_hospitals_say_what_they_take_and_who_is_coming() {
    let mut window = dispatching(&[(0, "10D04")]);
    window.click("Hospitals tab").see("Naas General Hospital: Adults").see("No queue");
    window.press("F8").commands("convey naas");
    assert!((0..60).any(|_| window.commands("wait 1m").shows("1 on the way")));
    assert!((0..30).any(|_| window.commands("wait 1m").shows("1 handing over, longest 1 min")));
}

#[test]
fn the_start_page_chooses_a_shifts_sector_hour_and_load() {
    let mut window = Window::bundled(None);
    window.click("Shifts").click("Dispatch shift").click("Busy");
    for (list, choice) in [("Sector", "The South"), ("Starts at", "03:00")] {
        window.harness.get_by_role_and_label(egui::accesskit::Role::ComboBox, list).click();
        window.settle().click(choice);
    }
    window.click("Start").see("Map of The South").see("Dispatch shift (busy)").see("03:00  Handover");
}
