//! The part of a region's folder that an import adds: its street map, and what is known about it.

use std::path::Path;

use chrono_tz::Tz;
use dispatch_geo::{Locale, Region};
use dispatch_osm::{ImportError, Imported, Progress, Stage};
use dispatch_rules::rule_set::ron_options;
use serde::{Deserialize, Serialize};

use super::export::files_of;
use super::listing::Listing;
use super::{FORMAT, usable};
use crate::files::text::{newer_format, read_text_up_to};
use crate::files::{FileError, in_full, maps, output};

pub(super) const MAP: &str = "streets.map";
pub(super) const ABOUT: &str = "about.ron";

/// What a folder says of its region, beside the lists.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct About {
    format: u32,
    locale: Locale,
    /// Whose data the map is. It travels with every copy, as their licence asks.
    #[serde(default)]
    credit: String,
    /// What the import had to make up.
    #[serde(default)]
    proposals: Vec<String>,
}

fn read_about(path: &Path) -> Result<About, FileError> {
    let text = read_text_up_to(path, 1)?;
    if newer_format(&text, FORMAT) {
        return Err(FileError::newer(path, "a newer Dispatch Console wrote this region. Update to open it"));
    }
    ron_options().from_str(&text).map_err(|error| FileError::new(path, format!("line {error}")))
}

/// What the import of the region in a folder had to make up, as a sentence for each.
pub fn proposals(folder: &Path) -> Vec<String> {
    read_about(&folder.join(ABOUT)).unwrap_or_default().proposals
}

/// The streets that a folder has, as a region with nothing in its lists. `None` if it has no map.
pub(super) fn read(files: &mut Listing, folder: &Path) -> Result<Option<Region>, FileError> {
    match [MAP, ABOUT].map(|it| files.take_named(it)) {
        [Some(map), Some(about)] => {
            let locale = read_about(&about)?.locale;
            Ok(Some(Region::of_streets(maps::read(&map)?, locale)))
        }
        [None, None] => Ok(None),
        [map, _] => {
            let lacking = if map.is_none() { MAP } else { ABOUT };
            Err(FileError::new(
                folder,
                format!("it lacks {lacking}. Copy the whole folder, or import the extract again"),
            ))
        }
    }
}

/// The two files, for a region that has streets.
pub(super) fn files(region: &Region, proposals: &[String]) -> Result<[(String, Vec<u8>); 2], ron::Error> {
    let credit = format!("{}, under the Open Database Licence", dispatch_osm::CREDIT);
    let about = About { format: FORMAT, locale: region.locale.clone(), credit, proposals: proposals.into() };
    let text = ron_options()
        .to_string_pretty(&about, ron::ser::PrettyConfig::new().new_line("\n").escape_strings(true))?;
    Ok([(ABOUT.into(), text.into()), (MAP.into(), region.roads.map.bytes().to_vec())])
}

/// Makes a region from an OpenStreetMap extract, in a new folder. If it fails or is cancelled, nothing is written.
pub fn import(
    extract: &Path,
    folder: &Path,
    time_zone: Option<Tz>,
    progress: &Progress,
) -> Result<Imported, FileError> {
    output::check_new_folder(folder)?;
    let failed = |error| match error {
        ImportError::Io(error) => FileError::io(extract)(error),
        error => FileError::new(extract, error),
    };
    let name = in_full(folder).file_name().unwrap_or_default().to_string_lossy().into_owned();
    let imported = dispatch_osm::import(extract, &name, time_zone, progress).map_err(failed)?;
    usable(&imported.region)
        .map_err(|cause| FileError::new(extract, format!("it makes no region, since {cause}")))?;
    progress.begin(Stage::Saving).map_err(failed)?;
    output::write_folder(folder, &files_of(&imported.region, folder, &imported.proposals)?)?;
    maps::remember(&imported.region.roads.map);
    Ok(imported)
}

/// Reads the name of a time zone, in any case.
pub fn time_zone(name: &str) -> Result<Tz, &'static str> {
    let zone = chrono_tz::TZ_VARIANTS
        .into_iter()
        .find(|it| it.name().eq_ignore_ascii_case(&name.trim().replace(' ', "_")));
    zone.ok_or("it should be a name from the tz database, such as Europe/Dublin")
}
