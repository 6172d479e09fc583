//! The selected incident: what is known of it, and what can be done.

use dispatch_engine::room::Action;
use dispatch_engine::room::call_taking::{interview, transfer};
use dispatch_engine::room::describe::{labels, summary};
use dispatch_engine::room::dispatch::recommendation::Recommendation;
use dispatch_engine::room::dispatch::{ring_backs, targets, timers};
use dispatch_engine::room::incident::{Field, Incident};
use dispatch_engine::room::triage::{case, priority};
use dispatch_exercise::commands::Verb;
use dispatch_rules::patient::Observation;
use dispatch_rules::text::Named;
use egui::{Label, Sense, Ui};

use super::needs;
use crate::pane::{Intent, View};
use crate::theme::{BODY, CONTROL_HEIGHT, GAP};
use crate::{theme, widgets};

/// Draws an incident's priority, number, place and clock, and why it has that priority.
pub fn heading(ui: &mut Ui, view: &mut View<'_>, incident: &Incident) {
    let centre = view.centre();
    let clock = |ui: &mut Ui| {
        if incident.triage.priority().is_some() {
            ui.label(widgets::strong(targets::running_clock(centre, incident).clock(), theme::HEADING));
        }
    };
    widgets::split_row(ui, clock, |ui| {
        if let Some(priority) = incident.triage.priority() {
            widgets::chip(ui, &centre.rules, priority);
        }
        let place = incident.location.describe(&centre.region).unwrap_or("No location".into());
        ui.label(widgets::strong(format!("{}  {place}", incident.id), theme::HEADING - 2.0));
    });
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.spacing_mut().interact_size.y = 0.0;
        ui.add_space(-4.0);
        ui.add(Label::new(summary::headline(centre, incident)).truncate());
        if let Some((why, rule)) = priority::explain(centre, incident) {
            ui.horizontal(|ui| view.explanation(ui, &why, rule));
        }
    });
}

/// Draws an incident's warnings, needs, facts and buttons, or how it was closed.
pub fn show(ui: &mut Ui, view: &mut View<'_>, incident: &Incident) {
    if let Some((ending, _)) = &incident.ending {
        return closed(ui, view, incident, &ending.describe());
    }
    let recommendation = view.seat().recommendation(incident);
    let room = ui.available_rect_before_wrap();
    let (body, buttons) = room.split_top_bottom_at_y(room.bottom() - 2.0 * CONTROL_HEIGHT - GAP);
    widgets::within(ui, body.with_max_y(body.bottom() - 1.5 * GAP), |ui| {
        egui::ScrollArea::vertical().id_salt(("incident", incident.id)).auto_shrink(false).show(ui, |ui| {
            warnings(ui, view, incident, recommendation.as_ref().ok());
            match &recommendation {
                Ok(it) => needs::show(ui, view, incident, it),
                Err(why) => {
                    ui.weak(*why);
                    needs::show(ui, view, incident, &Recommendation::default());
                }
            }
            services(ui, view, incident);
            facts(ui, view, incident);
        });
    });
    widgets::within(ui, buttons, |ui| actions(ui, view, incident, recommendation.as_ref().ok()));
}

fn closed(ui: &mut Ui, view: &mut View<'_>, incident: &Incident, how: &str) {
    let responses = targets::responses(view.centre(), incident);
    ui.separator();
    ui.label(widgets::strong(format!("Closed: {how}"), BODY));
    for (name, time) in [("First help", responses.first_help), ("Ambulance", responses.transport)] {
        if let Some(time) = time {
            ui.label(format!("{name} on scene in {}", time.clock()));
        }
    }
    ui.horizontal(|ui| {
        view.verb_button(ui, Verb::History, Some(incident), false);
        if incident.patients_waiting() > 0 {
            view.verb_button(ui, Verb::Reopen, Some(incident), false);
        }
    });
}

fn warnings(ui: &mut Ui, view: &mut View<'_>, incident: &Incident, recommendation: Option<&Recommendation>) {
    let centre = view.centre();

    let warnings = view.seat().warnings(incident, recommendation);
    if !warnings.is_empty() {
        widgets::alert(ui, &warnings.join(" "));
    }
    if incident.major.is_some()
        && widgets::button(ui, "Open the plan and the boards", Verb::MajorDesk.entry().key, false).clicked()
    {
        view.ask(Intent::Invoke(Verb::MajorDesk, None));
    }
    if incident.response.unanswered_radio().is_some() {
        view.verb_button(ui, Verb::Roger, Some(incident), false);
    }
    for (unit, _) in timers::overdue(centre, incident) {
        if widgets::button(ui, &format!("Call {}", centre.call_sign(unit)), Verb::CallCrew.entry().key, false)
            .clicked()
        {
            view.act(incident, Action::CallCrew(unit));
        }
    }
    if let Some((report, _)) = &incident.response.report {
        widgets::card(ui, theme::palette(ui).raised, |ui| {
            ui.label(format!("{}.", labels::report_words(centre, report)))
        });
    }
    if let Some((note, rule)) = summary::route_note(centre, incident) {
        let due = targets::due(centre, incident).filter(|_| transfer::is_transfer(centre, incident));
        let due =
            due.map(|at| format!("Due at the ward by {}", view.exercise.local_time(at).format("%H:%M")));
        view.note(ui, due.as_deref().unwrap_or("Where it stands"), rule, &note);
    }
}

