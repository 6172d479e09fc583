//! What people, crews and colleagues ask the control room to do.

use dispatch_geo::{HospitalId, Pathway, PlaceId, UnitId};
use dispatch_rules::response::pandemic::PandemicLevel;
use dispatch_rules::time::Moment;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::action::Action;
use crate::room::incident::{CallNumber, CrewReport, IncidentId, Message, PhoneLine, Places};
use crate::room::people::{Person, Role, Seat};
use crate::room::reason::Reason;
use crate::room::state::{
    Absence, Conditions, Disruption, Mode, Note, Notice, Pressure, TrainerEvent, WorldOptions,
};

/// A request to the control room. Every change to the room starts as one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Command {
    /// Makes a line ring, with the number of the call if it is one of the world's.
    Ring(PhoneLine, Option<CallNumber>),
    /// Sets the demand and the other options of the world.
    SetUp(WorldOptions),
    /// Sets the roster, the traffic, the light and the weather.
    Conditions(Conditions),
    /// Puts a hospital under pressure, or with `None` ends the pressure.
    Pressure(HospitalId, Option<Pressure>),
    /// Sends a free unit to stand by at a place, or with `None` back to its base.
    Standby(UnitId, Option<PlaceId>),
    /// Answers the first ringing line, and opens an incident for it.
    Answer,
    /// Declares a pandemic level, or with `None` lifts it, on the instruction given (P1).
    Pandemic(Option<PandemicLevel>, Reason),
    /// Switches a special definition on or off (C9).
    Define { name: SmolStr, on: bool },
    /// Gives a seat to the automatic colleague, or takes it back.
    Automatic(Role, bool),
    /// Pauses the clock, or starts it again.
    Pause(bool),
    /// Sets how many times faster than real time the clock runs.
    Speed(u8),
    /// Finishes the exercise.
    Finish,
    /// Finishes the exercise unmarked.
    Stop,
    /// Makes the exercise practice or an assessment.
    Mode(Mode),
    /// Records who is at a seat, or that they have gone.
    Seat(Seat, Person),
    /// Gives a call to a seat, or with none puts it on hold for anyone to pick up.
    Hand(IncidentId, Option<Seat>),
    /// Adds a note for the debrief. It is the only command that a finished exercise takes.
    Note(Box<Note>),
    /// Records events that only the trainer sees, with the command that they bring about in the room.
    Trainer(Vec<TrainerEvent>, Option<Box<Command>>),
    /// Has a colleague elsewhere in the room take a call, so no line rings. It may come with a first action.
    Take(CallNumber, Option<Box<Action>>),
    /// Sends a message to the room, or to one seat.
    Notice(Notice),
    /// Stops the clock for the room to discuss a question.
    Discuss(String),
    /// Records the room's decision, which ends the discussion.
    Decide(Reason),
    /// Starts a disruption that lasts until the moment given, or with `None` ends it.
    Disrupt(Disruption, Option<Moment>),
    /// Moves the exercise on to the phase with this title.
    Phase(String),
    /// Says how many casualties a hospital can take, or with `None` goes back to the usual number.
    Places(HospitalId, Option<Places>),
    /// Does something to one incident.
    Incident(IncidentId, Action),
    /// Reports what a unit's crew has done.
    Crew(UnitId, CrewAction),
}

impl Command {
    /// A command that records one event for the trainer, and does nothing in the room.
    pub fn trainer_only(event: TrainerEvent) -> Self {
        Self::Trainer(vec![event], None)
    }

    /// What kind of command it is, with nothing that anyone typed. It is for the log.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Incident(_, action) => action.kind(),
            Self::Crew(..) => "Crew",
            _ => "Room",
        }
    }

    /// The incident that it acts on.
    pub fn incident(&self) -> Option<IncidentId> {
        match self {
            Self::Incident(id, _) => Some(*id),
            _ => None,
        }
    }
}

/// Something that a crew does or reports.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum CrewAction {
    SetOff,
    Arrive,
    Radio(Message),
    /// A responder does not take the alert.
    Decline,
    /// The crew says what they have found.
    Report(CrewReport),
    /// The crew leaves with the patient, for a hospital that takes this kind of patient.
    Convey(Pathway),
    /// The unit stops being available.
    Leave(Absence),
    /// The unit comes back on duty, or goes home from standby.
    Return,
    /// The crew finishes, with nobody to convey.
    FinishOnScene,
    /// The crew has handed over at hospital. They are free, unless there is something that they must do
    /// first.
    Clear(Option<Absence>),
}
