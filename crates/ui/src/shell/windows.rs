//! The open windows: their input, their screen readers and their pixels.

use std::error::Error;
use std::num::NonZeroU32;
use std::sync::Arc;
use std::time::Instant;

use egui::viewport::OrderedViewportIdMap;
use egui::{
    FullOutput, IconData, RawInput, TexturesDelta, ViewportBuilder, ViewportEvent, ViewportId, ViewportInfo,
    ViewportOutput,
};
use egui_winit::accesskit_winit;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::window::{Window, WindowId};

use super::graphics::{Graphics, Picture};
use super::opengl::OpenGl;
use super::placing::{self, Placing};
use super::software::Software;
use super::{Drawing, Wake};
use crate::theme::TITLE;
use crate::widgets::{file_field, keys};

/// One window, and egui's link to it.
struct Native {
    // It holds the clipboard and the screen reader's link, which have to go before the window does.
    state: egui_winit::State,
    window: Arc<Window>,
    title: String,
    /// How it is to be shown, until its first frame shows it.
    placing: Option<Placing>,
}

impl Native {
    fn info(&mut self, id: ViewportId) -> &mut ViewportInfo {
        self.state.egui_input_mut().viewports.entry(id).or_default()
    }
}

/// Every open window. They share one set of textures, as egui needs.
pub struct Windows {
    ctx: egui::Context,
    proxy: EventLoopProxy<Wake>,
    graphics: Box<dyn Graphics>,
    open: OrderedViewportIdMap<Native>,
    /// Changes to the textures that have not been drawn, because no window could be.
    textures: TexturesDelta,
    began: Instant,
    /// Whether drawing has failed, which is logged only once.
    has_failed: bool,
}

/// The program's icon, for the title bar and the task bar.
fn icon() -> IconData {
    let image = image::load_from_memory(include_bytes!("../../../../assets/icon.png")).unwrap_or_default();
    IconData { width: image.width(), height: image.height(), rgba: image.into_rgba8().into_raw() }
}

/// Makes a window's attributes. It starts hidden, as a screen reader's link has to be made first.
fn attributes(
    ctx: &egui::Context,
    event_loop: &ActiveEventLoop,
    builder: ViewportBuilder,
) -> (winit::window::WindowAttributes, Placing) {
    let placing = Placing::on(placing::screen_size(event_loop), builder.inner_size.unwrap_or(placing::USUAL));
    let builder = builder.with_app_id("dispatch-console").with_icon(icon()).with_visible(false);
    let attributes = placing.size(egui_winit::create_winit_window_attributes(ctx, builder));
    #[cfg(windows)]
    let attributes = {
        use winit::platform::windows::WindowAttributesExtWindows;
        let icon = attributes.window_icon.clone();
        attributes.with_taskbar_icon(icon)
    };
    (attributes, placing)
}

impl Windows {
    /// Opens the main window, with OpenGL if it may and can.
    pub(super) fn open(
        ctx: &egui::Context,
        event_loop: &ActiveEventLoop,
        proxy: EventLoopProxy<Wake>,
        drawing: Drawing,
    ) -> Result<Self, Box<dyn Error>> {
        let (attributes, placing) = attributes(ctx, event_loop, ViewportBuilder::default().with_title(TITLE));
        let with_opengl = match drawing {
            Drawing::Best => OpenGl::start(event_loop, attributes.clone()),
            Drawing::Software => Err("software was asked for".into()),
        };
        let (graphics, window): (Box<dyn Graphics>, _) = match with_opengl {
            Ok((opengl, window)) => (Box::new(opengl), window),
            Err(why) => {
                tracing::info!(%why, "drawing without OpenGL");
                let mut software = Software::default();
                let window = software.open(event_loop, attributes)?;
                (Box::new(software), window)
            }
        };
        file_field::keep_dialogs_above(ctx, &window);
        let mut windows = Self {
            ctx: ctx.clone(),
            proxy,
            graphics,
            open: OrderedViewportIdMap::new(),
            textures: TexturesDelta::default(),
            began: Instant::now(),
            has_failed: false,
        };
        windows.adopt(event_loop, ViewportId::ROOT, window, TITLE.into(), placing);
        Ok(windows)
    }

    fn adopt(
        &mut self,
        event_loop: &ActiveEventLoop,
        id: ViewportId,
        window: Arc<Window>,
        title: String,
        placing: Placing,
    ) {
        let (scale, largest) = (window.scale_factor() as f32, self.graphics.largest_texture());
        let mut state =
            egui_winit::State::new(self.ctx.clone(), id, &window, Some(scale), None, Some(largest));
        state.init_accesskit(event_loop, &window, self.proxy.clone());
        self.open.insert(id, Native { state, window, title, placing: Some(placing) });
    }

