//! An exercise that runs on this machine: the clock, the room, the world, the marks and the journal.

use std::ops::Deref;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use dispatch_engine::marking::{Debrief, Marker, Marks, Series, ShortDebrief};
use dispatch_engine::patients::DrawnCall;
use dispatch_engine::room::describe::timeline;
use dispatch_engine::room::incident::{Change, Incident};
use dispatch_engine::room::state::{CallerId, Event, Leave, Mode, Note, Record, TrainerEvent, events};
use dispatch_engine::room::{Author, Command, Refusal, Role, Seat};
use dispatch_engine::scenario::Shelf;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::time::{Moment, Span};

use super::Exercise;
use super::driver::Driver;
use super::stopwatch::Stopwatch;
use crate::files::journal::{ExerciseInputs, Heading, Journal};
use crate::files::reports::vetting::Vetting;
use crate::files::reports::{Reports, Tabletop};
use crate::files::{FileError, Writer};

/// With nothing happening, the journal still notes the time this often.
const NOTE_TIME_EVERY: Duration = Duration::from_millis(400);

/// An exercise that takes commands, lets time pass and is marked.
#[derive(Debug)]
pub struct Live {
    pub(super) exercise: Exercise,
    pub(super) driver: Driver,
    pub(super) marker: Marker,
    stopwatch: Stopwatch,
    /// Real time since the last record.
    unrecorded: Duration,
    /// What a trainer's check found, if it has had one.
    pub(super) checked: Option<Vetting>,
    /// Whether a new arrest has reached a person's queue since the last tick.
    pub(super) is_interrupted: bool,
}

impl Deref for Live {
    type Target = Exercise;

    fn deref(&self) -> &Exercise {
        &self.exercise
    }
}

impl Live {
    /// A new exercise that is not being saved.
    pub fn new(heading: Heading, inputs: &ExerciseInputs) -> Self {
        let exercise = Exercise::new(heading, inputs);
        let driver = Driver::new(&exercise.heading, inputs, &exercise.centre);
        Self {
            marker: Marker::new(Arc::clone(driver.world.patients())),
            driver,
            exercise,
            stopwatch: Stopwatch::default(),
            unrecorded: Duration::ZERO,
            checked: None,
            is_interrupted: false,
        }
    }

    /// A new exercise that is saved at `path` as it goes.
    pub fn journalled(heading: Heading, inputs: &ExerciseInputs, path: &Path) -> Result<Self, FileError> {
        let writer = Writer::create(path, heading.clone(), inputs.clone())?;
        let mut live = Self::new(heading, inputs);
        live.driver.writer = Some(writer);
        Ok(live)
    }

    /// An exercise as its journal left it, with the marks that it was given. Nothing more is saved.
    pub fn read(journal: &Journal, path: &Path) -> Result<Self, FileError> {
        let mut live = Self::new(journal.heading.clone(), &journal.inputs);
        for record in &journal.records {
            if !record.fits(&live.centre.rules, &live.centre.region) {
                let cause = format!(
                    "record {} names a unit, place or priority that its header lacks, or an impossible time",
                    record.seq
                );
                return Err(FileError::new(path, cause));
            }
            live.apply(record);
        }
        live.plan_from_here(journal.records.last());
        if live.centre.state.finished {
            live.marker.restore(journal.marks.clone());
        }
        Ok(live)
    }

    /// Carries on from a journal. The message says what was lost from it, if anything was.
    ///
    /// The file stays as it is until something new happens, such as a trainer's ruling.
    pub fn resume(path: &Path) -> Result<(Self, Option<String>), FileError> {
        let (journal, writer) = Writer::resume(path)?;
        let mut live = Self::read(&journal, path)?;
        if let Some(why) = live.lacks_its_map().filter(|_| !live.centre.state.finished) {
            return Err(FileError::needs_more(path, &why));
        }
        live.driver.writer = Some(writer);
        Ok((live, journal.loss))
    }

    /// Carries on from a journal for the person who left it. In an assessment or a sitting, the leave is
    /// recorded.
    pub fn take_up(path: &Path) -> Result<(Self, Option<String>), FileError> {
        // A running exercise notes the time in its journal, so that was last written as they left.
        let away = path.metadata().and_then(|it| it.modified()).ok().and_then(|it| it.elapsed().ok());
        let (mut live, loss) = Self::resume(path)?;
        let state = &live.centre.state;
        if !state.finished && (state.control.mode == Mode::Assessment || live.heading.sitting.is_some()) {
            live.note_leave(live.seat, away.unwrap_or_default());
            live.advance(Span::ZERO);
        }
        Ok((live, loss))
    }

