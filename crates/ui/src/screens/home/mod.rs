//! The first screen: start, resume, or look back at an exercise.

mod region_chooser;

use std::path::PathBuf;
use std::sync::Arc;

use dispatch_engine::scenario::{Scenario, Shelf};
use dispatch_exercise::commands::Verb;
use dispatch_exercise::files::assignments::Assignment;
use dispatch_exercise::files::{DataFolder, FileError, Saved, regions, scenarios};
use dispatch_exercise::session::Start;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use egui::{Align, RichText, Role, Sense, Ui, WidgetInfo, vec2};

use self::region_chooser::RegionChooser;
use crate::request::Request;
use crate::screens::progress::{TraineeChooser, Trainees};
use crate::task::Task;
use crate::theme::{BODY, GAP, SMALL, TITLE, bold, palette, regular};
use crate::widgets::file_field::{FileField, dropped_file};
use crate::widgets::{Cells, choose_rule_set, paint_text};
use crate::{theme, widgets};

const WIDTH: f32 = 1280.0;
/// From this width up, the choosers share a line and the ways in take two rows.
const WIDE: f32 = 1160.0;
/// How many earlier exercises are listed at first.
const MAX_RECENT: usize = 4;
/// How many earlier exercises are listed after Show more.
const MAX_LISTED: usize = 100;

/// The home screen.
pub struct Home {
    folder: DataFolder,
    recent: Vec<Saved>,
    /// Whether `recent` may leave some out.
    has_more: bool,
    more: Task<Vec<Saved>>,
    problems: Vec<String>,
    /// A hosted exercise that was not finished, with its title.
    hosting: Option<(PathBuf, String)>,
    library: Vec<Arc<RuleSet>>,
    listing: Task<(Vec<Arc<RuleSet>>, Vec<FileError>)>,
    dropped: Task<Request>,
    journal: FileField,
    regions: RegionChooser,
    trainee: TraineeChooser,
}

impl Home {
    /// Makes the screen. It reads the two ends of the latest journals, so call it off the drawing thread.
    pub fn new(ctx: &egui::Context, folder: &DataFolder, problem: Option<String>) -> Box<Self> {
        let (mut recent, hosting, to_list) =
            (folder.recent(MAX_RECENT + 1), folder.interrupted_hosting(), folder.clone());
        let has_more = recent.len() > MAX_RECENT;
        recent.truncate(MAX_RECENT);
        let listing = Task::start(ctx, move || to_list.rule_sets());
        Box::new(Self {
            folder: folder.clone(),
            recent,
            has_more,
            more: Task::default(),
            problems: problem.into_iter().collect(),
            library: Vec::new(),
            hosting,
            listing,
            dropped: Task::default(),
            journal: FileField::default(),
            regions: RegionChooser::default(),
            trainee: TraineeChooser::default(),
        })
    }

