//! One incident: what is known of it, and how each change alters that.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::typed::Typed;
use super::{
    CallKind, CallNumber, CanTravel, Change, Clinical, DeskChange, Ending, Fact, Field, Joining, Meeting,
    Practitioner, Radio, Reason, Reply, RingBack, Seat, Spoken, Telling, Transfer, TransferReply, Trigger,
};
use crate::region::{HospitalId, Pathway, PlaceId, UnitId};
use crate::rules::Protocol;
use crate::rules::abort::AbortReason;
use crate::rules::clocks::{Spell, Stamp};
use crate::rules::instructions::{Finding, StepId};
use crate::rules::pandemic::Disposition;
use crate::rules::patient::{Age, Answer, Sex};
use crate::rules::table::EventType;
use crate::rules::terms::{Hazard, Priority, Service, Skill};
use crate::rules::time::{Moment, Span};
use smallvec::SmallVec;
use smol_str::SmolStr;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct IncidentId(pub u32);

impl fmt::Display for IncidentId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}", self.0)
    }
}

/// One unit's part in an incident.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assignment {
    pub unit: UnitId,
    pub sent: Moment,
    pub eta: Span,
    pub arrived: Option<Moment>,
    pub conveyed: bool,
    pub released: bool,
}

/// T8: what a duplicate brought to its original. It is kept apart so that it can be undone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    pub duplicate: IncidentId,
    pub why: Joining,
    pub at: Moment,
    pub priority: Option<Priority>,
    pub clock: Option<Moment>,
    pub hazards: Vec<Hazard>,
    pub notes: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Incident {
    pub id: IncidentId,
    pub call: Option<CallNumber>,
    stamps: [Option<Moment>; 7],
    pub on_call: Option<Seat>,
    pub call_held: bool,
    pub aborted: Option<AbortReason>,
    taken_as: CallKind,
    /// What the caller who is on the line has been told.
    pub told: Option<Telling>,
    /// Why the caller who is on the line rang again.
    pub joined_by: Option<Joining>,

    /// Shared, since an incident is copied for each decision about it.
    texts: Option<Arc<BTreeMap<Field, Typed>>>,
    pub(super) talk: Option<Arc<Vec<Spoken>>>,
    /// How much had been said when the last call-back was recorded.
    pub(super) talk_at_ring_back: usize,
    age: Option<Age>,
    pub place: Option<PlaceId>,
    /// The address as it read when `place` was set.
    pub located_for: Option<String>,
    /// The patient is in this hospital, in `place`.
    pub at_hospital: Option<HospitalId>,
    pub awake: Option<Answer>,
    pub breathing: Option<Answer>,
    pub sex: Option<Sex>,
    pub patients: u8,
    pub hazards: BTreeSet<Hazard>,
    pub trauma: bool,
    pub dnar: bool,
    pub has_aspirin: Option<bool>,
    #[serde(with = "as_pairs")]
    pub key_answers: BTreeMap<(Protocol, SmolStr), SmolStr>,
    pub transfer: Transfer,
    pub practitioner: Practitioner,
    pub meeting: Option<Meeting>,
    pub disposition: Disposition,
    pub can_travel: Option<CanTravel>,
    pub clinical: Clinical,

    /// Words that could mean an arrest, until the patient has been checked.
    pub doubt: Option<String>,
    pub collapse_mentioned: bool,
    /// T6: the latch.
    pub arrest: Option<(Trigger, Moment)>,
    pub stood_down: bool,
    pub complaint: Option<Protocol>,
    pub code: Option<EventType>,
    pub overridden: Option<(Priority, Reason)>,
    /// When it was first given a code, or a priority by hand.
    pub triaged: Option<Moment>,
    pub spells: SmallVec<[Spell; 2]>,
    own_clock: Option<Moment>,
    own_first_clock: Option<Moment>,
    /// Priorities whose target it missed before it left them.
    pub missed: Vec<Priority>,
    pub links: Vec<Link>,

    /// The instructions read so far, the current one last.
    pub steps: Vec<StepId>,
    pub findings: BTreeMap<Finding, Moment>,

    pub held: bool,
    pub warned_of: Vec<Hazard>,
    /// Since when crews have been waiting for the Gardaí to clear the scene.
    pub stand_off: Option<Moment>,
    pub assignments: SmallVec<[Assignment; 2]>,
    /// Something has happened since units were last sent that may call for more.
    pub has_news: bool,
    pub radio: Vec<Radio>,
    pub bypass: Option<Pathway>,
    /// The dispatcher's choice.
    pub destination: Option<HospitalId>,
    pub escalations: Vec<(UnitId, Skill)>,
    pub requested: BTreeSet<Service>,
    /// T8: the call was cut short, and the caller has not been reached since.
    pub call_back_raised: Option<Moment>,
    pub ring_backs: Vec<(RingBack, Moment)>,
    pub ending: Option<(Ending, Moment)>,
}

