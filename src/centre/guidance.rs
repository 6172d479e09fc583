//! What the call-taker should do next, and which instructions apply.

use super::{CallKind, Centre, Field, Incident, Trigger, Wants};
use crate::rules::Protocol;
use crate::rules::clocks::Stamp;
use crate::rules::instructions::{Finding, SCRIPTS, Script, ScriptId, StepId};
use crate::rules::needs::Job;
use crate::rules::patient::{Age, Answer};
use crate::rules::table::Mark;

#[derive(Clone, Debug, PartialEq)]
pub enum NextStep {
    Address,
    Words,
    Awake,
    Breathing,
    Instruct(ScriptId),
    KeepInstructing,
    Questions,
    Code,
    Phone,
    /// S3: a DNAR has been reported during an arrest.
    TellDesk,
    WaitForDesk,
    Say,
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
        let code_says_so = incident.complaint == Some(Protocol::ARREST)
            || self.row(incident).is_some_and(|row| row.is(Mark::UnconsciousOrArrest));
        let may_be_awake = matches!(trigger, Trigger::Code(_) | Trigger::Question(_))
            || ScriptId::CHOKING.script().is_some_and(|choking| self.is_indicated(choking, incident));
        incident.awake == Some(Answer::No) || code_says_so || !may_be_awake
    }

    fn is_indicated(&self, script: &Script, incident: &Incident) -> bool {
        // The words are only a first guess: a code says what is wrong.
        let said = |field| !incident.has_chosen_code() && script.is_called_for_by(incident.text(field));
        script.is_for(incident.complaint, self.row(incident))
            || self.key_answers(incident).iter().any(|answer| answer.instruct.as_ref() == Some(&script.id))
            || said(Field::Words)
            || said(Field::Notes)
    }

    /// The most pressing instructions that apply now and have not been begun.
    pub fn instructions_due(&self, incident: &Incident) -> Option<ScriptId> {
        let not_begun = |id: &ScriptId| incident.steps.iter().all(|step| step.script != *id);
        let has_died = self.row(incident).is_some_and(|row| row.is_a_death()) && incident.arrest.is_none();
        if incident.kind() != CallKind::Emergency || has_died {
            return None;
        }
        if self.cpr_applies(incident) {
            let compressing =
                incident.findings.contains_key(&Finding::Compressions) || incident.is_giving_cpr();
            return Some(ScriptId::CPR).filter(|cpr| not_begun(cpr) && !compressing);
        }
        let unconscious = incident.awake == Some(Answer::No);
        let applies = |script: &&Script| match &script.id {
            id if *id == ScriptId::UNCONSCIOUS => unconscious && incident.breathing == Some(Answer::Yes),
            id if *id == ScriptId::CLOSING => {
                incident.has_chosen_code() && self.job(incident) == Job::Emergency
            }
            id if *id == ScriptId::CHOKING && unconscious => false,
            id if *id == ScriptId::ASPIRIN && (unconscious || incident.age().is_some_and(Age::is_child)) => {
                false
            }
            _ => self.is_indicated(script, incident),
        };
        let due = SCRIPTS.iter().filter(|script| not_begun(&script.id)).filter(applies);
        due.map(|script| script.id.clone())
            .min_by_key(|id| (*id == ScriptId::CLOSING, *id == ScriptId::ASPIRIN))
    }

    /// C8.
    pub fn needs_haemorrhage_override(&self, incident: &Incident) -> bool {
        let too_low = |priority| self.rules.stood_down_priority().outranks(priority);
        incident.findings.contains_key(&Finding::Uncontrolled) && incident.priority().is_some_and(too_low)
    }

    pub fn next_step(&self, incident: &Incident) -> NextStep {
        let (kind, due) = (incident.kind(), self.instructions_due(incident));
        let cpr = kind == CallKind::Emergency && self.cpr_applies(incident);
        let compressing =
            [Finding::Compressions, Finding::Refused].iter().any(|it| incident.findings.contains_key(it));
        let asks_basics = kind == CallKind::Emergency && !cpr;
        let unchecked = incident.stamp(Stamp::Arrest).is_none() || incident.arrest.is_some();
        let can_wait = |id: &ScriptId| [ScriptId::ASPIRIN, ScriptId::CLOSING].contains(id);
        match due {
            _ if incident.doubt.is_some() && incident.awake != Some(Answer::No) => NextStep::Awake,
            _ if incident.doubt.is_some() => NextStep::Breathing,
            _ if incident.place.is_none() && kind != CallKind::Transfer => NextStep::Address,
            _ if asks_basics && incident.awake.is_none() && incident.arrest.is_some() => NextStep::Awake,
            _ if !cpr && self.is_scene_unchecked(incident) => NextStep::Questions,
            Some(script) if !can_wait(&script) => NextStep::Instruct(script),
            _ if cpr && !compressing => NextStep::KeepInstructing,
            _ if asks_basics && incident.text(Field::Words).is_empty() && incident.complaint.is_none() => {
                NextStep::Words
            }
            _ if asks_basics && incident.awake.is_none() && unchecked => NextStep::Awake,
            _ if asks_basics && incident.breathing.is_none() && !incident.has_chosen_code() => {
                NextStep::Breathing
            }
            due => self
                .step_towards_a_code(incident)
                .unwrap_or_else(|| self.step_towards_the_end(incident, due, cpr)),
        }
    }

    /// Nobody is sent to give first aid before the question about scene safety has been asked.
    fn is_scene_unchecked(&self, incident: &Incident) -> bool {
        let card = self
            .card(incident)
            .filter(|_| incident.kind() == CallKind::Emergency && self.needs_a_code(incident));
        card.is_some_and(|(card, known)| {
            card.questions.iter().any(|it| it.safety && !known.answers.contains_key(it.id.as_str()))
        })
    }

    fn step_towards_a_code(&self, incident: &Incident) -> Option<NextStep> {
        let suggestion = self.suggestion(incident).map(|it| &it.row.code);
        let is_transfer = incident.kind() == CallKind::Transfer;
        let uncoded = incident.is_triaged_by_code() && self.needs_a_code(incident);
        match suggestion {
            _ if self.open_question(incident).is_some() => Some(NextStep::Questions),
            Some(code) if uncoded || (is_transfer && Some(code) != incident.code.as_ref()) => {
                Some(NextStep::Questions)
            }
            _ if uncoded && !is_transfer => Some(NextStep::Code),
            _ => None,
        }
    }

    fn step_towards_the_end(&self, incident: &Incident, due: Option<ScriptId>, cpr: bool) -> NextStep {
        let clinical = &incident.clinical;
        let has_desk = self.rules.standard().clinical_desk.is_some();
        let last = incident.steps.last();
        let under_way = |id: ScriptId| {
            last.filter(|it| it.script == id)
                .and_then(StepId::step)
                .is_some_and(|step| !step.choices.is_empty())
        };
        match due {
            Some(script) if script != ScriptId::CLOSING => NextStep::Instruct(script),
            _ if under_way(ScriptId::ASPIRIN) || under_way(ScriptId::CLOSING) => NextStep::KeepInstructing,
            _ if incident.text(Field::Phone).is_empty() && self.decline(incident).is_none() => {
                NextStep::Phone
            }
            _ if cpr && incident.dnar && has_desk && clinical.consults.is_empty() => NextStep::TellDesk,
            _ if incident.practitioner.wants == Some(Wants::Advice) && clinical.open_consult().is_some() => {
                NextStep::WaitForDesk
            }
            _ if self.say(incident).is_some_and(|say| incident.told != Some(say.telling)) => NextStep::Say,
            _ if cpr && !incident.attending().any(|it| it.arrived.is_some()) => NextStep::KeepInstructing,
            Some(closing) => NextStep::Instruct(closing),
            None => NextStep::EndCall,
        }
    }
}
