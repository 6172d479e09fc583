//! The what-if screen, on the bundled regions.

use super::Window;

#[test]
fn a_what_if_can_be_cancelled_run_and_exported() {
    let mut window = Window::bundled(None);
    window.choose_region("The West").wait_for("What if").click("What if");
    // A year is still running when Cancel is clicked, however fast the machine.
    window.set_number("Days", "365").click_in_a_hurry("Run").click_in_a_hurry("Cancel");
    window.settle().see("Nothing has been run yet");
    window
        .set_number("Days", "7")
        .click("Pandemic level")
        .click("Flu pandemic: level 2")
        .click("Run")
        .wait_for("What-if, Red: ")
        .see("Days: 7.")
        .click("By county")
        .see("Mayo");
    let path = window.file("what-if.csv");
    window.fill("Export: path", &path).wait_for("Saved ");
    assert!(std::fs::read_to_string(path).unwrap().contains("What-if,Galway,Red,"));
}

#[test]
fn each_kind_of_change_is_tried_on_a_centres_own_calls() {
    let mut window = Window::bundled(None);
    let log = window.file("ours.csv");
    let rows = "Time,Town,Code\n2027-01-15 09:00,Dunmanway,10D04\n2027-01-16 21:00,Atlantis,10D04\n\
        2027-01-17 21:00,Dunmanway,10D04\n";
    std::fs::write(&log, rows).unwrap();
    window.choose_region("The South").wait_for("What if").click("What if");
    window.click("Use your own call log…").fill("Call log: path", &log).wait_for("row 3: \"Atlantis\"");
    window.click("Use them without that row").see("ours.csv: 2 calls in 3 days from 15 January 2027");
    window.click("New station").enter("Dunmanway").click("Ambulances at a station").enter("Mallow");
    window.click("Close an emergency department").enter("Mercy").click("Remove: Mallow, which has 2");
    window.click("Roster").enter("Dunmanway").click("Hours of Dunmanway").press("Ctrl+A").type_text("soon");
    window.click("Run").see("\"soon\" should be 24h").click("Night").click("Run");
    window.wait_for(
        "A new station at Dunmanway with 1 ambulance; the emergency department closed at Mercy University \
         Hospital; the ambulances of Dunmanway on duty from 19:00 to 07:00",
    );
    window.see("Difference, Red: +").see("Days: 3. Runs: 10. Calls in each: 2. Seed: 1.");
    window
        .click("How busy the crews are")
        .see("Dunmanway, Baseline: no ambulance")
        .see("All stations, What-if: ");
}
