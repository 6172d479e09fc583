//! How a caller takes being handled. Their name, a reason and firm repetition calm them. Jargon, silence and
//! being asked twice do the opposite.

use dispatch_geo::sounds::sounds_within;
use dispatch_rules::text::{fold, words};
use dispatch_rules::time::Span;

use super::Voice;
use crate::rng::Purpose;
use crate::room::incident::{Effort, Speaker, Speech, Subject, Topic};
use crate::scenario::{Manner, Stock};

/// The distress of someone who is beside themselves, and of someone who is quite calm.
const FRANTIC: i8 = 2;
const SETTLED: i8 = -2;
/// The chance that a frantic caller panics in place of an answer.
const OUTBURST: f64 = 0.45;
const ASIDE: f64 = 0.4;
/// What an interpreter adds to each answer.
const INTERPRETING: Span = Span::seconds(3);
/// The most words at once that a caller with little English can follow.
const SIMPLE_SENTENCE: usize = 12;

/// Words that bring a reason for a question.
const REASONS: [&str; 9] = [
    "because",
    "so that",
    "so i can",
    "so i know",
    "so we can",
    "so the crew",
    "so they can",
    "in order to",
    "in case",
];
/// The starts of words that only a clinician would know.
#[rustfmt::skip]
const JARGON: [&str; 22] = [
    "agonal", "anticoagul", "apnoe", "apnea", "bradycard", "cyanos", "cyanot", "diaphore", "dyspn", "epistax", "gcs",
    "haematem", "haemopt", "myocardial", "palpable", "parox", "postictal", "pyrexi", "rosc", "stridor", "syncop",
    "tachy",
];

fn has_jargon(speech: &Speech) -> bool {
    let is_jargon =
        |word: &str| JARGON.iter().any(|it| if it.len() > 4 { word.starts_with(it) } else { word == *it });
    // The console's own words and an address are never jargon.
    speech.own.is_some()
        && speech.about != Subject::Topic(Topic::ReadBack)
        && words(&speech.text).any(|(_, word)| is_jargon(&word))
}

fn gives_a_reason(text: &str) -> bool {
    let spaced: String = words(text).map(|(_, word)| format!(" {word} ")).collect();
    REASONS.iter().any(|it| spaced.contains(&format!(" {} ", it.replace(' ', "  "))))
}

impl Voice<'_> {
    /// How upset they are after all that has been said. Above 0, they may panic.
    pub(super) fn distress(&self) -> i8 {
        let at_first = match self.active.caller.manner {
            Manner::Nurse | Manner::Silent => return SETTLED,
            Manner::Panicked => FRANTIC,
            _ => -1,
        };
        (0..self.talk().len())
            .fold(at_first, |distress, at| (distress + self.upset_by(at)).clamp(SETTLED, FRANTIC))
    }

    /// What one line of the talk adds to their distress.
    fn upset_by(&self, at: usize) -> i8 {
        let (talk, speech) = (self.talk(), &self.talk()[at].speech);
        if speech.by != Speaker::CallTaker {
            return i8::from(matches!(
                speech.about,
                Subject::Waiting | Subject::Effort(Effort::Stopped | Effort::Alone)
            ));
        }
        let is_firm = matches!(&talk[..at], [.., asked, outburst]
            if outburst.speech.about == Subject::Outburst && asked.speech.about == speech.about);
        let name = &self.active.cast.callers_name;
        let is_named = || {
            words(&speech.text).any(|(_, it)| it == fold(name))
                || speech.aloud().is_some() && sounds_within(&speech.text, name)
        };
        let is_own = speech.own.is_some();
        let calming = [is_firm, is_own && is_named(), is_own && gives_a_reason(&speech.text)];
        let upsetting = [has_jargon(speech), self.is_repeated(&speech.about, at)];
        let reassurance = if speech.about == Subject::Topic(Topic::Reassure) { FRANTIC } else { 0 };
        upsetting.map(i8::from).iter().sum::<i8>() - calming.map(i8::from).iter().sum::<i8>() - reassurance
    }

    /// What they say if they cannot follow a line, because of its jargon or of their English.
    pub(super) fn puzzled_by(&self, asked: &Speech) -> Option<Stock> {
        let is_too_long = asked.own.is_some()
            && asked.about.key().is_some()
            && !matches!(asked.about, Subject::Topic(Topic::ReadBack | Topic::Interpreter | Topic::Language))
            && words(&asked.text).count() > SIMPLE_SENTENCE;
        match self.manner_of_speech() {
            Manner::Nurse | Manner::Silent => None,
            _ if has_jargon(asked) => Some(Stock::Jargon),
            Manner::LittleEnglish if is_too_long => Some(Stock::What),
            _ => None,
        }
    }

    /// How long they take to begin an answer.
    pub(super) fn pause(&self) -> Span {
        let own = Span::millis(match self.active.caller.manner {
            Manner::Nurse | Manner::Panicked => 900,
            Manner::Calm | Manner::PasserBy | Manner::Rambling => 1200,
            Manner::Child | Manner::Drunk => 1800,
            Manner::Elderly | Manner::LittleEnglish | Manner::Silent => 2400,
        });
        if self.is_interpreted() { own + INTERPRETING } else { own }
    }

    /// Whether they panic in place of answering. They never do twice running.
    pub(super) fn panics(&self) -> bool {
        let last = self.active.incident.call.callers_last_line();
        let chance = OUTBURST * f64::from(self.distress()) / f64::from(FRANTIC);
        last.is_some_and(|it| it.about != Subject::Outburst) && self.dice.fraction(Purpose::Temper) < chance
    }

    /// Whether they add an aside to this answer. They never do while someone may be in arrest.
    pub(super) fn rambles(&self) -> bool {
        let chance = match self.active.caller.manner {
            Manner::Rambling => ASIDE,
            Manner::Drunk | Manner::Elderly => ASIDE / 3.0,
            _ => 0.0,
        };
        !self.active.patient().may_be_in_arrest() && self.dice.fraction(Purpose::Temper) < chance
    }

    /// Whether they had answered this before a line of the talk. Checking the patient again, or a mended
    /// address, does not count.
    pub(super) fn is_repeated(&self, about: &Subject, line: usize) -> bool {
        use Topic::{Awake, Breathing, Closer, Cpr, HowNow, Mouth, Position, ReadBack, Repeat};
        let is_fair = match about {
            Subject::Topic(
                Awake | Breathing | Closer | Cpr | HowNow | Mouth | Position | ReadBack | Repeat,
            ) => true,
            Subject::Topic(topic) => !topic.is_a_question(),
            Subject::Question(key) => self.active.overtaken(key).is_some(),
            _ => true,
        };
        let said = self.talk()[..line].iter().rev().filter(|it| it.speech.by == Speaker::Caller);
        let mut lately =
            said.take_while(|it| !matches!(it.speech.about, Subject::Change | Subject::RingBack));
        !is_fair && lately.any(|it| it.speech.about == *about)
    }
}
