//! The class's rows, under headings that sort them.

use dispatch_exercise::class::{Class, Column, Row};
use dispatch_rules::text::Named;
use egui::{Align, Key, Rect, Ui};

use crate::theme::{BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets;
use crate::widgets::{Cells, paint_text};

const ROW: f32 = 44.0;
/// Below this width, the mode and the weakest skill give their room to the names.
const ROOMY: f32 = 1000.0;

/// The table of a class's results, with its order and its highlighted row.
pub(super) struct Table {
    column: Column,
    descending: bool,
    highlight: Option<usize>,
}

impl Default for Table {
    fn default() -> Self {
        Self { column: Column::Name, descending: false, highlight: None }
    }
}

/// A column's width, or `None` for a column of free text, which shares what is left.
fn fixed_width(column: Column) -> Option<f32> {
    match column {
        Column::Name | Column::Scenario | Column::Weakest | Column::Notes => None,
        Column::Date => Some(132.0),
        Column::Mode | Column::Result => Some(96.0),
        Column::Record => Some(136.0),
        Column::Score => Some(60.0),
        Column::Critical => Some(74.0),
    }
}

/// Each column with its cell. The notes have a line of their own, under the rest.
fn columns(mut cells: Cells) -> impl Iterator<Item = (Column, Rect)> {
    let is_roomy = cells.0.width() >= ROOMY;
    let shown = Column::ALL.iter().copied().filter(move |it| match it {
        Column::Notes => false,
        Column::Mode | Column::Weakest => is_roomy,
        _ => true,
    });
    let widths = shown.clone().map(fixed_width);
    let left = cells.0.width() - widths.clone().flatten().sum::<f32>();
    let share = (left / widths.filter(Option::is_none).count() as f32).max(8.0 * GAP);
    shown.map(move |it| (it, cells.left(fixed_width(it).unwrap_or(share) - 1.5 * GAP)))
}

/// Paints a row's flags and other notes, and after them as much of the flags' words as fits.
fn paint_notes(ui: &Ui, mut cells: Cells, row: &Row, notes: &str) {
    let (palette, flags) = (palette(ui), &row.sheet.vetting.flags);
    let warning = if flags.is_empty() { "" } else { "⚠ " };
    let used = paint_text(ui, cells.0, Align::Min, format!("{warning}{notes}"), bold(SMALL), palette.text);
    cells.left(used);
    if cells.0.width() > 20.0 * GAP {
        let details: Vec<&str> = flags.iter().map(|it| it.detail.as_str()).collect();
        paint_text(ui, cells.0, Align::Min, details.join(" "), regular(SMALL), palette.quiet);
    }
}

/// The row's tooltip: its file, its flags, any copies and any loss.
fn details(class: &Class, row: &Row) -> String {
    let copies = row.copies.iter().map(|it| format!("Identical: {}", class.place_of(it)));
    let lines = [class.place_of(&row.attempt.journal)].into_iter().chain(row.flags()).chain(copies);
    lines.chain(row.loss.clone()).filter(|it| !it.is_empty()).collect::<Vec<_>>().join("\n")
}

impl Table {
    /// Puts the class's rows in the table's order.
    pub fn sort(&mut self, class: &mut Class) {
        class.sort(self.column, self.descending);
        self.highlight = None;
    }

    /// Draws the table, and returns the row that was chosen.
    pub fn show<'a>(&mut self, ui: &mut Ui, class: &'a mut Class) -> Option<&'a Row> {
        if let Some(column) = self.headings(ui) {
            (self.descending, self.column) = (column == self.column && !self.descending, column);
            self.sort(class);
        }
        let moved =
            !ui.text_edit_focused() && widgets::arrow_from_none(ui, &mut self.highlight, class.rows.len());
        if moved {
            // Enter is now for the row, and not for a heading that was clicked.
            ui.memory_mut(|memory| memory.stop_text_input());
        }
        let mut chosen =
            self.highlight.filter(|_| widgets::keyboard_is_free(ui) && widgets::take_key(ui, Key::Enter));
        let (palette, reveal) = (palette(ui), self.highlight.filter(|_| moved));
        widgets::scrolling_rows(ui, "class", ROW, class.rows.len(), reveal, |ui, index| {
            let row = &class.rows[index];
            let name = || {
                let texts = Column::ALL.iter().map(|it| row.text(*it)).filter(|it| !it.is_empty());
                texts.collect::<Vec<_>>().join(", ")
            };
            let (response, cells) =
                widgets::list_row(ui, ui.scope_id().with(index), ROW, self.highlight == Some(index), name);
            ui.painter().hline(response.rect.x_range(), response.rect.bottom(), (1.0, palette.line));
            let (notes, (upper, lower)) = (row.text(Column::Notes), cells.lines());
            paint_notes(ui, lower, row, &notes);
            for (column, cell) in columns(if notes.is_empty() { cells } else { upper }) {
                let (font, ink) = match column {
                    Column::Name | Column::Score => (bold(BODY), palette.text),
                    Column::Critical if row.critical > 0 => (bold(BODY), palette.text),

                    Column::Scenario | Column::Result => (regular(BODY), palette.text),
                    _ => (regular(SMALL + 0.5), palette.quiet),
                };
                paint_text(ui, cell, Align::Min, row.text(column), font, ink);
            }
            let response = response.on_hover_ui(|ui| _ = ui.label(details(class, row)));
            chosen = chosen.or(response.clicked().then_some(index));
        });
        self.highlight = chosen.or(self.highlight);
        class.rows.get(chosen?)
    }

    fn headings(&self, ui: &mut Ui) -> Option<Column> {
        let mut clicked = None;
        for (column, cell) in columns(widgets::heading_row(ui)) {
            let descending = (column == self.column).then_some(self.descending);
            if widgets::sorting_heading(ui, cell, column.label(), descending).clicked() {
                clicked = Some(column);
            }
        }
        clicked
    }
}
