//! Who is due to act next. Each actor has at most one time.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::centre::IncidentId;
use crate::region::UnitId;
use crate::rules::time::Moment;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Actor {
    Calendar,
    Crew(UnitId),
    Incident(IncidentId),
    Callers,
    CallTaker,
    Dispatcher,
}

impl Actor {
    /// At the same moment, they act in this order.
    fn rank(self) -> u64 {
        match self {
            Self::Calendar => 0,
            Self::Crew(unit) => 1 + unit.index() as u64,
            Self::Incident(id) => (1 << 33) + u64::from(id.0),
            Self::Callers => u64::MAX - 2,
            Self::CallTaker => u64::MAX - 1,
            Self::Dispatcher => u64::MAX,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Entry(Moment, Actor);

impl Ord for Entry {
    // Ties are rare, and the queue is the busiest part of a simulation.
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0).then_with(|| self.1.rank().cmp(&other.1.rank()))
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    fn le(&self, other: &Self) -> bool {
        if self.0 == other.0 { self.1.rank() <= other.1.rank() } else { self.0 < other.0 }
    }
}

#[derive(Debug, Default)]
pub(super) struct Agenda {
    due: FxHashMap<u64, Moment>,
    /// An entry that `due` no longer has is passed over when it comes up.
    queue: BinaryHeap<Reverse<Entry>>,
    /// The earliest entry, while it is out of the queue. Most actors are due before all the rest.
    next: Option<Entry>,
}

impl Agenda {
    pub fn set(&mut self, actor: Actor, at: Option<Moment>) {
        match at {
            Some(at) if self.due.insert(actor.rank(), at) != Some(at) => self.push(Entry(at, actor)),
            Some(_) => {}
            None => _ = self.due.remove(&actor.rank()),
        }
    }

    fn first(&self) -> Option<Entry> {
        self.next.or(self.queue.peek().map(|it| it.0))
    }

    fn push(&mut self, entry: Entry) {
        let later = if self.first().is_none_or(|first| entry <= first) {
            self.next.replace(entry)
        } else {
            Some(entry)
        };
        later.into_iter().for_each(|entry| self.queue.push(Reverse(entry)));
    }

    pub fn take(&mut self, until: Moment) -> Option<(Moment, Actor)> {
        while let Entry(at, actor) = self.first()?
            && at <= until
        {
            if self.next.take().is_none() {
                self.queue.pop();
            }
            if self.due.get(&actor.rank()) == Some(&at) {
                self.due.remove(&actor.rank());
                return Some((at, actor));
            }
        }
        None
    }
}
