//! The exercise that one person gets when they sit an assignment.

use std::sync::Arc;

use chrono::{DateTime, Utc};
use dispatch_engine::room::state::CallerId;
use dispatch_engine::scenario::Programme;
use dispatch_rules::text::fold;

use super::pool;
use crate::files::assignments::{Assignment, Calls, Sat};
use crate::files::journal::{ExerciseInputs, Heading, Sitting, random_hex};
use crate::files::profiles::LONGEST_NAME;
use crate::files::{DataFolder, FileError, in_full, stem_of};
use crate::session::{Live, Start};

/// One sitting's exercise, before it starts. It follows from the assignment and the sitting alone, so the
/// trainer's console can make it again.
pub struct Paper {
    pub start: Start,
    pub heading: Heading,
    pub inputs: ExerciseInputs,
}

impl Paper {
    /// The paper for a sitting that began at `begun`, by someone who had already `met` these callers.
    pub fn new(assignment: &Assignment, sitting: Sitting, begun: DateTime<Utc>, met: Vec<CallerId>) -> Self {
        let (terms, mut inputs) = (&assignment.terms, assignment.inputs.clone());
        let whole = || Programme::new(assignment.scenario().clone(), Vec::new());
        let mut programme = inputs.programme.as_deref().cloned().unwrap_or_else(whole);
        let seed = match terms.calls {
            Calls::Same(seed) => seed,
            Calls::Drawn => {
                programme.met = met;
                programme.scenario.timeline = pool::draw(&programme, &inputs, sitting.seed());
                sitting.seed()
            }
        };
        let start = Start {
            scenario: programme.scenario.clone(),
            seats: terms.seats.clone(),
            mode: terms.mode,
            // A host seats the person itself.
            trainee: if sitting.is_hosted { String::new() } else { sitting.name.clone() },
            scheme: terms.scheme,
        };
        inputs.programme = Some(Arc::new(programme));
        let heading = Heading {
            title: terms.title.clone(),
            sitting: Some(sitting),
            ..start.heading(seed, begun, &inputs.region)
        };
        Self { start, heading, inputs }
    }
}

/// Starts a sitting on the trainee's own console, unless they have used their attempts or it cannot be saved.
pub fn start_homework(folder: &DataFolder, assignment: &Assignment, name: &str) -> Result<Live, String> {
    let name = name.split_whitespace().collect::<Vec<_>>().join(" ").replace(char::is_control, "");
    if fold(&name).is_empty() || name.chars().count() > LONGEST_NAME {
        return Err(format!("Give your name as your trainer has it, in up to {LONGEST_NAME} letters."));
    }
    if assignment.inputs.region.roads.missing_map().is_some() {
        let region = &assignment.inputs.region.name;
        return Err(format!(
            "It is set on the streets of {region}. Get that region's folder from your trainer, and open it on the home screen first."
        ));
    }
    let unsaved =
        |error: &dyn std::fmt::Display| format!("It has not started, since it cannot be saved. {error}");
    let received = folder.with_sittings(assignment.clone()).map_err(|it| unsaved(&it))?;
    let (earlier, allowed) = (received.sittings_of(&name).count(), assignment.terms.attempts);
    if earlier >= allowed {
        return Err(format!("{name} has no attempt left. Your trainer allowed {allowed}."));
    }
    let sitting = Sitting {
        assignment: assignment.id.clone(),
        id: random_hex(12).map_err(|it| unsaved(&it))?,
        name: name.clone(),
        attempt: earlier + 1,
        console: folder.console_id().map_err(|it| unsaved(&it))?,
        others_before: received.sittings.len() - earlier,
        is_hosted: false,
        holds_debrief: assignment.terms.holds_debrief,
        version: Sitting::VERSION.into(),
    };
    let met = folder.profile(&name).ok().flatten().map_or_else(|| folder.load_settings().0.met, |it| it.met);
    let Paper { start, heading, inputs } = Paper::new(assignment, sitting, Utc::now(), met);
    let stem = stem_of(&heading.title);
    let mut exercise =
        Live::journalled(heading, &inputs, &folder.new_journal_path(&stem)).map_err(|it| unsaved(&it))?;
    note(folder, &exercise).map_err(|it| unsaved(&it))?;
    exercise.open(&start);
    Ok(exercise)
}

/// Closes the journal of homework that has finished, and notes that it is ready to hand in.
pub fn finish_homework(folder: &DataFolder, exercise: &mut Live) -> Result<(), String> {
    exercise
        .close()
        .and_then(|()| note(folder, exercise))
        .map_err(|error| format!("It was not all saved. {error}"))
}

fn note(folder: &DataFolder, exercise: &Live) -> Result<(), FileError> {
    let Some((sitting, writer)) = exercise.heading.sitting.as_ref().zip(exercise.writer()) else {
        return Ok(());
    };
    let sat = Sat {
        id: sitting.id.clone(),
        name: sitting.name.clone(),
        begun: exercise.heading.begun.unwrap_or(exercise.heading.starts),
        journal: in_full(writer.path()),
        is_finished: exercise.centre().state.finished,
    };
    folder.note_sitting(&sitting.assignment, sat)
}
