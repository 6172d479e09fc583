//! A street map at a country's size: importing and opening it, finding addresses, ranking units and drawing it.
//!
//! It needs a city's extract, named by `DISPATCH_EXTRACT`, which it lays out 10 and then 100 times.

use std::fs::File;
use std::io::BufWriter;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use dispatch_engine::room::Role;
use dispatch_engine::room::dispatch::candidates;
use dispatch_engine::room::state::{Cue, Inject};
use dispatch_engine::scenario::Scenario;
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::files::regions;
use dispatch_exercise::session::Start;
use dispatch_geo::{Bounds, Point, Region};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::time::Span;
use dispatch_testing::extract::{Extract, Node, Relation, Tags, Way};
use osmpbf::{Element, ElementReader, RelMemberType};

use crate::{frame, opened, report, timed};

pub const CHILD: &str = "--import";
/// How far apart the ids of two tiles are.
const IDS: i64 = 100_000_000_000;
/// The calls a day of a city the size of Dublin.
const A_CITYS_CALLS: &str = "350";

pub fn run() {
    let Some(extract) = std::env::var_os("DISPATCH_EXTRACT") else {
        return println!("streets: not measured. Set DISPATCH_EXTRACT to a city's .osm.pbf");
    };
    let (city, folder) = (City::read(extract.as_ref()), tempfile::tempdir().expect("a folder"));
    for tiles in [1, 10, 100] {
        let (file, out) =
            (folder.path().join(format!("{tiles}.osm.pbf")), folder.path().join(tiles.to_string()));
        city.write(tiles, &file);
        print!("import of {tiles} tiles, {} MB: ", file.metadata().expect("it is written").len() / 1_000_000);
        // The peak of memory is a whole process's, so each import has its own.
        let child = Command::new(std::env::current_exe().expect("this program"))
            .arg(CHILD)
            .args([&file, &out])
            .output();
        print!("{}", String::from_utf8_lossy(&child.expect("it starts").stdout));
    }
    let country = folder.path().join("100").display().to_string();
    let open = || regions::load(&country).expect("it opens").0;
    report("open 100 tiles", (0..5).map(|_| timed(|| drop(open()))).collect());
    let region = open();
    typing(&region);
    let ambulances = region.fleet().filter(|(_, it)| it.is_emergency_ambulance()).count();
    let region =
        Arc::new(region.with_fleet((30_000 / ambulances + 1) as u16, &[]).expect("the fleet can change"));
    ranking(&region);
    frame::measure(500, region);
    month(&folder.path().join("10"));
}

/// Imports an extract, and prints the time and the peak of memory.
pub fn child(extract: &str, out: &str) {
    let time = timed(|| {
        drop(regions::import(extract.as_ref(), out.as_ref(), None, &Default::default()).expect("it imports"))
    });
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status
        .lines()
        .find_map(|it| it.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<u64>().ok());
    println!("{time:.1?}, {} MB at most", peak.unwrap_or(0) / 1000);
}

/// Some addresses from all over a region, each with its town.
fn addresses(region: &Region, count: usize) -> impl Iterator<Item = String> {
    let houses = region.roads.map.directory.all_houses();
    let some = houses.iter().step_by(houses.len() / count + 1);
    some.filter_map(|it| Some(region.address_in_full(&region.address_at(it.point)?)))
}

fn typing(region: &Region) {
    region.look_up("1 Main Street", "");
    let keys = |address: String| {
        let typed = address.char_indices().map(|(at, letter)| &address[..at + letter.len_utf8()]);
        typed.map(|it| timed(|| drop(region.look_up(it, "")))).collect::<Vec<_>>()
    };
    report("a key in the address, 100 tiles", addresses(region, 200).flat_map(keys).collect());
}

fn ranking(region: &Arc<Region>) {
    let code = "10D04".parse().expect("a code");
    let coded = |it| Cue { at: Span::ZERO, inject: Inject::Coded { code: Clone::clone(&code), place: it } };
    let houses = region.roads.map.directory.all_houses();
    let timeline = houses.iter().step_by(houses.len() / 200).map(|it| coded(it.point.to_string())).collect();
    let start = Start::of(&Scenario { seats: vec![Role::Dispatcher], timeline, ..Scenario::default() });
    let exercise = opened(
        &start,
        &start.inputs(ExerciseInputs::new(RuleSet::phecc_v5(), Arc::clone(region)), Vec::new()),
    );
    let (centre, mut ranked) = (exercise.centre(), 0);
    let times = centre.state.live().map(|it| timed(|| ranked = candidates::all(centre, it).len())).collect();
    report(&format!("rank {ranked} units, 100 tiles"), times);
}

fn month(region: &Path) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dispatch-console"));
    command
        .args(["simulate", "--days", "30", "--runs", "1", "--calls-per-day", A_CITYS_CALLS, "--region"])
        .arg(region);
    let time = timed(|| assert!(command.output().expect("it starts").status.success()));
    println!("a month of {A_CITYS_CALLS} calls a day, 10 tiles: {time:.1?}");
}

