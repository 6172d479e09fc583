//! One test at least for each rule, with its id in the name. Expected values come from the standard.

mod aborts;
mod calls;
mod codes;
mod dispatch;
mod targets;
