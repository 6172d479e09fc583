//! Every bundled scenario, played on the bundled data to its end, by the book and by doing nothing.

use dispatch_engine::marking::{Grade, Verdict};
use dispatch_engine::room::Role;
use dispatch_engine::room::state::Inject;
use dispatch_engine::scenario::{SCENARIOS, Scenario, Shelf};
use dispatch_engine::world::Player;
use dispatch_exercise::feedback::{Achieved, objectives};
use dispatch_exercise::session::Start;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::time::Span;
use dispatch_testing::bundled::played;
use dispatch_testing::playing::BOTH;
use rayon::prelude::*;

const SEEDS: [u64; 3] = [1, 2, 3];

#[test]
fn every_scenario_passes_the_check_and_reads_back_as_it_was_written() {
    for scenario in SCENARIOS.iter() {
        assert_eq!(scenario.problems(&RuleSet::phecc_v5(), &Region::ireland()), [], "{}", scenario.name);
        assert_eq!(Scenario::from_ron(&scenario.to_ron().unwrap()).as_ref(), Ok(scenario));
    }
}

#[test]
fn the_course_is_long_and_varied() {
    let course: Vec<_> = SCENARIOS.iter().filter(|it| it.shelf == Shelf::Course).collect();
    assert!(course.len() >= 20);
    assert!(
        course
            .iter()
            .all(|it| !it.briefing.is_empty() && !it.objectives.is_empty() && !it.practises.is_empty())
    );
    assert!(course.iter().filter(|it| it.incidents() >= 30).count() >= 5);
    assert!(course.iter().any(|it| it.take_over.is_some()));
    assert!(course.iter().all(|it| it.rules.as_deref() == Some("phecc-v5")));
    for rules in &RuleSet::BUNDLED[1..] {
        let mut aside = SCENARIOS.iter().filter(|it| it.shelf == Shelf::OtherRules);
        assert!(aside.any(|it| it.rules.as_deref() == Some(rules)), "{rules}");
    }
    let kinds: std::collections::BTreeSet<_> =
        SCENARIOS.iter().flat_map(|it| &it.timeline).map(|it| Inject::kind(&it.inject)).collect();
    assert_eq!(kinds.len(), 15, "{kinds:?}");
}

fn shortfalls(scenario: &Scenario, seed: u64, player: Player) -> Vec<String> {
    let mut start = Start::of(scenario);
    start.seats = if start.seats.is_empty() { BOTH.into() } else { start.seats };
    // A shift has no end of its own.
    let worked = Span::minutes(if start.seats == [Role::CallTaker] { 90 } else { 45 });
    start.scenario.lasts.get_or_insert(scenario.take_over.as_ref().map_or(Span::ZERO, |it| it.at) + worked);
    let exercise = played(&start, seed, player);
    let (centre, marks) = (exercise.centre(), exercise.debrief().marks);
    let (score, findings) = (marks.standing().score, marks.findings());
    // Half of a real shift's calls can wait for longer than it lasts, and leaving those costs little.
    let most_for_nothing = if scenario.living && scenario.shelf == Shelf::Shift { 65 } else { 50 };
    let is_right = match player {
        Player::Ideal => {
            score >= Some(95)
                && findings.iter().all(|(_, it)| it.grade != Grade::Critical)
                && marks.unplayed == 0
        }
        Player::Idle => {
            let verdict = if scenario.guided { Verdict::Practised } else { Verdict::NotPassed };
            marks.standing().verdict == verdict && score.is_some_and(|it| it < most_for_nothing)
        }
    };
    let failures =
        centre.trainer_state.failures.iter().filter(|_| player == Player::Ideal).map(|(_, why)| why.clone());
    let found = findings
        .iter()
        .filter(|_| player == Player::Ideal)
        .map(|(_, it)| format!("{}: {}", it.id.0, it.happened));
    let is_ticked_wrongly = |how: Achieved| match player {
        Player::Ideal if scenario.shelf == Shelf::Tabletop || scenario.shelf == Shelf::Shift => false,
        Player::Ideal => !matches!(how, Achieved::Met | Achieved::ForTheTrainer),
        Player::Idle => how == Achieved::Met,
    };
    let ticks = objectives(&exercise, &marks).into_iter().filter(|(_, how)| is_ticked_wrongly(*how));
    let found = found.chain(ticks.map(|(words, how)| format!("{words}: {how:?}")));
    let all = (!is_right)
        .then(|| format!("scored {score:?}, with {} unplayed", marks.unplayed))
        .into_iter()
        .chain(failures)
        .chain(found);
    all.map(|it| format!("{} as {player:?}, seed {seed}: {it}", scenario.name)).collect()
}

#[test]
fn ct6_the_ideal_player_stands_down_an_arrest_response_that_later_answers_rule_out() {
    // With this seed a breathless patient passes out, and is then found to be breathing normally.
    assert_eq!(shortfalls(Scenario::bundled("southern-frost").unwrap(), 4, Player::Ideal), [""; 0]);
}

fn play_all(player: Player) {
    let runs: Vec<_> = SCENARIOS
        .iter()
        .filter(|it| it.shelf != Shelf::Free)
        .flat_map(|it| SEEDS.map(|seed| (it, seed)))
        .collect();
    let all: Vec<String> =
        runs.par_iter().flat_map_iter(|(scenario, seed)| shortfalls(scenario, *seed, player)).collect();
    assert!(all.is_empty(), "{all:#?}");
}

#[test]
fn the_ideal_player_gets_no_finding_in_any_scenario() {
    play_all(Player::Ideal);
}

#[test]
fn the_idle_player_fails_every_scenario_with_under_half_marks() {
    play_all(Player::Idle);
}
