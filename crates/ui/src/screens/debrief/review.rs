//! The Review tab of a tabletop: how its emergency went, and the objectives, actions and attendance for the
//! report.

use dispatch_engine::marking::major::{measures, toll};
use dispatch_engine::room::Centre;
use dispatch_engine::room::state::{ActionPoint, Attainment, Note, ReviewNote};
use dispatch_exercise::session::Live;
use dispatch_rules::text::Named;
use egui::{Id, Label, Sense, Ui};

use super::{Wish, section, table};
use crate::theme::BODY;
use crate::widgets;

/// The tab, with the action and the name that are being typed.
#[derive(Default)]
pub(super) struct ReviewTab {
    what: String,
    owner: String,
    by: String,
    problem: Option<&'static str>,
    attendee: String,
}

fn field(ui: &mut Ui, text: &mut String, name: &'static str, hint: &str, width: f32) {
    let field =
        widgets::text_field(text, Id::unique(name)).hint_text(hint).char_limit(300).desired_width(width);
    ui.add(field).accessible_name(name);
}

/// Draws a line of the review with a button to take it out, and returns whether that was clicked.
fn removable(ui: &mut Ui, line: String) -> bool {
    let mut is_clicked = false;
    let name = format!("Remove {line}");
    widgets::split_row(
        ui,
        |ui| {
            is_clicked = widgets::toggle(ui, "Remove", false, Sense::click()).accessible_name(&name).clicked()
        },
        |ui| _ = ui.add(Label::new(line).wrap()),
    );
    is_clicked
}

fn emergencies(ui: &mut Ui, centre: &Centre) {
    for (incident, major) in centre.state.majors() {
        section(ui, &format!("{}: {} casualties", major.outline.what, major.outline.casualties), |ui| {
            let toll: Vec<String> =
                toll(major).into_iter().map(|(what, count)| format!("{what}: {count}")).collect();
            ui.add(Label::new(toll.join("  ·  ")).wrap());
            table(ui, &format!("measures of {}", incident.id), &["Measure", "Found", "Result"], |ui| {
                for it in measures(centre, incident, major) {
                    ui.label(it.aim);
                    ui.label(it.found);
                    ui.label(if it.is_met { "✓ Met".into() } else { widgets::strong("Not met", BODY) });
                    ui.end_row();
                }
            });
        });
    }
}

impl ReviewTab {
    /// Draws the tab. Each judgement, action and name is noted in the journal at once.
    pub fn show(&mut self, ui: &mut Ui, exercise: &Live, wishes: &mut Vec<Wish>) {
        let (centre, mut notes) = (exercise.centre(), Vec::new());
        let review = &centre.trainer_state.notes.review;
        emergencies(ui, centre);
        let objectives = exercise.scenario().map_or(&[][..], |it| &it.objectives);
        if !objectives.is_empty() {
            section(ui, "Objectives", |ui| {
                for (index, objective) in (0..).zip(objectives) {
                    let judge = |ui: &mut Ui| {
                        for how in Attainment::ALL.iter().rev() {
                            let button = widgets::toggle(
                                ui,
                                how.label(),
                                review.objectives.get(&index) == Some(how),
                                Sense::click(),
                            );
                            if button.accessible_name(format!("Objective {}: {how}", index + 1)).clicked() {
                                notes.push(ReviewNote::Objective(index, *how));
                            }
                        }
                    };
                    widgets::split_row(ui, judge, |ui| _ = ui.add(Label::new(objective).wrap()));
                }
            });
        }
        section(ui, "Actions", |ui| self.actions(ui, &review.actions, &mut notes));
        section(ui, "Attendance", |ui| self.attendance(ui, centre, &mut notes));
        widgets::aside(
            ui,
            "All of this goes in the debrief report, with the time line and every casualty. Save it under Reports.",
        );
        wishes.extend(notes.into_iter().map(|it| Wish::Note(Note::Review(it))));
    }

    fn actions(&mut self, ui: &mut Ui, actions: &[ActionPoint], notes: &mut Vec<ReviewNote>) {
        for (index, it) in (0..).zip(actions) {
            if removable(ui, format!("{}  ·  {}, by {}", it.what, it.owner, it.by.format("%-d %B %Y"))) {
                notes.push(ReviewNote::ActionDropped(index));
            }
        }
        ui.horizontal(|ui| {
            field(
                ui,
                &mut self.what,
                "Action",
                "What is to be done",
                (ui.available_width() - 490.0).max(120.0),
            );
            field(ui, &mut self.owner, "Owner", "Owner", 170.0);
            field(ui, &mut self.by, "By", "By: 31/03/2027", 120.0);
            if widgets::button(ui, "Add the action", None, false).clicked() {
                match ActionPoint::new(&self.what, &self.owner, &self.by) {
                    Ok(action) => {
                        notes.push(ReviewNote::Action(action));
                        *self = Self { attendee: std::mem::take(&mut self.attendee), ..Self::default() };
                    }
                    Err(problem) => self.problem = Some(problem),
                }
            }
        });
        if let Some(problem) = self.problem {
            widgets::alert(ui, problem);
        }
    }

    fn attendance(&mut self, ui: &mut Ui, centre: &Centre, notes: &mut Vec<ReviewNote>) {
        for it in centre.state.people.values().filter(|it| !it.name.is_empty()) {
            ui.label(format!("{} ({})", it.name, it.post));
        }
        for (index, name) in (0..).zip(&centre.trainer_state.notes.review.attendees) {
            if removable(ui, name.clone()) {
                notes.push(ReviewNote::AttendeeDropped(index));
            }
        }
        ui.horizontal(|ui| {
            field(ui, &mut self.attendee, "Attendee", "Someone with no seat: their name and agency", 360.0);
            if widgets::button_if(ui, !self.attendee.trim().is_empty(), "Add the name", None).clicked() {
                notes.push(ReviewNote::Attended(std::mem::take(&mut self.attendee).trim().into()));
            }
        });
    }
}
