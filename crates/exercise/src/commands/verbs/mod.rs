//! The parser of each verb that takes arguments, by the desk that uses it.

pub(super) mod call;
pub(super) mod desk;
pub(super) mod dispatch;
pub(super) mod fleet;
pub(super) mod major;
mod nouns;
pub(super) mod patient;
pub(super) mod room;
pub(super) mod trainer;
