//! People against the exercises that are required of them, with one person's record beside it.

use std::path::{Path, PathBuf};

use chrono::Local;
use dispatch_engine::room::Seat;
use dispatch_exercise::class::{CohortTable, Member, Row};
use dispatch_exercise::progress::Trend;
use dispatch_rules::text::{list, slug};
use egui::{Align, Label, Rect, Ui};

use crate::screens::progress::trend_row;
use crate::theme::{BODY, GAP, SMALL, bold, palette, regular};
use crate::widgets::saver::Saver;
use crate::widgets::{Cells, paint_text};
use crate::{theme, widgets};

const ROW: f32 = 44.0;
const NAME_WIDTH: f32 = 200.0;
const PASSED_WIDTH: f32 = 76.0;
/// The least and the most room that an exercise's column takes. Below the least, the table scrolls sideways.
const COLUMN_WIDTHS: (f32, f32) = (124.0, 220.0);
const EVERYTHING: &str = "All in this folder";

/// The Cohort tab.
#[derive(Default)]
pub(super) struct CohortView {
    tables: Vec<CohortTable>,
    table: usize,
    member: usize,
    everyone: Saver,
    one: Saver,
}

fn title_of(table: &CohortTable) -> String {
    if table.name.is_empty() { EVERYTHING.into() } else { table.name.clone() }
}

/// Cuts a row into its name, how many are passed, and a cell for each of `count` requirements.
fn columns(mut cells: Cells, count: usize) -> (Rect, Rect, Vec<Rect>) {
    let (name, passed) = (cells.left(NAME_WIDTH), cells.left(PASSED_WIDTH));
    let width = (cells.0.width() / count.max(1) as f32).min(COLUMN_WIDTHS.1) - 1.5 * GAP;
    (name, passed, (0..count).map(|_| cells.left(width)).collect())
}

impl CohortView {
    /// Shows these tables, and stays on the same cohort and person if they are still there.
    pub fn replace(&mut self, tables: Vec<CohortTable>) {
        let name = self.tables.get(self.table).map(|it| it.name.clone());
        self.table = tables.iter().position(|it| Some(&it.name) == name.as_ref()).unwrap_or(0);
        self.tables = tables;
    }

    /// Draws the tab, and returns the journal and the seat of an attempt whose debrief was asked for.
    pub fn show(&mut self, ui: &mut Ui) -> Option<(PathBuf, Seat)> {
        if self.tables.is_empty() {
            let how = "Set an assignment with a roster. Everyone on it is then listed here, with what they have passed.";
            widgets::empty_state(ui, "No cohort yet", how);
            return None;
        }
        self.summary(ui);
        let table = &self.tables[self.table];
        let room = widgets::above_footer(ui, "sign-offs", |ui| {
            self.everyone.show(ui, "Save everyone's sign-off as", "sign-offs.html", || {
                let table = table.clone();
                move |path: &Path| table.write_sign_offs(&table.members, path)
            });
        });
        let (left, right) = room.split_left_right_at_x(room.right() - (room.width() * 0.36).min(460.0));
        let before = self.member.min(table.members.len().saturating_sub(1));
        self.member = widgets::pane(ui, left.with_max_x(left.right() - GAP), |ui| grid(ui, table, before));
        if self.member != before {
            self.one = Saver::default();
        }
        let member = table.members.get(self.member)?;
        widgets::pane(ui, right, |ui| {
            let body = widgets::above_footer(ui, "sign-off", |ui| {
                self.one.show(ui, "Their sign-off", &format!("{}.html", slug(&member.name)), || {
                    let (table, members) = (table.clone(), [member.clone()]);
                    move |path: &Path| table.write_sign_offs(&members, path)
                });
            });
            let mut opened = None;
            widgets::within(ui, body, |ui| widgets::scrolled(ui, |ui| opened = record(ui, member)));
            opened.map(|it| (it.attempt.journal.clone(), it.seat))
        })
    }

    fn summary(&mut self, ui: &mut Ui) {
        let (table, mut chosen) = (&self.tables[self.table], None);
        widgets::card(ui, palette(ui).pane, |ui| {
            ui.horizontal(|ui| {
                let names: Vec<String> = self.tables.iter().map(title_of).collect();
                chosen = widgets::drop_down(ui, "Which cohort", &title_of(table), &names, 220.0);
                let complete = table.members.iter().filter(|it| table.is_complete(it)).count();
                ui.label(widgets::strong(
                    format!("Passed everything: {complete} of {}", table.members.len()),
                    theme::LARGE,
                ));
            });
            let owing = table.members.iter().filter(|it| !table.missing(it).is_empty()).map(|it| &it.name);
            let owing = Some(list(owing, "and")).filter(|it| !it.is_empty());
            let words = owing.map_or("Nobody has anything still to hand in.".into(), |it| {
                format!("Still to hand in: {it}.")
            });
            ui.add(Label::new(words).truncate());
        });
        if let Some(at) = chosen {
            (self.table, self.member, self.everyone, self.one) = (at, 0, Saver::default(), Saver::default());
        }
    }
}

