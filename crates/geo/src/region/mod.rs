//! A region: its places, hospitals, stations and fleet, on one set of roads.

pub mod addresses;
mod bundled;
pub mod closures;
pub mod eircode;
pub mod gazetteer;
pub mod hospitals;
mod journeys;
pub mod look_up;
mod nearby;
pub mod parts;
pub mod reach;
mod wording;

use std::sync::{Arc, OnceLock};

use chrono_tz::Tz;
use dispatch_rules::table::is_default;
use dispatch_rules::text::fold;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use self::hospitals::Hospital;
use crate::bounds::Bounds;
use crate::fleet::{Station, Vehicle};
use crate::map::NodeId;
use crate::outline::Shape;
use crate::point::{Point, PointIndex};
use crate::roads::Roads;
use crate::travel::Site;

/// Declares an id that is a position in one of a region's lists.
/// A journal keeps its region, so ids stay valid.
macro_rules! id {
    ($name:ident, $list:ident, $item:ty, $all:ident) => {
        /// A position in one of a [`Region`]'s lists. Index the region with it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(u32);

        impl $name {
            /// The position, counted from 0.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::ops::Index<$name> for Region {
            type Output = $item;
            fn index(&self, id: $name) -> &$item {
                &self.$list[id.index()]
            }
        }

        impl Region {
            /// Everything in this list, each with its id.
            pub fn $all(&self) -> impl Iterator<Item = ($name, &$item)> + Clone {
                (0..).map($name).zip(&self.$list)
            }
        }
    };
}

id!(PlaceId, places, Place, places);
id!(HospitalId, hospitals, Hospital, hospitals);
id!(UnitId, fleet, Vehicle, fleet);

/// The area that a control centre serves, with everything in it that an exercise needs.
#[derive(Debug, Serialize, Deserialize)]
pub struct Region {
    pub name: String,
    #[serde(default)]
    pub locale: Locale,
    places: Vec<Place>,
    hospitals: Vec<Hospital>,
    fleet: Vec<Vehicle>,
    pub stations: Vec<Station>,
    pub roads: Arc<Roads>,
    /// The region's own coast, which is drawn in place of Ireland's.
    #[serde(default)]
    pub coast: Option<Vec<Shape>>,
    /// The first three characters of an Eircode, and a place near where it leads.
    routing_keys: Vec<(SmolStr, PlaceId)>,
    /// How many EMT ambulances stay free for patient transport (D5).
    pub emt_reserve: usize,
    /// The middle of each stretch of road that is closed for now, for the map to mark.
    #[serde(skip)]
    pub closures: Vec<Point>,
    #[serde(skip)]
    names: OnceLock<gazetteer::Names>,
    #[serde(skip)]
    index: OnceLock<nearby::Index>,
    #[serde(skip)]
    place_index: OnceLock<PointIndex<PlaceId>>,
    #[serde(skip)]
    town_words: OnceLock<look_up::TownWords>,
    #[serde(skip)]
    neighbourhoods: OnceLock<Vec<OnceLock<addresses::Neighbourhood>>>,
}

/// What depends on the country that a region is in.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Locale {
    pub time_zone: Tz,
    /// What a postcode is called there.
    pub postcode: String,
    /// Whether it is in Ireland, where a county is written with "Co." and the bundled Eircode areas apply.
    pub is_irish: bool,
}

impl Locale {
    /// What a postcode is called, as it is written inside a sentence. Only the Eircode keeps its capital.
    pub fn postcode_in_a_sentence(&self) -> String {
        if self.postcode == Self::default().postcode {
            self.postcode.clone()
        } else {
            self.postcode.to_lowercase()
        }
    }
}

impl Default for Locale {
    fn default() -> Self {
        Self { time_zone: Tz::Europe__Dublin, postcode: "Eircode".into(), is_irish: true }
    }
}

