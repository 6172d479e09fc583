//! Runs the clock, the centre, the world and the journal together.

mod scenario;
mod script;
pub mod simulation;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use chrono::DateTime;
use chrono_tz::Tz;

pub use scenario::Scenario;
pub use script::{Script, ScriptError};

use crate::centre::{Author, Centre, Change, Command, Event, Incident, Record, Refusal, Seat};
use crate::rules::Listener;
use crate::rules::time::{Moment, Span};
use crate::store::journal::{Heading, Journal, Setting};
use crate::store::{FileError, Writer};
use crate::world::{Truth, World, local_time};

/// A longer gap between ticks means that the machine slept, and nobody was at the desk.
const LONGEST_TICK: Duration = Duration::from_secs(5);
/// With nothing happening, the journal still notes the time this often.
const MARK_EVERY: Duration = Duration::from_millis(400);

#[derive(Debug)]
pub struct Exercise {
    pub heading: Heading,
    centre: Centre,
    world: World,
    /// Every event but the keystrokes.
    log: Vec<(Moment, Event)>,
    /// A simulation has nobody to read it.
    keeps_log: bool,
    writer: Option<Writer>,
    next_seq: u64,
    recorded_to: Moment,
    /// Real time since the last record.
    unmarked: Duration,
    /// Real time too short to have moved the clock yet.
    unspent: Duration,
}

impl Exercise {
    /// An exercise that is not being saved.
    pub fn new(heading: Heading, setting: &Setting) -> Self {
        let listener = setting.wording.as_ref().and_then(|wording| Listener::extended(wording).ok());
        let centre =
            Centre::new(Arc::clone(&setting.rules), Arc::clone(&setting.region), listener.map(Arc::new));
        Self {
            world: World::new(heading.seed, heading.starts, &centre),
            heading,
            centre,
            log: Vec::new(),
            keeps_log: true,
            writer: None,
            next_seq: 0,
            recorded_to: Moment::START,
            unmarked: Duration::ZERO,
            unspent: Duration::ZERO,
        }
    }

    pub fn journalled(heading: Heading, setting: &Setting, path: &Path) -> Result<Self, FileError> {
        let writer = Writer::create(path, heading.clone(), setting.clone())?;
        let mut exercise = Self::new(heading, setting);
        exercise.writer = Some(writer);
        Ok(exercise)
    }

    /// Applies a journal's events. No rule is consulted, so it ends as it ended then.
    pub fn replay(journal: &Journal, path: &Path) -> Result<Self, FileError> {
        let mut exercise = Self::new(journal.heading.clone(), &journal.setting);
        for record in &journal.records {
            if !record.events.iter().all(|event| event.fits(&exercise.centre)) {
                let cause =
                    format!("record {} names a unit, place or priority that its header lacks", record.seq);
                return Err(FileError::new(path, cause));
            }
            exercise.apply(record);
        }
        exercise.world = World::new(exercise.heading.seed, exercise.heading.starts, &exercise.centre);
        Ok(exercise)
    }

    /// Carries on from a journal. The message says what was lost from it, if anything was.
    pub fn resume(path: &Path) -> Result<(Self, Option<String>), FileError> {
        let (journal, writer) = Writer::resume(path)?;
        let mut exercise = Self::replay(&journal, path)?;
        exercise.writer = Some(writer);
        Ok((exercise, journal.loss))
    }

    pub fn centre(&self) -> &Centre {
        &self.centre
    }

    pub fn log(&self) -> &[(Moment, Event)] {
        &self.log
    }

    pub fn writer(&self) -> Option<&Writer> {
        self.writer.as_ref()
    }

    /// The time on the control room's wall.
    pub fn local_time(&self, at: Moment) -> DateTime<Tz> {
        local_time(self.heading.starts, at)
    }

    /// What the caller would say, on a call that came by itself.
    pub fn truth(&self, incident: &Incident) -> Option<Truth> {
        incident.call.and_then(|_| self.world.truth(&self.centre, incident))
    }

    pub fn submit(&mut self, seat: Seat, command: &Command) -> Result<(), Refusal> {
        self.submit_as(Author::Seat(seat, self.centre.state.last_number(seat).saturating_add(1)), command)?;
        // A crew may have been waiting on exactly this.
        self.advance(Span::ZERO);
        Ok(())
    }

    pub fn submit_as(&mut self, by: Author, command: &Command) -> Result<(), Refusal> {
        let events = self.centre.decide(by, command)?;
        if !events.is_empty() {
            self.record(by, events);
        }
        Ok(())
    }

    fn record(&mut self, by: Author, events: Vec<Event>) {
        let record = Record { seq: self.next_seq, at: self.centre.state.now, by, events };
        self.apply(&record);
        self.world.observe(&record, &self.centre);
        self.unmarked = Duration::ZERO;
        if let Some(writer) = &self.writer {
            writer.append(record);
        }
    }

    fn apply(&mut self, record: &Record) {
        self.centre.apply(record);
        (self.next_seq, self.recorded_to) = (record.seq + 1, record.at);
        let told =
            record.events.iter().filter(|event| !matches!(event, Event::Incident(_, Change::Edited(..))));
        if self.keeps_log {
            self.log.extend(told.map(|event| (record.at, event.clone())));
        }
    }

    /// Lets exercise time pass, with all that falls due in it.
    pub fn advance(&mut self, span: Span) {
        if self.centre.state.finished {
            return;
        }
        let until = self.centre.state.now + span;
        while let Some(turn) = self.world.take_turn(until) {
            self.centre.state.now = turn.at;
            if let Some((by, command)) = self.world.act(turn, &self.centre) {
                // Whoever cannot go on waits where they are, until something changes for them.
                _ = self.submit_as(by, &command);
            }
        }
        self.centre.state.now = until;
    }

    /// Lets real time pass, at the exercise's speed.
    pub fn tick(&mut self, real: Duration) {
        let real = if real > LONGEST_TICK { Duration::ZERO } else { real };
        self.unspent += real * self.centre.state.speed().into();
        let whole = self.unspent.as_millis() as u64;
        self.unspent -= Duration::from_millis(whole);
        self.advance(Span::millis(whole));
        self.unmarked += real;
        if self.unmarked >= MARK_EVERY {
            self.mark_time();
        }
    }

    fn mark_time(&mut self) {
        if self.centre.state.now > self.recorded_to {
            self.record(Author::Clock, Vec::new());
        }
    }

    /// Waits until the journal is whole on the disk.
    pub fn close(&mut self) -> Result<(), FileError> {
        self.mark_time();
        self.writer.as_mut().map_or(Ok(()), Writer::close)
    }
}
