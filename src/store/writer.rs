//! Appends to a journal from a thread of its own, so that saving never holds up a call.

use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::FileError;
use super::journal::{Heading, Journal, Setting, encode, encode_header};
use super::portable::open_as_only_writer;
use crate::centre::Record;

const SYNC_EVERY: Duration = Duration::from_millis(400);

#[derive(Debug)]
pub struct Writer {
    path: PathBuf,
    records: Option<Sender<Record>>,
    thread: Option<JoinHandle<()>>,
    failure: Arc<OnceLock<FileError>>,
}

impl Writer {
    /// Starts a journal. It never writes over a file that is there.
    pub fn create(path: &Path, heading: Heading, setting: Setting) -> Result<Self, FileError> {
        let folder = path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."))
            .to_owned();
        std::fs::create_dir_all(&folder).map_err(FileError::io(&folder))?;
        let file = open(File::options().create_new(true), path)?;
        Ok(Self::spawn(path, file, move |file| {
            file.write_all(encode_header(&heading, &setting)?.as_bytes())?;
            // The new name survives a power cut only once its folder is synced. Windows cannot
            // open a folder, and does not need to.
            _ = File::open(folder).and_then(|folder| folder.sync_all());
            file.sync_all()
        }))
    }

    /// Reads a journal and carries on from its last sound record.
    pub fn resume(path: &Path) -> Result<(Journal, Self), FileError> {
        let file = open(&mut File::options(), path)?;
        let journal = Journal::read_from(&file, path)?;
        let (sound, damaged) = (journal.sound_bytes, journal.loss.is_some());
        let beside = path.with_extension(format!("{sound}.damaged"));
        let writer = Self::spawn(path, file, move |file| {
            if damaged {
                file.rewind()?;
                io::copy(file, &mut File::create(beside)?)?;
                file.set_len(sound)?;
            }
            let mut last = [0];
            file.seek(SeekFrom::End(-1))?;
            file.read_exact(&mut last)?;
            if last == *b"\n" { Ok(()) } else { file.write_all(b"\n") }
        });
        Ok((journal, writer))
    }

    fn spawn(
        path: &Path,
        mut file: File,
        begin: impl FnOnce(&mut File) -> io::Result<()> + Send + 'static,
    ) -> Self {
        let (records, receiver) = mpsc::channel();
        let failure = Arc::new(OnceLock::new());
        let (name, failed) = (path.to_owned(), Arc::clone(&failure));
        let thread = std::thread::spawn(move || {
            if let Err(error) = begin(&mut file).and_then(|()| append_all(&mut file, &receiver)) {
                _ = failed.set(FileError::new(&name, error));
            }
        });
        Self { path: path.to_owned(), records: Some(records), thread: Some(thread), failure }
    }

    pub fn append(&self, record: Record) {
        // If the thread has stopped, `failure` says why.
        _ = self.records.as_ref().map(|records| records.send(record));
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn failure(&self) -> Option<&FileError> {
        self.failure.get()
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

fn open(options: &mut OpenOptions, path: &Path) -> Result<File, FileError> {
    match open_as_only_writer(options.read(true).write(true), path) {
        Ok(Some(file)) => Ok(file),
        Ok(None) => Err(FileError::new(path, "this exercise is open in another console")),
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
            Err(FileError::new(path, "that file exists. Choose another name, or delete it first"))
        }
        Err(error) => Err(FileError::io(path)(error)),
    }
}

/// Each record is handed to the system at once, which outlives a kill. Syncs cover a power cut.
fn append_all(file: &mut File, records: &Receiver<Record>) -> io::Result<()> {
    while let Ok(mut record) = records.recv() {
        let sync_at = Instant::now() + SYNC_EVERY;
        loop {
            file.write_all(encode(&record)?.as_bytes())?;
            let Some(left) = sync_at.checked_duration_since(Instant::now()) else { break };
            match records.recv_timeout(left) {
                Ok(next) => record = next,
                Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => break,
            }
        }
        file.sync_data()?;
    }
    Ok(())
}