/// A town, village, suburb or island that an address can name.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Place {
    pub name: String,
    /// Its Irish name, and any other spellings.
    pub other_names: Vec<String>,
    pub county: String,
    /// The city that a suburb belongs to.
    pub part_of: Option<String>,
    /// The people who live in it and around it.
    pub people: u32,
    pub site: Site,
    /// Whether its county is written by name alone, as it is outside Ireland.
    #[serde(default, skip_serializing_if = "is_default")]
    pub has_a_plain_county: bool,
}

impl Place {
    /// The name with the county: "Naas, Co. Kildare".
    pub fn with_county(&self) -> String {
        format!("{}, {}", self.name, self.county_as_written())
    }

    /// Its county as it is written: "Co. Kildare".
    pub fn county_as_written(&self) -> String {
        format!("{}{}", if self.has_a_plain_county { "" } else { "Co. " }, self.county)
    }

    /// Its county as it is said: "County Kildare".
    pub fn county_as_said(&self) -> String {
        format!("{}{}", if self.has_a_plain_county { "" } else { "County " }, self.county)
    }
}

impl Region {
    /// Finds a unit by its call sign, ignoring case, spaces and punctuation.
    pub fn unit_called(&self, call_sign: &str) -> Option<UnitId> {
        let wanted = fold(call_sign);
        self.fleet().find(|(_, unit)| fold(&unit.call_sign) == wanted).map(|(id, _)| id)
    }

    /// The place's name, with its county if another place shares the name.
    pub fn place_name(&self, id: PlaceId) -> String {
        if self.name_repeats(id) { self[id].with_county() } else { self[id].name.clone() }
    }

    /// The box that holds its streets, or else its places.
    pub fn bounds(&self) -> Bounds {
        if self.roads.has_streets() {
            self.roads.map.bounds()
        } else {
            Bounds::of(self.places.iter().map(|it| it.site.point))
        }
    }

    /// The population of the whole region.
    pub fn people(&self) -> u64 {
        self.places.iter().map(|place| u64::from(place.people)).sum()
    }

    /// The place nearest to `point` in a straight line. The first in the list wins a tie.
    pub fn nearest_place(&self, point: Point) -> Option<PlaceId> {
        let points = self.places().map(|(id, place)| (id, place.site.point));
        self.place_index.get_or_init(|| PointIndex::new(points)).nearest(point).map(|(id, _)| id)
    }

    /// Whether `id` is one of this region's places.
    pub fn has_place(&self, id: PlaceId) -> bool {
        id.index() < self.places.len()
    }

    /// Whether `id` is one of this region's hospitals.
    pub fn has_hospital(&self, id: HospitalId) -> bool {
        id.index() < self.hospitals.len()
    }

    /// Whether `id` is one of this region's units.
    pub fn has_unit(&self, id: UnitId) -> bool {
        id.index() < self.fleet.len()
    }

    /// Whether a site is on the earth, and any node that it joins is on this region's roads.
    pub fn has_site(&self, site: &Site) -> bool {
        site.point.is_on_earth() && site.node.is_none_or(|node| self.has_node(node))
    }

    /// Whether `node` is on this region's roads.
    pub fn has_node(&self, node: NodeId) -> bool {
        self.roads.has(node)
    }

    /// Whether every id and position in the region is valid. One that was read from a file may fail this.
    pub fn is_whole(&self) -> bool {
        let places = self.places.iter().map(|place| &place.site);
        let hospitals = self.hospitals.iter().map(|hospital| &hospital.site);
        let bases =
            self.fleet.iter().map(|vehicle| &vehicle.site).chain(self.stations.iter().map(|it| &it.site));
        self.roads.is_whole()
            && self.locale.postcode.len() <= 40
            && self.coast.iter().flatten().flat_map(Shape::rings).flatten().all(|it| it.is_on_earth())
            && self.emt_reserve <= self.fleet.len()
            && places.chain(hospitals).chain(bases).all(|site| self.has_site(site))
            && self.routing_keys.iter().all(|(_, place)| self.has_place(*place))
    }
}
