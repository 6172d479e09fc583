//! The median and the 90th percentile of some response times (K7).

use dispatch_rules::rule_set::standard::Target;
use dispatch_rules::text::list;
use dispatch_rules::time::Span;
use serde::{Serialize, Serializer};

/// Some response times, with their median and 90th percentile.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Times {
    /// How many times there are.
    pub n: usize,
    #[serde(rename = "median_s", serialize_with = "whole_seconds")]
    pub median: Option<Span>,
    #[serde(rename = "p90_s", serialize_with = "whole_seconds")]
    pub p90: Option<Span>,
    #[serde(skip)]
    sorted: Vec<Span>,
}

fn whole_seconds<S: Serializer>(time: &Option<Span>, serializer: S) -> Result<S::Ok, S::Error> {
    time.map(Span::as_seconds).serialize(serializer)
}

impl Times {
    /// Sorts the times and ranks them. The 90th percentile is the nearest rank.
    pub fn of(times: impl IntoIterator<Item = Span>) -> Self {
        let mut times: Vec<Span> = times.into_iter().collect();
        times.sort_unstable();
        let n = times.len();
        let ranked = |rank: usize| times.get(rank.checked_sub(1)?).copied();
        let middle = ranked(n.div_ceil(2)).zip(ranked(n / 2 + 1));
        Self {
            n,
            median: middle.map(|(low, high)| Span::millis(low.as_millis().midpoint(high.as_millis()))),
            p90: ranked((n * 9).div_ceil(10)),
            sorted: times,
        }
    }

    /// Every time, quickest first.
    pub fn all(&self) -> &[Span] {
        &self.sorted
    }

    /// The same figures without the times themselves.
    pub(super) fn summary(self) -> Self {
        Self { sorted: Vec::new(), ..self }
    }

    /// Whether the times meet a target. `None` if there is nothing to judge, or no target to judge it by.
    pub fn meet(&self, target: &Target) -> Option<bool> {
        let verdicts = [
            target.median.zip(self.median).map(|(bound, time)| bound.allows(time)),
            target.p90.zip(self.p90).map(|(bound, time)| bound.allows(time)),
            target.within.zip(self.sorted.last()).map(|(limit, longest)| match target.percent {
                Some(percent) => {
                    self.sorted.partition_point(|it| *it <= limit) * 100 >= self.n * usize::from(percent)
                }
                None => *longest < limit,
            }),
        ];
        verdicts.into_iter().flatten().reduce(|a, b| a && b)
    }

    /// The times in a list, if they are so few that a median would say little about them.
    pub fn few(&self) -> Option<String> {
        const MAX_LISTED: usize = 4;
        (1..=MAX_LISTED)
            .contains(&self.sorted.len())
            .then(|| list(self.sorted.iter().map(|it| it.clock()), "and"))
    }

    /// The figures in words, such as "median 03:21, 90% 07:13", or else a list of the [`few`](Self::few).
    /// `None` if there are no times.
    pub fn describe(&self) -> Option<String> {
        self.few().or_else(|| Some(format!("median {}, 90% {}", self.median?.clock(), self.p90?.clock())))
    }
}
