//! Short lessons on what the course takes for granted. Their text is in `assets/lessons.ron`.

use std::sync::LazyLock;

use dispatch_engine::scenario::{Competence, Scenario};
use dispatch_rules::rule_set::bundled_ron;
use dispatch_rules::rule_set::reference::Rule;
use serde::Deserialize;

/// The bundled lessons, in the order in which the course needs them.
pub static LESSONS: LazyLock<Vec<Lesson>> =
    LazyLock::new(|| bundled_ron("lessons", include_str!("../../../assets/lessons.ron")));

/// One page to read, with a question to show that it has gone in.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lesson {
    /// The name that a profile knows it by.
    pub name: String,
    pub title: String,
    /// One line about it, for a list.
    pub about: String,
    /// The skills that rest on it.
    pub teaches: Vec<Competence>,
    pub opening: String,
    /// Each term, with what it means. A term that is a priority's name is shown in its colour.
    pub terms: Vec<(String, String)>,
    /// What to carry to the desk, each with the rule that it comes from.
    pub remember: Vec<(String, Rule)>,
    pub question: String,
    pub answers: Vec<LessonAnswer>,
}

/// One of the answers to a lesson's question.
#[derive(Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LessonAnswer {
    pub words: String,
    #[serde(default)]
    pub is_right: bool,
    /// Why it is right or wrong.
    pub why: String,
}

impl Lesson {
    /// The lessons that a scenario rests on. They teach PHECC's present standard, so a scenario that names
    /// other rules has none.
    pub fn before(scenario: &Scenario) -> impl Iterator<Item = &'static Self> {
        let is_irish = scenario.rules.as_deref().is_none_or(|it| it == "phecc-v5");
        LESSONS
            .iter()
            .filter(move |it| is_irish && it.teaches.iter().any(|it| scenario.practises.contains(it)))
    }
}
