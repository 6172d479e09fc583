//! An incident in a few words, the same wherever it is listed.

use dispatch_geo::{HospitalId, UnitId};
use dispatch_rules::response::needs::Job;
use dispatch_rules::response::pandemic::Disposition;
use dispatch_rules::rule_set::reference::Rule;
use dispatch_rules::terms::Skill;
use dispatch_rules::text::{excerpt, list};
use dispatch_rules::time::Span;

use super::{labels, major};
use crate::room::call_taking::{no_vehicle, transfer};
use crate::room::centre::Centre;
use crate::room::dispatch::recommendation::{Provision, Recommendation};
use crate::room::dispatch::{clinical_desk, queue, ring_backs, targets, timers};
use crate::room::fleet::travel;
use crate::room::guidance::caller_advice;
use crate::room::incident::{Field, Incident};
use crate::room::people::Seat;
use crate::room::state::Status;
use crate::room::triage::case;

/// How the [`headline`] of an incident with no code begins.
pub const NOT_CODED: &str = "Not coded";

/// Where an incident is in a few words: its rendezvous, its hospital, its address or its place.
pub fn whereabouts(centre: &Centre, incident: &Incident) -> String {
    match (incident.location.meeting, incident.location.at_hospital, incident.location.place) {
        (Some(meeting), ..) => format!("Near {}", centre.region[meeting.near].name),
        (_, Some(hospital), _) => centre.region[hospital].name.clone(),
        _ if let Some(address) = &incident.location.address => centre.region.address_in_full(address),
        (.., Some(place)) => centre.region.place_name(place),
        _ => "No location".into(),
    }
}

/// What an incident is in one line: its code and description, or failing that the caller's words.
pub fn headline(centre: &Centre, incident: &Incident) -> String {
    if let Some(it) = &incident.major {
        return format!("{}: {}", major::stage(it), it.outline.what);
    }
    match (centre.row(incident), incident.call.text(Field::Words).trim()) {
        _ if incident.location.meeting.is_some() => "Rendezvous with another provider's ambulance".into(),
        (Some(row), _)
            if let Some(to) = incident.transfer.to.filter(|_| transfer::is_transfer(centre, incident)) =>
        {
            format!("{} Transfer to {}", row.code, centre.region[to].name)
        }
        (Some(row), _) => format!("{} {}", row.code, row.description),
        (None, "") if incident.triage.arrest.is_some() => format!("{NOT_CODED}: possible arrest"),
        (None, "") => NOT_CODED.into(),
        (None, said) => format!("{NOT_CODED}: {}", excerpt(said)),
    }
}

/// What an incident is, as its [`headline`] has it but with no code in front.
pub fn problem(centre: &Centre, incident: &Incident) -> String {
    let headline = headline(centre, incident);
    let code = centre.row(incident).map(|row| format!("{} ", row.code)).unwrap_or_default();
    headline.strip_prefix(&code).unwrap_or(&headline).to_owned()
}

/// How an incident stands against its target, such as "12:30 left", "01:10 over", "Met" or "Missed".
pub fn against_target(centre: &Centre, incident: &Incident) -> String {
    if let Some(it) = incident.major.as_ref().filter(|_| incident.response.has_anyone_arrived()) {
        return major::still_to_move(it);
    }
    let now = centre.state.now;
    match targets::due(centre, incident) {
        Some(due) if now < due => format!("{} left", (due.since(now) + Span::millis(999)).clock()),
        Some(due) => format!("{} over", now.since(due).clock()),
        None if targets::due_within(centre, incident).is_none() => "No target".into(),
        None if targets::is_late(centre, incident) => "Missed".into(),
        None => "Met".into(),
    }
}

/// The help that a call-taker can tell a caller of: the nearest ambulance, or else the nearest unit.
pub fn help_coming(centre: &Centre, incident: &Incident) -> Option<String> {
    let left = |unit| travel::time_to_scene(centre, unit);
    let lead = incident
        .response
        .attending()
        .min_by_key(|it| (!centre.region[it.unit].carries_patients(), left(it.unit)))?;
    let call_sign = centre.call_sign(lead.unit);
    Some(match left(lead.unit) {
        _ if lead.arrived.is_some() => format!("{call_sign} is there"),
        _ if incident.response.stand_off.is_some() => format!("{call_sign} standing off"),
        Some(eta) => format!("{call_sign} in {}", eta.estimate()),
        None => format!("{call_sign} sent"),
    })
}

