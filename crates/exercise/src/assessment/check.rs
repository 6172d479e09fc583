//! Marks a journal by the trainer's own assignment, and flags whatever does not hold.

use std::path::Path;

use chrono::Local;
use dispatch_engine::marking::Marks;
use dispatch_engine::room::Author;
use dispatch_engine::room::state::{Event, Note, Record, TrainerEvent};
use dispatch_engine::scenario::Demand;
use dispatch_rules::text::{excerpt, fold};
use dispatch_rules::time::Moment;
use serde_json::Value;

use super::Paper;
use crate::files::FileError;
use crate::files::assignments::{Assignment, OwnAssignment};
use crate::files::journal::{ExerciseInputs, Heading, Journal, SealState, Sitting};
use crate::files::reports::vetting::{Basis, FlagKind, Vetting};
use crate::session::Live;

/// A journal that has been marked and checked.
pub struct Checked<'a> {
    /// The exercise, with its [`Live::vetting`]. Nothing more is saved to its journal.
    pub exercise: Live,
    /// The trainer's own assignment that it is a sitting of, where their rulings on it are kept.
    pub own: Option<&'a OwnAssignment>,
    /// Whether its marks and its truth are for its trainer alone, who is not here.
    pub is_withheld: bool,
}

impl Checked<'_> {
    /// What someone is told when they try to open a debrief that is withheld.
    pub const WITHHELD: &'static str =
        "this is a sitting of an assignment, and only the trainer who set it can open its debrief";
}

/// Marks a journal. A sitting of one of `assignments` is marked by that, whatever the journal says of its own
/// weights, rulings and marks.
pub fn check<'a>(
    journal: &Journal,
    path: &Path,
    assignments: &'a [OwnAssignment],
) -> Result<Checked<'a>, FileError> {
    let mut exercise = Live::read(journal, path)?;
    let sitting = journal.heading.sitting.as_ref();
    let own =
        sitting.and_then(|sitting| assignments.iter().find(|it| it.assignment.id == sitting.assignment));
    let Some((sitting, own)) = sitting.zip(own) else {
        flag_a_stand_in(&mut exercise, assignments);
        let is_withheld = sitting.is_some_and(|it| it.holds_debrief || !exercise.centre().state.finished);
        return Ok(Checked { exercise, own: None, is_withheld });
    };
    let (assignment, mut vetting) = (&own.assignment, Vetting::default());
    flag_own_notes(&exercise, assignment, &mut vetting);
    let is_signed = sitting.is_hosted && journal.seal == SealState::Signed;
    if !is_signed {
        // It has to be replayed, and on other roads an honest sitting would seem to have been altered.
        if let Some(why) = assignment.inputs.lacks_its_map().filter(|_| !sitting.is_hosted) {
            return Err(FileError::needs_more(path, &why));
        }
        // Only what happened is taken from the journal, so that no note in it can move a mark.
        let mut records = journal.records.clone();
        records.iter_mut().for_each(|it| it.events.retain(|it| !is_about_the_marking(it)));
        exercise = Live::after(journal.heading.clone(), &journal.inputs, &records);
        exercise.note_unsaved(Note::Scheme(assignment.terms.scheme));
        flag_the_record(journal, sitting, &exercise, assignment, &mut vetting);
    }
    exercise.flag_the_play(&mut vetting);
    flag_the_terms(&exercise, sitting, own, &mut vetting);
    for ruling in own.rulings_on(sitting) {
        exercise.note_unsaved(Note::Ruling(ruling.clone()));
    }
    let has_failed = [FlagKind::NotTheAssignment, FlagKind::Altered, FlagKind::OtherName]
        .iter()
        .any(|it| vetting.has(*it));
    vetting.basis = if has_failed {
        Basis::Failed
    } else if is_signed {
        Basis::Hosted
    } else if sitting.is_hosted || vetting.has(FlagKind::OtherVersion) {
        Basis::Unchecked
    } else {
        Basis::Homework
    };
    vetting.assignment = Some(assignment.id.clone());
    exercise.set_vetting(vetting);
    Ok(Checked { exercise, own: Some(own), is_withheld: false })
}

