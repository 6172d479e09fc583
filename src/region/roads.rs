//! The road graph, with the quickest way to each destination worked out once.

use std::sync::OnceLock;

use petgraph::algo::dijkstra;
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::visit::EdgeRef;
use serde::{Deserialize, Serialize};

use super::Point;
use crate::rules::time::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NodeId(pub(super) u32);

impl NodeId {
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// A two-way road: its ends, its metres, and the seconds it takes an ordinary car.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Road(pub NodeId, pub NodeId, pub u32, pub u16);

#[derive(Debug, Serialize, Deserialize)]
pub struct Roads {
    nodes: Vec<Point>,
    roads: Vec<Road>,
    #[serde(skip)]
    routes: OnceLock<Routes>,
}

#[derive(Debug)]
struct Routes {
    graph: UnGraph<(), u32>,
    /// For each destination asked about so far, the seconds to it from every node.
    seconds_to: Vec<OnceLock<Vec<Option<u32>>>>,
}

impl Roads {
    pub(super) fn new(nodes: Vec<Point>, roads: Vec<Road>) -> Self {
        Self { nodes, roads, routes: OnceLock::new() }
    }

    pub(super) fn has(&self, node: NodeId) -> bool {
        node.index() < self.nodes.len()
    }

    pub(super) fn is_whole(&self) -> bool {
        self.roads.iter().all(|Road(a, b, ..)| self.has(*a) && self.has(*b))
    }

    pub(super) fn point(&self, node: NodeId) -> Point {
        self.nodes[node.index()]
    }

    fn routes(&self) -> &Routes {
        self.routes.get_or_init(|| {
            let mut graph = UnGraph::default();
            for _ in &self.nodes {
                graph.add_node(());
            }
            for Road(a, b, _, seconds) in &self.roads {
                // Every road takes some time, so following a route always gets nearer.
                graph.add_edge(a.0.into(), b.0.into(), u32::from(*seconds).max(1));
            }
            Routes { graph, seconds_to: vec![OnceLock::new(); self.nodes.len()] }
        })
    }

    fn seconds_to(&self, to: NodeId) -> &[Option<u32>] {
        let routes = self.routes();
        routes.seconds_to[to.index()].get_or_init(|| {
            let found = dijkstra(&routes.graph, to.0.into(), None, |edge| *edge.weight());
            routes.graph.node_indices().map(|node| found.get(&node).copied()).collect()
        })
    }

    /// For an ordinary car. `None` if no road joins them.
    pub(super) fn time(&self, from: NodeId, to: NodeId) -> Option<Span> {
        self.seconds_to(to)[from.index()].map(|seconds| Span::seconds(seconds.into()))
    }

    /// The nodes of the quickest route, both ends included.
    pub(super) fn route(&self, from: NodeId, to: NodeId) -> impl Iterator<Item = NodeId> {
        let (graph, seconds) = (&self.routes().graph, self.seconds_to(to));
        std::iter::successors(Some(from), move |here| {
            let left = seconds[here.index()]?;
            let onward = graph.edges(NodeIndex::new(here.index())).find(|edge| {
                seconds[edge.target().index()].is_some_and(|then| then + edge.weight() == left)
            })?;
            Some(NodeId(onward.target().index() as u32))
        })
    }
}
