//! The command line, help, settings and resuming.

use std::collections::BTreeSet;

use dispatch_engine::room::incident::Field;
use dispatch_exercise::commands::CATALOGUE;
use dispatch_exercise::files::{DataFolder, Theme};
use dispatch_rules::time::Span;
use dispatch_testing::world;
use dispatch_ui::shortcut;
use dispatch_ui::theme::{DARK, LIGHT, contrast, priority_colours};

use super::Window;

#[test]
fn the_command_line_completes_and_explains_a_refusal() {
    let mut window = Window::free_play();
    window.press("Ctrl+K").type_text("ans").press("Tab Enter").see("Call 0001");
    window.commands("end").see("Choose a code first");
    // After a refusal the line still has the keyboard, and its key starts it afresh.
    window.commands("address Naas");
    assert_eq!(window.incident(1).call.text(Field::Address), "Naas");
}

#[test]
fn help_opens_on_f1_and_a_why_opens_its_rule() {
    let mut window = Window::free_play();
    window.press("F1").see("A call, key by key").press("F1").see("Starts the arrest response at once");
    window
        .press("Escape")
        .commands("answer; address Naas; purple")
        .click("§5.2")
        .see("Dispatch on disposition");
}

#[test]
fn settings_last_over_a_restart() {
    let mut window = Window::home();
    assert_eq!(window.harness.ctx.theme(), egui::Theme::Dark);
    window.click("Settings").click("Light").click("125%");
    assert_eq!(window.harness.ctx.theme(), egui::Theme::Light);
    let window = window.restart();
    // The harness sets its own theme after the console has started.
    let (saved, _) = DataFolder::new(Some(window.folder.path().into())).load_settings();
    assert_eq!((saved.theme, window.harness.ctx.zoom_factor()), (Theme::Light, 1.25));
}

#[test]
fn the_next_start_offers_to_resume_in_the_middle_of_a_word() {
    let mut window = Window::free_play();
    window.press("F2").enter("Naas").type_text("fell off a lad");
    let mut window = window.restart();
    window.see("Resume").press("Enter").see("Call 0001").see("Paused").press("F3").type_text("der");
    assert_eq!(window.incident(1).call.text(Field::Words), "fell off a ladder");
}

#[test]
fn a_paste_that_is_too_long_is_refused_and_nothing_is_lost() {
    let mut window = Window::free_play();
    window.press("F2 F3").type_text("sore leg");
    window.harness.event(egui::Event::Paste("x ".repeat(15_000)));
    window.settle().see("too long");
    assert_eq!(window.incident(1).call.text(Field::Words), "sore leg");
}

#[test]
fn all_text_has_a_contrast_of_four_and_a_half() {
    let rules = world::rules();
    let mut pairs: Vec<_> = rules.priorities().map(|priority| priority_colours(&rules, priority)).collect();
    for palette in [DARK, LIGHT] {
        for fill in [palette.ground, palette.pane, palette.raised, palette.selected] {
            pairs.extend([(fill, palette.text), (fill, palette.quiet)]);
        }
    }
    for (fill, ink) in pairs {
        assert!(contrast(fill, ink) >= 4.5, "{ink:?} on {fill:?}");
    }
}

#[test]
fn a_long_wait_keeps_the_window_drawing_and_escape_stops_it() {
    let mut window = Window::playing("watch");
    window.press("Ctrl+K").type_text("wait 24h").harness.key_press(egui::Key::Enter);
    window.harness.run_steps(3);
    window.see("Letting time pass until").harness.key_press(egui::Key::Escape);
    window.harness.run_steps(2);
    assert!(
        !window.shows("Letting time pass") && window.centre().state.now.elapsed() < Span::minutes(23 * 60)
    );
}

#[test]
fn a_setting_takes_effect_while_another_console_holds_the_folder_and_is_saved_afterwards() {
    let mut window = Window::home();
    let lock = std::fs::File::create(window.file(".lock")).unwrap();
    lock.lock().unwrap();
    window.click("Settings").click_in_a_hurry("Light");
    assert_eq!(
        (window.harness.ctx.theme(), window.data().load_settings().0.theme),
        (egui::Theme::Light, Theme::Dark)
    );
    assert_eq!(window.workload().under_way, 1);
    drop(lock);
    assert_eq!(window.settle().data().load_settings().0.theme, Theme::Light);
}

#[test]
fn a_debrief_with_no_response_times_says_so_and_shows_no_empty_table() {
    let mut window = Window::free_play();
    window.commands("answer; finish confirm").see("It ended early in a call").see("No incident counts");
    assert!(!window.shows("NOT REACHED"));
}

#[test]
fn no_two_actions_share_a_word_or_a_key() {
    let (mut words, mut keys) = (BTreeSet::new(), Vec::new());
    for entry in CATALOGUE {
        assert!(words.insert(entry.word), "{}", entry.word);
        if let Some(key) = entry.usual_key {
            let key = shortcut(key).unwrap_or_else(|| panic!("{key} is not a key"));
            assert!(!keys.contains(&key), "{}", entry.word);
            keys.push(key);
        }
    }
}
