//! A scenario file's comments, through edits and saves.

use dispatch_engine::room::state::{Cue, Inject};
use dispatch_engine::scenario::{LIBRARY, Scenario};
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::comments::Comments;
use dispatch_exercise::files::drafts::{Draft, Unsaved};
use dispatch_rules::time::Span;
use proptest::prelude::*;

/// A file with a comment of every kind in every position, laid out as it is written.
const NOTED: &str = r#"// For week 2.
/* Ask Aoife /* she wrote it */
   before changing. */

( // the whole thing
    format: 1,
    // Shown on the home screen.
    title: /* short */ "Wet // not a comment /* nor this */", // keep it dull
    objectives: ["Cover" /* first */, /* second */ "Speed"],
    guided: false, // no coach, on purpose
    seats: [/* nobody */],
    callers: [],
    timeline: [
        // Phase one

        // the easy one
        (at: "10 s", inject: Coded(code: "17A01", place: "Naas")), // a fall
        (at: "4 min", inject: Coded(code: "10D04", /* far */ place: "Athy")),

        // Phase two

        (at: "6 min", inject: Storm(lasts: "30 min")), // grounds it
        // more to come
    ],
)
// The end.
"#;

struct Editing {
    scenario: Scenario,
    comments: Comments,
}

impl Editing {
    fn open(text: &str) -> Self {
        let scenario = Scenario::from_ron(text).unwrap();
        Self { comments: Comments::of(text, &scenario), scenario }
    }

    fn edit(mut self, edit: impl FnOnce(&mut Scenario)) -> Self {
        edit(&mut self.scenario);
        self.comments.follow(&self.scenario);
        self
    }

    #[track_caller]
    fn saved(&self) -> String {
        let text = self.comments.write(&self.scenario).unwrap();
        assert_eq!(Scenario::from_ron(&text).as_ref(), Ok(&self.scenario), "{text}");
        text
    }

    /// The saved lines of the timeline, with bars between them.
    fn timeline(&self) -> String {
        let text = self.saved();
        let lines = text.lines().skip_while(|it| !it.contains("timeline: [")).skip(1);
        lines.take_while(|it| *it != "    ],").map(str::trim).collect::<Vec<_>>().join("|")
    }
}

const FALL: &str = r#"// the easy one|(at: "10 s", inject: Coded(code: "17A01", place: "Naas")), // a fall"#;
const CHEST: &str = r#"(at: "4 min", inject: Coded(code: "10D04", /* far */ place: "Athy")),"#;
const STORM: &str = r#"(at: "6 min", inject: Storm(lasts: "30 min")), // grounds it"#;

fn call_at(seconds: u64) -> Cue {
    Cue { at: Span::seconds(seconds), inject: Inject::Call { caller: None, place: None, interrupts: false } }
}

#[test]
fn a_file_that_is_not_edited_is_saved_as_it_was() {
    let expected = NOTED.replace("[/* nobody */]", "[ /* nobody */]");
    assert_eq!(Editing::open(NOTED).saved(), expected);
    assert_eq!(Editing::open(&expected).saved(), expected);
    assert_eq!(Editing::open(&NOTED.replace('\n', "\r\n")).saved(), expected);
}

