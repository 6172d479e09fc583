//! Text as it is typed. It travels as edits, and remembers which words have been dealt with.

use std::ops::Range;

use dispatch_rules::table::is_default;
use dispatch_rules::text::named;
use serde::{Deserialize, Serialize};

named! {
    /// One of a call's text fields.
    Field {
        Address = "address", "Address";
        Words = "words", "Caller's words";
        Notes = "note", "Notes";
        Eircode = "eircode", "Eircode";
        Directions = "directions", "Directions";
        Phone = "phone", "Call-back number";
        Age = "age", "Age";
        Ward = "ward", "Ward";
        Patient = "patient", "Patient's details";
        Condition = "condition", "Condition";
        ReceivingWard = "to-ward", "Receiving ward";
        Consultant = "consultant", "Consultant";
        Pin = "pin", "PHECC PIN";
        Provider = "provider", "Provider";
        CallerName = "caller-name", "Caller's name";
        PatientName = "patient-name", "Patient's name";
    }
}

impl Field {
    /// Whether the field is read for arrest wording (CT4). An address never is: "Dead Man's Lane" is no
    /// emergency.
    pub fn is_listened_to(self) -> bool {
        matches!(self, Self::Words | Self::Notes)
    }

    /// The most bytes that the field holds.
    pub(crate) fn limit(self) -> usize {
        match self {
            Self::Words | Self::Notes => 20_000,
            Self::Eircode | Self::Phone | Self::Age | Self::Pin => 60,
            _ => 1000,
        }
    }
}

/// One change to a text, which replaces `remove` bytes at `at` with `insert`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Edit {
    pub at: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    pub remove: usize,
    pub insert: String,
}

impl Edit {
    /// The smallest edit that turns `old` into `new`.
    pub fn between(old: &str, new: &str) -> Self {
        fn shared(pairs: impl Iterator<Item = (char, char)>) -> usize {
            pairs.take_while(|(a, b)| a == b).map(|(c, _)| c.len_utf8()).sum()
        }
        let at = shared(old.chars().zip(new.chars()));
        let tail = shared(old[at..].chars().rev().zip(new[at..].chars().rev()));
        Self { at, remove: old.len() - at - tail, insert: new[at..new.len() - tail].to_owned() }
    }

    /// The bytes of the old text that the edit removes.
    pub fn removed(&self) -> Range<usize> {
        self.at..self.at.saturating_add(self.remove)
    }

    /// The bytes of the new text that the edit put there.
    pub(crate) fn inserted(&self) -> Range<usize> {
        self.at..self.at + self.insert.len()
    }

    /// Keeps `ranges` on the same characters, leaving out what was removed or inserted.
    fn follow(&self, ranges: &mut Vec<Range<usize>>) {
        let (removed, inserted) = (self.removed(), self.inserted());
        let moved = |position: usize| position.max(removed.end) - removed.end + inserted.end;
        *ranges = (ranges.iter())
            .flat_map(|range| [range.start..range.end.min(self.at), moved(range.start)..moved(range.end)])
            .filter(|range| !range.is_empty())
            .collect();
    }
}

/// A field's text, with the byte ranges of it that have been dealt with.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Typed {
    pub text: String,
    /// The words that started the arrest response.
    pub fired: Vec<Range<usize>>,
    /// What was there when an arrest response was stood down, and so does not start it again (CT6).
    pub dismissed: Vec<Range<usize>>,
    /// What was there when the patient was last checked, and so raises no new doubt.
    pub answered: Vec<Range<usize>>,
    /// The parts that were there when the call was last coded. The code has taken account of them.
    pub coded: Vec<Range<usize>>,
}

impl Typed {
    /// One range that covers all the text.
    pub(crate) fn whole(&self) -> Vec<Range<usize>> {
        std::iter::once(0..self.text.len()).collect()
    }

    /// Whether an edit lies within the text, and splits no character.
    pub fn accepts(&self, edit: &Edit) -> bool {
        self.text.get(edit.removed()).is_some()
    }

    /// Makes an edit, and keeps the ranges on the same characters. One that does not fit is ignored.
    pub fn apply(&mut self, edit: &Edit) {
        if self.accepts(edit) {
            self.text.replace_range(edit.removed(), &edit.insert);
            for ranges in [&mut self.fired, &mut self.dismissed, &mut self.answered, &mut self.coded] {
                edit.follow(ranges);
            }
        }
    }
}
