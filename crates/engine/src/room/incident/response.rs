//! The units and services sent to an incident, and what their crews have said.

use std::collections::BTreeSet;

use dispatch_geo::{HospitalId, Pathway, UnitId};
use dispatch_rules::terms::{Hazard, Service, Skill};
use dispatch_rules::text::named;
use dispatch_rules::time::{Moment, Span};
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::IncidentId;
use super::report::CrewReport;

/// One sending of a unit to an incident, and how far it has got.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assignment {
    pub unit: UnitId,
    pub sent: Moment,
    /// How long it was expected to take when it was sent.
    pub eta: Span,
    pub arrived: Option<Moment>,
    /// Whether it has left the scene with a patient.
    pub conveyed: bool,
    /// Whether it is no longer on the incident.
    pub released: bool,
    /// The hospital that it brought its patient to, and when.
    pub at_hospital: Option<(HospitalId, Moment)>,
    /// When the dispatcher last called the crew.
    pub called: Option<Moment>,
    /// The hospital that the dispatcher chose for this unit alone.
    pub destination: Option<HospitalId>,
}

/// A unit that could be sent, and how soon it would be there.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    pub unit: UnitId,
    pub eta: Span,
    /// The lower-priority incident that it is on its way to, if sending it would divert it (D3).
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub diverts_from: Option<IncidentId>,
}

/// Why a unit came off an incident.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Release {
    Finished,
    StoodDown,
    NotNeeded,
    /// A responder did not take the alert.
    NoAnswer,
    BrokenDown,
    /// It was diverted or passed to this other incident.
    MovedTo(IncidentId),
}

named! {
    /// How a hazard is passed on to a crew.
    Warning {
        StandOff = "standoff", "Warn them, and stand off until the scene is safe";
        GoIn = "warned", "Warn them, and let them go in with care";
    }
}

/// What a crew says on the radio.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Message {
    /// The patient needs this higher clinical level.
    AskingFor(Skill),
    BrokenDown,
    /// They cannot find the address. They arrive sooner if they are answered.
    Lost,
}

/// One radio message from a crew, and when it was answered.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Radio {
    pub unit: UnitId,
    pub message: Message,
    pub at: Moment,
    pub answered: Option<Moment>,
}

/// The dispatcher's side of an incident: who has been sent, and how they are getting on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Response {
    /// Whether the dispatcher is holding it, to keep ambulances free (D4).
    pub held: bool,
    /// Whether a person ordered the hold while a colleague was dispatching, so that only a person ends it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_hold_ordered: bool,
    /// Each unit that has been sent, including those since released.
    pub assignments: SmallVec<[Assignment; 2]>,
    /// Whether something has happened, since units were last sent, that may call for more.
    pub has_news: bool,
    /// What the first crew found, and when they said so.
    pub report: Option<(CrewReport, Moment)>,
    /// The hazards that the crews have been told of.
    pub warned_of: Vec<Hazard>,
    /// Since when crews have been waiting for the Gardaí to clear the scene.
    pub stand_off: Option<Moment>,
    /// The crews' messages that need an answer, or needed one.
    pub radio: Vec<Radio>,
    /// Each crew's request for a higher clinical level.
    pub escalations: Vec<(UnitId, Skill)>,
    /// The other services that have been asked for.
    pub requested: BTreeSet<Service>,
    /// The specialist care that the crew is passing nearer hospitals for.
    pub bypass: Option<Pathway>,
    /// The hospital that the dispatcher chose.
    pub destination: Option<HospitalId>,
    /// The units that a person has stood down from it, and not sent again.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub kept_off: Vec<UnitId>,
    /// What the dispatcher has said to the crews on the radio.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub told: Vec<String>,
    /// Each unit that a hospital has been told to expect, with that hospital.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub pre_alerted: Vec<(UnitId, HospitalId)>,
}

impl Response {
    /// The units that are on it now.
    pub fn units(&self) -> impl Iterator<Item = &Assignment> {
        self.assignments.iter().filter(|assignment| !assignment.released)
    }

    /// The units that are at the scene or going to it.
    pub(crate) fn attending(&self) -> impl Iterator<Item = &Assignment> {
        self.units().filter(|assignment| !assignment.conveyed)
    }

    /// Whether any unit has reached the scene, even one that has since left.
    pub fn has_anyone_arrived(&self) -> bool {
        self.assignments.iter().any(|it| it.arrived.is_some())
    }

    /// The oldest radio message that has not been answered.
    pub fn unanswered_radio(&self) -> Option<&Radio> {
        self.radio.iter().find(|it| it.answered.is_none())
    }

    /// Records that a unit has been sent.
    pub(crate) fn assign(&mut self, unit: UnitId, eta: Span, sent: Moment) {
        self.kept_off.retain(|it| *it != unit);
        self.assignments.push(Assignment {
            unit,
            sent,
            eta,
            arrived: None,
            conveyed: false,
            released: false,
            at_hospital: None,
            called: None,
            destination: None,
        });
    }

    /// Changes the latest assignment of `unit`.
    pub(crate) fn update(&mut self, unit: UnitId, change: impl FnOnce(&mut Assignment)) {
        if let Some(assignment) = self.assignments.iter_mut().rfind(|it| it.unit == unit) {
            change(assignment);
        }
    }

    /// Marks every waiting radio message as answered.
    pub(crate) fn answer_radio(&mut self, now: Moment) {
        for message in &mut self.radio {
            message.answered.get_or_insert(now);
        }
    }
}
