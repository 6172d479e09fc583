//! A trainee's history, and the course ticked off.

use std::path::Path;

use chrono::{DateTime, Local, Utc};
use dispatch_engine::marking::Verdict;
use dispatch_engine::room::state::Mode;
use dispatch_engine::scenario::Scenario;
use dispatch_exercise::drills::DrillKind;
use dispatch_exercise::files::profiles::{Attempt, DrillRound, Profile};
use dispatch_exercise::progress;
use dispatch_rules::text::Named;
use egui::{Align, Ui};

use crate::theme::{BODY, ROW_HEIGHT, SMALL, bold, palette, regular};
use crate::widgets;
use crate::widgets::paint_text;

/// One row of a trainee's history.
enum Past<'a> {
    Exercise(&'a Attempt),
    Drill(&'a DrillRound),
}

impl Past<'_> {
    fn date(&self) -> DateTime<Utc> {
        match self {
            Self::Exercise(it) => it.date,
            Self::Drill(it) => it.date,
        }
    }

    /// The row's title, kind, score and result.
    fn words(&self) -> [String; 4] {
        match self {
            Self::Exercise(it) => {
                let kind = match it.mode {
                    _ if it.second_try => "Second try",
                    Mode::Assessment => it.mode.label(),
                    Mode::Practice => "",
                };
                let tick = if it.verdict == Verdict::Passed { "✓ " } else { "" };
                let score = it.final_score().map(|it| it.to_string()).unwrap_or_default();
                [it.title.clone(), kind.into(), score, format!("{tick}{}", it.verdict)]
            }
            Self::Drill(it) => {
                let title = DrillKind::from_word(&it.kind).map_or(it.kind.as_str(), |it| it.label());
                [title.into(), "Drill".into(), String::new(), format!("{} of {} right", it.right, it.asked)]
            }
        }
    }
}

/// Lists exercises and drills, the newest first, and returns the journal of the exercise that was chosen.
pub(super) fn history<'a>(
    ui: &mut Ui,
    profile: &'a Profile,
    highlight: &mut Option<usize>,
) -> Option<&'a Path> {
    let mut past: Vec<_> =
        profile.exercises.iter().map(Past::Exercise).chain(profile.drills.iter().map(Past::Drill)).collect();
    past.sort_by_key(Past::date);
    past.reverse();
    let hint = if profile.exercises.is_empty() { "" } else { "Click an exercise for its debrief." };
    super::heading(ui, "History", hint);
    if past.is_empty() {
        widgets::empty_state(
            ui,
            "Nothing yet",
            "Each marked exercise and each round of a drill will be listed here.",
        );
        return None;
    }
    let moved = widgets::arrow_from_none(ui, highlight, past.len());
    let mut chosen =
        highlight.filter(|_| widgets::keyboard_is_free(ui) && widgets::take_key(ui, egui::Key::Enter));
    let palette = palette(ui);
    widgets::scrolling_rows(
        ui,
        "history",
        ROW_HEIGHT,
        past.len(),
        highlight.filter(|_| moved),
        |ui, index| {
            let [title, kind, score, result] = past[index].words();
            let name = || format!("{title}: {}", format!("{score} {result}").trim());
            let (row, mut cells) =
                widgets::list_row(ui, ui.scope_id().with(index), ROW_HEIGHT, *highlight == Some(index), name);
            let date = past[index].date().with_timezone(&Local).format("%-d %b %Y, %H:%M");
            paint_text(ui, cells.left(118.0), Align::Min, date, regular(SMALL), palette.quiet);
            paint_text(ui, cells.right(86.0), Align::Min, &result, regular(SMALL + 0.5), palette.text);
            paint_text(ui, cells.right(28.0), Align::Max, &score, bold(BODY), palette.text);
            let used = paint_text(ui, cells.0, Align::Max, kind, regular(SMALL), palette.quiet);
            cells.right(used);
            paint_text(ui, cells.0, Align::Min, &title, regular(BODY), palette.text);
            chosen = chosen.or(row.clicked().then_some(index));
        },
    );
    match past.get(chosen?)? {
        Past::Exercise(attempt) => Some(&attempt.journal),
        Past::Drill(_) => None,
    }
}

/// Lists the tutorials and the course with what is done ticked, and returns the scenario that was clicked.
pub(super) fn course(ui: &mut Ui, profile: &Profile) -> Option<&'static Scenario> {
    let steps: Vec<_> = progress::tutorials().chain(progress::course()).collect();
    let ((passed, all), palette, mut chosen) = (progress::course_passed(profile), palette(ui), None);
    super::heading(ui, "The course", &format!("{passed} of {all} passed"));
    widgets::scrolling_rows(ui, "course", ROW_HEIGHT, steps.len(), None, |ui, index| {
        let (scenario, best) = (steps[index], profile.best_pass(steps[index]));
        let name =
            || best.map_or(scenario.title.clone(), |best| format!("{}, passed with {best}", scenario.title));
        let (row, mut cells) = widgets::list_row(ui, ui.scope_id().with(index), ROW_HEIGHT, false, name);
        let (mark, is_done) = (cells.left(18.0), profile.has_done(scenario));
        let number = (index + all + 1).checked_sub(steps.len()).filter(|it| *it > 0);
        if is_done {
            paint_text(ui, mark, Align::Max, "✓", bold(BODY), palette.text);
        } else if let Some(number) = number {
            paint_text(ui, mark, Align::Max, number, regular(SMALL), palette.quiet);
        }
        if number.is_none() {
            paint_text(ui, cells.right(48.0), Align::Max, "Tutorial", regular(SMALL), palette.quiet);
        } else if let Some(best) = best {
            paint_text(ui, cells.right(28.0), Align::Max, best, bold(BODY), palette.text);
        }
        let ink = if is_done { palette.text } else { palette.quiet };
        paint_text(ui, cells.0, Align::Min, &scenario.title, regular(BODY), ink);
        chosen = chosen.or(row.clicked().then_some(scenario));
    });
    chosen
}
