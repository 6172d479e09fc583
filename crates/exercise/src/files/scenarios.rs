//! Scenarios in files, and those kept in the data folder.

use std::path::{Path, PathBuf};

use dispatch_engine::scenario::Scenario;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::{excerpt, words};

use super::comments::Comments;
use super::output::{self, FileKind, Written};
use super::portable::is_a_device;
use super::text::{check_size, newer_format, read_text_up_to};
use super::{DataFolder, FileError, files_in, is_ron};

/// A scenario that could be read. It may still have problems.
pub struct ScenarioFile {
    pub scenario: Scenario,
    path: PathBuf,
    text: String,
}

impl ScenarioFile {
    /// Reads a scenario to run. One with no name of its own is named after its file.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        let mut file = Self::read_as_written(path)?;
        // It becomes part of a journal's file name.
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = if file.scenario.name.is_empty() { &*stem } else { &file.scenario.name };
        file.scenario.name = slug(name).into();
        Ok(file)
    }

    /// Reads a scenario with no name made up for it, so that an editor writes back only what was there.
    pub fn read_as_written(path: &Path) -> Result<Self, FileError> {
        let text = read_text_up_to(path, Scenario::LARGEST_MB)?;
        let scenario = Scenario::from_ron(&text).map_err(|cause| {
            if newer_format(&text, Scenario::FORMAT) {
                FileError::newer(path, "a newer Dispatch Console wrote this scenario. Update to open it")
            } else {
                FileError::new(path, cause)
            }
        })?;
        Ok(Self { scenario, path: path.to_owned(), text })
    }

    /// The comments that it was written with.
    pub fn comments(&self) -> Comments {
        Comments::of(&self.text, &self.scenario)
    }

    /// Its problems, each with its line. `rules` and `region` are for a scenario that names none of its own.
    pub fn problems(&self, rules: &RuleSet, region: &Region) -> Vec<FileError> {
        const MAX_TOLD: usize = 200;
        let problems = self.scenario.problems(rules, region).into_iter().take(MAX_TOLD);
        problems
            .map(|it| FileError::new(&self.path, format!("line {}: {}", it.line_in(&self.text), it.message)))
            .collect()
    }
}

/// Loads a bundled scenario by name, or else a file. A file with any problem is refused.
pub fn load(name: &str, rules: &RuleSet, region: &Region) -> Result<Scenario, FileError> {
    let path = Path::new(name);
    if let Some(bundled) = Scenario::bundled(name) {
        return Ok(bundled.clone());
    } else if !path.exists() && path.extension().is_none() {
        return Err(FileError::new(
            path,
            "there is no such scenario or file. `scenario list` names the bundled ones",
        ));
    }
    let file = ScenarioFile::read(path)?;
    file.problems(rules, region).into_iter().next().map_or(Ok(file.scenario), Err)
}

/// Saves a scenario as RON. Another scenario that was at `path` is kept as a copy.
pub fn save(scenario: &Scenario, path: &Path) -> Result<Written, FileError> {
    save_as(scenario, &Comments::default(), path)
}

/// Like [`save`], with the comments of the file that the scenario came from.
pub fn save_as(scenario: &Scenario, comments: &Comments, path: &Path) -> Result<Written, FileError> {
    output::write(path, FileKind::Scenario, to_text(scenario, comments, path)?)
}

/// Saves a scenario to the file that it was opened from. Nothing of that is lost, so no copy is kept.
pub fn save_back(scenario: &Scenario, comments: &Comments, path: &Path) -> Result<Written, FileError> {
    if read_text_up_to(path, Scenario::LARGEST_MB).is_err() {
        return save_as(scenario, comments, path);
    }
    output::write_atomically(path, to_text(scenario, comments, path)?).map(|()| Written::at(path))
}

fn to_text(scenario: &Scenario, comments: &Comments, path: &Path) -> Result<String, FileError> {
    let text = comments.write(scenario).map_err(|error| FileError::new(path, error))?;
    // A larger one could never be opened again.
    check_size(text.len() as u64, path, Scenario::LARGEST_MB)?;
    Ok(text)
}

/// Makes a title fit for a file's name: "Oíche na Gaoithe!" is "oiche-na-gaoithe".
fn slug(text: &str) -> String {
    words(text).map(|(_, word)| excerpt(&word)).take(6).collect::<Vec<_>>().join("-")
}

impl DataFolder {
    /// The folder that a trainer's own scenarios are kept in.
    pub fn scenarios_path(&self) -> PathBuf {
        self.path().join("scenarios")
    }

    /// A free file name for a scenario with this title.
    pub fn new_scenario_path(&self, title: &str) -> PathBuf {
        let stem: String = slug(title).chars().take(60).collect();
        let stem = if stem.is_empty() { "scenario" } else { &stem };
        let names = (1..).map(|copy| {
            if copy == 1 && !is_a_device(stem) { format!("{stem}.ron") } else { format!("{stem}-{copy}.ron") }
        });
        names.map(|name| self.scenarios_path().join(name)).find(|path| !path.exists()).unwrap_or_default()
    }

    /// The scenarios in the data folder, sorted by file name, with an error for any that cannot be read.
    pub fn scenarios(&self) -> Vec<(PathBuf, Result<Scenario, FileError>)> {
        files_in(&self.scenarios_path(), "ron")
            .into_iter()
            .map(|path| (path.clone(), ScenarioFile::read(&path).map(|it| it.scenario)))
            .collect()
    }
}

/// Whether a file that could be anything is meant as a scenario. Tables and regions are RON too.
pub fn is_one(path: &Path) -> bool {
    is_ron(path)
        && read_text_up_to(path, Scenario::LARGEST_MB)
            .is_ok_and(|text| text.contains("timeline") || text.contains("callers"))
}
