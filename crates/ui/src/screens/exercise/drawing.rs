//! Draws the desks in the main window, and in the others that can be opened.

use dispatch_engine::room::Post;
use dispatch_exercise::commands::Verb;
use dispatch_exercise::session::Session;
use egui::{Key, Rect, Ui};

use super::layout::Layout;
use super::{Desks, banners, clock, coach, command_line, connection, scrubber, top_bar};
use crate::desks::clinical;
use crate::map::Map;
use crate::pane::{Desk, Focus, Intent, View};
use crate::theme::{GAP, TITLE};
use crate::widgets;
use crate::widgets::keys::take_verbs;

impl Desks {
    fn give_focus(&mut self, ui: &Ui, is_here: impl Fn(Desk) -> bool) {
        let Some(focus) = self.wanted_focus.take_if(|focus| is_here(focus.desk().unwrap_or(self.active)))
        else {
            return;
        };
        ui.memory_mut(|memory| memory.request_focus(focus.id()));
        if let (Focus::Field(field), Some(call)) =
            (focus, self.exercise.centre().state.call_of(self.exercise.seat))
        {
            widgets::move_cursor_to_end(ui, focus.id(), call.call.text(field));
        }
        if self.layout == Layout::SecondWindow && !ui.input(|input| input.focused) {
            ui.send_viewport_cmd(egui::ViewportCommand::Focus);
        }
    }

