//! Trainees' profiles, and what their history suggests.

use std::path::{Path, PathBuf};

use chrono::{DateTime, Utc};
use dispatch_engine::marking::{SkillMark, Verdict};
use dispatch_engine::room::state::{CallerId, Mode, Note, Ruling};
use dispatch_engine::room::{Author, Command, Person, Post, Seat};
use dispatch_engine::scenario::{Competence, Scenario, Shelf};
use dispatch_engine::world::Player;
use dispatch_exercise::drills::DrillKind;
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::profiles::{Attempt, DrillRound, Profile};
use dispatch_exercise::practice::{KindScore, PracticeKind};
use dispatch_exercise::progress::{Activity, Suggestion, Trend, course, course_passed};
use dispatch_exercise::session::{Live, Script};
use dispatch_testing::bundled::{first_call_begun, first_call_played};
use dispatch_testing::playing::{play_to_the_end, play_until};
use tempfile::TempDir;

fn folder_with(names: &[&str]) -> (TempDir, DataFolder) {
    let temporary = tempfile::tempdir().unwrap();
    let folder = DataFolder::new(Some(temporary.path().join("data")));
    names.iter().for_each(|name| assert_eq!(folder.create_profile(name).unwrap(), *name));
    (temporary, folder)
}

fn day(number: i64) -> DateTime<Utc> {
    Script::starts() + chrono::Duration::days(number)
}

fn round(on: i64, right: usize) -> DrillRound {
    DrillRound { date: day(on), kind: "arrest".into(), right, asked: 10 }
}

/// A pass, with so many right of ten for each skill.
fn attempt(on: i64, scenario: &str, skills: &[(Competence, usize)]) -> Attempt {
    Attempt {
        date: day(on),
        scenario: scenario.into(),
        title: Scenario::bundled(scenario).unwrap().title.clone(),
        mode: Mode::Practice,
        second_try: false,
        score: Some(90),
        verdict: Verdict::Passed,
        skills: skills
            .iter()
            .map(|&(competence, right)| SkillMark { competence, right, tested: 10 })
            .collect(),
        calls: Vec::new(),
        journal: format!("{on}-{scenario}.journal").into(),
    }
}

#[test]
fn any_name_is_kept_as_typed_in_a_file_with_a_safe_name() {
    let names =
        ["Seán Ó Sé", "Sean O Se", "../../up", "a/b\\c:d", "CON", "nul.txt", "李明", "王芳", "\"", ".."];
    let (_guard, folder) = folder_with(&names);
    for name in names {
        let path = folder.profile_path(name);
        let stem = path.file_stem().unwrap().to_str().unwrap();
        assert!(
            stem.contains('-') && stem.chars().all(|it| matches!(it, 'a'..='z' | '0'..='9' | '-')),
            "{stem}"
        );
        assert_eq!(path.parent().unwrap(), folder.profiles_path());
        assert_eq!(folder.profile(name).unwrap().unwrap().name, name);
    }
    assert_eq!(folder.profile_names().0.len(), names.len());
    let long = "x".repeat(81);
    for (name, why) in [
        (" SEA\u{301}N  ó sé", "Seán Ó Sé has a profile"),
        (" ", "Type a name"),
        ("a\nb", "one line"),
        (&long, "80"),
    ] {
        assert!(folder.create_profile(name).unwrap_err().contains(why), "{name}");
    }
}

