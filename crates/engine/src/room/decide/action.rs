//! Everything that can be done to one incident. Each entry names an action, who may do it and what it does.

use std::sync::Arc;

use dispatch_geo::{Address, HospitalId, Match, PlaceId, UnitId};
use dispatch_rules::Protocol;
use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::call_taking::instructions::ScriptId;
use dispatch_rules::response::clinical::{Addition, CareOutcome, DeskQuestion, Head};
use dispatch_rules::table::EventType;
use dispatch_rules::terms::{Priority, Service, Skill};
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::major::MajorAction;
use super::permissions::Permit;
use super::{Decided, Draft};
use crate::room::incident::{
    Asker, CallKind, Change, Decision, Edit, Fact, Field, IncidentId, Joining, Reply, RingBack, Speaker,
    Speech, Subject, Trace, Warning,
};
use crate::room::people::{Agency, Seat};
use crate::room::reason::Reason;

/// The most units, or actions, that a seat of a shared room may put in one command.
const MAX_AT_ONCE: usize = 20;

/// Makes [`Action`], its permissions and its handling from one list, so that none can be left out.
macro_rules! actions {
    ($draft:ident, $seat:ident; $(
        $(#[$doc:meta])*
        $name:ident $(($($value:ident: $value_type:ty),+))? $({$($field:ident: $field_type:ty),+})?,
        $permit:expr, $handler:expr;
    )+) => {
        /// Something that a person or a colleague does to one incident.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum Action {
            $($(#[$doc])* $name $(($($value_type),+))? $({$($field: $field_type),+})?),+
        }

        impl Action {
            /// The action's name, for the log.
            pub(super) fn kind(&self) -> &'static str {
                match self { $(Self::$name { .. } => stringify!($name)),+ }
            }

            /// Who may take the action in a shared room.
            #[expect(unused_variables, reason = "few permits depend on the action's values")]
            pub(super) fn permit(&self) -> Permit<'_> {
                use Permit::*;
                match self { $(Self::$name $(($($value),+))? $({$($field),+})? => $permit),+ }
            }
        }

        fn carry_out($draft: &mut Draft<'_>, $seat: Seat, action: &Action) -> Decided {
            match action { $(Action::$name $(($($value),+))? $({$($field),+})? => $handler),+ }
        }
    };
}

