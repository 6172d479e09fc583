//! Which units could go to an incident, and how soon.

use serde::{Deserialize, Serialize};

use super::{Centre, Incident, IncidentId, Status};
use crate::region::{Site, Travel, UnitId, UnitKind};
use crate::rules::needs::{Case, Job};
use crate::rules::rule_set::RuleSet;
use crate::rules::terms::{Priority, Skill};
use crate::rules::time::Span;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Candidate {
    pub unit: UnitId,
    pub eta: Span,
    /// D3: the lower-priority incident that it is on its way to.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub diverts_from: Option<IncidentId>,
}

/// Why a unit cannot be sent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    AlreadyOnIt,
    WithPatient(IncidentId),
    GoingToAsUrgent(IncidentId),
    NoRoad,
    OutsideItsArea,
    CfrExcluded(&'static str),
    EmtReserve,
    NotForTransfers,
}

impl Obstacle {
    pub fn sentence(self, call_sign: &str) -> String {
        match self {
            Self::AlreadyOnIt => format!("{call_sign} is already on this incident."),
            Self::WithPatient(other) => {
                format!(
                    "{call_sign} is with the patient of {other} and cannot be diverted. Choose another unit."
                )
            }
            Self::GoingToAsUrgent(other) => format!(
                "{call_sign} is going to {other}, which is not a lower priority, so it cannot be diverted. \
                 Choose another unit."
            ),
            Self::NoRoad => format!("{call_sign} has no road to the patient. Send a helicopter."),
            Self::OutsideItsArea => {
                format!(
                    "{call_sign} only covers its own area, and would not reach the patient. Choose another unit."
                )
            }
            Self::CfrExcluded(cause) => {
                format!("{call_sign} are volunteers, and {cause}. Send a practitioner instead.")
            }
            Self::NotForTransfers => {
                format!("{call_sign} does not do transfers. Send an EMT or paramedic ambulance, never an AP.")
            }
            Self::EmtReserve => format!(
                "{call_sign} is one of the last EMT ambulances, kept for patient transport. Choose another unit."
            ),
        }
    }
}

/// An incident that has a priority and a place, with what every candidate is measured against.
pub(super) struct Scene<'a> {
    pub id: IncidentId,
    pub case: Case<'a>,
    pub site: Site,
    emt_to_spare: bool,
}

impl Centre {
    pub(super) fn scene(&self, incident: &Incident, emts_taken: usize) -> Option<Scene<'_>> {
        let case = self.case(incident)?;
        let free_emts = self.region.fleet().filter(|(id, unit)| unit.is_emt_ambulance() && self.is_free(*id));
        // D1: an EMT crew that is nearest to an arrest goes. X5: the reserve is kept for transfers.
        let emt_to_spare = case.priority == RuleSet::ARREST
            || matches!(case.job, Job::Transfer(_))
            || free_emts.count() > self.region.emt_reserve + emts_taken;
        Some(Scene { id: incident.id, site: self.site(incident)?, case, emt_to_spare })
    }

    pub(super) fn travel(&self, unit: UnitId, priority: Priority) -> Travel {
        let vehicle = &self.region[unit];
        // Volunteers drive their own cars.
        Travel::of(vehicle, self.rules.priority(priority).lights && vehicle.skill > Skill::Cfr)
    }

    /// The time until it is there, counting the time to get moving.
    pub(super) fn eta(&self, unit: UnitId, to: &Site, priority: Priority) -> Option<Span> {
        let turnout = self.region[unit].turnout();
        let turnout = match self.status(unit) {
            Status::Mobilising(_) => turnout - self.state.now.since(self.state.unit(unit).since),
            _ if self.is_at_base(unit) => turnout,
            _ => Span::ZERO,
        };
        Some(turnout + self.region.travel_time(&self.site_of(unit), to, self.travel(unit, priority))?)
    }

    pub(super) fn candidate(&self, unit: UnitId, scene: &Scene<'_>) -> Result<Candidate, Obstacle> {
        let (vehicle, status) = (&self.region[unit], self.status(unit));
        if let Some(other) = status.incident() {
            let theirs = self.state.incident(other).and_then(Incident::priority);
            if other == scene.id {
                return Err(Obstacle::AlreadyOnIt);
            } else if !status.is_on_the_way() {
                return Err(Obstacle::WithPatient(other));
            } else if !theirs.is_some_and(|theirs| scene.case.priority.outranks(theirs)) {
                return Err(Obstacle::GoingToAsUrgent(other));
            }
        } else if vehicle.is_emt_ambulance() && !scene.emt_to_spare {
            return Err(Obstacle::EmtReserve);
        }
        let does_transfers = vehicle.kind == UnitKind::Ambulance && vehicle.skill < Skill::Advanced;
        if matches!(scene.case.job, Job::Transfer(_)) && !does_transfers {
            return Err(Obstacle::NotForTransfers);
        }
        if !vehicle.covers(&scene.site) {
            return Err(Obstacle::OutsideItsArea);
        }
        if let (Skill::Cfr, Some(cause)) = (vehicle.skill, scene.case.cfr_exclusion()) {
            return Err(Obstacle::CfrExcluded(cause));
        }
        let eta = self.eta(unit, &scene.site, scene.case.priority).ok_or(Obstacle::NoRoad)?;
        Ok(Candidate { unit, eta, diverts_from: status.incident() })
    }

    pub(super) fn candidates_for(&self, scene: &Scene<'_>) -> Vec<Candidate> {
        let mut all: Vec<_> =
            self.region.fleet().filter_map(|(id, _)| self.candidate(id, scene).ok()).collect();
        all.sort_unstable_by_key(|candidate| (candidate.eta, self.dearness(candidate.unit), candidate.unit));
        all
    }

    /// Every unit that could be sent or diverted, soonest first.
    pub fn candidates(&self, incident: &Incident) -> Vec<Candidate> {
        self.scene(incident, 0).map_or_else(Vec::new, |scene| self.candidates_for(&scene))
    }

    /// Between units that are equally near, the one that leaves the best cover behind goes.
    fn dearness(&self, unit: UnitId) -> u8 {
        let vehicle = &self.region[unit];
        match (vehicle.kind, vehicle.skill) {
            (UnitKind::Ambulance, Skill::Paramedic) => 0,
            (UnitKind::Car, _) => 1,
            (UnitKind::Ambulance, Skill::Advanced) => 2,
            (UnitKind::Officer, _) => 3,
            _ => 4,
        }
    }

    /// The time until a unit that has been sent is on scene.
    pub fn time_to_scene(&self, unit: UnitId) -> Option<Span> {
        match self.status(unit) {
            Status::Mobile(_, journey) => Some(journey.arrives.since(self.state.now)),
            Status::OnScene(..) | Status::StandingOff(..) => Some(Span::ZERO),
            Status::Mobilising(id) => {
                let incident = self.state.incident(*id)?;
                self.eta(unit, &self.site(incident)?, incident.priority()?)
            }
            _ => None,
        }
    }
}
