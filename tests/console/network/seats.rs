//! A shared room: working together, dropping, coming back, and a host that is killed.

use dispatch_engine::marking::Fault;
use dispatch_engine::room::describe::summary;
use dispatch_engine::room::incident::{Edit, Field, IncidentId};
use dispatch_engine::room::state::State;
use dispatch_engine::room::{Action, Command, Post, Role};
use dispatch_engine::scenario::Scenario;
use dispatch_exercise::files::journal::Journal;
use dispatch_exercise::net::Link;
use dispatch_exercise::session::{Live, Start};
use dispatch_rules::time::Span;
use dispatch_testing::playing::{call, with_timeline};

use super::process::Process;
use super::{Hosted, Person, hosted, until};

const FIRST: IncidentId = IncidentId(1);

fn free_play() -> Hosted {
    hosted(Start::of(Scenario::free_play()), false)
}

fn is_ringing(state: &State) -> bool {
    !state.ringing.is_empty()
}

fn type_a_letter(person: &mut Person, letter: char) {
    let call = person.state().call_of(person.seat()).unwrap();
    let edit = Edit { at: call.call.text(Field::Notes).len(), remove: 0, insert: letter.into() };
    person.submit(&Command::Incident(call.id, Action::Edit(Field::Notes, edit))).unwrap();
}

fn journalled(room: Hosted) -> Live {
    let path = room.host.results();
    drop(room.host);
    Live::read(&Journal::read(&path).unwrap(), &path).unwrap()
}

#[test]
fn a_call_passes_from_one_person_to_another_and_each_is_marked_for_their_own_work() {
    let room = hosted(with_timeline(vec![call(Span::millis(200), "kitchen-snoring", Some("Naas"))]), false);
    let (mut taker, mut dispatcher, mut trainer) =
        (room.join("Aoife", Post::CallTaker), room.join("Brian", Post::Dispatcher), room.trainer());
    trainer.does("resume");
    taker.sees(is_ringing).does("answer; address Naas; words not breathing");
    dispatcher.sees(|it| it.incident(FIRST).is_some_and(|it| it.triage.arrest.is_some()));
    assert!(dispatcher.try_to("code #1 9E1").unwrap_err().contains("Aoife has the call"));
    assert!(taker.try_to("send #1").unwrap_err().contains("not for your seat"));
    dispatcher.does("assign #1 NAAS1; message aoife Is there a defibrillator?");
    taker.sees(|it| it.control.notices.iter().any(|(_, it)| it.from == "Brian")).does("code 9E1; end");
    assert!(
        trainer
            .sees(|it| it.live().all(|it| !it.call.is_with_a_person()))
            .does("wait 3m; finish confirm")
            .refusals
            .is_empty()
    );
    until(|| dispatcher.pump().client.debrief.is_some());
    let debrief = journalled(room).debrief();
    let faults = |seat| debrief.marks.of(seat).findings().iter().map(|(_, it)| it.fault).collect::<Vec<_>>();
    assert!(
        faults(taker.seat()).contains(&Fault::MissedInstructions)
            && !faults(taker.seat()).contains(&Fault::MissingAp)
    );
    assert!(
        faults(dispatcher.seat()).contains(&Fault::MissingAp)
            && !faults(dispatcher.seat()).contains(&Fault::MissedInstructions)
    );
    assert_eq!(
        dispatcher.client.debrief.as_ref().unwrap().marks.standing().score,
        debrief.marks.of(dispatcher.seat()).standing().score
    );
    assert_eq!(
        (debrief.hand_overs[0].from, debrief.hand_overs[0].to.unwrap().0),
        (taker.seat(), dispatcher.seat())
    );
}

