//! The drill "Which units": an incident in an exercise that the colleagues have been working for a while.

use std::cmp::Reverse;

use dispatch_engine::rng::Seed;
use dispatch_engine::room::describe::{labels, summary};
use dispatch_engine::room::dispatch::recommendation::{Provision, Recommendation, suits};
use dispatch_engine::room::dispatch::{candidates, recommendation};
use dispatch_engine::room::fleet::travel;
use dispatch_engine::room::incident::Incident;
use dispatch_engine::room::state::{Cue, Inject};
use dispatch_engine::room::triage::case;
use dispatch_engine::room::{Centre, Role};
use dispatch_engine::scenario::{Scenario, TakeOver};
use dispatch_geo::{Place, UnitId, UnitKind};
use dispatch_rules::response::needs::Job;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::{Mark, Row};
use dispatch_rules::terms::Skill;
use dispatch_rules::text::list;
use dispatch_rules::time::Span;

use super::needs::Needs;
use super::{Chance, Choice, Marking, Question, ROUND, facts_of, is_asked, key_of, pick};
use crate::files::journal::ExerciseInputs;
use crate::session::{Live, Script, Start};

const FEWEST_UNITS: usize = 6;
const MAX_UNITS: usize = 8;
/// When the trainee takes over. It is late enough for the crews of earlier calls to be with their patients.
const TAKES_OVER_AT: Span = Span::minutes(14);
/// How many draws are tried. Some make no fair question, and a small region may make none.
const MAX_DRAWS: u32 = 150;
/// How many places are tried for a code that was missed.
const DRAWS_FOR_A_MISS: usize = 15;

/// Rows that go straight to a dispatcher with one patient and one certain priority, by that priority.
fn rows(rules: &RuleSet) -> Vec<Vec<&Row>> {
    let is_plain = |row: &&Row| {
        let priority = rules.priority_of(row);
        row.code.code().is_some()
            && rules.case_of(row, priority, None).job == Job::Emergency
            && rules.in_place_of(row).is_none()
            && !row.is_a_death()
            && (priority == RuleSet::ARREST || !row.is(Mark::Arrest))
            && !row.is(Mark::MultiplePatients)
            && (priority == RuleSet::ARREST || !row.is(Mark::UnconsciousOrArrest))
    };
    let plain: Vec<&Row> = rules.table().rows.iter().filter(is_plain).collect();
    let at =
        |priority| plain.iter().copied().filter(|row| rules.priority_of(row) == priority).collect::<Vec<_>>();
    // The most urgent have the most needs, so they come up twice as often.
    rules.priorities().chain(rules.priorities().take(2)).map(at).filter(|it| !it.is_empty()).collect()
}

/// The exercise at the moment that `row` is coded in `place`, after some `earlier` calls from there.
fn exercise(inputs: &ExerciseInputs, seed: Seed, place: &Place, earlier: &[&Row], row: &Row) -> Live {
    let cue = |at, row: &Row| Cue {
        at,
        inject: Inject::Coded { code: row.code.clone(), place: place.name.clone() },
    };
    let earlier = earlier.iter().map(|row| cue(Span::seconds(1), row));
    let start = Start::of(&Scenario {
        seats: vec![Role::Dispatcher],
        take_over: Some(TakeOver { at: TAKES_OVER_AT, ..TakeOver::default() }),
        timeline: earlier.chain([cue(TAKES_OVER_AT + Span::seconds(1), row)]).collect(),
        ..Scenario::default()
    });
    let mut exercise = Live::new(
        start.heading(seed, Script::starts(), &inputs.region),
        &start.inputs(inputs.clone(), Vec::new()),
    );
    exercise.open(&start);
    exercise.advance(Span::seconds(1));
    exercise
}

/// The units to offer: those that are advised, the nearest that cannot go, and a mix of the nearest others.
fn nearby(centre: &Centre, incident: &Incident, advice: &Recommendation) -> Option<Vec<(UnitId, Span)>> {
    let (region, site, candidates) =
        (&centre.region, centre.site(incident)?, candidates::all(centre, incident));
    let lights = centre.rules.priority(incident.triage.priority()?).lights;
    let mut units = Vec::new();
    for line in &advice.lines {
        match line.provision {
            // Whether to divert or to fly is a judgment, and a drill has one answer.
            Provision::Send(it) if region[it.unit].flies() && !line.requirement.is_optional() => return None,
            Provision::Send(it) if it.diverts_from.is_some() => return None,
            Provision::Send(it) if !units.contains(&(it.unit, it.eta)) => units.push((it.unit, it.eta)),
            _ => {}
        }
    }
    let latest = units.iter().map(|(_, eta)| *eta).max()?;
    let cannot_go = region.fleet().filter(|(id, it)| {
        let is_out = centre.status(*id).incident().is_some() || it.skill == Skill::Cfr;
        is_out && it.covers(&site) && candidates.iter().all(|it| it.unit != *id)
    });
    let mut cannot_go: Vec<_> =
        cannot_go.filter_map(|(id, _)| Some((id, travel::eta(centre, id, &site, lights)?))).collect();
    cannot_go.sort_by_key(|(_, eta)| *eta);
    units.extend(cannot_go.into_iter().take(2).filter(|(_, eta)| *eta <= latest + Span::minutes(10)));
    for candidate in candidates.iter().filter(|it| it.diverts_from.is_none()) {
        let unit = &region[candidate.unit];
        let alike =
            units.iter().filter(|(id, _)| (region[*id].kind, region[*id].skill) == (unit.kind, unit.skill));
        // So is whether an officer, a helicopter or help that comes late is worth sending.
        let is_debatable = unit.flies()
            || unit.kind == UnitKind::Officer
            || advice.lines.iter().any(|it| {
                matches!(it.provision, Provision::Nobody(_)) && suits(it.requirement.need, unit, false)
            });
        let has_room =
            units.len() < MAX_UNITS && alike.count() < if unit.is_emergency_ambulance() { 4 } else { 2 };
        if has_room && !is_debatable && units.iter().all(|(id, _)| *id != candidate.unit) {
            units.push((candidate.unit, candidate.eta));
        }
    }
    units.sort_by_key(|(id, _)| centre.call_sign(*id));
    Some(units).filter(|it| (FEWEST_UNITS..=MAX_UNITS).contains(&it.len()))
}

