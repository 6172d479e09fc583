//! A class's results from a folder of their journals: a row for each, and each cohort's standing.

mod cohort;
mod table;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use dispatch_engine::room::Seat;
use dispatch_exercise::class::{Class, CohortTable, Reading};
use dispatch_exercise::files::homework::MAX_JOURNALS;
use dispatch_exercise::files::reports::vetting::Vetting;
use dispatch_exercise::files::{DataFolder, FileError};
use dispatch_rules::text::grouped;
use egui::{Sense, Ui};

use self::cohort::CohortView;
use self::table::Table;
use crate::request::Request;
use crate::task::Task;
use crate::theme::palette;
use crate::widgets::file_field::{FileField, dropped_file};
use crate::widgets::saver::Saver;
use crate::{theme, widgets};

const WIDEST: f32 = 1400.0;
const FOLDER: &str = "Folder of journals";

/// The screen that marks a folder of journals, and shows the results in one table or by cohort.
pub struct ClassScreen {
    data: DataFolder,
    folder: FileField,
    reading: Arc<Reading>,
    loading: Task<Result<(Class, Vec<CohortTable>), FileError>>,
    class: Option<Class>,
    table: Table,
    cohorts: CohortView,
    /// Whether the Cohort tab is open, and not the Results tab.
    pub shows_cohorts: bool,
    export: Saver,
    keeping: Task<Result<usize, FileError>>,
    /// What came of adding the folder to the trainer's records.
    kept: Option<String>,
    /// Whether a ruling has changed a result since the folder was read.
    pub is_stale: bool,
    /// Why the folder or a debrief could not be opened.
    pub problem: Option<String>,
}

impl ClassScreen {
    /// Makes the screen, and starts reading `folder` if one is given.
    pub fn new(ctx: &egui::Context, data: DataFolder, folder: Option<PathBuf>) -> Box<Self> {
        let mut screen = Box::new(Self {
            data,
            folder: FileField::default(),
            reading: Arc::default(),
            loading: Task::default(),
            class: None,
            table: Table::default(),
            cohorts: CohortView::default(),
            shows_cohorts: false,
            export: Saver::default(),
            keeping: Task::default(),
            kept: None,
            is_stale: false,
            problem: None,
        });
        if let Some(folder) = folder {
            screen.read(ctx, folder);
        }
        screen
    }

    /// How one row was checked, with the flags that only show beside the other rows.
    pub fn vetting_of(&self, journal: &Path, seat: Option<Seat>) -> Option<Vetting> {
        let rows = &self.class.as_ref()?.rows;
        let row = rows.iter().find(|it| it.attempt.journal == journal && Some(it.seat) == seat)?;
        Some(row.sheet.vetting.clone())
    }

    fn read(&mut self, ctx: &egui::Context, folder: PathBuf) {
        self.reading.stop();
        (self.reading, self.problem, self.export, self.kept) = Default::default();
        self.folder.show_path(&folder);
        let (reading, data) = (Arc::clone(&self.reading), self.data.clone());
        self.loading = Task::start(ctx, move || {
            let class = Class::read(&folder, &data, &reading)?;
            let cohorts = class.cohorts();
            Ok((class, cohorts))
        });
    }

    fn catch_up(&mut self, ctx: &egui::Context) {
        if let Some(class) = self.class.as_ref().filter(|_| std::mem::take(&mut self.is_stale)) {
            self.read(ctx, class.folder.clone());
        }
        match self.keeping.finished() {
            Some(Ok(new)) => {
                self.kept =
                    Some(format!("Journals added to your records: {new}. Cohort, at home, shows them."))
            }
            Some(Err(error)) => self.problem = Some(format!("They were not all kept. {error}")),
            None => {}
        }
        match self.loading.finished() {
            Some(Ok((mut class, cohorts))) => {
                self.table.sort(&mut class);
                self.cohorts.replace(cohorts);
                self.class = Some(class);
            }
            Some(Err(error)) => (self.class, self.problem) = (None, Some(error.to_string())),
            None => return,
        }
        // The arrow keys are now for the table.
        ctx.memory_mut(|memory| memory.stop_text_input());
    }

