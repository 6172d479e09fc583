//! Two windows on one exercise, over loopback.

use egui_kittest::kittest::{NodeT, Queryable};

use super::Window;

const ELSEWHERE: &str = "Save it in another folder: path";

impl Window {
    /// Hosts the first scenario of the course with `button`, and gives a window that is about to join it.
    pub fn hosting(button: &str) -> (Self, Self) {
        let mut host = Self::home();
        host.click("The course").click(button).wait_for("with the code");
        let client = host.another_guest();
        (host, client)
    }

    pub fn another_guest(&self) -> Self {
        let after = |start: &str| {
            let node = self.harness.get_by(|it| it.label().is_some_and(|it| it.starts_with(start)));
            node.accesskit_node().label().unwrap()[start.len()..].to_owned()
        };
        let mut client = Self::home();
        client.click("Join").fill("Address", &after("Address: ")).fill("Code", &after("Code: "));
        client
    }
}

#[test]
fn a_trainer_hosts_and_a_trainee_joins_takes_a_call_and_is_marked() {
    let (mut host, mut client) = Window::hosting("Host");
    client.fill("Your name", "Aoife").wait_for("The clock is stopped. Aoife: call-taker");
    assert!(!client.shows("Trainer"));
    host.wait_for("Seat of Aoife").click("Start the clock").commands("skip");
    client.wait_for("1 ringing").press("F2").enter("Naas").type_text("fell down");
    host.wait_for("Naas · fell down").commands("message aoife Read it back");
    client.wait_for("Read it back").commands("code 17B01; end").wait_for("T6 Call ended");
    host.pass(0.5).commands("finish confirm").wait_for("Debrief");
    client.wait_for("Result tab");
}

#[test]
fn a_class_is_started_watched_and_collected() {
    let (mut host, mut client) = Window::hosting("Host a class");
    client.fill("Your name", "Aoife").wait_for("The clock is stopped");
    host.wait_for("Aoife: Ready").click("Start the clock").wait_for("Aoife: Working");
    host.click("Collect the results").click("Still working: 1. End it anyway").wait_for("Aoife");
    client.wait_for("Result tab");
    host.wait_for("A quiet morning");
}

fn hosting_with_a_broken(file: &str, button: &str) -> Window {
    let mut host = Window::home();
    std::fs::write(host.file(file), "in the way").unwrap();
    host.click("The course").click(button).wait_for("with the code");
    host
}

#[test]
fn a_host_is_told_when_the_arrest_wording_cannot_be_read() {
    for button in ["Host", "Host a class"] {
        hosting_with_a_broken("arrest-wording.ron", button).see("Your arrest wording is not in use");
    }
}

#[test]
fn a_host_that_cannot_save_is_offered_another_folder() {
    for button in ["Host", "Host a class"] {
        let mut host = hosting_with_a_broken("exercises", button);
        let stick = host.file("stick");
        host.see("not being saved").fill(ELSEWHERE, &stick).wait_for(&format!("now saved in {stick}"));
        assert!(!host.shows("not being saved"));
    }
}

#[test]
fn a_hosted_exercise_that_finishes_unsaved_waits_for_a_folder_and_then_is_debriefed() {
    let mut host = hosting_with_a_broken("exercises", "Host");
    let stick = host.file("stick");
    host.commands("finish confirm").wait_for("its results open once it is saved");
    host.fill(ELSEWHERE, &stick).wait_for("Result tab");
}

#[test]
fn hosting_from_the_home_screen_lists_every_shelf_and_enter_hosts() {
    let mut host = Window::home();
    host.wait_for("Host an exercise").click("Host an exercise").see("A quiet morning");
    host.press("Enter").wait_for("with the code");
}
