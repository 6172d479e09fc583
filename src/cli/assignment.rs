//! `assignment`: sets assignments, and lists and shows them.

use std::io::Write;
use std::path::{Path, PathBuf};

use chrono::NaiveDate;
use dispatch_engine::room::Role;
use dispatch_engine::room::state::{Mode, Scheme};
use dispatch_exercise::assessment::{self, describe_pools};
use dispatch_exercise::files::assignments::{Assignment, Calls, Cohort, OwnAssignment, Terms};
use dispatch_exercise::files::output::check_new;
use dispatch_exercise::files::{read_day, read_text};
use dispatch_exercise::net::fresh_seed;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::{Named, fold};
use dispatch_rules::time::Span;
use serde_json::{Value, json};

use super::{Failure, Shared, json_line, one_of, tell};

/// The subcommands of `assignment`.
#[derive(clap::Subcommand)]
pub enum Options {
    /// Set an assignment, and keep it with its key in the data folder
    Set(Box<Set>),
    /// Name the assignments that were set from this data folder
    List,
    /// Show the terms in an assignment's file. Its calls are not shown
    Show { file: PathBuf },
}

/// The arguments of `assignment set`.
#[derive(clap::Args)]
pub struct Set {
    /// A bundled scenario, or a file
    scenario: String,
    /// Write the file to hand out here. Its name ends in .assignment
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// As the sign-off should show it [default: the scenario's]
    #[arg(long)]
    title: Option<String>,
    /// call-taker, dispatcher or clinician. Give it again for each [default: the scenario's]
    #[arg(long, value_name = "SEAT", value_parser = one_of::<Role>)]
    seat: Vec<Role>,
    /// practice or assessment
    #[arg(long, value_name = "MODE", default_value = "assessment", value_parser = one_of::<Mode>)]
    mode: Mode,
    /// What a critical, major, moderate and minor finding each take off, such as 100,35,15,5
    #[arg(long, value_name = "N,N,N,N", value_parser = weights)]
    weights: Option<[u8; 4]>,
    /// The score that passes [default: that of the settings]
    #[arg(long, value_name = "N")]
    pass_mark: Option<u8>,
    /// How many sittings count
    #[arg(long, value_name = "N", default_value_t = 1)]
    attempts: usize,
    /// How long the trainee works. A scenario with no set end needs this
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1440))]
    minutes: Option<u64>,
    /// Give everyone the scenario's own calls, and not calls drawn from a pool
    #[arg(long)]
    same_calls: bool,
    /// Let homework end with its debrief, which gives the answers
    #[arg(long)]
    show_debrief: bool,
    /// The last day for sitting it, written like 2027-03-31
    #[arg(long, value_name = "DATE", value_parser = read_day)]
    due: Option<NaiveDate>,
    /// Assignments that share this name are signed off together
    #[arg(long, value_name = "NAME", default_value = Cohort::USUAL_NAME)]
    cohort: String,
    /// A text file with a name on each line
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    /// The trainer's name
    #[arg(long, value_name = "NAME", default_value = "")]
    by: String,
}

fn weights(text: &str) -> Result<[u8; 4], &'static str> {
    let numbers: Option<Vec<u8>> = text.split(',').map(|it| it.trim().parse().ok()).collect();
    numbers.and_then(|it| it.try_into().ok()).ok_or("give four numbers, such as 100,35,15,5")
}

/// Runs one of the subcommands of `assignment`.
pub fn run(options: &Options, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    match options {
        Options::Set(options) => set(options, shared, out),
        Options::Show { file } => show(&Assignment::read(file)?, shared, out),
        Options::List => {
            for own in own_assignments(shared) {
                let assignment = &own.assignment;
                if shared.json {
                    let mut listed = as_json(assignment);
                    (listed["cohort"], listed["roster"]) =
                        (json!(own.cohort().name), json!(own.cohort().roster));
                    json_line(out, &listed)?;
                } else {
                    writeln!(
                        out,
                        "{}  {}  {}",
                        assignment.id.short(),
                        assignment.terms.title,
                        own.cohort().name
                    )?;
                }
            }
            Ok(())
        }
    }
}

