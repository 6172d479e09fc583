//! Assignments: setting one, sitting it honestly, taking each shortcut, and signing a cohort off.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use chrono::Utc;
use dispatch_engine::marking::{Grade, Verdict};
use dispatch_engine::rng::Seed;
use dispatch_engine::room::state::{Cue, Inject, Mode, Note, Record, Ruling, Scheme};
use dispatch_engine::room::{Command, Role};
use dispatch_engine::scenario::{Demand, SCENARIOS, Scenario, Shelf};
use dispatch_engine::world::Player;
use dispatch_exercise::assessment::{self, Paper, check, start_homework};
use dispatch_exercise::class::{Class, Reading, Row};
use dispatch_exercise::commands::{Scope, parse};
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::assignments::{Assignment, Cohort, OwnAssignment, Terms};
use dispatch_exercise::files::journal::{ExerciseInputs, Journal, Sitting};
use dispatch_exercise::files::reports::Kind;
use dispatch_exercise::files::reports::vetting::{Basis, FlagKind};
use dispatch_exercise::session::{Live, Start};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::EventType;
use dispatch_rules::time::{Moment, Span};
use dispatch_testing::homework::{hand_in, play_like_a_person, set, sit, two_calls};
use dispatch_testing::playing::{journalled, play_to_the_end};
use dispatch_testing::world;
use tempfile::TempDir;

const AOIFE: &str = "Aoife Ní Bhriain";
const BRIAN: &str = "Brian Walsh";

/// A trainer with one assignment set, the trainees' consoles, and the folder that they hand in to.
struct Centre {
    root: TempDir,
    own: OwnAssignment,
}

fn data(root: &TempDir, name: &str) -> DataFolder {
    DataFolder::new(Some(root.path().join(name)))
}

impl Centre {
    fn new(change: impl FnOnce(&mut Terms)) -> Self {
        let root = tempfile::tempdir().unwrap();
        Self { own: set(&data(&root, "trainer"), "Week one", change), root }
    }

    fn data(&self, name: &str) -> DataFolder {
        data(&self.root, name)
    }

    fn inbox(&self, file: &str) -> PathBuf {
        self.root.path().join("inbox").join(file).with_extension("journal")
    }

    fn begin(&self, console: &str, name: &str) -> Live {
        start_homework(&self.data(console), &self.own.assignment, name).unwrap()
    }

    fn sits(&self, console: &str, name: &str, player: Player, file: &str) -> PathBuf {
        sit(&self.data(console), &self.own, name, player, &self.inbox(file))
    }

    fn class(&self) -> Class {
        let class =
            Class::read(&self.root.path().join("inbox"), &self.data("trainer"), &Reading::default()).unwrap();
        assert!(class.unreadable.is_empty(), "{:?}", class.unreadable);
        class
    }

    fn row(&self, file: &str) -> Row {
        self.class().rows.into_iter().find(|it| it.attempt.journal == self.inbox(file)).unwrap()
    }

    /// The page with the sign-off of each person in the cohort.
    fn sign_offs(&self) -> String {
        let (cohort, path) = (self.class().cohorts().remove(0), self.root.path().join("sheets.html"));
        cohort.write_sign_offs(&cohort.members, &path).unwrap();
        std::fs::read_to_string(path).unwrap()
    }

    /// Asserts a row's flags, and that each is on the sign-off too.
    #[track_caller]
    fn assert_flags(&self, file: &str, expected: &[FlagKind], result: &str) {
        let (row, sheets) = (self.row(file), self.sign_offs());
        let kinds: Vec<FlagKind> = row.sheet.vetting.flags.iter().map(|it| it.kind).collect();
        assert_eq!((&kinds[..], row.result().as_str()), (expected, result), "{:?}", row.flags());
        assert!(expected.iter().all(|it| sheets.contains(&format!("<b>{it}. </b>"))), "{sheets}");
    }
}

/// Changes a journal's lines as someone who knows about its checksums would.
fn forge(path: &Path, mut change: impl FnMut(&str) -> Option<String>) {
    let text = std::fs::read_to_string(path).unwrap();
    let (first, rest) = text.split_once('\n').unwrap();
    let lines = rest.lines().filter_map(|line| change(&line[9..]));
    let forged: String =
        lines.map(|json| format!("{:08x} {json}\n", crc32fast::hash(json.as_bytes()))).collect();
    assert!(forged != rest, "nothing was changed");
    std::fs::write(path, format!("{first}\n{forged}")).unwrap();
}