    /// Draws the screen, and opens any file that is dropped on it.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        rules: &RuleSet,
        region: &Arc<Region>,
        trainees: &mut Trainees,
        verbs: &[Verb],
        requests: &mut Vec<Request>,
    ) {
        if let Some((library, problems)) = self.listing.finished() {
            self.library = library;
            trainees.refresh();
            self.problems.extend(problems.iter().map(ToString::to_string));
        }
        if verbs.contains(&Verb::Answer) {
            requests.push(free_play());
        }
        requests.extend(self.dropped.finished());
        let takes_files = !self.listing.is_running() && !self.regions.takes_dropped_files();
        if let Some(path) = dropped_file(ui).filter(|_| takes_files) {
            let library = self.library.clone();
            self.dropped = Task::start(ui, move || request_to_open(path, library));
        }
        widgets::page(ui, WIDTH, |ui| {
            ui.add_space(((ui.available_height() - 700.0) / 2.0).max(0.0));
            self.masthead(ui, rules, region, trainees, requests);
            for problem in &self.problems {
                widgets::alert(ui, problem);
            }
            self.ways_in(ui, requests);
            ui.add_space(GAP);
            self.earlier(ui, requests);
        });
    }

    fn masthead(
        &mut self,
        ui: &mut Ui,
        rules: &RuleSet,
        region: &Arc<Region>,
        trainees: &mut Trainees,
        requests: &mut Vec<Request>,
    ) {
        let buttons = |ui: &mut Ui| {
            for (verb, request) in [(Verb::Settings, Request::Settings), (Verb::Help, Request::Help)] {
                requests.extend(widgets::verb_button(ui, verb, false).clicked().then_some(request));
            }
        };
        widgets::split_row(ui, buttons, |ui| _ = ui.label(widgets::strong(TITLE, theme::DISPLAY)));
        ui.weak(
            "Learn to take 112 calls and dispatch ambulances, by Ireland's PHECC Priority Dispatch Standard.",
        );
        ui.add_space(GAP);
        let is_wide = ui.available_width() >= WIDE;
        ui.horizontal(|ui| {
            ui.label("Rules");
            requests.extend(
                choose_rule_set(ui, "Rule set", &rules.describe(), &self.library).map(Request::UseRules),
            );
            self.regions.drop_down(ui, region, requests);
            if is_wide {
                self.trainee.drop_down(ui, trainees);
            }
        });
        if !is_wide {
            ui.horizontal(|ui| self.trainee.drop_down(ui, trainees));
        }
        self.trainee.below(ui, trainees);
        requests.extend(self.regions.own_files(ui, region));
        ui.horizontal(|ui| rules.priorities().for_each(|priority| widgets::chip(ui, rules, priority)));
        ui.add_space(GAP);
    }

    fn ways_in(&self, ui: &mut Ui, requests: &mut Vec<Request>) {
        if let Some((file, title)) = &self.hosting {
            let detail = format!("{title}. The seats come back by themselves.");
            requests.extend(
                big_button(ui, "Resume hosting", &detail).then(|| Request::ResumeHosting(file.clone())),
            );
        } else if let Some(saved) = self.recent.first().filter(|saved| !saved.finished) {
            let detail = format!(
                "{}, {} in. Last used {}.",
                saved.title,
                saved.reached.elapsed().clock(),
                last_used(saved)
            );
            requests.extend(big_button(ui, "Resume", &detail).then(|| Request::Open(saved.path.clone())));
        }
        let shelf = |shelf| Request::Browse(shelf, None);
        let first = |name| Request::Browse(Shelf::First, Scenario::bundled(name).cloned().map(Box::new));
        ui.label(widgets::caption("Practise"));
        grid(
            ui,
            requests,
            &[
                ("Your first call", "Five minutes, with a coach.", &|| first("first-call")),
                ("Your first dispatch", "Five minutes, with a coach.", &|| first("first-dispatch")),
                ("The course", "Scenarios from easy to hard.", &|| shelf(Shelf::Course)),
                ("Drills", "Ten quick questions.", &|| Request::Drill(None)),
                ("Shifts", "Calls keep coming.", &|| shelf(Shelf::Shift)),
                ("Free play", "A colleague plays the caller.", &free_play),
                ("Homework", "Sit an assignment.", &|| Request::Homework(None)),
                ("Join", "Sit in a trainer's exercise.", &|| Request::Join),
                ("Progress", "Results, and what to do next.", &|| Request::Progress),
            ],
        );
        ui.add_space(GAP);
        ui.label(widgets::caption("Teach"));
        if self.listing.is_running() {
            return;
        }
        grid(
            ui,
            requests,
            &[
                ("Tabletop", "For a room and a projector.", &|| shelf(Shelf::Tabletop)),
                ("Host an exercise", "One room, on several machines.", &|| Request::BrowseToHost),
                ("Write a scenario", "Your own callers, timeline or call log.", &|| Request::Write(None)),
                ("Assignments", "Set an assessment, or host one.", &|| Request::Assignments(None)),
                ("Class", "Check and mark their homework.", &|| Request::Class(None)),
                ("Cohort", "Who has passed what, and sign-off.", &|| Request::Cohorts),
                ("What if", "Try a station, a roster or a closure.", &|| {
                    Request::WhatIf(self.library.clone())
                }),
                ("Dispatch tables", "Search, edit, import and review.", &|| {
                    Request::Tables(self.library.clone(), None)
                }),
                ("Your own streets", "Import a map from OpenStreetMap.", &|| Request::Import(None)),
            ],
        );
    }

    fn earlier(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        if let Some(all) = self.more.finished() {
            self.recent = all;
        }
        ui.label(widgets::caption("Earlier exercises"));
        if self.recent.is_empty() {
            ui.label(RichText::new("Each exercise is saved as it happens, and will be listed here.").weak());
        }
        for saved in &self.recent {
            let state = if saved.finished { "See the figures" } else { "Carry on" };
            let label =
                format!("{}    {}    {}", last_used(saved), saved.title, saved.reached.elapsed().clock());
            let row = egui::Button::new(label)
                .right_text(widgets::quiet(state))
                .min_size(vec2(ui.available_width(), 0.0));
            if ui.add(row.frame_when_inactive(false)).clicked() {
                requests.push(Request::Open(saved.path.clone()));
            }
        }
        ui.horizontal(|ui| {
            if self.has_more && widgets::button(ui, "Show more", None, false).clicked() {
                let folder = self.folder.clone();
                (self.has_more, self.more) = (false, Task::start(ui, move || folder.recent(MAX_LISTED)));
            }
            ui.vertical(|ui| {
                requests.extend(self.journal.open(ui, "Another journal", &["journal"]).map(Request::Open));
            });
        });
    }
}

