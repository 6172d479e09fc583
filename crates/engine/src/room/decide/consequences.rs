//! The changes that always follow from another. They are decided and journalled like any other, so that
//! applying a change needs no rule.

use dispatch_rules::patient::Answer;

use crate::room::incident::{Change, DeskChange, Fact, Field, Incident, Release, Reply};

/// What follows from `change`, which `incident` already shows. Most changes have nothing.
pub(super) fn of(change: &Change, incident: &Incident) -> Vec<Change> {
    let mut follows = Vec::from_iter(age(change, incident));
    if mentions_a_collapse(change, incident) {
        follows.push(Change::CollapseMentioned);
    }
    if drops_the_desks_priority(change, incident) {
        follows.push(Change::Desk(DeskChange::PriorityDropped));
    }
    if is_triaged_again(change) {
        follows.push(Change::RaisedPrioritiesDropped);
    }
    if let Some(news) = is_news(change).filter(|it| *it != incident.response.has_news) {
        follows.push(Change::News(news));
    }
    follows
}

fn age(change: &Change, incident: &Incident) -> Option<Change> {
    let Change::Edited(Field::Age, _) = change else { return None };
    let age = incident.call.text(Field::Age).parse().ok();
    (age != incident.patient.age).then_some(Change::AgeRead(age))
}

/// Whether the change is the first word of a collapse. A call that is cut short after one gets a higher code
/// (CT8).
fn mentions_a_collapse(change: &Change, incident: &Incident) -> bool {
    let patient = &incident.patient;
    let is_mentioned = match change {
        Change::Aborted(_) => patient.doubt.is_some(),
        Change::Recorded(Fact::Awake(_) | Fact::Breathing(_)) => {
            patient.doubt.is_some() || patient.awake == Some(Answer::No)
        }
        _ => false,
    };
    is_mentioned && !patient.collapse_mentioned
}

/// Whether the change is a new code, which takes the place of the priority that the clinical desk gave the
/// old one.
fn drops_the_desks_priority(change: &Change, incident: &Incident) -> bool {
    matches!(change, Change::Coded(..)) && incident.clinical.triaged.is_some()
}

/// Whether the change is a new triage, which is all that can bring a raised priority down (CT7).
fn is_triaged_again(change: &Change) -> bool {
    matches!(change, Change::Coded(_, Some(_)) | Change::Desk(DeskChange::Triaged(..)))
}

/// Whether the dispatcher should look at the incident again, or has just done so. `None` changes nothing.
fn is_news(change: &Change) -> Option<bool> {
    match change {
        Change::Assigned { .. } | Change::Reviewed => Some(false),
        Change::Graded { .. }
        | Change::Coded(..)
        | Change::Found(_)
        | Change::Recorded(_)
        | Change::Escalated(..)
        | Change::Linked(_)
        | Change::Unlinked(_)
        | Change::Located(_)
        | Change::Pinned(_)
        | Change::Meeting(_)
        | Change::Replied(Reply::Transfer(_) | Reply::Practitioner(_))
        | Change::Desk(DeskChange::Screened(Some(_)))
        | Change::Released(_, Release::NoAnswer | Release::BrokenDown | Release::MovedTo(_)) => Some(true),
        _ => None,
    }
}

/// Whether a change can alter the patient's picture, or what the rules make of it.
pub(super) fn bears_on_the_picture(change: &Change) -> bool {
    matches!(
        change,
        Change::Recorded(_)
            | Change::AnswersLapsed { .. }
            | Change::Found(_)
            | Change::Outdated(_)
            | Change::Replied(_)
            | Change::Complaint(_)
            | Change::Coded(..)
            | Change::StoodDown(_)
            | Change::TakenAs(_)
            | Change::Reopened
    )
}
