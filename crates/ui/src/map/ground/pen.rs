//! Draws lines and areas of the map on pixels.

use dispatch_geo::Point;
use egui::{Color32, ColorImage, Pos2, Rect};
use tiny_skia::{FillRule, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use crate::map::camera::Camera;

/// The shortest stretch of a line that is drawn, in points.
const FINEST_BEND: f32 = 1.2;
/// How far out of the frame a line still counts as in it, in points. The widest road is narrower.
const NEAR: f32 = 60.0;
/// How many points are stroked at once. The time for one path grows faster than its length.
const BATCH: usize = 400;

/// How a line is drawn.
#[derive(Clone, Copy)]
pub struct Line {
    pub colour: Color32,
    pub width: f32,
    /// The length of each dash and of the gap after it, if it is dashed.
    pub dashes: Option<[f32; 2]>,
}

/// A picture that is being drawn.
pub struct Pen<'a> {
    camera: &'a Camera,
    pixmap: Pixmap,
    to_pixels: Transform,
    path: PathBuilder,
}

fn paint(colour: Color32) -> Paint<'static> {
    let (mut paint, [red, green, blue, alpha]) = (Paint::default(), colour.to_srgba_unmultiplied());
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}

/// The sides of a frame that a position is beyond, as one bit for each.
fn beyond(frame: Rect, at: Pos2) -> u8 {
    let sides = [at.x < frame.left(), at.x > frame.right(), at.y < frame.top(), at.y > frame.bottom()];
    sides.into_iter().fold(0, |all, it| all << 1 | u8::from(it))
}

impl<'a> Pen<'a> {
    /// A picture of the camera's frame in one colour. `None` if the frame is empty.
    pub fn new(camera: &'a Camera, pixels_per_point: f32, colour: Color32) -> Option<Self> {
        let size = (camera.frame.size() * pixels_per_point).round();
        let mut pixmap = Pixmap::new(size.x as u32, size.y as u32)?;
        pixmap.fill(tiny_skia::Color::from_rgba8(colour.r(), colour.g(), colour.b(), u8::MAX));
        let to_pixels = Transform::from_scale(pixels_per_point, pixels_per_point);
        Some(Self { camera, pixmap, to_pixels, path: PathBuilder::new() })
    }

    /// Adds a line to the path, without the bends that are too small or too far off to see.
    fn trace(&mut self, points: impl Iterator<Item = Pos2>, is_a_ring: bool) {
        let (frame, mut points) = (self.camera.frame.expand(NEAR), points.peekable());
        let Some(mut last) = points.next() else { return };
        let mut is_down = false;
        while let Some(at) = points.next() {
            let off_to_one_side = beyond(frame, last) & beyond(frame, at);
            let is_needless = |next: &Pos2| {
                off_to_one_side & beyond(frame, *next) != 0
                    || at.distance_sq(last) < FINEST_BEND * FINEST_BEND
            };
            if points.peek().is_some_and(is_needless) {
                continue;
            }
            // An area needs the whole of its edge, but a line is lifted where it is out of sight.
            let is_drawn = is_a_ring || off_to_one_side == 0;
            if is_drawn && !is_down {
                self.path.move_to(last.x, last.y);
            }
            if is_drawn {
                self.path.line_to(at.x, at.y);
            }
            (last, is_down) = (at, is_drawn);
        }
    }

    /// Fills an area. A ring inside another is a hole.
    pub fn fill(&mut self, rings: &[Vec<Point>], colour: Color32) {
        let camera = self.camera;
        rings.iter().for_each(|ring| self.trace(ring.iter().map(|it| camera.at(*it)), true));
        if let Some(path) = std::mem::take(&mut self.path).finish() {
            self.pixmap.fill_path(&path, &paint(colour), FillRule::EvenOdd, self.to_pixels, None);
        }
    }

    /// Draws lines in one style, each from its positions in the frame.
    pub fn stroke<L: Iterator<Item = Pos2>>(
        &mut self,
        lines: impl Iterator<Item = L>,
        Line { colour, width, dashes }: Line,
    ) {
        let (line_cap, line_join) = if width > 2.5 && dashes.is_none() {
            (LineCap::Round, LineJoin::Round)
        } else {
            (LineCap::Butt, LineJoin::Bevel)
        };
        let stroke = Stroke {
            width,
            line_cap,
            line_join,
            dash: dashes.and_then(|it| StrokeDash::new(it.into(), 0.0)),
            ..Stroke::default()
        };
        let mut lines = lines.peekable();
        while let Some(line) = lines.next() {
            self.trace(line, false);
            if (self.path.len() >= BATCH || lines.peek().is_none())
                && let Some(path) = std::mem::take(&mut self.path).finish()
            {
                self.pixmap.stroke_path(&path, &paint(colour), &stroke, self.to_pixels, None);
            }
        }
    }

    /// The finished picture.
    pub fn finish(self) -> ColorImage {
        let size = [self.pixmap.width(), self.pixmap.height()].map(|it| it as usize);
        ColorImage::from_rgba_premultiplied(size, self.pixmap.data())
    }
}
