//! Table 2's figures (K1-K7), by priority and by incident. Field names are the JSON of `debrief --json`.

use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::patient::Observation;
use dispatch_rules::rule_set::standard::Target;
use dispatch_rules::terms::Priority;
use dispatch_rules::text::Named;
use dispatch_rules::time::{Moment, Span};
use serde::Serialize;

use super::Times;
use crate::room::Centre;
use crate::room::call_taking::transfer;
use crate::room::dispatch::targets;
use crate::room::incident::{Assignment, Ending, Field, Incident};

/// The response figures for the incidents of one priority.
#[derive(Debug, Serialize)]
pub struct PriorityFigures {
    #[serde(skip)]
    pub rank: Priority,
    /// The priority's name.
    pub priority: String,
    pub incidents: usize,
    pub first_help: Times,
    pub transport: Times,
    /// How many are still live, with the clock for their target running.
    pub waiting: usize,
    /// How many were reached late, or left waiting past their target, while they had this priority.
    pub missed: usize,
}

/// The response figures for Protocol 37 transfers.
#[derive(Debug, Serialize)]
pub struct TransferFigures {
    pub incidents: usize,
    /// The times to the referring ward.
    pub transport: Times,
    pub missed: usize,
}

/// One request from an EMT crew for a higher clinical level (D5).
#[derive(Debug, Serialize)]
pub struct Escalation {
    pub incident: String,
    pub code: Option<String>,
    pub unit: String,
    pub asked_for: String,
}

impl PriorityFigures {
    /// Whether the targets for first help and for transport were met. `None` where there is nothing to judge.
    ///
    /// A target that holds for each incident is also missed by one that was never reached.
    pub fn meet(&self, first_help: &Target, transport: &Target) -> [Option<bool>; 2] {
        let mut verdicts = [self.first_help.meet(first_help), self.transport.meet(transport)];
        let (timed, target) = if first_help.within.is_some() { (0, first_help) } else { (1, transport) };
        if self.missed > 0 && target.within.is_some() && target.percent.is_none() {
            verdicts[timed] = Some(false);
        }
        verdicts
    }
}

impl TransferFigures {
    /// Works out the figures for the transfers among `all`.
    pub(super) fn of(centre: &Centre, all: &[&Incident]) -> Self {
        let transfers = all.iter().filter(|it| counts(it) && transfer::is_transfer(centre, it));
        Self {
            incidents: transfers.clone().count(),
            transport: Times::of(transfers.clone().filter_map(|it| targets::responses(centre, it).transport)),
            missed: transfers.filter(|it| targets::is_late(centre, it)).count(),
        }
    }

    /// The figures in a sentence. `None` if there were no transfers.
    pub fn describe(&self) -> Option<String> {
        let Self { incidents, missed, transport } = self;
        let times = transport.describe().unwrap_or("no arrivals".into());
        (*incidents > 0).then(|| {
            format!("Protocol 37 transfers: {incidents} in all, {missed} past their timeframe, {times}.")
        })
    }
}

/// One incident's details and times. Fields that end in `_s` are in seconds.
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
    /// The timestamps T0 to T6, counted from T0.
    pub stamps_s: Vec<Option<u64>>,
    /// When the response clock started. This and the next three are counted from T0.
    pub clock_start_s: Option<u64>,
    pub arrest_suspected_s: Option<u64>,
    pub first_compression_s: Option<u64>,
    pub first_help_from_call_s: Option<u64>,
    /// The time to first help. This and the next are counted from the start of the response clock.
    pub first_help_s: Option<u64>,
    pub transport_s: Option<u64>,
    pub waiting: bool,
    pub missed_target: bool,
    pub outcome: Option<String>,
    /// Each unit that was sent, in order.
    pub units: Vec<UnitFigures>,
}

/// One sending of a unit. Its times are in seconds from T0.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct UnitFigures {
    pub call_sign: String,
    pub sent_s: u64,
    pub arrived_s: Option<u64>,
}

