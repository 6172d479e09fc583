//! What became of a patient: their time line, and their chance beside the best that they could have had.

use dispatch_engine::patients::{ABOUT_THE_ESTIMATES, Milestone, Story};
use dispatch_rules::text::capitalised;
use egui::{Align, Label, Rect, Sense, Stroke, Ui, pos2, vec2};

use crate::theme::{BODY, SMALL, bold, palette, regular};
use crate::widgets::{self, Cells, paint_text};

const TIMELINE_HEIGHT: f32 = 64.0;

/// Draws a patient's story.
pub(super) fn story(ui: &mut Ui, story: &Story) {
    ui.add(Label::new(widgets::strong(story.name, BODY + 1.0)).wrap());
    timeline(ui, story);
    if let (Some(estimate), Some(chance), Some(best)) = (story.estimate, story.chance, story.best_chance) {
        widgets::card(ui, palette(ui).raised, |ui| {
            ui.add(Label::new(widgets::quiet(estimate)).wrap());
            bar(ui, "As it was played", chance, true);
            bar(ui, "By the book", best, false);
        });
    }
    for sentence in &story.words {
        ui.add(Label::new(sentence).wrap());
    }
    let expected = if story.timeline.iter().any(|it| it.is_expected) {
        " What is expected came after the end, with the automatic colleagues carrying on."
    } else {
        ""
    };
    let estimates = if story.chance.is_some() { ABOUT_THE_ESTIMATES } else { "" };
    ui.add(Label::new(widgets::quiet(format!("Times count from the call.{expected} {estimates}"))).wrap());
}

/// Draws the moments evenly spaced, since seconds matter at one end of the line and hours at the other.
fn timeline(ui: &mut Ui, story: &Story) {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), TIMELINE_HEIGHT), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, story.times()));
    let (palette, step, y) = (palette(ui), rect.width() / story.timeline.len() as f32, rect.center().y);
    let x = |index: usize| rect.left() + step * (index as f32 + 0.5);
    ui.painter().hline(x(0)..=x(story.timeline.len() - 1), y, Stroke::new(2.0, palette.edge));
    for (index, moment) in story.timeline.iter().enumerate() {
        let fill = if moment.is_expected { palette.pane } else { palette.text };
        ui.painter().circle(pos2(x(index), y), 5.5, fill, Stroke::new(1.5, palette.text));
        let cell = |offset: f32| Rect::from_center_size(pos2(x(index), y + offset), vec2(step, 18.0));
        let size = if step < 110.0 { SMALL - 1.5 } else { SMALL };
        let what = moment.what.to_string();
        let short = capitalised(what.trim_start_matches("First "));
        widgets::paint_fitted(ui, cell(-20.0), Align::Center, &[&what, &short], bold(size), palette.text);
        if moment.what != Milestone::Call {
            paint_text(ui, cell(20.0), Align::Center, moment.time(), regular(size), palette.quiet);
        }
    }
}

fn bar(ui: &mut Ui, name: &str, chance: f64, is_own: bool) {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 22.0), Sense::hover());
    let (palette, figure) = (palette(ui), format!("{:.0} in 100", (100.0 * chance).round()));
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, format!("{name}: {figure}")));
    let mut cells = Cells(rect);
    paint_text(ui, cells.left(120.0), Align::Min, name, regular(BODY), palette.text);
    paint_text(ui, cells.right(76.0), Align::Max, &figure, bold(BODY), palette.text);
    let track = cells.0.shrink2(vec2(0.0, 5.0));
    ui.painter().rect_filled(track, 2, palette.line);
    let ink = if is_own { palette.text } else { palette.quiet };
    ui.painter().rect_filled(track.with_max_x(track.left() + track.width() * chance as f32), 2, ink);
}
