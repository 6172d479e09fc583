//! One ringing of a written call: its truth as it stands now, and its lines with the blanks filled.

use dispatch_geo::Region;
use dispatch_rules::Protocol;
use dispatch_rules::call_taking::instructions::StepId;
use dispatch_rules::call_taking::questions::{Card, KeyQuestion};
use dispatch_rules::patient::{Observation, Sex};
use dispatch_rules::text::{capitalised, list};
use dispatch_rules::time::Moment;

use super::library::replies_to;
use super::{Caller, Condition, CutShort, Patient, Programme, When, Worsening, expand, question_key};
use crate::room::Centre;
use crate::room::incident::{Incident, Speaker, Subject, Topic};
use crate::room::state::{CallerIdentity, TrainerState};

/// A written caller on one incident, with the identity that they were given for it.
#[derive(Clone, Copy)]
pub struct ActiveCaller<'a> {
    pub caller: &'a Caller,
    /// The written call that describes the patient: this one, or the earlier one that it is about.
    pub source: &'a Caller,
    /// The names, age, place and phone number that the seed chose.
    pub cast: &'a CallerIdentity,
    pub incident: &'a Incident,
    pub region: &'a Region,
    trainer_state: &'a TrainerState,
}

impl Programme {
    /// The written caller of an incident. `None` for a call that nobody wrote.
    pub fn active_caller<'a>(
        &'a self,
        centre: &'a Centre,
        incident: &'a Incident,
    ) -> Option<ActiveCaller<'a>> {
        let cast = centre.trainer_state.cast(incident.call.number?)?;
        let caller = self.caller(&cast.caller)?;
        let original = cast.about.and_then(|call| self.caller(&centre.trainer_state.cast(call)?.caller));
        Some(ActiveCaller {
            caller,
            source: original.unwrap_or(caller),
            cast,
            incident,
            region: &centre.region,
            trainer_state: &centre.trainer_state,
        })
    }
}

pub(super) fn key_question(key: &str) -> Option<&'static KeyQuestion> {
    let (question_set, id) = key.split_once('/')?;
    Card::of(Protocol(question_set.parse().ok()?))?.questions.iter().find(|it| it.id == id)
}

