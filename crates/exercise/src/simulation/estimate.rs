//! Means and shares across runs, each with an interval that stays within what is possible.

use serde::Serialize;
use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

/// The confidence of every interval that is shown.
pub(super) const CONFIDENCE: f64 = 0.95;

/// A figure across runs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Estimate {
    pub mean: f64,
    /// Its 95% confidence interval. One run has none.
    pub interval: Option<[f64; 2]>,
}

/// A part of a whole, such as the calls of one run that were in time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Share {
    pub part: f64,
    pub whole: f64,
}

/// Rounds to one decimal place. It never gives a negative zero.
pub(super) fn tenth(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

/// The mean of some values. `None` if there are none.
pub(super) fn mean_of(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

/// The standard error of the mean of some values. It takes two to have one.
pub(super) fn standard_error(values: &[f64]) -> Option<f64> {
    let (n, mean) = (values.len() as f64, mean_of(values)?);
    let squares: f64 = values.iter().map(|it| (it - mean).powi(2)).sum();
    (values.len() > 1).then(|| (squares / (n - 1.0) / n).sqrt())
}

/// How many standard errors an interval reaches on each side, when `samples` values gave the error.
pub(super) fn students_t(samples: usize, confidence: f64) -> Option<f64> {
    Some(StudentsT::new(0.0, 1.0, samples as f64 - 1.0).ok()?.inverse_cdf(confidence.midpoint(1.0)))
}

/// How often chance alone would put a mean of `samples` values so many standard errors from zero.
pub(super) fn chance_of(errors: f64, samples: usize) -> Option<f64> {
    let students_t = StudentsT::new(0.0, 1.0, samples as f64 - 1.0).ok()?;
    (!errors.is_nan()).then(|| 2.0 * students_t.sf(errors.abs()))
}

impl Share {
    /// Adds some shares together.
    pub(super) fn total(shares: &[Self]) -> Self {
        Self { part: shares.iter().map(|it| it.part).sum(), whole: shares.iter().map(|it| it.whole).sum() }
    }

    /// The share from 0 to 1. `None` if it is of nothing.
    pub(super) fn fraction(self) -> Option<f64> {
        (self.whole > 0.0).then(|| self.part / self.whole)
    }

    /// How far each of some shares pulls their total's fraction, so that one of few calls counts for little.
    pub(super) fn pulls(shares: &[Self]) -> Option<Vec<f64>> {
        let total = Self::total(shares);
        let (fraction, usual) = (total.fraction()?, total.whole / shares.len() as f64);
        Some(shares.iter().map(|it| (it.part - fraction * it.whole) / usual).collect())
    }
}

impl Estimate {
    /// The mean of values that cannot be negative, by Student's t. `None` if there are none.
    pub fn of(values: impl Iterator<Item = f64>) -> Option<Self> {
        let values: Vec<f64> = values.collect();
        let mean = mean_of(&values)?;
        let reach = standard_error(&values).zip(students_t(values.len(), CONFIDENCE)).map(|(it, t)| it * t);
        Some(Self {
            mean: tenth(mean),
            interval: reach.map(|it| [(mean - it).max(0.0), mean + it].map(tenth)),
        })
    }

    /// The percentage that the shares of some runs come to together. `None` if they are of nothing.
    ///
    /// The interval is Wilson's, which lies between 0 and 100 and is wide for a few calls even if all were in
    /// time. Calls in one run share their luck, so where the runs differ they count as fewer calls.
    pub fn of_shares(runs: &[Share]) -> Option<Self> {
        let total = Share::total(runs);
        let (share, z) = (total.fraction()?, Normal::standard().inverse_cdf(CONFIDENCE.midpoint(1.0)));
        let error = standard_error(&Share::pulls(runs)?).zip(students_t(runs.len(), CONFIDENCE));
        let interval = error.map(|(error, t)| {
            let as_good_as = share * (1.0 - share) * (z / (t * error)).powi(2);
            let n = if as_good_as > 0.0 { as_good_as.min(total.whole) } else { total.whole };
            let middle = share + z * z / (2.0 * n);
            let reach = z * (share * (1.0 - share) / n + (z / (2.0 * n)).powi(2)).sqrt();
            [middle - reach, middle + reach].map(|it| tenth(100.0 * it / (1.0 + z * z / n)))
        });
        Some(Self { mean: tenth(100.0 * share), interval })
    }

    /// The estimate as a percentage: "74.2% (72.1 to 76.3)".
    pub fn as_percent(self) -> String {
        let interval = self.interval.map(|[low, high]| format!(" ({low:.1} to {high:.1})"));
        format!("{:.1}%{}", self.mean, interval.unwrap_or_default())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interval_uses_students_t_for_the_number_of_runs() {
        assert_eq!(Estimate::of([].into_iter()), None);
        assert_eq!(Estimate::of([7.0].into_iter()), Some(Estimate { mean: 7.0, interval: None }));
        // Published values of t at 97.5%, for one degree of freedom fewer than the runs.
        for (runs, t) in [(2, 12.706), (5, 2.776), (11, 2.228), (31, 2.042), (1000, 1.962)] {
            // One value stands out by 100 for each run, which makes the standard error exactly 100.
            let values = (0..runs).map(|run| 5000.0 + if run == 0 { 100.0 * f64::from(runs) } else { 0.0 });
            let [low, high] = Estimate::of(values).unwrap().interval.unwrap();
            for half in [5100.0 - low, high - 5100.0] {
                assert!((half - 100.0 * t).abs() < 0.11, "{runs} runs: {low} to {high}");
            }
        }
    }
}
