//! All that is outside the control room. It acts only by sending commands, like anyone else.

mod crews;
mod draw;

use std::collections::{BTreeMap, BTreeSet};

pub use draw::Seed;

use crate::centre::{Centre, Command, CrewAction, Event, Record};
use crate::region::UnitId;
use crate::rules::time::Moment;

/// What is due next. It follows from the room's state and the seed, so none of it is saved.
#[derive(Debug)]
pub struct World {
    seed: Seed,
    plans: BTreeMap<UnitId, (Moment, CrewAction)>,
    agenda: BTreeSet<(Moment, UnitId)>,
}

impl World {
    pub fn new(seed: Seed, centre: &Centre) -> Self {
        let mut world = Self { seed, plans: BTreeMap::new(), agenda: BTreeSet::new() };
        for (unit, _) in centre.region.fleet() {
            world.plan(unit, centre);
        }
        world
    }

    fn plan(&mut self, unit: UnitId, centre: &Centre) {
        if let Some((due, _)) = self.plans.remove(&unit) {
            self.agenda.remove(&(due, unit));
        }
        if let Some((due, action)) = crews::next_action(self.seed, centre, unit) {
            self.plans.insert(unit, (due, action));
            self.agenda.insert((due, unit));
        }
    }

    /// Thinks again about each crew that `record` touched. The centre has already applied it.
    pub fn observe(&mut self, record: &Record, centre: &Centre) {
        let mut touched = BTreeSet::new();
        for event in &record.events {
            if let Event::Unit(unit, _) = event {
                touched.insert(*unit);
            }
            let incident = event.incident().and_then(|id| centre.state.incident(id));
            touched.extend(incident.iter().flat_map(|incident| incident.attending()).map(|it| it.unit));
        }
        for unit in touched {
            self.plan(unit, centre);
        }
    }

    /// Takes the next thing that is due by `until`.
    pub fn take_due(&mut self, until: Moment) -> Option<(Moment, Command)> {
        self.agenda.first().filter(|(due, _)| *due <= until)?;
        let (_, unit) = self.agenda.pop_first()?;
        let (due, action) = self.plans.remove(&unit)?;
        Some((due, Command::Crew(unit, action)))
    }
}
