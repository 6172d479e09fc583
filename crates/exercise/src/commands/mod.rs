//! The one language of the command line, `run` scripts and the guided prompts.
//!
//! The parser is also the completer: at each argument it says what it wants, and the window
//! shows that as a list to choose from.

mod args;
mod catalogue;
mod report;
mod verbs;

use args::Args;
pub use args::{Choice, Confirmation, Problem, Prompt};
use catalogue::Parser;
pub use catalogue::{CATALOGUE, Entry, Group, Verb};
use dispatch_engine::room::incident::{Incident, IncidentId};
use dispatch_engine::room::state::InjectKind;
use dispatch_engine::room::{Action, Centre, Command, Seat, SeatView};
use dispatch_engine::scenario::Scenario;
use dispatch_geo::UnitId;
use dispatch_rules::table::EventType;
use dispatch_rules::text::excerpt;
use dispatch_rules::time::Span;
pub use verbs::major::message_from;
pub use verbs::trainer::speak_as_caller;

pub(crate) use self::verbs::room::check_skip;

/// The longest command line that is read, in bytes. The longest text field fits in it.
const LONGEST_LINE: usize = 21_000;

/// The setting in which a command is read: the room, who is asking, and what they have selected.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub centre: &'a Centre,
    pub scenario: Option<&'a Scenario>,
    pub seat: Seat,
    /// The incident that is selected, which a command can mean when it names none.
    pub selected: Option<IncidentId>,
}

/// What a finished command asks for.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// Send this command to the room.
    Do(Command),
    /// Let this much time pass.
    Wait(Span),
    /// Let time pass until the next event.
    Skip,
    Select(IncidentId),
    Show(Report),
    /// Change what the window shows, and nothing in the room.
    View(Verb),
}

/// Something that a command asks to be shown. Showing it changes nothing.
#[derive(Clone, Debug, PartialEq)]
pub enum Report {
    Queue,
    /// What an incident needs, and the units that are recommended for it.
    Needs(IncidentId),
    /// A call's questions, and the code and instructions that the answers suggest.
    Call(IncidentId),
    History(IncidentId),
    /// The units that match these words.
    Units(String),
    /// A major emergency's checklist, casualties and hospitals.
    Boards(IncidentId),
    /// The gaps in ambulance cover, and a standby move that would help.
    Cover,
    Help,
}

impl<'a> Scope<'a> {
    fn view(self) -> SeatView<'a> {
        SeatView::new(self.centre, self.seat)
    }

    fn scenario(self) -> Result<&'a Scenario, Problem> {
        self.scenario
            .ok_or_else(|| Problem::wrong("This exercise has no scenario, so it has no trainer's desk."))
    }

    /// The scenario, for a command that would offer its callers or what is still to come.
    fn whole_scenario(self) -> Result<&'a Scenario, Problem> {
        if !self.view().has_trainers_desk() {
            let when = if self.view().is_assessed() { "in an assessment" } else { "to this seat" };
            return Err(Problem::wrong(format!("The trainer's desk is closed {when}.")));
        }
        self.scenario()
    }
}

impl Step {
    fn act(incident: &Incident, action: Action) -> Self {
        Self::Do(Command::Incident(incident.id, action))
    }
}

/// What a button has already settled about a command, so that it is not asked for.
#[derive(Clone, Debug, PartialEq)]
pub enum Given {
    Nothing,
    Unit(UnitId),
    Code(EventType),
    Inject { kind: InjectKind, after: Span },
}

/// A command that has been begun: by a key, by a button, or by a line that needs more.
#[derive(Clone, Debug, PartialEq)]
pub struct Invocation {
    pub verb: Verb,
    /// The incident that it is about, if that is settled.
    pub incident: Option<IncidentId>,
    pub given: Given,
    /// What the person has answered to its questions so far.
    pub answers: String,
}

impl Invocation {
    /// A verb that has just been begun, with nothing answered yet.
    pub fn new(verb: Verb, incident: Option<IncidentId>) -> Self {
        Self { verb, incident, given: Given::Nothing, answers: String::new() }
    }

    /// Works out its step, or what it has to ask next.
    pub fn read(&self, scope: Scope<'_>) -> Parsed {
        let mut args = Args::new(&self.answers);
        (args.named, args.given) = (self.incident, self.given.clone());
        let mut invocation = self.clone();
        let step = read_arguments(&mut invocation, &mut args, scope);
        Parsed { step, invocation: Some(invocation), prompt: args.into_prompt() }
    }
}

