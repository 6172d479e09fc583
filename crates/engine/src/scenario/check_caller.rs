//! Whether a written call holds together: its answers have to lead to its codes.

use dispatch_geo::{Pathway, Region};
use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::call_taking::instructions::{SCRIPTS, StepId};
use dispatch_rules::call_taking::questions::{Card, KeyQuestion, Known};
use dispatch_rules::patient::Age;
use dispatch_rules::response::transfer::{Requester, Timeframe};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::{Named, list};
use dispatch_rules::{Code, Protocol};

use super::caller::gives_the_place;
use super::check::{Fault, place_fault, unless, wrong};
use super::{Caller, Condition, Manner, Patient, question_key, step_named, wording};
use crate::room::incident::{CallKind, CanTravel, Gravity, Joining, Topic, Wants};

impl Caller {
    /// Why the caller cannot ring under these rules or in this region, if they cannot.
    pub(crate) fn obstacle(&self, rules: &RuleSet, region: &Region) -> Option<String> {
        let title = &rules.standard().title;
        let needs_desk =
            self.patient.answers.get("need").is_some_and(|(need, _)| need == Wants::Advice.word());
        match self.patient.complaint() {
            _ if self.kind == CallKind::Transfer && rules.standard().transfers.is_none() => {
                Some(format!("is a transfer, and {title} has no transfer protocol"))
            }
            _ if needs_desk && rules.standard().clinical_desk.is_none() => {
                Some(format!("needs the clinical desk, and {title} has none"))
            }
            Some(protocol) if rules.table().complaint(protocol).is_none() => {
                Some(format!("needs protocol {protocol}, which the {} lacks", rules.table().name()))
            }
            _ if !self.places.is_empty() && self.places.iter().all(|it| region.sure_place(it).is_none()) => {
                Some(format!("rings from {}, outside {}", list(&self.places, "or"), region.name))
            }
            _ => None,
        }
    }

    /// The code that the true answers lead to, for a patient of this age.
    pub fn code_reached(&self, patient: &Patient, age: Age, rules: &RuleSet) -> Option<Code> {
        let card = Card::of(patient.complaint()?)?;
        let mut known = Known { age: Some(age), ..Known::default() };
        known.answers.extend([
            ("awake", patient.awake().word()),
            ("breathing", patient.breathing().word()),
            ("sex", self.sex.word()),
        ]);
        known.answers.extend(card.questions.iter().filter_map(|it| {
            let written = self.answer(patient, &question_key(card, it)).map(|(word, _)| word.as_str());
            Some((it.id.as_str(), written.or_else(|| Some(&it.answer_for(age, self.sex)?.word))?))
        }));
        card.suggest(rules, &known).and_then(|it| rules.in_place_of(it.row).unwrap_or(it.row).code.code())
    }

    /// The questions of its kind of call, each with the answers that it takes. One with no answers takes any
    /// text.
    pub fn question_set(&self) -> Vec<(&'static str, Vec<&'static str>)> {
        fn words<T: Named>() -> Vec<&'static str> {
            T::ALL.iter().map(|it| it.word()).collect()
        }
        let (text, yes_or_no) = (|id| (id, Vec::new()), |id| (id, vec!["yes", "no"]));
        match self.kind {
            CallKind::Emergency => vec![("travel", words::<CanTravel>())],
            CallKind::Transfer => [("caller", words::<Requester>()), yes_or_no("critical")]
                .into_iter()
                .chain(["from", "ward", "patient", "condition", "to", "to-ward", "consultant"].map(text))
                .chain([
                    ("when", words::<Timeframe>()),
                    yes_or_no("team"),
                    ("level", vec!["emt", "paramedic", "als"]),
                ])
                .collect(),
            CallKind::Practitioner => vec![
                text("pin"),
                ("level", vec!["emt", "paramedic", "ap"]),
                text("provider"),
                yes_or_no("arrest"),
                yes_or_no("aboard"),
                ("need", words::<Wants>()),
                ("presentation", words::<Pathway>()),
                text("to"),
            ],
        }
    }
}

