//! The command line. Results go to standard output, and all else to standard error.

mod assignment;
mod call_log;
mod class;
mod code;
mod debrief;
mod host;
mod listen;
mod major;
mod places;
mod run;
mod scenario;
mod simulate;
mod table;
mod terminal;
mod understand;
mod voice;
mod window;

use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use clap::{Args, Parser, Subcommand};
use dispatch_engine::room::Role;
use dispatch_engine::room::state::Scheme;
use dispatch_engine::scenario::Scenario;
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::files::output::{self, FileKind, Input, Written};
use dispatch_exercise::files::spreadsheet::Workbook;
use dispatch_exercise::files::tables::{Import, Source};
use dispatch_exercise::files::{DataFolder, FileError, maps, read_stdin, read_text, regions, scenarios};
use dispatch_exercise::net::USUAL_BIND;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::{Named, fold, list};
use dispatch_speech::ModelFolder;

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
    /// phecc-v5, phecc-earlier, av-2018, a saved table or a RON file [default: phecc-v5]
    #[arg(long, global = true, value_name = "NAME")]
    rules: Option<String>,
    /// Use this table's rows: RON, CSV, TSV, xlsx, xls or ods
    #[arg(long, global = true, value_name = "FILE")]
    table: Option<PathBuf>,
    /// ireland, east, south, west, mid-west, south-east, north, a folder or a RON file [default: ireland]
    #[arg(long, global = true, value_name = "NAME")]
    region: Option<String>,
    /// Which sheet of a workbook to read, where several could be meant
    #[arg(long, global = true, value_name = "NAME")]
    sheet: Option<String>,
    /// Where exercises and settings are kept [default: the platform's data folder]
    #[arg(long, global = true, value_name = "DIR")]
    data_dir: Option<PathBuf>,
    /// Where to listen when hosting. With a loopback address, nothing leaves this machine [default: 0.0.0.0:41112]
    #[arg(long, global = true, value_name = "ADDR:PORT")]
    bind: Option<SocketAddr>,
}

impl Shared {
    fn folder(&self) -> DataFolder {
        DataFolder::new(self.data_dir.clone())
    }

    /// The models folder: the one that was given, or else the one that the window uses.
    fn models(&self, given: Option<&Path>) -> ModelFolder {
        let folder = self.folder();
        ModelFolder(given.map_or_else(|| folder.models_path(&folder.load_settings().0), Path::to_owned))
    }

    fn bind(&self) -> SocketAddr {
        self.bind.unwrap_or(USUAL_BIND)
    }

    /// The rule set that `--rules` names, without the rows of any `--table`.
    fn base(&self) -> Result<Arc<RuleSet>, Failure> {
        Ok(self.folder().rule_set(self.rules.as_deref().unwrap_or(RuleSet::BUNDLED[0]))?)
    }

    /// The rule set to use: that of `--rules`, with the rows of any `--table`.
    fn rule_set(&self) -> Result<Arc<RuleSet>, Failure> {
        self.table.as_deref().map_or_else(|| self.base(), |path| self.table_from(path))
    }

    fn region(&self) -> Result<Arc<Region>, Failure> {
        let (region, warnings) = regions::load(self.region.as_deref().unwrap_or("ireland"))?;
        for warning in &warnings {
            tell("warning", warning);
        }
        Ok(region)
    }

    fn inputs(&self) -> Result<ExerciseInputs, Failure> {
        let wording = self.folder().wording()?.map(|(vocabulary, _)| vocabulary);
        Ok(ExerciseInputs { wording, ..ExerciseInputs::new(self.rule_set()?, self.region()?) })
    }

    /// Loads a scenario, and warns if its own region sets aside the one that was asked for.
    fn scenario(&self, name: &str, usual: &ExerciseInputs) -> Result<Scenario, Failure> {
        let scenario = scenarios::load(name, &usual.rules, &usual.region)?;
        let region = scenario.region.as_deref().and_then(Region::bundled);
        if let Some(own) = region.filter(|it| self.region.is_some() && it.name != usual.region.name) {
            tell("warning", format!("{name} is written for {}, so --region is not used.", own.name));
        }
        Ok(scenario)
    }

