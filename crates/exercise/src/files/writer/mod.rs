//! Appends to a journal from a thread of its own, so that saving never holds up a call.

#[cfg(test)]
mod tests;

use std::fs::{File, OpenOptions};
use std::io;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, Weak, mpsc};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use dispatch_engine::marking::Marks;
use dispatch_engine::room::state::Record;

use super::journal::{
    Entry, ExerciseInputs, FORMAT, Heading, Journal, Seal, SigningKey, encode, encode_header,
};
use super::output::{check_not_read_only, free_name, write_like};
use super::portable::open_as_only_writer;
use super::{Blame, FileError, maps};

const SYNC_EVERY: Duration = Duration::from_millis(400);

const POLL: Duration = Duration::from_millis(10);

/// Every journal that this process writes, for when it panics.
static OPEN: Mutex<Vec<Weak<Progress>>> = Mutex::new(Vec::new());

/// The one writer of a journal. Dropping it waits until all is on the disk.
#[derive(Debug)]
pub struct Writer {
    records: Option<Sender<Entry>>,
    thread: Option<JoinHandle<()>>,
    progress: Arc<Progress>,
    /// Whether the journal is of an older format so far, so that the next line has to name its own.
    is_older: AtomicBool,
    /// Whether the journal is a sitting's, which is sealed as it finishes.
    is_a_sitting: bool,
    /// The key that signs the seal, at a host.
    key: OnceLock<SigningKey>,
}

#[derive(Debug, Default)]
struct Progress {
    path: PathBuf,
    has_header: AtomicBool,
    /// How many records the system has not been handed yet.
    waiting: AtomicUsize,
    failure: OnceLock<FileError>,
}

impl Writer {
    /// Starts a journal. It never writes over a file that is there.
    pub fn create(path: &Path, heading: Heading, inputs: ExerciseInputs) -> Result<Self, FileError> {
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."))
            .to_owned();
        std::fs::create_dir_all(&folder).map_err(FileError::io(&folder))?;
        let file = open(File::options().create_new(true), path, pause)?;
        maps::keep(&inputs.region);
        Ok(Self::spawn(
            Progress { path: path.to_owned(), ..Progress::default() },
            heading.sitting.is_some(),
            file,
            move |file| {
                file.write_all(encode_header(&heading, &inputs)?.as_bytes())?;
                // The new name survives a power cut only once its folder is synced. Windows cannot
                // open a folder, and does not need to.
                if !cfg!(windows)
                    && let Err(error) = File::open(folder).and_then(|folder| folder.sync_all())
                {
                    tracing::warn!(kind = ?error.kind(), "a journal's folder could not be synced");
                }
                file.sync_all()
            },
        ))
    }

    /// Reads a journal and carries on from its last sound record.
    ///
    /// Damage is cut off only when a record is added, so a journal that is only looked at does not change.
    pub fn resume(path: &Path) -> Result<(Journal, Self), FileError> {
        check_not_read_only(path)?;
        let file = open(&mut File::options(), path, pause)?;
        let length = file.metadata().map_err(FileError::io(path))?.len();
        let journal = Journal::read_from(&file, path)?;
        let (sound, damaged) = (journal.sound_bytes, journal.loss.is_some());
        let original = path.to_owned();
        let progress = Progress { path: path.to_owned(), has_header: true.into(), ..Progress::default() };
        let writer = Self::spawn(progress, journal.heading.sitting.is_some(), file, move |file| {
            check_length(file, length)?;
            if damaged {
                keep_damaged_copy(file, &original, sound)?;
                file.set_len(sound)?;
            }
            let mut last = [0];
            file.seek(SeekFrom::End(-1))?;
            file.read_exact(&mut last)?;
            if last == *b"\n" { Ok(()) } else { file.write_all(b"\n") }
        });
        writer.is_older.store(journal.is_older(), Ordering::SeqCst);
        Ok((journal, writer))
    }

    /// Starts the thread. `begin` runs at once for a new journal, and otherwise before the first new record.
    fn spawn(
        progress: Progress,
        is_a_sitting: bool,
        mut file: File,
        begin: impl FnOnce(&mut File) -> io::Result<()> + Send + 'static,
    ) -> Self {
        let (records, receiver) = mpsc::channel();
        let progress = Arc::new(progress);
        let mut open = OPEN.lock().unwrap_or_else(PoisonError::into_inner);
        open.retain(|it| it.strong_count() > 0);
        open.push(Arc::downgrade(&progress));
        drop(open);
        let told = Arc::clone(&progress);
        let thread = std::thread::spawn(move || {
            let mut records = receiver.iter().peekable();
            if told.has_header.load(Ordering::SeqCst) && records.peek().is_none() {
                return;
            }
            let written = begin(&mut file).and_then(|()| {
                told.has_header.store(true, Ordering::SeqCst);
                append_all(&file, records, &told.waiting, File::sync_data)
            });
            if let Err(error) = written {
                tracing::error!(kind = ?error.kind(), "a journal could not be written");
                _ = told.failure.set(FileError::new(&told.path, error));
            }
        });
        Self {
            records: Some(records),
            thread: Some(thread),
            progress,
            is_older: AtomicBool::new(false),
            is_a_sitting,
            key: OnceLock::new(),
        }
    }

