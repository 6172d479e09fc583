//! What a written caller says next, and when. It follows from what has been said so far.

mod answers;
mod cases;
mod effort;
mod read_back;
mod temper;

use dispatch_geo::Place;
use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::patient::{Observation, Sex};
use dispatch_rules::time::{Moment, Span};

use crate::rng::{Dice, Purpose};
use crate::room::incident::{CallKind, RingBack, Speaker, Speech, Spoken, Subject, Timbre, Topic};
use crate::scenario::{ActiveCaller, Manner, Stock, in_first_person};

const HANDOVER: Span = Span::seconds(3);
/// How soon a caller says something unasked. It is before anyone could get a word in.
const BLURTS_IN: Span = Span::millis(600);
const REPEATING_COSTS: Span = Span::seconds(5);
const PANIC_COSTS: Span = Span::seconds(3);
/// The gap between the answers to two questions that were asked at once.
const AND_THEN: Span = Span::millis(300);
const INTERPRETER_JOINS_IN: Span = Span::seconds(20);
const PICKS_UP_IN: Span = Span::seconds(5);
const ASKS_IF_ANYONE_IS_THERE: Span = Span::seconds(30);

/// The population of the smallest town that the operator names.
const KNOWN_TOWN: u32 = 15_000;

struct Voice<'a> {
    active: ActiveCaller<'a>,
    /// Dice that are the same for the whole call.
    luck: Dice,
    /// Dice that are different for each line.
    dice: Dice,
}

/// The next thing that the caller or the operator says, and when.
///
/// With `is_voiced`, a person speaks for the caller and only the operator is left.
pub(crate) fn next_line(dice: Dice, active: ActiveCaller<'_>, is_voiced: bool) -> Option<(Moment, Speech)> {
    let (incident, talk) = (active.incident, active.incident.call.talk());
    let voice = Voice { active, luck: dice, dice: dice.and(talk.len() as u64) };
    let opening = || voice.says(Subject::Opening, voice.word(&active.caller.opening));
    let Some(last) = talk.last() else {
        let first = if active.caller.kind == CallKind::Practitioner { opening() } else { voice.handover() };
        return Some((incident.call.stamp(Stamp::Opened)?, first));
    };
    if talk.len() >= Speech::MAX_LINES {
        return None;
    }
    let is_away = is_voiced || incident.call.taken_by.is_none() && incident.call.open_ring_back().is_empty();
    let callers = if is_away {
        None
    } else if !incident.call.has_heard(&Subject::Opening) {
        Some((talk[0].at + HANDOVER, opening()))
    } else if let Some(asked) = voice.unanswered() {
        Some(voice.reply(asked, last))
    } else {
        let lines = voice.unasked(last).into_iter().chain(voice.late_answer_to_a_step(last));
        lines.min_by_key(|(at, _)| *at).filter(|_| incident.call.taken_by.is_some())
    };
    voice.trace().or_else(|| voice.interpreter().into_iter().chain(callers).min_by_key(|(at, _)| *at))
}

/// The caller's answer about something, with no panic, rambling or refusal in the way.
pub(crate) fn plain_answer(dice: Dice, active: ActiveCaller<'_>, about: &Subject) -> String {
    Voice { active, luck: dice, dice }.answer(&Speech::asking(about.clone(), "")).text
}

