//! A patient's story for the debrief: when each kind of help came, and what that meant for their chance.

use chrono::TimeDelta;
use dispatch_rules::text::{Named, named};
use dispatch_rules::time::{Moment, Span};
use serde::Serialize;

use super::times::{Times, delta};
use super::{HiddenPatient, Origin, Request};
use crate::room::incident::{ConditionId, Ending, Gravity, IncidentId};
use crate::scenario::{Condition, Outlook};

/// What a reader should keep in mind, wherever the stories are shown.
pub const ABOUT_THE_ESTIMATES: &str = "These patients are fiction. A chance is an estimate for many such patients, \
    and has no part in the marks, which judge decisions and never luck.";
/// The least delay that is worth a sentence.
const WORTH_SAYING: Span = Span::seconds(15);
const FEW_SURVIVE: &str = "Few people survive this kind of arrest, whatever is done, and no published model \
    gives a figure. Early CPR gives them the chance that they have.";

named! {
    /// One of the moments in a patient's story.
    Milestone {
        Onset = "onset", "It began";
        Collapse = "collapse", "Collapse";
        Call = "call", "Call";
        Recognition = "recognition", "Recognised";
        Compression = "first-compression", "First compression";
        Shock = "first-shock", "First shock";
        Crew = "crew", "First on scene";
        Hospital = "hospital", "At hospital";
    }
}

/// One patient's story. Its field names are the JSON of `debrief --json`.
#[derive(Clone, Debug, Serialize)]
pub struct Story {
    #[serde(skip)]
    pub id: IncidentId,
    pub incident: String,
    pub condition: ConditionId,
    pub name: &'static str,
    #[serde(serialize_with = "as_word")]
    pub gravity: Gravity,
    pub timeline: Vec<StoryMoment>,
    /// The estimated chance of a good outcome. `None` where there is no published model.
    pub chance: Option<f64>,
    /// The same, had everything been done by the book.
    pub best_chance: Option<f64>,
    /// What the chance is of, and the model that it comes from.
    pub estimate: Option<&'static str>,
    /// What the times meant, in whole sentences.
    pub words: Vec<String>,
}

/// One moment on a story's time line.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct StoryMoment {
    #[serde(serialize_with = "as_word")]
    pub what: Milestone,
    /// Seconds from the call. It is negative before the call.
    pub at_s: i64,
    /// Whether it came after the exercise had ended, with the automatic colleagues carrying on.
    pub is_expected: bool,
}

fn as_word<S: serde::Serializer>(named: &impl Named, to: S) -> Result<S::Ok, S::Error> {
    to.serialize_str(named.word())
}

impl StoryMoment {
    /// Its time from the call, such as "02:10", "01:30 before" or "14:00 expected".
    pub fn time(&self) -> String {
        let note = match (self.at_s < 0, self.is_expected) {
            (true, _) => " before",
            (_, true) => " expected",
            _ => "",
        };
        Span::seconds(self.at_s.unsigned_abs()).clock() + note
    }
}

impl Story {
    /// The chance beside the best, such as "21 in 100, and 38 by the book". `None` where there is no figure.
    pub fn chances(&self) -> Option<String> {
        let [own, best] = [self.chance?, self.best_chance?].map(|it| (100.0 * it).round());
        Some(if own == best {
            format!("{own} in 100, as by the book")
        } else {
            format!("{own} in 100, and {best} by the book")
        })
    }

    /// The time line in one line of text.
    pub fn times(&self) -> String {
        let moments = self.timeline.iter().filter(|it| it.what != Milestone::Call);
        moments.map(|it| format!("{} {}", it.what, it.time())).collect::<Vec<_>>().join(". ")
    }
}

