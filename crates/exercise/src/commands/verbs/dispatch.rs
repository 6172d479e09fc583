//! The arguments of the dispatcher's commands.

use dispatch_engine::bots::advised_warning;
use dispatch_engine::room::describe::{labels, radio};
use dispatch_engine::room::dispatch::{calling, candidates, queue, ring_backs};
use dispatch_engine::room::incident::{Candidate, Incident, RingBack, Warning};
use dispatch_engine::room::triage::case;
use dispatch_engine::room::{Action, Centre, Command};
use dispatch_geo::UnitId;
use dispatch_rules::terms::{Service, Skill};
use dispatch_rules::text::{Named, list};

use super::call::confirm_closing;
use super::nouns::{unit, unit_choice};
use crate::commands::args::Args;
use crate::commands::{Choice, Given, Problem, Report, Scope, Step};

const CLOSE_REASONS: [&str; 4] = [
    "Cancelled by the caller",
    "No patient was found",
    "Treated on scene",
    "The patient made their own way to hospital",
];

fn candidates(centre: &Centre, incident: &Incident, diverted: bool) -> Vec<Choice> {
    let choice = |it: Candidate| match it.diverts_from {
        Some(other) => unit_choice(centre, it.unit).detail(format!("from {other}, {}", it.eta.estimate())),
        None => unit_choice(centre, it.unit).detail(it.eta.estimate()),
    };
    candidates::all(centre, incident)
        .into_iter()
        .filter(|it| it.diverts_from.is_some() == diverted)
        .map(choice)
        .collect()
}

/// Reads the units to send, and any warning. With no unit named, it sends all that is recommended.
pub fn send(args: &mut Args<'_>, scope: Scope<'_>, incident: &Incident) -> Result<Step, Problem> {
    let centre = scope.centre;
    let (choices, mut units) = (candidates(centre, incident, false), Vec::new());
    let question = "Send which unit? Name none to send all that is recommended.";
    while Warning::from_word(&args.next_word().to_lowercase()).is_none()
        && let Some(word) = args.optional_word(question, choices.clone())
    {
        if units.len() >= 20 {
            return Err(Problem::wrong("Send at most 20 units at a time."));
        }
        units.push(unit(centre, word)?);
    }
    let divert = units.is_empty();
    if divert {
        let recommended = scope
            .view()
            .recommendation(incident)
            .map_err(|why| Problem::wrong(format!("{why} Name a unit.")))?;
        units = recommended.to_send().map(|it| it.unit).collect();
    }
    let warning = if units.is_empty() { None } else { warning(args, scope, incident)? };
    Ok(Step::act(incident, Action::Send { units, divert, warning }))
}

/// Reads what the crews are told, which is asked only where there is a hazard. Where there are aids, what is
/// advised comes first.
fn warning(args: &mut Args<'_>, scope: Scope<'_>, incident: &Incident) -> Result<Option<Warning>, Problem> {
    let centre = scope.centre;
    let hazards = case::hazards(centre, incident);
    if hazards.is_empty() && args.remaining().is_empty() {
        return Ok(None);
    }
    let mut choices = Warning::ALL.to_vec();
    if scope.view().has_aids() {
        let advised = advised_warning(centre, incident).unwrap_or(Warning::GoIn);
        choices.sort_by_key(|it| *it != advised);
    }
    let question = format!("Hazard: {}. What are the crews told?", list(hazards, "and").to_lowercase());
    args.named_from(&question, choices.into_iter().map(Choice::of).collect()).map(Some)
}

/// Reads a unit, and offers those that are on the incident.
fn own_unit(
    question: &str,
    args: &mut Args<'_>,
    centre: &Centre,
    incident: &Incident,
) -> Result<UnitId, Problem> {
    let choices: Vec<_> = incident
        .response
        .units()
        .map(|it| unit_choice(centre, it.unit).detail(labels::unit_doing(centre, it.unit)))
        .collect();
    if choices.is_empty() {
        return Err(Problem::wrong(format!("{} has no units.", incident.id)));
    }
    unit(centre, args.word(question, choices)?)
}

/// Reads which other service to ask for. Those that are advised are offered first.
pub fn request(args: &mut Args<'_>, scope: Scope<'_>, incident: &Incident) -> Result<Step, Problem> {
    let centre = scope.centre;
    let advised = scope.view().services_to_ask(incident);
    let mut services = incident
        .triage
        .priority()
        .map_or(Service::BEFORE_A_CODE.into(), |it| centre.rules.priority(it).services.clone());
    services.retain(|service| !service.is_a_unit() && !incident.response.requested.contains(service));
    services.sort_by_key(|service| !advised.contains(service));
    let choices =
        services.iter().map(|it| Choice::of(*it).detail(if advised.contains(it) { "Advised" } else { "" }));
    Ok(Step::act(incident, Action::Request(args.named_from("Ask for which service?", choices.collect())?)))
}

