//! The fields of a what-if: the calls, the changes, and how long and how often to run.

use std::ops::RangeInclusive;
use std::sync::Arc;

use dispatch_exercise::files::call_log::OwnCalls;
use dispatch_exercise::simulation::{Hours, Simulation, WhatIf};
use dispatch_geo::Region;
use dispatch_rules::response::pandemic::PandemicLevel;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;
use egui::{DragValue, Sense, Ui};

use crate::screens::editor::search;
use crate::theme::{BODY, GAP, SMALL, palette};
use crate::widgets;

const WIDTH: f32 = 320.0;
const USUAL_DAYS: u32 = 14;
/// The hours that have a button, each with its label.
const USUAL_HOURS: [(&str, &str); 3] = [("24h", "24 hours"), ("day", "Day"), ("19:00-07:00", "Night")];

/// What is to be simulated, as it stands on the screen.
pub struct Form {
    pub baseline: Simulation,
    /// The changes, but for those of the roster.
    what_if: WhatIf,
    /// Each change of roster: whose it is, and the hours as they are typed.
    rosters: Vec<(String, String)>,
    library: Vec<Arc<RuleSet>>,
}

impl Form {
    /// Starts with no change, and with enough runs to tell one from chance.
    pub fn new(baseline: Simulation, library: Vec<Arc<RuleSet>>) -> Self {
        let baseline = Simulation { days: USUAL_DAYS, runs: 10, ..baseline };
        Self { baseline, what_if: WhatIf::default(), rosters: Vec::new(), library }
    }

    /// Takes a centre's own calls as the demand, for as many days as they cover.
    pub fn use_calls(&mut self, own: OwnCalls) {
        (self.baseline.days, self.baseline.own_calls) = (own.days, Some(Arc::new(own)));
    }

    /// The cases to run, or why they cannot be.
    pub fn cases(&self) -> Result<Vec<Simulation>, String> {
        let read = |(who, hours): &(String, String)| {
            Ok((who.clone(), hours.parse().map_err(|why| format!("{why}."))?))
        };
        let rosters = self.rosters.iter().map(read).collect::<Result<_, String>>()?;
        self.baseline.compare(&WhatIf { rosters, ..self.what_if.clone() })
    }

    /// Draws the calls and the changes, and returns whether a call log was asked for.
    pub fn show(&mut self, ui: &mut Ui) -> bool {
        ui.set_max_width(WIDTH);
        let wants_a_log = self.calls(ui);
        ui.add_space(GAP);
        ui.label(widgets::caption("Change"));
        self.ways_to_change(ui);
        self.changes(ui);
        self.whole_service(ui);
        wants_a_log
    }

    /// Draws how long and how often to run.
    pub fn runs(&mut self, ui: &mut Ui) {
        let baseline = &mut self.baseline;
        ui.horizontal(|ui| {
            number(ui, "Days", &mut baseline.days, 1..=Simulation::MAX_DAYS);
            number(ui, "Runs", &mut baseline.runs, 1..=Simulation::MAX_RUNS);
            number(ui, "Seed", &mut baseline.seed.0, 0..=999_999_999);
        });
    }

    fn calls(&mut self, ui: &mut Ui) -> bool {
        let baseline = &mut self.baseline;
        ui.label(widgets::caption(&format!("Calls in {}", baseline.region.name)));
        widgets::aside(ui, &baseline.describe_demand());
        let row = ui.horizontal(|ui| {
            let label =
                if baseline.own_calls.is_some() { "Another log…" } else { "Use your own call log…" };
            let wants_a_log = widgets::button(ui, label, None, false).clicked();
            if baseline.own_calls.is_some() && widgets::button(ui, "Use drawn calls", None, false).clicked() {
                (baseline.days, baseline.own_calls) = (USUAL_DAYS, None);
            }
            wants_a_log
        });
        row.inner
    }

