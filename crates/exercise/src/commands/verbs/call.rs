//! The arguments of the call-taker's commands.

use dispatch_engine::room::call_taking::question::{Input, Offer, Question};
use dispatch_engine::room::call_taking::{asking, interview};
use dispatch_engine::room::dispatch::queue;
use dispatch_engine::room::incident::{Incident, Joining, Topic};
use dispatch_engine::room::triage::{picture, priority};
use dispatch_engine::room::{Action, Centre, Command, SeatView};
use dispatch_engine::scenario::Utterance;
use dispatch_rules::Code;
use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::call_taking::instructions::{SCRIPTS, StepId};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::Row;
use dispatch_rules::table::search::Match;
use dispatch_rules::text::{Named, excerpt, list};

use super::nouns;
use crate::commands::args::Args;
use crate::commands::{Choice, Confirmation, Given, Problem, Report, Scope, Step};

const RECODE_REASONS: [&str; 4] = [
    "New information from the caller",
    "The patient's condition has changed",
    "Questioned again on a call-back",
    "The wrong code was chosen",
];
const STAND_DOWN_REASONS: [&str; 4] = [
    "The patient is awake",
    "The patient is breathing normally",
    "The words were about something else",
    "Started by mistake",
];
const OVERRIDE_REASONS: [&str; 4] = [
    "The patient sounds sicker than the code",
    "Uncontrolled bleeding",
    "The patient is vulnerable or exposed",
    "No code fits",
];

/// Reads a question for the caller: the key of a standard one, or the call-taker's own words.
pub fn ask(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let offered = asking::all(centre, incident);
    let choices = offered.iter().filter_map(|it| Some(Choice::new(it.about.key()?, &it.text))).collect();
    let typed = args.rest("Ask the caller what?", choices)?;
    let chosen = offered.into_iter().find(|it| it.about.key() == Some(typed));
    Ok(chosen.map_or_else(|| Utterance::read(typed, None).action(centre, incident, None), Action::Speak))
}

/// Reads the address or the place that the incident is at.
pub fn place(args: &mut Args<'_>, centre: &Centre, _: &Incident) -> Result<Action, Problem> {
    let region = &centre.region;
    let found = region.look_up(args.remaining(), "").matches;
    args.offer("Which place?", found.iter().map(|it| Choice::plain(it.describe(region))).collect())?;
    nouns::address(region, args.optional_rest()).map(Action::from)
}

/// Reads a chief complaint, by its number or by words from its name.
pub fn complaint(args: &mut Args<'_>, centre: &Centre, _: &Incident) -> Result<Action, Problem> {
    let found = centre.rules.table().search(args.remaining(), None);
    let found: Vec<_> =
        found.iter().filter_map(|it| if let Match::Complaint(it) = it { Some(*it) } else { None }).collect();
    args.offer(
        "What is the chief complaint?",
        found.iter().map(|it| Choice::new(it.number, &it.name)).collect(),
    )?;
    let typed = args.optional_rest();
    let named = found.first().filter(|it| it.name.to_lowercase().starts_with(&typed.to_lowercase()));
    match (named, found.as_slice()) {
        (Some(only), _) | (None, [only]) => Ok(Action::Complaint(only.number)),
        (None, []) => Err(Problem::wrong(format!("No chief complaint fits \"{}\".", excerpt(typed)))),
        (None, _) => {
            let names = found.iter().map(|it| format!("{} ({})", it.number, it.name));
            Err(Problem::wrong(format!("That could be {}. Give the number.", list(names, "or"))))
        }
    }
}

/// Reads a code, and a reason if changing to it needs one.
pub fn code(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let given = if let Given::Code(code) = &args.given { centre.rules.table().row(code) } else { None };
    let (row, as_typed) = match given {
        Some(row) => (row, None),
        None => typed_code(args, centre, incident)?,
    };
    let needs_reason = priority::recode_needs_reason(centre, incident, row) || !args.remaining().is_empty();
    let (question, usual) = if priority::death_needs_reason(centre, incident, row) {
        let warning = priority::death_warning(centre, incident, row);
        (format!("{warning} What puts it beyond question?"), &[][..])
    } else {
        (format!("Why change the code to {}?", row.code), &RECODE_REASONS[..])
    };
    let reason = needs_reason.then(|| args.reason(&question, usual));
    Ok(Action::Code(as_typed.unwrap_or_else(|| row.code.to_string()), reason.transpose()?))
}

