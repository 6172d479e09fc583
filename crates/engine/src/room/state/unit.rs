//! What a unit is doing.

use dispatch_geo::{HospitalId, Journey, Region, Site};
use dispatch_rules::text::named;
use dispatch_rules::time::Moment;
use serde::{Deserialize, Serialize};

use crate::room::incident::IncidentId;

/// One unit's present state.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Unit {
    pub status: Status,
    /// When it took its present status.
    pub since: Moment,
    /// When its last break ended, or it came on duty.
    pub rested: Moment,
    /// When its crew came on duty.
    pub relieved: Moment,
    /// When it came back from its last booked journey.
    pub booked: Moment,
    /// How many other ambulances were at the hospital when it got there.
    pub ahead: u16,
}

named! {
    /// Why a unit is not available.
    Absence {
        OffDuty = "off-duty", "Off duty";
        Meal = "meal", "Meal break";
        BrokenDown = "broken-down", "Broken down";
        NotAnswering = "not-answering", "Not answering";
        NoCrew = "no-crew", "No crew";
        ShiftChange = "shift-change", "Changing shift";
        MakingReady = "making-ready", "Making ready";
        Booked = "booked", "On a booked journey";
    }
}

impl Absence {
    /// Whether a crew drops it to go to an arrest. They drop it for nothing less.
    pub fn yields_to_an_arrest(self) -> bool {
        matches!(self, Self::Meal | Self::ShiftChange | Self::MakingReady)
    }
}

impl Unit {
    /// Writes a new status down.
    pub(super) fn take(&mut self, status: &Status, now: Moment) {
        match self.status {
            Status::Away(Absence::Meal, _) => self.rested = now,
            Status::Away(Absence::OffDuty | Absence::NoCrew | Absence::ShiftChange, _) => {
                (self.rested, self.relieved) = (now, now);
            }
            Status::Away(Absence::Booked, _) => self.booked = now,
            _ => {}
        }
        (self.status, self.since) = (status.clone(), now);
    }
}

/// What a unit is doing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Status {
    #[default]
    AtBase,
    /// Free. It is back at its base once the journey's time is up.
    Returning(Journey),
    /// Free, and going to or waiting at a place that is not its base.
    Standby(Journey),
    /// Not available, and at this site.
    Away(Absence, Site),
    /// Alerted, and not moving yet.
    Mobilising(IncidentId),
    /// On its way to the scene.
    Mobile(IncidentId, Journey),
    OnScene(IncidentId, Site),
    /// Near the scene, until it is safe.
    StandingOff(IncidentId, Site),
    Conveying(IncidentId, HospitalId, Journey),
    AtHospital(IncidentId, HospitalId),
}

impl Status {
    /// The incident that the unit is on, if any.
    pub fn incident(&self) -> Option<IncidentId> {
        match self {
            Self::AtBase | Self::Returning(_) | Self::Standby(_) | Self::Away(..) => None,
            Self::Mobilising(id)
            | Self::Mobile(id, _)
            | Self::OnScene(id, _)
            | Self::StandingOff(id, _)
            | Self::Conveying(id, ..)
            | Self::AtHospital(id, _) => Some(*id),
        }
    }

    /// The journey that the unit is making, or has made to its standby.
    pub fn journey(&self) -> Option<&Journey> {
        match self {
            Self::Returning(journey)
            | Self::Standby(journey)
            | Self::Mobile(_, journey)
            | Self::Conveying(_, _, journey) => Some(journey),
            _ => None,
        }
    }

    /// The same journey, to be changed.
    pub fn journey_mut(&mut self) -> Option<&mut Journey> {
        match self {
            Self::Returning(journey)
            | Self::Standby(journey)
            | Self::Mobile(_, journey)
            | Self::Conveying(_, _, journey) => Some(journey),
            _ => None,
        }
    }

    /// The hospital that the unit is taking its patient to, or is at.
    pub fn hospital(&self) -> Option<HospitalId> {
        match self {
            Self::Conveying(_, hospital, _) | Self::AtHospital(_, hospital) => Some(*hospital),
            _ => None,
        }
    }

    /// Whether the unit has been sent to an incident, and has not reached the patient.
    pub(crate) fn is_on_the_way(&self) -> bool {
        matches!(self, Self::Mobilising(_) | Self::Mobile(..) | Self::StandingOff(..))
    }

    /// Whether the unit might be sent somewhere, and is not simply waiting at its base.
    pub(crate) fn is_roaming(&self) -> bool {
        self.is_on_the_way()
            || matches!(self, Self::Returning(_) | Self::Standby(_))
            || matches!(self, Self::Away(absence, _) if absence.yields_to_an_arrest())
    }

    /// Whether the unit is conveying a patient, or handing one over.
    pub(crate) fn has_patient_aboard(&self) -> bool {
        self.hospital().is_some()
    }

    /// Whether the region has every site, road junction and hospital that the status names.
    pub(crate) fn fits(&self, region: &Region) -> bool {
        let journey_fits = self.journey().is_none_or(|journey| {
            region.has_site(&journey.from)
                && region.has_site(&journey.to)
                && journey.via.iter().all(|it| region.has_node(it.node) && it.point.is_on_earth())
        });
        let scene_fits = !matches!(self, Self::OnScene(_, site) | Self::StandingOff(_, site) | Self::Away(_, site) if !region.has_site(site));
        journey_fits && scene_fits && self.hospital().is_none_or(|hospital| region.has_hospital(hospital))
    }
}
