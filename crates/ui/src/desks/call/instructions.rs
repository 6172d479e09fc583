//! Pre-arrival instructions, one step at a time, with a beat that can be seen.

use dispatch_engine::room::Action;
use dispatch_engine::room::call_taking::interview;
use dispatch_engine::room::guidance::defibrillator;
use dispatch_engine::room::incident::Incident;
use dispatch_engine::room::triage::picture;
use dispatch_exercise::commands::Verb;
use dispatch_rules::call_taking::instructions::{COMPRESSIONS_A_MINUTE, NOTICE, SCRIPTS, ScriptId, Step};
use dispatch_rules::patient::Observation;
use egui::{Align2, Key, RichText, Role, Sense, Ui, WidgetInfo, vec2};

use crate::pane::{Focus, Intent, View};
use crate::theme::{BODY, LARGE, palette};
use crate::widgets::keymap::key_of;
use crate::{theme, widgets};

/// Draws the Instructions tab: the step that is being given, or else the choice of scripts.
pub fn show(ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
    let focused = widgets::has_focus(ui, Focus::Instructions.id());
    let entered = focused && widgets::take_key(ui, Key::Enter);
    let number = widgets::typed_text(ui).parse::<usize>().ok().filter(|_| focused);
    let due = view.seat().instructions_due(call);
    let current = call.first_aid.current().and_then(|id| Some((id.script.title(), id.step()?)));
    let room = ui.available_rect_before_wrap();
    egui::ScrollArea::vertical().id_salt("instructions").auto_shrink(false).show(ui, |ui| {
        egui::Frame::NONE.inner_margin(4).show(ui, |ui| match current {
            Some((title, step)) => {
                // Closing advice waits until these instructions are over.
                if let Some(script) =
                    due.as_ref().filter(|it| step.choices.is_empty() || **it != ScriptId::CLOSING)
                {
                    offer(ui, view, call, script, step.choices.is_empty() && entered);
                }
                heading(ui, view, call, title);
                words(ui, step);
                if let Some(nearest) =
                    defibrillator::nearest(view.centre(), call).filter(|_| view.seat().has_map())
                {
                    ui.label(widgets::strong(nearest.words, theme::SMALL + 0.5));
                }
                choices(ui, view, call, step, number, entered);
                let may_skip = view.exercise.live().is_some() && !view.seat().is_assessed();
                if may_skip && call.first_aid.is_giving_cpr() && call.has_chosen_code() {
                    view.verb_button(ui, Verb::Skip, None, false);
                }
                if entered && step.choices.is_empty() && due.is_none() {
                    view.ask(Intent::NextStep);
                }
            }
            None => menu(ui, view, call, due.as_ref(), entered),
        });
    });
    if focused && current.is_some() && widgets::take_key(ui, Key::Backspace) {
        view.act(call, Action::StepBack);
    }
    widgets::focusable(ui, room.shrink(2.0), Focus::Instructions.id(), "Instructions");
}

fn offer(ui: &mut Ui, view: &mut View<'_>, call: &Incident, script: &ScriptId, entered: bool) {
    if widgets::button(
        ui,
        &format!("Start instructions: {}", script.title()),
        key_of(ui, Verb::Next).as_deref(),
        true,
    )
    .clicked()
        || entered
    {
        view.act(call, Action::Instruct(script.clone()));
    }
}

fn menu(ui: &mut Ui, view: &mut View<'_>, call: &Incident, due: Option<&ScriptId>, entered: bool) {
    let answers = interview::key_answers(view.centre(), call);
    let cause = answers.iter().rfind(|it| due.is_some() && !it.shows.is_empty() && it.advice.is_some());
    if let Some(advice) = cause.and_then(|it| it.advice.as_deref()) {
        say_now(ui, advice);
    }
    match due {
        Some(script) => offer(ui, view, call, script, entered),
        None if entered => view.ask(Intent::Invoke(Verb::Instruct, Some(call.id))),
        None => {}
    }
    ui.label(
        RichText::new(
            "Instructions follow the patient's state, not the colour. Do not wait for a unit to be sent.",
        )
        .weak(),
    );
    ui.horizontal_wrapped(|ui| {
        for script in SCRIPTS.iter() {
            if widgets::toggle(ui, &script.title, false, Sense::click()).clicked() {
                view.act(call, Action::Instruct(script.id.clone()));
            }
        }
    });
    ui.label(widgets::quiet(NOTICE));
}

