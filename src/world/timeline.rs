//! Turns cues into commands when their time comes, and brings a scenario to its end.

use super::World;
use super::casting::Casting;
use super::draw::{Dice, Purpose};
use crate::centre::{
    Absence, Action, CallNumber, CallerId, Centre, Command, CrewAction, Cue, CueId, Disruption, Fact, Field,
    Incident, Inject, Message, Notice, Pressure, Reason, Role, StageEvent, Status,
};
use crate::region::{PlaceId, UnitKind};
use crate::rules::needs::Job;
use crate::rules::table::EventType;
use crate::rules::text::list;
use crate::rules::time::{Moment, Span};
use crate::scenario::Programme;

const BETWEEN_CALLS: Span = Span::seconds(5);
/// The end waits this long for a person to finish their call.
const GRACE: Span = Span::minutes(15);
const SIZES_UP_A_SCENE_IN: Span = Span::minutes(2);
/// With this many ringing, colleagues take the rest of a surge.
const MOST_LEFT_RINGING: usize = 2;

enum Due {
    Cue(CueId),
    Over(Disruption),
    Finish,
}

fn is_on_a_call(centre: &Centre) -> bool {
    centre.state.live().any(Incident::is_with_a_person)
}

/// The people who take calls all have one, or are about to.
fn is_busy(centre: &Centre) -> bool {
    let state = &centre.state;
    !state.is_automatic(Role::CallTaker)
        && state.ringing.len() + state.live().filter(|it| it.is_with_a_person()).count()
            >= state.working(Role::CallTaker).len()
}

/// Nothing more is coming, and every patient has been reached or needs no vehicle.
fn is_all_done(centre: &Centre) -> bool {
    let is_done = |it: &Incident| {
        let is_reached = !centre.is_waiting(it)
            && it.attending().all(|it| it.arrived.is_some() || !centre.region[it.unit].carries_patients());
        !it.has_caller() && (it.patients_waiting() == 0 || centre.job(it) == Job::NoVehicle || is_reached)
    };
    is_spent(centre) && centre.state.live().all(is_done)
}

fn is_spent(centre: &Centre) -> bool {
    let state = &centre.state;
    centre.backstage.planned() > 0
        && centre.backstage.coming().next().is_none()
        && state.setup.calls_per_day == 0
        && state.ringing.is_empty()
        && state.conduct.open_discussion().is_none()
}

impl World {
    /// A lone call-taker has taken the last call, and all that is left is for colleagues and crews.
    pub fn is_left_to_colleagues(&self, centre: &Centre) -> bool {
        let state = &centre.state;
        let is_theirs = |it: &Incident| {
            it.is_with_a_person()
                || it.call_held
                || (centre.lost_caller_step(it).is_some() && centre.is_ring_back_due(it))
        };
        self.programme.as_ref().is_some_and(|it| it.scenario.lasts.is_some())
            && state.is_automatic(Role::Dispatcher)
            && !state.is_automatic(Role::CallTaker)
            && is_spent(centre)
            && state.now >= state.line_freed + BETWEEN_CALLS
            && !state.live().any(is_theirs)
    }

    fn next_due(&self, centre: &Centre) -> Option<(Moment, Due)> {
        let (state, scenario) = (&centre.state, &self.programme.as_ref()?.scenario);
        if state.finished {
            return None;
        }
        let has_cues = centre.backstage.coming().next().is_some();
        let (busy, on_a_call) = (has_cues && is_busy(centre), is_on_a_call(centre));
        let after_a_breath = |at: Moment| {
            if state.line_freed > Moment::START { at.max(state.line_freed + BETWEEN_CALLS) } else { at }
        };
        let cues = centre.backstage.coming().filter_map(|(id, cue)| {
            let at = match cue.inject {
                Inject::Call { interrupts: false, .. } => (!busy).then(|| after_a_breath(cue.due()))?,
                Inject::Discussion { .. } => {
                    (!on_a_call && state.conduct.open_discussion().is_none()).then(|| cue.due())?
                }
                _ => cue.due(),
            };
            Some((at, Due::Cue(id)))
        });
        let over = state.conduct.disruptions.iter().map(|(what, until)| (*until, Due::Over(*what)));
        let has_people = [Role::CallTaker, Role::Dispatcher].iter().any(|it| !state.is_automatic(*it));
        let end = scenario.lasts.map(|lasts| match Moment::START + lasts {
            _ if has_people && is_all_done(centre) => after_a_breath(state.now),
            end if on_a_call => end + GRACE,
            end => end,
        });
        cues.take(8).chain(over).chain(end.map(|at| (at, Due::Finish))).min_by_key(|(at, _)| *at)
    }

    pub(super) fn timeline_due(&self, centre: &Centre) -> Option<Moment> {
        self.next_due(centre).map(|(at, _)| at)
    }

    pub(super) fn run_timeline(&self, centre: &Centre) -> Option<Command> {
        let id = match self.next_due(centre)?.1 {
            Due::Cue(id) => id,
            Due::Over(what) => return Some(Command::Disrupt(what, None)),
            Due::Finish => return Some(Command::Finish),
        };
        let (cue, programme) = (centre.backstage.cue_of(id.call())?, self.programme.as_ref()?);
        let cueing =
            Cueing { world: self, programme, centre, call: id.call(), dice: self.seed.dice(id.call().0) };
        let (mut events, command) =
            cueing.carry_out(&cue.inject).unwrap_or_else(|why| (vec![StageEvent::Failed(why)], None));
        events.insert(0, StageEvent::Cued(id));
        Some(Command::Stage(events, command.map(Box::new)))
    }

