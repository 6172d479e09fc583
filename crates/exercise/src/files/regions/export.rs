//! Writes a region out, for a centre to edit.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use dispatch_geo::{Hospital, Lists, Place, Region, Site, UnitKind, Vehicle, outline};
use dispatch_rules::rule_set::ron_options;
use dispatch_rules::text::{Named, fold, yes_or_no};
use ron::ser::PrettyConfig;

use super::{FORMAT, RegionFile, streets, usable};
use crate::files::output::{self, FileKind, Written};
use crate::files::spreadsheet::Cell;
use crate::files::{FileError, is_ron, spreadsheet};

/// Writes a region to a RON file if `path` names one, or else to a new folder of spreadsheets.
pub fn export(region: &Region, path: &Path) -> Result<Written, FileError> {
    match is_ron(path) {
        true if region.roads.has_streets() => {
            Err(FileError::new(path, "a street map does not fit in a RON file. Name a folder"))
        }
        true => write_ron(region, path),
        false => output::write_folder(path, &files_of(region, path, &[])?),
    }
}

/// Writes the lists in which a region differs from the one in `folder`. A copy of each old file is kept.
pub fn save_changes(before: &Region, region: &Region, folder: &Path) -> Result<Vec<Written>, FileError> {
    usable(region)
        .map_err(|cause| FileError::new(folder, format!("the region cannot be saved, since {cause}")))?;
    let old = spreadsheets(before, folder)?;
    let mut changed = spreadsheets(region, folder)?;
    changed.retain(|it| !old.contains(it));
    if let Some((name, _)) = changed.iter().find(|(name, _)| !folder.join(name).is_file()) {
        return Err(FileError::new(
            folder,
            format!("it keeps that list in some other file than {name}. Make the change there"),
        ));
    }
    changed.iter().map(|(name, contents)| output::save_over(&folder.join(name), contents)).collect()
}

fn write_ron(region: &Region, path: &Path) -> Result<Written, FileError> {
    let copy = region.with_fleet(100, &[]).map_err(|cause| FileError::new(path, cause))?;
    let file = RegionFile { format: FORMAT, region: Arc::new(copy) };
    let text = ron_options().to_string_pretty(&file, PrettyConfig::default().depth_limit(4));
    output::write(path, FileKind::Region, text.map_err(|error| FileError::new(path, error))?)
}

/// Each file of a region's folder, with its name.
pub(super) fn files_of(
    region: &Region,
    path: &Path,
    proposals: &[String],
) -> Result<Vec<(String, Vec<u8>)>, FileError> {
    let mut files = spreadsheets(region, path)?;
    if let Some(shapes) = region.coast.as_deref() {
        files.push(("coast.geojson".into(), outline::to_geojson(shapes).into()));
    }
    if region.roads.has_streets() {
        files.extend(streets::files(region, proposals).map_err(|error| FileError::new(path, error))?);
    }
    Ok(files)
}

fn spreadsheets(region: &Region, path: &Path) -> Result<Vec<(String, Vec<u8>)>, FileError> {
    let mut files = Vec::new();
    let mut add = |stem: &str, headings: &[&str], rows: Vec<Vec<Cell>>| {
        let name = format!("{stem}.csv");
        spreadsheet::encode(&path.join(&name), headings, &rows).map(|bytes| files.push((name, bytes)))
    };
    let Lists { places, hospitals, stations, fleet, .. } = with_distinct_stations(region.lists());
    let headings = ["name", "county", "people", "road_access", "other_names", "part_of", "lat", "lon"];
    add("places", &headings, places.iter().map(place).collect())?;
    let headings = ["name", "town", "model", "takes", "trauma_bypass", "lat", "lon"];
    add("hospitals", &headings, hospitals.iter().map(hospital).collect())?;
    let headings = ["name", "lat", "lon"];
    add("stations", &headings, stations.iter().map(|it| placed(&[&it.name], &it.site)).collect())?;
    let headings = ["call_sign", "base", "kind", "skill", "people", "hours"];
    add("fleet", &headings, fleet.iter().map(|it| vehicle(it, &places)).collect())?;
    Ok(files)
}

/// Numbers the stations that share a name, so that Tallaght's second is "Tallaght 2".
///
/// A spreadsheet ties a unit to its station by name alone.
fn with_distinct_stations(mut lists: Lists) -> Lists {
    let mut taken = BTreeSet::new();
    for station in &mut lists.stations {
        let (shared, mut number) = (station.name.clone(), 1);
        while !taken.insert(fold(&station.name)) {
            number += 1;
            station.name = format!("{shared} {number}");
        }
        let own =
            lists.fleet.iter_mut().filter(|it| it.base == shared && it.site.point == station.site.point);
        own.for_each(|it| it.base.clone_from(&station.name));
    }
    lists
}

fn placed(texts: &[&str], site: &Site) -> Vec<Cell> {
    let position = [site.point.0, site.point.1].map(|it| Cell::Number((f64::from(it) * 1e5).round() / 1e5));
    texts.iter().map(Cell::from).chain(position).collect()
}

fn place(it: &Place) -> Vec<Cell> {
    let (people, other_names) = (it.people.to_string(), it.other_names.join("|"));
    let road_access = yes_or_no(it.site.node.is_some());
    let part_of = it.part_of.as_deref().unwrap_or_default();
    placed(&[&it.name, &it.county, &people, road_access, &other_names, part_of], &it.site)
}

fn hospital(it: &Hospital) -> Vec<Cell> {
    let takes = it.takes.iter().map(|it| it.word()).collect::<Vec<_>>().join(", ");
    placed(&[&it.name, &it.town, it.model.word(), &takes, yes_or_no(it.trauma_bypass)], &it.site)
}

fn vehicle(it: &Vehicle, places: &[Place]) -> Vec<Cell> {
    let town = places.iter().find(|place| place.site.point == it.site.point && place.name == it.base);
    let base = town.filter(|_| it.kind == UnitKind::Responders).map_or(it.base.clone(), Place::with_county);
    let (people, hours) = (it.people.to_string(), if it.day_only { "day" } else { "24" });
    [it.call_sign.as_str(), &base, it.kind.word(), it.skill.word(), &people, hours]
        .iter()
        .map(Cell::from)
        .collect()
}
