//! Which units could go to an incident, and how soon.

use dispatch_geo::{Site, UnitId, UnitKind, Vehicle};
use dispatch_rules::response::needs::{Case, Job, Need};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::terms::Skill;
use dispatch_rules::time::Span;
use smallvec::SmallVec;

use crate::room::centre::Centre;
use crate::room::fleet::travel;
use crate::room::incident::{Candidate, Incident, IncidentId};
use crate::room::state::{Absence, Roamer, Status};
use crate::room::triage::case;

/// Why a unit cannot be sent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Obstacle {
    AlreadyOnIt,
    /// It has reached the patient of this other incident.
    WithPatient(IncidentId),
    /// It is going to this other incident, whose priority is no lower (D3).
    GoingToAsUrgent(IncidentId),
    NoRoad,
    OutsideItsArea,
    /// Volunteers may not be sent, for this reason (D10).
    CfrExcluded(&'static str),
    /// It is one of the EMT ambulances kept for patient transport (D5).
    EmtReserve,
    NotForTransfers,
    Away(Absence),
    /// It is an air ambulance, and it is dark or the weather is bad.
    Grounded,
}

impl Obstacle {
    /// The obstacle in words, for a refusal.
    pub(crate) fn sentence(self, call_sign: &str) -> String {
        match self {
            Self::AlreadyOnIt => format!("{call_sign} is already on this incident."),
            Self::WithPatient(other) => {
                format!(
                    "{call_sign} is with the patient of {other} and cannot be diverted. Choose another unit."
                )
            }
            Self::GoingToAsUrgent(other) => format!(
                "{call_sign} is going to {other}, which is not a lower priority, so it cannot be diverted. \
                 Choose another unit."
            ),
            Self::NoRoad => format!("{call_sign} has no road to the patient. Send a helicopter."),
            Self::OutsideItsArea => {
                format!(
                    "{call_sign} only covers its own area, and would not reach the patient. Choose another unit."
                )
            }
            Self::CfrExcluded(cause) => {
                format!("{call_sign} are volunteers, and {cause}. Send a practitioner instead.")
            }
            Self::Away(absence) => {
                format!("{call_sign}: {}. Choose another unit.", absence.to_string().to_lowercase())
            }
            Self::Grounded => format!(
                "{call_sign} flies only by day and in fair weather. Send a road unit or the Coast Guard."
            ),
            Self::NotForTransfers => {
                format!("{call_sign} does not do transfers. Send an EMT or paramedic ambulance, never an AP.")
            }
            Self::EmtReserve => format!(
                "{call_sign} is one of the last EMT ambulances, kept for patient transport. Choose another unit."
            ),
        }
    }
}

/// An incident that has a priority and a place, with what every candidate is measured against.
pub(crate) struct Scene<'a> {
    pub id: IncidentId,
    pub case: Case<'a>,
    pub site: Site,
    /// How many EMT ambulances the incidents ahead in the queue will take.
    emts_taken: usize,
    lights: bool,
}

/// A few candidates, soonest first.
pub(crate) type Shortlist = SmallVec<[Candidate; 8]>;

/// The scene of an incident. `None` until it has a priority and a place.
pub(crate) fn scene<'a>(centre: &'a Centre, incident: &Incident, emts_taken: usize) -> Option<Scene<'a>> {
    let case = case::of(centre, incident)?;
    Some(Scene {
        id: incident.id,
        site: centre.site(incident)?,
        lights: centre.rules.priority(case.priority).lights,
        case,
        emts_taken,
    })
}

/// Whether an EMT ambulance can go without breaking into the reserve (D5).
///
/// An EMT crew that is nearest to an arrest goes anyway (D1), and the reserve is for transfers (X5).
fn has_an_emt_to_spare(centre: &Centre, scene: &Scene<'_>) -> bool {
    let emts = &centre.region.index().emt_ambulances;
    if scene.case.priority == RuleSet::ARREST || matches!(scene.case.job, Job::Transfer(_)) {
        return true;
    }
    let (mut on_duty, mut in_reserve) = (0, 0);
    for unit in emts {
        let status = centre.status(*unit);
        on_duty += usize::from(!matches!(status, Status::Away(Absence::OffDuty, _)));
        // One that is on a booked journey is doing the work that the reserve is kept for.
        in_reserve +=
            usize::from(centre.is_free(*unit) || matches!(status, Status::Away(Absence::Booked, _)));
    }
    in_reserve > centre.region.emt_reserve * on_duty / emts.len() + scene.emts_taken
}

