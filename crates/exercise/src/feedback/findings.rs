//! Findings as a trainee reads them: named by priority and place, grouped by fault, the most harmful first.

use std::collections::BTreeMap;

use dispatch_engine::marking::{Fault, Finding, Marks, Work};
use dispatch_engine::room::describe::summary;
use dispatch_engine::room::incident::{Incident, IncidentId};
use dispatch_engine::room::{Role, Seat};
use dispatch_rules::terms::Priority;
use dispatch_rules::time::Moment;

use super::lead_up::Turns;
use super::model;
use crate::ranking::Ranked;
use crate::session::Exercise;

/// A finding, with the call that it is about and the way to put it right.
#[derive(Clone, Debug)]
pub struct NamedFinding {
    pub finding: Finding,
    pub seat: Seat,
    pub role: Role,
    pub incident: Option<IncidentId>,
    /// How urgent the patient was: really, for a written call that the person took, or else as it was queued.
    pub priority: Option<Priority>,
    /// The incident's number and place, such as "0003 Naas".
    pub place: String,
    /// Where a replay starts: before the part of the work that went wrong.
    pub show_from: Moment,
    /// Where a second try starts: with none of the time lost yet.
    pub try_from: Moment,
    /// What a model call-taker or dispatcher does at that point. Each line has a verb, such as "Says".
    pub model: Vec<(&'static str, String)>,
}

/// Every finding of one fault.
#[derive(Clone, Debug)]
pub struct FindingGroup {
    pub fault: Fault,
    /// The findings, the most harmful first. There is at least one.
    pub findings: Vec<NamedFinding>,
}

impl FindingGroup {
    /// The findings of `marks` in groups. `models` has each incident as the colleagues worked it.
    pub fn all(exercise: &Exercise, marks: &Marks, models: &BTreeMap<IncidentId, Incident>) -> Vec<Self> {
        let (centre, turns) = (exercise.centre(), Turns::of(exercise.log()));
        let named = |Ranked { work, finding, priority }: Ranked<'_>| {
            let incident = work.incident.and_then(|id| centre.state.incident(id));
            let lead_up = turns.lead_up(work, finding, incident);
            let pair = incident.and_then(|own| Some((own, models.get(&own.id)?)));
            let model = pair.map(|(own, it)| model::instead(centre, finding, work.role, own, it));
            NamedFinding {
                finding: finding.clone(),
                seat: work.seat,
                role: work.role,
                incident: work.incident,
                priority,
                place: incident.map_or("A ringing line".into(), |it| place(exercise, work, it)),
                show_from: lead_up.show_from,
                try_from: lead_up.try_from,
                model: model.unwrap_or_default(),
            }
        };
        let group = |all: Vec<Ranked<'_>>| Self {
            fault: all[0].finding.fault,
            findings: all.into_iter().map(named).collect(),
        };
        exercise.ranked(marks).into_iter().map(group).collect()
    }

    /// Its most harmful finding.
    pub fn worst(&self) -> &NamedFinding {
        &self.findings[0]
    }

    /// How many of its findings have not been overruled.
    pub fn standing(&self) -> usize {
        self.findings.iter().filter(|it| it.finding.stands()).count()
    }
}

/// A call-taker may have put the call in the wrong place, so theirs is named by where the caller was.
fn place(exercise: &Exercise, work: &Work, incident: &Incident) -> String {
    let (centre, written) =
        (exercise.centre(), exercise.caller(incident).filter(|_| work.role == Role::CallTaker));
    let name = written.map_or_else(
        || summary::whereabouts(centre, incident),
        |it| centre.region[it.cast.place].name.clone(),
    );
    format!("{} {name}", incident.id)
}
