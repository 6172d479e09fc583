//! The timeline: a strip of when things happen, the list of cues, and the one that is chosen.

use dispatch_engine::room::state::{Cue, Inject, InjectKind};
use dispatch_engine::scenario::{Place, Problem, Scenario};
use dispatch_rules::text::{Named, excerpt};
use dispatch_rules::time::Span;
use egui::{Align, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use super::search::search;
use super::selection::Selection;
use super::{EditorContext, cue, form};
use crate::theme::{BODY, GAP, ROW_HEIGHT, SMALL, bold, palette, regular};
use crate::widgets::paint_text;
use crate::{theme, widgets};

const STRIP_HEIGHT: f32 = 96.0;

/// Puts a cue in its place by time, and returns its index.
fn insert(timeline: &mut Vec<Cue>, cue: Cue) -> usize {
    let index = timeline.partition_point(|it| it.at <= cue.at);
    timeline.insert(index, cue);
    index
}

/// Adds a cue a minute after the one at `after`, or else after the last, and returns its index.
pub fn add(timeline: &mut Vec<Cue>, after: Option<usize>, inject: Inject) -> usize {
    let before = after.and_then(|index| timeline.get(index)).or(timeline.last());
    let at = before.map_or(Span::seconds(5), |it| it.at + Span::minutes(1));
    insert(timeline, Cue { at, inject })
}

/// Draws the Timeline page in `room`.
pub fn show(
    ui: &mut Ui,
    room: Rect,
    scenario: &mut Scenario,
    chosen: &mut Selection,
    context: &EditorContext,
    problems: &[Problem],
) {
    let (top, rest) = room.split_top_bottom_at_y(room.top() + STRIP_HEIGHT + GAP);
    let (left, right) = rest.split_left_right_at_fraction(0.5);
    chosen.keep_within(ui, scenario.timeline.len());
    widgets::pane(ui, top.with_max_y(top.bottom() - GAP), |ui| strip(ui, scenario, chosen, context));
    widgets::pane(ui, left.with_max_x(left.right() - GAP), |ui| {
        buttons(ui, &mut scenario.timeline, chosen);
        list(ui, scenario, chosen, problems);
    });
    widgets::pane(ui, right, |ui| {
        let Some(cue) = scenario.timeline.get_mut(chosen.index) else {
            return widgets::empty_state(
                ui,
                "Nothing is planned yet",
                "Add a call, or trouble such as a closed road, and say when it happens.",
            );
        };
        let before = cue.at;
        ui.label(widgets::strong(cue.inject.kind(), theme::LARGE));
        chosen.form(ui, |ui| {
            form::span(ui, "At", &mut cue.at);
            cue::show(ui, &mut cue.inject, &scenario.callers, context);
        });
        if cue.at != before {
            let cue = scenario.timeline.remove(chosen.index);
            chosen.follow(insert(&mut scenario.timeline, cue));
        }
    });
}

fn buttons(ui: &mut Ui, timeline: &mut Vec<Cue>, chosen: &mut Selection) {
    ui.horizontal(|ui| {
        let kinds = || {
            InjectKind::ALL.iter().map(|it| it.starter()).map(|it| (it.clone(), it.kind().into())).collect()
        };
        if let Some(inject) = search(ui, "Add a cue", "Add a cue…", kinds) {
            chosen.choose(add(timeline, Some(chosen.index), inject));
        }
        let current = timeline.get(chosen.index).map(|it| it.inject.clone());
        if widgets::button_if(ui, current.is_some(), "Duplicate", None).clicked()
            && let Some(it) = current
        {
            chosen.choose(add(timeline, Some(chosen.index), it));
        }
        if widgets::button_if(ui, chosen.index < timeline.len(), "Delete", None).clicked() {
            timeline.remove(chosen.index);
            chosen.choose(chosen.index.min(timeline.len().saturating_sub(1)));
        }
    });
}

fn list(ui: &mut Ui, scenario: &Scenario, chosen: &mut Selection, problems: &[Problem]) {
    let palette = palette(ui);
    widgets::scrolling_rows(
        ui,
        "cues",
        ROW_HEIGHT,
        scenario.timeline.len(),
        chosen.take_reveal(),
        |ui, index| {
            let Cue { at, inject } = &scenario.timeline[index];
            let about = scenario.describe(inject).replace('\n', " ");
            let name = || format!("{} {}: {}", at.clock(), inject.kind(), excerpt(&about));
            let (row, mut cells) =
                widgets::list_row(ui, ui.scope_id().with(index), ROW_HEIGHT, index == chosen.index, name);
            paint_text(ui, cells.left(56.0), Align::Max, at.clock(), bold(BODY), palette.text);
            paint_text(ui, cells.left(112.0), Align::Min, inject.kind(), regular(SMALL + 0.5), palette.quiet);
            if problems.iter().any(|it| it.place == Place::Cue(index)) {
                paint_text(ui, cells.right(18.0), Align::Max, "⚠", bold(BODY), palette.text);
            }
            paint_text(ui, cells.0, Align::Min, &about, regular(BODY), palette.text);
            if row.clicked() {
                chosen.choose(index);
            }
        },
    );
}

/// Draws the cues along a time axis.
///
/// Calls are in the upper lane, in their priority's colour if they come coded, and all else is below.
fn strip(
    ui: &mut Ui,
    scenario: &Scenario,
    chosen: &mut Selection,
    EditorContext { rules, .. }: &EditorContext,
) {
    let (palette, whole) = (palette(ui), ui.max_rect());
    let response = ui.allocate_rect(whole, Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::Group, true, "When things happen"));
    let ends = scenario.timeline.iter().map(|it| it.at + it.inject.lasts()).max().unwrap_or_default();
    let last = scenario.timeline.last().map(|it| it.at).unwrap_or_default();
    let length = scenario.lasts.unwrap_or(ends).max(last).clamp(Span::minutes(1), Scenario::LONGEST);
    let plot = Rect::from_min_max(whole.min + vec2(64.0, 0.0), whole.max - vec2(24.0, 18.0));
    let x = |at: Span| plot.left() + plot.width() * (at.as_minutes() / length.as_minutes()).min(1.0) as f32;
    let lane = |is_call: bool| plot.top() + plot.height() * if is_call { 0.27 } else { 0.73 };
    for (name, is_call) in [("Calls", true), ("Events", false)] {
        let cell = Rect::from_min_size(pos2(whole.left(), lane(is_call) - 10.0), vec2(56.0, 20.0));
        paint_text(ui, cell, Align::Min, name, regular(SMALL), palette.quiet);
    }
    let step = [1, 2, 5, 10, 15, 30, 60, 120].into_iter().find(|it| length.as_minutes() <= *it as f64 * 12.0);
    for at in (0..).step_by(step.unwrap_or(120)).map(Span::minutes).take_while(|at| *at <= length) {
        ui.painter().vline(x(at), plot.y_range(), (1.0, palette.line));
        let cell = Rect::from_center_size(pos2(x(at), plot.bottom() + 11.0), vec2(60.0, 16.0));
        paint_text(ui, cell, Align::Center, at.clock(), regular(SMALL - 1.0), palette.quiet);
    }
    let mark = |cue: &Cue| {
        let (left, y) = (x(cue.at), lane(cue.inject.calls() > 0));
        Rect::from_x_y_ranges(left - 2.5..=x(cue.at + cue.inject.lasts()) + 2.5, y - 8.0..=y + 8.0)
    };
    for cue in &scenario.timeline {
        let colour = match &cue.inject {
            Inject::Coded { code, .. } | Inject::MajorEmergency { code, .. } => {
                rules.table().row(code).map(|row| theme::priority_colours(rules, rules.priority_of(row)).0)
            }
            _ => None,
        };
        let rect = mark(cue);
        ui.painter().rect_filled(rect.shrink2(vec2(0.0, 5.0)), 2, palette.edge);
        ui.painter().rect_filled(rect.with_max_x(rect.left() + 5.0), 2, colour.unwrap_or(palette.quiet));
    }
    if let Some(cue) = scenario.timeline.get(chosen.index) {
        ui.painter().rect_stroke(mark(cue).expand(2.0), 3, (1.5, palette.text), egui::StrokeKind::Outside);
    }
    let nearest = response.hover_pos().and_then(|pointer| {
        let distance = |cue: &Cue| mark(cue).left_center().distance(pointer) as u32;
        let near =
            scenario.timeline.iter().enumerate().filter(|(_, it)| mark(it).expand(8.0).contains(pointer));
        near.min_by_key(|(_, it)| distance(it))
    });
    if let Some((index, Cue { at, inject })) = nearest {
        let about = excerpt(&scenario.describe(inject));
        if response.on_hover_text_at_pointer(format!("{}  {}: {about}", at.clock(), inject.kind())).clicked()
        {
            chosen.choose(index);
        }
    }
}