impl HiddenPatient<'_> {
    /// Whether there is a story to tell: the call was about a patient of its own, and any crew saw this one.
    fn has_a_story(&self) -> bool {
        let incident = self.incident;
        let is_unqueued = incident.triage.priority().is_none();
        let is_a_second_call = match self.origin {
            Origin::Written(active) => active.caller.about.is_some(),
            Origin::Drawn(drawn) => drawn.request != Request::Patient && is_unqueued,
            Origin::Coded => false,
            Origin::MadeUp => {
                is_unqueued || matches!(incident.ending, Some((Ending::Aborted(_) | Ending::Joined(..), _)))
            }
        };
        // The crews in a format 1 journal had no patient to find, so no story would match what they did.
        let has_left = incident.response.assignments.iter().any(|it| it.conveyed)
            || matches!(incident.ending, Some((Ending::FinishedOnScene, _)));
        let went_unseen = has_left && incident.response.report.is_none();
        !is_a_second_call && !went_unseen && self.first.gravity != Gravity::Nobody
    }

    /// Their story, beside that of the same patient `by_the_book`. What came after `ended` is marked as expected.
    pub fn story(&self, by_the_book: Option<&HiddenPatient<'_>>, ended: Moment) -> Option<Story> {
        if !self.has_a_story() {
            return None;
        }
        let (condition, times) = (self.condition(), self.times());
        let book = by_the_book.map(|it| (it.condition(), it.times()));
        let best = book.filter(|(it, _)| it.id == condition.id).map_or(times, |(_, it)| times.at_best(it));
        let spared = book.filter(|(it, _)| self.has_a_new_condition() && it.id == self.first.id);
        let chance = times.chance(condition);
        let best_chance =
            best.chance(condition).into_iter().chain(spared.and_then(|(it, times)| times.chance(it)));
        let mut words = self.what_happened(times, spared.is_some());
        words.extend(delays(condition, times, best));
        match &condition.outlook {
            Some(Outlook::Words(outlook)) => words.push(outlook.clone()),
            Some(Outlook::OtherArrest) => words.push(FEW_SURVIVE.into()),
            _ => {}
        }
        Some(Story {
            id: self.incident.id,
            incident: self.incident.id.to_string(),
            condition: condition.id.clone(),
            name: &condition.name,
            gravity: condition.gravity,
            timeline: self.timeline(times, ended),
            chance: chance.map(to_three_places),
            best_chance: chance.and(best_chance.reduce(f64::max)).map(to_three_places),
            estimate: chance.and(condition.outlook.as_ref()).and_then(estimate_of),
            words,
        })
    }

    fn timeline(&self, times: Times, ended: Moment) -> Vec<StoryMoment> {
        let is_a_collapse = self.condition().gravity == Gravity::Arrest
            || self.has_a_new_condition() && self.condition().told.is_some();
        // A drawn onset could contradict what a written caller said, so it is shown only where a figure rests on it.
        let has_an_onset = is_a_collapse
            || self.written_onset().is_some()
            || self.condition().outlook == Some(Outlook::Stroke)
            || matches!(self.origin, Origin::Drawn(_) | Origin::Coded);
        let help = [
            (
                if is_a_collapse { Milestone::Collapse } else { Milestone::Onset },
                has_an_onset.then_some(Span::ZERO),
            ),
            (Milestone::Recognition, times.recognition),
            (Milestone::Compression, times.compression),
            (Milestone::Shock, times.shock),
            (Milestone::Crew, times.crew),
            (Milestone::Hospital, times.hospital),
        ];
        let help = help.into_iter().filter_map(|(what, after)| Some((what, delta(after?) - times.call)));
        let lasted = delta(ended.since(self.incident.call.connected()));
        let mut timeline: Vec<_> = (help.chain([(Milestone::Call, TimeDelta::zero())]))
            .map(|(what, at)| StoryMoment { what, at_s: at.num_seconds(), is_expected: at > lasted })
            .collect();
        timeline.sort_by_key(|it| (it.at_s, it.what));
        timeline
    }

    /// The turns that the story took, in sentences that blame nobody.
    fn what_happened(&self, times: Times, could_have_been_spared: bool) -> Vec<String> {
        let (incident, condition) = (self.incident, self.condition());
        let is_unreached = times.crew.is_none() && condition.gravity >= Gravity::Serious;
        let is_treated_elsewhere = times.right_hospital > times.hospital
            && matches!(condition.outlook, Some(Outlook::HeartAttack | Outlook::Stroke));
        let stayed = matches!(incident.ending, Some((Ending::FinishedOnScene, _))) && times.crew.is_some();
        let first = format!(
            "At the time of the call it was this: {}. They got worse afterwards.",
            self.first.name.to_lowercase()
        );
        let sentences = [
            (self.has_a_new_condition(), first.as_str()),
            (could_have_been_spared, "By the book, help would have come before that."),
            (
                self.centre.trainer_state.revived(incident.id).is_some(),
                "A bystander's shock restarted their heart.",
            ),
            (is_unreached && !self.can_be_found(), "The address was wrong, so no crew found them."),
            (is_unreached && self.can_be_found(), "They needed a crew, and none reached them."),
            (
                is_treated_elsewhere,
                "The first hospital could not give the treatment, so two hours are added for a transfer.",
            ),
            (
                stayed && matches!(condition.gravity, Gravity::Minor | Gravity::Serious),
                "The crew saw to them, and they did not need to travel.",
            ),
            (
                matches!(incident.ending, Some((Ending::HeardAndTreated(_), _))),
                "The clinical desk dealt with the call by telephone.",
            ),
        ];
        sentences.into_iter().filter(|(applies, _)| *applies).map(|(_, it)| it.into()).collect()
    }
}

