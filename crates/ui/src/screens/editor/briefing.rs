//! The briefing and the settings.

use dispatch_engine::room::Role;
use dispatch_engine::room::state::WorldOptions;
use dispatch_engine::scenario::{Competence, Demand, Scenario, Shelf, TakeOver};
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;
use egui::Ui;

use super::form;
use crate::widgets;

/// The name of the form's row that sets this field of the scenario file.
pub fn row_of(field: &str) -> &'static str {
    match field {
        "briefing" => "Briefing text",
        "seats" => "Seats",
        "rules" => "Rules",
        "region" => "Region",
        "lasts" => "Lasts",
        "demand" => "Calls a day",
        "flu_percent" => "Flu calls",
        "take_over" => "Take over at",
        _ => "Title",
    }
}

/// Draws the fields that the trainee reads, and where the scenario is listed.
pub fn words(ui: &mut Ui, scenario: &mut Scenario) {
    ui.label(widgets::caption("What the trainee reads"));
    form::text(ui, "Title", &mut scenario.title, "Its name on screen");
    form::text(ui, "About", &mut scenario.about, "One line, for the list of scenarios");
    form::paragraphs(ui, "Briefing text", &mut scenario.briefing, "What to expect, and what to do");
    form::texts(ui, "Objectives", &mut scenario.objectives, "Add an objective");
    form::several(
        ui,
        "It practises",
        &mut scenario.practises,
        Competence::ALL.iter().map(|it| (*it, it.to_string())),
    );
    form::optional_text(ui, "Warning", &mut scenario.warning, "Needed for a child's death or a suicide");
    form::section(ui, "Where it is listed");
    // Free play has no list of its own.
    let shelves: Vec<_> =
        Shelf::ALL.iter().filter(|it| **it != Shelf::Free).map(|it| (*it, it.to_string())).collect();
    form::row(ui, "Shelf", |ui, _| form::options(ui, "Shelf", &mut scenario.shelf, &shelves, "Not listed"));
    let minutes = ("Takes about", "Minutes. Empty: as long as it lasts");
    form::optional(ui, minutes, &mut scenario.minutes, |text| form::read_number(text, &(1..=1440)));
    let name = ("Short name", "For its journals. Empty: the file's");
    form::parsed(ui, name, &mut scenario.name, ToString::to_string, |text| Ok(text.into()));
}

/// Draws the fields for the room, the time and the demand.
pub fn settings(ui: &mut Ui, scenario: &mut Scenario) {
    ui.label(widgets::caption("The room"));
    form::several(ui, "Seats", &mut scenario.seats, Role::ALL.iter().map(|it| (*it, it.to_string())));
    if scenario.seats.is_empty() {
        form::row(ui, "", |ui, _| {
            ui.label(widgets::quiet("Colleagues work both desks, and a trainer watches."))
        });
    }
    let titles = RuleSet::BUNDLED.into_iter().zip(RuleSet::all_bundled());
    bundled(ui, "Rules", &mut scenario.rules, titles.map(|(key, it)| (key, it.standard().title.clone())));
    bundled(
        ui,
        "Region",
        &mut scenario.region,
        Region::bundled_names().map(|(key, name)| (key, name.into())),
    );
    form::flag(ui, "Coach", &mut scenario.guided, "A coach says which key to press");
    form::flag(ui, "Living fleet", &mut scenario.living, "Breaks, breakdowns, weather and hospital delays");

    form::section(ui, "Time");
    form::optional(ui, ("Starts", "Like 2027-01-15 21:00. Empty: now"), &mut scenario.starts, str::parse);
    form::optional(ui, ("Lasts", "Like 45 min. Empty: no set end"), &mut scenario.lasts, form::read_span);
    let mut takes_over = scenario.take_over.is_some();
    form::flag(ui, "Take-over", &mut takes_over, "Colleagues work the room first, and hand it over");
    let usual = || TakeOver { at: Span::minutes(10), ..TakeOver::default() };
    scenario.take_over = takes_over.then(|| scenario.take_over.take().unwrap_or_else(usual));
    if let Some(TakeOver { at, handover, .. }) = &mut scenario.take_over {
        form::span(ui, "Take over at", at);
        form::paragraphs(ui, "Handover", handover, "What the last shift says");
    }

    form::section(ui, "Calls that come by themselves");
    let own = if let Demand::PerDay(_) = scenario.demand { scenario.demand } else { Demand::PerDay(300) };
    let demands = [(Demand::Off, "None"), (Demand::Usual, "The region's usual"), (own, "A number a day")];
    let demands = demands.map(|(demand, label)| (demand, label.into()));
    form::row(ui, "Demand", |ui, _| form::options(ui, "Demand", &mut scenario.demand, &demands, ""));
    if let Demand::PerDay(calls) = &mut scenario.demand {
        form::number(ui, ("Calls a day", ""), calls, 0..=WorldOptions::MAX_CALLS_PER_DAY);
    }
    form::number(ui, ("Flu calls", "Per cent of them"), &mut scenario.flu_percent, 0..=100);
}

fn bundled(
    ui: &mut Ui,
    name: &str,
    key: &mut Option<String>,
    all: impl Iterator<Item = (&'static str, String)>,
) {
    let all = all.map(|(key, title)| (Some(key.to_owned()), title));
    let all: Vec<_> = [(None, "Whichever is in use".into())].into_iter().chain(all).collect();
    let written = key.clone().unwrap_or_default();
    form::row(ui, name, |ui, _| form::options(ui, name, key, &all, &written));
}
