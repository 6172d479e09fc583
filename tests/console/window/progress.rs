//! Profiles, progress and the class, from the home screen.

use dispatch_engine::world::Player;
use dispatch_exercise::files::DataFolder;
use dispatch_testing::bundled::{first_call_begun, first_call_played};
use egui_kittest::kittest::{NodeT, Queryable};

use super::Window;
use crate::command_line::class::send_in_homework;

impl Window {
    pub fn data(&self) -> DataFolder {
        DataFolder::new(Some(self.folder.path().into()))
    }

    pub fn as_a_new_trainee(name: &str) -> Self {
        let mut window = Self::home();
        window.wait_for("Class").click("Progress").enter(name).wait_for("Next: Your first call");
        window.press("Escape").wait_for("Class");
        window
    }

    fn rows(&self) -> Vec<String> {
        let rows = self.harness.query_all_by_label_contains(", Practice, ");
        rows.filter_map(|it| it.accesskit_node().label()).collect()
    }
}

#[test]
fn a_marked_exercise_is_ticked_off_and_opens_again_from_the_history() {
    let mut window = Window::as_a_new_trainee("Seán");
    let journal = window.data().new_journal_path("first-call");
    drop(first_call_played(&journal, "Seán", Player::Ideal));
    window
        .click("Open a journal…")
        .fill("Another journal: path", journal.to_str().unwrap())
        .see("Call-taking 100");
    let mut window = window.restart();
    window.click("Progress").wait_for("Your first call, passed with 100").see("Next: Your first dispatch");
    window.see("Addresses: 100% right").click("Your first call: 100 ✓ Passed").see("Call-taking 100");
    window.click("Back to progress").see("Scores, oldest first: 100");
    std::fs::remove_file(journal).unwrap();
    window.click("Your first call: 100 ✓ Passed").see("no such file");
    window.click("Go to it").see("First steps").see("Your first call, passed with 100");
}

#[test]
fn callers_met_and_drills_follow_the_profile_and_deleting_asks_first() {
    let mut window = Window::as_a_new_trainee("Seán");
    window.click("Drills").type_text("1").wait_for("Question 1 of 10");
    (0..10).for_each(|_| _ = window.type_text("1").press("Enter"));
    window
        .press("Escape")
        .click("Your first call")
        .click("Start")
        .commands("wait 10s; finish")
        .press("Escape");
    let mut window = window.restart();
    let data = window.data();
    let profile = data.profile("Seán").unwrap().unwrap();
    assert_eq!((profile.drills.len(), profile.met.len(), data.load_settings().0.met.len()), (1, 1, 0));

    window.click("Progress").wait_for("of 10 right").click("Delete this profile…").wait_for("1 journal in");
    window.see("1 drill round").press("Escape").see("of 10 right");
    assert_eq!(data.recent(9).len(), 1);
    window.click("Delete this profile…").wait_for("1 journal in").click("Delete for good");
    window.wait_for("No profile is in use");
    assert!(data.recent(9).is_empty() && data.profile_names().0.is_empty());
    assert_eq!(data.load_settings().0.trainee, "");
}

#[test]
fn the_chooser_refuses_a_name_that_is_taken() {
    let mut window = Window::as_a_new_trainee("Seán");
    window.click("Trainee").click("New…").enter("seán").wait_for("Seán has a profile already");
    window.enter(" Óg").click("Progress").wait_for("Next: ");
    assert_eq!(window.restart().data().profile_names().0, ["Seán", "seán Óg"]);
}

#[test]
fn a_row_of_the_class_opens_its_debrief_and_the_table_is_as_it_was_left() {
    let (mut window, homework) = (Window::home(), tempfile::tempdir().unwrap());
    send_in_homework(homework.path());
    let sent =
        || ["aoife", "brian"].map(|it| std::fs::read(homework.path().join(format!("{it}.journal"))).unwrap());
    let (before, export) = (sent(), window.file("class.csv"));
    window
        .wait_for("Class")
        .click("Class")
        .fill("Folder of journals: path", homework.path().to_str().unwrap());
    window.wait_for("1 of 4 passed").see("essay.journal: this is not").see("2 identical files");
    window.click("Sort by Name");
    let rows = window.rows();
    assert!(rows[0].starts_with("=Zoë") && rows[3].starts_with("Aoife"), "{rows:?}");
    window.click(&rows[3]).see("Call-taking 100").click("Watch the replay").commands("home");
    window.click("Back to the class").click(&rows[2]).see("It was not finished").press("Escape");
    assert_eq!(window.rows(), rows);
    // A finished journal gains the colleagues' figures. A damaged one is left alone.
    assert!(sent()[0].starts_with(&before[0]) && sent()[1] == before[1]);
    window.fill("Export as CSV or xlsx: path", &export).wait_for("Saved ").press("Escape").see("The course");
    assert!(std::fs::read_to_string(export).unwrap().contains("Aoife Ní Bhriain"));
}

#[test]
fn the_home_screen_is_whole_at_its_fullest() {
    let window = Window::home();
    (0..4).for_each(|_| drop(first_call_begun(&window.data().new_journal_path("first-call"), "")));
    let mut window = window.restart();
    window.wait_for("Class").see("Resume");
    let [last, notice] = ["Other rule sets", "Training only: not for live emergency calls"]
        .map(|it| window.harness.get_by_label(it).rect());
    assert!(last.bottom() < notice.top() - 20.0, "{last:?} {notice:?}");
}

#[test]
fn older_exercises_are_listed_on_request() {
    let window = Window::home();
    (0..6).for_each(|_| drop(first_call_begun(&window.data().new_journal_path("first-call"), "")));
    let mut window = window.restart();
    let listed = |window: &Window| window.harness.query_all_by_label_contains("Carry on").count();
    assert_eq!(listed(window.wait_for("Class")), 4);
    assert_eq!(listed(window.click("Show more")), 6);
}
