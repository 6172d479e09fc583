//! A shelf of scenarios, with the briefing of the one that is chosen and the way into it.

mod pack;
mod shift;

use std::path::PathBuf;

use dispatch_engine::room::Role;
use dispatch_engine::room::state::Mode;
use dispatch_engine::scenario::{Demand, SCENARIOS, Scenario, Shelf};
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::files::profiles::Profile;
use dispatch_exercise::files::{DataFolder, FileError, scenarios};
use dispatch_exercise::lessons::Lesson;
use dispatch_exercise::session::{Shift, Start};
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::Named;
use egui::{Align, RichText, Sense, Ui};

use self::pack::PackSaver;
use crate::request::Request;
use crate::task::Task;
use crate::theme::{BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets::file_field::{FileField, dropped_file};
use crate::widgets::paint_text;
use crate::{theme, widgets};

/// The seats that one person can take, each with its label.
pub const SEATS: [(&str, &[Role]); 5] = [
    ("Call-taker", &[Role::CallTaker]),
    ("Dispatcher", &[Role::Dispatcher]),
    ("Both", &[Role::CallTaker, Role::Dispatcher]),
    ("Clinician", &[Role::Clinician]),
    ("Trainer", &[]),
];
const ROW: f32 = 46.0;
const WIDEST: f32 = 1240.0;
const NAME_WIDTH: f32 = 64.0;

/// What a scenario is being chosen for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// To play one from this shelf.
    Play(Shelf),
    /// To host one from any shelf.
    Host,
}

impl Purpose {
    fn title(self) -> &'static str {
        match self {
            Self::Play(shelf) => shelf.label(),
            Self::Host => "Host an exercise",
        }
    }

    fn lists(self, scenario: &Scenario) -> bool {
        match self {
            Self::Play(shelf) => scenario.shelf == shelf,
            // A guided scenario is for one person alone, so it cannot be hosted.
            Self::Host => !scenario.guided,
        }
    }
}

/// The screen for choosing a scenario and starting it.
pub struct Browser {
    purpose: Purpose,
    /// The scenarios in the list, each with its file if it is not bundled.
    entries: Vec<(Scenario, Option<PathBuf>)>,
    highlight: usize,
    start: Option<Start>,
    /// The choices for the chosen scenario, if it is an open shift.
    shift: Option<Shift>,
    problems: Vec<String>,
    file: FileField,
    pack: PackSaver,
    usual: ExerciseInputs,
    opening: Task<Result<(Scenario, PathBuf), FileError>>,
    /// The check of the chosen scenario. If that is sound, its result is the request to start.
    checking: Task<Result<Request, String>>,
}

impl Browser {
    /// Lists the scenarios for `purpose`. It reads the trainer's own files, so call it off the drawing
    /// thread.
    pub fn new(purpose: Purpose, folder: &DataFolder, usual: ExerciseInputs) -> Self {
        let mut entries: Vec<_> =
            SCENARIOS.iter().filter(|it| purpose.lists(it)).map(|it| (it.clone(), None)).collect();
        let mut problems = Vec::new();
        for (path, read) in folder.scenarios() {
            match read {
                Ok(scenario) => entries.extend(purpose.lists(&scenario).then_some((scenario, Some(path)))),
                Err(error) => problems.push(error.to_string()),
            }
        }
        let mut browser = Self {
            purpose,
            entries,
            highlight: 0,
            start: None,
            shift: None,
            problems,
            file: FileField::default(),
            pack: PackSaver::default(),
            usual,
            opening: Task::default(),
            checking: Task::default(),
        };
        browser.choose(0);
        browser
    }

    /// Chooses a scenario, and adds it to the list if it is not there.
    pub fn turn_to(&mut self, scenario: &Scenario, path: Option<PathBuf>) {
        let index = self.entries.iter().position(|(it, _)| it == scenario).unwrap_or(self.entries.len());
        self.entries.extend((index == self.entries.len()).then(|| (scenario.clone(), path)));
        self.choose(index);
    }

    fn choose(&mut self, index: usize) {
        let mode = self.start.as_ref().map(|it| it.mode).unwrap_or_default();
        self.highlight = index;
        self.shift = self.entries.get(index).and_then(|(it, _)| Shift::of(it));
        self.start = self
            .entries
            .get(index)
            .map(|(it, _)| Start { mode: if it.guided { Mode::Practice } else { mode }, ..Start::of(it) });
    }

