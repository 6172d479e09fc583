//! An exercise's marks, and Table 2's figures (K1-K7). They come from the journal's events alone.
//!
//! Imports run one way. `faults`, `marks` and `ledger` hold the marks; `calls`, `desk` and `dispatch` each
//! add to them and know nothing of each other; and `marker` drives them. The other files hold figures and
//! charts.

mod calls;
pub mod charts;
mod desk;
mod dispatch;
mod faults;
mod figures;
mod ledger;
pub mod major;
mod marker;
mod marks;
mod outcomes;
mod series;
mod tally;
mod times;

use dispatch_rules::table::is_default;
use dispatch_rules::terms::Skill;
use dispatch_rules::text::Named;
pub use faults::{Fault, Grade};
pub use figures::{Escalation, IncidentFigures, PriorityFigures, TransferFigures, describe_target};
pub use marker::{HandOver, Marker, ShortDebrief};
pub use marks::{Finding, Marks, SkillMark, Standing, Verdict, Work};
pub use outcomes::PatientTally;
use serde::Serialize;
pub use series::{Sample, Series};
pub use tally::{Tally, Totals, counties};
pub use times::Times;

use self::figures::{incident_figures, priority_figures};
use crate::patients::Story;
use crate::room::Centre;
use crate::room::incident::Incident;
use crate::room::state::{PriorityOutcome, RunSummary};

/// An exercise's marks and response figures. Its field names are the JSON of `debrief --json`.
#[derive(Debug, Serialize)]
pub struct Debrief {
    /// The score out of 100. `None` where an exercise is not marked.
    pub score: Option<u8>,
    /// The verdict's word, such as "passed".
    pub result: &'static str,
    /// Whether the marks were worked out by this version, and not read from the journal.
    #[serde(skip_serializing_if = "is_default")]
    pub marked_afresh: bool,
    pub findings: Vec<FindingFigures>,
    #[serde(skip)]
    pub marks: Marks,
    #[serde(skip)]
    pub series: Series,
    #[serde(skip)]
    pub hand_overs: Vec<HandOver>,
    pub duration_s: u64,
    pub priorities: Vec<PriorityFigures>,
    /// The Protocol 37 transfers, against their own timeframes (K7).
    pub transfers: TransferFigures,
    pub incidents: Vec<IncidentFigures>,
    /// Each patient's story. It is empty unless they have been asked for, since they take a second run to
    /// work out.
    pub patients: Vec<Story>,
    /// How many times an EMT crew asked for a higher level. The standard asks for these to be audited (D5).
    pub emt_escalations: usize,
    pub escalations: Vec<Escalation>,
}

/// A finding, in words.
#[derive(Debug, Serialize)]
pub struct FindingFigures {
    pub id: String,
    pub incident: Option<String>,
    pub person: String,
    pub kind: &'static str,
    pub title: &'static str,
    pub grade: &'static str,
    pub at_s: u64,
    pub happened: String,
    pub expected: &'static str,
    pub section: &'static str,
    pub overruled: bool,
    pub comment: Option<String>,
}

impl Debrief {
    /// The whole debrief: the figures, with the marker's marks.
    pub fn marked(centre: &Centre, marker: &Marker) -> Self {
        Self { series: marker.series(centre), hand_overs: marker.hand_overs(), ..Self::of(centre) }
            .with_marks(centre, marker.marks(centre))
    }

    /// The same debrief with other marks, such as one person's alone.
    pub fn with_marks(self, centre: &Centre, marks: Marks) -> Self {
        let in_words = |(work, it): (&Work, &Finding)| FindingFigures {
            id: it.id.0.to_string(),
            incident: work.incident.map(|id| id.to_string()),
            person: centre.state.name_of(work.seat).into(),
            kind: it.fault.word(),
            title: it.fault.label(),
            grade: it.grade.word(),
            at_s: it.at.elapsed().as_seconds(),
            happened: it.happened.clone(),
            expected: it.fault.expected(),
            section: centre.rules.cite(it.fault.rule()).section(),
            overruled: !it.stands(),
            comment: it.ruling.as_ref().map(|it| it.comment.clone()),
        };
        let (standing, findings) = (marks.standing(), marks.findings().into_iter().map(in_words).collect());
        Self {
            score: standing.score,
            result: standing.verdict.for_the_record(centre.state.finished).word(),
            marked_afresh: marks.afresh,
            findings,
            marks,
            ..self
        }
    }

    /// A summary of this run, to set beside another.
    pub fn outcome(&self) -> RunSummary {
        self.outcome_of(&self.marks)
    }

    /// A summary of this run with other marks, such as one person's alone.
    pub fn outcome_of(&self, marks: &Marks) -> RunSummary {
        const MAX_FINDINGS: usize = 200;
        let pair = |times: &Times| times.median.zip(times.p90);
        let priority = |it: &PriorityFigures| PriorityOutcome {
            incidents: it.incidents,
            missed: it.missed,
            first_help: pair(&it.first_help),
            transport: pair(&it.transport),
        };
        let line = |(work, it): (&Work, &Finding)| {
            (
                it.at,
                format!(
                    "{}: {}{}. {}",
                    it.grade,
                    it.fault,
                    work.incident.map(|id| format!(" ({id})")).unwrap_or_default(),
                    it.happened
                ),
            )
        };
        let standing = marks.standing();
        RunSummary {
            why: standing.why,
            score: standing.score,
            verdict: standing.verdict.to_string(),
            findings: marks
                .findings()
                .into_iter()
                .filter(|(_, it)| it.stands())
                .take(MAX_FINDINGS)
                .map(line)
                .collect(),
            priorities: self.priorities.iter().map(priority).collect(),
            emt_escalations: self.emt_escalations,
        }
    }

    /// A debrief with the figures alone, and no marks.
    pub fn of(centre: &Centre) -> Self {
        let mut incidents: Vec<&Incident> = centre.state.incidents().collect();
        incidents.sort_by_key(|incident| incident.id);
        let by_emts = incidents.iter().flat_map(|incident| {
            let own = incident
                .response
                .escalations
                .iter()
                .filter(|(unit, _)| centre.region[*unit].skill == Skill::Emt);
            own.map(|(unit, to)| Escalation {
                incident: incident.id.to_string(),
                code: incident.triage.code.as_ref().map(ToString::to_string),
                unit: centre.call_sign(*unit).into(),
                asked_for: centre.rules.skill_name(*to).into(),
            })
        });
        let escalations: Vec<Escalation> = by_emts.collect();
        Self {
            score: None,
            result: Verdict::Unmarked.word(),
            marked_afresh: false,
            findings: Vec::new(),
            marks: Marks::default(),
            series: Series::default(),
            hand_overs: Vec::new(),
            patients: Vec::new(),
            transfers: TransferFigures::of(centre, &incidents),
            duration_s: centre.state.now.elapsed().as_seconds(),
            priorities: centre
                .rules
                .priorities()
                .map(|rank| priority_figures(centre, rank, &incidents))
                .collect(),
            emt_escalations: escalations.len(),
            escalations,
            incidents: incidents.iter().map(|incident| incident_figures(centre, incident)).collect(),
        }
    }
}