actions! {
    draft, seat;

    /// Changes a text field by one keystroke or paste.
    Edit(field: Field, edit: Edit), OnTheCall, draft.edit(*field, edit);
    /// Says that typing has paused for a real second, or that the field was left.
    Settle(field: Field), OnTheCall, draft.settle(*field);
    /// Gives a whole text at once. It is added to words and notes, and replaces any other field.
    Enter(field: Field, text: String),
        if *field == Field::Notes { AnyDesk } else { OnTheCall }, draft.enter(*field, text);
    /// Puts the incident at a place.
    Locate(place: PlaceId), OnTheCall, draft.put_at(*place, None);
    /// Puts the incident at an exact address.
    Pin(address: Arc<Address>), OnTheCall, draft.put_at(address.place, Some(Arc::clone(address)));
    /// Records what the telephone network has sent about the caller's phone.
    Trace(trace: Arc<Trace>), NoSeat, { draft.emit(Change::Traced(Arc::clone(trace))); Ok(()) };
    /// Records a fact about the patient or the scene.
    Record(fact: Fact), if matches!(fact, Fact::Hazard(..)) { AnyDesk } else { OnTheCall }, draft.record(*fact);
    /// Records the answer to a question.
    Reply(reply: Reply), OnTheCall, draft.reply(reply);
    /// Makes it an emergency call, a transfer or a practitioner's call.
    TakeAs(kind: CallKind), OnTheCall, draft.take_as(*kind);
    /// Says something aloud on the call.
    Speak(speech: Speech), speaking(speech), draft.speak(speech);
    /// Records that the words that were due have been said to the caller.
    Tell, OnTheCall, draft.tell();

    /// Sets the chief complaint.
    Complaint(protocol: Protocol), OnTheCall, draft.complaint(*protocol);
    /// Codes it, with the code in any spelling. A change of code needs a reason.
    Code(typed: String, reason: Option<Reason>), OnTheCall, draft.code(typed, reason.as_ref());
    /// Gives it a first code, straight from the table.
    Choose(code: EventType), NoSeat, draft.choose(code);
    /// Starts the arrest response by hand.
    SuspectArrest, AnyDesk, draft.arrest_by_hand(None);
    /// Ends the arrest response (CT6).
    StandDown(reason: Reason), OnTheCallOrAnyDesk, draft.stand_down(reason);
    /// Raises the priority by hand (CT7).
    Override(priority: Priority, reason: Reason), AnyDesk, draft.override_to(*priority, reason);

    /// Starts pre-arrival instructions.
    Instruct(script: ScriptId), OnTheCall, draft.instruct(script);
    /// Takes the named way on from the current instruction, or the usual one.
    Step(word: Option<SmolStr>), OnTheCall, draft.step(word.as_deref());
    /// Goes back one instruction.
    StepBack, OnTheCall, draft.step_back();

    /// Hangs up. During CPR it has to be confirmed.
    EndCall { confirmed: bool }, OnTheCall, draft.end_call(seat, *confirmed);
    /// Puts the caller on hold. During CPR it has to be confirmed.
    HoldCall { confirmed: bool }, OnTheCall, draft.hold_call(*confirmed);
    /// Takes a call off hold, or brings an incident back to the call-taker's desk.
    PickUp, PickingUp, draft.pick_up(seat);
    /// Cuts the questions short (CT8). Closing a possible arrest has to be confirmed.
    Abort { reason: AbortReason, confirmed: bool }, OnTheCall, draft.abort(*reason, *confirmed);
    /// Joins this call to an earlier incident about the same patient.
    Join(original: IncidentId, why: Joining), OnTheCall, draft.join(seat, *original, *why);
    /// Records how a call back to the caller went, with a note.
    RingBack(result: RingBack, note: String), OnTheCallOrAnyDesk, draft.ring_back(seat, *result, note);

    /// Sends units. With `divert`, one that is on its way to a lower priority may be taken.
    Send { units: Vec<UnitId>, divert: bool, warning: Option<Warning> },
        if units.len() <= MAX_AT_ONCE { Dispatcher } else { NoSeat }, draft.send(seat, units, *divert, *warning);
    /// Stands a unit down.
    Recall(unit: UnitId), Dispatcher, draft.recall(seat, *unit);
    /// Holds a low priority to keep ambulances free, or stops holding it (D4).
    Hold(held: bool), Dispatcher, draft.hold(seat, *held);
    /// Asks for another service.
    Request(service: Service), DispatcherOrOnTheCall, draft.request(seat, *service);
    /// Records a crew's request for a higher clinical level.
    Escalate(unit: UnitId, skill: Skill), Dispatcher, draft.escalate(*unit, *skill);
    /// Passes the hazards on to the crews.
    Warn(warning: Warning), Dispatcher, draft.warn(*warning);
    /// Lets crews who are standing off go in.
    SceneSafe, Dispatcher, draft.scene_safe();
    /// Answers the crews' radio messages.
    AnswerRadio, Dispatcher, draft.answer_radio();
    /// Says something to the crews on the radio.
    TellCrews(words: String), Dispatcher, draft.tell_crews(words);
    /// Tells the hospital that a unit is on its way with the patient.
    PreAlert(unit: UnitId), Dispatcher, draft.pre_alert(*unit);
    /// Calls a crew, to ask how they are getting on.
    CallCrew(unit: UnitId), Dispatcher, draft.call_crew(*unit);
    /// Chooses the hospital.
    ConveyTo(unit: Option<UnitId>, hospital: HospitalId), Dispatcher, draft.convey_to(seat, *unit, *hospital);
    /// Says that the dispatcher has seen the latest, and has nothing more to send.
    Review, Dispatcher, draft.review();
    /// Closes it and frees its units. A possible arrest has to be confirmed.
    Close { reason: Reason, confirmed: bool }, DispatcherOrOnTheCall, draft.close_by_hand(reason, *confirmed);
    /// Opens a closed incident again, or undoes a duplicate.
    Reopen, OnTheCallOrAnyDesk, draft.reopen(seat);

    /// Does the Clinical Support Desk's work, or asks it for advice.
    Desk(action: DeskAction),
        at_the_desk(action), draft.at_desk(seat, action);
    /// Works a major emergency.
    Major(action: MajorAction), at_a_major(action), draft.at_major(seat, action);
    /// Does them all, or none if one is refused.
    Several(actions: Vec<Action>),
        if actions.len() <= MAX_AT_ONCE { Each(actions) } else { NoSeat },
        actions.iter().try_for_each(|action| draft.act(seat, action));
}

