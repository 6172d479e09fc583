//! What the facilitator of a tabletop writes down for its report: who came, how it went and what is to be
//! done.

use std::collections::BTreeMap;

use chrono::{Datelike, NaiveDate};
use dispatch_rules::text::named;
use serde::{Deserialize, Serialize};

named! {
    /// How far one of the scenario's objectives was met.
    Attainment {
        Met = "met", "Met";
        Partly = "partly", "Partly met";
        NotMet = "not-met", "Not met";
    }
}

/// Something that is to be done after the exercise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ActionPoint {
    pub what: String,
    pub owner: String,
    pub by: NaiveDate,
}

/// One addition to the review, or one thing taken out of it by its index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ReviewNote {
    /// The facilitator's judgement of the objective with this index.
    Objective(u16, Attainment),
    Action(ActionPoint),
    ActionDropped(u16),
    /// Someone who took part with no seat.
    Attended(String),
    AttendeeDropped(u16),
}

/// The review as it stands.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Review {
    pub objectives: BTreeMap<u16, Attainment>,
    pub actions: Vec<ActionPoint>,
    pub attendees: Vec<String>,
}

fn drop_at<T>(items: &mut Vec<T>, index: u16) {
    if usize::from(index) < items.len() {
        items.remove(index.into());
    }
}

impl ActionPoint {
    /// Makes an action from what was typed, or says what is wrong with it.
    pub fn new(what: &str, owner: &str, by: &str) -> Result<Self, &'static str> {
        let (what, owner) = (what.trim(), owner.trim());
        if what.is_empty() || owner.is_empty() {
            return Err("An action needs what is to be done, and an owner.");
        }
        let mut dates = ["%Y-%m-%d", "%d/%m/%Y"]
            .into_iter()
            .filter_map(|it| NaiveDate::parse_from_str(by.trim(), it).ok());
        let by =
            dates.find(|it| it.year() >= 2000).ok_or("Write the date like 2027-03-31, or 31/03/2027.")?;
        Ok(Self { what: what.into(), owner: owner.into(), by })
    }
}

impl Review {
    /// Writes a note down.
    pub(super) fn apply(&mut self, note: &ReviewNote) {
        match note {
            ReviewNote::Objective(index, how) => _ = self.objectives.insert(*index, *how),
            ReviewNote::Action(action) => self.actions.push(action.clone()),
            ReviewNote::ActionDropped(index) => drop_at(&mut self.actions, *index),
            ReviewNote::Attended(name) => self.attendees.push(name.clone()),
            ReviewNote::AttendeeDropped(index) => drop_at(&mut self.attendees, *index),
        }
    }
}