    /// One of the calls that come by themselves, as a written one.
    pub(super) fn written_call(&self, centre: &Centre, call: CallNumber) -> Option<Command> {
        let cueing = Cueing {
            world: self,
            programme: self.programme.as_ref()?,
            centre,
            call,
            dice: self.seed.dice(call.0),
        };
        let (events, command) = cueing.call(None, None, is_busy(centre)).ok()?;
        Some(Command::Stage(events, command.map(Box::new)))
    }
}

/// The first crew at a major emergency reports it.
pub(super) fn methane_report(centre: &Centre, incident: &Incident) -> Option<(Moment, Command)> {
    let Inject::MajorEmergency { what, patients, access, .. } =
        &centre.backstage.cue_of(incident.call?)?.inject
    else {
        return None;
    };
    if centre.state.conduct.notices.iter().any(|(_, it)| it.about == Some(incident.id)) {
        return None;
    }
    let (arrived, unit) = incident.assignments.iter().filter_map(|it| Some((it.arrived?, it.unit))).min()?;
    let or = |text: String, otherwise: &str| if text.is_empty() { otherwise.into() } else { text };
    let lines = [
        "Major emergency declared".to_owned(),
        format!("Exact location: {}", centre.region[incident.place?].with_county()),
        format!("Type: {what}"),
        format!("Hazards: {}", or(list(centre.hazards(incident), "and").to_lowercase(), "none seen")),
        format!("Access: {}", or(access.clone(), "by the main road")),
        format!("Number of casualties: {patients}"),
        "Emergency services: more ambulances, an officer, the Fire Service and the Gardaí".into(),
    ];
    let text = format!("METHANE report. {}.", lines.map(|it| it.trim_end_matches('.').to_owned()).join(". "));
    let notice = Notice { about: Some(incident.id), ..Notice::new(centre.call_sign(unit), text) };
    Some((arrived + SIZES_UP_A_SCENE_IN, Command::Notice(notice)))
}

type Cued = Result<(Vec<StageEvent>, Option<Command>), String>;

struct Cueing<'a> {
    world: &'a World,
    programme: &'a Programme,
    centre: &'a Centre,
    call: CallNumber,
    dice: Dice,
}

impl Cueing<'_> {
    fn place(&self, name: &str) -> Result<PlaceId, String> {
        self.centre.region.sure_place(name).ok_or_else(|| format!("There is no one place called {name}."))
    }

    fn carry_out(&self, inject: &Inject) -> Cued {
        let (state, now) = (&self.centre.state, self.centre.state.now);
        let command = match inject {
            Inject::Call { caller, place, .. } => {
                let overflows = caller.is_none()
                    && !state.is_automatic(Role::CallTaker)
                    && state.ringing.len() >= MOST_LEFT_RINGING;
                return self.call(
                    caller.as_ref(),
                    place.as_ref().map(|it| self.place(it)).transpose()?,
                    overflows,
                );
            }
            Inject::Surge { calls, over } => return Ok((self.surge(*calls, *over), None)),
            Inject::Coded { code, place } => self.coded(code, place, Vec::new())?,
            Inject::MajorEmergency { place, code, patients, what, .. } => self.coded(
                code,
                place,
                vec![Action::Record(Fact::Patients(*patients)), Action::Enter(Field::Words, what.clone())],
            )?,
            Inject::Breakdown { unit } => self.breakdown(unit.as_deref())?,
            Inject::HospitalClosed { hospital, lasts } => self.pressure(hospital, *lasts, true)?,
            Inject::HospitalSlow { hospital, lasts } => self.pressure(hospital, *lasts, false)?,
            Inject::RoadClosed { from, to, lasts } => {
                Command::Disrupt(Disruption::Road(self.place(from)?, self.place(to)?), Some(now + *lasts))
            }
            Inject::Storm { lasts } => Command::Disrupt(Disruption::Storm, Some(now + *lasts)),
            Inject::SystemFailure { lasts } => Command::Disrupt(Disruption::SystemDown, Some(now + *lasts)),
            Inject::Pandemic { level } => {
                Command::Pandemic(*level, Reason::ours("On the Medical Director's instruction"))
            }
            Inject::Discussion { question } => Command::Discuss(question.clone()),
            Inject::Message { from, text } => Command::Notice(Notice::new(from, text)),
        };
        Ok((Vec::new(), Some(command)))
    }

    /// With `overflows`, a colleague takes it.
    fn call(&self, id: Option<&CallerId>, place: Option<PlaceId>, overflows: bool) -> Cued {
        let Self { programme, centre, dice, call, .. } = *self;
        let casting = Casting {
            programme,
            centre,
            dice,
            for_a_person: !overflows && !centre.state.is_automatic(Role::CallTaker),
        };
        let drawn = || casting.choose(&self.world.demand.truth(dice, centre.state.setup.flu_percent)?);
        let caller = id.map_or_else(drawn, |id| programme.caller(id)).ok_or("There is no such caller.")?;
        let cast = StageEvent::Cast(call, Box::new(casting.cast(caller, place)?));
        Ok((
            vec![cast],
            Some(if overflows {
                Command::Take(call, None)
            } else {
                Command::Ring(caller.line(), Some(call))
            }),
        ))
    }

    fn surge(&self, calls: u16, over: Span) -> Vec<StageEvent> {
        let cue = |number: u16| Cue {
            at: self.centre.state.now.elapsed()
                + self.dice.and(number.into()).span(Purpose::RingsAt, (Span::ZERO, over)),
            inject: Inject::Call { caller: None, place: None, interrupts: true },
        };
        (0..calls).map(|number| StageEvent::Planned(Box::new(cue(number)))).collect()
    }

    fn coded(&self, code: &EventType, place: &str, more: Vec<Action>) -> Result<Command, String> {
        let first = [Action::Enter(Field::Address, place.into()), Action::Locate(self.place(place)?)];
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
