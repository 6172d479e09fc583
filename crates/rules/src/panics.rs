//! Contains the panics of other people's readers, which a damaged file can set off.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `read`, and gives `None` if it panics. It must change nothing that outlasts it.
pub fn contain<T>(read: impl FnOnce() -> T) -> Option<T> {
    let before = IS_CONTAINED.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(read));
    IS_CONTAINED.set(before);
    outcome.ok()
}

/// Whether this thread is inside [`contain`]. A panic there is no crash, and should not be logged as one.
pub fn is_contained() -> bool {
    IS_CONTAINED.get()
}
