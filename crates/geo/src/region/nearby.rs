//! What is near each point of the road graph, worked out once, so that finding the nearest unit or
//! hospital reads a few entries of a list.

use dispatch_rules::time::Moment;

use super::{HospitalId, Region, UnitId};
use crate::fleet::{UnitKind, Vehicle};
use crate::memo::{Held, Memo};
use crate::point::PointIndex;
use crate::travel::Site;

/// How far from a node to look for schemes:
/// the farthest that a scene is from its node, plus a scheme's reach.
const SCHEME_SEARCH_KM: f64 = Region::FARTHEST_FROM_A_ROAD_KM + Vehicle::EFR_REACH_KM;

/// The units and hospitals that could serve a scene at one node of the roads.
#[derive(Clone, Debug)]
pub struct Nearby {
    /// The road vehicles that can get there, quickest from its base first.
    pub vehicles: Vec<UnitId>,
    /// The responder schemes that may be in reach, in the fleet's order.
    pub schemes: Vec<UnitId>,
    /// The hospitals that take emergency patients, in the order of the time from each.
    pub hospitals: Vec<HospitalId>,
}

/// The lists of a region's units that dispatching reads often.
#[derive(Debug)]
pub struct Index {
    pub helicopters: Vec<UnitId>,
    pub emt_ambulances: Vec<UnitId>,
    schemes: PointIndex<UnitId>,
    /// What is near each node, filled in on first use.
    nearby: Memo<Nearby>,
}

impl Region {
    /// The farthest that a site may be from the node at which it joins the roads.
    pub const FARTHEST_FROM_A_ROAD_KM: f64 = 20.0;

    fn units_where(&self, wanted: impl Fn(&Vehicle) -> bool) -> Vec<UnitId> {
        self.fleet().filter(|(_, unit)| wanted(unit)).map(|(id, _)| id).collect()
    }

    /// The region's lists of units by kind. They are worked out on first use.
    pub fn index(&self) -> &Index {
        self.index.get_or_init(|| Index {
            helicopters: self.units_where(|unit| unit.flies()),
            emt_ambulances: self.units_where(|unit| unit.is_emt_ambulance()),
            schemes: PointIndex::new(
                self.fleet()
                    .filter(|(_, unit)| unit.kind == UnitKind::Responders)
                    .map(|(id, unit)| (id, unit.site.point)),
            ),
            nearby: self.roads.memo(),
        })
    }

    /// The units and hospitals near a site. `None` if it is off the roads, or their map is missing.
    pub fn nearby(&self, site: &Site) -> Option<Held<'_, Nearby>> {
        let node = site.node.filter(|_| self.roads.missing_map().is_none())?;
        Some(self.index().nearby.get(node.index(), || {
            let (ways, point) = (self.roads.ways_to(node), self.roads.point(node));
            let time = |site: &Site| Some(site.access + ways.time_from(site.node?)?);
            let mut vehicles = self
                .units_where(|it| !it.flies() && it.kind != UnitKind::Responders && time(&it.site).is_some());
            vehicles.sort_by_cached_key(|id| time(&self[*id].site));
            let mut hospitals: Vec<_> =
                self.hospitals().filter(|(_, it)| !it.takes.is_empty()).map(|(id, _)| id).collect();
            hospitals.sort_by_cached_key(|id| time(&self[*id].site).unwrap_or(Moment::LAST.elapsed()));
            let mut schemes: Vec<_> =
                self.index().schemes.within(point, SCHEME_SEARCH_KM).map(|(id, _)| id).collect();
            schemes.sort();
            Nearby { vehicles, schemes, hospitals }
        }))
    }
}