fn facts(centre: &Centre, incident: &Incident, row: &Row) -> Option<Vec<(String, String)>> {
    let (rules, case) = (&centre.rules, case::of(centre, incident)?);
    let is_chest_pain =
        rules.standard().chest_pain.as_ref().is_some_and(|it| Some(it.protocol) == row.code.protocol());
    let notes = [
        (row.ap_advised, format!("The table advises {}.", rules.skill_name(Skill::Advanced))),
        (row.paramedic_required, "The table requires a paramedic.".into()),
        (case.trauma, "It is trauma.".into()),
        (case.dnar, "The patient has a DNAR.".into()),
        (!case.hazards.is_empty(), format!("Hazard: {}.", list(&case.hazards, "and").to_lowercase())),
        (is_chest_pain, "There is aspirin in the house.".into()),
        (rules.priority(case.priority).may_hold, "It is not being held.".into()),
    ];
    let notes: Vec<_> = notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect();
    Some(facts_of(row, [("Notes", notes.join(" "))]))
}

fn question(centre: &Centre, row: &Row) -> Option<Question> {
    let incident = centre.state.live().next_back().filter(|it| it.triage.code.as_ref() == Some(&row.code))?;
    let advice = recommendation::of(centre, incident);
    // The trainee sees no other incident, so none may have a claim on the units.
    if !advice.kept_for.is_empty()
        || summary::route_note(centre, incident).is_some()
        || incident.response.units().next().is_some()
    {
        return None;
    }
    let units = nearby(centre, incident, &advice)?;
    let choice = |(id, eta): &(UnitId, Span)| {
        let unit = &centre.region[*id];
        Choice {
            label: unit.call_sign.to_string(),
            priority: None,
            detail: format!(
                "{}  ·  crew of {}  ·  {}",
                labels::unit_kind(centre, *id),
                unit.people,
                unit.base
            ),
            aside: if centre.is_free(*id) {
                eta.estimate()
            } else {
                format!("Busy: {}", labels::unit_doing(centre, *id).to_lowercase())
            },
        }
    };
    Some(Question {
        key: key_of(row),
        subject: row.code.to_string(),
        headline: format!("{} in {}", row.code, centre.region[incident.location.place?].with_county()),
        priority: incident.triage.priority(),
        facts: facts(centre, incident, row)?,
        choices: units.iter().map(choice).collect(),
        marking: Marking::ByNeeds(Needs::new(centre, incident, &advice, &units)?),
    })
}

/// Picks a complaint and then a row, so that one with a hundred rows comes up no more than one with three.
fn pick_by_complaint<'a>(rows: &[&'a Row], chance: Chance<'_>) -> Option<&'a Row> {
    let complaints: Vec<_> = rows.chunk_by(|a, b| a.code.protocol() == b.code.protocol()).collect();
    pick(pick(&complaints, chance)?, chance).copied()
}

/// A round of questions, unless the draws run out. It starts with the codes that were `missed` before.
pub(super) fn questions(
    inputs: &ExerciseInputs,
    seed: Seed,
    missed: &[String],
    chance: Chance<'_>,
) -> Vec<Question> {
    let mut questions = Vec::new();
    let (region, rows) = (&inputs.region, rows(&inputs.rules));
    let mut places: Vec<&Place> =
        region.places().map(|(_, it)| it).filter(|it| it.site.node.is_some()).collect();
    // The larger places have a choice of units near them.
    places.sort_by_key(|it| Reverse(it.people));
    places.truncate((places.len() / 4).max(ROUND));
    let again =
        missed.iter().filter_map(|code| rows.iter().flatten().find(|it| it.code.to_string() == *code));
    let again: Vec<&Row> = again.take(ROUND).flat_map(|it| [*it; DRAWS_FOR_A_MISS]).collect();
    for draw in 0..again.len() as u32 + MAX_DRAWS {
        if questions.len() >= ROUND {
            break;
        }
        let row =
            again.get(draw as usize).copied().or_else(|| pick_by_complaint(pick(&rows, chance)?, chance));
        let (Some(row), Some(place)) = (row, pick(&places, chance)) else { break };
        let urgent = &rows[1.min(rows.len() - 1)];
        let earlier: Vec<&Row> = (0..1 + chance(2)).filter_map(|_| pick(urgent, chance).copied()).collect();
        if !is_asked(&questions, &key_of(row)) {
            questions
                .extend(question(exercise(inputs, seed.of_run(draw), place, &earlier, row).centre(), row));
        }
    }
    questions
}
