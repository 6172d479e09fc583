//! Carries out what keys, buttons and the command line ask for.

use dispatch_engine::room::dispatch::ring_backs;
use dispatch_engine::room::guidance::next_step::NextStep;
use dispatch_engine::room::incident::{Field, Incident, IncidentId, RingBack, Speech};
use dispatch_engine::room::state::Pace;
use dispatch_engine::room::triage::picture;
use dispatch_engine::room::{Action, Command, Post, Role};
use dispatch_exercise::commands::{Group, Invocation, Parsed, Scope, Verb, parse};
use dispatch_geo::Match;
use dispatch_rules::call_taking::instructions::StepId;
use egui::Ui;

use super::Desks;
use super::chooser::Chooser;
use super::layout::Layout;
use crate::pane::{self, Desk, Focus, Intent};
use crate::request::Request;
use crate::widgets;

impl Desks {
    /// The call that this seat is on.
    pub(super) fn own_call(&self) -> Option<&Incident> {
        self.exercise.centre().state.call_of(self.exercise.seat)
    }

    fn scope(&self) -> Scope<'_> {
        pane::scope(&self.exercise, self.selected)
    }

    /// Does what a pane or a key has asked for.
    pub(super) fn carry_out(&mut self, intent: Intent, requests: &mut Vec<Request>) {
        match intent {
            Intent::Do(command) => _ = self.submit(&command),
            Intent::Invoke(verb, incident) => self.invoke(verb, incident, requests),
            Intent::Begin(invocation) => self.run(|scope| invocation.read(scope), requests),
            Intent::Typed(line) => self.run(|scope| parse(&line, scope), requests),
            Intent::Select(id) => {
                self.selected = Some(id);
                self.dispatch.reveal_selection();
            }
            Intent::CallFrom(place) => self.call_from(place),
            Intent::Focus(focus) => self.focus(focus),
            Intent::NextStep => {
                self.settle();
                self.go_to_next_step();
            }
            Intent::Answered { was_due } => self.go_on_from_an_answer(was_due.as_ref()),
            Intent::WordsTyped => self.go_on_from_the_words(),
            Intent::SearchCodes(typed) => {
                self.call.search_codes(typed);
                self.focus(Focus::Code);
            }
            Intent::BackToTheForm => {
                if let Some(focus) = self.call.last_focus {
                    self.focus(focus);
                }
            }
            Intent::Watch(scene) => self.watch(scene),
            Intent::TryAgain => requests.push(Request::TryAgain(self.exercise.centre().state.now)),
            Intent::SwitchCaptions => requests.push(Request::Change(|settings| settings.captions ^= true)),
            Intent::Say(words) => self.typed = Some(words),
            Intent::SetUpVoice => requests.push(Request::VoiceSettings),
            Intent::WallWindow(open) => self.has_wall_window = open,
            Intent::StopWaiting => self.wait = None,
            Intent::Explain(rule) => requests.push(Request::Explain(rule)),
            Intent::Dismiss => (self.chooser, self.notice) = (None, None),
        }
    }

    fn call_from(&mut self, spot: Match) {
        if self.own_call().is_none() {
            self.submit(&Command::Answer);
        }
        let Some(call) = self.own_call() else { return };
        let address = Action::Enter(Field::Address, spot.describe(&self.exercise.centre().region));
        let address = call.call.text(Field::Address).trim().is_empty().then_some(address);
        self.submit(&Command::Incident(
            call.id,
            Action::Several(address.into_iter().chain([spot.into()]).collect()),
        ));
        self.go_to_next_step();
    }

    /// Whether this seat can open the trainer's desk, or the caller's desk that a role-player has in its
    /// place.
    pub(super) fn has_trainers_desk(&self) -> bool {
        self.exercise.has_trainers_desk() || self.post == Post::Caller
    }

    /// Shows why something cannot be done.
    pub(super) fn refuse(&mut self, why: impl ToString) {
        self.notice = Some((why.to_string(), None));
    }

    /// Sends a command, and returns whether it was accepted. It shows a refusal, and moves the focus on.
    pub(super) fn submit(&mut self, command: &Command) -> bool {
        let typing_in = match command {
            Command::Incident(id, Action::Edit(field, _)) => Some((*id, *field)),
            _ => None,
        };
        if self.unsettled.is_some_and(|(id, field, _)| typing_in != Some((id, field))) {
            self.settle();
        }
        let before = self.own_call().map(|call| (call.id, call.triage.priority()));
        if let Err(refusal) = self.exercise.submit(command) {
            self.refuse(refusal);
            return false;
        }
        match typing_in {
            Some((id, field)) => self.unsettled = Some((id, field, self.time.unwrap_or_default())),
            None if !matches!(command, Command::Incident(_, Action::Settle(_))) => self.notice = None,
            None => {}
        }
        let after = self.own_call().map(|call| (call.id, call.triage.priority()));
        if let Some((id, Some(_))) = after.filter(|_| after != before) {
            self.selected = Some(id);
            self.dispatch.reveal_selection();
        }
        match (before, after) {
            (Some((was, _)), Some((is, _))) if was == is => self.follow(command),
            (_, Some(_)) => {
                self.call = Default::default();
                self.go_to_next_step();
            }
            (Some(_), None)
                if self.exercise.centre().state.is_automatic(Role::Dispatcher)
                    || self.post == Post::CallTaker => {}
            (Some(_), None) => self.focus(Focus::Queue),
            (None, None) => {}
        }
        true
    }

    /// Tells the centre that the typing has stopped.
    pub(super) fn settle(&mut self) {
        let Some((id, field, _)) = self.unsettled.take() else { return };
        if self.exercise.centre().state.incident(id).is_some_and(|incident| incident.ending.is_none()) {
            self.submit(&Command::Incident(id, Action::Settle(field)));
        }
    }

    /// Settles the field that was being typed in, if the keyboard has left it.
    pub(super) fn settle_if_left(&mut self, ui: &Ui) {
        if self.unsettled.is_some_and(|(_, field, _)| !widgets::has_focus(ui, Focus::Field(field).id())) {
            self.settle();
        }
    }

    /// Does what a verb's key does, which depends on the call in hand and the desk in use.
    fn invoke(&mut self, verb: Verb, incident: Option<IncidentId>, requests: &mut Vec<Request>) {
        self.settle();
        if let Some(confirmed) = self.chooser.as_ref().and_then(|it| it.insisting_on(verb, self.scope())) {
            return self.run(|scope| confirmed.read(scope), requests);
        }
        let (centre, seat) = (self.exercise.centre(), self.exercise.seat_view());
        let call = self.own_call().filter(|call| incident.is_none_or(|id| id == call.id));
        let focus = match verb {
            Verb::Awake => Some(Focus::Awake),
            Verb::Reply => Some(Focus::Questions),
            Verb::Code => Some(Focus::Code),
            Verb::OwnQuestion if call.is_some_and(|it| !it.call.talk().is_empty()) => Some(Focus::Ask),
            _ => verb.field().map(Focus::Field),
        };
        let verb = match (verb, call, focus) {
            (_, Some(_), Some(focus)) => return self.focus(focus),
            (Verb::Ask, Some(call), _) => {
                let command =
                    Command::Incident(call.id, Action::Speak(self.call.next_question(centre, call)));
                self.submit(&command);
                return;
            }
            (Verb::Pause | Verb::Faster | Verb::Slower, ..) if self.is_replay() => {
                let (speed, mut steps) = (self.exercise.speed(), Pace::STEPS.into_iter());
                self.submit(&Command::Speed(match verb {
                    Verb::Faster => steps.find(|it| *it > speed).unwrap_or(speed),
                    Verb::Slower => steps.rfind(|it| *it < speed).unwrap_or(speed),
                    _ => u8::from(speed == 0),
                }));
                return;
            }
            (Verb::Send, ..) if !seat.has_aids() => Verb::Assign,
            (Verb::RingBack, ..) => return self.ring_back(incident, requests),
            (Verb::Next, Some(call), _) => {
                let step = call.first_aid.current().and_then(StepId::step);
                let under_way = step.is_some_and(|step| !step.choices.is_empty());
                // This key goes on to the next step, and must never answer a question for the caller.
                let is_asking =
                    step.is_some_and(|step| step.usual_choice(picture::of(centre, call)).is_none());
                match seat.instructions_due(call) {
                    Some(script)
                        if !under_way || matches!(seat.next_step(call), Some(NextStep::Instruct(_))) =>
                    {
                        let command = Command::Incident(call.id, Action::Instruct(script));
                        self.chooser = None;
                        self.submit(&command);
                        return;
                    }
                    _ if under_way && (is_asking || !self.call.shows(Focus::Instructions)) => {
                        return self.focus(Focus::Instructions);
                    }
                    _ if under_way => Verb::Next,
                    _ => Verb::Instruct,
                }
            }
            (Verb::Answer, None, _)
                if centre.state.ringing.is_empty() && centre.trainer_state.planned() > 0 =>
            {
                return self.refuse("No line is ringing.");
            }
            (Verb::Pause, ..) if centre.state.pace.paused => Verb::Resume,
            _ => verb,
        };
        // At the dispatcher's desk, the keys that both desks share mean the selected incident.
        let shared =
            matches!(verb, Verb::Override | Verb::StandDown | Verb::Consult) && self.active != Desk::Call;
        let in_hand = call.map(|it| it.id).filter(|_| verb == Verb::Request && self.active == Desk::Call);
        let invocation = Invocation::new(verb, incident.or(in_hand).or(self.selected.filter(|_| shared)));
        // Changing the clock's pace leaves an open question as it is.
        let sets_the_pace = matches!(verb, Verb::Pause | Verb::Resume | Verb::Faster | Verb::Slower);
        let open = self.chooser.take().filter(|_| sets_the_pace);
        self.run(|scope| invocation.read(scope), requests);
        self.chooser = self.chooser.take().or(open);
    }

    /// Rings a caller back: it dials a written caller, and then asks the person to judge the result.
    fn ring_back(&mut self, incident: Option<IncidentId>, requests: &mut Vec<Request>) {
        let centre = self.exercise.centre();
        let lost = centre.state.live().find(|it| {
            ring_backs::lost_caller_step(it).is_some()
                && self.active == Desk::Call
                && !it.call.talk().is_empty()
        });
        let incident =
            incident.or(lost.map(|it| it.id)).or(self.selected).and_then(|id| centre.state.incident(id));
        let invocation = Invocation::new(Verb::RingBack, incident.map(|it| it.id));
        let can_be_dialled = |it: &&Incident| {
            !it.call.talk().is_empty()
                && ring_backs::lost_caller_step(it).is_none_or(|step| step == RingBack::Resumed)
        };
        let dial = incident
            .filter(can_be_dialled)
            .map(|it| Command::Incident(it.id, Action::Speak(Speech::ringing_back())));
        self.chooser = None;
        if dial.is_none_or(|dial| self.submit(&dial)) {
            self.run(|scope| invocation.read(scope), requests);
        }
    }

    /// Takes the step that `read` comes to, or asks for what it still needs.
    fn run(&mut self, read: impl FnOnce(Scope<'_>) -> Parsed, requests: &mut Vec<Request>) {
        self.settle();
        let parsed = read(self.scope());
        let done = match parsed.step {
            Ok(step) => self.take_step(step, requests),
            Err(problem)
                if problem.unfinished
                    && let Some(invocation) = parsed.invocation =>
            {
                let desk = self.desk_for(invocation.verb, invocation.incident);
                self.selected = invocation.incident.filter(|_| desk != Desk::Call).or(self.selected);
                self.chooser = Some(Chooser::new(invocation, desk));
                self.notice = None;
                self.turn_to(desk);
                self.focus(Focus::Chooser);
                return self.command_line.clear(false);
            }
            Err(problem) => {
                self.refuse(problem);
                false
            }
        };
        if done {
            self.chooser = None;
            self.command_line.clear(self.wanted_focus == Some(Focus::CommandLine));
        }
    }

    /// The desk at which to ask for the rest of a command.
    fn desk_for(&self, verb: Verb, incident: Option<IncidentId>) -> Desk {
        let about_own_call = incident.is_none_or(|id| self.own_call().is_some_and(|call| call.id == id));
        match verb.entry().group {
            Group::Clinical => Desk::Clinical,
            Group::Major => Desk::Major,
            Group::Dispatch if matches!(verb, Verb::Convey | Verb::Send) && self.active == Desk::Major => {
                Desk::Major
            }
            Group::Trainer if verb != Verb::Bookmark && self.has_trainers_desk() => Desk::Trainer,
            Group::Dispatch
                if verb == Verb::Request
                    && self.active == Desk::Call
                    && about_own_call
                    && self.own_call().is_some() =>
            {
                Desk::Call
            }
            Group::Dispatch => Desk::Dispatch,
            Group::Call | Group::Patient if incident.is_none() => Desk::Call,
            Group::Call | Group::Patient if self.active == Desk::Call && !about_own_call => Desk::Dispatch,
            Group::Call | Group::Patient if about_own_call && self.layout == Layout::BothDesks => Desk::Call,
            _ => self.active,
        }
    }
}
