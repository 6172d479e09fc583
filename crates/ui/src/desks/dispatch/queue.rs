//! The two lists: the incidents that are waiting for an ambulance, and the active ones.

use dispatch_engine::room::Centre;
use dispatch_engine::room::describe::summary;
use dispatch_engine::room::dispatch::{calling, ring_backs, targets, timers};
use dispatch_engine::room::incident::{Incident, IncidentId};
use dispatch_engine::room::triage::case;
use dispatch_exercise::commands::Verb;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::terms::Priority;
use dispatch_rules::text::Named;
use egui::{Align, Key, Rect, Role, Sense, StrokeKind, Ui, WidgetInfo, vec2};
use rustc_hash::FxHashSet;

use crate::pane::{Focus, Intent, Queued, View, is_in_hand, wording};
use crate::theme::{BODY, GAP, SMALL, Tone, bold, palette, regular};
use crate::widgets::divider::Divider;
use crate::widgets::keymap::key_of;
use crate::widgets::{Cells, paint_fitted, paint_text};
use crate::{theme, widgets};

const ROW: f32 = 24.0;
const HEADINGS: f32 = 20.0;
const TEXT: f32 = BODY - 0.5;
/// From this width up, a row has the incident's number and its clock too.
const ROOMY: f32 = 700.0;
/// How many active incidents stay in sight, however many are waiting.
const FEWEST_ACTIVE: usize = 4;

/// The pane of the two lists, with its filter and the order of its rows.
#[derive(Default)]
pub struct Queue {
    /// The one priority that is listed, after its count has been clicked.
    only: Option<Priority>,
    /// The rows of the waiting list, as last drawn.
    waiting: Vec<IncidentId>,
    /// The rows of the active list, as last drawn.
    active: Vec<IncidentId>,
    ordered_for: Option<Priority>,
    /// How many rows each list had when they were last ordered, which is what they share the height by.
    lengths: (usize, usize),
    reveal: bool,
    between: Divider,
}

#[derive(Clone, Copy, PartialEq)]
enum List {
    Waiting,
    Active,
}

/// A row's cells. A narrow list has no number and no clock, and a narrow active list has no problem.
struct Columns {
    priority: Rect,
    id: Option<Rect>,
    place: Rect,
    problem: Option<Rect>,
    clock: Option<Rect>,
    /// The target of a waiting incident, and the ambulance of an active one.
    standing: Rect,
}

impl Columns {
    fn of(mut cells: Cells, list: List) -> Self {
        let (width, priority) = (cells.0.width(), cells.left(52.0));
        let is_roomy = width >= ROOMY;
        let id = is_roomy.then(|| cells.left(36.0));
        let standing = cells.right(match list {
            List::Waiting => 92.0,
            List::Active => 176.0,
        });
        let clock = is_roomy.then(|| cells.right(54.0));
        if !is_roomy && list == List::Active {
            return Self { priority, id, place: cells.0, problem: None, clock, standing };
        }
        let place = cells.left(width * if is_roomy { 0.17 } else { 0.22 });
        Self { priority, id, place, problem: Some(cells.0), clock, standing }
    }
}

impl Queue {
    /// Clears the filter, and scrolls to the selected incident when the lists are next drawn.
    pub fn reveal_selection(&mut self) {
        (self.reveal, self.only) = (true, None);
    }

    /// Draws the counts and both lists. The arrows select, from one list into the other, and Enter sends.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        self.counts(ui, view);
        let room = ui.available_rect_before_wrap();
        self.order_rows(ui, view, room);
        let reveal = self.follow_keys(ui, view);
        widgets::focusable(ui, room, Focus::Queue.id(), "Queue");

