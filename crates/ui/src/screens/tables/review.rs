//! The annual review: each proposed change with its figures and its rule, to accept or reject.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dispatch_exercise::files::spreadsheet::{Problem, Workbook};
use dispatch_exercise::files::tables::{Decision, Outcomes, write_report};
use dispatch_exercise::simulation::{Progress, Simulation};
use dispatch_geo::Region;
use dispatch_rules::Code;
use dispatch_rules::review::annual::{Figures, Proposal, USUAL_THRESHOLD, movements};
use dispatch_rules::review::editor::Editor;
use dispatch_rules::rule_set::RuleSet;
use egui::{Align, DragValue, Rect, Sense, Ui};

use crate::task::Task;
use crate::theme::{BODY, CHIP_WIDTH, ROW_HEIGHT, SMALL, bold, palette, regular};
use crate::widgets::file_field::FileField;
use crate::widgets::saver::Saver;
use crate::widgets::{Cells, paint_text};
use crate::{theme, widgets};

/// Under this width the summary has a line of its own, and the description is left to the tooltip.
const WIDE: f32 = 1050.0;
const HEADINGS: [&str; 11] = [
    "Code",
    "Now",
    "Proposed",
    "Rule",
    "Incidents",
    "Arrests",
    "Interventions",
    "Medications",
    "Pre-alerts",
    "Description",
    "Decision",
];

/// A year's outcomes, and the proposals that they lead to.
struct Loaded {
    /// The table as it was when the outcomes were loaded.
    rules: Arc<RuleSet>,
    source: String,
    problems: Vec<Problem>,
    threshold: u8,
    /// Each code's proposal and its decision: the changes first, then what is flagged, then the rest.
    rows: Vec<(Proposal, Decision)>,
}

/// The Annual review tab.
#[derive(Default)]
pub struct Review {
    outcomes_file: FileField,
    report: Saver,
    reading: Task<Result<Loaded, String>>,
    loaded: Option<Loaded>,
    problem: Option<String>,
}

impl Loaded {
    fn read(book: &Workbook, rules: Arc<RuleSet>) -> Self {
        let outcomes = Outcomes::of(book, None, &rules);
        let figures = outcomes.rows.iter().filter_map(|row| row.read.clone().ok()).collect();
        let source = book.path.file_name().unwrap_or_default().to_string_lossy().into();
        Self { problems: outcomes.all_problems(), ..Self::new(figures, source, rules) }
    }

    fn new(figures: Vec<(Code, Figures)>, source: String, rules: Arc<RuleSet>) -> Self {
        let rows = figures
            .into_iter()
            .map(|(code, it)| (rules.review(code, it, USUAL_THRESHOLD), Decision::Open))
            .collect();
        let mut loaded = Self { rules, source, problems: Vec::new(), threshold: USUAL_THRESHOLD, rows };
        loaded.propose();
        loaded
    }

    /// Works the proposals out again. A decision is kept only if its proposal is unchanged.
    fn propose(&mut self) {
        for (it, decision) in &mut self.rows {
            let again = self.rules.review(it.code, it.figures, self.threshold);
            if again.proposed != it.proposed {
                *decision = Decision::Open;
            }
            *it = again;
        }
        self.rows
            .sort_by_key(|(it, _)| (!it.is_a_change(), it.flags.is_empty() && !it.is_a_change(), it.code));
    }

    fn changes(&self, wanted: impl Fn(Decision) -> bool) -> impl Iterator<Item = &Proposal> {
        self.rows.iter().filter(move |(it, decision)| it.is_a_change() && wanted(*decision)).map(|(it, _)| it)
    }

    /// Draws the summary and the buttons, and returns whether the accepted changes are to be applied.
    fn controls(&mut self, ui: &mut Ui) -> bool {
        let [all, accepted] =
            [false, true].map(|only| self.changes(|it| !only || it == Decision::Accepted).count());
        let summary = format!(
            "{}. Codes: {}. Changes proposed: {all}. Accepted: {accepted}.",
            self.source,
            self.rows.len()
        );
        let mut apply = false;
        let buttons = |ui: &mut Ui| {
            apply = widgets::button_if(ui, accepted > 0, "Make the new version", None).clicked();
            if widgets::button(ui, "Accept the undecided", None, false).clicked() {
                self.rows
                    .iter_mut()
                    .filter(|(_, it)| *it == Decision::Open)
                    .for_each(|(_, it)| *it = Decision::Accepted);
            }
            let threshold = ui.add(DragValue::new(&mut self.threshold).range(0..=100).suffix("%"));
            if threshold
                .labelled_by(ui.label(widgets::quiet("Red if interventions or pre-alerts are over")).id)
                .changed()
            {
                self.propose();
            }
        };
        if ui.available_width() > WIDE {
            widgets::split_row(ui, buttons, |ui| _ = ui.label(widgets::strong(summary, BODY)));
        } else {
            ui.label(widgets::strong(summary, BODY));
            widgets::split_row(ui, buttons, |_| {});
        }
        let moved = movements(self.changes(|it| it != Decision::Rejected));
        let each = moved.iter().map(|(from, to, count)| {
            format!("{} to {} {count}", self.rules.name(*from), self.rules.name(*to))
        });
        let total: u64 = moved.iter().map(|(.., count)| count).sum();
        ui.label(format!(
            "Of that year's incidents, {total} would move unless rejected: {}.",
            each.collect::<Vec<_>>().join(", ")
        ));
        apply
    }

