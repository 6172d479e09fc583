//! Events in plain words, for the history, the status line and `run`.

use dispatch_geo::UnitId;
use dispatch_rules::call_taking::questions::Card;
use dispatch_rules::patient::Observation;
use dispatch_rules::terms::Skill;
use dispatch_rules::text::{Named, excerpt, list, on_or_off, yes_or_no};
use dispatch_rules::time::Moment;

use super::{labels, major};
use crate::room::centre::Centre;
use crate::room::incident::{
    Change, DeskChange, IncidentId, PhoneLine, PractitionerReply, Release, Reply, TransferReply,
};
use crate::room::people::Post;
use crate::room::state::{Event, Record, RoomEvent, Status, events};

/// An event in words. `None` for one that is too small to tell, such as a keystroke, or is only for the
/// trainer.
pub fn event(centre: &Centre, event: &Event) -> Option<String> {
    match event {
        Event::Room(event) => room_event(centre, event),
        Event::Incident(_, change) => incident_change(centre, change),
        Event::Unit(unit, status) => unit_status(centre, *unit, status),
        Event::Trainer(_) => None,
    }
}

/// All that has happened to one incident, in words and with its times.
pub fn history(centre: &Centre, id: IncidentId, log: &[Record]) -> impl Iterator<Item = (Moment, String)> {
    let own = events(log).filter(move |(_, event)| event.incident() == Some(id));
    own.filter_map(|(at, event)| Some((at, self::event(centre, event)?)))
}

fn room_event(centre: &Centre, event: &RoomEvent) -> Option<String> {
    Some(match event {
        RoomEvent::Answered(_) | RoomEvent::Mode(_) => return None,
        RoomEvent::Rang(PhoneLine::Emergency, _) => "A 112 line is ringing".into(),
        RoomEvent::Rang(line, _) => format!("{line} is ringing"),
        RoomEvent::SetUp(it) => {
            format!("{} calls a day. The living world is {}", it.calls_per_day, on_or_off(it.living))
        }
        RoomEvent::Conditions(it) => match it.describe().join(", ") {
            none if none.is_empty() => "Day roster, clear roads and flying weather".into(),
            some => format!("Conditions: {some}"),
        },
        RoomEvent::Pressure(id, it) => match it {
            Some(it) if it.diverting => format!("{} is diverting ambulances", centre.region[*id].name),
            Some(it) => format!("Handovers at {} are {} slower", centre.region[*id].name, it.delay),
            None => format!("{} is back to normal", centre.region[*id].name),
        },
        RoomEvent::Notice(it) => match it.to {
            Some(to) => format!("{} has messaged {}", it.from, centre.state.name_of(to)),
            None => format!("{}: {}", it.heading(), it.text),
        },
        RoomEvent::Phase(title) => format!("Phase: {title}"),
        RoomEvent::Places(id, Some(places)) => {
            format!("{} can take {}", centre.region[*id].name, major::places(*places))
        }
        RoomEvent::Places(id, None) => format!("{} has its usual places", centre.region[*id].name),
        RoomEvent::Discussion(question) => format!("For discussion: {question}"),
        RoomEvent::Decided(decision) => format!("The room decided: {decision}"),
        RoomEvent::Disrupted(what, until) => what.describe(&centre.region, until.is_some()),
        RoomEvent::Seated(_, it) if !it.is_present => format!("{} has gone", it.name),
        RoomEvent::Seated(_, it) if it.post == Post::Alone => return None,
        RoomEvent::Seated(_, it) => format!("{} is here: {}", it.name, it.post.label().to_lowercase()),
        RoomEvent::Stopped => "Stopped, and not marked".into(),
        RoomEvent::Pandemic { level, instruction, affects } => {
            let level = level.map_or("lifted".into(), |level| level.label().to_lowercase());
            let affects =
                if affects.is_empty() { "no waiting incident".into() } else { list(affects, "and") };
            format!("Flu pandemic {level} ({instruction}). It affects {affects}")
        }
        RoomEvent::Defined { name, on } => {
            let definition = centre.rules.standard().definitions.iter().find(|it| it.name == *name)?;
            format!("Definition switched {}: {}", on_or_off(*on), definition.label)
        }
        RoomEvent::Automatic(role, true) => format!("{role}: an automatic colleague has the seat"),
        RoomEvent::Automatic(role, false) => format!("{role}: a person has the seat"),
        RoomEvent::Pace(pace) if pace.paused => "Clock paused".into(),
        RoomEvent::Pace(pace) => format!("Clock at {}x", pace.speed),
        RoomEvent::Finished => "Exercise finished".into(),
    })
}