fn is_about_the_marking(event: &Event) -> bool {
    matches!(event, Event::Trainer(TrainerEvent::Noted(note)) if matches!(**note, Note::Ruling(_) | Note::Scheme(_)))
}

/// Flags an exercise that has the title of a required assignment, but is no sitting of it.
fn flag_a_stand_in(exercise: &mut Live, assignments: &[OwnAssignment]) {
    let title = fold(exercise.heading.title.trim_end_matches(", again"));
    let people = &exercise.centre().state.people;
    let is_meant = |own: &&OwnAssignment| {
        let (assignment, cohort) = (&own.assignment, own.cohort());
        let has_its_title =
            [&assignment.terms.title, &assignment.scenario().title].iter().any(|it| fold(it) == title);
        has_its_title
            && !cohort.name.is_empty()
            && (people.is_empty() || people.values().any(|it| cohort.takes(&it.name)))
    };
    let Some(own) = assignments.iter().rfind(is_meant) else { return };
    let mut vetting =
        Vetting { basis: Basis::Failed, assignment: Some(own.assignment.id.clone()), ..exercise.vetting() };
    vetting.flags.retain(|it| it.kind != FlagKind::Imitation);
    if !vetting.has(FlagKind::TraineesCopy) {
        let calls = exercise.scenario().map_or(0, |it| it.incidents());
        let detail = format!(
            "It has the title, but was not started from the trainer's file. Calls in it: {calls}. In the assignment: {}.",
            own.assignment.scenario().incidents()
        );
        vetting.raise(FlagKind::NotTheAssignment, detail);
    }
    exercise.set_vetting(vetting);
}

/// Flags rulings and weights in the journal. A trainer's are never there, so they can only be the trainee's.
fn flag_own_notes(as_handed_in: &Live, assignment: &Assignment, vetting: &mut Vetting) {
    let notes = &as_handed_in.centre().trainer_state.notes;
    if let Some(ruling) = notes.rulings.first() {
        let by = excerpt(&ruling.by);
        vetting
            .raise(FlagKind::OwnRuling, format!("A ruling by “{by}” is not the trainer's, and is ignored."));
    }
    if notes.scheme != assignment.terms.scheme {
        vetting.raise(FlagKind::OwnWeights, format!("The journal's are ignored: {}.", notes.scheme));
    }
}

/// Flags a record that is not as the console left it, or is not of the paper that the assignment gives.
fn flag_the_record(
    journal: &Journal,
    sitting: &Sitting,
    exercise: &Live,
    assignment: &Assignment,
    vetting: &mut Vetting,
) {
    let is_finished = exercise.centre().state.finished;
    if sitting.is_hosted {
        if is_finished || journal.seal != SealState::Missing {
            vetting.raise(
                FlagKind::Altered,
                "The host's signature is missing, or the record has changed since.",
            );
        }
        return;
    }
    match journal.seal {
        SealState::Broken => {
            vetting.raise(FlagKind::Altered, "It has been changed since the sitting finished.")
        }
        SealState::Missing if is_finished => vetting.raise(FlagKind::Altered, "Its seal has been taken off."),
        SealState::Missing | SealState::Intact | SealState::Signed => {}
    }
    let seated = exercise.centre().state.name_of(Sitting::HOMEWORK_SEAT);
    let met = journal.inputs.programme.as_ref().map(|it| it.met.clone()).unwrap_or_default();
    let paper = Paper::new(assignment, sitting.clone(), journal.heading.begun.unwrap_or_default(), met);
    if paper.heading.seed != journal.heading.seed || (seated != sitting.name && !exercise.log().is_empty()) {
        return vetting
            .raise(FlagKind::OtherName, "Its calls were drawn for another name, or for another attempt.");
    }
    let is_other_version = sitting.version != Sitting::VERSION;
    let departure = find_departure(journal, exercise, paper);
    match departure {
        Some(_) if is_other_version => {
            let detail =
                format!("It was sat on version {}, which this one cannot replay.", excerpt(&sitting.version));
            vetting.raise(FlagKind::OtherVersion, detail);
        }
        Some((kind, detail)) => vetting.raise(kind, detail),
        None => {}
    }
}