impl Incident {
    pub(super) fn new(id: IncidentId) -> Self {
        Self { id, patients: 1, ..Self::default() }
    }

    pub fn stamp(&self, stamp: Stamp) -> Option<Moment> {
        self.stamps[stamp as usize]
    }

    /// On the line, or on hold.
    pub fn has_caller(&self) -> bool {
        self.on_call.is_some() || self.call_held
    }

    /// On the line to a person, not to an automatic colleague.
    pub fn is_with_a_person(&self) -> bool {
        self.on_call.is_some_and(|seat| seat != Seat::AUTOMATIC)
    }

    /// X4: a transfer is never Purple, so it is an emergency call for as long as it is one.
    pub fn kind(&self) -> CallKind {
        match self.taken_as {
            CallKind::Transfer if self.arrest.is_some() => CallKind::Emergency,
            kind => kind,
        }
    }

    /// S4: a practitioner's call needs a code only when we are sending a crew to the scene.
    pub fn is_triaged_by_code(&self) -> bool {
        let to_the_scene = self.practitioner.aboard == Some(false) && self.practitioner.asked_for().is_some();
        self.kind() != CallKind::Practitioner || self.arrest.is_some() || to_the_scene
    }

    /// A code left by an abort was nobody's choice.
    pub fn has_chosen_code(&self) -> bool {
        self.stamp(Stamp::Code).is_some()
    }

    /// The caller has asked to cancel, and has not rung since to say otherwise.
    pub fn is_cancelled_by_caller(&self) -> bool {
        self.links.last().is_some_and(|link| link.why == Joining::Cancelling)
    }

    pub fn connected(&self) -> Moment {
        self.stamp(Stamp::Connected).unwrap_or_default()
    }

    pub fn typed(&self, field: Field) -> &Typed {
        static EMPTY: Typed =
            Typed { text: String::new(), fired: Vec::new(), dismissed: Vec::new(), answered: Vec::new() };
        self.texts.as_ref().and_then(|texts| texts.get(&field)).unwrap_or(&EMPTY)
    }

    pub fn has_text(&self) -> bool {
        self.texts.is_some()
    }

    pub fn text(&self, field: Field) -> &str {
        &self.typed(field).text
    }

    pub fn age(&self) -> Option<Age> {
        self.age
    }

    /// T5: it has none until it is coded, set by hand or a possible arrest.
    pub fn priority(&self) -> Option<Priority> {
        self.spells.last().map(|spell| spell.priority)
    }

    /// T3: the start of the response clock for its present priority.
    pub fn clock(&self) -> Option<Moment> {
        self.earliest_with_links(self.own_clock?)
    }

    /// T3: the earliest that its clock has started. It queues by this.
    pub fn first_clock(&self) -> Option<Moment> {
        self.earliest_with_links(self.own_first_clock?)
    }

    fn earliest_with_links(&self, own: Moment) -> Option<Moment> {
        // A duplicate's clock has no bearing on an upgrade that came after it was linked.
        let links = self.links.iter().filter(|link| own <= link.at);
        links.filter_map(|link| link.clock).chain([own]).min()
    }

    pub(super) fn is_graded(&self, priority: Priority, clock: Moment) -> bool {
        self.priority() == Some(priority) && self.own_clock == Some(clock)
    }

    /// The units that are on it now.
    pub fn units(&self) -> impl Iterator<Item = &Assignment> {
        self.assignments.iter().filter(|assignment| !assignment.released)
    }

    /// The units that are at the scene or going to it.
    pub fn attending(&self) -> impl Iterator<Item = &Assignment> {
        self.units().filter(|assignment| !assignment.conveyed)
    }

    pub fn patients_waiting(&self) -> u8 {
        let conveyed = self.assignments.iter().filter(|assignment| assignment.conveyed).count();
        self.patients.saturating_sub(conveyed.try_into().unwrap_or(u8::MAX))
    }