    /// Like [`Self::scenario`], for one that is to be run under any rule set that it names.
    fn scenario_to_run(&self, name: &str, usual: &ExerciseInputs) -> Result<Scenario, Failure> {
        let (scenario, is_asked_for) =
            (self.scenario(name, usual)?, self.rules.is_some() || self.table.is_some());
        let rules = scenario.rules.as_deref().and_then(RuleSet::bundled);
        if let Some(own) = rules.filter(|it| is_asked_for && !Arc::ptr_eq(it, &usual.rules)) {
            tell(
                "warning",
                format!("{name} is written for {}, so --rules and --table are not used.", own.describe()),
            );
        }
        Ok(scenario)
    }

    /// The weights and the pass mark in the settings. It warns if those cannot be read.
    fn scheme(&self) -> Scheme {
        let (settings, problem) = self.folder().load_settings();
        if let Some(problem) = problem {
            tell("warning", format!("the usual marking is used. {problem}"));
        }
        settings.scheme
    }

    /// Refuses a bad name for an output. A command calls it before its work, with the files that it uses.
    fn check_output(
        &self,
        path: &Path,
        kind: FileKind,
        own: impl IntoIterator<Item = Input>,
    ) -> Result<(), FileError> {
        let shared = [
            self.rules.as_ref().map(|it| Input::new("the rule set", it)),
            self.table.as_ref().map(|it| Input::new("the table", it)),
            self.region.as_ref().map(|it| Input::new("the region", it)),
        ];
        output::check(path, kind, &shared.into_iter().flatten().chain(own).collect::<Vec<_>>())
    }

    /// The index of the sheet that `--sheet` names, if the workbook has several.
    fn sheet_in(&self, book: &Workbook) -> Result<Option<usize>, Failure> {
        let Some(name) = self.sheet.as_ref().filter(|_| book.sheets.len() > 1) else { return Ok(None) };
        let names = || list(book.sheets.iter().map(|it| &it.name), "and");
        let found = book.sheets.iter().position(|it| fold(&it.name) == fold(name));
        found
            .map(Some)
            .ok_or_else(|| Failure::said(format!("{}: its sheets are {}.", book.path.display(), names())))
    }

    fn import(&self, path: &Path) -> Result<Import, Failure> {
        let base = self.base()?;
        Ok(match Source::read(path, &base)? {
            Source::Sheets(book) => {
                Import::laid_out(&book, &Import::layout(&book, self.sheet_in(&book)?, &base), &base)
            }
            source => Import::of(&source, &base),
        })
    }

    /// Loads a table, and refuses one with any error in it. The codes that it lacks are not told.
    fn table_from(&self, path: &Path) -> Result<Arc<RuleSet>, Failure> {
        if let Some(bundled) = path.to_str().and_then(RuleSet::bundled).filter(|_| !path.exists()) {
            return Ok(bundled);
        }
        let import = self.import(path)?;
        for problem in import.problems_in_use() {
            tell(problem.severity(), format!("{}: {problem}", path.display()));
        }
        if import.errors() > 0 { Err(Failure::AlreadyTold) } else { Ok(import.rules) }
    }
}

#[derive(Subcommand)]
enum Subcommands {
    /// Show each code's priority and response
    Code(code::Options),
    /// Say whether each line of text suggests an arrest
    Listen(listen::Options),
    /// Say what a caller takes each line of text to ask
    Understand(understand::Options),
    /// Fetch the voice models, and try the voices and the hearing
    Voice(voice::Options),
    /// Play a script of console commands, with no window
    Run(run::Options),
    /// Show the debrief of a journalled exercise, and write its reports
    Debrief(debrief::Options),
    /// Set assignments, and list and show them
    #[command(subcommand)]
    Assignment(assignment::Options),
    /// Check and mark a folder of a class's journals, and sign off a cohort
    Class(class::Options),
    /// List, check and play scenarios
    #[command(subcommand)]
    Scenario(scenario::Options),
    /// Run an exercise for other machines to join, with no window
    Host(host::Options),
    /// Open the console at a seat in a hosted exercise
    Join(window::Joining),
    /// Export, check, compare, review and keep dispatch tables
    #[command(subcommand)]
    Table(table::Options),
    /// Find the addresses or places that a text could mean
    Locate(places::Locate),
    /// Show the road distance and time between two places, addresses or points
    Route(places::Route),
    /// List, import and export regions
    #[command(subcommand)]
    Region(places::Regions),
    /// Have the automatic colleagues work the room, and try a what-if
    Simulate(Box<simulate::Options>),
}

/// Why a command did not succeed.
enum Failure {
    /// Bad input, with the message to show.
    Input(String),
    /// Bad input, of which each fault has been shown.
    AlreadyTold,
    /// Standard output could not be written.
    Output(io::Error),
}

