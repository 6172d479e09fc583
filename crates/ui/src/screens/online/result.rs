//! What a seat is shown between finishing and being sent its debrief.

use egui::Ui;

use crate::request::Request;
use crate::theme::palette;
use crate::{theme, widgets};

/// Says that the results are held. `is_linked` is whether the host can be reached.
pub fn show(ui: &mut Ui, title: &str, is_linked: bool, requests: &mut Vec<Request>) {
    widgets::page(ui, 720.0, |ui| {
        ui.add_space(((ui.available_height() - 320.0) / 2.0).max(0.0));
        requests.extend(widgets::screen_title(ui, title).then_some(Request::Home));
        widgets::card(ui, palette(ui).pane, |ui| {
            ui.label(widgets::strong("You have finished", theme::HEADING));
            ui.label("Your work is with the trainer. Your debrief opens here when they release the results.");
            if !is_linked {
                ui.label("The host is closed for now. This console goes back to it by itself.");
            }
            ui.weak("If you have to go before then, ask them for your report.");
        });
    });
}
