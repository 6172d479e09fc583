//! The quickest ways to one node, from wherever is asked.

use dispatch_rules::time::Span;
use pathfinding::prelude::astar;
use smallvec::SmallVec;

use super::Roads;
use crate::map::{NodeId, Search, Tenths, span};
use crate::memo::Held;

/// The nodes of a route, each with an ordinary car's time from there to the end.
pub(crate) type Path = SmallVec<[(NodeId, Span); 32]>;

/// What is known of the times to one node.
#[derive(Debug)]
pub(super) enum Times {
    /// The time from every node of a small map, and the next node on the way from each.
    ///
    /// The times are in seconds, and kept apart and small, since every recommendation reads most of them.
    /// One is `u16::MAX` if there is no way, or none under 18 hours.
    Table { seconds: Box<[u16]>, next: Box<[NodeId]> },
    /// A search of a large map, which takes every road to be open.
    Search(Box<Search>),
}

/// The quickest ways to one node.
pub struct Ways<'a> {
    roads: &'a Roads,
    to: NodeId,
    times: Held<'a, Times>,
}

impl Roads {
    /// The quickest ways to a node from every other.
    pub fn ways_to(&self, to: NodeId) -> Ways<'_> {
        let graph = &self.map.graph;
        let to = graph.original(to);
        let times = self.ways_to.get(to.index(), || {
            if let Some(hierarchy) = &self.map.hierarchy {
                return Times::Search(Box::new(hierarchy.search(graph.with_copies(to))));
            }
            // Every road of a small map is two-way, so the ways to a node are the ways from it.
            let (mut seconds, mut next) = (vec![u16::MAX; graph.count()], vec![to; graph.count()]);
            for (node, time, before) in
                self.spreading_from(vec![(to, 0)]).filter(|it| it.0.index() < graph.count())
            {
                seconds[node.index()] = (time / 10).try_into().unwrap_or(u16::MAX);
                next[node.index()] = before.unwrap_or(to);
            }
            Times::Table { seconds: seconds.into(), next: next.into() }
        });
        Ways { roads: self, to, times }
    }

    /// The length of a route in kilometres.
    pub(crate) fn km_along(&self, path: &Path) -> f64 {
        let links = path.array_windows().filter_map(|[a, b]| self.map.graph.link(a.0, b.0));
        links.map(|it| f64::from(it.metres)).sum::<f64>() / 1000.0
    }
}

impl Ways<'_> {
    /// An ordinary car's time from `node` to the destination. `None` if no road joins them.
    pub fn time_from(&self, node: NodeId) -> Option<Span> {
        if let Times::Table { seconds, .. } = &*self.times {
            return seconds
                .get(node.index())
                .filter(|it| **it < u16::MAX)
                .map(|it| Span::seconds((*it).into()));
        }
        let time = self.time_if_open(node)?;
        let is_on_the_way = |by: &NodeId| {
            let onward = self.roads.map.graph.with_copies(*by).filter_map(|it| self.time_if_open(it)).min();
            let there = self.roads.ways_to(*by).time_if_open(node);
            there.zip(onward).is_some_and(|(there, onward)| there.saturating_add(onward) <= time)
        };
        if self.roads.closed.iter().map(|[end, _]| end).any(is_on_the_way) {
            return Some(self.path_from(node)?.first()?.1);
        }
        Some(span(time))
    }

    fn time_if_open(&self, node: NodeId) -> Option<Tenths> {
        let Times::Search(search) = &*self.times else { return None };
        self.roads.map.hierarchy.as_ref()?.time(search, node)
    }

    /// Whether the time from any node to another is the same as the time back.
    pub(crate) fn is_the_same_both_ways(&self) -> bool {
        matches!(*self.times, Times::Table { .. })
    }

    /// Brings a small map's times into the processor's cache in one sweep, which beats many scattered misses.
    pub fn warm(&self) {
        if let Times::Table { seconds, .. } = &*self.times {
            std::hint::black_box(seconds.iter().step_by(32).fold(0, |all, it| all ^ it));
        }
    }

    /// The quickest route from `node` to the destination, both ends included.
    pub(crate) fn path_from(&self, node: NodeId) -> Option<Path> {
        if let Times::Table { next, .. } = &*self.times {
            let onward = |here: &NodeId| next.get(here.index()).copied().filter(|_| *here != self.to);
            return std::iter::successors(Some(node), onward)
                .map(|it| Some((it, self.time_from(it)?)))
                .collect();
        }
        // The times on open roads are a perfect guide until a closure is met, so this strays only to go round one.
        let (roads, left) = (self.roads, |it: &NodeId| self.time_if_open(*it).unwrap_or(Tenths::MAX).into());
        self.time_if_open(node)?;
        let (nodes, mut time) =
            astar(&node, |it| roads.onward(*it), left, |it| roads.map.graph.original(*it) == self.to)?;
        let mut path = Path::from_iter([(node, Span::millis(time * 100))]);
        for [from, to] in nodes.array_windows() {
            time -= roads.onward(*from).filter(|(it, _)| it == to).map(|(_, time)| time).min()?;
            path.push((*to, Span::millis(time * 100)));
        }
        Some(path)
    }
}