fn to_three_places(chance: f64) -> f64 {
    (chance * 1000.0).round() / 1000.0
}

fn estimate_of(outlook: &Outlook) -> Option<&'static str> {
    Some(match outlook {
        Outlook::ShockableArrest => {
            "Estimated chance of leaving hospital alive (Valenzuela and others, Circulation, 1997)"
        }
        Outlook::HeartAttack => {
            "Estimated chance of being alive after three years (Terkelsen and others, JAMA, 2010)"
        }
        Outlook::Stroke => {
            "Estimated chance of no significant disability (Emberson and others, Lancet, 2014)"
        }
        Outlook::OtherArrest | Outlook::Words(_) => return None,
    })
}

/// A sentence for each kind of help that came later than it could have, or stopped, with what that cost.
fn delays(condition: &Condition, times: Times, best: Times) -> Vec<String> {
    let lost = |time: fn(Times) -> Option<Span>| {
        let lost = Some(time(times)? - time(best)?).filter(|it| *it >= WORTH_SAYING)?;
        Some(if lost < Span::minutes(3) {
            format!("{} seconds", lost.as_seconds())
        } else {
            format!("{:.0} minutes", lost.as_minutes())
        })
    };
    let cost = |mended: Times| {
        let chances = mended.chance(condition).zip(times.chance(condition));
        match chances.map(|(mended, own)| (100.0 * (mended - own)).round()) {
            Some(cost) if cost >= 1.0 => format!(" That cost about {cost} in 100."),
            Some(_) => " That made little difference to the estimate.".into(),
            None => String::new(),
        }
    };
    let late = |what: &str, time: fn(Times) -> Option<Span>, mended: Times| {
        Some(format!("{what} {} later than it could have.{}", lost(time)?, cost(mended)))
    };
    let unbroken = Times { stopped: best.stopped, ..times };
    let to_hospital = Times { right_hospital: best.right_hospital, ..times };
    let sentences = [
        late("CPR began", |it| it.compression, Times { compression: best.compression, ..times }),
        lost(|it| Some(it.stopped)).map(|time| format!("CPR stopped for {time}.{}", cost(unbroken))),
        late("The first shock came", |it| it.shock, Times { shock: best.shock, ..times }),
        late("Care at the right hospital began", |it| it.right_hospital, to_hospital)
            .filter(|_| condition.pathway.is_some()),
    ];
    sentences.into_iter().flatten().collect()
}
