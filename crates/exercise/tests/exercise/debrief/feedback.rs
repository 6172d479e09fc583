//! What the debrief makes of the marks: each call's page, the order of the findings, and the way back.

use dispatch_engine::marking::Fault;
use dispatch_engine::room::incident::IncidentId;
use dispatch_engine::room::{Command, Role};
use dispatch_engine::world::Player;
use dispatch_exercise::feedback::{Achieved, CallReview, FindingGroup, NamedFinding, objectives};
use dispatch_exercise::files::reports::Kind;
use dispatch_exercise::session::Live;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::time::{Moment, Span};
use dispatch_testing::bundled::{opened, played, start_of};
use dispatch_testing::playing::play_to_the_end;
use dispatch_testing::transcript::Room;

const FIRST: IncidentId = IncidentId(1);

fn groups(exercise: &Live) -> Vec<FindingGroup> {
    FindingGroup::all(exercise, &exercise.debrief().marks, &exercise.hindsight().models)
}

fn worst_of(exercise: &Live, fault: Fault) -> NamedFinding {
    groups(exercise).iter().find(|it| it.fault == fault).unwrap().worst().clone()
}

fn first_call(script: &str) -> Live {
    let mut room = Room::from(opened(&start_of("first-call"), 1));
    room.check(script);
    room.script.exercise
}

/// The chest pain in Naas, put in Tralee as a Green with nothing asked.
fn poor_call() -> Live {
    first_call(
        "wait 2s; answer; wait 5s; address Tralee; wait 5s; awake y; wait 5s; code 26A01; wait 5s; end; wait 2h",
    )
}

fn review(exercise: &Live) -> CallReview {
    let (incident, models) = (exercise.centre().state.incident(FIRST).unwrap(), exercise.hindsight().models);
    CallReview::of(exercise, &exercise.debrief().marks, incident, models.get(&FIRST))
}

#[test]
fn a_calls_record_is_set_beside_the_truth() {
    let record = review(&poor_call()).record;
    let row = |what| record.iter().find(|it| it.what == what).unwrap();
    assert!(row("Address").own == "Tralee" && row("Address").truth.ends_with("Naas, County Kildare"));
    assert_eq!((row("Priority").own.as_str(), row("Priority").truth.as_str()), ("Green", "Amber"));
    assert_eq!(row("Breathing normally").own, "Not recorded");
    let wrong = record.iter().filter(|it| it.is_right == Some(false)).map(|it| it.what.as_str());
    assert_eq!(
        wrong.collect::<Vec<_>>(),
        ["Address", "Phone", "Breathing normally", "Code", "Priority", "Instructions"]
    );
}

#[test]
fn a_call_by_the_book_is_praised_and_has_nothing_marked_wrong() {
    let review = review(&played(&start_of("first-call"), 1, Player::Ideal));
    assert!(review.record.iter().all(|it| it.is_right == Some(true)), "{:#?}", review.record);
    assert!(review.went_well.contains(&"You found a right code, 10C04.".into()), "{:?}", review.went_well);
    assert!(
        !self::review(&poor_call())
            .went_well
            .iter()
            .any(|it| it.contains("address") || it.contains("right code"))
    );
}

#[test]
fn a_finding_has_the_patients_real_priority_and_place_and_a_models_words() {
    let exercise = poor_call();
    let unchecked = worst_of(&exercise, Fault::NotChecked);
    assert_eq!(
        (exercise.centre().rules.name(unchecked.priority.unwrap()), &*unchecked.place),
        ("Amber", "0001 Naas")
    );
    assert!(
        unchecked.model[0].1.contains("awake?") && unchecked.model[1].0 == "Hears",
        "{:?}",
        unchecked.model
    );
    assert_eq!(worst_of(&exercise, Fault::UnderTriaged).model.last().unwrap().1, "Codes it 10C04, Amber.");
}

#[test]
fn a_call_is_shown_from_before_the_step_that_went_wrong_and_tried_again_from_its_start() {
    let exercise = poor_call();
    // The line was answered at 2 s, the caller had spoken by 5 s, and "awake" was recorded at 15 s.
    // The address was never read back, so that step was not done, and the check is shown from the start too.
    for (fault, seconds) in [(Fault::WrongAddress, 2), (Fault::NotChecked, 2), (Fault::UnderTriaged, 15)] {
        let it = worst_of(&exercise, fault);
        assert_eq!(
            (it.show_from.elapsed().as_seconds(), it.try_from.elapsed().as_seconds()),
            (seconds, 2),
            "{fault}"
        );
    }
}

