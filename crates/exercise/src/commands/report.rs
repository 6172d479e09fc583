//! What the queue, the recommendations and the unit board say, as lines of text.

use dispatch_engine::room::call_taking::interview;
use dispatch_engine::room::describe::{labels, narrate, summary};
use dispatch_engine::room::dispatch::recommendation::Provision;
use dispatch_engine::room::dispatch::{queue, ring_backs, targets, timers};
use dispatch_engine::room::fleet::coverage;
use dispatch_engine::room::guidance::caller_advice;
use dispatch_engine::room::incident::Incident;
use dispatch_engine::room::state::Record;
use dispatch_engine::room::{Centre, Seat, SeatView};
use dispatch_rules::call_taking::instructions::StepId;
use dispatch_rules::call_taking::questions::STAND_IN;
use dispatch_rules::text::Named;

use super::verbs::major;
use super::{CATALOGUE, Report};

impl Report {
    /// The report's lines of text, as `seat` may see them.
    pub fn lines(&self, centre: &Centre, seat: Seat, log: &[Record]) -> Vec<String> {
        let view = SeatView::new(centre, seat);
        match self {
            Self::Queue => match queue::in_order(centre) {
                queue if queue.is_empty() => vec!["The queue is empty".into()],
                queue => queue.into_iter().map(|incident| queue_line(centre, incident)).collect(),
            },
            Self::Needs(id) => centre.state.incident(*id).map_or_else(Vec::new, |it| needs(centre, view, it)),
            Self::Call(id) => centre.state.incident(*id).map_or_else(Vec::new, |it| call(centre, view, it)),
            Self::History(id) => narrate::history(centre, *id, log)
                .map(|(at, line)| format!("{} {line}", at.elapsed().clock()))
                .collect(),
            Self::Units(wanted) => (labels::units_matching(centre, wanted).into_iter())
                .map(|unit| {
                    let (kind, base) = (labels::unit_kind(centre, unit), &centre.region[unit].base);
                    let on = centre.status(unit).incident().map(|id| format!(" ({id})")).unwrap_or_default();
                    format!(
                        "{} {kind}, {base}: {}{on}",
                        centre.call_sign(unit),
                        labels::unit_doing(centre, unit)
                    )
                })
                .collect(),
            Self::Boards(id) => centre
                .state
                .incident(*id)
                .map_or_else(Vec::new, |it| major::boards(centre, it, view.has_map())),
            Self::Cover if !view.has_map() => vec!["The map is down".into()],
            Self::Cover => {
                let coverage = coverage::find_gaps(centre);
                [coverage.describe()]
                    .into_iter()
                    .chain(coverage.standby.map(|it| coverage::describe_standby(centre, it)))
                    .collect()
            }
            Self::Help => {
                CATALOGUE.iter().map(|entry| format!("{:<38}{}", entry.usage(), entry.help)).collect()
            }
        }
    }
}

fn queue_line(centre: &Centre, incident: &Incident) -> String {
    let priority = incident.triage.priority().map_or("", |priority| centre.rules.name(priority));
    let code = incident.triage.code.as_ref().map_or("not coded".into(), ToString::to_string);
    let (place, clock) =
        (summary::whereabouts(centre, incident), targets::running_clock(centre, incident).clock());
    let ring_back = if ring_backs::is_due(centre, incident) { " | RING BACK" } else { "" };
    let overdue = timers::overdue(centre, incident)
        .next()
        .map(|(_, it)| format!(" | {}", it.word()))
        .unwrap_or_default();
    let (target, progress) = (summary::against_target(centre, incident), summary::progress(centre, incident));
    format!(
        "{priority} {} | {place} | {code} | {clock} | {target} | {progress}{ring_back}{overdue}",
        incident.id
    )
}

fn call(centre: &Centre, view: SeatView<'_>, incident: &Incident) -> Vec<String> {
    let questions = interview::questions(centre, incident).into_iter().map(|question| {
        let words =
            question.offers().iter().map(|it| it.word.as_str()).take(9).collect::<Vec<_>>().join(", ");
        let answer =
            question.given.unwrap_or_else(|| format!("[{}]", if words.is_empty() { "text" } else { &words }));
        format!("{}: {} {answer}", question.id, question.ask)
    });
    let advice = interview::key_answers(centre, incident)
        .into_iter()
        .filter_map(|it| it.advice.as_ref())
        .map(|it| format!("Say: {it}"));
    let suggestion = view.suggestion(incident).map(|it| {
        let stand_in = if it.stand_in { format!(". {STAND_IN}") } else { String::new() };
        format!("Suggested: {} {}, {}{stand_in}", it.row.code, it.row.description, it.row.priority)
    });
    let due =
        view.instructions_due(incident).map(|script| format!("Instructions that apply: {}", script.title()));
    let step =
        incident.first_aid.current().and_then(StepId::step).map(|step| format!("Instruction: {}", step.say));
    let say = caller_advice::to_say(centre, incident).map(|say| format!("Tell the caller: {}", say.words));
    questions.chain(advice).chain([suggestion, step, due, say].into_iter().flatten()).collect()
}

fn needs(centre: &Centre, view: SeatView<'_>, incident: &Incident) -> Vec<String> {
    let advice = match view.recommendation(incident) {
        Ok(it) => it,
        Err(why) => return vec![why.into()],
    };
    let mut lines: Vec<String> = (advice.lines.iter())
        .map(|line| {
            let consider = if line.requirement.is_optional() { "Consider: " } else { "" };
            let cover = match line.provision {
                Provision::Send(it) => {
                    let verb = it.diverts_from.map_or("send".into(), |other| format!("divert from {other}"));
                    format!("{verb} {}, {}", centre.call_sign(it.unit), it.eta.estimate())
                }
                _ => summary::provision(centre, &line.provision),
            };
            let why = line.requirement.why;
            format!(
                "{consider}{}: {cover}. {why} ({})",
                line.requirement.need.name(&centre.rules),
                centre.rules.cite(why.rule()).section()
            )
        })
        .collect();
    lines.extend(summary::route_note(centre, incident).map(|(note, _)| note));
    lines.extend(view.warnings(incident, Some(&advice)));
    lines.extend(view.services_to_ask(incident).iter().map(|service| format!("Ask for: {service}")));
    lines.extend(centre.row(incident).iter().flat_map(|row| row.dispatcher_notes()));
    if caller_advice::is_delayed(centre, incident) {
        lines.extend(
            caller_advice::delay_words(centre, incident).map(|words| format!("Tell the caller: {words}")),
        );
    }
    lines
}
