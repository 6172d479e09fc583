//! The first screen. It leads with one next step, and keeps the other ways in and past scores in sight.

mod past;
mod region_chooser;
mod ways_in;

use std::path::PathBuf;
use std::sync::Arc;

use dispatch_engine::scenario::Shelf;
use dispatch_exercise::commands::Verb;
use dispatch_exercise::files::assignments::Assignment;
use dispatch_exercise::files::profiles::{LONGEST_NAME, Profile};
use dispatch_exercise::files::{DataFolder, FileError, regions, scenarios};
use dispatch_exercise::progress::Suggestion;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use egui::{Align, Key, Label, Layout, RichText, Ui, vec2};

use self::past::Past;
use self::region_chooser::RegionChooser;
use crate::request::Request;
use crate::screens::progress::{TraineeChooser, Trainees};
use crate::task::Task;
use crate::theme::{BODY, GAP, TITLE, palette};
use crate::widgets::choose_rule_set;
use crate::widgets::file_field::dropped_file;
use crate::{theme, widgets};

const WIDTH: f32 = 1280.0;
/// From this width up, the trainee's own column is beside the ways in, and not under them.
const WIDE: f32 = 1100.0;
const SIDE_WIDTH: f32 = 400.0;
/// About how tall the screen is, so that it can be centred in a taller window.
const USUAL_HEIGHT: f32 = 660.0;

/// The home screen.
pub struct Home {
    past: Past,
    problems: Vec<String>,
    /// A hosted exercise that was not finished, with its title.
    hosting: Option<(PathBuf, String)>,
    library: Vec<Arc<RuleSet>>,
    listing: Task<(Vec<Arc<RuleSet>>, Vec<FileError>)>,
    dropped: Task<Request>,
    regions: RegionChooser,
    trainee: TraineeChooser,
    /// The name that a newcomer is typing.
    name: String,
}

/// The one thing that the screen leads with.
struct NextStep {
    title: String,
    reason: String,
    /// The label of its button.
    action: &'static str,
    request: Request,
}

impl Home {
    /// Makes the screen. It reads the two ends of the latest journals, so call it off the drawing thread.
    pub fn new(ctx: &egui::Context, folder: &DataFolder, problem: Option<String>) -> Box<Self> {
        let to_list = folder.clone();
        Box::new(Self {
            past: Past::new(folder),
            problems: problem.into_iter().collect(),
            hosting: folder.interrupted_hosting(),
            library: Vec::new(),
            listing: Task::start(ctx, move || to_list.rule_sets()),
            dropped: Task::default(),
            regions: RegionChooser::default(),
            trainee: TraineeChooser::default(),
            name: String::new(),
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
            requests.push(ways_in::free_play());
        }
        requests.extend(self.dropped.finished());
        let takes_files = !self.listing.is_running() && !self.regions.takes_dropped_files();
        if let Some(path) = dropped_file(ui).filter(|_| takes_files) {
            let library = self.library.clone();
            self.dropped = Task::start(ui, move || request_to_open(path, library));
        }
        widgets::page(ui, WIDTH, |ui| {
            ui.add_space(((ui.available_height() - USUAL_HEIGHT) / 2.5).max(0.0));
            masthead(ui, requests);
            for problem in &self.problems {
                widgets::alert(ui, problem);
            }
            self.for_trainees(ui, trainees, requests);
            ui.scope(|ui| requests.extend(self.past.journal_field(ui)));
            ui.add_space(2.0 * GAP);
            let library = Some(&self.library[..]).filter(|_| !self.listing.is_running());
            ways_in::for_trainers(ui, library, requests);
            ui.add_space(2.0 * GAP);
            self.rules_and_region(ui, rules, region, requests);
        });
    }

    fn for_trainees(&mut self, ui: &mut Ui, trainees: &mut Trainees, requests: &mut Vec<Request>) {
        let step = self.next_step(trainees.history());
        let main = |ui: &mut Ui, requests: &mut Vec<Request>| {
            requests.extend(step.and_then(|it| it.show(ui)));
            ways_in::for_trainees(ui, requests);
        };
        if ui.available_width() < WIDE {
            main(ui, requests);
            return self.own_column(ui, trainees, requests);
        }
        let size = vec2(ui.available_width() - SIDE_WIDTH - GAP, 0.0);
        ui.horizontal_top(|ui| {
            ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| main(ui, requests));
            ui.vertical(|ui| self.own_column(ui, trainees, requests));
        });
    }

    /// Whatever was left unfinished, or else what the trainee's history suggests.
    fn next_step(&self, history: &Profile) -> Option<NextStep> {
        if let Some((file, title)) = &self.hosting {
            return Some(NextStep {
                title: title.clone(),
                reason: "You were hosting this. The seats come back by themselves.".into(),
                action: "Resume hosting",
                request: Request::ResumeHosting(file.clone()),
            });
        }
        if let Some(saved) = self.past.unfinished() {
            return Some(NextStep {
                title: saved.title.clone(),
                reason: format!(
                    "You left this {} in, on {}.",
                    saved.reached.elapsed().clock(),
                    past::last_used(saved)
                ),
                action: "Resume",
                request: Request::Open(saved.path.clone()),
            });
        }
        let Suggestion { activity, reason } = Suggestion::next(history)?;
        Some(NextStep { title: activity.to_string(), reason, action: "Go to it", request: activity.into() })
    }

