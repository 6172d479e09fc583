//! Our own key questions for each protocol, and the code that their answers suggest.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;
use smol_str::SmolStr;

use crate::code::{Code, Protocol};
use crate::data::bundled_ron;
use crate::patient::{Age, Observation, Sex};
use crate::rule_set::RuleSet;
use crate::table::Row;
use crate::terms::Hazard;
use crate::text::mentions;

/// The warning that is shown with a suggestion whose row is only a stand-in.
pub const STAND_IN: &str =
    "No code of this complaint fits. This one is high enough, but another complaint may be better.";

/// Words that, shortly before a sign of death, leave it in doubt.
const HEDGES: [&str; 22] = [
    "no",
    "not",
    "isnt",
    "wasnt",
    "hasnt",
    "never",
    "nil",
    "without",
    "if",
    "nearly",
    "almost",
    "partly",
    "partially",
    "half",
    "maybe",
    "might",
    "may",
    "possibly",
    "possible",
    "query",
    "think",
    "thinks",
];

/// The key questions of one protocol, and the codes that their answers point to (O1).
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Card {
    pub protocol: Protocol,
    /// What choosing each of these codes, with any suffix, tells of the patient.
    #[serde(default)]
    implies: BTreeMap<Code, Vec<Observation>>,
    pub questions: Vec<KeyQuestion>,
    suggests: Vec<Pointer>,
}

/// A question for the caller, with the answers that the call-taker can pick.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct KeyQuestion {
    pub id: SmolStr,
    /// The words that the call-taker says.
    pub ask: String,
    /// Whether it is about the safety of the scene. Such questions come first.
    #[serde(default)]
    pub safety: bool,
    /// The answers to earlier questions after which this one is passed over.
    #[serde(default)]
    not_after: BTreeMap<SmolStr, Vec<SmolStr>>,
    pub answers: Vec<KeyAnswer>,
}

/// One answer to a key question, and what follows from it.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct KeyAnswer {
    /// The word that picks it on the command line.
    pub word: SmolStr,
    pub label: String,
    /// The suffix that it gives to the suggested code.
    #[serde(default)]
    suffix: Option<char>,
    /// A danger that it records for the crew.
    #[serde(default)]
    pub hazard: Option<Hazard>,
    /// What to tell the caller at once.
    #[serde(default)]
    pub advice: Option<String>,
    /// What it tells of the patient.
    #[serde(default)]
    pub shows: Vec<Observation>,
    /// The name of the special definition that it meets (C9).
    #[serde(default)]
    pub definition: Option<SmolStr>,
    /// Typed words that name a definition beyond mistake.
    #[serde(default)]
    named_by: Vec<String>,
    /// The ages that it is true of, for a question that only asks the age.
    #[serde(default)]
    ages: Option<(u8, u8)>,
    #[serde(default)]
    sex: Option<Sex>,
}

/// Answers that, together, point to a code.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Pointer {
    code: Code,
    when: BTreeMap<SmolStr, Vec<SmolStr>>,
    #[serde(default)]
    ages: Option<(u8, u8)>,
    #[serde(default)]
    stand_in: bool,
}

/// What is known of a patient so far, from which a code is suggested.
#[derive(Clone, Debug, Default)]
pub struct Known<'a> {
    /// Each answer's word by its question's id, with those to "awake", "breathing" and "sex".
    pub answers: BTreeMap<&'a str, &'a str>,
    pub age: Option<Age>,
    pub is_giving_cpr: bool,
}

/// The code that the answers so far point to.
#[derive(Clone, Copy, Debug)]
pub struct Suggestion<'a> {
    pub row: &'a Row,
    /// Whether the protocol lacks a row for this danger,
    /// so that `row` is high enough but its wording does not fit.
    pub stand_in: bool,
}

/// The card of every protocol that has key questions.
pub static CARDS: LazyLock<Vec<Card>> =
    LazyLock::new(|| bundled_ron("key questions", include_str!("../../../../assets/questions.ron")));

impl Known<'_> {
    /// Whether the answer to `question` is one of `words`. `None` until it is answered.
    fn is_one_of(&self, question: &str, words: &[SmolStr]) -> Option<bool> {
        self.answers.get(question).map(|given| words.iter().any(|word| word == given))
    }
}

impl Pointer {
    /// Whether every condition is met. `None` while that turns on something that is not known yet.
    fn holds(&self, known: &Known<'_>) -> Option<bool> {
        let answers = self.when.iter().map(|(id, words)| known.is_one_of(id, words));
        let mut holds = Some(true);
        for condition in answers.chain(self.ages.map(|ages| known.age.map(|age| age.within(ages)))) {
            match condition {
                Some(false) => return condition,
                Some(true) => {}
                None => holds = None,
            }
        }
        holds
    }
}

