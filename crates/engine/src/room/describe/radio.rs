//! What is said on the radio, by the crews and by control.
//!
//! The words are worked out from the events, so an old journal has its conversation too.

use dispatch_geo::UnitId;
use dispatch_rules::text::{capitalised, excerpt, list};
use dispatch_rules::time::Moment;

use super::{brief, labels, summary};
use crate::room::centre::Centre;
use crate::room::dispatch::calling::{self, Request};
use crate::room::incident::{Change, Field, Incident, IncidentId, Message, Release};
use crate::room::state::{Event, Record, Status};

/// The most characters that control can say to a crew at once.
pub const LONGEST: usize = 600;

/// Who says something on the radio, and to whom.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Voice {
    /// A crew, to control.
    Crew(UnitId),
    /// Control, to one crew or with `None` to every crew on the incident.
    Control(Option<UnitId>),
}

/// One thing that was said on the radio.
#[derive(Clone, Debug, PartialEq)]
pub struct Transmission {
    pub at: Moment,
    pub incident: IncidentId,
    pub voice: Voice,
    pub words: String,
}

impl Voice {
    /// How the speaker opens, such as "KE03" or "Control to KE03".
    pub fn name(self, centre: &Centre) -> String {
        match self {
            Self::Crew(unit) => centre.call_sign(unit).into(),
            Self::Control(Some(unit)) => format!("Control to {}", centre.call_sign(unit)),
            Self::Control(None) => "Control".into(),
        }
    }
}

/// All that is said on the radio in the last record of `log`, in order.
pub fn transmissions(centre: &Centre, log: &[Record]) -> Vec<Transmission> {
    let Some(record) = log.last() else { return Vec::new() };
    let mut all = Vec::new();
    for event in &record.events {
        let Some(incident) = event.incident().and_then(|id| centre.state.incident(id)) else { continue };
        let said = match event {
            Event::Unit(unit, status) => status_words(centre, incident, status)
                .map(|it| (Voice::Crew(*unit), it))
                .into_iter()
                .collect(),
            Event::Incident(_, Change::Assigned { unit, .. }) => {
                let words =
                    format!("{}. {}", brief::address(centre, incident), problem_then(centre, incident, log));
                vec![(Voice::Control(Some(*unit)), words)]
            }
            Event::Incident(_, change) => exchange(centre, incident, record, change),
            Event::Room(_) | Event::Trainer(_) => continue,
        };
        for (voice, words) in said {
            all.push(Transmission { at: record.at, incident: incident.id, voice, words: sentence(&words) });
        }
    }
    all
}

/// What an incident was known to be at the end of `log`, which may be before it had its present code.
fn problem_then(centre: &Centre, incident: &Incident, log: &[Record]) -> String {
    let since_it_rang = log.iter().rev().take_while(|it| it.at >= incident.call.connected());
    let code = since_it_rang.flat_map(|it| it.events.iter().rev()).find_map(|event| match event {
        Event::Incident(id, Change::Coded(code, _)) if *id == incident.id => Some(code),
        _ => None,
    });
    let was_an_arrest =
        incident.triage.arrest.as_ref().is_some_and(|(_, at)| log.last().is_some_and(|it| *at <= it.at));
    if code.is_none() && was_an_arrest {
        return format!("{}: possible cardiac arrest", centre.rules.arrest_name());
    }
    if code == incident.triage.code.as_ref() {
        return summary::problem(centre, incident);
    }
    let row = code.and_then(|it| centre.rules.table().row(it));
    row.map_or(summary::NOT_CODED.into(), |it| it.description.clone())
}

/// Words with a capital at the start and a stop at the end.
fn sentence(words: &str) -> String {
    let mut sentence = capitalised(words.trim());
    if !sentence.ends_with(['.', '?', '!']) {
        sentence.push('.');
    }
    sentence
}

fn status_words(centre: &Centre, incident: &Incident, status: &Status) -> Option<String> {
    Some(match status {
        Status::Mobile(_, journey) => {
            let asks = if has_notes_for_the_crew(centre, incident) { " Anything more for us?" } else { "" };
            format!("Mobile, about {}.{asks}", journey.arrives.since(journey.departs).estimate())
        }
        Status::StandingOff(..) => "Standing off. Tell us when the scene is safe".into(),
        Status::OnScene(..) => "On scene".into(),
        Status::Conveying(_, hospital, journey) => format!(
            "Leaving for {}, about {}.{}",
            centre.region[*hospital].name,
            journey.arrives.since(journey.departs).estimate(),
            if calling::needs_a_pre_alert(incident) { " Please pre-alert them." } else { "" }
        ),
        Status::AtHospital(_, hospital) => format!("At {}", centre.region[*hospital].name),
        _ => return None,
    })
}

