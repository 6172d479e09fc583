//! Major emergencies: the plan, the casualties, the hospitals and the other agencies.

use std::collections::BTreeSet;

use dispatch_engine::marking::major::{measures, toll};
use dispatch_engine::patients::{Casualties, kind_described};
use dispatch_engine::rng::Seed;
use dispatch_engine::room::decide::MajorAction;
use dispatch_engine::room::incident::{
    CallNumber, Carrier, Casualty, CasualtyOutcome, Category, Decision, EmergencyKind, Ending, Incident,
    Major, Places, Stage, Task,
};
use dispatch_engine::room::major::{hospitals, plan};
use dispatch_engine::room::state::{ActionPoint, Attainment, Note, Notice, ReviewNote};
use dispatch_engine::room::{Action, Agency, Centre, Command, Person, Post, Reason, Seat, SeatView};
use dispatch_engine::scenario::{ONLOOKERS, Scenario};
use dispatch_engine::world::Player;
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::files::reports::Kind;
use dispatch_exercise::session::{Live, Start};
use dispatch_geo::{Region, UnitKind};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::Named;
use dispatch_rules::time::{Moment, Span};
use dispatch_testing::dice::{Dice, first_seed};
use dispatch_testing::invariants::{assert_no_automatic_refusal, assert_sound};
use dispatch_testing::playing::{free_play, opened, opened_with, play_to_the_end};
use dispatch_testing::reading::assert_has;
use dispatch_testing::transcript::Room;

const GARDA: Seat = Seat(1);
const FIRE: Seat = Seat(2);
const HOSPITAL: Seat = Seat(3);
const DISPATCHER: Seat = Seat(4);

/// A rail crash at Naas that has just come in, with colleagues at both desks.
fn crash(casualties: u16) -> Room {
    seeded_crash(casualties, 1)
}

fn seeded_crash(casualties: u16, seed: u64) -> Room {
    let mut room = Room::from(opened(&free_play(), seed));
    room.check(&format!(
        "auto dispatcher on; auto call-taker on; inject major naas 29D05 {casualties} A train has derailed"
    ));
    room
}

fn emergency(centre: &Centre) -> (&Incident, &Major) {
    centre.state.majors().next().unwrap()
}

fn major(room: &Room) -> &Major {
    emergency(room.centre()).1
}

fn sent_to(room: &Room, hospital: &str) -> Places {
    let (centre, id) = (room.centre(), room.centre().region.hospital_called(hospital).unwrap());
    hospitals::board(centre, emergency(centre).0).iter().find(|it| it.id == id).unwrap().sent
}

fn seat_everyone(room: &mut Room) {
    let posts = [
        (GARDA, Post::Garda),
        (FIRE, Post::Fire),
        (HOSPITAL, Post::Hospital),
        (DISPATCHER, Post::Dispatcher),
    ];
    for (seat, post) in posts {
        room.script
            .exercise
            .arrange(&Command::Seat(seat, Person { name: format!("P{}", seat.0), post, is_present: true }));
    }
}

fn decide_as(room: &mut Room, seat: Seat, decision: Decision) -> Result<(), String> {
    let command =
        Command::Incident(emergency(room.centre()).0.id, Action::Major(MajorAction::Decide(decision)));
    room.script.exercise.submit(seat, &command).map_err(|it| it.to_string())
}

/// What is true of every major emergency at every moment.
fn assert_accounted_for(centre: &Centre) {
    assert_sound(centre);
    for (incident, major) in centre.state.majors() {
        let total: usize = toll(major).iter().map(|(_, count)| count).sum();
        assert_eq!(total, usize::from(major.outline.casualties), "a casualty is lost, or counted twice");
        assert!(incident.ending.is_none() || major.is_cleared(), "it closed with casualties left");
        for (index, load) in (0..).zip(&major.loads) {
            let aboard: Vec<_> = major.aboard(index).map(|it| &it.label).collect();
            let count = |category| aboard.iter().filter(|it| it.category == category).count();
            let (stretchers, seats) = if matches!(load.carrier, Carrier::Bus(_)) { (0, 20) } else { (1, 4) };
            assert!((1..=seats).contains(&aboard.len()), "{load:?} has {aboard:?}");
            assert!(count(Category::Immediate) + count(Category::Urgent) <= stretchers, "{aboard:?}");
            assert!(count(Category::Immediate) == 0 || aboard.len() == 1, "a P1 shares: {aboard:?}");
            assert!(count(Category::Dead) == 0 && aboard.iter().all(|it| !it.is_trapped), "{aboard:?}");
            if let (Carrier::Unit(unit), None) = (load.carrier, load.arrived) {
                assert_eq!(
                    centre.status(unit).hospital(),
                    Some(load.hospital),
                    "the vehicle and its load have parted"
                );
            }
        }
    }
}

