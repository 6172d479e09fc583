//! `simulate`: the automatic colleagues work the room, as it is and as it might be.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;

use dispatch_engine::rng::Seed;
use dispatch_exercise::files::call_log::LogUse;
use dispatch_exercise::files::output::{FileKind, Input, check_new};
use dispatch_exercise::simulation::{
    Comparison, Difference, Figures, Hours, Paired, Progress, Simulation, SimulationResult, WhatIf,
};
use dispatch_rules::TRAINING_ONLY;
use dispatch_rules::response::pandemic::PandemicLevel;
use dispatch_rules::text::{Named, grouped};
use dispatch_rules::time::Span;

use super::call_log::LogOptions;
use super::{Failure, Shared, json_line, tell, tell_of_copy};

/// The arguments of `simulate`.
#[derive(clap::Args)]
pub struct Options {
    /// At most 3,660 [default: 1, or the days of the call log]
    #[arg(long, value_name = "N")]
    days: Option<u32>,
    /// [default: by the region's population]
    #[arg(long, value_name = "N")]
    calls_per_day: Option<u32>,
    /// Your own log of calls, as the demand in both cases: CSV, TSV, xlsx, xls or ods
    #[arg(long, value_name = "FILE", conflicts_with = "calls_per_day")]
    call_log: Option<PathBuf>,
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// With more than one, each figure has an interval
    #[arg(long, value_name = "N", default_value_t = 1)]
    runs: u32,
    /// Keep the first run in this new file
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    /// Write the figures by county and priority, as CSV or xlsx
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Write each code's outcomes, as CSV or xlsx, for `table review`
    #[arg(long, value_name = "FILE")]
    outcomes: Option<PathBuf>,
    #[command(flatten)]
    what_if: Changes,
    #[command(flatten, next_help_heading = "Reading the call log")]
    reading: LogOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "What if (compared with the baseline on the same calls)")]
struct Changes {
    /// This percentage of the emergency ambulances
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(..=500))]
    fleet_percent: u16,
    /// More or fewer ambulances at a station: Naas=2, Tuam=-1
    #[arg(long, value_name = "STATION=N", value_parser = station_change)]
    ambulances: Vec<(String, i16)>,
    /// A station with N ambulances, or else one, at a town or at LAT,LON: Kilcock=2
    #[arg(long, value_name = "PLACE[=N]", value_parser = new_station, allow_hyphen_values = true)]
    new_station: Vec<(String, u8)>,
    /// Close this hospital's emergency department
    #[arg(long, value_name = "HOSPITAL")]
    close_ed: Vec<String>,
    /// New hours for a station, a call sign or all: Naas=24h, KE02=day, Tuam=08:00-20:00
    #[arg(long, value_name = "WHO=HOURS", value_parser = roster)]
    roster: Vec<(String, Hours)>,
    /// Find a crew for every rostered shift
    #[arg(long)]
    fill_shifts: bool,
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u16).range(..=1000))]
    demand_percent: u16,
    /// The mean time at hospital
    #[arg(long, value_name = "N", default_value_t = 45, value_parser = clap::value_parser!(u16).range(..=1440))]
    handover_minutes: u16,
    /// From 0 to 3. Above 0, a fifth of the calls are flu, in the baseline too
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u8).range(..=3))]
    pandemic_level: u8,
    /// Another dispatch table
    #[arg(long, value_name = "FILE")]
    with_table: Option<PathBuf>,
}

fn station_change(text: &str) -> Result<(String, i16), &'static str> {
    let parsed = text
        .rsplit_once('=')
        .and_then(|(station, count)| Some((station.to_owned(), count.trim().parse::<i8>().ok()?.into())));
    parsed.ok_or("write it like Naas=2 or Tuam=-1")
}

fn new_station(text: &str) -> Result<(String, u8), &'static str> {
    let (place, count) = text.rsplit_once('=').unwrap_or((text, "1"));
    let count = count.trim().parse().ok().filter(|it| (1..=99).contains(it));
    Ok((place.trim().into(), count.ok_or("write it like Kilcock=2, with from 1 to 99 ambulances")?))
}

fn roster(text: &str) -> Result<(String, Hours), String> {
    let (who, hours) = text.rsplit_once('=').ok_or("write it like Naas=24h or KE02=08:00-20:00")?;
    Ok((who.trim().into(), hours.parse()?))
}

