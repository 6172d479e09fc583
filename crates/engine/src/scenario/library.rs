//! The callers, stock lines and scenarios that are compiled in.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use dispatch_rules::call_taking::instructions::StepId;
use dispatch_rules::rule_set::bundled_ron;
use serde::Deserialize;
use smol_str::SmolStr;

use super::{Caller, Manner, Scenario};

macro_rules! files {
    ($folder:literal: $($name:literal)+) => {
        [$(($name, include_str!(concat!("../../../../assets/", $folder, "/", $name, ".ron")))),+]
    };
}

/// The bundled written callers.
pub static LIBRARY: LazyLock<Vec<Caller>> = LazyLock::new(|| {
    let files = files!("callers":
        "arrests" "deaths" "illness" "unwell" "injuries" "accidents" "births-and-crises" "flu" "hospitals" "cut-short" "desk"
    );
    files.into_iter().flat_map(|(name, text)| bundled_ron::<Scenario>(name, text).callers).collect()
});

/// The bundled callers who ring about a major emergency, in the order in which they do.
pub static ONLOOKERS: LazyLock<Vec<Caller>> = LazyLock::new(|| {
    let [(name, text)] = files!("callers": "onlookers");
    bundled_ron::<Scenario>(name, text).callers
});

/// The bundled scenarios: free play first, and the course from easy to hard.
pub static SCENARIOS: LazyLock<Vec<Scenario>> = LazyLock::new(|| {
    let files = files!("scenarios":
        "free-play" "first-call" "first-dispatch"
        "quiet-morning" "is-it-an-arrest" "where-are-you" "coding-illness" "dispatch-basics"
        "until-help-arrives" "difficult-callers" "cut-short" "ringing-again" "patients-who-change"
        "births-and-deaths" "transfers" "the-1800-line" "still-waiting"
        "pandemic-week" "hear-and-treat" "hard-calls" "bus-crash" "storm" "winter-night" "final-shift"
        "call-shift" "dispatch-shift" "clinical-shift" "city-friday" "western-monday" "southern-frost"
        "tabletop-crash" "tabletop-storm" "tabletop-pandemic" "tabletop-outage" "tabletop-rail" "watch"
        "far-from-help" "coding-injuries"
    );
    files.into_iter().map(|(name, text)| Scenario { name: name.into(), ..bundled_ron(name, text) }).collect()
});

/// A line that a caller falls back on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[rustfmt::skip]
pub enum Stock {
    Address, Landmark, Eircode, NoEircode, Phone, CallerName, PatientName, Age, Infant, Sex, OnePatient, Patients,
    WithPatient, Awake, Breathing, Safety, Onset, History, Medicines, Defibrillator, Same,
    OwnName, OwnAge, OwnSex, OwnAwake, OwnBreathing, OwnSame,
    ReadBackRight, ReadBackWrong, What, DontKnow, Again, Outburst, Calmed, Aside, Thanks, Okay, Waiting, Refusing,
    Hello, Jargon, NoPatient, BabyWell, BabyUnwell, BabyAge, NotBornYet,
    Counting, Slowing, Tiring, Stopped, Resumed, WhereAreThey, Labouring, Listening,
}

/// The names that callers and addresses are made from, and each manner's stock lines.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Names {
    manners: BTreeMap<Manner, BTreeMap<Stock, Vec<String>>>,
    pub men: Vec<SmolStr>,
    pub women: Vec<SmolStr>,
    pub surnames: Vec<SmolStr>,
    pub streets: Vec<String>,
    pub townlands: Vec<String>,
}

/// The bundled names and stock lines.
pub(crate) static NAMES: LazyLock<Names> =
    LazyLock::new(|| bundled_ron("manners", include_str!("../../../../assets/manners.ron")));

impl Stock {
    /// The ways of saying this in a manner. A manner that has none uses the calm ones.
    pub fn lines(self, manner: Manner) -> &'static [String] {
        let of = |manner| NAMES.manners.get(&manner)?.get(&self);
        of(manner).or_else(|| of(Manner::Calm)).map_or(&[], Vec::as_slice)
    }
}

/// What callers answer to one instruction.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Replies {
    /// The word of the choice that is taken unless a written call says otherwise.
    pub usual: SmolStr,
    /// The word of the choice that is taken once a defibrillator has brought the patient round.
    #[serde(default)]
    pub once_revived: Option<SmolStr>,
    /// What the caller says for each choice, by its word.
    pub says: BTreeMap<SmolStr, String>,
}

/// The stock replies to an instruction, if it has any.
pub(super) fn replies_to(step: &StepId) -> Option<&'static Replies> {
    static ALL: LazyLock<BTreeMap<String, Replies>> =
        LazyLock::new(|| bundled_ron("replies", include_str!("../../../../assets/instruction-replies.ron")));
    ALL.get(&step.to_string())
}
