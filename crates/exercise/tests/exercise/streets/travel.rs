//! Driving the streets.

use dispatch_engine::room::fleet::coverage;
use dispatch_engine::room::state::Disruption;
use dispatch_engine::room::{Command, Seat};
use dispatch_geo::{Point, Travel};
use dispatch_rules::time::{Moment, Span};
use dispatch_testing::town::{self, at};
use dispatch_testing::transcript::check_with;

fn metres(from: Point, to: Point) -> Option<u32> {
    let region = town::region();
    let km = region.road_km(&region.site_at(from)?, &region.site_at(to)?)?;
    Some((km * 100.0).round() as u32 * 10)
}

#[test]
fn a_one_way_street_is_driven_one_way() {
    assert_eq!(metres(at(200, 400), at(400, 400)), Some(200));
    assert_eq!(metres(at(400, 400), at(200, 400)), Some(600));
}

#[test]
fn a_banned_turn_is_not_made_and_a_barrier_is_not_passed() {
    assert_eq!(metres(at(500, 0), at(400, 100)), Some(200));
    assert!(metres(at(300, 0), at(400, 100)) >= Some(400));
    assert_eq!(metres(at(800, 600), at(800, 800)), Some(600));
}

#[test]
fn a_road_is_driven_at_its_speed_and_a_ferry_takes_its_time() {
    let region = town::region();
    let minutes = |from, to| {
        Some(region.travel_time(&region.site_at(from)?, &region.site_at(to)?, Travel::ROAD)?.as_minutes())
    };
    // The limit is 80 km/h for 5 km, and the crossing is 20 minutes.
    assert!((3.75..4.5).contains(&minutes(at(800, 400), at(5800, 400)).unwrap()));
    assert!((20.0..40.0).contains(&minutes(at(0, 0), at(0, -4000)).unwrap()));
    assert_eq!(minutes(at(0, 0), at(6000, -4000)), None);
}

#[test]
fn a_unit_is_always_on_a_road_and_never_jumps() {
    let region = town::region();
    let [from, to] = [at(0, 800), at(5800, 800)].map(|it| region.site_at(it).unwrap());
    let (journey, mut last) = (region.journey(from, to, Travel::LIGHTS, Moment::START).unwrap(), from.point);
    for second in 0..=journey.arrives.elapsed().as_seconds() + 1 {
        let point = region.site_on(&journey, Moment::START + Span::seconds(second)).point;
        assert!(
            region.roads.map.kerb(point, None).unwrap().km < 0.003 && point.km_to(last) < 0.035,
            "{second}"
        );
        last = point;
    }
    assert_eq!(last, to.point);
}

#[test]
fn a_closed_road_turns_a_unit_that_is_on_its_way() {
    let mut room = check_with(
        &town::inputs(),
        "answer; address 79 Saint Patrick's Terrace; code 10D4; end; assign A01; wait 2m",
    );
    let unit = room.centre().region.unit_called("A01").unwrap();
    let journey =
        |room: &dispatch_testing::transcript::Room| room.centre().status(unit).journey().unwrap().clone();
    let (before, now) = (journey(&room), room.centre().state.now);
    let [.., a, b, _, _] = before.via[..] else { panic!("it has some way to go") };
    let (closed, here) = (a.point.towards(b.point, 0.5), room.centre().site_of(unit).point);
    let command = Command::Disrupt(Disruption::RoadAt(closed), Some(now + Span::minutes(30)));
    room.script.exercise.submit(Seat::LOCAL, &command).unwrap();
    let after = journey(&room);
    assert!(
        a.at > now
            && after.via.array_windows().all(|[from, to]| [from.point, to.point] != [a.point, b.point])
    );
    assert_eq!((after.from.point, after.to, after.departs), (here, before.to, now));
    room.check("wait 5m\n> A01 on scene");
}

#[test]
fn cover_reaches_along_the_roads_as_far_as_a_unit_could_drive() {
    let room = check_with(&town::inputs(), "");
    let (region, reach) = (&room.centre().region, coverage::reach(room.centre()));
    let is_covered = |point| reach.covers(&region.site_at(point).unwrap());
    assert!(is_covered(at(5800, 800)) && !is_covered(at(0, -4000)) && !is_covered(at(6000, -4000)));
    let gaps: Vec<_> =
        coverage::find_gaps(room.centre()).gaps.iter().map(|it| region[*it].name.clone()).collect();
    assert_eq!(gaps, ["Inishferry", "Inishalone"]);
}
