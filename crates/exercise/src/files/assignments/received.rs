//! The trainee's side of an assignment: the file that they were given, and each sitting of it on their console.

use std::path::{Path, PathBuf};

use chrono::{DateTime, Utc};
use dispatch_rules::text::fold;
use serde::{Deserialize, Serialize};

use super::{Assignment, copy_to};
use crate::files::folder::{Kept, wait_for_lock};
use crate::files::journal::{AssignmentId, random_hex};
use crate::files::output::{Written, write_atomically};
use crate::files::text::read_text;
use crate::files::{DataFolder, FileError, files_in, name_in};

/// One sitting that was begun on this console. It counts as an attempt even if its journal is deleted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sat {
    /// The sitting's id.
    pub id: String,
    pub name: String,
    pub begun: DateTime<Utc>,
    pub journal: PathBuf,
    pub is_finished: bool,
}

/// An assignment that has been opened on this console.
#[derive(Clone, Debug)]
pub struct Received {
    pub assignment: Assignment,
    /// Its sittings here by anyone, the oldest first.
    pub sittings: Vec<Sat>,
}

impl Received {
    /// One person's sittings. Leaving out a fada or a space makes nobody new.
    pub fn sittings_of(&self, name: &str) -> impl Iterator<Item = &Sat> {
        let name = fold(name);
        self.sittings.iter().filter(move |it| fold(&it.name) == name)
    }
}

fn read_sittings(path: &Path) -> Result<Vec<Sat>, FileError> {
    if !path.exists() {
        return Ok(Vec::new());
    }
    ron::from_str(&read_text(path)?).map_err(|error| FileError::new(path, error))
}

impl DataFolder {
    fn homework_path(&self, id: &AssignmentId, extension: &str) -> PathBuf {
        self.kept(Kept::Homework).join(id.short()).with_extension(extension)
    }

    /// Reads an assignment's file, and keeps a copy so that it stays listed.
    pub fn receive(&self, path: &Path) -> Result<Received, FileError> {
        let assignment = Assignment::read(path)?;
        let kept = self.homework_path(&assignment.id, Assignment::EXTENSION);
        if !Assignment::read(&kept).is_ok_and(|it| it.id == assignment.id) {
            write_atomically(&kept, std::fs::read(path).map_err(FileError::io(path))?)?;
        }
        self.with_sittings(assignment)
    }

    /// An assignment with its sittings here, as they are now.
    pub(crate) fn with_sittings(&self, assignment: Assignment) -> Result<Received, FileError> {
        let mut sittings = read_sittings(&self.homework_path(&assignment.id, "ron"))?;
        for sat in &mut sittings {
            // The stored path is stale once the data folder has been moved.
            let here = self.exercises_path().join(name_in(&sat.journal, 0));
            if !sat.journal.exists() && here.is_file() {
                sat.journal = here;
            }
        }
        Ok(Received { sittings, assignment })
    }

    /// The assignments that have been opened here, the newest first, and what is wrong with any that cannot be read.
    pub fn received(&self) -> (Vec<Received>, Vec<FileError>) {
        let (mut all, mut problems) = (Vec::new(), Vec::new());
        for file in files_in(&self.kept(Kept::Homework), Assignment::EXTENSION) {
            match Assignment::read(&file).and_then(|it| self.with_sittings(it)) {
                Ok(received) => all.push(received),
                Err(problem) => problems.push(problem),
            }
        }
        all.sort_by_key(|it| std::cmp::Reverse(it.assignment.set_at));
        (all, problems)
    }

    /// Writes a sitting down, in place of any earlier note of the same one.
    pub(crate) fn note_sitting(&self, assignment: &AssignmentId, sat: Sat) -> Result<(), FileError> {
        let (path, _lock) = (self.homework_path(assignment, "ron"), wait_for_lock(self.path())?);
        let mut sittings = read_sittings(&path)?;
        match sittings.iter_mut().find(|it| it.id == sat.id) {
            Some(earlier) => *earlier = sat,
            None => sittings.push(sat),
        }
        let text = ron::ser::to_string_pretty(&sittings, ron::ser::PrettyConfig::default().depth_limit(1));
        write_atomically(&path, text.map_err(|error| FileError::new(&path, error))?)
    }

    /// A random name for this data folder, by which a trainer can see that two people sat at one console.
    pub fn console_id(&self) -> Result<String, FileError> {
        let (path, _lock) = (self.local_path().join("console-id.txt"), wait_for_lock(self.local_path())?);
        if !path.exists() {
            write_atomically(&path, random_hex(8).map_err(|why| FileError::new(&path, why))?)?;
        }
        Ok(read_text(&path)?.trim().chars().take(32).collect())
    }
}

impl Sat {
    /// Saves a copy of its journal, to give to the trainer.
    pub fn hand_in(&self, path: &Path) -> Result<Written, FileError> {
        copy_to(&self.journal, path)
    }
}
