//! Marks a dispatcher's work: how soon, in what order, and who was rung back. A time runs only while a
//! person has the seat and an ambulance is free.

mod choice;

use std::collections::{BTreeMap, BTreeSet};

use self::choice::Choice;
use super::faults::{Fault, Grade};
use super::marker::Sheet;
use crate::centre::{
    Author, Candidate, Centre, Change, Event, Incident, IncidentId, Record, RingBack, Role, Seat, Subject,
    suits,
};
use crate::region::UnitId;
use crate::rules::clocks::Stamp;
use crate::rules::needs::Need;
use crate::rules::rule_set::RuleSet;
use crate::rules::terms::Priority;
use crate::rules::time::{Moment, Span};
use crate::scenario::{Competence, Programme};

/// An incident that has been in the queue less than this may not have been seen yet.
const NOTICED_IN: Span = Span::seconds(20);
const CALL_BACK_GRACE: Span = Span::minutes(5);
/// After hours, a call-back tells nothing new.
const MOST_CALL_BACKS: usize = 12;

#[derive(Clone, Debug, Default)]
pub(super) struct Dispatching {
    /// Since when each incident has been able to take an ambulance, and lacked one.
    ready: BTreeMap<IncidentId, Moment>,
    choices: BTreeMap<IncidentId, Choice>,
    /// The emergency ambulances that are not free.
    busy: BTreeSet<UnitId>,
    /// When there was last none free.
    exhausted: Moment,
    /// When a person last sent to each priority.
    last_sent: BTreeMap<Priority, Moment>,
}

/// Ours: how long a dispatch may take.
fn allowed(rules: &RuleSet, priority: Priority) -> Span {
    match rules.priority(priority) {
        _ if priority == RuleSet::ARREST => Span::seconds(60),
        it if it.may_hold => Span::minutes(15),
        it => Span::minutes(if it.lights { 3 } else { 6 }),
    }
}

fn is_urgent(priority: Priority) -> bool {
    priority.index() <= 1
}

fn can_take(centre: &Centre, incident: &Incident, unit: UnitId) -> bool {
    let is_island = centre.site(incident).is_some_and(|it| it.node.is_none());
    centre.case(incident).is_some_and(|case| {
        suits(Need::Ambulance(centre.rules.ambulance_for(&case).0), &centre.region[unit], is_island)
    })
}

impl Dispatching {
    pub fn before(
        &mut self,
        sheet: &mut Sheet,
        centre: &Centre,
        programme: Option<&Programme>,
        record: &Record,
    ) {
        let by = if let Author::Seat(seat, _) = record.by { Some(seat) } else { None };
        self.choices.extract_if(.., |_, it| it.is_over(centre)).for_each(|(_, it)| it.mark(sheet, centre));
        let mut last = None;
        for event in &record.events {
            let Event::Incident(id, change) = event else { continue };
            let Some(incident) = centre.state.incident(*id) else { continue };
            if last.replace(*id) != Some(*id) && !matches!(change, Change::Edited(..)) {
                call_back(sheet, centre, programme, incident);
            }
            match (change, by) {
                (Change::Recommended(units), _) => self.recommended(centre, incident, units, record),
                (Change::Assigned { unit, eta }, Some(seat)) if self.choices.contains_key(id) => {
                    self.sent(sheet, centre, incident, seat, *unit);
                    self.choices.entry(*id).and_modify(|it| it.add(seat, *unit, *eta));
                }
                (Change::RangBack(result), Some(seat)) => {
                    rang_back(sheet, centre, programme, incident, seat, *result)
                }
                _ => {}
            }
        }
    }

    fn recommended(
        &mut self,
        centre: &Centre,
        incident: &Incident,
        units: &[(Need, Candidate)],
        record: &Record,
    ) {
        let is_an_upgrade =
            !record.events.iter().any(|it| matches!(it, Event::Incident(_, Change::Assigned { .. })));
        if is_an_upgrade || !self.choices.contains_key(&incident.id) {
            self.choices.insert(incident.id, Choice::new(centre, incident, units, is_an_upgrade));
        }
    }

