//! The automatic colleagues work the same calls, for the debrief to set beside a person's.

use std::collections::BTreeSet;
use std::sync::Arc;

use dispatch_engine::experiment::Experiment;
use dispatch_engine::marking::Debrief;
use dispatch_engine::room::dispatch::{queue, targets};
use dispatch_engine::room::incident::{CallNumber, Change, Fact, IncidentId};
use dispatch_engine::room::state::{
    CueId, Event, Inject, Note, RoomEvent, RunSummary, TrainerEvent, WorldOptions,
};
use dispatch_engine::room::{Action, Author, Command, Role};
use dispatch_rules::time::Span;

use super::{Live, Unattended};

/// How long the colleagues get after the end, so that a call near it is not counted as unreached.
const RUN_OUT: Span = Span::minutes(30);

impl Live {
    /// Whether a person worked in it, and the colleagues have not had their turn.
    pub fn lacks_a_baseline(&self) -> bool {
        self.centre.state.finished
            && self.centre.trainer_state.notes.baseline.is_none()
            && self.lacks_its_map().is_none()
            && self.has_a_persons_work()
    }

    /// Adds the colleagues' result to the journal, if it lacks one. A sitting's is sealed, and is left as it is.
    pub fn record_baseline(&mut self) {
        if self.lacks_a_baseline() && self.heading.sitting.is_none() {
            self.note(Note::Baseline(self.colleagues_outcome()));
        }
    }

    /// Whether a person did anything to an incident.
    pub(super) fn has_a_persons_work(&self) -> bool {
        self.log
            .iter()
            .any(|it| matches!(it.by, Author::Seat(..)) && it.events.iter().any(|it| it.incident().is_some()))
    }

    /// Has the colleagues work the exercise again, and gives their result.
    pub fn colleagues_outcome(&self) -> RunSummary {
        let mut again = self.worked_by_colleagues();
        let was_all_reached = self
            .centre
            .state
            .live()
            .all(|it| !queue::is_waiting(&self.centre, it) && targets::due(&self.centre, it).is_none());
        again.advance(if was_all_reached { RUN_OUT } else { Span::ZERO });
        Debrief::of(&again.centre).outcome()
    }

    /// The same exercise up to its last record, as the colleagues would have worked it.
    ///
    /// Each call comes at the same moment from the same caller, and each inject happens as it did.
    pub(super) fn worked_by_colleagues(&self) -> Unattended {
        let mut inputs = self.inputs.clone();
        if let Some(programme) = &mut inputs.programme {
            Arc::make_mut(programme).scenario.lasts = None;
        }
        let mut again = Unattended::new(&self.heading, &inputs, &Experiment::default(), None);
        // The colleagues' room goes its own way, so some of what happened here will not apply there.
        let offer = |again: &mut Unattended, command: Command| {
            if let Err(refusal) = again.submit(&command) {
                tracing::debug!(kind = command.kind(), refused_in = %refusal.place, "left out of the baseline");
            }
        };
        for role in [Role::CallTaker, Role::Dispatcher] {
            offer(&mut again, Command::Automatic(role, true));
        }
        let mut queued = BTreeSet::new();
        for record in &self.log {
            again.advance(record.at.since(again.centre.state.now));
            for event in &record.events {
                let is_queued_again =
                    matches!(event, Event::Incident(id, Change::Graded { .. }) if !queued.insert(*id));
                if is_queued_again {
                    continue;
                }
                if let Some(command) = self.repeat(event, record.by, again.centre.trainer_state.planned()) {
                    offer(&mut again, command);
                }
            }
        }
        again
    }

    /// The command that repeats an event, if it was the world's doing. What the room did is not repeated.
    fn repeat(&self, event: &Event, by: Author, planned: usize) -> Option<Command> {
        let by_a_person = matches!(by, Author::Seat(..));
        Some(match event {
            Event::Trainer(TrainerEvent::Planned(cue)) => {
                // Calls are repeated as they were cast, and nobody is there to hold a discussion.
                let is_spent = matches!(
                    cue.inject,
                    Inject::Call { .. } | Inject::Surge { .. } | Inject::Discussion { .. }
                );
                let spent = is_spent.then_some(TrainerEvent::Cued(CueId::of_planned(planned)));
                Command::Trainer(
                    [TrainerEvent::Planned(cue.clone())].into_iter().chain(spent).collect(),
                    None,
                )
            }
            Event::Trainer(dropped @ TrainerEvent::Cued(_)) if by_a_person => {
                Command::trainer_only(dropped.clone())
            }
            Event::Trainer(steady @ TrainerEvent::Steady(_)) => Command::trainer_only(steady.clone()),
            Event::Trainer(cast @ TrainerEvent::Cast(call, _)) => {
                Command::Trainer(vec![cast.clone()], Some(Box::new(Command::Take(*call, None))))
            }
            Event::Room(RoomEvent::Rang(_, Some(call))) if self.inputs.programme.is_none() => {
                Command::Take(*call, None)
            }
            Event::Room(RoomEvent::SetUp(world_options)) => {
                Command::SetUp(WorldOptions { calls_per_day: 0, ..*world_options })
            }
            Event::Room(RoomEvent::Pandemic { level, instruction, .. }) if by_a_person => {
                Command::Pandemic(*level, instruction.clone())
            }
            Event::Room(RoomEvent::Pressure(hospital, pressure)) if by_a_person => {
                Command::Pressure(*hospital, *pressure)
            }
            Event::Room(RoomEvent::Defined { name, on }) => Command::Define { name: name.clone(), on: *on },
            Event::Incident(id, Change::Graded { .. }) => self.as_coded(*id)?,
            _ => return None,
        })
    }

    /// A call with no written caller, as the person left it. It comes when it first reached the queue.
    fn as_coded(&self, id: IncidentId) -> Option<Command> {
        let incident = self
            .centre
            .state
            .incident(id)
            .filter(|it| it.call.number.is_none() && it.call.aborted.is_none())?;
        let triage = incident.triage.code.clone().map(Action::Choose).into_iter().chain(
            incident
                .triage
                .arrest
                .is_some()
                .then_some(Action::SuspectArrest)
                .filter(|_| incident.triage.code.is_none()),
        );
        let actions =
            [incident.location.as_a_match()?.into(), Action::Record(Fact::Patients(incident.patient.count))]
                .into_iter()
                .chain(triage);
        Some(Command::Take(CallNumber::of_made_up(id), Some(Box::new(Action::Several(actions.collect())))))
    }
}
