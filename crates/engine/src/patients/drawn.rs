//! The calls that come by themselves: where each is from, what its caller says, and what is really wrong.

use std::sync::LazyLock;

use dispatch_geo::{Place, PlaceId, Region};
use dispatch_rules::patient::{Age, Sex};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::{Mark, Row};
use dispatch_rules::terms::Service;
use dispatch_rules::{Code, Level, Protocol};

use crate::experiment::LoggedCall;
use crate::rng::{Dice, Purpose};
use crate::room::state::WorldOptions;
use crate::scenario::{Causes, Condition, FLU_PROTOCOL, running_totals};
use crate::service::SERVICE;

/// Why someone has rung.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Request {
    /// For a patient that nobody else has rung about.
    Patient,
    Duplicate,
    Hoax,
    /// For a transfer under Protocol 37.
    Transfer,
}

/// A call that came by itself: what its caller would say, and what is really wrong.
#[derive(Clone, Copy, Debug)]
pub struct DrawnCall {
    pub request: Request,
    pub place: PlaceId,
    /// The right code for what the caller says. It is from the training table, so that every rule set meets the
    /// same patients.
    pub code: Code,
    pub age: Age,
    pub sex: Sex,
    /// Whether the caller says that the patient is not breathing normally. They are often wrong.
    pub in_arrest: bool,
    pub unconscious: bool,
    pub patients: u8,
    pub condition: &'static Condition,
}

impl DrawnCall {
    /// What the caller has to say, in one line: the place, the patient, the problem and their state.
    pub fn describe(&self, region: &Region) -> String {
        let state = match (self.in_arrest, self.unconscious) {
            (true, _) => "Not awake, not breathing",
            (_, true) => "Not awake, breathing",
            _ => "Awake, breathing",
        };
        let (place, sex) = (region[self.place].with_county(), self.sex.to_string().to_lowercase());
        format!("Caller in {place}: {sex}, {}. {}. {state}.", self.age, problem_of(self.code))
    }
}

/// What a code says is wrong, in the training table's words.
pub(super) fn problem_of(code: Code) -> String {
    RuleSet::phecc_v5().table().row_of(code).map(|row| row.description.to_string()).unwrap_or_default()
}

/// How common each chief complaint is, for protocols 1 to 32.
#[rustfmt::skip]
const BY_COMPLAINT: [f32; 32] = [
    4.0, 1.2, 0.2, 2.0, 1.8, 13.0, 0.4, 0.2, 1.5, 13.0, 0.5, 5.0, 1.3, 0.1, 0.05, 0.2,
    15.0, 1.2, 2.2, 0.1, 3.5, 0.1, 3.0, 0.9, 3.5, 14.0, 0.3, 4.0, 3.0, 3.0, 8.0, 1.5,
];
/// The percentage of flu calls at each level, from Ω to Echo.
const FLU_SHARES: [f32; 6] = [20.0, 35.0, 20.0, 15.0, 9.7, 0.3];

#[derive(Clone, Copy)]
struct Kind {
    code: Code,
    causes: &'static Causes,
    ages: (u8, u8),
    in_arrest: bool,
    unconscious: bool,
    patients: u8,
}

struct Mix {
    kinds: Vec<Kind>,
    totals: Vec<f32>,
}

static USUAL: LazyLock<Mix> = LazyLock::new(|| Mix::new(SERVICE.levels, Protocol::is_clinical));
static FLU: LazyLock<Mix> = LazyLock::new(|| Mix::new(FLU_SHARES, |protocol| protocol == FLU_PROTOCOL));

/// The youngest and oldest age that a code's wording allows, such as "under 35" or "50 or over".
fn ages(code: Code, description: &str) -> (u8, u8) {
    let words: Vec<&str> = description.split([' ', ',']).filter(|it| !it.is_empty()).chain([""]).collect();
    let limit = words.array_windows().find_map(|window| match window {
        ["under", age, after] if after.is_empty() || after.starts_with('(') => {
            Some((0, age.parse::<u8>().ok()?.checked_sub(1)?))
        }
        [age, "or", "over"] => Some((age.parse().ok()?, 95)),
        _ => None,
    });
    limit.unwrap_or(if code.protocol() == Protocol::PREGNANCY { (18, 42) } else { (0, 95) })
}

impl Kind {
    /// The kind of call that a code stands for. One that `rules` lacks goes by its level.
    fn of(code: Code, rules: &RuleSet) -> Self {
        let row = rules.table().row_of(code).or_else(|| rules.table().row_of(code.with_suffix(None)));
        let priority = row.map_or(rules.priority_of_level(code.level()), |it| rules.priority_of(it));
        Self {
            code,
            causes: Causes::of(code),
            ages: ages(code, row.map_or("", |it| &it.description)),
            in_arrest: priority == RuleSet::ARREST,
            unconscious: row.is_some_and(|it| it.is(Mark::UnconsciousOrArrest)),
            patients: 1 + u8::from(row.is_some_and(|it| it.is(Mark::MultiplePatients))),
        }
    }
}

