//! The what-if screen: what to change, and the runs while they work.

mod crews;
mod form;
mod results;

use std::sync::Arc;
use std::time::Duration;

use dispatch_exercise::commands::Verb;
use dispatch_exercise::files::call_log::LogUse;
use dispatch_exercise::simulation::{Progress, Simulation, SimulationResult};
use dispatch_rules::rule_set::RuleSet;
use egui::{Rect, Ui};

use self::form::Form;
use self::results::Results;
use super::editor::{EditorContext, LogReader};
use crate::request::Request;
use crate::task::Task;
use crate::theme::GAP;
use crate::widgets::file_field::dropped_file;
use crate::{theme, widgets};

const FORM_WIDTH: f32 = 362.0;

/// The what-if screen, which simulates a change beside a baseline.
pub struct WhatIfScreen {
    form: Form,
    /// The page that reads a call log, while it fills the screen.
    log: Option<LogReader>,
    work: Task<Result<Vec<SimulationResult>, String>>,
    /// How far the runs have got, with the total of hours to simulate. It is `None` while nothing runs.
    progress: Option<(Arc<Progress>, u64)>,
    results: Option<Results>,
    problem: Option<String>,
    /// Whether a field or a list had the keyboard in the last frame, so that Escape was meant for it.
    was_busy: bool,
}

impl Drop for WhatIfScreen {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl WhatIfScreen {
    /// Makes the screen, with the tables of `library` to try against `baseline`.
    pub fn new(baseline: Simulation, library: Vec<Arc<RuleSet>>) -> Self {
        Self {
            form: Form::new(baseline, library),
            log: None,
            work: Task::default(),
            progress: None,
            results: None,
            problem: None,
            was_busy: false,
        }
    }

    fn cancel(&mut self) {
        if let Some((progress, _)) = self.progress.take() {
            progress.cancel();
        }
        self.work = Task::default();
    }

    fn run(&mut self, ui: &Ui) -> Result<(), String> {
        let (simulations, progress) = (self.form.cases()?, Arc::new(Progress::default()));
        self.progress = Some((Arc::clone(&progress), simulations.iter().map(Simulation::hours).sum()));
        self.work = Task::start(ui, move || Simulation::run_all(&simulations, &progress));
        Ok(())
    }

    /// Draws the form and the latest results.
    pub fn show(&mut self, ui: &mut Ui, verbs: &[Verb], requests: &mut Vec<Request>) {
        match self.work.finished() {
            Some(Ok(outcomes)) => self.results = Some(Results::new(outcomes)),
            Some(Err(problem)) => self.problem = Some(problem),
            None => {}
        }
        self.progress.take_if(|_| !self.work.is_running());
        if let Some(path) = dropped_file(ui).filter(|_| self.progress.is_none()) {
            let context = self.context();
            self.log.insert(LogReader::new(LogUse::Demand)).load(ui, path, &context);
        }
        let escapes = self.progress.is_none() && !self.was_busy && widgets::take_key(ui, egui::Key::Escape);
        widgets::screen(ui, |ui| {
            if self.log.is_some() {
                return self.log_page(ui, escapes);
            }
            let (form, results) = ui.max_rect().split_left_right_at_x(ui.max_rect().left() + FORM_WIDTH);
            widgets::pane(ui, form, |ui| {
                let mut leave = verbs.contains(&Verb::Home) || escapes;
                let back = |ui: &mut Ui| leave |= widgets::button(ui, "Home", Some("Esc"), false).clicked();
                widgets::split_row(ui, back, |ui| _ = ui.label(widgets::strong("What if", theme::HEADING)));
                requests.extend(leave.then_some(Request::Home));
                let room = widgets::above_footer(ui, "run", |ui| self.run_button(ui));
                widgets::within(ui, room, |ui| self.fields(ui));
            });
            self.results_pane(ui, results.with_min_x(results.left() + GAP));
        });
        self.was_busy = ui.any_popup_open() || ui.text_edit_focused();
    }

    fn fields(&mut self, ui: &mut Ui) {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            if ui.add_enabled_ui(self.progress.is_none(), |ui| self.form.show(ui)).inner {
                self.log = Some(LogReader::new(LogUse::Demand));
            }
        });
    }

    fn context(&self) -> EditorContext {
        let Simulation { rules, region, .. } = &self.form.baseline;
        EditorContext { rules: Arc::clone(rules), region: Arc::clone(region) }
    }

    fn log_page(&mut self, ui: &mut Ui, mut leaves: bool) {
        let (context, title) =
            (self.context(), widgets::strong("What if, on your own calls", theme::HEADING));
        let back = |ui: &mut Ui| leaves |= widgets::button(ui, "Back", Some("Esc"), false).clicked();
        widgets::split_row(ui, back, |ui| _ = ui.label(title));
        let room = ui.available_rect_before_wrap();
        if let Some(own) = self.log.as_mut().and_then(|it| it.show(ui, room, &context)?.demand.clone()) {
            self.form.use_calls(own);
            leaves = true;
        }
        self.log.take_if(|_| leaves);
    }

    fn results_pane(&mut self, ui: &mut Ui, room: Rect) {
        widgets::pane(ui, room, |ui| match &mut self.results {
            Some(results) => results.show(ui, &self.form.baseline.region),
            None => widgets::empty_state(
                ui,
                "Nothing has been run yet",
                "Change something and press Run. Automatic colleagues work the same calls twice: as things \
                 are, and with your change. You will see the difference, and whether it is real.",
            ),
        });
    }

    fn run_button(&mut self, ui: &mut Ui) {
        ui.add_enabled_ui(self.progress.is_none(), |ui| self.form.runs(ui));
        if let Some(problem) = &self.problem {
            widgets::alert(ui, problem);
        }
        let Some((progress, hours)) = &self.progress else {
            let run = widgets::button(ui, "Run", None, true);
            if widgets::keyboard_is_free(ui) && !ui.any_popup_open() {
                run.request_focus();
            }
            if run.clicked() {
                self.problem = self.run(ui).err();
            }
            return;
        };
        let bar = egui::ProgressBar::new(progress.hours() as f32 / *hours as f32);
        let mut cancels = widgets::take_key(ui, egui::Key::Escape);
        widgets::split_row(
            ui,
            |ui| cancels |= widgets::button(ui, "Cancel", Some("Esc"), false).clicked(),
            |ui| _ = ui.add(bar.corner_radius(theme::RADIUS).show_percentage()),
        );
        ui.request_repaint_after(Duration::from_millis(100));
        if cancels {
            self.cancel();
        }
    }
}
