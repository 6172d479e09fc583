//! The home screen's look back: how much of the course is passed, and the latest exercises with their scores.

use dispatch_engine::marking::Verdict;
use dispatch_exercise::files::profiles::{Attempt, Profile};
use dispatch_exercise::files::{DataFolder, Saved};
use dispatch_exercise::progress;
use egui::{Align, Role, Sense, Ui, WidgetInfo, vec2};

use crate::request::Request;
use crate::task::Task;
use crate::theme::{self, BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets::file_field::FileField;
use crate::widgets::{self, Cells, paint_text};

/// How many earlier exercises are listed at first.
const MAX_RECENT: usize = 4;
/// How many earlier exercises are listed after Show more.
const MAX_LISTED: usize = 100;
const ROW: f32 = 42.0;

/// The latest exercises in the data folder.
pub(super) struct Past {
    folder: DataFolder,
    recent: Vec<Saved>,
    /// Whether `recent` may leave some out.
    has_more: bool,
    more: Task<Vec<Saved>>,
    /// The field for a journal from elsewhere, once it has been asked for.
    journal: Option<FileField>,
}

/// When an exercise was last open, in words.
pub(super) fn last_used(saved: &Saved) -> String {
    saved.last_used.format("%a %-d %b, %H:%M").to_string()
}

impl Past {
    /// Reads the two ends of the latest journals.
    pub fn new(folder: &DataFolder) -> Self {
        let mut recent = folder.recent(MAX_RECENT + 1);
        let has_more = recent.len() > MAX_RECENT;
        recent.truncate(MAX_RECENT);
        Self { folder: folder.clone(), recent, has_more, more: Task::default(), journal: None }
    }

    /// The latest exercise, if it was left unfinished.
    pub fn unfinished(&self) -> Option<&Saved> {
        self.recent.first().filter(|it| !it.finished)
    }

    /// Draws the course's bar and the list. An exercise has a score if it is in `history`.
    pub fn show(&mut self, ui: &mut Ui, history: &Profile, requests: &mut Vec<Request>) {
        if let Some(all) = self.more.finished() {
            self.recent = all;
        }
        course(ui, history);
        ui.add_space(GAP);
        ui.label(widgets::caption("Past scores"));
        if self.recent.is_empty() {
            ui.weak("Each exercise is saved as it happens, and will be listed here with its score.");
        }
        let area = egui::ScrollArea::vertical().id_salt("past").max_height(ROW * 6.5);
        area.min_scrolled_height(ROW * 6.5).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for saved in &self.recent {
                let is_its = |it: &&Attempt| it.journal.file_name() == saved.path.file_name();
                if row(ui, saved, history.exercises.iter().rfind(is_its)) {
                    requests.push(Request::Open(saved.path.clone()));
                }
            }
        });
        ui.horizontal(|ui| {
            requests
                .extend(widgets::button(ui, "Progress", None, false).clicked().then_some(Request::Progress));
            if widgets::button(ui, "Open a journal…", None, false).clicked() {
                self.journal = self.journal.is_none().then(FileField::default);
            }
            if self.has_more && widgets::button(ui, "Show more", None, false).clicked() {
                let folder = self.folder.clone();
                (self.has_more, self.more) = (false, Task::start(ui, move || folder.recent(MAX_LISTED)));
            }
        });
    }

    /// Draws the field for a journal from elsewhere, if it has been asked for.
    pub fn journal_field(&mut self, ui: &mut Ui) -> Option<Request> {
        self.journal.as_mut()?.open(ui, "Another journal", &["journal"]).map(Request::Open)
    }
}

fn course(ui: &mut Ui, history: &Profile) {
    let ((passed, all), palette) = (progress::course_passed(history), palette(ui));
    let words = format!("{passed} of {all} scenarios of the course passed");
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 28.0), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, &words));
    let (text, track) = rect.split_top_bottom_at_y(rect.bottom() - 5.0);
    paint_text(ui, text, Align::Min, &words, regular(BODY), palette.text);
    ui.painter().rect_filled(track, 2, palette.line);
    let done = track.with_max_x(track.left() + track.width() * passed as f32 / all as f32);
    ui.painter().rect_filled(done, 2, palette.text);
}

/// Draws an exercise's row, and returns whether it was pressed.
fn row(ui: &mut Ui, saved: &Saved, attempt: Option<&Attempt>) -> bool {
    let score = attempt.and_then(Attempt::final_score).map(|it| it.to_string()).unwrap_or_default();
    let result = match attempt.map(|it| it.verdict) {
        _ if !saved.finished => "Carry on".into(),
        Some(Verdict::Passed) => "✓ Passed".into(),
        Some(verdict) => verdict.to_string(),
        None => "Not marked".into(),
    };
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::click());
    let name = || format!("{}: {}", saved.title, format!("{score} {result}").trim());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name()));
    let palette = palette(ui);
    if response.hovered() || response.has_focus() {
        ui.painter().rect_filled(rect, theme::RADIUS, palette.raised);
    }
    let (mut upper, lower) = Cells(rect).lines();
    paint_text(ui, upper.right(38.0), Align::Max, &score, bold(theme::LARGE), palette.text);
    paint_text(ui, upper.0, Align::Min, &saved.title, regular(BODY + 0.5), palette.text);
    paint_text(ui, lower.0, Align::Min, last_used(saved), regular(SMALL), palette.quiet);
    paint_text(ui, lower.0, Align::Max, &result, regular(SMALL), palette.quiet);
    response.clicked()
}
