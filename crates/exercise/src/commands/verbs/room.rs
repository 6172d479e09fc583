//! The arguments of commands about the whole exercise, or the window.

use dispatch_engine::room::incident::PhoneLine;
use dispatch_engine::room::state::{Notice, Pace};
use dispatch_engine::room::{Centre, Command, Role, Seat, decide};
use dispatch_rules::text::{Named, fold};
use dispatch_rules::time::Span;

use super::nouns;
use crate::commands::args::Args;
use crate::commands::{Choice, Confirmation, Problem, Scope, Step};

const LONGEST_WAIT: Span = Span::minutes(24 * 60);

/// Reads a pandemic level, and on whose instruction it is set.
pub fn pandemic(args: &mut Args<'_>, Scope { centre, .. }: Scope<'_>) -> Result<Command, Problem> {
    let levels = nouns::pandemic_levels().map(|(choice, level)| {
        let detail = match decide::pandemic_changes(centre, level).count() {
            _ if level == centre.state.pandemic => "In force now".into(),
            0 => String::new(),
            count => format!("Changes {count} waiting"),
        };
        (choice.detail(detail), level)
    });
    let level = args.pick("Which flu pandemic level?", levels)?;
    Ok(Command::Pandemic(
        level,
        args.reason("On whose instruction?", &["On the Medical Director's instruction"])?,
    ))
}

/// Reads a special definition, and whether to switch it on or off.
pub fn definition(args: &mut Args<'_>, Scope { centre, .. }: Scope<'_>) -> Result<Command, Problem> {
    let definitions = centre.rules.standard().definitions.iter().map(|it| {
        (
            Choice::new(&it.name, &it.label).detail(format!(
                "{}  {}",
                it.code,
                if it.on { "On" } else { "Off" }
            )),
            it,
        )
    });
    let definition = args.pick("Switch which special definition?", definitions)?;
    let on = args.on_or_off(&format!("{}?", definition.label), definition.on)?;
    Ok(Command::Define { name: definition.name.clone(), on })
}

/// A choice for each person who is present, other than the one who is asking.
pub fn others(scope: Scope<'_>) -> impl Iterator<Item = (Choice, Seat)> {
    let people =
        scope.centre.state.people.iter().filter(move |(seat, it)| **seat != scope.seat && it.is_present);
    people.map(|(seat, it)| (Choice::new(fold(&it.name), &it.name).detail(it.post), *seat))
}

/// Reads who a message is for, and its text.
pub fn message(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    if others(scope).next().is_none() {
        return Err(Problem::wrong("Nobody else is in the room. Messages are for a hosted exercise."));
    }
    let to = args.pick(
        "Message whom?",
        [(Choice::new("all", "Everyone"), None)]
            .into_iter()
            .chain(others(scope).map(|(choice, seat)| (choice, Some(seat)))),
    )?;
    let text = args.reason("What is the message?", &[])?.to_string();
    Ok(Command::Notice(Notice { to, ..Notice::new(scope.centre.state.name_of(scope.seat), text) }))
}

/// Reads which line to ring. With none named, it is the 112 line.
pub fn ring(args: &mut Args<'_>, _: Scope<'_>) -> Result<Command, Problem> {
    let line = if args.remaining().is_empty() { PhoneLine::Emergency } else { args.named("Which line?")? };
    Ok(Command::Ring(line, None))
}

/// Reads a seat, and whether an automatic colleague should work it.
pub fn automatic(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let is_on = |role: &Role| scope.centre.state.is_automatic(*role);
    let roles =
        Role::ALL.iter().map(|it| (Choice::of(*it).detail(if is_on(it) { "Automatic" } else { "You" }), *it));
    let role = args.pick("Which seat?", roles)?;
    Ok(Command::Automatic(role, args.on_or_off("Its automatic colleague?", is_on(&role))?))
}

/// Sets the clock to the next speed up.
pub fn faster(_: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let now = scope.centre.state.pace.speed;
    Ok(Command::Speed(Pace::STEPS.into_iter().find(|speed| *speed > now).unwrap_or(Pace::FASTEST)))
}

/// Sets the clock to the next speed down.
pub fn slower(_: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let now = scope.centre.state.pace.speed;
    Ok(Command::Speed(Pace::STEPS.into_iter().rfind(|speed| *speed < now).unwrap_or(1)))
}

/// Reads a speed for the clock, such as "10" or "10x".
pub fn speed(args: &mut Args<'_>, _: Scope<'_>) -> Result<Command, Problem> {
    let word =
        args.word("How fast?", Pace::STEPS.map(|speed| Choice::plain(format!("{speed}x"))).to_vec())?;
    let speed = word.trim_end_matches(['x', 'X', '×']).parse();
    speed
        .map(Command::Speed)
        .map_err(|_| Problem::wrong(format!("The clock runs at 1x to {}x.", Pace::FASTEST)))
}

/// Finishes the exercise, which takes a confirmation while incidents are open.
pub fn finish(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let open = scope.centre.state.live_count();
    let has_more_calls = scope.centre.trainer_state.coming().any(|(_, cue)| cue.inject.calls() > 0);
    let more = if has_more_calls { " Calls are still to come, so it cannot be passed." } else { "" };
    let question =
        format!("Incidents still open: {open}.{more} A finished exercise cannot be resumed. Finish it?");
    if !args.confirm((open > 0).then_some(Confirmation::Check), &question, "Finish and show the figures")?
        && open > 0
    {
        return Err(Problem::wrong("Incidents are still open. Type \"finish confirm\" to finish anyway."));
    }
    Ok(Command::Finish)
}

/// Stops the exercise unmarked, which always takes a confirmation.
pub fn stop(args: &mut Args<'_>, _: Scope<'_>) -> Result<Command, Problem> {
    if !args.confirm(Some(Confirmation::Check), "Stop now? The exercise will not be marked.", "Stop it")? {
        return Err(Problem::wrong("Type \"stop confirm\" to stop."));
    }
    Ok(Command::Stop)
}

/// Skips to the next event, unless a line is ringing for a person to answer.
pub fn skip(_: &mut Args<'_>, scope: Scope<'_>) -> Result<Step, Problem> {
    check_skip(scope.centre).map_err(Problem::wrong)?;
    Ok(Step::Skip)
}

/// Refuses a skip while a line is ringing for a person, since it would pass their call by.
pub fn check_skip(centre: &Centre) -> Result<(), &'static str> {
    if !centre.state.ringing.is_empty() && !centre.state.is_automatic(Role::CallTaker) {
        return Err("A line is ringing. Answer it first.");
    }
    Ok(())
}

/// Reads how long to let pass, up to 24 hours.
pub fn wait(args: &mut Args<'_>, _: Scope<'_>) -> Result<Step, Problem> {
    let choices = ["30s", "1m", "5m", "20m", "1h"].map(Choice::plain).to_vec();
    let span = args.rest("Skip how far ahead?", choices)?.parse().map_err(Problem::wrong)?;
    if span > LONGEST_WAIT {
        return Err(Problem::wrong("One wait is at most 24 hours."));
    }
    Ok(Step::Wait(span))
}
