//! Exact addresses: where callers are, what is near them, and the address of any point.

use serde::{Deserialize, Serialize};
use smol_str::{SmolStr, format_smolstr};

use super::{PlaceId, Region};
use crate::bounds::Bounds;
use crate::directory::{FeatureId, FeatureKind, House, Spot};
use crate::map::Network;
use crate::point::Point;
use crate::travel::{Site, town_time};

/// How far a crew at the wrong door still finds the right one, by looking about them.
const IN_SIGHT_KM: f64 = 0.045;
/// Two numbers that are this near each other are on one door.
const ONE_BUILDING_KM: f64 = 0.003;
/// The most that a crew searches of an address that is not exact, such as a street with no number.
const SEARCHED_KM: f64 = 0.1;
/// How far from a place's middle its addresses are looked for.
const AROUND_A_PLACE_KM: [f64; 3] = [1.5, 4.0, 10.0];
/// The fewest houses with which a place's calls come from its houses. With fewer they would all be the same.
const ENOUGH_HOUSES: usize = 8;
/// How far a bystander is sent for a defibrillator: about three minutes' run each way.
const DEFIBRILLATOR_KM: f64 = 0.5;

/// A point that a crew can be sent to, and what it is called.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Address {
    /// What it is called within its place, such as "14 Abbey Street Lower".
    pub name: SmolStr,
    pub place: PlaceId,
    pub site: Site,
    /// How far from the point the patient may be. It is 0 for a door.
    #[serde(default, skip_serializing_if = "dispatch_rules::table::is_default")]
    pub within_m: u32,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub postcode: Option<SmolStr>,
}

impl Address {
    /// Whether a crew that is sent here would find a patient who is at `point`.
    pub fn leads_to(&self, point: Point) -> bool {
        self.site.point.km_to(point) <= IN_SIGHT_KM + (f64::from(self.within_m) / 1000.0).min(SEARCHED_KM)
    }

    /// Whether a crew that is sent here would find a patient who is at `truth`. Next door is the wrong door.
    pub fn finds(&self, truth: &Self) -> bool {
        let is_a_house = |it: &Self| {
            it.name.split(' ').next().is_some_and(|it| it.starts_with(char::is_numeric) && !it.contains('.'))
        };
        let is_another_door = truth.within_m == 0
            && [self, truth].into_iter().all(is_a_house)
            && self.name != truth.name
            && self.site.point.km_to(truth.site.point) > ONE_BUILDING_KM;
        self.leads_to(truth.site.point) && !is_another_door
    }
}

/// The sorts of address that a call can come from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AddressKind {
    House,
    Corner,
    Landmark,
}

/// The features of the map that are nearer to one place than to any other.
#[derive(Debug, Default)]
pub(super) struct Neighbourhood {
    /// Each street, with the running total of houses up to its end.
    streets: Vec<(FeatureId, usize)>,
    with_corners: Vec<FeatureId>,
    landmarks: Vec<FeatureId>,
}

impl Region {
    /// Makes a site at `point`, joined to the roads. `None` if there is no road near.
    pub fn site_at(&self, point: Point) -> Option<Site> {
        self.site_on_street(point, None)
    }

    fn site_on_street(&self, point: Point, street: Option<FeatureId>) -> Option<Site> {
        if self.roads.is_schematic() {
            let (node, km) =
                self.roads.nearest_node(point).filter(|(_, km)| *km <= Self::FARTHEST_FROM_A_ROAD_KM)?;
            return Some(Site { node: Some(node), access: town_time(km), ..Site::off_the_roads(point) });
        }
        let kerb = self.roads.map.kerb(point, street)?;
        let node = Some(kerb.between[0]).filter(|it| self.roads.map.graph.network(*it) != Network::Island);
        let access = node.map(|it| town_time(point.km_to(self.roads.point(it)))).unwrap_or_default();
        Some(Site { node, access, is_in_town: kerb.line.is_in_town, ..Site::off_the_roads(point) })
    }

