//! What a model call-taker or dispatcher does where the trainee went wrong.
//!
//! The model is the same incident as the automatic colleagues worked it, with the same caller.

use dispatch_engine::marking::{Fault, Finding};
use dispatch_engine::room::incident::{Incident, Speaker, Speech, Spoken, Subject, Topic};
use dispatch_engine::room::{Centre, Role};
use dispatch_engine::scenario::Competence;
use dispatch_rules::call_taking::instructions::ScriptId;
use dispatch_rules::text::list;

use super::stage::{Stage, instruction_at_fault};

/// The most questions or instructions that are quoted for one finding.
const MAX_QUOTED: usize = 2;

/// What the model says and does at the point of a fault: each line with who says it, or with "Then".
pub(super) fn instead(
    centre: &Centre,
    finding: &Finding,
    role: Role,
    own: &Incident,
    model: &Incident,
) -> Vec<(&'static str, String)> {
    let (fault, stage) = (finding.fault, Stage::of(finding.fault));
    if stage == Stage::CallBack {
        return vec![("Says", format!("“{}”", Speech::ringing_back().text))];
    }
    if role != Role::CallTaker {
        let is_about_units = fault.competence() == Competence::Dispatch
            && !matches!(fault, Fault::RadioIgnored | Fault::MissingService);
        return sendings(centre, model)
            .filter(|_| is_about_units)
            .map(|it| ("Sends", it))
            .into_iter()
            .collect();
    }
    let mut lines = quoted(finding, stage, own, model);
    lines.extend(conclusion(centre, stage, model).map(|it| ("Then", it)));
    lines
}

/// The units that were sent to an incident, with how soon the first went.
pub(super) fn sendings(centre: &Centre, incident: &Incident) -> Option<String> {
    const MAX_NAMED: usize = 5;
    let sent = &incident.response.assignments;
    let after = sent.first()?.sent.since(incident.triage.spells.first()?.since);
    let names = sent.iter().take(MAX_NAMED).map(|it| centre.call_sign(it.unit).to_owned());
    let more = (sent.len() > MAX_NAMED).then(|| format!("{} more", sent.len() - MAX_NAMED));
    Some(format!("{}, after {} in the queue", list(names.chain(more), "and"), after.clock()))
}

fn belongs_to(fault: Fault, stage: Stage, about: &Subject) -> bool {
    match (stage, about) {
        (_, Subject::Topic(Topic::ReadBack)) => stage == Stage::Address,
        _ if fault == Fault::NoReadBack => false,
        _ if matches!(fault, Fault::LeftDuringCpr | Fault::LeftInSilence) => {
            matches!(about, Subject::Topic(Topic::Coach | Topic::Reassure))
        }
        _ if fault == Fault::MissedPatient => *about == Subject::Topic(Topic::Patients),
        (Stage::Opening | Stage::Address, Subject::Topic(it)) => {
            matches!(it, Topic::Address | Topic::Landmark | Topic::Eircode)
        }
        (Stage::Check, Subject::Topic(it)) => matches!(it, Topic::Awake | Topic::Breathing | Topic::Closer),
        (Stage::Questions, Subject::Topic(Topic::Problem) | Subject::Question(_)) => true,
        (Stage::Instructions, Subject::Step(step)) => step.script != ScriptId::CLOSING,

        (Stage::Phone, Subject::Topic(Topic::Phone)) => true,
        (Stage::Closing, Subject::Telling) => fault == Fault::NotTold,
        (Stage::Closing, Subject::Step(step)) => fault != Fault::NotTold && step.script == ScriptId::CLOSING,
        _ => false,
    }
}

/// The model's lines at a stage, with the caller's answers. Those that the trainee left out are preferred.
///
/// For a finding about one instruction they start at that instruction, if the model read it.
fn quoted(finding: &Finding, stage: Stage, own: &Incident, model: &Incident) -> Vec<(&'static str, String)> {
    let (fault, talk, step) = (finding.fault, model.call.talk(), instruction_at_fault(own, finding));
    let is_asked = |it: &Spoken| it.speech.by == Speaker::CallTaker;
    let of_the_stage: Vec<usize> = (0..talk.len())
        .skip_while(|at| step.is_some_and(|it| it.speech.about != talk[*at].speech.about))
        .filter(|at| is_asked(&talk[*at]) && belongs_to(fault, stage, &talk[*at].speech.about))
        .collect();
    let was_left_out = |at: &usize| {
        !own.call.talk().iter().any(|it| is_asked(it) && it.speech.about == talk[*at].speech.about)
    };
    let left_out: Vec<usize> = of_the_stage.iter().copied().filter(was_left_out).collect();
    let mut lines = Vec::new();
    for at in if left_out.is_empty() || step.is_some() { of_the_stage } else { left_out }
        .into_iter()
        .take(MAX_QUOTED)
    {
        lines.push(("Says", format!("“{}”", talk[at].speech.text)));
        let answer = talk.get(at + 1).filter(|it| it.speech.by == Speaker::Caller);
        lines.extend(answer.map(|it| ("Hears", format!("“{}”", it.speech.text))));
    }
    lines
}

/// What the model makes of the answers at a stage.
fn conclusion(centre: &Centre, stage: Stage, model: &Incident) -> Option<String> {
    match stage {
        Stage::Check => {
            let after = model.triage.arrest.as_ref()?.1.since(model.call.connected()).clock();
            Some(format!("Makes it {}, {after} into the call.", centre.rules.arrest_name()))
        }
        Stage::Questions => {
            let (row, priority) = (centre.row(model)?, centre.rules.name(model.triage.priority()?));
            // A code that changed on a call-back is not what these answers led to.
            model.call.ring_backs.is_empty().then(|| format!("Codes it {}, {priority}.", row.code))
        }
        Stage::Opening => model.call.aborted.map(|reason| format!("Aborts the call: {reason}.")),
        _ => None,
    }
}