/// The row that a code or some words name. A spelling that needs a remark comes with it, as it was typed.
fn typed_code<'c>(
    args: &mut Args<'_>,
    centre: &'c Centre,
    incident: &Incident,
) -> Result<(&'c Row, Option<String>), Problem> {
    let (rules, typed) = (&centre.rules, args.remaining());
    let rows: Vec<&Row> = (rules.table().search(typed, incident.triage.complaint).into_iter())
        .flat_map(|found| match found {
            Match::Complaint(_) => Vec::new(),
            Match::Row(row) => vec![row],
            Match::Family(_, rows) => rows,
        })
        .collect();
    let choice = |row: &&Row| Choice::new(&row.code, &row.description).priority(Some(rules.priority_of(row)));
    args.offer("Which code?", rows.iter().map(choice).collect())?;

    // A code may be spread over several words, as in "27 delta 2 g", and a reason may follow it.
    let ends: Vec<usize> =
        typed.match_indices(char::is_whitespace).map(|(at, _)| at).chain([typed.len()]).take(4).collect();
    let attempts: Vec<_> = ends.iter().map(|end| (*end, rules.table().look_up(&typed[..*end]))).collect();
    let found = attempts.iter().rev().filter_map(|(end, found)| Some((*end, found.as_ref().ok()?)));
    // "10D04 a worse history" has a reason that starts with "a", not a suffix.
    let found = found.min_by_key(|(end, found)| {
        found.note.is_some()
            || (typed[..*end].ends_with([' ', 'a', 'A', 'i', 'I'])
                && *end < typed.len()
                && typed[..*end].contains(' '))
    });
    let (end, row, as_typed) = match (found, rows.as_slice()) {
        (Some((end, found)), _) => (end, found.row, found.note.as_ref().map(|_| typed[..end].to_owned())),
        (None, [only]) => (typed.len(), *only, None),
        (None, _) if typed.starts_with(|c: char| c.is_ascii_digit()) => {
            let is_code = |end: &usize| typed[..*end].parse::<Code>().is_ok();
            let (_, error) = attempts.iter().rfind(|(end, _)| is_code(end)).unwrap_or(&attempts[0]);
            let error = error.as_ref().err().map(ToString::to_string).unwrap_or_default();
            return Err(Problem::wrong(format!("{error} If no code fits, set a priority with override.")));
        }
        (None, []) => {
            return Err(Problem::wrong(format!(
                "No code fits \"{}\". Try other words, or set a priority with override.",
                excerpt(typed)
            )));
        }
        (None, _) => {
            let some = rows.iter().take(3).map(|row| format!("{} ({})", row.code, row.description));
            return Err(Problem::wrong(format!(
                "Several codes fit, such as {}. Give the code.",
                list(some, "and")
            )));
        }
    };
    args.advance(end);
    Ok((row, as_typed))
}

/// Reads the priority to raise an incident to, and the reason.
pub fn override_to(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let rules = &centre.rules;
    if incident.triage.priority() == Some(RuleSet::ARREST) {
        return Err(Problem::wrong(format!("{} already has the highest priority.", incident.id)));
    }
    let higher = rules
        .priorities()
        .rev()
        .filter(|it| incident.triage.priority().is_none_or(|current| it.outranks(current)));
    let priority = args.priority("Raise it to which priority?", rules, higher)?;
    Ok(Action::Override(
        priority,
        args.reason(&format!("Why is it {}?", rules.name(priority)), &OVERRIDE_REASONS)?,
    ))
}

fn reply(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let mut questions = interview::questions(centre, incident);
    if questions.is_empty() {
        return Err(Problem::wrong("This call has no questions yet. Choose its chief complaint first."));
    }
    questions.sort_by_key(|it| it.given.is_some());
    let choice = |it: &Question| Choice::new(it.id, &it.ask).detail(it.given.as_deref().unwrap_or(""));
    let question = args.pick("Which question?", questions.iter().map(|it| (choice(it), it)))?;
    if let Input::Text(field) = question.input {
        return Ok(Action::Enter(field, args.rest(&question.ask, Vec::new())?.to_owned()));
    }
    let choice = |it: &Offer| Choice::new(&it.word, &it.label).detail(&it.detail);
    let typed = args.rest(&question.ask, question.offers().iter().map(choice).collect())?;
    match question.offers_matching(typed)[..] {
        [only] => Ok(Action::Reply(only.reply.clone())),
        ref fitting => {
            let all: Vec<&Offer> = question.offers().iter().collect();
            let some = if fitting.is_empty() { &all } else { fitting }.iter().take(9).map(|it| &it.word);
            Err(Problem::wrong(format!(
                "\"{}\" should be one answer, such as {}.",
                excerpt(typed),
                list(some, "or")
            )))
        }
    }
}

/// Reads the incident that this call is to be joined to.
fn original(
    args: &mut Args<'_>,
    centre: &Centre,
    incident: &Incident,
    why: Joining,
) -> Result<Action, Problem> {
    let likely = queue::at_same_place(centre, incident);
    let mut others: Vec<_> = centre.state.live().rev().filter(|it| it.id != incident.id).collect();
    others.sort_by_key(|other| likely.iter().all(|it| it.id != other.id));
    Ok(Action::Join(args.incident("Which is the original?", centre, others)?.id, why))
}

