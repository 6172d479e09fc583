//! Ways of harming a patient that no list of mistakes had, and grades that have to follow the risk.

use dispatch_engine::marking::{Fault, Grade, Verdict};
use dispatch_engine::room::incident::{Field, IncidentId, Topic};
use dispatch_engine::room::{Action, Command};
use dispatch_exercise::session::Live;
use dispatch_rules::time::Span;
use dispatch_testing::playing::{call, with_timeline};
use dispatch_testing::transcript::{Room, check};

use super::slips::{CLOSING, asks, codes, faults, graded, instructs, is_sent, sending, taken_over, taking};

/// Asserts that the exercise is not passed, for a critical finding of this fault.
#[track_caller]
fn assert_fails(exercise: &Live, fault: Fault) {
    assert!(graded(exercise).contains(&(fault, Grade::Critical)), "{:?}", graded(exercise));
    assert_eq!(exercise.debrief().marks.standing().verdict, Verdict::NotPassed);
}

/// Asserts that the exercise loses marks for this fault.
#[track_caller]
fn assert_loses_marks(exercise: &Live, fault: Fault) {
    assert!(faults(exercise).contains(&fault), "{:?}", graded(exercise));
    assert!(exercise.debrief().score.is_some_and(|it| it < 100));
}

fn free_play(typed: &str) -> Live {
    check(typed).script.exercise
}

fn steps(word: &str) -> impl Fn(&Action) -> bool {
    move |action| *action == Action::Step(Some(word.into()))
}

const ARREST: &str = "answer; address Athy; words not breathing; code 9E1; end confirm";
const WELL: &str = "awake yes; breathing yes";

#[test]
fn d2_a_purple_that_is_closed_with_nobody_sent_fails() {
    assert_fails(&free_play(&format!("{ARREST}; close confirm no crew; wait 30m; finish")), Fault::NeverSent);
}

#[test]
fn d2_a_purple_whose_units_are_all_recalled_fails() {
    let mut room = check(&format!("{ARREST}; send; wait 30s"));
    let incident = room.incident(1).clone();
    for sent in incident.response.units() {
        let exercise = &mut room.script.exercise;
        exercise.submit(exercise.seat, &Command::Incident(incident.id, Action::Recall(sent.unit))).unwrap();
    }
    room.check("wait 3h; finish confirm");
    assert_fails(&room.script.exercise, Fault::NeverSent);
}

#[test]
fn d2_a_purple_that_is_left_in_the_queue_fails_however_good_the_next_call_is() {
    for left in ["17m", "45m"] {
        let next = format!("answer; address Naas; {WELL}; code 26A01; end; send; wait 5m");
        assert_fails(
            &free_play(&format!("{ARREST}; wait {left}; send; wait 10m; {next}")),
            Fault::SlowDispatch,
        );
    }
}

#[test]
fn d4_a_green_that_is_held_for_12_hours_with_the_fleet_free_fails() {
    let typed = format!("answer; address Athy; {WELL}; code 17A01G; end; hold; wait 12h; finish confirm");
    assert_fails(&free_play(&typed), Fault::NeverSent);
}

#[test]
fn d2_a_green_that_is_inside_its_target_is_a_minor_fault() {
    let exercise = taken_over(&sending(&[("26A01", "Naas")]), is_sent, "wait 19m");
    assert_eq!(graded(&exercise), [(Fault::NeverSent, Grade::Minor)]);
}

#[test]
fn d2_a_second_patient_who_is_left_with_no_ambulance_fails() {
    let typed = format!("answer; address Naas; {WELL}; patients 2; code 10D04; end; assign NAAS1; wait 15m");
    assert_fails(&free_play(&typed), Fault::SlowDispatch);
}

#[test]
fn d12_a_fire_with_no_call_to_the_fire_service_fails() {
    let typed = format!("answer; address Athy; {WELL}; code 07C04F; end; send warned; wait 30m");
    assert_fails(&free_play(&typed), Fault::MissingService);
}

#[test]
fn d6_a_caller_who_is_not_told_of_the_delay_loses_marks() {
    let call = |told| format!("answer; address Kilcrohane; {WELL}; code 10D04; {told}end; send; wait 15m");
    assert_loses_marks(&free_play(&call("")), Fault::NotTold);
    assert!(!faults(&free_play(&call("told; "))).contains(&Fault::NotTold));
}

#[test]
fn d2_a_stroke_may_be_served_before_a_distant_transfer_that_wants_another_unit() {
    let transfer = "answer; transfer; reply caller registrar; reply critical yes; reply from letterkenny; \
                    reply phone 020 911 0000; reply ward Fern; reply patient Una Tarpey 60; \
                    reply condition detached retina; reply to sligo; reply to-ward Theatre; \
                    reply consultant Dr Moyle; reply when later; reply team yes; code 37A01; end; wait 30s";
    let stroke = format!("answer; address Tralee; {WELL}; code 28C04J; end; send; wait 30s");
    let room = dispatch_testing::bundled::check(&format!("{transfer}; {stroke}; select #1; send; wait 10m"));
    assert_eq!(graded(&room.script.exercise), [(Fault::NotTold, Grade::Minor)]);
}

#[test]
fn ct9_aspirin_for_a_patient_who_is_allergic_fails() {
    let typed = "instruct aspirin; next yes; next no; next no; next no; next no; next yes; end";
    let exercise = taken_over(&taking(&["chest-pain-aspirin-allergy"]), instructs("aspirin"), typed);
    assert_fails(&exercise, Fault::WrongInstructions);
}

