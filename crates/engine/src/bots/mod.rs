//! The automatic colleagues, who work the seats that no person has. They act only by sending commands.

pub(crate) mod call_backs;
pub(crate) mod call_taker;
pub(crate) mod clinician;
pub(crate) mod dispatcher;
pub(crate) mod drawn_calls;
pub(crate) mod major;

pub use dispatcher::advised_warning;
pub(crate) mod standby;
