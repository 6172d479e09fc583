//! Plays a journal's sitting again, to see whether the world that it records is the one that was set.
//!
//! The person's own records are taken as they are. Every caller, crew and colleague then has to do again just
//! what the journal says that they did, at the same millisecond.

use dispatch_engine::room::Author;
use dispatch_engine::room::state::{Event, Mode, Note, Pace, Record, RoomEvent, TrainerEvent};
use dispatch_rules::time::{Moment, Span};

use super::Live;

const SLOWED: Event = Event::Room(RoomEvent::Pace(Pace { speed: 1, paused: false }));

/// Whether a record is the same as one that has been through a journal, which can move a float's last digit.
fn is_same(ours: &Record, stored: &Record) -> bool {
    let as_stored = || serde_json::from_str::<Vec<Event>>(&serde_json::to_string(&ours.events).ok()?).ok();
    (ours.at, ours.by) == (stored.at, stored.by)
        && (ours.events == stored.events || as_stored().is_some_and(|it| it == stored.events))
}

fn is_a_leave(record: &Record) -> bool {
    matches!(&record.events[..], [Event::Trainer(TrainerEvent::Noted(note))] if matches!(**note, Note::Leave(_)))
}

/// Whether an event is one that no trainee can bring about.
fn is_beyond_a_trainee(event: &Event, mode: Mode) -> bool {
    match event {
        Event::Room(RoomEvent::Pace(pace)) => pace.paused && mode == Mode::Assessment,
        Event::Trainer(_)
        | Event::Room(
            RoomEvent::Automatic(..) | RoomEvent::Mode(_) | RoomEvent::SetUp(_) | RoomEvent::Seated(..),
        ) => true,
        Event::Room(_) | Event::Incident(..) | Event::Unit(..) => false,
    }
}

impl Live {
    /// Takes an exercise that has just been opened through `records`, and gives the moment of the first that
    /// could not have happened in it. The records have to fit its rules and its region.
    pub(crate) fn first_departure(mut self, records: &[Record]) -> Option<Moment> {
        let mut eventful = records.iter().enumerate().filter(|(_, it)| !it.events.is_empty());
        for (ours, (_, stored)) in self.log.iter().zip(eventful.by_ref()) {
            if !is_same(ours, stored) {
                return Some(ours.at.min(stored.at));
            }
        }
        for (index, record) in eventful {
            if self.centre.state.finished {
                break;
            }
            if record.at < self.centre.state.now || !self.repeat_record(record, &records[..index]) {
                return Some(record.at);
            }
        }
        None
    }

    /// Plays on to `record`, and says whether it could have come next.
    fn repeat_record(&mut self, record: &Record, earlier: &[Record]) -> bool {
        if is_a_leave(record) {
            // A console that was killed may not have written all that was due in its last millisecond.
            let just_before = Moment::START + (record.at.elapsed() - Span::millis(1));
            if just_before > self.centre.state.now && self.next_of_the_world(just_before).is_some() {
                return false;
            }
            *self = Self::after(self.heading.clone(), &self.inputs, earlier);
            self.record(record.clone());
            return true;
        }
        let next = self.next_of_the_world(record.at);
        let state = &self.centre.state;
        let repeated = match (record.by, next) {
            (Author::Seat(seat, _), None) if seat == self.seat && state.now == record.at => {
                let is_theirs = !record.events.iter().any(|it| is_beyond_a_trainee(it, state.control.mode));
                is_theirs.then(|| record.clone())
            }
            // An arrest has slowed the clock, which the trainee could have done too.
            (Author::Clock, None) if record.events == [SLOWED] && state.now == record.at => {
                Some(record.clone())
            }
            (_, next) => next.filter(|ours| is_same(ours, record)),
        };
        repeated.map(|it| self.record(it)).is_some()
    }

    fn next_of_the_world(&mut self, until: Moment) -> Option<Record> {
        self.driver.next_record(&mut self.exercise.centre, until)
    }
}
