//! Every finding, with the trainer's comments and the marking scheme.

use dispatch_engine::marking::{Debrief, Fault, Finding, Grade, Work};
use dispatch_engine::room::describe::summary;
use dispatch_engine::room::state::{FindingId, Note, Ruling, Scheme};
use dispatch_engine::room::{Centre, Role};
use dispatch_exercise::session::Exercise;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::rule_set::reference::Rule;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;
use egui::{Align, Label, RichText, Sense, Ui, vec2};

use super::{Rulings, Wish};
use crate::request::{Request, Scene};
use crate::theme::{BODY, GAP, ROW_HEIGHT, SMALL, bold, palette, regular};
use crate::widgets::paint_text;
use crate::{theme, widgets};

const TAG_WIDTH: f32 = 76.0;

/// The Findings tab, with the selected finding and what the trainer is typing.
#[derive(Default)]
pub struct Findings {
    selected: Option<FindingId>,
    comment: String,
    trainer: String,
    /// The marking scheme as it is being edited.
    scheme: Option<Scheme>,
}

fn paint_grade(ui: &Ui, cell: egui::Rect, finding: &Finding) {
    let palette = palette(ui);
    let (label, colours) = match finding.grade {
        _ if !finding.stands() => ("Overruled", (palette.pane, palette.quiet)),
        Grade::Critical => (finding.grade.label(), (palette.text, palette.ground)),
        Grade::Major => (finding.grade.label(), (palette.quiet, palette.pane)),
        Grade::Moderate | Grade::Minor => (finding.grade.label(), (palette.selected, palette.text)),
    };
    widgets::paint_tag(ui, cell, label, colours);
}

/// Draws a finding's grade as a tag, or "Overruled" if it no longer stands.
pub fn grade_tag(ui: &mut Ui, finding: &Finding) {
    let (rect, response) = ui.allocate_exact_size(vec2(TAG_WIDTH, 20.0), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, finding.grade.label()));
    paint_grade(ui, rect, finding);
}

/// Draws what the standard expects, with a link to the rule. It returns the rule if the link was clicked.
pub fn expected(ui: &mut Ui, centre: &Centre, fault: Fault) -> Option<Rule> {
    let rule = centre.rules.cite(fault.rule());
    let row = ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        ui.label(RichText::new(fault.expected()).weak());
        widgets::rule_link(ui, rule)
    });
    row.inner.then_some(rule)
}

impl Findings {
    /// Draws the list of findings, the selected one and the marking scheme.
    pub(super) fn show(
        &mut self,
        ui: &mut Ui,
        exercise: &Exercise,
        debrief: &Debrief,
        rulings: &Rulings,
        wishes: &mut Vec<Wish>,
    ) {
        let (all, room) = (debrief.marks.findings(), ui.available_rect_before_wrap());
        let (list, side) = room.split_left_right_at_fraction(0.48);
        let (detail, scheme) = side.split_top_bottom_at_y(side.bottom() - 128.0);
        let mut at = all.iter().position(|(_, it)| Some(&it.id) == self.selected.as_ref()).unwrap_or(0);
        let moved = !ui.text_edit_focused() && widgets::arrow_through(ui, &mut at, all.len());
        widgets::pane(ui, list.with_max_x(list.right() - GAP), |ui| {
            if all.is_empty() {
                widgets::empty_state(
                    ui,
                    "No findings",
                    "Each mistake would be listed here, the gravest first.",
                );
            }
            let highlight = at;
            widgets::scrolling_rows(
                ui,
                "findings",
                ROW_HEIGHT,
                all.len(),
                moved.then_some(highlight),
                |ui, index| {
                    at = if row(ui, exercise, all[index], index == highlight) { index } else { at };
                },
            );
        });
        let chosen = all.get(at).copied();
        if self.selected.as_ref() != chosen.map(|(_, it)| &it.id) {
            self.selected = chosen.map(|(_, it)| it.id.clone());
            self.comment =
                chosen.and_then(|(_, it)| Some(it.ruling.as_ref()?.comment.clone())).unwrap_or_default();
        }
        widgets::pane(ui, detail.with_max_y(detail.bottom() - GAP), |ui| {
            if let Some(it) = chosen {
                widgets::scrolled(ui, |ui| {
                    self.detail(ui, exercise, it, wishes);
                    self.ruling(ui, it.1, rulings, wishes);
                });
            }
        });
        widgets::pane(ui, scheme, |ui| self.scheme(ui, debrief.marks.scheme, rulings, wishes));
    }

