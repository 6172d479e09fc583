//! The crews that are waiting for the dispatcher on the radio.

use dispatch_geo::{HospitalId, UnitId};
use dispatch_rules::time::Moment;

use crate::room::incident::{Gravity, Incident, Message};
use crate::room::state::Status;
use crate::room::{Centre, Role};

/// What a crew wants of the dispatcher.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request {
    /// An answer to this message.
    Answer(Message),
    /// That this hospital is told of the patient who is on the way.
    PreAlert(HospitalId),
}

/// A crew that is waiting for the dispatcher.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Calling {
    pub unit: UnitId,
    pub since: Moment,
    pub request: Request,
}

impl Calling {
    /// The key that callers are answered by, the least first: questions before pre-alerts, then the oldest.
    pub fn turn(self) -> (bool, Moment) {
        (matches!(self.request, Request::PreAlert(_)), self.since)
    }
}

/// Whether the crew has found the patient so ill that the hospital should be ready for them.
///
/// A major emergency's hospitals are alerted by its plan.
pub(crate) fn needs_a_pre_alert(incident: &Incident) -> bool {
    incident.major.is_none()
        && incident.response.report.as_ref().is_some_and(|(it, _)| it.gravity >= Gravity::Critical)
}

/// The crew on an incident that is to be answered first.
pub fn on(centre: &Centre, incident: &Incident) -> Option<Calling> {
    if let Some(it) = incident.response.unanswered_radio() {
        return Some(Calling { unit: it.unit, since: it.at, request: Request::Answer(it.message) });
    }
    for_a_pre_alert(centre, incident)
}

/// A crew on an incident that is waiting for its hospital to be told. An automatic dispatcher pre-alerts unseen.
pub(crate) fn for_a_pre_alert(centre: &Centre, incident: &Incident) -> Option<Calling> {
    if !needs_a_pre_alert(incident) || centre.state.is_automatic(Role::Dispatcher) {
        return None;
    }
    incident.response.units().find_map(|it| {
        let unit = centre.state.unit(it.unit);
        let Status::Conveying(_, hospital, _) = unit.status else { return None };
        let is_due = !incident.response.pre_alerted.contains(&(it.unit, hospital));
        is_due.then_some(Calling { unit: it.unit, since: unit.since, request: Request::PreAlert(hospital) })
    })
}