        let fit = ((room.height() - GAP - 2.0 * HEADINGS) / ROW) as usize;
        let height = HEADINGS + ROW * waiting_rows(fit, self.lengths) as f32;
        let (upper, lower) = self.between.rows(ui, "Divider between the lists", room, height, HEADINGS + ROW);
        let first_active = self.waiting.len();
        widgets::within(ui, upper, |ui| {
            self.list(ui, view, List::Waiting, reveal.filter(|it| *it < first_active))
        });
        widgets::within(ui, lower, |ui| {
            self.list(ui, view, List::Active, reveal.and_then(|it| it.checked_sub(first_active)))
        });
    }

    /// Acts on the arrows and Enter, and returns the row to scroll to, counted through both lists.
    fn follow_keys(&mut self, ui: &Ui, view: &mut View<'_>) -> Option<usize> {
        let mut rows = self.waiting.iter().chain(&self.active);
        let at = rows.clone().position(|id| Some(*id) == view.selected);
        let reveal = at.filter(|_| std::mem::take(&mut self.reveal));
        if !widgets::has_focus(ui, Focus::Queue.id()) {
            return reveal;
        }
        if at.is_some() && widgets::take_key(ui, Key::Enter) {
            view.ask(Intent::Invoke(Verb::Send, view.selected));
        }
        let mut row = at;
        if widgets::arrow_from_none(ui, &mut row, self.waiting.len() + self.active.len())
            && let Some(id) = row.and_then(|row| rows.nth(row))
        {
            view.ask(Intent::Select(*id));
            return row;
        }
        reveal
    }

    /// Orders the rows. Active ones whose crew or caller is owed a word come first, then those not reached.
    ///
    /// Nothing moves while the pointer is aiming at a row.
    fn order_rows(&mut self, ui: &Ui, view: &View<'_>, room: Rect) {
        let only = self.only;
        let shown = view.overview().0.iter().filter(|it| {
            // No filter hides an arrest that is waiting.
            only.is_none_or(|only| it.priority == only) || it.priority == RuleSet::ARREST && it.is_waiting
        });
        let waiting = shown.clone().filter(|it| it.is_waiting).map(|it| it.id);
        let rank = |it: &Queued| {
            if it.has_a_crew_in_need || it.is_owed_a_call { 0 } else { 1 + u8::from(it.is_in_hand) }
        };
        let active = (0..3)
            .flat_map(|turn| shown.clone().filter(move |it| !it.is_waiting && rank(it) == turn))
            .map(|it| it.id);
        if super::is_aiming_at(ui, room) && self.ordered_for == only {
            let placed: FxHashSet<IncidentId> = self.waiting.iter().chain(&self.active).copied().collect();
            self.waiting.extend(waiting.filter(|id| !placed.contains(id)));
            self.active.extend(active.filter(|id| !placed.contains(id)));
        } else {
            (self.waiting, self.active, self.ordered_for) = (waiting.collect(), active.collect(), only);
            self.lengths = (self.waiting.len(), self.active.len());
        }
    }

    fn list(&self, ui: &mut Ui, view: &mut View<'_>, list: List, reveal: Option<usize>) {
        let (rows, name, when_empty) = match list {
            List::Waiting => {
                (&self.waiting, "Waiting", "Nothing waiting. A call comes here once it is coded.")
            }
            List::Active => (&self.active, "Active", "An incident moves here once it has an ambulance."),
        };
        let cells = widgets::heading_row(ui);
        widgets::name_area(ui, cells.0, format!("{name} list: {}", rows.len()));
        let columns = Columns::of(cells, list);
        let key = key_of(ui, Verb::Queue).filter(|_| list == List::Waiting).unwrap_or_default();
        let title = format!("{name}  {}", rows.len());
        let mut cells = Cells(columns.priority.union(columns.place));
        cells.left(paint_text(ui, cells.0, Align::Min, title, bold(BODY), palette(ui).text));
        let is_here = |it: &&Queued| it.is_waiting == (list == List::Waiting);
        match view.overview().0.iter().filter(is_here).filter(|it| it.is_owed_a_call).count() {
            0 => widgets::paint_heading(ui, cells.0, Align::Min, &key),
            owed => {
                let (words, short) = (format!("{owed} to ring back"), format!("Ring {owed}"));
                paint_fitted(ui, cells.0, Align::Min, &[&words, &short], bold(SMALL), palette(ui).text);
                widgets::name_area(ui, cells.0, format!("{name}: {words}"));
            }
        }
        for (cell, align, name) in [
            (columns.problem, Align::Min, "Problem"),
            (columns.clock, Align::Max, "Clock"),
            (Some(columns.standing).filter(|_| list == List::Waiting), Align::Max, "Target"),
            (Some(columns.standing).filter(|_| list == List::Active), Align::Min, "Response"),
        ] {
            if let Some(cell) = cell {
                widgets::paint_heading(ui, cell, align, name);
            }
        }
        if rows.is_empty() {
            let words = if self.only.is_some() { "None at this priority." } else { when_empty };
            ui.horizontal(|ui| {
                ui.add_space(GAP);
                ui.label(widgets::quiet(words));
            });
            return;
        }
        widgets::scrolling_rows(ui, name, ROW, rows.len(), reveal, |ui, index| {
            match view.centre().state.incident(rows[index]) {
                Some(incident) => row(ui, view, incident, list),
                // A replay has gone back to before this incident.
                None => ui.add_space(ROW),
            }
        });
    }

    fn counts(&mut self, ui: &mut Ui, view: &View<'_>) {
        let (centre, palette) = (view.centre(), palette(ui));
        let (id, strip) = ui.allocate_space(vec2(ui.available_width(), 26.0));
        let between = GAP / 2.0;
        let width = (strip.width() + between) / centre.rules.priorities().count() as f32;
        for priority in centre.rules.priorities() {
            let corner = strip.min + vec2(width * priority.index() as f32, 0.0);
            let tile = Rect::from_min_size(corner, vec2(width - between, strip.height()));
            let (name, waiting) = (centre.rules.name(priority), view.overview().waiting_at(priority));
            let (colour, on_colour) = theme::priority_colours(&centre.rules, priority);
            let (fill, ink) = if waiting > 0 { (colour, on_colour) } else { (palette.raised, palette.quiet) };
            ui.painter().rect_filled(tile, theme::RADIUS, fill);
            let edge = egui::CornerRadius { ne: 0, se: 0, ..theme::RADIUS };
            ui.painter().rect_filled(tile.with_max_x(tile.left() + 3.0), edge, colour);
            let (margin, size) = if width > 100.0 { (10.0, BODY) } else { (5.0, SMALL - 1.0) };
            let inside = tile.shrink2(vec2(margin, 0.0));
            let used = paint_text(ui, inside, Align::Max, waiting, bold(size + 1.5), ink);
            paint_text(ui, inside.with_max_x(inside.right() - used), Align::Min, name, bold(size), ink);
            if self.only == Some(priority) {
                ui.painter().rect_stroke(tile, theme::RADIUS, (2.0, palette.text), StrokeKind::Outside);
            }
            let response = ui.interact(tile, id.with(priority), Sense::CLICK);
            response.widget_info(|| {
                WidgetInfo::labeled(Role::Button, true, format!("{name}: {waiting} waiting"))
            });
            let definition = &centre.rules.priority(priority).definition;
            let about = format!("{definition}\n{waiting} waiting for an ambulance. Click to see only these.");
            if response.on_hover_text(about).clicked() {
                self.only = Some(priority).filter(|_| self.only != Some(priority));
            }
        }
    }
}

