//! The figures of a finished exercise.

use std::sync::Arc;

use egui::{RichText, Ui};

use super::app::Request;
use super::home::page;
use super::theme::{self, BODY, GAP, palette};
use super::widgets;
use crate::debrief::{Debrief, Times, describe_target};
use crate::exercise::Exercise;
use crate::language::Verb;
use crate::rules::rule_set::RuleSet;
use crate::rules::standard::Target;
use crate::rules::time::Span;

pub struct Summary {
    title: String,
    rules: Arc<RuleSet>,
    debrief: Debrief,
    problem: Option<String>,
}

impl Summary {
    pub fn new(exercise: &Exercise, problem: Option<String>) -> Self {
        let centre = exercise.centre();
        Self {
            title: exercise.heading.title.clone(),
            rules: Arc::clone(&centre.rules),
            debrief: Debrief::of(centre),
            problem,
        }
    }

    pub fn show(&self, ui: &mut Ui, verbs: &[Verb], requests: &mut Vec<Request>) {
        let mut leave = verbs.contains(&Verb::Home) || widgets::take_key(ui, egui::Key::Escape);
        page(ui, 1040.0, |ui| {
            widgets::split_row(
                ui,
                |ui| leave |= widgets::button(ui, "Home", Some("Esc"), true).clicked(),
                |ui| {
                    ui.label(widgets::strong(format!("{}: finished", self.title), theme::DISPLAY - 6.0));
                },
            );
            let (length, rules) = (Span::seconds(self.debrief.duration_s).clock(), &self.rules);
            let about = format!(
                "Length {length}. EMT escalations: {}. {}.",
                self.debrief.emt_escalations,
                rules.describe()
            );
            ui.label(RichText::new(about).weak());
            self.debrief.transfers.describe().into_iter().for_each(|line| _ = ui.label(line));
            self.problem.iter().for_each(|problem| widgets::alert(ui, problem));
            if self.debrief.incidents.is_empty() {
                return widgets::empty_state(
                    ui,
                    "No calls were taken",
                    "The response times of an exercise appear here.",
                );
            }
            section(
                ui,
                "Response times",
                &["Priority", "Incidents", "Waiting", "Missed", "First help", "Transport"],
                |ui| self.priorities(ui),
            );
            section(
                ui,
                "Calls",
                &[
                    "Priority",
                    "Call",
                    "Code",
                    "Place",
                    "T3 arrest check",
                    "T5 code",
                    "First help",
                    "Transport",
                    "Outcome",
                ],
                |ui| self.calls(ui),
            );
        });
        requests.extend(leave.then_some(Request::Home));
    }

    fn priorities(&self, ui: &mut Ui) {
        for figures in self.debrief.priorities.iter().filter(|it| it.incidents + it.missed > 0) {
            widgets::chip(ui, &self.rules, figures.rank);
            for count in [figures.incidents, figures.waiting, figures.missed] {
                ui.label(count.to_string());
            }
            let targets = self.rules.priority(figures.rank);
            times(ui, &figures.first_help, &targets.first_help);
            times(ui, &figures.transport, &targets.transport);
            ui.end_row();
        }
    }

    fn calls(&self, ui: &mut Ui) {
        let limits = self.rules.standard().call_limits;
        for call in &self.debrief.incidents {
            match call.rank {
                Some(priority) => widgets::chip(ui, &self.rules, priority),
                None => _ = ui.weak("None"),
            }
            for text in [Some(&call.id), call.code.as_ref(), call.place.as_ref()] {
                ui.label(text.map_or("–", String::as_str));
            }
            for (seconds, limit) in [
                (call.stamps_s[3], limits.map(|it| it.arrest)),
                (call.stamps_s[5], limits.map(|it| it.code)),
                (call.first_help_s, None),
                (call.transport_s, None),
            ] {
                ui.label(match seconds.map(Span::seconds) {
                    Some(time) if limit.is_some_and(|limit| time > limit) => {
                        widgets::strong(format!("{} late", time.clock()), BODY)
                    }
                    Some(time) => RichText::new(time.clock()),
                    None => RichText::new("–").weak(),
                });
            }
            let outcome =
                call.outcome.as_deref().unwrap_or(if call.waiting { "still waiting" } else { "still open" });
            let missed = if call.missed_target { "Target missed, " } else { "" };
            ui.label(crate::rules::text::excerpt(&format!("{missed}{outcome}")));
            ui.end_row();
        }
    }
}

fn section(ui: &mut Ui, title: &str, headings: &[&str], rows: impl FnOnce(&mut Ui)) {
    ui.add_space(2.0 * GAP);
    widgets::card(ui, palette(ui).pane, |ui| {
        ui.label(widgets::strong(title, theme::LARGE));
        egui::Grid::new(title).spacing([4.0 * GAP, GAP]).show(ui, |ui| {
            headings.iter().for_each(|heading| _ = ui.label(widgets::caption(heading)));
            ui.end_row();
            rows(ui);
        });
    });
}

fn times(ui: &mut Ui, times: &Times, target: &Target) {
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        let verdict = times.meet(target).map_or("", |met| if met { "✓ Met: " } else { "× Not met: " });
        ui.label(widgets::strong(
            format!("{verdict}{}", times.describe().unwrap_or("No arrivals".into())),
            BODY,
        ));
        ui.label(widgets::quiet(
            describe_target(target).map_or("No target".into(), |target| format!("Target: {target}")),
        ));
    });
}
