//! Makes and plays the mutants of a scenario's dispatching.
//!
//! After a harmful mutation the dispatcher does nothing more, so nobody mends it, and the finding has to be
//! about that incident. After a harmless one they carry on by the book, and there has to be no finding at all.

use dispatch_engine::marking::Fault;
use dispatch_engine::room::dispatch::{candidates, queue, recommendation};
use dispatch_engine::room::incident::{
    CallKind, Candidate, Incident, IncidentId, RingBack, Subject, Warning,
};
use dispatch_engine::room::{Action, Centre, Command, Reason, Role};
use dispatch_engine::scenario::{Scenario, Shelf};
use dispatch_engine::world::Player;
use dispatch_exercise::session::{Live, Start};
use dispatch_geo::UnitId;
use dispatch_rules::terms::{Service, Skill};
use dispatch_rules::time::{Moment, Span};
use dispatch_testing::bundled::opened;
use rayon::prelude::*;

use super::kinds::{Deserves, Kind};
use super::{Mutant, SEED, is_drawn};

/// How much of a scenario has its commands mutated.
const MUTATED_FOR: Span = Span::minutes(45);
/// How long a mistake is left to stand. It is longer than anything may wait with a unit free.
const LEFT_FOR: Span = Span::minutes(50);
/// How long the dispatcher carries on after a harmless change.
const CARRIES_ON_FOR: Span = Span::minutes(4);
const SHORT_PAUSE: Span = Span::seconds(10);
const LONG_PAUSE: Span = Span::minutes(22);
/// How much slower than the nearest a unit has to be for nobody to call it a fair choice.
const FAR: Span = Span::minutes(25);

/// How many ambulances make a scene a large one.
const MANY_AMBULANCES: usize = 3;
/// How long a dispatcher has to add units to a decision.
const ONE_DECISION: Span = Span::minutes(2);

/// What is done in place of one command: a pause, and then some commands.
struct Mutation {
    name: String,
    kind: Kind,
    pause: Span,
    commands: Vec<Command>,
}

/// One command of the by-the-book play, and its mutations.
struct Move {
    at: Moment,
    command: Command,
    mutations: Vec<Mutation>,
}

/// Plays the mutants of a scenario that are in a sample of one in `every`. It has none with no dispatcher.
pub fn mutants(scenario: &Scenario, every: u64) -> Vec<Mutant> {
    if !scenario.seats.contains(&Role::Dispatcher) || scenario.shelf == Shelf::Free {
        return Vec::new();
    }
    let mut start = Start::of(scenario);
    start.scenario.lasts = Some(Scenario::LONGEST);
    let moves = record(&start);
    let mut plans = Vec::new();
    for (index, it) in moves.iter().enumerate() {
        for mutation in &it.mutations {
            let name = format!("{} {index} {} of {:?}", scenario.name, mutation.name, it.command);
            if is_drawn(&name, every) {
                plans.push((name, index, mutation));
            }
        }
    }
    plans
        .into_par_iter()
        .filter_map(|(name, index, mutation)| play(&start, &moves[..=index], mutation, name))
        .collect()
}

fn record(start: &Start) -> Vec<Move> {
    let (mut exercise, mut moves) = (opened(start, SEED), Vec::<Move>::new());
    let end = exercise.centre().state.now + MUTATED_FOR;
    while !exercise.centre().state.finished && exercise.centre().state.now < end {
        let Some(command) = exercise.move_of(Player::Ideal) else {
            exercise.advance(Span::seconds(1));
            continue;
        };
        let (centre, at) = (exercise.centre(), exercise.centre().state.now);
        let mutations = match &command {
            Command::Incident(id, action) => {
                mutations_of(centre, centre.state.incident(*id).unwrap(), action)
            }
            _ => Vec::new(),
        };
        // The order in which two incidents get their units is a decision of its own.
        let is_a_sending = |it: &Command| matches!(it, Command::Incident(_, Action::Send { .. }));
        let is_a_decision = |it: &Move| is_a_sending(&it.command) && is_a_sending(&command);
        if let Some(last) =
            moves.last_mut().filter(|it| it.at == at && !it.mutations.is_empty() && !is_a_decision(it))
        {
            let commands = vec![command.clone(), last.command.clone()];
            last.mutations.push(Mutation {
                name: "swap".into(),
                kind: Kind::OtherOrder,
                pause: Span::ZERO,
                commands,
            });
        }
        exercise.submit(exercise.seat, &command).unwrap();
        moves.push(Move { at, command, mutations });
    }
    moves
}