impl From<Match> for Action {
    /// The action that puts an incident at a match.
    fn from(found: Match) -> Self {
        found.address.map_or(Self::Locate(found.place), |it| Self::Pin(Arc::new(it)))
    }
}

fn at_the_desk(action: &DeskAction) -> Permit<'static> {
    match action {
        DeskAction::Consult(..) => Permit::AnyDesk,
        DeskAction::Hear(..) => Permit::NoSeat,
        _ => Permit::Clinician,
    }
}

fn at_a_major(action: &MajorAction) -> Permit<'static> {
    match action {
        MajorAction::Decide(Decision::Stage(_, by)) | MajorAction::StandDownEarly(by) => {
            Permit::OnTheWordOf(*by)
        }
        MajorAction::Decide(Decision::Task(task)) => Permit::Agency(task.agency()),
        MajorAction::Decide(Decision::Lead(_)) | MajorAction::Report => Permit::AnyAgency,
        MajorAction::Decide(Decision::Notify(_)) => Permit::Agency(Agency::Ambulance),
        MajorAction::Decide(Decision::Ambulances(_) | Decision::Bus | Decision::Direct(..)) => {
            Permit::Dispatcher
        }
        MajorAction::Begin(_) | MajorAction::Scene(_) => Permit::NoSeat,
    }
}

fn speaking(speech: &Speech) -> Permit<'static> {
    match (speech.by, &speech.about) {
        (Speaker::Caller | Speaker::Operator, _) => Permit::CallersVoice,
        (Speaker::CallTaker, Subject::RingBack) => Permit::OnTheCallOrAnyDesk,
        (Speaker::CallTaker, _) => Permit::OnlyOnTheCall,
    }
}

impl Draft<'_> {
    /// Decides one action on the incident. A closed incident can only be reopened.
    pub(super) fn act(&mut self, seat: Seat, action: &Action) -> Decided {
        if self.incident.ending.is_some() && *action != Action::Reopen {
            refuse!("Incident {} is closed. Reopen it first.", self.incident.id);
        }
        carry_out(self, seat, action)
    }
}

/// What is done at the Clinical Support Desk, or asked of it (S1-S3).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum DeskAction {
    /// Rings the patient, to start Hear and Treat.
    Assess,
    /// Puts a question to the patient.
    Ask(DeskQuestion),
    /// Gives the patient's answer to a question.
    Hear(DeskQuestion, String),
    /// Ends Hear and Treat with this outcome, and closes the incident.
    Treat(CareOutcome),
    /// Sets the priority, up or down, and sends it to dispatch if the desk had it.
    Triage(Priority, Reason),
    /// Records that the desk has looked the incident over, with any resource that it adds.
    Screen(Option<Addition>),
    /// Asks the desk a question.
    Consult(Asker, Reason),
    /// Answers the oldest open question. `justified` says that it is time-critical, and that no other
    /// practitioner can be there in time.
    Advise { head: Head, justified: bool, advice: Reason },
    /// Sends the incident to dispatch, because the time that it may wait for the desk is up.
    HandBack,
}
