//! The status board: each unit, what it is doing and for how long, and what can be done with it.

use dispatch_engine::room::describe::labels;
use dispatch_engine::room::dispatch::{candidates, queue, timers};
use dispatch_engine::room::incident::{Candidate, Incident, IncidentId};
use dispatch_engine::room::state::Status;
use dispatch_engine::room::{Action, Centre, Command};
use dispatch_exercise::commands::{Given, Verb};
use dispatch_geo::{UnitId, UnitKind};
use dispatch_rules::time::{Moment, Span};
use egui::{Align, Key, Popup, Rect, Ui};

use crate::pane::{Focus, Intent, View};
use crate::theme::{BODY, GAP, SMALL, Tone, bold, palette, priority_colours, regular};
use crate::widgets;
use crate::widgets::keymap::key_of;
use crate::widgets::{Cells, paint_fitted, paint_text};

const ROW: f32 = 24.0;
/// How long travel times are kept while nothing happens. On a street map each is a search.
const FRESH_FOR: Span = Span::seconds(10);
/// From this width up, a row has the unit's kind and base too.
const ROOMY: f32 = 505.0;

/// The status board, with its search, its rows and its highlighted row.
#[derive(Default)]
pub struct Board {
    /// The words that the list of units is narrowed by.
    pub wanted: String,
    highlight: usize,
    /// Whether the highlighted row is to be scrolled to.
    reveal: bool,
    units: Vec<UnitId>,
    /// How soon each unit could be at the selected incident, by the unit's index.
    candidates: Vec<Option<Candidate>>,
    /// The selection and the search that `units` is for.
    made_for: Option<(Option<IncidentId>, String)>,
    /// The exercise's revision and the time when `units` was worked out.
    made_at: (u64, Moment),
}

struct Columns {
    call_sign: Rect,
    about: Option<Rect>,
    doing: Rect,
    time: Rect,
    /// The incident that the unit is on, or how far it is from the selected one.
    incident: Rect,
}

impl Columns {
    fn of(mut cells: Cells) -> Self {
        let is_roomy = cells.0.width() >= ROOMY;
        let (call_sign, incident, time) = (cells.left(92.0), cells.right(78.0), cells.right(54.0));
        let doing = if is_roomy { cells.right(118.0) } else { cells.0 };
        Self { call_sign, about: is_roomy.then_some(cells.0), doing, time, incident }
    }
}

/// The selected incident, if a unit could still be sent to it.
fn destination<'a>(view: &View<'a>) -> Option<&'a Incident> {
    view.selected_incident().filter(|it| it.ending.is_none() && it.patients_waiting() > 0)
}

impl Board {
    /// Draws the search field. Enter there sends the highlighted unit, or selects the incident that it is on.
    pub fn search(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let id = Focus::Units.id();
        if widgets::has_focus(ui, id) {
            self.reveal |= widgets::arrow_through(ui, &mut self.highlight, self.units.len());
            if widgets::take_key(ui, Key::Enter)
                && let Some(&unit) = self.units.get(self.highlight)
            {
                match (view.centre().status(unit).incident(), destination(view)) {
                    (Some(its_own), _) => view.ask(Intent::Select(its_own)),
                    (None, Some(incident)) => view.send(incident, unit, false),
                    (None, None) => {}
                }
            }
        }
        let hint = format!("Find a unit   {}", key_of(ui, Verb::Units).as_deref().unwrap_or_default());
        let field = widgets::text_field(&mut self.wanted, id).hint_text(hint).char_limit(100);
        if ui.add(field).accessible_name("Find a unit").changed() {
            (self.highlight, self.reveal) = (0, true);
        }
    }

