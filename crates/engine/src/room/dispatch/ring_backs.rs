//! When a caller has to be rung back, and what for.

use dispatch_rules::time::Moment;

use super::targets;
use crate::room::call_taking::transfer;
use crate::room::centre::Centre;
use crate::room::incident::{Incident, RingBack};

/// How many times a lost caller is tried (CT8).
const ATTEMPTS: usize = 3;

/// When the caller is next to be rung: after a call cut short (CT8), or during a delay (D7).
pub fn due(centre: &Centre, incident: &Incident) -> Option<Moment> {
    let attended = incident.response.attending().any(|it| it.arrived.is_some())
        || incident.patients_waiting() == 0
        || incident.major.is_some();
    if attended
        || incident.call.has_caller()
        || incident.ending.is_some()
        || incident.location.meeting.is_some()
    {
        return None;
    }
    if lost_caller_step(incident).is_some() {
        return incident.call.call_back_raised;
    }
    let every = centre.rules.priority(incident.triage.priority()?).ring_back_after?;
    let spoke = |result: RingBack| {
        matches!(result, RingBack::NoChange | RingBack::Worse | RingBack::Better | RingBack::Resumed)
    };
    let last = incident.call.ring_backs.iter().rfind(|(result, _)| spoke(*result)).map(|(_, at)| *at);
    let due = last.or(incident.first_clock())? + every;
    // X6: a transfer is not delayed until it is overdue.
    let overdue = targets::due(centre, incident).filter(|_| transfer::is_transfer(centre, incident));
    Some(overdue.map_or(due, |overdue| if last.is_some() { due.max(overdue) } else { overdue }))
}

/// Whether the time to ring the caller back has come.
pub fn is_due(centre: &Centre, incident: &Incident) -> bool {
    due(centre, incident).is_some_and(|due| due <= centre.state.now)
}

/// What to try next to find a caller who was cut off (CT8). [`RingBack::Resumed`] means ringing them again.
pub fn lost_caller_step(incident: &Incident) -> Option<RingBack> {
    let raised = incident.call.call_back_raised?;
    let count =
        |wanted| incident.call.ring_backs.iter().filter(|(it, at)| *it == wanted && *at >= raised).count();
    if count(RingBack::NoAnswer) < ATTEMPTS {
        return Some(RingBack::Resumed);
    }
    let steps = [RingBack::AskedOperator, RingBack::ToldSupervisor];
    steps.into_iter().find(|step| incident.location.place.is_none() && count(*step) == 0)
}

/// What the call-back that is due is for, in words for whoever makes it.
pub fn task(incident: &Incident) -> &'static str {
    match lost_caller_step(incident) {
        Some(RingBack::AskedOperator) => "No answer three times: ask the 112 operator for a location.",
        Some(RingBack::ToldSupervisor) => "Still no location: tell the supervisor.",
        Some(_) if incident.call.aborted.is_none() => {
            "The pandemic level has changed: ring the caller and say what happens now."
        }
        Some(_) => "The call was cut short: ring the caller back.",
        None => "Ring back: check the patient and review the priority.",
    }
}