/// The request that opens a dropped file. It may read the file, so call it off the drawing thread.
fn request_to_open(path: PathBuf, library: Vec<Arc<RuleSet>>) -> Request {
    if path.extension().is_some_and(|it| it == "journal") {
        Request::Open(path)
    } else if path.extension().is_some_and(|it| it == Assignment::EXTENSION) {
        Request::Homework(Some(path))
    } else if regions::is_an_extract(&path) {
        Request::Import(Some(path))
    } else if scenarios::is_one(&path) {
        Request::BrowseFile(path)
    } else {
        Request::Tables(library, Some(path))
    }
}

fn free_play() -> Request {
    Request::Start(Box::new(Start::of(Scenario::free_play())))
}

/// A title, a line about it, and what it asks for.
type Way<'a> = (&'a str, &'a str, &'a dyn Fn() -> Request);

fn grid(ui: &mut Ui, requests: &mut Vec<Request>, ways: &[Way<'_>]) {
    let is_wide = ui.available_width() >= WIDE;
    let abreast = if is_wide { ways.len().div_ceil(2) } else { 3 };
    for row in ways.chunks(abreast) {
        ui.columns(if is_wide { row.len() } else { abreast }, |columns| {
            for (ui, (title, about, request)) in columns.iter_mut().zip(row) {
                requests.extend(big_button(ui, title, about).then(request));
            }
        });
    }
}

fn last_used(saved: &Saved) -> String {
    saved.last_used.format("%a %-d %b, %H:%M").to_string()
}

/// Draws one way in, and returns whether it was pressed. The first takes the focus, so Enter gets started.
fn big_button(ui: &mut Ui, title: &str, detail: &str) -> bool {
    let palette = palette(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 58.0), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, title));
    if widgets::keyboard_is_free(ui) {
        response.request_focus();
    }
    let fill = if response.hovered() { palette.raised } else { palette.pane };
    ui.painter().rect(rect, theme::PANE_RADIUS, fill, (1.0, palette.edge), egui::StrokeKind::Inside);
    widgets::focus_ring(ui, &response);
    let cells = Cells(rect.shrink2(vec2(18.0, 6.0)));
    let (mut upper, lower) = cells.lines();
    let used = paint_text(ui, upper.0, Align::Min, title, bold(theme::HEADING), palette.text);
    upper.left(used);
    if widgets::has_focus(ui, response.id) && upper.0.width() >= 32.0 {
        paint_text(ui, upper.0, Align::Max, "Enter", regular(SMALL), palette.quiet);
    }
    paint_text(ui, lower.0, Align::Min, detail, regular(BODY), palette.quiet);
    response.clicked()
}
