//! What a change makes to each figure. Its field names are the JSON of `simulate`.

use dispatch_engine::marking::{PatientTally, Times, Totals};
use dispatch_rules::text::list;
use dispatch_rules::time::Span;
use serde::Serialize;

use super::estimate::{mean_of, standard_error};
use super::paired::{Paired, Scale, Verdict};
use super::result::{County, Figures, SimulationResult};
use super::sample::{Sample, in_time};

/// The fewest arrivals, over all the runs, from which a difference in a time is judged.
const FEWEST_TIMED: u64 = 10;

/// What a change makes to one priority in one area. A figure is `None` if either case lacks it.
#[derive(Clone, Debug, Serialize)]
pub struct Difference {
    pub priority: String,
    /// In percentage points.
    pub in_time_percent: Option<Paired>,
    /// Whether the difference in the share in time is real, such as "Could be chance".
    pub words: Option<&'static str>,
    pub first_help_median_s: Option<Paired>,
    pub transport_median_s: Option<Paired>,
    pub transport_p90_s: Option<Paired>,
}

/// What a change makes in one county.
#[derive(Clone, Debug, Serialize)]
pub struct CountyDifference {
    pub county: String,
    pub priorities: Vec<Difference>,
}

/// What a change makes to the crews and the patients.
#[derive(Clone, Debug, Serialize)]
pub struct OtherDifferences {
    pub crews_busy_percent: Option<Paired>,
    /// Deaths are compared and not survivors, since a slower fleet brings more arrests and so more of both.
    pub arrest_deaths: Option<Paired>,
    pub heart_attack_median_s: Option<Paired>,
    pub stroke_median_s: Option<Paired>,
}

/// A what-if against its baseline.
#[derive(Clone, Debug, Serialize)]
pub struct Comparison {
    /// What it comes to, in a few sentences.
    pub conclusion: String,
    /// The differences for the whole region, by priority.
    #[serde(rename = "difference")]
    pub priorities: Vec<Difference>,
    #[serde(rename = "county_differences")]
    pub counties: Vec<CountyDifference>,
    #[serde(rename = "other_differences")]
    pub others: OtherDifferences,
}

/// The baseline and the what-if, in that order.
#[derive(Clone, Copy)]
struct Cases<'a>([&'a SimulationResult; 2]);

impl Cases<'_> {
    /// Compares a figure that `read` takes from a sample of the case with that index.
    fn compare(self, scale: Scale, read: impl Fn(usize, &Sample) -> Option<f64>) -> Option<Paired> {
        let figure = |case: usize| {
            mean_of(&self.0[case].by_run.iter().filter_map(|it| read(case, it)).collect::<Vec<_>>())
        };
        let pairs = self.0[0].samples().iter().zip(self.0[1].samples());
        // A count in one stretch of a run is that much smaller than the run's.
        let stretches = self.0[0].samples().len() / self.0[0].by_run.len();
        let weight = if scale == Scale::Deaths { stretches as f64 } else { 1.0 };
        let gaps: Vec<f64> =
            pairs.filter_map(|(before, after)| Some(weight * (read(1, after)? - read(0, before)?))).collect();
        let figures = [figure(0)?, figure(1)?];
        // A run's median is not the mean of its stretches' medians. What they leave unexplained is doubt too.
        let unexplained = figures[1] - figures[0] - mean_of(&gaps).unwrap_or_default();
        let error = standard_error(&gaps).unwrap_or_default().hypot(unexplained);
        Some(Paired::new(scale, figures, &gaps, error))
    }

    /// Compares a time, which `read` gives with the number of patients that it is from.
    fn compare_times(self, read: impl Fn(usize, &Sample) -> (Option<Span>, usize)) -> Option<Paired> {
        let mut paired =
            self.compare(Scale::Seconds, |case, it| Some(read(case, it).0?.as_seconds() as f64))?;
        let timed = |case: usize| self.0[case].by_run.iter().map(|it| read(case, it).1 as u64).sum::<u64>();
        if timed(0).min(timed(1)) < FEWEST_TIMED && paired.verdict != Verdict::Same {
            (paired.verdict, paired.interval) = (Verdict::TooFew, None);
        }
        Some(paired)
    }

    fn is_overwhelmed(self) -> bool {
        self.0.iter().any(|it| it.warning.is_some())
    }

    /// The difference for each priority that both cases have. Area 0 is the region, and the counties follow.
    fn in_area(self, area: usize) -> Vec<Difference> {
        let [before, after] = self.0.map(|it| it.area(area));
        let pairs =
            after.iter().filter_map(|it| Some([before.iter().find(|own| own.priority == it.priority)?, it]));
        pairs.map(|figures| self.for_priority(area, figures)).collect()
    }

    fn for_priority(self, area: usize, figures: [&Figures; 2]) -> Difference {
        let ranks = figures.map(|it| it.rank.index());
        let [before, after] = [0, 1].map(|case| {
            self.0[case].samples().iter().map(|it| in_time(&it.totals[area][ranks[case]])).collect::<Vec<_>>()
        });
        let has_targets = figures.iter().all(|it| it.in_time_percent.is_some());
        let alike = if area == 0 { 1 } else { self.0[1].counties.len() };
        let in_time_percent = Paired::of_shares(Scale::InTime, &before, &after)
            .filter(|_| has_targets)
            .map(|it| it.among(alike));
        let has_left_many = self.is_overwhelmed() && figures.iter().any(|it| it.waiting * 20 > it.incidents);
        let time = |read: fn(&Totals) -> (Option<Span>, usize)| {
            let paired = self.compare_times(|case, it| read(&it.totals[area][ranks[case]]));
            paired.map(|it| unless_unreached(it.among(alike), has_left_many))
        };
        Difference {
            priority: figures[1].priority.clone(),
            words: in_time_percent.map(|it| it.words()),
            in_time_percent,
            first_help_median_s: time(|it| (it.first_help.median, it.first_help.n)),
            transport_median_s: time(|it| (it.transport.median, it.transport.n)),
            transport_p90_s: time(|it| (it.transport.p90, it.transport.n)),
        }
    }

    fn others(self) -> OtherDifferences {
        let [before, after] = self.0.map(|it| it.samples().iter().map(Sample::busy).collect::<Vec<_>>());
        let of_patients = |it: Option<Paired>| it.map(|it| unless_unreached(it, self.is_overwhelmed()));
        let to_hospital = |read: fn(&PatientTally) -> &[Span]| {
            of_patients(self.compare_times(|_, it| {
                let times = Times::of(read(&it.patients).iter().copied());
                (times.median, times.n)
            }))
        };
        let deaths = |_, it: &Sample| Some(it.patients.resuscitations as f64 - it.patients.survivors);
        OtherDifferences {
            crews_busy_percent: Paired::of_shares(Scale::Busy, &before, &after),
            arrest_deaths: of_patients(self.compare(Scale::Deaths, deaths)),
            heart_attack_median_s: to_hospital(|it| &it.heart_attacks),
            stroke_median_s: to_hospital(|it| &it.strokes),
        }
    }
}

