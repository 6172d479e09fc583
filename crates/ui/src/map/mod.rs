//! The map: moving about it, and what the pointer does on it.

pub mod camera;
pub(super) mod canvas;
mod clutter;
pub(super) mod counties;
mod ground;
mod inks;
pub(super) mod labels;
mod legend;
mod lines;
mod marks;
mod overlay;
mod symbols;

use std::sync::Arc;

use dispatch_engine::room::fleet::coverage;
use dispatch_engine::room::fleet::coverage::Coverage;
use dispatch_engine::room::incident::IncidentId;
use dispatch_engine::room::state::{Cue, Inject, TrainerEvent};
use dispatch_engine::room::{Centre, Command};
use dispatch_exercise::commands::Verb;
use dispatch_geo::{Match, Reach, UnitId};
use dispatch_rules::time::Span;
use egui::{Key, Pos2, Rect, Response, RichText, Sense, Ui, Vec2, vec2};

use self::camera::Camera;
use self::canvas::{Canvas, Steering};
use self::inks::Inks;
use self::legend::Legend;
use self::marks::{Mark, Thing};
use self::overlay::Overlay;
use crate::pane::{Focus, Intent, View};
use crate::task::Lately;
use crate::theme::{CONTROL_HEIGHT, GAP, palette};
use crate::{theme, widgets};

/// How near the pointer must be to a mark to pick it, in points.
const REACH: f32 = 11.0;

/// Under this width, the words beneath the map take another line.
const NARROW: f32 = 470.0;
/// Under this height the map is an inset: it has slim bars, and closes in on the selected incident.
const INSET: f32 = 440.0;
/// How much an inset shows about an incident, in kilometres: on a schematic map, and on real streets.
const CLOSE_UP_KM: [f32; 2] = [18.0, 1.2];
/// The least scale for following a unit: on a schematic map, and on real streets.
const FOLLOWING_SCALE: [f32; 2] = [7.0, 300.0];
/// From this size up, the key is on show until someone puts it away.
const ROOM_FOR_THE_KEY: Vec2 = vec2(640.0, 420.0);
/// How long a road that the trainer closes on the map stays closed.
const CLOSED_FOR: Span = Span::minutes(30);
const HOW: &str = "Drag a unit onto an incident to send it. Click a place to call from it.";

/// The map pane, with where it is looking and what the pointer is doing on it.
#[derive(Default)]
pub(super) struct Map {
    canvas: Canvas,
    /// Whether the key is on show, once someone has chosen.
    shows_key: Option<bool>,
    following: bool,
    shows_cover: bool,
    is_on_a_wall: bool,
    cover: Lately<(Coverage, Arc<Reach>)>,
    dragged: Option<UnitId>,
    /// The address or the place that was clicked, while its choices are on show.
    offered: Option<Match>,
    last_selected: Option<IncidentId>,
    /// Whether the whole region has been asked for since the selection last changed.
    wants_all: bool,
}

impl Map {
    /// A map for the wall display, which shows the gaps in cover from the start.
    pub fn for_a_wall() -> Self {
        Self { shows_cover: true, is_on_a_wall: true, ..Self::default() }
    }

    /// The latest figures for cover, which are worked out only while cover is shown.
    pub fn cover(&self) -> Option<&Coverage> {
        self.cover.latest().map(|(figures, _)| figures)
    }

    /// Shows or hides the roads that no ambulance covers.
    pub fn toggle_cover(&mut self) {
        (self.shows_cover, self.cover) = (!self.shows_cover, Lately::default());
    }

