//! Table 2's figures and their charts, during an exercise and after it.

use dispatch_engine::marking::{Debrief, PriorityFigures, Times, describe_target};
use dispatch_engine::room::Centre;
use dispatch_exercise::feedback::taken_over_at;
use dispatch_exercise::session::{Exercise, Session};
use dispatch_rules::rule_set::standard::Target;
use dispatch_rules::time::Span;
use egui::Ui;

use super::{chart, section, table};
use crate::task::Lately;
use crate::theme::{BODY, GAP, Tone};
use crate::widgets;

const MAX_ESCALATIONS: usize = 40;
const COUNT_WIDTH: f32 = 100.0;

/// The figures of an exercise that is still running.
#[derive(Default)]
pub struct LiveFigures(Lately<Debrief>);

impl LiveFigures {
    /// Draws the figures so far, which are worked out on another thread.
    pub fn show(&mut self, ui: &mut Ui, exercise: &Session) {
        self.0.keep_fresh(ui, exercise, || {
            let (centre, series) =
                (exercise.centre().clone(), exercise.live().map(|it| it.series()).unwrap_or_default());
            move || Debrief { series, ..Debrief::of(&centre) }
        });
        if let Some(debrief) = self.0.latest() {
            widgets::scrolled(ui, |ui| show(ui, exercise, debrief));
        }
    }
}

/// Draws the response times, the charts and the audit of any EMT escalations.
pub fn show(ui: &mut Ui, exercise: &Exercise, debrief: &Debrief) {
    let centre = exercise.centre();
    if debrief.incidents.is_empty() {
        return widgets::empty_state(
            ui,
            "No calls were taken",
            "Response times and their charts appear here.",
        );
    }
    let (rules, baseline) = (&centre.rules, centre.trainer_state.notes.baseline.as_ref());
    let before = taken_over_at(exercise).elapsed();
    if before > Span::ZERO {
        let words = format!(
            "These are the whole room's figures. They include the {} that colleagues worked \
             before you took over, and your score does not.",
            before.estimate()
        );
        widgets::callout(ui, Tone::Coach, &words);
    }
    section(ui, "Response times", |ui| response_times(ui, centre, debrief));
    let columns = if ui.available_width() > 900.0 { 2 } else { 1 };
    let width = (ui.available_width() + GAP) / columns as f32 - GAP - 20.0;
    let charts = debrief.charts(rules, baseline, width);
    ui.columns(columns, |uis| {
        charts.iter().enumerate().for_each(|(index, it)| chart::show(&mut uis[index % columns], rules, it));
        if debrief.emt_escalations == 0 && baseline.is_none_or(|it| it.emt_escalations == 0) {
            return;
        }
        section(&mut uis[charts.len() % columns], "EMT escalation audit", |ui| {
            let theirs =
                baseline.map(|it| format!(" Colleagues: {}.", it.emt_escalations)).unwrap_or_default();
            ui.label(format!("EMT escalations: {}.{theirs}", debrief.emt_escalations));
            let lines = debrief.escalations.iter().take(MAX_ESCALATIONS);
            widgets::facts(
                ui,
                lines.map(|it| {
                    (
                        &it.incident,
                        format!(
                            "{} asked for: {}. {}",
                            it.unit,
                            it.asked_for,
                            it.code.as_deref().unwrap_or("")
                        ),
                    )
                }),
            );
        });
    });
}

fn response_times(ui: &mut Ui, centre: &Centre, debrief: &Debrief) {
    let baseline = centre.trainer_state.notes.baseline.as_ref();
    let rows: Vec<_> = debrief.priorities.iter().filter(|it| it.incidents + it.missed > 0).collect();
    if rows.is_empty() {
        ui.label("No incident counts towards a priority's targets.");
    } else {
        // The two columns of times share what the counts leave.
        let times_width = ((ui.available_width() - 430.0) / 2.0).max(120.0);
        let headings = ["Priority", "Incidents", "Not reached", "Missed", "First help", "Transport"];
        table(ui, "priorities", &headings, |ui| {
            rows.iter().for_each(|figures| priority_row(ui, centre, figures, times_width));
        });
    }
    if let Some(line) = debrief.transfers.describe() {
        ui.label(line);
    }
    if !rows.is_empty() {
        let colleagues = baseline.map_or("", |_| " Colleagues: the automatic ones, on the same calls.");
        ui.label(widgets::quiet(format!(
            "A target missed before an upgrade counts under the earlier priority.{colleagues}"
        )));
    }
}

fn priority_row(ui: &mut Ui, centre: &Centre, figures: &PriorityFigures, times_width: f32) {
    let (rules, baseline) = (&centre.rules, centre.trainer_state.notes.baseline.as_ref());
    let targets = rules.priority(figures.rank);
    let theirs = baseline.and_then(|it| it.priorities.get(figures.rank.index()));
    ui.vertical(|ui| widgets::chip(ui, rules, figures.rank));
    for count in [figures.incidents, figures.waiting] {
        beside(ui, COUNT_WIDTH, count.to_string(), None, None);
    }
    beside(ui, COUNT_WIDTH, figures.missed.to_string(), None, theirs.map(|it| it.missed.to_string()));
    let [first_help, transport] = figures.meet(&targets.first_help, &targets.transport);
    for (own, target, colleagues) in [
        ((&figures.first_help, first_help), &targets.first_help, theirs.map(|it| it.first_help)),
        ((&figures.transport, transport), &targets.transport, theirs.map(|it| it.transport)),
    ] {
        times(ui, times_width, own, target, colleagues);
    }
    ui.end_row();
}

/// Writes out a median and a 90th centile, or says that nobody arrived. For one call they are the same time.
pub(super) fn median_and_p90(times: Option<(Span, Span)>) -> String {
    match times {
        None => "no arrivals".into(),
        Some((median, p90)) if median == p90 => median.clock(),
        Some((median, p90)) => format!("median {}, 90% {}", median.clock(), p90.clock()),
    }
}

fn beside(ui: &mut Ui, widest: f32, own: String, target: Option<String>, colleagues: Option<String>) {
    ui.vertical(|ui| {
        ui.spacing_mut().item_spacing.y = 1.0;
        ui.set_max_width(widest);
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Wrap);
        ui.label(widgets::strong(own, BODY));
        for line in target.into_iter().chain(colleagues.map(|it| format!("Colleagues: {it}"))) {
            ui.label(widgets::quiet(line));
        }
    });
}

fn times(
    ui: &mut Ui,
    widest: f32,
    (times, is_met): (&Times, Option<bool>),
    target: &Target,
    colleagues: Option<Option<(Span, Span)>>,
) {
    let verdict = is_met.map_or("", |met| if met { "✓ Met: " } else { "× Not met: " });
    let target = describe_target(target).map_or("No target".into(), |target| format!("Target: {target}"));
    beside(
        ui,
        widest,
        format!("{verdict}{}", times.describe().unwrap_or("No arrivals".into())),
        Some(target),
        colleagues.map(median_and_p90),
    );
}
