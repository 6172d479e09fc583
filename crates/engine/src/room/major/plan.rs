//! What the plan lays down: who leads, what is sent, and what each agency's work achieves.

use dispatch_geo::{UnitId, UnitKind};
use dispatch_rules::response::needs::{Need, Requirement, Why};
use dispatch_rules::terms::Skill;
use dispatch_rules::time::{Moment, Span};

use super::loading;
use crate::room::centre::Centre;
use crate::room::incident::{Contact, Decision, EmergencyKind, Incident, Major, Stage, Task};
use crate::room::people::Agency;

/// How many ambulances the pre-determined first response has. An advanced paramedic and an officer go too.
pub const FIRST_RESPONSE: u8 = 4;
/// How many ambulances it may have on standby.
const ON_STANDBY: u8 = 6;
/// A declared emergency may have one in this many of the region's emergency ambulances.
const SHARE_OF_THE_FLEET: usize = 3;
/// The most that the plan gives it. In a large region the rest would come from hours away.
const MAX_WHEN_DECLARED: usize = 24;

impl EmergencyKind {
    /// The agency that is nominated beforehand to lead. The local authority leads where no other is named.
    pub fn lead(self) -> Agency {
        match self {
            Self::Road | Self::Crowd => Agency::Garda,
            Self::Outbreak => Agency::Ambulance,
            Self::Rail | Self::Fire | Self::Collapse | Self::Chemical | Self::Other => Agency::Fire,
        }
    }

    /// The dangers that a crew would report, until the fire service has made the site safe.
    pub fn hazards(self) -> &'static str {
        match self {
            Self::Road => "moving traffic and spilt fuel",
            Self::Rail => "other trains, unstable carriages and spilt diesel",
            Self::Fire => "fire and smoke",
            Self::Collapse => "falling masonry, gas and live cables",
            Self::Chemical => "fumes and contaminated clothing",
            Self::Crowd => "a dense crowd",
            Self::Outbreak => "infection",
            Self::Other => "not yet assessed",
        }
    }
}

impl Contact {
    /// The agency whose seat takes this call, if one does.
    pub fn agency(self) -> Option<Agency> {
        match self {
            Self::Garda => Some(Agency::Garda),
            Self::Fire => Some(Agency::Fire),
            Self::Hospitals => Some(Agency::Hospital),
            _ => None,
        }
    }
}

impl Task {
    /// Whose work it is.
    pub fn agency(self) -> Agency {
        match self {
            Self::Cordon | Self::Bureau => Agency::Garda,
            Self::Rescue | Self::HeavyRescue => Agency::Fire,
            Self::MedicalTeam => Agency::Hospital,
        }
    }

    /// How long it takes, from the order until it makes a difference.
    pub fn takes(self) -> Span {
        Span::minutes(match self {
            Self::Cordon => 10,
            Self::Rescue => 12,
            Self::Bureau => 20,
            Self::HeavyRescue | Self::MedicalTeam => 25,
        })
    }

    /// The difference that it makes.
    pub fn effect(self) -> &'static str {
        match self {
            Self::Cordon => "Ambulances load in 5 minutes, and not 10.",
            Self::Bureau => "Relatives stop ringing 112.",
            Self::Rescue => "Nobody who is trapped is freed without it.",
            Self::HeavyRescue => "The trapped are freed twice as fast.",
            Self::MedicalTeam => "Those who are waiting get worse more slowly.",
        }
    }

    /// When it makes a difference at an emergency, if it has been ordered.
    pub fn ready_at(self, major: &Major) -> Option<Moment> {
        major.each(Decision::Task(self)).next().map(|it| it.at + self.takes())
    }
}

