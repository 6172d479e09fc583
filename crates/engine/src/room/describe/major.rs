//! A major emergency in words: what happened, what was decided, and where each casualty is.

use std::collections::BTreeSet;

use dispatch_rules::text::list;
use dispatch_rules::time::Moment;

use crate::room::centre::Centre;
use crate::room::incident::{
    Carrier, Casualty, Category, Decided, Decision, Incident, Major, MajorChange, Places, Stage, Whereabouts,
};
use crate::room::major::hospitals::Receiving;
use crate::room::major::{checklist, plan};
use crate::room::people::Seat;

/// What is shown in place of the boards during a system failure.
pub const BOARDS_DOWN: &str = "The boards are down. Keep the casualty sheets on paper. Crews go to the nearest \
                               hospital, full or not, unless you direct them.";

/// A change in words. `None` for one that has a line of its own, or is too small to tell.
pub(super) fn change(centre: &Centre, change: &MajorChange) -> Option<String> {
    Some(match change {
        MajorChange::Began(outline) => format!("Possible major emergency: {}", outline.what),
        MajorChange::Decided(_, it) => decision(centre, *it),
        MajorChange::Reported(report) => {
            format!("{} reports casualties: {}", centre.call_sign(report.from), report.lines[5])
        }
        MajorChange::Triaged(labels) => format!("{} more triaged", labels.len()),
        MajorChange::Worsened(number, Category::Dead, _) => {
            format!("Casualty {number} has died at the scene")
        }
        MajorChange::Worsened(number, category, injury) => {
            format!("Casualty {number} is worse, and is now {}: {}", category.short(), injury.to_lowercase())
        }
        MajorChange::Freed(numbers) => format!("Cut free: {}", casualties(numbers)),
        MajorChange::Left(by, hospital, numbers) => {
            format!(
                "{} has left for {} with {}",
                carrier(centre, *by),
                centre.region[*hospital].name,
                casualties(numbers)
            )
        }
        MajorChange::NoPlace(hospital, numbers) => {
            format!(
                "{} is over capacity: it has no place for {}",
                centre.region[*hospital].name,
                casualties(numbers)
            )
        }
        MajorChange::HandedOver(_, outcomes) => {
            format!("Handed over: {}", casualties(&outcomes.iter().map(|(it, _)| *it).collect::<Vec<_>>()))
        }
        MajorChange::Turned(..) | MajorChange::Arrived(_) => return None,
    })
}

/// Some casualties by their numbers, or a bus load by how many they are.
fn casualties(numbers: &[u16]) -> String {
    match numbers {
        [only] => format!("casualty {only}"),
        [_, _, _, _, _, ..] => format!("{} casualties", numbers.len()),
        _ => format!("casualties {}", list(numbers.iter().collect::<BTreeSet<_>>(), "and")),
    }
}

/// A vehicle's name: its call sign, or such as "Bus 2".
pub fn carrier(centre: &Centre, carrier: Carrier) -> String {
    match carrier {
        Carrier::Unit(unit) => centre.call_sign(unit).into(),
        Carrier::Bus(number) => format!("Bus {number}"),
    }
}

/// A decision in words.
pub fn decision(centre: &Centre, decision: Decision) -> String {
    match decision {
        Decision::Stage(Stage::Standby, _) => "Major emergency standby".into(),
        Decision::Stage(stage, by) => format!(
            "Major emergency {}, by {}",
            stage.to_string().to_lowercase(),
            by.authorised_officer().unwrap_or("an officer")
        ),
        Decision::Lead(agency) => format!("Lead agency: {}", agency.principal()),
        Decision::Notify(contact) => format!("Told: {contact}"),
        Decision::Ambulances(Some(most)) => format!("Ambulances at the emergency: at most {most}"),
        Decision::Ambulances(None) => "Ambulances at the emergency: as many as the plan gives".into(),
        Decision::Bus => "A bus is sent for the walking wounded".into(),
        Decision::Direct(category, Some(to)) => format!("{} to {}", category.short(), centre.region[to].name),
        Decision::Direct(category, None) => {
            format!("{}: the loading officer chooses the hospital", category.short())
        }
        Decision::Task(task) => format!("Ordered: {task}"),
    }
}

