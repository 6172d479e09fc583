//! One control room. [`Centre::decide`] turns a command into events and changes nothing;
//! [`Centre::apply`] changes the state, cannot fail and consults no rule.

mod advice;
mod candidates;
mod command;
mod decide;
mod event;
mod guidance;
mod incident;
mod narrate;
mod queue;
mod state;
mod summary;
mod typed;
mod unit;

use std::sync::Arc;

pub use advice::{Advice, Cover, Line};
pub use candidates::Candidate;
pub use command::{Action, Author, Command, CrewAction, Fact, Reason, Refusal, RingBack, Seat};
pub use event::{Change, Ending, Event, Record, RoomEvent, Trigger};
pub use guidance::NextStep;
pub use incident::{Assignment, Incident, IncidentId, Link};
pub use queue::Responses;
pub use state::{Pace, State};
pub use typed::{Edit, Field};
pub use unit::{Status, Unit};

use crate::region::Region;
use crate::rules::Listener;
use crate::rules::needs::Case;
use crate::rules::rule_set::RuleSet;
use crate::rules::table::{Mark, Row};

#[derive(Clone, Debug)]
pub struct Centre {
    pub rules: Arc<RuleSet>,
    pub region: Arc<Region>,
    /// `None` is the bundled vocabulary alone.
    listener: Option<Arc<Listener>>,
    pub state: State,
}

impl Centre {
    pub fn new(rules: Arc<RuleSet>, region: Arc<Region>, listener: Option<Arc<Listener>>) -> Self {
        let state = State::new(region.fleet().count());
        Self { rules, region, listener, state }
    }

    pub fn listener(&self) -> &Listener {
        self.listener.as_deref().unwrap_or_else(|| Listener::bundled())
    }

    pub fn apply(&mut self, record: &Record) {
        self.state.apply(record);
    }

    pub fn row(&self, incident: &Incident) -> Option<&Row> {
        self.rules.table().row(incident.code.as_ref()?)
    }

    /// What is known of an incident, for the rules. `None` until it has a priority.
    pub fn case(&self, incident: &Incident) -> Option<Case<'_>> {
        let row = self.row(incident);
        let mut case = Case::new(incident.priority()?, row);
        case.hazards = self.hazards(incident);
        case.patients = incident.patients_waiting();
        case.trauma = self.is_trauma(incident);
        case.dnar |= incident.dnar;
        case.no_aspirin = incident.has_aspirin == Some(false);
        case.asked_for = incident.escalations.iter().map(|(_, skill)| *skill).max();
        Some(case)
    }

    /// Those recorded on this call and on its duplicates, and those that its code implies.
    pub fn hazards(&self, incident: &Incident) -> Vec<crate::rules::terms::Hazard> {
        let mut hazards = incident.hazards.clone();
        hazards.extend(self.row(incident).iter().flat_map(|row| &row.hazards));
        hazards.extend(incident.links.iter().flat_map(|link| &link.hazards));
        hazards.into_iter().collect()
    }

    /// An arrest code says nothing of its cause, so an earlier complaint of injury still counts.
    pub fn is_trauma(&self, incident: &Incident) -> bool {
        let complaint = incident.complaint.and_then(|it| self.rules.table().complaint(it));
        incident.trauma
            || self.row(incident).map_or(complaint.is_some_and(|it| it.trauma), |row| row.is(Mark::Trauma))
    }
}
