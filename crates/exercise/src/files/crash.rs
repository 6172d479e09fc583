//! What a panic leaves behind: whole journals, a log, and word of both for the next start.

use std::backtrace::Backtrace;
use std::io::Write;
use std::path::PathBuf;

use chrono::Local;
use dispatch_rules::panics;

use super::folder::Kept;
use super::output::write_atomically;
use super::text::read_text_up_to;
use super::writer::settle_open_journals;
use super::{DataFolder, in_full, remove_leftover};

/// The most journals that a notice names. A class can have dozens open, and the crash log names them all.
const MAX_NAMED: usize = 3;

impl DataFolder {
    fn crash_notice_path(&self) -> PathBuf {
        self.kept(Kept::Crashes).join("notice.txt")
    }

    /// Makes a panic on any thread write a crash log, and a notice for the next start.
    pub fn log_panics(&self) {
        let (folder, usual_hook) = (self.clone(), std::panic::take_hook());
        std::panic::set_hook(Box::new(move |info| {
            if panics::is_contained() {
                return;
            }
            usual_hook(info);
            tracing::error!(place = info.location().map(tracing::field::display), "panicked");
            _ = writeln!(std::io::stderr(), "error: {}", folder.log_crash(&info.to_string()));
        }));
    }

    /// Writes the crash log and gives the notice. It waits for the journals, since a panic may abort before
    /// any is closed.
    fn log_crash(&self, cause: &str) -> String {
        let journals: Vec<String> =
            settle_open_journals().iter().map(|it| in_full(it).display().to_string()).collect();
        let (now, version, system) = (Local::now(), env!("CARGO_PKG_VERSION"), std::env::consts::OS);
        let name = format!("{}-{}.log", now.format("%Y-%m-%d-%H%M%S%3f"), std::process::id());
        let log = self.crash_notice_path().with_file_name(name);
        let details = format!(
            "Dispatch Console {version} on {system}, {now}\n{cause}\n\nOpen journals:\n{}\n\n{}",
            journals.join("\n"),
            Backtrace::force_capture()
        );
        let mut notice =
            format!("Dispatch Console met a fault of its own on {}.", now.format("%-d %b at %H:%M"));
        if !journals.is_empty() {
            notice += &format!(
                " The exercise is saved in {}.",
                journals[..journals.len().min(MAX_NAMED)].join(", ")
            );
        }
        notice += &match write_atomically(&log, details) {
            Ok(()) => format!(" The details, for a bug report, are in {}.", in_full(&log).display()),
            Err(error) => format!(" No log could be written. {error}"),
        };
        _ = write_atomically(&self.crash_notice_path(), &notice);
        notice
    }

    /// The notice that the last crash left, if any. Reading it removes it, so that it is shown only once.
    pub fn take_crash_notice(&self) -> Option<String> {
        let notice = read_text_up_to(&self.crash_notice_path(), 1).ok()?;
        remove_leftover(&self.crash_notice_path(), "a crash notice");
        Some(notice.chars().take(2000).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_contained_panic_is_no_crash() {
        let folder = tempfile::tempdir().unwrap();
        let data = DataFolder::new(Some(folder.path().into()));
        data.log_panics();
        let outcome: Option<()> = panics::contain(|| panic!("on purpose"));
        drop(std::panic::take_hook());
        assert_eq!((outcome, data.take_crash_notice()), (None, None));
    }
}
