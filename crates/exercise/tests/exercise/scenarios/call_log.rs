//! Scenarios from call logs.

use std::path::Path;

use dispatch_engine::room::Role;
use dispatch_engine::room::state::Inject;
use dispatch_engine::world::Player;
use dispatch_exercise::files::call_log::{
    CallLog, Choices, DateOrder, LogColumn, LogUse, Question, TimeDigits,
};
use dispatch_exercise::files::spreadsheet::Workbook;
use dispatch_exercise::session::Start;
use dispatch_testing::playing::{incidents, played};
use dispatch_testing::world;
use proptest::prelude::*;
use rust_xlsxwriter::{ExcelDateTime, Format};

fn read(bytes: impl AsRef<[u8]>, order: Option<DateOrder>) -> CallLog {
    read_with(bytes, Choices { order, ..Choices::default() }, &[])
}

fn read_with(bytes: impl AsRef<[u8]>, choices: Choices, columns: &[(LogColumn, &str)]) -> CallLog {
    let (book, rules, region) =
        (Workbook::parse(bytes.as_ref(), Path::new("log")).unwrap(), world::rules(), world::region());
    let mut layout = CallLog::layout(&book, None, &rules, &region);
    for (column, name) in columns {
        CallLog::choose(&book, &mut layout, *column, name).unwrap();
    }
    CallLog::read(LogUse::Scenario, &book, &layout, choices, &rules, &region)
}

/// The start, and each call's time, code and town.
#[track_caller]
fn calls(log: &CallLog) -> String {
    let scenario = log.scenario.as_ref().unwrap_or_else(|| panic!("{}", problems(log)));
    let call = |inject: &Inject| match inject {
        Inject::Coded { code, place } => format!("{code} {}", place.split(',').next().unwrap()),
        other => panic!("{other:?}"),
    };
    let calls: Vec<_> = scenario.timeline.iter().map(|it| call(&it.inject)).collect();
    format!("{}: {}", told(log), calls.join(", "))
}

/// The times have bars between them.
fn with_times(headings: &str, times: &str) -> CallLog {
    let rows: String = times.split('|').map(|time| format!("{time};Naas;10D04\n")).collect();
    read(format!("{headings};Place;Code\n{rows}"), None)
}

/// The start and each call's time, or else the problems.
fn told(log: &CallLog) -> String {
    let Some(scenario) = log.scenario.as_ref().filter(|_| log.bad_rows == 0) else { return problems(log) };
    let times: Vec<_> = scenario.timeline.iter().map(|it| it.at.clock()).collect();
    format!("{} + {}", scenario.starts.unwrap(), times.join(" "))
}

fn problems(log: &CallLog) -> String {
    log.problems.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")
}

#[track_caller]
fn check(times: &str, expected: &str) {
    let told = told(&with_times("Time", times));
    assert!(told.contains(expected), "{times}: {told}");
}

#[test]
fn every_usual_spelling_is_the_same_moment() {
    let spellings = "2027-01-15 21:05|2027-01-15T21:05:00|2027-01-15T21:05:00.000Z|2027-01-15T22:05:00+01:00|\
        2027-01-15 16:05 -0500|2027/01/15 21:05 UTC|15/01/2027 21:05|1/15/27 9:05 PM|15-Jan-27 21:05|\
        15 January 2027 9.05pm|Friday, 15th January 2027 at 9:05 p.m.|Jan 15, 2027, 9:05:00 PM|15.01.2027 21.05|\
        21:05 15/01/2027|15/01/2027 2105|20270115T210500|46402.878472|46402,8784722222|1800047100|\
        20270115210500|202701152105|15JAN2027:21:05:00|15jan27:21:05|15JAN2027 21:05|20270115_210500|\
        15/Jan/2027:21:05:00 +0000|2027-01-15-21.05.00|2027 Jan 15 09:05:00 PM";
    spellings.split('|').for_each(|time| check(time, "2027-01-15 21:05 + 00:00"));
    for both in [
        "15.01.27;21.05",
        "46402;0.878472",
        "2027-01-15 00:00:00;9:05 pm",
        "15 Jan 2027;2105",
        "2027-01-15;PT21H05M00S",
        "15JAN2027;1899-12-30T21:05:00",
        "20270115;210500",
    ] {
        assert_eq!(told(&with_times("Date;Time", both)), "2027-01-15 21:05 + 00:00", "{both}");
    }
    check("2027-07-15T20:05:00Z", "2027-07-15 21:05");
    check("2027-01-15 12:05 am|2027-01-15 12:05 pm", "2027-01-15 00:05 + 00:00 12:00:00");
}

