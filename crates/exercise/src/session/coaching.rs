//! Says when a tutorial's clock waits for the trainee.

use dispatch_engine::room::Role;
use dispatch_engine::room::dispatch::{queue, recommendation};
use dispatch_engine::room::guidance::next_step::{self, NextStep};
use dispatch_engine::room::incident::{Incident, Subject};
use dispatch_engine::room::state::Mode;
use dispatch_engine::room::triage::picture;

use super::Live;

impl Live {
    /// Whether this is a tutorial in which the next move is the trainee's.
    ///
    /// The window lets no time pass then, so that reading the coach breaks no limit. Time does pass while a
    /// caller is answering or a crew is driving.
    pub fn waits_for_the_trainee(&self) -> bool {
        let (centre, state) = (&self.centre, &self.centre.state);
        if !self.scenario().is_some_and(|it| it.guided) || state.control.mode != Mode::Practice {
            return false;
        }
        if let Some(call) = state.call_of(self.seat) {
            return !self.is_waiting_on_the_line(call);
        }
        let can_be_sent_to = |it: &Incident| {
            queue::is_waiting(centre, it)
                && !it.response.held
                && recommendation::of(centre, it).to_send().next().is_some()
        };
        let is_rung = !state.is_automatic(Role::CallTaker) && !state.ringing.is_empty();
        is_rung || !state.is_automatic(Role::Dispatcher) && state.live().any(can_be_sent_to)
    }

    /// Whether a call can go on only once the caller, the clinical desk or a crew has done something.
    fn is_waiting_on_the_line(&self, call: &Incident) -> bool {
        let has_greeted = call.call.has_heard(&Subject::Opening) || self.caller(call).is_none();
        if !has_greeted || self.is_caller_about_to_speak(Some(call.id)) {
            return true;
        }
        let needs_a_crew =
            picture::of(&self.centre, call).must_not_be_left() && !call.response.has_anyone_arrived();
        match next_step::of(&self.centre, call) {
            NextStep::WaitForDesk => true,
            NextStep::EndCall | NextStep::KeepInstructing => needs_a_crew,
            _ => false,
        }
    }
}
