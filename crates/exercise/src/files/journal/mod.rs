//! The journal's format, and reading it back. `docs/reference/files.md` describes it.

mod format_1;
mod seal;
mod sitting;

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::sync::Arc;

use chrono::{DateTime, Utc};
use dispatch_engine::marking::Marks;
use dispatch_engine::rng::Seed;
use dispatch_engine::room::state::{Event, Record};
use dispatch_engine::room::{Author, Centre, Seat};
use dispatch_engine::scenario::Programme;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::time::Moment;
use dispatch_rules::{Listener, Vocabulary};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub(super) use self::seal::Seal;
pub use self::seal::{AssignmentId, SealState, SigningKey, random_hex};
pub use self::sitting::Sitting;
use super::output::JOURNAL_MAGIC;
use super::text::{read_file, to_unicode};
use super::{FileError, maps};

/// The version of the journal's format that this program writes.
pub(super) const FORMAT: u32 = 2;
/// The largest journal that is read, in megabytes.
pub(super) const LARGEST_MB: u64 = 512;
/// The lines before the first record: the format, the heading and the inputs.
pub(super) const HEADER_LINES: usize = 3;

/// A journal's second line, which holds enough to list an exercise without opening it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Heading {
    pub scenario: String,
    pub title: String,
    pub seed: Seed,
    /// What the exercise's clock showed when it began.
    pub starts: DateTime<Utc>,
    /// When it really began, since a scenario can be set on any day.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub begun: Option<DateTime<Utc>>,
    /// Whose attempt it is at which assignment, if it is one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sitting: Option<Sitting>,
    /// The seat that a host sent it to, if it is such a copy and not the host's own record.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub copy_for: Option<Seat>,
}

impl Heading {
    /// Reads only the heading of the journal at `path`. `None` if it cannot be read.
    pub fn read(path: &Path) -> Option<Self> {
        const LONGEST: u64 = 128 << 10;
        let line = BufReader::new(File::open(path).ok()?.take(LONGEST)).split(b'\n').nth(1)?.ok()?;
        decode(&line)?.ok()
    }

    /// The seat of the person whose machine this journal is on.
    pub(crate) fn own_seat(&self) -> Seat {
        let is_homework = self.sitting.as_ref().is_some_and(|it| !it.is_hosted);
        self.copy_for.unwrap_or(if is_homework { Sitting::HOMEWORK_SEAT } else { Seat::LOCAL })
    }
}

/// Copies of all that the exercise ran under, so that it means the same after they change.
///
/// Of a street map there is only a label, by which [`maps`] finds it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ExerciseInputs {
    pub rules: Arc<RuleSet>,
    #[serde(deserialize_with = "maps::region_with_its_map")]
    pub region: Arc<Region>,
    /// A trainer's additions to the arrest wording.
    pub wording: Option<Vocabulary>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub programme: Option<Arc<Programme>>,
}

impl ExerciseInputs {
    /// Inputs with no scenario, and with only the bundled arrest wording.
    pub fn new(rules: Arc<RuleSet>, region: Arc<Region>) -> Self {
        Self { rules, region, wording: None, programme: None }
    }

    /// Why nothing can be run under these, if this machine lacks their street map.
    pub(crate) fn lacks_its_map(&self) -> Option<String> {
        let name = &self.region.name;
        let why =
            || format!("This machine lacks the street map of {name}. Open that region to bring it back");
        self.region.roads.missing_map().map(|_| why())
    }

    /// An empty control room that works under these.
    pub(crate) fn new_centre(&self) -> Centre {
        let listener = self.wording.as_ref().and_then(|wording| Listener::extended(wording).ok());
        let mut centre =
            Centre::new(Arc::clone(&self.rules), Arc::clone(&self.region), listener.map(Arc::new));
        centre.anyone_may_stop = self.programme.as_ref().is_some_and(|it| it.scenario.warning.is_some());
        centre
    }
}

impl Default for ExerciseInputs {
    fn default() -> Self {
        Self::new(RuleSet::phecc_v5(), Region::ireland())
    }
}

