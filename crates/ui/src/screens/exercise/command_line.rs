//! The bar along the bottom: the command line, the latest news, and any refusal.

use dispatch_engine::room::Seat;
use dispatch_engine::room::describe::narrate;
use dispatch_engine::room::incident::Change;
use dispatch_engine::room::state::{Event, events};
use dispatch_exercise::commands::{CATALOGUE, Verb, parse};
use dispatch_rules::TRAINING_ONLY;
use egui::{Align2, Color32, Key, Margin, Rect, Sense, Ui, vec2};

use super::chooser::choice_rows;
use crate::pane::{Focus, Intent, View};
use crate::theme::{BODY, GAP, ROW_HEIGHT, SMALL, Tone, bold};
use crate::widgets;
use crate::widgets::keymap::key_of;

const HEIGHT: f32 = 38.0;
/// The width of the command line while it is in use, and while it is not.
const WIDTH: f32 = 620.0;
const NARROWEST: f32 = 190.0;
/// The free width that the rule set's name needs. With less, the latest news matters more.
const ROOM_FOR_THE_RULES: f32 = 850.0;
const NOTICE_SECONDS: f64 = 12.0;

/// The command line, with what has been typed in it.
#[derive(Default)]
pub struct CommandLine {
    text: String,
    /// The highlighted completion. It is set once the arrows have been used, so that Enter takes it.
    highlight: Option<usize>,
    done: bool,
    pointer_on_choices: bool,
}

/// Draws the bar, with a control of `left_width` at its left end. It returns whether `notice` was clicked.
///
/// A notice takes the place of the news, so that it covers nothing. The bar grows if it needs more lines.
fn bar(
    ui: &mut Ui,
    view: &View<'_>,
    notice: Option<&str>,
    left_width: f32,
    left: impl FnOnce(&mut Ui),
) -> bool {
    let measure =
        |text: &str, size, width| ui.painter().layout(text.into(), bold(size), Color32::WHITE, width).size();
    let right_width = measure(TRAINING_ONLY, SMALL, f32::INFINITY).x;
    let notice_width = (ui.available_width() - left_width - right_width - 7.0 * GAP).max(2.0 * NARROWEST);
    let notice_height = notice.map_or(0.0, |it| {
        measure(it, BODY, notice_width - widgets::CALLOUT_MARGINS.x).y + widgets::CALLOUT_MARGINS.y
    });
    let frame = egui::Frame::NONE.fill(ui.visuals().panel_fill).inner_margin(Margin::symmetric(GAP as i8, 5));
    let panel = egui::Panel::bottom("status").exact_size(HEIGHT.max(notice_height + 8.0)).frame(frame);
    let shown = panel.show_separator_line(false).resizable(false).show(ui, |ui| {
        let room = ui.max_rect();
        widgets::within(ui, room.with_min_y(room.bottom() - (HEIGHT - 10.0)), |ui| {
            widgets::split_row(
                ui,
                |ui| {
                    ui.add_space(GAP);
                    ui.label(widgets::strong(TRAINING_ONLY, SMALL));
                    ui.add_space(GAP);
                    // The notice of it goes at the next key, so this stays.
                    if notice.is_none() && view.hearing.has_failed {
                        widgets::flag(ui, "NO SOUND", 20.0, Tone::Warning);
                    }
                    if notice.is_none() && ui.available_width() > ROOM_FOR_THE_RULES {
                        let rules = &view.centre().rules;
                        ui.label(widgets::quiet(rules.describe())).on_hover_text(&rules.table().notice);
                    }
                },
                |ui| {
                    left(ui);
                    if let Some(news) =
                        latest_news(view).filter(|_| notice.is_none() && ui.available_width() > 100.0)
                    {
                        ui.add_space(GAP);
                        ui.label(widgets::quiet(news));
                    }
                },
            );
        });
        let corner = room.left_top() + vec2(left_width + 2.0 * GAP, -1.0);
        let place = Rect::from_min_size(corner, vec2(notice_width, notice_height));
        notice.is_some_and(|text| {
            widgets::within(ui, place, |ui| widgets::alert(ui, text));
            ui.interact(place, ui.scope_id().with("notice"), Sense::CLICK).clicked()
        })
    });
    shown.inner
}

fn latest_news(view: &View<'_>) -> Option<String> {
    let latest = events(view.exercise.log()).rev().take(50);
    let is_news = |event: &Event| match event {
        // A caller's words and the answers are for the call, where captions may be off.
        Event::Incident(_, Change::Spoke(_) | Change::Replied(_)) => false,
        // Each answer that a colleague records would crowd out what matters at this desk.
        Event::Incident(id, _) => {
            view.centre().state.incident(*id).is_none_or(|it| it.call.taken_by != Some(Seat::AUTOMATIC))
        }
        _ => true,
    };
    latest.filter(|(_, it)| is_news(it)).find_map(|(at, event)| {
        let (time, words) =
            (view.exercise.local_time(at).format("%H:%M:%S"), narrate::event(view.centre(), event)?);
        let about = event.incident().map(|id| format!("{id}   ")).unwrap_or_default();
        Some(format!("{time}   {about}{words}"))
    })
}

