//! The head of a call: its number, the next step, the two limits and the seven stamps.

use dispatch_engine::room::guidance::next_step::NextStep;
use dispatch_engine::room::incident::{CallKind, Incident};
use dispatch_exercise::commands::Verb;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::call_taking::instructions::ScriptId;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;
use egui::{Align, Rect, Role, Sense, Ui, WidgetInfo, vec2};

use crate::pane::View;
use crate::theme::{BODY, GAP, SMALL, Tone, bold, palette, regular};
use crate::widgets::keymap::key_of;
use crate::widgets::{Cells, paint_text};
use crate::{theme, widgets};

/// Draws the head of the call. With `is_short`, the stamps take one line.
pub fn show(ui: &mut Ui, view: &View<'_>, call: &Incident, is_short: bool) {
    let centre = view.centre();
    let elapsed = centre.state.now.since(call.call.connected());
    widgets::split_row(
        ui,
        |ui| _ = ui.label(widgets::strong(elapsed.clock(), theme::HEADING)),
        |ui| {
            ui.label(widgets::strong(format!("Call {}", call.id), theme::HEADING));
            ui.add_space(GAP);
            if let Some(next) = view.seat().next_step(call) {
                next_step(ui, call, &next);
            }
        },
    );
    stamps(ui, call, is_short);
    if let Some(limits) = centre.rules.standard().call_limits {
        let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 24.0));
        let (left, right) = rect.split_left_right_at_fraction(4.0 / 7.0);
        limit(
            ui,
            left.with_max_x(left.right() - 2.0 * GAP),
            "Arrest check",
            limits.arrest,
            call,
            Stamp::Arrest,
            elapsed,
        );
        limit(ui, right, "Code", limits.code, call, Stamp::Code, elapsed);
    }
}

fn next_step(ui: &mut Ui, call: &Incident, step: &NextStep) {
    let is_unverified = !call.call.talk().is_empty() && call.call.stamp(Stamp::Address).is_none();
    let (words, verb) = match step {
        NextStep::Address => ("get the address", Verb::Address),
        NextStep::Words if is_unverified => ("read the address back", Verb::Ask),
        NextStep::Words => ("ask what happened", Verb::Words),
        NextStep::Awake => ("ask if they are awake", Verb::Awake),
        NextStep::Breathing => ("ask about breathing", Verb::Breathing),
        NextStep::Instruct(script) if *script == ScriptId::CPR => ("CPR instructions", Verb::Next),
        NextStep::Instruct(script) if *script == ScriptId::CLOSING => ("closing advice", Verb::Next),
        NextStep::Instruct(_) => ("give instructions", Verb::Next),
        NextStep::KeepInstructing => ("go on instructing", Verb::Next),
        NextStep::Questions => ("the questions", Verb::Reply),
        NextStep::Say => ("tell the caller", Verb::Reply),
        NextStep::TellDesk => ("DNAR: tell the desk", Verb::Consult),
        NextStep::WaitForDesk => ("wait for the desk", Verb::Reply),
        NextStep::Code => ("choose the code", Verb::Code),
        NextStep::Phone => ("call-back number", Verb::Phone),
        NextStep::EndCall => ("end the call", Verb::EndCall),
    };
    ui.label(widgets::strong(format!("Next: {words}"), BODY));
    ui.label(widgets::quiet(key_of(ui, verb).as_deref().unwrap_or_default()));
}

