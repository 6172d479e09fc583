//! What happens by itself at a major emergency: the crews report, triage and load, the fire service frees the
//! trapped, casualties get worse, and hospitals take them in. The figures are ours.

use dispatch_geo::{HospitalId, Pathway, UnitId};
use dispatch_rules::time::{Moment, Span};

use crate::patients::Casualties;
use crate::rng::Seed;
use crate::room::decide::{MajorAction, SceneNews};
use crate::room::describe::methane;
use crate::room::fleet::travel;
use crate::room::incident::{Carrier, Casualty, Category, Incident, Load, Major, Task};
use crate::room::major::loading;
use crate::room::{Centre, CrewAction};

const SIZES_UP_A_SCENE_IN: Span = Span::minutes(2);
const REPORTS_EVERY: Span = Span::minutes(15);
/// A round of triage: how long it takes, how many casualties a crew sees in it, and the most crews that do
/// it.
const TRIAGE_ROUND: Span = Span::minutes(2);
const TRIAGED_BY_A_CREW: usize = 5;
const TRIAGE_CREWS: usize = 5;
/// How long an ambulance takes to load: with a route kept open for it, and without.
const LOADING: (Span, Span) = (Span::minutes(5), Span::minutes(10));
/// How long one rescue takes: with heavy rescue crews, and without.
const RESCUE: (Span, Span) = (Span::minutes(4), Span::minutes(8));
/// There is one rescue team at work for each so many casualties.
const CASUALTIES_TO_A_TEAM: usize = 100;
/// How long after it arrives a load is handed over, and how long after that its crew is clear.
const HANDOVER: Span = Span::minutes(5);
const RESTOCKING: Span = Span::minutes(15);

/// What a crew that is at the scene does next, and when. `None` while they stay there.
pub(super) fn on_scene(
    centre: &Centre,
    incident: &Incident,
    major: &Major,
    unit: UnitId,
) -> Option<(Moment, CrewAction)> {
    // Someone has to stay in charge until everyone has been triaged.
    if major.untriaged() > 0 && methane::in_charge(centre, incident) == Some(unit) {
        return None;
    }
    let since = centre.state.unit(unit).since;
    let (quick, slow) = (since + LOADING.0, since + LOADING.1);
    let at = Task::Cordon.ready_at(major).map_or(slow, |cordon| cordon.clamp(quick, slow));
    if loading::first_for(centre, major, Carrier::Unit(unit)).is_some() {
        return Some((at, CrewAction::Convey(Pathway::Adult)));
    }
    let mut ambulances = methane::on_scene(centre, incident);
    ambulances.retain(|it| loading::takes_anyone(centre, *it));
    let is_spare =
        major.untriaged() == 0 && ambulances.iter().skip(loading::loads_to_come(major)).any(|it| *it == unit);
    is_spare.then_some((slow, CrewAction::FinishOnScene))
}

fn handed_over(centre: &Centre, hospital: HospitalId, arrived: Moment) -> Moment {
    arrived + HANDOVER + centre.state.pressure(hospital, arrived).map_or(Span::ZERO, |it| it.delay)
}

/// When a crew that reached a hospital at `arrived` is clear.
pub(super) fn clears_at(centre: &Centre, hospital: HospitalId, arrived: Moment) -> Moment {
    handed_over(centre, hospital, arrived) + RESTOCKING
}

/// One emergency's scene, as the world looks at it.
struct Scene<'a> {
    centre: &'a Centre,
    incident: &'a Incident,
    major: &'a Major,
    truth: Casualties,
    /// The practitioners' units that are there, the first to arrive first.
    crews: Vec<UnitId>,
}

/// The next thing that happens by itself at an incident, if it is a major emergency, and when.
pub(crate) fn next_at_major(
    seed: Seed,
    centre: &Centre,
    incident: &Incident,
) -> Option<(Moment, MajorAction)> {
    let major = incident.major.as_deref()?;
    let truth = Casualties::new(seed, incident.call_number(), major.outline.kind);
    let scene = Scene { centre, incident, major, truth, crews: methane::on_scene(centre, incident) };
    let news = [scene.triage(), scene.rescue(), scene.worsening(), scene.bus(), scene.at_hospital()];
    let news = news.into_iter().flatten().map(|(at, news)| (at, MajorAction::Scene(news)));
    scene.report().map(|at| (at, MajorAction::Report)).into_iter().chain(news).min_by_key(|(at, _)| *at)
}