impl Agency {
    /// Its name in one word.
    pub fn short(self) -> &'static str {
        ["Ambulance", "Garda", "Fire", "Hospitals"][self as usize]
    }

    /// The principal response agency that it is part of.
    pub fn principal(self) -> &'static str {
        match self {
            Self::Ambulance | Self::Hospital => "HSE",
            Self::Garda => "An Garda Síochána",
            Self::Fire => "Local authority",
        }
    }

    /// Its officer who is authorised to declare a major emergency. A hospital has none.
    pub fn authorised_officer(self) -> Option<&'static str> {
        match self {
            Self::Ambulance => Some("the senior ambulance officer"),
            Self::Garda => Some("the Garda superintendent"),
            Self::Fire => Some("the senior fire officer"),
            Self::Hospital => None,
        }
    }

    /// What its player answers for, as their role card has it.
    pub fn duties(self) -> &'static [&'static str] {
        match self {
            Self::Ambulance => &[
                "Send the first response, and get a METHANE report.",
                "Tell everyone on the checklist at each stage.",
                "Share the casualties among the hospitals.",
                "Keep ambulances for the rest of the region.",
            ],
            Self::Garda => &[
                "Set the cordons, and keep a route open for ambulances.",
                "Open a casualty bureau for relatives.",
                "Keep the site as evidence, and act for the coroner.",
                "Lead at a road crash or a crowd incident.",
            ],
            Self::Fire => &[
                "Make the site safe, and say who may enter it.",
                "Free the trapped, in the order that the paramedics ask.",
                "Find shelter for those who are not hurt.",
                "Lead at a fire, rail crash, collapse or spill.",
            ],
            Self::Hospital => &[
                "You speak for every receiving hospital.",
                "Say how many of each category each can take.",
                "Say at once if one is slow, or must divert.",
                "Decide whether a medical team can be spared.",
            ],
        }
    }
}

/// The most ambulances that an emergency may have at once: as a person has said, or else as the plan does.
pub fn ambulance_limit(centre: &Centre, major: &Major) -> usize {
    if let Some(most) = major.ambulance_limit() {
        return most.into();
    }
    match major.stage() {
        None | Some(Stage::StoodDown) => FIRST_RESPONSE.into(),
        Some(Stage::Standby) => ON_STANDBY.into(),
        Some(Stage::Declared) => {
            let fleet = centre.region.fleet().filter(|(_, it)| it.is_emergency_ambulance()).count();
            (fleet / SHARE_OF_THE_FLEET).clamp(ON_STANDBY.into(), MAX_WHEN_DECLARED)
        }
    }
}

/// How many ambulances an incident has, counting those that are at hospital or going there.
pub fn ambulances_committed(centre: &Centre, incident: &Incident) -> usize {
    incident.response.units().filter(|it| centre.region[it.unit].carries_patients()).count()
}

/// How many more ambulances should be sent now.
pub fn shortfall(centre: &Centre, incident: &Incident, major: &Major) -> usize {
    let coming = incident.response.attending().filter(|it| loading::takes_anyone(centre, it.unit)).count();
    let room = ambulance_limit(centre, major).saturating_sub(ambulances_committed(centre, incident));
    loading::loads_to_come(major).saturating_sub(coming).min(room)
}

/// What should be sent now, over and above the units that are on it. A large need is met in rounds.
pub(crate) fn needs(centre: &Centre, incident: &Incident, major: &Major) -> Vec<Requirement> {
    let ambulance = Requirement { need: Need::Ambulance(Skill::Paramedic), why: Why::NearestAmbulance };
    let mut needs = vec![ambulance; shortfall(centre, incident, major).min(FIRST_RESPONSE.into())];
    let response = &incident.response;
    if response.assignments.is_empty() && major.ambulance_limit().is_none() {
        needs.push(Requirement { need: Need::Als, why: Why::AlsForSeveral });
    }
    let is_an_officer = |unit: UnitId| centre.region[unit].kind == UnitKind::Officer;
    if !response.units().map(|it| it.unit).chain(response.kept_off.iter().copied()).any(is_an_officer) {
        needs.push(Requirement { need: Need::Officer, why: Why::AlsForSeveral });
    }
    needs
}
