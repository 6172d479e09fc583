//! The truth about a patient: the codes, and the answers that have to lead to them.

use std::collections::BTreeSet;

use dispatch_engine::room::incident::CallKind;
use dispatch_engine::scenario::{Caller, Condition, Patient};
use dispatch_rules::call_taking::instructions::{SCRIPTS, ScriptId};
use dispatch_rules::call_taking::questions::{CARDS, Card, KeyQuestion};
use dispatch_rules::patient::{Age, Answer};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::{Named, fold, list};
use dispatch_rules::{Code, Protocol};
use egui::Ui;
use smol_str::{SmolStr, format_smolstr};

use super::search::search;
use super::{EditorContext, cue, form};
use crate::theme::{BODY, CHIP_WIDTH, SMALL, palette};
use crate::widgets;

const SAYS: &str = "Write what the caller says, in their own words";
/// The labels that a caller might really say.
const PLAIN_REPLIES: [&str; 2] = ["yes", "no"];

/// Draws the fields of `patient`, who is the caller's patient either at first or after a change.
pub fn show(ui: &mut Ui, caller: &Caller, patient: &mut Patient, context: &EditorContext) {
    // Callers are written against the training table, whichever table they ring under.
    let rules = RuleSet::phecc_v5();
    let complaint = patient.complaint();
    form::row(ui, "Right codes", |ui, _| codes(ui, &mut patient.codes, &rules));
    if let Some(old) =
        complaint.filter(|it| caller.kind == CallKind::Emergency && Some(*it) != patient.complaint())
    {
        keep_answers_to(old, patient);
    }
    let scripts = SCRIPTS
        .iter()
        .filter(|it| ![ScriptId::CLOSING, ScriptId::DEATH].contains(&it.id))
        .map(|it| (it.id.clone(), it.title.clone()));
    let unknown = patient
        .instructions
        .iter()
        .filter(|it| it.script().is_none())
        .map(|it| (it.clone(), it.0.to_string()));
    let scripts: Vec<_> = scripts.chain(unknown).collect();
    form::several(ui, "Instructions", &mut patient.instructions, scripts.into_iter());
    form::row(ui, "Really wrong", |ui, _| condition(ui, patient));
    check(ui, "Awake", &mut patient.awake);
    check(ui, "Breathing normally", &mut patient.breathing);
    form::optional_text(
        ui,
        "Watching the chest",
        &mut patient.closer,
        "What they say when asked to watch the breathing",
    );

    let mut shown = Vec::new();
    sheet(ui, caller, patient, context, &mut shown);
    if let Some(card) = patient.complaint().and_then(Card::of) {
        form::section(ui, &format!("Key questions of protocol {}", card.protocol));
        for question in &card.questions {
            let full = format_smolstr!("{}/{}", card.protocol, question.id);
            let is_own = caller.kind == CallKind::Emergency && !patient.answers.contains_key(&full);
            let key = if is_own { question.id.clone() } else { full };
            let by_age = question.answer_for(Age(caller.ages.0), caller.sex).is_some();
            key_question(
                ui,
                patient,
                &key,
                question,
                if by_age { "By the patient's age" } else { "Not answered" },
            );
            shown.push(key);
        }
        form::row(ui, "", |ui, _| leads_to(ui, caller, patient, &rules));
    }
    others(ui, patient, &shown);
}

fn codes(ui: &mut Ui, codes: &mut Vec<Code>, rules: &RuleSet) {
    let (mut removed, mut best) = (None, None);
    for (at, code) in codes.iter().enumerate() {
        let row =
            rules.table().codes().find(|(it, _)| it == code || it.with_suffix(None) == *code).map(|it| it.1);
        let is_removed = form::removable(ui, &code.to_string(), true, |ui| {
            let promote = |ui: &mut Ui| {
                if at > 0
                    && widgets::button(ui, "Make best", None, false)
                        .accessible_name(format!("Make {code} best"))
                        .clicked()
                {
                    best = Some(at);
                }
            };
            widgets::split_row(ui, promote, |ui| {
                match row {
                    Some(row) => widgets::chip(ui, rules, rules.priority_of(row)),
                    None => ui.add_space(CHIP_WIDTH),
                }
                ui.label(format!("{code}  {}", row.map_or("", |it| &it.description)));
            });
        });
        removed = removed.or(is_removed.then_some(at));
    }
    if let Some(at) = best {
        codes[..=at].rotate_right(1);
    }
    removed.map(|at| codes.remove(at));
    let all = || {
        let rows = rules.table().codes().filter(|(code, _)| !codes.contains(code));
        rows.map(|(code, row)| (code, format!("{code}  {}", row.description))).collect()
    };
    let added = search(
        ui,
        "Add a code",
        if codes.is_empty() { "Choose a code…" } else { "Add another that is right…" },
        all,
    );
    codes.extend(added);
}