#[test]
fn a_newer_or_damaged_profile_is_refused_and_left_untouched() {
    let (_guard, folder) = folder_with(&["Aoife"]);
    let path = folder.profile_path("Aoife");
    for (text, why) in [
        ("(format: 2, name: \"Aoife\")", "newer"),
        ("(format: 2, badges: [1])", "newer"),
        ("(format: 1, name: \"Aoi", "1:"),
        ("(format: 1, name: \"Brian\")", "has to be named brian-"),
    ] {
        std::fs::write(&path, text).unwrap();
        let (names, problems) = folder.profile_names();
        assert!(names.is_empty() && problems[0].cause().contains(why), "{problems:?}");
        assert!(folder.change_profile("Aoife", |it| it.add_round(round(0, 1))).is_err());
        assert!(folder.create_profile("Aoife").is_err() && folder.delete_profile("Aoife", &[]).is_err());
        assert_eq!(std::fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn consoles_that_share_a_folder_lose_nothing_of_each_others() {
    let (_guard, folder) = folder_with(&["Aoife"]);
    let console =
        || (0..10).for_each(|on| folder.change_profile("Aoife", |it| it.add_round(round(on, 5))).unwrap());
    std::thread::scope(|scope| (0..4).for_each(|_| _ = scope.spawn(console)));
    assert_eq!(folder.profile("Aoife").unwrap().unwrap().drills.len(), 40);
}

#[test]
fn past_the_limit_the_oldest_rounds_go() {
    let mut profile = Profile::new("Aoife");
    (0..=Profile::MAX_KEPT as i64).for_each(|on| profile.add_round(round(on, 5)));
    assert_eq!((profile.drills.len(), profile.drills[0].date), (Profile::MAX_KEPT, day(1)));
}

#[test]
fn a_journal_has_one_entry_which_a_ruling_replaces() {
    let (_guard, folder) = folder_with(&["Aoife"]);
    let record = |exercise: &Live| {
        exercise.attempts().into_iter().for_each(|(name, it)| folder.record_attempt(&name, it).unwrap());
        folder.profile("Aoife").unwrap().unwrap().exercises
    };
    let mut exercise = first_call_played(&folder.exercises_path().join("a.journal"), "Aoife", Player::Idle);
    assert_eq!(record(&exercise)[0].verdict, Verdict::NotPassed);
    for (_, it) in exercise.debrief().marks.findings() {
        exercise.note(Note::Ruling(Ruling {
            finding: it.id.clone(),
            overruled: true,
            comment: "No".into(),
            by: "T".into(),
        }));
    }
    let history = record(&exercise);
    assert_eq!((history.len(), history[0].score), (1, Some(100)));
    assert_eq!(history[0].journal, Path::new("exercises/a.journal"));

    let mut stopped = first_call_begun(&folder.new_journal_path("stopped"), "Aoife");
    play_until(&mut stopped, |it| it.incident().is_some());
    assert_eq!(record(&stopped), history);
    stopped.submit(Seat::LOCAL, &Command::Stop).unwrap();
    assert_eq!(record(&stopped), history);
    assert_eq!(
        record(&first_call_played(&folder.new_journal_path("other"), "Brian", Player::Ideal)),
        history
    );
    assert_eq!(folder.profile_names().0, ["Aoife"]);
}

#[test]
fn deleting_takes_only_the_journals_that_are_theirs_alone() {
    let (guard, folder) = folder_with(&["Aoife", "Brian"]);
    let inside = |name: &str| folder.exercises_path().join(format!("{name}.journal"));
    let outside = guard.path().join("sent.journal");
    for (path, name) in [
        (inside("own"), "Aoife"),
        (inside("his"), "Brian"),
        (inside("nobodys"), ""),
        (outside.clone(), "Aoife"),
    ] {
        let attempts = first_call_played(&path, name, Player::Idle).attempts();
        attempts.into_iter().for_each(|(name, it)| folder.record_attempt(&name, it).unwrap());
    }
    let brian = Person { name: "Brian".into(), post: Post::Dispatcher, is_present: true };
    first_call_begun(&inside("shared"), "Aoife")
        .submit_as(Author::Clock, &Command::Seat(Seat(1), brian))
        .unwrap();
    drop(first_call_begun(&inside("unfinished"), "Aoife"));
    let mut doomed: Vec<PathBuf> = folder.journals_of("Aoife");
    doomed.sort();
    assert_eq!(doomed, [inside("own"), inside("unfinished")]);

    let open = Live::resume(&inside("unfinished")).unwrap();
    assert!(folder.delete_profile("Aoife", &doomed).unwrap_err().cause().contains("another console"));
    assert!(doomed.iter().all(|it| it.exists()) && folder.profile("Aoife").unwrap().is_some());
    drop(open);

    let kept = [inside("his"), inside("nobodys"), inside("shared"), outside];
    folder.delete_profile("Aoife", &[&doomed[..], &kept].concat()).unwrap();
    assert!(doomed.iter().all(|it| !it.exists()) && kept.iter().all(|it| it.exists()));
    assert_eq!(folder.profile_names().0, ["Brian"]);
}

#[test]
fn each_person_at_a_desk_has_their_own_result() {
    let (_guard, folder) = folder_with(&[]);
    let path = folder.new_journal_path("team");
    let mut exercise = first_call_begun(&path, "Aoife");
    for (seat, name, post) in [(1, "Brian", Post::Dispatcher), (2, "Ciara", Post::Observer)] {
        let person = Person { name: name.into(), post, is_present: true };
        exercise.submit_as(Author::Clock, &Command::Seat(Seat(seat), person)).unwrap();
    }
    play_to_the_end(&mut exercise, Player::Ideal);
    let results = exercise.results(&path).into_iter().map(|it| (it.name.unwrap(), it.attempt.verdict));
    assert_eq!(
        results.collect::<Vec<_>>(),
        [("Aoife".into(), Verdict::Passed), ("Brian".into(), Verdict::Unmarked)]
    );
    assert_eq!(exercise.attempts().len(), 1);
}

fn next(profile: &Profile) -> Activity {
    Suggestion::next(profile).unwrap().activity
}

fn scenario(name: &str) -> Activity {
    Activity::Scenario(Scenario::bundled(name).unwrap())
}

#[test]
fn the_next_thing_goes_for_the_skill_that_is_weak_lately() {
    use Competence::{Address, Arrest};
    let mut profile = Profile::new("Aoife");
    assert_eq!(next(&profile), scenario("first-call"));
    // The two have the same mean, but addresses are getting worse.
    profile.add_attempt(attempt(0, "first-call", &[(Address, 10), (Arrest, 2)]));
    profile.add_attempt(attempt(1, "quiet-morning", &[(Address, 2), (Arrest, 10)]));
    assert_eq!(next(&profile), scenario("where-are-you"));
    assert!(Suggestion::next(&profile).unwrap().reason.contains("“Addresses”, right 50%"));
    assert_eq!(
        Trend::all(&profile).iter().map(Trend::direction).collect::<Vec<_>>(),
        [Some("falling"), Some("rising")]
    );

    profile.add_attempt(attempt(2, "where-are-you", &[(Address, 10), (Arrest, 0)]));
    assert_eq!(next(&profile), Activity::Drill(DrillKind::Arrest));
    profile.add_round(round(3, 8));
    assert_eq!(next(&profile), scenario("is-it-an-arrest"));
}

#[test]
fn only_a_first_try_passes_a_scenario_and_the_course_ends_in_shifts() {
    let mut profile = Profile::new("Aoife");
    profile.add_attempt(Attempt { second_try: true, ..attempt(0, "first-call", &[]) });
    profile.add_attempt(Attempt { verdict: Verdict::NotPassed, ..attempt(1, "first-call", &[]) });
    assert_eq!(profile.best_pass(Scenario::bundled("first-call").unwrap()), None);
    course().for_each(|it| profile.add_attempt(attempt(2, &it.name, &[(Competence::Speed, 10)])));
    assert!(matches!(next(&profile), Activity::Scenario(it) if it.shelf == Shelf::Shift));
}

#[test]
fn the_lessons_come_between_the_tutorials_and_the_scenarios_that_need_them() {
    let mut profile = Profile::new("Aoife");
    let practised =
        |on, name| Attempt { verdict: Verdict::Practised, ..attempt(on, name, &[(Competence::Address, 0)]) };
    profile.add_attempt(practised(0, "first-call"));
    assert_eq!(next(&profile), scenario("first-dispatch"), "a poor tutorial is done, and is no weakness");
    profile.add_attempt(practised(1, "first-dispatch"));
    let mut path = Vec::new();
    for on in 2..7 {
        match next(&profile) {
            Activity::Lesson(it) => {
                profile.add_lesson(&it.name);
                path.push(it.name.as_str());
            }
            Activity::Scenario(it) => {
                profile.add_attempt(attempt(on, &it.name, &[]));
                path.push(it.name.as_str());
            }
            Activity::Drill(kind) => panic!("{kind}"),
        }
    }
    assert_eq!(path, ["stamps", "colours", "quiet-morning", "agonal-breathing", "is-it-an-arrest"]);
}

#[test]
fn the_course_is_counted_without_its_tutorials_and_an_unfinished_run_has_no_score() {
    let mut profile = Profile::new("Aoife");
    let unfinished = Attempt { verdict: Verdict::Unfinished, score: Some(100), ..attempt(0, "storm", &[]) };
    assert_eq!(unfinished.final_score(), None);
    profile.add_attempt(unfinished);
    for (on, name) in (1..).zip(["first-call", "quiet-morning", "coding-injuries"]) {
        profile.add_attempt(attempt(on, name, &[]));
    }
    assert_eq!(course_passed(&profile), (1, 21));
    assert_eq!(profile.exercises[2].final_score(), Some(90));
}

#[test]
fn the_weakest_kind_of_call_goes_by_first_tries() {
    let with = |on, calls: &[(&str, u8)]| Attempt {
        calls: calls.iter().map(|(id, score)| (CallerId((*id).into()), *score)).collect(),
        ..attempt(on, "quiet-morning", &[])
    };
    let mut profile = Profile::new("Aoife");
    profile.add_attempt(with(0, &[("first-chest-pain", 100)]));
    assert_eq!(KindScore::weakest(&KindScore::all(&profile)), None);
    profile.add_attempt(with(1, &[("first-chest-pain", 50), ("first-fall", 80)]));
    profile.add_attempt(Attempt { second_try: true, ..with(2, &[("first-fall", 0)]) });
    let weakest = KindScore { kind: PracticeKind::HeartAndBreathing, score: 75, calls: 2 };
    assert_eq!(KindScore::weakest(&KindScore::all(&profile)), Some(weakest));
}
