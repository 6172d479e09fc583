//! Paints the marks, the routes and their names over the ground.

use dispatch_engine::room::Centre;
use dispatch_engine::room::incident::IncidentId;
use dispatch_engine::room::state::Status;
use dispatch_geo::UnitId;
use dispatch_rules::terms::Priority;
use egui::{Mesh, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2};

use super::camera::Camera;
use super::labels::Labels;
use super::lines;
use super::marks::{CALL_SIGNS, INCIDENT_NUMBERS, Mark, RESPONDERS, STATIONS_AND_CARS, Thing};
use super::symbols::Symbols;
use crate::theme::{Palette, SMALL, bold, regular};

/// The scale above which hospitals are named.
const HOSPITAL_NAMES: f32 = 2.0;
/// The most marks that get a label. More could not be read, and would leave no room for the towns.
const MAX_NAMED_MARKS: usize = 50;
/// The most marks that are tried for room for a label.
const MAX_MARKS_TRIED: usize = 300;

/// The painter of one frame's marks and labels.
pub struct Overlay<'a> {
    painter: Painter,
    camera: Camera,
    centre: &'a Centre,
    palette: Palette,
    selected: Option<IncidentId>,
    symbols: Symbols,
    labels: &'a mut Labels,
}

impl<'a> Overlay<'a> {
    /// An overlay with nothing on it yet.
    pub fn new(labels: &'a mut Labels, centre: &'a Centre, selected: Option<IncidentId>) -> Self {
        let (painter, camera, palette) = (labels.painter.clone(), labels.camera, labels.palette);
        Self {
            symbols: Symbols::new(&painter, &centre.rules, palette),
            painter,
            camera,
            centre,
            palette,
            selected,
            labels,
        }
    }

    fn priority(&self, id: Option<IncidentId>) -> Option<Priority> {
        self.centre.state.incident(id?).and_then(|it| it.triage.priority())
    }

    /// Paints a sign at each road closure.
    pub fn closures(&mut self) {
        for at in self.centre.region.closures.iter().map(|it| self.camera.at(*it)) {
            self.painter.circle_filled(at, 9.0, self.palette.text);
            self.painter.hline(at.x - 5.5..=at.x + 5.5, at.y, (3.0, self.palette.ground));
            self.labels.label(at, 11.0, "Road closed", &bold(SMALL), self.palette.text);
        }
    }

    /// Paints a square at each station, if the scale is large enough.
    pub fn stations(&mut self) {
        for station in self.centre.region.stations.iter().filter(|_| self.camera.scale > STATIONS_AND_CARS) {
            let square = Rect::from_center_size(self.camera.at(station.site.point), Vec2::splat(13.0));
            self.painter.rect_stroke(square, 0, (1.0, self.palette.quiet), StrokeKind::Inside);
            self.labels.taken.add(square);
        }
    }

    /// Paints the road ahead of each moving unit, except those that are returning.
    pub fn routes(&self) {
        let (centre, pixels_per_point, mut mesh) =
            (self.centre, self.painter.pixels_per_point(), Mesh::default());
        for (id, _) in centre.region.fleet() {
            let status = centre.status(id);
            let Some(journey) = status.journey().filter(|_| !matches!(status, Status::Returning(_))) else {
                continue;
            };
            let ahead = journey.via[journey.via.partition_point(|it| it.at <= centre.state.now)..]
                .iter()
                .map(|it| it.point);
            let way = [centre.site_of(id).point].into_iter().chain(ahead).chain([journey.to.point]);
            let colour =
                self.priority(status.incident()).map_or(self.palette.quiet, |it| self.symbols.colour(it));
            let stroke = if self.selected.is_some() && status.incident() == self.selected {
                Stroke::new(2.5, colour)
            } else {
                Stroke::new(1.2, colour.gamma_multiply(0.6))
            };
            for ends in self.camera.stretches(way.map(|it| self.camera.at(it))) {
                lines::add(&mut mesh, ends, stroke, pixels_per_point);
            }
        }
        self.painter.add(mesh);
    }

