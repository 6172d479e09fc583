//! Every word in a map's names, and which of them a typed word may stand for.

use std::sync::{LazyLock, OnceLock};

use fst::automaton::{Automaton, Str};
use fst::{IntoStreamer, Streamer};
use levenshtein_automata::LevenshteinAutomatonBuilder;
use serde::{Deserialize, Serialize};

use super::terms::{Role, long_forms};
use crate::jagged::Jagged;
use crate::sounds;

/// The most words that one typed word is taken for in each way.
const MAX_READINGS: usize = 300;

/// A word's place in the vocabulary.
pub(super) type WordId = u32;

/// How a typed word differs from the word that it is taken for.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Likeness {
    /// It is the word, or a usual short form of it.
    Same,
    /// It is all but the word's last "s", or has one more.
    ButForAnS,
    /// It is the start of the word, and is still being typed.
    Begun,
    OneSlip,
    TwoSlips,
    SoundsAlike,
    /// It is two slips from the word or sounds like it, but is itself another word on the map.
    AnotherWord,
}

impl Likeness {
    /// What it counts against a name.
    pub fn cost(self) -> f32 {
        match self {
            Self::Same => 0.0,
            Self::ButForAnS => 0.4,
            Self::Begun => 0.6,
            Self::OneSlip => 0.9,
            Self::TwoSlips => 1.5,
            Self::SoundsAlike => 1.6,
            Self::AnotherWord => 2.6,
        }
    }
}

/// The words, in alphabetical order.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Vocabulary {
    words: Jagged<u8>,
    /// A checksum of each way that a word may sound, with the word, in order.
    sounds: Vec<(u32, WordId)>,
    #[serde(skip)]
    index: OnceLock<fst::Map<Vec<u8>>>,
}

fn sound_keys(word: &str) -> impl Iterator<Item = u32> {
    let sounds = sounds::of_a_word(word).into_iter().filter(|it| it.chars().count() >= 2);
    sounds.map(|it| crc32fast::hash(it.as_bytes()))
}

impl Vocabulary {
    /// The vocabulary of `words`, which are in order.
    pub fn of(words: &[&str]) -> Self {
        let mut vocabulary = Self::default();
        for word in words {
            let id = vocabulary.words.push(word.bytes()) as WordId;
            if Role::of(word) == Role::Name && word.len() >= 4 {
                vocabulary.sounds.extend(sound_keys(word).map(|key| (key, id)));
            }
        }
        vocabulary.sounds.sort_unstable();
        vocabulary.sounds.dedup();
        vocabulary
    }

    /// One of the words.
    pub fn word(&self, id: WordId) -> &str {
        str::from_utf8(self.words.get(id as usize)).unwrap_or_default()
    }

    fn index(&self) -> &fst::Map<Vec<u8>> {
        self.index.get_or_init(|| fst::Map::from_iter(self.words.lists().zip(0..)).unwrap_or_default())
    }

    /// The word that is spelt just so.
    pub fn find(&self, word: &str) -> Option<WordId> {
        self.index().get(word).map(|it| it as WordId)
    }

    fn matching(&self, automaton: impl Automaton) -> Vec<WordId> {
        let mut stream = self.index().search(automaton).into_stream();
        std::iter::from_fn(|| stream.next().map(|(_, id)| id as WordId)).take(MAX_READINGS).collect()
    }

    /// The words that a typed word may stand for. A number stands only for itself.
    pub fn readings(&self, typed: &str, is_being_typed: bool) -> Vec<(WordId, Likeness)> {
        static SLIPS: [LazyLock<LevenshteinAutomatonBuilder>; 2] = [
            LazyLock::new(|| LevenshteinAutomatonBuilder::new(1, true)),
            LazyLock::new(|| LevenshteinAutomatonBuilder::new(2, true)),
        ];
        let same = long_forms(typed).iter().copied().chain([typed]).filter_map(|it| self.find(it));
        let mut found: Vec<_> = same.map(|id| (id, Likeness::Same)).collect();
        let letters = typed.chars().count();
        if typed.contains(|it: char| it.is_ascii_digit()) || letters > 30 {
            return found;
        }
        if is_being_typed && letters >= 2 {
            found.extend(
                self.matching(Str::new(typed).starts_with()).into_iter().map(|id| (id, Likeness::Begun)),
            );
        }
        // A few letters that begin some word are more likely that than a slip for another.
        let is_a_beginning = letters < 5 && found.iter().any(|(_, it)| *it == Likeness::Begun);
        if letters < 3 || is_a_beginning || Role::of(typed) == Role::Filler {
            return found;
        }
        for id in self.matching(SLIPS[usize::from(letters >= 7)].build_dfa(typed)) {
            let word = self.word(id);
            let likeness = if word.strip_suffix('s') == Some(typed) || typed.strip_suffix('s') == Some(word) {
                Likeness::ButForAnS
            } else if strsim::osa_distance(typed, word) > 1 {
                Likeness::TwoSlips
            } else {
                Likeness::OneSlip
            };
            found.push((id, likeness));
        }
        for key in sound_keys(typed).filter(|_| letters >= 4 && Role::of(typed) == Role::Name) {
            let first = self.sounds.partition_point(|(it, _)| *it < key);
            let alike = self.sounds[first..].iter().take_while(|(it, _)| *it == key).take(MAX_READINGS);
            // Consonants alone are shared by many words, so the spelling has to be something like it too.
            let near = alike.filter(|(_, id)| strsim::jaro(typed, self.word(*id)) >= 0.62);
            found.extend(near.map(|(_, id)| (*id, Likeness::SoundsAlike)));
        }
        // "Mater" is more likely part of "Mater Hospital" than a way of spelling a café called "Note".
        if found.iter().any(|(_, it)| *it == Likeness::Same) {
            let far = found.iter_mut().filter(|(_, it)| *it > Likeness::OneSlip);
            far.for_each(|(_, it)| *it = Likeness::AnotherWord);
        }
        found
    }
}
