//! The automatic colleagues at a major emergency: ambulance control, and each agency that has no player.
//!
//! They leave the room some minutes to act first, and never undo what a person has decided.

use dispatch_rules::text::Named;
use dispatch_rules::time::{Moment, Span};

use crate::room::incident::{Contact, Decision, Incident, Major, Stage, Task};
use crate::room::major::{checklist, loading};
use crate::room::{Agency, Centre, Post, Role, Seat};

const STANDS_BY_AFTER: Span = Span::minutes(4);
/// How long after the first METHANE report an officer declares, and the fewest casualties that they do it
/// for.
const DECLARES_AFTER: Span = Span::minutes(8);
const DECLARES_FOR: u16 = 10;
/// How long after the last casualty has been handed over the plan is stood down.
const STANDS_DOWN_AFTER: Span = Span::minutes(10);
const ONE_CALL: Span = Span::seconds(30);
/// How long after it is told an agency gives its orders.
const ORDERS_AFTER: Span = Span::minutes(1);
/// How long the Gardaí and the fire service take to hear from the public, if ambulance control tells them
/// nothing.
const HEAR_ANYWAY_AFTER: Span = Span::minutes(15);

/// What ambulance control decides next, and when. It is all left to a control manager, if there is one.
pub(super) fn in_control(centre: &Centre, incident: &Incident) -> Option<(Moment, Decision)> {
    let major = incident.major.as_deref().filter(|_| !centre.state.has_someone_at(Post::Manager))?;
    let call = checklist::next(major).map(|item| {
        let calls = major.decisions.iter().filter(|it| matches!(it.decision, Decision::Notify(_)));
        (calls.map(|it| it.at).fold(item.since, Moment::max) + ONE_CALL, Decision::Notify(item.contact))
    });
    let has_a_road = centre.site(incident).is_some_and(|it| it.node.is_some());
    let wants_a_bus =
        has_a_road && major.is_in_force() && loading::walking_with_no_bus(major) >= loading::BUS_SEATS / 2;
    let bus =
        major.casualties.last().filter(|_| wants_a_bus).map(|it| (it.triaged + ONE_CALL, Decision::Bus));
    [call, next_stage(centre, major), bus].into_iter().flatten().min_by_key(|(at, _)| *at)
}

fn next_stage(centre: &Centre, major: &Major) -> Option<(Moment, Decision)> {
    let Some((stage, called)) = major.staged() else {
        return Some((major.began + STANDS_BY_AFTER, Decision::Stage(Stage::Standby, Agency::Ambulance)));
    };
    // Once a person has called a stage, the next one is for people too.
    let is_a_colleague = centre.state.is_automatic(Role::Dispatcher);
    if stage == Stage::StoodDown || is_a_colleague && called.by != Seat::AUTOMATIC {
        return None;
    }
    if major.is_cleared() {
        let lead = major.lead().unwrap_or(Agency::Ambulance);
        let last = major.loads.iter().filter_map(|it| it.handed_over).fold(called.at, Moment::max);
        let is_a_players = lead != Agency::Ambulance && centre.state.has_someone_for(lead);
        return (!is_a_players)
            .then_some((last + STANDS_DOWN_AFTER, Decision::Stage(Stage::StoodDown, lead)));
    }
    let report = major
        .reports
        .first()
        .filter(|_| stage == Stage::Standby && major.outline.casualties >= DECLARES_FOR)?;
    Some((report.at + DECLARES_AFTER, Decision::Stage(Stage::Declared, Agency::Ambulance)))
}

/// What an agency that has no player orders next, and when.
pub(crate) fn other_agencies(centre: &Centre, incident: &Incident) -> Option<(Moment, Decision)> {
    let major = incident.major.as_deref().filter(|it| it.at_the_scene() > 0)?;
    let due = |task: Task| {
        let contact = Contact::ALL.iter().copied().find(|it| it.agency() == Some(task.agency()))?;
        let told = match task {
            Task::Cordon | Task::Rescue => {
                let calls = major.each(Decision::Notify(contact)).map(|it| it.at);
                calls.fold(major.began + HEAR_ANYWAY_AFTER, Moment::min)
            }
            Task::Bureau | Task::HeavyRescue | Task::MedicalTeam => major.told_of_declaration(contact)?,
        };
        Some((told + ORDERS_AFTER, Decision::Task(task)))
    };
    let is_theirs =
        |task: &Task| task.ready_at(major).is_none() && !centre.state.has_someone_for(task.agency());
    Task::ALL.iter().copied().filter(is_theirs).filter_map(due).min_by_key(|(at, _)| *at)
}
