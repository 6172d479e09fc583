//! The map beside the call's form: where the phone is, what the address could be, and where it was put.

use dispatch_engine::room::guidance::defibrillator;
use dispatch_engine::room::incident::Incident;
use dispatch_geo::{Bounds, Match, Point, Region};
use egui::{Align2, Pos2, Rect, Ui, Vec2};

use crate::map::canvas::Canvas;
use crate::map::labels::Labels;
use crate::pane::{Focus, Intent, View};
use crate::theme::{CONTROL_HEIGHT, GAP, SMALL, bold};
use crate::widgets;

/// How much is shown about the things on the map: on a schematic map, and on real streets.
const MARGIN_KM: [f32; 2] = [8.0, 0.12];

/// The call-taker's map.
#[derive(Default)]
pub struct CallMap {
    canvas: Canvas,
    /// What the map last moved to show. It moves again only when that changes.
    shown: Option<Bounds>,
    /// The spot that was clicked, until the call is put there.
    clicked: Option<Match>,
}

impl CallMap {
    /// Draws the map in the room that is left. `offered` is what the address could mean, while that is in doubt.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View<'_>, call: &Incident, offered: &[Match]) {
        let (centre, room) = (view.centre(), ui.available_rect_before_wrap());
        if !view.seat().has_map() {
            widgets::focusable(ui, room, Focus::CallMap.id(), "Map");
            return widgets::empty_state(ui, "The map is down", "Find the address by asking.");
        }
        let (region, (frame, foot)) =
            (&centre.region, room.split_top_bottom_at_y(room.bottom() - CONTROL_HEIGHT - GAP));
        let mut steering = self.canvas.begin(ui, frame, Focus::CallMap.id(), region);
        let nearest = defibrillator::nearest(centre, call);
        let wanted = of_interest(region, call, offered, nearest.as_ref().map(|it| it.point));
        if let Some(bounds) = wanted.filter(|it| self.shown.replace(*it) != Some(*it)) {
            steering.camera.fit(bounds, MARGIN_KM[usize::from(region.roads.has_streets())]);
        }
        steering.steer(ui, true);
        if let Some(pointer) =
            steering.response.interact_pointer_pos().filter(|_| steering.response.clicked())
        {
            self.clicked = region.spot_at(steering.camera.point_under(pointer));
        }
        widgets::within(ui, foot.with_min_y(foot.top() + GAP), |ui| {
            widgets::split_row(ui, |ui| steering.buttons(ui), |ui| self.foot(ui, view, call));
        });

        let mut labels = self.canvas.paint(ui, &steering, region, None);
        if let Some(circle) = call.location.trace.as_ref().and_then(|it| it.circle) {
            let (at, radius, ink) = (
                labels.camera.at(circle.middle),
                circle.km() as f32 * labels.camera.scale,
                labels.palette.text,
            );
            labels.painter.circle(at, radius, ink.gamma_multiply(0.07), (1.2, ink.gamma_multiply(0.7)));
        }
        if let Some(site) = call.location.site(region) {
            let name = call.location.address.as_ref().map_or("The call", |it| &it.name);
            mark(&mut labels, site.point, "●", name, true);
        }
        if let Some(nearest) = nearest {
            mark(&mut labels, nearest.point, "D", "Defibrillator", false);
        }
        for (number, it) in (1..).zip(offered) {
            mark(&mut labels, it.site(region).point, &number.to_string(), "", false);
        }
        if let Some(spot) = &self.clicked {
            mark(&mut labels, spot.site(region).point, "?", "", false);
        }
        self.canvas.name_towns(&mut labels, region);
        self.canvas.name_streets(&mut labels);
    }

    fn foot(&mut self, ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
        let region = &view.centre().region;
        match (&self.clicked, &call.location.trace) {
            (Some(spot), _) => {
                if ui
                    .add(egui::Button::new(format!("Put the call at {}", spot.describe(region))).truncate())
                    .clicked()
                {
                    view.intents.extend(self.clicked.take().map(Intent::CallFrom));
                }
            }
            (None, Some(trace)) => widgets::aside(ui, &trace.describe(region)),
            (None, None) => widgets::aside(ui, "Click the map to put the call there."),
        }
    }
}

/// The box that the map should show: the scene, or what the address could mean, or where the phone is.
fn of_interest(
    region: &Region,
    call: &Incident,
    offered: &[Match],
    defibrillator: Option<Point>,
) -> Option<Bounds> {
    let circle =
        call.location.trace.as_ref().and_then(|it| it.circle).map(|it| Bounds::around(it.middle, it.km()));
    let phone = circle.into_iter().flat_map(|it| [it.south_west, it.north_east]);
    let points: Vec<Point> = match call.location.site(region) {
        _ if !offered.is_empty() => {
            offered.iter().take(3).map(|it| it.site(region).point).chain(phone).collect()
        }
        // An address that is outside the circle is shown with it, since one of them is wrong.
        Some(site) if circle.is_some_and(|it| !it.holds(site.point)) => phone.chain([site.point]).collect(),
        Some(site) => [site.point].into_iter().chain(defibrillator).collect(),
        None => phone.collect(),
    };
    (!points.is_empty()).then(|| Bounds::of(points))
}

/// Paints a disc with a letter on it, and a name beside it. The call's own is in reverse.
fn mark(labels: &mut Labels, point: Point, letter: &str, name: &str, is_the_call: bool) {
    let (at, palette): (Pos2, _) = (labels.camera.at(point).round(), labels.palette);
    let (fill, ink) = if is_the_call { (palette.text, palette.ground) } else { (palette.pane, palette.text) };
    labels.painter.circle(at, 8.0, fill, (1.5, palette.text));
    labels.painter.text(at, Align2::CENTER_CENTER, letter, bold(SMALL - 1.5), ink);
    labels.taken.add(Rect::from_center_size(at, Vec2::splat(18.0)));
    if !name.is_empty() {
        labels.label(at, 13.0, name, &bold(SMALL), palette.text);
    }
}
