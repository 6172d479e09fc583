//! Random keys, clicks and pastes, from each screen of the window.

use std::panic::{AssertUnwindSafe, catch_unwind};

use dispatch_exercise::commands::CATALOGUE;
use dispatch_testing::dice::{Dice, TEXTS, first_seed, scaled};
use dispatch_testing::invariants::assert_sound;
use dispatch_ui::shortcut;
use egui::accesskit::Role;
use egui::{Event, Modifiers, PointerButton, Pos2, Rect, pos2};
use egui_kittest::kittest::{NodeT, Queryable};

use crate::window::Window;

#[rustfmt::skip]
const SCREENS: [&str; 16] = [
    "Settings", "The course", "Drills", "Shifts", "Join", "Tabletop", "Write a scenario", "Class", "What if",
    "Dispatch tables", "Progress", "desks", "debrief", "replay", "Lessons", "A kind of call",
];
const KEYS: [&str; 10] =
    ["Enter", "Enter", "Tab", "Shift+Tab", "Escape", "Space", "Up", "Down", "Backspace", "Ctrl+Z"];

struct Control {
    name: String,
    rect: Rect,
    is_a_field: bool,
    is_focused: bool,
    length: usize,
}

impl Control {
    /// It would open the desktop's dialog, or read or write a file outside the test's folder.
    fn reaches_outside(&self) -> bool {
        self.name.starts_with("Browse") || self.name.ends_with(": path")
    }
}

fn controls(window: &Window) -> Vec<Control> {
    let nodes = window.harness.query_all_by(|it| it.bounding_box().is_some() && it.role() != Role::TextRun);
    let control = |node: egui_kittest::Node<'_>| {
        let it = node.accesskit_node();
        Control {
            name: it.label().unwrap_or_default(),
            rect: node.rect(),
            is_a_field: matches!(it.role(), Role::TextInput | Role::MultilineTextInput),
            is_focused: it.is_focused(),
            length: it.value().map_or(0, |it| it.len()),
        }
    };
    nodes.map(control).collect()
}

fn at(screen: &str) -> Window {
    if screen.starts_with(char::is_uppercase) {
        let mut window = Window::home();
        window.wait_for("Dispatch tables").click(screen);
        return window;
    }
    let mut window = Window::free_play();
    window.commands("answer; address Naas; purple");
    if screen != "desks" {
        window.commands("finish confirm").wait_for("Result tab");
    }
    if screen == "replay" {
        window.click("Watch the replay");
    }
    window
}

fn click(window: &mut Window, pos: Pos2) {
    window.harness.event(Event::PointerMoved(pos));
    for pressed in [true, false] {
        window.harness.event(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
    }
}

fn meddle(window: &mut Window, dice: &mut Dice) {
    let all = controls(window);
    let keys_are_safe = !all.iter().any(|it| it.is_focused && it.reaches_outside());
    let named: Vec<_> = all.iter().filter(|it| !it.name.is_empty()).collect();
    match dice.below(10) {
        // With no address or code typed, nothing can be joined.
        0 | 1 if keys_are_safe && !window.shows("Join an exercise") => {
            window.harness.event(Event::Text((*dice.pick(TEXTS)).into()))
        }
        choice @ 2..6 if keys_are_safe => {
            let verbs: Vec<_> = CATALOGUE.iter().filter_map(|it| it.usual_key).collect();
            let is_a_verb = choice < 4 && window.harness.state().exercise().is_some();
            let name = if is_a_verb { *dice.pick(&verbs) } else { *dice.pick(&KEYS) };
            let key = shortcut(name).unwrap();
            window.harness.key_press_modifiers(key.modifiers, key.logical_key);
        }
        _ => {
            let anywhere = pos2(dice.below(1366) as f32, dice.below(768) as f32);
            let pos =
                if named.is_empty() || dice.one_in(5) { anywhere } else { dice.pick(&named).rect.center() };
            // Zooming would move what is under the pointer.
            let is_barred = |it: &Control| it.reaches_outside() || it.name.ends_with('%');
            if !all.iter().any(|it| is_barred(it) && it.rect.expand(12.0).contains(pos)) {
                click(window, pos);
            }
        }
    }
    window.hurry().harness.state().exercise().into_iter().for_each(|it| assert_sound(it.centre()));
}

fn meddle_everywhere(first_seed: u64, moves: usize) {
    let fails = |(seed, screen): &(u64, &str)| {
        let (mut window, mut dice) = (at(screen), Dice::new(*seed));
        // The harness panics on a letter that no font has. The real window draws a box.
        window.harness.ctx.set_missing_glyph_policy(egui::MissingGlyphPolicy::Tofu);
        catch_unwind(AssertUnwindSafe(|| (0..moves).for_each(|_| meddle(&mut window, &mut dice)))).is_err()
    };
    assert_eq!((first_seed..).zip(SCREENS).filter(fails).collect::<Vec<_>>(), []);
}

#[test]
fn random_keys_and_clicks_break_no_screen() {
    meddle_everywhere(0, 12);
}

#[test]
#[ignore = "takes minutes"]
fn many_random_keys_and_clicks_break_no_screen() {
    meddle_everywhere(first_seed(), scaled(120) as usize);
}

#[test]
fn a_megabyte_pasted_into_a_field_is_cut_or_refused() {
    let mut pasted = 0;
    for screen in ["desks", "Write a scenario", "Dispatch tables"] {
        let mut window = at(screen);
        for field in controls(&window).iter().filter(|it| it.is_a_field) {
            let Some(node) = window.harness.query_all_by_label(&field.name).last() else { continue };
            node.focus();
            window.harness.step();
            window.harness.event(Event::Paste("word ".repeat(200_000)));
            window.harness.step();
            assert!(controls(&window).iter().all(|it| it.length <= 26_000), "{}", field.name);
            pasted += 1;
        }
    }
    assert!(pasted >= 6, "{pasted}");
}
