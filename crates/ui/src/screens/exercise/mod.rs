//! The screen of a running exercise: the desks, the bars above and below them, and their state.

mod alarm;
mod banners;
mod chooser;
mod clock;
mod coach;
mod command_line;
mod connection;
mod drawing;
mod intents;
mod layout;
mod menu;
mod scrubber;
mod sound;
mod steering;
mod steps;
mod top_bar;

use dispatch_engine::room::incident::{Field, IncidentId};
use dispatch_engine::room::state::Mode;
use dispatch_engine::room::{Action, Command, Post, Role};
use dispatch_exercise::commands::Verb;
use dispatch_exercise::files::FileError;
use dispatch_exercise::session::{Live, Replay, Session, Wait};
use egui::{Key, Ui};

use self::alarm::Alarm;
use self::banners::Banners;
use self::chooser::Chooser;
use self::command_line::CommandLine;
use self::layout::Layout;
use crate::desks::call::CallDesk;
use crate::desks::caller::CallersDesk;
use crate::desks::dispatch::DispatchDesk;
use crate::desks::major::MajorDesk;
use crate::desks::trainer::TrainersDesk;
use crate::desks::wall::Wall;
use crate::map::Map;
use crate::pane::{Desk, Focus, Hearing, Intent, KeptOverview};
use crate::request::{Landmark, Request, Scene};
use crate::screens::debrief::figures::LiveFigures;
use crate::screens::online::Online;
use crate::widgets;
use crate::widgets::rescue::Rescue;

/// The screen of an exercise that is being played or replayed.
pub struct Desks {
    exercise: Session,
    layout: Layout,
    /// The desk that was last worked at.
    active: Desk,
    selected: Option<IncidentId>,
    overview: KeptOverview,
    call: CallDesk,
    dispatch: DispatchDesk,
    map: Map,
    trainer: TrainersDesk,
    major: MajorDesk,
    wall: Wall,
    online: Option<Online>,
    /// This seat's post when the desks were last laid out, so that a move by the trainer is noticed.
    post: Post,
    callers_desk: CallersDesk,
    figures: LiveFigures,
    /// The marks on the scrubber. Only a replay has any.
    landmarks: Vec<Landmark>,
    /// The scene that a replay was last moved to.
    watched: Option<Scene>,
    has_wall_window: bool,
    banners: Banners,
    alarm: Alarm,
    hearing: Hearing,
    /// Words that have just been typed for the caller.
    typed: Option<String>,
    /// How many records of the log have been sounded.
    sounded: usize,
    chooser: Option<Chooser>,
    command_line: CommandLine,
    /// A refusal or a warning, and the window's time when it was first shown.
    notice: Option<(String, Option<f64>)>,
    rescue: Rescue,
    wanted_focus: Option<Focus>,
    /// The field with words that have not been read as finished, and when it was last typed in.
    unsettled: Option<(IncidentId, Field, f64)>,
    /// The window's clock at the last tick, in seconds.
    time: Option<f64>,
    /// The stretch of time that is being let pass.
    wait: Option<Wait>,
}

impl Desks {
    /// Shows an exercise on this machine. `unsaved` is why it has no journal, if it has none.
    pub fn new(live: Live, warning: Option<String>, unsaved: Option<FileError>) -> Self {
        Self::showing(Session::Live(Box::new(live)), warning, unsaved)
    }

    fn showing(exercise: Session, warning: Option<String>, unsaved: Option<FileError>) -> Self {
        let state = &exercise.centre().state;
        let has_desk = exercise.scenario().is_some() && state.control.mode == Mode::Practice;
        let (layout, active) = match [Role::CallTaker, Role::Dispatcher].map(|it| state.is_automatic(it)) {
            [true, true] if !state.is_automatic(Role::Clinician) => (Layout::ClinicalDesk, Desk::Clinical),
            [true, true] if has_desk && exercise.centre().trainer_state.planned() > 0 => {
                (Layout::TrainersDesk, Desk::Trainer)
            }
            [true, _] => (Layout::DispatchDesk, Desk::Dispatch),
            [false, _] => (Layout::BothDesks, Desk::Call),
        };
        Self {
            sounded: exercise.log().len(),
            banners: Banners::after(&state.control),
            alarm: Alarm::default(),
            exercise,
            trainer: TrainersDesk::default(),
            major: MajorDesk::default(),
            wall: Wall::default(),
            online: None,
            post: Post::Alone,
            callers_desk: CallersDesk::default(),
            figures: LiveFigures::default(),
            landmarks: Vec::new(),
            watched: None,
            has_wall_window: false,
            hearing: Hearing { captions: true, ..Hearing::default() },
            typed: None,
            layout,
            active,
            selected: None,
            overview: KeptOverview::default(),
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
            wait: None,
        }
    }

