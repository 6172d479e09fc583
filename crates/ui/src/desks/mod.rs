//! The desks of the control room. Each draws from a [`View`](crate::pane::View) and pushes intents onto it.
//!
//! The other desks may borrow from `call` and `dispatch`, and `wall` from `trainer` and `major`, but never
//! the other way.

pub mod call;
pub mod caller;
pub mod clinical;
pub mod dispatch;
pub mod major;
pub mod trainer;
pub mod wall;
