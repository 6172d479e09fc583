//! The score over time, and each skill's trend.

use chrono::Local;
use dispatch_engine::scenario::Competence;
use dispatch_exercise::files::profiles::Profile;
use dispatch_exercise::progress::Trend;
use dispatch_rules::text::Named;
use egui::{Align, Align2, Pos2, Rect, Role, Sense, Stroke, Ui, WidgetInfo, pos2, vec2};

use crate::theme::{BODY, SMALL, bold, palette, regular};
use crate::widgets;
use crate::widgets::{Cells, paint_text};

const MAX_SCORES: usize = 60;
const MAX_READINGS: usize = 12;

fn latest<T>(all: &[T], most: usize) -> &[T] {
    &all[all.len().saturating_sub(most)..]
}

/// Turns percentages into points that are spread evenly across `rect`.
fn spread(rect: Rect, percents: impl ExactSizeIterator<Item = u8>) -> Vec<Pos2> {
    let steps = percents.len().saturating_sub(1);
    let across = |at: usize| if steps == 0 { 0.5 } else { at as f32 / steps as f32 };
    let point = |(at, percent): (usize, u8)| {
        rect.lerp_inside(vec2(across(at), 1.0 - f32::from(percent.min(100)) / 100.0))
    };
    percents.enumerate().map(point).collect()
}

/// Draws the chart of the trainee's latest scores.
pub(super) fn scores(ui: &mut Ui, profile: &Profile) {
    let scored: Vec<_> = profile.exercises.iter().filter_map(|it| Some((it, it.final_score()?))).collect();
    let (shown, palette) = (latest(&scored, MAX_SCORES), palette(ui));
    let key = if shown.len() < scored.len() {
        format!("The last {MAX_SCORES}. A ring is a second try.")
    } else {
        "A dot for each finished exercise. A ring is a second try.".into()
    };
    super::heading(ui, "Score over time", &key);
    let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
    response.widget_info(|| {
        let scores: Vec<_> = shown.iter().map(|(_, score)| score.to_string()).collect();
        WidgetInfo::labeled(Role::Image, true, format!("Scores, oldest first: {}", scores.join(", ")))
    });
    let (plot, painter) =
        (Rect::from_min_max(rect.min + vec2(32.0, 6.0), rect.max - vec2(0.0, 22.0)), ui.painter());
    for (score, y) in [(100, plot.top()), (50, plot.center().y), (0, plot.bottom())] {
        painter.hline(plot.x_range(), y, (1.0, palette.line));
        painter.text(pos2(plot.left() - 8.0, y), Align2::RIGHT_CENTER, score, regular(SMALL), palette.quiet);
    }
    let points = spread(plot.shrink2(vec2(10.0, 0.0)), shown.iter().map(|(_, score)| *score));
    let first_tries = points.iter().zip(shown).filter(|(_, (it, _))| !it.second_try);
    painter.line(first_tries.map(|(point, _)| *point).collect(), Stroke::new(1.5, palette.quiet));
    for (point, (attempt, _)) in points.iter().zip(shown) {
        painter.circle(
            *point,
            3.5,
            if attempt.second_try { palette.pane } else { palette.text },
            (1.5, palette.text),
        );
    }
    for (end, align) in [(shown.first(), Align::Min), (shown.last(), Align::Max)] {
        let Some((attempt, _)) = end.filter(|_| shown.len() > 1) else { continue };
        let (axis, date) = (
            plot.with_min_y(plot.bottom() + 8.0).with_max_y(rect.bottom()),
            attempt.date.with_timezone(&Local),
        );
        paint_text(ui, axis, align, date.format("%-d %b %Y"), regular(SMALL), palette.quiet);
    }
}

/// Draws a row for each skill, with its standing and its trend.
pub(super) fn skills(ui: &mut Ui, profile: &Profile) {
    let trends = Trend::all(profile);
    super::heading(ui, "Skills", "Recent results weigh more.");
    widgets::scrolling_rows(ui, "skills", 48.0, Competence::ALL.len(), None, |ui, index| {
        let competence = Competence::ALL[index];
        let trend = trends.iter().find(|it| it.competence == competence);
        trend_row(ui, competence, trend);
    });
}

/// Draws one skill's standing, with a line for its latest results if it has been tested.
pub fn trend_row(ui: &mut Ui, competence: Competence, trend: Option<&Trend>) {
    let palette = palette(ui);
    let standing = trend.map_or("Not tested yet".into(), |it| {
        format!("{}% right{}", it.lately(), it.direction().map(|it| format!(", {it}")).unwrap_or_default())
    });
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 48.0), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("{competence}: {standing}")));
    let mut cells = Cells(rect.shrink2(vec2(0.0, 3.0)));
    if let Some(trend) = trend {
        let track = cells.right((rect.width() - 175.0).clamp(24.0, 90.0)).shrink2(vec2(0.0, 3.0));
        ui.painter().rect_filled(track, 4, palette.raised);
        let points =
            spread(track.shrink(6.0), latest(&trend.readings, MAX_READINGS).iter().map(|it| it.percent));
        if let Some(last) = points.last() {
            ui.painter().circle_filled(*last, 2.5, palette.text);
        }
        ui.painter().line(points, Stroke::new(1.5, palette.text));
    }
    let ((upper, lower), ink) = (cells.lines(), if trend.is_some() { palette.text } else { palette.quiet });
    paint_text(ui, upper.0, Align::Min, competence, bold(BODY), ink);
    paint_text(ui, lower.0, Align::Min, &standing, regular(SMALL), palette.quiet);
}
