//! The words that go with a command: why someone did it, or why the room would not.

use std::fmt;
use std::panic::Location;

use serde::{Deserialize, Serialize};

/// Why someone did something, in their own words. It is never empty.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Reason(String);

impl Reason {
    const LONGEST: usize = 500;

    /// A reason that the console gives itself.
    pub fn ours(text: &'static str) -> Self {
        Self(text.into())
    }

    /// Takes a reason that someone typed. It refuses one that is empty or too long.
    pub fn new(text: &str) -> Result<Self, Refusal> {
        match text.trim() {
            "" => Err(Refusal::new("Give a reason: it goes on the record.")),
            text if text.chars().count() > Self::LONGEST => {
                Err(Refusal::new(format!("Keep the reason to {} characters.", Self::LONGEST)))
            }
            text => Ok(Self(text.to_owned())),
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Why a command did nothing, and what to do instead.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{sentence}")]
pub struct Refusal {
    sentence: String,
    /// The line of the source that refused. The log gives this, since the sentence can quote what was typed.
    pub place: &'static Location<'static>,
}

impl Refusal {
    /// Makes a refusal, and notes the line of the source that it came from.
    #[track_caller]
    pub fn new(sentence: impl ToString) -> Self {
        Self { sentence: sentence.to_string(), place: Location::caller() }
    }
}
