//! Every screen, at both sizes and both zooms. `TOUR=folder cargo test tour` also keeps a picture of each, in
//! both themes, and lists the text that was shortened. The desks show the bundled data, whose names have to
//! fit.

use std::path::Path;

use dispatch_engine::room::incident::Field;
use dispatch_engine::world::Player;
use dispatch_testing::bundled::first_call_played;
use egui::{Theme, Vec2, vec2};

use super::flaws::Survey;
use crate::command_line::class::send_in_homework;
use crate::window::Window;

const VIEWS: [(Vec2, f32); 4] = [
    (vec2(1920.0, 1080.0), 1.0),
    (vec2(1920.0, 1080.0), 1.5),
    (vec2(1366.0, 768.0), 1.5),
    (vec2(1366.0, 768.0), 1.0),
];

impl Window {
    /// It ends at the size that it began at.
    #[track_caller]
    fn look(&mut self, screen: &str) -> &mut Self {
        self.look_for(screen, &[])
    }

    /// Also checks that each of `needed` is in sight, and whole, in the views that are not zoomed.
    #[track_caller]
    fn look_for(&mut self, screen: &str, needed: &[&str]) -> &mut Self {
        let mut flaws = Vec::new();
        for (pixels, zoom) in VIEWS {
            self.harness.ctx.set_zoom_factor(zoom);
            self.harness.set_size(pixels / zoom).event(egui::Event::PointerGone);
            self.settle();
            let name = format!("{screen}-{}-{}", pixels.x, zoom * 100.0);
            let survey = Survey::of(&self.harness.output().shapes, self.harness.ctx.content_rect());
            flaws.extend(survey.flaws.iter().map(|it| format!("{name}: {it}")));
            let missing = needed.iter().filter(|it| zoom == 1.0 && !survey.shows(it));
            flaws.extend(missing.map(|it| format!("{name}: {it:?} is not in sight")));
            if let Some(folder) = std::env::var_os("TOUR") {
                self.keep_pictures(Path::new(&folder), &name, &survey);
            }
        }
        assert!(flaws.is_empty() || std::env::var_os("TOUR").is_some(), "{flaws:#?}");
        self
    }

    fn keep_pictures(&mut self, folder: &Path, name: &str, survey: &Survey) {
        std::fs::create_dir_all(folder).unwrap();
        let notes = [&survey.flaws[..], &survey.shortened].concat().join("\n");
        std::fs::write(folder.join(format!("{name}.txt")), notes).unwrap();
        for (theme, word) in [(Theme::Light, "light"), (Theme::Dark, "dark")] {
            self.harness.ctx.set_theme(theme);
            // Compressing so many would take minutes in a debug build.
            let picture = self.picture();
            let heading = format!("P6 {} {} 255\n", picture.width(), picture.height());
            std::fs::write(
                folder.join(format!("{name}-{word}.ppm")),
                [heading.as_bytes(), &picture].concat(),
            )
            .unwrap();
        }
    }
}

#[test]
fn tour_of_home_help_and_settings() {
    let mut window = Window::as_a_new_trainee("Seán Ó Súilleabháin");
    let journal = window.data().new_journal_path("first-call");
    drop(first_call_played(&journal, "Seán Ó Súilleabháin", Player::Ideal));
    window
        .click("Open a journal…")
        .fill("Another journal: path", journal.to_str().unwrap())
        .press("Escape")
        .wait_for("Class")
        .look("home");
    window.click("Progress").wait_for("passed with 100").look("progress").press("Escape");
    window.click("The course").look("course").click("Print pack…").look("pack").press("Escape");
    window.click("Join").look("join").press("Escape");
    window
        .press("F1")
        .look("help")
        .press("F1")
        .look("help-keys")
        .press("F1")
        .look("help-rules")
        .press("Escape");
    window.click("Settings").look("settings");
    window.click("Voice and sound").look("voice-settings");
    window.click("Turn on voice").wait_for("Download 285 MB").look("voice-download");
}