    /// Whether the region has the place and the road that an address names.
    pub fn has_address(&self, address: &Address) -> bool {
        let Address { name, place, site, postcode, .. } = address;
        let is_short = name.len() + postcode.as_ref().map_or(0, |it| it.len()) <= 800;
        let is_near_a_road = site.access.max(site.spread) <= town_time(2.0 * Self::FARTHEST_FROM_A_ROAD_KM);
        self.has_place(*place) && self.has_site(site) && is_short && is_near_a_road
    }

    /// An address with its town: "14 Abbey Street Lower, Smithfield".
    pub fn address_in_full(&self, address: &Address) -> String {
        format!("{}, {}", address.name, self.place_name(address.place))
    }

    fn address(&self, name: SmolStr, point: Point, street: Option<FeatureId>) -> Option<Address> {
        let (place, site) = (self.nearest_place(point)?, self.site_on_street(point, street)?);
        Some(Address {
            name: name[..name.floor_char_boundary(200)].into(),
            place,
            site,
            within_m: 0,
            postcode: None,
        })
    }

    /// The address of a spot on one of the map's features.
    pub(super) fn address_of(&self, id: FeatureId, spot: &Spot<'_>, point: Point) -> Option<Address> {
        let (map, directory) = (&self.roads.map, &self.roads.map.directory);
        let (feature, name) = (directory.feature(id)?, directory.name(id));
        let on_it = |name| self.address(name, point, Some(id));
        Some(match spot {
            Spot::House(House { number, postcode, .. }) => Address {
                postcode: postcode.map(|it| directory.text(it).into()),
                ..on_it(format_smolstr!("{} {name}", directory.text(*number)))?
            },
            Spot::Unmapped(number, within_m) => {
                Address { within_m: (*within_m).max(20), ..on_it(format_smolstr!("{number} {name}"))? }
            }
            Spot::Corner(corner) => on_it(format_smolstr!("{name} and {}", directory.name(corner.with)))?,
            Spot::Whole if feature.kind == FeatureKind::Landmark => {
                let street = map.street_near(point, 0.12);
                let name = street.map_or(name.into(), |it| format_smolstr!("{name}, {}", directory.name(it)));
                Address { within_m: feature.reach_m.into(), ..self.address(name, point, None)? }
            }
            Spot::Whole => Address { within_m: feature.reach_m.into(), ..on_it(name.into())? },
        })
    }

    /// The address of any point: its house, or its street, or else its coordinates. `None` far from any road.
    pub fn address_at(&self, point: Point) -> Option<Address> {
        let (map, directory) = (&self.roads.map, &self.roads.map.directory);
        let km = |it: &&House| it.point.km_to(point);
        let house = directory.houses_in(Bounds::around(point, 0.02)).min_by(|a, b| km(a).total_cmp(&km(b)));
        if let Some(house) = house {
            let name = format_smolstr!("{} {}", directory.text(house.number), directory.name(house.street));
            return self.address(name, point, Some(house.street));
        }
        let street = map.street_near(point, 0.1).map(|it| format!("{} at ", directory.name(it)));
        self.address(format_smolstr!("{}{point}", street.unwrap_or_default()), point, None)
    }

