//! The scenario being written: its history, its file and its draft.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use dispatch_engine::scenario::Scenario;
use dispatch_exercise::files::comments::Comments;
use dispatch_exercise::files::drafts::{Draft, Origin, Unsaved};
use dispatch_exercise::files::scenarios::ScenarioFile;
use dispatch_exercise::files::{DataFolder, FileError, scenarios};
use egui::Id;

use super::View;

const MAX_UNDOS: usize = 200;
/// How many seconds of pause end a run of typing. Each run in one field is undone as one step.
const PAUSE: f64 = 1.0;

/// The scenario that is open in the editor, with its undo history.
pub struct Document {
    /// The scenario as it stands. The fields change it, and [`Self::notice_change`] then records that.
    pub scenario: Scenario,
    /// The file that it was opened from or last saved to.
    pub origin: Option<Origin>,
    /// The copy that is kept on disk while there are unsaved changes.
    pub draft: Arc<Draft>,
    /// Where the old file was kept, if the last save replaced another scenario .
    pub kept_copy: Option<PathBuf>,
    /// The scenario as of the last change that was recorded.
    noticed: Version,
    /// The scenario as it was opened or last saved, which needs no draft.
    clean: Option<Scenario>,
    /// Earlier versions, each with where the change was made, so that an undo can be seen.
    undos: VecDeque<(Version, View)>,
    redos: Vec<(Version, View)>,
    typing: Option<(Id, f64)>,
}

/// A scenario with its file's comments, so that an undo puts those back too.
#[derive(Clone)]
struct Version {
    scenario: Scenario,
    comments: Comments,
}

/// The result of a save, for [`Document::saved`].
pub struct Saved {
    work: Unsaved,
    kept_copy: Option<PathBuf>,
}

impl Document {
    /// A document with no unsaved changes, so nothing is lost if it is left as it is.
    pub fn clean(work: Unsaved, folder: &DataFolder) -> Self {
        let document = Self::unsaved(Draft::new(folder), work);
        Self { clean: Some(document.scenario.clone()), ..document }
    }

    /// A document whose contents are in no file yet, such as one taken up from a draft.
    pub fn unsaved(draft: Draft, Unsaved { mut scenario, mut comments, origin }: Unsaved) -> Self {
        scenario.timeline.sort_by_key(|it| it.at);
        comments.follow(&scenario);
        let (kept_copy, clean, undos, redos, typing) = Default::default();
        Self {
            noticed: Version { scenario: scenario.clone(), comments },
            scenario,
            origin,
            draft: Arc::new(draft),
            kept_copy,
            clean,
            undos,
            redos,
            typing,
        }
    }

    /// Reads a scenario file as it was written.
    pub fn open(path: &std::path::Path, folder: &DataFolder) -> Result<Self, FileError> {
        let (origin, file) = (Some(Origin::of(path)), ScenarioFile::read_as_written(path)?);
        Ok(Self::clean(Unsaved { comments: file.comments(), scenario: file.scenario, origin }, folder))
    }

    fn work(&self) -> Unsaved {
        let (scenario, comments) = (self.scenario.clone(), self.noticed.comments.clone());
        Unsaved { scenario, comments, origin: self.origin.clone() }
    }

    /// Whether there is work that has not been saved to a file.
    pub fn is_unsaved(&self) -> bool {
        self.clean.as_ref() != Some(&self.scenario)
    }

    /// Brings the draft up to date, or drops it if there is nothing unsaved.
    pub fn keep_draft(&self) {
        self.draft.keep(self.is_unsaved().then(|| self.work()));
    }

    /// Records any change since the last call as a step to undo, and returns whether there was one.
    pub fn notice_change(&mut self, view: View, field: Option<Id>, now: f64) -> bool {
        if self.scenario == self.noticed.scenario {
            return false;
        }
        let mut comments = self.noticed.comments.clone();
        comments.follow(&self.scenario);
        let before =
            std::mem::replace(&mut self.noticed, Version { scenario: self.scenario.clone(), comments });
        if !self.typing.is_some_and(|(id, at)| Some(id) == field && now - at < PAUSE) {
            self.undos.push_back((before, view));
            self.undos.drain(..self.undos.len().saturating_sub(MAX_UNDOS));
        }
        self.typing = field.map(|id| (id, now));
        self.redos.clear();
        self.keep_draft();
        true
    }

    /// Whether there is a change to undo.
    pub fn can_undo(&self) -> bool {
        !self.undos.is_empty()
    }

    /// Whether there is an undone change to make again.
    pub fn can_redo(&self) -> bool {
        !self.redos.is_empty()
    }

    /// Undoes the last change, and returns where it was made.
    pub fn undo(&mut self) -> Option<View> {
        let (version, view) = self.undos.pop_back()?;
        let undone = self.restore(version);
        self.redos.push((undone, view));
        Some(view)
    }

    /// Makes the last undone change again, and returns where it was made.
    pub fn redo(&mut self) -> Option<View> {
        let (version, view) = self.redos.pop()?;
        let before = self.restore(version);
        self.undos.push_back((before, view));
        Some(view)
    }

    fn restore(&mut self, version: Version) -> Version {
        (self.scenario, self.typing) = (version.scenario.clone(), None);
        let replaced = std::mem::replace(&mut self.noticed, version);
        self.keep_draft();
        replaced
    }

    /// Returns the work of saving, to run on another thread. Its result goes to [`Self::saved`].
    ///
    /// The work takes the path to save to, or `None` for the document's own file.
    pub fn save(
        &self,
        folder: &DataFolder,
    ) -> impl FnOnce(Option<PathBuf>) -> Result<Saved, FileError> + use<> {
        let (Unsaved { scenario, comments, origin }, folder) = (self.work(), folder.clone());
        move |to| {
            let is_its_own_file = to.is_none() && origin.is_some();
            let path = match (to, origin) {
                (Some(path), _) if path.is_dir() => {
                    return Err(FileError::new(&path, "this is a folder, not a file"));
                }
                (Some(path), _) if path.extension().is_none() => {
                    let path = path.with_extension("ron");
                    if path.exists() {
                        return Err(FileError::new(
                            &path,
                            "that file exists. Type its whole name to replace it",
                        ));
                    }
                    path
                }
                (Some(path), _) => path,
                (None, Some(origin)) if origin.has_changed() => {
                    return Err(FileError::new(
                        &origin.path,
                        "something else has changed this file since you opened it. Use Save as",
                    ));
                }
                (None, Some(origin)) => origin.path,
                (None, None) => folder.new_scenario_path(&scenario.title),
            };
            let save = if is_its_own_file { scenarios::save_back } else { scenarios::save_as };
            let kept_copy = save(&scenario, &comments, &path)?.kept;
            Ok(Saved { work: Unsaved { scenario, comments, origin: Some(Origin::of(&path)) }, kept_copy })
        }
    }

    /// Records that a save has succeeded.
    pub fn saved(&mut self, Saved { work, kept_copy }: Saved) {
        (self.clean, self.origin, self.kept_copy) = (Some(work.scenario), work.origin, kept_copy);
        self.keep_draft();
    }
}
