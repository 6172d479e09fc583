//! Marks a dispatcher's work against what each incident was owed: how soon (`owed`), which units (`choice`),
//! and who was rung back (`call_backs`).

mod call_backs;
mod choice;
mod owed;

use std::collections::{BTreeMap, BTreeSet};

use dispatch_geo::UnitId;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::terms::{Hazard, Priority, Skill};
use dispatch_rules::time::{Moment, Span};

use self::choice::{AS_GOOD, Choice};
use self::owed::{Chance, Duty, Wait, can_take};
use super::faults::{Fault, Grade};
use super::ledger::Ledger;
use crate::room::dispatch::{candidates, recommendation};
use crate::room::incident::{Assignment, Change, DeskChange, Ending, Incident, IncidentId, Release};
use crate::room::state::{Event, Record};
use crate::room::{Author, Centre, Role, Seat};
use crate::scenario::{Competence, Programme};

/// How long an incident has to be in the queue before a person is expected to have seen it.
const NOTICED_IN: Span = Span::seconds(20);
/// How long one sending takes. It is not held against the incidents that are behind it in the queue.
const ONE_SENDING: Span = Span::seconds(30);

/// How many incidents at the front of the queue a person answers for at once. Those behind wait their turn,
/// so that a long queue takes no longer to mark than a short one.
const FRONT_OF_THE_QUEUE: usize = 40;
/// How many of the incidents ahead are tried for a better use of a unit.
const TRIED_AHEAD: usize = 8;

/// What has to be remembered between records to mark the dispatching.
#[derive(Clone, Debug, Default)]
pub(super) struct Dispatching {
    waits: BTreeMap<IncidentId, BTreeMap<Duty, Wait>>,
    /// The keys of `waits`, the most urgent first.
    in_order: BTreeSet<(Priority, IncidentId)>,
    /// Those of them that are owed more than an ambulance. That takes no unit, so they have a queue of their own.
    with_chores: BTreeSet<(Priority, IncidentId)>,
    /// The time that the waits have been added up to.
    counted_to: Moment,
    choices: BTreeMap<IncidentId, Choice>,
}

/// Whether a change can call for other units than those that have been sent.
fn changes_the_need(change: &Change) -> bool {
    matches!(
        change,
        Change::Located(Some(_))
            | Change::Coded(..)
            | Change::Escalated(..)
            | Change::Desk(DeskChange::Screened(Some(_)))
            | Change::Released(_, Release::NoAnswer | Release::BrokenDown | Release::MovedTo(_))
    )
}

fn person(record: &Record) -> Option<Seat> {
    if let Author::Seat(seat, _) = record.by { Some(seat) } else { None }
}

impl Dispatching {
    /// Marks the dispatching in a record, with the room as it was just before.
    pub fn before(
        &mut self,
        ledger: &mut Ledger,
        centre: &Centre,
        programme: Option<&Programme>,
        record: &Record,
    ) {
        self.count_waits(centre);
        self.choices.extract_if(.., |_, it| it.is_over(centre)).for_each(|(_, it)| it.mark(ledger, centre));
        let is_a_sending =
            || record.events.iter().any(|it| matches!(it, Event::Incident(_, Change::Assigned { .. })));
        let mut last = None;
        for event in &record.events {
            let Event::Incident(id, change) = event else { continue };
            let Some(incident) = centre.state.incident(*id) else { continue };
            if last.replace(*id) != Some(*id) && !matches!(change, Change::Edited(..)) {
                call_backs::mark_overdue(ledger, centre, programme, incident);
            }
            match (change, person(record)) {
                // A recommendation with no sending is for an incident that has just become an arrest.
                (Change::Recommended(units), _) if !is_a_sending() => {
                    self.choices.insert(*id, Choice::reopened(centre, incident, units, RuleSet::ARREST));
                }
                (Change::Recommended(units), _)
                    if self.choices.get(id).is_none_or(|it| it.is_overtaken_by(units)) =>
                {
                    self.choices.insert(*id, Choice::new(centre, incident, units));
                }
                (Change::Assigned { unit, eta }, Some(seat)) if self.choices.contains_key(id) => {
                    self.sent(ledger, centre, incident, seat, *unit);
                    self.choices.entry(*id).and_modify(|it| it.add(seat, *unit, *eta));
                }
                (Change::Warned(hazards), Some(seat)) => {
                    warned(ledger, centre, incident, seat, hazards, record)
                }
                (Change::RangBack(result), Some(seat)) => {
                    call_backs::mark_result(ledger, centre, programme, incident, seat, *result)
                }
                (Change::Closed(ending), Some(seat)) => {
                    closed(ledger, centre, programme, incident, seat, ending)
                }
                _ => {}
            }
        }
    }

