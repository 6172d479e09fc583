//! Each person's result in an exercise, as a profile or a class's table keeps it.

use std::collections::BTreeSet;
use std::path::Path;

use dispatch_engine::marking::{Grade, Marks, Verdict, Work};
use dispatch_engine::room::state::CallerId;
use dispatch_engine::room::{Post, Role, Seat};

use super::Live;
use crate::files::profiles::{Attempt, is_same_name};

/// One person's result in an exercise.
#[derive(Clone, Debug)]
pub struct PersonalResult {
    pub seat: Seat,
    /// Their name, or `None` if they gave none.
    pub name: Option<String>,
    pub attempt: Attempt,
    /// How many critical findings stand against them.
    pub critical: usize,
}

impl Live {
    /// The seat of the person with this name, if they are in the exercise.
    pub fn seat_of(&self, name: &str) -> Option<Seat> {
        self.centre.state.people.iter().find(|(_, it)| is_same_name(&it.name, name)).map(|(seat, _)| *seat)
    }

    /// A result for each person who worked or had a desk, and always at least one.
    pub fn results(&self, journal: &Path) -> Vec<PersonalResult> {
        let (state, marks) = (&self.centre.state, self.marker.marks(&self.centre));
        let second_try = self.centre.trainer_state.notes.first_try.is_some();
        let at_desks = state
            .people
            .iter()
            .filter(|(_, it)| matches!(it.post, Post::Alone | Post::CallTaker | Post::Dispatcher));
        let mut seats: BTreeSet<Seat> = at_desks.map(|(seat, _)| *seat).chain(marks.seats()).collect();
        // A second try carries the earlier work of people who are not in it.
        seats.retain(|seat| !second_try || state.people.get(seat).is_none_or(|it| it.is_present));
        seats.extend(seats.is_empty().then_some(Seat::LOCAL));
        let last_written = || Some(journal.metadata().ok()?.modified().ok()?.into());
        let date = self.heading.begun.or_else(last_written).unwrap_or(self.heading.starts);
        let result = |seat| {
            let own = marks.of(seat);
            let (standing, findings) = (own.standing(), own.findings());
            let attempt = Attempt {
                date,
                scenario: self.heading.scenario.clone(),
                title: self.heading.title.clone(),
                mode: state.control.mode,
                second_try,
                score: standing.score.filter(|_| standing.verdict != Verdict::Unmarked),
                verdict: standing.verdict.for_the_record(state.finished),
                skills: if standing.verdict == Verdict::Unmarked { Vec::new() } else { own.skills() },
                calls: self.written_calls(&own),
                journal: journal.to_owned(),
            };
            PersonalResult {
                seat,
                name: state.people.get(&seat).map(|it| it.name.clone()).filter(|it| !it.trim().is_empty()),
                attempt,
                critical: findings
                    .iter()
                    .filter(|(_, it)| it.stands() && it.grade == Grade::Critical)
                    .count(),
            }
        };
        seats.into_iter().map(result).collect()
    }

    /// Each written call in `marks`, with its score.
    fn written_calls(&self, marks: &Marks) -> Vec<(CallerId, u8)> {
        let scored = |work: &Work| {
            let active = self.caller(self.centre.state.incident(work.incident?)?)?;
            Some((active.caller.id.clone(), work.score(&marks.scheme)))
        };
        marks.work.iter().filter(|it| it.role == Role::CallTaker).filter_map(scored).collect()
    }

    /// The results that go to profiles, each with its name. Only a saved, finished and marked exercise has
    /// any.
    pub fn attempts(&self) -> Vec<(String, Attempt)> {
        let saved = self.writer().filter(|_| self.centre.state.finished);
        let results = saved.into_iter().flat_map(|writer| self.results(writer.path()));
        let marked = results.filter(|it| it.attempt.verdict != Verdict::Unmarked);
        marked.filter_map(|it| Some((it.name?, it.attempt))).collect()
    }
}
