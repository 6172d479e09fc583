//! `locate`, `route` and `region`: look up places, time journeys, and list, import or export regions.

use std::io::Write;
use std::path::{Path, PathBuf};

use chrono_tz::Tz;
use dispatch_engine::callers::usual_calls_per_day;
use dispatch_exercise::files::output::FileKind;
use dispatch_exercise::files::regions;
use dispatch_geo::{Match, Point, Region, Travel, TravelMode, distance_in_words};
use dispatch_osm::{CREDIT, Imported, Progress};
use dispatch_rules::text::{excerpt, grouped};
use serde_json::json;

use super::{Failure, Shared, json_line, tell, tell_of_copy};

/// How far from a street the end of a route may be, before a warning says so.
const FAR_FROM_A_STREET_KM: f64 = 0.5;

/// The arguments of `locate`.
#[derive(clap::Args)]
pub struct Locate {
    /// A place, an address, an Eircode or LAT,LON
    #[arg(required = true, allow_negative_numbers = true)]
    text: Vec<String>,
}

/// The arguments of `route`.
#[derive(clap::Args)]
pub struct Route {
    /// A place, an address or LAT,LON
    #[arg(allow_hyphen_values = true)]
    from: String,
    /// A place, an address or LAT,LON
    #[arg(allow_hyphen_values = true)]
    to: String,
    /// Under lights and siren
    #[arg(long)]
    lights: bool,
    #[arg(long)]
    rush_hour: bool,
}

/// The subcommands of `region`.
#[derive(clap::Subcommand)]
pub enum Regions {
    /// List the bundled regions
    List,
    /// Make a region of real streets from an OpenStreetMap extract
    Import {
        /// A .osm.pbf file, such as one from download.geofabrik.de
        extract: PathBuf,
        /// The new folder. `--region` then takes it
        #[arg(long, value_name = "PATH")]
        out: PathBuf,
        /// Such as Europe/Andorra [default: the nearest]
        #[arg(long, value_name = "ZONE", value_parser = regions::time_zone)]
        time_zone: Option<Tz>,
    },
    /// Write the region as one RON file, or as a folder of spreadsheets to edit
    Export {
        #[arg(long, value_name = "FILE|FOLDER")]
        out: PathBuf,
    },
}

fn unknown(text: &str, region: &Region) -> Failure {
    if let Some(point) = Point::written_in(text) {
        return Failure::said(format!(
            "{point} is over 20 km from any road in {}. Give the latitude first.",
            region.name
        ));
    }
    Failure::said(format!(
        "No place in {} is called \"{}\". Try the nearest town.",
        region.name,
        excerpt(text)
    ))
}

/// Prints each address or place that the text could mean, with its position and whether a call would take it unasked.
pub fn locate(options: &Locate, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    let (region, text) = (shared.region()?, options.text.join(" "));
    // A real Eircode is read only from a field of its own, and here there is none.
    let may_be_an_eircode = region.roads.is_schematic() && text.contains(|c: char| c.is_ascii_digit());
    let found = region.look_up(&text, if may_be_an_eircode { &text } else { "" });
    if let Some(words) =
        region.unexplained(&text).filter(|_| found.sure().is_none() && region.roads.is_schematic())
    {
        tell(
            "warning",
            format!("\"{}\" is not known in {}, so the place is in doubt.", excerpt(words), region.name),
        );
    }
    for (index, it) in found.matches.iter().enumerate() {
        let (place, point) = (&region[it.place], it.site(&region).point);
        let digits = if it.address.is_some() { 5 } else { 4 };
        let [lat, lon] =
            [point.0, point.1].map(|it| (f64::from(it) * 10_f64.powi(digits)).round() / 10_f64.powi(digits));
        if shared.json {
            let (name, sure) = (
                it.address.as_ref().map_or(place.name.as_str(), |it| &it.name),
                index == 0 && found.sure().is_some(),
            );
            let mut line =
                json!({ "name": name, "county": place.county, "lat": lat, "lon": lon, "sure": sure });
            if it.address.is_some() {
                line["place"] = place.name.as_str().into();
            }
            json_line(out, &line)?;
        } else {
            let (digits, remark) =
                (digits as usize, if region.roads.is_schematic() { "" } else { it.remark });
            writeln!(
                out,
                "{}",
                format!("{:<40} {lat:.digits$} {lon:.digits$}  {remark}", it.describe(&region)).trim_end()
            )?;
        }
    }
    if found.matches.is_empty() { Err(unknown(&text, &region)) } else { Ok(()) }
}

