//! Paints a frame's triangles with no graphics card, so that a picture is the same on every machine.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use egui::epaint::{ImageDelta, Primitive, Vertex, WHITE_UV};
use egui::{Color32, ColorImage, ImageData, Pos2, Rect, TextureId, pos2};
use image::RgbImage;

/// The pictures that a window has loaded, such as the map's ground.
#[derive(Clone, Default)]
pub struct Textures(Rc<RefCell<HashMap<TextureId, Arc<ColorImage>>>>);

impl egui_kittest::TestRenderer for Textures {
    fn handle_delta(&mut self, delta: &mut egui::TexturesDelta) {
        let mut all = self.0.borrow_mut();
        for (id, changes) in delta.set.iter().filter(|(id, _)| **id != TextureId::default()) {
            all.extend(
                changes.last().map(|ImageDelta { image: ImageData::Color(it), .. }| (*id, Arc::clone(it))),
            );
        }
        all.retain(|id, _| !delta.free.contains(id));
        delta.clear();
    }
}

pub fn paint(
    ctx: &egui::Context,
    output: &egui::FullOutput,
    textures: &Textures,
    size: [u32; 2],
) -> RgbImage {
    let ground = ctx.global_style().visuals.panel_fill.to_array()[..3].repeat((size[0] * size[1]) as usize);
    let (mut picture, atlas, scale) = (
        RgbImage::from_raw(size[0], size[1], ground).unwrap(),
        ctx.fonts(|fonts| fonts.image()),
        output.pixels_per_point,
    );
    let whole = Rect::from_min_max(Pos2::ZERO, pos2(size[0] as f32, size[1] as f32));
    for clipped in ctx.tessellate(output.shapes.clone(), scale) {
        let Primitive::Mesh(mesh) = &clipped.primitive else { continue };
        let loaded = textures.0.borrow().get(&mesh.texture_id).cloned();
        for corners in mesh.indices.chunks_exact(3) {
            let corners = [0, 1, 2]
                .map(|at| mesh.vertices[corners[at] as usize])
                .map(|it| Vertex { pos: it.pos * scale, ..it });
            triangle(
                &mut picture,
                loaded.as_deref().unwrap_or(&atlas),
                corners,
                (clipped.clip_rect * scale).intersect(whole),
            );
        }
    }
    picture
}

fn triangle(picture: &mut RgbImage, atlas: &egui::ColorImage, [a, b, c]: [Vertex; 3], clip: Rect) {
    let cross = |p: Pos2, q: Pos2, r: Pos2| (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x);
    let (area, bounds) =
        (cross(a.pos, b.pos, c.pos), Rect::from_points(&[a.pos, b.pos, c.pos]).intersect(clip));
    let is_plain = a.color.is_opaque() && [a, b, c].iter().all(|it| (it.color, it.uv) == (a.color, WHITE_UV));
    let width = picture.width() as usize;
    for y in bounds.min.y.floor() as usize..bounds.max.y.ceil() as usize {
        // A little off centre, so that a pixel on a shared edge belongs to one triangle.
        let down = y as f32 + 0.503;
        let crossings = [(a.pos, b.pos), (b.pos, c.pos), (c.pos, a.pos)]
            .into_iter()
            .filter(|(p, q)| (p.y < down) != (q.y < down))
            .map(|(p, q)| p.x + (q.x - p.x) * (down - p.y) / (q.y - p.y));
        let (left, right) =
            crossings.fold((f32::MAX, f32::MIN), |(left, right), x| (left.min(x), right.max(x)));
        let [left, right] = [left.max(clip.left()), right.min(clip.right())].map(|it| (it + 0.499) as usize);
        if left >= right || !(clip.top().round()..clip.bottom().round()).contains(&down) {
            continue;
        }
        let row = &mut (**picture)[3 * (y * width + left)..3 * (y * width + right)];
        if is_plain {
            row.copy_from_slice(&a.color.to_array()[..3].repeat(right - left));
            continue;
        }
        for (x, pixel) in (left..).zip(row.chunks_exact_mut(3)) {
            let at = pos2(x as f32 + 0.501, down);
            let (u, v) = (cross(b.pos, c.pos, at) / area, cross(c.pos, a.pos, at) / area);
            let mix = |of: &dyn Fn(&Vertex) -> f32| of(&a) * u + of(&b) * v + of(&c) * (1.0 - u - v);
            let [across, down] = [0, 1].map(|axis| {
                ((mix(&|it| it.uv[axis]) * atlas.resolution()[axis] as f32) as usize)
                    .min(atlas.resolution()[axis] - 1)
            });
            let texel: Color32 = atlas[(across, down)];
            let channel = |index: usize| mix(&|it| it.color[index].into()) * f32::from(texel[index]) / 255.0;
            let showing = 1.0 - channel(3) / 255.0;
            for (index, under) in pixel.iter_mut().enumerate() {
                *under = (channel(index) + f32::from(*under) * showing).round() as u8;
            }
        }
    }
}
