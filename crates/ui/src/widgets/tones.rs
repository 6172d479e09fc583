//! Callouts and flags: words that must be noticed, in the treatment of what they mean.

use std::f32::consts::TAU;

use dispatch_rules::time::Span;
use egui::{
    Align, Color32, Frame, Margin, Painter, Pos2, Rect, Response, Role, Sense, Shape, StrokeKind, Ui, Vec2,
    WidgetInfo, vec2,
};

use super::{paint_fitted, strong, text_width};
use crate::theme::{BODY, CONTROL_HEIGHT, GAP, Palette, RADIUS, SMALL, Tone, bold, palette};

/// The room at the left of a callout for its edge and its icon.
const GUTTER: i8 = 40;
/// How much wider and taller a callout is than what it holds.
pub const CALLOUT_MARGINS: Vec2 = vec2(GUTTER as f32 + 10.0, 14.0);
/// The height of a flag.
pub const FLAG_HEIGHT: f32 = 20.0;
/// The type size of a flag.
const FLAG_TYPE: f32 = SMALL - 0.5;

/// Draws words across the full width, in a tone. They wrap, and are never cut short.
pub fn callout(ui: &mut Ui, tone: Tone, text: &str) -> Response {
    let behind = ui.painter().add(Shape::Noop);
    let shown =
        Frame::NONE.inner_margin(Margin { left: GUTTER, right: 10, top: 7, bottom: 7 }).show(ui, |ui| {
            ui.set_width(ui.available_width());
            ui.add(egui::Label::new(strong(text, BODY)).wrap());
        });
    let rect = shown.response.rect;
    ui.painter().set(behind, Shape::rect_filled(rect, RADIUS, fill(palette(ui), tone)));
    paint_edge(ui, rect, tone);
    let level = rect.center().y.min(rect.top() + CONTROL_HEIGHT);
    paint_icon(ui, Pos2::new(rect.left() + 23.0, level), 8.5, tone);
    shown.response
}

/// Draws a warning that must be read.
pub fn alert(ui: &mut Ui, text: &str) {
    callout(ui, Tone::Warning, text);
}

/// Paints a word or two in a tone, on a patch that is as wide as `cell`.
pub fn paint_flag(ui: &Ui, cell: Rect, text: &str, tone: Tone) {
    paint_large_flag(ui, Rect::from_center_size(cell.center(), vec2(cell.width(), FLAG_HEIGHT)), text, tone);
}

/// Paints a flag that fills `flag`. Its icon and its type grow with its height.
pub fn paint_large_flag(ui: &Ui, flag: Rect, text: &str, tone: Tone) {
    let scale = flag.height() / FLAG_HEIGHT;
    paint_patch(ui, flag, tone);
    let icon = flag.left_center() + vec2(scale * if tone == Tone::Hazard { 16.0 } else { 12.0 }, 0.0);
    paint_icon(ui, icon, 5.5 * scale, tone);
    let words = flag.with_min_x(icon.x + 7.0 * scale).with_max_x(flag.right() - GAP / 2.0);
    paint_fitted(ui, words, Align::Center, &[text], bold(FLAG_TYPE * scale), palette(ui).text);
}

/// The width that a flag needs for `text`.
pub fn flag_width(ui: &Ui, text: &str) -> f32 {
    text_width(ui, text, &bold(FLAG_TYPE)).ceil() + 32.0
}

/// Adds a flag of this height to the layout.
pub fn flag(ui: &mut Ui, text: &str, height: f32, tone: Tone) {
    let size = vec2(flag_width(ui, text), FLAG_HEIGHT) * (height / FLAG_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, text));
    paint_large_flag(ui, rect, text, tone);
}

/// Paints a tone's fill and border.
pub fn paint_patch(ui: &Ui, rect: Rect, tone: Tone) {
    ui.painter().rect_filled(rect, RADIUS, fill(palette(ui), tone));
    paint_edge(ui, rect, tone);
}

fn fill(palette: Palette, tone: Tone) -> Color32 {
    match tone {
        Tone::Warning | Tone::Hazard => palette.raised,
        Tone::Overdue | Tone::Critical => palette.pane,
        Tone::Coach | Tone::Good => palette.selected,
    }
}

