//! All that is true of the room now, and the events that brought it there.

mod debrief_notes;
mod event;
mod exercise_control;
mod inject;
mod review;
mod trainer_state;
mod unit;
mod validate;
mod world_options;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use dispatch_geo::{HospitalId, Journey, Leg, Region, UnitId};
use dispatch_rules::response::pandemic::PandemicLevel;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::time::Moment;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

pub use self::debrief_notes::{
    DebriefNotes, FindingId, Leave, Note, PriorityOutcome, Ruling, RunSummary, Scheme,
};
pub use self::event::{Event, Record, RoomEvent, events};
pub use self::exercise_control::{Discussion, Disruption, ExerciseControl, Mode, Notice};
pub use self::inject::{Cue, Inject, InjectField, InjectKind, InjectValue};
pub use self::review::{ActionPoint, Attainment, Review, ReviewNote};
pub use self::trainer_state::{CallerId, CallerIdentity, CueId, TrainerEvent, TrainerState};
pub use self::unit::{Absence, Status, Unit};
pub use self::world_options::{Conditions, Pressure, WorldOptions};
use super::incident::{CallNumber, Change, Incident, IncidentId, Major, MajorChange, PhoneLine, Places};
use super::people::{Agency, Author, Person, Post, Role, Seat};

/// How fast the exercise's clock is set to run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pace {
    /// Exercise seconds for each real second.
    pub speed: u8,
    pub paused: bool,
}

impl Pace {
    /// The highest speed.
    pub const FASTEST: u8 = 60;
    /// The speeds that are offered, slowest first.
    pub const STEPS: [u8; 6] = [1, 2, 5, 10, 30, Self::FASTEST];
}

/// A call that has not been answered yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Ringing {
    pub line: PhoneLine,
    pub since: Moment,
    pub call: Option<CallNumber>,
}

/// A unit that could be sent and is not simply at its base, with enough to pass it over without looking it
/// up.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Roamer {
    pub unit: UnitId,
    pub leg: Option<Leg>,
    pub is_on_a_break: bool,
}

/// All that is true of the room at one moment, but for what only the trainer sees.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct State {
    pub now: Moment,
    pub pace: Pace,
    pub finished: bool,
    /// The calls that are ringing, in the order in which to answer them.
    pub ringing: Vec<Ringing>,
    /// The last of the world's calls to ring.
    pub last_call: Option<(Moment, CallNumber)>,
    /// When a person last put a call down.
    pub line_freed: Moment,
    pub world_options: WorldOptions,
    pub conditions: Conditions,
    pub control: ExerciseControl,
    pub people: BTreeMap<Seat, Person>,
    pressures: BTreeMap<HospitalId, Pressure>,
    /// The places that hospitals have said they have for casualties.
    places: BTreeMap<HospitalId, Places>,
    /// The incidents that are major emergencies, oldest first.
    majors: Vec<IncidentId>,
    /// How many ambulances are handing over at each hospital.
    at_hospitals: BTreeMap<HospitalId, u16>,
    /// The units that could be sent and are not simply at their bases, in order.
    roaming: Vec<Roamer>,
    /// How many incidents have been opened.
    opened: u32,
    pub pandemic: Option<PandemicLevel>,
    /// For each [`Role`], whether an automatic colleague is working it.
    automatic: [bool; 3],
    live: FxHashMap<IncidentId, Box<Incident>>,
    /// The keys of `live`, in order.
    live_ids: BTreeSet<IncidentId>,
    /// Those of them whose caller is on the line or on hold, so that finding a call does not search the
    /// queue.
    with_a_caller: BTreeSet<IncidentId>,
    /// The closed incidents. They are shared, so that a copy of the state is cheap.
    closed: BTreeMap<IncidentId, Arc<Incident>>,
    units: Vec<Unit>,
    /// The number of each seat's latest command.
    last_numbers: BTreeMap<Seat, u64>,
}

impl Roamer {
    fn of(unit: UnitId, status: &Status) -> Self {
        Self {
            unit,
            leg: status.journey().and_then(Journey::leg),
            is_on_a_break: matches!(status, Status::Away(..)),
        }
    }
}

