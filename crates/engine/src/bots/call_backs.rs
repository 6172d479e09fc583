//! Ringing a caller back: during a delay (D7), and after a call that was cut short (CT8).

use dispatch_rules::time::{Moment, Span};

use crate::callers::caller_disclosures::CallerDisclosures;
use crate::room::dispatch::ring_backs;
use crate::room::incident::{Incident, RingBack, Speaker, Speech, Subject};
use crate::room::{Action, Centre};
use crate::scenario::Scenario;

const BETWEEN_TRIES: Span = Span::seconds(20);
const NOTES_A_CALL_BACK_IN: Span = Span::seconds(3);
/// How many unanswered tries are made in a row before a waiting caller is left until the next call-back. The
/// figure is ours.
const TRIES_AT_A_TIME: usize = 3;

/// When the caller should next be rung back. Colleagues ring then, and people are marked against it.
pub(crate) fn call_back_due(centre: &Centre, incident: &Incident) -> Option<Moment> {
    let due = ring_backs::due(centre, incident)?;
    let Some((_, tried)) =
        incident.call.ring_backs.last().filter(|_| incident.call.call_back_raised.is_none())
    else {
        return Some(due);
    };
    // Only a simulation with far too few ambulances waits so long, and it would do little but ring back.
    if tried.since(incident.call.connected()) > Scenario::LONGEST {
        return None;
    }
    let unanswered =
        incident.call.ring_backs.iter().rev().take_while(|(it, _)| *it == RingBack::NoAnswer).count();
    if unanswered == 0 || !unanswered.is_multiple_of(TRIES_AT_A_TIME) {
        return Some(due);
    }
    Some(*tried + centre.rules.priority(incident.triage.priority()?).ring_back_after?)
}

/// The next step of a call-back, and when to take it: dial, wait for the reply, then record what was heard.
pub(crate) fn ring_back(incident: &Incident, due: Moment) -> Option<(Moment, Action)> {
    let Some(last) = incident.call.open_ring_back().last() else {
        let tried = incident.call.ring_backs.last().map(|(_, at)| *at + BETWEEN_TRIES);
        return Some((tried.map_or(due, |tried| tried.max(due)), Action::Speak(Speech::ringing_back())));
    };
    let result = match last.speech.about {
        _ if last.speech.by == Speaker::CallTaker => return None,
        Subject::Change => RingBack::Worse,
        Subject::Other => RingBack::NoAnswer,
        _ if incident.call.call_back_raised.is_some() => RingBack::Resumed,
        _ => RingBack::NoChange,
    };
    // Noting their words starts any arrest response at once, even if the caller then has to wait for a call-taker.
    let note = if result == RingBack::Worse { last.speech.words() } else { String::new() };
    Some((last.at + NOTES_A_CALL_BACK_IN, Action::RingBack(result, note)))
}

/// The next step towards reaching a caller whose call was cut short, and when to take it (CT8).
pub(crate) fn find_lost_caller(
    disclosures: CallerDisclosures<'_>,
    centre: &Centre,
) -> Option<(Moment, Action)> {
    let incident = disclosures.incident();
    let raised = incident.call.call_back_raised.filter(|_| !incident.call.has_caller())?;
    if let (None, Ok((place, _))) = (incident.location.place, disclosures.place()) {
        return Some((centre.state.now, place.into()));
    }
    let tried = incident.call.ring_backs.last().map_or(raised, |(_, at)| *at);
    match ring_backs::lost_caller_step(incident).filter(|_| ring_backs::due(centre, incident).is_some())? {
        RingBack::Resumed => ring_back(incident, raised + NOTES_A_CALL_BACK_IN),
        step => Some((tried + BETWEEN_TRIES, Action::RingBack(step, String::new()))),
    }
}
