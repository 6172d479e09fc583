//! Turns the times of a whole log into instants. Some rows can be read only in the light of others.

use std::collections::HashSet;

use chrono::{DateTime, MappedLocalTime, NaiveDate, NaiveDateTime, NaiveTime, TimeDelta, TimeZone, Utc};
use chrono_tz::Tz;
use dispatch_rules::text::excerpt;

use super::spelling::{Date, Holds, Written, is_a_serial, parse};
use super::zeros::{Numbers, TimeDigits};
use super::{CallLog, Choices, DateOrder, LogColumn, Question};
use crate::files::spreadsheet::{Problem, Record};

/// The day that a log with no dates is put on. The clocks do not change near it.
const ORDINARY_DAY: NaiveDate = NaiveDate::from_ymd_opt(2027, 1, 15).expect("it is a date");

/// A row of the log, with the instant of its call.
pub(super) type Timed<'a> = (Record<'a>, DateTime<Utc>);

struct Row<'a> {
    record: Record<'a>,
    date: Option<Date>,
    time: NaiveTime,
    offset: Option<TimeDelta>,
}

impl Row<'_> {
    fn number(&self) -> usize {
        self.record.line.number
    }

    fn quoted(&self) -> String {
        excerpt(&format!("{} {}", LogColumn::Date.of(&self.record), LogColumn::Time.of(&self.record)))
    }
}

/// The day that an instant is on, by the clocks of a zone.
pub(super) fn day_of(at: DateTime<Utc>, zone: Tz) -> NaiveDate {
    at.with_timezone(&zone).date_naive()
}

/// Whether a row is dated, and not on `day` however its date is read.
fn is_on_another_day(record: &Record<'_>, day: NaiveDate) -> bool {
    let date = [LogColumn::Time, LogColumn::Date].iter().find_map(|it| {
        let cell = it.of(record);
        parse(cell, Holds::Dates).filter(|_| *it == LogColumn::Date || cell.len() > 6)?.date
    });
    date.is_some_and(|it| {
        ![DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| it.read(order)).contains(&Some(day))
    })
}

