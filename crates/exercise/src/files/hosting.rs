//! What a host needs, besides its journals, to carry on after it is killed. It holds the codes, so it is
//! kept apart from the journals, which get sent round.

use std::net::{IpAddr, SocketAddr};
use std::path::{Path, PathBuf};

use dispatch_engine::room::state::{Mode, Scheme};
use dispatch_engine::room::{Role, Seat};
use dispatch_rules::text::fold;
use serde::{Deserialize, Serialize};

use super::output::{check_new, free_name, is_journal, is_same_place, write_secret};
use super::text::{newer_format, read_text_up_to};
use super::{FileError, files_in, has_extension, in_full, name_in};

/// The name of the file that each room of a class starts from.
const HEADER: &str = "room.header";

/// The contents of a `.host` file: the address, the codes and the members of a hosted exercise.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hosting {
    pub format: u32,
    pub title: String,
    pub address: SocketAddr,
    /// The code that trainees join with.
    pub code: String,
    /// The code that gives the trainer's seat.
    pub trainers_code: String,
    /// The shared room's journal. For a class it has only the header that each room starts from.
    pub journal: PathBuf,
    /// The class's settings, if everyone has a room of their own.
    pub class: Option<Class>,
    pub members: Vec<Membership>,
}

/// The settings of a class, in which everyone has a room of their own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Class {
    /// The seats that each trainee works. Automatic colleagues take the rest.
    pub seats: Vec<Role>,
    pub mode: Mode,
    pub scheme: Scheme,
    pub has_started: bool,
    /// Whether the trainer has ended it, so that nobody more can join.
    #[serde(default)]
    pub has_ended: bool,
    /// Whether the trainees may have their results.
    #[serde(default)]
    pub is_released: bool,
    /// The trainer's file of the assignment that it is a sitting of.
    #[serde(default)]
    pub assignment: Option<PathBuf>,
}

/// One person who has joined, whether or not they are still there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Membership {
    pub seat: Seat,
    pub name: String,
    /// The secret that lets the seat come back by itself.
    pub token: String,
    /// The journal of their own room, in a class.
    pub journal: Option<PathBuf>,
    pub is_a_trainer: bool,
    pub is_removed: bool,
    /// The id of the console that they last joined from.
    #[serde(default)]
    pub console: String,
    /// That console's address.
    #[serde(default)]
    pub from: Option<IpAddr>,
}

impl Hosting {
    /// The version of the file's format that this program writes.
    pub const FORMAT: u32 = 1;
    /// The extension of a host's file.
    pub(super) const EXTENSION: &str = "host";

    /// The path of the host's file that goes with a journal, or with a class's folder.
    pub fn path_beside(journal: &Path) -> PathBuf {
        without_journal_extension(journal).with_added_extension(Self::EXTENSION)
    }

    /// The host's file that `path` is, or else the one that belongs to that journal or class's folder.
    pub fn find(path: &Path) -> Option<PathBuf> {
        if has_extension(path, Self::EXTENSION) && path.is_file() && !is_journal(path) {
            return Some(path.to_owned());
        }
        let is_its_own = |file: &PathBuf| match Self::read(file) {
            // A class can be named as it was to `--journal`, though only its folder is there.
            Ok(it) => is_same_place(it.results(), path) || (it.class.is_some() && !path.exists()),
            // Whoever reads it next says what is wrong with it.
            Err(_) => file.is_file() && !is_journal(file),
        };
        // Earlier versions dropped any extension, so that `group.1` had `group.host`.
        [Self::path_beside(path), path.with_extension(Self::EXTENSION)].into_iter().find(is_its_own)
    }

    /// Refuses a name for a new exercise if one of the files that it needs is taken.
    pub fn check_free(journal: &Path, is_a_class: bool) -> Result<(), FileError> {
        let earlier = if is_a_class {
            files_in(&without_journal_extension(journal), "journal").pop()
        } else {
            Some(journal.to_owned())
        };
        earlier.into_iter().chain([Self::path_beside(journal)]).try_for_each(|it| check_new(&it))
    }

