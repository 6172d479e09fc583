//! What a way of drawing has to do. There are two: OpenGL, and the processor.

use std::error::Error;
use std::num::NonZeroU32;
use std::sync::Arc;

use egui::{ClippedPrimitive, Color32, TexturesDelta};
use winit::event_loop::ActiveEventLoop;
use winit::window::{Window, WindowAttributes};

/// One frame of one window, ready to be drawn.
pub struct Picture<'a> {
    /// The width and height, in pixels.
    pub size: [NonZeroU32; 2],
    pub pixels_per_point: f32,
    /// The colour behind everything.
    pub ground: Color32,
    pub triangles: &'a [ClippedPrimitive],
}

/// A way of turning frames into pixels, for any number of windows.
pub trait Graphics {
    /// Opens a window that it can draw in.
    fn open(
        &mut self,
        event_loop: &ActiveEventLoop,
        attributes: WindowAttributes,
    ) -> Result<Arc<Window>, Box<dyn Error>>;

    /// Lets go of a window that is closing.
    fn forget(&mut self, window: &Window);

    /// The longest side that a texture may have, in pixels.
    fn largest_texture(&self) -> usize;

    /// Takes the changes out of `textures`, and draws.
    fn draw(
        &mut self,
        window: &Window,
        picture: &Picture<'_>,
        textures: &mut TexturesDelta,
    ) -> Result<(), Box<dyn Error>>;
}
