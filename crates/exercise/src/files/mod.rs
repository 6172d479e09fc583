//! Files: journals, settings and the text that users bring.

pub mod assignments;
pub mod call_log;
pub mod comments;
mod crash;
pub mod drafts;
mod folder;
pub mod homework;
pub mod hosting;
pub mod journal;
mod log;
pub mod maps;
pub mod misses;
pub mod output;
pub mod pack;
pub mod page;
mod portable;
pub mod profiles;
pub mod regions;
pub mod reports;
mod roaming;
pub mod scenarios;
mod settings;
pub mod spreadsheet;
pub mod tables;
mod text;
mod writer;

use std::io;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use chrono::NaiveDate;
use dispatch_rules::text::slug;
pub use folder::{DataFolder, Saved, new_journal_in};
pub use settings::{Settings, TalkKey, Talking, Theme, VoiceSettings};
pub use text::{read_stdin, read_text, read_vocabulary};
pub use writer::Writer;

/// What went wrong with a file, as a message that starts with its path.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    pub path: PathBuf,
    cause: String,
    blame: Blame,
}

/// What a failure is put down to, which decides whether the file may be set aside.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Blame {
    /// What is in the file is wrong.
    Contents,
    /// Nothing is wrong with the file but that this version cannot read it.
    Version,
    /// It could not be reached just now, and may well be sound.
    System,
    /// Another console is writing it.
    OtherConsole,
}

impl FileError {
    /// An error about what is in the file, or about its name.
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        Self { path: path.to_owned(), cause: cause.to_string(), blame: Blame::Contents }
    }

    /// The message without the path.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// Whether the trouble is that another console is writing the file.
    pub(crate) fn is_open_elsewhere(&self) -> bool {
        self.blame == Blame::OtherConsole
    }

    /// The refusal of a name that only a new file may have.
    fn taken(path: &Path) -> Self {
        Self::new(path, "that file exists. Choose another name, or delete it first")
    }

    /// The refusal of a sound file that needs something which this machine lacks.
    pub(crate) fn needs_more(path: &Path, cause: &str) -> Self {
        Self { blame: Blame::System, ..Self::new(path, cause) }
    }

    fn newer(path: &Path, cause: &str) -> Self {
        Self { blame: Blame::Version, ..Self::new(path, cause) }
    }

    /// Renames a damaged file of our own, so that it is kept and is not met at each start.
    fn setting_the_file_aside(mut self) -> Self {
        let names = (1..).map(|copy| {
            self.path.with_extension(if copy == 1 { "damaged".into() } else { format!("{copy}.damaged") })
        });
        let aside = names.into_iter().find(|path| !path.exists()).unwrap_or_default();
        if self.blame == Blame::Contents && portable::rename(&self.path, &aside).is_ok() {
            self.cause +=
                &format!(". It was set aside as {}", aside.file_name().unwrap_or_default().display());
        }
        self
    }

    fn io(path: &Path) -> impl Fn(io::Error) -> Self {
        move |error| {
            let cause = match error.kind() {
                ErrorKind::NotFound => "there is no such file or folder",
                ErrorKind::IsADirectory => return Self::new(path, "this is a folder, not a file"),
                // Windows says only that access is denied.
                ErrorKind::PermissionDenied if cfg!(windows) && path.is_dir() => {
                    "this is a folder where a file is needed, or one that you may not use"
                }
                ErrorKind::PermissionDenied if cfg!(windows) => {
                    "access is denied. If another program has it open, close it there"
                }
                _ if portable::is_in_use(&error) => "another program has it open. Close it there",
                _ => &error.to_string(),
            };
            Self { blame: Blame::System, ..Self::new(path, cause) }
        }
    }
}

/// An absolute path, or else the path as it was given.
pub fn in_full(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

/// Removes a file that is no longer needed. A failure stops nothing, so it is only logged, as `what`.
pub(crate) fn remove_leftover(path: &Path, what: &'static str) {
    if let Err(error) = portable::patiently(|| std::fs::remove_file(path))
        && error.kind() != ErrorKind::NotFound
    {
        tracing::warn!(what, kind = ?error.kind(), "a file could not be removed");
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

fn is_ron(path: &Path) -> bool {
    has_extension(path, "ron")
}

/// The files in a folder that have this extension, sorted by name. A folder that is not there has none.
fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<_> = entries.map(|it| it.path()).filter(|it| has_extension(it, extension)).collect();
    paths.sort();
    paths
}

/// A title as the start of a file's name. It is cut short, since a name has a limit.
pub(crate) fn stem_of(title: &str) -> String {
    slug(title).chars().take(40).collect()
}

/// The name that is `up` folders from the end of a stored path, which may have been written on Windows.
fn name_in(stored: &Path, up: usize) -> String {
    let text = stored.to_string_lossy();
    let separators: &[char] = if text.starts_with('/') { &['/'] } else { &['/', '\\'] };
    text.rsplit(separators).filter(|it| !it.is_empty()).nth(up).unwrap_or_default().to_owned()
}

/// Reads a day that was typed. The year has to come first and in full, so that 15-01-27 is never misread.
pub fn read_day(text: &str) -> Result<NaiveDate, &'static str> {
    text.parse().ok().filter(|_| text.find('-') == Some(4)).ok_or("write the day like 2027-03-31")
}
