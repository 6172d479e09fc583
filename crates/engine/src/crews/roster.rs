//! A crew between calls: shifts, meal breaks, booked journeys and the drive home.

use std::collections::BTreeMap;
use std::ops::Range;

use chrono::{DateTime, Timelike, Utc};
use dispatch_geo::{Region, UnitId, UnitKind, Vehicle};
use dispatch_rules::time::{Moment, Span};

use crate::calendar::local_time;
use crate::experiment::{DutyHours, Experiment};
use crate::rng::{Dice, Purpose, Seed};
use crate::room::fleet::travel;
use crate::room::state::{Absence, Status};
use crate::room::{Centre, CrewAction};
use crate::service::SERVICE;

const SHIFT: Span = Span::minutes(12 * 60);
/// When the first day shifts begin. The others follow half an hour and an hour later, so that the cover does not all go at once.
const DAY_SHIFT_BEGINS: Span = Span::minutes(7 * 60);
/// The times at which a shift that begins then counts as a day shift.
const BEGINS_BY_DAY: Range<Span> = Span::minutes(3 * 60)..Span::minutes(15 * 60);
const STAGGER: Span = Span::minutes(30);
/// How far into a day shift the first booked journey comes, if one is due.
const FIRST_JOURNEY: (Span, Span) = (Span::minutes(30), Span::minutes(180));
/// The fewest people in a city that has more shifts unfilled. In Ireland only Dublin is so big.
const BIG_CITY: u32 = 500_000;
const REPAIR: (Span, Span) = (Span::minutes(60), Span::minutes(150));
const NOT_ANSWERING: Span = Span::minutes(60);
const LONGEST_STANDBY: Span = Span::minutes(120);

/// Who is on duty when.
#[derive(Debug)]
pub(crate) struct Roster {
    pub(super) seed: Seed,
    /// The time of day at which the exercise starts.
    starts: Span,
    /// For each unit, whether its base is in a big city.
    in_a_city: Vec<bool>,
    /// For each unit, the number that it draws its luck by.
    numbers: Vec<u64>,
    /// The units that work hours of their own.
    hours: BTreeMap<UnitId, DutyHours>,
    fills_every_shift: bool,
}

/// One twelve-hour shift of one ambulance.
struct Shift {
    ends: Moment,
    is_by_day: bool,
    is_filled: bool,
}

impl Roster {
    /// The roster of an exercise that starts at `starts`.
    pub fn new(seed: Seed, starts: DateTime<Utc>, region: &Region, experiment: &Experiment) -> Self {
        let mut cities = BTreeMap::<&String, u32>::new();
        for (city, people) in region.places().filter_map(|(_, it)| Some((it.part_of.as_ref()?, it.people))) {
            let all = cities.entry(city).or_default();
            *all = all.saturating_add(people);
        }
        let is_in_a_city = |unit: &Vehicle| {
            let city = region.nearest_place(unit.site.point).and_then(|it| region[it].part_of.as_ref());
            city.is_some_and(|it| cities[it] >= BIG_CITY)
        };
        Self {
            in_a_city: region.fleet().map(|(_, it)| is_in_a_city(it)).collect(),
            seed,
            starts: Span::seconds(
                local_time(region, starts, Moment::START).num_seconds_from_midnight().into(),
            ),
            numbers: experiment.crew_numbers(region),
            hours: experiment.hours.clone(),
            fills_every_shift: experiment.fills_every_shift,
        }
    }

    /// The number that a unit draws its luck by.
    pub(super) fn number(&self, unit: UnitId) -> u64 {
        self.numbers[unit.index()]
    }

    fn dice(&self, unit: UnitId, at: Moment) -> Dice {
        self.seed.dice(self.number(unit)).and(at.elapsed().as_seconds())
    }

    fn shift(&self, centre: &Centre, unit: UnitId, at: Moment) -> Shift {
        let stagger = if centre.region[unit].day_only { 0 } else { self.number(unit) % 3 };
        let usual = DAY_SHIFT_BEGINS + Span::millis(STAGGER.as_millis() * stagger);
        let begins = self.hours.get(&unit).map_or(usual, |it| it.from);
        // A day is added, so that a start before the first day shift still counts forwards.
        let offset = self.starts + SHIFT + SHIFT - begins;
        let number = (at.elapsed() + offset).as_millis() / SHIFT.as_millis();
        let ends = Moment::START + (Span::millis((number + 1) * SHIFT.as_millis()) - offset);
        let unfilled =
            if self.in_a_city[unit.index()] { SERVICE.unfilled_city_shifts } else { SERVICE.unfilled_shifts };
        Shift {
            ends,
            is_by_day: number.is_multiple_of(2) == BEGINS_BY_DAY.contains(&begins),
            is_filled: self.fills_every_shift
                || self.dice(unit, ends).fraction(Purpose::Staffing) >= unfilled,
        }
    }