    pub(super) fn apply(&mut self, change: &Change, now: Moment) {
        self.has_news = change.is_news().unwrap_or(self.has_news);
        match change {
            Change::Opened { connected, call } => {
                self.call = *call;
                self.stamps[Stamp::Connected as usize] = Some(*connected);
                self.stamps[Stamp::Opened as usize] = Some(now);
            }
            Change::OnCall(seat) => {
                (self.on_call, self.call_held, self.call_back_raised) = (Some(*seat), false, None)
            }
            Change::CallHeld => (self.on_call, self.call_held) = (None, true),
            Change::CallEnded => {
                (self.on_call, self.call_held, self.told, self.joined_by) = (None, false, None, None)
            }
            Change::Stamped(stamp) => self.stamps[*stamp as usize] = Some(now),
            Change::Edited(field, edit) => {
                Arc::make_mut(self.texts.get_or_insert_default()).entry(*field).or_default().apply(edit);
                if *field == Field::Age {
                    self.age = self.text(Field::Age).parse().ok();
                }
            }
            Change::Located(place) => {
                self.at_hospital.take_if(|_| self.place != *place);
                self.place = *place;
                self.located_for = place.map(|_| self.text(Field::Address).to_owned());
            }
            Change::Recorded(fact) => self.record(*fact),
            Change::AnswersLapsed { awake, breathing } => {
                self.awake.take_if(|_| *awake);
                self.breathing.take_if(|_| *breathing);
            }
            Change::Doubt(words) => self.doubt.clone_from(words),
            Change::ArrestSuspected(trigger) => self.latch(trigger, now),
            Change::StoodDown(_) => self.stand_down(),
            Change::Complaint(protocol) => self.complaint = Some(*protocol),
            Change::Coded(code, reason) => self.take_code(code, reason.is_some(), now),
            Change::Overridden(priority, reason) => {
                self.overridden = Some((*priority, reason.clone()));
                self.triaged.get_or_insert(now);
            }
            Change::Graded { priority, clock } => self.grade(*priority, *clock, now),
            Change::TargetMissed(priority) => self.missed.push(*priority),
            Change::Instructed(step) => self.steps.push(step.clone()),
            Change::SteppedBack => _ = self.steps.pop(),
            Change::Found(finding) => _ = self.findings.entry(*finding).or_insert(now),
            Change::Aborted(reason) => {
                self.aborted = Some(*reason);
                self.collapse_mentioned |= self.doubt.is_some();
            }
            Change::CallBackRaised => self.call_back_raised = Some(now),
            Change::RangBack(result) => {
                self.ring_backs.push((*result, now));
                self.talk_at_ring_back = self.talk().len();
            }
            Change::Spoke(speech) => Arc::make_mut(self.talk.get_or_insert_default())
                .push(Spoken { at: now, speech: speech.clone() }),
            Change::Linked(link) => {
                self.joined_by = Some(link.why);
                self.links.push(link.clone());
            }
            Change::Unlinked(duplicate) => self.links.retain(|link| link.duplicate != *duplicate),
            Change::Held(held) => self.held = *held,
            Change::Recommended(_) | Change::Options(_) | Change::Remark(_) | Change::Reviewed => {}
            Change::Radioed(unit, message) => {
                self.radio.push(Radio { unit: *unit, message: *message, at: now, answered: None })
            }
            Change::RadioAnswered => {
                self.radio.iter_mut().for_each(|it| it.answered = it.answered.or(Some(now)))
            }
            Change::Bypass(pathway) => self.bypass = Some(*pathway),
            Change::Destination(hospital) => self.destination = Some(*hospital),
            Change::Assigned { unit, eta } => self.assignments.push(Assignment {
                unit: *unit,
                sent: now,
                eta: *eta,
                arrived: None,
                conveyed: false,
                released: false,
            }),
            Change::Arrived(unit) => self.update(*unit, |it| it.arrived = it.arrived.or(Some(now))),
            Change::Redirected(unit) => self.update(*unit, |it| it.arrived = None),
            Change::Conveyed(unit) => self.update(*unit, |it| it.conveyed = true),
            Change::Released(unit, _) => self.update(*unit, |it| it.released = true),
            Change::Escalated(unit, skill) => self.escalations.push((*unit, *skill)),
            Change::Requested(service) => _ = self.requested.insert(*service),
            Change::TakenAs(kind) => self.taken_as = *kind,
            Change::Replied(reply) => self.take_reply(reply),
            Change::Meeting(meeting) => self.meeting = *meeting,
            Change::Disposed(disposition) => self.disposition = *disposition,
            Change::Told(telling) => self.told = Some(*telling),
            Change::Desk(change) => {
                self.clinical.apply(change, now);
                if let DeskChange::Triaged(..) = change {
                    self.forget_raised_priorities();
                }
            }
            Change::Warned(hazards) => self.warned_of.clone_from(hazards),
            Change::StandOff(on) => self.stand_off = on.then_some(now),
            Change::Closed(ending) => self.ending = Some((ending.clone(), now)),
            Change::Reopened => (self.ending, self.aborted) = (None, None),
        }
    }

