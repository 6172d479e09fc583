//! Takes a written call as the standard asks, knowing only what it hears. The automatic call-taker
//! and the ideal player both work this way.

use dispatch_geo::Match;
use dispatch_rules::call_taking::instructions::ScriptId;
use dispatch_rules::patient::{Answer, answers_rule_out_arrest};
use dispatch_rules::time::{Moment, Span};

use super::drawn_calls::row_for;
use crate::callers::caller_disclosures::{CallerDisclosures, Heard};
use crate::room::call_taking::question::{Input, Question};
use crate::room::call_taking::{asking, interview, transfer};
use crate::room::guidance::next_step::NextStep;
use crate::room::guidance::{caller_advice, first_aid, next_step};
use crate::room::incident::{
    CallKind, Effort, Fact, Field, Incident, Speaker, Speech, Subject, Topic, Trigger,
};
use crate::room::triage::{picture, priority};
use crate::room::{Action, Centre, Reason};

/// How one stage of the call stands: `Ok` if it is done, or else `Err` with the next thing to do.
type Progress = Result<(), Action>;

struct Taker<'a> {
    disclosures: CallerDisclosures<'a>,
    centre: &'a Centre,
    incident: &'a Incident,
}

/// The call-taker's next action, and when it is due. `None` while it waits for the caller, the clinical desk
/// or a crew.
pub(crate) fn next_action(
    disclosures: CallerDisclosures<'_>,
    centre: &Centre,
    thinks_for: Span,
) -> Option<(Moment, Action)> {
    let incident = disclosures.incident();
    let last = incident.call.talk().last().filter(|it| it.speech.by != Speaker::CallTaker)?;
    let action = Taker { disclosures, centre, incident }.take(disclosures.kind()?, &last.speech).err()?;
    Some((last.at + thinks_for, action))
}

fn unless(is_done: bool, action: impl FnOnce() -> Action) -> Progress {
    if is_done { Ok(()) } else { Err(action()) }
}

fn do_next(action: Option<Action>) -> Progress {
    action.map_or(Ok(()), Err)
}