/// Draws the other services that the code and the hazards point to, and those already asked for (D12).
fn services(ui: &mut Ui, view: &mut View<'_>, incident: &Incident) {
    let advised = view.seat().services_to_ask(incident);
    if advised.is_empty() && incident.response.requested.is_empty() {
        return;
    }
    ui.horizontal_wrapped(|ui| {
        for service in &incident.response.requested {
            ui.label(format!("✓ {service} asked for "));
        }
        for service in advised {
            if widgets::button(ui, &format!("Ask for {service}"), Verb::Request.entry().key, false).clicked()
            {
                view.act(incident, Action::Request(service));
            }
        }
    });
}

/// Draws what is known of an incident: its row's notes, the patient, the typed fields and the answers.
pub fn facts(ui: &mut Ui, view: &mut View<'_>, incident: &Incident) {
    let centre = view.centre();
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.spacing_mut().interact_size.y = 0.0;
    widgets::bullets(ui, &centre.row(incident).map(|row| row.dispatcher_notes()).unwrap_or_default());
    let patient = [
        incident.patient.age.map(|age| format!("Aged {age}")),
        incident.patient.sex.map(|sex| sex.to_string()),
        (incident.patient.count > 1 && incident.major.is_none())
            .then(|| format!("{} patients", incident.patient.count)),
        incident.patient.awake.map(|answer| format!("Awake: {}", answer.word())),
        incident.patient.breathing.map(|answer| format!("Breathing normally: {}", answer.word())),
        incident.patient.dnar.then(|| "DNAR".into()),
        incident
            .first_aid
            .observations
            .contains_key(&Observation::Compressions)
            .then(|| "CPR started".into()),
    ];
    let patient = patient.into_iter().flatten().collect::<Vec<String>>().join("  ·  ");
    let texts = Field::ALL.iter().filter(|field| **field != Field::Age);
    let answers = interview::questions(centre, incident).into_iter().filter(|it| !it.required);
    let answers =
        answers.filter_map(|it| Some(format!("{}  {}", it.ask, it.given?))).collect::<Vec<_>>().join("\n");
    let own = texts
        .map(|field| (field.to_string(), incident.call.text(*field).trim()))
        .chain([("Answers".into(), answers.as_str())]);
    let linked = incident.links.iter().map(|link| (format!("From {}", link.duplicate), link.notes.as_str()));
    widgets::facts(
        ui,
        [("Patient".to_owned(), patient.as_str())]
            .into_iter()
            .chain(own)
            .chain(linked)
            .filter(|(_, text)| !text.is_empty()),
    );
}

fn actions(ui: &mut Ui, view: &mut View<'_>, incident: &Incident, recommendation: Option<&Recommendation>) {
    let centre = view.centre();
    ui.horizontal(|ui| {
        let units: Vec<_> = recommendation.iter().flat_map(|it| it.to_send()).collect();
        let label = match units.as_slice() {
            [] if recommendation.is_none() => "Send a unit".to_owned(),
            [] => "Nothing to send".to_owned(),
            [only] => format!(
                "{} {}",
                if only.diverts_from.is_some() { "Divert" } else { "Send" },
                centre.call_sign(only.unit)
            ),
            _ => format!(
                "Send all {} ({} people)",
                units.len(),
                units.iter().map(|it| usize::from(centre.region[it.unit].people)).sum::<usize>()
            ),
        };
        let can_send = !units.is_empty() || recommendation.is_none();
        let send =
            ui.add_enabled_ui(can_send, |ui| widgets::button(ui, &label, Verb::Send.entry().key, can_send));
        if send.inner.clicked() {
            view.ask(Intent::Invoke(Verb::Send, Some(incident.id)));
        }
        if recommendation.is_some() {
            view.verb_button(ui, Verb::Assign, Some(incident), false);
        }
        view.verb_button(ui, Verb::RingBack, Some(incident), ring_backs::is_due(centre, incident));
    });
    let may_hold =
        incident.triage.priority().is_some_and(|priority| centre.rules.priority(priority).may_hold);
    let has_units = incident.response.units().next().is_some();
    let verbs = [
        (
            Verb::Warn,
            "Warn crews",
            has_units && !case::hazards(centre, incident).is_empty() && incident.response.stand_off.is_none(),
        ),
        (Verb::Safe, "Scene safe", incident.response.stand_off.is_some()),
        (Verb::Divert, "Divert", true),
        (Verb::Hold, "Hold", may_hold && !incident.response.held && !has_units),
        (Verb::Release, "Release", incident.response.held),
        (Verb::Recall, "Stand unit down", has_units),
        (Verb::Request, "Services", true),
        (Verb::Close, "Close", true),
        (Verb::History, "History", true),
    ];
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        ui.spacing_mut().button_padding.x = 8.0;
        for (verb, label, _) in verbs.into_iter().filter(|(.., applies)| *applies) {
            let entry = verb.entry();
            let button = widgets::toggle(ui, label, false, Sense::click()).accessible_name(entry.label);
            if button.on_hover_text(format!("{}\n{}", entry.key.unwrap_or_default(), entry.help)).clicked() {
                view.ask(Intent::Invoke(verb, Some(incident.id)));
            }
        }
        let regrade = if incident.triage.arrest.is_some() { Verb::StandDown } else { Verb::Override };
        view.verb_menu(
            ui,
            "More…",
            &[&[
                regrade,
                Verb::CallCrew,
                Verb::Convey,
                Verb::Hazard,
                Verb::Note,
                Verb::Escalate,
                Verb::Consult,
            ]],
            Some(incident),
        );
    });
}
