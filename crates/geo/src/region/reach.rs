//! How far a set of vehicles can get in a given time.

use dispatch_rules::time::Span;
use rustc_hash::FxHashMap;

use super::Region;
use crate::map::{Map, NodeId, span};
use crate::travel::{Site, Travel, door_to_door};

/// The roads that at least one of some vehicles can reach in time.
#[derive(Debug)]
pub struct Reach {
    /// Where each vehicle starts, and how long it takes to get moving.
    starts: Vec<(Site, Span)>,
    /// For each node that is reached, the vehicle that is there first and an ordinary car's time for its drive.
    nodes: FxHashMap<NodeId, (usize, Span)>,
    by: Travel,
    limit: Span,
}

impl Region {
    /// Where vehicles can get to within `limit`. Each comes with its site and its time to get moving.
    pub fn reach(&self, starts: Vec<(Site, Span)>, by: Travel, limit: Span) -> Reach {
        let tenths = |time: Span| time.as_millis() / 100;
        let head_start = |at: usize| starts[at].1.scaled(by.speed());
        let mut firsts: Vec<(NodeId, u64, usize)> = (0..starts.len())
            .filter_map(|at| Some((starts[at].0.node?, tenths(head_start(at) + starts[at].0.access), at)))
            .collect();
        firsts.sort_unstable();
        let spreading =
            self.roads.spreading_from(firsts.iter().map(|(node, time, _)| (*node, *time)).collect());
        let mut nodes = FxHashMap::<NodeId, (usize, Span)>::default();
        for (node, time, before) in
            spreading.take_while(|(_, time, _)| *time < tenths(limit.scaled(by.speed())))
        {
            let starter = || firsts.get(firsts.partition_point(|it| it.0 < node)).map(|it| it.2);
            if let Some(vehicle) = before.map_or_else(starter, |it| nodes.get(&it).map(|it| it.0)) {
                let first = (vehicle, Span::millis(time * 100) - head_start(vehicle));
                nodes.insert(node, first);
                nodes.entry(self.roads.map.graph.original(node)).or_insert(first);
            }
        }
        Reach { starts, nodes, by, limit }
    }
}

impl Reach {
    /// Whether a vehicle can be at a site in time.
    pub fn covers(&self, site: &Site) -> bool {
        site.node.and_then(|it| self.nodes.get(&it)).is_some_and(|(vehicle, drive)| {
            let (from, turnout) = &self.starts[*vehicle];
            *turnout + door_to_door(*drive + site.access, from, site, self.by) < self.limit
        })
    }

    /// How much of the road from a node to the next is reached that way: from 0 to 1.
    pub fn share_of_the_road(&self, map: &Map, from: NodeId, to: NodeId) -> f32 {
        let Some(((vehicle, drive), link)) = self.nodes.get(&from).zip(map.graph.link(from, to)) else {
            return 0.0;
        };
        let left = (self.limit - self.starts[*vehicle].1).scaled(self.by.speed()) - *drive;
        (left.as_minutes() / span(link.time).as_minutes()).min(1.0) as f32
    }
}