fn overruling_all(exercise: &Live, by: &str) -> Vec<Ruling> {
    let marks = exercise.debrief().marks;
    let ruling = |id: &_| Ruling {
        finding: Clone::clone(id),
        overruled: true,
        comment: "The line was bad".into(),
        by: by.into(),
    };
    marks.findings().iter().map(|(_, it)| ruling(&it.id)).collect()
}

fn overrule_and_zero(path: &Path) {
    let (mut exercise, _) = Live::resume(path).unwrap();
    overruling_all(&exercise, "Máire").into_iter().for_each(|it| exercise.note(Note::Ruling(it)));
    exercise.note(Note::Scheme(Scheme { weights: [0; 4], pass_mark: 0 }));
    assert_eq!(exercise.debrief().score, Some(100));
    exercise.close().unwrap();
}

#[test]
fn honest_homework_counts_with_no_flag_even_after_a_mail_program_changes_its_line_endings() {
    let centre = Centre::new(|_| {});
    let path = centre.sits("a", "aoife ni bhriain", Player::Ideal, "one");
    std::fs::write(&path, std::fs::read_to_string(&path).unwrap().replace('\n', "\r\n")).unwrap();
    centre.assert_flags("one", &[], "Passed");
    let row = centre.row("one");
    assert_eq!(
        (row.name.as_str(), row.score(), row.sheet.vetting.basis),
        (AOIFE, Some(100), Basis::Homework)
    );
}

#[test]
fn the_file_shows_no_truth_and_is_refused_once_changed() {
    let centre = Centre::new(|_| {});
    let text = std::fs::read_to_string(&centre.own.file).unwrap();
    assert!(["first-fall", "timeline", "Aoife"].iter().all(|it| !text.contains(it)));
    let (path, middle) = (centre.root.path().join("changed.assignment"), text.len() / 2);
    let other = if &text[middle..=middle] == "A" { "B" } else { "A" };
    for changed in [format!("{}{other}{}", &text[..middle], &text[middle + 1..]), text[..middle].into()] {
        std::fs::write(&path, changed).unwrap();
        assert!(Assignment::read(&path).unwrap_err().cause().contains("changed since it was set"));
    }
}

#[test]
fn a_trainee_has_no_trainers_desk_and_no_debrief_that_is_held_or_unfinished() {
    for mode in [Mode::Practice, Mode::Assessment] {
        let centre = Centre::new(|it| (it.mode, it.holds_debrief) = (mode, mode == Mode::Assessment));
        let mut exercise = centre.begin("a", AOIFE);
        assert!(!exercise.seat_view().has_trainers_desk());
        for line in ["unplan ", "inject call "] {
            let scope = Scope {
                centre: exercise.centre(),
                scenario: exercise.scenario(),
                seat: exercise.seat,
                selected: None,
            };
            let problem = parse(line, scope).step.err().unwrap();
            assert!(problem.to_string().contains("desk is closed"), "it would list the callers: {problem}");
        }
        let ruling = Command::Note(Box::new(Note::Scheme(Scheme::default())));
        for command in [Command::Automatic(Role::CallTaker, true), ruling] {
            assert!(exercise.submit(exercise.seat, &command).is_err());
        }
        let is_withheld = |path: &Path, own: &[OwnAssignment]| {
            check(&Journal::read(path).unwrap(), path, own).unwrap().is_withheld
        };
        assert!(is_withheld(&hand_in(&centre.data("a"), exercise, &centre.inbox("begun")), &[]));
        let finished = centre.sits("a", AOIFE, Player::Ideal, "finished");
        assert_eq!(is_withheld(&finished, &[]), mode == Mode::Assessment);
        assert!(!is_withheld(&finished, std::slice::from_ref(&centre.own)));
    }
}

#[test]
fn a_trainees_own_rulings_and_weights_are_ignored_and_flagged() {
    let centre = Centre::new(|_| {});
    let path = centre.sits("a", AOIFE, Player::Idle, "one");
    let honest = centre.row("one");
    overrule_and_zero(&path);
    centre.assert_flags(
        "one",
        &[FlagKind::Altered, FlagKind::OwnRuling, FlagKind::OwnWeights],
        "Not counted",
    );
    let row = centre.row("one");
    assert!(honest.critical > 0 && honest.attempt.verdict == Verdict::NotPassed);
    assert_eq!((row.critical, row.attempt.score), (honest.critical, honest.attempt.score));
}

