//! The de-identified return for PHECC (S5). [`FIELDS`] is all that it holds. A [`Value`] has no room for text
//! that was typed or loaded, so a name in a centre's own table or region goes out only as "other".

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;

use chrono::{DateTime, Datelike, Timelike};
use chrono_tz::Tz;
use dispatch_engine::calendar::local_time;
use dispatch_engine::marking::{IncidentFigures, counties};
use dispatch_engine::room::Centre;
use dispatch_engine::room::incident::{Ending, Incident};
use dispatch_geo::Region;
use dispatch_rules::Code;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::patient::Age;
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::EventType;
use dispatch_rules::terms::Skill;
use dispatch_rules::text::{Named, fold, yes_or_no};

use super::Subject;
use crate::files::FileError;
use crate::files::output::{self, FileKind, Written};
use crate::files::spreadsheet::Cell;

enum Value {
    Blank,
    Number(u64),
    /// A word of our own. Only one that is compiled in lives this long.
    Word(&'static str),
    Code(Code),
}

struct Case<'a> {
    centre: &'a Centre,
    incident: &'a Incident,
    figures: &'a IncidentFigures,
    connected: DateTime<Tz>,
}

type Field = (&'static str, fn(&Case<'_>) -> Value);

const FIELDS: &[Field] = &[
    ("source", |_| Value::Word("training exercise")),
    ("rule_set", |it| known(&RULE_SETS, &it.centre.rules.standard().name)),
    ("year", |it| Value::Number(it.connected.year().unsigned_abs().into())),
    ("month", |it| Value::Number(it.connected.month().into())),
    ("hours", |it| Value::Word(HOURS[it.connected.hour() as usize / 6])),
    ("county", county),
    ("age_band", |it| it.incident.patient.age.map_or(Value::Blank, age_band)),
    ("sex", |it| word(it.incident.patient.sex)),
    ("patients", |it| Value::Number(it.incident.patients().into())),
    ("call_kind", |it| word(Some(it.incident.kind()))),
    ("code", code),
    ("priority", |it| it.figures.priority.as_ref().map_or(Value::Blank, |name| known(&PRIORITIES, name))),
    ("priority_rank", |it| number(it.figures.rank.map(|rank| rank.index() as u64 + 1))),
    ("overridden", |it| flag(it.incident.triage.overridden.is_some())),
    ("arrest_stood_down", |it| flag(it.incident.triage.stood_down)),
    ("t1_s", |it| stamp(it, Stamp::Opened)),
    ("t2_s", |it| stamp(it, Stamp::Address)),
    ("t3_s", |it| stamp(it, Stamp::Arrest)),
    ("t4_s", |it| stamp(it, Stamp::Complaint)),
    ("t5_s", |it| stamp(it, Stamp::Code)),
    ("t6_s", |it| stamp(it, Stamp::Exit)),
    ("clock_start_s", |it| number(it.figures.clock_start_s)),
    ("arrest_suspected_s", |it| number(it.figures.arrest_suspected_s)),
    ("first_compression_s", |it| number(it.figures.first_compression_s)),
    ("first_help_s", |it| number(it.figures.first_help_s)),
    ("transport_s", |it| number(it.figures.transport_s)),
    ("missed_target", |it| flag(it.figures.missed_target)),
    ("units_sent", |it| Value::Number(it.incident.response.assignments.len() as u64)),
    ("highest_level_on_scene", highest_level),
    ("emt_escalations", emt_escalations),
    ("abort_reason", |it| word(it.incident.call.aborted)),
    ("outcome", outcome),
];

const HOURS: [&str; 4] = ["00 to 05", "06 to 11", "12 to 17", "18 to 23"];

type Words = LazyLock<BTreeSet<String>>;

static RULE_SETS: Words = LazyLock::new(|| RuleSet::BUNDLED.map(String::from).into());
static COUNTIES: Words = LazyLock::new(|| counties(&Region::ireland()).into_iter().collect());
static PRIORITIES: Words = LazyLock::new(|| {
    bundled(|rules| rules.standard().priorities.iter().map(|it| it.name.to_string()).collect())
});
static EVENT_NAMES: Words = LazyLock::new(|| {
    let is_a_name = |it: &&EventType| it.code().is_none();
    bundled(|rules| {
        rules.table().rows.iter().map(|it| &it.code).filter(is_a_name).map(ToString::to_string).collect()
    })
});