fn unit_status(centre: &Centre, unit: UnitId, status: &Status) -> Option<String> {
    let call_sign = centre.call_sign(unit);
    Some(match status {
        Status::Mobile(_, journey) => {
            format!("{call_sign} mobile, {} away", journey.arrives.since(journey.departs).estimate())
        }
        Status::Conveying(_, hospital, _) => {
            format!("{call_sign} conveying to {}", centre.region[*hospital].name)
        }
        Status::Standby(journey) => format!(
            "{call_sign} to stand by at {}",
            centre.region[centre.region.nearest_place(journey.to.point)?].name
        ),
        Status::StandingOff(..) => format!("{call_sign} standing off"),
        Status::AtHospital(_, hospital) => format!("{call_sign} at {}", centre.region[*hospital].name),
        _ => return None,
    })
}

fn incident_change(centre: &Centre, change: &Change) -> Option<String> {
    let rules = &centre.rules;
    let sign = |unit: &UnitId| centre.call_sign(*unit);
    Some(match change {
        Change::Opened { .. } => "T1 Call answered, incident opened".into(),
        Change::OnCall(_) | Change::Edited(..) | Change::Conveyed(_) => return None,
        Change::SteppedBack | Change::Doubt(None) | Change::CallEnded => return None,
        Change::Reviewed | Change::Recommended(_) => return None,
        Change::AgeRead(_)
        | Change::CollapseMentioned
        | Change::RaisedPrioritiesDropped
        | Change::News(_) => return None,
        Change::KeptOff(_) | Change::HoldOrdered => return None,
        Change::Major(change) => major::change(centre, change)?,
        Change::CallHeld => "Call on hold".into(),
        Change::Stamped(stamp) => format!("{} {}", stamp.word(), stamp.meaning()),
        Change::Located(Some(place)) => format!("Place: {}", centre.region[*place].with_county()),
        Change::Pinned(address) => format!("Address: {}", centre.region.address_in_full(address)),
        Change::Traced(trace) => trace.describe(&centre.region),
        Change::Located(None) => "The address no longer names a place".into(),
        Change::Recorded(fact) => fact.describe(),
        Change::AnswersLapsed { .. } => "The patient has changed: earlier answers no longer hold".into(),
        Change::Doubt(Some(words)) => {
            format!("\"{}\": ask if awake and breathing normally", excerpt(words))
        }
        Change::ArrestSuspected(trigger) => format!("Possible arrest: {}", trigger.describe()),
        Change::StoodDown(reason) => format!("{} stood down: {reason}", rules.arrest_name()),
        Change::Complaint(protocol) => {
            format!("Complaint: {protocol} {}", rules.table().complaint(*protocol).map_or("", |it| &it.name))
        }
        Change::Coded(code, None) => {
            format!("Coded {code} {}", rules.table().row(code).map_or("", |it| &it.description))
        }
        Change::Coded(code, Some(reason)) => format!("Recoded {code}: {reason}"),
        Change::Overridden(priority, reason) => {
            format!("Overridden to {}: {reason}", rules.name(*priority))
        }
        Change::Graded { priority, clock } => {
            format!("{} in the queue, clock from {}", rules.name(*priority), clock.elapsed().clock())
        }
        Change::TargetMissed(priority) => format!("Its {} target was missed", rules.name(*priority)),
        Change::Instructed(step) if step.script.first_step().as_ref() == Some(step) => {
            format!("Instructions: {}", step.script.title())
        }
        Change::Instructed(_)
        | Change::PassedOver(_)
        | Change::WentOn(..)
        | Change::Outdated(_)
        | Change::AnswerDropped(..) => return None,
        Change::InstructionsLapsed => "The patient has changed: those instructions have stopped".into(),
        Change::Raised(priority, why) => format!("Raised to {}: {why}", rules.name(*priority)),
        // The arrest response has a line of its own, and so does the answer that shows a patient to be alert.
        Change::Found(Observation::SuspectedArrest | Observation::Alert) => return None,
        Change::Found(observation) => observation.describe().into(),
        Change::Aborted(reason) => format!("Aborted: {reason}"),
        Change::CallBackRaised => "Ring the caller back".into(),
        Change::RangBack(result) => format!("Rang back. {result}"),
        Change::Linked(link) => format!("Joined by call {}. {}", link.duplicate, link.why),
        Change::TakenAs(kind) => format!("Taken as: {kind}"),
        Change::Replied(reply) => describe_reply(centre, reply),
        Change::Meeting(Some(it)) => format!("Rendezvous near {}", centre.region[it.near].name),
        Change::Meeting(None) => "The rendezvous is off".into(),
        Change::Disposed(disposition) => format!("Protocol 36: {disposition}"),
        Change::Told(advice) => format!("Told the caller: {advice}"),
        Change::Desk(change) => desk_change(centre, change)?,
        Change::Warned(hazards) => format!("Crews warned: {}", list(hazards, "and")),
        Change::StandOff(true) => "Crews to stand off until the scene is safe".into(),
        Change::StandOff(false) => "The scene is safe: crews may go in".into(),
        Change::Unlinked(duplicate) => format!("{duplicate} is not a duplicate after all"),
        Change::Held(true) => "Held, to keep ambulances free".into(),
        Change::Held(false) => "No longer held".into(),
        Change::Assigned { unit, eta } => {
            format!("{} sent ({}), {}", sign(unit), labels::unit_kind(centre, *unit), eta.estimate())
        }
        Change::Arrived(unit) => format!("{} on scene", sign(unit)),
        Change::Redirected(unit) => format!("{} was at the wrong address", sign(unit)),
        Change::Escalated(unit, skill) => {
            format!("{} asks for: {}", sign(unit), rules.skill_name(*skill))
        }
        Change::Released(unit, Release::Finished) => format!("{} clear", sign(unit)),
        Change::Released(unit, Release::StoodDown) => format!("{} stood down", sign(unit)),
        Change::Released(unit, Release::NotNeeded) => format!("{} no longer needed", sign(unit)),
        Change::Released(unit, Release::MovedTo(other)) => format!("{} diverted to {other}", sign(unit)),
        Change::Released(unit, Release::NoAnswer) => format!("{} did not answer the alert", sign(unit)),
        Change::Released(unit, Release::BrokenDown) => format!("{} is off the road", sign(unit)),
        Change::Requested(service) => format!("Asked for: {service}"),
        Change::Closed(ending) => format!("Closed: {}", ending.describe()),
        Change::Remark(remark) => remark.clone(),
        Change::Spoke(it) => format!("{}: {}", it.by, it.text),
        Change::Radioed(unit, message) => labels::radio_words(centre, *unit, *message),
        Change::Reported(report) => labels::report_words(centre, report),
        Change::CrewCalled(unit) => format!("Called {} on the radio", sign(unit)),
        Change::CrewsTold(units, words) => format!("Told {}: {words}", list(units.iter().map(sign), "and")),
        Change::PreAlerted(unit, id) => format!("Pre-alerted {} for {}", centre.region[*id].name, sign(unit)),
        Change::RadioAnswered => "Answered on the radio".into(),
        Change::Bypass(pathway) => format!("The crew's pathway: {pathway}"),
        Change::UnitDestination(unit, id) => {
            format!("Destination changed to {} for {}", centre.region[*id].name, centre.call_sign(*unit))
        }
        Change::Destination(id) => format!("Destination changed to {}", centre.region[*id].name),
        Change::Reopened => "Reopened".into(),
    })
}

