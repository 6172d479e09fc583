//! All that is outside the control room, and the automatic colleagues in it. They act only by
//! sending commands, like anyone else.

mod players;
mod scheduler;
mod timeline;

use std::sync::Arc;

use chrono::{DateTime, Utc};
use dispatch_geo::Region;
use dispatch_rules::time::{Moment, Span};
pub use players::Player;
use smallvec::SmallVec;

use self::players::ToDo;
use self::scheduler::{Actor, Scheduler};
use crate::bots::dispatcher::Wanting;
use crate::bots::standby::{self, Stations};
use crate::bots::{call_backs, call_taker, clinician, dispatcher, drawn_calls, major};
use crate::callers::caller_disclosures::CallerDisclosures;
use crate::callers::demand::Demand;
use crate::callers::{lines, phones};
use crate::crews::Roster;
use crate::experiment::Experiment;
use crate::patients::{DrawnCall, Patients};
use crate::rng::{Purpose, Seed};
use crate::room::decide::MajorAction;
use crate::room::dispatch::{clinical_desk, queue};
use crate::room::incident::{CallNumber, Gravity, Incident, PhoneLine, Speaker, Subject};
use crate::room::state::{Event, Record, RoomEvent, TrainerEvent};
use crate::room::{Action, Author, Centre, Command, CrewAction, DeskAction, Role, Seat};
use crate::scenario::{ActiveCaller, Programme};
use crate::{calendar, crews};

const ANSWERS_THE_DESK_IN: Span = Span::seconds(2);
const GARDAI_CLEAR_A_SCENE: (Span, Span) = (Span::minutes(8), Span::minutes(25));

/// One actor's turn to act, and the moment that it is due.
#[derive(Clone, Copy)]
pub struct Turn {
    pub at: Moment,
    actor: Actor,
}

/// The callers, crews, weather and automatic colleagues, and when each is due to act.
///
/// It all follows from the room's state and the seed, so none of it is saved.
#[derive(Debug)]
pub struct World {
    seed: Seed,
    starts: DateTime<Utc>,
    demand: Demand,
    /// The region that a simulation's is a change of, if it is one.
    baseline: Option<Arc<Region>>,
    patients: Arc<Patients>,
    roster: Roster,
    stations: Stations,
    scheduler: Scheduler,
    next_call: Option<CallNumber>,
    crews: Vec<Option<CrewAction>>,
    wanting: Wanting,
    /// When a unit or an incident last changed. Until one does, a look at the queue finds nothing new.
    last_news: Moment,
    /// When each incident next has something for a person to do, for the ideal player.
    for_people: ToDo,
}

impl World {
    /// Makes the world for a room as it stands, with everyone's next turn planned.
    pub fn new(
        seed: Seed,
        starts: DateTime<Utc>,
        programme: Option<Arc<Programme>>,
        centre: &Centre,
    ) -> Self {
        Self::of_experiment(seed, starts, programme, centre, &Experiment::default())
    }

    /// Like [`Self::new`], for one case of a simulation.
    pub fn of_experiment(
        seed: Seed,
        starts: DateTime<Utc>,
        programme: Option<Arc<Programme>>,
        centre: &Centre,
        experiment: &Experiment,
    ) -> Self {
        let patients = Patients::new(seed, programme, &centre.region).with_log(experiment.log.clone());
        let mut world = Self {
            seed,
            patients: Arc::new(patients),
            baseline: experiment.baseline.clone(),
            starts,
            roster: Roster::new(seed, starts, &centre.region, experiment),
            stations: Stations::of(centre),
            demand: Demand::new(seed, starts, experiment.log.clone()),
            scheduler: Scheduler::default(),
            next_call: None,
            crews: vec![None; centre.region.fleet().count()],
            wanting: Wanting::default(),
            last_news: centre.state.now,
            for_people: ToDo::default(),
        };
        world.plan_all(centre);
        world
    }

    fn plan_all(&mut self, centre: &Centre) {
        let (crews, incidents) = (
            centre.region.fleet().map(|(id, _)| Actor::Crew(id)),
            centre.state.live().map(|it| Actor::Incident(it.id)),
        );
        for actor in crews.chain(incidents).chain([
            Actor::Calendar,
            Actor::Timeline,
            Actor::Callers,
            Actor::CallTaker,
            Actor::Dispatcher,
            Actor::Cover,
        ]) {
            self.plan(actor, centre);
        }
    }

    /// The patients behind the calls.
    pub fn patients(&self) -> &Arc<Patients> {
        &self.patients
    }

    /// The call as it was drawn, for an incident that came by itself.
    pub fn drawn_call(&self, centre: &Centre, incident: &Incident) -> Option<DrawnCall> {
        self.patients.drawn(incident.call_number(), centre.state.world_options)
    }

