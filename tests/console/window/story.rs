//! From a ringing line to an ambulance on scene.

use dispatch_engine::room::incident::Field;
use dispatch_geo::UnitKind;
use dispatch_testing::world;

use super::Window;

fn see_the_purple(window: &mut Window) {
    window.see("Purple 0001 Naas: Waiting, on the line").see("PURPLE SENT");
    window
        .see("Nearest help: NAAS1")
        .see("Advanced life support: NAAS-CAR")
        .see("Cardiac first responder: NAAS-CFR");
}

#[test]
fn an_arrest_by_keyboard() {
    let mut window = Window::home();
    window.click("Free play").press("F2").enter("Naas").type_text("collapsed, not breathing");
    see_the_purple(&mut window);
    window.press("F6 Enter Enter").see("Metronome, 110 a minute").press("Enter");
    window.press("F8").see("NAAS1: Mobilising").see("NAAS-CAR: Mobilising").see("NAAS-CFR: Mobilising");
    window
        .press("F5")
        .enter("9e1")
        .press("F9")
        .see("stay on the line")
        .click("End call anyway")
        .see("No call in hand");
    window.commands("wait 6m").see("NAAS1: On scene");
    assert!((0..45).any(|_| window.commands("wait 1m").shows("NAAS1: Conveying")));
    let ambulances = world::region().fleet().filter(|(_, it)| it.kind == UnitKind::Ambulance).count();
    let all_free = format!("{ambulances} of {ambulances} ambulances free");
    window.commands("wait 2h").see("Closed: handed over at hospital").see(&all_free);
    window.press("Ctrl+H").see("Compressions started");
    window.commands("finish").see("Debrief  ·  Free play").click("Figures tab").see("✓ Met");
}

#[test]
fn an_arrest_by_mouse() {
    let mut window = Window::home();
    window.click("Free play").click("Ring a line").see("112 is ringing").click("Answer");
    window.click("Address").type_text("Naa").click("Naas, Co. Kildare");
    window.click("Caller's words").type_text("collapsed, not breathing");
    see_the_purple(&mut window);
    window
        .click("Instructions tab")
        .click("Start instructions: CPR")
        .click("Adult")
        .see("flat on their back");
    window.click("Send all 3 (5 people)").see("NAAS1: Mobilising");
    window.click("Code tab").click("9 Cardiac or respiratory arrest").click("Code tab");
    window.click("09E01 Cardiac or respiratory arrest: not breathing at all").click("End call").click("60x");
    // At 60x, these 400 frames are eight minutes.
    window.harness.run_steps(400);
    window.see("NAAS1: On scene").click("History").see("NAAS-CAR on scene");
}

#[test]
fn the_address_is_taken_when_the_key_for_the_words_is_pressed() {
    let mut window = Window::free_play();
    window.press("F2").type_text("Naas").press("F3").type_text("collapsed, not breathing");
    see_the_purple(&mut window);
}

#[test]
fn a_word_that_could_be_harmless_waits_for_the_next_or_for_a_pause() {
    let mut window = Window::free_play();
    window.press("F2 F3").type_text("it's a dead end").pause_typing().see("Not with the dispatcher yet");
    window.type_text(". He is dead").see("Not with the dispatcher yet");
    window.pause_typing().see("Purple 0001 No location");
}

#[test]
fn ct6_deleting_the_words_leaves_it_purple_and_a_stand_down_takes_a_reason() {
    let mut window = Window::free_play();
    window.press("F2").enter("Naas").type_text("not breathing").press("Ctrl+A Backspace").pause_typing();
    assert_eq!(window.incident(1).call.text(Field::Words), "");
    window
        .see("Purple 0001")
        .press("Shift+F4")
        .see("Why is it not an arrest?")
        .press("Enter")
        .see("Red 0001");
}

#[test]
fn an_ordinary_call_shows_its_priority_before_it_is_chosen() {
    let mut window = Window::free_play();
    window.press("F2").enter("Blackrock");
    assert_eq!(window.incident(1).location.place, None, "there are three");
    window.click("Blackrock, Co. Louth").enter("chest pain").type_text("y").type_text("y");
    window.see("Arrest check: ✓ in time").type_text("chest clammy").see("Red. Life threatening");
    assert_eq!(window.incident(1).triage.priority(), None);
    window.press("Enter").see("Red 0001 Blackrock, Co. Louth");
    window.press("Ctrl+R Enter").enter("Sounds like an arrest").see("Purple 0001");
}

#[test]
fn a_second_call_from_the_same_place_is_warned_of() {
    let mut window = Window::free_play();
    window
        .commands("answer; address Naas; code 10C2; end")
        .press("F2")
        .enter("Naas")
        .see("0001 is live here too");
}

#[test]
fn the_dispatcher_holds_sends_another_unit_diverts_and_closes_by_keyboard() {
    let mut window = Window::free_play();
    window.commands("answer; address Naas; code 17A1; end").press("Ctrl+J").see("Green 0001 Naas: Held");
    window.press("Shift+F8").enter("naas2").see("Green 0001 Naas: NAAS2 mobilising");
    window.commands("answer; address Naas; code 10C2; end").press("Ctrl+D Enter");
    window.see("Amber 0002 Naas: NAAS2 mobilising").see("Green 0001 Naas: Waiting");
    window.press("Ctrl+O").enter("garda").see("Garda asked for");
    window.press("Ctrl+S Enter").commands("wait 20m").see("Amber 0002 Naas: Waiting, ring back");
    window.press("Ctrl+B ArrowDown Enter");
    assert!(!window.shows(", ring back"));
    window.press("Ctrl+W Enter").see("Closed: Cancelled by the caller");
}
