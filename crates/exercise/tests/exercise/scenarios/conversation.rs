//! A caller is a person: they know their own facts, remember, tire, and take more than one thing in at a time.

use dispatch_engine::marking::Fault;
use dispatch_engine::room::call_taking::{asking, interview};
use dispatch_engine::room::incident::{Effort, Speaker, Subject, Topic};
use dispatch_engine::room::{Action, Command};
use dispatch_engine::scenario::{LIBRARY, Manner, Stock, Utterance};
use dispatch_engine::world::Player;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::call_taking::instructions::{SCRIPTS, ScriptId, StepId};
use dispatch_rules::patient::Observation;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;
use dispatch_testing::bundled::{self, start_of};
use dispatch_testing::playing::{answered, call, opened, play_to_the_end, play_until, with_timeline};
use dispatch_testing::transcript::Room;

/// Says something aloud, which the console took `took` to recognise.
fn say_aloud(room: &mut Room, words: &str, took: Span) {
    let action = Utterance::read(words, None).action(room.centre(), room.incident(1), Some(took));
    let (command, exercise) = (Command::Incident(room.incident(1).id, action), &mut room.script.exercise);
    exercise.submit(exercise.seat, &command).unwrap();
}

/// The subjects of the caller's last few lines.
fn last_said(room: &Room, count: usize) -> Vec<Subject> {
    let said = room.incident(1).call.talk().iter().filter(|it| it.speech.by == Speaker::Caller);
    let said: Vec<Subject> = said.map(|it| it.speech.about.clone()).collect();
    said[said.len() - count..].to_vec()
}

fn last_words(room: &Room) -> &str {
    &room.incident(1).call.talk().last().unwrap().speech.text
}

/// Whether the last line was one of a manner's stock lines of some kind.
fn was_stock(room: &Room, stock: Stock, manner: Manner) -> bool {
    let active = room.script.exercise.caller(room.incident(1)).unwrap();
    let mut ways =
        stock.lines(manner).iter().flat_map(|line| (0..3).map(move |way| active.word(line, &mut |_| way)));
    ways.any(|it| last_words(room).contains(&it))
}

/// The faults found once the rest of the exercise has been played by the book.
fn faults(room: &mut Room) -> Vec<Fault> {
    play_to_the_end(&mut room.script.exercise, Player::Ideal);
    room.script.exercise.debrief().marks.findings().iter().map(|(_, it)| it.fault).collect()
}

/// A call that has been played by the book until the call-taker is about to do something.
fn played_until(id: &str, stops_at: impl Fn(&Action) -> bool) -> Room {
    // A crew takes long to reach Dingle.
    let mut exercise = opened(&with_timeline(vec![call(Span::ZERO, id, Some("Dingle"))]), 1);
    play_until(&mut exercise, |it| matches!(it, Command::Incident(_, action) if stops_at(action)));
    assert!(!exercise.centre().state.finished);
    Room::from(exercise)
}

fn coaches(action: &Action) -> bool {
    matches!(action, Action::Speak(it) if it.about == Subject::Topic(Topic::Coach))
}

#[test]
fn a_caller_knows_their_own_facts_whatever_is_on_the_screen_and_does_not_name_the_complaint() {
    for screen in ["", "complaint 1; "] {
        let mut room = answered("labour-with-stitch");
        room.check(&format!("{screen}ask How many weeks are you?\n> Thirty-six weeks"));
        assert_eq!(last_said(&room, 1), [Subject::OffScreen]);
    }
}

#[test]
fn after_a_birth_a_question_about_the_baby_is_answered_about_the_baby() {
    let mut room = answered("baby-coming");
    room.check("reassure; ask Is the baby breathing?");
    assert!(was_stock(&room, Stock::NotBornYet, Manner::Panicked), "{}", last_words(&room));
    let mut room =
        played_until("baby-coming", |it| matches!(it, Action::Enter(field, _) if field.word() == "phone"));
    room.check("reassure; ask Is the baby breathing?");
    assert!(was_stock(&room, Stock::BabyWell, Manner::Panicked), "{}", last_words(&room));
    room.check("ask Is she breathing normally?");
    assert_eq!(last_said(&room, 1), [Subject::Topic(Topic::Breathing)]);
    room.check("ask 24/stage\nnot> I can see");
}