    fn detail(
        &mut self,
        ui: &mut Ui,
        exercise: &Exercise,
        (work, finding): (&Work, &Finding),
        wishes: &mut Vec<Wish>,
    ) {
        let centre = exercise.centre();
        ui.horizontal(|ui| {
            grade_tag(ui, finding);
            ui.add(Label::new(widgets::strong(finding.fault.to_string(), theme::HEADING)).truncate());
        });
        let incident = work.incident.and_then(|id| centre.state.incident(id));
        let about = incident.map(|it| {
            exercise.caller(it).map_or_else(|| summary::headline(centre, it), |it| it.caller.title.clone())
        });
        let who = format!("{}, as {}", centre.state.name_of(work.seat), work.role.label().to_lowercase());
        ui.label(widgets::quiet([who].into_iter().chain(about).collect::<Vec<_>>().join("  ·  ")));
        ui.add_space(GAP);
        ui.label(widgets::caption("What happened"));
        ui.label(RichText::new(&finding.happened).size(BODY + 1.0));
        ui.add_space(GAP);
        ui.label(widgets::caption("What is expected"));
        wishes.extend(expected(ui, centre, finding.fault).map(|rule| Wish::Ask(Request::Explain(rule))));
        ui.add_space(GAP);
        ui.horizontal(|ui| {
            let scene = Scene::of(work, finding);
            wishes.extend(
                widgets::button(ui, "Show me", None, true)
                    .clicked()
                    .then_some(Wish::Ask(Request::Replay(scene))),
            );
            if let Some(call) =
                incident.filter(|it| work.role == Role::CallTaker && !it.call.talk().is_empty())
            {
                wishes.extend(
                    widgets::button(ui, "Hear it", None, false)
                        .clicked()
                        .then_some(Wish::Hear(call.id, finding.at)),
                );
            }
            // A call is tried again from its start: by the finding it is too late.
            let began =
                incident.filter(|_| work.role == Role::CallTaker).and_then(|it| it.call.stamp(Stamp::Opened));
            let again = Request::TryAgain(began.map_or(scene.at, |at| at + Span::millis(1)));
            wishes.extend(
                widgets::button(ui, "Try it again", None, false).clicked().then_some(Wish::Ask(again)),
            );
        });
        ui.separator();
    }

    fn ruling(&mut self, ui: &mut Ui, finding: &Finding, rulings: &Rulings, wishes: &mut Vec<Wish>) {
        ui.label(widgets::caption("The trainer's word, on the record"));
        if let Some(it) = &finding.ruling {
            ui.label(format!(
                "{} {}: {}",
                it.by,
                if it.overruled { "overruled it" } else { "commented" },
                it.comment
            ));
        }
        match rulings {
            Rulings::Closed => {
                ui.weak("Only your trainer can comment on this finding, or overrule it.");
                return;
            }
            Rulings::InTheRegister(own, _) if self.trainer.is_empty() && !ui.text_edit_focused() => {
                self.trainer.clone_from(&own.assignment.terms.set_by)
            }
            Rulings::InTheRegister(..) | Rulings::InTheJournal => {}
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

/// Draws a finding's row, and returns whether it was clicked.
fn row(ui: &mut Ui, exercise: &Exercise, (work, finding): (&Work, &Finding), is_selected: bool) -> bool {
    let (palette, incident) = (palette(ui), work.incident.map(|it| it.to_string()).unwrap_or_default());
    let (row, mut cells) =
        widgets::list_row(ui, ui.scope_id().with(&finding.id), ROW_HEIGHT, is_selected, || {
            format!("{incident} {}", finding.fault)
        });
    paint_grade(ui, cells.left(TAG_WIDTH), finding);
    paint_text(ui, cells.left(38.0), Align::Min, &incident, regular(BODY), palette.quiet);
    paint_text(
        ui,
        cells.right(64.0),
        Align::Max,
        exercise.local_time(finding.at).format("%H:%M:%S"),
        regular(SMALL),
        palette.quiet,
    );
    paint_text(
        ui,
        cells.0,
        Align::Min,
        finding.fault,
        if finding.stands() { bold(BODY) } else { regular(BODY) },
        palette.text,
    );
    row.clicked()
}
