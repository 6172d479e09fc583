//! Scores words against each topic, by the example that shares their rarest words.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use dispatch_rules::call_taking::questions::CARDS;
use dispatch_rules::rule_set::bundled_ron;
use dispatch_rules::text::words;
use serde::Deserialize;

use super::vocabulary::{Term, Vocabulary};
use crate::scenario::question_key;

/// The weight of a word that no example has. A word that only one topic has weighs about 5.
const UNKNOWN_WEIGHT: f32 = 3.0;
/// The share of its weight that a light word keeps.
const LIGHT: f32 = 0.45;
/// The credit for a word that the example lacks and another of its topic has.
const ELSEWHERE: f32 = 0.7;

/// The matcher for the bundled ways of asking.
pub(super) static MATCHER: LazyLock<Matcher> = LazyLock::new(|| {
    Matcher::new(bundled_ron("ways of asking", include_str!("../../../../../assets/ways-of-asking.ron")))
});

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WaysOfAsking {
    ignored: Vec<String>,
    remarks: Vec<String>,
    light: Vec<String>,
    same: Vec<Vec<String>>,
    topics: Vec<Topic>,
}

/// One thing that can be asked: the keys that answer it, and the ways of asking it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Topic {
    pub keys: Vec<String>,
    #[serde(default)]
    pub quotes: bool,
    pub ways: Vec<String>,
    /// Roundabout ways, which only the language model reads.
    #[serde(default)]
    pub oblique: Vec<String>,
}

struct Example {
    topic: usize,
    weight: f32,
}

#[derive(Clone, Default)]
struct Usage {
    weight: f32,
    topics: Vec<usize>,
    examples: Vec<usize>,
}

/// The topics, with their examples weighed.
pub(super) struct Matcher {
    pub vocabulary: Vocabulary,
    pub topics: Vec<Topic>,
    /// The words of each phrase of small talk.
    remarks: Vec<Vec<String>>,
    examples: Vec<Example>,
    /// How each term is used in the examples, by term.
    usage: Vec<Usage>,
}

/// A topic for each key question as the console words it.
fn console_topics() -> impl Iterator<Item = Topic> {
    let mut keys_by_wording = BTreeMap::<&str, Vec<String>>::new();
    for card in CARDS.iter() {
        for question in &card.questions {
            let key = question_key(card, question).into();
            keys_by_wording.entry(&question.ask).or_default().push(key);
        }
    }
    keys_by_wording.into_iter().map(|(ask, keys)| Topic {
        keys,
        quotes: false,
        ways: vec![ask.into()],
        oblique: Vec::new(),
    })
}

fn folded_words(text: &str) -> Vec<String> {
    words(text).map(|(_, word)| word).collect()
}

impl Matcher {
    fn new(data: WaysOfAsking) -> Self {
        let mut vocabulary = Vocabulary::new(&data.ignored, &data.same);
        let topics: Vec<Topic> = console_topics().chain(data.topics).collect();
        let light: Vec<Term> = data.light.iter().flat_map(|word| vocabulary.learn(word)).collect();
        let ways =
            topics.iter().enumerate().flat_map(|(topic, it)| it.ways.iter().map(move |way| (topic, way)));
        let ways: Vec<_> = ways.map(|(topic, way)| (topic, vocabulary.learn(way))).collect();

        let mut usage = vec![Usage::default(); vocabulary.terms()];
        for (example, (topic, terms)) in ways.iter().enumerate() {
            for term in terms {
                usage[*term].examples.push(example);
                usage[*term].topics.push(*topic);
            }
        }
        for (term, it) in usage.iter_mut().enumerate() {
            it.topics.dedup();
            let rarity = (1.0 + topics.len() as f32 / it.topics.len().max(1) as f32).ln();
            it.weight = if light.contains(&term) { rarity * LIGHT } else { rarity };
        }
        let weigh = |terms: &[Term]| terms.iter().map(|term| usage[*term].weight).sum();
        let examples =
            ways.iter().map(|(topic, terms)| Example { topic: *topic, weight: weigh(terms) }).collect();
        let remarks = data.remarks.iter().map(|it| folded_words(it)).collect();
        Self { vocabulary, topics, remarks, examples, usage }
    }

    /// Whether some text is small talk and nothing else, such as "grand, thanks for that".
    pub fn is_a_remark(&self, text: &str) -> bool {
        let said = folded_words(text);
        // For each count of words, whether that many from the start are remarks.
        let mut is_covered = vec![true];
        for end in 1..=said.len() {
            let ends_here = |it: &Vec<String>| said[..end].ends_with(it) && is_covered[end - it.len()];
            is_covered.push(self.remarks.iter().any(ends_here));
        }
        !said.is_empty() && !text.contains('?') && is_covered[said.len()]
    }

    /// For each topic, how well its nearest example and the typed words cover each other.
    pub fn scores(&self, typed: &str) -> Vec<f32> {
        let typed = self.vocabulary.read(typed);
        let mut in_example = vec![0.0; self.examples.len()];
        let mut in_topic = vec![0.0; self.topics.len()];
        let mut known = 0.0;
        for usage in typed.terms.iter().map(|term| &self.usage[*term]) {
            known += usage.weight;
            for example in &usage.examples {
                in_example[*example] += usage.weight;
            }
            for topic in &usage.topics {
                in_topic[*topic] += usage.weight;
            }
        }
        let mut scores = vec![0.0_f32; self.topics.len()];
        for (example, shared) in self.examples.iter().zip(in_example).filter(|(_, shared)| *shared > 0.0) {
            let topic = example.topic;
            let unknown = if self.topics[topic].quotes { LIGHT } else { UNKNOWN_WEIGHT };
            let explained = shared + ELSEWHERE * (in_topic[topic] - shared);
            let of_typed = explained / (known + unknown * typed.unknown_words as f32);
            let of_example = shared / example.weight;
            scores[topic] = scores[topic].max(2.0 * of_typed * of_example / (of_typed + of_example));
        }
        scores
    }
}