#[test]
fn tour_of_learning() {
    let mut window = Window::bundled(None);
    window.wait_for("Class").look("home-new").click("Lessons").type_text("2").look("lesson-stamps");
    window
        .click("The six colours")
        .look("lesson-colours")
        .click("Agonal breathing")
        .look("lesson-agonal")
        .click("Who the responders are")
        .look("lesson-responders");
    window.press("Escape").click("A kind of call").click("Cardiac arrests");
    window.commands(
        "wait 2s; answer; wait 9s; ask address; wait 9s; ask problem; wait 70s; address Naas; purple",
    );
    window
        .commands("wait 3m; end confirm")
        .look("last-call")
        .commands("wait 3h")
        .wait_for("Result tab")
        .look("practice-result");
    window.click("Calls tab").look("practice-call").press("Escape").click("A kind of call").look("practice");
    window.press("Escape").click("The course").click("Dispatch basics").click("Start");
    window
        .commands("wait 20m; send #1; send #2; wait 10m; finish confirm")
        .wait_for("Result tab")
        .look("dispatch-result");
    window.click("Calls tab").look("dispatch-call").click("Findings tab").look("dispatch-findings");
    window.press("Escape").wait_for("Class").look("home-with-scores");
}

#[test]
fn tour_of_the_drills() {
    let mut window = Window::bundled(None);
    window.click("Drills").look("drills").click("Which units").wait_for("Which units do you send?");
    window.type_text("123").look("drill-question").press("Enter").look("drill-answer");
    for _ in 1..10 {
        window.press("Enter").type_text("1").press("Enter");
    }
    window.press("Enter").see("of 10 right").look("drill-result");
    window
        .click("Other drills")
        .click("Arrest or not")
        .wait_for("Question 1")
        .type_text("1")
        .look("drill-arrest");
    window
        .press("Escape")
        .click("Drills")
        .click("What priority")
        .wait_for("Question 1")
        .look("drill-priority");
}

#[test]
fn tour_of_a_call() {
    let mut window = Window::playing("first-call");
    window
        .pass(1.1)
        .look("ringing")
        .press("F2")
        .commands("wait 4s; ask address; wait 3s")
        .look_for("call-opening", &["Abdominal pain", "Fire Service"]);
    window
        .commands("address Naas; ask problem; wait 3s; words chest pain; awake y; breathing y; complaint 10");
    window
        .look_for("call-questions", &["Caller cannot say"])
        .click("Code tab")
        .look("call-codes")
        .press("Ctrl+T")
        .look("call-details");
    // Zooming has moved the details to a tab and back, and the keyboard has stayed in them.
    window.type_text("020");
    assert_eq!(window.incident(1).call.text(Field::Phone), "020");
    window
        .commands("awake n; breathing n; instruct cpr; next; next")
        .look_for("call-instructions", &["They are pushing"])
        .press("Enter F9")
        .look("call-objection")
        .press("Escape")
        .commands("abort")
        .look_for("call-prompt", &["Hoax call"]);
}

#[test]
fn tour_of_the_desks() {
    let mut window = Window::playing("free-play");
    window
        .commands("answer; address Swords; code 28C1U; end; wait 13m; answer; address Athy; code 27D4S; end");
    window.commands(
        "answer; address Tallaght; code 10D4; end; send; answer; address Naas; words not breathing",
    );
    window
        .look_for("both-desks", &["Complaint or code", "Stab or gunshot"])
        .click("Menu")
        .look("menu")
        .press("Escape")
        .press("Ctrl+3")
        .look("dispatch")
        .commands("select #2")
        .look("dispatch-hazard");
    window.press("Ctrl+2").look("call-desk").press("Ctrl+8").wait_for("% covered").look("wall-targets");
    window.commands("history #3").look("history").commands("map; cover").wait_for("Dotted roads").look("map");
    window.press("Ctrl+4").look("clinical").press("Ctrl+K").type_text("assign #1 ").look("command-line");
}

