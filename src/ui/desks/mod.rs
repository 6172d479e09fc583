//! The screen of a running exercise: the desks, the bars above and below them, and their state.

mod banners;
mod chooser;
mod coach;
mod command_line;
mod connection;
mod intents;
mod scrubber;
mod top_bar;
mod view;

use std::time::Duration;

use egui::{Key, Rect, Ui};

use super::audio::Audio;
use super::debrief::Scene;
use super::debrief::figures::LiveFigures;
use super::trainer::TrainersDesk;
use super::wall::Wall;
use crate::centre::{Disruption, Mode, Post};
use crate::store::Settings;
pub use scrubber::Landmark;
pub use view::{Desk, Focus, Hearing, Intent, View};

use self::chooser::Chooser;
use self::command_line::CommandLine;
use super::app::Request;
use super::call::CallDesk;
use super::dispatch::DispatchDesk;
use super::keys::take_verbs;
use super::map::Map;
use super::rescue::Rescue;
use super::theme::GAP;
use super::{TITLE, widgets};
use crate::centre::{Action, Command, Field, IncidentId, Role};
use crate::exercise::Exercise;
use crate::language::Verb;
use crate::store::FileError;

/// Narrower than this, the window shows one desk at a time.
const BOTH_DESKS_WIDTH: f32 = 1180.0;
/// From this width up, the map lies between the two desks.
const ROOM_FOR_ALL: f32 = 1800.0;
/// A word that could start a harmless phrase waits this long for the next one.
const TYPING_PAUSE: f64 = 1.0;

pub struct Desks {
    exercise: Exercise,
    /// One of the verbs that lay the desks out.
    layout: Verb,
    /// The desk that was last worked at.
    active: Desk,
    selected: Option<IncidentId>,
    call: CallDesk,
    dispatch: DispatchDesk,
    map: Map,
    trainer: TrainersDesk,
    wall: Wall,
    online: Option<super::online::Online>,
    /// As the desks were last laid out for it.
    post: Post,
    callers_desk: super::online::caller::CallersDesk,
    figures: LiveFigures,
    /// In a replay.
    landmarks: Vec<Landmark>,
    has_wall_window: bool,
    banners: banners::Banners,
    hearing: Hearing,
    /// How much of the log has been sounded.
    sounded: usize,
    chooser: Option<Chooser>,
    command_line: CommandLine,
    /// A refusal or a warning, and the window's time when it came.
    notice: Option<(String, Option<f64>)>,
    rescue: Rescue,
    wanted_focus: Option<Focus>,
    /// The field with words that have not been read as finished, and when it was last typed in.
    unsettled: Option<(IncidentId, Field, f64)>,
    /// The window's clock at the last tick, in seconds.
    time: Option<f64>,
}

impl Desks {
    pub fn new(exercise: Exercise, warning: Option<String>, unsaved: Option<FileError>) -> Self {
        let state = &exercise.centre().state;
        let has_desk = exercise.scenario().is_some() && state.conduct.mode == Mode::Practice;
        let (layout, active) = match [Role::CallTaker, Role::Dispatcher].map(|it| state.is_automatic(it)) {
            [true, true] if has_desk && exercise.centre().backstage.planned() > 0 => {
                (Verb::TrainersDesk, Desk::Trainer)
            }
            [true, _] => (Verb::DispatchDesk, Desk::Dispatch),
            [false, _] => (Verb::BothDesks, Desk::Call),
        };
        Self {
            sounded: exercise.log().len(),
            banners: banners::Banners::after(&state.conduct),
            exercise,
            trainer: TrainersDesk::default(),
            wall: Wall::default(),
            online: None,
            post: Post::Alone,
            callers_desk: Default::default(),
            figures: LiveFigures::default(),
            landmarks: Vec::new(),
            has_wall_window: false,
            hearing: Hearing { has_voice: false, captions: true },
            layout,
            active,
            selected: None,
            call: CallDesk::default(),
            dispatch: DispatchDesk::default(),
            map: Map::default(),
            chooser: None,
            command_line: CommandLine::default(),
            notice: warning.map(|warning| (warning, None)),
            rescue: Rescue::new(unsaved),
            wanted_focus: None,
            unsettled: None,
            time: None,
        }
    }

