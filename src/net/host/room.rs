//! One exercise at the host, and keeping its seats and its automatic colleagues in step.

use super::super::protocol::CallerSheet;
use crate::centre::{
    Author, Change, Command, Event, IncidentId, Person, Post, Record, Role, Seat, StageEvent,
};
use crate::exercise::Exercise;
use crate::rules::text::Named;
use crate::rules::time::Moment;

pub(super) struct Room {
    pub exercise: Exercise,
    /// How much of its log the seats have been sent, and what time they were last told.
    pub sent: (usize, Moment),
    pub has_told_results: bool,
}

impl Room {
    /// It waits, paused, with nobody present.
    pub fn new(exercise: Exercise) -> Self {
        let mut room = Self { sent: (0, Moment::START), exercise, has_told_results: false };
        room.arrange(Command::Pause(true));
        let state = &room.exercise.centre().state;
        room.sent = (room.exercise.log().len(), state.now);
        room
    }

    pub fn arrange(&mut self, command: Command) {
        // What the room refuses, such as a change to a finished exercise, needs no doing.
        _ = self.exercise.submit_as(Author::Clock, &command);
    }

    pub fn person(&self, seat: Seat) -> Option<&Person> {
        self.exercise.centre().state.people.get(&seat)
    }

    /// Gives the call that they had to put down, if they had one.
    pub fn seat(&mut self, seat: Seat, person: Person) -> Option<IncidentId> {
        if self.person(seat) == Some(&person) {
            return None;
        }
        let is_alone = person.post == Post::Alone;
        self.arrange(Command::Seat(seat, person));
        let call = self.exercise.centre().state.call_of(seat).map(|it| it.id).filter(|_| !is_alone);
        call.into_iter().for_each(|id| self.arrange(Command::Hand(id, None)));
        if !is_alone {
            self.cover_empty_seats();
        }
        call
    }

    /// Unless another person has picked it up meanwhile.
    pub fn give_back(&mut self, seat: Seat, call: IncidentId) {
        if self.exercise.centre().state.incident(call).is_some_and(|it| !it.is_with_a_person()) {
            self.arrange(Command::Hand(call, Some(seat)));
        }
    }

    fn cover_empty_seats(&mut self) {
        for role in Role::ALL {
            let people = &self.exercise.centre().state.people;
            self.arrange(Command::Automatic(
                *role,
                !people.values().any(|it| it.is_present && it.post.role() == Some(*role)),
            ));
        }
        if !self.exercise.centre().state.has_someone_at(Post::Caller) {
            let centre = self.exercise.centre();
            let voiced =
                centre.state.live().filter_map(|it| it.call).filter(|it| centre.backstage.is_voiced(*it));
            self.arrange(Command::Stage(voiced.map(|call| StageEvent::Voiced(call, false)).collect(), None));
        }
    }

    /// A person who plays the caller speaks on each call that a person has just answered.
    pub fn voice_new_calls(&mut self) {
        let centre = self.exercise.centre();
        if centre.state.has_someone_at(Post::Caller) {
            let opened =
                opened_in(&self.exercise.log()[self.sent.0..]).filter_map(|id| centre.state.incident(id));
            let calls = opened
                .filter(|it| it.is_with_a_person())
                .filter_map(|it| it.call)
                .filter(|it| !centre.backstage.is_voiced(*it));
            self.arrange(Command::Stage(calls.map(|call| StageEvent::Voiced(call, true)).collect(), None));
        }
    }

    pub fn sheet(&self, id: IncidentId) -> Option<CallerSheet> {
        let incident =
            self.exercise.centre().state.incident(id).filter(|it| it.is_with_a_person() || it.call_held)?;
        let part = self.exercise.part(incident)?;
        Some(CallerSheet {
            incident: id,
            truth: part.truth().into_iter().map(|(name, it)| (name.into(), it)).collect(),
            script: part.script(),
        })
    }
}

pub(super) fn opened_in(records: &[Record]) -> impl Iterator<Item = IncidentId> {
    let events = records.iter().flat_map(|it| &it.events);
    events.filter_map(|it| if let Event::Incident(id, Change::OnCall(_)) = it { Some(*id) } else { None })
}