#[test]
fn tour_of_a_shift() {
    let mut window = Window::bundled(None);
    window.click("Shifts").click("Dispatch shift").click("Busy").look("shift-start").click("Start");
    window
        .look_for("shift-handover", &["CFR-Clondalkin", "The finish line"])
        .click("Noted")
        .press("F7 F8")
        .commands("wait 12m")
        .look("shift");
    window.commands("inject coded 09E01 naas").press("Ctrl+3").click("Hospitals tab").look("shift-purple");
}

#[test]
fn tour_of_hear_and_treat() {
    let mut window = Window::playing("hear-and-treat");
    window.commands("wait 10m");
    window.press("Ctrl+4 Enter").commands("wait 10s").look("clinical-assessment");
}

#[test]
fn tour_of_a_tabletop() {
    let mut window = Window::playing("tabletop-crash");
    window.commands("wait 14m").look("discussion").enter("Two more ambulances").commands("wait 16m");
    window
        .look("trainer")
        .press("Ctrl+8")
        .wait_for("% covered")
        .look_for("wall", &["Monasterevin, 2 patients"]);
    window.press("Ctrl+9").wait_for("Response times").look("figures");
}

#[test]
fn tour_of_a_major_emergency() {
    let mut window = Window::playing("watch");
    window.commands("inject major naas 29D01D 80 A train has derailed; wait 2m").press("Shift+F7");
    window.click("Standby").click("Tell Garda control").look("major-standby");
    window.commands("wait 15m").click("Declare").enter("garda").see("Major emergency declared");
    window.commands("wait 50m").look("major-casualties").click("Hospitals tab").look("major-hospitals");
    window.click("Act as Fire control").click("METHANE tab").look("major-fire");
    window.press("Ctrl+8").wait_for("P1 Immediate").look("major-wall");
    window.commands("finish confirm").wait_for("Attendance").look("major-review");
    window.click("Add the action").see("An action needs what is to be done");
}

#[test]
fn tour_of_a_debrief() {
    let mut window = Window::after_a_poor_first_call();
    for tab in ["Result", "Figures", "Calls", "Reports", "Findings"] {
        window.click(&format!("{tab} tab")).look(&format!("debrief-{}", tab.to_lowercase()));
    }
    window.click("For the trainer").look("debrief-rulings");
    window
        .click("Show me: Wrong address")
        .look_for("replay", &["Coming up: wrong address"])
        .press("Escape")
        .click("Try it again: Wrong address");
    window.commands("resume; address Naas; awake y; code 10C04; end; wait 2h").wait_for("The first try");
    window.look("debrief-both");
}

#[test]
fn tour_of_the_editor() {
    let mut window = Window::bundled(None);
    window
        .click("Tabletop")
        .click("Edit a copy")
        .look("editor-briefing")
        .click("Timeline")
        .look("editor-timeline");
    window.click("Callers").click("Copy from the library").enter("chest").look("editor-callers");
    let log = window.file("log.csv");
    std::fs::write(&log, "Time,Town,Code\n23/04/2027 21:00,Naas,10D4\n23/04/2027 21:09,Atlantis,10D4\n")
        .unwrap();
    window.click("From a call log…").fill("Call log: path", &log).wait_for("Atlantis").look("editor-log");
    window.click("Open…").look("editor-open");
}

#[test]
fn tour_of_the_tables() {
    let mut window = Window::bundled(None);
    window.wait_for("Dispatch tables").click("Dispatch tables").type_text("10D4").look("table-rows");
    window.press("Ctrl+2").look("table-targets").press("Ctrl+3").look("table-changes");
    let table = window.file("ours.csv");
    std::fs::write(&table, "Code,Response\n10D4,Pink\n9E1,Purple\n").unwrap();
    window
        .press("Ctrl+4")
        .fill("Table to import: path", &table)
        .wait_for("Errors: 1")
        .look_for("table-import", &["means something else."]);
    let year = window.file("year.csv");
    let figures = "code,incidents,arrests,interventions,medications,pre_alerts\n10D4,200,30,0,0,0\n";
    std::fs::write(&year, figures).unwrap();
    window
        .press("Ctrl+6")
        .fill("A year's outcomes: path", &year)
        .wait_for("10D04 Red to")
        .look("table-review");
    window.press("Ctrl+5 Ctrl+S").look("table-saving");
}

