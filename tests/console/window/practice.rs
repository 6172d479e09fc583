//! A written caller, the trainer's desk and the debrief, by keyboard and mouse. Most play the bundled course.

use dispatch_engine::room::call_taking::interview;
use dispatch_engine::scenario::Scenario;

use super::{FRAME, Window};

impl Window {
    /// Starts a bundled scenario, on the bundled data.
    pub fn playing(name: &str) -> Self {
        Self::bundled(Scenario::bundled(name))
    }

    pub fn pass(&mut self, seconds: f32) -> &mut Self {
        self.harness.run_steps((seconds / FRAME) as usize);
        self
    }

    /// Asks the question that the keyboard is at, and waits for the answer.
    fn ask(&mut self) -> &mut Self {
        self.press("Ctrl+Enter").pass(1.3)
    }

    /// The first call, put in the wrong town and ended early.
    pub fn after_a_poor_first_call() -> Self {
        let mut window = Self::playing("first-call");
        window
            .pass(1.1)
            .press("F2")
            .commands("wait 5s; address Tralee; awake y; code 26A01; end; wait 2h")
            .wait_for("Tutorial done");
        window
    }
}

#[test]
fn the_coach_takes_a_newcomer_through_a_whole_call_by_keyboard() {
    let mut window = Window::home();
    window.press("Enter").see("Get the address, and read it back").press("Enter").pass(1.1);
    window.see("Press F2").press("F2").pass(3.1).see("Press Ctrl+Enter to ask for it");
    window.ask().see("Naas, County Kildare");
    let caller = window.harness.state().exercise().unwrap().caller(window.incident(1)).unwrap();
    let (address, phone) = (caller.address(), caller.cast.phone.clone());
    window.enter(&address).see("read the address back").ask().ask();
    window.enter("chest pain").ask().type_text("y").ask().type_text("y").enter("chest");
    for answer in ["yes", "fine", "normal", "no", "older"] {
        let question = interview::open_question(window.centre(), window.incident(1)).unwrap();
        let number = 1 + question.offers().iter().position(|it| it.word == answer).unwrap();
        window.see("ask this key question").ask().see("Press the number").type_text(&number.to_string());
    }
    window.see("Press Enter to use it").press("Enter").see("Press F6 to start them").press("F6");
    while window.pass(2.0).shows("The caller hears each step") || window.shows("closing advice") {
        let call = window.incident(1);
        let way_on = window
            .harness
            .state()
            .exercise()
            .unwrap()
            .caller(call)
            .unwrap()
            .way_on(call.first_aid.steps.last().unwrap());
        // Enter answers no question for the caller, so the coach must not say that it does.
        let asks = call.first_aid.current().is_some_and(|it| it.step == "allergy");
        assert!(!(asks && window.shows("Press Enter or the number")));
        let line = way_on.map_or("instruct closing".into(), |(word, _)| format!("next {word}"));
        window.commands(&line);
    }
    window.press("Ctrl+T").enter(&phone).see("Press F9").press("F9").see("Call 0001: 100 of 100");
    window.pass(5.2).wait_for("Score: 100").see("Next: Your first dispatch");
}

#[test]
fn a_question_of_ones_own_is_understood_and_the_keyboard_goes_back_to_the_form() {
    let mut window = Window::playing("first-call");
    window
        .pass(1.1)
        .press("F2")
        .commands("wait 4s")
        .press("Ctrl+L Ctrl+Shift+Enter")
        .enter("whereabouts are you?")
        .pass(1.3);
    window.see("Naas, County Kildare").enter("Naas").see("✓ Naas");
}

#[test]
fn a_warning_comes_first_and_anyone_can_stop_unmarked() {
    let mut window = Window::playing("hard-calls");
    assert!(window.harness.state().exercise().is_none());
    window
        .see("You can stop at any time")
        .press("Enter")
        .click("Stop")
        .press("Enter")
        .wait_for("It was stopped, so it is not marked");
}

