//! The console's own words for each thing that a call-taker can ask a caller.

use dispatch_rules::text::{Named, fold};
use smol_str::format_smolstr;

use super::interview;
use super::person::Person;
use super::question::Question;
use crate::room::centre::Centre;
use crate::room::incident::{Field, Incident, Speech, Subject, Topic};

/// The call-taker's line that asks about a topic, in the console's own words.
pub fn topic(centre: &Centre, incident: &Incident, topic: Topic) -> Speech {
    let words = match topic {
        Topic::Address => "Ambulance service. What is the address of the emergency?",
        Topic::ReadBack => return Speech::asking(Subject::Topic(topic), read_back(centre, incident)),
        Topic::Landmark => "What can you see around you, and what is the nearest town?",
        Topic::Eircode => &format!("Do you know the {}?", centre.region.locale.postcode_in_a_sentence()),
        Topic::Problem => "What has happened?",
        Topic::Awake => "Is the patient awake?",
        Topic::Breathing => "Is the patient breathing normally?",
        Topic::Closer => "Watch their chest, and say \"now\" each time they take a breath.",
        Topic::Age => "How old is the patient?",
        Topic::Sex => "Is the patient male or female?",
        Topic::Patients => "How many people need help?",
        Topic::WithPatient => "Are you with the patient now?",
        Topic::Safety => "Is it safe where you are?",
        Topic::Onset => "When did this start?",
        Topic::History => "Do they have any medical conditions?",
        Topic::Medicines => "Are they on any medicines?",
        Topic::Defibrillator => "Is there a defibrillator near you?",
        Topic::Phone => "What number can I ring you back on?",
        Topic::CallerName => "What is your name?",
        Topic::PatientName => "What is the patient's name?",
        Topic::HowNow => "Has anything changed? How are they now?",
        Topic::Repeat => "Can you say that again, please?",
        Topic::Reassure => "You are doing well. Stay with me, and we will get through this together.",
        Topic::Witnessed => "Did you see it happen?",
        Topic::Position => "How are they lying or sitting?",
        Topic::Pain => "Are they in pain? Where, and how bad is it?",
        Topic::Allergies => "Are they allergic to anything?",
        Topic::Drink => "Have they had any alcohol?",
        Topic::Cpr => "Is anyone doing CPR?",
        Topic::Floor => "Can you get them flat on the floor?",
        Topic::Mouth => "Is there anything in their mouth?",
        Topic::Coach => "Keep pushing, hard and fast, and count out loud. You are doing it right.",
        Topic::Instruction => "Keep them still, with nothing to eat or drink.",
        Topic::Helper => "Is there anyone else there who can help you?",
        Topic::Speaker => "Can you put the phone on speaker?",
        Topic::Towel => "Have you a clean towel or a cloth?",
        Topic::Blanket => "Is there a blanket or a coat to hand?",
        Topic::Aspirin => "Is there any aspirin there?",
        Topic::Naloxone => "Has anyone there got naloxone?",
        Topic::Door => "Is the door unlocked?",
        Topic::Access => "How does the crew get in? Is there a gate, a code or stairs?",
        Topic::Dogs => "Are there any dogs there? Please put them away.",
        Topic::Meet => "Can someone put a light on, and go out to meet the crew?",
        Topic::Relation => "Who are you to the patient?",
        Topic::Language => "What language do you speak?",
        Topic::Interpreter => "I am bringing an interpreter on to the line. Do not hang up.",
        Topic::Goodbye => "I will let you go now. Ring 112 again if anything changes.",
    };
    Speech::asking(Subject::Topic(topic), Person::of(incident).fit(words))
}

fn read_back(centre: &Centre, incident: &Incident) -> String {
    let typed: String = incident.call.text(Field::Address).trim().chars().take(200).collect();
    let has = |name: &str| fold(&typed).contains(&fold(name));
    let address = match incident.location.place.map(|id| &centre.region[id]) {
        _ if let Some(address) = &incident.location.address => centre.region.address_in_full(address),
        Some(place) if has(&place.name) && has(&place.county) => typed,
        Some(place) if has(&place.name) => format!("{typed}, {}", place.county_as_written()),
        Some(place) => format!("{typed}, {}", place.with_county()).trim_start_matches(", ").into(),
        None => typed,
    };
    format!("I have that as {address}. Is that right?")
}

/// The call-taker's line that asks a question on the screen. `None` for what they decide rather than ask.
pub fn question(incident: &Incident, question: &Question) -> Option<Speech> {
    let key = match question.id {
        "decision" => return None,
        "phone" => Topic::Phone.word().into(),
        id if question.required && id != "travel" => format_smolstr!("{}/{id}", incident.kind().word()),
        id => format_smolstr!("{}/{id}", incident.triage.complaint?),
    };
    Some(Speech::asking(Subject::of_key(&key), Person::of(incident).fit(&question.ask)))
}

/// All that the console offers to ask on this call.
pub fn all(centre: &Centre, incident: &Incident) -> Vec<Speech> {
    let own = interview::questions(centre, incident).into_iter().filter(|it| it.id != "phone");
    let general = Topic::ALL.iter().map(|it| topic(centre, incident, *it));
    own.filter_map(|it| question(incident, &it)).chain(general).collect()
}
