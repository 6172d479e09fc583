//! The form that sets a new assignment.

use std::sync::Arc;

use dispatch_engine::room::Role;
use dispatch_engine::room::state::{Mode, Scheme};
use dispatch_engine::scenario::{SCENARIOS, Scenario, Shelf};
use dispatch_exercise::assessment::{self, describe_pools};
use dispatch_exercise::files::assignments::{Calls, Cohort, OwnAssignment, Terms};
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::files::{DataFolder, read_day};
use dispatch_exercise::net::fresh_seed;
use dispatch_exercise::session::Start;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;
use egui::{DragValue, Margin, Sense, TextEdit, Ui};

use crate::screens::browser::SEATS;
use crate::task::Task;
use crate::{theme, widgets};

const NAME_WIDTH: f32 = 104.0;
const USUAL_MINUTES: u64 = 30;

/// What an assignment can be made from.
pub(super) struct Choices {
    scenarios: Vec<Scenario>,
    rule_sets: Vec<Arc<RuleSet>>,
    usual: ExerciseInputs,
    scheme: Scheme,
}

/// The fields for a cohort's name and its roster.
#[derive(Default)]
pub(super) struct CohortFields {
    name: String,
    roster: String,
    /// Whether the roster has been typed in since the fields were filled.
    is_edited: bool,
}

/// A new assignment, as far as it has been filled in.
pub(super) struct Form {
    scenario: Scenario,
    rules: Arc<RuleSet>,
    terms: Terms,
    /// How long it lasts, if its scenario has no end of its own.
    minutes: u64,
    due: String,
    cohort: CohortFields,
    /// How much its sittings would differ. It is `None` until that has been asked for.
    pools: Option<String>,
    counting: Task<String>,
}

/// A form that has been handed in, to be checked and kept away from the drawing thread.
pub(super) struct Filled {
    scenario: Scenario,
    inputs: ExerciseInputs,
    terms: Terms,
    due: String,
    cohort: Cohort,
}

impl Choices {
    /// Reads the trainer's own scenarios, tables, wording and weights.
    pub fn new(folder: &DataFolder, usual: ExerciseInputs) -> Self {
        let bundled = SCENARIOS
            .iter()
            .filter(|it| !it.guided && matches!(it.shelf, Shelf::Course | Shelf::Shift | Shelf::OtherRules));
        let own = folder.scenarios().into_iter().filter_map(|(_, it)| it.ok());
        Self {
            scenarios: bundled.cloned().chain(own).collect(),
            rule_sets: folder.rule_sets().0,
            usual: folder.usual_inputs(usual.rules, usual.region).0,
            scheme: folder.load_settings().0.scheme,
        }
    }

    /// The scenario that a new form starts on.
    pub fn first_scenario(&self) -> Option<&Scenario> {
        self.scenarios.first()
    }

    fn rules_of(&self, scenario: &Scenario) -> Arc<RuleSet> {
        scenario.rules.as_deref().and_then(RuleSet::bundled).unwrap_or_else(|| Arc::clone(&self.usual.rules))
    }
}

fn row(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        widgets::name_cell(ui, name, NAME_WIDTH);
        contents(ui);
    });
}

fn field(ui: &mut Ui, name: &str, text: &mut String, hint: &str, width: f32) {
    let field = widgets::text_field(text, ui.scope_id().with(name)).hint_text(hint).char_limit(120);
    ui.add(field.desired_width(width)).accessible_name(name);
}

fn chosen(ui: &mut Ui, label: &str, is_on: bool) -> bool {
    widgets::toggle(ui, label, is_on, Sense::click()).clicked()
}

impl CohortFields {
    /// The fields, filled in from `cohort`.
    pub fn of(cohort: &Cohort) -> Self {
        Self { name: cohort.name.clone(), roster: cohort.roster.join("\n"), is_edited: false }
    }

    /// The cohort as it has been typed.
    pub fn cohort(&self) -> Cohort {
        Cohort::new(&self.name, &self.roster)
    }

