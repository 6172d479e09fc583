//! When each kind of help came to a patient, and the chance that those times give them.

use chrono::TimeDelta;
use dispatch_geo::HospitalId;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::patient::Observation;
use dispatch_rules::time::{Moment, Span};

use super::{HiddenPatient, Origin, models};
use crate::rng::Purpose;
use crate::room::incident::{Effort, Gravity, Speaker, Subject};
use crate::scenario::{Condition, Outlook};
use crate::service::SERVICE;

// These times are ours.
/// From a responder's arrival to their first shock.
const TO_SHOCK: Span = Span::seconds(60);
/// From a colleague's recognising an arrest to the caller's first compression, and to a public defibrillator's shock.
const TO_TELEPHONE_CPR: (Span, Span) = (Span::seconds(40), Span::seconds(100));
const TO_PUBLIC_SHOCK: (Span, Span) = (Span::minutes(2), Span::minutes(7));
/// How long a caller keeps up compressions after the call-taker has hung up, as they do in a silence.
const PUSHES_ALONE_FOR: Span = Span::seconds(60);
/// From the door of the right hospital to an open artery, and to thrombolysis.
const DOOR_TO_BALLOON: Span = Span::minutes(30);
const DOOR_TO_NEEDLE: Span = Span::minutes(60);
/// What it adds to go first to a hospital that cannot give the treatment.
const ONWARD_TRANSFER: Span = Span::minutes(120);

/// When each kind of help came to a patient, counted from when their present condition began.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Times {
    /// When the call was made. It is negative for a patient who got worse afterwards.
    pub call: TimeDelta,
    pub recognition: Option<Span>,
    pub compression: Option<Span>,
    /// How long the caller left off compressions, in all, before a shock or a crew came.
    pub stopped: Span,
    pub shock: Option<Span>,
    pub crew: Option<Span>,
    pub hospital: Option<Span>,
    /// When they were at a hospital that can treat them, counting any onward transfer.
    pub right_hospital: Option<Span>,
}

/// The same time, in a form that can be negative.
pub(super) fn delta(span: Span) -> TimeDelta {
    TimeDelta::milliseconds(span.as_millis().try_into().unwrap_or(i64::MAX))
}

/// The same time as a span, or none at all if it is negative.
fn span(delta: TimeDelta) -> Span {
    Span::millis(delta.num_milliseconds().try_into().unwrap_or(0))
}

fn sooner(a: Option<Span>, b: Option<Span>) -> Option<Span> {
    a.into_iter().chain(b).min()
}

impl Times {
    /// The time from the call to a hospital that can treat them.
    pub fn call_to_right_hospital(&self) -> Option<Span> {
        Some(span(delta(self.right_hospital?) - self.call))
    }

    /// The chance of a good outcome, if a published model fits the condition and has the times that it needs.
    pub fn chance(&self, condition: &Condition) -> Option<f64> {
        match condition.outlook.as_ref()? {
            Outlook::ShockableArrest => Some(self.shock.map_or(0.0, |shock| {
                // The model knows only when CPR began. Counting a stop as a later start is ours.
                let without_cpr = self.compression.map_or(shock, |it| shock.min(it + self.stopped));
                models::shockable_arrest(without_cpr, shock)
            })),
            Outlook::HeartAttack => {
                Some(models::heart_attack(self.call_to_right_hospital()? + DOOR_TO_BALLOON))
            }
            Outlook::Stroke => Some(models::stroke(self.right_hospital? + DOOR_TO_NEEDLE)),
            Outlook::OtherArrest | Outlook::Words(_) => None,
        }
    }

    /// These times, with each that `other` has sooner in its place.
    pub(super) fn at_best(self, other: Self) -> Self {
        Self {
            compression: sooner(self.compression, other.compression),
            stopped: self.stopped.min(other.stopped),
            shock: sooner(self.shock, other.shock),
            right_hospital: sooner(self.right_hospital, other.right_hospital),
            ..self
        }
    }
}

