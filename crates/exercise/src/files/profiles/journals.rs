//! Which journals are one person's alone.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use dispatch_engine::room::Author;
use dispatch_engine::room::state::{Event, RoomEvent};

use super::is_same_name;
use crate::files::journal::{Entry, HEADER_LINES, check_format, is_a_seal};
use crate::files::portable::has_a_writer;
use crate::files::{DataFolder, FileError};

impl DataFolder {
    /// The journals in the exercises folder that have this person and nobody else in them, and damaged
    /// copies.
    pub fn journals_of(&self, name: &str) -> Vec<PathBuf> {
        let entries = std::fs::read_dir(self.exercises_path()).into_iter().flatten().flatten();
        let files = entries.filter(|it| it.file_type().is_ok_and(|it| it.is_file())).map(|it| it.path());
        let journals = files.filter(|it| it.extension().is_some_and(|it| it == "journal" || it == "damaged"));
        journals.filter(|path| is_alone_in(path, name) == Some(true)).collect()
    }
}

/// Whether this person is the only one in a journal. `None` if that cannot be told.
fn is_alone_in(path: &Path, name: &str) -> Option<bool> {
    let mut lines = BufReader::new(File::open(path).ok()?).split(b'\n');
    check_format(&lines.next()?.ok()?).ok()?;
    let mut own_seats = Vec::new();
    for line in lines.skip(HEADER_LINES - 1) {
        // What follows a damaged line may still be someone else's work.
        let line = line.ok()?;
        let Some(record) = Entry::decode(&line).filter(|_| !is_a_seal(&line)) else { continue };
        let record = record.ok()?.into_record();
        for event in &record.events {
            match event {
                Event::Room(RoomEvent::Seated(seat, it)) if is_same_name(&it.name, name) => {
                    own_seats.push(*seat)
                }
                Event::Room(RoomEvent::Seated(..)) => return Some(false),
                _ => {}
            }
        }
        if matches!(record.by, Author::Seat(seat, _) if !own_seats.contains(&seat)) {
            return Some(false);
        }
    }
    Some(!own_seats.is_empty())
}

/// Refuses a journal that another console is writing.
pub(super) fn check_closed(path: &Path) -> Result<(), FileError> {
    if has_a_writer(path) {
        return Err(FileError::new(path, "this exercise is open in another console. Close it there first"));
    }
    Ok(())
}
