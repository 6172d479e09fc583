//! The automatic dispatcher. It works down the queue and sends what the screen recommends.

use std::collections::BTreeSet;

use dispatch_rules::response::needs::Job;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::terms::{Hazard, Skill};
use dispatch_rules::time::{Moment, Span};
use rustc_hash::FxHashMap;

use super::call_backs::{call_back_due, ring_back};
use super::major;
use crate::rng::{Dice, Purpose};
use crate::room::decide::MajorAction;
use crate::room::dispatch::queue::QueueOrder;
use crate::room::dispatch::{calling, queue, recommendation, targets};
use crate::room::incident::{Incident, IncidentId, RingBack, Warning};
use crate::room::state::Disruption;
use crate::room::triage::case;
use crate::room::{Action, Centre, Command, Reason, Role};
use crate::scenario::TakeOver;
use crate::service::SERVICE;

/// How often the automatic dispatcher looks at the queue.
pub(crate) const LOOKS_EVERY: Span = Span::seconds(15);
/// How many incidents in a row it tries. With no unit for these, there is none for the rest that need the
/// same crew.
const GIVES_UP_AFTER: usize = 6;
/// How long it takes to find a unit for a call on paper, while the system is down.
const ON_PAPER: (Span, Span) = (Span::minutes(2), Span::minutes(5));
const ANSWERS_RADIO_IN: Span = Span::seconds(20);
/// The longest drive that it accepts for a call that may be held, while there is time to wait for a nearer
/// ambulance (D4).
pub(crate) const HOLDS_BEYOND: Span = Span::minutes(35);
/// How long before its target a held call is released.
const HOLDS_UNTIL_LEFT: Span = Span::minutes(70);
/// How much of its target a call must still have at a handover, to be left for it.
const LEAVES_IN_HAND: Span = Span::minutes(11);

/// The incidents that the automatic dispatcher has to look at, in the order of the queue.
#[derive(Debug, Default)]
pub(crate) struct Wanting {
    all: BTreeSet<QueueOrder>,
    /// Those that an EMT ambulance may take (D5).
    for_emts: BTreeSet<QueueOrder>,
    by_id: FxHashMap<IncidentId, QueueOrder>,
}

impl Wanting {
    /// Whether no incident wants attention.
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Adds an incident, or moves it to its new place in the queue.
    pub fn add(&mut self, centre: &Centre, incident: &Incident) {
        let (rules, order) = (&centre.rules, queue::order(centre, incident));
        // Most of what happens to an incident leaves it where it was.
        if self.by_id.get(&incident.id) != Some(&order) {
            self.remove(incident.id);
            self.by_id.insert(incident.id, order);
            self.all.insert(order);
        }
        let skill = incident.triage.priority().map(|it| rules.transport_skill(it, centre.row(incident)));
        if skill.is_some_and(|it| it <= Skill::Emt) {
            self.for_emts.insert(order);
        } else {
            self.for_emts.remove(&order);
        }
    }

    /// Takes an incident out, if it is there.
    pub fn remove(&mut self, id: IncidentId) {
        if let Some(order) = self.by_id.remove(&id) {
            self.all.remove(&order);
            self.for_emts.remove(&order);
        }
    }

    /// The command for the first incident in the queue that something can be done for.
    pub fn next_dispatch(&self, centre: &Centre) -> Option<Command> {
        let serve = |(.., id): &QueueOrder| {
            Some(Command::Incident(*id, dispatch(centre, centre.state.incident(*id)?)?))
        };
        self.all.iter().take(GIVES_UP_AFTER).find_map(serve).or_else(|| {
            // D5: EMT crews do not stand idle behind a queue that is waiting for paramedics.
            let unseen = self.all.iter().nth(GIVES_UP_AFTER)?;
            self.for_emts.range(unseen..).take(GIVES_UP_AFTER).find_map(serve)
        })
    }
}

/// Whether an incident gets a busy dispatcher's ordinary attention. In the living world, the automatic
/// dispatcher drops everything, and takes a crew off another call, only for an arrest.
fn is_busy(centre: &Centre, incident: &Incident) -> bool {
    let state = &centre.state;
    state.world_options.living && state.is_automatic(Role::Dispatcher) && incident.triage.arrest.is_none()
}

/// When the automatic dispatcher will first come to an incident, if that is still to be.
pub(crate) fn comes_to(dice: Dice, centre: &Centre, incident: &Incident) -> Option<Moment> {
    let is_on_paper =
        centre.state.control.has(Disruption::SystemDown) && centre.state.is_automatic(Role::Dispatcher);
    let takes = if is_on_paper { ON_PAPER } else { SERVICE.allocates_in };
    let queued = incident.triage.spells.first().filter(|_| is_on_paper || is_busy(centre, incident))?.since;
    Some(queued + dice.span(Purpose::Delay, takes)).filter(|at| *at > centre.state.now)
}

