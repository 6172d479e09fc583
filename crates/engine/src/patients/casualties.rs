//! The hidden casualties of a major emergency: who each is, how they get worse, and what becomes of them.
//!
//! Each has a [`Condition`], like any other patient. Those of casualties are in `assets/casualties.ron`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use dispatch_rules::patient::{Age, Sex};
use dispatch_rules::rule_set::bundled_ron;
use dispatch_rules::text::words;
use dispatch_rules::time::{Moment, Span};
use serde::Deserialize;
use smol_str::{SmolStr, format_smolstr};

use crate::rng::{Dice, Purpose, Seed};
use crate::room::incident::{
    CallNumber, Casualty, CasualtyOutcome, Category, ConditionId, EmergencyKind, Gravity, Label, Major, Task,
};
use crate::scenario::{Condition, NAMES, running_totals};

/// The odds that a P1 dies in hospital if they are handed over at once. The figure is ours.
const ODDS_OF_DEATH: f64 = 0.08;
/// What each ten minutes multiplies those odds by. Studies of major trauma disagree, and some find no effect.
const EACH_TEN_MINUTES: f64 = 1.08;
/// What a hospital with no place for them multiplies the odds by. The figure is ours.
const WITH_NO_PLACE: f64 = 2.0;
/// How much of the time that is left before a casualty gets worse is added by a crew's care, and again by a
/// medical team's and by their own crew's on the way to hospital.
const CARE_ADDS: f64 = 0.5;

/// What one kind of emergency does to people. The data file says what each field holds.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Mix {
    words: Vec<String>,
    children: f64,
    adults: (u8, u8),
    trapped: f64,
    conditions: Vec<(ConditionId, u8)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Data {
    conditions: Vec<Condition>,
    kinds: BTreeMap<EmergencyKind, Mix>,
}

static DATA: LazyLock<Data> =
    LazyLock::new(|| bundled_ron("casualties", include_str!("../../../../assets/casualties.ron")));

fn condition(id: &ConditionId) -> &'static Condition {
    DATA.conditions.iter().find(|it| it.id == *id).expect("the condition is in assets/casualties.ron")
}

fn category(condition: &Condition) -> Category {
    match condition.gravity {
        Gravity::Dead => Category::Dead,
        Gravity::Critical | Gravity::Arrest => Category::Immediate,
        Gravity::Serious => Category::Urgent,
        Gravity::Minor | Gravity::Nobody => Category::Delayed,
    }
}

/// The kind of emergency that a description tells of: that of the first word in it that names one.
///
/// A vehicle or a venue counts only when nothing else is named, so a lorry that spills chlorine is no road
/// crash, and a stadium on fire is no crowd incident.
pub fn kind_described(what: &str) -> EmergencyKind {
    let named_by =
        |word: String| DATA.kinds.iter().find(|(_, mix)| mix.words.contains(&word)).map(|(kind, _)| *kind);
    let named = words(what).filter_map(|(_, word)| named_by(word));
    let kind = named.min_by_key(|it| matches!(it, EmergencyKind::Road | EmergencyKind::Crowd));
    kind.unwrap_or(EmergencyKind::Other)
}

/// The casualties of one emergency. They follow from the seed, so none is saved until a crew finds them.
pub struct Casualties {
    dice: Dice,
    mix: &'static Mix,
    totals: Vec<f32>,
}

impl Casualties {
    /// The casualties of the emergency that a call is about.
    pub fn new(seed: Seed, call: CallNumber, kind: EmergencyKind) -> Self {
        let mix = &DATA.kinds[&kind];
        let totals = running_totals(mix.conditions.iter().map(|(_, share)| f32::from(*share)));
        Self { dice: seed.dice(call.0), mix, totals }
    }

    fn dice(&self, number: u16) -> Dice {
        self.dice.and(number.into())
    }