    /// Works out again what is owed to each incident that a record has changed.
    pub fn after(&mut self, ledger: &mut Ledger, centre: &Centre, record: &Record) {
        let mut changed: Vec<(IncidentId, &Change)> = Vec::new();
        for event in &record.events {
            if let Event::Incident(id, change) = event
                && !matches!(change, Change::Edited(..) | Change::Spoke(_))
            {
                changed.push((*id, change));
            }
        }
        for changes in changed.chunk_by(|(a, _), (b, _)| a == b) {
            let Some(incident) = centre.state.incident(changes[0].0) else { continue };
            let has = |is_it: &dyn Fn(&Change) -> bool| changes.iter().any(|(_, it)| is_it(it));
            let got_one =
                has(&|it| matches!(it, Change::Assigned { unit, .. } if can_take(centre, incident)(*unit)));
            self.review(ledger, centre, incident, got_one);
            if has(&|it| matches!(it, Change::Held(true))) {
                let waits = self.waits.get_mut(&incident.id).into_iter().flat_map(|it| it.values_mut());
                waits.for_each(|it| it.hold(centre, incident));
            }
            let was_recalled =
                person(record).is_some() && has(&|it| matches!(it, Change::Released(_, Release::StoodDown)));
            if was_recalled || !incident.response.assignments.is_empty() && has(&changes_the_need) {
                self.reopen_choice(ledger, centre, incident);
            }
        }
    }

    fn count_waits(&mut self, centre: &Centre) {
        let from = std::mem::replace(&mut self.counted_to, centre.state.now);
        if from == centre.state.now || self.waits.is_empty() {
            return;
        }
        let Some(chance) = Chance::of(centre) else { return };
        for (queue, of_chores) in [(&self.in_order, false), (&self.with_chores, true)] {
            for (_, id) in queue.iter().take(FRONT_OF_THE_QUEUE) {
                let Some((incident, waits)) = centre.state.incident(*id).zip(self.waits.get_mut(id)) else {
                    continue;
                };
                for (duty, wait) in waits.iter_mut().filter(|(duty, _)| duty.is_a_chore() == of_chores) {
                    wait.run(centre, incident, *duty, &chance, from);
                }
            }
        }
    }

    /// Marks the waits of an incident that have ended, and starts those for what it is newly owed.
    ///
    /// A new priority ends every wait, and each ambulance ends the wait of one patient.
    fn review(&mut self, ledger: &mut Ledger, centre: &Centre, incident: &Incident, got_an_ambulance: bool) {
        let (duties, priority) = (owed::duties(centre, incident), incident.triage.priority());
        let mut waits = self.waits.remove(&incident.id).unwrap_or_default();
        if let Some(wait) = waits.values().next() {
            self.in_order.remove(&(wait.priority, incident.id));
            self.with_chores.remove(&(wait.priority, incident.id));
        }
        let has_ended = |duty: &Duty, wait: &mut Wait| {
            !duties.contains(duty)
                || Some(wait.priority) != priority
                || got_an_ambulance && *duty == Duty::Ambulance
        };
        for (duty, wait) in waits.extract_if(.., has_ended) {
            wait.mark(ledger, centre, incident, duty, &centre.state.working(Role::Dispatcher));
        }
        if let Some(priority) = priority.filter(|_| !duties.is_empty()) {
            for duty in duties {
                waits.entry(duty).or_insert_with(|| Wait::new(centre, incident, duty, priority));
            }
            if waits.keys().any(|it| it.is_a_chore()) {
                self.with_chores.insert((priority, incident.id));
            }
            self.waits.insert(incident.id, waits);
            self.in_order.insert((priority, incident.id));
        }
    }

    /// Starts a new decision about an incident, after it has lost a unit or its needs have changed.
    fn reopen_choice(&mut self, ledger: &mut Ledger, centre: &Centre, incident: &Incident) {
        let is_a_persons = incident.ending.is_none() && !centre.state.is_automatic(Role::Dispatcher);
        if let Some(priority) = incident.triage.priority().filter(|_| is_a_persons) {
            let units = recommendation::of(centre, incident).by_need();
            let earlier =
                self.choices.insert(incident.id, Choice::reopened(centre, incident, &units, priority));
            earlier.into_iter().for_each(|it| it.mark(ledger, centre));
        }
    }

    /// Marks the sending of one unit against the incidents that were ahead in the queue (D2).
    fn sent(&mut self, ledger: &mut Ledger, centre: &Centre, incident: &Incident, seat: Seat, unit: UnitId) {
        let (now, rules) = (centre.state.now, &centre.rules);
        let Some(priority) = incident.triage.priority() else { return };
        let is_ahead = |wait: &Wait| wait.priority.outranks(priority) && now.since(wait.since) >= NOTICED_IN;
        let front = self.in_order.iter().take(FRONT_OF_THE_QUEUE).map(|(_, id)| *id);
        let ahead = front.clone().filter_map(|id| {
            let wait = self.waits.get(&id)?.get(&Duty::Ambulance).filter(|it| is_ahead(it))?;
            let other =
                centre.state.incident(id).filter(|it| !it.response.held && can_take(centre, it)(unit))?;
            Some((other, wait.priority))
        });
        let mut costs = ahead
            .take(TRIED_AHEAD)
            .filter_map(|(other, higher)| Some((other.id, higher, cost_of_losing(centre, other, unit)?)));
        let work = ledger.work(incident.id, seat, Role::Dispatcher, now);
        work.test(Competence::Dispatch);
        if let Some((other, higher, cost)) = costs.find(|(.., cost)| *cost > AS_GOOD) {
            let (unit, own, theirs) = (centre.call_sign(unit), rules.name(priority), rules.name(higher));
            let happened = format!(
                "{unit} was sent to this {own}. It was the nearest for {other}, a {theirs} with no ambulance."
            );
            work.find(Fault::OutOfOrder, choice::grade_of_delay(higher, cost), now, happened);
        }
        let with_chores = self.with_chores.iter().take(FRONT_OF_THE_QUEUE).map(|(_, id)| *id);
        for id in front.chain(with_chores).filter(|id| *id != incident.id).collect::<BTreeSet<_>>() {
            let waits = self.waits.get_mut(&id).into_iter().flat_map(|it| it.values_mut());
            waits.filter(|it| !it.priority.outranks(priority)).for_each(|it| it.excuse(ONE_SENDING));
        }
    }

