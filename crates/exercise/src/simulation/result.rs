//! What several runs come to. Its field names are the JSON of `simulate`.

use std::sync::Arc;

use dispatch_engine::marking::{Times, counties};
use dispatch_rules::Code;
use dispatch_rules::review::annual;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::terms::Priority;
use dispatch_rules::time::Span;
use serde::Serialize;

use super::Simulation;
use super::crews::{self, StationWorkload, Workload};
use super::estimate::{Estimate, mean_of};
use super::patients::{self, Arrests, ToHospital};
use super::sample::{Sample, in_time};

/// What one run gives.
pub(super) struct Run {
    pub whole: Sample,
    /// The same calls, by the stretch of days that each rang in. It is empty unless a lone run is compared.
    pub stretches: Vec<Sample>,
    /// The day on which it was stopped, if its queue grew too long.
    pub stopped_on_day: Option<u32>,
}

/// Response times in seconds, each the mean across runs, with its 95% confidence interval.
#[derive(Clone, Debug, Serialize)]
pub struct MeanTimes {
    /// How many arrivals were timed in a run.
    pub n: u64,
    pub median_s: Option<u64>,
    pub p90_s: Option<u64>,
    pub median_interval_s: Option<[f64; 2]>,
    pub p90_interval_s: Option<[f64; 2]>,
}

/// The figures for one priority in one area, as means across runs.
#[derive(Clone, Debug, Serialize)]
pub struct Figures {
    #[serde(skip)]
    pub rank: Priority,
    pub priority: String,
    pub incidents: u64,
    pub waiting: u64,
    pub missed: u64,
    /// The share that was neither reached late nor left waiting past the target. `None` if there is no
    /// target.
    pub in_time_percent: Option<Estimate>,
    pub first_help: MeanTimes,
    pub transport: MeanTimes,
}

/// One county's figures, by priority.
#[derive(Clone, Debug, Serialize)]
pub struct County {
    pub county: String,
    pub priorities: Vec<Figures>,
    /// How busy the emergency ambulances that are based in it were.
    pub crews: Workload,
}

/// The result of one case. Its counts are for one run, as the mean of them all.
#[derive(Debug, Serialize)]
pub struct SimulationResult {
    #[serde(skip)]
    pub rules: Arc<RuleSet>,
    pub region: String,
    /// What was changed from the baseline, in words. `None` for the baseline itself.
    pub change: Option<String>,
    /// Where the calls came from, in words.
    pub demand: String,
    pub seed: u64,
    pub days: u32,
    pub runs: u32,
    pub calls: u64,
    pub emt_escalations: u64,
    /// A sentence to show if the fleet did not keep up.
    pub warning: Option<String>,
    pub priorities: Vec<Figures>,
    pub counties: Vec<County>,
    /// How busy all the emergency ambulances were.
    pub crews: Workload,
    pub stations: Vec<StationWorkload>,
    pub arrests: Arrests,
    pub to_hospital: ToHospital,
    /// The mean time that an ambulance spent at hospital, with making ready.
    pub turnaround_s: u64,
    /// What the crews found behind each code, in all the runs together.
    #[serde(skip)]
    pub by_code: Vec<(Code, annual::Figures)>,
    #[serde(skip)]
    pub(super) by_run: Vec<Sample>,
    #[serde(skip)]
    by_stretch: Vec<Sample>,
}

fn mean(counts: impl Iterator<Item = usize>) -> u64 {
    Estimate::of(counts.map(|it| it as f64)).map_or(0, |it| it.mean.round() as u64)
}

impl MeanTimes {
    /// Averages the times of some runs.
    pub(super) fn of<'a>(runs: impl Iterator<Item = &'a Times> + Clone) -> Self {
        let estimate = |time: fn(&Times) -> Option<Span>| {
            Estimate::of(runs.clone().filter_map(time).map(|it| it.as_seconds() as f64))
        };
        let [(median_s, median_interval_s), (p90_s, p90_interval_s)] =
            [estimate(|it| it.median), estimate(|it| it.p90)]
                .map(|it| (it.map(|it| it.mean.round() as u64), it.and_then(|it| it.interval)));
        Self { n: mean(runs.map(|it| it.n)), median_s, p90_s, median_interval_s, p90_interval_s }
    }

    /// The median and the 90th percentile: "08:12 / 21:40".
    pub fn describe(&self) -> String {
        let both = self.median_s.zip(self.p90_s);
        both.map_or("-".into(), |(median, p90)| {
            format!("{} / {}", Span::seconds(median).clock(), Span::seconds(p90).clock())
        })
    }
}