    /// Draws the rows. A click on one offers what can be done with the unit.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        let is_held = super::is_aiming_at(ui, ui.available_rect_before_wrap()) || Popup::is_any_open(ui);
        self.refresh(view, is_held);
        let cells = widgets::heading_row(ui);
        let (columns, free) = (Columns::of(cells), ambulances_free(view.centre()));
        let count = columns.call_sign.union(columns.doing);
        paint_fitted(ui, count, Align::Min, &[&free], bold(SMALL), palette(ui).text);
        widgets::name_area(ui, count, free);
        widgets::paint_heading(ui, columns.time, Align::Max, "For");
        let last = destination(view).map_or("Incident".into(), |it| format!("To {}", it.id));
        widgets::paint_heading(ui, columns.incident, Align::Max, &last);
        if self.units.is_empty() {
            ui.label(widgets::quiet("No unit has those words."));
        }
        let highlight = widgets::has_focus(ui, Focus::Units.id()).then_some(self.highlight);
        let reveal = std::mem::take(&mut self.reveal).then_some(self.highlight);
        widgets::scrolling_rows(ui, "units", ROW, self.units.len(), reveal, |ui, index| {
            let unit = self.units[index];
            row(ui, view, unit, self.candidates[unit.index()], highlight == Some(index));
        });
    }

    /// Works the rows out again, if they are stale. While `is_held`, only a new selection or search moves them.
    ///
    /// The selected incident's own units come first, then the nearest if it is waiting, and else the busy.
    fn refresh(&mut self, view: &View<'_>, is_held: bool) {
        let centre = view.centre();
        let is_for_this =
            self.made_for.as_ref().is_some_and(|it| it.0 == view.selected && it.1 == self.wanted);
        let now = (view.exercise.revision(), centre.state.now.floor(FRESH_FOR));
        if is_for_this && (is_held || self.made_at == now) {
            return;
        }
        (self.made_for, self.made_at) = (Some((view.selected, self.wanted.clone())), now);

        self.candidates = vec![None; centre.region.fleet().count()];
        for candidate in destination(view).map(|it| candidates::all(centre, it)).unwrap_or_default() {
            self.candidates[candidate.unit.index()] = Some(candidate);
        }
        let eta = |unit: &UnitId| self.candidates[unit.index()].map(|it| it.eta);
        self.units = labels::units_matching(centre, &self.wanted);
        if self.wanted.trim().is_empty() {
            // Volunteers at home are no part of the board, unless they could go to this patient.
            self.units.retain(|unit| {
                centre.region[*unit].kind != UnitKind::Responders
                    || centre.status(*unit).incident().is_some()
                    || eta(unit).is_some()
            });
        }
        let needs_a_unit = destination(view).is_some_and(|it| queue::is_waiting(centre, it));
        self.units.sort_by_cached_key(|unit| {
            let (on, eta) = (centre.status(*unit).incident(), eta(unit));
            let is_wanted = needs_a_unit && eta.is_some();
            let is_away = matches!(centre.status(*unit), Status::Away(..));
            (
                on.is_none() || on != view.selected,
                !is_wanted,
                !is_wanted && on.is_none(),
                is_away,
                eta.is_none(),
                eta,
            )
        });
    }
}

/// How many ambulances are free. If only EMT crews are, it says so, since they cannot take most calls.
fn ambulances_free(centre: &Centre) -> String {
    let mut free = centre
        .region
        .fleet()
        .filter(|(id, it)| it.kind == UnitKind::Ambulance && centre.is_free(*id))
        .peekable();
    let are_all_emt = free.peek().is_some() && free.all(|(_, it)| it.is_emt_ambulance());
    labels::ambulances_free(centre) + if are_all_emt { ", all EMT" } else { "" }
}

fn is_overdue(centre: &Centre, incident: &Incident, unit: UnitId) -> bool {
    timers::overdue(centre, incident).any(|(it, _)| it == unit)
}

