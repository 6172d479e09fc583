//! A crew on an incident: the drive, what they find, and the handover. The figures here are ours.

use dispatch_geo::{HospitalId, Journey, Pathway, UnitId, UnitKind, Vehicle};
use dispatch_rules::response::needs::Job;
use dispatch_rules::response::pandemic::Disposition;
use dispatch_rules::terms::Skill;
use dispatch_rules::time::{Moment, Span};

use super::{Roster, at_major};
use crate::patients::{HiddenPatient, Patients};
use crate::rng::{Dice, Purpose};
use crate::room::dispatch::{queue, recommendation, timers};
use crate::room::fleet::travel;
use crate::room::incident::{CrewReport, Gravity, Incident, Message};
use crate::room::state::Status;
use crate::room::triage::case;
use crate::room::{Centre, CrewAction};
use crate::scenario::Condition;
use crate::service::SERVICE;

/// How long a crew takes to see what is wrong: with most patients, and with one in arrest.
const ASSESSMENT: Span = Span::minutes(3);
const SEES_AN_ARREST: Span = Span::seconds(45);
const SCENE_TIME_SPREAD: Span = Span::minutes(10);
/// How long a crew looks for a patient who is not there.
const SEARCH: Span = Span::minutes(12);
/// A lost crew finds the address this long after being answered, or after asking.
const FINDS_IT: (Span, Span) = (Span::seconds(40), Span::minutes(6));
/// How soon a crew that is called moves: from the station, and from a long handover.
const WHEN_CALLED: (Span, Span) = (Span::seconds(20), Span::minutes(10));
/// The most ambulances at a hospital that slow a handover. Past that, more staff come.
const LONGEST_QUEUE: u16 = 10;

// The chance of each mishap in the living world, and what it adds.
const RESPONDER_MISSES_ALERT: f64 = 0.35;
const BREAKDOWN: f64 = 0.002;
const LOST: f64 = 0.02;
const SLOW_TO_GO: (f64, (Span, Span)) = (0.02, (Span::minutes(3), Span::minutes(7)));
const HELD_UP: (f64, (Span, Span)) = (0.02, (Span::minutes(3), Span::minutes(10)));
const LONG_ON_SCENE: (f64, (Span, Span)) = (0.03, (Span::minutes(20), Span::minutes(50)));

/// One unit's crew on one incident.
pub(super) struct Crew<'a> {
    roster: &'a Roster,
    centre: &'a Centre,
    incident: &'a Incident,
    id: UnitId,
    vehicle: &'a Vehicle,
    /// When the unit took its present status.
    since: Moment,
    /// The incident's dice, which are the same whichever unit goes.
    dice: Dice,
    is_living: bool,
}

impl<'a> Crew<'a> {
    /// Looks at a unit that is on `incident`.
    pub fn new(roster: &'a Roster, centre: &'a Centre, incident: &'a Incident, id: UnitId) -> Self {
        Self {
            roster,
            centre,
            incident,
            id,
            vehicle: &centre.region[id],
            since: centre.state.unit(id).since,
            dice: roster.seed.of(incident),
            is_living: centre.state.world_options.living,
        }
    }

    /// What they do next, and when. `None` while they wait on someone else.
    pub fn next_action(&self, patients: &Patients) -> Option<(Moment, CrewAction)> {
        Some(match self.centre.status(self.id) {
            Status::Mobilising(_) => self.turn_out(),
            Status::Mobile(_, journey) if self.has_mishaps() => self.on_the_way(journey),
            Status::Mobile(_, journey) | Status::Conveying(_, _, journey) => {
                (journey.arrives, CrewAction::Arrive)
            }
            Status::StandingOff(..) => {
                self.incident.response.stand_off.is_none().then_some((self.since, CrewAction::Arrive))?
            }
            Status::OnScene(..) if let Some(major) = &self.incident.major => {
                at_major::on_scene(self.centre, self.incident, major, self.id)?
            }
            Status::AtHospital(_, hospital) if self.incident.major.is_some() => {
                (at_major::clears_at(self.centre, *hospital, self.since), CrewAction::Clear(None))
            }
            // The crew travels on with the patient, in the other provider's ambulance.
            Status::OnScene(..) if let Some(meeting) = self.incident.location.meeting => {
                (meeting.reaches_hospital, CrewAction::FinishOnScene)
            }
            Status::OnScene(..) if self.vehicle.skill < Skill::Emt => return None,
            Status::OnScene(..) => self.on_scene(patients.of(self.centre, self.incident))?,
            Status::AtHospital(_, hospital) => self.hand_over(*hospital),
            Status::AtBase | Status::Returning(_) | Status::Standby(_) | Status::Away(..) => return None,
        })
    }

