//! The spreadsheet of a simulation's figures.

use std::path::Path;

use super::difference::{Comparison, Difference};
use super::estimate::Estimate;
use super::paired::Paired;
use super::result::{Figures, SimulationResult};
use crate::files::FileError;
use crate::files::output::{self, FileKind, Written};
use crate::files::spreadsheet::Cell;

#[rustfmt::skip]
const HEADINGS: [&str; 39] = [
    "case", "area", "priority", "incidents", "waiting", "missed",
    "in_time_percent", "in_time_low", "in_time_high",
    "first_help_median_s", "first_help_p90_s", "transport_median_s", "transport_p90_s",
    "in_time_difference", "in_time_difference_low", "in_time_difference_high", "in_time_verdict",
    "first_help_median_difference_s", "first_help_median_difference_low_s",
    "first_help_median_difference_high_s", "first_help_median_verdict",
    "transport_median_difference_s", "transport_median_difference_low_s", "transport_median_difference_high_s",
    "transport_median_verdict",
    "transport_p90_difference_s", "transport_p90_difference_low_s", "transport_p90_difference_high_s",
    "transport_p90_verdict",
    "crews_busy_percent", "crewed_hours_a_day",
    "change", "seed", "days", "runs", "demand", "region", "rules", "warning",
];

fn number(value: Option<f64>) -> Cell {
    value.map_or(Cell::Text(String::new()), Cell::Number)
}

fn with_interval(mean: Option<f64>, interval: Option<[f64; 2]>) -> [Cell; 3] {
    [mean, interval.map(|it| it[0]), interval.map(|it| it[1])].map(number)
}

fn figure_cells(it: &Figures) -> impl Iterator<Item = Cell> {
    let counts = [it.incidents, it.waiting, it.missed].map(|it| Cell::Number(it as f64));
    let share: Option<Estimate> = it.in_time_percent;
    let times = [it.first_help.median_s, it.first_help.p90_s, it.transport.median_s, it.transport.p90_s];
    (counts.into_iter())
        .chain(with_interval(share.map(|it| it.mean), share.and_then(|it| it.interval)))
        .chain(times.map(|it| number(it.map(|it| it as f64))))
}

fn difference_cells(difference: Option<&Difference>) -> impl Iterator<Item = Cell> {
    let all = difference.map_or([None; 4], |it| {
        [it.in_time_percent, it.first_help_median_s, it.transport_median_s, it.transport_p90_s]
    });
    all.into_iter().flat_map(|paired: Option<Paired>| {
        let numbers = with_interval(paired.map(|it| it.mean), paired.and_then(|it| it.interval));
        numbers.into_iter().chain([Cell::from(&paired.map_or("", |it| it.words()))])
    })
}

impl SimulationResult {
    /// Writes a spreadsheet with a row for each case, area and priority.
    ///
    /// Every row names the change and the seed, so that rows can be filtered, or put with other runs' rows.
    pub fn export(outcomes: &[Self], path: &Path) -> Result<Written, FileError> {
        let (comparison, mut rows) = (Comparison::of(outcomes), Vec::new());
        for (index, (outcome, case)) in outcomes.iter().zip(Self::NAMES).enumerate() {
            let counties =
                outcome.counties.iter().map(|it| (Some(it.county.as_str()), &it.priorities, &it.crews));
            let comparison = comparison.as_ref().filter(|_| index > 0);
            for (county, priorities, crews) in
                [(None, &outcome.priorities, &outcome.crews)].into_iter().chain(counties)
            {
                for it in priorities {
                    let mut row = vec![
                        Cell::from(&case),
                        Cell::from(&county.unwrap_or(&outcome.region)),
                        Cell::Coloured(it.priority.clone(), outcome.rules.priority(it.rank).colour),
                    ];
                    row.extend(figure_cells(it));
                    row.extend(difference_cells(comparison.and_then(|all| all.find(county, &it.priority))));
                    row.extend(
                        [crews.busy_percent.map(|it| it.mean), Some(crews.crewed_hours_a_day)].map(number),
                    );
                    row.extend(outcome.setting_cells());
                    rows.push(row);
                }
            }
        }
        output::write_sheet(path, FileKind::WhatIf, &HEADINGS, &rows)
    }

    /// All that it takes to run the case again.
    fn setting_cells(&self) -> [Cell; 8] {
        [
            Cell::from(&self.change.as_deref().unwrap_or("None")),
            // As a number, a long seed would lose digits.
            Cell::from(&self.seed),
            Cell::Number(self.days.into()),
            Cell::Number(self.runs.into()),
            Cell::from(&self.demand),
            Cell::from(&self.region),
            Cell::from(&self.rules.describe()),
            Cell::from(&self.warning.as_deref().unwrap_or_default()),
        ]
    }
}
