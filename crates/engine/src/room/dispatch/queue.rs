//! The order in which incidents are served, and which are still waiting.

use dispatch_geo::Vehicle;
use dispatch_rules::response::needs::Job;
use dispatch_rules::terms::{Priority, Skill};
use dispatch_rules::text::fold;
use dispatch_rules::time::Moment;

use super::targets;
use crate::room::centre::Centre;
use crate::room::incident::{Field, Incident, IncidentId};
use crate::room::major::plan;
use crate::room::triage::case;

/// Two exact addresses that are this near each other may be the same scene.
const NEARBY_KM: f64 = 0.25;

/// The key that the queue sorts by: the priority, when the target is due, the first clock, and the id.
pub type QueueOrder = (Option<Priority>, Option<Moment>, Option<Moment>, IncidentId);

/// The incidents that the dispatcher can see, in the order in which they are served (D2).
pub fn in_order(centre: &Centre) -> Vec<&Incident> {
    let mut queue: Vec<_> =
        centre.state.live_in_any_order().filter(|it| it.triage.priority().is_some()).collect();
    queue.sort_by_cached_key(|incident| order(centre, incident));
    queue
}

/// An incident's key in the queue. The least is served first.
pub fn order(centre: &Centre, incident: &Incident) -> QueueOrder {
    let due = incident
        .first_clock()
        .zip(targets::due_within(centre, incident))
        .map(|(clock, within)| clock + within);
    (incident.triage.priority(), due, incident.first_clock(), incident.id)
}

/// Whether an incident that is not held lacks an ambulance, or has news that may call for more units.
pub(crate) fn wants_dispatch(centre: &Centre, incident: &Incident) -> bool {
    let can_be_sent_to = incident.triage.priority().is_some()
        && incident.location.place.is_some()
        && incident.patients_waiting() > 0;
    can_be_sent_to && !incident.response.held && (incident.response.has_news || is_waiting(centre, incident))
}

/// Whether an incident still lacks an ambulance that may take its patient.
pub fn is_waiting(centre: &Centre, incident: &Incident) -> bool {
    if let Some(major) = &incident.major {
        return plan::shortfall(centre, incident, major) > 0;
    }
    // No incident needs more than this, and it saves working out what this one does need.
    let is_enough = |unit: &Vehicle| {
        unit.carries_patients() && unit.skill >= Skill::Paramedic && incident.location.meeting.is_none()
    };
    if incident.response.attending().filter(|it| is_enough(&centre.region[it.unit])).count()
        >= incident.patients_waiting().into()
    {
        return false;
    }
    if incident.response.attending().next().is_none() {
        return incident.triage.priority().is_some() && case::job(centre, incident) != Job::NoVehicle;
    }
    let Some(case) = case::of(centre, incident) else { return false };
    let (skill, _) = centre.rules.ambulance_for(&case);
    let mut units = incident.response.attending().map(|it| &centre.region[it.unit]);
    match case.job {
        Job::NoVehicle => false,
        Job::Rendezvous(level) => !units.any(|unit| unit.skill >= level),
        _ => {
            units.filter(|unit| unit.carries_patients() && unit.skill >= skill).count() < case.patients.into()
        }
    }
}

/// Other live incidents at the same place or from the same phone, which this call may be about.
pub fn at_same_place<'a>(centre: &'a Centre, incident: &Incident) -> Vec<&'a Incident> {
    let phone = fold(incident.call.text(Field::Phone));
    let is_near = |other: &Incident| match (&incident.location.address, &other.location.address) {
        (Some(here), Some(there)) => here.site.point.km_to(there.site.point) <= NEARBY_KM,
        _ => other.location.place.is_some() && other.location.place == incident.location.place,
    };
    let same = |other: &&Incident| {
        is_near(other) || (phone.len() > 5 && phone == fold(other.call.text(Field::Phone)))
    };
    centre
        .state
        .live()
        .filter(|other| other.id != incident.id && other.patients_waiting() > 0)
        .filter(same)
        .collect()
}
