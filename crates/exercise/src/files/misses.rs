//! The drill questions that a trainee has got wrong, kept until they have shown that they know them.

use std::path::PathBuf;

use chrono::{DateTime, TimeDelta, Utc};
use serde::{Deserialize, Serialize};

use super::folder::wait_for_lock;
use super::output::write_atomically;
use super::text::read_text;
use super::{DataFolder, FileError};

/// How long a question rests after it is put right, before it is asked a last time. It is a day, give or take.
const RESTS_FOR: TimeDelta = TimeDelta::hours(16);
const MAX_KEPT: usize = 500;

/// One question that was answered wrongly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Miss {
    /// The drill's word.
    drill: String,
    /// The caller or the code that it was about. The question is set afresh, from the table then in use.
    subject: String,
    /// When it was last answered, if that answer was right.
    put_right: Option<DateTime<Utc>>,
}

/// One trainee's misses, the longest ago first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Misses(Vec<Miss>);

impl Miss {
    fn is_due(&self, now: DateTime<Utc>) -> bool {
        self.put_right.is_none_or(|at| now - at >= RESTS_FOR)
    }
}

impl Misses {
    /// Takes in one answer. A miss is forgotten once it has been right twice running, on different days.
    pub fn answered(&mut self, drill: &str, subject: &str, is_right: bool, now: DateTime<Utc>) {
        let at = self.0.iter().position(|it| it.drill == drill && it.subject == subject);
        match (at, is_right) {
            (Some(at), true) if self.0[at].put_right.is_none() => self.0[at].put_right = Some(now),
            (Some(at), true) if self.0[at].is_due(now) => _ = self.0.remove(at),
            (_, true) => {}
            (Some(at), false) => self.0[at].put_right = None,
            (None, false) => {
                self.0.push(Miss { drill: drill.into(), subject: subject.into(), put_right: None });
                self.0.drain(..self.0.len().saturating_sub(MAX_KEPT));
            }
        }
    }

    /// The subjects that a drill should ask about again now: the latest misses, and then those due a last time.
    pub fn due(&self, drill: &str, now: DateTime<Utc>) -> Vec<String> {
        let mut due: Vec<&Miss> =
            self.0.iter().rev().filter(|it| it.drill == drill && it.is_due(now)).collect();
        due.sort_by_key(|it| it.put_right.is_some());
        due.into_iter().map(|it| it.subject.clone()).collect()
    }
}

impl DataFolder {
    /// The file of a trainee's misses. An empty name is for someone with no profile.
    pub(super) fn misses_path(&self, trainee: &str) -> PathBuf {
        self.path().join("misses").join(self.profile_path(trainee).file_name().unwrap_or_default())
    }

    /// Reads a trainee's misses. A damaged file is set aside, so that the drills can go on.
    pub fn misses(&self, trainee: &str) -> Result<Misses, FileError> {
        let path = self.misses_path(trainee);
        if !path.exists() {
            return Ok(Misses::default());
        }
        let read = read_text(&path)
            .and_then(|text| ron::from_str(&text).map_err(|error| FileError::new(&path, error)));
        read.map_err(FileError::setting_the_file_aside)
    }

    /// Changes a trainee's misses as they are on the disk now.
    pub fn change_misses(&self, trainee: &str, change: impl FnOnce(&mut Misses)) -> Result<(), FileError> {
        let (path, _lock) = (self.misses_path(trainee), wait_for_lock(self.path())?);
        let before = self.misses(trainee)?;
        let mut misses = before.clone();
        change(&mut misses);
        if misses == before {
            return Ok(());
        }
        let text = ron::ser::to_string_pretty(&misses, ron::ser::PrettyConfig::default().depth_limit(1));
        write_atomically(&path, text.map_err(|error| FileError::new(&path, error))?)
    }
}
