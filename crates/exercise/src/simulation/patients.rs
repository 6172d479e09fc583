//! What became of a simulation's patients. Its field names are the JSON of `simulate`.

use std::collections::BTreeMap;
use std::path::Path;

use dispatch_engine::marking::{PatientTally, Times};
use dispatch_rules::Code;
use dispatch_rules::review::annual::Figures;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::grouped;
use serde::Serialize;

use super::estimate::Estimate;
use super::result::{MeanTimes, SimulationResult};
use super::sample::Sample;
use crate::files::FileError;
use crate::files::output::{self, FileKind, Written};
use crate::files::spreadsheet::Cell;

/// The cardiac arrests of one run, as the mean of them all.
#[derive(Clone, Debug, Serialize)]
pub struct Arrests {
    /// How many a crew tried to resuscitate.
    pub resuscitations: u64,
    /// How many of those would be expected to leave hospital alive. It is an estimate.
    pub survivors: u64,
    /// The same before rounding, with its interval.
    pub expected_survivors: Option<Estimate>,
}

/// The times from the call to a hospital that can treat the patient.
#[derive(Clone, Debug, Serialize)]
pub struct ToHospital {
    pub heart_attack: MeanTimes,
    pub stroke: MeanTimes,
}

impl Arrests {
    /// Averages some runs.
    pub(super) fn of(runs: &[Sample]) -> Self {
        let each =
            |figure: fn(&PatientTally) -> f64| Estimate::of(runs.iter().map(|it| figure(&it.patients)));
        let [resuscitations, survivors] = [each(|it| it.resuscitations as f64), each(|it| it.survivors)];
        let whole = |it: Option<Estimate>| it.map_or(0, |it| it.mean.round() as u64);
        Self {
            resuscitations: whole(resuscitations),
            survivors: whole(survivors),
            expected_survivors: survivors,
        }
    }
}

impl ToHospital {
    /// Averages some runs.
    pub(super) fn of(runs: &[Sample]) -> Self {
        let times = |of: fn(&PatientTally) -> &[_]| {
            let each: Vec<Times> =
                runs.iter().map(|it| Times::of(of(&it.patients).iter().copied())).collect();
            MeanTimes::of(each.iter())
        };
        Self { heart_attack: times(|it| &it.heart_attacks), stroke: times(|it| &it.strokes) }
    }
}

/// The outcomes of each code that the table has, added up over the runs.
pub(super) fn by_code(runs: &[Sample], rules: &RuleSet) -> Vec<(Code, Figures)> {
    let mut all = BTreeMap::<Code, Figures>::new();
    for (code, it) in runs.iter().flat_map(|it| &it.patients.by_code) {
        let sum = all.entry(*code).or_default();
        sum.incidents += it.incidents;
        sum.arrests += it.arrests;
        sum.interventions += it.interventions;
        sum.medications += it.medications;
        sum.pre_alerts += it.pre_alerts;
    }
    all.into_iter().filter(|(code, _)| rules.table().row_of(*code).is_some()).collect()
}

impl SimulationResult {
    /// What became of the patients, each figure with its name.
    pub fn describe_patients(&self) -> [(&'static str, String); 3] {
        let survivors = self.arrests.expected_survivors.map_or(0.0, |it| it.mean);
        let time = |it: &MeanTimes| format!("{} ({} patients)", it.describe(), grouped(it.n));
        [
            (
                "Survivors of arrest, estimated",
                format!("{survivors:.1} of {} resuscitated", grouped(self.arrests.resuscitations)),
            ),
            ("Heart attack, call to the right hospital (median / 90%)", time(&self.to_hospital.heart_attack)),
            ("Stroke, call to the right hospital (median / 90%)", time(&self.to_hospital.stroke)),
        ]
    }

    /// Writes each code's outcomes, as the annual review reads them.
    pub fn export_outcomes(&self, path: &Path) -> Result<Written, FileError> {
        let row = |(code, it): &(Code, Figures)| {
            let counts = [it.incidents].into_iter().chain(it.counts()).map(|it| Cell::Number(it as f64));
            [Cell::from(code)].into_iter().chain(counts).collect()
        };
        let headings =
            ["code", "incidents", "arrests", "interventions", "medications", "pre_alerts", "simulated"];
        let marked = |row: Vec<Cell>| row.into_iter().chain([Cell::from(&"yes")]).collect();
        let rows: Vec<Vec<Cell>> = self.by_code.iter().map(row).map(marked).collect();
        output::write_sheet(path, FileKind::Outcomes, &headings, &rows)
    }
}
