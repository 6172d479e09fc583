//! Talking to a written caller.

use dispatch_engine::rng::Seed;
use dispatch_engine::room::incident::{RingBack, Speaker, Speech, Subject};
use dispatch_engine::room::state::CallerId;
use dispatch_engine::room::{Action, Command, Role};
use dispatch_engine::scenario::{LIBRARY, Scenario};
use dispatch_engine::world::Player;
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::session::{Live, Script, Start};
use dispatch_geo::Region;
use dispatch_rules::time::Span;
use dispatch_testing::playing::{answered, call, incidents, opened, play_to_the_end, played, with_timeline};
use dispatch_testing::transcript::Room;
use dispatch_testing::world;

#[test]
fn the_operator_hands_over_and_the_caller_gives_only_what_is_asked() {
    let mut room =
        Room::from(opened(&with_timeline(vec![call(Span::ZERO, "first-chest-pain", Some("Naas"))]), 1));
    room.check(
        "answer; wait 4s
         > 112 operator: Connecting 020 91
         > Caller:
         not> Naas
         ask read-back
         refused> Type the address first
         ask where are you ringing from?; wait 3s
         > Naas, County Kildare
         address Navan; ask read-back; wait 3s
         > I have that as Navan, Co. Meath
         > Naas
         ask what did you have for breakfast; wait 3s
         not> chest",
    );
    assert_eq!(room.incident(1).call.talk().last().unwrap().speech.about, Subject::Other);
}

#[test]
fn ct4_a_callers_speech_never_starts_an_arrest_response_and_typing_it_does() {
    answered("kitchen-snoring").check(
        "reassure; wait 3s; ask problem; wait 3s; ask awake; wait 3s; ask breathing; wait 3s; ask closer; wait 3s
         > snoring
         not> Possible arrest
         words won't wake, snoring noise
         > Possible arrest",
    );
}

#[test]
fn a_panicking_caller_has_outbursts_until_reassured() {
    const QUESTIONS: &str = "ask address; wait 5s; ask age; wait 5s; ask sex; wait 5s; ask onset; wait 5s; ask history; \
        wait 5s; ask phone; wait 5s; ask eircode; wait 5s; ask safety; wait 5s";
    let outbursts = |first: &str| {
        let mut room = answered("kitchen-snoring");
        room.check(&format!("{first}{QUESTIONS}"));
        room.incident(1).call.talk().iter().filter(|it| it.speech.about == Subject::Outburst).count()
    };
    assert!(outbursts("") > 0);
    assert_eq!(outbursts("reassure; wait 3s; "), 0);
}

#[test]
fn asking_again_costs_time() {
    let mut room = answered("first-fall");
    room.check("ask age; wait 20s; ask age; wait 20s");
    let talk = room.incident(1).call.talk();
    let waits: Vec<Span> = talk
        .windows(2)
        .filter(|it| it[0].speech.by == Speaker::CallTaker)
        .map(|it| it[1].at.since(it[0].at))
        .collect();
    assert!(waits[1] >= waits[0] + Span::seconds(5), "{waits:?}");
}

#[test]
fn a_made_up_eircode_leads_to_its_place_and_a_slip_leads_nowhere() {
    let region = world::region();
    for (place, _) in region.places() {
        let eircode = region.made_up_eircode(place).unwrap();
        assert_eq!(region.sure_place(&eircode.to_lowercase()), Some(place), "{eircode}");
        assert_eq!(region.place_of_eircode(&format!("X99{}", &eircode[3..])), None);
    }
    let dingle = region.made_up_eircode(region.sure_place("Dingle").unwrap()).unwrap();
    answered("eircode-only").check(&format!("eircode {dingle}\n> Place: Dingle"));
}

#[test]
fn d7_a_patient_who_worsens_while_waiting_is_found_only_by_ringing_back() {
    let mut room = answered("amber-worsens");
    room.check("address Naas; code 10C04; end; dial; wait 8s; ringback same; wait 40m");
    assert!(!room.incident(1).call.has_heard(&Subject::Change));
    room.check("dial; wait 8s");
    assert!(room.incident(1).call.has_heard(&Subject::Change));
}

#[test]
fn d7_how_a_patient_is_cannot_be_recorded_while_the_phone_is_still_ringing() {
    for result in [RingBack::NoChange, RingBack::Better, RingBack::Worse] {
        let mut room = answered("amber-worsens");
        room.check("address Naas; code 10C04; end");
        // A script would wait for the caller, so the commands are sent one straight after the other.
        let (id, exercise) = (room.incident(1).id, &mut room.script.exercise);
        let record = Command::Incident(id, Action::RingBack(result, String::new()));
        exercise
            .submit(exercise.seat, &Command::Incident(id, Action::Speak(Speech::ringing_back())))
            .unwrap();
        let refusal = exercise.submit(exercise.seat, &record).unwrap_err().to_string();
        assert!(refusal.contains("Nobody has answered yet"), "{refusal}");
        exercise.advance(Span::seconds(8));
        exercise.submit(exercise.seat, &record).unwrap();
    }
}

#[test]
fn ct8_a_caller_who_has_gone_rings_out_and_the_operator_finds_them() {
    answered("hangs-up-for-good").check(
        "ask problem; wait 3s; ask age; wait 4s; ask address; wait 3s
         > The line is dead
         abort hung-up; dial; wait 8s
         > It rings out
         ringback no-answer; ringback no-answer; ringback no-answer; ringback operator; wait 8s
         > Naas, County Kildare",
    );
}

#[test]
fn the_seed_varies_the_people_and_the_same_seed_repeats_them() {
    let start = with_timeline(vec![call(Span::ZERO, "first-fall", None)]);
    let talk = |seed| {
        played(&start, seed, Player::Ideal)
            .centre()
            .state
            .incident(dispatch_engine::room::incident::IncidentId(1))
            .unwrap()
            .call
            .talk()
            .to_vec()
    };
    assert_eq!(talk(1), talk(1));
    assert_ne!(talk(1), talk(2));
}

/// The bundled shift and callers, on the bundled data.
#[test]
fn a_shift_repeats_no_call_and_brings_those_not_yet_met() {
    let mut start = Start::of(Scenario::bundled("call-shift").unwrap());
    start.scenario.lasts = Some(Span::minutes(180));
    assert_eq!(start.seats, [Role::CallTaker]);
    let met: Vec<CallerId> = LIBRARY.iter().step_by(2).map(|it| it.id.clone()).collect();
    let mut exercise = Live::new(
        start.heading(Seed(5), Script::starts(), &Region::ireland()),
        &start.inputs(ExerciseInputs::default(), met.clone()),
    );
    exercise.open(&start);
    play_to_the_end(&mut exercise, Player::Ideal);
    let rang = exercise.callers_met();
    assert!(rang.len() > 15);
    assert!(
        rang.iter().all(|id| !met.contains(id) && rang.iter().filter(|it| *it == id).count() == 1),
        "{rang:?}"
    );
    assert!(incidents(&exercise).iter().filter_map(|it| exercise.caller(it)).all(|it| !it.caller.sensitive));
}
