//! The tags of OpenStreetMap that an import reads.

use std::sync::LazyLock;

use dispatch_geo::map::AreaKind;
use rustc_hash::FxHashSet;
use smol_str::SmolStr;

const KEYS: &str = "name ref highway area oneway junction maxspeed tunnel access vehicle motor_vehicle motorcar \
    motor_vehicle:forward motor_vehicle:backward foot \
    emergency psv service route duration barrier locked type restriction restriction:motorcar except place population \
    boundary admin_level amenity shop tourism leisure historic office craft healthcare healthcare:speciality building \
    railway aeroway man_made natural waterway landuse defibrillator:location addr:housenumber addr:housename addr:street \
    addr:place addr:postcode";
/// The keys of a thing's other names. The Irish one is last, where a region's places keep it.
const OTHER_NAMES: [&str; 6] = ["alt_name", "loc_name", "short_name", "official_name", "name:en", "name:ga"];
/// With more names than this in other languages, they are translations and not what local people say.
const LOCAL_LANGUAGES: usize = 3;
const OTHER: &str = "other name";
/// The keys that make a named thing a landmark.
const LANDMARKS: [&str; 10] = [
    "amenity",
    "shop",
    "tourism",
    "leisure",
    "historic",
    "office",
    "craft",
    "healthcare",
    "building",
    "aeroway",
];

/// The levels of government that stand for a county outside Ireland, the likeliest first.
pub(crate) const COUNTY_LEVELS: [&str; 4] = ["6", "7", "5", "4"];

/// Those of a thing's tags that matter here.
#[derive(Debug, Default)]
pub(crate) struct Tags(Box<[(&'static str, SmolStr)]>);

impl Tags {
    /// Keeps what matters of all a thing's tags.
    pub fn of<'a>(all: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        static KEPT: LazyLock<FxHashSet<&str>> = LazyLock::new(|| KEYS.split_whitespace().collect());
        let (mut kept, mut names, mut languages) = (Vec::new(), Vec::new(), Vec::new());
        for (key, value) in all {
            let value = || {
                value
                    .trim_matches(|it: char| it.is_whitespace() || it.is_control())
                    .chars()
                    .map(|it| if it.is_control() { ' ' } else { it })
                    .take(120)
                    .collect::<SmolStr>()
            };
            if let Some(key) = KEPT.get(key) {
                kept.push((*key, value()));
            } else if let Some(rank) = OTHER_NAMES.iter().position(|it| *it == key) {
                names.push((rank, value()));
            } else if key.strip_prefix("name:").is_some_and(|it| it.len() == 2) {
                languages.push(value());
            }
        }
        names.sort();
        languages.truncate(if languages.len() > LOCAL_LANGUAGES { 0 } else { LOCAL_LANGUAGES });
        kept.extend(languages.into_iter().chain(names.into_iter().map(|(_, it)| it)).map(|it| (OTHER, it)));
        kept.retain(|(_, value)| !value.is_empty());
        Self(kept.into())
    }

    /// The value of a key, or nothing.
    pub fn get(&self, key: &str) -> &str {
        self.0.iter().find(|(it, _)| *it == key).map_or("", |(_, value)| value)
    }

    /// Whether a key has a value.
    pub fn has(&self, key: &str) -> bool {
        !self.get(key).is_empty()
    }

    /// Whether a key has one of these values.
    pub fn is(&self, key: &str, values: &[&str]) -> bool {
        values.contains(&self.get(key))
    }

    /// Its usual name, and then any others. It is empty for a thing with no name.
    pub fn names(&self) -> Vec<String> {
        let others = self.0.iter().filter(|(key, _)| *key == OTHER).flat_map(|(_, it)| it.split(';'));
        let mut names = Vec::<String>::new();
        for name in [self.get("name")].into_iter().chain(others).map(str::trim) {
            if !name.is_empty() && !names.iter().any(|it| it == name) {
                names.push(name.into());
            }
        }
        names
    }

    /// Whether it is something that a caller might name to say where they are.
    pub fn is_a_landmark(&self) -> bool {
        let is_of_a_kind = LANDMARKS.iter().any(|it| self.has(it))
            || self.is("railway", &["station", "halt", "tram_stop"])
            || self.is("man_made", &["bridge", "lighthouse", "pier", "tower", "works"])
            || self.is("natural", &["peak", "beach", "water", "wood", "cliff", "saddle"])
            || self.is("landuse", &["cemetery", "industrial", "retail", "residential", "quarry"])
            || self.is("place", &["square"])
            || self.is("junction", &["yes"]);
        is_of_a_kind && self.has("name") || self.has("addr:housename")
    }

    /// Whether it is a town, a suburb, a townland or the like.
    pub fn is_a_locality(&self) -> bool {
        const KINDS: [&str; 11] = [
            "city",
            "town",
            "village",
            "suburb",
            "hamlet",
            "quarter",
            "neighbourhood",
            "locality",
            "isolated_dwelling",
            "farm",
            "island",
        ];
        let is_a_townland = self.is("boundary", &["administrative"]) && self.is("admin_level", &["10"]);
        self.has("name") && (self.is("place", &KINDS) || is_a_townland)
    }

    /// Whether where it is matters, whatever its shape.
    pub fn is_a_spot(&self) -> bool {
        self.has("addr:housenumber")
            || self.is_a_landmark()
            || self.is_a_locality()
            || self.is("amenity", &["hospital"])
            || self.is("emergency", &["defibrillator", "ambulance_station"])
    }

    /// The value of the most particular key that says whether an ambulance may pass.
    pub fn access(&self) -> &str {
        ["motorcar", "motor_vehicle", "vehicle", "access"]
            .map(|it| self.get(it))
            .into_iter()
            .find(|it| !it.is_empty())
            .unwrap_or_default()
    }

    /// Whether it is open to the emergency services, or to buses, when it is not to others.
    pub fn admits_an_ambulance(&self) -> bool {
        self.is("emergency", &["yes", "designated"])
            || self.is("psv", &["yes", "designated"])
            || self.is("service", &["emergency_access"])
            || self.access() == "emergency"
    }
}

/// What a way or a relation is drawn as, if it is drawn.
pub(crate) fn area_kind(tags: &Tags) -> Option<AreaKind> {
    let is_in_the_open = !tags.has("tunnel");
    if tags.is("natural", &["water"])
        || tags.is("waterway", &["riverbank", "dock"])
        || tags.is("landuse", &["reservoir"])
    {
        Some(AreaKind::Water)
    } else if tags.is("leisure", &["park", "golf_course", "stadium"])
        || tags.is("landuse", &["cemetery", "recreation_ground"])
    {
        Some(AreaKind::Park)
    } else if tags.is("waterway", &["river", "canal"]) && is_in_the_open {
        Some(AreaKind::River)
    } else {
        (tags.is("railway", &["rail"]) && !tags.has("service") && is_in_the_open).then_some(AreaKind::Railway)
    }
}

/// Whether it is the boundary of a county or of a postal district.
pub(crate) fn is_a_boundary(tags: &Tags) -> bool {
    let is_a_county = tags.is("boundary", &["administrative"]) && tags.is("admin_level", &COUNTY_LEVELS);
    tags.has("name") && (is_a_county || tags.is("boundary", &["postal_district"]))
}
