//! Who leaves the scene next, in what, and with whom. The figures are ours.

use dispatch_geo::UnitId;
use dispatch_rules::terms::Skill;
use dispatch_rules::time::Span;

use crate::room::centre::Centre;
use crate::room::incident::{Carrier, Casualty, Category, Major};

/// How many of the walking wounded an ambulance takes: by themselves, and beside a P2 on the stretcher.
const SITTING: usize = 4;
const BESIDE_A_STRETCHER: usize = 2;
/// How many of the walking wounded a bus takes.
pub const BUS_SEATS: usize = 20;
/// How long a bus takes to come.
pub const BUS_COMES_IN: Span = Span::minutes(25);
/// How many ambulances are kept waiting for those who are still trapped.
const FOR_THE_TRAPPED: usize = 2;

/// Whether a unit can take a casualty of any category.
pub(crate) fn takes_anyone(centre: &Centre, unit: UnitId) -> bool {
    centre.region[unit].carries_patients() && centre.region[unit].skill >= Skill::Paramedic
}

/// The walking wounded who are waiting.
pub(crate) fn walking(major: &Major) -> impl Iterator<Item = &Casualty> {
    major.casualties.iter().filter(|it| it.is_waiting() && it.is_walking())
}

/// How many of the walking wounded no bus is coming for.
pub fn walking_with_no_bus(major: &Major) -> usize {
    walking(major).count().saturating_sub(BUS_SEATS * major.buses_to_come().count())
}

/// About how many ambulance journeys could start now or soon.
pub(crate) fn loads_to_come(major: &Major) -> usize {
    let waiting = || major.casualties.iter().filter(|it| it.is_waiting());
    let ready = |category| waiting().filter(|it| it.is_ready() && it.label.category == category).count();
    let (immediate, urgent) = (ready(Category::Immediate), ready(Category::Urgent));
    let trapped = waiting().filter(|it| it.label.is_trapped).count().min(FOR_THE_TRAPPED);
    let sitting = walking_with_no_bus(major).saturating_sub(urgent * BESIDE_A_STRETCHER);
    immediate + urgent + trapped + sitting.div_ceil(SITTING) + major.untriaged().div_ceil(2)
}

/// The casualty whom a vehicle would take first, if there is one for it. They decide its hospital.
///
/// The gravest go first. No ambulance is spent on the walking while others may be found, or a bus is coming.
pub(crate) fn first_for<'a>(centre: &Centre, major: &'a Major, carrier: Carrier) -> Option<&'a Casualty> {
    let Carrier::Unit(unit) = carrier else {
        let is_worth_going = major.untriaged() == 0 || walking(major).count() >= BUS_SEATS;
        return walking(major).min_by_key(|it| it.label.age.is_child()).filter(|_| is_worth_going);
    };
    let vehicle = &centre.region[unit];
    let takes_the_walking = major.untriaged() == 0 && walking_with_no_bus(major) > 0;
    let may_take = |it: &&Casualty| match it.label.category {
        Category::Immediate => vehicle.skill >= Skill::Paramedic,
        Category::Urgent => true,
        Category::Delayed | Category::Dead => takes_the_walking,
    };
    let ready = major.casualties.iter().filter(|it| it.is_ready()).filter(may_take);
    ready.min_by_key(|it| it.label.category).filter(|_| vehicle.carries_patients())
}

/// How many of the walking wounded can go along with the first casualty.
pub(crate) fn spare_seats(centre: &Centre, carrier: Carrier, first: &Casualty) -> usize {
    match (carrier, first.label.category) {
        (Carrier::Bus(_), _) => BUS_SEATS - 1,
        (Carrier::Unit(unit), _) if centre.region[unit].flies() => 0,
        (_, Category::Delayed) => SITTING - 1,
        (_, Category::Urgent) => BESIDE_A_STRETCHER,
        (_, Category::Immediate | Category::Dead) => 0,
    }
}
