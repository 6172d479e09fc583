//! Scenarios that are not saved yet. Each has its own file, and a lock while a console is editing it.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, Mutex, mpsc};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use chrono::{DateTime, Local};
use dispatch_engine::scenario::Scenario;

use super::comments::Comments;
use super::output::write_atomically;
use super::text::{newer_format, read_text};
use super::{DataFolder, FileError, files_in, in_full, remove_leftover};
use crate::files::portable::patiently;

/// Changes are gathered for this long, so that typing does not write the file at every key.
const GATHER_FOR: Duration = Duration::from_millis(300);
/// What starts a draft's first line, where that names the file that it came from.
const ORIGIN: &str = "// A draft of ";

/// A scenario as it stands in the editor.
#[derive(Clone, Debug, PartialEq)]
pub struct Unsaved {
    pub scenario: Scenario,
    pub comments: Comments,
    /// The file that it was opened from or last saved to.
    pub origin: Option<Origin>,
}

impl From<Scenario> for Unsaved {
    /// A scenario that came from no file.
    fn from(scenario: Scenario) -> Self {
        Self { scenario, comments: Comments::default(), origin: None }
    }
}

/// The file that a draft came from.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Origin {
    pub path: PathBuf,
    /// The file's checksum as it was then, to notice another writer.
    checksum: Option<u32>,
}

/// A draft that no console has open.
#[derive(Clone, Debug)]
pub struct LeftDraft {
    pub path: PathBuf,
    pub title: String,
    pub changed: DateTime<Local>,
}

enum Order {
    /// Write this as the draft, or with `None` remove the draft.
    Keep(Option<Box<Unsaved>>),
    /// Write what is waiting, and then answer.
    Finish(Sender<()>),
}

/// Keeps one draft up to date, on its own thread.
pub struct Draft {
    worker: Option<(Sender<Order>, JoinHandle<()>)>,
    failure: Arc<Mutex<Option<FileError>>>,
}

impl Origin {
    /// Notes the file at `path` as it is now.
    pub fn of(path: &Path) -> Self {
        let path = in_full(path);
        Self { checksum: read_text(&path).ok().map(|text| crc32fast::hash(text.as_bytes())), path }
    }

    /// Whether someone has changed the file since. A file that cannot be read now counts as unchanged.
    pub fn has_changed(&self) -> bool {
        Self::of(&self.path).checksum.is_some_and(|now| Some(now) != self.checksum)
    }
}

/// Takes a draft's lock. The lock is a file of its own, since the draft is replaced at each write.
fn lock(draft: &Path) -> Result<File, FileError> {
    let path = draft.with_extension("lock");
    let folder = draft.parent().unwrap_or(draft);
    std::fs::create_dir_all(folder).map_err(FileError::io(folder))?;
    let file =
        File::options().create(true).append(true).read(true).open(&path).map_err(FileError::io(&path))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(FileError::new(draft, "another console has this draft open")),
        // Some network drives have no locks, and a draft there is better than none.
        _ => Ok(file),
    }
}

fn read(path: &Path) -> Result<Unsaved, FileError> {
    let text = read_text(path)?;
    if newer_format(&text, Scenario::FORMAT) {
        return Err(FileError::newer(path, "a newer Dispatch Console wrote this draft. Update to open it"));
    }
    let (first, rest) = text.split_once('\n').unwrap_or_default();
    let origin = first.strip_prefix(ORIGIN).and_then(|it| serde_json::from_str(it).ok());
    let scenario = Scenario::from_ron(&text).map_err(|cause| FileError::new(path, cause))?;
    let comments = Comments::of(if origin.is_some() { rest } else { &text }, &scenario);
    Ok(Unsaved { scenario, comments, origin })
}

fn write(path: &Path, held: &mut Option<File>, unsaved: Option<&Unsaved>) -> Result<(), FileError> {
    let Some(Unsaved { scenario, comments, origin }) = unsaved else { return remove(path, held.take()) };
    if held.is_none() {
        *held = Some(lock(path)?);
    }
    let origin = origin.as_ref().and_then(|it| serde_json::to_string(it).ok());
    let text = comments.write(scenario).map_err(|error| FileError::new(path, error))?;
    write_atomically(path, origin.map(|it| format!("{ORIGIN}{it}\n")).unwrap_or_default() + &text)
}

