//! Quick travel times on a large map, from a contraction hierarchy.
//!
//! `fast_paths` ranks the nodes and adds shortcuts, so that every quickest route climbs in rank and then
//! comes down. Its own queries take one pair of nodes at a time. A dispatcher asks about many units and one
//! patient, so the search here comes down once, and each unit climbs only until it meets what is known.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use fast_paths::{FastGraph32, InputGraph, Params};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::graph::{Graph, NodeId, Tenths};
use crate::jagged::Jagged;

const NO_WAY: Tenths = Tenths::MAX;

type Rank = u32;

/// A graph's nodes by rank, with the links and shortcuts between each and those above it.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Hierarchy {
    ranks: Vec<Rank>,
    /// The ways out of each rank.
    up: Jagged<(Rank, Tenths)>,
    /// The ways into each rank.
    down: Jagged<(Rank, Tenths)>,
}

/// The times to one destination, as far as they have been asked for.
#[derive(Debug)]
pub(crate) struct Search {
    /// The time from each rank that can get there by only coming down.
    descents: FxHashMap<Rank, Tenths>,
    known: Mutex<FxHashMap<Rank, Tenths>>,
}

impl Hierarchy {
    /// Ranks a graph. This is the slow part of an import.
    pub fn of(graph: &Graph) -> Self {
        let mut input = InputGraph::new();
        for from in 0..graph.count() {
            // `fast_paths` complains of a second link between two nodes, and of a loop.
            let mut links = graph.links(NodeId::at(from)).to_vec();
            links.sort_by_key(|it| (it.to, it.time));
            links.dedup_by_key(|it| it.to);
            for link in links.iter().filter(|it| it.to.index() != from) {
                input.add_edge(from, link.to.index(), link.time as usize);
            }
        }
        input.freeze();
        let ranked =
            FastGraph32::new(&fast_paths::prepare_with_params(&input, &Params::new(0.1, 100, 10, 200)));
        let mut hierarchy = Self::default();
        let directions = [
            (&mut hierarchy.up, &ranked.edges_fwd, &ranked.first_edge_ids_fwd),
            (&mut hierarchy.down, &ranked.edges_bwd, &ranked.first_edge_ids_bwd),
        ];
        for (lists, edges, firsts) in directions {
            for [first, end] in firsts.array_windows() {
                let edges = &edges[*first as usize..*end as usize];
                lists.push(edges.iter().map(|it| (ranked.ranks[it.adj_node as usize], it.weight)));
            }
        }
        Self { ranks: ranked.ranks, ..hierarchy }
    }

    /// Whether every way leads to a higher rank, so that a search comes to an end.
    pub(crate) fn is_whole(&self) -> bool {
        let climbs = |(rank, ways): (Rank, &[(Rank, Tenths)])| ways.iter().all(|(to, _)| *to > rank);
        [&self.up, &self.down].iter().all(|it| (0..).zip(it.lists()).all(climbs))
    }

    /// Starts a search for the times to whichever of `ends` is nearest.
    pub(crate) fn search(&self, ends: impl Iterator<Item = NodeId>) -> Search {
        let mut waiting: BTreeMap<Rank, Tenths> =
            ends.filter_map(|it| Some((*self.ranks.get(it.index())?, 0))).collect();
        let mut descents = FxHashMap::default();
        while let Some((rank, time)) = waiting.pop_first() {
            descents.insert(rank, time);
            for (above, step) in self.down.get(rank as usize) {
                let best = waiting.entry(*above).or_insert(NO_WAY);
                *best = time.saturating_add(*step).min(*best);
            }
        }
        Search { descents, known: Mutex::default() }
    }

    /// The time from a node to the end of a search. `None` if there is no way.
    pub(crate) fn time(&self, search: &Search, from: NodeId) -> Option<Tenths> {
        let start = *self.ranks.get(from.index())?;
        let mut known = search.known.lock().unwrap_or_else(PoisonError::into_inner);
        let begin = |rank: Rank| {
            (rank, self.up.get(rank as usize), search.descents.get(&rank).copied().unwrap_or(NO_WAY))
        };
        // Each rank that is being worked out, with the ways that are left to try and its best time so far.
        let mut climb = Vec::from_iter((!known.contains_key(&start)).then(|| begin(start)));
        while let Some((rank, ways, best)) = climb.last_mut() {
            match ways.split_first() {
                None => {
                    known.insert(*rank, *best);
                    climb.pop();
                }
                Some(((above, step), rest)) => match known.get(above) {
                    Some(time) => (*ways, *best) = (rest, time.saturating_add(*step).min(*best)),
                    None => climb.push(begin(*above)),
                },
            }
        }
        known.get(&start).copied().filter(|it| *it != NO_WAY)
    }
}