/// One line of a journal after its header: a record, and what is stored with it.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Entry {
    seq: u64,
    at: Moment,
    by: Author,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    events: Vec<Event>,
    /// The marks that were given with it. They share its line, so that a crash cannot part them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    marks: Option<Box<Marks>>,
    /// The format from this line on, where an older journal was carried on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub format: Option<u32>,
    /// Whether a seal is to follow this line.
    #[serde(skip)]
    pub is_sealed: bool,
    /// The key that signs that seal, at a host.
    #[serde(skip)]
    pub key: Option<SigningKey>,
}

impl Entry {
    /// The line for a record, with any marks that were given at it.
    pub fn new(Record { seq, at, by, events }: Record, marks: Option<&Marks>) -> Self {
        Self {
            seq,
            at,
            by,
            events,
            marks: marks.cloned().map(Box::new),
            format: None,
            is_sealed: false,
            key: None,
        }
    }

    /// Reads a line of any format. `None` if it fails its checksum.
    pub fn decode(line: &[u8]) -> Option<serde_json::Result<Self>> {
        let json = checked(line)?;
        Some(
            serde_json::from_slice(json).or_else(|error| format_1::without_retired_events(json).ok_or(error)),
        )
    }

    /// The record alone, without its marks.
    pub fn into_record(self) -> Record {
        Record { seq: self.seq, at: self.at, by: self.by, events: self.events }
    }
}

/// A journal that has been read, with its records in today's format.
#[derive(Debug)]
pub struct Journal {
    pub heading: Heading,
    pub inputs: ExerciseInputs,
    pub records: Vec<Record>,
    /// The marks that were last given, if it holds any.
    pub marks: Option<Marks>,
    /// What brings its records up to date, for as long as they are of format 1.
    migration: Option<format_1::Migration>,
    /// How many bytes from the start are sound.
    pub sound_bytes: u64,
    /// What could not be read, if anything.
    pub loss: Option<String>,
    /// What its seal shows. Only a finished sitting has one.
    pub seal: SealState,
    /// The seal, with how many bytes come before it and how many records.
    sealed: Option<(Seal, usize, usize)>,
}

/// Makes a journal's line of a value: a checksum, and then its JSON.
pub(super) fn encode(value: &impl Serialize) -> std::io::Result<String> {
    let json = serde_json::to_string(value)?;
    Ok(format!("{:08x} {json}\n", crc32fast::hash(json.as_bytes())))
}

/// Makes the three lines that start a journal.
pub(super) fn encode_header(heading: &Heading, inputs: &ExerciseInputs) -> std::io::Result<String> {
    Ok(format!("{JOURNAL_MAGIC}{FORMAT}\n{}{}", encode(heading)?, encode(inputs)?))
}

/// The JSON of a line that passes its checksum.
fn checked(line: &[u8]) -> Option<&[u8]> {
    let (sum, json) = line.trim_ascii_end().split_at_checked(9)?;
    let sum = u32::from_str_radix(str::from_utf8(sum).ok()?.trim_end(), 16).ok()?;
    (sum == crc32fast::hash(json)).then_some(json)
}

/// Reads the value on a line. `None` if it fails its checksum.
pub(super) fn decode<T: DeserializeOwned>(line: &[u8]) -> Option<serde_json::Result<T>> {
    checked(line).map(serde_json::from_slice)
}

/// Whether a line is a journal's seal, and so no record.
pub(super) fn is_a_seal(line: &[u8]) -> bool {
    matches!(decode::<Seal>(line), Some(Ok(_)))
}

/// The format that a journal's first line names, if this version can read it.
pub(super) fn check_format(line: &[u8]) -> Result<u32, String> {
    // A file that is no journal may be all one line, and only its start matters.
    let line = to_unicode(&line[..line.len().min(256)]);
    match line.trim_end().strip_prefix(JOURNAL_MAGIC).map(str::parse::<u32>) {
        Some(Ok(format @ 1..)) => check_not_newer(format),
        _ => Err("this is not a Dispatch Console journal".into()),
    }
}

fn check_not_newer(format: u32) -> Result<u32, String> {
    if format > FORMAT {
        return Err(format!(
            "a newer Dispatch Console wrote this journal (format {format}). Update to open it"
        ));
    }
    Ok(format)
}

impl Journal {
    /// Whether its last record is of an older format.
    pub(super) fn is_older(&self) -> bool {
        self.migration.is_some()
    }