/// Draws the bar without its command line, for the second window.
pub fn status_bar(ui: &mut Ui, view: &View<'_>, notice: &Option<(String, Option<f64>)>) {
    bar(ui, view, notice.as_ref().map(|(text, _)| text.as_str()), 0.0, |_| {});
}

impl CommandLine {
    /// Empties the line once it has been dealt with. It gives up the focus unless `keeps_the_keyboard`.
    pub fn clear(&mut self, keeps_the_keyboard: bool) {
        self.done = !self.text.is_empty() && !keeps_the_keyboard;
        (self.text, self.highlight) = (String::new(), None);
    }

    /// Draws the bar, the completions and the notice. The notice is cleared when it is clicked or grows old.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View<'_>, notice: &mut Option<(String, Option<f64>)>) {
        let id = Focus::CommandLine.id();
        if std::mem::take(&mut self.done) {
            ui.memory_mut(|memory| memory.surrender_focus(id));
        }
        let active = widgets::has_focus(ui, id) || std::mem::take(&mut self.pointer_on_choices);
        if active {
            self.complete(ui, view);
        }
        let text = notice.as_ref().map(|(text, _)| text.as_str());
        let widest = if text.is_some() { WIDTH.min(ui.available_width() / 4.0) } else { WIDTH };
        let width = if active || !self.text.is_empty() { widest } else { NARROWEST };
        let is_clicked = bar(ui, view, text, width, |ui| {
            let hint =
                format!("Command line   {}", key_of(ui, Verb::CommandLine).as_deref().unwrap_or_default());

            let field =
                widgets::text_field(&mut self.text, id).hint_text(hint).desired_width(width).return_key(None);
            if ui.add(field).accessible_name("Command line").changed() {
                self.highlight = None;
            }
        });

        let now = ui.input(|input| input.time);
        if let Some((_, since)) = notice {
            let left = *since.get_or_insert(now) + NOTICE_SECONDS - now;
            ui.request_repaint_after_secs(left as f32);
            if is_clicked || left <= 0.0 {
                *notice = None;
            }
        }
    }

    /// Offers what could be typed next.
    fn complete(&mut self, ui: &Ui, view: &mut View<'_>) {
        let mut parsed = parse(&self.text, view.scope());
        for choice in parsed.prompt.iter_mut().flat_map(|it| &mut it.choices) {
            let entry = CATALOGUE.iter().find(|it| it.word == choice.word && it.label == choice.label);
            if let Some(key) = entry.and_then(|it| key_of(ui, it.verb)) {
                choice.detail = key;
            }
        }
        let choices = parsed.prompt.as_ref().map_or(&[][..], |prompt| &prompt.choices);
        let mut highlight = self.highlight.unwrap_or(0);
        let moved = widgets::arrow_through(ui, &mut highlight, choices.len());
        self.highlight = if moved { Some(highlight) } else { self.highlight };

        let entered = widgets::take_key(ui, Key::Enter);
        let half_typed = parsed.step.as_ref().is_err_and(|problem| !problem.unfinished);
        let takes_choice =
            widgets::take_key(ui, Key::Tab) || (entered && (self.highlight.is_some() || half_typed));
        let mut chosen = choices.get(highlight).filter(|_| takes_choice);

        if let Some(prompt) = &parsed.prompt {
            let area = egui::Area::new(ui.scope_id().with("completions")).order(egui::Order::Foreground);
            let shown = area.anchor(Align2::LEFT_BOTTOM, vec2(GAP, -HEIGHT)).show(ui, |ui| {
                egui::Frame::popup(ui.style()).show(ui, |ui| {
                    ui.set_width(WIDTH - 2.0 * GAP);
                    let hint = parsed
                        .invocation
                        .as_ref()
                        .map_or("Tab completes, Enter runs".into(), |it| it.verb.entry().usage());
                    widgets::split_row(
                        ui,
                        |ui| _ = ui.label(widgets::quiet(hint)),
                        |ui| _ = ui.label(&prompt.question),
                    );
                    let (_, rect) = ui
                        .allocate_space(vec2(ui.available_width(), choices.len().min(9) as f32 * ROW_HEIGHT));
                    widgets::within(ui, rect, |ui| {
                        choice_rows(ui, &view.centre().rules, choices, highlight, moved, true)
                    })
                })
            });
            chosen = chosen.or(shown.inner.inner);

            self.pointer_on_choices =
                shown.response.contains_pointer() && ui.input(|input| input.pointer.any_down());
        }
        match parsed.prompt.as_ref().zip(chosen) {
            Some((prompt, choice)) => {
                (self.text, self.highlight) = (prompt.complete(&self.text, choice), None);
                widgets::move_cursor_to_end(ui, Focus::CommandLine.id(), &self.text);
                view.ask(Intent::Focus(Focus::CommandLine));
            }
            None if entered && !self.text.trim().is_empty() => view.ask(Intent::Typed(self.text.clone())),
            None => {}
        }
    }
}
