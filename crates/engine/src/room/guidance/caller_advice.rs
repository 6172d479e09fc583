//! What the caller has to be told before the call ends.

use dispatch_geo::{HospitalId, Pathway, Travel};
use dispatch_rules::response::needs::Need;
use dispatch_rules::rule_set::reference::Rule;
use dispatch_rules::time::Span;

use crate::room::call_taking::no_vehicle::practitioners_advice;
use crate::room::call_taking::{no_vehicle, transfer};
use crate::room::centre::Centre;
use crate::room::dispatch::recommendation::Provision;
use crate::room::dispatch::{recommendation, targets};
use crate::room::fleet::travel;
use crate::room::incident::{CallKind, CallerAdvice, Incident, Joining};

const IF_WORSE: &str = "If anything changes, ring 112 straight away.";
const IF_FLU_IS_WORSE: &str = "If they get more breathless, drowsy or confused, or get chest pain or a rash that \
                               does not fade, ring 112 straight away.";

/// Something that the caller has to be told, with the words for it and the rule behind it.
#[derive(Clone, Debug, PartialEq)]
pub struct Say {
    pub advice: CallerAdvice,
    pub words: String,
    pub rule: Rule,
}

fn due(centre: &Centre, incident: &Incident) -> Option<CallerAdvice> {
    if let Some(closing) = no_vehicle::advice(centre, incident) {
        Some(closing)
    } else if incident.kind() == CallKind::Practitioner && incident.triage.arrest.is_some() {
        Some(CallerAdvice::KeepResuscitating)
    } else if incident.location.meeting.is_some() {
        Some(CallerAdvice::Rendezvous)
    } else if incident.kind() == CallKind::Practitioner && incident.practitioner.aboard == Some(true) {
        Some(CallerAdvice::SetOff)
    } else if incident.call.joined_by == Some(Joining::Cancelling) {
        Some(CallerAdvice::Cancelling)
    } else if incident.clinical.referred.is_some() {
        Some(CallerAdvice::DeskWillRing)
    } else if is_delayed(centre, incident) {
        Some(CallerAdvice::Delay)
    } else if incident.call.joined_by == Some(Joining::Chasing) {
        Some(CallerAdvice::OnItsWay)
    } else {
        transfer::is_transfer(centre, incident).then_some(CallerAdvice::Accepted)
    }
}

/// What the caller has to be told as things stand, whether or not it has been said yet.
pub fn to_say(centre: &Centre, incident: &Incident) -> Option<Say> {
    let advice = due(centre, incident)?;
    let (words, rule) = match advice {
        CallerAdvice::Delay => (delay_words(centre, incident)?, Rule::D6),
        CallerAdvice::OnItsWay => (
            format!("We have your call, and help is being arranged. How is the patient now? {IF_WORSE}"),
            Rule::O3,
        ),
        CallerAdvice::Cancelling => (
            format!(
                "Why is it no longer needed, and how is the patient now? I will pass that on. {IF_WORSE}"
            ),
            Rule::O3,
        ),
        CallerAdvice::DeskWillRing => (
            format!(
                "A nurse or doctor will ring you back to find the right care, so keep this phone free. {IF_WORSE}"
            ),
            Rule::S1,
        ),
        CallerAdvice::StayInBed => {
            let advice = "An ambulance is not needed for now. They should stay in bed, drink plenty, and take \
                              paracetamol as the packet directs, unless it does not suit them.";
            (format!("{advice} {IF_FLU_IS_WORSE}"), Rule::P2)
        }
        CallerAdvice::OwnWay => {
            let centre =
                flu_centre(centre, incident).map_or("nearest flu centre", |id| &centre.region[id].name);
            (
                format!(
                    "We are not sending an ambulance. Please bring them to the {centre} now. {IF_FLU_IS_WORSE}"
                ),
                Rule::P2,
            )
        }
        CallerAdvice::Declined => {
            let decline = transfer::decline(centre, incident)?;
            (
                format!(
                    "{} If the patient needs an emergency ambulance where they are, tell me now.",
                    decline.words()
                ),
                decline.rule(),
            )
        }
        CallerAdvice::Accepted => (acceptance(centre, incident)?, Rule::X4),
        _ => (words_for_practitioner(centre, incident, advice)?, Rule::S4),
    };
    Some(Say { advice, words, rule })
}

fn acceptance(centre: &Centre, incident: &Incident) -> Option<String> {
    let it = &incident.transfer;
    let [from, to] = [it.from?, it.to?].map(|id| &centre.region[id].name);
    let when = it.timeframe?.to_string().to_lowercase();
    let als = transfer::als_note(centre, incident).map(|note| format!(" {note}")).unwrap_or_default();
    Some(format!(
        "That is booked: from {from} to {to}, {when}. Please have the patient and any medicines ready.{als}"
    ))
}

