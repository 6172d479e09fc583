//! What is decided at a major emergency: the plan's stages, the other agencies' work and the news from the
//! scene.

use std::cmp::Reverse;

use dispatch_geo::{HospitalId, UnitId};
use dispatch_rules::terms::Service;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::{Decided, Draft};
use crate::room::describe::methane;
use crate::room::fleet::travel;
use crate::room::incident::{
    Carrier, Casualty, CasualtyOutcome, Category, Change, Contact, Decision, Label, Major, MajorChange,
    Outline, Places, Release, Stage,
};
use crate::room::major::{checklist, hospitals, plan};
use crate::room::state::{Event, Inject, Notice, RoomEvent};
use crate::room::{Agency, Centre, Refusal, Role, Seat};

/// The most decisions, or reports, that one emergency's record holds.
const MAX_ENTRIES: usize = 2000;

/// Something that is done at a major emergency.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum MajorAction {
    Decide(Decision),
    /// Stands the plan down although casualties are still at the scene.
    StandDownEarly(Agency),
    /// Has the scene send a METHANE report now.
    Report,
    /// Makes a new incident a major emergency.
    Begin(Outline),
    Scene(SceneNews),
}

/// What happens at the scene or at a hospital by itself. A casualty goes by their number, and a load by its
/// index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum SceneNews {
    Triaged(Vec<Label>),
    Worsened(u16, Category, SmolStr),
    Freed(Vec<u16>),
    BusLeaves,
    BusArrives(u16),
    /// A load is handed over, with an outcome for each casualty in the order of their numbers.
    HandedOver(u16, Vec<CasualtyOutcome>),
}

/// Records the places that a hospital says it has, or with `None` goes back to the usual ones.
pub(super) fn offer_places(centre: &Centre, id: HospitalId, places: Option<Places>) -> Decided<RoomEvent> {
    check_receives(centre, id)?;
    let most = *Inject::PATIENTS.end();
    if places.is_some_and(|it| it.0.iter().any(|count| *count > most)) {
        refuse!("A hospital offers at most {most} places in a category.");
    }
    Ok(RoomEvent::Places(id, places))
}

fn check_receives(centre: &Centre, id: HospitalId) -> Decided {
    if !centre.region.has_hospital(id) {
        refuse!("There is no such hospital in this region.");
    }
    if !hospitals::receives(&centre.region[id]) {
        refuse!(
            "{} has no emergency department. Choose one from the hospital board.",
            centre.region[id].name
        );
    }
    Ok(())
}

