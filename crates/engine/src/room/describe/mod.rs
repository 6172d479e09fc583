//! The room in plain words, the same in the window, in a script and in a report.

pub mod brief;
pub mod handover;
pub mod labels;
pub mod major;
pub mod methane;
pub mod narrate;
pub mod radio;
pub mod summary;
pub mod timeline;