    /// Draws the field for the folder, and the results once they have been read.
    pub fn show(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        self.catch_up(ui);
        widgets::centred_screen(ui, WIDEST, |ui| {
            requests.extend(widgets::screen_title(ui, "Class").then_some(Request::Home));
            if let Some(folder) = self.folder.open_folder(ui, FOLDER).or(dropped_file(ui)) {
                self.read(ui, folder);
            }
            if self.class.is_none() && !self.loading.is_running() && widgets::keyboard_is_free(ui) {
                ui.memory_mut(|memory| memory.request_focus(ui.scope_id().with(FOLDER)));
            }
            if let Some(problem) = &self.problem {
                widgets::alert(ui, problem);
            }
            let opened = widgets::within(ui, ui.available_rect_before_wrap(), |ui| self.body(ui));
            if let Some((journal, seat)) = opened {
                self.problem = None;
                requests.push(Request::LookBack(journal, Some(seat)));
            }
        });
    }

    /// Draws all that is under the folder's field, and returns the row whose debrief was asked for.
    fn body(&mut self, ui: &mut Ui) -> Option<(PathBuf, Seat)> {
        if self.loading.is_running() {
            ui.request_repaint_after(Duration::from_millis(100));
            match self.reading.count() {
                (_, 0) => widgets::empty_state(ui, "Looking for journals…", ""),
                (done, all) => widgets::empty_state(ui, "Marking…", &format!("{done} of {all} journals")),
            }
            return None;
        }
        self.tabs(ui);
        let Some(class) = &mut self.class else {
            let most = grouped(MAX_JOURNALS as u64);
            let how = format!(
                "Gather your class's journals in one folder, and open it above. It can hold up to {most}, in \
                 subfolders or not. Each sitting of your assignments is checked and marked on your terms."
            );
            widgets::empty_state(ui, "Everyone's results in one table", &how);
            return None;
        };
        if self.shows_cohorts {
            unreadable(ui, class);
            return self.cohorts.show(ui);
        }
        if class.rows.is_empty() {
            unreadable(ui, class);
            let why = "Nothing in that folder or its subfolders can be read as a journal.";
            widgets::empty_state(ui, "No journal to show", why);
            return None;
        }
        summary(ui, class);
        unreadable(ui, class);
        let rows = widgets::above_footer(ui, "export", |ui| {
            self.export.show(ui, "Export as CSV or xlsx", "class.xlsx", || {
                let class = class.clone();
                move |path: &Path| class.export(path)
            });
        });
        widgets::pane(ui, rows, |ui| self.table.show(ui, class))
            .map(|row| (row.attempt.journal.clone(), row.seat))
    }

    fn tabs(&mut self, ui: &mut Ui) {
        let Some(class) = &self.class else { return };
        let keep = |ui: &mut Ui| {
            if let Some(kept) = &self.kept {
                ui.label(widgets::strong(kept, theme::SMALL));
            } else if class.folder.starts_with(self.data.records_path()) {
                ui.label(widgets::quiet(
                    "These are your records: hosted sittings, and the homework that you added.",
                ));
            } else if widgets::button_if(ui, !class.rows.is_empty(), "Add these to my records", None)
                .on_hover_text("Copies the journals to your data folder, beside your hosted sittings.")
                .clicked()
            {
                let files = class.rows.iter().map(|it| it.attempt.journal.clone());
                let (data, journals) = (self.data.clone(), files.collect::<Vec<_>>());
                self.keeping = Task::start(ui, move || data.keep_records(&journals));
            }
        };
        widgets::split_row(ui, keep, |ui| {
            for (tab, is_cohorts) in [("Results", false), ("Cohort", true)] {
                let toggle = widgets::toggle(ui, tab, self.shows_cohorts == is_cohorts, Sense::click());
                if toggle.accessible_name(format!("{tab} tab")).clicked() {
                    self.shows_cohorts = is_cohorts;
                }
            }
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
    let passed = class.rows.iter().filter(|it| it.is_a_pass()).count();
    let weakest = class.weakest_skills();
    widgets::card(ui, palette(ui).pane, |ui| {
        ui.columns(4, |columns| {
            let passes = format!("{passed} of {} passed", class.rows.len());
            let flagged = class.rows.iter().filter(|it| !it.sheet.vetting.flags.is_empty()).count();
            figure(
                &mut columns[0],
                "Results",
                &passes,
                &format!("Flagged: {flagged}. Click a row for its debrief."),
            );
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
