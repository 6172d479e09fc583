//! The call-taker's desk off the usual path: typing that runs on, timers that do not apply, and other services.

use dispatch_engine::room::incident::Field;
use dispatch_rules::patient::Answer;
use dispatch_rules::terms::Service;

use super::Window;

fn at_naas() -> Window {
    let mut window = Window::free_play();
    window.press("F2").enter("Naas");
    window
}

#[test]
fn the_two_checks_are_kept_when_the_words_call_for_first_aid() {
    for words in ["baby coming now", "he is having a fit", "blood is spurting from her arm"] {
        let mut window = at_naas();
        window.enter(words).type_text("yy");
        let patient = &window.incident(1).patient;
        assert_eq!([patient.awake, patient.breathing], [Some(Answer::Yes); 2], "{words}");
    }
}

#[test]
fn a_code_typed_over_the_questions_is_the_code_that_enter_takes() {
    for (answers, typed, code) in [("", "9B1C", "09B01C"), ("y3231", "17b1", "17B01"), ("y", "6D1", "06D01")]
    {
        let mut window = at_naas();
        window.enter("pain in his chest").type_text("yy").enter("10").type_text(answers).enter(typed);
        if window.shows("What puts it beyond question?") {
            window.enter("Seen by a nurse");
        }
        let taken = window.incident(1).triage.code.as_ref().map(ToString::to_string).unwrap_or_default();
        assert!(taken.starts_with(code), "{typed} was coded {taken:?}");
    }
}

#[test]
fn a_limit_that_does_not_apply_is_never_overdue() {
    let mut window = at_naas();
    window.commands("wait 4m").see(" s over");
    window.press("F4").see("Code: can wait");
    let mut window = Window::free_play();
    window.press("F2 Ctrl+Shift+T").commands("wait 4m").see("Arrest check: not timed").see("Code: not timed");
}

#[test]
fn the_call_taker_takes_names_asks_for_the_gardai_and_sees_the_unit() {
    let mut window = Window::free_play();
    window.press("F2").commands("request garda").see("find the address first");
    window.commands("address Naas").press("Ctrl+O").enter("garda");
    assert!(window.incident(1).response.requested.contains(&Service::Garda));
    window.press("Ctrl+T").fill("Caller's name", "Ann Example").type_text("Tom Example");
    let names = [Field::CallerName, Field::PatientName].map(|it| window.incident(1).call.text(it).to_owned());
    assert_eq!(names, ["Ann Example", "Tom Example"]);
    window.commands("code 10D4; send").see("RED: NAAS-AP in ");
}

#[test]
fn enter_on_part_of_a_code_takes_nothing_until_a_row_is_picked() {
    for part in ["9B1", "10D"] {
        let mut window = at_naas();
        window.press("F5").enter(part).see("More than one code begins so");
        assert_eq!(window.incident(1).triage.code, None, "{part}");
    }
    at_naas().press("F5").enter("10D").press("ArrowDown Enter").see("Red 0001 Naas");
}