fn bundled(words: impl Fn(&RuleSet) -> Vec<String>) -> BTreeSet<String> {
    RuleSet::all_bundled().flat_map(|rules| words(&rules)).collect()
}

/// Our own spelling of `text`, if it is one of ours.
fn known(ours: &'static BTreeSet<String>, text: &str) -> Value {
    let alike = || ours.iter().find(|it| fold(it) == fold(text));
    Value::Word(ours.get(text).or_else(alike).map_or("other", String::as_str))
}

fn word(choice: Option<impl Named>) -> Value {
    choice.map_or(Value::Blank, |it| Value::Word(it.word()))
}

fn number(number: Option<u64>) -> Value {
    number.map_or(Value::Blank, Value::Number)
}

fn flag(is_so: bool) -> Value {
    Value::Word(yes_or_no(is_so))
}

fn stamp(case: &Case<'_>, stamp: Stamp) -> Value {
    number(case.figures.stamps_s[stamp as usize])
}

fn county(case: &Case<'_>) -> Value {
    case.incident
        .location
        .place
        .map_or(Value::Blank, |place| known(&COUNTIES, &case.centre.region[place].county))
}

/// The band that an age falls in. It is spelled with "to", since a spreadsheet reads 1-4 as a date.
fn age_band(age: Age) -> Value {
    Value::Word(match age.0 {
        0 => "under 1",
        1..=4 => "1 to 4",
        5..=15 => "5 to 15",
        16..=24 => "16 to 24",
        25..=44 => "25 to 44",
        45..=64 => "45 to 64",
        65..=74 => "65 to 74",
        75..=84 => "75 to 84",
        85.. => "85 and over",
    })
}

fn code(case: &Case<'_>) -> Value {
    match &case.incident.triage.code {
        Some(EventType::Code(code)) => Value::Code(*code),
        Some(EventType::Named(name)) => known(&EVENT_NAMES, name),
        None => Value::Blank,
    }
}

fn highest_level(case: &Case<'_>) -> Value {
    let arrived = case.incident.response.assignments.iter().filter(|it| it.arrived.is_some());
    word(arrived.map(|it| case.centre.region[it.unit].skill).max())
}

fn emt_escalations(case: &Case<'_>) -> Value {
    let all = case.incident.response.escalations.iter();
    Value::Number(all.filter(|(unit, _)| case.centre.region[*unit].skill == Skill::Emt).count() as u64)
}

fn outcome(case: &Case<'_>) -> Value {
    Value::Word(match case.incident.ending.as_ref().map(|(ending, _)| ending) {
        Some(Ending::HandedOver) => "handed-over",
        Some(Ending::FinishedOnScene) => "finished-on-scene",
        Some(Ending::Aborted(_)) => "aborted",
        Some(Ending::Joined(..)) => "joined",
        Some(Ending::ByDispatcher(_)) => "closed-by-dispatcher",
        Some(Ending::Advised(_)) => "advised",
        Some(Ending::HeardAndTreated(_)) => "hear-and-treat",
        None => "open",
    })
}

impl From<Value> for Cell {
    fn from(value: Value) -> Self {
        match value {
            Value::Blank => Self::Text(String::new()),
            Value::Number(number) => Self::Number(number as f64),
            Value::Word(word) => Self::Text(word.into()),
            Value::Code(code) => Self::Text(code.to_string()),
        }
    }
}

/// Writes the return, with a row for every call in the room.
pub(super) fn write(path: &Path, subject: &Subject<'_>) -> Result<Written, FileError> {
    let rows = subject.every_call().map(|call| {
        let connected =
            local_time(&subject.centre.region, subject.heading.starts, call.incident.call.connected());
        let case = Case { centre: subject.centre, incident: call.incident, figures: call.figures, connected };
        FIELDS.iter().map(|(_, value)| value(&case).into()).collect()
    });
    let headings: Vec<_> = FIELDS.iter().map(|(name, _)| *name).collect();
    output::write_sheet(path, FileKind::Return, &headings, &rows.collect::<Vec<_>>())
}
