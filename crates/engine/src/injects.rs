//! Turns an inject into the commands that make it happen.

use dispatch_geo::{Match, UnitKind};
use dispatch_rules::table::EventType;
use dispatch_rules::time::Span;

use crate::callers::addresses;
use crate::callers::caller_identity::CallerPicker;
use crate::patients::{Patients, kind_described};
use crate::rng::{Dice, Purpose, Seed};
use crate::room::decide::MajorAction;
use crate::room::incident::{CallNumber, Field, Message, Outline, Task};
use crate::room::state::{
    Absence, CallerId, Cue, Disruption, Inject, Notice, Pressure, Status, TrainerEvent,
};
use crate::room::{Action, Centre, Command, CrewAction, Reason, Role};
use crate::scenario::{Caller, Onlooker, Programme};

/// How many lines may be ringing before colleagues take the rest of a surge.
const MAX_LEFT_RINGING: usize = 2;

/// What an inject comes to: the trainer's events and the room's command, or why it cannot happen.
type Cued = Result<(Vec<TrainerEvent>, Option<Command>), String>;

/// Works out what one inject does to the room as it stands.
pub(crate) struct Injector<'a> {
    patients: &'a Patients,
    programme: &'a Programme,
    centre: &'a Centre,
    call: CallNumber,
    dice: Dice,
}

impl<'a> Injector<'a> {
    /// Prepares for one inject. Any call that it makes gets the number `call`.
    pub fn new(
        programme: &'a Programme,
        patients: &'a Patients,
        seed: Seed,
        centre: &'a Centre,
        call: CallNumber,
    ) -> Self {
        Self { programme, patients, centre, call, dice: seed.dice(call.0) }
    }

    fn place(&self, name: &str) -> Result<Match, String> {
        self.centre.region.sure_spot(name).ok_or_else(|| format!("There is no one place called {name}."))
    }

    /// The events and the command that make an inject happen.
    pub fn carry_out(&self, inject: &Inject) -> Cued {
        let (state, now) = (&self.centre.state, self.centre.state.now);
        let command = match inject {
            Inject::Call { caller: Some(id), place, .. }
                if let Some(caller) = self.programme.caller(id).filter(|it| it.onlooker.is_some()) =>
            {
                return self.onlooker(caller, place.as_ref().map(|it| self.place(it)).transpose()?);
            }
            Inject::Call { caller, place, .. } => {
                let overflows = caller.is_none()
                    && !state.is_automatic(Role::CallTaker)
                    && state.ringing.len() >= MAX_LEFT_RINGING;
                return self.call(
                    caller.as_ref(),
                    place.as_ref().map(|it| self.place(it)).transpose()?,
                    overflows,
                );
            }
            Inject::Surge { calls, over } => return Ok((self.surge(*calls, *over), None)),
            Inject::Coded { code, place } => self.coded(code, place, Vec::new())?,
            Inject::MajorEmergency { place, code, patients, what, access, kind } => {
                let outline = Outline {
                    kind: kind.unwrap_or_else(|| kind_described(what)),
                    what: what.trim_end_matches('.').into(),
                    access: access.clone(),
                    casualties: *patients,
                };
                let first = vec![
                    Action::Major(MajorAction::Begin(outline)),
                    Action::Enter(Field::Words, what.clone()),
                ];
                self.coded(code, place, first)?
            }
            Inject::Breakdown { unit } => self.breakdown(unit.as_deref())?,
            Inject::HospitalClosed { hospital, lasts } => self.pressure(hospital, *lasts, true)?,
            Inject::HospitalSlow { hospital, lasts } => self.pressure(hospital, *lasts, false)?,
            Inject::RoadClosed { from, to, lasts } => Command::Disrupt(
                Disruption::closing(&self.centre.region, &self.place(from)?, &self.place(to)?)
                    .ok_or("No road joins those two places.")?,
                Some(now + *lasts),
            ),
            Inject::Storm { lasts } => Command::Disrupt(Disruption::Storm, Some(now + *lasts)),
            Inject::SystemFailure { lasts } => Command::Disrupt(Disruption::SystemDown, Some(now + *lasts)),
            Inject::Pandemic { level } => {
                Command::Pandemic(*level, Reason::ours("On the Medical Director's instruction"))
            }
            Inject::Phase { title, .. } => Command::Phase(title.clone()),
            Inject::ForAgency { to, from, text, .. } => {
                Command::Notice(Notice { to_agency: Some(*to), ..Notice::new(from, text) })
            }
            Inject::Discussion { question, .. } => Command::Discuss(question.clone()),
            Inject::Message { from, text } => Command::Notice(Notice::new(from, text)),
        };
        Ok((Vec::new(), Some(command)))
    }

