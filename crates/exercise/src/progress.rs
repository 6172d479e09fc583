//! What a profile's history says: how each skill is going, and what to do next.

use chrono::{DateTime, Utc};
use dispatch_engine::marking::SkillMark;
use dispatch_engine::scenario::{Competence, SCENARIOS, Scenario, Shelf};
use dispatch_rules::text::Named;

use crate::drills::DrillKind;
use crate::files::profiles::Profile;

/// A result counts for this much of the one after it.
const FADE: f32 = 0.6;
/// A skill that is right less often than this is a weak spot.
pub(crate) const SOUND_PERCENT: u8 = 80;
/// A change of fewer points than this is no trend.
const STEADY_WITHIN: u8 = 5;

/// How one skill has gone over time.
#[derive(Clone, Debug)]
pub struct Trend {
    pub competence: Competence,
    /// Its results, the oldest first. There is at least one.
    pub readings: Vec<Reading>,
}

/// How one exercise or drill round went for one skill.
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    date: DateTime<Utc>,
    pub percent: u8,
    is_a_drill: bool,
}

/// Something that a trainee can do next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Activity {
    Drill(DrillKind),
    Scenario(&'static Scenario),
}

/// What a trainee is advised to do next, and why.
#[derive(Clone, Debug)]
pub struct Suggestion {
    pub activity: Activity,
    pub reason: String,
}

/// The first steps and then the course, from easy to hard.
pub fn course() -> impl Iterator<Item = &'static Scenario> + Clone {
    SCENARIOS.iter().filter(|it| matches!(it.shelf, Shelf::First | Shelf::Course))
}

fn drill_for(competence: Competence) -> Option<DrillKind> {
    match competence {
        Competence::Arrest => Some(DrillKind::Arrest),
        Competence::Coding => Some(DrillKind::Priority),
        Competence::Dispatch => Some(DrillKind::Units),
        _ => None,
    }
}

fn weighted(readings: &[Reading]) -> Option<u8> {
    let add = |(sum, weight), it: &Reading| (sum * FADE + f32::from(it.percent), weight * FADE + 1.0);
    let (sum, weight): (f32, f32) = readings.iter().fold((0.0, 0.0), add);
    (!readings.is_empty()).then(|| (sum / weight).round() as u8)
}

impl Trend {
    /// A trend for each skill that has been tested.
    pub fn all(profile: &Profile) -> Vec<Self> {
        Competence::ALL.iter().filter_map(|it| Self::of(profile, *it)).collect()
    }

    fn of(profile: &Profile, competence: Competence) -> Option<Self> {
        let exercises = profile.first_tries().filter_map(|attempt| {
            let skill = attempt.skills.iter().find(|it| it.competence == competence)?;
            Some(Reading { date: attempt.date, percent: skill.percent()?, is_a_drill: false })
        });
        let drill = drill_for(competence).map(Named::word);
        let rounds = profile.drills.iter().filter(|it| Some(it.kind.as_str()) == drill).filter_map(|it| {
            let percent = SkillMark { competence, right: it.right, tested: it.asked }.percent()?;
            Some(Reading { date: it.date, percent, is_a_drill: true })
        });
        let mut readings: Vec<_> = exercises.chain(rounds).collect();
        readings.sort_by_key(|it| it.date);
        (!readings.is_empty()).then_some(Self { competence, readings })
    }

    /// The percentage of the time that it is right, with recent results weighing more.
    pub fn lately(&self) -> u8 {
        weighted(&self.readings).unwrap_or_default()
    }

    /// "rising", "falling" or "steady", by the later half of the results against the earlier. One has no
    /// direction.
    pub fn direction(&self) -> Option<&'static str> {
        let (earlier, later) = self.readings.split_at(self.readings.len() / 2);
        Some(match (weighted(earlier)?, weighted(later)?) {
            (before, now) if before.abs_diff(now) < STEADY_WITHIN => "steady",
            (before, now) if now > before => "rising",
            _ => "falling",
        })
    }

    /// What to do about a weak skill: a drill until a round goes well, and then a scenario to show it in.
    fn remedy(&self, profile: &Profile) -> Option<Suggestion> {
        let drilled = self.readings.last().is_some_and(|it| it.is_a_drill && it.percent >= SOUND_PERCENT);
        let practising =
            course().filter(|it| it.shelf == Shelf::Course && it.practises.contains(&self.competence));
        let unpassed = practising.clone().find(|it| profile.best_pass(it).is_none());
        let (activity, why) = match (drill_for(self.competence).filter(|_| !drilled), unpassed) {
            (Some(kind), _) => (Activity::Drill(kind), "This drill is ten quick questions on it."),
            (None, Some(it)) => {
                (Activity::Scenario(it), "This is the easiest scenario for it that you have not passed.")
            }
            (None, None) => (
                Activity::Scenario(practising.min_by_key(|it| profile.best_pass(it))?),
                "Of the scenarios for it, this has your lowest score.",
            ),
        };
        let reason = format!(
            "Your weakest skill is “{}”, right {}% of the time lately. {why}",
            self.competence,
            self.lately()
        );
        Some(Suggestion { activity, reason })
    }
}

impl Suggestion {
    /// Suggests work on the weakest skill, or if none is weak, the next step of the course.
    pub fn next(profile: &Profile) -> Option<Self> {
        let trends = Trend::all(profile);
        let weakest = trends.iter().filter(|it| it.lately() < SOUND_PERCENT).min_by_key(|it| it.lately());
        weakest.and_then(|it| it.remedy(profile)).or_else(|| Self::onward(profile, trends.is_empty()))
    }

    fn onward(profile: &Profile, is_new: bool) -> Option<Self> {
        let is_passed = |it: &Scenario| profile.best_pass(it).is_some();
        let is_under_way = course().any(|it| it.shelf == Shelf::Course && is_passed(it));
        let unpassed = course().find(|it| !is_passed(it) && (it.shelf == Shelf::Course || !is_under_way));
        let reason = match unpassed {
            Some(_) if is_new => "Nothing has been marked yet, so start at the beginning.",
            Some(_) => "No skill is weak at present, and this is the next step that you have not passed.",
            None => "You have passed the whole course, and no skill is weak. A shift keeps it so.",
        };
        let shift =
            || SCENARIOS.iter().filter(|it| it.shelf == Shelf::Shift).min_by_key(|it| profile.best_pass(it));
        Some(Self { activity: Activity::Scenario(unpassed.or_else(shift)?), reason: reason.into() })
    }
}

impl std::fmt::Display for Activity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Drill(kind) => write!(f, "{kind} (drill)"),
            Self::Scenario(scenario) => f.write_str(&scenario.title),
        }
    }
}