    /// What a casualty has once they have got worse `turns` times.
    fn condition(&self, number: u16, turns: u8) -> &'static Condition {
        let first =
            condition(&self.mix.conditions[self.dice(number).weighted(Purpose::Condition, &self.totals)].0);
        (0..turns).fold(first, |now, _| now.decline.as_ref().map_or(now, |it| condition(&it.becomes)))
    }

    /// How long a casualty with no care lasts before their next turn for the worse, and what they have then.
    fn next_turn(&self, number: u16, turns: u8) -> Option<(Span, &'static Condition)> {
        let (decline, dice) =
            (self.condition(number, turns).decline.as_ref()?, self.dice(number).and(turns.into()));
        let is_fated = dice.fraction(Purpose::Decline) < decline.share;
        is_fated.then(|| (dice.span(Purpose::DeclinesAfter, decline.after), condition(&decline.becomes)))
    }

    /// A casualty as a crew would find them at `now`, with no care since `began`.
    pub fn label(&self, number: u16, began: Moment, now: Moment) -> Label {
        let dice = self.dice(number);
        let (mut turns, mut since) = (0, began);
        while let Some((after, _)) = self.next_turn(number, turns).filter(|(after, _)| since + *after <= now)
        {
            (turns, since) = (turns + 1, since + after);
        }
        let is_a_child = dice.fraction(Purpose::Unusual) < self.mix.children;
        let (youngest, oldest) = if is_a_child { (3, 15) } else { self.mix.adults };
        let (sex, names) = if dice.fraction(Purpose::Sex) < 0.5 {
            (Sex::Female, &NAMES.women)
        } else {
            (Sex::Male, &NAMES.men)
        };
        let pick = |purpose, names: &[SmolStr]| dice.pick(purpose, names).cloned().unwrap_or_default();
        let is_on_a_stretcher = category(self.condition(number, 0)) <= Category::Urgent;
        let condition = self.condition(number, turns);
        Label {
            name: format_smolstr!(
                "{} {}",
                pick(Purpose::Name, names),
                pick(Purpose::Surname, &NAMES.surnames)
            ),
            age: Age(youngest + (dice.fraction(Purpose::Age) * f64::from(oldest - youngest + 1)) as u8),
            sex,
            injury: condition.name.as_str().into(),
            category: category(condition),
            is_trapped: is_on_a_stretcher && dice.fraction(Purpose::Mishap) < self.mix.trapped,
            turns,
            since,
        }
    }

    /// What a crew would see of a casualty at first, for a player to triage.
    pub fn signs(&self, number: u16) -> &'static str {
        &self.condition(number, 0).found
    }

    /// How long after the start a casualty with no care first gets worse, and their category then.
    pub fn first_turn(&self, number: u16) -> Option<(Span, Category)> {
        self.next_turn(number, 0).map(|(after, condition)| (after, category(condition)))
    }

    /// When a casualty next gets worse, given the care that they have had, with their category and injury then.
    pub(crate) fn worsens(&self, major: &Major, casualty: &Casualty) -> Option<(Moment, Category, SmolStr)> {
        let (after, condition) = self.next_turn(casualty.number, casualty.label.turns)?;
        let since = casualty.label.since;
        let loaded = casualty.load.and_then(|it| major.loads.get(usize::from(it))).map(|it| it.left);
        let cared_for =
            [Some(casualty.triaged), Task::MedicalTeam.ready_at(major), loaded].into_iter().flatten();
        let at =
            cared_for.fold(since + after, |due, from| due + due.since(from.max(since)).scaled(CARE_ADDS));
        Some((at, category(condition), condition.name.as_str().into()))
    }

    /// What becomes of a casualty who reaches hospital in a `category`, and is handed over `after` the emergency
    /// began. The draw is the same whatever is done, so a sooner or a better hospital can only do good.
    pub(crate) fn outcome(&self, casualty: &Casualty, category: Category, after: Span) -> CasualtyOutcome {
        let crowding = if casualty.had_no_place { WITH_NO_PLACE } else { 1.0 };
        let odds = ODDS_OF_DEATH * EACH_TEN_MINUTES.powf(after.as_minutes() / 10.0) * crowding;
        let dies = self.dice(casualty.number).fraction(Purpose::Survival) < odds / (1.0 + odds);
        match category {
            Category::Immediate if !dies => CasualtyOutcome::CriticalCare,
            Category::Immediate | Category::Dead => CasualtyOutcome::Died,
            Category::Urgent => CasualtyOutcome::Admitted,
            Category::Delayed => CasualtyOutcome::Discharged,
        }
    }
}
