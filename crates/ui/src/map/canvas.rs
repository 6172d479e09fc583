//! What every map has: its ground, moving about it, its scale and its credit.

use std::sync::Arc;

use dispatch_geo::{Bounds, PlaceId, Point, Reach, Region, distance_in_words};
use egui::{Align2, Id, Key, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::camera::Camera;
use super::ground::Ground;
use super::inks::Inks;
use super::labels::Labels;
use super::marks;
use crate::theme::{SMALL, palette, regular};
use crate::widgets;

const ZOOM_STEP: f32 = 1.5;
const PAN_STEP: f32 = 80.0;
/// The longest that the scale's bar is, in points.
const LONGEST_BAR: f32 = 90.0;

/// A map with nothing on it, and where it is looking.
#[derive(Default)]
pub struct Canvas {
    ground: Ground,
    /// The region's places in order of population, made when the map is first drawn.
    by_population: Vec<PlaceId>,
    /// Where the map is looking. With `None`, it shows the whole region.
    camera: Option<Camera>,
}

/// One frame of a map, while it is being steered.
pub struct Steering {
    pub response: Response,
    pub camera: Camera,
    start: Camera,
    /// Whether the whole region has been asked for.
    pub shows_all: bool,
}

impl Steering {
    /// Follows the wheel and the keys, and the pointer if it `may_drag`. It returns whether the map was panned.
    pub fn steer(&mut self, ui: &Ui, may_drag: bool) -> bool {
        let Self { response, camera, .. } = self;
        let mut pan = if may_drag && !response.drag_started() { response.drag_delta() } else { Vec2::ZERO };
        if let Some(pointer) = response.hover_pos() {
            let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 200.0).exp());
            if factor != 1.0 {
                camera.zoom(factor, pointer);
            }
        }
        if widgets::has_focus(ui, response.id) {
            let arrows = [
                (Key::ArrowLeft, Vec2::X),
                (Key::ArrowRight, -Vec2::X),
                (Key::ArrowUp, Vec2::Y),
                (Key::ArrowDown, -Vec2::Y),
            ];
            arrows
                .into_iter()
                .filter(|(key, _)| widgets::take_key(ui, *key))
                .for_each(|(_, way)| pan += way * PAN_STEP);
            for letter in widgets::typed_text(ui).chars() {
                match letter {
                    '+' | '=' => camera.zoom(ZOOM_STEP, camera.frame.center()),
                    '-' => camera.zoom(1.0 / ZOOM_STEP, camera.frame.center()),
                    _ => {}
                }
            }
            self.shows_all |= widgets::take_key(ui, Key::Home);
        }
        camera.pan(pan);
        pan != Vec2::ZERO
    }

    /// Draws the buttons that zoom.
    pub fn buttons(&mut self, ui: &mut Ui) {
        ui.spacing_mut().item_spacing.x = 3.0;
        let mut pressed =
            |label, help| widgets::toggle(ui, label, false, Sense::CLICK).on_hover_text(help).clicked();
        for (label, factor, help) in [("+", ZOOM_STEP, "Zoom in"), ("−", 1.0 / ZOOM_STEP, "Zoom out")] {
            if pressed(label, help) {
                self.camera.zoom(factor, self.camera.frame.center());
            }
        }
        self.shows_all |= pressed("All", "The whole region");
    }
}

impl Canvas {
    /// Begins a frame of the map in `frame`, as the control `id`.
    pub fn begin(&self, ui: &Ui, frame: Rect, id: Id, region: &Region) -> Steering {
        let response = ui.interact(frame, id, Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Group, true, format!("Map of {}", region.name)));
        let camera = self.camera.map_or_else(|| Camera::showing(region, frame), |it| it.framed(frame));
        Steering { response, camera, start: camera, shows_all: false }
    }

    /// Shows the ground about `point` in place of the whole region, unless the map has been steered.
    pub fn rest_on(&self, steering: &mut Steering, point: Point, margin_km: f32) {
        if self.camera.is_none() {
            steering.camera.fit(Bounds::of([point]), margin_km);
            steering.start = steering.camera;
        }
    }

    /// Paints the ground as it has been steered to, and returns what puts marks and names on it.
    pub fn paint(
        &mut self,
        ui: &Ui,
        steering: &Steering,
        region: &Arc<Region>,
        cover: Option<&Arc<Reach>>,
    ) -> Labels {
        let Steering { camera, start, shows_all, .. } = *steering;
        self.camera = (!shows_all && (self.camera.is_some() || camera != start)).then_some(camera);
        if shows_all {
            ui.request_repaint();
        }
        let painter = ui.painter_at(camera.frame);
        self.ground.paint(&painter, &camera, region, Inks::of(ui.visuals().dark_mode), cover);
        let mut labels = Labels::new(painter, camera, palette(ui));
        small_print(&mut labels, region);
        labels
    }

    /// Names the towns, in the room that is left.
    pub fn name_towns(&mut self, labels: &mut Labels, region: &Region) {
        if self.by_population.len() != region.places().count() {
            self.by_population = marks::by_population(region);
        }
        labels.name_towns(region, &self.by_population);
    }

    /// Names the streets, houses and landmarks, in the room that is left.
    pub fn name_streets(&self, labels: &mut Labels) {
        labels.name_the_ground(self.ground.names());
    }
}

/// Paints the scale in the bottom corner, with whose map it is.
fn small_print(Labels { painter, camera, palette, taken }: &mut Labels, region: &Region) {
    let round = (-2..4).flat_map(|power| [1.0, 2.0, 5.0].map(|it| it * 10_f32.powi(power)));
    let km = round.take_while(|it| it * camera.scale <= LONGEST_BAR).last().unwrap_or(0.01);
    let credit = match region.roads.missing_map() {
        Some(_) => "   This machine lacks the street map".into(),
        None if region.roads.has_streets() => format!("   {}", dispatch_osm::CREDIT),
        None => String::new(),
    };
    let words = distance_in_words(km.into()).replace(".0", "") + &credit;
    let galley = painter.layout_no_wrap(words, regular(SMALL - 2.0), palette.quiet);
    let text = Align2::RIGHT_BOTTOM.anchor_size(camera.frame.max - vec2(6.0, 3.0), galley.size());
    let bar = text.left() - 6.0 - km * camera.scale..=text.left() - 6.0;
    let patch = text.with_min_x(*bar.start()).expand2(vec2(6.0, 3.0));
    // A map can be squeezed to a strip, with no room for it.
    if !painter.clip_rect().expand(1.0).contains_rect(patch) {
        return;
    }
    painter.rect_filled(patch, 0, palette.pane.gamma_multiply(0.85));
    for end in [*bar.start(), *bar.end()] {
        painter.vline(end, text.y_range().shrink(2.5), (1.0, palette.quiet));
    }
    painter.hline(bar, text.center().y, (1.0, palette.quiet));
    painter.galley(text.min.round(), galley, palette.quiet);
    taken.add(patch);
}
