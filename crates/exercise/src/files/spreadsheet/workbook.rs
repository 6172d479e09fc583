//! Reads workbooks: xlsx, xls and ods.

use std::collections::BTreeMap;
use std::io;
use std::io::{Cursor, Read};

use calamine::{Data, Reader, SheetType, SheetVisible, Sheets, Xlsx};
use dispatch_rules::panics::contain;
use dispatch_rules::text::grouped;

use super::Sheet;
use super::faults::UNCALCULATED;
use super::view::{self, View};

const LARGEST_UNPACKED_MB: u64 = 500;
/// The most cells, full or empty, in a sheet that the library can only read whole.
const MAX_CELLS_WHOLE: u64 = 7_000_000;
const ZIP: &[u8] = b"PK\x03\x04";
const OLD_OFFICE: &[u8] = b"\xd0\xcf\x11\xe0";

/// Whether the bytes begin as a workbook's do, and so are not delimited text.
pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(OLD_OFFICE)
}

fn damaged(error: impl std::fmt::Display) -> String {
    format!("it is damaged, has a password, or is not a spreadsheet ({error})")
}

/// Refuses a zip that unpacks to too much.
///
/// The sizes that it declares refuse most at once. They can lie, so it is then unpacked and counted.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), String> {
    let too_big = || format!("it unpacks to over the limit of {LARGEST_UNPACKED_MB} MB");
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut left = LARGEST_UNPACKED_MB << 20;
    let sizes = (0..archive.len()).filter_map(|index| Some(archive.by_index_raw(index).ok()?.size()));
    if sizes.fold(0, u64::saturating_add) > left {
        return Err(too_big());
    }
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let unpacked = io::copy(&mut entry.take(left + 1), &mut io::sink()).map_err(damaged)?;
        left = left.checked_sub(unpacked).ok_or_else(too_big)?;
    }
    Ok(())
}

/// Refuses an xls or ods sheet with a value so far out that the empty cells before it would fill memory.
fn check_reach(bytes: &[u8]) -> Result<(), String> {
    let views = if bytes.starts_with(ZIP) {
        view::of_ods(bytes).map(|it| it.into_values().collect())
    } else {
        view::of_xls(bytes)
    };
    // If it is neither, it is an xlsx file or is damaged, and the library will say which.
    for View { reach: (rows, columns), .. } in views.unwrap_or_default() {
        let [rows, columns] = [rows, columns].map(u64::from);
        if rows * columns > MAX_CELLS_WHOLE {
            let [rows, columns, most] = [rows, columns, MAX_CELLS_WHOLE].map(grouped);
            return Err(format!(
                "a sheet reaches to row {rows} and column {columns}, which is over the limit of {most} \
                 cells. Delete any stray cell, or save it as xlsx"
            ));
        }
    }
    Ok(())
}

/// Reads every worksheet of a workbook.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    if bytes.starts_with(ZIP) {
        check_unpacked_size(bytes)?;
    }
    check_reach(bytes)?;
    // The library indexes by what the file says, and a damaged one can make it panic.
    contain(|| sheets(bytes)).unwrap_or_else(|| Err(damaged("its parts do not fit together")))
}

/// A cell as text. A date is spelt out, since only the workbook knows if its days count from 1900 or 1904.
fn text_of(cell: &Data) -> String {
    const DAYS_TO_THE_YEAR_2200: f64 = 109_575.0;
    match cell {
        Data::DateTime(it) if (0.0..DAYS_TO_THE_YEAR_2200).contains(&it.as_f64()) => {
            let (year, month, day, hour, minute, second, milli) = it.to_ymd_hms_milli();
            let time = format!("{hour:02}:{minute:02}:{second:02}.{milli:03}");
            let time = time.trim_end_matches(".000");
            if it.as_f64() < 1.0 { time.into() } else { format!("{year}-{month:02}-{day:02} {time}") }
        }
        other => other.to_string(),
    }
}

/// The view of each worksheet, by its name.
fn views(
    book: &Sheets<Cursor<&[u8]>>,
    bytes: &[u8],
    worksheets: &[&str],
) -> Result<BTreeMap<String, View>, String> {
    let views = match book {
        Sheets::Xlsx(_) => view::of_xlsx(bytes, worksheets),
        Sheets::Ods(_) => view::of_ods(bytes),
        Sheets::Xls(_) => {
            view::of_xls(bytes).map(|views| book.sheet_names().into_iter().zip(views).collect())
        }
        Sheets::Xlsb(_) => Ok(BTreeMap::new()),
    };
    views.map_err(damaged)
}

fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
    let worksheets: Vec<_> =
        book.sheets_metadata().iter().filter(|it| it.typ == SheetType::WorkSheet).cloned().collect();
    let names: Vec<&str> = worksheets.iter().map(|it| it.name.as_str()).collect();
    let mut views = views(&book, bytes, &names)?;
    let mut sheets = Vec::new();
    for calamine::Sheet { name, visible, .. } in worksheets {
        let view = views.remove(&name).unwrap_or_default();
        let mut sheet = Sheet { name, lines: Vec::new(), is_hidden: visible != SheetVisible::Visible, view };
        match &mut book {
            Sheets::Xlsx(book) => read_xlsx(book, &mut sheet)?,
            other => read_whole(other, &mut sheet)?,
        }
        for (row, column) in &sheet.view.uncalculated {
            let at = sheet.lines.binary_search_by_key(&(*row as usize + 1), |line| line.number);
            if let Some(at) = at.ok().filter(|_| (*column as usize) < super::MAX_COLUMNS) {
                sheet.lines[at].set(*column as usize, UNCALCULATED);
            }
        }
        sheet.fill_merged()?;
        sheet.join_continued();
        sheets.push(sheet);
    }
    Ok(sheets)
}

/// Reads a sheet a cell at a time, so that a limit is met before the memory is spent.
fn read_xlsx(book: &mut Xlsx<Cursor<&[u8]>>, sheet: &mut Sheet) -> Result<(), String> {
    sheet.view.merged = book.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?;
    let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
    let (mut zeros, mut has_results) = (Vec::new(), false);
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let (value, (row, column)) = (Data::from(cell.value), cell.pos);
        let mut text = text_of(&value);
        if cell.formula.is_some() {
            match value {
                Data::Empty => text = UNCALCULATED.into(),
                Data::Float(0.0) => zeros.push(cell.pos),
                Data::DateTime(it) if it.as_f64() == 0.0 => zeros.push(cell.pos),
                _ => has_results = true,
            }
        }
        sheet.put(row as usize + 1, column as usize, &text)?;
    }
    // Some programs that cannot calculate save 0 for every formula.
    if sheet.view.awaits_calculation && !has_results {
        sheet.view.uncalculated = zeros;
    }
    Ok(())
}

/// Reads a sheet of a format that the library can only read whole.
fn read_whole(book: &mut Sheets<Cursor<&[u8]>>, sheet: &mut Sheet) -> Result<(), String> {
    if let Sheets::Xls(book) = book {
        sheet.view.merged = book.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?;
    }
    let range = book.worksheet_range(&sheet.name).map_err(damaged)?;
    let (top, left) = range.start().unwrap_or_default();
    for (row, column, value) in range.used_cells() {
        sheet.put(top as usize + row + 1, left as usize + column, &text_of(value))?;
    }
    Ok(())
}