    /// Draws the map in `rect`, and handles its keys and the pointer.
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, view: &mut View<'_>) {
        let centre = view.centre();
        widgets::pane(ui, rect, |_| {});
        let is_an_inset = rect.height() < INSET && !self.is_on_a_wall;
        let margin = vec2(12.0, if is_an_inset { GAP / 2.0 } else { GAP });
        let (bar_height, foot_height) = self.bar_heights(centre, rect, is_an_inset);
        let (bar, rest) = rect.split_top_bottom_at_y(rect.top() + bar_height);
        let (frame, foot) = rest.split_top_bottom_at_y(rest.bottom() - foot_height);
        let id = if self.is_on_a_wall { ui.scope_id().with("wall") } else { Focus::Map.id() };
        let mut steering = self.canvas.begin(ui, frame.shrink2(vec2(1.0, 0.0)), id, &centre.region);
        let is_new = std::mem::replace(&mut self.last_selected, view.selected) != view.selected;
        self.wants_all &= !is_new;
        if is_an_inset
            && !self.wants_all
            && let Some(scene) = view.selected_incident().and_then(|it| centre.site(it))
        {
            let margin_km = CLOSE_UP_KM[usize::from(centre.region.roads.has_streets())];
            self.canvas.rest_on(&mut steering, scene.point, margin_km);
        }
        self.follow(&mut steering.camera, view, is_new);
        self.following &= !steering.steer(ui, self.dragged.is_none());
        if widgets::has_focus(ui, id) && widgets::typed_text(ui).contains('f') {
            self.toggle_following(&mut steering.camera, centre);
        }
        widgets::within(ui, bar.shrink2(margin), |ui| {
            if is_an_inset {
                widgets::compact(ui);
            }
            self.controls(ui, centre, &mut steering);
        });
        self.wants_all |= steering.shows_all;
        self.following &= !steering.shows_all;
        if self.shows_cover {
            self.cover.keep_fresh(ui, view.exercise, || {
                let centre = centre.clone();
                move || (coverage::find_gaps(&centre), Arc::new(coverage::reach(&centre)))
            });
        }
        let camera = steering.camera;
        let marks = marks::marks(centre, view.overview(), &camera);
        self.paint(ui, view, &steering, &marks);
        self.point(ui, view, steering.response, &camera, &marks);
        self.offer(ui, view, &camera);
        widgets::within(ui, foot.shrink2(margin), |ui| self.foot(ui, view, is_an_inset));
    }

    /// The heights of the buttons above the map and of the words beneath it.
    fn bar_heights(&self, centre: &Centre, rect: Rect, is_an_inset: bool) -> (f32, f32) {
        let usual_foot = if rect.width() < NARROW { 70.0 } else { 56.0 };
        if !is_an_inset {
            return (CONTROL_HEIGHT + 2.0 * GAP, usual_foot);
        }
        if self.shows_cover {
            return (CONTROL_HEIGHT, usual_foot);
        }
        (CONTROL_HEIGHT, if centre.state.conditions.describe().is_empty() { GAP } else { 22.0 })
    }

    /// Keeps up with the selected incident's first moving unit. A new selection is brought into view.
    fn follow(&mut self, camera: &mut Camera, view: &View<'_>, is_new: bool) {
        let centre = view.centre();
        let Some(incident) = view.selected_incident() else { return };
        let Some(scene) = centre.site(incident) else { return };
        if self.following {
            let moving = incident.response.units().find(|it| centre.status(it.unit).journey().is_some());
            camera.look_at(moving.map_or(scene, |it| centre.site_of(it.unit)).point);
        } else if is_new && !camera.frame.contains(camera.at(scene.point)) {
            camera.look_at(scene.point);
        }
    }

    fn toggle_following(&mut self, camera: &mut Camera, centre: &Centre) {
        self.following = !self.following;
        camera.set_scale(camera.scale.max(FOLLOWING_SCALE[usize::from(centre.region.roads.has_streets())]));
    }

    fn shows_key(&self, camera: &Camera) -> bool {
        self.shows_key.unwrap_or((camera.frame.size() - ROOM_FOR_THE_KEY).min_elem() >= 0.0)
    }

    /// Draws the buttons above the map.
    fn controls(&mut self, ui: &mut Ui, centre: &Centre, steering: &mut Steering) {
        let buttons = |ui: &mut Ui| {
            steering.buttons(ui);
            let mut pressed = |label, on, help: &str| {
                widgets::toggle(ui, label, on, Sense::CLICK).on_hover_text(help).clicked()
            };
            if pressed("Follow", self.following, "Keep up with the selected incident and its unit") {
                self.toggle_following(&mut steering.camera, centre);
            }
            if pressed("Cover", self.shows_cover, Verb::Cover.entry().help) {
                self.toggle_cover();
            }
            let shows_key = self.shows_key(&steering.camera);
            if pressed("Key", shows_key, "What the marks and the lines mean") {
                self.shows_key = Some(!shows_key);
            }
        };
        let has_room_for_its_name = ui.available_width() > 400.0;
        widgets::split_row(ui, buttons, |ui| {
            if has_room_for_its_name {
                ui.label(widgets::caption(&centre.region.name));
            }
        });
    }

    fn paint(&mut self, ui: &Ui, view: &View<'_>, steering: &Steering, marks: &[Mark]) {
        let (centre, cover) = (view.centre(), self.cover.latest().map(|(_, reach)| reach));
        let mut labels = self.canvas.paint(ui, steering, &centre.region, cover);
        let legend =
            self.shows_key(&steering.camera).then(|| Legend::place(&mut labels, centre, self.shows_cover));
        let (mut overlay, marks) =
            (Overlay::new(&mut labels, centre, view.selected), marks::uncovered(marks, view.selected));
        overlay.stations();
        overlay.routes();
        overlay.closures();
        overlay.marks(&marks);
        overlay.name_marks(&marks);
        // From afar a hospital's name would crowd out its town's.
        let is_close = steering.camera.scale > marks::RESPONDERS;
        if is_close {
            overlay.name_hospitals(&marks);
        }
        self.canvas.name_towns(&mut labels, &centre.region);
        if !is_close {
            Overlay::new(&mut labels, centre, view.selected).name_hospitals(&marks);
        }
        self.canvas.name_streets(&mut labels);
        if let Some(legend) = legend {
            legend.paint(&labels, &centre.rules, Inks::of(ui.visuals().dark_mode));
        }
    }

    /// Handles the pointer: dragging a unit, clicking a mark or a place, and hovering.
    fn point(&mut self, ui: &Ui, view: &mut View<'_>, response: Response, camera: &Camera, marks: &[Mark]) {
        let centre = view.centre();
        let near = |to: Pos2, wanted: fn(&Thing) -> bool| {
            let near = marks.iter().rev().filter(|it| wanted(&it.thing) && it.at.distance(to) <= REACH);
            near.min_by(|a, b| a.at.distance(to).total_cmp(&b.at.distance(to))).map(|it| it.thing)
        };
        let place_under = |pointer| centre.region.nearest_place(camera.point_under(pointer));
        if response.drag_started() {
            let grabbed = ui
                .input(|input| input.pointer.press_origin())
                .and_then(|at| near(at, |it| matches!(it, Thing::Unit(_))));
            self.dragged = if let Some(Thing::Unit(unit)) = grabbed { Some(unit) } else { None };
            self.offered = None;
        }
        let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else {
            return self.dragged = None;
        };
        if let Some(unit) = self.dragged {
            let target = match near(pointer, |it| matches!(it, Thing::Incident(_))) {
                Some(Thing::Incident(id)) => centre.state.incident(id),
                _ => None,
            };
            let place =
                place_under(pointer).filter(|_| centre.is_free(unit) && camera.frame.contains(pointer));
            let outcome = match (target, place) {
                (Some(incident), _) => format!("to {}", incident.id),
                (None, Some(place)) => format!("to stand by at {}", centre.region[place].name),
                (None, None) => String::new(),
            };
            carry(
                ui,
                camera,
                camera.at(centre.site_of(unit).point),
                pointer,
                format!("{} {outcome}", centre.call_sign(unit)),
            );
            match (target, place) {
                _ if !response.drag_stopped() => return,
                (Some(incident), _) => {
                    view.ask(Intent::Select(incident.id));
                    view.send(incident, unit, centre.status(unit).incident().is_some());
                }
                (None, Some(place)) => view.ask(Intent::Do(Command::Standby(unit, Some(place)))),
                (None, None) => {}
            }
            return self.dragged = None;
        }
        let thing = near(pointer, |_| true);
        let incident = thing.and_then(|thing| match thing {
            Thing::Incident(id) => Some(id),
            Thing::Unit(id) => centre.status(id).incident(),
            Thing::Hospital(_) => None,
        });
        if response.clicked() {
            self.offered = centre
                .region
                .spot_at(camera.point_under(pointer))
                .filter(|_| incident.is_none() && self.offered.is_none());
            if let Some(id) = incident {
                view.ask(Intent::Select(id));
            }
        } else if let Some(thing) = thing.filter(|_| self.offered.is_none()) {
            response.on_hover_text_at_pointer(marks::describe(centre, thing));
        }
    }

    /// Draws the menu of what can be done at the place that was clicked.
    fn offer(&mut self, ui: &Ui, view: &mut View<'_>, camera: &Camera) {
        let (centre, Some(spot)) = (view.centre(), &self.offered) else { return };
        let (site, call) = (spot.site(&centre.region), centre.state.call_of(view.exercise.seat));
        let at = camera.at(site.point);
        ui.painter_at(camera.frame).circle_stroke(at, 6.0, (2.0, palette(ui).text));
        let other = view.selected_incident();
        let other = other.filter(|it| {
            it.ending.is_none() && it.patients_waiting() > 0 && call.is_none_or(|call| call.id != it.id)
        });
        let area = egui::Area::new(ui.scope_id().with("place"))
            .order(egui::Order::Foreground)
            .fixed_pos(at + vec2(10.0, 6.0));
        let before = view.intents.len();
        let shown = area.show(ui, |ui| {
            egui::Frame::popup(ui.style()).show(ui, |ui| {
                ui.add(
                    egui::Label::new(widgets::strong(spot.describe(&centre.region), theme::BODY)).extend(),
                );
                let label =
                    call.map_or("Take a call from here".into(), |call| format!("Put call {} here", call.id));
                if widgets::button(ui, &label, None, true).clicked() {
                    view.ask(Intent::CallFrom(spot.clone()));
                }
                if let Some(other) = other
                    .filter(|it| widgets::button(ui, &format!("Move {} here", it.id), None, false).clicked())
                {
                    view.act(other, spot.clone().into());
                }
                let may_close = spot.address.is_some() && view.seat().has_trainers_desk();
                if may_close
                    && widgets::button(
                        ui,
                        &format!("Close this road for {}", CLOSED_FOR.estimate()),
                        None,
                        false,
                    )
                    .clicked()
                {
                    let inject = Inject::RoadClosed {
                        from: site.point.to_string(),
                        to: site.point.to_string(),
                        lasts: CLOSED_FOR,
                    };
                    let cue = Cue { at: centre.state.now.elapsed(), inject };
                    view.ask(Intent::Do(Command::trainer_only(TrainerEvent::Planned(Box::new(cue)))));
                }
            })
        });
        let pressed_elsewhere = ui
            .input(|input| input.pointer.press_origin())
            .is_some_and(|at| !camera.frame.contains(at) && !shown.response.rect.contains(at));
        self.offered.take_if(|_| {
            view.intents.len() > before || pressed_elsewhere || widgets::take_key(ui, Key::Escape)
        });
    }

    fn foot(&mut self, ui: &mut Ui, view: &mut View<'_>, is_an_inset: bool) {
        let centre = view.centre();
        widgets::compact(ui);
        ui.spacing_mut().item_spacing.y = 3.0;
        let Some(&Coverage { standby, .. }) = self.cover() else {
            let conditions = centre.state.conditions.describe().join(", ");
            if !conditions.is_empty() {
                ui.label(widgets::strong(format!("Now: {conditions}"), theme::SMALL));
            }
            if !is_an_inset {
                ui.label(widgets::quiet(HOW));
            }
            return;
        };
        ui.label(widgets::strong(
            format!("Dotted roads: {}", self.cover().map(Coverage::describe).unwrap_or_default()),
            theme::SMALL,
        ));
        match standby {
            Some(it)
                if ui
                    .add(
                        egui::Button::new(
                            RichText::new(coverage::describe_standby(centre, it)).size(theme::SMALL),
                        )
                        .truncate(),
                    )
                    .clicked() =>
            {
                view.ask(Intent::Do(Command::Standby(it.unit, Some(it.to))));
                self.cover = Lately::default();
            }
            Some(_) => {}
            None => _ = ui.label(widgets::quiet("No spare ambulance is near enough to help.")),
        }
    }
}

/// Paints the line from a dragged unit to the pointer, and what letting go would do.
fn carry(ui: &Ui, camera: &Camera, from: Pos2, to: Pos2, words: String) {
    let (painter, palette) = (ui.painter_at(camera.frame), palette(ui));
    painter.line_segment([from, to], (1.5, palette.text));
    let galley = painter.layout_no_wrap(words, theme::bold(theme::SMALL), palette.ground);
    let at = (to + vec2(16.0, 10.0)).min(camera.frame.max - galley.size() - Vec2::splat(GAP));
    painter.rect_filled(Rect::from_min_size(at, galley.size()).expand(4.0), theme::RADIUS, palette.text);
    painter.galley(at, galley, palette.ground);
}
