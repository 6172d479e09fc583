//! Gathers the lines and the houses that share a name into streets.

use std::collections::BTreeMap;

use dispatch_geo::directory::words_of;
use dispatch_geo::map::{NodeId, RoadClass};
use dispatch_geo::{Bounds, Point};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::extract::Spot;
use crate::roads::{Line, Roads};
use crate::shapes::{Grid, squares_about};

/// Things of one name are one street if they are in neighbouring squares of this size.
const GAP_KM: f64 = 0.2;

/// One street: its names, and what is on it.
#[derive(Default)]
pub(crate) struct Street<'a> {
    pub names: Vec<String>,
    /// Its places among the roads' lines.
    pub lines: Vec<usize>,
    pub houses: Vec<&'a Spot<'a>>,
    points: Vec<Point>,
}

impl Street<'_> {
    /// The point on it that is nearest to its middle, and how far it reaches from there.
    pub fn middle(&self) -> (Point, f64) {
        let middle = Bounds::of(self.points.iter().copied()).middle();
        let point = self
            .points
            .iter()
            .copied()
            .min_by(|a, b| a.km_to(middle).total_cmp(&b.km_to(middle)))
            .unwrap_or(middle);
        (point, self.points.iter().map(|it| it.km_to(point)).fold(0.0, f64::max))
    }
}

/// The name of the street or the townland that a house is on.
pub(crate) fn street_of<'a>(house: &Spot<'a>) -> &'a str {
    let street = if house.tags.has("addr:street") {
        house.tags.get("addr:street")
    } else {
        house.tags.get("addr:place")
    };
    if house.tags.has("addr:housenumber") { street } else { "" }
}

/// The direction of each line of a motorway, such as "northbound", by its place among the lines.
///
/// A sign gives the direction of the whole carriageway, whichever way a bend in it faces.
pub(crate) fn directions(roads: &Roads<'_>) -> FxHashMap<usize, &'static str> {
    let is_a_carriageway = |it: &Line<'_>| {
        it.way.tags.is("highway", &["motorway"])
            && it.way.tags.has("ref")
            && it.highway.directions != [true; 2]
    };
    let lines: Vec<(usize, &Line<'_>)> =
        roads.lines.iter().enumerate().filter(|(_, it)| is_a_carriageway(it)).collect();
    let offset = |from: NodeId, to: NodeId| roads.points[from.index()].offset_to(roads.points[to.index()]);
    let starts: FxHashMap<_, usize> =
        (lines.iter().enumerate()).map(|(at, (_, it))| ((it.nodes[0], it.way.tags.get("ref")), at)).collect();
    let mut carriageways = UnionFind::new(lines.len());
    for (at, (_, line)) in lines.iter().enumerate() {
        let [.., before, end] = line.nodes[..] else { continue };
        let carries_on = |next: &&usize| {
            let (last, first) = (offset(before, end), offset(end, lines[**next].1.nodes[1]));
            last[0] * first[0] + last[1] * first[1] > 0.0
        };
        if let Some(next) = starts.get(&(end, line.way.tags.get("ref"))).filter(carries_on) {
            carriageways.union(at, *next);
        }
    }
    let mut travelled = vec![[0.0; 2]; lines.len()];
    for (at, (_, line)) in lines.iter().enumerate() {
        let ([north, east], sum) =
            (offset(line.nodes[0], line.nodes[line.nodes.len() - 1]), &mut travelled[carriageways.find(at)]);
        *sum = [sum[0] + north, sum[1] + east];
    }
    let direction = |[north, east]: [f64; 2]| match (north.abs() >= east.abs(), north > 0.0, east > 0.0) {
        (true, true, _) => "northbound",
        (true, false, _) => "southbound",
        (false, _, true) => "eastbound",
        (false, _, false) => "westbound",
    };
    lines
        .iter()
        .enumerate()
        .map(|(at, (line, _))| (*line, direction(travelled[carriageways.find(at)])))
        .collect()
}

fn names_of(line: &Line<'_>, direction: Option<&&str>) -> Vec<String> {
    let (mut names, number) =
        (line.way.tags.names(), line.way.tags.get("ref").split(';').next().unwrap_or_default());
    match direction {
        Some(direction) => names.insert(0, format!("{number} {direction}")),
        None if !number.is_empty() && line.highway.class <= RoadClass::Street => names.push(number.into()),
        None => {}
    }
    if line.highway.class == RoadClass::Ferry { Vec::new() } else { names }
}

/// Every street. Two of one name that are far apart are two streets.
pub(crate) fn all<'a>(
    roads: &Roads<'_>,
    directions: &FxHashMap<usize, &str>,
    spots: &'a [Spot<'a>],
) -> Vec<Street<'a>> {
    // Each line is a street by itself to begin with. Houses are so many that those in one square start as one.
    let grid = Grid { origin: roads.bounds.middle(), km: GAP_KM };
    let mut pieces = Vec::<Street<'a>>::new();
    for (at, line) in roads.lines.iter().enumerate() {
        let (names, points) =
            (names_of(line, directions.get(&at)), line.nodes.iter().map(|it| roads.points[it.index()]));
        pieces.extend((!names.is_empty()).then(|| Street {
            names,
            lines: vec![at],
            houses: Vec::new(),
            points: points.collect(),
        }));
    }
    let mut rows = FxHashMap::<_, usize>::default();
    for house in spots.iter().filter(|it| !street_of(it).is_empty()) {
        let at = *rows.entry((street_of(house), grid.square(house.point))).or_insert_with(|| {
            pieces.push(Street {
                names: vec![street_of(house).into()],
                points: vec![house.point],
                ..Street::default()
            });
            pieces.len() - 1
        });
        pieces[at].houses.push(house);
    }

    let (mut spellings, mut keys) =
        (FxHashMap::<&str, usize>::default(), FxHashMap::<Vec<String>, usize>::default());
    let (mut same, mut squares) = (UnionFind::new(pieces.len()), FxHashMap::<_, usize>::default());
    for (at, piece) in pieces.iter().enumerate() {
        let key = *spellings.entry(&piece.names[0]).or_insert_with(|| {
            let next = keys.len();
            *keys.entry(words_of(&piece.names[0])).or_insert(next)
        });
        for square in piece.points.iter().map(|it| grid.square(*it)) {
            for other in squares_about(square).filter_map(|it| squares.get(&(key, it))) {
                same.union(at, *other);
            }
            squares.insert((key, square), at);
        }
    }
    let mut streets = BTreeMap::<usize, Street<'a>>::new();
    for (at, piece) in pieces.into_iter().enumerate() {
        let street = streets.entry(same.find_mut(at)).or_default();
        for name in piece.names {
            if !street.names.contains(&name) {
                street.names.push(name);
            }
        }
        // Lines come before houses, and a street's middle should be on its road.
        if street.lines.is_empty() || !piece.lines.is_empty() {
            street.points.extend(piece.points);
        }
        street.lines.extend(piece.lines);
        street.houses.extend(piece.houses);
    }
    streets.into_values().collect()
}
