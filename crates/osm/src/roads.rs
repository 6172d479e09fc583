//! Turns an extract's highways into a graph, and into lines to draw.

use std::cmp::Reverse;

use dispatch_geo::directory::FeatureId;
use dispatch_geo::map::{Link, Network, NodeId, RoadClass, RoadLine};
use dispatch_geo::{Bounds, Jagged, Point};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::extract::{Extract, OsmNode, Way};
use crate::highway::{FERRY_WAIT, Highway, crossing_time, delay_at};
use crate::shapes::{Grid, TOLERANCE_KM, mark_bends, order_on_the_map, squares_about};

/// The longest link. A journey ends at a node, so this limits how far that is from the door.
const LONGEST_LINK_KM: f64 = 0.15;
/// The most nodes of one line. A long one would be looked at from far away.
const LONGEST_LINE: usize = 32;
/// What each junction costs a car that is not on a main road, and one that is, in seconds.
const AT_A_JUNCTION: [f64; 2] = [1.5, 0.3];
/// The kilometres of road in a square kilometre that make it built up.
const BUILT_UP_KM: f64 = 9.0;
/// The least share of the largest network's nodes that makes another a mainland too.
const MAINLAND_SHARE: usize = 5;
/// The fewest nodes of an island's roads.
const SMALLEST_ISLAND: usize = 8;

/// A run of nodes along one of the extract's ways.
pub(crate) struct Line<'a> {
    pub way: &'a Way,
    pub highway: Highway,
    /// Its nodes, in the direction of its traffic if it is one-way.
    pub nodes: Vec<NodeId>,
    pub street: Option<FeatureId>,
}

/// An extract's roads, on their way to being a map's.
pub(crate) struct Roads<'a> {
    pub points: Vec<Point>,
    pub lines: Vec<Line<'a>>,
    /// The graph's node for each of the extract's that is a junction or an end.
    pub nodes: FxHashMap<OsmNode, NodeId>,
    pub links: Vec<(NodeId, Link)>,
    /// The box that holds the roads, ferries apart.
    pub bounds: Bounds,
}

/// The lines of a map and their nodes.
pub(crate) type Drawn = (Vec<RoadLine>, Jagged<NodeId>);

impl<'a> Roads<'a> {
    /// The roads of an extract. `None` if it has none that can be driven.
    pub fn of(extract: &'a Extract) -> Option<Self> {
        let mut highways: Vec<_> =
            extract.ways.iter().filter_map(|it| Some((it, Highway::of(&it.tags)?))).collect();
        highways.sort_by_cached_key(|(way, _)| {
            way.nodes.iter().find_map(|it| extract.point(*it)).map(order_on_the_map)
        });
        let mut uses = FxHashMap::<OsmNode, u8>::default();
        for node in highways.iter().flat_map(|(way, _)| &way.nodes) {
            uses.entry(*node).and_modify(|it| *it = 2).or_insert(1);
        }
        uses.retain(|_, it| *it > 1);
        let delays =
            extract.nodes.iter().map(|it| (it.id, delay_at(&it.tags))).filter(|(_, it)| *it != Some(0.0));
        let delays: FxHashMap<OsmNode, Option<f64>> = delays.collect();

        let nothing = Bounds::of([]);
        let mut roads = Self {
            points: Vec::new(),
            lines: Vec::new(),
            nodes: FxHashMap::default(),
            links: Vec::new(),
            bounds: nothing,
        };
        for (way, highway) in highways {
            let placed: Vec<_> = way.nodes.iter().map(|it| Some((*it, extract.point(*it)?))).collect();
            for run in placed.split(Option::is_none) {
                let mut run: Vec<_> = run.iter().flatten().copied().collect();
                run.dedup_by_key(|it| it.0);
                if highway.directions == [false, true] {
                    run.reverse();
                }
                roads.add(way, highway, &run, |it| uses.contains_key(&it), &delays);
            }
        }
        let driven = roads.lines.iter().filter(|it| it.highway.class < RoadClass::Walk);
        roads.bounds = Bounds::of(driven.flat_map(|it| &it.nodes).map(|it| roads.points[it.index()]));
        (roads.bounds != nothing).then_some(roads)
    }

    fn new_node(&mut self, point: Point) -> NodeId {
        self.points.push(point);
        NodeId::at(self.points.len() - 1)
    }

