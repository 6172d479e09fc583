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

#[test]
fn a_name_with_no_extension_gets_one_and_replaces_nothing_unasked() {
    let mut window = Window::free_play();
    window.commands("answer; address Naas; awake y; code 26A01; end; finish confirm");
    window.wait_for("Reports tab").click("Reports tab");
    let [rows, report] = ["Group 1.2", "J.Ryan"].map(|name| window.file(name));
    window.fill("Save the rows as: path", &rows).wait_for(&format!("Saved {rows}."));
    let (page, earlier) = (format!("{report}.html"), "<!doctype html> An earlier report");
    std::fs::write(&page, earlier).unwrap();
    window.fill("Save the report as: path", &report).wait_for("That file exists");
    assert_eq!(std::fs::read_to_string(&page).unwrap(), earlier);
    window.press("Enter").wait_for(&format!("Saved {page}"));
    assert!(std::fs::read_to_string(&page).unwrap().contains("26A01"));
}
