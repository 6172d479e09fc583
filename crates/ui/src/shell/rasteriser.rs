//! Fills a frame's triangles with the processor. The tests' pictures are made with it too.

use std::collections::HashMap;
use std::sync::Arc;

use egui::epaint::{ImageDelta, Primitive, Vertex, WHITE_UV};
use egui::{Color32, ColorImage, ImageData, Pos2, Rect, TextureId, TexturesDelta, pos2};

pub use super::graphics::Picture;

/// The textures that frames are drawn from: the letters, and the map's ground.
#[derive(Default)]
pub struct Rasteriser {
    textures: HashMap<TextureId, Arc<ColorImage>>,
    /// Textures that the next frame is the last to use.
    freed: Vec<TextureId>,
}

impl Rasteriser {
    /// Takes the changes out of `delta`.
    pub fn update(&mut self, delta: &mut TexturesDelta) {
        for id in std::mem::replace(&mut self.freed, delta.free.drain().collect()) {
            self.textures.remove(&id);
        }
        for (id, changes) in delta.set.drain() {
            for ImageDelta { image: ImageData::Color(image), pos, .. } in changes {
                match pos.zip(self.textures.get_mut(&id)) {
                    Some((corner, whole)) => paste(Arc::make_mut(whole), &image, corner),
                    None => _ = self.textures.insert(id, image),
                }
            }
        }
    }

    /// Draws into `pixels`, row by row from the top, each as `0x00RRGGBB`.
    pub fn draw(&self, picture: &Picture<'_>, pixels: &mut [u32]) {
        let ([width, height], scale) = (picture.size.map(|it| it.get() as usize), picture.pixels_per_point);
        pixels.fill(packed(picture.ground));
        let whole = Rect::from_min_max(Pos2::ZERO, pos2(width as f32, height as f32));
        for clipped in picture.triangles {
            let Primitive::Mesh(mesh) = &clipped.primitive else { continue };
            let Some(texture) = self.textures.get(&mesh.texture_id) else { continue };
            let clip = (clipped.clip_rect * scale).intersect(whole);
            let clip = Rect::from_min_max(clip.min.round(), clip.max.round());
            let mut canvas = Canvas { pixels, width, clip, texture };
            for corners in mesh.indices.chunks_exact(3) {
                let corners = [0, 1, 2].map(|at| mesh.vertices[corners[at] as usize]);
                canvas.fill(corners.map(|it| Vertex { pos: it.pos * scale, ..it }));
            }
        }
    }
}

fn paste(whole: &mut ColorImage, patch: &ColorImage, [left, top]: [usize; 2]) {
    let width = whole.width();
    for (y, row) in (top..).zip(patch.pixels().chunks_exact(patch.width().max(1))) {
        whole.pixels_mut()[y * width + left..][..row.len()].copy_from_slice(row);
    }
}

fn packed(colour: Color32) -> u32 {
    u32::from_be_bytes([0, colour.r(), colour.g(), colour.b()])
}

/// Lays a colour over a pixel. As everywhere in egui, the colour is already multiplied by its alpha.
fn blend(pixel: &mut u32, colour: Color32) {
    if colour.is_opaque() {
        *pixel = packed(colour);
    } else if colour != Color32::TRANSPARENT {
        let ([_, red, green, blue], showing) = (pixel.to_be_bytes(), !colour.a());
        let mix = |over: u8, under| over.saturating_add(multiply(under, showing));
        *pixel = u32::from_be_bytes([0, mix(colour.r(), red), mix(colour.g(), green), mix(colour.b(), blue)]);
    }
}

/// The product of two shares of 255.
fn multiply(a: u8, b: u8) -> u8 {
    ((u16::from(a) * u16::from(b) + 127) / 255) as u8
}

fn tint(texel: Color32, colour: Color32) -> Color32 {
    let [red, green, blue, alpha] = [0, 1, 2, 3].map(|at| multiply(texel[at], colour[at]));
    Color32::from_rgba_premultiplied(red, green, blue, alpha)
}

/// Some numbers that change evenly across a triangle, such as its colour.
struct Slope<const N: usize> {
    origin: Pos2,
    at_origin: [f32; N],
    across: [f32; N],
    down: [f32; N],
}

impl<const N: usize> Slope<N> {
    fn of(corners: &[Vertex; 3], value: impl Fn(&Vertex) -> [f32; N]) -> Self {
        let ([a, b, c], origin) = (corners.each_ref().map(value), corners[0].pos);
        let (one, two) = (corners[1].pos - origin, corners[2].pos - origin);
        let area = one.x * two.y - one.y * two.x;
        let across = std::array::from_fn(|at| ((b[at] - a[at]) * two.y - (c[at] - a[at]) * one.y) / area);
        let down = std::array::from_fn(|at| ((c[at] - a[at]) * one.x - (b[at] - a[at]) * two.x) / area);
        Self { origin, at_origin: a, across, down }
    }

    fn at(&self, point: Pos2) -> [f32; N] {
        let from = point - self.origin;
        std::array::from_fn(|at| self.at_origin[at] + self.across[at] * from.x + self.down[at] * from.y)
    }
}

/// The pixels that one mesh may touch, and its texture.
struct Canvas<'a> {
    pixels: &'a mut [u32],
    width: usize,
    clip: Rect,
    texture: &'a ColorImage,
}

