//! The dispatcher's job: the summary that is read out, the radio, an arrest's interruption, and a shift.

use std::time::Duration;

use dispatch_engine::room::call_taking::interview;
use dispatch_engine::room::describe::{brief, radio};
use dispatch_engine::room::dispatch::{calling, queue, targets};
use dispatch_engine::room::incident::Message;
use dispatch_engine::room::state::{Cue, Inject};
use dispatch_engine::room::{Action, Author, Command, CrewAction, Role};
use dispatch_engine::scenario::{Demand, Scenario};
use dispatch_exercise::session::{Live, Load, Shift, Start};
use dispatch_geo::Region;
use dispatch_rules::call_taking::questions::CARDS;
use dispatch_rules::time::Span;
use dispatch_testing::playing::{answered, opened, with_timeline};
use dispatch_testing::transcript::check;
use dispatch_testing::{bundled, world};

/// A dispatcher's exercise in which one incident with this code comes in after a minute.
fn with_one(code: &str) -> Live {
    let inject = Inject::Coded { code: code.parse().unwrap(), place: "Naas".into() };
    let start = with_timeline(vec![Cue { at: Span::minutes(1), inject }]);
    opened(&Start { seats: vec![Role::Dispatcher], ..start }, 1)
}

fn on_the_radio(exercise: &Live) -> Vec<String> {
    let centre = exercise.centre();
    let log = exercise.log();
    let all = (0..log.len()).flat_map(|at| radio::transmissions(centre, &log[..=at]));
    all.map(|it| format!("{}: {}", it.voice.name(centre), it.words)).collect()
}

#[test]
fn the_summary_gives_the_answers_without_their_questions() {
    let room = check(
        "answer; address 14 Main Street, Naas; age 58; awake y; breathing y; complaint 10
         reply alert yes; reply look normal; reply history no",
    );
    assert_eq!(
        brief::patient(room.centre(), room.incident(1)),
        "Aged 58. Alert. Not clammy. No cardiac history."
    );
    assert_eq!(brief::address(room.centre(), room.incident(1)), "14 Main Street, Naas");

    let room = check("answer; address Naas; awake n; breathing n");
    assert_eq!(brief::patient(room.centre(), room.incident(1)), "Not awake. Not breathing normally.");
    assert_eq!(brief::address(room.centre(), room.incident(1)), "Naas, Co. Kildare");
}

#[test]
fn the_summary_says_that_a_defibrillator_is_on_once_its_pads_are() {
    let mut room = check(
        "answer; address Naas; purple; instruct cpr; next adult; next; next; next; next aed; next here; next adult",
    );
    assert_eq!(brief::patient(room.centre(), room.incident(1)), "CPR started.");
    room.check("next");
    assert_eq!(brief::patient(room.centre(), room.incident(1)), "CPR started. Defibrillator on.");
}

#[test]
fn the_summary_says_that_aspirin_was_taken() {
    let room = check(
        "answer; address Naas; awake y; breathing y; code 10C04; instruct aspirin
         next yes; next over; next no; next no; next no; next yes",
    );
    assert_eq!(brief::patient(room.centre(), room.incident(1)), "Awake. Breathing normally. Aspirin taken.");
}

#[test]
fn the_radio_keeps_what_was_known_when_a_unit_was_sent() {
    let room = check(
        "answer; address Naas; awake n; breathing n; assign NAAS1; wait 10s
         code 9E1; assign NAAS2; wait 10s; code 9E2 a gasp was heard; assign NAAS-CAR",
    );
    let said = on_the_radio(&room.script.exercise);
    assert!(
        said.contains(&"Control: Now coded as: Cardiac or respiratory arrest: not breathing at all.".into())
    );
    let problems: Vec<_> = said.iter().filter_map(|it| it.split_once("Kildare. ")).map(|it| it.1).collect();
    assert_eq!(
        problems,
        [
            "Purple: possible cardiac arrest.",
            "Cardiac or respiratory arrest: not breathing at all.",
            "Cardiac or respiratory arrest: breathing uncertain."
        ]
    );
}

#[test]
fn a_call_sign_typed_as_a_command_says_how_to_reach_the_unit() {
    check("NAAS1 status\nrefused> NAAS1 is a unit, and its crew reports its own status");
}

#[test]
fn a_key_question_about_age_is_not_asked_once_the_age_and_sex_are_known() {
    for (age, band) in [(66, "35 or over"), (25, "Under 35")] {
        let room =
            check(&format!("answer; address Naas; age {age}; sex male; awake y; breathing y; complaint 10"));
        let questions = interview::questions(room.centre(), room.incident(1));
        assert_eq!(questions.iter().find(|it| it.id == "age").unwrap().given.as_deref(), Some(band));
    }
}

#[test]
fn no_answer_in_a_summary_needs_its_question() {
    let mut bare = Vec::new();
    for card in CARDS.iter() {
        for question in &card.questions {
            let findings =
                question.answers.iter().filter_map(|it| brief::finding(card.protocol, &question.id, it));
            let leans_on_it = |words: &&str| {
                ["No", "One", "Two"].contains(words)
                    || ["Yes", "No,", "No:", "Neither", "None of", "Something else"]
                        .iter()
                        .any(|it| words.starts_with(it))
            };
            bare.extend(
                findings.filter(leans_on_it).map(|it| format!("{} {}: {it}", card.protocol, question.id)),
            );
        }
    }
    assert_eq!(bare, [""; 0]);
}