#[test]
fn a_call_with_no_patient_gives_no_age() {
    let mut room = answered("test-call");
    room.check("ask How old is the patient?");
    assert!(room.incident(1).call.talk().iter().skip(2).all(|it| !it.speech.text.contains(char::is_numeric)));
}

#[test]
fn every_caller_has_an_answer_on_every_topic_and_one_who_is_the_patient_says_i() {
    for caller in LIBRARY.iter().filter(|it| {
        it.about.is_none() && it.abort.is_none() && it.places.is_empty() && !it.patient.has_flu()
    }) {
        let mut room = answered(&caller.id.0);
        for topic in Topic::ALL.iter().filter(|it| ![Topic::ReadBack, Topic::Repeat].contains(it)) {
            room.check(&format!("reassure; ask {}", topic.word()));
            let said = format!(" {} ", last_words(&room).to_lowercase());
            assert!(said.len() > 3 && !said.contains(['{', '}']), "{} on {topic}: {said}", caller.id.0);
            let is_stock =
                !caller.extras.contains_key(topic) && !room.incident(1).call.has_heard(&Subject::Change);
            let is_third_person = [" he's ", " she's ", " him.", " her."].iter().any(|it| said.contains(it));
            let is_written = [Topic::Problem, Topic::Safety, Topic::Address].contains(topic);
            assert!(
                !(caller.own_call && is_stock && !is_written && is_third_person),
                "{} on {topic}: {said}",
                caller.id.0
            );
        }
    }
}

#[test]
fn instructions_kindness_and_goodbyes_are_understood() {
    let mut room = answered("first-fall");
    for (words, topic) in [
        ("Is the door unlocked?", Topic::Door),
        ("Push faster", Topic::Coach),
        ("Don't try to move her", Topic::Instruction),
        ("You're doing really well", Topic::Reassure),
        ("Bye now, take care", Topic::Goodbye),
    ] {
        room.check(&format!("ask {words}\nnot> Naas"));
        assert_eq!(last_said(&room, 1), [Subject::Topic(topic)], "{words}");
    }
}

#[test]
fn the_consoles_questions_fit_who_is_ringing() {
    let awake = |id, transcript| {
        let mut room = answered(id);
        room.check(transcript);
        asking::topic(room.centre(), room.incident(1), Topic::Awake).text
    };
    assert_eq!(awake("first-fall", "ask problem"), "Is the patient awake?");
    assert_eq!(awake("first-fall", "sex female"), "Is she awake?");
    assert_eq!(awake("labour-with-stitch", "ask problem; sex female"), "Are you awake?");
}

#[test]
fn one_utterance_can_hold_a_reassurance_and_two_questions() {
    let mut room = answered("kitchen-snoring");
    room.check("ask Help is on the way. Is he awake, and is he breathing?\n> shaking him\n> snoring");
    assert_eq!(last_said(&room, 2), [Topic::Awake, Topic::Breathing].map(Subject::Topic));
}

#[test]
fn a_name_and_a_reason_calm_a_caller_and_jargon_and_silence_do_not() {
    let is_upset = |transcript: &str| {
        let mut room = answered("kitchen-snoring");
        let name = room.script.exercise.caller(room.incident(1)).unwrap().cast.callers_name.clone();
        room.check(&transcript.replace("NAME", &name));
        room.incident(1).call.talk().last().unwrap().speech.timbre.is_hurried
    };
    assert!(is_upset("ask how old is he?"));
    assert!(!is_upset("ask NAME, how old is he?; ask I need the address so that we can find you"));
    assert!(!is_upset("reassure; ask age"));
    assert!(is_upset("reassure; ask is he cyanosed?; ask age"));
    assert!(is_upset("reassure; wait 40s; ask age"));
    assert!(is_upset("reassure; ask age; ask age"));
}

#[test]
fn ct9_a_caller_left_in_silence_slows_tires_and_stops_and_that_is_marked() {
    let mut room = played_until("rural-arrest", coaches);
    room.check("wait 40s");
    assert_eq!(
        last_said(&room, 5),
        [Effort::Counting, Effort::Slowing, Effort::AskingForTheCrew, Effort::Tiring, Effort::Stopped]
            .map(Subject::Effort)
    );
    room.check("ask Keep pushing, don't stop");
    assert!(was_stock(
        &room,
        Stock::Resumed,
        room.script.exercise.caller(room.incident(1)).unwrap().caller.manner
    ));
    assert_eq!(faults(&mut room), [Fault::LeftInSilence]);

    let mut coached = played_until("rural-arrest", coaches);
    assert_eq!(faults(&mut coached), []);
}

