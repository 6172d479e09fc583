//! The scenario editor. `docs/reference/scenarios.md` describes it.

mod bars;
mod briefing;
mod caller;
mod callers;
mod cue;
mod document;
mod files;
mod form;
mod log_reader;
mod patient;
mod search;
mod selection;
mod timeline;

use std::path::Path;
use std::sync::Arc;

use dispatch_engine::room::Role;
use dispatch_engine::room::state::Inject;
use dispatch_engine::scenario::{Problem, Scenario, Shelf};
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::call_log::LogUse;
use dispatch_exercise::files::drafts::{Draft, Unsaved};
use dispatch_exercise::session::Start;
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::time::Span;
use egui::{Key, Rect, Ui};

pub use self::bars::trial_bar;
use self::callers::Asked;
use self::document::Document;
use self::files::{Files, Next};
pub(super) use self::log_reader::LogReader;
pub(super) use self::search::search;
use self::selection::Selection;
use crate::request::Request;
use crate::task::Task;
use crate::theme::GAP;
use crate::widgets;
use crate::widgets::file_field::dropped_file;

const WIDEST: f32 = 1500.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Page {
    #[default]
    Briefing,
    Timeline,
    Callers,
    Open,
    SaveAs,
    CallLog,
}

/// Where the writer is looking.
#[derive(Clone, Copy, Debug, Default)]
struct View {
    page: Page,
    cue: Selection,
    caller: Selection,
}

/// What a scenario is checked against and played under.
#[derive(Clone)]
pub(super) struct EditorContext {
    pub rules: Arc<RuleSet>,
    pub region: Arc<Region>,
}

/// The scenario editor's screen.
pub struct Editor {
    folder: DataFolder,
    /// The rules and the region for a scenario that names none of its own.
    usual: EditorContext,
    document: Document,
    view: View,
    files: Files,
    log: LogReader,
    problems: Vec<Problem>,
    checking: Task<Vec<Problem>>,
    is_unchecked: bool,
    trying: Task<Result<Start, String>>,
    trouble: Option<String>,
    /// Whether the writer has been told that no draft could be kept of the latest change.
    is_warned: bool,
    /// Whether a field or a list had the keyboard in the last frame, so that Escape was meant for it.
    ///
    /// By the time that Escape is seen here, egui has already made them let go.
    was_busy: bool,
}

fn blank() -> Scenario {
    let (seats, lasts) = (vec![Role::CallTaker, Role::Dispatcher], Some(Span::minutes(30)));
    Scenario { format: Scenario::FORMAT, seats, lasts, ..Scenario::default() }
}

fn copy_of(original: Scenario) -> Scenario {
    let shelf = if original.shelf == Shelf::Free { Shelf::Course } else { original.shelf };
    Scenario { name: "".into(), title: format!("{} (copy)", original.title), shelf, ..original }
}

impl View {
    fn go_back_to(&mut self, earlier: Self) {
        self.page = earlier.page;
        for (now, then) in [(&mut self.cue, earlier.cue), (&mut self.caller, earlier.caller)] {
            now.follow(then.index);
        }
    }
}

impl Editor {
    /// Opens the editor on a copy of `original`, or on a blank scenario.
    pub fn new(
        ctx: &egui::Context,
        folder: &DataFolder,
        (rules, region): (Arc<RuleSet>, Arc<Region>),
        original: Option<Scenario>,
    ) -> Self {
        let mut files = Files::default();
        files.list(ctx, folder);
        Self {
            folder: folder.clone(),
            usual: EditorContext { rules, region },
            document: Document::clean(original.map_or_else(blank, copy_of).into(), folder),
            view: View::default(),
            files,
            log: LogReader::new(LogUse::Scenario),
            problems: Vec::new(),
            checking: Task::default(),
            is_unchecked: true,
            trying: Task::default(),
            trouble: None,
            is_warned: false,
            was_busy: false,
        }
    }

    /// Draws the editor, and takes in the results of its background work.
    pub fn show(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        self.collect_files(ui, requests);
        self.problems = self.checking.finished().unwrap_or(std::mem::take(&mut self.problems));
        match self.trying.finished() {
            Some(Ok(start)) => requests.push(Request::Start(Box::new(start))),
            Some(Err(why)) => self.trouble = Some(why),
            None => {}
        }
        self.take_dropped_file(ui);
        let (view, mut leaves) = (self.view, !self.was_busy && widgets::take_key(ui, Key::Escape));
        widgets::centred_screen(ui, WIDEST, |ui| {
            leaves |= self.top_bar(ui);
            self.tabs(ui);
            let failure =
                self.document.draft.failure().map(|it| format!("No draft can be kept, so save often. {it}"));
            if let Some(it) = &self.trouble.clone().or(failure) {
                widgets::alert(ui, it);
            }
            if let Some(name) = self.document.kept_copy.as_deref().and_then(Path::file_name) {
                let name = name.display();
                ui.label(format!("The old file is kept beside it as {name}."));
            }
            // The other pages need the room.
            if matches!(self.view.page, Page::Briefing | Page::Open) {
                self.offer_drafts(ui);
            }
            self.page(ui, ui.available_rect_before_wrap());
        });
        self.after_changes(ui, view);
        if leaves {
            self.let_go_for(ui, Next::Home);
        }
    }

