//! Finds the names that a typed address has in it, in any order and however they are misspelt.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Directory;
use super::build::LONGEST_NAME;
use super::terms::{Role, Term, long_forms, terms};
use super::vocabulary::{Likeness, WordId};

/// How many terms of an address are read. A long address is read from its end.
const MAX_TERMS: usize = 24;
/// The most names that are compared with an address. Those of its rarest words come first.
const MAX_COMPARED: usize = 2500;
/// The most names that are kept from those.
const MAX_KEPT: usize = 40;
/// What it counts against a name for a word to be one place out, and in another part of the address.
const OUT_OF_PLACE: f32 = 0.07;
const IN_ANOTHER_PART: f32 = 0.7;

/// Some of the terms of an address, as one bit for each.
pub(super) type TermSet = u32;

/// One way to take one or two terms.
#[derive(Clone, Copy)]
struct Reading {
    terms: TermSet,
    likeness: Likeness,
}

impl Reading {
    fn first(self) -> usize {
        self.terms.trailing_zeros() as usize
    }
}

/// A typed address, with the words that each of its terms may stand for.
pub(super) struct Query {
    pub terms: Vec<Term>,
    /// What it counts against a match to leave each term unexplained.
    pub worth: Vec<f32>,
    readings: FxHashMap<WordId, SmallVec<[Reading; 2]>>,
}

/// A name that is in an address, in whole or in part.
#[derive(Clone, Copy, Debug)]
pub(super) struct NameMatch {
    pub name: usize,
    pub terms: TermSet,
    pub cost: f32,
    /// Whether every word that was typed for it is spelt right.
    pub is_spelt_right: bool,
    /// Whether no word is left out that could tell it from another name.
    pub is_whole: bool,
}

impl Query {
    /// What it counts against a match to leave out all but these terms.
    pub fn cost_of_the_rest(&self, used: TermSet) -> f32 {
        self.worth.iter().enumerate().filter(|(at, _)| used & 1 << at == 0).map(|(_, worth)| worth).sum()
    }

    /// The terms that pass a test.
    pub fn those(&self, is_one: impl Fn(&Term) -> bool) -> TermSet {
        self.terms.iter().enumerate().filter(|(_, it)| is_one(it)).map(|(at, _)| 1 << at).sum()
    }
}

fn worth(term: &Term) -> f32 {
    let long = long_forms(&term.text).first().copied().filter(|_| Role::of(&term.text) != Role::Filler);
    match Role::of(long.unwrap_or(&term.text)) {
        _ if term.is_indoors => 0.0,
        Role::Filler => 0.0,
        Role::Title => 1.0,
        Role::Number => 1.9,
        Role::Qualifier | Role::Kind => 2.0,
        Role::Name if term.text.chars().count() <= 2 => 1.0,
        Role::Name => 3.0,
    }
}

/// What it counts against a name to leave one of its words out.
fn cost_of_leaving_out(role: Role) -> f32 {
    match role {
        Role::Filler => 0.05,
        Role::Title => 0.3,
        Role::Qualifier => 1.1,
        Role::Kind => 1.3,
        Role::Number | Role::Name => 1.7,
    }
}

impl Directory {
    /// Splits a term that is two of the map's words run together, such as "abbeystreet".
    fn split(&self, term: Term) -> SmallVec<[Term; 2]> {
        let is_a_word = |text: &str| {
            self.vocabulary.find(text).is_some() || text.len() > 1 && !long_forms(text).is_empty()
        };
        let halves = |at| term.text.split_at_checked(at).filter(|(a, b)| is_a_word(a) && is_a_word(b));
        let is_unknown =
            || self.vocabulary.readings(&term.text, false).iter().all(|(_, it)| *it > Likeness::OneSlip);
        let is_long = (7..40).contains(&term.text.len()) && Role::of(&term.text) == Role::Name;
        match (3..term.text.len().saturating_sub(1)).rev().filter(|_| is_long).find_map(halves) {
            Some((a, b)) if is_unknown() => [a, b].map(|it| Term { text: it.into(), ..term.clone() }).into(),
            _ => SmallVec::from_iter([term]),
        }
    }

    /// Reads a typed address.
    pub(super) fn query(&self, text: &str) -> Query {
        let last = |mut all: Vec<Term>| all.split_off(all.len().saturating_sub(MAX_TERMS));
        let terms = last(last(terms(text)).into_iter().flat_map(|it| self.split(it)).collect());
        let mut readings = FxHashMap::<_, SmallVec<_>>::default();
        for (at, term) in terms.iter().enumerate() {
            for (word, likeness) in self.vocabulary.readings(&term.text, term.span.end == text.len()) {
                readings.entry(word).or_default().push(Reading { terms: 1 << at, likeness });
            }
            let next = terms.get(at + 1).filter(|it| it.part == term.part && !term.is_a_number());
            if let Some(word) = next.and_then(|it| self.vocabulary.find(&format!("{}{}", term.text, it.text)))
            {
                readings
                    .entry(word)
                    .or_default()
                    .push(Reading { terms: 0b11 << at, likeness: Likeness::Same });
            }
        }
        Query { worth: terms.iter().map(worth).collect(), terms, readings }
    }

