//! Puts names on the map, so that none covers another or a mark.

use dispatch_geo::{PlaceId, Region};
use egui::epaint::TextShape;
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Vec2, vec2};

use super::camera::Camera;
use super::clutter::Clutter;
use super::ground::{Name, NameKind};
use super::marks::RESPONDERS;
use crate::theme::{Palette, SMALL, bold, regular};

/// The most town names that are tried, in order of population.
const MAX_NAMES: usize = 160;
/// The rough width and height of a letter, at a type size of one.
const LETTER: Vec2 = vec2(0.62, 1.25);
/// The scale from which a street is wide enough to hold its name.
const WIDE_STREETS: f32 = 1400.0;
/// How many of the largest towns in view are named in bold.
const CITIES: usize = 5;

/// The painter of one frame's labels, which remembers the room that is taken.
pub struct Labels {
    pub painter: Painter,
    pub camera: Camera,
    pub palette: Palette,
    /// What a label may not cover.
    pub taken: Clutter,
}

impl Labels {
    /// A map with no room taken yet.
    pub fn new(painter: Painter, camera: Camera, palette: Palette) -> Self {
        Self { painter, camera, palette, taken: Clutter::over(camera.frame) }
    }

    /// Finds the first side of `at`, `clear` points away, where a label of this size covers nothing.
    fn room_beside(&self, at: Pos2, clear: f32, size: Vec2) -> Option<Rect> {
        let sides = [
            (Align2::LEFT_CENTER, Vec2::X),
            (Align2::RIGHT_CENTER, -Vec2::X),
            (Align2::CENTER_TOP, Vec2::Y),
            (Align2::CENTER_BOTTOM, -Vec2::Y),
        ];
        let mut rects = sides.into_iter().map(|(align, way)| align.anchor_size(at + way * clear, size));
        rects.find(|rect| self.camera.frame.contains_rect(*rect) && !self.taken.covers(*rect))
    }

    /// Paints a label beside `at` if there is room, and returns whether there was.
    pub fn label(&mut self, at: Pos2, clear: f32, text: &str, font: &FontId, colour: Color32) -> bool {
        // Setting type is slow, and in a crowd most labels have no room, so a guess at the size comes first.
        let guess = vec2(LETTER.x * text.chars().count() as f32, LETTER.y) * font.size;
        if self.room_beside(at, clear, guess).is_none() {
            return false;
        }
        let galley = self.painter.layout_no_wrap(text.into(), font.clone(), colour);
        let Some(rect) = self.room_beside(at, clear, galley.size()) else { return false };
        self.painter.galley(rect.min.round(), galley, colour);
        self.taken.add(rect.expand(3.0));
        true
    }

    /// Labels as many of the towns in view as there is room for, the largest first.
    pub fn name_towns(&mut self, region: &Region, by_population: &[PlaceId]) {
        let (palette, scale) = (self.palette, self.camera.scale);
        let camera = self.camera;
        let towns = by_population
            .iter()
            .map(|id| &region[*id])
            .filter(|it| it.part_of.as_ref().is_none_or(|city| *city == it.name) || scale > RESPONDERS);
        let towns =
            towns.map(|it| (it, camera.at(it.site.point))).filter(|(_, at)| camera.frame.contains(*at));
        let room = ((camera.frame.area() / 7000.0) as usize).min(MAX_NAMES);
        for (rank, (town, at)) in towns.take(room).enumerate() {
            // The largest towns lie under crowds of marks, so their names may stand farther off.
            let (clearances, font): (&[f32], _) = if rank < CITIES {
                (&[5.0, 10.0, 17.0, 25.0], bold(SMALL))
            } else {
                (&[5.0, 10.0], regular(SMALL - 1.0))
            };
            let is_bare = !self.taken.covers(Rect::from_pos(at));
            if clearances.iter().any(|clear| self.label(at, *clear, &town.name, &font, palette.quiet))
                && is_bare
            {
                self.painter.circle_filled(at, 1.4, palette.quiet);
            }
        }
    }

    /// Paints text with its middle at `at` and at an angle, if there is room.
    fn centred(&mut self, at: Pos2, angle: f32, text: &str, size: f32, colour: Color32) {
        if !self.camera.frame.contains(at) || self.taken.covers(Rect::from_center_size(at, Vec2::splat(size)))
        {
            return;
        }
        let galley = self.painter.layout_no_wrap(text.into(), regular(size), colour);
        // Turned text has no upright box, so it takes a row of small ones.
        let (along, count) = (Vec2::angled(angle), (galley.size().x / size).ceil() as u16);
        let square = |it: u16| {
            at + along * (galley.size().x - size).max(0.0) * (f32::from(it) / f32::from(count.max(1)) - 0.5)
        };
        let squares = || (0..=count).map(|it| Rect::from_center_size(square(it), Vec2::splat(size)));
        if squares().all(|it| self.camera.frame.contains_rect(it) && !self.taken.covers(it)) {
            squares().for_each(|it| self.taken.add(it.expand(1.5)));
            let corner = at - egui::emath::Rot2::from_angle(angle) * (galley.size() / 2.0);
            self.painter.add(TextShape::new(corner, galley.clone(), colour).with_angle(angle));
        }
    }

    /// Labels as many of the streets, houses and landmarks as there is room for.
    pub fn name_the_ground(&mut self, names: &[Name]) {
        let Palette { text: ink, quiet, .. } = self.palette;
        for Name { text, point, kind } in names {
            let at = self.camera.at(*point);
            match kind {
                NameKind::Street(angle) => {
                    // A road that is narrower than its name would strike it through.
                    let aside = if self.camera.scale < WIDE_STREETS { 0.8 * SMALL } else { 0.0 };
                    self.centred(
                        at + Vec2::angled(*angle).rot90() * aside,
                        *angle,
                        text,
                        SMALL - 1.0,
                        quiet.lerp_to_gamma(ink, 0.3),
                    )
                }
                NameKind::House => self.centred(at, 0.0, text, SMALL - 2.0, quiet),
                NameKind::Landmark => {
                    if self.camera.frame.contains(at)
                        && self.label(at, 4.0, text, &regular(SMALL - 1.5), quiet.gamma_multiply(0.85))
                    {
                        self.painter.circle_filled(at, 1.6, quiet);
                    }
                }
            }
        }
    }
}