    /// Queues a record, with the marks that were given at it.
    pub fn append(&self, record: Record, marks: Option<&Marks>) {
        let is_sealed = self.is_a_sitting && record.ends_the_exercise();
        let mut entry = Entry::new(record, marks);
        (entry.is_sealed, entry.key) = (is_sealed, self.key.get().filter(|_| is_sealed).cloned());
        entry.format = self.is_older.swap(false, Ordering::SeqCst).then_some(FORMAT);
        // If the thread has stopped, `failure` says why.
        if let Some(records) = &self.records {
            self.progress.waiting.fetch_add(1, Ordering::SeqCst);
            _ = records.send(entry);
        }
    }

    /// Has the seal signed with `key`, when the sitting finishes.
    pub(crate) fn sign_with(&self, key: &SigningKey) {
        self.key.get_or_init(|| key.clone());
    }

    /// Where the journal is.
    pub fn path(&self) -> &Path {
        &self.progress.path
    }

    /// Why writing has stopped, if it has.
    pub fn failure(&self) -> Option<&FileError> {
        self.progress.failure.get()
    }

    /// Waits until the header is on the disk, or [`Self::failure`] says why it is not.
    pub fn wait_for_header(&self) {
        let is_writing = || self.thread.as_ref().is_some_and(|it| !it.is_finished());
        while is_writing() && !self.progress.has_header.load(Ordering::SeqCst) {
            pause();
        }
    }

    /// Whether the system has taken every record so far.
    pub fn has_caught_up(&self) -> bool {
        self.progress.waiting.load(Ordering::SeqCst) == 0
    }

    /// Waits until all is on the disk.
    pub fn close(&mut self) -> Result<(), FileError> {
        self.records = None;
        _ = self.thread.take().map(JoinHandle::join);
        self.failure().cloned().map_or(Ok(()), Err)
    }
}

impl Drop for Writer {
    fn drop(&mut self) {
        _ = self.close();
    }
}

/// Copies a journal that is about to be cut back to its `sound` bytes. No earlier copy is replaced.
fn keep_damaged_copy(file: &mut File, path: &Path, sound: u64) -> io::Result<()> {
    let mut contents = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut contents)?;
    let copy = free_name(|number| match number {
        1 => path.with_extension(format!("{sound}.damaged")),
        _ => path.with_extension(format!("{sound}.{number}.damaged")),
    });
    write_like(&copy, &contents, path).map_err(io::Error::other)
}

/// Refuses to go on with a journal that has changed, which happens only on a network drive that cannot lock.
fn check_length(file: &File, expected: u64) -> io::Result<()> {
    if file.metadata()?.len() == expected {
        return Ok(());
    }
    Err(io::Error::other("another console has written to this exercise"))
}

fn pause() {
    std::thread::sleep(POLL);
}

fn open(options: &mut OpenOptions, path: &Path, mut pause: impl FnMut()) -> Result<File, FileError> {
    // Another console's home screen holds each journal for a moment, to list it.
    for _ in 0..20 {
        match open_as_only_writer(options.read(true).write(true), path) {
            Ok(Some(file)) => return Ok(file),
            Ok(None) => pause(),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                return Err(FileError::taken(path));
            }
            Err(error) => return Err(FileError::io(path)(error)),
        }
        // The first try has made the file.
        options.create_new(false);
    }
    Err(FileError {
        blame: Blame::OtherConsole,
        ..FileError::new(path, "this exercise is open in another console")
    })
}

/// Gives the open journals a few seconds to catch up, and names those that are being saved.
pub(super) fn settle_open_journals() -> Vec<PathBuf> {
    let open: Vec<_> =
        OPEN.lock().unwrap_or_else(PoisonError::into_inner).iter().filter_map(Weak::upgrade).collect();
    let saved = || open.iter().filter(|it| it.failure.get().is_none());
    let until = Instant::now() + Duration::from_secs(10);
    while saved().any(|it| it.waiting.load(Ordering::SeqCst) > 0) && Instant::now() < until {
        std::thread::sleep(POLL);
    }
    saved().map(|it| it.path.clone()).collect()
}

/// Writes records until their channel closes.
///
/// Each record is handed to the system at once, which outlives a kill. Syncs cover a power cut, and have a
/// thread of their own, so that a slow disk keeps no record waiting.
fn append_all(
    mut file: &File,
    records: impl IntoIterator<Item = Entry>,
    waiting: &AtomicUsize,
    sync: impl Fn(&File) -> io::Result<()> + Send,
) -> io::Result<()> {
    std::thread::scope(|scope| {
        let (written, writes) = mpsc::channel();
        let syncing = scope.spawn(move || sync_after(&writes, || sync(file)));
        for record in records {
            let end = file.stream_position()?;
            check_length(file, end)?;
            file.write_all(lines_for(&record, file)?.as_bytes())?;
            waiting.fetch_sub(1, Ordering::SeqCst);
            if written.send(()).is_err() {
                break;
            }
        }
        drop(written);
        syncing.join().unwrap_or_else(|_| Err(io::Error::other("it could not be synced")))
    })
}

/// An entry's line, with the seal if one follows it. They are written together, so that a crash cannot part them.
fn lines_for(entry: &Entry, mut file: &File) -> io::Result<String> {
    let line = encode(entry)?;
    if !entry.is_sealed {
        return Ok(line);
    }
    let mut whole = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut whole)?;
    whole.extend(line.as_bytes());
    Ok(line + &encode(&Seal::of(&whole, entry.key.as_ref()))?)
}

fn sync_after(writes: &Receiver<()>, sync: impl Fn() -> io::Result<()>) -> io::Result<()> {
    while writes.recv().is_ok() {
        let due = Instant::now() + SYNC_EVERY;
        while due.checked_duration_since(Instant::now()).is_some_and(|left| writes.recv_timeout(left).is_ok())
        {
        }
        sync()?;
    }
    Ok(())
}
