//! The Findings tab: every finding, grouped by fault. A trainer also has comments and the marking scheme.

use dispatch_engine::marking::Finding;
use dispatch_engine::room::Centre;
use dispatch_engine::room::state::{FindingId, Note, Ruling, Scheme};
use dispatch_exercise::feedback::{FindingGroup, NamedFinding};
use dispatch_exercise::session::Exercise;
use dispatch_rules::text::Named;
use egui::{Align, Ui};

use super::card::{self, TAG_WIDTH};
use super::{Reading, Rulings, Wish};
use crate::theme::{BODY, CHIP_WIDTH, GAP, ROW_HEIGHT, SMALL, bold, palette, regular};
use crate::widgets::{self, Cells, paint_text};

const SCHEME_HEIGHT: f32 = 128.0;

/// The Findings tab, with the selected finding and what the trainer is typing.
#[derive(Default)]
pub(super) struct Findings {
    selected: Option<FindingId>,
    comment: String,
    trainer: String,
    /// The marking scheme as it is being edited.
    scheme: Option<Scheme>,
}

/// A line of the list.
enum Line<'a> {
    Fault(&'a FindingGroup),
    Finding(&'a NamedFinding),
}

impl Findings {
    /// Draws the list of findings and the selected one. With `rulings`, it has a trainer's controls too.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        reading: &Reading<'_>,
        rulings: Option<&Rulings>,
        wishes: &mut Vec<Wish>,
    ) {
        let room = ui.available_rect_before_wrap();
        let (list, mut side) = room.split_left_right_at_fraction(0.42);
        if let Some(rulings) = rulings {
            let (above, scheme) = side.split_top_bottom_at_y(side.bottom() - SCHEME_HEIGHT);
            widgets::pane(ui, scheme, |ui| self.scheme(ui, reading.debrief.marks.scheme, rulings, wishes));
            side = above.with_max_y(above.bottom() - GAP);
        }
        let chosen = widgets::pane(ui, list.with_max_x(list.right() - GAP), |ui| self.list(ui, reading));
        if self.selected.as_ref() != chosen.map(|it| &it.finding.id) {
            self.selected = chosen.map(|it| it.finding.id.clone());
            self.comment =
                chosen.and_then(|it| Some(it.finding.ruling.as_ref()?.comment.clone())).unwrap_or_default();
        }
        widgets::pane(ui, side, |ui| {
            let Some(it) = chosen else { return };
            widgets::scrolled(ui, |ui| {
                detail(ui, reading.exercise.centre(), it, wishes);
                if let Some(rulings) = rulings {
                    ui.separator();
                    self.ruling(ui, &it.finding, rulings, wishes);
                }
            });
        });
    }

    /// Draws the groups, and returns the finding that is selected.
    fn list<'a>(&self, ui: &mut Ui, reading: &Reading<'a>) -> Option<&'a NamedFinding> {
        let all: Vec<&NamedFinding> = reading.findings().collect();
        if all.is_empty() {
            widgets::empty_state(
                ui,
                "No findings",
                "Each mistake would be listed here, the most harmful first.",
            );
            return None;
        }
        let mut at = all.iter().position(|it| Some(&it.finding.id) == self.selected.as_ref()).unwrap_or(0);
        let moved = !ui.text_edit_focused() && widgets::arrow_through(ui, &mut at, all.len());
        let (highlight, mut chosen) = (&all[at].finding.id, all[at]);
        let lines_of = |group: &'a FindingGroup| {
            [Line::Fault(group)].into_iter().chain(group.findings.iter().map(Line::Finding))
        };
        let lines: Vec<Line<'_>> = reading.groups.iter().flat_map(lines_of).collect();
        let is_highlighted =
            |line: &Line<'_>| matches!(line, Line::Finding(it) if it.finding.id == *highlight);
        let reveal = lines.iter().position(is_highlighted).filter(|_| moved);
        widgets::scrolling_rows(ui, "findings", ROW_HEIGHT, lines.len(), reveal, |ui, index| {
            match lines[index] {
                Line::Fault(group) => fault_row(ui, group),
                Line::Finding(it) => {
                    if finding_row(ui, reading.exercise, it, is_highlighted(&lines[index])) {
                        chosen = it;
                    }
                }
            }
        });
        Some(chosen)
    }

    fn ruling(&mut self, ui: &mut Ui, finding: &Finding, rulings: &Rulings, wishes: &mut Vec<Wish>) {
        ui.label(widgets::caption("The trainer's word, on the record"));
        if let Rulings::InTheRegister(own, _) = rulings
            && self.trainer.is_empty()
            && !ui.text_edit_focused()
        {
            self.trainer.clone_from(&own.assignment.terms.set_by);
        }
        let id = ui.scope_id();
        ui.add(
            widgets::text_field(&mut self.comment, id.with("comment"))
                .hint_text("A comment, or why it is overruled")
                .char_limit(1000),
        )
        .accessible_name("Comment");
        ui.horizontal(|ui| {
            ui.add(
                widgets::text_field(&mut self.trainer, id.with("trainer"))
                    .hint_text("Your name")
                    .desired_width(170.0)
                    .char_limit(60),
            )
            .accessible_name("Trainer's name");
            let is_ready = !self.comment.trim().is_empty() && !self.trainer.trim().is_empty();
            for (label, overruled) in [
                ("Add the comment", !finding.stands()),
                (if finding.stands() { "Overrule" } else { "Let it stand" }, finding.stands()),
            ] {
                if widgets::button_if(ui, is_ready, label, None)
                    .on_disabled_hover_text("It takes a comment and your name")
                    .clicked()
                {
                    let (comment, by) = (self.comment.trim().into(), self.trainer.trim().into());
                    wishes.push(Wish::Note(Note::Ruling(Ruling {
                        finding: finding.id.clone(),
                        overruled,
                        comment,
                        by,
                    })));
                }
            }
        });
    }

    fn scheme(&mut self, ui: &mut Ui, current: Scheme, rulings: &Rulings, wishes: &mut Vec<Wish>) {
        let scheme = self.scheme.get_or_insert(current);
        ui.label(widgets::caption("What a finding takes from its call's 100"));
        let is_open = matches!(rulings, Rulings::InTheJournal);
        ui.add_enabled_ui(is_open, |ui| widgets::scheme_fields(ui, scheme));
        if !is_open {
            ui.label(widgets::quiet("These were fixed before it began."));
            return;
        }
        ui.horizontal(|ui| {
            if widgets::button_if(ui, *scheme != current, "Mark it again", None).clicked() {
                wishes.push(Wish::Note(Note::Scheme(*scheme)));
            }
            ui.label(widgets::quiet("Settings has the figures for new exercises."));
        });
    }
}

