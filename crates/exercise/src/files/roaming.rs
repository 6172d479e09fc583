//! Moves journals and other large files out of a Windows roaming profile, which is copied at every sign-in.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use dispatch_rules::text::Named;

use super::folder::Kept;
use super::output::free_name;
use super::portable::{self, has_a_writer};
use super::{DataFolder, FileError, remove_leftover};

impl DataFolder {
    /// Moves what an earlier version kept in the roaming profile to where it belongs, file by file.
    ///
    /// Nothing is deleted until its copy is on the disk. What cannot be moved stays for the next time, and
    /// the first such failure is returned.
    pub fn move_out_of_roaming(&self) -> Result<(), FileError> {
        if self.path() == self.local_path() {
            return Ok(());
        }
        let moves: Vec<_> =
            Kept::ALL.iter().map(|it| move_all(&self.path().join(it.word()), &self.kept(*it))).collect();
        moves.into_iter().collect()
    }
}

/// Moves a file, or all that is in a folder.
fn move_all(from: &Path, to: &Path) -> Result<(), FileError> {
    let Ok(found) = from.symlink_metadata() else { return Ok(()) };
    if found.is_file() {
        return move_file(from, to).map_err(FileError::io(from));
    }
    // A link is somebody's choice of where these files are kept, so it is not undone.
    if found.is_symlink() {
        return Err(FileError::new(from, format!("this is a link, so make {} lead there too", to.display())));
    }
    let entries = fs::read_dir(from).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let entries = entries.map_err(FileError::io(from))?;
    let moves: Vec<_> = entries.iter().map(|it| move_all(&it.path(), &to.join(it.file_name()))).collect();
    moves.into_iter().collect::<Result<(), _>>()?;
    fs::remove_dir(from).map_err(FileError::io(from))
}

fn move_file(from: &Path, to: &Path) -> io::Result<()> {
    if has_a_writer(from) {
        return Err(io::Error::other("it is open in another console"));
    }
    let folder = to.parent().unwrap_or(to);
    fs::create_dir_all(folder)?;
    // The profile's server can bring back a file that was moved, and perhaps carried on, before.
    if to.exists() && fs::read(to)?.starts_with(&fs::read(from)?) {
        return portable::patiently(|| fs::remove_file(from));
    }
    let (stem, extension) =
        (to.file_stem().unwrap_or_default().display(), to.extension().unwrap_or_default());
    let to = free_name(|number| match number {
        1 => to.to_owned(),
        _ => folder.join(format!("{stem}-{number}")).with_added_extension(extension),
    });
    // The roaming profile may be on a server, so the file is copied and not renamed.
    let (mut copy, mut original) = (tempfile::NamedTempFile::new_in(folder)?, File::open(from)?);
    io::copy(&mut original, &mut copy)?;
    copy.as_file().set_modified(original.metadata()?.modified()?)?;
    copy.as_file().sync_all()?;
    drop(original);
    portable::put_in_place(copy, &to)?;
    remove_leftover(from, "a file that has been moved");
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::portable::open_as_only_writer;

    fn put(path: &Path, text: &str) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    #[test]
    fn journals_move_and_settings_stay_and_nothing_is_lost() {
        let home = tempfile::tempdir().unwrap();
        let (roaming, local) = (home.path().join("Roaming"), home.path().join("Local"));
        let folder = DataFolder::split(roaming.clone(), local.clone());
        for name in
            ["settings.ron", "exercises/a.journal", "exercises/class/b.journal", "exercises/open.journal"]
        {
            put(&roaming.join(name), name);
        }
        for (name, old, new) in [("carried-on", "one", "one two"), ("clash", "one", "another")] {
            put(&roaming.join(format!("exercises/{name}.journal")), old);
            put(&local.join(format!("exercises/{name}.journal")), new);
        }
        let modified = |path: &Path| path.join("exercises/a.journal").metadata().unwrap().modified().unwrap();
        let last_used = modified(&roaming);

        let open = open_as_only_writer(File::options().write(true), &roaming.join("exercises/open.journal"));
        assert!(folder.move_out_of_roaming().unwrap_err().to_string().contains("open in another console"));
        assert!(
            roaming.join("exercises/open.journal").exists() && !local.join("exercises/open.journal").exists()
        );
        // Closing it is not enough while another test's child process has a copy.
        _ = open.unwrap().unwrap().unlock();
        folder.move_out_of_roaming().unwrap();

        let expected = [
            ("a", "exercises/a.journal"),
            ("class/b", "exercises/class/b.journal"),
            ("open", "exercises/open.journal"),
            ("carried-on", "one two"),
            ("clash", "another"),
            ("clash-2", "one"),
        ];
        for (name, text) in expected {
            assert_eq!(
                fs::read_to_string(folder.exercises_path().join(format!("{name}.journal"))).unwrap(),
                text
            );
        }
        assert_eq!(fs::read_dir(folder.exercises_path()).unwrap().count(), expected.len());
        assert_eq!(modified(&local), last_used);
        assert!(roaming.join("settings.ron").exists() && !roaming.join("exercises").exists());
    }
}
