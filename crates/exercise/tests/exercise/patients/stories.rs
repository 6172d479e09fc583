//! The published models, and the stories that the debrief tells with them.

use dispatch_engine::patients::{Milestone, Story, models};
use dispatch_engine::room::incident::{Gravity, Spoken, Subject, Topic};
use dispatch_engine::room::state::Event;
use dispatch_engine::room::{Action, Command, Role, Seat, SeatView};
use dispatch_engine::scenario::{Caller, Condition, LIBRARY, Outlook};
use dispatch_engine::world::Player;
use dispatch_exercise::session::{Live, Snapshot, Start};
use dispatch_rules::call_taking::instructions::ScriptId;
use dispatch_rules::time::Span;
use dispatch_testing::playing::{
    BOTH, call, opened, play_tampered, play_to_the_end, play_until, played, with_timeline,
};
use dispatch_testing::transcript::{Room, check};
use rayon::prelude::*;

use crate::debrief::slips::is_sent;

#[test]
fn the_arrest_model_gives_the_papers_values() {
    // Each is 1 / (1 + exp(-0.260 + 0.106 CPR + 0.139 shock)), worked out apart from the code.
    for (cpr, shock, chance) in
        [(0, 0, 0.565), (1, 5, 0.368), (5, 10, 0.160), (10, 10, 0.101), (15, 20, 0.016)]
    {
        let found = models::shockable_arrest(Span::minutes(cpr), Span::minutes(shock));
        assert!((found - chance).abs() < 0.001, "{cpr}, {shock}: {found}");
    }
}

#[test]
fn the_heart_attack_and_stroke_models_give_the_papers_ratios() {
    let hazard = |minutes| -models::heart_attack(Span::minutes(minutes)).ln();
    assert!((models::heart_attack(Span::minutes(60)) - 0.846).abs() < 1e-9);
    assert!((hazard(180) / hazard(120) - 1.10).abs() < 1e-9);
    let odds = |minutes| 1.0 / (1.0 / models::stroke(Span::minutes(minutes)) - 1.0);
    assert!((odds(180) / odds(271) - 1.75).abs() < 1e-9 && (odds(270) / odds(271) - 1.26).abs() < 1e-9);
}

fn both_seats(id: &str) -> Start {
    Start { seats: BOTH.into(), ..with_timeline(vec![call(Span::ZERO, id, Some("Athy"))]) }
}

/// The patient's story when each action that `is_late` matches is put off until so many seconds in.
fn story_with(id: &str, seed: u64, seconds: u64, is_late: impl Fn(&Action) -> bool) -> Story {
    let mut exercise = opened(&both_seats(id), seed);
    play_tampered(&mut exercise, |centre, command| {
        let waits = matches!(&command, Command::Incident(_, action) if is_late(action));
        (!waits || centre.state.now.elapsed() >= Span::seconds(seconds)).then_some(command)
    });
    exercise.patients().remove(0)
}

fn starts_cpr(action: &Action) -> bool {
    *action == Action::Instruct(ScriptId::CPR)
}

#[test]
fn later_help_never_improves_a_chance() {
    let has_a_model = |id: &&str| story_with(id, 1, 0, is_sent).chance.is_some();
    let is_plain = |it: &&Caller| {
        it.places.is_empty()
            && it.about.is_none()
            && it.patient.real_condition().is_some_and(|it| it.gravity >= Gravity::Serious)
    };
    let ids: Vec<&str> = LIBRARY
        .par_iter()
        .filter(is_plain)
        .filter(|it| it.patient.desk.is_none() && it.patient.real_condition().is_some_and(has_figures))
        .map(|it| it.id.0.as_str())
        .filter(has_a_model)
        .collect();
    assert!(ids.len() >= 12, "{ids:?}");
    ids.par_iter().enumerate().for_each(|(seed, id)| {
        for is_late in [is_sent, starts_cpr] {
            let stories = [0, 120, 400, 1500].map(|seconds| story_with(id, seed as u64, seconds, is_late));
            let chances = stories.each_ref().map(|it| it.chance.unwrap());
            assert!(chances.is_sorted_by(|sooner, later| sooner >= later), "{id}: {chances:?}");
            assert!(stories.iter().all(|it| it.best_chance >= it.chance), "{id}");
        }
    });
}

fn has_figures(condition: &Condition) -> bool {
    matches!(condition.outlook, Some(Outlook::ShockableArrest | Outlook::HeartAttack | Outlook::Stroke))
}

