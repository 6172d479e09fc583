//! Follows the records and marks each piece of work as it is done. It sees the room just before and just
//! after each record.

use std::collections::BTreeMap;
use std::sync::Arc;

use dispatch_rules::time::Moment;
use serde::{Deserialize, Serialize};

use super::calls::{Spell, TOO_NEW};
use super::dispatch::Dispatching;
use super::faults::{Fault, Grade};
use super::ledger::Ledger;
use super::marks::{Marks, Work};
use super::series::Series;
use super::{calls, desk};
use crate::patients::Patients;
use crate::room::describe::summary;
use crate::room::incident::{Change, Field, IncidentId, Speaker, Subject, Topic};
use crate::room::state::{Event, Mode, Record, RoomEvent};
use crate::room::{Author, Centre, Role, Seat};

/// The feedback that follows each call in practice.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ShortDebrief {
    pub heading: String,
    /// What the call was really about.
    pub truth: String,
    /// Each finding's heading and what happened, the gravest first.
    pub findings: Vec<(String, String)>,
}

/// A call's way from the call-taker who put it in the queue to the dispatcher who sent to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HandOver {
    pub incident: IncidentId,
    pub from: Seat,
    pub queued: Moment,
    pub to: Option<(Seat, Moment)>,
}

/// Marks an exercise as it goes, from its records.
#[derive(Clone, Debug)]
pub struct Marker {
    patients: Arc<Patients>,
    ledger: Ledger,
    spells: BTreeMap<IncidentId, Spell>,
    dispatching: Dispatching,
    has_truth: bool,
    last_calls: BTreeMap<Seat, IncidentId>,
    hand_overs: BTreeMap<IncidentId, HandOver>,
    series: Series,
    /// The marks that were given when the exercise finished, or after the last ruling on them.
    given: Option<Marks>,
    /// Whether a finished exercise is being marked again, because its journal held no marks.
    is_afresh: bool,
}

impl Marker {
    /// Starts with nothing marked. A call that nobody wrote is marked on its times alone.
    pub fn new(patients: Arc<Patients>) -> Self {
        Self {
            patients,
            ledger: Ledger::default(),
            spells: BTreeMap::new(),
            dispatching: Dispatching::default(),
            has_truth: false,
            last_calls: BTreeMap::new(),
            hand_overs: BTreeMap::new(),
            series: Series::default(),
            given: None,
            is_afresh: false,
        }
    }

    /// Looks at a record before it is applied. The centre's clock has already reached it.
    pub fn before(&mut self, centre: &Centre, record: &Record) {
        if !record.events.is_empty() && !centre.state.finished {
            self.series.catch_up(centre);
            self.dispatching.before(&mut self.ledger, centre, self.patients.programme.as_deref(), record);
            self.before_hanging_up(centre, record);
            let by = if let Author::Seat(seat, _) = record.by { Some(seat) } else { None };
            for event in &record.events {
                if let Event::Incident(id, change @ (Change::Closed(_) | Change::Desk(_))) = event
                    && let Some(incident) = centre.state.incident(*id)
                {
                    desk::mark(&mut self.ledger, centre, &self.patients, incident, by, change);
                }
            }
        }
    }

    /// Marks what a caller had still to be told, if this record is a person choosing to end their call.
    fn before_hanging_up(&mut self, centre: &Centre, record: &Record) {
        let Author::Seat(seat, _) = record.by else { return };
        let Some(call) = centre.state.call_of(seat) else { return };
        let has = |is_it: fn(&Change) -> bool| {
            record
                .events
                .iter()
                .any(|it| matches!(it, Event::Incident(id, it) if *id == call.id && is_it(it)))
        };
        if has(|it| matches!(it, Change::CallEnded))
            && !has(|it| matches!(it, Change::Aborted(_) | Change::Closed(_) | Change::Told(_)))
        {
            calls::mark_untold(&mut self.ledger, centre, call, seat);
        }
    }

