//! The public defibrillator that a helper can be sent for.

use dispatch_geo::Point;

use crate::room::centre::Centre;
use crate::room::incident::Incident;

/// A defibrillator that is near a patient.
#[derive(Clone, Debug, PartialEq)]
pub struct Defibrillator {
    pub point: Point,
    /// Where it is, as the call-taker would say it.
    pub words: String,
}

/// The nearest defibrillator on the map, for a possible arrest at an exact address.
pub fn nearest(centre: &Centre, incident: &Incident) -> Option<Defibrillator> {
    let scene = incident.location.address.as_ref().filter(|_| incident.triage.arrest.is_some())?.site.point;
    let (kept_at, point) = centre.region.defibrillator_near(scene)?;
    Some(Defibrillator { point, words: format!("Nearest defibrillator: {kept_at}, {}", scene.way_to(point)) })
}