    /// What an incident's patient does next: change, answer the clinical desk, or have someone ring again.
    fn patients_plan(&self, incident: &Incident, centre: &Centre) -> Option<(Moment, Author, Command)> {
        // Nothing more happens to a patient by itself once a crew has seen them.
        if incident.response.report.as_ref().is_some_and(|(it, _)| it.gravity != Gravity::Nobody) {
            return None;
        }
        // Nor does anything in the two minutes that a colleague takes over a call that nobody wrote.
        if incident.call.taken_by == Some(Seat::AUTOMATIC) && self.patients.programme.is_none() {
            return None;
        }
        let patient = self.patients.of(centre, incident)?;
        let change =
            patient.next_change().map(|(at, event)| (at, Author::Clock, Command::trainer_only(event)));
        let answer = incident.clinical.unanswered().map(|it| {
            let heard = DeskAction::Hear(it.question, patient.desk_answer(it.question));
            (it.asked + ANSWERS_THE_DESK_IN, Author::Clock, Action::Desk(heard))
        });
        let again = drawn_calls::rings_again(&patient, centre, incident)
            .map(|(at, action)| (at, Author::Colleague(Role::CallTaker), action));
        let actions = answer
            .into_iter()
            .chain(again)
            .map(|(at, by, action)| (at, by, Command::Incident(incident.id, action)));
        change.into_iter().chain(actions).min_by_key(|(at, ..)| *at)
    }

