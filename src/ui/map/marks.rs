//! What lies on the ground: incidents, units, hospitals, stations and the towns' names.

use std::collections::{BTreeMap, HashSet};

use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, Vec2, vec2};

use super::camera::Camera;
use super::clutter::Clutter;
use crate::centre::{Centre, Incident, IncidentId, Status};
use crate::region::{HospitalId, PlaceId, Region, UnitId, UnitKind};
use crate::ui::theme::{Palette, SMALL, bold, priority_colours, regular};

/// From these scales up, there is room for more.
const INCIDENT_NUMBERS: f32 = 2.5;
const STATIONS_AND_CARS: f32 = 5.0;
const CALL_SIGNS: f32 = 6.5;
const RESPONDERS: f32 = 12.0;
/// Names are looked at in order of population until so many have been tried.
const MOST_NAMES: usize = 160;
const CITIES: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Thing {
    Incident(IncidentId),
    Unit(UnitId),
    Hospital(HospitalId),
}

#[derive(Clone, Copy)]
pub struct Mark {
    pub thing: Thing,
    pub at: Pos2,
}

/// In the order of drawing. Marks that share a spot stand side by side.
pub fn marks(centre: &Centre, camera: &Camera) -> Vec<Mark> {
    let region = &centre.region;
    let hospitals =
        region.real_hospitals().filter(|(_, it)| it.model.is_acute() || camera.scale > CALL_SIGNS);
    let hospitals =
        hospitals.map(|(id, it)| Mark { thing: Thing::Hospital(id), at: camera.at(it.site.point) });
    let is_shown = |id: UnitId| match region[id].kind {
        _ if centre.status(id).incident().is_some() => true,
        _ if matches!(centre.status(id), Status::Away(..)) && camera.scale < CALL_SIGNS => false,
        UnitKind::Responders => camera.scale > RESPONDERS,
        UnitKind::Ambulance => true,
        _ => camera.scale > STATIONS_AND_CARS,
    };
    let step = if camera.scale < STATIONS_AND_CARS { 4.0 } else { 10.0 };
    let units = region.fleet().map(|(id, _)| id).filter(|id| is_shown(*id));
    let units = side_by_side(
        units.map(|id| (Thing::Unit(id), camera.at(centre.site_of(id).point))),
        step,
        Vec2::ZERO,
    );
    let incidents = centre.queue().into_iter().rev().filter(|it| it.patients_waiting() > 0);
    let incidents =
        incidents.filter_map(|it| Some((Thing::Incident(it.id), camera.at(centre.site(it)?.point))));
    let all = hospitals.chain(units).chain(side_by_side(incidents, 14.0, vec2(0.0, -13.0)));
    all.filter(|it| camera.frame.contains(it.at)).collect()
}

/// Leaves out a mark that a later one of its kind would all but hide.
pub fn uncovered(marks: &[Mark], selected: Option<IncidentId>) -> Vec<Mark> {
    let mut spots = HashSet::with_capacity(marks.len());
    let mut shows = |mark: &&Mark| {
        let size = match mark.thing {
            Thing::Incident(id) if selected != Some(id) => 8,
            Thing::Unit(_) => 2,
            _ => return true,
        };
        spots.insert([size, mark.at.x as i16 / size, mark.at.y as i16 / size])
    };
    let mut shown: Vec<_> = marks.iter().rev().filter(&mut shows).copied().collect();
    shown.reverse();
    shown
}

fn side_by_side(things: impl Iterator<Item = (Thing, Pos2)>, step: f32, lift: Vec2) -> Vec<Mark> {
    let mut counts = BTreeMap::<_, u16>::new();
    let mark = |(thing, at): (Thing, Pos2)| {
        let count = counts.entry((at.x.to_bits(), at.y.to_bits())).or_default();
        let offset = vec2(f32::from(*count % 4), f32::from(*count / 4 % 6)) * step;
        *count = count.saturating_add(1);
        Mark { thing, at: at + offset + lift }
    };
    things.map(mark).collect()
}

pub struct Sheet<'a> {
    pub painter: &'a Painter,
    pub camera: &'a Camera,
    pub centre: &'a Centre,
    pub palette: Palette,
    pub selected: Option<IncidentId>,
    /// What a label may not cover.
    pub taken: Clutter,
}

