//! The settings page on which keys are changed.

use std::path::Path;

use dispatch_exercise::commands::{CATALOGUE, Entry, Group, Verb};
use dispatch_exercise::files::{FileError, Settings};
use dispatch_rules::text::{Named, fold};
use egui::{Event, Key, KeyboardShortcut, Modifiers, Sense, Ui};

use crate::task::Task;
use crate::theme::GAP;
use crate::widgets;
use crate::widgets::file_field::FileField;
use crate::widgets::keymap::{Changes, Keymap, key_of, name_of, shortcut};

/// The keys that are only held down for another.
const HELD: [Key; 8] = [
    Key::ShiftLeft,
    Key::ShiftRight,
    Key::ControlLeft,
    Key::ControlRight,
    Key::AltLeft,
    Key::AltRight,
    Key::SuperLeft,
    Key::SuperRight,
];

/// The page's state.
#[derive(Default)]
pub struct KeysPage {
    search: String,
    /// The verb that the next key pressed is for.
    choosing: Option<Verb>,
    /// What came of the last change: a note, or a refusal.
    outcome: Option<Result<String, String>>,
    file: FileField,
    reading: Task<Result<Changes, FileError>>,
}

/// The key that an event stands for. The clipboard's keys reach egui as events of their own.
fn key_in(event: &Event) -> Option<KeyboardShortcut> {
    let with_ctrl = |key| Some(KeyboardShortcut::new(Modifiers::COMMAND, key));
    match event {
        Event::Copy => with_ctrl(Key::C),
        Event::Cut => with_ctrl(Key::X),
        Event::Paste(_) => with_ctrl(Key::V),

        Event::Key { key, .. } if HELD.contains(key) => None,
        Event::Key { key, modifiers, pressed: true, .. } => {
            shortcut(&name_of(KeyboardShortcut::new(*modifiers, *key)))
        }
        _ => None,
    }
}

impl KeysPage {
    /// Stops waiting for a key.
    pub fn leave(&mut self) {
        (self.choosing, self.outcome) = (None, None);
    }

    /// Takes the key that was pressed, if one is being chosen, so that it does not do what it did before.
    pub fn take_choice(&mut self, ctx: &egui::Context, settings: &mut Settings) {
        let Some(verb) = self.choosing else { return };
        let Some(key) = ctx.input(|input| input.events.iter().find_map(key_in)) else { return };
        ctx.input_mut(|input| input.events.clear());
        if key.logical_key == Key::Escape {
            return self.leave();
        }
        self.bind(verb, key, settings);
    }

    fn bind(&mut self, verb: Verb, key: KeyboardShortcut, settings: &mut Settings) {
        let mut keymap = Keymap::with(&settings.keys).0;
        let bound = keymap.bind(verb, key);
        self.choosing.take_if(|_| bound.is_ok());
        self.outcome = Some(bound.map(|other| {
            let lost = other.map(|it| format!(" “{}” had that key, and now has none.", it.entry().label));
            format!("“{}” is now {}.{}", verb.entry().label, name_of(key), lost.unwrap_or_default())
        }));
        settings.keys = keymap.changes();
    }

    /// Draws the page.
    pub fn show(&mut self, ui: &mut Ui, settings: &mut Settings, file: &Path) {
        if let Some(read) = self.reading.finished() {
            let taken = read.map(|changes| settings.keys = changes).map_err(|error| error.to_string());
            self.outcome = Some(taken.map(|()| "The keys are now those of that file.".into()));
        }
        widgets::split_row(
            ui,
            |ui| {
                if widgets::button_if(ui, !settings.keys.is_empty(), "Use all the usual keys", None).clicked()
                {
                    settings.keys.clear();
                    (self.choosing, self.outcome) = (None, None);
                }
            },
            |ui| {
                let field =
                    widgets::text_field(&mut self.search, ui.scope_id().with("search")).char_limit(60);
                ui.add(field.hint_text("Find an action or a key")).accessible_name("Find an action or a key");
            },
        );
        match &self.outcome {
            Some(Err(refusal)) => widgets::alert(ui, refusal),
            Some(Ok(note)) => _ = ui.label(note),
            None => {
                _ = ui.label("Click a key, and then press the one that you want. Esc leaves it as it is.")
            }
        }
        for problem in Keymap::with(&settings.keys).1.iter().take(3) {
            widgets::alert(ui, problem);
        }
        let room = widgets::above_footer(ui, "copy keys", |ui| {
            let how = "To give another console these keys, take this file to it and open it there:";
            ui.label(widgets::quiet(format!("{how} {}", file.display())));
            if let Some(path) = self.file.open(ui, "Copy keys from", &["ron"]) {
                self.reading = Task::start(ui, move || Settings::keys_in(&path));
            }
        });
        widgets::within(ui, room, |ui| widgets::scrolled(ui, |ui| self.list(ui, settings)));
        ui.take_available_space();
    }

    fn list(&mut self, ui: &mut Ui, settings: &mut Settings) {
        let wanted = fold(&self.search);
        for group in Group::ALL {
            let is_wanted = |it: &&Entry| {
                let key = key_of(ui, it.verb).unwrap_or_default();
                it.group == *group && [it.label, it.word, &key].iter().any(|it| fold(it).contains(&wanted))
            };
            let entries: Vec<_> = CATALOGUE.iter().filter(is_wanted).collect();
            if !entries.is_empty() {
                ui.label(widgets::caption(group.label()));
                entries.iter().for_each(|entry| self.row(ui, entry, settings));
                ui.add_space(GAP);
            }
        }
    }

    fn row(&mut self, ui: &mut Ui, entry: &Entry, settings: &mut Settings) {
        let (key, is_choosing) = (key_of(ui, entry.verb), self.choosing == Some(entry.verb));
        let named = |what: &str| format!("{what} for {}", entry.word);
        ui.horizontal(|ui| {
            widgets::name_cell(ui, entry.label, 210.0);
            let words = if is_choosing { "Press a key…" } else { key.as_deref().unwrap_or("No key") };
            let button = ui.allocate_ui(egui::vec2(130.0, ui.available_height()), |ui| {
                ui.set_width(130.0);
                widgets::toggle(ui, words, is_choosing, Sense::click())
            });
            let name = format!("{}: {words}", named("Key"));
            if button.inner.accessible_name(name).on_hover_text(entry.help).clicked() {
                (self.choosing, self.outcome) = (Some(entry.verb).filter(|_| !is_choosing), None);
            }
            let usual = entry.usual_key.and_then(shortcut).filter(|_| settings.keys.contains_key(entry.word));
            if key.is_some()
                && widgets::button(ui, "Remove", None, false).accessible_name(named("No key")).clicked()
            {
                let mut keymap = Keymap::with(&settings.keys).0;
                keymap.clear(entry.verb);
                settings.keys = keymap.changes();
                self.leave();
            }
            if let Some(usual) = usual {
                let button = widgets::button(ui, &format!("Back to {}", name_of(usual)), None, false);
                if button.accessible_name(named("The usual key")).clicked() {
                    self.bind(entry.verb, usual, settings);
                }
            }
        });
    }
}
