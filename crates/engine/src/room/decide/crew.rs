//! What follows from a crew's reports: setting off, arriving, conveying, clearing and breaks.

use dispatch_geo::{HospitalId, Journey, Pathway, PlaceId, UnitId};

use super::{Decided, Draft};
use crate::room::call_taking::transfer;
use crate::room::fleet::travel;
use crate::room::incident::{
    Assignment, Category, Change, CrewReport, Decision, Ending, Gravity, Message, Release, Trigger,
};
use crate::room::major::checklist;
use crate::room::state::{Absence, Event, Status};
use crate::room::triage::case;
use crate::room::{Centre, CrewAction, Seat};

/// The events that follow from a crew's report, if it suits what the unit is doing.
pub(super) fn decide_for_crew(centre: &Centre, unit: UnitId, action: CrewAction) -> Decided<Vec<Event>> {
    let status = centre.status(unit);
    let Some(id) = status.incident() else { return decide_between_calls(centre, unit, action) };
    let mut draft = Draft::of(centre, id)?;
    let is_a_major = draft.incident.major.is_some();
    match (action, status) {
        (CrewAction::Convey(_), Status::OnScene(..)) if is_a_major => draft.leave_with_casualties(unit)?,
        (CrewAction::FinishOnScene, Status::OnScene(..)) if is_a_major => {
            draft.release(unit, Release::Finished)
        }
        (CrewAction::Radio(Message::BrokenDown), Status::Conveying(..)) if is_a_major => {
            refuse!("{} has casualties aboard.", centre.call_sign(unit))
        }
        (CrewAction::SetOff, Status::Mobilising(_)) => match draft.journey_to_scene(unit) {
            Some(journey) => draft.set_status(unit, Status::Mobile(id, journey)),
            None => draft.release(unit, Release::StoodDown),
        },
        (CrewAction::Decline, Status::Mobilising(_)) => {
            draft.drop_out(unit, Release::NoAnswer, Absence::NotAnswering)
        }
        (CrewAction::Arrive, Status::Mobile(_, Journey { to: site, .. }) | Status::StandingOff(_, site)) => {
            if draft.incident.response.stand_off.is_some() {
                draft.set_status(unit, Status::StandingOff(id, *site));
            } else {
                // No rule comes after it, so the incident need not be copied.
                draft.events.push(Event::Incident(id, Change::Arrived(unit)));
                draft.set_status(unit, Status::OnScene(id, *site));
            }
        }
        (CrewAction::Radio(message), _) => draft.radio(unit, message)?,
        (CrewAction::Report(report), Status::OnScene(..)) => draft.report(report),
        (CrewAction::Convey(pathway), Status::OnScene(..)) => draft.convey(unit, pathway)?,
        (CrewAction::FinishOnScene, Status::OnScene(..)) => draft.close(Ending::FinishedOnScene),
        (CrewAction::Arrive, Status::Conveying(_, hospital, _)) => {
            draft.set_status(unit, Status::AtHospital(id, *hospital));
            draft.deliver_load(unit);
        }
        (CrewAction::Clear(next), Status::AtHospital(..)) => {
            match next {
                Some(absence) => draft.drop_out(unit, Release::Finished, absence),
                None => draft.release(unit, Release::Finished),
            }
            draft.wind_down();
        }
        _ => refuse!("{} cannot do that now.", centre.call_sign(unit)),
    }
    // An incident with a crew on it is past the desk and the flu outcomes, so there is nothing to route
    // again.
    Ok(draft.events)
}

fn decide_between_calls(centre: &Centre, unit: UnitId, action: CrewAction) -> Decided<Vec<Event>> {
    let base = centre.region[unit].site;
    let status = match (action, centre.status(unit)) {
        (CrewAction::Arrive, Status::Returning(_)) => Status::AtBase,
        (CrewAction::Leave(absence), Status::AtBase) => Status::Away(absence, base),
        (CrewAction::Leave(Absence::BrokenDown), _) => {
            Status::Away(Absence::BrokenDown, centre.site_of(unit))
        }
        // The drive home is part of a shift change.
        (CrewAction::Return, Status::Away(absence, site))
            if *site == base || *absence == Absence::ShiftChange =>
        {
            Status::AtBase
        }
        (CrewAction::Return, Status::Away(..) | Status::Standby(_)) => heading_home(centre, unit),
        _ => refuse!("{} cannot do that now.", centre.call_sign(unit)),
    };
    Ok(vec![Event::Unit(unit, status)])
}

