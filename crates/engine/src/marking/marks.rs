//! Findings, and the score and the result that they come to.

use std::collections::BTreeSet;

use dispatch_rules::text::{Named, named};
use dispatch_rules::time::Moment;
use serde::{Deserialize, Serialize};

use super::faults::{Fault, Grade};
use crate::room::incident::IncidentId;
use crate::room::state::{DebriefNotes, FindingId, Ruling, Scheme};
use crate::room::{Role, Seat};
use crate::scenario::Competence;

/// One mistake that a person made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub id: FindingId,
    pub fault: Fault,
    pub grade: Grade,
    pub at: Moment,
    /// What happened, in words for the trainee.
    pub happened: String,
    /// The trainer's latest word on it.
    pub ruling: Option<Ruling>,
}

/// One person's call, or their dispatching of one incident. Its score starts at 100.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Work {
    pub seat: Seat,
    pub role: Role,
    /// The incident, or `None` for a call that nobody answered.
    pub incident: Option<IncidentId>,
    /// When it was last added to.
    pub at: Moment,
    /// The skills that it put to the test.
    pub tested: Vec<Competence>,
    pub findings: Vec<Finding>,
}

named! {
    /// The result of an exercise.
    Verdict {
        Passed = "passed", "Passed";
        NotPassed = "not-passed", "Not passed";
        Unfinished = "unfinished", "Not finished";
        Unmarked = "unmarked", "Not marked";
        /// A tutorial that was played to its end with things still to learn. Nobody fails beside a coach.
        Practised = "practised", "Tutorial done";
    }
}

impl Verdict {
    /// The verdict to keep in a person's record. A pass counts only once the exercise has finished.
    pub fn for_the_record(self, is_finished: bool) -> Self {
        if matches!(self, Self::Passed | Self::Practised) && !is_finished { Self::Unfinished } else { self }
    }
}

/// All the marked work of an exercise. A journal stores these when it finishes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    pub scheme: Scheme,
    pub work: Vec<Work>,
    /// Whether some call had a written caller to be marked against.
    pub has_truth: bool,
    /// Whether a person spoke for some written caller.
    pub was_voiced: bool,
    /// Whether the exercise was stopped, and so is not marked.
    pub stopped: bool,
    /// How many calls on the timeline were still to come when it ended.
    pub unplayed: usize,
    /// Whether it ended on a call that was too new to mark.
    pub cut_a_call_short: bool,
    /// Whether they were worked out after the exercise finished, by a version that may mark differently.
    pub afresh: bool,
    /// Whether it was a tutorial, with a coach.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub was_coached: bool,
    /// The results as they were given, so that a change to how results are reached cannot move them.
    pub(super) given: Option<Given>,
}

/// The result that was given to the room, and to each person in it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Given {
    room: Standing,
    seats: Vec<(Seat, Standing)>,
}

/// A score and a result, with the reason for it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Standing {
    /// The mean of the scores for calls, for dispatch and for the clinical desk, out of 100.
    pub score: Option<u8>,
    pub calls: Option<u8>,
    pub dispatch: Option<u8>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clinical: Option<u8>,
    pub verdict: Verdict,
    pub why: String,
}

impl Standing {
    /// The score for each desk that was worked, such as "Call-taking 85".
    pub fn parts(&self) -> impl Iterator<Item = String> {
        let parts =
            [("Call-taking", self.calls), ("Dispatching", self.dispatch), ("Hear and Treat", self.clinical)];
        parts.into_iter().filter_map(|(name, score)| Some(format!("{name} {}", score?)))
    }
}

/// How a skill went: how many calls or incidents tested it, and how many had no finding about it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SkillMark {
    pub competence: Competence,
    pub right: usize,
    pub tested: usize,
}

impl SkillMark {
    /// The percentage that were right. `None` if nothing tested the skill.
    pub fn percent(&self) -> Option<u8> {
        (self.tested > 0).then(|| (100.0 * self.right as f64 / self.tested as f64).round().min(100.0) as u8)
    }
}

