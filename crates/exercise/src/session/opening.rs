//! Sets the room up for a scenario, and plays one with no window.

use std::sync::Arc;

use chrono::{DateTime, TimeZone, Utc};
use dispatch_engine::callers::usual_calls_per_day;
use dispatch_engine::rng::Seed;
use dispatch_engine::room::describe::handover;
use dispatch_engine::room::incident::IncidentId;
use dispatch_engine::room::state::{
    CallerId, Cue, Inject, Mode, Note, Notice, Scheme, TrainerEvent, WorldOptions,
};
use dispatch_engine::room::{Centre, Command, Person, Post, Role};
use dispatch_engine::scenario::{Demand, Programme, Scenario};
use dispatch_engine::world::Player;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::time::Span;

use super::Live;
use crate::files::journal::{ExerciseInputs, Heading};

/// The most calls a day that usual demand gives a person who takes calls: about one in four minutes.
const ONE_CALL_TAKERS_DAY: u32 = 360;
/// How long a scenario with no end is played for, with no window.
const ENDLESS: Span = Span::minutes(120);
const SEATS: [Role; 2] = [Role::CallTaker, Role::Dispatcher];

/// A scenario, and the choices made before it starts.
#[derive(Clone, Debug)]
pub struct Start {
    pub scenario: Scenario,
    /// The seats that people take. Automatic colleagues take the rest.
    pub seats: Vec<Role>,
    pub mode: Mode,
    /// The trainee's name, if they have given one.
    pub trainee: String,
    pub scheme: Scheme,
}

impl Start {
    /// The usual choices for a scenario: its own seats, in practice mode.
    pub fn of(scenario: &Scenario) -> Self {
        Self {
            seats: scenario.seats.clone(),
            scenario: scenario.clone(),
            mode: Mode::Practice,
            trainee: String::new(),
            scheme: Scheme::default(),
        }
    }

    /// The journal's heading. The clock starts at `now`, unless the scenario names a time of the region's own.
    pub fn heading(&self, seed: Seed, now: DateTime<Utc>, usual: &Region) -> Heading {
        let scenario = &self.scenario;
        let zone = scenario
            .region
            .as_deref()
            .and_then(Region::bundled)
            .map_or(usual.locale.time_zone, |it| it.locale.time_zone);
        // An hour that the clocks skip is read as UTC, which is the hour after it.
        let in_the_region =
            |time| zone.from_local_datetime(&time).earliest().map_or(time.and_utc(), |it| it.to_utc());
        let starts = scenario.starts.map_or(now, |it| in_the_region(it.0));
        Heading {
            scenario: scenario.name.to_string(),
            title: scenario.title.clone(),
            seed,
            starts,
            begun: Some(now),
            sitting: None,
            copy_for: None,
        }
    }

    /// `usual` with the scenario in it, and with the rule set and region that the scenario names.
    pub fn inputs(&self, usual: ExerciseInputs, met: Vec<CallerId>) -> ExerciseInputs {
        let scenario = &self.scenario;
        ExerciseInputs {
            rules: scenario.rules.as_deref().and_then(RuleSet::bundled).unwrap_or(usual.rules),
            region: scenario.own_region(&usual.region).unwrap_or(usual.region),
            programme: Some(Arc::new(Programme::new(scenario.clone(), met))),
            ..usual
        }
    }

    fn world_options(&self, region: &Region) -> WorldOptions {
        let Scenario { demand, living, flu_percent, .. } = self.scenario;
        let most = if self.seats.contains(&Role::CallTaker) {
            ONE_CALL_TAKERS_DAY
        } else {
            WorldOptions::MAX_CALLS_PER_DAY
        };
        let calls_per_day = match demand {
            Demand::Off => 0,
            Demand::Usual => usual_calls_per_day(region).min(most),
            Demand::PerDay(calls) => calls,
        };
        WorldOptions { calls_per_day, living, flu_percent, ..WorldOptions::QUIET }
    }
}

