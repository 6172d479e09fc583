//! A written call: a hidden truth, and the words that give it away. `docs/reference/callers.md` describes it.

use std::collections::BTreeMap;

use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::call_taking::instructions::{ScriptId, StepId};
use dispatch_rules::call_taking::questions::{Card, KeyQuestion};
use dispatch_rules::patient::{Answer, Sex, answers_suggest_arrest};
use dispatch_rules::response::clinical::{CareOutcome, DeskQuestion};
use dispatch_rules::table::is_default;
use dispatch_rules::text::{Named, named};
use dispatch_rules::time::Span;
use dispatch_rules::{Code, Protocol};
use serde::{Deserialize, Serialize};
use smol_str::{SmolStr, format_smolstr};

use crate::room::incident::{Background, CallKind, ConditionId, Joining, PhoneLine, Topic};
use crate::room::state::CallerId;

/// Protocol 36, for a flu pandemic.
pub(crate) const FLU_PROTOCOL: Protocol = Protocol(36);

named! {
    /// How a caller speaks and behaves. It chooses their stock lines and their pace.
    #[derive(Default)]
    Manner {
        #[default]
        Calm = "calm", "Calm";
        Panicked = "panicked", "Panicked";
        Rambling = "rambling", "Rambling";
        Elderly = "elderly", "Elderly";
        Child = "child", "A child";
        LittleEnglish = "little-english", "Little English";
        Drunk = "drunk", "Drunk";
        Nurse = "nurse", "A professional";
        PasserBy = "passer-by", "A passer-by";
        Silent = "silent", "Silent";
    }
}

named! {
    /// The sort of place that a caller rings from.
    #[derive(Default)]
    Area {
        #[default]
        Anywhere = "anywhere", "Anywhere";
        Town = "town", "A town";
        Country = "country", "The country";
    }
}

/// A written call: who rings, what is really wrong, and what they say.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Caller {
    pub id: CallerId,
    /// A few words about the call, for the trainer.
    pub title: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub kind: CallKind,
    #[serde(default, skip_serializing_if = "is_default")]
    pub manner: Manner,
    /// The caller's sex.
    pub voice: Sex,
    /// The patient's sex.
    pub sex: Sex,
    /// Whether the caller is the patient.
    #[serde(default, skip_serializing_if = "is_default")]
    pub own_call: bool,
    /// The youngest and the oldest that the patient can be.
    #[serde(default = "usual_ages")]
    pub ages: (u8, u8),
    /// How many patients there are.
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub patients: u8,
    #[serde(default, skip_serializing_if = "is_default")]
    pub area: Area,
    /// The names of places for the seed to choose from. With none, `area` decides.
    #[serde(default, skip_serializing_if = "is_default")]
    pub places: Vec<String>,
    /// The spot within the place, such as "the GAA pitch". With none, it is a made-up house.
    #[serde(default, skip_serializing_if = "is_default")]
    pub at: Option<String>,
    /// What can be heard behind them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub background: Background,
    /// The caller's first words.
    pub opening: String,
    /// Their answer to "What has happened?".
    pub problem: String,
    /// Their answer when asked for the address, if it is not a stock line.
    #[serde(default, skip_serializing_if = "is_default")]
    pub address: Option<String>,
    #[serde(default)]
    pub patient: Patient,
    /// Their answers on other topics, in place of the stock lines.
    #[serde(default, skip_serializing_if = "is_default")]
    pub extras: BTreeMap<Topic, String>,
    /// The true way on from each instruction that does not go the usual way, by "script/step".
    #[serde(default, skip_serializing_if = "is_default")]
    pub steps: BTreeMap<SmolStr, SmolStr>,
    /// How the patient gets worse, if they do.
    #[serde(default, skip_serializing_if = "is_default")]
    pub change: Option<Worsening>,
    /// How the call is cut short, if it is.
    #[serde(default, skip_serializing_if = "is_default")]
    pub abort: Option<CutShort>,
    /// Why they are ringing about an earlier incident, if they are.
    #[serde(default, skip_serializing_if = "is_default")]
    pub about: Option<Joining>,
    /// Who they are, if the earlier incident is a major emergency.
    #[serde(default, skip_serializing_if = "is_default")]
    pub onlooker: Option<Onlooker>,
    /// Whether it is about a child's death or a suicide, and so rings only in a scenario with a warning.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sensitive: bool,
}