    fn own_dice(&self) -> Dice {
        self.dice.and(self.roster.number(self.id))
    }

    fn has_mishaps(&self) -> bool {
        self.is_living && self.vehicle.kind == UnitKind::Ambulance
    }

    /// What a mishap adds to one stage of the call. It is nothing, unless the mishap happens.
    fn delay(&self, stage: Purpose, (chance, adds): (f64, (Span, Span))) -> Span {
        let dice = self.own_dice().and(stage as u64);
        if self.has_mishaps() && dice.fraction(Purpose::Mishap) < chance {
            dice.span(Purpose::Delay, adds)
        } else {
            Span::ZERO
        }
    }

    /// When the dispatcher called the crew in their present status, if they have.
    fn called(&self) -> Option<Moment> {
        self.incident.response.units().find(|it| it.unit == self.id)?.called.filter(|at| *at >= self.since)
    }

    fn turn_out(&self) -> (Moment, CrewAction) {
        let (dice, usual) = (self.own_dice(), self.vehicle.turnout());
        let misses = self.is_living
            && self.vehicle.kind == UnitKind::Responders
            && dice.fraction(Purpose::Mishap) < RESPONDER_MISSES_ALERT;
        let ready = self.since + dice.span(Purpose::Turnout, (usual.scaled(0.7), usual.scaled(1.3)));
        let late = ready + self.delay(Purpose::Turnout, SLOW_TO_GO);
        let at = self.called().map_or(late, |at| (at + WHEN_CALLED.0).clamp(ready, late));
        (at, if misses { CrewAction::Decline } else { CrewAction::SetOff })
    }

    fn on_the_way(&self, journey: &Journey) -> (Moment, CrewAction) {
        let luck = self.own_dice().fraction(Purpose::Mishap);
        match self.incident.response.radio.iter().find(|it| it.unit == self.id) {
            Some(lost) if lost.message == Message::Lost => {
                let found = lost
                    .answered
                    .map(|at| at + FINDS_IT.0)
                    .into_iter()
                    .fold(lost.at + FINDS_IT.1, Moment::min);
                (found.max(journey.arrives), CrewAction::Arrive)
            }
            None if luck < BREAKDOWN => (
                journey.departs + journey.arrives.since(journey.departs).scaled(0.5),
                CrewAction::Radio(Message::BrokenDown),
            ),
            None if luck < BREAKDOWN + LOST && self.incident.location.at_hospital.is_none() => {
                (journey.arrives, CrewAction::Radio(Message::Lost))
            }
            _ => (journey.arrives + self.delay(Purpose::Place, HELD_UP), CrewAction::Arrive),
        }
    }

    /// What a crew on scene does next. `None` for one that stays with the patient until an ambulance takes
    /// them.
    fn on_scene(&self, patient: Option<HiddenPatient<'_>>) -> Option<(Moment, CrewAction)> {
        let Some(patient) = patient else { return self.leave(None, Gravity::Serious) };
        let Some((report, reported)) = &self.incident.response.report else {
            return Some(self.examine(patient));
        };
        if report.gravity == Gravity::Nobody && self.incident.response.units().all(|it| !it.conveyed) {
            return Some((*reported + SEARCH, CrewAction::FinishOnScene));
        }
        let has_help =
            || self.incident.response.attending().any(|it| self.centre.region[it.unit].skill >= report.needs);
        let is_beyond_them =
            self.vehicle.skill < report.needs && (patient.is_known() || self.is_living) && !has_help();
        let next_up = if self.vehicle.skill == Skill::Emt { Skill::Paramedic } else { Skill::Advanced };
        let request = self.ask_for(next_up).filter(|_| is_beyond_them);
        request.or_else(|| self.leave(Some(patient), report.gravity))
    }

