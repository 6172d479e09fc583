//! All that has happened on an incident.

use dispatch_engine::room::describe::narrate;
use dispatch_engine::room::incident::{Field, Incident};
use dispatch_exercise::commands::Verb;
use dispatch_rules::text::Named;
use egui::Ui;

use crate::pane::{Intent, View};
use crate::widgets::keymap::key_of;
use crate::{theme, widgets};

/// Draws what was typed on the incident, and then each event with its time.
pub fn show(ui: &mut Ui, view: &mut View<'_>, incident: &Incident) {
    let exercise = view.exercise;
    let back = |ui: &mut Ui| {
        if widgets::button(ui, "Back to the incident", key_of(ui, Verb::History).as_deref(), false).clicked()
        {
            view.ask(Intent::Invoke(Verb::History, Some(incident.id)));
        }
    };
    widgets::split_row(ui, back, |ui| _ = ui.label(widgets::caption("History")));
    let area = egui::ScrollArea::vertical()
        .id_salt(("history", incident.id))
        .auto_shrink(false)
        .stick_to_bottom(true);
    area.show(ui, |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(2.0 * theme::GAP, 3.0);
        ui.spacing_mut().interact_size.y = 0.0;
        for field in Field::ALL.iter().filter(|field| !incident.call.text(**field).is_empty()) {
            ui.label(format!("{field}: {}", incident.call.text(*field)));
        }
        ui.separator();
        for (at, line) in narrate::history(exercise.centre(), incident.id, exercise.log()) {
            ui.horizontal_top(|ui| {
                ui.weak(exercise.local_time(at).format("%H:%M:%S").to_string());
                ui.weak(format!("+{}", at.since(incident.call.connected()).clock()));
                ui.add(egui::Label::new(line).wrap());
            });
        }
    });
}