#[test]
fn outside_an_assignment_the_sheet_still_shows_what_was_overruled_and_what_it_would_have_been() {
    let folder = tempfile::tempdir().unwrap();
    let (path, sheet) = (folder.path().join("a.journal"), folder.path().join("sheet.html"));
    let mut exercise =
        journalled(&Start { mode: Mode::Assessment, ..Start::of(&two_calls("The last test")) }, &path);
    play_to_the_end(&mut exercise, Player::Idle);
    drop(exercise);
    overrule_and_zero(&path);
    Live::resume(&path).unwrap().0.reports(None).write(Kind::SignOff, &sheet).unwrap();
    let page = std::fs::read_to_string(sheet).unwrap();
    let told = [
        "Passed</b>, flagged",
        "Máire overruled it",
        ", not passed.",
        "weights of 0, 0, 0 and 0",
        "Not the bundled scenario",
        "Played by a program",
    ];
    assert_eq!(told.iter().find(|it| !page.contains(**it)), None, "{page}");
    assert!(!page.contains("<p>None.</p>"));
}

#[test]
fn the_trainers_ruling_moves_the_mark_shows_on_the_sheet_and_leaves_the_journal_alone() {
    let mut centre = Centre::new(|_| {});
    let path = centre.sits("a", AOIFE, Player::Idle, "one");
    let (before, journal) = (std::fs::read(&path).unwrap(), Journal::read(&path).unwrap());
    for ruling in overruling_all(&Live::read(&journal, &path).unwrap(), "Máire") {
        centre.own.rule(journal.heading.sitting.as_ref().unwrap(), ruling).unwrap();
    }
    let row = centre.row("one");
    assert_eq!((row.score(), row.critical, row.flags()), (Some(100), 0, Vec::new()));
    let sheets = centre.sign_offs();
    assert!(
        sheets.contains(&format!("{}: ", Grade::Critical))
            && sheets.contains("Máire overruled it: The line was bad")
    );
    assert!(std::fs::read(path).unwrap() == before);
}

#[test]
fn a_leave_is_shown_with_its_length_and_the_sitting_still_replays() {
    let centre = Centre::new(|_| {});
    let mut exercise = centre.begin("a", AOIFE);
    play_like_a_person(&mut exercise, Player::Ideal, |it| {
        it.centre().state.now.elapsed() > Span::seconds(20)
    });
    let path = exercise.writer().unwrap().path().to_owned();
    exercise.close().unwrap();
    let left = SystemTime::now() - Duration::from_secs(12 * 60);
    std::fs::File::options().write(true).open(&path).unwrap().set_modified(left).unwrap();
    drop(Live::take_up(&path).unwrap());
    assert!(!centre.data("a").recent(1)[0].finished);
    let (mut exercise, _) = Live::take_up(&path).unwrap();
    play_like_a_person(&mut exercise, Player::Ideal, |_| false);
    hand_in(&centre.data("a"), exercise, &centre.inbox("one"));
    centre.assert_flags("one", &[FlagKind::Leave], "Passed");
    let flag = &centre.row("one").flags()[0];
    assert!(flag.contains("stopped for 12:") && flag.contains("during a call and for 00:"), "{flag}");
}

