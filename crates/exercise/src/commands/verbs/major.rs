//! The arguments of the commands of a major emergency, and of the messages between its agencies.

use dispatch_engine::room::decide::MajorAction;
use dispatch_engine::room::describe::major::{self, BOARDS_DOWN};
use dispatch_engine::room::incident::{Category, Decision, Incident, Major, Places, Stage};
use dispatch_engine::room::major::{checklist, hospitals, plan};
use dispatch_engine::room::state::{Disruption, Notice};
use dispatch_engine::room::{Action, Agency, Centre, Command};
use dispatch_geo::{HospitalId, Pathway};
use dispatch_rules::text::{Named, excerpt};
use dispatch_rules::time::Span;

use super::nouns::hospital_among;
use crate::commands::args::Args;
use crate::commands::{Choice, Confirmation, Problem, Scope, Step};

/// The word that hands a choice back to the plan or to the loading officer.
const AUTO: &str = "auto";

fn record(incident: &Incident) -> Result<&Major, Problem> {
    incident
        .major
        .as_deref()
        .ok_or_else(|| Problem::wrong(format!("{} is not a major emergency.", incident.id)))
}

fn decide(decision: Decision) -> Action {
    Action::Major(MajorAction::Decide(decision))
}

/// The agencies that have an authorised officer, each with a label.
fn principals(label: impl Fn(Agency, &str) -> String) -> Vec<(Choice, Agency)> {
    let choice = |it: &Agency| Some((Choice::new(it.word(), label(*it, it.authorised_officer()?)), *it));
    Agency::ALL.iter().filter_map(choice).collect()
}

/// Reads a stage of the plan. A declaration is on an authorised officer's word, and a stand-down on the
/// lead's.
pub fn stage(args: &mut Args<'_>, scope: Scope<'_>, incident: &Incident) -> Result<Step, Problem> {
    let (major, stage) = (record(incident)?, args.named::<Stage>("Which stage?")?);
    let own = scope.centre.state.post_of(scope.seat).agency().unwrap_or(Agency::Ambulance);
    let is_declared = major.stage() == Some(Stage::Declared);
    let by = match stage {
        Stage::Declared if own == Agency::Ambulance || !args.remaining().is_empty() => {
            let mut officers = principals(|it, officer| format!("{}: {officer}", it.principal()));
            // An agency that has a player declares for itself.
            officers.retain(|(_, it)| scope.view().acts_for(*it) || !scope.centre.state.has_someone_for(*it));
            args.pick("Only an authorised officer may declare it. Whose officer has?", officers)?
        }
        Stage::StoodDown if is_declared && own == Agency::Ambulance => major.lead().unwrap_or(own),
        _ => own,
    };
    let is_early = stage == Stage::StoodDown && is_declared && major.at_the_scene() > 0;
    let needed = is_early.then_some(Confirmation::Check);
    let action = if args.confirm(needed, "Casualties are still at the scene. Stand down?", "Stand it down")?
        && is_early
    {
        Action::Major(MajorAction::StandDownEarly(by))
    } else {
        decide(Decision::Stage(stage, by))
    };
    Ok(Step::act(incident, action))
}

/// Reads which agency leads.
pub fn lead(args: &mut Args<'_>, _: &Centre, _: &Incident) -> Result<Action, Problem> {
    Ok(decide(Decision::Lead(args.pick("Which agency leads?", principals(|it, _| it.principal().into()))?)))
}

/// Reads who has been told. Those who are still owed a call are offered.
pub fn notify(args: &mut Args<'_>, _: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let owed = checklist::current(record(incident)?).into_iter().filter(|it| it.told.is_none());
    Ok(decide(Decision::Notify(
        args.named_from("Tell whom?", owed.map(|it| Choice::of(it.contact)).collect())?,
    )))
}

/// Reads the most ambulances that the emergency may have.
pub fn ambulances(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let question = format!(
        "Ambulances: {}. How many may it have at once?",
        major::ambulances(centre, incident, record(incident)?)
    );
    let numbers = [plan::FIRST_RESPONSE, 8, 12, 16, 24, 32].map(Choice::plain);
    let choices = [Choice::new(AUTO, "As many as the plan gives")].into_iter().chain(numbers).collect();
    let word = args.rest(&question, choices)?;
    if word.eq_ignore_ascii_case(AUTO) {
        return Ok(decide(Decision::Ambulances(None)));
    }
    let wrong =
        |_| Problem::wrong(format!("\"{}\" should be a number from 0 to 255, or {AUTO}.", excerpt(word)));
    Ok(decide(Decision::Ambulances(Some(word.parse().map_err(wrong)?))))
}

/// The receiving hospitals, nearest first, each with its free places in one category or in all.
pub(super) fn offered(
    centre: &Centre,
    incident: &Incident,
    category: Option<Category>,
) -> Vec<(HospitalId, String)> {
    let detail = |it: &hospitals::Receiving| {
        if centre.state.control.has(Disruption::SystemDown) {
            return String::new();
        }
        let in_all = || major::places(Places(Category::LIVING.map(|category| it.room(category))));
        let free = category.map_or_else(in_all, |category| it.room(category).to_string());
        let notes = [
            it.trouble(),
            hospitals::only_for(&centre.region[it.id])
                .filter(|_| !centre.region[it.id].takes.contains(&Pathway::Adult)),
        ];
        let notes: String = notes.into_iter().flatten().map(|it| format!("{it}. ")).collect();
        format!("{notes}{free} free, {}", it.drive.map_or("no road".into(), Span::estimate))
    };
    hospitals::board(centre, incident).iter().map(|it| (it.id, detail(it))).collect()
}

