//! The bar that a dispatcher gets for an arrest. It needs no sound, and is over every layout.

use std::collections::BTreeSet;

use dispatch_engine::room::Role;
use dispatch_engine::room::describe::brief;
use dispatch_engine::room::dispatch::{queue, targets};
use dispatch_engine::room::incident::{Incident, IncidentId};
use dispatch_exercise::commands::Verb;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::capitalised;
use egui::{Margin, StrokeKind, Ui};

use crate::pane::{Focus, Intent, View};
use crate::widgets::keymap::key_of;
use crate::{theme, widgets};

/// The alarm for incidents at the top priority.
///
/// It stays while one lacks an ambulance. One that already has a crew, as when a Red has got worse, keeps it
/// until the dispatcher has opened it.
#[derive(Default)]
pub struct Alarm {
    opened: BTreeSet<IncidentId>,
}

impl Alarm {
    /// Draws the bar, if this seat dispatches and there is cause. `shows_the_desk` says that the selected
    /// incident is in sight.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View<'_>, shows_the_desk: bool) {
        let (centre, seat) = (view.centre(), view.exercise.seat);
        if !centre.state.working(Role::Dispatcher).contains(&seat) {
            return;
        }
        let mut pressing = Vec::new();
        for queued in view.overview().0.iter().take_while(|it| it.priority == RuleSet::ARREST) {
            let Some(incident) = centre.state.incident(queued.id) else { continue };
            if shows_the_desk && view.selected == Some(incident.id) {
                self.opened.insert(incident.id);
            }
            let is_news = incident.response.has_news
                && incident.patients_waiting() > 0
                && !self.opened.contains(&incident.id);
            // Whoever has the caller raised it, and the form must not move while they type.
            if (queued.is_waiting || is_news)
                && incident.call.taken_by != Some(seat)
                && incident.major.is_none()
            {
                pressing.push(incident);
            }
        }
        if let Some(first) = pressing.iter().min_by_key(|it| it.response.units().next().is_some()) {
            // It comes unasked, so it goes under the desks, where it moves no row from under the pointer.
            let frame = egui::Frame::NONE
                .fill(ui.visuals().panel_fill)
                .inner_margin(Margin { bottom: 0, ..Margin::same(theme::GAP as i8) });
            let panel = egui::Panel::bottom("alarm").frame(frame).show_separator_line(false).resizable(false);
            panel.show(ui, |ui| bar(ui, view, first, pressing.len() - 1, shows_the_desk));
        }
    }
}

fn bar(ui: &mut Ui, view: &mut View<'_>, incident: &Incident, others: usize, shows_the_desk: bool) {
    let centre = view.centre();
    let (fill, ink) = theme::priority_colours(&centre.rules, RuleSet::ARREST);
    let words = format!(
        "{} {}: {}{}  ·  {}",
        centre.rules.name(RuleSet::ARREST).to_uppercase(),
        incident.id,
        if incident.response.units().next().is_none() {
            "nobody has been sent"
        } else {
            "it needs more help"
        },
        if others == 0 { String::new() } else { format!(" (and {others} more)") },
        capitalised(&brief::address(centre, incident)),
    );
    let is_open = shows_the_desk && view.selected == Some(incident.id);
    let controls = |ui: &mut Ui| {
        ui.label(
            widgets::strong(targets::running_clock(centre, incident).clock(), theme::HEADING).color(ink),
        );
        let key = key_of(ui, Verb::Queue).filter(|_| queue::is_waiting(centre, incident));
        if !is_open && widgets::button(ui, "Open it", key.as_deref(), false).clicked() {
            view.ask(Intent::Select(incident.id));
            view.ask(Intent::Focus(Focus::Queue));
        }
    };
    let card = ui.scope(|ui| {
        widgets::card(ui, fill, |ui| {
            widgets::split_row(ui, controls, |ui| {
                _ = ui.label(widgets::strong(words, theme::LARGE).color(ink))
            });
        })
    });
    // The edge flashes once in two seconds, to catch an eye that is on the map.
    if !is_open && ui.input(|input| input.time) % 2.0 < 1.0 {
        ui.painter().rect_stroke(
            card.response.rect,
            theme::RADIUS,
            (3.0, theme::palette(ui).text),
            StrokeKind::Inside,
        );
    }
}