/// When the automatic dispatcher will come to an incident that it is leaving for whoever takes over.
///
/// It never leaves an arrest, or a call whose target would be out of reach by then.
pub(crate) fn leaves_until(take_over: &TakeOver, centre: &Centre, incident: &Incident) -> Option<Moment> {
    let relieved = Moment::START + take_over.at;
    let is_left = take_over.backlog > Span::ZERO
        && centre.state.now <= relieved
        && centre.state.is_automatic(Role::Dispatcher)
        && incident.triage.priority() != Some(RuleSet::ARREST)
        && incident.response.assignments.is_empty()
        && incident.triage.spells.first()?.since + take_over.backlog >= relieved
        && targets::due(centre, incident).is_none_or(|due| due >= relieved + LEAVES_IN_HAND);
    is_left.then_some(relieved + Span::seconds(1))
}

/// When a call that is being held for a nearer ambulance has to be released.
pub(crate) fn hold_ends(centre: &Centre, incident: &Incident) -> Option<Moment> {
    let within = centre.rules.priority(incident.triage.priority()?).due_within()?;
    Some(incident.clock()? + (within - HOLDS_UNTIL_LEFT))
}

fn dispatch(centre: &Centre, incident: &Incident) -> Option<Action> {
    let advice = if is_busy(centre, incident) {
        recommendation::without_diverting(centre, incident)
    } else {
        recommendation::first_in_line(centre, incident)
    };
    let Some(first) = advice.to_send().next() else {
        return incident.response.has_news.then_some(Action::Review);
    };
    let may_hold = || {
        incident.response.assignments.is_empty()
            && incident.major.is_none()
            && incident.triage.priority().is_some_and(|it| centre.rules.priority(it).may_hold)
    };
    if first.eta > HOLDS_BEYOND
        && may_hold()
        && hold_ends(centre, incident).is_some_and(|end| centre.state.now < end)
    {
        return Some(Action::Hold(true));
    }
    let send = Action::Send {
        units: advice.to_send().map(|it| it.unit).collect(),
        divert: true,
        warning: advised_warning(centre, incident),
    };
    let requests = requests(centre, incident);
    Some(if requests.is_empty() {
        send
    } else {
        Action::Several(requests.into_iter().chain([send]).collect())
    })
}

/// A request for each other service that an incident needs (D12).
fn requests(centre: &Centre, incident: &Incident) -> Vec<Action> {
    // Most need none, and this is quicker to tell than which.
    if centre.row(incident).is_none_or(|row| row.resources.is_empty())
        && case::hazards(centre, incident).is_empty()
    {
        return Vec::new();
    }
    case::services_to_ask(centre, incident).into_iter().map(Action::Request).collect()
}

/// The warning that crews are best given about an incident's hazards, if it has any.
///
/// They stand off from violence until the Gardaí have cleared the scene. After that, a later crew only needs
/// the warning.
pub fn advised_warning(centre: &Centre, incident: &Incident) -> Option<Warning> {
    let hazards = case::hazards(centre, incident);
    let stands_off = hazards.iter().any(|hazard| {
        matches!(hazard, Hazard::Violence | Hazard::Weapons)
            && (incident.response.stand_off.is_some() || !incident.response.warned_of.contains(hazard))
    });
    (!hazards.is_empty()).then_some(if stands_off { Warning::StandOff } else { Warning::GoIn })
}

/// The dispatcher's next job on one incident besides sending units, and when it is due.
pub(crate) fn chore(centre: &Centre, incident: &Incident) -> Option<(Moment, Action)> {
    let usual = usual_chore(centre, incident);
    let Some((at, decision)) = major::in_control(centre, incident) else { return usual };
    usual.filter(|(due, _)| *due <= at).or(Some((at, Action::Major(MajorAction::Decide(decision)))))
}

fn usual_chore(centre: &Centre, incident: &Incident) -> Option<(Moment, Action)> {
    if let Some(crew) = calling::on(centre, incident) {
        return Some((crew.since + ANSWERS_RADIO_IN, crew.into()));
    }
    let may_cancel = incident.triage.arrest.is_none()
        && incident.major.is_none()
        && !incident.call.has_caller()
        && incident.response.assignments.iter().all(|it| it.arrived.is_none());
    if incident.is_cancelled_by_caller() && !incident.call.talk().is_empty() && may_cancel {
        return Some((
            centre.state.now,
            Action::Close { reason: Reason::ours("Cancelled by the caller"), confirmed: false },
        ));
    }
    let is_attended = incident.location.place.is_some() && incident.patients_waiting() > 0;
    let requests = requests(centre, incident);
    if is_attended && !requests.is_empty() && case::job(centre, incident) != Job::NoVehicle {
        return Some((centre.state.now, Action::Several(requests)));
    }
    if incident.response.held && !incident.response.is_hold_ordered {
        // With no target to say how long it can wait, a hold that a person left behind ends now.
        return Some((hold_ends(centre, incident).unwrap_or(centre.state.now), Action::Hold(false)));
    }
    if !case::unwarned_hazards(centre, incident).is_empty() {
        return Some((centre.state.now, Action::Warn(advised_warning(centre, incident)?)));
    }
    // A caller who was cut off is the call-taker's to question.
    let due = call_back_due(centre, incident).filter(|_| incident.call.call_back_raised.is_none())?;
    if !incident.call.talk().is_empty() {
        return ring_back(incident, due);
    }
    Some((due, Action::RingBack(RingBack::NoChange, String::new())))
}