#[test]
fn an_arrest_stops_a_fast_clock_at_its_own_moment_and_a_red_does_not() {
    for (code, speed, elapsed) in [("09E01", 1, 60), ("10D04", 60, 240)] {
        let mut exercise = with_one(code);
        exercise.submit(exercise.seat, &Command::Speed(60)).unwrap();
        exercise.tick(Duration::from_secs(4));
        let state = &exercise.centre().state;
        assert_eq!((state.speed(), state.now.elapsed().as_seconds()), (speed, elapsed), "{code}");
    }
}

#[test]
fn the_clock_can_be_sped_up_again_after_an_arrest() {
    let mut exercise = with_one("09E01");
    for _ in 0..2 {
        exercise.submit(exercise.seat, &Command::Speed(30)).unwrap();
        exercise.tick(Duration::from_secs(3));
    }
    assert_eq!(exercise.centre().state.speed(), 30);
}

#[test]
fn a_lost_crew_asks_and_is_given_the_address() {
    let mut exercise = with_one("10D04");
    exercise.advance(Span::minutes(1));
    let (id, unit) =
        (exercise.centre().state.live().next().unwrap().id, world::region().unit_called("NAAS1").unwrap());
    let send = Action::Send { units: vec![unit], divert: false, warning: None };
    exercise.submit(exercise.seat, &Command::Incident(id, send)).unwrap();
    exercise.submit_as(Author::Crew, &Command::Crew(unit, CrewAction::Radio(Message::Lost))).unwrap();
    let crew = calling::on(exercise.centre(), exercise.centre().state.incident(id).unwrap()).unwrap();
    exercise.submit(exercise.seat, &Command::Incident(id, crew.into())).unwrap();
    assert_eq!(
        on_the_radio(&exercise),
        [
            "Control to NAAS1: Naas, Co. Kildare. Chest pain: clammy.",
            "NAAS1: We cannot find the address, and need directions.",
            "Control to NAAS1: The address is Naas, Co. Kildare.",
        ]
    );
}

#[test]
fn a_crew_is_told_something_only_once_there_is_one() {
    let room = check(
        "answer; address Naas; note The key is under the mat; code 10D4; end; relay  hello
         refused> has no crew to tell
         assign NAAS1; relay  The key is under the mat.
         > Told NAAS1: The key is under the mat.",
    );
    assert_eq!(radio::to_pass_on(room.centre(), room.incident(1)), [""; 0]);
}

#[test]
fn a_crew_with_a_heart_attack_asks_for_a_pre_alert_once() {
    let mut room = answered("first-chest-pain");
    room.check("address Naas; awake yes; breathing yes; code 10D04; end; assign NAAS-AP");
    let is_conveying = (0..60).any(|_| {
        room.check("wait 1m");
        room.incident(1).response.units().any(|it| it.conveyed)
    });
    assert!(is_conveying);
    room.check("roger\n> Pre-alerted St James's Hospital for NAAS-AP\nroger\nrefused> No crew is waiting");
}

#[test]
fn a_shift_is_one_sector_and_starts_with_a_handover_and_a_backlog_that_can_be_met() {
    let scenario = Scenario::bundled("dispatch-shift").unwrap();
    let usual = Shift::of(scenario).unwrap();
    let night = Shift { sector: "west".into(), hour: 1, load: Load::Quiet };
    for (shift, region, time) in [(usual, "Dublin and the East", "20:00"), (night, "The West", "01:00")] {
        for seed in 1..=3 {
            let exercise = bundled::opened(&Start::of(&shift.applied_to(scenario, &Region::ireland())), seed);
            let (centre, state) = (exercise.centre(), &exercise.centre().state);
            assert_eq!(centre.region.name, region);
            assert_eq!(exercise.local_time(state.now).format("%H:%M").to_string(), time);
            let waiting: Vec<_> = state.live().filter(|it| queue::is_waiting(centre, it)).collect();
            let in_time = waiting.iter().filter(|it| !targets::is_late(centre, it)).count();
            assert!(in_time >= 2, "{region}, seed {seed}: {in_time} of {}", waiting.len());
            // On a quiet night, every crew may be in.
            assert!(shift.load == Load::Quiet || state.live().any(|it| it.response.units().next().is_some()));
            let handover = &state.control.notices.last().unwrap().1.text;
            assert!(handover.contains("Waiting: ") && handover.contains("ambulances free"), "{handover}");
        }
    }
}

#[test]
fn a_shift_keeps_a_region_that_was_chosen_and_its_load_is_of_that_region() {
    let (scenario, south) = (Scenario::bundled("dispatch-shift").unwrap(), Region::bundled("south").unwrap());
    let busy = Shift { load: Load::Busy, ..Shift::of(scenario).unwrap() }.applied_to(scenario, &south);
    let usual = dispatch_engine::callers::usual_calls_per_day(&south);
    assert!(busy.own_region(&south).is_none());
    assert_eq!(busy.demand, Demand::PerDay((usual * 14).div_ceil(10)));
}
