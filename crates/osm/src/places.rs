//! Proposes a region's places: its towns, villages and suburbs, and how many people live about each.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use dispatch_geo::map::RoadClass;
use dispatch_geo::{Bounds, Place, Point, PointIndex, Region};
use dispatch_rules::text::{fold, grouped};

use crate::areas::Boundaries;
use crate::extract::Extract;
use crate::locale::irish_county;

/// The kinds of place that a region lists, the greatest first.
const KINDS: [&str; 5] = ["city", "town", "suburb", "village", "hamlet"];
/// The most places. Past this the hamlets, and then the villages, are only searched for.
const MAX_PLACES: usize = 3000;
/// How far from a road a place may be. An extract often has the names of towns beyond its edge.
const FROM_A_ROAD_KM: f64 = 1.0;
/// How far from a town's point the middle of its outline may be, once an extract's edge has cut that.
const OUTLINE_KM: f64 = 25.0;
/// How far a suburb may be from its city, and from its town.
const SUBURBS_KM: [f64; 2] = [15.0, 4.0];
/// The people for each numbered house, and for each kilometre of street in a town and of road outside one.
const FOR_A_HOUSE: f64 = 3.0;
const FOR_A_KM: [f64; 2] = [300.0, 20.0];

/// A place as the map has it.
pub(crate) struct Town {
    /// Its place in `KINDS`.
    kind: usize,
    names: Vec<String>,
    point: Point,
    population: Option<u32>,
}

/// The towns of an extract, the greatest first.
pub(crate) fn towns(extract: &Extract) -> Vec<Town> {
    let mut towns = Vec::<Town>::new();
    for spot in extract.spots().filter(|it| it.tags.has("name") && it.tags.has("place")) {
        let Some(kind) = KINDS.iter().position(|it| *it == spot.tags.get("place")) else { continue };
        // A town is often both a point and an outline, and the points come first.
        let is_it =
            |it: &Town| it.names[0] == spot.tags.get("name") && it.point.km_to(spot.point) < OUTLINE_KM;
        if spot.reach_km == 0.0 || !towns.iter().any(is_it) {
            let population = spot
                .tags
                .get("population")
                .replace([',', ' '], "")
                .parse()
                .ok()
                .filter(|it| (1..=10_000_000).contains(it));
            towns.push(Town { kind, names: spot.tags.names(), point: spot.point, population });
        }
    }
    towns.sort_by_key(|it| (it.kind, Reverse(it.population)));
    towns
}

/// How many people live nearest to each town, going by its houses or its streets.
fn estimates(region: &Region, towns: &[Town]) -> Vec<f64> {
    let (map, index) = (&region.roads.map, PointIndex::new(towns.iter().map(|it| it.point).enumerate()));
    let (mut by_houses, mut by_streets) = (vec![0.0; towns.len()], vec![0.0; towns.len()]);
    for houses in map.directory.all_houses().chunks(8) {
        if let Some((town, _)) = index.nearest(houses[0].point) {
            by_houses[town] += FOR_A_HOUSE * houses.len() as f64;
        }
    }
    let is_lived_on = |class| (RoadClass::Secondary..=RoadClass::Street).contains(&class);
    for (line, nodes) in map.lines.iter().zip(map.line_nodes.lists()).filter(|(it, _)| is_lived_on(it.class))
    {
        let km: f64 =
            nodes.array_windows().map(|[a, b]| map.graph.point(*a).km_to(map.graph.point(*b))).sum();
        if let Some((town, _)) = index.nearest(map.graph.point(nodes[0])) {
            by_streets[town] += km * FOR_A_KM[usize::from(!line.is_in_town)];
        }
    }
    by_houses.into_iter().zip(by_streets).map(|(houses, streets)| houses.max(streets).max(20.0)).collect()
}

/// The places of a region that has only its map so far. `name` stands in for any name that the map lacks.
pub(crate) fn propose(
    region: &Region,
    name: &str,
    mut towns: Vec<Town>,
    boundaries: &Boundaries,
    proposals: &mut Vec<String>,
) -> Vec<Place> {
    let map = &region.roads.map;
    towns.retain(|it| map.kerb(it.point, None).is_some_and(|it| it.km <= FROM_A_ROAD_KM));
    towns.truncate(MAX_PLACES);
    if towns.is_empty() {
        let middle = Bounds::of(map.graph.points().iter().copied()).middle();
        let on_a_road =
            [middle].into_iter().chain(map.graph.points().iter().copied()).find_map(|it| map.kerb(it, None));
        towns.push(Town {
            kind: 1,
            names: vec![name.into()],
            point: on_a_road.map_or(middle, |it| it.point),
            population: None,
        });
        proposals.push(format!("The map names no town, so one called {name} is put in its middle."));
    }
    let city_of = |suburb: &Town| {
        let cities = towns
            .iter()
            .take_while(|it| it.kind < 2)
            .filter(|it| it.point.km_to(suburb.point) <= SUBURBS_KM[it.kind]);
        cities
            .min_by(|a, b| a.point.km_to(suburb.point).total_cmp(&b.point.km_to(suburb.point)))
            .map(|it| &it.names[0])
    };
    let cities: Vec<Option<&String>> =
        towns.iter().map(|it| city_of(it).filter(|_| KINDS[it.kind] == "suburb")).collect();
    let (mut places, mut taken, mut estimated) = (Vec::new(), BTreeSet::new(), 0);
    for ((town, city), estimate) in towns.iter().zip(&cities).zip(estimates(region, &towns)) {
        let Some(site) = region.site_at(town.point) else { continue };
        // A city's own figure counts its suburbs, and those beyond the edge of the map.
        let has_suburbs = cities.contains(&Some(&town.names[0]));
        let stated = town.population.filter(|it| !has_suburbs && f64::from(*it) < 50.0 * estimate);
        estimated += usize::from(stated.is_none());
        let people = stated.unwrap_or((estimate / 10.0).round() as u32 * 10);
        let county =
            boundaries.county(town.point).or_else(|| bundled_county(region, town.point)).unwrap_or(name);
        // A spreadsheet knows a place by its name and its county, so a second of that name gets a number.
        let mut names =
            (1..).map(
                |copy| if copy == 1 { town.names[0].clone() } else { format!("{} ({copy})", town.names[0]) },
            );
        places.push(Place {
            name: names.find(|it| taken.insert((fold(it), fold(county)))).unwrap_or_default(),
            other_names: town.names[1..].iter().filter(|it| !it.contains([',', '|'])).cloned().collect(),
            county: county.into(),
            part_of: city.or(has_suburbs.then(|| &town.names[0])).cloned(),
            people,
            site: site.of_a_town(people),
            has_a_plain_county: false,
        });
    }
    if estimated > 0 {
        let (all, people) = (places.len(), grouped(places.iter().map(|it| u64::from(it.people)).sum()));
        proposals.push(format!(
            "The people of {estimated} of the {all} places are estimated from their houses and streets, which makes {people} in all. They decide how many calls there are, and where."
        ));
    }
    places
}

/// The county of a point in Ireland, for an extract that lacks the whole of its boundary.
fn bundled_county(region: &Region, point: Point) -> Option<&'static str> {
    let about =
        [0.0, 1.0, -1.0, 3.0, -3.0].into_iter().flat_map(|km| [point.moved(km, 0.0), point.moved(0.0, km)]);
    about.filter(|_| region.locale.is_irish).find_map(irish_county)
}