impl<'a> Voice<'a> {
    fn talk(&self) -> &'a [Spoken] {
        self.active.incident.call.talk()
    }

    /// The next part of the call-taker's last utterance that is owed a reply.
    ///
    /// A kind word on the way to a question gets none of its own.
    fn unanswered(&self) -> Option<&'a Speech> {
        let talk = self.talk();
        let end = talk.iter().rposition(|it| it.speech.by == Speaker::CallTaker)?;
        let start = talk[..=end].iter().rposition(|it| !it.speech.continues()).unwrap_or(0);
        let mut parts: Vec<&Speech> = talk[start..=end].iter().map(|it| &it.speech).collect();
        let is_in_passing = |it: &Speech| {
            matches!(it.about, Subject::Topic(Topic::Reassure) | Subject::Remark) || it.is_not_understood()
        };
        if !parts.iter().all(|it| is_in_passing(it)) {
            parts.retain(|it| !is_in_passing(it));
        }
        let is_a_reply =
            |it: &&Spoken| it.speech.by == Speaker::Caller && it.speech.about != Subject::Opening;
        let replies: Vec<&Spoken> = talk[end..].iter().filter(is_a_reply).collect();
        let was_lost = |it: &&Spoken| matches!(it.speech.about, Subject::Outburst | Subject::Change);
        parts.get(replies.len()).copied().filter(|_| !replies.iter().any(was_lost))
    }

    /// Where in the talk the operator has spoken about a topic.
    fn operator_spoke_of(&self, topic: Topic) -> Option<usize> {
        self.talk()
            .iter()
            .position(|it| it.speech.by == Speaker::Operator && it.speech.about == Subject::Topic(topic))
    }

    fn is_interpreted(&self) -> bool {
        self.active.caller.manner == Manner::LittleEnglish
            && self.operator_spoke_of(Topic::Interpreter).is_some()
    }

    /// The operator's word that the interpreter who was asked for has joined the call.
    fn interpreter(&self) -> Option<(Moment, Speech)> {
        let (about, call) = (Subject::Topic(Topic::Interpreter), &self.active.incident.call);
        if self.active.caller.manner != Manner::LittleEnglish
            || self.is_interpreted()
            || call.taken_by.is_none()
        {
            return None;
        }
        let asked = self.talk().iter().find(|it| it.speech.about == about)?;
        let text = "I have an interpreter on the line for you now. Go ahead.";
        Some((asked.at + INTERPRETER_JOINS_IN, Speech::new(Speaker::Operator, about, text)))
    }

    fn word(&self, line: &str) -> String {
        self.active.word(line, &mut self.dice.chooser())
    }

    fn stock(&self, stock: Stock) -> String {
        if self.active.caller.manner == Manner::Silent {
            return "[No reply.]".into();
        }
        self.one_of(self.dice.and(stock as u64), stock.lines(self.manner_of_speech()))
    }

    /// One of some lines that are written for any caller, as this one says it.
    fn one_of(&self, dice: Dice, lines: &[String]) -> String {
        self.fitted(dice.pick(Purpose::Wording, lines).map_or("", String::as_str))
    }

    /// A line about "{he}", turned to "I" if the caller is the patient.
    fn fitted(&self, line: &str) -> String {
        if self.active.caller.own_call { self.word(&in_first_person(line)) } else { self.word(line) }
    }

    /// The manner that their words come in, which an interpreter changes.
    fn manner_of_speech(&self) -> Manner {
        if self.is_interpreted() { Manner::Calm } else { self.active.caller.manner }
    }

    /// A stock line, or the `own` one if the caller is the patient.
    fn stock_or_own(&self, stock: Stock, own: Stock) -> String {
        self.stock(if self.active.caller.own_call { own } else { stock })
    }

    fn says(&self, about: Subject, mut text: String) -> Speech {
        text.truncate(text.floor_char_boundary(Speech::LONGEST));
        let (active, caller) = (&self.active, self.active.caller);
        let has_gasps = active.patient().may_be_in_arrest()
            && !active.is_revived()
            && active.signs().contains(&Observation::Gasping);
        let timbre = Timbre {
            is_female: caller.voice == Sex::Female,
            is_a_child: caller.manner == Manner::Child,
            is_old: caller.manner == Manner::Elderly,
            is_hurried: self.distress() > 0,
            is_slow: matches!(caller.manner, Manner::Elderly | Manner::Drunk | Manner::LittleEnglish),
            is_the_patient: caller.own_call,
            is_interpreted: self.is_interpreted(),
            has_gasps,
            background: caller.background,
        };
        Speech { timbre, ..Speech::new(Speaker::Caller, about, text) }
    }

    fn handover(&self) -> Speech {
        let (region, cast) = (self.active.region, self.active.cast);
        let here = &region[cast.place];
        let towns = region
            .places()
            .filter(|(id, it)| *id != cast.place && it.people >= KNOWN_TOWN && it.county == here.county);
        let km = |it: &Place| it.site.point.km_to(here.site.point);
        let area =
            match towns.map(|(_, it)| it).filter(|it| km(it) < 30.0).min_by(|a, b| km(a).total_cmp(&km(b))) {
                Some(town) => {
                    format!("within {} km of {}", ((km(town) / 5.0).floor() + 1.0) * 5.0, town.name)
                }
                None => format!("somewhere in {}", here.county_as_said()),
            };
        let text = format!("Connecting {}, {area}.", cast.phone);
        Speech::new(Speaker::Operator, Subject::Opening, text)
    }

    /// The operator's answer when asked where a lost caller is (CT8).
    fn trace(&self) -> Option<(Moment, Speech)> {
        let incident = self.active.incident;
        let (_, asked) =
            incident.call.ring_backs.iter().find(|(result, _)| *result == RingBack::AskedOperator)?;
        let about = Subject::Topic(Topic::Address);
        let has_told = self.operator_spoke_of(Topic::Address).is_some();
        let text = format!("That phone gave its position as {}.", self.active.address());
        (!has_told).then(|| (*asked + PICKS_UP_IN, Speech::new(Speaker::Operator, about, text)))
    }

    fn unasked(&self, last: &Spoken) -> Option<(Moment, Speech)> {
        let (caller, incident, answers) =
            (self.active.caller, self.active.incident, self.active.answers_given());
        let blurts = |about, line: &str| (last.at + BLURTS_IN, self.says(about, self.word(line)));
        let abort = caller
            .abort
            .as_ref()
            .filter(|it| answers >= it.after.into() && !incident.call.has_heard(&Subject::CutShort));
        let worsened = self.active.untold_worsening();
        let change = self.active.change().filter(|_| worsened.is_some() || self.active.is_due_to_change());
        let is_there =
            !self.is_gone() && caller.manner != Manner::Silent && caller.kind == CallKind::Emergency;
        let arrived = incident.response.attending().filter_map(|it| it.arrived).min();
        match (abort, change, arrived) {
            (Some(abort), ..) => Some(blurts(Subject::CutShort, &abort.says)),
            _ if !is_there => None,
            (_, Some(change), _) => {
                let (at, speech) = blurts(Subject::Change, &change.says);
                Some((at.max(worsened.unwrap_or(at)), speech))
            }
            (.., Some(at)) if !incident.call.has_heard(&Subject::Arrival) => {
                Some((at, self.says(Subject::Arrival, "There's someone here now. They're here.".into())))
            }
            (.., Some(_)) => None,
            _ if self.is_at_work() => self.effort(last),
            _ if last.speech.about == Subject::Waiting || incident.first_aid.is_giving_cpr() => None,
            _ => Some((
                last.at + ASKS_IF_ANYONE_IS_THERE,
                self.says(Subject::Waiting, self.stock(Stock::Waiting)),
            )),
        }
    }

    fn is_gone(&self) -> bool {
        self.active.cut_short().is_some_and(|it| it.reason.raises_call_back())
    }

    /// The reply to a line of the call-taker's, and when it comes. `last` is the last thing that anyone said.
    fn reply(&self, asked: &Speech, last: &Spoken) -> (Moment, Speech) {
        let is_a_question = match &asked.about {
            Subject::Topic(topic) => topic.is_a_question(),
            about => about.key().is_some() || !asked.elsewhere().is_empty(),
        };
        let refuses = self
            .active
            .cut_short()
            .is_some_and(|it| matches!(it.reason, AbortReason::PatientRefuses | AbortReason::CallerRefuses));
        let stock = |about, stock| self.says(about, self.stock(stock));
        let answer_with = |before: String, after: String| {
            let answer = self.answer(asked);
            self.says(answer.about, [before, answer.text, after].join(" ").trim().into())
        };
        let (delay, speech) = match &asked.about {
            Subject::RingBack => (PICKS_UP_IN, self.picks_up()),
            _ if self.is_gone() => (Span::ZERO, self.says(Subject::Other, "[The line is dead.]".into())),
            _ if is_a_question && refuses => (Span::ZERO, stock(Subject::Other, Stock::Refusing)),
            _ if let Some(puzzled) = self.puzzled_by(asked) => (Span::ZERO, stock(Subject::Puzzled, puzzled)),
            _ if is_a_question && self.panics() => (PANIC_COSTS, stock(Subject::Outburst, Stock::Outburst)),
            _ if self.has_stopped_pushing() && !matches!(asked.about, Subject::Step(_)) => {
                let resumed = self.stock(Stock::Resumed);
                let speech = if is_a_question {
                    answer_with(String::new(), resumed)
                } else {
                    self.says(asked.about.clone(), resumed)
                };
                (Span::ZERO, speech)
            }
            Subject::Topic(Topic::HowNow) => (Span::ZERO, self.answer(asked)),
            about
                if self.is_repeated(about, self.talk().len())
                    && self.active.caller.manner != Manner::Silent =>
            {
                (REPEATING_COSTS, answer_with(self.stock(Stock::Again), String::new()))
            }
            _ if is_a_question && self.rambles() && !self.active.incident.first_aid.is_giving_cpr() => {
                (PANIC_COSTS, answer_with(String::new(), self.stock(Stock::Aside)))
            }
            _ => (Span::ZERO, self.answer(asked)),
        };
        // Recognising speech has taken the place of a pause, and saying more takes real time.
        let wait = if asked.aloud().is_some() {
            Span::ZERO
        } else if asked.continues() && last.speech.by == Speaker::Caller {
            AND_THEN
        } else {
            self.pause() + delay + self.time_to_read_out(asked)
        };
        (last.at + wait, speech)
    }

    /// Whether the call-taker has said anything aloud on this call.
    fn is_spoken(&self) -> bool {
        self.talk().iter().any(|it| it.speech.aloud().is_some())
    }

    /// The answer to the instruction on the screen, if its reading was misheard as something else.
    fn late_answer_to_a_step(&self, last: &Spoken) -> Option<(Moment, Speech)> {
        const AFTER: Span = Span::seconds(4);
        let about = Subject::Step(self.active.incident.first_aid.current()?.clone());
        let shown = self.talk().iter().rfind(|it| it.speech.about == about)?;
        let is_owed = shown.speech.by == Speaker::CallTaker && self.is_spoken() && !self.is_gone();
        is_owed.then(|| (last.at + AFTER, self.answer(&shown.speech)))
    }

    /// How long a caller waits for an instruction on the screen to be read to them, on a call that is spoken.
    fn time_to_read_out(&self, asked: &Speech) -> Span {
        const A_WORD: Span = Span::millis(450);
        let is_on_the_screen =
            asked.own.is_none() && matches!(asked.about, Subject::Step(_) | Subject::Telling);
        let words =
            if is_on_the_screen && self.is_spoken() { asked.text.split_whitespace().count() } else { 0 };
        A_WORD.scaled(words as f64)
    }

    fn picks_up(&self) -> Speech {
        if self.is_gone() && self.active.cut_short().is_some_and(|it| !it.reachable) {
            return self.says(Subject::Other, "[It rings out. Nobody answers.]".into());
        }
        let hello = if self.active.caller.manner == Manner::Silent {
            "[The line opens.]".into()
        } else {
            self.stock(Stock::Hello)
        };
        if self.is_gone() {
            return self.says(Subject::RingBack, format!("{hello} Sorry, I'm back with you now."));
        }
        self.how_now(&Subject::RingBack, hello + " ")
    }
}
