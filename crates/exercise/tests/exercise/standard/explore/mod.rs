//! Explores calls under each bundled rule set, and holds the safety statements at every state.
//!
//! `docs/reference/measurements.md` says what is walked, and how to run the long walks.

mod call;
mod said;
mod statements;
mod walk;

use dispatch_rules::rule_set::RuleSet;
use rayon::prelude::*;

use self::statements::STATEMENTS;
use self::walk::{Walk, openings};

#[test]
fn ct4_ct9_ct10_the_statements_hold_along_a_sample_of_calls() {
    const CALLS_PER_OPENING: u64 = 6;
    const MOVES: u64 = 25;
    let walk = Walk::default();
    let calls: Vec<_> = RuleSet::all_bundled().flat_map(|rules| openings(&rules)).collect();
    calls.par_iter().enumerate().for_each(|(at, call)| {
        for round in 0..CALLS_PER_OPENING {
            walk.at_random(call.clone(), at as u64 * CALLS_PER_OPENING + round, MOVES);
        }
    });
    let states = walk.finish();
    println!("{states} states along the sample");
    assert_eq!(states, calls.len() as u64 * CALLS_PER_OPENING * MOVES);
}

#[test]
#[ignore = "takes minutes"]
fn the_statements_hold_after_every_combination_of_answers() {
    let walk = Walk::default();
    for rules in RuleSet::all_bundled() {
        openings(&rules).par_iter().for_each(|call| walk.every_answer(call));
    }
    println!("{} states after every combination of answers", walk.finish());
}

#[test]
fn the_statements_hold_at_every_state_within_four_moves() {
    for rules in RuleSet::all_bundled() {
        let walk = Walk::default();
        walk.every_state(openings(&rules), 4);
        println!("{} distinct states under {}", walk.finish(), rules.key());
    }
}

#[test]
fn the_safety_page_lists_the_statements_that_are_held() {
    let page = include_str!("../../../../../../docs/reference/patients.md");
    let listed: Vec<&str> =
        page.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_digit())).collect();
    let held: Vec<String> =
        (1..).zip(STATEMENTS).map(|(number, (words, _))| format!("{number}. {words}")).collect();
    assert_eq!(listed, held);
}