    /// It comes back paused, so that nobody loses time while they get their bearings.
    pub fn resumed(exercise: Exercise, loss: Option<String>, unsaved: Option<FileError>) -> Self {
        let mut desks = Self::new(exercise, None, unsaved);
        if let Some(call) = desks.exercise.centre().state.call_of(desks.exercise.seat).map(|call| call.id) {
            for field in [Field::Address, Field::Words, Field::Notes] {
                desks.submit(&Command::Incident(call, Action::Settle(field)));
            }
        }
        if desks.exercise.centre().state.conduct.mode == Mode::Practice {
            desks.submit(&Command::Pause(true));
        }
        desks.go_to_next_step();
        desks.notice = loss.map(|loss| (loss, None));
        desks
    }

    pub fn replaying(replay: Exercise, landmarks: Vec<Landmark>, scene: Scene) -> Self {
        let mut desks = Self { landmarks, ..Self::new(replay, None, None) };
        desks.watch(scene);
        desks
    }

    pub fn into_exercise(mut self) -> (Exercise, Option<FileError>) {
        self.settle();
        (self.exercise, self.rescue.unsaved)
    }

    fn is_replay(&self) -> bool {
        self.exercise.replay_ends().is_some()
    }

    fn watch(&mut self, scene: Scene) {
        self.exercise.seek(scene.at);
        self.sounded = self.exercise.log().len();
        self.selected = scene.incident.or(self.selected);
        self.dispatch.reveal_selection();
        if let Some((seat, role)) = scene.seat {
            self.exercise.seat = seat;
            (self.layout, self.active) = if role == Role::CallTaker {
                (Verb::BothDesks, Desk::Call)
            } else {
                (Verb::DispatchDesk, Desk::Dispatch)
            };
        }
    }

    pub fn exercise(&self) -> &Exercise {
        &self.exercise
    }

    pub fn close(&mut self) -> Result<(), FileError> {
        self.settle();
        self.exercise.close()?;
        self.rescue.unsaved.clone().map_or(Ok(()), Err)
    }

    pub fn tick(&mut self, ctx: &egui::Context) {
        self.pump();
        if let Some(news) = self.rescue.hand_over(&mut self.exercise) {
            self.notice = Some((news, None));
        }
        let now = ctx.input(|input| input.time);
        let passed = self.time.replace(now).map_or(0.0, |before| now - before);
        self.exercise.tick(Duration::try_from_secs_f64(passed).unwrap_or_default());
        match self.unsettled.map(|(_, _, at)| at + TYPING_PAUSE - now) {
            Some(left) if left > 0.0 => ctx.request_repaint_after_secs(left as f32),
            Some(_) => self.settle(),
            None => {}
        }
        let state = &self.exercise.centre().state;
        match self.exercise.speed() {
            // The host's news wakes the window.
            _ if self.online.is_some() => ctx.request_repaint_after_secs(0.5),
            0 => {}
            // On the half second of the exercise's clock, so that its digits change evenly.
            1 => {
                ctx.request_repaint_after(Duration::from_millis(520 - state.now.elapsed().as_millis() % 500))
            }
            _ => ctx.request_repaint_after(Duration::from_millis(100)),
        }
    }

    pub fn sound_on(&mut self, audio: &mut Audio, settings: &Settings) {
        let log = self.exercise.log();
        let news = log.get(std::mem::replace(&mut self.sounded, log.len())..).unwrap_or_default();
        let has_voice = settings.sound && audio.has_voice();
        self.hearing = Hearing { has_voice, captions: settings.captions || !has_voice };
        if !settings.sound {
            return audio.hush();
        }
        audio.play(&self.exercise, self.exercise.seat, news);
        if self.notice.is_none() {
            self.notice = audio.take_trouble().map(|trouble| (trouble, None));
        }
    }

    pub fn show(&mut self, ui: &mut Ui, verbs: &[Verb], requests: &mut Vec<Request>) {
        if (self.chooser.is_some() || self.notice.is_some()) && widgets::take_key(ui, Key::Escape) {
            self.carry_out(Intent::Dismiss, requests);
        }
        self.call.note_focus(ui);
        if self.is_replay() {
            requests.extend(widgets::take_key(ui, Key::Escape).then_some(Request::Home));
            self.next_focus().into_iter().for_each(|focus| self.call.make_room_for(focus));
        }
        for verb in verbs {
            self.carry_out(Intent::Invoke(*verb, None), requests);
        }
        self.keep_a_selection();
        self.settle_if_left(ui);
        if widgets::keyboard_is_free(ui) && !self.is_replay() {
            self.wanted_focus = self.wanted_focus.or_else(|| self.resting_focus());
        }

        let mut intents = Vec::new();
        self.draw(ui, &mut intents);
        if self.layout == Verb::SecondWindow {
            self.draw_second_window(ui, &mut intents);
        }
        if self.has_wall_window {
            self.draw_wall_window(ui, &mut intents);
        }
        if !intents.is_empty() {
            ui.request_repaint();
        }
        for intent in intents {
            self.carry_out(intent, requests);
        }
        self.pump();
    }

