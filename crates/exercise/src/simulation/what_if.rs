//! The changes that can be tried: what each is called, and the region that they make.

use std::collections::BTreeMap;
use std::sync::Arc;

use dispatch_engine::experiment::DutyHours;
use dispatch_engine::room::state::WorldOptions;
use dispatch_engine::scenario::place_fault;
use dispatch_geo::{Hospital, HospitalId, Lists, Pathway, Point, Region, Station, UnitId, Vehicle};
use dispatch_rules::response::pandemic::PandemicLevel;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::{excerpt, fold, list};
use dispatch_rules::time::Span;

use super::Hours;

/// What to try in place of the baseline.
#[derive(Clone, Debug, PartialEq)]
pub struct WhatIf {
    /// The emergency ambulances, as a percentage of the baseline's.
    pub fleet_percent: u16,
    /// Ambulances more or fewer, by station.
    pub stations: Vec<(String, i16)>,
    /// Stations to open, each at a town or at "LAT,LON", with its ambulances.
    pub new_stations: Vec<(String, u8)>,
    /// The hospitals whose emergency department closes.
    pub closed_departments: Vec<String>,
    /// New hours for the emergency ambulances of a station, for one by its call sign, or for [`Self::ALL`].
    ///
    /// They apply in order, and to added ambulances too.
    pub rosters: Vec<(String, Hours)>,
    /// Whether every rostered shift has a crew.
    pub fills_every_shift: bool,
    pub demand_percent: u16,
    /// The mean time that a crew spends at hospital.
    pub handover: Span,
    pub pandemic: Option<PandemicLevel>,
    pub rules: Option<Arc<RuleSet>>,
}

impl Default for WhatIf {
    fn default() -> Self {
        Self {
            fleet_percent: 100,
            stations: Vec::new(),
            new_stations: Vec::new(),
            closed_departments: Vec::new(),
            rosters: Vec::new(),
            fills_every_shift: false,
            demand_percent: 100,
            handover: WorldOptions::QUIET.handover,
            pandemic: None,
            rules: None,
        }
    }
}

/// A region as a what-if leaves it.
pub(super) struct Changed {
    pub region: Region,
    /// The ambulances that work hours of their own.
    pub hours: BTreeMap<UnitId, DutyHours>,
    /// Each change in a few words, with names as the region has them.
    pub words: Vec<String>,
}

/// Makes a region like `region` from changed lists.
fn rebuilt(region: &Region, lists: Lists) -> Region {
    let mut changed = region.remade(&region.name, lists);
    changed.emt_reserve = region.emt_reserve;
    changed
}

/// Counts ambulances, with a word such as "more " before the noun.
fn ambulances(count: u16, word: &str) -> String {
    format!("{count} {word}ambulance{}", if count == 1 { "" } else { "s" })
}

/// Finds a station by its name. A refusal offers the names that have it in them.
fn station_called<'a>(stations: &'a [Station], name: &str, region: &Region) -> Result<&'a Station, String> {
    stations.iter().find(|it| fold(&it.name) == fold(name)).ok_or_else(|| {
        let near = stations.iter().filter(|it| fold(&it.name).contains(&fold(name))).take(3);
        let near = list(near.map(|it| &it.name), "or");
        let hint = if near.is_empty() { near } else { format!(" Did you mean {near}?") };
        format!("There is no station \"{}\" in {}.{hint}", excerpt(name), region.name)
    })
}

/// Makes a station at a town, an address, or a latitude and a longitude.
fn new_station(region: &Region, at: &str) -> Result<Station, String> {
    let point = at
        .split_once(',')
        .and_then(|(lat, lon)| Some(Point(lat.trim().parse().ok()?, lon.trim().parse().ok()?)));
    let (name, point) = match (point, region.sure_place(at)) {
        (Some(point), _) => (format!("{},{}", point.0, point.1), Some(point).filter(|it| it.is_on_earth())),
        (None, Some(id)) => (region.place_name(id), region[id].site.node.map(|_| region[id].site.point)),
        (None, None) if let Some(spot) = region.sure_spot(at) => {
            (spot.describe(region), Some(spot.site(region).point))
        }
        (None, None) => {
            let why = place_fault(at, region).map(|(_, why)| why).unwrap_or_default();
            return Err(format!("For a new station, {why}."));
        }
    };
    let site = point.and_then(|it| region.site_at(it));
    Ok(Station {
        site: site.ok_or_else(|| format!("A station at {name} would be on no road of {}.", region.name))?,
        name,
    })
}

impl WhatIf {
    /// The name that stands for every emergency ambulance in a change of roster.
    pub const ALL: &str = "all";

    /// Whether a hospital has an emergency department, for adults or for children.
    pub fn has_a_department(hospital: &Hospital) -> bool {
        hospital.takes.iter().any(|it| matches!(it, Pathway::Adult | Pathway::Child))
    }

