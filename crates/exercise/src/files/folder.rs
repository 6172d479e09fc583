//! The data folder, and where each thing lives in it.

use std::fs::{File, TryLockError};
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use chrono::{DateTime, Local};
use dispatch_engine::room::state::{Event, Note, Record, RoomEvent, TrainerEvent};
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::{Named, named};
use dispatch_rules::time::Moment;
use dispatch_rules::{Listener, Vocabulary};

use super::hosting::Hosting;
use super::journal::{Entry, ExerciseInputs, Heading};
use super::output::write_atomically;
use super::portable::{has_a_writer, patiently};
use super::text::read_vocabulary;
use super::{FileError, Settings, files_in};

/// How much is read from the end of a journal to list it. It is far more than an ordinary record needs.
const TAIL_BYTES: u64 = 128 * 1024;

/// How long another console may keep a folder locked. A save takes far less.
const LONGEST_WAIT_FOR_A_LOCK: Duration = Duration::from_secs(10);

/// The folder, beside the assignments, that holds the journals of their sittings.
pub(super) const RECORDS: &str = "records";

/// The folder that holds the settings, exercises, profiles, tables and scenarios.
///
/// On Windows it is in two parts, so that a roaming profile carries only what is small.
#[derive(Clone, Debug)]
pub struct DataFolder {
    path: PathBuf,
    local: PathBuf,
}

named! {
    /// The folders that grow with use, and so stay on one machine.
    Kept {
        Exercises = "exercises", "Exercises";
        Assignments = "assignments", "Assignments";
        Homework = "homework", "Homework";
        Maps = "maps", "Maps";
        Regions = "regions", "Regions";
        Models = "models", "Models";
        Recordings = "recordings", "Recordings";
        Logs = "logs", "Logs";
        Crashes = "crashes", "Crashes";
    }
}

/// A saved exercise in the data folder, as the home screen lists it.
#[derive(Clone, Debug)]
pub struct Saved {
    pub path: PathBuf,
    pub title: String,
    pub last_used: DateTime<Local>,
    /// The exercise's time at its last record.
    pub reached: Moment,
    pub finished: bool,
}

impl DataFolder {
    /// The folder that was asked for, or else the platform's usual one.
    pub fn new(chosen: Option<PathBuf>) -> Self {
        match (chosen, directories::ProjectDirs::from("", "", "dispatch-console")) {
            (None, Some(usual)) => Self::split(usual.data_dir().into(), usual.data_local_dir().into()),
            (chosen, _) => {
                let path = chosen.unwrap_or_else(|| "dispatch-console-data".into());
                Self::split(path.clone(), path)
            }
        }
    }

    pub(super) fn split(path: PathBuf, local: PathBuf) -> Self {
        Self { path, local }
    }

    /// Where the settings, profiles, tables and scenarios are.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Where the journals and other large files are. Except on Windows, it is the same as [`Self::path`].
    pub fn local_path(&self) -> &Path {
        &self.local
    }

    pub(super) fn kept(&self, folder: Kept) -> PathBuf {
        self.local.join(folder.word())
    }

    /// The file that holds the settings.
    pub fn settings_path(&self) -> PathBuf {
        self.path.join("settings.ron")
    }

    /// Reads the settings. If they cannot be read it gives the defaults, and what was wrong.
    pub fn load_settings(&self) -> (Settings, Option<FileError>) {
        Settings::load(&self.settings_path())
    }

    /// Saves only what differs from `before`, so that another console's changes stay.
    pub fn save_settings(&self, before: &Settings, settings: &Settings) -> Result<(), FileError> {
        let _lock = wait_for_lock(&self.path)?;
        settings.save(before, &self.settings_path())
    }

    /// The file that holds the trainer's additions to the arrest wording.
    pub fn wording_path(&self) -> PathBuf {
        self.path.join("arrest-wording.ron")
    }

    /// The trainer's additions to the arrest wording, if there are any.
    pub fn wording(&self) -> Result<Option<(Vocabulary, Listener)>, FileError> {
        let path = self.wording_path();
        path.exists().then(|| read_vocabulary(&path)).transpose()
    }

    /// An exercise's inputs, with the trainer's arrest wording. If that cannot be used, a sentence says why.
    pub fn usual_inputs(&self, rules: Arc<RuleSet>, region: Arc<Region>) -> (ExerciseInputs, Option<String>) {
        let plain = ExerciseInputs::new(rules, region);
        match self.wording() {
            Ok(wording) => {
                (ExerciseInputs { wording: wording.map(|(vocabulary, _)| vocabulary), ..plain }, None)
            }
            Err(error) => (plain, Some(format!("Your arrest wording is not in use. {error}"))),
        }
    }

    /// Writes a starter file for the arrest wording, unless there is one.
    pub fn create_wording_file(&self) -> Result<(), FileError> {
        let path = self.wording_path();
        if path.exists() { Ok(()) } else { write_atomically(&path, Vocabulary::STARTER) }
    }

    /// The folder that the voice models are looked for in.
    pub fn models_path(&self, settings: &Settings) -> PathBuf {
        settings.voice.models.clone().unwrap_or_else(|| self.kept(Kept::Models))
    }

    /// The folder for recordings of a trainee's voice. An empty name is for someone with no profile.
    pub fn recordings_path(&self, trainee: &str) -> PathBuf {
        self.kept(Kept::Recordings).join(self.profile_path(trainee).file_stem().unwrap_or_default())
    }

