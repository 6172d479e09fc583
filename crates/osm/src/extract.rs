//! Reads what matters from a `.osm.pbf` file.
//!
//! A file has its nodes first and its relations last, but only a relation says which ways are needed, and
//! only a way which nodes. So it is read three times, and nothing else is ever held.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;

use dispatch_geo::{Bounds, Point};
use dispatch_rules::panics::contain;
use osmpbf::{BlobDecode, BlobReader, PrimitiveBlock, RelMemberType};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::highway::Highway;
use crate::progress::{Progress, Stage};
use crate::tags::{Tags, area_kind, is_a_boundary};
use crate::{ImportError, LARGEST_MB};

/// How many blocks of the file are unpacked at once.
const AT_ONCE: usize = 16;
/// How many of its nodes are enough to say where a building is.
const ENOUGH_NODES: usize = 4;
const UNDERSTOOD: [&str; 2] = ["OsmSchema-V0.6", "DenseNodes"];

/// OpenStreetMap's number for a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct OsmNode(i64);

/// OpenStreetMap's number for a way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct OsmWay(i64);

/// A node that has tags which matter.
pub(crate) struct Node {
    pub id: OsmNode,
    pub point: Point,
    pub tags: Tags,
}

/// A line or an outline. One whose shape does not matter has only a few of its nodes.
pub(crate) struct Way {
    pub id: OsmWay,
    pub nodes: Box<[OsmNode]>,
    pub tags: Tags,
}

/// The part that a member has in a relation.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    From,
    Via,
    To,
    Outline,
}

/// An area of several ways, or a turn restriction.
pub(crate) struct Relation {
    pub ways: Vec<(Role, OsmWay)>,
    pub via: Option<OsmNode>,
    pub tags: Tags,
}

/// A node, a way or a relation, as a place on the map.
pub(crate) struct Spot<'a> {
    pub point: Point,
    /// How far it reaches from its middle.
    pub reach_km: f64,
    pub tags: &'a Tags,
}

/// All that matters in an extract.
pub(crate) struct Extract {
    pub nodes: Vec<Node>,
    /// The ways, in the order of their ids.
    pub ways: Vec<Way>,
    pub relations: Vec<Relation>,
    /// The nodes of the ways in order, each with its point unless the extract's edge has cut it off.
    points: Vec<(OsmNode, Option<Point>)>,
}

/// The file, and which kinds of thing each of its blocks has been seen to hold.
struct Source<'a> {
    path: &'a Path,
    progress: &'a Progress,
    holds: Vec<[bool; 2]>,
}

impl Source<'_> {
    /// What `read` finds in each block. After the first time, blocks with nothing for the `stage` are passed over.
    fn pass<T: Send>(
        &mut self,
        stage: Stage,
        read: impl Fn(&PrimitiveBlock) -> T + Sync,
    ) -> Result<Vec<T>, ImportError> {
        let (file, mut found, mut number) = (File::open(self.path)?, Vec::new(), 0);
        let length = file.metadata()?.len();
        let mut input = BufReader::new(file).take(length);
        loop {
            let damaged = |left: u64| ImportError::Damaged(100 - (100 * left).div_ceil(length.max(1)).max(1));
            let mut blobs = Vec::new();
            while input.limit() > 0 && blobs.len() < AT_ONCE {
                let left = input.limit();
                // The reader takes one to three bytes at the end for a whole file, and they are a cut one.
                let blob = BlobReader::new(&mut input).next().and_then(Result::ok).ok_or(damaged(left))?;
                if self.holds.get(number).is_none_or(|it| it[usize::from(stage == Stage::Nodes)]) {
                    blobs.push((left, blob));
                }
                number += 1;
            }
            if blobs.is_empty() {
                return Ok(found);
            }
            let unpack = |(left, blob): &(u64, osmpbf::Blob)| match blob
                .decode()
                .map_err(|_| damaged(*left))?
            {
                BlobDecode::OsmData(block) => {
                    let has_ways = block.groups().any(|it| it.ways().len() > 0);
                    let has_nodes = block.groups().any(|it| it.nodes().len() + it.dense_nodes().len() > 0);
                    // The library panics at a member of no known kind.
                    let things = contain(|| read(&block)).ok_or(damaged(*left))?;
                    Ok(([has_ways, has_nodes], Some(things)))
                }
                BlobDecode::OsmHeader(header) => {
                    match header.required_features().iter().find(|it| !UNDERSTOOD.contains(&it.as_str())) {
                        Some(feature) => {
                            Err(ImportError::Unsupported(dispatch_rules::text::excerpt(feature)))
                        }
                        None => Ok(([false; 2], None)),
                    }
                }
                BlobDecode::Unknown(_) => Ok(([false; 2], None)),
            };
            for (holds, things) in blobs.par_iter().map(unpack).collect::<Result<Vec<_>, _>>()? {
                self.holds.extend((stage == Stage::Boundaries).then_some(holds));
                found.extend(things);
            }
            self.progress.advance(stage, 1.0 - input.limit() as f32 / length as f32)?;
        }
    }
}