#[test]
fn tour_of_a_class_and_a_what_if() {
    let (mut window, homework) = (Window::bundled(None), tempfile::tempdir().unwrap());
    send_in_homework(homework.path());
    window
        .wait_for("Class")
        .click("Class")
        .fill("Folder of journals: path", homework.path().to_str().unwrap());
    window.wait_for("1 of 4 passed").look("class").press("Escape").choose_region("The West");
    window.wait_for("What if").click("What if").click("Ambulances at a station").enter("Tuam");
    window
        .click("Run")
        .wait_for("Difference, Red")
        .look("what-if")
        .click("By county")
        .see("Mayo")
        .look("what-if-counties");
    window.click("How busy the crews are").look("what-if-crews");
}

#[test]
fn tour_of_a_hosted_room() {
    let (mut host, mut client) = Window::hosting("Host");
    client.fill("Your name", "Aoife").wait_for("The clock is stopped").look("seat-briefing");
    let mut caller = host.another_guest();
    caller.click("Caller").fill("Your name", "Brian").wait_for("The clock is stopped");
    host.wait_for("Seat of Brian").click("Start the clock").commands("skip");
    client.wait_for("1 ringing").press("F2").enter("Naas");
    caller.wait_for("Give only what you are asked for").look("caller");
    host.wait_for("Naas").look("host").commands("finish confirm");
    client.wait_for("Result tab").look("seat-result");
    let (mut host, mut client) = Window::hosting("Host a class");
    client.fill("Your name", "Aoife").wait_for("The clock is stopped");
    host.wait_for("Aoife: Ready").look("host-class");
}

#[test]
fn tour_of_an_assessment() {
    let (mut trainer, mut trainee) = (Window::with_homework_in(), Window::home());
    let (inbox, file) = (trainer.file("inbox"), trainer.file("week.assignment"));
    trainer.click("Class").fill("Folder of journals: path", &inbox).look("class-flags");
    trainer.click("Cohort tab").look("cohort").press("Escape");
    trainer.click("Assignments").fill("Save the file to hand out: path", &file).look("assignment");
    trainer.click("New assignment").look("assignment-form").click("Assignment: Week one");
    trainee
        .click("Homework")
        .fill("Assignment: path", &file)
        .fill("Your name", "Ciara Doyle")
        .look("homework");
    trainee.click("Start attempt 1 of 2").commands("finish confirm").wait_for("is finished").look("hand-in");
    let mut seat = trainer.click("Host a sitting").wait_for("with the code").another_guest();
    seat.fill("Your name", "Zorro").wait_for("Waiting for the trainer").look("waiting");
    trainer.wait_for("The roster has no Zorro").look("sitting");
}

#[test]
fn tour_of_real_streets() {
    let mut window = Window::bundled(None);
    window.wait_for("Tabletop").click("Your own streets").look("import");
    window.import_the_town().click("Westgate Station").look("correct-stations");
    window.click("Hospitals").click("Ballyfiction General Hospital").look("correct-hospitals");
    window.press("Escape").wait_for("Tabletop").look("home-with-streets").press("F2").press("F2");
    window.type_text("4 church st").look("call-which-street");
    window
        .commands("address 21 Abbey Street Lower; words not breathing; instruct cpr")
        .look_for("call-defibrillator", &["Nearest defibrillator"]);
    window.commands("send; wait 2m; map; cover").wait_for("Dotted roads").look("map-of-streets");
}
