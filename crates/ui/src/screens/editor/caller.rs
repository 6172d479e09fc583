//! The fields of one caller.

use dispatch_engine::room::incident::Topic;
use dispatch_engine::room::state::CallerId;
use dispatch_engine::scenario::{Caller, CutShort, When, Worsening};
use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::call_taking::instructions::{SCRIPTS, Step};
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;
use egui::Ui;

use super::search::search;
use super::{EditorContext, form, patient};
use crate::widgets;

/// The topics that take no answer here. The form has a field of their own for some, and the rest follow from
/// the call.
#[rustfmt::skip]
const NOT_EXTRAS: [Topic; 15] = [
    Topic::Address, Topic::ReadBack, Topic::Eircode, Topic::Problem, Topic::Awake, Topic::Breathing, Topic::Closer,
    Topic::Sex, Topic::Phone, Topic::HowNow, Topic::Repeat, Topic::Reassure, Topic::Coach, Topic::Instruction,
    Topic::Interpreter,
];

/// Draws a caller's form. `is_free` says whether the caller may be given an id.
pub fn show(ui: &mut Ui, caller: &mut Caller, is_free: &dyn Fn(&CallerId) -> bool, context: &EditorContext) {
    form::text(ui, "Title", &mut caller.title, "A few words for the trainer");
    let read_id = |text: &str| match CallerId(text.into()) {
        _ if text.is_empty() => Err("It needs an id.".into()),
        id if is_free(&id) => Ok(id),
        _ => Err("Another caller has this id.".into()),
    };
    form::parsed(
        ui,
        ("Id", "Small letters, digits and hyphens"),
        &mut caller.id,
        CallerId::to_string,
        read_id,
    );
    form::choice(ui, "Kind of call", &mut caller.kind);

    form::section(ui, "What they say");
    form::text(ui, "Opening", &mut caller.opening, "Their first words");
    form::text(ui, "What happened", &mut caller.problem, "The answer to \"what has happened?\"");
    let blanks =
        "{name}, {age}, {place} and {address} are filled in. {this|that} varies. [Brackets] hold a sound.";
    form::row(ui, "", |ui, _| ui.label(widgets::quiet(blanks)));
    form::choice(ui, "Manner", &mut caller.manner);
    form::choice(ui, "Voice", &mut caller.voice);

    form::section(ui, "The patient");
    form::choice(ui, "Sex", &mut caller.sex);
    form::number(ui, ("Youngest", "The seed chooses an age from this"), &mut caller.ages.0, 0..=125);
    form::number(ui, ("Oldest", "to this"), &mut caller.ages.1, 0..=125);
    form::number(ui, ("Patients", ""), &mut caller.patients, 1..=99);
    form::flag(ui, "Own call", &mut caller.own_call, "The caller is the patient");
    form::flag(
        ui,
        "Sensitive",
        &mut caller.sensitive,
        "A child's death or a suicide: the scenario needs a warning",
    );
    let mut first = caller.patient.clone();
    patient::show(ui, caller, &mut first, context);
    caller.patient = first;

    form::section(ui, "Where");
    form::choice(ui, "Area", &mut caller.area);
    form::choice(ui, "Behind them", &mut caller.background);
    form::texts(ui, "Places", &mut caller.places, "Add a town for the seed to choose from");
    form::optional_text(ui, "Spot", &mut caller.at, "Such as the GAA pitch. Empty: a made-up house");
    form::optional_text(
        ui,
        "Address",
        &mut caller.address,
        "The answer to \"where are you?\". With no {address} or {place}, they are lost",
    );

    form::section(ui, "If they are asked");
    extras(ui, caller);
    steps(ui, caller);

    form::section(ui, "How the call can turn");
    form::optional_choice(ui, "Earlier incident", &mut caller.about, "None: it is a new incident");
    if caller.about.is_some() || caller.onlooker.is_some() {
        form::optional_choice(ui, "Onlooker", &mut caller.onlooker, "No: it is not a major emergency");
    }
    abort(ui, &mut caller.abort);
    ui.push_id("change", |ui| change(ui, caller, context));
}

