//! Recommendations: a unit for each thing that an incident needs.

use dispatch_geo::{UnitId, UnitKind, Vehicle};
use dispatch_rules::response::needs::{Job, Need, Requirement, Why};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::terms::Skill;
use dispatch_rules::time::Span;
use smallvec::SmallVec;

use super::candidates::{Scene, Shortlist};
use super::{candidates, queue, targets};
use crate::room::centre::Centre;
use crate::room::fleet::travel;
use crate::room::incident::{Candidate, Incident, IncidentId};
use crate::room::major::plan;
use crate::room::people::Role;
use crate::room::triage::case;

const ALTERNATIVES: usize = 3;
/// About how many ambulances are recommended at a time. An incident with many patients is filled in rounds.
const AMBULANCES_AT_ONCE: usize = 4;
/// The least gain for which a unit already sent is second-guessed, or one is diverted.
const WORTH_CHANGING: Span = Span::minutes(2);
/// How many incidents in a row get no unit before the fleet is taken to be used up. It keeps a long queue
/// quick.
const NOTHING_LEFT_AFTER: usize = 12;
/// The least gain for which an ambulance on its way is replaced: under lights, and without.
const WORTH_REPLACING: [Span; 2] = [Span::minutes(5), Span::minutes(15)];
/// Two crews whose times differ by no more than this are equally near.
const AS_NEAR: Span = Span::seconds(30);

/// The provision for a need that no unit is left for.
const NONE_IS_FREE: Provision = Provision::Nobody("None is free");

/// How one of an incident's needs is met.
#[derive(Clone, Debug, PartialEq)]
pub enum Provision {
    /// By sending this unit.
    Send(Candidate),
    /// By a unit that is recommended for another need.
    Shared(UnitId),
    /// By a unit that has been sent.
    Met(UnitId),
    /// The units sent and recommended bring this many people.
    Enough(u8),
    /// It cannot be met, for this reason.
    Nobody(&'static str),
}

/// One need, how it is met, and the next best units for it.
#[derive(Clone, Debug, PartialEq)]
pub struct RecommendedLine {
    pub requirement: Requirement,
    pub provision: Provision,
    pub alternatives: Vec<Candidate>,
}

/// What an incident needs, and the units to send for it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recommendation {
    pub lines: Vec<RecommendedLine>,
    /// Nearer units that were passed over, and the incident ahead in the queue that needs each.
    pub kept_for: Vec<(UnitId, IncidentId)>,
    /// Units on their way that will meet no need once the recommended ones are sent, being so much farther
    /// off.
    pub replaced: Vec<UnitId>,
}

impl Recommendation {
    /// The unit that one key would send for each need. One unit may meet two.
    pub(crate) fn by_need(&self) -> Vec<(Need, Candidate)> {
        let unit_for = |line: &RecommendedLine| match line.provision {
            Provision::Send(best) => Some(best),
            Provision::Shared(unit) => self.to_send().find(|it| it.unit == unit),
            _ => None,
        };
        let required = self.lines.iter().filter(|it| !it.requirement.is_optional());
        required.filter_map(|line| Some((line.requirement.need, unit_for(line)?))).collect()
    }

    /// The units that one key sends. Anything that the standard only says to consider is left out.
    pub fn to_send(&self) -> impl Iterator<Item = Candidate> {
        self.lines.iter().filter(|line| !line.requirement.is_optional()).filter_map(|line| {
            match line.provision {
                Provision::Send(candidate) => Some(candidate),
                _ => None,
            }
        })
    }
}

/// The least time that a crew spends on scene. Help that comes later meets no patient (D8).
pub(crate) fn least_scene_time(incident: &Incident) -> Span {
    Span::minutes(if incident.triage.arrest.is_some() { 25 } else { 15 })
}

