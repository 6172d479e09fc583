//! Runs the console in egui's test harness, in place of the desktop's windows.

use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;

use dispatch_ui::shell::App;
use dispatch_ui::shell::rasteriser::{Picture, Rasteriser};
use dispatch_ui::{Console, Launch};
use egui_kittest::{Harness, HarnessBuilder};
use image::RgbImage;

/// The console. It needs the harness's context, so it is made in the first frame.
#[derive(Default)]
pub struct Started(Option<Console>);

impl Deref for Started {
    type Target = Console;

    fn deref(&self) -> &Console {
        self.0.as_ref().unwrap()
    }
}

/// Starts the console, with the whole of the harness's screen.
pub fn start(builder: HarnessBuilder<Started>, launch: Launch) -> Harness<'static, Started> {
    let mut launch = Some(launch);
    let frame = move |ui: &mut egui::Ui, started: &mut Started| {
        let console = started.0.get_or_insert_with(|| Console::new(ui, launch.take().unwrap()));
        let screen = ui.content_rect();
        let mut whole = ui.new_child(egui::UiBuilder::new().max_rect(screen));
        whole.set_clip_rect(screen);
        console.show(&mut whole);
    };
    builder.build_ui_state(frame, Started::default())
}

/// The textures that a window has loaded, with which it can be drawn the same on every machine.
#[derive(Clone, Default)]
pub struct Textures(Rc<RefCell<Rasteriser>>);

impl egui_kittest::TestRenderer for Textures {
    fn handle_delta(&mut self, delta: &mut egui::TexturesDelta) {
        self.0.borrow_mut().update(delta);
    }
}

impl Textures {
    /// Draws a frame as the console does where there is no OpenGL.
    pub fn draw(&self, ctx: &egui::Context, output: &egui::FullOutput, size: [u32; 2]) -> RgbImage {
        let picture = Picture {
            size: size.map(|it| it.try_into().unwrap()),
            pixels_per_point: output.pixels_per_point,
            ground: ctx.global_style().visuals.panel_fill,
            triangles: &ctx.tessellate(output.shapes.clone(), output.pixels_per_point),
        };
        let mut pixels = vec![0; (size[0] * size[1]) as usize];
        self.0.borrow().draw(&picture, &mut pixels);
        let channels = pixels.iter().flat_map(|it| it.to_be_bytes().into_iter().skip(1));
        RgbImage::from_raw(size[0], size[1], channels.collect()).unwrap()
    }
}
