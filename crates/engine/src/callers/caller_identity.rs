//! Which written call rings, and who and where its people are this time.

use dispatch_geo::{Match, Place, PlaceId};
use dispatch_rules::Level;
use dispatch_rules::patient::{Age, Sex};
use smol_str::format_smolstr;

use super::addresses;
use crate::patients::DrawnCall;
use crate::rng::{Dice, Purpose};
use crate::room::Centre;
use crate::room::incident::{CallKind, Incident, Joining};
use crate::room::state::CallerIdentity;
use crate::scenario::{Area, Caller, FLU_PROTOCOL, NAMES, Programme, expand, running_totals};

/// The share of a colleague's calls that are transfers, aborts and the like.
const UNUSUAL: f64 = 0.06;
const SMALLEST_TOWN: u32 = 8000;
const LARGEST_VILLAGE: u32 = 3500;

/// Chooses the written caller for one call, and draws their names, age and place.
pub(crate) struct CallerPicker<'a> {
    pub programme: &'a Programme,
    pub centre: &'a Centre,
    pub dice: Dice,
    /// Whether the call is for a person, and not for an automatic colleague.
    pub for_a_person: bool,
}

/// Whether a second call suits the story of a first.
pub(crate) fn could_be_about(second: &Caller, first: &Caller) -> bool {
    let wanted = second.patient.complaint();
    let is_grave = first.change.is_some() || first.patient.codes.iter().any(|it| it.level() > Level::Charlie);
    first.kind == CallKind::Emergency
        && first.about.is_none()
        && first.abort.is_none()
        && (wanted.is_none() || wanted == first.patient.complaint())
        && !(is_grave && second.about == Some(Joining::Cancelling))
}

