//! Files: journals, settings and the text that users bring.

mod folder;
pub mod journal;
mod settings;
mod text;
mod writer;

use std::path::{Path, PathBuf};

pub use folder::{DataFolder, Saved};
pub use settings::{Settings, Theme};
pub use text::{read_stdin, read_text, read_vocabulary};
pub use writer::Writer;

#[derive(Clone, Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
pub struct FileError {
    pub path: PathBuf,
    cause: String,
}

impl FileError {
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        Self { path: path.to_owned(), cause: cause.to_string() }
    }

    fn io(path: &Path) -> impl Fn(std::io::Error) -> Self {
        move |error| match error.kind() {
            std::io::ErrorKind::NotFound => Self::new(path, "there is no such file or folder"),
            std::io::ErrorKind::IsADirectory => Self::new(path, "this is a folder, not a file"),
            _ => Self::new(path, error),
        }
    }
}
