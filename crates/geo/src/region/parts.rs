//! Makes one region from another: a part of the country, a centre's own lists, or a changed fleet.

use std::sync::{Arc, LazyLock, OnceLock};

use dispatch_rules::terms::Skill;
use dispatch_rules::text::{excerpt, fold};

use super::hospitals::Hospital;
use super::{Locale, Place, PlaceId, Region};
use crate::fleet::{Station, UnitKind, Vehicle};
use crate::map::Map;
use crate::outline::Shape;
use crate::roads::Roads;
use crate::travel::Site;

/// The bundled parts of Ireland, each with its name on the command line, its name on screen,
/// and its counties.
const PARTS: [(&str, &str, &str); 6] = [
    ("east", "Dublin and the East", "Dublin Kildare Wicklow Meath"),
    ("south", "The South", "Cork Kerry"),
    ("west", "The West", "Galway Mayo Roscommon"),
    ("mid-west", "The Mid-West and Midlands", "Limerick Clare Tipperary Offaly Laois Westmeath Longford"),
    ("south-east", "The South-East", "Waterford Wexford Kilkenny Carlow"),
    ("north", "The North-West and Border", "Donegal Sligo Leitrim Cavan Monaghan Louth"),
];

/// The lists of a region that can be replaced.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    pub places: Vec<Place>,
    pub hospitals: Vec<Hospital>,
    pub stations: Vec<Station>,
    pub fleet: Vec<Vehicle>,
    pub coast: Option<Vec<Shape>>,
}

impl Region {
    /// The name of each bundled region on the command line and on screen, with all Ireland first.
    pub fn bundled_names() -> impl Iterator<Item = (&'static str, &'static str)> {
        [("ireland", "Ireland")].into_iter().chain(PARTS.map(|(key, name, _)| (key, name)))
    }

    /// Finds a bundled region by either of its names, in any case.
    pub fn bundled(name: &str) -> Option<Arc<Self>> {
        static MADE: LazyLock<[OnceLock<Arc<Region>>; PARTS.len()]> = LazyLock::new(Default::default);
        let at =
            Self::bundled_names().position(|(key, title)| [key, title].map(fold).contains(&fold(name)))?;
        let part = |at: usize| {
            Arc::clone(MADE[at].get_or_init(|| Arc::new(Self::ireland().part(PARTS[at].1, PARTS[at].2))))
        };
        Some(at.checked_sub(1).map_or_else(Self::ireland, part))
    }

    /// Cuts out some counties.
    /// The part keeps every road, hospital and helicopter, since those serve across county lines.
    fn part(&self, name: &str, counties: &str) -> Self {
        let has = |place: &Place| counties.split(' ').any(|county| county == place.county);
        let holds = |site: &Site| self.nearest_place(site.point).is_some_and(|id| has(&self[id]));
        let mut lists = self.lists();
        lists.places.retain(has);
        lists.fleet.retain(|unit| unit.flies() || holds(&unit.site));
        lists.stations.retain(|station| lists.fleet.iter().any(|unit| unit.base == station.name));
        self.remade(name, lists)
    }

    /// Copies the region's lists, to be changed and passed to [`Self::remade`].
    pub fn lists(&self) -> Lists {
        let Self { places, hospitals, stations, fleet, coast, .. } = self;
        Lists {
            places: places.clone(),
            hospitals: hospitals.clone(),
            stations: stations.clone(),
            fleet: fleet.clone(),
            coast: coast.clone(),
        }
    }

    /// A region with nothing in its lists yet.
    pub(super) fn bare(name: &str, locale: Locale, roads: Arc<Roads>) -> Self {
        Self {
            name: name.into(),
            locale,
            roads,
            places: Vec::new(),
            hospitals: Vec::new(),
            stations: Vec::new(),
            fleet: Vec::new(),
            coast: None,
            routing_keys: Vec::new(),
            emt_reserve: 0,
            closures: Vec::new(),
            names: OnceLock::new(),
            index: OnceLock::new(),
            place_index: OnceLock::new(),
            town_words: OnceLock::new(),
            neighbourhoods: OnceLock::new(),
        }
    }

