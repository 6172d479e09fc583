//! The automatic dispatcher. It works down the queue and sends what the screen recommends.

use std::collections::BTreeSet;

use crate::centre::{Action, Centre, Command, Incident, QueueOrder, Reason, RingBack, Warning};
use crate::rules::terms::Hazard;
use crate::rules::time::{Moment, Span};

/// It looks at the queue this often.
pub(super) const LOOKS_EVERY: Span = Span::seconds(15);
/// With nothing for this many in a row there is nothing for the rest, however long the queue is.
const GIVES_UP_AFTER: usize = 6;
const ANSWERS_RADIO_IN: Span = Span::seconds(20);
/// D4: a call that may be held does not take an ambulance from farther off than this, while there
/// is time to wait for a nearer one.
const HOLDS_BEYOND: Span = Span::minutes(35);
const HOLDS_UNTIL_LEFT: Span = Span::minutes(70);

pub(super) fn next_dispatch(centre: &Centre, wanting: &BTreeSet<QueueOrder>) -> Option<Command> {
    let incidents = wanting.iter().filter_map(|(.., id)| centre.state.incident(*id));
    incidents
        .take(GIVES_UP_AFTER)
        .find_map(|incident| Some(Command::Incident(incident.id, dispatch(centre, incident)?)))
}

fn hold_ends(centre: &Centre, incident: &Incident) -> Option<Moment> {
    let within = centre.rules.priority(incident.priority()?).due_within()?;
    Some(incident.clock()? + (within - HOLDS_UNTIL_LEFT))
}

fn dispatch(centre: &Centre, incident: &Incident) -> Option<Action> {
    let advice = centre.first_in_line(incident);
    let Some(first) = advice.to_send().next() else { return incident.has_news.then_some(Action::Review) };
    let may_hold = || {
        incident.assignments.is_empty()
            && incident.priority().is_some_and(|it| centre.rules.priority(it).may_hold)
    };
    if first.eta > HOLDS_BEYOND
        && may_hold()
        && hold_ends(centre, incident).is_some_and(|end| centre.state.now < end)
    {
        return Some(Action::Hold(true));
    }
    let send = Action::Send {
        units: advice.to_send().map(|it| it.unit).collect(),
        divert: true,
        warning: warning(centre, incident),
    };
    let needs_others = !centre.row(incident).is_none_or(|row| row.resources.is_empty())
        || !centre.hazards(incident).is_empty();
    if !needs_others {
        return Some(send);
    }
    let others = centre.services_to_ask(incident).into_iter();
    Some(Action::Several(others.map(Action::Request).chain([send]).collect()))
}

fn warning(centre: &Centre, incident: &Incident) -> Option<Warning> {
    let hazards = centre.hazards(incident);
    let stands_off = hazards.contains(&Hazard::Weapons) && !incident.warned_of.contains(&Hazard::Weapons);
    (!hazards.is_empty()).then_some(if stands_off { Warning::StandOff } else { Warning::GoIn })
}

/// What it has to do for one incident besides sending units.
pub(super) fn chore(centre: &Centre, incident: &Incident) -> Option<(Moment, Action)> {
    if let Some(radio) = incident.unanswered_radio() {
        return Some((radio.at + ANSWERS_RADIO_IN, Action::AnswerRadio));
    }
    let may_cancel = incident.arrest.is_none()
        && !incident.has_caller()
        && incident.assignments.iter().all(|it| it.arrived.is_none());
    if incident.is_cancelled_by_caller() && !incident.talk().is_empty() && may_cancel {
        return Some((
            centre.state.now,
            Action::Close { reason: Reason::ours("Cancelled by the caller"), confirmed: false },
        ));
    }
    if incident.held {
        return Some((hold_ends(centre, incident)?, Action::Hold(false)));
    }
    if !incident.hazards.is_empty() && !centre.unwarned_hazards(incident).is_empty() {
        return Some((centre.state.now, Action::Warn(warning(centre, incident)?)));
    }
    // A caller who was cut off is the call-taker's to question. After hours, a call-back tells nothing new.
    let due = centre
        .ring_back_due(incident)
        .filter(|_| incident.call_back_raised.is_none() && incident.ring_backs.len() < 12)?;
    if !incident.talk().is_empty() {
        return super::by_the_book::ring_back(incident, due);
    }
    Some((due, Action::RingBack(RingBack::NoChange, String::new())))
}
