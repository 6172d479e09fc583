//! Opening, saving, and taking up work that was left unsaved.

use std::path::PathBuf;
use std::sync::Arc;

use dispatch_engine::scenario::Scenario;
use dispatch_exercise::files::call_log::LogUse;
use dispatch_exercise::files::drafts::LeftDraft;
use dispatch_exercise::files::{DataFolder, FileError};
use dispatch_rules::text::excerpt;
use egui::{Align, Ui};

use super::document::{Document, Saved};
use super::log_reader::LogReader;
use super::{Editor, Page, View};
use crate::request::Request;
use crate::task::Task;
use crate::theme::{BODY, GAP, ROW_HEIGHT, SMALL, bold, palette, regular};
use crate::widgets::file_field::{FileField, Taken, Target};
use crate::widgets::paint_text;
use crate::{theme, widgets};

/// The editor's file work that is under way, and its list of the data folder.
#[derive(Default)]
pub struct Files {
    field: FileField,
    shelf: Listing,
    listing: Task<Listing>,
    opening: Task<Result<Document, FileError>>,
    saving: Task<Result<Result<Saved, FileError>, Taken>>,
    /// The last write of the draft before the document is left, with what comes next and how the write went.
    letting_go: Task<(Next, Result<(), FileError>)>,
    /// A draft whose Discard has been pressed once.
    discarding: Option<PathBuf>,
}

/// What takes the place of the document that is open.
pub(super) enum Next {
    Home,
    Document(Box<Document>),
    FromLog(Box<Document>),
}

/// What the data folder holds.
#[derive(Default)]
struct Listing {
    /// The scenario files, each with its title or with the words that it cannot be read.
    scenarios: Vec<(PathBuf, String)>,
    drafts: Vec<LeftDraft>,
    trouble: Vec<FileError>,
}

impl Listing {
    fn of(folder: &DataFolder) -> Self {
        let titled = |(path, read): (_, Result<Scenario, FileError>)| {
            (path, read.map_or_else(|_| "It cannot be read".into(), |it| title_or_none(&it.title).into()))
        };
        let (drafts, trouble) = folder.drafts();
        Self { scenarios: folder.scenarios().into_iter().map(titled).collect(), drafts, trouble }
    }
}

/// The title, or "Untitled scenario" if it is blank.
pub fn title_or_none(title: &str) -> &str {
    if title.trim().is_empty() { "Untitled scenario" } else { title }
}

impl Drop for Files {
    fn drop(&mut self) {
        // The program must not end while the draft is being written.
        _ = self.letting_go.wait();
    }
}

impl Files {
    /// Whether a save is under way.
    pub fn is_saving(&self) -> bool {
        self.saving.is_running()
    }

    /// Starts listing the scenarios and drafts in the data folder.
    pub fn list(&mut self, ctx: &egui::Context, folder: &DataFolder) {
        let folder = folder.clone();
        self.listing = Task::start(ctx, move || Listing::of(&folder));
    }
}

impl Editor {
    /// Takes in the results of any file work that has finished.
    pub(super) fn collect_files(&mut self, ctx: &egui::Context, requests: &mut Vec<Request>) {
        if let Some((next, kept)) = self.files.letting_go.finished()
            && self.can_let_go(kept)
        {
            self.go_on_to(ctx, next, requests);
        }
        if let Some(listing) = self.files.listing.finished() {
            self.trouble = self.trouble.take().or(listing.trouble.first().map(ToString::to_string));
            self.files.shelf = listing;
        }
        match self.files.saving.finished() {
            Some(Ok(Ok(saved))) => {
                self.document.saved(saved);
                self.view.page = if self.view.page == Page::SaveAs { Page::Briefing } else { self.view.page };
            }
            Some(Ok(Err(error))) => self.trouble = Some(format!("It was not saved. {error}")),
            Some(Err(taken)) => self.files.field.ask_to_replace(taken),
            None => {}
        }
        // The result of a save belongs to the document that is open.
        let is_free = !self.files.is_saving() && !self.is_letting_go();
        match is_free.then(|| self.files.opening.finished()).flatten() {
            Some(Ok(document)) => self.let_go_for(ctx, Next::Document(Box::new(document))),
            Some(Err(error)) => self.trouble = Some(error.to_string()),
            None => {}
        }
    }

    /// Leaves the open document for `next`, once its draft has been brought up to date.
    pub(super) fn let_go_for(&mut self, ctx: &egui::Context, next: Next) {
        if !self.is_letting_go() {
            let draft = Arc::clone(&self.document.draft);
            self.files.letting_go = Task::start(ctx, move || (next, draft.finish()));
        }
    }

    /// Whether the draft is being written before the document is left.
    pub fn is_letting_go(&self) -> bool {
        self.files.letting_go.is_running()
    }

    /// Whether the work is safe in its file or its draft. If not, it says so, and a second try goes ahead.
    fn can_let_go(&mut self, kept: Result<(), FileError>) -> bool {
        let Err(error) = kept else { return true };
        if !self.document.is_unsaved() || std::mem::replace(&mut self.is_warned, true) {
            return true;
        }
        self.trouble = Some(format!(
            "Your changes would be lost. Use Save as, or do that again to give them up. {error}"
        ));
        false
    }

