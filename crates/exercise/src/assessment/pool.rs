//! Draws a sitting's calls, each from those that are as hard as the one that the scenario has there.

use dispatch_engine::rng::Seed;
use dispatch_engine::room::incident::CallKind;
use dispatch_engine::room::state::{CallerId, Cue, Inject};
use dispatch_engine::scenario::{Area, Caller, Manner, Programme, When};
use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::patient::Answer;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::{EventType, Row};
use dispatch_rules::terms::Priority;

use crate::files::journal::ExerciseInputs;

/// All that makes a written call easy or hard. Two calls are alike only if they agree on the whole of it.
#[derive(PartialEq)]
struct Difficulty {
    kind: CallKind,
    priority: Option<Priority>,
    is_awake: bool,
    needs_cpr: bool,
    needs_instructions: bool,
    /// Whether the patient gets worse, and if so whether that is during the call.
    worsens: Option<bool>,
    is_hard_to_question: bool,
    is_lost: bool,
    has_several_patients: bool,
    has_flu: bool,
    is_cut_short: Option<AbortReason>,
    is_sensitive: bool,
}

impl Difficulty {
    fn of(caller: &Caller, rules: &RuleSet) -> Self {
        let patient = &caller.patient;
        let row = patient.codes.first().and_then(|code| rules.table().row(&EventType::Code(*code)));
        Self {
            kind: caller.kind,
            priority: row.map(|it| rules.priority_of(it)),
            is_awake: patient.awake() == Answer::Yes,
            needs_cpr: patient.needs_cpr(),
            needs_instructions: !patient.instructions.is_empty(),
            worsens: caller.change.as_ref().map(|it| matches!(it.when, When::DuringCall(_))),
            is_hard_to_question: !matches!(
                caller.manner,
                Manner::Calm | Manner::Elderly | Manner::Nurse | Manner::PasserBy
            ),
            is_lost: caller.is_lost(),
            has_several_patients: caller.patients > 1,
            has_flu: patient.has_flu(),
            is_cut_short: caller.abort.as_ref().map(|it| it.reason),
            is_sensitive: caller.sensitive,
        }
    }
}

/// Whether `other` could ring from a place that was chosen for `original`.
fn suits_the_place(other: &Caller, original: &Caller) -> bool {
    let is_in_irish = |it: &Caller| it.address.as_deref().is_some_and(|it| it.contains("{irish}"));
    other.places.is_empty()
        && (other.area == Area::Anywhere || other.area == original.area)
        && is_in_irish(other) == is_in_irish(original)
}

/// Whether the clinical desk has the same work to do for both: none written, advice, or a danger to find.
fn is_alike_at_the_desk(other: &Caller, original: &Caller) -> bool {
    let needs_a_crew = |it: &Caller| it.patient.desk.as_ref().map(|it| it.care.is_empty());
    original.patient.desk.is_none() || needs_a_crew(other) == needs_a_crew(original)
}

/// Whether two rows call for just the same response.
fn needs_the_same(one: &Row, other: &Row, rules: &RuleSet) -> bool {
    let response = |row: &Row| {
        let case = rules.case_of(row, rules.priority_of(row), None);
        let is_clinical = row.code.protocol().map(|it| it.is_clinical());
        (case.priority, case.job, case.trauma, row.ap_advised, row.paramedic_required, is_clinical)
    };
    response(one) == response(other)
        && (&one.marks, &one.hazards, &one.resources) == (&other.marks, &other.hazards, &other.resources)
        && rules.in_place_of(other).is_none()
}

fn caller_of<'a>(cue: &Cue, programme: &'a Programme) -> Option<&'a Caller> {
    let Inject::Call { caller: Some(id), .. } = &cue.inject else { return None };
    programme.caller(id)
}

/// Whether the call at `index` is part of a story: it is about an earlier one, or a later one may be about it.
fn is_in_a_story(index: usize, caller: &Caller, programme: &Programme) -> bool {
    let mut later = programme.scenario.timeline[index + 1..].iter().filter_map(|it| caller_of(it, programme));
    let is_next_about_it = later.clone().next().is_some_and(|it| it.about.is_some());
    let shares_a_complaint =
        |it: &Caller| it.about.is_some() && it.patient.complaint() == caller.patient.complaint();
    caller.about.is_some() || is_next_about_it || later.any(shares_a_complaint)
}

