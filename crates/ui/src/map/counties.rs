//! Ireland's counties as shapes that can be shaded, for a map of figures.

use std::sync::LazyLock;

use dispatch_geo::outline::COUNTIES;
use dispatch_geo::{Bounds, Point, Shape};
use egui::epaint::Vertex;
use egui::{Color32, Mesh, Rect, Stroke};

use super::camera::Camera;
use super::lines;

/// A county or one of its islands, cut into triangles so that it is ready to draw.
pub struct Outline {
    pub name: String,
    /// The outer ring and then each hole.
    rings: Vec<Vec<Point>>,
    triangles: Vec<u32>,
}

/// The outlines of Ireland's counties.
pub static IRISH_COUNTIES: LazyLock<Vec<Outline>> =
    LazyLock::new(|| COUNTIES.iter().filter(|it| it.kind == "county").map(Outline::of).collect());

impl Outline {
    fn of(shape: &Shape) -> Self {
        let rings: Vec<Vec<Point>> = shape.rings().cloned().collect();
        let (mut numbers, mut starts) = (Vec::<f64>::new(), Vec::new());
        for ring in &rings {
            starts.push(numbers.len() / 2);
            numbers.extend(ring.iter().flat_map(|it| [f64::from(it.1), f64::from(it.0)]));
        }
        let triangles = earcutr::earcut(&numbers, &starts[1..], 2).unwrap_or_default();
        Self {
            name: shape.name.clone(),
            rings,
            triangles: triangles.into_iter().map(|it| it as u32).collect(),
        }
    }

    /// The box around it on the screen.
    pub fn rect(&self, camera: &Camera) -> Rect {
        let bounds = Bounds::of(self.rings[0].iter().copied());
        Rect::from_two_pos(camera.at(bounds.south_west), camera.at(bounds.north_east))
    }

    /// Adds the outline's area to `mesh`.
    pub fn fill(&self, mesh: &mut Mesh, camera: &Camera, colour: Color32) {
        let first = mesh.vertices.len() as u32;
        mesh.indices.extend(self.triangles.iter().map(|corner| first + corner));
        mesh.vertices
            .extend(self.rings.iter().flatten().map(|it| Vertex::untextured(camera.at(*it), colour)));
    }

    /// Adds the outline's edge to `mesh`, without detail finer than the screen can show.
    pub fn trace(&self, mesh: &mut Mesh, camera: &Camera, stroke: Stroke, pixels_per_point: f32) {
        for ring in &self.rings {
            for ends in camera.stretches(ring.iter().map(|it| camera.at(*it))) {
                lines::add(mesh, ends, stroke, pixels_per_point);
            }
        }
    }
}
