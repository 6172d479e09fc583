//! Assessing by assignment: setting one, sitting it, and holding a journal to it.
//!
//! `pool` draws a sitting's calls, `paper` makes the exercise that one person sits, and `check` marks what they
//! hand in. `docs/reference/assessment.md` says what each check can and cannot prove.

mod check;
mod paper;
mod pool;

use std::sync::Arc;

use dispatch_engine::rng::Seed;
use dispatch_engine::scenario::{Demand, Programme, Scenario};

pub use self::check::{Checked, check};
pub use self::paper::{Paper, finish_homework, start_homework};
pub use self::pool::describe_pools;
use crate::files::assignments::{Calls, Cohort, OwnAssignment, Terms};
use crate::files::journal::ExerciseInputs;
use crate::files::{DataFolder, maps};
use crate::session::Start;

const LONGEST_TITLE: usize = 120;

/// Why a scenario cannot be set on these terms, if it cannot.
fn obstacle(scenario: &Scenario, terms: &Terms) -> Option<String> {
    let title = terms.title.trim();
    Some(if title.is_empty() || title.chars().count() > LONGEST_TITLE {
        format!("Give it a title of up to {LONGEST_TITLE} characters.")
    } else if scenario.guided {
        "A coach gives the answers in that scenario, so it cannot be set.".into()
    } else if scenario.incidents() == 0 && scenario.demand == Demand::Off {
        "No call comes in that scenario, so there would be nothing to mark.".into()
    } else if scenario.lasts.is_none() {
        "That scenario has no set end. Give it a length.".into()
    } else if terms.seats.is_empty() {
        "Choose the seat that the trainee takes.".into()
    } else if !(1..=Terms::MAX_ATTEMPTS).contains(&terms.attempts) {
        format!("Allow from 1 to {} attempts.", Terms::MAX_ATTEMPTS)
    } else if terms.scheme.weights.iter().chain([&terms.scheme.pass_mark]).any(|it| *it > 100) {
        "The weights and the pass mark are from 0 to 100.".into()
    } else {
        return None;
    })
}

/// Sets an assignment, and keeps it in the trainer's data folder.
///
/// It uses the rule set of `usual`, whichever the scenario names, and the region of `usual` if it names none.
pub fn set(
    folder: &DataFolder,
    scenario: &Scenario,
    usual: ExerciseInputs,
    mut terms: Terms,
    cohort: Cohort,
) -> Result<OwnAssignment, String> {
    terms.seats.sort();
    terms.seats.dedup();
    if let Some(why) = obstacle(scenario, &terms) {
        return Err(why);
    }
    let scenario = Scenario { rules: None, ..scenario.clone() };
    if let Some(problem) = scenario.problems(&usual.rules, &usual.region).first() {
        return Err(format!("It cannot be set under {}: {}.", usual.rules.describe(), problem.message));
    }
    let region = scenario.own_region(&usual.region).unwrap_or(usual.region);
    let programme = Some(Arc::new(Programme::new(scenario, Vec::new())));
    let terms = Terms { title: terms.title.trim().into(), set_by: terms.set_by.trim().into(), ..terms };
    // The work is checked on this map, long after the region's folder may have changed.
    maps::keep(&region);
    let inputs = ExerciseInputs { region, programme, ..usual };
    folder.keep_assignment(terms, inputs, cohort).map_err(|error| format!("It was not saved. {error}"))
}

/// Sets an assignment on the spot, for a class that is to be assessed on `start` now with the same calls for all.
///
/// It has no roster and belongs to no cohort, until the trainer gives it one.
pub fn improvise(
    folder: &DataFolder,
    start: &Start,
    usual: ExerciseInputs,
    seed: Seed,
) -> Result<OwnAssignment, String> {
    let terms = Terms {
        seats: start.seats.clone(),
        mode: start.mode,
        scheme: start.scheme,
        calls: Calls::Same(seed),
        ..Terms::of(&start.scenario)
    };
    // The trainer ends one that has no end of its own.
    let scenario =
        Scenario { lasts: start.scenario.lasts.or(Some(Scenario::LONGEST)), ..start.scenario.clone() };
    set(folder, &scenario, start.inputs(usual, Vec::new()), terms, Cohort::default())
}