    /// The names that explain most of an address, best first. One that is there twice is found twice.
    pub(super) fn names_in(&self, query: &Query) -> Vec<NameMatch> {
        let names_of = |word: &WordId| self.word_names.get(*word as usize);
        let mut words: Vec<_> = query
            .readings
            .iter()
            .map(|(word, it)| (it.iter().all(|it| it.likeness != Likeness::Same), *word))
            .collect();
        words.retain(|(_, word)| Role::of(self.vocabulary.word(*word)) != Role::Filler);
        // A common word brings so many names that it waits until the rare words and their slips have had a turn.
        words
            .sort_by_key(|(is_a_slip, word)| (names_of(word).len() * if *is_a_slip { 20 } else { 1 }, *word));
        let mut seen = FxHashSet::default();
        let names = words
            .iter()
            .flat_map(|(_, word)| names_of(word))
            .filter(|it| seen.insert(**it))
            .take(MAX_COMPARED);
        let mut found: Vec<(f32, NameMatch)> = Vec::new();
        for name in names {
            found.extend(
                self.compare(query, *name as usize)
                    .map(|it| (it.cost + query.cost_of_the_rest(it.terms), it)),
            );
        }
        let nothing = query.cost_of_the_rest(0);
        found.retain(|(cost, _)| *cost < nothing + 0.5);
        found.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.name.cmp(&b.1.name)));
        // A town or a second street explains little by itself, so every name that is all there is kept too.
        let is_kept = |at: usize, it: &NameMatch| at < MAX_KEPT || it.is_whole && it.cost < 1.0;
        found
            .into_iter()
            .enumerate()
            .filter(|(at, (_, it))| is_kept(*at, it))
            .take(2 * MAX_KEPT)
            .map(|(_, (_, it))| it)
            .collect()
    }

    /// How well a name fits, about each place where its most telling word is in the address.
    fn compare(&self, query: &Query, name: usize) -> impl Iterator<Item = NameMatch> {
        let readings = |word: &WordId| query.readings.get(word).map_or(&[][..], |it| it);
        let words = self.name_words.get(name).iter().take(LONGEST_NAME);
        let words: SmallVec<[_; 6]> =
            words.map(|it| (readings(it), Role::of(self.vocabulary.word(*it)), *it)).collect();
        let has_a_name = words.iter().any(|(_, role, _)| *role == Role::Name);
        let is_telling = |at: &usize| !words[*at].0.is_empty() && (words[*at].1 == Role::Name || !has_a_name);
        let anchor = (0..words.len())
            .filter(is_telling)
            .min_by_key(|at| self.word_names.get(words[*at].2 as usize).len());
        let mut anchors: SmallVec<[Reading; 2]> = anchor.map_or(&[][..], |at| words[at].0).into();
        anchors.sort_by(|a, b| a.terms.cmp(&b.terms).then(a.likeness.cost().total_cmp(&b.likeness.cost())));
        anchors.dedup_by_key(|it| it.terms);
        anchors.into_iter().map(move |first| {
            let (anchor, part) = (anchor.unwrap_or(0), query.terms[first.first()].part);
            let is_spelt_right = first.likeness == Likeness::Same;
            let mut found = NameMatch {
                name,
                terms: first.terms,
                cost: first.likeness.cost(),
                is_spelt_right,
                is_whole: true,
            };
            for (at, (readings, role, _)) in words.iter().enumerate().filter(|(at, _)| *at != anchor) {
                let cost = |it: &Reading| {
                    let out_by = (it.first() + anchor).abs_diff(first.first() + at) as f32;
                    let apart = if query.terms[it.first()].part == part { 0.0 } else { IN_ANOTHER_PART };
                    it.likeness.cost() + OUT_OF_PLACE * out_by + apart
                };
                let free = readings.iter().filter(|it| it.terms & found.terms == 0);
                let is_worth_it =
                    |it: &&Reading| cost(it) < cost_of_leaving_out(*role) + query.worth[it.first()];
                match free.filter(is_worth_it).min_by(|a, b| cost(a).total_cmp(&cost(b))) {
                    Some(reading) => {
                        (found.terms, found.cost) = (found.terms | reading.terms, found.cost + cost(reading));
                        found.is_spelt_right &= reading.likeness == Likeness::Same;
                    }
                    None => {
                        found.cost += cost_of_leaving_out(*role);
                        found.is_whole &= matches!(role, Role::Filler | Role::Title);
                    }
                }
            }
            found
        })
    }
}
