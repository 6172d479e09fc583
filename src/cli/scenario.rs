//! `scenario`: lists, checks, plays and prints scenarios.

use std::io::Write;
use std::path::PathBuf;

use dispatch_engine::rng::Seed;
use dispatch_engine::room::Role;
use dispatch_engine::room::describe::narrate;
use dispatch_engine::room::state::events;
use dispatch_engine::scenario::{LIBRARY, SCENARIOS};
use dispatch_engine::world::Player;
use dispatch_exercise::files::call_log::{CallLog, LogUse};
use dispatch_exercise::files::output::{FileKind, Input};
use dispatch_exercise::files::scenarios::ScenarioFile;
use dispatch_exercise::files::{pack, scenarios};
use dispatch_exercise::session::{Live, Script, Start};
use dispatch_rules::text::list;
use serde::Serialize;
use serde_json::json;

use super::call_log::LogOptions;
use super::{Failure, Shared, debrief, json_line, one_of, seats, tell, tell_of_copy};

/// The subcommands of `scenario`.
#[derive(clap::Subcommand)]
pub enum Options {
    /// Name the bundled scenarios
    List,
    /// Name the bundled callers
    Callers,
    /// Show every problem in a scenario file
    Check { file: PathBuf },
    /// Play a scenario with no window
    Play(Play),
    /// Make a scenario from a log of calls, with a time, a place and a code for each
    FromLog(FromLog),
    /// Write a pack to print: the briefing, timeline, inject cards, caller sheets and paper forms
    Pack {
        /// A bundled scenario, or a file
        name: String,
        /// The HTML file to write. Open it in a browser, and print it on A4
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
        /// Decides the names, the places and the wording
        #[arg(long, value_name = "N", default_value_t = 1)]
        seed: u64,
    },
}

/// The arguments of `scenario from-log`.
#[derive(clap::Args)]
pub struct FromLog {
    /// CSV, TSV, xlsx, xls or ods
    log: PathBuf,
    /// The scenario file to write
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    reading: LogOptions,
}

/// The arguments of `scenario play`.
#[derive(clap::Args)]
pub struct Play {
    /// A bundled scenario, or a file
    name: String,
    /// ideal goes by the book, and idle answers and does nothing
    #[arg(long = "as", value_name = "PLAYER", value_parser = one_of::<Player>)]
    player: Player,
    /// Keep the exercise in this new file
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    /// Decides the names, the places and the crews' times
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// call-taker or dispatcher. Give it twice for both [default: the scenario's, or else both]
    #[arg(long, value_name = "SEAT", value_parser = one_of::<Role>)]
    seat: Vec<Role>,
    /// The trainee's name, for the journal
    #[arg(long = "name", value_name = "NAME")]
    trainee: Option<String>,
    /// Print all that happens
    #[arg(long)]
    transcript: bool,
}

#[derive(Serialize)]
struct Listed<'a> {
    name: &'a str,
    title: &'a str,
    /// Its length, or 0 for one that runs until someone finishes it.
    minutes: u32,
}