    fn give_focus(&mut self, ui: &Ui, is_here: impl Fn(Desk) -> bool) {
        let Some(focus) = self.wanted_focus.take_if(|focus| is_here(focus.desk().unwrap_or(self.active)))
        else {
            return;
        };
        ui.memory_mut(|memory| memory.request_focus(focus.id()));
        if let (Focus::Field(field), Some(call)) =
            (focus, self.exercise.centre().state.call_of(self.exercise.seat))
        {
            widgets::move_cursor_to_end(ui, focus.id(), call.text(field));
        }
        if self.layout == Verb::SecondWindow && !ui.input(|input| input.focused) {
            ui.send_viewport_cmd(egui::ViewportCommand::Focus);
        }
    }

    fn draw(&mut self, ui: &mut Ui, intents: &mut Vec<Intent>) {
        let two_windows = self.layout == Verb::SecondWindow;
        let command_line_here = self.wanted_focus == Some(Focus::CommandLine);
        self.give_focus(ui, |desk| !two_windows || desk == Desk::Call || command_line_here);

        let mut view =
            View { exercise: &self.exercise, selected: self.selected, hearing: self.hearing, intents };
        top_bar::show(ui, &mut view, self.layout);
        if self.rescue.failure(&self.exercise).is_some() {
            banners::strip(ui, "unsaved", |ui| self.rescue.show(ui, &self.exercise));
        }
        self.online.iter().for_each(|online| connection::show(ui, &mut view, online));
        self.banners.show(ui, &mut view, self.layout == Verb::Wall);
        coach::show(ui, &view, self.call.last_focus);
        self.command_line.show(ui, &mut view, &mut self.notice);
        self.exercise
            .replay_ends()
            .into_iter()
            .for_each(|end| scrubber::show(ui, &mut view, &self.landmarks, end));
        egui::CentralPanel::no_frame().show(ui, |ui| {
            let room = fill_with_ground(ui);
            if self.layout == Verb::Wall && self.chooser.is_none() {
                return self.wall.show(ui, room, &mut view);
            }
            if self.layout == Verb::Figures && self.chooser.is_none() {
                return widgets::within(ui, room, |ui| self.figures.show(ui, &self.exercise));
            }
            let state = &self.exercise.centre().state;
            let is_talking = state.call_of(self.exercise.seat).is_some_and(|it| !it.talk().is_empty());
            let (desks, map) = arrange(self.layout, self.active, is_talking, room);
            map.into_iter().for_each(|rect| show_map(&mut self.map, ui, rect, &mut view));
            for (desk, rect) in desks {
                if ui.rect_contains_pointer(rect) && ui.input(|input| input.pointer.any_pressed()) {
                    self.active = desk;
                }
                let chooser = self.chooser.as_mut().filter(|chooser| chooser.desk == desk);
                let chooser =
                    chooser.map(|chooser| |ui: &mut Ui, view: &mut View<'_>| chooser.show(ui, view));
                match desk {
                    Desk::Call => self.call.show(ui, rect, &mut view, chooser),
                    Desk::Dispatch => self.dispatch.show(ui, rect, &mut view, chooser),
                    Desk::Trainer if self.post == Post::Caller && chooser.is_none() => {
                        self.callers_desk.show(
                            ui,
                            rect,
                            &mut view,
                            self.online.as_ref().map_or(&[], |it| &it.guest.sheets),
                        );
                    }
                    Desk::Trainer if !view.has_trainers_desk() => widgets::pane(ui, rect, |ui| {
                        chooser.into_iter().for_each(|mut chooser| chooser(ui, &mut view))
                    }),
                    Desk::Trainer => self.trainer.show(ui, rect, &mut view, chooser),
                    Desk::Clinical => super::clinical::show(ui, rect, &mut view, chooser),
                }
            }
        });
    }

    fn draw_wall_window(&mut self, ui: &Ui, intents: &mut Vec<Intent>) {
        let window = egui::ViewportBuilder::default()
            .with_title(format!("{TITLE}: wall"))
            .with_inner_size([1280.0, 720.0]);
        ui.show_viewport_immediate(egui::ViewportId::from_hash_of("wall"), window, |ui, _| {
            intents.extend(
                ui.input(|input| input.viewport().close_requested()).then_some(Intent::WallWindow(false)),
            );
            let mut view =
                View { exercise: &self.exercise, selected: self.selected, hearing: self.hearing, intents };
            widgets::screen(ui, |ui| self.wall.show(ui, ui.max_rect(), &mut view));
        });
    }

    fn draw_second_window(&mut self, ui: &Ui, intents: &mut Vec<Intent>) {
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
            let mut view =
                View { exercise: &self.exercise, selected: self.selected, hearing: self.hearing, intents };
            top_bar::show(ui, &mut view, self.layout);
            command_line::status_bar(ui, &view, &self.notice);
            egui::CentralPanel::no_frame().show(ui, |ui| {
                let room = fill_with_ground(ui);
                let chooser = self.chooser.as_mut().filter(|chooser| chooser.desk == Desk::Dispatch);
                let chooser =
                    chooser.map(|chooser| |ui: &mut Ui, view: &mut View<'_>| chooser.show(ui, view));
                let (desks, map) = arrange(Verb::DispatchDesk, Desk::Dispatch, false, room);
                map.into_iter().for_each(|rect| show_map(&mut self.map, ui, rect, &mut view));
                self.dispatch.show(ui, desks.first().map_or(room, |(_, rect)| *rect), &mut view, chooser);
            });
        });
    }
}