impl Finding {
    /// Whether the finding counts, which it does unless a trainer has overruled it.
    pub fn stands(&self) -> bool {
        self.ruling.as_ref().is_none_or(|it| !it.overruled)
    }
}

impl Work {
    /// Starts a piece of work with no findings.
    pub(super) fn new(seat: Seat, role: Role, incident: Option<IncidentId>, at: Moment) -> Self {
        Self { seat, role, incident, at, tested: Vec::new(), findings: Vec::new() }
    }

    /// The score out of 100, after each finding that stands has taken its weight off.
    pub fn score(&self, scheme: &Scheme) -> u8 {
        let standing = self.findings.iter().filter(|it| it.stands());
        standing.fold(100, |left, it| left.saturating_sub(scheme.weights[it.grade as usize]))
    }

    /// Notes that this work put a skill to the test.
    pub(super) fn test(&mut self, competence: Competence) {
        if !self.tested.contains(&competence) {
            self.tested.push(competence);
        }
    }

    /// Records a finding. The gravest of each kind of fault stands for them all.
    pub(super) fn find(&mut self, fault: Fault, grade: Grade, at: Moment, happened: String) {
        self.test(fault.competence());
        self.at = self.at.max(at);
        self.findings.retain(|it| it.fault != fault || it.grade <= grade);
        if self.findings.iter().all(|it| it.fault != fault) {
            let about =
                self.incident.map_or_else(|| format!("at-{}", at.elapsed().as_millis()), |it| it.to_string());
            let id = FindingId(format!("{about}/{}/{}", self.seat.0, fault.word()).into());
            self.findings.push(Finding { id, fault, grade, at, happened, ruling: None });
        }
    }
}

fn mean(scores: impl Iterator<Item = u8>) -> Option<u8> {
    let (sum, count) = scores.fold((0, 0), |(sum, count): (u64, u64), it| (sum + u64::from(it), count + 1));
    (2 * sum + count).checked_div(2 * count).map(|it| it as u8)
}

