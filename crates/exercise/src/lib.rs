//! Runs an exercise: its commands, its clock, its files, and its seats on other machines.
//!
//! Imports run one way. Each module may use only those that are listed before it:
//!
//! 1. [`commands`] reads what a person types or presses.
//! 2. [`ranking`] puts the most harmful findings first.
//! 3. [`files`] reads and writes all that is stored.
//! 4. [`session`] runs one exercise: live, as a replay, or as a seat's copy.
//! 5. [`feedback`] turns a finished exercise's marks into something to learn from.
//! 6. [`lessons`], [`drills`] and [`practice`] are the ways to learn outside the course.
//! 7. [`progress`] finds a trainee's weak skills, and what to do next.
//! 8. [`assessment`] sets assignments, draws their calls and checks their sittings.
//! 9. [`class`] gathers the results in a folder of journals.
//! 10. [`simulation`] has the automatic colleagues work for days on end.
//! 11. [`net`] shares an exercise between machines.
//!
//! The same holds inside each folder: no two of its parts import each other, even by way of a third.

pub mod assessment;
pub mod class;
pub mod commands;
pub mod drills;
pub mod feedback;
pub mod files;
pub mod lessons;
pub mod net;
pub mod practice;
pub mod progress;
pub mod ranking;
pub mod session;
pub mod simulation;