    fn find(&mut self, window: WindowId) -> Option<(&ViewportId, &mut Native)> {
        self.open.iter_mut().find(|(_, it)| it.window.id() == window)
    }

    /// Takes in something that has happened to a window, and says whether it needs a new frame.
    pub fn hear(&mut self, window: WindowId, event: &WindowEvent) -> bool {
        let Some((id, native)) = self.find(window) else { return false };
        if *event == WindowEvent::CloseRequested {
            native.info(*id).events.push(ViewportEvent::Close);
        }
        native.state.on_window_event(&native.window, event).repaint
    }

    /// Takes in a screen reader's request. Once one has asked, every frame describes its controls.
    pub fn hear_screen_reader(&mut self, event: accesskit_winit::Event) {
        self.ctx.enable_accesskit();
        if let accesskit_winit::WindowEvent::ActionRequested(request) = event.window_event
            && let Some((_, native)) = self.find(event.window_id)
        {
            native.state.on_accesskit_action_request(request);
        }
    }

    /// What has happened to a window since its last frame. Its first frame comes before it is open.
    pub fn take_input(&mut self, id: ViewportId) -> RawInput {
        let mut input = match self.open.get_mut(&id) {
            Some(native) => native.state.take_egui_input(&native.window),
            None => RawInput {
                viewport_id: id,
                screen_rect: Some(egui::Rect::from_min_size(egui::Pos2::ZERO, placing::USUAL)),
                max_texture_side: Some(self.graphics.largest_texture()),
                ..RawInput::default()
            },
        };
        input.viewports.entry(id).or_default();
        input.time = Some(self.began.elapsed().as_secs_f64());
        keys::type_fadas(&mut input.events);
        input
    }

    /// Shows a window's frame, unless it is minimised.
    pub fn present(&mut self, id: ViewportId, mut output: FullOutput) {
        self.textures.append(output.textures_delta);
        let Some(Native { state, window, title, placing }) = self.open.get_mut(&id) else { return };
        // egui leaves the window itself unnamed, and then a screen reader cannot tell ours apart.
        let nodes = output.platform_output.accesskit_update.iter_mut().flat_map(|it| &mut it.nodes);
        for (_, node) in nodes.filter(|(_, it)| it.role() == egui::Role::Window).take(1) {
            node.set_label(title.as_str());
        }
        state.handle_platform_output(window, output.platform_output);
        let size = window.inner_size();
        if let (Some(width), Some(height)) = (NonZeroU32::new(size.width), NonZeroU32::new(size.height))
            && window.is_minimized() != Some(true)
        {
            let picture = Picture {
                size: [width, height],
                pixels_per_point: output.pixels_per_point,
                ground: self.ctx.global_style().visuals.panel_fill,
                triangles: &self.ctx.tessellate(output.shapes, output.pixels_per_point),
            };
            if let Err(error) = self.graphics.draw(window, &picture, &mut self.textures)
                && !std::mem::replace(&mut self.has_failed, true)
            {
                tracing::error!(%error, "a window could not be drawn");
            }
        }
        if let Some(placing) = placing.take() {
            placing.show(window);
        }
    }

    /// Opens, closes and commands the windows, as the last frame asked.
    pub fn arrange(&mut self, event_loop: &ActiveEventLoop, wanted: OrderedViewportIdMap<ViewportOutput>) {
        self.open.retain(|id, native| {
            let stays = *id == ViewportId::ROOT || wanted.contains_key(id);
            if !stays {
                self.graphics.forget(&native.window);
            }
            stays
        });
        for (id, ViewportOutput { builder, commands, .. }) in wanted {
            if let Some(native) = self.open.get_mut(&id) {
                let window = Arc::clone(&native.window);
                egui_winit::process_viewport_commands(
                    &self.ctx,
                    native.info(id),
                    commands,
                    &window,
                    &mut vec![],
                );
                continue;
            }
            let title = builder.title.clone().unwrap_or_default();
            let (attributes, placing) = attributes(&self.ctx, event_loop, builder);
            match self.graphics.open(event_loop, attributes) {
                Ok(window) => {
                    self.adopt(event_loop, id, window, title, placing);
                    self.ctx.request_repaint();
                }
                Err(error) => tracing::error!(%error, "another window could not be opened"),
            }
        }
    }
}

impl Drop for Windows {
    // egui insists that changes to textures are never dropped unawares.
    fn drop(&mut self) {
        self.textures.clear();
    }
}
