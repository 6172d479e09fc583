//! The choices that are made before an open shift: its sector, its hour and its load.

use chrono::{NaiveTime, TimeDelta, Timelike};
use dispatch_engine::callers::usual_calls_per_day;
use dispatch_engine::scenario::{Demand, Scenario, WallTime};
use dispatch_geo::Region;
use dispatch_rules::text::{Named, named};

named! {
    /// How busy a shift is, beside what is usual in its sector at that hour.
    Load {
        Quiet = "quiet", "Quiet";
        Usual = "usual", "Usual";
        Busy = "busy", "Busy";
        Overwhelmed = "overwhelmed", "Overwhelmed";
    }
}

impl Load {
    /// Its calls, as a percentage of the usual number.
    pub fn percent(self) -> u32 {
        match self {
            Self::Quiet => 60,
            Self::Usual => 100,
            Self::Busy => 140,
            Self::Overwhelmed => 190,
        }
    }
}

/// The choices for a shift that is taken over from a colleague and has no set end.
#[derive(Clone, Debug, PartialEq)]
pub struct Shift {
    /// The name of the bundled region that is worked in place of all Ireland.
    pub sector: String,
    /// The hour of the day at which the trainee takes over, from 0 to 23.
    pub hour: u32,
    pub load: Load,
}

impl Shift {
    /// The choices that a scenario comes with. `None` unless it is such a shift.
    pub fn of(scenario: &Scenario) -> Option<Self> {
        if scenario.lasts.is_some() || scenario.demand != Demand::Usual {
            return None;
        }
        let hour = (scenario.starts?.0 + lead_in(scenario)?).hour();
        Some(Self { sector: scenario.sector.clone()?, hour, load: Load::Usual })
    }

    /// The scenario with these choices made. `usual` is the region that the settings name.
    pub fn applied_to(&self, scenario: &Scenario, usual: &Region) -> Scenario {
        let mut chosen = Scenario { sector: Some(self.sector.clone()), ..scenario.clone() };
        let time = NaiveTime::from_hms_opt(self.hour, 0, 0);
        if let (Some(WallTime(starts)), Some(lead_in), Some(time)) =
            (scenario.starts, lead_in(scenario), time)
        {
            chosen.starts = Some(WallTime((starts + lead_in).date().and_time(time) - lead_in));
        }
        if self.load != Load::Usual {
            let calls = usual_calls_per_day(chosen.own_region(usual).as_deref().unwrap_or(usual));
            chosen.title = format!("{} ({})", scenario.title, self.load.word());
            chosen.demand = Demand::PerDay((calls * self.load.percent()).div_ceil(100));
        }
        chosen
    }
}

/// How long the colleagues work before the trainee takes over.
fn lead_in(scenario: &Scenario) -> Option<TimeDelta> {
    TimeDelta::try_seconds(scenario.take_over.as_ref()?.at.min(Scenario::LONGEST).as_seconds() as i64)
}
