//! The bar along the top: the clock, its speed, the rule set and the menu.

use egui::{Margin, Sense, Ui};

use super::{Intent, View};
use crate::centre::{Command, Pace, Role};
use crate::language::Verb;
use crate::ui::theme::{self, GAP};
use crate::ui::widgets;

const LAYOUTS: [Verb; 5] =
    [Verb::BothDesks, Verb::CallDesk, Verb::DispatchDesk, Verb::Map, Verb::ClinicalDesk];
const MENU: [&[Verb]; 6] = [
    &[Verb::Ring, Verb::PickUp, Verb::Reopen],
    &[Verb::Cover, Verb::Standby],
    &[Verb::Pandemic, Verb::Definition, Verb::Auto, Verb::Demand, Verb::Living, Verb::Hospital],
    &[Verb::Slower, Verb::Faster, Verb::Wait],
    &[Verb::SecondWindow, Verb::Settings],
    &[Verb::Finish, Verb::Home],
];

pub fn show(ui: &mut Ui, view: &mut View<'_>, layout: Verb) {
    let frame =
        egui::Frame::NONE.fill(ui.visuals().panel_fill).inner_margin(Margin::symmetric(theme::PADDING, 9));
    let bar =
        egui::Panel::top("top bar").exact_size(44.0).frame(frame).show_separator_line(false).resizable(false);
    bar.show(ui, |ui| {
        let roomy = ui.available_width() > 1150.0;
        let mut intents = Vec::new();
        let mut right = View { exercise: view.exercise, selected: view.selected, intents: &mut intents };
        widgets::split_row(ui, |ui| controls(ui, &mut right, layout, roomy), |ui| clock(ui, view, roomy));
        view.intents.append(&mut intents);
    });
}

fn clock(ui: &mut Ui, view: &mut View<'_>, roomy: bool) {
    let (exercise, centre) = (view.exercise, view.centre());
    let state = &centre.state;
    if roomy {
        ui.label(widgets::strong(&exercise.heading.title, theme::LARGE));
        ui.add_space(GAP);
    }
    ui.label(widgets::strong(exercise.local_time(state.now).format("%H:%M:%S").to_string(), theme::HEADING));
    ui.add_space(GAP);
    let label = if state.pace.paused { "Paused: resume" } else { "Pause" };
    if widgets::button(ui, label, Verb::Pause.entry().key, state.pace.paused).clicked() {
        view.ask(Intent::Invoke(Verb::Pause, None));
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 6.0;
        let is_offered = |speed: &u8| roomy || [1, Pace::FASTEST, state.pace.speed].contains(speed);
        for speed in Pace::STEPS.into_iter().filter(is_offered) {
            let button = widgets::toggle(ui, &format!("{speed}x"), speed == state.pace.speed, Sense::CLICK);
            if button.on_hover_text("F11 slower, F12 faster").clicked() {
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

fn controls(ui: &mut Ui, view: &mut View<'_>, layout: Verb, roomy: bool) {
    let centre = view.centre();
    view.verb_menu(ui, "Menu", &MENU, None);
    view.verb_button(ui, Verb::Help, None, false);
    ui.add_space(GAP);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let desks = LAYOUTS.len() - usize::from(centre.rules.standard().clinical_desk.is_none());
        for verb in LAYOUTS[usize::from(!roomy)..desks].iter().rev() {
            let entry = verb.entry();
            let label = match centre.desk_work().len() {
                waiting @ 1.. if *verb == Verb::ClinicalDesk => format!("{} {waiting}", entry.label),
                _ => entry.label.into(),
            };
            let button = widgets::toggle(ui, &label, *verb == layout, Sense::CLICK);
            if button.on_hover_text(entry.key.unwrap_or_default()).clicked() {
                view.ask(Intent::Invoke(*verb, None));
            }
        }
    });
    ui.add_space(GAP);
    let state = &centre.state;
    let held = state.live().filter(|it| it.call_held);
    let cpr = if held.clone().any(|it| it.is_giving_cpr()) { ": CPR" } else { "" };
    let count = |count: usize, what: &str| (count > 0).then(|| format!("{count} {what}"));
    for (verb, label) in [
        (Verb::Pandemic, state.pandemic.map(|level| format!("Flu {}", level.to_string().to_lowercase()))),
        (Verb::PickUp, count(held.count(), &format!("on hold{cpr}"))),
        (
            Verb::Answer,
            count(state.ringing.len(), "ringing").filter(|_| !state.is_automatic(Role::CallTaker)),
        ),
    ] {
        let key = verb.entry().key.filter(|_| verb == Verb::Answer);
        if label.is_some_and(|label| {
            widgets::button(ui, &label, key, true).on_hover_text(verb.entry().help).clicked()
        }) {
            view.ask(Intent::Invoke(verb, None));
        }
    }
}