    /// A copy whose journal is at `journal`. For a class, the journals are in a folder of that name.
    pub fn kept_at(&self, journal: &Path) -> Self {
        let mut moved = Self { journal: in_full(journal), ..self.clone() };
        if self.class.is_some() {
            moved.journal = without_journal_extension(&moved.journal).join(HEADER);
            for at in 0..moved.members.len() {
                moved.members[at].journal =
                    Some(moved.own_journal(self.members[at].seat, &self.members[at].name));
            }
        }
        moved
    }

    /// The path of the journal for one member of a class.
    pub fn own_journal(&self, seat: Seat, name: &str) -> PathBuf {
        // Folding can turn one letter into many, and a file's name has a limit.
        let name: String = fold(name).chars().take(40).collect();
        self.journal.with_file_name(format!("{:02}-{name}.journal", seat.0))
    }

    /// A free name for a second journal of a member whose first cannot be carried on.
    pub fn second_journal(first: &Path) -> PathBuf {
        free_name(|number| first.with_extension(format!("{}.journal", number + 1)))
    }

    /// The journal of each room: the shared one, or each member's in their order.
    pub fn room_journals(&self) -> Vec<&Path> {
        match self.class {
            Some(_) => self.members.iter().filter_map(|it| it.journal.as_deref()).collect(),
            None => vec![&self.journal],
        }
    }

    /// The shared room's journal, or a class's folder of them.
    pub fn results(&self) -> &Path {
        self.class.as_ref().and(self.journal.parent()).unwrap_or(&self.journal)
    }

    /// Reads a host's file, whose journals are taken to be beside it. One in a newer format is refused.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let text = read_text_up_to(path, 1)?;
        if newer_format(&text, Self::FORMAT) {
            return Err(FileError::newer(
                path,
                "a newer Dispatch Console hosted this. Update to carry on with it",
            ));
        }
        let mut hosting: Self = ron::from_str(&text).map_err(|error| FileError::new(path, error))?;
        hosting.look_beside(&in_full(path));
        Ok(hosting)
    }

    /// Points at the journals beside `file`. The stored paths are stale once it is copied, moved or renamed.
    fn look_beside(&mut self, file: &Path) {
        let is_a_class = self.class.is_some();
        let stored = file.with_file_name(name_in(&self.journal, usize::from(is_a_class)));
        let is_renamed = Self::path_beside(&stored) != file && stored.with_extension(Self::EXTENSION) != file;
        let namesakes = [file.with_extension("journal"), file.with_extension("")];
        let namesake =
            namesakes.into_iter().find(|it| is_renamed && it.exists() && it.is_dir() == is_a_class);
        let results = namesake.unwrap_or(stored);
        for journal in self.members.iter_mut().filter_map(|it| it.journal.as_mut()) {
            *journal = results.join(name_in(journal, 0));
        }
        self.journal = if is_a_class { results.join(HEADER) } else { results };
        // A sitting's file is among the trainer's records, which are beside their assignments.
        let assignment = self.class.as_mut().and_then(|it| it.assignment.as_mut());
        if let Some((stored, records)) = assignment.zip(file.parent()) {
            let beside = records.with_file_name(name_in(stored, 0));
            if !stored.exists() && beside.is_file() {
                *stored = beside;
            }
        }
    }

    /// Saves it at `path`, where only its owner can read the codes.
    pub fn write(&self, path: &Path) -> Result<(), FileError> {
        let text = ron::ser::to_string_pretty(self, ron::ser::PrettyConfig::default());
        write_secret(path, text.map_err(|error| FileError::new(path, error))?)
    }
}

/// A path without `.journal`. Any other ending is part of the name, as in `group.1`.
fn without_journal_extension(path: &Path) -> PathBuf {
    if has_extension(path, "journal") { path.with_extension("") } else { path.to_owned() }
}