fn read_row(record: Record<'_>, holds: Holds, numbers: Numbers) -> Result<Row<'_>, String> {
    let cell = LogColumn::Time.of(&record);
    let clock = numbers.on_the_clock(cell);
    let Some(Written { date, time, offset }) = parse(clock.as_deref().unwrap_or(cell), holds) else {
        if cell.is_empty() {
            return Err("it has no time.".into());
        }
        let hint =
            if cell.parse::<f64>().is_ok() { " As a number, it may have lost zeros or digits." } else { "" };
        return Err(format!("\"{}\" should be a time like 21:05 or 2027-01-15 21:05.{hint}", excerpt(cell)));
    };
    let time = time.ok_or_else(|| format!("\"{}\" has no time of day.", excerpt(cell)))?;
    let date = match (date, record.get(LogColumn::Date as usize)) {
        (None, Some("")) => return Err("it has no date.".into()),
        (None, Some(cell)) => {
            let date = parse(cell, Holds::Dates).and_then(|it| it.date);
            Some(date.ok_or_else(|| format!("\"{}\" should be a date like 2027-01-15.", excerpt(cell)))?)
        }
        (date, _) => date,
    };
    Ok(Row { record, date, time, offset })
}

impl CallLog {
    /// The rows that have a time, in the order of time. `None` if the log as a whole cannot be read.
    ///
    /// `heading` is that of the times. When a day is chosen, the faults of other days' rows are not told.
    pub(super) fn times<'a>(
        &mut self,
        records: &[Record<'a>],
        heading: &str,
        Choices { order, digits, day }: Choices,
    ) -> Option<Vec<Timed<'a>>> {
        let has_serials = records.iter().any(|it| is_a_serial(LogColumn::Time.of(it)));
        let holds = if has_serials { Holds::Serials } else { Holds::Times };
        let numbers = self.numbers(records, heading, digits)?;
        let told = self.problems.len();
        let read = |it: &Record<'a>| read_row(*it, holds, numbers).map_err(|why| self.refuse(it, why)).ok();
        let rows: Vec<Row<'a>> = records.iter().filter_map(read).collect();
        if rows.len() > 2 && rows.iter().all(|it| it.time == NaiveTime::MIN) {
            return self.give_up("Every call is at midnight, so it seems to have dates and no times.");
        }
        let local: Vec<(&Row<'a>, NaiveDateTime)> = if rows.iter().all(|it| it.date.is_none()) {
            if day.is_some() && !rows.is_empty() {
                return self.give_up("It has no dates, so a day cannot be chosen.");
            }
            rows.iter().zip(self.without_dates(&rows)).collect()
        } else {
            let order = order.or_else(|| self.date_order(&rows))?;
            rows.iter().filter_map(|row| Some((row, self.date_of(row, order)?.and_time(row.time)))).collect()
        };
        let mut timed = self.instants(&local);
        timed.sort_by_key(|(_, at)| *at);
        self.days = timed.iter().map(|(_, at)| day_of(*at, self.zone)).collect();
        if let Some(day) = day {
            let elsewhere = records.iter().filter(|it| is_on_another_day(it, day));
            let elsewhere: HashSet<_> = elsewhere.map(|it| Some(it.line.number)).collect();
            let forgotten = self.problems.extract_if(told.., |it| elsewhere.contains(&it.row));
            self.bad_rows -= forgotten.filter(|it| it.is_error).count();
        }
        Some(timed)
    }

    /// Decides how to read the times that are plain numbers, or asks.
    fn numbers(
        &mut self,
        records: &[Record<'_>],
        heading: &str,
        digits: Option<TimeDigits>,
    ) -> Option<Numbers> {
        match Numbers::of(records, heading, digits) {
            Ok(numbers) => {
                self.problems.extend(numbers.note(records).map(|(row, note)| Problem::warning(row, note)));
                Some(numbers)
            }
            Err(record) => {
                let cell = LogColumn::Time.of(&record);
                let [one, other] = [TimeDigits::Minutes, TimeDigits::Seconds]
                    .map(|it| Numbers::Digits(it).on_the_clock(cell).unwrap_or_default());
                let why = format!("\"{cell}\" has lost its zeros, and could be {one} or {other}.");
                self.ask(Question::TimeDigits, Some(record.line.number), why)
            }
        }
    }

    fn date_of(&mut self, row: &Row<'_>, order: DateOrder) -> Option<NaiveDate> {
        let why = match row.date {
            Some(date) if let Some(date) = date.read(order) => return Some(date),
            Some(Date::Numbers(..)) => format!("is not a date, read {}", order.to_string().to_lowercase()),
            Some(Date::Sure(_)) => "should be between 1950 and 2198".into(),
            None => "has no date, and other rows do".into(),
        };
        self.refuse(&row.record, format!("\"{}\" {why}.", row.quoted()));
        None
    }

    fn date_order(&mut self, rows: &[Row<'_>]) -> Option<DateOrder> {
        let readings =
            |row: &Row<'_>| [DateOrder::DayFirst, DateOrder::MonthFirst].map(|it| row.date?.read(it));
        let day_first = rows.iter().find(|it| matches!(readings(it), [Some(_), None]));
        let month_first = rows.iter().find(|it| matches!(readings(it), [None, Some(_)]));
        let (row, question) = match (day_first, month_first) {
            (Some(_), None) => return Some(DateOrder::DayFirst),
            (None, Some(_)) => return Some(DateOrder::MonthFirst),
            (Some(one), Some(other)) => {
                let (number, text) = (one.number(), one.quoted());
                (other, format!("has the month first, but \"{text}\" in row {number} has the day first"))
            }
            (None, None) => {
                let Some(row) = rows.iter().find(|it| readings(it)[0] != readings(it)[1]) else {
                    return Some(DateOrder::DayFirst);
                };
                let [one, other] = readings(row).map(|it| it.unwrap_or_default().format("%-d %B"));
                (row, format!("could be {one} or {other}, and no row settles which"))
            }
        };
        self.ask(Question::DateOrder, Some(row.number()), format!("\"{}\" {question}.", row.quoted()))
    }

    /// Gives dates to a log that has only times, starting on an ordinary day.
    fn without_dates(&mut self, rows: &[Row<'_>]) -> Vec<NaiveDateTime> {
        let times: Vec<NaiveTime> = rows.iter().map(|it| it.time).collect();
        let backwards = || {
            let mut dated = in_order(times.iter().rev())?;
            dated.reverse();
            Some(dated)
        };
        let length =
            |dated: &Vec<NaiveDateTime>| dated.iter().max().zip(dated.iter().min()).map(|(a, b)| *a - *b);
        let ordered = in_order(times.iter()).into_iter().chain(backwards()).min_by_key(length);
        let dated = ordered.unwrap_or_else(|| after_longest_lull(&times));
        if let Some((first, last)) = dated.iter().min().zip(dated.iter().max()) {
            let [from, to] = [first, last].map(|it| it.format("%H:%M on %-d %B"));
            let reading = format!("It has no dates, so its calls are put from {from} to {to}.");
            self.problems.push(Problem::warning(None, reading));
        }
        dated
    }

    /// Turns the region's own times into instants.
    ///
    /// When the clocks go back an hour comes twice, and only the order of the rows tells the two apart.
    fn instants<'a>(&mut self, local: &[(&Row<'a>, NaiveDateTime)]) -> Vec<Timed<'a>> {
        let zone = self.zone;
        let comes_twice = |at: &usize| {
            let (row, time) = local[*at];
            row.offset.is_none() && matches!(zone.from_local_datetime(&time), MappedLocalTime::Ambiguous(..))
        };
        let twice: Vec<usize> = (0..local.len()).filter(comes_twice).collect();
        let only_step = |is_against: fn(NaiveDateTime, NaiveDateTime) -> bool| {
            let mut steps = (1..local.len()).filter(|at| is_against(local[at - 1].1, local[*at].1));
            steps.next().filter(|at| steps.next().is_none() && comes_twice(at) && comes_twice(&(at - 1)))
        };
        let second_pass =
            match (only_step(|before, after| after < before), only_step(|before, after| after > before)) {
                (Some(step), None) => Some(step..local.len()),
                (None, Some(step)) => Some(0..step),
                _ => None,
            };
        self.problems.extend(twice.iter().filter(|_| second_pass.is_none()).map(|at| {
            let row = local[*at].0;
            let why = "came twice, as the clocks went back. It is read as the first. Add GMT for the second";
            Problem::warning(row.number(), format!("\"{}\" {why}.", row.quoted()))
        }));
        let instant = |(at, (row, time)): (usize, &(&Row<'a>, NaiveDateTime))| {
            let local_time = zone.from_local_datetime(time);
            let is_second = second_pass.as_ref().is_some_and(|it| it.contains(&at));
            let local_time =
                if is_second { local_time.latest() } else { local_time.earliest() }.map(|it| it.to_utc());
            let instant = row.offset.map(|ahead| time.and_utc() - ahead).or(local_time);
            if instant.is_none() {
                let why =
                    "is in the hour that the clocks skipped. If the log is in UTC, add UTC to its times";
                self.refuse(&row.record, format!("\"{}\" {why}.", row.quoted()));
            }
            Some((row.record, instant?))
        };
        local.iter().enumerate().filter_map(instant).collect()
    }
}