    /// Draws who the trainee is, and how they have done.
    fn own_column(&mut self, ui: &mut Ui, trainees: &mut Trainees, requests: &mut Vec<Request>) {
        panel(ui, palette(ui).pane, |ui| {
            // The scope is always there, so that the controls after it keep their ids.
            ui.scope(|ui| {
                if trainees.is_nameless() {
                    self.ask_for_a_name(ui, trainees);
                }
            });
            if trainees.has_any() || !trainees.is_nameless() {
                ui.horizontal(|ui| self.trainee.drop_down(ui, trainees));
            }
            self.trainee.below(ui, trainees);
            self.past.show(ui, trainees.history(), requests);
        });
    }

    fn ask_for_a_name(&mut self, ui: &mut Ui, trainees: &mut Trainees) {
        ui.label(widgets::strong("What is your name?", theme::LARGE));
        let id = egui::Id::unique("newcomer's name");
        let (is_entered, mut is_clicked) =
            (widgets::has_focus(ui, id) && widgets::take_key(ui, Key::Enter), false);
        widgets::split_row(
            ui,
            |ui| is_clicked = widgets::button(ui, "That's me", None, false).clicked(),
            |ui| {
                let field = widgets::text_field(&mut self.name, id).char_limit(LONGEST_NAME);
                ui.add(field.hint_text("So that your scores are kept")).accessible_name("Your name");
            },
        );
        if (is_entered || is_clicked) && !trainees.is_busy() {
            trainees.introduce(&std::mem::take(&mut self.name));
        }
    }

    fn rules_and_region(
        &mut self,
        ui: &mut Ui,
        rules: &RuleSet,
        region: &Arc<Region>,
        requests: &mut Vec<Request>,
    ) {
        ui.label(widgets::caption("For shifts, free play and your own scenarios"));
        ui.horizontal(|ui| {
            ui.label("Rules");
            requests.extend(
                choose_rule_set(ui, "Rule set", &rules.describe(), &self.library).map(Request::UseRules),
            );
            self.regions.drop_down(ui, region, requests);
            let others = widgets::button(ui, "Other rule sets", None, false)
                .on_hover_text("Scenarios under the earlier PHECC edition, and under Victoria's grid.");
            requests.extend(others.clicked().then_some(Request::Browse(Shelf::OtherRules, None)));
        });
        requests.extend(self.regions.own_files(ui, region));
    }
}

impl NextStep {
    /// Draws the step, and returns its request if it was taken. Its button has the focus, so Enter takes it.
    fn show(self, ui: &mut Ui) -> Option<Request> {
        let top = ui.cursor().min;
        let is_taken = panel(ui, palette(ui).raised, |ui| {
            ui.label(widgets::caption("Your next step"));
            ui.add(Label::new(widgets::strong(&self.title, theme::DISPLAY - 2.0)).wrap())
                .accessible_name(format!("Next: {}", self.title));
            ui.add(Label::new(RichText::new(&self.reason).size(BODY + 1.0).weak()).wrap());
            ui.add_space(GAP);
            ui.spacing_mut().button_padding = vec2(16.0, 8.0);
            let button = widgets::button(ui, self.action, Some("Enter"), true);
            if widgets::keyboard_is_free(ui) {
                button.request_focus();
            }
            button.clicked()
        });
        // In the light theme its fill is close to the ground's.
        let outline = egui::Rect::from_min_max(top, ui.min_rect().max);
        ui.painter().rect_stroke(outline, theme::RADIUS, (1.0, palette(ui).edge), egui::StrokeKind::Inside);
        is_taken.then_some(self.request)
    }
}

fn masthead(ui: &mut Ui, requests: &mut Vec<Request>) {
    let buttons = |ui: &mut Ui| {
        for (verb, request) in [(Verb::Settings, Request::Settings), (Verb::Help, Request::Help)] {
            requests.extend(widgets::verb_button(ui, verb, false).clicked().then_some(request));
        }
    };
    widgets::split_row(ui, buttons, |ui| _ = ui.label(widgets::strong(TITLE, theme::DISPLAY - 6.0)));
    ui.weak(
        "Learn to take 112 calls and dispatch ambulances, by Ireland's PHECC Priority Dispatch Standard.",
    );
    ui.add_space(GAP);
}

/// Draws `contents` on a card with room around it.
fn panel<R>(ui: &mut Ui, fill: egui::Color32, contents: impl FnOnce(&mut Ui) -> R) -> R {
    widgets::card(ui, fill, |ui| egui::Frame::NONE.inner_margin(8).show(ui, contents).inner)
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
