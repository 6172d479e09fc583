//! Where no ambulance could arrive in time, and the standby move that would help most.

use dispatch_geo::{PlaceId, Reach, Site, UnitId, Vehicle};
use dispatch_rules::text::grouped;
use dispatch_rules::time::Span;

use super::travel;
use crate::room::centre::Centre;
use crate::room::state::Status;

/// The time within which a free ambulance has to reach a place for it to count as covered.
pub const COVERED_WITHIN: Span = Span::minutes(19);
const LONGEST_STANDBY_MOVE: Span = Span::minutes(45);
/// The fewest people that a standby move has to cover to be worth a crew's driving.
const WORTH_MOVING: u64 = 5000;

/// The places that no free ambulance could reach in time, and what could be done about it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Coverage {
    pub gaps: Vec<PlaceId>,
    /// How many people live in the gaps.
    pub people: u64,
    pub standby: Option<StandbyMove>,
}

/// A unit that could stand by at a place, and how many more people it would cover there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StandbyMove {
    pub unit: UnitId,
    pub to: PlaceId,
    pub people: u64,
}

impl Coverage {
    /// How many people are not covered, in words.
    pub fn describe(&self) -> String {
        format!("{} people have no free ambulance within {}", grouped(self.people), COVERED_WITHIN.estimate())
    }
}

/// Works out the cover as the fleet stands now.
pub fn find_gaps(centre: &Centre) -> Coverage {
    let free: Vec<UnitId> =
        centre.region.fleet().map(|(id, _)| id).filter(|id| gives_cover(centre, *id)).collect();
    let sites: Vec<_> =
        free.iter().map(|unit| (centre.site_of(*unit), travel::turnout(centre, *unit))).collect();
    let mut gaps: Vec<PlaceId> = centre.region.places().map(|(id, _)| id).collect();
    gaps.retain(|place| !sites.iter().any(|(site, turnout)| covers(centre, site, *turnout, *place)));
    Coverage { people: people_in(centre, &gaps), standby: standby_move(centre, &free, &gaps), gaps }
}

/// The roads that a free ambulance could reach in time, for the map to draw.
pub fn reach(centre: &Centre) -> Reach {
    let free = centre.region.fleet().map(|(id, _)| id).filter(|id| gives_cover(centre, *id));
    let starts = free.map(|unit| (centre.site_of(unit), travel::turnout(centre, unit))).collect();
    centre.region.reach(starts, travel::by_road(centre, true), COVERED_WITHIN)
}

fn gives_cover(centre: &Centre, unit: UnitId) -> bool {
    centre.region[unit].is_emergency_ambulance() && centre.is_free(unit)
}

fn covers(centre: &Centre, from: &Site, turnout: Span, place: PlaceId) -> bool {
    let (to, by) = (&centre.region[place].site, travel::by_road(centre, true));
    // Nothing drives 45 km in the time, and the check saves working out the route.
    let is_near = (from.point.0 - to.point.0).abs() < 0.4 && (from.point.1 - to.point.1).abs() < 0.7;
    is_near && centre.region.travel_time(to, from, by).is_some_and(|time| turnout + time < COVERED_WITHIN)
}

fn people_in<'a>(centre: &Centre, places: impl IntoIterator<Item = &'a PlaceId>) -> u64 {
    places.into_iter().map(|place| u64::from(centre.region[*place].people)).sum()
}

/// The move that covers the most people, from a station that has a second ambulance free to one that has
/// none.
fn standby_move(centre: &Centre, free: &[UnitId], gaps: &[PlaceId]) -> Option<StandbyMove> {
    let region = &centre.region;
    let at_base: Vec<UnitId> = free.iter().copied().filter(|it| centre.is_at_base(*it)).collect();
    let spare = at_base.iter().filter(|unit| {
        at_base.iter().any(|other| other < *unit && region[*other].site == region[**unit].site)
    });
    let spare: Vec<UnitId> = spare.copied().collect();
    // A gap that a crew is already on its way to fill is not filled twice.
    let heading_for = free.iter().filter_map(|it| {
        if let Status::Standby(journey) = centre.status(*it) { Some(journey.to) } else { None }
    });
    let mut gaps = gaps.to_vec();
    heading_for.for_each(|site| gaps.retain(|place| !covers(centre, &site, Span::ZERO, *place)));
    let moves = region.stations.iter().filter_map(|station| {
        let people = people_in(
            centre,
            gaps.iter().filter(|place| covers(centre, &station.site, Vehicle::ROAD_TURNOUT, **place)),
        );
        let timed = spare.iter().filter(|_| people >= WORTH_MOVING);
        let timed = timed.filter_map(|it| {
            Some((region.travel_time(&region[*it].site, &station.site, travel::by_road(centre, false))?, *it))
        });
        let (_, unit) = timed.min().filter(|(time, _)| *time <= LONGEST_STANDBY_MOVE)?;
        Some(StandbyMove { unit, to: region.nearest_place(station.site.point)?, people })
    });
    moves.max_by_key(|it| it.people)
}

/// A standby move in words.
pub fn describe_standby(centre: &Centre, it: StandbyMove) -> String {
    format!(
        "Stand {} by at {}, to cover {} people",
        centre.call_sign(it.unit),
        centre.region[it.to].name,
        grouped(it.people)
    )
}