#[test]
fn an_assessment_shows_no_hints_recommendations_or_trainers_desk() {
    let mut window = Window::home();
    window
        .click("The course")
        .click("Dispatch basics")
        .click("Assessment")
        .click("Start")
        .press("Ctrl+Shift+N F7");
    window.see("There are no recommendations in an assessment").press("F8").see("Send which unit?");
    assert!(!window.shows("Trainer") && !window.shows("Pause"));
}

#[test]
fn the_trainer_injects_from_the_desk_and_the_wall_shows_the_room() {
    let mut window = Window::playing("watch");
    window.press("Ctrl+7").click("In 5 min").click("Discussion point").enter("Do we hold the Greens?");
    window
        .see("Discussion: Do we hold the Greens?")
        .click("Now")
        .click("Weather")
        .press("Enter")
        .see("the air ambulances are grounded");
    window
        .commands("wait 10m")
        .press("Ctrl+8")
        .see("For discussion: Do we hold the Greens?")
        .see("ambulances free");
    window
        .enter("Yes")
        .press("Ctrl+7")
        .see("Decided: Yes")
        .press("Ctrl+9")
        .wait_for("Chart: Ambulances free");
}

#[test]
fn a_finding_can_be_watched_overruled_and_tried_again() {
    let mut window = Window::after_a_poor_first_call();
    window.see("It was put in Tralee").click("Show me: Wrong address").see("Replay: ").see("Call 0001");
    assert_eq!(window.incident(1).location.place, None, "it is shown just before the mistake");
    window.press("Escape").click("Findings tab").see("Wrong address: Amber 0001 Naas");
    assert!(!window.shows("Overrule") && !window.shows("Pass mark"), "those are a trainer's");
    window
        .click("For the trainer")
        .see("Pass mark")
        .fill("Comment", "The line was bad")
        .fill("Trainer's name", "The trainer");
    window.click("Overrule").see("The trainer overruled it: The line was bad");
    window
        .click("Try it again: Wrong address")
        .see("Paused: resume")
        .commands("resume; address Naas; awake y; code 10C04; end; wait 2h");
    window
        .wait_for("The first try")
        .see("This try")
        .see("Critical: Under-triaged")
        .click("Figures tab")
        .see("Colleagues: ");
}

#[test]
fn a_short_window_gives_the_opening_questions_a_tab_and_the_keyboard_still_leads_through() {
    let mut window = Window::free_play();
    window.harness.set_size(egui::vec2(910.0, 512.0));
    window.settle().press("F2").see("Opening tab").enter("Naas").enter("chest pain");
    window.type_text("y").type_text("y");
    assert!(!window.shows("Awake? Yes"));
    window.enter("10D04").see("10D04").press("Ctrl+L").see("Awake? Yes");
}

#[test]
fn a_question_in_ones_own_words_is_answered_and_a_finding_leads_to_its_transcript() {
    let mut window = Window::playing("first-call");
    window.pass(1.1).press("F2").pass(3.1).press("Ctrl+Shift+Enter").enter("Where are you, and is he awake?");
    window.pass(2.0).see("Naas, County Kildare").see("sitting here beside me");
    window.commands("address Tralee; code 26A01; end; wait 2h").wait_for("Tutorial done");
    window.click("Open 0001 Naas").see("Naas, County Kildare").see("turn on voice in Settings");
}

#[test]
fn turning_voice_on_says_what_it_would_download_and_names_what_a_folder_lacks() {
    let mut window = Window::home();
    window.click("Settings").click("Voice and sound").click("Turn on voice");
    window.wait_for("Download 285 MB").see("Moonshine base").see("Apache-2.0");
    let folder = window.file("no-models");
    window
        .fill("Models folder: path", &folder)
        .wait_for("encoder.onnx is missing")
        .click("Not now")
        .see("Voice is off");
}
