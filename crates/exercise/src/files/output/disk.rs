//! Puts bytes in a file's place, so that a crash leaves the old file whole and its permissions and links stay.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Component, Path, PathBuf};

use tempfile::NamedTempFile;

use crate::files::{Blame, FileError, in_full, portable};

/// The longest chain of symbolic links that is followed. A longer one is taken for a circle.
const MAX_LINKS: u32 = 40;

/// Who may use a file that is being written.
enum Access {
    /// Whoever may use any new file in its folder.
    Usual,
    /// Whoever may use this other file.
    Like(Metadata),
    /// Its owner alone. On Windows its folder decides, and the data folder is the user's own.
    OwnerOnly,
}

/// Where a path leads once its links and its `..` are followed. The file and its folders need not exist.
pub(super) fn resolve(path: &Path) -> io::Result<PathBuf> {
    follow(path, &mut { MAX_LINKS })
}

fn follow(path: &Path, links_left: &mut u32) -> io::Result<PathBuf> {
    let mut real = PathBuf::new();
    for part in in_full(path).components() {
        if part == Component::ParentDir {
            real.pop();
            continue;
        }
        real.push(part);
        if !matches!(part, Component::Normal(_)) {
            continue;
        }
        if let Ok(found) = real.canonicalize() {
            real = found;
        } else if let Ok(target) = real.read_link() {
            *links_left =
                links_left.checked_sub(1).ok_or(io::Error::other("its links go round in a circle"))?;
            real = follow(&real.with_file_name(target), links_left)?;
        }
    }
    Ok(real)
}

/// Refuses a file that is marked read-only. The system alone would let an administrator write to it.
pub(in crate::files) fn check_not_read_only(path: &Path) -> Result<(), FileError> {
    if path.metadata().is_ok_and(|it| it.is_file() && it.permissions().readonly()) {
        let error = FileError::new(path, "this file is read-only, so it is left as it is");
        return Err(FileError { blame: Blame::System, ..error });
    }
    Ok(())
}

/// The file that writing to `path` would replace, if there is one. It is an error if it may not be replaced.
fn replaced_file(path: &Path, real: &Path) -> Result<Option<Metadata>, FileError> {
    let is_named_as_a_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    if is_named_as_a_folder || real.is_dir() {
        return Err(FileError::new(path, "this is a folder, not a file"));
    }
    let metadata = match real.metadata() {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        found => found.map_err(FileError::io(path))?,
    };
    if !metadata.is_file() {
        return Err(FileError::new(path, "this is not an ordinary file"));
    }
    check_not_read_only(real).map_err(|error| FileError { path: path.to_owned(), ..error })?;
    // A rename asks only the folder's leave, so it would replace a file that is someone else's.
    portable::patiently(|| File::options().write(true).open(real)).map_err(FileError::io(path))?;
    Ok(Some(metadata))
}

/// Refuses a path at which no file can be written, and otherwise says whether one is there already.
pub(super) fn check_writable(path: &Path) -> Result<bool, FileError> {
    let real = resolve(path).map_err(FileError::io(path))?;
    let exists = replaced_file(path, &real)?.is_some();
    // The nearest thing that exists may be a file, which Windows does not refuse until it is written into.
    if let Some(folder) = real.ancestors().skip(1).find(|it| it.exists()) {
        temporary_file(folder, &Access::OwnerOnly).map_err(FileError::io(path))?;
    }
    Ok(exists)
}

/// Writes a file, with the permissions of the one that it replaces. A link is written through.
pub fn write_atomically(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), FileError> {
    write(path, contents.as_ref(), |old| old.map_or(Access::Usual, Access::Like))
}

/// Writes a file that only its owner can read, from its first byte on.
pub(in crate::files) fn write_secret(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), FileError> {
    write(path, contents.as_ref(), |_| Access::OwnerOnly)
}

/// Writes a copy of `original`, which nobody may read who could not read that.
pub(in crate::files) fn write_like(path: &Path, contents: &[u8], original: &Path) -> Result<(), FileError> {
    write(path, contents, |_| original.metadata().map_or(Access::OwnerOnly, Access::Like))
}

/// Writes under a temporary name, and then renames. `access` is given the file that is being replaced.
fn write(
    path: &Path,
    contents: &[u8],
    access: impl FnOnce(Option<Metadata>) -> Access,
) -> Result<(), FileError> {
    let real = resolve(path).map_err(FileError::io(path))?;
    let access = access(replaced_file(path, &real)?);
    let put = || -> io::Result<()> {
        let folder = real.parent().unwrap_or(&real);
        std::fs::create_dir_all(folder)?;
        let mut file = temporary_file(folder, &access)?;
        file.write_all(contents)?;
        if let Access::Like(model) = &access {
            copy_access(model, file.as_file());
        }
        file.as_file().sync_all()?;
        portable::put_in_place(file, &real)
    };
    put()
        .inspect_err(|error| tracing::warn!(kind = ?error.kind(), "a file could not be saved"))
        .map_err(FileError::io(path))
}

/// A new file in `folder`. Unless its access is the usual one, it begins as its owner's alone.
fn temporary_file(folder: &Path, access: &Access) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    options.write(true).create_new(true);
    if !matches!(access, Access::Usual) {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    tempfile::Builder::new().make_in(folder, |path| options.open(path))
}

/// Gives `file` the owner, group and permissions of `model`, as far as the system allows.
///
/// A memory stick has none of them, and saving there matters more.
fn copy_access(model: &Metadata, file: &File) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only an administrator can give a file away, but anyone in a group can keep the group.
        let owned = fchown(file, Some(model.uid()), Some(model.gid()));
        if let Err(error) = owned.or_else(|_| fchown(file, None, Some(model.gid()))) {
            tracing::warn!(kind = ?error.kind(), "a file's group could not be kept");
        }
    }
    if let Err(error) = file.set_permissions(model.permissions()) {
        tracing::warn!(kind = ?error.kind(), "a file's permissions could not be kept");
    }
}
