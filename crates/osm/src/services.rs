//! Proposes a region's hospitals, stations and fleet, from the map and from what is bundled for Ireland.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use dispatch_geo::map::Network;
use dispatch_geo::{
    Hospital, HospitalModel, Lists, Pathway, Place, Point, PointIndex, Region, Site, Station, UnitKind,
    Vehicle,
};
use dispatch_rules::terms::Skill;
use dispatch_rules::text::{fold, list};

use crate::extract::{Extract, Spot};

/// How far beyond the edge of the map a bundled hospital or station may be, and still serve it.
const JUST_OUTSIDE_KM: f64 = 2.5;
/// Two hospitals, or two stations, that are this near each other are the same one.
const SAME_KM: f64 = 0.35;
/// A place of so many people gets a station, if none is within so many kilometres.
const NEEDS_A_STATION: (u32, f64) = (1500, 12.0);
/// The people for each emergency ambulance. Ireland has about one for 20,000.
const FOR_AN_AMBULANCE: u64 = 20_000;
/// The fewest emergency ambulances with which a room can work.
const FEWEST_AMBULANCES: usize = 4;
/// The emergency ambulances for each advanced paramedic's car, officer and EMT ambulance.
const FOR_EACH_OTHER_UNIT: usize = 10;
/// The most hospitals or stations that a message names.
const MAX_NAMED: usize = 4;

/// A hospital or a station as the map has it.
struct Facility {
    name: String,
    point: Point,
    /// Whether it has an emergency department, if the map says.
    has_emergencies: Option<bool>,
    /// Its name and its speciality, in lower case.
    about: String,
}

/// The hospitals and the ambulance stations of an extract.
pub(crate) struct Facilities {
    hospitals: Vec<Facility>,
    stations: Vec<Facility>,
}

impl Facilities {
    /// Finds them, the largest first.
    pub fn of(extract: &Extract) -> Self {
        let all = |key, value| {
            let mut spots: Vec<Spot<'_>> = extract.spots().filter(|it| it.tags.is(key, &[value])).collect();
            spots.sort_by(|a, b| b.reach_km.total_cmp(&a.reach_km));
            let facility = |Spot { point, tags, .. }: Spot<'_>| Facility {
                name: tags.get("name").into(),
                point,
                has_emergencies: tags.has("emergency").then(|| tags.is("emergency", &["yes"])),
                about: format!("{} {}", tags.get("name"), tags.get("healthcare:speciality")).to_lowercase(),
            };
            spots.into_iter().map(facility).collect()
        };
        Self { hospitals: all("amenity", "hospital"), stations: all("emergency", "ambulance_station") }
    }
}

/// The lists that are being proposed for a region, which has its places already.
struct Proposal<'a> {
    region: &'a Region,
    lists: Lists,
    said: &'a mut Vec<String>,
}

/// The hospitals, stations and fleet of a region that has its places. It adds to `said` what it had to make up.
pub(crate) fn propose(region: &Region, facilities: Facilities, said: &mut Vec<String>) -> Lists {
    let mut proposal = Proposal { region, lists: region.lists(), said };
    if region.locale.is_irish {
        proposal.take_what_is_bundled();
    }
    proposal.add_hospitals(&facilities.hospitals);
    proposal.add_stations(&facilities.stations);
    proposal.add_units();
    proposal.lists
}

fn some_of<'a>(names: impl ExactSizeIterator<Item = &'a String>) -> String {
    let more = names.len().checked_sub(MAX_NAMED).filter(|it| *it > 0).map(|it| format!("{it} more"));
    list(names.take(MAX_NAMED).cloned().chain(more), "and")
}

/// `name`, with a number after it if one of `taken` has it.
fn unique<'a>(name: &str, taken: impl Iterator<Item = &'a str>) -> String {
    let taken: BTreeSet<String> = taken.map(fold).collect();
    let mut names = (1..).map(|copy| if copy == 1 { name.to_owned() } else { format!("{name} {copy}") });
    names.find(|it| !taken.contains(&fold(it))).unwrap_or_default()
}