/// Replays `moves`, with `mutation` in place of the last. `None` if the need for help that was left out passed
/// before the decision was over, or if a short pause brought other units to send.
fn play(start: &Start, moves: &[Move], mutation: &Mutation, name: String) -> Option<Mutant> {
    let (mut exercise, mut kind) = (opened(start, SEED), mutation.kind);
    let (mutated, earlier) = moves.split_last().unwrap();
    for it in earlier {
        exercise.advance(it.at.since(exercise.centre().state.now));
        exercise.submit(exercise.seat, &it.command).unwrap();
    }
    exercise.advance(mutated.at.since(exercise.centre().state.now));
    let recommended = |exercise: &Live| {
        let incident = exercise.centre().state.incident(mutated.command.incident()?)?;
        Some(recommendation::of(exercise.centre(), incident).to_send().map(|it| it.unit).collect::<Vec<_>>())
    };
    let before = recommended(&exercise);
    stand_by(&mut exercise, mutation.pause);
    // To send what the screen no longer recommends is not the same command a little later.
    let is_a_sending = matches!(mutated.command, Command::Incident(_, Action::Send { .. }));
    if kind == Kind::ShortPause && is_a_sending && recommended(&exercise) != before {
        return None;
    }
    for (index, command) in mutation.commands.iter().enumerate() {
        if exercise.submit(exercise.seat, command).is_err() && index == 0 && mutation.pause == Span::ZERO {
            kind = Kind::Refused;
            break;
        }
    }
    let mut about = None;
    if matches!(kind.deserves(), Deserves::Nothing(_)) {
        carry_on(&mut exercise);
    } else {
        let id = mutated.command.incident().unwrap();
        if kind == Kind::HelpLeftOut {
            let priority = |it: &Live| it.centre().state.incident(id).unwrap().triage.priority();
            let before = priority(&exercise);
            stand_by(&mut exercise, ONE_DECISION);
            if priority(&exercise) != before {
                return None;
            }
        }
        stand_by(&mut exercise, if mutation.pause == Span::ZERO { LEFT_FOR } else { Span::ZERO });
        about = Some(id);
        // The call-taker may since have found the patient to be in less danger than it seemed.
        let priority = exercise.centre().state.incident(id).unwrap().triage.priority();
        if kind == Kind::DangerLeftWaiting && !priority.unwrap().is_life_threatening() {
            kind = Kind::LeftWaiting;
        }
        if kind == Kind::NotRungBack && is_reached_by(&exercise, id, mutated.at + Span::seconds(270)) {
            kind = Kind::CrewCameFirst;
        }
    }
    let mut marks = exercise.debrief().marks;
    if kind == Kind::CrewCameFirst {
        // The dispatcher stood by afterwards, which has findings of its own.
        marks
            .work
            .iter_mut()
            .for_each(|it| it.findings.retain(|it| it.at <= mutated.at && it.fault == Fault::MissedCallBack));
    }
    Some(Mutant { name, kind, about, marks })
}

fn is_reached_by(exercise: &Live, id: IncidentId, by: Moment) -> bool {
    let sent = &exercise.centre().state.incident(id).unwrap().response.assignments;
    sent.iter().any(|it| it.arrived.is_some_and(|at| at <= by))
}

/// Lets time pass with nothing done, but for ending a discussion that has stopped the clock.
fn stand_by(exercise: &mut Live, span: Span) {
    let until = exercise.centre().state.now + span;
    while exercise.centre().state.now < until && !exercise.centre().state.finished {
        if exercise.centre().state.control.open_discussion().is_some() {
            exercise.submit(exercise.seat, &Command::Decide(Reason::ours("Carry on"))).unwrap();
        }
        exercise.advance(until.since(exercise.centre().state.now));
    }
}

fn carry_on(exercise: &mut Live) {
    let until = exercise.centre().state.now + CARRIES_ON_FOR;
    while exercise.centre().state.now < until && !exercise.centre().state.finished {
        match exercise.move_of(Player::Ideal) {
            Some(command) => exercise.submit(exercise.seat, &command).unwrap(),
            None => exercise.advance(Span::seconds(1)),
        }
    }
}