/// Reads a category and its hospital, or "auto" to leave it to the loading officer.
pub fn direct(args: &mut Args<'_>, scope: Scope<'_>, incident: &Incident) -> Result<Step, Problem> {
    let category = args.pick("Which casualties?", Category::LIVING.map(|it| (Choice::of(it), it)))?;
    let hospital = if args.next_word().eq_ignore_ascii_case(AUTO) {
        args.advance(AUTO.len());
        None
    } else {
        Some(hospital_among(args, &scope.centre.region, offered(scope.centre, incident, Some(category)))?)
    };
    Ok(Step::act(incident, decide(Decision::Direct(category, hospital))))
}

/// Reads a piece of another agency's work.
pub fn task(args: &mut Args<'_>, _: &Centre, _: &Incident) -> Result<Action, Problem> {
    Ok(decide(Decision::Task(args.named("Order what?")?)))
}

/// Reads a hospital, and how many casualties of each category it can take in all.
pub fn places(args: &mut Args<'_>, scope: Scope<'_>, incident: &Incident) -> Result<Step, Problem> {
    let hospital = hospital_among(args, &scope.centre.region, offered(scope.centre, incident, None))?;
    let line = hospitals::board(scope.centre, incident).into_iter().find(|it| it.id == hospital);
    let mut places = Places::default();
    for (count, category) in places.0.iter_mut().zip(Category::LIVING) {
        let (has, sent) = line.map_or((0, 0), |it| (it.places.of(category), it.sent.of(category)));
        let question = format!("How many {category} can it take in all, counting the {sent} sent so far?");
        let usual = [has, has + 2, has + 5].into_iter().chain((sent < has).then_some(sent));
        let word = args.any_word(&question, usual.map(Choice::plain).collect())?;
        *count = word
            .parse()
            .map_err(|_| Problem::wrong(format!("\"{}\" should be a number of places.", excerpt(word))))?;
    }
    Ok(Step::Do(Command::Places(hospital, Some(places))))
}

/// A message from a seat. The trainer speaks in the name of any agency, and a player for their own.
pub fn message_from(scope: Scope<'_>, from: Agency, to: Option<Agency>, text: &str) -> Command {
    let (state, mut notice) = (&scope.centre.state, Notice::between(from, to, text.trim()));
    if !scope.view().has_trainers_desk() {
        notice.from = state.name_of(scope.seat).into();
    }
    Command::Notice(notice)
}

fn own_agency(scope: Scope<'_>) -> Agency {
    scope.centre.state.post_of(scope.seat).agency().unwrap_or(Agency::Ambulance)
}

fn tell_from(args: &mut Args<'_>, scope: Scope<'_>, from: Agency) -> Result<Command, Problem> {
    let others = Agency::ALL.iter().filter(|it| **it != from).map(|it| (Choice::of(*it), Some(*it)));
    let to = args.pick("Tell whom?", others.chain([(Choice::new("all", "Everyone"), None)]))?;
    Ok(message_from(scope, from, to, &args.reason("What is the message?", &[])?.to_string()))
}

/// Reads an agency, and a message for it from one's own.
pub fn tell(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    tell_from(args, scope, own_agency(scope))
}

/// Reads the agency that the trainer speaks as, who to, and the message.
pub fn speak_as(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let from = args.named("Speak as whom?")?;
    tell_from(args, scope, from)
}

/// Reads an entry for one's own agency's log.
pub fn log(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let (own, text) = (own_agency(scope), args.reason("What goes in the log?", &[])?);
    Ok(message_from(scope, own, Some(own), &text.to_string()))
}

/// The checklist and both boards, as lines of text.
pub(in crate::commands) fn boards(centre: &Centre, incident: &Incident, are_working: bool) -> Vec<String> {
    let Some(record) = incident.major.as_deref() else { return Vec::new() };
    let mut lines = vec![format!(
        "{}. Ambulances: {}",
        major::standing(record),
        major::ambulances(centre, incident, record)
    )];
    for item in checklist::current(record) {
        let (verb, at) = item.told.map_or(("due by", item.due), |it| ("told at", it.at));
        lines.push(format!("{}: {verb} {}", item.contact, at.elapsed().clock()));
    }
    if !are_working {
        lines.push(BOARDS_DOWN.into());
        return lines;
    }
    for it in &record.casualties {
        let (who, place) = (major::who(it), major::whereabouts(centre, record, it));
        lines.push(format!(
            "{} {} | {who} | {} | {place}",
            it.number,
            it.label.category.short(),
            it.label.injury
        ));
    }
    for it in major::hospitals_in_play(&hospitals::board(centre, incident), 6) {
        let taken =
            Category::LIVING.map(|category| format!("{} {}", category.short(), major::taken(&it, category)));
        let trouble = it.trouble().map(|it| format!(" | {it}")).unwrap_or_default();
        lines.push(format!("{} | {}{trouble}", centre.region[it.id].name, taken.join(" | ")));
    }
    lines
}