    pub fn after(&mut self, centre: &Centre, record: &Record) {
        let mut last = None;
        for event in &record.events {
            match event {
                Event::Unit(unit, _)
                    if centre.region[*unit].is_emergency_ambulance() && !centre.is_free(*unit) =>
                {
                    _ = self.busy.insert(*unit)
                }
                Event::Unit(unit, _) if self.busy.contains(unit) => {
                    self.exhausted = if self.is_exhausted(centre) { record.at } else { self.exhausted };
                    self.busy.remove(unit);
                }
                Event::Incident(_, Change::Edited(..) | Change::Spoke(_)) => {}
                Event::Incident(id, change)
                    if last.replace(*id) != Some(*id) || matches!(change, Change::Graded { .. }) =>
                {
                    let lacks = |it: &Incident| {
                        it.ending.is_none() && it.place.is_some() && !it.held && centre.is_waiting(it)
                    };
                    if !centre.state.incident(*id).is_some_and(lacks) {
                        self.ready.remove(id);
                    } else if matches!(change, Change::Graded { .. }) || !self.ready.contains_key(id) {
                        self.ready.insert(*id, record.at);
                    }
                }
                _ => {}
            }
        }
    }

    fn is_exhausted(&self, centre: &Centre) -> bool {
        self.busy.len() >= centre.region.fleet().filter(|(_, it)| it.is_emergency_ambulance()).count()
    }

    /// Since when it has been this person's to send to. More urgent work and a call of their own come first.
    fn waiting_since(
        &self,
        sheet: &Sheet,
        centre: &Centre,
        incident: &Incident,
        seat: Seat,
    ) -> Option<Moment> {
        let (priority, now) = (incident.priority()?, centre.state.now);
        let own_call = if centre.state.call_of(seat).is_some_and(|it| !it.is_giving_cpr()) {
            Some(now)
        } else {
            sheet.freed.get(&seat).copied()
        };
        let excuses = [
            Some(sheet.human_since[Role::Dispatcher as usize]),
            Some(if self.is_exhausted(centre) { now } else { self.exhausted }),
            self.last_sent.range(..=priority).map(|(_, at)| *at).max(),
            own_call.filter(|_| priority != RuleSet::ARREST),
        ];
        Some(excuses.into_iter().flatten().fold(*self.ready.get(&incident.id)?, Moment::max))
    }

    fn sent(&mut self, sheet: &mut Sheet, centre: &Centre, incident: &Incident, seat: Seat, unit: UnitId) {
        let (now, rules) = (centre.state.now, &centre.rules);
        let Some(priority) = incident.priority() else { return };
        let waited = self
            .waiting_since(sheet, centre, incident, seat)
            .filter(|_| incident.assignments.is_empty())
            .map(|since| now.since(since));
        let ahead = self
            .ready
            .iter()
            .filter(|(_, since)| now.since(**since) >= NOTICED_IN)
            .filter_map(|(id, _)| centre.state.incident(*id));
        let passed_over = ahead
            .filter(|it| it.priority().is_some_and(|it| it.outranks(priority)) && can_take(centre, it, unit))
            .find(|it| centre.candidates(it).iter().any(|it| it.unit == unit));
        let work = sheet.work(incident.id, seat, Role::Dispatcher, now);
        work.test(Competence::Dispatch);
        if let Some(waited) = waited.filter(|it| *it > allowed(rules, priority)) {
            let grade = if is_urgent(priority) && waited > allowed(rules, priority).scaled(2.0) {
                Grade::Major
            } else if rules.priority(priority).may_hold {
                Grade::Minor
            } else {
                Grade::Moderate
            };
            work.find(
                Fault::SlowDispatch,
                grade,
                now,
                format!(
                    "This {} waited {} for a unit, with ambulances free.",
                    rules.name(priority),
                    waited.clock()
                ),
            );
        }
        if let Some((other, higher)) = passed_over.and_then(|it| Some((it.id, it.priority()?))) {
            let happened = format!(
                "{} was sent to this {} while {other}, a {}, had no ambulance.",
                centre.call_sign(unit),
                rules.name(priority),
                rules.name(higher)
            );
            work.find(
                Fault::OutOfOrder,
                if is_urgent(higher) { Grade::Major } else { Grade::Moderate },
                now,
                happened,
            );
        }
        self.last_sent.insert(priority, now);
    }