    /// Makes a written caller ring, drawing one if `id` is `None`. With `overflows`, a colleague takes the
    /// call.
    pub fn call(&self, id: Option<&CallerId>, place: Option<Match>, overflows: bool) -> Cued {
        let Self { programme, centre, dice, call, .. } = *self;
        let picker = CallerPicker {
            programme,
            centre,
            dice,
            for_a_person: !overflows && !centre.state.is_automatic(Role::CallTaker),
        };
        let drawn = || picker.choose(&self.patients.drawn(call, centre.state.world_options)?);
        let caller = id.map_or_else(drawn, |id| programme.caller(id)).ok_or("There is no such caller.")?;
        let cast = TrainerEvent::Cast(call, Box::new(picker.cast(caller, place)?));
        Ok((
            vec![cast],
            Some(if overflows {
                Command::Take(call, None)
            } else {
                Command::Ring(caller.line(), Some(call))
            }),
        ))
    }

    /// Makes someone ring about the major emergency that is `at` a place, or else the latest.
    ///
    /// Nobody rings once its scene is clear, and relatives ring the casualty bureau once there is one.
    fn onlooker(&self, caller: &Caller, at: Option<Match>) -> Cued {
        let Self { programme, centre, dice, call, .. } = *self;
        let place = at.map(|it| it.place);
        let live = centre.state.majors().filter(|(_, major)| major.at_the_scene() > 0);
        let Some((incident, major)) = live.max_by_key(|(it, _)| it.location.place == place) else {
            return Ok((Vec::new(), None));
        };
        if caller.onlooker == Some(Onlooker::Relative)
            && Task::Bureau.ready_at(major).is_some_and(|at| at <= centre.state.now)
        {
            return Ok((Vec::new(), None));
        }
        let picker = CallerPicker {
            programme,
            centre,
            dice,
            for_a_person: !centre.state.is_automatic(Role::CallTaker),
        };
        let mut cast =
            picker.cast(&Caller { about: None, ..caller.clone() }, incident.location.as_a_match())?;
        cast.about = incident.call.number;
        Ok((vec![TrainerEvent::Cast(call, Box::new(cast))], Some(Command::Ring(caller.line(), Some(call)))))
    }

    fn surge(&self, calls: u16, over: Span) -> Vec<TrainerEvent> {
        let cue = |number: u16| Cue {
            at: self.centre.state.now.elapsed()
                + self.dice.and(number.into()).span(Purpose::RingsAt, (Span::ZERO, over)),
            inject: Inject::Call { caller: None, place: None, interrupts: true },
        };
        (0..calls).map(|number| TrainerEvent::Planned(Box::new(cue(number)))).collect()
    }

    fn coded(&self, code: &EventType, place: &str, more: Vec<Action>) -> Result<Command, String> {
        let (region, named) = (&self.centre.region, self.place(place)?);
        let found =
            if named.address.is_some() { named } else { addresses::drawn(region, self.dice, named.place) };
        let typed = if found.address.is_some() { found.describe(region) } else { place.into() };
        let first = [Action::Enter(Field::Address, typed), found.into()];
        let actions = first.into_iter().chain(more).chain([Action::Choose(code.clone())]);
        Ok(Command::Take(self.call, Some(Box::new(Action::Several(actions.collect())))))
    }

    fn pressure(&self, name: &str, lasts: Span, diverting: bool) -> Result<Command, String> {
        let hospital = self
            .centre
            .region
            .hospital_called(name)
            .ok_or_else(|| format!("There is no one hospital called {name}."))?;
        let (since, delay) = (self.centre.state.now, if diverting { Span::ZERO } else { Inject::SLOW_BY });
        Ok(Command::Pressure(hospital, Some(Pressure { since, until: since + lasts, diverting, delay })))
    }

    fn breakdown(&self, call_sign: Option<&str>) -> Result<Command, String> {
        let centre = self.centre;
        let one_that = |is: &dyn Fn(&Status) -> bool| {
            let ambulances = centre
                .region
                .fleet()
                .filter(|(id, it)| it.kind == UnitKind::Ambulance && is(centre.status(*id)));
            self.dice.pick(Purpose::WhichUnit, &ambulances.map(|(id, _)| id).collect::<Vec<_>>()).copied()
        };
        let any = || one_that(&Status::is_on_the_way).or_else(|| one_that(&|it| *it == Status::AtBase));
        let unit = call_sign
            .map_or_else(any, |it| centre.region.unit_called(it))
            .ok_or("No unit could break down.")?;
        match centre.status(unit) {
            status if status.is_on_the_way() => {
                Ok(Command::Crew(unit, CrewAction::Radio(Message::BrokenDown)))
            }
            status if status.incident().is_none() => {
                Ok(Command::Crew(unit, CrewAction::Leave(Absence::BrokenDown)))
            }
            _ => Err(format!("{} is with a patient, so it did not break down.", centre.call_sign(unit))),
        }
    }
}
