//! Builds all Ireland from the CSV files in `assets/ireland`.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use dispatch_rules::rule_set::bundled_csv;
use dispatch_rules::terms::Skill;
use dispatch_rules::text::Named;
use serde::Deserialize;
use smol_str::SmolStr;

use super::hospitals::{Hospital, HospitalModel, Pathway};
use super::{Locale, Place, PlaceId, Region};
use crate::fleet::{Station, UnitKind, Vehicle};
use crate::map::NodeId;
use crate::point::Point;
use crate::roads::Roads;
use crate::travel::{Site, town_time};

/// How many of the 24 EMT ambulances stay free for patient transport (D5).
const EMT_RESERVE: usize = 8;

macro_rules! rows {
    ($file:literal) => {
        bundled_csv($file, include_str!(concat!("../../../../assets/ireland/", $file)))
    };
}

#[derive(Deserialize)]
struct PlaceRow {
    id: String,
    name: String,
    irish_name: String,
    alternate_names: String,
    county: String,
    lat: f32,
    lon: f32,
    weight: u32,
    part_of: Option<String>,
}

#[derive(Deserialize)]
struct JunctionRow {
    id: String,
    lat: f32,
    lon: f32,
}

#[derive(Deserialize)]
struct RoadRow {
    class: String,
    waypoints: String,
}

#[derive(Deserialize)]
struct ClassRow {
    class: String,
    detour_factor: f64,
    car_kmh: f64,
}

#[derive(Deserialize)]
struct StationRow {
    id: String,
    name: String,
    lat: f32,
    lon: f32,
    road_node: String,
}

#[derive(Deserialize)]
struct HospitalRow {
    name: String,
    town: String,
    lat: f32,
    lon: f32,
    model: String,
    ed_24h: String,
    primary_pci: String,
    stroke_thrombolysis: String,
    major_trauma_centre: String,
    maternity: String,
    paediatric_ed: String,
    trauma_bypass: String,
    road_node: String,
}

#[derive(Deserialize)]
struct FleetRow {
    call_sign: SmolStr,
    kind: String,
    skill: Skill,
    people: u8,
    base: String,
    hours: String,
}

#[derive(Deserialize)]
struct RoutingKeyRow {
    routing_key: SmolStr,
    place_id: String,
}

/// The road graph, with the node of each waypoint that the CSV files name.
struct Network {
    roads: Roads,
    nodes: HashMap<String, NodeId>,
}

impl Network {
    fn new(places: &[PlaceRow]) -> Self {
        let junctions: Vec<JunctionRow> = rows!("junctions.csv");
        let classes: Vec<ClassRow> = rows!("road-classes.csv");
        let named: HashMap<&str, Point> = (places.iter().map(|it| (it.id.as_str(), Point(it.lat, it.lon))))
            .chain(junctions.iter().map(|it| (it.id.as_str(), Point(it.lat, it.lon))))
            .collect();
        let point_of = |waypoint: &str| {
            let degrees = || {
                let (lat, lon) = waypoint.split_once(' ')?;
                Some(Point(lat.parse().ok()?, lon.parse().ok()?))
            };
            named.get(waypoint).copied().or_else(degrees).expect("a waypoint is an id or a position")
        };

        let (mut points, mut roads, mut nodes) = (Vec::new(), Vec::new(), HashMap::new());
        let rows: Vec<RoadRow> = rows!("roads.csv");
        for row in rows {
            let class = classes.iter().find(|it| it.class == row.class).expect("a known road class");
            let along: Vec<(NodeId, Point)> = (row.waypoints.split('|'))
                .map(|waypoint| {
                    let node = nodes.entry(waypoint.to_owned()).or_insert_with(|| {
                        points.push(point_of(waypoint));
                        NodeId::at(points.len() - 1)
                    });
                    (*node, point_of(waypoint))
                })
                .collect();
            for [(a, from), (b, to)] in along.array_windows() {
                let km = from.km_to(*to) * class.detour_factor;
                let seconds = km / class.car_kmh * 3600.0;
                roads.push((*a, *b, (km * 1000.0).round() as u32, seconds.round() as u16));
            }
        }
        Self { roads: Roads::schematic(points, roads.into_iter()), nodes }
    }

    fn site(&self, point: Point, waypoint: &str) -> Site {
        let node = self.nodes.get(waypoint).copied();
        let km = node.map_or(0.0, |node| point.km_to(self.roads.point(node)));
        Site { node, access: town_time(km), ..Site::off_the_roads(point) }
    }
}

