//! How busy the emergency ambulances are. Its field names are the JSON of `simulate`.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use dispatch_engine::room::state::{Absence, Event, Record, Status};
use dispatch_geo::{Region, Vehicle};
use dispatch_rules::time::{Moment, Span};
use serde::Serialize;

use super::estimate::{Estimate, Share, tenth};
use super::sample::Sample;

/// What a crew that is on duty spends its time on.
#[derive(Clone, Copy)]
enum Activity {
    /// From being sent until reaching a hospital, or finishing at the scene.
    Call,
    /// Handing over, and making ready afterwards.
    Hospital,
    Booked,
    /// A meal, a change of shift or a breakdown.
    Break,
    Free,
}

/// The hours of one or more crews.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct CrewTime {
    /// The hours on each [`Activity`], while calls could come.
    on: [f64; 5],
    /// All the hours with a crew, whether or not calls could come.
    crewed: f64,
}

/// When calls can come: in the same `hours` of every `period`. Outside them the crews would only seem idle.
pub(super) struct CallHours {
    pub hours: Range<Span>,
    pub period: Span,
}

/// Times the emergency ambulances of one run, from their changes of status.
pub(super) struct CrewClock {
    /// What each is doing, and since when. A unit that is not timed has no entry.
    doing: Vec<Option<(Option<Activity>, Moment)>>,
    spent: Vec<CrewTime>,
    call_hours: CallHours,
}

/// How some emergency ambulances spent the time for which they had a crew.
#[derive(Clone, Debug, Serialize)]
pub struct Workload {
    pub ambulances: usize,
    /// The hours that they had a crew in a mean day, all added together. It is what a roster costs.
    pub crewed_hours_a_day: f64,
    /// The share on calls, at hospital or on booked journeys. `None` if they never had a crew.
    pub busy_percent: Option<Estimate>,
    pub on_calls_percent: f64,
    pub at_hospital_percent: f64,
    pub booked_percent: f64,
    pub breaks_percent: f64,
    pub free_percent: f64,
}

/// The workload of one station's emergency ambulances.
#[derive(Clone, Debug, Serialize)]
pub struct StationWorkload {
    pub station: String,
    #[serde(flatten)]
    pub workload: Workload,
}

impl Activity {
    /// What a status counts as. `None` while the ambulance has no crew.
    fn of(status: &Status) -> Option<Self> {
        Some(match status {
            Status::AtBase | Status::Returning(_) | Status::Standby(_) => Self::Free,
            Status::Away(Absence::OffDuty | Absence::NoCrew, _) => return None,
            Status::AtHospital(..) | Status::Away(Absence::MakingReady, _) => Self::Hospital,
            Status::Away(Absence::Booked, _) => Self::Booked,
            Status::Away(..) => Self::Break,
            _ => Self::Call,
        })
    }
}

impl CallHours {
    /// How much of them has passed by `at`.
    fn until(&self, at: Moment) -> Span {
        let [at, period, from, to] =
            [at.elapsed(), self.period, self.hours.start, self.hours.end].map(Span::as_millis);
        Span::millis(at / period * (to - from) + (at % period).clamp(from, to) - from)
    }
}

impl CrewTime {
    /// Adds some times together.
    pub fn total<'a>(times: impl Iterator<Item = &'a Self>) -> Self {
        times.fold(Self::default(), |sum, it| Self {
            on: std::array::from_fn(|at| sum.on[at] + it.on[at]),
            crewed: sum.crewed + it.crewed,
        })
    }

    /// The busy hours, out of those with a crew.
    pub fn busy(self) -> Share {
        let busy = [Activity::Call, Activity::Hospital, Activity::Booked].map(|it| self.on[it as usize]);
        Share { part: busy.iter().sum(), whole: self.on.iter().sum() }
    }
}

impl CrewClock {
    /// Starts with every ambulance free.
    pub fn new(region: &Region, call_hours: CallHours) -> Self {
        let start =
            |it: &Vehicle| it.is_emergency_ambulance().then_some((Some(Activity::Free), Moment::START));
        let doing: Vec<_> = region.fleet().map(|(_, it)| start(it)).collect();
        Self { spent: vec![CrewTime::default(); doing.len()], doing, call_hours }
    }

