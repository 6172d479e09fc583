//! The room at a glance, for a projector. Its type grows with the window.

mod major;

use dispatch_engine::room::Centre;
use dispatch_engine::room::describe::{major as words, summary};
use dispatch_engine::room::dispatch::{queue, targets};
use dispatch_engine::room::fleet::coverage::{COVERED_WITHIN, Coverage};
use dispatch_engine::room::incident::Incident;
use dispatch_geo::UnitKind;
use dispatch_rules::time::Span;
use egui::{Align, FontId, Rect, Ui, vec2};

use crate::desks::major::boards::KeptBoard;
use crate::desks::trainer::in_force;
use crate::map::Map;
use crate::pane::{Queued, View, wording};
use crate::task::Lately;
use crate::theme;
use crate::theme::{GAP, Tone, bold, palette, regular};
use crate::widgets::{self, Cells, name_area, paint_fitted, paint_text};

/// How long a message stays on the wall.
const NEWS: Span = Span::minutes(10);

/// The wall display: a map, the headline figures and the patients still to be reached.
pub struct Wall {
    map: Map,
    in_time: Lately<Vec<InTime>>,
    hospitals: KeptBoard,
}

impl Default for Wall {
    fn default() -> Self {
        Self { map: Map::for_a_wall(), in_time: Lately::default(), hospitals: KeptBoard::default() }
    }
}

/// How many of one priority were reached in time, of those reached or overdue.
#[derive(Clone, Copy, Default)]
struct InTime {
    met: usize,
    all: usize,
}

fn in_time_by_priority(centre: &Centre) -> Vec<InTime> {
    let mut counts = vec![InTime::default(); centre.rules.priorities().count()];
    for incident in centre.state.incidents() {
        let is_late = targets::is_late(centre, incident);
        if let Some(priority) = incident
            .triage
            .priority()
            .filter(|_| is_late || targets::timed_response(centre, incident).is_some())
        {
            counts[priority.index()].met += usize::from(!is_late);
            counts[priority.index()].all += 1;
        }
    }
    counts
}

/// Cuts the next band off the top of `room`.
fn band(room: &mut Rect, height: f32) -> Rect {
    let band = room.with_max_y(room.top() + height);
    room.min.y = band.bottom() + GAP;
    band
}

impl Wall {
    /// Draws the wall in `rect`.
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, view: &mut View<'_>) {
        let centre = view.centre();
        self.in_time.keep_fresh(ui, view.exercise, || {
            let centre = centre.clone();
            move || in_time_by_priority(&centre)
        });
        let (left, mut room) = rect.split_left_right_at_fraction(0.38);
        let (mut left, unit) =
            (left.with_max_x(left.right() - GAP), (rect.height() / 28.0).min(rect.width() / 52.0));
        let emergency = centre.state.major_in_hand(view.selected).filter(|(it, _)| it.ending.is_none());
        let Some((incident, record)) = emergency else {
            self.map(ui, left, unit, view);
            headline(ui, band(&mut room, 3.4 * unit), unit, view, self.map.cover());
            tiles(
                ui,
                band(&mut room, 6.2 * unit),
                unit,
                view,
                self.in_time.latest().map_or(&[], Vec::as_slice),
            );
            news(ui, &mut room, unit, view);
            standing(ui, &mut room, unit, view, None);
            return queue(ui, room, unit, view);
        };
        // The boards need the right side, so the rest of the region's work goes under a smaller map.
        let tone = record.is_in_force().then_some(Tone::Critical);
        announce(ui, &mut left, words::standing(record), bold(0.72 * unit), tone);
        let numbers = record.reports.last().filter(|_| record.at_the_scene() > 0).map(|it| {
            format!(
                "METHANE at {}. Casualties: {}.",
                view.exercise.local_time(it.at).format("%H:%M"),
                it.lines[5]
            )
        });
        standing(ui, &mut left, 0.9 * unit, view, numbers);
        let (map, others) = left.split_top_bottom_at_fraction(0.7);
        self.map(ui, map.with_max_y(map.bottom() - GAP), unit, view);
        queue(ui, others, 0.64 * unit, view);
        headline(ui, band(&mut room, 2.8 * unit), 0.82 * unit, view, self.map.cover());
        news(ui, &mut room, 0.85 * unit, view);
        major::show(ui, room, unit, view, record, self.hospitals.of(view.exercise, incident));
    }

    fn map(&mut self, ui: &mut Ui, rect: Rect, unit: f32, view: &mut View<'_>) {
        if view.seat().has_map() {
            return self.map.show(ui, rect, view);
        }
        ui.painter().rect_filled(rect, theme::PANE_RADIUS, palette(ui).pane);
        paint_text(ui, rect, Align::Center, "The map is down", regular(unit), palette(ui).quiet);
    }
}

