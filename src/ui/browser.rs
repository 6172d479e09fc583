//! A shelf of scenarios, with the briefing of the one that is chosen and the way into it.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Align, RichText, Sense, Ui};

use super::app::Request;
use super::file_field::{FileField, dropped_file};
use super::pack::PackSaver;
use super::theme::{self, BODY, GAP, SMALL, bold, palette, regular};
use super::widgets::{self, paint_text};
use crate::centre::{Mode, Role};
use crate::exercise::Start;
use crate::region::Region;
use crate::rules::rule_set::RuleSet;
use crate::rules::text::Named;
use crate::scenario::{SCENARIOS, Scenario, Shelf};
use crate::store::profiles::Profile;
use crate::store::{DataFolder, scenarios};

const SEATS: [(&str, &[Role]); 4] = [
    ("Call-taker", &[Role::CallTaker]),
    ("Dispatcher", &[Role::Dispatcher]),
    ("Both", &[Role::CallTaker, Role::Dispatcher]),
    ("Trainer", &[]),
];
const ROW: f32 = 46.0;

pub struct Browser {
    title: &'static str,
    /// With its file, if it is not bundled.
    entries: Vec<(Scenario, Option<PathBuf>)>,
    highlight: usize,
    start: Option<Start>,
    problems: Vec<String>,
    file: FileField,
    pack: PackSaver,
    usual: (Arc<RuleSet>, Arc<Region>),
}

impl Browser {
    pub fn new(shelf: Shelf, folder: &DataFolder, rules: Arc<RuleSet>, region: Arc<Region>) -> Self {
        let mut entries: Vec<_> =
            SCENARIOS.iter().filter(|it| it.shelf == shelf).map(|it| (it.clone(), None)).collect();
        let mut problems = Vec::new();
        for (path, read) in folder.scenarios() {
            match read {
                Ok(scenario) => entries.extend((scenario.shelf == shelf).then_some((scenario, Some(path)))),
                Err(error) => problems.push(error.to_string()),
            }
        }
        let mut browser = Self {
            title: shelf.label(),
            entries,
            highlight: 0,
            start: None,
            problems,
            file: FileField::default(),
            pack: PackSaver::default(),
            usual: (rules, region),
        };
        browser.choose(0);
        browser
    }

    /// Adds it to the shelf if it is not there.
    pub fn at(mut self, scenario: &Scenario) -> Self {
        self.turn_to(scenario, None);
        self
    }

    fn turn_to(&mut self, scenario: &Scenario, path: Option<PathBuf>) {
        let index = self.entries.iter().position(|(it, _)| it == scenario).unwrap_or(self.entries.len());
        self.entries.extend((index == self.entries.len()).then(|| (scenario.clone(), path)));
        self.choose(index);
    }

    fn choose(&mut self, index: usize) {
        let mode = self.start.as_ref().map(|it| it.mode).unwrap_or_default();
        self.highlight = index;
        self.start = self
            .entries
            .get(index)
            .map(|(it, _)| Start { mode: if it.guided { Mode::Practice } else { mode }, ..Start::of(it) });
    }

    pub fn take_file(&mut self, path: PathBuf) {
        match scenarios::load(&path.to_string_lossy(), &self.usual.0, &self.usual.1) {
            Ok(scenario) => {
                self.problems.clear();
                self.turn_to(&scenario, Some(path));
            }
            Err(error) => self.problems = vec![error.to_string()],
        }
    }

