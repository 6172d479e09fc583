//! What is counted in one run, or in one stretch of it.

use dispatch_engine::marking::{PatientTally, Tally, Totals};
use dispatch_engine::room::Centre;
use dispatch_engine::room::incident::Incident;

use super::crews::CrewTime;
use super::estimate::Share;
use crate::session::Unattended;

/// The counts and times from one run, or from the calls that rang in some of its days.
#[derive(Debug)]
pub(super) struct Sample {
    pub calls: usize,
    pub emt_escalations: usize,
    /// The totals for the region and then for each county, by priority.
    pub totals: Vec<Vec<Totals>>,
    pub patients: PatientTally,
    /// How each unit's time went.
    pub crews: Vec<CrewTime>,
}

/// A [`Sample`] that is still being counted.
pub(super) struct Counting {
    tally: Tally,
    patients: PatientTally,
}

/// The share that was neither reached late nor left waiting past the target.
pub(super) fn in_time(totals: &Totals) -> Share {
    Share { part: totals.incidents.saturating_sub(totals.missed) as f64, whole: totals.incidents as f64 }
}

impl Counting {
    /// Starts counting for a room's region and priorities.
    pub fn new(centre: &Centre) -> Self {
        Self { tally: Tally::new(centre), patients: PatientTally::default() }
    }

    /// Counts an incident and its patient.
    pub fn add(&mut self, exercise: &Unattended, incident: &Incident) {
        self.tally.add(&exercise.centre, incident);
        if let Some(patient) = exercise.patient(incident) {
            self.patients.add(incident, &patient);
        }
    }

    /// Ends the count.
    pub fn finish(self, crews: Vec<CrewTime>) -> Sample {
        let Self { tally, patients } = self;
        Sample {
            calls: tally.calls,
            emt_escalations: tally.emt_escalations,
            totals: tally.totals(),
            patients,
            crews,
        }
    }
}

impl Sample {
    /// The share of their crewed hours for which all the emergency ambulances were busy.
    pub fn busy(&self) -> Share {
        CrewTime::total(self.crews.iter()).busy()
    }
}
