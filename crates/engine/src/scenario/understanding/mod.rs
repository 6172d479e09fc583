//! What a call-taker means by their own words, typed or spoken.

mod instructions;
mod matcher;
mod meanings;
mod scores;
mod vocabulary;

use std::ops::Range;

use dispatch_rules::call_taking::questions::CARDS;
use dispatch_rules::text::{Named, words};
use dispatch_rules::time::Span;
use smol_str::SmolStr;

use self::matcher::MATCHER;
pub use self::meanings::{Meanings, examples};
use self::scores::Scores;
use crate::room::incident::{Aloud, Incident, OwnWords, Speech, Subject, Topic};
use crate::room::triage::picture;
use crate::room::{Action, Centre};

/// How many bytes of what is said are read. Nobody says more in one breath, and the rest of a paste is ignored.
const LONGEST: usize = 600;
/// The most pieces that an utterance is tried in.
const MAX_PIECES: usize = 6;
/// The most other readings that a spoken line keeps.
const MAX_OR_ELSE: usize = 3;

/// All that a call-taker says at once, which may be a reassurance and two questions.
///
/// Reading it is the slow part and needs no call, so it can be done on another thread.
pub struct Utterance {
    text: String,
    whole: Scores,
    /// The pieces that are each surely about something else, with the bytes of the text that each takes in.
    parts: Vec<(Range<usize>, Scores)>,
}

/// The text cut at its punctuation, and before each "and".
fn pieces(text: &str) -> Vec<Range<usize>> {
    let mut starts = vec![0];
    let mut end_of_last = 0;
    for (at, word) in words(text) {
        if end_of_last > 0
            && (word == "and" || text[end_of_last..at.start].contains(['.', ',', '?', '!', ';']))
        {
            starts.push(at.start);
        }
        end_of_last = at.end;
    }
    // The questions come last, so it is the first pieces that are left joined.
    starts.drain(1..starts.len().saturating_sub(MAX_PIECES - 1).max(1));
    starts.iter().zip(starts[1..].iter().chain([&text.len()])).map(|(start, end)| *start..*end).collect()
}

fn is_a_question(key: &str) -> bool {
    Topic::from_word(key).is_none_or(Topic::is_a_question)
}

impl Utterance {
    /// Reads some words. With `meanings` a language model helps.
    pub fn read(text: &str, meanings: Option<&Meanings>) -> Self {
        let text = text.trim();
        let text = &text[..text.floor_char_boundary(LONGEST)];
        let pieces = Some(pieces(text)).filter(|it| it.len() > 1).unwrap_or_default();
        // Small talk on the way to a question would only blur it.
        let first_to_matter = pieces.iter().find(|it| !MATCHER.is_a_remark(&text[(*it).clone()]));
        let gist = &text[first_to_matter.map_or(0, |it| it.start)..];
        let texts: Vec<&str> = pieces.iter().map(|it| &text[it.clone()]).chain([gist]).collect();
        let mut scores = Scores::of(&texts, meanings);
        let whole = scores.remove(pieces.len());
        let mut parts: Vec<(Range<usize>, Scores)> = Vec::new();
        // An address has commas in it, and so has the console's own wording.
        let is_one_thing = whole.is_exact() || whole.key(&[]) == Some(Topic::ReadBack.word());
        for (piece, scores) in pieces.into_iter().zip(scores).filter(|_| !is_one_thing) {
            let Some(topic) = scores.sure_topic() else { continue };
            let is_the_same = |it: &Scores| {
                it.sure_topic().is_some_and(|it| it.keys.iter().any(|key| topic.keys.contains(key)))
            };
            if !parts.iter().any(|(_, it)| is_the_same(it)) {
                let start = parts.last().map_or(0, |(before, _)| before.end);
                parts.push((start..piece.end, scores));
            }
        }
        if let Some((last, _)) = parts.last_mut() {
            last.end = text.len();
        }
        Self { text: text.into(), whole, parts }
    }

    /// Each thing that it says, with these question sets in play.
    fn parts(&self, question_sets: &[&str]) -> Vec<(&str, &Scores)> {
        let asks = |scores: &Scores| scores.key(question_sets).is_some_and(is_a_question);
        let is_the_whole = |(_, it): &(_, Scores)| it.key(question_sets) == self.whole.key(question_sets);
        let has_a_question = self.parts.iter().any(|(_, it)| asks(it));
        // Pieces that leave out what the whole asks have been cut in the wrong place.
        let is_cut_well = if asks(&self.whole) {
            self.parts.len() > 1 && self.parts.iter().any(is_the_whole)
        } else {
            has_a_question
        };
        if is_cut_well {
            self.parts.iter().map(|(at, scores)| (self.text[at.clone()].trim(), scores)).collect()
        } else {
            vec![(&self.text, &self.whole)]
        }
    }