impl State {
    /// The state at the start, with this many units at their bases and only the clinician automatic.
    pub(crate) fn new(units: usize) -> Self {
        Self {
            now: Moment::START,
            pace: Pace { speed: 1, paused: false },
            finished: false,
            ringing: Vec::new(),
            pandemic: None,
            automatic: [false, false, true],
            live: FxHashMap::default(),
            live_ids: BTreeSet::new(),
            with_a_caller: BTreeSet::new(),
            last_call: None,
            line_freed: Moment::START,
            world_options: WorldOptions::QUIET,
            conditions: Conditions::default(),
            control: ExerciseControl::default(),
            people: BTreeMap::new(),
            pressures: BTreeMap::new(),
            places: BTreeMap::new(),
            majors: Vec::new(),
            at_hospitals: BTreeMap::new(),
            roaming: Vec::new(),
            opened: 0,
            closed: BTreeMap::new(),
            units: vec![Unit::default(); units],
            last_numbers: BTreeMap::new(),
        }
    }

    /// Whether all that the state names exists. One that came over the network might be anything.
    pub fn fits(&self, rules: &RuleSet, region: &Region) -> bool {
        let roamers = (self.units.iter().zip(region.fleet()))
            .filter(|(it, _)| it.status.is_roaming())
            .map(|(it, (unit, _))| Roamer::of(unit, &it.status));
        self.now <= Moment::LAST
            && self.units.len() == region.fleet().count()
            && self.units.iter().all(|it| it.status.fits(region))
            && self.roaming.iter().copied().eq(roamers)
            && self.live_ids.len() == self.live.len()
            && self.live_ids.iter().all(|id| self.live.contains_key(id))
            && self.pressures.keys().all(|id| region.has_hospital(*id))
            && self.control.disruptions.iter().all(|(it, _)| it.fits(region))
            && self.incidents().all(|it| it.fits(rules, region))
    }

    /// The incident with this id, live or closed.
    pub fn incident(&self, id: IncidentId) -> Option<&Incident> {
        self.live.get(&id).map(AsRef::as_ref).or_else(|| self.closed.get(&id).map(AsRef::as_ref))
    }

    /// The incidents that are not closed, oldest first.
    pub fn live(&self) -> impl DoubleEndedIterator<Item = &Incident> + Clone {
        self.live_ids.iter().map(|id| &*self.live[id])
    }

    /// The live incidents, several times quicker than [`Self::live`]. Whatever comes of it must not depend on
    /// the order.
    pub fn live_in_any_order(&self) -> impl Iterator<Item = &Incident> {
        self.live.values().map(AsRef::as_ref)
    }

    /// The closed incidents, oldest first.
    pub fn closed(&self) -> impl DoubleEndedIterator<Item = &Incident> + Clone {
        self.closed.values().map(AsRef::as_ref)
    }

    /// The live incidents, and then the closed ones.
    pub fn incidents(&self) -> impl Iterator<Item = &Incident> {
        self.live().chain(self.closed())
    }

    /// How many incidents are live.
    pub fn live_count(&self) -> usize {
        self.live.len()
    }

    /// Removes and returns the oldest closed incident, so that a long simulation stays small.
    pub fn take_closed(&mut self) -> Option<Arc<Incident>> {
        self.closed.pop_first().map(|(_, incident)| incident)
    }

    /// The units that could be sent and are not simply at their bases.
    pub(crate) fn roaming(&self) -> &[Roamer] {
        &self.roaming
    }

    /// The pressure that a hospital is under at a moment, if any.
    pub fn pressure(&self, hospital: HospitalId, at: Moment) -> Option<&Pressure> {
        self.pressures.get(&hospital).filter(|it| (it.since..it.until).contains(&at))
    }

    /// The places that a hospital has said it has for casualties, if it has said.
    pub fn places_offered(&self, hospital: HospitalId) -> Option<Places> {
        self.places.get(&hospital).copied()
    }

    /// Each major emergency with its record, live or closed, oldest first.
    pub fn majors(&self) -> impl DoubleEndedIterator<Item = (&Incident, &Major)> {
        self.majors
            .iter()
            .filter_map(|id| self.incident(*id))
            .filter_map(|it| Some((it, it.major.as_deref()?)))
    }

    /// The major emergency that is meant when none is named: `selected` if it is one, or else the latest that
    /// is live, or else the latest.
    pub fn major_in_hand(&self, selected: Option<IncidentId>) -> Option<(&Incident, &Major)> {
        self.majors().max_by_key(|(it, _)| (Some(it.id) == selected, it.ending.is_none()))
    }

    /// Whether a hospital is turning ambulances away now.
    pub fn is_diverting(&self, hospital: HospitalId) -> bool {
        self.pressure(hospital, self.now).is_some_and(|it| it.diverting)
    }

    /// How many ambulances are handing over at a hospital.
    pub fn ambulances_at(&self, hospital: HospitalId) -> u16 {
        self.at_hospitals.get(&hospital).copied().unwrap_or(0)
    }