impl Canvas<'_> {
    /// Fills one triangle. Most have one colour or no texture, and take a quicker way.
    fn fill(&mut self, corners: [Vertex; 3]) {
        let (texture, colour) = (self.texture, corners[0].color);
        let is_one_colour = corners.iter().all(|it| it.color == colour);
        let is_plain = corners.iter().all(|it| it.uv == WHITE_UV);
        if is_plain && is_one_colour {
            return self.rows(&corners, |row, _| {
                if colour.is_opaque() {
                    row.fill(packed(colour));
                } else {
                    row.iter_mut().for_each(|pixel| blend(pixel, colour));
                }
            });
        }
        let (width, height) = (texture.width(), texture.height());
        let places = Slope::of(&corners, |it| [it.uv.x * width as f32, it.uv.y * height as f32]);
        let texel = |point| {
            let [x, y] = places.at(point);
            texture.pixels()[(y as usize).min(height - 1) * width + (x as usize).min(width - 1)]
        };
        if is_one_colour && colour == Color32::WHITE {
            return self.shade(&corners, texel);
        }
        if is_one_colour {
            return self.shade(&corners, |point| tint(texel(point), colour));
        }
        let colours = Slope::of(&corners, |it| it.color.to_array().map(f32::from));
        self.shade(&corners, |point| {
            let [red, green, blue, alpha] = colours.at(point).map(|it| (it + 0.5) as u8);
            let colour = Color32::from_rgba_premultiplied(red, green, blue, alpha);
            if is_plain { colour } else { tint(texel(point), colour) }
        });
    }

    /// Blends each pixel of a triangle with the colour that `colour_at` gives for its centre.
    fn shade(&mut self, corners: &[Vertex; 3], colour_at: impl Fn(Pos2) -> Color32) {
        self.rows(corners, |row, mut point| {
            for pixel in row {
                blend(pixel, colour_at(point));
                point.x += 1.0;
            }
        });
    }

    /// Gives `each` every run of pixels whose centres are in a triangle, with the centre of the first.
    ///
    /// An edge is always worked out from its upper end, so a pixel on it belongs to just one of its triangles.
    fn rows(&mut self, corners: &[Vertex; 3], mut each: impl FnMut(&mut [u32], Pos2)) {
        let mut points = corners.map(|it| it.pos);
        points.sort_unstable_by(|a, b| a.y.total_cmp(&b.y));
        let [top, middle, bottom] = points;
        let first_after = |edge: f32| (edge - 0.5).ceil() as usize;
        let crossing =
            |from: Pos2, to: Pos2, y: f32| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
        for row in first_after(top.y.max(self.clip.top()))..first_after(bottom.y.min(self.clip.bottom())) {
            let y = row as f32 + 0.5;
            let long = crossing(top, bottom, y);
            let short = if y < middle.y { crossing(top, middle, y) } else { crossing(middle, bottom, y) };
            let left = first_after(long.min(short).max(self.clip.left()));
            let right = first_after(long.max(short).min(self.clip.right()));
            if left < right {
                each(&mut self.pixels[row * self.width..][left..right], pos2(left as f32 + 0.5, y));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use egui::{ClippedPrimitive, Mesh, TextureOptions};

    use super::*;

    /// Draws a mesh on black, four pixels by four, with a texture of red, green, blue and white.
    fn drawn(mesh: Mesh, clip_rect: Rect) -> Vec<u32> {
        let (mut rasteriser, mut delta) = (Rasteriser::default(), TexturesDelta::default());
        let texture =
            ColorImage::new([2, 2], vec![Color32::RED, Color32::GREEN, Color32::BLUE, Color32::RED]);
        let patch = ColorImage::filled([1, 1], Color32::WHITE);
        delta.push(mesh.texture_id, ImageDelta::full(texture, TextureOptions::LINEAR));
        delta.push(mesh.texture_id, ImageDelta::partial([1, 1], patch, TextureOptions::LINEAR));
        rasteriser.update(&mut delta);
        let triangles = &[ClippedPrimitive { clip_rect, primitive: Primitive::Mesh(mesh) }];
        let size = [4.try_into().unwrap(); 2];
        let mut pixels = vec![1; 16];
        rasteriser
            .draw(&Picture { size, pixels_per_point: 2.0, ground: Color32::BLACK, triangles }, &mut pixels);
        pixels
    }

    #[test]
    fn a_pixel_on_a_shared_edge_is_blended_once_and_nothing_leaves_the_clip() {
        let mut mesh = Mesh::default();
        mesh.add_colored_rect(
            Rect::from_min_max(pos2(-9.0, -9.0), pos2(9.0, 9.0)),
            Color32::from_white_alpha(64),
        );
        let pixels = drawn(mesh, Rect::from_min_max(pos2(-1.0, -1.0), pos2(1.0, 50.0)));
        assert_eq!(pixels, [0x404040, 0x404040, 0, 0].repeat(4));
    }

    #[test]
    fn a_texture_is_scaled_with_its_patches() {
        let (mut mesh, unit) = (Mesh::default(), Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)));
        mesh.add_rect_with_uv(unit * 2.0, unit, Color32::WHITE);
        let (upper, lower) = ([0xff0000, 0xff0000, 0xff00, 0xff00], [0xff, 0xff, 0xffffff, 0xffffff]);
        assert_eq!(drawn(mesh, Rect::EVERYTHING), [upper, upper, lower, lower].concat());
    }
}
