//! The ways in which an exercise runs. Each is a type of its own, so none can be asked to do another's job.
//!
//! [`Live`] runs the clock and the world, marks the work and keeps the journal. [`Replay`] shows one again.
//! [`Replica`] is one seat's copy of a live exercise on another machine. All three can be read as an
//! [`Exercise`], and [`Session`] is whichever of them the desks are showing. A simulation needs none of
//! that, and runs as an `Unattended`.

mod baseline;
mod branch;
mod coaching;
mod copy;
mod driver;
mod exercise;
mod kinds;
mod live;
mod opening;
mod recheck;
mod replay;
mod replica;
mod results;
mod script;
mod shift;
mod skip;
mod stopwatch;
mod stories;
mod unattended;
mod vetting;

pub use copy::SeatsCopy;
pub use exercise::Exercise;
pub use kinds::Session;
pub use live::Live;
pub use opening::Start;
pub use replay::Replay;
pub use replica::{Order, Replica, Snapshot};
pub use script::{Script, ScriptError};
pub use shift::{Load, Shift};
pub use skip::Wait;
pub(crate) use unattended::Unattended;

pub use self::stories::Hindsight;