    /// The key of the main thing that it asks or says, such as "age" or "10/alert". `None` if it is nothing that
    /// callers know.
    ///
    /// `question_sets` are those in play besides the general one, the likeliest first: a protocol's number,
    /// "transfer" or "practitioner".
    pub fn key(&self, question_sets: &[&str]) -> Option<&'static str> {
        let whole = self.whole.key(question_sets);
        let mut keys = self.parts(question_sets).into_iter().filter_map(|(_, it)| it.key(question_sets));
        whole.filter(|it| is_a_question(it)).or_else(|| keys.rfind(|it| is_a_question(it))).or(whole)
    }

    /// The action of saying it on a call. `took` is how long it took to recognise, if it was said aloud.
    pub fn action(&self, centre: &Centre, incident: &Incident, took: Option<Span>) -> Action {
        let on_screen = incident.question_sets();
        let on_screen: Vec<&str> = on_screen.iter().map(SmolStr::as_str).collect();
        let line = |(at, (text, scores)): (usize, (&str, &Scores))| {
            let key = scores.key(&on_screen);
            let or_else = scores.close_keys(&on_screen).filter(|it| Some(*it) != key).take(MAX_OR_ELSE);
            let took = took.map(|took| if at == 0 { took } else { Span::ZERO });
            let aloud = took.map(|took| Aloud { took, or_else: or_else.map(SmolStr::from).collect() });
            let (elsewhere, alike) = other_keys(scores, &on_screen);
            let own = OwnWords { continues: at > 0, elsewhere, alike, aloud };
            let about = match key {
                Some(key) => Subject::of_key(key),
                None if MATCHER.is_a_remark(text) => Subject::Remark,
                None => Subject::Other,
            };
            Speech { own: Some(Box::new(own)), ..Speech::asking(about, text) }
        };
        if let Some(about) = instructions::read_out(&self.text, incident, picture::of(centre, incident)) {
            let mut speech = Speech { about, ..line((0, (&self.text, &self.whole))) };
            speech.own.iter_mut().for_each(|it| (it.elsewhere, it.alike) = Default::default());
            return Action::Speak(speech);
        }
        let mut lines: Vec<Action> =
            self.parts(&on_screen).into_iter().enumerate().map(line).map(Action::Speak).collect();
        if lines.len() == 1 { lines.remove(0) } else { Action::Several(lines) }
    }
}

/// The key questions off the screen that fit some words better, and the keys that only ask the same thing.
fn other_keys(scores: &Scores, on_screen: &[&str]) -> (Vec<SmolStr>, Vec<SmolStr>) {
    let taken = scores.reading(on_screen).filter(|it| it.key.is_some());
    let same = taken.iter().flat_map(|it| it.topic.keys.iter().filter(|key| it.key != Some(key)));
    let alike: Vec<SmolStr> = same.map(SmolStr::from).collect();
    let protocols = CARDS.iter().map(|it| it.protocol.to_string());
    let question_sets = protocols.chain(["transfer".into(), "practitioner".into()]);
    let readings = question_sets.filter_map(|it| scores.reading(&[&it]));
    let better = readings.filter(|it| taken.as_ref().is_none_or(|taken| it.score > taken.score));
    let keys =
        better.filter_map(|it| it.key).filter(|key| key.contains('/') && alike.iter().all(|it| it != key));
    (keys.map(SmolStr::from).collect(), alike)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scenario::question_key;

    fn understand(typed: &str, question_sets: &[&str]) -> Option<&'static str> {
        Utterance::read(typed, None).key(question_sets)
    }

    #[test]
    fn the_consoles_own_wording_is_understood_and_what_happened_is_always_the_problem() {
        for card in CARDS.iter() {
            let question_set = card.protocol.to_string();
            for question in &card.questions {
                assert_eq!(
                    understand(&question.ask, &[&question_set]),
                    Some(question_key(card, question).as_str())
                );
            }
            for asked in ["What happened?", "What has happened?", "tell me exactly what happened"] {
                assert_eq!(
                    understand(asked, &[&question_set]),
                    Some("problem"),
                    "{asked} under {question_set}"
                );
            }
        }
    }

    #[test]
    fn the_question_sets_in_play_decide_the_key() {
        assert_eq!(understand("age?", &[]), Some("age"));
        assert_eq!(understand("hwo old is she", &["12", "10"]), Some("12/age"));
        assert_eq!(understand("Help is coming. Is he bleeding?", &["10", "17"]), Some("17/bleeding"));
        assert_eq!(understand("is he bleeding?", &["10"]), None);
        assert_eq!(understand(&"日, ".repeat(1 << 20), &["10"]), None);
        assert_eq!(understand("", &[]), None);
    }
}