/// Adds the old complaint's number to the keys of its answers, since a plain key means the chief complaint's.
fn keep_answers_to(old: Protocol, patient: &mut Patient) {
    for question in Card::of(old).iter().flat_map(|it| &it.questions) {
        if let Some(answer) = patient.answers.remove(&question.id) {
            patient.answers.entry(format_smolstr!("{old}/{}", question.id)).or_insert(answer);
        }
    }
}

/// Draws the true answer on the left and, once there is one, the caller's words beside it.
///
/// `truth` returns whether an answer has just been chosen. The words then take the focus, to be written.
fn truth_and_words(ui: &mut Ui, name: &str, truth: impl FnOnce(&mut Ui) -> bool, says: Option<&mut String>) {
    let id = ui.scope_id().with((name, "says"));
    let was_chosen = ui.data_mut(|data| data.remove_temp::<bool>(id.with("chosen"))).is_some();
    ui.horizontal_top(|ui| {
        let width = form::CHOICE.min(ui.available_width() * 0.4);
        ui.vertical(|ui| {
            ui.set_width(width);
            if truth(ui) {
                ui.data_mut(|data| data.insert_temp(id.with("chosen"), true));
            }
        });
        let Some(says) = says else { return };
        let field = form::line(ui, id, &format!("{name}: says"), says, SAYS);
        if was_chosen && says.is_empty() {
            field.request_focus();
        }
    });
}

/// Draws a drop-down of answers, and returns whether another was chosen.
fn choose<T: PartialEq + Clone>(
    ui: &mut Ui,
    name: &str,
    truth: &mut T,
    all: &[(T, String)],
    otherwise: &str,
) -> bool {
    let before = truth.clone();
    form::options(ui, name, truth, all, otherwise);
    *truth != before
}

fn check(ui: &mut Ui, name: &str, answer: &mut Option<(Answer, String)>) {
    let answers = Answer::ALL.iter().map(|it| (Some(*it), it.to_string()));
    let all: Vec<_> = [(None, "Yes, in the usual words".into())].into_iter().chain(answers).collect();
    let before = answer.as_ref().map(|(truth, _)| *truth);
    let (mut truth, says) = (before, answer.as_mut().map(|(_, says)| says));
    form::row(ui, name, |ui, _| truth_and_words(ui, name, |ui| choose(ui, name, &mut truth, &all, ""), says));
    if truth != before {
        let own = answer.take().filter(|(old, says)| fold(says) != fold(old.label())).map(|(_, says)| says);
        *answer = truth.map(|truth| (truth, own.unwrap_or_default()));
    }
}

/// Draws the answer to one question. `words` are the answers that it takes, each with its label.
fn answer(
    ui: &mut Ui,
    patient: &mut Patient,
    (key, name): (&SmolStr, &str),
    words: Vec<(String, String)>,
    none: &str,
) {
    let before = patient.answers.get(key).map(|(word, _)| word.clone());
    let is_the_label = |(word, says): &(String, String)| {
        words.iter().any(|(it, label)| it == word && fold(label) == fold(says))
    };
    let some = words.iter().map(|(word, label)| (Some(word.clone()), label.clone()));
    let all: Vec<_> = [(None, none.into())].into_iter().chain(some).collect();
    let (mut truth, says) = (before.clone(), patient.answers.get_mut(key).map(|(_, says)| says));
    let options = |ui: &mut Ui| choose(ui, name, &mut truth, &all, before.as_deref().unwrap_or_default());
    ui.push_id(key, |ui| truth_and_words(ui, name, options, says));
    if truth != before {
        // The writer's own words are kept. The old answer's label, which a file may have as its words, is not.
        let own = patient.answers.remove(key).filter(|it| !is_the_label(it)).map(|(_, says)| says);
        patient.answers.extend(truth.map(|word| (key.clone(), (word, own.unwrap_or_default()))));
    }
    let gives_it_away =
        |it: &(String, String)| is_the_label(it) && !PLAIN_REPLIES.contains(&fold(&it.1).as_str());
    if patient.answers.get(key).is_some_and(gives_it_away) {
        ui.label(widgets::strong(
            "⚠  These are the option's own words, so they give the answer away.",
            SMALL,
        ));
    }
}

fn key_question(ui: &mut Ui, patient: &mut Patient, key: &SmolStr, question: &KeyQuestion, none: &str) {
    let words = question.answers.iter().map(|it| (it.word.to_string(), it.label.clone())).collect();
    form::row(ui, key, |ui, _| {
        ui.add_space(5.0);
        ui.label(&question.ask);
        answer(ui, patient, (key, &format!("Answer to {key}")), words, none);
    });
}