/// Fails if a hospital has more of a category than its places, with nobody on record as having had no place.
fn assert_no_silent_excess(centre: &Centre) {
    for line in hospitals::board(centre, emergency(centre).0) {
        for category in Category::LIVING {
            let everyone = centre
                .state
                .majors()
                .flat_map(|(_, major)| major.casualties.iter().map(move |it| (major, it)));
            let there =
                everyone.filter(|(major, it)| major.load_of(it).is_some_and(|it| it.hospital == line.id));
            let placed = there.filter(|(_, it)| it.label.category == category && !it.had_no_place).count();
            assert!(placed <= line.places.of(category).into(), "{line:?} is silently over in {category}");
            assert!(line.excess(category) == 0 || line.trouble() == Some("Over capacity"));
        }
    }
}

#[test]
fn the_first_response_is_four_ambulances_with_an_advanced_paramedic_and_an_officer() {
    let mut room = crash(80);
    room.check("wait 1m; history #1\n> NAAS-AP sent\n> NAAS-OFFICER sent");
    let (centre, incident) = (room.centre(), emergency(room.centre()).0);
    assert_eq!(plan::ambulances_committed(centre, incident), 4);
    room.check("wait 7m; queue\n> 80 to move\nnot> Met");
}

#[test]
fn colleagues_work_the_plan_from_standby_to_stand_down() {
    let mut room = crash(80);
    room.check(
        "wait 8h
         > Major emergency standby
         > Told: Garda control
         > Major emergency declared, by the senior ambulance officer
         > Lead agency: Local authority
         > Told: Press office
         > Major emergency stood down, by the senior fire officer
         > Told: Press office
         > Closed: handed over at hospital",
    );
    let (centre, (incident, major)) = (room.centre(), emergency(room.centre()));
    assert_accounted_for(centre);
    let hospitals: BTreeSet<_> = major.loads.iter().map(|it| it.hospital).collect();
    assert!(hospitals.len() >= 5 && major.loads.len() < 50, "{} loads to {hospitals:?}", major.loads.len());
    assert!(major.loads.iter().any(|it| matches!(it.carrier, Carrier::Bus(_))));
    for it in &major.casualties {
        assert!(
            major.load_of(it).is_none_or(|load| hospitals::suits(&centre.region[load.hospital], it)),
            "{it:?}"
        );
    }
    assert!(major.reports.len() > 3 && major.reports[0].lines[5] == "about 80");
    assert!(major.reports[1].lines[5].contains("P1"), "{:?}", major.reports[1]);
    assert!(measures(centre, incident, major)[2].is_met, "someone was told late");
    assert!(incident.links.len() >= 4, "the public did not ring about it");
}

#[test]
fn five_hundred_casualties_are_all_accounted_for() {
    let mut room = crash(500);
    room.check("wait 24h\n> is over capacity\ninject major naas 29D05 501 A train\nrefused> from 2 to 500");
    assert_accounted_for(room.centre());
    assert_no_silent_excess(room.centre());
    assert!(matches!(emergency(room.centre()).0.ending, Some((Ending::HandedOver, _))));
}