/// All that could happen in place of the cue at `index`, the cue's own inject among them.
fn pool(index: usize, programme: &Programme, inputs: &ExerciseInputs) -> Vec<Inject> {
    let (scenario, rules) = (&programme.scenario, &*inputs.rules);
    let cue = &scenario.timeline[index];
    let others: Vec<Inject> = match (&cue.inject, caller_of(cue, programme)) {
        (Inject::Call { place, interrupts, .. }, Some(original))
            if !is_in_a_story(index, original, programme) =>
        {
            let difficulty = Difficulty::of(original, rules);
            let call = |it: &Caller, place| Inject::Call {
                caller: Some(it.id.clone()),
                place,
                interrupts: *interrupts,
            };
            programme
                .callers()
                .filter(|it| it.about.is_none() && Difficulty::of(it, rules) == difficulty)
                .filter(|it| {
                    is_alike_at_the_desk(it, original) && (place.is_none() || suits_the_place(it, original))
                })
                .filter(|it| scenario.faults_of(&call(it, None), rules, &inputs.region).is_empty())
                .map(|it| call(it, place.clone()))
                .collect()
        }
        (Inject::Coded { code, place }, _) if let Some(original) = rules.table().row(code) => {
            let mut rows: Vec<&Row> =
                rules.table().rows.iter().filter(|it| needs_the_same(original, it, rules)).collect();
            // One of each determinant, or a code with twenty suffixes would crowd out the rest.
            rows.dedup_by_key(|it| it.code.code().map(|it| it.with_suffix(None)));
            rows.iter().map(|it| Inject::Coded { code: it.code.clone(), place: place.clone() }).collect()
        }
        _ => Vec::new(),
    };
    [cue.inject.clone()].into_iter().chain(others.into_iter().filter(|it| *it != cue.inject)).collect()
}

/// Draws each of the timeline's calls. No caller rings twice, and one whom the trainee has met comes last.
pub(super) fn draw(programme: &Programme, inputs: &ExerciseInputs, seed: Seed) -> Vec<Cue> {
    let id_of = |inject: &Inject| -> Option<CallerId> {
        if let Inject::Call { caller, .. } = inject { caller.clone() } else { None }
    };
    let mut timeline = programme.scenario.timeline.clone();
    let pools: Vec<Vec<Inject>> = (0..timeline.len()).map(|index| pool(index, programme, inputs)).collect();
    // The smallest pools go first, so that a larger one does not take their only caller.
    let mut order: Vec<usize> = (0..timeline.len()).collect();
    order.sort_by_key(|index| pools[*index].len());
    let (mut rung, mut chance) = (Vec::new(), seed.chooser());
    for index in order {
        let staleness = |inject: &Inject| {
            id_of(inject).map(|id| (rung.contains(&id), programme.met.iter().position(|it| *it == id)))
        };
        let freshest = pools[index].iter().map(staleness).min().flatten();
        let fresh: Vec<&Inject> = pools[index].iter().filter(|it| staleness(it) == freshest).collect();
        if let Some(drawn) = fresh.get(chance(fresh.len())) {
            timeline[index].inject = Inject::clone(drawn);
        }
        rung.extend(id_of(&timeline[index].inject));
    }
    // Each way of cutting a call short has only a caller or two, so those calls also change places.
    let is_cut_short = |index: &usize| {
        caller_of(&programme.scenario.timeline[*index], programme)
            .is_some_and(|it| it.abort.is_some() && !is_in_a_story(*index, it, programme))
    };
    let slots: Vec<usize> = (0..timeline.len()).filter(is_cut_short).collect();
    for last in (1..slots.len()).rev() {
        if let Ok([one, other]) = timeline.get_disjoint_mut([slots[last], slots[chance(last + 1)]]) {
            std::mem::swap(&mut one.inject, &mut other.inject);
        }
    }
    timeline
}

/// Says how much two sittings of the scenario in `inputs` can differ, if their calls are drawn.
pub fn describe_pools(inputs: &ExerciseInputs) -> String {
    let Some(programme) = inputs.programme.as_deref() else { return String::new() };
    let named =
        programme.scenario.timeline.iter().enumerate().filter(|(_, cue)| {
            matches!(cue.inject, Inject::Call { caller: Some(_), .. } | Inject::Coded { .. })
        });
    let sizes: Vec<usize> = named.map(|(index, _)| pool(index, programme, inputs).len()).collect();
    let drawn: Vec<usize> = sizes.iter().copied().filter(|it| *it > 1).collect();
    let pools = match (drawn.iter().min(), drawn.iter().max()) {
        (Some(least), Some(most)) if least < most => format!("from pools of {least} to {most}"),
        (Some(size), _) => format!("from pools of {size}"),
        _ if sizes.is_empty() => {
            return "Every call comes by chance, so no two sittings are the same.".into();
        }
        _ => {
            return "No other call is like these, so the same callers ring, with other names and wording."
                .into();
        }
    };
    match sizes.len() - drawn.len() {
        0 => format!("Every call is drawn, {pools}."),
        fixed => format!(
            "{} of the {} calls are drawn, {pools}. The other {fixed} change only in their details.",
            drawn.len(),
            sizes.len()
        ),
    }
}