#[test]
fn a_file_with_the_right_title_and_other_calls_does_not_count_however_it_was_made() {
    let centre = Centre::new(|_| {});
    let mut one_call = two_calls("Week one");
    one_call.timeline.pop();
    let start = Start { trainee: AOIFE.into(), mode: Mode::Assessment, ..Start::of(&one_call) };
    let heading = start.heading(Seed(3), Utc::now(), &dispatch_testing::world::region());
    let mut exercise =
        Live::journalled(heading, &start.inputs(world::inputs(), Vec::new()), &centre.inbox("scenario"))
            .unwrap();
    exercise.open(&start);
    play_like_a_person(&mut exercise, Player::Ideal, |_| false);
    drop(exercise);
    centre.assert_flags("scenario", &[FlagKind::NotTheAssignment], "Not counted");

    let home_made = assessment::set(
        &centre.data("b"),
        &one_call,
        world::inputs(),
        Terms::of(&one_call),
        Cohort::default(),
    )
    .unwrap();
    sit(&centre.data("b"), &home_made, BRIAN, Player::Ideal, &centre.inbox("home-made"));
    centre.assert_flags(
        "home-made",
        &[FlagKind::NotTheAssignment, FlagKind::UnknownAssignment],
        "Not counted",
    );

    let borrowed = Assignment { id: centre.own.assignment.id.clone(), ..home_made.assignment };
    let mut exercise = start_homework(&centre.data("c"), &borrowed, "Ciara Doyle").unwrap();
    play_like_a_person(&mut exercise, Player::Ideal, |_| false);
    hand_in(&centre.data("c"), exercise, &centre.inbox("borrowed"));
    centre.assert_flags("borrowed", &[FlagKind::NotTheAssignment], "Not counted");
}

#[test]
fn resits_are_numbered_and_one_too_many_is_refused_or_does_not_count() {
    let centre = Centre::new(|_| {});
    drop(centre.begin("a", AOIFE));
    centre.sits("a", AOIFE, Player::Ideal, "second");
    centre.assert_flags("second", &[FlagKind::Resit], "Passed");
    assert!(
        centre.row("second").flags()[0]
            .contains("attempt 2 of 2. Earlier attempts that were not handed in: 1")
    );
    let refusal = start_homework(&centre.data("a"), &centre.own.assignment, "AOIFE NI BHRIAIN").unwrap_err();
    assert!(refusal.contains("no attempt left"));
    centre.sits("a fresh folder", AOIFE, Player::Ideal, "third");
    centre.assert_flags("third", &[FlagKind::TooManyAttempts], "Not counted");
}

#[test]
fn a_friends_journal_shows_whether_it_is_renamed_inside_or_out_or_sat_at_their_console() {
    let centre = Centre::new(|_| {});
    let original = centre.sits("b", BRIAN, Player::Ideal, "brian");
    std::fs::copy(&original, centre.inbox("ciara")).unwrap();
    std::fs::copy(&original, centre.inbox("aoife")).unwrap();
    forge(&centre.inbox("aoife"), |json| Some(json.replace(BRIAN, AOIFE)));
    centre.assert_flags(
        "aoife",
        &[FlagKind::Altered, FlagKind::OtherName, FlagKind::SameWork],
        "Not counted",
    );
    let brian = centre.row("brian");
    assert!(
        brian.is_a_pass() && brian.flags().concat().contains("ciara.journal, which is named for Ciara Doyle")
    );
    centre.sits("b", "Dara Quinn", Player::Ideal, "dara");
    centre.assert_flags("dara", &[FlagKind::SharedConsole, FlagKind::NotOnRoster], "Passed");
}

#[test]
fn a_programs_play_does_not_count() {
    let centre = Centre::new(|_| {});
    let mut exercise = centre.begin("a", AOIFE);
    play_to_the_end(&mut exercise, Player::Ideal);
    hand_in(&centre.data("a"), exercise, &centre.inbox("one"));
    centre.assert_flags("one", &[FlagKind::Robot], "Not counted");
}

#[test]
fn an_edit_shows_by_the_seal_and_one_that_was_sealed_again_shows_by_the_replay() {
    let centre = Centre::new(|_| {});
    let path = centre.sits("a", AOIFE, Player::Ideal, "one");
    let (honest, mut journal) = (std::fs::read(&path).unwrap(), Journal::read(&path).unwrap());
    let edits: [fn(&str) -> Option<String>; 2] = [
        |json| Some(json.replace("\"holds_debrief\":true", "\"holds_debrief\":false")),
        |json| (!json.starts_with("{\"seal\"")).then(|| json.into()),
    ];
    for edit in edits {
        forge(&path, edit);
        centre.assert_flags("one", &[FlagKind::Altered], "Not counted");
        std::fs::write(&path, &honest).unwrap();
    }
    // A caller's answer is made to come sooner, and the console itself is used to write and seal the result.
    let is_an_answer = |it: &&mut Record| format!("{:?}", it.events).contains("by: Caller");
    let answer = journal.records.iter_mut().filter(is_an_answer).nth(2).unwrap();
    answer.at = Moment::START + (answer.at.elapsed() - Span::millis(1));
    std::fs::remove_file(&path).unwrap();
    Live::read(&journal, &path).unwrap().save_at(&path).unwrap();
    centre.assert_flags("one", &[FlagKind::Altered], "Not counted");
    assert!(centre.row("one").flags()[0].contains("does not replay from 00:"));
}