    pub fn show(&mut self, ui: &mut Ui, profile: Option<&Profile>, requests: &mut Vec<Request>) {
        let is_typing = ui.text_edit_focused();
        let mut highlight = self.highlight;
        let moved = !is_typing && widgets::arrow_through(ui, &mut highlight, self.entries.len());
        dropped_file(ui).into_iter().for_each(|path| self.take_file(path));
        widgets::screen(ui, |ui| {
            let room = ui.max_rect().shrink(GAP);
            let room = egui::Rect::from_center_size(
                room.center(),
                egui::vec2(room.width().min(1240.0), room.height()),
            );
            let (top, rest) = room.split_top_bottom_at_y(room.top() + 44.0);
            widgets::within(ui, top, |ui| {
                requests.extend(widgets::screen_title(ui, self.title).then_some(Request::Home))
            });
            let (left, right) = rest.split_left_right_at_fraction(0.4);
            widgets::pane(ui, left.with_max_x(left.right() - GAP), |ui| {
                let (list, foot) =
                    ui.max_rect().split_top_bottom_at_y(ui.max_rect().bottom() - theme::CONTROL_HEIGHT);
                let clicked = widgets::within(ui, list.with_max_y(list.bottom() - GAP), |ui| {
                    self.list(ui, profile, moved.then_some(highlight))
                });
                clicked.or(moved.then_some(highlight)).into_iter().for_each(|index| self.choose(index));
                widgets::within(ui, foot, |ui| self.file.open(ui, "A scenario file", &["ron"]))
                    .into_iter()
                    .for_each(|path| self.take_file(path));
            });
            widgets::pane(ui, right, |ui| self.briefing(ui, requests));
        });
    }

    fn list(&self, ui: &mut Ui, profile: Option<&Profile>, reveal: Option<usize>) -> Option<usize> {
        let (palette, mut clicked) = (palette(ui), None);
        widgets::scrolling_rows(ui, "scenarios", ROW, self.entries.len(), reveal, |ui, index| {
            let (scenario, path) = &self.entries[index];
            let best = profile.and_then(|it| it.best_pass(scenario));
            let (row, mut cells) =
                widgets::list_row(ui, ui.scope_id().with(index), ROW, index == self.highlight, || {
                    best.map_or(scenario.title.clone(), |best| {
                        format!("{}, passed with {best}", scenario.title)
                    })
                });
            paint_text(ui, cells.left(22.0), Align::Max, index + 1, bold(BODY), palette.quiet);
            let (mut upper, lower) = cells.lines();
            let aside = format!("{}{}", if path.is_some() { "Yours  ·  " } else { "" }, length(scenario));
            let used = paint_text(ui, upper.0, Align::Max, aside, regular(SMALL), palette.quiet);
            upper.right(used);
            if let Some(best) = best {
                paint_text(ui, upper.right(46.0), Align::Max, format!("✓ {best}"), bold(BODY), palette.text);
            }
            paint_text(ui, upper.0, Align::Min, &scenario.title, bold(BODY + 0.5), palette.text);
            paint_text(ui, lower.0, Align::Min, &scenario.about, regular(SMALL), palette.quiet);
            clicked = clicked.or(row.clicked().then_some(index));
        });
        clicked
    }

    fn briefing(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        self.problems.iter().for_each(|problem| widgets::alert(ui, problem));
        let Some(start) = &mut self.start else {
            return widgets::empty_state(
                ui,
                "Nothing here yet",
                "Open a scenario file, or write one from the home screen.",
            );
        };
        let room = ui.available_rect_before_wrap();
        let (text, foot) = room.split_top_bottom_at_y(room.bottom() - 132.0 - self.pack.height());
        widgets::within(ui, text.with_max_y(text.bottom() - GAP), |ui| {
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| briefing(ui, &start.scenario));
        });
        let mut hosts = None;
        let is_chosen = widgets::within(ui, foot, |ui| {
            self.pack.show(ui, start, &self.usual);
            ui.separator();
            choices(ui, start);
            ui.add_space(GAP);
            ui.horizontal(|ui| {
                ui.spacing_mut().button_padding = egui::vec2(14.0, 7.0);
                let button = widgets::button(ui, "Start", Some("Enter"), true);
                if widgets::keyboard_is_free(ui) {
                    button.request_focus();
                }
                for (label, is_a_class, about) in [
("Host", false, "One room on several machines. You are the trainer."),
("Host a class", true, "Everyone sits it at once, each in a room of their own, in the seat and mode chosen above."),
] {
let is_possible = !is_a_class || !start.seats.is_empty();
if widgets::button_if(ui, is_possible, label, None).on_hover_text(about).on_disabled_hover_text("Choose the seat that the class takes").clicked() {
hosts = Some(is_a_class);
}
}
if widgets::button(ui, "Edit a copy", None, false).clicked() {
                    requests.push(Request::Write(Some(Box::new(start.scenario.clone()))));
                }
                self.pack.button(ui);
                button.clicked()
            })
            .inner
        });
        if !is_chosen && hosts.is_none() {
            return;
        }
        match start.scenario.problems(&self.usual.0, &self.usual.1).first() {
            Some(problem) => self.problems = vec![format!("It cannot start: {}.", problem.message)],
            None if let Some(is_a_class) = hosts => {
                requests.push(Request::Host(Box::new(start.clone()), is_a_class))
            }
            None => requests.push(Request::Start(Box::new(start.clone()))),
        }
    }
}

