//! What a caller knows: their answer to each thing that can be asked.

use dispatch_rules::Protocol;
use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::call_taking::instructions::StepId;
use dispatch_rules::call_taking::questions::Card;
use dispatch_rules::patient::{Observation, Sex};
use dispatch_rules::text::{Named, words};
use smol_str::SmolStr;

use super::Voice;
use crate::rng::Purpose;
use crate::room::incident::{CallKind, Speech, Subject, Topic};
use crate::scenario::{Manner, Stock, question_key};

const KNOWS_EIRCODE: f64 = 0.5;
/// What the caller says of the breathing once a defibrillator has brought the patient round.
const REVIVED: &str = "{He}'s breathing by {him}self now, in and out, steady.";
const PREGNANCY: Protocol = Protocol(24);
/// Words that, at a birth, mean the baby and not the mother.
const THE_BABY: [&str; 5] = ["baby", "babys", "infant", "newborn", "child"];
const A_BOY: [&str; 4] = ["he", "hes", "him", "his"];
/// The topics that have no answer when nobody is ill.
#[rustfmt::skip]
const NEED_A_PATIENT: [Topic; 21] = {
    use Topic::*;
    [
        Awake, Breathing, Closer, Age, Sex, Patients, WithPatient, Onset, History, Medicines, PatientName, HowNow,
        Witnessed, Position, Pain, Allergies, Drink, Cpr, Floor, Mouth, Relation,
    ]
};

