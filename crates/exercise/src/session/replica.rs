//! A seat's copy of an exercise that a host runs. Its own commands take effect at once, and are done again
//! on top of whatever the host says has happened, until the host has answered them.

use std::collections::VecDeque;
use std::ops::Deref;

use dispatch_engine::rng::Seed;
use dispatch_engine::room::incident::Change;
use dispatch_engine::room::state::{Event, Record, RoomEvent, State, TrainerState};
use dispatch_engine::room::{Author, Centre, Command, Refusal, Seat, SeatView, decide};
use dispatch_rules::time::{Moment, Span};
use serde::{Deserialize, Serialize};

use super::Exercise;
use crate::files::journal::{ExerciseInputs, Heading};

/// How many answered commands are kept to send again, since a killed host can lose its last moments.
const KEPT: usize = 200;
const MAX_PENDING: usize = 2000;
/// The most records of history that a late joiner gets, about the incidents that are still live.
const MAX_HISTORY: usize = 20_000;

/// All that one seat may know of an exercise, as it stands.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Snapshot {
    pub seat: Seat,
    heading: Heading,
    inputs: ExerciseInputs,
    state: State,
    trainer_state: TrainerState,
    history: Vec<Record>,
}

/// What a seat asks of its host.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Order {
    /// Carry out a command. Its number stops it being done twice.
    Do(u64, Command),
    /// Let this much time pass, or with `None` skip to the next event.
    Skip(Option<Span>),
}

/// One seat's copy of an exercise that a host runs.
#[derive(Debug)]
pub struct Replica {
    exercise: Exercise,
    /// The room as the host has it. It is kept only while there are commands that the host has not answered.
    confirmed: Option<Centre>,
    pending: VecDeque<(u64, Command)>,
    answered: VecDeque<(u64, Command)>,
    last_number: u64,
    outbox: Vec<Order>,
}

impl Deref for Replica {
    type Target = Exercise;

    fn deref(&self) -> &Exercise {
        &self.exercise
    }
}

impl Snapshot {
    /// All that `seat` may know of an exercise now.
    pub fn of(exercise: &Exercise, seat: Seat) -> Self {
        let Exercise { centre, log, .. } = exercise;
        let (state, view) = (&centre.state, SeatView::new(centre, seat));
        let earliest = state.live().next().map_or(state.now, |it| it.call.connected());
        let is_history = |event: &Event| match event {
            Event::Incident(_, Change::Edited(..) | Change::Spoke(_)) => false,
            event => event.incident().and_then(|id| state.incident(id)).is_some_and(|it| it.ending.is_none()),
        };
        let recent = log[log.partition_point(|it| it.at < earliest)..].iter().rev();
        let mut history: Vec<_> = recent
            .filter(|it| it.events.iter().any(is_history))
            .take(MAX_HISTORY)
            .map(|it| view.redact(it))
            .collect();
        history.reverse();
        // The rules as they are now, with any definition that has been switched.
        let mut inputs = ExerciseInputs { rules: centre.rules.clone(), ..exercise.inputs.clone() };
        let (mut heading, mut state, mut trainer_state) =
            (exercise.heading.clone(), state.clone(), TrainerState::default());
        state.control.notices.retain(|(_, it)| view.reads(it));
        if view.has_trainers_desk() {
            trainer_state = centre.trainer_state.clone();
        } else {
            // The seed follows from the sitting.
            heading.sitting = None;
            (heading.seed, inputs.programme) = (Seed(0), inputs.programme.map(|it| it.briefing().into()));
        }
        Self { seat, heading, inputs, state, trainer_state, history }
    }
}

impl Replica {
    /// A copy that starts from a host's snapshot. `None` if the snapshot does not hold together.
    pub fn new(snapshot: Snapshot) -> Option<Self> {
        let Snapshot { seat, heading, inputs, state, trainer_state, history } = snapshot;

        if !inputs.region.is_whole() || !history.iter().all(|it| it.fits(&inputs.rules, &inputs.region)) {
            return None;
        }
        let empty = Exercise::new(heading, &inputs);
        let centre = empty.centre.standing_at(state, trainer_state)?;
        Some(Self {
            last_number: centre.state.last_number(seat),
            exercise: Exercise { seat, centre, log: history, ..empty },
            confirmed: None,
            pending: VecDeque::new(),
            answered: VecDeque::new(),
            outbox: Vec::new(),
        })
    }

