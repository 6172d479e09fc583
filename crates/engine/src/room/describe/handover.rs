//! How the room stands, as the dispatcher who is leaving tells it.

use dispatch_rules::text::list;

use super::{labels, summary};
use crate::room::centre::Centre;
use crate::room::dispatch::{queue, targets};

/// What is waiting, how many ambulances are free, and which hospitals are in trouble.
pub fn words(centre: &Centre) -> String {
    let waiting: Vec<_> = centre.state.live().filter(|it| queue::is_waiting(centre, it)).collect();
    let counts = centre.rules.priorities().filter_map(|priority| {
        let count = waiting.iter().filter(|it| it.triage.priority() == Some(priority)).count();
        (count > 0).then(|| format!("{count} {}", centre.rules.name(priority)))
    });
    let queue = match waiting.iter().max_by_key(|it| targets::running_clock(centre, it)) {
        Some(longest) => format!(
            "Waiting: {}. The longest is {} in {}, at {}.",
            list(counts, "and"),
            longest.id,
            summary::whereabouts(centre, longest),
            targets::running_clock(centre, longest).estimate()
        ),
        None => "Nothing is waiting.".into(),
    };
    let mut sentences = vec![queue, format!("{}.", labels::ambulances_free(centre))];
    for (is_diverting, heading) in [(true, "Diverting"), (false, "Slow to release crews")] {
        let in_trouble = centre.region.real_hospitals().filter(|(id, _)| {
            let is_ours = is_diverting || centre.state.ambulances_at(*id) > 0;
            is_ours
                && centre.state.pressure(*id, centre.state.now).is_some_and(|it| it.diverting == is_diverting)
        });
        let names: Vec<_> = in_trouble.map(|(_, it)| &it.name).collect();
        if !names.is_empty() {
            sentences.push(format!("{heading}: {}.", list(names, "and")));
        }
    }
    sentences.join(" ")
}
