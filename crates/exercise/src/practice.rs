//! A few calls of one kind, to practise, and how each kind has gone for a trainee.

use dispatch_engine::marking::Verdict;
use dispatch_engine::room::Role;
use dispatch_engine::room::incident::CallKind;
use dispatch_engine::room::state::{CallerId, Cue, Inject};
use dispatch_engine::scenario::{Caller, LIBRARY, Manner, Scenario, Shelf};
use dispatch_rules::response::pandemic::PandemicLevel;
use dispatch_rules::text::{Named, named};
use dispatch_rules::time::Span;

use crate::files::profiles::Profile;

/// How many calls ring in one practice.
pub const CALLS: usize = 3;
/// How many of a trainee's latest calls of a kind make its score.
const LATEST: usize = 6;
/// What comes before a kind's word in the name of its scenario.
const PREFIX: &str = "practice-";

named! {
    /// A kind of call that can be practised by itself. One call can be of several kinds.
    PracticeKind {
        Arrests = "arrests", "Cardiac arrests";
        HeartAndBreathing = "heart-and-breathing", "Chest pain and breathing";
        Illness = "illness", "Other illness";
        Injuries = "injuries", "Injuries and accidents";
        Births = "births", "Pregnancy and birth";
        DifficultCallers = "difficult-callers", "Difficult callers";
        Addresses = "addresses", "Hard addresses";
        CutShort = "cut-short", "Calls cut short";
        Professionals = "professionals", "Hospitals and practitioners";
        Flu = "flu", "Pandemic flu";
    }
}

/// How a trainee's latest calls of one kind went.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KindScore {
    pub kind: PracticeKind,
    /// The mean of their scores.
    pub score: u8,
    pub calls: usize,
}

impl PracticeKind {
    /// One line about it, for a list.
    pub fn about(self) -> &'static str {
        match self {
            Self::Arrests => "Hear it in 60 seconds, and start CPR.",
            Self::HeartAndBreathing => "One answer can change the colour.",
            Self::Illness => "Strokes, fits, faints and the vaguely unwell.",
            Self::Injuries => "How it happened, how many, and is it safe?",
            Self::Births => "Know the risks, and talk them through it.",
            Self::DifficultCallers => "Panic, drink, children and little English.",
            Self::Addresses => "Lost callers, Irish place names and Eircodes.",
            Self::CutShort => "Hang-ups, hoaxes and the right abort reason.",
            Self::Professionals => "Protocol 37 transfers and the 1800 line.",
            Self::Flu => "Protocol 36, with a pandemic level declared.",
        }
    }

    /// Whether a written call is of this kind.
    pub fn includes(self, caller: &Caller) -> bool {
        let patient = &caller.patient;
        let is_whole = caller.kind == CallKind::Emergency && caller.abort.is_none();
        let is_about = |protocols: &[u8]| {
            let is_listed = patient.complaint().is_some_and(|it| protocols.contains(&it.number()));
            is_whole && is_listed && !patient.needs_cpr()
        };
        match self {
            Self::Arrests => is_whole && patient.needs_cpr(),
            Self::HeartAndBreathing => is_about(&[2, 6, 10, 11, 19]),
            Self::Illness => is_about(&[1, 5, 12, 13, 18, 20, 23, 25, 26, 28, 31, 32]),
            Self::Injuries => is_about(&[3, 4, 7, 8, 14, 15, 16, 17, 21, 22, 27, 29, 30]),
            Self::Births => is_about(&[24]),
            Self::DifficultCallers => {
                use Manner::{Child, Drunk, LittleEnglish, Panicked, Rambling};
                is_whole && matches!(caller.manner, Panicked | Rambling | Child | LittleEnglish | Drunk)
            }
            Self::Addresses => {
                is_whole && caller.address.as_ref().is_some_and(|it| !it.contains("{address}"))
            }
            Self::CutShort => caller.kind == CallKind::Emergency && caller.abort.is_some(),
            Self::Professionals => caller.kind != CallKind::Emergency,
            Self::Flu => is_whole && patient.has_flu(),
        }
    }

    /// The kind that a scenario was made to practise, if it is one of these.
    pub fn of(scenario: &Scenario) -> Option<Self> {
        Self::from_word(scenario.name.strip_prefix(PREFIX)?)
    }

    /// A scenario of a few such calls. `met` has the callers that the trainee knows, the longest ago first.
    ///
    /// New callers come first, and then those met longest ago. Calls that need a content warning or an
    /// earlier call are left out.
    pub fn scenario(self, met: &[CallerId]) -> Scenario {
        let can_ring = |it: &&Caller| {
            !it.sensitive && it.about.is_none() && (self == Self::Flu || !it.patient.has_flu())
        };
        let mut callers: Vec<&Caller> =
            LIBRARY.iter().filter(can_ring).filter(|it| self.includes(it)).collect();
        // Neighbours in the library are often alike, and the order of their ids mixes them.
        callers.sort_by_key(|caller| (met.iter().position(|it| *it == caller.id), &caller.id));
        let call =
            |it: &&Caller| Inject::Call { caller: Some(it.id.clone()), place: None, interrupts: false };
        let calls = (0..).zip(callers.iter().take(CALLS).map(call));
        let calls = calls.map(|(index, inject)| Cue { at: Span::seconds(1 + 60 * index), inject });
        let pandemic = Cue { at: Span::ZERO, inject: Inject::Pandemic { level: Some(PandemicLevel::Two) } };
        Scenario {
            format: Scenario::FORMAT,
            name: format!("{PREFIX}{}", self.word()).into(),
            title: format!("Practice: {}", self.label()),
            shelf: Shelf::Free,
            about: self.about().into(),
            seats: vec![Role::CallTaker],
            rules: Some("phecc-v5".into()),
            region: Some("ireland".into()),
            lasts: Some(Span::minutes(180)),
            timeline: (self == Self::Flu).then_some(pandemic).into_iter().chain(calls).collect(),
            ..Scenario::default()
        }
    }
}

impl KindScore {
    /// A score for each kind that a trainee has taken unaided, which leaves out second tries and a tutorial
    /// that went badly.
    pub fn all(profile: &Profile) -> Vec<Self> {
        let of = |kind: &PracticeKind| {
            let ids: Vec<&CallerId> =
                LIBRARY.iter().filter(|it| kind.includes(it)).map(|it| &it.id).collect();
            let unaided = profile
                .exercises
                .iter()
                .rev()
                .filter(|it| !it.second_try && it.verdict != Verdict::Practised);
            let own = unaided.flat_map(|it| it.calls.iter().rev()).filter(|(id, _)| ids.contains(&id));
            let scores: Vec<usize> = own.take(LATEST).map(|(_, score)| usize::from(*score)).collect();
            let mean = (scores.iter().sum::<usize>() + scores.len() / 2).checked_div(scores.len())?;
            Some(Self { kind: *kind, score: mean as u8, calls: scores.len() })
        };
        PracticeKind::ALL.iter().filter_map(of).collect()
    }

    /// The kind with the lowest score, unless every one is perfect.
    pub fn weakest(all: &[Self]) -> Option<Self> {
        all.iter().copied().filter(|it| it.score < 100).min_by_key(|it| it.score)
    }
}
