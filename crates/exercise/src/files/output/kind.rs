//! The kinds of output, and how a name or a file that is already there is matched with one.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use dispatch_rules::rule_set::ron_options;
use dispatch_rules::text::{fold, named};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::files::spreadsheet::Workbook;
use crate::files::text::{decode, to_unicode};
use crate::files::{FileError, has_extension, is_ron};

/// The extensions of the spreadsheets that can be written.
const SHEETS: [&str; 3] = ["csv", "tsv", "xlsx"];
/// The other extensions that say what a file is. No output takes one that belongs to another kind.
const TELLING: [&str; 11] =
    ["assignment", "register", "xls", "ods", "ron", "pdf", "journal", "host", "geojson", "html", "htm"];
/// How far down a sheet its headings are looked for, since people add titles above them.
const HEADING_ROWS: usize = 20;

named! {
    /// What an output holds. It replaces only a file of its own kind.
    FileKind {
        Page = "page", "a web page";
        Scenario = "scenario", "a scenario";
        Region = "region", "a region";
        Table = "table", "a dispatch table";
        Incidents = "incidents", "a list of incidents";
        Return = "return", "a return for PHECC";
        Class = "class", "a class's results";
        WhatIf = "what-if", "a simulation's figures";
        Outcomes = "outcomes", "a simulation's outcomes";
        Sound = "sound", "a sound";
    }
}

/// Headings that tell each kind of spreadsheet. The table is last, since others have its two as well.
const HEADINGS: [(FileKind, [&str; 2]); 6] = [
    (FileKind::Incidents, ["call_mark", "dispatch_mark"]),
    (FileKind::Return, ["source", "rule_set"]),
    (FileKind::Class, ["Critical findings", "Weakest skill"]),
    (FileKind::WhatIf, ["case", "in_time_percent"]),
    (FileKind::Outcomes, ["pre_alerts", "simulated"]),
    (FileKind::Table, ["code", "priority"]),
];

/// The outermost fields that tell one kind of RON file from another.
#[derive(Deserialize)]
struct RonOutline {
    table: Option<IgnoredAny>,
    rows: Option<IgnoredAny>,
    title: Option<IgnoredAny>,
    timeline: Option<IgnoredAny>,
    callers: Option<IgnoredAny>,
    region: Option<IgnoredAny>,
    /// A host's file has this, and a title too.
    trainers_code: Option<IgnoredAny>,
    /// The settings have this, and a region too.
    theme: Option<IgnoredAny>,
}

impl RonOutline {
    /// The kind of output that it is, or `None` for a file such as the settings or a profile.
    fn kind(&self) -> Option<FileKind> {
        if self.trainers_code.or(self.theme).is_some() {
            None
        } else if self.table.or(self.rows).is_some() {
            Some(FileKind::Table)
        } else if self.title.or(self.timeline).or(self.callers).is_some() {
            Some(FileKind::Scenario)
        } else {
            self.region.map(|_| FileKind::Region)
        }
    }
}