#[test]
fn ct9_a_remote_seat_ends_a_call_during_cpr_only_with_a_confirmation() {
    let room = free_play();
    let mut taker = room.join("Aoife", Post::CallTaker);
    taker.does("ring; answer; address Naas; code 9E1; instruct cpr; next; next; next");
    assert!(taker.try_to("end").unwrap_err().contains("stay on the line"));
    assert!(taker.state().call_of(taker.seat()).is_some());
    taker.does("end confirm");
    assert!(taker.refusals.is_empty() && taker.state().call_of(taker.seat()).is_none());
}

#[test]
fn two_people_taking_one_call_or_one_unit_get_one_winner_and_one_clear_message() {
    let room = free_play();
    let mut takers = ["Aoife", "Ciara"].map(|name| room.join(name, Post::CallTaker));
    let mut dispatchers = ["Brian", "Dara"].map(|name| room.join(name, Post::Dispatcher));
    let mut trainer = room.trainer();
    trainer.does("inject coded 10C04 naas; inject coded 10C04 sallins; ring");
    takers.iter_mut().for_each(|it| it.sees(is_ringing).try_to("answer").unwrap());
    for (it, line) in dispatchers.iter_mut().zip(["assign #1 NAAS1", "assign #2 NAAS1"]) {
        it.sees(is_ringing).try_to(line).unwrap();
    }
    for (pair, message) in
        [(&mut takers, "a colleague answered it first"), (&mut dispatchers, "NAAS1 is going to 0001")]
    {
        pair.iter_mut().for_each(|it| _ = it.settle());
        assert!(
            pair[0].refusals.is_empty() && pair[1].refusals[0].contains(message),
            "{:?}",
            pair[1].refusals
        );
    }
    assert!(takers[1].state().call_of(takers[1].seat()).is_none());
    assert!(dispatchers[1].state().incident(IncidentId(2)).unwrap().response.assignments.is_empty());
}

#[test]
fn with_seeded_drops_nothing_is_lost_or_done_twice_and_every_seat_ends_as_the_host_does() {
    const TEXT: &str = "the quick brown fox jumps over the lazy dog, and then does it all again for luck";
    let shift = Scenario::bundled("dispatch-shift").unwrap().clone();
    let room = hosted(Start::of(&Scenario { take_over: None, timeline: Vec::new(), ..shift }), false);
    let mut takers = ["Aoife", "Ciara", "Emer"].map(|name| room.join(name, Post::CallTaker));
    let mut trainer = room.trainer();
    for taker in &mut takers {
        trainer.does("ring");
        taker.sees(is_ringing).does("answer");
    }
    trainer.does("resume; inject road naas kildare 2h; wait 20m");
    let mut luck: u64 = 7;
    for letter in TEXT.chars() {
        for taker in &mut takers {
            type_a_letter(taker, letter);
            luck = luck.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            match (luck >> 33) % 40 {
                0 => taker.client.cut(),
                1 => taker.pump().client.cut(),
                2..8 => _ = taker.settle(),
                _ => _ = taker.pump(),
            }
        }
    }
    takers.iter_mut().for_each(|it| _ = it.settle());
    let mut late = room.join("Fionn", Post::Observer);
    trainer.does("finish confirm");
    let mut everyone: Vec<&mut Person> = takers.iter_mut().chain([&mut late, &mut trainer]).collect();
    everyone.iter_mut().for_each(|it| _ = it.sees(|it| it.finished));
    let host = journalled(room);
    for id in 1..=3 {
        assert_eq!(host.centre().state.incident(IncidentId(id)).unwrap().call.text(Field::Notes), TEXT);
    }
    assert!(everyone.iter().all(|it| *it.state() == host.centre().state && it.refusals.is_empty()));
    assert_eq!(late.exercise.centre().region.closures.len(), 1);
    assert_eq!(
        (late.exercise.centre().trainer_state.planned(), trainer.exercise.centre().trainer_state.planned()),
        (0, 1)
    );
}