    /// Draws the two fields.
    pub fn show(&mut self, ui: &mut Ui) {
        row(ui, "Cohort", |ui| {
            field(ui, "Cohort's name", &mut self.name, "Empty: it is not required", 220.0);
            widgets::aside(ui, "A cohort's assignments are signed off together.");
        });
        ui.horizontal_top(|ui| {
            widgets::name_cell(ui, "Roster", NAME_WIDTH);
            let roster =
                TextEdit::multiline(&mut self.roster).id(ui.scope_id().with("roster")).desired_rows(4);
            let roster =
                roster.margin(Margin::symmetric(8, 5)).desired_width(f32::INFINITY).char_limit(20_000);
            self.is_edited |= ui
                .add(roster.hint_text("A name on each line. With none, anyone may sit it"))
                .accessible_name("Roster")
                .changed();
        });
    }
}

impl Filled {
    /// Checks it, and sets it from `folder`.
    pub fn keep_in(self, folder: &DataFolder) -> Result<OwnAssignment, String> {
        let due = Some(self.due.trim()).filter(|it| !it.is_empty()).map(read_day).transpose();
        let terms = Terms { due: due.map_err(|why| format!("For the due date, {why}."))?, ..self.terms };
        assessment::set(folder, &self.scenario, self.inputs, terms, self.cohort)
    }
}

impl Form {
    /// A form for `scenario`, with the trainer's name and the cohort of their `latest` assignment.
    pub fn new(
        scenario: Scenario,
        seats: Vec<Role>,
        latest: Option<&OwnAssignment>,
        choices: &Choices,
    ) -> Self {
        let mut terms = Terms { scheme: choices.scheme, ..Terms::of(&scenario) };
        if !seats.is_empty() {
            terms.seats = seats;
        }
        terms.set_by = latest.map(|it| it.assignment.terms.set_by.clone()).unwrap_or_default();
        let first_cohort = || CohortFields { name: Cohort::USUAL_NAME.into(), ..CohortFields::default() };
        Self {
            rules: choices.rules_of(&scenario),
            scenario,
            terms,
            minutes: USUAL_MINUTES,
            due: String::new(),
            cohort: latest.map_or_else(first_cohort, |it| CohortFields::of(it.cohort())),
            pools: None,
            counting: Task::default(),
        }
    }

    /// Whether names have been typed into its roster.
    pub fn has_a_new_roster(&self) -> bool {
        self.cohort.is_edited
    }

    fn inputs(&self, choices: &Choices) -> ExerciseInputs {
        let rules = Arc::clone(&self.rules);
        ExerciseInputs { rules, ..choices.usual.clone() }
    }

    /// Draws the form, and returns it filled in once the trainer sets it.
    pub fn show(&mut self, ui: &mut Ui, choices: &Choices, is_saving: bool) -> Option<Filled> {
        if self.pools.is_none() {
            let (start, usual) =
                (Start::of(&Scenario { rules: None, ..self.scenario.clone() }), self.inputs(choices));
            self.counting = Task::start(ui, move || describe_pools(&start.inputs(usual, Vec::new())));
            self.pools = Some(String::new());
        }
        self.pools = self.counting.finished().or(self.pools.take());
        let mut is_set = false;
        let body = widgets::above_footer(ui, "set", |ui| {
            ui.horizontal(|ui| {
                is_set = widgets::button(ui, "Set it", None, true).clicked() && !is_saving;
                widgets::aside(ui, "Once it is set, only its cohort and its roster can be changed.");
            });
        });
        widgets::within(ui, body, |ui| {
            widgets::scrolled(ui, |ui| {
                ui.label(widgets::strong("A new assignment", theme::HEADING));
                self.exercise(ui, choices);
                self.terms(ui);
                self.cohort.show(ui);
            });
        });
        is_set.then(|| Filled {
            scenario: Scenario {
                lasts: self.scenario.lasts.or(Some(self.scenario.lead_in() + Span::minutes(self.minutes))),
                ..self.scenario.clone()
            },
            inputs: self.inputs(choices),
            terms: self.terms.clone(),
            due: self.due.clone(),
            cohort: self.cohort.cohort(),
        })
    }