/// The status of a unit that starts back to its base now. With no way there, it is put at its base at once.
pub(super) fn heading_home(centre: &Centre, unit: UnitId) -> Status {
    let home = centre.region.journey(
        centre.site_of(unit),
        centre.region[unit].site,
        travel::of_unit(centre, unit, false),
        centre.state.now,
    );
    home.map_or(Status::AtBase, Status::Returning)
}

/// Sends a free unit to stand by at a place, or with none back to its base.
pub(super) fn stand_by(centre: &Centre, unit: UnitId, place: Option<PlaceId>) -> Decided<Vec<Event>> {
    let region = &centre.region;
    if !region.has_unit(unit) || place.is_some_and(|place| !region.has_place(place)) {
        refuse!("There is no such unit or place in this region.");
    }
    let call_sign = centre.call_sign(unit);
    if !centre.is_free(unit) || !region[unit].can_stand_by() {
        refuse!("Only a free ambulance or car can stand by, and {call_sign} is not one.");
    }
    let status = match place.map(|place| {
        region.journey(
            centre.site_of(unit),
            region[place].site,
            travel::of_unit(centre, unit, false),
            centre.state.now,
        )
    }) {
        None if centre.is_at_base(unit) => refuse!("{call_sign} is at its base."),
        None => heading_home(centre, unit),
        Some(None) => refuse!("{call_sign} has no road to there."),
        Some(Some(journey)) => Status::Standby(journey),
    };
    Ok(vec![Event::Unit(unit, status)])
}

