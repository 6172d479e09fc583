//! Turns a finished exercise's marks into something to learn from.
//!
//! It changes no mark. `findings` names, groups and orders them, with `lead_up` for the moment before each
//! mistake and `model` for what should have been done. `review` sets one call beside the truth, and
//! `objectives` ticks a scenario's objectives. `stage` is the part of a call that a fault belongs to.

mod findings;
mod lead_up;
mod model;
mod objectives;
mod review;
mod stage;

use dispatch_rules::time::Moment;

pub use self::findings::{FindingGroup, NamedFinding};
pub use self::objectives::{Achieved, objectives};
pub use self::review::{CallReview, Comparison};
use crate::session::Exercise;

/// When the people took the room over from the colleagues. It is the start, unless there was a handover.
pub fn taken_over_at(exercise: &Exercise) -> Moment {
    exercise.scenario().map_or(Moment::START, |it| Moment::START + it.lead_in())
}