    /// Notes any changes of status in a record.
    pub fn watch(&mut self, record: &Record) {
        for event in &record.events {
            if let Event::Unit(unit, status) = event {
                self.change(unit.index(), record.at, |_| Activity::of(status));
            }
        }
    }

    fn change(&mut self, unit: usize, at: Moment, next: impl FnOnce(Option<Activity>) -> Option<Activity>) {
        let Some((activity, since)) = &mut self.doing[unit] else { return };
        if let Some(activity) = *activity {
            let with_calls = self.call_hours.until(at) - self.call_hours.until(*since);
            self.spent[unit].on[activity as usize] += with_calls.as_minutes() / 60.0;
            self.spent[unit].crewed += at.since(*since).as_minutes() / 60.0;
        }
        (*activity, *since) = (next(*activity), at);
    }

    /// Each unit's time since the last lap.
    pub fn lap(&mut self, now: Moment) -> Vec<CrewTime> {
        (0..self.doing.len()).for_each(|unit| self.change(unit, now, |same| same));
        std::mem::replace(&mut self.spent, vec![CrewTime::default(); self.doing.len()])
    }
}

impl Workload {
    /// The workload, over runs of so many `days`, of the emergency ambulances that `counts` picks.
    pub(super) fn of(runs: &[Sample], days: f64, region: &Region, counts: impl Fn(&Vehicle) -> bool) -> Self {
        let counted = region.fleet().filter(|(_, it)| it.is_emergency_ambulance() && counts(it));
        let units: Vec<usize> = counted.map(|(id, _)| id.index()).collect();
        let by_run: Vec<_> =
            runs.iter().map(|run| CrewTime::total(units.iter().map(|it| &run.crews[*it]))).collect();
        let total = CrewTime::total(by_run.iter());
        let counted = total.busy().whole;
        let [on_calls_percent, at_hospital_percent, booked_percent, breaks_percent, free_percent] =
            total.on.map(|hours| if counted > 0.0 { tenth(100.0 * hours / counted) } else { 0.0 });
        Self {
            ambulances: units.len(),
            crewed_hours_a_day: tenth(total.crewed / days / runs.len() as f64),
            busy_percent: Estimate::of_shares(&by_run.iter().map(|it| it.busy()).collect::<Vec<_>>()),
            on_calls_percent,
            at_hospital_percent,
            booked_percent,
            breaks_percent,
            free_percent,
        }
    }

    /// Each part of the crews' time with its name, the busy parts first.
    pub fn parts(&self) -> [(&'static str, f64); 5] {
        [
            ("on calls", self.on_calls_percent),
            ("at hospital", self.at_hospital_percent),
            ("on booked journeys", self.booked_percent),
            ("on breaks", self.breaks_percent),
            ("free", self.free_percent),
        ]
    }

    /// The workload in one line.
    pub fn describe(&self) -> String {
        let Some(busy) = self.busy_percent else { return "no emergency ambulance had a crew".into() };
        let parts = self.parts().map(|(name, percent)| format!("{percent:.0}% {name}")).join(", ");
        format!("{} of {:.0} crewed hours a day: {parts}", busy.as_percent(), self.crewed_hours_a_day)
    }
}

impl StationWorkload {
    /// The workload of each station that has an emergency ambulance, by name.
    pub(super) fn of_each(runs: &[Sample], days: f64, region: &Region) -> Vec<Self> {
        let ambulances = region.fleet().filter(|(_, it)| it.is_emergency_ambulance());
        let names: BTreeSet<&String> = ambulances.map(|(_, it)| &it.base).collect();
        let station = |name: &String| Self {
            station: name.clone(),
            workload: Workload::of(runs, days, region, |it| it.base == *name),
        };
        names.into_iter().map(station).collect()
    }
}

/// The county that each base is in, by the place that is nearest to it.
pub(super) fn counties_of_bases(region: &Region) -> BTreeMap<&String, &String> {
    let county = |it: &Vehicle| Some(&region[region.nearest_place(it.site.point)?].county);
    region.fleet().filter_map(|(_, it)| Some((&it.base, county(it)?))).collect()
}
