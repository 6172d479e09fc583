//! Finds and reads the journals that a class sent in. Nothing in their folder is written.

use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};

use dispatch_rules::text::grouped;

use super::FileError;
use super::journal::{Journal, LARGEST_MB};
use super::output::is_journal;
use super::text::read_path;

/// The most journals that a class's folder may hold.
pub const MAX_JOURNALS: usize = 2000;
/// The most files of any kind that are looked at, so that opening a whole disk by mistake soon stops.
const MAX_FILES: usize = 50_000;

/// What was found in a class's folder.
#[derive(Debug, Default)]
pub struct Found {
    /// The journals, sorted by path.
    pub journals: Vec<PathBuf>,
    /// What could not be looked into, such as archives and subfolders that cannot be listed.
    pub problems: Vec<FileError>,
}

/// A file's length and hash, which are the same for two files with the same bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(usize, u64);

/// Finds the journals in a folder and its subfolders, but not in hidden ones or through links to folders.
pub fn find(folder: &Path) -> Result<Found, FileError> {
    if folder.is_file() {
        return Err(FileError::new(folder, "this is a file. Name the folder that the journals are in"));
    }
    let (mut found, mut folders, mut seen) = (Found::default(), vec![folder.to_owned()], 0);
    let over = |most: usize, what: &str| {
        let most = grouped(most as u64);
        FileError::new(folder, format!("it is over the limit of {most} {what}. Open a smaller folder"))
    };
    while let Some(next) = folders.pop() {
        let entries = match std::fs::read_dir(&next).map_err(FileError::io(&next)) {
            Ok(entries) => entries.flatten(),
            Err(problem) if next == folder => return Err(problem),
            Err(problem) => {
                found.problems.push(problem);
                continue;
            }
        };
        for entry in entries.filter(|it| !it.file_name().as_encoded_bytes().starts_with(b".")) {
            if entry.file_type().is_ok_and(|it| it.is_dir()) {
                folders.push(entry.path());
            } else {
                found.sort_out(entry.path());
            }
            seen += 1;
            if seen > MAX_FILES {
                return Err(over(MAX_FILES, "files"));
            } else if found.journals.len() > MAX_JOURNALS {
                return Err(over(MAX_JOURNALS, "journals"));
            }
        }
    }
    found.journals.sort();
    Ok(found)
}

impl Found {
    fn sort_out(&mut self, path: PathBuf) {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("journal") if path.is_file() => self.journals.push(path),
            Some("journal") => self.problems.push(FileError::new(&path, "this is not an ordinary file")),
            Some("zip" | "7z" | "rar" | "gz" | "tar") => {
                self.problems.push(FileError::new(&path, "this is an archive. Unpack it first"))
            }
            // The console's own copy of a journal that it has since mended, and what a hosted class's rooms start from.
            Some("damaged" | "header") => {}
            // Mail programs rename attachments.
            _ if is_journal(&path) => self.journals.push(path),
            _ => {}
        }
    }
}

/// Reads a journal, with the fingerprint that shows up copies of it.
pub fn read(path: &Path) -> Result<(Journal, Fingerprint), FileError> {
    let (bytes, mut hasher) = (read_path(path, LARGEST_MB)?, DefaultHasher::new());
    hasher.write(&bytes);
    let journal = Journal::parse(&bytes).map_err(|cause| FileError::new(path, cause))?;
    Ok((journal, Fingerprint(bytes.len(), hasher.finish())))
}