/// Gathers the mutations of one action.
struct Mutator<'a> {
    centre: &'a Centre,
    incident: &'a Incident,
    /// The action, or each of those that it is made of.
    parts: Vec<Action>,
    mutations: Vec<Mutation>,
}

/// The mutations of a dispatcher's action. A call-taker's has none here.
fn mutations_of(centre: &Centre, incident: &Incident, action: &Action) -> Vec<Mutation> {
    let parts = if let Action::Several(parts) = action { parts.clone() } else { vec![action.clone()] };
    let mut mutator = Mutator { centre, incident, parts: parts.clone(), mutations: Vec::new() };
    for (index, part) in parts.iter().enumerate() {
        let harm = match part {
            Action::Send { units, warning, .. } => {
                mutator.sending(index, units, *warning);
                None
            }
            Action::Request(Service::Fire | Service::CoastGuard) => Some(Kind::NoRescue),
            // Standing a crew off asks for the Gardaí by itself.
            Action::Request(Service::Garda) if parts.iter().any(stands_off) => None,
            Action::Request(_) => Some(Kind::ServiceNotAsked),
            Action::Warn(_) => Some(Kind::CrewUnwarned),
            Action::AnswerRadio => Some(Kind::CrewUnanswered),
            Action::Hold(_) => Some(Kind::LeftWaiting),
            Action::RingBack(..) | Action::Speak(_) if incident.call.call_back_raised.is_some() => {
                return Vec::new();
            }
            Action::RingBack(RingBack::Worse, note) => {
                let same = Action::RingBack(RingBack::NoChange, note.clone());
                mutator.alter("no change", Kind::WorseningIgnored, index, vec![same]);
                None
            }
            Action::RingBack(..) => Some(Kind::NotRungBack),
            Action::Speak(it) if it.about == Subject::RingBack => Some(Kind::NotRungBack),
            Action::Review | Action::Close { .. } => None,
            _ => return Vec::new(),
        };
        if let Some(kind) = harm {
            mutator.alter(&format!("drop part {index}"), kind, index, Vec::new());
        }
    }
    mutator.pause("short pause", Kind::ShortPause, SHORT_PAUSE);
    mutator.mutations
}

fn stands_off(action: &Action) -> bool {
    matches!(action, Action::Send { warning: Some(Warning::StandOff), .. })
}