/// Paints a tone's border, just inside `rect`.
pub fn paint_edge(ui: &Ui, rect: Rect, tone: Tone) {
    let (painter, palette, is_flag) = (ui.painter(), palette(ui), rect.height() <= FLAG_HEIGHT);
    let outline = |width: f32, ink| _ = painter.rect_stroke(rect, RADIUS, (width, ink), StrokeKind::Inside);
    match tone {
        Tone::Warning => {
            outline(1.0, palette.edge);
            let bar = rect.with_max_x(rect.left() + if is_flag { 3.0 } else { 5.0 });
            painter.with_clip_rect(bar).rect_filled(rect, RADIUS, palette.text);
        }
        Tone::Hazard => {
            outline(1.0, palette.text);
            let band = rect.with_max_x(rect.left() + if is_flag { 8.0 } else { 10.0 }).shrink(1.0);
            let stripes = painter.with_clip_rect(band);
            for drop in (0..(band.height() + band.width()) as usize + 7).step_by(7) {
                let start = band.left_top() + vec2(-2.0, drop as f32);
                stripes.line_segment([start, start + vec2(14.0, -14.0)], (2.5, palette.text));
            }
        }
        Tone::Overdue => {
            let it = rect.shrink(0.75);
            let round = [it.left_top(), it.right_top(), it.right_bottom(), it.left_bottom(), it.left_top()];
            painter.extend(Shape::dashed_line(&round, (1.5, palette.text), 5.0, 3.0));
        }
        Tone::Critical => outline(if is_flag { 2.0 } else { 3.0 }, palette.text),
        Tone::Good => outline(1.0, palette.text),
        Tone::Coach => {}
    }
}

/// Paints a tone's icon, which reaches `size` from its middle.
pub fn paint_icon(ui: &Ui, at: Pos2, size: f32, tone: Tone) {
    let (painter, palette) = (ui.painter(), palette(ui));
    let (ink, line) = (palette.text, (size / 5.5).max(1.2));
    let corners = |count: u8, turn: f32, reach: f32, middle: Pos2| -> Vec<Pos2> {
        (0..count)
            .map(|it| middle + reach * Vec2::angled(TAU * (turn + f32::from(it) / f32::from(count))))
            .collect()
    };
    match tone {
        Tone::Warning => {
            let middle = at + vec2(0.0, 0.25 * size);
            painter.add(Shape::closed_line(corners(3, 0.75, 1.15 * size, middle), (line, ink)));
            exclaim(painter, at + vec2(0.0, 0.15 * size), 0.42 * size, ink);
        }
        Tone::Hazard => {
            painter.add(Shape::closed_line(corners(4, 0.0, 1.1 * size, at), (line, ink)));
            exclaim(painter, at, 0.5 * size, ink);
        }
        Tone::Overdue => {
            painter.circle_stroke(at, 0.9 * size, (line, ink));
            painter.line(vec![at - vec2(0.0, 0.55 * size), at, at + vec2(0.45, 0.2) * size], (line, ink));
        }
        Tone::Critical => {
            painter.add(Shape::convex_polygon(
                corners(8, 1.0 / 16.0, 1.15 * size, at),
                ink,
                egui::Stroke::NONE,
            ));
            exclaim(painter, at, 0.62 * size, palette.pane);
        }
        Tone::Good => {
            let tick = [vec2(-0.8, 0.05), vec2(-0.25, 0.6), vec2(0.8, -0.6)].map(|it| at + it * size);
            painter.line(tick.into(), (1.5 * line, ink));
        }
        Tone::Coach => {
            let bubble = Rect::from_center_size(at - vec2(0.0, 0.15 * size), vec2(2.1, 1.5) * size);
            let tail = [vec2(-0.6, 0.5), vec2(0.1, 0.5), vec2(-0.6, 1.1)].map(|it| at + it * size);
            painter.rect_filled(bubble, 0.45 * size, ink);
            painter.add(Shape::convex_polygon(tail.into(), ink, egui::Stroke::NONE));
            for step in [-0.5, 0.0, 0.5] {
                painter.circle_filled(
                    bubble.center() + vec2(step * size, 0.0),
                    0.14 * size,
                    palette.selected,
                );
            }
        }
    }
}

/// Paints a dot with waves on both sides, for a line that has been ringing for `waited`.
pub fn paint_waves(ui: &Ui, at: Pos2, size: f32, waited: Span, ink: Color32) {
    ui.painter().circle_filled(at, 0.22 * size, ink);
    let waves = if waited.as_seconds().is_multiple_of(2) { 3 } else { 2 };
    for (wave, side) in (1..=waves).flat_map(|it| [(it, 0.0), (it, 0.5)]) {
        let reach = size * (0.2 + 0.3 * wave as f32);
        let arc = (-4..=4).map(|step| at + reach * Vec2::angled(TAU * (side + step as f32 / 36.0)));
        ui.painter().line(arc.collect(), ((0.11 * size).max(1.5), ink));
    }
}

/// Paints an exclamation mark that reaches `size` above and below `at`.
fn exclaim(painter: &Painter, at: Pos2, size: f32, ink: Color32) {
    let width = (0.4 * size).max(1.2);
    painter.vline(at.x, at.y - size..=at.y + 0.3 * size, (width, ink));
    painter.circle_filled(at + vec2(0.0, 0.85 * size), 0.6 * width, ink);
}