/// The assignments that were set from the data folder. It warns of any that cannot be read.
pub fn own_assignments(shared: &Shared) -> Vec<OwnAssignment> {
    let (all, problems) = shared.folder().assignments();
    problems.iter().for_each(|problem| tell("warning", problem));
    all
}

/// The latest of the trainer's own assignments that has this id or title, or that was handed out as this file.
pub fn find(name: &str, shared: &Shared) -> Result<OwnAssignment, Failure> {
    let handed_out = Path::new(name).is_file().then(|| Assignment::read(Path::new(name))).transpose()?;
    let is_meant = |own: &OwnAssignment| match &handed_out {
        Some(file) => file.id == own.assignment.id,
        None => own.assignment.id.short() == name || fold(&own.assignment.terms.title) == fold(name),
    };
    own_assignments(shared).into_iter().rfind(is_meant).ok_or_else(|| {
        Failure::said(format!(
            "{name}: no such assignment was set from this data folder. `assignment list` names them."
        ))
    })
}

fn set(options: &Set, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    if let Some(path) = &options.out {
        check_new(path)?;
        if path.extension().is_none_or(|it| it != Assignment::EXTENSION) {
            return Err(Failure::said(format!(
                "{}: give it a name that ends in .assignment",
                path.display()
            )));
        }
    }
    let mut usual = shared.inputs()?;
    let mut scenario = shared.scenario(&options.scenario, &usual)?;
    scenario.lasts = options.minutes.map(|it| scenario.lead_in() + Span::minutes(it)).or(scenario.lasts);
    if shared.rules.is_none() && shared.table.is_none() {
        usual.rules = scenario.rules.as_deref().and_then(RuleSet::bundled).unwrap_or(usual.rules);
    }
    let (usual_terms, usual_scheme) = (Terms::of(&scenario), shared.scheme());
    let terms = Terms {
        title: options.title.clone().unwrap_or(usual_terms.title),
        set_by: options.by.clone(),
        seats: if options.seat.is_empty() { usual_terms.seats } else { options.seat.clone() },
        mode: options.mode,
        scheme: Scheme {
            weights: options.weights.unwrap_or(usual_scheme.weights),
            pass_mark: options.pass_mark.unwrap_or(usual_scheme.pass_mark),
        },
        attempts: options.attempts,
        calls: if options.same_calls { Calls::Same(fresh_seed()) } else { Calls::Drawn },
        holds_debrief: !options.show_debrief,
        due: options.due,
    };
    let roster = options.roster.as_deref().map(read_text).transpose()?.unwrap_or_default();
    let own =
        assessment::set(&shared.folder(), &scenario, usual, terms, Cohort::new(&options.cohort, &roster));
    let own = own.map_err(Failure::said)?;
    if let Some(path) = &options.out {
        own.hand_out(path)?;
    }
    tell("saved", options.out.as_ref().unwrap_or(&own.file).display());
    show(&own.assignment, shared, out)?;
    if !shared.json && !options.same_calls {
        writeln!(out, "{}", describe_pools(&own.assignment.inputs))?;
    }
    Ok(())
}

fn show(assignment: &Assignment, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    if shared.json {
        return Ok(json_line(out, &as_json(assignment))?);
    }
    writeln!(out, "{} ({})", assignment.terms.title, assignment.id.short())?;
    Ok(assignment.facts().iter().try_for_each(|(name, fact)| writeln!(out, "  {name:<9} {fact}"))?)
}

fn as_json(assignment: &Assignment) -> Value {
    let terms = &assignment.terms;
    json!({
        "id": assignment.id.short(),
        "title": terms.title,
        "set_by": terms.set_by,
        "seats": terms.seats.iter().map(|it| it.word()).collect::<Vec<_>>(),
        "mode": terms.mode.word(),
        "rules": assignment.inputs.rules.describe(),
        "weights": terms.scheme.weights,
        "pass_mark": terms.scheme.pass_mark,
        "attempts": terms.attempts,
        "drawn": terms.calls == Calls::Drawn,
        "debrief_held": terms.holds_debrief,
        "due": terms.due,
    })
}