impl<'a> ActiveCaller<'a> {
    /// The patient as the caller last described them.
    pub fn patient(&self) -> &'a Patient {
        let changed = self.change().filter(|_| self.incident.call.has_heard(&Subject::Change));
        changed.map_or(&self.source.patient, |it| &it.patient)
    }

    /// How the patient gets worse: as it was written, or else as their condition has come to.
    pub fn change(&self) -> Option<&'a Worsening> {
        let become_now =
            || Condition::called(&self.trainer_state.worsened(self.incident.id)?.0.0)?.told.as_ref();
        self.caller.change.as_ref().or_else(become_now)
    }

    /// When the patient got worse, if they have and the caller has yet to say so.
    pub(crate) fn untold_worsening(&self) -> Option<Moment> {
        let (_, at) = self.trainer_state.worsened(self.incident.id)?;
        (!self.incident.call.has_heard(&Subject::Change)).then_some(*at)
    }

    /// Whether the written change that comes after so many answers is due now.
    pub(crate) fn is_due_to_change(&self) -> bool {
        let is_due = |it: &Worsening| matches!(it.when, When::DuringCall(after) if self.answers_given() >= after.into());
        !self.trainer_state.is_steady
            && !self.incident.call.has_heard(&Subject::Change)
            && self.caller.change.as_ref().is_some_and(is_due)
    }

    /// Whether a defibrillator has brought the patient round.
    pub(crate) fn is_revived(&self) -> bool {
        self.trainer_state.revived(self.incident.id).is_some()
    }

    /// What has ended the questions, until a call-back takes them up again.
    pub fn cut_short(&self) -> Option<&'a CutShort> {
        let at = self.incident.call.heard_at(&Subject::CutShort)?;
        let reached = self.incident.call.heard_at(&Subject::RingBack).is_some_and(|reached| reached > at);
        self.caller.abort.as_ref().filter(|it| !(reached && it.reason.raises_call_back()))
    }

    /// How many of the caller's answers have told the call-taker something.
    pub(crate) fn answers_given(&self) -> usize {
        let tells = |about: &Subject| match about {
            Subject::Topic(topic) => {
                topic.is_a_question() && ![Topic::ReadBack, Topic::Repeat].contains(topic)
            }
            Subject::Question(_) | Subject::OffScreen | Subject::Step(_) => true,
            _ => false,
        };
        self.incident
            .call
            .talk()
            .iter()
            .filter(|it| it.speech.by == Speaker::Caller && tells(&it.speech.about))
            .count()
    }

    /// The true answer to a question such as "10/alert", and the caller's words for it.
    ///
    /// Protocols that ask the same thing share an answer.
    pub fn answer(&self, key: &str) -> Option<&'a (String, String)> {
        let patient = self.patient();
        self.source.answer(patient, key).or_else(|| {
            let (asked, card) = (key_question(key)?, Card::of(patient.complaint()?)?);
            let alike = card.questions.iter().find(|it| it.ask == asked.ask)?;
            let answer = self.source.answer(patient, &question_key(card, alike))?;
            asked.answers.iter().any(|it| it.word == answer.0).then_some(answer)
        })
    }

    /// The true answer's word, for a question that only asks the age.
    pub(crate) fn answer_by_age(&self, key: &str) -> Option<&'static str> {
        Some(&key_question(key)?.answer_for(self.cast.age, self.source.sex)?.word)
    }

    /// The true way on from an instruction, and what the caller says for it.
    pub fn way_on(&self, id: &StepId) -> Option<(&'a str, &'static str)> {
        let replies = replies_to(id)?;
        let for_age = id.step()?.choices.iter().find(|it| it.is_meant_for(self.cast.age)).map(|it| &it.word);
        let name = id.to_string();
        let written = self.source.steps.get(name.as_str());
        let revived = replies.once_revived.as_ref().filter(|_| self.is_revived());
        let in_arrest = || {
            // Whatever script they are being read, the breathing that they report is the patient's own.
            let step = id.step().filter(|it| it.checks_breathing() && self.patient().may_be_in_arrest())?;
            let choice = step.choices.iter().find(|it| it.shows.contains(&Observation::Arrest))?;
            Some(&choice.word).filter(|_| !self.is_revived())
        };
        let word = revived.or(written).or_else(in_arrest).or(for_age).unwrap_or(&replies.usual);
        Some((word, replies.says.get(word)?))
    }

    /// The full address, such as "4 Larch Grove, Naas, County Kildare".
    pub fn address(&self) -> String {
        let place = &self.region[self.cast.place];
        if place.name == place.county {
            format!("{}, {}", self.cast.spot, place.name)
        } else {
            format!("{}, {}, {}", self.cast.spot, place.name, place.county_as_said())
        }
    }

    /// The postcode of where they are: the real one, or on a schematic map one that is made up.
    pub(crate) fn postcode(&self) -> Option<String> {
        match &self.cast.address {
            Some(address) => address.postcode.as_ref().map(ToString::to_string),
            None => self.region.made_up_eircode(self.cast.place),
        }
    }

    /// Whether asking for the address is not enough to find them. On real streets a town alone is not.
    pub fn is_lost(&self) -> bool {
        let caller = self.caller;
        caller.is_lost()
            || self.cast.address.is_some() && !caller.gives_a_door() && !caller.gives_a_postcode()
    }

    /// A written line as the caller says it, with its choices made and its blanks filled.
    pub fn word(&self, line: &str, choose: &mut dyn FnMut(usize) -> usize) -> String {
        let locale = &self.region.locale;
        let abroad = (!locale.is_irish).then(|| {
            line.replace("the County {", "{")
                .replace("County {", "{")
                .replace("Eircode", &locale.postcode_in_a_sentence())
        });
        let said = expand(abroad.as_deref().unwrap_or(line), choose, &|blank| self.blank(blank));
        // A line may start with a blank.
        capitalised(&said)
    }

    /// What fills a blank such as `{name}`. `None` if there is no such blank.
    pub fn blank(&self, blank: &str) -> Option<String> {
        let (cast, place) = (self.cast, &self.region[self.cast.place]);
        let by_sex =
            |female: &str, male: &str| if self.source.sex == Sex::Female { female } else { male }.to_owned();
        Some(match blank {
            "name" => cast.name.to_string(),
            "surname" => cast.surname.to_string(),
            "age" => cast.age.to_string(),
            "caller" => cast.callers_name.to_string(),
            "place" => place.name.clone(),
            "irish" => place.other_names.last().unwrap_or(&place.name).clone(),
            "county" => place.county.clone(),
            "address" => self.address(),
            "eircode" => self.postcode().unwrap_or_else(|| self.address()),
            "phone" => cast.phone.to_string(),
            "he" => by_sex("she", "he"),
            "him" => by_sex("her", "him"),
            "his" => by_sex("her", "his"),
            "He" => by_sex("She", "He"),
            "His" => by_sex("Her", "His"),
            "man" if cast.age.is_child() => by_sex("girl", "boy"),
            "man" => by_sex("woman", "man"),
            "count" => self.source.patients.to_string(),
            _ => return None,
        })
    }

    /// What the caller might be asked and what they would say, for whoever plays them.
    pub fn script(&self) -> Vec<(String, String)> {
        let (caller, patient) = (self.caller, self.patient());
        let checks = [(Topic::Awake, &patient.awake), (Topic::Breathing, &patient.breathing)]
            .map(|(topic, it)| (topic, it.as_ref().map_or("Yes.", |(_, says)| says)));
        let general = [
            (Topic::Address, caller.address.as_deref().unwrap_or("{address}.")),
            (Topic::Problem, &caller.problem),
        ]
        .into_iter()
        .chain(checks);
        let general = general
            .chain(patient.closer.as_deref().map(|it| (Topic::Closer, it)))
            .chain(caller.extras.iter().map(|(topic, it)| (*topic, it.as_str())));
        let asked = |id: &str| {
            patient
                .complaint()
                .and_then(|it| key_question(&format!("{it}/{id}")))
                .or_else(|| key_question(id))
                .map_or(id.into(), |it| it.ask.clone())
        };
        let unasked = caller
            .change
            .iter()
            .map(|it| ("When it changes", &it.says))
            .chain(caller.abort.iter().map(|it| ("To cut it short", &it.says)));
        let lines = [("First words".to_owned(), caller.opening.as_str())]
            .into_iter()
            .chain(general.map(|(topic, says)| (topic.to_string(), says)));
        let lines = lines
            .chain(patient.answers.iter().map(|(id, (_, says))| (asked(id), says.as_str())))
            .chain(unasked.map(|(when, says)| (when.into(), says.as_str())));
        lines.map(|(cue, says)| (cue, self.word(says, &mut |_| 0))).collect()
    }

    /// The facts of the call, each with a heading, for a trainer or whoever plays the caller.
    pub fn truth(&self) -> Vec<(&'static str, String)> {
        let (caller, cast, patient) = (self.caller, self.cast, self.patient());
        let count = if self.source.patients > 1 {
            format!(", of {} patients", self.source.patients)
        } else {
            String::new()
        };
        let sex = self.source.sex.to_string().to_lowercase();
        let change = self.change().filter(|_| !self.incident.call.has_heard(&Subject::Change)).map(|it| {
            let when = match it.when {
                _ if self.untold_worsening().is_some() => "Already, though nobody has been told".into(),
                When::DuringCall(answers) => format!("After {answers} answers"),
                When::WhileWaiting(after) => format!("After {after}"),
            };
            format!("{when}: {}. {}", list(&it.patient.codes, "or"), it.patient.state())
        });
        let abort = caller.abort.as_ref().map(|it| format!("After {} answers: {}", it.after, it.reason));
        let all = [
            ("Call", Some(caller.title.clone())),
            ("Caller", Some(format!("{}, {}. {}", cast.callers_name, cast.phone, caller.manner))),
            ("Where", Some(self.address())),
            ("Patient", Some(format!("{} {}, {sex}, {}{count}", cast.name, cast.surname, cast.age))),
            ("State", Some(patient.state())),
            ("Really", patient.real_condition().map(|it| it.name.clone())),
            ("Code", Some(list(&patient.codes, "or"))),
            ("Instructions", Some(list(patient.instructions.iter().map(|it| it.title()), "and"))),
            ("Changes", change),
            ("Abort", abort.or(caller.about.map(|it| it.to_string()))),
        ];
        all.into_iter().filter_map(|(name, line)| Some((name, line.filter(|it| !it.is_empty())?))).collect()
    }
}
