//! The accuracy targets, held on the sets of spoken lines and notes.

use super::Verdict::{Arrest, No};
use super::verdict;
use crate::arrest::Verdict;

const TUNED: [&str; 4] = [
    include_str!("../../../../../tests/data/phrases/calls-a.tsv"),
    include_str!("../../../../../tests/data/phrases/calls-b.tsv"),
    include_str!("../../../../../tests/data/phrases/calls-c.tsv"),
    include_str!("../../../../../tests/data/phrases/calls-variants.tsv"),
];

/// The lines of a set that have a label and a kind.
fn lines(set: &'static str, label: &str, kind: &str) -> Vec<&'static str> {
    let start = format!("{label}\t{kind}\t");
    let lines: Vec<_> = set.lines().filter_map(|row| row.strip_prefix(&start)).collect();
    assert!(lines.len() > 50);
    lines
}

/// The percentage of lines that get a verdict.
fn percent(lines: &[&str], wanted: Verdict) -> f64 {
    let count = lines.iter().filter(|text| verdict(text) == wanted).count();
    100.0 * count as f64 / lines.len() as f64
}

#[test]
fn ct4_targets_on_the_tuned_sets() {
    for set in TUNED {
        for (kind, least_caught, most_false) in [("spoken", 95.0, 2.0), ("note", 97.0, 3.0)] {
            let arrests = lines(set, "arrest", kind);
            assert!(percent(&arrests, Arrest) >= least_caught, "{kind}");
            assert_eq!(percent(&arrests, No), 0.0, "{kind}");
            assert!(percent(&lines(set, "other", kind), Arrest) <= most_false, "{kind}");
        }
    }
}

/// A failure names no line, so that the set stays unseen.
#[test]
fn ct4_targets_on_the_unseen_set() {
    let unseen = include_str!("../../../../../tests/data/phrases/calls-d.tsv");
    for (kind, least_caught, most_false) in [("spoken", 95.0, 2.0), ("note", 97.0, 3.0)] {
        let arrests = lines(unseen, "arrest", kind);
        assert!(percent(&arrests, Arrest) >= least_caught && percent(&arrests, No) == 0.0, "{kind}");
        assert!(percent(&lines(unseen, "other", kind), Arrest) <= most_false, "{kind}");
    }
}

#[test]
fn ct4_an_arrest_with_no_punctuation_is_never_dismissed() {
    for text in TUNED.into_iter().flat_map(|set| lines(set, "arrest", "spoken")) {
        let bare = text.replace([',', '.', '?', '!'], " ");
        assert_ne!(verdict(&bare), No, "{bare}");
    }
}
