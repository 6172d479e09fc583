//! The queue at a glance. Several panes need it, and a busy room has thousands of incidents, so it is worked
//! out once, and kept while nothing happens.

use std::cell::OnceCell;

use dispatch_engine::room::Centre;
use dispatch_engine::room::dispatch::queue::QueueOrder;
use dispatch_engine::room::dispatch::{calling, queue, ring_backs, targets, timers};
use dispatch_engine::room::incident::{Incident, IncidentId};
use dispatch_exercise::session::Exercise;
use dispatch_geo::Point;
use dispatch_rules::terms::Priority;

/// One incident's standing in the queue.
pub struct Queued {
    pub id: IncidentId,
    pub priority: Priority,
    /// Whether it is still waiting for an ambulance.
    pub is_waiting: bool,
    /// Whether it asks nothing more of the dispatcher. See [`is_in_hand`].
    pub is_in_hand: bool,
    /// Whether one of its crews is calling on the radio, or is overdue.
    pub has_a_crew_in_need: bool,
    /// Whether its caller is due to be rung back.
    pub is_owed_a_call: bool,
    /// Where its patients are, while there are any to reach.
    pub patients_at: Option<Point>,
    order: QueueOrder,
}

/// Every live incident that has a priority, in dispatch order.
pub struct Overview(pub Vec<Queued>);

/// An [`Overview`] that is kept from frame to frame while the exercise is unchanged.
#[derive(Default)]
pub struct KeptOverview {
    overview: OnceCell<Overview>,
    /// The exercise's revision, and the second on its clock, that the overview is for.
    made_at: (u64, u64),
}

impl KeptOverview {
    /// The cell that holds the overview. A stale one is emptied, for the first pane that needs it to fill.
    pub fn for_now(&mut self, exercise: &Exercise) -> &OnceCell<Overview> {
        let now = (exercise.revision(), exercise.centre().state.now.elapsed().as_seconds());
        if std::mem::replace(&mut self.made_at, now) != now {
            self.overview.take();
        }
        &self.overview
    }
}

/// Whether an incident asks nothing more of the dispatcher, because it is closed or its ambulance has
/// arrived.
pub fn is_in_hand(centre: &Centre, incident: &Incident) -> bool {
    if let Some(major) = &incident.major {
        return major.at_the_scene() == 0;
    }
    let has_anyone_arrived = incident.response.has_anyone_arrived();
    incident.ending.is_some()
        || (has_anyone_arrived
            && targets::responses(centre, incident).transport.is_some()
            && !queue::is_waiting(centre, incident))
}

impl Overview {
    /// Works out the overview of a centre's queue.
    pub fn of(centre: &Centre) -> Self {
        let queued = |incident: &Incident| {
            Some(Queued {
                id: incident.id,
                priority: incident.triage.priority()?,
                is_waiting: queue::is_waiting(centre, incident),
                is_in_hand: is_in_hand(centre, incident),
                has_a_crew_in_need: calling::on(centre, incident).is_some()
                    || timers::overdue(centre, incident).next().is_some(),
                is_owed_a_call: ring_backs::is_due(centre, incident),
                patients_at: centre
                    .site(incident)
                    .filter(|_| incident.patients_waiting() > 0)
                    .map(|it| it.point),
                order: queue::order(centre, incident),
            })
        };
        let mut queue = Vec::with_capacity(centre.state.live_count());
        queue.extend(centre.state.live_in_any_order().filter_map(queued));
        queue.sort_unstable_by_key(|it| it.order);
        Self(queue)
    }

    /// How many incidents of this priority are waiting.
    pub fn waiting_at(&self, priority: Priority) -> usize {
        self.0.iter().filter(|it| it.priority == priority && it.is_waiting).count()
    }
}
