//! One test at least for each rule, with its id in the name. Expected values come from the standard.

mod aborts;
mod calls;
mod clinical_desk;
mod codes;
mod dispatch;
mod earlier_edition;
mod fleet;
mod instructions;
mod pandemic;
mod practitioners;
mod questions;
mod review;
mod room;
mod targets;
mod transfers;
mod victoria;
