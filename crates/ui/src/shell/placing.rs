//! Sizes a new window, so that all of it is on the screen and clear of the task bar.

use egui::{Vec2, vec2};
use winit::dpi::LogicalSize;
use winit::event_loop::ActiveEventLoop;
use winit::window::{Window, WindowAttributes};

/// The size that the desks are designed for.
pub const USUAL: Vec2 = vec2(1366.0, 768.0);
const SMALLEST: Vec2 = vec2(900.0, 600.0);
/// Room for the window's border and title bar, and for a task bar. No desktop says how much it takes.
const AROUND: Vec2 = vec2(16.0, 96.0);

/// The size of the main screen, in the desktop's own units. Wayland has no main one, so the first will do.
pub fn screen_size(event_loop: &ActiveEventLoop) -> Option<Vec2> {
    let screen = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next())?;
    let size = screen.size().to_logical::<f32>(screen.scale_factor());
    Some(vec2(size.width, size.height)).filter(|it| it.min_elem() > AROUND.max_elem())
}

/// How a window first appears.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placing {
    size: Vec2,
    /// Whether it is to take all the room that the desktop gives, since it wanted more.
    is_maximised: bool,
}

impl Placing {
    /// Places a window that would like to be of the size `wanted`.
    pub fn on(screen: Option<Vec2>, wanted: Vec2) -> Self {
        let size = screen.map_or(wanted, |screen| wanted.min(screen - AROUND));
        Self { size, is_maximised: size != wanted }
    }

    /// Gives a window's attributes this size.
    pub fn size(self, attributes: WindowAttributes) -> WindowAttributes {
        let logical = |size: Vec2| LogicalSize::new(size.x, size.y);
        // On Windows, maximising a window shows it, so that waits.
        attributes
            .with_maximized(self.is_maximised && !cfg!(windows))
            .with_inner_size(logical(self.size))
            .with_min_inner_size(logical(SMALLEST.min(self.size)))
    }

    /// Shows a window that was made hidden.
    pub fn show(self, window: &Window) {
        window.set_visible(true);
        if self.is_maximised {
            window.set_maximized(true);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_fits_a_small_screen_with_its_title_bar_and_task_bar() {
        // Windows 11 has a task bar of 48 and a title bar of 31. The second screen is the first at 150%.
        for screen in [vec2(1366.0, 768.0), vec2(911.0, 512.0), vec2(1920.0, 800.0)] {
            let placing = Placing::on(Some(screen), USUAL);
            assert!(placing.is_maximised && placing.size.x <= screen.x && placing.size.y + 79.0 <= screen.y);
        }
        let as_wanted = Placing { size: USUAL, is_maximised: false };
        assert_eq!([Some(vec2(1920.0, 1080.0)), None].map(|it| Placing::on(it, USUAL)), [as_wanted; 2]);
    }
}
