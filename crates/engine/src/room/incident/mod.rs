//! One incident, as it has been recorded. The rules that read it are in the folders beside this one.

mod call;
mod casualty;
mod change;
mod clinical;
mod first_aid;
mod location;
mod major;
mod patient;
mod practitioner;
mod report;
mod response;
mod talk;
mod transfer;
mod triage;
mod typed;

use std::fmt;

use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::call_taking::clocks::{Spell, Stamp};
use dispatch_rules::response::clinical::CareOutcome;
use dispatch_rules::terms::{Hazard, Priority};
use dispatch_rules::text::Named;
use dispatch_rules::time::Moment;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;
use smol_str::{SmolStr, format_smolstr};

pub use self::call::{Call, CallKind, CallNumber, CallerAdvice, Joining, PhoneLine, RingBack};
pub use self::casualty::{Carrier, Casualty, CasualtyOutcome, Category, Label, Load, Places, Whereabouts};
pub use self::change::{Change, Reply};
pub use self::clinical::{Asker, Clinical, Consult, DeskChange, DeskExchange};
pub use self::first_aid::{FirstAid, WayTaken};
pub use self::location::{Circle, Location, Meeting, Trace};
pub use self::major::{
    Contact, Decided, Decision, EmergencyKind, Major, MajorChange, Methane, Outline, Stage, Task,
};
pub use self::patient::{CanTravel, Fact, PatientRecord};
pub use self::practitioner::{Practitioner, PractitionerReply, Wants};
pub use self::report::{ConditionId, CrewReport, Gravity};
pub use self::response::{Assignment, Candidate, Message, Radio, Release, Response, Warning};
pub use self::talk::{Aloud, Background, Effort, OwnWords, Speaker, Speech, Spoken, Subject, Timbre, Topic};
pub use self::transfer::{Transfer, TransferReply};
pub use self::triage::{Triage, Trigger};
pub use self::typed::{Edit, Field, Typed};
use super::reason::Reason;

/// An incident's number. They count from 1, in the order in which they were opened.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct IncidentId(pub u32);

impl fmt::Display for IncidentId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}", self.0)
    }
}

/// What a duplicate call brought to its original. It is kept apart so that it can be undone (CT8).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    pub duplicate: IncidentId,
    pub why: Joining,
    pub at: Moment,
    pub priority: Option<Priority>,
    pub clock: Option<Moment>,
    pub hazards: Vec<Hazard>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub trauma: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub dnar: bool,
    pub notes: String,
}

/// How an incident closed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ending {
    /// Every patient was handed over at hospital.
    HandedOver,
    FinishedOnScene,
    Aborted(AbortReason),
    /// It was joined to this earlier incident.
    Joined(IncidentId, Joining),
    /// Someone closed it by hand.
    ByDispatcher(Reason),
    /// The caller was given this advice, and no vehicle went.
    Advised(CallerAdvice),
    HeardAndTreated(CareOutcome),
}

impl Ending {
    /// The ending in a few words, to follow "Closed: ".
    pub fn describe(&self) -> String {
        match self {
            Self::HandedOver => "handed over at hospital".into(),
            Self::FinishedOnScene => "finished on scene".into(),
            Self::Aborted(reason) => reason.to_string(),
            Self::Joined(original, Joining::Duplicate) => format!("duplicate of {original}"),
            Self::Joined(original, _) => format!("joined to {original}"),
            Self::Advised(advice) => format!("no vehicle. {advice}"),
            Self::HeardAndTreated(outcome) => format!("Hear and Treat. {outcome}"),
            Self::ByDispatcher(reason) => reason.to_string(),
        }
    }
}

/// One emergency, transfer or request, from its first ring until it closes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Incident {
    pub id: IncidentId,
    pub call: Call,
    pub location: Location,
    pub patient: PatientRecord,
    pub triage: Triage,
    pub first_aid: FirstAid,
    pub response: Response,
    pub clinical: Clinical,
    /// The answers to Protocol 37's questions, if it was taken as a transfer.
    pub transfer: Transfer,
    /// The answers given on the 1800 line, if it came from there.
    pub practitioner: Practitioner,
    /// The later calls that were joined to it.
    pub links: Vec<Link>,
    /// Its casualties and the plan, if it is a major emergency.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub major: Option<Box<Major>>,
    /// How and when it closed.
    pub ending: Option<(Ending, Moment)>,
}

