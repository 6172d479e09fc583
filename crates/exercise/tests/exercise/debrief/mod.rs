//! Marks, replays and second tries.

mod feedback;
mod mistakes;
mod mutants;
mod owed;
mod record;
mod reports;
pub mod slips;
