//! A region's roads as they are now: its map, any closures, and the quickest ways that have been worked out.

mod schematic;
pub(crate) mod ways;

use std::sync::{Arc, OnceLock};

use pathfinding::prelude::dijkstra_reach;
use serde::{Deserialize, Serialize};

use self::schematic::Road;
use self::ways::Times;
pub use self::ways::Ways;
use crate::map::file::MapId;
use crate::map::{Link, Map, NodeId, Tenths};
use crate::memo::{Memo, SMALL_MAP};
use crate::point::{Point, PointIndex};

/// What a closed road adds. A schematic map has no lanes, so there it stands for the way round by them.
const WAY_ROUND: Tenths = 15 * 60 * 10;
/// The same on real streets, where only a unit with no other way waits so long to be let through.
const LET_THROUGH: Tenths = 60 * 60 * 10;

/// All that a journal keeps of a street map.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct MapLabel {
    pub id: MapId,
    /// The map's usual minutes for a kilometre in a straight line. It stands in where the map is missing.
    pub pace: f32,
}

/// Roads as a file holds them: a schematic map whole, or the label of a street map.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
struct Stored {
    nodes: Vec<Point>,
    roads: Vec<Road>,
    #[serde(skip_serializing_if = "Option::is_none")]
    streets: Option<MapLabel>,
}

/// A region's roads.
#[derive(Debug, Deserialize)]
#[serde(from = "Stored")]
pub struct Roads {
    stored: Stored,
    /// It is empty if the roads are those of a street map that this machine lacks.
    pub map: Arc<Map>,
    /// The stretches that are closed, in both directions.
    closed: Vec<[NodeId; 2]>,
    ways_to: Memo<Times>,
    node_index: OnceLock<PointIndex<NodeId>>,
}

impl Serialize for Roads {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.stored.serialize(serializer)
    }
}

impl From<Stored> for Roads {
    fn from(stored: Stored) -> Self {
        let is_drawn = stored.is_whole() && stored.streets.is_none();
        let map = if is_drawn { schematic::map(&stored.nodes, &stored.roads) } else { Map::default() };
        Self::new(stored, Arc::new(map), Vec::new())
    }
}

impl Stored {
    fn is_whole(&self) -> bool {
        self.nodes.len() <= SMALL_MAP
            && self.nodes.iter().all(|it| it.is_on_earth())
            && self.roads.iter().all(|Road(a, b, ..)| a.max(b).index() < self.nodes.len())
            && self.streets.is_none_or(|it| (0.1..100.0).contains(&it.pace))
    }
}

impl Roads {
    fn new(stored: Stored, map: Arc<Map>, closed: Vec<[NodeId; 2]>) -> Self {
        let ways_to = if stored.streets.is_some() { Memo::recent() } else { Memo::every(map.graph.count()) };
        Self { stored, map, closed, ways_to, node_index: OnceLock::new() }
    }

    /// Schematic roads: straight and two-way, each with its ends, its metres and its seconds.
    pub(crate) fn schematic(
        nodes: Vec<Point>,
        roads: impl Iterator<Item = (NodeId, NodeId, u32, u16)>,
    ) -> Self {
        let roads = roads.map(|(a, b, metres, seconds)| Road(a, b, metres, seconds)).collect();
        Stored { nodes, roads, streets: None }.into()
    }

    /// The roads of a street map.
    pub(crate) fn of_streets(map: Arc<Map>) -> Self {
        let streets = Some(MapLabel { id: map.id(), pace: map.pace });
        Self::new(Stored { streets, ..Stored::default() }, map, Vec::new())
    }

    /// Whether they are real streets, with their map at hand.
    pub fn has_streets(&self) -> bool {
        self.map.hierarchy.is_some()
    }

    /// Whether they are only the main roads, as straight lines.
    pub fn is_schematic(&self) -> bool {
        self.stored.streets.is_none()
    }

    /// The street map that they belong to, if this machine lacks it.
    pub fn missing_map(&self) -> Option<MapLabel> {
        self.stored.streets.filter(|_| !self.has_streets())
    }

    /// A memo that suits their size.
    pub(crate) fn memo<T>(&self) -> Memo<T> {
        if self.is_schematic() { Memo::every(self.map.graph.count()) } else { Memo::recent() }
    }

    /// Whether they have this node. Without their map, any node is taken on trust.
    pub(crate) fn has(&self, node: NodeId) -> bool {
        node.index() < self.map.graph.count() || self.missing_map().is_some()
    }

    /// Whether they are safe to use: not too large, all on the earth, and with both ends of every road.
    pub(crate) fn is_whole(&self) -> bool {
        self.stored.is_whole()
    }

    /// Where a node is.
    pub fn point(&self, node: NodeId) -> Point {
        self.map.graph.point(node)
    }

    /// The node of schematic roads that is nearest to `point`, and its distance in kilometres.
    pub(crate) fn nearest_node(&self, point: Point) -> Option<(NodeId, f64)> {
        let nodes = (0..).map(NodeId).zip(self.stored.nodes.iter().copied());
        self.node_index.get_or_init(|| PointIndex::new(nodes)).nearest(point)
    }

    /// The same roads with these stretches closed.
    pub(crate) fn with_closed(&self, stretches: Vec<[NodeId; 2]>) -> Self {
        Self::new(self.stored.clone(), Arc::clone(&self.map), stretches)
    }

    /// Whether the stretch between two nodes is closed.
    pub(crate) fn is_closed(&self, from: NodeId, to: NodeId) -> bool {
        let original = |node| self.map.graph.original(node);
        let is_it = |it: &[NodeId; 2]| *it == [from, to].map(original) || *it == [to, from].map(original);
        self.closed.iter().any(is_it)
    }

    /// The time that a link out of `from` takes now.
    fn time_along(&self, from: NodeId, link: &Link) -> Tenths {
        if !self.is_closed(from, link.to) {
            link.time
        } else if self.is_schematic() {
            2 * link.time + WAY_ROUND
        } else {
            link.time.saturating_add(LET_THROUGH)
        }
    }

    /// The nodes that are one link from a node, each with the time to it.
    fn onward(&self, from: NodeId) -> impl Iterator<Item = (NodeId, u64)> {
        self.map.graph.links(from).iter().map(move |it| (it.to, self.time_along(from, it).into()))
    }

    /// Every node that can be reached from any of `starts`, soonest first. Each start has a time of its own,
    /// and each node comes with its time and the node before it.
    pub(crate) fn spreading_from(
        &self,
        starts: Vec<(NodeId, u64)>,
    ) -> impl Iterator<Item = (NodeId, u64, Option<NodeId>)> {
        let next = move |node: &Option<NodeId>| {
            let first = if node.is_none() { starts.clone() } else { Vec::new() };
            first
                .into_iter()
                .chain((*node).into_iter().flat_map(|it| self.onward(it)))
                .map(|(to, time)| (Some(to), time))
        };
        dijkstra_reach(&None, next).filter_map(|it| Some((it.node?, it.total_cost, it.parent.flatten())))
    }
}
