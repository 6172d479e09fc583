//! The arguments of the trainer's commands.

use std::cmp::Reverse;
use std::str::FromStr;

use dispatch_engine::room::incident::Incident;
use dispatch_engine::room::state::{
    CallerId, Cue, Inject, InjectField, InjectKind, InjectValue, Notice, TrainerEvent,
};
use dispatch_engine::room::{Action, Centre, Command, Person, Post};
use dispatch_engine::scenario::{LIBRARY, Scenario};
use dispatch_geo::Place;
use dispatch_rules::table::{EventType, Mark};
use dispatch_rules::text::{excerpt, fold};
use dispatch_rules::time::Span;

use super::nouns;
use super::nouns::{unit, unit_choice};
use super::room::others;
use crate::commands::args::{Args, Choice, Problem};
use crate::commands::{Given, Scope};

/// Reads an inject: an optional delay, its kind, and then each of its fields.
pub fn inject(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let (centre, scenario) = (scope.centre, scope.whole_scenario()?);
    let (kind, after) = match args.given {
        Given::Inject { kind, after } => (kind, after),
        _ => {
            let mut after = Span::ZERO;
            if args.next_word().eq_ignore_ascii_case("in") {
                args.advance(2);
                after = span(args, "How long from now?", &["1m", "5m", "15m", "30m"])?;
            }
            (args.named::<InjectKind>("Inject what?")?, after)
        }
    };
    let mut inject = kind.starter();
    for field in inject.fields() {
        fill_in(field, args, centre, scenario)?;
    }
    if let Some((_, fault)) = scenario.faults_of(&inject, &centre.rules, &centre.region).first() {
        return Err(Problem::wrong(format!("That cannot be injected: {fault}.")));
    }
    let cue = Cue { at: centre.state.now.elapsed() + after, inject };
    let onlookers = cue.onlookers();
    Ok(Command::Trainer(
        [cue].into_iter().chain(onlookers).map(|it| TrainerEvent::Planned(Box::new(it))).collect(),
        None,
    ))
}

/// Reads which coming inject to take off the timeline.
pub fn unplan(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let scenario = scope.whole_scenario()?;
    let coming = (1..=200).zip(scope.centre.trainer_state.coming()).map(|(number, (id, cue))| {
        (Choice::new(number, format!("{}: {}", cue.inject.kind(), scenario.describe(&cue.inject))), id)
    });
    Ok(Command::trainer_only(TrainerEvent::Cued(args.pick("Drop which?", coming)?)))
}

/// Reads a crew, and what the trainer has them say on the radio.
pub fn radio(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let centre = scope.centre;
    let mut crews: Vec<_> = centre.region.fleet().map(|(id, _)| id).collect();
    crews.sort_by_key(|it| centre.status(*it).incident().is_none());
    let choices = crews.into_iter().map(|it| unit_choice(centre, it)).collect();
    let unit = unit(centre, args.word("Which crew?", choices)?)?;
    let notice = Notice::new(centre.call_sign(unit), args.reason("What do they say?", &[])?.to_string());
    Ok(Command::Trainer(Vec::new(), Some(Box::new(Command::Notice(notice)))))
}

/// Reads a person and the seat to move them to, or "out" to remove them.
pub fn seat(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let seat = args.pick("Move whom?", others(scope))?;
    let posts = Post::TO_JOIN.map(|it| (Choice::of(it), Some(it)));
    let post = args.pick(
        "To which seat?",
        posts.into_iter().chain([(Choice::new("out", "Out of the exercise"), None)]),
    )?;
    let name = scope.centre.state.name_of(seat).into();
    Ok(Command::Seat(seat, Person { name, post: post.unwrap_or(Post::Observer), is_present: post.is_some() }))
}

/// Reads the note for a bookmark.
pub fn bookmark(args: &mut Args<'_>, _: Scope<'_>) -> Result<Command, Problem> {
    let note = args.reason("What is worth coming back to?", &["Come back to this"])?;
    Ok(Command::trainer_only(TrainerEvent::Bookmark(note)))
}

/// Reads a caller, and what the trainer has them say.
pub fn voice(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let incident = on_the_line(args, scope.centre)?;
    Ok(speak_as_caller(incident, &args.reason("What do they say?", &[])?.to_string()))
}

/// Reads which caller should answer by themselves again.
pub fn unvoice(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let call = on_the_line(args, scope.centre)?.call.number;
    Ok(Command::Trainer(call.map(|it| TrainerEvent::Voiced(it, false)).into_iter().collect(), None))
}

/// The trainer says something as an incident's caller, who from then on waits to be spoken for.
pub fn speak_as_caller(incident: &Incident, text: &str) -> Command {
    let voiced = incident.call.number.map(|call| TrainerEvent::Voiced(call, true)).into_iter().collect();
    let speak = Command::Incident(incident.id, Action::Speak(incident.call.as_the_caller(text.trim())));
    Command::Trainer(voiced, Some(Box::new(speak)))
}

fn on_the_line<'c>(args: &mut Args<'_>, centre: &'c Centre) -> Result<&'c Incident, Problem> {
    args.incident("Which caller?", centre, centre.state.live().rev().filter(|it| it.call.has_caller()))
}