fn show_map(map: &mut Map, ui: &mut Ui, rect: Rect, view: &mut View<'_>) {
    if view.centre().state.conduct.has(Disruption::SystemDown) {
        return widgets::pane(ui, rect, |ui| {
            widgets::empty_state(ui, "The map is down", "Work from the unit board and what you know.")
        });
    }
    map.show(ui, rect, view);
}

/// Gives the room that the panes have.
fn fill_with_ground(ui: &Ui) -> Rect {
    ui.painter().rect_filled(ui.max_rect(), 0, ui.visuals().panel_fill);
    ui.max_rect().shrink2(egui::vec2(GAP, 0.0))
}

/// Where each desk goes, and the map if there is room for it.
fn arrange(layout: Verb, active: Desk, is_talking: bool, room: Rect) -> (Vec<(Desk, Rect)>, Option<Rect>) {
    let split = |rect: Rect, width: f32| {
        let (left, right) = rect.split_left_right_at_x((rect.left() + width).round());
        (left, right.with_min_x(right.left() + GAP))
    };
    let width = room.width() + 2.0 * GAP;
    match layout {
        Verb::Map => (Vec::new(), Some(room)),
        Verb::BothDesks if width < BOTH_DESKS_WIDTH => (vec![(active, room)], None),
        // The conversation needs a pane of its own.
        Verb::BothDesks if is_talking && width < ROOM_FOR_ALL => (vec![(active, room)], None),
        Verb::BothDesks if is_talking => {
            let (call, dispatch) = split(room, room.width() * 0.48);
            (vec![(Desk::Call, call), (Desk::Dispatch, dispatch)], None)
        }
        Verb::BothDesks if width < ROOM_FOR_ALL => {
            let (call, dispatch) = split(room, (room.width() * 0.345).max(460.0));
            (vec![(Desk::Call, call), (Desk::Dispatch, dispatch)], None)
        }
        Verb::BothDesks => {
            let (call, rest) = split(room, room.width() * 0.27);
            let (map, dispatch) = split(rest, room.width() * 0.26);
            (vec![(Desk::Call, call), (Desk::Dispatch, dispatch)], Some(map))
        }
        Verb::DispatchDesk if width < BOTH_DESKS_WIDTH => (vec![(Desk::Dispatch, room)], None),
        Verb::DispatchDesk => {
            let (map, dispatch) = split(room, (room.width() - 860.0).clamp(400.0, room.width() * 0.45));
            (vec![(Desk::Dispatch, dispatch)], Some(map))
        }
        Verb::Figures => (vec![(active, room)], None),
        Verb::TrainersDesk | Verb::Wall => (vec![(Desk::Trainer, room)], None),
        Verb::ClinicalDesk => (vec![(Desk::Clinical, room)], None),
        _ => (vec![(Desk::Call, room)], None),
    }
}