/// Finds one end of a route. A doubtful name takes the best match, and a warning says which.
fn end(text: &str, region: &Region) -> Result<Match, Failure> {
    let found = region.look_up(text, "");
    let best = found.matches.first().cloned().ok_or_else(|| unknown(text, region))?;
    let off_the_map = region
        .roads
        .map
        .kerb(best.site(region).point, None)
        .map(|it| it.km)
        .filter(|km| *km > FAR_FROM_A_STREET_KM);
    if found.sure().is_none() {
        tell("warning", format!("\"{}\" is taken as {}.", excerpt(text), best.describe(region)));
    } else if let Some(km) = off_the_map.filter(|_| region.roads.has_streets()) {
        tell(
            "warning",
            format!("\"{}\" is {} from the nearest road on the map.", excerpt(text), distance_in_words(km)),
        );
    }
    Ok(best)
}

/// Prints the distance and the time by road between two places, addresses or points.
pub fn route(options: &Route, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    let region = shared.region()?;
    let ends = [end(&options.from, &region)?, end(&options.to, &region)?];
    let [from, to] = ends.each_ref().map(|it| it.site(&region));
    let by = Travel {
        mode: if options.lights { TravelMode::Lights } else { TravelMode::Road },
        rush_hour: options.rush_hour,
    };
    let Some((time, km)) = region.travel_time(&from, &to, by).zip(region.road_km(&from, &to)) else {
        let flight = region.travel_time(&from, &to, Travel::AIR).unwrap_or_default().estimate();
        let [from, to] = ends
            .each_ref()
            .map(|it| it.address.as_ref().map_or(region[it.place].name.as_str(), |it| &it.name));
        return Err(Failure::said(format!(
            "No road joins {from} and {to}. It needs a helicopter or the Coast Guard: {flight} by air."
        )));
    };
    let (fineness, roads) =
        if region.roads.is_schematic() { (10.0, "on schematic roads") } else { (100.0, "by the streets") };
    let [km, minutes] = [km, time.as_minutes()].map(|it| (it * fineness).round() / fineness);
    let [from, to] = ends.map(|it| it.describe(&region));
    Ok(if shared.json {
        json_line(out, &json!({ "km": km, "minutes": minutes }))
    } else {
        writeln!(out, "{from} to {to}: {km} km, {minutes} min, {roads}.")
    }?)
}

/// Imports an extract, and says what it has and what had to be proposed.
fn import(
    extract: &Path,
    folder: &Path,
    zone: Option<Tz>,
    shared: &Shared,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let Imported { region, summary, proposals } =
        regions::import(extract, folder, zone, &Progress::default())?;
    let zone = region.locale.time_zone.name();
    if shared.json {
        let (places, units, addresses) =
            (region.places().count(), region.fleet().count(), region.roads.map.directory.all_houses().len());
        let line = json!({
            "path": folder.display().to_string(), "time_zone": zone, "places": places, "units": units,
            "addresses": addresses, "proposals": proposals, "credit": CREDIT,
        });
        return Ok(json_line(out, &line)?);
    }
    writeln!(out, "{} is ready, in the time zone {zone}. The map is {CREDIT}.\n{summary}", folder.display())?;
    for proposal in proposals {
        writeln!(out, "Proposed: {proposal}")?;
    }
    Ok(writeln!(out, "Correct the lists in that folder's spreadsheets, or on the map in the window.")?)
}

/// Lists the bundled regions, imports one, or exports the chosen one.
pub fn regions(options: &Regions, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    if let Regions::Import { extract, out: folder, time_zone } = options {
        return import(extract, folder, *time_zone, shared, out);
    }
    if let Regions::Export { out } = options {
        // A folder is never written over, so only a file can be the one that is read.
        if out.is_file() {
            shared.check_output(out, FileKind::Region, [])?;
        }
        tell_of_copy(&regions::export(&*shared.region()?, out)?);
        return Ok(());
    }
    for (key, region) in Region::bundled_names().filter_map(|(key, _)| Some((key, Region::bundled(key)?))) {
        let (people, units, calls) = (region.people(), region.fleet().count(), usual_calls_per_day(&region));
        if shared.json {
            json_line(
                out,
                &json!({ "name": key, "title": region.name, "people": people, "units": units, "calls_per_day": calls }),
            )?;
        } else {
            writeln!(
                out,
                "{key:<11} {}: {} people, {units} units, {calls} calls a day",
                region.name,
                grouped(people)
            )?;
        }
    }
    Ok(())
}