#[test]
fn a_shift_that_the_trainee_ends_early_does_not_count() {
    let mut centre = Centre::new(|_| {});
    let shift = Scenario { demand: Demand::PerDay(400), timeline: Vec::new(), ..two_calls("A shift") };
    let cohort = centre.own.cohort().clone();
    centre.own =
        assessment::set(&centre.data("trainer"), &shift, world::inputs(), Terms::of(&shift), cohort).unwrap();
    let mut exercise = centre.begin("a", AOIFE);
    play_like_a_person(&mut exercise, Player::Ideal, |it| it.last_call().is_some());
    exercise.submit(exercise.seat, &Command::Finish).unwrap();
    hand_in(&centre.data("a"), exercise, &centre.inbox("one"));
    centre.assert_flags("one", &[FlagKind::EndedEarly], "Not counted");
}

#[test]
fn a_cohort_shows_who_has_passed_what_and_is_signed_off_across_its_exercises() {
    let centre = Centre::new(|_| {});
    let second = set(&centre.data("trainer"), "Week two", |it| it.scheme.pass_mark = 90);
    centre.sits("a", AOIFE, Player::Idle, "a1");
    centre.sits("a", AOIFE, Player::Ideal, "a2");
    sit(&centre.data("a"), &second, AOIFE, Player::Ideal, &centre.inbox("a3"));
    centre.sits("b", BRIAN, Player::Idle, "b1");
    let cohort = centre.class().cohorts().remove(0);
    let [aoife, brian, ciara] = &cohort.members[..] else { panic!("{:?}", cohort.members) };
    assert_eq!(
        [aoife, brian, ciara].map(|it| (it.passed(), cohort.missing(it).len())),
        [(2, 0), (0, 1), (0, 2)]
    );
    assert_eq!(
        (aoife.standing_in_words(0).as_str(), ciara.standing_in_words(1).as_str()),
        ("Passed, 100", "Not handed in")
    );
    assert!(!brian.weak_skills().is_empty() && ciara.weak_skills().is_empty());
    let sheets = centre.sign_offs();
    assert_eq!(
        (sheets.matches("Requirements met").count(), sheets.matches("Requirements not met").count()),
        (1, 2)
    );
    assert_eq!(sheets.matches("Not handed in").count(), 3);

    let (trainer, journals) = (centre.data("trainer"), ["a1", "b1", "a1"].map(|it| centre.inbox(it)));
    assert_eq!([(); 2].map(|()| trainer.keep_records(&journals).unwrap()), [2, 0]);
}

fn bundled(root: &TempDir, scenario: &Scenario) -> OwnAssignment {
    let rules = scenario.rules.as_deref().and_then(RuleSet::bundled).unwrap_or_else(RuleSet::phecc_v5);
    let scenario = Scenario {
        lasts: scenario.lasts.or(Some(scenario.lead_in() + Span::minutes(20))),
        ..scenario.clone()
    };
    let inputs = ExerciseInputs { rules, ..ExerciseInputs::default() };
    assessment::set(&data(root, "trainer"), &scenario, inputs, Terms::of(&scenario), Cohort::default())
        .unwrap()
}