fn extras(ui: &mut Ui, caller: &mut Caller) {
    caller.extras.retain(|topic, says| {
        let name = format!("Says about {}", topic.word());
        !form::row(ui, topic.label(), |ui, id| {
            form::removable(ui, &name, true, |ui| {
                _ = form::line(ui, id.with("extra"), &name, says, "What they say")
            })
        })
    });
    let open = || {
        let is_open = |it: &&Topic| !NOT_EXTRAS.contains(it) && !caller.extras.contains_key(it);
        Topic::ALL.iter().filter(is_open).map(|it| (*it, it.to_string())).collect()
    };
    let added = form::row(ui, "Other answers", |ui, _| search(ui, "Add an answer", "Add an answer…", open));
    caller.extras.extend(added.map(|topic| (topic, String::new())));
}

fn steps(ui: &mut Ui, caller: &mut Caller) {
    let forks = || {
        let all = SCRIPTS.iter().flat_map(|script| script.steps.iter().map(move |step| (script, step)));
        all.filter(|(_, step)| step.choices.len() > 1)
            .map(|(script, step)| (format!("{}/{}", script.id.0, step.id), step))
    };
    form::row(ui, "In instructions", |ui, _| {
        caller.steps.retain(|key, word| {
            let step: Option<&Step> = forks().find(|(name, _)| name == key.as_str()).map(|(_, step)| step);
            let ways: Vec<_> = step
                .iter()
                .flat_map(|it| &it.choices)
                .map(|it| (it.word.clone(), it.label.clone()))
                .collect();
            !form::removable(ui, key, true, |ui| {
                ui.label(step.map_or(key.as_str(), |it| &it.say));
                let written = word.clone();
                form::options(ui, key, word, &ways, &written);
            })
        });
        let open = || {
            let open = forks().filter(|(key, _)| !caller.steps.contains_key(key.as_str()));
            open.map(|(key, step)| {
                ((key.as_str().into(), step.choices[0].word.clone()), format!("{key}: {}", step.say))
            })
            .collect()
        };
        let added =
            search(ui, "Add a reply to an instruction", "Add a reply that is not the usual one…", open);
        caller.steps.extend(added);
    });
}

fn abort(ui: &mut Ui, abort: &mut Option<CutShort>) {
    let mut reason = abort.as_ref().map(|it| it.reason);
    // A duplicate is a call about an earlier incident.
    let reasons = AbortReason::ALL
        .iter()
        .filter(|it| **it != AbortReason::Duplicate)
        .map(|it| (Some(*it), it.to_string()));
    let all: Vec<_> = [(None, "No: it runs to its end".into())].into_iter().chain(reasons).collect();
    form::row(ui, "Cut short", |ui, _| {
        form::options(ui, "Cut short", &mut reason, &all, AbortReason::Duplicate.label())
    });
    *abort = reason.map(|reason| {
        let usual = CutShort { reason, after: 2, says: String::new(), reachable: false };
        CutShort { reason, ..abort.take().unwrap_or(usual) }
    });
    if let Some(CutShort { after, says, reachable, .. }) = abort {
        form::number(ui, ("Cut short after", "Answers"), after, 0..=99);
        form::text(ui, "Last words", says, "What they say then, or a [sound]");
        form::flag(ui, "Reachable", reachable, "After a hang-up, they answer a ring-back");
    }
}

fn change(ui: &mut Ui, caller: &mut Caller, context: &EditorContext) {
    let mut when = caller.change.as_ref().map(|it| it.when);
    let during = when.filter(|it| matches!(it, When::DuringCall(_))).or(Some(When::DuringCall(5)));
    let waiting =
        when.filter(|it| matches!(it, When::WhileWaiting(_))).or(Some(When::WhileWaiting(Span::minutes(12))));
    let all = [(None, "No"), (during, "During the call"), (waiting, "While they wait")]
        .map(|(it, label)| (it, label.into()));
    form::row(ui, "Patient changes", |ui, _| form::options(ui, "Patient changes", &mut when, &all, ""));
    let (before, Some(when)) = (caller.change.take(), when) else { return };
    let usual = || Worsening { when, says: String::new(), patient: caller.patient.clone() };
    let mut change = Worsening { when, ..before.unwrap_or_else(usual) };
    match &mut change.when {
        When::DuringCall(answers) => form::number(ui, ("Changes after", "Answers"), answers, 0..=99),
        When::WhileWaiting(after) => form::span(ui, "Changes after", after),
    }
    form::text(ui, "Then they say", &mut change.says, "How the call-taker learns of it");
    form::section(ui, "The patient after the change");
    patient::show(ui, caller, &mut change.patient, context);
    caller.change = Some(change);
}
