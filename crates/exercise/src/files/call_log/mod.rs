//! A scenario or a simulation's demand, from a centre's own log of calls.
//!
//! Only each call's time, town and code are taken.

mod columns;
mod demand;
mod incidents;
mod places;
mod spelling;
mod times;
mod zeros;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use chrono::{DateTime, NaiveDate, Timelike, Utc};
use chrono_tz::Tz;
use dispatch_engine::room::Role;
use dispatch_engine::room::state::{Cue, Inject};
use dispatch_engine::scenario::{Scenario, Shelf, WallTime};
use dispatch_geo::{PlaceId, Region};
use dispatch_rules::Code;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::Row;
use dispatch_rules::text::{grouped, list, named};
use dispatch_rules::time::Span;
use rayon::prelude::*;

pub use self::columns::{LogColumn, columns};
pub use self::demand::OwnCalls;
use self::incidents::Call;
pub use self::zeros::TimeDigits;
use super::spreadsheet::{Layout, Problem, Record, Workbook};

/// How long the exercise runs on after the last call, so that its patient can be reached.
const AFTER_THE_LAST_CALL: Span = Span::minutes(30);

const NO_CALLS: &str = "It has no call that can be used.";

named! {
    /// Whether a date such as 03/04/2027 has its day or its month first.
    DateOrder {
        DayFirst = "day-first", "Day first";
        MonthFirst = "month-first", "Month first";
    }
}

/// What a person has said about a log, where the log itself leaves a doubt.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Choices {
    pub order: Option<DateOrder>,
    pub digits: Option<TimeDigits>,
    /// The one day to take, from midnight to midnight by the region's clocks.
    pub day: Option<NaiveDate>,
}

/// What a person has to say before a log can be read.
#[derive(Clone, Debug, PartialEq)]
pub enum Question {
    /// Which of its columns these are.
    Columns(Vec<LogColumn>),
    /// Whether its dates have the day or the month first.
    DateOrder,
    /// What the digits of its times stand for.
    TimeDigits,
    /// Which of its days to take.
    Day,
}

/// What a log is being read for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LogUse {
    Scenario,
    /// The demand of a what-if.
    Demand,
}

/// The result of reading a call log: a scenario or a demand, and what was wrong with the rows.
#[derive(Debug, Default)]
pub struct CallLog {
    /// The scenario made of the rows that can be used. `None` if the log as a whole is refused.
    pub scenario: Option<Scenario>,
    /// The same, for a log that was read as the demand of a simulation.
    pub demand: Option<OwnCalls>,
    /// How many rows cannot be used. A person has to agree to go on without them.
    pub bad_rows: usize,
    /// Why nothing was made, if it is for want of an answer.
    pub question: Option<Question>,
    /// Every day that the log has a call on, whichever was chosen.
    pub days: BTreeSet<NaiveDate>,
    pub problems: Vec<Problem>,
    /// The region's time zone, which the log's times are in unless they say otherwise.
    zone: Tz,
}

impl CallLog {
    /// Makes a scenario or a demand of a log. What `choices` leaves open, the log itself has to settle.
    pub fn read(
        used_as: LogUse,
        book: &Workbook,
        layout: &Layout,
        choices: Choices,
        rules: &RuleSet,
        region: &Region,
    ) -> Self {
        let mut log = Self { zone: region.locale.time_zone, ..Self::default() };
        if let Some(calls) = log.calls(book, layout, choices) {
            match used_as {
                LogUse::Scenario => log.scenario = log.make_scenario(&calls, rules, region),
                LogUse::Demand => log.demand = log.make_demand(book, &calls, rules, region),
            }
        }
        log.problems.sort_by_key(|it| (!it.is_error, it.row));
        log
    }

    /// Describes a scenario that was made from a log: "Calls: 12, from 2027-01-15 21:00. It lasts 95 min."
    pub fn summary(scenario: &Scenario, left_out: usize) -> String {
        let (calls, starts) =
            (grouped(scenario.incidents() as u64), scenario.starts.map(|it| it.to_string()));
        let left_out = if left_out > 0 { format!(" Rows left out: {left_out}.") } else { String::new() };
        format!(
            "Calls: {calls}, from {}. It lasts {} min.{left_out}",
            starts.unwrap_or_default(),
            scenario.minutes()
        )
    }