/// Runs one of the subcommands of `scenario`.
pub fn run(options: &Options, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    match options {
        Options::List => SCENARIOS.iter().try_for_each(|it| {
            let Listed { name, title, minutes } =
                Listed { name: &it.name, title: &it.title, minutes: it.minutes() };
            let length = if minutes == 0 { "open".into() } else { format!("{minutes} min") };
            if shared.json {
                json_line(out, &Listed { name, title, minutes })
            } else {
                writeln!(out, "{name:<24}{length:>7}  {title}")
            }
        })?,
        Options::Callers => LIBRARY.iter().try_for_each(|it| {
            if shared.json {
                json_line(out, &json!({"id": it.id, "title": it.title, "codes": it.patient.codes}))
            } else {
                writeln!(out, "{:<30}{:<8}{}", it.id.0, list(it.patient.codes.first(), ""), it.title)
            }
        })?,
        Options::Check { file } => return check(&ScenarioFile::read(file)?, shared, out),
        Options::Play(options) => return play(options, shared, out),
        Options::FromLog(options) => return from_log(options, shared, out),
        Options::Pack { name, out: file, seed } => {
            shared.check_output(file, FileKind::Page, [Input::new("the scenario", name)])?;
            let usual = shared.inputs()?;
            let start = Start::of(&shared.scenario_to_run(name, &usual)?);
            tell_of_copy(&pack::write(
                file,
                &start.heading(Seed(*seed), Script::starts(), &usual.region),
                &start.inputs(usual, Vec::new()),
            )?);
            if shared.json {
                json_line(out, &json!({"written": file.to_string_lossy()}))?;
            } else {
                writeln!(out, "Wrote {}. Open it in a browser to print it.", file.display())?;
            }
        }
    }
    Ok(())
}

fn from_log(options: &FromLog, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    shared.check_output(&options.out, FileKind::Scenario, [Input::new("the log", &options.log)])?;
    let (read, columns) = options.reading.read(&options.log, shared, LogUse::Scenario)?;
    let scenario = read.scenario.ok_or(Failure::AlreadyTold)?;
    tell_of_copy(&scenarios::save(&scenario, &options.out)?);
    let (calls, starts, minutes) = (scenario.incidents(), scenario.starts, scenario.minutes());
    if shared.json {
        let told = json!({"calls": calls, "left_out": read.bad_rows, "starts": starts, "minutes": minutes});
        return Ok(json_line(out, &told)?);
    }
    writeln!(out, "Wrote {}. {}", options.out.display(), CallLog::summary(&scenario, read.bad_rows))?;
    Ok(writeln!(out, "It took the {columns}.")?)
}

fn check(file: &ScenarioFile, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    let (scenario, problems) = (&file.scenario, file.problems(&*shared.rule_set()?, &*shared.region()?));
    for problem in &problems {
        tell("error", problem);
    }
    let (callers, cues) = (scenario.callers.len(), scenario.timeline.len());
    if shared.json {
        let problems: Vec<String> = problems.iter().map(ToString::to_string).collect();
        json_line(
            out,
            &json!({"title": scenario.title, "callers": callers, "cues": cues, "problems": problems}),
        )?;
    } else if problems.is_empty() {
        writeln!(out, "No problems. Callers: {callers}. Cues: {cues}. Incidents: {}.", scenario.incidents())?;
    }
    if problems.is_empty() { Ok(()) } else { Err(Failure::AlreadyTold) }
}

fn play(options: &Play, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    let usual = shared.inputs()?;
    let scenario = shared.scenario_to_run(&options.name, &usual)?;

    let trainee = options.trainee.as_deref().unwrap_or_default().trim().to_owned();
    let start = Start { seats: seats(&options.seat, &scenario), trainee, ..Start::of(&scenario) };
    let (heading, inputs) =
        (start.heading(Seed(options.seed), Script::starts(), &usual.region), start.inputs(usual, Vec::new()));
    let mut exercise = match &options.journal {
        Some(path) => Live::journalled(heading, &inputs, path)?,
        None => Live::new(heading, &inputs),
    };
    exercise.open(&start);
    exercise.play_as(options.player, |_, command| Some(command));
    exercise.record_baseline();
    exercise.close()?;
    let centre = exercise.centre();
    for (at, why) in &centre.trainer_state.failures {
        tell("warning", format!("at {}: {why}", at.elapsed().clock()));
    }
    for (at, event) in events(exercise.log()).filter(|_| options.transcript && !shared.json) {
        let id = event.incident().map(|it| it.to_string()).unwrap_or_default();
        narrate::event(centre, event)
            .iter()
            .try_for_each(|text| writeln!(out, "{} {id:<4} {text}", at.elapsed().clock()))?;
    }
    debrief::show(&exercise, shared, out)
}
