//! Where Windows treats files differently.

use std::fs::{File, OpenOptions};
use std::io;
use std::path::Path;
use std::time::Duration;

use tempfile::NamedTempFile;

/// Whether Windows takes a file with this lower-case stem for a device, whatever its extension.
pub(super) fn is_a_device(stem: &str) -> bool {
    matches!(
        stem.as_bytes(),
        b"con" | b"prn" | b"aux" | b"nul" | [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']
    )
}

/// Whether Windows refused a file because another program keeps it to itself, as Excel does a workbook.
pub(super) fn is_in_use(error: &io::Error) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    cfg!(windows) && matches!(error.raw_os_error(), Some(SHARING_VIOLATION | LOCK_VIOLATION))
}

/// Does something to a file, and on Windows tries again for a few seconds while another program holds it.
///
/// A virus scanner or an indexer opens each new file for a moment, and nothing can rename or delete it then.
pub(super) fn patiently<T>(action: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let is_held = |error: &io::Error| {
        is_in_use(error) || (cfg!(windows) && error.kind() == io::ErrorKind::PermissionDenied)
    };
    retry(action, is_held, std::thread::sleep)
}

fn retry<T>(
    mut action: impl FnMut() -> io::Result<T>,
    may_pass: impl Fn(&io::Error) -> bool,
    mut pause: impl FnMut(Duration),
) -> io::Result<T> {
    for milliseconds in [10, 20, 40, 80, 150, 300, 400, 500, 500, 1000] {
        match action() {
            Err(error) if may_pass(&error) => pause(Duration::from_millis(milliseconds)),
            outcome => return outcome,
        }
    }
    action()
}

/// Renames a file or a folder, [`patiently`].
pub(super) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    patiently(|| std::fs::rename(from, to))
}

/// Gives a temporary file its own name. Unlike `persist`, this can replace a file that is being read on Windows.
pub(super) fn put_in_place(file: NamedTempFile, path: &Path) -> io::Result<()> {
    let mut written = file.into_temp_path();
    rename(&written, path)?;
    written.disable_cleanup(true);
    Ok(())
}

/// Opens a file that others can still read. `None` if another console is writing it.
#[cfg(not(windows))]
pub(super) fn open_as_only_writer(options: &mut OpenOptions, path: &Path) -> io::Result<Option<File>> {
    let file = options.open(path)?;
    // Some network drives cannot lock. There, a journal's writer notices another by the file's length.
    Ok((!matches!(file.try_lock(), Err(std::fs::TryLockError::WouldBlock))).then_some(file))
}

/// Whether a console has this file open for writing.
#[cfg(not(windows))]
pub(super) fn has_a_writer(path: &Path) -> bool {
    File::open(path).is_ok_and(|it| matches!(it.try_lock_shared(), Err(std::fs::TryLockError::WouldBlock)))
}

/// Opens a file that others can still read. `None` if another console is writing it.
///
/// A lock on Windows would keep readers out too, so the file is opened as shared for reading only.
#[cfg(windows)]
pub(super) fn open_as_only_writer(options: &mut OpenOptions, path: &Path) -> io::Result<Option<File>> {
    use std::os::windows::fs::OpenOptionsExt;
    const FILE_SHARE_READ: u32 = 1;
    match options.share_mode(FILE_SHARE_READ).open(path) {
        Err(error) if is_in_use(&error) => Ok(None),
        opened => opened.map(Some),
    }
}

/// Whether a console has this file open for writing.
#[cfg(windows)]
pub(super) fn has_a_writer(path: &Path) -> bool {
    matches!(open_as_only_writer(File::options().read(true), path), Ok(None))
}

#[cfg(test)]
mod tests {
    use std::io::ErrorKind::{NotFound, PermissionDenied};

    use super::*;

    #[test]
    fn a_file_that_is_held_is_tried_again_for_three_seconds_and_no_other_failure_is() {
        let after = |failures: usize, kind: io::ErrorKind| {
            let (mut errors, mut waited) = (std::iter::repeat_n(kind, failures), Duration::ZERO);
            let action = || errors.next().map_or(Ok(()), |it| Err(it.into()));
            let outcome = retry(action, |it| it.kind() == PermissionDenied, |it| waited += it);
            (outcome.is_ok(), waited.as_millis())
        };
        assert_eq!(after(2, PermissionDenied), (true, 30));
        assert_eq!(after(99, PermissionDenied), (false, 3000));
        assert_eq!(after(1, NotFound), (false, 0));
    }

    #[cfg(windows)]
    #[test]
    fn a_save_waits_for_a_scanner_that_holds_the_old_file() {
        use std::os::windows::fs::OpenOptionsExt;
        let file = NamedTempFile::new().unwrap().into_temp_path();
        let scanner = File::options().read(true).share_mode(0).open(&file).unwrap();
        std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(100));
            drop(scanner);
        });
        crate::files::output::write_atomically(&file, "new").unwrap();
        assert_eq!(std::fs::read_to_string(&file).unwrap(), "new");
    }
}
