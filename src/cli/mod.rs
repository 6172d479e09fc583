//! The command line. Results go to standard output, and all else to standard error.

mod code;
mod debrief;
mod listen;
mod run;
mod window;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};

use crate::rules::rule_set::RuleSet;
use crate::rules::text::excerpt;
use crate::store::{DataFolder, FileError, read_stdin, read_text};

/// Learn to take 112 calls and dispatch ambulances. Training only: not for live emergency calls.
///
/// With no command it opens the console.
#[derive(Parser)]
#[command(name = "dispatch-console", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Subcommands>,
    #[command(flatten)]
    window: window::Options,
    #[command(flatten)]
    shared: Shared,
}

#[derive(Args)]
struct Shared {
    /// Print JSON instead of text
    #[arg(long, global = true)]
    json: bool,
    /// The rule set
    #[arg(long, global = true, value_name = "NAME", default_value = "phecc-v5")]
    rules: String,
    /// Where exercises and settings are kept [default: the platform's data folder]
    #[arg(long, global = true, value_name = "DIR")]
    data_dir: Option<PathBuf>,
}

impl Shared {
    fn folder(&self) -> DataFolder {
        DataFolder::new(self.data_dir.clone())
    }

    fn rule_set(&self) -> Result<std::sync::Arc<RuleSet>, Failure> {
        match self.rules.as_str() {
            "phecc-v5" => Ok(RuleSet::phecc_v5()),
            other => {
                Err(Failure::said(format!("There is no rule set \"{}\". Try phecc-v5.", excerpt(other))))
            }
        }
    }
}

#[derive(Subcommand)]
enum Subcommands {
    /// Show each code's priority and response
    Code(code::Options),
    /// Say whether each line of text suggests an arrest
    Listen(listen::Options),
    /// Play a script of console commands, with no window
    Run(run::Options),
    /// Show the figures of a journalled exercise
    Debrief(debrief::Options),
}

enum Failure {
    /// Bad input. The message, if there is one, has not been shown yet.
    Input(Option<String>),
    Output(io::Error),
}

impl Failure {
    fn said(message: impl ToString) -> Self {
        Self::Input(Some(message.to_string()))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self::said(error)
    }
}

pub fn main() -> ExitCode {
    let Cli { command, window, shared } = Cli::parse();
    let mut out = io::BufWriter::new(io::stdout());
    let outcome = match command {
        None => window::run(&window, &shared),
        Some(Subcommands::Code(options)) => code::run(&options, &shared, &mut out),
        Some(Subcommands::Listen(options)) => listen::run(&options, &shared, &mut out),
        Some(Subcommands::Run(options)) => run::run(&options, &shared, &mut out),
        Some(Subcommands::Debrief(options)) => debrief::run(&options, &shared, &mut out),
    };
    let flushed = out.flush().map_err(Failure::Output);
    match outcome.and(flushed) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => tell("error", format!("the output could not be written: {error}")),
        Err(Failure::Input(Some(message))) => tell("error", message),
        Err(Failure::Input(None)) => {}
    }
    ExitCode::FAILURE
}

/// Unlike `eprintln!`, this does not panic when standard error is closed.
fn tell(kind: &str, message: impl std::fmt::Display) {
    _ = writeln!(io::stderr(), "{kind}: {message}");
}

fn json_line(out: &mut impl Write, value: &impl serde::Serialize) -> io::Result<()> {
    writeln!(out, "{}", serde_json::to_string(value)?)
}

/// A file, or standard input for "-".
fn read_input(path: &Path) -> Result<String, FileError> {
    if path == Path::new("-") { read_stdin() } else { read_text(path) }
}
