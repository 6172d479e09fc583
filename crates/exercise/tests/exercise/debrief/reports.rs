//! The debrief as files: what they hold, and what they must never hold.

use std::io::{Cursor, Read};
use std::sync::Arc;

use dispatch_engine::marking::{Fault, SkillMark, Verdict};
use dispatch_engine::rng::Seed;
use dispatch_engine::room::incident::{Edit, Field, IncidentId};
use dispatch_engine::room::state::{Mode, Note, Ruling};
use dispatch_engine::room::{Action, Author, Command, Person, Post, Seat};
use dispatch_engine::scenario::Competence;
use dispatch_exercise::commands::{Scope, Step, parse};
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::files::reports::sign_off::{Attempt, SignOff};
use dispatch_exercise::files::reports::{Kind, sign_off};
use dispatch_exercise::session::{Live, Script};
use dispatch_geo::Region;
use dispatch_rules::text::Named;
use dispatch_rules::time::{Moment, Span};
use dispatch_testing::playing::{call, with_timeline};
use dispatch_testing::reading::{assert_has, rows};
use dispatch_testing::transcript::{Room, check};
use dispatch_testing::world;

fn written(exercise: &Live, person: Option<Seat>, kind: Kind, name: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    exercise.reports(person).write(kind, &path).unwrap();
    std::fs::read(path).unwrap()
}

fn page(exercise: &Live, person: Option<Seat>, kind: Kind) -> String {
    String::from_utf8(written(exercise, person, kind, "page.html")).unwrap()
}

/// Every part of a workbook, and not only its cells.
fn unzipped(bytes: &[u8]) -> String {
    let (mut zip, mut all) = (zip::ZipArchive::new(Cursor::new(bytes)).unwrap(), String::new());
    (0..zip.len()).for_each(|index| _ = zip.by_index(index).unwrap().read_to_string(&mut all).unwrap());
    all
}

fn renamed<T: serde::Serialize + serde::de::DeserializeOwned>(value: &T, names: &[(&str, &str)]) -> T {
    let swap =
        |json: String, (old, new): &(&str, &str)| json.replace(&format!("\"{old}\""), &format!("\"{new}\""));
    serde_json::from_str(&names.iter().fold(serde_json::to_string(value).unwrap(), swap)).unwrap()
}

/// An exercise with `text` wherever a person, a scenario, a table or a region can put any.
fn planted(text: &str) -> Live {
    let mut start = with_timeline(vec![
        call(Span::ZERO, "first-fall", Some("Naas")),
        call(Span::seconds(1), "first-chest-pain", Some("Naas")),
    ]);
    (start.trainee, start.scenario.title, start.scenario.briefing) = (text.into(), text.into(), text.into());
    let usual = world::inputs();
    let mut rules = renamed(&*usual.rules, &[("Red", text), ("phecc-v5", text), ("26A01", "ZEBEDEE")]);
    rules = rules.renamed(text, text, None);
    let region = renamed(&*usual.region, &[("Kildare", text)]);
    let inputs = start.inputs(ExerciseInputs::new(Arc::new(rules), Arc::new(region)), Vec::new());
    let mut exercise = Live::new(start.heading(Seed(1), Script::starts(), &Region::ireland()), &inputs);
    exercise.open(&start);
    let mut room = Room::from(exercise);
    room.check("answer; wait 70s");
    for field in Field::ALL {
        let enter = Command::Incident(
            IncidentId(1),
            Action::Edit(*field, Edit::between(room.incident(1).call.text(*field), text)),
        );
        room.script.exercise.submit(Seat::LOCAL, &enter).unwrap();
    }
    room.check(&format!(
        "place Naas; ask {text}; voice #1 {text}; purple; standdown {text}; awake y; code 17A01; code 10D04 {text}; end
         send; wait 30m; bookmark {text}; inject discussion {text}; wait 1s; decide {text}
         answer; address Naas; age 67; awake y; code ZEBEDEE; override Amber {text}; end; close confirm {text}"
    ));
    let mut exercise = room.script.exercise;
    let finding = exercise.debrief().marks.findings()[0].1.id.clone();
    exercise.note(Note::Ruling(Ruling { finding, overruled: true, comment: text.into(), by: text.into() }));
    exercise
}

#[test]
fn s5_nothing_that_was_typed_or_loaded_reaches_the_return() {
    let exercise = planted("Zebedee Quirke 0875550199 W91 X2Y3");
    let secrets = ["zebedee", "quirke", "0875550199", "w91", "x2y3", "naas"];
    let identified = String::from_utf8(written(&exercise, None, Kind::Incidents, "all.csv")).unwrap();
    assert_has(&identified.to_lowercase(), &secrets);
    for name in ["return.csv", "return.xlsx"] {
        let bytes = written(&exercise, None, Kind::Phecc, name);
        let all =
            if name.ends_with("csv") { String::from_utf8(bytes.clone()).unwrap() } else { unzipped(&bytes) };
        secrets.iter().for_each(|it| assert!(!all.to_lowercase().contains(it), "{it} is in {all}"));
        let rows = rows(&bytes, name);
        let cells =
            |row: usize| ["rule_set", "county", "code", "priority", "age_band"].map(|it| &rows[row][it]);
        assert_eq!(cells(0), ["other", "other", "10D04", "other", ""]);
        assert_eq!(cells(1), ["other", "other", "other", "Amber", "65 to 74"]);
        assert_eq!([&rows[0]["priority_rank"], &rows[1]["outcome"]], ["2", "closed-by-dispatcher"]);
    }
}

