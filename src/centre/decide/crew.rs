//! What follows from a crew's reports: setting off, arriving, conveying and clearing.

use super::{Decided, Draft};
use crate::centre::event::Release;
use crate::centre::{Centre, Change, CrewAction, Ending, Event, Incident, Refusal, Status};
use crate::region::{HospitalId, Journey, Pathway, Travel, UnitId};
use crate::rules::Protocol;
use crate::rules::pandemic::Disposition;
use crate::rules::patient::Age;

impl Centre {
    pub(super) fn decide_for_crew(&self, unit: UnitId, action: CrewAction) -> Result<Vec<Event>, Refusal> {
        let status = self.status(unit);
        let Some(id) = status.incident() else { refuse!("{} has no incident.", self.call_sign(unit)) };
        let mut draft = Draft::of(self, id)?;
        match (action, status) {
            (CrewAction::SetOff, Status::Mobilising(_)) => match draft.journey_to_scene(unit) {
                Some(journey) => draft.set_status(unit, Status::Mobile(id, journey)),
                None => draft.release(unit, Release::StoodDown),
            },
            (
                CrewAction::Arrive,
                Status::Mobile(_, Journey { to: site, .. }) | Status::StandingOff(_, site),
            ) => {
                if draft.incident.stand_off.is_some() {
                    draft.set_status(unit, Status::StandingOff(id, *site));
                } else {
                    draft.emit(Change::Arrived(unit));
                    draft.set_status(unit, Status::OnScene(id, *site));
                }
            }
            (CrewAction::AskFor(skill), Status::OnScene(..)) => draft.escalate(unit, skill)?,
            (CrewAction::Convey, Status::OnScene(..)) => draft.convey(unit)?,
            (CrewAction::FinishOnScene, Status::OnScene(..)) => draft.close(Ending::FinishedOnScene),
            (CrewAction::Arrive, Status::Conveying(_, hospital, _)) => {
                draft.set_status(unit, Status::AtHospital(id, *hospital));
            }
            (CrewAction::Clear, Status::AtHospital(..)) => {
                draft.release(unit, Release::Finished);
                draft.wind_down();
            }
            _ => refuse!("{} cannot do that now.", self.call_sign(unit)),
        }
        Ok(draft.finish())
    }

    /// The nearest hospital that takes such a patient, by the way that the unit travels.
    fn destination(&self, incident: &Incident, unit: UnitId) -> Option<HospitalId> {
        let pathway = match () {
            () if self.is_transfer(incident) => return incident.transfer.to,
            () if incident.disposition == Disposition::TransportToFluCentre => Pathway::Flu,
            () if incident.complaint == Some(Protocol::PREGNANCY) && incident.arrest.is_none() => {
                Pathway::Maternity
            }
            () if incident.age().is_some_and(Age::is_child) => Pathway::Child,
            () => Pathway::Adult,
        };
        let by = Travel::of(&self.region[unit], false);
        self.region.destination(&self.site_of(unit), pathway, by).map(|(id, _)| id)
    }
}

impl Draft<'_> {
    fn convey(&mut self, unit: UnitId) -> Decided {
        let (centre, region) = (self.centre, &self.centre.region);
        let trip = centre.destination(&self.incident, unit).and_then(|hospital| {
            let by = centre.travel(unit, self.incident.priority()?);
            Some((hospital, region.journey(centre.site_of(unit), region[hospital].site, by, self.now)?))
        });
        let Some((hospital, journey)) = trip else {
            refuse!("{} can reach no hospital.", centre.call_sign(unit))
        };
        self.emit(Change::Conveyed(unit));
        self.set_status(unit, Status::Conveying(self.incident.id, hospital, journey));
        self.wind_down();
        Ok(())
    }

    /// Frees the scene once every patient has left it, and closes once they are all handed over.
    pub(super) fn wind_down(&mut self) {
        if self.incident.patients_waiting() > 0 {
            return;
        }
        self.hang_up();
        self.release_attending();
        if self.incident.units().next().is_none() {
            self.close(Ending::HandedOver);
        }
    }

    pub(super) fn release_attending(&mut self) {
        for unit in self.attending() {
            let was_there = matches!(self.status(unit), Status::OnScene(..));
            self.release(unit, if was_there { Release::Finished } else { Release::NotNeeded });
        }
    }
}