#[test]
fn only_an_authorised_officer_declares_and_only_the_lead_agency_stands_down() {
    let mut room = crash(30);
    room.check(
        "major declare dispatcher\nrefused> authorised officer\nmajor stand-down\nrefused> not in force",
    );
    seat_everyone(&mut room);
    let stage = |stage, by| Decision::Stage(stage, by);
    assert!(
        decide_as(&mut room, HOSPITAL, stage(Stage::Declared, Agency::Hospital))
            .unwrap_err()
            .contains("authorised")
    );
    assert!(
        decide_as(&mut room, GARDA, stage(Stage::Declared, Agency::Fire))
            .unwrap_err()
            .contains("not for your seat")
    );
    decide_as(&mut room, GARDA, stage(Stage::Declared, Agency::Garda)).unwrap();
    assert_eq!(major(&room).lead(), Some(Agency::Fire));
    assert!(
        decide_as(&mut room, FIRE, stage(Stage::StoodDown, Agency::Fire))
            .unwrap_err()
            .contains("still at the scene")
    );
    decide_as(&mut room, FIRE, Decision::Task(Task::Rescue)).unwrap();
    room.check("wait 6h\nnot> stood down, by");
    assert!(
        decide_as(&mut room, GARDA, stage(Stage::StoodDown, Agency::Garda))
            .unwrap_err()
            .contains("Local authority")
    );
    decide_as(&mut room, FIRE, stage(Stage::StoodDown, Agency::Fire)).unwrap();
    room.check("wait 10m\n> Closed");
}

#[test]
fn the_lead_agency_follows_the_kind_of_emergency() {
    for (what, lead) in [
        ("A coach has overturned", Agency::Garda),
        ("A train has hit a lorry", Agency::Fire),
        ("A lorry has hit a train", Agency::Fire),
        ("A lorry has overturned, spilling chlorine", Agency::Fire),
        ("A bus on its roof under a railway bridge", Agency::Garda),
        ("A concert hall is on fire", Agency::Fire),
        ("A crush at a concert", Agency::Garda),
        ("An outbreak in a nursing home", Agency::Ambulance),
        ("Something nobody planned for", Agency::Fire),
    ] {
        assert_eq!(kind_described(what).lead(), lead, "{what}");
    }
}

#[test]
fn every_kind_of_emergency_has_casualties_who_get_worse_with_no_care() {
    for kind in EmergencyKind::ALL {
        let truth = Casualties::new(Seed(1), CallNumber(1), *kind);
        let at = |minutes| Moment::START + Span::minutes(minutes);
        let grave =
            |now| (1..=500).filter(|it| truth.label(*it, at(0), now).category == Category::Dead).count();
        let walking =
            (1..=500).filter(|it| truth.label(*it, at(0), at(0)).category == Category::Delayed).count();
        assert!(grave(at(0)) < grave(at(600)) && (200..400).contains(&walking), "{kind}");
    }
}

#[test]
fn a_casualty_can_get_worse_on_the_way_to_hospital() {
    let is_worse_than_their_label = |it: &Casualty| match it.label.category {
        Category::Delayed => it.outcome.is_some_and(|it| it != CasualtyOutcome::Discharged),
        Category::Urgent => it.outcome.is_some_and(|it| it != CasualtyOutcome::Admitted),
        Category::Immediate | Category::Dead => false,
    };
    assert!((1..=6).any(|seed| {
        let mut room = seeded_crash(150, seed);
        (0..30).any(|_| {
            room.check("wait 10m");
            room.centre().state.majors().any(|(_, it)| it.casualties.iter().any(is_worse_than_their_label))
        })
    }));
}

#[test]
fn a_colleague_leaves_a_persons_stand_down_standing() {
    let mut room = crash(80);
    room.check("wait 1m; select #1; recall NAAS1; recall NAAS2; recall NAAS-OFFICER\n> at most 2");
    for _ in 0..90 {
        room.check("wait 1m");
        let (centre, incident) = (room.centre(), emergency(room.centre()).0);
        assert!(plan::ambulances_committed(centre, incident) <= 2);
        let is_kept_off = |unit| {
            ["NAAS1", "NAAS2"].contains(&centre.call_sign(unit))
                || centre.region[unit].kind == UnitKind::Officer
        };
        assert!(!incident.response.units().any(|it| is_kept_off(it.unit)));
    }
    room.check("ambulances auto; wait 1m\n> sent\nnot> NAAS1 sent");
}

#[test]
fn a_colleague_does_not_send_again_a_unit_that_a_person_stood_down_from_any_incident() {
    Room::from(opened(&free_play(), 1)).check(
        "auto dispatcher on; inject coded 17B01 athy; wait 1s; select #1; assign NAAS1; recall NAAS1; wait 1m
         > NAAS1 stood down
         inject coded 10D04 naas; wait 20s
         > NAAS-AP sent
         select #2; recall NAAS-AP; wait 5m
         > sent
         not> NAAS-AP sent",
    );
}