impl Marks {
    /// The people who have work to be marked.
    pub fn seats(&self) -> Vec<Seat> {
        self.work.iter().map(|it| it.seat).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The marks of one person alone.
    pub fn of(&self, seat: Seat) -> Self {
        let own = self.given.iter().flat_map(|it| &it.seats).find(|(it, _)| *it == seat);
        let given = own.map(|own| Given { room: own.1.clone(), seats: vec![own.clone()] });
        Self { work: self.work.iter().filter(|it| it.seat == seat).cloned().collect(), given, ..*self }
    }

    /// Takes in the trainer's rulings and marking scheme. A change to either gives a new result.
    pub(super) fn revise(&mut self, notes: &DebriefNotes) {
        let mut has_changed = std::mem::replace(&mut self.scheme, notes.scheme) != notes.scheme;
        for finding in self.work.iter_mut().flat_map(|it| &mut it.findings) {
            let ruling = notes.rulings.iter().rfind(|it| it.finding == finding.id).cloned();
            has_changed |= std::mem::replace(&mut finding.ruling, ruling) != finding.ruling;
        }
        if has_changed {
            self.given = None;
        }
    }

    /// The same work as `scheme` marks it, with every finding standing.
    pub fn without_rulings(&self, scheme: Scheme) -> Self {
        let mut marks = self.clone();
        marks.revise(&DebriefNotes { scheme, ..DebriefNotes::default() });
        marks
    }

    /// Fixes the results as they now stand.
    pub(super) fn give(&mut self) {
        let seats = self.seats().into_iter().map(|seat| (seat, self.of(seat).standing())).collect();
        self.given = Some(Given { room: self.standing(), seats });
    }

    /// Every finding with its work: the gravest first, and those that were overruled last.
    pub fn findings(&self) -> Vec<(&Work, &Finding)> {
        let mut all: Vec<_> =
            self.work.iter().flat_map(|work| work.findings.iter().map(move |it| (work, it))).collect();
        all.sort_by_key(|(_, it)| (!it.stands(), it.grade, it.at));
        all
    }

    /// The score and the result: as they were given, or else as the findings now make them.
    pub fn standing(&self) -> Standing {
        if let Some(given) = &self.given {
            return given.room.clone();
        }
        let of = |role| mean(self.work.iter().filter(|it| it.role == role).map(|it| it.score(&self.scheme)));
        let (calls, dispatch, pass_mark) = (of(Role::CallTaker), of(Role::Dispatcher), self.scheme.pass_mark);
        let clinical = of(Role::Clinician);
        let critical = self.findings().into_iter().find(|(_, it)| it.stands() && it.grade == Grade::Critical);
        let is_low = |score: Option<u8>| score.is_some_and(|it| it < pass_mark);
        let (verdict, why) = match critical {
            _ if self.stopped => (Verdict::Unmarked, "It was stopped, so it is not marked.".into()),
            _ if self.work.is_empty() && self.cut_a_call_short => {
                (Verdict::Unmarked, "It ended early in a call, so there is nothing to mark.".into())
            }
            _ if self.work.is_empty() => (
                Verdict::Unmarked,
                "No person took a call or sent a unit, so there is nothing to mark.".into(),
            ),
            Some((_, it)) => (
                Verdict::NotPassed,
                format!("A critical finding fails the exercise: {}.", it.fault.label().to_lowercase()),
            ),
            None if is_low(calls) => {
                (Verdict::NotPassed, format!("Call-taking is below the pass mark of {pass_mark}."))
            }
            None if is_low(dispatch) => {
                (Verdict::NotPassed, format!("Dispatching is below the pass mark of {pass_mark}."))
            }
            None if is_low(clinical) => {
                (Verdict::NotPassed, format!("Hear and Treat is below the pass mark of {pass_mark}."))
            }
            None if self.unplayed > 0 => {
                (Verdict::Unfinished, format!("It ended with calls still to come: {}.", self.unplayed))
            }
            None => (Verdict::Passed, format!("The pass mark is {pass_mark}, with no critical finding.")),
        };
        let (verdict, why) = match verdict {
            Verdict::NotPassed if self.was_coached && self.unplayed > 0 => {
                (Verdict::Unfinished, format!("It ended with calls still to come: {}.", self.unplayed))
            }
            Verdict::NotPassed if self.was_coached => (
                Verdict::Practised,
                "A tutorial cannot be failed. Its findings show what to learn next.".into(),
            ),
            _ => (verdict, why),
        };
        Standing {
            score: mean([calls, dispatch, clinical].into_iter().flatten()),
            calls,
            dispatch,
            clinical,
            verdict,
            why,
        }
    }

    /// What a reader should know about these marks, if anything.
    pub fn caveat(&self) -> Option<String> {
        const AFRESH: &str = "This exercise was marked afresh by this version of the console, \
                              so its marks may differ from those given at the time.";
        let afresh = Some(AFRESH).filter(|_| self.afresh && !self.work.is_empty());
        let all: Vec<&str> = afresh.into_iter().chain(self.left_out()).collect();
        Some(all.join(" ")).filter(|it| !it.is_empty())
    }

    fn left_out(&self) -> Option<&'static str> {
        if !self.work.iter().any(|it| it.role == Role::CallTaker) {
            None
        } else if !self.has_truth {
            Some(
                "These calls had no written caller, so there is no truth to mark them against. \
                 The marks are for times and dispatch alone.",
            )
        } else {
            self.was_voiced.then_some(
                "Where a person spoke as the caller, every question is taken to have been asked aloud.",
            )
        }
    }

    /// How each skill that was tested went.
    pub fn skills(&self) -> Vec<SkillMark> {
        let skill = |competence: &Competence| {
            let tested = self.work.iter().filter(|it| it.tested.contains(competence));
            let is_right = |it: &&Work| {
                it.findings.iter().all(|it| !it.stands() || it.fault.competence() != *competence)
            };
            SkillMark {
                competence: *competence,
                right: tested.clone().filter(is_right).count(),
                tested: tested.count(),
            }
        };
        Competence::ALL.iter().map(skill).filter(|it| it.tested > 0).collect()
    }
}
