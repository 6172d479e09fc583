//! How busy the crews were: in all, and at each station.

use std::collections::BTreeMap;

use dispatch_exercise::simulation::{SimulationResult, Workload};
use egui::{Align, Color32, Rect, Sense, Ui, vec2};

use crate::theme::{GAP, SMALL, bold, palette, regular};
use crate::widgets::{self, Cells, paint_heading, paint_text};

const ROW: f32 = 20.0;
const NAME_WIDTH: f32 = 140.0;
const BUSY_WIDTH: f32 = 140.0;
const HOURS_WIDTH: f32 = 175.0;
/// Under this width, the crewed hours are only in a row's tooltip.
const WIDE: f32 = 700.0;
/// The share by which a station's crewed hours differ, past which the change is taken to be at that station.
const CHANGED_HOURS: f64 = 0.1;

/// A station's workload in the baseline and in the what-if, where it has an ambulance.
type Cases<'a> = [Option<&'a Workload>; 2];

fn is_changed(cases: &Cases<'_>) -> bool {
    let [Some(before), Some(after)] = cases else { return true };
    let gained = after.crewed_hours_a_day - before.crewed_hours_a_day;
    before.ambulances != after.ambulances || gained.abs() > CHANGED_HOURS * before.crewed_hours_a_day
}

/// The shade of each part of the crews' time. Colour is kept for priorities.
fn shades(ui: &Ui) -> [Color32; 5] {
    [1.0, 0.68, 0.42, 0.18, 0.0].map(|strength| palette(ui).raised.lerp_to_gamma(palette(ui).text, strength))
}

/// Draws the page.
pub fn show(ui: &mut Ui, outcomes: &[SimulationResult]) {
    widgets::aside(
        ui,
        "Busy is the share of crewed hours on calls, at hospital and on booked journeys. Changed stations come \
         first, and then the busiest.",
    );
    ui.horizontal_wrapped(|ui| {
        let names = outcomes.first().into_iter().flat_map(|it| it.crews.parts()).map(|(name, _)| name);
        for (name, shade) in names.zip(shades(ui)) {
            let (_, patch) = ui.allocate_space(vec2(12.0, 12.0));
            ui.painter().rect_filled(patch, 2, shade);
            ui.label(widgets::quiet(name));
            ui.add_space(GAP);
        }
    });
    let (_, rect) = ui.allocate_space(vec2(ui.available_width() - 2.0 * GAP, ROW));
    let mut cells = Cells(rect);
    paint_heading(ui, cells.left(NAME_WIDTH), Align::Min, "Station");
    if rect.width() >= WIDE {
        paint_heading(ui, cells.right(HOURS_WIDTH), Align::Min, "Crewed hours a day");
    }
    paint_heading(ui, cells.right(BUSY_WIDTH), Align::Min, "Busy");
    let mut stations = BTreeMap::<&str, Cases<'_>>::new();
    for (case, it) in
        outcomes.iter().enumerate().flat_map(|(case, it)| it.stations.iter().map(move |it| (case, it)))
    {
        stations.entry(&it.station).or_default()[case] = Some(&it.workload);
    }
    let mut stations: Vec<_> = stations.into_iter().collect();
    let busy =
        |cases: &Cases<'_>| cases[1].or(cases[0]).and_then(|it| it.busy_percent).map_or(0.0, |it| it.mean);
    stations.sort_by(|(_, a), (_, b)| is_changed(b).cmp(&is_changed(a)).then(busy(b).total_cmp(&busy(a))));
    let all = ("All stations", [0, 1].map(|case| outcomes.get(case).map(|it| &it.crews)));
    egui::ScrollArea::vertical().id_salt("crews").auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (station, cases) in [all].into_iter().chain(stations) {
            for (case, workload) in cases.into_iter().enumerate().take(outcomes.len()) {
                row(ui, rect.width(), station, case, workload);
            }
            ui.add_space(GAP);
        }
    });
}

fn row(ui: &mut Ui, width: f32, station: &str, case: usize, workload: Option<&Workload>) {
    let (palette, name) = (palette(ui), SimulationResult::NAMES[case]);
    let (rect, response) = ui.allocate_exact_size(vec2(width, ROW), Sense::hover());
    let words =
        || format!("{station}, {name}: {}", workload.map_or("no ambulance".into(), Workload::describe));
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, words()));
    response.on_hover_ui(|ui| _ = ui.label(words()));
    let mut cells = Cells(rect);
    paint_text(
        ui,
        cells.left(NAME_WIDTH),
        Align::Min,
        if case == 0 { station } else { "" },
        bold(SMALL),
        palette.text,
    );
    paint_text(ui, cells.left(54.0), Align::Min, name, regular(SMALL), palette.quiet);
    let Some(workload) = workload else {
        paint_text(ui, cells.0, Align::Min, "No ambulance", regular(SMALL), palette.quiet);
        return;
    };
    let noun = if workload.ambulances == 1 { "ambulance" } else { "ambulances" };
    let hours = format!("{:.0}, with {} {noun}", workload.crewed_hours_a_day, workload.ambulances);
    let busy = workload.busy_percent.map_or("No crew".into(), |it| it.as_percent());
    if width >= WIDE {
        paint_text(ui, cells.right(HOURS_WIDTH), Align::Min, hours, regular(SMALL), palette.text);
    }
    paint_text(ui, cells.right(BUSY_WIDTH), Align::Min, busy, regular(SMALL), palette.text);
    let (track, mut left) = (cells.0.shrink2(vec2(0.0, 3.0)), cells.0.left());
    for ((_, percent), shade) in workload.parts().into_iter().zip(shades(ui)) {
        let right = (left + track.width() * percent as f32 / 100.0).min(track.right());
        ui.painter().rect_filled(Rect::from_x_y_ranges(left..=right, track.y_range()), 0, shade);
        left = right;
    }
}
