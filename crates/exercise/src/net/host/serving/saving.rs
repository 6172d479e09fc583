//! The host's files: making them, carrying on from them, and moving them when a disk fails.

use std::path::{Path, PathBuf};
use std::time::Instant;

use dispatch_rules::text::fold;

use super::sitting::Assigned;
use super::{Member, Serving};
use crate::assessment::Paper;
use crate::files::assignments::OwnAssignment;
use crate::files::hosting::Hosting;
use crate::files::journal::{ExerciseInputs, Heading, Journal};
use crate::files::{FileError, Writer, in_full, new_journal_in, remove_leftover};
use crate::net::host::Plan;
use crate::net::host::room::Room;
use crate::session::{Live, Start};

fn write_header((heading, inputs): &(Heading, ExerciseInputs), path: &Path) -> Result<(), FileError> {
    Writer::create(path, heading.clone(), inputs.clone())?.close()
}

/// Carries a room on from its journal, and adds to `losses` whatever could not be read.
fn reopen(path: &Path, losses: &mut Vec<String>) -> Result<Room, FileError> {
    let (exercise, loss) = Live::resume(path)?;
    losses.extend(loss.map(|loss| FileError::new(path, loss).to_string()));
    Ok(Room::new(exercise, None))
}

impl Serving {
    /// Makes the files for a new exercise: a shared room's journal, or a class's header.
    pub fn start(hosting: Hosting, plan: Plan) -> Result<Self, FileError> {
        let Plan { start, heading, inputs, journal, is_a_class, starts_itself, assignment, .. } = plan;
        let mut serving = Self::new(hosting, Hosting::path_beside(&journal), starts_itself);
        serving.assigned = assignment.map(Assigned::new);
        if is_a_class {
            let header = serving.header.insert((heading, inputs));
            serving.unsaved_header = write_header(header, &serving.hosting.journal).err();
        } else {
            // The colleagues have every seat until someone takes it.
            let start = Start { seats: Vec::new(), trainee: String::new(), ..start };
            serving.rooms.push(Room::open(heading, &inputs, &start, &serving.hosting.journal));
        }
        serving.saved_or_attended()
    }

    /// Reopens every room from its journal. It also gives what was lost from each damaged one.
    pub fn resume(
        hosting: Hosting,
        file: PathBuf,
        is_unattended: bool,
    ) -> Result<(Self, Vec<String>), FileError> {
        let (mut serving, mut losses) = (Self::new(hosting, file, is_unattended), Vec::new());
        let assignment = serving.hosting.class.as_ref().and_then(|it| it.assignment.as_deref());
        serving.assigned = assignment.map(OwnAssignment::read).transpose()?.map(Assigned::new);
        if serving.hosting.class.is_some() {
            serving.reopen_class(&mut losses)?;
        } else {
            serving.rooms.push(reopen(&serving.hosting.journal, &mut losses)?);
        }
        for at in 0..serving.hosting.members.len() {
            let room = if serving.hosting.class.is_some() { at } else { 0 };
            serving.members.push(Member { room, lost_at: Some(Instant::now()), ..Member::default() });
        }
        Ok((serving.saved_or_attended()?, losses))
    }

    /// Reopens each member's room. One whose journal is of no use starts again, so that the rest can go on.
    fn reopen_class(&mut self, losses: &mut Vec<String>) -> Result<(), FileError> {
        // Every room's journal begins as the header does, so any of them can stand in for it.
        let from_a_room = || self.hosting.room_journals().into_iter().find_map(|it| Journal::read(it).ok());
        let Journal { heading, inputs, .. } =
            Journal::read(&self.hosting.journal).or_else(|error| from_a_room().ok_or(error))?;
        self.header = Some((heading, inputs));
        for at in 0..self.hosting.members.len() {
            let Some(path) = self.hosting.members[at].journal.clone() else {
                return Err(FileError::new(&self.file, "it names a person who has no room"));
            };
            let room = match reopen(&path, losses) {
                Ok(room) => room,
                Err(error) if error.is_open_elsewhere() => return Err(error),
                Err(error) => {
                    let second = Hosting::second_journal(&path);
                    let member = &self.hosting.members[at];
                    let room = self
                        .new_class_room(&second, &member.name, &member.console)
                        .ok_or_else(|| error.clone())?;
                    let member = &mut self.hosting.members[at];
                    losses.push(format!("{error}. {} starts again, in {}.", member.name, second.display()));
                    member.journal = Some(second);
                    room
                }
            };
            self.sign(room.exercise.writer());
            self.rooms.push(room);
        }
        Ok(())
    }