    /// Paints the marks. Their shapes go to the painter together, since each call to it takes a lock.
    pub fn marks(&mut self, marks: &[Mark]) {
        let mut shapes = Vec::with_capacity(3 * marks.len());
        for &Mark { thing, at } in marks {
            let radius = match thing {
                Thing::Hospital(id) => {
                    self.symbols.hospital(&mut shapes, at, self.centre.state.is_diverting(id))
                }
                Thing::Unit(id) => self.unit(&mut shapes, at, id),
                Thing::Incident(id) => {
                    if self.selected == Some(id) {
                        shapes.push(Shape::circle_filled(at, 12.0, self.palette.text));
                        shapes.push(Shape::circle_filled(at, 10.0, self.palette.ground));
                    }
                    self.priority(Some(id)).map_or(0.0, |it| self.symbols.pin(&mut shapes, at, it))
                }
            };
            self.labels.taken.add(Rect::from_center_size(at, Vec2::splat(2.0 * radius)));
        }
        self.painter.extend(shapes);
    }

    /// Adds a unit's mark to `shapes`, and returns its radius.
    ///
    /// A ring is made of two discs, since a small disc is one square of a texture and an outline is dozens of
    /// triangles.
    fn unit(&self, shapes: &mut Vec<Shape>, at: Pos2, id: UnitId) -> f32 {
        let (palette, incident) = (self.palette, self.centre.status(id).incident());
        let radius = if self.camera.scale < STATIONS_AND_CARS { 2.6 } else { 4.2 };
        let colour = match self.priority(incident) {
            Some(priority) => self.symbols.colour(priority),
            None if self.centre.is_free(id) => palette.text,
            None => palette.edge,
        };
        let discs = if self.centre.region[id].carries_patients() {
            [(radius + 1.0, palette.ground), (radius, colour)]
        } else {
            [(radius + 0.6, colour), (radius - 1.0, palette.ground)]
        };
        shapes.extend(discs.map(|(radius, colour)| Shape::circle_filled(at, radius, colour)));
        if incident.is_some() && incident == self.selected {
            shapes.push(Shape::circle_stroke(at, radius + 2.5, (1.5, palette.text)));
        }
        radius
    }

    /// Labels the marks: the selected incident first, then the most urgent, then the units.
    pub fn name_marks(&mut self, marks: &[Mark]) {
        let (centre, scale, font) = (self.centre, self.camera.scale, bold(SMALL - 1.5));
        let selected = self.selected.map(Thing::Incident);
        let has_a_name = |it: &&Mark| match it.thing {
            Thing::Incident(_) => scale > INCIDENT_NUMBERS,
            Thing::Unit(id) => {
                scale > RESPONDERS || (scale > CALL_SIGNS && centre.site_of(id) != centre.region[id].site)
            }
            Thing::Hospital(_) => false,
        };
        let others = marks.iter().rev().filter(has_a_name).filter(|it| Some(it.thing) != selected);
        let mut named = 0;
        for mark in marks.iter().filter(|it| Some(it.thing) == selected).chain(others.take(MAX_MARKS_TRIED)) {
            let (clear, text) = match mark.thing {
                _ if named == MAX_NAMED_MARKS => return,
                Thing::Incident(id) => (13.0, id.to_string()),
                Thing::Unit(id) => (9.0, centre.call_sign(id).into()),
                Thing::Hospital(_) => continue,
            };
            named += usize::from(self.labels.label(mark.at, clear, &text, &font, self.palette.text));
        }
    }

    /// Labels the hospitals among the marks, if the scale is large enough.
    pub fn name_hospitals(&mut self, marks: &[Mark]) {
        for mark in marks.iter().filter(|_| self.camera.scale > HOSPITAL_NAMES) {
            if let Thing::Hospital(id) = mark.thing {
                let (name, font) = (short_name(&self.centre.region[id].name), regular(SMALL - 1.0));
                _ = [9.0, 18.0]
                    .into_iter()
                    .any(|clear| self.labels.label(mark.at, clear, &name, &font, self.palette.text));
            }
        }
    }
}

/// A hospital's name without the words that most have, since its sign says what it is.
fn short_name(name: &str) -> String {
    let is_telling = |word: &&str| !["University", "General", "Regional"].contains(word);
    name.split(' ').filter(is_telling).collect::<Vec<_>>().join(" ")
}