    /// A region of real streets with nothing in its lists yet, for [`Self::remade`] to fill.
    pub fn of_streets(map: Arc<Map>, locale: Locale) -> Self {
        Self::bare("", locale, Arc::new(Roads::of_streets(map)))
    }

    /// The region on other roads that have the same nodes.
    pub(super) fn on_roads(&self, roads: Arc<Roads>) -> Self {
        let Lists { places, hospitals, stations, fleet, coast } = self.lists();
        let (routing_keys, emt_reserve) = (self.routing_keys.clone(), self.emt_reserve);
        let bare = Self::bare(&self.name, self.locale.clone(), roads);
        Self { places, hospitals, stations, fleet, coast, routing_keys, emt_reserve, ..bare }
    }

    /// The region with the street map that it lacks. `None` if this is another map, or does not fit it.
    pub fn with_map(&self, map: Arc<Map>) -> Option<Self> {
        let is_its_own = self.roads.missing_map()?.id == map.id();
        Some(self.on_roads(Arc::new(Roads::of_streets(map)))).filter(|it| is_its_own && it.is_whole())
    }

    /// Makes a region from `lists`, on the same roads as this one.
    /// A third of its EMT ambulances are the reserve.
    pub fn remade(&self, name: &str, lists: Lists) -> Self {
        let Lists { mut places, hospitals, stations, fleet, coast } = lists;
        places.iter_mut().for_each(|it| it.has_a_plain_county = !self.locale.is_irish);
        let same_place = |old: PlaceId| {
            places.iter().position(|it| it.name == self[old].name && it.county == self[old].county)
        };
        let routing_keys = self
            .routing_keys
            .iter()
            .filter_map(|(key, old)| Some((key.clone(), PlaceId(same_place(*old)? as u32))));
        Self {
            routing_keys: routing_keys.collect(),
            emt_reserve: fleet.iter().filter(|unit| unit.is_emt_ambulance()).count() / 3,
            places,
            hospitals,
            stations,
            fleet,
            coast,
            ..Self::bare(name, self.locale.clone(), Arc::clone(&self.roads))
        }
    }

    /// Copies the region with `percent` of its emergency ambulances, thinned or added to evenly, and then
    /// with so many more or fewer at each station that `changes` names.
    pub fn with_fleet(&self, percent: u16, changes: &[(String, i16)]) -> Result<Self, String> {
        let is_counted = Vehicle::is_emergency_ambulance;
        let (mut lists, mut owed) = (self.lists(), 50);
        let mut added = Vec::new();
        lists.fleet.retain(|unit| {
            let copies = if is_counted(unit) { (owed + percent) / 100 } else { 1 };
            owed = if is_counted(unit) { (owed + percent) % 100 } else { owed };
            added.extend((1..copies).map(|_| unit.clone()));
            copies > 0
        });
        for (name, change) in changes {
            let station = self.stations.iter().find(|it| fold(&it.name) == fold(name));
            let station = station
                .ok_or_else(|| format!("There is no station \"{}\" in {}.", excerpt(name), self.name))?;
            for _ in *change..0 {
                let last = lists.fleet.iter().rposition(|unit| is_counted(unit) && unit.base == station.name);
                lists.fleet.remove(last.ok_or_else(|| {
                    format!("{} has fewer than {} ambulances.", station.name, change.unsigned_abs())
                })?);
            }
            let (base, site) = (station.name.clone(), station.site);
            let new = Vehicle {
                call_sign: "".into(),
                kind: UnitKind::Ambulance,
                skill: Skill::Paramedic,
                people: 2,
                day_only: false,
                base,
                site,
            };
            added.extend((0..*change).map(|_| new.clone()));
        }
        lists.fleet.extend(
            (1..).zip(added).map(|(number, unit): (u32, _)| Vehicle {
                call_sign: format!("NEW{number:02}").into(),
                ..unit
            }),
        );
        Ok(Self { emt_reserve: self.emt_reserve.min(lists.fleet.len()), ..self.remade(&self.name, lists) })
    }
}
