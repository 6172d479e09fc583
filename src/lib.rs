//! A training console for taking 112 calls and dispatching ambulances.
//!
//! Other programs can rely on the command line, the file formats and what [`rules`] documents.
//! The hidden modules are public only for this package's binary, tests and benchmarks.

pub mod rules;

#[doc(hidden)]
pub mod region;

#[doc(hidden)]
pub mod centre;

#[doc(hidden)]
pub mod scenario;

#[doc(hidden)]
pub mod world;

#[doc(hidden)]
pub mod debrief;

#[doc(hidden)]
pub mod language;

#[doc(hidden)]
pub mod store;

#[doc(hidden)]
pub mod exercise;

#[doc(hidden)]
pub mod net;

mod sound;

#[doc(hidden)]
pub mod ui;

#[doc(hidden)]
pub mod cli;