/// Refuses a file that is too large, or is plainly something else.
fn check(path: &Path) -> Result<(), ImportError> {
    let (file, mut start) = (File::open(path)?, Vec::new());
    let megabytes = file.metadata()?.len().div_ceil(1_000_000);
    if megabytes > LARGEST_MB {
        return Err(ImportError::TooLarge(megabytes));
    }
    file.take(32).read_to_end(&mut start)?;
    match start[..] {
        _ if start.windows(9).any(|it| it == b"OSMHeader") => Ok(()),
        [] => Err(ImportError::NotAnExtract(": it is empty")),
        [b'<', ..] => {
            Err(ImportError::NotAnExtract(". It is XML or a web page: download the .osm.pbf itself"))
        }
        [b'P', b'K', ..] | [b'B', b'Z', ..] | [0x1f, 0x8b, ..] => {
            Err(ImportError::NotAnExtract(". It is a compressed archive: download the .osm.pbf itself"))
        }
        _ => Err(ImportError::NotAnExtract("")),
    }
}

fn relations(block: &PrimitiveBlock) -> Vec<Relation> {
    let read = |relation: osmpbf::Relation<'_>| {
        let tags = Tags::of(relation.tags());
        let is_an_area =
            tags.is("type", &["multipolygon", "boundary"]) && (has_a_shape(&tags) || tags.is_a_spot());
        let mut kept = (is_an_area || tags.get("type").starts_with("restriction")).then(|| Relation {
            ways: Vec::new(),
            via: None,
            tags,
        })?;
        for member in relation.members() {
            let role = match member.role().unwrap_or_default() {
                "from" => Role::From,
                "via" => Role::Via,
                "to" => Role::To,
                _ => Role::Outline,
            };
            match member.member_type {
                RelMemberType::Way => kept.ways.push((role, OsmWay(member.member_id))),
                RelMemberType::Node if role == Role::Via => kept.via = Some(OsmNode(member.member_id)),
                _ => {}
            }
        }
        Some(kept)
    };
    block.groups().flat_map(|it| it.relations()).filter_map(read).collect()
}

fn has_a_shape(tags: &Tags) -> bool {
    area_kind(tags).is_some() || is_a_boundary(tags) || tags.is("natural", &["coastline"])
}

/// The ways of a block. `members` has those that a relation needs, each with whether its shape matters.
fn ways(block: &PrimitiveBlock, members: &FxHashMap<OsmWay, bool>) -> Vec<Way> {
    let read = |way: osmpbf::Way<'_>| {
        let (id, tags) = (OsmWay(way.id()), Tags::of(way.tags()));
        let is_whole = members.get(&id) == Some(&true) || has_a_shape(&tags) || Highway::of(&tags).is_some();
        let step =
            if is_whole || tags.has("name") { 1 } else { (way.raw_refs().len() / ENOUGH_NODES).max(1) };
        (is_whole || tags.is_a_spot() || members.contains_key(&id)).then(|| Way {
            id,
            nodes: way.refs().step_by(step).map(OsmNode).collect(),
            tags,
        })
    };
    block.groups().flat_map(|it| it.ways()).filter_map(read).collect()
}

