//! Which part of the region is in view.

use dispatch_geo::{Bounds, Point, Region};
use egui::{Pos2, Rect, Vec2, pos2};

/// The length of a degree of latitude, in kilometres.
const DEGREE: f32 = 111.2;
/// The smallest scale, and the largest on a schematic map and on real streets, in points for each kilometre.
const SMALLEST: f32 = 0.1;
const LARGEST: [f32; 2] = [120.0, 6000.0];
/// The shortest stretch of a line that is drawn, in points.
const FINEST_BEND: f32 = 3.0;

/// The part of a region that a map shows, and where on the screen it shows it.
///
/// The region is projected onto a flat sheet that is measured in kilometres from its middle, with north up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    origin: Point,
    /// The kilometres across and down the sheet, for a degree east and a degree north.
    degree: Vec2,
    /// The position on the sheet that is in the middle of the frame.
    middle: Pos2,
    /// Points on the screen for each kilometre.
    pub scale: f32,
    largest_scale: f32,
    /// The map's rectangle on the screen.
    pub frame: Rect,
}

impl Camera {
    /// A camera that fits the whole region into `frame`.
    pub fn showing(region: &Region, frame: Rect) -> Self {
        let (bounds, has_streets) = (region.bounds(), region.roads.has_streets());
        let origin = bounds.middle();
        let degree = Vec2::new(DEGREE * origin.0.to_radians().cos().max(0.01), -DEGREE);
        let largest_scale = LARGEST[usize::from(!region.roads.is_schematic())];
        let mut camera = Self { origin, degree, middle: Pos2::ZERO, scale: 1.0, largest_scale, frame };
        let [north, east] = origin.offset_to(bounds.north_east);
        let margin_km = if has_streets {
            (0.08 * north.max(east)).max(0.05)
        } else {
            (0.3 * north.max(east)).clamp(0.5, 12.0)
        };
        camera.fit(bounds, margin_km as f32);
        camera
    }

    /// Looks at a box, with so many kilometres to spare on each side.
    pub fn fit(&mut self, bounds: Bounds, margin_km: f32) {
        let sheet = Rect::from_two_pos(self.flat(bounds.south_west), self.flat(bounds.north_east))
            .expand(margin_km.max(0.01));
        self.middle = sheet.center();
        self.set_scale((self.frame.size() / sheet.size()).min_elem());
    }

    /// Sets the scale, as near to `scale` as the map allows.
    pub fn set_scale(&mut self, scale: f32) {
        self.scale = scale.clamp(SMALLEST, self.largest_scale);
    }

    /// Puts a point in the middle of the frame.
    pub fn look_at(&mut self, point: Point) {
        self.middle = self.flat(point);
    }

    /// The same view in another frame.
    pub fn framed(self, frame: Rect) -> Self {
        Self { frame, ..self }
    }

    fn flat(&self, point: Point) -> Pos2 {
        pos2((point.1 - self.origin.1) * self.degree.x, (point.0 - self.origin.0) * self.degree.y)
    }

    fn place(&self, flat: Pos2) -> Pos2 {
        self.frame.center() + (flat - self.middle) * self.scale
    }

    /// Where a latitude and longitude is on the screen.
    pub fn at(&self, point: Point) -> Pos2 {
        self.place(self.flat(point))
    }

    /// Where the frame of another camera on the same region is, in this one's view.
    pub fn frame_of(&self, other: &Self) -> Rect {
        Rect::from_center_size(self.place(other.middle), other.frame.size() * (self.scale / other.scale))
    }

    /// The box that is in view.
    pub fn bounds(&self) -> Bounds {
        Bounds::of([self.frame.min, self.frame.max].map(|it| self.point_under(it)))
    }

    /// Whether the box around a line on the screen touches the frame.
    pub fn sees(&self, [from, to]: [Pos2; 2]) -> bool {
        self.frame.intersects(Rect::from_two_pos(from, to))
    }

    /// The parts of a line on the screen that are in view, without the bends that are too small to see.
    pub fn stretches(&self, line: impl Iterator<Item = Pos2>) -> impl Iterator<Item = [Pos2; 2]> {
        let mut line = line.peekable();
        let mut kept = line.next().unwrap_or_default();
        let stretches = std::iter::from_fn(move || {
            loop {
                let next = line.next()?;
                if next.distance_sq(kept) >= FINEST_BEND * FINEST_BEND || line.peek().is_none() {
                    return Some([std::mem::replace(&mut kept, next), next]);
                }
            }
        });
        stretches.filter(|ends| self.sees(*ends))
    }

    fn under(&self, screen: Pos2) -> Pos2 {
        self.middle + (screen - self.frame.center()) / self.scale
    }

    /// The latitude and longitude under a position on the screen.
    pub fn point_under(&self, screen: Pos2) -> Point {
        let flat = self.under(screen);
        Point(self.origin.0 + flat.y / self.degree.y, self.origin.1 + flat.x / self.degree.x)
    }

    /// Drags the map by so many points.
    pub fn pan(&mut self, by: Vec2) {
        self.middle -= by / self.scale;
    }

    /// Multiplies the scale by `factor`, keeping what lies under `pivot` where it is.
    pub fn zoom(&mut self, factor: f32, pivot: Pos2) {
        let before = self.under(pivot);
        self.set_scale(self.scale * factor);
        self.middle += before - self.under(pivot);
    }
}
