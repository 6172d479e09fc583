//! The options for reading a centre's call log, which `scenario from-log` and `simulate` share.

use std::path::Path;

use chrono::NaiveDate;
use dispatch_exercise::files::call_log::{
    CallLog, Choices, DateOrder, LogColumn, LogUse, Question, TimeDigits,
};
use dispatch_exercise::files::read_day;
use dispatch_exercise::files::spreadsheet::Workbook;
use dispatch_rules::text::{Named, list};

use super::{Failure, Shared, one_of, tell};

/// What a person can say about a log, where the log itself leaves a doubt.
#[derive(clap::Args, Default, PartialEq)]
pub struct LogOptions {
    /// day-first or month-first, for a log whose dates could be either
    #[arg(long, value_name = "ORDER", value_parser = one_of::<DateOrder>)]
    dates: Option<DateOrder>,
    /// hhmm or hhmmss, for a log whose times have lost their zeros
    #[arg(long, value_name = "DIGITS", value_parser = one_of::<TimeDigits>)]
    times: Option<TimeDigits>,
    /// Take only this day's calls, written like 2027-01-15
    #[arg(long, value_name = "DATE", value_parser = read_day)]
    day: Option<NaiveDate>,
    /// The column with the time of each call: its heading, its letter or its number
    #[arg(long, value_name = "COLUMN")]
    time_column: Option<String>,
    /// The column with the date, if the times have none
    #[arg(long, value_name = "COLUMN")]
    date_column: Option<String>,
    /// The column with the town, the address or the Eircode
    #[arg(long, value_name = "COLUMN")]
    place_column: Option<String>,
    /// The column with the code
    #[arg(long, value_name = "COLUMN")]
    code_column: Option<String>,
    /// The column with the incident's number. Rows that share one are one call
    #[arg(long, value_name = "COLUMN")]
    incident_column: Option<String>,
    /// Leave out the rows that cannot be used. Each is still reported
    #[arg(long)]
    skip_bad_rows: bool,
}

/// Says which option answers a question about a log.
fn how_to_answer(question: &Question, log: &CallLog) -> String {
    match question {
        Question::Columns(columns) => {
            let options = list(columns.iter().map(|it| format!("--{}-column", it.word())), "and");
            format!("say which with {options}, giving a heading or a letter.")
        }
        Question::DateOrder => "say which with --dates day-first or --dates month-first.".into(),
        Question::TimeDigits => "say which with --times hhmm or --times hhmmss.".into(),
        Question::Day => format!("choose a day, as with --day {}.", list(log.days.first(), "")),
    }
}

impl LogOptions {
    /// Reads a log, and tells its problems. It also gives the columns that were taken, in words.
    pub fn read(&self, path: &Path, shared: &Shared, used_as: LogUse) -> Result<(CallLog, String), Failure> {
        let (book, log) = (Workbook::read(path)?, path.display());
        let (rules, region) = (shared.rule_set()?, shared.region()?);
        let mut layout = CallLog::layout(&book, shared.sheet_in(&book)?, &rules, &region);
        for (column, name) in [
            (LogColumn::Time, &self.time_column),
            (LogColumn::Date, &self.date_column),
            (LogColumn::Place, &self.place_column),
            (LogColumn::Code, &self.code_column),
            (LogColumn::Incident, &self.incident_column),
        ] {
            if let Some(name) = name {
                CallLog::choose(&book, &mut layout, column, name)
                    .map_err(|why| Failure::said(format!("{log}: {why}")))?;
            }
        }
        let choices = Choices { order: self.dates, digits: self.times, day: self.day };
        let read = CallLog::read(used_as, &book, &layout, choices, &rules, &region);
        let is_made = read.scenario.is_some() || read.demand.is_some();
        let skips = self.skip_bad_rows && is_made;
        for problem in &read.problems {
            tell(if skips { "warning" } else { problem.severity() }, format!("{log}: {problem}"));
        }
        if let Some(question) = &read.question {
            return Err(Failure::said(how_to_answer(question, &read)));
        }
        if is_made && read.bad_rows > 0 && !skips {
            let done = if read.demand.is_some() { "run" } else { "written" };
            return Err(Failure::said(format!(
                "nothing was {done}. Mend those rows, or add --skip-bad-rows."
            )));
        }
        Ok((read, CallLog::columns_taken(&book, &layout)))
    }
}
