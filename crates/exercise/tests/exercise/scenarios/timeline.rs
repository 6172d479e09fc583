//! Injects, the trainer's other powers, the two modes, and scenario files.

use dispatch_engine::rng::Seed;
use dispatch_engine::room::dispatch::queue;
use dispatch_engine::room::state::{Cue, Inject, InjectKind, Mode, Status, TrainerEvent};
use dispatch_engine::room::{Command, Role, Seat};
use dispatch_engine::scenario::Scenario;
use dispatch_exercise::commands::{Choice, Scope, Step, parse};
use dispatch_exercise::files::journal::Journal;
use dispatch_exercise::session::{Live, Script, Start};
use dispatch_geo::Region;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;
use dispatch_testing::playing::{answered, call, incidents, opened, with_timeline};
use dispatch_testing::transcript::Room;
use dispatch_testing::world;

fn room(transcript: &str) -> Room {
    let mut room = Room::from(opened(&Start::of(Scenario::free_play()), 1));
    room.check(transcript);
    room
}

#[test]
fn an_inject_happens_now_or_at_its_time_unless_it_is_dropped() {
    room(
        "inject coded 10D04 naas; inject in 5m call first-fall; inject in 6m storm 1h; unplan 2
         > Coded 10D04
         not> ringing
         skip
         > 05:00      A 112 line is ringing
         wait 5m
         not> Storm
         inject coded 10D04 atlantis
         refused> one place in Testland",
    );
}

#[test]
fn an_injected_message_comes_from_the_name_that_was_typed_with_a_hyphen() {
    let room = room("inject message Duty-manager Ring me\n> Duty manager: Ring me");
    let (_, notice) = room.centre().state.control.notices.last().unwrap();
    assert_eq!((notice.from.as_str(), notice.text.as_str()), ("Duty manager", "Ring me"));
}

/// Answers each prompt of `line` until it is a whole command: with the first choice that has not been used,
/// or with words of its own where there is none.
fn completed(room: &Room, mut line: String) -> (String, Step) {
    let scenario = room.script.exercise.scenario();
    let scope = Scope { centre: room.centre(), scenario, seat: Seat::LOCAL, selected: None };
    loop {
        let parsed = parse(&line, scope);
        match parsed.step {
            Ok(step) => return (line, step),
            Err(problem) => assert!(problem.unfinished, "{line}: {problem}"),
        }
        let prompt = parsed.prompt.unwrap_or_else(|| panic!("{line}: nothing is asked"));
        let is_unused = |choice: &&Choice| !line.split(' ').any(|word| word == choice.word);
        line = match prompt.choices.iter().find(is_unused) {
            Some(choice) => prompt.complete(&line, choice),
            None if prompt.free => format!("{line}Words of my own "),
            None => panic!("{line}: {} has no choices", prompt.question),
        };
    }
}

#[test]
fn every_kind_of_inject_can_be_completed_through_its_prompts() {
    for kind in InjectKind::ALL {
        let mut room = room("inject coded 10D04 naas; send #1; wait 2m");
        let (line, step) = completed(&room, format!("inject {} ", kind.word()));
        let Step::Do(Command::Trainer(events, None)) = step else { panic!("{line}: {step:?}") };
        let [TrainerEvent::Planned(cue), others @ ..] = &events[..] else { panic!("{line}: {events:?}") };
        assert_eq!(others.len(), cue.onlookers().len(), "{line}");
        assert_eq!(cue.inject.kind(), kind.starter().kind(), "{line}");
        room.check(&format!("{line}; wait 1m"));
        assert_eq!(room.centre().trainer_state.failures, [], "{line}");
    }
}

#[test]
fn a_surge_brings_its_calls_and_colleagues_take_those_that_would_only_ring() {
    let room = room("inject surge 12 5m; wait 6m");
    assert_eq!(room.centre().state.ringing.len(), 2);
    assert_eq!(incidents(&room.script.exercise).len(), 10);
}

#[test]
fn surges_past_the_limits_are_refused_however_they_are_sent() {
    let mut room = room("");
    let cue = Cue { at: Span::ZERO, inject: Inject::Surge { calls: u16::MAX, over: Span::ZERO } };
    let sent = Command::trainer_only(TrainerEvent::Planned(Box::new(cue)));
    let refusal = room.script.exercise.submit(Seat::LOCAL, &sent).unwrap_err();
    assert!(refusal.to_string().contains("at most 2,000 calls"), "{refusal}");
    room.check(&["inject in 1h surge 2000 1h"; 9].join("; "));
    room.check("inject in 1h surge 2000 1h\nrefused> at most 20,000 injects");
}