/// The nodes of a block that have tags which matter, and the place in `wanted` and the point of each that is there.
fn nodes(block: &PrimitiveBlock, wanted: &[(OsmNode, Option<Point>)]) -> (Vec<Node>, Vec<(u32, Point)>) {
    let (mut tagged, mut points) = (Vec::new(), Vec::new());
    let mut read = |id: i64, (lat, lon): (f64, f64), tags: Tags| {
        let (id, point) = (OsmNode(id), Point(lat as f32, lon as f32));
        if !point.is_on_earth() {
            return;
        }
        points.extend(wanted.binary_search_by_key(&id, |it| it.0).map(|at| (at as u32, point)));
        if tags.is_a_spot()
            || tags.has("barrier")
            || tags.is("highway", &["traffic_signals", "motorway_junction"])
        {
            tagged.push(Node { id, point, tags });
        }
    };
    for group in block.groups() {
        group.nodes().for_each(|it| read(it.id(), (it.lat(), it.lon()), Tags::of(it.tags())));
        group.dense_nodes().for_each(|it| read(it.id(), (it.lat(), it.lon()), Tags::of(it.tags())));
    }
    (tagged, points)
}

impl Extract {
    /// Reads an extract.
    pub fn read(path: &Path, progress: &Progress) -> Result<Self, ImportError> {
        check(path)?;
        let mut source = Source { path, progress, holds: Vec::new() };
        let relations: Vec<_> = source.pass(Stage::Boundaries, relations)?.into_iter().flatten().collect();
        let mut members = FxHashMap::<OsmWay, bool>::default();
        for relation in &relations {
            let is_whole = has_a_shape(&relation.tags);
            relation.ways.iter().for_each(|(_, way)| *members.entry(*way).or_default() |= is_whole);
        }

        let mut ways: Vec<_> =
            source.pass(Stage::Ways, |it| ways(it, &members))?.into_iter().flatten().collect();
        ways.sort_by_key(|it| it.id);
        ways.dedup_by_key(|it| it.id);
        let mut wanted: Vec<OsmNode> = ways.iter().flat_map(|it| &it.nodes).copied().collect();
        wanted.par_sort_unstable();
        wanted.dedup();

        let (mut tagged, mut points) =
            (Vec::new(), wanted.into_iter().map(|id| (id, None)).collect::<Vec<_>>());
        for (more, placed) in source.pass(Stage::Nodes, |it| nodes(it, &points))? {
            tagged.extend(more);
            placed.into_iter().for_each(|(at, point)| points[at as usize].1 = Some(point));
        }
        Ok(Self { nodes: tagged, ways, relations, points })
    }

    /// Where a node of a way is, unless the extract lacks it.
    pub fn point(&self, node: OsmNode) -> Option<Point> {
        self.points[self.points.binary_search_by_key(&node, |it| it.0).ok()?].1
    }

    /// The way with this id, if the extract has it.
    pub fn way(&self, id: OsmWay) -> Option<&Way> {
        Some(&self.ways[self.ways.binary_search_by_key(&id, |it| it.id).ok()?])
    }

    /// Every house, landmark, town and the like, whether it was drawn as a node, a way or a relation.
    pub fn spots(&self) -> impl Iterator<Item = Spot<'_>> {
        let spot = |tags, nodes: &mut dyn Iterator<Item = &OsmNode>| {
            let bounds = Bounds::of(nodes.filter_map(|it| self.point(*it)));
            let point = Some(bounds.middle()).filter(|it| bounds.holds(*it))?;
            let [north, east] = point.offset_to(bounds.north_east);
            Some(Spot { point, reach_km: north.midpoint(east), tags })
        };
        let nodes = self.nodes.iter().filter(|it| it.tags.is_a_spot());
        let ways = self.ways.iter().filter(|it| it.tags.is_a_spot());
        let relations = self.relations.iter().filter(|it| it.tags.is_a_spot());
        (nodes.map(|it| Spot { point: it.point, reach_km: 0.0, tags: &it.tags }))
            .chain(ways.filter_map(move |it| spot(&it.tags, &mut it.nodes.iter())))
            .chain(relations.filter_map(move |it| {
                spot(
                    &it.tags,
                    &mut it.ways.iter().filter_map(|(_, way)| self.way(*way)).flat_map(|it| &it.nodes),
                )
            }))
    }
}
