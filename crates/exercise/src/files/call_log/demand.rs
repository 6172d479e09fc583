//! A log's calls as the demand of a simulation.

use std::collections::BTreeSet;
use std::ops::Range;

use chrono::{DateTime, NaiveDate, NaiveTime, TimeZone, Utc};
use chrono_tz::Tz;
use dispatch_engine::experiment::LoggedCall;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::Row;
use dispatch_rules::text::grouped;
use dispatch_rules::time::Span;

use super::incidents::Call;
use super::times::day_of;
use super::{CallLog, NO_CALLS, between};
use crate::files::spreadsheet::{Problem, Workbook};

const DAY: Span = Span::minutes(24 * 60);
/// About how long a call keeps a crew.
const A_CALL: Span = Span::minutes(60);
/// The longest that a log can cover, which is the longest run.
const MAX_DAYS: u32 = 3660;

/// A centre's own calls, in whole days from the midnight before the first.
#[derive(Clone, Debug, PartialEq)]
pub struct OwnCalls {
    /// The name of the file that they came from.
    pub name: String,
    pub starts: DateTime<Utc>,
    zone: Tz,
    pub days: u32,
    /// The calls, in the order of time.
    pub calls: Vec<LoggedCall>,
}

impl OwnCalls {
    /// Describes them: "412 calls in 3 days from 15 January 2027".
    pub fn summary(&self) -> String {
        let calls = if self.calls.len() == 1 { "call" } else { "calls" };
        let days =
            if self.days == 1 { "on".into() } else { format!("in {} days from", grouped(self.days.into())) };
        format!(
            "{} {calls} {days} {}",
            grouped(self.calls.len() as u64),
            day_of(self.starts, self.zone).format("%-d %B %Y")
        )
    }

    /// The part of its days that the log covers, which for one shift is far from all. It reaches beyond the
    /// first and the last call by the mean gap between calls, and for long enough to see the last one
    /// through.
    pub fn hours_covered(&self) -> Range<Span> {
        let whole = DAY.scaled(self.days.into());
        let [first, .., last] = &self.calls[..] else { return Span::ZERO..whole };
        let (first, last) = (first.at.as_millis(), last.at.as_millis());
        let gap = (last - first) / (self.calls.len() as u64 - 1);
        Span::millis(first.saturating_sub(gap))..whole.min(Span::millis(last) + A_CALL.max(Span::millis(gap)))
    }

    /// The mean number of calls a day, rounded up.
    pub fn per_day(&self) -> u32 {
        (self.calls.len() as u32).div_ceil(self.days)
    }
}

fn midnight_before(day: NaiveDate, zone: Tz) -> Option<DateTime<Utc>> {
    Some(zone.from_local_datetime(&day.and_time(NaiveTime::MIN)).earliest()?.to_utc())
}

impl CallLog {
    /// Makes a demand of the calls that can be used.
    pub(super) fn make_demand(
        &mut self,
        book: &Workbook,
        calls: &[Call<'_>],
        rules: &RuleSet,
        region: &Region,
    ) -> Option<OwnCalls> {
        let code = |row: &Row| match row.code.code() {
            _ if rules.is_transfer(row) => Ok(None),
            Some(code) => Ok(Some(code)),
            None => Err(format!("{} is not an MPDS code, so no patient can be drawn for it.", row.code)),
        };
        let found = self.codes_and_towns(calls, (rules, region), code, Ok);
        let (Some((first, ..)), Some((last, ..))) = (found.first(), found.last()) else {
            return self.give_up(NO_CALLS);
        };
        let zone = self.zone;
        let starts = midnight_before(day_of(*first, zone), zone).unwrap_or(*first);
        let days = (between(starts, *last).as_millis() / DAY.as_millis()) as u32 + 1;
        let [from, to] = [first, last].map(|it| day_of(*it, zone).format("%-d %B %Y"));
        if days > MAX_DAYS {
            return self
                .give_up(format!("Its calls run from {from} to {to}, and a run is at most 3,660 days."));
        }
        // One wrong date would stretch the log over empty days, and make the crews seem idle.
        let with_calls: BTreeSet<_> = found.iter().map(|(at, ..)| day_of(*at, zone)).collect();
        let empty = (day_of(*last, zone) - day_of(*first, zone)).num_days() + 1 - with_calls.len() as i64;
        if empty > 0 {
            let note =
                format!("Its calls run from {from} to {to}. Days with no call: {empty}. Check its dates.");
            self.problems.push(Problem::warning(None, note));
        }
        let call = |(at, code, place)| LoggedCall { at: between(starts, at), place, code };
        Some(OwnCalls {
            name: book.path.file_name().unwrap_or_default().to_string_lossy().into(),
            starts,
            zone,
            days,
            calls: found.into_iter().map(call).collect(),
        })
    }
}
