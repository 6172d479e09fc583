//! The one way to write a file that a user names. It never destroys what they made.
//!
//! A command calls [`check`] before its work starts, so that a bad name costs no time. Writing checks again,
//! since the work may have taken hours. The console's own files, such as the settings, share only the last
//! step, which keeps permissions and follows links.

mod disk;
mod kind;

use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use disk::resolve;
pub use disk::write_atomically;
pub(super) use disk::{check_not_read_only, write_like, write_secret};
pub use kind::{FileKind, with_an_extension};

pub(super) use self::kind::{JOURNAL_MAGIC, is_journal};
use super::FileError;
use super::spreadsheet::{self, Cell};
use super::text::read_path;

/// The largest file that is looked into before it is replaced, in megabytes. A larger one is left alone.
const LARGEST_MB: u64 = 256;

/// A file that a command uses, and so must not write its output to.
#[derive(Clone, Debug)]
pub struct Input {
    /// What it is to the command, such as "the log".
    role: &'static str,
    path: PathBuf,
}

impl Input {
    /// The input at `path`, which a refusal calls `role`.
    pub fn new(role: &'static str, path: impl Into<PathBuf>) -> Self {
        Self { role, path: path.into() }
    }
}

/// An output that has been written.
#[derive(Clone, Debug)]
pub struct Written {
    pub path: PathBuf,
    /// The copy of the file that it replaced, which the user has to be told of.
    pub kept: Option<PathBuf>,
}

impl Written {
    /// An output that replaced nothing worth keeping.
    pub(super) fn at(path: &Path) -> Self {
        Self { path: path.to_owned(), kept: None }
    }

    /// The words that name the copy, if one was kept.
    pub fn notice(&self) -> Option<String> {
        let copy = self.kept.as_ref()?;
        Some(format!("{} was there already, and is kept as {}", self.path.display(), copy.display()))
    }
}

/// Whether two paths lead to one place, however they are spelt and whether or not a file is there yet.
pub fn is_same_place(one: &Path, other: &Path) -> bool {
    matches!((resolve(one), resolve(other)), (Ok(one), Ok(other)) if one == other)
}

/// Refuses a path that an output of this kind may not, or cannot, be written to. Nothing is changed.
pub fn check(path: &Path, kind: FileKind, inputs: &[Input]) -> Result<(), FileError> {
    replaceable_contents(path, kind, inputs).map(drop)
}

/// Refuses a name that is taken, for a file that never replaces another, such as a journal.
pub fn check_new(path: &Path) -> Result<(), FileError> {
    if path.symlink_metadata().is_ok() { Err(FileError::taken(path)) } else { Ok(()) }
}

/// What writing at `path` would replace, which is empty if nothing is there. It is an error if it may not be.
fn replaceable_contents(path: &Path, kind: FileKind, inputs: &[Input]) -> Result<Vec<u8>, FileError> {
    let real = resolve(path).map_err(FileError::io(path))?;
    if is_journal(&real) {
        return Err(FileError::new(path, "an output is never written over a journal. Choose another name"));
    }
    if let Some(Input { role, .. }) = inputs.iter().find(|it| is_same_place(&it.path, path)) {
        let cause = format!("this is {role} itself. Choose another name that ends in {}", kind.endings());
        return Err(FileError::new(path, cause));
    }
    kind.check_name(path)?;
    if !disk::check_writable(path)? {
        return Ok(Vec::new());
    }
    let contents = read_path(&real, LARGEST_MB)?;
    kind.check_contents(&contents, path)?;
    Ok(contents)
}

/// Writes an output, unless [`check`] refuses its path.
///
/// Only a file that already says the same is known to be our own unedited output. Any other is first copied
/// to `NAME.1.replaced`, or the next free number.
pub fn write(path: &Path, kind: FileKind, contents: impl AsRef<[u8]>) -> Result<Written, FileError> {
    replace(path, &replaceable_contents(path, kind, &[])?, contents.as_ref())
}

