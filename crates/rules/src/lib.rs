//! The PHECC Priority Dispatch Standard as pure functions, and rule sets as data.
//!
//! Nothing here knows of an exercise, a file, the wall clock or the window.

pub mod arrest;
pub mod call_taking;
mod code;
mod data;
pub mod panics;
pub mod patient;
pub mod response;
pub mod review;
pub mod rule_set;
pub mod table;
pub mod terms;
pub mod text;
pub mod time;

pub use arrest::{Hearing, Listener, Verdict, Vocabulary, VocabularyError};
pub use code::{Code, CodeError, Level, Protocol};

/// The warning that is on every screen and every report.
pub const TRAINING_ONLY: &str = "Training only: not for live emergency calls";
