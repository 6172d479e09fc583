//! Workbooks and delimited text, as dispatch tables, outcomes and call logs. A table can be RON too.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use dispatch_exercise::files::call_log::{CallLog, Choices, DateOrder, LogUse};
use dispatch_exercise::files::spreadsheet::Workbook;
use dispatch_exercise::files::tables::{self, Import, Outcomes, Source};
use dispatch_rules::review::annual::USUAL_THRESHOLD;
use dispatch_testing::world;

use crate::runner::fuzz;
use crate::{mutate, using};

const OUTCOMES: &str = "code,incidents,arrests,interventions,medications,pre_alerts\n\
    10D04,\"1,200\",11,30,400,7\n9E1,80,70,75,60,50\n26A01,500,0,1,2,0\n";
const LOGS: [&str; 4] = [
    "Date,Time,Town,County,Code\n15/01/2027,23:52,Naas,Kildare,10D04\n16/01/2027,00:07,Athy,,17A01\n",
    "Incident;Received;Address;Problem;Unit\n7;2026-10-25T01:30:00+01:00;4 Main St, Naas;9E1 - Arrest;A1\n\
     7;25OCT2026:01:31:00;Naas;9E1;A2\n8;20261025013500;R93 E920;26A01;A1\n",
    "Time\tPlace\tCode\n715\tNaas\t10D04\n2105\tAthy\t10D04\n0930\tNaas\t9E1\n",
    "When,Town,Code\n46402.875,Naas,10D04\n46402.9,Athy,10D04\n9:05 pm 15 January 2027,Naas,9E1\n",
];

fn parse(bytes: &[u8]) -> Option<Workbook> {
    Workbook::parse(bytes, Path::new("ours.csv")).ok()
}

/// Works under the table that a source gives, and says whether it had no error.
fn import_and_use(source: &Source) -> bool {
    let import = Import::of(source, &world::rules());
    if import.errors() > 0 {
        return false;
    }
    import.rules.differences(&world::rules());
    using::work_under(world::inputs_under(import.rules));
    true
}

#[test]
fn workbooks() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/data/tables");
    let names =
        ["as-shown", "second-sheet"].map(|name| ["ods", "xls", "xlsx"].map(|it| format!("{name}.{it}")));
    let books: Vec<_> = names.as_flattened().iter().map(|it| fs::read(folder.join(it)).unwrap()).collect();
    fuzz("workbooks", |dice| {
        let whole = dice.pick(&books);
        let is_changed_inside = whole.starts_with(b"PK") && !dice.one_in(5);
        let bytes = if is_changed_inside { mutate::zipped(dice, whole) } else { mutate::bytes(dice, whole) };
        parse(&bytes).map(|book| Import::of(&Source::Sheets(Arc::new(book)), &world::rules())).is_some()
    });
}

#[test]
fn dispatch_tables() {
    let folder = tempfile::tempdir().unwrap();
    let files = ["ours.csv", "ours.ron"].map(|name| {
        let path = tables::export(&world::rules(), &folder.path().join(name)).unwrap().path;
        (fs::read_to_string(&path).unwrap(), path)
    });
    fuzz("dispatch tables", |dice| {
        let (text, path) = dice.pick(&files);
        // A RON file starts with its standard, which is short beside its rows.
        let (head, rest) = text.split_at(text.find("rows:").filter(|_| dice.one_in(2)).unwrap_or(text.len()));
        fs::write(path, mutate::text(dice, head) + rest).unwrap();
        Source::read(path, &world::rules()).is_ok_and(|it| import_and_use(&it))
    });
}

#[test]
fn outcomes() {
    let rules = world::rules();
    fuzz("outcomes", |dice| {
        let Some(book) = parse(mutate::text(dice, OUTCOMES).as_bytes()) else { return false };
        let outcomes = Outcomes::of(&book, None, &rules);
        for (code, figures) in outcomes.rows.iter().filter_map(|it| it.read.as_ref().ok()) {
            rules.review(*code, *figures, USUAL_THRESHOLD);
        }
        outcomes.all_problems().is_empty()
    });
}

#[test]
fn call_logs() {
    let (rules, region) = (world::rules(), world::region());
    fuzz("call logs", |dice| {
        let log = *dice.pick(&LOGS);
        let Some(book) = parse(mutate::text(dice, log).as_bytes()) else { return false };
        let layout = CallLog::layout(&book, None, &rules, &region);
        let choices =
            Choices { order: *dice.pick(&[None, Some(DateOrder::MonthFirst)]), ..Choices::default() };
        CallLog::read(LogUse::Demand, &book, &layout, choices, &rules, &region);
        let Some(scenario) =
            CallLog::read(LogUse::Scenario, &book, &layout, choices, &rules, &region).scenario
        else {
            return false;
        };
        assert_eq!(
            scenario.problems(&rules, &region),
            [],
            "a scenario that is made from a log can be played"
        );
        true
    });
}
