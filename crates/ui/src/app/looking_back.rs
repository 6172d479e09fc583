//! Opens a debrief from a trainee's history or a class's table, and goes back there afterwards.

use std::path::{Path, PathBuf};

use dispatch_engine::room::Seat;
use dispatch_engine::room::state::Record;
use dispatch_exercise::files::journal::Journal;
use dispatch_exercise::files::{DataFolder, FileError};
use dispatch_exercise::session::Live;

use super::assessing::debrief_of_sitting;
use super::{Console, Screen};
use crate::screens::debrief::{DebriefScreen, Origin};

impl Origin {
    /// Turns back into the screen that it was, showing `problem`.
    fn into_screen(self, problem: Option<String>) -> Screen {
        match self {
            Self::Progress(mut screen) => {
                screen.problem = problem;
                Screen::Progress(screen)
            }
            Self::Class(mut screen) => {
                screen.problem = problem;
                Screen::Class(screen)
            }
        }
    }

    /// Opens a journal's debrief.
    ///
    /// A trainer's rulings can be added only to a whole, finished journal, so any other is opened read-only.
    fn debrief(path: &Path, folder: &DataFolder) -> Result<DebriefScreen, FileError> {
        let journal = Journal::read(path)?;
        if journal.heading.sitting.is_some() {
            return debrief_of_sitting(&journal, path, folder);
        }
        let is_whole = journal.loss.is_none() && journal.records.iter().any(Record::ends_the_exercise);
        match is_whole.then(|| Live::resume(path)) {
            Some(Ok((exercise, _))) => Ok(DebriefScreen::new(exercise, None)),
            _ => DebriefScreen::read_only(&journal, path),
        }
    }
}

impl Console {
    /// Opens a journal's debrief from the progress or class screen, which is kept to go back to.
    pub(super) fn look_back(&mut self, ctx: &egui::Context, path: PathBuf, seat: Option<Seat>) {
        let origin = match self.take_screen() {
            Screen::Progress(screen) => Origin::Progress(screen),
            Screen::Class(screen) => Origin::Class(screen),
            other => return self.screen = other,
        };
        let (trainee, folder) = (self.settings.current().trainee.clone(), self.folder.clone());
        self.wait_for(ctx, "Opening", move || {
            Ok(match Origin::debrief(&path, &folder) {
                Ok(mut debrief) => {
                    debrief.turn_to(seat.or_else(|| debrief.exercise().seat_of(&trainee)));
                    if let Origin::Class(class) = &origin
                        && let Some(vetting) = class.vetting_of(&path, seat)
                    {
                        debrief.take_vetting(vetting);
                    }
                    debrief.origin = Some(origin);
                    Screen::Debrief(Box::new(debrief))
                }
                Err(error) => origin.into_screen(Some(format!("Its debrief cannot be opened. {error}"))),
            })
        });
    }

    /// Returns from a debrief to the screen that opened it. It returns `false` if there is no such screen.
    pub(super) fn go_back(&mut self, ctx: &egui::Context) -> bool {
        let Screen::Debrief(debrief) = &mut self.screen else { return false };
        let Some(mut origin) = debrief.origin.take() else { return false };
        if let Origin::Class(class) = &mut origin {
            class.is_stale = debrief.has_changed;
        }
        let debrief = self.take_screen();
        self.wait_for(ctx, "", move || Ok(origin.into_screen(debrief.close().err())));
        true
    }
}