/// The recommendation for an incident. Those ahead in the queue are served first, so their units are not
/// offered twice (D2).
pub fn of(centre: &Centre, incident: &Incident) -> Recommendation {
    let (own, mut taken) = (queue::order(centre, incident), Vec::new());
    let as_urgent =
        centre.state.live_in_any_order().filter(|it| it.triage.priority() <= incident.triage.priority());
    let mut ahead: Vec<_> = as_urgent
        .map(|it| (queue::order(centre, it), it))
        .filter(|(order, it)| *order < own && queue::wants_dispatch(centre, it))
        .collect();
    ahead.sort_unstable_by_key(|(order, _)| *order);
    let mut in_vain = 0;
    for (_, ahead) in ahead {
        let (advice, before) = (without_units(centre, ahead, &taken, Depth::ToSend), taken.len());
        taken.extend(advice.to_send().map(|candidate| (candidate.unit, ahead.id)));
        in_vain = if taken.len() == before { in_vain + 1 } else { 0 };
        if in_vain == NOTHING_LEFT_AFTER {
            break;
        }
    }
    without_units(centre, incident, &taken, Depth::InFull)
}

/// What one key would send, for an incident that has nothing to be sent ahead of it.
pub fn first_in_line(centre: &Centre, incident: &Incident) -> Recommendation {
    without_units(centre, incident, &[], Depth::ToSend)
}

/// The same, from the free units alone. D3 allows a diversion, and asks for one only for an arrest.
pub(crate) fn without_diverting(centre: &Centre, incident: &Incident) -> Recommendation {
    without_units(centre, incident, &[], Depth::FreeUnits)
}

/// How much a recommendation looks at.
#[derive(Clone, Copy, PartialEq)]
enum Depth {
    /// What to send, from the units that have no incident.
    FreeUnits,
    /// What to send, counting units that could be diverted.
    ToSend,
    /// That, and what is only shown: the alternatives, and what is only to be considered.
    InFull,
}

/// The recommendation with the `taken` units left out.
fn without_units(
    centre: &Centre,
    incident: &Incident,
    taken: &[(UnitId, IncidentId)],
    depth: Depth,
) -> Recommendation {
    let in_full = depth == Depth::InFull;
    let emts_taken = taken.iter().filter(|(unit, _)| centre.region[*unit].is_emt_ambulance()).count();
    let scene = candidates::scene(centre, incident, emts_taken);
    let Some(scene) = scene.filter(|scene| scene.case.patients > 0 && incident.ending.is_none()) else {
        return Recommendation::default();
    };
    // A major emergency's needs are over and above the units that it has.
    let sent = incident.response.attending().filter(|_| incident.major.is_none()).map(|it| Member {
        unit: it.unit,
        eta: travel::time_to_scene(centre, it.unit).unwrap_or_default(),
        sent: true,
    });
    let alternatives = if in_full { ALTERNATIVES } else { 0 };
    let mut needs = match &incident.major {
        Some(major) => plan::needs(centre, incident, major),
        None => centre.rules.needs(&scene.case),
    };
    if case::needs_no_more_help(centre, incident) {
        needs.retain(|it| matches!(it.need, Need::Ambulance(_)));
    }
    let mut team = Team {
        needs_als: needs.iter().any(|it| it.need == Need::Als && !it.is_optional()),
        considers_an_efr: needs.iter().any(|it| it.need == Need::Efr && it.is_optional()),
        centre,
        incident,
        scene: &scene,
        taken,
        alternatives,
        may_divert: depth != Depth::FreeUnits,
        members: sent.collect(),
        carrying: SmallVec::new(),
    };
    let mut lines: Vec<RecommendedLine> = Vec::new();
    for requirement in needs.into_iter().filter(|it| in_full || !it.is_optional()) {
        if requirement.why != Why::AnotherPatient
            || lines.len() <= AMBULANCES_AT_ONCE + incident.response.attending().count()
        {
            team.fill(requirement, &mut lines);
        }
    }
    let passed_over = |kept: Candidate| {
        lines.iter().any(|line| {
            let sooner = match line.provision {
                Provision::Send(chosen) => kept.eta < chosen.eta,
                _ => line.provision == NONE_IS_FREE,
            };
            sooner && team.suits(line.requirement.need, &centre.region[kept.unit])
        })
    };
    let kept_for = taken
        .iter()
        .filter(|(unit, _)| in_full && candidates::candidate(centre, *unit, &scene).is_ok_and(passed_over));
    Recommendation { kept_for: kept_for.copied().collect(), replaced: team.replaced(&lines), lines }
}

