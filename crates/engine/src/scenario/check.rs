//! Every problem in a scenario that would stop it playing as its writer meant.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Display;

use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::EventType;
use dispatch_rules::text::{excerpt, list};
use dispatch_rules::time::Span;

use super::{Demand, Scenario, check_caller};
use crate::room::state::{CallerId, Disruption, Inject, InjectField, InjectValue, WorldOptions};

const MAX_CALLERS: usize = 1000;
const MAX_CUES: usize = 5000;
const MAX_CALLS: usize = 10_000;
const LONGEST_TEXT: usize = 4000;

/// Where in a scenario a problem is: a top-level field by name, or a caller or a cue by index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Field(&'static str),
    Caller(usize),
    Cue(usize),
}

/// One thing that is wrong with a scenario.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub place: Place,
    /// The text that is wrong, as the file has it.
    pub quoting: Option<String>,
    pub message: String,
}

/// A problem before it is known where it is: the text to quote, if any, and the message.
pub(super) type Fault = (Option<String>, String);

/// A fault which says that `text` should be something else.
pub(super) fn wrong(text: impl ToString, should: impl Display) -> Fault {
    let text = text.to_string();
    (Some(format!("\"{text}\"")), format!("\"{}\" should be {should}", excerpt(&text)))
}

/// A fault with this message, unless `is_right`.
pub(super) fn unless(is_right: bool, message: impl Into<String>) -> Option<Fault> {
    (!is_right).then(|| (None, message.into()))
}

impl Scenario {
    /// The first limit on size that the scenario breaks, in words. This is quick, since it looks up no place.
    pub fn limit_passed(&self) -> Option<String> {
        self.past_limits().into_iter().find_map(|(_, fault)| Some(fault?.1))
    }

    /// All that is wrong with the scenario. `rules` and `region` are for one that names none of its own.
    pub fn problems(&self, rules: &RuleSet, region: &Region) -> Vec<Problem> {
        let own = (self.rules.as_deref().and_then(RuleSet::bundled), self.own_region(region));
        let (rules, region) = (own.0.as_deref().unwrap_or(rules), own.1.as_deref().unwrap_or(region));
        let at = |place| move |(quoting, message): Fault| Problem { place, quoting, message };
        let fields = |faults: Vec<(&'static str, Option<Fault>)>| -> Vec<Problem> {
            faults.into_iter().filter_map(|(name, fault)| fault.map(at(Place::Field(name)))).collect()
        };
        let mut problems = fields(self.past_limits());
        if !problems.is_empty() {
            return problems;
        }
        problems = fields(self.own_faults());
        for (index, caller) in self.callers.iter().enumerate() {
            let repeats = self.callers[..index].iter().any(|it| it.id == caller.id);
            let faults = check_caller::faults(caller, region)
                .into_iter()
                .chain(unless(!repeats, "two callers have this id"));
            let named =
                faults.map(|(quoting, message)| (quoting, format!("{}: {message}", excerpt(&caller.id.0))));
            problems.extend(named.map(at(Place::Caller(index))));
        }
        // A long timeline names the same towns again and again, and finding one is the slow part.
        let known = RefCell::new(HashMap::new());
        let place = |name: &String| {
            known.borrow_mut().entry(name.clone()).or_insert_with(|| place_fault(name, region)).clone()
        };
        for (index, cue) in self.timeline.iter().enumerate() {
            let late = unless(
                cue.at <= self.lasts.unwrap_or(Self::LONGEST),
                format!("{} is after the exercise ends", cue.at),
            );
            let faults = self.faults_given(&cue.inject, rules, region, &place).into_iter().chain(late);
            problems.extend(faults.map(at(Place::Cue(index))));
        }
        problems
    }

    fn past_limits(&self) -> Vec<(&'static str, Option<Fault>)> {
        let mut calls: Vec<Span> =
            self.timeline.iter().filter(|it| it.inject.calls() == 1).map(|it| it.at).collect();
        calls.sort();
        let most = Inject::MAX_CALLS_A_MINUTE;
        let crowded = calls.windows(most + 1).find(|it| it[most] - it[0] < Span::minutes(1));
        let crowded = crowded.map(|it| {
            (None, format!("at most {most} calls come in a minute, and more do from {}", it[0].clock()))
        });
        let is_busy = matches!(self.demand, Demand::PerDay(calls) if calls > WorldOptions::MAX_CALLS_PER_DAY);
        vec![
            ("callers", unless(self.callers.len() <= MAX_CALLERS, "a scenario has at most 1,000 callers")),
            ("timeline", unless(self.timeline.len() <= MAX_CUES, "a timeline has at most 5,000 cues")),
            ("timeline", unless(self.incidents() <= MAX_CALLS, "a timeline brings at most 10,000 calls")),
            ("timeline", crowded),
            ("demand", unless(!is_busy, "demand is at most 50,000 calls a day")),
            (
                "lasts",
                unless(self.lasts.is_none_or(|it| it <= Self::LONGEST), "an exercise lasts at most 24 hours"),
            ),
        ]
    }

