//! An exercise that only automatic colleagues work, for a simulation or a baseline.

use dispatch_engine::experiment::Experiment;
use dispatch_engine::patients::HiddenPatient;
use dispatch_engine::room::incident::Incident;
use dispatch_engine::room::state::Record;
use dispatch_engine::room::{Author, Centre, Command, Refusal};
use dispatch_engine::world::World;
use dispatch_rules::time::Span;

use super::driver::Driver;
use crate::files::journal::{ExerciseInputs, Heading};
use crate::files::{FileError, Writer};

/// An exercise that nobody watches. It keeps no log and no marks, so a long one stays small.
pub(crate) struct Unattended {
    pub centre: Centre,
    driver: Driver,
}

impl Unattended {
    /// An empty room, which is saved through `writer` if there is one.
    pub fn new(
        heading: &Heading,
        inputs: &ExerciseInputs,
        experiment: &Experiment,
        writer: Option<Writer>,
    ) -> Self {
        let centre = inputs.new_centre();
        let mut driver = Driver::new(heading, inputs, &centre);
        driver.world =
            World::of_experiment(heading.seed, heading.starts, inputs.programme.clone(), &centre, experiment);
        driver.writer = writer;
        Self { centre, driver }
    }

    /// A room that carries on from `centre`, even if its exercise has finished.
    pub fn from_here(heading: &Heading, inputs: &ExerciseInputs, mut centre: Centre) -> Self {
        centre.state.finished = false;
        Self { driver: Driver::new(heading, inputs, &centre), centre }
    }

    /// The real patient of an incident.
    pub fn patient<'a>(&'a self, incident: &'a Incident) -> Option<HiddenPatient<'a>> {
        self.driver.world.patients().of(&self.centre, incident)
    }

    /// Gives the room a command from outside it.
    pub fn submit(&mut self, command: &Command) -> Result<(), Refusal> {
        if let Some(record) = self.driver.decide(&self.centre, Author::Clock, command)? {
            self.record(record);
        }
        Ok(())
    }

    /// Lets exercise time pass, with all that falls due in it.
    pub fn advance(&mut self, span: Span) {
        self.advance_watched(span, |_| {});
    }

    /// Like [`Self::advance`], and shows `watch` each record.
    pub fn advance_watched(&mut self, span: Span, mut watch: impl FnMut(&Record)) {
        let until = self.centre.state.now + span;
        while let Some(record) = self.driver.next_record(&mut self.centre, until) {
            watch(&record);
            self.record(record);
        }
    }

    fn record(&mut self, record: Record) {
        self.centre.apply(&record);
        self.driver.commit(record, None, &self.centre);
    }

    /// Waits until the journal, if there is one, is whole on the disk.
    pub fn close(&mut self) -> Result<(), FileError> {
        self.driver.close()
    }
}
