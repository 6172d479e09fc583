//! Assignments: what a trainer sets, the file that is handed out, and what each side keeps of it.

mod own;
mod received;

use std::io::{Read, Write};
use std::path::Path;

use chrono::{DateTime, NaiveDate, Utc};
use data_encoding::BASE64;
use dispatch_engine::rng::Seed;
use dispatch_engine::room::Role;
use dispatch_engine::room::state::{Mode, Scheme};
use dispatch_engine::scenario::Scenario;
use dispatch_rules::text::{Named, list};
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use serde::{Deserialize, Serialize};

pub use self::own::{Cohort, OwnAssignment};
pub use self::received::{Received, Sat};
use super::FileError;
use super::journal::{self, AssignmentId, ExerciseInputs, SigningKey};
use super::output::{Written, check_new, write_atomically};
use super::text::{read_path, to_unicode};

const MAGIC: &str = "dispatch-console assignment ";
const FORMAT: u32 = 1;
/// The file's second line, for someone who opens it in another program.
const HOW_TO_OPEN: &str = "To sit this, choose Homework in Dispatch Console and open this file there.";
const LARGEST_MB: u64 = 256;

/// Which calls a sitting gets.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Calls {
    /// Each is drawn from those of like difficulty, so that two sittings differ.
    Drawn,
    /// Everyone gets the scenario's own calls, with this seed.
    Same(Seed),
}

/// What a trainer decides about an assignment, besides its scenario and its rule set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Terms {
    pub title: String,
    /// The trainer's name.
    pub set_by: String,
    /// The seats that the trainee works. Automatic colleagues take the rest.
    pub seats: Vec<Role>,
    pub mode: Mode,
    pub scheme: Scheme,
    /// How many sittings count.
    pub attempts: usize,
    pub calls: Calls,
    /// Whether the debrief of homework is kept from the trainee, since it gives the answers.
    pub holds_debrief: bool,
    /// The last day for sitting it.
    pub due: Option<NaiveDate>,
}

/// An exercise as a trainer has set it. It never changes, so every sitting is held to the same thing.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Assignment {
    pub id: AssignmentId,
    pub set_at: DateTime<Utc>,
    pub terms: Terms,
    /// The rule set, the region, the wording and the scenario with every caller who could be drawn.
    pub inputs: ExerciseInputs,
}

impl Terms {
    /// The most attempts that can be allowed.
    pub const MAX_ATTEMPTS: usize = 20;

    /// The usual terms for a scenario: one assessed attempt in its own seats, with drawn calls.
    pub fn of(scenario: &Scenario) -> Self {
        Self {
            title: scenario.title.clone(),
            set_by: String::new(),
            seats: if scenario.seats.is_empty() { vec![Role::Dispatcher] } else { scenario.seats.clone() },
            mode: Mode::Assessment,
            scheme: Scheme::default(),
            attempts: 1,
            calls: Calls::Drawn,
            holds_debrief: true,
            due: None,
        }
    }
}

impl Assignment {
    /// The extension of an assignment's file.
    pub const EXTENSION: &str = "assignment";

    /// Its scenario, truth and all.
    pub fn scenario(&self) -> &Scenario {
        self.inputs.programme.as_ref().map_or(Scenario::free_play(), |it| &it.scenario)
    }

    /// All that a trainee may know of its terms, each with a name.
    pub fn facts(&self) -> Vec<(&'static str, String)> {
        self.facts_with(self.terms.scheme.to_string())
    }

    /// The same as [`Self::facts`], with the pass mark in place of the whole marking scheme.
    pub fn facts_for_the_trainee(&self) -> Vec<(&'static str, String)> {
        self.facts_with(format!("Pass mark {}", self.terms.scheme.pass_mark))
    }

