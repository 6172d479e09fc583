//! The selected incident: what is known of it, and what can be done.

use dispatch_engine::room::Action;
use dispatch_engine::room::call_taking::transfer;
use dispatch_engine::room::describe::radio::has_notes_for_the_crew;
use dispatch_engine::room::describe::{brief, labels, summary};
use dispatch_engine::room::dispatch::calling::{self, Request};
use dispatch_engine::room::dispatch::recommendation::Recommendation;
use dispatch_engine::room::dispatch::{ring_backs, targets, timers};
use dispatch_engine::room::incident::{Field, Incident};
use dispatch_engine::room::triage::{case, priority};
use dispatch_exercise::commands::Verb;
use dispatch_rules::text::{Named, capitalised};
use egui::{Label, Ui};

use super::{needs, radio};
use crate::pane::{Intent, View, wording};
use crate::theme::{BODY, Tone};
use crate::widgets::keymap::key_of;
use crate::{theme, widgets};

/// Draws what a dispatcher reads first: the address, what is wrong, and the patient in one line.
pub fn heading(ui: &mut Ui, view: &mut View<'_>, incident: &Incident) {
    let centre = view.centre();
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.spacing_mut().interact_size.y = 0.0;
        let clock = |ui: &mut Ui| {
            if incident.triage.priority().is_some() {
                ui.label(widgets::strong(targets::running_clock(centre, incident).clock(), theme::LARGE));
                let target = wording::against_target(centre, incident);
                let is_pressing = wording::is_a_waiting_arrest(centre, incident);
                ui.label(if is_pressing { widgets::strong(target, BODY) } else { widgets::quiet(target) });
            }
        };
        widgets::split_row(ui, clock, |ui| {
            if let Some(priority) = incident.triage.priority() {
                widgets::chip(ui, &centre.rules, priority);
            }
            ui.label(widgets::strong(incident.id.to_string(), theme::LARGE));
        });
        let address = capitalised(&brief::address(centre, incident));
        ui.add(Label::new(widgets::strong(address, theme::HEADING - 1.0)).wrap());
        ui.add(Label::new(widgets::strong(summary::headline(centre, incident), BODY)).wrap());
        let patient = brief::patient(centre, incident);
        if !patient.is_empty() {
            ui.add(Label::new(patient).wrap());
        }
    });
}