/// Reads the result of a call back, and an optional note.
pub fn ring_back(args: &mut Args<'_>, _: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let likely = match ring_backs::lost_caller_step(incident) {
        None => vec![RingBack::NoChange, RingBack::Worse, RingBack::Better, RingBack::NoAnswer],
        Some(RingBack::Resumed) => vec![RingBack::Resumed, RingBack::NoAnswer],
        Some(step) => vec![step, RingBack::Resumed],
    };
    let result = args
        .named_from("Ring the caller. How is the patient?", likely.into_iter().map(Choice::of).collect())?;
    Ok(Action::RingBack(result, args.optional_rest().to_owned()))
}

/// Sends one unit, or with `divert` takes one from a lower priority.
pub fn send_one(
    args: &mut Args<'_>,
    scope: Scope<'_>,
    incident: &Incident,
    divert: bool,
) -> Result<Step, Problem> {
    let unit = match args.given {
        Given::Unit(unit) => unit,
        _ => choose_unit(args, scope.centre, incident, divert)?,
    };
    let warning = warning(args, scope, incident)?;
    Ok(Step::act(incident, Action::Send { units: vec![unit], divert, warning }))
}

fn choose_unit(
    args: &mut Args<'_>,
    centre: &Centre,
    incident: &Incident,
    divert: bool,
) -> Result<UnitId, Problem> {
    let choices = candidates(centre, incident, divert);
    if choices.is_empty() && args.remaining().is_empty() {
        return Err(Problem::wrong(match incident.location.place {
            None => format!("{} has no location yet. Get one from the caller first.", incident.id),
            Some(_) if divert => "No unit is on its way to a lower priority.".into(),
            Some(_) => "No free unit can reach the patient.".into(),
        }));
    }
    unit(centre, args.word(if divert { "Divert which unit?" } else { "Send which unit?" }, choices)?)
}

/// Shows what the incident needs, if this seat may see the recommendation.
pub fn needs(_: &mut Args<'_>, scope: Scope<'_>, incident: &Incident) -> Result<Step, Problem> {
    scope.view().recommendation(incident).map_err(Problem::wrong)?;
    Ok(Step::Show(Report::Needs(incident.id)))
}

/// Reads which unit to stand down.
pub fn recall(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    own_unit("Stand down which unit?", args, centre, incident).map(Action::Recall)
}

/// Reads what the crews are told about a hazard.
pub fn warn(args: &mut Args<'_>, scope: Scope<'_>, incident: &Incident) -> Result<Step, Problem> {
    let no_hazard =
        || Problem::wrong(format!("No hazard is recorded for {}. Record one first.", incident.id));
    let warning = warning(args, scope, incident)?.ok_or_else(no_hazard)?;
    Ok(Step::act(incident, Action::Warn(warning)))
}

/// Reads which crew is asking for help, and the level that they need.
pub fn escalate(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let unit = own_unit("Which crew is asking?", args, centre, incident)?;
    let levels = [Skill::Advanced, Skill::Paramedic].map(|skill| (Choice::of(skill), skill));
    Ok(Action::Escalate(unit, args.pick("What do they need?", levels)?))
}

/// Reads why an incident is being closed, after a confirmation if it may be an arrest.
pub fn close(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let confirmed = confirm_closing(args, centre, incident, true)?;
    Ok(Action::Close { reason: args.reason("Why close it?", &CLOSE_REASONS)?, confirmed })
}

/// Reads which incident to select.
pub fn select(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Step, Problem> {
    Ok(Step::Select(args.incident("Which incident?", scope.centre, queue::in_order(scope.centre))?.id))
}

/// Reads which closed incident to reopen. The latest are offered.
pub fn reopen(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let closed = scope.centre.state.closed().rev().take(50);
    Ok(Command::Incident(args.incident("Reopen which incident?", scope.centre, closed)?.id, Action::Reopen))
}

/// Answers the radio. With no incident named, it answers the crew that has waited longest.
///
/// A crew with a question comes before one with a pre-alert.
pub fn roger(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let (centre, live) = (scope.centre, scope.centre.state.live());
    if args.is_at_incident() {
        let incident = args.incident("Which incident?", centre, live)?;
        let action = calling::on(centre, incident).map_or(Action::AnswerRadio, Action::from);
        return Ok(Command::Incident(incident.id, action));
    }
    let first = live.filter_map(|it| Some((it.id, calling::on(centre, it)?))).min_by_key(|(_, it)| it.turn());
    let (id, calling) = first.ok_or_else(|| Problem::wrong("No crew is waiting for an answer."))?;
    Ok(Command::Incident(id, calling.into()))
}

/// Reads what the crews are told. It offers what the call has brought that they have not heard.
pub fn tell_crews(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    if incident.response.units().next().is_none() {
        return Err(Problem::wrong(format!("{} has no crew to tell. Send a unit first.", incident.id)));
    }
    let choices = radio::to_pass_on(centre, incident).iter().map(Choice::plain).collect();
    Ok(Action::TellCrews(args.rest("What is the crew told?", choices)?.to_owned()))
}

/// Reads which of an incident's crews to call.
pub fn call_crew(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    own_unit("Call which crew?", args, centre, incident).map(Action::CallCrew)
}
