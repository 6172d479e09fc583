//! Makes a map's directory: its streets with their houses and corners, its landmarks, and its townlands.

use dispatch_geo::Point;
use dispatch_geo::directory::{Directory, DirectoryBuilder, FeatureId, FeatureKind, NewFeature};
use dispatch_rules::text::{fold, words};
use rustc_hash::FxHashMap;

use crate::areas::Boundaries;
use crate::extract::{Extract, Spot};
use crate::roads::Roads;
use crate::shapes::{Grid, order_on_the_map, squares_about};
use crate::streets::{self, Street};

/// Two doors with one address that are this near are one door. A shop and its building often both have it.
const SAME_DOOR_KM: f64 = 0.03;
/// The same for two landmarks, two corners of the same streets, and two localities.
const SAME_LANDMARK_KM: f64 = 0.08;
const SAME_LOCALITY_KM: f64 = 2.0;
/// How far from a landmark its name is used in addresses.
const SAME_SITE_KM: f64 = 0.5;

/// How far a locality's name is used from its middle, where the map gives it no outline.
fn usual_reach_km(place: &str) -> f64 {
    match place {
        "city" => 14.0,
        "town" | "island" => 6.0,
        "village" => 3.5,
        "suburb" | "hamlet" => 1.5,
        _ => 0.8,
    }
}

fn feature(kind: FeatureKind, names: Vec<String>, point: Point, reach_km: f64) -> NewFeature {
    NewFeature { kind, names, point, reach_km, district: None }
}

fn feature_of(spot: &Spot<'_>) -> Option<NewFeature> {
    let (tags, mut names) = (spot.tags, spot.tags.names());
    if tags.is("emergency", &["defibrillator"]) {
        let is_public = !["private", "no"].contains(&tags.access());
        return is_public.then(|| {
            feature(
                FeatureKind::Defibrillator,
                vec![tags.get("defibrillator:location").into()],
                spot.point,
                0.0,
            )
        });
    }
    if tags.is_a_locality() {
        let reach_km =
            if spot.reach_km > 0.0 { 1.5 * spot.reach_km } else { usual_reach_km(tags.get("place")) };
        return Some(feature(FeatureKind::Locality, names, spot.point, reach_km.min(60.0)));
    }
    if !tags.has("name") {
        names.push(tags.get("addr:housename").into());
    }
    tags.is_a_landmark().then(|| feature(FeatureKind::Landmark, names, spot.point, spot.reach_km))
}

/// The buildings that are known only from the address of a shop or an office in them.
///
/// One is left out if a landmark nearby has its name, so that a kiosk in "Rotunda" is not found ahead of the
/// Rotunda Hospital.
fn buildings(spots: &[Spot<'_>], features: &[NewFeature]) -> Vec<NewFeature> {
    let Some(first) = spots.first() else { return Vec::new() };
    let grid = Grid { origin: first.point, km: 2.0 * SAME_SITE_KM };
    let mut by_word = FxHashMap::<_, Vec<(&NewFeature, &str)>>::default();
    for landmark in features.iter().filter(|it| it.kind == FeatureKind::Landmark) {
        for name in &landmark.names {
            for (_, word) in words(name) {
                by_word.entry((word, grid.square(landmark.point))).or_default().push((landmark, name));
            }
        }
    }
    let building = |spot: &Spot<'_>| {
        let name = spot.tags.get("addr:housename");
        let telling = || words(name).map(|(_, word)| word).filter(|it| it != "st" && it != "the");
        let longest = telling().max_by_key(String::len)?;
        let squares = squares_about(grid.square(spot.point));
        let mut nearby = squares.filter_map(|square| by_word.get(&(longest.clone(), square))).flatten();
        let is_known = nearby.any(|(landmark, known_as)| {
            landmark.point.km_to(spot.point) <= SAME_SITE_KM + landmark.reach_km
                && telling().all(|word| words(known_as).any(|(_, it)| it == word))
        });
        (!is_known).then(|| feature(FeatureKind::Landmark, vec![name.into()], spot.point, spot.reach_km))
    };
    spots.iter().filter(|it| it.tags.has("name")).filter_map(building).collect()
}