    pub fn finish(mut self, sheet: &mut Sheet, centre: &Centre, programme: Option<&Programme>) {
        std::mem::take(&mut self.choices).into_values().for_each(|it| it.mark(sheet, centre));
        centre.state.live().for_each(|incident| call_back(sheet, centre, programme, incident));
        let unserved = self
            .ready
            .keys()
            .filter_map(|id| centre.state.incident(*id))
            .filter(|it| it.assignments.is_empty());
        for (incident, priority) in unserved.filter_map(|it| Some((it, it.priority()?))) {
            for seat in centre.state.working(Role::Dispatcher) {
                let since = self.waiting_since(sheet, centre, incident, seat).unwrap_or(centre.state.now);
                let waited = centre.state.now.since(since);
                let free = || {
                    centre
                        .candidates(incident)
                        .into_iter()
                        .find(|it| it.diverts_from.is_none() && can_take(centre, incident, it.unit))
                };
                if waited > allowed(&centre.rules, priority).scaled(2.0)
                    && let Some(free) = free()
                {
                    let happened = format!(
                        "This {} had waited {} at the end. {} was free, {} away.",
                        centre.rules.name(priority),
                        waited.clock(),
                        centre.call_sign(free.unit),
                        free.eta.estimate()
                    );
                    sheet.work(incident.id, seat, Role::Dispatcher, since).find(
                        Fault::NeverSent,
                        Grade::Critical,
                        since,
                        happened,
                    );
                }
            }
        }
    }
}

/// D7 and T8, looked at just before anything changes on the incident.
fn call_back(sheet: &mut Sheet, centre: &Centre, programme: Option<&Programme>, incident: &Incident) {
    let (state, is_lost) = (&centre.state, centre.lost_caller_step(incident).is_some());
    let role = if is_lost { Role::CallTaker } else { Role::Dispatcher };
    if state.is_automatic(role)
        || (incident.call_back_raised.is_some() && !is_lost)
        || incident.ring_backs.len() >= MOST_CALL_BACKS
    {
        return;
    }
    // Where there are many patients, a crew that has been and gone has seen how they are.
    let Some(due) =
        centre.ring_back_due(incident).filter(|_| incident.assignments.iter().all(|it| it.arrived.is_none()))
    else {
        return;
    };
    let tried = incident.ring_backs.last().map_or(due, |(_, at)| *at);
    // Nobody can ring back a call that is still on the line, or one that has only now been graded.
    let could_from = [incident.stamp(Stamp::Exit), incident.clock(), Some(sheet.human_since[role as usize])];
    let overdue = state.now.since(could_from.into_iter().flatten().fold(due.max(tried), Moment::max));
    if overdue <= CALL_BACK_GRACE {
        return;
    }
    let had_worsened =
        programme.and_then(|it| it.part(centre, incident)?.worsens_at()).is_some_and(|at| at <= state.now)
            && !incident.has_heard(&Subject::Change);
    let (fault, grade) = (
        if is_lost { Fault::LostCaller } else { Fault::MissedCallBack },
        if had_worsened || is_lost { Grade::Major } else { Grade::Moderate },
    );
    let worse = if had_worsened { " The patient had got worse, and nobody knew." } else { "" };
    for seat in state.working(role) {
        sheet.work(incident.id, seat, role, due).find(
            fault,
            grade,
            due,
            format!("A call-back was due, and {} later it had not been made.{worse}", overdue.clock()),
        );
    }
}

fn rang_back(
    sheet: &mut Sheet,
    centre: &Centre,
    programme: Option<&Programme>,
    incident: &Incident,
    seat: Seat,
    result: RingBack,
) {
    if incident.call_back_raised.is_some() {
        return;
    }
    let work = sheet.work(incident.id, seat, Role::Dispatcher, centre.state.now);
    work.test(Competence::CallBacks);
    let change = incident.open_ring_back().iter().find(|it| it.speech.about == Subject::Change);
    if let Some(change) = change.filter(|_| !matches!(result, RingBack::Worse | RingBack::Resumed)) {
        let is_arrest = programme
            .and_then(|it| it.part(centre, incident))
            .is_some_and(|it| it.patient().may_be_in_arrest());
        let (fault, grade) = if is_arrest {
            (Fault::MissedArrest, Grade::Critical)
        } else {
            (Fault::MissedChange, Grade::Major)
        };
        work.find(
            fault,
            grade,
            change.at,
            format!("It was recorded as “{result}”. The caller said: “{}”", change.speech.text),
        );
    }
}