    fn neighbourhood(&self, place: PlaceId) -> &Neighbourhood {
        let all = self.neighbourhoods.get_or_init(|| self.places().map(|_| Default::default()).collect());
        all[place.index()].get_or_init(|| {
            let (directory, middle) = (&self.roads.map.directory, self[place].site.point);
            let is_its_own = |point| self.nearest_place(point) == Some(place);
            // The smallest box whose corners and sides are all some other place's.
            let is_wide_enough = |km: &f64| {
                let mut edges =
                    [-km, 0.0, *km].into_iter().flat_map(|north| [-km, 0.0, *km].map(|east| (north, east)));
                edges.all(|(north, east)| {
                    (north, east) == (0.0, 0.0) || !is_its_own(middle.moved(north, east))
                })
            };
            let km = AROUND_A_PLACE_KM.into_iter().find(is_wide_enough).unwrap_or(AROUND_A_PLACE_KM[2]);
            let (mut own, mut houses) = (Neighbourhood::default(), 0);
            for (id, feature) in
                directory.features_in(Bounds::around(middle, km)).filter(|(_, it)| is_its_own(it.point))
            {
                if matches!(feature.kind, FeatureKind::Landmark | FeatureKind::Exit) {
                    own.landmarks.push(id);
                }
                houses += directory.houses(id).len();
                own.streets.extend((!directory.houses(id).is_empty()).then_some((id, houses)));
                own.with_corners.extend((!directory.corners(id).is_empty()).then_some(id));
            }
            own
        })
    }

    /// A real address in or about a place, chosen by `luck`, which is from 0 to 1.
    ///
    /// It is of another kind if the map has none of the one that is `wanted` there, and `None` if it has none at all.
    pub fn address_in(
        &self,
        place: PlaceId,
        wanted: AddressKind,
        luck: f64,
    ) -> Option<(Address, AddressKind)> {
        if !self.roads.has_streets() {
            return None;
        }
        let (directory, own) = (&self.roads.map.directory, self.neighbourhood(place));
        let share = |count: usize| (luck * count as f64) as usize;
        let draw = |kind: AddressKind| {
            let address = match kind {
                AddressKind::House => {
                    let drawn = share(own.streets.last().filter(|it| it.1 >= ENOUGH_HOUSES)?.1);
                    let (street, end) = own.streets.get(own.streets.partition_point(|it| it.1 <= drawn))?;
                    let house = directory.houses(*street).iter().rev().nth(end - drawn - 1)?;
                    self.address_of(*street, &Spot::House(house), house.point)
                }
                AddressKind::Corner => {
                    let street = *own.with_corners.get(share(own.with_corners.len()))?;
                    let corners = directory.corners(street);
                    let corner = &corners[share(own.with_corners.len() * corners.len()) % corners.len()];
                    self.address_of(street, &Spot::Corner(corner), corner.point)
                }
                AddressKind::Landmark => {
                    let id = *own.landmarks.get(share(own.landmarks.len()))?;
                    self.address_of(id, &Spot::Whole, directory.feature(id)?.point)
                }
            };
            // A road that the edge of the map has cut off is not where a place with a road has its calls.
            Some((address.filter(|it| it.site.node.is_some() == self[place].site.node.is_some())?, kind))
        };
        [wanted, AddressKind::House, AddressKind::Landmark, AddressKind::Corner].into_iter().find_map(draw)
    }

    /// The name of the nearest landmark that someone at a point could see.
    pub fn landmark_near(&self, point: Point) -> Option<&str> {
        let directory = &self.roads.map.directory;
        Some(directory.name(directory.nearest(FeatureKind::Landmark, point, 0.15)?.0))
    }

    /// The name of the street that someone at a point is on or beside.
    pub fn street_near(&self, point: Point) -> Option<&str> {
        Some(self.roads.map.directory.name(self.roads.map.street_near(point, 0.12)?))
    }

    /// The nearest public defibrillator that is worth sending someone for: where it is kept, and its point.
    pub fn defibrillator_near(&self, point: Point) -> Option<(String, Point)> {
        let directory = &self.roads.map.directory;
        let (id, feature) = directory.nearest(FeatureKind::Defibrillator, point, DEFIBRILLATOR_KM)?;
        let at = feature.point;
        let building = directory.nearest(FeatureKind::Landmark, at, 0.025).map(|(it, _)| directory.name(it));
        let parts = [building, self.street_near(at), Some(directory.name(id))].into_iter().flatten();
        let words = parts.filter(|it| !it.is_empty()).collect::<Vec<_>>().join(", ");
        Some((if words.is_empty() { at.to_string() } else { words }, at))
    }
}