    /// Adds one unbroken run of a way. `delays` has the nodes that hold a car up, with `None` for those that stop it.
    fn add(
        &mut self,
        way: &'a Way,
        highway: Highway,
        run: &[(OsmNode, Point)],
        is_shared: impl Fn(OsmNode) -> bool,
        delays: &FxHashMap<OsmNode, Option<f64>>,
    ) {
        let points: Vec<Point> = run.iter().map(|it| it.1).collect();
        let mut is_kept: Vec<bool> =
            run.iter().map(|it| is_shared(it.0) || delays.contains_key(&it.0)).collect();
        mark_bends(&points, &mut is_kept, TOLERANCE_KM);
        let km_of = |points: &[Point]| points.array_windows().map(|[a, b]| a.km_to(*b)).sum::<f64>();
        let is_a_ferry = highway.class == RoadClass::Ferry;
        let seconds_a_km = if is_a_ferry {
            let km = km_of(&points).max(0.01);
            (crossing_time(&way.tags).unwrap_or(km / highway.kmh * 3600.0) + FERRY_WAIT) / km
        } else {
            3600.0 / highway.kmh
        };
        let is_a_barrier = |at: usize| delays.get(&run[at].0) == Some(&None);
        let delay = |at: usize| {
            let junction = if is_shared(run[at].0) {
                AT_A_JUNCTION[usize::from(highway.class <= RoadClass::Tertiary)]
            } else {
                0.0
            };
            junction + delays.get(&run[at].0).copied().flatten().unwrap_or(0.0)
        };
        // Each side of a barrier gets a node of its own, so that no link crosses it.
        let node = |roads: &mut Self, at: usize| match roads.nodes.get(&run[at].0) {
            Some(node) => *node,
            None => {
                let node = roads.new_node(points[at]);
                roads.nodes.extend((is_shared(run[at].0) && !is_a_barrier(at)).then_some((run[at].0, node)));
                node
            }
        };

        let kept: Vec<usize> = (0..run.len()).filter(|at| is_kept[*at]).collect();
        let mut nodes = Vec::new();
        for &[first, last] in kept.array_windows() {
            if nodes.is_empty() {
                nodes.push(node(self, first));
            }
            let km = km_of(&points[first..=last]);
            let is_divided = highway.class < RoadClass::Walk && km < 100.0;
            let pieces = if is_divided { (km / LONGEST_LINK_KM).ceil().max(1.0) as usize } else { 1 };
            for piece in 1..=pieces {
                let from = nodes[nodes.len() - 1];
                let between = points[first].towards(points[last], piece as f32 / pieces as f32);
                let to = if piece == pieces { node(self, last) } else { self.new_node(between) };
                let link = |to, held_up: f64| {
                    let seconds = km / pieces as f64 * seconds_a_km + held_up / pieces as f64;
                    Link {
                        to,
                        time: (seconds * 10.0).round() as u32,
                        metres: (km * 1000.0) as f32 / pieces as f32,
                    }
                };
                self.links.extend((highway.directions != [false; 2]).then(|| (from, link(to, delay(last)))));
                self.links.extend((highway.directions == [true; 2]).then(|| (to, link(from, delay(first)))));
                nodes.push(to);
            }
            if is_a_barrier(last) || Some(&last) == kept.last() {
                self.lines.push(Line { way, highway, nodes: std::mem::take(&mut nodes), street: None });
            }
        }
    }

    /// The part of the roads that each node is in.
    pub fn networks(&self, extract: &Extract) -> Vec<Network> {
        let graph = DiGraph::<(), ()>::from_edges(
            self.links.iter().map(|(from, it)| (from.index() as u32, it.to.index() as u32)),
        );
        let mut parts = kosaraju_scc(&graph);
        parts.retain(|it| it.len() > 1);
        parts.sort_by_key(|it| Reverse(it.len()));
        let grid = Grid { origin: self.bounds.middle(), km: 0.7 };
        let hospitals = extract.spots().filter(|it| it.tags.is("amenity", &["hospital"]));
        let hospitals: FxHashSet<_> = hospitals.map(|it| grid.square(it.point)).collect();
        let (mut networks, mut taken) = (vec![Network::Scrap; self.points.len()], FxHashSet::default());
        for (number, part) in parts.iter().enumerate() {
            let squares: FxHashSet<_> = part.iter().map(|it| grid.square(self.points[it.index()])).collect();
            let is_apart = part.len() >= SMALLEST_ISLAND
                && !squares.iter().flat_map(|it| squares_about(*it)).any(|it| taken.contains(&it));
            let network = if part.len() * MAINLAND_SHARE >= parts[0].len()
                || is_apart && !squares.is_disjoint(&hospitals)
            {
                Network::Served(number.try_into().unwrap_or(u16::MAX))
            } else if is_apart {
                Network::Island
            } else {
                continue;
            };
            part.iter().for_each(|it| networks[it.index()] = network);
            taken.extend(squares);
        }
        // A map of nothing but one-way streets that lead out of it still needs somewhere for a journey to end.
        if parts.is_empty() { vec![Network::Served(0); self.points.len()] } else { networks }
    }

    /// The length of a line in kilometres.
    pub fn km(&self, nodes: &[NodeId]) -> f64 {
        nodes.array_windows().map(|[a, b]| self.points[a.index()].km_to(self.points[b.index()])).sum()
    }

    /// The lines to draw.
    pub fn drawn(&self) -> Drawn {
        let grid = Grid { origin: self.bounds.middle(), km: 1.0 };
        let square = |nodes: &[NodeId]| grid.square(self.points[nodes[0].index()]);
        let mut road_km = FxHashMap::<_, f64>::default();
        for link in self
            .lines
            .iter()
            .filter(|it| it.highway.class <= RoadClass::Street)
            .flat_map(|it| it.nodes.windows(2))
        {
            *road_km.entry(square(link)).or_default() += self.km(link);
        }
        let (mut lines, mut line_nodes) = (Vec::new(), Jagged::default());
        for Line { way, highway, nodes, street } in &self.lines {
            for first in (0..nodes.len() - 1).step_by(LONGEST_LINE) {
                let piece = &nodes[first..nodes.len().min(first + LONGEST_LINE + 1)];
                line_nodes.push(piece.iter().copied());
                lines.push(RoadLine {
                    class: highway.class,
                    street: *street,
                    is_one_way: highway.directions[0] != highway.directions[1],
                    is_a_tunnel: way.tags.is("tunnel", &["yes"]),
                    is_in_town: road_km.get(&square(piece)).is_some_and(|it| *it >= BUILT_UP_KM),
                });
            }
        }
        (lines, line_nodes)
    }
}