#[test]
fn a_changed_value_keeps_its_comments() {
    let editing = Editing::open(NOTED).edit(|it| it.title = "Dry".into()).edit(|it| it.guided = true);
    let text = editing.edit(|it| it.objectives[1] = "Haste".into()).saved();
    assert!(
        text.contains("    // Shown on the home screen.\n    title: /* short */ \"Dry\", // keep it dull\n")
    );
    assert!(text.contains("guided: true, // no coach, on purpose\n"), "{text}");
    assert!(text.contains(r#"["Cover" /* first */, /* second */ "Haste"]"#), "{text}");
}

#[test]
fn a_new_cue_takes_no_other_cues_comments() {
    let editing = Editing::open(NOTED).edit(|it| it.timeline.insert(0, call_at(1)));
    let new = r#"(at: "1 s", inject: Call()),"#;
    let expected = format!("// Phase one||{new}|{FALL}|{CHEST}||// Phase two||{STORM}|// more to come");
    assert_eq!(editing.timeline(), expected);
}

#[test]
fn a_moved_cue_takes_its_comments_and_leaves_the_headings() {
    let editing = Editing::open(NOTED).edit(|it| {
        it.timeline[0].at = Span::minutes(9);
        it.timeline.sort_by_key(|it| it.at);
    });
    let fall = FALL.replace("10 s", "9 min");
    let expected = format!("// Phase one||{CHEST}||// Phase two||{STORM}|{fall}|// more to come");
    assert_eq!(editing.timeline(), expected);
}

#[test]
fn a_removed_cues_comments_stay_where_it_was_and_apart_from_the_next() {
    let editing = Editing::open(NOTED).edit(|it| _ = it.timeline.remove(0));
    let expected =
        format!("// Phase one||// the easy one|// a fall||{CHEST}||// Phase two||{STORM}|// more to come");
    assert_eq!(editing.timeline(), expected);
    let emptied = editing.edit(|it| it.timeline.clear()).timeline();
    let left =
        "// Phase one||// the easy one|// a fall||/* far */||// Phase two||// grounds it||// more to come";
    assert_eq!(emptied, left);
}

#[test]
fn a_cleared_field_is_not_brought_back_by_its_comment() {
    let text = "(format: 1, about: \"Old\", // why\n guided: false, // never\n title: \"T\")";
    let saved = Editing::open(text).edit(|it| it.about.clear()).saved();
    assert!(saved.contains("// why\n") && saved.contains("guided: false, // never\n"), "{saved}");
    assert!(!saved.contains("Old"), "{saved}");
}

#[test]
fn comments_find_their_place_however_the_file_spells_its_values() {
    let text = r###"#![enable(implicit_some)] // an attribute
        Scenario /* named */ (timeline: [
            (inject: Storm(lasts: "1800 s"), at: "120s"), // second
            (at: "60 s", inject: Call(place: Some( // where
                r#"Naas // "town""#))) // first
        ], lasts: Some("1h" /* about */), format: 1)"###;
    let saved = Editing::open(text).edit(|it| it.timeline.sort_by_key(|it| it.at)).saved();
    let at = |part: &str| saved.find(part).unwrap_or_else(|| panic!("no {part} in {saved}"));
    assert!(at("// an attribute") < at("/* named */") && at("lasts:") < at("/* about */"));
    assert!(at("place: // where") < at("// first") && at("// first") < at("Storm"));
    assert!(saved.contains("Storm(lasts: \"30 min\")), // second\n") && !saved.contains("\n// \"town"));
}

#[test]
fn a_draft_keeps_the_comments_too() {
    let data = tempfile::tempdir().unwrap();
    let (folder, editing) = (DataFolder::new(Some(data.path().into())), Editing::open(NOTED));
    let (scenario, comments) = (editing.scenario.clone(), editing.comments.clone());
    let origin = Some(dispatch_exercise::files::drafts::Origin::of(&data.path().join("noted.ron")));
    Draft::new(&folder).keep(Some(Unsaved { scenario, comments, origin }));
    let (_, Unsaved { scenario, comments, .. }) = folder.drafts().0[0].take_up().unwrap();
    assert_eq!(comments.write(&scenario).unwrap(), editing.saved());
}

#[test]
fn a_chosen_answer_needs_the_callers_own_words() {
    let mut caller = LIBRARY.iter().find(|it| it.id.0 == "first-chest-pain").unwrap().clone();
    let mut answer = caller.patient.answers.first_entry().unwrap();
    answer.get_mut().1.clear();
    let expected = format!("it needs the caller's own words for {}", answer.key());
    let scenario = Scenario { format: 1, callers: vec![caller], ..Scenario::default() };
    let problems = scenario.problems(&dispatch_testing::world::rules(), &dispatch_testing::world::region());
    assert!(problems.iter().any(|it| it.message.ends_with(&expected)), "{problems:?}");
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn no_comment_is_lost_wherever_it_is_and_whatever_is_edited(
        notes in prop::collection::vec((any::<prop::sample::Index>(), 0..4_usize), 1..25),
        edits in prop::collection::vec((0..8, any::<prop::sample::Index>()), 0..8),
    ) {
        let timeline = Scenario::from_ron(NOTED).unwrap().timeline;
        let scenario = Scenario { format: 1, callers: LIBRARY[..2].to_vec(), timeline, ..Scenario::default() };
        let mut text = scenario.to_ron().unwrap().split_once('\n').unwrap().1.to_owned();
        let (mut gaps, mut is_quoted) = (Vec::new(), false);
        for (at, c) in text.char_indices() {
            is_quoted ^= c == '"' && !text[..at].ends_with('\\');
            gaps.extend((!is_quoted && "()[]{},:".contains(c)).then_some([at, at + 1]).into_iter().flatten());
        }
        let mut notes: Vec<_> = notes.iter().map(|(at, kind)| (*at.get(&gaps), *kind)).collect();
        notes.sort_by_key(|(at, _)| std::cmp::Reverse(*at));
        for (number, (at, kind)) in notes.iter().enumerate() {
            let forms = ["/* <N> */", "// <N> \"(\n", "\n\n// <N>\n\n", "/* \"\n/* ] */ <N> // */"];
            text.insert_str(*at, &forms[*kind].replace('N', &number.to_string()));
        }
        let mut editing = Editing::open(&text);
        for (kind, at) in edits {
            editing = editing.edit(|it| match kind {
                0 => it.timeline.insert(at.index(it.timeline.len() + 1), call_at(7)),
                1 if !it.timeline.is_empty() => _ = it.timeline.remove(at.index(it.timeline.len())),
                2 if !it.timeline.is_empty() => it.timeline[0].inject = call_at(0).inject,
                3 => it.timeline.reverse(),
                4 => it.callers.reverse(),
                5 => _ = it.callers.pop(),
                6 => it.callers.iter_mut().for_each(|it| it.patient.answers.clear()),
                _ => it.about.push('x'),
            });
        }
        let saved = editing.saved();
        for number in 0..notes.len() {
            prop_assert_eq!(saved.matches(&format!("<{number}>")).count(), 1, "{}", saved);
        }
    }
}
