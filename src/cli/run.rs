//! `run`: plays a script of console commands.

use std::io::Write;
use std::path::PathBuf;

use dispatch_engine::rng::Seed;
use dispatch_engine::room::Role;
use dispatch_engine::room::state::CallerId;
use dispatch_engine::scenario::Scenario;
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::session::{Live, Script, Start};

use super::{Failure, Shared, json_line, one_of, read_input, seats};

/// The arguments of `run`.
#[derive(clap::Args)]
pub struct Options {
    /// One command a line, or - for standard input. The command `help` lists them
    script: PathBuf,
    /// Keep the exercise in this new file
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    /// Decides the names, the places and the crews' times
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// This written caller rings. `scenario callers` lists them
    #[arg(long, value_name = "ID")]
    caller: Option<String>,
    /// Work inside a bundled scenario, or a file. With --caller, it is only where the caller is looked for
    #[arg(long, value_name = "NAME|FILE")]
    scenario: Option<String>,
    /// call-taker, dispatcher or clinician. Give it again for each. A colleague takes any other seat
    #[arg(long, value_name = "SEAT", value_parser = one_of::<Role>)]
    seat: Vec<Role>,
}

/// Plays the script and prints what happens. It stops at the first line that fails.
pub fn run(options: &Options, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    let text = read_input(&options.script)?;
    let (usual, seed) = (shared.inputs()?, Seed(options.seed));
    let start = start(options, shared, &usual, &text)?;
    let (heading, inputs) = match &start {
        Some(start) => {
            (start.heading(seed, Script::starts(), &usual.region), start.inputs(usual, Vec::new()))
        }
        None => (Script::heading(seed), usual),
    };
    let mut script = Script::new(match &options.journal {
        Some(path) => Live::journalled(heading, &inputs, path)?,
        None => Live::new(heading, &inputs),
    });
    if let Some(start) = &start {
        script.exercise.open(start);
    }
    // A closed pipe stops the printing, but the journal is still wanted whole.
    let mut printed = Ok(());
    let played = (1..).zip(text.lines()).try_for_each(|(number, line): (usize, _)| {
        let at_line = |error| Failure::said(format!("{}, line {number}: {error}", options.script.display()));
        for happening in script.play(line).map_err(at_line)? {
            if printed.is_ok() {
                printed = if shared.json { json_line(out, &happening) } else { writeln!(out, "{happening}") };
            }
        }
        Ok::<(), Failure>(())
    });
    script.exercise.close()?;
    played?;
    Ok(printed?)
}

/// The scenario that the script works in, and the seats that it has. `None` is an empty room.
fn start(
    options: &Options,
    shared: &Shared,
    usual: &ExerciseInputs,
    script: &str,
) -> Result<Option<Start>, Failure> {
    let mut scenario = match &options.scenario {
        Some(name) => shared.scenario_to_run(name, usual)?,
        None if options.caller.is_none() && options.seat.is_empty() => return Ok(None),
        None => Scenario::free_play().clone(),
    };
    if let Some(id) = &options.caller {
        let Some(caller) = scenario.caller(&CallerId(id.into())) else {
            return Err(Failure::said(format!(
                "there is no caller called {id}. `scenario callers` lists them."
            )));
        };
        scenario = Scenario { lasts: None, ..scenario.trial_of(caller) };
        if Script::dispatches(script) {
            scenario.seats = vec![Role::CallTaker, Role::Dispatcher];
        }
    }

    Ok(Some(Start { seats: seats(&options.seat, &scenario), ..Start::of(&scenario) }))
}
