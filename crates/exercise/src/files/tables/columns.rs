//! A table's columns: what each is called, how it is read and how it is written.

use dispatch_rules::Code;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::Row;
use dispatch_rules::table::grid::Grid;
use dispatch_rules::terms::Service;
use dispatch_rules::text::{Named, fold, yes_or_no};

use super::codes::split;
use crate::files::spreadsheet::{Cell, Column, flag, items, word, words};

/// The index of the code among [`columns`].
pub(super) const CODE: usize = 0;
/// The index of the priority among [`columns`].
pub(super) const PRIORITY: usize = 1;
/// The indexes of the protocol, level, number and suffix, for a code that is split up.
pub(super) const PARTS: [usize; 4] = [2, 3, 4, 5];
/// The index among [`columns`] at which [`FIELDS`] start.
pub(super) const FIRST_FIELD: usize = 6;
/// The index of the description among [`columns`].
pub(super) const DESCRIPTION: usize = FIRST_FIELD;
/// The index of the column that says whether a row is an arrest. An export has that among the marks.
pub(super) const ARREST: usize = FIRST_FIELD + FIELDS.len();

/// An optional column of a table, with how to read it into a row and how to write it out.
pub(super) struct Field {
    pub name: &'static str,
    headings: &'static str,
    write: fn(&Row) -> String,
    pub read: fn(&mut Row, &str) -> Result<(), String>,
}

macro_rules! field {
    ($name:literal, $headings:literal, $field:ident, $write:expr, $read:expr) => {
        Field {
            name: $name,
            headings: $headings,
            write: |row| $write(&row.$field),
            read: |row, text| $read(text).map(|it| row.$field = it),
        }
    };
}

macro_rules! grid_field {
    ($name:literal, $headings:literal, $field:ident) => {
        Field {
            name: $name,
            headings: $headings,
            write: |row| row.grid.as_ref().map(|grid| grid.$field.clone()).unwrap_or_default(),
            read: |row, text| {
                let mut grid = row.grid.take().unwrap_or_default();
                grid.$field = text.into();
                row.grid = Some(grid).filter(|grid| *grid != Grid::default());
                Ok(())
            },
        }
    };
}

/// Every optional column, in the order in which they are exported.
#[rustfmt::skip]
pub(super) const FIELDS: [Field; 14] = [
    field!("description", "description desc determinantdescription codedescription determinantdescriptor descriptor determinanttext determinantname eventdescription meaning wording determinant problem nature text name title", description, String::clone, text),
    field!("ap_advised", "apadvised ap advancedparamedic aprequired als", ap_advised, flag_text, flag),
    field!("paramedic_required", "paramedicrequired paramedic", paramedic_required, flag_text, flag),
    field!("call_taker_prompts", "calltakerprompts calltakerprompt calltaker", call_taker_prompts, lines_text, lines),
    field!("dispatcher_prompts", "dispatcherprompts dispatcherprompt dispatcher", dispatcher_prompts, lines_text, lines),
    field!("resources", "resources additionalresources additionalresourcesrequired otherresources", resources, words_text, services),
    field!("hazards", "hazards hazard", hazards, words_text, words),
    field!("marks", "marks", marks, words_text, words),
    field!("search_words", "searchwords keywords", words, String::clone, text),
    grid_field!("dispatch_code", "dispatchcode", dispatch_code),
    grid_field!("response_rule", "responserule", response_rule),
    grid_field!("primary_response", "primaryresponse", primary_response),
    grid_field!("handling_agency", "handlingagency", handling_agency),
    grid_field!("agencies", "agencies", agencies),
];
/// How many of the fields only a grid has. They come last.
const GRID_FIELDS: usize = 5;

fn text(cell: &str) -> Result<String, String> {
    Ok(cell.into())
}

fn flag_text(on: &bool) -> String {
    yes_or_no(*on).into()
}

fn lines_text(lines: &[String]) -> String {
    lines.join("\n")
}

fn lines(cell: &str) -> Result<Vec<String>, String> {
    Ok(cell.lines().map(str::trim).filter(|line| !line.is_empty()).map(String::from).collect())
}

fn words_text<T: Named>(items: &[T]) -> String {
    items.iter().map(|it| it.label()).collect::<Vec<_>>().join(", ")
}

fn services(cell: &str) -> Result<Vec<Service>, String> {
    let service = |item: &str| match fold(item).as_str() {
        "gardai" | "ags" | "police" => Ok(Service::Garda),
        "firebrigade" => Ok(Service::Fire),
        "utility" | "esb" => Ok(Service::Utilities),
        "helicopter" | "airambulance" => Ok(Service::Hems),
        _ => word(item),
    };
    items(cell).map(service).collect()
}

/// The columns that a table's import looks for. `base` tells what its codes and priorities look like.
pub fn columns(base: &RuleSet) -> Vec<Column<'_>> {
    let is_number = |cell: &str| cell.parse::<u8>().is_ok();
    let is_level =
        |cell: &str| [format!("1-{cell}-1"), format!("1-{cell}")].iter().any(|it| it.parse::<Code>().is_ok());
    let code = "code dcrcode dcr determinantcode ampdscode mpdscode proqacode eventtype dispatchcode determinant codeanddescription codedescription";
    let priority = "priority responsepriority priorityresponse dcrpriority pheccpriority response colour color responselevel category determinant level";
    let mut columns = vec![
        Column::required("code", code).holding(|cell| {
            split(cell).0.parse::<Code>().is_ok()
                || base.table().look_up(cell).is_ok_and(|it| it.note.is_none())
        }),
        Column::required("priority", priority).holding(|cell| base.priority_named(cell).is_some()),
        Column::optional("protocol", "protocol protocolnumber protocolno chiefcomplaint card")
            .holding(is_number),
        Column::optional("level", "level determinantlevel letter determinant").holding(is_level),
        Column::optional("number", "number determinantnumber determinantno no num determinant")
            .holding(is_number),
        Column::optional("suffix", "suffix").holding(|cell| cell.len() <= 3),
    ];
    columns.extend(FIELDS.iter().map(|field| Column::optional(field.name, field.headings)));
    columns
        .push(Column::optional("arrest", "arrest cardiacarrest isarrest").holding(|cell| flag(cell).is_ok()));
    columns
}

/// A table's headings and rows, to export as a spreadsheet.
pub(super) fn cells(rules: &RuleSet) -> (Vec<&'static str>, Vec<Vec<Cell>>) {
    let has_grid = rules.table().rows.iter().any(|row| row.grid.is_some());
    let fields = &FIELDS[..FIELDS.len() - if has_grid { 0 } else { GRID_FIELDS }];
    let row = |row: &Row| {
        let priority =
            Cell::Coloured(row.priority.to_string(), rules.priority(rules.priority_of(row)).colour);
        [Cell::from(&row.code), priority]
            .into_iter()
            .chain(fields.iter().map(|it| Cell::Text((it.write)(row))))
            .collect()
    };
    (
        ["code", "priority"].into_iter().chain(fields.iter().map(|it| it.name)).collect(),
        rules.table().rows.iter().map(row).collect(),
    )
}
