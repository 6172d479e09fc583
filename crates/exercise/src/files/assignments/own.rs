//! The trainer's side of an assignment: its key, who has to sit it, and the rulings on their sittings.
//!
//! None of this is in the file that is handed out. So nobody else can sign a record or overrule a finding.

use std::path::{Path, PathBuf};

use chrono::Utc;
use dispatch_engine::rng::Seed;
use dispatch_engine::room::state::Ruling;
use dispatch_rules::text::fold;
use serde::{Deserialize, Serialize};

use super::{Assignment, Terms, copy_to};
use crate::files::folder::{RECORDS, wait_for_lock};
use crate::files::journal::{ExerciseInputs, Heading, SigningKey, Sitting};
use crate::files::output::{Written, free_name, write_atomically, write_secret};
use crate::files::profiles::is_same_name;
use crate::files::text::{newer_format, read_path, read_text};
use crate::files::{DataFolder, FileError, files_in, homework, in_full, journal, stem_of};

const FORMAT: u32 = 1;
/// The extension of the file that a trainer keeps beside an assignment.
const EXTENSION: &str = "register";

/// The people who have to sit an assignment.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cohort {
    /// Assignments that share this name are signed off together. With none, the assignment is not required.
    pub name: String,
    /// Their names. With none, anyone may sit it.
    pub roster: Vec<String>,
}

/// The contents of a `.register` file.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Register {
    format: u32,
    key: SigningKey,
    cohort: Cohort,
    /// Each ruling with the seed of its sitting, the oldest first. A copy under another name has another seed.
    rulings: Vec<(Seed, Ruling)>,
}

/// An assignment that was set from this data folder, with all that only its trainer has.
#[derive(Clone, Debug)]
pub struct OwnAssignment {
    pub assignment: Assignment,
    /// The assignment's file, which is what is handed out.
    pub file: PathBuf,
    register: Register,
}

impl Cohort {
    /// The name that a trainer's first cohort is offered.
    pub const USUAL_NAME: &str = "My class";

    /// A cohort whose roster has a name on each line of `roster`. Blank lines and repeats are left out.
    pub fn new(name: &str, roster: &str) -> Self {
        let mut names: Vec<String> = Vec::new();
        for line in roster.lines().map(|it| it.split_whitespace().collect::<Vec<_>>().join(" ")) {
            if !fold(&line).is_empty() && !names.iter().any(|it| is_same_name(it, &line)) {
                names.push(line);
            }
        }
        Self { name: name.trim().into(), roster: names }
    }

    /// The roster's spelling of a name. A missing fada or apostrophe is forgiven, if only one person fits.
    pub fn spelling_of(&self, name: &str) -> Option<&str> {
        let exact = self.roster.iter().find(|it| is_same_name(it, name));
        let near: Vec<&String> = self.roster.iter().filter(|it| fold(it) == fold(name)).collect();
        exact.or(near.first().copied().filter(|_| near.len() == 1)).map(String::as_str)
    }

    /// Whether this person may sit: they are on the roster, or there is none.
    pub fn takes(&self, name: &str) -> bool {
        self.roster.is_empty() || self.spelling_of(name).is_some()
    }
}

impl Register {
    fn read(path: &Path) -> Result<Self, FileError> {
        let text = read_text(path)?;
        if newer_format(&text, FORMAT) {
            return Err(FileError::newer(path, "a newer Dispatch Console wrote this. Update to use it"));
        }
        ron::from_str(&text).map_err(|error| FileError::new(path, error))
    }

    fn write(&self, path: &Path) -> Result<(), FileError> {
        let text = ron::ser::to_string_pretty(self, ron::ser::PrettyConfig::default().depth_limit(3));
        write_secret(path, text.map_err(|error| FileError::new(path, error))?)
    }
}

impl OwnAssignment {
    /// Reads an assignment's file, and the register that is beside it.
    pub fn read(file: &Path) -> Result<Self, FileError> {
        let (assignment, path) = (Assignment::read(file)?, file.with_extension(EXTENSION));
        let register = Register::read(&path)?;
        if register.key.id().as_ref() != Some(&assignment.id) {
            return Err(FileError::new(&path, "its key is not that of the assignment beside it"));
        }
        Ok(Self { assignment, file: in_full(file), register })
    }

    /// Saves the file to hand out.
    pub fn hand_out(&self, path: &Path) -> Result<Written, FileError> {
        copy_to(&self.file, path)
    }

    /// Who has to sit it.
    pub fn cohort(&self) -> &Cohort {
        &self.register.cohort
    }

    /// The key that signs its hosted sittings.
    pub(crate) fn key(&self) -> &SigningKey {
        &self.register.key
    }

