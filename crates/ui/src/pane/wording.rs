//! Words for an incident that several desks share.

use dispatch_engine::room::Centre;
use dispatch_engine::room::describe::summary;
use dispatch_engine::room::dispatch::queue;
use dispatch_engine::room::incident::Incident;
use dispatch_rules::rule_set::RuleSet;

/// Whether an incident is an arrest that still lacks an ambulance.
pub fn is_a_waiting_arrest(centre: &Centre, incident: &Incident) -> bool {
    incident.triage.priority() == Some(RuleSet::ARREST) && queue::is_waiting(centre, incident)
}

/// How an incident stands against its target. A waiting arrest has no time in hand, whatever that is.
pub fn against_target(centre: &Centre, incident: &Incident) -> String {
    if is_a_waiting_arrest(centre, incident) {
        return "SEND NOW".into();
    }
    summary::against_target(centre, incident)
}

/// A problem such as "Stroke: not alert (onset unknown)" and its shorter forms, the longest first.
///
/// A narrow row says "Stroke" whole, where an ellipsis would leave half a word.
pub fn shortenings(problem: &str) -> Vec<&str> {
    if let Some(callers_words) = problem.strip_prefix(summary::NOT_CODED) {
        return vec![problem, callers_words.trim_start_matches(": ")];
    }
    let before = |mark| problem.split_once(mark).map(|(start, _)| start);
    [Some(problem), before(" ("), before(": ")].into_iter().flatten().collect()
}