    /// Records that the person at `seat` is back, after `away` with their clock stopped.
    pub(crate) fn note_leave(&mut self, seat: Seat, away: Duration) {
        let was_on_a_call = self.centre.state.call_of(seat).is_some();
        self.note(Note::Leave(Leave { away: Span::seconds(away.as_secs()), was_on_a_call }));
    }

    /// The exercise after `records`, which have to fit its inputs. It is marked by what happened in them
    /// alone.
    pub(crate) fn after(heading: Heading, inputs: &ExerciseInputs, records: &[Record]) -> Self {
        let mut live = Self::new(heading, inputs);
        records.iter().for_each(|record| live.apply(record));
        live.plan_from_here(records.last());
        live
    }

    /// Starts the world again from the room as it stands, after records that it did not see.
    pub(super) fn plan_from_here(&mut self, last: Option<&Record>) {
        self.driver = Driver::new(&self.heading, &self.inputs, &self.centre);
        if let Some(last) = last {
            (self.driver.next_seq, self.driver.recorded_to) = (last.seq + 1, last.at);
        }
    }

    /// Sets the marks in the journal aside, and marks the work as this version would. Nothing is saved.
    pub fn mark_afresh(&mut self) {
        self.marker.restore(None);
    }

    /// The queues and the free units, over time.
    pub fn series(&self) -> Series {
        self.marker.series(&self.centre)
    }

    /// The marks of the call that the person at this machine last put down.
    pub fn last_call(&self) -> Option<ShortDebrief> {
        self.marker.last_call(&self.centre, self.seat)
    }

    /// The marks and the figures.
    pub fn debrief(&self) -> Debrief {
        Debrief::marked(&self.centre, &self.marker)
    }

    /// Whether it ends with a review by the whole room, as a tabletop or a major emergency does.
    pub fn is_reviewed(&self) -> bool {
        if self.heading.sitting.is_some() {
            return false;
        }
        self.centre.state.majors().next().is_some()
            || self.scenario().is_some_and(|it| it.shelf == Shelf::Tabletop)
    }

    /// What writes its reports, for one person or for everyone. It has no patients' stories until it is given
    /// them.
    pub fn reports(&self, person: Option<Seat>) -> Reports {
        let (heading, centre, marker) = (self.heading.clone(), self.centre.clone(), self.marker.clone());
        let tabletop = self.is_reviewed().then(|| Tabletop {
            objectives: self.scenario().map(|it| it.objectives.clone()).unwrap_or_default(),
            time_line: timeline::of(&centre, &self.log),
        });
        let programme = self.inputs.programme.clone();
        Reports {
            heading,
            centre,
            programme,
            marker,
            person,
            patients: Vec::new(),
            tabletop,
            vetting: self.vetting(),
        }
    }

    /// What is saving it, if it is being saved.
    pub fn writer(&self) -> Option<&Writer> {
        self.driver.writer.as_ref()
    }

    /// The commands of colleagues, crews and timers that the room refused. There should be none.
    pub fn refused_automatic_commands(&self) -> &[Refusal] {
        &self.driver.refusals
    }

    /// What the caller would say, on a call that came by itself and that nobody wrote.
    pub fn truth(&self, incident: &Incident) -> Option<DrawnCall> {
        if incident.call.number.is_none() || self.scenario().is_some() {
            return None;
        }
        self.driver.world.drawn_call(&self.centre, incident)
    }

    /// The written calls that have rung for a person, in order.
    pub fn callers_met(&self) -> Vec<CallerId> {
        let casts = events(&self.log).filter_map(|(_, event)| {
            if let Event::Trainer(TrainerEvent::Cast(_, cast)) = event { Some(cast) } else { None }
        });
        casts.filter(|it| it.for_a_person).map(|it| it.caller.clone()).collect()
    }

    /// Carries out a person's command, and whatever was waiting on it.
    pub fn submit(&mut self, seat: Seat, command: &Command) -> Result<(), Refusal> {
        self.submit_as(Author::Seat(seat, self.centre.state.last_number(seat).saturating_add(1)), command)?;
        self.advance(Span::ZERO);
        Ok(())
    }

    /// Carries out one command.
    pub fn submit_as(&mut self, by: Author, command: &Command) -> Result<(), Refusal> {
        if let Some(record) = self.driver.decide(&self.centre, by, command)? {
            self.record(record);
        }
        Ok(())
    }

    /// Carries out a command of the console's own, which should never be refused. A refusal is logged.
    pub fn arrange(&mut self, command: &Command) {
        if let Some(record) = self.driver.decide_automatic(&self.exercise.centre, Author::Clock, command) {
            self.record(record);
        }
    }

    /// Adds something for the debrief, such as a trainer's ruling.
    pub fn note(&mut self, note: Note) {
        self.arrange(&Command::Note(Box::new(note)));
    }

