//! Ballyfiction, a made-up town with real streets, for the tests of imported maps.
//!
//! Positions are metres to the east and to the north of its south-west corner. Five streets run east and five
//! run north, 200 m apart. The village of Kilmadeup is 5 km to the east, a motorway runs up the west side,
//! and there are two islands to the south, one of them with a ferry.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::files::regions;
use dispatch_geo::{Point, Region};

use crate::extract::{Extract, Node, Relation, Tags, Way};
use crate::world;

/// Where its corner is: in the Irish midlands, or in New Zealand.
pub const IN_IRELAND: Point = Point(53.22, -7.65);
pub const ABROAD: Point = Point(-39.0, 176.0);

/// The streets that run east, from south to north. Mill Lane is one-way, to the east.
const ROWS: [&str; 5] = [
    "name=Quay Road;maxspeed=50",
    "name=Abbey Street Lower;name:ga=Sráid na Mainistreach Íochtarach",
    "name=Mill Lane;oneway=yes",
    "name=Church Street",
    "name=Saint Patrick's Terrace",
];
/// The streets that run north, from west to east.
const COLUMNS: [&str; 5] = ["Westgate", "O'Connell Avenue", "Pearse Road", "Knockmaroon Hill", "Eastgate"];

type Metres = (i32, i32);

/// The point that is so many metres to the east and to the north of the corner, in Ireland.
pub fn at(east: i32, north: i32) -> Point {
    IN_IRELAND.moved(f64::from(north) / 1000.0, f64::from(east) / 1000.0)
}

/// Where a house is on the street in a row. Odd numbers are on the north side, and each pair is 20 m on.
pub fn door(row: i32, number: i32) -> Metres {
    (10 + (number - 1) / 2 * 20, 200 * row + if number % 2 == 1 { 12 } else { -12 })
}

#[derive(Default)]
struct Plan {
    nodes: BTreeMap<Metres, (i64, Tags)>,
    ways: Vec<Way>,
    relations: Vec<Relation>,
}

fn tags(text: &str) -> Tags {
    text.split(';')
        .filter_map(|it| it.split_once('='))
        .map(|(key, value)| (key.into(), value.into()))
        .collect()
}

impl Plan {
    fn node(&mut self, at: Metres, text: &str) -> i64 {
        let next = self.nodes.len() as i64 + 1;
        let (id, own) = self.nodes.entry(at).or_insert((next, Vec::new()));
        own.extend(tags(text));
        *id
    }

    fn way(&mut self, through: impl IntoIterator<Item = Metres>, text: &str) -> i64 {
        let (id, nodes) =
            (self.ways.len() as i64 + 1, through.into_iter().map(|it| self.node(it, "")).collect());
        self.ways.push(Way { id, nodes, tags: tags(text) });
        id
    }

    fn house(&mut self, at: Metres, number: i32, street: &str) {
        self.node(at, &format!("addr:housenumber={number};addr:street={street}"));
    }

    fn streets(&mut self) {
        let mut pieces = BTreeMap::new();
        for (line, (row, column)) in (0..).zip(ROWS.iter().zip(COLUMNS)) {
            for [from, to] in [0, 200, 400, 600, 800].array_windows() {
                for (ends, text) in [
                    ([(*from, 200 * line), (*to, 200 * line)], (*row).into()),
                    ([(200 * line, *from), (200 * line, *to)], format!("name={column}")),
                ] {
                    pieces.insert(ends, self.way(ends, &format!("highway=residential;{text}")));
                }
            }
            let name = tags(row).remove(0).1;
            (1..=80).for_each(|number| self.house(door(line, number), number, &name));
        }
        self.node(door(1, 14), "addr:postcode=R42 X2Y3");
        // There is no turning left from Quay Road into Pearse Road, and a bollard shuts Eastgate.
        let (from, to, via) =
            (pieces[&[(200, 0), (400, 0)]], pieces[&[(400, 0), (400, 200)]], self.node((400, 0), ""));
        let members = vec![(true, from, "from".into()), (false, via, "via".into()), (true, to, "to".into())];
        self.relations.push(Relation {
            id: 1,
            members,
            tags: tags("type=restriction;restriction=no_left_turn"),
        });
        let bollard = self.node((800, 700), "barrier=bollard");
        self.ways[pieces[&[(800, 600), (800, 800)]] as usize - 1].nodes.insert(1, bollard);
    }

