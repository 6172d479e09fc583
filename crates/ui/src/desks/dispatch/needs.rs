//! What the standard says an incident needs, the best unit for each need, and the others.

use dispatch_engine::room::describe::{labels, summary};
use dispatch_engine::room::dispatch::recommendation::{Provision, Recommendation, RecommendedLine};
use dispatch_engine::room::incident::{Candidate, Incident};
use dispatch_geo::UnitId;
use egui::{Align, Layout, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::pane::View;
use crate::theme::{BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets::{Cells, paint_fitted, paint_text};
use crate::{theme, widgets};

const HEIGHT: f32 = 43.0;
/// The width that a need takes to have its alternatives and its reason on one line.
const ROOMY: f32 = 440.0;

/// Draws a line for each need in `advice`, and then any other units that are on the incident.
pub fn show(ui: &mut Ui, view: &mut View<'_>, incident: &Incident, advice: &Recommendation) {
    let centre = view.centre();
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        for line in &advice.lines {
            need(ui, view, incident, line);
        }
        let meets_a_need =
            |unit: UnitId| advice.lines.iter().any(|line| line.provision == Provision::Met(unit));
        for assignment in incident.response.units().filter(|it| !meets_a_need(it.unit)) {
            let unit = assignment.unit;
            let destination = centre
                .status(unit)
                .hospital()
                .map(|id| format!(": {}", centre.region[id].name))
                .unwrap_or_default();
            widgets::card(ui, palette(ui).raised, |ui| {
                ui.spacing_mut().interact_size.y = 0.0;
                ui.horizontal(|ui| {
                    ui.label(widgets::strong(centre.call_sign(unit), BODY));
                    ui.add(
                        egui::Label::new(format!("{}{destination}", labels::unit_doing(centre, unit)))
                            .truncate(),
                    );
                });
            });
        }
    });
}

fn row_in(ui: &mut Ui, rect: Rect, layout: Layout) -> Ui {
    let mut row = ui.new_child(egui::UiBuilder::new().max_rect(rect).layout(layout));
    row.spacing_mut().interact_size.y = 0.0;
    row.spacing_mut().button_padding = vec2(5.0, 1.0);
    row.spacing_mut().item_spacing.x = 4.0;
    row
}

fn need(ui: &mut Ui, view: &mut View<'_>, incident: &Incident, line: &RecommendedLine) {
    let (centre, palette) = (view.centre(), palette(ui));
    let consider = if line.requirement.is_optional() { "Consider: " } else { "" };
    let name = format!("{consider}{}", line.requirement.need.name(&centre.rules));
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
    let provision = summary::provision(centre, &line.provision);
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("{name}: {provision}")));
    ui.painter().rect_filled(rect, theme::RADIUS, palette.raised);
    let (mut upper, lower) = Cells(rect.shrink2(vec2(10.0, 0.0))).lines();

    let settled = matches!(line.provision, Provision::Met(_) | Provision::Enough(_) | Provision::Shared(_));
    let mark = if matches!(line.provision, Provision::Met(_)) { "✓ " } else { "" };
    let used = paint_text(
        ui,
        upper.0,
        Align::Min,
        format!("{mark}{name}"),
        bold(BODY),
        if settled { palette.quiet } else { palette.text },
    );
    upper.left(used);
    match line.provision {
        Provision::Send(best) => {
            let mut row = row_in(ui, upper.0, Layout::right_to_left(Align::Center));
            send_button(&mut row, view, incident, best, !line.requirement.is_optional());
            let (kind, room) = (labels::unit_kind(centre, best.unit), row.available_rect_before_wrap());
            let diverted = best.diverts_from.map(|other| format!("diverted from {other}"));
            let about = format!("{kind}, {}", diverted.as_ref().unwrap_or(&centre.region[best.unit].base));
            let wordings = [&about, diverted.as_deref().unwrap_or(&kind), ""];
            paint_fitted(ui, room, Align::Max, &wordings, regular(SMALL), palette.quiet);
        }
        Provision::Met(_) => {
            _ = paint_fitted(ui, upper.0, Align::Max, &[&provision], bold(BODY), palette.text)
        }
        _ => _ = paint_fitted(ui, upper.0, Align::Max, &[&provision], regular(BODY), palette.quiet),
    }

    let mut others = row_in(ui, lower.0, Layout::right_to_left(Align::Center));
    let room_for = if lower.0.width() < ROOMY {
        0
    } else {
        ((lower.0.width() - 380.0) / 120.0).clamp(1.0, 3.0) as usize
    };
    let offered = !matches!(line.provision, Provision::Met(_) | Provision::Enough(_));
    let alternatives = &line.alternatives[..if offered { line.alternatives.len().min(room_for) } else { 0 }];
    for alternative in alternatives.iter().rev() {
        send_button(&mut others, view, incident, *alternative, false);
    }
    if !alternatives.is_empty() {
        others.label(widgets::quiet("or"));
    }
    let left = others.available_rect_before_wrap();
    let mut why = row_in(ui, left.with_max_x(left.right() - GAP), Layout::left_to_right(Align::Center));
    view.explanation(&mut why, &line.requirement.why.to_string(), line.requirement.why.rule());
}

fn send_button(
    ui: &mut Ui,
    view: &mut View<'_>,
    incident: &Incident,
    candidate: Candidate,
    recommended: bool,
) {
    let (centre, palette) = (view.centre(), palette(ui));
    let (call_sign, verb) =
        (centre.call_sign(candidate.unit), if candidate.diverts_from.is_some() { "Divert" } else { "Send" });
    let diverted = if candidate.diverts_from.is_some() { "→ " } else { "" };
    let text = egui::RichText::new(format!("{diverted}{call_sign}  {}", candidate.eta.estimate()));
    let button = if recommended {
        egui::Button::new(text.font(bold(BODY))).fill(palette.selected)
    } else {
        egui::Button::new(text.size(SMALL - 0.5).weak()).stroke((1.0, palette.line))
    };
    let response = ui
        .add(button.sense(Sense::CLICK).wrap_mode(egui::TextWrapMode::Extend))
        .accessible_name(format!("{verb} only {call_sign}"));
    let about = format!(
        "{verb} {call_sign}: {}, {}",
        labels::unit_kind(centre, candidate.unit),
        centre.region[candidate.unit].base
    );
    if response.on_hover_text(about).clicked() {
        view.send(incident, candidate.unit, candidate.diverts_from.is_some());
    }
}