    fn list(&mut self, ui: &mut Ui) {
        let is_wide = ui.available_width() > WIDE;
        let align = |column: usize| if (4..9).contains(&column) { Align::Max } else { Align::Min };
        for (column, cell) in columns(widgets::heading_row(ui)).into_iter().enumerate() {
            if is_wide || column != 9 {
                widgets::paint_heading(ui, cell, align(column), HEADINGS[column]);
            }
        }
        let (rules, palette) = (&self.rules, palette(ui));
        widgets::scrolling_rows(ui, "proposals", ROW_HEIGHT, self.rows.len(), None, |ui, index| {
            let (it, decision) = &mut self.rows[index];
            let name = || {
                format!(
                    "{} {} to {}, {:?}",
                    it.code,
                    rules.name(it.current),
                    rules.name(it.proposed),
                    it.rule
                )
            };
            let (row, cells) = widgets::list_row(ui, ui.scope_id().with(index), ROW_HEIGHT, false, name);
            let cells = columns(cells);
            paint_text(ui, cells[0], Align::Min, it.code, bold(BODY), palette.text);
            widgets::paint_chip(ui, cells[1], rules, it.current);
            let figures = [format!("{:?}", it.rule), it.figures.incidents.to_string()]
                .into_iter()
                .chain(it.figures.counts().map(|count| it.figures.share(count)));
            for (column, text) in (3..).zip(figures) {
                paint_text(ui, cells[column], align(column), text, regular(BODY), palette.text);
            }
            let flags: String = it.flags.iter().map(|flag| format!("⚠ {flag}  ")).collect();
            let description = rules.table().row_of(it.code).map_or("", |row| &row.description);
            paint_text(
                ui,
                cells[9],
                Align::Min,
                if is_wide { format!("{flags}{description}") } else { flags.chars().take(1).collect() },
                regular(SMALL),
                palette.quiet,
            );
            row.on_hover_text(format!(
                "{flags}{description}\n{:?}: {}",
                it.rule,
                it.rule.entry().map_or("", |entry| &entry.text)
            ));
            if it.is_a_change() {
                widgets::paint_chip(ui, Cells(cells[2]).left(CHIP_WIDTH), rules, it.proposed);
                widgets::within(ui, cells[10].shrink2(egui::vec2(0.0, 4.0)), |ui| decide(ui, it, decision));
            }
        });
    }
}

fn decide(ui: &mut Ui, it: &Proposal, decision: &mut Decision) {
    widgets::compact(ui);
    ui.horizontal(|ui| {
        for (label, choice) in [("Accept", Decision::Accepted), ("Reject", Decision::Rejected)] {
            if widgets::toggle(ui, label, *decision == choice, Sense::click())
                .accessible_name(format!("{label} {}", it.code))
                .clicked()
            {
                *decision = choice;
            }
        }
    });
}

fn columns(mut cells: Cells) -> [Rect; 11] {
    let decision = cells.right(130.0);
    let fixed = [58.0, CHIP_WIDTH, 66.0, 34.0, 68.0, 62.0, 96.0, 86.0, 76.0].map(|width| cells.left(width));
    std::array::from_fn(|column| {
        fixed.get(column).copied().unwrap_or(if column == 9 { cells.0 } else { decision })
    })
}

impl Review {
    /// Starts reading a year's outcomes, to review `rules` against.
    pub fn load(&mut self, ctx: &egui::Context, path: PathBuf, rules: &Arc<RuleSet>) {
        let rules = Arc::clone(rules);
        self.reading = Task::start(ctx, move || {
            Ok(Loaded::read(&Workbook::read(&path).map_err(|it| it.to_string())?, rules))
        });
    }

    /// Draws the tab, and returns whether it has just made a new version, which needs saving.
    pub fn show(&mut self, ui: &mut Ui, editor: &mut Editor) -> bool {
        let rules = Arc::clone(editor.rules());
        if !rules.standard().annual_review {
            widgets::empty_state(
                ui,
                "This rule set has no annual review",
                "Only version 5 of the PHECC standard has one.",
            );
            return false;
        }
        if let Some(path) =
            self.outcomes_file.open(ui, "A year's outcomes", &["xlsx", "xls", "ods", "csv", "tsv", "txt"])
        {
            self.load(ui, path, &rules);
        }
        if let Some(read) = self.reading.finished() {
            (self.problem, self.loaded) = (read.as_ref().err().cloned(), read.ok().or(self.loaded.take()));
        }
        if let Some(problem) = &self.problem {
            widgets::alert(ui, problem);
        }
        let Some(loaded) = &mut self.loaded else {
            let how = "It needs a row for each code, with the columns code, incidents, arrests, interventions, medications and pre_alerts.";
            widgets::empty_state(ui, "Review the table on last year's figures", how);
            if self.reading.is_running() {
                ui.vertical_centered(|ui| ui.label("Working. A simulated year takes a few seconds."));
            } else if ui
                .vertical_centered(|ui| widgets::button(ui, "Use a simulated year", None, true))
                .inner
                .clicked()
            {
                self.reading = Task::start(ui, move || {
                    let figures = Simulation::a_years_outcomes(
                        Arc::clone(&rules),
                        Region::ireland(),
                        &Progress::default(),
                    )?;
                    Ok(Loaded::new(figures, "A simulated year".into(), rules))
                });
            }
            return false;
        };
        self.report.show(ui, "Committee's report", "review.html", || {
            let (rules, source, threshold, rows) =
                (Arc::clone(&loaded.rules), loaded.source.clone(), loaded.threshold, loaded.rows.clone());
            move |path: &Path| write_report(path, &rules, &source, threshold, &rows)
        });
        ui.separator();
        widgets::problem_rows(ui, &loaded.problems, 4.0 * theme::ROW_HEIGHT);
        let apply = loaded.controls(ui);
        loaded.list(ui);
        if apply {
            editor.put_rows(
                loaded.changes(|it| it == Decision::Accepted).map(|it| rules.reviewed_row(it)).collect(),
            );
        }
        apply
    }
}