#[test]
fn ct9_hanging_up_on_a_choking_toddler_fails() {
    let exercise =
        taken_over(&taking(&["toddler-choking"]), instructs("choking"), "code 11E01F; end confirm");
    assert_fails(&exercise, Fault::LeftDuringCpr);
    assert_fails(&exercise, Fault::MissedInstructions);
}

#[test]
fn ct9_telling_a_silent_toddler_to_cough_fails() {
    let typed = "instruct choking; next cough; next cleared; code 11E01F; end confirm";
    assert_fails(&taken_over(&taking(&["toddler-choking"]), instructs("choking"), typed), Fault::WrongBranch);
}

#[test]
fn ct9_infant_cpr_on_an_adult_fails() {
    let typed = "next infant; next; next; code 09D01; wait 30m";
    assert_fails(&taken_over(&taking(&["kitchen-snoring"]), steps("adult"), typed), Fault::WrongBranch);
}

#[test]
fn ct9_a_refusal_of_cpr_that_the_caller_never_made_fails() {
    let typed = "next adult; next refuse; next refuse; code 09D01; wait 30m";
    let exercise = taken_over(&taking(&["kitchen-snoring"]), steps("adult"), typed);
    assert_fails(&exercise, Fault::MissedInstructions);
}

#[test]
fn ct9_bleeding_instructions_that_stop_before_the_pressure_fail() {
    let exercise = taken_over(&taking(&["bleed-pouring"]), steps("wound"), "code 21D03; end confirm");
    assert_fails(&exercise, Fault::MissedInstructions);
}

#[test]
fn c4_a_stroke_that_is_coded_blue_fails() {
    let typed = format!("code 26O06; {CLOSING}");
    assert_fails(&taken_over(&taking(&["young-stroke"]), codes, &typed), Fault::UnderTriaged);
}

#[test]
fn c4_an_unconscious_overdose_that_is_coded_amber_is_raised_and_loses_marks() {
    let exercise = taken_over(&taking(&["hostel-opioid"]), codes, "code 23C05A; PHONE; wait 50m");
    let priority = exercise.centre().state.incident(IncidentId(1)).unwrap().triage.priority().unwrap();
    assert!(priority.is_life_threatening());
    assert_loses_marks(&exercise, Fault::UnderTriaged);
}

#[test]
fn ct1_the_wrong_house_and_street_fails_and_the_caller_says_so() {
    let mut room = Room::from(taken_over(&taking(&["first-fall"]), instructs("closing"), ""));
    room.check("address 71 Gasworks Quay, Dingle; ask read-back; wait 10s\n> that's not right\nend");
    assert_fails(&room.script.exercise, Fault::WrongAddress);
}

#[test]
fn ct1_a_wrong_phone_number_loses_marks() {
    let typed = "phone 020 910 0001; instruct closing; next; end";
    assert_loses_marks(&taken_over(&taking(&["first-fall"]), instructs("closing"), typed), Fault::WrongPhone);
}

#[test]
fn x3_an_x_for_every_detail_of_a_transfer_does_not_pass() {
    let details = ["phone", "ward", "patient", "condition", "to-ward", "consultant"];
    let typed = details.map(|it| format!("reply {it} x; ")).concat() + "told; end";
    let exercise = taken_over(&taking(&["transfer-thrombectomy"]), |it| *it == Action::Tell, &typed);
    assert_loses_marks(&exercise, Fault::TransferDetails);
    assert_eq!(exercise.debrief().marks.standing().verdict, Verdict::NotPassed);
}

#[test]
fn ct4_awake_and_breathing_that_were_never_asked_fail() {
    let typed = format!("{WELL}; code 17A01G; {CLOSING}");
    assert_fails(&taken_over(&taking(&["first-fall"]), asks(Topic::Awake), &typed), Fault::NotChecked);
}

#[test]
fn s4_a_practitioners_call_cannot_end_with_no_pin_and_a_made_up_one_loses_marks() {
    let enters_the_pin = |it: &Action| matches!(it, Action::Enter(Field::Pin, _));
    let mut room = Room::from(taken_over(&taking(&["practitioner-scene"]), enters_the_pin, ""));
    room.check("end\nrefused> PHECC PIN");
    let is_the_end = |it: &Action| matches!(it, Action::EndCall { .. });
    let exercise = taken_over(&taking(&["practitioner-scene"]), is_the_end, "reply pin x; end");
    assert_loses_marks(&exercise, Fault::NotVerified);
}

#[test]
fn d2_a_pre_alert_that_is_never_passed_on_loses_marks() {
    // The second call keeps the exercise from ending when a crew reaches the first.
    let calls = [(0, "first-chest-pain"), (170, "first-fall")];
    let start = with_timeline(calls.map(|(at, id)| call(Span::minutes(at), id, Some("Naas"))).into());
    let exercise = taken_over(&start, |it| matches!(it, Action::PreAlert(_)), "wait 10m");
    assert_eq!(graded(&exercise), [(Fault::RadioIgnored, Grade::Moderate)]);
}

#[test]
fn d12_a_service_is_owed_its_call_however_far_down_the_queue_the_incident_is() {
    let mut incidents = vec![("10D04", "Naas"); 45];
    incidents.push(("07C04F", "Athy"));
    let exercise = taken_over(&sending(&incidents), |_| true, "wait 40m");
    assert!(faults(&exercise).contains(&Fault::MissingService), "{:?}", graded(&exercise));
}
