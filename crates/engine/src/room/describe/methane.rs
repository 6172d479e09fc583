//! METHANE reports, and the message that ambulance control passes on from them.

use dispatch_geo::{UnitId, UnitKind};
use dispatch_rules::terms::Skill;
use dispatch_rules::text::{Named, list};

use crate::room::centre::Centre;
use crate::room::incident::{Category, Incident, Major, Methane, Stage, Task, Whereabouts};
use crate::room::major::{loading, plan};
use crate::room::state::Status;
use crate::room::triage::case;

/// The practitioners' units that are at the scene, the first to arrive first.
pub fn on_scene(centre: &Centre, incident: &Incident) -> Vec<UnitId> {
    let is_there = |unit: UnitId| {
        matches!(centre.status(unit), Status::OnScene(..)) && centre.region[unit].skill >= Skill::Emt
    };
    let mut there: Vec<_> = incident.response.attending().filter(|it| is_there(it.unit)).collect();
    there.sort_by_key(|it| it.arrived);
    there.into_iter().map(|it| it.unit).collect()
}

/// The unit in charge at the scene: an officer, or else a car, or else the first crew.
pub fn in_charge(centre: &Centre, incident: &Incident) -> Option<UnitId> {
    let rank = |unit: &UnitId| {
        (centre.region[*unit].kind != UnitKind::Officer, centre.region[*unit].carries_patients())
    };
    on_scene(centre, incident).into_iter().min_by_key(rank)
}

/// The report that the scene would send now. `None` while no crew is there.
pub(crate) fn report(centre: &Centre, incident: &Incident, major: &Major) -> Option<Methane> {
    let (from, now) = (in_charge(centre, incident)?, centre.state.now);
    let is_ready = |task: Task| task.ready_at(major).is_some_and(|at| at <= now);
    let stage = match major.stage() {
        Some(Stage::Declared) => "declared",
        Some(Stage::StoodDown) => "stood down",
        Some(Stage::Standby) => "on standby, and not yet declared",
        None => "not yet declared",
    };
    let recorded = case::hazards(centre, incident);
    let hazards = if is_ready(Task::Rescue) {
        "under the fire service's control".into()
    } else if recorded.is_empty() {
        major.outline.kind.hazards().into()
    } else {
        format!("{}. On record: {}", major.outline.kind.hazards(), list(recorded, "and").to_lowercase())
    };
    let mut access = vec![
        Some(major.outline.access.trim_end_matches('.'))
            .filter(|it| !it.is_empty())
            .unwrap_or("by the main road")
            .to_owned(),
    ];
    let closures = centre.state.control.disruptions.iter().filter(|(it, _)| it.closure().is_some());
    access.extend(closures.map(|(it, _)| it.describe(&centre.region, true)));
    if is_ready(Task::Cordon) {
        access.push("The Gardaí are keeping a route open".into());
    }
    let lines = [
        stage.into(),
        incident.location.describe(&centre.region)?,
        major.outline.what.trim_end_matches('.').into(),
        hazards,
        access.join(". "),
        numbers(major),
        services(centre, incident, major),
    ];
    Some(Methane { at: now, from, lines })
}

/// The casualties as a report gives them: a rough total at first, and then those at the scene by category.
fn numbers(major: &Major) -> String {
    let total = major.outline.casualties;
    if major.casualties.is_empty() {
        return if total < 20 { total.to_string() } else { format!("about {}", (total + 5) / 10 * 10) };
    }
    let count = |category, at| major.count(category, at);
    let each = Category::LIVING.map(|it| {
        format!("{} {}", count(it, Whereabouts::Trapped) + count(it, Whereabouts::Waiting), it.short())
    });
    let in_all = |at| Category::ALL.iter().map(|it| count(*it, at)).sum::<usize>();
    let others = [
        (in_all(Whereabouts::Trapped), "of them trapped"),
        (major.untriaged(), "not yet triaged"),
        (in_all(Whereabouts::DeadAtScene), "dead"),
        (in_all(Whereabouts::OnTheWay) + in_all(Whereabouts::AtHospital), "gone to hospital"),
    ];
    let others =
        others.into_iter().filter(|(count, _)| *count > 0).map(|(count, what)| format!("; {count} {what}"));
    format!("{total}. Still here: {}{}", each.join(", "), others.collect::<String>())
}

fn services(centre: &Centre, incident: &Incident, major: &Major) -> String {
    let there = on_scene(centre, incident);
    let ambulances = there.iter().filter(|it| centre.region[**it].carries_patients()).count();
    let mut present = vec![match ambulances {
        0 => "no ambulance".into(),
        1 => "1 ambulance".into(),
        several => format!("{several} ambulances"),
    }];
    let mut wanted = Vec::new();
    let coming = incident.response.attending().filter(|it| loading::takes_anyone(centre, it.unit)).count();
    if loading::loads_to_come(major) > coming || plan::shortfall(centre, incident, major) > 0 {
        wanted.push("more ambulances".to_owned());
    }
    let is_ready = |task: Task| task.ready_at(major).is_some_and(|at| at <= centre.state.now);
    for (is_there, who) in [
        (there.iter().any(|it| centre.region[*it].kind == UnitKind::Officer), "an officer"),
        (is_ready(Task::Rescue), "the fire service"),
        (is_ready(Task::Cordon), "the Gardaí"),
    ] {
        if is_there { &mut present } else { &mut wanted }.push(who.into());
    }
    if loading::walking_with_no_bus(major) >= loading::BUS_SEATS / 2 {
        wanted.push("a bus".into());
    }
    let wanted = if wanted.is_empty() { "nothing more".into() } else { list(wanted, "and") };
    format!("{} here. We need {wanted}", list(present, "and"))
}

/// A report as it is said on the radio.
pub fn in_words(report: &Methane) -> String {
    let lines =
        Methane::HEADINGS.iter().zip(&report.lines).map(|(heading, line)| format!(" {heading}: {line}."));
    format!("METHANE report.{}", lines.collect::<String>())
}

/// What ambulance control says when it tells another agency how things stand.
pub(crate) fn notification(centre: &Centre, incident: &Incident, major: &Major) -> String {
    let place = incident.location.describe(&centre.region).unwrap_or_default();
    let opening = match major.stage() {
        None => "You are needed",
        Some(Stage::Standby) => "Major emergency standby",
        Some(Stage::Declared) => "A major emergency has been declared. Activate your plan",
        Some(Stage::StoodDown) => return format!("The major emergency at {place} is stood down."),
    };
    let numbers = major.reports.last().map_or("not known yet", |it| &it.lines[5]);
    format!("{opening}. {}, at {place}. Casualties: {numbers}.", major.outline.what.trim_end_matches('.'))
}
