//! What a way's tags say about driving it. The speeds and delays are ours.

use dispatch_geo::map::RoadClass;

use crate::tags::Tags;

/// Each kind of highway, with its class, an ordinary car's speed in km/h where no limit is mapped, and its
/// most where one is.
#[rustfmt::skip]
const KINDS: [(&str, RoadClass, f64, f64); 17] = [
    ("motorway", RoadClass::Motorway, 105.0, 115.0), ("motorway_link", RoadClass::Motorway, 55.0, 60.0),
    ("trunk", RoadClass::Primary, 75.0, 95.0), ("trunk_link", RoadClass::Primary, 45.0, 50.0),
    ("primary", RoadClass::Primary, 60.0, 80.0), ("primary_link", RoadClass::Primary, 40.0, 45.0),
    ("secondary", RoadClass::Secondary, 50.0, 65.0), ("secondary_link", RoadClass::Secondary, 35.0, 40.0),
    ("tertiary", RoadClass::Tertiary, 42.0, 52.0), ("tertiary_link", RoadClass::Tertiary, 30.0, 35.0),
    ("unclassified", RoadClass::Street, 32.0, 40.0), ("road", RoadClass::Street, 28.0, 35.0),
    ("residential", RoadClass::Street, 20.0, 22.0), ("living_street", RoadClass::Street, 10.0, 12.0),
    ("busway", RoadClass::Service, 20.0, 25.0),
    ("service", RoadClass::Service, 10.0, 11.0), ("track", RoadClass::Service, 10.0, 12.0),
];
const WALKED: [&str; 5] = ["pedestrian", "footway", "path", "cycleway", "steps"];
/// The share of its limit that an ordinary car keeps up on a road.
const OF_THE_LIMIT: f64 = 0.92;
/// The speeds on a private road, and on one for buses alone. They are low, so that one is used only to reach
/// what is on it.
const PRIVATE_KMH: f64 = 6.0;
const BUSES_ONLY_KMH: f64 = 1.5;
const FERRY_KMH: f64 = 15.0;
/// The wait for a ferry, in seconds.
pub(crate) const FERRY_WAIT: f64 = 15.0 * 60.0;
/// The delays at traffic lights, at a gate, and at a gate that someone has to come and open, in seconds.
const LIGHTS: f64 = 4.5;
const GATE: f64 = 20.0;
const LOCKED_GATE: f64 = 300.0;

/// A road or a named path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Highway {
    pub class: RoadClass,
    pub kmh: f64,
    /// Whether it may be driven in the direction of its nodes, and against it.
    pub directions: [bool; 2],
}

impl Highway {
    /// The road that a way is, if it is one.
    pub fn of(tags: &Tags) -> Option<Self> {
        let (kind, access) = (tags.get("highway"), tags.access());
        if tags.is("route", &["ferry"]) {
            let takes_cars = ["yes", "designated", "permissive"].contains(&access)
                || access.is_empty() && !tags.has("foot");
            return takes_cars.then_some(Self {
                class: RoadClass::Ferry,
                kmh: FERRY_KMH,
                directions: [true; 2],
            });
        }
        let is_drawn = tags.has("name") && (WALKED.contains(&kind) || KINDS.iter().any(|it| it.0 == kind));
        let walk = is_drawn.then_some(Self { class: RoadClass::Walk, kmh: 0.0, directions: [false; 2] });
        let Some(&(_, class, usual, most)) = KINDS.iter().find(|it| it.0 == kind) else { return walk };
        if access == "no" && !tags.admits_an_ambulance() || tags.is("area", &["yes"]) {
            return walk;
        }
        let allowed = match access {
            _ if kind == "busway" => BUSES_ONLY_KMH,
            "" | "yes" | "designated" | "permissive" | "unknown" => f64::INFINITY,
            "no" | "psv" | "bus" if tags.get("emergency").is_empty() || tags.has("psv") => BUSES_ONLY_KMH,
            _ => PRIVATE_KMH,
        };
        let kmh = speed_limit(tags.get("maxspeed")).map_or(usual, |it| (it * OF_THE_LIMIT).min(most));
        let directions = match tags.get("oneway") {
            "yes" | "true" | "1" => [true, false],
            "-1" | "reverse" => [false, true],
            "" if kind == "motorway" || tags.is("junction", &["roundabout", "circular"]) => [true, false],
            _ => ["motor_vehicle:forward", "motor_vehicle:backward"].map(|it| !tags.is(it, &["no"])),
        };
        Some(Self { class, kmh: kmh.min(allowed), directions })
    }
}

/// A speed limit such as "50" or "30 mph", in km/h. Of several, it is the first.
fn speed_limit(written: &str) -> Option<f64> {
    let number: f64 = written.split(|it: char| !it.is_ascii_digit()).next()?.parse().ok()?;
    Some(if written.contains("mph") { number * 1.609 } else { number }).filter(|it| *it >= 3.0)
}

/// A ferry's crossing time such as "00:20" or "20", in seconds.
pub(crate) fn crossing_time(tags: &Tags) -> Option<f64> {
    let parts: Vec<u16> =
        tags.get("duration").split(':').map(|it| it.trim().parse().ok()).collect::<Option<_>>()?;
    match parts[..] {
        [minutes] => Some(f64::from(minutes) * 60.0),
        [hours, minutes, ..] => Some(f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0),
        [] => None,
    }
}

/// The seconds that it takes to pass a node on a road. `None` if no ambulance can.
pub(crate) fn delay_at(tags: &Tags) -> Option<f64> {
    const OPENS: [&str; 8] = [
        "gate",
        "lift_gate",
        "swing_gate",
        "sliding_gate",
        "chain",
        "toll_booth",
        "border_control",
        "road_blocker",
    ];
    const SHUTS: [&str; 13] = [
        "bollard",
        "block",
        "cycle_barrier",
        "kissing_gate",
        "stile",
        "turnstile",
        "full-height_turnstile",
        "jersey_barrier",
        "planter",
        "debris",
        "log",
        "wall",
        "fence",
    ];
    let is_let_through =
        ["yes", "designated", "permissive", "destination", "customers"].contains(&tags.access());
    if tags.is("barrier", &SHUTS) {
        return if is_let_through { Some(GATE) } else { tags.admits_an_ambulance().then_some(LOCKED_GATE) };
    }
    if !tags.is("barrier", &OPENS) {
        return Some(if tags.is("highway", &["traffic_signals"]) { LIGHTS } else { 0.0 });
    }
    if tags.access() == "no" && !tags.admits_an_ambulance() {
        return None;
    }
    let is_locked = tags.is("locked", &["yes"]) || !tags.access().is_empty() && !is_let_through;
    Some(if is_locked { LOCKED_GATE } else { GATE })
}