/// Reads why the call is cut short. A duplicate also names its original.
pub fn abort(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let reasons = AbortReason::ALL.iter().map(|it| (Choice::of(*it).detail(it.consequence()), *it));
    let reason = args.pick("Why abort the call?", reasons)?;
    if reason == AbortReason::Duplicate {
        return original(args, centre, incident, Joining::Duplicate);
    }
    Ok(Action::Abort {
        reason,
        confirmed: confirm_closing(args, centre, incident, reason.closes_incident())?,
    })
}

/// Reads the confirmation that it takes to close a possible arrest (CT8).
pub fn confirm_closing(
    args: &mut Args<'_>,
    centre: &Centre,
    incident: &Incident,
    closes: bool,
) -> Result<bool, Problem> {
    let question =
        format!("{} is {}. Close it, and stand every unit down?", incident.id, centre.rules.arrest_name());
    let is_needed = closes && incident.triage.arrest.is_some();
    args.confirm(is_needed.then_some(Confirmation::Check), &question, "Yes, close it")
}

/// Gives the words that calm a panicking caller. It takes no arguments.
pub fn reassure(_: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    Ok(Action::Speak(asking::topic(centre, incident, Topic::Reassure)))
}

/// Gives the words that bring an interpreter on to the line. It takes no arguments.
pub fn interpreter(_: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    Ok(Action::Speak(asking::topic(centre, incident, Topic::Interpreter)))
}

/// Reads why the arrest response is being stood down.
pub fn stand_down(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    if incident.triage.arrest.is_none() {
        let (id, arrest) = (incident.id, centre.rules.arrest_name());
        return Err(Problem::wrong(format!("{id} is not {arrest}, so there is nothing to stand down.")));
    }
    args.reason("Why is it not an arrest?", &STAND_DOWN_REASONS).map(Action::StandDown)
}

/// Reads which pre-arrival instructions to start.
pub fn instruct(args: &mut Args<'_>, _: &Centre, _: &Incident) -> Result<Action, Problem> {
    let scripts = SCRIPTS.iter().map(|it| (Choice::new(&it.id.0, &it.title), it.id.clone()));
    args.pick("Which instructions?", scripts).map(Action::Instruct)
}

/// Reads the caller's answer to the current instruction, if one is given.
pub fn next(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let step = incident.first_aid.current().and_then(StepId::step);
    let choices = step.iter().flat_map(|step| step.choices_for(picture::of(centre, incident)));
    let word = args.optional_word(
        "What does the caller say?",
        choices.map(|it| Choice::new(&it.word, &it.label)).collect(),
    );
    Ok(Action::Step(word.map(|word| word.to_lowercase().into())))
}

/// Reads why the caller is ringing, and the incident to join them to.
pub fn join(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let why = args.named("What is the caller ringing about?")?;
    original(args, centre, incident, why)
}

/// Ends the call, which takes a confirmation while the caller needs help with CPR.
pub fn end(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let taker = incident.call.taken_by.map(|seat| SeatView::new(centre, seat));
    let objection = taker.and_then(|it| it.objection_to_ending(incident));
    let needed = objection.map(|_| Confirmation::Objection);
    Ok(Action::EndCall { confirmed: args.confirm(needed, objection.unwrap_or_default(), "End call anyway")? })
}

/// Puts the call on hold, which takes a confirmation while the caller is giving CPR.
pub fn park(args: &mut Args<'_>, _: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let question = "CPR is under way. Leave the caller alone with it?";
    let needed = incident.first_aid.is_giving_cpr().then_some(Confirmation::Check);
    let confirmed = args.confirm(needed, question, "Put the call on hold")?;
    Ok(Action::HoldCall { confirmed })
}

/// Reads which call to pick up. Those on hold are offered first.
pub fn pick_up(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let mut waiting: Vec<_> = scope.centre.state.live().filter(|it| it.call.taken_by.is_none()).collect();
    waiting.sort_by_key(|it| (!it.call.held, it.triage.priority()));
    Ok(Command::Incident(args.incident("Pick up which call?", scope.centre, waiting)?.id, Action::PickUp))
}

/// Records an answer. Alone, it shows the questions, which is how a script with no window sees them.
pub fn questions(args: &mut Args<'_>, scope: Scope<'_>, incident: &Incident) -> Result<Step, Problem> {
    if args.is_bare() {
        return Ok(Step::Show(Report::Call(incident.id)));
    }
    Ok(Step::act(incident, reply(args, scope.centre, incident)?))
}
