//! Written calls worked out with no clock and no call-taker, for paper and for drills.

use std::sync::Arc;

use dispatch_geo::{Match, Region};
use dispatch_rules::call_taking::questions::{CARDS, Card};
use dispatch_rules::rule_set::RuleSet;

use super::caller_identity::{CallerPicker, could_be_about};
use super::lines::plain_answer;
use crate::patients::Patients;
use crate::rng::{Dice, Seed};
use crate::room::call_taking::{asking, interview};
use crate::room::incident::{
    CallKind, CallNumber, Change, IncidentId, Joining, PhoneLine, Speaker, Speech, Subject, Topic,
};
use crate::room::state::{CallerIdentity, Cue, Event, Inject, Record, TrainerEvent, WorldOptions};
use crate::room::{Action, Author, Centre, Command, Role, decide};
use crate::scenario::{ActiveCaller, Caller, CutShort, Manner, Programme, When, question_key, step_named};

const CHECKS: [Topic; 3] = [Topic::Awake, Topic::Breathing, Topic::Closer];

/// One of the console's questions, and the caller's answer.
#[derive(Clone, Debug, PartialEq)]
pub struct Exchange {
    pub asked: String,
    pub says: String,
}

/// All that a person needs to play a caller, with the blanks filled.
#[derive(Clone, Debug)]
pub struct CallerBrief {
    pub title: String,
    pub place: String,
    pub line: PhoneLine,
    pub manner: Manner,
    /// The facts of the call, each with its heading.
    pub truth: Vec<(&'static str, String)>,
    pub opening: String,
    pub answers: Vec<Exchange>,
    /// The instructions that do not go the usual way.
    pub steps: Vec<Exchange>,
    /// When the patient gets worse, what the caller says then, and the answers that are different afterwards.
    pub change: Option<(When, String, Vec<Exchange>)>,
    /// How the call is cut short, and what the caller says.
    pub abort: Option<(CutShort, String)>,
}

/// A room in which calls are opened and nothing else happens.
pub struct Rehearsal<'a> {
    seed: Seed,
    programme: &'a Programme,
    centre: Centre,
}

impl<'a> Rehearsal<'a> {
    /// Makes an empty room for a programme's callers.
    pub fn new(seed: Seed, programme: &'a Programme, rules: Arc<RuleSet>, region: Arc<Region>) -> Self {
        Self { seed, programme, centre: Centre::new(rules, region, None) }
    }

    /// The room, with the incidents opened so far.
    pub fn centre(&self) -> &Centre {
        &self.centre
    }

    fn apply(&mut self, events: Vec<Event>) {
        self.centre.apply(&Record { seq: 0, at: self.centre.state.now, by: Author::Clock, events });
    }

    fn submit(&mut self, command: &Command) -> Result<(), String> {
        let events = decide::decide(&self.centre, Author::Colleague(Role::CallTaker), command);
        events.map(|events| self.apply(events)).map_err(|refusal| refusal.to_string())
    }

    /// Opens an incident, with `actions` done to it.
    pub fn open(&mut self, call: CallNumber, actions: Vec<Action>) -> Result<IncidentId, String> {
        self.submit(&Command::Take(call, Some(Box::new(Action::Several(actions)))))?;
        let opened = self.centre.state.live().rfind(|it| it.call.number == Some(call));
        opened.map(|it| it.id).ok_or_else(|| "The call did not open.".into())
    }