/// Withholds the verdict on a figure of arrivals, if many patients had none. Those who wait longest are left
/// out, so it can look better for being worse.
fn unless_unreached(paired: Paired, has_left_many: bool) -> Paired {
    if has_left_many && paired.verdict != Verdict::Same {
        return Paired { verdict: Verdict::Unreached, ..paired };
    }
    paired
}

impl OtherDifferences {
    /// Those that have a figure, each with its name.
    pub fn named(&self) -> Vec<(&'static str, Paired)> {
        let all = [
            ("Crews busy", self.crews_busy_percent),
            ("Deaths after arrest, estimated", self.arrest_deaths),
            ("Heart attack to hospital, median", self.heart_attack_median_s),
            ("Stroke to hospital, median", self.stroke_median_s),
        ];
        all.into_iter().filter_map(|(name, it)| Some((name, it?))).collect()
    }
}

impl Comparison {
    /// Compares a what-if with the baseline that comes before it. `None` if nothing was changed.
    pub fn of(outcomes: &[SimulationResult]) -> Option<Self> {
        let [baseline, changed] = outcomes else { return None };
        let cases = Cases([baseline, changed]);
        let county = |(area, it): (usize, &County)| CountyDifference {
            county: it.county.clone(),
            priorities: cases.in_area(area),
        };
        let priorities = cases.in_area(0);
        Some(Self {
            conclusion: conclusion(&priorities),
            priorities,
            counties: (1..).zip(&changed.counties).map(county).collect(),
            others: cases.others(),
        })
    }

    /// The difference for a priority, in a county or with `None` in the whole region.
    pub fn find(&self, county: Option<&str>, priority: &str) -> Option<&Difference> {
        let area = match county {
            Some(name) => &self.counties.iter().find(|it| it.county == name)?.priorities,
            None => &self.priorities,
        };
        area.iter().find(|it| it.priority == priority)
    }

    /// The counties in which the share in time really changed, as a sentence for the better and one for the
    /// worse. A local change is often lost in the whole region's figures.
    pub fn county_findings(&self) -> Vec<String> {
        let sentence = |(is_better, word): (bool, &str)| {
            let county = |it: &CountyDifference| {
                let real = named_where(&it.priorities, |it| {
                    it.verdict == Verdict::Real && it.is_better() == is_better
                });
                (!real.is_empty()).then(|| format!("{} ({real})", it.county))
            };
            let found: Vec<String> = self.counties.iter().filter_map(county).collect();
            match found.len() {
                0 => None,
                1..=3 => Some(format!("Really {word} in {}.", list(found, "and"))),
                many => Some(format!("Really {word} in {many} counties.")),
            }
        };
        [(true, "better"), (false, "worse")].into_iter().filter_map(sentence).collect()
    }
}

/// Lists the priorities whose difference in the share in time passes a test.
fn named_where(differences: &[Difference], passes: impl Fn(&Paired) -> bool) -> String {
    let passing = differences.iter().filter(|it| it.in_time_percent.as_ref().is_some_and(&passes));
    list(passing.map(|it| &it.priority), "and")
}

/// Says what became of the shares in time, the surest finding first.
fn conclusion(differences: &[Difference]) -> String {
    let with = |verdict, is_better: Option<bool>| {
        named_where(differences, |it| {
            it.verdict == verdict && is_better.is_none_or(|own| own == it.is_better())
        })
    };
    let sentences = [
        (with(Verdict::Real, Some(true)), "The change really brings more calls in time for {}."),
        (with(Verdict::Real, Some(false)), "The change really leaves fewer calls in time for {}."),
        (with(Verdict::Perhaps, Some(true)), "{} may be better, and more runs would tell."),
        (with(Verdict::Perhaps, Some(false)), "{} may be worse, and more runs would tell."),
        (
            with(Verdict::Chance, None),
            "The difference for {} could be chance: more days or runs would narrow it.",
        ),
        (with(Verdict::Same, None), "The share in time is just the same for {}."),
        (with(Verdict::TooFew, None), "One run of one day cannot tell a change from chance for {}."),
    ];
    let said = sentences.iter().filter(|(names, _)| !names.is_empty());
    let said: Vec<String> = said.map(|(names, sentence)| sentence.replace("{}", names)).collect();
    if said.is_empty() {
        "The two cases share no priority that has a target and a call.".into()
    } else {
        said.join(" ")
    }
}
