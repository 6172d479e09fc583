//! When the calls that come by themselves ring.

use std::sync::Arc;

use chrono::{DateTime, Datelike, Timelike, Utc};
use dispatch_geo::Region;
use dispatch_rules::time::{Moment, Span};

use crate::calendar::local_time;
use crate::experiment::LoggedDemand;
use crate::patients;
use crate::rng::{Purpose, Seed};
use crate::room::Centre;
use crate::room::incident::CallNumber;

/// Ireland's calls a day: about 430,000 in 2024.
const NATIONAL_CALLS_A_DAY: f64 = 430_000.0 / 365.0;

/// How busy each hour of the day is, averaging 1. This and the figures below it are ours.
#[rustfmt::skip]
const BY_HOUR: [f64; 24] = [
    0.87, 0.75, 0.66, 0.58, 0.52, 0.50, 0.56, 0.72, 0.95, 1.17, 1.30, 1.33,
    1.31, 1.27, 1.23, 1.20, 1.19, 1.19, 1.19, 1.18, 1.16, 1.13, 1.07, 0.97,
];
/// How busy each day is, from Monday, averaging 1.
const BY_WEEKDAY: [f64; 7] = [1.03, 0.98, 0.97, 0.97, 1.0, 1.03, 1.02];
const MINUTE: Span = Span::minutes(1);
const MAX_IN_A_MINUTE: u64 = 256;

/// How many calls a day a region gets at the national rate.
pub fn usual_calls_per_day(region: &Region) -> u32 {
    let demand =
        |region: &Region| region.places().map(|(_, it)| f64::from(patients::weight(it))).sum::<f64>();
    (NATIONAL_CALLS_A_DAY * demand(region) / demand(&Region::ireland())).round().max(1.0) as u32
}

/// The source of the calls that come by themselves in one region.
#[derive(Debug)]
pub(crate) struct Demand {
    seed: Seed,
    starts: DateTime<Utc>,
    /// The calls of a log, if they take the place of drawn ones, and how many of them have rung.
    log: Option<(Arc<LoggedDemand>, usize)>,
    /// The start of the last hour asked about, and how busy it is.
    hour: Option<(Moment, f64)>,
}

impl Demand {
    /// Sets up the demand for an exercise that starts at `starts`.
    pub fn new(seed: Seed, starts: DateTime<Utc>, log: Option<Arc<LoggedDemand>>) -> Self {
        Self { seed, starts, log: log.map(|it| (it, 0)), hour: None }
    }

    fn busyness(&mut self, region: &Region, minute: Moment) -> f64 {
        let hour = minute.floor(Span::minutes(60));
        self.hour.take_if(|(known, _)| *known != hour);
        let (_, busyness) = self.hour.get_or_insert_with(|| {
            let local = local_time(region, self.starts, hour + Span::minutes(30));
            (
                hour,
                BY_HOUR[local.hour() as usize] * BY_WEEKDAY[local.weekday().num_days_from_monday() as usize],
            )
        });
        *busyness
    }

    /// When the next call rings, and its number. `None` if demand is off.
    ///
    /// Each minute's count is drawn by itself, from one number, so a higher demand has all the calls of a
    /// lower one and some more.
    pub fn next_call(&mut self, centre: &Centre) -> Option<(Moment, CallNumber)> {
        let state = &centre.state;
        if let Some((log, rung)) = &mut self.log {
            // A call that found every line busy is still the next, so none of a log's is lost.
            let (_, number) = log.ring(*rung)?;
            *rung += usize::from(state.last_call.is_some_and(|(_, last)| last == number));
            return log.ring(*rung);
        }
        let per_minute = Some(f64::from(state.world_options.calls_per_day) / 1440.0)
            .filter(|it| *it > 0.0 && centre.region.places().next().is_some())?;
        let mut minutes =
            std::iter::successors(Some(state.now.floor(MINUTE)), |minute| Some(*minute + MINUTE));
        minutes.find_map(|minute| {
            let first = minute.elapsed().as_seconds() / 60 * MAX_IN_A_MINUTE;
            let count = poisson(
                per_minute * self.busyness(&centre.region, minute),
                self.seed.dice(first).fraction(Purpose::CallsInMinute),
            );
            let calls = (first..first + count).map(|number| {
                let offset =
                    Span::millis((self.seed.dice(number).fraction(Purpose::RingsAt) * 60_000.0) as u64);
                (minute + offset, CallNumber(number))
            });
            calls.filter(|call| call.0 >= state.now && Some(*call) > state.last_call).min()
        })
    }
}

/// The number of calls in a minute: the Poisson count that a share `drawn` of such minutes fall short of.
fn poisson(mean: f64, drawn: f64) -> u64 {
    let (mut count, mut chance) = (0, (-mean).exp());
    let mut total = chance;
    while total <= drawn && count < MAX_IN_A_MINUTE {
        count += 1;
        chance *= mean / count as f64;
        total += chance;
    }
    count
}
