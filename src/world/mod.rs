//! All that is outside the control room, and the automatic colleagues in it. They act only by
//! sending commands, like anyone else.

mod clinician;
mod crews;
mod draw;

use std::collections::{BTreeMap, BTreeSet};

pub use draw::Seed;

use self::draw::Purpose;
use crate::centre::{
    Action, Author, Centre, Command, DeskAction, Event, Incident, IncidentId, Record, RoomEvent,
};
use crate::region::UnitId;
use crate::rules::time::{Moment, Span};

const GARDAI_CLEAR_A_SCENE: (Span, Span) = (Span::minutes(8), Span::minutes(25));

#[derive(Clone, Debug)]
pub struct Plan {
    pub at: Moment,
    pub by: Author,
    pub command: Command,
}

/// Something that has at most one thing planned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Actor {
    Crew(UnitId),
    Incident(IncidentId),
}

/// What is due next. It follows from the room's state and the seed, so none of it is saved.
#[derive(Debug)]
pub struct World {
    seed: Seed,
    plans: BTreeMap<Actor, Plan>,
    agenda: BTreeSet<(Moment, Actor)>,
}

impl World {
    pub fn new(seed: Seed, centre: &Centre) -> Self {
        let mut world = Self { seed, plans: BTreeMap::new(), agenda: BTreeSet::new() };
        let crews = centre.region.fleet().map(|(id, _)| Actor::Crew(id));
        for actor in crews.chain(centre.state.live().map(|it| Actor::Incident(it.id))) {
            world.plan(actor, centre);
        }
        world
    }

    fn plan(&mut self, actor: Actor, centre: &Centre) {
        if let Some(old) = self.plans.remove(&actor) {
            self.agenda.remove(&(old.at, actor));
        }
        let plan = match actor {
            Actor::Crew(unit) => crews::next_action(self.seed, centre, unit).map(|(at, action)| Plan {
                at,
                by: Author::Crew,
                command: Command::Crew(unit, action),
            }),
            Actor::Incident(id) => centre
                .state
                .incident(id)
                .filter(|it| it.ending.is_none())
                .and_then(|it| self.plan_for(it, centre)),
        };
        if let Some(plan) = plan {
            self.agenda.insert((plan.at, actor));
            self.plans.insert(actor, plan);
        }
    }

    fn plan_for(&self, incident: &Incident, centre: &Centre) -> Option<Plan> {
        let timer =
            |at, action| Plan { at, by: Author::Clock, command: Command::Incident(incident.id, action) };
        let gardai = self.seed.span(incident.id, Purpose::Gardai, GARDAI_CLEAR_A_SCENE);
        let plans = [
            incident.stand_off.map(|since| timer(since + gardai, Action::SceneSafe)),
            centre.hand_back_due(incident).map(|due| timer(due, Action::Desk(DeskAction::HandBack))),
            clinician::plan(self.seed, centre, incident),
        ];
        plans.into_iter().flatten().min_by_key(|plan| plan.at)
    }

    /// Thinks again about all that `record` touched. The centre has already applied it.
    pub fn observe(&mut self, record: &Record, centre: &Centre) {
        let mut touched = BTreeSet::new();
        for event in &record.events {
            match event {
                Event::Unit(unit, _) => _ = touched.insert(Actor::Crew(*unit)),
                Event::Room(RoomEvent::Automatic(..)) => {
                    touched.extend(centre.state.live().map(|it| Actor::Incident(it.id)))
                }
                _ => {}
            }
            if let Some(incident) = event.incident().and_then(|id| centre.state.incident(id)) {
                touched.insert(Actor::Incident(incident.id));
                touched.extend(incident.attending().map(|it| Actor::Crew(it.unit)));
            }
        }
        for actor in touched {
            self.plan(actor, centre);
        }
    }

    /// Takes the next thing that is due by `until`.
    pub fn take_due(&mut self, until: Moment) -> Option<Plan> {
        self.agenda.first().filter(|(due, _)| *due <= until)?;
        let (_, actor) = self.agenda.pop_first()?;
        self.plans.remove(&actor)
    }
}
