//! Each guided flow, by keyboard.

use dispatch_engine::room::incident::Field;

use super::Window;

/// A call, as far as the chief complaint.
fn call(place: &str, words: &str) -> Window {
    let mut window = Window::free_play();
    window.press("F2").enter(place).enter(words).type_text("yy");
    window
}

#[test]
fn key_questions_lead_to_a_code_aspirin_and_the_closing_advice() {
    let mut window = call("Naas", "pain in his chest");
    window.enter("10").see("fully with it").press("Enter").see("1 of 5").type_text("y32").see("10D04 clammy");
    window.type_text("31").see("Use 10D04").press("Enter").see("Red 0001 Naas");
    window
        .press("Enter")
        .see("Start instructions: Aspirin")
        .press("Enter")
        .type_text("1222211")
        .see("Closing advice");
    window.type_text("1").see("unlock the door").press("Enter Enter").enter("000").see("Next: end the call");
}

#[test]
fn the_answers_narrow_the_list_of_codes() {
    let mut window = call("Naas", "pain in his chest");
    window.enter("10").type_text("y32").press("F5").see("10D04 Chest pain: clammy");
    assert!(!window.shows("10D01 Chest pain: not alert"));
    window.type_text("10").see("10D01 Chest pain: not alert");
}

#[test]
fn choking_turns_into_cpr() {
    let mut window = call("Naas", "she is choking");
    window.see("Start instructions: Choking").press("Enter Enter Enter");
    assert_eq!(window.incident(1).first_aid.steps.len(), 1, "Enter answers no question about the patient");
    window.type_text("11").see("shoulder blades");
    window.type_text("4").see("PURPLE SENT").press("Enter").see("Metronome");
}

#[test]
fn a_flu_call_at_level_3_is_sent_its_own_way() {
    let mut window = call("Naas", "flu and a bit breathless");
    window.press("Ctrl+Shift+L").enter("3").press("Enter").see("Flu level 3");
    window.press("F5").enter("36").type_text("3y2nn2").see("Use 36C01").press("Enter Enter");
    window.see("without driving themselves").type_text("y").see("Naas flu centre");
    window.press("Enter F9").see("Closed: no vehicle");
}

#[test]
fn a_transfer_goes_through_table_5_and_outlives_a_restart() {
    let mut window = Window::free_play();
    window.press("F2 Ctrl+Shift+T").type_text("3y").enter("naas").enter("000").type_text("IC");
    let mut window = window.restart();
    window.press("Enter PageUp").enter("U").enter("A. Fiction").enter("STEMI").enter("james");
    assert_eq!(window.incident(1).call.text(Field::Ward), "ICU");
    window.enter("Cath lab").enter("Dr Example").type_text("2y").see("Use 37C01").press("Enter");
    window.see("DUE AT THE WARD BY").see("to St James's Hospital").see("Ambulance: NAAS-EMT");
    window.press("Enter").see("That is booked").press("Enter F9 F8").see("NAAS-EMT: Mobilising");
}

#[test]
fn a_declined_transfer_carries_on_as_an_emergency() {
    let mut window = Window::free_play();
    window.press("F2 Ctrl+Shift+T").type_text("6").see("only from a clinical nurse manager");
    window.click("Emergency call").enter("Naas").press("F5").enter("10d4").see("Red 0001 Naas");
}

#[test]
fn the_1800_line_arranges_a_rendezvous() {
    let mut window = Window::free_play();
    window.click("Ring the 1800 line").see("The 1800 line is ringing").press("F2").enter("Athy");
    window.enter("0042").type_text("2").enter("Example Medical").type_text("ny1").enter("james");
    window.see("can meet them near").type_text("1").see("A crew will meet you").see("AP to the rendezvous");
}

