//! The arguments of commands about places, hospitals and the world that the fleet works in.

use dispatch_engine::callers::usual_calls_per_day;
use dispatch_engine::room::incident::Incident;
use dispatch_engine::room::state::{Inject, Pressure, WorldOptions};
use dispatch_engine::room::{Action, Centre, Command};
use dispatch_geo::{Pathway, Travel, UnitId};
use dispatch_rules::text::{list, named};
use dispatch_rules::time::Span;

use super::major;
use super::nouns::{hospital, hospital_among, place, unit, unit_choice};
use crate::commands::args::Args;
use crate::commands::{Choice, Given, Problem, Scope};

const PRESSURE_LASTS: Span = Span::minutes(4 * 60);

named! {
    HospitalState {
        Divert = "divert", "Diverting: it takes no ambulances";
        Slow = "slow", "Slow: each handover takes 45 minutes more";
        Normal = "normal", "Normal";
    }
}

/// Chooses the hospital. The nearest is offered first.
pub fn convey(args: &mut Args<'_>, centre: &Centre, incident: &Incident) -> Result<Action, Problem> {
    let unit = which_ambulance(args, centre, incident)?;
    if incident.major.is_some() {
        return Ok(Action::ConveyTo(
            unit,
            hospital_among(args, &centre.region, major::offered(centre, incident, None))?,
        ));
    }
    let (region, scene) = (&centre.region, centre.site(incident));
    let timed = region
        .real_hospitals()
        .map(|(id, it)| (scene.and_then(|scene| region.travel_time(&scene, &it.site, Travel::ROAD)), id));
    let mut timed: Vec<_> = timed.collect();
    timed.sort_by_key(|(time, _)| (time.is_none(), *time));
    let offered = timed.into_iter().map(|(time, id)| {
        let caution = if centre.state.is_diverting(id) {
            "Diverting, "
        } else if region[id].takes.is_empty() {
            "No emergency department, "
        } else if region[id].takes.contains(&Pathway::Adult) {
            ""
        } else if region[id].takes.contains(&Pathway::Child) {
            "Children only, "
        } else if region[id].takes.contains(&Pathway::Maternity) {
            "Maternity, "
        } else {
            "Specialist, "
        };
        let queue = match centre.state.ambulances_at(id) {
            0 => String::new(),
            count => format!("{count} handing over, "),
        };
        (id, format!("{caution}{queue}{}", time.map_or("no road".into(), Span::estimate)))
    });
    Ok(Action::ConveyTo(unit, hospital_among(args, region, offered.collect())?))
}

/// Reads the ambulance that is to be turned. It is asked for only where there are several patients to take.
fn which_ambulance(
    args: &mut Args<'_>,
    centre: &Centre,
    incident: &Incident,
) -> Result<Option<UnitId>, Problem> {
    if let Given::Unit(unit) = args.given {
        return Ok(Some(unit));
    }
    let ambulances =
        incident.response.units().map(|it| it.unit).filter(|it| centre.region[*it].carries_patients());
    let mut choices: Vec<Choice> = ambulances.map(|it| unit_choice(centre, it)).collect();
    let has_several = incident.patients() > 1 && choices.len() > 1;
    let is_named = |word: &str| word.eq_ignore_ascii_case("all") || centre.region.unit_called(word).is_some();
    if !has_several && !is_named(args.next_word()) {
        return Ok(None);
    }
    let call_signs = list(choices.iter().map(|it| &it.word), "or");
    choices.push(Choice::new("all", "Every ambulance"));
    let word = args.word("Which ambulance?", choices)?;
    if !is_named(word) {
        return Err(Problem::wrong(format!(
            "Which ambulance? Put {call_signs}, or all, before the hospital."
        )));
    }
    Ok(centre.region.unit_called(word))
}

/// Reads a hospital, and whether it is diverting, slow or back to normal.
pub fn pressure(args: &mut Args<'_>, Scope { centre, .. }: Scope<'_>) -> Result<Command, Problem> {
    let (id, now) = (hospital(args, &centre.region)?, centre.state.now);
    let pressure =
        |diverting, delay| Some(Pressure { since: now, until: now + PRESSURE_LASTS, diverting, delay });
    Ok(Command::Pressure(
        id,
        match args.named("How is it?")? {
            HospitalState::Divert => pressure(true, Span::ZERO),
            HospitalState::Slow => pressure(false, Inject::SLOW_BY),
            HospitalState::Normal => None,
        },
    ))
}

/// Reads how many calls a day should come by themselves.
pub fn demand(args: &mut Args<'_>, Scope { centre, .. }: Scope<'_>) -> Result<Command, Problem> {
    let usual = usual_calls_per_day(&centre.region);
    let choices = [
        (usual, "The usual for this region"),
        (usual / 2, "Half"),
        (usual.saturating_mul(2), "Twice"),
        (0, "None"),
    ];
    let word = args.word(
        "How many calls a day?",
        choices.map(|(calls, label)| Choice::new(calls, label).detail(calls)).to_vec(),
    )?;
    let calls_per_day = word
        .parse()
        .map_err(|_| Problem::wrong("Demand is a whole number of calls a day, from 0 to 50000."))?;
    Ok(Command::SetUp(WorldOptions { calls_per_day, ..centre.state.world_options }))
}

/// Reads a free unit and the place where it should wait, or "home" for its base.
pub fn standby(args: &mut Args<'_>, Scope { centre, .. }: Scope<'_>) -> Result<Command, Problem> {
    let region = &centre.region;
    let free = region.fleet().filter(|(id, it)| it.can_stand_by() && centre.is_free(*id));
    let choices = free.map(|(id, _)| unit_choice(centre, id));
    let unit = match args.given {
        Given::Unit(unit) => unit,
        _ => unit(centre, args.word("Move which unit?", choices.collect())?)?,
    };
    let towns = region.stations.iter().filter_map(|it| region.nearest_place(it.site.point));
    let choices = [Choice::new("home", "Back to its base")]
        .into_iter()
        .chain(towns.map(|it| Choice::plain(region.place_name(it))));
    let typed = args.rest("Where to?", choices.collect())?;
    let place = (!typed.eq_ignore_ascii_case("home")).then(|| place(region, typed)).transpose()?;
    Ok(Command::Standby(unit, place))
}

/// Reads whether the living fleet is on or off.
pub fn living(args: &mut Args<'_>, scope: Scope<'_>) -> Result<Command, Problem> {
    let options = scope.centre.state.world_options;
    Ok(Command::SetUp(WorldOptions { living: args.on_or_off("A living fleet?", options.living)?, ..options }))
}
