//! The automatic colleagues work the room for days on end, in the same engine as a live exercise.

mod crews;
mod difference;
mod estimate;
mod export;
mod hours;
mod paired;
mod patients;
mod result;
mod sample;
mod what_if;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use chrono::TimeZone;
use dispatch_engine::callers::usual_calls_per_day;
use dispatch_engine::experiment::{Experiment, LoggedDemand};
use dispatch_engine::rng::Seed;
use dispatch_engine::room::incident::Incident;
use dispatch_engine::room::state::WorldOptions;
use dispatch_engine::room::{Command, Reason, Role};
use dispatch_geo::Region;
use dispatch_rules::Code;
use dispatch_rules::response::pandemic::PandemicLevel;
use dispatch_rules::review::annual;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::{capitalised, grouped};
use dispatch_rules::time::Span;
use rayon::prelude::*;
use result::Run;
pub use result::{Figures, SimulationResult};

use self::crews::{CallHours, CrewClock, CrewTime};
pub use self::crews::{StationWorkload, Workload};
pub use self::difference::{Comparison, Difference};
pub use self::estimate::{Estimate, Share};
pub use self::hours::Hours;
pub use self::paired::{Paired, Scale, Verdict};
pub use self::patients::{Arrests, ToHospital};
use self::sample::Counting;
pub use self::what_if::WhatIf;
use crate::files::Writer;
use crate::files::call_log::OwnCalls;
use crate::files::journal::{ExerciseInputs, Heading};
use crate::session::Unattended;

const HOUR: Span = Span::minutes(60);
/// The most open incidents before a run stops. The fleet has long since lost, and the queue would fill
/// memory.
const MAX_OPEN: usize = 50_000;
const DAY: Span = Span::minutes(24 * 60);
/// The most stretches that a lone run is cut into, to stand in for runs when it is compared.
const MAX_STRETCHES: u32 = 10;
/// The share of calls that are flu, in both runs, when a pandemic level is tried.
const FLU_PERCENT: u8 = 20;

/// One case to simulate: the rules, the region and the demand, and how long and how often to run it.
#[derive(Clone, Debug)]
pub struct Simulation {
    pub rules: Arc<RuleSet>,
    pub region: Arc<Region>,
    pub world_options: WorldOptions,
    pub pandemic: Option<PandemicLevel>,
    pub days: u32,
    pub runs: u32,
    pub seed: Seed,
    /// Where to keep the journal of the first run, if anywhere.
    pub journal: Option<PathBuf>,
    /// A centre's own calls, to ring in place of drawn ones. A run that outlasts them starts them again.
    pub own_calls: Option<Arc<OwnCalls>>,
    /// The demand, as a percentage of the baseline's.
    pub demand_percent: u16,
    /// What was changed from the baseline, in words.
    pub change: Option<String>,
    /// What the engine is to change, and what it is to keep as in the baseline.
    pub experiment: Experiment,
}

/// How far the runs have got, for another thread to watch or to cancel.
#[derive(Debug, Default)]
pub struct Progress {
    hours: AtomicU64,
    cancelled: AtomicBool,
}

impl Progress {
    /// The simulated hours that are done, over all the runs.
    pub fn hours(&self) -> u64 {
        self.hours.load(Ordering::Relaxed)
    }

    /// Stops every run at the end of its current hour.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}

impl Simulation {
    /// The most days in one run.
    pub const MAX_DAYS: u32 = 3660;
    /// The most runs of one case.
    pub const MAX_RUNS: u32 = 1000;
    const MAX_CALLS: u64 = 10_000_000;
    const MAX_CALLS_JOURNALLED: u64 = 50_000;

    /// A simulation of one day, run once, at the region's usual demand.
    pub fn new(rules: Arc<RuleSet>, region: Arc<Region>) -> Self {
        let world_options =
            WorldOptions { calls_per_day: usual_calls_per_day(&region), living: true, ..WorldOptions::QUIET };
        Self {
            rules,
            region,
            world_options,
            pandemic: None,
            days: 1,
            runs: 1,
            seed: Seed(1),
            journal: None,
            own_calls: None,
            demand_percent: 100,
            change: None,
            experiment: Experiment::default(),
        }
    }

    /// About how many calls ring in a day.
    pub fn calls_per_day(&self) -> u32 {
        let usual = self.own_calls.as_ref().map_or(self.world_options.calls_per_day, |it| it.per_day());
        usual.saturating_mul(self.demand_percent.into()) / 100
    }

