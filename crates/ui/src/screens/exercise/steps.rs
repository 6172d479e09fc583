//! Takes the step that a finished command line asks for.

use dispatch_engine::room::dispatch::{clinical_desk, queue};
use dispatch_engine::room::incident::IncidentId;
use dispatch_exercise::commands::{Report, Step, Verb};

use super::Desks;
use super::layout::Layout;
use crate::pane::{Desk, Focus};
use crate::request::Request;

impl Desks {
    /// Takes a step, and returns `false` if the room refused it.
    pub(super) fn take_step(&mut self, step: Step, requests: &mut Vec<Request>) -> bool {
        match step {
            Step::Do(command) => return self.submit(&command),
            Step::Wait(span) => self.let_time_pass(Some(span)),
            Step::Skip => self.let_time_pass(None),
            Step::Select(id) => self.show_incident(id, false),
            Step::Show(report) => self.show_report(report, requests),
            Step::View(verb) => self.show_view(verb, requests),
        }
        true
    }

    fn show_report(&mut self, report: Report, requests: &mut Vec<Request>) {
        match report {
            Report::Needs(id) => self.show_incident(id, false),
            Report::History(id) => {
                self.show_incident(id, !(self.dispatch.shows_history() && self.selected == Some(id)));
            }
            Report::Boards(id) => {
                self.selected = Some(id);
                self.lay_out(Layout::MajorDesk);
            }
            Report::Queue => self.show_next_waiting(),
            Report::Units(wanted) => {
                self.dispatch.find_units(wanted);
                self.focus(Focus::Units);
            }
            Report::Cover => {
                self.map.toggle_cover();
                if !matches!(self.layout, Layout::Map | Layout::SecondWindow) {
                    self.lay_out(Layout::DispatchDesk);
                }
            }
            Report::Call(_) => self.focus(Focus::Questions),
            Report::Help => requests.push(Request::Help),
        }
    }

    fn show_view(&mut self, verb: Verb, requests: &mut Vec<Request>) {
        match verb {
            Verb::Settings => requests.push(Request::Settings),
            Verb::Home => requests.push(Request::Home),
            Verb::CommandLine => self.focus(Focus::CommandLine),
            Verb::OwnQuestion => self.refuse("This call has no written caller. Ask whoever is playing them."),
            Verb::TrainersDesk if !self.has_trainers_desk() => {
                self.refuse("The trainer's desk is closed to this seat.")
            }
            _ if let Some(layout) = Layout::chosen_by(verb) => self.lay_out(layout),
            _ => {}
        }
    }

    fn lay_out(&mut self, layout: Layout) {
        self.layout = layout;
        match layout {
            Layout::BothDesks | Layout::CallDesk | Layout::SecondWindow => self.active = Desk::Call,
            Layout::DispatchDesk => self.focus(Focus::Queue),
            Layout::Figures => self.chooser = None,
            Layout::MajorDesk => (self.chooser, self.active) = (None, Desk::Major),
            Layout::TrainersDesk | Layout::Wall => (self.chooser, self.active) = (None, Desk::Trainer),
            Layout::Map => {
                (self.chooser, self.active) = (None, Desk::Dispatch);
                self.focus(Focus::Map);
            }
            Layout::ClinicalDesk => {
                self.selected =
                    clinical_desk::work(self.exercise.centre()).first().map(|it| it.id).or(self.selected);
                self.focus(Focus::Clinical);
            }
        }
    }

    /// Selects the first waiting incident that is not held, unless the selected one is still waiting.
    fn show_next_waiting(&mut self) {
        let centre = self.exercise.centre();
        let selected = self.selected.and_then(|id| centre.state.incident(id));
        let next = selected.filter(|it| queue::is_waiting(centre, it) && it.ending.is_none()).or_else(|| {
            queue::in_order(centre).into_iter().find(|it| queue::is_waiting(centre, it) && !it.response.held)
        });
        self.selected = next.map(|incident| incident.id).or(self.selected);
        self.dispatch.reveal_selection();
        self.focus(Focus::Queue);
    }

    fn show_incident(&mut self, id: IncidentId, history: bool) {
        self.selected = Some(id);
        self.dispatch.show_history(history);
        self.dispatch.reveal_selection();
        self.focus(Focus::Queue);
    }
}