impl Voice<'_> {
    /// Their plain answer to a line of the call-taker's.
    pub(super) fn answer(&self, asked: &Speech) -> Speech {
        let about = &asked.about;
        if let Some(news) = self.about_the_baby(asked) {
            return self.says(Subject::OffScreen, news);
        }
        let from_their_own =
            |keys: &[SmolStr]| keys.iter().filter(|it| self.is_own(it)).find_map(|it| self.to_question(it));
        if let Some(text) = from_their_own(asked.elsewhere()) {
            return self.says(Subject::OffScreen, text);
        }
        let text = match about {
            Subject::Topic(topic) if self.has_no_patient() && NEED_A_PATIENT.contains(topic) => {
                self.written(*topic).unwrap_or_else(|| self.stock(Stock::NoPatient))
            }
            Subject::Topic(Topic::HowNow) => return self.how_now(about, String::new()),
            Subject::Topic(Topic::ReadBack) => return self.after_read_back(asked),
            Subject::Topic(topic) => {
                let is_general =
                    matches!(topic, Topic::Problem | Topic::Awake | Topic::Breathing | Topic::Age);
                let own = || from_their_own(asked.alike()).filter(|_| !is_general);
                self.written(*topic).or_else(own).unwrap_or_else(|| self.usually(*topic))
            }
            Subject::Question(key) if asked.own.is_some() && self.active.answer_by_age(key).is_some() => {
                return self.answer(&Speech::asking(Subject::Topic(Topic::Age), ""));
            }
            Subject::Question(key) if let Some(text) = self.to_question(key) => text,
            Subject::Question(_) if let Some(text) = from_their_own(asked.alike()) => {
                return self.says(Subject::OffScreen, text);
            }
            Subject::Step(step) => self.after_step(step),
            Subject::Telling => self.stock(Stock::Thanks),
            Subject::Remark => self.stock(Stock::Listening),
            _ if about.key().is_none() && asked.elsewhere().is_empty() => self.stock(Stock::What),
            _ => self.stock(if self.has_no_patient() { Stock::NoPatient } else { Stock::DontKnow }),
        };
        self.says(about.clone(), text)
    }

    /// Whether a key question is one of those for this call, whatever is on the call-taker's screen.
    fn is_own(&self, key: &str) -> bool {
        let question_set = key.split('/').next().unwrap_or_default();
        let (kind, complaint) = (self.active.source.kind, self.active.patient().complaint());
        kind != CallKind::Emergency && question_set == kind.word()
            || complaint.is_some_and(|it| question_set.parse() == Ok(it.number()))
    }

    fn to_question(&self, key: &str) -> Option<String> {
        if self.active.answer_by_age(key).is_some() && !self.has_no_patient() {
            return Some(self.written(Topic::Age).unwrap_or_else(|| self.usually(Topic::Age)));
        }
        let written = self.word(&self.active.answer(key)?.1);
        let Some(news) = self.active.overtaken(key).map(|it| self.fitted(it)) else { return Some(written) };
        // The code goes by how the patient was at their worst, so that is still told to one who never heard it.
        let is_known = self.active.incident.call.has_heard(&Subject::Question(key.into()));
        Some(if is_known { news } else { format!("{news} Before that, I'd have said: {written}") })
    }

    fn has_no_patient(&self) -> bool {
        let caller = self.active.caller;
        let reason = caller.abort.as_ref().map(|it| it.reason);
        caller.patient.codes.is_empty() && matches!(reason, Some(AbortReason::Test | AbortReason::NotEms))
    }

    /// Their answer to a question that is about the baby at a birth, where the patient is the mother.
    fn about_the_baby(&self, asked: &Speech) -> Option<String> {
        if asked.own.is_none() || self.active.source.patient.complaint() != Some(PREGNANCY) {
            return None;
        }
        let has = |listed: &[&str]| words(&asked.text).any(|(_, word)| listed.contains(&word.as_str()));
        let is_well = self.active.is_the_baby_well();
        let is_about_its_state = match &asked.about {
            Subject::Topic(topic) => matches!(
                topic,
                Topic::Awake | Topic::Breathing | Topic::Closer | Topic::HowNow | Topic::Age | Topic::Sex
            ),
            Subject::Question(_) | Subject::Other => is_well.is_some() && !asked.is_not_understood(),
            _ => false,
        };
        if !is_about_its_state || !(has(&THE_BABY) || is_well.is_some() && has(&A_BOY)) {
            return None;
        }
        Some(match (is_well, &asked.about) {
            (None, _) => self.stock(Stock::NotBornYet),
            (_, Subject::Topic(Topic::Age)) => self.stock(Stock::BabyAge),
            (_, Subject::Topic(Topic::Sex)) => {
                let is_a_girl =
                    self.luck.pick(Purpose::Name, &[Sex::Female, Sex::Male]) == Some(&Sex::Female);
                if is_a_girl { "It's a girl." } else { "It's a boy." }.into()
            }
            (Some(is_well), _) => self.stock(if is_well { Stock::BabyWell } else { Stock::BabyUnwell }),
        })
    }

    /// How the patient is now, after a greeting if they have just picked up.
    pub(super) fn how_now(&self, about: &Subject, greeting: String) -> Speech {
        match self.active.change().filter(|_| self.active.untold_worsening().is_some()) {
            None if self.active.is_revived() => self.says(about.clone(), greeting + &self.word(REVIVED)),
            Some(change) => self.says(Subject::Change, self.word(&change.says)),
            None if let Some(news) = self.active.news(|it| !it.replaces().is_empty()) => {
                self.says(about.clone(), greeting + &self.fitted(news))
            }
            None => self.says(about.clone(), greeting + &self.stock_or_own(Stock::Same, Stock::OwnSame)),
        }
    }

    fn after_step(&self, step: &StepId) -> String {
        match self.active.way_on(step).filter(|_| self.active.caller.manner != Manner::Silent) {
            Some((_, says)) => self.fitted(says),
            None => self.stock(Stock::Okay),
        }
    }

    /// The answer that was written for this call, if there is one and it still holds.
    fn written(&self, topic: Topic) -> Option<String> {
        use Observation::{AirwayClear, BreathingNormally, Responds};
        let (active, patient) = (&self.active, self.active.patient());
        let check = |it: &Option<(_, String)>| it.as_ref().map(|(_, says)| says.clone());
        let has_changed = active.incident.call.has_heard(&Subject::Change);
        let signs = active.signs();
        let is_now = |wanted: &[Observation]| active.news(|it| wanted.contains(&it) && signs.contains(&it));
        let line = match topic {
            Topic::Address | Topic::Eircode
                if active.caller.gives_a_postcode() && active.postcode().is_none() =>
            {
                None
            }
            Topic::Address => active.caller.address.clone(),
            Topic::Landmark if let Some(sights) = self.sights() => return Some(sights),
            Topic::Problem if has_changed => active.change().map(|it| it.says.clone()),
            Topic::Problem => Some(active.caller.problem.clone()),
            Topic::Breathing | Topic::Closer if active.is_revived() => Some(REVIVED.into()),
            Topic::Breathing | Topic::Closer
                if let Some(news) = is_now(&[AirwayClear, BreathingNormally]) =>
            {
                return Some(self.fitted(news));
            }
            Topic::Awake if let Some(news) = is_now(&[Responds]) => return Some(self.fitted(news)),
            Topic::Awake => check(&patient.awake),
            Topic::Breathing => check(&patient.breathing),
            Topic::Closer => patient.closer.clone().or_else(|| check(&patient.breathing)),
            Topic::Eircode => active.caller.address.clone().filter(|_| active.caller.gives_a_postcode()),
            Topic::Cpr | Topic::Position | Topic::Floor | Topic::Meet if active.is_pushing() => None,
            Topic::Pain | Topic::Position | Topic::Mouth if has_changed => None,
            Topic::Mouth if signs.contains(&AirwayClear) => None,
            _ => active.caller.extras.get(&topic).cloned(),
        };
        line.map(|it| self.word(&it))
    }

    /// What is really about a caller who is on real streets. One who is not lost keeps any directions of their own.
    fn sights(&self) -> Option<String> {
        let (active, region) = (&self.active, self.active.region);
        let address = active.cast.address.as_ref().filter(|_| active.caller.manner != Manner::Silent)?;
        let (point, town) = (address.site.point, &region[address.place].name);
        if active.is_lost() {
            return Some(format!(
                "Wait, I can see a sign. I'm right at {}. Someone here says it's {town}.",
                address.name
            ));
        }
        let landmark =
            region.landmark_near(point).filter(|_| !active.caller.extras.contains_key(&Topic::Landmark))?;
        let street = region.street_near(point).map(|it| format!(" We're on {it}.")).unwrap_or_default();
        Some(format!("{landmark} is just near us, in {town}.{street}"))
    }

    fn usually(&self, topic: Topic) -> String {
        let active = &self.active;
        let is_at_home =
            active.caller.at.is_none() && !matches!(active.caller.manner, Manner::Child | Manner::PasserBy);
        let stock = match topic {
            Topic::Address => Stock::Address,
            Topic::Landmark => Stock::Landmark,
            Topic::Eircode
                if is_at_home
                    && active.postcode().is_some()
                    && self.luck.fraction(Purpose::Spot) < KNOWS_EIRCODE =>
            {
                Stock::Eircode
            }
            Topic::Eircode => Stock::NoEircode,
            Topic::Awake => return self.stock_or_own(Stock::Awake, Stock::OwnAwake),
            Topic::Breathing | Topic::Closer => {
                return self.stock_or_own(Stock::Breathing, Stock::OwnBreathing);
            }
            Topic::Age if active.cast.age.0 == 0 => Stock::Infant,
            Topic::Age => return self.stock_or_own(Stock::Age, Stock::OwnAge),
            Topic::Sex => return self.stock_or_own(Stock::Sex, Stock::OwnSex),
            Topic::PatientName => return self.stock_or_own(Stock::PatientName, Stock::OwnName),
            Topic::WithPatient if active.caller.own_call => return "It's me. I'm the patient.".into(),
            Topic::Medicines if active.caller.own_call => Stock::DontKnow,
            Topic::Patients if active.source.patients > 1 => Stock::Patients,
            Topic::Patients => Stock::OnePatient,
            Topic::WithPatient => Stock::WithPatient,
            Topic::Safety => return self.on_safety(),
            Topic::Onset => Stock::Onset,
            Topic::History => Stock::History,
            Topic::Medicines => Stock::Medicines,
            Topic::Defibrillator => Stock::Defibrillator,
            Topic::Phone => Stock::Phone,
            Topic::CallerName => Stock::CallerName,
            Topic::Reassure if active.caller.manner == Manner::Panicked => Stock::Calmed,
            Topic::Reassure => Stock::Okay,
            Topic::Repeat => return self.last_words(),
            Topic::Interpreter
                if self.manner_of_speech() != Manner::LittleEnglish
                    && active.caller.manner != Manner::Silent =>
            {
                return "There's no need. I understand you fine.".into();
            }
            Topic::Interpreter => Stock::Okay,
            _ => return self.by_case(topic).unwrap_or_else(|| self.stock(Stock::DontKnow)),
        };
        self.stock(stock)
    }

    /// Their answer about safety. A stock "it's safe" must not contradict the key question about the scene.
    fn on_safety(&self) -> String {
        let card = self.active.patient().complaint().and_then(Card::of);
        let written = card.and_then(|card| {
            let question = card.questions.iter().find(|it| it.safety)?;
            self.active.answer(&question_key(card, question))
        });
        written.map_or_else(|| self.stock(Stock::Safety), |(_, says)| self.word(says))
    }

    fn last_words(&self) -> String {
        let last = self.active.incident.call.callers_last_line();
        last.map(|it| it.text.clone()).unwrap_or_default()
    }
}