/// Who made a decision.
pub fn decider<'a>(centre: &'a Centre, decided: &Decided) -> &'a str {
    let is_named = centre.state.people.get(&decided.by).is_some_and(|it| !it.name.is_empty());
    match (decided.by, decided.decision) {
        (Seat::AUTOMATIC, Decision::Lead(_)) => "The plan",
        (Seat::AUTOMATIC, Decision::Direct(..)) => "Loading officer",
        (seat, _) if is_named || seat == Seat::AUTOMATIC => centre.state.name_of(seat),
        _ => "The room",
    }
}

/// The stage that the plan is at.
pub fn stage(major: &Major) -> &'static str {
    match major.stage() {
        None => "Possible major emergency",
        Some(Stage::Standby) => "Major emergency standby",
        Some(Stage::Declared) => "Major emergency declared",
        Some(Stage::StoodDown) => "Major emergency stood down",
    }
}

/// The stage that the plan is at, and who leads.
pub fn standing(major: &Major) -> String {
    major.lead().map_or(stage(major).into(), |it| format!("{}. Lead: {}", stage(major), it.principal()))
}

/// How many casualties are still to be moved, in the few words that stand in place of a target.
pub(super) fn still_to_move(major: &Major) -> String {
    match major.at_the_scene() {
        0 => "Scene clear".into(),
        _ if major.reports.is_empty() => "No report".into(),
        count => format!("{count} to move"),
    }
}

/// How many ambulances it has, of those that it may have.
pub fn ambulances(centre: &Centre, incident: &Incident, major: &Major) -> String {
    format!(
        "{} sent, limit {}",
        plan::ambulances_committed(centre, incident),
        plan::ambulance_limit(centre, major)
    )
}

/// Who a casualty is, such as "Aoife Byrne, 9, child".
pub fn who(casualty: &Casualty) -> String {
    let label = &casualty.label;
    format!("{}, {}{}", label.name, label.age.0, if label.age.is_child() { ", child" } else { "" })
}

/// Where a casualty is, with their vehicle and hospital once they have them.
pub fn whereabouts(centre: &Centre, major: &Major, casualty: &Casualty) -> String {
    let Some(load) = major.load_of(casualty) else {
        return match major.whereabouts(casualty) {
            Whereabouts::Waiting if casualty.is_walking() => "Waiting, and can walk".into(),
            Whereabouts::Waiting => "Waiting for a stretcher".into(),
            other => other.to_string(),
        };
    };
    let (by, to) = (carrier(centre, load.carrier), &centre.region[load.hospital].name);
    if load.arrived.is_some() { format!("At {to}, by {by}") } else { format!("In {by}, to {to}") }
}

/// A number for each category, such as "2 P1, 4 P2, 10 P3".
pub fn places(places: Places) -> String {
    Category::LIVING.map(|it| format!("{} {}", places.of(it), it.short())).join(", ")
}

/// How many places of a category are taken at a hospital, such as "3 of 6".
pub fn taken(line: &Receiving, category: Category) -> String {
    format!("{} of {}", line.sent.of(category), line.places.of(category))
}

/// The lines of the hospital board that are worth showing: all that are in use, and the nearest of the rest.
pub fn hospitals_in_play(board: &[Receiving], at_least: usize) -> Vec<Receiving> {
    let mut board = board.to_vec();
    let mut spare = at_least.saturating_sub(board.iter().filter(|it| it.sent.total() > 0).count());
    board.retain(|it| {
        let is_a_spare = it.sent.total() == 0 && spare > 0;
        spare -= usize::from(is_a_spare);
        is_a_spare || it.sent.total() > 0
    });
    board
}

/// What the dispatcher has to see to at a major emergency.
pub(super) fn warnings(major: &Major, now: Moment) -> Vec<String> {
    let owed: Vec<_> = checklist::current(major).into_iter().filter(|it| it.told.is_none()).collect();
    let mut warnings = Vec::new();
    if major.stage().is_none() {
        warnings.push("This may be a major emergency, and nobody has called a standby.".to_owned());
    }
    if !owed.is_empty() {
        let late = if owed.iter().any(|it| it.is_late(now)) { ", and overdue" } else { "" };
        warnings.push(format!("Still to be told{late}: {}.", list(owed.iter().map(|it| it.contact), "and")));
    }
    warnings
}