fn place(row: &PlaceRow, network: &Network) -> Place {
    let other_names = row.alternate_names.split('|').chain([row.irish_name.as_str()]);
    Place {
        name: row.name.clone(),
        other_names: other_names.filter(|name| !name.is_empty()).map(String::from).collect(),
        county: row.county.clone(),
        part_of: row.part_of.clone(),
        people: row.weight,
        has_a_plain_county: false,
        site: network.site(Point(row.lat, row.lon), &row.id).of_a_town(row.weight),
    }
}

fn hospital(row: HospitalRow, network: &Network) -> Hospital {
    let model = HospitalModel::from_word(&row.model).expect("a known model");
    let takes = [
        (Pathway::HeartAttack, row.primary_pci == "24/7"),
        (Pathway::Stroke, row.stroke_thrombolysis == "yes"),
        (Pathway::MajorTrauma, row.major_trauma_centre == "yes"),
        (Pathway::Maternity, row.maternity == "yes"),
        (Pathway::Child, row.paediatric_ed == "yes"),
        (Pathway::Adult, row.ed_24h == "yes" && model != HospitalModel::Childrens),
    ];
    Hospital {
        site: network.site(Point(row.lat, row.lon), &row.road_node),
        name: row.name,
        town: row.town,
        model,
        takes: takes.into_iter().filter(|(_, takes)| *takes).map(|(pathway, _)| pathway).collect(),
        trauma_bypass: row.trauma_bypass == "yes",
    }
}

fn flu_centres(places: &[PlaceRow], network: &Network) -> Vec<Hospital> {
    let ids: Vec<(String,)> = rows!("flu-centres.csv");
    let hosts = places.iter().filter(|place| ids.iter().any(|(id,)| *id == place.id));
    let centre = |place: &PlaceRow| Hospital {
        name: format!("{} flu centre", place.name),
        town: place.name.clone(),
        model: HospitalModel::FluCentre,
        takes: vec![Pathway::Flu],
        trauma_bypass: false,
        site: network.site(Point(place.lat, place.lon), &place.id),
    };
    hosts.map(centre).collect()
}

fn fleet(places: &[PlaceRow], stations: &[StationRow], network: &Network) -> Vec<Vehicle> {
    let bases: HashMap<&String, (&String, Site)> = (stations.iter())
        .map(|it| (&it.id, (&it.name, network.site(Point(it.lat, it.lon), &it.road_node))))
        .chain(places.iter().map(|it| (&it.id, (&it.name, network.site(Point(it.lat, it.lon), &it.id)))))
        .collect();
    let rows: Vec<FleetRow> = rows!("fleet.csv");
    rows.into_iter()
        .map(|row| {
            let (base, site) = bases[&row.base];

            Vehicle {
                call_sign: row.call_sign,
                kind: UnitKind::from_word(&row.kind).expect("a known kind of unit"),
                skill: row.skill,
                people: row.people,
                day_only: row.hours == "day",
                base: base.clone(),
                site,
            }
        })
        .collect()
}

static IRELAND: LazyLock<Arc<Region>> = LazyLock::new(|| {
    let places: Vec<PlaceRow> = rows!("places.csv");
    let network = Network::new(&places);
    let stations: Vec<StationRow> = rows!("stations.csv");
    let hospitals: Vec<HospitalRow> = rows!("hospitals.csv");
    let keys: Vec<RoutingKeyRow> = rows!("eircode-routing-keys.csv");
    let place_id = |id: &str| places.iter().position(|it| it.id == id).map(|at| PlaceId(at as u32));
    Arc::new(Region {
        places: places.iter().map(|row| place(row, &network)).collect(),
        hospitals: hospitals
            .into_iter()
            .map(|row| hospital(row, &network))
            .chain(flu_centres(&places, &network))
            .collect(),
        fleet: fleet(&places, &stations, &network),
        routing_keys: keys
            .into_iter()
            .filter_map(|it| Some((it.routing_key, place_id(&it.place_id)?)))
            .collect(),
        stations: stations
            .iter()
            .map(|it| Station {
                name: it.name.clone(),
                site: network.site(Point(it.lat, it.lon), &it.road_node),
            })
            .collect(),
        emt_reserve: EMT_RESERVE,
        ..Region::bare("Ireland", Locale::default(), Arc::new(network.roads))
    })
});

impl Region {
    /// The bundled region of all Ireland. It is built on first use.
    pub fn ireland() -> Arc<Self> {
        Arc::clone(&IRELAND)
    }
}