fn row(ui: &mut Ui, view: &mut View<'_>, unit: UnitId, candidate: Option<Candidate>, highlighted: bool) {
    let (centre, palette) = (view.centre(), palette(ui));
    let (call_sign, doing) = (centre.call_sign(unit), labels::unit_doing(centre, unit));
    let time = centre.state.now.since(centre.state.unit(unit).since).clock();
    let name = || format!("{call_sign}: {doing}, for {time}");
    let (response, cells) = widgets::list_row(ui, ui.scope_id().with(unit), ROW, highlighted, name);
    let (mut columns, font) = (Columns::of(cells), regular(SMALL + 0.5));
    let incident = centre.status(unit).incident().and_then(|id| centre.state.incident(id));
    let ink = if matches!(centre.status(unit), Status::Away(..)) { palette.quiet } else { palette.text };
    let about = || format!("{}, {}", labels::unit_kind(centre, unit), centre.region[unit].base);

    // A volunteer scheme has its town in its call sign, which may run on into the next column.
    let next = columns.about.as_mut().unwrap_or(&mut columns.doing);
    let room = columns.call_sign.with_max_x(next.center().x.max(columns.call_sign.right()));
    let used = paint_fitted(ui, room, Align::Min, &[call_sign], bold(BODY - 0.5), ink);
    next.min.x = next.min.x.max(room.left() + used + GAP);
    if let Some(cell) = columns.about {
        let kind = labels::unit_kind(centre, unit);
        paint_fitted(ui, cell, Align::Min, &[&kind, ""], regular(SMALL), palette.quiet);
    }
    paint_fitted(ui, columns.doing, Align::Min, &[&doing], font.clone(), ink);
    if incident.is_some_and(|it| is_overdue(centre, it, unit)) {
        widgets::paint_flag(ui, columns.time.with_min_x(columns.time.left() - 22.0), &time, Tone::Overdue);
    } else {
        paint_text(ui, columns.time, Align::Max, &time, font.clone(), palette.quiet);
    }
    if let Some((incident, priority)) = incident.and_then(|it| Some((it, it.triage.priority()?))) {
        let (cell, (fill, ink)) = (columns.incident, priority_colours(&centre.rules, priority));
        ui.painter().rect_filled(cell.shrink2(egui::vec2(0.0, 3.0)), 3, fill);
        let words = format!("{} {}", centre.rules.name(priority), incident.id);
        paint_text(ui, cell, Align::Center, words, bold(SMALL - 1.0), ink);
    } else if let Some(candidate) = candidate {
        paint_text(ui, columns.incident, Align::Max, candidate.eta.estimate(), font, ink);
    }

    Popup::menu(&response).show(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.label(widgets::quiet(format!("{call_sign}: {}", about())));
        actions(ui, view, unit, candidate);
        ui.label(widgets::quiet("Its crew reports its own status."));
    });
    response.on_hover_ui(|ui| _ = ui.label(about()));
}

/// Lists what can be done with a unit as it stands.
fn actions(ui: &mut Ui, view: &mut View<'_>, unit: UnitId, candidate: Option<Candidate>) {
    let centre = view.centre();
    let status = centre.status(unit);
    if let Some((incident, candidate)) = destination(view).zip(candidate) {
        let diverts = candidate.diverts_from.is_some();
        if ui.button(format!("{} to {}", if diverts { "Divert" } else { "Send" }, incident.id)).clicked() {
            view.send(incident, unit, diverts);
        }
    }
    if let Some(incident) = status.incident().and_then(|id| centre.state.incident(id)) {
        if view.selected != Some(incident.id) && ui.button(format!("Open {}", incident.id)).clicked() {
            view.ask(Intent::Select(incident.id));
        }
        if ui.button("Call the crew").clicked() {
            view.act(incident, Action::CallCrew(unit));
        }
        if ui.button("Tell the crew…").clicked() {
            view.ask(Intent::Invoke(Verb::TellCrew, Some(incident.id)));
        }
        let is_conveying = matches!(status, Status::Conveying(..));
        if is_conveying && ui.button("Pre-alert the hospital").clicked() {
            view.act(incident, Action::PreAlert(unit));
        }
        let may_turn = centre.region[unit].carries_patients() && !matches!(status, Status::AtHospital(..));
        if may_turn && ui.button("Choose its hospital…").clicked() {
            view.begin(Verb::Convey, Some(incident), Given::Unit(unit));
        }
        if status.hospital().is_none() && ui.button("Stand it down").clicked() {
            view.act(incident, Action::Recall(unit));
        }
    } else if centre.is_free(unit) && centre.region[unit].can_stand_by() {
        if ui.button("Stand by at…").clicked() {
            view.begin(Verb::Standby, None, Given::Unit(unit));
        }
        if matches!(status, Status::Standby(_)) && ui.button("Back to its base").clicked() {
            view.ask(Intent::Do(Command::Standby(unit, None)));
        }
    }
}
