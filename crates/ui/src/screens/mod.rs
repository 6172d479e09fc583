//! The screens that fill the window one at a time, and the Help and Settings windows that open over them.
//!
//! A screen may borrow a part from another, as `exercise` does the figures of `debrief`, but never in a
//! circle.

pub mod assignments;
pub mod browser;
pub mod class;
pub mod debrief;
pub mod drills;
pub mod editor;
pub mod exercise;
pub mod help;
pub mod home;
pub mod homework;
pub mod lessons;
pub mod online;
pub mod practice;
pub mod progress;
pub mod region;
pub mod settings;
pub mod tables;
pub mod what_if;
