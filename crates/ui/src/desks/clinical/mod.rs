//! The Clinical Support Desk: what waits for it, the live incidents to screen, and the one in hand.

mod assessment;

use dispatch_engine::room::describe::{labels, summary};
use dispatch_engine::room::dispatch::{clinical_desk, queue};
use dispatch_engine::room::incident::Incident;
use dispatch_engine::room::{Action, Command, DeskAction, Role};
use dispatch_exercise::commands::Verb;
use dispatch_rules::rule_set::reference::Rule;
use dispatch_rules::text::list;
use egui::{Align, Key, Rect, Ui};

use crate::desks::dispatch::{facts, heading};
use crate::pane::{Focus, Intent, View, wording};
use crate::theme::{BODY, CHIP_WIDTH, GAP, SMALL, bold, palette, regular};
use crate::widgets::paint_text;
use crate::{theme, widgets};

const ROW_HEIGHT: f32 = 44.0;

/// Draws the desk in `rect`. A `chooser` takes the place of the incident's details.
pub fn show(
    ui: &mut Ui,
    rect: Rect,
    view: &mut View<'_>,
    chooser: Option<impl FnOnce(&mut Ui, &mut View<'_>)>,
) {
    let (left, right) = rect.split_left_right_at_fraction(0.47);
    let selected = view.selected_incident();
    widgets::pane(ui, left.with_max_x(left.right() - GAP), |ui| {
        seat(ui, view);
        incidents(ui, view, selected);
    });
    widgets::pane(ui, right, |ui| {
        if let Some(incident) = selected {
            heading(ui, view, incident);
        }
        match (chooser, selected) {
            (Some(chooser), _) => chooser(ui, view),
            (None, Some(incident)) => in_hand(ui, view, incident),
            (None, None) => widgets::empty_state(
                ui,
                "No incident selected",
                "Select one to assess it, screen it or give advice on it.",
            ),
        }
    });
}

fn seat(ui: &mut Ui, view: &mut View<'_>) {
    let automatic = view.centre().state.is_automatic(Role::Clinician);
    let (label, state) = if automatic {
        ("Take the seat", "A colleague is working it")
    } else {
        ("Leave the seat", "You are working it")
    };
    let mut clicked = false;
    widgets::split_row(
        ui,
        |ui| clicked = widgets::button(ui, label, None, automatic).clicked(),
        |ui| {
            ui.label(widgets::strong("Clinical Support Desk", theme::LARGE));
            widgets::aside(ui, state);
        },
    );
    if clicked {
        view.ask(Intent::Do(Command::Automatic(Role::Clinician, !automatic)));
    }
}

/// What the desk would do next with an incident, and how that reads in the list.
fn task(incident: &Incident) -> (Verb, &'static str) {
    let clinical = &incident.clinical;
    match (clinical.open_consult(), clinical.referred, clinical.assessing) {
        (Some(_), ..) => (Verb::Advise, "Advice wanted"),
        (None, Some(_), None) => (Verb::Assess, "Hear and Treat"),
        (None, Some(_), Some(_)) if clinical.unasked().next().is_some() => (Verb::Question, "Being assessed"),
        (None, Some(_), Some(_)) => (Verb::Treat, "Being assessed"),
        _ if clinical.screened => (Verb::Screen, "✓ Screened"),
        _ => (Verb::Screen, "To screen"),
    }
}

fn incidents(ui: &mut Ui, view: &mut View<'_>, selected: Option<&Incident>) {
    let centre = view.centre();
    let mut rows = clinical_desk::work(centre);
    rows.extend(
        queue::in_order(centre)
            .into_iter()
            .filter(|it| task(it).0 == Verb::Screen && it.patients_waiting() > 0),
    );
    let room = ui.available_rect_before_wrap();
    let mut at = rows.iter().position(|it| Some(it.id) == view.selected);
    let focused = widgets::has_focus(ui, Focus::Clinical.id());
    let moved = focused && widgets::arrow_from_none(ui, &mut at, rows.len());
    if let Some(incident) = at.and_then(|at| rows.get(at)).filter(|_| moved) {
        view.ask(Intent::Select(incident.id));
    }
    if let Some(incident) = selected.filter(|_| focused && at.is_some() && widgets::take_key(ui, Key::Enter))
    {
        match (task(incident).0, incident.clinical.unasked().next()) {
            (Verb::Question, Some(next)) => view.act(incident, Action::Desk(DeskAction::Ask(next))),
            (verb, _) => view.ask(Intent::Invoke(verb, Some(incident.id))),
        }
    }
    widgets::focusable(ui, room, Focus::Clinical.id(), "The desk's incidents");
    if rows.is_empty() {
        let how = "Requests for advice and calls for Hear and Treat come first here, then every live incident to screen.";
        return widgets::empty_state(ui, "Nothing for the desk", how);
    }
    widgets::scrolling_rows(ui, "desk", ROW_HEIGHT, rows.len(), at.filter(|_| moved), |ui, index| {
        row(ui, view, rows[index])
    });
}

fn row(ui: &mut Ui, view: &mut View<'_>, incident: &Incident) {
    let (centre, palette, (verb, what)) = (view.centre(), palette(ui), task(incident));
    let title = format!("{}  {}", incident.id, summary::whereabouts(centre, incident));
    let (id, on) = (ui.scope_id().with(incident.id), view.selected == Some(incident.id));
    let (response, mut cells) = widgets::list_row(ui, id, ROW_HEIGHT, on, || format!("{title}: {what}"));
    let chip = cells.left(CHIP_WIDTH);
    if verb != Verb::Screen {
        widgets::paint_flag(ui, cells.right(132.0), what, crate::theme::Tone::Warning);
    }
    let (mut upper, mut lower) = cells.lines();
    let at_the_end = |line: &mut widgets::Cells, words: &str| {
        line.right(paint_text(ui, line.0, Align::Max, words, regular(SMALL), palette.quiet));
    };
    if let Some(priority) = incident.triage.priority() {
        widgets::paint_chip(ui, chip, &centre.rules, priority);
        at_the_end(&mut upper, &wording::against_target(centre, incident));
    }
    if verb == Verb::Screen {
        at_the_end(&mut lower, what);
    }
    paint_text(ui, upper.0, Align::Min, &title, bold(BODY), palette.text);
    let headline = summary::headline(centre, incident);
    widgets::paint_fitted(
        ui,
        lower.0,
        Align::Min,
        &wording::shortenings(&headline),
        regular(SMALL),
        palette.quiet,
    );
    if response.clicked() {
        view.ask(Intent::Select(incident.id));
        view.ask(Intent::Focus(Focus::Clinical));
    }
}

fn in_hand(ui: &mut Ui, view: &mut View<'_>, incident: &Incident) {
    let centre = view.centre();
    if let Some((ending, _)) = &incident.ending {
        ui.separator();
        ui.label(widgets::strong(format!("Closed: {}", ending.describe()), BODY));
        return;
    }
    if incident.clinical.assessing.is_some() && incident.clinical.open_consult().is_none() {
        return assessment::show(ui, view, incident);
    }
    let room = ui.available_rect_before_wrap();
    let (body, buttons) = room.split_top_bottom_at_y(room.bottom() - theme::CONTROL_HEIGHT);
    widgets::within(ui, body.with_max_y(body.bottom() - GAP), |ui| {
        egui::ScrollArea::vertical().id_salt(incident.id).auto_shrink(false).show(ui, |ui| {
            for consult in &incident.clinical.consults {
                let answer = consult
                    .advice
                    .as_ref()
                    .map(|(head, advice)| format!("\n{head}: {advice}"))
                    .unwrap_or_default();
                view.note(
                    ui,
                    &format!("{} asks", labels::asker_name(centre, consult.asker)),
                    Rule::S3,
                    &format!("{}{answer}", consult.question),
                );
            }
            match summary::route_note(centre, incident) {
                Some((note, rule)) => view.note(ui, "Where it stands", rule, &note),
                None if incident.triage.priority().is_some() => {
                    view.note(ui, "Its response", Rule::S2, &response(view, incident))
                }
                None => {}
            }
            facts(ui, view, incident);
        });
    });
    let (next, _) = task(incident);
    let verbs = [next, Verb::Triage, Verb::Note];
    widgets::within(ui, buttons, |ui| {
        ui.horizontal(|ui| {
            for verb in verbs {
                view.verb_button(ui, verb, Some(incident), verb == next);
            }
        });
    });
}

fn response(view: &View<'_>, incident: &Incident) -> String {
    let centre = view.centre();
    let units = incident.response.units().map(|it| {
        format!(
            "{}, {}: {}",
            centre.call_sign(it.unit),
            labels::unit_kind(centre, it.unit),
            labels::unit_doing(centre, it.unit).to_lowercase()
        )
    });
    let added = &incident.clinical.added;
    let lines: Vec<_> = units
        .chain((!added.is_empty()).then(|| format!("Added by the desk: {}", list(added, "and"))))
        .collect();
    if lines.is_empty() { "No unit has been sent yet.".into() } else { lines.join("\n") }
}