impl Incident {
    /// Makes an empty incident with one patient.
    pub(crate) fn new(id: IncidentId) -> Self {
        Self { id, patient: PatientRecord { count: 1, ..PatientRecord::default() }, ..Self::default() }
    }

    /// The number that its call has in every run of the same exercise, even if someone made the call up.
    pub fn call_number(&self) -> CallNumber {
        self.call.number.unwrap_or(CallNumber::of_made_up(self.id))
    }

    /// The sets of questions that a typed question may be from, the likeliest first.
    pub fn question_sets(&self) -> Vec<SmolStr> {
        let kind = (self.kind() != CallKind::Emergency).then(|| self.kind().word().into());
        kind.into_iter().chain(self.triage.complaint.map(|it| format_smolstr!("{it}"))).collect()
    }

    /// The kind of call. A transfer is never Purple, so during an arrest response it is an emergency call
    /// (X4).
    pub fn kind(&self) -> CallKind {
        match self.call.taken_as {
            CallKind::Transfer if self.triage.arrest.is_some() => CallKind::Emergency,
            kind => kind,
        }
    }

    /// Whether the call needs a code. A practitioner's does only when we are sending a crew to the scene
    /// (S4).
    pub(crate) fn is_triaged_by_code(&self) -> bool {
        let to_the_scene = self.practitioner.aboard == Some(false) && self.practitioner.asked_for().is_some();
        self.kind() != CallKind::Practitioner || self.triage.arrest.is_some() || to_the_scene
    }

    /// Whether someone has chosen a code. One that an abort left was nobody's choice.
    pub fn has_chosen_code(&self) -> bool {
        self.call.stamp(Stamp::Code).is_some()
    }

    /// Whether the caller has asked to cancel, and has not rung since to say otherwise.
    pub fn is_cancelled_by_caller(&self) -> bool {
        self.links.last().is_some_and(|link| link.why == Joining::Cancelling)
    }

    /// The start of the response clock for its present priority (CT3).
    pub fn clock(&self) -> Option<Moment> {
        self.earliest_with_links(self.triage.clock?)
    }

    /// The earliest that its response clock has started. It queues by this (CT3).
    pub(crate) fn first_clock(&self) -> Option<Moment> {
        self.earliest_with_links(self.triage.first_clock?)
    }

    fn earliest_with_links(&self, own: Moment) -> Option<Moment> {
        // A duplicate's clock has no bearing on an upgrade that came after it was linked.
        let links = self.links.iter().filter(|link| own <= link.at);
        links.filter_map(|link| link.clock).chain([own]).min()
    }

    /// Whether the caller is doing CPR with no crew there yet, so that the call-taker should stay on.
    pub(crate) fn is_needed_for_cpr(&self) -> bool {
        self.first_aid.is_giving_cpr() && self.response.attending().all(|it| it.arrived.is_none())
    }

    /// How many patients it has in all.
    pub fn patients(&self) -> u16 {
        self.major.as_ref().map_or(self.patient.count.into(), |it| it.outline.casualties)
    }

    /// How many patients have not left the scene, up to 255.
    pub fn patients_waiting(&self) -> u8 {
        if let Some(major) = &self.major {
            return major.at_the_scene().try_into().unwrap_or(u8::MAX);
        }
        let conveyed = self.response.assignments.iter().filter(|assignment| assignment.conveyed).count();
        self.patient.count.saturating_sub(conveyed.try_into().unwrap_or(u8::MAX))
    }

    /// The priorities that it would have had, each with its start, if it took `priority` now.
    pub(crate) fn spells_with(&self, priority: Priority, now: Moment) -> SmallVec<[Spell; 2]> {
        let mut spells = self.triage.spells.clone();
        if self.triage.priority() != Some(priority) {
            spells.push(Spell { priority, since: now, after_exit: self.call.stamp(Stamp::Exit).is_some() });
        }
        spells
    }
}
