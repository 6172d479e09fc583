//! What typing sets off: arrest wording (CT4) and finding the address.

use std::ops::Range;

use dispatch_rules::arrest::Listening;
use dispatch_rules::patient::{Age, Answer, Observation};
use dispatch_rules::text::Named;
use dispatch_rules::{Hearing, Verdict};

use super::{Decided, Draft};
use crate::room::incident::{Change, Edit, Field, Trigger, Typed};

impl Draft<'_> {
    /// Changes a field by one keystroke or paste, and reads what is new for arrest wording.
    pub(super) fn edit(&mut self, field: Field, edit: &Edit) -> Decided {
        self.write(field, edit)?;
        if field.is_listened_to() {
            self.listen(field, edit.inserted(), false);
        }
        Ok(())
    }

    fn write(&mut self, field: Field, edit: &Edit) -> Decided {
        let typed = self.incident.call.typed(field);
        if !typed.accepts(edit) {
            refuse!("{field} changed while you were typing. Check it and type that again.");
        }
        if typed.text.len() - edit.remove + edit.insert.len() > field.limit() {
            refuse!("That is too long for {field}, which holds {} characters. Shorten it.", field.limit());
        }
        self.emit(Change::Edited(field, edit.clone()));
        Ok(())
    }

    /// Takes a whole text at once. It is added to the words and the notes, and replaces any other field.
    pub(super) fn enter(&mut self, field: Field, text: &str) -> Decided {
        if let (Field::Age, Err(error)) = (field, text.parse::<Age>()) {
            refuse!("{error}");
        }
        let old = self.incident.call.text(field);
        let edit = if field.is_listened_to() && !old.is_empty() {
            Edit { at: old.len(), remove: 0, insert: format!("\n{text}") }
        } else {
            Edit::between(old, text)
        };
        self.write(field, &edit)?;
        if field.is_listened_to() {
            self.listen(field, edit.inserted(), true);
            return Ok(());
        }
        self.settle(field)
    }

    /// Acts on a field once typing has paused: finds the place, regrades by age, or reads it all for arrest
    /// wording.
    pub(super) fn settle(&mut self, field: Field) -> Decided {
        if field == Field::Address {
            self.find_address()?;
        } else if field == Field::Eircode {
            self.find_postcode()?;
        } else if field == Field::Age && self.incident.patient.age.is_some() {
            // Age can change the priority (E3). That waits for a pause, since 60 begins as 6.
            self.reassess();
        } else if field.is_listened_to() {
            self.listen(field, 0..self.incident.call.text(field).len(), true);
            // Words that raised a doubt may have been deleted, or have turned out harmless.
            let heard = |field: &Field| {
                self.hear(*field, 0..self.incident.call.text(*field).len(), true, false).verdict
            };
            let mut fields = Field::ALL.iter().filter(|field| field.is_listened_to());
            let from_words =
                self.incident.call.ring_backs.is_empty() && self.incident.patient.awake != Some(Answer::No);
            if self.incident.patient.doubt.is_some()
                && from_words
                && fields.all(|field| heard(field) == Verdict::No)
            {
                self.emit(Change::Doubt(None));
                self.forget(&[Observation::SaidUnconscious]);
            }
        }
        Ok(())
    }

    /// Settles the address, the words and the notes, so that nothing is half read when a call leaves the
    /// desk.
    pub(super) fn settle_all(&mut self) -> Decided {
        if !self.incident.call.has_text() {
            return Ok(());
        }
        [Field::Address, Field::Words, Field::Notes].into_iter().try_for_each(|field| self.settle(field))
    }

    fn hear(&self, field: Field, edited: Range<usize>, paused: bool, new_only: bool) -> Hearing {
        let typed = self.incident.call.typed(field);
        let listening = Listening {
            edited,
            paused,
            dismissed: if new_only { &typed.answered } else { &typed.dismissed },
            unconscious: self.incident.patient.awake == Some(Answer::No),
        };
        self.centre.listener().hear_edit(&typed.text, &listening)
    }

    /// Reads what has been typed for news of the patient (CT4).
    pub(super) fn listen(&mut self, field: Field, edited: Range<usize>, paused: bool) {
        let (picture, is_purple) = (self.picture(), self.incident.triage.arrest.is_some());
        // Once a response is under way, only words typed since the patient was last checked are news.
        let mut hearing = self.hear(field, edited.clone(), paused, is_purple);
        if paused && hearing.verdict != Verdict::Arrest && !is_purple {
            hearing = self.hear_with_the_other_field(field).unwrap_or(hearing);
        }
        let text = self.incident.call.text(field);
        if hearing.verdict == Verdict::Arrest {
            let end = hearing.spans.last().map_or(text.len(), |it| it.end);
            let line = text[..end].rsplit('\n').next().unwrap_or_default().to_owned();
            let words = hearing.words(text);
            self.suspect_arrest(Trigger::Wording { field, words, spans: hearing.spans });
            // A Purple patient who was awake or had come round, such as one choking, can still go on to arrest.
            if !is_purple
                || !picture.needs_cpr()
                || hearing.says_unconscious && !picture.is_unresponsive()
                || picture.signs.has_any(&[Observation::Born, Observation::BirthUnderWay])
            {
                self.learn_arrest_wording(&line, hearing.says_unconscious);
            }
            return;
        }
        // Once the patient is known not to be awake, words that raise a doubt add nothing.
        if hearing.verdict == Verdict::Ask && picture.awake != Some(Answer::No) {
            let hearing = self.hear(field, edited, paused, true);
            let words = Some(hearing.words(text));
            if hearing.verdict == Verdict::Ask && words != self.incident.patient.doubt && !is_purple {
                self.emit(Change::Doubt(words));
            }
            if paused && hearing.says_unconscious && !picture.is_unresponsive() {
                self.learn_said_unconscious();
            }
        }
    }

    /// An arrest that the caller's words and the notes make only together. Its spans are those in `field`.
    fn hear_with_the_other_field(&self, field: Field) -> Option<Hearing> {
        /// How much of the end of each field is read, in bytes.
        const RECENT: usize = 300;
        let call = &self.incident.call;
        let fresh = |field| {
            let typed: &Typed = call.typed(field);
            let from =
                typed.answered.last().map_or(0, |it| it.end).max(typed.text.len().saturating_sub(RECENT));
            let from = typed.text.ceil_char_boundary(from);
            Some((from, &typed.text[from..])).filter(|(_, text)| !text.trim().is_empty())
        };
        let (_, other) = fresh(if field == Field::Words { Field::Notes } else { Field::Words })?;
        let (from, own) = fresh(field)?;
        let mut hearing = self.centre.listener().hear(&format!("{other}\n{own}"));
        let offset = other.len() + 1;
        hearing.spans.retain(|it| it.start >= offset);
        hearing.spans.iter_mut().for_each(|it| *it = it.start - offset + from..it.end - offset + from);
        (hearing.verdict == Verdict::Arrest && !hearing.spans.is_empty()).then_some(hearing)
    }
}