#[test]
fn a_spreadsheets_date_cells_are_read() {
    let mut book = rust_xlsxwriter::Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["Date", "Time", "Town", "Code"]).unwrap();
    for (row, day, time) in [(1, "2027-04-03", "23:59:30"), (2, "2027-04-04", "06:00:00")] {
        for (column, text, format) in [(0, day, "dd/mm/yyyy"), (1, time, "hh:mm")] {
            let cell = ExcelDateTime::parse_from_str(text).unwrap();
            sheet
                .write_datetime_with_format(row, column, cell, &Format::new().set_num_format(format))
                .unwrap();
        }
        sheet.write_row(row, 2, ["Naas", "10D04"]).unwrap();
    }
    assert_eq!(told(&read(book.save_to_buffer().unwrap(), None)), "2027-04-03 23:59 + 00:00 6:00:30");
}

#[test]
fn day_and_month_are_never_guessed() {
    let log = "Time,Place,Code\n03/04/2027 21:00,Naas,10D04\n";
    assert_eq!(read(log, None).question, Some(Question::DateOrder));
    assert!(told(&read(log, None)).contains("row 2: \"03/04/2027 21:00\" could be 3 April or 4 March"));
    assert!(told(&read(log, Some(DateOrder::DayFirst))).starts_with("2027-04-03"));
    assert!(told(&read(log, Some(DateOrder::MonthFirst))).starts_with("2027-03-04"));
    check("12/04/2027 23:50|13/04/2027 00:10", "2027-04-12 23:50 + 00:00 20:00");
    check("04/04/2027 21:00", "2027-04-04");
    check("13/04/2027 21:00|04/13/2027 21:05", "has the month first, but");
    check("31/02/2027 21:00", "is not a date");
}

#[test]
fn times_alone_run_past_midnight_in_any_order() {
    for times in ["23:40|23:50|00:10|00:20", "00:20|00:10|23:50|23:40", "00:10|23:50|23:40|00:20"] {
        check(times, "23:40 + 00:00 10:00 30:00 40:00");
    }
    check("08:00|09:00|22:00|07:00", "08:00 + 00:00 1:00:00 14:00:00 23:00:00");
    check("21:10|21:00|21:05", "21:00 + 00:00 05:00 10:00");
    check("15/01/2027", "has no time of day");
}

#[test]
fn the_nights_that_the_clocks_change_keep_their_true_length() {
    check("2027-03-28 00:50|2027-03-28 02:10", "+ 00:00 20:00");
    check("2027-03-28 01:30", "the hour that the clocks skipped");
    let autumn = ["00:50", "01:40", "01:10", "02:05"].map(|it| format!("2027-10-31 {it}"));
    check(&autumn.join("|"), "00:50 + 00:00 50:00 1:20:00 2:15:00");
    check(&autumn.into_iter().rev().collect::<Vec<_>>().join("|"), "00:50 + 00:00 50:00 1:20:00 2:15:00");
    assert!(
        problems(&with_times("Time", "2027-10-31 00:50|2027-10-31 01:30"))
            .contains("row 3: \"2027-10-31 01:30\" came twice")
    );
}

#[test]
fn each_row_that_cannot_be_used_is_told_with_its_cause() {
    let rules = world::rules();
    let transfer = &rules.table().rows.iter().find(|it| rules.is_transfer(it)).unwrap().code;
    let log = read(
        format!(
            "Time,Town,Code\n21:00,Naas,10D04\n21:01,Atlantis,10D04\n21:02,Naas,10D77\n21:03,Naas,{transfer}\nsoon,Naas,10D04\n21:05,,10D04\n"
        ),
        None,
    );
    for cause in [
        "row 3: \"Atlantis\"",
        "row 4: 10D77 is not in",
        "is a transfer",
        "row 6: \"soon\"",
        "row 7: it has no place",
    ] {
        assert!(problems(&log).contains(cause), "{}", problems(&log));
    }
    assert_eq!((log.bad_rows, log.scenario.unwrap().incidents()), (5, 1));
}

#[test]
fn a_log_past_the_limits_is_refused_whole() {
    check("2027-01-15 21:00|2027-01-16 21:01", "at most 24 hours");
    check(&["2027-01-15 21:00"; 61].join("|"), "at most 60 calls come in a minute");
    let day: Vec<_> = (0..5001).map(|it| (1_800_000_000 + 10 * it).to_string()).collect();
    check(&day.join("|"), "Its 5,001 calls are too many");
}

