//! The parts of the map that never move: land, water, borders and roads.
//!
//! A city's streets are too many to draw in each frame. So they are drawn as a picture on another thread, and
//! the last picture is stretched to fit until the next is ready.

mod draw;
mod names;
mod pen;

use std::sync::Arc;

use dispatch_geo::{Reach, Region};
use egui::{Color32, Context, Painter, Pos2, Rect, TextureHandle, TextureOptions, Vec2, pos2};

pub use self::names::{Name, NameKind};
use super::camera::Camera;
use super::inks::Inks;
use crate::task::Task;

/// How far beyond the frame a picture reaches, in points, so that a short pan needs no new one.
const MARGIN: f32 = 96.0;

/// All that decides how a picture looks.
#[derive(Clone)]
struct Order {
    camera: Camera,
    inks: Inks,
    pixels_per_point: f32,
    /// The roads that are covered, if those that are not are to be marked.
    cover: Option<Arc<Reach>>,
}

/// The ground as one camera sees it, and the names that could go on it.
struct Picture {
    order: Order,
    texture: TextureHandle,
    names: Vec<Name>,
}

/// A region's ground, as it was last drawn.
#[derive(Default)]
pub struct Ground {
    latest: Option<Picture>,
    /// The widest earlier view. It fills the edges that a zoom or a pan lays bare.
    backdrop: Option<Picture>,
    /// What was last asked for. A picture that fails is not asked for again.
    ordered: Option<Order>,
    drawing: Task<Option<Picture>>,
}

impl Order {
    /// Whether a picture made to this order serves for a `wanted` one.
    fn serves(&self, wanted: &Self) -> bool {
        let look =
            |it: &Self| (it.camera.scale, it.inks, it.pixels_per_point, it.cover.as_ref().map(Arc::as_ptr));
        look(self) == look(wanted) && wanted.camera.frame_of(&self.camera).contains_rect(wanted.camera.frame)
    }

    fn carry_out(self, ctx: &Context, region: &Region) -> Option<Picture> {
        let image = draw::ground(region, &self)?;
        let texture = ctx.load_texture("ground", image, TextureOptions::LINEAR);
        Some(Picture { names: names::in_view(region, &self.camera), order: self, texture })
    }
}

impl Picture {
    fn paint(&self, painter: &Painter, camera: &Camera) {
        let (rect, pixel) = (camera.frame_of(&self.order.camera), 1.0 / painter.pixels_per_point());
        // A picture that is not on whole pixels is blurred.
        let rect = Rect::from_min_size((rect.min / pixel).round() * pixel, rect.size());
        painter.image(
            self.texture.id(),
            rect,
            Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
            Color32::WHITE,
        );
    }
}

impl Ground {
    /// Paints the ground, and starts a new picture if the last one no longer suits the view.
    pub fn paint(
        &mut self,
        painter: &Painter,
        camera: &Camera,
        region: &Arc<Region>,
        inks: Inks,
        cover: Option<&Arc<Reach>>,
    ) {
        if let Some(new) = self.drawing.finished().flatten() {
            let is_wider = |old: &Picture| {
                self.backdrop.as_ref().is_none_or(|it| old.order.camera.scale <= it.order.camera.scale)
            };
            let old = self.latest.replace(new).filter(is_wider);
            self.backdrop = old.or(self.backdrop.take()).filter(|it| it.order.inks == inks);
        }
        let size = (camera.frame.size() + Vec2::splat(2.0 * MARGIN)).ceil();
        let most_pixels = painter.ctx().input(|input| input.max_texture_side) as f32 - 1.0;
        let pixels_per_point = painter.pixels_per_point().min(most_pixels / size.max_elem());
        let wanted = Order { camera: *camera, inks, pixels_per_point, cover: cover.cloned() };
        if !self.drawing.is_running()
            && camera.frame.is_positive()
            && self.ordered.as_ref().is_none_or(|it| !it.serves(&wanted))
        {
            let order = Order { camera: camera.framed(Rect::from_min_size(Pos2::ZERO, size)), ..wanted };
            self.ordered = Some(order.clone());
            let (ctx, region) = (painter.ctx().clone(), Arc::clone(region));
            self.drawing = Task::start(painter.ctx(), move || order.carry_out(&ctx, &region));
        }
        let fills_it = self
            .latest
            .as_ref()
            .is_some_and(|it| camera.frame_of(&it.order.camera).contains_rect(camera.frame));
        if !fills_it {
            painter.rect_filled(camera.frame, 0, inks.land);
        }
        for picture in self.backdrop.iter().filter(|_| !fills_it).chain(&self.latest) {
            picture.paint(painter, camera);
        }
    }

    /// The names that could go on the ground, the most important first.
    pub fn names(&self) -> &[Name] {
        self.latest.as_ref().map_or(&[], |it| &it.names)
    }
}