impl Proposal<'_> {
    /// The site at a point, if it is on the map or just outside it, and a road serves it.
    fn site(&self, point: Point) -> Option<Site> {
        self.region.roads.map.kerb(point, None).filter(|it| it.km <= JUST_OUTSIDE_KM)?;
        self.region.site_at(point).filter(|it| it.node.is_some())
    }

    fn network(&self, site: &Site) -> Option<Network> {
        site.node.map(|it| self.region.roads.map.graph.network(it))
    }

    fn town(&self, point: Point) -> String {
        self.region.nearest_place(point).map(|it| self.region[it].name.clone()).unwrap_or_default()
    }

    /// The places that have a road, the most populous first.
    fn largest_places(&self) -> Vec<&'_ Place> {
        let mut places: Vec<_> = self.lists.places.iter().filter(|it| it.site.node.is_some()).collect();
        places.sort_by_key(|it| Reverse(it.people));
        places
    }

    fn take_what_is_bundled(&mut self) {
        let ireland = Region::ireland().lists();
        for hospital in ireland.hospitals {
            let site = self.site(hospital.site.point);
            self.lists.hospitals.extend(site.map(|site| Hospital { site, ..hospital }));
        }
        for station in &ireland.stations {
            let Some(site) = self.site(station.site.point) else { continue };
            let name = self.add_station(&station.name, site);
            let own = ireland
                .fleet
                .iter()
                .filter(|it| it.base == station.name && it.site.point == station.site.point)
                // A scheme belongs to its town, even where a station has the town's name.
                .filter(|it| it.kind != UnitKind::Responders);
            self.lists.fleet.extend(own.map(|it| Vehicle { base: name.clone(), site, ..it.clone() }));
        }
        for scheme in ireland.fleet.into_iter().filter(|it| it.kind == UnitKind::Responders) {
            let town = self.region.nearest_place(scheme.site.point).map(|it| &self.region[it]);
            if let Some(town) = town.filter(|it| it.site.point.km_to(scheme.site.point) <= JUST_OUTSIDE_KM) {
                self.lists.fleet.push(Vehicle { base: town.name.clone(), site: town.site, ..scheme });
            }
        }
        let hospitals = self.lists.hospitals.iter().filter(|it| it.model != HospitalModel::FluCentre).count();
        let (stations, units) = (self.lists.stations.len(), self.lists.fleet.len());
        if hospitals + stations > 0 {
            self.said.push(format!(
                "The bundled lists for Ireland fill in what is on the map or just outside it (hospitals: {hospitals}, stations: {stations}, units: {units})."
            ));
        }
    }

    fn add_hospital(&mut self, name: &str, site: Site, model: HospitalModel, takes: &[Pathway]) -> String {
        let town = self.town(site.point);
        let name = if name.is_empty() { format!("{town} hospital") } else { name.into() };
        let name = unique(&name, self.lists.hospitals.iter().map(|it| it.name.as_str()));
        self.lists.hospitals.push(Hospital {
            name: name.clone(),
            town,
            model,
            takes: takes.into(),
            trauma_bypass: false,
            site,
        });
        name
    }

    fn add_hospitals(&mut self, mapped: &[Facility]) {
        use Pathway::{Adult, Child, Flu, Maternity, Stroke};
        const GENERAL: [Pathway; 4] = [Adult, Child, Maternity, Stroke];
        let mut guessed = Vec::new();
        for it in mapped.iter().filter(|it| it.has_emergencies == Some(true)) {
            let is_it = |known: &Hospital| {
                known.site.point.km_to(it.point) <= SAME_KM && known.model != HospitalModel::FluCentre
            };
            let Some(site) = self.site(it.point).filter(|_| !self.lists.hospitals.iter().any(is_it)) else {
                continue;
            };
            let says = |words: &[&str]| words.iter().any(|word| it.about.contains(word));
            let (model, takes) = if says(&["matern", "obstet"]) {
                (HospitalModel::Maternity, &[Maternity][..])
            } else if says(&["child", "paediatr", "pediatr"]) {
                (HospitalModel::Childrens, &[Child][..])
            } else {
                (HospitalModel::Three, &GENERAL[..])
            };
            guessed.push(self.add_hospital(&it.name, site, model, takes));
        }

        // Every network of roads needs somewhere to take an adult.
        let mut made_up = Vec::new();
        for town in self.largest_places().into_iter().map(|it| it.site).collect::<Vec<_>>() {
            let is_served = |site: &Site| self.network(site) == self.network(&town);
            if self.lists.hospitals.iter().any(|it| it.takes.contains(&Adult) && is_served(&it.site)) {
                continue;
            }
            let unstated = mapped
                .iter()
                .filter(|it| it.has_emergencies.is_none())
                .filter_map(|it| Some((it, self.site(it.point)?)));
            match unstated.into_iter().find(|(_, site)| is_served(site)) {
                Some((it, site)) => {
                    guessed.push(self.add_hospital(&it.name, site, HospitalModel::Three, &GENERAL))
                }
                None => made_up.push(self.add_hospital(
                    "",
                    Site { spread: Default::default(), ..town },
                    HospitalModel::Three,
                    &GENERAL,
                )),
            }
        }
        if !guessed.is_empty() {
            self.said.push(format!(
                "The map does not say what each hospital takes, so that is proposed for {}. None of those is given heart attacks or major trauma.",
                some_of(guessed.iter())
            ));
        }
        if !made_up.is_empty() {
            self.said.push(format!(
                "The map has no emergency department, so {} is made up.",
                some_of(made_up.iter())
            ));
        }
        let largest = self.largest_places().first().map(|it| (format!("{} flu centre", it.name), it.site));
        if let Some((name, site)) =
            largest.filter(|_| self.lists.hospitals.iter().all(|it| !it.takes.contains(&Flu)))
        {
            self.add_hospital(&name, site, HospitalModel::FluCentre, &[Flu]);
        }
    }

    fn add_station(&mut self, name: &str, site: Site) -> String {
        let name = if name.is_empty() { self.town(site.point) } else { name.into() };
        let name = unique(&name, self.lists.stations.iter().map(|it| it.name.as_str()));
        self.lists
            .stations
            .push(Station { name: name.clone(), site: Site { spread: Default::default(), ..site } });
        name
    }

    fn add_stations(&mut self, mapped: &[Facility]) {
        for it in mapped {
            let is_known =
                self.lists.stations.iter().any(|known| known.site.point.km_to(it.point) <= SAME_KM);
            if let Some(site) = self.site(it.point).filter(|_| !is_known) {
                self.add_station(&it.name, site);
            }
        }
        let mut made_up = Vec::new();
        for (people, town) in
            self.largest_places().into_iter().map(|it| (it.people, it.site)).collect::<Vec<_>>()
        {
            let reach_km = if people >= NEEDS_A_STATION.0 { NEEDS_A_STATION.1 } else { f64::INFINITY };
            let serves = |it: &Station| {
                self.network(&it.site) == self.network(&town) && it.site.point.km_to(town.point) <= reach_km
            };
            if !self.lists.stations.iter().any(serves) {
                made_up.push(self.add_station("", town));
            }
        }
        if !made_up.is_empty() {
            self.said.push(format!(
                "Where the map has no ambulance station, one is proposed: in {}.",
                some_of(made_up.iter())
            ));
        }
    }

    fn add_unit(&mut self, station: usize, kind: UnitKind, skill: Skill) {
        let Station { name: base, site } = self.lists.stations[station].clone();
        let letters = match (kind, skill) {
            (UnitKind::Ambulance, Skill::Emt) => "IC",
            (UnitKind::Ambulance, _) => "A",
            (UnitKind::Car, _) => "RRV",
            (UnitKind::Officer, _) => "OF",
            _ => "HELI",
        };
        let taken: BTreeSet<&str> = self.lists.fleet.iter().map(|it| it.call_sign.as_str()).collect();
        let call_sign = (1..)
            .map(|it| format!("{letters}{it:02}"))
            .find(|it| !taken.contains(it.as_str()))
            .unwrap_or_default();
        let people = if matches!(kind, UnitKind::Car | UnitKind::Officer) { 1 } else { 2 };
        self.lists.fleet.push(Vehicle {
            call_sign: call_sign.into(),
            kind,
            skill,
            people,
            day_only: false,
            base,
            site,
        });
    }

    fn add_units(&mut self) {
        let before = self.lists.fleet.len();
        let index = PointIndex::new(self.lists.stations.iter().map(|it| it.site.point).enumerate());
        let mut people: BTreeMap<usize, u64> = (0..self.lists.stations.len()).map(|it| (it, 0)).collect();
        for place in &self.lists.places {
            people.extend(
                index.nearest(place.site.point).map(|(it, _)| (it, people[&it] + u64::from(place.people))),
            );
        }
        let mut busiest: Vec<usize> = people.keys().copied().collect();
        busiest.sort_by_key(|it| Reverse(people[it]));
        let count =
            |lists: &Lists, is_one: fn(&Vehicle) -> bool| lists.fleet.iter().filter(|it| is_one(it)).count();

        for station in &busiest {
            if !self
                .lists
                .fleet
                .iter()
                .any(|it| it.base == self.lists.stations[*station].name && it.kind != UnitKind::Responders)
            {
                let wanted = (people[station] / FOR_AN_AMBULANCE).clamp(1, 12);
                (0..wanted).for_each(|_| self.add_unit(*station, UnitKind::Ambulance, Skill::Paramedic));
            }
        }
        let lacking = FEWEST_AMBULANCES.saturating_sub(count(&self.lists, Vehicle::is_emergency_ambulance));
        busiest
            .iter()
            .cycle()
            .take(lacking)
            .for_each(|it| self.add_unit(*it, UnitKind::Ambulance, Skill::Paramedic));
        let wanted = count(&self.lists, Vehicle::is_emergency_ambulance).div_ceil(FOR_EACH_OTHER_UNIT);
        for (kind, skill) in [
            (UnitKind::Car, Skill::Advanced),
            (UnitKind::Officer, Skill::Paramedic),
            (UnitKind::Ambulance, Skill::Emt),
        ] {
            if !self
                .lists
                .fleet
                .iter()
                .any(|it| it.kind == kind && (it.skill == skill || kind == UnitKind::Officer))
            {
                busiest.iter().cycle().take(wanted).for_each(|it| self.add_unit(*it, kind, skill));
            }
        }
        let has_an_island = self.lists.places.iter().any(|it| it.site.node.is_none());
        if let Some(station) = busiest
            .first()
            .filter(|_| has_an_island && count(&self.lists, |it| it.kind == UnitKind::CoastGuard) == 0)
        {
            self.add_unit(*station, UnitKind::CoastGuard, Skill::Paramedic);
        }
        if let added @ 1.. = self.lists.fleet.len() - before {
            self.said.push(format!("A map has no fleet, so units are proposed by how many people live near each station: {added} in all."));
        }
    }
}
