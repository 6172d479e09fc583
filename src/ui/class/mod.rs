//! A class's results, from a folder of their journals.

mod table;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use egui::{Rect, Ui, vec2};

use self::table::Table;
use super::app::Request;
use super::file_field::{FileField, dropped_file};
use super::task::Task;
use super::theme::{self, GAP, SMALL, palette};
use super::widgets;
use crate::debrief::Verdict;
use crate::exercise::class::{Class, Reading};
use crate::rules::text::grouped;
use crate::store::FileError;
use crate::store::homework::MOST_JOURNALS;

const WIDEST: f32 = 1400.0;
const FOLDER: &str = "Folder of journals";

#[derive(Default)]
pub struct ClassScreen {
    folder: FileField,
    reading: Arc<Reading>,
    loading: Task<Result<Class, FileError>>,
    class: Option<Class>,
    table: Table,
    export: FileField,
    exporting: Task<Result<PathBuf, FileError>>,
    exported: Option<PathBuf>,
    pub problem: Option<String>,
}

impl ClassScreen {
    pub fn new(ctx: &egui::Context, folder: Option<PathBuf>) -> Box<Self> {
        let mut screen = Box::<Self>::default();
        folder.into_iter().for_each(|folder| screen.read(ctx, folder));
        screen
    }

    fn read(&mut self, ctx: &egui::Context, folder: PathBuf) {
        self.reading.stop();
        (self.reading, self.problem, self.exported) = Default::default();
        self.folder.show_path(&folder);
        let reading = Arc::clone(&self.reading);
        self.loading = Task::start(ctx, move || Class::read(&folder, &reading));
    }

    fn catch_up(&mut self, ctx: &egui::Context) {
        if let Some(read) = self.loading.finished() {
            self.problem = read.as_ref().err().map(ToString::to_string);
            self.class = read.ok();
            // The arrow keys are now for the table.
            ctx.memory_mut(|memory| memory.stop_text_input());
            self.class.iter_mut().for_each(|class| self.table.sort(class));
        }
        if let Some(exported) = self.exporting.finished() {
            self.problem = exported.as_ref().err().map(|error| format!("The table was not saved. {error}"));
            self.exported = exported.ok();
        }
    }

    pub fn show(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        self.catch_up(ui);
        widgets::screen(ui, |ui| {
            let room = ui.max_rect().shrink(GAP);
            let room = Rect::from_center_size(room.center(), vec2(room.width().min(WIDEST), room.height()));
            widgets::within(ui, room, |ui| {
                requests.extend(widgets::screen_title(ui, "Class").then_some(Request::Home));
                if let Some(folder) = self.folder.open_folder(ui, FOLDER).or(dropped_file(ui)) {
                    self.read(ui, folder);
                }
                if self.class.is_none() && !self.loading.is_running() && widgets::keyboard_is_free(ui) {
                    ui.memory_mut(|memory| memory.request_focus(ui.scope_id().with(FOLDER)));
                }
                self.problem.iter().for_each(|problem| widgets::alert(ui, problem));
                widgets::within(ui, ui.available_rect_before_wrap(), |ui| self.body(ui, requests));
            });
        });
    }

    fn body(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        if self.loading.is_running() {
            ui.request_repaint_after(Duration::from_millis(100));
            return match self.reading.count() {
                (_, 0) => widgets::empty_state(ui, "Looking for journals…", ""),
                (done, all) => widgets::empty_state(ui, "Marking…", &format!("{done} of {all} journals")),
            };
        }
        let Some(class) = &mut self.class else {
            let most = grouped(MOST_JOURNALS as u64);
            let how = format!(
                "Gather your class's journals in one folder, and open it above. It can hold up to {most}, in subfolders or not. Nothing in it is changed."
            );
            return widgets::empty_state(ui, "Everyone's results in one table", &how);
        };
        if class.rows.is_empty() {
            unreadable(ui, class);
            return widgets::empty_state(
                ui,
                "No journal to show",
                "Nothing in that folder or its subfolders can be read as a journal.",
            );
        }
        summary(ui, class);
        unreadable(ui, class);
        let room = ui.available_rect_before_wrap();
        let (rows, foot) = room.split_top_bottom_at_y(room.bottom() - theme::CONTROL_HEIGHT - 24.0);
        if let Some(row) =
            widgets::pane(ui, rows.with_max_y(rows.bottom() - GAP), |ui| self.table.show(ui, class))
        {
            self.problem = None;
            requests.push(Request::LookBack(row.attempt.journal.clone(), Some(row.seat)));
        }
        widgets::within(ui, foot, |ui| {
            if let Some(path) = self.export.save(ui, "Export as CSV or xlsx", "class.xlsx") {
                let class = class.clone();
                self.exported = None;
                self.exporting = Task::start(ui, move || class.export(&path).map(|()| path));
            }
            self.exported
                .iter()
                .for_each(|it| _ = ui.label(widgets::strong(format!("Saved {}", it.display()), SMALL)));
        });
    }
}

impl Drop for ClassScreen {
    fn drop(&mut self) {
        self.reading.stop();
    }
}

fn summary(ui: &mut Ui, class: &Class) {
    let figure = |ui: &mut Ui, caption: &str, title: &str, detail: &str| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        ui.label(widgets::caption(caption));
        ui.label(widgets::strong(title, theme::LARGE));
        ui.label(widgets::quiet(detail));
    };
    let passed = class.rows.iter().filter(|it| it.attempt.verdict == Verdict::Passed).count();
    let weakest = class.weakest_skills();
    widgets::card(ui, palette(ui).pane, |ui| {
        ui.columns(4, |columns| {
            let passes = format!("{passed} of {} passed", class.rows.len());
            figure(&mut columns[0], "Results", &passes, "Click a row for its debrief.");
            if weakest.is_empty() {
                figure(&mut columns[1], "Weakest skill", "None", "No first try has a finding.");
            }
            let captions = ["Weakest skill", "Second weakest", "Third weakest"];
            for ((ui, skill), caption) in columns[1..].iter_mut().zip(&weakest).zip(captions) {
                let detail =
                    format!("{} of {} right ({}%)", skill.right, skill.tested, skill.percent().unwrap_or(0));
                figure(ui, caption, &skill.competence.to_string(), &detail);
            }
        });
    });
}

fn unreadable(ui: &mut Ui, class: &Class) {
    if class.unreadable.is_empty() {
        return;
    }
    widgets::card(ui, palette(ui).raised, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(widgets::strong(
            format!("⚠  Files that could not be read: {}", class.unreadable.len()),
            theme::BODY,
        ));
        egui::ScrollArea::vertical().id_salt("unreadable").max_height(64.0).auto_shrink([false, true]).show(
            ui,
            |ui| {
                for problem in &class.unreadable {
                    ui.label(widgets::quiet(format!(
                        "{}: {}",
                        class.place_of(&problem.path),
                        problem.cause()
                    )));
                }
            },
        );
    });
}
