//! What each incident is owed by the dispatcher, and how long it has gone without.
//!
//! A wait adds up all the time in which a person could have ended it. Nothing that they do starts it afresh.

use dispatch_geo::UnitId;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::response::needs::{Job, Need};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::terms::{Priority, Service};
use dispatch_rules::text::list;
use dispatch_rules::time::{Moment, Span};

use crate::bots::dispatcher::{HOLDS_BEYOND, hold_ends};
use crate::marking::faults::{Fault, Grade};
use crate::marking::ledger::Ledger;
use crate::room::dispatch::recommendation::{self, suits};
use crate::room::dispatch::{calling, queue, targets};
use crate::room::incident::Incident;
use crate::room::triage::case;
use crate::room::{Centre, Role, Seat};

/// The timeframe beyond which a transfer may wait like a call that may be held (X6).
const SOONEST_TRANSFERS: Span = Span::minutes(30);
/// How long a call of their own keeps a lone worker from the queue.
const ONE_CALL: Span = Span::minutes(5);
/// How long it may take to ask for another service, warn a crew or answer the radio.
const ONE_CHORE: Span = Span::minutes(3);
/// What stands in for the target, in a rule set that has none.
const UNTIMED: Span = Span::minutes(60);
/// How long the recommendation is trusted before it is worked out again, which is slow.
const LOOK_AGAIN: Span = Span::seconds(30);
/// How many ambulances at one scene are enough for a wait for more to be a matter of judgement.
const MANY_AMBULANCES: usize = 4;

/// One thing that a dispatcher can owe an incident.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Duty {
    /// An ambulance of the right level for each patient (D2).
    Ambulance,
    /// A call to another service (D12).
    Ask(Service),
    /// Word of a danger, to the crews that are going.
    Warning,
    /// An answer to a crew on the radio.
    Radio,
    /// Word to a hospital that a very ill patient is on the way.
    PreAlert,
}

impl Duty {
    /// Whether it can be done with no unit free.
    pub fn is_a_chore(self) -> bool {
        self != Self::Ambulance
    }
}

/// All that an incident is owed now.
pub(super) fn duties(centre: &Centre, incident: &Incident) -> Vec<Duty> {
    if incident.ending.is_some() || incident.location.place.is_none() || incident.triage.priority().is_none()
    {
        return Vec::new();
    }
    let is_attended = incident.patients_waiting() > 0 && case::job(centre, incident) != Job::NoVehicle;
    let others = [
        queue::is_waiting(centre, incident).then_some(Duty::Ambulance),
        (!case::unwarned_hazards(centre, incident).is_empty()).then_some(Duty::Warning),
        incident.response.unanswered_radio().map(|_| Duty::Radio),
        calling::for_a_pre_alert(centre, incident).map(|_| Duty::PreAlert),
    ];
    let services = case::services_to_ask(centre, incident).into_iter().filter(|_| is_attended);
    services.map(Duty::Ask).chain(others.into_iter().flatten()).collect()
}

/// Whether a unit is the kind that an incident is waiting for.
pub(super) fn can_take(centre: &Centre, incident: &Incident) -> impl Fn(UnitId) -> bool {
    let is_island = centre.site(incident).is_some_and(|it| it.node.is_none());
    let need = case::of(centre, incident).map(|case| match case.job {
        Job::Rendezvous(skill) => Need::Rendezvous(skill),
        _ => Need::Ambulance(centre.rules.ambulance_for(&case).0),
    });
    move |unit| need.is_some_and(|need| suits(need, &centre.region[unit], is_island))
}

/// How soon the ambulance that is recommended for an incident would be there, if there is one.
fn ambulance_on_offer(centre: &Centre, incident: &Incident) -> Option<Span> {
    let (advice, can_take) = (recommendation::first_in_line(centre, incident), can_take(centre, incident));
    advice.to_send().filter(|it| can_take(it.unit)).map(|it| it.eta).min()
}

