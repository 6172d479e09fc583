//! Quick drills: rounds of ten questions, each marked at once. A round follows from its seed.

mod arrest;
mod needs;
mod priority;
mod units;

use std::sync::Arc;

use dispatch_engine::callers::Rehearsal;
use dispatch_engine::rng::Seed;
use dispatch_engine::scenario::{Programme, Scenario};
use dispatch_rules::rule_set::reference::Rule;
use dispatch_rules::table::Row;
use dispatch_rules::terms::Priority;
use dispatch_rules::text::{list, named};
use dispatch_rules::time::Span;

use self::needs::Needs;
use crate::files::journal::ExerciseInputs;

/// The number of questions in a round.
pub const ROUND: usize = 10;

named! {
    /// One of the three drills.
    DrillKind {
        Arrest = "arrest", "Arrest or not";
        Priority = "priority", "What priority";
        Units = "units", "Which units";
    }
}

/// A source of random draws. Given a count, it gives a number below it.
type Chance<'a> = &'a mut dyn FnMut(usize) -> usize;

/// One question of a drill, with its choices and the means to mark them.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    /// The caller's id, or the code without its suffix. No two questions in a round share one.
    pub key: String,
    /// The caller's id or the whole code, by which it is asked again if it is missed.
    pub subject: String,
    pub headline: String,
    /// The incident's priority, where it is given and not asked for.
    pub priority: Option<Priority>,
    /// A name and a line for each thing that the trainee is told.
    pub facts: Vec<(String, String)>,
    pub choices: Vec<Choice>,
    marking: Marking,
}

/// One answer that the trainee can choose.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Choice {
    pub label: String,
    pub priority: Option<Priority>,
    pub detail: String,
    /// A unit's time to the patient, or why it has none.
    pub aside: String,
}

#[derive(Clone, Debug, PartialEq)]
enum Marking {
    /// The one right choice, and the feedback for any answer.
    One(usize, Vec<Point>),
    /// Any set of units that meets the incident's needs.
    ByNeeds(Needs),
}

/// One sentence of feedback.
#[derive(Clone, Debug, PartialEq)]
pub struct Point {
    /// Whether it tells of something done right or wrong. `None` if it only explains.
    pub is_right: Option<bool>,
    pub text: String,
    /// The rule behind it, as version 5 has it. `RuleSet::cite` finds it in another edition.
    pub rule: Option<Rule>,
}

/// How one answer was marked.
#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub is_right: bool,
    /// The choices that make up a right answer, by their index.
    pub answer: Vec<usize>,
    pub points: Vec<Point>,
}

/// The trainee's answer to one question.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub chosen: Vec<usize>,
    pub took: Span,
    pub verdict: Verdict,
}

/// A round of a drill: its questions, and the answers so far.
#[derive(Clone, Debug)]
pub struct Round {
    pub kind: DrillKind,
    /// The questions. There are ten, unless the table or the region is too small to give them.
    pub questions: Vec<Question>,
    /// An attempt for each question that has been answered.
    pub attempts: Vec<Attempt>,
}

impl DrillKind {
    /// A line that describes the drill, for choosing one.
    pub fn about(self) -> &'static str {
        match self {
            Self::Arrest => "A caller's first words and two answers. Is it a possible arrest?",
            Self::Priority => "A code from the table in use. What priority does the call get?",
            Self::Units => "An incident and the units near it. Send what it needs, and no more.",
        }
    }

    /// What the drill asks each time.
    pub fn asks(self) -> &'static str {
        match self {
            Self::Arrest => "After these answers, is it a possible arrest?",
            Self::Priority => "What priority does it get?",
            Self::Units => "Which units do you send?",
        }
    }
}

impl Point {
    fn explaining(text: impl Into<String>, rule: impl Into<Option<Rule>>) -> Self {
        Self { is_right: None, text: text.into(), rule: rule.into() }
    }
}

impl Question {
    /// Whether the answer is a set of choices, and not just one.
    pub fn takes_several(&self) -> bool {
        matches!(self.marking, Marking::ByNeeds(_))
    }

    /// Marks the choices at these indexes.
    pub fn judge(&self, chosen: &[usize]) -> Verdict {
        match &self.marking {
            Marking::One(right, points) => {
                Verdict { is_right: chosen == [*right], answer: vec![*right], points: points.clone() }
            }
            Marking::ByNeeds(needs) => needs.judge(chosen),
        }
    }

    /// The labels of some choices as a phrase: "Red", or "NA12 and CFR3".
    pub fn name_of(&self, chosen: &[usize]) -> String {
        list(chosen.iter().filter_map(|at| Some(&self.choices.get(*at)?.label)), "and")
    }
}

impl Round {
    /// Draws a round. It first asks again about the subjects of the questions that were `missed`.
    pub fn new(kind: DrillKind, inputs: &ExerciseInputs, seed: Seed, missed: &[String]) -> Self {
        let chance = &mut seed.chooser();
        let programme = Programme::new(Scenario::default(), Vec::new());
        let rehearsal =
            || Rehearsal::new(seed, &programme, Arc::clone(&inputs.rules), Arc::clone(&inputs.region));
        let mut questions = match kind {
            DrillKind::Arrest => arrest::questions(rehearsal(), missed, chance),
            DrillKind::Priority => priority::questions(rehearsal(), &inputs.rules, missed, chance),
            DrillKind::Units => units::questions(inputs, seed, missed, chance),
        };
        (1..questions.len()).rev().for_each(|last| questions.swap(last, chance(last + 1)));
        Self { kind, questions, attempts: Vec::new() }
    }

    /// The first question that has not been answered.
    pub fn current(&self) -> Option<&Question> {
        self.questions.get(self.attempts.len())
    }

    /// Marks an answer to the current question, and moves on to the next.
    pub fn answer(&mut self, chosen: Vec<usize>, took: Span) {
        let verdict = self.current().map(|question| question.judge(&chosen));
        self.attempts.extend(verdict.map(|verdict| Attempt { chosen, took, verdict }));
    }

    /// How many answers have been right.
    pub fn right(&self) -> usize {
        self.attempts.iter().filter(|it| it.verdict.is_right).count()
    }

    /// The time spent on the questions, and not on the feedback.
    pub fn took(&self) -> Span {
        self.attempts.iter().fold(Span::ZERO, |total, it| total + it.took)
    }

    /// The questions that were answered wrongly, with those answers.
    pub fn misses(&self) -> impl Iterator<Item = (&Question, &Attempt)> {
        self.questions.iter().zip(&self.attempts).filter(|(_, it)| !it.verdict.is_right)
    }
}

fn pick<'a, T>(items: &'a [T], chance: Chance<'_>) -> Option<&'a T> {
    items.get(chance(items.len()))
}

/// A question's facts: the row's description and short forms, and then `more`. An empty one is left out.
fn facts_of(row: &Row, more: impl IntoIterator<Item = (&'static str, String)>) -> Vec<(String, String)> {
    let own = [("Description", row.description.clone()), ("Short forms", row.glossary().unwrap_or_default())];
    own.into_iter()
        .chain(more)
        .filter(|(_, fact)| !fact.is_empty())
        .map(|(name, fact)| (name.into(), fact))
        .collect()
}

fn is_asked(questions: &[Question], key: &str) -> bool {
    questions.iter().any(|it| it.key == key)
}

fn key_of(row: &Row) -> String {
    row.code.code().map_or_else(|| row.code.to_string(), |code| code.with_suffix(None).to_string())
}
