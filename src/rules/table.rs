//! The dispatch cross reference table: one row for each event type (C4).

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::terms::{Hazard, Service};
use super::text::serde_as_text;
use super::{Code, Protocol};

/// What an incident is coded as: a determinant code, or a name such as `HELI1` or `138`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EventType {
    Code(Code),
    Named(SmolStr),
}

impl EventType {
    pub fn code(&self) -> Option<Code> {
        match self {
            Self::Code(code) => Some(*code),
            Self::Named(_) => None,
        }
    }

    pub fn protocol(&self) -> Option<Protocol> {
        self.code().map(Code::protocol)
    }
}

impl fmt::Display for EventType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Code(code) => code.fmt(f),
            Self::Named(name) => f.write_str(name),
        }
    }
}

impl FromStr for EventType {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let named = |_| Self::Named(text.trim().to_uppercase().into());
        Ok(text.parse().map_or_else(named, Self::Code))
    }
}

serde_as_text!(EventType);

/// What a row's wording means for the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mark {
    Trauma,
    SeriousHaemorrhage,
    UnconsciousOrArrest,
    ObviousDeath,
    ExpectedDeath,
    Dnar,
    MultiplePatients,
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Row {
    pub code: EventType,
    pub priority: SmolStr,
    pub description: String,
    /// Other words that it can be found by.
    #[serde(default, skip_serializing_if = "is_default")]
    pub words: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub ap_advised: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub paramedic_required: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub call_taker_prompts: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub dispatcher_prompts: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub resources: Vec<Service>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hazards: Vec<Hazard>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub marks: Vec<Mark>,
}

impl Row {
    pub fn is(&self, mark: Mark) -> bool {
        self.marks.contains(&mark)
    }

    /// Its description without the complaint's name.
    pub fn determinant(&self) -> &str {
        self.description.split_once(": ").map_or(&self.description, |(_, determinant)| determinant)
    }

    /// The patient has died, and no one is to be resuscitated or conveyed.
    pub fn is_a_death(&self) -> bool {
        self.is(Mark::ObviousDeath) || self.is(Mark::ExpectedDeath)
    }
}

/// A chief complaint.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Complaint {
    pub number: Protocol,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub trauma: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub words: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Table {
    pub format: u32,
    pub title: String,
    /// Shown wherever the table is: what it is, and what it is not.
    pub notice: String,
    pub protocols: Vec<Complaint>,
    /// In C3's order once it is part of a rule set.
    pub rows: Vec<Row>,
}

impl Table {
    pub fn row(&self, event_type: &EventType) -> Option<&Row> {
        let index = self.rows.binary_search_by(|row| row.code.cmp(event_type)).ok()?;
        Some(&self.rows[index])
    }

    pub fn row_of(&self, code: Code) -> Option<&Row> {
        self.row(&EventType::Code(code))
    }

    pub fn complaint(&self, protocol: Protocol) -> Option<&Complaint> {
        self.protocols.iter().find(|complaint| complaint.number == protocol)
    }

    pub fn codes(&self) -> impl Iterator<Item = (Code, &Row)> {
        self.rows.iter().filter_map(|row| Some((row.code.code()?, row)))
    }
}
