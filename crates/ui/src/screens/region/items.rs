//! The stations, hospitals and places of a region that is being corrected, and the form for each.

use dispatch_geo::{Hospital, HospitalModel, Lists, Pathway, Region, Site, Station, UnitKind, Vehicle};
use dispatch_rules::terms::Skill;
use dispatch_rules::text::{Named, fold, grouped, list, named};
use egui::{DragValue, Sense, Ui};

use crate::widgets;

/// The most ambulances that the form puts at one station.
const MOST_AMBULANCES: usize = 60;

named! {
    /// One of the lists that can be corrected on the map.
    List { Stations = "station", "Stations"; Hospitals = "hospital", "Hospitals"; Places = "place", "People"; }
}

/// One row of a list, as the map and the list show it.
pub struct Row {
    pub name: String,
    pub detail: String,
    pub site: Site,
}

fn is_at(unit: &Vehicle, station: &Station) -> bool {
    unit.base == station.name && unit.kind != UnitKind::Responders
}

/// The first numbered name that is not `taken`.
fn free_name(numbered: impl Fn(u32) -> String, is_taken: impl Fn(&str) -> bool) -> String {
    (1..).map(numbered).find(|it| !is_taken(&fold(it))).unwrap_or_default()
}

fn add_an_ambulance(fleet: &mut Vec<Vehicle>, Station { name, site }: Station) {
    let call_sign =
        free_name(|it| format!("A{it:02}"), |new| fleet.iter().any(|it| fold(&it.call_sign) == new)).into();
    fleet.push(Vehicle {
        call_sign,
        kind: UnitKind::Ambulance,
        skill: Skill::Paramedic,
        people: 2,
        day_only: false,
        base: name,
        site,
    });
}

/// What keeps some lists from being saved, beyond what any region is checked for.
pub fn problem(lists: &Lists) -> Option<String> {
    let repeated = |mut names: Vec<&String>| {
        names.sort_by_key(|it| fold(it));
        let twice = names
            .array_windows()
            .find(|[a, b]| fold(a) == fold(b))
            .map(|[it, _]| format!("Two are called {it}. Rename one."));
        names.first().filter(|it| fold(it).is_empty()).map(|_| "Each one needs a name.".into()).or(twice)
    };
    let has_none = !lists.fleet.iter().any(Vehicle::is_emergency_ambulance) || lists.stations.is_empty();
    (has_none.then(|| "A region needs a station and an ambulance.".into()))
        .or_else(|| repeated(lists.stations.iter().map(|it| &it.name).collect()))
        .or_else(|| repeated(lists.hospitals.iter().map(|it| &it.name).collect()))
}

impl List {
    /// Its rows.
    pub fn rows(self, lists: &Lists) -> Vec<Row> {
        let row = |name: &String, detail, site| Row { name: name.clone(), detail, site };
        let units =
            |station| format!("Units: {}", lists.fleet.iter().filter(|it| is_at(it, station)).count());
        match self {
            Self::Stations => lists.stations.iter().map(|it| row(&it.name, units(it), it.site)).collect(),
            Self::Hospitals => lists
                .hospitals
                .iter()
                .map(|it| row(&it.name, it.model.label().split(',').take(1).collect(), it.site))
                .collect(),
            Self::Places => {
                lists.places.iter().map(|it| row(&it.name, grouped(it.people.into()), it.site)).collect()
            }
        }
    }

    /// Moves one of its items. A station takes its units with it.
    pub fn move_to(self, lists: &mut Lists, index: usize, site: Site) {
        match self {
            Self::Stations => {
                let station = &mut lists.stations[index];
                lists.fleet.iter_mut().filter(|it| is_at(it, station)).for_each(|it| it.site = site);
                station.site = site;
            }
            Self::Hospitals => lists.hospitals[index].site = site,
            Self::Places => lists.places[index].site = site.of_a_town(lists.places[index].people),
        }
    }

