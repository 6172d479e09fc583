//! Drills and the pack, from the home screen.

use super::Window;

#[test]
fn a_round_is_played_by_keyboard_and_ends_with_its_misses() {
    let mut window = Window::home();
    window.click("Drills").type_text("1").wait_for("Question 1 of 10");
    // Enter answers nothing, and nor does a number that no choice has.
    window.press("Enter").type_text("07").see("Question 1 of 10").see("Press a number");
    for number in 1..=10 {
        window.see(&format!("Question {number} of 10")).type_text("1").see("§5.2").press("Enter");
    }
    // About half are arrests, so always saying so misses some.
    window.see("of 10 right").see("You chose: Possible arrest. The answer: Not an arrest.");
    window
        .press("Enter")
        .wait_for("Question 1 of 10")
        .click("Not an arrest")
        .click("§5.2")
        .see("Dispatch on disposition");
}

#[test]
fn units_are_ticked_and_then_sent() {
    let mut window = Window::home();
    window.click("Drills").click("Which units").wait_for("Which units do you send?");
    window.press("Enter").type_text("11").press("Enter").see("Tick each unit");
    window.type_text("123456").press("Enter").see("Wrong").see("The answer: ");
    window.press("Enter").see("Question 2 of 10").press("Escape").see("The course");
}

#[test]
fn a_pack_is_saved_from_beside_start() {
    let mut window = Window::home();
    let (file, wrong) = (window.file("pack.html"), window.file("pack.ron"));
    window.click("Your first call").click("Print pack…").enter(&wrong).wait_for("ends in .html");
    (0..wrong.len()).for_each(|_| _ = window.press("Backspace"));
    window.enter(&file).wait_for("Saved ");
    assert!(std::fs::read_to_string(file).unwrap().contains("Naas"));
}