    /// Starts reading a scenario file, which is chosen once it has been read.
    pub fn take_file(&mut self, ctx: &egui::Context, path: PathBuf) {
        let ExerciseInputs { rules, region, .. } = self.usual.clone();
        self.opening =
            Task::start(ctx, move || Ok((scenarios::load(&path.to_string_lossy(), &rules, &region)?, path)));
    }

    /// Whether a scenario is being read or checked.
    pub fn is_busy(&self) -> bool {
        self.opening.is_running() || self.checking.is_running()
    }

    fn catch_up(&mut self, requests: &mut Vec<Request>) {
        match self.opening.finished() {
            Some(Ok((scenario, path))) => {
                self.problems.clear();
                self.turn_to(&scenario, Some(path));
            }
            Some(Err(error)) => self.problems = vec![error.to_string()],
            None => {}
        }
        match self.checking.finished() {
            Some(Ok(request)) => requests.push(request),
            Some(Err(problem)) => self.problems = vec![problem],
            None => {}
        }
    }

    /// Draws the screen. The scenarios that `profile` has passed are ticked.
    pub fn show(&mut self, ui: &mut Ui, profile: Option<&Profile>, requests: &mut Vec<Request>) {
        self.catch_up(requests);
        let mut highlight = self.highlight;
        let moved = !ui.text_edit_focused() && widgets::arrow_through(ui, &mut highlight, self.entries.len());
        let (mut file, mut chosen) = (dropped_file(ui), moved.then_some(highlight));
        widgets::centred_screen(ui, WIDEST, |ui| {
            requests.extend(widgets::screen_title(ui, self.purpose.title()).then_some(Request::Home));
            let (left, right) = ui.available_rect_before_wrap().split_left_right_at_fraction(0.4);
            widgets::pane(ui, left.with_max_x(left.right() - GAP), |ui| {
                let list = widgets::above_footer(ui, "file", |ui| {
                    file = self.file.open(ui, "A scenario file", &["ron"]).or(file.take());
                });
                chosen = widgets::within(ui, list, |ui| self.list(ui, profile, chosen)).or(chosen);
            });
            if let Some(index) = chosen {
                self.choose(index);
            }
            widgets::pane(ui, right, |ui| self.chosen(ui, requests));
        });
        if let Some(path) = file {
            self.take_file(ui, path);
        }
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

    fn chosen(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        for problem in &self.problems {
            widgets::alert(ui, problem);
        }
        let Some(start) = &mut self.start else {
            let how = "Open a scenario file, or write one from the home screen.";
            return widgets::empty_state(ui, "Nothing here yet", how);
        };
        let mut way_in = None;
        let text = widgets::above_footer(ui, "ways in", |ui| {
            self.pack.show(ui, start, &self.usual);
            ui.separator();
            if let (Some(shift), Some((scenario, _))) = (&mut self.shift, self.entries.get(self.highlight))
                && shift::choices(ui, shift, &self.usual.region)
            {
                start.scenario = shift.applied_to(scenario, &self.usual.region);
            }
            choices(ui, start);
            ui.horizontal_wrapped(|ui| {
                way_in = ways_in(ui, start, self.purpose);
                let assign = widgets::button_if(ui, !start.scenario.guided, "Assign…", None)
                    .on_hover_text("Set it on your own terms, to hand out or to host.");
                requests
                    .extend(assign.clicked().then(|| Request::Assignments(Some(Box::new(start.clone())))));
                let own_file = self.entries.get(self.highlight).and_then(|(_, path)| path.clone());
                if widgets::button(ui, if own_file.is_some() { "Edit" } else { "Edit a copy" }, None, false)
                    .clicked()
                {
                    let copy = || Request::Write(Some(Box::new(start.scenario.clone())));
                    requests.push(own_file.map_or_else(copy, Request::Edit));
                }
                self.pack.button(ui);
            });
        });
        widgets::within(ui, text, |ui| {
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                briefing(ui, &start.scenario);
                lessons_first(ui, &start.scenario, requests);
            });
        });
        if let Some(request) = way_in {
            let (start, ExerciseInputs { rules, region, .. }) = (Box::new(start.clone()), self.usual.clone());
            self.checking = Task::start(ui, move || match start.scenario.problems(&rules, &region).first() {
                Some(problem) => Err(format!("It cannot start: {}.", problem.message)),
                None => Ok(request(start)),
            });
        }
    }
}