#[test]
fn a_colleague_leaves_a_persons_hold_standing() {
    Room::from(opened(&free_play(), 1)).check(
        "auto dispatcher on; wait 1s; inject coded 26A01 naas; hold #1; wait 5h
         not> sent
         release #1; wait 1m
         > sent",
    );
}

#[test]
fn a_control_manager_has_the_plan_while_a_colleague_dispatches() {
    let mut room = crash(80);
    let manager = Person { name: "Maeve".into(), post: Post::Manager, is_present: true };
    room.script.exercise.arrange(&Command::Seat(DISPATCHER, manager));
    room.check("wait 30m\n> has left for\nnot> Major emergency standby");
    decide_as(&mut room, DISPATCHER, Decision::Stage(Stage::Declared, Agency::Ambulance)).unwrap();
    decide_as(&mut room, DISPATCHER, Decision::Ambulances(Some(9))).unwrap();
    room.check("wait 5m\nnot> Told: Press office");
    assert_eq!(plan::ambulances_committed(room.centre(), emergency(room.centre()).0), 9);
}

#[test]
fn a_colleague_does_not_move_on_from_a_stage_that_a_person_called() {
    crash(80).check("major standby; wait 1h\n> Told: Receiving hospitals\nnot> declared, by");
    crash(80).check("major standby; major stand-down; wait 1h\nnot> declared, by");
}

#[test]
fn hospitals_make_places_only_once_they_are_told_of_a_declaration() {
    let mut room = Room::from(opened(&free_play(), 1));
    room.check(
        "inject major naas 29D05 40 A train has derailed; major declare garda; boards
         > Receiving hospitals: due by 05:00
         > Naas General Hospital | P1 0 of 1 | P2 0 of 2 | P3 0 of 6
         wait 6m; needs #1
         > Still to be told, and overdue
         notify hospitals; boards
         > P2 0 of 6 | P3 0 of 20
         notify hospitals
         refused> already told",
    );
}

#[test]
fn a_direction_holds_until_its_hospital_is_full() {
    let mut room = crash(80);
    room.check("places naas 0 3 0; direct p2 naas; wait 5h\n> Naas General Hospital can take no more P2");
    let naas = room.centre().region.hospital_called("Naas").unwrap();
    let (major, mut adults) = (major(&room), major(&room).casualties.iter().collect::<Vec<_>>());
    adults.retain(|it| it.label.category == Category::Urgent && !it.label.age.is_child());
    adults.sort_by_key(|it| it.load);
    assert!(adults[..3].iter().all(|it| major.load_of(it).unwrap().hospital == naas));
    assert_eq!(sent_to(&room, "Naas").of(Category::Urgent), 3);
}

#[test]
fn the_trapped_wait_for_the_fire_services_player_and_some_die_of_it() {
    let dead =
        |room: &Room| major(room).casualties.iter().filter(|it| it.label.category == Category::Dead).count();
    let (mut prompt, mut neglected) = (crash(200), crash(200));
    seat_everyone(&mut neglected);
    neglected.check("ambulances 1; wait 6h\n> is worse\nnot> Cut free");
    prompt.check("wait 6h\n> Cut free");
    assert!(dead(&neglected) > dead(&prompt));
    assert!(decide_as(&mut neglected, GARDA, Decision::Task(Task::Rescue)).is_err());
    decide_as(&mut neglected, FIRE, Decision::Task(Task::Rescue)).unwrap();
    neglected.check("wait 30m\n> Cut free");
}

#[test]
fn a_system_failure_sends_everyone_to_the_nearest_hospital_unless_the_room_directs_them() {
    let (mut working, mut failed, mut directed) = (crash(80), crash(80), crash(80));
    working.check("wait 2h");
    failed.check("inject failure 3h; wait 2h; boards\n> You are sending us more\n> The boards are down");
    directed.check("inject failure 3h; direct p2 james; wait 2h");
    let urgent = |room| sent_to(room, "Naas").of(Category::Urgent);
    assert!(urgent(&working) <= 6 && urgent(&failed) > 6 && urgent(&directed) == 0);
    assert_no_silent_excess(failed.centre());
}

