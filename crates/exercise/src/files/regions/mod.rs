//! A centre's own region: a folder of spreadsheets, which may have a street map, or one RON file.

mod coast;
mod columns;
mod export;
mod folder;
mod listing;
mod rows;
mod streets;

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use dispatch_geo::{Pathway, Region};
use dispatch_rules::rule_set::ron_options;
use dispatch_rules::text::{excerpt, list};
use serde::de::DeserializeSeed;
use serde::{Deserialize, Deserializer, Serialize};

pub use self::export::{export, save_changes};
use self::folder::{read_folder, read_with_its_folder};
pub use self::streets::{import, proposals, time_zone};
use super::text::{newer_format, read_text_up_to};
use super::{FileError, has_extension, in_full, is_ron, spreadsheet};

const FORMAT: u32 = 1;
const MAX_IN_A_LIST: usize = 5000;

#[derive(Serialize, Deserialize)]
struct RegionFile {
    format: u32,
    region: Arc<Region>,
}

/// Loads a region, with any warnings. `name` is a bundled one, a RON file, a folder, or a spreadsheet in one.
pub fn load(name: &str) -> Result<(Arc<Region>, Vec<String>), FileError> {
    let path = Path::new(name);
    match Region::bundled(name).filter(|_| !name.contains(['/', '\\'])) {
        Some(region) => Ok((region, Vec::new())),
        None if path.is_dir() => read_folder(path),
        None if is_ron(path) && !path.ends_with(streets::ABOUT) => read_ron(path),
        None if is_an_extract(path) && path.is_file() => {
            Err(FileError::new(path, "this is an extract. Import it first, to make a region of it"))
        }
        None if path.is_file() => read_with_its_folder(&in_full(path)),
        None => {
            let names = list(Region::bundled_names().map(|(key, _)| key), "or");
            Err(FileError::new(
                path,
                format!("there is no such region. Give {names}, a folder or a RON file"),
            ))
        }
    }
}

/// Whether a file is named as an OpenStreetMap extract is.
pub fn is_an_extract(path: &Path) -> bool {
    has_extension(path, "pbf") || has_extension(path, "osm")
}

/// Reads a RON file, with a warning for each field that a region does not have.
fn read_ron(path: &Path) -> Result<(Arc<Region>, Vec<String>), FileError> {
    let text = read_text_up_to(path, spreadsheet::LARGEST_MB)?;
    if newer_format(&text, FORMAT) {
        return Err(FileError::newer(path, "a newer Dispatch Console wrote this region. Update to open it"));
    }
    let mut unknown = BTreeSet::new();
    let RegionFile { region, .. } = ron_options()
        .from_str_seed(&text, NotingUnknown(&mut unknown))
        .map_err(|error| FileError::new(path, format!("line {error}")))?;
    usable(&region).map_err(|cause| FileError::new(path, cause))?;
    let warning =
        |field: &String| format!("{}: the field \"{}\" is not used.", path.display(), excerpt(field));
    Ok((region, unknown.iter().map(warning).collect()))
}

/// Reads a [`RegionFile`], and collects the names of the fields that are passed over.
struct NotingUnknown<'a>(&'a mut BTreeSet<String>);

impl<'de> DeserializeSeed<'de> for NotingUnknown<'_> {
    type Value = RegionFile;

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<RegionFile, D::Error> {
        serde_ignored::deserialize(from, |field| {
            if let serde_ignored::Path::Map { key, .. } = field {
                self.0.insert(key);
            }
        })
    }
}

/// Why an exercise could not be run in a region, if it could not.
pub fn usable(region: &Region) -> Result<(), &'static str> {
    let counts =
        [region.places().count(), region.fleet().count(), region.hospitals().count(), region.stations.len()];
    let faults = [
        (
            counts.iter().any(|count| *count > MAX_IN_A_LIST),
            "it is over the limit of 5,000 places, units, hospitals or stations",
        ),
        (
            !region.is_whole(),
            "it names a road or a place that it does not have, has a position that is not on earth, or has over 10,000 road points",
        ),
        (region.roads.missing_map().is_some(), "it lacks its street map. Open the region's folder instead"),
        (region.people() == 0, "it has no place where anyone lives"),
        (
            !region.hospitals().any(|(_, it)| it.takes.contains(&Pathway::Adult)),
            "it has no hospital that takes adults",
        ),
    ];
    faults.into_iter().find(|(applies, _)| *applies).map_or(Ok(()), |(_, fault)| Err(fault))
}
