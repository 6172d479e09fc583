//! What each crew will do next, and when: `on_call` while they have an incident, and `roster` between calls.
//! `at_major` has the scene of a major emergency.

mod at_major;
mod on_call;
mod roster;

use dispatch_geo::UnitId;
use dispatch_rules::time::Moment;

pub(crate) use self::at_major::next_at_major;
pub(crate) use self::roster::Roster;
use crate::patients::Patients;
use crate::room::{Centre, CrewAction};

/// What a unit's crew does next, and when. `None` while it waits on someone else.
pub(crate) fn next_action(
    roster: &Roster,
    patients: &Patients,
    centre: &Centre,
    id: UnitId,
) -> Option<(Moment, CrewAction)> {
    match centre.status(id).incident().and_then(|it| centre.state.incident(it)) {
        Some(incident) => on_call::Crew::new(roster, centre, incident, id).next_action(patients),
        None => roster.next_action(centre, id),
    }
}