/// All that is wrong with one written call.
pub(super) fn faults(caller: &Caller, region: &Region) -> Vec<Fault> {
    let is_a_name = |id: &str| {
        (1..=60).contains(&id.len())
            && id.bytes().all(|it| it.is_ascii_lowercase() || it.is_ascii_digit() || it == b'-')
    };
    let can_be_found =
        !caller.is_lost() || caller.extras.get(&Topic::Landmark).is_none_or(|it| gives_the_place(it));
    let needs_no_code =
        caller.abort.is_some() || caller.about.is_some() || caller.kind != CallKind::Emergency;
    let (youngest, oldest) = caller.ages;
    let own = [
        unless(is_a_name(&caller.id.0), "an id has only small letters, digits and hyphens"),
        unless(
            (1..=200).contains(&caller.title.trim().chars().count()),
            "it needs a title of at most 200 characters",
        ),
        unless(
            !caller.opening.trim().is_empty() && !caller.problem.trim().is_empty(),
            "it needs an opening and a problem",
        ),
        unless(youngest <= oldest && oldest <= 125, "ages should be the youngest and the oldest, up to 125"),
        unless((1..=99).contains(&caller.patients), "patients should be from 1 to 99"),
        unless(can_be_found, "the caller is lost, so Landmark should have {place} in it"),
        unless(
            caller.onlooker.is_none() || caller.about == Some(Joining::Duplicate),
            "an onlooker needs about: Duplicate",
        ),
        unless(needs_no_code || !caller.patient.codes.is_empty(), "it needs a code, an abort or `about`"),
        unless(
            caller.abort.as_ref().is_none_or(|it| it.reason != AbortReason::Duplicate),
            "a duplicate is written as about: Duplicate",
        ),
    ];
    let lines = caller
        .lines()
        .filter_map(|line| Some((Some(line.chars().take(30).collect()), wording::problem(line)?)));
    // One of them is enough, since a region may hold only some.
    let is_somewhere = caller
        .places
        .iter()
        .take(50)
        .any(|it| region.sure_place(it).or_else(|| Region::ireland().sure_place(it)).is_some());
    let places = caller.places.first().filter(|_| !is_somewhere).and_then(|it| place_fault(it, region));
    let steps = caller.steps.iter().filter_map(|(step, word)| step_fault(step, word));
    let patients = caller.patient_states().flat_map(|patient| patient_faults(caller, patient, region));
    own.into_iter().flatten().chain(lines).chain(places).chain(steps).chain(patients).collect()
}

fn step_fault(name: &str, word: &str) -> Option<Fault> {
    let Some(step) = step_named(name).as_ref().and_then(StepId::step) else {
        return Some(wrong(name, "an instruction, such as aspirin/have"));
    };
    let words = || step.choices.iter().map(|it| &it.word);
    words().all(|it| it != word).then(|| wrong(word, list(words(), "or")))
}

fn patient_faults(caller: &Caller, patient: &Patient, region: &Region) -> Vec<Fault> {
    let rules = RuleSet::phecc_v5();
    let in_table = |code| rules.table().codes().any(|(it, _)| it == code || it.with_suffix(None) == code);
    let codes =
        patient.codes.iter().filter(|it| !in_table(**it)).map(|it| wrong(it, "a code in the training table"));
    let scripts = || list(SCRIPTS.iter().map(|it| &it.id.0), "or");
    let instructions =
        patient.instructions.iter().filter(|it| it.script().is_none()).map(|it| wrong(&it.0, scripts()));
    let answers = patient
        .answers
        .iter()
        .filter_map(|(key, (word, _))| answer_fault(caller, patient, key, word, region));
    let mut faults: Vec<Fault> =
        codes.chain(instructions).chain(answers).chain(condition_fault(patient)).collect();
    if faults.is_empty() && caller.about.is_none() {
        faults.extend(missing_answer(caller, patient).or_else(|| coding_fault(caller, patient, &rules)));
    }
    faults.extend(missing_words(caller, patient));
    faults
}

/// Names the answers that have been chosen, and that the caller has no words for.
fn missing_words(caller: &Caller, patient: &Patient) -> Option<Fault> {
    let question_set = caller.question_set();
    let is_free_text = |key: &str| question_set.iter().any(|(id, words)| *id == key && words.is_empty());
    let checks = [("awake", &patient.awake), ("breathing", &patient.breathing)];
    let checks = checks.into_iter().filter_map(|(key, answer)| Some((key, &answer.as_ref()?.1)));
    let answers = patient.answers.iter().map(|(key, (_, says))| (key.as_str(), says));
    let wordless = checks.chain(answers).filter(|(key, says)| says.trim().is_empty() && !is_free_text(key));
    let missing = list(wordless.map(|(key, _)| key), "and");
    let is_whole = missing.is_empty() || caller.manner == Manner::Silent;
    unless(is_whole, format!("it needs the caller's own words for {missing}"))
}

