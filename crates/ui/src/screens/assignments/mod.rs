//! The trainer's assignments: setting one, handing it out, hosting it and keeping its roster.

mod form;

use std::path::Path;

use chrono::Local;
use dispatch_engine::scenario::Scenario;
use dispatch_exercise::assessment::describe_pools;
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::assignments::{Assignment, Calls, Cohort, OwnAssignment};
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::session::Start;
use dispatch_rules::text::slug;
use egui::{Align, Key, Ui};

use self::form::{Choices, CohortFields, Form};
use crate::request::Request;
use crate::task::Task;
use crate::theme::{BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets::paint_text;
use crate::widgets::saver::Saver;
use crate::{theme, widgets};

const WIDEST: f32 = 1240.0;
const ROW: f32 = 46.0;

/// An assignment in the list, with what is slow to work out about it.
struct Listed {
    own: OwnAssignment,
    /// How much its sittings differ, if its calls are drawn.
    pools: Option<String>,
}

/// The screen that lists the assignments set from this console, and sets new ones.
pub struct AssignmentsScreen {
    folder: DataFolder,
    choices: Choices,
    /// The assignments, the newest first.
    listed: Vec<Listed>,
    highlight: usize,
    /// The form for a new one, which takes the place of the chosen one's details.
    form: Option<Form>,
    cohort: CohortFields,
    hand_out: Saver,
    saving: Task<Result<Listed, String>>,
    problems: Vec<String>,
}

impl Listed {
    fn new(own: OwnAssignment) -> Self {
        let is_drawn = own.assignment.terms.calls == Calls::Drawn;
        Self { pools: is_drawn.then(|| describe_pools(&own.assignment.inputs)), own }
    }
}

impl AssignmentsScreen {
    /// Makes the screen, with the form open on `start` if that is given. Call it off the drawing thread.
    pub fn new(folder: DataFolder, usual: ExerciseInputs, start: Option<Start>) -> Box<Self> {
        let (all, problems) = folder.assignments();
        let mut screen = Box::new(Self {
            choices: Choices::new(&folder, usual),
            folder,
            listed: all.into_iter().rev().map(Listed::new).collect(),
            highlight: 0,
            form: None,
            cohort: CohortFields::default(),
            hand_out: Saver::default(),
            saving: Task::default(),
            problems: problems.iter().map(ToString::to_string).collect(),
        });
        screen.choose(0);
        if start.is_some() || screen.listed.is_empty() {
            screen.open_form(start);
        }
        screen
    }

    fn choose(&mut self, index: usize) {
        (self.highlight, self.form, self.hand_out) = (index, None, Saver::default());
        self.cohort = self.listed.get(index).map(|it| CohortFields::of(it.own.cohort())).unwrap_or_default();
    }

    fn open_form(&mut self, start: Option<Start>) {
        let first = || Start::of(self.choices.first_scenario().unwrap_or(Scenario::free_play()));
        let latest = self.listed.iter().map(|it| &it.own).find(|it| !it.cohort().name.is_empty());
        let Start { scenario, seats, .. } = start.unwrap_or_else(first);
        self.form = Some(Form::new(scenario, seats, latest, &self.choices));
    }

    fn catch_up(&mut self) {
        match self.saving.finished() {
            Some(Ok(saved)) => {
                let at = self.listed.iter().position(|it| it.own.assignment.id == saved.own.assignment.id);
                match at {
                    Some(at) => self.listed[at] = saved,
                    None => self.listed.insert(0, saved),
                }
                self.problems.clear();
                self.choose(at.unwrap_or(0));
            }
            Some(Err(problem)) => self.problems = vec![problem],
            None => {}
        }
    }

    /// Draws the list, and beside it the chosen assignment or the form for a new one.
    pub fn show(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        self.catch_up();
        widgets::centred_screen(ui, WIDEST, |ui| {
            // Esc is too easy a way to lose a roster that has just been typed.
            if self.form.as_ref().is_some_and(Form::has_a_new_roster) {
                widgets::take_key(ui, Key::Escape);
            }
            requests.extend(widgets::screen_title(ui, "Assignments").then_some(Request::Home));
            let (left, right) = ui.available_rect_before_wrap().split_left_right_at_fraction(0.3);
            widgets::pane(ui, left.with_max_x(left.right() - GAP), |ui| self.list(ui));
            widgets::pane(ui, right, |ui| {
                for problem in &self.problems {
                    widgets::alert(ui, problem);
                }
                let Some(form) = &mut self.form else { return self.details(ui, requests) };
                if let Some(set) = form.show(ui, &self.choices, self.saving.is_running()) {
                    let folder = self.folder.clone();
                    self.saving = Task::start(ui, move || set.keep_in(&folder).map(Listed::new));
                }
            });
        });
    }

    fn list(&mut self, ui: &mut Ui) {
        if widgets::button_if(ui, self.form.is_none(), "New assignment", None).clicked() {
            self.open_form(None);
        }
        if self.listed.is_empty() {
            let how = "An assignment is one exercise on your terms. Hand it out as a file, or host it.";
            return widgets::empty_state(ui, "None has been set", how);
        }
        let (palette, mut highlight) = (palette(ui), self.highlight);
        let is_free = self.form.is_none() && !ui.text_edit_focused();
        let mut chosen =
            (is_free && widgets::arrow_through(ui, &mut highlight, self.listed.len())).then_some(highlight);
        widgets::scrolling_rows(ui, "assignments", ROW, self.listed.len(), chosen, |ui, index| {
            let (assignment, cohort) = (&self.listed[index].own.assignment, self.listed[index].own.cohort());
            let is_chosen = self.form.is_none() && index == self.highlight;
            let name = || format!("Assignment: {}", assignment.terms.title);
            let (row, cells) = widgets::list_row(ui, ui.scope_id().with(index), ROW, is_chosen, name);
            let (upper, lower) = cells.lines();
            let date = assignment.set_at.with_timezone(&Local).format("%-d %b %Y");
            let who = if cohort.name.is_empty() { "Not required" } else { &cohort.name };
            paint_text(ui, upper.0, Align::Min, &assignment.terms.title, bold(BODY + 0.5), palette.text);
            paint_text(ui, lower.0, Align::Min, format!("{who}  ·  {date}"), regular(SMALL), palette.quiet);
            chosen = chosen.or(row.clicked().then_some(index));
        });
        if let Some(index) = chosen {
            self.choose(index);
        }
    }

    fn details(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        let Some(Listed { own, pools }) = self.listed.get(self.highlight) else { return };
        let assignment = &own.assignment;
        let body = widgets::above_footer(ui, "ways out", |ui| {
            ui.separator();
            let suggested = format!("{}.{}", slug(&assignment.terms.title), Assignment::EXTENSION);
            self.hand_out.show(ui, "Save the file to hand out", &suggested, || {
                let own = own.clone();
                move |path: &Path| own.hand_out(path)
            });
            ui.horizontal(|ui| {
                if widgets::button(ui, "Host a sitting", None, true).clicked() {
                    requests.push(Request::HostSitting(Box::new(own.clone())));
                }
                requests.extend(widgets::button(ui, "Mark homework", None, false).clicked().then_some(Request::Class(None)));
                widgets::aside(ui, "Certify on a hosted sitting. Homework cannot prove who sat it, or that they had no help.");
            });
        });
        let mut cohort: Option<Cohort> = None;
        widgets::within(ui, body, |ui| {
            widgets::scrolled(ui, |ui| {
                ui.label(widgets::strong(&assignment.terms.title, theme::DISPLAY - 6.0));
                ui.scope(|ui| {
                    let own_facts = [("Scenario", assignment.scenario().title.clone())];
                    let more = pools
                        .clone()
                        .map(|it| ("Pools", it))
                        .into_iter()
                        .chain([("Id", assignment.id.short())]);
                    widgets::facts(ui, own_facts.into_iter().chain(assignment.facts()).chain(more));
                });
                ui.add_space(GAP);
                self.cohort.show(ui);
                let is_changed = self.cohort.cohort() != *own.cohort() && !self.saving.is_running();
                if widgets::button_if(ui, is_changed, "Save the cohort", None).clicked() {
                    cohort = Some(self.cohort.cohort());
                }
            });
        });
        if let Some(cohort) = cohort {
            let (mut own, pools) = (own.clone(), pools.clone());
            self.saving = Task::start(ui, move || {
                own.set_cohort(cohort).map_err(|error| format!("It was not saved. {error}"))?;
                Ok(Listed { own, pools })
            });
        }
    }
}
