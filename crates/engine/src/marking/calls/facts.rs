//! Checks what was recorded on a call against what the caller said, or would have said if asked.

use dispatch_geo::distance_in_words;
use dispatch_rules::Verdict;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::call_taking::questions::{Card, KeyAnswer};
use dispatch_rules::patient::{Answer, Observation};
use dispatch_rules::text::{Named, excerpt};

use super::Call;
use crate::marking::faults::{Fault, Grade};
use crate::room::call_taking::question::{Input, Question};
use crate::room::call_taking::{asking, interview};
use crate::room::incident::{Field, Speaker, Subject, Topic};
use crate::room::triage::case;
use crate::scenario::as_typed::{Spot, is_same_number, shares_a_word};
use crate::scenario::{Competence, Manner, expand, question_key};

/// How far out an address may be for a crew to stand a chance of finding the patient by asking.
const NEAR_KM: f64 = 5.0;
/// The same on real streets, where a crew is sent to a door.
const NEXT_STREET_KM: f64 = 0.1;

impl Call<'_> {
    /// Marks the place, the house or spot within it, and the read-back (CT1).
    pub(super) fn address(&mut self) {
        let (incident, region, truth) = (self.incident, &self.centre.region, self.active.cast.place);
        let has_heard = |topic| incident.call.has_heard(&Subject::Topic(topic));
        let was_given = has_heard(Topic::Landmark) || has_heard(Topic::Address) && !self.active.is_lost();
        let was_cut_off = self.active.cut_short().is_some();
        if (was_cut_off && !was_given) || !self.is_the_first_to_finish() {
            return;
        }
        self.work.test(Competence::Address);
        let (at, really) = (
            self.spell.located.or(incident.call.stamp(Stamp::Address)).unwrap_or(self.now()),
            self.active.address(),
        );
        let typed = excerpt(incident.call.text(Field::Address));
        let (has_a_door, put_in) =
            (self.active.cast.address.is_some(), incident.location.describe(region).unwrap_or_default());
        let km =
            incident.location.site(region).map_or(0.0, |it| it.point.km_to(self.active.cast.point(region)));
        let (fault, grade, happened) = match (incident.location.place, self.active.spot_as_typed()) {
            (None, _) => {
                (Fault::WrongAddress, Grade::Critical, format!("No place was recorded. It was {really}."))
            }
            (_, Spot::Wrong | Spot::Missing) if has_a_door => {
                let (grade, out_by) =
                    (if km > NEXT_STREET_KM { Grade::Critical } else { Grade::Major }, distance_in_words(km));
                (Fault::WrongAddress, grade, format!("It was put at {put_in}, {out_by} from {really}."))
            }
            (Some(place), spot) if place != truth && !has_a_door => {
                let grade = if km > NEAR_KM || spot != Spot::Right { Grade::Critical } else { Grade::Major };
                (Fault::WrongAddress, grade, format!("It was put in {put_in}, {km:.0} km from {really}."))
            }
            (_, Spot::Wrong) => {
                (Fault::WrongAddress, Grade::Critical, format!("It was typed as “{typed}”. It was {really}."))
            }
            (_, Spot::Missing) => {
                let grade = if self.active.source.at.is_some() { Grade::Moderate } else { Grade::Major };
                (Fault::WrongAddress, grade, format!("“{typed}” would not bring a crew to {really}."))
            }
            _ if was_cut_off => return,
            _ if !was_given && !self.is_voiced() && !self.has_volunteered_the_place() => {
                (Fault::WrongAddress, Grade::Major, "The caller never said where they were.".into())
            }
            _ if self.was_asked(&Subject::Topic(Topic::ReadBack)) && !self.spell.read_back_nothing => return,
            _ if self.lines_missed() > 0 => return,
            _ => (Fault::NoReadBack, Grade::Minor, "The place was right, but it was never read back.".into()),
        };
        self.work.find(fault, grade, at, happened);
    }

    fn has_volunteered_the_place(&self) -> bool {
        let place = &self.centre.region[self.active.cast.place].name;
        let lines = [Subject::Opening, Subject::Topic(Topic::Problem), Subject::Topic(Topic::Eircode)];
        lines.iter().filter_map(|it| self.said(it)).any(|(_, said)| said.contains(place))
            || self.incident.call.has_heard(&Subject::Topic(Topic::Eircode))
    }

    /// Marks the call-back number, once the caller has gone.
    pub(super) fn phone(&mut self) {
        let (typed, truth) = (self.incident.call.text(Field::Phone), &self.active.cast.phone);
        if is_same_number(typed, truth) || self.incident.call.has_caller() || !self.is_the_first_to_finish() {
            return;
        }
        let (grade, happened) = if typed.trim().is_empty() {
            (Grade::Moderate, "No number was recorded.".into())
        } else {
            (Grade::Major, format!("It was typed as “{}”. It was {truth}.", excerpt(typed)))
        };
        self.find(Fault::WrongPhone, grade, happened);
    }

    /// The true answers to the key questions of the patient's own complaint.
    fn true_answers(&self) -> Vec<&'static KeyAnswer> {
        let Some(card) = self.patient.complaint().and_then(Card::of) else { return Vec::new() };
        let true_answer = |question| {
            let (word, _) = self.active.answer(&question_key(card, question))?;
            card.answer(&question.id, word)
        };
        card.questions.iter().filter_map(true_answer).collect()
    }

    /// Whether any true answer, to a key question or to a step that was read, shows one of `observations`.
    fn truly_shows(&self, observations: &[Observation]) -> bool {
        let of_steps = self.incident.first_aid.steps.iter().filter_map(|it| self.active.true_way(it));
        let of_answers = self.true_answers().into_iter().flat_map(|it| &it.shows);
        of_answers.chain(of_steps.flat_map(|it| &it.shows)).any(|it| observations.contains(it))
    }

    /// Marks the two questions that find an arrest: that they were asked, and the answers recorded (CT4).
    pub(super) fn awake_and_breathing(&mut self) {
        let (patient, caller) = (self.patient, self.active.caller);

        // An arrest response that was due needs no more checking, and nor does a death.
        let is_settled = patient.may_be_in_arrest() || patient.needs_cpr();
        let was_asked = |topics: &[Topic]| topics.iter().any(|it| self.was_asked(&Subject::Topic(*it)));
        let unasked = [
            (caller.own_call || was_asked(&[Topic::Awake]), "awake"),
            (was_asked(&[Topic::Breathing, Topic::Closer]), "breathing normally"),
        ];
        let unasked: Vec<&str> = unasked.iter().filter(|(asked, _)| !asked).map(|(_, it)| *it).collect();
        if unasked.len() > self.lines_missed()
            && !is_settled
            && self.spell.is_first
            && caller.manner != Manner::Silent
        {
            let grade = if unasked.len() > 1 { Grade::Critical } else { Grade::Major };
            let happened =
                format!("The caller was never asked whether the patient was {}.", unasked.join(", or "));
            self.find(Fault::NotChecked, grade, happened);
        }
        self.recorded_checks();
    }

    /// Marks what was recorded of whether the patient was awake and breathing normally.
    pub(super) fn recorded_checks(&mut self) {
        use Observation::{AirwayClear, Alert, Arrest, BreathingNormally, Responds, Unresponsive};
        let (record, patient) = (&self.incident.patient, self.patient);
        let call = &self.incident.call;
        let first_step = call.talk().iter().position(|it| matches!(it.speech.about, Subject::Step(_)));
        let was_asked_again = [Topic::Breathing, Topic::Closer]
            .iter()
            .any(|it| call.heard_at(&Subject::Topic(*it)) > first_step);
        let recovery =
            if was_asked_again { &[BreathingNormally, AirwayClear][..] } else { &[BreathingNormally] };
        let checks = [
            ("Awake", record.awake, patient.awake(), [&[Responds, Alert][..], &[Unresponsive, Arrest]]),
            ("Breathing normally", record.breathing, patient.breathing(), [recovery, &[Arrest]]),
        ];
        for (name, recorded, truth, [yes, no]) in checks {
            let Some(recorded) = recorded.filter(|it| *it != truth) else { continue };
            let is_hopeful = recorded == Answer::Yes;
            let is_as_safe = !is_hopeful && truth != Answer::Yes;
            if !is_as_safe && !self.truly_shows(if is_hopeful { yes } else { no }) && !self.is_voiced() {
                let happened =
                    format!("“{name}” was recorded as “{}”. It was “{}”.", recorded.label(), truth.label());
                self.find(Fault::Misheard, if is_hopeful { Grade::Major } else { Grade::Moderate }, happened);
            }
        }
    }

    /// Finds a fault if a caller who is gone had spoken of a collapse, and the call was not rated for it (CT8).
    pub(super) fn first_words(&mut self) {
        let Some((_, said)) = self.said(&Subject::Opening) else { return };
        let is_rated = self.incident.triage.priority().is_some_and(|it| it.is_life_threatening());
        let is_gone_for_good = self.active.cut_short().is_some_and(|it| !it.reachable);
        if !is_rated
            && is_gone_for_good
            && self.is_really_in_danger()
            && self.centre.listener().hear(said).verdict != Verdict::No
        {
            let happened = format!("The call went to the queue without the caller's first words: “{said}”");
            self.find(Fault::UnderTriaged, Grade::Critical, happened);
        }
    }

    /// Marks what the dispatcher needed to be told of the scene: how many patients, and any danger.
    pub(super) fn scene(&mut self) {
        let (recorded, truth) = (self.incident.patient.count, self.active.source.patients);
        let happened = format!("The number of patients was recorded as {recorded}. It was {truth}.");
        let may_be_two = self.truly_shows(&[Observation::SeveralPatients, Observation::BabyNotBreathing]);
        if recorded < truth {
            self.find(Fault::MissedPatient, Grade::Critical, happened);
        } else if recorded > truth.max(if may_be_two { 2 } else { 1 }) {
            self.find(Fault::Misheard, Grade::Moderate, happened);
        }
        let known = case::hazards(self.centre, self.incident);
        let rows = self.right_rows();
        let of_codes = rows.iter().take(1).flat_map(|it| &it.hazards).copied();
        let of_every_code = of_codes.filter(|hazard| rows.iter().all(|it| it.hazards.contains(hazard)));
        let mut dangers = self.true_answers().into_iter().filter_map(|it| it.hazard).chain(of_every_code);

        if let Some(hazard) =
            dangers.find(|it| !known.contains(it)).filter(|_| !self.incident.call.has_caller())
        {
            let happened = format!("The crew would have gone in with no word of this danger: {hazard}.");
            self.find(Fault::MissedHazard, Grade::Critical, happened);
        }
    }

    /// Marks an age that puts the patient in the wrong group: a baby, a child or an adult.
    pub(super) fn age(&mut self) {
        let truth = self.active.cast.age;
        let Some(recorded) = self.incident.patient.age.filter(|it| *it != truth) else { return };
        let is_another_group = recorded.is_child() != truth.is_child() || (recorded.0 == 0) != (truth.0 == 0);
        if is_another_group || self.was_asked(&Subject::Topic(Topic::Age)) {
            let grade = if is_another_group { Grade::Major } else { Grade::Minor };
            self.find(Fault::Misheard, grade, format!("The age was recorded as {recorded}. It was {truth}."));
        }
    }

    /// The questions whose answers were recorded wrongly, each with what the caller said or would have said.
    pub(super) fn misheard(&self) -> Vec<(Question, String)> {
        let check = |question: Question| {
            let about = asking::question(self.incident, &question)?.about;
            let (key, call) = (about.key()?, &self.incident.call);
            // An answer from before the patient changed was right when it was given.
            if call.has_heard(&Subject::Change) && call.heard_at(&about) < call.heard_at(&Subject::Change) {
                return None;
            }
            // Asked again after first aid, the caller gives only the news.
            let answers =
                call.talk().iter().filter(|it| it.speech.by == Speaker::Caller && it.speech.about == about);
            if answers.count() > 1 && self.active.overtaken(key).is_some() {
                return None;
            }
            let given = question.given.as_ref()?;
            let written = self.active.answer(key);
            let truth = self.active.answer_by_age(key).or(written.map(|(truth, _)| truth.as_str()))?;
            if self.is_right_answer(&question, truth)? {
                return None;
            }
            let said = match self.said(&about) {
                Some((_, said)) => format!("The caller said: “{said}”"),
                None if written.is_none() => format!("The patient was aged {}.", self.active.cast.age),
                None => format!(
                    "Asked, the caller would have said: “{}”",
                    self.active.word(&written?.1, &mut |_| 0)
                ),
            };
            let words = format!("“{}” was recorded as “{given}”. {said}", question.ask);
            Some((question, words))
        };
        interview::questions(self.centre, self.incident).into_iter().filter_map(check).collect()
    }

    /// Whether a question's recorded answer is the true one. `None` if the true one is not on offer.
    fn is_right_answer(&self, question: &Question, truth: &str) -> Option<bool> {
        if let Input::Text(field) = question.input {
            let (typed, truth) =
                (self.incident.call.text(field), expand(truth, &mut |_| 0, &|it| self.active.blank(it)));
            return Some(if field == Field::Pin {
                is_same_number(typed, &truth)
            } else {
                shares_a_word(typed, &truth)
            });
        }
        let (region, offers) = (&self.centre.region, question.offers());
        let by_name = || {
            let name = &region[region.hospital_called(truth)?].name;
            offers.iter().find(|it| it.label.starts_with(name))
        };
        let right = offers.iter().find(|it| it.word == truth).or_else(by_name)?;
        Some(question.given.as_ref() == Some(&right.label))
    }
}
