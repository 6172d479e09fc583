//! What a spreadsheet can hold that is not what it seems: error values, and what is hidden.

use dispatch_rules::text::{excerpt, list};

use super::{Layout, Line, Problem, Record, Sheet, Workbook};

/// What stands in a cell whose formula has no saved value. It has the form of a spreadsheet's own errors.
pub(super) const UNCALCULATED: &str = "#UNCALCULATED!";

/// Whether a cell is an error value such as `#N/A` or `#REF!`. It goes by the text, which is all that CSV keeps.
pub(super) fn is_an_error(cell: &str) -> bool {
    const WITHOUT_A_MARK: [&str; 8] = ["N/A", "NV", "N/D", "N/B", "I/T", "GETTING_DATA", "DATA", "###"];
    if let Some(number) = cell.strip_prefix("Err:") {
        return number.parse::<u16>().is_ok();
    }
    let Some(name) = cell.strip_prefix('#') else { return false };
    let is_a_name = |name: &str| {
        name.len() > 2 && name.chars().all(|c| c.is_uppercase() || matches!(c, '/' | '0' | '_' | '¡' | '¿'))
    };
    WITHOUT_A_MARK.contains(&name)
        || name.strip_suffix(['!', '?']).is_some_and(is_a_name)
        || (name.len() > 2 && name.chars().all(|c| c == '#'))
}

impl Layout {
    /// An error for each of a line's cells that is to be read and holds no true value.
    pub(super) fn error_cells(&self, sheet: &Sheet, line: &Line) -> Vec<Problem> {
        let columns = self.taken.iter().flatten().filter(|at| is_an_error(line.cell(**at)));
        let problem = |at: &usize| {
            let cause = match line.cell(*at) {
                UNCALCULATED => {
                    "a formula with no saved value. Open the file in a spreadsheet, and save it again".into()
                }
                error => format!("the error value {error}. Mend its formula, or type the value"),
            };
            Problem::error(line.number, format!("Column {} has {cause}.", self.column_name(sheet, *at)))
        };
        columns.map(problem).collect()
    }

    /// Names the hidden sheets, columns and rows that bear on what is read.
    ///
    /// Hidden rows are an error. One may be retired, or only out of sight under a filter that was left on, and
    /// either guess would change the data.
    pub(super) fn hidden_parts(&self, book: &Workbook, records: &[Record<'_>]) -> Vec<Problem> {
        const ROWS_NAMED: usize = 8;
        let (sheet, mut problems) = (&book.sheets[self.sheet], Vec::new());
        for (at, hidden) in book.sheets.iter().enumerate().filter(|(_, it)| it.is_hidden) {
            let fate = if at == self.sheet { "is the one that is read" } else { "is not read" };
            problems.push(Problem::warning(
                None,
                format!("The hidden sheet \"{}\" {fate}.", excerpt(&hidden.name)),
            ));
        }
        for at in self.taken.iter().flatten().filter(|at| sheet.hides_column(**at)) {
            let name = self.column_name(sheet, *at);
            problems.push(Problem::warning(None, format!("Column {name} is hidden, and is read.")));
        }
        let numbers = records.iter().map(|it| it.line.number);
        let hidden: Vec<usize> = numbers.filter(|it| sheet.view.hides_row(*it as u32 - 1)).collect();
        let mut named: Vec<String> = hidden.iter().take(ROWS_NAMED).map(usize::to_string).collect();
        if hidden.len() > ROWS_NAMED {
            named.push(format!("{} more", hidden.len() - ROWS_NAMED));
        }
        if let Some(first) = hidden.first() {
            let rows = if hidden.len() == 1 {
                "This row is".into()
            } else {
                format!("Rows {} are", list(named, "and"))
            };
            let advice = "Show every row, and delete any that is not meant to be read";
            problems.push(Problem::error(*first, format!("{rows} hidden or filtered out. {advice}.")));
        }
        problems
    }
}

impl Sheet {
    /// Whether the column at `index` is hidden.
    fn hides_column(&self, index: usize) -> bool {
        self.view.hidden_columns.iter().any(|it| it.contains(&(index as u32)))
    }
}
