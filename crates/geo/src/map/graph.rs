//! The roads as a graph: where a vehicle can go from each node, and how long it takes.

use std::collections::{BTreeMap, BTreeSet};

use dispatch_rules::time::Span;
use serde::{Deserialize, Serialize};

use crate::jagged::Jagged;
use crate::point::Point;

/// What a banned turn costs. It stays possible, so that a mistake in the map cuts no street off.
const BANNED_TURN: Tenths = 30 * 60 * 10;

/// An ordinary car's time, in tenths of a second.
pub type Tenths = u32;

/// The same time as a span.
pub(crate) fn span(time: Tenths) -> Span {
    Span::millis(u64::from(time) * 100)
}

/// A node of the road graph: a town, a junction or a bend.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct NodeId(pub(crate) u32);

impl NodeId {
    /// The node at this place in the graph's list of nodes.
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    /// The node's place in the graph's list of nodes.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The way from one node to the next, in one direction.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Link {
    pub to: NodeId,
    pub time: Tenths,
    pub metres: f32,
}

/// The part of the roads that a node is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Network {
    /// Roads that all lead to each other, by their number. Each has a hospital and a station.
    Served(u16),
    /// Roads with no hospital and no way to one, so that a patient there needs a helicopter.
    Island,
    /// A footpath, or a scrap of road that the edge of the map has cut off. No journey ends there.
    Scrap,
}

/// A directed graph of roads.
///
/// A turn can be banned only by knowing where a vehicle came from. So a junction that has a ban gets a copy
/// for each way in that matters, and those who come that way are led to the copy.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Graph {
    /// The real nodes' points. The copies are numbered after them.
    points: Vec<Point>,
    links: Jagged<Link>,
    /// The real node of each copy, in order.
    originals: Vec<NodeId>,
    networks: Vec<Network>,
}

impl Graph {
    /// A graph of `links`, each beside the node that it starts from. `bans` are the runs of three or more nodes
    /// that may not be driven in turn.
    pub fn new(
        points: Vec<Point>,
        networks: Vec<Network>,
        links: Vec<(NodeId, Link)>,
        bans: &[Vec<NodeId>],
    ) -> Self {
        let plain =
            Jagged::sorted(points.len(), links.into_iter().map(|(from, it)| (from.index(), it)).collect());
        let banned: BTreeSet<&[NodeId]> = bans.iter().map(Vec::as_slice).collect();
        let beginnings =
            bans.iter().flat_map(|ban| (2..ban.len()).map(|length| (ban[length - 1], &ban[..length])));
        let beginnings: BTreeSet<(NodeId, &[NodeId])> = beginnings.collect();
        let copies: BTreeMap<&[NodeId], NodeId> =
            beginnings.iter().zip(points.len()..).map(|((_, run), at)| (*run, NodeId::at(at))).collect();

        let (mut links, mut run) = (Jagged::default(), Vec::new());
        let mut add_links = |driven: &[NodeId], here: NodeId| {
            links.push(plain.get(here.index()).iter().map(|link| {
                run.clear();
                run.extend(driven.iter().chain([&link.to]));
                let endings = || (0..run.len() - 1).map(|first| &run[first..]);
                let cost = if endings().any(|it| banned.contains(it)) { BANNED_TURN } else { 0 };
                let to = endings().find_map(|it| copies.get(it)).copied().unwrap_or(link.to);
                Link { to, time: link.time.max(1).saturating_add(cost), ..*link }
            }));
        };
        (0..points.len()).map(NodeId::at).for_each(|node| add_links(&[node], node));
        beginnings.iter().for_each(|(node, driven)| add_links(driven, *node));
        Self { points, links, originals: beginnings.iter().map(|(node, _)| *node).collect(), networks }
    }

    /// How many nodes there are, counting the copies.
    pub fn count(&self) -> usize {
        self.points.len() + self.originals.len()
    }

    /// The real nodes' points.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The real node that a node stands for, which is itself unless it is a copy.
    pub fn original(&self, node: NodeId) -> NodeId {
        let copy = node.index().checked_sub(self.points.len());
        copy.and_then(|it| self.originals.get(it)).copied().unwrap_or(node)
    }

    /// A real node, and then its copies.
    pub(crate) fn with_copies(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let first = self.originals.partition_point(|it| *it < node);
        let copies = (first..self.originals.len()).take_while(move |at| self.originals[*at] == node);
        std::iter::once(node).chain(copies.map(|at| NodeId::at(self.points.len() + at)))
    }

    /// Where a node is.
    pub fn point(&self, node: NodeId) -> Point {
        self.points.get(self.original(node).index()).copied().unwrap_or(Point(0.0, 0.0))
    }

    /// The part of the roads that a node is in.
    pub fn network(&self, node: NodeId) -> Network {
        self.networks.get(self.original(node).index()).copied().unwrap_or(Network::Scrap)
    }

    /// The ways out of a node.
    pub fn links(&self, node: NodeId) -> &[Link] {
        self.links.get(node.index())
    }

    /// The quickest link from one node straight to another, or to a copy of it.
    pub(crate) fn link(&self, from: NodeId, to: NodeId) -> Option<&Link> {
        self.links(from)
            .iter()
            .filter(|it| self.original(it.to) == self.original(to))
            .min_by_key(|it| it.time)
    }

    /// Whether it is all on the earth, and has both ends of every link.
    pub(crate) fn is_whole(&self) -> bool {
        self.points.iter().all(|it| it.is_on_earth())
            && self.links.items().iter().all(|it| it.to.index() < self.count() && it.time > 0)
    }
}
