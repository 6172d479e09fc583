//! The radio: what the crews and control have said, and the crew that is waiting for an answer.

use std::collections::VecDeque;

use dispatch_engine::room::describe::radio::{self, Transmission, Voice};
use dispatch_engine::room::dispatch::calling::{self, Calling, Request};
use dispatch_engine::room::incident::{Incident, Message};
use dispatch_exercise::commands::Verb;
use egui::text::LayoutJob;
use egui::{Align, Role, Sense, TextFormat, Ui, WidgetInfo, vec2};

use crate::pane::{Intent, View};
use crate::theme::{SMALL, bold, palette, regular};
use crate::widgets;
use crate::widgets::keymap::key_of;

/// How many transmissions are kept, to find the selected incident's among.
const KEPT: usize = 600;
/// How many of the latest can be scrolled through. An incident's history has all of its own.
const SHOWN: usize = 30;
/// How far back in the log the radio is read, when an exercise is opened or time has been skipped.
const MAX_RECORDS: usize = 3000;
const TIME_WIDTH: f32 = 38.0;

/// The radio's pane, with the latest of what has been said.
#[derive(Default)]
pub struct Radio {
    heard: VecDeque<Transmission>,
    /// How many records of the log have been read.
    read: usize,
    /// Whether only the selected incident's traffic is shown.
    is_narrowed: bool,
}

impl Radio {
    /// Draws the conversation, with the crew that has waited longest under it.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View<'_>) {
        self.catch_up(view);
        widgets::compact(ui);
        let controls = |ui: &mut Ui| {
            let Some(incident) = view.selected_incident() else { return };
            if widgets::toggle(ui, &format!("Only {}", incident.id), self.is_narrowed, Sense::CLICK).clicked()
            {
                self.is_narrowed ^= true;
            }
        };
        widgets::split_row(ui, controls, |ui| _ = ui.label(widgets::caption("Radio")));
        let centre = view.centre();
        let in_need = view.overview().0.iter().filter(|it| it.has_a_crew_in_need);
        let callers: Vec<_> = in_need
            .filter_map(|it| centre.state.incident(it.id))
            .filter_map(|it| Some((it, calling::on(centre, it)?)))
            .collect();
        let room = match callers.iter().min_by_key(|(_, it)| it.turn()) {
            Some((incident, first)) => widgets::above_footer(ui, "calling", |ui| {
                caller(ui, view, incident, *first, callers.len() - 1)
            }),
            None => ui.available_rect_before_wrap(),
        };
        widgets::within(ui, room, |ui| self.conversation(ui, view));
    }

    fn catch_up(&mut self, view: &View<'_>) {
        let log = view.exercise.log();
        // A replay can go back.
        if log.len() < self.read {
            (self.heard, self.read) = (VecDeque::new(), 0);
        }
        let unread = self.read.max(log.len().saturating_sub(MAX_RECORDS))..log.len();
        let mut news = Vec::new();
        for at in unread.rev() {
            news.extend(radio::transmissions(view.centre(), &log[..=at]).into_iter().rev());
            if news.len() >= KEPT {
                break;
            }
        }
        self.heard.extend(news.into_iter().rev());
        self.heard.drain(..self.heard.len().saturating_sub(KEPT));
        self.read = log.len();
    }

    fn conversation(&self, ui: &mut Ui, view: &mut View<'_>) {
        let only = view.selected.filter(|_| self.is_narrowed);
        let heard = self.heard.iter().filter(|it| only.is_none_or(|id| it.incident == id));
        let latest: Vec<_> = heard.rev().take(SHOWN).collect();
        if latest.is_empty() {
            ui.label(widgets::quiet("Once a unit is sent, its crew reports here."));
            return;
        }
        let area = egui::ScrollArea::vertical().id_salt("radio").min_scrolled_height(0.0);
        area.auto_shrink(false).stick_to_bottom(true).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            latest.into_iter().rev().for_each(|it| line(ui, view, it));
        });
    }
}

/// Draws one transmission, if it is in sight. A click on it selects its incident.
fn line(ui: &mut Ui, view: &mut View<'_>, said: &Transmission) {
    let (palette, name) = (palette(ui), said.voice.name(view.centre()));
    let ink = if matches!(said.voice, Voice::Crew(_)) { palette.text } else { palette.quiet };
    let mut job = LayoutJob::default();
    job.append(&name, 0.0, TextFormat::simple(bold(SMALL + 0.5), ink));
    job.append(&said.words, 6.0, TextFormat::simple(regular(SMALL + 0.5), ink));
    job.wrap.max_width = ui.available_width() - TIME_WIDTH;
    let galley = ui.painter().layout_job(job);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), galley.size().y), Sense::CLICK);
    if !ui.is_rect_visible(rect) {
        return;
    }
    response
        .widget_info(|| WidgetInfo::labeled(Role::ListItem, true, format!("{name} says: {}", said.words)));
    let time = view.exercise.local_time(said.at).format("%H:%M");
    let first_line = rect.with_max_y(rect.top() + 15.0);
    widgets::paint_text(ui, first_line, Align::Min, time, regular(SMALL - 1.0), palette.quiet);
    ui.painter().galley(rect.min + vec2(TIME_WIDTH, 0.0), galley, ink);
    if response.clicked() {
        view.ask(Intent::Select(said.incident));
    }
}

/// Draws a crew's request, with the button that meets it. `others` more crews are waiting.
fn caller(ui: &mut Ui, view: &mut View<'_>, incident: &Incident, calling: Calling, others: usize) {
    let centre = view.centre();
    let more = if others == 0 { String::new() } else { format!("  ({others} more calling)") };
    let words = radio::request_words(centre, incident, calling.request);
    let words = format!("{}, on {}: {words}{more}", centre.call_sign(calling.unit), incident.id);
    widgets::card(ui, palette(ui).selected, |ui| {
        widgets::split_row(
            ui,
            |ui| answer_button(ui, view, incident, calling),
            |ui| _ = ui.add(egui::Label::new(widgets::strong(words, SMALL + 0.5)).wrap()),
        );
    });
}

/// Draws the button that does what a crew asks, and selects their incident for whatever has to follow.
pub fn answer_button(ui: &mut Ui, view: &mut View<'_>, incident: &Incident, calling: Calling) {
    let label = match calling.request {
        Request::Answer(Message::Lost) => "Give directions",
        Request::Answer(Message::AskingFor(_) | Message::BrokenDown) => "Acknowledge",
        Request::PreAlert(_) => "Pre-alert",
    };
    let key = key_of(ui, Verb::Roger).unwrap_or_default();
    if widgets::button(ui, label, None, true).on_hover_text(key).clicked() {
        view.act(incident, calling.into());
        view.ask(Intent::Select(incident.id));
    }
}