    fn go_on_to(&mut self, ctx: &egui::Context, next: Next, requests: &mut Vec<Request>) {
        match next {
            Next::Home => requests.push(Request::Home),
            Next::Document(document) => self.replace(ctx, *document),
            Next::FromLog(document) => {
                self.replace(ctx, *document);
                (self.view.page, self.log) = (Page::Timeline, LogReader::new(LogUse::Scenario));
            }
        }
    }

    fn replace(&mut self, ctx: &egui::Context, document: Document) {
        (self.document, self.view, self.trouble) = (document, View::default(), None);
        self.files.saving = Task::default();
        self.document.keep_draft();
        self.problems.clear();
        self.changed();
        self.files.list(ctx, &self.folder);
    }

    /// Starts reading a scenario file, which then takes the open document's place.
    pub fn open(&mut self, ctx: &egui::Context, path: PathBuf) {
        let folder = self.folder.clone();
        self.files.opening = Task::start(ctx, move || Document::open(&path, &folder));
    }

    /// Starts saving to `target`, or with `None` to the document's own file.
    pub(super) fn save(&mut self, ctx: &egui::Context, target: Option<Target>) {
        if !self.files.is_saving() {
            self.trouble = None;
            let save = self.document.save(&self.folder);
            self.files.saving = Task::start(ctx, move || target.map(Target::claim).transpose().map(save));
        }
    }

    /// Draws the Save as page.
    pub(super) fn save_as_page(&mut self, ui: &mut Ui) {
        if let Some(target) = self.files.field.save(ui, "Save to", "night-shift.ron") {
            self.save(ui, Some(target));
        }
        let folder = self.folder.scenarios_path();
        ui.label(widgets::quiet(format!(
            "The home screen lists the scenarios that are in {}.",
            folder.display()
        )));
    }

    /// Draws the Open page: a field for a path, and the writer's own scenarios.
    pub(super) fn open_page(&mut self, ui: &mut Ui) {
        let mut chosen = self.files.field.open(ui, "Scenario to open", &["ron"]);
        ui.add_space(GAP);
        ui.label(widgets::caption("Your scenarios"));
        let (scenarios, palette) = (&self.files.shelf.scenarios, palette(ui));
        if scenarios.is_empty() {
            ui.weak("Those that you save will be listed here.");
        }
        widgets::scrolling_rows(ui, "yours", ROW_HEIGHT, scenarios.len(), None, |ui, index| {
            let (path, title) = &scenarios[index];
            let (row, mut cells) =
                widgets::list_row(ui, ui.scope_id().with(index), ROW_HEIGHT, false, || {
                    format!("Open {title}")
                });
            let file = path.file_name().unwrap_or_default().display();
            paint_text(ui, cells.right(320.0), Align::Max, file, regular(SMALL), palette.quiet);
            paint_text(ui, cells.0, Align::Min, title, bold(BODY), palette.text);
            chosen = chosen.take().or(row.clicked().then(|| path.clone()));
        });
        if let Some(path) = chosen {
            self.open(ui, path);
        }
    }

    /// Offers the work that was left unsaved: the latest on the first page, and all of it on the Open page.
    pub(super) fn offer_drafts(&mut self, ui: &mut Ui) {
        let (drafts, shows_all) = (self.files.shelf.drafts.clone(), self.view.page == Page::Open);
        let more = match drafts.len() {
            all @ 2.. if !shows_all => format!(" Open… has {} more.", all - 1),
            _ => String::new(),
        };
        if !drafts.is_empty() {
            egui::ScrollArea::vertical().id_salt("drafts").max_height(5.5 * theme::ROW_HEIGHT).show(
                ui,
                |ui| {
                    for draft in drafts.into_iter().take(if shows_all { usize::MAX } else { 1 }) {
                        widgets::card(ui, palette(ui).raised, |ui| self.offer(ui, draft, &more));
                    }
                },
            );
        }
    }

    fn offer(&mut self, ui: &mut Ui, draft: LeftDraft, more: &str) {
        let title = excerpt(title_or_none(&draft.title));
        let is_sure = self.files.discarding.as_ref() == Some(&draft.path);
        let (mut carries_on, mut discards) = (false, false);
        let buttons = |ui: &mut Ui| {
            let mut button = |label| {
                widgets::button(ui, label, None, false).accessible_name(format!("{label}: {title}")).clicked()
            };
            discards = button(if is_sure { "Discard for good" } else { "Discard" });
            carries_on = button("Carry on");
        };
        let text = format!("Unsaved work: {title}, from {}.{more}", draft.changed.format("%a %-d %b, %H:%M"));
        widgets::split_row(ui, buttons, |ui| _ = ui.label(text));
        if carries_on {
            self.files.opening =
                Task::start(ui, move || draft.take_up().map(|(draft, it)| Document::unsaved(draft, it)));
        } else if discards && is_sure {
            let folder = self.folder.clone();
            self.files.listing = Task::start(ui, move || {
                let failure = draft.discard().err();
                let mut listing = Listing::of(&folder);
                listing.trouble.extend(failure);
                listing
            });
        } else if discards {
            self.files.discarding = Some(draft.path);
        }
    }
}
