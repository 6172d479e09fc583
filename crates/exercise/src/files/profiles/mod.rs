//! Trainees' profiles: a RON file for each, which any number of consoles may share.

mod journals;
mod profile;

use std::fs::File;
use std::path::{Path, PathBuf};

use dispatch_rules::text::{excerpt, fold};
use unicode_normalization::UnicodeNormalization;

pub use self::profile::{Attempt, DrillRound, Profile};
use super::folder::wait_for_lock;
use super::output::write_atomically;
use super::text::{check_size, newer_format, read_text_up_to};
use super::{DataFolder, FileError, files_in};
use crate::files::portable::patiently;

const FORMAT: u32 = 1;
const LARGEST_MB: u64 = 16;
/// The most profiles that one data folder holds.
const MAX_PROFILES: usize = 500;
/// The longest name that a profile can have, in characters.
pub const LONGEST_NAME: usize = 80;

/// What two spellings of one name share. Case and spacing make no other person, but a fada does.
fn identity(name: &str) -> String {
    name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase().nfc().collect()
}

/// Whether two spellings name one person. Case and spacing do not matter, but a fada does.
pub fn is_same_name(one: &str, other: &str) -> bool {
    identity(one) == identity(other)
}

fn check_name(name: &str) -> Result<(), String> {
    if name.is_empty() {
        return Err("Type a name.".into());
    }
    if name.chars().count() > LONGEST_NAME {
        return Err(format!("A name can have at most {LONGEST_NAME} characters."));
    }
    if name.contains(char::is_control) {
        return Err("A name has to be on one line, with no tabs.".into());
    }
    Ok(())
}

fn read(path: &Path) -> Result<Profile, FileError> {
    let text = read_text_up_to(path, LARGEST_MB)?;
    match ron::from_str::<Profile>(&text) {
        Ok(profile) if profile.format <= FORMAT => Ok(profile),
        Err(error) if !newer_format(&text, FORMAT) => Err(FileError::new(path, error)),
        _ => Err(FileError::newer(
            path,
            "a newer Dispatch Console wrote this profile, so it is left as it is. Update to use it",
        )),
    }
}

fn write(path: &Path, profile: &Profile) -> Result<(), FileError> {
    let a_line_each = ron::ser::PrettyConfig::default().depth_limit(2);
    let text =
        ron::ser::to_string_pretty(profile, a_line_each).map_err(|error| FileError::new(path, error))?;
    // A larger one could never be opened again.
    check_size(text.len() as u64, path, LARGEST_MB)?;
    write_atomically(path, text)
}

impl DataFolder {
    /// The folder that profiles are kept in.
    pub fn profiles_path(&self) -> PathBuf {
        self.path().join("profiles")
    }

    /// The file for this person's profile.
    ///
    /// Its checksum tells apart names with the same plain letters, and keeps "Con" from being a Windows
    /// device.
    pub fn profile_path(&self, name: &str) -> PathBuf {
        let identity = identity(name);
        let plain: String = fold(&identity).chars().filter(char::is_ascii_alphanumeric).take(32).collect();
        let plain = if plain.is_empty() { "trainee" } else { &plain };
        self.profiles_path().join(format!("{plain}-{:08x}.ron", crc32fast::hash(identity.as_bytes())))
    }

    fn profile_files(&self) -> Vec<PathBuf> {
        files_in(&self.profiles_path(), "ron")
    }

    /// The name on each profile, in alphabetical order, and what is wrong with each file that cannot be used.
    pub fn profile_names(&self) -> (Vec<String>, Vec<FileError>) {
        let (mut names, mut problems) = (Vec::new(), Vec::new());
        for path in self.profile_files() {
            match read(&path).and_then(|profile| self.in_its_place(profile, &path)) {
                Ok(profile) => names.push(profile.name),
                Err(problem) => problems.push(problem),
            }
        }
        names.sort_by_cached_key(|name| (fold(name), name.clone()));
        (names, problems)
    }

    fn in_its_place(&self, profile: Profile, path: &Path) -> Result<Profile, FileError> {
        check_name(&profile.name).map_err(|cause| FileError::new(path, cause))?;
        let own = self.profile_path(&profile.name);
        if own == path {
            return Ok(profile);
        }
        let (name, file) = (excerpt(&profile.name), own.file_name().unwrap_or_default().display());
        Err(FileError::new(
            path,
            format!("this is the profile of {name}, so its file has to be named {file}"),
        ))
    }

    /// Reads a person's profile. `None` if nobody of that name has one here.
    pub fn profile(&self, name: &str) -> Result<Option<Profile>, FileError> {
        let path = self.profile_path(name);
        path.exists().then(|| self.in_its_place(read(&path)?, &path)).transpose()
    }

    fn lock_profiles(&self) -> Result<File, FileError> {
        wait_for_lock(&self.profiles_path())
    }

    /// Makes a new profile. It gives the name as it is kept, or a sentence that says why it cannot be made.
    pub fn create_profile(&self, name: &str) -> Result<String, String> {
        let (name, in_words) = (name.trim(), |error: FileError| error.to_string());
        check_name(name)?;
        let _lock = self.lock_profiles().map_err(in_words)?;
        if let Some(profile) = self.profile(name).map_err(in_words)? {
            return Err(format!("{} has a profile already. Choose it, or type another name.", profile.name));
        }
        if self.profile_files().len() >= MAX_PROFILES {
            return Err(format!("A data folder holds at most {MAX_PROFILES} profiles. Delete one first."));
        }
        write(&self.profile_path(name), &Profile::new(name)).map_err(in_words)?;
        Ok(name.into())
    }

    /// Changes the profile as it is on the disk now. It does nothing if nobody of that name has one.
    pub fn change_profile(&self, name: &str, change: impl FnOnce(&mut Profile)) -> Result<(), FileError> {
        let path = self.profile_path(name);
        if !path.exists() {
            return Ok(());
        }
        let _lock = self.lock_profiles()?;
        let Some(before) = self.profile(name)? else { return Ok(()) };
        let mut profile = before.clone();
        change(&mut profile);
        if profile == before { Ok(()) } else { write(&path, &profile) }
    }

    /// Adds an exercise's result to a person's profile.
    ///
    /// A journal inside the data folder is kept by its place there, so that the folder can be moved.
    pub fn record_attempt(&self, name: &str, mut attempt: Attempt) -> Result<(), FileError> {
        let whole = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let journal = whole(&attempt.journal);
        attempt.journal = match journal.strip_prefix(whole(self.local_path())) {
            // Every system reads "/", and only Windows reads its own separator.
            Ok(inside) => inside.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/").into(),
            Err(_) => journal,
        };
        self.change_profile(name, |profile| profile.add_attempt(attempt))
    }

    /// Deletes a profile, and those of `journals` that are still among [`Self::journals_of`].
    ///
    /// The profile goes last, so that a failure can be tried again.
    pub fn delete_profile(&self, name: &str, journals: &[PathBuf]) -> Result<(), FileError> {
        let own: Vec<_> = self.journals_of(name).into_iter().filter(|it| journals.contains(it)).collect();
        let _lock = self.lock_profiles()?;
        let file = self.profile(name)?.map(|_| self.profile_path(name));
        own.iter().try_for_each(|path| journals::check_closed(path))?;
        Self::delete_folder(&self.recordings_path(name))?;
        super::remove_leftover(&self.misses_path(name), "a trainee's misses");
        own.iter()
            .chain(&file)
            .try_for_each(|path| patiently(|| std::fs::remove_file(path)).map_err(FileError::io(path)))
    }
}