    /// Draws the main window: its bars, its banners and the desks of the layout.
    pub(super) fn draw(&mut self, ui: &mut Ui, intents: &mut Vec<Intent>) {
        let two_windows = self.layout == Layout::SecondWindow;
        let command_line_here = self.wanted_focus == Some(Focus::CommandLine);
        self.give_focus(ui, |desk| !two_windows || desk == Desk::Call || command_line_here);

        let (exercise, overview) = (&self.exercise, self.overview.for_now(&self.exercise));
        let mut view = View { exercise, overview, selected: self.selected, hearing: self.hearing, intents };
        top_bar::show(ui, &mut view, self.layout, self.active);
        if let Some(live) = exercise.live().filter(|it| self.rescue.failure(it).is_some()) {
            banners::strip(ui, "unsaved", |ui| self.rescue.show(ui, live));
        }
        if let Some(online) = &mut self.online {
            connection::show(ui, &mut view, online);
        }
        self.banners.show(ui, &mut view, self.layout);
        if let Some(wait) = self.wait {
            clock::banner(ui, &mut view, wait);
        }
        coach::show(ui, &view, self.call.last_focus);
        self.command_line.show(ui, &mut view, &mut self.notice);
        if !two_windows {
            let shows_the_desk = matches!(self.layout, Layout::DispatchDesk | Layout::BothDesks)
                && self.active == Desk::Dispatch;
            self.alarm.show(ui, &mut view, shows_the_desk);
        }

        if let Session::Replay(replay) = exercise {
            scrubber::show(ui, &mut view, &self.landmarks, self.watched, replay.end());
        }
        egui::CentralPanel::no_frame().show(ui, |ui| {
            let room = fill_with_ground(ui);
            if self.layout == Layout::Wall && self.chooser.is_none() {
                return self.wall.show(ui, room, &mut view);
            }
            if self.layout == Layout::Figures && self.chooser.is_none() {
                return widgets::within(ui, room, |ui| self.figures.show(ui, &self.exercise));
            }
            let state = &self.exercise.centre().state;
            let is_talking = state.call_of(self.exercise.seat).is_some_and(|it| !it.call.talk().is_empty());
            let (desks, mut map) = self.layout.arrange(self.active, is_talking, room);
            for (desk, rect) in desks {
                if ui.rect_contains_pointer(rect) && ui.input(|input| input.pointer.any_pressed()) {
                    self.active = desk;
                }
                let chooser = self.chooser.as_mut().filter(|chooser| chooser.desk == desk);
                // A question about the whole room is not put under one incident's heading.
                view.selected = self
                    .selected
                    .filter(|_| chooser.as_ref().is_none_or(|it| it.invocation.incident.is_some()));
                let chooser =
                    chooser.map(|chooser| |ui: &mut Ui, view: &mut View<'_>| chooser.show(ui, view));
                match desk {
                    Desk::Call => self.call.show(ui, rect, &mut view, chooser),
                    Desk::Dispatch => {
                        let own = self.dispatch.show(ui, rect, &mut view, chooser);
                        map = map.or(own);
                    }
                    Desk::Trainer if self.post == Post::Caller && chooser.is_none() => {
                        self.callers_desk.show(
                            ui,
                            rect,
                            &mut view,
                            self.online.as_ref().map_or(&[], |it| &it.client.briefings),
                        );
                    }
                    Desk::Trainer if !self.exercise.has_trainers_desk() => widgets::pane(ui, rect, |ui| {
                        if let Some(mut chooser) = chooser {
                            chooser(ui, &mut view);
                        }
                    }),
                    Desk::Trainer => self.trainer.show(ui, rect, &mut view, chooser),
                    Desk::Major => self.major.show(ui, rect, &mut view, chooser),
                    Desk::Clinical => clinical::show(ui, rect, &mut view, chooser),
                }
            }
            if let Some(rect) = map {
                view.selected = self.selected;
                show_map(&mut self.map, ui, rect, &mut view);
            }
        });
    }

    /// Draws the wall in a window of its own.
    pub(super) fn draw_wall_window(&mut self, ui: &Ui, intents: &mut Vec<Intent>) {
        let window = egui::ViewportBuilder::default()
            .with_title(format!("{TITLE}: wall"))
            .with_inner_size([1280.0, 720.0]);
        ui.show_viewport_immediate(egui::ViewportId::from_hash_of("wall"), window, |ui, _| {
            intents.extend(
                ui.input(|input| input.viewport().close_requested()).then_some(Intent::WallWindow(false)),
            );
            let (exercise, overview) = (&self.exercise, self.overview.for_now(&self.exercise));
            let mut view =
                View { exercise, overview, selected: self.selected, hearing: self.hearing, intents };
            widgets::screen(ui, |ui| self.wall.show(ui, ui.max_rect(), &mut view));
        });
    }

    /// Draws the dispatcher's desk in a window of its own.
    pub(super) fn draw_second_window(&mut self, ui: &Ui, intents: &mut Vec<Intent>) {
        let window = egui::ViewportBuilder::default()
            .with_title(format!("{TITLE}: dispatcher"))
            .with_inner_size([1366.0, 760.0]);
        ui.show_viewport_immediate(egui::ViewportId::from_hash_of("dispatcher"), window, |ui, _| {
            intents.extend(take_verbs(ui, |_| true).into_iter().map(|verb| Intent::Invoke(verb, None)));
            if ui.input(|input| input.viewport().close_requested()) {
                intents.push(Intent::Invoke(Verb::BothDesks, None));
            }
            if widgets::take_key(ui, Key::Escape) {
                intents.push(Intent::Dismiss);
            }
            self.give_focus(ui, |desk| desk == Desk::Dispatch);
            let (exercise, overview) = (&self.exercise, self.overview.for_now(&self.exercise));
            let mut view =
                View { exercise, overview, selected: self.selected, hearing: self.hearing, intents };
            top_bar::show(ui, &mut view, self.layout, self.active);
            command_line::status_bar(ui, &view, &self.notice);
            self.alarm.show(ui, &mut view, true);
            egui::CentralPanel::no_frame().show(ui, |ui| {
                let room = fill_with_ground(ui);
                let chooser = self.chooser.as_mut().filter(|chooser| chooser.desk == Desk::Dispatch);
                let chooser =
                    chooser.map(|chooser| |ui: &mut Ui, view: &mut View<'_>| chooser.show(ui, view));
                if let Some(rect) = self.dispatch.show(ui, room, &mut view, chooser) {
                    show_map(&mut self.map, ui, rect, &mut view);
                }
            });
        });
    }
}

fn show_map(map: &mut Map, ui: &mut Ui, rect: Rect, view: &mut View<'_>) {
    if !view.seat().has_map() {
        return widgets::pane(ui, rect, |ui| {
            widgets::empty_state(ui, "The map is down", "Work from the unit board and what you know.")
        });
    }
    map.show(ui, rect, view);
}

/// Paints the ground behind the panes, and returns the room that they have.
fn fill_with_ground(ui: &Ui) -> Rect {
    ui.painter().rect_filled(ui.max_rect(), 0, ui.visuals().panel_fill);
    ui.max_rect().shrink2(egui::vec2(GAP, 0.0))
}