/// The result of reading a line or an invocation.
pub struct Parsed {
    /// What the command asks for, or why it cannot be carried out yet.
    pub step: Result<Step, Problem>,
    /// What could go where the text ends.
    pub prompt: Option<Prompt>,
    /// The command so far, with the incident that it acts on. `None` if the line names no verb.
    pub invocation: Option<Invocation>,
}

/// Reads a line that a person typed, or a line of a script.
pub fn parse(line: &str, scope: Scope<'_>) -> Parsed {
    if line.len() > LONGEST_LINE {
        let problem = Problem::wrong(format!("A command is at most {LONGEST_LINE} characters long."));
        return Parsed { step: Err(problem), prompt: None, invocation: None };
    }
    let mut args = Args::new(line);
    let (step, invocation) = match read_verb(&mut args, scope.centre) {
        Ok(verb) => {
            let mut invocation = Invocation { answers: args.unread().into(), ..Invocation::new(verb, None) };
            (read_arguments(&mut invocation, &mut args, scope), Some(invocation))
        }
        Err(problem) => (Err(problem), None),
    };
    Parsed { step, invocation, prompt: args.into_prompt() }
}

fn read_verb(args: &mut Args<'_>, centre: &Centre) -> Result<Verb, Problem> {
    let verbs = CATALOGUE.iter().map(|entry| Choice::new(entry.word, entry.label));
    let word = args.word("What do you want to do?", verbs.collect())?.to_lowercase();
    if let Some(entry) = CATALOGUE.iter().find(|entry| entry.word == word) {
        return Ok(entry.verb);
    }
    if let Some(unit) = centre.region.unit_called(&word).map(|it| centre.call_sign(it)) {
        let (units, crew) = (Verb::Units.entry().word, Verb::CallCrew.entry().word);
        return Err(Problem::wrong(format!(
            "{unit} is a unit, and its crew reports its own status. \
             Type \"{units} {unit}\" to see it, or \"{crew} {unit}\" to call them."
        )));
    }
    let word = excerpt(&word);
    let nearest = CATALOGUE.iter().min_by_key(|entry| strsim::osa_distance(entry.word, &word));
    let nearest = nearest.map_or("help", |entry| entry.word);
    Err(Problem::wrong(format!("There is no command \"{word}\". Did you mean \"{nearest}\"?")))
}

/// Reads a verb's arguments with its parser.
///
/// It pins the incident in `invocation`, so that a later answer stays with it whatever is selected meanwhile.
fn read_arguments(
    invocation: &mut Invocation,
    args: &mut Args<'_>,
    scope: Scope<'_>,
) -> Result<Step, Problem> {
    let entry = invocation.verb.entry();
    if entry.group == Group::Trainer {
        scope.scenario()?;
    }
    let mut about = |args: &mut Args<'_>| {
        let incident = target(entry.group, args, scope)?;
        (invocation.incident, invocation.answers) = (Some(incident.id), args.unread().into());
        Ok::<_, Problem>(incident)
    };
    let step = match &entry.parser {
        Parser::Always(action) => Step::act(about(args)?, action.clone()),
        Parser::Text(field) => {
            let incident = about(args)?;
            Step::act(incident, Action::Enter(*field, args.rest(&format!("{field}?"), Vec::new())?.into()))
        }
        Parser::Record(parse) => {
            let incident = about(args)?;
            Step::act(incident, Action::Record(parse(args, incident)?))
        }
        Parser::Act(parse) => {
            let incident = about(args)?;
            Step::act(incident, parse(args, scope.centre, incident)?)
        }
        Parser::About(parse) => {
            let incident = about(args)?;
            parse(args, scope, incident)?
        }
        Parser::Do(parse) => Step::Do(parse(args, scope)?),
        Parser::Other(parse) => parse(args, scope)?,
        Parser::Show(report) => Step::Show(report.clone()),
        Parser::View => Step::View(entry.verb),
    };
    args.finish()?;
    Ok(step)
}

/// The incident that is named, or else the one in hand.
fn target<'a>(group: Group, args: &mut Args<'_>, scope: Scope<'a>) -> Result<&'a Incident, Problem> {
    let state = &scope.centre.state;
    if args.is_at_incident() {
        return args.incident("Which incident?", scope.centre, state.live());
    }
    let (call, selected) = (state.call_of(scope.seat), scope.selected.and_then(|id| state.incident(id)));
    match group {
        Group::Major => state
            .major_in_hand(scope.selected)
            .map(|(it, _)| it)
            .ok_or_else(|| Problem::wrong("There is no major emergency.")),
        Group::Dispatch | Group::Clinical => {
            selected.or(call).ok_or_else(|| Problem::wrong("Select an incident first, or name it like #12."))
        }
        _ => call.or(selected).ok_or_else(|| Problem::wrong("There is no call in hand. Answer one first.")),
    }
}
