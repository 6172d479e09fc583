//! Calls from real addresses.

use dispatch_engine::marking::Grade;
use dispatch_engine::room::incident::Field;
use dispatch_engine::room::{Action, Command};
use dispatch_engine::scenario::{Caller, Programme};
use dispatch_engine::world::Player;
use dispatch_exercise::session::Live;
use dispatch_rules::time::Span;
use dispatch_testing::invariants::assert_sound;
use dispatch_testing::playing::{call, incidents, opened_with, play_to_the_end, with_timeline};
use dispatch_testing::town;
use dispatch_testing::transcript::{Room, check_with};

use super::door;

fn ringing(caller: &str, place: Option<&str>, seed: u64) -> Live {
    opened_with(town::inputs(), &with_timeline(vec![call(Span::ZERO, caller, place)]), seed)
}

fn from_14_mill_lane() -> Room {
    let timeline = vec![
        call(Span::ZERO, "first-fall", Some("14 Mill Lane")),
        call(Span::minutes(170), "first-fall", None),
    ];
    let mut room = Room::from(opened_with(town::inputs(), &with_timeline(timeline), 1));
    room.check("answer; wait 4s; ask address; wait 5s\n> 14 Mill Lane, Ballyfiction");
    room
}

/// The grade and the words of each finding about the address, once the exercise is over.
fn address_findings(room: &mut Room) -> Vec<(Grade, String)> {
    room.check("finish confirm");
    let marks = room.script.exercise.debrief().marks;
    let findings = marks.findings().into_iter().filter(|(_, it)| it.happened.contains("put at"));
    findings.map(|(_, it)| (it.grade, it.happened.clone())).collect()
}

#[test]
fn an_address_that_is_typed_puts_the_incident_at_its_door() {
    let room = check_with(
        &town::inputs(),
        "answer; address 14 lwr abbey st\n> Address: 14 Abbey Street Lower, Ballyfiction",
    );
    assert!(room.centre().site(room.incident(1)).unwrap().point.km_to(door(1, 14)) < 0.002);
    check_with(
        &town::inputs(),
        "answer; address 4 Church Street
        not> Address: 4 Church Street,
        place 4 Church Street
        refused> Which one
        place 4 Church Street, Kilmadeup
        > Address: 4 Church Street, Kilmadeup",
    );
}

#[test]
fn a_crew_that_is_sent_to_the_wrong_door_goes_there_and_radios_back() {
    let mut room = from_14_mill_lane();
    room.check(
        "address 41 Mill Lane; ask read-back; wait 5s
        > No
        code 17B1; end; assign A01; wait 9m
        > A01 on scene
        > nobody here rang for us",
    );
    let unit = room.centre().region.unit_called("A01").unwrap();
    assert!(room.centre().site_of(unit).point.km_to(door(2, 41)) < 0.002);
    let (grade, words) = address_findings(&mut room).remove(0);
    // The two doors are 280 m apart along the street, and on opposite sides.
    assert!(
        grade == Grade::Critical && words.contains("41 Mill Lane, Ballyfiction, 280 m from 14 Mill Lane"),
        "{words}"
    );
}

#[test]
fn next_door_is_wrong_but_less_so_and_the_right_door_is_right() {
    for (typed, grades) in [("16 Mill Lane", &[Grade::Major][..]), ("14 mill ln", &[])] {
        let mut room = from_14_mill_lane();
        room.check(&format!("address {typed}; code 17B1; end"));
        assert_eq!(address_findings(&mut room).into_iter().map(|it| it.0).collect::<Vec<_>>(), grades);
    }
}

#[test]
fn the_nearest_defibrillator_is_offered_in_an_arrest_and_only_if_it_is_near() {
    const OFFER: &str = "Nearest defibrillator: Carnegie Library, O'Connell Avenue, on the wall by the door, 90 m to the north";
    check_with(
        &town::inputs(),
        &format!("answer; address 21 Abbey Street Lower\nnot> defibrillator\nwords not breathing\n> {OFFER}"),
    );
    check_with(
        &town::inputs(),
        &format!("answer; words not breathing; address 21 Abbey Street Lower\n> {OFFER}"),
    );
    check_with(
        &town::inputs(),
        "answer; words not breathing; address 4 Church Street, Kilmadeup\nnot> defibrillator",
    );
}