    fn meal_due(&self, centre: &Centre, id: UnitId) -> Moment {
        let (rested, between) = (centre.state.unit(id).rested, SERVICE.between_meals);
        // An exercise begins part of the way through each crew's shift.
        let after = if rested == Moment::START { (SERVICE.meal, between.1) } else { between };
        rested + self.dice(id, rested).span(Purpose::Meal, after)
    }

    fn journey_due(&self, centre: &Centre, id: UnitId) -> Moment {
        let (unit, is_emt) = (centre.state.unit(id), centre.region[id].is_emt_ambulance());
        let between = if is_emt { SERVICE.emt_between_journeys } else { SERVICE.paramedic_between_journeys };
        let between = if unit.booked == Moment::START { (Span::ZERO, between.1) } else { between };
        let in_the_shift = unit.relieved + self.dice(id, unit.relieved).span(Purpose::Booked, FIRST_JOURNEY);
        in_the_shift.max(unit.booked + self.dice(id, unit.booked).span(Purpose::Booked, between))
    }

    /// What an ambulance's crew has to do once they have handed a patient over at `at`, before they are free.
    pub(super) fn after_a_handover(&self, centre: &Centre, id: UnitId, at: Moment) -> Absence {
        if self.shift(centre, id, centre.state.unit(id).relieved).ends <= at {
            Absence::ShiftChange
        } else if self.meal_due(centre, id) <= at {
            Absence::Meal
        } else {
            Absence::MakingReady
        }
    }

    /// What takes an ambulance that is at its base off the road next, and when.
    fn next_absence(&self, centre: &Centre, id: UnitId) -> (Moment, Absence) {
        let now = centre.state.now;
        let shift = self.shift(centre, id, centre.state.unit(id).relieved);
        if !shift.is_filled && now < shift.ends {
            return (now, Absence::NoCrew);
        }
        let (meal, journey) = (self.meal_due(centre, id).max(now), self.journey_due(centre, id).max(now));
        if shift.is_by_day && journey < meal && journey + SERVICE.booked_journey.0 < shift.ends {
            (journey, Absence::Booked)
        } else if meal < shift.ends {
            (meal, Absence::Meal)
        } else {
            (shift.ends, Absence::ShiftChange)
        }
    }

    /// When a unit that is away comes back.
    fn returns(&self, centre: &Centre, id: UnitId, absence: Absence) -> Moment {
        let (since, vehicle) = (centre.state.unit(id).since, &centre.region[id]);
        let dice = self.dice(id, since);
        match absence {
            Absence::OffDuty => since,
            Absence::Meal => since + SERVICE.meal,
            Absence::BrokenDown => since + dice.span(Purpose::Repair, REPAIR),
            Absence::NotAnswering => since + NOT_ANSWERING,
            Absence::NoCrew => self.shift(centre, id, since).ends,
            Absence::MakingReady => since + SERVICE.making_ready,
            Absence::Booked => since + dice.span(Purpose::Booked, SERVICE.booked_journey),
            Absence::ShiftChange if centre.is_at_base(id) => since + SERVICE.shift_change,
            Absence::ShiftChange => {
                let home = centre.region.travel_time(
                    &centre.site_of(id),
                    &vehicle.site,
                    travel::by_road(centre, false),
                );
                since + home.unwrap_or_default() + SERVICE.shift_change
            }
        }
    }

    /// What a crew with no incident does next, and when.
    pub(super) fn next_action(&self, centre: &Centre, id: UnitId) -> Option<(Moment, CrewAction)> {
        let (unit, vehicle) = (centre.state.unit(id), &centre.region[id]);
        let now = centre.state.now;
        let own_hours = self.hours.get(&id).map(|it| it.at(self.starts + now.elapsed()));
        let (off_duty, duty_changes) = match own_hours {
            Some((is_on_duty, left)) => (!is_on_duty, Some(now + left)),
            None => (vehicle.day_only && centre.state.conditions.night_roster, None),
        };
        let has_a_roster = centre.state.world_options.living && vehicle.kind == UnitKind::Ambulance;
        Some(match &unit.status {
            Status::AtBase if off_duty => (unit.since, CrewAction::Leave(Absence::OffDuty)),
            Status::AtBase if has_a_roster => {
                let (at, absence) = self.next_absence(centre, id);
                match duty_changes.filter(|ends| *ends <= at) {
                    Some(ends) => (ends, CrewAction::Leave(Absence::OffDuty)),
                    None => (at, CrewAction::Leave(absence)),
                }
            }
            Status::Returning(journey) => (journey.arrives, CrewAction::Arrive),
            Status::Standby(journey) => (journey.arrives + LONGEST_STANDBY, CrewAction::Return),
            Status::Away(Absence::OffDuty, _) if off_duty => (duty_changes?, CrewAction::Return),
            Status::Away(Absence::NoCrew, _) if off_duty || !has_a_roster => (unit.since, CrewAction::Return),
            Status::Away(absence, _) => (self.returns(centre, id, *absence), CrewAction::Return),
            _ => return None,
        })
    }
}
