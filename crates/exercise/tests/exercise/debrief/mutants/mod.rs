//! Proves the marking by mutation: one command of a by-the-book play is dropped, delayed, swapped or altered.
//!
//! `kinds` says what each kind of mutant deserves. `calls` and `sendings` make and play the mutants, and give
//! each its kind without a look at the marks. `docs/reference/measurements.md` has the method and the counts.

mod calls;
mod kinds;
mod outcome;
mod sendings;

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use dispatch_engine::marking::{Grade, Marks, Verdict};
use dispatch_engine::room::incident::IncidentId;
use dispatch_engine::scenario::{LIBRARY, SCENARIOS};
use rayon::prelude::*;

use self::kinds::{Deserves, Kind};

/// The seed of every play, and of the sample.
const SEED: u64 = 1;

/// A mutant that has been played and marked.
struct Mutant {
    /// The caller or the scenario, the command's number and what was done to it.
    name: String,
    kind: Kind,
    /// The incident that a finding has to be about, if others may have findings too.
    about: Option<IncidentId>,
    marks: Marks,
}

impl Mutant {
    /// What is wrong with the marks, if anything.
    fn complaint(&self) -> Option<String> {
        let mut findings = self.marks.findings();
        findings.retain(|(work, _)| self.about.is_none() || work.incident == self.about);
        let is_named = |faults: &[_], least: Grade| {
            findings.iter().any(|(_, it)| faults.contains(&it.fault) && it.grade <= least)
        };
        let is_right = match self.kind.deserves() {
            Deserves::Nothing(_) => findings.is_empty(),
            Deserves::AFinding(faults) => is_named(faults, Grade::Minor),
            Deserves::ToFail(faults) => {
                // A tutorial that falls short ends as practised.
                let falls_short =
                    matches!(self.marks.standing().verdict, Verdict::NotPassed | Verdict::Practised);
                is_named(faults, Grade::Critical) && falls_short
            }
        };
        if is_right {
            return None;
        }
        let found: Vec<_> =
            findings.iter().map(|(_, it)| format!("{} {:?}: {}", it.grade, it.fault, it.happened)).collect();
        Some(format!("{:?} | {} | {found:?}", self.kind, self.name))
    }
}

/// Whether the mutant with this name is in a sample of one in `every`.
fn is_drawn(name: &str, every: u64) -> bool {
    let mut hasher = DefaultHasher::new();
    (SEED, name).hash(&mut hasher);
    hasher.finish().is_multiple_of(every)
}

/// Prints the count of each kind, and fails if any mutant was marked wrongly or there are too few of them.
fn check(mutants: &[Mutant], at_least: usize) {
    let mut counts = BTreeMap::<Kind, usize>::new();
    for mutant in mutants {
        *counts.entry(mutant.kind).or_default() += 1;
    }
    let (mut harmless, mut harmful, mut fatal) = (0, 0, 0);
    for (kind, count) in counts {
        let (total, deserves) = match kind.deserves() {
            Deserves::Nothing(why) => (&mut harmless, format!("harmless: {why}")),
            Deserves::AFinding(faults) => (&mut harmful, format!("harmful: {faults:?}")),
            Deserves::ToFail(faults) => (&mut fatal, format!("could cost a life: {faults:?}")),
        };
        *total += count;
        println!("{count:6} {kind:?}, {deserves}");
    }
    println!("{} harmful, of which {fatal} could cost a life, and {harmless} harmless", harmful + fatal);
    let wrong: Vec<String> = mutants.iter().filter_map(Mutant::complaint).collect();
    assert!(wrong.is_empty(), "{} were marked wrongly:\n{}", wrong.len(), wrong.join("\n"));
    assert!(harmless.min(harmful).min(fatal) >= at_least, "too few mutants were made");
}

fn of_calls(every: u64) -> Vec<Mutant> {
    LIBRARY.par_iter().flat_map(|caller| calls::mutants(caller, every)).collect()
}

fn of_sendings(every: u64) -> Vec<Mutant> {
    SCENARIOS.par_iter().flat_map(|scenario| sendings::mutants(scenario, every)).collect()
}

#[test]
fn a_sample_of_mutant_calls_get_the_marks_that_they_deserve() {
    check(&of_calls(20), 100);
}

#[test]
fn a_sample_of_mutant_sendings_get_the_marks_that_they_deserve() {
    check(&of_sendings(20), 5);
}

#[test]
#[ignore = "takes minutes"]
fn every_mutant_call_gets_the_marks_that_it_deserves() {
    check(&of_calls(1), 2000);
}

#[test]
#[ignore = "takes minutes"]
fn every_mutant_sending_gets_the_marks_that_it_deserves() {
    check(&of_sendings(1), 100);
}
