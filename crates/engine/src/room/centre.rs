//! The control room: its state, with the rules and the region that it works under.

use std::sync::Arc;

use dispatch_geo::{Closure, Region, Site, UnitId};
use dispatch_rules::Listener;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::Row;

use super::incident::Incident;
use super::state::{Event, Record, RoomEvent, State, Status, TrainerState};

/// One control room: its state, with the rules and the region that it works under.
#[derive(Clone, Debug)]
pub struct Centre {
    pub rules: Arc<RuleSet>,
    /// The region as it is now, with any closed roads taken out.
    pub region: Arc<Region>,
    /// The region with every road open.
    open_region: Arc<Region>,
    /// What reads typed text for arrest wording. `None` is the bundled vocabulary alone.
    listener: Option<Arc<Listener>>,
    /// Whether the scenario carries a content warning, which lets any seat stop it.
    pub anyone_may_stop: bool,
    pub state: State,
    pub trainer_state: TrainerState,
}

impl Centre {
    /// Makes a room with no incidents, and every unit at its base.
    pub fn new(rules: Arc<RuleSet>, region: Arc<Region>, listener: Option<Arc<Listener>>) -> Self {
        let state = State::new(region.fleet().count());
        Self {
            rules,
            open_region: Arc::clone(&region),
            region,
            listener,
            anyone_may_stop: false,
            state,
            trainer_state: TrainerState::default(),
        }
    }

    /// The same room in the state that a host has sent. `None` if that names what the room lacks.
    pub fn standing_at(&self, state: State, trainer_state: TrainerState) -> Option<Self> {
        (state.fits(&self.rules, &self.region) && trainer_state.fits(&self.region)).then(|| {
            let region = self.open_region.with_roads_closed(state.control.closed_roads());
            Self { state, trainer_state, region, ..self.clone() }
        })
    }

    /// What reads typed text for arrest wording (CT4).
    pub fn listener(&self) -> &Listener {
        self.listener.as_deref().unwrap_or_else(|| Listener::bundled())
    }

    /// Changes the room as a record says. It cannot fail, and consults no rule.
    pub fn apply(&mut self, record: &Record) {
        self.state.apply(record);
        for event in &record.events {
            match event {
                Event::Room(RoomEvent::Defined { name, on }) => {
                    Arc::make_mut(&mut self.rules).switch_definition(name, *on)
                }
                Event::Room(RoomEvent::Disrupted(what, _)) if what.closure().is_some() => {
                    self.region = self.open_region.with_roads_closed(self.state.control.closed_roads())
                }
                Event::Trainer(event) => self.trainer_state.apply(event, self.state.now),
                _ => {}
            }
        }
    }

    /// The region as it would be with one more road closed.
    pub(crate) fn region_with(&self, closure: Closure) -> Arc<Region> {
        self.open_region.with_roads_closed(self.state.control.closed_roads().chain([closure]))
    }

    /// The table's row for an incident's code, if it has one.
    pub fn row(&self, incident: &Incident) -> Option<&Row> {
        self.rules.table().row(incident.triage.code.as_ref()?)
    }

    /// Where units are sent for an incident: its rendezvous, or else its hospital, its address or its place.
    pub fn site(&self, incident: &Incident) -> Option<Site> {
        let hospital = incident.location.at_hospital.map(|id| self.region[id].site);
        incident
            .location
            .meeting
            .map(|it| it.site)
            .or(hospital)
            .or_else(|| incident.location.site(&self.region))
    }

    /// What a unit is doing.
    pub fn status(&self, unit: UnitId) -> &Status {
        &self.state.unit(unit).status
    }

    /// A unit's call sign.
    pub fn call_sign(&self, unit: UnitId) -> &str {
        &self.region[unit].call_sign
    }

    /// Whether a unit is on duty with no incident.
    pub fn is_free(&self, unit: UnitId) -> bool {
        matches!(self.status(unit), Status::AtBase | Status::Returning(_) | Status::Standby(_))
    }

    /// Whether a unit is at its base with no incident, either free or on a break.
    pub(crate) fn is_at_base(&self, unit: UnitId) -> bool {
        match self.status(unit) {
            Status::AtBase => true,
            Status::Away(absence, site) => absence.yields_to_an_arrest() && *site == self.region[unit].site,
            Status::Returning(journey) => journey.arrives <= self.state.now,
            _ => false,
        }
    }

    /// Where a unit is now.
    pub fn site_of(&self, unit: UnitId) -> Site {
        match self.status(unit) {
            Status::AtBase | Status::Mobilising(_) => self.region[unit].site,
            Status::OnScene(_, site) | Status::StandingOff(_, site) | Status::Away(_, site) => *site,
            Status::AtHospital(_, hospital) => self.region[*hospital].site,
            Status::Returning(journey)
            | Status::Standby(journey)
            | Status::Mobile(_, journey)
            | Status::Conveying(_, _, journey) => self.region.site_on(journey, self.state.now),
        }
    }

    /// Whether a person is speaking for an incident's written caller.
    pub fn is_voiced(&self, incident: &Incident) -> bool {
        incident.call.number.is_some_and(|it| self.trainer_state.is_voiced(it))
    }
}
