//! What the dispatcher says on the radio: answers, word for the crews, and pre-alerts.

use dispatch_geo::UnitId;

use super::{Action, Decided, Draft};
use crate::room::describe::radio::LONGEST;
use crate::room::dispatch::calling::{Calling, Request};
use crate::room::incident::Change;
use crate::room::state::Status;

impl From<Calling> for Action {
    /// The action that does what a crew asks.
    fn from(calling: Calling) -> Self {
        match calling.request {
            Request::Answer(_) => Self::AnswerRadio,
            Request::PreAlert(_) => Self::PreAlert(calling.unit),
        }
    }
}

impl Draft<'_> {
    /// Answers every radio message that is waiting on the incident.
    pub(super) fn answer_radio(&mut self) -> Decided {
        if self.incident.response.unanswered_radio().is_none() {
            refuse!("No crew on {} is waiting for an answer.", self.incident.id);
        }
        self.emit(Change::RadioAnswered);
        Ok(())
    }

    /// Says something to every crew on the incident. It also answers one of them that was waiting.
    pub(super) fn tell_crews(&mut self, words: &str) -> Decided {
        let units: Vec<_> = self.incident.response.units().map(|it| it.unit).collect();
        let words = words.trim();
        if units.is_empty() {
            refuse!("{} has no crew to tell. Send a unit first.", self.incident.id);
        }
        if words.is_empty() {
            refuse!("Say what the crew is to be told.");
        }
        if words.chars().count() > LONGEST {
            refuse!("Keep a radio message to {LONGEST} characters.");
        }
        if self.incident.response.unanswered_radio().is_some_and(|it| units.contains(&it.unit)) {
            self.emit(Change::RadioAnswered);
        }
        self.emit(Change::CrewsTold(units, words.into()));
        Ok(())
    }

    /// Tells the hospital that a unit is on its way there with the patient.
    pub(super) fn pre_alert(&mut self, unit: UnitId) -> Decided {
        self.check_on_it(unit)?;
        let Status::Conveying(_, hospital, _) = *self.status(unit) else {
            refuse!("{} is not on its way to a hospital.", self.centre.call_sign(unit));
        };
        if self.incident.response.pre_alerted.contains(&(unit, hospital)) {
            refuse!("{} has been pre-alerted already.", self.centre.region[hospital].name);
        }
        self.emit(Change::PreAlerted(unit, hospital));
        Ok(())
    }
}
