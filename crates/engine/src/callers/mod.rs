//! The people who ring: when they ring, who they are, and what they say.

pub(crate) mod addresses;
pub(crate) mod caller_disclosures;
pub(crate) mod caller_identity;
pub(crate) mod demand;
pub(crate) mod lines;
mod rehearsal;

pub use demand::usual_calls_per_day;
pub use rehearsal::{CallerBrief, Exchange, Rehearsal};
pub(crate) mod phones;