#[test]
fn typed_markup_stays_text_in_the_pages_and_the_charts() {
    let exercise = planted("<script>a</script>");
    let (report, safe) = (page(&exercise, None, Kind::Report), "&lt;script&gt;a&lt;/script&gt;");
    assert_has(
        &report,
        &[&format!("{safe} overruled it: {safe}"), &format!("Decided: </b>{safe}"), "Bookmark<"],
    );
    assert!(report.split("<svg").skip(1).any(|it| it.split("</svg>").next().unwrap().contains(safe)));
    for page in [report, page(&exercise, None, Kind::SignOff)] {
        assert!(page.contains(safe) && !page.contains("<script"));
        assert!(!page.contains("http") && !page.contains("src="), "it needs another file");
    }
}

#[test]
fn a_typed_formula_stays_text_in_a_spreadsheet() {
    let exercise = planted("=cmd()");
    let csv = written(&exercise, None, Kind::Incidents, "rows.csv");
    let records: Vec<_> = csv::Reader::from_reader(&csv[..]).into_records().map(Result::unwrap).collect();
    assert!(records.iter().flatten().all(|cell| !cell.starts_with('=')));
    assert!(records[0].iter().filter(|cell| *cell == "'=cmd()").count() >= 5, "{records:?}");
    let xlsx = written(&exercise, None, Kind::Incidents, "rows.xlsx");
    assert!(!unzipped(&xlsx).contains("<f>"));
    assert_eq!(rows(&xlsx, "rows.xlsx")[0]["words"], "=cmd()");
}

#[test]
fn a_team_has_a_section_and_a_sheet_each_and_one_person_can_be_chosen() {
    let mut room = check("");
    for (seat, name, post) in [(0, "Aoife", Post::CallTaker), (1, "Brian", Post::Dispatcher)] {
        let person = Person { name: name.into(), post, is_present: true };
        room.script.exercise.submit_as(Author::Clock, &Command::Seat(Seat(seat), person)).unwrap();
    }
    room.check("answer; address Naas; wait 70s; awake y; code 10D04; end; wait 10s");
    let scope = Scope { centre: room.centre(), scenario: None, seat: Seat(1), selected: Some(IncidentId(1)) };
    let Ok(Step::Do(send)) = parse("send", scope).step else { panic!("there is nothing to send") };
    room.script.exercise.submit(Seat(1), &send).unwrap();
    room.check("wait 20m; answer; abort test confirm");
    let exercise = &room.script.exercise;
    let report = page(exercise, None, Kind::Report);
    assert_has(&report, &["<h2>Aoife</h2>", "<h2>Brian</h2>", "Hand-overs", "times and dispatch alone"]);
    assert_eq!(page(exercise, None, Kind::SignOff).matches("Trainer's name").count(), 2);
    let row = &rows(&written(exercise, None, Kind::Incidents, "a.csv"), "a.csv")[0];
    let cells = ["call_taker", "call_mark", "dispatcher", "dispatch_mark", "mark"].map(|it| &row[it]);
    assert_eq!(cells, ["Aoife", "85", "Brian", "100", "85"]);
    let brian = Some(Seat(1));
    assert_has(&page(exercise, brian, Kind::SignOff), &["Brian", "Not finished"]);
    assert!(
        report.contains("Arrest check late")
            && !page(exercise, brian, Kind::Report).contains("Arrest check late")
    );
    assert!(!page(exercise, brian, Kind::SignOff).contains("Aoife"));
    let count = |kind| rows(&written(exercise, brian, kind, "a.csv"), "a.csv").len();
    assert_eq!([Kind::Incidents, Kind::Phecc].map(count), [1, 2]);
}

#[test]
fn a_second_try_says_so() {
    let first = check("answer; address Naas; wait 70s; awake y; code 26A01; end").script.exercise;
    let second = first.branch(Moment::START + Span::seconds(5), first.debrief().outcome());
    for kind in [Kind::Report, Kind::SignOff] {
        assert!(
            page(&second, None, kind).contains("second try")
                && !page(&first, None, kind).contains("second try")
        );
    }
}

#[test]
fn a_long_profile_lists_its_latest_exercises_and_counts_every_critical_finding() {
    let attempt = |number| Attempt {
        date: chrono::NaiveDate::from_ymd_opt(2027, 1, number),
        title: format!("Exercise {number}."),
        mode: Mode::Assessment,
        rule_set: "PHECC v5".into(),
        score: Some(90),
        verdict: if number == 1 { Verdict::NotPassed } else { Verdict::Passed },
        critical: Vec::from_iter((number == 1).then_some(Fault::MissedArrest)),
        is_a_second_try: false,
        caveat: None,
        scheme: Default::default(),
        overruled: Vec::new(),
        vetting: Default::default(),
    };
    let skills =
        Competence::ALL.iter().map(|it| SkillMark { competence: *it, right: 7, tested: 9 }).collect();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sheet.html");
    let person =
        SignOff { name: "Aoife".into(), exercises: (1..=30).map(attempt).collect(), skills, required: None };
    sign_off::write(&path, &[person]).unwrap();
    let page = std::fs::read_to_string(path).unwrap();
    assert_has(
        &page,
        &["Exercise 21.", "Exercise 30.", "20, with 19 passed", "Missed arrest (1)", "7 of 9 right"],
    );
    assert!(!page.contains("Exercise 20."));
}