    /// Whether an automatic colleague is working a role.
    pub fn is_automatic(&self, role: Role) -> bool {
        self.automatic[role as usize]
    }

    /// What a unit is doing, and since when.
    pub fn unit(&self, id: UnitId) -> &Unit {
        &self.units[id.index()]
    }

    /// The incident whose caller a seat has on the line.
    pub fn call_of(&self, seat: Seat) -> Option<&Incident> {
        self.calls().rfind(|it| it.call.taken_by == Some(seat))
    }

    /// The live incidents whose caller is on the line or on hold, oldest first.
    pub fn calls(&self) -> impl DoubleEndedIterator<Item = &Incident> {
        self.with_a_caller.iter().filter_map(|id| self.live.get(id)).map(AsRef::as_ref)
    }

    /// The number of a seat's latest command, or 0 if it has sent none.
    pub fn last_number(&self, seat: Seat) -> u64 {
        self.last_numbers.get(&seat).copied().unwrap_or(0)
    }

    /// The id that the next incident will have.
    pub(crate) fn next_id(&self) -> IncidentId {
        IncidentId(self.opened.saturating_add(1))
    }

    /// Whether a caller is waiting on a person. A call's limits run in exercise time, so that holds the clock
    /// at 1x.
    pub(crate) fn caller_holds_clock(&self) -> bool {
        let waits_for_a_person =
            |it: &Incident| it.call.has_caller() && it.call.taken_by != Some(Seat::AUTOMATIC);
        (!self.ringing.is_empty() && !self.is_automatic(Role::CallTaker))
            || self.live_in_any_order().any(waits_for_a_person)
    }

    /// Whether the clock has stopped, because the exercise is over or the room is in a discussion.
    pub fn is_halted(&self) -> bool {
        self.finished || self.control.open_discussion().is_some()
    }

    /// How fast the clock is really running, in exercise seconds for each real second.
    pub fn speed(&self) -> u8 {
        if self.pace.paused || self.is_halted() {
            0
        } else if self.pace.speed > 1 && self.caller_holds_clock() {
            1
        } else {
            self.pace.speed
        }
    }

    /// Writes a record's events down, but for the trainer's.
    pub(crate) fn apply(&mut self, record: &Record) {
        self.now = self.now.max(record.at);
        if let Author::Seat(seat, number) = record.by {
            self.last_numbers.insert(seat, number);
        }
        for event in &record.events {
            match event {
                Event::Room(event) => self.apply_to_room(event),
                Event::Incident(id, change) => self.apply_to_incident(*id, change),
                Event::Unit(id, status) => self.apply_to_unit(*id, status),
                Event::Trainer(_) => {}
            }
        }
    }

    fn apply_to_room(&mut self, event: &RoomEvent) {
        match event {
            RoomEvent::Rang(line, call) => {
                self.last_call = call.map(|call| (self.now, call)).or(self.last_call);
                self.ringing.push(Ringing { line: *line, since: self.now, call: *call });
                self.ringing.sort();
            }
            RoomEvent::Answered(line) => _ = self.ringing.extract_if(.., |it| it.line == *line).next(),
            RoomEvent::Pace(pace) => self.pace = *pace,
            RoomEvent::Finished => self.finished = true,
            RoomEvent::Seated(seat, person) => _ = self.people.insert(*seat, person.clone()),
            RoomEvent::Phase(title) => self.control.phases.push((self.now, title.clone())),
            RoomEvent::Places(hospital, Some(places)) => _ = self.places.insert(*hospital, *places),
            RoomEvent::Places(hospital, None) => _ = self.places.remove(hospital),
            RoomEvent::Stopped => self.control.stopped = true,
            RoomEvent::Mode(mode) => self.control.mode = *mode,
            RoomEvent::Notice(notice) => self.control.notices.push((self.now, Notice::clone(notice))),
            RoomEvent::Discussion(question) => self.control.discussions.push(Discussion {
                at: self.now,
                question: question.clone(),
                decision: None,
            }),
            RoomEvent::Decided(decision) => {
                if let Some(it) = self.control.discussions.last_mut() {
                    it.decision = Some(decision.clone());
                }
            }
            RoomEvent::Disrupted(what, until) => {
                self.control.disruptions.retain(|(it, _)| it != what);
                self.control.disruptions.extend(until.map(|until| (*what, until)));
            }
            RoomEvent::Pandemic { level, .. } => self.pandemic = *level,
            RoomEvent::Automatic(role, automatic) => self.automatic[*role as usize] = *automatic,
            RoomEvent::SetUp(world_options) => self.world_options = *world_options,
            RoomEvent::Conditions(conditions) => self.conditions = *conditions,
            RoomEvent::Pressure(hospital, Some(pressure)) => _ = self.pressures.insert(*hospital, *pressure),
            RoomEvent::Pressure(hospital, None) => _ = self.pressures.remove(hospital),
            // The centre applies this one to its rule set.
            RoomEvent::Defined { .. } => {}
        }
    }