    fn exercise(&mut self, ui: &mut Ui, choices: &Choices) {
        row(ui, "Scenario", |ui| {
            let titles: Vec<String> = choices.scenarios.iter().map(|it| it.title.clone()).collect();
            if let Some(at) = widgets::drop_down(ui, "Scenario", &self.scenario.title, &titles, 320.0) {
                self.scenario = choices.scenarios[at].clone();
                let Terms { title, seats, .. } = Terms::of(&self.scenario);
                (self.terms.title, self.terms.seats) = (title, seats);
                (self.rules, self.pools) = (choices.rules_of(&self.scenario), None);
            }
            if self.scenario.lasts.is_none() {
                ui.label("for");
                ui.add(DragValue::new(&mut self.minutes).range(1..=1440).suffix(" min"))
                    .accessible_name("Minutes");
            } else {
                widgets::aside(ui, &format!("About {} min", self.scenario.minutes()));
            }
        });
        row(ui, "Title", |ui| {
            field(ui, "Title", &mut self.terms.title, "As the sign-off should show it", 320.0)
        });
        row(ui, "Rule set", |ui| {
            if let Some(rules) =
                widgets::choose_rule_set(ui, "Rule set", &self.rules.describe(), &choices.rule_sets)
            {
                (self.rules, self.pools) = (rules, None);
            }
        });
        row(ui, "Seat", |ui| {
            for (label, seats) in SEATS.into_iter().filter(|(_, seats)| !seats.is_empty()) {
                if chosen(ui, label, self.terms.seats == seats) {
                    self.terms.seats = seats.to_vec();
                }
            }
        });
        row(ui, "Mode", |ui| {
            for mode in Mode::ALL {
                if chosen(ui, mode.label(), self.terms.mode == *mode) {
                    (self.terms.mode, self.terms.holds_debrief) = (*mode, *mode == Mode::Assessment);
                }
            }
            let is_assessed = self.terms.mode == Mode::Assessment;
            widgets::aside(
                ui,
                if is_assessed { "No hints and no pause." } else { "With hints and recommendations." },
            );
        });
    }

    fn terms(&mut self, ui: &mut Ui) {
        let terms = &mut self.terms;
        row(ui, "Calls", |ui| {
            if chosen(ui, "Drawn", terms.calls == Calls::Drawn) {
                terms.calls = Calls::Drawn;
            }
            if chosen(ui, "The same for all", terms.calls != Calls::Drawn) {
                terms.calls = Calls::Same(fresh_seed());
            }
            let pools = self.pools.as_deref().filter(|_| terms.calls == Calls::Drawn);
            widgets::aside(ui, pools.unwrap_or("Whoever sits it first can tell the rest."));
        });
        row(ui, "Debrief", |ui| {
            for (label, is_held) in [("Held", true), ("Shown", false)] {
                if chosen(ui, label, terms.holds_debrief == is_held) {
                    terms.holds_debrief = is_held;
                }
            }
            let about = if terms.holds_debrief {
                "Only you can open the debrief of homework."
            } else {
                "Homework ends with its debrief, which gives the answers."
            };
            widgets::aside(ui, about);
        });
        ui.horizontal_top(|ui| {
            widgets::name_cell(ui, "Marking", NAME_WIDTH);
            widgets::scheme_fields(ui, &mut terms.scheme);
        });
        row(ui, "Attempts", |ui| {
            ui.add(DragValue::new(&mut terms.attempts).range(1..=Terms::MAX_ATTEMPTS))
                .accessible_name("Attempts");
        });
        row(ui, "Due", |ui| field(ui, "Due", &mut self.due, "Such as 2027-03-31, or empty", 220.0));
        row(ui, "Set by", |ui| field(ui, "Set by", &mut terms.set_by, "Your name", 220.0));
    }
}
