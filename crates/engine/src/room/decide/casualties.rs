//! Taking a major emergency's casualties to hospital, and closing the incident once they are all there.

use dispatch_geo::{HospitalId, UnitId};
use dispatch_rules::text::list;

use super::{Decided, Draft};
use crate::room::Seat;
use crate::room::fleet::travel;
use crate::room::incident::{Carrier, Casualty, Category, Change, Decision, MajorChange};
use crate::room::major::hospitals::{self, Receiving};
use crate::room::major::loading;
use crate::room::state::{Disruption, Notice};

impl Draft<'_> {
    /// Puts the next casualties in a vehicle, and gives the hospital that it is going to.
    pub(super) fn load(&mut self, carrier: Carrier) -> Decided<HospitalId> {
        let (centre, board) = (self.centre, hospitals::board(self.centre, &self.incident));
        let Some(first) = loading::first_for(centre, self.major()?, carrier).cloned() else {
            refuse!("Nobody at the scene is ready for that vehicle.");
        };
        self.lapse_direction(&board, first.label.category)?;
        let hospital = self.destination(&board, carrier, &first)?;

        let is_blind = centre.state.control.has(Disruption::SystemDown);
        let line = board.iter().find(|it| it.id == hospital);
        let places = line.map_or(0, |it| usize::from(it.room(Category::Delayed)));
        let seats = loading::spare_seats(centre, carrier, &first);
        // Where even the first has no place, there is no better hospital to keep the others for.
        let along = match places.checked_sub(first.is_walking().into()) {
            Some(left) if !is_blind => seats.min(left),
            _ => seats,
        };
        let major = self.major()?;
        let goes_there = |it: &&Casualty| {
            let is_alike = it.label.age.is_child() == first.label.age.is_child();
            it.number != first.number
                && (is_alike || hospitals::suits(&centre.region[hospital], it))
                && (first.is_walking() || major.direction(Category::Delayed).is_none_or(|to| to == hospital))
        };
        let others = loading::walking(major).filter(goes_there).take(along).map(|it| it.number);
        let numbers = [first.number].into_iter().chain(others).collect();
        let index = major.loads.len() as u16;
        self.note(MajorChange::Left(carrier, hospital, numbers));
        self.check_places(index, hospital, &board)?;
        Ok(hospital)
    }

    /// Hands a category back to the loading officer once its hospital can take no more of them.
    fn lapse_direction(&mut self, board: &[Receiving], category: Category) -> Decided {
        let Some(to) = self.major()?.direction(category) else { return Ok(()) };
        let is_shut = board.iter().any(|it| it.id == to && (it.room(category) == 0 || it.is_diverting));
        if is_shut && !self.centre.state.control.has(Disruption::SystemDown) {
            self.note(MajorChange::Decided(Seat::AUTOMATIC, Decision::Direct(category, None)));
            let (name, category) = (&self.centre.region[to].name, category.short());
            let text =
                format!("{name} can take no more {category}. I am choosing the hospital for them again.");
            self.announce(Notice::new("Loading officer", text));
        }
        Ok(())
    }

    /// Where a vehicle goes: where it was told to, or where its category is directed, or as the loading
    /// officer says.
    fn destination(&self, board: &[Receiving], carrier: Carrier, first: &Casualty) -> Decided<HospitalId> {
        let (centre, region) = (self.centre, &self.centre.region);
        let (own, from, by) = match carrier {
            Carrier::Unit(unit) => (
                self.incident.response.units().find(|it| it.unit == unit).and_then(|it| it.destination),
                Some(centre.site_of(unit)),
                travel::of_unit(centre, unit, true),
            ),
            Carrier::Bus(_) => (None, centre.site(&self.incident), travel::by_road(centre, false)),
        };
        let drive = |id: HospitalId| region.travel_time(&from?, &region[id].site, by);
        let directed = self.major()?.direction(first.label.category);
        let directed = directed.filter(|it| hospitals::suits(&region[*it], first));
        let chosen = own.into_iter().chain(directed).find(|it| drive(*it).is_some());
        let places_wanted = match carrier {
            Carrier::Unit(_) => 1,
            Carrier::Bus(_) => loading::walking(self.major()?).count().min(loading::BUS_SEATS / 2) as u16,
        };
        match chosen.or_else(|| hospitals::choose(centre, board, first, places_wanted, drive)) {
            Some(hospital) => Ok(hospital),
            None => refuse!("No hospital can be reached from the scene."),
        }
    }

    /// Records each casualty of a load for whom its hospital has no place. `board` is as it was without them.
    fn check_places(&mut self, load: u16, hospital: HospitalId, board: &[Receiving]) -> Decided {
        let line = board.iter().find(|it| it.id == hospital);
        let mut left = Category::LIVING.map(|category| line.map_or(0, |it| it.room(category)));
        let (mut numbers, mut newly_over) = (Vec::new(), Vec::new());
        for casualty in self.major()?.aboard(load) {
            let category = casualty.label.category;
            if let Some(left) = left.get_mut(category as usize).filter(|it| **it > 0) {
                *left -= 1;
                continue;
            }
            numbers.push(casualty.number);
            if line.is_none_or(|it| it.excess(category) == 0) && !newly_over.contains(&category.short()) {
                newly_over.push(category.short());
            }
        }
        if !numbers.is_empty() {
            self.note(MajorChange::NoPlace(hospital, numbers));
        }
        if !newly_over.is_empty() {
            let text =
                format!("You are sending us more {} than we have places for.", list(newly_over, "and"));
            self.announce(Notice::new(&self.centre.region[hospital].name, text));
        }
        Ok(())
    }

    /// Sends an ambulance off with its casualties.
    pub(super) fn leave_with_casualties(&mut self, unit: UnitId) -> Decided {
        let hospital = self.load(Carrier::Unit(unit))?;
        self.emit(Change::Conveyed(unit));
        self.head_for(unit, hospital)?;
        self.wind_down();
        Ok(())
    }

    /// Moves a unit's casualties to the hospital that it has been turned to. It does nothing at any other
    /// incident.
    pub(super) fn turn_load(&mut self, unit: UnitId, hospital: HospitalId) -> Decided {
        let Some(major) = &self.incident.major else { return Ok(()) };
        let is_turned = |index: &u16| major.loads[usize::from(*index)].hospital != hospital;
        let Some(load) = major.on_the_road(unit).filter(is_turned) else { return Ok(()) };
        let board = hospitals::board(self.centre, &self.incident);
        self.note(MajorChange::Turned(load, hospital));
        self.check_places(load, hospital, &board)
    }

    /// Records that a unit's casualties have reached their hospital. It does nothing at any other incident.
    pub(super) fn deliver_load(&mut self, unit: UnitId) {
        if let Some(load) = self.incident.major.as_ref().and_then(|it| it.on_the_road(unit)) {
            self.note(MajorChange::Arrived(load));
        }
    }

    /// Refuses whatever has closed a major emergency that still has casualties to account for.
    pub(super) fn check_nobody_is_lost(&self) -> Decided {
        if self.incident.ending.is_some() && self.major().is_ok_and(|it| !it.is_cleared()) {
            refuse!(
                "{} is a major emergency, and stays open until every casualty is in hospital.",
                self.incident.id
            );
        }
        Ok(())
    }
}
