//! Finds the road that is nearest to a point.

use super::{Map, Network, NodeId, RoadClass, RoadLine};
use crate::bounds::Bounds;
use crate::directory::FeatureId;
use crate::point::Point;

/// How far each search for a road looks, until one finds it.
const SEARCH_KM: [f64; 4] = [0.15, 0.8, 4.0, 20.0];
/// How much nearer another road has to be than a house's own street, for a crew to come by it.
const OWN_STREET_KM: f64 = 0.06;
/// A point this near a motorway is on it. One that is farther off is reached by some other road.
const ON_THE_ROAD_KM: f64 = 0.012;
const BEHIND_A_FENCE_KM: f64 = 0.5;
/// How far from its middle a closure shuts a street, which takes in both sides of a dual carriageway.
const CLOSURE_KM: f64 = 0.03;

/// The place on a road that is nearest to some point.
#[derive(Clone, Copy, Debug)]
pub struct Kerb<'a> {
    pub line: &'a RoadLine,
    /// The nodes on either side of it, the nearer first.
    pub between: [NodeId; 2],
    pub point: Point,
    /// How far it is from the point that was asked about.
    pub km: f64,
}

impl Map {
    /// The nearest place on each straight stretch of road within `km` of a point.
    fn kerbs(&self, point: Point, km: f64) -> impl Iterator<Item = Kerb<'_>> {
        let bounds = Bounds::around(point, km);
        let stretches = self
            .lines_near(bounds)
            .flat_map(|(line, nodes)| nodes.array_windows().map(move |it| (line, *it)));
        stretches.filter_map(move |(line, [a, b])| {
            let ends = [a, b].map(|it| self.graph.point(it));
            if !Bounds::of(ends).touches(bounds) {
                return None;
            }
            let share = point.share_along(ends);
            let on_the_road = ends[0].towards(ends[1], share);
            let between = if share <= 0.5 { [a, b] } else { [b, a] };
            Some(Kerb { line, between, point: on_the_road, km: on_the_road.km_to(point) })
                .filter(|it| it.km <= km)
        })
    }

    /// Where a vehicle stops for a point. A point with a `street` is reached from that, if it is near.
    pub fn kerb(&self, point: Point, street: Option<FeatureId>) -> Option<Kerb<'_>> {
        let can_stop = |it: &Kerb<'_>| {
            it.line.class < RoadClass::Walk
                && it.between.iter().all(|node| self.graph.network(*node) != Network::Scrap)
        };
        let cost = |it: &Kerb<'_>| {
            let is_fenced =
                it.line.is_a_tunnel || it.line.class == RoadClass::Motorway && it.km > ON_THE_ROAD_KM;
            let is_another_street = street.is_some() && it.line.street != street;
            it.km
                + if is_fenced { BEHIND_A_FENCE_KM } else { 0.0 }
                + if is_another_street { OWN_STREET_KM } else { 0.0 }
        };
        let mut best = None;
        for km in SEARCH_KM {
            best = self.kerbs(point, km).filter(can_stop).min_by(|a, b| cost(a).total_cmp(&cost(b)));
            if best.as_ref().is_some_and(|it| cost(it) <= km) {
                break;
            }
        }
        best
    }

    /// The named street that is nearest to a point, if there is one within `km`.
    pub fn street_near(&self, point: Point, km: f64) -> Option<FeatureId> {
        let named = self.kerbs(point, km).filter(|it| it.line.street.is_some() && !it.line.is_a_tunnel);
        named.min_by(|a, b| a.km.total_cmp(&b.km))?.line.street
    }

    /// The stretches that are shut when the road at a point is closed.
    pub(crate) fn stretches_at(&self, point: Point) -> Vec<[NodeId; 2]> {
        let Some(nearest) = self.kerb(point, None) else { return Vec::new() };
        let beside = self.kerbs(nearest.point, CLOSURE_KM);
        let same_street =
            beside.filter(|it| it.line.street.is_some() && it.line.street == nearest.line.street);
        same_street.chain([nearest]).map(|it| it.between).collect()
    }
}
