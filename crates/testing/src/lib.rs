//! What the test programs share. It is only ever a dev-dependency.
//!
//! Each helper works in the tests' own [`world`], apart from those in [`bundled`].

pub mod bundled;
pub mod dice;
pub mod extract;
pub mod homework;
pub mod invariants;
pub mod playing;
pub mod questions;
pub mod reading;
pub mod town;
pub mod transcript;
pub mod world;
