//! `host`: runs a shared exercise with no window.

use std::io;
use std::io::Write;
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Duration;

use dispatch_engine::rng::Seed;
use dispatch_engine::room::Role;
use dispatch_engine::room::state::Mode;
use dispatch_exercise::assessment::improvise;
use dispatch_exercise::net::{Host, Plan, Pupil, addresses_of, fresh_seed};
use dispatch_exercise::session::Start;
use dispatch_rules::text::list;
use serde_json::json;

use super::{Failure, Shared, assignment, json_line, one_of, tell};

const POLL: Duration = Duration::from_millis(200);

/// The arguments of `host`.
#[derive(clap::Args)]
pub struct Options {
    /// A bundled scenario, or a file
    #[arg(long, value_name = "NAME", required_unless_present_any = ["resume", "assignment"])]
    scenario: Option<String>,
    /// Host a sitting of one of your assignments: its title, its id or its file. Type "release" to end it
    #[arg(long, value_name = "NAME", conflicts_with_all = ["scenario", "class", "mode", "seed", "resume"])]
    assignment: Option<String>,
    /// Carry on after a stop, from the journal, the class's folder or the .host file beside it
    #[arg(long, value_name = "FILE", conflicts_with_all = ["scenario", "class", "mode", "seed", "journal"])]
    resume: Option<PathBuf>,
    /// Give everyone the same calls in a room of their own. It runs until it is interrupted
    #[arg(long)]
    class: bool,
    /// practice or assessment
    #[arg(long, value_name = "MODE", value_parser = one_of::<Mode>)]
    mode: Option<Mode>,
    /// Decides the calls and the crews' times [default: different each time]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Keep the exercise in this new file [default: in the data folder]
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
}

fn plan(options: &Options, shared: &Shared) -> Result<Plan, Failure> {
    let sitting = |own| {
        let plan = Plan::sitting(own, shared.bind(), true);
        Plan { journal: options.journal.clone().unwrap_or(plan.journal), ..plan }
    };
    if let Some(name) = &options.assignment {
        return Ok(sitting(assignment::find(name, shared)?));
    }
    let usual = shared.inputs()?;
    let scenario = shared.scenario_to_run(options.scenario.as_deref().unwrap_or_default(), &usual)?;
    let mut start =
        Start { mode: options.mode.unwrap_or_default(), scheme: shared.scheme(), ..Start::of(&scenario) };
    if start.seats.is_empty() {
        start.seats = vec![Role::Dispatcher];
    }
    let seed = options.seed.map_or_else(fresh_seed, Seed);
    if options.class && start.mode == Mode::Assessment {
        return improvise(&shared.folder(), &start, usual, seed).map(sitting).map_err(Failure::said);
    }
    Ok(Plan {
        heading: start.heading(seed, chrono::Utc::now(), &usual.region),
        inputs: start.inputs(usual, Vec::new()),
        journal: options.journal.clone().unwrap_or_else(|| shared.folder().new_journal_path(&scenario.name)),
        start,
        bind: shared.bind(),
        is_a_class: options.class,
        starts_itself: true,
        assignment: None,
    })
}

/// Hosts an exercise until it has finished, and reports each change of seat on standard error.
pub fn run(options: &Options, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    if let Err(error) = shared.folder().start_log() {
        tell("warning", format!("No log is being kept. {error}"));
    }
    shared.folder().log_panics();
    let host = match &options.resume {
        Some(path) => Host::resume(path, shared.bind, true),
        None => Host::start(plan(options, shared)?),
    };
    let mut host = host.map_err(Failure::said)?;
    for loss in &host.losses {
        tell("warning", loss);
    }
    // The room does not depend on anyone reading this.
    _ = announce(&host, shared, out);
    let (mut told, mut trouble) = (Vec::new(), None);
    let (tell_typed, typed) = mpsc::channel();
    // A job in the background is stopped if it reads its terminal, so only a sitting, which needs the word, reads.
    if host.is_a_sitting() {
        std::thread::spawn(move || {
            io::stdin().lines().map_while(Result::ok).try_for_each(|it| tell_typed.send(it))
        });
    }
    while !host.is_finished() {
        std::thread::sleep(POLL);
        for line in typed.try_iter() {
            if line.trim().eq_ignore_ascii_case("release") {
                host.release();
            } else {
                tell("warning", "Type \"release\" to end it for everyone, and give out the results.");
            }
        }
        let news: Vec<String> = host.pupils().iter().map(describe).collect();
        news.iter().filter(|it| !told.contains(*it)).for_each(|it| tell("seat", it));
        told = news;
        let before = std::mem::replace(&mut trouble, host.trouble());
        if let (None, Some(trouble)) = (before, &trouble) {
            tell("warning", trouble);
        }
    }
    // The seats are told their results first.
    std::thread::sleep(5 * POLL);
    host.close();
    match host.trouble() {
        Some(trouble) => {
            Err(Failure::said(format!("the exercise is over, but not all of it was saved. {trouble}")))
        }
        None => Ok(()),
    }
}

fn announce(host: &Host, shared: &Shared, out: &mut impl Write) -> io::Result<()> {
    let (addresses, code, results) = (addresses_of(host.hosting.address), &host.hosting.code, host.results());
    let trainers_code = host.hosting.class.is_none().then_some(&host.hosting.trainers_code);
    let journal = results.to_string_lossy();
    if shared.json {
        let told = json!({"address": addresses[0], "code": code, "trainers_code": trainers_code, "journal": journal});
        json_line(out, &told)?;
    } else {
        let trainer = trainers_code.map(|it| format!("Trainer's code: {it}\n")).unwrap_or_default();
        writeln!(out, "Address: {}\nCode: {code}\n{trainer}Journal: {journal}", list(&addresses, "or"))?;
    }
    out.flush()
}

fn describe(pupil: &Pupil) -> String {
    match &pupil.result {
        Some(result) => format!("{}: {result}", pupil.name),
        None if pupil.is_present => format!("{}: {}", pupil.name, pupil.post),
        None => format!("{}: gone", pupil.name),
    }
}
