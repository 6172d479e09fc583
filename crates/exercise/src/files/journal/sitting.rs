//! What a journal says about the assignment that it is a sitting of.

use dispatch_engine::rng::Seed;
use dispatch_engine::room::Seat;
use ring::digest::{SHA256, digest};
use serde::{Deserialize, Serialize};

use super::seal::AssignmentId;

/// One person's one attempt at an assignment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sitting {
    pub assignment: AssignmentId,
    /// A random name for this sitting.
    pub id: String,
    /// The name of the person who sat it.
    pub name: String,
    /// Which of their attempts it is, from 1, as far as the machine that ran it knew.
    pub attempt: usize,
    /// The id of the console that they sat at.
    pub console: String,
    /// How many sittings of the assignment that console had had under other names.
    pub others_before: usize,
    /// Whether the trainer's machine ran it, and not their own.
    pub is_hosted: bool,
    /// Whether only the trainer may open its debrief.
    pub holds_debrief: bool,
    /// The version of the console that ran it. Another version may not replay it the same.
    pub version: String,
}

impl Sitting {
    /// The version of this console.
    pub const VERSION: &str = env!("CARGO_PKG_VERSION");
    /// The seat in which homework is sat. Unlike [`Seat::LOCAL`], it never has the trainer's desk.
    pub const HOMEWORK_SEAT: Seat = Seat(1);

    /// The seed that its calls are drawn with. Another name or attempt gives other calls, so a journal that has
    /// had one of those changed no longer replays.
    pub fn seed(&self) -> Seed {
        let Self { assignment, id, name, attempt, console, others_before, is_hosted, .. } = self;
        let text = format!("{assignment}\n{id}\n{name}\n{attempt}\n{console}\n{others_before}\n{is_hosted}");
        let hash = digest(&SHA256, text.as_bytes());
        Seed(hash.as_ref()[..6].iter().fold(0, |seed, byte| seed << 8 | u64::from(*byte)))
    }
}
