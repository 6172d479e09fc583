//! Draws with OpenGL 2 or later, where the machine has it.
//!
//! OpenGL is a C library that is handed the windows' raw handles, so setting it up needs `unsafe`.

use std::collections::HashMap;
use std::error::Error;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use egui::TexturesDelta;
use egui_glow::Painter;
use egui_glow::glow::{self, HasContext};
use glutin::config::{Config, ConfigTemplateBuilder};
use glutin::context::{ContextApi, ContextAttributesBuilder, PossiblyCurrentContext};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, SwapInterval, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};
use winit::event_loop::ActiveEventLoop;
use winit::raw_window_handle::HasWindowHandle;
use winit::window::{Window, WindowAttributes, WindowId};

use super::graphics::{Graphics, Picture};

/// Drivers that use the processor. Our own drawing is used in their place, as it is where there is none.
const EMULATORS: [&str; 2] = ["llvmpipe", "softpipe"];

/// A window's surface. It keeps the window open, and is dropped first.
struct Canvas {
    surface: Surface<WindowSurface>,
    window: Arc<Window>,
}

impl Canvas {
    fn new(config: &Config, window: Window) -> Result<Self, Box<dyn Error>> {
        let attributes = window.build_surface_attributes(Default::default())?;
        // SAFETY: the handle is that of `window`, which outlives the surface.
        let surface = unsafe { config.display().create_window_surface(config, &attributes) }?;
        Ok(Self { surface, window: Arc::new(window) })
    }

    /// Makes this the surface that is drawn on, with no waiting for the screen's refresh.
    fn take_up(&self, context: &PossiblyCurrentContext) -> Result<(), Box<dyn Error>> {
        if !self.surface.is_current(context) {
            context.make_current(&self.surface)?;
            // A driver that insists on waiting only makes frames later.
            _ = self.surface.set_swap_interval(context, SwapInterval::DontWait);
        }
        Ok(())
    }
}

/// One OpenGL context, which draws in every window.
pub struct OpenGl {
    painter: Painter,
    context: PossiblyCurrentContext,
    config: Config,
    canvases: HashMap<WindowId, Canvas>,
}

impl OpenGl {
    /// Starts OpenGL and opens the first window, or says why it cannot.
    pub fn start(
        event_loop: &ActiveEventLoop,
        attributes: WindowAttributes,
    ) -> Result<(Self, Arc<Window>), Box<dyn Error>> {
        // The libraries panic at some drivers, such as one that does not give its version.
        let started = panic::catch_unwind(AssertUnwindSafe(|| Self::try_to_start(event_loop, attributes)));
        started.unwrap_or_else(|_| Err("the driver offers nothing that can be used".into()))
    }

    fn try_to_start(
        event_loop: &ActiveEventLoop,
        attributes: WindowAttributes,
    ) -> Result<(Self, Arc<Window>), Box<dyn Error>> {
        let template = ConfigTemplateBuilder::new().with_depth_size(0).with_stencil_size(0);
        let builder = DisplayBuilder::new().with_window_attributes(Some(attributes));
        // The picker has no other way to say that there is none.
        let (window, config) = builder.build(event_loop, template, |mut configs| {
            configs.next().unwrap_or_else(|| panic::resume_unwind(Box::new(())))
        })?;
        let canvas = Canvas::new(&config, window.ok_or("no window was made")?)?;
        let (display, handle) = (config.display(), canvas.window.window_handle()?.as_raw());
        let create = |kind: ContextAttributesBuilder| {
            // SAFETY: the handle is that of the first window, which stays open as long as the context.
            unsafe { display.create_context(&config, &kind.build(Some(handle))) }
        };
        let context = create(ContextAttributesBuilder::new())
            .or_else(|_| create(ContextAttributesBuilder::new().with_context_api(ContextApi::Gles(None))))?
            .make_current(&canvas.surface)?;
        _ = canvas.surface.set_swap_interval(&context, SwapInterval::DontWait);
        // SAFETY: the context is current, and the functions are its own display's.
        let gl = unsafe { glow::Context::from_loader_function_cstr(|name| display.get_proc_address(name)) };
        // SAFETY: the context is current.
        let renderer = unsafe { gl.get_parameter_string(glow::RENDERER) };
        if EMULATORS.iter().any(|it| renderer.contains(it)) {
            return Err(format!("OpenGL is only emulated, by {renderer}").into());
        }
        let painter = Painter::new(Arc::new(gl), "", None, true)?;
        let window = Arc::clone(&canvas.window);
        Ok((Self { painter, context, config, canvases: HashMap::from([(window.id(), canvas)]) }, window))
    }
}

impl Graphics for OpenGl {
    fn open(
        &mut self,
        event_loop: &ActiveEventLoop,
        attributes: WindowAttributes,
    ) -> Result<Arc<Window>, Box<dyn Error>> {
        let window = glutin_winit::finalize_window(event_loop, attributes, &self.config)?;
        let canvas = Canvas::new(&self.config, window)?;
        let window = Arc::clone(&canvas.window);
        self.canvases.insert(window.id(), canvas);
        Ok(window)
    }

    fn forget(&mut self, window: &Window) {
        let closing = self.canvases.remove(&window.id());
        // The context must not be left on a surface that has gone. A failure shows at the next frame.
        if let Some(other) = self.canvases.values().next() {
            _ = other.take_up(&self.context);
        }
        drop(closing);
    }

    fn largest_texture(&self) -> usize {
        self.painter.max_texture_side()
    }

    fn draw(
        &mut self,
        window: &Window,
        picture: &Picture<'_>,
        textures: &mut TexturesDelta,
    ) -> Result<(), Box<dyn Error>> {
        let canvas = self.canvases.get(&window.id()).ok_or("the window has closed")?;
        let ([width, height], size) = (picture.size, picture.size.map(u32::from));
        canvas.take_up(&self.context)?;
        canvas.surface.resize(&self.context, width, height);
        self.painter.clear(size, picture.ground.to_normalized_gamma_f32());
        self.painter.paint_and_update_textures(size, picture.pixels_per_point, picture.triangles, textures);
        Ok(canvas.surface.swap_buffers(&self.context)?)
    }
}

impl Drop for OpenGl {
    fn drop(&mut self) {
        self.painter.destroy();
    }
}