impl SimulationResult {
    /// Averages the runs of one case.
    pub(super) fn new(simulation: &Simulation, runs: Vec<Run>) -> Self {
        let (rules, region) = (&simulation.rules, &*simulation.region);
        let stopped_on_day = runs.iter().filter_map(|run| run.stopped_on_day).min();
        let days: Vec<f64> =
            runs.iter().map(|it| it.stopped_on_day.unwrap_or(simulation.days).into()).collect();
        let (days, bases) = (mean_of(&days).unwrap_or(1.0), crews::counties_of_bases(region));
        let (by_run, stretches): (Vec<_>, Vec<_>) =
            runs.into_iter().map(|it| (it.whole, it.stretches)).unzip();
        let runs = &by_run[..];
        let figures = |area: usize, rank: Priority| {
            let each = runs.iter().map(|run| &run.totals[area][rank.index()]);
            let shares: Vec<_> = each.clone().map(in_time).collect();
            Figures {
                rank,
                priority: rules.priority(rank).name.to_string(),
                incidents: mean(each.clone().map(|it| it.incidents)),
                waiting: mean(each.clone().map(|it| it.waiting)),
                missed: mean(each.clone().map(|it| it.missed)),
                in_time_percent: rules.priority(rank).due_within().and_then(|_| Estimate::of_shares(&shares)),
                first_help: MeanTimes::of(each.clone().map(|it| &it.first_help)),
                transport: MeanTimes::of(each.map(|it| &it.transport)),
            }
        };
        let area = |area: usize| rules.priorities().map(|rank| figures(area, rank)).collect::<Vec<_>>();
        let (priorities, calls) = (area(0), mean(runs.iter().map(|run| run.calls)));
        let waiting: u64 = priorities.iter().map(|it| it.waiting).sum();
        let warning = match stopped_on_day {
            Some(day) => Some(format!("The fleet is far too small for the demand. It was stopped on day {day}, with {waiting} calls waiting.")),
            None => (waiting > 20 && waiting * 5 > simulation.calls_per_day().into())
                .then(|| format!("The fleet is not keeping up: {waiting} calls were waiting at the end. Times cover arrivals only.")),
        };
        Self {
            rules: Arc::clone(rules),
            region: region.name.clone(),
            change: simulation.change.clone(),
            demand: simulation.describe_demand(),
            seed: simulation.seed.0,
            crews: Workload::of(runs, days, region, |_| true),
            stations: StationWorkload::of_each(runs, days, region),
            days: simulation.days,
            runs: simulation.runs,
            emt_escalations: mean(runs.iter().map(|run| run.emt_escalations)),
            counties: (1..)
                .zip(counties(region))
                .map(|(at, county)| County {
                    crews: Workload::of(runs, days, region, |it| bases.get(&it.base) == Some(&&county)),
                    priorities: area(at),
                    county,
                })
                .collect(),
            turnaround_s: mean(runs.iter().filter_map(|it| {
                (it.patients.at_hospital.0.as_seconds() as usize).checked_div(it.patients.at_hospital.1)
            })),
            arrests: Arrests::of(runs),
            to_hospital: ToHospital::of(runs),
            by_code: patients::by_code(runs, rules),
            calls,
            warning,
            priorities,
            by_stretch: stretches.into_iter().flatten().collect(),
            by_run,
        }
    }

    /// The figures of an area. Area 0 is the whole region, and the counties follow.
    pub(super) fn area(&self, area: usize) -> &[Figures] {
        area.checked_sub(1).map_or(&self.priorities, |county| &self.counties[county].priorities)
    }

    /// What shows how much of a difference is chance: the runs, or the stretches of a lone run.
    pub(super) fn samples(&self) -> &[Sample] {
        if self.by_stretch.is_empty() { &self.by_run } else { &self.by_stretch }
    }

    /// The names of a baseline and of its what-if.
    pub const NAMES: [&str; 2] = ["Baseline", "What-if"];
}
