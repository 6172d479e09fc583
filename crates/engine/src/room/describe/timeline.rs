//! The time line of an exercise that has a major emergency or phases: what a review would go through.

use dispatch_rules::time::Moment;

use super::narrate;
use crate::room::centre::Centre;
use crate::room::incident::{Category, Change, Decision, MajorChange, Whereabouts};
use crate::room::state::{Event, Record, RoomEvent, events};

/// The events that matter to the whole room, in words and in order. The routine ones are left to the tables.
pub fn of(centre: &Centre, log: &[Record]) -> Vec<(Moment, String)> {
    let matters = |event: &Event| match event {
        Event::Room(event) => matches!(
            event,
            RoomEvent::Phase(_)
                | RoomEvent::Disrupted(..)
                | RoomEvent::Pressure(..)
                | RoomEvent::Places(..)
                | RoomEvent::Pandemic { .. }
        ),
        Event::Incident(_, Change::Major(change)) => match change {
            MajorChange::Decided(_, decision) => matches!(decision, Decision::Stage(..) | Decision::Lead(_)),
            MajorChange::Began(_)
            | MajorChange::NoPlace(..)
            | MajorChange::Reported(_)
            | MajorChange::Worsened(_, Category::Dead, _) => true,
            _ => false,
        },
        _ => false,
    };
    let told = events(log).filter(|(_, event)| matters(event));
    let mut lines: Vec<_> =
        told.filter_map(|(at, event)| Some((at, narrate::event(centre, event)?))).collect();
    for (incident, major) in centre.state.majors() {
        let first_there = incident.response.assignments.iter().filter_map(|it| it.arrived).min();
        let is_anyone_trapped =
            major.casualties.iter().any(|it| major.whereabouts(it) == Whereabouts::Trapped);
        let all_triaged = major.casualties.last().filter(|_| major.untriaged() == 0);
        let landmarks = [
            (first_there, "The first unit is at the scene"),
            (all_triaged.map(|it| it.triaged), "Every casualty has been triaged"),
            (major.loads.first().map(|it| it.left), "The first casualty has left for hospital"),
            (major.last_freed.filter(|_| !is_anyone_trapped), "Nobody alive is still trapped"),
            (
                major.loads.last().filter(|_| major.at_the_scene() == 0).map(|it| it.left),
                "The last casualty has left",
            ),
            (
                major.loads.iter().filter_map(|it| it.handed_over).max().filter(|_| major.is_cleared()),
                "The last casualty has been handed over",
            ),
        ];
        lines.extend(landmarks.into_iter().filter_map(|(at, what)| Some((at?, what.to_owned()))));
    }
    lines.sort_by_key(|(at, _)| *at);
    lines
}
