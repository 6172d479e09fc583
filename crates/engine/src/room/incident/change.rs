//! Each thing that can happen to an incident, and how it alters the incident.
//!
//! Journals store these, so the names here are part of the file format. Applying one only writes down what
//! it says. Whatever follows from it by a rule is another change, so an old journal replays the same.

use std::sync::Arc;

use dispatch_geo::{Address, HospitalId, Pathway, PlaceId, UnitId};
use dispatch_rules::Protocol;
use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::call_taking::instructions::StepId;
use dispatch_rules::patient::{Age, Observation};
use dispatch_rules::response::needs::Need;
use dispatch_rules::response::pandemic::Disposition;
use dispatch_rules::table::EventType;
use dispatch_rules::terms::{Hazard, Priority, Service, Skill};
use dispatch_rules::time::{Moment, Span};
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::call::{CallKind, CallNumber, CallerAdvice, RingBack};
use super::clinical::DeskChange;
use super::location::{Meeting, Trace};
use super::major::{Major, MajorChange};
use super::patient::{CanTravel, Fact};
use super::practitioner::PractitionerReply;
use super::report::CrewReport;
use super::response::{Candidate, Message, Radio, Release};
use super::talk::Speech;
use super::transfer::TransferReply;
use super::triage::Trigger;
use super::typed::{Edit, Field};
use super::{Ending, Incident, IncidentId, Link, WayTaken};
use crate::room::people::Seat;
use crate::room::reason::Reason;

/// The answer to one of a call's questions.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reply {
    /// The answer to a key question of a chief complaint, by the question's id and the answer's word.
    Key {
        protocol: Protocol,
        question: SmolStr,
        answer: SmolStr,
    },
    CanTravel(CanTravel),
    Transfer(TransferReply),
    Practitioner(PractitionerReply),
}

/// One thing that happened to an incident.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    /// A call was answered. `connected` is when it started to ring.
    Opened {
        connected: Moment,
        call: Option<CallNumber>,
    },
    /// This seat has the caller on the line.
    OnCall(Seat),
    CallHeld,
    CallEnded,
    Stamped(Stamp),
    Edited(Field, Edit),
    /// It was put at a place, or with `None` its address no longer names one.
    Located(Option<PlaceId>),
    /// It was put at an exact address.
    Pinned(Arc<Address>),
    /// The telephone network sent this about the caller's phone.
    Traced(Arc<Trace>),
    Recorded(Fact),
    /// An earlier "yes" no longer holds, and has to be asked again.
    AnswersLapsed {
        awake: bool,
        breathing: bool,
    },
    /// These words could mean an arrest, so the patient has to be checked. `None` clears the doubt.
    Doubt(Option<String>),
    ArrestSuspected(Trigger),
    /// The arrest response was ended.
    StoodDown(Reason),
    Complaint(Protocol),
    /// It was given a code, with the reason if that was a change of code.
    Coded(EventType, Option<Reason>),
    /// The console did something unasked, and this says what and why.
    Remark(String),
    Overridden(Priority, Reason),
    /// It has this priority in the queue, with its response clock running from `clock`.
    Graded {
        priority: Priority,
        clock: Moment,
    },
    /// It missed the target of a priority that it is now leaving.
    TargetMissed(Priority),
    /// This instruction was read to the caller.
    Instructed(StepId),
    SteppedBack,
    /// The caller reported this during the instructions.
    Found(Observation),
    Aborted(AbortReason),
    /// The caller has to be rung back.
    CallBackRaised,
    RangBack(RingBack),
    /// A later call was joined to it.
    Linked(Link),
    /// This later call is no longer joined to it.
    Unlinked(IncidentId),
    /// The dispatcher is holding it, or has stopped.
    Held(bool),
    /// What one key would have sent, by need. It is kept for the debrief.
    Recommended(Vec<(Need, Candidate)>),
    Assigned {
        unit: UnitId,
        eta: Span,
    },
    Arrived(UnitId),
    /// A unit had arrived at an address that turned out to be wrong.
    Redirected(UnitId),
    /// A crew asked for this higher clinical level.
    Escalated(UnitId, Skill),
    /// A unit left the scene with a patient.
    Conveyed(UnitId),
    Released(UnitId, Release),
    Requested(Service),
    TakenAs(CallKind),
    Replied(Reply),
    /// A rendezvous was arranged, or with `None` called off.
    Meeting(Option<Meeting>),
    /// Its outcome under Protocol 36 changed.
    Disposed(Disposition),
    Told(CallerAdvice),
    Spoke(Speech),
    Desk(DeskChange),
    /// The crews were told of these hazards.
    Warned(Vec<Hazard>),
    /// The crews are to stand off, or may go in.
    StandOff(bool),
    /// The dispatcher has seen the latest, and has nothing more to send.
    Reviewed,
    Radioed(UnitId, Message),
    RadioAnswered,
    /// The crew is passing nearer hospitals for this specialist care.
    Bypass(Pathway),
    /// The dispatcher chose this hospital.
    Destination(HospitalId),
    /// The dispatcher chose this hospital for one ambulance alone.
    UnitDestination(UnitId, HospitalId),
    Closed(Ending),
    Reopened,
    /// The age as it was understood from the age field. `None` if the field makes no sense yet.
    AgeRead(Option<Age>),
    /// Something on the call has pointed to a collapse.
    CollapseMentioned,
    /// An override, and any priority taken from a duplicate, no longer stand.
    RaisedPrioritiesDropped,
    /// Whether there is something for the dispatcher to look at again.
    News(bool),
    /// An observation no longer holds.
    Outdated(Observation),
    /// The answer to a key question no longer holds, and has to be asked again.
    AnswerDropped(Protocol, SmolStr),
    /// The patient's picture calls for a higher priority than the code gives, for this reason.
    Raised(Priority, String),
    /// The patient has changed, so the instructions that were being read no longer apply.
    InstructionsLapsed,
    /// The steps that were left out before the current one, because their answers were known.
    PassedOver(Vec<StepId>),
    /// The way on with this word was taken from a step.
    WentOn(StepId, SmolStr),
    /// A crew said what they found.
    Reported(CrewReport),
    /// The dispatcher called a crew, to ask how they are getting on.
    CrewCalled(UnitId),
    /// A person stood this unit down, so no colleague is to send it here again.
    KeptOff(UnitId),
    /// A person has held it over the head of the automatic dispatcher.
    HoldOrdered,
    Major(MajorChange),
    /// The dispatcher said this to these crews on the radio.
    CrewsTold(Vec<UnitId>, String),
    /// This hospital was told that a unit is on its way with the patient.
    PreAlerted(UnitId, HospitalId),
}

