//! The dispatcher's rules: who waits, for how long, and which units should go.

pub mod calling;
pub mod candidates;
pub mod clinical_desk;
pub mod queue;
pub mod recommendation;
pub mod ring_backs;
pub mod targets;
pub mod timers;
