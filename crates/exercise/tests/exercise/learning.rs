//! The tutorials, the lessons and the practice of one kind of call.

use dispatch_engine::marking::Verdict;
use dispatch_engine::room::Command;
use dispatch_engine::room::state::{CallerId, Inject};
use dispatch_engine::scenario::Scenario;
use dispatch_engine::world::Player;
use dispatch_exercise::lessons::LESSONS;
use dispatch_exercise::practice::{CALLS, PracticeKind};
use dispatch_exercise::session::Start;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;
use dispatch_testing::bundled::{opened, played, start_of};

#[test]
fn a_tutorials_clock_waits_for_the_trainee_and_runs_for_the_caller() {
    let mut exercise = opened(&start_of("first-call"), 1);
    assert!(!exercise.waits_for_the_trainee(), "the line has still to ring");
    exercise.advance(Span::seconds(1));
    assert!(exercise.waits_for_the_trainee());
    exercise.submit(exercise.seat, &Command::Answer).unwrap();
    assert!(!exercise.waits_for_the_trainee(), "the caller has still to speak");
    exercise.advance(Span::seconds(5));
    assert!(exercise.waits_for_the_trainee());

    let mut test = opened(&start_of("quiet-morning"), 1);
    test.advance(Span::seconds(5));
    assert!(!test.centre().state.ringing.is_empty() && !test.waits_for_the_trainee());
}

#[test]
fn a_tutorial_that_waits_at_every_turn_can_be_played_to_its_end() {
    for name in ["first-call", "first-dispatch"] {
        let mut exercise = opened(&start_of(name), 1);
        let mut waits = 0;
        while !exercise.centre().state.finished {
            while let Some(command) = exercise.move_of(Player::Ideal) {
                exercise.submit(exercise.seat, &command).unwrap();
            }
            // The ideal player takes a few seconds to see what there is to do.
            waits = if exercise.waits_for_the_trainee() { waits + 1 } else { 0 };
            assert!(waits < 30, "{name} waits with nothing to do at {:?}", exercise.centre().state.now);
            exercise.advance(Span::seconds(1));
        }
        assert_eq!(exercise.debrief().marks.standing().verdict, Verdict::Passed);
    }
}

#[test]
fn a_tutorial_is_never_failed_but_keeps_its_findings() {
    for name in ["first-call", "first-dispatch"] {
        let debrief = played(&start_of(name), 1, Player::Idle).debrief();
        assert_eq!(debrief.result, "practised");
        assert!(!debrief.findings.is_empty());
    }
}

#[test]
fn each_lesson_has_one_right_answer_and_the_colours_are_the_standards() {
    for lesson in LESSONS.iter() {
        assert_eq!(lesson.answers.iter().filter(|it| it.is_right).count(), 1, "{}", lesson.name);
    }
    let rules = RuleSet::phecc_v5();
    let colours = LESSONS.iter().find(|it| it.name == "colours").unwrap();
    assert!(
        colours.terms.iter().map(|(term, _)| term.as_str()).eq(rules.priorities().map(|it| rules.name(it)))
    );
}

fn callers(scenario: &Scenario) -> Vec<CallerId> {
    let caller =
        |inject: &Inject| if let Inject::Call { caller, .. } = inject { caller.clone() } else { None };
    scenario.timeline.iter().filter_map(|it| caller(&it.inject)).collect()
}

#[test]
fn each_kind_of_call_can_be_practised_and_passed_by_the_book() {
    for kind in PracticeKind::ALL {
        let scenario = kind.scenario(&[]);
        assert_eq!(scenario.problems(&RuleSet::phecc_v5(), &Region::ireland()), [], "{kind}");
        assert_eq!((callers(&scenario).len(), PracticeKind::of(&scenario)), (CALLS, Some(*kind)), "{kind}");
        let standing = played(&Start::of(&scenario), 1, Player::Ideal).debrief().marks.standing();
        assert_eq!((standing.verdict, standing.score), (Verdict::Passed, Some(100)), "{kind}");
    }
}

#[test]
fn practice_brings_new_callers_first_and_none_that_needs_a_warning() {
    let mut met = Vec::new();
    for round in 0..12 {
        let scenario = PracticeKind::Arrests.scenario(&met);
        let rung = callers(&scenario);
        assert!(round > 2 || rung.iter().all(|it| !met.contains(it)));
        let mut written = rung.iter().map(|id| scenario.caller(id).unwrap());
        assert!(written.all(|it| it.patient.needs_cpr() && !it.sensitive));
        met.retain(|it| !rung.contains(it));
        met.extend(rung);
    }
}