impl KeyQuestion {
    /// Whether an earlier answer has left no reason to ask this question.
    pub fn is_needless(&self, known: &Known<'_>) -> bool {
        // Watching for steady breaths would mean stopping the compressions.
        let stops_cpr = known.is_giving_cpr
            && self.answers.iter().any(|it| it.shows.contains(&Observation::SteadyBreaths));
        stops_cpr || self.not_after.iter().any(|(id, words)| known.is_one_of(id, words) == Some(true))
    }

    /// The answer that is true of a patient of this age and sex.
    /// `None` unless the question only asks the age.
    pub fn answer_for(&self, age: Age, sex: Sex) -> Option<&KeyAnswer> {
        let fits = |it: &&KeyAnswer| {
            it.ages.is_some_and(|ages| age.within(ages)) && it.sex.is_none_or(|it| it == sex)
        };
        self.answers.iter().find(fits)
    }
}

impl KeyAnswer {
    /// Whether the answer can be picked.
    /// One that is a special definition is offered only while that is on (C9).
    pub fn is_offered(&self, rules: &RuleSet) -> bool {
        let is_on = |name: &SmolStr| rules.standard().definitions.iter().any(|it| it.on && it.name == *name);
        self.definition.as_ref().is_none_or(is_on) || rules.standard().definitions.is_empty()
    }

    /// Whether the caller's latest words state this answer plainly, with no hedge.
    pub fn is_named_by(&self, text: &str) -> bool {
        !self.named_by.is_empty() && mentions(text, &self.named_by, &HEDGES)
    }
}

impl Card {
    /// The card for a protocol, if it has one.
    pub fn of(protocol: Protocol) -> Option<&'static Self> {
        CARDS.iter().find(|card| card.protocol == protocol)
    }

    /// Finds an answer by its question's id and its own word.
    pub fn answer(&self, question: &str, word: &str) -> Option<&KeyAnswer> {
        self.questions.iter().find(|it| it.id == question)?.answers.iter().find(|it| it.word == word)
    }

    /// The answers given, in the order of the questions.
    pub fn given<'a>(&'a self, known: &Known<'_>) -> impl Iterator<Item = &'a KeyAnswer> {
        self.questions.iter().filter_map(|it| self.answer(&it.id, known.answers.get(it.id.as_str())?))
    }

    /// The most urgent code that the answers point to. `None` if there is none yet, or if that
    /// code needs a suffix that is still to be asked for.
    pub fn suggest<'r>(&self, rules: &'r RuleSet, known: &Known<'_>) -> Option<Suggestion<'r>> {
        self.most_urgent(rules, known, |_| true).filter(|(_, is_exact)| *is_exact).map(|(it, _)| it)
    }

    /// The most urgent row that the answers so far have shown, even if its suffix is still to be asked for.
    /// A code that the complaint alone gives is left out, since no answer has shown it.
    pub fn shown<'r>(&self, rules: &'r RuleSet, known: &Known<'_>) -> Option<&'r Row> {
        self.most_urgent(rules, known, |pointer| !pointer.when.is_empty()).map(|(it, _)| it.row)
    }

    /// What choosing `code` tells of the patient.
    pub fn implied_by(&self, code: Code) -> &[Observation] {
        self.implies.get(&code.with_suffix(None)).map_or(&[], Vec::as_slice)
    }

    /// The most urgent row that a pointer leads to, and whether its suffix is settled.
    fn most_urgent<'r>(
        &self,
        rules: &'r RuleSet,
        known: &Known<'_>,
        counts: impl Fn(&Pointer) -> bool,
    ) -> Option<(Suggestion<'r>, bool)> {
        let table = rules.table();
        let holding =
            self.suggests.iter().filter(|pointer| counts(pointer) && pointer.holds(known) == Some(true));
        let ranked = holding.filter_map(|pointer| {
            let suffixes =
                self.given(known).filter_map(|it| it.suffix).filter(|_| pointer.code.suffix.is_none());
            let mut codes =
                suffixes.map(|suffix| pointer.code.with_suffix(Some(suffix))).chain([pointer.code]);
            let row = codes.find_map(|code| table.row_of(code));
            let family = table.codes().filter(|(code, _)| code.with_suffix(None) == pointer.code);
            let mildest = || family.map(|(_, row)| row).max_by_key(|row| rules.priority_of(row));
            Some((Suggestion { row: row.or_else(mildest)?, stand_in: pointer.stand_in }, row.is_some()))
        });
        ranked.min_by_key(|(it, _)| rules.priority_of(it.row))
    }

    /// Whether the answers leave no way to `code`. One that no answers lead to is never ruled out.
    pub fn rules_out(&self, code: Code, known: &Known<'_>) -> bool {
        let plain = code.with_suffix(None);
        let mut pointers = self.suggests.iter().filter(|it| it.code.with_suffix(None) == plain).peekable();
        pointers.peek().is_some() && pointers.all(|pointer| pointer.holds(known) == Some(false))
    }
}