    /// Reads the journal at `path`, as far as it is sound.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        Self::read_from(&File::open(path).map_err(FileError::io(path))?, path)
    }

    /// Reads a journal from a file that is open already. `path` is for the error.
    pub(super) fn read_from(file: &File, path: &Path) -> Result<Self, FileError> {
        Self::parse(&read_file(file, path, LARGEST_MB)?).map_err(|cause| FileError::new(path, cause))
    }

    /// Reads a journal from its bytes, as far as they are sound. A damaged header is an error.
    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        let lines: Vec<&[u8]> = bytes.split_inclusive(|byte| *byte == b'\n').take(HEADER_LINES).collect();
        let format = check_format(lines.first().copied().unwrap_or_default())?;
        let (heading, inputs): (Heading, ExerciseInputs) = (header_line(&lines, 1)?, header_line(&lines, 2)?);
        if !inputs.region.is_whole() {
            return Err("line 3: its region names roads or places that it does not have".into());
        }

        let header: usize = lines.iter().map(|line| line.len()).sum();
        let mut journal = Self {
            heading,
            inputs,
            records: Vec::new(),
            marks: None,
            migration: (format == 1).then(Default::default),
            sound_bytes: header as u64,
            loss: None,
            seal: SealState::Missing,
            sealed: None,
        };
        journal.read_on(&bytes[header..])?;
        journal.seal = journal.check_seal(bytes);
        Ok(journal)
    }

    fn check_seal(&self, bytes: &[u8]) -> SealState {
        match (&self.sealed, &self.heading.sitting) {
            (None, _) => SealState::Missing,
            (Some((seal, length, records)), Some(sitting))
                if *records == self.records.len() && self.loss.is_none() =>
            {
                seal.check(&bytes[..*length], &sitting.assignment)
            }
            (Some(_), _) => SealState::Broken,
        }
    }

    /// Takes the lines that follow its last record, as far as they are sound.
    pub fn read_on(&mut self, bytes: &[u8]) -> Result<(), String> {
        let lines: Vec<&[u8]> = bytes.split_inclusive(|byte| *byte == b'\n').collect();
        let first = HEADER_LINES + self.records.len() + 1;
        for (index, line) in lines.iter().enumerate() {
            let number = first + index;
            match Entry::decode(line) {
                Some(Ok(entry)) if entry.seq == self.records.len() as u64 => self.take(entry)?,
                Some(Err(_)) if let Some(Ok(seal)) = decode(line) => {
                    self.sealed = Some((seal, self.sound_bytes as usize, self.records.len()));
                }
                Some(Err(error)) => {
                    return Err(format!(
                        "line {number} holds something that this version does not know: {error}"
                    ));
                }
                None if line.trim_ascii().is_empty() => {}
                _ => {
                    self.loss = Some(describe_loss(&lines[index..], number, &self.records));
                    break;
                }
            }
            self.sound_bytes += line.len() as u64;
        }
        Ok(())
    }

    fn take(&mut self, mut entry: Entry) -> Result<(), String> {
        if let Some(format) = entry.format {
            check_not_newer(format)?;
            self.migration = None;
        }
        if let Some(migration) = &mut self.migration {
            entry.events = migration.upgrade(entry.events);
        }
        if let Some(marks) = entry.marks.take() {
            self.marks = Some(*marks);
        }
        let mut record = entry.into_record();
        record.place_waypoints(&self.inputs.region);
        self.records.push(record);
        Ok(())
    }
}

fn header_line<T: DeserializeOwned>(lines: &[&[u8]], index: usize) -> Result<T, String> {
    let decoded = lines.get(index).and_then(|line| decode(line));
    let decoded = decoded
        .ok_or(format!("its header is cut short or damaged at line {}, so it cannot be read", index + 1))?;
    decoded.map_err(|error| format!("line {}: {error}", index + 1))
}

fn describe_loss(rest: &[&[u8]], line: usize, records: &[Record]) -> String {
    let reached = records.last().map(|record| record.at).unwrap_or_default().elapsed().clock();
    match rest.iter().filter(|line| checked(line).is_some()).count() {
        0 => format!(
            "The journal is cut short or damaged at its end (line {line}). All up to {reached} is there."
        ),
        later => format!(
            "The journal is damaged at line {line}. All up to {reached} is there, but {later} later records cannot be used."
        ),
    }
}