/// A change at the clinical desk in words. `None` for one that is not worth telling.
pub(crate) fn desk_change(centre: &Centre, change: &DeskChange) -> Option<String> {
    Some(match change {
        DeskChange::PriorityDropped => return None,
        DeskChange::Referred => "With the clinical desk, for Hear and Treat".into(),
        DeskChange::Withdrawn => "No longer with the clinical desk".into(),
        DeskChange::Asked(question) => format!("Clinician: {}", question.words()),
        DeskChange::Heard(_, answer) => format!("Caller: {answer}"),
        DeskChange::Assessing => "The clinical desk is assessing the patient".into(),
        DeskChange::HandedBack => "No outcome from the clinical desk, so it goes to dispatch".into(),
        DeskChange::Triaged(to, why) => {
            format!("The clinical desk makes it {}: {why}", centre.rules.name(*to))
        }
        DeskChange::Screened(None) => "Screened by the clinical desk: no change".into(),
        DeskChange::Screened(Some(addition)) => format!("The clinical desk adds: {addition}"),
        DeskChange::Consulted(who, question) => {
            format!("{} asks the clinical desk: {question}", labels::asker_name(centre, *who))
        }
        DeskChange::Advised(head, advice) => {
            format!("Advice, {}: {advice}", head.to_string().to_lowercase())
        }
    })
}