named! {
    /// Someone who rings about a major emergency that the room already knows of.
    Onlooker {
        Witness = "witness", "A witness";
        /// They ring the casualty bureau instead, once there is one.
        Relative = "relative", "A relative";
    }
}

/// What is really wrong with a written caller's patient, and how the caller describes it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Patient {
    /// The codes that are right, the best first.
    pub codes: Vec<Code>,
    /// The pre-arrival instructions that apply.
    #[serde(skip_serializing_if = "is_default")]
    pub instructions: Vec<ScriptId>,
    /// Whether they are awake, and what the caller says. `None` is a plain yes.
    #[serde(skip_serializing_if = "is_default")]
    pub awake: Option<(Answer, String)>,
    /// Whether they are breathing normally, and what the caller says. `None` is a plain yes.
    #[serde(skip_serializing_if = "is_default")]
    pub breathing: Option<(Answer, String)>,
    /// What the caller says when asked to watch the chest.
    #[serde(skip_serializing_if = "is_default")]
    pub closer: Option<String>,
    /// The true answer to each question, and what the caller says.
    #[serde(skip_serializing_if = "is_default")]
    pub answers: BTreeMap<SmolStr, (String, String)>,
    /// What a crew would find. With none, it is the condition that is typical of the best code.
    #[serde(skip_serializing_if = "is_default")]
    pub condition: Option<ConditionId>,
    /// How long before the call it began. With none, it is drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub began: Option<Span>,
    /// What the clinical desk hears when it rings.
    #[serde(skip_serializing_if = "is_default")]
    pub desk: Option<DeskCall>,
}

/// The patient's side of Hear and Treat (S1).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DeskCall {
    /// The outcomes that are right with no vehicle, the best first. It is empty if a crew is needed.
    pub care: Vec<CareOutcome>,
    /// The questions whose answers show that a crew is needed.
    pub signs: Vec<DeskQuestion>,
    pub answers: BTreeMap<DeskQuestion, String>,
}

/// When a patient gets worse.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum When {
    /// After the caller has given this many answers.
    DuringCall(u8),
    /// This long after the call began.
    WhileWaiting(Span),
}

/// A change for the worse in a patient: when it comes, what the caller says, and the patient afterwards.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Worsening {
    pub when: When,
    pub says: String,
    pub patient: Patient,
}

/// How a written call ends early, and the reason that it should be aborted with.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CutShort {
    pub reason: AbortReason,
    /// How many answers the caller gives first.
    pub after: u8,
    pub says: String,
    /// Whether they answer a call-back.
    #[serde(default, skip_serializing_if = "is_default")]
    pub reachable: bool,
}

fn usual_ages() -> (u8, u8) {
    (30, 80)
}

fn one() -> u8 {
    1
}

fn is_one(patients: &u8) -> bool {
    *patients == 1
}

impl Patient {
    /// The chief complaint, which is that of the best code.
    pub fn complaint(&self) -> Option<Protocol> {
        self.codes.first().map(|it| it.protocol())
    }

    /// Whether the chief complaint is pandemic flu.
    pub fn has_flu(&self) -> bool {
        self.complaint() == Some(FLU_PROTOCOL)
    }

    /// Whether a code is one of the right ones. A suffix is not held against anyone.
    pub fn accepts(&self, code: Code) -> bool {
        self.codes.iter().any(|it| it.with_suffix(None) == code.with_suffix(None))
    }

    /// Whether the patient is really awake.
    pub fn awake(&self) -> Answer {
        self.awake.as_ref().map_or(Answer::Yes, |(truth, _)| *truth)
    }

    /// Whether the patient is really breathing normally.
    pub fn breathing(&self) -> Answer {
        self.breathing.as_ref().map_or(Answer::Yes, |(truth, _)| *truth)
    }

