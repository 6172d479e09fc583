//! Reads a region from a folder of spreadsheets.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use dispatch_geo::Region;
use dispatch_rules::text::{excerpt, fold};

use super::listing::{Listing, Part};
use super::rows::{Bases, hospital, place, station, vehicle};
use super::{MAX_IN_A_LIST, coast, columns, streets, usable};
use crate::files::FileError;
use crate::files::spreadsheet::{Problem, Record, Workbook};

/// A region's folder, part of the way through being read.
struct Folder {
    files: Listing,
    /// How many of its files have been read.
    found: usize,
    warnings: Vec<String>,
}

impl Folder {
    /// Reads one spreadsheet, or gives `None` if the folder lacks it. The first `key` columns identify an
    /// item.
    fn read<T>(
        &mut self,
        part: Part,
        key: usize,
        item: impl Fn(Record<'_>) -> Result<T, String>,
    ) -> Result<Option<Vec<T>>, FileError> {
        let Some(path) = self.files.take(part, &mut self.warnings)? else { return Ok(None) };
        let (book, columns) = (Workbook::read(&path)?, &columns::of(part));
        let layout = columns::find(&book, columns);
        let mut problems: Vec<Problem> = layout.missing(columns).into_iter().collect();
        let records = if problems.is_empty() { layout.records(&book, &mut problems) } else { Vec::new() };
        if records.len() > MAX_IN_A_LIST {
            return Err(FileError::new(&path, "it is over the limit of 5,000 rows"));
        }
        let unused = columns::left_over(&book, &layout, columns, &records);
        problems.extend(unused.iter().map(|it| Problem::warning(None, it)));
        let (mut items, mut rows, mut keys) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
        for record in records {
            let (number, name) = (record.line.number, excerpt(record.text(0)));
            match item(record) {
                _ if !rows.insert(&record.line.cells) => problems
                    .push(Problem::warning(number, format!("{name} is repeated, and is counted once."))),
                _ if name.is_empty() => {
                    problems.push(Problem::error(number, format!("The {} is blank.", columns[0].name)))
                }
                _ if !keys.insert((0..key).map(|at| fold(record.text(at))).collect::<Vec<_>>()) => {
                    problems.push(Problem::error(
                        number,
                        format!("{name} is in an earlier row, with other details. Keep one."),
                    ));
                }
                Ok(item) => items.push(item),
                Err(cause) => problems.push(Problem::error(number, format!("{name}: {cause}."))),
            }
        }
        if items.is_empty() && !problems.iter().any(|it| it.is_error) {
            problems.push(Problem::error(None, "There are no rows under the headings."));
        }
        let (errors, warnings): (Vec<_>, Vec<_>) = problems.into_iter().partition(|it| it.is_error);
        self.warnings.extend(warnings.iter().map(|it| format!("{}: {it}", path.display())));
        self.found += 1;
        if errors.is_empty() {
            Ok(Some(items))
        } else {
            Err(FileError::new(
                &path,
                errors.iter().take(20).map(ToString::to_string).collect::<Vec<_>>().join("\n"),
            ))
        }
    }
}

/// Reads a region, with any warnings. Unless it has a street map, its roads and any list that it lacks are all Ireland's.
pub(super) fn read_folder(path: &Path) -> Result<(Arc<Region>, Vec<String>), FileError> {
    read(path, Listing::new(path, None)?)
}

/// Reads the region in a file's folder, with that file in place of any other that holds the same list.
pub(super) fn read_with_its_folder(file: &Path) -> Result<(Arc<Region>, Vec<String>), FileError> {
    let folder = file.with_file_name("");
    if [streets::MAP, streets::ABOUT].iter().any(|it| file.ends_with(it)) {
        return read_folder(&folder);
    }
    let part = Part::of_file(file).map_or_else(|| part_by_headings(file), Ok)?;
    read(&folder, Listing::new(&folder, Some((part, file.to_owned())))?)
}

/// Which list a spreadsheet holds, when its name does not say.
fn part_by_headings(file: &Path) -> Result<Part, FileError> {
    let book = Workbook::read(file)?;
    let fits = |part: &Part| {
        let columns = columns::of(*part);
        let layout = columns::find(&book, &columns);
        // A name and a position alone could be stations or hospitals.
        layout.missing(&columns).is_none() && layout.taken.iter().flatten().count() > 3
    };
    let cause = "it is not clear what it lists. Put places, hospitals, stations or fleet in its name";
    [Part::Fleet, Part::Places, Part::Hospitals]
        .into_iter()
        .find(fits)
        .ok_or_else(|| FileError::new(file, cause))
}

fn read(path: &Path, mut files: Listing) -> Result<(Arc<Region>, Vec<String>), FileError> {
    let base = streets::read(&mut files, path)?.map_or_else(Region::ireland, Arc::new);
    let (mut lists, mut folder) = (base.lists(), Folder { files, found: 0, warnings: Vec::new() });
    lists.places = folder.read(Part::Places, 2, |it| place(it, &base))?.unwrap_or(lists.places);
    lists.hospitals = folder.read(Part::Hospitals, 1, |it| hospital(it, &base))?.unwrap_or(lists.hospitals);
    let stations = folder.read(Part::Stations, 1, |it| station(it, &base))?;
    let has_own_stations = stations.is_some();
    lists.stations = stations.unwrap_or(lists.stations);
    let bases = Bases::of(&lists);
    match folder.read(Part::Fleet, 1, |record| vehicle(record, &bases))? {
        Some(fleet) => lists.fleet = fleet,
        None if has_own_stations => {
            return Err(FileError::new(
                path,
                "it has stations and no fleet. Add a fleet file that says which units are at them",
            ));
        }
        None => {}
    }
    if let Some(file) = folder.files.take(Part::Coast, &mut folder.warnings)? {
        lists.coast = Some(coast::read(&file, &mut folder.warnings)?);
        folder.found += 1;
    }
    let left_over = folder.files.left_over();
    if folder.found == 0 {
        let cause = "it has no spreadsheet called places, hospitals, stations or fleet";
        return Err(FileError::new(path, left_over.map_or(cause.into(), |it| format!("{cause}, so {it}"))));
    }
    folder.warnings.extend(left_over.map(|it| format!("{}: {it}.", path.display())));
    let region = base.remade(&path.file_name().unwrap_or("Your region".as_ref()).to_string_lossy(), lists);
    usable(&region).map_err(|cause| FileError::new(path, cause)).map(|()| (Arc::new(region), folder.warnings))
}
