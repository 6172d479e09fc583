//! The scenario editor.

use dispatch_engine::room::state::Inject;
use dispatch_engine::scenario::{LIBRARY, Scenario};
use dispatch_exercise::files::scenarios;
use dispatch_rules::Protocol;
use dispatch_rules::call_taking::questions::Card;
use dispatch_testing::world;

use super::Window;

impl Window {
    fn write_a_scenario(&mut self) -> &mut Self {
        self.wait_for("Write a scenario").click("Write a scenario")
    }

    /// Reaches a control that is scrolled out of sight too.
    fn pick(&mut self, name: &str) -> &mut Self {
        use egui_kittest::kittest::Queryable;
        self.see(name).harness.query_all_by_label(name).last().expect(name).scroll_to_me();
        self.harness.run_steps(20);
        self.click(name)
    }

    fn set(&mut self, name: &str, text: &str) -> &mut Self {
        self.pick(name).press("Ctrl+A").harness.event(egui::Event::Text(text.into()));
        self.settle()
    }

    fn find(&mut self, list: &str, text: &str) -> &mut Self {
        self.pick(list).enter(text)
    }

    fn save_and_read(&mut self, file: &str) -> Scenario {
        self.press("Ctrl+S").wait_for("Saved in");
        Scenario::from_ron(&std::fs::read_to_string(self.file(file)).unwrap()).unwrap()
    }
}

fn editor() -> Window {
    let mut window = Window::home();
    window.write_a_scenario();
    window
}

#[test]
fn a_timeline_is_written_reordered_undone_saved_and_listed() {
    let mut window = editor();
    window
        .set("Title", "Wet night")
        .set("Objectives 1", "Keep cover")
        .click("Shelf")
        .click("Shifts")
        .click("Timeline");
    window
        .find("Add a cue", "call")
        .find("Caller", &LIBRARY[0].title)
        .see(&format!("00:05 Call: {}", LIBRARY[0].title));
    window
        .find("Add a cue", "coded")
        .find("Code", "17a1")
        .set("Place", "Athy")
        .see("01:05 Coded incident: 17A01 in Athy");
    window
        .set("At", "soon")
        .see("is not a length of time")
        .set("At", "2s")
        .click("Duplicate")
        .see("01:02 Coded");
    assert!(!window.click("Delete").shows("01:02 Coded"));
    window.press("Ctrl+Z").see("01:02 Coded");
    assert!(!window.press("Ctrl+Shift+Z").shows("01:02 Coded"));
    let saved = window.save_and_read("scenarios/wet-night.ron");
    assert_eq!(
        saved.timeline.iter().map(|it| it.inject.kind()).collect::<Vec<_>>(),
        ["Coded incident", "Call"]
    );
    assert_eq!(saved.objectives, ["Keep cover"]);
    window.click("Home").click("Shifts").see("Wet night");
    assert_eq!(std::fs::read_dir(window.file("drafts")).into_iter().flatten().count(), 0);
}

#[test]
fn every_kind_of_cue_can_be_added() {
    let mut window = editor();
    window.click("Timeline");
    for place in 0..13 {
        window.click("Add a cue");
        (0..place).for_each(|_| _ = window.press("ArrowDown"));
        window.press("Enter");
    }
    let saved = window.save_and_read("scenarios/scenario.ron");
    let kinds: std::collections::BTreeSet<_> = saved.timeline.iter().map(|it| it.inject.kind()).collect();
    assert_eq!(kinds.len(), 13);
    let problems = saved.problems(&world::rules(), &world::region());
    assert!(problems.iter().all(|it| !it.message.contains("a code in")), "{problems:?}");
}

#[test]
fn a_callers_answers_lead_to_a_code_and_the_timeline_follows_its_id() {
    let mut window = editor();
    window.click("Callers").click("New caller").wait_for("it needs an opening");
    window.find("Add a code", "10D4").see("KEY QUESTIONS OF PROTOCOL 10").wait_for("it needs an answer to");
    window.click("Delete").find("Copy from the library", &LIBRARY[0].title).see("✓  These answers lead to");
    window
        .pick("Breathing normally")
        .click("Yes, in the usual words")
        .pick("Awake")
        .click("Yes, in the usual words");
    window.press("Ctrl+Z Ctrl+Z").click("Add to the timeline").click("Callers").set("Id", "mine");
    let saved = window.save_and_read("scenarios/scenario.ron");
    assert_eq!(saved.callers[0].patient, LIBRARY[0].patient);
    assert!(matches!(&saved.timeline[0].inject, Inject::Call { caller: Some(id), .. } if id.0 == "mine"));
}