    /// Adds a station with one ambulance, or a hospital for adults, and returns its index.
    pub fn add(self, lists: &mut Lists, region: &Region, site: Site) -> usize {
        let (town, rows) =
            (region.nearest_place(site.point).map_or("New", |it| &region[it].name), self.rows(lists));
        let numbered = |copy| {
            format!("{town} {}{}", self.word(), if copy == 1 { String::new() } else { format!(" {copy}") })
        };
        let name = free_name(numbered, |new| rows.iter().any(|it| fold(&it.name) == new));
        if self == Self::Stations {
            lists.stations.push(Station { name: name.clone(), site });
            add_an_ambulance(&mut lists.fleet, Station { name, site });
        } else {
            let (model, takes) = (HospitalModel::Three, vec![Pathway::Adult]);
            lists.hospitals.push(Hospital {
                name,
                town: town.into(),
                model,
                takes,
                trauma_bypass: false,
                site,
            });
        }
        rows.len()
    }

    /// Removes a station with its units, or a hospital.
    pub fn remove(self, lists: &mut Lists, index: usize) {
        if self == Self::Stations {
            let station = lists.stations.remove(index);
            lists.fleet.retain(|it| !is_at(it, &station));
        } else {
            lists.hospitals.remove(index);
        }
    }

    /// Draws the form for one of its items, and returns whether anything was changed.
    pub fn form(self, ui: &mut Ui, lists: &mut Lists, index: usize) -> bool {
        match self {
            Self::Stations => station(ui, lists, index),
            Self::Hospitals => hospital(ui, &mut lists.hospitals[index]),
            Self::Places => {
                let place = &mut lists.places[index];
                ui.label(widgets::strong(place.with_county(), crate::theme::BODY));
                let changed = figure(
                    ui,
                    "People in and around it",
                    DragValue::new(&mut place.people).range(0..=10_000_000).speed(50),
                );
                ui.label(widgets::quiet("They decide how many calls come from there."));
                changed
            }
        }
    }
}

fn figure(ui: &mut Ui, name: &str, value: DragValue<'_>) -> bool {
    let row = ui.horizontal(|ui| {
        ui.label(name);
        ui.add(value).accessible_name(name).changed()
    });
    row.inner
}

fn name_field(ui: &mut Ui, name: &mut String) -> bool {
    ui.add(widgets::text_field(name, ui.scope_id().with("name")).char_limit(80))
        .accessible_name("Name")
        .changed()
}

fn station(ui: &mut Ui, Lists { stations, fleet, .. }: &mut Lists, index: usize) -> bool {
    let old = stations[index].clone();
    // Two stations can share a name for a moment as one is typed, so its units are known by their site too.
    let is_its_own =
        |unit: &Vehicle, station: &Station| is_at(unit, station) && unit.site.point == station.site.point;
    let is_renamed = name_field(ui, &mut stations[index].name);
    let station = &stations[index];
    fleet.iter_mut().filter(|it| is_its_own(it, &old)).for_each(|it| it.base.clone_from(&station.name));
    let is_counted = |unit: &Vehicle| is_its_own(unit, station) && unit.is_emergency_ambulance();
    let count = fleet.iter().filter(|it| is_counted(it)).count();
    let mut wanted = count;
    figure(
        ui,
        "Emergency ambulances",
        DragValue::new(&mut wanted).range(0..=MOST_AMBULANCES.max(count)).speed(0.1),
    );
    (count..wanted).for_each(|_| add_an_ambulance(fleet, station.clone()));
    for _ in wanted..count {
        if let Some(last) = fleet.iter().rposition(is_counted) {
            fleet.remove(last);
        }
    }
    let call_signs = fleet.iter().filter(|it| is_its_own(it, station)).map(|it| &it.call_sign);
    ui.label(widgets::quiet(list(call_signs, "and")));
    is_renamed || wanted != count
}

fn hospital(ui: &mut Ui, hospital: &mut Hospital) -> bool {
    let mut changed = name_field(ui, &mut hospital.name);
    let models: Vec<String> = HospitalModel::ALL.iter().map(ToString::to_string).collect();
    if let Some(index) = widgets::drop_down(ui, "Model", hospital.model.label(), &models, 220.0) {
        (hospital.model, changed) = (HospitalModel::ALL[index], true);
    }
    ui.horizontal_wrapped(|ui| {
        ui.label("Takes");
        for pathway in Pathway::ALL {
            let takes_it = hospital.takes.contains(pathway);
            if widgets::toggle(ui, pathway.label(), takes_it, Sense::click()).clicked() {
                hospital.takes.retain(|it| it != pathway);
                hospital.takes.extend((!takes_it).then_some(pathway));
                changed = true;
            }
        }
    });
    changed
}
