//! Draws with the processor, for Remote Desktop, Citrix and virtual machines that have no OpenGL.

use std::collections::HashMap;
use std::error::Error;
use std::sync::Arc;

use egui::TexturesDelta;
use softbuffer::{Context, Surface};
use winit::event_loop::ActiveEventLoop;
use winit::window::{Window, WindowAttributes, WindowId};

use super::graphics::{Graphics, Picture};
use super::rasteriser::Rasteriser;

const LARGEST_TEXTURE: usize = 8192;

/// A buffer of pixels for each window, and what fills them.
#[derive(Default)]
pub struct Software {
    rasteriser: Rasteriser,
    surfaces: HashMap<WindowId, Surface<Arc<Window>, Arc<Window>>>,
}

impl Graphics for Software {
    fn open(
        &mut self,
        event_loop: &ActiveEventLoop,
        attributes: WindowAttributes,
    ) -> Result<Arc<Window>, Box<dyn Error>> {
        let window = Arc::new(event_loop.create_window(attributes)?);
        let surface = Surface::new(&Context::new(Arc::clone(&window))?, Arc::clone(&window))?;
        self.surfaces.insert(window.id(), surface);
        Ok(window)
    }

    fn forget(&mut self, window: &Window) {
        self.surfaces.remove(&window.id());
    }

    fn largest_texture(&self) -> usize {
        LARGEST_TEXTURE
    }

    fn draw(
        &mut self,
        window: &Window,
        picture: &Picture<'_>,
        textures: &mut TexturesDelta,
    ) -> Result<(), Box<dyn Error>> {
        let surface = self.surfaces.get_mut(&window.id()).ok_or("the window has closed")?;
        let [width, height] = picture.size;
        surface.resize(width, height)?;
        let mut pixels = surface.buffer_mut()?;
        self.rasteriser.update(textures);
        self.rasteriser.draw(picture, &mut pixels);
        // Wayland is told to ignore the top byte, but weston's screenshots take it for the alpha.
        if cfg!(target_os = "linux") {
            pixels.iter_mut().for_each(|it| *it |= 0xff00_0000);
        }
        Ok(pixels.present()?)
    }
}
