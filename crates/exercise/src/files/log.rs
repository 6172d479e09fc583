//! The log that a user can send with a fault report.
//!
//! It holds kinds of event, times and places in the source. It never holds a name, an address or anything else
//! that was typed, so nothing logged may quote a refusal, a file's path or an error's cause.

use std::fs::File;
use std::path::PathBuf;
use std::sync::Mutex;

use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::prelude::*;

use super::folder::Kept;
use super::{DataFolder, FileError};

/// A log larger than this is kept as the old one, and a new one is begun.
const LARGEST: u64 = 1 << 20;

impl DataFolder {
    /// Where the log is.
    pub fn log_path(&self) -> PathBuf {
        self.kept(Kept::Logs).join("console.log")
    }

    /// Sends all that this process logs to the log file, from now on.
    pub fn start_log(&self) -> Result<(), FileError> {
        let path = self.log_path();
        std::fs::create_dir_all(self.kept(Kept::Logs)).map_err(FileError::io(&path))?;
        if path.metadata().is_ok_and(|it| it.len() > LARGEST) {
            // Another console may have it open, and then it is set aside at a later start.
            _ = std::fs::rename(&path, path.with_extension("old.log"));
        }
        let file = File::options().create(true).append(true).open(&path).map_err(FileError::io(&path))?;
        // Only our own crates are heard, since a library might log what was typed.
        let ours = Targets::new().with_target("dispatch_", LevelFilter::INFO);
        let lines = tracing_subscriber::fmt::layer().with_writer(Mutex::new(file));
        tracing_subscriber::registry()
            .with(ours)
            .with(lines)
            .try_init()
            .map_err(|error| FileError::new(&path, error))?;
        tracing::info!(version = env!("CARGO_PKG_VERSION"), system = std::env::consts::OS, "started");
        Ok(())
    }
}
