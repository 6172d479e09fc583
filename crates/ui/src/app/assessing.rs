//! Setting assignments, sitting them as homework, and opening their sittings.

use std::path::{Path, PathBuf};

use dispatch_exercise::assessment::{Checked, check, finish_homework, start_homework};
use dispatch_exercise::files::assignments::Assignment;
use dispatch_exercise::files::journal::Journal;
use dispatch_exercise::files::{DataFolder, FileError};
use dispatch_exercise::session::{Live, Start};

use super::{Console, Screen};
use crate::request::Request;
use crate::screens::assignments::AssignmentsScreen;
use crate::screens::class::ClassScreen;
use crate::screens::debrief::{DebriefScreen, Rulings};
use crate::screens::exercise::Desks;
use crate::screens::homework::HomeworkScreen;
use crate::task::Task;

/// Opens a sitting's debrief, marked by its assignment if that was set here. Its journal is never changed.
pub(super) fn debrief_of_sitting(
    journal: &Journal,
    path: &Path,
    folder: &DataFolder,
) -> Result<DebriefScreen, FileError> {
    let assignments = folder.assignments().0;
    let Checked { exercise, own, is_withheld } = check(journal, path, &assignments)?;
    if is_withheld {
        return Err(FileError::new(path, Checked::WITHHELD));
    }
    let mut debrief = DebriefScreen::new(exercise, journal.loss.clone());
    if let Some(own) = own {
        debrief.rulings = Rulings::InTheRegister(Box::new(own.clone()), Task::default());
    }
    Ok(debrief)
}

/// Closes homework that has finished, and shows how to hand it in.
pub(super) fn hand_in(mut exercise: Live, folder: DataFolder) -> Screen {
    let mut problems = Vec::from_iter(finish_homework(&folder, &mut exercise).err());
    let Some(sitting) = &exercise.heading.sitting else { return Screen::Next(Box::new(Request::Home)) };
    for (name, attempt) in exercise.attempts().into_iter().filter(|_| !sitting.holds_debrief) {
        problems.extend(
            folder
                .record_attempt(&name, attempt)
                .err()
                .map(|error| format!("Progress was not saved. {error}")),
        );
    }
    let mut screen = HomeworkScreen::new(folder, sitting.name.clone(), Some(&sitting.assignment));
    screen.problems.extend(problems);
    Screen::Homework(screen)
}

impl Console {
    /// Shows the trainer's assignments, with the form for a new one open on `start` if that is given.
    pub(super) fn show_assignments(&mut self, ctx: &egui::Context, start: Option<Start>) {
        let (folder, usual) = (self.folder.clone(), self.inputs());
        self.wait_for(ctx, "", move || Ok(Screen::Assignments(AssignmentsScreen::new(folder, usual, start))));
    }

    /// Shows the trainee's assignments, and opens `file` among them if it is given.
    pub(super) fn show_homework(&mut self, ctx: &egui::Context, file: Option<PathBuf>) {
        let (folder, name, window) =
            (self.folder.clone(), self.settings.current().trainee.clone(), ctx.clone());
        self.wait_for(ctx, "", move || {
            let mut screen = HomeworkScreen::new(folder, name, None);
            if let Some(file) = file {
                screen.take_file(&window, file);
            }
            Ok(Screen::Homework(screen))
        });
    }

    /// Starts an attempt at an assignment on this machine.
    pub(super) fn sit(&mut self, ctx: &egui::Context, assignment: Assignment, name: String) {
        let folder = self.folder.clone();
        self.wait_for(ctx, "Getting the room ready", move || {
            Ok(match start_homework(&folder, &assignment, &name) {
                Ok(exercise) => Screen::Desks(Box::new(Desks::new(exercise, None, None))),
                Err(problem) => {
                    let mut screen = HomeworkScreen::new(folder, name, Some(&assignment.id));
                    screen.problems.push(problem);
                    Screen::Homework(screen)
                }
            })
        });
    }

    /// Shows each cohort's standing, from the trainer's records.
    pub(super) fn show_cohorts(&mut self, ctx: &egui::Context) {
        let mut screen = ClassScreen::new(ctx, self.folder.clone(), Some(self.folder.records_path()));
        screen.shows_cohorts = true;
        self.screen = Screen::Class(screen);
    }
}