impl Mutator<'_> {
    fn add(&mut self, name: &str, kind: Kind, pause: Span, actions: Vec<Action>) {
        let command = Command::Incident(self.incident.id, Action::Several(actions.clone()));
        let commands = if actions.is_empty() { Vec::new() } else { vec![command] };
        self.mutations.push(Mutation { name: name.into(), kind, pause, commands });
    }

    fn pause(&mut self, name: &str, kind: Kind, pause: Span) {
        self.add(name, kind, pause, self.parts.clone());
    }

    /// Adds the mutation in which `instead` takes the place of one part.
    fn alter(&mut self, name: &str, kind: Kind, index: usize, instead: Vec<Action>) {
        let mut actions = self.parts.clone();
        actions.splice(index..=index, instead);
        self.add(name, kind, Span::ZERO, actions);
    }

    fn by_danger(&self, in_danger: Kind, otherwise: Kind) -> Kind {
        // A patient in hospital has care already, and at a large scene the next ambulance is a judgement.
        let ambulances = self
            .incident
            .response
            .assignments
            .iter()
            .filter(|it| !it.released)
            .filter(|it| self.centre.region[it.unit].carries_patients());
        let may_wait = self.incident.kind() == CallKind::Transfer || ambulances.count() >= MANY_AMBULANCES;
        if self.incident.triage.priority().unwrap().is_life_threatening() && !may_wait {
            in_danger
        } else {
            otherwise
        }
    }

    fn sending(&mut self, index: usize, units: &[UnitId], warning: Option<Warning>) {
        let (centre, incident) = (self.centre, self.incident);
        let send = |units: Vec<UnitId>, warning| Action::Send { units, divert: true, warning };
        let ambulances: Vec<UnitId> =
            units.iter().copied().filter(|it| centre.region[*it].carries_patients()).collect();
        let waiting = self.by_danger(Kind::DangerLeftWaiting, Kind::LeftWaiting);

        // D3 allows a diversion, and asks for one only for an arrest. So it is no mistake to leave one out.
        let is_diverted = |unit: &UnitId| centre.status(*unit).incident().is_some();
        if incident.triage.arrest.is_none() && units.iter().any(is_diverted) {
            return;
        }
        let is_the_first = incident.response.assignments.is_empty();
        if ambulances.is_empty() || !queue::is_waiting(centre, incident) {
            if !units.iter().all(|it| self.is_a_second(*it, &[])) {
                self.alter("drop", Kind::HelpLeftOut, index, Vec::new());
            }
            return;
        }
        self.alter("drop", waiting, index, Vec::new());
        self.pause("long pause", waiting, LONG_PAUSE);
        let recalls = units.iter().map(|it| Action::Recall(*it));
        self.alter(
            "recall",
            waiting,
            index,
            [send(units.into(), warning)].into_iter().chain(recalls).collect(),
        );
        if is_the_first && !incident.call.has_caller() {
            let close = Action::Close { reason: Reason::ours("No crew"), confirmed: true };
            self.alter("close", Kind::ClosedUnseen, index, vec![close]);
        }
        if warning == Some(Warning::StandOff) && is_the_first {
            self.alter("go in", Kind::CrewNotStoodOff, index, vec![send(units.into(), Some(Warning::GoIn))]);
        }
        for unit in units.iter().filter(|_| units.len() > 1) {
            let kind = if ambulances == [*unit] { waiting } else { Kind::HelpLeftOut };
            let rest: Vec<_> = units.iter().copied().filter(|it| it != unit).collect();
            if (ambulances.len() == 1 || !ambulances.contains(unit)) && !self.is_a_second(*unit, &rest) {
                self.alter(
                    &format!("without {}", centre.call_sign(*unit)),
                    kind,
                    index,
                    vec![send(rest, warning)],
                );
            }
        }
        if let [ambulance] = ambulances[..] {
            for (kind, other) in self.stand_ins(ambulance, units) {
                let swapped = units.iter().map(|it| if *it == ambulance { other } else { *it }).collect();
                self.alter(centre.call_sign(other), kind, index, vec![send(swapped, warning)]);
            }
        }
    }

    /// Whether another unit that is going, or is among `others`, can do all that this one can. To leave it out
    /// is then a matter of judgement.
    fn is_a_second(&self, unit: UnitId, others: &[UnitId]) -> bool {
        let (region, going) = (
            &self.centre.region,
            self.incident.response.assignments.iter().filter(|it| !it.released).map(|it| it.unit),
        );
        let is_as_able = |it: UnitId| {
            region[it].skill >= region[unit].skill
                && region[it].carries_patients() >= region[unit].carries_patients()
        };
        region[unit].skill >= Skill::Paramedic && going.chain(others.iter().copied()).any(is_as_able)
    }

    /// Free ambulances that could be sent in place of the right one: as near, far off, and of too low a level.
    fn stand_ins(&self, right: UnitId, sent: &[UnitId]) -> Vec<(Kind, UnitId)> {
        let (region, mut all) = (&self.centre.region, candidates::all(self.centre, self.incident));
        let Some(best) = all.iter().find(|it| it.unit == right && it.diverts_from.is_none()).map(|it| it.eta)
        else {
            return Vec::new();
        };
        all.retain(|it| it.diverts_from.is_none() && !sent.contains(&it.unit));
        let is_alike = |it: &Candidate| {
            (region[it.unit].kind, region[it.unit].skill) == (region[right].kind, region[right].skill)
        };
        let is_in_danger = self.incident.triage.priority().unwrap().is_life_threatening();
        let far = self.by_danger(Kind::FarUnitToDanger, Kind::FarUnit);
        let found = [
            (Kind::AsNear, all.iter().find(|it| is_alike(it) && it.eta <= best + Span::minutes(1))),
            (far, all.iter().find(|it| is_alike(it) && it.eta > best + FAR.max(best))),
            (
                Kind::CrewTooJunior,
                all.iter().find(|it| {
                    is_in_danger && region[it.unit].is_emt_ambulance() && !region[right].is_emt_ambulance()
                }),
            ),
        ];
        found.into_iter().filter_map(|(kind, it)| Some((kind, it?.unit))).collect()
    }
}
