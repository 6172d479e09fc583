//! The map, the shifts and regions. The tests that choose a region use the bundled ones.

use dispatch_engine::room::fleet::coverage;
use dispatch_engine::room::state::Status;
use dispatch_geo::Point;
use dispatch_ui::map::camera::Camera;
use egui::{Event, PointerButton, Pos2, vec2};
use egui_kittest::kittest::Queryable;

use super::Window;

impl Window {
    fn on_map(&self, point: Point) -> Pos2 {
        Camera::showing(&self.centre().region, self.harness.get_by_label_contains("Map of").rect()).at(point)
    }

    fn town(&self, name: &str) -> Pos2 {
        let region = &self.centre().region;
        self.on_map(region[region.sure_place(name).unwrap()].site.point)
    }

    pub fn choose_region(&mut self, name: &str) -> &mut Self {
        self.harness.get_by_role_and_label(egui::accesskit::Role::ComboBox, "Region").click();
        self.settle().click(name).wait_for(&format!("{name} is in use"))
    }

    /// Presses at the first point, and lets go at the last.
    pub fn drag(&mut self, way: &[Pos2]) -> &mut Self {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Default::default(),
        };
        let moves = way.iter().map(|it| Event::PointerMoved(*it));
        for event in [Event::PointerMoved(way[0]), button(way[0], true)]
            .into_iter()
            .chain(moves)
            .chain([button(way[way.len() - 1], false)])
        {
            self.harness.event(event);
            self.harness.step();
        }
        self.settle()
    }
}

#[test]
fn a_click_places_a_call_and_a_drag_sends_a_unit() {
    let mut window = Window::free_play();
    window.press("Ctrl+6");
    let scene = window.town("Bangor Erris");
    window.drag(&[scene]).click("Take a call from here").commands("code 10C2; end; map");
    let region = window.centre().region.clone();
    assert_eq!(window.incident(1).location.place, region.sure_place("Bangor Erris"));

    let (unit, vehicle) =
        region.fleet().find(|(_, it)| it.base == "Clifden" && it.carries_patients()).unwrap();
    let from = window.on_map(vehicle.site.point);
    window.drag(&[from, from + vec2(0.0, -30.0), scene - vec2(0.0, 13.0)]);
    assert!(matches!(window.centre().status(unit), Status::Mobilising(_)));
}

#[test]
fn the_cover_layer_counts_people_and_its_move_can_be_taken() {
    let mut window = Window::free_play();
    window
        .commands("standby CARLOW1 Dublin; standby CARLOW-AP Dublin; wait 100m")
        .press("Ctrl+Shift+K")
        .see("people have no free ambulance within 19 min");
    let standby = coverage::find_gaps(window.centre()).standby.unwrap();
    let label = coverage::describe_standby(window.centre(), standby);
    assert!(matches!(window.click(&label).centre().status(standby.unit), Status::Standby(_)));
}

#[test]
fn on_a_dispatch_shift_in_a_chosen_region_calls_come_and_wait_for_you() {
    let mut window = Window::bundled(None);
    window.choose_region("The West");
    let mut window = window.restart();
    window.click("Shifts").click("Dispatch shift").click("Start").see("Map of The West");
    let sent = |window: &Window| {
        window.centre().state.incidents().map(|it| it.response.assignments.len()).sum::<usize>()
    };
    let by_the_colleague = sent(&window);
    assert_eq!(sent(window.commands("wait 1h")), by_the_colleague);
    window.press("F7 F8");
    assert!(sent(&window) > by_the_colleague || window.shows("Hazard"));
}

#[test]
fn on_a_call_shift_a_caller_rings_and_a_colleague_sends_the_units() {
    let mut window = Window::home();
    window.click("Shifts").press("Enter").press("Ctrl+Shift+N F2").see("Connecting 020 91");
    window.commands("address Naas; code 10D4; end; wait 4m");
    assert!(!window.incident(1).response.assignments.is_empty());
}