/// Gives dates to times that are in order. `None` unless each step back is so long that it has to be
/// midnight.
fn in_order<'a>(times: impl Iterator<Item = &'a NaiveTime>) -> Option<Vec<NaiveDateTime>> {
    let (mut day, mut before) = (ORDINARY_DAY, NaiveTime::MIN);
    let date = |time: &NaiveTime| {
        if *time < before {
            day = day.succ_opt().filter(|_| before - *time > TimeDelta::hours(12))?;
        }
        before = *time;
        Some(day.and_time(*time))
    };
    let dated: Vec<_> = times.map(date).collect::<Option<_>>()?;
    // 00:10 and then 23:50 is rows out of order, not a day with no calls.
    dated.windows(2).all(|pair| pair[1] - pair[0] < TimeDelta::hours(18)).then_some(dated)
}

/// Rows in no order are taken to start after the longest stretch of the clock that has no call.
fn after_longest_lull(times: &[NaiveTime]) -> Vec<NaiveDateTime> {
    let mut sorted = times.to_vec();
    sorted.sort();
    let overnight =
        sorted.first().zip(sorted.last()).map(|(first, last)| (*first - *last + TimeDelta::days(1), *first));
    let lulls = sorted.windows(2).map(|pair| (pair[1] - pair[0], pair[1])).chain(overnight);
    let start = lulls.max_by_key(|(lull, _)| *lull).map_or(NaiveTime::MIN, |(_, start)| start);
    times.iter().map(|time| ORDINARY_DAY.and_time(*time) + TimeDelta::days((*time < start).into())).collect()
}
