//! The debrief's Patients and Reports tabs.

use super::Window;

#[test]
fn reports_are_saved_from_the_debrief_and_a_bad_name_is_explained() {
    let mut window = Window::free_play();
    window.commands("answer; address Naas; awake y; code 26A01; end; finish confirm");
    window.wait_for("Reports tab").click("Reports tab");
    let [report, rows, bad] = ["report.html", "rows.csv", "return.doc"].map(|name| window.file(name));
    for (field, path) in [("Save the report as: path", &report), ("Save the rows as: path", &rows)] {
        window.fill(field, path).wait_for(&format!("Saved {path}"));
        assert!(std::fs::read_to_string(path).unwrap().contains("26A01"));
    }
    window.fill("Save the return as: path", &bad).wait_for("ends in .csv or .xlsx");
}

#[test]
fn the_debrief_tells_a_patients_story() {
    let mut window = Window::free_play();
    window.commands("answer; address Naas; code 10D04; end; send; wait 2h; finish confirm");
    window.wait_for("Calls tab").click("Calls tab").see("First on scene");
}