impl FileKind {
    /// How its name should end, in words.
    pub(super) fn endings(self) -> &'static str {
        match self {
            Self::Page => ".html",
            Self::Sound => ".wav",
            Self::Scenario | Self::Region => ".ron",
            Self::Table => ".csv, .tsv, .xlsx or .ron",
            Self::Incidents | Self::Return | Self::Class | Self::WhatIf | Self::Outcomes => ".csv or .xlsx",
        }
    }

    /// Refuses a name that does not say which format to write, or that belongs to another kind of file.
    pub(super) fn check_name(self, path: &Path) -> Result<(), FileError> {
        let ends_in = |extensions: &[&str]| extensions.iter().any(|it| has_extension(path, it));
        let says_nothing = !ends_in(&SHEETS) && !ends_in(&TELLING);
        let fits = match self {
            Self::Page => ends_in(&["html", "htm"]) || says_nothing,
            Self::Scenario | Self::Region => is_ron(path) || says_nothing,
            Self::Sound => ends_in(&["wav"]) || says_nothing,
            Self::Table => is_ron(path) || ends_in(&SHEETS),
            Self::Incidents | Self::Return | Self::Class | Self::WhatIf | Self::Outcomes => ends_in(&SHEETS),
        };
        if fits {
            return Ok(());
        }
        Err(FileError::new(
            path,
            format!("this is {self}, so give it a name that ends in {}", self.endings()),
        ))
    }

    /// Refuses to take the place of `contents`, if they are of another kind.
    ///
    /// Text that cannot be told apart is taken at its name, since it may be a RON file with a slip in it.
    pub(super) fn check_contents(self, contents: &[u8], path: &Path) -> Result<(), FileError> {
        let found = match decode(contents, path) {
            _ if contents.starts_with(b"RIFF") && contents.get(8..12) == Some(b"WAVE") => Some(Self::Sound),
            Ok(text) if text.trim().is_empty() => return Ok(()),
            _ if SHEETS.iter().any(|it| has_extension(path, it)) => kind_of_sheet(contents, path),
            Ok(text) if is_a_page(&text) => Some(Self::Page),
            Ok(text) => match ron_options().from_str::<RonOutline>(&text) {
                Ok(outline) => outline.kind(),
                Err(_) => TELLING.iter().any(|it| has_extension(path, it)).then_some(self),
            },
            Err(_) => None,
        };
        if found == Some(self) {
            return Ok(());
        }
        let found = found.map_or("something else".into(), |it| it.to_string());
        Err(FileError::new(
            path,
            format!("this file holds {found}, not {self}, so it is left as it is. Choose another name"),
        ))
    }
}

/// Adds `extension` to a file's name, unless it has one. A full stop, as in "Group 1.2" or "J.Ryan", does not
/// always start one.
pub fn with_an_extension(path: PathBuf, extension: &str) -> PathBuf {
    let is_a_folder = path.to_string_lossy().ends_with(std::path::is_separator) || path.is_dir();
    let ending = path.extension().unwrap_or_default().as_encoded_bytes();
    let looks_like_one = matches!(ending.len(), 3 | 4) && ending.iter().all(u8::is_ascii_lowercase);
    if is_a_folder || looks_like_one || SHEETS.iter().chain(&TELLING).any(|it| has_extension(&path, it)) {
        return path;
    }
    path.with_added_extension(extension)
}

/// Whether text begins as a web page does.
fn is_a_page(text: &str) -> bool {
    text.trim_start().get(..14).is_some_and(|it| it.eq_ignore_ascii_case("<!doctype html"))
}

/// The kind of output that a spreadsheet is, by its headings.
fn kind_of_sheet(contents: &[u8], path: &Path) -> Option<FileKind> {
    let book = Workbook::parse(contents, path).ok()?;
    book.sheets.iter().flat_map(|it| it.lines.iter().take(HEADING_ROWS)).find_map(|line| {
        let has = |heading: &&str| line.cells.iter().any(|cell| fold(cell) == fold(heading));
        HEADINGS.iter().find(|(_, headings)| headings.iter().all(has)).map(|(kind, _)| *kind)
    })
}

/// Whether two files are the same, but for the time of writing that a workbook carries.
pub(super) fn says_the_same(old: &[u8], new: &[u8]) -> bool {
    old == new || workbook_parts(old).is_some_and(|parts| Some(parts) == workbook_parts(new))
}

/// The name, size and checksum of each part of an xlsx file, without the part that dates it.
fn workbook_parts(contents: &[u8]) -> Option<Vec<(Vec<u8>, u64, u32)>> {
    let (mut archive, mut parts) = (zip::ZipArchive::new(Cursor::new(contents)).ok()?, Vec::new());
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).ok()?;
        if part.name_raw() != b"docProps/core.xml" {
            parts.push((part.name_raw().to_vec(), part.size(), part.crc32()));
        }
    }
    Some(parts)
}

/// What a journal's first line begins with.
pub(in crate::files) const JOURNAL_MAGIC: &str = "dispatch-console journal ";

/// Whether a file begins as a journal does, whatever it is called.
pub(in crate::files) fn is_journal(path: &Path) -> bool {
    let mut head = [0; JOURNAL_MAGIC.len() + '\u{feff}'.len_utf8()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut head)).is_ok()
        && to_unicode(&head).contains(JOURNAL_MAGIC)
}