/// Draws the Start and Host buttons. Once one is pressed, it returns the function that makes its request.
fn ways_in(ui: &mut Ui, start: &Start, purpose: Purpose) -> Option<fn(Box<Start>) -> Request> {
    ui.spacing_mut().button_padding = egui::vec2(11.0, 7.0);
    let mut button = |label, is_usual: bool| {
        let button = widgets::button(ui, label, is_usual.then_some("Enter"), is_usual);
        if is_usual && widgets::keyboard_is_free(ui) {
            button.request_focus();
        }
        button
    };
    let alone = button("Start", purpose != Purpose::Host);
    let together = button("Host", purpose == Purpose::Host)
        .on_hover_text("One room on several machines. You are the trainer.");
    let class = widgets::button_if(ui, !start.seats.is_empty(), "Host a class", None)
        .on_hover_text("Everyone sits it at once, each in a room of their own, in the seat and mode above.")
        .on_disabled_hover_text("Choose the seat that the class takes");
    if alone.clicked() {
        Some(Request::Start)
    } else if together.clicked() {
        Some(|start| Request::Host(start, false))
    } else {
        class.clicked().then_some(|start| Request::Host(start, true))
    }
}

fn length(scenario: &Scenario) -> String {
    match scenario.minutes() {
        0 => "No set end".into(),
        minutes => format!("{minutes} min"),
    }
}

/// Draws a scenario's title, warning, briefing and objectives.
fn briefing(ui: &mut Ui, scenario: &Scenario) {
    ui.label(widgets::strong(&scenario.title, theme::DISPLAY - 6.0));
    let rules = scenario.rules.as_deref().and_then(RuleSet::bundled).map(|it| it.standard().title.clone());
    let region =
        scenario.region.as_deref().and_then(|name| Region::bundled_names().find(|(key, _)| *key == name));
    let incidents = (scenario.incidents() > 1 && scenario.demand == Demand::Off)
        .then(|| format!("{} incidents", scenario.incidents()));
    let facts = [Some(length(scenario)), incidents, region.map(|(_, name)| name.into()), rules];
    ui.weak(facts.into_iter().flatten().collect::<Vec<_>>().join("  ·  "));
    if let Some(it) = &scenario.warning {
        widgets::alert(
            ui,
            &format!("{it} You can stop at any time from the menu, and it will not be marked."),
        );
    }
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

/// Offers the lessons that a scenario of the course rests on.
fn lessons_first(ui: &mut Ui, scenario: &Scenario, requests: &mut Vec<Request>) {
    if scenario.shelf != Shelf::Course || Lesson::before(scenario).next().is_none() {
        return;
    }
    ui.add_space(2.0 * GAP);
    ui.label(widgets::caption("Lessons to read first"));
    ui.horizontal_wrapped(|ui| {
        for lesson in Lesson::before(scenario) {
            if widgets::button(ui, &lesson.title, None, false).clicked() {
                requests.push(Request::Lessons(Some(lesson)));
            }
        }
    });
}

fn choices(ui: &mut Ui, start: &mut Start) {
    ui.add_enabled_ui(!start.scenario.guided, |ui| {
        ui.horizontal(|ui| {
            widgets::name_cell(ui, "Your seat", NAME_WIDTH);
            for (label, seats) in SEATS {
                if widgets::toggle(ui, label, start.seats == seats, Sense::click()).clicked() {
                    start.seats = seats.to_vec();
                }
            }
            match start.seats[..] {
                [] => widgets::aside(ui, "Colleagues work both desks."),
                [Role::Clinician] => {}
                [_] => widgets::aside(ui, "A colleague takes the other."),
                _ => {}
            }
        });
        start.mode = if start.seats.is_empty() { Mode::Practice } else { start.mode };
        ui.add_enabled_ui(!start.seats.is_empty(), |ui| {
            ui.horizontal(|ui| {
                widgets::name_cell(ui, "Mode", NAME_WIDTH);
                widgets::choose(ui, &mut start.mode);
                widgets::aside(
                    ui,
                    match start.mode {
                        Mode::Practice => "With hints and recommendations. You can pause.",
                        Mode::Assessment => "No hints, no recommendations and no pause.",
                    },
                );
            });
        });
    });
}