/// How soon a unit could be at the scene, or why it cannot be sent.
pub(crate) fn candidate(centre: &Centre, unit: UnitId, scene: &Scene<'_>) -> Result<Candidate, Obstacle> {
    let (vehicle, status) = (&centre.region[unit], centre.status(unit));
    if let Some(other) = status.incident() {
        let theirs = centre.state.incident(other).and_then(|it| it.triage.priority());
        if other == scene.id {
            return Err(Obstacle::AlreadyOnIt);
        } else if !status.is_on_the_way() {
            return Err(Obstacle::WithPatient(other));
        } else if !theirs.is_some_and(|theirs| scene.case.priority.outranks(theirs)) {
            return Err(Obstacle::GoingToAsUrgent(other));
        }
    } else if let Status::Away(absence, _) = status
        && (!absence.yields_to_an_arrest() || scene.case.priority != RuleSet::ARREST)
    {
        return Err(Obstacle::Away(*absence));
    } else if vehicle.is_emt_ambulance() && !has_an_emt_to_spare(centre, scene) {
        return Err(Obstacle::EmtReserve);
    }
    if vehicle.kind == UnitKind::AirAmbulance
        && (centre.state.conditions.dark || centre.state.conditions.bad_weather)
    {
        return Err(Obstacle::Grounded);
    }
    let does_transfers = vehicle.kind == UnitKind::Ambulance && vehicle.skill < Skill::Advanced;
    if matches!(scene.case.job, Job::Transfer(_)) && !does_transfers {
        return Err(Obstacle::NotForTransfers);
    }
    if !vehicle.covers(&scene.site) {
        return Err(Obstacle::OutsideItsArea);
    }
    if let (Skill::Cfr, Some(cause)) = (vehicle.skill, scene.case.cfr_exclusion()) {
        return Err(Obstacle::CfrExcluded(cause));
    }
    let eta = travel::eta(centre, unit, &scene.site, scene.lights).ok_or(Obstacle::NoRoad)?;
    Ok(Candidate { unit, eta, diverts_from: status.incident() })
}

/// The `count` soonest free units that are `wanted`, with any nearer ones that could be diverted.
/// It gives what a look at the whole fleet would, from a look at a few.
pub(crate) fn nearest(
    centre: &Centre,
    scene: &Scene<'_>,
    need: Need,
    count: usize,
    wanted: impl Fn(UnitId, &Vehicle) -> bool,
) -> Shortlist {
    let (region, mut found, mut limit) = (&*centre.region, Shortlist::new(), None);
    let mut consider = |unit: UnitId, limit: &mut Option<Span>| {
        let candidate = candidate(centre, unit, scene).ok()?;
        let order = |it: &Candidate| (it.eta, dearness(centre, it.unit, need), it.unit);
        found.insert(found.partition_point(|it| order(it) < order(&candidate)), candidate);
        if let Some((last, _)) =
            found.iter().enumerate().filter(|(_, it)| it.diverts_from.is_none()).nth(count - 1)
        {
            found.truncate(last + 1);
            *limit = Some(found[last].eta);
        }
        Some(candidate.eta)
    };
    let at_base =
        |unit: &UnitId| wanted(*unit, &region[*unit]) && matches!(centre.status(*unit), Status::AtBase);
    let Some((node, nearby)) = scene.site.node.zip(region.nearby(&scene.site)) else {
        region
            .fleet()
            .filter(|(id, unit)| wanted(*id, unit))
            .for_each(|(id, _)| _ = consider(id, &mut limit));
        return found;
    };
    let ways = region.roads.ways_to(node);
    ways.warm();
    if !matches!(need, Need::Cfr | Need::Hems) {
        for unit in nearby.vehicles.iter().copied().filter(at_base) {
            if consider(unit, &mut limit).zip(limit).is_some_and(|(eta, limit)| eta > limit) {
                break;
            }
        }
    }
    let schemes = if matches!(need, Need::Ambulance(_) | Need::Als) { &[][..] } else { &nearby.schemes };
    schemes
        .iter()
        .chain(&region.index().helicopters)
        .copied()
        .filter(at_base)
        .for_each(|it| _ = consider(it, &mut limit));
    let is_arrest = scene.case.priority == RuleSet::ARREST;
    for &Roamer { unit, leg, is_on_a_break } in centre.state.roaming() {
        let is_too_far =
            limit.zip(leg).is_some_and(|(limit, leg)| leg.is_beyond(limit, &ways, centre.state.now));
        if !(is_too_far | (is_on_a_break & !is_arrest)) && wanted(unit, &region[unit]) {
            consider(unit, &mut limit);
        }
    }
    found
}

/// Every unit that could be sent or diverted, soonest first.
pub fn all(centre: &Centre, incident: &Incident) -> Vec<Candidate> {
    let Some(scene) = scene(centre, incident, 0) else { return Vec::new() };
    let mut all: Vec<_> =
        centre.region.fleet().filter_map(|(id, _)| candidate(centre, id, &scene).ok()).collect();
    all.sort_unstable_by_key(|it| (it.eta, dearness(centre, it.unit, Need::NearestHelp), it.unit));
    all
}

/// How much a unit is worth keeping back. Between units that are equally near, the least dear goes, which
/// leaves the best cover behind.
fn dearness(centre: &Centre, unit: UnitId, need: Need) -> u8 {
    let vehicle = &centre.region[unit];
    match (vehicle.kind, vehicle.skill) {
        (UnitKind::Ambulance, Skill::Emt) if matches!(need, Need::Ambulance(_)) => 0,
        (UnitKind::Ambulance, Skill::Paramedic) => 1,
        (UnitKind::Car, _) => 2,
        (UnitKind::Ambulance, Skill::Advanced) => 3,
        (UnitKind::Officer, _) => 4,
        _ => 5,
    }
}
