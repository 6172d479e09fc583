//! Closed roads.

use std::sync::Arc;

use super::{PlaceId, Region};
use crate::map::NodeId;
use crate::point::Point;
use crate::travel::{Journey, Site};

/// Where a road is closed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Closure {
    /// On the quickest way between two places.
    Between(PlaceId, PlaceId),
    At(Point),
}

impl Region {
    /// The point at which the quickest road between two sites would be closed. `None` if no road joins them.
    ///
    /// That is the middle of its longest stretch on a schematic map, and half way along on real streets.
    pub fn point_between(&self, from: &Site, to: &Site) -> Option<Point> {
        Some(self.middle_of(self.stretch_between(from, to)?))
    }

    fn stretch_between(&self, from: &Site, to: &Site) -> Option<[NodeId; 2]> {
        let path = self.roads.ways_to(to.node?).path_from(from.node?)?;
        let mut stretches = path.array_windows().map(|[a, b]| [a.0, b.0]);
        let km = |[a, b]: &[NodeId; 2]| self.roads.point(*a).km_to(self.roads.point(*b));
        if self.roads.is_schematic() {
            stretches.max_by(|a, b| km(a).total_cmp(&km(b)))
        } else {
            stretches.nth((path.len() - 1) / 2)
        }
    }

    fn middle_of(&self, [a, b]: [NodeId; 2]) -> Point {
        self.roads.point(a).towards(self.roads.point(b), 0.5)
    }

    /// The region with roads closed. A closure that finds no road is ignored.
    pub fn with_roads_closed(self: &Arc<Self>, closures: impl Iterator<Item = Closure>) -> Arc<Self> {
        let (mut points, mut stretches) = (Vec::new(), Vec::new());
        for closure in closures {
            let point = match closure {
                Closure::At(point) => point,
                Closure::Between(from, to) => {
                    let Some(stretch) = self.stretch_between(&self[from].site, &self[to].site) else {
                        continue;
                    };
                    if self.roads.is_schematic() {
                        points.push(self.middle_of(stretch));
                        stretches.push(stretch);
                        continue;
                    }
                    self.middle_of(stretch)
                }
            };
            points.push(point);
            stretches.extend(self.roads.map.stretches_at(point));
        }
        if points.is_empty() {
            return Arc::clone(self);
        }
        let roads = Arc::new(self.roads.with_closed(stretches));
        Arc::new(Self { closures: points, ..self.on_roads(roads) })
    }

    /// Whether a journey has a closed road still ahead of it at `now`.
    pub fn is_blocked(&self, journey: &Journey, now: dispatch_rules::time::Moment) -> bool {
        journey.via.array_windows().any(|[a, b]| a.at >= now && self.roads.is_closed(a.node, b.node))
    }
}
