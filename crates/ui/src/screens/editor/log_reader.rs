//! The preview of a call log. Nothing changes until it is accepted.

use std::path::PathBuf;
use std::sync::Arc;

use dispatch_exercise::files::FileError;
use dispatch_exercise::files::call_log::{CallLog, Choices, LogUse, Question, columns};
use dispatch_exercise::files::spreadsheet::{Layout, Workbook};
use dispatch_rules::text::Named;
use egui::{Rect, Sense, Ui};

use super::{EditorContext, form};
use crate::task::Task;
use crate::theme::GAP;
use crate::widgets::file_field::FileField;
use crate::{theme, widgets};

struct Preview {
    used_as: LogUse,
    book: Arc<Workbook>,
    layout: Layout,
    choices: Choices,
    log: CallLog,
}

/// The page that reads a centre's call log, for the editor and for the what-if screen.
pub struct LogReader {
    used_as: LogUse,
    file: FileField,
    reading: Task<Result<Preview, FileError>>,
    preview: Option<Result<Preview, FileError>>,
}

impl Preview {
    fn new(
        used_as: LogUse,
        book: Arc<Workbook>,
        layout: Layout,
        choices: Choices,
        context: &EditorContext,
    ) -> Self {
        let log = CallLog::read(used_as, &book, &layout, choices, &context.rules, &context.region);
        Self { used_as, book, layout, choices, log }
    }

    /// Draws the sheet and the columns that were taken, and returns them with any change.
    fn choose_columns(&self, ui: &mut Ui, context: &EditorContext) -> Layout {
        let (mut layout, book) = (self.layout.clone(), &self.book);
        ui.label(widgets::caption("What each column was taken for"));
        if book.sheets.len() > 1 {
            let names: Vec<_> = book.sheets.iter().map(|it| it.name.clone()).collect();
            let choose = |ui: &mut Ui, _| {
                widgets::drop_down(ui, "Sheet", &names[layout.sheet], &names, ui.available_width())
            };
            if let Some(sheet) = form::row(ui, "Sheet", choose) {
                return CallLog::layout(book, Some(sheet), &context.rules, &context.region);
            }
        }
        let found =
            CallLog::column_names(book, &layout).into_iter().enumerate().map(|(at, it)| (Some(at), it));
        let all: Vec<_> = [(None, "Not in the file".into())].into_iter().chain(found).collect();
        for (column, taken) in columns().iter().zip(&mut layout.taken) {
            form::row(ui, column.name, |ui, _| {
                form::options(ui, &format!("Column for {}", column.name), taken, &all, "")
            });
        }
        ui.add_space(GAP);
        ui.label(widgets::quiet(
            "Only the time, the town and the code are taken. Streets, names and notes stay in the log.",
        ));
        layout
    }

    /// Draws the list of days, if the log has more than one.
    fn choose_day(&self, ui: &mut Ui, choices: &mut Choices) {
        if self.log.days.len() < 2 && choices.day.is_none() {
            return;
        }
        let days = self.log.days.iter().map(|it| (Some(*it), it.format("%A %-d %B %Y").to_string()));
        let all: Vec<_> = [(None, "The whole log".into())].into_iter().chain(days).collect();
        form::row(ui, "Day", |ui, _| {
            form::options(ui, "Day to take", &mut choices.day, &all, "Choose a day")
        });
    }

