//! Saves the chosen scenario as a pack to print.

use std::path::Path;

use dispatch_engine::rng::Seed;
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::files::output::Written;
use dispatch_exercise::files::pack;
use dispatch_exercise::session::{Script, Start};
use egui::Ui;

use crate::theme::palette;
use crate::widgets;
use crate::widgets::saver::Saver;

const FIELD: &str = "Save the pack as";
const ABOUT: &str =
    "One web page to print on A4: the briefing, timeline, inject cards, caller sheets and paper forms.";
/// The pack's seed. It is the same as the command line's, so that a second copy matches the first.
const SEED: Seed = Seed(1);

/// The button and the form that save a printable pack.
#[derive(Default)]
pub struct PackSaver {
    is_open: bool,
    wants_focus: bool,
    saver: Saver,
}

impl PackSaver {
    /// Draws the button that opens and closes the form.
    pub fn button(&mut self, ui: &mut Ui) {
        if widgets::button(ui, "Print pack…", None, false).clicked() {
            *self = Self { is_open: !self.is_open, wants_focus: true, saver: Saver::default() };
        }
    }

    /// Draws the form, if it is open.
    pub fn show(&mut self, ui: &mut Ui, start: &Start, usual: &ExerciseInputs) {
        // The scope is there even when it is shut, so that the controls after it keep their ids.
        ui.scope(|ui| {
            if self.is_open {
                widgets::card(ui, palette(ui).raised, |ui| self.form(ui, start, usual));
            }
        });
    }

    fn form(&mut self, ui: &mut Ui, start: &Start, usual: &ExerciseInputs) {
        ui.label(widgets::quiet(ABOUT));
        self.saver.show(ui, FIELD, &format!("{}-pack.html", start.scenario.name), || {
            let (start, usual) = (start.clone(), usual.clone());
            move |path: &Path| write(path, &start, usual)
        });
        if std::mem::take(&mut self.wants_focus) {
            ui.memory_mut(|memory| memory.request_focus(ui.scope_id().with(FIELD)));
        }
    }
}

fn write(path: &Path, start: &Start, usual: ExerciseInputs) -> Result<Written, String> {
    if let Some(problem) = start.scenario.problems(&usual.rules, &usual.region).first() {
        return Err(format!("The scenario cannot start: {}.", problem.message));
    }
    pack::write(path, &start.heading(SEED, Script::starts(), &usual.region), &start.inputs(usual, Vec::new()))
        .map_err(|error| error.to_string())
}
