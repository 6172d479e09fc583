//! The preview of an import. Nothing is applied until it is accepted.

use std::path::PathBuf;
use std::sync::Arc;

use dispatch_exercise::files::FileError;
use dispatch_exercise::files::spreadsheet::{Layout, Sheet};
use dispatch_exercise::files::tables::{Import, Source, columns};
use dispatch_rules::rule_set::RuleSet;
use egui::{Align, Rect, Ui};

use crate::task::Task;
use crate::theme::{BODY, CHIP_WIDTH, GAP, ROW_HEIGHT, bold, palette, regular};
use crate::widgets::file_field::FileField;
use crate::widgets::paint_text;
use crate::{theme, widgets};

struct Preview {
    source: Source,
    base: Arc<RuleSet>,
    /// Which column was taken for what. A RON file has no columns, and so no layout.
    layout: Option<Layout>,
    import: Import,
}

/// The Import tab.
#[derive(Default)]
pub struct Importer {
    file: FileField,
    reading: Task<Result<Preview, FileError>>,
    preview: Option<Result<Preview, FileError>>,
}

impl Preview {
    fn new(source: Source, base: Arc<RuleSet>, layout: Option<Layout>) -> Self {
        let (layout, import) = match &source {
            Source::Sheets(book) => {
                let layout = layout.unwrap_or_else(|| Import::layout(book, None, &base));
                (Some(layout.clone()), Import::laid_out(book, &layout, &base))
            }
            Source::Ron(_) => (None, Import::of(&source, &base)),
        };
        Self { source, base, layout, import }
    }

    /// Draws the choices of rule set, sheet and columns. If one changed, it returns what to read the file
    /// with.
    fn choices(&self, ui: &mut Ui) -> Option<(Arc<RuleSet>, Option<Layout>)> {
        let (Source::Sheets(book), Some(layout)) = (&self.source, &self.layout) else {
            ui.label(format!("A whole rule set: {}.", self.import.rules.describe()));
            return None;
        };
        let (sheet, mut changed) = (&book.sheets[layout.sheet], None);
        let width = sheet.lines.iter().take(200).map(|line| line.cells.len()).max().unwrap_or(0);
        let names: Vec<_> = ["Not in the file".into()]
            .into_iter()
            .chain((0..width).map(|it| layout.column_name(sheet, it)))
            .collect();
        let list_width = (ui.available_width() - 150.0).clamp(120.0, 320.0);
        egui::Grid::new("columns").show(ui, |ui| {
            ui.label("Rule set");
            let bundled: Vec<_> = RuleSet::all_bundled().collect();
            let titles: Vec<_> = bundled.iter().map(|it| it.describe()).collect();
            changed = widgets::drop_down(ui, "Its rule set", &self.base.describe(), &titles, list_width)
                .map(|at| (Arc::clone(&bundled[at]), None));
            ui.end_row();
            if book.sheets.len() > 1 {
                ui.label("Sheet");
                let name = |it: &Sheet| format!("{}{}", it.name, if it.is_hidden { " (hidden)" } else { "" });
                let sheets: Vec<_> = book.sheets.iter().map(name).collect();
                if let Some(chosen) = widgets::drop_down(ui, "Which sheet", &name(sheet), &sheets, list_width)
                {
                    changed =
                        Some((Arc::clone(&self.base), Some(Import::layout(book, Some(chosen), &self.base))));
                }
                ui.end_row();
            }
            let mut wanted: Vec<_> = columns(&self.base)
                .iter()
                .map(|it| (it.name.replace('_', " "), it.required))
                .enumerate()
                .collect();
            wanted.sort_by_key(|(at, (_, required))| !required && layout.taken[*at].is_none());
            for (at, (name, _)) in wanted {
                ui.label(&name);
                let current =
                    names.get(layout.taken[at].map_or(0, |index| index + 1)).map_or("", String::as_str);
                if let Some(chosen) =
                    widgets::drop_down(ui, &format!("Column for {name}"), current, &names, list_width)
                {
                    let mut layout = layout.clone();
                    layout.taken[at] = chosen.checked_sub(1);
                    changed = Some((Arc::clone(&self.base), Some(layout)));
                }
                ui.end_row();
            }
        });
        changed
    }

