//! An exercise's marks, and Table 2's figures (K1-K7). They come from the journal's events alone.

mod calls;
pub mod charts;
mod dispatch;
mod faults;
mod marker;
mod marks;
mod series;
mod tally;
mod times;

use serde::Serialize;

use crate::centre::{Outcome, PriorityOutcome};
pub use faults::{Fault, Grade};
pub use marker::{HandOver, Marker, ShortDebrief};
pub use marks::{Finding, Marks, Skill as SkillMark, Standing, Verdict, Work};
pub use series::{Sample, Series};
pub use tally::{Tally, Totals, counties};
pub use times::Times;

use crate::centre::{Centre, Ending, Field, Incident};
use crate::rules::clocks::Stamp;
use crate::rules::instructions;
use crate::rules::standard::Target;
use crate::rules::terms::{Priority, Skill};
use crate::rules::text::Named;
use crate::rules::time::{Moment, Span};

/// Its field names are the JSON of `debrief --json`.
#[derive(Debug, Serialize)]
pub struct Debrief {
    /// `None` where an exercise is not marked.
    pub score: Option<u8>,
    pub result: &'static str,
    pub findings: Vec<FindingFigures>,
    #[serde(skip)]
    pub marks: Marks,
    #[serde(skip)]
    pub series: Series,
    #[serde(skip)]
    pub hand_overs: Vec<HandOver>,
    pub duration_s: u64,
    pub priorities: Vec<PriorityFigures>,
    /// K7: Protocol 37, against its own timeframes.
    pub transfers: TransferFigures,
    pub incidents: Vec<IncidentFigures>,
    /// D5's audit.
    pub emt_escalations: usize,
    pub escalations: Vec<Escalation>,
}

#[derive(Debug, Serialize)]
pub struct PriorityFigures {
    #[serde(skip)]
    pub rank: Priority,
    pub priority: String,
    pub incidents: usize,
    pub first_help: Times,
    pub transport: Times,
    /// Still live, with the clock for their target running.
    pub waiting: usize,
    /// Reached late, or left waiting past their target, while they had this priority.
    pub missed: usize,
}

#[derive(Debug, Serialize)]
pub struct TransferFigures {
    pub incidents: usize,
    /// To the referring ward.
    pub transport: Times,
    pub missed: usize,
}

/// D5: an EMT crew asked for a higher level.
#[derive(Debug, Serialize)]
pub struct Escalation {
    pub incident: String,
    pub code: Option<String>,
    pub unit: String,
    pub asked_for: String,
}

impl TransferFigures {
    fn of(centre: &Centre, all: &[&Incident]) -> Self {
        let transfers = all.iter().filter(|it| counts(it) && centre.is_transfer(it));
        Self {
            incidents: transfers.clone().count(),
            transport: Times::of(transfers.clone().filter_map(|it| centre.responses(it).transport)),
            missed: transfers.filter(|it| centre.is_late(it)).count(),
        }
    }

    pub fn describe(&self) -> Option<String> {
        let Self { incidents, missed, transport } = self;
        let times = transport.describe().unwrap_or("no arrivals".into());
        (*incidents > 0).then(|| {
            format!("Protocol 37 transfers: {incidents} in all, {missed} past their timeframe, {times}.")
        })
    }
}

#[derive(Debug, Serialize)]
pub struct IncidentFigures {
    #[serde(skip)]
    pub rank: Option<Priority>,
    pub id: String,
    pub priority: Option<String>,
    pub code: Option<String>,
    pub place: Option<String>,
    pub address: String,
    pub words: String,
    pub notes: String,
    /// T0 to T6, from T0.
    pub stamps_s: Vec<Option<u64>>,
    /// From T0, like the next three.
    pub clock_start_s: Option<u64>,
    pub arrest_suspected_s: Option<u64>,
    pub first_compression_s: Option<u64>,
    pub first_help_from_call_s: Option<u64>,
    pub first_help_s: Option<u64>,
    pub transport_s: Option<u64>,
    pub waiting: bool,
    pub missed_target: bool,
    pub outcome: Option<String>,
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
    pub fn marked(centre: &Centre, marker: &Marker) -> Self {
        Self { series: marker.series(centre), hand_overs: marker.hand_overs(), ..Self::of(centre) }
            .with_marks(centre, marker.marks(centre))
    }