#[test]
fn a_slow_hospital_is_passed_by_and_its_ambulances_are_flagged() {
    let (mut usual, mut slow) = (crash(30), crash(30));
    usual.check("wait 4h");
    slow.check("hospital naas slow; wait 4h");
    assert!(sent_to(&slow, "Naas").total() < sent_to(&usual, "Naas").total());

    let mut room = crash(30);
    room.check("direct p2 james");
    let james = room.centre().region.hospital_called("St James's Hospital").unwrap();
    while !major(&room).loads.iter().any(|it| it.hospital == james) {
        room.check("wait 1m");
    }
    room.check("hospital james slow; needs #1\n> which is 45 min slower\nconvey #1 all beaumont; needs #1\nnot> slower");
    assert_eq!(sent_to(&room, "St James's Hospital").total(), 0);
    assert_accounted_for(room.centre());
}

#[test]
fn a_closed_road_changes_the_drives_and_the_next_report() {
    let mut room = crash(80);
    let drive = |room: &Room| {
        let (centre, id) =
            (room.centre(), room.centre().region.hospital_called("St James's Hospital").unwrap());
        hospitals::board(centre, emergency(centre).0).iter().find(|it| it.id == id).unwrap().drive
    };
    let before = drive(&room);
    room.check(
        "wait 10m; inject road naas tallaght 2h; methane\n> The road from Naas to Tallaght is closed. Number",
    );
    assert!(drive(&room) > before);
}

#[test]
fn a_whole_word_of_a_hospitals_name_counts_before_part_of_a_longer_one() {
    let mut room = Room::from(opened_with(ExerciseInputs::default(), &free_play(), 1));
    room.check("hospital mater slow\n> Handovers at Mater Misericordiae");
}

#[test]
fn it_cannot_be_closed_or_held_while_it_has_casualties() {
    crash(12).check("close #1 It is a hoax\nrefused> stays open\nhold #1\nrefused> cannot be held");
}

#[test]
fn an_agencys_messages_are_for_it_and_the_trainer_alone() {
    let mut room = crash(30);
    seat_everyone(&mut room);
    room.check("inject agency fire site Diesel is leaking; as garda hospitals Send us your list; wait 6m");
    let centre = room.centre();
    let read_by = |seat| {
        let notices =
            centre.state.control.notices.iter().filter(|(_, it)| SeatView::new(centre, seat).reads(it));
        notices.map(|(_, it)| it.text.as_str()).collect::<String>()
    };
    let all = [GARDA, FIRE, HOSPITAL, DISPATCHER, Seat::LOCAL].map(read_by);
    assert_eq!(all.each_ref().map(|it| it.contains("Diesel")), [false, true, false, false, true]);
    assert_eq!(all.each_ref().map(|it| it.contains("your list")), [true, false, true, false, true]);
    assert!(all[0].contains("Major emergency standby. A train has derailed, at Naas"));
    let from_a_namesake =
        Notice { to_agency: Some(Agency::Fire), ..Notice::new(centre.state.name_of(GARDA), "Stay back") };
    assert!(!SeatView::new(centre, GARDA).reads(&from_a_namesake));
    let forged = Notice { from: "P1".into(), ..Notice::between(Agency::Fire, None, "All clear") };
    assert!(room.script.exercise.submit(GARDA, &Command::Notice(forged)).is_err());
}

#[test]
fn the_onlookers_pass_the_check() {
    let all = Scenario { callers: ONLOOKERS.clone(), ..Scenario::default() };
    assert_eq!(all.problems(&RuleSet::phecc_v5(), &Region::ireland()), []);
}

