//! Sends the keyboard to the next thing to do, and keeps an incident selected.

use dispatch_engine::room::call_taking::interview;
use dispatch_engine::room::dispatch::queue;
use dispatch_engine::room::guidance::next_step::NextStep;
use dispatch_engine::room::guidance::{first_aid, next_step};
use dispatch_engine::room::incident::{Fact, Field};
use dispatch_engine::room::{Action, Command, Role};
use dispatch_rules::call_taking::instructions::ScriptId;

use super::Desks;
use super::layout::Layout;
use crate::pane::{Desk, Focus};

impl Desks {
    /// Shows the part of the call that a command has just changed.
    pub(super) fn follow(&mut self, command: &Command) {
        let Command::Incident(id, action) = command else { return };
        let Some(call) = self.own_call().filter(|call| call.id == *id) else { return };
        match action {
            Action::Instruct(_) | Action::Step(_) | Action::StepBack if !call.first_aid.steps.is_empty() => {
                self.focus(Focus::Instructions);
            }
            Action::Code(..) => {
                self.call.show_chosen_code();
                self.focus(Focus::Code);
            }
            Action::Record(Fact::Awake(_) | Fact::Breathing(_))
                if self.next_focus() == Some(Focus::Instructions) =>
            {
                self.focus(Focus::Instructions);
            }
            Action::TakeAs(_) | Action::Complaint(_) | Action::Tell => self.go_to_next_step(),
            _ => {}
        }
    }

    /// Moves the keyboard on from the caller's words.
    ///
    /// The two checks are typed straight after them, so it goes there even if the words call for first aid.
    pub(super) fn go_on_from_the_words(&mut self) {
        self.settle();
        let is_unchecked =
            self.own_call().is_some_and(|it| it.patient.awake.is_none() && it.triage.arrest.is_none());
        match self.next_focus() {
            Some(Focus::Instructions) if is_unchecked => self.focus(Focus::Awake),
            _ => self.go_to_next_step(),
        }
    }

    /// Moves the keyboard on after an answer. `was_due` is the instructions that were due before it.
    ///
    /// Answers are typed in runs, so it stays while there is another question. Only a possible arrest, which
    /// ends the questions, takes it away.
    pub(super) fn go_on_from_an_answer(&mut self, was_due: Option<&ScriptId>) {
        let (centre, Some(call)) = (self.exercise.centre(), self.own_call()) else { return };
        let due = first_aid::instructions_due(centre, call);
        let is_free_to_go = interview::open_question(centre, call).is_none() || due == Some(ScriptId::CPR);
        let is_pressing = |focus: &Focus| match focus {
            Focus::Awake | Focus::Code => true,
            Focus::Instructions => is_free_to_go && due.as_ref() != was_due,
            _ => false,
        };
        self.focus(self.next_focus().filter(is_pressing).unwrap_or(Focus::Questions));
    }

    /// Sends the keyboard to a control, and brings its desk and its tab into sight.
    pub(super) fn focus(&mut self, focus: Focus) {
        self.wanted_focus = Some(focus);
        self.call.make_room_for(focus);
        if let Some(desk) = focus.desk() {
            self.chooser.take_if(|chooser| chooser.desk == desk);
            self.turn_to(desk);
        }
    }

    /// Makes `desk` the active one, and changes the layout if that does not show it.
    pub(super) fn turn_to(&mut self, desk: Desk) {
        (self.active, self.layout) = (desk, self.layout.showing(desk));
    }

    /// The control for the next thing to do on this seat's call.
    pub(super) fn next_focus(&self) -> Option<Focus> {
        let call = self.own_call()?;
        Some(match next_step::of(self.exercise.centre(), call) {
            NextStep::Address => Focus::Field(Field::Address),
            NextStep::Words => Focus::Field(Field::Words),
            NextStep::Awake => Focus::Awake,
            NextStep::Breathing => Focus::Breathing,
            NextStep::Instruct(_) | NextStep::KeepInstructing => Focus::Instructions,
            NextStep::Questions | NextStep::Say | NextStep::TellDesk | NextStep::WaitForDesk => {
                Focus::Questions
            }
            NextStep::Code => Focus::Code,
            NextStep::Phone => Focus::Field(Field::Phone),
            NextStep::EndCall => Focus::Field(Field::Notes),
        })
    }

    /// Sends the keyboard to the next thing to do on this seat's call.
    pub(super) fn go_to_next_step(&mut self) {
        if let Some(focus) = self.next_focus() {
            self.focus(focus);
        }
    }

    /// Where the keyboard goes when nothing has it. It changes nothing that is on show.
    pub(super) fn resting_focus(&self) -> Option<Focus> {
        if self.chooser.is_some() {
            return Some(Focus::Chooser);
        }
        if self.exercise.centre().state.control.open_discussion().is_some()
            && self.exercise.seat_view().has_the_clock()
        {
            return Some(Focus::Decision);
        }
        if matches!(self.layout, Layout::Wall | Layout::Figures) {
            return None;
        }
        if self.layout == Layout::Map {
            return Some(Focus::Map);
        }
        match self.active {
            Desk::Dispatch if self.layout != Layout::SecondWindow => Some(Focus::Queue),
            Desk::Clinical => Some(Focus::Clinical),
            Desk::Dispatch | Desk::Trainer | Desk::Major => None,
            Desk::Call => self.next_focus().map(|focus| self.call.in_sight(focus)),
        }
    }

    /// Selects the next incident to serve if nothing is selected, or if a watcher's selected incident is over.
    pub(super) fn keep_a_selection(&mut self) {
        let centre = self.exercise.centre();
        let watching =
            centre.state.is_automatic(Role::Dispatcher) && centre.state.is_automatic(Role::CallTaker);
        let is_over = |id| {
            watching
                && centre
                    .state
                    .incident(id)
                    .is_none_or(|it| it.ending.is_some() || it.patients_waiting() == 0)
        };
        if self.selected.is_none_or(is_over) {
            let queue = queue::in_order(centre);
            let waiting = queue.iter().find(|it| !watching && queue::is_waiting(centre, it));
            self.selected = waiting.or(queue.first()).map(|incident| incident.id).or(self.selected);
        }
    }
}
