//! The bar along the top: the clock, its speed, the rule set and the menu.

use egui::{Margin, Sense, Ui};

use super::{Intent, View};
use crate::centre::{Command, Pace};
use crate::language::Verb;
use crate::ui::theme::{self, GAP};
use crate::ui::widgets;

const LAYOUTS: [Verb; 4] = [Verb::BothDesks, Verb::CallDesk, Verb::DispatchDesk, Verb::SecondWindow];
const MENU: [&[Verb]; 4] = [
    &LAYOUTS,
    &[Verb::Ring, Verb::PickUp, Verb::Reopen],
    &[Verb::Slower, Verb::Faster, Verb::Wait],
    &[Verb::Settings, Verb::Finish, Verb::Home],
];

pub fn show(ui: &mut Ui, view: &mut View<'_>, layout: Verb) {
    let frame =
        egui::Frame::NONE.fill(ui.visuals().panel_fill).inner_margin(Margin::symmetric(theme::PADDING, 9));
    let bar =
        egui::Panel::top("top bar").exact_size(44.0).frame(frame).show_separator_line(false).resizable(false);
    bar.show(ui, |ui| {
        let roomy = ui.available_width() > 1300.0;
        let mut intents = Vec::new();
        let mut right = View { exercise: view.exercise, selected: view.selected, intents: &mut intents };
        widgets::split_row(ui, |ui| controls(ui, &mut right, layout, roomy), |ui| clock(ui, view));
        view.intents.append(&mut intents);
    });
}

fn clock(ui: &mut Ui, view: &mut View<'_>) {
    let (exercise, centre) = (view.exercise, view.centre());
    let state = &centre.state;
    ui.label(widgets::strong(&exercise.heading.title, theme::LARGE));
    ui.add_space(GAP);
    ui.label(widgets::strong(exercise.local_time(state.now).format("%H:%M:%S").to_string(), theme::HEADING));
    ui.add_space(GAP);
    let label = if state.pace.paused { "Paused: resume" } else { "Pause" };
    if widgets::button(ui, label, Verb::Pause.entry().key, state.pace.paused).clicked() {
        view.ask(Intent::Invoke(Verb::Pause, None));
    }
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 6.0;
        for speed in Pace::STEPS {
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
    ui.add_space(GAP);
    let (standard, table) = (centre.rules.standard(), centre.rules.table());
    ui.label(widgets::quiet(format!("{}, {}", standard.title, table.title.to_lowercase())))
        .on_hover_text(&table.notice);
}

fn controls(ui: &mut Ui, view: &mut View<'_>, layout: Verb, roomy: bool) {
    ui.menu_button("Menu", |ui| {
        for (index, group) in MENU.iter().enumerate() {
            if index > 0 {
                ui.separator();
            }
            for verb in *group {
                let entry = verb.entry();
                let item = egui::Button::new(entry.label).shortcut_text(entry.key.unwrap_or_default());
                if ui.add(item).accessible_name(entry.label).on_hover_text(entry.help).clicked() {
                    view.ask(Intent::Invoke(*verb, None));
                }
            }
        }
    });
    view.verb_button(ui, Verb::Help, None, false);
    let ringing = view.centre().state.ringing.len();
    if ringing > 0
        && widgets::button(ui, &format!("{ringing} ringing"), Verb::Answer.entry().key, true).clicked()
    {
        view.ask(Intent::Invoke(Verb::Answer, None));
    }
    ui.add_space(GAP);
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for verb in LAYOUTS[usize::from(!roomy)..3].iter().rev() {
            let entry = verb.entry();
            let button = widgets::toggle(ui, entry.label, *verb == layout, Sense::CLICK);
            if button.on_hover_text(entry.key.unwrap_or_default()).clicked() {
                view.ask(Intent::Invoke(*verb, None));
            }
        }
    });
}