    /// The first crew's report of what they find.
    fn examine(&self, patient: HiddenPatient<'_>) -> (Moment, CrewAction) {
        let (centre, incident) = (self.centre, self.incident);
        let is_there = patient.can_be_found();
        let condition = if is_there { patient.condition() } else { Condition::bundled("nobody") };
        let words = match centre.trainer_state.revived(incident.id) {
            _ if !is_there => "nobody here rang for us. Can you check the address with the caller?".into(),
            Some(_) => "a cardiac arrest. A bystander's shock has brought a pulse back".into(),
            None => condition.found.clone(),
        };
        let is_said_to_be_hurt = case::is_trauma(centre, incident) && travel::has_lights(centre, incident);
        let report = CrewReport {
            unit: self.id,
            condition: condition.id.clone(),
            words,
            gravity: condition.gravity,
            needs: condition.needs,
            is_injured: condition.is_injured || is_said_to_be_hurt,
        };
        let takes = if condition.gravity == Gravity::Arrest { SEES_AN_ARREST } else { ASSESSMENT };
        (self.since + takes, CrewAction::Report(report))
    }

    /// A request for a higher level, unless they have made one.
    fn ask_for(&self, skill: Skill) -> Option<(Moment, CrewAction)> {
        let has_asked = self.incident.response.escalations.iter().any(|(by, _)| *by == self.id);
        (!has_asked).then_some((self.since + SEES_AN_ARREST, CrewAction::Radio(Message::AskingFor(skill))))
    }

    /// How the crew leaves the scene: with the patient, or without. `None` if they may do neither.
    fn leave(&self, patient: Option<HiddenPatient<'_>>, gravity: Gravity) -> Option<(Moment, CrewAction)> {
        let (centre, incident) = (self.centre, self.incident);
        let case = case::of(centre, incident)?;
        if self.vehicle.skill < centre.rules.ambulance_for(&case).0 {
            return self
                .ask_for(Skill::Paramedic)
                .filter(|_| self.vehicle.is_emt_ambulance() && queue::is_waiting(centre, incident));
        }
        let at = self.since + self.scene_time(gravity, case.job);
        let is_for_a_flu_centre =
            incident.triage.disposition == Disposition::TransportToFluCentre && gravity < Gravity::Critical;
        let may_stay = incident.patient.count == 1
            && !is_for_a_flu_centre
            && incident.response.units().all(|it| !it.conveyed);
        if may_stay && patient.is_some_and(|it| it.stays()) {
            return Some((at, CrewAction::FinishOnScene));
        }
        let pathway = if is_for_a_flu_centre {
            Pathway::Flu
        } else {
            patient.map_or(Pathway::Adult, |it| it.pathway())
        };
        self.vehicle.carries_patients().then_some((at, CrewAction::Convey(pathway)))
    }

    fn scene_time(&self, gravity: Gravity, job: Job) -> Span {
        let least = recommendation::least_scene_time(self.incident);
        // A crew does not linger over a patient who needs a hospital at once.
        let is_unhurried = self.is_living && job == Job::Emergency && gravity < Gravity::Critical;
        if !is_unhurried {
            return self.dice.span(Purpose::SceneTime, (least, least + SCENE_TIME_SPREAD));
        }
        self.dice.span(Purpose::SceneTime, SERVICE.on_scene) + self.delay(Purpose::SceneTime, LONG_ON_SCENE)
    }

    fn hand_over(&self, hospital: HospitalId) -> (Moment, CrewAction) {
        let state = &self.centre.state;
        let (usual, pressure) = (
            state.world_options.handover,
            state.pressure(hospital, self.since).map_or(Span::ZERO, |it| it.delay),
        );
        if !self.has_mishaps() {
            return (
                self.since
                    + self.dice.span(Purpose::Handover, (usual.scaled(0.55), usual.scaled(1.45)))
                    + pressure,
                CrewAction::Clear(None),
            );
        }
        // Most handovers are quicker than the mean, and a few take far longer.
        let spread = 0.5 - 0.5 * (1.0 - self.dice.fraction(Purpose::Handover)).ln();
        let slowed_by = |ahead: f64| 1.0 + SERVICE.each_ambulance_ahead * ahead;
        let queue =
            slowed_by(state.unit(self.id).ahead.min(LONGEST_QUEUE).into()) / slowed_by(SERVICE.usually_ahead);
        let done = self.since + (usual - SERVICE.making_ready).scaled(spread * queue) + pressure;
        // Once the timer has run out, a call from control gets the crew released.
        let chased = self.called().filter(|at| {
            timers::running(self.centre, self.incident, self.id).is_some_and(|(_, due)| *at >= due)
        });
        let at = chased.map_or(done, |at| done.min(at + WHEN_CALLED.1));
        (at, CrewAction::Clear(Some(self.roster.after_a_handover(self.centre, self.id, at))))
    }
}
