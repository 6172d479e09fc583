//! The part of a call that a fault belongs to.

use dispatch_engine::marking::{Fault, Finding};
use dispatch_engine::room::incident::{Incident, Speaker, Spoken, Subject};
use dispatch_engine::scenario::Competence;

/// A part of a call, in the order in which they are taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stage {
    /// The call as a whole, from its first words.
    Opening,
    Address,
    /// Whether the patient is awake and breathing normally.
    Check,
    Questions,
    Instructions,
    Phone,
    /// What the caller is told before the call ends.
    Closing,
    /// Ringing the caller again, after the call.
    CallBack,
}

impl Stage {
    /// The stage at which a fault is made.
    pub fn of(fault: Fault) -> Self {
        match (fault, fault.competence()) {
            (Fault::WrongPhone, _) => Self::Phone,
            (Fault::NoClosingAdvice | Fault::NotTold, _) => Self::Closing,
            (Fault::LostCaller, _) | (_, Competence::CallBacks) => Self::CallBack,
            (Fault::LateCheck, _) | (_, Competence::Arrest) => Self::Check,
            (Fault::LateCode, _) | (_, Competence::Coding | Competence::Pandemic | Competence::Transfers) => {
                Self::Questions
            }
            (_, Competence::Address) => Self::Address,
            (_, Competence::Instructions) => Self::Instructions,
            _ => Self::Opening,
        }
    }
}

/// The line in which the instruction that a finding is about was read, if it is about one instruction.
pub(super) fn instruction_at_fault<'a>(call: &'a Incident, finding: &Finding) -> Option<&'a Spoken> {
    let is_a_step =
        |it: &&Spoken| it.speech.by == Speaker::CallTaker && matches!(it.speech.about, Subject::Step(_));
    let mut steps = call.call.talk().iter().filter(is_a_step);
    match finding.fault {
        // A way on is dated when it was taken, which is also when the next step is read.
        Fault::WrongBranch => steps.rfind(|it| it.at < finding.at),
        Fault::LateInstructions => steps.rfind(|it| it.at <= finding.at),
        _ => None,
    }
}