    /// Draws a button for each kind of change that is made at one place.
    fn ways_to_change(&mut self, ui: &mut Ui) {
        let Self { baseline, what_if, rosters, .. } = self;
        let region = &baseline.region;
        ui.horizontal(|ui| {
            let unchanged = || {
                let names = region.stations.iter().map(|it| it.name.clone());
                choices(names.filter(|name| what_if.stations.iter().all(|(it, _)| it != name)))
            };
            let station = search(ui, "Ambulances at a station", "Ambulances at a station…", unchanged);
            what_if.stations.extend(station.map(|it| (it, 1)));
            let town =
                search(ui, "New station", "New station…", || towns_without_a_station(region, what_if));
            what_if.new_stations.extend(town.map(|it| (it, 1)));
        });
        ui.horizontal(|ui| {
            let open = || {
                let all = region.hospitals().map(|(_, it)| it).filter(|it| WhatIf::has_a_department(it));
                let open = all.filter(|it| !what_if.closed_departments.contains(&it.name));
                open.map(|it| (it.name.clone(), format!("{}, {}", it.name, it.town))).collect()
            };
            let hospital =
                search(ui, "Close an emergency department", "Close an emergency department…", open);
            what_if.closed_departments.extend(hospital);
            let who = search(ui, "Roster", "Roster…", || rostered(region, what_if));
            rosters.retain(|(it, _)| Some(it) != who.as_ref());
            rosters.extend(who.map(|it| (it, USUAL_HOURS[0].0.into())));
        });
    }

    /// Draws a card for each change that has been chosen.
    fn changes(&mut self, ui: &mut Ui) {
        let what_if = &mut self.what_if;
        what_if.new_stations.retain_mut(|(town, count)| {
            card(ui, &format!("New station at {town}"), |ui| {
                slider(ui, "Ambulances", &format!("Ambulances at {town}"), count, 1..=10, "")
            })
        });
        what_if.stations.retain_mut(|(name, change)| {
            let fleet = self.baseline.region.fleet();
            let now = fleet.filter(|(_, it)| it.base == *name && it.is_emergency_ambulance()).count() as i16;
            card(ui, &format!("{name}, which has {now}"), |ui| {
                let mut count = now + *change;
                slider(ui, "Ambulances", &format!("Ambulances at {name}"), &mut count, 0..=now + 10, "");
                *change = count - now;
            })
        });
        what_if
            .closed_departments
            .retain(|name| card(ui, name, |ui| widgets::aside(ui, "Its emergency department is closed.")));
        self.rosters.retain_mut(|(who, hours)| {
            let whose = if who == WhatIf::ALL { "every ambulance" } else { who };
            card(ui, &format!("Roster of {whose}"), |ui| roster(ui, whose, hours))
        });
    }

    /// Draws the changes that apply everywhere.
    fn whole_service(&mut self, ui: &mut Ui) {
        let Self { baseline, what_if, library, .. } = self;
        slider(ui, "Whole fleet", "Whole fleet", &mut what_if.fleet_percent, 10..=200, "%");
        slider(ui, "Demand", "Demand", &mut what_if.demand_percent, 10..=300, "%");
        let mut minutes = what_if.handover.as_seconds() / 60;
        slider(ui, "Handover", "Handover", &mut minutes, 5..=180, " min");
        what_if.handover = Span::minutes(minutes);
        ui.checkbox(&mut what_if.fills_every_shift, "Find a crew for every shift");
        if baseline.rules.standard().pandemic.is_some() {
            let levels: Vec<_> =
                [None].into_iter().chain(PandemicLevel::ALL.iter().copied().map(Some)).collect();
            let name = |level: &Option<PandemicLevel>| {
                level.map_or("No pandemic".into(), |it| {
                    format!("Flu pandemic: {}", it.to_string().to_lowercase())
                })
            };
            let names: Vec<String> = levels.iter().map(name).collect();
            let chosen = widgets::drop_down(ui, "Pandemic level", &name(&what_if.pandemic), &names, WIDTH);
            what_if.pandemic = chosen.map_or(what_if.pandemic, |at| levels[at]);
        }
        let current = what_if.rules.as_ref().unwrap_or(&baseline.rules).describe();
        if let Some(rules) = widgets::choose_rule_set(ui, "Table to try", &current, library) {
            what_if.rules = (rules.key() != baseline.rules.key()).then_some(rules);
        }
    }
}