    fn department_called(region: &Region, name: &str) -> Result<HospitalId, String> {
        let Some(id) = region.hospital_called(name) else {
            let has_it = |it: &&Hospital| fold(&format!("{} {}", it.name, it.town)).contains(&fold(name));
            let near =
                region.hospitals().map(|(_, it)| it).filter(|it| Self::has_a_department(it)).filter(has_it);
            let near = list(near.take(8).map(|it| &it.name), "or");
            let hint = if near.is_empty() { near } else { format!(" Did you mean {near}?") };
            return Err(format!("\"{}\" is not the name of one hospital.{hint}", excerpt(name)));
        };
        if !Self::has_a_department(&region[id]) {
            return Err(format!("{} has no emergency department to close.", region[id].name));
        }
        Ok(id)
    }

    /// Makes the changes to a region, or says which of them cannot be made.
    pub(super) fn apply(&self, region: &Region) -> Result<Changed, String> {
        let (mut lists, mut words, mut counts) = (region.lists(), Vec::new(), Vec::new());
        if self.fleet_percent != 100 {
            words.push(format!("{}% of the emergency ambulances", self.fleet_percent));
        }
        for (at, count) in &self.new_stations {
            let station = new_station(region, at)?;
            if lists.stations.iter().any(|it| fold(&it.name) == fold(&station.name)) {
                return Err(format!(
                    "{} has a station already. Give that one more ambulances.",
                    station.name
                ));
            }
            words.push(format!("a new station at {} with {}", station.name, ambulances((*count).into(), "")));
            counts.push((station.name.clone(), i16::from(*count)));
            lists.stations.push(station);
        }
        for (name, change) in &self.stations {
            let name = &station_called(&lists.stations, name, region)?.name;
            let more = ambulances(change.unsigned_abs(), if *change < 0 { "fewer " } else { "more " });
            words.push(format!("{more} at {name}"));
            counts.push((name.clone(), *change));
        }
        for name in &self.closed_departments {
            let hospital = &mut lists.hospitals[Self::department_called(region, name)?.index()];
            // A maternity unit has its own door.
            hospital.takes.retain(|it| *it == Pathway::Maternity);
            words.push(format!("the emergency department closed at {}", hospital.name));
        }
        let has_one_left = lists.hospitals.iter().any(|it| it.takes.contains(&Pathway::Adult));
        if !has_one_left && !self.closed_departments.is_empty() {
            return Err("That would leave no emergency department for adults.".into());
        }
        let region = rebuilt(region, lists).with_fleet(self.fleet_percent, &counts)?;
        let mut changed = self.with_rosters(&region, words)?;
        changed.words.extend(self.other_words());
        Ok(changed)
    }

    fn with_rosters(&self, region: &Region, mut words: Vec<String>) -> Result<Changed, String> {
        let (mut lists, mut own_hours) = (region.lists(), BTreeMap::new());
        for (who, hours) in &self.rosters {
            let (name, units) = rostered(region, who)?;
            for unit in units {
                lists.fleet[unit.index()].day_only = *hours == Hours::Day;
                match hours {
                    Hours::Own(own) => own_hours.insert(unit, *own),
                    Hours::Always | Hours::Day => own_hours.remove(&unit),
                };
            }
            words.push(format!("{name} on duty {hours}"));
        }
        Ok(Changed { region: rebuilt(region, lists), hours: own_hours, words })
    }

    /// The changes that are not to the region, each in a few words.
    fn other_words(&self) -> impl Iterator<Item = String> {
        let usual = Self::default();
        let all = [
            self.fills_every_shift.then(|| "a crew for every shift".into()),
            (self.demand_percent != 100).then(|| format!("{}% of the demand", self.demand_percent)),
            (self.handover != usual.handover)
                .then(|| format!("{:.0} minutes at hospital", self.handover.as_minutes())),
            self.pandemic.map(|it| format!("pandemic {}", it.to_string().to_lowercase())),
            self.rules.as_ref().map(|it| format!("the rules {}", it.describe())),
        ];
        all.into_iter().flatten()
    }
}

/// The emergency ambulances that a change of roster names, and what to call them.
fn rostered(region: &Region, who: &str) -> Result<(String, Vec<UnitId>), String> {
    let those = |counts: &dyn Fn(&Vehicle) -> bool| -> Vec<UnitId> {
        region.fleet().filter(|(_, it)| it.is_emergency_ambulance() && counts(it)).map(|(id, _)| id).collect()
    };
    if fold(who) == WhatIf::ALL {
        return Ok(("every emergency ambulance".into(), those(&|_| true)));
    }
    if let Some(unit) = region.unit_called(who) {
        let call_sign = &region[unit].call_sign;
        if !region[unit].is_emergency_ambulance() {
            return Err(format!(
                "{call_sign} is not an emergency ambulance, so its roster cannot be changed."
            ));
        }
        return Ok((call_sign.to_string(), vec![unit]));
    }
    let station = station_called(&region.stations, who, region)
        .map_err(|why| format!("{why} A roster is for a station, a call sign or \"all\"."))?;
    let units = those(&|it| it.base == station.name);
    if units.is_empty() {
        return Err(format!("{} has no emergency ambulance to roster.", station.name));
    }
    Ok((format!("the ambulances of {}", station.name), units))
}