impl UnitFigures {
    /// The sending in a few words, such as "KE01 sent 00:40, there 07:13".
    pub fn describe(&self) -> String {
        let clock = |seconds| Span::seconds(seconds).clock();
        let arrived = self.arrived_s.map(|it| format!(", there {}", clock(it))).unwrap_or_default();
        format!("{} sent {}{arrived}", self.call_sign, clock(self.sent_s))
    }
}

/// Whether an incident counts in the figures. A hoax, a test or a duplicate was never a patient to reach.
fn counts(incident: &Incident) -> bool {
    !matches!(incident.ending, Some((Ending::Aborted(_) | Ending::Joined(..), _)))
}

/// Whether an incident is in its priority's figures. A call that was cancelled in good time was neither
/// reached nor missed, and transfers and rendezvous have targets of their own.
pub(super) fn counts_for_its_priority(centre: &Centre, incident: &Incident) -> bool {
    let was_cancelled =
        matches!(incident.ending, Some((Ending::ByDispatcher(_), _))) && !targets::is_late(centre, incident);
    counts(incident)
        && !was_cancelled
        && !transfer::is_transfer(centre, incident)
        && incident.location.meeting.is_none()
}

/// Whether an incident is live, with the clock for its target still running.
pub(super) fn is_waiting(centre: &Centre, incident: &Incident) -> bool {
    incident.ending.is_none()
        && incident.triage.priority().is_some()
        && targets::timed_response(centre, incident).is_none()
}

/// Works out one priority's figures.
pub(super) fn priority_figures(centre: &Centre, rank: Priority, all: &[&Incident]) -> PriorityFigures {
    let counted = all.iter().filter(|it| counts_for_its_priority(centre, it));
    let own = counted.clone().filter(|incident| incident.triage.priority() == Some(rank));
    let responses: Vec<_> = own.clone().map(|incident| targets::responses(centre, incident)).collect();
    let missed = |it: &&&Incident| {
        it.triage.missed.contains(&rank)
            || (it.triage.priority() == Some(rank) && targets::is_late(centre, it))
    };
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

/// Works out one incident's figures.
pub(super) fn incident_figures(centre: &Centre, incident: &Incident) -> IncidentFigures {
    let from_call = |at: Option<Moment>| at.map(|at| at.since(incident.call.connected()).as_seconds());
    let unit = |it: &Assignment| UnitFigures {
        call_sign: centre.call_sign(it.unit).into(),
        sent_s: it.sent.since(incident.call.connected()).as_seconds(),
        arrived_s: from_call(it.arrived),
    };
    let responses = targets::responses(centre, incident);
    let first_arrival = incident.response.assignments.iter().filter_map(|it| it.arrived).min();
    IncidentFigures {
        rank: incident.triage.priority(),
        id: incident.id.to_string(),
        priority: incident.triage.priority().map(|priority| centre.rules.priority(priority).name.to_string()),
        code: incident.triage.code.as_ref().map(ToString::to_string),
        place: incident.location.describe(&centre.region),
        address: incident.call.text(Field::Address).to_owned(),
        words: incident.call.text(Field::Words).to_owned(),
        notes: incident.call.text(Field::Notes).to_owned(),
        stamps_s: Stamp::ALL.iter().map(|stamp| from_call(incident.call.stamp(*stamp))).collect(),
        clock_start_s: from_call(incident.clock()),
        arrest_suspected_s: from_call(incident.triage.arrest.as_ref().map(|(_, at)| *at)),
        first_compression_s: from_call(
            incident.first_aid.observations.get(&Observation::Compressions).copied(),
        ),
        first_help_from_call_s: from_call(first_arrival),
        first_help_s: responses.first_help.map(Span::as_seconds),
        transport_s: responses.transport.map(Span::as_seconds),
        waiting: is_waiting(centre, incident),
        missed_target: counts(incident)
            && (targets::is_late(centre, incident) || !incident.triage.missed.is_empty()),
        outcome: incident.ending.as_ref().map(|(ending, _)| ending.describe()),
        units: incident.response.assignments.iter().map(unit).collect(),
    }
}

/// A target in words, such as "median under 6 min, 90% under 15 min". `None` if it sets no limit.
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