#[test]
fn a_breakdown_puts_its_incident_back_in_the_queue() {
    let room = room(
        "inject coded 10D04 naas; select #1; send; wait 2m; inject breakdown any\n> we have broken down",
    );
    assert!(queue::is_waiting(room.centre(), room.incident(1)));
    assert!(matches!(room.centre().status(room.incident(1).response.assignments[0].unit), Status::Away(..)));
}

#[test]
fn a_closed_road_lengthens_the_journey_until_it_opens() {
    let time = |room: &Room| {
        let region = &room.centre().region;
        let [from, to] = ["Tralee", "Dingle"].map(|name| region[region.sure_place(name).unwrap()].site);
        region.travel_time(&from, &to, dispatch_geo::Travel::ROAD).unwrap()
    };
    let mut room = room("");
    let usual = time(&room);
    room.check("inject road tralee dingle 30m\n> The road from Tralee to Dingle is closed");
    assert!(time(&room) > usual + Span::minutes(5));
    room.check("wait 31m\n> open again");
    assert_eq!(time(&room), usual);
}

#[test]
fn weather_hospitals_and_a_pandemic_take_effect() {
    room(
        "inject storm 1h; inject closed naas 1h; inject slow beaumont 1h; inject pandemic 2
         > no air ambulance in this weather
         > Naas General Hospital is diverting
         > 45 min slower
         > Flu pandemic level 2
         wait 61m
         > flying weather",
    );
}

#[test]
fn while_the_system_is_down_nothing_is_recommended() {
    room(
        "inject coded 10D04 naas; inject failure 10m; select #1; send
         refused> while the system is down
         wait 10m; send
         > NAAS-AP sent",
    );
}

#[test]
fn the_first_crew_at_a_major_emergency_sends_a_methane_report() {
    let room = room(
        "auto dispatcher on; inject major naas 29D05 14 A coach has overturned; wait 20m
         > METHANE report. Major emergency: on standby, and not yet declared. Exact location: Naas, Co. Kildare. Type: A coach has overturned",
    );
    assert_eq!(room.centre().state.control.notices.len(), 1);
    assert!(room.centre().state.control.notices[0].1.text.contains("Number of casualties: 14"));
}

#[test]
fn a_discussion_stops_the_clock_until_the_decision_is_recorded() {
    room(
        "inject in 2m discussion Do we hold the Greens?; wait 1h; decide Yes, until ten; wait 1m; ring
         > 02:00      For discussion: Do we hold the Greens?
         > 02:00      The room decided: Yes, until ten
         > 03:00      A 112 line",
    );
}

#[test]
fn the_trainer_speaks_for_a_caller_until_handing_them_back() {
    let mut room = answered("first-fall");
    room.check(
        "voice #1 Hold on, there is someone at the door; ask age; wait 20s
         > Caller: Hold on
         > Control: How old",
    );
    assert_eq!(room.incident(1).call.talk().last().unwrap().speech.text, "How old is the patient?");
    room.check("unvoice #1; wait 1s\n> Caller:\nradio NAAS1 We are out of oxygen; bookmark Good catch\n> NAAS1: We are out of oxygen");
    assert_eq!(room.centre().trainer_state.bookmarks.len(), 1);
}

#[test]
fn an_assessment_gives_no_help_and_cannot_be_paused_or_looked_behind() {
    let start =
        Start { mode: Mode::Assessment, ..with_timeline(vec![call(Span::ZERO, "first-chest-pain", None)]) };
    Room::from(opened(&start, 1)).check(
        "pause
         refused> cannot be paused
         answer; address Naas; awake y; breathing y; complaint 10; reply alert yes; reply age older; reply
         not> Suggested
         code 10D04; end; send
         refused> no recommendations in an assessment
         needs
         refused> no recommendations
         auto dispatcher on
         refused> in an assessment
         inject storm 1h
         refused> closed in an assessment
         assign NAAS1
         > NAAS1 sent",
    );
}