#[test]
fn the_clinical_desk_hears_and_treats_screens_and_advises() {
    let mut window = Window::free_play();
    window.commands("answer; address Naas; code 26O2; end; answer; address Cork; code 10C2; end");
    window.press("Ctrl+4").see("0001  Naas: Hear and Treat").press("Enter").see("You are working it");
    window.click("Ask about: Pain").see("Is there any pain?");
    window.press("Shift+F10").enter("pharm").see("Closed: Hear and Treat. Pharmacy");
    window.press("ArrowDown Enter").enter("advanced").see("Added by the desk");
    window.press("Ctrl+Shift+A Enter Enter").see("0002  Cork: Advice wanted");
    window
        .press("Enter Enter")
        .enter("Keep it Amber")
        .see("Support for a call-taker or dispatcher: Keep it Amber");
    window.press("Ctrl+1").see("Advanced life support");
}

#[test]
fn an_abort_a_call_back_and_a_wrong_duplicate() {
    let mut window = call("Naas", "sore leg");
    window.press("Shift+F9").enter("hung up").see("Yellow 0001 Naas: Waiting, ring back");
    window.press("Ctrl+B ArrowDown Enter").see("Call 0001").press("F5").enter("17b1").press("F9");
    window.press("F2").enter("Naas").press("Shift+F9").enter("dup").press("Enter").see("No call in hand");
    window.press("Ctrl+Shift+W Enter").see("Call 0002");
}

#[test]
fn a_hazard_is_acknowledged_and_the_crew_stands_off() {
    let mut window = Window::free_play();
    window.commands("answer; address Naas; code 27D3S; end").press("F8").see("What are the crews told?");
    window
        .press("Enter")
        .commands("wait 7m")
        .see("NAAS-AP: Standing off")
        .click("Scene safe")
        .see("NAAS-AP: On scene");
}

#[test]
fn a_call_is_held_during_cpr_with_a_warning_and_a_chaser_is_joined() {
    let mut window = Window::free_play();
    window.commands(
        "answer; address Cork; code 10C2; end; wait 25m; answer; address Naas; instruct cpr; next; next",
    );
    window
        .press("Ctrl+N")
        .see("1 ringing")
        .press("Shift+F2")
        .see("CPR is under way")
        .press("Enter")
        .see("1 on hold: CPR");
    window
        .press("F2")
        .enter("Cork")
        .press("Ctrl+M Enter Enter")
        .see("Call 0001")
        .see("rated medium priority");
    window.press("F9 Ctrl+U Enter").see("Call 0002").see("Metronome");
}

#[test]
fn a_special_definition_is_switched_from_the_menu() {
    let mut window = Window::free_play();
    window
        .click("Menu")
        .click("Special definitions")
        .enter("incin")
        .press("Enter")
        .see("Definition switched on: Incineration");
}

#[test]
fn f6_never_answers_a_question_and_f9_asks_twice_during_cpr() {
    let mut window = Window::free_play();
    window.commands("answer; address Naas; awake n; breathing y; instruct fit; next stopped").press("F6 F6");
    assert!(window.incident(1).triage.arrest.is_none());
    window.commands("next arrest; next adult; next").press("F9").see("stay on the line").see("Call 0001");
    window
        .press("Enter")
        .see("Call 0001")
        .press("F9")
        .see("End call anyway")
        .press("F9")
        .see("No call in hand");
}

#[test]
fn ct10_a_collapse_after_coding_puts_the_codes_prompts_away_and_leads_to_cpr() {
    let mut window = Window::free_play();
    window.commands("answer; address Naas; awake y; breathing y; code 10C04").see("sitting position");
    window.commands("awake n").see("Next: ask about breathing").see("worse than this code says");
    assert!(!window.shows("sitting position"));
    window.commands("breathing n").see("Start instructions: CPR");
}

#[test]
fn ct10_enter_alone_starts_no_instructions_that_do_not_apply() {
    let mut window = call("Naas", "he has a sore toe");
    window.press("F6 Enter Enter Enter");
    assert_eq!((window.incident(1).first_aid.steps.len(), window.incident(1).triage.priority()), (0, None));
}
