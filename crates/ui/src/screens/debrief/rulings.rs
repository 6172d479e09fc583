//! Who may rule on a debrief's findings, and where their rulings are kept.

use dispatch_engine::room::Seat;
use dispatch_engine::room::state::{Mode, Note};
use dispatch_exercise::files::FileError;
use dispatch_exercise::files::assignments::OwnAssignment;
use dispatch_exercise::session::Live;

use crate::task::Task;

/// Where a ruling goes, if the person at this console may make one.
pub enum Rulings {
    /// Into the exercise's own journal. So may new weights.
    InTheJournal,
    /// Into the register of the trainer's assignment, with the saving of the latest.
    InTheRegister(Box<OwnAssignment>, Task<Result<(), FileError>>),
    /// Nowhere: the person here is the one who was assessed.
    Closed,
}

impl Rulings {
    /// What is allowed to whoever has just worked an exercise, or opens it from their own history.
    pub fn for_its_owner(exercise: &Live) -> Self {
        let (state, heading) = (&exercise.centre().state, &exercise.heading);
        let was_assessed_here = state.control.mode == Mode::Assessment && state.last_number(Seat::LOCAL) > 0;
        if was_assessed_here || heading.sitting.is_some() || heading.copy_for.is_some() {
            return Self::Closed;
        }
        Self::InTheJournal
    }

    /// Adds a note to the debrief, and keeps it.
    pub(super) fn record(
        &mut self,
        ctx: &egui::Context,
        exercise: &mut Live,
        note: Note,
    ) -> Result<(), FileError> {
        let earlier = self.finish_saving();
        match (self, &note, exercise.heading.sitting.clone()) {
            (Self::InTheJournal, ..) | (_, Note::Review(_), None) => exercise.note(note),
            (Self::InTheRegister(own, saving), Note::Ruling(ruling), Some(sitting)) => {
                let (mut own, ruling) = (own.clone(), ruling.clone());
                *saving = Task::start(ctx, move || own.rule(&sitting, ruling));
                exercise.note_unsaved(note);
            }
            _ => {}
        }
        earlier
    }

    /// Why the latest ruling was not saved, once that is known.
    pub(super) fn failure(&mut self) -> Option<FileError> {
        let Self::InTheRegister(_, saving) = self else { return None };
        saving.finished()?.err()
    }

    /// Waits until the latest ruling is saved.
    pub(super) fn finish_saving(&mut self) -> Result<(), FileError> {
        let Self::InTheRegister(_, saving) = self else { return Ok(()) };
        saving.wait().unwrap_or(Ok(()))
    }
}