#[test]
fn a_mobile_is_always_inside_its_circle_which_can_be_wide_or_late() {
    let (mut radii, mut late) = (Vec::new(), 0);
    for seed in 0..40 {
        let mut room = Room::from(ringing("first-fall", None, seed));
        room.check("answer; wait 15s");
        let first = room.incident(1).location.trace.clone().unwrap();
        room.check("wait 2m");
        let (incident, region) = (room.incident(1), &room.centre().region);
        let (cast, trace) =
            (room.script.exercise.caller(incident).unwrap().cast, incident.location.trace.as_ref().unwrap());
        assert_eq!((&trace.phone, trace.circle.is_some()), (&cast.phone, trace.is_a_mobile));
        assert!(trace.circle.is_none_or(|it| it.middle.km_to(cast.point(region)) <= it.km()));
        radii.extend(trace.circle.map(|it| it.radius_m));
        late += usize::from(first.circle != trace.circle);
    }
    assert!(
        late > 0 && radii.iter().any(|it| *it < 100) && radii.iter().any(|it| *it > 400),
        "{late} {radii:?}"
    );
}

/// Every bundled caller who can ring by themselves in the town.
fn callers() -> Vec<Caller> {
    let (inputs, programme) = (town::inputs(), Programme::new(Default::default(), Vec::new()));
    let can_ring = |it: &Caller| {
        with_timeline(vec![call(Span::ZERO, &it.id.0, None)])
            .scenario
            .problems(&inputs.rules, &inputs.region)
            .is_empty()
    };
    programme.callers().filter(|it| it.about.is_none() && can_ring(it)).cloned().collect()
}

#[test]
fn every_caller_is_at_a_real_address_that_what_they_say_leads_to() {
    let region = town::region();
    for (seed, caller) in (0..).zip(callers()) {
        let mut exercise = ringing(&caller.id.0, None, seed);
        let mut typed = String::new();
        exercise.play_as(Player::Ideal, |_, command| {
            if let Command::Incident(_, Action::Several(all)) = &command
                && let Action::Enter(Field::Address, text) = &all[0]
            {
                typed.clone_from(text);
            }
            Some(command)
        });
        let incident = incidents(&exercise)[0];
        let Some(truth) = &exercise.caller(incident).unwrap().cast.address else { continue };
        let found = region.look_up(&typed, "");
        let is_offered =
            found.matches.iter().take(3).any(|it| it.address.as_ref().is_some_and(|it| it.finds(truth)));
        assert!(typed.is_empty() || is_offered, "{}: {typed}", caller.id);
        let marks = exercise.debrief().marks;
        assert!(marks.findings().is_empty(), "{}: {:?}", caller.id, marks.findings());
    }
}

#[test]
fn a_lost_caller_describes_what_is_really_there() {
    let lost = callers().into_iter().find(|it| it.is_lost() && it.abort.is_none()).unwrap();
    let mut room = Room::from(ringing(&lost.id.0, Some("Ballyfiction"), 1));
    room.check("answer; wait 4s");
    let name = room.script.exercise.caller(room.incident(1)).unwrap().cast.address.clone().unwrap().name;
    room.check(&format!(
        "ask address; wait 8s\nnot> {name}\nask landmark; wait 8s; ask landmark; wait 12s\n> {name}"
    ));
}

#[test]
fn a_living_shift_keeps_the_room_sound_with_every_incident_at_an_address() {
    let mut start = with_timeline(Vec::new());
    (start.scenario.demand, start.scenario.living) = (dispatch_engine::scenario::Demand::PerDay(120), true);
    let mut exercise = opened_with(town::inputs(), &start, 3);
    play_to_the_end(&mut exercise, Player::Ideal);
    assert_sound(exercise.centre());
    let attended: Vec<_> =
        incidents(&exercise).into_iter().filter(|it| it.response.report.is_some()).collect();
    assert!(attended.len() > 3);
    assert!(attended.iter().all(|it| it.location.address.is_some() || it.location.at_hospital.is_some()));
}