    fn facts_with(&self, marking: String) -> Vec<(&'static str, String)> {
        let terms = &self.terms;
        let calls = match terms.calls {
            Calls::Drawn => "Drawn for each sitting, from calls of like difficulty",
            Calls::Same(_) => "The same for everyone",
        };
        let debrief =
            if terms.holds_debrief { "Held by the trainer" } else { "Shown at the end of homework" };
        let length = match self.scenario() {
            Scenario { minutes: None, lasts: Some(Scenario::LONGEST), .. } => {
                "Until the trainer ends it".into()
            }
            scenario => format!("About {} min", scenario.minutes()),
        };
        let facts = [
            ("Set by", terms.set_by.clone()),
            ("Due", terms.due.map(|it| it.format("%A %-d %B %Y").to_string()).unwrap_or_default()),
            ("Seat", list(terms.seats.iter().map(|it| it.label()), "and")),
            ("Mode", terms.mode.to_string()),
            ("Length", length),
            ("Attempts", terms.attempts.to_string()),
            ("Marking", marking),
            ("Rule set", self.inputs.rules.describe()),
            ("Calls", calls.into()),
            ("Debrief", debrief.into()),
        ];
        facts.into_iter().filter(|(_, fact)| !fact.is_empty()).collect()
    }

    /// Reads an assignment's file. One that has been changed since it was set is refused.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        Self::parse(&read_path(path, LARGEST_MB)?, path)
    }

    fn parse(bytes: &[u8], path: &Path) -> Result<Self, FileError> {
        let text = to_unicode(bytes);
        let mut lines = text.lines().map(str::trim).filter(|it| !it.is_empty());
        match lines.next().and_then(|it| it.strip_prefix(MAGIC)).map(str::parse::<u32>) {
            Some(Ok(FORMAT)) => {}
            Some(Ok(later)) if later > FORMAT => {
                return Err(FileError::newer(path, "a newer Dispatch Console set this. Update to open it"));
            }
            _ => return Err(FileError::new(path, "this is not a Dispatch Console assignment")),
        }
        let changed =
            || FileError::new(path, "it has been damaged or changed since it was set. Ask for it again");
        let signature = lines.nth(1).ok_or_else(changed)?;
        let packed = BASE64.decode(lines.collect::<String>().as_bytes()).map_err(|_| changed())?;
        let mut json = Vec::new();
        DeflateDecoder::new(&packed[..])
            .take(LARGEST_MB << 20)
            .read_to_end(&mut json)
            .map_err(|_| changed())?;
        let assignment: Self = serde_json::from_slice(&json).map_err(|_| changed())?;
        let is_whole = assignment.inputs.region.is_whole() && assignment.inputs.programme.is_some();
        if !is_whole || !assignment.id.has_signed(&packed, signature) {
            return Err(changed());
        }
        Ok(assignment)
    }

    /// The text of its file. It is packed, so that opening it in an editor shows no truth. That is no secrecy
    /// from someone who sets out to unpack it: the console that runs it has to be able to.
    fn encode(&self, key: &SigningKey) -> std::io::Result<String> {
        let mut packer = DeflateEncoder::new(Vec::new(), Compression::default());
        packer.write_all(&serde_json::to_vec(self)?)?;
        let packed = packer.finish()?;
        let body: Vec<String> = packed.chunks(57).map(|it| BASE64.encode(it)).collect();
        let signature = key.sign(&packed).unwrap_or_default();
        Ok(format!("{MAGIC}{FORMAT}\n{HOW_TO_OPEN}\n{signature}\n{}\n", body.join("\n")))
    }
}

/// Copies an assignment or a journal to pass on. It replaces no file, unless that is the same already.
fn copy_to(original: &Path, path: &Path) -> Result<Written, FileError> {
    let extension = original.extension().unwrap_or_default();
    if path.extension() != Some(extension) {
        return Err(FileError::new(path, format!("give it a name that ends in .{}", extension.display())));
    }
    let bytes = read_path(original, journal::LARGEST_MB)?;
    if !read_path(path, journal::LARGEST_MB).is_ok_and(|there| there == bytes) {
        check_new(path)?;
        write_atomically(path, bytes)?;
    }
    Ok(Written::at(path))
}