#[test]
fn late_cpr_is_told_with_what_it_cost_and_no_blame() {
    let story = story_with("kitchen-snoring", 1, 130, starts_cpr);
    let moments: Vec<_> = story.timeline.iter().map(|it| it.what).take(6).collect();
    use Milestone::*;
    assert_eq!(moments, [Collapse, Call, Recognition, Compression, Crew, Shock]);
    assert!(
        story.words[0].starts_with("CPR began ")
            && story.words[0].contains("later than it could have. That cost about"),
        "{story:?}"
    );
    assert!(story.chance < story.best_chance && story.estimate.unwrap().contains("Valenzuela"));
}

#[test]
fn cpr_that_stops_lowers_the_chance_whether_the_call_taker_is_silent_or_hangs_up() {
    let by_the_book = story_with("kitchen-snoring", 1, 0, is_sent);
    let coaches = |it: &Action| matches!(it, Action::Speak(it) if it.about == Subject::Topic(Topic::Coach));
    for instead in ["wait 4m", "end confirm"] {
        let mut exercise = opened(&both_seats("kitchen-snoring"), 1);
        play_until(&mut exercise, |it| matches!(it, Command::Incident(_, action) if coaches(action)));
        let mut room = Room::from(exercise);
        room.check(instead);
        play_to_the_end(&mut room.script.exercise, Player::Ideal);
        let story = room.script.exercise.patients().remove(0);
        assert!(story.chance < by_the_book.chance, "{instead}: {story:?}");
        assert!(story.words.iter().any(|it| it.starts_with("CPR stopped for ")), "{instead}: {story:?}");
    }
}

#[test]
fn a_condition_with_no_published_model_gets_words_and_no_figure() {
    for id in ["cot-death", "gp-sepsis", "storm-roof-fall"] {
        let story = story_with(id, 1, 0, is_sent);
        assert_eq!((story.chance, story.best_chance, story.words.is_empty()), (None, None, false), "{id}");
    }
}

#[test]
fn a_defibrillator_raises_the_chance_and_brings_some_patients_round_with_no_cost_to_the_marks() {
    let revived = (0..30).into_par_iter().filter(|seed| {
        let exercise = played(&both_seats("pitch-collapse"), *seed, Player::Ideal);
        let story = exercise.patients().remove(0);
        assert_eq!(exercise.debrief().score, Some(100), "{seed}: {:?}", exercise.debrief().findings);
        assert!(story.chance > Some(0.35), "{story:?}");
        let says_so = |it: &Spoken| it.speech.text.contains("stirring");
        let came_round = dispatch_testing::playing::incidents(&exercise)[0].call.talk().iter().any(says_so);
        assert_eq!(came_round, story.words.iter().any(|it| it.contains("restarted their heart")));
        came_round
    });
    assert!((6..=22).contains(&revived.count()));
}

#[test]
fn a_call_that_was_made_up_has_a_story_that_runs_past_the_end_of_the_script() {
    let room = check("answer; address Athy; words not breathing; send; wait 30s");
    let story = room.script.exercise.patients().remove(0);
    assert_eq!(story.condition.0, "cardiac-arrest");
    assert!(story.timeline.iter().any(|it| it.what == Milestone::Shock && it.is_expected));
}

/// All that a remote trainee's seat is sent: the exercise as it stands, and each record.
fn sent_to_a_trainee(exercise: &Live) -> String {
    let view = SeatView::new(exercise.centre(), Seat(1));
    let records: Vec<_> = exercise.log().iter().filter_map(|it| view.news_in(it)).collect();
    let events: Vec<(_, &Vec<Event>)> = records.iter().map(|it| (it.at, &it.events)).collect();
    serde_json::to_string(&(events, &exercise.centre().state)).unwrap()
}

#[test]
fn nothing_that_a_trainees_seat_receives_gives_the_patient_away() {
    // The same call is taken in the same way of two patients who differ only in what is hidden.
    let sent = |condition: &str, arrests: bool| {
        let mut caller = LIBRARY.iter().find(|it| it.id.0 == "amber-arrests").unwrap().clone();
        caller.patient.condition = Some(Condition::called(condition).unwrap().id.clone());
        caller.change.take_if(|_| !arrests);
        let mut start = Start { seats: vec![Role::Dispatcher], ..both_seats("amber-arrests") };
        start.scenario.callers.push(caller);
        let mut exercise = opened(&start, 1);
        exercise.advance(Span::minutes(18));
        let has_arrested =
            exercise.condition_of(exercise.centre().state.live().next().unwrap()).unwrap().gravity
                == Gravity::Arrest;
        assert_eq!(has_arrested, arrests);
        let snapshot = serde_json::to_string(&Snapshot::of(&exercise, Seat(1))).unwrap();
        assert!(
            !snapshot.contains(&format!("\"{condition}\""))
                && !snapshot.contains("cardiac-arrest")
                && snapshot.contains("\"seed\":0")
        );
        sent_to_a_trainee(&exercise)
    };
    assert_eq!(sent("aneurysm", true), sent("minor-illness", false));
}
