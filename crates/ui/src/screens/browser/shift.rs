//! The start page's choices for an open shift.

use dispatch_engine::scenario::Scenario;
use dispatch_exercise::session::Shift;
use dispatch_geo::Region;
use egui::Ui;

use super::NAME_WIDTH;
use crate::widgets;

/// Draws the sector, the hour and the load, and returns whether one was changed.
///
/// A region that is not all Ireland is a sector already, so it is only named.
pub fn choices(ui: &mut Ui, shift: &mut Shift, usual: &Region) -> bool {
    let before = shift.clone();
    ui.horizontal(|ui| {
        widgets::name_cell(ui, "Sector", NAME_WIDTH);
        if !Scenario::is_cut_into_sectors(usual) {
            ui.label(&usual.name);
            return;
        }
        let (keys, names): (Vec<_>, Vec<_>) =
            Region::bundled_names().skip(1).map(|(key, name)| (key, name.to_owned())).unzip();
        let current = keys.iter().position(|it| *it == shift.sector).map_or(&shift.sector, |at| &names[at]);
        if let Some(at) = widgets::drop_down(ui, "Sector", current, &names, 240.0) {
            shift.sector = keys[at].into();
        }
    });
    ui.horizontal(|ui| {
        widgets::name_cell(ui, "Starts at", NAME_WIDTH);
        let hours: Vec<_> = (0..24).map(|hour| format!("{hour:02}:00")).collect();
        if let Some(hour) =
            widgets::drop_down(ui, "Starts at", &format!("{:02}:00", shift.hour), &hours, 90.0)
        {
            shift.hour = hour as u32;
        }
        widgets::aside(ui, "The night has fewer calls and fewer crews.");
    });
    ui.horizontal(|ui| {
        widgets::name_cell(ui, "Load", NAME_WIDTH);
        widgets::choose(ui, &mut shift.load);
        widgets::aside(ui, &format!("{}% of the usual calls.", shift.load.percent()));
    });
    *shift != before
}
