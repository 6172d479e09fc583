//! What never moves: land, water, borders and roads.

use std::sync::LazyLock;

use egui::{Color32, Mesh, Painter, Pos2, Rect, Stroke};

use super::camera::{Camera, flat};
use crate::region::outline::{COAST, COUNTIES};
use crate::region::{Region, Road, Shape};
use crate::ui::theme::Palette;

/// Roads at least this fast, in metres a second, are drawn at every scale.
const MAIN_ROAD: f32 = 21.0;

/// A shape made ready to draw.
pub struct Outline {
    pub kind: String,
    pub name: String,
    points: Vec<Pos2>,
    triangles: Vec<u32>,
    pub bounds: Rect,
}

static IRISH_COAST: LazyLock<Vec<Outline>> = LazyLock::new(|| outlines(&COAST));
pub static IRISH_COUNTIES: LazyLock<Vec<Outline>> = LazyLock::new(|| outlines(&COUNTIES));

fn outlines(shapes: &[Shape]) -> Vec<Outline> {
    let outline = |shape: &Shape| {
        let points: Vec<_> = shape.points.iter().copied().map(flat).collect();
        let numbers: Vec<f64> = points.iter().flat_map(|it| [it.x.into(), it.y.into()]).collect();
        let is_area = !shape.kind.contains("border") && points.len() > 2;
        let triangles = is_area.then(|| earcutr::earcut(&numbers, &[], 2).ok()).flatten().unwrap_or_default();
        let triangles = triangles.into_iter().map(|it| it as u32).collect();
        Outline {
            kind: shape.kind.clone(),
            name: shape.name.clone(),
            bounds: Rect::from_points(&points),
            points,
            triangles,
        }
    };
    shapes.iter().map(outline).collect()
}

impl Outline {
    fn is_in_view(&self, camera: &Camera) -> bool {
        let seen = Rect::from_min_max(camera.place(self.bounds.min), camera.place(self.bounds.max));
        seen.intersects(camera.frame) && seen.size().max_elem() > 2.0
    }

    pub fn fill(&self, painter: &Painter, camera: &Camera, colour: Color32) {
        let mut mesh = Mesh { indices: self.triangles.clone(), ..Mesh::default() };
        self.points.iter().for_each(|it| mesh.colored_vertex(camera.place(*it), colour));
        painter.add(mesh);
    }

    /// Detail finer than the screen can show is left out.
    pub fn trace(&self, painter: &Painter, camera: &Camera, stroke: Stroke) {
        let mut line: Vec<_> = self.points.iter().map(|it| camera.place(*it)).collect();
        let end = line.last().copied();
        line.dedup_by(|next, kept| next.distance_sq(*kept) < 4.0 && Some(*next) != end);
        for pair in line.windows(2).filter(|it| camera.frame.intersects(Rect::from_two_pos(it[0], it[1]))) {
            painter.line_segment([pair[0], pair[1]], stroke);
        }
    }
}

pub struct Ground {
    own_coast: Option<Vec<Outline>>,
}

impl Ground {
    pub fn of(region: &Region) -> Self {
        Self { own_coast: region.coast.as_deref().map(outlines) }
    }

    pub fn paint(&self, painter: &Painter, camera: &Camera, region: &Region, palette: Palette) {
        let shapes =
            self.own_coast.as_ref().unwrap_or_else(|| &IRISH_COAST).iter().chain(IRISH_COUNTIES.iter());
        let of_kind =
            |kind: &'static str| shapes.clone().filter(move |it| it.kind == kind && it.is_in_view(camera));
        for (kind, fill) in [("land", palette.land()), ("lake", palette.ground)] {
            of_kind(kind).for_each(|it| it.fill(painter, camera, fill));
            of_kind(kind)
                .for_each(|it| it.trace(painter, camera, Stroke::new(0.8, palette.edge.gamma_multiply(0.7))));
        }
        of_kind("inner-borders").for_each(|it| it.trace(painter, camera, Stroke::new(1.0, palette.ground)));
        of_kind("border").for_each(|it| it.trace(painter, camera, Stroke::new(1.2, palette.edge)));
        for Road(from, to, metres, seconds) in region.roads.all() {
            let ends = [from, to].map(|node| camera.at(region.roads.point(*node)));
            let is_main = *metres as f32 >= MAIN_ROAD * f32::from(*seconds);
            if (is_main || camera.scale > 2.5)
                && camera.frame.intersects(Rect::from_two_pos(ends[0], ends[1]))
            {
                let (width, strength) = if is_main { (1.2, 0.75) } else { (0.8, 0.55) };
                painter.line_segment(ends, Stroke::new(width, palette.edge.gamma_multiply(strength)));
            }
        }
    }
}
