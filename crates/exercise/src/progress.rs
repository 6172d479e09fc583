//! What a profile's history says: how each skill is going, and what to do next.

use chrono::{DateTime, Utc};
use dispatch_engine::marking::{SkillMark, Verdict};
use dispatch_engine::scenario::{Competence, SCENARIOS, Scenario, Shelf};
use dispatch_rules::text::Named;

use crate::drills::DrillKind;
use crate::files::profiles::Profile;
use crate::lessons::Lesson;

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
    Lesson(&'static Lesson),
    Drill(DrillKind),
    Scenario(&'static Scenario),
}

/// What a trainee is advised to do next, and why.
#[derive(Clone, Debug)]
pub struct Suggestion {
    pub activity: Activity,
    pub reason: String,
}

/// The tutorials, which come before the course and are not counted in it.
pub fn tutorials() -> impl Iterator<Item = &'static Scenario> + Clone {
    SCENARIOS.iter().filter(|it| it.shelf == Shelf::First)
}

/// The course, from easy to hard.
pub fn course() -> impl Iterator<Item = &'static Scenario> + Clone {
    SCENARIOS.iter().filter(|it| it.shelf == Shelf::Course)
}

/// How many of the course's scenarios a trainee has passed, and how many it has.
pub fn course_passed(profile: &Profile) -> (usize, usize) {
    (course().filter(|it| profile.best_pass(it).is_some()).count(), course().count())
}

impl Activity {
    /// What follows a tutorial or a scenario of the course. `None` after the last, and after any other.
    pub fn after(scenario: &Scenario, profile: &Profile) -> Option<Self> {
        let next = tutorials().chain(course()).skip_while(|it| it.name != scenario.name).nth(1)?;
        Some(Self::towards(next, profile))
    }

    /// A scenario, or first a lesson for it that the trainee has not read. A tutorial needs none.
    fn towards(scenario: &'static Scenario, profile: &Profile) -> Self {
        let unread = Lesson::before(scenario).find(|it| !scenario.guided && !profile.has_read(&it.name));
        unread.map_or(Self::Scenario(scenario), Self::Lesson)
    }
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
        let unaided = profile.first_tries().filter(|it| it.verdict != Verdict::Practised);
        let exercises = unaided.filter_map(|attempt| {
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
        let practising = course().filter(|it| it.practises.contains(&self.competence));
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
        weakest.and_then(|it| it.remedy(profile)).or_else(|| Self::onward(profile))
    }

    fn onward(profile: &Profile) -> Option<Self> {
        let (passed, all) = course_passed(profile);
        let tutorial = tutorials().find(|it| passed == 0 && !profile.has_done(it));
        let Some(next) = tutorial.or_else(|| course().find(|it| !profile.has_done(it))) else {
            let shifts = SCENARIOS.iter().filter(|it| it.shelf == Shelf::Shift);
            return Some(Self {
                activity: Activity::Scenario(shifts.min_by_key(|it| profile.best_pass(it))?),
                reason: "You have passed the whole course, and no skill is weak. A shift keeps it so.".into(),
            });
        };
        let activity = Activity::towards(next, profile);
        let reason = match (activity, course().position(|it| it.name == next.name)) {
            (Activity::Lesson(it), _) => format!("{} Read it before “{}”.", it.about, next.title),
            (_, Some(index)) => format!("{} It is number {} of the course's {all}.", next.about, index + 1),
            (_, None) => format!("{} It takes about {} minutes.", next.about, next.minutes()),
        };
        Some(Self { activity, reason })
    }
}

impl std::fmt::Display for Activity {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Lesson(lesson) => write!(f, "{} (lesson)", lesson.title),
            Self::Drill(kind) => write!(f, "{kind} (drill)"),
            Self::Scenario(scenario) => f.write_str(&scenario.title),
        }
    }
}