    fn take_dropped_file(&mut self, ui: &Ui) {
        let Some(path) = dropped_file(ui) else { return };
        if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("ron")) {
            return self.open(ui, path);
        }
        self.view.page = Page::CallLog;
        self.log.load(ui, path, &self.usual);
    }

    fn page(&mut self, ui: &mut Ui, room: Rect) {
        let (body, foot) = room.split_top_bottom_at_y(room.bottom() - self.problems_height());
        let (body, scenario) = (body.with_max_y(body.bottom() - GAP), &mut self.document.scenario);
        let context = EditorContext {
            rules: scenario
                .rules
                .as_deref()
                .and_then(RuleSet::bundled)
                .unwrap_or(Arc::clone(&self.usual.rules)),
            region: scenario
                .region
                .as_deref()
                .and_then(Region::bundled)
                .unwrap_or(Arc::clone(&self.usual.region)),
        };
        match self.view.page {
            Page::Briefing => {
                let (left, right) = body.split_left_right_at_fraction(0.52);
                widgets::pane(ui, left.with_max_x(left.right() - GAP), |ui| {
                    form::scrolling(ui, |ui| briefing::words(ui, scenario))
                });
                widgets::pane(ui, right, |ui| form::scrolling(ui, |ui| briefing::settings(ui, scenario)));
            }
            Page::Timeline => {
                timeline::show(ui, body, scenario, &mut self.view.cue, &context, &self.problems)
            }
            Page::Callers => {
                let asked =
                    callers::show(ui, body, scenario, &mut self.view.caller, &context, &self.problems);
                if let Some(asked) = asked {
                    self.grant(ui, &asked);
                }
            }
            Page::Open => return widgets::pane(ui, room, |ui| self.open_page(ui)),
            Page::SaveAs => widgets::pane(ui, body, |ui| self.save_as_page(ui)),
            Page::CallLog => return self.log_page(ui, room),
        }
        widgets::pane(ui, foot, |ui| self.problem_list(ui));
    }

    fn log_page(&mut self, ui: &mut Ui, room: Rect) {
        let Some(scenario) = self.log.show(ui, room, &self.usual).and_then(|it| it.scenario.clone()) else {
            return;
        };
        let document = Document::unsaved(Draft::new(&self.folder), Unsaved::from(scenario));
        self.let_go_for(ui, Next::FromLog(Box::new(document)));
    }

    fn grant(&mut self, ctx: &egui::Context, asked: &Asked) {
        let scenario = &mut self.document.scenario;
        let Some(caller) = scenario.callers.get(self.view.caller.index) else { return };
        match asked {
            Asked::Try => {
                let trial = scenario.trial_of(caller);
                self.try_out(ctx, trial);
            }
            Asked::AddToTimeline => {
                let inject = Inject::Call { caller: Some(caller.id.clone()), place: None, interrupts: false };
                self.view.cue.choose(timeline::add(&mut scenario.timeline, None, inject));
                self.view.page = Page::Timeline;
            }
        }
    }

    fn try_out(&mut self, ctx: &egui::Context, mut scenario: Scenario) {
        let EditorContext { rules, region } = self.usual.clone();
        self.trouble = None;
        // A trial does not need a title yet.
        scenario.title = files::title_or_none(&scenario.title).into();
        self.trying = Task::start(ctx, move || match scenario.problems(&rules, &region).first() {
            Some(problem) => Err(format!("It cannot be tried yet: {}.", problem.message)),
            None => Ok(Start::of(&scenario)),
        });
    }

    fn changed(&mut self) {
        (self.is_unchecked, self.is_warned, self.trouble) = (true, false, None);
    }

    /// Records this frame's changes and starts checking them. `view` is as it was before the changes.
    fn after_changes(&mut self, ui: &Ui, view: View) {
        let has_list_open = egui::Popup::is_any_open(ui);
        self.was_busy = has_list_open || ui.text_edit_focused();
        let field = ui.memory(|memory| memory.focused()).filter(|_| ui.text_edit_focused() && !has_list_open);
        if self.document.notice_change(view, field, ui.input(|input| input.time)) {
            self.changed();
            ui.request_repaint();
            // By then it is known whether the draft could be written.
            ui.request_repaint_after_secs(1.0);
        }
        // One check at a time, however fast the typing and however long the timeline.
        if !self.checking.is_running() && std::mem::take(&mut self.is_unchecked) {
            let (scenario, EditorContext { rules, region }) =
                (self.document.scenario.clone(), self.usual.clone());
            self.checking = Task::start(ui, move || scenario.problems(&rules, &region));
        }
    }
}
