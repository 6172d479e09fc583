//! The standard as pure functions.
//!
//! ```
//! use dispatch_console::rules::{Code, Listener, Verdict};
//!
//! let code: Code = "10 delta 4".parse()?;
//! assert_eq!(code.to_string(), "10D04");
//!
//! let hearing = Listener::bundled().hear("collapsed, not breathing");
//! assert_eq!(hearing.verdict, Verdict::Arrest);
//! # Ok::<(), dispatch_console::rules::CodeError>(())
//! ```

mod bundled;
mod code;

pub use arrest::{Hearing, Listener, Verdict, Vocabulary, VocabularyError};
pub use code::{Code, CodeError, Level, Protocol};

#[doc(hidden)]
pub mod abort;
#[doc(hidden)]
pub mod arrest;
#[doc(hidden)]
pub mod audit;
#[doc(hidden)]
pub mod clinical;
#[doc(hidden)]
pub mod clocks;
#[doc(hidden)]
pub mod editor;
#[doc(hidden)]
pub mod grid;
#[doc(hidden)]
pub mod instructions;
#[doc(hidden)]
pub mod look_up;
#[doc(hidden)]
pub mod needs;
#[doc(hidden)]
pub mod pandemic;
#[doc(hidden)]
pub mod patient;
#[doc(hidden)]
pub mod questions;
#[doc(hidden)]
pub mod reference;
#[doc(hidden)]
pub mod review;
#[doc(hidden)]
pub mod rule_set;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod standard;
#[doc(hidden)]
pub mod table;
#[doc(hidden)]
pub mod terms;
#[doc(hidden)]
pub mod text;
#[doc(hidden)]
pub mod time;
#[doc(hidden)]
pub mod transfer;

/// On every screen and every report.
pub(crate) const TRAINING_ONLY: &str = "Training only: not for live emergency calls";