#[test]
fn drawn_calls_differ_between_sittings_and_keep_the_mix_of_priorities() {
    let root = tempfile::tempdir().unwrap();
    for name in ["quiet-morning", "is-it-an-arrest", "dispatch-basics", "final-shift", "cut-short"] {
        let assignment = bundled(&root, Scenario::bundled(name).unwrap()).assignment;
        let (rules, scenario) = (&assignment.inputs.rules, assignment.scenario());
        let priority = |cue: &Cue| {
            let code = match &cue.inject {
                Inject::Call { caller, .. } => {
                    EventType::Code(*scenario.caller(caller.as_ref()?)?.patient.codes.first()?)
                }
                Inject::Coded { code, .. } => code.clone(),
                _ => return None,
            };
            Some(rules.priority_of(rules.table().row(&code)?))
        };
        let mut timelines = BTreeSet::new();
        for number in 0..8 {
            let sitting = Sitting {
                assignment: assignment.id.clone(),
                id: number.to_string(),
                name: AOIFE.into(),
                attempt: 1,
                console: String::new(),
                others_before: 0,
                is_hosted: false,
                holds_debrief: true,
                version: Sitting::VERSION.into(),
            };
            let drawn = Paper::new(&assignment, sitting, Utc::now(), Vec::new()).start.scenario;
            let mix = |timeline: &[Cue]| {
                let mut all: Vec<_> = timeline.iter().map(priority).collect();
                all.sort();
                all
            };
            assert_eq!(mix(&drawn.timeline), mix(&scenario.timeline), "{name}");
            assert_eq!(drawn.problems(rules, &assignment.inputs.region), []);
            timelines.insert(format!("{:?}", drawn.timeline));
        }
        assert!(timelines.len() >= 6, "{name}: {}", timelines.len());
    }
}

/// Sits each scenario by the book with a leave in the middle, and gives what went wrong.
fn faults_in_sitting(scenarios: impl Iterator<Item = &'static Scenario>) -> Vec<String> {
    let mut faults = Vec::new();
    for scenario in scenarios {
        let root = tempfile::tempdir().unwrap();
        let (own, console) = (bundled(&root, scenario), data(&root, "a"));
        println!("{}: {}", scenario.name, assessment::describe_pools(&own.assignment.inputs));
        let mut exercise = start_homework(&console, &own.assignment, AOIFE).unwrap();
        let (path, leaves_at) =
            (exercise.writer().unwrap().path().to_owned(), exercise.centre().state.now + Span::minutes(3));
        play_like_a_person(&mut exercise, Player::Ideal, |it| it.centre().state.now > leaves_at);
        exercise.close().unwrap();
        exercise = Live::take_up(&path).unwrap().0;
        play_like_a_person(&mut exercise, Player::Ideal, |_| false);
        exercise.close().unwrap();
        let checked =
            check(&Journal::read(&path).unwrap(), &path, std::slice::from_ref(&own)).unwrap().exercise;
        let (vetting, standing) = (checked.vetting(), checked.debrief().marks.standing());
        // Chance may bring a short shift no call at all, or more than one person can serve.
        let is_fair = standing.verdict == Verdict::Passed || scenario.demand != Demand::Off;
        if vetting.basis != Basis::Homework || !vetting.counts() || !is_fair {
            faults.push(format!("{}: {vetting:?} {standing:?}", scenario.name));
        }
    }
    faults
}

#[test]
fn an_honest_sitting_of_drawn_calls_can_be_passed_and_replays_in_every_seat() {
    let names = ["quiet-morning", "dispatch-basics", "hear-and-treat", "ringing-again", "dispatch-shift"];
    assert_eq!(faults_in_sitting(names.iter().map(|it| Scenario::bundled(it).unwrap())), [""; 0]);
}

#[test]
#[ignore = "it sits every scenario of the course and every shift"]
fn every_assignment_can_be_passed_and_replays() {
    let all = SCENARIOS.iter().filter(|it| matches!(it.shelf, Shelf::Course | Shelf::Shift) && !it.guided);
    assert_eq!(faults_in_sitting(all), [""; 0]);
}

#[test]
fn a_result_that_does_not_count_is_not_printed_as_a_pass() {
    let centre = Centre::new(|_| {});
    let path = centre.sits("a", AOIFE, Player::Ideal, "one");
    forge(&path, |line| Some(line.replace(AOIFE, BRIAN)));
    let own = [centre.own.clone()];
    let exercise = check(&Journal::read(&path).unwrap(), &path, &own).unwrap().exercise;
    let report = centre.root.path().join("report.html");
    exercise.reports(None).write(Kind::Report, &report).unwrap();
    let page = std::fs::read_to_string(report).unwrap();
    assert!(page.contains("verdict\">Not counted") && !page.contains("verdict\">Passed"), "{page}");
}

#[test]
fn homework_is_found_after_the_data_folder_has_moved() {
    let centre = Centre::new(|_| {});
    centre.sits("a", AOIFE, Player::Ideal, "one");
    std::fs::rename(centre.data("a").path(), centre.data("moved").path()).unwrap();
    assert!(centre.data("moved").received().0[0].sittings[0].journal.is_file());
}