#[test]
fn an_interpreter_joins_and_then_long_questions_are_followed() {
    const LONG: &str = "ask Could you tell me please, if you happen to know it, how old the patient is";
    let mut room = answered("stove-headaches");
    room.check(LONG);
    assert_eq!(last_said(&room, 1), [Subject::Puzzled]);
    room.check(&format!("interpreter; wait 25s\n> interpreter on the line\n{LONG}"));
    assert_eq!(last_said(&room, 1), [Subject::Topic(Topic::Age)]);
    answered("first-fall").check("interpreter; wait 25s\n> no need\nnot> interpreter on the line for");
}

#[test]
fn ct9_reading_an_instruction_out_gives_it_and_a_question_does_not() {
    let mut room = answered("kitchen-snoring");
    room.check("reassure; ask Is there any aspirin in the house?; ask Can you get him on to the floor?");
    assert!(room.incident(1).first_aid.steps.is_empty());
    room.check(
        "address Naas; age 60
         ask Put the heel of one hand in the centre of his chest, and your other hand on top. With straight arms, push down
         > Possible arrest",
    );
    assert_eq!(room.incident(1).first_aid.current().unwrap().to_string(), "cpr/adult-push");
    answered("first-fall").check(
        "awake yes; ask Put the heel of one hand in the centre of her chest and your other hand on top
         refused> never for someone awake",
    );
}

#[test]
fn ct1_a_read_back_is_judged_by_its_sound() {
    let agrees = |typed: &str, words: &str| {
        let mut room = answered("first-fall");
        room.check(&format!("ask address; {typed}"));
        let spot = room.script.exercise.caller(room.incident(1)).unwrap().cast.spot.clone();
        say_aloud(&mut room, &words.replace("SPOT", &spot), Span::ZERO);
        let agrees = !last_words(&room).contains("Naas");
        let about = if agrees { Subject::Topic(Topic::ReadBack) } else { Subject::Correction };
        assert_eq!(last_said(&room, 1), [about], "{words}");
        agrees
    };
    assert!(agrees("note nothing yet", "I have that as SPOT, Nace. Is that right?"));
    assert!(!agrees("address Navan", "I have that as SPOT, Navan. Is that right?"));
    assert!(!agrees("address Naas", "I have that as 99 Sea Road, Nace. Is that right?"));
}

#[test]
fn recognition_is_not_charged_to_the_clock_and_a_mishearing_is_no_finding() {
    let faults_of = |is_spoken: bool| {
        let mut room = answered("first-fall");
        for _ in 0..2 {
            room.check("wait 27s");
            if is_spoken {
                say_aloud(&mut room, "Izzy a wick banjo", Span::seconds(4));
            } else {
                room.check("ask Izzy a wick banjo");
            }
        }
        room.check("wait 4s; awake yes; breathing yes; address Naas; code 17A01; end");
        faults(&mut room)
    };
    let (typed, spoken) = (faults_of(false), faults_of(true));
    for fault in [Fault::LateCheck, Fault::NotChecked] {
        assert!(typed.contains(&fault) && !spoken.contains(&fault), "{typed:?} {spoken:?}");
    }
}

#[test]
fn ct4_a_caller_never_reports_normal_breathing_in_an_arrest_whatever_is_read_to_them() {
    let mut room = answered("kitchen-snoring");
    room.check("reassure; ask Watch their chest, and say now each time they take a breath\n> a big snort");
    assert!(room.incident(1).first_aid.steps.is_empty());
    let checks = SCRIPTS.iter().flat_map(|script| {
        let steps = script.steps.iter().filter(|it| it.checks_breathing());
        steps.map(|step| StepId { script: script.id.clone(), step: step.id.clone() })
    });
    let checks: Vec<StepId> = checks.collect();
    assert!(checks.len() > 1);
    for caller in LIBRARY
        .iter()
        .filter(|it| it.patient.may_be_in_arrest() && it.about.is_none() && it.places.is_empty())
    {
        let room = answered(&caller.id.0);
        let active = room.script.exercise.caller(room.incident(1)).unwrap();
        for id in &checks {
            let (word, _) = active.way_on(id).unwrap();
            let way = id.step().unwrap().choices.iter().find(|it| it.word == word).unwrap();
            assert!(!way.shows.contains(&Observation::BreathingNormally), "{} at {id}", caller.id);
        }
    }
}