    /// Draws the rows and the problems that were read, and returns whether the table was accepted.
    fn result(&self, ui: &mut Ui, up_to_date: bool) -> bool {
        let (rules, errors, mut accepted) = (&self.import.rules, self.import.errors(), false);
        let (rows, problems) = (&rules.table().rows, &self.import.problems);
        let summary =
            format!("Rows read: {}. Errors: {errors}. Warnings: {}.", rows.len(), problems.len() - errors);
        let accept = |ui: &mut Ui| {
            accepted = widgets::button_if(ui, errors == 0 && up_to_date, "Accept this table", None).clicked()
        };
        widgets::split_row(ui, accept, |ui| _ = ui.label(widgets::strong(summary, theme::LARGE)));
        ui.label(widgets::quiet(match errors {
            0 => "Marks and hazards come from each row's own columns and words. A row with no description takes the bundled table's.",
            _ => "Mend the errors in the file and open it again, or choose other columns.",
        }));
        widgets::problem_rows(ui, problems, ui.available_height() * 0.6);
        let palette = palette(ui);
        widgets::within(ui, ui.available_rect_before_wrap(), |ui| {
            ui.separator();
            widgets::scrolling_rows(ui, "read", ROW_HEIGHT, rows.len(), None, |ui, index| {
                let row = &rows[index];
                let (_, mut cells) =
                    widgets::list_row(ui, ui.scope_id().with(index), ROW_HEIGHT, false, || {
                        format!("{} {}", row.code, row.priority)
                    });
                paint_text(ui, cells.left(84.0), Align::Min, &row.code, bold(BODY), palette.text);
                widgets::paint_chip(ui, cells.left(CHIP_WIDTH), rules, rules.priority_of(row));
                paint_text(ui, cells.0, Align::Min, &row.description, regular(BODY), palette.text);
            });
        });
        accepted
    }
}

impl Importer {
    /// Starts reading a table, against the bundled rule set that `current` comes from.
    pub fn load(&mut self, ctx: &egui::Context, path: PathBuf, current: &RuleSet) {
        let base = current.origin();
        self.reading = Task::start(ctx, move || Ok(Preview::new(Source::read(&path, &base)?, base, None)));
    }

    /// Draws the tab in `room`, and returns the table once it is accepted.
    pub fn show(&mut self, ui: &mut Ui, room: Rect, current: &RuleSet) -> Option<Arc<RuleSet>> {
        self.preview = self.reading.finished().or(self.preview.take());
        let (top, body) = room.split_top_bottom_at_y(room.top() + 72.0);
        widgets::pane(ui, top.with_max_y(top.bottom() - GAP), |ui| {
            let chosen =
                self.file.open(ui, "Table to import", &["xlsx", "xls", "ods", "csv", "tsv", "txt", "ron"]);
            if let Some(path) = chosen {
                self.load(ui, path, current);
            }
        });
        let preview = match &self.preview {
            Some(Ok(preview)) => preview,
            other => {
                let how = "It can be xlsx, xls, ods, CSV, TSV or RON, and needs only a code and a priority for each row. You will see what was read before anything is applied.";
                widgets::pane(ui, body, |ui| match other {
                    _ if self.reading.is_running() => widgets::empty_state(ui, "Reading…", ""),
                    Some(Err(error)) => widgets::alert(ui, &error.to_string()),
                    _ => widgets::empty_state(ui, "Bring your centre's table", how),
                });
                return None;
            }
        };
        let (left, right) = body.split_left_right_at_x(body.left() + 510.0_f32.min(body.width() / 2.0));
        let changed = widgets::pane(ui, left.with_max_x(left.right() - GAP), |ui| {
            ui.label(widgets::strong("What each column was taken for", theme::LARGE));
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| preview.choices(ui)).inner
        });
        if let Some((base, layout)) = changed {
            let source = preview.source.clone();
            self.reading = Task::start(ui, move || Ok(Preview::new(source, base, layout)));
        }
        widgets::pane(ui, right, |ui| preview.result(ui, !self.reading.is_running()))
            .then(|| Arc::clone(&preview.import.rules))
    }
}
