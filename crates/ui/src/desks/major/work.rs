//! One agency's own work at a major emergency: the plan's stage, and then its checklist, tasks or places.

use dispatch_engine::room::decide::MajorAction;
use dispatch_engine::room::describe::major::{self as words, decider};
use dispatch_engine::room::describe::summary;
use dispatch_engine::room::incident::{Category, Decision, Incident, Major, Stage, Task};
use dispatch_engine::room::major::{checklist, plan};
use dispatch_engine::room::{Action, Agency, Role};
use dispatch_exercise::commands::{Invocation, Verb};
use dispatch_rules::text::Named;
use dispatch_rules::time::Moment;
use egui::{Label, Sense, Ui};

use crate::pane::{Intent, View};
use crate::theme::{BODY, GAP, LARGE, Tone, palette};
use crate::widgets;

/// One agency's work at one emergency, as it is being drawn.
struct Work<'a, 'v> {
    view: &'a mut View<'v>,
    agency: Agency,
    incident: &'v Incident,
    major: &'v Major,
}

/// Draws an agency's work at the emergency if there is one, and its role card.
pub fn show<'v>(
    ui: &mut Ui,
    view: &mut View<'v>,
    agency: Agency,
    emergency: Option<(&'v Incident, &'v Major)>,
) {
    if let Some((incident, major)) = emergency {
        let may_act = view.seat().acts_for(agency) && incident.ending.is_none();
        let mut work = Work { view, agency, incident, major };
        work.heading(ui);
        ui.add_enabled_ui(may_act, |ui| {
            work.stages(ui);
            match agency {
                Agency::Ambulance => {
                    work.ambulances_to_turn(ui);
                    work.checklist(ui);
                    work.transport(ui);
                }
                Agency::Hospital => {
                    work.hospitals(ui);
                    work.tasks(ui);
                }
                Agency::Garda | Agency::Fire => work.tasks(ui),
            }
        });
    }
    caption(ui, &format!("Your role: {agency}"));
    widgets::bullets(ui, &agency.duties().iter().map(ToString::to_string).collect::<Vec<_>>());
}

fn caption(ui: &mut Ui, text: &str) {
    ui.add_space(GAP / 2.0);
    ui.label(widgets::caption(text));
}

/// Draws a small button with its own accessible name, and returns whether it was clicked.
fn small_button(ui: &mut Ui, label: &str, name: &str) -> bool {
    widgets::toggle(ui, label, false, Sense::click()).accessible_name(name).clicked()
}

impl Work<'_, '_> {
    fn time(&self, at: Moment) -> String {
        self.view.exercise.local_time(at).format("%H:%M").to_string()
    }

    fn decide(&mut self, decision: Decision) {
        self.view.act(self.incident, Action::Major(MajorAction::Decide(decision)));
    }

    /// Begins a command with its first answers, and asks for the rest.
    fn begin(&mut self, verb: Verb, answers: &str) {
        self.view.ask(Intent::Begin(Invocation {
            answers: answers.into(),
            ..Invocation::new(verb, Some(self.incident.id))
        }));
    }