impl HiddenPatient<'_> {
    /// When the call was made, counted from when their present condition began.
    fn call_after_onset(&self) -> TimeDelta {
        match self.centre.trainer_state.worsened(self.incident.id) {
            Some((_, at)) if self.has_a_new_condition() => -delta(at.since(self.incident.call.connected())),
            _ => delta(
                self.written_onset().unwrap_or_else(|| self.dice.span(Purpose::Onset, self.first.began)),
            ),
        }
    }

    /// How long before the call it began, if a written call says.
    pub(super) fn written_onset(&self) -> Option<Span> {
        let Origin::Written(active) = self.origin else { return None };
        active.source.patient.began
    }

    /// Whether they have got so much worse that something else is now wrong with them.
    pub(super) fn has_a_new_condition(&self) -> bool {
        self.condition().id != self.first.id
    }

    /// When a bystander first used a defibrillator on the call-taker's instructions.
    pub(super) fn bystanders_shock(&self) -> Option<Moment> {
        self.incident
            .first_aid
            .ways
            .iter()
            .find(|it| it.from.step().is_some_and(|it| it.shocks))
            .map(|it| it.at)
    }

    /// When the caller began compressions: on being told to, unless they refused.
    fn callers_compressions(&self) -> Option<Moment> {
        let (first_aid, call) = (&self.incident.first_aid, &self.incident.call);
        let told = call.talk().iter().find(|it| {
            it.speech.by == Speaker::Caller
                && matches!(&it.speech.about, Subject::Step(id) if id.step().is_some_and(|it| it.metronome))
        });
        let told =
            told.filter(|_| !first_aid.observations.contains_key(&Observation::Refused)).map(|it| it.at);
        told.into_iter().chain(first_aid.observations.get(&Observation::Compressions).copied()).min()
    }

    /// How long the caller left off compressions before `until`. Each stop lasts until they next speak.
    fn time_stopped(&self, until: Moment) -> Span {
        let Some(began) = self.callers_compressions() else { return Span::ZERO };
        let call = &self.incident.call;
        let hung_up = call.stamp(Stamp::Exit).filter(|_| call.aborted.is_none());
        let mut lines = call.talk().iter().filter(|it| it.speech.by == Speaker::Caller).peekable();
        let mut total = Span::ZERO;
        while let Some(line) = lines.next() {
            let next = lines.peek().map_or(until, |it| it.at.min(until));
            let stopped = if line.speech.about == Subject::Effort(Effort::Stopped) {
                Some(line.at)
            } else {
                hung_up.filter(|at| (line.at..next).contains(at)).map(|at| at + PUSHES_ALONE_FOR)
            };
            total = total + stopped.map_or(Span::ZERO, |at| next.since(at.max(began)));
        }
        total
    }

    /// When each kind of help has come so far.
    pub fn times(&self) -> Times {
        let (incident, call, condition) = (self.incident, self.call_after_onset(), self.condition());
        let from_onset = |at: Moment| span(call + delta(at.since(incident.call.connected())));
        let units = || incident.response.assignments.iter().filter(|_| self.can_be_found());
        let arrived = units().filter_map(|it| it.arrived).min();
        let crew = arrived.map(from_onset);
        let hospital = units().filter_map(|it| it.at_hospital).min_by_key(|(_, at)| *at);
        let onward = |id: HospitalId| match condition.pathway {
            Some(pathway) if !self.centre.region[id].takes.contains(&pathway) => ONWARD_TRANSFER,
            _ => Span::ZERO,
        };
        let mut times = Times {
            call,
            crew,
            hospital: hospital.map(|(_, at)| from_onset(at)),
            right_hospital: hospital.map(|(id, at)| from_onset(at) + onward(id)),
            ..Times::default()
        };
        if condition.gravity != Gravity::Arrest {
            return times;
        }
        times.recognition = incident.triage.arrest.as_ref().map(|(_, at)| from_onset(*at));
        // Nobody hears a colleague's call, so what its bystanders do is drawn.
        let is_unheard =
            incident.call.talk().is_empty() && incident.first_aid.steps.is_empty() && self.is_known();
        let drawn = |purpose, share: f64, within| {
            let happens = is_unheard && self.dice.fraction(purpose) < share;
            times.recognition.filter(|_| happens).map(|at| at + self.dice.and(1).span(purpose, within))
        };
        let compressions = drawn(Purpose::Bystander, SERVICE.bystander_cpr, TO_TELEPHONE_CPR);
        let shock = drawn(Purpose::Defibrillator, SERVICE.public_defibrillator, TO_PUBLIC_SHOCK);
        times.compression = sooner(crew, compressions.or(self.callers_compressions().map(from_onset)));
        let relieved = arrived.into_iter().chain(self.bystanders_shock()).min();
        times.stopped = self.time_stopped(relieved.unwrap_or(self.centre.state.now));
        if condition.outlook == Some(Outlook::ShockableArrest) {
            times.shock =
                sooner(crew.map(|it| it + TO_SHOCK), shock.or(self.bystanders_shock().map(from_onset)));
        }
        times
    }
}