    /// With other marks, such as one person's alone.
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
        Self { score: standing.score, result: standing.verdict.word(), findings, marks, ..self }
    }

    /// Enough of it to set beside another run.
    pub fn outcome(&self) -> Outcome {
        self.outcome_of(&self.marks)
    }

    /// With other marks, such as one person's alone.
    pub fn outcome_of(&self, marks: &Marks) -> Outcome {
        const MOST_FINDINGS: usize = 200;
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
                    "{}: {}{}",
                    it.grade,
                    it.fault,
                    work.incident.map(|id| format!(" ({id})")).unwrap_or_default()
                ),
            )
        };
        Outcome {
            score: marks.standing().score,
            verdict: marks.standing().verdict.to_string(),
            findings: marks
                .findings()
                .into_iter()
                .filter(|(_, it)| it.stands())
                .take(MOST_FINDINGS)
                .map(line)
                .collect(),
            priorities: self.priorities.iter().map(priority).collect(),
            emt_escalations: self.emt_escalations,
        }
    }

    /// The figures alone.
    pub fn of(centre: &Centre) -> Self {
        let mut incidents: Vec<&Incident> = centre.state.live().chain(centre.state.closed()).collect();
        incidents.sort_by_key(|incident| incident.id);
        let by_emts = incidents.iter().flat_map(|incident| {
            let own =
                incident.escalations.iter().filter(|(unit, _)| centre.region[*unit].skill == Skill::Emt);
            own.map(|(unit, to)| Escalation {
                incident: incident.id.to_string(),
                code: incident.code.as_ref().map(ToString::to_string),
                unit: centre.call_sign(*unit).into(),
                asked_for: centre.rules.skill_name(*to).into(),
            })
        });
        let escalations: Vec<Escalation> = by_emts.collect();
        Self {
            score: None,
            result: Verdict::Unmarked.word(),
            findings: Vec::new(),
            marks: Marks::default(),
            series: Series::default(),
            hand_overs: Vec::new(),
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

/// A hoax, a test or a duplicate was never a patient to reach.
fn counts(incident: &Incident) -> bool {
    !matches!(incident.ending, Some((Ending::Aborted(_) | Ending::Joined(..), _)))
}

fn is_waiting(centre: &Centre, incident: &Incident) -> bool {
    incident.ending.is_none() && incident.priority().is_some() && centre.timed_response(incident).is_none()
}

fn priority_figures(centre: &Centre, rank: Priority, all: &[&Incident]) -> PriorityFigures {
    let counted = all.iter().filter(|it| counts(it) && !centre.is_transfer(it) && it.meeting.is_none());
    let own = counted.clone().filter(|incident| incident.priority() == Some(rank));
    let responses: Vec<_> = own.clone().map(|incident| centre.responses(incident)).collect();
    let missed =
        |it: &&&Incident| it.missed.contains(&rank) || (it.priority() == Some(rank) && centre.is_late(it));
    PriorityFigures {
        rank,
        priority: centre.rules.priority(rank).name.to_string(),
        incidents: responses.len(),
        first_help: Times::of(responses.iter().filter_map(|it| it.first_help)),
        transport: Times::of(responses.iter().filter_map(|it| it.transport)),
        waiting: own.filter(|incident| is_waiting(centre, incident)).count(),
        missed: counted.filter(missed).count(),
    }
}

fn incident_figures(centre: &Centre, incident: &Incident) -> IncidentFigures {
    let from_call = |at: Option<Moment>| at.map(|at| at.since(incident.connected()).as_seconds());
    let responses = centre.responses(incident);
    let first_arrival = incident.assignments.iter().filter_map(|it| it.arrived).min();
    IncidentFigures {
        rank: incident.priority(),
        id: incident.id.to_string(),
        priority: incident.priority().map(|priority| centre.rules.priority(priority).name.to_string()),
        code: incident.code.as_ref().map(ToString::to_string),
        place: incident.place.map(|place| centre.region[place].with_county()),
        address: incident.text(Field::Address).to_owned(),
        words: incident.text(Field::Words).to_owned(),
        notes: incident.text(Field::Notes).to_owned(),
        stamps_s: Stamp::ALL.iter().map(|stamp| from_call(incident.stamp(*stamp))).collect(),
        clock_start_s: from_call(incident.clock()),
        arrest_suspected_s: from_call(incident.arrest.as_ref().map(|(_, at)| *at)),
        first_compression_s: from_call(incident.findings.get(&instructions::Finding::Compressions).copied()),
        first_help_from_call_s: from_call(first_arrival),
        first_help_s: responses.first_help.map(Span::as_seconds),
        transport_s: responses.transport.map(Span::as_seconds),
        waiting: is_waiting(centre, incident),
        missed_target: counts(incident) && (centre.is_late(incident) || !incident.missed.is_empty()),
        outcome: incident.ending.as_ref().map(|(ending, _)| ending.describe()),
    }
}

/// "median under 6 min, 90% under 15 min".
pub fn describe_target(target: &Target) -> Option<String> {
    let parts = [
        target.median.map(|bound| format!("median {bound}")),
        target.p90.map(|bound| format!("90% {bound}")),
        target.within.map(|limit| match target.percent {
            Some(percent) => format!("{percent}% within {limit}"),
            None => format!("each under {limit}"),
        }),
    ];
    Some(parts.into_iter().flatten().collect::<Vec<_>>().join(", ")).filter(|text| !text.is_empty())
}
