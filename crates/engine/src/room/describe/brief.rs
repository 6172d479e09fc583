//! An incident as a dispatcher reads it out: the address, and the patient in one line.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use dispatch_rules::Protocol;
use dispatch_rules::call_taking::questions::KeyAnswer;
use dispatch_rules::patient::{Answer, Observation};
use dispatch_rules::rule_set::bundled_ron;
use dispatch_rules::text::fold;

use super::summary;
use crate::room::call_taking::interview;
use crate::room::centre::Centre;
use crate::room::incident::{Field, Incident};

/// The most characters of a typed address that are shown.
const LONGEST_ADDRESS: usize = 120;

/// Each answer's wording, by its question and then by its word.
static FINDINGS: LazyLock<BTreeMap<String, BTreeMap<String, String>>> =
    LazyLock::new(|| bundled_ron("findings", include_str!("../../../../../assets/findings.ron")));

/// The address that a crew is sent to. Where only the town was found, it is what the call-taker typed.
pub fn address(centre: &Centre, incident: &Incident) -> String {
    let location = &incident.location;
    let is_exact = location.address.is_some() || location.at_hospital.is_some() || location.meeting.is_some();
    let Some(place) = location.place.filter(|_| !is_exact).map(|it| &centre.region[it]) else {
        return summary::whereabouts(centre, incident);
    };
    let typed: String = incident.call.text(Field::Address).trim().chars().take(LONGEST_ADDRESS).collect();
    if fold(&place.with_county()).contains(&fold(&typed)) {
        place.with_county()
    } else if fold(&typed).contains(&fold(&place.name)) {
        typed
    } else {
        format!("{typed}, {}", place.name)
    }
}

/// What an answer to a key question tells, in words that need no question. `None` if it tells nothing.
pub fn finding(protocol: Protocol, question: &str, answer: &'static KeyAnswer) -> Option<&'static str> {
    let under = |key: &str| FINDINGS.get(key)?.get(answer.word.as_str());
    match under(&format!("{protocol} {question}")).or_else(|| under(question)) {
        Some(words) => Some(words.as_str()).filter(|it| !it.is_empty()),
        None => Some(answer.label.as_str()).filter(|_| answer.word != "unknown"),
    }
}

/// All that is known of the patient in short sentences, such as "Male, aged 58. Alert. Not clammy."
pub fn patient(centre: &Centre, incident: &Incident) -> String {
    let record = &incident.patient;
    let who = match (record.sex, record.age) {
        (Some(sex), Some(age)) => Some(format!("{sex}, aged {age}")),
        (Some(sex), None) => Some(sex.to_string()),
        (None, age) => age.map(|age| format!("Aged {age}")),
    };
    let count = (record.count > 1 && incident.major.is_none()).then(|| format!("{} patients", record.count));
    let mut findings: Vec<&str> = Vec::new();
    if let Some((card, known)) = interview::card(centre, incident) {
        for question in &card.questions {
            let given = known.answers.get(question.id.as_str()).and_then(|it| card.answer(&question.id, it));
            findings.extend(given.and_then(|it| finding(card.protocol, &question.id, it)));
        }
    }
    // Good news about these two goes without saying, once the key questions have said more.
    let basic = |answer: Option<Answer>, [yes, no, unsure]: [&'static str; 3]| match answer? {
        Answer::Yes => findings.is_empty().then_some(yes),
        Answer::No => Some(no),
        Answer::Unsure => Some(unsure),
    };
    let is_seen = |it| incident.first_aid.observations.contains_key(&it);
    let is_defibrillator_on =
        incident.first_aid.standing().iter().any(|it| it.step().is_some_and(|it| it.shocks));
    let basics = [
        basic(record.awake, ["Awake", "Not awake", "May not be awake"]),
        basic(record.breathing, ["Breathing normally", "Not breathing normally", "Breathing in doubt"]),
        is_seen(Observation::Compressions).then_some("CPR started"),
        is_defibrillator_on.then_some("Defibrillator on"),
        is_seen(Observation::AspirinTaken).then_some("Aspirin taken"),
        is_seen(Observation::Born).then_some("The baby is born"),
        record.dnar.then_some("DNAR"),
    ];
    let known = basics.into_iter().flatten().chain(findings.iter().copied()).map(String::from);
    count.into_iter().chain(who).chain(known).map(|it| it + ".").collect::<Vec<_>>().join(" ")
}
