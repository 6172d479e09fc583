//! When each cue's time has come, and when a scenario is at its end.

use dispatch_rules::response::needs::Job;
use dispatch_rules::text::Named;
use dispatch_rules::time::{Moment, Span};

use super::World;
use crate::injects::Injector;
use crate::room::dispatch::{queue, ring_backs};
use crate::room::incident::{CallNumber, Incident};
use crate::room::major::checklist;
use crate::room::state::{CueId, Disruption, Inject, TrainerEvent};
use crate::room::triage::case;
use crate::room::{Centre, Command, Role};

const BETWEEN_CALLS: Span = Span::seconds(5);
/// How long the end waits for a person to finish their calls, on the line or on hold.
const GRACE: Span = Span::minutes(15);

enum Due {
    Cue(CueId),
    Over(Disruption),
    Finish,
}

fn is_on_a_call(centre: &Centre) -> bool {
    centre.state.calls().any(|it| it.call.is_with_a_person())
}

/// Whether the people who take calls all have one, or are about to.
fn is_busy(centre: &Centre) -> bool {
    let state = &centre.state;
    !state.is_automatic(Role::CallTaker)
        && state.ringing.len() + state.calls().filter(|it| it.call.is_with_a_person()).count()
            >= state.working(Role::CallTaker).len()
}

/// Whether nothing more is coming, and every patient has been reached or needs no vehicle.
fn is_all_done(centre: &Centre) -> bool {
    let is_done = |it: &Incident| {
        if let Some(major) = &it.major {
            return checklist::is_over(major);
        }
        let is_reached = !queue::is_waiting(centre, it)
            && it
                .response
                .attending()
                .all(|it| it.arrived.is_some() || !centre.region[it.unit].carries_patients());
        let waits_for_a_clinician =
            it.clinical.referred.is_some() && !centre.state.is_automatic(Role::Clinician);
        !it.call.has_caller()
            && !waits_for_a_clinician
            && (it.patients_waiting() == 0 || case::job(centre, it) == Job::NoVehicle || is_reached)
    };
    is_spent(centre) && centre.state.live().all(is_done)
}

/// Whether the timeline has run out, with no demand, ringing line or discussion left.
fn is_spent(centre: &Centre) -> bool {
    let state = &centre.state;
    centre.trainer_state.planned() > 0
        && centre.trainer_state.coming().next().is_none()
        && state.world_options.calls_per_day == 0
        && state.ringing.is_empty()
        && state.control.open_discussion().is_none()
}

impl World {
    /// Whether a lone call-taker has taken the last call, so that all that is left is for colleagues and
    /// crews.
    pub fn is_left_to_colleagues(&self, centre: &Centre) -> bool {
        let state = &centre.state;
        let is_theirs = |it: &Incident| {
            it.call.is_with_a_person()
                || it.call.held
                || (ring_backs::lost_caller_step(it).is_some() && ring_backs::is_due(centre, it))
        };
        self.patients.programme.as_ref().is_some_and(|it| it.scenario.lasts.is_some())
            && state.is_automatic(Role::Dispatcher)
            && !state.is_automatic(Role::CallTaker)
            && is_spent(centre)
            && state.now >= state.line_freed + BETWEEN_CALLS
            && !state.live().any(is_theirs)
    }

    fn next_due(&self, centre: &Centre) -> Option<(Moment, Due)> {
        let (state, scenario) = (&centre.state, &self.patients.programme.as_ref()?.scenario);
        if state.finished {
            return None;
        }
        let has_cues = centre.trainer_state.coming().next().is_some();
        let (busy, on_a_call) = (has_cues && is_busy(centre), is_on_a_call(centre));
        let after_a_breath = |at: Moment| {
            if state.line_freed > Moment::START { at.max(state.line_freed + BETWEEN_CALLS) } else { at }
        };
        let cues = centre.trainer_state.coming().filter_map(|(id, cue)| {
            let at = match cue.inject {
                Inject::Call { interrupts: false, .. } => (!busy).then(|| after_a_breath(cue.due()))?,
                Inject::Discussion { .. } => {
                    (!on_a_call && state.control.open_discussion().is_none()).then(|| cue.due())?
                }
                _ => cue.due(),
            };
            Some((at, Due::Cue(id)))
        });
        let over = state.control.disruptions.iter().map(|(what, until)| (*until, Due::Over(*what)));
        let has_people = Role::ALL.iter().any(|it| !state.is_automatic(*it));
        let end = scenario.lasts.map(|lasts| match Moment::START + lasts {
            _ if has_people && is_all_done(centre) => after_a_breath(state.now),
            end if on_a_call || state.calls().any(|it| it.call.held) => end + GRACE,
            end => end,
        });
        cues.take(8).chain(over).chain(end.map(|at| (at, Due::Finish))).min_by_key(|(at, _)| *at)
    }

    /// What carries out injects for `call`. `None` if there is no scenario.
    fn injector<'a>(&'a self, centre: &'a Centre, call: CallNumber) -> Option<Injector<'a>> {
        Some(Injector::new(self.patients.programme.as_ref()?, &self.patients, self.seed, centre, call))
    }

    /// When the next cue, the end of a disruption or the end of the exercise is due.
    pub(super) fn timeline_due(&self, centre: &Centre) -> Option<Moment> {
        self.next_due(centre).map(|(at, _)| at)
    }

    /// The command for whatever is next due on the timeline.
    pub(super) fn run_timeline(&self, centre: &Centre) -> Option<Command> {
        let id = match self.next_due(centre)?.1 {
            Due::Cue(id) => id,
            Due::Over(what) => return Some(Command::Disrupt(what, None)),
            Due::Finish => return Some(Command::Finish),
        };
        let (cue, injector) = (centre.trainer_state.cue_of(id.call())?, self.injector(centre, id.call())?);
        let (mut events, command) =
            injector.carry_out(&cue.inject).unwrap_or_else(|why| (vec![TrainerEvent::Failed(why)], None));
        events.insert(0, TrainerEvent::Cued(id));
        Some(Command::Trainer(events, command.map(Box::new)))
    }

    /// The command that gives a written caller to one of the calls that come by themselves.
    pub(super) fn written_call(&self, centre: &Centre, call: CallNumber) -> Option<Command> {
        let (events, command) = self.injector(centre, call)?.call(None, None, is_busy(centre)).ok()?;
        Some(Command::Trainer(events, command.map(Box::new)))
    }
}
