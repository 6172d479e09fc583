//! Scenario files, their drafts, and trials of one caller. What is bundled is tried on the bundled data.

use dispatch_engine::scenario::{LIBRARY, SCENARIOS, Scenario};
use dispatch_engine::world::Player;
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::drafts::{Draft, Unsaved};
use dispatch_exercise::session::Start;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_testing::bundled::played;
use dispatch_testing::world;
use proptest::prelude::*;

fn titled(title: &str) -> Scenario {
    Scenario { format: Scenario::FORMAT, title: title.into(), ..Scenario::default() }
}

#[test]
fn the_manuals_example_has_no_problems_and_is_written_as_it_is_shown() {
    let manual = include_str!("../../../../../docs/reference/scenarios.md").replace("\r\n", "\n");
    let example = manual.split("```ron").nth(1).unwrap().split("```").next().unwrap();
    let scenario = Scenario::from_ron(example).unwrap();
    assert_eq!(scenario.problems(&RuleSet::phecc_v5(), &Region::ireland()), []);
    let pasted = Scenario::from_ron(&example.replace(' ', "\u{a0}"));
    assert_eq!(pasted.as_ref(), Ok(&scenario));
    let written = scenario.to_ron().unwrap();
    assert!(example.lines().all(|line| written.lines().any(|it| it == line) || line.is_empty()), "{written}");
}

#[test]
fn everything_bundled_is_written_and_read_back() {
    let library = Scenario { callers: LIBRARY.clone(), ..titled("The library") };
    for scenario in SCENARIOS.iter().chain([&library]) {
        let text = scenario.to_ron().unwrap();
        assert!(
            Scenario::from_ron(&text).as_ref() == Ok(scenario) && !text.contains("\\'"),
            "{}",
            scenario.title
        );
    }
}

#[test]
fn a_titles_limit_is_in_characters() {
    let problems = |length| titled(&"á".repeat(length)).problems(&world::rules(), &world::region()).len();
    assert_eq!([problems(200), problems(201)], [0, 1]);
}

proptest! {
    #[test]
    fn any_text_is_written_and_read_back(text in r#"[\\'"(\[{}\]),\n\r aá]{0,12}"#) {
        let scenario = Scenario { objectives: vec![text.clone(), text.clone()], ..titled(&text) };
        prop_assert_eq!(Scenario::from_ron(&scenario.to_ron().unwrap()), Ok(scenario));
    }
}

#[test]
fn a_draft_is_offered_only_while_no_console_has_it() {
    let data = tempfile::tempdir().unwrap();
    let folder = DataFolder::new(Some(data.path().into()));
    let [one, other] = ["One", "Other"].map(|title| {
        let draft = Draft::new(&folder);
        draft.keep(Some(Unsaved::from(titled(title))));
        draft.finish().unwrap();
        draft
    });
    assert!(folder.drafts().0.is_empty());
    drop(one);
    let left = folder.drafts().0.remove(0);
    let (taken_up, unsaved) = left.take_up().unwrap();
    assert_eq!(unsaved.scenario, titled("One"));
    assert!(left.take_up().is_err() && left.discard().is_err());
    taken_up.keep(None);
    drop((taken_up, other));
    assert_eq!(folder.drafts().0.iter().map(|it| &it.title).collect::<Vec<_>>(), ["Other"]);
}

#[test]
fn callers_who_need_something_first_can_be_tried_alone() {
    let has_flu =
        |it: &&dispatch_engine::scenario::Caller| it.patient.complaint().is_some_and(|it| it.number() == 36);
    let special =
        LIBRARY.iter().filter(|it| it.about.is_some() || it.sensitive).chain(LIBRARY.iter().find(has_flu));
    for caller in special {
        let trial = titled("Mine").trial_of(caller);
        assert_eq!(trial.problems(&RuleSet::phecc_v5(), &Region::ireland()), []);
        let exercise = played(&Start::of(&trial), 1, Player::Ideal);
        assert!(
            exercise.callers_met().contains(&caller.id),
            "{}: {:?}",
            caller.id,
            exercise.centre().trainer_state.failures
        );
    }
}