/// How many of the rows that `fit` go to the waiting list, which has first call on them.
fn waiting_rows(fit: usize, (waiting, active): (usize, usize)) -> usize {
    let spare = fit.saturating_sub(active).min(fit / 2);
    waiting.max(spare).max(2).min(fit.saturating_sub(active.clamp(1, FEWEST_ACTIVE).min(fit / 2)))
}

/// The most pressing thing that an incident asks of the dispatcher, besides a unit.
fn flag(view: &View<'_>, incident: &Incident) -> Option<(String, Tone)> {
    let centre = view.centre();
    if !case::unwarned_hazards(centre, incident).is_empty() {
        return Some(("WARN CREW".into(), Tone::Hazard));
    }
    if calling::on(centre, incident).is_some() {
        return Some(("RADIO".into(), Tone::Warning));
    }
    if incident.is_cancelled_by_caller() {
        return Some(("CANCEL?".into(), Tone::Warning));
    }
    if ring_backs::is_due(centre, incident) {
        return Some(("RING BACK".into(), Tone::Overdue));
    }
    if let Some((_, timer)) = timers::overdue(centre, incident).next() {
        return Some((timer.word().into(), Tone::Overdue));
    }
    // Until a unit is sent, the incident is looked at anyway, and the row is better spent on its problem.
    let is_on_the_way = incident.response.units().next().is_some() && !is_in_hand(centre, incident);
    let service = view.seat().services_to_ask(incident).into_iter().next().filter(|_| is_on_the_way)?;
    Some((service.label().to_uppercase(), Tone::Warning))
}

