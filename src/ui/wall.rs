//! The room at a glance, for a projector. Its type grows with the window.

use egui::{Align, Rect, Ui, vec2};

use super::desks::View;
use super::map::Map;
use super::theme::{self, GAP, bold, palette, regular};
use super::widgets::{Cells, paint_text};
use crate::centre::{COVERED_WITHIN, Centre};
use crate::region::UnitKind;
use crate::rules::time::{Moment, Span};

/// A message stays up this long.
const NEWS: Span = Span::minutes(10);
/// Real seconds between working the figures out.
const REFRESH: f64 = 1.0;

#[derive(Default)]
pub struct Wall {
    map: Option<Map>,
    figures: Option<(f64, Figures)>,
}

struct Figures {
    at: Moment,
    covered_percent: u64,
    /// By priority: how many were reached in time, of those reached or overdue.
    in_time: Vec<(usize, usize)>,
}

impl Figures {
    fn of(centre: &Centre) -> Self {
        let mut in_time = vec![(0, 0); centre.rules.priorities().count()];
        for incident in centre.state.live().chain(centre.state.closed()) {
            let is_late = centre.is_late(incident);
            if let Some(priority) =
                incident.priority().filter(|_| is_late || centre.timed_response(incident).is_some())
            {
                let (met, all) = &mut in_time[priority.index()];
                (*met, *all) = (*met + usize::from(!is_late), *all + 1);
            }
        }
        let people = centre.region.people().max(1);
        Self {
            at: centre.state.now,
            covered_percent: (people - centre.coverage().people) * 100 / people,
            in_time,
        }
    }
}

/// Cuts the next band off the top of `room`.
fn band(room: &mut Rect, height: f32) -> Rect {
    let band = room.with_max_y(room.top() + height);
    room.min.y = band.bottom() + GAP;
    band
}

impl Wall {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, view: &mut View<'_>) {
        let (centre, time) = (view.centre(), ui.input(|input| input.time));
        self.figures.take_if(|(since, it)| time - *since > REFRESH && it.at != centre.state.now);
        let (_, figures) = self.figures.get_or_insert_with(|| (time, Figures::of(centre)));
        let (left, right) = rect.split_left_right_at_fraction(0.38);
        let map = self.map.get_or_insert_with(Map::for_a_wall);
        map.show(ui, left.with_max_x(left.right() - GAP), view);
        let (mut room, unit) = (right, (rect.height() / 28.0).min(rect.width() / 52.0));
        headline(ui, band(&mut room, 3.4 * unit), unit, view, figures);
        tiles(ui, band(&mut room, 6.2 * unit), unit, centre, figures);
        let conduct = &centre.state.conduct;
        let notice =
            conduct.notices.last().filter(|(at, it)| it.to.is_none() && centre.state.now.since(*at) < NEWS);
        let disruption = conduct.disruptions.last().map(|(it, _)| it.describe(&centre.region, true));
        let news = conduct.open_discussion().map(|it| format!("For discussion: {it}"));
        if let Some(news) = news.or(notice.map(|(_, it)| format!("{}: {}", it.from, it.text))).or(disruption)
        {
            announce(ui, &mut room, unit, news);
        }
        queue(ui, room, unit, centre);
    }
}

fn name(ui: &Ui, rect: Rect, words: String) {
    let response = ui.interact(rect, ui.scope_id().with(&words), egui::Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, &words));
}

fn headline(ui: &Ui, rect: Rect, unit: f32, view: &View<'_>, figures: &Figures) {
    let (centre, palette) = (view.centre(), palette(ui));
    let ambulances = centre.region.fleet().filter(|(_, it)| it.kind == UnitKind::Ambulance);
    let free = ambulances.clone().filter(|(id, _)| centre.is_free(*id)).count();
    let clock = view.exercise.local_time(centre.state.now);
    let cells = [
        (clock.format("%H:%M").to_string(), clock.format("%A %-d %B").to_string()),
        (format!("{free} of {}", ambulances.count()), "ambulances free".into()),
        (format!("{}%", figures.covered_percent), format!("covered in {}", COVERED_WITHIN.estimate())),
    ];
    let width = (rect.width() + GAP) / cells.len() as f32;
    for (index, (figure, about)) in cells.into_iter().enumerate() {
        let cell =
            Rect::from_min_size(rect.min + vec2(width * index as f32, 0.0), vec2(width - GAP, rect.height()));
        ui.painter().rect_filled(cell, theme::PANE_RADIUS, palette.pane);
        let (upper, lower) = cell.shrink(0.15 * unit).split_top_bottom_at_fraction(0.66);
        paint_text(ui, upper, Align::Center, &figure, bold(1.75 * unit), palette.text);
        paint_text(ui, lower, Align::Center, &about, regular(0.8 * unit), palette.quiet);
        name(ui, cell, format!("{figure} {about}"));
    }
}

