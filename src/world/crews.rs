//! What each crew will do next, and when.

use super::Seed;
use super::draw::Purpose;
use crate::centre::{Centre, CrewAction, Incident, Status};
use crate::region::UnitId;
use crate::rules::terms::Skill;
use crate::rules::time::{Moment, Span};

/// How long an EMT crew takes to see that the patient is beyond them.
const ASSESSMENT: Span = Span::minutes(3);
const SCENE_TIME_SPREAD: Span = Span::minutes(10);
const HANDOVER: (Span, Span) = (Span::minutes(25), Span::minutes(65));

pub(super) fn next_action(seed: Seed, centre: &Centre, unit: UnitId) -> Option<(Moment, CrewAction)> {
    let state = centre.state.unit(unit);
    let incident = centre.state.incident(state.status.incident()?)?;
    let (after, action) = match &state.status {
        Status::AtBase | Status::Returning(_) => return None,
        Status::Mobile(_, journey) | Status::Conveying(_, _, journey) => {
            return Some((journey.arrives, CrewAction::Arrive));
        }
        Status::Mobilising(_) => {
            let usual = centre.region[unit].turnout();
            (
                seed.span(incident.id, Purpose::Turnout(unit), (usual.scaled(0.7), usual.scaled(1.3))),
                CrewAction::SetOff,
            )
        }
        Status::StandingOff(..) => {
            return incident.stand_off.is_none().then_some((state.since, CrewAction::Arrive));
        }
        // The crew travels on with the patient, in the other provider's ambulance.
        Status::OnScene(..) if let Some(meeting) = incident.meeting => {
            return Some((meeting.reaches_hospital, CrewAction::FinishOnScene));
        }
        Status::OnScene(..) => on_scene(seed, centre, incident, unit)?,
        Status::AtHospital(..) => (seed.span(incident.id, Purpose::Handover, HANDOVER), CrewAction::Clear),
    };
    Some((state.since + after, action))
}

/// `None` for a unit that stays with the patient until an ambulance takes them.
fn on_scene(seed: Seed, centre: &Centre, incident: &Incident, unit: UnitId) -> Option<(Span, CrewAction)> {
    let (vehicle, case) = (&centre.region[unit], centre.case(incident)?);
    let (needed, _) = centre.rules.ambulance_for(&case);
    if vehicle.skill < needed {
        let asked = incident.escalations.iter().any(|(by, _)| *by == unit);
        let on_their_own = vehicle.is_emt_ambulance() && centre.is_waiting(incident);
        return (on_their_own && !asked).then_some((ASSESSMENT, CrewAction::AskFor(Skill::Paramedic)));
    }
    let least = centre.least_scene_time(incident);
    let scene_time = seed.span(incident.id, Purpose::SceneTime, (least, least + SCENE_TIME_SPREAD));
    let has_died = case.row.is_some_and(|row| row.is_a_death()) && incident.arrest.is_none();
    if has_died && incident.units().all(|it| !it.conveyed) {
        return Some((scene_time, CrewAction::FinishOnScene));
    }
    vehicle.carries_patients().then_some((scene_time, CrewAction::Convey))
}
