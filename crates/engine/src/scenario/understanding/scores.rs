//! How well some words fit each topic, and which key that comes to.

use dispatch_rules::text::Named;

use super::Meanings;
use super::matcher::{MATCHER, Topic};
use crate::room::incident;

/// How scores are judged. The two kinds of score are spread differently.
struct Scale {
    /// The score that a match has to beat. A perfect match scores 1.
    threshold: f32,
    /// The score at which a piece of an utterance is surely a question by itself.
    sure: f32,
    /// The bonus that settles a near tie in favour of a question set in play. Each set after the first gets less.
    in_play: f32,
    /// The share of its score that a topic keeps when no question set in play has it. It still competes, so
    /// that "is he bleeding?" is not taken for another question.
    out_of_play: f32,
}

const BY_WORDS: Scale = Scale { threshold: 0.6, sure: 0.85, in_play: 0.1, out_of_play: 0.8 };
const BY_MEANING: Scale = Scale { threshold: 0.5, sure: 0.75, in_play: 0.06, out_of_play: 0.85 };
/// The share of a score that comes from the words, when there is a language model.
const WORDS_SHARE: f32 = 0.35;
/// A score at which the words are those of an example.
const EXACT: f32 = 0.98;
/// The share of the best score that another reading needs, to be one that a mishearing could have hidden.
const CLOSE: f32 = 0.85;

/// What small talk may still be taken for.
const KIND_WORDS: [incident::Topic; 2] = [incident::Topic::Reassure, incident::Topic::Coach];

/// One thing that some words could mean.
pub(super) struct Reading {
    pub topic: &'static Topic,
    /// The topic's key, if it has one that is in play.
    pub key: Option<&'static str>,
    pub score: f32,
}

/// A score for each topic.
pub(super) struct Scores {
    of_topics: Vec<f32>,
    scale: &'static Scale,
}

impl Scores {
    /// Scores each of some texts.
    pub fn of(texts: &[&str], meanings: Option<&Meanings>) -> Vec<Self> {
        let mut by_meaning = meanings.and_then(|it| it.scores(texts)).into_iter().flatten();
        let score = |text: &&str| {
            let by_words = MATCHER.scores(text);
            let Some(by_meaning) = by_meaning.next() else {
                return Self { of_topics: by_words, scale: &BY_WORDS };
            };
            let blend = |(words, meaning)| WORDS_SHARE * words + (1.0 - WORDS_SHARE) * meaning;
            Self { of_topics: by_words.into_iter().zip(by_meaning).map(blend).collect(), scale: &BY_MEANING }
        };
        texts
            .iter()
            .map(score)
            .zip(texts)
            .map(|(scores, text)| scores.allowing_for_small_talk(text))
            .collect()
    }

    /// Small talk can comfort or encourage, but it asks and instructs nothing, whatever words it shares.
    fn allowing_for_small_talk(mut self, text: &str) -> Self {
        if MATCHER.is_a_remark(text) {
            for (topic, score) in MATCHER.topics.iter().zip(&mut self.of_topics) {
                if !topic.keys.iter().all(|key| KIND_WORDS.iter().any(|it| it.word() == key)) {
                    *score = 0.0;
                }
            }
        }
        self
    }

    fn best(&self) -> Option<(&'static Topic, f32)> {
        MATCHER.topics.iter().zip(self.of_topics.iter().copied()).rev().max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The topic that the words surely ask, whichever question sets are in play.
    pub fn sure_topic(&self) -> Option<&'static Topic> {
        self.best()
            .filter(|(topic, score)| *score >= self.scale.sure && !topic.keys.is_empty())
            .map(|it| it.0)
    }

    /// Whether the words are those of one example.
    pub fn is_exact(&self) -> bool {
        self.best().is_some_and(|(_, score)| score >= EXACT)
    }

    /// Each topic that could count, with its key and its score when these question sets are in play.
    fn readings(&self, question_sets: &[&str]) -> impl Iterator<Item = Reading> {
        let least = self.scale.threshold * CLOSE / (1.0 + self.scale.in_play);
        let could_count = move |(_, score): &(_, &f32)| **score > least;
        MATCHER.topics.iter().zip(&self.of_topics).filter(could_count).map(move |(topic, score)| {
            let keys = || topic.keys.iter().map(String::as_str);
            let in_a_set = question_sets.iter().enumerate().find_map(|(place, question_set)| {
                let key = keys()
                    .find(|key| key.strip_prefix(question_set).is_some_and(|id| id.starts_with('/')))?;
                Some((Some(key), 1.0 + self.scale.in_play / (place + 1) as f32))
            });
            let general = keys().find(|key| !key.contains('/'));
            let share = if general == keys().next() { 1.0 } else { self.scale.out_of_play };
            let (key, factor) = in_a_set.unwrap_or((general, share));
            Reading { topic, key, score: score * factor }
        })
    }

    /// The best reading, if any is good enough.
    pub fn reading(&self, question_sets: &[&str]) -> Option<Reading> {
        let good = self.readings(question_sets).filter(|it| it.score > self.scale.threshold);
        good.reduce(|best, it| if it.score > best.score { it } else { best })
    }

    /// The key of what is asked, such as "age" or "10/alert". `None` if it is nothing that callers know.
    pub fn key(&self, question_sets: &[&str]) -> Option<&'static str> {
        self.reading(question_sets)?.key
    }

    /// The keys that came close to being the one.
    pub fn close_keys(&self, question_sets: &[&str]) -> impl Iterator<Item = &'static str> {
        let best = self.reading(question_sets).map_or(self.scale.threshold, |it| it.score);
        self.readings(question_sets).filter(move |it| it.score >= best * CLOSE).filter_map(|it| it.key)
    }
}