fn words_for_practitioner(centre: &Centre, incident: &Incident, advice: CallerAdvice) -> Option<String> {
    let (it, region) = (&incident.practitioner, &centre.region);
    Some(match advice {
        CallerAdvice::KeepResuscitating => {
            "Keep resuscitating where you are, and wait for ALS. It is being sent now.".into()
        }
        CallerAdvice::SetOff => {
            "Do not delay for this call. Set off for hospital now, and we will talk on the way.".into()
        }
        CallerAdvice::Rendezvous => {
            let meeting = incident.location.meeting?;
            let (near, until) = (&region[meeting.near].name, meeting.at.since(centre.state.now).estimate());
            format!(
                "Set off now. A crew will meet you near {near} in about {until}. If they are not there, do not wait."
            )
        }
        CallerAdvice::CarryOn => format!(
            "Do not delay. Carry on to {}, and ring us if the patient gets worse.",
            region[it.going_to?].name
        ),
        CallerAdvice::Destination => {
            match region.destination(
                &incident.location.site(region)?,
                it.pathway?,
                travel::by_road(centre, true),
                |id| !centre.state.is_diverting(id),
            ) {
                Some((id, time)) => format!(
                    "Go to {}, about {} from you. {}Ring us if the patient gets worse.",
                    region[id].name,
                    time.estimate(),
                    if it.aboard == Some(true) { "Do not delay. " } else { "" }
                ),
                None => "No hospital can be reached by road from there. Do you need us to send a helicopter?"
                    .into(),
            }
        }
        _ if it.aboard == Some(true) => {
            format!("Do not delay your journey. The clinical desk says: {}", practitioners_advice(incident)?)
        }
        _ => format!("The clinical desk says: {}", practitioners_advice(incident)?),
    })
}

/// The nearest flu centre: by road, or from an island as the crow flies.
pub(crate) fn flu_centre(centre: &Centre, incident: &Incident) -> Option<HospitalId> {
    let site = centre.site(incident)?;
    let nearest = |by| centre.region.destination(&site, Pathway::Flu, by, |_| true);
    nearest(Travel::ROAD).or_else(|| nearest(Travel::AIR)).map(|(id, _)| id)
}

/// Whether the caller will wait: the incident is held, has no ambulance in sight, or will miss its target.
pub fn is_delayed(centre: &Centre, incident: &Incident) -> bool {
    // E5: with no target, a response is delayed once its call-back would fall due.
    let untimed =
        || Some(incident.clock()? + centre.rules.priority(incident.triage.priority()?).ring_back_after?);
    let due = targets::due(centre, incident)
        .or_else(untimed)
        .filter(|_| targets::timed_response(centre, incident).is_none());
    let is_late =
        |eta: Option<Span>| due.is_some_and(|due| eta.is_none_or(|eta| centre.state.now + eta >= due));
    ambulance_eta(centre, incident).is_some_and(|eta| incident.response.held || is_late(eta))
}

/// How soon the ambulance will be there. `None` if none is needed, and `Some(None)` if there is none to send.
fn ambulance_eta(centre: &Centre, incident: &Incident) -> Option<Option<Span>> {
    let advice = recommendation::of(centre, incident);
    let ambulance = advice.lines.iter().find(|line| matches!(line.requirement.need, Need::Ambulance(_)))?;
    Some(match ambulance.provision {
        Provision::Send(candidate) => Some(candidate.eta),
        Provision::Met(unit) => travel::time_to_scene(centre, unit),
        Provision::Shared(unit) => advice.to_send().find(|it| it.unit == unit).map(|it| it.eta),
        Provision::Enough(_) | Provision::Nobody(_) => None,
    })
}

/// The words for a caller whose response is delayed (D6).
pub fn delay_words(centre: &Centre, incident: &Incident) -> Option<String> {
    let outlook = match &centre.rules.priority(incident.triage.priority()?).rating {
        Some(rating) => format!("Your call is rated {} priority.", rating.to_lowercase()),
        None => match ambulance_eta(centre, incident).flatten().filter(|_| !incident.response.held) {
            Some(eta) => format!("We expect it in about {}.", eta.estimate()),
            None => "I cannot give you a time yet, and we will ring you when we can.".into(),
        },
    };
    Some(format!("There is a delay in getting an ambulance to you. {outlook} {IF_WORSE}"))
}