    fn own_faults(&self) -> Vec<(&'static str, Option<Fault>)> {
        let regions = || list(Region::bundled_names().map(|(name, _)| name), "or");
        let texts = [&self.about, &self.briefing].into_iter().chain(&self.objectives).chain(&self.warning);
        let length: usize =
            texts.chain(self.take_over.as_ref().map(|it| &it.handover)).map(|it| it.chars().count()).sum();
        let takes_over_in_time =
            self.take_over.as_ref().is_none_or(|it| it.at < self.lasts.unwrap_or(Self::LONGEST));
        vec![
            ("title", unless(self.title.chars().count() <= 200, "a title has at most 200 characters")),
            ("title", unless(!self.title.trim().is_empty() || self.timeline.is_empty(), "it needs a title")),
            (
                "briefing",
                unless(
                    length <= 2 * LONGEST_TEXT,
                    "the briefing, objectives and handover have at most 8,000 characters in all",
                ),
            ),
            (
                "rules",
                self.rules
                    .as_ref()
                    .filter(|it| RuleSet::bundled(it).is_none())
                    .map(|it| wrong(it, list(RuleSet::BUNDLED, "or"))),
            ),
            (
                "region",
                self.region
                    .as_ref()
                    .filter(|it| Region::bundled(it).is_none())
                    .map(|it| wrong(it, regions())),
            ),
            (
                "sector",
                self.sector
                    .as_ref()
                    .filter(|it| Region::bundled(it).is_none())
                    .map(|it| wrong(it, regions())),
            ),
            ("flu_percent", unless(self.flu_percent <= 100, "flu_percent is from 0 to 100")),
            ("take_over", unless(takes_over_in_time, "the take-over is after the exercise ends")),
        ]
    }

    /// All that is wrong with one inject, which may be one that a trainer makes up during an exercise.
    pub fn faults_of(&self, inject: &Inject, rules: &RuleSet, region: &Region) -> Vec<Fault> {
        self.faults_given(inject, rules, region, &|name| place_fault(name, region))
    }

    fn faults_given(
        &self,
        inject: &Inject,
        rules: &RuleSet,
        region: &Region,
        place: &dyn Fn(&String) -> Option<Fault>,
    ) -> Vec<Fault> {
        let hospital = |name: &String| {
            let unknown =
                || region.hospital_called(name).is_none().then(|| wrong(name, "the name of one hospital"));
            unless(!name.trim().is_empty(), "it needs a hospital").or_else(unknown)
        };
        let lasting = |lasts: &Span| {
            unless(
                (Span::seconds(1)..=Self::LONGEST).contains(lasts),
                "it should last from a second to 24 hours",
            )
        };
        let text = |text: &String| {
            unless(
                (1..=LONGEST_TEXT).contains(&text.trim().chars().count()),
                "its text should have from 1 to 4,000 characters",
            )
        };
        let code = |code: &EventType| match rules.table().row(code) {
            None => Some(wrong(code, format!("a code in the {}", rules.table().name()))),
            Some(row) => {
                rules.is_transfer(row).then(|| wrong(code, "an emergency code: a transfer needs a caller"))
            }
        };
        let fault_in = |field: InjectField<'_>| match field.value {
            InjectValue::Caller(caller) => self.call_fault(caller.as_ref()?, rules, region),
            InjectValue::Place(name) => place(name),
            InjectValue::OptionalPlace(name) => place(name.as_ref()?),
            InjectValue::Hospital(name) => hospital(name),
            InjectValue::Unit(unit) => {
                unit.as_ref().filter(|it| region.unit_called(it).is_none()).map(|it| wrong(it, "a call sign"))
            }
            InjectValue::Code(it) | InjectValue::MajorCode(it) => code(it),
            InjectValue::Level(_) => unless(
                rules.standard().pandemic.is_some(),
                format!("{} has no pandemic protocol", rules.standard().title),
            ),
            InjectValue::Time(span) => lasting(span),
            InjectValue::Calls(_) => {
                unless(!inject.is_too_big_a_surge(), format!("a surge has {}", Inject::SURGE_LIMIT))
            }
            InjectValue::Patients(count) => {
                unless(Inject::PATIENTS.contains(count), format!("it should have {}", Inject::PATIENTS_LIMIT))
            }
            InjectValue::Flag(_) | InjectValue::Emergency(_) | InjectValue::Agency(_) => None,
            InjectValue::Guidance(words) => unless(
                words.chars().count() <= LONGEST_TEXT,
                format!("{} has at most 4,000 characters", field.label.to_lowercase()),
            ),
            InjectValue::Name(words) | InjectValue::Line(words) | InjectValue::Paragraphs(words) => {
                text(words)
            }
            InjectValue::OptionalLine(words) => unless(
                words.chars().count() <= 1000,
                format!("{} has at most 1,000 characters", field.label.to_lowercase()),
            ),
        };
        let mut faults: Vec<Fault> = inject.clone().fields().into_iter().filter_map(fault_in).collect();
        if let Inject::RoadClosed { from, to, .. } = inject
            && let Some((from, to)) = region.sure_spot(from).zip(region.sure_spot(to))
        {
            faults.extend(unless(
                Disruption::closing(region, &from, &to).is_some(),
                "no main road joins those two places",
            ));
        }
        faults
    }

    fn call_fault(&self, id: &CallerId, rules: &RuleSet, region: &Region) -> Option<Fault> {
        let Some(caller) = self.caller(id) else {
            return Some(wrong(id, "the id of a caller in this file or in the library"));
        };
        let why = caller.obstacle(rules, region).or_else(|| {
            (caller.sensitive && self.warning.is_none())
                .then(|| "is about a child's death or a suicide, so the scenario needs a warning".into())
        });
        Some((Some(format!("\"{id}\"")), format!("{id} {}", why?)))
    }
}

/// What is wrong with a place's name, unless it names exactly one place in the region.
pub fn place_fault(name: &str, region: &Region) -> Option<Fault> {
    if name.trim().is_empty() {
        return Some((None, "it needs a place".into()));
    }
    region.sure_spot(name).is_none().then(|| {
        let near: Vec<_> =
            region.look_up(name, "").matches.iter().take(3).map(|it| it.describe(region)).collect();
        let hint = if near.is_empty() { String::new() } else { format!(", such as {}", near.join(" or ")) };
        wrong(name, format!("one place in {}{hint}", region.name))
    })
}