#[test]
fn ct9_an_instruction_whose_reading_is_misheard_is_still_answered() {
    let mut room = answered("kitchen-snoring");
    say_aloud(&mut room, "You are doing well", Span::ZERO);
    let (start, seat) =
        (Command::Incident(room.incident(1).id, Action::Instruct(ScriptId::CPR)), room.script.exercise.seat);
    room.script.exercise.submit(seat, &start).unwrap();
    room.check("wait 5s\nnot> grown man");
    say_aloud(&mut room, "Izzy a wick banjo", Span::ZERO);
    room.check("wait 5s\n> grown man");
}

#[test]
fn after_first_aid_a_caller_gives_the_news_and_once_how_it_was() {
    let mut room = played_until(
        "toddler-choking",
        |it| matches!(it, Action::Speak(it) if it.about.key() == Some("11/air")),
    );
    room.check("ask 11/air\n> It's out! He's getting air! Before that");
    room.check("ask 11/air\n> It's out!\nnot> Before that");
}

#[test]
fn with_a_written_caller_the_address_is_verified_by_reading_it_back() {
    let reads_back =
        |it: &Action| matches!(it, Action::Speak(it) if it.about == Subject::Topic(Topic::ReadBack));
    let mut room = played_until("rural-arrest", reads_back);
    assert!(room.incident(1).location.place.is_some());
    assert_eq!(room.incident(1).call.stamp(Stamp::Address), None);
    let read_back = asking::topic(room.centre(), room.incident(1), Topic::ReadBack);
    let (command, exercise) =
        (Command::Incident(room.incident(1).id, Action::Speak(read_back)), &mut room.script.exercise);
    exercise.submit(exercise.seat, &command).unwrap();
    assert_eq!(room.incident(1).call.stamp(Stamp::Address), None);
    room.check("wait 10s");
    let call = &room.incident(1).call;
    let agreed = call.talk().iter().rfind(|it| it.speech.about == Subject::Topic(Topic::ReadBack)).unwrap();
    assert_eq!(agreed.speech.by, Speaker::Caller);
    assert_eq!(call.stamp(Stamp::Address), Some(agreed.at));
}

#[test]
fn an_address_that_the_caller_corrects_is_not_verified() {
    for wrong in ["Navan", "Naas", "99 Gasworks Quay, Naas"] {
        let mut room = Room::from(bundled::opened(&start_of("first-call"), 1));
        room.check(&format!(
            "wait 2s; answer; wait 5s; ask address; wait 5s; address {wrong}; ask read-back; wait 5s"
        ));
        assert_eq!(room.incident(1).call.stamp(Stamp::Address), None, "{wrong}");
        let address = room.script.exercise.caller(room.incident(1)).unwrap().address();
        room.check(&format!("address {address}; ask read-back; wait 5s"));
        assert!(room.incident(1).call.stamp(Stamp::Address).is_some(), "{wrong}");
    }
}

#[test]
fn nobody_is_asked_to_watch_the_chest_during_cpr() {
    let mut room = Room::from(bundled::opened(&start_of("first-call"), 1));
    room.check("wait 2s; answer; wait 5s; address Naas; awake n; breathing n; complaint 31");
    let open = |room: &Room| interview::open_question(room.centre(), room.incident(1)).map(|it| it.id);
    assert_eq!(open(&room), Some("breaths"));
    room.check("instruct cpr; next; next; next");
    assert!(room.incident(1).first_aid.is_giving_cpr());
    assert_ne!(open(&room), Some("breaths"));
}

#[test]
fn small_talk_asks_nothing_and_is_no_mishearing() {
    let remarks =
        ["Grand, thanks for that", "sorry about that", "I see", "right, got it", "let me just type that in"];
    for remark in remarks {
        let mut room = answered("first-chest-pain");
        room.check("complaint 10");
        say_aloud(&mut room, remark, Span::ZERO);
        room.check("wait 3s");
        assert_eq!(last_said(&room, 1), [Subject::Remark], "{remark}");
        assert!(room.incident(1).call.talk().iter().all(|it| !it.speech.is_not_understood()), "{remark}");
    }
    for (said, key) in [("Grand, thanks for that. What age is he?", "age"), ("sorry", "repeat")] {
        assert_eq!(Utterance::read(said, None).key(&[]), Some(key), "{said}");
    }
}
