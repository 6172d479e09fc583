//! Tests that need neither the window nor the built program, so that a change to a rule is soon tested.
//!
//! `cargo test --test exercise` runs them. They are one program, so that it is linked once.

mod addresses;
mod assessment;
mod commands;
mod debrief;
mod dispatching;
mod drills;
mod faults;
mod journal;
mod learning;
mod major;
mod outputs;
mod own_tables;
mod patients;
mod portable;
mod profiles;
mod properties;
mod regions;
mod scenarios;
mod simulation;
mod spreadsheets;
mod standard;
mod stored_marks;
mod streets;
mod tables;
mod what_if;