    /// Takes `fresh`'s view after a new connection, and sends again whatever the host lacks.
    pub fn catch_up(&mut self, fresh: Self) {
        let old = std::mem::replace(self, fresh);
        let known = self.last_number;
        self.exercise.revision = old.revision + 1;
        self.pending =
            old.answered.into_iter().chain(old.pending).filter(|(number, _)| *number > known).collect();
        self.outbox =
            self.pending.iter().map(|(number, command)| Order::Do(*number, command.clone())).collect();
        self.last_number = known.max(old.last_number);
        self.rebase(|_| {});
    }

    /// How many of its commands the host has yet to answer.
    pub fn unanswered(&self) -> usize {
        self.pending.len()
    }

    /// What is waiting to be sent to the host.
    pub fn take_orders(&mut self) -> Vec<Order> {
        std::mem::take(&mut self.outbox)
    }

    /// Asks the host to let time pass: by `span`, or with none until something happens.
    pub fn ask_to_skip(&mut self, span: Option<Span>) {
        self.outbox.push(Order::Skip(span));
    }

    /// Shows a command's effect at once, and queues it for the host.
    pub fn submit(&mut self, command: &Command) -> Result<(), Refusal> {
        let number = self.last_number.saturating_add(1);
        let by = Author::Seat(self.seat, number);
        let events = decide::decide(&self.centre, by, command)?;
        if self.unanswered() >= MAX_PENDING {
            return Err(Refusal::new("The host has not answered for a long time. Wait for it to come back."));
        }
        self.last_number = number;
        self.pending.push_back((number, command.clone()));
        self.outbox.push(Order::Do(number, command.clone()));
        self.confirmed.get_or_insert_with(|| self.exercise.centre.clone());
        self.exercise.revision += 1;
        guess(&mut self.exercise.centre, by, events);
        Ok(())
    }

    /// Takes what has happened at the host, and its answers: each command's number, and whether it was done.
    /// It says whether the records made sense.
    pub fn follow(&mut self, records: Vec<Record>, now: Moment, answers: &[(u64, bool)]) -> bool {
        if now > Moment::LAST || !records.iter().all(|it| it.fits(&self.centre.rules, &self.centre.region)) {
            return false;
        }
        for (number, was_done) in answers {
            let command = self.pending.pop_front_if(|(first, _)| *first <= *number);
            self.answered.extend(command.filter(|_| *was_done));
        }
        self.answered.drain(..self.answered.len().saturating_sub(KEPT));
        self.rebase(|centre| {
            for record in &records {
                centre.apply(record);
            }
            centre.state.now = centre.state.now.max(now);
        });
        self.exercise.log.extend(records.into_iter().filter(|it| !it.events.is_empty()));
        true
    }

    /// Makes a change to the room as the host has it, and does the unanswered commands again on top.
    fn rebase(&mut self, change: impl FnOnce(&mut Centre)) {
        let Exercise { centre, seat, revision, .. } = &mut self.exercise;
        if let Some(confirmed) = self.confirmed.take() {
            *centre = confirmed;
        }
        *revision += 1;
        change(centre);
        self.confirmed = (!self.pending.is_empty()).then(|| centre.clone());
        for (number, command) in &self.pending {
            let by = Author::Seat(*seat, *number);
            if let Ok(events) = decide::decide(centre, by, command) {
                guess(centre, by, events);
            }
        }
    }
}

/// Applies what the host is expected to decide. Only the host ends an exercise.
fn guess(centre: &mut Centre, by: Author, events: Vec<Event>) {
    if !events.is_empty() && !events.contains(&Event::Room(RoomEvent::Finished)) {
        centre.apply(&Record { seq: 0, at: centre.state.now, by, events });
    }
}
