//! One finding as a trainee reads it: what happened, what is expected, and what a model does instead.

use dispatch_engine::marking::{Finding, Grade};
use dispatch_engine::room::{Centre, Role};
use dispatch_exercise::feedback::NamedFinding;
use dispatch_rules::text::Named;
use egui::{Label, RichText, Sense, Ui, vec2};

use super::Wish;
use crate::request::{Request, Scene};
use crate::theme::{self, BODY, Tone, palette};
use crate::widgets;

/// The width of the tag that gives a finding's grade.
pub(super) const TAG_WIDTH: f32 = 84.0;

impl From<&NamedFinding> for Scene {
    /// The scene before a mistake, when it could still have been avoided.
    fn from(it: &NamedFinding) -> Self {
        Self {
            at: it.show_from,
            incident: it.incident,
            seat: Some((it.seat, it.role)),
            fault: Some(it.finding.fault),
        }
    }
}

/// Paints a finding's grade as a tag, or "Overruled" if it no longer stands.
pub(super) fn paint_grade(ui: &Ui, cell: egui::Rect, finding: &Finding) {
    let palette = palette(ui);
    let (label, colours) = match finding.grade {
        _ if !finding.stands() => ("Overruled", (palette.pane, palette.quiet)),
        Grade::Critical => return widgets::paint_flag(ui, cell, finding.grade.label(), Tone::Critical),
        Grade::Major => return widgets::paint_flag(ui, cell, finding.grade.label(), Tone::Warning),
        Grade::Moderate | Grade::Minor => (finding.grade.label(), (palette.selected, palette.text)),
    };
    widgets::paint_tag(ui, cell, label, colours);
}

/// Adds a finding's grade to the layout.
pub(super) fn grade_tag(ui: &mut Ui, finding: &Finding) {
    let (rect, response) = ui.allocate_exact_size(vec2(TAG_WIDTH, 20.0), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, finding.grade.label()));
    paint_grade(ui, rect, finding);
}

/// Draws a finding's grade and fault, with the two ways back to before it.
pub(super) fn heading(ui: &mut Ui, it: &NamedFinding, wishes: &mut Vec<Wish>) {
    let fault = it.finding.fault;
    let ways_back = |ui: &mut Ui| {
        for (label, request) in
            [("Try it again", Request::TryAgain(it.try_from)), ("Show me", Request::Replay(it.into()))]
        {
            if widgets::button(ui, label, None, false).accessible_name(format!("{label}: {fault}")).clicked()
            {
                wishes.push(Wish::Ask(request));
            }
        }
    };
    widgets::split_row(ui, ways_back, |ui| {
        grade_tag(ui, &it.finding);
        ui.add(Label::new(widgets::strong(fault.to_string(), BODY + 1.0)).wrap());
    });
}

/// Draws the priority and the place of a finding's call, as a link to its page, and then `more`.
pub(super) fn call(ui: &mut Ui, centre: &Centre, it: &NamedFinding, more: &str, wishes: &mut Vec<Wish>) {
    if it.incident.is_none() && more.is_empty() {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().interact_size.y = 0.0;
        if let Some(priority) = it.priority {
            widgets::chip(ui, &centre.rules, priority);
        }
        if let Some(id) = it.incident {
            let link = ui.add(egui::Button::new(RichText::new(&it.place).underline()).frame(false));
            let link =
                link.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text("Open this call's page");
            if link.accessible_name(format!("Open {}", it.place)).clicked() {
                wishes.push(Wish::Open(id));
            }
        }
        ui.label(widgets::quiet(more));
    });
}

/// Draws what happened, what the standard expects, what a model does, and any word from the trainer.
pub(super) fn body(ui: &mut Ui, centre: &Centre, it: &NamedFinding, wishes: &mut Vec<Wish>) {
    let (finding, rule) = (&it.finding, centre.rules.cite(it.finding.fault.rule()));
    ui.add(Label::new(&finding.happened).wrap());
    let height = std::mem::take(&mut ui.spacing_mut().interact_size.y);
    ui.horizontal_wrapped(|ui| {
        ui.label(RichText::new(finding.fault.expected()).weak());
        wishes.extend(widgets::rule_link(ui, rule).then_some(Wish::Ask(Request::Explain(rule))));
    });
    ui.spacing_mut().interact_size.y = height;
    if !it.model.is_empty() {
        model(ui, it);
    }
    if let Some(ruling) = &finding.ruling {
        let verb = if ruling.overruled { "overruled it" } else { "commented" };
        ui.add(Label::new(format!("{} {verb}: {}", ruling.by, ruling.comment)).wrap());
    }
}

fn model(ui: &mut Ui, it: &NamedFinding) {
    let palette = palette(ui);
    let margin = egui::Margin { left: 12, right: 0, top: 3, bottom: 3 };
    let quote = egui::Frame::NONE.inner_margin(margin).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 0.0;
        ui.label(widgets::caption(if it.role == Role::CallTaker {
            "A model call"
        } else {
            "A model dispatcher"
        }));
        for (verb, words) in &it.model {
            widgets::named_line(ui, verb, 40.0, words.into());
        }
    });
    let edge = quote.response.rect.shrink2(vec2(0.0, 3.0));
    ui.painter().rect_filled(edge.with_max_x(edge.left() + 3.0), theme::RADIUS, palette.edge);
}
