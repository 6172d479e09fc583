//! What the queue, the recommendations and the unit board say, as lines of text.

use super::CATALOGUE;
use crate::centre::{Centre, Cover, Event, Incident, IncidentId};
use crate::rules::time::Moment;

#[derive(Clone, Debug, PartialEq)]
pub enum Report {
    Queue,
    Needs(IncidentId),
    History(IncidentId),
    Units(String),
    Help,
}

impl Report {
    pub fn lines(&self, centre: &Centre, log: &[(Moment, Event)]) -> Vec<String> {
        match self {
            Self::Queue => match centre.queue() {
                queue if queue.is_empty() => vec!["The queue is empty".into()],
                queue => queue.into_iter().map(|incident| queue_line(centre, incident)).collect(),
            },
            Self::Needs(id) => centre.state.incident(*id).map_or_else(Vec::new, |it| needs(centre, it)),
            Self::History(id) => centre
                .history(*id, log)
                .map(|(at, line)| format!("{} {line}", at.elapsed().clock()))
                .collect(),
            Self::Units(wanted) => (centre.units_matching(wanted).into_iter())
                .map(|unit| {
                    let (kind, base) = (centre.unit_kind(unit), &centre.region[unit].base);
                    let on = centre.status(unit).incident().map(|id| format!(" ({id})")).unwrap_or_default();
                    format!("{} {kind}, {base}: {}{on}", centre.call_sign(unit), centre.unit_doing(unit))
                })
                .collect(),
            Self::Help => {
                CATALOGUE.iter().map(|entry| format!("{:<38}{}", entry.usage(), entry.help)).collect()
            }
        }
    }
}

fn queue_line(centre: &Centre, incident: &Incident) -> String {
    let priority = incident.priority().map_or("", |priority| centre.rules.name(priority));
    let code = incident.code.as_ref().map_or("not coded".into(), ToString::to_string);
    let (place, clock) = (centre.whereabouts(incident), centre.running_clock(incident).clock());
    let ring_back = if centre.is_ring_back_due(incident) { " | RING BACK" } else { "" };
    let (target, progress) = (centre.against_target(incident), centre.progress(incident));
    format!("{priority} {} | {place} | {code} | {clock} | {target} | {progress}{ring_back}", incident.id)
}

fn needs(centre: &Centre, incident: &Incident) -> Vec<String> {
    let advice = centre.advice(incident);
    let mut lines: Vec<String> = (advice.lines.iter())
        .map(|line| {
            let consider = if line.requirement.is_optional() { "Consider: " } else { "" };
            let cover = match line.cover {
                Cover::Send(it) => {
                    let verb = it.diverts_from.map_or("send".into(), |other| format!("divert from {other}"));
                    format!("{verb} {}, {}", centre.call_sign(it.unit), it.eta.estimate())
                }
                _ => centre.describe_cover(&line.cover),
            };
            let why = line.requirement.why;
            format!(
                "{consider}{}: {cover}. {why} ({})",
                line.requirement.need.name(&centre.rules),
                why.rule().section()
            )
        })
        .collect();
    if incident.place.is_none() {
        lines.push("No location yet, so no unit can be recommended".into());
    }
    lines.extend(centre.cautions(incident, &advice));
    let services = centre.case(incident).map(|case| centre.rules.services_advised(&case)).unwrap_or_default();
    let to_ask = services.iter().filter(|it| !it.is_a_unit() && !incident.requested.contains(it));
    lines.extend(to_ask.map(|service| format!("Ask for: {service}")));
    lines.extend(centre.row(incident).iter().flat_map(|row| &row.dispatcher_prompts).cloned());
    if centre.is_delayed(incident) {
        lines.extend(centre.delay_words(incident).map(|words| format!("Tell the caller: {words}")));
    }
    lines
}
