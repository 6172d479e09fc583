//! Puts findings in the one order that the window, the reports and the command line all show them in.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use dispatch_engine::marking::{Fault, Finding, Grade, Marks, Work};
use dispatch_engine::room::{Centre, Role};
use dispatch_engine::scenario::{ActiveCaller, Programme};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::terms::Priority;

/// A finding, with the work that it is in.
#[derive(Clone, Copy, Debug)]
pub struct Ranked<'a> {
    pub work: &'a Work,
    pub finding: &'a Finding,
    /// How urgent the patient was: really, for a written call that the person took, or else as it was queued.
    pub priority: Option<Priority>,
}

impl Ranked<'_> {
    /// What sorts the most harmful first: the grade, then the patient's priority. A call with no priority
    /// was never answered or coded, and could have been anything.
    fn harm(&self) -> (bool, Grade, Option<Priority>) {
        (!self.finding.stands(), self.finding.grade, self.priority)
    }
}

/// The findings of `marks`, in a group for each fault that was made. The most harmful group is first, and
/// so is the most harmful finding within each.
pub fn by_fault<'a>(
    centre: &Centre,
    programme: Option<&Programme>,
    marks: &'a Marks,
) -> Vec<Vec<Ranked<'a>>> {
    let mut by_fault: BTreeMap<Fault, Vec<Ranked<'a>>> = BTreeMap::new();
    for (work, finding) in marks.findings() {
        let priority = priority(centre, programme, work, finding);
        by_fault.entry(finding.fault).or_default().push(Ranked { work, finding, priority });
    }
    let mut groups: Vec<_> = by_fault.into_values().collect();
    for group in &mut groups {
        group.sort_by_key(|it| (it.harm(), it.finding.at));
    }
    groups.sort_by_key(|group| (group[0].harm(), Reverse(standing(group)), group[0].finding.at));
    groups
}

/// How many of some findings have not been overruled.
pub(crate) fn standing(group: &[Ranked<'_>]) -> usize {
    group.iter().filter(|it| it.finding.stands()).count()
}

fn priority(
    centre: &Centre,
    programme: Option<&Programme>,
    work: &Work,
    finding: &Finding,
) -> Option<Priority> {
    let incident = centre.state.incident(work.incident?)?;
    let spells = &incident.triage.spells;
    let queued = spells.iter().rfind(|it| it.since <= finding.at).or(spells.first()).map(|it| it.priority);
    let written =
        programme.filter(|_| work.role == Role::CallTaker).and_then(|it| it.active_caller(centre, incident));
    written.and_then(|it| true_priority(centre, it)).or(queued)
}

/// The priority that a written caller's patient should have had.
pub(crate) fn true_priority(centre: &Centre, active: ActiveCaller<'_>) -> Option<Priority> {
    let (rules, patient) = (&centre.rules, active.patient());
    let row = patient.codes.first().and_then(|it| rules.table().row_of(*it));
    let is_dead = row.is_some_and(|it| rules.confirms_death(it));
    if (patient.needs_cpr() || patient.may_be_in_arrest()) && !is_dead {
        return Some(RuleSet::ARREST);
    }
    row.map(|row| rules.priority_for(rules.in_place_of(row).unwrap_or(row), Some(active.cast.age), false).0)
}