/// Names as a list to search, in order.
fn choices(names: impl Iterator<Item = String>) -> Vec<(String, String)> {
    let mut all: Vec<_> = names.map(|it| (it.clone(), it)).collect();
    all.sort();
    all
}

fn towns_without_a_station(region: &Region, what_if: &WhatIf) -> Vec<(String, String)> {
    let taken =
        region.stations.iter().map(|it| &it.name).chain(what_if.new_stations.iter().map(|(it, _)| it));
    let on_roads =
        region.places().filter(|(_, it)| it.site.node.is_some()).map(|(id, _)| region.place_name(id));
    choices(on_roads.filter(|name| taken.clone().all(|it| it != name)))
}

/// All whose roster can be changed: every ambulance, each station's, and each by itself.
fn rostered(region: &Region, what_if: &WhatIf) -> Vec<(String, String)> {
    let ambulances = || region.fleet().map(|(_, it)| it).filter(|it| it.is_emergency_ambulance());
    let changed =
        what_if.new_stations.iter().map(|(it, _)| it).chain(what_if.stations.iter().map(|(it, _)| it));
    let mut stations = choices(ambulances().map(|it| &it.base).chain(changed).cloned());
    stations.dedup();
    let stations =
        stations.into_iter().map(|(name, _)| (name.clone(), format!("{name}: all its ambulances")));
    let each = ambulances().map(|it| {
        let hours = if it.day_only { Hours::Day } else { Hours::Always };
        (it.call_sign.to_string(), format!("{} at {}, now {hours}", it.call_sign, it.base))
    });
    [(WhatIf::ALL.into(), "Every emergency ambulance".into())]
        .into_iter()
        .chain(stations)
        .chain(each)
        .collect()
}

/// Draws the hours of one change of roster: buttons for the usual ones, and a field for any others.
fn roster(ui: &mut Ui, whose: &str, hours: &mut String) {
    ui.horizontal(|ui| {
        for (usual, label) in USUAL_HOURS {
            if widgets::toggle(ui, label, hours == usual, Sense::click()).clicked() {
                *hours = usual.into();
            }
        }
        let field = widgets::text_field(hours, ui.scope_id().with("hours")).char_limit(20);
        ui.add(field).accessible_name(format!("Hours of {whose}"));
    });
    match hours.parse::<Hours>() {
        Ok(hours) => widgets::aside(ui, &format!("On duty {hours}. Or type hours, like 10-22.")),
        Err(why) => _ = ui.label(widgets::strong(format!("⚠  {why}."), SMALL)),
    }
}

/// Draws one change under its title, and returns whether it is to be kept.
fn card(ui: &mut Ui, title: &str, fields: impl FnOnce(&mut Ui)) -> bool {
    let mut is_removed = false;
    ui.push_id(title, |ui| {
        widgets::card(ui, palette(ui).raised, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            let remove = |ui: &mut Ui| {
                widgets::compact(ui);
                let button = widgets::button(ui, "Remove", None, false);
                is_removed = button.accessible_name(format!("Remove: {title}")).clicked();
            };
            widgets::split_row(ui, remove, |ui| _ = ui.label(widgets::strong(title, BODY)));
            fields(ui);
        });
    });
    !is_removed
}

fn number<N: egui::emath::Numeric>(ui: &mut Ui, name: &str, value: &mut N, range: RangeInclusive<N>) {
    ui.weak(name);
    ui.add(DragValue::new(value).range(range).speed(0.2)).accessible_name(name);
    ui.add_space(GAP);
}

/// Draws a slider with a `label` beside it. `name` is its accessible name.
fn slider<N: egui::emath::Numeric>(
    ui: &mut Ui,
    label: &str,
    name: &str,
    value: &mut N,
    range: RangeInclusive<N>,
    unit: &str,
) {
    ui.horizontal(|ui| {
        widgets::name_cell(ui, label, 88.0);
        ui.spacing_mut().slider_width = 145.0;
        ui.visuals_mut().widgets.inactive.bg_fill = palette(ui).edge;
        ui.add(egui::Slider::new(value, range).suffix(unit)).accessible_name(name);
    });
}