    /// Where the calls come from, in words.
    pub fn describe_demand(&self) -> String {
        let Some(own) = &self.own_calls else {
            return format!(
                "About {} calls a day, drawn by population",
                grouped(self.calls_per_day().into())
            );
        };
        let repeated = if self.days > own.days { ", repeated" } else { "" };
        format!("{}: {}{repeated}", own.name, own.summary())
    }

    /// Simulates a year, and gives what the crews found behind each code, as the annual review takes it.
    pub fn a_years_outcomes(
        rules: Arc<RuleSet>,
        region: Arc<Region>,
        progress: &Progress,
    ) -> Result<Vec<(Code, annual::Figures)>, String> {
        let year = Self { days: 365, ..Self::new(rules, region) };
        year.check()?;
        Ok(SimulationResult::new(&year, vec![year.run(0, 0, progress)?]).by_code)
    }

    /// The hours that it will simulate, over all its runs.
    pub fn hours(&self) -> u64 {
        u64::from(self.days) * u64::from(self.runs) * 24
    }

    fn check(&self) -> Result<(), String> {
        let calls = u64::from(self.calls_per_day()) * u64::from(self.days);
        let limits = [
            (!(1..=Self::MAX_DAYS).contains(&self.days), "A run is from 1 to 3,660 days."),
            (!(1..=Self::MAX_RUNS).contains(&self.runs), "There can be from 1 to 1,000 runs."),
            (self.calls_per_day() > WorldOptions::MAX_CALLS_PER_DAY, "Demand is at most 50,000 calls a day."),
            (calls > Self::MAX_CALLS, "A run is at most 10,000,000 calls. Give it fewer days."),
            (
                self.journal.is_some() && calls > Self::MAX_CALLS_JOURNALLED,
                "A journal holds at most 50,000 calls. Give it fewer days.",
            ),
            (
                self.journal.is_some() && self.own_calls.is_some(),
                "A journal cannot hold a log's calls. To keep a day of them, make a scenario from the log.",
            ),
        ];
        limits.into_iter().find(|(is_past, _)| *is_past).map_or(Ok(()), |(_, limit)| Err(limit.into()))
    }

    /// The cases to run: the baseline, and then the what-if on the same calls if it changes anything.
    pub fn compare(&self, what_if: &WhatIf) -> Result<Vec<Self>, String> {
        let mut baseline = self.clone();
        baseline.world_options.flu_percent = if what_if.pandemic.is_some() { FLU_PERCENT } else { 0 };
        if *what_if == WhatIf::default() {
            return baseline.check().map(|()| vec![baseline]);
        }
        let changes = what_if.apply(&self.region)?;
        let change = capitalised(&changes.words.join("; "));
        let changed = Self {
            rules: Arc::clone(what_if.rules.as_ref().unwrap_or(&self.rules)),
            region: Arc::new(changes.region),
            world_options: WorldOptions { handover: what_if.handover, ..baseline.world_options },
            pandemic: what_if.pandemic,
            demand_percent: what_if.demand_percent,
            change: Some(change),
            experiment: Experiment {
                baseline: Some(Arc::clone(&self.region)),
                log: None,
                hours: changes.hours,
                fills_every_shift: what_if.fills_every_shift,
            },
            ..self.clone()
        };
        baseline.journal = None;
        baseline.check().and(changed.check()).map(|()| vec![baseline, changed])
    }

    /// Runs each case. Runs use every core, and the result is the same with any number of them.
    pub fn run_all(simulations: &[Self], progress: &Progress) -> Result<Vec<SimulationResult>, String> {
        let run = |simulation: &Self| {
            let is_cut = simulations.len() > 1 && simulation.runs == 1;
            let stretches = if is_cut { simulation.days.min(MAX_STRETCHES) } else { 0 };
            let runs: Result<Vec<_>, _> = (0..simulation.runs)
                .into_par_iter()
                .map(|run| simulation.run(run, stretches, progress))
                .collect();
            Ok(SimulationResult::new(simulation, runs?))
        };
        simulations.par_iter().map(run).collect()
    }