/// Paints the question that the room is discussing, or else a recent message to it.
fn news(ui: &Ui, room: &mut Rect, unit: f32, view: &View<'_>) {
    let state = &view.centre().state;
    let notice = state
        .control
        .notices
        .iter()
        .rfind(|(_, it)| !it.is_private())
        .filter(|(at, _)| state.now.since(*at) < NEWS);
    let question = state.control.open_discussion().map(|it| (format!("For discussion: {it}"), Tone::Coach));
    let notice = notice.map(|(_, it)| (format!("{}: {}", it.heading(), it.text), Tone::Warning));
    if let Some((news, tone)) = question.or(notice) {
        announce(ui, room, news, bold(0.9 * unit), Some(tone));
    }
}

/// Paints what stands for now: the phase, a `report` and all that is in force.
fn standing(ui: &Ui, room: &mut Rect, unit: f32, view: &View<'_>, report: Option<String>) {
    let phase = view.centre().state.control.phases.last().map(|(_, title)| format!("Phase: {title}"));
    let lines: Vec<String> = phase.into_iter().chain(report).chain(in_force(view)).collect();
    if !lines.is_empty() {
        announce(ui, room, lines.join("\n"), regular(0.68 * unit), None);
    }
}

fn headline(ui: &Ui, rect: Rect, unit: f32, view: &View<'_>, cover: Option<&Coverage>) {
    let (centre, palette) = (view.centre(), palette(ui));
    let people = centre.region.people().max(1);
    let covered = cover.map_or("–".into(), |it| format!("{}%", (people - it.people) * 100 / people));
    let ambulances = centre.region.fleet().filter(|(_, it)| it.kind == UnitKind::Ambulance);
    let free = ambulances.clone().filter(|(id, _)| centre.is_free(*id)).count();
    let clock = view.exercise.local_time(centre.state.now);
    let cells = [
        (clock.format("%H:%M").to_string(), clock.format("%A %-d %B").to_string()),
        (format!("{free} of {}", ambulances.count()), "ambulances free".into()),
        (covered, format!("covered in {}", COVERED_WITHIN.estimate())),
    ];
    let width = (rect.width() + GAP) / cells.len() as f32;
    for (index, (figure, about)) in cells.into_iter().enumerate() {
        let cell =
            Rect::from_min_size(rect.min + vec2(width * index as f32, 0.0), vec2(width - GAP, rect.height()));
        ui.painter().rect_filled(cell, theme::PANE_RADIUS, palette.pane);
        let (upper, lower) = cell.shrink(0.15 * unit).split_top_bottom_at_fraction(0.66);
        paint_text(ui, upper, Align::Center, &figure, bold(1.75 * unit), palette.text);
        paint_text(ui, lower, Align::Center, &about, regular(0.8 * unit), palette.quiet);
        name_area(ui, cell, format!("{figure} {about}"));
    }
}