impl Draft<'_> {
    fn drop_out(&mut self, unit: UnitId, why: Release, absence: Absence) {
        self.emit(Change::Released(unit, why));
        self.set_status(unit, Status::Away(absence, self.centre.site_of(unit)));
    }

    fn radio(&mut self, unit: UnitId, message: Message) -> Decided {
        self.emit(Change::Radioed(unit, message));
        match message {
            Message::AskingFor(skill) => self.escalate(unit, skill)?,
            Message::BrokenDown => self.drop_out(unit, Release::BrokenDown, Absence::BrokenDown),
            Message::Lost => {}
        }
        Ok(())
    }

    /// Takes in what a crew has found. An arrest starts its response, and help that is not needed turns back.
    fn report(&mut self, report: CrewReport) {
        let (gravity, carries) = (report.gravity, self.centre.region[report.unit].carries_patients());
        let is_coming = |it: &Assignment| it.arrived.is_none();
        if gravity != Gravity::Arrest && !self.incident.response.attending().any(is_coming) {
            // No rule comes after it, so the incident need not be copied.
            return self.events.push(Event::Incident(self.incident.id, Change::Reported(report)));
        }
        self.emit(Change::Reported(report));
        if gravity == Gravity::Arrest {
            self.suspect_arrest(Trigger::Crew);
        } else if carries && case::needs_no_more_help(self.centre, &self.incident) {
            let coming: Vec<_> =
                self.incident.response.attending().filter(|it| is_coming(it)).map(|it| it.unit).collect();
            coming.into_iter().for_each(|unit| self.release(unit, Release::NotNeeded));
        }
    }

    /// Calls a crew on the radio, and records what they say.
    pub(super) fn call_crew(&mut self, unit: UnitId) -> Decided {
        self.check_on_it(unit)?;
        let (centre, now) = (self.centre, self.now);
        let words = match centre.status(unit) {
            Status::Mobilising(_) => "going mobile now".into(),
            Status::Mobile(_, journey) if journey.arrives <= now => {
                "we were held up, and are nearly there".into()
            }
            Status::Mobile(_, journey) | Status::Conveying(_, _, journey) => {
                format!("we are about {} away", journey.arrives.since(now).estimate())
            }
            Status::StandingOff(..) => "we are safe, and standing off".into(),
            Status::AtHospital(_, hospital) => match centre.state.ambulances_at(*hospital) {
                0 | 1 => "we are still handing over".into(),
                all => format!("we are still handing over, one of {all} ambulances here"),
            },
            _ => "we are all right, and still with the patient".into(),
        };
        self.emit(Change::CrewCalled(unit));
        self.emit(Change::Remark(format!("{} on the radio: {words}", centre.call_sign(unit))));
        Ok(())
    }

    fn convey(&mut self, unit: UnitId, pathway: Pathway) -> Decided {
        let (centre, incident) = (self.centre, &self.incident);
        let own = incident.response.units().find(|it| it.unit == unit).and_then(|it| it.destination);
        let chosen = own
            .or(incident.response.destination)
            .or(incident.transfer.to.filter(|_| transfer::is_transfer(centre, incident)));
        let (from, by) =
            (centre.site_of(unit), travel::of_unit(centre, unit, travel::has_lights(centre, incident)));
        // An arrest goes to the nearest door, and so does anyone if every door is shut.
        let found =
            |is: fn(&CrewReport) -> bool| incident.response.report.as_ref().is_some_and(|(it, _)| is(it));
        let (is_badly_injured, is_in_arrest) =
            (found(|it| it.is_injured), found(|it| it.gravity == Gravity::Arrest));
        let is_passed_by =
            |id| centre.state.is_diverting(id) || is_badly_injured && centre.region[id].trauma_bypass;
        let open = || centre.region.destination(&from, pathway, by, |id| is_in_arrest || !is_passed_by(id));
        let hospital = chosen
            .or_else(|| Some(open().or_else(|| centre.region.destination(&from, pathway, by, |_| true))?.0));
        let Some(hospital) = hospital else { refuse!("{} can reach no hospital.", centre.call_sign(unit)) };
        if chosen.is_none()
            && matches!(pathway, Pathway::HeartAttack | Pathway::Stroke | Pathway::MajorTrauma)
        {
            self.emit(Change::Bypass(pathway));
        }
        self.emit(Change::Conveyed(unit));
        self.head_for(unit, hospital)?;
        self.wind_down();
        Ok(())
    }

    /// Starts a unit towards a hospital, from wherever it is.
    pub(super) fn head_for(&mut self, unit: UnitId, hospital: HospitalId) -> Decided {
        let (centre, region) = (self.centre, &self.centre.region);
        let by = travel::of_unit(centre, unit, travel::has_lights(centre, &self.incident));
        match region.journey(centre.site_of(unit), region[hospital].site, by, self.now) {
            Some(journey) => self.set_status(unit, Status::Conveying(self.incident.id, hospital, journey)),
            None => refuse!("{} has no way to {}.", centre.call_sign(unit), region[hospital].name),
        }
        self.turn_load(unit, hospital)
    }

    /// Chooses the hospital for one ambulance, or with `None` for all. One that is already conveying turns.
    pub(super) fn convey_to(&mut self, seat: Seat, unit: Option<UnitId>, hospital: HospitalId) -> Decided {
        let (centre, id) = (self.centre, self.incident.id);
        if !centre.region.has_hospital(hospital) {
            refuse!("There is no such hospital in this region.");
        }
        if transfer::is_transfer(centre, &self.incident) {
            refuse!("A transfer goes to the hospital that accepted it. Change that in the call's questions.");
        }
        if let Some(unit) = unit {
            return self.convey_one_to(unit, hospital);
        }
        let on_the_road: Vec<UnitId> = self
            .incident
            .response
            .units()
            .map(|it| it.unit)
            .filter(|it| matches!(centre.status(*it), Status::Conveying(..)))
            .collect();
        if on_the_road.is_empty() && self.incident.patients_waiting() == 0 {
            refuse!("The patient of {id} is already at hospital.");
        }
        if self.incident.major.is_some() {
            for category in Category::LIVING {
                self.decide_at_major(seat, Decision::Direct(category, Some(hospital)))?;
            }
        } else {
            self.emit(Change::Destination(hospital));
        }
        on_the_road.into_iter().try_for_each(|unit| self.head_for(unit, hospital))
    }

    fn convey_one_to(&mut self, unit: UnitId, hospital: HospitalId) -> Decided {
        self.check_on_it(unit)?;
        let (call_sign, status) = (self.centre.call_sign(unit), self.centre.status(unit));
        let is_on_the_road = matches!(status, Status::Conveying(..));
        if !self.centre.region[unit].carries_patients() {
            refuse!("{call_sign} cannot carry a patient. Name an ambulance.");
        }
        if status.has_patient_aboard() && !is_on_the_road {
            refuse!("{call_sign} is already at hospital.");
        }
        self.emit(Change::UnitDestination(unit, hospital));
        if is_on_the_road { self.head_for(unit, hospital) } else { Ok(()) }
    }

    /// Frees the scene once every patient has left it, and closes once they are all handed over.
    pub(super) fn wind_down(&mut self) {
        if self.incident.patients_waiting() > 0 {
            return;
        }
        self.hang_up();
        self.release_attending();
        let is_over = self.incident.major.as_deref().is_none_or(checklist::is_over);
        if is_over && self.incident.response.units().next().is_none() {
            self.close(Ending::HandedOver);
        }
    }

    /// Frees every unit that is at the scene or going to it.
    pub(super) fn release_attending(&mut self) {
        for unit in self.attending() {
            let was_there = matches!(self.status(unit), Status::OnScene(..));
            self.release(unit, if was_there { Release::Finished } else { Release::NotNeeded });
        }
    }
}
