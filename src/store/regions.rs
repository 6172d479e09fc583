//! A centre's own region: a folder of spreadsheets, or one RON file.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::FileError;
use super::sheet::{self, Cell, Column, Layout, Problem, Record, Workbook, flag, whole_number, word, words};
use super::text::{newer_format, read_text_up_to, write_atomically};
use crate::region::{
    Hospital, HospitalModel, Lists, Pathway, Place, Point, Region, Site, Station, UnitKind, Vehicle, outline,
};
use crate::rules::rule_set::ron_options;
use crate::rules::text::{Named, excerpt, fold, list};

const FORMAT: u32 = 1;
const MOST_IN_A_LIST: usize = 5000;
const EXTENSIONS: [&str; 6] = ["xlsx", "xls", "ods", "csv", "tsv", "txt"];

#[derive(Serialize, Deserialize)]
struct RegionFile {
    format: u32,
    region: Arc<Region>,
}

/// A bundled region's name, a RON file, a folder, or any spreadsheet in one. With it come warnings.
pub fn load(name: &str) -> Result<(Arc<Region>, Vec<String>), FileError> {
    let path = Path::new(name);
    match Region::bundled(name).filter(|_| !name.contains(['/', '\\'])) {
        Some(region) => Ok((region, Vec::new())),
        None if super::is_ron(path) => read_ron(path).map(|region| (region, Vec::new())),
        None if path.is_dir() => read_folder(path),
        None if path.is_file() => {
            read_folder(&std::path::absolute(path).map_err(FileError::io(path))?.with_file_name(""))
        }
        None => {
            let names = list(Region::bundled_names().map(|(key, _)| key), "or");
            Err(FileError::new(
                path,
                format!("there is no such region. Give {names}, a folder or a RON file"),
            ))
        }
    }
}

fn read_ron(path: &Path) -> Result<Arc<Region>, FileError> {
    let text = read_text_up_to(path, sheet::LARGEST_MB)?;
    if newer_format(&text, FORMAT) {
        return Err(FileError::newer(path, "a newer Dispatch Console wrote this region. Update to open it"));
    }
    let RegionFile { region, .. } =
        ron_options().from_str(&text).map_err(|error| FileError::new(path, format!("line {error}")))?;
    usable(&region).map_err(|cause| FileError::new(path, cause)).map(|()| region)
}

fn usable(region: &Region) -> Result<(), &'static str> {
    let counts =
        [region.places().count(), region.fleet().count(), region.hospitals().count(), region.stations.len()];
    let faults = [
        (
            counts.iter().any(|count| *count > MOST_IN_A_LIST),
            "it is over the limit of 5,000 places, units, hospitals or stations",
        ),
        (
            !region.is_whole(),
            "it names a road or a place that it does not have, has a position that is not on earth, or has over 10,000 road points",
        ),
        (region.people() == 0, "it has no place where anyone lives"),
        (
            !region.hospitals().any(|(_, it)| it.takes.contains(&Pathway::Adult)),
            "it has no hospital that takes adults",
        ),
    ];
    faults.into_iter().find(|(applies, _)| *applies).map_or(Ok(()), |(_, fault)| Err(fault))
}

struct Folder<'a> {
    path: &'a Path,
    found: usize,
    warnings: Vec<String>,
}