#[test]
fn a_wrong_way_on_is_shown_and_modelled_at_its_own_step() {
    // The third step asks about an allergy, and the caller has none.
    let exercise = first_call(
        "wait 2s; answer; wait 5s; address Naas; awake y; breathing y; code 10C04; instruct aspirin
         wait 20s; next yes; wait 20s; next over; wait 20s; next yes; wait 20s; end; wait 2h",
    );
    let it = worst_of(&exercise, Fault::WrongBranch);
    let talk = exercise.centre().state.incident(FIRST).unwrap().call.talk();
    assert_eq!(
        it.show_from,
        talk.iter().find(|it| it.speech.text.contains("allergic to aspirin?")).unwrap().at
    );
    assert!(it.finding.happened.ends_with("That called for “No allergy”."), "{}", it.finding.happened);
    assert!(it.model[0].1.contains("allergic to aspirin"), "{:?}", it.model);
    assert!(review(&exercise).record.iter().any(|it| it.own == "Aspirin, with a mistake"));
}

#[test]
fn a_call_that_was_left_to_ring_is_tried_again_from_its_first_ring() {
    let mut exercise = opened(&start_of("first-call"), 1);
    exercise.advance(Span::seconds(90));
    play_to_the_end(&mut exercise, Player::Ideal);
    let mut again =
        exercise.branch(worst_of(&exercise, Fault::LateCheck).try_from, exercise.debrief().outcome());
    play_to_the_end(&mut again, Player::Ideal);
    assert_eq!(again.debrief().score, Some(100));
    let call = &again.centre().state.incident(FIRST).unwrap().call;
    assert!(call.stamp(Stamp::Opened).unwrap().since(call.connected()) < Span::seconds(2));
}

#[test]
fn a_slow_purple_comes_first_and_is_tried_again_with_none_of_its_time_gone() {
    let mut room = Room::from(opened(&start_of("first-dispatch"), 1));
    room.check("wait 18m; assign #3 MH01");
    let mut exercise = room.script.exercise;
    exercise.submit(exercise.seat, &Command::Finish).unwrap();
    let groups = groups(&exercise);
    let worst = groups[0].worst();
    assert_eq!(
        (exercise.centre().rules.name(worst.priority.unwrap()), &*worst.place),
        ("Purple", "0003 Bray")
    );
    let purples: Vec<_> =
        groups.iter().flat_map(|it| &it.findings).filter(|it| it.incident == worst.incident).collect();
    assert!(
        purples.iter().any(|it| it.finding.at >= Moment::START + Span::minutes(18)),
        "one is dated at the sending"
    );
    for it in purples {
        let again = exercise.branch(it.try_from, exercise.debrief().outcome());
        let purple = again.centre().state.incident(IncidentId(3)).unwrap();
        assert!(purple.response.assignments.is_empty());
        assert!(again.centre().state.now.since(purple.triage.spells[0].since) < Span::seconds(1));
        assert_eq!(it.model[0].0, "Sends");
    }
}

#[test]
fn a_second_try_never_starts_before_the_trainee_took_over() {
    let start = start_of("winter-night");
    let mut exercise = opened(&start, 1);
    exercise.advance(Span::minutes(30));
    let took_over = Moment::START + start.scenario.take_over.unwrap().at;
    let groups = FindingGroup::all(&exercise, &exercise.debrief().marks, &Default::default());
    let findings: Vec<_> = groups.iter().flat_map(|it| &it.findings).collect();
    assert!(!findings.is_empty());
    assert!(findings.iter().all(|it| it.role == Role::Dispatcher && it.try_from > took_over));
}

#[test]
fn objectives_are_ticked_one_by_one() {
    let exercise = first_call(
        "wait 2s; answer; wait 5s; address Tralee; ask awake; wait 3s; awake y; ask breathing; wait 3s; breathing y
         code 26A01; end; wait 2h",
    );
    let ticks: Vec<_> =
        objectives(&exercise, &exercise.debrief().marks).into_iter().map(|(_, how)| how).collect();
    assert_eq!(ticks, [Achieved::Missed(1), Achieved::Met, Achieved::Missed(1)]);
}

#[test]
fn the_printed_report_has_the_findings_in_the_windows_order() {
    let (exercise, folder) =
        (played(&start_of("first-dispatch"), 1, Player::Idle), tempfile::tempdir().unwrap());
    let path = folder.path().join("report.html");
    exercise.reports(None).write(Kind::Report, &path).unwrap();
    let (page, groups) = (std::fs::read_to_string(path).unwrap(), groups(&exercise));
    let listed = page.split_once("Every finding").unwrap().1.split("tight call\">Call ").skip(1);
    let calls = groups.iter().flat_map(|it| &it.findings).map(|it| it.incident.unwrap().to_string());
    let calls: Vec<String> = calls.collect();
    assert_eq!(listed.map(|it| &it[..4]).collect::<Vec<_>>(), calls);
    assert!(!calls.is_sorted(), "the Purple came last, and is listed first: {calls:?}");
}