    fn picker(&self, call: CallNumber) -> CallerPicker<'_> {
        let dice = self.seed.dice(call.0);
        CallerPicker { programme: self.programme, centre: &self.centre, dice, for_a_person: true }
    }

    fn cast(
        &self,
        call: CallNumber,
        caller: &Caller,
        place: Option<Match>,
    ) -> Result<CallerIdentity, String> {
        let own = self.picker(call).cast(&Caller { about: None, ..caller.clone() }, place)?;
        let Some(why) = caller.about.filter(|_| caller.onlooker.is_none()) else { return Ok(own) };
        // With no crews, every earlier incident is still waiting.
        let mut earlier =
            self.centre.state.live().rev().filter_map(|it| self.programme.active_caller(&self.centre, it));
        let first = earlier.find(|it| {
            could_be_about(caller, it.caller)
                && !(why == Joining::Chasing && it.caller.patient.may_be_in_arrest())
        });
        let first =
            first.ok_or_else(|| format!("\"{}\" needs an earlier call that suits it.", caller.title))?;
        let CallerIdentity { caller, callers_name, phone, .. } = own;
        Ok(CallerIdentity {
            caller,
            callers_name,
            phone,
            about: first.incident.call.number,
            ..first.cast.clone()
        })
    }

    /// Opens an incident for a written caller, at `at` or at a place that the seed chooses.
    pub fn ring(
        &mut self,
        call: CallNumber,
        caller: &Caller,
        at: Option<Match>,
    ) -> Result<IncidentId, String> {
        let cast = self.cast(call, caller, at)?;
        let place = cast.whereabouts();
        self.apply(vec![Event::Trainer(TrainerEvent::Cast(call, Box::new(cast)))]);
        let kind = (caller.kind != CallKind::Emergency).then_some(Action::TakeAs(caller.kind));
        self.open(call, [place.into()].into_iter().chain(kind).collect())
    }

    fn active_caller(&self, id: IncidentId) -> Option<(ActiveCaller<'_>, Dice)> {
        let incident = self.centre.state.incident(id)?;
        Some((self.programme.active_caller(&self.centre, incident)?, self.seed.of(incident)))
    }

    /// One of the caller's lines, with its blanks filled.
    pub fn word(&self, id: IncidentId, line: &str) -> Option<String> {
        self.active_caller(id).map(|(active, dice)| active.word(line, &mut dice.chooser()))
    }

    fn exchange(&self, id: IncidentId, asking: Speech) -> Option<Exchange> {
        let (active, dice) = self.active_caller(id)?;
        Some(Exchange { says: plain_answer(dice, active, &asking.about), asked: asking.text })
    }

    /// The console's question on a topic, and this caller's answer.
    pub fn ask(&self, id: IncidentId, topic: Topic) -> Option<Exchange> {
        self.exchange(id, asking::topic(&self.centre, self.centre.state.incident(id)?, topic))
    }

    /// The scenario's cues in order of time. Each call comes with its caller's brief, or with why it cannot
    /// ring.
    pub fn timeline(&mut self) -> Vec<(Cue, Option<Result<CallerBrief, String>>)> {
        let (programme, patients) = (self.programme, Patients::new(self.seed, None, &self.centre.region));
        let options = WorldOptions { flu_percent: programme.scenario.flu_percent, ..WorldOptions::QUIET };
        let planned =
            programme.scenario.timeline.iter().map(|it| TrainerEvent::Planned(Box::new(it.clone())));
        self.apply(planned.map(Event::Trainer).collect());
        let cues: Vec<_> =
            self.centre.trainer_state.coming().map(|(id, cue)| (id.call(), cue.clone())).collect();
        let mut brief = |call: CallNumber, inject: &Inject| {
            let Inject::Call { caller, place, .. } = inject else { return None };
            let drawn = || {
                let truth = patients.drawn(call, options)?;
                Some(self.picker(call).choose(&truth)?.id.clone())
            };
            let caller = caller.clone().or_else(drawn).and_then(|id| programme.caller(&id));
            let place = place.as_ref().and_then(|it| self.centre.region.sure_spot(it));
            let missing = || "There is no such caller.".to_owned();
            let rung = caller.ok_or_else(missing).and_then(|caller| self.ring(call, caller, place));
            Some(rung.and_then(|id| self.brief(id).ok_or_else(missing)))
        };
        cues.into_iter()
            .map(|(call, cue)| {
                let brief = brief(call, &cue.inject);
                (cue, brief)
            })
            .collect()
    }

    fn brief(&mut self, id: IncidentId) -> Option<CallerBrief> {
        let own_questions = self.go_through_the_flow(id);
        let (active, _) = self.active_caller(id)?;
        let caller = self.programme.caller(&active.caller.id)?;
        let (first, last): (&[Topic], &[Topic]) = match caller.kind {
            CallKind::Emergency => (
                &[Topic::Address, Topic::Problem, Topic::Awake, Topic::Breathing, Topic::Closer, Topic::Age],
                &[Topic::Patients, Topic::Phone, Topic::CallerName],
            ),
            CallKind::Transfer => (&[Topic::Problem], &[Topic::CallerName]),
            CallKind::Practitioner => (&[Topic::Address, Topic::Problem], &[Topic::Phone, Topic::CallerName]),
        };
        let extras = caller.extras.keys().filter(|it| !first.contains(it) && !last.contains(it));
        let mut answers: Vec<_> = first.iter().filter_map(|it| self.ask(id, *it)).collect();
        answers.extend(own_questions.into_iter().filter_map(|it| self.exchange(id, it)));
        answers.extend(self.key_answers(id));
        answers.extend(extras.chain(last).filter_map(|it| self.ask(id, *it)));
        let steps = caller.steps.keys().filter_map(|key| {
            let step = step_named(key)?;
            self.exchange(id, Speech::asking(Subject::Step(step.clone()), &step.step()?.say))
        });
        let mut brief = CallerBrief {
            title: caller.title.clone(),
            place: active.region[active.cast.place].name.clone(),
            line: caller.line(),
            manner: caller.manner,
            truth: active.truth(),
            opening: self.word(id, &caller.opening)?,
            steps: steps.collect(),
            answers,
            change: None,
            abort: caller.abort.as_ref().and_then(|it| Some((it.clone(), self.word(id, &it.says)?))),
        };
        if let Some(change) = &caller.change {
            let says = self.word(id, &change.says)?;
            let speech = Speech::new(Speaker::Caller, Subject::Change, says.clone());
            self.apply(vec![Event::Incident(id, Change::Spoke(speech))]);
            let after = CHECKS.iter().filter_map(|it| self.ask(id, *it)).chain(self.key_answers(id));
            brief.change =
                Some((change.when, says, after.filter(|it| !brief.answers.contains(it)).collect()));
        }
        Some(brief)
    }

    /// The answers to the chief complaint's key questions, and any that are written for another complaint.
    fn key_answers(&self, id: IncidentId) -> Vec<Exchange> {
        let Some((active, _)) = self.active_caller(id) else { return Vec::new() };
        let own = active.patient().complaint().and_then(Card::of);
        let others = CARDS.iter().filter(|it| own.is_none_or(|own| own.protocol != it.protocol));
        let mut answers: Vec<Exchange> = Vec::new();
        for card in own.into_iter().chain(others) {
            for question in &card.questions {
                let key = question_key(card, question);
                let is_written = active.source.answer(active.patient(), &key).is_some();
                if is_written && answers.iter().all(|it| it.asked != question.ask) {
                    answers.extend(self.exchange(id, Speech::asking(Subject::Question(key), &question.ask)));
                }
            }
        }
        answers
    }

    /// A transfer's or a practitioner's questions, which depend on the answers before them.
    fn go_through_the_flow(&mut self, id: IncidentId) -> Vec<Speech> {
        let mut asked: Vec<Speech> = Vec::new();
        while let Some((speech, reply)) =
            self.active_caller(id).and_then(|(active, _)| self.next_in_flow(active, &asked))
        {
            asked.push(speech);
            // An answer that is refused only ends the flow sooner.
            if let Some(action) = reply {
                _ = self.submit(&Command::Incident(id, action));
            }
        }
        asked
    }

    fn next_in_flow(&self, active: ActiveCaller<'_>, asked: &[Speech]) -> Option<(Speech, Option<Action>)> {
        let incident = active.incident;
        interview::questions(&self.centre, incident).iter().find_map(|question| {
            let speech = asking::question(incident, question).filter(|it| !asked.contains(it))?;
            let truth = speech.about.key().and_then(|key| active.answer(key));
            let offer = truth.and_then(|(word, _)| question.offers_matching(word).first().copied());
            Some((speech, offer.map(|it| Action::Reply(it.reply.clone()))))
        })
    }
}
