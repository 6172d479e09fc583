//! The hidden patient behind each call. The caller describes them, the clinician assesses them and the crew
//! finds them, and none of those reads the trainee's code to learn what is wrong.
//!
//! `drawn` makes the calls that come by themselves, `course` says how a patient changes, and `desk` what the
//! clinical desk hears. `models` holds the published models, `times` puts a patient's times through them,
//! and `story` tells the result. `casualties` has the many patients of a major emergency.

mod casualties;
mod course;
mod desk;
mod drawn;
pub mod models;
mod story;
mod times;

use std::sync::{Arc, Mutex, PoisonError};

use dispatch_geo::{Pathway, Region};
use dispatch_rules::Code;
use dispatch_rules::patient::Age;

pub use self::casualties::{Casualties, kind_described};
pub(crate) use self::desk::DeskNeed;
use self::drawn::Population;
pub(crate) use self::drawn::weight;
pub use self::drawn::{DrawnCall, Request};
pub use self::story::{ABOUT_THE_ESTIMATES, Milestone, Story, StoryMoment};
pub use self::times::Times;
use crate::experiment::LoggedDemand;
use crate::rng::{Dice, Purpose, Seed};
use crate::room::Centre;
use crate::room::incident::{CallKind, CallNumber, Gravity, Incident};
use crate::room::state::{Inject, WorldOptions};
use crate::room::triage::picture;
use crate::scenario::{ActiveCaller, Causes, Condition, Programme};

/// How far a crew can be from the patient's place, and still be led to them by the caller.
const NEAR_ENOUGH_KM: f64 = 3.0;
/// How many drawn calls are remembered. It is a prime, so that calls of any numbering spread over them.
const REMEMBERED: usize = 509;

/// Every patient of one exercise. They follow from the seed and the scenario, so none is saved.
#[derive(Debug)]
pub struct Patients {
    seed: Seed,
    /// The scenario and its callers. With none, the calls that come by themselves are bare facts, which is
    /// quicker.
    pub(crate) programme: Option<Arc<Programme>>,
    population: Population,
    /// The log that gives each call its place and code, in a simulation that has one.
    log: Option<Arc<LoggedDemand>>,
    /// The calls that were drawn lately, since a patient is asked after at every step of their incident.
    lately: Mutex<Vec<Option<(CallNumber, WorldOptions, DrawnCall)>>>,
}

/// Where a patient's truth comes from.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    Written(ActiveCaller<'a>),
    Drawn(DrawnCall),
    /// A colleague took the call, and gave it the code that an inject names.
    Coded,
    /// A person made the call up. Only they know the truth, so the record stands in for it.
    MadeUp,
}

/// The real patient of one incident.
#[derive(Clone, Copy)]
pub struct HiddenPatient<'a> {
    pub(crate) origin: Origin<'a>,
    /// What was wrong when the call was made.
    pub first: &'static Condition,
    /// The right code for the call as it was first made.
    pub code: Option<Code>,
    age: Option<Age>,
    pub(crate) dice: Dice,
    centre: &'a Centre,
    incident: &'a Incident,
}

impl Patients {
    /// The patients that a seed and a scenario bring in a region.
    pub fn new(seed: Seed, programme: Option<Arc<Programme>>, region: &Region) -> Self {
        Self {
            seed,
            programme,
            population: Population::of(region),
            log: None,
            lately: Mutex::new(vec![None; REMEMBERED]),
        }
    }

    /// The same patients, behind the calls of a log if there is one.
    pub(crate) fn with_log(self, log: Option<Arc<LoggedDemand>>) -> Self {
        Self { log, ..self }
    }

    /// Draws the call with this number, as it would be if it came by itself.
    pub fn drawn(&self, call: CallNumber, options: WorldOptions) -> Option<DrawnCall> {
        let mut lately = self.lately.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = &mut lately[call.0 as usize % REMEMBERED];
        if slot.is_none_or(|(number, under, _)| (number, under) != (call, options)) {
            let logged = self.log.as_ref().and_then(|it| it.call(call));
            *slot = Some((call, options, self.population.draw(self.seed.dice(call.0), options, logged)?));
        }
        slot.map(|(.., drawn)| drawn)
    }