#[test]
fn looking_at_every_caller_changes_nothing() {
    let mut window = editor();
    let path = window.file("library.ron");
    scenarios::save(&Scenario { format: 1, callers: LIBRARY.clone(), ..Scenario::default() }, path.as_ref())
        .unwrap();
    window.click("Open…").fill("Scenario to open: path", &path).wait_for("Saved in").click("Callers");
    for _ in LIBRARY.iter() {
        window.harness.key_press(egui::Key::ArrowDown);
        window.harness.step();
    }
    window.settle().see(&format!("Caller: {}", LIBRARY.last().unwrap().title)).see("Saved in");
}

#[test]
fn a_file_with_problems_opens_and_a_problem_leads_to_its_cue() {
    let mut window = editor();
    let path = window.file("bad.ron");
    let text = r#"(format: 1, title: "Bad", timeline: [(at: "1 s", inject: Call()), (at: "2 min", inject: Breakdown(unit: "ZZ9"))])"#;
    std::fs::write(&path, text).unwrap();
    let problem = "02:00 Breakdown: \"ZZ9\" should be a call sign";
    window.click("Open…").fill("Scenario to open: path", &path).wait_for(problem);
    window
        .click("Try it now")
        .wait_for("cannot be tried yet")
        .click(problem)
        .find("Unit", "on its way")
        .wait_for("No problems");
    std::fs::write(&path, text.replace("Bad", "Theirs")).unwrap();
    window.press("Ctrl+S").wait_for("something else has changed this file");
    let other = window.file("mine");
    window.click("Save as…").fill("Save to: path", &other).wait_for("mine.ron");
    assert!(std::fs::read_to_string(path).unwrap().contains("Theirs"));
}

#[test]
fn saving_as_a_name_that_is_taken_asks_first() {
    let mut window = editor();
    let path = window.file("theirs.ron");
    std::fs::write(&path, "theirs").unwrap();
    window.set("Title", "Mine").click("Save as…").fill("Save to: path", &path).see("That file exists");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "theirs");
    window.press("Enter");
    assert!(std::fs::read_to_string(path).unwrap().contains("Mine"));
}

#[test]
fn trying_keeps_no_journal_and_comes_back_to_the_editor_as_it_was() {
    let mut window = Window::home();
    window.click("Your first call").click("Edit a copy").see("Your first call (copy)");
    window.click("Callers").find("Copy from the library", &LIBRARY[0].title);
    let before = window.save_and_read("scenarios/your-first-call-copy.ron");
    window.click("Try this caller").wait_for("1 ringing");
    assert_eq!(
        window.harness.state().exercise().unwrap().live().unwrap().callers_met(),
        [before.callers[0].id.clone()]
    );
    window.click("Back to the editor").see("Try this caller").click("Try it now").wait_for("You are trying");
    assert_eq!(window.harness.state().exercise().unwrap().scenario(), Some(&before));
    window.press("Ctrl+Shift+Q").see("Saved in").press("Ctrl+Z").see("No callers of your own");
    assert!(!std::path::Path::new(&window.file("exercises")).exists());
}

#[test]
fn unsaved_work_is_offered_back_after_a_restart_and_after_starting_another() {
    let mut window = editor();
    window.set("Title", "Half done").press("Escape").see("Not saved");
    let mut window = window.restart();
    window
        .write_a_scenario()
        .set("Title", "Second")
        .wait_for("Unsaved work: Half done")
        .click("Carry on: Half done");
    window.wait_for("Unsaved work: Second").click("Discard: Second").click("Discard for good: Second");
    assert_eq!(window.save_and_read("scenarios/half-done.ron").title, "Half done");
}

#[test]
fn leaving_is_stopped_once_if_no_draft_can_be_kept() {
    let mut window = editor();
    std::fs::write(window.file("drafts"), "in the way").unwrap();
    window
        .set("Title", "At risk")
        .click("Home")
        .see("Your changes would be lost")
        .click("Home")
        .see("Free play");
}

#[test]
fn a_new_scenario_is_stopped_once_if_no_draft_can_be_kept() {
    let mut window = editor();
    std::fs::write(window.file("drafts"), "in the way").unwrap();
    window.set("Title", "At risk").click("New").see("Your changes would be lost").see("At risk");
    assert!(!window.click("New").shows("At risk"));
}

