//! Makes a map of straight, two-way roads between towns and junctions.

use serde::{Deserialize, Serialize};

use crate::jagged::Jagged;
use crate::map::{Graph, Link, Map, Network, NodeId, RoadClass, RoadLine};
use crate::point::Point;

/// The least speed of each class of road, in kilometres an hour.
const CLASSES: [(f32, RoadClass); 3] =
    [(100.0, RoadClass::Motorway), (72.0, RoadClass::Primary), (60.0, RoadClass::Secondary)];

/// A two-way road: its ends, its metres, and the seconds it takes an ordinary car.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Road(pub NodeId, pub NodeId, pub u32, pub u16);

/// The map of `roads`, whose ends are places in the list of `nodes`.
pub(super) fn map(nodes: &[Point], roads: &[Road]) -> Map {
    let (mut links, mut lines, mut line_nodes) = (Vec::new(), Vec::new(), Jagged::default());
    for &Road(a, b, metres, seconds) in roads {
        let (metres, seconds) = (metres as f32, seconds.max(1));
        links.extend(
            [(a, b), (b, a)].map(|(from, to)| (from, Link { to, time: u32::from(seconds) * 10, metres })),
        );
        let kmh = 3.6 * metres / f32::from(seconds);
        let class = CLASSES.iter().find(|(least, _)| kmh >= *least).map_or(RoadClass::Tertiary, |it| it.1);
        lines.push(RoadLine {
            class,
            street: None,
            is_one_way: false,
            is_a_tunnel: false,
            is_in_town: false,
        });
        line_nodes.push([a, b]);
    }
    let graph = Graph::new(nodes.to_vec(), vec![Network::Served(0); nodes.len()], links, &[]);
    Map::of_roads(graph, lines, line_nodes)
}
