//! Makes land from an extract's coastline, which has the land on its left and may be cut off at any point.

use dispatch_geo::map::{Area, AreaKind};
use dispatch_geo::{Bounds, Point};

use crate::extract::{Extract, OsmNode};
use crate::roads::Roads;
use crate::shapes::{TOLERANCE_KM, joined, thinned};

/// How many times farther than the edge of the map its land is drawn.
const FAR_OUT: f32 = 30.0;
/// How far beyond the roads that edge is.
const MARGIN_KM: f64 = 0.3;
/// How many road nodes are checked to be on the land, and how many of those may not be.
const CHECKED: usize = 200;
const MAY_BE_WET: usize = 10;

/// The edge of a box, measured from 0 to 4: anticlockwise from its south-west corner, with 1 for each side.
#[derive(Clone, Copy)]
struct Frame(Bounds);

impl Frame {
    fn corner(self, number: usize) -> Point {
        let Bounds { south_west: low, north_east: high } = self.0;
        [low, Point(low.0, high.1), high, Point(high.0, low.1)][number % 4]
    }

    fn point(self, along: f32) -> Point {
        self.corner(along as usize).towards(self.corner(along as usize + 1), along.fract())
    }

    /// How far along the edge its nearest point to `point` is.
    fn along(self, point: Point) -> f32 {
        let on_side =
            |side: usize| (side as f32 + point.share_along([self.corner(side), self.corner(side + 1)])) % 4.0;
        (0..4)
            .map(on_side)
            .min_by(|a, b| self.point(*a).km_to(point).total_cmp(&self.point(*b).km_to(point)))
            .unwrap_or(0.0)
    }

    /// A point on the edge, moved far out. Land that the edge has cut goes on, and is not ringed with sea.
    fn beyond(self, point: Point) -> Point {
        let Point(lat, lon) = self.0.middle().towards(point, FAR_OUT);
        Point(lat.clamp(-89.0, 89.0), lon.clamp(-180.0, 180.0))
    }

    /// Closes cut coastlines into rings, by following the edge from the end of each to the start of the next.
    fn close(self, lines: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
        let mut left: Vec<_> =
            lines.into_iter().map(|it| (self.along(it[0]), self.along(it[it.len() - 1]), it)).collect();
        let mut rings = Vec::new();
        while let Some((start, mut end, line)) = left.pop() {
            let mut ring = [&[self.beyond(self.point(start)), self.point(start)], &line[..]].concat();
            loop {
                let gap = |to: f32| (to - end).rem_euclid(4.0);
                let next = (0..left.len())
                    .filter(|it| gap(left[*it].0) < gap(start))
                    .min_by(|a, b| gap(left[*a].0).total_cmp(&gap(left[*b].0)));
                let to = next.map_or(start, |it| left[it].0);
                let corners = (end as usize + 1..=(end + gap(to)) as usize).map(|it| self.corner(it));
                let edge = [self.point(end)].into_iter().chain(corners).chain([self.point(to)]);
                ring.push(self.point(end));
                ring.extend(edge.map(|it| self.beyond(it)));
                let Some((_, its_end, line)) = next.map(|it| left.swap_remove(it)) else { break };
                ring.push(self.point(to));
                ring.extend(line);
                end = its_end;
            }
            rings.push(ring);
        }
        rings
    }
}

/// The land of an extract. It is empty if there is no coast, or if what there is would put the roads in the sea.
pub(crate) fn land(extract: &Extract, roads: &Roads<'_>) -> Vec<Area> {
    let ways = extract.ways.iter().filter(|it| it.tags.is("natural", &["coastline"]));
    let chains = joined(&ways.map(|it| &it.nodes[..]).collect::<Vec<&[OsmNode]>>(), false);
    let lines = chains.iter().map(|it| it.iter().filter_map(|node| extract.point(*node)).collect::<Vec<_>>());
    let lines = lines.map(|it| thinned(&it, TOLERANCE_KM)).filter(|it| it.len() > 1);
    let (mut rings, cut): (Vec<_>, Vec<_>) = lines.partition(|it| it.first() == it.last());
    let corners = [
        roads.bounds.south_west.moved(-MARGIN_KM, -MARGIN_KM),
        roads.bounds.north_east.moved(MARGIN_KM, MARGIN_KM),
    ];
    rings.extend(Frame(Bounds::of(cut.iter().flatten().copied().chain(corners))).close(cut));

    let land: Vec<_> = rings.into_iter().map(|it| Area::new(AreaKind::Land, vec![it])).collect();
    let checked = roads.points.iter().step_by(roads.points.len().div_ceil(CHECKED));
    let wet = checked.clone().filter(|point| !land.iter().any(|it| it.holds(**point))).count();
    if wet * CHECKED > MAY_BE_WET * checked.count() { Vec::new() } else { land }
}
