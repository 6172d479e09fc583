//! What a host needs, besides its journals, to carry on after it is killed. It holds the codes, so it is
//! kept apart from the journals, which get sent round.

use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::text::{newer_format, read_text_up_to, write_atomically};
use super::{DataFolder, FileError};
use crate::centre::{Mode, Role, Scheme, Seat};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hosting {
    pub format: u32,
    pub title: String,
    pub address: SocketAddr,
    pub code: String,
    pub trainers_code: String,
    /// The shared room's journal. For a class it has only the header that each room starts from.
    pub journal: PathBuf,
    pub class: Option<Class>,
    pub members: Vec<Membership>,
}

/// Everyone has a room of their own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Class {
    pub seats: Vec<Role>,
    pub mode: Mode,
    pub scheme: Scheme,
    pub has_started: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Membership {
    pub seat: Seat,
    pub name: String,
    /// It lets the seat come back by itself.
    pub token: String,
    /// Their own room's, in a class.
    pub journal: Option<PathBuf>,
    pub is_a_trainer: bool,
    pub is_removed: bool,
}

impl Hosting {
    pub const FORMAT: u32 = 1;
    const EXTENSION: &str = "host";

    pub fn path_beside(journal: &Path) -> PathBuf {
        journal.with_extension(Self::EXTENSION)
    }

    pub fn read(path: &Path) -> Result<Self, FileError> {
        let text = read_text_up_to(path, 1)?;
        if newer_format(&text, Self::FORMAT) {
            return Err(FileError::newer(
                path,
                "a newer Dispatch Console hosted this. Update to carry on with it",
            ));
        }
        ron::from_str(&text).map_err(|error| FileError::new(path, error))
    }

    pub fn write(&self, path: &Path) -> Result<(), FileError> {
        let text = ron::ser::to_string_pretty(self, ron::ser::PrettyConfig::default());
        write_atomically(path, text.map_err(|error| FileError::new(path, error))?)
    }
}

impl DataFolder {
    /// The latest that was hosted from here and not finished, with its title.
    pub fn interrupted_hosting(&self) -> Option<(PathBuf, String)> {
        let paths = std::fs::read_dir(self.exercises_path()).ok()?.flatten().map(|it| it.path());
        let path = paths.filter(|it| it.extension().is_some_and(|it| it == Hosting::EXTENSION)).max()?;
        Hosting::read(&path).ok().map(|it| (path, it.title))
    }
}
