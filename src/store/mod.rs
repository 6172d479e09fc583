//! Files: journals, settings and the text that users bring.

pub mod call_log;
mod crash;
pub mod drafts;
mod folder;
pub mod homework;
pub mod hosting;
pub mod journal;
pub mod pack;
pub mod page;
mod portable;
pub mod profiles;
pub mod regions;
pub mod reports;
pub mod scenarios;
mod settings;
pub mod sheet;
pub mod tables;
mod text;
mod writer;

use std::path::{Path, PathBuf};

pub use folder::{DataFolder, Saved, new_journal_in};
pub use settings::{Settings, Theme};
pub use text::{read_stdin, read_text, read_vocabulary};
pub use writer::Writer;

#[derive(Clone, Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    pub path: PathBuf,
    cause: String,
    /// Nothing is wrong with the file but that this version cannot read it.
    is_newer: bool,
}

impl FileError {
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        Self { path: path.to_owned(), cause: cause.to_string(), is_newer: false }
    }

    pub fn cause(&self) -> &str {
        &self.cause
    }

    fn newer(path: &Path, cause: &str) -> Self {
        Self { is_newer: true, ..Self::new(path, cause) }
    }

    /// Renames a damaged file of our own, so that it is kept and is not met at each start.
    fn setting_the_file_aside(mut self) -> Self {
        let names = (1..).map(|copy| {
            self.path.with_extension(if copy == 1 { "damaged".into() } else { format!("{copy}.damaged") })
        });
        let aside = names.into_iter().find(|path| !path.exists()).unwrap_or_default();
        if !self.is_newer && std::fs::rename(&self.path, &aside).is_ok() {
            self.cause +=
                &format!(". It was set aside as {}", aside.file_name().unwrap_or_default().display());
        }
        self
    }

    fn io(path: &Path) -> impl Fn(std::io::Error) -> Self {
        move |error| match error.kind() {
            std::io::ErrorKind::NotFound => Self::new(path, "there is no such file or folder"),
            std::io::ErrorKind::IsADirectory => Self::new(path, "this is a folder, not a file"),
            // Windows says only that access is denied.
            std::io::ErrorKind::PermissionDenied if cfg!(windows) && path.is_dir() => {
                Self::new(path, "this is a folder where a file is needed, or one that you may not use")
            }
            std::io::ErrorKind::PermissionDenied if cfg!(windows) => {
                Self::new(path, "access is denied. If another program has it open, close it there")
            }
            _ if portable::is_in_use(&error) => {
                Self::new(path, "another program has it open. Close it there")
            }
            _ => Self::new(path, error),
        }
    }
}

fn is_ron(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
}
