//! The details of a call: names, phone, Eircode, directions, the patient, notes, hazards and other services.

use dispatch_engine::room::Action;
use dispatch_engine::room::incident::{Fact, Field, Incident};
use dispatch_geo::eircode_problem;
use dispatch_rules::patient::{Age, Sex};
use dispatch_rules::terms::{Hazard, Service};
use dispatch_rules::text::Named;
use egui::{Sense, Ui};

use super::fields;
use crate::pane::{Focus, Intent, View};
use crate::{theme, widgets};

/// Draws the details. Enter in one text field goes on to the next.
pub fn show(ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
    ui.spacing_mut().item_spacing.y = 3.0;
    let mut next = None;
    let mut on_enter = |shown: fields::Shown, field| next = next.or(shown.entered.then_some(field));
    ui.horizontal(|ui| {
        fields::label(ui, "Names");
        let half = (ui.available_width() - theme::GAP) / 2.0;
        on_enter(fields::bare(ui, view, call, Field::CallerName, "The caller", half), Field::PatientName);
        on_enter(
            fields::bare(ui, view, call, Field::PatientName, "The patient", f32::INFINITY),
            Field::Phone,
        );
    });
    ui.horizontal(|ui| {
        fields::label(ui, "Phone");
        let sent = call
            .location
            .trace
            .as_ref()
            .map(|it| &it.phone)
            .filter(|_| call.call.text(Field::Phone).is_empty());
        let width = (ui.available_width() - if sent.is_some() { 220.0 } else { 170.0 }).max(60.0);
        on_enter(
            fields::bare(ui, view, call, Field::Phone, sent.map_or("To ring back on", |it| it), width),
            Field::Eircode,
        );
        let help = "Take the number that came with the call, once the caller has confirmed it";
        if let Some(number) =
            sent.filter(|_| widgets::toggle(ui, "Use", false, Sense::CLICK).on_hover_text(help).clicked())
        {
            view.act(call, Action::Enter(Field::Phone, number.to_string()));
        }
        ui.label(widgets::quiet(&view.centre().region.locale.postcode));
        on_enter(fields::bare(ui, view, call, Field::Eircode, "", f32::INFINITY), Field::Directions);
    });
    on_enter(
        fields::labelled(ui, view, call, Field::Directions, "Landmarks, gate codes, which door"),
        Field::Age,
    );
    ui.horizontal(|ui| {
        fields::label(ui, "Age");
        on_enter(fields::bare(ui, view, call, Field::Age, "", 76.0), Field::Notes);
        patient(ui, view, call);
    });
    problems(ui, view, call);
    fields::labelled(ui, view, call, Field::Notes, "Anything else. Also read for arrest wording");
    scene(ui, view, call);
    if let Some(field) = next {
        view.ask(Intent::Focus(Focus::Field(field)));
    }
}

/// Warns of a bad age or Eircode, but only once its field has been left: anything half typed is wrong.
fn problems(ui: &mut Ui, view: &View<'_>, call: &Incident) {
    let age = call.call.text(Field::Age);
    let problems = [
        (
            Field::Age,
            age.parse::<Age>().err().filter(|_| !age.trim().is_empty()).map(|error| error.to_string()),
        ),
        (
            Field::Eircode,
            eircode_problem(&view.centre().region, call.call.text(Field::Eircode)).map(String::from),
        ),
    ];
    for (field, problem) in problems {
        if let Some(problem) = problem.filter(|_| !widgets::has_focus(ui, Focus::Field(field).id())) {
            ui.label(widgets::strong(format!("⚠ {problem}"), theme::SMALL));
        }
    }
}

fn switch(ui: &mut Ui, view: &mut View<'_>, call: &Incident, label: &str, on: bool, fact: Fact) {
    if widgets::toggle(ui, label, on, Sense::click()).clicked() {
        view.act(call, Action::Record(fact));
    }
}

fn patient(ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
    ui.spacing_mut().item_spacing.x = 4.0;
    for sex in Sex::ALL {
        let on = call.patient.sex == Some(*sex);
        switch(ui, view, call, sex.label(), on, Fact::Sex((!on).then_some(*sex)));
    }
    ui.label(widgets::quiet("  Patients"));
    for (sign, name, patients) in [
        ("−", "Fewer patients", call.patient.count.saturating_sub(1)),
        ("+", "More patients", call.patient.count.saturating_add(1)),
    ] {
        if widgets::toggle(ui, sign, false, Sense::click()).accessible_name(name).clicked() {
            view.act(call, Action::Record(Fact::Patients(patients)));
        }
        if sign == "−" {
            ui.label(widgets::strong(call.patient.count.to_string(), theme::BODY));
        }
    }
}

fn scene(ui: &mut Ui, view: &mut View<'_>, call: &Incident) {
    widgets::compact(ui);
    ui.spacing_mut().button_padding.x = 6.0;
    ui.horizontal(|ui| {
        fields::label(ui, "Patient");
        ui.spacing_mut().item_spacing.x = 4.0;
        let no_aspirin = call.patient.has_aspirin == Some(false);
        switch(ui, view, call, "Trauma", call.patient.trauma, Fact::Trauma(!call.patient.trauma));
        switch(ui, view, call, "DNAR", call.patient.dnar, Fact::Dnar(!call.patient.dnar));
        switch(ui, view, call, "No aspirin", no_aspirin, Fact::HasAspirin(no_aspirin));
    });
    ui.horizontal_top(|ui| {
        fields::label(ui, "Hazards");
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for hazard in Hazard::ALL {
                let on = call.patient.hazards.contains(hazard);
                switch(ui, view, call, hazard.label(), on, Fact::Hazard(*hazard, !on));
            }
        });
    });
    ui.horizontal(|ui| {
        fields::label(ui, "Ask for");
        ui.spacing_mut().item_spacing.x = 4.0;
        for service in Service::BEFORE_A_CODE {
            let is_asked = call.response.requested.contains(&service);
            let label = if is_asked { format!("✓ {service}") } else { service.to_string() };
            let button = widgets::toggle(ui, &label, is_asked, Sense::click());
            if button.accessible_name(format!("Ask for {service} from the call")).clicked() && !is_asked {
                view.act(call, Action::Request(service));
            }
        }
    });
}
