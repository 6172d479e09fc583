//! Turns an extract's turn restrictions into runs of nodes that may not be driven.

use dispatch_geo::map::{Graph, NodeId};
use rustc_hash::FxHashMap;

use crate::extract::{Extract, OsmWay, Relation, Role};
use crate::roads::Roads;
use crate::shapes::joined;

/// The most nodes past a banned turn at which turning round is banned too.
const NO_TURNING_FOR: usize = 6;

/// The graph of the roads, with their turn restrictions. It takes the roads' links.
pub(crate) fn graph(extract: &Extract, roads: &mut Roads<'_>) -> Graph {
    let (networks, links) = (roads.networks(extract), std::mem::take(&mut roads.links));
    let open = Graph::new(roads.points.clone(), Vec::new(), links.clone(), &[]);
    Graph::new(roads.points.clone(), networks, links, &bans(extract, roads, &open))
}

/// Every banned run. `open` is the graph without any.
fn bans(extract: &Extract, roads: &Roads<'_>, open: &Graph) -> Vec<Vec<NodeId>> {
    let restrictions =
        || extract.relations.iter().filter(|it| it.tags.get("type").starts_with("restriction"));
    let mut lines: FxHashMap<OsmWay, Vec<&[NodeId]>> =
        restrictions().flat_map(|it| &it.ways).map(|it| (it.1, Vec::new())).collect();
    for line in &roads.lines {
        lines.entry(line.way.id).and_modify(|it| it.push(&line.nodes));
    }
    let mut bans = Vec::new();
    for restriction in restrictions() {
        let kind =
            [restriction.tags.get("restriction:motorcar"), restriction.tags.get("restriction")].concat();
        let is_excepted = ["emergency", "motorcar", "motor_vehicle"]
            .iter()
            .any(|it| restriction.tags.get("except").contains(it));
        if is_excepted || !kind.starts_with("no_") && !kind.starts_with("only_") {
            continue;
        }
        for (approach, named) in turns(restriction, roads, &lines) {
            let [.., before, junction] = approach[..] else { continue };
            let exits: Vec<NodeId> = open.links(junction).iter().map(|it| it.to).collect();
            // A restriction that names a way out which cannot be driven is a mistake in the map.
            if !exits.iter().any(|it| named.contains(it)) {
                continue;
            }
            for exit in exits {
                let mut run = [&approach[..], &[exit]].concat();
                if named.contains(&exit) == kind.starts_with("no_") {
                    bans.push(run);
                } else if exit != before {
                    ban_turning_round(&mut run, open, &mut bans);
                }
            }
        }
    }
    bans
}

/// Each way of coming to a restriction's last junction, with the nodes that lead on from it along its "to" way.
fn turns(
    restriction: &Relation,
    roads: &Roads<'_>,
    lines: &FxHashMap<OsmWay, Vec<&[NodeId]>>,
) -> Vec<(Vec<NodeId>, Vec<NodeId>)> {
    let of = |role: Role| {
        restriction.ways.iter().filter(move |it| it.0 == role).flat_map(|it| &lines[&it.1]).copied()
    };
    let beside = |role: Role, node: NodeId| -> Vec<NodeId> {
        let links = of(role).flat_map(|it| it.array_windows()).flat_map(|[a, b]| [[*a, *b], [*b, *a]]);
        links.filter(|[it, _]| *it == node).map(|[_, other]| other).collect()
    };
    let through = match restriction.via {
        Some(via) => Vec::from_iter(roads.nodes.get(&via).map(|it| vec![*it])),
        None => joined(&of(Role::Via).collect::<Vec<_>>(), true)
            .into_iter()
            .flat_map(|it| [it.iter().rev().copied().collect(), it])
            .collect(),
    };
    let mut turns = Vec::new();
    for through in through.iter().filter(|it| it.len() <= 40) {
        for before in beside(Role::From, through[0]) {
            let mut named = beside(Role::To, through[through.len() - 1]);
            // Where one way is both ends of a U-turn, it means the way back, and not the way on.
            if restriction.tags.get("restriction").ends_with("u_turn") && named.contains(&before) {
                named = vec![before];
            }
            turns.push(([&[before], &through[..]].concat(), named));
        }
    }
    turns
}

/// Bans turning round along the road that `run` ends on, up to its next junction.
///
/// Every bend is a node, so a driver could otherwise get round a ban by turning a few metres on.
fn ban_turning_round(run: &mut Vec<NodeId>, open: &Graph, bans: &mut Vec<Vec<NodeId>>) {
    for _ in 0..NO_TURNING_FOR {
        let [.., before, here] = run[..] else { return };
        let (back, onward): (Vec<NodeId>, Vec<NodeId>) =
            open.links(here).iter().map(|it| it.to).partition(|it| *it == before);
        if back.is_empty() || onward.is_empty() {
            return;
        }
        bans.push([&run[..], &[before]].concat());
        let [next] = onward[..] else { return };
        run.push(next);
    }
}
