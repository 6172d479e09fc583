//! Every rule and permission. Nothing here changes the room.

/// Returns a refusal, worded like `format!`.
macro_rules! refuse {
    ($($words:tt)+) => { return Err($crate::room::Refusal::new(format!($($words)+))) };
}

mod action;
mod address;
mod call;
mod casualties;
mod clinical;
mod closing;
mod command;
mod consequences;
mod crew;
mod dispatch;
mod instruct;
mod major;
mod permissions;
mod picture;
mod radio;
mod replies;
mod roads;
mod room;
mod safety;
mod trainer;
mod triage;
mod typing;

use std::ops::Deref;

use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::call_taking::instructions::StepId;
use dispatch_rules::time::Moment;

pub use self::action::{Action, DeskAction};
pub use self::command::{Command, CrewAction};
pub use self::major::{MajorAction, SceneNews};
pub use self::permissions::permit;
pub use self::room::pandemic_changes;
use super::incident::{Change, Incident, IncidentId};
use super::state::{Event, Pace, RoomEvent, TrainerEvent, WorldOptions};
use super::triage::picture as triage_picture;
use super::view::SeatView;
use super::{Author, Centre, Refusal, Seat};
use crate::room::incident::Speech;

/// The result of deciding something: a value, or a refusal.
type Decided<T = ()> = Result<T, Refusal>;

/// The most lines that can be ringing at once. No control room has more.
const MAX_RINGING: usize = 99;

/// The events that a command brings about, or why it is refused. A repeat of a seat's command brings none.
pub fn decide(centre: &Centre, author: Author, command: &Command) -> Result<Vec<Event>, Refusal> {
    if centre.state.finished && !matches!(command, Command::Note(_)) {
        refuse!("This exercise has finished. Start another from the home screen.");
    }
    match (author, command) {
        (Author::Seat(seat, number), _) if number <= centre.state.last_number(seat) => Ok(Vec::new()),
        (Author::Crew, Command::Crew(unit, action)) => crew::decide_for_crew(centre, *unit, action.clone()),
        (Author::Seat(seat, _), _) => {
            permit(centre, seat, command)?;
            decide_for_seat(centre, seat, command)
        }
        (Author::Colleague(_) | Author::Clock, _) => decide_for_seat(centre, Seat::AUTOMATIC, command),
        (Author::Crew, _) => refuse!("Only someone at a desk can do that."),
    }
}

fn decide_for_seat(centre: &Centre, seat: Seat, command: &Command) -> Decided<Vec<Event>> {
    let (pace, is_assessed) = (centre.state.pace, SeatView::new(centre, seat).is_assessed());
    let event = match command {
        Command::Automatic(..)
        | Command::SetUp(_)
        | Command::Ring(..)
        | Command::Pressure(..)
        | Command::Places(..)
        | Command::Pandemic(..)
        | Command::Define { .. }
            if is_assessed =>
        {
            refuse!("That cannot be changed in an assessment.")
        }
        Command::Ring(..) if centre.state.ringing.len() >= MAX_RINGING => {
            refuse!("{MAX_RINGING} lines are ringing already. Answer one first.")
        }
        Command::Ring(line, call) => RoomEvent::Rang(*line, *call),
        Command::SetUp(world_options) if world_options.calls_per_day > WorldOptions::MAX_CALLS_PER_DAY => {
            refuse!("Demand is at most 50,000 calls a day.")
        }
        Command::SetUp(world_options) => RoomEvent::SetUp(*world_options),
        Command::Conditions(conditions) => RoomEvent::Conditions(*conditions),
        Command::Pressure(hospital, _) if !centre.region.has_hospital(*hospital) => {
            refuse!("There is no such hospital.")
        }
        Command::Pressure(hospital, pressure) => RoomEvent::Pressure(*hospital, *pressure),
        Command::Places(hospital, places) => major::offer_places(centre, *hospital, *places)?,
        Command::Phase(title) => RoomEvent::Phase(title.clone()),
        Command::Standby(unit, place) => return crew::stand_by(centre, *unit, *place),
        Command::Pandemic(level, instruction) => return room::set_pandemic(centre, *level, instruction),
        Command::Define { name, on } => room::define(centre, name, *on)?,
        Command::Automatic(role, automatic) => room::give_seat(centre, *role, *automatic)?,
        Command::Answer => return call::answer(centre, seat),
        Command::Pause(true) if is_assessed => {
            refuse!("An assessment cannot be paused.")
        }
        Command::Mode(_) if seat != Seat::AUTOMATIC => {
            refuse!("The mode is chosen before an exercise starts.")
        }
        Command::Hand(id, to) => return call::hand(centre, *id, *to),
        Command::Seat(seat, person) => RoomEvent::Seated(*seat, person.clone()),
        Command::Note(note) => return Ok(vec![Event::Trainer(TrainerEvent::Noted(note.clone()))]),
        Command::Mode(mode) => RoomEvent::Mode(*mode),
        Command::Trainer(events, with) => return trainer::stage(centre, seat, events, with.as_deref()),
        Command::Take(call, first) => return trainer::take(centre, *call, first.as_deref()),
        Command::Notice(notice) => RoomEvent::Notice(Box::new(notice.clone())),
        Command::Discuss(question) => trainer::discuss(centre, question)?,
        Command::Decide(decision) => trainer::record_decision(centre, decision)?,
        Command::Disrupt(what, until) => return roads::disrupt(centre, *what, *until),
        Command::Stop => return Ok([RoomEvent::Stopped, RoomEvent::Finished].map(Event::Room).into()),
        Command::Pause(paused) => RoomEvent::Pace(Pace { paused: *paused, ..pace }),
        Command::Speed(speed @ 1..=Pace::FASTEST) => RoomEvent::Pace(Pace { speed: *speed, paused: false }),
        Command::Speed(_) => refuse!("The clock runs at 1x to {}x.", Pace::FASTEST),
        Command::Finish => RoomEvent::Finished,
        Command::Incident(id, action) => {
            let mut draft = Draft::of(centre, *id)?;
            let site =
                (!draft.incident.response.assignments.is_empty()).then(|| centre.site(&draft.incident));
            draft.act(seat, action)?;
            draft.check_nobody_is_lost()?;
            if site.is_some_and(|site| centre.site(&draft.incident) != site) {
                draft.redirect_units();
            }
            return Ok(draft.finish());
        }
        Command::Crew(..) => refuse!("Crews report their own progress."),
    };
    Ok(vec![Event::Room(event)])
}

