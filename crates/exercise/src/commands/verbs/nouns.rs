//! Reads the things that several verbs name: units, places, hospitals and pandemic levels.

use dispatch_engine::room::Centre;
use dispatch_engine::room::describe::labels;
use dispatch_geo::{HospitalId, Match, PlaceId, Region, UnitId};
use dispatch_rules::response::pandemic::PandemicLevel;
use dispatch_rules::text::{Named, excerpt, fold, list, words};

use crate::commands::args::Args;
use crate::commands::{Choice, Problem};

/// Finds the unit with this call sign.
pub(super) fn unit(centre: &Centre, call_sign: &str) -> Result<UnitId, Problem> {
    let unknown =
        || Problem::wrong(format!("There is no unit \"{}\". The unit board lists them.", excerpt(call_sign)));
    centre.region.unit_called(call_sign).ok_or_else(unknown)
}

/// The choice for a unit, labelled with its kind and base.
pub(super) fn unit_choice(centre: &Centre, unit: UnitId) -> Choice {
    let call_sign = centre.call_sign(unit);
    Choice::new(
        call_sign,
        format!("{call_sign}  {}, {}", labels::unit_kind(centre, unit), centre.region[unit].base),
    )
}

/// Finds the place that `typed` names. A near match will do if it is the only one.
pub(super) fn place(region: &Region, typed: &str) -> Result<PlaceId, Problem> {
    match (region.sure_place(typed), region.find_places(typed, "").as_slice()) {
        (Some(place), _) => Ok(place),
        (None, [only]) if region.unexplained(typed).is_none() => Ok(only.place),
        (None, []) => {
            Err(Problem::wrong(format!("No place is called \"{}\". Try the nearest town.", excerpt(typed))))
        }
        (None, several) => {
            let names: Vec<_> = several.iter().map(|it| region[it.place].with_county()).collect();
            Err(Problem::wrong(format!("Which one: {}?", names.join("; "))))
        }
    }
}

/// Finds the address or the place that `typed` names. Unless that is beyond doubt, it asks.
pub(super) fn address(region: &Region, typed: &str) -> Result<Match, Problem> {
    let found = region.look_up(typed, "");
    let is_as_listed = |it: &&Match| fold(&it.describe(region)) == fold(typed);
    match (found.sure().or(found.matches.iter().find(is_as_listed)), &found.matches[..]) {
        (Some(sure), _) => Ok(sure.clone()),
        (None, all) if all.iter().all(|it| it.address.is_none()) => {
            place(region, typed).map(Match::of_a_place)
        }
        (None, all) => {
            let names: Vec<_> = all.iter().map(|it| it.describe(region)).collect();
            Err(Problem::wrong(format!("Which one: {}?", names.join("; "))))
        }
    }
}

/// Reads one of the `offered` hospitals. Any part of a name will do, if only one hospital has it.
pub(super) fn hospital_among(
    args: &mut Args<'_>,
    region: &Region,
    offered: Vec<(HospitalId, String)>,
) -> Result<HospitalId, Problem> {
    let choice = |(id, detail): &(HospitalId, String)| {
        Choice::new(fold(&region[*id].name), &region[*id].name).detail(detail)
    };
    let line = args.remaining();
    let first = args.word("Which hospital?", offered.iter().map(choice).collect())?;
    let called = |typed: &str| -> Vec<HospitalId> {
        let (whole, parts) = (fold(typed), || words(typed).map(|(_, word)| word));
        let has = |id: HospitalId, word: &String| {
            words(&region[id].name).chain(words(&region[id].town)).any(|(_, own)| own == *word)
        };
        let tests: [&dyn Fn(HospitalId) -> bool; 3] =
            [&|id| fold(&region[id].name) == whole, &|id| parts().all(|word| has(id, &word)), &|id| {
                fold(&region[id].name).contains(&whole)
            }];
        let passing = |test: &dyn Fn(HospitalId) -> bool| {
            offered.iter().map(|(id, _)| *id).filter(|id| test(*id)).collect()
        };
        tests.into_iter().map(passing).find(|it: &Vec<_>| !it.is_empty()).unwrap_or_default()
    };
    // The name is as many words as still name a hospital. Whatever follows is the next argument.
    let (mut typed, mut found) = (first, called(first));
    while !found.is_empty() && !args.next_word().is_empty() {
        let longer = &line[..line.len() - args.remaining().len() + args.next_word().len()];
        let narrower = called(longer);
        if narrower.is_empty() {
            break;
        }
        (typed, found) = (longer, narrower);
        args.advance(args.next_word().len());
    }
    let (count, typed) = (found.len(), excerpt(typed));
    match found[..] {
        [id] => Ok(id),
        [] => Err(Problem::wrong(format!("No hospital is called \"{typed}\"."))),
        _ => {
            let some = list(found.iter().take(3).map(|id| &region[*id].name), "and");
            let among = if count > 3 { ", among them" } else { ":" };
            Err(Problem::wrong(format!(
                "{count} hospitals match \"{typed}\"{among} {some}. Give more of the name."
            )))
        }
    }
}

/// Reads any hospital of the region.
pub(super) fn hospital(args: &mut Args<'_>, region: &Region) -> Result<HospitalId, Problem> {
    hospital_among(args, region, region.real_hospitals().map(|(id, it)| (id, it.town.clone())).collect())
}

/// The choices of pandemic level, with "off" to lift it.
pub(super) fn pandemic_levels() -> impl Iterator<Item = (Choice, Option<PandemicLevel>)> {
    let levels = PandemicLevel::ALL.iter().map(|it| (Choice::of(*it), Some(*it)));
    levels.chain([(Choice::new("off", "None: lift it"), None)])
}