    /// Whether the patient is not awake, and not known to be breathing normally (CT4).
    pub fn may_be_in_arrest(&self) -> bool {
        answers_suggest_arrest(Some(self.awake()), Some(self.breathing()))
    }

    /// Whether CPR is among the instructions that apply.
    pub fn needs_cpr(&self) -> bool {
        self.instructions.contains(&ScriptId::CPR)
    }

    /// The patient's state in words, such as "Not awake, breathing normally".
    pub fn state(&self) -> String {
        let awake = match self.awake() {
            Answer::Yes => "Awake",
            Answer::No => "Not awake",
            Answer::Unsure => "May be awake",
        };
        let breathing = match self.breathing() {
            Answer::Yes => "breathing normally",
            Answer::No => "not breathing normally",
            Answer::Unsure => "breathing in doubt",
        };
        format!("{awake}, {breathing}")
    }
}

impl Caller {
    /// The phone line that they ring on.
    pub fn line(&self) -> PhoneLine {
        if self.kind == CallKind::Practitioner { PhoneLine::Practitioners } else { PhoneLine::Emergency }
    }

    /// The patient as they are at first, and as they become if they get worse.
    pub fn patient_states(&self) -> impl Iterator<Item = &Patient> {
        [&self.patient].into_iter().chain(self.change.as_ref().map(|it| &it.patient))
    }

    /// Whether the caller cannot say where they are when asked for the address.
    pub fn is_lost(&self) -> bool {
        self.address.as_deref().is_some_and(|it| !gives_the_place(it))
    }

    /// Whether their answer about the address has the house or the spot in it, and not only the town.
    pub(crate) fn gives_a_door(&self) -> bool {
        self.address.as_deref().is_none_or(|it| it.contains("{address}"))
    }

    /// Whether their answer about the address is a postcode.
    pub(crate) fn gives_a_postcode(&self) -> bool {
        self.address.as_deref().is_some_and(|it| it.contains("{eircode}"))
    }

    /// The true answer to a question such as "10/alert", and the caller's words for it.
    pub fn answer<'a>(&self, patient: &'a Patient, key: &str) -> Option<&'a (String, String)> {
        let (question_set, id) = key.split_once('/')?;
        let is_own = match self.kind {
            CallKind::Emergency => {
                patient.complaint().is_some_and(|it| question_set.parse() == Ok(it.number()))
            }
            kind => question_set == Named::word(kind),
        };
        patient.answers.get(key).or_else(|| patient.answers.get(id).filter(|_| is_own))
    }

    /// Every line that they could say.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        let of_patients = self.patient_states().flat_map(|it| {
            let checks = [&it.awake, &it.breathing].into_iter().flatten().map(|(_, says)| says);
            let desk = it.desk.iter().flat_map(|it| it.answers.values());
            checks
                .chain(&it.closer)
                .chain(desk)
                .chain(it.answers.values().flat_map(|(truth, says)| [truth, says]))
        });
        let events = self.change.iter().map(|it| &it.says).chain(self.abort.iter().map(|it| &it.says));
        let own = [&self.opening, &self.problem].into_iter().chain(&self.address).chain(&self.at);
        own.chain(self.extras.values()).chain(events).chain(of_patients).map(String::as_str)
    }
}

/// The name that a key question has in a caller's answers and in a call's talk, such as "10/alert".
pub(crate) fn question_key(card: &Card, question: &KeyQuestion) -> SmolStr {
    format_smolstr!("{}/{}", card.protocol, question.id)
}

/// Reads an instruction's name, such as "aspirin/have". It does not check that there is such a step.
pub(crate) fn step_named(name: &str) -> Option<StepId> {
    let (script, step) = name.split_once('/')?;
    Some(StepId { script: ScriptId(script.into()), step: step.into() })
}

/// Whether a line has a blank that tells where the caller is.
pub(super) fn gives_the_place(line: &str) -> bool {
    ["{address}", "{place}", "{irish}", "{eircode}"].iter().any(|blank| line.contains(blank))
}
