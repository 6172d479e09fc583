//! What is put to the whole room, above the desks: a discussion, a failure and messages.

use dispatch_engine::room::state::{Disruption, ExerciseControl};
use dispatch_engine::room::{Command, Reason};
use egui::{Key, Label, Margin, RichText, Ui};

use super::layout::Layout;
use crate::pane::{Focus, Intent, View};
use crate::theme::{BODY, GAP, palette};
use crate::{theme, widgets};

/// The banners above the desks, with the notices that this seat has not yet put away.
#[derive(Default)]
pub struct Banners {
    /// How many of the room's notices have come so far.
    seen: usize,
    /// The indexes of the notices that have not been put away.
    unread: Vec<usize>,
    decision: String,
}

/// Draws `contents` in a strip across the window, under the strips already drawn.
pub(super) fn strip(ui: &mut Ui, name: &'static str, contents: impl FnOnce(&mut Ui)) {
    let margin = Margin { left: GAP as i8, right: GAP as i8, top: 0, bottom: GAP as i8 };
    let frame = egui::Frame::NONE.fill(ui.visuals().panel_fill).inner_margin(margin);
    egui::Panel::top(name).frame(frame).show_separator_line(false).resizable(false).show(ui, contents);
}

impl Banners {
    /// Makes the banners for an exercise being opened. Of its earlier notices, only the latest is shown.
    pub fn after(control: &ExerciseControl) -> Self {
        Self { seen: control.notices.len().saturating_sub(1), ..Self::default() }
    }

    /// Draws the banners. It leaves out what the wall shows in its own large type, and what an agency's log
    /// has.
    pub fn show(&mut self, ui: &mut Ui, view: &mut View<'_>, layout: Layout) {
        let on_the_wall = layout == Layout::Wall;
        let control = &view.centre().state.control;
        if let Some(question) = control.open_discussion() {
            strip(ui, "discussion", |ui| {
                widgets::card(ui, palette(ui).selected, |ui| {
                    self.discussion(ui, view, Some(question).filter(|_| !on_the_wall))
                })
            });
        }
        if control.has(Disruption::SystemDown) && !on_the_wall {
            strip(ui, "failure", |ui| {
                widgets::callout(
                    ui,
                    theme::Tone::Critical,
                    &format!("{}.", Disruption::SystemDown.describe(&view.centre().region, true)),
                );
            });
        }
        self.unread.extend(std::mem::replace(&mut self.seen, control.notices.len())..control.notices.len());
        // A replay can go back to before a notice.
        let seat = view.seat();
        self.unread.retain(|it| control.notices.get(*it).is_some_and(|(_, it)| seat.is_alerted_by(it)));
        if layout == Layout::MajorDesk && !seat.has_trainers_desk() {
            self.unread.retain(|it| control.notices[*it].1.to.is_some());
        }
        let Some((at, notice)) = self.unread.last().map(|it| &control.notices[*it]).filter(|_| !on_the_wall)
        else {
            return;
        };
        strip(ui, "message", |ui| {
            widgets::card(ui, palette(ui).selected, |ui| {
                let more = self.unread.len() - 1;
                let label = if more == 0 { "Noted".into() } else { format!("Noted: {more} more") };
                widgets::split_row(
                    ui,
                    |ui| {
                        if more > 1 && widgets::button(ui, "Clear all", None, false).clicked() {
                            self.unread.clear();
                        }
                        if widgets::button(ui, &label, None, false).clicked() {
                            self.unread.pop();
                        }
                    },
                    |ui| {
                        let from = format!(
                            "{}  {}",
                            view.exercise.local_time(*at).format("%H:%M"),
                            notice.heading()
                        );
                        ui.label(widgets::strong(from, BODY));
                        ui.add(Label::new(&notice.text).wrap());
                    },
                );
            });
        });
    }

    fn discussion(&mut self, ui: &mut Ui, view: &mut View<'_>, question: Option<&str>) {
        ui.label(widgets::caption("For discussion. The clock has stopped"));
        if let Some(it) = question {
            ui.label(RichText::new(it).font(theme::bold(theme::LARGE)));
        }
        if !view.seat().has_the_clock() {
            return;
        }
        let (id, mut clicked) = (Focus::Decision.id(), false);
        let entered = widgets::has_focus(ui, id) && widgets::take_key(ui, Key::Enter);
        widgets::split_row(
            ui,
            |ui| clicked = widgets::button(ui, "Record and carry on", Some("Enter"), true).clicked(),
            |ui| {
                ui.add(
                    widgets::text_field(&mut self.decision, id)
                        .hint_text("What the room has decided")
                        .char_limit(500),
                )
                .accessible_name("The room's decision");
            },
        );
        if entered || clicked {
            let decision = Reason::new(&std::mem::take(&mut self.decision))
                .unwrap_or(Reason::ours("No decision was recorded"));
            view.ask(Intent::Do(Command::Decide(decision)));
        }
    }
}
