//! Sending, diverting, holding and standing down units (D1-D5, D8, D9, D12).

use dispatch_geo::{Journey, UnitId};
use dispatch_rules::response::needs::Job;
use dispatch_rules::terms::{Priority, Service, Skill};
use dispatch_rules::text::list;
use smallvec::SmallVec;

use super::{Decided, Draft, crew};
use crate::room::dispatch::{candidates, recommendation};
use crate::room::fleet::travel;
use crate::room::incident::{Change, Release, Warning};
use crate::room::state::{Event, Status};
use crate::room::triage::case;
use crate::room::{Refusal, Role, Seat};

impl Draft<'_> {
    /// The incident's priority, or a refusal if it has none yet.
    pub(super) fn priority(&self) -> Decided<Priority> {
        match self.incident.triage.priority() {
            Some(priority) => Ok(priority),
            None => refuse!("{} has not reached the dispatcher yet. Code it first.", self.incident.id),
        }
    }

    /// A unit's status, counting what this command has already decided.
    pub(super) fn status(&self, unit: UnitId) -> &Status {
        let decided = self.events.iter().rev().find_map(|event| match event {
            Event::Unit(id, status) if *id == unit => Some(status),
            _ => None,
        });
        decided.unwrap_or(self.centre.status(unit))
    }

    /// Decides a unit's new status.
    pub(super) fn set_status(&mut self, unit: UnitId, status: Status) {
        self.events.push(Event::Unit(unit, status));
    }

    /// Sends units to the incident. If it has hazards, `warning` has to say how the crews are told.
    pub(super) fn send(
        &mut self,
        seat: Seat,
        units: &[UnitId],
        divert: bool,
        warning: Option<Warning>,
    ) -> Decided {
        let (centre, id) = (self.centre, self.incident.id);
        self.priority()?;
        // An automatic colleague goes by what is on the queue, and leaves a half-typed field alone.
        if seat != Seat::AUTOMATIC {
            self.settle_all()?;
        }
        if self.incident.location.place.is_none() {
            refuse!("{id} has no location yet. Get one from the caller first.");
        }
        if self.incident.patients_waiting() == 0 {
            refuse!("The patient of {id} has left the scene, so another unit would meet nobody.");
        }
        if case::job(centre, &self.incident) == Job::NoVehicle && self.incident.clinical.referred.is_none() {
            refuse!("{id} gets no vehicle. If the patient needs one, raise its priority.");
        }
        if units.is_empty() {
            refuse!("Nothing more is recommended for {id}. Name a unit to send one anyway.");
        }
        match (case::hazards(centre, &self.incident), warning) {
            (hazards, _) if hazards.is_empty() => {}
            (hazards, None) => {
                refuse!("Hazard at {id}: {}. Say how the crew is warned.", list(hazards, "and"))
            }
            (_, Some(warning)) => self.warn(warning)?,
        }
        // An automatic colleague's choices are not marked.
        if seat != Seat::AUTOMATIC {
            self.record_recommendation();
        }
        if self.incident.response.held {
            self.emit(Change::Held(false));
        }
        let replaced = self.replaced_by(units);
        for (index, unit) in units.iter().enumerate() {
            if !units[..index].contains(unit) {
                self.send_one(*unit, &units[..index], divert)?;
            }
        }
        for unit in replaced {
            self.release(unit, Release::NotNeeded);
        }
        // C7: a collision is raised once a vehicle is going to it.
        self.regrade();
        Ok(())
    }

    /// The far units that are no longer needed, if `units` has all that is recommended in their place.
    fn replaced_by(&self, units: &[UnitId]) -> Vec<UnitId> {
        if self.incident.response.attending().next().is_none() {
            return Vec::new();
        }
        let advice = recommendation::of(self.centre, &self.incident);
        let is_followed = advice.to_send().all(|it| units.contains(&it.unit));
        if is_followed { advice.replaced } else { Vec::new() }
    }

    /// Records what is recommended now, so that the dispatcher's choice can be marked against it.
    pub(super) fn record_recommendation(&mut self) {
        self.emit(Change::Recommended(recommendation::of(self.centre, &self.incident).by_need()));
    }

    /// Records that the dispatcher has seen the latest, and has nothing more to send.
    pub(super) fn review(&mut self) -> Decided {
        self.emit(Change::Reviewed);
        Ok(())
    }

    fn send_one(&mut self, unit: UnitId, with: &[UnitId], divert: bool) -> Decided {
        let centre = self.centre;
        let emts = with.iter().filter(|it| centre.region[**it].is_emt_ambulance()).count();
        let Some(scene) =
            candidates::scene(centre, &self.incident, emts).filter(|_| centre.region.has_unit(unit))
        else {
            refuse!("There is no such unit in this region.");
        };
        let call_sign = centre.call_sign(unit);
        let candidate = candidates::candidate(centre, unit, &scene)
            .map_err(|obstacle| Refusal::new(obstacle.sentence(call_sign)))?;
        if let Some(other) = candidate.diverts_from {
            if !divert {
                refuse!("{call_sign} is on its way to {other}. Divert it, or choose a free unit.");
            }
            let mut left = Draft::of(centre, other)?;
            left.emit(Change::Released(unit, Release::MovedTo(self.incident.id)));
            self.events.append(&mut left.events);
        }
        self.emit(Change::Assigned { unit, eta: candidate.eta });
        self.head_for_scene(unit);
        Ok(())
    }

    /// A unit's journey from where it is now to the scene. `None` if it has no way there, or does not cover
    /// it.
    pub(super) fn journey_to_scene(&self, unit: UnitId) -> Option<Journey> {
        let (centre, region) = (self.centre, &self.centre.region);
        let scene = centre.site(&self.incident)?;
        let by = travel::of_unit(centre, unit, travel::has_lights(centre, &self.incident));
        region.journey(centre.site_of(unit), scene, by, self.now).filter(|_| region[unit].covers(&scene))
    }

    /// Starts a unit towards the scene, or stands it down if it cannot get there.
    pub(super) fn head_for_scene(&mut self, unit: UnitId) {
        let centre = self.centre;
        let at_base = centre.is_at_base(unit) || matches!(self.status(unit), Status::Mobilising(_));
        let can_reach =
            |site| centre.region[unit].covers(&site) && travel::eta(centre, unit, &site, false).is_some();
        let status = if at_base {
            centre.site(&self.incident).is_some_and(can_reach).then_some(Status::Mobilising(self.incident.id))
        } else {
            self.journey_to_scene(unit).map(|journey| Status::Mobile(self.incident.id, journey))
        };
        match status {
            Some(status) => self.set_status(unit, status),
            None => self.release(unit, Release::StoodDown),
        }
    }

    /// The units that are at the scene or going to it.
    pub(super) fn attending(&self) -> SmallVec<[UnitId; 8]> {
        self.incident.response.attending().map(|it| it.unit).collect()
    }

    /// Turns the units towards a changed address. One that reached the wrong place met no patient (D8).
    pub(super) fn redirect_units(&mut self) {
        for unit in self.attending() {
            if let Status::OnScene(..) = self.status(unit) {
                self.emit(Change::Redirected(unit));
            }
            self.head_for_scene(unit);
        }
    }

    /// Switches lights on or off for the rest of each journey, when a new priority calls for it.
    pub(super) fn match_lights_to_priority(&mut self) {
        for unit in self.attending() {
            let by = travel::of_unit(self.centre, unit, travel::has_lights(self.centre, &self.incident));
            if matches!(self.status(unit), Status::Mobile(_, journey) if journey.by.mode != by.mode) {
                self.head_for_scene(unit);
            }
        }
    }

    /// Takes a unit off the incident, and sends it back to its base.
    pub(super) fn release(&mut self, unit: UnitId, why: Release) {
        self.emit(Change::Released(unit, why));
        let never_left =
            self.centre.is_at_base(unit) || matches!(self.centre.status(unit), Status::Mobilising(_));
        self.set_status(
            unit,
            if never_left { Status::AtBase } else { crew::heading_home(self.centre, unit) },
        );
    }

    /// Refuses unless the unit is on this incident.
    pub(super) fn check_on_it(&self, unit: UnitId) -> Decided {
        if !self.incident.response.units().any(|it| it.unit == unit) {
            refuse!("That unit is not on {}.", self.incident.id);
        }
        Ok(())
    }

    /// Stands a unit down, unless it has the patient.
    pub(super) fn recall(&mut self, seat: Seat, unit: UnitId) -> Decided {
        self.check_on_it(unit)?;
        if self.status(unit).has_patient_aboard() {
            refuse!("{} has the patient, and will clear after handing over.", self.centre.call_sign(unit));
        }
        self.release(unit, Release::StoodDown);
        if seat != Seat::AUTOMATIC {
            self.keep_off(seat, unit)?;
        }
        Ok(())
    }

    /// Holds a low priority to keep ambulances free, or stops holding it (D4).
    pub(super) fn hold(&mut self, seat: Seat, held: bool) -> Decided {
        let (rules, id, priority) = (&self.centre.rules, self.incident.id, self.priority()?);
        if held == self.incident.response.held {
            refuse!("{id} is {} held.", if held { "already" } else { "not" });
        }
        if held && self.incident.major.is_some() {
            refuse!("A major emergency cannot be held. Set how many ambulances it may have instead.");
        }
        if held && !rules.priority(priority).may_hold {
            let may = rules.priorities().filter(|it| rules.priority(*it).may_hold).map(|it| rules.name(it));
            refuse!(
                "Only {} may be held, and {id} is {}. Send it a unit.",
                list(may, "and"),
                rules.name(priority)
            );
        }
        if held && self.incident.response.units().next().is_some() {
            refuse!("{id} already has a unit. Stand the unit down first.");
        }
        self.emit(Change::Held(held));
        if held && seat != Seat::AUTOMATIC && self.centre.state.is_automatic(Role::Dispatcher) {
            self.emit(Change::HoldOrdered);
        }
        Ok(())
    }

    /// Asks for another service, if it is one that the priority may have (D12).
    ///
    /// The Gardaí and the Fire Service need not wait for a code, but they do need an address.
    pub(super) fn request(&mut self, seat: Seat, service: Service) -> Decided {
        if self.incident.triage.priority().is_none() && Service::BEFORE_A_CODE.contains(&service) {
            if self.incident.location.place.is_none() {
                refuse!("{service}: find the address first, so that they have somewhere to go.");
            }
        } else if let priority = self.centre.rules.priority(self.priority()?)
            && !priority.services.contains(&service)
        {
            let others = list(priority.services.iter().filter(|it| !it.is_a_unit()), "or");
            refuse!("{service} is not a resource for {}. You can ask for {others}.", priority.name);
        }
        if service.is_a_unit() {
            refuse!("{service} is one of our own units. Send it like any other.");
        }
        if self.incident.response.requested.contains(&service) {
            refuse!("{service}: already asked for.");
        }
        self.emit(Change::Requested(service));
        self.note_request(seat, service)
    }

    /// Records a crew's request for a higher clinical level (D5, D9).
    pub(super) fn escalate(&mut self, unit: UnitId, to: Skill) -> Decided {
        self.check_on_it(unit)?;
        let (call_sign, name) = (self.centre.call_sign(unit), self.centre.rules.skill_name(to));
        if to <= self.centre.region[unit].skill || to < Skill::Paramedic {
            refuse!("{call_sign} can only ask for a paramedic or AP above its own level.");
        }
        if self.incident.response.escalations.contains(&(unit, to)) {
            refuse!("{call_sign} has already asked for that: {name}.");
        }
        self.emit(Change::Escalated(unit, to));
        Ok(())
    }
}
