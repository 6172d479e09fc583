//! Writes an OpenStreetMap `.osm.pbf` file, so that tests and benchmarks need no real one.

use std::collections::HashMap;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

/// How many things go in one block of the file.
const BLOCK: usize = 8000;

/// A thing's tags.
pub type Tags = Vec<(String, String)>;

/// A point, with its latitude and longitude.
#[derive(Clone)]
pub struct Node {
    pub id: i64,
    pub at: [f64; 2],
    pub tags: Tags,
}

/// A line through some nodes.
#[derive(Clone)]
pub struct Way {
    pub id: i64,
    pub nodes: Vec<i64>,
    pub tags: Tags,
}

/// A group of things. Each member is whether it is a way, its id and its role.
#[derive(Clone)]
pub struct Relation {
    pub id: i64,
    pub members: Vec<(bool, i64, String)>,
    pub tags: Tags,
}

/// A Protocol Buffers message that is being written.
#[derive(Default)]
struct Message(Vec<u8>);

impl Message {
    fn varint(&mut self, mut value: u64) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }

    fn number(mut self, field: u64, value: u64) -> Self {
        self.varint(field << 3);
        self.varint(value);
        self
    }

    fn bytes(mut self, field: u64, bytes: &[u8]) -> Self {
        self.varint(field << 3 | 2);
        self.varint(bytes.len() as u64);
        self.0.extend(bytes);
        self
    }

    fn packed(self, field: u64, values: impl Iterator<Item = u64>) -> Self {
        let mut packed = Self::default();
        values.for_each(|it| packed.varint(it));
        self.bytes(field, &packed.0)
    }

    /// Writes signed numbers, each as its difference from the one before.
    fn deltas(self, field: u64, values: impl Iterator<Item = i64>) -> Self {
        let deltas = values.scan(0, |last, it| Some(it - std::mem::replace(last, it)));
        self.packed(field, deltas.map(|it| ((it << 1) ^ (it >> 63)) as u64))
    }

    fn tags(self, tags: &Tags, strings: &mut Strings) -> Self {
        let keys = self.packed(2, tags.iter().map(|(key, _)| strings.number(key)));
        keys.packed(3, tags.iter().map(|(_, value)| strings.number(value)))
    }
}

/// The strings of one block, by number.
struct Strings(HashMap<String, u64>, Message);

impl Strings {
    fn number(&mut self, text: &str) -> u64 {
        if let Some(number) = self.0.get(text) {
            return *number;
        }
        self.1 = std::mem::take(&mut self.1).bytes(1, text.as_bytes());
        self.0.insert(text.into(), self.0.len() as u64 + 1);
        self.0.len() as u64
    }
}

/// An extract that is being written. Its nodes come first, then its ways, then its relations.
pub struct Extract<W>(pub W);

impl<W: Write> Extract<W> {
    /// Begins an extract.
    pub fn new(out: W) -> Self {
        let mut extract = Self(out);
        extract.blob("OSMHeader", &Message::default().bytes(4, b"OsmSchema-V0.6").bytes(4, b"DenseNodes"));
        extract
    }

    fn blob(&mut self, kind: &str, Message(raw): &Message) {
        let mut zlib = ZlibEncoder::new(Vec::new(), Compression::fast());
        zlib.write_all(raw).unwrap();
        let blob = Message::default().number(2, raw.len() as u64).bytes(3, &zlib.finish().unwrap());
        let header = Message::default().bytes(1, kind.as_bytes()).number(3, blob.0.len() as u64);
        self.0.write_all(&[&(header.0.len() as u32).to_be_bytes()[..], &header.0, &blob.0].concat()).unwrap();
    }

    fn blocks<T>(&mut self, things: &[T], group: impl Fn(&[T], &mut Strings) -> Message) {
        for things in things.chunks(BLOCK) {
            let mut strings = Strings(HashMap::new(), Message::default().bytes(1, b""));
            let group = group(things, &mut strings);
            self.blob("OSMData", &Message::default().bytes(1, &strings.1.0).bytes(2, &group.0));
        }
    }

    /// Adds nodes.
    pub fn nodes(&mut self, nodes: &[Node]) {
        self.blocks(nodes, |nodes, strings| {
            let degrees = |axis: usize| nodes.iter().map(move |it| (it.at[axis] * 1e7).round() as i64);
            let mut tags = Vec::new();
            for node in nodes {
                tags.extend(
                    node.tags
                        .iter()
                        .flat_map(|(key, value)| [key, value])
                        .map(|it| strings.number(it))
                        .chain([0]),
                );
            }
            let dense = Message::default()
                .deltas(1, nodes.iter().map(|it| it.id))
                .deltas(8, degrees(0))
                .deltas(9, degrees(1));
            Message::default().bytes(2, &dense.packed(10, tags.into_iter()).0)
        });
    }

    /// Adds ways.
    pub fn ways(&mut self, ways: &[Way]) {
        self.blocks(ways, |ways, strings| {
            ways.iter().fold(Message::default(), |group, it| {
                let way = Message::default().number(1, it.id as u64).tags(&it.tags, strings);
                group.bytes(3, &way.deltas(8, it.nodes.iter().copied()).0)
            })
        });
    }

    /// Adds relations.
    pub fn relations(&mut self, relations: &[Relation]) {
        self.blocks(relations, |relations, strings| {
            relations.iter().fold(Message::default(), |group, Relation { id, members, tags }| {
                let relation = Message::default().number(1, *id as u64).tags(tags, strings);
                let relation = relation
                    .packed(8, members.iter().map(|it| strings.number(&it.2)))
                    .deltas(9, members.iter().map(|it| it.1));
                group.bytes(4, &relation.packed(10, members.iter().map(|it| it.0.into())).0)
            })
        });
    }
}