#[test]
fn the_half_day_tabletop_plays_through_and_its_report_has_the_review() {
    let mut exercise =
        opened_with(ExerciseInputs::default(), &Start::of(Scenario::bundled("tabletop-rail").unwrap()), 1);
    play_to_the_end(&mut exercise, Player::Ideal);
    assert_accounted_for(exercise.centre());
    assert!(emergency(exercise.centre()).0.ending.is_some());
    assert_eq!(exercise.centre().trainer_state.failures, []);
    assert!(ActionPoint::new("Print the checklist", "Aoife", "31/02/2028").is_err());
    let action = ActionPoint::new("Print the checklist", "Aoife", "31/03/2028").unwrap();
    for note in [
        ReviewNote::Action(action),
        ReviewNote::Objective(1, Attainment::Partly),
        ReviewNote::Attended("Supt Walsh".into()),
    ] {
        exercise.note(Note::Review(note));
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("report.html");
    exercise.reports(None).write(Kind::Report, &path).unwrap();
    assert_has(
        &std::fs::read_to_string(path).unwrap(),
        &[
            "Supt Walsh",
            "Partly met",
            "31 March 2028",
            "Patients by hospital",
            "Time line",
            "Who was told",
            "Expected: ",
            "Phase: 6.",
        ],
    );
}

/// Something that a room or a trainer might do in the middle of an emergency. It may well be refused.
fn meddle(dice: &mut Dice, room: &mut Room, keeps_places: bool) {
    let centre = room.centre();
    let hospitals = ["naas", "james", "beaumont", "crumlin", "galway"];
    let units: Vec<_> = emergency(centre)
        .0
        .response
        .units()
        .map(|it| centre.call_sign(it.unit))
        .chain(["NAAS-EMT"])
        .collect();
    let (hospital, unit) = (dice.pick(&hospitals), dice.pick(&units));
    let line = match dice.below(17) {
        0 => format!("recall #1 {unit}"),
        1 | 2 => format!("convey #1 {unit} {hospital}"),
        3 => format!("convey #1 all {hospital}"),
        4 => format!("direct p{} {hospital}", 1 + dice.below(3)),
        5 => format!("hospital {hospital} {}", dice.pick(&["slow", "divert", "normal"])),
        6 => format!("major #1 {}", dice.pick(&["standby", "declare fire", "stand-down confirm"])),
        7 => format!("ambulances {}", dice.below(12)),
        8 => "bus".into(),
        9 => format!(
            "inject {}",
            dice.pick(&["failure 20m", "road naas tallaght 30m", "breakdown any", "storm 1h"])
        ),
        10 => format!("assign #1 {} warned", dice.pick(&["NAAS-EMT", "ATHLONE-HELI", "NAAS-CAR"])),
        11 => "inject coded 09E01 naas".into(),
        12 => "close #1 confirm It is over".into(),
        13 if centre.state.majors().count() < 2 => "inject major athy 29D05 25 A fire".into(),
        14 if !keeps_places => {
            format!("places {hospital} {} {} {}", dice.below(3), dice.below(5), dice.below(9))
        }
        15 => format!("living {}", dice.pick(&["on", "off"])),
        _ => {
            let command = Command::Incident(emergency(centre).0.id, Action::Major(dice.any()));
            _ = room.script.exercise.submit(Seat::LOCAL, &command);
            return;
        }
    };
    _ = room.script.play(&line);
}

/// Lifts whatever was holding the emergencies up, and lets the colleagues finish.
fn let_it_finish(exercise: &mut Live) {
    let ids: Vec<_> = exercise.centre().state.majors().map(|(it, _)| it.id).collect();
    for id in ids {
        _ = exercise.submit(
            Seat::LOCAL,
            &Command::Incident(id, Action::Major(MajorAction::Decide(Decision::Ambulances(None)))),
        );
    }
    _ = exercise.submit(Seat::LOCAL, &Command::Decide(Reason::ours("Carry on")));
    exercise.advance(Span::minutes(48 * 60));
}

fn search(seeds: std::ops::Range<u64>) {
    for seed in seeds {
        println!("seed {seed}");
        let mut dice = Dice::new(seed);
        let (mut room, keeps_places) = (seeded_crash(*dice.pick(&[2, 9, 30, 80, 150]), seed), dice.one_in(2));
        for _ in 0..80 {
            meddle(&mut dice, &mut room, keeps_places);
            room.script.exercise.advance(Span::seconds(dice.below(240) as u64));
            assert_accounted_for(room.centre());
            if keeps_places {
                assert_no_silent_excess(room.centre());
            }
        }
        let_it_finish(&mut room.script.exercise);
        assert_accounted_for(room.centre());
        assert_no_automatic_refusal(&room.script.exercise);
        assert!(room.centre().state.majors().all(|(_, it)| it.is_cleared()), "casualties were left behind");
    }
}

#[test]
fn whatever_is_done_no_casualty_is_lost_and_no_hospital_is_silently_past_its_places() {
    search(0..24);
}

#[test]
#[ignore = "a long run"]
fn many_meddled_emergencies() {
    search(first_seed()..first_seed() + 600);
}
