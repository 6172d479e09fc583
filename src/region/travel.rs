//! How long it takes to get somewhere, and where a unit is on the way.

use serde::{Deserialize, Serialize};

use super::{NodeId, Region, Vehicle};
use crate::rules::table::is_default;
use crate::rules::time::{Moment, Span};

/// Speed under lights and siren, as a multiple of an ordinary car's.
const LIGHTS: f64 = 1.25;
const HELICOPTER_KMH: f64 = 230.0;
/// Finding somewhere to land, and reaching the patient from there.
const LANDING: Span = Span::minutes(5);
/// Parking and getting to the door: no journey takes less.
const SHORTEST: Span = Span::seconds(45);

/// Latitude and longitude, in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point(pub f32, pub f32);

impl Point {
    /// In a straight line. Treating the earth as flat costs under 0.1% across Ireland.
    pub fn km_to(self, other: Self) -> f64 {
        const KM_PER_DEGREE: f64 = 111.195;
        let north = f64::from(self.0 - other.0);
        let east = f64::from(self.1 - other.1) * (f64::from(self.0 + other.0) / 2.0).to_radians().cos();
        (north * north + east * east).sqrt() * KM_PER_DEGREE
    }

    fn towards(self, other: Self, share: f32) -> Self {
        Self(self.0 + (other.0 - self.0) * share, self.1 + (other.1 - self.1) * share)
    }
}

/// Somewhere a journey can start or end.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Site {
    pub point: Point,
    /// Where it joins the roads. An island has none.
    pub node: Option<NodeId>,
    /// An ordinary car's time to that node.
    #[serde(default, skip_serializing_if = "is_default")]
    pub access: Span,
    /// A town is not a point: an ordinary car's time from its middle to a typical address.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spread: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Travel {
    Road,
    Lights,
    Air,
}

impl Travel {
    pub fn of(vehicle: &Vehicle, lights: bool) -> Self {
        match (vehicle.flies(), lights) {
            (true, _) => Self::Air,
            (false, true) => Self::Lights,
            (false, false) => Self::Road,
        }
    }

    fn speed(self) -> f64 {
        if self == Self::Lights { LIGHTS } else { 1.0 }
    }
}

/// A whole trip. Where the unit is follows from the clock.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Journey {
    pub from: Site,
    pub to: Site,
    pub by: Travel,
    pub departs: Moment,
    pub arrives: Moment,
    /// The road nodes passed, and when.
    pub via: Vec<(NodeId, Moment)>,
}

impl Region {
    /// `None` if it cannot be done that way.
    pub fn travel_time(&self, from: &Site, to: &Site, by: Travel) -> Option<Span> {
        if by == Travel::Air {
            let minutes = from.point.km_to(to.point) / HELICOPTER_KMH * 60.0;
            return Some(Span::from_minutes(minutes) + LANDING);
        }
        let between = match (from.node, to.node) {
            (Some(start), Some(end)) => from.access + self.roads.time(start, end)? + to.access,
            (None, None) if from.point == to.point => Span::ZERO,
            _ => return None,
        };
        // An address is as likely to lie on the near side of a town as on the far side, so the
        // town's size matters less the farther away the journey starts.
        let (between, spread) = (between.as_minutes(), from.spread.max(to.spread).as_minutes());
        let minutes = (between * between + spread * spread).sqrt() / by.speed();
        Some(Span::from_minutes(minutes).max(SHORTEST))
    }

    pub fn journey(&self, from: Site, to: Site, by: Travel, departs: Moment) -> Option<Journey> {
        let takes = self.travel_time(&from, &to, by)?;
        let mut via = Vec::new();
        if let (Some(start), Some(end), Travel::Road | Travel::Lights) = (from.node, to.node, by) {
            let whole = self.roads.time(start, end)?;
            for node in self.roads.route(start, end) {
                let driven = from.access + (whole - self.roads.time(node, end)?);
                via.push((node, departs + driven.scaled(1.0 / by.speed()).min(takes)));
            }
        }
        Some(Journey { from, to, by, departs, arrives: departs + takes, via })
    }

    pub fn site_of_node(&self, node: NodeId) -> Site {
        Site { point: self.roads.point(node), node: Some(node), access: Span::ZERO, spread: Span::ZERO }
    }

    /// Where a unit on `journey` is at `now`, as the start of another journey.
    pub fn site_on(&self, journey: &Journey, now: Moment) -> Site {
        if now >= journey.arrives {
            return journey.to;
        }
        let passed = journey.via.partition_point(|(_, at)| *at <= now);
        let place = |(node, at): &(NodeId, Moment)| (self.roads.point(*node), *at);
        let behind = journey.via[..passed].last();
        let ahead = journey.via.get(passed);
        let (last, left) = behind.map_or((journey.from.point, journey.departs), place);
        let (next, due) = ahead.map_or((journey.to.point, journey.arrives), place);
        let share = now.since(left).as_millis() as f32 / due.since(left).as_millis().max(1) as f32;
        // It can turn round, so it rejoins the graph at whichever node is nearer.
        let nearest = [
            ahead.map(|(node, _)| (due.since(now), *node)),
            behind.map(|(node, _)| (now.since(left), *node)),
        ]
        .into_iter()
        .flatten()
        .min_by_key(|(time, _)| *time);
        Site {
            point: if journey.via.is_empty() && journey.by != Travel::Air {
                last
            } else {
                last.towards(next, share)
            },
            node: nearest.map(|(_, node)| node),
            access: nearest.map_or(Span::ZERO, |(time, _)| time.scaled(journey.by.speed())),
            spread: Span::ZERO,
        }
    }
}