/// Draws a row for each person, and returns the one who is now chosen.
fn grid(ui: &mut Ui, table: &CohortTable, mut chosen: usize) -> usize {
    if table.members.is_empty() {
        widgets::empty_state(ui, "Nobody is in it yet", "Give its assignments a roster, under Assignments.");
        return 0;
    }
    let (palette, count) = (palette(ui), table.requirements.len());
    let moved = !ui.text_edit_focused() && widgets::arrow_through(ui, &mut chosen, table.members.len());
    let needed = NAME_WIDTH + PASSED_WIDTH + 5.0 * GAP + count as f32 * COLUMN_WIDTHS.0;
    let width = ui.available_width().max(needed);
    egui::ScrollArea::horizontal().id_salt("requirements").auto_shrink(false).show(ui, |ui| {
        ui.set_width(width);
        let (name, passed, cells) = columns(widgets::heading_row(ui), count);
        widgets::paint_heading(ui, name, Align::Min, "Name");
        widgets::paint_heading(ui, passed, Align::Min, "Passed");
        for (cell, requirement) in cells.into_iter().zip(&table.requirements) {
            widgets::paint_heading(ui, cell, Align::Min, &requirement.title);
        }
        let highlight = chosen;
        widgets::scrolling_rows(
            ui,
            "members",
            ROW,
            table.members.len(),
            moved.then_some(highlight),
            |ui, index| {
                let member = &table.members[index];
                let standings: Vec<String> = (0..count).map(|at| member.standing_in_words(at)).collect();
                let label = || format!("{}: {}", member.name, standings.join("; "));
                let (row, cells) =
                    widgets::list_row(ui, ui.scope_id().with(index), ROW, index == highlight, label);
                let (name, passed, cells) = columns(cells, count);
                let weak = member.weak_skills().first().map(|it| format!("Weakest: {}", it.competence));
                let (upper, lower) = Cells(name).lines();
                paint_text(
                    ui,
                    if weak.is_some() { upper.0 } else { name },
                    Align::Min,
                    &member.name,
                    bold(BODY),
                    palette.text,
                );
                paint_text(ui, lower.0, Align::Min, weak.unwrap_or_default(), regular(SMALL), palette.quiet);
                let tick = if table.is_complete(member) { "✓ " } else { "" };
                paint_text(
                    ui,
                    passed,
                    Align::Min,
                    format!("{tick}{} of {count}", member.passed()),
                    bold(BODY),
                    palette.text,
                );
                for (at, cell) in cells.into_iter().enumerate() {
                    standing(ui, cell, table, member, at);
                }
                chosen = if row.clicked() { index } else { chosen };
            },
        );
    });
    chosen
}

/// Paints how one person stands in one requirement.
fn standing(ui: &Ui, cell: Rect, table: &CohortTable, member: &Member, at: usize) {
    let (palette, row, due) = (palette(ui), member.standing(at), table.requirements[at].due);
    let below = match (row, due) {
        (Some(_), _) if member.is_flagged(at) => "⚠ Flagged".into(),
        (None, Some(due)) if due < Local::now().date_naive() => {
            format!("Overdue since {}", due.format("%-d %b"))
        }
        (None, Some(due)) => format!("Due {}", due.format("%-d %b")),
        _ => String::new(),
    };
    let (upper, lower) = Cells(cell).lines();
    let font = if row.is_some_and(Row::is_a_pass) { bold(BODY) } else { regular(BODY) };
    let ink = if row.is_some() { palette.text } else { palette.quiet };
    paint_text(
        ui,
        if below.is_empty() { cell } else { upper.0 },
        Align::Min,
        member.standing_in_words(at),
        font,
        ink,
    );
    paint_text(ui, lower.0, Align::Min, below, regular(SMALL), ink);
}

/// Draws one person's attempts and skills, and returns the attempt whose debrief was asked for.
fn record<'a>(ui: &mut Ui, member: &'a Member) -> Option<&'a Row> {
    ui.label(widgets::strong(&member.name, theme::HEADING));
    let (history, mut opened) = (member.history(), None);
    if history.is_empty() {
        ui.weak("Nothing has been handed in.");
        return None;
    }
    for (index, row) in history.into_iter().enumerate().rev() {
        widgets::card(ui, palette(ui).raised, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            let open = |ui: &mut Ui| {
                let button = widgets::button(ui, "Debrief", None, false)
                    .accessible_name(format!("Debrief of attempt {}", index + 1));
                opened = opened.or(button.clicked().then_some(row));
            };
            widgets::split_row(ui, open, |ui| _ = ui.label(widgets::strong(&row.attempt.title, BODY)));
            let score = row.score().map(|it| format!(", {it}")).unwrap_or_default();
            let date = row.attempt.date.with_timezone(&Local).format("%-d %b");
            ui.add(
                Label::new(format!("{}{score}  ·  {}  ·  {date}", row.result(), row.sheet.vetting.basis))
                    .wrap(),
            );
            for flag in row.flags() {
                ui.add(Label::new(widgets::quiet(format!("⚠ {flag}"))).wrap());
            }
        });
    }
    let mut trends = Trend::all(&member.profile());
    trends.sort_by_key(Trend::lately);
    if !trends.is_empty() {
        ui.add_space(GAP);
        ui.label(widgets::caption("Skills over time, the weakest first"));
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    for trend in &trends {
        trend_row(ui, trend.competence, Some(trend));
    }
    opened
}
