//! An incident as the dispatch rules see it: its job, its hazards and the services that it needs.

use dispatch_rules::response::needs::{Case, Job};
use dispatch_rules::table::Mark;
use dispatch_rules::terms::{Hazard, Service, Skill};

use crate::room::call_taking::{no_vehicle, transfer};
use crate::room::centre::Centre;
use crate::room::incident::{CrewReport, Gravity, Incident};

/// What is known of an incident, for the rules. `None` until it has a priority.
pub fn of<'a>(centre: &'a Centre, incident: &Incident) -> Option<Case<'a>> {
    let row = centre.row(incident);
    let mut case = Case::new(incident.triage.priority()?, row);
    case.hazards = hazards(centre, incident);
    case.patients = incident.patients_waiting();
    case.trauma = is_trauma(centre, incident);
    case.dnar |= incident.patient.dnar || incident.links.iter().any(|it| it.dnar);
    case.no_aspirin = incident.patient.has_aspirin == Some(false);
    let escalations = incident.response.escalations.iter().map(|(_, skill)| *skill);
    case.asked_for = escalations.chain(incident.practitioner.asked_for()).max();
    case.added.clone_from(&incident.clinical.added);
    case.job = job(centre, incident);
    Some(case)
}

/// The kind of response that an incident gets: an emergency one, a transfer, a rendezvous or no vehicle.
pub fn job(centre: &Centre, incident: &Incident) -> Job {
    if incident.major.is_some() {
        return Job::Emergency;
    }
    let no_vehicle = incident.triage.priority().is_some_and(|it| centre.rules.priority(it).no_vehicle)
        && incident.response.units().next().is_none();
    let advised = no_vehicle || (incident.triage.disposition.is_advice_only() && incident.call.has_caller());
    if let Some(skill) = incident.location.meeting.and(incident.practitioner.asked_for()) {
        Job::Rendezvous(skill)
    } else if advised
        || incident.clinical.referred.is_some()
        || no_vehicle::advice(centre, incident).is_some()
    {
        Job::NoVehicle
    } else if transfer::is_transfer(centre, incident) {
        Job::Transfer(transfer::crew_level(centre, &incident.transfer))
    } else {
        Job::Emergency
    }
}

/// The other services that are advised and have not been asked for (D12).
pub fn services_to_ask(centre: &Centre, incident: &Incident) -> Vec<Service> {
    let mut advised =
        of(centre, incident).map(|case| centre.rules.services_advised(&case)).unwrap_or_default();
    advised.retain(|service| !service.is_a_unit() && !incident.response.requested.contains(service));
    advised
}

/// Hazards that the crews on their way have not been told of.
pub fn unwarned_hazards(centre: &Centre, incident: &Incident) -> Vec<Hazard> {
    let mut hazards = hazards(centre, incident);
    hazards.retain(|it| {
        !incident.response.warned_of.contains(it) && incident.response.attending().next().is_some()
    });
    hazards
}

/// An incident's hazards: those recorded on this call and on its duplicates, and those that its code implies.
pub fn hazards(centre: &Centre, incident: &Incident) -> Vec<Hazard> {
    if incident.patient.hazards.is_empty() && incident.links.is_empty() {
        return centre.row(incident).map(|row| row.hazards.clone()).unwrap_or_default();
    }
    let mut hazards = incident.patient.hazards.clone();
    hazards.extend(centre.row(incident).iter().flat_map(|row| &row.hazards));
    hazards.extend(incident.links.iter().flat_map(|link| &link.hazards));
    hazards.into_iter().collect()
}

/// Whether the patient is injured. An arrest code says nothing of its cause, so an earlier complaint of
/// injury still counts.
pub(crate) fn is_trauma(centre: &Centre, incident: &Incident) -> bool {
    let by_complaint = || {
        incident
            .triage
            .complaint
            .and_then(|it| centre.rules.table().complaint(it))
            .is_some_and(|it| it.trauma)
    };
    incident.patient.trauma
        || incident.links.iter().any(|it| it.trauma)
        || centre.row(incident).map_or_else(by_complaint, |row| row.is(Mark::Trauma))
}

/// Whether a crew has seen the one patient and can manage them, so that only transport could still be needed.
pub(crate) fn needs_no_more_help(centre: &Centre, incident: &Incident) -> bool {
    let can_manage = |report: &CrewReport| {
        report.gravity < Gravity::Arrest
            && centre.region[report.unit].skill >= report.needs.max(Skill::Paramedic)
    };
    incident.patient.count == 1
        && incident.response.escalations.is_empty()
        && incident.clinical.added.is_empty()
        && incident
            .response
            .report
            .as_ref()
            .is_some_and(|(it, _)| it.gravity != Gravity::Nobody && can_manage(it))
}