/// The answer to one of a call's questions, in words.
pub(crate) fn describe_reply(centre: &Centre, reply: &Reply) -> String {
    match reply {
        Reply::Key { protocol, question, answer } => {
            let label = Card::of(*protocol).and_then(|card| card.answer(question, answer));
            format!("Asked about {question}: {}", label.map_or(answer.as_str(), |it| &it.label))
        }
        Reply::CanTravel(answer) => format!("Able to travel? {answer}"),
        Reply::Transfer(reply) => describe_transfer_reply(centre, *reply),
        Reply::Practitioner(reply) => describe_practitioner_reply(centre, *reply),
    }
}

/// An answer about a transfer, in words.
pub(crate) fn describe_transfer_reply(centre: &Centre, reply: TransferReply) -> String {
    match reply {
        TransferReply::Requester(who) => format!("Asked for by: {who}"),
        TransferReply::TimeCritical(it) => {
            format!("Time-critical, and only available there: {}", yes_or_no(it))
        }
        TransferReply::From(id) => format!("From {}", labels::hospital_with_model(centre, id)),
        TransferReply::To(id) => format!("To {}", labels::hospital_with_model(centre, id)),
        TransferReply::Timeframe(it) => format!("Needed: {it}"),
        TransferReply::TeamTravels(it) => format!("A team travels: {}", yes_or_no(it)),
        TransferReply::Level(Skill::Advanced) => "Level needed: advanced life support".into(),
        TransferReply::Level(skill) => format!("Level needed: {skill}"),
    }
}

/// An answer on the 1800 line, in words.
pub(crate) fn describe_practitioner_reply(centre: &Centre, reply: PractitionerReply) -> String {
    match reply {
        PractitionerReply::Level(skill) => format!("Their level: {skill}"),
        PractitionerReply::Arrest(it) => format!("Cardiac arrest: {}", yes_or_no(it)),
        PractitionerReply::Aboard(it) => format!("In their ambulance: {}", yes_or_no(it)),
        PractitionerReply::Wants(it) => format!("They need: {it}"),
        PractitionerReply::Pathway(it) => format!("Presentation: {it}"),
        PractitionerReply::GoingTo(id) => format!("Going to {}", centre.region[id].name),
        PractitionerReply::Meet(true) => "Decision: rendezvous".into(),
        PractitionerReply::Meet(false) => "Decision: carry on to the hospital".into(),
    }
}