#[test]
fn only_the_time_the_town_and_the_code_are_taken_and_it_plays() {
    let log = "Patient,Received,Address,County,Code,Notes\n\
        Zelda Quirke,2027-01-15 21:10,\"14 Larch Grove, Naas\",Co. Kildare,10d4,key under mat\n\
        Zelda Quirke,2027-01-15 21:00,Blackrock,Cork,17A01,\n";
    let scenario = read(log, None).scenario.unwrap();
    let text = scenario.to_ron().unwrap();
    assert!(["Zelda", "Larch", "mat\""].iter().all(|it| !text.contains(it)), "{text}");
    assert!(
        text.contains(r#"(at: "0 s", inject: Coded(code: "17A01", place: "Blackrock, Co. Cork")),"#),
        "{text}"
    );
    assert_eq!(
        (&scenario.seats[..], scenario.living, scenario.minutes()),
        (&[Role::Dispatcher][..], true, 40)
    );
    assert_eq!(incidents(&played(&Start::of(&scenario), 1, Player::Ideal)).len(), 2);
}

#[test]
fn the_manuals_log_is_read() {
    let manual = include_str!("../../../../../docs/reference/scenarios.md");
    let log = manual.split("```csv").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(told(&read(log, None)), "2027-01-15 23:52 + 00:00 15:00");
}

/// The headings are in the manner of several services' open data. The rows are made up.
#[test]
fn the_columns_of_dispatch_systems_are_found() {
    for log in [
        "CAD_INCIDENT_ID,FIRST_ASSIGNMENT_DATETIME,INCIDENT_DATETIME,FINAL_CALL_TYPE,INITIAL_CALL_TYPE,\
         BOROUGH\n\
         270150001,01/15/2027 09:12:00 PM,01/15/2027 09:10:00 PM,17A01,10D04,NAAS",
        "Call Number,Unit ID,Call Type,Call Date,Entry DtTm,Received DtTm,Address,City,Station Area\n\
         2110,M1,10D04,01/15/2027,01/15/2027 09:11:00 PM,01/15/2027 09:10:00 PM,3 Larch Grove,Naas,Athy",
        "Address,Type,Datetime,Latitude,Report Location,Incident Number\n\
         3 Larch Grove Naas,10D04,01/15/2027 09:10:00 PM,53.2,POINT (-6.6 53.2),F270001",
        "ADDRESS_X,CLOSED_TIME_INCIDENT,CREATE_TIME_INCIDENT,INCIDENT_TYPE_DESC,INCIDENT_TYPE_ID,\
         NEIGHBORHOOD\n\
         LARCH GROVE,2027-01-15T22:00:00,2027-01-15T21:10:00,CHEST PAIN,10D4 - CLAMMY,NAAS",
        "ID,Date,Station Area,Description,ORD,TOC,MOB\n1,15/01/2027,Naas,10D04,21:11:00,21:10:00,21:12:00",
        "IncidentNumber,DateOfCall,HourOfCall,TimeOfCall,StopCode,IncidentStationGround,IncGeo_BoroughName\n\
         001-15012027,15 Jan 2027,21,21:10:00,10D04,Athy,NAAS",
        "Night report\nUimhir,Am,Baile,Cineál,Hospital\n1001,2027-01-15 21:10,Naas,10D04,Tallaght",
        "2027-01-15 21:10,Naas,10D04",
    ] {
        assert_eq!(calls(&read(log, None)), "2027-01-15 21:10 + 00:00: 10D04 Naas", "{log}");
    }
}

#[test]
fn a_person_chooses_between_columns_that_look_alike() {
    let log = "F1,F2,F3,F4,F5\n2027-01-15 22:00,2027-01-15 21:10,Athy,Naas,10D04\n";
    assert_eq!(read(log, None).question, Some(Question::Columns(vec![LogColumn::Time, LogColumn::Place])));
    for (time, place) in [("F2", "f4"), ("b", "D"), ("2", "4")] {
        let log = read_with(log, Choices::default(), &[(LogColumn::Time, time), (LogColumn::Place, place)]);
        assert_eq!(calls(&log), "2027-01-15 21:10 + 00:00: 10D04 Naas");
    }
}

#[test]
fn one_day_is_taken_from_a_long_log_whatever_is_wrong_with_the_others() {
    let log = "Date,Time,Town,Code\n2027-01-13,21:00,Atlantis,10D04\n2027-01-14,soon,Naas,10D04\n\
        2027-01-15,00:00,Naas,10D04\n2027-01-15,23:59,Athy,17A01\n2027-01-16,00:00,Naas,10D04\n";
    assert_eq!(read(log, None).question, Some(Question::Day));
    let on = |day: &str| read_with(log, Choices { day: day.parse().ok(), ..Choices::default() }, &[]);
    assert_eq!(calls(&on("2027-01-15")), "2027-01-15 00:00 + 00:00 23:59:00: 10D04 Naas, 17A01 Athy");
    assert!(problems(&on("2027-02-01")).contains("no call on 2027-02-01"));
}

#[test]
fn the_rows_of_one_incident_are_one_call() {
    let numbered = "Incident No,Time,Town,Code\nE1,21:12,Naas,17A01\nE2,21:20,Athy,\nE1,21:10,Naas,10D04\n\
        E2,21:21,Athy,17A01\nE2,,,\nN/A,21:30,Tuam,10D04\nN/A,21:30,Tuam,10D04\n";
    assert_eq!(
        calls(&read(numbered, None)),
        "2027-01-15 21:10 + 00:00 10:00 20:00 20:00: 10D04 Naas, 17A01 Athy, 10D04 Tuam, 10D04 Tuam"
    );
    let one_blank = "Incident,Unit,Time,Town,Code\n,A1,21:10,Naas,10D04\n71,A2,21:10,Naas,10D04\n\
        ７１,A3,21:12,Naas,10D04\n72,A4,21:10,Naas,10D04\n";
    assert_eq!(calls(&read(one_blank, None)), "2027-01-15 21:10 + 00:00 00:00: 10D04 Naas, 10D04 Naas");
    let by_unit = "Unit,Time,Town,Code\nA1,21:10,Naas,10D04\nA2,21:10,Naas,10D04\nA3,21:10,Athy,10D04\n";
    assert_eq!(calls(&read(by_unit, None)), "2027-01-15 21:10 + 00:00 00:00: 10D04 Naas, 10D04 Athy");
}

#[test]
fn a_time_that_lost_its_zeros_is_read_by_its_column_or_asked_about() {
    check("235502|715|1205", "23:55 + 00:00 12:13 17:03");
    check("93000|101500", "09:30 + 00:00 45:00");
    check("21.1|21.47|22", "21:10 + 00:00 37:00 50:00");
    check("21.25|21.5|21.75", "\"21.5\" should be a time");
    check("15/01/2027 715", "should be a time");
    check("715|930|1205", "could be 07:15 or 00:07:15");
    let overnight = with_times("Date;Time", "2027-01-15;2352|2027-01-16;7|2027-01-16;110");
    assert_eq!(told(&overnight), "2027-01-15 23:52 + 00:00 15:00 1:18:00");
    for (digits, start) in [(TimeDigits::Minutes, "07:15"), (TimeDigits::Seconds, "00:07")] {
        let choices = Choices { digits: Some(digits), ..Choices::default() };
        assert!(told(&read_with("Time,Town,Code\n715,Naas,10D04\n", choices, &[])).contains(start));
    }
}

#[test]
fn an_eircode_leads_to_its_post_town_and_a_surname_leads_nowhere() {
    let town = |place: &str| read(format!("Time;Address;Code\n21:00;{place};10D04\n"), None);
    for (place, expected) in [
        ("R32 C0C0", "Portlaoise"),
        ("n91d0d0", "Mullingar"),
        ("3 Foxglove Rise, R93 E0E0", "Carlow"),
        ("Blackrock, T12 A0A0", "Blackrock"),
        ("Mary Ennis, 3 Foxglove Rise, Naas", "Naas"),
        ("Mary Ennis, 3 Foxglove Rise, R93 E0E0", "Carlow"),
        ("Sallins, Naas", "Sallins"),
        ("Shanavoher, Ballivor", "Ballivor"),
    ] {
        assert!(calls(&town(place)).ends_with(expected), "{place}: {}", calls(&town(place)));
    }
    for place in ["Mary Ennis, 3 Foxglove Rise", "3 Foxglove Rise, Mary Ennis", "Mr Ennis", "Dromina, Cork"] {
        assert!(town(place).scenario.is_none(), "{place}");
    }
    let beside = read("Time,Address,Eircode,Code\n21:00,Naas,,10D04\n21:00,The Mill,R32 C0C0,10D04\n", None);
    assert!(calls(&beside).ends_with("10D04 Naas, 10D04 Portlaoise"));
}

proptest! {
    #[test]
    fn any_time_is_read_or_reported(time in "([0-9]{1,14}|[-+:./, TZé–]|am|pm|jan|e){1,9}") {
        let log = with_times("Time", &time);
        prop_assert!(log.scenario.is_some() || log.problems.iter().any(|it| it.is_error));
    }
}