/// The room as it bears on every wait, between one record and the next.
pub(super) struct Chance {
    /// From when some dispatcher was free of a call of their own.
    free_from: Moment,
    free_units: Vec<UnitId>,
    /// Whether fewer than half of the emergency ambulances are free, which is reason enough to hold (D4).
    is_stretched: bool,
}

impl Chance {
    /// The chance that people have to dispatch. `None` if no person has the seat.
    pub fn of(centre: &Centre) -> Option<Self> {
        let free_from = |seat| {
            let call = centre.state.call_of(seat).filter(|it| !it.first_aid.is_giving_cpr());
            let opened = call.and_then(|it| it.call.stamp(Stamp::Opened));
            opened.map_or(Moment::default(), |at| at + ONE_CALL)
        };
        let free_from = centre.state.working(Role::Dispatcher).into_iter().map(free_from).min()?;
        let fleet = || centre.region.fleet();
        let ambulances = || fleet().filter(|(_, it)| it.is_emergency_ambulance());
        let is_stretched =
            ambulances().filter(|(id, _)| centre.is_free(*id)).count() * 2 < ambulances().count();
        let free_units = fleet().map(|(id, _)| id).filter(|id| centre.is_free(*id)).collect();
        Some(Self { free_from, free_units, is_stretched })
    }
}

/// How long one duty has gone undone while it could have been done.
#[derive(Clone, Debug)]
pub(super) struct Wait {
    pub priority: Priority,
    pub since: Moment,
    waited: Span,
    /// How long it may wait, and the incident's target. The first is our own figure.
    allowed: Span,
    target: Span,
    /// Until when it may be held for a nearer ambulance than any that was free.
    may_be_held_until: Moment,
    /// Whether an ambulance was recommended, and when that was looked at.
    on_offer: Option<(bool, Moment)>,
}

impl Wait {
    /// Starts a wait now.
    pub fn new(centre: &Centre, incident: &Incident, duty: Duty, priority: Priority) -> Self {
        let timeframe = centre.row(incident).and_then(|row| centre.rules.transfer_due_within(row));
        let rank = centre.rules.priority(priority);
        let to_send = if priority == RuleSet::ARREST {
            Span::seconds(60)
        } else if rank.may_hold || timeframe > Some(SOONEST_TRANSFERS) {
            Span::minutes(15)
        } else {
            Span::minutes(if rank.lights { 3 } else { 6 })
        };
        Self {
            priority,
            since: centre.state.now,
            waited: Span::ZERO,
            allowed: if duty.is_a_chore() { to_send.max(ONE_CHORE) } else { to_send },
            target: targets::due_within(centre, incident).unwrap_or(UNTIMED),
            may_be_held_until: Moment::default(),
            on_offer: None,
        }
    }

    /// Notes that the incident has been put on hold.
    pub fn hold(&mut self, centre: &Centre, incident: &Incident) {
        if ambulance_on_offer(centre, incident).is_none_or(|eta| eta > HOLDS_BEYOND) {
            self.may_be_held_until = hold_ends(centre, incident).unwrap_or(self.since + UNTIMED);
        }
    }

    /// Takes off the time that other work, as urgent as this, has needed.
    pub fn excuse(&mut self, time: Span) {
        self.waited = self.waited - time;
    }

    /// Adds the time from `from` until now, or as much of it as the duty could have been done in.
    pub fn run(&mut self, centre: &Centre, incident: &Incident, duty: Duty, chance: &Chance, from: Moment) {
        let (now, is_held) = (centre.state.now, incident.response.held);
        if is_held && chance.is_stretched
            || duty == Duty::Ambulance && !self.has_a_unit(centre, incident, chance)
            || duty == Duty::PreAlert && calling::for_a_pre_alert(centre, incident).is_none()
        {
            return;
        }
        let own_call = Some(chance.free_from).filter(|_| self.priority != RuleSet::ARREST);
        let excuses = [own_call, Some(self.may_be_held_until).filter(|_| is_held)];
        self.waited = self.waited + now.since(excuses.into_iter().flatten().fold(from, Moment::max));
    }

