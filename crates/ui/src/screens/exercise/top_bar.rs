//! The bar along the top: the clock, its speed, the rule set and the menu.

use dispatch_engine::room::dispatch::clinical_desk;
use dispatch_engine::room::state::Pace;
use dispatch_engine::room::{Agency, Command, Post, Role};
use dispatch_exercise::commands::Verb;
use dispatch_exercise::session::Session;
use egui::{Margin, Sense, Ui};

use super::layout::Layout;
use crate::pane::{Desk, Intent, View};
use crate::theme::GAP;
use crate::widgets::keymap::{key_of, spell_keys};
use crate::{theme, widgets};

const LAYOUTS: [Verb; 7] = [
    Verb::BothDesks,
    Verb::CallDesk,
    Verb::DispatchDesk,
    Verb::Map,
    Verb::ClinicalDesk,
    Verb::MajorDesk,
    Verb::TrainersDesk,
];

/// Draws the top bar, with the button of `layout` on.
pub fn show(ui: &mut Ui, view: &mut View<'_>, layout: Layout, active: Desk) {
    let frame =
        egui::Frame::NONE.fill(ui.visuals().panel_fill).inner_margin(Margin::symmetric(theme::PADDING, 9));
    let bar =
        egui::Panel::top("top bar").exact_size(44.0).frame(frame).show_separator_line(false).resizable(false);
    bar.show(ui, |ui| {
        let roomy = ui.available_width() > 1150.0;
        let layout = match (layout, active) {
            // A narrow window shows only one of the two desks, so that desk's button is on.
            (Layout::BothDesks, Desk::Dispatch) if !roomy => Layout::DispatchDesk,
            (Layout::BothDesks, _) if !roomy => Layout::CallDesk,
            _ => layout,
        };
        let mut intents = Vec::new();
        let mut right = View { intents: &mut intents, ..*view };
        widgets::split_row(ui, |ui| controls(ui, &mut right, layout, roomy), |ui| clock(ui, view, roomy));
        view.intents.append(&mut intents);
    });
}

fn clock(ui: &mut Ui, view: &mut View<'_>, roomy: bool) {
    let (exercise, centre) = (view.exercise, view.centre());
    let state = &centre.state;
    if roomy {
        let width = (ui.available_width() - 470.0).max(40.0);
        ui.scope(|ui| {
            ui.set_max_width(width);
            ui.label(widgets::strong(&exercise.heading.title, theme::LARGE));
        });
        ui.add_space(GAP);
    }
    ui.label(widgets::strong(exercise.local_time(state.now).format("%H:%M:%S").to_string(), theme::HEADING));
    ui.add_space(GAP);
    if let Session::Replay(_) = exercise {
        ui.label(widgets::caption("Replay"));
        return;
    }

    if matches!(exercise, Session::Replica(_)) && !view.seat().has_the_clock() {
        let pace = match state.speed() {
            0 => "stopped".into(),
            speed => format!("{speed}x"),
        };
        ui.weak(format!("{}  ·  {pace}", state.post_of(exercise.seat)));
        return;
    } else if view.seat().is_assessed() {
        ui.label(widgets::caption("Assessment"));
    } else if pause_button(ui, state.pace.paused).clicked() {
        view.ask(Intent::Invoke(Verb::Pause, None));
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 6.0;
        let is_offered = |speed: &u8| roomy || [1, Pace::FASTEST, state.pace.speed].contains(speed);
        for speed in Pace::STEPS.into_iter().filter(is_offered) {
            let button = widgets::toggle(ui, &format!("{speed}x"), speed == state.pace.speed, Sense::CLICK);
            if button.on_hover_text(spell_keys(ui, "{slower} slower, {faster} faster")).clicked() {
                view.ask(Intent::Do(Command::Speed(speed)));
            }
        }
    });
    if state.speed() == 1 && state.pace.speed > 1 {
        ui.label(widgets::strong("1x during a call", theme::SMALL));
    } else if !Pace::STEPS.contains(&state.pace.speed) {
        ui.label(widgets::strong(format!("{}x", state.pace.speed), theme::SMALL));
    }
}

