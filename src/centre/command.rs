//! What people, crews and colleagues ask the control room to do.

use std::fmt;

use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::{Edit, Field, IncidentId};
use crate::region::{PlaceId, UnitId};
use crate::rules::Protocol;
use crate::rules::abort::AbortReason;
use crate::rules::instructions::ScriptId;
use crate::rules::patient::{Answer, Sex};
use crate::rules::terms::{Hazard, Priority, Service, Skill};
use crate::rules::text::named;

/// One person's place in the room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Seat(pub u16);

impl Seat {
    /// The person at this machine.
    pub const LOCAL: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Author {
    /// A seat, and the number it gave the command, so that a repeat is ignored.
    Seat(Seat, u64),
    Crew,
    /// Only marks that time has passed.
    Clock,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Ring,
    Answer,
    Pause(bool),
    Speed(u8),
    Finish,
    Incident(IncidentId, Action),
    Crew(UnitId, CrewAction),
}

impl Command {
    pub fn incident(&self) -> Option<IncidentId> {
        match self {
            Self::Incident(id, _) => Some(*id),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Edit(Field, Edit),
    /// Typing has paused for a real second, or the field was left.
    Settle(Field),
    /// A whole text at once. It is added to words and notes, and replaces any other field.
    Enter(Field, String),
    Locate(PlaceId),
    Record(Fact),
    Complaint(Protocol),
    /// The code as it was typed, in any spelling.
    Code(String, Option<Reason>),
    SuspectArrest,
    StandDown(Reason),
    Override(Priority, Reason),
    Instruct(ScriptId),
    /// Takes the named way on from the current instruction, or the usual one.
    Step(Option<SmolStr>),
    StepBack,
    EndCall,
    HoldCall {
        confirmed: bool,
    },
    PickUp,
    Abort {
        reason: AbortReason,
        confirmed: bool,
    },
    DuplicateOf(IncidentId),
    Reopen,
    Send {
        units: Vec<UnitId>,
        divert: bool,
    },
    Recall(UnitId),
    Hold(bool),
    Request(Service),
    Escalate(UnitId, Skill),
    RingBack(RingBack, String),
    Close {
        reason: Reason,
        confirmed: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Fact {
    Awake(Answer),
    Breathing(Answer),
    Sex(Option<Sex>),
    Patients(u8),
    Hazard(Hazard, bool),
    Trauma(bool),
    Dnar(bool),
    HasAspirin(bool),
}

named! {
    /// How a call back to the caller went.
    RingBack {
        NoChange = "same", "No change: the priority stands";
        Worse = "worse", "Worse: question the caller again";
        Better = "better", "Better: the priority stands";
        Resumed = "resume", "Reached: carry on with the call";
        NoAnswer = "no-answer", "No answer";
        AskedOperator = "operator", "Asked the 112 operator for a location";
        ToldSupervisor = "supervisor", "Told the supervisor";
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CrewAction {
    SetOff,
    Arrive,
    AskFor(Skill),
    Convey,
    /// Nobody is to be conveyed.
    FinishOnScene,
    Clear,
}

/// Why someone did something, in their own words. It is never empty.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Reason(String);

impl Reason {
    const LONGEST: usize = 500;

    pub fn new(text: &str) -> Result<Self, Refusal> {
        match text.trim() {
            "" => Err(Refusal::new("Give a reason: it goes on the record.")),
            text if text.chars().count() > Self::LONGEST => {
                Err(Refusal::new(format!("Keep the reason to {} characters.", Self::LONGEST)))
            }
            text => Ok(Self(text.to_owned())),
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Why a command did nothing, and what to do instead.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Refusal(String);

impl Refusal {
    pub fn new(sentence: impl ToString) -> Self {
        Self(sentence.to_string())
    }
}