/// The landmarks, localities and defibrillators, without those that are on the map twice.
fn features(spots: &[Spot<'_>]) -> Vec<NewFeature> {
    let mut found: Vec<_> = spots.iter().filter_map(feature_of).collect();
    found.extend(buildings(spots, &found));
    let (mut all, mut named) = (Vec::<NewFeature>::new(), FxHashMap::<_, Vec<usize>>::default());
    for new in found {
        let is_a_locality = new.kind == FeatureKind::Locality;
        let km = if is_a_locality { SAME_LOCALITY_KM } else { SAME_LANDMARK_KM + new.reach_km };
        // A tenth of a degree keeps the list short for a chain with a shop in every town.
        let key =
            (fold(&new.names[0]), new.kind as u8, [new.point.0, new.point.1].map(|it| (it * 10.0) as i32));
        let namesakes = named.entry(key).or_default();
        match namesakes
            .iter()
            .find(|it| all[**it].point.km_to(new.point) <= km && new.kind != FeatureKind::Defibrillator)
        {
            Some(twin) => all[*twin].reach_km = all[*twin].reach_km.max(new.reach_km),
            None => {
                namesakes.push(all.len());
                all.push(new);
            }
        }
    }
    all
}

/// Each junction of a motorway in each direction, such as "M50 northbound, junction 7 (Lucan)".
fn exits(extract: &Extract, roads: &Roads<'_>, directions: &FxHashMap<usize, &str>) -> Vec<NewFeature> {
    let signs = extract.nodes.iter().filter(|it| it.tags.is("highway", &["motorway_junction"]));
    let mut signs: FxHashMap<_, _> = signs.map(|it| (it.id, it)).collect();
    let mut exits = Vec::new();
    for (line, direction) in
        roads.lines.iter().enumerate().filter_map(|(at, it)| Some((it, directions.get(&at)?)))
    {
        for sign in line.way.nodes.iter().filter_map(|it| signs.remove(it)) {
            let road =
                format!("{} {direction}", line.way.tags.get("ref").split(';').next().unwrap_or_default());
            let (number, name) = (sign.tags.get("ref"), sign.tags.get("name"));
            let names = match (number, name) {
                ("", "") => continue,
                ("", _) => vec![format!("{road} at {name}")],
                (_, "") => vec![format!("{road} at junction {number}")],
                _ => vec![
                    format!("{road} at junction {number} ({name})"),
                    format!("{road} junction {number}"),
                    format!("{road} {name}"),
                ],
            };
            exits.push(feature(FeatureKind::Exit, names, sign.point, 0.1));
        }
    }
    exits
}

fn add_houses(builder: &mut DirectoryBuilder, id: FeatureId, street: &mut Street<'_>) {
    let number = |it: &Spot<'_>| fold(it.tags.get("addr:housenumber"));
    // One with a postcode comes before its twin that has none.
    street.houses.sort_by_cached_key(|it| (number(it), !it.tags.has("addr:postcode")));
    for same_number in
        street.houses.chunk_by(|a, b| a.tags.get("addr:housenumber") == b.tags.get("addr:housenumber"))
    {
        for (at, house) in same_number.iter().enumerate() {
            let postcode = Some(house.tags.get("addr:postcode")).filter(|it| !it.is_empty());
            let is_its_twin = |it: &&Spot<'_>| {
                it.point.km_to(house.point) <= SAME_DOOR_KM
                    && postcode.is_none_or(|own| own == it.tags.get("addr:postcode"))
            };
            if !same_number[..at].iter().rev().take(50).any(is_its_twin) {
                builder.house(id, house.tags.get("addr:housenumber"), postcode, house.point);
            }
        }
    }
}

fn add_corners(builder: &mut DirectoryBuilder, roads: &Roads<'_>) {
    let named = roads.lines.iter().filter_map(|it| Some((it.street?, &it.nodes)));
    let mut visits: Vec<_> =
        named.flat_map(|(street, nodes)| nodes.iter().map(move |node| (*node, street))).collect();
    visits.sort_unstable();
    visits.dedup();
    let mut corners = FxHashMap::<_, Vec<Point>>::default();
    for meeting in visits.chunk_by(|a, b| a.0 == b.0) {
        let point = roads.points[meeting[0].0.index()];
        for pair in
            (1..meeting.len()).flat_map(|at| meeting[..at].iter().map(move |it| [it.1, meeting[at].1]))
        {
            let known = corners.entry(pair).or_default();
            if known.iter().all(|it| it.km_to(point) > SAME_LANDMARK_KM) {
                known.push(point);
                builder.corner(pair, point);
            }
        }
    }
}

/// The directory of an extract. It also tells each of the roads' lines which street it is.
pub(crate) fn directory(extract: &Extract, roads: &mut Roads<'_>, boundaries: &Boundaries) -> Directory {
    let (spots, directions) = (extract.spots().collect::<Vec<_>>(), streets::directions(roads));
    let streets = streets::all(roads, &directions, &spots).into_iter().map(|mut it| {
        let (point, reach_km) = it.middle();
        (feature(FeatureKind::Street, std::mem::take(&mut it.names), point, reach_km), it)
    });
    let others = features(&spots).into_iter().chain(exits(extract, roads, &directions));
    let mut all: Vec<_> = streets.chain(others.map(|it| (it, Street::default()))).collect();
    all.sort_by_cached_key(|(it, _)| order_on_the_map(it.point));

    let mut builder = DirectoryBuilder::default();
    for (new, mut street) in all {
        let id = builder.feature(&NewFeature { district: boundaries.district(new.point), ..new });
        street.lines.iter().for_each(|line| roads.lines[*line].street = Some(id));
        add_houses(&mut builder, id, &mut street);
    }
    add_corners(&mut builder, roads);
    builder.finish()
}