/// Draws an incident's warnings, needs, facts and buttons, or how it was closed.
pub fn show(ui: &mut Ui, view: &mut View<'_>, incident: &Incident) {
    if let Some((ending, _)) = &incident.ending {
        return closed(ui, view, incident, &ending.describe());
    }
    let recommendation = view.seat().recommendation(incident);
    let body =
        widgets::above_footer(ui, "actions", |ui| actions(ui, view, incident, recommendation.as_ref().ok()));
    widgets::within(ui, body, |ui| {
        egui::ScrollArea::vertical()
            .id_salt(("incident", incident.id))
            .min_scrolled_height(0.0)
            .auto_shrink(false)
            .show(ui, |ui| {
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
        let tone = if case::hazards(centre, incident).is_empty() { Tone::Warning } else { Tone::Hazard };
        widgets::callout(ui, tone, &warnings.join(" "));
    }
    if incident.major.is_some()
        && widgets::button(ui, "Open the plan and the boards", key_of(ui, Verb::MajorDesk).as_deref(), false)
            .clicked()
    {
        view.ask(Intent::Invoke(Verb::MajorDesk, None));
    }
    if let Some(calling) = calling::on(centre, incident) {
        ui.horizontal(|ui| {
            radio::answer_button(ui, view, incident, calling);
            if let Request::PreAlert(hospital) = calling.request {
                ui.add(
                    Label::new(format!(
                        "{} asks you to alert {}.",
                        centre.call_sign(calling.unit),
                        centre.region[hospital].name
                    ))
                    .wrap(),
                );
            }
        });
    }
    for (unit, _) in timers::overdue(centre, incident) {
        if widgets::button(
            ui,
            &format!("Call {}", centre.call_sign(unit)),
            key_of(ui, Verb::CallCrew).as_deref(),
            false,
        )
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
            if widgets::button(ui, &format!("Ask for {service}"), key_of(ui, Verb::Request).as_deref(), false)
                .clicked()
            {
                view.act(incident, Action::Request(service));
            }
        }
    });
}

/// Draws the rest of what is known of an incident: its row's notes, what was typed, and why it has its priority.
pub fn facts(ui: &mut Ui, view: &mut View<'_>, incident: &Incident) {
    let centre = view.centre();
    ui.spacing_mut().item_spacing.y = 3.0;
    ui.spacing_mut().interact_size.y = 0.0;
    widgets::bullets(ui, &centre.row(incident).map(|row| row.dispatcher_notes()).unwrap_or_default());
    if let Some((why, rule)) = priority::explain(centre, incident) {
        ui.horizontal_wrapped(|ui| {
            ui.label(widgets::quiet(why));
            view.citation(ui, rule);
        });
    }
    let (address, typed) = (brief::address(centre, incident), incident.call.text(Field::Address).trim());
    let is_in_the_heading =
        |field: Field| field == Field::Age || (field == Field::Address && address.contains(typed));
    let fields = Field::ALL.iter().filter(|field| !is_in_the_heading(**field));
    let own = fields.map(|field| (field.to_string(), incident.call.text(*field).trim()));
    let linked = incident.links.iter().map(|link| (format!("From {}", link.duplicate), link.notes.as_str()));
    let told = incident.response.told.iter().map(|words| ("Told the crew".to_owned(), words.as_str()));
    widgets::facts(ui, own.chain(linked).chain(told).filter(|(_, text)| !text.is_empty()));
}

/// Draws the button that sends what is recommended, unless that is nothing.
fn send_button(ui: &mut Ui, view: &mut View<'_>, incident: &Incident, advice: Option<&Recommendation>) {
    let centre = view.centre();
    let units: Vec<_> = advice.iter().flat_map(|it| it.to_send()).collect();
    let label = match units.as_slice() {
        [] if advice.is_none() => "Send a unit".to_owned(),
        [] => return,
        [only] if only.diverts_from.is_some() => format!("Divert {}", centre.call_sign(only.unit)),
        [only] => format!("Send {}", centre.call_sign(only.unit)),
        _ => {
            let people: usize = units.iter().map(|it| usize::from(centre.region[it.unit].people)).sum();
            let all = if units.len() == 2 { "both".into() } else { format!("all {}", units.len()) };
            format!("Send {all} ({people} people)")
        }
    };
    if widgets::button(ui, &label, key_of(ui, Verb::Send).as_deref(), true).clicked() {
        view.ask(Intent::Invoke(Verb::Send, Some(incident.id)));
    }
}

/// Draws a button for each thing that applies to the incident as it stands. The rest are under "More…".
fn actions(ui: &mut Ui, view: &mut View<'_>, incident: &Incident, advice: Option<&Recommendation>) {
    let (centre, response) = (view.centre(), &incident.response);
    let may_hold = incident.triage.priority().is_some_and(|it| centre.rules.priority(it).may_hold);
    let (has_units, is_unreached) = (response.units().next().is_some(), !response.has_anyone_arrived());
    let has_hazards = !case::hazards(centre, incident).is_empty();
    let is_owed_word = is_unreached && response.told.is_empty() && has_notes_for_the_crew(centre, incident);
    // Each has whether it applies, and whether it is due.
    let verbs = [
        (Verb::Assign, "Other unit", advice.is_some() && incident.patients_waiting() > 0, false),
        (Verb::TellCrew, "Tell the crew…", has_units, is_owed_word),
        (Verb::RingBack, "Ring back", is_unreached, ring_backs::is_due(centre, incident)),
        (Verb::Warn, "Warn crews", has_units && has_hazards && response.stand_off.is_none(), false),
        (Verb::Safe, "Scene safe", response.stand_off.is_some(), false),
        (Verb::Hold, "Hold", may_hold && !response.held && !has_units, false),
        (Verb::Release, "Release", response.held, false),
        (Verb::History, "History", true, false),
    ];
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 4.0);
        ui.spacing_mut().button_padding.x = 8.0;
        send_button(ui, view, incident, advice);
        for (verb, label, _, is_due) in verbs.into_iter().filter(|(_, _, applies, _)| *applies) {
            let entry = verb.entry();
            let button =
                widgets::button(ui, label, key_of(ui, entry.verb).as_deref().filter(|_| is_due), is_due)
                    .accessible_name(entry.label);
            if button
                .on_hover_text(format!(
                    "{}\n{}",
                    key_of(ui, entry.verb).as_deref().unwrap_or_default(),
                    entry.help
                ))
                .clicked()
            {
                view.ask(Intent::Invoke(verb, Some(incident.id)));
            }
        }
        let regrade = if incident.triage.arrest.is_some() { Verb::StandDown } else { Verb::Override };
        let groups: [&[Verb]; 3] = [
            &[Verb::Divert, Verb::Recall, Verb::CallCrew, Verb::Convey, Verb::Escalate],
            &[Verb::Request, Verb::RingBack, Verb::Consult, Verb::Hazard, Verb::Note],
            &[regrade, Verb::Close],
        ];
        view.verb_menu(ui, "More…", &groups, Some(incident));
    });
}
