//! The trainee's assignments: what each asks, sitting it, and the journal to hand in.

use std::path::{Path, PathBuf};

use chrono::Local;
use dispatch_exercise::files::assignments::{Assignment, Received, Sat};
use dispatch_exercise::files::journal::AssignmentId;
use dispatch_exercise::files::profiles::LONGEST_NAME;
use dispatch_exercise::files::{DataFolder, FileError};
use dispatch_rules::text::slug;
use egui::{Align, RichText, Ui};

use crate::request::Request;
use crate::task::Task;
use crate::theme::{BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets::file_field::{FileField, dropped_file};
use crate::widgets::paint_text;
use crate::widgets::saver::Saver;
use crate::{theme, widgets};

const WIDEST: f32 = 1240.0;
const ROW: f32 = 46.0;

/// The screen on which a trainee opens an assignment, sits it and hands it in.
pub struct HomeworkScreen {
    folder: DataFolder,
    received: Vec<Received>,
    highlight: usize,
    /// The name of the person who is sitting.
    name: String,
    file: FileField,
    opening: Task<Result<Received, FileError>>,
    /// A field for handing in each of their attempts.
    savers: Vec<Saver>,
    /// What went wrong with a file, or why a sitting did not start.
    pub problems: Vec<String>,
}

impl HomeworkScreen {
    /// Lists the assignments that have been opened here. Call it off the drawing thread.
    pub fn new(folder: DataFolder, name: String, chosen: Option<&AssignmentId>) -> Box<Self> {
        let (received, problems) = folder.received();
        let highlight = received.iter().position(|it| Some(&it.assignment.id) == chosen).unwrap_or(0);
        let last_to_sit =
            || Some(received.iter().flat_map(|it| &it.sittings).max_by_key(|it| it.begun)?.name.clone());
        Box::new(Self {
            name: Some(name).filter(|it| !it.is_empty()).or_else(last_to_sit).unwrap_or_default(),
            folder,
            received,
            highlight,
            file: FileField::default(),
            opening: Task::default(),
            savers: Vec::new(),
            problems: problems.iter().map(ToString::to_string).collect(),
        })
    }

    /// Starts reading an assignment's file, which is chosen once it has been read.
    pub fn take_file(&mut self, ctx: &egui::Context, path: PathBuf) {
        let folder = self.folder.clone();
        self.opening = Task::start(ctx, move || folder.receive(&path));
    }

    fn choose(&mut self, index: usize) {
        (self.highlight, self.savers, self.problems) = (index, Vec::new(), Vec::new());
    }

    /// Draws the list, and the chosen assignment beside it.
    pub fn show(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        match self.opening.finished() {
            Some(Ok(received)) => {
                self.received.retain(|it| it.assignment.id != received.assignment.id);
                self.received.insert(0, received);
                self.choose(0);
            }
            Some(Err(error)) => self.problems = vec![error.to_string()],
            None => {}
        }
        widgets::centred_screen(ui, WIDEST, |ui| {
            requests.extend(widgets::screen_title(ui, "Homework").then_some(Request::Home));
            if let Some(path) =
                self.file.open(ui, "Assignment", &[Assignment::EXTENSION]).or(dropped_file(ui))
            {
                self.take_file(ui, path);
            }
            for problem in &self.problems {
                widgets::alert(ui, problem);
            }
            if self.received.is_empty() {
                let how = "Open the .assignment file that your trainer gave you. It then stays listed here.";
                return widgets::empty_state(ui, "No assignment yet", how);
            }
            let (left, right) = ui.available_rect_before_wrap().split_left_right_at_fraction(0.3);
            widgets::pane(ui, left.with_max_x(left.right() - GAP), |ui| self.list(ui));
            widgets::pane(ui, right, |ui| self.chosen(ui, requests));
        });
    }

    fn list(&mut self, ui: &mut Ui) {
        let (palette, mut highlight) = (palette(ui), self.highlight);
        let moved =
            !ui.text_edit_focused() && widgets::arrow_through(ui, &mut highlight, self.received.len());
        let mut chosen = moved.then_some(highlight);
        widgets::scrolling_rows(ui, "homework", ROW, self.received.len(), chosen, |ui, index| {
            let (received, terms) = (&self.received[index], &self.received[index].assignment.terms);
            let state = match received.sittings_of(&self.name).last() {
                Some(sat) if sat.is_finished => "Finished".to_owned(),
                Some(_) => "Begun, and not finished".into(),
                None => {
                    terms.due.map_or("Not sat yet".into(), |it| format!("Due {}", it.format("%a %-d %b")))
                }
            };
            let name = || format!("{}: {state}", terms.title);
            let (row, cells) =
                widgets::list_row(ui, ui.scope_id().with(index), ROW, index == self.highlight, name);
            let (upper, lower) = cells.lines();
            paint_text(ui, upper.0, Align::Min, &terms.title, bold(BODY + 0.5), palette.text);
            paint_text(ui, lower.0, Align::Min, &state, regular(SMALL), palette.quiet);
            chosen = chosen.or(row.clicked().then_some(index));
        });
        if let Some(index) = chosen {
            self.choose(index);
        }
    }

    fn chosen(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        let Some(received) = self.received.get(self.highlight) else { return };
        let (assignment, scenario) = (&received.assignment, received.assignment.scenario());
        let own: Vec<&Sat> = received.sittings_of(&self.name).collect();
        let body = widgets::above_footer(ui, "start", |ui| {
            ui.separator();
            ui.horizontal(|ui| {
                ui.label("Your name");
                let field =
                    widgets::text_field(&mut self.name, ui.scope_id().with("name")).char_limit(LONGEST_NAME);
                ui.add(field.hint_text("As your trainer has it").desired_width(220.0))
                    .accessible_name("Your name");
                let (next, allowed) = (own.len() + 1, assignment.terms.attempts);
                if next > allowed {
                    return widgets::aside(ui, "You have no attempt left.");
                }
                let label = format!("Start attempt {next} of {allowed}");
                let start = ui.add_enabled_ui(!self.name.trim().is_empty(), |ui| {
                    widgets::button(ui, &label, None, own.is_empty())
                });
                if start.inner.on_disabled_hover_text("Give your name first").clicked() {
                    requests.push(Request::Sit(Box::new(assignment.clone()), self.name.clone()));
                }
                widgets::aside(ui, "It counts from the start. If you leave, your trainer sees for how long.");
            });
        });
        self.savers.resize_with(own.len(), Saver::default);
        widgets::within(ui, body, |ui| {
            widgets::scrolled(ui, |ui| {
                ui.label(widgets::strong(&assignment.terms.title, theme::DISPLAY - 6.0));
                for (index, (sat, saver)) in own.iter().zip(&mut self.savers).enumerate().rev() {
                    ui.push_id(index, |ui| attempt(ui, index + 1, sat, assignment, saver, requests));
                }
                if let Some(warning) = &scenario.warning {
                    widgets::alert(
                        ui,
                        &format!(
                            "{warning} You can stop at any time from the menu, and it will not be marked."
                        ),
                    );
                }
                ui.label(RichText::new(&scenario.briefing).size(BODY + 1.5));
                ui.add_space(GAP);
                widgets::facts(ui, assignment.facts_for_the_trainee());
            });
        });
    }
}

/// Draws one attempt, with the way to carry it on or to hand it in.
fn attempt(
    ui: &mut Ui,
    number: usize,
    sat: &Sat,
    assignment: &Assignment,
    saver: &mut Saver,
    requests: &mut Vec<Request>,
) {
    let is_held = assignment.terms.holds_debrief;
    widgets::card(ui, palette(ui).raised, |ui| {
        let way_in = |ui: &mut Ui| {
            let label = if sat.is_finished { "See the debrief" } else { "Carry on" };
            if (!sat.is_finished || !is_held) && widgets::button(ui, label, None, !sat.is_finished).clicked()
            {
                requests.push(Request::Open(sat.journal.clone()));
            }
        };
        widgets::split_row(ui, way_in, |ui| {
            let state = if sat.is_finished { "is finished" } else { "is not finished" };
            ui.label(widgets::strong(format!("Attempt {number} {state}"), theme::LARGE));
            ui.weak(sat.begun.with_timezone(&Local).format("Begun %a %-d %b, %H:%M").to_string());
        });
        if !sat.is_finished {
            return;
        }
        let held = if is_held { " They will give you the result." } else { "" };
        ui.label(format!("Save its journal, and send that file to your trainer.{held}"));
        let suggested = format!("{}-{}-{number}.journal", slug(&sat.name), slug(&assignment.terms.title));
        saver.show(ui, "Save the journal as", &suggested, || {
            let sat = sat.clone();
            move |path: &Path| sat.hand_in(path)
        });
    });
}