/// What an incident's ambulance is doing, or why it has none.
pub fn progress(centre: &Centre, incident: &Incident) -> String {
    if let Some(it) = &incident.major {
        return major::ambulances(centre, incident, it);
    }
    let lead = incident.response.units().min_by_key(|it| {
        (!it.conveyed, !centre.region[it.unit].carries_patients(), travel::time_to_scene(centre, it.unit))
    });
    match lead {
        _ if incident.clinical.referred.is_some() => "With the clinical desk".into(),
        _ if case::job(centre, incident) == Job::NoVehicle => "No vehicle".into(),
        _ if incident.response.held => "Held".into(),
        Some(_) if queue::is_waiting(centre, incident) => "Needs an ambulance".into(),
        Some(lead) => {
            format!(
                "{} {}",
                centre.call_sign(lead.unit),
                labels::unit_doing(centre, lead.unit).to_lowercase()
            )
        }
        None if incident.call.taken_by.is_some() => "Waiting, on the line".into(),
        None => "Waiting".into(),
    }
}

/// Where the patient is going or why no vehicle is, if that is out of the ordinary.
pub fn route_note(centre: &Centre, incident: &Incident) -> Option<(String, Rule)> {
    let hospital = |id: Option<HospitalId>| id.map(|id| labels::hospital_with_model(centre, id));
    let now = centre.state.now;
    Some(match (case::job(centre, incident), incident.triage.disposition) {
        (Job::Transfer(_), _) => {
            let (it, team) = (&incident.transfer, if incident.transfer.team_travels? { "A" } else { "No" });
            let (from, to, when) =
                (hospital(it.from)?, hospital(it.to)?, it.timeframe?.to_string().to_lowercase());
            (format!("From {from} to {to}, {when}. {team} team travels."), Rule::X6)
        }
        (Job::Rendezvous(_), _) => {
            let (meeting, to) =
                (incident.location.meeting?, &centre.region[incident.practitioner.going_to?].name);
            (
                format!("Their ambulance passes in {}, going to {to}.", meeting.at.since(now).estimate()),
                Rule::S4,
            )
        }
        _ if let Some(due) = clinical_desk::hand_back_due(centre, incident) => (
            format!(
                "The clinical desk has it. With no outcome it comes to dispatch in {}.",
                due.since(now).estimate()
            ),
            Rule::S1,
        ),
        (Job::NoVehicle, Disposition::Standard) => match no_vehicle::advice(centre, incident) {
            Some(advice) => (format!("No vehicle. {advice}."), Rule::S4),
            None => {
                ("This priority sends no vehicle. Pass on what is needed, and close it.".into(), Rule::V2)
            }
        },
        _ if let Some(chosen) = hospital(incident.response.destination) => {
            (format!("Convey to {chosen}."), Rule::O4)
        }
        _ if let Some(pathway) = incident.response.bypass => {
            (format!("The crew's pathway: {pathway}."), Rule::O4)
        }
        (_, Disposition::Standard) => return None,
        (_, Disposition::TransportToFluCentre) => (
            format!(
                "Protocol 36: convey to the {}.",
                centre.region[caller_advice::flu_centre(centre, incident)?].name
            ),
            Rule::P2,
        ),
        (Job::NoVehicle, advice) => (format!("Protocol 36: no vehicle. {advice}."), Rule::P1),
        (_, advice) => (
            format!("Protocol 36: {advice}. Until the caller has been told, it keeps its response."),
            Rule::P1,
        ),
    })
}

/// All that the dispatcher must not miss about an incident. The `recommendation` is `None` where there are no
/// aids.
pub(crate) fn warnings(
    centre: &Centre,
    incident: &Incident,
    recommendation: Option<&Recommendation>,
) -> Vec<String> {
    let hazards = list(case::hazards(centre, incident), "and").to_lowercase();
    let crews = match incident.response.stand_off {
        _ if !case::unwarned_hazards(centre, incident).is_empty() => " The crews have not been warned.",
        Some(_) => " Crews stand off until the scene is safe.",
        None => "",
    };
    let warnings = [
        (!hazards.is_empty()).then(|| format!("Hazard: {hazards}.{crews}")),
        incident
            .response
            .unanswered_radio()
            .map(|it| format!("{}.", labels::radio_words(centre, it.unit, it.message))),
        incident.location.place.is_none().then(|| "No location yet, so no unit can be sent.".into()),
        ring_backs::is_due(centre, incident).then(|| ring_backs::task(incident).into()),
    ];
    let overdue = timers::overdue(centre, incident).map(|(unit, timer)| {
        let time = centre.state.now.since(centre.state.unit(unit).since).estimate();
        format!("{} {timer} after {time}. Call the crew.", centre.call_sign(unit))
    });
    let plan = incident.major.iter().flat_map(|it| major::warnings(it, centre.state.now));
    let others = plan
        .chain(
            bound_for_trouble(centre, incident)
                .into_iter()
                .map(|(_, it)| it + " Consider another destination."),
        )
        .chain(cautions(centre, incident, recommendation));
    warnings.into_iter().flatten().chain(overdue).chain(others).collect()
}