/// What is wrong with a patient's condition, or between it and their call to the clinical desk.
fn condition_fault(patient: &Patient) -> Option<Fault> {
    if let Some(id) = patient.condition.as_ref().filter(|it| Condition::called(&it.0).is_none()) {
        return Some(wrong(
            id,
            format!("one of the conditions {}", list(Condition::all().iter().map(|it| &it.id), "or")),
        ));
    }
    let (desk, condition) = patient.desk.as_ref().zip(patient.real_condition())?;
    if condition.gravity < Gravity::Serious {
        return unless(
            desk.signs.is_empty(),
            format!("its desk has signs, so it needs a graver condition than {}", condition.id),
        );
    }
    let is_shown = !desk.signs.is_empty() && desk.signs.iter().all(|it| desk.answers.contains_key(it));
    unless(
        desk.care.is_empty() && is_shown,
        format!(
            "{} needs a crew, so its desk should have no care, and signs that have answers",
            condition.id
        ),
    )
}

fn answer_fault(caller: &Caller, patient: &Patient, key: &str, word: &str, region: &Region) -> Option<Fault> {
    let question_set = caller.question_set();
    let (protocol, id) = match key.split_once('/') {
        Some((number, id)) => (number.parse().ok().map(Protocol), id),
        None => (patient.complaint().filter(|_| caller.kind == CallKind::Emergency), key),
    };
    let questions = protocol.and_then(Card::of).map_or(&[][..], |card| &card.questions);
    let words = match questions.iter().find(|it| it.id == id) {
        Some(question) => question.answers.iter().map(|it| it.word.as_str()).collect(),
        None if let Some((_, words)) = question_set.iter().find(|(id, _)| *id == key) => words.clone(),
        None => {
            let ids = questions.iter().map(|it| it.id.as_str()).chain(question_set.iter().map(|(id, _)| *id));
            return Some(wrong(key, format!("one of the questions {}", list(ids, "or"))));
        }
    };
    if words.is_empty() {
        let is_unknown = ["from", "to"].contains(&key) && region.hospital_called(word).is_none();
        return is_unknown.then(|| wrong(word, "the name of one hospital"));
    }
    (!words.contains(&word))
        .then(|| (Some(format!("\"{key}\"")), format!("{key}: {}", wrong(word, list(words, "or")).1)))
}

fn missing_answer(caller: &Caller, patient: &Patient) -> Option<Fault> {
    let is = |id: &str, word: &str| patient.answers.get(id).is_some_and(|(truth, _)| truth == word);
    let is_due = |id: &&str| match (caller.kind, *id) {
        (CallKind::Emergency, _) => patient.has_flu(),
        (CallKind::Transfer, "level") => is("team", "no") && !patient.codes.is_empty(),
        (CallKind::Transfer, id) => !patient.codes.is_empty() || id == "caller",
        (CallKind::Practitioner, "presentation") => is("need", "destination"),
        (CallKind::Practitioner, "to") => {
            is("aboard", "yes") && (is("need", "ap") || is("need", "paramedic"))
        }
        (CallKind::Practitioner, _) => true,
    };
    let own = caller
        .question_set()
        .into_iter()
        .map(|(id, _)| id)
        .filter(is_due)
        .filter(|id| !patient.answers.contains_key(*id));
    let card = patient.complaint().and_then(Card::of);
    let unanswered = card.iter().flat_map(|card| {
        let is_open = |it: &&KeyQuestion| {
            let by_age = it.answer_for(Age(caller.ages.0), caller.sex).is_some();
            !by_age && caller.answer(patient, &question_key(card, it)).is_none()
        };
        card.questions.iter().filter(is_open).map(|it| it.id.as_str())
    });
    let missing = list(own.chain(unanswered), "and");
    unless(missing.is_empty(), format!("it needs an answer to {missing}"))
}

fn coding_fault(caller: &Caller, patient: &Patient, rules: &RuleSet) -> Option<Fault> {
    Card::of(patient.complaint()?)?;
    (caller.ages.0..=caller.ages.1).map(Age).find_map(|age| {
        let code = caller.code_reached(patient, age, rules);
        let is_right = code.is_some_and(|code| patient.accepts(code));
        let reached = code.map_or("no code".into(), |it| it.to_string());
        unless(
            is_right,
            format!(
                "at age {age} its answers lead to {reached}, and its codes are {}",
                list(&patient.codes, "or")
            ),
        )
    })
}
