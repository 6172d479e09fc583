//! One control room. [`decide`](decide::decide) turns a command into events and changes nothing.
//! [`Centre::apply`] changes the state, cannot fail and consults no rule.
//!
//! Each module imports only those before it in this list: `people` and `reason` name who acts and why;
//! `incident` and `state` hold what has been recorded; `centre` joins that to the rules and the region;
//! `fleet`, `major`, `call_taking`, `triage`, `dispatch` and `guidance` hold the rules that read it;
//! `describe` puts it into words; `view` says what a seat may see of it; and `decide` answers commands.

pub mod call_taking;
mod centre;

pub mod decide;
pub mod describe;
pub mod dispatch;
pub mod fleet;
pub mod guidance;
pub mod incident;
pub mod major;
mod people;
mod reason;
pub mod state;
pub mod triage;
mod view;

pub use self::centre::Centre;
pub use self::decide::{Action, Command, CrewAction, DeskAction};
pub use self::people::{Agency, Author, Person, Post, Role, Seat};
pub use self::reason::{Reason, Refusal};
pub use self::view::SeatView;
