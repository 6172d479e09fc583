//! A region's map: its roads as a graph and as lines to draw, its land and water, and its addresses.
//!
//! The bundled Ireland is a small map with straight roads and no addresses. An import makes a large one.

pub mod file;
mod graph;
mod hierarchy;
mod nearest;

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

pub(crate) use self::graph::span;
pub use self::graph::{Graph, Link, Network, NodeId, Tenths};
pub use self::hierarchy::Hierarchy;
pub(crate) use self::hierarchy::Search;
pub use self::nearest::Kerb;
use crate::bounds::{Bounds, RunIndex};
use crate::directory::{Directory, FeatureId};
use crate::jagged::Jagged;
use crate::point::Point;

/// The kinds of road, the greatest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum RoadClass {
    Motorway,
    Primary,
    Secondary,
    Tertiary,
    Street,
    /// A lane, a drive or a track.
    Service,
    /// A street or a path that cannot be driven.
    Walk,
    Ferry,
}

/// A length of one road, between any number of junctions.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct RoadLine {
    pub class: RoadClass,
    /// The named street that it is part of.
    pub street: Option<FeatureId>,
    pub is_one_way: bool,
    pub is_a_tunnel: bool,
    /// Whether it is in a built-up area, and so is slowed by the rush hour.
    pub is_in_town: bool,
}

/// What an [`Area`] shows, in the order of drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum AreaKind {
    Land,
    Park,
    Water,
    River,
    Railway,
    CountyBorder,
    Border,
}

impl AreaKind {
    /// Whether it is a line, and has no inside.
    pub fn is_a_line(self) -> bool {
        self >= Self::River
    }
}

/// Something that is drawn under the roads. A ring inside another is a hole.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Area {
    pub kind: AreaKind,
    pub bounds: Bounds,
    pub rings: Vec<Vec<Point>>,
}

impl Area {
    /// An area or a line with these rings.
    pub fn new(kind: AreaKind, rings: Vec<Vec<Point>>) -> Self {
        Self { kind, bounds: Bounds::of(rings.iter().flatten().copied()), rings }
    }

    /// Whether a point is inside it.
    pub fn holds(&self, point: Point) -> bool {
        let is_crossed = |[a, b]: &&[Point; 2]| {
            (a.0 > point.0) != (b.0 > point.0) && point.1 < a.1 + (point.0 - a.0) / (b.0 - a.0) * (b.1 - a.1)
        };
        self.bounds.holds(point)
            && self.rings.iter().flat_map(|it| it.array_windows()).filter(is_crossed).count() % 2 == 1
    }
}

/// All of a region that a trainer does not edit. Its fields and their order are the format of its file.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Map {
    pub graph: Graph,
    /// What makes a large map quick to search. A schematic map has none.
    pub hierarchy: Option<Hierarchy>,
    /// The roads to draw. Neighbours in the list lie near each other.
    pub lines: Vec<RoadLine>,
    /// The nodes of each line, in the direction of its traffic.
    pub line_nodes: Jagged<NodeId>,
    /// The land and water, in the order of drawing. With no land among them, it is all land.
    pub areas: Vec<Area>,
    pub directory: Directory,
    /// An ordinary car's usual minutes for a kilometre in a straight line.
    pub pace: f32,
    #[serde(skip)]
    index: OnceLock<RunIndex>,
    #[serde(skip)]
    bounds: OnceLock<Bounds>,
    #[serde(skip)]
    stored: OnceLock<file::Stored>,
}

impl Map {
    /// A map of these roads, with nothing else on it yet.
    pub fn of_roads(graph: Graph, lines: Vec<RoadLine>, line_nodes: Jagged<NodeId>) -> Self {
        Self { graph, lines, line_nodes, ..Self::default() }
    }

    /// The lines that may be in a box, each with its nodes. Some of them are not.
    pub fn lines_near(&self, bounds: Bounds) -> impl Iterator<Item = (&RoadLine, &[NodeId])> {
        let points = |line| self.line_nodes.get(line).iter().map(|it| self.graph.point(*it));
        let index = self.index.get_or_init(|| RunIndex::new(self.lines.len(), points));
        index.near(bounds).map(|line| (&self.lines[line], self.line_nodes.get(line)))
    }

    /// The box that holds its roads, ferries and tunnels apart.
    pub fn bounds(&self) -> Bounds {
        let roads = || {
            self.lines
                .iter()
                .zip(self.line_nodes.lists())
                .filter(|(it, _)| it.class < RoadClass::Walk && !it.is_a_tunnel)
        };
        *self
            .bounds
            .get_or_init(|| Bounds::of(roads().flat_map(|(_, nodes)| nodes).map(|it| self.graph.point(*it))))
    }

    /// Whether it is safe to use. One that was read from a file might be anything.
    fn is_whole(&self) -> bool {
        self.graph.is_whole()
            && self.hierarchy.as_ref().is_some_and(Hierarchy::is_whole)
            && self.areas.iter().flat_map(|it| &it.rings).flatten().all(|it| it.is_on_earth())
            && self.directory.is_whole()
            && (0.1..100.0).contains(&self.pace)
    }
}