impl Failure {
    fn said(message: impl ToString) -> Self {
        Self::Input(message.to_string())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<dispatch_speech::Error> for Failure {
    fn from(error: dispatch_speech::Error) -> Self {
        Self::said(error)
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self::said(error)
    }
}

/// Reads the arguments, runs the command, and gives the exit code.
pub fn main() -> ExitCode {
    let _last_words = terminal::LastWords;
    let Cli { command, window, shared } = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) if error.use_stderr() => return refuse(&error),
        Err(help) => help.exit(),
    };
    if matches!(command, None | Some(Subcommands::Join(_))) {
        terminal::leave_if_unwatched();
    }
    maps::keep_in(shared.folder().maps_path());
    let mut out = io::BufWriter::new(io::stdout());
    let outcome = match command {
        None => window::run(&window, &shared, None),
        Some(Subcommands::Join(joining)) => {
            joining.invitation().and_then(|it| window::run(&window, &shared, Some(it)))
        }
        Some(Subcommands::Host(options)) => host::run(&options, &shared, &mut out),
        Some(Subcommands::Code(options)) => code::run(&options, &shared, &mut out),
        Some(Subcommands::Listen(options)) => listen::run(&options, &shared, &mut out),
        Some(Subcommands::Understand(options)) => understand::run(&options, &shared, &mut out),
        Some(Subcommands::Voice(options)) => voice::run(&options, &shared, &mut out),
        Some(Subcommands::Run(options)) => run::run(&options, &shared, &mut out),
        Some(Subcommands::Assignment(options)) => assignment::run(&options, &shared, &mut out),
        Some(Subcommands::Class(options)) => class::run(&options, &shared, &mut out),
        Some(Subcommands::Scenario(options)) => scenario::run(&options, &shared, &mut out),
        Some(Subcommands::Table(options)) => table::run(&options, &shared, &mut out),
        Some(Subcommands::Locate(options)) => places::locate(&options, &shared, &mut out),
        Some(Subcommands::Route(options)) => places::route(&options, &shared, &mut out),
        Some(Subcommands::Region(options)) => places::regions(&options, &shared, &mut out),
        Some(Subcommands::Simulate(options)) => simulate::run(&options, &shared, &mut out),
        Some(Subcommands::Debrief(options)) => debrief::run(&options, &shared, &mut out),
    };
    let flushed = out.flush().map_err(Failure::Output);
    match outcome.and(flushed) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) => tell("error", format!("the output could not be written: {error}")),
        Err(Failure::Input(message)) => tell("error", message),
        Err(Failure::AlreadyTold) => {}
    }
    ExitCode::FAILURE
}

/// Reports bad arguments. They may have come from a shortcut, with no terminal to complain to.
fn refuse(error: &clap::Error) -> ExitCode {
    const BAD_USAGE: u8 = 2;
    _ = error.print();
    terminal::leave_if_unwatched();
    terminal::keep_error(error.to_string());
    ExitCode::from(BAD_USAGE)
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic when that is closed.
fn tell(kind: &str, message: impl std::fmt::Display) {
    _ = writeln!(io::stderr(), "{kind}: {message}");
    if kind == "error" {
        terminal::keep_error(format!("Error: {message}"));
    }
}

/// Names the copy that was kept of a file that an output replaced, if there is one.
fn tell_of_copy(written: &Written) {
    if let Some(notice) = written.notice() {
        tell("warning", notice);
    }
}

fn one_of<T: Named + Send + Sync>(word: &str) -> Result<T, String> {
    T::from_word(&word.to_lowercase())
        .ok_or_else(|| format!("it should be {}", list(T::ALL.iter().map(|it| it.word()), "or")))
}

/// The seats that were `asked` for, or else the scenario's, or else the call-taker's and the dispatcher's.
fn seats(asked: &[Role], scenario: &Scenario) -> Vec<Role> {
    let chosen = [asked, &scenario.seats].into_iter().find(|it| !it.is_empty());
    chosen.unwrap_or(&[Role::CallTaker, Role::Dispatcher]).to_vec()
}

fn json_line(out: &mut impl Write, value: &impl serde::Serialize) -> io::Result<()> {
    writeln!(out, "{}", serde_json::to_string(value)?)
}

/// Reads a file, or standard input for "-".
fn read_input(path: &Path) -> Result<String, FileError> {
    if path == Path::new("-") { read_stdin() } else { read_text(path) }
}