impl Taker<'_> {
    fn take(&self, kind: CallKind, last: &Speech) -> Progress {
        let incident = self.incident;
        self.abort()?;
        do_next(match last.about {
            Subject::Effort(Effort::Slowing | Effort::Tiring | Effort::Stopped) => {
                Some(self.ask(Topic::Coach))
            }
            Subject::Outburst | Subject::Effort(Effort::AskingForTheCrew | Effort::Alone) => {
                Some(self.ask(Topic::Reassure))
            }
            _ => None,
        })?;
        // A transfer is never Purple, so during an arrest response it is taken as any other call is.
        let is_an_arrest = incident.triage.arrest.is_some();
        let kind = if is_an_arrest && kind == CallKind::Transfer { CallKind::Emergency } else { kind };
        unless(kind == incident.kind(), || Action::TakeAs(kind))?;
        if kind != CallKind::Transfer {
            self.locate(self.known(self.disclosures.place())?)?;
            let answers = [Subject::Topic(Topic::ReadBack), Subject::Correction];
            unless(answers.iter().any(|it| incident.call.has_heard(it)), || self.ask(Topic::ReadBack))?;
        }
        if kind == CallKind::Emergency {
            self.join()?;
            self.check_patient()?;
            if !self.hears_of_an_obvious_death() {
                self.instruct(|script| *script == ScriptId::CPR)?;
            }
        }
        self.complaint()?;
        if matches!(next_step::of(self.centre, incident), NextStep::Instruct(_))
            && !self.hears_of_an_obvious_death()
        {
            self.instruct(|script| ![ScriptId::ASPIRIN, ScriptId::CLOSING].contains(script))?;
        }
        for question in interview::questions(self.centre, incident).iter().filter(|it| !it.is_needless) {
            self.question(question)?;
        }
        self.code()?;
        self.stand_down()?;
        self.finish()
    }

    /// Whether the caller describes an obvious death, which questions confirm with no CPR offered first (C9).
    fn hears_of_an_obvious_death(&self) -> bool {
        let rules = &self.centre.rules;
        let row = self.disclosures.judgement().and_then(|(codes, _)| rules.table().row_of(*codes.first()?));
        row.is_some_and(|row| rules.confirms_death(row))
    }

    fn ask(&self, topic: Topic) -> Action {
        Action::Speak(asking::topic(self.centre, self.incident, topic))
    }

    fn known<T>(&self, heard: Heard<T>) -> Result<T, Action> {
        heard.map_err(|topic| self.ask(topic))
    }

    fn locate(&self, (found, address): (Match, String)) -> Progress {
        unless(self.incident.location.is_at(&found), || {
            Action::Several(vec![Action::Enter(Field::Address, address), found.into()])
        })
    }

    fn abort(&self) -> Progress {
        let Some(reason) = self.disclosures.cut_short() else { return Ok(()) };
        if !reason.closes_incident() {
            if let Ok(place) = self.disclosures.place() {
                self.locate(place)?;
            }
            // With so little known, the first words are all that the dispatcher will have.
            let opening = self
                .incident
                .call
                .heard_at(&Subject::Opening)
                .map(|at| self.incident.call.talk()[at].speech.words());
            let words =
                opening.filter(|it| !it.is_empty() && self.incident.call.text(Field::Words).is_empty());
            do_next(words.map(|words| Action::Enter(Field::Words, words)))?;
        }
        Err(Action::Abort { reason, confirmed: true })
    }

    fn join(&self) -> Progress {
        let Some((why, call)) = self.known(self.disclosures.about())? else { return Ok(()) };
        let original =
            self.centre.state.live().find(|it| it.call.number == Some(call) && it.patients_waiting() > 0);
        Err(match original {
            Some(original) => Action::Join(original.id, why),
            None => Action::Close {
                reason: Reason::ours("It was about an incident that is over"),
                confirmed: true,
            },
        })
    }

    fn check_patient(&self) -> Progress {
        let patient = &self.incident.patient;
        let awake = self.known(self.disclosures.awake())?;
        unless(!self.is_to_record(&[Topic::Awake], patient.awake, awake), || {
            Action::Record(Fact::Awake(awake))
        })?;
        let breathing = self.known(self.disclosures.breathing())?;
        let is_to_record =
            self.is_to_record(&[Topic::Breathing, Topic::Closer], patient.breathing, breathing);
        unless(!is_to_record, || Action::Record(Fact::Breathing(breathing)))
    }

    /// Whether an answer should go on the record: it has just been given, or nothing newer stands in its place.
    fn is_to_record(&self, topics: &[Topic], recorded: Option<Answer>, said: Answer) -> bool {
        let call = &self.incident.call;
        let heard = topics.iter().filter_map(|it| call.heard_at(&Subject::Topic(*it))).max();
        let is_just_said = heard.is_some_and(|at| at + 1 == call.talk().len());
        recorded != Some(said) && (is_just_said || recorded.is_none() && !self.has_instructed_since(heard))
    }

    /// Whether an instruction has been answered since a line of the call, and so may have newer news.
    fn has_instructed_since(&self, line: Option<usize>) -> bool {
        let later = self.incident.call.talk().iter().skip(line.map_or(0, |at| at + 1));
        later.into_iter().any(|it| matches!(it.speech.about, Subject::Step(_)))
    }

    /// Carries on with the instructions in hand, or starts those that are due and `wanted`.
    fn instruct(&self, wanted: impl Fn(&ScriptId) -> bool) -> Progress {
        let due = first_aid::instructions_due(self.centre, self.incident).filter(wanted);
        if due.is_none() || !picture::of(self.centre, self.incident).needs_resuscitation() {
            self.next_step()?;
        }
        do_next(due.map(Action::Instruct))
    }

    fn next_step(&self) -> Progress {
        let steps = self.incident.first_aid.standing();
        let way_on = steps.last().and_then(|id| {
            let word = self.disclosures.way_on(id)?;
            let choice = id.step()?.choices.iter().find(|it| it.word == word)?;
            // Some go round until the crew comes. Once is enough.
            (!steps.contains(&id.after(choice))).then(|| choice.word.clone())
        });
        do_next(way_on.map(|word| Action::Step(Some(word))))
    }

    fn complaint(&self) -> Progress {
        let incident = self.incident;
        if incident.kind() == CallKind::Transfer || !incident.is_triaged_by_code() {
            return Ok(());
        }
        if let Some(protocol) = self.known(self.disclosures.complaint())? {
            unless(incident.triage.complaint == Some(protocol), || Action::Complaint(protocol))?;
        }
        let (age, sex) = self.known(self.disclosures.age_and_sex())?;
        unless(incident.patient.age == Some(age), || {
            Action::Several(vec![
                Action::Enter(Field::Age, age.0.to_string()),
                Action::Record(Fact::Sex(Some(sex))),
            ])
        })?;
        let patients = self.known(self.disclosures.patients())?;
        unless(incident.patient.count >= patients, || Action::Record(Fact::Patients(patients)))
    }

    fn question(&self, question: &Question) -> Progress {
        let Some(speech) = asking::question(self.incident, question) else {
            let first = question.offers().first().filter(|_| question.given.is_none());
            return do_next(first.map(|offer| Action::Reply(offer.reply.clone())));
        };
        let answer = match &speech.about {
            Subject::Question(key) => self.disclosures.answer(key),
            _ => self.disclosures.phone().ok().map(String::from),
        };
        let Some(answer) = answer else {
            return unless(self.disclosures.is_fresh(&speech.about), || Action::Speak(speech.clone()));
        };
        if let Input::Text(field) = question.input {
            return unless(self.incident.call.text(field) == answer, || Action::Enter(field, answer));
        }
        let region = &self.centre.region;
        let by_name = || {
            let name = &region[region.hospital_called(&answer)?].name;
            question.offers().iter().find(|it| it.label.starts_with(name))
        };
        let offer = question.offers().iter().find(|it| it.word == answer).or_else(by_name);
        let is_overtaken = self.incident.has_chosen_code()
            && self.has_instructed_since(self.incident.call.heard_at(&speech.about));
        let unrecorded = offer.filter(|it| question.given.as_ref() != Some(&it.label) && !is_overtaken);
        do_next(unrecorded.map(|offer| Action::Reply(offer.reply.clone())))
    }

    fn code(&self) -> Progress {
        let (centre, incident, rules) = (self.centre, self.incident, &self.centre.rules);
        if !incident.is_triaged_by_code() || transfer::decline(centre, incident).is_some() {
            return Ok(());
        }
        let codes = self.disclosures.judgement().map_or(&[][..], |(codes, _)| codes);
        let judged = || codes.iter().find_map(|it| row_for(rules, *it).filter(|row| !rules.is_transfer(row)));
        let Some(row) = interview::suggestion(centre, incident).map(|it| it.row).or_else(judged) else {
            let by_level = codes.first().map(|it| rules.priority_of_level(it.level()));
            let priority = by_level.unwrap_or(rules.stood_down_priority());
            let is_enough = incident.triage.priority().is_some_and(|it| !priority.outranks(it));
            return unless(is_enough, || Action::Override(priority, Reason::ours("No code fits")));
        };
        let row = rules.in_place_of(row).unwrap_or(row);
        unless(incident.has_chosen_code() && incident.triage.code.as_ref() == Some(&row.code), || {
            let reason = priority::recode_needs_reason(centre, incident, row)
                .then(|| Reason::ours("New information from the caller"));
            Action::Code(row.code.to_string(), reason)
        })
    }

    /// Ends an arrest response that earlier answers raised, once all that is known is against it (CT6).
    fn stand_down(&self) -> Progress {
        let (centre, incident, rules) = (self.centre, self.incident, &self.centre.rules);
        let Some((Trigger::Answers | Trigger::Observed(_), _)) = incident.triage.arrest else {
            return Ok(());
        };
        let (Some(row), Some((codes, _))) = (centre.row(incident), self.disclosures.judgement()) else {
            return Ok(());
        };
        let mut rows = codes.iter().filter_map(|it| row_for(rules, *it)).chain([row]);
        let may_stand = !answers_rule_out_arrest(incident.patient.awake, incident.patient.breathing)
            || picture::arrest_trigger(centre, incident).is_some()
            || priority::code_suggests_arrest(centre, incident, row)
            || rows.any(|it| rules.is_an_arrest_code(it));
        unless(may_stand, || Action::StandDown(Reason::ours("The answers now rule out an arrest")))
    }

    fn finish(&self) -> Progress {
        let (centre, incident) = (self.centre, self.incident);
        self.instruct(|script| *script != ScriptId::CLOSING)?;
        let apply = self
            .disclosures
            .judgement()
            .filter(|_| incident.kind() == CallKind::Emergency)
            .map_or(&[][..], |(_, scripts)| scripts);
        let picture = picture::of(centre, incident);
        let can_start = |it: &&ScriptId| it.script().is_some_and(|it| picture.is(it.suits));
        let unread = apply
            .iter()
            .filter(can_start)
            .find(|it| incident.first_aid.steps.iter().all(|step| step.script != **it));
        do_next(unread.cloned().map(Action::Instruct))?;
        if transfer::decline(centre, incident).is_none() {
            let phone = self.known(self.disclosures.phone())?;
            unless(incident.call.text(Field::Phone) == phone, || Action::Enter(Field::Phone, phone.into()))?;
        }
        if next_step::of(centre, incident) == NextStep::WaitForDesk {
            return Ok(());
        }
        unless(
            caller_advice::to_say(centre, incident).is_none_or(|say| incident.call.told == Some(say.advice)),
            || Action::Tell,
        )?;
        self.instruct(|_| true)?;
        let is_needed = incident.kind() == CallKind::Emergency && picture.must_not_be_left();
        unless(is_needed && incident.response.attending().all(|it| it.arrived.is_none()), || {
            Action::EndCall { confirmed: false }
        })
    }
}