fn detail(ui: &mut Ui, centre: &Centre, it: &NamedFinding, wishes: &mut Vec<Wish>) {
    card::heading(ui, it, wishes);
    let who = format!("{}, as {}", centre.state.name_of(it.seat), it.role.label().to_lowercase());
    card::call(ui, centre, it, &who, wishes);
    card::body(ui, centre, it, wishes);
}

fn fault_row(ui: &mut Ui, group: &FindingGroup) {
    let ((_, rect), palette) = (ui.allocate_space(egui::vec2(ui.available_width(), ROW_HEIGHT)), palette(ui));
    let mut cells = Cells(rect.shrink2(egui::vec2(GAP, 0.0)).with_min_y(rect.top() + GAP));
    if let count @ 2.. = group.findings.len() {
        paint_text(
            ui,
            cells.right(60.0),
            Align::Max,
            format!("{count} times"),
            regular(SMALL),
            palette.quiet,
        );
    }
    paint_text(ui, cells.0, Align::Min, group.fault, bold(BODY + 0.5), palette.text);
}

/// Draws a finding's row, and returns whether it was clicked.
fn finding_row(ui: &mut Ui, exercise: &Exercise, it: &NamedFinding, is_selected: bool) -> bool {
    let (palette, rules, id) = (palette(ui), &exercise.centre().rules, ui.scope_id().with(&it.finding.id));
    let name = || {
        let priority = it.priority.map(|it| format!("{} ", rules.name(it))).unwrap_or_default();
        format!("{}: {priority}{}", it.finding.fault, it.place)
    };
    let (row, mut cells) = widgets::list_row(ui, id, ROW_HEIGHT, is_selected, name);
    let chip = cells.left(CHIP_WIDTH);
    if let Some(priority) = it.priority {
        widgets::paint_chip(ui, chip, rules, priority);
    }
    card::paint_grade(ui, cells.right(TAG_WIDTH), &it.finding);
    let time = exercise.local_time(it.finding.at).format("%H:%M");
    paint_text(ui, cells.right(40.0), Align::Max, time, regular(SMALL), palette.quiet);
    paint_text(ui, cells.0, Align::Min, &it.place, regular(BODY), palette.text);
    row.clicked()
}
