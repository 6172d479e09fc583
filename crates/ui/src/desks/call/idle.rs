//! The desk between calls: lines that are ringing, and calls on hold.

use dispatch_engine::room::describe::summary;
use dispatch_engine::room::dispatch::ring_backs;
use dispatch_engine::room::incident::{Incident, PhoneLine};
use dispatch_engine::room::state::{Mode, Ringing};
use dispatch_engine::room::{Action, Command};
use dispatch_exercise::commands::Verb;
use dispatch_exercise::session::Session;
use dispatch_rules::time::Span;
use egui::{Align, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};

use crate::pane::{Intent, View};
use crate::{theme, widgets};

/// Draws the desk while this seat has no call.
pub fn show(ui: &mut Ui, view: &mut View<'_>) {
    let centre = view.centre();
    let state = &centre.state;
    ui.label(widgets::caption("Call-taker"));
    let is_scripted = matches!(view.exercise, Session::Replica(_))
        || centre.trainer_state.planned() > 0
        || state.world_options.calls_per_day > 0;
    let is_over = view.exercise.live().is_some()
        && centre.trainer_state.coming().next().is_none()
        && state.world_options.calls_per_day == 0;
    last_call(ui, view);
    match state.ringing.first() {
        Some(Ringing { line, since, .. }) => {
            let is_held = view.exercise.live().is_some_and(|it| it.waits_for_the_trainee());
            if ringing(ui, *line, state.now.since(*since), is_held).clicked() {
                view.ask(Intent::Invoke(Verb::Answer, None));
            }
        }
        None if is_scripted && is_over => widgets::empty_state(
            ui,
            "No more calls",
            "The debrief opens once the crews have dealt with these.",
        ),
        None if is_scripted => widgets::empty_state(ui, "Waiting for a call", "A line will ring by itself."),
        None => widgets::empty_state(
            ui,
            "No call in hand",
            "Answer a call and type what the caller says. A colleague can play the caller, or you can make one up.",
        ),
    }
    ui.add_space(theme::GAP);
    ui.vertical_centered(|ui| {
        ui.spacing_mut().button_padding = egui::vec2(18.0, 9.0);
        ui.set_max_width(170.0);
        if is_scripted {
            if state.ringing.is_empty() && !view.seat().has_the_clock() {
                return;
            }
            ui.set_max_width(270.0);
            return view.verb_button(
                ui,
                if state.ringing.is_empty() { Verb::Skip } else { Verb::Answer },
                None,
                true,
            );
        }
        view.verb_button(ui, Verb::Answer, None, true);
        view.verb_button(ui, Verb::Ring, None, false);
        if widgets::button(ui, "Ring the 1800 line", None, false).clicked() {
            view.ask(Intent::Do(Command::Ring(PhoneLine::Practitioners, None)));
        }
    });
    let is_ours = |it: &&Incident| {
        !it.call.talk().is_empty()
            && ring_backs::lost_caller_step(it).is_some()
            && ring_backs::is_due(centre, it)
    };
    for lost in state.live().filter(is_ours) {
        ui.add_space(2.0 * theme::GAP);
        widgets::card(ui, theme::palette(ui).raised, |ui| {
            let words = format!("{}  {}", lost.id, ring_backs::task(lost));
            widgets::split_row(
                ui,
                |ui| view.verb_button(ui, Verb::RingBack, Some(lost), true),
                |ui| _ = ui.label(words),
            );
        });
    }
    let held: Vec<&Incident> = state.live().filter(|incident| incident.call.held).collect();
    if !held.is_empty() {
        ui.add_space(3.0 * theme::GAP);
        ui.label(widgets::caption("On hold"));
    }
    for call in held {
        widgets::card(ui, theme::palette(ui).raised, |ui| {
            let pick_up = |ui: &mut Ui| {
                if widgets::verb_button(ui, Verb::PickUp, false)
                    .accessible_name(format!("Pick up {}", call.id))
                    .clicked()
                {
                    view.act(call, Action::PickUp);
                }
            };
            widgets::split_row(ui, pick_up, |ui| {
                if let Some(priority) = call.triage.priority() {
                    widgets::chip(ui, &centre.rules, priority);
                }
                let cpr = if call.first_aid.is_giving_cpr() { ", CPR under way" } else { "" };
                ui.label(format!(
                    "{}  {}, {}{cpr}",
                    call.id,
                    summary::whereabouts(centre, call),
                    state.now.since(call.call.connected()).clock()
                ));
            });
        });
    }
}

/// Draws a ringing line: the largest reversed thing on any screen, with waves that move once a second.
///
/// `is_held` says that the clock is waiting for the trainee.
fn ringing(ui: &mut Ui, line: PhoneLine, waited: Span, is_held: bool) -> Response {
    let palette = theme::palette(ui);
    ui.add_space((ui.available_height() * 0.4 - 110.0).clamp(0.0, 140.0));
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 150.0), Sense::CLICK);
    let title = format!("{line} is ringing");
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &title));
    ui.painter().rect_filled(rect, theme::PANE_RADIUS, palette.text);
    widgets::paint_waves(ui, rect.center_top() + vec2(0.0, 36.0), 26.0, waited, palette.ground);
    let line_at =
        |top: f32| Rect::from_center_size(rect.center_top() + vec2(0.0, top), vec2(rect.width(), 30.0));
    widgets::paint_text(ui, line_at(86.0), Align::Center, title, theme::bold(theme::DISPLAY), palette.ground);
    let detail = if is_held {
        "On a real call, the time limits start now.".into()
    } else {
        format!("{}   The call's limits are already running.", waited.clock())
    };
    widgets::paint_text(ui, line_at(122.0), Align::Center, detail, theme::bold(theme::BODY), palette.ground);
    response
}

/// Draws a short debrief of the last call, in practice mode only.
fn last_call(ui: &mut Ui, view: &mut View<'_>) {
    const MAX_SHOWN: usize = 3;
    let centre = view.centre();
    let Some(call) = view
        .exercise
        .live()
        .and_then(|it| it.last_call())
        .filter(|_| centre.state.control.mode == Mode::Practice)
    else {
        return;
    };
    widgets::card(ui, theme::palette(ui).raised, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.spacing_mut().interact_size.y = 0.0;
        ui.label(widgets::strong(&call.heading, theme::LARGE));
        ui.label(widgets::quiet(&call.truth));
        if call.findings.is_empty() {
            ui.label("✓ Nothing to fault.");
        }
        for (title, happened) in call.findings.iter().take(MAX_SHOWN) {
            ui.add_space(theme::GAP / 2.0);
            ui.label(widgets::strong(title, theme::BODY));
            ui.label(happened);
        }
        if call.findings.len() > MAX_SHOWN {
            ui.label(widgets::quiet("The debrief has the rest."));
        }
    });
}
