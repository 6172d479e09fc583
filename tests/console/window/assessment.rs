//! Setting an assignment, sitting it and signing it off, in the window.

use std::path::Path;

use dispatch_engine::world::Player;
use dispatch_exercise::files::DataFolder;
use dispatch_testing::homework::{set, sit};

use super::Window;
use crate::network::until;

pub const AOIFE: &str = "Aoife Ní Bhriain";

impl Window {
    /// A trainer's window, with "Week one" set. Its folder `inbox` has a pass, a resit and a failure in it.
    pub fn with_homework_in() -> Self {
        let window = Self::home();
        let own = set(&window.data(), "Week one", |_| {});
        for (name, player, file) in
            [(AOIFE, Player::Idle, "a1"), (AOIFE, Player::Ideal, "a2"), ("Brian Walsh", Player::Idle, "b")]
        {
            let console = DataFolder::new(Some(window.file(name).into()));
            sit(&console, &own, name, player, Path::new(&window.file(&format!("inbox/{file}.journal"))));
        }
        window
    }
}

#[test]
fn an_assignment_is_set_handed_out_sat_left_handed_in_and_flagged() {
    let (mut trainer, mut trainee) = (Window::home(), Window::home());
    let (file, inbox) = (trainer.file("week.assignment"), trainer.file("inbox"));
    trainer.click("The course").click("Assign…").fill("Roster", AOIFE).click("Set it");
    trainer.see("Assignment: A quiet morning").fill("Save the file to hand out: path", &file).see("Saved ");

    trainee.click("Homework").fill("Assignment: path", &file).see("Attempts: 1").fill("Your name", AOIFE);
    trainee.click("Start attempt 1 of 1").commands("wait 5s; answer; address Navan; code 26A01; end; home");
    let mut trainee = trainee.restart();
    trainee.click("Homework").click("Carry on").commands("finish confirm").wait_for("Attempt 1 is finished");
    assert!(trainee.shows("no attempt left") && !trainee.shows("See the debrief"));
    let journal = format!("{inbox}/aoife.journal");
    trainee.fill("Save the journal as: path", &journal).see("Saved ").press("Escape");
    trainee
        .click("Open a journal…")
        .fill("Another journal: path", &journal)
        .see("only the trainer who set it");

    trainer.press("Escape").click("Class").fill("Folder of journals: path", &inbox);
    trainer.see("Homework, replayed").see("Left and came back");
}

#[test]
fn a_trainer_overrules_from_the_cohort_and_the_sign_off_shows_it() {
    let mut window = Window::with_homework_in();
    let (inbox, sheets) = (window.file("inbox"), window.file("sheets.html"));
    window.click("Class").fill("Folder of journals: path", &inbox).see("1 of 3 passed");
    window.click("Add these to my records").see("added to your records: 3").press("Escape").click("Cohort");
    window.see("Passed everything: 1 of 3").see("Still to hand in: Ciara Doyle.").see("It is attempt 2 of 2");
    window.press("ArrowDown").click("Debrief of attempt 1").see("Homework, replayed").click("Findings tab");
    window
        .fill("Comment", "The line was bad")
        .click("Overrule")
        .see("Máire overruled it")
        .click("Back to the class");
    window.fill("Save everyone's sign-off as: path", &sheets).see("Saved ");
    assert!(std::fs::read_to_string(sheets).unwrap().contains("Máire overruled it: The line was bad"));
}

#[test]
fn someone_who_is_assessed_alone_cannot_overrule_or_change_the_weights() {
    let mut window = Window::home();
    window.click("The course").click("Assessment").click("Start");
    window
        .commands("wait 5s; answer; address Athy; code 26A01; end; finish confirm")
        .wait_for("Findings tab");
    window.click("Findings tab").see("Show me: ");
    assert!(!window.shows("For the trainer") && !window.shows("Overrule") && !window.shows("Mark it again"));
}

#[test]
fn a_hosted_sitting_admits_holds_and_then_releases_a_whole_debrief() {
    let mut host = Window::home();
    set(&host.data(), "Week one", |_| {});
    host.click("Assignments").click("Host a sitting").wait_for("Brian Walsh: Not here");
    let mut seat = host.another_guest();
    seat.fill("Your name", AOIFE).wait_for("Waiting for the trainer to admit you");
    host.wait_for("Waiting to be admitted")
        .click(&format!("Admit {AOIFE}"))
        .wait_for(": Ready")
        .click("Start the clock");
    seat.wait_for("1 ringing").commands("answer; address Athy; code 26A01; end; finish confirm");
    seat.wait_for("when they release the results");
    host.wait_for(": Finished")
        .click("End the sitting")
        .wait_for("Mark first")
        .click("Mark first, and release later");
    host.wait_for("Hosted, signed").press("Escape").click("Resume hosting").wait_for("Release the results");
    assert!(!seat.settle().shows("Result tab"));
    until(|| !seat.settle().shows("The host is closed"));
    host.click("Release the results").wait_for("Hosted, signed");
    seat.wait_for("Findings tab").click("Findings tab").see("Show me: ");
    assert!(!seat.shows("For the trainer") && !seat.shows("Overrule"));
    seat.click("Calls tab").see("A model call");
    assert_eq!(seat.restart().data().recent(9).len(), 1);
}

#[test]
fn a_drills_misses_are_still_there_after_the_console_is_closed() {
    let mut window = Window::home();
    window.click("Drills").type_text("1").wait_for("Question 1 of 10");
    let mut missed = 0;
    for _ in 0..9 {
        missed += usize::from(window.type_text("1").shows("Wrong"));
        window.press("Enter");
    }
    assert!(missed > 0);
    let mut window = window.restart();
    window.click("Drills").see(&format!("Arrest or not: {missed} to come back"));
}
