//! Sites, ways of travelling and journeys, and the model of how long a road journey takes.

use dispatch_rules::table::is_default;
use dispatch_rules::time::{Moment, Span};
use serde::{Deserialize, Serialize};

use crate::map::NodeId;
use crate::point::Point;
use crate::roads::Ways;
use crate::route::{Route, Waypoint};

/// Speed under lights and siren, as a multiple of an ordinary car's.
const LIGHTS: f64 = 1.25;
/// The share that a town's traffic adds at rush hour, and how much of a journey it is added to.
const RUSH_HOUR: (f64, Span) = (0.4, Span::minutes(20));
/// Minutes for a kilometre in a straight line, on town streets.
pub(super) const TOWN_PACE: f64 = 1.2 / 28.0 * 60.0;

/// The time to park and get to the door. No road journey takes less.
const SHORTEST: Span = Span::seconds(45);

/// Somewhere a journey can start or end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Site {
    pub point: Point,
    /// The node at which it joins the roads. An island has none.
    pub node: Option<NodeId>,
    /// An ordinary car's time to that node.
    #[serde(default, skip_serializing_if = "is_default")]
    pub access: Span,
    /// The size of a town, as an ordinary car's time from its middle to a typical address.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spread: Span,
    /// Whether it is on a street in a built-up area.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_in_town: bool,
}

/// The way in which a unit travels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TravelMode {
    /// By road, at an ordinary car's speed.
    Road,
    /// By road, under lights and siren.
    Lights,
    /// By helicopter.
    Air,
}

/// The conditions of a journey: its mode, and whether it is made at rush hour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Travel {
    pub mode: TravelMode,
    #[serde(default, skip_serializing_if = "is_default")]
    pub rush_hour: bool,
}

impl Travel {
    /// Ordinary driving, outside rush hour.
    pub const ROAD: Self = Self { mode: TravelMode::Road, rush_hour: false };
    /// Driving under lights and siren, outside rush hour.
    pub const LIGHTS: Self = Self { mode: TravelMode::Lights, rush_hour: false };
    /// Flying.
    pub const AIR: Self = Self { mode: TravelMode::Air, rush_hour: false };

    /// The speed on the road, as a multiple of an ordinary car's.
    pub(super) fn speed(self) -> f64 {
        if self.mode == TravelMode::Lights { LIGHTS } else { 1.0 }
    }
}

/// A unit's trip from one site to another. Where the unit is on it follows from the clock.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Journey {
    pub from: Site,
    pub to: Site,
    pub by: Travel,
    pub departs: Moment,
    pub arrives: Moment,
    /// The road nodes passed, and when.
    pub via: Route,
}

/// An ordinary car's time on town streets, to somewhere `km` away in a straight line.
pub(super) fn town_time(km: f64) -> Span {
    Span::seconds(Span::from_minutes(km * TOWN_PACE).as_seconds())
}

impl Site {
    /// A site that is exactly at a waypoint of a journey.
    pub fn of_a_waypoint(waypoint: &Waypoint) -> Self {
        Self { node: Some(waypoint.node), ..Self::off_the_roads(waypoint.point) }
    }

    /// A site that no road leads to.
    pub fn off_the_roads(point: Point) -> Self {
        Self { point, node: None, access: Span::ZERO, spread: Span::ZERO, is_in_town: false }
    }

    /// Gives the site the size of a place that has so many people: about 0.8 km across a village and its
    /// townlands, and 1.7 km across a town like Naas.
    pub fn of_a_town(self, people: u32) -> Self {
        Self { spread: town_time(0.5 + f64::from(people).sqrt() / 125.0), ..self }
    }

    /// How built up the site is, from 0 for a village to 1 for a town of about 15,000 people.
    fn built_up(&self) -> f64 {
        if self.is_in_town { 1.0 } else { ((self.spread.as_minutes() - 2.3) / 1.5).clamp(0.0, 1.0) }
    }
}

/// The two ends of a road journey, and their times: enough to rule a unit out cheaply.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leg([(NodeId, Moment); 2]);

impl Journey {
    /// The journey's two ends and their times. `None` for a flight, or if an end is off the roads.
    pub fn leg(&self) -> Option<Leg> {
        let ends = [(self.from.node?, self.departs), (self.to.node?, self.arrives)];
        (self.by.mode != TravelMode::Air).then_some(Leg(ends))
    }
}

impl Leg {
    /// Whether a unit on it cannot reach the end of `ways` within `limit`. In doubt, it says no.
    pub fn is_beyond(self, limit: Span, ways: &Ways<'_>, now: Moment) -> bool {
        const MILLIS_UNDER_LIGHTS: u64 = (1000.0 / LIGHTS) as u64;
        let beyond = |node: NodeId, slack: Span| {
            let time = ways.time_from(node).unwrap_or_default();
            time.as_seconds() * MILLIS_UNDER_LIGHTS
                > limit.as_millis().saturating_add(slack.as_millis()).saturating_add(1000)
        };
        let [(from, departs), (to, arrives)] = self.0;
        (ways.is_the_same_both_ways() && beyond(to, arrives.since(now))) | beyond(from, now.since(departs))
    }
}

/// The whole time by road, given an ordinary car's time between the middles of the two places.
pub(super) fn door_to_door(between: Span, from: &Site, to: &Site, by: Travel) -> Span {
    // An address is as likely to lie on the near side of a town as on the far side, so the
    // town's size matters less the farther away the journey starts.
    let (between, spread) = (between.as_minutes(), from.spread.max(to.spread).as_minutes());
    let mut minutes = (between * between + spread * spread).sqrt();
    if by.rush_hour {
        minutes += RUSH_HOUR.0 * from.built_up().max(to.built_up()) * minutes.min(RUSH_HOUR.1.as_minutes());
    }
    Span::from_minutes(minutes / by.speed()).max(SHORTEST)
}