fn length(scenario: &Scenario) -> String {
    match scenario.minutes() {
        0 => "No set end".into(),
        minutes => format!("{minutes} min"),
    }
}

pub fn briefing(ui: &mut Ui, scenario: &Scenario) {
    ui.label(widgets::strong(&scenario.title, theme::DISPLAY - 6.0));
    let rules = scenario.rules.as_deref().and_then(RuleSet::bundled).map(|it| it.standard().title.clone());
    let region =
        scenario.region.as_deref().and_then(|name| Region::bundled_names().find(|(key, _)| *key == name));
    let incidents = (scenario.incidents() > 1).then(|| format!("{} incidents", scenario.incidents()));
    let facts = [Some(length(scenario)), incidents, region.map(|(_, name)| name.into()), rules];
    ui.weak(facts.into_iter().flatten().collect::<Vec<_>>().join("  ·  "));
    scenario.warning.iter().for_each(|it| {
        widgets::alert(
            ui,
            &format!("{it} You can stop at any time from the menu, and it will not be marked."),
        )
    });
    ui.add_space(GAP);
    ui.label(
        RichText::new(if scenario.briefing.is_empty() { &scenario.about } else { &scenario.briefing })
            .size(BODY + 1.5),
    );
    ui.spacing_mut().interact_size.y = 0.0;
    if !scenario.objectives.is_empty() {
        ui.add_space(2.0 * GAP);
        ui.label(widgets::caption("Objectives"));
        widgets::bullets(ui, &scenario.objectives);
    }
    if !scenario.practises.is_empty() {
        ui.add_space(2.0 * GAP);
        ui.label(widgets::caption("It practises"));
        ui.label(scenario.practises.iter().map(|it| it.label()).collect::<Vec<_>>().join("  ·  "));
    }
}

fn choices(ui: &mut Ui, start: &mut Start) {
    let name = |ui: &mut Ui, text: &str| {
        let (_, rect) = ui.allocate_space(egui::vec2(64.0, theme::CONTROL_HEIGHT));
        paint_text(ui, rect, Align::Min, text, regular(BODY), palette(ui).quiet);
    };
    ui.add_enabled_ui(!start.scenario.guided, |ui| {
        ui.horizontal(|ui| {
            name(ui, "Your seat");
            for (label, seats) in SEATS {
                if widgets::toggle(ui, label, start.seats == seats, Sense::click()).clicked() {
                    start.seats = seats.to_vec();
                }
            }
            let others = if start.seats.is_empty() {
                "Colleagues work both desks."
            } else {
                "A colleague takes the other."
            };
            ui.add(
                egui::Label::new(widgets::quiet(if start.seats.len() == 2 { "" } else { others })).truncate(),
            );
        });
        start.mode = if start.seats.is_empty() { Mode::Practice } else { start.mode };
        ui.add_enabled_ui(!start.seats.is_empty(), |ui| {
            ui.horizontal(|ui| {
                name(ui, "Mode");
                for mode in Mode::ALL {
                    if widgets::toggle(ui, mode.label(), start.mode == *mode, Sense::click()).clicked() {
                        start.mode = *mode;
                    }
                }
                let about = [
                    "With hints and recommendations. You can pause.",
                    "No hints, no recommendations and no pause.",
                ];
                ui.add(egui::Label::new(widgets::quiet(about[start.mode as usize])).truncate());
            });
        });
    });
}