#[test]
fn a_call_log_asks_about_its_dates_and_its_bad_rows() {
    let mut window = editor();
    let path = window.file("log.csv");
    std::fs::write(&path, "Time,Town,Code\n03/04/2027 21:00,Naas,10D4\n03/04/2027 21:09,Atlantis,10D4\n")
        .unwrap();
    window.click("From a call log…").fill("Call log: path", &path).wait_for("could be 3 April or 4 March");
    window.click("Month first").wait_for("row 3: \"Atlantis\"").click("Make it without that row");
    window.see("Calls of 4 March 2027").see("00:00 Coded incident: 10D04 in Naas").see("Not saved");
}

#[test]
fn a_call_log_asks_for_its_column_and_its_day() {
    let mut window = editor();
    let path = window.file("log.csv");
    let rows = "F1,F2,F3,F4\n2027-01-13 22:00,2027-01-13 21:10,Naas,10D04\n\
        2027-01-15 22:00,2027-01-15 21:25,Athy,10D04\n";
    std::fs::write(&path, rows).unwrap();
    window.click("From a call log…").fill("Call log: path", &path).wait_for("Choose its columns");
    window.click("Column for time").click("B: F2").wait_for("Which day do you want?");
    window.click("Day to take").click("Friday 15 January 2027").wait_for("Calls: 1, from 2027-01-15 21:25");
    window.click("Make the scenario").see("00:00 Coded incident: 10D04 in Athy");
}

#[test]
fn enter_starts_the_next_objective_and_ones_own_scenario_is_edited_in_its_own_file() {
    let mut window = editor();
    window.set("Title", "Mine").set("Objectives 1", "Get the address").press("Enter").type_text("Code it");
    assert_eq!(window.save_and_read("scenarios/mine.ron").objectives, ["Get the address", "Code it"]);
    window.click("Home").click("The course");
    (0..30).for_each(|_| _ = window.press("Down"));
    window.click("Edit").wait_for("mine.ron");
}

#[test]
fn a_files_comments_outlast_edits_an_undo_a_restart_and_save_as() {
    let mut window = editor();
    let path = window.file("noted.ron");
    let text = "// for week 2\n(format: 1, title: \"Noted\", /* dull */\n timeline: [\n\
        (at: \"9 min\", inject: Call()), // late\n (at: \"1 min\", inject: Storm(lasts: \"5 min\")), // early\n])";
    std::fs::write(&path, text).unwrap();
    window
        .click("Open…")
        .fill("Scenario to open: path", &path)
        .wait_for("Saved in")
        .set("Title", "Day // night");
    window.click("Timeline").click("Delete").press("Ctrl+Z").set("At", "20 min").save_and_read("noted.ron");
    let saved = std::fs::read_to_string(&path).unwrap();
    let timeline = "(at: \"9 min\", inject: Call()), // late\n        \
        (at: \"20 min\", inject: Storm(lasts: \"5 min\")), // early\n";
    assert!(saved.starts_with("// for week 2\n(") && saved.contains(timeline), "{saved}");
    assert!(saved.contains("title: \"Day // night\", /* dull */\n"), "{saved}");
    assert!(!std::fs::exists(window.file("noted.ron.1.replaced")).unwrap());
    window.click("Briefing").set("Title", "Again");
    let mut window = window.restart();
    let other = window.file("other.ron");
    window.write_a_scenario().wait_for("Unsaved work: Again").click("Carry on: Again");
    window.click("Save as…").fill("Save to: path", &other).wait_for("other.ron");
    assert_eq!(std::fs::read_to_string(other).unwrap(), saved.replace("Day // night", "Again"));
}

#[test]
fn choosing_an_answer_leaves_the_callers_words_to_be_written() {
    let mut window = editor();
    window.click("Callers").click("New caller").find("Add a code", "10D4");
    let question = &Card::of(Protocol(10)).unwrap().questions[0];
    let (name, label) = (format!("Answer to {}", question.id), &question.answers[0].label);
    window.pick(&name).click(label).pick("Awake").click("No");
    window.wait_for(&format!("it needs the caller's own words for awake and {}", question.id));
    window.type_text("I can't wake him.").find("Answer another protocol", "17/");
    let patient = window.save_and_read("scenarios/scenario.ron").callers.remove(0).patient;
    assert_eq!(patient.awake.unwrap().1, "I can't wake him.");
    assert_eq!(patient.answers.values().map(|(_, says)| says.as_str()).collect::<Vec<_>>(), ["", ""]);
}
