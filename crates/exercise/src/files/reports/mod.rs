//! A debrief as files: a report to print, sign-off sheets, a row per incident and the return for PHECC.

mod figures;
mod major;
mod marks;
mod patients;
mod phecc;
mod report;
mod review;
mod room;
mod rows;
pub mod sign_off;
mod svg;
pub mod vetting;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use chrono::{Local, NaiveDate};
use dispatch_engine::calendar::local_time;
use dispatch_engine::marking::{Debrief, IncidentFigures, Marker, Work};
use dispatch_engine::patients::Story;
use dispatch_engine::room::incident::{Incident, IncidentId};
use dispatch_engine::room::{Centre, Seat};
use dispatch_engine::scenario::Programme;
use dispatch_rules::text::named;
use dispatch_rules::time::Moment;

use self::vetting::Vetting;
use super::FileError;
use super::journal::Heading;
use super::output::{self, FileKind, Written};

const OUR_OWN_SCORE: &str = "The score is this console's own. It is not a PHECC or IAED score.";
const LONG_DATE: &str = "%-d %B %Y";

named! {
    /// One of the files that can be written from a debrief.
    Kind {
        Report = "debrief", "Debrief report";
        SignOff = "sign-off", "Sign-off sheet";
        Incidents = "incidents", "Incident spreadsheet";
        Phecc = "phecc-return", "Return for PHECC";
    }
}

impl Kind {
    /// Whether it is a web page. The others are spreadsheets.
    pub fn is_a_page(self) -> bool {
        matches!(self, Self::Report | Self::SignOff)
    }

    /// The kind of file that it is written as.
    pub fn file_kind(self) -> FileKind {
        match self {
            Self::Report | Self::SignOff => FileKind::Page,
            Self::Incidents => FileKind::Incidents,
            Self::Phecc => FileKind::Return,
        }
    }
}

/// A copy of an exercise, so that its reports can be written on another thread.
pub struct Reports {
    pub heading: Heading,
    pub centre: Centre,
    /// The written callers, whose true priorities rank the findings.
    pub programme: Option<Arc<Programme>>,
    pub marker: Marker,
    /// Whose marks and calls are shown. `None` is everyone's. The return for PHECC is always the whole
    /// room's.
    pub person: Option<Seat>,
    /// The stories that the debrief report tells.
    pub patients: Vec<Story>,
    /// What the debrief report adds, where the whole room reviews the exercise.
    pub tabletop: Option<Tabletop>,
    /// How far the result can be trusted.
    pub vetting: Vetting,
}

/// What the review of a tabletop needs besides the room as it ended.
pub struct Tabletop {
    pub objectives: Vec<String>,
    pub time_line: Vec<(Moment, String)>,
}

impl Reports {
    /// Writes one kind of report at `path`.
    pub fn write(&self, kind: Kind, path: &Path) -> Result<Written, FileError> {
        let subject = self.subject();
        match kind {
            Kind::Report => subject.write_report(path, self.tabletop.as_ref()),
            Kind::SignOff => sign_off::write(path, &subject.sign_offs()),
            Kind::Incidents => {
                output::write_sheet(path, FileKind::Incidents, &rows::HEADINGS, &subject.rows())
            }
            Kind::Phecc => phecc::write(path, &subject),
        }
    }

    fn subject(&self) -> Subject<'_> {
        let (centre, all) = (
            &self.centre,
            Debrief { patients: self.patients.clone(), ..Debrief::marked(&self.centre, &self.marker) },
        );
        let debrief = match self.person.map(|seat| all.marks.of(seat)) {
            Some(own) => all.with_marks(centre, own),
            None => all,
        };
        let date = self.heading.begun.map(|it| it.with_timezone(&Local).date_naive());
        Subject {
            heading: &self.heading,
            centre,
            programme: self.programme.as_deref(),
            debrief,
            person: self.person,
            date,
            vetting: &self.vetting,
        }
    }
}

/// What a report is about.
struct Subject<'a> {
    heading: &'a Heading,
    centre: &'a Centre,
    programme: Option<&'a Programme>,
    debrief: Debrief,
    person: Option<Seat>,
    /// The real day on which the exercise began, if its journal says. A scenario can set its own clock.
    date: Option<NaiveDate>,
    vetting: &'a Vetting,
}

/// An incident, with the marked work that was done on it.
struct Call<'a> {
    figures: &'a IncidentFigures,
    incident: &'a Incident,
    work: Vec<&'a Work>,
    /// The lowest mark of that work, as the window shows it.
    mark: Option<u8>,
}

impl Call<'_> {
    fn outcome(&self) -> &str {
        let open = if self.figures.waiting { "still waiting" } else { "still open" };
        self.figures.outcome.as_deref().unwrap_or(open)
    }
}

impl Subject<'_> {
    fn wall_clock(&self, at: Moment, spelling: &str) -> String {
        local_time(&self.centre.region, self.heading.starts, at).format(spelling).to_string()
    }

    fn name(&self, seat: Seat) -> &str {
        self.centre.state.name_of(seat)
    }

    fn every_call(&self) -> impl Iterator<Item = Call<'_>> {
        let marks = &self.debrief.marks;
        let mut by_incident: BTreeMap<_, Vec<&Work>> = BTreeMap::new();
        for it in &marks.work {
            by_incident.entry(it.incident).or_default().push(it);
        }
        self.debrief.incidents.iter().filter_map(move |figures| {
            let incident = self.centre.state.incident(IncidentId(figures.id.parse().ok()?))?;
            let work = by_incident.remove(&Some(incident.id)).unwrap_or_default();
            Some(Call { figures, incident, mark: work.iter().map(|it| it.score(&marks.scheme)).min(), work })
        })
    }

    /// The chosen person's calls, or every call if nobody is chosen.
    fn calls(&self) -> impl Iterator<Item = Call<'_>> {
        self.every_call().filter(|it| self.person.is_none() || !it.work.is_empty())
    }
}