#[derive(Clone, Copy)]
struct Member {
    unit: UnitId,
    eta: Span,
    sent: bool,
}

/// The units sent so far, and those picked as the needs are worked through.
struct Team<'a> {
    centre: &'a Centre,
    incident: &'a Incident,
    scene: &'a Scene<'a>,
    taken: &'a [(UnitId, IncidentId)],
    alternatives: usize,
    /// Whether advanced life support has to be sent.
    needs_als: bool,
    /// Whether an EFR is only to be considered, in which case an officer will do as well (D11).
    considers_an_efr: bool,
    may_divert: bool,
    members: SmallVec<[Member; 4]>,
    /// Ambulances that already have a patient to take.
    carrying: SmallVec<[UnitId; 4]>,
}

impl Team<'_> {
    fn vehicle(&self, unit: UnitId) -> &Vehicle {
        &self.centre.region[unit]
    }

    fn suits(&self, need: Need, unit: &Vehicle) -> bool {
        suits(need, unit, self.scene.site.node.is_none())
            || (need == Need::Efr && self.considers_an_efr && unit.kind == UnitKind::Officer)
    }

    fn soonest(&self, counts: impl Fn(&Member) -> bool) -> Option<Member> {
        self.members.iter().copied().filter(counts).min_by_key(|member| member.eta)
    }

    fn ambulance(&self) -> Option<Member> {
        self.soonest(|member| self.carrying.contains(&member.unit))
    }

    /// How long from now until the patient may have left the scene (D8).
    fn patient_leaves_in(&self) -> Option<Span> {
        let ambulance = self.ambulance().filter(|_| self.scene.case.patients == 1)?;
        let arrived =
            self.incident.response.attending().find(|it| it.unit == ambulance.unit).and_then(|it| it.arrived);
        let there_for = arrived.map_or(Span::ZERO, |at| self.centre.state.now.since(at));
        Some(ambulance.eta + least_scene_time(self.incident) - there_for)
    }

    /// The units that suit, best first.
    fn options(&self, need: Need) -> Shortlist {
        let mut options = self.nearest(need, self.alternatives + 1, |unit| self.suits(need, unit));
        let free = options.iter().copied().find(|it| it.diverts_from.is_none());
        let free = free.filter(|free| !self.is_worth_diverting(need, options[0], *free));
        let best = free.or(options.first().copied());
        for first in
            [free, self.ap_crew_as_near(need, best), self.emt_crew_in_time(need)].into_iter().flatten()
        {
            options.retain(|it| it.unit != first.unit);
            options.insert(0, first);
        }
        options.truncate(self.alternatives + 1);
        options
    }

    fn nearest(&self, need: Need, count: usize, suits: impl Fn(&Vehicle) -> bool) -> Shortlist {
        let is_for_a_colleague = self.centre.state.is_automatic(Role::Dispatcher);
        candidates::nearest(self.centre, self.scene, need, count, |id, unit| {
            suits(unit)
                && !(is_for_a_colleague && self.incident.response.kept_off.contains(&id))
                && (self.may_divert || self.centre.status(id).incident().is_none())
                && self.members.iter().all(|it| it.unit != id)
                && self.taken.iter().all(|(it, _)| *it != id)
        })
    }

    /// An advanced paramedic's ambulance that is as near as `best`, where ALS is needed too. One crew then
    /// meets both needs, and the other stays free.
    fn ap_crew_as_near(&self, need: Need, best: Option<Candidate>) -> Option<Candidate> {
        let has_als = self.members.iter().any(|it| self.suits(Need::Als, self.vehicle(it.unit)));
        if !matches!(need, Need::Ambulance(_)) || !self.needs_als || has_als {
            return None;
        }
        let both = self.nearest(need, 1, |unit| self.suits(need, unit) && self.suits(Need::Als, unit));
        both.into_iter()
            .find(|it| it.diverts_from.is_none() && best.is_some_and(|best| it.eta <= best.eta + AS_NEAR))
    }

    /// An EMT crew that can reach a transfer in time. It goes however near a paramedic crew is (X5).
    fn emt_crew_in_time(&self, need: Need) -> Option<Candidate> {
        let due = (self.scene.case.job == Job::Transfer(Skill::Emt))
            .then(|| targets::due(self.centre, self.incident))??;
        let nearest =
            self.nearest(need, 1, Vehicle::is_emt_ambulance).into_iter().find(|it| it.diverts_from.is_none());
        nearest.filter(|it| self.centre.state.now + it.eta < due)
    }

    /// Whether to divert the nearest unit: it has to save time, for an arrest or a target that no free
    /// ambulance can meet (D3).
    fn is_worth_diverting(&self, need: Need, nearest: Candidate, free: Candidate) -> bool {
        let is_late = || {
            targets::due(self.centre, self.incident)
                .is_some_and(|due| self.centre.state.now + free.eta >= due)
        };
        nearest.eta + WORTH_CHANGING <= free.eta
            && (self.scene.case.priority == RuleSet::ARREST
                || (matches!(need, Need::Ambulance(_)) && is_late()))
    }

    fn fill(&mut self, requirement: Requirement, lines: &mut Vec<RecommendedLine>) {
        loop {
            let mut alternatives = self.options(requirement.need);
            let Some(provision) = self.provision(requirement, alternatives.first().copied()) else { return };
            if let Provision::Send(chosen) = provision {
                alternatives.remove(0);
                if !requirement.is_optional() {
                    self.members.push(Member { unit: chosen.unit, eta: chosen.eta, sent: false });
                }
            }
            if let (
                Need::Ambulance(_),
                Provision::Send(Candidate { unit, .. }) | Provision::Shared(unit) | Provision::Met(unit),
            ) = (requirement.need, &provision)
            {
                self.carrying.push(*unit);
            }
            let short_of_hands = matches!((requirement.need, &provision), (Need::Responders(wanted), Provision::Send(_)) if self.people() < wanted);
            alternatives.truncate(self.alternatives);
            lines.push(RecommendedLine { requirement, provision, alternatives: alternatives.to_vec() });
            if !short_of_hands {
                return;
            }
        }
    }

    /// Whether a unit that was sent would be there so much later than `eta` that it is no longer the one to
    /// go.
    fn is_outrun(&self, member: Member, eta: Span) -> bool {
        let lights = self.centre.rules.priority(self.scene.case.priority).lights;
        member.sent && eta + WORTH_REPLACING[usize::from(!lights)] <= member.eta
    }

    /// Whether a unit that was sent will find the patient gone.
    fn is_too_late(&self, member: Member) -> bool {
        member.sent && self.patient_leaves_in().is_some_and(|leaves| member.eta > leaves)
    }

    fn replaced(&self, lines: &[RecommendedLine]) -> Vec<UnitId> {
        let Some(ambulance) = self.ambulance().filter(|it| !it.sent) else { return Vec::new() };
        let is_needed =
            |unit| lines.iter().any(|it| matches!(it.provision, Provision::Met(met) if met == unit));
        let outrun = self.members.iter().filter(|it| self.is_outrun(**it, ambulance.eta));
        outrun.map(|it| it.unit).filter(|it| !is_needed(*it)).collect()
    }

    fn people(&self) -> u8 {
        self.members
            .iter()
            .filter(|it| !self.is_too_late(**it))
            .fold(0, |people, member| self.vehicle(member.unit).people.saturating_add(people))
    }

    /// How a need is met, given the best unit that could be sent for it. `None` if the need turns out not to
    /// apply.
    fn provision(&self, requirement: Requirement, best: Option<Candidate>) -> Option<Provision> {
        let Requirement { need, why } = requirement;
        let covered = |member: Member| {
            if member.sent { Provision::Met(member.unit) } else { Provision::Shared(member.unit) }
        };
        let member = self.soonest(|member| {
            let vehicle = self.vehicle(member.unit);
            match need {
                Need::Ambulance(_) => self.suits(need, vehicle) && !self.carrying.contains(&member.unit),
                Need::Responders(_) => false,
                _ => self.suits(need, vehicle) && !self.is_too_late(*member),
            }
        });
        match (need, member, best) {
            (Need::Responders(wanted), ..) if self.people() >= wanted => {
                Some(Provision::Enough(self.people()))
            }
            (Need::NearestHelp, Some(member), Some(best)) if best.eta + WORTH_CHANGING <= member.eta => {
                Some(Provision::Send(best))
            }
            (Need::Ambulance(_) | Need::Als, Some(member), Some(best))
                if best.diverts_from.is_none() && self.is_outrun(member, best.eta) =>
            {
                Some(Provision::Send(best))
            }
            (_, Some(member), _) => Some(covered(member)),
            _ if !self.applies(why, best) => None,
            (Need::Cfr | Need::Efr, _, None) => Some(Provision::Nobody("No scheme is free near here")),
            (_, _, None) => Some(NONE_IS_FREE),
            (Need::NearestHelp | Need::Ambulance(_), _, Some(best)) => Some(Provision::Send(best)),
            (_, _, Some(best)) if self.patient_leaves_in().is_some_and(|leaves| best.eta > leaves) => {
                Some(Provision::Nobody("None would reach the patient in time"))
            }
            (_, _, Some(best)) => Some(Provision::Send(best)),
        }
    }

    /// Whether a need applies, by the conditions of D10 and D11 that turn on who would get there first.
    fn applies(&self, why: Why, best: Option<Candidate>) -> bool {
        let beats =
            |other: Option<Member>| best.is_some_and(|best| other.is_none_or(|other| best.eta < other.eta));
        match why {
            Why::CfrNoAspirin | Why::CfrLikelyToArrest => {
                beats(self.soonest(|member| self.vehicle(member.unit).kind != UnitKind::Responders))
            }
            Why::EfrIsFirst => beats(self.ambulance()),
            Why::AmbulanceOver(limit) => {
                let waited =
                    self.incident.clock().map_or(Span::ZERO, |clock| self.centre.state.now.since(clock));
                let late = self.ambulance().is_none_or(|it| it.eta > Span::ZERO && waited + it.eta > limit);
                late && (best.is_none() || beats(self.ambulance()))
            }
            _ => true,
        }
    }
}

/// Whether a unit is of the kind that a need calls for.
pub fn suits(need: Need, unit: &Vehicle, island: bool) -> bool {
    match need {
        // The Coast Guard's helicopters are for where nothing else can go.
        _ if unit.kind == UnitKind::CoastGuard && !island => false,
        Need::NearestHelp => true,
        Need::Responders(_) => island || !unit.flies(),
        Need::Ambulance(skill) => {
            unit.skill >= skill && (unit.kind == UnitKind::Ambulance || (island && unit.flies()))
        }
        Need::Rendezvous(skill) => unit.skill >= skill && !unit.flies(),
        Need::Als => unit.skill == Skill::Advanced,
        Need::Cfr => unit.skill == Skill::Cfr,
        Need::Efr => unit.skill == Skill::Efr,
        Need::Hems => unit.kind == UnitKind::AirAmbulance,
        Need::Officer => unit.kind == UnitKind::Officer,
    }
}