/// Runs the baseline and any what-if, and prints their figures.
pub fn run(options: &Options, shared: &Shared, out: &mut impl Write) -> Result<(), Failure> {
    options.journal.as_deref().map_or(Ok(()), check_new)?;
    let outputs = [(&options.out, FileKind::WhatIf), (&options.outcomes, FileKind::Outcomes)];
    for (path, kind) in outputs.into_iter().filter_map(|(path, kind)| Some((path.as_ref()?, kind))) {
        let table = options.what_if.with_table.iter().map(|it| Input::new("the table", it));
        let journal = options.journal.iter().map(|it| Input::new("the journal", it));
        let log = options.call_log.iter().map(|it| Input::new("the log", it));
        let figures =
            options.out.iter().filter(|_| kind == FileKind::Outcomes).map(|it| Input::new("the figures", it));
        shared.check_output(path, kind, table.chain(journal).chain(figures).chain(log))?;
    }
    let (changes, mut baseline) = (&options.what_if, Simulation::new(shared.rule_set()?, shared.region()?));
    baseline.world_options.calls_per_day =
        options.calls_per_day.unwrap_or(baseline.world_options.calls_per_day);
    let own_calls = match &options.call_log {
        Some(path) => {
            let (log, columns) = options.reading.read(path, shared, LogUse::Demand)?;
            let own = log.demand.ok_or(Failure::AlreadyTold)?;
            if !shared.json {
                writeln!(out, "From {}, it took the {columns}.\n", path.display())?;
            }
            Some(Arc::new(own))
        }
        None if options.reading == LogOptions::default() => None,
        None => {
            return Err(Failure::said("those options are for reading a log. Name it with --call-log FILE."));
        }
    };
    let baseline = Simulation {
        days: options.days.or(own_calls.as_ref().map(|it| it.days)).unwrap_or(1),
        own_calls,
        runs: options.runs,
        seed: Seed(options.seed),
        journal: options.journal.clone(),
        ..baseline
    };
    let what_if = WhatIf {
        fleet_percent: changes.fleet_percent,
        stations: changes.ambulances.clone(),
        new_stations: changes.new_station.clone(),
        closed_departments: changes.close_ed.clone(),
        rosters: changes.roster.clone(),
        fills_every_shift: changes.fill_shifts,
        demand_percent: changes.demand_percent,
        handover: Span::minutes(changes.handover_minutes.into()),
        pandemic: PandemicLevel::from_word(&changes.pandemic_level.to_string()),
        rules: changes.with_table.as_deref().map(|path| shared.table_from(path)).transpose()?,
    };
    let outcomes = baseline
        .compare(&what_if)
        .and_then(|all| Simulation::run_all(&all, &Progress::default()))
        .map_err(Failure::said)?;
    outcomes.iter().filter_map(|it| it.warning.as_ref()).for_each(|warning| tell("warning", warning));
    if let Some(path) = &options.out {
        tell_of_copy(&SimulationResult::export(&outcomes, path)?);
    }
    if let Some((path, outcome)) = options.outcomes.as_ref().zip(outcomes.last()) {
        tell_of_copy(&outcome.export_outcomes(path)?);
    }
    if !shared.json {
        return Ok(print(out, &outcomes)?);
    }
    #[derive(serde::Serialize)]
    struct Compared<'a> {
        #[serde(flatten)]
        outcome: Option<&'a SimulationResult>,
        baseline: Option<&'a SimulationResult>,
        #[serde(flatten)]
        comparison: Option<Comparison>,
    }
    Ok(json_line(
        out,
        &Compared {
            outcome: outcomes.last(),
            baseline: outcomes.first().filter(|_| outcomes.len() > 1),
            comparison: Comparison::of(&outcomes),
        },
    )?)
}

fn print(out: &mut impl Write, outcomes: &[SimulationResult]) -> io::Result<()> {
    let share = |it: &Figures| it.in_time_percent.map_or("-".into(), |it| it.as_percent());
    for (outcome, name) in outcomes.iter().zip(SimulationResult::NAMES) {
        let SimulationResult { region, days, runs, calls, rules, .. } = outcome;
        writeln!(
            out,
            "{name}: {region}, {}. Days: {days}. Runs: {runs}. Calls in each: {}.",
            rules.describe(),
            grouped(*calls)
        )?;
        writeln!(out, "Seed: {}. Demand: {}.", outcome.seed, outcome.demand)?;
        writeln!(
            out,
            "Priority  Incidents  Waiting  In time                First help (median / 90%)  Transport"
        )?;
        for it in &outcome.priorities {
            let (name, help, transport) =
                (rules.name(it.rank), it.first_help.describe(), it.transport.describe());
            writeln!(
                out,
                "{name:<9} {:>9} {:>8}  {:<22} {help:<26} {transport}",
                it.incidents,
                it.waiting,
                share(it)
            )?;
        }
        for (name, figure) in outcome.describe_patients() {
            writeln!(out, "{name}: {figure}")?;
        }
        writeln!(out, "Crews busy: {}", outcome.crews.describe())?;
        writeln!(out, "EMT escalations: {}\n", outcome.emt_escalations)?;
    }
    if let Some((comparison, changed)) = Comparison::of(outcomes).zip(outcomes.last()) {
        print_comparison(out, &comparison, changed.change.as_deref().unwrap_or_default())?;
    }
    writeln!(out, "For each county, add --out FILE or --json. {TRAINING_ONLY}.")
}

fn print_comparison(out: &mut impl Write, comparison: &Comparison, change: &str) -> io::Result<()> {
    let by_priority = |name: &str, read: fn(&Difference) -> Option<Paired>| -> Vec<(String, Paired)> {
        comparison
            .priorities
            .iter()
            .filter_map(|it| Some((format!("{} {name}", it.priority), read(it)?)))
            .collect()
    };
    let others = comparison.others.named().into_iter().map(|(name, it)| (name.to_owned(), it));
    let rows = (by_priority("in time", |it| it.in_time_percent).into_iter())
        .chain(by_priority("ambulance, median", |it| it.transport_median_s))
        .chain(others);
    writeln!(out, "The change: {change}.")?;
    writeln!(out, "{:<32} Baseline   What-if  {:<33} Is it real?", "", "Difference (95% interval)")?;
    for (name, it) in rows {
        let [before, after] = [it.baseline, it.what_if].map(|figure| it.scale.figure(figure));
        writeln!(out, "{name:<32} {before:>8}  {after:>8}  {:<33} {}", it.describe(), it.words())?;
    }
    writeln!(out, "\n{}", comparison.conclusion)?;
    comparison.county_findings().iter().try_for_each(|it| writeln!(out, "{it}"))?;
    writeln!(out)
}
