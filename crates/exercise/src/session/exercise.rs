//! An exercise as it stands, whichever way it is being run.

use std::sync::OnceLock;

use chrono::DateTime;
use chrono_tz::Tz;
use dispatch_engine::calendar::local_time;
use dispatch_engine::marking::Marks;
use dispatch_engine::patients::Patients;
use dispatch_engine::room::incident::Incident;
use dispatch_engine::room::state::Record;
use dispatch_engine::room::{Centre, Seat, SeatView};
use dispatch_engine::scenario::{ActiveCaller, Condition, Scenario};
use dispatch_rules::time::Moment;

use crate::files::journal::{ExerciseInputs, Heading};
use crate::ranking::{self, Ranked};

/// The room, what it ran under and all that has happened in it. This is what every screen reads.
#[derive(Debug)]
pub struct Exercise {
    pub heading: Heading,
    /// The seat of the person at this machine.
    pub seat: Seat,
    pub(super) centre: Centre,
    pub(super) inputs: ExerciseInputs,
    /// Every record but those that only note the time.
    pub(super) log: Vec<Record>,
    pub(super) revision: u64,
    /// The hidden patients, made when first asked for. The trainer's desk asks in every frame.
    pub(super) patients: OnceLock<Patients>,
}

impl Exercise {
    /// An exercise in which nothing has happened yet.
    pub(super) fn new(heading: Heading, inputs: &ExerciseInputs) -> Self {
        let (centre, inputs) = (inputs.new_centre(), inputs.clone());
        Self {
            seat: heading.own_seat(),
            heading,
            centre,
            inputs,
            log: Vec::new(),
            revision: 0,
            patients: OnceLock::new(),
        }
    }

    /// The control room, as it is now.
    pub fn centre(&self) -> &Centre {
        &self.centre
    }

    /// What the person at this machine may see of the room.
    pub fn seat_view(&self) -> SeatView<'_> {
        SeatView::new(&self.centre, self.seat)
    }

    /// A number that changes whenever anything in the room does, other than the time.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// All that has happened so far.
    pub fn log(&self) -> &[Record] {
        &self.log
    }

    /// The rules, region, wording and scenario that it runs under.
    pub fn inputs(&self) -> &ExerciseInputs {
        &self.inputs
    }

    /// The time on the control room's wall.
    pub fn local_time(&self, at: Moment) -> DateTime<Tz> {
        local_time(&self.centre.region, self.heading.starts, at)
    }

    /// Why the exercise can be looked at here but not carried on, if this machine lacks its street map.
    pub fn lacks_its_map(&self) -> Option<String> {
        let region = &self.centre.region;
        region.roads.missing_map().map(|_| {
            format!("This machine lacks the street map of {}, so the exercise can be replayed but not carried on. Open that region to bring it back", region.name)
        })
    }

    /// Its scenario. A script's or a simulation's exercise may have none.
    pub fn scenario(&self) -> Option<&Scenario> {
        self.inputs.programme.as_ref().map(|it| &it.scenario)
    }

    /// What is really wrong with an incident's patient, for a seat that may know and a call whose truth is known.
    pub fn condition_of(&self, incident: &Incident) -> Option<&'static Condition> {
        if !self.seat_view().has_trainers_desk() {
            return None;
        }
        let patients = self.patients.get_or_init(|| {
            Patients::new(self.heading.seed, self.inputs.programme.clone(), &self.centre.region)
        });
        patients.of(&self.centre, incident).filter(|it| it.is_known()).map(|it| it.condition())
    }

    /// The written caller on an incident, if it has one.
    pub fn caller<'a>(&'a self, incident: &'a Incident) -> Option<ActiveCaller<'a>> {
        self.inputs.programme.as_ref()?.active_caller(&self.centre, incident)
    }

    /// The findings of `marks` in groups, the most harmful first.
    pub fn ranked<'a>(&self, marks: &'a Marks) -> Vec<Vec<Ranked<'a>>> {
        ranking::by_fault(&self.centre, self.inputs.programme.as_deref(), marks)
    }
}
