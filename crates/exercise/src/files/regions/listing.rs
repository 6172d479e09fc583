//! Decides which file in a region's folder holds which list, and names the files that are left over.

use std::path::{Path, PathBuf};

use dispatch_rules::text::{Named, fold, list, named, words};

use crate::files::FileError;

const SPREADSHEETS: [&str; 6] = ["xlsx", "xls", "ods", "csv", "tsv", "txt"];
const MAPS: [&str; 2] = ["geojson", "json"];
/// The most files that one warning names.
const MAX_NAMED: usize = 20;

named! {
    /// One of the files that a region's folder can have.
    Part {
        Places = "places", "places";
        Hospitals = "hospitals", "hospitals";
        Stations = "stations", "stations";
        Fleet = "fleet", "fleet";
        Coast = "coast", "coast";
    }
}

/// The files of a region's folder that have not been used so far.
pub(super) struct Listing {
    folder: PathBuf,
    unused: Vec<PathBuf>,
    /// The file that the user named. It is read in place of any other of its part.
    named: Option<(Part, PathBuf)>,
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// Whether a file was put there by the system, a spreadsheet program or the console, and not by the user.
fn is_clutter(path: &Path) -> bool {
    let name = name_of(path).to_lowercase();
    name.starts_with(['.', '~'])
        || name.ends_with(".replaced")
        || ["thumbs.db", "desktop.ini"].contains(&name.as_str())
}

impl Part {
    /// The part that a file's name says it holds, as "fleet-2027.csv" and "Hospitals (1).xlsx" do.
    fn in_name(path: &Path) -> Option<Self> {
        let stem = path.file_stem()?.to_string_lossy();
        let is_in_it = |part: &&Self| {
            let singular = part.word().trim_end_matches('s');
            words(&stem)
                .any(|(_, it)| it.trim_end_matches(|c: char| c.is_ascii_digit() || c == 's') == singular)
        };
        let mut parts = Self::ALL.iter().filter(is_in_it);
        parts.next().copied().filter(|_| parts.next().is_none())
    }

    /// The part that a file holds, if its name or its kind says.
    pub fn of_file(path: &Path) -> Option<Self> {
        if has_extension(path, &MAPS) { Some(Self::Coast) } else { Self::in_name(path) }
    }
}

impl Listing {
    /// Lists a folder. `named` is a file in it that the user asked for, with what it holds.
    pub fn new(folder: &Path, named: Option<(Part, PathBuf)>) -> Result<Self, FileError> {
        let entries = std::fs::read_dir(folder).map_err(FileError::io(folder))?.flatten();
        let is_named = |path: &Path| named.as_ref().is_some_and(|(_, it)| it.file_name() == path.file_name());
        let mut unused: Vec<_> =
            entries.map(|it| it.path()).filter(|it| !is_clutter(it) && !is_named(it)).collect();
        unused.sort();
        Ok(Self { folder: folder.to_owned(), unused, named })
    }

    /// Takes the file of one part: the one that was named, or has just that name, or has it in its name.
    pub fn take(&mut self, part: Part, warnings: &mut Vec<String>) -> Result<Option<PathBuf>, FileError> {
        if let Some((_, path)) = self.named.take_if(|(it, _)| *it == part) {
            return Ok(Some(path));
        }
        let extensions = if part == Part::Coast { &MAPS[..] } else { &SPREADSHEETS };
        let is_exact =
            |it: &Path| it.file_stem().is_some_and(|it| fold(&it.to_string_lossy()) == part.word());
        let mut found: Vec<PathBuf> = self.unused.clone();
        found.retain(|it| has_extension(it, extensions) && Part::in_name(it) == Some(part));
        // "fleet notes.txt" is more likely to be prose than a list.
        found.retain(|it| is_exact(it) || !has_extension(it, &["txt"]));
        if found.iter().any(|it| is_exact(it)) {
            found.retain(|it| is_exact(it));
        }
        if found.len() > 1 {
            let names = list(found.iter().take(MAX_NAMED).map(|it| name_of(it)), "and");
            let cause = format!("{names} could each be the {part}. Keep one, or name the one to use");
            return Err(FileError::new(&self.folder, cause));
        }
        let Some(path) = found.pop() else { return Ok(None) };
        if !is_exact(&path) {
            warnings.push(format!("{}: it is read as the {part}.", path.display()));
        }
        self.unused.retain(|it| *it != path);
        Ok(Some(path))
    }

    /// Takes the file that has just this name, in any case.
    pub fn take_named(&mut self, name: &str) -> Option<PathBuf> {
        let at = self.unused.iter().position(|it| name_of(it).eq_ignore_ascii_case(name))?;
        Some(self.unused.remove(at))
    }

    /// A sentence that names the files that were not taken, if there are any.
    pub fn left_over(&self) -> Option<String> {
        if self.unused.is_empty() {
            return None;
        }
        let mut names: Vec<_> = self.unused.iter().map(|it| name_of(it)).collect();
        // Those that look like a region's come first, so that a crowded folder does not hide them.
        names.sort_by_key(|it| Part::of_file(Path::new(it)).is_none());
        if names.len() > MAX_NAMED {
            let more = names.split_off(MAX_NAMED).len();
            names.push(format!("{more} more"));
        }
        let verb = if names.len() == 1 { "is" } else { "are" };
        Some(format!("{} {verb} not used", list(names, "and")))
    }
}