/// Draws the button that pauses or resumes. It takes the same room either way, so that the speeds stay put.
fn pause_button(ui: &mut Ui, is_paused: bool) -> egui::Response {
    let key = key_of(ui, Verb::Pause);
    let width = |text, font| widgets::text_width(ui, text, &font);
    let widest = width("Resume", theme::bold(theme::BODY))
        + width(key.as_deref().unwrap_or_default(), theme::regular(theme::SMALL))
        + 4.0 * GAP;
    let shown = ui.scope(|ui| {
        ui.set_min_width(widest);
        widgets::button(ui, if is_paused { "Resume" } else { "Pause" }, key.as_deref(), is_paused)
    });
    if is_paused { shown.inner.accessible_name("Paused: resume") } else { shown.inner }
}

fn controls(ui: &mut Ui, view: &mut View<'_>, layout: Layout, roomy: bool) {
    let centre = view.centre();
    let (has_trainers_desk, plays_callers) =
        (view.exercise.has_trainers_desk(), centre.state.post_of(view.exercise.seat) == Post::Caller);
    let is_an_agency =
        centre.state.post_of(view.exercise.seat).agency().is_some_and(|it| it != Agency::Ambulance);
    super::menu::show(ui, view);
    view.verb_button(ui, Verb::Help, None, false);
    ui.add_space(GAP);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let is_offered = |verb: &&Verb| match verb {
            Verb::BothDesks => roomy && !is_an_agency,
            Verb::CallDesk | Verb::ClinicalDesk if is_an_agency => false,
            Verb::MajorDesk => {
                is_an_agency || layout == Layout::MajorDesk || centre.state.majors().next().is_some()
            }
            Verb::ClinicalDesk => centre.rules.standard().clinical_desk.is_some(),
            Verb::TrainersDesk => has_trainers_desk || plays_callers,
            _ => true,
        };
        for verb in LAYOUTS.iter().filter(is_offered).rev() {
            let entry = verb.entry();
            let label = match verb {
                Verb::ClinicalDesk if let waiting @ 1.. = clinical_desk::work(centre).len() => {
                    format!("{} {waiting}", entry.label)
                }
                Verb::TrainersDesk if plays_callers => "Caller".into(),
                _ => entry.label.into(),
            };
            let button = widgets::toggle(ui, &label, Layout::chosen_by(*verb) == Some(layout), Sense::CLICK);
            if button.on_hover_text(key_of(ui, entry.verb).as_deref().unwrap_or_default()).clicked() {
                view.ask(Intent::Invoke(*verb, None));
            }
        }
    });
    ui.add_space(GAP);
    let state = &centre.state;
    let held: Vec<_> = state.live_in_any_order().filter(|it| it.call.held).collect();
    let cpr = if held.iter().any(|it| it.first_aid.is_giving_cpr()) { ": CPR" } else { "" };
    let count = |count: usize, what: &str| (count > 0).then(|| format!("{count} {what}"));
    for (verb, label) in [
        (Verb::Pandemic, state.pandemic.map(|level| format!("Flu {}", level.to_string().to_lowercase()))),
        (Verb::Stop, view.exercise.scenario().and_then(|it| it.warning.as_ref()).map(|_| "Stop".into())),
        (Verb::PickUp, count(held.len(), &format!("on hold{cpr}"))),
    ] {
        let is_pressing = verb == Verb::PickUp && !cpr.is_empty();
        if label.is_some_and(|label| {
            widgets::button(ui, &label, None, is_pressing).on_hover_text(verb.entry().help).clicked()
        }) {
            view.ask(Intent::Invoke(verb, None));
        }
    }
    if let Some(first) =
        state.ringing.first().filter(|_| state.working(Role::CallTaker).contains(&view.exercise.seat))
    {
        if widgets::button(
            ui,
            &format!("{} ringing", state.ringing.len()),
            key_of(ui, Verb::Answer).as_deref(),
            true,
        )
        .clicked()
        {
            view.ask(Intent::Invoke(Verb::Answer, None));
        }
        let (_, waves) = ui.allocate_space(egui::Vec2::splat(theme::CONTROL_HEIGHT));
        widgets::paint_waves(ui, waves.center(), 12.0, state.now.since(first.since), theme::palette(ui).text);
    }
}
