//! What a profile holds. Its field names are the file's.

use std::path::PathBuf;

use chrono::{DateTime, Utc};
use dispatch_engine::marking::{SkillMark, Verdict};
use dispatch_engine::room::state::{CallerId, Mode};
use dispatch_engine::scenario::Scenario;
use serde::{Deserialize, Serialize};

use crate::files::settings::meet;

/// One trainee's history.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Profile {
    /// The version of the file's format.
    pub(super) format: u32,
    pub name: String,
    /// Their results in exercises, the oldest first.
    #[serde(default)]
    pub exercises: Vec<Attempt>,
    /// Their rounds of drills, the oldest first.
    #[serde(default)]
    pub drills: Vec<DrillRound>,
    /// The written calls that have rung for them, the longest ago first.
    #[serde(default)]
    pub met: Vec<CallerId>,
    /// The lessons that they have finished, by name.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub lessons: Vec<String>,
}

/// One person's marks in one journal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Attempt {
    pub date: DateTime<Utc>,
    pub scenario: String,
    pub title: String,
    pub mode: Mode,
    /// Whether it was taken up from a moment in another exercise, with the answers known.
    pub second_try: bool,
    pub score: Option<u8>,
    pub verdict: Verdict,
    pub skills: Vec<SkillMark>,
    /// Each written call that they took, with its score.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub calls: Vec<(CallerId, u8)>,
    pub journal: PathBuf,
}

/// The result of one round of a drill.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DrillRound {
    pub date: DateTime<Utc>,
    /// Which drill it was, by its word.
    pub kind: String,
    pub right: usize,
    pub asked: usize,
}

impl Attempt {
    /// Its score, if it was passed or failed. That of an unfinished run covers only the calls that were
    /// reached, and a tutorial that went badly is no test.
    pub fn final_score(&self) -> Option<u8> {
        self.score.filter(|_| matches!(self.verdict, Verdict::Passed | Verdict::NotPassed))
    }
}

impl Profile {
    /// The most exercises that are kept, and the most drill rounds. Past it the oldest go.
    pub const MAX_KEPT: usize = 5000;

    /// A profile with no history.
    pub fn new(name: &str) -> Self {
        let (exercises, drills, met, lessons) = Default::default();
        Self { format: super::FORMAT, name: name.into(), exercises, drills, met, lessons }
    }

    /// Adds a result. It replaces any from the same journal, but keeps that one's date.
    pub fn add_attempt(&mut self, attempt: Attempt) {
        match self.exercises.iter_mut().find(|it| it.journal == attempt.journal) {
            Some(earlier) => *earlier = Attempt { date: earlier.date, ..attempt },
            None => self.exercises.push(attempt),
        }
        self.exercises.sort_by_key(|it| it.date);
        self.exercises.drain(..self.exercises.len().saturating_sub(Self::MAX_KEPT));
    }

    /// Adds a round of a drill.
    pub fn add_round(&mut self, round: DrillRound) {
        self.drills.push(round);
        self.drills.drain(..self.drills.len().saturating_sub(Self::MAX_KEPT));
    }

    /// Notes that these written calls have just rung for them.
    pub fn meet(&mut self, callers: Vec<CallerId>) {
        meet(&mut self.met, callers);
    }

    /// Notes that they have finished a lesson.
    pub fn add_lesson(&mut self, name: &str) {
        if !self.has_read(name) {
            self.lessons.push(name.into());
        }
    }

    /// Whether they have finished the lesson with this name.
    pub fn has_read(&self, lesson: &str) -> bool {
        self.lessons.iter().any(|it| it == lesson)
    }

    /// Whether they have passed a scenario or, if it is a tutorial, played it to its end.
    pub fn has_done(&self, scenario: &Scenario) -> bool {
        let mut own =
            self.first_tries().filter(|it| it.scenario == scenario.name && it.title == scenario.title);
        own.any(|it| matches!(it.verdict, Verdict::Passed | Verdict::Practised))
    }

    /// All but the second tries, which say little about what a person can do unaided.
    pub fn first_tries(&self) -> impl Iterator<Item = &Attempt> {
        self.exercises.iter().filter(|it| !it.second_try)
    }

    /// Their best passing score in a scenario. The title keeps someone's own copy apart from the original.
    pub fn best_pass(&self, scenario: &Scenario) -> Option<u8> {
        let own = self.first_tries().filter(|it| it.scenario == scenario.name && it.title == scenario.title);
        own.filter(|it| it.verdict == Verdict::Passed).filter_map(|it| it.score).max()
    }
}
