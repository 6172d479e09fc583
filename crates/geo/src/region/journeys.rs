//! Travel times and routes within a region, and where a unit is on its way.

use dispatch_rules::time::{Moment, Span};

use super::Region;
use crate::map::NodeId;
use crate::route::{Route, UNPLACED, Waypoint};
use crate::travel::{Journey, Site, TOWN_PACE, Travel, TravelMode, door_to_door};

const HELICOPTER_KMH: f64 = 230.0;
/// The time to find somewhere to land, and to reach the patient from there.
const LANDING: Span = Span::minutes(5);

impl Region {
    /// The time from one site to another. `None` if it cannot be done that way, as by road to an island.
    pub fn travel_time(&self, from: &Site, to: &Site, by: Travel) -> Option<Span> {
        if by.mode == TravelMode::Air {
            let minutes = from.point.km_to(to.point) / HELICOPTER_KMH * 60.0;
            return Some(Span::from_minutes(minutes) + LANDING);
        }
        let between = match (from.node, to.node) {
            (Some(_), Some(_)) if let Some(map) = self.roads.missing_map() => {
                Span::from_minutes(from.point.km_to(to.point) * f64::from(map.pace))
            }
            (Some(start), Some(end)) => from.access + self.roads.ways_to(end).time_from(start)? + to.access,
            (None, None) if from.point == to.point => Span::ZERO,
            _ => return None,
        };
        Some(door_to_door(between, from, to, by))
    }

    /// The distance by road, or `None` if a site is off the roads.
    /// On real streets it is from kerb to kerb. Inside one town of a schematic map it is the way to a typical address.
    pub fn road_km(&self, from: &Site, to: &Site) -> Option<f64> {
        let street_km = |time: Span| time.as_minutes() / TOWN_PACE * 1.2;
        let path = self.roads.ways_to(to.node?).path_from(from.node?)?;
        if self.roads.has_streets() {
            let nodes = path.iter().map(|(node, _)| self.roads.map.graph.original(*node));
            let ends =
                self.km_to_the_kerb(from, nodes.clone().nth(1)) + self.km_to_the_kerb(to, nodes.rev().nth(1));
            return Some((self.roads.km_along(&path) + ends).max(0.0));
        }
        let between = self.roads.km_along(&path) + street_km(from.access + to.access);
        Some(between.max(street_km(from.spread.max(to.spread))))
    }

    /// How much farther the kerb at a site is than its node, for a route whose next node from there is `next`.
    /// It is less than nothing if the route passes the kerb.
    fn km_to_the_kerb(&self, site: &Site, next: Option<NodeId>) -> f64 {
        let Some(kerb) = self.roads.map.kerb(site.point, None).filter(|it| Some(it.between[0]) == site.node)
        else {
            return 0.0;
        };
        let km = kerb.point.km_to(self.roads.point(kerb.between[0]));
        if next == Some(kerb.between[1]) { -km } else { km }
    }

    /// Plans a journey by the quickest route. `None` if it cannot be done that way.
    pub fn journey(&self, from: Site, to: Site, by: Travel, departs: Moment) -> Option<Journey> {
        let takes = self.travel_time(&from, &to, by)?;
        let drives = by.mode != TravelMode::Air && self.roads.missing_map().is_none();
        let mut via = Route::default();
        if let Some((start, end)) = from.node.zip(to.node).filter(|_| drives) {
            let path = self.roads.ways_to(end).path_from(start)?;
            let whole = from.access + path.first()?.1;
            // Traffic and the last streets slow the whole of it evenly.
            let pace = takes.as_minutes() / (whole + to.access).as_minutes().max(0.01);
            let at = |left: Span| departs + (whole - left).scaled(pace).min(takes);
            via.0 = path
                .iter()
                .map(|&(node, left)| Waypoint { node, point: self.roads.point(node), at: at(left) })
                .collect();
        }
        Some(Journey { from, to, by, departs, arrives: departs + takes, via })
    }

    /// Says where the waypoints are, in a journey from a journal that kept only their nodes.
    pub fn place_waypoints(&self, journey: &mut Journey) {
        if journey.via.first().is_some_and(|it| it.point == UNPLACED) {
            journey.via.0 =
                journey.via.iter().map(|it| Waypoint { point: self.roads.point(it.node), ..*it }).collect();
        }
    }

    /// Where a unit on `journey` is at `now`, as the start of another journey.
    pub fn site_on(&self, journey: &Journey, now: Moment) -> Site {
        if now >= journey.arrives {
            return journey.to;
        }
        let passed = journey.via.partition_point(|it| it.at <= now);
        let place = |it: &Waypoint| (it.point, it.at);
        let behind = journey.via[..passed].last();
        let ahead = journey.via.get(passed);
        let (last, left) = behind.map_or((journey.from.point, journey.departs), place);
        let (next, due) = ahead.map_or((journey.to.point, journey.arrives), place);
        let share = now.since(left).as_millis() as f32 / due.since(left).as_millis().max(1) as f32;
        // It rejoins the graph at whichever node is nearer, if it may turn round.
        let may_turn = |behind: &&Waypoint| {
            self.roads.is_schematic()
                || ahead.is_none_or(|it| self.roads.map.graph.link(it.node, behind.node).is_some())
        };
        let nearest = [
            ahead.map(|it| (due.since(now), it.node)),
            behind.filter(may_turn).map(|it| (now.since(left), it.node)),
        ]
        .into_iter()
        .flatten()
        .min_by_key(|(time, _)| *time);
        Site {
            point: if journey.via.is_empty() && journey.by.mode != TravelMode::Air {
                last
            } else {
                last.towards(next, share)
            },
            node: nearest
                .map(|(_, node)| node)
                .or(journey.from.node.filter(|_| journey.by.mode != TravelMode::Air)),
            access: nearest.map_or(Span::ZERO, |(time, _)| time.scaled(journey.by.speed())),
            spread: Span::ZERO,
            is_in_town: if share < 0.5 { journey.from.is_in_town } else { journey.to.is_in_town },
        }
    }
}
