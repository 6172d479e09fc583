//! The way that a newcomer is led: the home screen, the tutorial's clock, the lessons and each call's page.

use dispatch_rules::time::Span;

use super::Window;

#[test]
fn no_limit_runs_while_the_coach_is_read() {
    let mut window = Window::playing("first-call");
    window.pass(5.0).press("F2").pass(10.0);
    let call = &window.incident(1).call;
    assert!(window.centre().state.now.since(call.connected()) < Span::seconds(4));
    window.click("Menu").see("Finish exercise");
    assert!(!window.shows("Living fleet") && !window.shows("Standby move"));
}

#[test]
fn a_calls_page_has_the_record_the_truth_a_model_and_the_patient() {
    let mut window = Window::after_a_poor_first_call();
    assert!(!window.shows("Not passed") && !window.shows("Score: "));
    window.see("Get the address, and read it back: Missed on one call").click("Calls tab");
    window
        .see("Priority: × Green, beside Amber")
        .see("Then: Codes it 10C04, Amber.")
        .see("WHAT BECAME OF THE PATIENT");
    assert!(!window.shows("How old is"));
    window.click("A model call").see("The same caller, taken by the book").see("How old is");
    window.click("Figures tab");
    assert!(!window.shows("90% 0"), "one call has no median");
}

#[test]
fn what_a_newcomer_did_before_giving_their_name_is_kept_under_it() {
    let mut window = Window::after_a_poor_first_call();
    window.press("Escape").wait_for("Next: Your first dispatch").see("Your first call: Tutorial done");
    window.click("Lessons").type_text("1").see("Not that one");
    assert!(!window.shows("T6, read"));
    window.type_text("2").see("A call, from T0 to T6, read").press("Escape").fill("Your name", "Aoife");
    assert!(!window.shows("What is your name?"));
    let mut window = window.restart();
    window.wait_for("Next: Your first dispatch").see("0 of 21 scenarios").click("Lessons").see("T6, read");
    assert_eq!(window.data().profile("Aoife").unwrap().unwrap().lessons, ["stamps"]);
}

#[test]
fn a_kind_of_call_that_went_badly_is_offered_as_the_weakest() {
    let mut window = Window::bundled(None);
    window.click("A kind of call");
    assert!(!window.shows("Your weakest"));
    window
        .click("Pregnancy and birth")
        .commands("wait 2s; answer; wait 5s; address Tralee; code 26A01; end confirm");
    window.commands("finish confirm").wait_for("More of this kind").press("Escape").click("A kind of call");
    window.see("Your weakest: Pregnancy and birth").press("Enter").see("Practice: Pregnancy and birth");
}