    /// Looks at a record after it has been applied.
    pub fn after(&mut self, centre: &Centre, record: &Record) {
        let by = if let Author::Seat(seat, _) = record.by { seat } else { Seat::AUTOMATIC };
        self.dispatching.after(&mut self.ledger, centre, record);
        for event in &record.events {
            match event {
                Event::Room(RoomEvent::Automatic(role, false)) => {
                    self.ledger.taken_over.insert(*role, record.at);
                }
                Event::Room(RoomEvent::Seated(seat, _)) => _ = self.ledger.seated.insert(*seat, record.at),
                Event::Incident(id, change) => self.follow(centre, *id, change, by, record.at),
                _ => {}
            }
        }
    }

    fn follow(&mut self, centre: &Centre, id: IncidentId, change: &Change, by: Seat, at: Moment) {
        match change {
            // A call that passes to someone else is theirs to finish.
            Change::OnCall(Seat::AUTOMATIC) => _ = self.spells.remove(&id),
            Change::OnCall(seat) if self.spells.get(&id).is_none_or(|it| it.seat != *seat) => {
                let is_free_since = self.ledger.free_to_answer_since(*seat);
                self.spells.extend(
                    centre.state.incident(id).map(|it| (id, Spell::begin(*seat, it, is_free_since, at))),
                );
            }
            // The room took it back from someone who had gone.
            Change::CallHeld if by == Seat::AUTOMATIC => _ = self.spells.remove(&id),
            Change::CallHeld => self.ledger.freed.extend(self.spells.get(&id).map(|it| (it.seat, at))),
            Change::CallEnded if let Some(spell) = self.spells.remove(&id) => {
                self.ledger.freed.insert(spell.seat, at);
                // A call that someone else closed under them was never theirs to finish.
                if by == spell.seat || by == Seat::AUTOMATIC {
                    self.last_calls.insert(spell.seat, id);
                    self.has_truth |=
                        calls::mark(&mut self.ledger, centre, self.patients.programme.as_deref(), id, &spell);
                }
            }
            Change::Spoke(speech)
                if speech.by == Speaker::CallTaker && speech.about == Subject::Topic(Topic::ReadBack) =>
            {
                if let (Some(spell), Some(it)) = (self.spells.get_mut(&id), centre.state.incident(id)) {
                    spell.read_back_nothing = it.location.place.is_none()
                        && it.call.text(Field::Address).is_empty()
                        && speech.own.is_none();
                }
            }
            Change::Located(Some(_)) | Change::Pinned(_) if let Some(spell) = self.spells.get_mut(&id) => {
                spell.located = Some(at)
            }
            Change::Graded { .. } => {
                _ = self.hand_overs.entry(id).or_insert(HandOver {
                    incident: id,
                    from: by,
                    queued: at,
                    to: None,
                })
            }
            Change::Assigned { .. } if let Some(hand_over) = self.hand_overs.get_mut(&id) => {
                hand_over.to.get_or_insert((by, at));
            }
            _ => {}
        }
    }

    /// The feedback on the call that a person last put down, as it was marked then.
    pub fn last_call(&self, centre: &Centre, seat: Seat) -> Option<ShortDebrief> {
        let id = *self.last_calls.get(&seat)?;
        let (work, active) = (
            self.ledger.work.get(&(id, seat, Role::CallTaker))?,
            self.patients.programme.as_ref()?.active_caller(centre, centre.state.incident(id)?)?,
        );
        let mut findings: Vec<_> = work.findings.iter().collect();
        findings.sort_by_key(|it| it.grade);
        // The title could give away a change that a call-back has still to find.
        let is_told = active.change().is_none() || active.incident.call.has_heard(&Subject::Change);
        Some(ShortDebrief {
            heading: format!("Call {id}: {} of 100", work.score(&centre.trainer_state.notes.scheme)),
            truth: if is_told {
                active.caller.title.clone()
            } else {
                summary::headline(centre, active.incident)
            },
            findings: findings
                .into_iter()
                .map(|it| {
                    (format!("{}: {}", it.grade, it.fault.to_string().to_lowercase()), it.happened.clone())
                })
                .collect(),
        })
    }

    /// The hand-overs from one person to another, leaving out those with an automatic colleague.
    pub fn hand_overs(&self) -> Vec<HandOver> {
        let is_between_people = |it: &HandOver| {
            it.from != Seat::AUTOMATIC && it.to.is_some_and(|(to, _)| to != it.from && to != Seat::AUTOMATIC)
        };
        self.hand_overs.values().copied().filter(is_between_people).collect()
    }

