//! How a sheet is shown: what is hidden and what is merged, where calamine does not tell it.

use std::collections::BTreeMap;
use std::error::Error;
use std::io::{BufReader, Cursor, Read};
use std::ops::Range;

use calamine::Dimensions;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// What a sheet has besides its values. Rows and columns count from 0, and are in order.
#[derive(Clone, Debug, Default)]
pub(super) struct View {
    /// The rows that were hidden, by hand or by a filter.
    pub hidden_rows: Vec<Range<u32>>,
    pub hidden_columns: Vec<Range<u32>>,
    pub merged: Vec<Dimensions>,
    /// The row and column of each formula that has no saved value.
    pub uncalculated: Vec<(u32, u32)>,
    /// Whether the program that wrote the file left its formulas to be worked out when it is opened.
    pub awaits_calculation: bool,
    /// How many rows and columns it takes to hold every value. It is not worked out for xlsx.
    pub reach: (u32, u32),
}

impl View {
    /// Notes a value that takes so many rows and columns to reach.
    fn reach_to(&mut self, rows: u32, columns: u32) {
        self.reach = (self.reach.0.max(rows), self.reach.1.max(columns));
    }

    /// Whether the row is hidden. It counts from 0.
    pub fn hides_row(&self, row: u32) -> bool {
        let at = self.hidden_rows.partition_point(|it| it.end <= row);
        self.hidden_rows.get(at).is_some_and(|it| it.contains(&row))
    }
}

/// Calls `visit` with each element of one XML file in a zip, and with whether the element is empty.
fn each_element(bytes: &[u8], part: &str, mut visit: impl FnMut(&BytesStart<'_>, bool)) -> Outcome<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let is_the_part = |name: &str| name.replace('\\', "/").eq_ignore_ascii_case(part);
    let index = (0..archive.len())
        .find(|at| {
            archive.by_index_raw(*at).is_ok_and(|it| is_the_part(&String::from_utf8_lossy(it.name_raw())))
        })
        .ok_or_else(|| format!("it has no {part}"))?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_index(index)?));
    reader.config_mut().check_end_names = false;
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Start(element) => visit(&element, false),
            Event::Empty(element) => visit(&element, true),
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
    }
}

/// An attribute's value, by its name without any prefix.
fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = element.attributes().flatten().find(|it| it.key.local_name().into_inner() == name)?;
    Some(found.normalized_value(XmlVersion::default()).ok()?.into_owned())
}

fn number(element: &BytesStart<'_>, name: &str) -> Option<u32> {
    attribute(element, name)?.parse().ok()
}

fn is_on(element: &BytesStart<'_>, name: &str) -> bool {
    matches!(attribute(element, name).as_deref(), Some("1" | "true"))
}

/// The file that each relationship of `part` leads to, by its id. The package's own have the part "".
fn relationships(bytes: &[u8], part: &str) -> Outcome<BTreeMap<String, String>> {
    let (folder, name) = part.split_at(part.rfind('/').map_or(0, |at| at + 1));
    let mut targets = BTreeMap::new();
    each_element(bytes, &format!("{folder}_rels/{name}.rels"), |element, _| {
        let (Some(id), Some(target)) = (attribute(element, "Id"), attribute(element, "Target")) else {
            return;
        };
        targets
            .insert(id, target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), String::from));
    })?;
    Ok(targets)
}

/// The hidden rows and columns of the sheets of an xlsx file that are `wanted`, by their names.
pub(super) fn of_xlsx(bytes: &[u8], wanted: &[&str]) -> Outcome<BTreeMap<String, View>> {
    let parts = relationships(bytes, "").unwrap_or_default();
    let book = parts.values().find(|it| it.contains("workbook")).map_or("xl/workbook.xml", String::as_str);
    let (targets, mut sheets, mut awaits_calculation) = (relationships(bytes, book)?, Vec::new(), false);
    each_element(bytes, book, |element, _| match element.local_name().into_inner() {
        "sheet" => sheets.extend(attribute(element, "name").zip(attribute(element, "id"))),
        "calcPr" => awaits_calculation = is_on(element, "fullCalcOnLoad"),
        _ => {}
    })?;
    let mut views = BTreeMap::new();
    for (name, id) in sheets.into_iter().filter(|(name, _)| wanted.contains(&name.as_str())) {
        let (mut view, mut row) = (View { awaits_calculation, ..View::default() }, 0_u32);
        let part = targets.get(&id).ok_or("a sheet is missing")?;
        each_element(bytes, part, |element, _| match element.local_name().into_inner() {
            "row" => {
                row = number(element, "r").unwrap_or(row.saturating_add(1));
                if is_on(element, "hidden") {
                    view.hidden_rows.push(row.saturating_sub(1)..row);
                }
            }
            "col" if is_on(element, "hidden") => {
                let [first, last] = ["min", "max"].map(|it| number(element, it).unwrap_or(0));
                view.hidden_columns.push(first.saturating_sub(1)..last);
            }
            _ => {}
        })?;
        views.insert(name, view);
    }
    Ok(views)
}