    /// Marks what is left at the end: open decisions, overdue call-backs and all that is still owed.
    pub fn finish(mut self, ledger: &mut Ledger, centre: &Centre, programme: Option<&Programme>) {
        self.count_waits(centre);
        self.choices.into_values().for_each(|it| it.mark(ledger, centre));
        centre.state.live().for_each(|it| call_backs::mark_overdue(ledger, centre, programme, it));
        let seats = centre.state.working(Role::Dispatcher);
        for (id, waits) in &self.waits {
            let Some(incident) = centre.state.incident(*id) else { continue };
            waits.iter().for_each(|(duty, wait)| wait.mark(ledger, centre, incident, *duty, &seats));
        }
    }
}

/// How much later an incident's ambulance comes if `unit` goes elsewhere. `None` if it could not take it.
fn cost_of_losing(centre: &Centre, incident: &Incident, unit: UnitId) -> Option<Span> {
    /// What it costs to lose the last ambulance that there is.
    const THE_LAST: Span = Span::minutes(60);
    let can_take = can_take(centre, incident);
    let mut options = candidates::all(centre, incident);
    options.retain(|it| can_take(it.unit));
    let own = options.iter().find(|it| it.unit == unit)?.eta;
    let next =
        options.iter().filter(|it| it.unit != unit && it.diverts_from.is_none()).map(|it| it.eta).min();
    Some(next.map_or(THE_LAST, |next| next - own))
}

/// Finds a fault if crews are told of new violence or weapons, and are not stood off until the scene is safe.
fn warned(
    ledger: &mut Ledger,
    centre: &Centre,
    incident: &Incident,
    seat: Seat,
    hazards: &[Hazard],
    record: &Record,
) {
    let (now, response) = (centre.state.now, &incident.response);
    let stands_off = response.stand_off.is_some()
        || record.events.iter().any(|it| matches!(it, Event::Incident(_, Change::StandOff(true))));
    let is_new =
        |it: &&Hazard| matches!(it, Hazard::Violence | Hazard::Weapons) && !response.warned_of.contains(it);
    if let Some(hazard) = hazards.iter().find(is_new).filter(|_| !stands_off) {
        let happened = format!("The crews were told to go in before the Gardaí had made it safe: {hazard}.");
        ledger.work(incident.id, seat, Role::Dispatcher, now).find(
            Fault::MissedHazard,
            Grade::Major,
            now,
            happened,
        );
    }
}

/// Finds a fault if a person closes an incident whose patient no ambulance has reached.
fn closed(
    ledger: &mut Ledger,
    centre: &Centre,
    programme: Option<&Programme>,
    incident: &Incident,
    seat: Seat,
    ending: &Ending,
) {
    let is_on_the_line = incident.call.taken_by == Some(seat);
    let has_a_patient = match (programme.and_then(|it| it.active_caller(centre, incident)), ending) {
        (
            _,
            Ending::HandedOver | Ending::FinishedOnScene | Ending::Advised(_) | Ending::HeardAndTreated(_),
        ) => false,
        // How a written call ends on the line is marked with the call.
        (Some(active), _) => {
            let is_no_patient = active.caller.abort.as_ref().is_some_and(|it| it.reason.closes_incident());
            !is_on_the_line && !is_no_patient && active.caller.about.is_none()
        }
        (None, Ending::ByDispatcher(_)) => true,
        // Of a call that someone made up, only they know whether it was a hoax or a duplicate.
        (None, Ending::Aborted(_) | Ending::Joined(..)) => incident.call.number.is_some() && !is_on_the_line,
    };
    let was_reached = |it: &Assignment| it.arrived.is_some() && centre.region[it.unit].skill >= Skill::Emt;
    let is_unseen = incident.location.place.is_some()
        && !incident.is_cancelled_by_caller()
        && !incident.response.assignments.iter().any(was_reached);
    if let Some(priority) = incident.triage.priority().filter(|_| has_a_patient && is_unseen) {
        let (now, name) = (centre.state.now, centre.rules.name(priority));
        let happened =
            format!("This {name} was closed ({}), and no crew had seen the patient.", ending.describe());
        ledger.work(incident.id, seat, Role::Dispatcher, now).find(
            Fault::NeverSent,
            Grade::Critical,
            now,
            happened,
        );
    }
}