impl Sheet<'_> {
    fn colours(&self, id: Option<IncidentId>) -> Option<(Color32, Color32)> {
        let priority = self.centre.state.incident(id?).and_then(Incident::priority)?;
        Some(priority_colours(&self.centre.rules, priority))
    }

    pub fn gaps(&self, gaps: &[PlaceId]) {
        for place in gaps.iter().map(|id| &self.centre.region[*id]) {
            let at = self.camera.at(place.site.point);
            self.painter.circle_filled(
                at,
                (5.5 * self.camera.scale).min(70.0),
                self.palette.text.gamma_multiply(0.16),
            );
        }
    }

    pub fn closures(&mut self) {
        for at in self.centre.region.closures.iter().map(|it| self.camera.at(*it)) {
            self.painter.circle_filled(at, 9.0, self.palette.text);
            self.painter.hline(at.x - 5.5..=at.x + 5.5, at.y, (3.0, self.palette.ground));
            self.label(at, 11.0, "Road closed".into(), bold(SMALL), self.palette.text);
        }
    }

    pub fn stations_and_routes(&mut self) {
        let region = &self.centre.region;
        for station in region.stations.iter().filter(|_| self.camera.scale > STATIONS_AND_CARS) {
            let square = Rect::from_center_size(self.camera.at(station.site.point), Vec2::splat(13.0));
            self.painter.rect_stroke(square, 2, (1.0, self.palette.quiet), StrokeKind::Inside);
            self.taken.add(square);
        }
        let mut stretches = Vec::new();
        for (id, _) in region.fleet() {
            let status = self.centre.status(id);
            let Some(journey) = status.journey().filter(|_| !matches!(status, Status::Returning(_))) else {
                continue;
            };
            let ahead = journey
                .via
                .iter()
                .filter(|(_, at)| *at > self.centre.state.now)
                .map(|(node, _)| region.roads.point(*node));
            let way = [self.centre.site_of(id).point].into_iter().chain(ahead).chain([journey.to.point]);
            let mut way: Vec<_> = way.map(|it| self.camera.at(it)).collect();
            way.dedup_by(|next, kept| next.distance_sq(*kept) < 9.0);
            let colour = self.colours(status.incident()).map_or(self.palette.quiet, |(fill, _)| fill);
            let is_selected = status.incident().is_some() && status.incident() == self.selected;
            let stroke = if is_selected {
                Stroke::new(2.5, colour)
            } else {
                Stroke::new(1.2, colour.gamma_multiply(0.6))
            };
            stretches.extend(way.windows(2).map(|it| egui::Shape::line_segment([it[0], it[1]], stroke)));
        }
        self.painter.extend(stretches);
    }

    pub fn mark(&mut self, Mark { thing, at }: Mark) {
        let (painter, palette) = (self.painter, self.palette);
        let radius = match thing {
            Thing::Hospital(id) => {
                let diverting = self.centre.state.is_diverting(id);
                let (fill, ink) =
                    if diverting { (palette.text, palette.ground) } else { (palette.selected, palette.text) };
                painter.rect_filled(Rect::from_center_size(at, Vec2::splat(12.0)), 2, fill);
                painter.text(at, Align2::CENTER_CENTER, "H", bold(9.0), ink);
                6.0
            }
            Thing::Unit(id) => {
                let radius = if self.camera.scale < STATIONS_AND_CARS { 2.6 } else { 4.2 };
                let fill = match self.colours(self.centre.status(id).incident()) {
                    Some((fill, _)) => fill,
                    None if self.centre.is_free(id) => palette.text,
                    None => palette.edge,
                };
                if self.centre.region[id].carries_patients() {
                    painter.circle(at, radius, fill, (1.0, palette.ground));
                } else {
                    painter.circle(at, radius - 1.0, palette.ground, (1.6, fill));
                }
                if self.selected.is_some() && self.centre.status(id).incident() == self.selected {
                    painter.circle_stroke(at, radius + 2.5, (1.5, palette.text));
                }
                radius
            }
            Thing::Incident(id) => {
                let (fill, ink) = self.colours(Some(id)).unwrap_or((palette.quiet, palette.ground));
                let incident = self.centre.state.incident(id);
                let name = incident.and_then(Incident::priority).map_or("?", |it| self.centre.rules.name(it));
                let tip = vec![at + vec2(-5.0, 5.0), at + vec2(5.0, 5.0), at + vec2(0.0, 13.0)];
                painter.add(egui::Shape::convex_polygon(tip, fill, Stroke::NONE));
                painter.circle_filled(at, 8.0, fill);
                painter.text(
                    at,
                    Align2::CENTER_CENTER,
                    name.chars().take(1).collect::<String>(),
                    bold(SMALL - 1.5),
                    ink,
                );
                if self.selected == Some(id) {
                    painter.circle_stroke(at, 11.0, (2.0, palette.text));
                }
                9.0
            }
        };
        self.taken.add(Rect::from_center_size(at, Vec2::splat(2.0 * radius)));
    }

    /// On the first side of `at` where it covers nothing. It says whether there was one.
    fn label(&mut self, at: Pos2, clear: f32, text: String, font: FontId, colour: Color32) -> bool {
        let galley = self.painter.layout_no_wrap(text, font, colour);
        let sides = [
            (Align2::LEFT_CENTER, Vec2::X),
            (Align2::RIGHT_CENTER, -Vec2::X),
            (Align2::CENTER_TOP, Vec2::Y),
            (Align2::CENTER_BOTTOM, -Vec2::Y),
        ];
        let mut rects =
            sides.into_iter().map(|(align, way)| align.anchor_size(at + way * clear, galley.size()));
        let is_clear = |rect: &Rect| self.camera.frame.contains_rect(*rect) && !self.taken.covers(*rect);
        let Some(rect) = rects.find(is_clear) else { return false };
        self.painter.galley(rect.min.round(), galley, colour);
        self.taken.add(rect.expand(3.0));
        true
    }

    pub fn labels(&mut self, marks: &[Mark], by_population: &[PlaceId]) {
        let (centre, palette, scale) = (self.centre, self.palette, self.camera.scale);
        for mark in marks.iter().rev() {
            let (clear, text) = match mark.thing {
                Thing::Incident(id) if scale > INCIDENT_NUMBERS || self.selected == Some(id) => {
                    (13.0, id.to_string())
                }
                Thing::Unit(id)
                    if scale > RESPONDERS
                        || (scale > CALL_SIGNS && centre.site_of(id) != centre.region[id].site) =>
                {
                    (6.0, centre.call_sign(id).into())
                }
                _ => continue,
            };
            self.label(mark.at, clear, text, bold(SMALL - 1.5), palette.text);
        }
        let camera = *self.camera;
        let towns = by_population
            .iter()
            .map(|id| &centre.region[*id])
            .filter(|it| it.part_of.as_ref().is_none_or(|city| *city == it.name) || scale > RESPONDERS);
        let towns =
            towns.map(|it| (it, camera.at(it.site.point))).filter(|(_, at)| camera.frame.contains(*at));
        let room = ((camera.frame.area() / 7000.0) as usize).min(MOST_NAMES);
        for (rank, (town, at)) in towns.take(room).enumerate() {
            // The largest towns lie under crowds of marks, so their names may stand farther off.
            let (clearances, font): (&[f32], _) = if rank < CITIES {
                (&[5.0, 10.0, 17.0, 25.0, 34.0, 44.0], bold(SMALL))
            } else {
                (&[5.0, 10.0], regular(SMALL - 1.0))
            };
            let is_bare = !self.taken.covers(Rect::from_pos(at));
            if clearances
                .iter()
                .any(|clear| self.label(at, *clear, town.name.clone(), font.clone(), palette.quiet))
                && is_bare
            {
                self.painter.circle_filled(at, 1.4, palette.quiet);
            }
        }
    }
}