fn tiles(ui: &Ui, rect: Rect, unit: f32, view: &View<'_>, in_time: &[InTime]) {
    let (rules, palette) = (&view.centre().rules, palette(ui));
    let width = (rect.width() + GAP) / rules.priorities().count() as f32;
    for priority in rules.priorities() {
        let mut tile = Rect::from_min_size(
            rect.min + vec2(width * priority.index() as f32, 0.0),
            vec2(width - GAP, rect.height()),
        );
        let (waiting, (fill, ink)) =
            (view.overview().waiting_at(priority), theme::priority_colours(rules, priority));
        name_area(ui, tile, format!("{}: {waiting} waiting", rules.name(priority)));
        ui.painter().rect_filled(tile, theme::PANE_RADIUS, palette.pane);
        ui.painter().rect_filled(tile.with_max_y(tile.top() + 1.5 * unit), theme::PANE_RADIUS, fill);
        let mut line = |height: f32, text: String, font, colour| {
            paint_text(ui, tile.with_max_y(tile.top() + height * unit), Align::Center, text, font, colour);
            tile.min.y += height * unit;
        };
        let InTime { met, all } = in_time.get(priority.index()).copied().unwrap_or_default();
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

/// Paints words in a band at the top of `room`. With a tone, they have its border and its icon.
fn announce(ui: &Ui, room: &mut Rect, words: String, font: FontId, tone: Option<Tone>) {
    let (palette, margin) = (palette(ui), font.size);
    let gutter = if tone.is_some() { 1.8 * margin } else { 0.0 };
    let mut job =
        egui::text::LayoutJob::simple(words.clone(), font, palette.text, room.width() - margin - gutter);
    job.wrap.max_rows = 7;
    let galley = ui.painter().layout_job(job);
    let rect = band(room, galley.size().y + margin);
    if let Some(tone) = tone {
        widgets::paint_patch(ui, rect, tone);
        widgets::paint_icon(ui, rect.min + vec2(1.25, 1.1) * margin, 0.55 * margin, tone);
    } else {
        ui.painter().rect_filled(rect, theme::PANE_RADIUS, palette.selected);
    }
    ui.painter().galley(rect.min + vec2(gutter + margin / 2.0, margin / 2.0), galley, palette.text);
    name_area(ui, rect, words);
}

fn queue(ui: &Ui, rect: Rect, unit: f32, view: &View<'_>) {
    let (centre, palette) = (view.centre(), palette(ui));
    ui.painter().rect_filled(rect, theme::PANE_RADIUS, palette.pane);
    let mut room = rect.shrink(0.5 * unit);
    // One ambulance at a scene with many patients has not reached them all.
    let is_shown = |(it, queued): &(&Incident, &Queued)| it.patients_waiting() > u8::from(queued.is_in_hand);
    let queued = view.overview().0.iter().filter_map(|it| Some((centre.state.incident(it.id)?, it)));
    let mut unreached = queued.filter(is_shown).map(|(it, queued)| (it, queued.priority)).peekable();
    if unreached.peek().is_none() {
        paint_text(ui, room, Align::Center, "Every patient has been reached", regular(unit), palette.quiet);
    }
    for (incident, priority) in unreached {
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
        let (target_font, target_ink) =
            emphasis(targets::is_late(centre, incident) || wording::is_a_waiting_arrest(centre, incident));
        let (font, ink) = emphasis(queue::is_waiting(centre, incident));
        let (target, progress) =
            (wording::against_target(centre, incident), summary::progress(centre, incident));
        paint_fitted(ui, cells.right(5.2 * unit), Align::Max, &[&target], target_font, target_ink);
        paint_fitted(ui, cells.right(8.8 * unit), Align::Min, &[&progress], font, ink);
        let patients = match incident.patients_waiting() {
            _ if incident.major.is_some() => ", major".into(),
            1 => String::new(),
            several => format!(", {several} patients"),
        };
        let place = summary::whereabouts(centre, incident);
        let town = incident.location.place.map_or(&place, |it| &centre.region[it].name);
        let wordings: [&str; 3] = [&format!("{place}{patients}"), &format!("{town}{patients}"), town];
        paint_fitted(ui, cells.0, Align::Min, &wordings, bold(0.92 * unit), palette.text);
    }
}
