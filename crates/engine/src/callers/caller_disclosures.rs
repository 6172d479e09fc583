//! What a perfect listener has learned from a call. Nothing is known here until the caller has said it.

use dispatch_geo::Match;
use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::call_taking::instructions::{ScriptId, StepId};
use dispatch_rules::patient::{Age, Answer, Sex};
use dispatch_rules::{Code, Protocol};

use crate::room::incident::{CallKind, CallNumber, Incident, Joining, Speaker, Subject, Topic};
use crate::scenario::{ActiveCaller, expand};

/// What a written caller has told the call-taker so far. The bots read this in place of the hidden truth.
#[derive(Clone, Copy)]
pub(crate) struct CallerDisclosures<'a>(ActiveCaller<'a>);

/// A fact that the caller has given, or else the topic to ask them about.
pub(crate) type Heard<T> = Result<T, Topic>;

impl<'a> CallerDisclosures<'a> {
    /// Listens to one call.
    pub fn new(active: ActiveCaller<'a>) -> Self {
        Self(active)
    }

    /// The incident that the call belongs to.
    pub fn incident(&self) -> &'a Incident {
        self.0.incident
    }

    fn after<T>(&self, topic: Topic, known: T) -> Heard<T> {
        if self.0.incident.call.has_heard(&Subject::Topic(topic)) { Ok(known) } else { Err(topic) }
    }

    /// Whether the caller has spoken of this since the patient last changed.
    pub fn is_fresh(&self, about: &Subject) -> bool {
        self.0.incident.call.heard_at(about) > self.0.incident.call.heard_at(&Subject::Change)
    }

    fn lately<T>(&self, topic: Topic, known: T) -> Heard<T> {
        if self.is_fresh(&Subject::Topic(topic)) { Ok(known) } else { Err(topic) }
    }

    /// The kind of call, once the caller has said their first words.
    pub fn kind(&self) -> Option<CallKind> {
        self.0.incident.call.has_heard(&Subject::Opening).then_some(self.0.caller.kind)
    }

    /// The reason to abort the call, once the caller has given one.
    pub fn cut_short(&self) -> Option<AbortReason> {
        self.0.cut_short().map(|it| it.reason)
    }

    /// The patient's place and address, from the caller or from the operator's trace.
    pub fn place(&self) -> Heard<(Match, String)> {
        let (known, address) =
            ((self.0.cast.whereabouts(), self.0.address()), Subject::Topic(Topic::Address));
        if self
            .0
            .incident
            .call
            .talk()
            .iter()
            .any(|it| it.speech.by == Speaker::Operator && it.speech.about == address)
        {
            return Ok(known);
        }
        self.after(Topic::Address, ())?;
        if self.0.is_lost() { self.after(Topic::Landmark, known) } else { Ok(known) }
    }

    /// Why they rang about an earlier call and which call that was, if they did.
    pub fn about(&self) -> Heard<Option<(Joining, CallNumber)>> {
        self.after(Topic::Problem, self.0.caller.about.zip(self.0.cast.about))
    }

    /// The chief complaint, once they have said what happened.
    pub fn complaint(&self) -> Heard<Option<Protocol>> {
        self.after(Topic::Problem, self.0.patient().complaint())
    }

    /// Whether the patient is awake now.
    pub fn awake(&self) -> Heard<Answer> {
        self.lately(Topic::Awake, self.0.patient().awake())
    }

    /// Whether the patient is breathing normally now. Where it is in doubt, only watching the chest tells.
    pub fn breathing(&self) -> Heard<Answer> {
        let patient = self.0.patient();
        let truth = if self.0.is_revived() { Answer::Yes } else { patient.breathing() };
        let said = self.lately(Topic::Breathing, truth)?;
        if patient.closer.is_some() { self.lately(Topic::Closer, said) } else { Ok(said) }
    }

    /// The patient's age and sex, once the age has been asked.
    pub fn age_and_sex(&self) -> Heard<(Age, Sex)> {
        self.after(Topic::Age, (self.0.cast.age, self.0.source.sex))
    }

    /// How many patients there are.
    pub fn patients(&self) -> Heard<u8> {
        // Anyone can hear that there is more than one.
        if self.0.source.patients == 1 { Ok(1) } else { self.after(Topic::Patients, self.0.source.patients) }
    }

    /// The number to ring them back on.
    pub fn phone(&self) -> Heard<&'a str> {
        self.after(Topic::Phone, &self.0.cast.phone)
    }

    /// The true answer to a question, as an answer's word or as text. `None` if it has not been asked, or
    /// they could not say.
    pub fn answer(&self, key: &str) -> Option<String> {
        let by_age = self.0.answer_by_age(key).filter(|_| self.age_and_sex().is_ok());
        let said = self.0.answer(key).filter(|_| self.is_fresh(&Subject::Question(key.into())));
        by_age.map(String::from).or_else(|| Some(expand(&said?.0, &mut |_| 0, &|it| self.0.blank(it))))
    }

    /// The word of the choice that follows an instruction, once the caller has replied to it.
    pub fn way_on(&self, step: &StepId) -> Option<&'a str> {
        Some(self.0.way_on(step).filter(|_| self.is_fresh(&Subject::Step(step.clone())))?.0)
    }

    /// The right codes and instructions, as a call-taker who has asked everything would judge them. They are
    /// for where the console suggests nothing.
    pub fn judgement(&self) -> Option<(&'a [Code], &'a [ScriptId])> {
        let patient = self.0.patient();
        self.complaint().ok().map(|_| (&patient.codes[..], &patient.instructions[..]))
    }
}
