//! Short names for units, hospitals and the people who ask for advice.

use dispatch_geo::{HospitalId, Journey, UnitId, UnitKind};
use dispatch_rules::text::words;

use crate::room::centre::Centre;
use crate::room::incident::{Asker, CrewReport, Message};
use crate::room::state::Status;

/// What sort of unit it is, such as "Paramedic ambulance", "AP response car" or "CFR scheme".
pub fn unit_kind(centre: &Centre, unit: UnitId) -> String {
    let vehicle = &centre.region[unit];
    match vehicle.kind {
        UnitKind::CoastGuard => vehicle.kind.to_string(),
        UnitKind::Ambulance => centre.rules.ambulance_name(vehicle.skill),
        kind => format!("{} {kind}", centre.rules.skill_name(vehicle.skill)),
    }
}

/// What a unit is doing in a few words, such as "Mobile, 3 min".
pub fn unit_doing(centre: &Centre, unit: UnitId) -> String {
    let left = |journey: &Journey| journey.arrives.since(centre.state.now).estimate();
    match centre.status(unit) {
        Status::Returning(_) if !centre.is_at_base(unit) => "Free, returning".into(),
        Status::AtBase | Status::Returning(_) => "Free".into(),
        Status::Standby(_) => "Free, on standby".into(),
        Status::Away(absence, _) => absence.to_string(),
        Status::Mobilising(_) => "Mobilising".into(),
        Status::Mobile(_, journey) => format!("Mobile, {}", left(journey)),
        Status::OnScene(..) => "On scene".into(),
        Status::StandingOff(..) => "Standing off".into(),
        Status::Conveying(_, _, journey) => format!("Conveying, {}", left(journey)),
        Status::AtHospital(..) => "Handing over".into(),
    }
}

/// The units whose call sign, kind, base or status has every word that is `wanted`.
pub fn units_matching(centre: &Centre, wanted: &str) -> Vec<UnitId> {
    let wanted: Vec<String> = words(wanted).map(|(_, word)| word).take(8).collect();
    let fits = |unit: &UnitId| {
        let (kind, doing) = (unit_kind(centre, *unit), unit_doing(centre, *unit));
        let about = format!("{} {kind} {} {doing}", centre.call_sign(*unit), centre.region[*unit].base);
        wanted.iter().all(|wanted| words(&about).any(|(_, word)| word.starts_with(wanted)))
    };
    centre.region.fleet().map(|(id, _)| id).filter(|unit| wanted.is_empty() || fits(unit)).collect()
}

/// How many of the region's ambulances are free, such as "12 of 70 ambulances free".
pub fn ambulances_free(centre: &Centre) -> String {
    let ambulances = centre.region.fleet().filter(|(_, unit)| unit.kind == UnitKind::Ambulance);
    let free = ambulances.clone().filter(|(id, _)| centre.is_free(*id)).count();
    format!("{free} of {} ambulances free", ambulances.count())
}

/// A crew's radio message in words.
pub(super) fn message_words(centre: &Centre, message: Message) -> String {
    match message {
        Message::AskingFor(skill) => {
            format!("this patient needs a higher level: {}", centre.rules.skill_name(skill))
        }
        Message::BrokenDown => "we have broken down, so send another unit".into(),
        Message::Lost => "we cannot find the address, and need directions".into(),
    }
}

/// A crew's radio message in words, with their call sign.
pub(crate) fn radio_words(centre: &Centre, unit: UnitId, message: Message) -> String {
    format!("{} on the radio: {}", centre.call_sign(unit), message_words(centre, message))
}

/// The name for whoever asked the clinical desk, as the start of a sentence.
pub fn asker_name(centre: &Centre, asker: Asker) -> &str {
    match asker {
        Asker::CallTaker => "The call-taker",
        Asker::Dispatcher => "The dispatcher",
        Asker::Crew(unit) => centre.call_sign(unit),
        Asker::Practitioner => "The practitioner",
    }
}

/// A hospital's name, with its model in brackets.
pub(crate) fn hospital_with_model(centre: &Centre, id: HospitalId) -> String {
    format!("{} ({})", centre.region[id].name, centre.region[id].model)
}

/// What a crew found, in their words and with their call sign.
pub fn report_words(centre: &Centre, report: &CrewReport) -> String {
    format!("{} on the radio: {}", centre.call_sign(report.unit), report.words)
}