/// A warning for each ambulance that is on its way to a hospital that is slow or diverting.
pub fn bound_for_trouble(centre: &Centre, incident: &Incident) -> Vec<(UnitId, String)> {
    let warning = |unit: UnitId| {
        let Status::Conveying(_, hospital, _) = centre.status(unit) else { return None };
        let pressure = centre.state.pressure(*hospital, centre.state.now)?;
        let state = if pressure.diverting {
            "diverting".into()
        } else {
            format!("{} slower than usual", pressure.delay)
        };
        let (call_sign, name) = (centre.call_sign(unit), &centre.region[*hospital].name);
        Some((unit, format!("{call_sign} is going to {name}, which is {state}.")))
    };
    incident.response.units().filter_map(|it| warning(it.unit)).collect()
}

/// Units that should not have been sent or no longer should be, and nearer ones passed over.
fn cautions(centre: &Centre, incident: &Incident, recommendation: Option<&Recommendation>) -> Vec<String> {
    let Some(case) = case::of(centre, incident) else { return Vec::new() };
    let (skill, _) = centre.rules.ambulance_for(&case);
    let caution = |unit: UnitId| {
        let (vehicle, call_sign) = (&centre.region[unit], centre.call_sign(unit));
        if let (Skill::Cfr, Some(cause)) = (vehicle.skill, case.cfr_exclusion()) {
            Some(format!("Stand {call_sign} down: {cause}."))
        } else if vehicle.skill == Skill::Cfr
            && case.row.is_some_and(|row| row.is_a_death())
            && incident.triage.arrest.is_none()
        {
            Some(format!("Stand {call_sign} down: there is to be no resuscitation."))
        } else if case.job == Job::Emergency
            && vehicle.carries_patients()
            && vehicle.skill < skill
            && queue::is_waiting(centre, incident)
        {
            Some(format!(
                "{call_sign} cannot take this patient. Still needed: {}.",
                centre.rules.ambulance_name(skill)
            ))
        } else {
            None
        }
    };
    let units = incident.response.attending().filter(|_| recommendation.is_some());
    let kept = recommendation.iter().flat_map(|it| &it.kept_for).take(2).map(|(unit, other)| {
        format!("{} is nearer, but {other} is ahead in the queue and needs it.", centre.call_sign(*unit))
    });
    let als = transfer::als_note(centre, incident).map(String::from);
    let cancelled = incident
        .is_cancelled_by_caller()
        .then(|| "The caller has asked to cancel. Close it if that is safe.".into());
    units.filter_map(|it| caution(it.unit)).chain(als).chain(cancelled).chain(kept).collect()
}

/// How one need is met, in a few words: the unit and its time, or why there is none.
pub fn provision(centre: &Centre, provision: &Provision) -> String {
    match *provision {
        Provision::Send(it) => format!("{}, {}", centre.call_sign(it.unit), it.eta.estimate()),
        Provision::Shared(unit) => format!("{}, as above", centre.call_sign(unit)),
        Provision::Met(unit) => {
            format!("{} {}", centre.call_sign(unit), labels::unit_doing(centre, unit).to_lowercase())
        }
        Provision::Enough(people) => format!("{people} people"),
        Provision::Nobody(why) => why.into(),
    }
}

/// The call that a person has and the last of what they have typed, for the trainer to watch.
pub fn typing_at(centre: &Centre, seat: Seat) -> String {
    const SHOWN: usize = 70;
    let Some(call) = centre.state.call_of(seat) else { return String::new() };
    let fields = [Field::Address, Field::Words, Field::Notes].map(|it| call.call.text(it).trim());
    let typed =
        fields.into_iter().filter(|it| !it.is_empty()).collect::<Vec<_>>().join(" · ").replace('\n', " ");
    let from = typed.ceil_char_boundary(typed.len().saturating_sub(SHOWN));
    format!("On {}: {}{}", call.id, if from > 0 { "…" } else { "" }, &typed[from..])
}
