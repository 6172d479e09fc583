//! All that is true of the room now: a fold of the records so far.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{Author, Change, Event, Incident, IncidentId, PhoneLine, Record, Role, RoomEvent, Seat, Unit};
use crate::region::UnitId;
use crate::rules::pandemic::PandemicLevel;
use crate::rules::time::Moment;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pace {
    pub speed: u8,
    pub paused: bool,
}

impl Pace {
    pub const FASTEST: u8 = 60;
    pub const STEPS: [u8; 6] = [1, 2, 5, 10, 30, Self::FASTEST];
}

#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub now: Moment,
    pub pace: Pace,
    pub finished: bool,
    /// The unanswered calls and when each was connected, in the order in which to answer them.
    pub ringing: Vec<(PhoneLine, Moment)>,
    pub pandemic: Option<PandemicLevel>,
    /// The seats that an automatic colleague is working.
    pub automatic: BTreeSet<Role>,
    live: BTreeMap<IncidentId, Incident>,
    closed: BTreeMap<IncidentId, Incident>,
    units: Vec<Unit>,
    last_numbers: BTreeMap<Seat, u64>,
}

impl State {
    pub(super) fn new(units: usize) -> Self {
        Self {
            now: Moment::START,
            pace: Pace { speed: 1, paused: false },
            finished: false,
            ringing: Vec::new(),
            pandemic: None,
            automatic: BTreeSet::from([Role::Clinician]),
            live: BTreeMap::new(),
            closed: BTreeMap::new(),
            units: vec![Unit::default(); units],
            last_numbers: BTreeMap::new(),
        }
    }

    pub fn incident(&self, id: IncidentId) -> Option<&Incident> {
        self.live.get(&id).or_else(|| self.closed.get(&id))
    }

    pub fn live(&self) -> impl DoubleEndedIterator<Item = &Incident> + Clone {
        self.live.values()
    }

    pub fn closed(&self) -> impl DoubleEndedIterator<Item = &Incident> + Clone {
        self.closed.values()
    }

    pub fn unit(&self, id: UnitId) -> &Unit {
        &self.units[id.index()]
    }

    pub fn call_of(&self, seat: Seat) -> Option<&Incident> {
        self.live().rfind(|incident| incident.on_call == Some(seat))
    }

    pub fn last_number(&self, seat: Seat) -> u64 {
        self.last_numbers.get(&seat).copied().unwrap_or(0)
    }

    pub(super) fn next_id(&self) -> IncidentId {
        IncidentId((self.live.len() + self.closed.len()) as u32 + 1)
    }

    /// A call's limits run in exercise time, so a caller on the line holds the clock at 1x.
    pub fn caller_holds_clock(&self) -> bool {
        !self.ringing.is_empty() || self.live().any(|incident| incident.has_caller())
    }

    /// Exercise seconds for each real second.
    pub fn speed(&self) -> u8 {
        match () {
            () if self.pace.paused || self.finished => 0,
            () if self.caller_holds_clock() => 1,
            () => self.pace.speed,
        }
    }

    pub(super) fn apply(&mut self, record: &Record) {
        self.now = self.now.max(record.at);
        if let Author::Seat(seat, number) = record.by {
            self.last_numbers.insert(seat, number);
        }
        for event in &record.events {
            match event {
                Event::Room(event) => self.apply_to_room(event),
                Event::Incident(id, change) => self.apply_to_incident(*id, change),
                Event::Unit(id, status) => {
                    if let Some(unit) = self.units.get_mut(id.index()) {
                        *unit = Unit { status: status.clone(), since: self.now };
                    }
                }
            }
        }
    }

    fn apply_to_room(&mut self, event: &RoomEvent) {
        match event {
            RoomEvent::Rang(line) => {
                self.ringing.push((*line, self.now));
                self.ringing.sort();
            }
            RoomEvent::Answered(line) => _ = self.ringing.extract_if(.., |(it, _)| it == line).next(),
            RoomEvent::Pace(pace) => self.pace = *pace,
            RoomEvent::Finished => self.finished = true,
            RoomEvent::Pandemic { level, .. } => self.pandemic = *level,
            RoomEvent::Automatic(role, true) => _ = self.automatic.insert(*role),
            RoomEvent::Automatic(role, false) => _ = self.automatic.remove(role),
            // The centre applies this one to its rule set.
            RoomEvent::Defined { .. } => {}
        }
    }

    fn apply_to_incident(&mut self, id: IncidentId, change: &Change) {
        match change {
            Change::Opened { .. } => _ = self.live.insert(id, Incident::new(id)),
            Change::Closed(_) => self.closed.extend(self.live.remove_entry(&id)),
            Change::Reopened => self.live.extend(self.closed.remove_entry(&id)),
            _ => {}
        }
        if let Some(incident) = self.live.get_mut(&id).or_else(|| self.closed.get_mut(&id)) {
            incident.apply(change, self.now);
        }
    }
}