impl<'a> CallerPicker<'a> {
    /// Picks the written caller who rings.
    ///
    /// A person gets the call that they met longest ago. A colleague gets one as grave as `drawn`, and with
    /// its condition if one is written. That keeps the real mix of priorities and of patients.
    pub fn choose(&self, drawn: &DrawnCall) -> Option<&'a Caller> {
        let (centre, wants_flu) = (self.centre, drawn.code.protocol() == FLU_PROTOCOL);
        let can_ring = |it: &&Caller| {
            (!it.sensitive || self.programme.scenario.warning.is_some())
                && it.obstacle(&centre.rules, &centre.region).is_none()
                && it.onlooker.is_none()
                && (it.about.is_none() || self.original(it).is_some())
        };
        let all: Vec<&Caller> = self.programme.callers().filter(can_ring).collect();
        let is_as_grave = |it: &Caller| {
            let is_usual = it.kind == CallKind::Emergency && it.abort.is_none() && it.about.is_none();
            if self.dice.fraction(Purpose::Unusual) < UNUSUAL && !wants_flu {
                return !is_usual;
            }
            is_usual
                && it.patients < 4
                && it.patient.codes.first().is_some_and(|it| it.level() == drawn.code.level())
        };
        let of_its_kind = all.iter().copied().filter(|it| it.patient.has_flu() == wants_flu);
        let is_the_same_patient = |it: &&Caller| {
            let has_it = || it.patient.real_condition().is_some_and(|it| it.id == drawn.condition.id);
            let is_as_urgent =
                is_as_grave(it) || drawn.in_arrest && it.patient.may_be_in_arrest() && it.abort.is_none();
            !self.for_a_person && is_as_urgent && it.kind == CallKind::Emergency && has_it()
        };
        let pools = [
            of_its_kind.clone().filter(is_the_same_patient).collect(),
            of_its_kind.clone().filter(|it| self.for_a_person || is_as_grave(it)).collect(),
            of_its_kind.collect(),
            all,
        ];
        let pool: Vec<&Caller> = pools.into_iter().find(|pool: &Vec<_>| !pool.is_empty())?;
        let freshness = |it: &Caller| {
            self.for_a_person.then(|| {
                (
                    centre.trainer_state.times_rung(&it.id),
                    self.programme.met.iter().position(|id| *id == it.id),
                )
            })
        };
        let freshest = pool.iter().map(|it| freshness(it)).min()?;
        let pool: Vec<&Caller> = pool.into_iter().filter(|it| freshness(it) == freshest).collect();
        self.dice.pick(Purpose::Caller, &pool).copied()
    }

    /// The latest incident that a second call could be about.
    fn original(&self, caller: &Caller) -> Option<&'a Incident> {
        let fits = |incident: &&Incident| {
            let is_waiting = incident.location.place.is_some()
                && incident.triage.priority().is_some()
                && incident.response.assignments.iter().all(|it| it.arrived.is_none());
            self.programme.active_caller(self.centre, incident).filter(|_| is_waiting).is_some_and(|active| {
                could_be_about(caller, active.caller)
                    && match caller.about {
                        Some(Joining::Cancelling) => !incident.call.has_caller(),
                        Some(Joining::Chasing) => {
                            !incident.call.has_caller() && !active.patient().may_be_in_arrest()
                        }
                        _ => true,
                    }
            })
        };
        self.centre.state.live().rev().take(200).find(fits)
    }

    /// Draws the identity that `caller` has on this call, or says why they cannot ring.
    ///
    /// A second call takes its patient and place from the first.
    pub fn cast(&self, caller: &Caller, at: Option<Match>) -> Result<CallerIdentity, String> {
        let dice = self.dice;
        let first_name = |sex, purpose| {
            dice.pick(purpose, if sex == Sex::Female { &NAMES.women } else { &NAMES.men })
                .cloned()
                .unwrap_or_default()
        };
        // 020 91X XXXX is kept for drama.
        let number = (dice.fraction(Purpose::Phone) * 100_000.0) as u32;
        let phone = format_smolstr!("020 91{} {:04}", number / 10_000, number % 10_000);
        let (id, for_a_person) = (caller.id.clone(), self.for_a_person);
        let callers_name = first_name(caller.voice, Purpose::CallersName);
        if caller.about.is_some() {
            let call = self.original(caller).and_then(|it| it.call.number);
            let first = call.and_then(|call| self.centre.trainer_state.cast(call));
            let first = first
                .ok_or_else(|| format!("\"{}\" did not ring: no waiting incident suits it.", caller.title))?;
            return Ok(CallerIdentity {
                caller: id,
                callers_name,
                phone,
                about: call,
                for_a_person,
                ..first.clone()
            });
        }
        let at = at
            .or_else(|| self.place(caller).map(Match::of_a_place))
            .ok_or("This region has no place for the call.")?;
        let written = self.spot(caller, &self.centre.region[at.place]);
        let (place, spot, address) =
            match addresses::of_a_caller(&self.centre.region, dice, caller, &at, &written) {
                Some((address, spot)) => (address.place, spot, Some(address)),
                None => (at.place, written, None),
            };
        let (youngest, oldest) = caller.ages;
        let name = first_name(caller.sex, Purpose::Name);
        Ok(CallerIdentity {
            caller: id,
            place,
            spot,
            address,
            age: Age(youngest
                + (dice.fraction(Purpose::Age) * (f64::from(oldest.saturating_sub(youngest)) + 1.0)) as u8),
            callers_name: if caller.own_call { name.clone() } else { callers_name },
            name,
            surname: dice.pick(Purpose::Surname, &NAMES.surnames).cloned().unwrap_or_default(),
            phone,
            about: None,
            for_a_person,
        })
    }

    fn place(&self, caller: &Caller) -> Option<PlaceId> {
        let region = &self.centre.region;
        let named: Vec<PlaceId> = caller.places.iter().filter_map(|it| region.sure_place(it)).collect();
        if !named.is_empty() {
            return self.dice.pick(Purpose::Place, &named).copied();
        }
        let in_irish = caller.address.as_ref().is_some_and(|it| it.contains("{irish}"));
        let suits = |place: &Place| {
            let is_in_area = match caller.area {
                Area::Anywhere => true,
                Area::Town => place.people >= SMALLEST_TOWN,
                Area::Country => place.people <= LARGEST_VILLAGE && place.part_of.is_none(),
            };
            is_in_area && place.site.node.is_some() && (!in_irish || !place.other_names.is_empty())
        };
        let has_any = region.places().any(|(_, it)| suits(it));
        let places: Vec<_> = region.places().filter(|(_, it)| !has_any || suits(it)).collect();
        let totals = running_totals(places.iter().map(|(_, it)| it.people as f32));
        places.get(self.dice.weighted(Purpose::Place, &totals)).map(|(id, _)| *id)
    }

    fn spot(&self, caller: &Caller, place: &Place) -> String {
        let one_of =
            |names: &[String]| self.dice.and(1).pick(Purpose::Spot, names).cloned().unwrap_or_default();
        match &caller.at {
            Some(at) => expand(at, &mut self.dice.chooser(), &|_| Some(String::new())),
            None if place.people <= LARGEST_VILLAGE && place.part_of.is_none() => one_of(&NAMES.townlands),
            None => format!(
                "{} {}",
                1 + (self.dice.and(2).fraction(Purpose::Spot) * 90.0) as u8,
                one_of(&NAMES.streets)
            ),
        }
    }
}