impl Folder<'_> {
    fn file(&self, stem: &str, extensions: &[&str]) -> Result<Option<PathBuf>, FileError> {
        let is = |part: Option<&std::ffi::OsStr>, wanted: &str| {
            part.is_some_and(|it| it.eq_ignore_ascii_case(wanted))
        };
        let entries = std::fs::read_dir(self.path)
            .map_err(FileError::io(self.path))?
            .flatten()
            .map(|entry| entry.path());
        let mut paths = entries.filter(|path| {
            is(path.file_stem(), stem) && extensions.iter().any(|it| is(path.extension(), it))
        });
        match (paths.next(), paths.next()) {
            (Some(_), Some(_)) => {
                Err(FileError::new(self.path, format!("it has two files called {stem}. Keep one")))
            }
            (only, _) => Ok(only),
        }
    }

    /// `None` if the folder has no such file. Rows are the same item if their first `key` columns are.
    fn read<T>(
        &mut self,
        stem: &str,
        key: usize,
        columns: &[Column<'_>],
        item: impl Fn(Record<'_>) -> Result<T, String>,
    ) -> Result<Option<Vec<T>>, FileError> {
        let Some(path) = self.file(stem, &EXTENSIONS)? else { return Ok(None) };
        let book = Workbook::read(&path)?;
        let layout = Layout::detect(&book, columns);
        let mut problems: Vec<Problem> = layout.missing(columns).into_iter().collect();
        let records = if problems.is_empty() { layout.records(&book, &mut problems) } else { Vec::new() };
        if records.len() > MOST_IN_A_LIST {
            return Err(FileError::new(&path, "it is over the limit of 5,000 rows"));
        }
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
        if items.is_empty() && problems.is_empty() {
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

fn with_position(before: Vec<Column<'static>>) -> Vec<Column<'static>> {
    before
        .into_iter()
        .chain([Column::required("lat", "lat latitude"), Column::required("lon", "lon long lng longitude")])
        .collect()
}

/// From the two columns at `first`. With no road it stays where it is, joined to nothing.
fn site(record: Record<'_>, first: usize, has_road: bool) -> Result<Site, String> {
    let degrees = |at: usize| {
        record.text(at).replace(',', ".").replace(['−', '–'], "-").trim_end_matches('°').parse().ok()
    };
    let point = degrees(first)
        .zip(degrees(first + 1))
        .map(|(lat, lon)| Point(lat, lon))
        .filter(|it| it.is_on_earth());
    let point = point.ok_or("its position should be in decimal degrees, like 53.22 and -6.66")?;
    match has_road {
        true => Region::ireland().site_at(point).ok_or(
            "it is over 20 km from any road. Check its latitude, and that its longitude is negative".into(),
        ),
        false => Ok(Site { point, node: None, access: Default::default(), spread: Default::default() }),
    }
}

/// So that "GALWAY" and "Galway." are counted with the rest of their county.
fn usual_spelling(county: &str) -> String {
    let wanted = fold(county);
    outline::COUNTIES.iter().map(|it| it.name.as_str()).find(|it| fold(it) == wanted).unwrap_or(county).into()
}

fn place(record: Record<'_>) -> Result<Place, String> {
    let people =
        whole_number(record.text(2)).map_err(|cause| format!("its people {cause}"))?.min(10_000_000) as u32;
    let county = Some(record.text(1).trim_start_matches("Co. ").trim_start_matches("County "))
        .filter(|it| !it.is_empty());
    Ok(Place {
        name: record.text(0).into(),
        county: usual_spelling(county.ok_or("its county is blank")?),
        other_names: record
            .text(4)
            .split(['|', ';', ','])
            .map(str::trim)
            .filter(|it| !it.is_empty())
            .map(String::from)
            .collect(),
        part_of: Some(record.text(5).to_owned()).filter(|it| !it.is_empty()),
        people,
        site: site(record, 6, record.text(3).is_empty() || flag(record.text(3))?)?.of_a_town(people),
    })
}

fn hospital(record: Record<'_>) -> Result<Hospital, String> {
    let takes = record.get(3).map_or(Ok(vec![Pathway::Adult]), words)?;
    let model = if record.get(2).is_some() { word(record.text(2))? } else { HospitalModel::Three };
    Ok(Hospital {
        name: record.text(0).into(),
        town: record.text(1).into(),
        model,
        takes,
        site: site(record, 4, true)?,
    })
}

fn vehicle(record: Record<'_>, lists: &Lists) -> Result<Vehicle, String> {
    let (base, kind) = (fold(record.text(1)), word(record.text(2))?);
    let stations = lists.stations.iter().map(|it| (&it.name, it.site)).filter(|(name, _)| fold(name) == base);
    let places = lists.places.iter().filter(|it| fold(&it.name) == base || fold(&it.with_county()) == base);
    let places: Vec<_> =
        places.map(|it| (&it.name, Site { spread: Default::default(), ..it.site })).collect();
    let found = stations.chain(places.first().copied().filter(|_| places.len() == 1)).next();
    let (base, site) = found.ok_or_else(|| {
        format!(
            "its base \"{}\" should be a station, or one place, like Naas, Co. Kildare",
            excerpt(record.text(1))
        )
    })?;
    let people = match record.text(4) {
        "" => {
            if matches!(kind, UnitKind::Car | UnitKind::Officer) {
                1
            } else {
                2
            }
        }
        text => whole_number(text)
            .ok()
            .filter(|it| (1..=9).contains(it))
            .ok_or("its people should be a plain number from 1 to 9")? as u8,
    };
    let day_only = match fold(record.text(5)).as_str() {
        "day" | "days" => true,
        "" | "24" | "24h" | "247" => false,
        _ => return Err("its hours should be day or 24".into()),
    };
    let call_sign = record.text(0).split_whitespace().collect::<String>().into();
    Ok(Vehicle {
        call_sign,
        kind,
        skill: word(record.text(3))
            .or_else(|cause| word(&format!("{} paramedic", record.text(3))).map_err(|_: String| cause))?,
        people,
        day_only,
        base: base.clone(),
        site,
    })
}

/// What the folder lacks comes from all Ireland, and so do the roads.
fn read_folder(path: &Path) -> Result<(Arc<Region>, Vec<String>), FileError> {
    let (ireland, mut folder) = (Region::ireland(), Folder { path, found: 0, warnings: Vec::new() });
    let (mut lists, name) = (ireland.lists(), || Column::required("name", "name station hospital place"));
    let columns = vec![
        name(),
        Column::required("county", "county"),
        Column::required("people", "people weight population"),
        Column::optional("road_access", "roadaccess"),
        Column::optional("other_names", "othernames alternatenames"),
        Column::optional("part_of", "partof"),
    ];
    lists.places = folder.read("places", 2, &with_position(columns), place)?.unwrap_or(lists.places);
    let columns = vec![
        name(),
        Column::optional("town", "town"),
        Column::optional("model", "model"),
        Column::optional("takes", "takes"),
    ];
    lists.hospitals =
        folder.read("hospitals", 1, &with_position(columns), hospital)?.unwrap_or(lists.hospitals);
    let station =
        |record: Record<'_>| Ok(Station { name: record.text(0).into(), site: site(record, 1, true)? });
    let own_stations = folder
        .read("stations", 1, &with_position(vec![name()]), station)?
        .map(|it| lists.stations = it)
        .is_some();
    let columns = [
        Column::required("call sign", "callsign unit id"),
        Column::required("base", "base station"),
        Column::required("kind", "kind type vehicle"),
        Column::required("skill", "skill level crew"),
        Column::optional("people", "people"),
        Column::optional("hours", "hours shift"),
    ];
    match folder.read("fleet", 1, &columns, |record| vehicle(record, &lists))? {
        Some(fleet) => lists.fleet = fleet,
        None if own_stations => {
            return Err(FileError::new(
                path,
                "it has stations and no fleet. Add a fleet file that says which units are at them",
            ));
        }
        None => {}
    }
    if let Some(coast) = folder.file("coast", &["geojson", "json"])? {
        let shapes =
            outline::shapes(&read_text_up_to(&coast, 5)?).map_err(|cause| FileError::new(&coast, cause))?;
        (lists.coast, folder.found) = (Some(shapes), folder.found + 1);
    }
    if folder.found == 0 {
        return Err(FileError::new(
            path,
            "it has no spreadsheet called places, hospitals, stations or fleet",
        ));
    }
    let region = ireland.remade(&path.file_name().unwrap_or("Your region".as_ref()).to_string_lossy(), lists);
    usable(&region).map_err(|cause| FileError::new(path, cause)).map(|()| (Arc::new(region), folder.warnings))
}

/// To a RON file, or else to a new folder of spreadsheets.
pub fn export(region: &Region, path: &Path) -> Result<(), FileError> {
    if super::is_ron(path) {
        let file = RegionFile {
            format: FORMAT,
            region: Arc::new(region.with_fleet(100, &[]).map_err(|cause| FileError::new(path, cause))?),
        };
        let text = ron_options().to_string_pretty(&file, ron::ser::PrettyConfig::default().depth_limit(4));
        return write_atomically(path, text.map_err(|error| FileError::new(path, error))?);
    }
    if std::fs::read_dir(path).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(FileError::new(path, "that folder is not empty. Choose a new one"));
    }
    let row = |texts: &[&str], site: Option<&Site>| -> Vec<Cell> {
        let position = site
            .into_iter()
            .flat_map(|it| [it.point.0, it.point.1])
            .map(|it| Cell::Number((f64::from(it) * 1e4).round() / 1e4));
        texts.iter().map(Cell::from).chain(position).collect()
    };
    let Lists { places, hospitals, stations, fleet, .. } = region.lists();
    let place = |it: &Place| {
        row(
            &[
                &it.name,
                &it.county,
                &it.people.to_string(),
                if it.site.node.is_some() { "yes" } else { "no" },
                &it.other_names.join("|"),
                it.part_of.as_deref().unwrap_or_default(),
            ],
            Some(&it.site),
        )
    };
    let hospital = |it: &Hospital| {
        row(
            &[
                &it.name,
                &it.town,
                it.model.word(),
                &it.takes.iter().map(|it| it.word()).collect::<Vec<_>>().join(", "),
            ],
            Some(&it.site),
        )
    };
    let vehicle = |it: &Vehicle| {
        let town = places.iter().find(|place| place.site.point == it.site.point && place.name == it.base);
        let base =
            town.filter(|_| it.kind == UnitKind::Responders).map_or(it.base.clone(), Place::with_county);
        row(
            &[
                &it.call_sign,
                &base,
                it.kind.word(),
                it.skill.word(),
                &it.people.to_string(),
                if it.day_only { "day" } else { "24" },
            ],
            None,
        )
    };
    let write = |stem: &str, headings: &[&str], rows: Vec<Vec<Cell>>| {
        sheet::write(&path.join(stem).with_extension("csv"), headings, &rows)
    };
    write(
        "places",
        &["name", "county", "people", "road_access", "other_names", "part_of", "lat", "lon"],
        places.iter().map(place).collect(),
    )?;
    write(
        "hospitals",
        &["name", "town", "model", "takes", "lat", "lon"],
        hospitals.iter().map(hospital).collect(),
    )?;
    write(
        "stations",
        &["name", "lat", "lon"],
        stations.iter().map(|it| row(&[&it.name], Some(&it.site))).collect(),
    )?;
    write(
        "fleet",
        &["call_sign", "base", "kind", "skill", "people", "hours"],
        fleet.iter().map(vehicle).collect(),
    )
}
