//! Skipping the quiet stretches.

use std::ops::Deref;

use dispatch_engine::room::Role;
use dispatch_engine::room::dispatch::ring_backs;
use dispatch_engine::room::incident::{Change, MajorChange, Speaker};
use dispatch_engine::room::state::{Event, RoomEvent, TrainerEvent, events};
use dispatch_rules::time::{Moment, Span};

use super::{Exercise, Live};

const LONGEST_SKIP: Span = Span::minutes(120);

const WAITING_STEP: Span = Span::seconds(5);

/// Time that is let pass a step at a time, so that a window can go on drawing.
#[derive(Clone, Copy, Debug)]
pub struct Wait {
    pub until: Moment,
    /// Whether it stops early, at the first thing that a person would look up for.
    pub ends_on_news: bool,
}

impl Wait {
    /// A wait for `span`, or with none a skip to the next event.
    pub(super) fn new(exercise: &Exercise, span: Option<Span>) -> Self {
        Self { until: exercise.centre.state.now + span.unwrap_or(LONGEST_SKIP), ends_on_news: span.is_none() }
    }

    /// Takes one short step with `advance`, and says whether there are more.
    pub(super) fn step<T: Deref<Target = Exercise>>(
        self,
        exercise: &mut T,
        advance: impl FnOnce(&mut T, Span),
    ) -> bool {
        let (seen, before) = (exercise.log.len(), exercise.centre.state.now);
        let step = if self.ends_on_news { Span::seconds(1) } else { WAITING_STEP };
        advance(exercise, step.min(self.until.since(before)));
        let has_news = || {
            events(&exercise.log[seen..]).any(|(_, event)| exercise.is_notable(event))
                || exercise.has_a_call_back_just_due()
        };
        // The clock stands still at a discussion, at the end, and at the end of a replay.
        let now = exercise.centre.state.now;
        before < now && now < self.until && !(self.ends_on_news && has_news())
    }
}

impl Live {
    /// Lets time pass until something happens that a person would look up for.
    pub fn skip(&mut self) {
        let wait = Wait::new(self, None);
        while wait.step(self, Self::advance) {}
    }
}

impl Exercise {
    fn has_a_call_back_just_due(&self) -> bool {
        let state = &self.centre.state;
        let is_new = |due: Moment| due <= state.now && state.now < due + Span::seconds(1);
        !state.is_automatic(Role::Dispatcher)
            && state.live().filter_map(|it| ring_backs::due(&self.centre, it)).any(is_new)
    }

    fn is_notable(&self, event: &Event) -> bool {
        let state = &self.centre.state;
        let takes_calls_alone = state.is_automatic(Role::Dispatcher) && !state.is_automatic(Role::CallTaker);
        match event {
            Event::Room(RoomEvent::Rang(..)) => !state.is_automatic(Role::CallTaker),
            Event::Room(RoomEvent::Notice(_) | RoomEvent::Disrupted(..)) => true,
            Event::Trainer(TrainerEvent::Cued(id)) => {
                self.centre.trainer_state.cue_of(id.call()).is_some_and(|it| it.inject.calls() == 0)
            }
            Event::Incident(id, Change::Spoke(speech)) => {
                speech.by == Speaker::Caller
                    && state.incident(*id).is_some_and(|it| it.call.is_with_a_person())
            }
            Event::Incident(_, Change::Major(MajorChange::Reported(_))) => true,
            Event::Incident(_, Change::Graded { .. } | Change::Radioed(..)) => !takes_calls_alone,
            _ => false,
        }
    }
}