impl Live {
    /// Sets the room up for its scenario. The colleagues work up to any take-over, so this can take a moment.
    pub fn open(&mut self, start: &Start) {
        let (scenario, world_options) = (&start.scenario, start.world_options(&self.centre.region));
        let take_over = scenario.take_over.as_ref();
        let is_automatic = |role: &Role| take_over.is_some() || !start.seats.contains(role);
        let seats = SEATS.iter().filter(|it| is_automatic(it)).map(|it| Command::Automatic(*it, true));
        // The colleagues cannot hold a discussion.
        let earliest = |cue: &Cue| {
            take_over
                .filter(|_| matches!(cue.inject, Inject::Discussion { .. }))
                .map(|it| it.at + Span::seconds(1))
        };
        let cues = scenario
            .timeline
            .iter()
            .map(|cue| Cue { at: cue.at.max(earliest(cue).unwrap_or_default()), ..cue.clone() })
            .chain(scenario.onlookers());
        let cues = Command::Trainer(cues.map(|cue| TrainerEvent::Planned(Box::new(cue))).collect(), None);
        let others = [
            (start.seats.contains(&Role::Clinician) && take_over.is_none())
                .then_some(Command::Automatic(Role::Clinician, false)),
            (world_options != WorldOptions::QUIET).then_some(Command::SetUp(world_options)),
            (start.mode != Mode::Practice).then_some(Command::Mode(start.mode)),
        ];
        let trainee = Person { name: start.trainee.clone(), post: Post::Alone, is_present: true };
        self.arrange_all((!trainee.name.is_empty()).then_some(Command::Seat(self.seat, trainee)).into_iter());
        // It is written down even when it is the usual one, so that a later change to that moves no mark.
        self.note(Note::Scheme(start.scheme));
        self.arrange_all(seats.chain(others.into_iter().flatten()).chain([cues]));
        if let Some(take_over) = take_over {
            self.advance(take_over.at);
            let words = format!("{} {}", take_over.handover, handover::words(&self.centre));
            let handover =
                (!take_over.handover.is_empty()).then(|| Command::Notice(Notice::new("Handover", words)));
            self.arrange_all(start.seats.iter().map(|it| Command::Automatic(*it, false)).chain(handover));
        }
        self.advance(Span::ZERO);
    }

    fn arrange_all(&mut self, commands: impl Iterator<Item = Command>) {
        commands.for_each(|command| self.arrange(&command));
    }

    /// Plays to the end. `tamper` can change each move or, with `None`, put it off.
    pub fn play_as(&mut self, player: Player, mut tamper: impl FnMut(&Centre, Command) -> Option<Command>) {
        let end = self.scenario().and_then(|it| it.lasts).is_none().then(|| self.centre.state.now + ENDLESS);
        while !self.centre.state.finished {
            self.make_moves(player, &mut tamper);
            self.advance(Span::seconds(1));
            if end.is_some_and(|end| self.centre.state.now >= end) {
                self.arrange(&Command::Finish);
            }
        }
    }

    /// Whether the written caller of an incident has an answer or some news still to give.
    pub(super) fn is_caller_about_to_speak(&self, id: Option<IncidentId>) -> bool {
        let incident = id.and_then(|id| self.centre.state.incident(id));
        incident.is_some_and(|it| self.driver.world.is_caller_about_to_speak(&self.centre, it))
    }

    /// What `player` would do now, if anything.
    pub fn move_of(&self, player: Player) -> Option<Command> {
        self.driver.world.move_of(player, &self.centre, self.seat)
    }

    fn make_moves(&mut self, player: Player, tamper: &mut impl FnMut(&Centre, Command) -> Option<Command>) {
        const MAX_AT_ONCE: usize = 200;
        for _ in 0..MAX_AT_ONCE {
            let command = self.move_of(player).and_then(|it| tamper(&self.centre, it));
            if command.is_none_or(|command| self.submit(self.seat, &command).is_err()) {
                return;
            }
        }
    }
}