/// Draws the questions of a transfer or of the 1800 line, and Protocol 36's about travel.
fn sheet(
    ui: &mut Ui,
    caller: &Caller,
    patient: &mut Patient,
    context: &EditorContext,
    shown: &mut Vec<SmolStr>,
) {
    if caller.kind == CallKind::Emergency && !patient.has_flu() && !patient.answers.contains_key("travel") {
        return;
    }
    form::section(
        ui,
        if caller.kind == CallKind::Emergency { "Getting to a flu centre" } else { caller.kind.label() },
    );
    for (id, words) in caller.question_set() {
        let (key, name) = (SmolStr::new_static(id), format!("Answer to {id}"));
        form::row(ui, id, |ui, field| {
            if !words.is_empty() {
                let words = words.iter().map(|it| (it.to_string(), it.to_string())).collect();
                return answer(ui, patient, (&key, &name), words, "Not answered");
            }
            let (mut truth, mut says) = patient.answers.remove(id).unwrap_or_default();
            let record = |ui: &mut Ui| {
                match id {
                    "from" | "to" => cue::choose_hospital(ui, &name, &mut truth, context),
                    _ => _ = form::line(ui, field, &name, &mut truth, "What is recorded"),
                }
                false
            };
            truth_and_words(ui, &name, record, Some(&mut says));
            patient
                .answers
                .extend((!truth.is_empty() || !says.is_empty()).then(|| (key.clone(), (truth, says))));
        });
        shown.push(key);
    }
}

fn leads_to(ui: &mut Ui, caller: &Caller, patient: &Patient, rules: &RuleSet) {
    let ages = (caller.ages.0..=caller.ages.1).map(Age);
    let reached: BTreeSet<Option<Code>> = ages.map(|age| caller.code_reached(patient, age, rules)).collect();
    let codes = list(reached.iter().map(|it| it.map_or("no code".into(), |code| code.to_string())), "or");
    let is_right = reached.iter().all(|it| it.is_some_and(|code| patient.accepts(code)));
    let text = match reached.iter().flatten().count() {
        0 => "These answers lead to no code yet.".into(),
        _ if is_right => format!("✓  These answers lead to {codes}."),
        _ => format!(
            "⚠  These answers lead to {codes}, and the right codes are {}.",
            list(&patient.codes, "or")
        ),
    };
    widgets::card(ui, palette(ui).raised, |ui| ui.label(widgets::strong(text, BODY)));
}

/// Draws the answers for a call-taker who takes another protocol, and any that fit no question.
fn others(ui: &mut Ui, patient: &mut Patient, shown: &[SmolStr]) {
    let all = || {
        let questions =
            CARDS.iter().flat_map(|card| card.questions.iter().map(move |it| (card.protocol, it)));
        questions.map(|(protocol, it)| (format_smolstr!("{protocol}/{}", it.id), it))
    };
    let keys: Vec<SmolStr> = patient.answers.keys().filter(|it| !shown.contains(it)).cloned().collect();
    for key in &keys {
        if let Some((_, question)) = all().find(|(it, _)| it == key) {
            key_question(ui, patient, key, question, "Remove this answer");
            continue;
        }
        let says = patient.answers.get(key).map(|(_, says)| says.clone()).unwrap_or_default();
        let stray = |ui: &mut Ui| _ = ui.label(format!("⚠  No question has this id: {says}"));
        if form::row(ui, key, |ui, _| form::removable(ui, key, true, stray)) {
            patient.answers.remove(key);
        }
    }
    let open = || {
        let own = patient.complaint().map(|it| format!("{it}/"));
        let open = all()
            .filter(|(key, _)| !keys.contains(key) && own.as_ref().is_none_or(|it| !key.starts_with(it)));
        open.map(|(key, it)| ((key.clone(), it), format!("{key}: {}", it.ask))).collect()
    };
    let added = form::row(ui, "Other protocols", |ui, _| {
        search(ui, "Answer another protocol", "Answer another protocol's question…", open)
    });
    if let Some((key, first)) = added.and_then(|(key, question)| Some((key, question.answers.first()?))) {
        patient.answers.insert(key, (first.word.to_string(), String::new()));
    }
}

/// Draws the choice of what a crew would find.
fn condition(ui: &mut Ui, patient: &mut Patient) {
    let typical = Patient { condition: None, ..patient.clone() }.real_condition();
    let by_the_code =
        typical.map_or("As the code suggests".into(), |it| format!("As the code suggests: {}", it.name));
    let names: Vec<String> =
        [by_the_code].into_iter().chain(Condition::all().iter().map(|it| it.name.clone())).collect();
    let current = patient.condition.as_ref().and(patient.real_condition()).map_or(&names[0], |it| &it.name);
    if let Some(at) = widgets::drop_down(ui, "Really wrong", current, &names, ui.available_width().min(420.0))
    {
        patient.condition = at.checked_sub(1).map(|at| Condition::all()[at].id.clone());
    }
}