    fn apply_to_unit(&mut self, id: UnitId, status: &Status) {
        let Some(unit) = self.units.get_mut(id.index()) else { return };
        if let Status::AtHospital(_, hospital) = unit.status {
            self.at_hospitals.entry(hospital).and_modify(|it| *it = it.saturating_sub(1));
        }
        if let Status::AtHospital(incident, hospital) = status {
            let there = self.at_hospitals.entry(*hospital).or_default();
            (unit.ahead, *there) = (*there, there.saturating_add(1));
            if let Some(incident) = self.live.get_mut(incident) {
                incident.response.update(id, |it| it.at_hospital = Some((*hospital, self.now)));
            }
        }
        let entry = status.is_roaming().then(|| Roamer::of(id, status));
        let place = || self.roaming.partition_point(|it| it.unit < id);
        match (unit.status.is_roaming(), entry) {
            (false, Some(entry)) => self.roaming.insert(place(), entry),
            (true, Some(entry)) => {
                let at = place();
                self.roaming[at] = entry;
            }
            (true, None) => _ = self.roaming.remove(place()),
            (false, None) => {}
        }
        unit.take(status, self.now);
    }

    fn apply_to_incident(&mut self, id: IncidentId, change: &Change) {
        match change {
            Change::Opened { connected, call } => {
                self.last_call = self.last_call.max(call.map(|call| (*connected, call)));
                self.opened = self.opened.max(id.0);
                self.live.insert(id, Box::new(Incident::new(id)));
                self.live_ids.insert(id);
            }
            Change::CallEnded | Change::CallHeld
                if self.live.get(&id).is_some_and(|it| it.call.is_with_a_person()) =>
            {
                self.line_freed = self.now
            }
            Change::Major(MajorChange::Began(_)) if !self.majors.contains(&id) => self.majors.push(id),
            Change::Closed(_) if self.live_ids.remove(&id) => {
                self.closed.extend(self.live.remove(&id).map(|it| (id, Arc::from(it))))
            }
            Change::Reopened if let Some(incident) = self.closed.remove(&id) => {
                self.live.insert(id, Box::new(Arc::unwrap_or_clone(incident)));
                self.live_ids.insert(id);
            }
            _ => {}
        }
        if let Some(incident) =
            self.live.get_mut(&id).map(AsMut::as_mut).or_else(|| self.closed.get_mut(&id).map(Arc::make_mut))
        {
            incident.apply(change, self.now);
            match change {
                Change::OnCall(_) | Change::CallHeld => _ = self.with_a_caller.insert(id),
                Change::CallEnded => _ = self.with_a_caller.remove(&id),
                _ => {}
            }
        }
    }
}

impl State {
    /// The people who answer for a role's work. Nobody does while a colleague has it.
    pub fn working(&self, role: Role) -> Vec<Seat> {
        if self.is_automatic(role) {
            return Vec::new();
        }
        let works = |it: &Person| it.is_present && (it.post == Post::Alone || it.post.role() == Some(role));
        let seats: Vec<Seat> =
            self.people.iter().filter(|(_, it)| works(it)).map(|(seat, _)| *seat).collect();
        if seats.is_empty() { vec![Seat::LOCAL] } else { seats }
    }

    /// The post of the person at a seat. Someone who was never seated is working alone.
    pub fn post_of(&self, seat: Seat) -> Post {
        self.people.get(&seat).map_or(Post::Alone, |it| it.post)
    }

    /// Whether anyone who is present has this post.
    pub fn has_someone_at(&self, post: Post) -> bool {
        self.people.values().any(|it| it.is_present && it.post == post)
    }

    /// Whether anyone who is present has a seat of this agency.
    pub fn has_someone_for(&self, agency: Agency) -> bool {
        self.people.values().any(|it| it.is_present && it.post.agency() == Some(agency))
    }

    /// The name of the person at a seat, or words to stand in for one.
    pub fn name_of(&self, seat: Seat) -> &str {
        match self.people.get(&seat) {
            Some(person) if !person.name.is_empty() => &person.name,
            _ if seat == Seat::AUTOMATIC => "A colleague",
            _ => "The trainee",
        }
    }
}
