//! What is added to an exercise's record for its debrief.

use dispatch_rules::time::{Moment, Span};
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::review::{Review, ReviewNote};

/// How findings become a score. `docs/reference/marking.md` explains the figures, which are ours.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scheme {
    /// What a finding takes from its call's 100, for each grade from critical to minor.
    pub weights: [u8; 4],
    pub pass_mark: u8,
}

impl Default for Scheme {
    fn default() -> Self {
        Self { weights: [100, 35, 15, 5], pass_mark: 80 }
    }
}

impl std::fmt::Display for Scheme {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [critical, major, moderate, minor] = self.weights;
        write!(f, "Pass mark {}, with weights of {critical}, {major}, {moderate} and {minor}", self.pass_mark)
    }
}

/// A time for which the trainee was away, and their clock stood still.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leave {
    /// How long they were away, in real time.
    pub away: Span,
    pub was_on_a_call: bool,
}

/// The name that a ruling knows a finding by: its incident, its seat and its kind of fault.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct FindingId(pub SmolStr);

/// A trainer's word on a finding. A later one takes its place, and both stay in the journal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ruling {
    pub finding: FindingId,
    pub overruled: bool,
    pub comment: String,
    pub by: String,
}

/// How another run of the same calls ended.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RunSummary {
    pub score: Option<u8>,
    pub verdict: String,
    /// The reason for the verdict.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub why: String,
    pub findings: Vec<(Moment, String)>,
    /// The figures for each priority, highest first.
    pub priorities: Vec<PriorityOutcome>,
    pub emt_escalations: usize,
}

/// One priority's response figures in a summary.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PriorityOutcome {
    pub incidents: usize,
    pub missed: usize,
    /// The median and the 90th percentile of the times to first help.
    pub first_help: Option<(Span, Span)>,
    /// The median and the 90th percentile of the times to transport.
    pub transport: Option<(Span, Span)>,
}

/// One addition to the record for the debrief.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Note {
    Scheme(Scheme),
    Ruling(Ruling),
    /// What the automatic colleagues achieved with the same calls.
    Baseline(RunSummary),
    /// The exercise is a second try from this moment. The summary is how the first try ended.
    Branched(RunSummary),
    Review(ReviewNote),
    /// The trainee has just come back.
    Leave(Leave),
}

/// All the notes for the debrief so far.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DebriefNotes {
    pub scheme: Scheme,
    pub rulings: Vec<Ruling>,
    /// What the automatic colleagues achieved with the same calls.
    pub baseline: Option<RunSummary>,
    /// The moment that this second try starts from, and how the first ended.
    pub first_try: Option<(Moment, RunSummary)>,
    pub review: Review,
    /// Each time that the trainee left and came back.
    pub leaves: Vec<(Moment, Leave)>,
}

impl DebriefNotes {
    /// Writes a note down.
    pub(crate) fn apply(&mut self, note: &Note, now: Moment) {
        match note {
            Note::Scheme(scheme) => self.scheme = *scheme,
            Note::Review(note) => self.review.apply(note),
            Note::Leave(leave) => self.leaves.push((now, *leave)),
            Note::Ruling(ruling) => self.rulings.push(ruling.clone()),
            Note::Baseline(outcome) => self.baseline = Some(outcome.clone()),
            Note::Branched(outcome) => self.first_try = Some((now, outcome.clone())),
        }
    }
}
