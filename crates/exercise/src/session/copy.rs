//! A finished exercise as a host sends it to a seat, so that the person there gets their whole debrief.

use std::sync::Arc;

use dispatch_engine::marking::Marks;
use dispatch_engine::room::state::{Event, Note, Record, RoomEvent, Ruling, TrainerEvent};
use dispatch_engine::room::{Author, Post, Seat, SeatView};
use dispatch_engine::scenario::Programme;
use dispatch_rules::rule_set::RuleSet;
use serde::{Deserialize, Serialize};

use super::{Exercise, Live};
use crate::files::journal::{ExerciseInputs, Heading};

/// One seat's copy of a finished exercise: the truth of every call, and that seat's own marks.
///
/// It leaves out the region, which the seat has already.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SeatsCopy {
    heading: Heading,
    /// The rules as they were at the start, before any definition was switched.
    rules: Arc<RuleSet>,
    programme: Option<Arc<Programme>>,
    records: Vec<Record>,
    pub marks: Marks,
}

impl SeatsCopy {
    /// The copy for `seat`, with the trainer's `rulings`. It has no message that was for someone else.
    pub fn of<'a>(exercise: &Live, seat: Seat, rulings: impl Iterator<Item = &'a Ruling>) -> Self {
        let mut centre = exercise.centre().clone();
        let events =
            rulings.map(|it| Event::Trainer(TrainerEvent::Noted(Box::new(Note::Ruling(it.clone())))));
        let ruled = Record { seq: 0, at: centre.state.now, by: Author::Clock, events: events.collect() };
        centre.apply(&ruled);
        let (centre, marks) = (&centre, exercise.marker.marks(&centre));
        let is_theirs = |event: &&Event| match event {
            Event::Room(RoomEvent::Notice(notice)) => SeatView::new(centre, seat).reads(notice),
            _ => true,
        };
        let own = |record: &Record| Record {
            events: record.events.iter().filter(is_theirs).cloned().collect(),
            ..*record
        };
        Self {
            heading: Heading { sitting: None, copy_for: Some(seat), ..exercise.heading.clone() },
            rules: Arc::clone(&exercise.inputs.rules),
            programme: exercise.inputs.programme.clone(),
            records: exercise.log.iter().chain([&ruled]).map(own).collect(),
            marks: if centre.state.post_of(seat) == Post::Trainer { marks } else { marks.of(seat) },
        }
    }

    /// The whole exercise, in the region of the seat's own `replica`. `None` if it does not hold together.
    pub fn open(mut self, replica: &Exercise) -> Option<Live> {
        let inputs =
            ExerciseInputs { rules: self.rules, programme: self.programme, ..replica.inputs.clone() };
        self.records.iter_mut().for_each(|it| it.place_waypoints(&inputs.region));
        if !self.records.iter().all(|it| it.fits(&inputs.rules, &inputs.region)) {
            return None;
        }
        let mut exercise = Live::after(self.heading, &inputs, &self.records);
        exercise.marker.restore(Some(self.marks));
        Some(exercise)
    }
}