fn heading(ui: &mut Ui, view: &mut View<'_>, call: &Incident, title: &str) {
    let buttons = |ui: &mut Ui| {
        widgets::compact(ui);
        for (label, verb) in [("Others", Verb::Instruct), ("Back", Verb::Back)] {
            let button = widgets::toggle(ui, label, false, Sense::CLICK).accessible_name(verb.entry().label);
            if button.on_hover_text(key_of(ui, verb).as_deref().unwrap_or_default()).clicked() {
                view.ask(Intent::Invoke(verb, Some(call.id)));
            }
        }
    };
    widgets::split_row(ui, buttons, |ui| {
        ui.label(widgets::strong(title, BODY));
        let first = call
            .first_aid
            .observations
            .get(&Observation::Compressions)
            .map(|at| at.since(call.call.connected()).clock());
        ui.label(widgets::quiet(
            first.map_or(NOTICE.into(), |time| format!("Pushing since {time}. Training text")),
        ));
    });
}

fn words(ui: &mut Ui, step: &Step) {
    ui.horizontal_top(|ui| {
        if step.metronome {
            beat(ui, 72.0);
        }
        ui.add(egui::Label::new(RichText::new(format!("“{}”", step.say)).size(LARGE - 1.0)).wrap());
    });
}

/// Draws the ways on. Enter takes one only where it is no guess about the patient: an answer needs its number.
fn choices(
    ui: &mut Ui,
    view: &mut View<'_>,
    call: &Incident,
    step: &Step,
    pressed: Option<usize>,
    entered: bool,
) {
    let picture = picture::of(view.centre(), call);
    let usual = step.usual_choice(picture).map(|it| &it.word);
    ui.horizontal_wrapped(|ui| {
        for (number, choice) in (1..).zip(step.choices_for(picture)) {
            let is_usual = usual == Some(&choice.word);
            let key = if is_usual { "Enter".to_owned() } else { number.to_string() };
            if widgets::button(ui, &choice.label, Some(&key), is_usual).clicked()
                || pressed == Some(number)
                || entered && is_usual
            {
                view.act(call, Action::Step(Some(choice.word.clone())));
            }
        }
    });
    if !step.note.is_empty() {
        ui.label(widgets::quiet(&step.note));
    }
}

/// Draws the CPR metronome: a disc that pulses on each beat and counts to four.
pub fn beat(ui: &mut Ui, size: f32) {
    let palette = palette(ui);
    let beats = ui.input(|input| input.time) * COMPRESSIONS_A_MINUTE / 60.0;
    let (rect, response) = ui.allocate_exact_size(vec2(size, size), Sense::hover());
    let name = format!("Metronome, {COMPRESSIONS_A_MINUTE} a minute");
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &name));
    let strike = (1.0 - beats.fract() as f32).powi(2);
    let radius = size / 2.0 - 1.0;
    ui.painter().circle_stroke(rect.center(), radius, (1.5, palette.edge));
    ui.painter().circle_filled(rect.center(), radius * (0.55 + 0.45 * strike), palette.text);
    let count = (beats as u64 % 4 + 1).to_string();
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, count, theme::bold(size * 0.4), palette.ground);
    response.on_hover_text(name);
    ui.request_repaint_after(std::time::Duration::from_millis(40));
}

/// Draws the advice that goes with the answer to a key question.
pub fn say_now(ui: &mut Ui, advice: &str) {
    widgets::card(ui, palette(ui).selected, |ui| {
        ui.label(widgets::strong(format!("Say: “{advice}”"), theme::SMALL + 0.5))
    });
}
