//! The day and the night: rosters, traffic, daylight, weather and hospitals under pressure.

use std::f64::consts::TAU;

use chrono::{DateTime, Datelike, NaiveTime, TimeDelta, Timelike, Utc};
use chrono_tz::Tz;
use dispatch_geo::{Pathway, Point, Region};
use dispatch_rules::time::{Moment, Span};

use crate::rng::{Purpose, Seed};
use crate::room::state::{Conditions, Disruption, Pressure};
use crate::room::{Centre, Command};

/// How often the conditions are brought up to date.
pub(crate) const TICK: Span = Span::minutes(30);
const BAD_WEATHER: f64 = 0.12;
/// The chances, at each tick, that one hospital starts diverting or slows down.
const DIVERSION: f64 = 0.02;
const SLOWDOWN: f64 = 0.08;

/// The time on the control room's wall clock at a moment of the exercise.
pub fn local_time(region: &Region, starts: DateTime<Utc>, at: Moment) -> DateTime<Tz> {
    let elapsed = TimeDelta::try_milliseconds(at.elapsed().as_millis().try_into().unwrap_or(i64::MAX));
    elapsed
        .and_then(|it| starts.checked_add_signed(it))
        .unwrap_or(starts)
        .with_timezone(&region.locale.time_zone)
}

/// Whether the sun is below the horizon at a point, at a time of day in UTC.
fn is_dark(Point(lat, lon): Point, day_of_the_year: u32, utc_hour: f64) -> bool {
    /// The sine of the sun's height as it sets, which refraction puts a little below the horizon.
    const HORIZON: f64 = -0.0145;
    let tilt = 23.44_f64.to_radians() * ((f64::from(day_of_the_year) - 172.0) / 365.0 * TAU).cos();
    let (lat, from_noon) =
        (f64::from(lat).to_radians(), (15.0 * (utc_hour - 12.0) + f64::from(lon)).to_radians());
    lat.sin() * tilt.sin() + lat.cos() * tilt.cos() * from_noon.cos() < HORIZON
}

fn conditions(region: &Region, seed: Seed, starts: DateTime<Utc>, at: Moment) -> Conditions {
    let local = local_time(region, starts, at);
    let hour_of = |time: NaiveTime| f64::from(time.num_seconds_from_midnight()) / 3600.0;
    let (hour, is_weekday) = (hour_of(local.time()), local.weekday().num_days_from_monday() < 5);
    Conditions {
        night_roster: !(7.0..23.0).contains(&hour),
        rush_hour: is_weekday && ((7.5..9.5).contains(&hour) || (16.0..18.5).contains(&hour)),
        dark: is_dark(region.bounds().middle(), local.ordinal(), hour_of(local.naive_utc().time())),
        bad_weather: seed
            .dice(at.floor(Span::minutes(6 * 60)).elapsed().as_seconds())
            .fraction(Purpose::Weather)
            < BAD_WEATHER,
    }
}

/// The command that brings the conditions up to date or puts a hospital under pressure, if one is due.
///
/// The hospital is drawn from those that have an emergency department in `region`.
pub(crate) fn update(seed: Seed, starts: DateTime<Utc>, centre: &Centre, region: &Region) -> Option<Command> {
    let (state, tick) = (&centre.state, centre.state.now.floor(TICK));
    let mut due = if state.world_options.living {
        conditions(&centre.region, seed, starts, tick)
    } else {
        Conditions::default()
    };
    due.bad_weather |= state.control.has(Disruption::Storm);
    if due != state.conditions {
        return Some(Command::Conditions(due));
    }
    let dice = seed.dice(tick.elapsed().as_seconds());
    let chance = Some(dice.fraction(Purpose::Pressure))
        .filter(|it| state.world_options.living && state.now == tick && *it < DIVERSION + SLOWDOWN)?;
    let departments: Vec<_> =
        region.hospitals().filter(|(_, it)| it.takes.contains(&Pathway::Adult)).map(|(id, _)| id).collect();
    let hospital =
        *dice.pick(Purpose::WhichHospital, &departments).filter(|it| state.pressure(**it, tick).is_none())?;
    let pressure = Pressure {
        since: tick,
        until: tick + Span::minutes(180),
        diverting: chance < DIVERSION,
        delay: Span::minutes(40),
    };
    Some(Command::Pressure(hospital, Some(pressure)))
}