    fn heading(&mut self, ui: &mut Ui) {
        let (centre, major) = (self.view.centre(), self.major);
        widgets::card(ui, palette(ui).raised, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            ui.label(widgets::strong(words::stage(major), LARGE));
            ui.add(
                Label::new(format!(
                    "{}, at {}",
                    major.outline.what,
                    summary::whereabouts(centre, self.incident)
                ))
                .wrap(),
            );
            let since = major.staged().map(|(_, it)| format!("Since {}.", self.time(it.at)));
            let lead = major.lead().map(|it| format!("Lead: {}.", it.principal()));
            let facts: Vec<String> = since.into_iter().chain(lead).collect();
            if !facts.is_empty() {
                ui.label(widgets::quiet(facts.join(" ")));
            }
        });
        let others: Vec<_> = centre
            .state
            .majors()
            .filter(|(it, _)| it.id != self.incident.id && it.ending.is_none())
            .collect();
        for (other, _) in others {
            let label = format!("Go to the one at {}", summary::whereabouts(centre, other));
            if small_button(ui, &label, &label) {
                self.view.ask(Intent::Select(other.id));
            }
        }
    }

    fn stages(&mut self, ui: &mut Ui) {
        let is_over = self.major.stage() == Some(Stage::StoodDown) && self.major.is_cleared();
        if is_over || self.agency.authorised_officer().is_none() {
            return;
        }
        let (stage, is_control) = (self.major.stage(), self.agency == Agency::Ambulance);
        ui.horizontal_wrapped(|ui| {
            if !self.major.is_in_force() && widgets::button(ui, "Standby", None, stage.is_none()).clicked() {
                self.decide(Decision::Stage(Stage::Standby, self.agency));
            }
            if stage != Some(Stage::Declared) && widgets::button(ui, "Declare", None, false).clicked() {
                // Ambulance control is asked whose officer it was. Another agency's player is that officer.
                if is_control {
                    self.begin(Verb::Stage, Stage::Declared.word());
                } else {
                    self.decide(Decision::Stage(Stage::Declared, self.agency));
                }
            }
            if self.major.is_in_force()
                && widgets::button(ui, "Stand down", None, self.major.is_cleared()).clicked()
            {
                self.begin(Verb::Stage, Stage::StoodDown.word());
            }
            if stage == Some(Stage::Declared) {
                self.view.verb_button(ui, Verb::Lead, Some(self.incident), false);
            }
        });
    }

    fn checklist(&mut self, ui: &mut Ui) {
        let (centre, items) = (self.view.centre(), checklist::current(self.major));
        if items.is_empty() {
            return;
        }
        let told = items.iter().filter(|it| it.told.is_some()).count();
        caption(ui, &format!("Who is told: {told} of {}", items.len()));
        ui.scope(|ui| {
            widgets::compact(ui);
            ui.spacing_mut().item_spacing.y = 2.0;
            for item in items {
                let is_late = item.is_late(centre.state.now);
                let right = |ui: &mut Ui| match &item.told {
                    Some(told) => {
                        let words =
                            format!("✓ {}{}", self.time(told.at), if is_late { ", late" } else { "" });
                        ui.label(widgets::quiet(words)).on_hover_text(decider(centre, told));
                    }
                    None => {
                        if small_button(ui, "Tell", &format!("Tell {}", item.contact)) {
                            self.decide(Decision::Notify(item.contact));
                        }
                        if is_late {
                            widgets::flag(ui, "OVERDUE", widgets::FLAG_HEIGHT, Tone::Overdue);
                        } else {
                            ui.label(widgets::quiet(format!("by {}", self.time(item.due))));
                        }
                    }
                };
                widgets::split_row(ui, right, |ui| _ = ui.label(item.contact.label()));
            }
        });
    }

    fn transport(&mut self, ui: &mut Ui) {
        let (centre, major, incident) = (self.view.centre(), self.major, self.incident);
        caption(ui, "Transport");
        let wanted = plan::shortfall(centre, incident, major);
        if wanted > 0
            && !centre.state.is_automatic(Role::Dispatcher)
            && widgets::button(ui, &format!("Send ambulances: {wanted} wanted"), None, true).clicked()
        {
            self.view.ask(Intent::Invoke(Verb::Send, Some(incident.id)));
        }
        ui.scope(|ui| {
            widgets::compact(ui);
            ui.spacing_mut().item_spacing.y = 2.0;
            let row = |ui: &mut Ui, text: String, label: &str, name: &str| {
                let mut is_clicked = false;
                widgets::split_row(
                    ui,
                    |ui| is_clicked = small_button(ui, label, name),
                    |ui| _ = ui.label(text),
                );
                is_clicked
            };
            if row(
                ui,
                format!("Ambulances: {}", words::ambulances(centre, incident, major)),
                "Change",
                Verb::Ambulances.entry().label,
            ) {
                self.begin(Verb::Ambulances, "");
            }
            let buses = match major.buses_to_come().count() {
                0 => "No bus is coming".into(),
                1 => "1 bus is coming".into(),
                several => format!("{several} buses are coming"),
            };
            if row(ui, buses, "Send one", Verb::Bus.entry().label) {
                self.decide(Decision::Bus);
            }
            for category in Category::LIVING {
                let short = category.short();
                match major.direction(category) {
                    Some(to) => {
                        if row(
                            ui,
                            format!("{short} to {}", centre.region[to].name),
                            "Undo",
                            &format!("Stop directing {short}"),
                        ) {
                            self.decide(Decision::Direct(category, None));
                        }
                    }
                    None => {
                        if row(
                            ui,
                            format!("{short}: the scene chooses"),
                            "Direct",
                            &format!("Direct {short}"),
                        ) {
                            self.begin(Verb::Direct, category.word());
                        }
                    }
                }
            }
        });
    }

    /// Draws the ambulances that are going to a slow or diverting hospital, each with a button to turn it.
    fn ambulances_to_turn(&mut self, ui: &mut Ui) {
        let centre = self.view.centre();
        let bound = summary::bound_for_trouble(centre, self.incident);
        match &bound[..] {
            [] => return,
            [(_, only)] => widgets::alert(ui, only),
            several => widgets::alert(
                ui,
                &format!("{} ambulances are going to a slow or diverting hospital.", several.len()),
            ),
        }
        ui.horizontal_wrapped(|ui| {
            for (unit, _) in bound {
                let label = format!("Turn {}", centre.call_sign(unit));
                if small_button(ui, &label, &label) {
                    self.begin(Verb::Convey, centre.call_sign(unit));
                }
            }
        });
    }

    fn hospitals(&mut self, ui: &mut Ui) {
        caption(ui, "Your hospitals");
        ui.horizontal_wrapped(|ui| {
            self.view.verb_button(ui, Verb::Places, Some(self.incident), false);
            if widgets::button(ui, "Slow or diverting", None, false)
                .on_hover_text(Verb::Hospital.entry().help)
                .clicked()
            {
                self.view.ask(Intent::Invoke(Verb::Hospital, None));
            }
        });
    }

    fn tasks(&mut self, ui: &mut Ui) {
        let (now, agency) = (self.view.centre().state.now, self.agency);
        caption(ui, "Your orders");
        for task in Task::ALL.iter().copied().filter(|it| it.agency() == agency) {
            widgets::card(ui, palette(ui).raised, |ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                let right = |ui: &mut Ui| match task.ready_at(self.major) {
                    Some(at) if at <= now => _ = ui.label(widgets::quiet(format!("✓ {}", self.time(at)))),
                    Some(at) => _ = ui.label(widgets::quiet(format!("by {}", self.time(at)))),
                    None => {
                        if small_button(ui, "Order", &format!("Order: {task}")) {
                            self.decide(Decision::Task(task));
                        }
                    }
                };
                widgets::split_row(ui, right, |ui| _ = ui.label(widgets::strong(task.label(), BODY)));
                widgets::aside(ui, &format!("It takes {}. {}", task.takes(), task.effect()));
            });
        }
    }
}
