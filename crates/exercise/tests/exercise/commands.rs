//! The command language: its catalogue, its completion and its messages.

use dispatch_engine::room::incident::PhoneLine;
use dispatch_engine::room::state::Mode;
use dispatch_engine::room::{Author, Command, Seat};
use dispatch_engine::scenario::Scenario;
use dispatch_exercise::commands::{CATALOGUE, Scope, parse};
use dispatch_exercise::session::Start;
use dispatch_testing::playing::{free_play, opened};
use dispatch_testing::transcript::{Room, check};

fn offered(room: &Room, line: &str) -> Vec<String> {
    let scope = Scope { scenario: None, centre: room.centre(), seat: Seat::LOCAL, selected: None };
    parse(line, scope).prompt.unwrap().choices.into_iter().map(|choice| choice.word).collect()
}

#[test]
fn completion_offers_what_can_come_next() {
    let room = check("answer; address Naas; code 10C2");
    assert_eq!(offered(&room, "overr"), ["override"]);
    assert_eq!(offered(&room, "override "), ["red", "purple"]);
    assert_eq!(offered(&room, "code chest clammy"), ["10D04"]);
    assert_eq!(offered(&room, "send ")[0], "NAAS1");
    assert_eq!(offered(&room, "place Mulling")[0], "Mullingar, Co. Westmeath");
}

#[test]
fn a_mistake_is_named_with_what_to_do_instead() {
    check(
        "anser
         refused> Did you mean \"answer\"?
         words help
         refused> Answer one first
         answer; answer
         refused> You are on call 0001
         awake perhaps
         refused> should be yes, no or unsure
         age 300
         refused> is not an age
         patients 0
         refused> from 1 to 99
         hold #7
         refused> There is no incident
         wait 25h
         refused> at most 24 hours
         speed 61
         refused> 1x to 60x",
    );
}

#[test]
fn a_repeated_command_number_is_ignored() {
    let mut room = check("");
    for _ in 0..2 {
        room.script
            .exercise
            .submit_as(Author::Seat(Seat::LOCAL, 1), &Command::Ring(PhoneLine::Emergency, None))
            .unwrap();
    }
    assert_eq!(room.centre().state.ringing.len(), 1);
}

#[test]
fn the_clock_pauses_runs_fast_and_is_held_at_1x_by_a_caller() {
    let mut room = check("");
    for (commands, passes) in [("speed 60", 60), ("answer", 1), ("pause", 0), ("resume; abort test", 60)] {
        room.check(commands);
        let before = room.centre().state.now;
        room.script.exercise.tick(std::time::Duration::from_secs(1));
        assert_eq!(room.centre().state.now.since(before).as_seconds(), passes, "{commands}");
    }
}

#[test]
fn every_action_has_a_parser() {
    let mut room = Room::from(opened(&Start::of(Scenario::free_play()), 1));
    room.check("answer; address Naas; code 10C2");
    let scenario = room.script.exercise.scenario();
    for entry in CATALOGUE {
        let scope = Scope { scenario, centre: room.centre(), seat: Seat::LOCAL, selected: None };
        let problem = parse(&format!("{} ", entry.word), scope).step.err();
        assert!(problem.is_none_or(|it| !it.to_string().contains("no parser")), "{}", entry.word);
    }
}

#[test]
fn standby_reads_a_place_as_the_place_command_does() {
    check(
        "standby NAAS1 Mulingar; wait 10m; standby NAAS1 Home; standby NAAS1 Blackrock
         refused> Which one: Blackrock, Co. Dublin",
    );
}

#[test]
fn with_no_aids_the_order_of_the_warnings_does_not_give_the_answer_away() {
    let first_for = |mode, hazard: &str| {
        let mut room = Room::from(opened(&Start { mode, ..free_play() }, 1));
        room.check(&format!("answer; address Naas; code 10C2; hazard {hazard}"));
        offered(&room, "warn ").remove(0)
    };
    assert_ne!(first_for(Mode::Practice, "animal"), first_for(Mode::Practice, "violence"));
    assert_eq!(first_for(Mode::Assessment, "animal"), first_for(Mode::Assessment, "violence"));
}
