//! Setting an assignment and marking by it, from the command line.

use dispatch_engine::world::Player;
use dispatch_exercise::files::DataFolder;
use dispatch_testing::homework::{ROSTER, sit};
use serde_json::json;

use super::run;

#[test]
fn an_assignment_is_set_shown_without_its_truth_and_marked_by_the_trainer_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let [trainer, trainee, file, roster, inbox, sheets] =
        ["t", "a", "w.assignment", "roster.txt", "inbox", "s.html"].map(path);
    let at = |data: &str, arguments: &[&str]| run(&[arguments, &["--data-dir", data]].concat(), b"");
    std::fs::write(&roster, ROSTER).unwrap();
    let set = at(
        &trainer,
        &["assignment", "set", "quiet-morning", "--out", &file, "--roster", &roster, "--pass-mark", "90"],
    );
    assert_eq!(set.status, 0, "{}", set.err);
    let shown = at(&trainee, &["assignment", "show", &file]).out;
    assert!(shown.contains("Pass mark 90") && !shown.contains("Navan"), "{shown}");
    assert_eq!(at(&trainee, &["scenario", "play", &file, "--as", "ideal"]).status, 1);
    assert!(at(&trainee, &["host", "--assignment", &file]).err.contains("no such assignment was set"));
    assert!(at(&trainer, &["assignment", "set", "first-call"]).err.contains("coach"));

    let (own, journal) =
        (DataFolder::new(Some(trainer.clone().into())).assignments().0.remove(0), path("inbox/b.journal"));
    sit(&DataFolder::new(Some(trainee.clone().into())), &own, "Brian Walsh", Player::Ideal, journal.as_ref());
    assert!(at(&trainee, &["debrief", &journal]).err.contains("only the trainer"));
    let theirs = &at(&trainee, &["class", &inbox, "--json"]).json()[0]["rows"][0];
    assert_eq!((&theirs["score"], &theirs["result"]), (&json!(null), &json!("not-counted")));

    let class = &at(&trainer, &["class", &inbox, "--json", "--sign-off", &sheets]).json()[0];
    let row = &class["rows"][0];
    assert_eq!(
        [&row["result"], &row["record"], &row["flags"]],
        [&json!("passed"), &json!("homework"), &json!([])]
    );
    assert_eq!(class["cohorts"][0]["people"][2]["not_handed_in"], json!(["A quiet morning"]));
    assert_eq!(std::fs::read_to_string(sheets).unwrap().matches("Requirements met").count(), 1);
}