/// Draws the seven stamps. In a short window each has one line, with its time once it has one.
fn stamps(ui: &mut Ui, call: &Incident, is_short: bool) {
    let palette = palette(ui);
    let (id, strip) = ui.allocate_space(vec2(ui.available_width(), if is_short { 17.0 } else { 36.0 }));
    let width = (strip.width() + 3.0) / Stamp::ALL.len() as f32;
    for (index, stamp) in Stamp::ALL.iter().enumerate() {
        let cell = Rect::from_min_size(
            strip.min + vec2(width * index as f32, 0.0),
            vec2(width - 3.0, strip.height()),
        );
        let time = call.call.stamp(*stamp).map(|at| at.since(call.call.connected()).clock());
        let (fill, ink) =
            if time.is_some() { (palette.selected, palette.text) } else { (palette.raised, palette.quiet) };
        ui.painter().rect_filled(cell, theme::RADIUS, fill);
        if is_short {
            let words = format!("{} {}", stamp.word(), time.as_deref().unwrap_or_default());
            paint_text(ui, cell, Align::Center, words.trim_end(), bold(SMALL - 1.5), ink);
        } else {
            let ((upper, lower), tick) = (Cells(cell).lines(), if time.is_some() { " ✓" } else { "" });
            paint_text(ui, upper.0, Align::Center, format!("{}{tick}", stamp.word()), bold(SMALL), ink);
            let below = time.as_deref().unwrap_or(stamp.label());
            paint_text(ui, lower.0, Align::Center, below, regular(SMALL - 1.0), ink);
        }
        let response = ui.interact(cell, id.with(index), Sense::hover()).on_hover_text(stamp.meaning());
        let name = || format!("{} {}", stamp.word(), time.as_deref().unwrap_or("not yet"));
        response.widget_info(|| WidgetInfo::labeled(Role::Label, true, name()));
    }
}

/// Why a stamp's limit does not hold for this call, if it does not. The marking goes by the same cases.
fn why_untimed(call: &Incident, stamp: Stamp) -> Option<&'static str> {
    if call.kind() != CallKind::Emergency || call.call.stamp(Stamp::Exit).is_some() {
        Some("not timed")
    } else if stamp == Stamp::Code && call.triage.arrest.is_some() {
        Some("can wait")
    } else {
        None
    }
}

/// Draws a time limit as a bar that runs down until its stamp is set (CT2).
fn limit(ui: &Ui, rect: Rect, name: &str, allowed: Span, call: &Incident, stamp: Stamp, elapsed: Span) {
    let palette = palette(ui);
    let (done, connected) = (call.call.stamp(stamp), call.call.connected());
    let taken = call.call.time_charged(connected, done.unwrap_or(connected + elapsed));
    let over = (taken - allowed).as_seconds();
    let excuse = why_untimed(call, stamp);
    let state = match (done.is_some(), taken > allowed) {
        (true, true) if excuse.is_some() => "✓ done".to_owned(),
        (false, _) if let Some(excuse) = excuse => excuse.to_owned(),
        (true, false) => "✓ in time".to_owned(),
        (true, true) => format!("{} s late", over.max(1)),
        (false, false) => format!("{} s left", allowed.as_seconds() - taken.as_seconds()),
        (false, true) => format!("{over} s over"),
    };
    let (text, track) = rect.split_top_bottom_at_y(rect.bottom() - 4.0);
    let text = text.with_max_y(text.bottom() - 3.0);
    let is_running = done.is_none() && excuse.is_none();
    let ink = if !is_running { palette.quiet } else { palette.text };
    paint_text(
        ui,
        text,
        Align::Min,
        format!("{name}, {} s", allowed.as_seconds()),
        regular(SMALL),
        palette.quiet,
    );
    let used = paint_text(ui, text, Align::Max, &state, bold(SMALL), ink);
    if is_running && taken > allowed {
        widgets::paint_icon(ui, text.right_center() - vec2(used + 10.0, 0.0), 6.0, Tone::Overdue);
    }
    let left = if excuse.is_some() {
        0.0
    } else {
        (allowed - taken).as_millis() as f32 / allowed.as_millis().max(1) as f32
    };
    ui.painter().rect_filled(track, 2, palette.line);
    ui.painter().rect_filled(
        track.with_max_x(track.left() + track.width() * left),
        2,
        if done.is_some() { palette.edge } else { palette.text },
    );
    let response = ui.interact(rect, ui.scope_id().with(name), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, format!("{name}: {state}")));
}