    fn refuse(&mut self, record: &Record<'_>, why: String) {
        self.bad_rows += 1;
        self.problems.push(Problem::error(record.line.number, why));
    }

    fn give_up<T>(&mut self, why: impl ToString) -> Option<T> {
        self.problems.push(Problem::error(None, why));
        None
    }

    fn ask<T>(&mut self, question: Question, row: Option<usize>, why: String) -> Option<T> {
        self.question = Some(question);
        self.problems.push(Problem::error(row, why));
        None
    }

    /// Reads the times, and gathers the rows into calls.
    fn calls<'a>(
        &mut self,
        book: &'a Workbook,
        layout: &'a Layout,
        choices: Choices,
    ) -> Option<Vec<Call<'a>>> {
        let missing = columns::missing(layout);
        if !missing.is_empty() {
            let (wanted, all) = (
                list(missing.iter().map(|it| format!("the {it}")), "or"),
                list(Self::column_names(book, layout), "and"),
            );
            let why = format!("It is not clear which column has {wanted}. It has {all}.");
            return self.ask(Question::Columns(missing), None, why);
        }
        let mut records = layout.records(book, &mut self.problems);
        if self.problems.iter().any(|it| it.is_error) {
            return None;
        }
        incidents::drop_untimed_units(&mut records);
        let heading = layout.headings.zip(layout.taken[LogColumn::Time as usize]);
        let heading = heading.map_or("", |(line, column)| book.sheets[layout.sheet].lines[line].cell(column));
        let timed = self.times(&records, heading, choices)?;
        let mut calls = incidents::calls(&timed);
        if let Some(day) = choices.day {
            calls.retain(|it| times::day_of(it.at, self.zone) == day);
            if calls.is_empty()
                && let Some((first, last)) = self.days.first().zip(self.days.last())
            {
                let why = format!("It has no call on {day}. Its calls run from {first} to {last}.");
                return self.ask(Question::Day, None, why);
            }
        }

        let rows: usize = calls.iter().map(|it| it.rows.len()).sum();
        if rows > calls.len() {
            let [rows, calls] = [rows, calls.len()].map(|it| grouped(it as u64));
            let note = format!("Rows of the same incident are one call. Rows: {rows}. Calls: {calls}.");
            self.problems.push(Problem::warning(None, note));
        }
        Some(calls)
    }

    fn make_scenario(&mut self, calls: &[Call<'_>], rules: &RuleSet, region: &Region) -> Option<Scenario> {
        self.check_limits(calls)?;
        let mut names = BTreeMap::new();
        let name = |id| names.entry(id).or_insert_with(|| places::name_of(id, region)).clone();
        let code = |row: &Row| {
            if rules.is_transfer(row) {
                return Err(format!("{} is a transfer, which needs a written caller.", row.code));
            }
            Ok(row.code.clone())
        };
        let found = self.codes_and_towns(calls, (rules, region), code, name);
        let cues = found.into_iter().map(|(at, code, place)| (at, Inject::Coded { code, place }));
        scenario_of(cues.collect(), self.zone).or_else(|| self.give_up(NO_CALLS))
    }

    /// Finds each call's code and town, in the earliest of its rows that has one that can be taken.
    fn codes_and_towns<C, T>(
        &mut self,
        calls: &[Call<'_>],
        (rules, region): (&RuleSet, &Region),
        take_code: impl Fn(&Row) -> Result<C, String>,
        mut take_town: impl FnMut(PlaceId) -> Result<T, String>,
    ) -> Vec<(DateTime<Utc>, C, T)> {
        let written: HashSet<_> = calls.iter().flat_map(|it| &it.rows).map(address).collect();
        let towns: HashMap<_, _> = written.into_par_iter().map(|it| (it, places::find(it, region))).collect();
        let mut found = Vec::new();
        for Call { at, rows } in calls {
            let code = first_usable(rows, |it| take_code(self.row(it, rules)?));
            let place = first_usable(rows, |it| {
                let town = towns[&address(it)].clone()?;
                self.problems.extend(town.note.map(|note| Problem::warning(it.line.number, note)));
                take_town(town.id)
            });
            match (code, place) {
                (Ok(code), Ok(place)) => found.push((*at, code, place)),
                (Err(one), Err(other)) => self.refuse(&rows[0], format!("{one} Also, {other}")),
                (Err(why), _) | (_, Err(why)) => self.refuse(&rows[0], why),
            }
        }
        found
    }

    /// Refuses a log that is too long. It runs before the calls' places are looked up, so a year's log is
    /// refused at once.
    fn check_limits(&mut self, calls: &[Call<'_>]) -> Option<()> {
        let (Some(first), Some(last)) = (calls.first(), calls.last()) else { return Some(()) };
        if between(first.at, last.at) > Scenario::LONGEST {
            let [from, to] = [first, last].map(|Call { at, rows }| {
                let when = at.with_timezone(&self.zone).format("%-d %B %Y %H:%M");
                format!("{when} (row {})", rows[0].line.number)
            });
            let why = format!("An exercise lasts at most 24 hours, and the calls run from {from} to {to}.");
            if self.days.len() > 1 && times::day_of(first.at, self.zone) != times::day_of(last.at, self.zone)
            {
                return self.ask(Question::Day, None, why);
            }
            return self.give_up(format!("{why} Cut the log down."));
        }
        let any_call = Inject::Call { caller: None, place: None, interrupts: false };
        let outline = scenario_of(calls.iter().map(|it| (it.at, any_call.clone())).collect(), self.zone)?;
        let Some(limit) = outline.limit_passed() else { return Some(()) };
        self.give_up(format!(
            "Its {} calls are too many: {limit}. Cut the log down.",
            grouped(calls.len() as u64)
        ))
    }

    /// The table's row for a record's code.
    fn row<'r>(&mut self, record: &Record<'_>, rules: &'r RuleSet) -> Result<&'r Row, String> {
        let found = match LogColumn::Code.of(record) {
            "" => return Err("it has no code.".into()),
            cell => {
                let table = rules.table();
                table
                    .look_up(cell)
                    .or_else(|_| table.look_up(code_in(cell)))
                    .map_err(|error| error.to_string())?
            }
        };
        self.problems.extend(found.note.map(|note| Problem::warning(record.line.number, note)));
        Ok(found.row)
    }
}

/// The code in a cell that may have its description too, as "10D04 - Chest pain" has.
fn code_in(cell: &str) -> &str {
    let is_a_code = |it: &&str| it.parse::<Code>().is_ok();
    let pieces = cell.split([' ', ':', ',', '(', ')', '=']).map(|it| it.trim_matches('-'));
    [cell].into_iter().chain(pieces).find(is_a_code).unwrap_or(cell)
}

/// A row's place, county and Eircode.
fn address<'a>(record: &Record<'a>) -> [&'a str; 3] {
    [LogColumn::Place, LogColumn::County, LogColumn::Eircode].map(|it| it.of(record))
}

/// What `read` makes of the first row that it can use, or else its error for the first row.
fn first_usable<'a, T>(
    rows: &[Record<'a>],
    mut read: impl FnMut(&Record<'a>) -> Result<T, String>,
) -> Result<T, String> {
    read(&rows[0]).or_else(|why| rows[1..].iter().find_map(|it| read(it).ok()).ok_or(why))
}

fn between(earlier: DateTime<Utc>, later: DateTime<Utc>) -> Span {
    Span::seconds((later - earlier).num_seconds().unsigned_abs())
}

/// Makes a dispatcher's shift of `calls`, which are in the order of time.
fn scenario_of(calls: Vec<(DateTime<Utc>, Inject)>, zone: Tz) -> Option<Scenario> {
    let (first, last) = (calls.first()?.0, calls.last()?.0);
    let starts = first.with_timezone(&zone).naive_local().with_second(0)?;
    let lasts = Span::minutes(between(first, last).as_seconds().div_ceil(60)) + AFTER_THE_LAST_CALL;
    Some(Scenario {
        format: Scenario::FORMAT,
        title: format!("Calls of {}", starts.format("%-d %B %Y, from %H:%M")),
        shelf: Shelf::Shift,
        about: "From a call log.".into(),
        briefing: "These calls come as they did in the log, already taken and coded. You dispatch.".into(),
        seats: vec![Role::Dispatcher],
        starts: Some(WallTime(starts)),
        lasts: Some(lasts.min(Scenario::LONGEST)),
        living: true,
        timeline: calls.into_iter().map(|(at, inject)| Cue { at: between(first, at), inject }).collect(),
        ..Scenario::default()
    })
}