fn fill_in(
    field: InjectField<'_>,
    args: &mut Args<'_>,
    centre: &Centre,
    scenario: &Scenario,
) -> Result<(), Problem> {
    let InjectField { question, usual, value, .. } = field;
    match value {
        InjectValue::Caller(it) => {
            *it =
                any_or(args, question, "Any caller", callers(centre, scenario))?.map(|id| CallerId(id.into()))
        }
        InjectValue::Place(it) => *it = place(args, centre, question)?,
        InjectValue::OptionalPlace(it) => {
            *it = Some(args.optional_rest().to_owned()).filter(|it| !it.is_empty())
        }
        InjectValue::Hospital(it) => {
            it.clone_from(&centre.region[nouns::hospital(args, &centre.region)?].name)
        }
        InjectValue::Unit(it) => {
            let units = centre
                .region
                .fleet()
                .filter(|(_, it)| it.can_stand_by())
                .map(|(id, _)| unit_choice(centre, id));
            *it = any_or(args, question, Inject::ANY_UNIT, units)?.map(String::from);
        }
        InjectValue::Code(it) => *it = code(args, centre, question, false)?,
        InjectValue::MajorCode(it) => *it = code(args, centre, question, true)?,
        InjectValue::Level(it) => *it = args.pick(question, nouns::pandemic_levels())?,
        InjectValue::Time(it) => *it = span(args, question, usual)?,
        InjectValue::Calls(it) => *it = number(args, question, usual)?,
        InjectValue::Patients(it) => *it = number(args, question, usual)?,
        // The only flag is that a call interrupts, and one that a trainer makes up always does.
        InjectValue::Flag(it) => *it = true,
        InjectValue::Name(it) => {
            let choices = usual.iter().map(|name| Choice::new(name.replace(' ', "-"), name)).collect();
            *it = args.word(question, choices)?.replace('-', " ");
        }
        InjectValue::Line(it) | InjectValue::Paragraphs(it) => {
            *it = args.reason(question, usual)?.to_string()
        }
        InjectValue::Agency(it) => *it = args.named(question)?,
        InjectValue::OptionalLine(_) | InjectValue::Guidance(_) | InjectValue::Emergency(_) => {}
    }
    Ok(())
}

/// Reads one word, or gives `None` for "any".
fn any_or<'a>(
    args: &mut Args<'a>,
    question: &str,
    any: &str,
    others: impl Iterator<Item = Choice>,
) -> Result<Option<&'a str>, Problem> {
    let word = args.word(question, [Choice::new("any", any)].into_iter().chain(others).collect())?;
    Ok(Some(word).filter(|it| !it.eq_ignore_ascii_case("any")))
}

fn callers(centre: &Centre, scenario: &Scenario) -> impl Iterator<Item = Choice> {
    let all = scenario.callers.iter().chain(LIBRARY.iter());
    all.filter(|it| !it.sensitive || scenario.warning.is_some()).map(|it| {
        let row = it.patient.codes.first().and_then(|code| centre.rules.table().row_of(*code));
        Choice::new(&it.id, &it.title)
            .detail(it.manner)
            .priority(row.map(|row| centre.rules.priority_of(row)))
    })
}

fn span(args: &mut Args<'_>, question: &str, usual: &[&str]) -> Result<Span, Problem> {
    args.word(question, usual.iter().map(Choice::plain).collect())?.parse().map_err(Problem::wrong)
}

fn number<T: FromStr>(args: &mut Args<'_>, question: &str, usual: &[&str]) -> Result<T, Problem> {
    let word = args.any_word(question, usual.iter().map(Choice::plain).collect())?;
    word.parse().map_err(|_| {
        Problem::wrong(format!("{question} \"{}\" is not a number, or is too many.", excerpt(word)))
    })
}

fn code(
    args: &mut Args<'_>,
    centre: &Centre,
    question: &str,
    many_patients: bool,
) -> Result<EventType, Problem> {
    let rules = &centre.rules;
    let mut rows: Vec<_> = rules.table().rows.iter().filter(|it| !rules.is_transfer(it)).collect();
    rows.sort_by_key(|it| many_patients && !it.is(Mark::MultiplePatients));
    let choices = rows.iter().map(|it| {
        Choice::new(&it.code, &it.description).detail(&it.code).priority(Some(rules.priority_of(it)))
    });
    let word = args.word(question, choices.collect())?;
    Ok(rules.table().look_up(word).map_err(Problem::wrong)?.row.code.clone())
}

/// Reads a place that is written as one word, such as naas or blackrock-cork.
fn place(args: &mut Args<'_>, centre: &Centre, question: &str) -> Result<String, Problem> {
    let region = &centre.region;
    let mut places: Vec<_> = region.places().map(|(_, it)| it).collect();
    places.sort_by_key(|it| Reverse(it.people));
    let word_of = |it: &Place| format!("{}-{}", fold(&it.name), fold(&it.county));
    let word =
        args.word(question, places.iter().map(|it| Choice::new(word_of(it), it.with_county())).collect())?;
    Ok(places.iter().find(|it| word_of(it) == word).map_or(word.replace('-', " "), |it| it.with_county()))
}

/// Reads whether patients may get worse.
pub fn worsening(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let worsens = args.on_or_off("May patients get worse?", !scope.centre.trainer_state.is_steady)?;
    Ok(Command::trainer_only(TrainerEvent::Steady(!worsens)))
}