#[test]
fn a_mid_shift_start_has_work_in_hand_and_a_handover() {
    let scenario = dispatch_engine::scenario::SCENARIOS
        .iter()
        .find(|it| it.take_over.is_some() && it.seats == [Role::Dispatcher])
        .unwrap();
    let exercise = opened(&Start::of(scenario), 1);
    let state = &exercise.centre().state;
    assert!(
        state.live().any(|it| !it.response.assignments.is_empty()) && !state.is_automatic(Role::Dispatcher)
    );
    assert_eq!(state.control.notices.last().unwrap().1.from, "Handover");
}

#[test]
fn cut_at_any_record_and_resumed_an_automatic_scenario_goes_the_same_way() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("whole.journal");
    let timeline =
        ["hangs-up", "kitchen-snoring", "chest-pain-arrests"].map(|id| call(Span::seconds(5), id, None));
    let start = Start { seats: Vec::new(), ..with_timeline(timeline.into()) };
    let mut uncut = Live::journalled(
        start.heading(Seed(3), Script::starts(), &Region::ireland()),
        &start.inputs(world::inputs(), Vec::new()),
        &path,
    )
    .unwrap();
    uncut.open(&start);
    uncut.advance(Span::minutes(20));
    uncut.close().unwrap();
    let mut journal = Journal::read(&path).unwrap();
    for keep in (5..uncut.log().len()).rev().step_by(23) {
        journal.records.truncate(keep);
        let mut resumed = Live::read(&journal, &path).unwrap();
        resumed.advance(Span::minutes(20) - resumed.centre().state.now.elapsed());
        assert_eq!(resumed.log().iter().zip(uncut.log()).find(|(a, b)| a != b), None, "cut at {keep}");
        assert_eq!(resumed.log().len(), uncut.log().len());
    }
}

fn problems(text: &str) -> Vec<String> {
    match Scenario::from_ron(text) {
        Err(error) => vec![error],
        Ok(it) => it
            .problems(&world::rules(), &world::region())
            .iter()
            .map(|it| format!("line {}: {}", it.line_in(text), it.message))
            .collect(),
    }
}

#[test]
fn a_problem_gives_its_line_and_what_was_expected() {
    let file = |cues: &str| {
        format!(
            "(format: 1, title: \"T\", // inject: (\n timeline: [\n(at: \"1 min\", inject: Storm(lasts: \"1h\")),\n{cues}\n])"
        )
    };
    for (cues, wanted) in [
        (r#"(at: "soon", inject: Storm(lasts: "1h"))"#, "line 4: \"soon\" is not a length of time"),
        (r#"(at: "2 min", inject: Gale(lasts: "1h"))"#, "line 4: Unexpected variant named `Gale`"),
        (
            r#"(at: "2 min", inject: Coded(code: "10D04", place: "Nass"))"#,
            "line 4: \"Nass\" should be one place in Testland, such as Naas",
        ),
        (
            r#"(at: "2 min", inject: Call(caller: "nobody"))"#,
            "line 4: \"nobody\" should be the id of a caller",
        ),
        (r#"(at: "2 min", inject: Call(caller: "cot-death"))"#, "needs a warning"),
        (r#"(at: "2 min", inject: Surge(calls: 900, over: "1 min"))"#, "60 in a minute"),
        (&r#"(at: "2 min", inject: Call()),"#.repeat(61), "at most 60 calls come in a minute"),
        (&r#"(at: "2 min", inject: Call()),"#.repeat(5001), "at most 5,000 cues"),
    ] {
        let found = problems(&file(cues));
        assert!(found[0].contains(wanted), "{found:?}");
    }
    assert!(problems(&"(".repeat(1_000_000))[0].starts_with("line 1: "));
}

#[test]
fn the_manuals_caller_is_sound_and_answers_that_miss_its_codes_are_caught() {
    let example = include_str!("../../../../../docs/reference/callers.md")
        .split("```ron")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    assert_eq!(problems(example), [""; 0]);
    assert!(problems(&example.replace(r#""09D01", "#, ""))[0].contains("its answers lead to 09D01"));
    assert!(
        problems(&example.replace("(\"gasping\"", "(\"snoring\""))[0]
            .starts_with("line 21: kitchen-snoring: state: \"snoring\" should be")
    );
    assert!(problems(&example.replace("{name}!", "{nmae}!"))[0].starts_with("line 13: "));
}
