//! A row per incident, with who worked it and how they were marked.

use dispatch_engine::marking::Finding;
use dispatch_engine::room::Role;
use dispatch_rules::text::yes_or_no;

use super::marks::ruling_in_words;
use super::{Call, Subject};
use crate::files::spreadsheet::Cell;

/// The spreadsheet's headings. Where `debrief --json` has a field, the column has its name.
pub(super) const HEADINGS: [&str; 29] = [
    "id",
    "connected",
    "priority",
    "code",
    "place",
    "call_taker",
    "call_mark",
    "dispatcher",
    "dispatch_mark",
    "mark",
    "findings",
    "t1_s",
    "t2_s",
    "t3_s",
    "t4_s",
    "t5_s",
    "t6_s",
    "clock_start_s",
    "arrest_suspected_s",
    "first_compression_s",
    "first_help_from_call_s",
    "first_help_s",
    "transport_s",
    "missed_target",
    "outcome",
    "address",
    "words",
    "notes",
    "units",
];

fn text(text: Option<&str>) -> Cell {
    Cell::Text(text.unwrap_or_default().into())
}

fn number(number: Option<impl Into<u64>>) -> Cell {
    number.map_or(text(None), |it| Cell::Number(it.into() as f64))
}

fn finding_in_words(finding: &Finding) -> String {
    let Finding { grade, fault, happened, ruling, .. } = finding;
    let ruling = ruling.as_ref().map(|it| format!(" [{}]", ruling_in_words(it))).unwrap_or_default();
    format!("{grade}: {fault}. {happened}{ruling}")
}

impl Subject<'_> {
    /// A row for each call, with its cells in the order of [`HEADINGS`].
    pub(super) fn rows(&self) -> Vec<Vec<Cell>> {
        self.calls().map(|call| self.row(&call)).collect()
    }

    /// Who worked the call in this role, and the lowest of their marks.
    fn worked(&self, call: &Call<'_>, role: Role) -> [Cell; 2] {
        let work = call.work.iter().filter(|it| it.role == role);
        let names: Vec<_> = work.clone().map(|it| self.name(it.seat)).collect();
        [Cell::Text(names.join(", ")), number(work.map(|it| it.score(&self.debrief.marks.scheme)).min())]
    }

    fn row(&self, call: &Call<'_>) -> Vec<Cell> {
        let it = call.figures;
        let priority = it.rank.map(|rank| self.centre.rules.priority(rank));
        let findings: Vec<_> = call.work.iter().flat_map(|it| &it.findings).map(finding_in_words).collect();
        let mut row = vec![
            Cell::from(&it.id),
            Cell::Text(self.wall_clock(call.incident.call.connected(), "%Y-%m-%d %H:%M:%S")),
            priority.map_or(text(None), |it| Cell::Coloured(it.name.to_string(), it.colour)),
            text(it.code.as_deref()),
            text(it.place.as_deref()),
        ];
        row.extend([Role::CallTaker, Role::Dispatcher].into_iter().flat_map(|role| self.worked(call, role)));
        row.extend([number(call.mark), Cell::Text(findings.join(" | "))]);
        row.extend(it.stamps_s.iter().skip(1).copied().map(number));
        let times = [
            it.clock_start_s,
            it.arrest_suspected_s,
            it.first_compression_s,
            it.first_help_from_call_s,
            it.first_help_s,
            it.transport_s,
        ];
        row.extend(times.map(number));
        let missed = yes_or_no(it.missed_target);
        row.extend([missed, call.outcome(), &it.address, &it.words, &it.notes].map(|it| Cell::from(&it)));
        row.push(Cell::Text(it.units.iter().map(|it| it.describe()).collect::<Vec<_>>().join(" | ")));
        row
    }
}