    fn start(&self, run: u32) -> Result<Unattended, String> {
        // Midnight before a Monday, so that the days of a run are the region's own.
        let midnight = self.region.locale.time_zone.with_ymd_and_hms(2026, 6, 1, 0, 0, 0).earliest();
        let (usual_start, seed) = (midnight.map(|it| it.to_utc()).unwrap_or_default(), self.seed.of_run(run));
        let starts = self.own_calls.as_ref().map_or(usual_start, |it| it.starts);
        let heading = Heading {
            begun: None,
            sitting: None,
            copy_for: None,
            scenario: "simulation".into(),
            title: "Simulation".into(),
            seed,
            starts,
        };
        let inputs = ExerciseInputs::new(Arc::clone(&self.rules), Arc::clone(&self.region));
        let journal = self.journal.as_ref().filter(|_| run == 0);
        let writer = journal.map(|path| Writer::create(path, heading.clone(), inputs.clone())).transpose();
        let log = self.own_calls.as_ref().map(|own| {
            let [covers, lasts] = [own.days, self.days].map(|days| DAY.scaled(days.into()));
            Arc::new(LoggedDemand::new(&own.calls, covers, lasts, self.demand_percent, seed))
        });
        let experiment = Experiment { log, ..self.experiment.clone() };
        let mut exercise =
            Unattended::new(&heading, &inputs, &experiment, writer.map_err(|error| error.to_string())?);
        let options = WorldOptions { calls_per_day: self.calls_per_day(), ..self.world_options };
        let pandemic =
            self.pandemic.map(|level| Command::Pandemic(Some(level), Reason::ours("For the simulation")));
        let seats = [Role::CallTaker, Role::Dispatcher].map(|role| Command::Automatic(role, true));
        for command in seats.into_iter().chain(pandemic).chain([Command::SetUp(options)]) {
            exercise.submit(&command).map_err(|refusal| refusal.to_string())?;
        }
        Ok(exercise)
    }

    fn call_hours(&self) -> CallHours {
        match &self.own_calls {
            Some(own) => CallHours { hours: own.hours_covered(), period: DAY.scaled(own.days.into()) },
            None => CallHours { hours: Span::ZERO..DAY, period: DAY },
        }
    }

    /// Does one run, and counts it both whole and in so many `stretches` of days.
    fn run(&self, run: u32, stretches: u32, progress: &Progress) -> Result<Run, String> {
        let mut exercise = self.start(run)?;
        let mut clock = CrewClock::new(&self.region, self.call_hours());
        let (mut laps, mut stopped_on_day) = (Vec::new(), None);
        let mut whole = Counting::new(&exercise.centre);
        let mut parts: Vec<_> = (0..stretches).map(|_| Counting::new(&exercise.centre)).collect();
        let stretch_of = |day: u64| (day * u64::from(stretches) / u64::from(self.days)) as usize;
        let mut count = |exercise: &Unattended, incident: &Incident| {
            whole.add(exercise, incident);
            let day = incident.call.connected().elapsed().as_millis() / DAY.as_millis();
            if let Some(part) = parts.get_mut(stretch_of(day.min(u64::from(self.days) - 1))) {
                part.add(exercise, incident);
            }
        };
        for hour in 0..self.days * 24 {
            let stretch = stretch_of((hour / 24).into());
            if stretch > laps.len() {
                laps.push(clock.lap(exercise.centre.state.now));
            }
            exercise.advance_watched(HOUR, |record| clock.watch(record));
            while let Some(incident) = exercise.centre.state.take_closed() {
                count(&exercise, &incident);
            }
            progress.hours.fetch_add(1, Ordering::Relaxed);
            if progress.cancelled.load(Ordering::Relaxed) {
                return Err("Cancelled.".into());
            }
            if exercise.centre.state.live_count() > MAX_OPEN {
                stopped_on_day = Some(hour / 24 + 1);
                break;
            }
        }
        exercise.submit(&Command::Finish).map_err(|refusal| refusal.to_string())?;
        exercise.close().map_err(|error| error.to_string())?;
        exercise.centre.state.live().for_each(|incident| count(&exercise, incident));
        while laps.len() < parts.len().max(1) {
            laps.push(clock.lap(exercise.centre.state.now));
        }
        let in_all = |unit: usize| CrewTime::total(laps.iter().map(|lap| &lap[unit]));
        Ok(Run {
            whole: whole.finish((0..self.region.fleet().count()).map(in_all).collect()),
            stretches: parts.into_iter().zip(laps).map(|(part, lap)| part.finish(lap)).collect(),
            stopped_on_day,
        })
    }
}