fn remove(path: &Path, held: Option<File>) -> Result<(), FileError> {
    if held.is_some() && path.exists() {
        patiently(|| std::fs::remove_file(path)).map_err(FileError::io(path))?;
    }
    drop(held);
    remove_leftover(&path.with_extension("lock"), "a draft's lock");
    Ok(())
}

fn work(path: &Path, mut held: Option<File>, orders: &Receiver<Order>, failure: &Mutex<Option<FileError>>) {
    while let Ok(first) = orders.recv() {
        let until = Instant::now() + GATHER_FOR;
        let (mut next, mut latest) = (Some(first), None);
        while let Some(Order::Keep(unsaved)) = next {
            latest = Some(unsaved);
            let left = until.checked_duration_since(Instant::now());
            next = left.and_then(|left| orders.recv_timeout(left).ok());
        }
        if let Some(outcome) = latest.map(|unsaved| write(path, &mut held, unsaved.as_deref()))
            && let Ok(mut failure) = failure.lock()
        {
            *failure = outcome.err();
        }
        if let Some(Order::Finish(done)) = next {
            _ = done.send(());
        }
    }
}

impl Draft {
    /// A new draft. It makes no file until there is something to keep.
    pub fn new(folder: &DataFolder) -> Self {
        static MADE: AtomicU32 = AtomicU32::new(0);
        let (time, number) =
            (Local::now().format("%Y-%m-%d-%H%M%S%3f"), MADE.fetch_add(1, Ordering::Relaxed));
        Self::at(folder.drafts_path().join(format!("{time}-{}-{number}.ron", std::process::id())), None)
    }

    fn at(path: PathBuf, held: Option<File>) -> Self {
        let ((sender, orders), failure) = (mpsc::channel(), Arc::new(Mutex::new(None)));
        let told = Arc::clone(&failure);
        let thread = std::thread::spawn(move || work(&path, held, &orders, &told));
        Self { worker: Some((sender, thread)), failure }
    }

    fn order(&self, order: Order) {
        if let Some((sender, _)) = &self.worker {
            _ = sender.send(order);
        }
    }

    /// Keeps the editor's latest state. `None` means that everything is saved, and removes the draft.
    pub fn keep(&self, unsaved: Option<Unsaved>) {
        self.order(Order::Keep(unsaved.map(Box::new)));
    }

    /// Why the last write failed, if it did.
    pub fn failure(&self) -> Option<FileError> {
        self.failure.lock().ok()?.clone()
    }

    /// Waits until the last change is on the disk.
    pub fn finish(&self) -> Result<(), FileError> {
        let (done, wait) = mpsc::channel();
        self.order(Order::Finish(done));
        _ = wait.recv();
        self.failure().map_or(Ok(()), Err)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.worker.take() {
            drop(sender);
            _ = thread.join();
        }
    }
}

impl LeftDraft {
    /// Locks the draft and reads it, to carry on editing.
    pub fn take_up(&self) -> Result<(Draft, Unsaved), FileError> {
        let held = lock(&self.path)?;
        let unsaved = read(&self.path)?;
        Ok((Draft::at(self.path.clone(), Some(held)), unsaved))
    }

    /// Deletes the draft, unless another console has opened it meanwhile.
    pub fn discard(&self) -> Result<(), FileError> {
        remove(&self.path, Some(lock(&self.path)?))
    }
}

impl DataFolder {
    /// The folder that drafts are kept in.
    fn drafts_path(&self) -> PathBuf {
        self.path().join("drafts")
    }

    /// The drafts that no console has open, newest first, and an error for each that cannot be read.
    pub fn drafts(&self) -> (Vec<LeftDraft>, Vec<FileError>) {
        let (mut drafts, mut damaged) = (Vec::new(), Vec::new());
        for path in files_in(&self.drafts_path(), "ron") {
            let is_open = File::open(path.with_extension("lock"))
                .is_ok_and(|it| matches!(it.try_lock_shared(), Err(TryLockError::WouldBlock)));
            let changed = path.metadata().and_then(|it| it.modified()).ok().filter(|_| !is_open);
            let Some(changed) = changed else { continue };
            match read(&path) {
                Ok(it) => drafts.push(LeftDraft { path, title: it.scenario.title, changed: changed.into() }),
                Err(error) => damaged.push(error.setting_the_file_aside()),
            }
        }
        drafts.sort_by_key(|it| std::cmp::Reverse(it.changed));
        (drafts, damaged)
    }
}
