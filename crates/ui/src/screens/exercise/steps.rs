//! Takes the step that a finished command line asks for.

use dispatch_engine::room::dispatch::{clinical_desk, queue};
use dispatch_engine::room::incident::{Incident, IncidentId};
use dispatch_exercise::commands::{Report, Step, Verb};
use dispatch_rules::rule_set::RuleSet;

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
                if self.layout != Layout::SecondWindow {
                    self.lay_out(Layout::Map);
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

    /// Selects an arrest that is waiting, or else the first waiting incident that is not held.
    ///
    /// A selected incident that is waiting stays selected, unless there is such an arrest.
    fn show_next_waiting(&mut self) {
        let centre = self.exercise.centre();
        let is_waiting = |it: &&Incident| queue::is_waiting(centre, it) && it.ending.is_none();
        let queue = queue::in_order(centre);
        let arrests = queue.iter().copied().take_while(|it| it.triage.priority() == Some(RuleSet::ARREST));
        let arrest = arrests
            .filter(|it| is_waiting(it) && it.major.is_none())
            .min_by_key(|it| it.response.units().next().is_some());
        let selected = self.selected.and_then(|id| centre.state.incident(id)).filter(is_waiting);
        let first = queue.iter().copied().find(|it| is_waiting(it) && !it.response.held);
        self.selected = arrest.or(selected).or(first).map(|incident| incident.id).or(self.selected);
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