    fn countryside(&mut self) {
        self.way([(800, 400), (3000, 400), (5800, 400)], "highway=primary;ref=N99;maxspeed=80");
        self.way([(5800, 400), (5800, 800)], "highway=residential;name=Church Street");
        (1..=20).for_each(|number| self.house((5812, 410 + 18 * number), number, "Church Street"));
        self.node((5800, 450), "place=village;name=Kilmadeup;population=400");
        self.node((3000, 700), "place=locality;name=Derrynagloch");
        for (east, ends) in [(-520, [-300, 3000]), (-500, [3000, -300])] {
            self.way([(east, ends[0]), (east, 400), (east, ends[1])], "highway=motorway;ref=M99;oneway=yes");
            self.node((east, 400), "highway=motorway_junction;ref=7;name=Ballyfiction");
        }
        for north in [-300, 3000] {
            self.way([(-520, north), (-500, north)], "highway=tertiary");
        }
        self.way([(-520, 400), (-500, 400), (0, 400)], "highway=tertiary;name=Link Road");
        for (east, name) in [(0, "Inishferry"), (6000, "Inishalone")] {
            self.way(
                (0..9).map(|it| (east + 30 * it, -4000 - it % 2 * 20)),
                &format!("highway=residential;name={name} Road"),
            );
            self.node((east + 100, -4030), &format!("place=hamlet;name={name};population=20"));
        }
        self.way([(0, 0), (0, -4000)], "route=ferry;motorcar=yes;duration=00:20");
    }

    fn sights(&mut self) {
        self.node((400, 380), "place=town;name=Ballyfiction;name:ga=Baile an Fhicsin;population=9000");
        self.node((620, 815), "amenity=hospital;emergency=yes;name=Ballyfiction General Hospital");
        self.node((20, 100), "emergency=ambulance_station;name=Westgate Station");
        self.node((215, 300), "emergency=defibrillator;defibrillator:location=on the wall by the door");
        self.node((216, 305), "amenity=library;name=Carnegie Library");
        self.node((416, 105), "amenity=cafe;name=Cornagie");
        self.node((615, 500), "amenity=pub;name=The Dancing Heron");
        self.node((615, 620), "shop=kiosk;name=Quickbite;addr:housename=St.Heron");
        self.node((415, 650), "shop=books;name=Dog Ears;addr:housename=Tanyard House");
        self.node((415, 600), "shop=books;name=\u{1}");
        self.node((415, 700), "shop=bakery;name=Crumbs of Comfort");
        self.way([(250, 450), (350, 450), (350, 550), (250, 550), (250, 450)], "natural=water");
    }
}

/// The town's extract, with its corner at a point.
pub fn extract(corner: Point) -> Vec<u8> {
    let mut plan = Plan::default();
    plan.streets();
    plan.countryside();
    plan.sights();
    let node = |((east, north), (id, tags)): (Metres, (i64, Tags))| {
        let Point(lat, lon) = corner.moved(f64::from(north) / 1000.0, f64::from(east) / 1000.0);
        Node { id, at: [lat.into(), lon.into()], tags }
    };
    let (mut nodes, mut extract) =
        (plan.nodes.into_iter().map(node).collect::<Vec<_>>(), Extract::new(Vec::new()));
    nodes.sort_by_key(|it| it.id);
    extract.nodes(&nodes);
    extract.ways(&plan.ways);
    extract.relations(&plan.relations);
    extract.0
}

/// Writes the town's extract in `folder`, and gives its path.
pub fn extract_in(folder: &Path, corner: Point) -> PathBuf {
    let path = folder.join("ballyfiction.osm.pbf");
    std::fs::write(&path, extract(corner)).unwrap();
    path
}

/// The town as a region, imported and then read back from its folder.
pub fn imported(corner: Point) -> Arc<Region> {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("Ballyfiction");
    regions::import(&extract_in(folder.path(), corner), &out, None, &Default::default()).unwrap();
    let (region, warnings) = regions::load(out.to_str().unwrap()).unwrap();
    assert_eq!(warnings, [""; 0]);
    region
}

/// The town in Ireland, as a region.
pub fn region() -> Arc<Region> {
    static REGION: LazyLock<Arc<Region>> = LazyLock::new(|| imported(IN_IRELAND));
    Arc::clone(&REGION)
}

/// The inputs of an exercise in the town, under the tests' own table.
pub fn inputs() -> ExerciseInputs {
    ExerciseInputs::new(world::rules(), region())
}
