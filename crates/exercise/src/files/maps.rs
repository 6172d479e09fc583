//! The street maps that this machine has. A journal or a host names a map only by its id.
//!
//! A journal can be opened from anywhere in the program, so the maps are the whole process's: those that are
//! in use, and a folder with a copy of each that an exercise has run on.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, Weak};

use dispatch_geo::Region;
use dispatch_geo::map::Map;
use dispatch_geo::map::file::{MapId, Unreadable};
use serde::{Deserialize, Deserializer};

use super::output::write_atomically;
use super::text::read_path;
use super::{FileError, files_in};

static IN_USE: Mutex<Vec<Weak<Map>>> = Mutex::new(Vec::new());
static FOLDER: OnceLock<PathBuf> = OnceLock::new();

fn in_use() -> MutexGuard<'static, Vec<Weak<Map>>> {
    IN_USE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn copy_of(id: MapId) -> Option<PathBuf> {
    Some(FOLDER.get()?.join(format!("{id}.map")))
}

/// Says where the copies are kept. Until then, only maps that are in use can be found.
pub fn keep_in(folder: PathBuf) {
    FOLDER.get_or_init(|| folder);
}

/// Lets a map be found for as long as it is in use.
pub(crate) fn remember(map: &Arc<Map>) {
    let mut all = in_use();
    all.retain(|it| it.strong_count() > 0 && !it.ptr_eq(&Arc::downgrade(map)));
    all.push(Arc::downgrade(map));
}

/// Reads a map's file.
pub(super) fn read(path: &Path) -> Result<Arc<Map>, FileError> {
    let map = Map::from_bytes(&read_path(path, Map::LARGEST_MB)?).map_err(|cause| match cause {
        Unreadable::NotAMap => FileError::new(path, "this is not a street map. Import the extract again"),
        Unreadable::Newer => {
            FileError::newer(path, "a newer Dispatch Console made this map. Update to open it")
        }
        Unreadable::Damaged => {
            FileError::new(path, "this map is cut off or damaged. Copy it or import it again")
        }
    })?;
    let map = Arc::new(map);
    remember(&map);
    Ok(map)
}

/// The map with this id, if this machine has it.
pub(crate) fn find(id: MapId) -> Option<Arc<Map>> {
    let open = in_use().iter().filter_map(Weak::upgrade).find(|it| it.id() == id);
    // A damaged copy is set aside, so that the next one that is opened or sent takes its place.
    let kept =
        || read(&copy_of(id).filter(|it| it.exists())?).map_err(FileError::setting_the_file_aside).ok();
    open.or_else(kept).filter(|it| it.id() == id)
}

/// The ids of the maps that this machine has, as far as a message has room for them.
pub(crate) fn known() -> Vec<MapId> {
    const MOST: usize = 500;
    let copies = FOLDER.get().into_iter().flat_map(|it| files_in(it, "map"));
    let copies = copies.filter_map(|it| MapId::written_as(it.file_stem()?.to_str()?));
    let open: Vec<MapId> = in_use().iter().filter_map(Weak::upgrade).map(|it| it.id()).collect();
    open.into_iter().chain(copies).take(MOST).collect()
}

/// Keeps a map that a host has sent. `None` if the bytes are not one.
pub(crate) fn receive(bytes: &[u8]) -> Option<Arc<Map>> {
    Map::from_bytes(bytes).ok().map(Arc::new).inspect(keep_map)
}

/// Reads a region, and gives it its street map if it has one and this machine does too.
pub(super) fn region_with_its_map<'de, D: Deserializer<'de>>(from: D) -> Result<Arc<Region>, D::Error> {
    let region = Region::deserialize(from)?;
    let whole = region.roads.missing_map().and_then(|it| region.with_map(find(it.id)?));
    Ok(Arc::new(whole.unwrap_or(region)))
}

/// Keeps a copy of a region's street map, so that its journals outlast the region's own folder.
pub(crate) fn keep(region: &Region) {
    if region.roads.has_streets() {
        keep_map(&region.roads.map);
    }
}

/// Keeps a copy of a map. A failure stops nothing, since a journal opens without it.
fn keep_map(map: &Arc<Map>) {
    remember(map);
    if let Some(path) = copy_of(map.id()).filter(|it| !it.exists())
        && write_atomically(&path, map.bytes()).is_err()
    {
        tracing::warn!("a street map could not be kept");
    }
}
