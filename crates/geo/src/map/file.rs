//! A street map as bytes: a line that names the format, a checksum, and the map as `postcard` writes it.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Map;

const MAGIC: &[u8] = b"dispatch-console map ";
const FORMAT: &[u8] = b"1\n";

/// What tells one street map from another: its length and its checksum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct MapId(u32, u32);

impl fmt::Display for MapId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:08x}{:08x}", self.0, self.1)
    }
}

impl MapId {
    /// The id that is displayed as `text`.
    pub fn written_as(text: &str) -> Option<Self> {
        u64::from_str_radix(text, 16).ok().map(|it| Self((it >> 32) as u32, it as u32))
    }
}

/// A map's id, and its bytes once they have been asked for.
#[derive(Debug)]
pub(super) struct Stored {
    id: MapId,
    bytes: std::sync::OnceLock<Arc<[u8]>>,
}

/// Why some bytes are not a map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unreadable {
    NotAMap,
    Newer,
    Damaged,
}

impl Map {
    /// The largest map that is read, in megabytes.
    pub const LARGEST_MB: u64 = 1500;

    /// Reads a map from the bytes of its file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Unreadable> {
        let rest = bytes.strip_prefix(MAGIC).ok_or(Unreadable::NotAMap)?;
        let rest = rest.strip_prefix(FORMAT).ok_or(Unreadable::Newer)?;
        let (sum, body) = rest.split_first_chunk().ok_or(Unreadable::Damaged)?;
        let id = MapId(body.len() as u32, crc32fast::hash(body));
        if id.1 != u32::from_le_bytes(*sum) {
            return Err(Unreadable::Damaged);
        }
        let map = postcard::from_bytes(body).ok().filter(Self::is_whole).ok_or(Unreadable::Damaged)?;
        Ok(Self { stored: Stored { id, bytes: Default::default() }.into(), ..map })
    }

    fn encode(&self) -> (MapId, Arc<[u8]>) {
        let body = postcard::to_stdvec(self).expect("every part of a map can be written");
        let id = MapId(body.len() as u32, crc32fast::hash(&body));
        (id, [MAGIC, FORMAT, &id.1.to_le_bytes(), &body].concat().into())
    }

    fn stored(&self) -> &Stored {
        self.stored.get_or_init(|| {
            let (id, bytes) = self.encode();
            Stored { id, bytes: bytes.into() }
        })
    }

    /// The bytes of its file. They are kept, since a host sends them to each seat.
    pub fn bytes(&self) -> Arc<[u8]> {
        Arc::clone(self.stored().bytes.get_or_init(|| self.encode().1))
    }

    /// What tells it from any other map.
    pub fn id(&self) -> MapId {
        self.stored().id
    }
}