/// The first way in which a journal is not a true record of `paper`, if there is one.
fn find_departure(journal: &Journal, exercise: &Live, paper: Paper) -> Option<(FlagKind, String)> {
    let heading = |it: &Heading| (it.title.clone(), it.starts);
    if heading(&paper.heading) != heading(&journal.heading) || !is_same_inputs(&paper.inputs, &journal.inputs)
    {
        return Some((
            FlagKind::NotTheAssignment,
            "Its title, calls, rule set or region are not those that were set.".into(),
        ));
    }
    let mut again = Live::new(paper.heading, &paper.inputs);
    again.open(&paper.start);
    if let Some(at) = again.first_departure(&journal.records) {
        return Some((FlagKind::Altered, format!("It does not replay from {} on.", at.elapsed().clock())));
    }
    let faults = |marks: &Marks| {
        let findings = marks.work.iter().flat_map(|it| &it.findings);
        findings.map(|it| (it.id.clone(), it.grade)).collect::<Vec<_>>()
    };
    let is_marked_otherwise =
        journal.marks.as_ref().is_some_and(|it| faults(it) != faults(&exercise.debrief().marks));
    is_marked_otherwise
        .then(|| (FlagKind::Altered, "The marks in it are not those that its work earns.".into()))
}

/// Whether a journal's inputs are those that were set, once they too have been written down and read back.
fn is_same_inputs(set: &ExerciseInputs, stored: &ExerciseInputs) -> bool {
    let written = |inputs: &ExerciseInputs| serde_json::to_vec(inputs).unwrap_or_default();
    let value = |json: &[u8]| serde_json::from_slice::<Value>(json).ok();
    let (set, stored) = (written(set), written(stored));
    set == stored
        || serde_json::from_slice(&set).is_ok_and(|read_back| value(&written(&read_back)) == value(&stored))
}

/// Flags a sitting that is sound, but outside the assignment's terms.
fn flag_the_terms(exercise: &Live, sitting: &Sitting, own: &OwnAssignment, vetting: &mut Vetting) {
    let (scenario, state) = (own.assignment.scenario(), &exercise.centre().state);
    let is_their_doing = |it: &Record| it.ends_the_exercise() && matches!(it.by, Author::Seat(..));
    // With a timeline alone, the marks themselves say what was still to come.
    if let Some(lasts) =
        scenario.lasts.filter(|it| scenario.demand != Demand::Off && state.now < Moment::START + *it)
        && exercise.log().iter().any(is_their_doing)
    {
        let detail =
            format!("The trainee ended it after {} of {}.", state.now.elapsed().clock(), lasts.clock());
        vetting.raise(FlagKind::EndedEarly, detail);
    }
    if !own.cohort().takes(&sitting.name) {
        vetting.raise(FlagKind::NotOnRoster, format!("The roster has no {}.", excerpt(&sitting.name)));
    }
    if sitting.others_before > 0 {
        let detail = format!(
            "Sittings of it under other names had been begun on this console: {}.",
            sitting.others_before
        );
        vetting.raise(FlagKind::SharedConsole, detail);
    }
    let day = exercise.heading.begun.map(|it| it.with_timezone(&Local).date_naive());
    if let Some((day, due)) = day.zip(own.assignment.terms.due).filter(|(day, due)| day > due) {
        let [day, due] = [day, due].map(|it| it.format("%-d %B"));
        vetting.raise(FlagKind::Late, format!("It was due on {due}, and was begun on {day}."));
    }
}
