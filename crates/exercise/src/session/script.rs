//! Plays command lines with no window, and says what happened.

use chrono::{DateTime, Utc};
use dispatch_engine::rng::Seed;
use dispatch_engine::room::describe::narrate;
use dispatch_engine::room::incident::IncidentId;
use dispatch_engine::room::state::events;
use dispatch_engine::room::{Refusal, Seat};
use dispatch_engine::scenario::Scenario;
use dispatch_geo::Region;
use dispatch_rules::time::{Moment, Span};
use serde::Serialize;

use super::{Live, Start};
use crate::commands::{Report, Scope, Step, Verb, parse};
use crate::files::journal::Heading;

/// 10:00 on Monday 1 June 2026 in Ireland, so that a script plays the same on any day.
const STARTS: i64 = 1_780_304_400;
/// The longest that a script waits for a caller to finish answering.
const LONGEST_REPLY: Span = Span::seconds(20);

/// An exercise that is driven by lines of commands.
#[derive(Debug)]
pub struct Script {
    pub exercise: Live,
    selected: Option<IncidentId>,
    /// How many of the log's records have been reported.
    told: usize,
}

/// One line of what happened. Its field names are the JSON of `run --json`.
#[derive(Debug, Serialize)]
pub struct Happening {
    pub at_s: u64,
    pub incident: Option<String>,
    pub text: String,
}

impl Happening {
    fn new(at: Moment, incident: Option<IncidentId>, text: String) -> Self {
        Self { at_s: at.elapsed().as_seconds(), incident: incident.map(|id| id.to_string()), text }
    }
}

impl std::fmt::Display for Happening {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{} {:<4} {}",
            Span::seconds(self.at_s).clock(),
            self.incident.as_deref().unwrap_or(""),
            self.text
        )
    }
}

/// Why a line of a script could not be carried out.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ScriptError(String);

impl From<Refusal> for ScriptError {
    fn from(refusal: Refusal) -> Self {
        Self(refusal.to_string())
    }
}

impl Script {
    /// The fixed time at which an exercise with no window starts.
    pub fn starts() -> DateTime<Utc> {
        DateTime::from_timestamp(STARTS, 0).unwrap_or_default()
    }

    /// The heading for a script's exercise, which is free play.
    pub fn heading(seed: Seed) -> Heading {
        Start::of(Scenario::free_play()).heading(seed, Self::starts(), &Region::ireland())
    }

    /// A script that carries on from `exercise` as it stands.
    pub fn new(exercise: Live) -> Self {
        Self { told: exercise.log().len(), exercise, selected: None }
    }

    /// Carries out one line, and gives what happened. Blank lines and lines that start with `#` do nothing.
    pub fn play(&mut self, line: &str) -> Result<Vec<Happening>, ScriptError> {
        let line = line.trim();
        if line.is_empty() || line.starts_with('#') {
            return Ok(Vec::new());
        }
        let scope = Scope {
            centre: self.exercise.centre(),
            scenario: self.exercise.scenario(),
            seat: Seat::LOCAL,
            selected: self.selected,
        };
        match parse(line, scope).step.map_err(|problem| ScriptError(problem.to_string()))? {
            Step::Do(command) => {
                self.exercise.submit(Seat::LOCAL, &command)?;
                let on_call = self.exercise.centre().state.call_of(Seat::LOCAL).map(|call| call.id);
                self.selected = command.incident().or(on_call).or(self.selected);
                self.hear_the_caller();
            }
            Step::Wait(span) => self.exercise.advance(span),
            Step::Skip => self.exercise.skip(),
            Step::Select(id) => self.selected = Some(id),
            Step::Show(report) => return Ok(self.show(&report)),
            Step::View(_) => {}
        }
        let (centre, news) = (self.exercise.centre(), &self.exercise.log()[self.told..]);
        self.told += news.len();
        Ok(events(news)
            .filter_map(|(at, event)| {
                Some(Happening::new(at, event.incident(), narrate::event(centre, event)?))
            })
            .collect())
    }

    /// Whether a script does any of the dispatcher's sending or holding.
    pub fn dispatches(script: &str) -> bool {
        let verbs = [Verb::Send, Verb::Assign, Verb::Hold].map(|it| it.entry().word);
        let mut first_words = script.lines().filter_map(|line| line.split_whitespace().next());
        first_words.any(|word| verbs.iter().any(|it| word.eq_ignore_ascii_case(it)))
    }

    /// Lets time pass until a written caller has answered, and has said anything that they would blurt out.
    fn hear_the_caller(&mut self) {
        const STEP: Span = Span::millis(100);
        let until = self.exercise.centre().state.now + LONGEST_REPLY;
        while self.exercise.is_caller_about_to_speak(self.selected)
            && self.exercise.centre().state.now < until
            && !self.exercise.centre().state.finished
        {
            let before = self.exercise.centre().state.now;
            self.exercise.advance(STEP);
            if self.exercise.centre().state.now == before {
                return;
            }
        }
    }

    fn show(&self, report: &Report) -> Vec<Happening> {
        let incident = match report {
            Report::Needs(id) | Report::Call(id) | Report::History(id) | Report::Boards(id) => Some(*id),
            _ => None,
        };
        let centre = self.exercise.centre();
        let lines = report.lines(centre, Seat::LOCAL, self.exercise.log());
        lines.into_iter().map(|text| Happening::new(centre.state.now, incident, text)).collect()
    }
}
