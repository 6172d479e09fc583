//! What happened in the room. Journals store these, so the names here are part of the file format.

use dispatch_geo::{HospitalId, Region, UnitId};
use dispatch_rules::response::pandemic::PandemicLevel;
use dispatch_rules::time::Moment;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::Pace;
use super::exercise_control::{Disruption, Mode, Notice};
use super::trainer_state::TrainerEvent;
use super::unit::Status;
use super::world_options::{Conditions, Pressure, WorldOptions};
use crate::room::incident::{CallNumber, Change, IncidentId, PhoneLine, Places};
use crate::room::people::{Author, Person, Role, Seat};
use crate::room::reason::Reason;

/// The events of one command, with when it was given and who by.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// Its place in the journal.
    pub seq: u64,
    pub at: Moment,
    pub by: Author,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub events: Vec<Event>,
}

impl Record {
    /// Whether the exercise finishes with this record.
    pub fn ends_the_exercise(&self) -> bool {
        self.events.contains(&Event::Room(RoomEvent::Finished))
    }
}

/// One thing that happened: to the room, an incident, a unit or the trainer's state.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    Room(RoomEvent),
    Incident(IncidentId, Change),
    Unit(UnitId, Status),
    /// Something that only the trainer sees.
    #[serde(rename = "Stage")]
    Trainer(TrainerEvent),
}

/// One thing that happened to the room as a whole.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum RoomEvent {
    Rang(PhoneLine, Option<CallNumber>),
    SetUp(WorldOptions),
    Conditions(Conditions),
    /// A hospital came under pressure, or with `None` is back to normal.
    Pressure(HospitalId, Option<Pressure>),
    /// The call that had rung longest on this line was answered.
    Answered(PhoneLine),
    /// The pandemic level changed, and with it the outcome of the incidents in `affects`.
    Pandemic {
        level: Option<PandemicLevel>,
        instruction: Reason,
        affects: Vec<IncidentId>,
    },
    /// A special definition was switched on or off.
    Defined {
        name: SmolStr,
        on: bool,
    },
    /// An automatic colleague took a role, or with `false` a person did.
    Automatic(Role, bool),
    Pace(Pace),
    Mode(Mode),
    Notice(Box<Notice>),
    Discussion(String),
    Decided(Reason),
    /// A disruption began and lasts until the moment given, or with `None` it ended.
    Disrupted(Disruption, Option<Moment>),
    /// The exercise was stopped, and is not to be marked.
    Stopped,
    Seated(Seat, Person),
    Finished,
    /// The exercise moved on to the phase with this title.
    Phase(String),
    /// A hospital said how many casualties it can take, or with `None` went back to the usual number.
    Places(HospitalId, Option<Places>),
}

/// Each event of some records with its time, leaving out keystrokes.
pub fn events(records: &[Record]) -> impl DoubleEndedIterator<Item = (Moment, &Event)> + Clone {
    let all = records.iter().flat_map(|record| record.events.iter().map(|event| (record.at, event)));
    all.filter(|(_, event)| !matches!(event, Event::Incident(_, Change::Edited(..))))
}

impl Event {
    /// The incident that the event is about, if any.
    pub fn incident(&self) -> Option<IncidentId> {
        match self {
            Self::Room(RoomEvent::Notice(notice)) => notice.about,
            Self::Room(_) | Self::Trainer(_) => None,
            Self::Incident(id, _) => Some(*id),
            Self::Unit(_, status) => status.incident(),
        }
    }
}

impl Record {
    /// Whether the record holds a message for one seat or one agency alone.
    pub fn has_a_private_message(&self) -> bool {
        self.events.iter().any(|it| matches!(it, Event::Room(RoomEvent::Notice(it)) if it.is_private()))
    }
}

impl Record {
    /// Says where the waypoints of its journeys are, if it was read from a file that kept only their nodes.
    pub fn place_waypoints(&mut self, region: &Region) {
        for event in &mut self.events {
            if let Event::Unit(_, status) = event
                && let Some(journey) = status.journey_mut()
            {
                region.place_waypoints(journey);
            }
        }
    }
}
