//! The fields of one cue.

use dispatch_engine::room::state::{CallerId, Inject, InjectField, InjectValue};
use dispatch_engine::scenario::{Caller, LIBRARY};
use dispatch_rules::table::EventType;
use egui::Ui;

use super::search::search;
use super::{EditorContext, form};

/// A caller's title and best code, such as "A snoring noise in the kitchen  ·  09D01".
pub fn caller_label(caller: &Caller) -> String {
    caller.patient.codes.first().map_or(caller.title.clone(), |code| format!("{}  ·  {code}", caller.title))
}

/// Draws a row for each of an inject's values.
pub fn show(ui: &mut Ui, inject: &mut Inject, own: &[Caller], context: &EditorContext) {
    for InjectField { label, hint, value, .. } in inject.fields() {
        match value {
            InjectValue::Caller(caller) => choose_caller(ui, caller, own),
            InjectValue::OptionalPlace(place) => form::optional_text(ui, label, place, hint),
            InjectValue::Hospital(hospital) => {
                form::row(ui, label, |ui, _| choose_hospital(ui, label, hospital, context))
            }
            InjectValue::Unit(unit) => choose_unit(ui, unit, context),
            InjectValue::Code(code) | InjectValue::MajorCode(code) => choose_code(ui, code, context),
            InjectValue::Level(level) => form::optional_choice(ui, label, level, hint),
            InjectValue::Time(span) => form::span(ui, label, span),
            InjectValue::Calls(calls) => form::number(ui, (label, hint), calls, 1..=Inject::MAX_SURGE),
            InjectValue::Patients(count) => form::number(ui, (label, hint), count, Inject::PATIENTS),
            InjectValue::Flag(flag) => form::flag(ui, label, flag, hint),
            InjectValue::Place(text)
            | InjectValue::Name(text)
            | InjectValue::Line(text)
            | InjectValue::OptionalLine(text) => form::text(ui, label, text, hint),
            InjectValue::Emergency(kind) => form::optional_choice(ui, label, kind, hint),
            InjectValue::Agency(agency) => form::choice(ui, label, agency),
            InjectValue::Paragraphs(text) | InjectValue::Guidance(text) => {
                form::paragraphs(ui, label, text, hint)
            }
        }
    }
}

fn choose_unit(ui: &mut Ui, unit: &mut Option<String>, context: &EditorContext) {
    let fleet = || {
        let units = context.region.fleet().map(|(_, it)| it.call_sign.to_string());
        [(None, Inject::ANY_UNIT.into())].into_iter().chain(units.map(|it| (Some(it.clone()), it))).collect()
    };
    let current = unit.as_deref().unwrap_or(Inject::ANY_UNIT);
    if let Some(chosen) = form::row(ui, "Unit", |ui, _| search(ui, "Unit", current, fleet)) {
        *unit = chosen;
    }
}

fn choose_caller(ui: &mut Ui, id: &mut Option<CallerId>, own: &[Caller]) {
    const ANY: &str = "Any caller";
    let title = |id: &CallerId| {
        own.iter().chain(LIBRARY.iter()).find(|it| it.id == *id).map_or(id.to_string(), caller_label)
    };
    let all = || {
        let yours = own.iter().map(|it| (Some(it.id.clone()), format!("Yours: {}", caller_label(it))));
        let library = LIBRARY.iter().filter(|it| own.iter().all(|own| own.id != it.id));
        let library = library.map(|it| (Some(it.id.clone()), caller_label(it)));
        [(None, ANY.into())].into_iter().chain(yours).chain(library).collect()
    };
    let current = id.as_ref().map_or(ANY.into(), title);
    if let Some(chosen) = form::row(ui, "Caller", |ui, _| search(ui, "Caller", &current, all)) {
        *id = chosen;
    }
}

fn choose_code(ui: &mut Ui, code: &mut EventType, EditorContext { rules, .. }: &EditorContext) {
    let current = format!("{code}  {}", rules.table().row(code).map_or("", |it| &it.description));
    let all = || {
        let rows = rules.table().rows.iter().filter(|it| !rules.is_transfer(it));
        rows.map(|it| (it.code.clone(), format!("{}  {}", it.code, it.description))).collect()
    };
    if let Some(chosen) = form::row(ui, "Code", |ui, _| search(ui, "Code", &current, all)) {
        *code = chosen;
    }
}

/// Draws a button that chooses one of the region's hospitals from a list.
pub fn choose_hospital(ui: &mut Ui, name: &str, hospital: &mut String, context: &EditorContext) {
    let all = || {
        context
            .region
            .real_hospitals()
            .map(|(_, it)| (it.name.to_string(), format!("{}, {}", it.name, it.town)))
            .collect()
    };
    if let Some(chosen) =
        search(ui, name, if hospital.is_empty() { "Choose a hospital…" } else { hospital }, all)
    {
        *hospital = chosen;
    }
}
