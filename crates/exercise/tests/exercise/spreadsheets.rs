//! Workbooks that do not hold what they seem to, and text that a spreadsheet would spoil.

use std::io::{Cursor, Write};
use std::path::Path;

use dispatch_exercise::files::output::{FileKind, write_sheet};
use dispatch_exercise::files::spreadsheet::{Cell, Column, Layout, Workbook};
use rust_xlsxwriter::{Format, Formula, Worksheet};

/// Each record's code and AP cells, and the problems.
fn read(bytes: &[u8]) -> (Vec<String>, Vec<String>) {
    let book = Workbook::parse(bytes, Path::new("ours")).unwrap();
    let columns = [Column::required("code", "code"), Column::required("ap", "ap")];
    let layout = Layout::find(&book, None, &columns);
    let mut problems: Vec<_> = layout.missing(&columns).into_iter().collect();
    let records = if problems.is_empty() { layout.records(&book, &mut problems) } else { Vec::new() };
    (
        records.iter().map(|it| format!("{} {}", it.text(0), it.text(1))).collect(),
        problems.iter().map(|it| format!("{}: {it}", it.severity())).collect(),
    )
}

/// A workbook with three codes and an empty AP column, as `change` leaves it.
fn xlsx(change: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["code", "paramedic", "AP"]).unwrap();
    sheet.write_column(1, 0, ["10D01", "10D02", "10D04"]).unwrap();
    change(sheet);
    book.save_to_buffer().unwrap()
}

#[test]
fn merged_cells_and_hidden_parts_are_read_alike_in_every_format() {
    for kind in ["xlsx", "xls", "ods"] {
        let path = format!("{}/../../tests/data/tables/as-shown.{kind}", env!("CARGO_MANIFEST_DIR"));
        let (records, problems) = read(&std::fs::read(path).unwrap());
        assert_eq!(records, ["10D01 yes", "10D02 yes", "10D04 yes", "17A01 no"], "{kind}");
        let expected = [
            "warning: row 2: \"Cardiac\" is not a row of data, and is left out.",
            "warning: The hidden sheet \"Withdrawn\" is not read.",
            "warning: Column C: AP is hidden, and is read.",
            "error: row 6: This row is hidden or filtered out. Show every row, and delete any that is not meant to be read.",
        ];
        assert_eq!(problems, expected, "{kind}");
    }
}

#[test]
fn a_value_merged_across_columns_is_in_each() {
    let file = xlsx(|sheet| _ = sheet.merge_range(1, 1, 2, 2, "yes", &Format::new()).unwrap());
    assert_eq!(read(&file), (["10D01 yes", "10D02 yes", "10D04 "].map(String::from).into(), vec![]));
}

#[test]
fn an_error_value_is_refused_by_row_where_it_would_be_read() {
    for error in ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#VALUE!"] {
        let workbook = xlsx(|sheet| _ = sheet.write(2, 2, Formula::new("=X1").set_result(error)).unwrap());
        let text = format!("code,paramedic,AP\n10D01,{error},\n10D02,,{error}\n10D04,,\n");
        for file in [workbook, text.into_bytes()] {
            let (records, problems) = read(&file);
            assert_eq!((records.len(), problems.len()), (2, 1), "{problems:?}");
            assert!(
                problems[0].starts_with(&format!("error: row 3: Column C: AP has the error value {error}."))
            );
        }
    }
    assert_eq!(read(b"code,ap\n10D01,#1\n10D02,N/A").0, ["10D01 #1", "10D02 N/A"]);
}

#[test]
fn a_formula_is_read_by_its_saved_value_and_refused_without_one() {
    let with = |result| xlsx(|sheet| _ = sheet.write(1, 2, Formula::new("=X1").set_result(result)).unwrap());
    assert_eq!(read(&with("yes")).0[0], "10D01 yes");
    let empty = include_bytes!("../../../../tests/data/tables/uncalculated.xlsx").to_vec();
    for file in [with("0"), empty] {
        let problems = read(&file).1;
        assert!(
            problems[0].contains("row 2: Column C: AP has a formula with no saved value"),
            "{problems:?}"
        );
    }
}

/// Writes each text in a row of its own, checks that they all come back, and returns the file.
fn written(name: &str, texts: &[&str]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let rows: Vec<_> =
        texts.iter().map(|it| vec![Cell::from(it), Cell::Number(1.0), Cell::Number(2.0)]).collect();
    write_sheet(&path, FileKind::Table, &["text", "one", "two"], &rows).unwrap();
    let book = Workbook::read(&path).unwrap();
    assert_eq!(book.sheets[0].lines.len(), texts.len() + 1);
    for (line, text) in book.sheets[0].lines[1..].iter().zip(texts) {
        assert!(line.cells == [*text, "1", "2"], "row {} of {name}", line.number);
    }
    std::fs::read(path).unwrap()
}

#[test]
fn text_too_long_for_a_cell_comes_back_whole() {
    written("long.xlsx", &["short", "ab c ".repeat(20_000).trim(), &"𝄞".repeat(20_000)]);
}

#[test]
fn no_piece_of_a_csv_cell_starts_a_formula_or_is_a_code_that_reads_as_a_number() {
    let texts = ["a;=1+1", "＝1+1", "a; \"@b", "a\t+1", "a\n-1", "a;'=1", "09E01", "'09E01", "10D04"];
    for name in ["a.csv", "a.tsv"] {
        let file = String::from_utf8(written(name, &texts)).unwrap();
        for piece in file.split([',', ';', '\t', '\n']).map(|it| it.trim_matches(['"', ' '])) {
            assert!(!piece.starts_with(['=', '＝', '+', '-', '@']) && piece != "09E01", "{piece} in {name}");
        }
        assert!(file.contains("\n10D04"));
    }
}

#[test]
fn a_stray_cell_far_out_is_refused_before_it_fills_memory() {
    let content = r#"<table name="Codes"><table-row number-rows-repeated="999999"/><table-row>
        <table-cell number-columns-repeated="99"/><table-cell value-type="float" value="1"/></table-row></table>"#;
    let mut ods = zip::ZipWriter::new(Cursor::new(Vec::new()));
    ods.start_file("content.xml", zip::write::SimpleFileOptions::default()).unwrap();
    ods.write_all(content.as_bytes()).unwrap();
    let refusal = Workbook::parse(&ods.finish().unwrap().into_inner(), Path::new("ours.ods")).unwrap_err();
    assert!(refusal.cause().contains("row 1,000,000 and column 100"), "{refusal}");
}
