//! Saves the chosen scenario as a pack to print.

use std::sync::Arc;

use egui::Ui;

use super::file_field::FileField;
use super::task::Task;
use super::theme::{SMALL, palette};
use super::widgets;
use crate::exercise::{Script, Start};
use crate::region::Region;
use crate::rules::rule_set::RuleSet;
use crate::store::journal::Setting;
use crate::store::pack;
use crate::world::Seed;

const FIELD: &str = "Save the pack as";
const ABOUT: &str =
    "One web page to print on A4: the briefing, timeline, inject cards, caller sheets and paper forms.";
/// The same as the command line's, so that a second copy matches the first.
const SEED: Seed = Seed(1);

#[derive(Default)]
pub struct PackSaver {
    is_open: bool,
    wants_focus: bool,
    file: FileField,
    /// It gives a sentence about how it went.
    saving: Task<Result<String, String>>,
    outcome: Option<Result<String, String>>,
    /// As it was last drawn.
    height: f32,
}

impl PackSaver {
    pub fn height(&self) -> f32 {
        self.height
    }

    pub fn button(&mut self, ui: &mut Ui) {
        if widgets::button(ui, "Print pack…", None, false).clicked() {
            (self.is_open, self.wants_focus, self.outcome) = (!self.is_open, true, None);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, start: &Start, usual: &(Arc<RuleSet>, Arc<Region>)) {
        self.outcome = self.saving.finished().or(self.outcome.take());
        let top = ui.cursor().top();
        // The scope is there even when it is shut, so that the controls after it keep their ids.
        let chosen = ui.scope(|ui| {
            self.is_open.then(|| widgets::card(ui, palette(ui).raised, |ui| self.form(ui, start)))
        });
        let height = (ui.cursor().top() - top).round();
        if std::mem::replace(&mut self.height, height) != height {
            ui.request_repaint();
        }
        let Some(path) = chosen.inner.flatten() else { return };
        let (start, usual) = (start.clone(), Setting::new(Arc::clone(&usual.0), Arc::clone(&usual.1)));
        self.saving = Task::start(ui, move || {
            if let Some(problem) = start.scenario.problems(&usual.rules, &usual.region).first() {
                return Err(format!("It cannot be printed: {}.", problem.message));
            }
            pack::write(&path, &start.heading(SEED, Script::starts()), &start.setting(usual, Vec::new()))
                .map(|()| format!("Saved {}. Open it in a browser to print it.", path.display()))
                .map_err(|error| error.to_string())
        });
    }

    fn form(&mut self, ui: &mut Ui, start: &Start) -> Option<std::path::PathBuf> {
        let chosen = self.file.save(ui, FIELD, &format!("{}-pack.html", start.scenario.name));
        if std::mem::take(&mut self.wants_focus) {
            ui.memory_mut(|memory| memory.request_focus(ui.scope_id().with(FIELD)));
        }
        match &self.outcome {
            _ if self.saving.is_running() => _ = ui.label(widgets::quiet("Saving…")),
            None => _ = ui.label(widgets::quiet(ABOUT)),
            Some(Ok(saved)) => _ = ui.label(widgets::strong(saved, SMALL)),
            Some(Err(problem)) => widgets::alert(ui, problem),
        }
        chosen
    }
}
