//! Who is due to act next. Each actor has at most one time.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::centre::IncidentId;
use crate::region::UnitId;
use crate::rules::time::Moment;

/// At the same moment, they act in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Actor {
    Calendar,
    Crew(UnitId),
    Incident(IncidentId),
    Callers,
    CallTaker,
    Dispatcher,
}

#[derive(Debug, Default)]
pub(super) struct Agenda {
    due: FxHashMap<Actor, Moment>,
    /// An entry that `due` no longer has is passed over when it comes up.
    queue: BinaryHeap<Reverse<(Moment, Actor)>>,
}

impl Agenda {
    pub fn set(&mut self, actor: Actor, at: Option<Moment>) {
        match at {
            Some(at) if self.due.insert(actor, at) != Some(at) => self.queue.push(Reverse((at, actor))),
            Some(_) => {}
            None => _ = self.due.remove(&actor),
        }
    }

    pub fn take(&mut self, until: Moment) -> Option<(Moment, Actor)> {
        while let Reverse((at, actor)) = *self.queue.peek()?
            && at <= until
        {
            self.queue.pop();
            if self.due.get(&actor) == Some(&at) {
                self.due.remove(&actor);
                return Some((at, actor));
            }
        }
        None
    }
}
