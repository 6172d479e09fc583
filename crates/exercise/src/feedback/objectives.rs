//! Ticks a scenario's objectives from the findings.
//!
//! `assets/objectives.ron` lists the faults that count against each bundled objective, by its words. So a
//! trainer's own scenario has any of those ticked too.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use dispatch_engine::marking::{Fault, Marks};
use dispatch_engine::room::state::Attainment;
use dispatch_rules::rule_set::bundled_ron;

use super::review::has_any;
use crate::session::Exercise;

/// The faults that count against each objective that marking can judge.
static FAULTS: LazyLock<BTreeMap<String, Vec<Fault>>> =
    LazyLock::new(|| bundled_ron("objectives", include_str!("../../../../assets/objectives.ron")));

/// How an objective went.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Achieved {
    Met,
    /// This many calls or incidents had a finding against it.
    Missed(usize),
    /// Nothing counts against it, but the exercise did not put it to the whole test.
    NotShown,
    /// Marking cannot judge it.
    ForTheTrainer,
    /// A trainer has judged it in a review.
    Judged(Attainment),
}

/// Each of the exercise's objectives, with how it went in `marks`.
pub fn objectives<'a>(exercise: &'a Exercise, marks: &Marks) -> Vec<(&'a str, Achieved)> {
    let judged = &exercise.centre().trainer_state.notes.review.objectives;
    let all = exercise.scenario().map_or(&[][..], |it| &it.objectives);
    let achieved = |index: u16, words: &String| match (judged.get(&index), FAULTS.get(words)) {
        (Some(how), _) => Achieved::Judged(*how),
        (None, Some(faults)) => by_the_marks(marks, faults),
        (None, None) => Achieved::ForTheTrainer,
    };
    (0..).zip(all).map(|(index, words)| (words.as_str(), achieved(index, words))).collect()
}

fn by_the_marks(marks: &Marks, faults: &[Fault]) -> Achieved {
    let missed = marks.work.iter().filter(|it| has_any(it, faults)).count();
    if missed > 0 {
        return Achieved::Missed(missed);
    }
    // Work that was left undone has no other finding, which must not earn a tick.
    let undone = [Fault::NotAnswered, Fault::Abandoned, Fault::NeverSent, Fault::DeskNotRung];
    let was_left =
        marks.unplayed > 0 || marks.cut_a_call_short || marks.work.iter().any(|it| has_any(it, &undone));
    let was_tested =
        marks.work.iter().any(|work| faults.iter().any(|it| work.tested.contains(&it.competence())));
    if was_tested && !was_left { Achieved::Met } else { Achieved::NotShown }
}