impl Mix {
    fn new(shares: [f32; 6], wanted: impl Fn(Protocol) -> bool) -> Self {
        let rules = RuleSet::phecc_v5();
        let rows: Vec<_> = rules
            .table()
            .codes()
            .filter(|(code, row)| wanted(code.protocol()) && rules.in_place_of(row).is_none())
            .collect();
        let weight = |(code, row): &(Code, &Row)| {
            let in_arrest = rules.priority_of(row) == RuleSet::ARREST;
            let is_rare = row.resources.contains(&Service::Hems)
                || row.is(Mark::MultiplePatients)
                || row.is(Mark::UnconsciousOrArrest)
                || row.is_a_death();
            let siblings = rows
                .iter()
                .filter(|(other, _)| (other.protocol(), other.level()) == (code.protocol(), code.level()))
                .count();
            let complaint =
                BY_COMPLAINT.get(usize::from(code.protocol().number()) - 1).copied().unwrap_or(1.0);
            let factor = match code.level() {
                Level::Echo if code.to_string() == "09E01" => 300.0,
                Level::Echo if code.protocol() == Protocol::ARREST => 8.0,
                Level::Echo => 0.5,
                _ if in_arrest || is_rare => 0.08,
                _ => 1.0,
            };
            complaint * factor / siblings as f32
        };
        let weights: Vec<f32> = rows.iter().map(weight).collect();
        let mut by_level = [0.0; 6];
        rows.iter().zip(&weights).for_each(|((code, _), weight)| by_level[code.level() as usize] += weight);
        let kind = |(code, _): &(Code, &Row)| Kind::of(*code, &rules);
        let scaled = rows.iter().zip(weights).map(|((code, _), weight)| {
            weight * shares[code.level() as usize] / by_level[code.level() as usize]
        });
        Self { totals: running_totals(scaled), kinds: rows.iter().map(kind).collect() }
    }
}

/// Where a region's calls come from: each place, weighted by its population.
#[derive(Debug)]
pub(super) struct Population {
    places: Vec<PlaceId>,
    totals: Vec<f32>,
}

impl Population {
    /// Weighs a region's places.
    pub fn of(region: &Region) -> Self {
        let totals = running_totals(region.places().map(|(_, place)| weight(place)));
        Self { places: region.places().map(|(id, _)| id).collect(), totals }
    }

    /// Draws one call, or what a log does not say of a `logged` one. `None` if the region has no places.
    pub fn draw(&self, dice: Dice, options: WorldOptions, logged: Option<LoggedCall>) -> Option<DrawnCall> {
        let is_flu = dice.fraction(Purpose::Flu) * 100.0 < f64::from(options.flu_percent);
        let mix = if is_flu { &FLU } else { &USUAL };
        let Kind { code, causes, ages: (youngest, oldest), in_arrest, unconscious, patients } =
            match logged.and_then(|it| it.code) {
                Some(code) if !is_flu => Kind::of(code, &RuleSet::phecc_v5()),
                _ => mix.kinds[dice.weighted(Purpose::Code, &mix.totals)],
            };
        let is_female = code.protocol() == Protocol::PREGNANCY || dice.fraction(Purpose::Sex) < 0.5;
        // Older people ring more.
        let along = dice.fraction(Purpose::Age);
        let along = along.midpoint(along.sqrt());
        let age = Age(youngest + (f64::from(oldest.saturating_sub(youngest)) * along) as u8);
        let request = match logged {
            Some(LoggedCall { code: None, .. }) => Request::Transfer,
            None if options.living && !in_arrest => request(dice),
            _ => Request::Patient,
        };
        let drawn_place = || self.places.get(dice.weighted(Purpose::Place, &self.totals)).copied();
        Some(DrawnCall {
            request,
            place: logged.map(|it| it.place).or_else(drawn_place)?,
            code,
            age,
            sex: if is_female { Sex::Female } else { Sex::Male },
            in_arrest,
            unconscious,
            patients,
            condition: if request == Request::Hoax {
                Condition::bundled("nobody")
            } else {
                condition(dice, causes, Some(age))
            },
        })
    }
}

/// How much of the demand comes from a place. People in cities ring more.
pub(crate) fn weight(place: &Place) -> f32 {
    place.people as f32 * if place.part_of.is_some() { SERVICE.city_calls } else { 1.0 }
}

fn request(dice: Dice) -> Request {
    let shares = [
        (Request::Duplicate, SERVICE.duplicates),
        (Request::Hoax, SERVICE.hoaxes),
        (Request::Transfer, SERVICE.emergency_transfers),
    ];
    let mut drawn = dice.fraction(Purpose::Unusual);
    for (request, share) in shares {
        if drawn < share {
            return request;
        }
        drawn -= share;
    }
    Request::Patient
}

/// Draws what is really wrong with a patient. A child never has one of the conditions of adults.
pub(super) fn condition(dice: Dice, causes: &Causes, age: Option<Age>) -> &'static Condition {
    let drawn = causes.conditions[dice.weighted(Purpose::Condition, &causes.totals)];
    if drawn.adults_only && age.is_some_and(Age::is_child) {
        Condition::bundled("minor-illness")
    } else {
        drawn
    }
}
