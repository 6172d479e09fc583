//! What never moves: land, water, borders and roads.

use std::sync::{Arc, LazyLock};

use egui::epaint::{self, Tessellator};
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

    pub fn fill(&self, camera: &Camera, colour: Color32) -> epaint::Shape {
        let mut mesh = Mesh { indices: self.triangles.clone(), ..Mesh::default() };
        self.points.iter().for_each(|it| mesh.colored_vertex(camera.place(*it), colour));
        mesh.into()
    }

    /// Detail finer than the screen can show is left out.
    pub fn trace(&self, camera: &Camera, stroke: Stroke) -> Vec<epaint::Shape> {
        let mut line: Vec<_> = self.points.iter().map(|it| camera.place(*it)).collect();
        let end = line.last().copied();
        line.dedup_by(|next, kept| next.distance_sq(*kept) < 9.0 && Some(*next) != end);
        let seen = line.windows(2).filter(|it| camera.frame.intersects(Rect::from_two_pos(it[0], it[1])));
        seen.map(|it| epaint::Shape::line_segment([it[0], it[1]], stroke)).collect()
    }
}

pub struct Ground {
    own_coast: Option<Vec<Outline>>,
    /// The triangles, with the view, the theme's ground and the pixel size that they were made for.
    drawn: Option<((Camera, Color32, f32), Arc<Mesh>)>,
}

impl Ground {
    pub fn of(region: &Region) -> Self {
        Self { own_coast: region.coast.as_deref().map(outlines), drawn: None }
    }

    pub fn paint(&mut self, painter: &Painter, camera: &Camera, region: &Region, palette: Palette) {
        let view = (*camera, palette.ground, painter.pixels_per_point());
        let kept = self.drawn.take().filter(|(made_for, _)| *made_for == view).map(|(_, mesh)| mesh);
        let mesh = kept.unwrap_or_else(|| {
            let mut tessellator = Tessellator::new(view.2, Default::default(), [1, 1], Vec::new());
            let mut mesh = Mesh::default();
            self.shapes(camera, region, palette)
                .into_iter()
                .for_each(|it| tessellator.tessellate_shape(it, &mut mesh));
            Arc::new(mesh)
        });
        painter.add(Arc::clone(&mesh));
        self.drawn = Some((view, mesh));
    }

    fn shapes(&self, camera: &Camera, region: &Region, palette: Palette) -> Vec<epaint::Shape> {
        let mut drawn = Vec::new();
        let shapes =
            self.own_coast.as_ref().unwrap_or_else(|| &IRISH_COAST).iter().chain(IRISH_COUNTIES.iter());
        let of_kind =
            |kind: &'static str| shapes.clone().filter(move |it| it.kind == kind && it.is_in_view(camera));
        for (kind, fill) in [("land", palette.land()), ("lake", palette.ground)] {
            drawn.extend(of_kind(kind).map(|it| it.fill(camera, fill)));
            drawn.extend(
                of_kind(kind)
                    .flat_map(|it| it.trace(camera, Stroke::new(0.8, palette.edge.gamma_multiply(0.7)))),
            );
        }
        drawn.extend(
            of_kind("inner-borders").flat_map(|it| it.trace(camera, Stroke::new(1.0, palette.ground))),
        );
        drawn.extend(of_kind("border").flat_map(|it| it.trace(camera, Stroke::new(1.2, palette.edge))));
        for Road(from, to, metres, seconds) in region.roads.all() {
            let ends = [from, to].map(|node| camera.at(region.roads.point(*node)));
            let is_main = *metres as f32 >= MAIN_ROAD * f32::from(*seconds);
            if (is_main || camera.scale > 2.5)
                && camera.frame.intersects(Rect::from_two_pos(ends[0], ends[1]))
            {
                let (width, strength) = if is_main { (1.2, 0.75) } else { (0.8, 0.55) };
                drawn.push(epaint::Shape::line_segment(
                    ends,
                    Stroke::new(width, palette.edge.gamma_multiply(strength)),
                ));
            }
        }
        drawn
    }
}