    /// Shows an exercise that is taken up again. In practice it is paused, so nobody loses time getting their
    /// bearings.
    pub fn resumed(exercise: Live, loss: Option<String>, unsaved: Option<FileError>) -> Self {
        let mut desks = Self::new(exercise, None, unsaved);
        if let Some(call) = desks.exercise.centre().state.call_of(desks.exercise.seat).map(|call| call.id) {
            for field in [Field::Address, Field::Words, Field::Notes] {
                desks.submit(&Command::Incident(call, Action::Settle(field)));
            }
        }
        if desks.exercise.centre().state.control.mode == Mode::Practice {
            desks.submit(&Command::Pause(true));
        }
        desks.go_to_next_step();
        desks.notice = loss.map(|loss| (loss, None));
        desks
    }

    /// Shows a replay, starting at `scene`.
    pub fn replaying(replay: Replay, landmarks: Vec<Landmark>, scene: Scene) -> Self {
        let mut desks = Self { landmarks, ..Self::showing(Session::Replay(Box::new(replay)), None, None) };
        desks.watch(scene);
        desks
    }

    /// Gives up the exercise, with why it has no journal if it has none.
    pub fn into_exercise(mut self) -> (Session, Option<FileError>) {
        self.settle();
        (self.exercise, self.rescue.unsaved)
    }

    fn is_replay(&self) -> bool {
        matches!(self.exercise, Session::Replay(_))
    }

    fn watch(&mut self, scene: Scene) {
        let Session::Replay(replay) = &mut self.exercise else { return };
        replay.seek(scene.at);
        self.watched = Some(scene);
        self.sounded = replay.log().len();
        self.selected = scene.incident.or(self.selected);
        self.dispatch.reveal_selection();
        if let Some((seat, role)) = scene.seat {
            replay.watch_from(seat);
            (self.layout, self.active) = match role {
                Role::CallTaker => (Layout::BothDesks, Desk::Call),
                Role::Dispatcher => (Layout::DispatchDesk, Desk::Dispatch),
                Role::Clinician => (Layout::ClinicalDesk, Desk::Clinical),
            };
        }
    }

    /// The exercise on show.
    pub fn exercise(&self) -> &Session {
        &self.exercise
    }

    /// Whether an exercise on this machine has no sound journal, so that leaving it would lose it.
    pub fn is_unsaved(&self) -> bool {
        self.exercise.live().is_some_and(|it| self.rescue.failure(it).is_some())
    }

    /// Closes the journal. It fails if the exercise was not all saved.
    pub fn close(&mut self) -> Result<(), FileError> {
        self.settle();
        if let Session::Live(live) = &mut self.exercise {
            live.close()?;
        }
        self.rescue.unsaved.clone().map_or(Ok(()), Err)
    }

    /// Draws one frame, and carries out its keys and intents.
    pub fn show(&mut self, ui: &mut Ui, verbs: &[Verb], requests: &mut Vec<Request>) {
        if (self.chooser.is_some() || self.notice.is_some())
            && self.wait.is_none()
            && widgets::take_key(ui, Key::Escape)
        {
            self.carry_out(Intent::Dismiss, requests);
        }
        self.call.note_focus(ui);
        if self.is_replay() {
            let leaves = self.wait.is_none() && widgets::take_key(ui, Key::Escape);
            requests.extend(leaves.then_some(Request::Home));
            if let Some(focus) = self.next_focus() {
                self.call.make_room_for(focus);
            }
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
        if self.layout == Layout::SecondWindow {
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
}