/// Replaces a file that a person has just changed in the window, and keeps a copy as [`write`] does.
pub(super) fn save_over(path: &Path, contents: &[u8]) -> Result<Written, FileError> {
    disk::check_writable(path)?;
    replace(path, &read_path(path, LARGEST_MB)?, contents)
}

fn replace(path: &Path, old: &[u8], new: &[u8]) -> Result<Written, FileError> {
    let mut written = Written::at(path);
    if !old.is_empty() && !kind::says_the_same(old, new) {
        let is_plain = path.symlink_metadata().is_ok_and(|it| it.is_file());
        let original = if is_plain { path.to_owned() } else { resolve(path).map_err(FileError::io(path))? };
        let copy = free_name(|number| original.with_added_extension(format!("{number}.replaced")));
        write_like(&copy, old, &original)?;
        written.kept = Some(copy);
    }
    write_atomically(path, new)?;
    Ok(written)
}

/// Writes a spreadsheet as CSV, TSV or xlsx, by the path's extension.
pub fn write_sheet(
    path: &Path,
    kind: FileKind,
    headings: &[&str],
    rows: &[Vec<Cell>],
) -> Result<Written, FileError> {
    kind.check_name(path)?;
    write(path, kind, spreadsheet::encode(path, headings, rows)?)
}

/// Writes a folder of files, each with its name. The folder may hold nothing but unedited copies of them.
///
/// The files are read together, so one that was left among them would change what they mean.
pub(super) fn write_folder(folder: &Path, files: &[(String, Vec<u8>)]) -> Result<Written, FileError> {
    let real = resolve(folder).map_err(FileError::io(folder))?;
    if real.is_file() {
        return Err(FileError::new(folder, "this is a file, and a folder is needed. Choose a new name"));
    }
    if !real.exists() {
        return write_new_folder(&real, files).map(|()| Written::at(folder)).map_err(FileError::io(folder));
    }
    for entry in std::fs::read_dir(&real).into_iter().flatten().flatten() {
        let ours =
            files.iter().find(|(name, _)| entry.file_name() == name.as_str() && entry.path().is_file());
        if !ours.is_some_and(|(_, new)| read_path(&entry.path(), LARGEST_MB).is_ok_and(|old| old == *new)) {
            return Err(FileError::new(folder, "that folder is not empty. Choose a new one"));
        }
    }
    for (name, contents) in files.iter().filter(|(name, _)| !real.join(name).exists()) {
        write_atomically(&folder.join(name), contents)?;
    }
    Ok(Written::at(folder))
}

/// Refuses a name for a new folder if anything is there but an empty one, or if nothing can be written there.
pub(super) fn check_new_folder(folder: &Path) -> Result<(), FileError> {
    if folder.is_file() {
        return Err(FileError::new(folder, "this is a file, and a folder is needed. Choose a new name"));
    }
    if std::fs::read_dir(folder).is_ok_and(|mut it| it.next().is_some()) {
        return Err(FileError::new(folder, "that folder is not empty. Choose a new one"));
    }
    let writable = disk::check_writable(&folder.join("file"));
    writable.map(drop).map_err(|error| FileError { path: folder.to_owned(), ..error })
}

/// Fills a folder under a temporary name and then renames it, so that it is there whole or not at all.
fn write_new_folder(folder: &Path, files: &[(String, Vec<u8>)]) -> std::io::Result<()> {
    let parent = folder.parent().unwrap_or(folder);
    std::fs::create_dir_all(parent)?;
    let mut filling = tempfile::tempdir_in(parent)?;
    for (name, contents) in files {
        let mut file = File::create(filling.path().join(name))?;
        file.write_all(contents)?;
        file.sync_all()?;
    }
    super::portable::rename(filling.path(), folder)?;
    filling.disable_cleanup(true);
    Ok(())
}

/// The first of the names numbered from 1 that nothing has, not even a broken link.
pub(super) fn free_name(numbered: impl Fn(u32) -> PathBuf) -> PathBuf {
    (1..).map(numbered).find(|it| it.symlink_metadata().is_err()).unwrap_or_default()
}
