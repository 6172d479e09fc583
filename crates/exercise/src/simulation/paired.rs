//! The difference that a change makes to one figure, and whether it is real.

use dispatch_rules::time::Span;
use serde::Serialize;

use super::estimate::{CONFIDENCE, Share, chance_of, standard_error, students_t, tenth};

/// How seldom chance must give a difference, for it to be called real.
///
/// It is stricter than the interval, which one in twenty of a result's many differences would pass by chance.
const REAL: f64 = 0.01;
/// How seldom, for it to be perhaps real. It is what the interval leaves out.
const PERHAPS: f64 = 1.0 - CONFIDENCE;

/// What a figure measures, which decides how it is written and which way is better.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scale {
    /// A percentage of calls in time. More is better.
    InTime,
    /// A percentage of the crews' time. More is neither better nor worse.
    Busy,
    /// A time in seconds. Less is better.
    Seconds,
    /// A number of deaths.
    Deaths,
}

/// How far a difference can be believed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Its 99% interval leaves out zero.
    Real,
    /// Its 95% interval does, but it is not sure enough to be real.
    Perhaps,
    Chance,
    /// The figure was the same in every pair.
    Same,
    /// There was only one pair, so nothing shows how much is chance.
    TooFew,
    /// Many patients were never reached and have no figure, so the figures flatter the slower case.
    Unreached,
}

/// One figure in both cases, and the difference between them. Its field names are the JSON of `simulate`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Paired {
    #[serde(skip)]
    pub scale: Scale,
    pub baseline: f64,
    pub what_if: f64,
    /// How much higher the figure is with the change.
    pub mean: f64,
    /// The 95% confidence interval of that. With the baseline added, both ends are possible figures.
    pub interval: Option<[f64; 2]>,
    pub verdict: Verdict,
    /// How often chance alone would give so large a difference, from 0 to 1.
    #[serde(skip)]
    pub(super) by_chance: f64,
}

impl Scale {
    /// Writes a figure: "74.2%", "08:12" or "9.3".
    pub fn figure(self, value: f64) -> String {
        match self {
            Self::InTime | Self::Busy => format!("{value:.1}%"),
            Self::Seconds => Span::seconds(value.round() as u64).clock(),
            Self::Deaths => format!("{value:.1}"),
        }
    }

    /// Writes a difference, with its sign unless it is zero: "+1.4" or "-00:20".
    fn signed(self, value: f64) -> String {
        let value = if self == Self::Seconds { value.round() } else { value };
        let size = self.figure(value.abs()).replace('%', "");
        match value.total_cmp(&0.0) {
            _ if value == 0.0 => size,
            std::cmp::Ordering::Less => format!("-{size}"),
            _ => format!("+{size}"),
        }
    }
}

impl Paired {
    /// Compares the shares of runs that met the same calls. `None` if either case has none.
    pub fn of_shares(scale: Scale, baseline: &[Share], what_if: &[Share]) -> Option<Self> {
        let [before, after] = [baseline, what_if].map(Share::total);
        let figures = [100.0 * before.fraction()?, 100.0 * after.fraction()?];
        let pulls = Share::pulls(baseline)?.into_iter().zip(Share::pulls(what_if)?);
        let gaps: Vec<f64> = pulls.map(|(before, after)| 100.0 * (after - before)).collect();
        // A difference of k calls is uncertain by at least the root of k, however well the runs agree.
        let least_error = (100.0 * (figures[1] - figures[0]).abs() / before.whole.min(after.whole)).sqrt();
        Some(Self::new(scale, figures, &gaps, least_error))
    }

    /// Compares two `figures`, given the `gaps` between the cases in each pair of runs.
    pub(super) fn new(scale: Scale, figures: [f64; 2], gaps: &[f64], least_error: f64) -> Self {
        let [baseline, what_if] = figures.map(if scale == Scale::Seconds { f64::round } else { tenth });
        let (difference, error) =
            (figures[1] - figures[0], standard_error(gaps).map(|it| it.max(least_error)));
        let reach = error.zip(students_t(gaps.len(), CONFIDENCE)).map(|(error, t)| error * t);
        let by_chance = error.and_then(|it| chance_of(difference / it, gaps.len())).unwrap_or(1.0);
        let verdict = if difference == 0.0 && gaps.iter().all(|it| *it == 0.0) {
            Verdict::Same
        } else if error.is_none() {
            Verdict::TooFew
        } else if by_chance < REAL {
            Verdict::Real
        } else if by_chance < PERHAPS {
            Verdict::Perhaps
        } else {
            Verdict::Chance
        };
        let highest = if matches!(scale, Scale::InTime | Scale::Busy) { 100.0 } else { f64::INFINITY };
        let possible = |it: f64| tenth(it.clamp(-baseline, highest - baseline));
        // It is the difference of the rounded figures, so that the three add up for a reader.
        let mean = tenth(what_if - baseline);
        let ends = |reach: f64| [mean.min(difference - reach), mean.max(difference + reach)].map(possible);
        Self { scale, baseline, what_if, mean, interval: reach.map(ends), verdict, by_chance }
    }

    /// The same difference as one of so many, such as a county's. Among enough, some would seem real by chance.
    #[must_use]
    pub fn among(self, count: usize) -> Self {
        if self.verdict == Verdict::Real && self.by_chance * count as f64 >= PERHAPS {
            return Self { verdict: Verdict::Perhaps, ..self };
        }
        self
    }

    /// Whether the change made the figure better, leaving aside whether that is real.
    pub fn is_better(&self) -> bool {
        let is_higher = self.interval.map_or(self.mean, |[low, high]| low + high) > 0.0;
        is_higher == (self.scale == Scale::InTime)
    }

    /// The difference and its interval: "+1.4 (+0.9 to +1.9)".
    pub fn describe(&self) -> String {
        let signed = |value| self.scale.signed(value);
        let interval = self.interval.map(|[low, high]| format!(" ({} to {})", signed(low), signed(high)));
        signed(self.mean) + &interval.unwrap_or_default()
    }

    /// Whether it is real, in a few words.
    pub fn words(&self) -> &'static str {
        match (self.verdict, self.scale == Scale::Busy, self.is_better()) {
            (Verdict::Real, false, true) => "Really better",
            (Verdict::Real, false, false) => "Really worse",
            (Verdict::Real, true, true) => "Really less busy",
            (Verdict::Real, true, false) => "Really busier",
            (Verdict::Perhaps, false, true) => "Perhaps better",
            (Verdict::Perhaps, false, false) => "Perhaps worse",
            (Verdict::Perhaps, true, true) => "Perhaps less busy",
            (Verdict::Perhaps, true, false) => "Perhaps busier",
            (Verdict::Chance, ..) => "Could be chance",
            (Verdict::Same, ..) => "No difference",
            (Verdict::TooFew, ..) => "Too short to tell",
            (Verdict::Unreached, ..) => "Too many unreached",
        }
    }
}