    /// An incident's patient. A transfer has none, since a hospital has found what is wrong, and a major
    /// emergency has [`Casualties`].
    pub fn of<'a>(&'a self, centre: &'a Centre, incident: &'a Incident) -> Option<HiddenPatient<'a>> {
        if incident.major.is_some() {
            return None;
        }
        let (dice, call) = (self.seed.of(incident), incident.call.number.filter(|it| !it.is_made_up()));
        let patient =
            |origin, first, code, age| HiddenPatient { origin, first, code, age, dice, centre, incident };
        let Some(call) = call else {
            let code = incident.triage.code.as_ref().and_then(|it| it.code());
            let made_up =
                patient(Origin::MadeUp, as_recorded(centre, incident, code), code, incident.patient.age);
            return (incident.kind() != CallKind::Transfer).then_some(made_up);
        };
        if let Some(active) = self.programme.as_ref().and_then(|it| it.active_caller(centre, incident)) {
            let code = active.source.patient.codes.first().copied();
            return Some(patient(Origin::Written(active), as_written(active)?, code, Some(active.cast.age)));
        }
        match centre.trainer_state.cue_of(call).map(|it| &it.inject) {
            Some(inject @ (Inject::Coded { code, .. } | Inject::MajorEmergency { code, .. })) => {
                let first = match (code.code(), inject) {
                    (None, _) => Condition::bundled("illness"),
                    (Some(code), Inject::Coded { .. }) => drawn::condition(dice, Causes::of(code), None),
                    (Some(code), _) => Condition::typical_of(code),
                };
                Some(patient(Origin::Coded, first, code.code(), None))
            }
            _ if incident.kind() == CallKind::Transfer => None,
            _ => {
                let drawn = self.drawn(call, centre.state.world_options)?;
                Some(patient(Origin::Drawn(drawn), drawn.condition, Some(drawn.code), Some(drawn.age)))
            }
        }
    }
}

fn as_written(active: ActiveCaller<'_>) -> Option<&'static Condition> {
    let caller = active.source;
    let is_no_patient = caller.abort.as_ref().is_some_and(|it| it.reason.closes_incident());
    let unnamed = || Condition::bundled(if is_no_patient { "nobody" } else { "illness" });
    (caller.kind != CallKind::Transfer).then(|| caller.patient.real_condition().unwrap_or_else(unnamed))
}

/// The condition of a patient that someone made up: what a crew has said, or else what the record points to.
fn as_recorded(centre: &Centre, incident: &Incident, code: Option<Code>) -> &'static Condition {
    if let Some(found) =
        incident.response.report.as_ref().and_then(|(it, _)| Condition::called(&it.condition.0))
    {
        return found;
    }
    let (typical, is_purple) = (code.map(Condition::typical_of), incident.triage.arrest.is_some());
    if is_purple && picture::of(centre, incident).needs_resuscitation() {
        return typical
            .filter(|it| it.gravity == Gravity::Arrest)
            .unwrap_or_else(|| Condition::bundled("cardiac-arrest"));
    }
    match typical {
        Some(it) if it.gravity != Gravity::Arrest && !(is_purple && it.gravity < Gravity::Critical) => it,
        None if !is_purple => Condition::bundled("illness"),
        _ => Condition::bundled("unconscious"),
    }
}

impl HiddenPatient<'_> {
    /// What is wrong with them now.
    pub fn condition(&self) -> &'static Condition {
        let worsened = self.centre.trainer_state.worsened(self.incident.id);
        worsened.and_then(|(id, _)| Condition::called(&id.0)).unwrap_or(self.first)
    }

    /// Whether the console knows the truth, and is not going by what a person recorded.
    pub fn is_known(&self) -> bool {
        !matches!(self.origin, Origin::MadeUp)
    }

    /// Whether the incident is where the patient is, so that a crew would find them.
    pub(crate) fn can_be_found(&self) -> bool {
        let (Origin::Written(active), Some(place)) = (self.origin, self.incident.location.place) else {
            return true;
        };
        let (region, location) = (&self.centre.region, &self.incident.location);
        if let Some(truth) = active.cast.address.as_ref().filter(|_| location.meeting.is_none()) {
            return location.address.as_ref().is_some_and(|it| it.finds(truth));
        }
        let there = location.site(region).unwrap_or(region[place].site);
        there.point.km_to(active.cast.point(region)) <= NEAR_ENOUGH_KM
    }

    /// Whether a crew would finish with them at the scene: left at home, or with resuscitation ended.
    pub(crate) fn stays(&self) -> bool {
        let condition = self.condition();
        match condition.gravity {
            Gravity::Nobody | Gravity::Dead => true,
            _ if !self.is_known() && !self.centre.state.world_options.living => false,
            Gravity::Arrest => !self.gets_a_pulse_back() && self.age.is_none_or(|it| !it.is_child()),
            _ => self.dice.fraction(Purpose::Finding) < condition.stays_home,
        }
    }

    /// The kind of hospital that they need.
    pub(crate) fn pathway(&self) -> Pathway {
        match self.condition().pathway {
            Some(Pathway::Maternity) => Pathway::Maternity,
            _ if self.age.is_some_and(Age::is_child) => Pathway::Child,
            pathway => pathway.unwrap_or(Pathway::Adult),
        }
    }

    /// Whether a crew gives them a medicine.
    pub(crate) fn is_medicated(&self) -> bool {
        self.dice.fraction(Purpose::Medicine) < self.condition().medicated
    }
}
