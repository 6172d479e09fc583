//! The window of Dispatch Console. It keeps no truth of its own: it draws the centre, and sends it commands.
//!
//! Imports run one way. A module uses only those above it in this list:
//!
//! 1. `theme`: colours, fonts and sizes.
//! 2. `task`: work done off the drawing thread.
//! 3. `widgets`: the controls that screens are built from, and the keyboard.
//! 4. `request`: what a screen can ask of the window.
//! 5. `pane`: what a pane of a running exercise is given to draw from, and what it can ask for.
//! 6. `map`: the map pane.
//! 7. `desks`: a folder for each desk.
//! 8. `screens`: a folder for each screen. `screens::exercise` holds the desks.
//! 9. `shell`: the desktop's windows, and drawing in them.
//! 10. `app`: the window itself, which shows one screen at a time and grants requests.

mod app;

mod desks;
pub mod map;
mod pane;
mod request;
mod screens;
pub mod shell;
mod task;
pub mod theme;
mod widgets;

pub use app::{Console, Launch};
pub use task::Workload;
pub use theme::TITLE;
pub use widgets::keymap::shortcut;