#[test]
fn a_seat_that_goes_leaves_its_call_to_the_room_and_its_seat_to_a_colleague() {
    let room = free_play();
    let (mut leaver, other, mut trainer) =
        (room.join("Aoife", Post::CallTaker), room.join("Ciara", Post::CallTaker), room.trainer());
    trainer.does("resume; inject call first-fall");
    leaver.sees(is_ringing).does("answer");
    // With its connection cut first it cannot say goodbye.
    leaver.client.cut();
    let seat = leaver.seat();
    drop(leaver);
    trainer.sees(|it| {
        !it.people[&seat].is_present
            && it.incident(FIRST).unwrap().call.held
            && !it.is_automatic(Role::CallTaker)
    });
    drop(other);
    trainer.sees(|it| it.is_automatic(Role::CallTaker) && !it.incident(FIRST).unwrap().call.held);
    let back = room.join("aoife", Post::CallTaker);
    assert_eq!(back.seat(), seat);
    assert_eq!(back.state().call_of(seat).map(|it| it.id), Some(FIRST));
}

#[test]
fn the_trainer_sees_typing_moves_people_and_removes_them() {
    let room = free_play();
    let (mut person, mut trainer) = (room.join("Aoife", Post::CallTaker), room.trainer());
    trainer.does("ring");
    person.sees(is_ringing).does("answer; words fell off a ladder");
    until(|| {
        summary::typing_at(trainer.pump().exercise.centre(), person.seat()).contains("fell off a ladder")
    });
    assert!(person.try_to("pause").is_err() && person.try_to("seat trainer out").is_err());
    trainer.does("seat aoife dispatcher");
    person.sees(|it| it.is_automatic(Role::CallTaker) && !it.is_automatic(Role::Dispatcher));
    trainer.does("seat aoife out");
    until(|| matches!(&person.pump().client.link, Link::Over(why) if why.contains("taken you out")));
    assert!(Person::join(room.invitation("Aoife", Post::Observer)).is_err());
}

#[test]
fn a_person_can_play_the_caller_from_the_truth() {
    let room = free_play();
    let (mut taker, mut caller) = (room.join("Aoife", Post::CallTaker), room.join("Brian", Post::Caller));
    room.trainer().does("resume; inject call first-fall Naas");
    taker.sees(is_ringing).does("answer");
    until(|| !caller.pump().client.briefings.is_empty());
    assert!(caller.client.briefings[0].truth.iter().any(|(_, it)| it.contains("Naas")));
    let speech = caller.state().incident(FIRST).unwrap().call.as_the_caller("Hello, it is my mother");
    caller.submit(&Command::Incident(FIRST, Action::Speak(speech.clone()))).unwrap();
    caller.settle();
    taker.sees(|it| it.incident(FIRST).unwrap().call.talk().iter().any(|it| it.speech == speech));
    assert!(
        taker.client.briefings.is_empty()
            && taker.submit(&Command::Incident(FIRST, Action::Speak(speech))).is_err()
    );
}

#[test]
fn a_host_that_is_killed_resumes_and_the_seats_come_back_with_what_they_typed_meanwhile() {
    let folder = tempfile::tempdir().unwrap();
    let process = Process::host(Process::program(), folder.path(), &["--scenario", "free-play"]);
    let (mut taker, told, journal) = (process.call_taker(), process.told.clone(), process.text("journal"));
    taker.does("ring; answer; address Naas");
    "before ".chars().for_each(|letter| type_a_letter(&mut taker, letter));
    taker.settle();
    drop(process);
    until(|| taker.pump().client.link == Link::Down);
    "and after".chars().for_each(|letter| type_a_letter(&mut taker, letter));
    let process = Process::host(Process::program(), folder.path(), &["--resume", &journal]);
    assert_eq!(process.told, told);
    taker.settle().does("finish confirm");
    assert_eq!(process.end().0, Some(0));
    let path = std::path::PathBuf::from(journal);
    let host = Live::read(&Journal::read(&path).unwrap(), &path).unwrap();
    assert_eq!(host.centre().state.incident(FIRST).unwrap().call.text(Field::Notes), "before and after");
    assert!(!path.with_extension("host").exists());
}