fn exchange(centre: &Centre, incident: &Incident, record: &Record, change: &Change) -> Vec<(Voice, String)> {
    let in_the_record = |is: fn(&Change) -> bool| {
        record.events.iter().any(|it| matches!(it, Event::Incident(_, change) if is(change)))
    };
    let control = |unit: &UnitId, words: String| vec![(Voice::Control(Some(*unit)), words)];
    let crew = |unit: &UnitId, words: &str| vec![(Voice::Crew(*unit), words.to_owned())];
    match change {
        Change::Released(unit, Release::StoodDown | Release::NotNeeded) => control(unit, "Stand down".into()),
        Change::Coded(code, _) if incident.response.assignments.iter().any(|it| it.sent < record.at) => {
            let row = centre.rules.table().row(code);
            row.map(|it| (Voice::Control(None), format!("Now coded as: {}", it.description)))
                .into_iter()
                .collect()
        }
        Change::Destination(hospital) => {
            vec![(Voice::Control(None), format!("Take the patient to {}", centre.region[*hospital].name))]
        }
        Change::UnitDestination(unit, hospital) => {
            control(unit, format!("Take the patient to {}", centre.region[*hospital].name))
        }
        Change::Released(unit, Release::Finished) => crew(unit, "Clear"),
        Change::Reported(report) => crew(&report.unit, &report.words),
        Change::Radioed(unit, message) => crew(unit, &labels::message_words(centre, *message)),
        // The dispatcher's own words take the place of the usual answer.
        Change::RadioAnswered if !in_the_record(|it| matches!(it, Change::CrewsTold(..))) => {
            let answered = incident.response.radio.iter().filter(|it| it.answered == Some(record.at));
            answered.flat_map(|it| control(&it.unit, answer(centre, incident, it.message))).collect()
        }
        Change::CrewCalled(unit) => {
            let reply = record.events.iter().find_map(|it| match it {
                Event::Incident(_, Change::Remark(remark)) => Some(crew(unit, remark.split_once(": ")?.1)),
                _ => None,
            });
            [control(unit, "How are you getting on?".into()), reply.unwrap_or_default()].concat()
        }
        Change::CrewsTold(units, words) => {
            let only = units.first().copied().filter(|_| units.len() == 1);
            let replies = units.iter().take(3).flat_map(|unit| crew(unit, "Received"));
            [(Voice::Control(only), words.clone())].into_iter().chain(replies).collect()
        }
        Change::PreAlerted(unit, hospital) => {
            control(unit, format!("{} is pre-alerted, and expecting you", centre.region[*hospital].name))
        }
        Change::Warned(hazards) => {
            vec![(Voice::Control(None), format!("Take care: {}", list(hazards, "and").to_lowercase()))]
        }
        Change::StandOff(true) => vec![(Voice::Control(None), "Stand off for the Gardaí".into())],
        Change::StandOff(false) => vec![(Voice::Control(None), "The scene is safe. Go in".into())],
        _ => Vec::new(),
    }
}

/// Control's usual answer to a crew's message.
fn answer(centre: &Centre, incident: &Incident, message: Message) -> String {
    match message {
        Message::AskingFor(skill) => format!("Received. You need: {}", centre.rules.skill_name(skill)),
        Message::BrokenDown => "Received. Stay with the vehicle".into(),
        Message::Lost => {
            let typed = [Field::Directions, Field::Eircode].map(|it| incident.call.text(it).trim());
            let more = typed.into_iter().filter(|it| !it.is_empty()).map(|it| format!(" {}", sentence(it)));
            format!("The address is {}.{}", brief::address(centre, incident), more.collect::<String>())
        }
    }
}

/// What a crew that is calling wants, in their words.
pub fn request_words(centre: &Centre, incident: &Incident, request: Request) -> String {
    sentence(&match request {
        Request::Answer(message) => labels::message_words(centre, message),
        Request::PreAlert(hospital) => {
            let found = incident.response.report.as_ref().map_or("", |(it, _)| it.words.as_str());
            format!("please pre-alert {}: {found}", centre.region[hospital].name)
        }
    })
}

/// Whether the table's row has something for the dispatcher to pass on to the crew.
pub fn has_notes_for_the_crew(centre: &Centre, incident: &Incident) -> bool {
    let is_for_them = |prompt: &String| {
        let prompt = prompt.to_lowercase();
        ["tell the crew", "give the crew", "warn the crew"].iter().any(|it| prompt.contains(it))
    };
    centre.row(incident).is_some_and(|row| row.dispatcher_prompts.iter().any(is_for_them))
}

/// What there is to tell an incident's crews, ready to be said. What they have been told is left out.
pub fn to_pass_on(centre: &Centre, incident: &Incident) -> Vec<String> {
    let prompts = centre.row(incident).into_iter().flat_map(|row| &row.dispatcher_prompts);
    let stated = prompts.filter_map(|it| Some(it.split_once("ell the crew that ")?.1.to_owned()));
    let typed = [Field::Notes, Field::Words, Field::Directions].map(|it| incident.call.text(it).to_owned());
    let all = [brief::patient(centre, incident)].into_iter().chain(stated).chain(typed);
    all.map(|it| it.split_whitespace().collect::<Vec<_>>().join(" "))
        .filter(|it| !it.is_empty())
        .map(|it| if it.chars().count() < LONGEST { sentence(&it) } else { excerpt(&it) })
        .filter(|it| !incident.response.told.contains(it))
        .collect()
}