    /// The trainer's rulings on one sitting, the oldest first.
    pub fn rulings_on<'a>(&'a self, sitting: &'a Sitting) -> impl Iterator<Item = &'a Ruling> {
        self.register.rulings.iter().filter(|(seed, _)| *seed == sitting.seed()).map(|(_, ruling)| ruling)
    }

    /// Records a ruling on a sitting. The sitting's journal is not touched.
    pub fn rule(&mut self, sitting: &Sitting, ruling: Ruling) -> Result<(), FileError> {
        self.change(|register| register.rulings.push((sitting.seed(), ruling)))
    }

    /// Changes who has to sit it. Files that were handed out stay good.
    pub fn set_cohort(&mut self, cohort: Cohort) -> Result<(), FileError> {
        self.change(|register| register.cohort = cohort)
    }

    /// Takes in what other consoles have changed in the register.
    pub(crate) fn refresh(&mut self) -> Result<(), FileError> {
        self.register = Register::read(&self.file.with_extension(EXTENSION))?;
        Ok(())
    }

    fn change(&mut self, change: impl FnOnce(&mut Register)) -> Result<(), FileError> {
        let _lock = wait_for_lock(self.file.parent().unwrap_or(&self.file))?;
        self.refresh()?;
        change(&mut self.register);
        self.register.write(&self.file.with_extension(EXTENSION))
    }

    /// The folder that its hosted sittings are saved in.
    pub fn records_path(&self) -> PathBuf {
        self.file.with_file_name(RECORDS)
    }

    /// Its sittings that are among the trainer's records, each once.
    pub fn sittings(&self) -> Vec<Sitting> {
        let journals = homework::find(&self.records_path()).unwrap_or_default().journals;
        let sittings = journals.iter().filter_map(|path| Heading::read(path)?.sitting);
        let mut own: Vec<Sitting> = sittings.filter(|it| it.assignment == self.assignment.id).collect();
        own.sort_by(|one, other| one.id.cmp(&other.id));
        own.dedup_by(|one, other| one.id == other.id);
        own
    }
}

impl DataFolder {
    /// The assignments that were set here, the oldest first, and what is wrong with any that cannot be read.
    pub fn assignments(&self) -> (Vec<OwnAssignment>, Vec<FileError>) {
        let (mut all, mut problems) = (Vec::new(), Vec::new());
        for file in files_in(&self.assignments_path(), Assignment::EXTENSION) {
            match OwnAssignment::read(&file) {
                Ok(own) => all.push(own),
                Err(problem) => problems.push(problem),
            }
        }
        all.sort_by_key(|it| it.assignment.set_at);
        (all, problems)
    }

    /// Gives a new assignment its key, and keeps both.
    pub(crate) fn keep_assignment(
        &self,
        terms: Terms,
        inputs: ExerciseInputs,
        cohort: Cohort,
    ) -> Result<OwnAssignment, FileError> {
        let folder = self.assignments_path();
        let key = SigningKey::generate().map_err(|why| FileError::new(&folder, why))?;
        let id = key.id().ok_or_else(|| FileError::new(&folder, "no key could be made"))?;
        let stem = stem_of(&terms.title);
        let file = folder.join(format!("{stem}-{}.{}", id.short(), Assignment::EXTENSION));
        let text = Assignment { id, set_at: Utc::now(), terms, inputs }
            .encode(&key)
            .map_err(FileError::io(&file))?;
        Register { format: FORMAT, key, cohort, rulings: Vec::new() }
            .write(&file.with_extension(EXTENSION))?;
        write_atomically(&file, text)?;
        OwnAssignment::read(&file)
    }

    /// Copies journals into the trainer's records, but for any that are there already. It gives how many were new.
    pub fn keep_records(&self, journals: &[PathBuf]) -> Result<usize, FileError> {
        let (folder, mut new) = (self.records_path().join("handed-in"), 0);
        for original in journals.iter().filter(|it| !in_full(it).starts_with(in_full(&self.records_path()))) {
            let bytes = read_path(original, journal::LARGEST_MB)?;
            let stem = original.file_stem().unwrap_or_default().to_string_lossy();
            let numbered = |number| match number {
                1 => folder.join(format!("{stem}.journal")),
                _ => folder.join(format!("{stem}.{number}.journal")),
            };
            let mut taken = (1..).map(numbered).take_while(|it| it.exists());
            if !taken.any(|it| read_path(&it, journal::LARGEST_MB).is_ok_and(|there| there == bytes)) {
                write_atomically(&free_name(numbered), bytes)?;
                new += 1;
            }
        }
        Ok(new)
    }
}
