//! A second try beside the first.

use dispatch_engine::marking::{Debrief, Verdict};
use dispatch_engine::room::Centre;
use dispatch_engine::room::state::RunSummary;
use dispatch_rules::text::Named;
use dispatch_rules::time::Moment;
use egui::Ui;

use super::figures::median_and_p90;
use super::{section, table};
use crate::theme::SMALL;
use crate::{theme, widgets};

/// Draws the outcomes of the first try and of this one, side by side.
pub(super) fn show(ui: &mut Ui, centre: &Centre, debrief: &Debrief) {
    let Some((at, first)) = &centre.trainer_state.notes.first_try else { return };
    ui.label(format!(
        "The two are the same until {} in. The first try's own journal is untouched.",
        at.elapsed().clock()
    ));
    ui.columns(2, |columns| {
        ending(&mut columns[0], centre, "The first try", first, *at);
        ending(&mut columns[1], centre, "This try", &debrief.outcome(), *at);
    });
}

fn ending(ui: &mut Ui, centre: &Centre, title: &str, outcome: &RunSummary, since: Moment) {
    section(ui, title, |ui| {
        let score = outcome
            .score
            .filter(|_| outcome.verdict != Verdict::Practised.label())
            .map(|it| format!("{it}  "))
            .unwrap_or_default();
        ui.label(widgets::strong(format!("{score}{}", outcome.verdict), theme::DISPLAY));
        table(ui, title, &["Priority", "Missed", "Response"], |ui| {
            for (priority, it) in centre
                .rules
                .priorities()
                .zip(&outcome.priorities)
                .filter(|(_, it)| it.incidents + it.missed > 0)
            {
                widgets::chip(ui, &centre.rules, priority);
                ui.label(format!("{} of {}", it.missed, it.incidents.max(it.missed)));
                let lines = format!(
                    "First help: {}\nTransport: {}",
                    median_and_p90(it.first_help),
                    median_and_p90(it.transport)
                );
                ui.label(egui::RichText::new(lines).size(SMALL + 0.5));
                ui.end_row();
            }
        });
        ui.separator();
        ui.label(widgets::caption("Findings from there on"));
        let later: Vec<_> = outcome
            .findings
            .iter()
            .filter(|(at, _)| *at >= since)
            .map(|(at, words)| (at.elapsed().clock(), words))
            .collect();
        if later.is_empty() {
            ui.label("None.");
        }
        widgets::facts(ui, later);
    });
}