    fn texts_mut(&mut self) -> impl Iterator<Item = &mut Typed> {
        self.texts.iter_mut().flat_map(|texts| Arc::make_mut(texts).values_mut())
    }

    fn take_reply(&mut self, reply: &Reply) {
        match reply {
            Reply::Key { protocol, question, answer } => {
                self.key_answers.insert((*protocol, question.clone()), answer.clone());
            }
            Reply::CanTravel(answer) => self.can_travel = Some(*answer),
            Reply::Transfer(reply) => self.transfer.apply(*reply),
            Reply::Practitioner(reply) => self.practitioner.apply(*reply),
        }
        if let Reply::Transfer(TransferReply::From(hospital)) = reply {
            self.at_hospital = Some(*hospital);
        }
    }

    fn forget_raised_priorities(&mut self) {
        self.overridden = None;
        self.links.iter_mut().for_each(|link| link.priority = None);
    }

    fn update(&mut self, unit: UnitId, change: impl FnOnce(&mut Assignment)) {
        if let Some(assignment) = self.assignments.iter_mut().rfind(|it| it.unit == unit) {
            change(assignment);
        }
    }

    fn record(&mut self, fact: Fact) {
        match fact {
            Fact::Awake(answer) => self.awake = Some(answer),
            Fact::Breathing(answer) => self.breathing = Some(answer),
            Fact::Sex(sex) => self.sex = sex,
            Fact::Age(age) => self.age = Some(age),
            Fact::Patients(patients) => self.patients = patients,
            Fact::Hazard(hazard, true) => _ = self.hazards.insert(hazard),
            Fact::Hazard(hazard, false) => _ = self.hazards.remove(&hazard),
            Fact::Trauma(trauma) => self.trauma = trauma,
            Fact::Dnar(dnar) => self.dnar = dnar,
            Fact::HasAspirin(has) => self.has_aspirin = Some(has),
        }
        if let Fact::Awake(_) | Fact::Breathing(_) = fact {
            self.collapse_mentioned |= self.doubt.is_some() || self.awake == Some(Answer::No);
            for typed in self.texts_mut() {
                typed.answered = typed.whole();
            }
        }
    }

    fn latch(&mut self, trigger: &Trigger, now: Moment) {
        if let Trigger::Wording { field, spans, .. } = trigger {
            Arc::make_mut(self.texts.get_or_insert_default())
                .entry(*field)
                .or_default()
                .fired
                .clone_from(spans);
        }
        self.arrest = Some((trigger.clone(), now));
        self.doubt = None;
    }

    fn stand_down(&mut self) {
        (self.arrest, self.stood_down) = (None, true);
        for typed in self.texts_mut() {
            (typed.dismissed, typed.answered) = (typed.whole(), typed.whole());
            typed.fired.clear();
        }
    }

    fn take_code(&mut self, code: &EventType, retriaged: bool, now: Moment) {
        self.code = Some(code.clone());
        self.triaged.get_or_insert(now);
        self.clinical.triaged = None;
        if retriaged {
            self.forget_raised_priorities();
        }
    }

    /// Its spells as they would be if it took `priority` now.
    pub(super) fn spells_with(&self, priority: Priority, now: Moment) -> SmallVec<[Spell; 2]> {
        let mut spells = self.spells.clone();
        if self.priority() != Some(priority) {
            spells.push(Spell { priority, since: now, after_exit: self.stamp(Stamp::Exit).is_some() });
        }
        spells
    }

    fn grade(&mut self, priority: Priority, clock: Moment, now: Moment) {
        self.spells = self.spells_with(priority, now);
        self.own_clock = Some(clock);
        self.own_first_clock = Some(self.own_first_clock.map_or(clock, |first| first.min(clock)));
    }
}

/// A JSON object's keys cannot be tuples.
mod as_pairs {
    use super::{BTreeMap, Deserialize, Serialize};

    pub fn serialize<K: Serialize, V: Serialize, S: serde::Serializer>(
        map: &BTreeMap<K, V>,
        to: S,
    ) -> Result<S::Ok, S::Error> {
        to.collect_seq(map)
    }

    pub fn deserialize<'de, K: Deserialize<'de> + Ord, V: Deserialize<'de>, D: serde::Deserializer<'de>>(
        from: D,
    ) -> Result<BTreeMap<K, V>, D::Error> {
        Vec::deserialize(from).map(BTreeMap::from_iter)
    }
}