/// A city counts its suburbs.
pub fn by_population(region: &Region) -> Vec<PlaceId> {
    let mut suburbs = BTreeMap::<&str, u64>::new();
    for (city, people) in region.places().filter_map(|(_, it)| Some((it.part_of.as_deref()?, it.people))) {
        *suburbs.entry(city).or_default() += u64::from(people);
    }
    let mut places: Vec<_> = region.places().collect();
    places.sort_by_key(|(_, it)| {
        std::cmp::Reverse(u64::from(it.people) + suburbs.get(it.name.as_str()).unwrap_or(&0))
    });
    places.into_iter().map(|(id, _)| id).collect()
}

pub fn describe(centre: &Centre, thing: Thing) -> String {
    match thing {
        Thing::Unit(id) => format!(
            "{}  {}\n{}, {}",
            centre.call_sign(id),
            centre.unit_doing(id),
            centre.unit_kind(id),
            centre.region[id].base
        ),
        Thing::Hospital(id) => {
            let pressure = centre.state.pressure(id, centre.state.now);
            let state = pressure.map(|it| {
                if it.diverting {
                    "\nDiverting".into()
                } else {
                    format!("\nHandovers take {} more", it.delay.estimate())
                }
            });
            format!("{}\n{}{}", centre.region[id].name, centre.region[id].model, state.unwrap_or_default())
        }
        Thing::Incident(id) => centre.state.incident(id).map_or_else(String::new, |it| {
            let priority = it.priority().map_or("", |it| centre.rules.name(it));
            format!(
                "{priority} {id}  {}\n{}\n{}",
                centre.whereabouts(it),
                centre.headline(it),
                centre.progress(it)
            )
        }),
    }
}
