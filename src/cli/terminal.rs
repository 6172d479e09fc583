//! Being double-clicked on Windows.
//!
//! This is a console program there, so that a shell waits for it, gets its exit code and can pipe it. When it
//! opens the window it closes a console that was made for it alone, and shows its errors in a message box.

use std::sync::{Mutex, PoisonError};

use dispatch_ui::TITLE;

/// The errors so far, once nobody can read standard error.
static UNSEEN: Mutex<Option<Vec<String>>> = Mutex::new(None);
/// The most errors that are shown, since a message box does not scroll.
const MAX_SHOWN: usize = 10;

/// Closes a console that was made for this program alone, and keeps errors for a message box from then on.
///
/// It does nothing if there is a shell to print to, or if errors are redirected.
pub fn leave_if_unwatched() {
    if !system::leave_if_unwatched() {
        return;
    }
    *UNSEEN.lock().unwrap_or_else(PoisonError::into_inner) = Some(Vec::new());
    std::panic::set_hook(Box::new(|info| {
        if std::thread::current().name() == Some("main") {
            keep_error(format!("Dispatch Console had to stop: it {info}"));
        }
    }));
}

/// Keeps an error for the message box, if nobody can read standard error.
pub fn keep_error(message: String) {
    if let Some(errors) = UNSEEN.lock().unwrap_or_else(PoisonError::into_inner).as_mut() {
        errors.push(message);
    }
}

/// Shows the errors that nobody saw when it is dropped, which a panic does too.
pub struct LastWords;

impl Drop for LastWords {
    fn drop(&mut self) {
        let mut errors = UNSEEN.lock().unwrap_or_else(PoisonError::into_inner).take().unwrap_or_default();
        if errors.is_empty() {
            return;
        }
        if errors.len() > MAX_SHOWN {
            let more = errors.drain(MAX_SHOWN..).count();
            errors.push(format!("And {more} more."));
        }
        let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error);
        dialog.set_title(TITLE).set_description(errors.join("\n")).show();
    }
}

#[cfg(not(windows))]
mod system {
    /// Always false, since only Windows makes a console for a program.
    pub fn leave_if_unwatched() -> bool {
        false
    }
}

/// The standard library cannot count a console's processes or leave one, hence the `unsafe`.
#[cfg(windows)]
mod system {
    use std::io::{IsTerminal, stderr, stdin, stdout};
    use std::os::windows::io::AsRawHandle;

    use windows_sys::Win32::System::Console::{
        FreeConsole, GetConsoleProcessList, STD_ERROR_HANDLE, STD_INPUT_HANDLE, STD_OUTPUT_HANDLE,
        SetStdHandle,
    };

    /// Leaves a console that no other process shares, and says whether standard error now leads nowhere.
    pub fn leave_if_unwatched() -> bool {
        let mut process = 0;
        // SAFETY: there is room for the one id that is asked for. With more, it only gives their number.
        if unsafe { GetConsoleProcessList(&raw mut process, 1) } == 1 {
            let streams = [
                (STD_INPUT_HANDLE, stdin().is_terminal()),
                (STD_OUTPUT_HANDLE, stdout().is_terminal()),
                (STD_ERROR_HANDLE, stderr().is_terminal()),
            ];
            // Otherwise a file opened later could get a closed handle's number, and be printed into.
            for (stream, _) in streams.into_iter().filter(|(_, is_the_console)| *is_the_console) {
                // SAFETY: null means "none", and the standard library asks for the handle at each use.
                unsafe { SetStdHandle(stream, std::ptr::null_mut()) };
            }
            // SAFETY: nothing holds a handle to the console now.
            unsafe { FreeConsole() };
        }
        stderr().as_raw_handle().is_null()
    }
}