fn row(ui: &mut Ui, view: &mut View<'_>, incident: &Incident, list: List) {
    let (centre, palette) = (view.centre(), palette(ui));
    let Some(priority) = incident.triage.priority() else { return ui.add_space(ROW) };
    let (place, progress) = (summary::whereabouts(centre, incident), summary::progress(centre, incident));
    let name = || {
        format!(
            "{} {} {place}: {progress}{}{}",
            centre.rules.name(priority),
            incident.id,
            if ring_backs::is_due(centre, incident) { ", ring back" } else { "" },
            if timers::overdue(centre, incident).next().is_some() { ", crew overdue" } else { "" }
        )
    };
    let is_selected = view.selected == Some(incident.id);
    let (response, cells) = widgets::list_row(ui, ui.scope_id().with(incident.id), ROW, is_selected, name);
    let response = response.on_hover_ui(|ui| {
        ui.label(format!("{}  {place}\n{}\n{progress}", incident.id, summary::headline(centre, incident)));
    });
    if response.clicked() {
        view.ask(Intent::Select(incident.id));
        view.ask(Intent::Focus(Focus::Queue));
    }

    let mut columns = Columns::of(cells, list);
    let ink = if is_in_hand(centre, incident) { palette.quiet } else { palette.text };
    widgets::paint_chip(ui, columns.priority, &centre.rules, priority);
    if let Some(cell) = columns.id {
        paint_text(ui, cell, Align::Min, incident.id, regular(TEXT), palette.quiet);
    }
    if let Some((flag, tone)) = flag(view, incident) {
        let shared = columns.problem.as_mut().unwrap_or(&mut columns.standing);
        let mut cells = Cells(*shared);
        widgets::paint_flag(ui, cells.right(widgets::flag_width(ui, &flag)), &flag, tone);
        *shared = cells.0;
    }
    // The town is what a dispatcher scans for. The door is in the incident.
    let town = incident.location.place.filter(|_| incident.location.address.is_some());
    paint_fitted(
        ui,
        columns.place,
        Align::Min,
        &[town.map_or(&place, |it| &centre.region[it].name)],
        bold(TEXT),
        ink,
    );
    if let Some(cell) = columns.problem {
        let standing = match list {
            List::Waiting if incident.response.held => "Held · ",
            List::Waiting if incident.response.units().next().is_some() => "Needs an ambulance · ",
            _ => "",
        };
        let words = format!("{standing}{}", summary::problem(centre, incident));
        paint_fitted(ui, cell, Align::Min, &wording::shortenings(&words), regular(TEXT), ink);
    }
    if let Some(cell) = columns.clock {
        paint_text(ui, cell, Align::Max, targets::running_clock(centre, incident).clock(), bold(TEXT), ink);
    }
    match list {
        List::Waiting => target(ui, columns.standing, centre, incident),
        List::Active => _ = paint_fitted(ui, columns.standing, Align::Min, &[&progress], regular(TEXT), ink),
    }
}

/// Paints how a waiting incident stands against its target.
fn target(ui: &Ui, cell: Rect, centre: &Centre, incident: &Incident) {
    let words = wording::against_target(centre, incident);
    if wording::is_a_waiting_arrest(centre, incident) {
        widgets::paint_tag(ui, cell, &words, theme::priority_colours(&centre.rules, RuleSet::ARREST));
    } else if targets::due(centre, incident).is_some() && targets::is_late(centre, incident) {
        widgets::paint_flag(ui, cell, &words, Tone::Overdue);
    } else {
        paint_text(ui, cell, Align::Max, words, regular(TEXT), palette(ui).quiet);
    }
}
