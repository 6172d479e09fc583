//! One row of a region's spreadsheets. The columns are numbered as `columns` lists them.

use std::collections::HashMap;

use dispatch_geo::{
    Hospital, HospitalModel, Lists, Pathway, Place, Point, Region, Site, Station, UnitKind, Vehicle, outline,
};
use dispatch_rules::text::{excerpt, fold};

use crate::files::spreadsheet::{Record, flag, items, whole_number, word};

/// Reads a position from the two columns at `first`. With no road it stays where it is, joined to nothing.
fn site(record: Record<'_>, region: &Region, first: usize, has_road: bool) -> Result<Site, String> {
    let degrees = |at: usize| {
        record.text(at).replace(',', ".").replace(['−', '–'], "-").trim_end_matches('°').parse().ok()
    };
    let point = degrees(first)
        .zip(degrees(first + 1))
        .map(|(lat, lon)| Point(lat, lon))
        .filter(|it| it.is_on_earth());
    let point = point.ok_or("its position should be in decimal degrees, like 53.22 and -6.66")?;
    if !has_road {
        return Ok(Site::off_the_roads(point));
    }
    let advice = if region.roads.is_schematic() {
        "Check its latitude, and that its longitude is negative. Outside Ireland, import a street map first"
    } else {
        "Check its latitude, and the sign of its longitude"
    };
    region.site_at(point).ok_or_else(|| format!("it is over 20 km from any road. {advice}"))
}

/// A county's usual spelling, so that "GALWAY" and "Galway." are counted with the rest of their county.
fn usual_spelling(county: &str) -> String {
    let wanted = fold(county);
    outline::COUNTIES.iter().map(|it| it.name.as_str()).find(|it| fold(it) == wanted).unwrap_or(county).into()
}

/// Reads a row of the places.
pub(super) fn place(record: Record<'_>, region: &Region) -> Result<Place, String> {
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
        has_a_plain_county: !region.locale.is_irish,
        site: site(record, region, 6, record.text(3).is_empty() || flag(record.text(3))?)?.of_a_town(people),
    })
}

/// Reads the kinds of patient that a hospital takes.
pub(super) fn pathways(cell: &str) -> Result<Vec<Pathway>, String> {
    let pathway = |item| match fold(item).as_str() {
        "adult" | "adults" => Ok(Pathway::Adult),
        "children" | "paediatric" | "paediatrics" => Ok(Pathway::Child),
        _ => word(item),
    };
    items(cell).map(pathway).collect()
}

/// Reads a unit's hours, and says whether it is off duty at night.
pub(super) fn is_day_only(cell: &str) -> Result<bool, &'static str> {
    match fold(cell).as_str() {
        "day" | "days" | "dayonly" | "daysonly" | "daytime" => Ok(true),
        "" | "24" | "24h" | "24hr" | "24hrs" | "24hour" | "24hours" | "247" => Ok(false),
        _ => Err("its hours should be day or 24"),
    }
}

/// Reads a row of the hospitals. With no columns to say otherwise, it is a Model 3, and takes the patients
/// that its model is for.
pub(super) fn hospital(record: Record<'_>, region: &Region) -> Result<Hospital, String> {
    let model = if record.get(2).is_some() { word(record.text(2))? } else { HospitalModel::Three };
    let usual = match model {
        HospitalModel::Maternity => Pathway::Maternity,
        HospitalModel::Childrens => Pathway::Child,
        HospitalModel::FluCentre => Pathway::Flu,
        _ => Pathway::Adult,
    };
    let takes = record.get(3).map_or(Ok(vec![usual]), pathways)?;
    Ok(Hospital {
        name: record.text(0).into(),
        town: record.text(1).into(),
        model,
        takes,
        trauma_bypass: flag(record.text(4))?,
        site: site(record, region, 5, true)?,
    })
}

/// Reads a row of the stations.
pub(super) fn station(record: Record<'_>, region: &Region) -> Result<Station, String> {
    Ok(Station { name: record.text(0).into(), site: site(record, region, 1, true)? })
}

/// Where a unit can be based, by folded name. A name that several places share has `None`.
pub(super) struct Bases(HashMap<String, Option<Station>>);

impl Bases {
    /// Indexes the stations and the places. A station wins over a place, and the first station over a later.
    pub fn of(lists: &Lists) -> Self {
        let mut bases = HashMap::new();
        for place in &lists.places {
            let site = Site { spread: Default::default(), ..place.site };
            for name in [fold(&place.name), fold(&place.with_county())] {
                let base = Station { name: place.name.clone(), site };
                bases.entry(name).and_modify(|it| *it = None).or_insert(Some(base));
            }
        }
        bases.extend(lists.stations.iter().rev().map(|it| (fold(&it.name), Some(it.clone()))));
        Self(bases)
    }
}

/// Reads a row of the fleet. Its base has to be a station, or just one place.
pub(super) fn vehicle(record: Record<'_>, bases: &Bases) -> Result<Vehicle, String> {
    let kind = word(record.text(2))?;
    let Station { name: base, site } =
        bases.0.get(&fold(record.text(1))).cloned().flatten().ok_or_else(|| {
            format!(
                "its base \"{}\" should be a station, or one place, like Naas, Co. Kildare",
                excerpt(record.text(1))
            )
        })?;
    let people = match record.text(4) {
        "" if matches!(kind, UnitKind::Car | UnitKind::Officer) => 1,
        "" => 2,
        text => whole_number(text)
            .ok()
            .filter(|it| (1..=9).contains(it))
            .ok_or("its people should be a plain number from 1 to 9")? as u8,
    };
    let day_only = is_day_only(record.text(5))?;
    let call_sign = record.text(0).split_whitespace().collect::<String>().into();
    Ok(Vehicle {
        call_sign,
        kind,
        skill: word(record.text(3))
            .or_else(|cause| word(&format!("{} paramedic", record.text(3))).map_err(|_: String| cause))?,
        people,
        day_only,
        base,
        site,
    })
}