    /// Adds something for the debrief to show, and leaves the journal and the marks as they are.
    pub fn note_unsaved(&mut self, note: Note) {
        let command = Command::Note(Box::new(note));
        if let Some(record) = self.driver.decide_automatic(&self.exercise.centre, Author::Clock, &command) {
            self.apply(&record);
        }
    }

    pub(super) fn record(&mut self, record: Record) {
        self.apply(&record);
        self.is_interrupted |= self.interrupts(&record);
        self.unrecorded = Duration::ZERO;
        let centre = &self.exercise.centre;
        let marks = if centre.state.finished { self.marker.give(centre) } else { None };
        self.driver.commit(record, marks, centre);
    }

    pub(super) fn apply(&mut self, record: &Record) {
        let Exercise { centre, log, revision, .. } = &mut self.exercise;
        centre.state.now = centre.state.now.max(record.at);
        self.marker.before(centre, record);
        centre.apply(record);
        if !record.events.is_empty() {
            self.marker.after(centre, record);
            log.push(record.clone());
            *revision += 1;
        }
    }

    /// Lets exercise time pass, with all that falls due in it. The end or a discussion stops it short.
    pub fn advance(&mut self, span: Span) {
        let until = self.centre.state.now + span;
        while let Some(record) = self.driver.next_record(&mut self.exercise.centre, until) {
            self.record(record);
        }
    }

    /// Lets real time pass, at the exercise's speed. A new arrest for a person to dispatch drops that to 1x.
    pub fn tick(&mut self, real: Duration) {
        let is_assessed = self.centre.state.control.mode == Mode::Assessment;
        let span = self.stopwatch.lap(real, self.centre.state.speed(), is_assessed);
        self.advance_until_interrupted(span);
        if self.centre.state.speed() > 0 && self.driver.world.is_left_to_colleagues(&self.centre) {
            self.advance(Span::minutes(10));
        }
        self.unrecorded = self.unrecorded.saturating_add(real);
        if self.unrecorded >= NOTE_TIME_EVERY {
            self.note_time();
        }
    }

    /// Whether a record puts an incident at the top priority while a person is dispatching.
    fn interrupts(&self, record: &Record) -> bool {
        let state = &self.centre.state;
        let is_new = |id| {
            let spell = state.incident(id).and_then(|it| it.triage.spells.last());
            spell.is_some_and(|it| it.priority == RuleSet::ARREST && it.since == record.at)
        };
        !state.is_automatic(Role::Dispatcher)
            && record
                .events
                .iter()
                .any(|it| matches!(it, Event::Incident(id, Change::Graded { .. }) if is_new(*id)))
    }

    /// Lets `span` pass. A fast clock stops at a new arrest, so that none of its time is lost, and slows.
    fn advance_until_interrupted(&mut self, span: Span) {
        let (until, pace) = (self.centre.state.now + span, self.centre.state.pace);
        while !(self.is_interrupted && pace.speed > 1)
            && let Some(record) = self.driver.next_record(&mut self.exercise.centre, until)
        {
            self.record(record);
        }
        // A change of speed would end a pause, so a paused clock is slowed once it runs again.
        self.is_interrupted &= pace.speed > 1;
        if !pace.paused && std::mem::take(&mut self.is_interrupted) && !self.centre.state.finished {
            self.advance(Span::ZERO);
            self.arrange(&Command::Speed(1));
        }
    }

    fn note_time(&mut self) {
        if let Some(record) = self.driver.time_record(&self.centre) {
            self.record(record);
        }
    }

    /// Starts a journal at `path` with all that has happened so far, and carries on saving there.
    pub fn save_at(&mut self, path: &Path) -> Result<(), FileError> {
        self.save_to(Writer::create(path, self.heading.clone(), self.inputs.clone())?);
        Ok(())
    }

    /// Gives a new journal all that has happened so far, and carries on saving there.
    pub fn save_to(&mut self, writer: Writer) {
        let Exercise { centre, log, .. } = &mut self.exercise;
        let marks: Option<Marks> = centre.state.finished.then(|| self.marker.marks(centre));
        // The log lacks the records that only note the time, and a journal's numbers have no gaps.
        let count = log.len() as u64;
        for (seq, record) in (0..).zip(log.iter_mut()) {
            record.seq = seq;
            writer.append(record.clone(), marks.as_ref().filter(|_| seq + 1 == count));
        }
        self.driver.next_seq = count;
        self.driver.recorded_to = log.last().map_or(Moment::START, |it| it.at);
        self.driver.writer = Some(writer);
        self.note_time();
    }

    /// Waits until the journal is whole on the disk.
    pub fn close(&mut self) -> Result<(), FileError> {
        self.note_time();
        self.driver.close()
    }
}