    /// Deletes a folder with all that is in it, if it is there.
    pub fn delete_folder(path: &Path) -> Result<(), FileError> {
        if path.exists() {
            patiently(|| std::fs::remove_dir_all(path)).map_err(FileError::io(path))
        } else {
            Ok(())
        }
    }

    /// The folder that keeps the street map of each exercise.
    pub fn maps_path(&self) -> PathBuf {
        self.kept(Kept::Maps)
    }

    /// The folder that a region goes in, when the window imports it.
    pub fn regions_path(&self) -> PathBuf {
        self.kept(Kept::Regions)
    }

    /// The folder that journals are kept in.
    pub fn exercises_path(&self) -> PathBuf {
        self.kept(Kept::Exercises)
    }

    /// The folder that holds the assignments that were set here.
    pub fn assignments_path(&self) -> PathBuf {
        self.kept(Kept::Assignments)
    }

    /// The trainer's records: the journals of hosted sittings, and of the homework that they chose to keep.
    pub fn records_path(&self) -> PathBuf {
        self.assignments_path().join(RECORDS)
    }

    /// A free name in the exercises folder for a journal of `scenario`.
    pub fn new_journal_path(&self, scenario: &str) -> PathBuf {
        new_journal_in(&self.exercises_path(), scenario)
    }

    /// The file and title of the latest exercise that was hosted from here and not finished.
    pub fn interrupted_hosting(&self) -> Option<(PathBuf, String)> {
        let folders = [self.exercises_path(), self.records_path()];
        let files = folders.iter().flat_map(|it| files_in(it, Hosting::EXTENSION));
        let path = files.max_by(|one, other| one.file_name().cmp(&other.file_name()))?;
        Hosting::read(&path).ok().map(|it| (path, it.title))
    }

    /// The latest exercises that no console has open, newest first.
    pub fn recent(&self, most: usize) -> Vec<Saved> {
        let dated = |path: PathBuf| Some((path.metadata().ok()?.modified().ok()?, path));
        let mut journals: Vec<_> =
            files_in(&self.exercises_path(), "journal").into_iter().filter_map(dated).collect();
        journals.sort();
        journals
            .into_iter()
            .rev()
            .filter_map(|(modified, path)| glance(path, modified.into()))
            .take(most)
            .collect()
    }
}

/// A free name in `folder` for a journal of `scenario`.
///
/// The process's number keeps apart two consoles that start the same scenario in the same second.
pub fn new_journal_in(folder: &Path, scenario: &str) -> PathBuf {
    let stem = format!("{}-{scenario}-{}", Local::now().format("%Y-%m-%d-%H%M%S"), std::process::id());
    let names = (1..)
        .map(|copy| if copy == 1 { format!("{stem}.journal") } else { format!("{stem}-{copy}.journal") });
    // A hosted class has a folder of that name in place of a journal.
    let is_free = |path: &PathBuf| {
        [path, &path.with_extension(""), &Hosting::path_beside(path)].iter().all(|it| !it.exists())
    };
    names.map(|name| folder.join(name)).find(is_free).unwrap_or_default()
}

/// Locks a folder, so that other consoles wait until the file that this gives is dropped.
///
/// A file that is being saved cannot hold its own lock, since saving replaces it.
pub(super) fn wait_for_lock(folder: &Path) -> Result<File, FileError> {
    let path = folder.join(".lock");
    std::fs::create_dir_all(folder).map_err(FileError::io(folder))?;
    let file = File::options().create(true).write(true).truncate(false).open(&path);
    let file = file.map_err(FileError::io(&path))?;
    let until = Instant::now() + LONGEST_WAIT_FOR_A_LOCK;
    loop {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::WouldBlock) if Instant::now() < until => {
                std::thread::sleep(Duration::from_millis(10))
            }
            // Some network drives cannot lock, and others keep the lock of a machine that has crashed. Saving
            // matters more, and each file is still replaced whole.
            Err(error) => {
                tracing::warn!(%error, "a folder could not be locked");
                return Ok(file);
            }
        }
    }
}

/// Describes a journal from its heading and its last record alone. `None` if it is open or cannot be read.
fn glance(path: PathBuf, last_used: DateTime<Local>) -> Option<Saved> {
    let mut file = File::open(&path).ok().filter(|_| !has_a_writer(&path))?;
    let heading = Heading::read(&path)?;
    let last = last_record(&mut file)?;
    // What follows the end is only notes for the debrief, and only a finished exercise ends in one.
    let is_a_note = |it: &Event| {
        last.at > Moment::START
            && matches!(it, Event::Trainer(TrainerEvent::Noted(note)) if !matches!(**note, Note::Leave(_)))
    };
    let finished = last.events.iter().any(|it| *it == Event::Room(RoomEvent::Finished) || is_a_note(it));
    Some(Saved { path, title: heading.title, last_used, reached: last.at, finished })
}

/// The last sound record of a journal. One that holds the marks of a long shift can be large.
fn last_record(file: &mut File) -> Option<Record> {
    let length = file.metadata().ok()?.len();
    [TAIL_BYTES, 128 * TAIL_BYTES].into_iter().find_map(|bytes| {
        let mut tail = Vec::new();
        file.seek(SeekFrom::Start(length.saturating_sub(bytes))).ok()?;
        file.read_to_end(&mut tail).ok()?;
        tail.rsplit(|byte| *byte == b'\n').find_map(|line| Some(Entry::decode(line)?.ok()?.into_record()))
    })
}