    /// The written caller of an incident, if it has one.
    pub fn active_caller<'a>(
        &'a self,
        centre: &'a Centre,
        incident: &'a Incident,
    ) -> Option<ActiveCaller<'a>> {
        self.patients.programme.as_ref()?.active_caller(centre, incident)
    }

    /// Whether a caller has an answer or some news still to give, and is not only waiting.
    pub fn is_caller_about_to_speak(&self, centre: &Centre, incident: &Incident) -> bool {
        if incident.clinical.unanswered().is_some() {
            return true;
        }
        let is_voiced = centre.is_voiced(incident);
        let active = self.active_caller(centre, incident);
        let line = active.and_then(|it| lines::next_line(self.seed.of(incident), it, is_voiced));
        let was_asked = incident.call.talk().last().is_some_and(|it| it.speech.by == Speaker::CallTaker);
        line.is_some_and(|(_, it)| {
            was_asked || !matches!(it.about, Subject::Waiting | Subject::Effort(_) | Subject::Arrival)
        })
    }

    /// What is said or done next on a call of a scenario.
    fn written_plan(&self, incident: &Incident, centre: &Centre) -> Option<(Moment, Author, Command)> {
        self.patients.programme.as_ref()?;
        let active = self.active_caller(centre, incident)?;
        let line = lines::next_line(
            self.seed.of(incident),
            active,
            centre.trainer_state.is_voiced(incident.call.number?),
        );
        let work = match incident.call.taken_by {
            Some(Seat::AUTOMATIC) => {
                call_taker::next_action(CallerDisclosures::new(active), centre, drawn_calls::THINKS_FOR)
            }
            None if incident.call.held => {
                centre.state.is_automatic(Role::CallTaker).then_some((centre.state.now, Action::PickUp))
            }
            None if centre.state.is_automatic(Role::CallTaker) || !active.cast.for_a_person => {
                call_backs::find_lost_caller(CallerDisclosures::new(active), centre)
            }
            _ => None,
        };
        let line = line.map(|(at, speech)| (at, Author::Clock, Action::Speak(speech)));
        let work = work.map(|(at, action)| (at, Author::Colleague(Role::CallTaker), action));
        let trace = phones::next_trace(self.seed.of(incident), active)
            .map(|(at, it)| (at, Author::Clock, Action::Trace(it)));
        let (at, by, action) = line.into_iter().chain(trace).chain(work).min_by_key(|(at, ..)| *at)?;
        Some((at, by, Command::Incident(incident.id, action)))
    }

    fn plan(&mut self, actor: Actor, centre: &Centre) {
        let state = &centre.state;
        let at = match actor {
            Actor::Calendar => Some(state.now),
            Actor::Timeline => self.timeline_due(centre),
            Actor::Crew(unit) => {
                let (at, action) = crews::next_action(&self.roster, &self.patients, centre, unit).unzip();
                self.crews[unit.index()] = action;
                at
            }
            Actor::Incident(id) => {
                let incident = state.incident(id).filter(|it| it.ending.is_none());
                self.for_people.set(id, incident.and_then(|it| self.due_for_people(centre, it)));
                let wanting = incident.filter(|it| queue::wants_dispatch(centre, it));
                let take_over =
                    self.patients.programme.as_ref().and_then(|it| it.scenario.take_over.as_ref());
                let comes_to_it = wanting.and_then(|it| {
                    let left =
                        take_over.and_then(|take_over| dispatcher::leaves_until(take_over, centre, it));
                    left.or_else(|| dispatcher::comes_to(self.seed.of(it), centre, it))
                });
                match wanting.filter(|_| comes_to_it.is_none()) {
                    Some(incident) => self.wanting.add(centre, incident),
                    None => self.wanting.remove(id),
                }
                let usual = incident.and_then(|it| self.plan_for(it, centre)).map(|(at, ..)| at);
                let written = incident.and_then(|it| self.written_plan(it, centre)).map(|(at, ..)| at);
                let own = incident.and_then(|it| self.patients_plan(it, centre)).map(|(at, ..)| at);
                [usual, written, own, comes_to_it].into_iter().flatten().min()
            }
            Actor::Callers => {
                let (at, call) = self.demand.next_call(centre).unzip();
                self.next_call = call;
                at
            }
            Actor::CallTaker => state
                .ringing
                .first()
                .filter(|_| state.is_automatic(Role::CallTaker))
                .map(|it| it.since + drawn_calls::ANSWERS_IN),
            Actor::Cover => {
                let moves_units = state.world_options.living && state.is_automatic(Role::Dispatcher);
                moves_units.then(|| (state.now + Span::millis(1)).ceil(standby::LOOKS_EVERY))
            }
            Actor::Dispatcher => {
                let has_work = state.is_automatic(Role::Dispatcher) && !self.wanting.is_empty();
                has_work.then(|| state.now.ceil(dispatcher::LOOKS_EVERY))
            }
        };
        self.scheduler.set(actor, at.map(|at| at.max(state.now)));
    }

    /// The soonest thing that a colleague or the clock does to an incident, leaving written calls aside.
    ///
    /// The call-taker's action is worked out only when it is due, so it is `None` here.
    fn plan_for(&self, incident: &Incident, centre: &Centre) -> Option<(Moment, Author, Option<Action>)> {
        let dice = self.seed.of(incident);
        let mut soonest: Option<(Moment, Author, Option<Action>)> = None;
        let mut offer = |by: Author, plan: Option<(Moment, Option<Action>)>| {
            if let Some((at, action)) =
                plan.filter(|(at, _)| soonest.as_ref().is_none_or(|(best, ..)| at < best))
            {
                soonest = Some((at, by, action));
            }
        };
        let ready = |(at, action)| (at, Some(action));
        if incident.call.taken_by == Some(Seat::AUTOMATIC) && self.active_caller(centre, incident).is_none() {
            offer(Author::Colleague(Role::CallTaker), Some((drawn_calls::next_due(dice, incident), None)));
        }
        let gardai = |since| since + dice.span(Purpose::Gardai, GARDAI_CLEAR_A_SCENE);
        offer(
            Author::Clock,
            incident.response.stand_off.map(|since| ready((gardai(since), Action::SceneSafe))),
        );
        offer(
            Author::Clock,
            clinical_desk::hand_back_due(centre, incident)
                .map(|due| ready((due, Action::Desk(DeskAction::HandBack)))),
        );
        if incident.major.is_some() {
            let orders =
                major::other_agencies(centre, incident).map(|(at, it)| (at, MajorAction::Decide(it)));
            for plan in [crews::next_at_major(self.seed, centre, incident), orders] {
                offer(Author::Clock, plan.map(|(at, it)| (at, Some(Action::Major(it)))));
            }
        }
        if centre.state.is_automatic(Role::Clinician) {
            offer(
                Author::Colleague(Role::Clinician),
                clinician::plan(&self.patients, centre, incident, false).map(ready),
            );
        }
        if centre.state.is_automatic(Role::Dispatcher) {
            offer(Author::Colleague(Role::Dispatcher), dispatcher::chore(centre, incident).map(ready));
        }
        soonest
    }

    /// Plans again for everyone that `record` touched. The centre has already applied it.
    pub fn observe(&mut self, record: &Record, centre: &Centre) {
        let mut touched = SmallVec::<[Actor; 8]>::new();
        let mut touch = |actor| (!touched.contains(&actor)).then(|| touched.push(actor)).is_some();
        for event in &record.events {
            match event {
                Event::Unit(unit, _) => _ = touch(Actor::Crew(*unit)),
                Event::Incident(id, _) if touch(Actor::Incident(*id)) => {
                    let attending =
                        centre.state.incident(*id).into_iter().flat_map(|it| it.response.attending());
                    attending.for_each(|it| _ = touch(Actor::Crew(it.unit)));
                }
                Event::Room(RoomEvent::Rang(..)) => {
                    touch(Actor::Callers);
                    touch(Actor::CallTaker);
                }
                // Callers who found every line busy try again once one is answered.
                Event::Room(RoomEvent::Answered(_)) => {
                    touch(Actor::CallTaker);
                    if self.next_call.is_none() {
                        touch(Actor::Callers);
                    }
                }
                Event::Room(
                    RoomEvent::Automatic(..)
                    | RoomEvent::SetUp(_)
                    | RoomEvent::Conditions(_)
                    | RoomEvent::Pressure(..)
                    | RoomEvent::Disrupted(..),
                ) => self.plan_all(centre),
                Event::Trainer(TrainerEvent::Cast(..)) => _ = touch(Actor::Callers),
                Event::Trainer(TrainerEvent::Voiced(..) | TrainerEvent::Steady(_)) => self.plan_all(centre),
                Event::Trainer(TrainerEvent::Worsened(id, _) | TrainerEvent::Revived(id)) => {
                    _ = touch(Actor::Incident(*id))
                }
                // An agency's work passes between its player and its colleague.
                Event::Room(RoomEvent::Seated(..)) => {
                    centre.state.majors().for_each(|(it, _)| _ = touch(Actor::Incident(it.id)))
                }
                Event::Room(_) | Event::Incident(..) | Event::Trainer(_) => {}
            }
        }
        if self.patients.programme.is_some() && !record.events.is_empty() {
            touch(Actor::Timeline);
        }
        if !touched.is_empty() {
            self.last_news = record.at;
        }
        for actor in touched {
            self.plan(actor, centre);
        }
        if !self.wanting.is_empty() {
            self.plan(Actor::Dispatcher, centre);
        }
    }

    /// Takes the earliest turn that is due by `until`.
    pub fn take_turn(&mut self, until: Moment) -> Option<Turn> {
        self.scheduler.take(until).map(|(at, actor)| Turn { at, actor })
    }

    /// The command that an actor sends on their turn, if any. The centre's clock has reached the turn.
    pub fn act(&mut self, turn: Turn, centre: &Centre) -> Option<(Author, Command)> {
        match turn.actor {
            Actor::Crew(unit) => Some((Author::Crew, Command::Crew(unit, self.crews[unit.index()].take()?))),
            Actor::Callers => {
                let call = self.next_call.take()?;
                Some((
                    Author::Clock,
                    self.written_call(centre, call)
                        .unwrap_or(Command::Ring(PhoneLine::Emergency, Some(call))),
                ))
            }
            Actor::Timeline => Some((Author::Clock, self.run_timeline(centre)?)),
            Actor::CallTaker => Some((Author::Colleague(Role::CallTaker), Command::Answer)),
            Actor::Incident(id) => {
                let incident = centre.state.incident(id)?;
                let is_due = |(at, ..): &(Moment, Author, Command)| *at <= turn.at;
                let own = self.patients_plan(incident, centre).filter(is_due);
                if let Some((_, by, command)) =
                    own.or_else(|| self.written_plan(incident, centre).filter(is_due))
                {
                    return Some((by, command));
                }
                let Some((_, by, action)) = self.plan_for(incident, centre).filter(|(at, ..)| *at <= turn.at)
                else {
                    // It is only the dispatcher's turn to come to it.
                    self.plan(turn.actor, centre);
                    self.plan(Actor::Dispatcher, centre);
                    return None;
                };
                let on_the_call = || {
                    Some(drawn_calls::next_action(
                        self.seed.of(incident),
                        self.drawn_call(centre, incident)?,
                        centre,
                        incident,
                    ))
                };
                Some((by, Command::Incident(id, action.or_else(on_the_call)?)))
            }
            Actor::Calendar => {
                self.scheduler.set(
                    turn.actor,
                    centre.state.world_options.living.then(|| turn.at.floor(calendar::TICK) + calendar::TICK),
                );
                let region = self.baseline.as_ref().unwrap_or(&centre.region);
                Some((Author::Clock, calendar::update(self.seed, self.starts, centre, region)?))
            }
            Actor::Cover => {
                self.plan(turn.actor, centre);
                Some((Author::Colleague(Role::Dispatcher), self.stations.next_move(centre)?))
            }
            Actor::Dispatcher => {
                let command = self.wanting.next_dispatch(centre);
                // After a command that is carried out, `observe` has it look again at once.
                self.scheduler
                    .set(turn.actor, (!self.wanting.is_empty()).then(|| turn.at + dispatcher::LOOKS_EVERY));
                Some((Author::Colleague(Role::Dispatcher), command?))
            }
        }
    }
}