/// The view of each sheet of an ods file, by its name.
pub(super) fn of_ods(bytes: &[u8]) -> Outcome<BTreeMap<String, View>> {
    let mut views: Vec<(String, View)> = Vec::new();
    let (mut rows, mut columns, mut cells) = (0..0, 0..0, 0..0);
    each_element(bytes, "content.xml", |element, is_empty| {
        let kind = element.local_name().into_inner();
        if kind == "table" {
            views.push((attribute(element, "name").unwrap_or_default(), View::default()));
            (rows, columns) = (0..0, 0..0);
        }
        let Some((_, view)) = views.last_mut() else { return };
        let count = |name: &str| number(element, name).unwrap_or(1).max(1);
        let after = |last: &Range<u32>, name: &str| last.end..last.end.saturating_add(count(name));
        let is_hidden = || attribute(element, "visibility").is_some_and(|it| it != "visible");
        match kind {
            "table-column" => {
                columns = after(&columns, "number-columns-repeated");
                if is_hidden() {
                    view.hidden_columns.push(columns.clone());
                }
            }
            "table-row" => {
                (rows, cells) = (after(&rows, "number-rows-repeated"), 0..0);
                if is_hidden() {
                    view.hidden_rows.push(rows.clone());
                }
            }
            "table-cell" | "covered-table-cell" => {
                cells = after(&cells, "number-columns-repeated");
                let start = (rows.start, cells.start);
                let end = (
                    start.0.saturating_add(count("number-rows-spanned") - 1),
                    start.1.saturating_add(count("number-columns-spanned") - 1),
                );
                if ["value-type", "formula"].iter().any(|it| attribute(element, it).is_some()) {
                    view.reach_to(rows.end, cells.end);
                }
                if end != start {
                    view.merged.push(Dimensions::new(start, end));
                }
                if is_empty
                    && attribute(element, "formula").is_some()
                    && attribute(element, "value-type").is_none()
                {
                    view.uncalculated.push(start);
                }
            }
            _ => {}
        }
    })?;
    Ok(views.into_iter().collect())
}

/// The hidden rows and columns of each sheet of an xls file, in the order of the sheets.
///
/// The file is a run of records, each with its kind and its length in front ([MS-XLS] 2.1.4).
pub(super) fn of_xls(bytes: &[u8]) -> Outcome<Vec<View>> {
    const BOUND_SHEET: u16 = 0x0085;
    const ROW: u16 = 0x0208;
    const COLUMN_INFO: u16 = 0x007d;
    /// The kinds of record that hold one cell's value.
    const VALUES: [u16; 7] = [0x0006, 0x00d6, 0x00fd, 0x0203, 0x0204, 0x0205, 0x027e];
    /// A run of numbers along a row, at six bytes each.
    const NUMBERS: u16 = 0x00bd;
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    let name = if file.is_stream("Workbook") { "Workbook" } else { "Book" };
    let mut stream = Vec::new();
    file.open_stream(name)?.take(bytes.len() as u64).read_to_end(&mut stream)?;
    let mut views = Vec::new();
    for (_, sheet) in records(&stream).filter(|(kind, _)| *kind == BOUND_SHEET) {
        let start = sheet.first_chunk().map_or(usize::MAX, |it| u32::from_le_bytes(*it) as usize);
        let mut view = View::default();
        for (kind, data) in records(stream.get(start..).unwrap_or_default()) {
            let field = |at: usize| u32::from(u16_at(data, at).unwrap_or(0));
            match kind {
                ROW if field(12) & 0x20 != 0 => view.hidden_rows.push(field(0)..field(0) + 1),
                COLUMN_INFO if field(8) & 1 != 0 => view.hidden_columns.push(field(0)..field(2) + 1),
                NUMBERS => view.reach_to(field(0) + 1, field(2) + data.len() as u32 / 6),
                _ if VALUES.contains(&kind) => view.reach_to(field(0) + 1, field(2) + 1),
                _ => {}
            }
        }
        view.hidden_rows.sort_by_key(|it| it.start);
        views.push(view);
    }
    Ok(views)
}

fn u16_at(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// The kind and the data of each record of an xls file, up to the end of the part that `stream` starts.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    const END_OF_PART: u16 = 0x000a;
    std::iter::from_fn(move || {
        let (kind, length) = (u16_at(stream, 0).filter(|it| *it != END_OF_PART)?, u16_at(stream, 2)?);
        let (data, rest) = stream[4..].split_at_checked(length.into())?;
        stream = rest;
        Some((kind, data))
    })
}