/// A copy of one incident with the events decided so far applied to it, so that each rule sees
/// what the one before it did.
struct Draft<'a> {
    centre: &'a Centre,
    now: Moment,
    incident: Copied<'a>,
    events: Vec<Event>,
    /// The instruction that was on the screen, if it suited the patient as they were.
    suited: Option<StepId>,
    /// Whether anything has been learnt that the picture's rules have yet to see.
    has_learnt: bool,
    /// The call-taker's own words for an instruction, to be recorded in place of the screen's.
    read_as: Option<Speech>,
}

impl<'a> Draft<'a> {
    fn new(centre: &'a Centre, incident: Copied<'a>) -> Self {
        let suited = incident
            .first_aid
            .current()
            .filter(|it| it.suits(triage_picture::of(centre, &incident)))
            .cloned();
        Self {
            centre,
            now: centre.state.now,
            incident,
            events: Vec::with_capacity(8),
            suited,
            has_learnt: false,
            read_as: None,
        }
    }

    fn of(centre: &'a Centre, id: IncidentId) -> Decided<Self> {
        match centre.state.incident(id) {
            Some(incident) => Ok(Self::new(centre, Copied::NotYet(incident))),
            None => refuse!("There is no incident {id}."),
        }
    }

    /// Decides a change, and those that always follow from it.
    fn emit(&mut self, change: Change) {
        self.incident.to_mut().apply(&change, self.now);
        self.has_learnt |= consequences::bears_on_the_picture(&change);
        let consequences = consequences::of(&change, &self.incident);
        self.events.push(Event::Incident(self.incident.id, change));
        for consequence in consequences {
            self.emit(consequence);
        }
    }

    /// Records a timestamp, the first time that its work is done (CT1).
    fn stamp(&mut self, stamp: Stamp) {
        if self.incident.call.stamp(stamp).is_none() {
            self.emit(Change::Stamped(stamp));
        }
    }

    /// Routes the incident as it now stands, and hands over all the events decided.
    fn finish(&mut self) -> Vec<Event> {
        if self.has_learnt {
            self.reassess();
        }
        self.route(self.centre.state.pandemic);
        std::mem::take(&mut self.events)
    }
}

/// An incident that is copied only once something changes it. Unlike a `Cow` it is small, and a draft is
/// often moved.
enum Copied<'a> {
    NotYet(&'a Incident),
    Own(Box<Incident>),
}

impl Copied<'_> {
    fn to_mut(&mut self) -> &mut Incident {
        match self {
            Self::Own(incident) => incident,
            Self::NotYet(incident) => {
                *self = Self::Own(Box::new(incident.clone()));
                self.to_mut()
            }
        }
    }
}

impl Deref for Copied<'_> {
    type Target = Incident;

    fn deref(&self) -> &Incident {
        match self {
            Self::NotYet(incident) => incident,
            Self::Own(incident) => incident,
        }
    }
}
