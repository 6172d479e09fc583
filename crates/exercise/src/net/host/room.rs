//! One exercise at the host, and keeping its seats and its automatic colleagues in step.

use std::path::Path;

use dispatch_engine::room::incident::{Change, IncidentId};
use dispatch_engine::room::state::{Event, Record, TrainerEvent};
use dispatch_engine::room::{Command, Person, Post, Role, Seat};
use dispatch_rules::text::Named;
use dispatch_rules::time::Moment;

use crate::files::journal::{ExerciseInputs, Heading};
use crate::files::{FileError, Writer};
use crate::net::RoleBriefing;
use crate::session::{Live, Start};

/// One exercise at the host, with how much of it the seats have been told.
pub(super) struct Room {
    pub exercise: Live,
    /// Why it has no journal, if it has none.
    pub unsaved: Option<FileError>,
    /// How much of its log the seats have been sent.
    pub sent: usize,
    /// The exercise's time when the seats were last told it.
    pub told_time: Moment,
    /// Whether each of its people has been given a result, for the host's own screen.
    pub has_results: bool,
}

impl Room {
    /// A room for `exercise`, which waits paused until the host lets it run.
    pub fn new(exercise: Live, unsaved: Option<FileError>) -> Self {
        let mut room = Self { exercise, unsaved, sent: 0, told_time: Moment::START, has_results: false };
        room.arrange(Command::Pause(true));
        room.mark_as_sent();
        room
    }

    /// Starts a new exercise. If its journal cannot be made at `path`, it runs unsaved.
    pub fn open(heading: Heading, inputs: &ExerciseInputs, start: &Start, path: &Path) -> Self {
        let (mut exercise, unsaved) = match Live::journalled(heading.clone(), inputs, path) {
            Ok(exercise) => (exercise, None),
            Err(error) => (Live::new(heading, inputs), Some(error)),
        };
        exercise.open(start);
        Self::new(exercise, unsaved)
    }

    /// Why it is not being saved, if it is not.
    pub fn failure(&self) -> Option<&FileError> {
        self.unsaved.as_ref().or(self.exercise.writer().and_then(Writer::failure))
    }

    /// Notes that the seats have been sent all that has happened so far.
    pub fn mark_as_sent(&mut self) {
        (self.sent, self.told_time) = (self.exercise.log().len(), self.exercise.centre().state.now);
    }

    /// Carries out a command of the host's own, unless the exercise has finished.
    pub fn arrange(&mut self, command: Command) {
        if !self.exercise.centre().state.finished {
            self.exercise.arrange(&command);
        }
    }

    /// The person who has, or last had, this seat.
    pub fn person(&self, seat: Seat) -> Option<&Person> {
        self.exercise.centre().state.people.get(&seat)
    }

    /// Seats a person, or changes their post or presence. It gives the call that they had to put down, if
    /// any.
    pub fn seat(&mut self, seat: Seat, person: Person) -> Option<IncidentId> {
        if self.person(seat) == Some(&person) {
            return None;
        }
        let is_alone = person.post == Post::Alone;
        self.arrange(Command::Seat(seat, person));
        let call = self.exercise.centre().state.call_of(seat).map(|it| it.id).filter(|_| !is_alone);
        if let Some(id) = call {
            self.arrange(Command::Hand(id, None));
        }
        if !is_alone {
            self.cover_empty_seats();
        }
        call
    }

    /// Gives a dropped call back to its seat, unless another person has picked it up meanwhile.
    pub fn give_back(&mut self, seat: Seat, call: IncidentId) {
        if self
            .exercise
            .centre()
            .state
            .incident(call)
            .is_some_and(|it| it.call.has_caller() && !it.call.is_with_a_person())
        {
            self.arrange(Command::Hand(call, Some(seat)));
        }
    }

    fn cover_empty_seats(&mut self) {
        for role in Role::ALL {
            let state = &self.exercise.centre().state;
            let is_empty = !state.people.values().any(|it| it.is_present && it.post.role() == Some(*role));
            if state.is_automatic(*role) != is_empty {
                self.arrange(Command::Automatic(*role, is_empty));
            }
        }
        if !self.exercise.centre().state.has_someone_at(Post::Caller) {
            let centre = self.exercise.centre();
            let voiced = centre
                .state
                .live()
                .filter_map(|it| it.call.number)
                .filter(|it| centre.trainer_state.is_voiced(*it));
            self.arrange(Command::Trainer(
                voiced.map(|call| TrainerEvent::Voiced(call, false)).collect(),
                None,
            ));
        }
    }

    /// Hands each call that a person has just answered to whoever plays the caller, if anyone does.
    pub fn voice_new_calls(&mut self) {
        let centre = self.exercise.centre();
        if centre.state.has_someone_at(Post::Caller) {
            let opened =
                opened_in(&self.exercise.log()[self.sent..]).filter_map(|id| centre.state.incident(id));
            let calls = opened
                .filter(|it| it.call.is_with_a_person())
                .filter_map(|it| it.call.number)
                .filter(|it| !centre.trainer_state.is_voiced(*it));
            self.arrange(Command::Trainer(
                calls.map(|call| TrainerEvent::Voiced(call, true)).collect(),
                None,
            ));
        }
    }

    /// What the person who plays the caller needs for a call that is with a person or on hold.
    pub fn briefing(&self, id: IncidentId) -> Option<RoleBriefing> {
        let incident = self
            .exercise
            .centre()
            .state
            .incident(id)
            .filter(|it| it.call.is_with_a_person() || it.call.held)?;
        let caller = self.exercise.caller(incident)?;
        Some(RoleBriefing {
            incident: id,
            truth: caller.truth().into_iter().map(|(name, it)| (name.into(), it)).collect(),
            script: caller.script(),
        })
    }
}

/// The incidents that were opened for a call in these records.
pub(super) fn opened_in(records: &[Record]) -> impl Iterator<Item = IncidentId> {
    let events = records.iter().flat_map(|it| &it.events);
    events.filter_map(|it| if let Event::Incident(id, Change::OnCall(_)) = it { Some(*id) } else { None })
}