/// All that is in an extract.
#[derive(Default)]
struct City {
    nodes: Vec<Node>,
    ways: Vec<Way>,
    relations: Vec<Relation>,
}

fn owned<'a>(tags: impl Iterator<Item = (&'a str, &'a str)>) -> Tags {
    tags.map(|(key, value)| (key.into(), value.into())).collect()
}

fn has(tags: &Tags, key: &str, values: &[&str]) -> bool {
    tags.iter().any(|(own, value)| own == key && (values.is_empty() || values.contains(&value.as_str())))
}

impl City {
    fn read(path: &Path) -> Self {
        let mut city = Self::default();
        let take = |element: Element<'_>| match element {
            Element::Node(it) => {
                city.nodes.push(Node { id: it.id(), at: [it.lat(), it.lon()], tags: owned(it.tags()) })
            }
            Element::DenseNode(it) => {
                city.nodes.push(Node { id: it.id(), at: [it.lat(), it.lon()], tags: owned(it.tags()) })
            }
            Element::Way(it) => {
                city.ways.push(Way { id: it.id(), nodes: it.refs().collect(), tags: owned(it.tags()) })
            }
            Element::Relation(it) => {
                let members = it.members().filter(|it| it.member_type != RelMemberType::Relation);
                let members = members.map(|it| {
                    (it.member_type == RelMemberType::Way, it.member_id, it.role().unwrap_or_default().into())
                });
                city.relations.push(Relation {
                    id: it.id(),
                    members: members.collect(),
                    tags: owned(it.tags()),
                });
            }
        };
        ElementReader::from_path(path).and_then(|it| it.for_each(take)).expect("it is an extract");
        city.nodes.sort_by_key(|it| it.id);
        city
    }

    /// The nodes of its two-way main roads, from which the tiles are joined.
    fn main_nodes(&self) -> Vec<&Node> {
        let main = self.ways.iter().filter(|it| {
            has(&it.tags, "highway", &["primary", "secondary"]) && !has(&it.tags, "oneway", &[])
        });
        let found = main
            .flat_map(|it| &it.nodes)
            .filter_map(|id| self.nodes.binary_search_by_key(id, |it| it.id).ok());
        found.map(|at| &self.nodes[at]).collect()
    }

    /// Writes so many copies of it, ten to a row, with roads from each to its neighbours.
    fn write(&self, tiles: i64, path: &Path) {
        let houses = self.nodes.iter().filter(|it| has(&it.tags, "addr:housenumber", &[]));
        let Bounds { south_west, north_east } =
            Bounds::of(houses.map(|it| Point(it.at[0] as f32, it.at[1] as f32)));
        let step = [north_east.0 - south_west.0, south_west.1 - north_east.1].map(|it| 1.3 * f64::from(it));
        let mut out = Extract::new(BufWriter::new(File::create(path).expect("a file")));
        for tile in 0..tiles {
            let mut nodes = self.nodes.clone();
            for node in &mut nodes {
                node.id += tile * IDS;
                node.at =
                    [node.at[0] + step[0] * (tile / 10) as f64, node.at[1] + step[1] * (tile % 10) as f64];
                // Streets repeat their names across a country, but towns do not.
                let is_a_town = has(&node.tags, "place", &[]) && tile > 0;
                for (_, name) in node.tags.iter_mut().filter(|(key, _)| is_a_town && key == "name") {
                    name.extend(
                        [tile / 10, tile % 10].map(|it| {
                            ["ba", "do", "fi", "gu", "ke", "lo", "ma", "ni", "ro", "tu"][it as usize]
                        }),
                    );
                }
            }
            out.nodes(&nodes);
        }
        let main = self.main_nodes();
        for tile in 0..tiles {
            let moved = |it: &Way| Way {
                id: it.id + tile * IDS,
                nodes: it.nodes.iter().map(|id| id + tile * IDS).collect(),
                tags: it.tags.clone(),
            };
            let mut ways: Vec<Way> = self.ways.iter().map(moved).collect();
            let neighbours = [tile + 1, tile + 10]
                .into_iter()
                .filter(|it| *it < tiles && (*it != tile + 1 || it % 10 > 0));
            for (number, (other, node)) in (1..).zip(
                neighbours.flat_map(|it| main.iter().step_by(main.len() / 3 + 1).map(move |node| (it, node))),
            ) {
                let nodes = [tile, other].map(|it| node.id + it * IDS).into();
                ways.push(Way {
                    id: (tile + 1) * IDS - 100 + number,
                    nodes,
                    tags: owned([("highway", "trunk")].into_iter()),
                });
            }
            out.ways(&ways);
        }
        for tile in 0..tiles {
            let mut relations = self.relations.clone();
            for relation in &mut relations {
                relation.id += tile * IDS;
                relation.members.iter_mut().for_each(|it| it.1 += tile * IDS);
            }
            out.relations(&relations);
        }
    }
}
