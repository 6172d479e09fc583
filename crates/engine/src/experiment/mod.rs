//! What a simulation sets in its world, beyond the region and the world's options.

mod hours;
mod logged;

use std::collections::BTreeMap;
use std::sync::Arc;

use dispatch_geo::{Region, UnitId};

pub use self::hours::DutyHours;
pub use self::logged::{LoggedCall, LoggedDemand};

/// What one case of a simulation has that an exercise does not. The default changes nothing.
#[derive(Clone, Debug, Default)]
pub struct Experiment {
    /// The region that this one is a change of.
    ///
    /// Crews and hospitals draw their luck by their place in it, so that taking one away changes no other's.
    pub baseline: Option<Arc<Region>>,
    /// The calls that ring in place of drawn ones.
    pub log: Option<Arc<LoggedDemand>>,
    /// The ambulances that work hours of their own.
    pub hours: BTreeMap<UnitId, DutyHours>,
    /// Whether every rostered shift has a crew.
    pub fills_every_shift: bool,
}

impl Experiment {
    /// The number that each unit draws its luck by: its place in the baseline's fleet, or a new one.
    pub(crate) fn crew_numbers(&self, region: &Region) -> Vec<u64> {
        let Some(baseline) = &self.baseline else { return (0..region.fleet().count() as u64).collect() };
        let known: BTreeMap<_, _> = baseline.fleet().map(|(id, it)| (&it.call_sign, id.index())).collect();
        let mut unused = baseline.fleet().count()..;
        let number = |call_sign| known.get(call_sign).copied().or_else(|| unused.next()).unwrap_or_default();
        region.fleet().map(|(_, it)| &it.call_sign).map(number).map(|it| it as u64).collect()
    }
}
