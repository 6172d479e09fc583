//! Paints a frame's triangles with no graphics card, so that a picture is the same on every machine.

use egui::epaint::{Primitive, Vertex};
use egui::{Color32, Pos2, Rect, pos2};
use image::RgbImage;

pub fn paint(ctx: &egui::Context, output: &egui::FullOutput, size: [u32; 2]) -> RgbImage {
    let (mut picture, atlas, scale) =
        (RgbImage::new(size[0], size[1]), ctx.fonts(|fonts| fonts.image()), output.pixels_per_point);
    let whole = Rect::from_min_max(Pos2::ZERO, pos2(size[0] as f32, size[1] as f32));
    for clipped in ctx.tessellate(output.shapes.clone(), scale) {
        let Primitive::Mesh(mesh) = &clipped.primitive else { continue };
        for corners in mesh.indices.chunks_exact(3) {
            let corners = [0, 1, 2]
                .map(|at| mesh.vertices[corners[at] as usize])
                .map(|it| Vertex { pos: it.pos * scale, ..it });
            triangle(&mut picture, &atlas, corners, (clipped.clip_rect * scale).intersect(whole));
        }
    }
    picture
}

fn triangle(picture: &mut RgbImage, atlas: &egui::ColorImage, [a, b, c]: [Vertex; 3], clip: Rect) {
    let cross = |p: Pos2, q: Pos2, r: Pos2| (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x);
    let (area, bounds) =
        (cross(a.pos, b.pos, c.pos), Rect::from_points(&[a.pos, b.pos, c.pos]).intersect(clip));
    for y in bounds.min.y.round() as u32..bounds.max.y.round() as u32 {
        for x in bounds.min.x.round() as u32..bounds.max.x.round() as u32 {
            // A little off centre, so that a pixel on a shared edge belongs to one triangle.
            let at = pos2(x as f32 + 0.501, y as f32 + 0.503);
            let (u, v) = (cross(b.pos, c.pos, at) / area, cross(c.pos, a.pos, at) / area);
            if !(u >= 0.0 && v >= 0.0 && u + v <= 1.0) {
                continue;
            }
            let mix = |of: &dyn Fn(&Vertex) -> f32| of(&a) * u + of(&b) * v + of(&c) * (1.0 - u - v);
            let [across, down] = [0, 1].map(|axis| {
                ((mix(&|it| it.uv[axis]) * atlas.resolution()[axis] as f32) as usize)
                    .min(atlas.resolution()[axis] - 1)
            });
            let texel: Color32 = atlas[(across, down)];
            let channel = |index: usize| mix(&|it| it.color[index].into()) * f32::from(texel[index]) / 255.0;
            let left = 1.0 - channel(3) / 255.0;
            for (index, under) in picture[(x, y)].0.iter_mut().enumerate() {
                *under = (channel(index) + f32::from(*under) * left).round() as u8;
            }
        }
    }
}
