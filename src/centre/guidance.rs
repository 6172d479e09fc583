//! What the call-taker should do next, and what to tell the caller.

use super::{Centre, Cover, Incident, Trigger};
use crate::rules::Protocol;
use crate::rules::clocks::Stamp;
use crate::rules::instructions::{Finding, ScriptId};
use crate::rules::needs::Need;
use crate::rules::patient::Answer;
use crate::rules::table::Mark;

#[derive(Clone, Debug, PartialEq)]
pub enum NextStep {
    Address,
    Words,
    Awake,
    Breathing,
    Instruct(ScriptId),
    KeepInstructing,
    Code,
    Phone,
    EndCall,
}

impl Centre {
    /// T9: CPR follows the patient's state, never the colour. A choking child who is awake is
    /// Purple, and must not be given compressions.
    pub fn cpr_applies(&self, incident: &Incident) -> bool {
        let Some((trigger, _)) = &incident.arrest else { return false };
        if incident.awake == Some(Answer::Yes) || incident.breathing == Some(Answer::Yes) {
            return false;
        }
        let code_says_so = self.row(incident).is_none_or(|row| {
            row.code.protocol() == Some(Protocol::ARREST) || row.is(Mark::UnconsciousOrArrest)
        });
        incident.awake == Some(Answer::No) || code_says_so || !matches!(trigger, Trigger::Code(_))
    }

    /// The instructions that apply now and have not been begun.
    pub fn instructions_due(&self, incident: &Incident) -> Option<ScriptId> {
        let begun = incident.steps.iter().any(|step| step.script == ScriptId::CPR);
        (self.cpr_applies(incident) && !begun).then_some(ScriptId::CPR)
    }

    pub fn next_step(&self, incident: &Incident) -> NextStep {
        let compressing =
            [Finding::Compressions, Finding::Refused].iter().any(|it| incident.findings.contains_key(it));
        let unchecked = incident.stamp(Stamp::Arrest).is_none() || incident.doubt.is_some();
        let cpr = self.cpr_applies(incident);
        match () {
            () if incident.doubt.is_some() && incident.awake != Some(Answer::No) => NextStep::Awake,
            () if incident.doubt.is_some() => NextStep::Breathing,
            () if incident.place.is_none() => NextStep::Address,
            () if self.instructions_due(incident).is_some() => NextStep::Instruct(ScriptId::CPR),
            () if cpr && !compressing => NextStep::KeepInstructing,
            () if incident.text(super::Field::Words).is_empty() && incident.priority().is_none() => {
                NextStep::Words
            }
            () if !cpr && incident.awake.is_none() && (unchecked || incident.arrest.is_some()) => {
                NextStep::Awake
            }
            () if !cpr && incident.breathing.is_none() && incident.stamp(Stamp::Code).is_none() => {
                NextStep::Breathing
            }
            () if incident.stamp(Stamp::Code).is_none() => NextStep::Code,
            () if incident.text(super::Field::Phone).is_empty() => NextStep::Phone,
            () if cpr && !incident.attending().any(|it| it.arrived.is_some()) => NextStep::KeepInstructing,
            () => NextStep::EndCall,
        }
    }

    /// Whether the caller will wait: it is held, has no ambulance in sight, or will miss its target.
    pub fn is_delayed(&self, incident: &Incident) -> bool {
        let Some(due) = self.due(incident).filter(|_| incident.place.is_some()) else { return false };
        let advice = self.advice(incident);
        let ambulance = advice.lines.iter().find(|line| matches!(line.requirement.need, Need::Ambulance(_)));
        let eta = ambulance.and_then(|line| match line.cover {
            Cover::Send(candidate) => Some(candidate.eta),
            Cover::Met(unit) => self.time_to_scene(unit),
            Cover::Shared(unit) => advice.to_send().find(|it| it.unit == unit).map(|it| it.eta),
            Cover::Enough(_) | Cover::Nobody(_) => None,
        });
        incident.held || eta.is_none_or(|eta| self.state.now + eta >= due)
    }

    /// D6: the words for a caller whose response is delayed.
    pub fn delay_words(&self, incident: &Incident) -> Option<String> {
        let rating = self.rules.priority(incident.priority()?).rating.as_ref()?.to_lowercase();
        Some(format!(
            "There is a delay in getting an ambulance to you. Your call is rated {rating} priority. \
             If anything changes, ring 112 straight away."
        ))
    }
}