    /// Draws what was read and its problems, and returns whether it was accepted.
    fn result(&self, ui: &mut Ui, choices: &mut Choices, is_up_to_date: bool) -> bool {
        let CallLog { scenario, demand, bad_rows, question, problems, .. } = &self.log;
        let made =
            scenario.as_ref().map(|it| CallLog::summary(it, 0)).or(demand.as_ref().map(|it| it.summary()));
        let is_made = made.is_some();
        let summary = match (made, question) {
            (Some(summary), _) => summary,
            (None, Some(Question::Columns(_))) => "Choose its columns on the left.".into(),
            (None, Some(Question::DateOrder)) => "Which comes first in its dates?".into(),
            (None, Some(Question::TimeDigits)) => "What do the digits of its times stand for?".into(),
            (None, Some(Question::Day)) => "Which day do you want?".into(),
            (None, None) => "This log cannot be used as it is.".into(),
        };
        ui.label(widgets::strong(summary, theme::LARGE));
        self.choose_day(ui, choices);
        let mut is_accepted = false;
        ui.horizontal_wrapped(|ui| {
            answers(ui, &mut choices.order, *question == Some(Question::DateOrder));
            answers(ui, &mut choices.digits, *question == Some(Question::TimeDigits));
            let (whole, part) = match self.used_as {
                LogUse::Scenario => ("Make the scenario", "Make it"),
                LogUse::Demand => ("Use these calls", "Use them"),
            };
            let label = match bad_rows {
                0 => whole.into(),
                1 => format!("{part} without that row"),
                rows => format!("{part} without those {rows} rows"),
            };
            is_accepted = is_made && widgets::button(ui, &label, None, *bad_rows == 0).clicked();
        });
        // What is wrong with the whole log comes before its rows.
        let whole = problems.iter().take_while(|it| it.is_error && it.row.is_none()).count();
        for it in &problems[..whole] {
            widgets::alert(ui, &it.message);
        }
        widgets::problem_rows(ui, &problems[whole..], ui.available_height());
        is_accepted && is_up_to_date
    }
}

/// Draws a button for each answer to a question, once it has been asked.
fn answers<T: Named>(ui: &mut Ui, answer: &mut Option<T>, is_asked: bool) {
    if !is_asked && answer.is_none() {
        return;
    }
    for it in T::ALL {
        if widgets::toggle(ui, it.label(), *answer == Some(*it), Sense::click()).clicked() {
            *answer = Some(*it);
        }
    }
}

impl LogReader {
    /// Starts with no file chosen.
    pub fn new(used_as: LogUse) -> Self {
        Self { used_as, file: FileField::default(), reading: Task::default(), preview: None }
    }

    /// Starts reading a call log.
    pub fn load(&mut self, ctx: &egui::Context, path: PathBuf, context: &EditorContext) {
        let (context, used_as) = (context.clone(), self.used_as);
        self.reading = Task::start(ctx, move || {
            let book = Workbook::read(&path)?;
            let layout = CallLog::layout(&book, None, &context.rules, &context.region);
            Ok(Preview::new(used_as, Arc::new(book), layout, Choices::default(), &context))
        });
    }

    /// Draws the page in `room`, and returns what was read once it is accepted.
    pub fn show(&mut self, ui: &mut Ui, room: Rect, context: &EditorContext) -> Option<&CallLog> {
        self.preview = self.reading.finished().or(self.preview.take());
        let (top, body) = room.split_top_bottom_at_y(room.top() + 72.0);
        widgets::pane(ui, top.with_max_y(top.bottom() - GAP), |ui| {
            let chosen = self.file.open(ui, "Call log", &["xlsx", "xls", "ods", "csv", "tsv", "txt"]);
            if let Some(path) = chosen {
                self.load(ui, path, context);
            }
        });
        let Some(Ok(preview)) = &self.preview else {
            let how = "A spreadsheet or CSV file with a time, a place and a code for each call. \
                You will see what was read first, and can choose a day.";
            let title = match self.used_as {
                LogUse::Scenario => "Replay one of your own shifts",
                LogUse::Demand => "Try a change on your own calls",
            };
            widgets::pane(ui, body, |ui| match &self.preview {
                _ if self.reading.is_running() => widgets::empty_state(ui, "Reading…", ""),
                Some(Err(error)) => widgets::alert(ui, &error.to_string()),
                _ => widgets::empty_state(ui, title, how),
            });
            return None;
        };
        let (left, right) = body.split_left_right_at_x(body.left() + 380.0);
        let layout =
            widgets::pane(ui, left.with_max_x(left.right() - GAP), |ui| preview.choose_columns(ui, context));
        let mut choices = preview.choices;
        let is_accepted =
            widgets::pane(ui, right, |ui| preview.result(ui, &mut choices, !self.reading.is_running()));
        if layout != preview.layout || choices != preview.choices {
            let (book, context, used_as) = (Arc::clone(&preview.book), context.clone(), self.used_as);
            self.reading =
                Task::start(ui, move || Ok(Preview::new(used_as, book, layout, choices, &context)));
        }
        is_accepted.then_some(&preview.log)
    }
}