    fn has_a_unit(&mut self, centre: &Centre, incident: &Incident, chance: &Chance) -> bool {
        let now = centre.state.now;
        if !chance.free_units.iter().copied().any(can_take(centre, incident)) {
            return false;
        }
        self.on_offer.take_if(|(_, at)| now.since(*at) > LOOK_AGAIN);
        self.on_offer.get_or_insert_with(|| (ambulance_on_offer(centre, incident).is_some(), now)).0
    }

    /// How grave it is for an ambulance to have been so long in being sent. It follows the risk to the patient.
    fn grade(&self, centre: &Centre, waited: Span) -> Grade {
        let [major, critical] = if self.priority == RuleSet::ARREST {
            [self.allowed, self.allowed.scaled(3.0)]
        } else if self.priority.is_life_threatening() {
            [self.allowed.scaled(2.0), self.allowed.scaled(3.0)]
        } else {
            [self.target, self.target.scaled(2.0)]
        };
        if waited > critical {
            Grade::Critical
        } else if waited > major {
            Grade::Major
        } else if centre.rules.priority(self.priority).may_hold {
            Grade::Minor
        } else {
            Grade::Moderate
        }
    }

    /// Records a finding against each of `seats` for whom the wait was too long.
    pub fn mark(
        &self,
        ledger: &mut Ledger,
        centre: &Centre,
        incident: &Incident,
        duty: Duty,
        seats: &[Seat],
    ) {
        let (now, name) = (centre.state.now, centre.rules.name(self.priority));
        for seat in seats {
            let waited = self.waited.min(now.since(ledger.at_desk_since(*seat, Role::Dispatcher)));
            if waited <= self.allowed {
                continue;
            }
            let (time, is_long) = (waited.clock(), waited > self.allowed.scaled(3.0));
            let (fault, grade, happened) = match duty {
                Duty::Ambulance => {
                    // Those that have just ended the wait were not there during it.
                    let earlier = incident.response.attending().filter(|it| it.sent < now);
                    let ambulances = earlier.filter(|it| centre.region[it.unit].carries_patients());
                    let (sent, grade) = (ambulances.count(), self.grade(centre, waited));
                    let grade = if sent > MANY_AMBULANCES { grade.max(Grade::Moderate) } else { grade };
                    let has_none =
                        incident.response.attending().all(|it| !centre.region[it.unit].carries_patients());
                    let fault = if has_none { Fault::NeverSent } else { Fault::SlowDispatch };
                    let who = if incident.patient.count > 1 { "A patient at this" } else { "This" };
                    (
                        fault,
                        grade,
                        format!("{who} {name} waited {time} for the right ambulance, with one free."),
                    )
                }
                Duty::Ask(service) => {
                    let is_a_rescue = matches!(service, Service::Fire | Service::CoastGuard);
                    let grade = match (is_a_rescue, is_long) {
                        (true, true) => Grade::Critical,
                        (true, false) | (false, true) => Grade::Major,
                        (false, false) => Grade::Moderate,
                    };
                    (
                        Fault::MissingService,
                        grade,
                        format!("This {name} went {time} with no request for {service}."),
                    )
                }
                Duty::Warning => {
                    let hazards = list(case::hazards(centre, incident), "and");
                    let grade = if is_long { Grade::Critical } else { Grade::Major };
                    (
                        Fault::MissedHazard,
                        grade,
                        format!("The crews went {time} with no warning of: {hazards}."),
                    )
                }
                Duty::Radio => {
                    (Fault::RadioIgnored, Grade::Moderate, format!("A crew waited {time} for an answer."))
                }
                Duty::PreAlert => {
                    let happened = format!("A crew waited {time} for the hospital to be pre-alerted.");
                    (Fault::RadioIgnored, Grade::Moderate, happened)
                }
            };
            ledger
                .work(incident.id, *seat, Role::Dispatcher, self.since)
                .find(fault, grade, self.since, happened);
        }
    }
}
