//! Skipping the quiet stretches.

use super::Exercise;
use crate::centre::{Change, Event, Incident, Role, RoomEvent, Speaker, StageEvent, events};
use crate::rules::time::{Moment, Span};

const LONGEST_SKIP: Span = Span::minutes(120);

impl Exercise {
    /// Lets time pass until something happens that a person would look up for.
    pub fn skip(&mut self) {
        if self.ask_to_skip(None) {
            return;
        }
        let (mut seen, until) = (self.log().len(), self.centre.state.now + LONGEST_SKIP);
        while !self.centre.state.is_halted() && self.centre.state.now < until {
            self.advance(Span::seconds(1));
            if events(&self.log()[seen..]).any(|(_, event)| self.is_notable(event))
                || self.has_a_call_back_just_due()
            {
                return;
            }
            seen = self.log().len();
        }
    }

    fn has_a_call_back_just_due(&self) -> bool {
        let state = &self.centre.state;
        let is_new = |due: Moment| due <= state.now && state.now < due + Span::seconds(1);
        !state.is_automatic(Role::Dispatcher)
            && state.live().filter_map(|it| self.centre.ring_back_due(it)).any(is_new)
    }

    fn is_notable(&self, event: &Event) -> bool {
        let state = &self.centre.state;
        let takes_calls_alone = state.is_automatic(Role::Dispatcher) && !state.is_automatic(Role::CallTaker);
        match event {
            Event::Room(RoomEvent::Rang(..)) => !state.is_automatic(Role::CallTaker),
            Event::Room(RoomEvent::Notice(_) | RoomEvent::Disrupted(..)) => true,
            Event::Stage(StageEvent::Cued(id)) => {
                self.centre.backstage.cue_of(id.call()).is_some_and(|it| it.inject.calls() == 0)
            }
            Event::Incident(id, Change::Spoke(speech)) => {
                speech.by == Speaker::Caller && state.incident(*id).is_some_and(Incident::is_with_a_person)
            }
            Event::Incident(_, Change::Graded { .. } | Change::Radioed(..)) => !takes_calls_alone,
            _ => false,
        }
    }
}