impl Scene<'_> {
    /// Since when the crew that has been there longest has been there.
    fn attended_since(&self) -> Option<Moment> {
        self.crews.first().map(|it| self.centre.state.unit(*it).since)
    }

    fn report(&self) -> Option<Moment> {
        let ready = self.attended_since()? + SIZES_UP_A_SCENE_IN;
        let Some(last) = self.major.reports.last() else { return Some(ready) };
        // A scene that nobody is clearing would otherwise report for ever.
        let casualties = self.major.casualties.iter().map(|it| it.triaged.max(it.label.since));
        let latest_news =
            casualties.chain(self.major.loads.iter().map(|it| it.left)).chain(self.major.last_freed).max()?;
        (latest_news > last.at).then(|| ready.max(last.at + REPORTS_EVERY))
    }

    fn triage(&self) -> Option<(Moment, SceneNews)> {
        let major = self.major;
        let count = (TRIAGED_BY_A_CREW * self.crews.len().min(TRIAGE_CREWS)).min(major.untriaged());
        if count == 0 {
            return None;
        }
        let last = major.casualties.last().map_or(major.reports.first()?.at, |it| it.triaged);
        let at = (last.max(self.attended_since()?) + TRIAGE_ROUND).max(self.centre.state.now);
        let found_as_at = if self.centre.trainer_state.is_steady { major.began } else { at };
        let numbers = (major.casualties.len() as u16 + 1..).take(count);
        Some((
            at,
            SceneNews::Triaged(numbers.map(|it| self.truth.label(it, major.began, found_as_at)).collect()),
        ))
    }

    fn rescue(&self) -> Option<(Moment, SceneNews)> {
        let major = self.major;
        let mut trapped: Vec<_> =
            major.casualties.iter().filter(|it| it.is_waiting() && it.label.is_trapped).collect();
        let found = trapped.first()?.triaged;
        let from = Task::Rescue.ready_at(major)?.max(found).max(major.last_freed.unwrap_or_default());
        let has_more_crews = Task::HeavyRescue.ready_at(major).is_some_and(|at| at <= from);
        trapped.sort_by_key(|it| it.label.category);
        let teams = usize::from(major.outline.casualties).div_ceil(CASUALTIES_TO_A_TEAM);
        let freed = trapped.iter().take(teams).map(|it| it.number).collect();
        Some((from + if has_more_crews { RESCUE.0 } else { RESCUE.1 }, SceneNews::Freed(freed)))
    }

    fn worsening(&self) -> Option<(Moment, SceneNews)> {
        if self.centre.trainer_state.is_steady {
            return None;
        }
        let waiting = self.major.casualties.iter().filter(|it| it.is_waiting());
        let turns = waiting.filter_map(|it| Some((it.number, self.truth.worsens(self.major, it)?)));
        let (number, (at, category, injury)) = turns.min_by_key(|(_, (at, ..))| *at)?;
        Some((at, SceneNews::Worsened(number, category, injury)))
    }

    fn bus(&self) -> Option<(Moment, SceneNews)> {
        let (number, sent_for) = self.major.buses_to_come().next()?;
        loading::first_for(self.centre, self.major, Carrier::Bus(number))?;
        Some((sent_for + loading::BUS_COMES_IN + LOADING.0, SceneNews::BusLeaves))
    }

    /// When a bus reaches its hospital, or a load that has arrived is handed over.
    fn due_at_hospital(&self, load: &Load) -> Option<Moment> {
        let (centre, region) = (self.centre, &self.centre.region);
        match (load.carrier, load.arrived, load.handed_over) {
            (_, Some(arrived), None) => Some(handed_over(centre, load.hospital, arrived)),
            (Carrier::Bus(_), None, _) => {
                let (from, by) = (centre.site(self.incident)?, travel::by_road(centre, false));
                Some(
                    load.left
                        + region.travel_time(&from, &region[load.hospital].site, by).unwrap_or_default(),
                )
            }
            _ => None,
        }
    }

    fn at_hospital(&self) -> Option<(Moment, SceneNews)> {
        let due = (0..)
            .zip(&self.major.loads)
            .filter_map(|(index, it)| Some((self.due_at_hospital(it)?, index, it)));
        let (at, index, load) = due.min_by_key(|(at, ..)| *at)?;
        let Some(arrived) = load.arrived else { return Some((at, SceneNews::BusArrives(index))) };
        let outcome =
            |it| self.truth.outcome(it, self.category_on_arrival(it, arrived), at.since(self.major.began));
        Some((at, SceneNews::HandedOver(index, self.major.aboard(index).map(outcome).collect())))
    }

    /// The category that a casualty has on reaching hospital, since they can get worse on the way.
    fn category_on_arrival(&self, casualty: &Casualty, arrived: Moment) -> Category {
        match self.truth.worsens(self.major, casualty) {
            Some((at, worse, _)) if at <= arrived && !self.centre.trainer_state.is_steady => worse,
            _ => casualty.label.category,
        }
    }
}