impl Draft<'_> {
    /// The incident's record as a major emergency, or a refusal if it is not one.
    pub(super) fn major(&self) -> Decided<&Major> {
        match &self.incident.major {
            Some(major) => Ok(major),
            None => refuse!("{} is not a major emergency.", self.incident.id),
        }
    }

    /// Decides a change to the major emergency.
    pub(super) fn note(&mut self, change: MajorChange) {
        self.emit(Change::Major(change));
    }

    /// Puts a message to the room, or to one agency.
    pub(super) fn announce(&mut self, notice: Notice) {
        self.events.push(Event::Room(RoomEvent::Notice(Box::new(notice))));
    }

    /// Decides one action at a major emergency, and closes the incident if that leaves nothing to do.
    pub(super) fn at_major(&mut self, seat: Seat, action: &MajorAction) -> Decided {
        match action {
            MajorAction::Begin(outline) => return self.begin_major(outline),
            MajorAction::Decide(Decision::Stage(Stage::StoodDown, _)) if self.is_too_soon_to_stand_down() => {
                return Err(Refusal::new(
                    "Casualties are still at the scene. Confirm that you mean to stand down.",
                ));
            }
            MajorAction::Decide(decision) => self.decide_at_major(seat, *decision)?,
            MajorAction::StandDownEarly(by) => {
                self.decide_at_major(seat, Decision::Stage(Stage::StoodDown, *by))?
            }
            MajorAction::Report => self.report_from_the_scene(seat)?,
            MajorAction::Scene(news) => self.take_news(news)?,
        }
        self.wind_down();
        Ok(())
    }

    fn is_too_soon_to_stand_down(&self) -> bool {
        self.major().is_ok_and(|it| it.stage() == Some(Stage::Declared) && it.at_the_scene() > 0)
    }

    fn begin_major(&mut self, outline: &Outline) -> Decided {
        let incident = &self.incident;
        if incident.major.is_some()
            || incident.triage.priority().is_some()
            || incident.location.place.is_none()
        {
            refuse!("A major emergency begins with a new incident that has a place.");
        }
        if !Inject::PATIENTS.contains(&outline.casualties) {
            refuse!("A major emergency has {}.", Inject::PATIENTS_LIMIT);
        }
        self.note(MajorChange::Began(outline.clone()));
        Ok(())
    }

    fn check_decision(&self, decision: Decision) -> Decided {
        let major = self.major()?;
        if major.decisions.len() >= MAX_ENTRIES {
            refuse!("An emergency's record holds at most 2,000 decisions.");
        }
        match decision {
            Decision::Stage(stage, by) => check_stage(major, stage, by)?,
            Decision::Lead(Agency::Hospital) => {
                refuse!("The lead agency is the HSE, An Garda Síochána or the local authority.")
            }
            Decision::Notify(contact) if checklist::is_up_to_date(major, contact) => {
                refuse!("{contact}: already told how things stand.")
            }
            Decision::Task(task) if major.each(decision).next().is_some() => {
                refuse!("{task}: already ordered.")
            }
            Decision::Bus if self.centre.site(&self.incident).is_none_or(|it| it.node.is_none()) => {
                refuse!("No road leads to the scene, so a bus cannot get there.")
            }
            Decision::Direct(Category::Dead, _) => refuse!("The dead stay at the scene, for the coroner."),
            Decision::Direct(_, Some(hospital)) => check_receives(self.centre, hospital)?,
            _ => {}
        }
        Ok(())
    }

    /// Records a decision, with what always goes with it.
    pub(super) fn decide_at_major(&mut self, seat: Seat, decision: Decision) -> Decided {
        self.check_decision(decision)?;
        self.note(MajorChange::Decided(seat, decision));
        match decision {
            Decision::Stage(Stage::Declared, _) if self.major()?.lead().is_none() => {
                let lead = self.major()?.outline.kind.lead();
                self.note(MajorChange::Decided(Seat::AUTOMATIC, Decision::Lead(lead)));
            }
            Decision::Notify(contact) => self.pass_the_word(contact)?,
            Decision::Ambulances(Some(most)) => self.turn_back_beyond(most.into()),
            _ => {}
        }
        Ok(())
    }

    /// Turns back the farthest ambulances that are still on their way, until it has no more than `most`.
    fn turn_back_beyond(&mut self, most: usize) {
        let centre = self.centre;
        let mut coming = self.attending();
        coming.retain(|it| centre.region[*it].carries_patients() && self.status(*it).is_on_the_way());
        coming.sort_by_key(|it| Reverse(travel::time_to_scene(centre, *it)));
        let too_many = plan::ambulances_committed(centre, &self.incident).saturating_sub(most);
        for unit in coming.into_iter().take(too_many) {
            self.release(unit, Release::NotNeeded);
        }
    }

    /// Asks for the service that has been told, and gives the message to whoever has its seat.
    fn pass_the_word(&mut self, contact: Contact) -> Decided {
        let service = match contact {
            Contact::Garda => Some(Service::Garda),
            Contact::Fire => Some(Service::Fire),
            _ => None,
        };
        if let Some(service) = service.filter(|it| !self.incident.response.requested.contains(it)) {
            self.emit(Change::Requested(service));
        }
        if let Some(agency) = contact.agency().filter(|it| self.centre.state.has_someone_for(*it)) {
            let text = methane::notification(self.centre, &self.incident, self.major()?);
            self.announce(Notice::between(Agency::Ambulance, Some(agency), text));
        }
        Ok(())
    }

    /// Counts a request for the Gardaí or the fire service as telling them, so that they start their work.
    pub(super) fn note_request(&mut self, seat: Seat, service: Service) -> Decided {
        let contact = match service {
            Service::Garda => Contact::Garda,
            Service::Fire => Contact::Fire,
            _ => return Ok(()),
        };
        if self.check_decision(Decision::Notify(contact)).is_ok() {
            self.decide_at_major(seat, Decision::Notify(contact))?;
        }
        Ok(())
    }

    /// Keeps the automatic dispatcher from undoing a person's stand-down of a unit.
    ///
    /// That unit is not sent here again. At a major emergency no other takes its place either.
    pub(super) fn keep_off(&mut self, seat: Seat, unit: UnitId) -> Decided {
        self.emit(Change::KeptOff(unit));
        let centre = self.centre;
        let is_left_to_a_colleague = centre.state.is_automatic(Role::Dispatcher);
        if self.incident.major.is_some() && is_left_to_a_colleague && centre.region[unit].carries_patients() {
            let left = plan::ambulances_committed(centre, &self.incident);
            self.decide_at_major(seat, Decision::Ambulances(Some(left.try_into().unwrap_or(u8::MAX))))?;
        }
        Ok(())
    }

    fn report_from_the_scene(&mut self, seat: Seat) -> Decided {
        let major = self.major()?;
        let Some(report) = methane::report(self.centre, &self.incident, major) else {
            refuse!("No crew is at the scene to make a report.");
        };
        if major.reports.len() >= MAX_ENTRIES {
            refuse!("An emergency's record holds at most 2,000 reports.");
        }
        // The routine updates go to the boards, so that they do not bury the room's other messages.
        let is_awaited = major.reports.is_empty() || seat != Seat::AUTOMATIC;
        let notice = Notice::new(self.centre.call_sign(report.from), methane::in_words(&report));
        self.note(MajorChange::Reported(Box::new(report)));
        if is_awaited {
            self.announce(Notice { about: Some(self.incident.id), ..notice });
        }
        Ok(())
    }

    fn take_news(&mut self, news: &SceneNews) -> Decided {
        let major = self.major()?;
        let is_waiting = |number: &u16| major.casualty(*number).is_some_and(Casualty::is_waiting);
        let load = |index: &u16| major.loads.get(usize::from(*index));
        let change = match news {
            SceneNews::Triaged(labels) if labels.len() <= major.untriaged() => {
                MajorChange::Triaged(labels.clone())
            }
            SceneNews::Worsened(number, category, injury) if is_waiting(number) => {
                MajorChange::Worsened(*number, *category, injury.clone())
            }
            SceneNews::Freed(numbers) if numbers.iter().all(is_waiting) => {
                MajorChange::Freed(numbers.clone())
            }
            SceneNews::BusLeaves if let Some((number, _)) = { major.buses_to_come().next() } => {
                return self.load(Carrier::Bus(number)).map(|_| ());
            }
            SceneNews::BusArrives(index)
                if load(index)
                    .is_some_and(|it| matches!(it.carrier, Carrier::Bus(_)) && it.arrived.is_none()) =>
            {
                MajorChange::Arrived(*index)
            }
            SceneNews::HandedOver(index, outcomes)
                if load(index).is_some_and(|it| it.arrived.is_some() && it.handed_over.is_none())
                    && major.aboard(*index).count() == outcomes.len() =>
            {
                let numbers = major.aboard(*index).map(|it| it.number);
                MajorChange::HandedOver(*index, numbers.zip(outcomes.iter().copied()).collect())
            }
            _ => refuse!("That does not fit how things stand at the scene."),
        };
        self.note(change);
        Ok(())
    }
}

/// Refuses a stage that cannot follow the present one, or that is not this agency's to call.
fn check_stage(major: &Major, stage: Stage, by: Agency) -> Decided {
    if by.authorised_officer().is_none() {
        refuse!(
            "Only an authorised officer of the ambulance service, the Gardaí or the fire service can do that."
        );
    }
    match (major.stage(), stage) {
        (Some(Stage::Declared), Stage::Standby | Stage::Declared) => {
            refuse!("It has been declared already. The next stage is to stand down.")
        }
        (Some(Stage::Standby), Stage::Standby) => refuse!("It is on standby already."),
        (None | Some(Stage::StoodDown), Stage::StoodDown) => refuse!("The plan is not in force."),
        (Some(Stage::Declared), Stage::StoodDown) if let Some(lead) = major.lead().filter(|it| *it != by) => {
            refuse!(
                "The lead agency stands it down, having heard the others. Here that is: {}.",
                lead.principal()
            )
        }
        _ => Ok(()),
    }
}