    /// The queue and the free ambulances over time, up to now.
    pub fn series(&self, centre: &Centre) -> Series {
        let mut series = self.series.clone();
        series.catch_up(centre);
        series
    }

    /// The marks that were given, or until there are any, the marks as if the exercise ended now.
    pub fn marks(&self, centre: &Centre) -> Marks {
        let mut marks =
            self.given.clone().unwrap_or_else(|| Marks { afresh: self.is_afresh, ..self.work_out(centre) });
        marks.revise(&centre.trainer_state.notes);
        marks
    }

    /// Fixes the marks of a finished exercise, and returns them to be stored. `None` if they have not
    /// changed.
    pub fn give(&mut self, centre: &Centre) -> Option<&Marks> {
        let mut marks = self.marks(centre);
        marks.give();
        if self.given.as_ref() == Some(&marks) {
            return None;
        }
        Some(self.given.insert(marks))
    }

    /// Takes the marks that a finished exercise's journal holds. With none, it is marked afresh.
    pub fn restore(&mut self, given: Option<Marks>) {
        (self.is_afresh, self.given) = (given.is_none(), given);
    }

    fn work_out(&self, centre: &Centre) -> Marks {
        let (state, notes, programme) =
            (&centre.state, &centre.trainer_state.notes, self.patients.programme.as_deref());
        if state.control.stopped {
            return Marks { scheme: notes.scheme, stopped: true, ..Marks::default() };
        }
        let (mut ledger, mut has_truth) = (self.ledger.clone(), self.has_truth);
        let is_left = |id: &IncidentId, spell: &Spell| {
            state.now.since(spell.began) >= TOO_NEW || state.incident(*id).is_some_and(|it| it.call.held)
        };
        for (id, spell) in self.spells.iter().filter(|(id, spell)| is_left(id, spell)) {
            has_truth |= calls::mark(&mut ledger, centre, programme, *id, spell);
        }
        self.dispatching.clone().finish(&mut ledger, centre, programme);
        state.live().for_each(|it| desk::mark_unfinished(&mut ledger, centre, it));
        let unanswered = self.unanswered(centre);
        let work: Vec<Work> = ledger.work.into_values().chain(unanswered).collect();
        let to_come: usize = centre.trainer_state.coming().map(|(_, cue)| cue.inject.calls()).sum();
        // A line that is ringing as a whole scenario ends does not make it unfinished.
        let unplayed = if to_come > 0 { to_come + centre.state.ringing.len() } else { 0 };
        let mut calls = work.iter().filter_map(|it| state.incident(it.incident?)?.call.number);
        let was_voiced = calls.any(|call| centre.trainer_state.is_voiced(call));
        let cut_a_call_short = self.spells.iter().any(|(id, spell)| !is_left(id, spell));
        Marks {
            scheme: notes.scheme,
            work,
            has_truth,
            was_voiced,
            unplayed,
            cut_a_call_short,
            was_coached: programme.is_some_and(|it| it.scenario.guided)
                && state.control.mode == Mode::Practice,
            ..Marks::default()
        }
    }

    fn unanswered(&self, centre: &Centre) -> Vec<Work> {
        let state = &centre.state;
        let free = state.working(Role::CallTaker).into_iter().filter(|seat| state.call_of(*seat).is_none());
        let lines = state.ringing.iter().filter(|it| it.call.is_some());
        let missed =
            free.flat_map(|seat| lines.clone().map(move |line| (seat, line))).filter_map(|(seat, line)| {
                let rang_for = state.now.since(line.since.max(self.ledger.free_to_answer_since(seat)));
                let mut work = Work::new(seat, Role::CallTaker, None, line.since);
                work.find(
                    Fault::NotAnswered,
                    Grade::Critical,
                    line.since,
                    format!("A line rang for {}, and nobody answered it.", rang_for.clock()),
                );
                (rang_for >= TOO_NEW).then_some(work)
            });
        missed.collect()
    }
}