impl Incident {
    /// Writes a change down.
    pub(crate) fn apply(&mut self, change: &Change, now: Moment) {
        let Self { call, location, patient, triage, first_aid, response, .. } = self;
        match change {
            Change::Opened { connected, call: number } => {
                call.number = *number;
                call.set_stamp(Stamp::Connected, *connected);
                call.set_stamp(Stamp::Opened, now);
            }
            Change::OnCall(seat) => call.pick_up(*seat),
            Change::CallHeld => call.hold(),
            Change::CallEnded => call.end(),
            Change::Stamped(stamp) => call.set_stamp(*stamp, now),
            Change::Edited(field, edit) => call.typed_mut(*field).apply(edit),
            Change::TakenAs(kind) => call.taken_as = *kind,
            Change::Told(advice) => call.told = Some(*advice),
            Change::Spoke(speech) => call.add_speech(speech, now),
            Change::Aborted(reason) => call.aborted = Some(*reason),
            Change::CallBackRaised => call.call_back_raised = Some(now),
            Change::RangBack(result) => call.add_ring_back(*result, now),

            Change::Located(place) => location.move_to(*place, None, call.text(Field::Address)),
            Change::Pinned(it) => location.move_to(Some(it.place), Some(it), call.text(Field::Address)),
            Change::Traced(trace) => location.trace = Some(Arc::clone(trace)),
            Change::Meeting(meeting) => location.meeting = *meeting,

            Change::Recorded(fact) => {
                patient.record(*fact);
                if let Fact::Awake(_) | Fact::Breathing(_) = fact {
                    call.mark_text_answered();
                }
            }
            Change::AnswersLapsed { awake, breathing } => {
                patient.awake.take_if(|_| *awake);
                patient.breathing.take_if(|_| *breathing);
            }
            Change::AgeRead(age) => patient.age = *age,
            Change::Doubt(words) => patient.doubt.clone_from(words),
            Change::CollapseMentioned => patient.collapse_mentioned = true,
            Change::Replied(reply) => self.take_reply(reply),

            Change::ArrestSuspected(trigger) => {
                if let Trigger::Wording { field, spans, .. } = trigger {
                    call.typed_mut(*field).fired.clone_from(spans);
                }
                triage.arrest = Some((trigger.clone(), now));
                patient.doubt = None;
            }
            Change::StoodDown(_) => {
                (triage.arrest, triage.stood_down) = (None, true);
                call.dismiss_text();
            }
            Change::Complaint(protocol) => triage.complaint = Some(*protocol),
            Change::Coded(code, _) => {
                triage.code = Some(code.clone());
                call.mark_text_coded();
                triage.first_triaged.get_or_insert(now);
            }
            Change::Overridden(priority, reason) => {
                triage.overridden = Some((*priority, reason.clone()));
                triage.first_triaged.get_or_insert(now);
            }
            Change::RaisedPrioritiesDropped => {
                (triage.overridden, triage.raised) = (None, None);
                self.links.iter_mut().for_each(|link| link.priority = None);
            }
            Change::Graded { priority, clock } => {
                let spells = self.spells_with(*priority, now);
                self.triage.grade(spells, *clock);
            }
            Change::Raised(priority, why) => triage.raised = Some((*priority, why.clone())),
            Change::TargetMissed(priority) => triage.missed.push(*priority),
            Change::Disposed(disposition) => triage.disposition = *disposition,

            Change::Instructed(step) => {
                first_aid.steps.push(step.clone());
                first_aid.passed_over.clear();
            }
            Change::PassedOver(steps) => first_aid.passed_over.clone_from(steps),
            Change::InstructionsLapsed => {
                first_aid.lapsed = first_aid.steps.len();
                first_aid.passed_over.clear();
            }
            Change::SteppedBack => first_aid.step_back(),
            Change::WentOn(from, word) => {
                first_aid.ways.push(WayTaken { from: from.clone(), word: word.clone(), at: now });
            }
            Change::Found(observation) => {
                patient.signs.set(*observation, true);
                first_aid.observations.entry(*observation).or_insert(now);
                if *observation == Observation::BabyNotBreathing {
                    call.mark_text_answered();
                }
            }
            Change::Outdated(observation) => {
                patient.signs.set(*observation, false);
                if let Observation::SuspectedArrest | Observation::BabyNotBreathing = observation {
                    call.mark_text_answered();
                }
            }
            Change::AnswerDropped(protocol, question) => {
                _ = patient.key_answers.remove(&(*protocol, question.clone()))
            }

            Change::Major(change) => Major::apply(&mut self.major, change, now),
            Change::KeptOff(unit) => response.kept_off.push(*unit),
            Change::Held(held) => (response.held, response.is_hold_ordered) = (*held, false),
            Change::HoldOrdered => response.is_hold_ordered = true,
            Change::News(has_news) => response.has_news = *has_news,
            Change::Assigned { unit, eta } => response.assign(*unit, *eta, now),
            Change::Arrived(unit) => response.update(*unit, |it| _ = it.arrived.get_or_insert(now)),
            Change::Redirected(unit) => {
                response.update(*unit, |it| it.arrived = None);
                response.report = None;
            }
            Change::Reported(report) => response.report = Some((report.clone(), now)),
            Change::CrewCalled(unit) => response.update(*unit, |it| it.called = Some(now)),
            Change::Conveyed(unit) => response.update(*unit, |it| it.conveyed = true),
            Change::Released(unit, _) => response.update(*unit, |it| it.released = true),
            Change::Radioed(unit, message) => {
                response.radio.push(Radio { unit: *unit, message: *message, at: now, answered: None });
            }
            Change::RadioAnswered => response.answer_radio(now),
            Change::CrewsTold(_, words) => response.told.push(words.clone()),
            Change::PreAlerted(unit, hospital) => response.pre_alerted.push((*unit, *hospital)),
            Change::Escalated(unit, skill) => response.escalations.push((*unit, *skill)),
            Change::Requested(service) => _ = response.requested.insert(*service),
            Change::Warned(hazards) => response.warned_of.clone_from(hazards),
            Change::StandOff(on) => response.stand_off = on.then_some(now),
            Change::Bypass(pathway) => response.bypass = Some(*pathway),
            Change::Destination(hospital) => {
                response.destination = Some(*hospital);
                response.assignments.iter_mut().for_each(|it| it.destination = None);
            }
            Change::UnitDestination(unit, hospital) => {
                response.update(*unit, |it| it.destination = Some(*hospital))
            }

            Change::Desk(change) => self.clinical.apply(change, now),
            Change::Linked(link) => {
                call.joined_by = Some(link.why);
                self.links.push(link.clone());
            }
            Change::Unlinked(duplicate) => self.links.retain(|link| link.duplicate != *duplicate),
            Change::Closed(ending) => self.ending = Some((ending.clone(), now)),
            Change::Reopened => (self.ending, call.aborted) = (None, None),

            // These are only for the history and the marking.
            Change::Recommended(_) | Change::Remark(_) | Change::Reviewed => {}
        }
    }

    fn take_reply(&mut self, reply: &Reply) {
        match reply {
            Reply::Key { protocol, question, answer } => {
                self.patient.key_answers.insert((*protocol, question.clone()), answer.clone());
            }
            Reply::CanTravel(answer) => self.patient.can_travel = Some(*answer),
            Reply::Transfer(reply) => self.transfer.apply(*reply),
            Reply::Practitioner(reply) => self.practitioner.apply(*reply),
        }
        if let Reply::Transfer(TransferReply::From(hospital)) = reply {
            self.location.at_hospital = Some(*hospital);
        }
    }
}