fn tiles(ui: &Ui, rect: Rect, unit: f32, centre: &Centre, figures: &Figures) {
    let (rules, palette) = (&centre.rules, palette(ui));
    let width = (rect.width() + GAP) / rules.priorities().count() as f32;
    for priority in rules.priorities() {
        let mut tile = Rect::from_min_size(
            rect.min + vec2(width * priority.index() as f32, 0.0),
            vec2(width - GAP, rect.height()),
        );
        let (waiting, (fill, ink)) = (centre.waiting_at(priority), theme::priority_colours(rules, priority));
        name(ui, tile, format!("{}: {waiting} waiting", rules.name(priority)));
        ui.painter().rect_filled(tile, theme::PANE_RADIUS, palette.pane);
        ui.painter().rect_filled(tile.with_max_y(tile.top() + 1.5 * unit), theme::PANE_RADIUS, fill);
        let mut line = |height: f32, text: String, font, colour| {
            paint_text(ui, tile.with_max_y(tile.top() + height * unit), Align::Center, text, font, colour);
            tile.min.y += height * unit;
        };
        let (met, all) = figures.in_time[priority.index()];
        let has_target = rules.priority(priority).due_within().is_some();
        line(1.5, rules.name(priority).into(), bold(unit), ink);
        line(
            2.5,
            waiting.to_string(),
            bold(2.2 * unit),
            if waiting > 0 { palette.text } else { palette.quiet },
        );
        line(0.8, "waiting".into(), regular(0.7 * unit), palette.quiet);
        line(
            1.3,
            (met * 100)
                .checked_div(all)
                .filter(|_| has_target)
                .map(|it| format!("{it}% in time"))
                .unwrap_or_default(),
            bold(0.72 * unit),
            palette.text,
        );
    }
}

fn announce(ui: &Ui, room: &mut Rect, unit: f32, news: String) {
    let palette = palette(ui);
    let mut job =
        egui::text::LayoutJob::simple(news.clone(), bold(0.9 * unit), palette.ground, room.width() - unit);
    job.wrap.max_rows = 6;
    let galley = ui.painter().layout_job(job);
    let rect = band(room, galley.size().y + unit);
    ui.painter().rect_filled(rect, theme::PANE_RADIUS, palette.text);
    ui.painter().galley(rect.min + vec2(unit, unit) / 2.0, galley, palette.ground);
    name(ui, rect, news);
}

fn queue(ui: &Ui, rect: Rect, unit: f32, centre: &Centre) {
    let palette = palette(ui);
    ui.painter().rect_filled(rect, theme::PANE_RADIUS, palette.pane);
    let mut room = rect.shrink(0.5 * unit);
    let mut unreached = centre.queue();
    unreached.retain(|it| {
        it.patients_waiting() > 0 && (centre.is_waiting(it) || centre.responses(it).transport.is_none())
    });
    if unreached.is_empty() {
        paint_text(ui, room, Align::Center, "Every patient has been reached", regular(unit), palette.quiet);
    }
    for (incident, priority) in unreached.into_iter().filter_map(|it| Some((it, it.priority()?))) {
        if room.height() < 1.45 * unit {
            break;
        }
        let mut cells = Cells(band(&mut room, 1.45 * unit));
        let (tag, (fill, ink)) = (cells.left(4.2 * unit), theme::priority_colours(&centre.rules, priority));
        ui.painter().rect_filled(tag, theme::RADIUS, fill);
        paint_text(ui, tag, Align::Center, centre.rules.name(priority), bold(0.85 * unit), ink);
        let emphasis = |is_urgent| {
            if is_urgent { (bold(0.85 * unit), palette.text) } else { (regular(0.85 * unit), palette.quiet) }
        };
        let ((target_font, target_ink), (font, ink)) =
            (emphasis(centre.is_late(incident)), emphasis(centre.is_waiting(incident)));
        paint_text(
            ui,
            cells.right(5.8 * unit),
            Align::Max,
            centre.against_target(incident),
            target_font,
            target_ink,
        );
        paint_text(ui, cells.right(9.5 * unit), Align::Min, centre.progress(incident), font, ink);
        paint_text(ui, cells.0, Align::Min, centre.whereabouts(incident), bold(unit), palette.text);
    }
}