    /// Has a sitting's journal signed as it finishes.
    fn sign(&self, writer: Option<&Writer>) {
        if let Some((writer, assigned)) = writer.zip(self.assigned.as_ref()) {
            writer.sign_with(assigned.own.key());
        }
    }

    /// A new room for one person in a class, saved at `path`. `None` if it is no class with a scenario.
    pub(super) fn new_class_room(&self, path: &Path, name: &str, console: &str) -> Option<Room> {
        if let Some(assigned) = &self.assigned {
            let Paper { start, heading, inputs } = assigned.paper_for(name, console)?;
            let room = Room::open(heading, &inputs, &start, path);
            self.sign(room.exercise.writer());
            return Some(room);
        }
        let ((heading, inputs), class) = (self.header.as_ref()?, self.hosting.class.as_ref()?);
        let start = Start {
            seats: class.seats.clone(),
            mode: class.mode,
            scheme: class.scheme,
            ..Start::of(&inputs.programme.as_ref()?.scenario)
        };
        Some(Room::open(heading.clone(), inputs, &start, path))
    }

    fn saved_or_attended(mut self) -> Result<Self, FileError> {
        self.rooms.iter().filter_map(|it| it.exercise.writer()).for_each(Writer::wait_for_header);
        self.save();
        match self.trouble() {
            Some(error) if self.is_unattended => Err(error.clone()),
            _ => Ok(self),
        }
    }

    /// Writes the host's file. One that named a missing journal could not be resumed from, so then the old is
    /// left.
    pub(super) fn save(&mut self) {
        if self.unsaved_header.is_none() && self.rooms.iter().all(|it| it.unsaved.is_none()) {
            self.unsaved = self.hosting.write(&self.file).err();
        }
    }

    /// The first reason why something is not being saved, if there is one.
    pub(super) fn trouble(&self) -> Option<&FileError> {
        let own = self.unsaved.as_ref().or(self.unsaved_header.as_ref());
        own.or_else(|| self.rooms.iter().find_map(Room::failure))
    }

    /// Whether every journal has caught up, and nothing has failed.
    pub(super) fn is_saved(&self) -> bool {
        self.rooms.iter().all(|it| it.exercise.writer().is_some_and(Writer::has_caught_up))
            && self.trouble().is_none()
    }

    /// Writes the whole of every room to `folder`, and carries on there. On an error, all is saved as it was.
    pub(super) fn move_to(&mut self, folder: &Path) -> Result<(), FileError> {
        let shared = self.rooms.first().map(|it| &it.exercise.heading);
        let heading = self.header.as_ref().map(|(heading, _)| heading).or(shared);
        let journal = new_journal_in(&in_full(folder), &fold(heading.map_or("", |it| &it.scenario)));
        let (hosting, file) = (self.hosting.kept_at(&journal), Hosting::path_beside(&journal));
        // It goes first, so that a disk that is full too is not left with empty journals.
        hosting.write(&file)?;
        let writers =
            self.open_journals(&hosting).inspect_err(|_| remove_leftover(&file, "a host's file"))?;
        writers.iter().for_each(|it| self.sign(Some(it)));
        for (room, writer) in self.rooms.iter_mut().zip(writers) {
            room.exercise.save_to(writer);
            room.unsaved = None;
        }
        // The folder that failed may have been mended, and the name in it was never taken.
        if file != in_full(&self.file) {
            self.remove_own_files();
        }
        (self.hosting, self.file, self.unsaved_header) = (hosting, file, None);
        Ok(())
    }

    /// Makes a new journal for each room, in the order of the rooms.
    fn open_journals(&self, hosting: &Hosting) -> Result<Vec<Writer>, FileError> {
        if let Some(header) = &self.header {
            write_header(header, &hosting.journal)?;
        }
        let open = |(room, path): (&Room, &Path)| {
            Writer::create(path, room.exercise.heading.clone(), room.exercise.inputs().clone())
        };
        self.rooms.iter().zip(hosting.room_journals()).map(open).collect()
    }

    /// Removes the files that serve only to resume from.
    fn remove_own_files(&self) {
        remove_leftover(&self.file, "a host's file");
        if self.header.is_some() {
            remove_leftover(&self.hosting.journal, "a class's header");
        }
    }

    /// Closes every journal, and gives the first thing that was not saved.
    pub(super) fn close(mut self) -> Option<FileError> {
        let (is_finished, mut trouble) = (self.is_finished(), self.trouble().cloned());
        self.members.clear();
        for exercise in self.rooms.iter_mut().map(|it| &mut it.exercise) {
            exercise.record_baseline();
            trouble = trouble.or(exercise.close().err());
        }
        if is_finished {
            self.remove_own_files();
        }
        trouble
    }
}
