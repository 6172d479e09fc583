//! What an exercise starts from: written callers, a timeline, and the room that they ring in.

mod active_caller;
pub(crate) mod as_typed;
mod caller;
mod check;
mod check_caller;
mod conditions;
mod file;
mod library;
mod so_far;

mod trial;
mod understanding;
mod wording;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use chrono::{Datelike, NaiveDateTime};
use dispatch_geo::Region;
use dispatch_rules::table::is_default;
use dispatch_rules::text::{excerpt, named, serde_as_text};
use dispatch_rules::time::Span;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

pub use self::active_caller::ActiveCaller;
pub use self::caller::{Area, Caller, CutShort, DeskCall, Manner, Onlooker, Patient, When, Worsening};
pub(crate) use self::caller::{FLU_PROTOCOL, question_key, step_named};
pub use self::check::{Place, Problem, place_fault};
pub(crate) use self::conditions::{Causes, running_totals};
pub use self::conditions::{Condition, Outlook};
pub(crate) use self::library::NAMES;
pub use self::library::{LIBRARY, ONLOOKERS, SCENARIOS, Stock};
pub use self::understanding::{Meanings, Utterance, examples};
pub use self::wording::expand;
pub(crate) use self::wording::in_first_person;
use crate::room::Role;
use crate::room::state::{CallerId, Cue, Inject};

named! {
    /// The group in which the home screen offers a scenario.
    #[derive(Default)]
    Shelf {
        First = "first", "First steps";
        #[default]
        Course = "course", "The course";
        Shift = "shift", "Shifts";
        Tabletop = "tabletop", "Tabletop";
        Free = "free", "Free play";
        OtherRules = "other-rules", "Other rule sets";
    }
}

named! {
    /// A skill that a scenario practises, and that a finding is about.
    Competence {
        Address = "address", "Addresses";
        Arrest = "arrest", "Recognising an arrest";
        Coding = "coding", "Questions and coding";
        Speed = "speed", "Call times";
        Instructions = "instructions", "Instructions and advice";
        Aborts = "aborts", "Aborts and repeat calls";
        Pandemic = "pandemic", "Protocol 36";
        Transfers = "transfers", "Protocol 37 and the 1800 line";
        Dispatch = "dispatch", "Choosing units";
        CallBacks = "call-backs", "Call-backs";
        HearAndTreat = "hear-and-treat", "Hear and Treat";
    }
}

/// How many calls come by themselves, besides those on the timeline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Demand {
    #[default]
    Off,
    /// As many as the region usually has.
    Usual,
    PerDay(u32),
}

/// A date and time on an Irish wall clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WallTime(pub NaiveDateTime);

/// A start part of the way through a shift: the automatic colleagues work the room until `at`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TakeOver {
    pub at: Span,
    /// What the trainee is told on taking over.
    pub handover: String,
    /// For how long before then the colleague leaves new calls waiting, where their targets allow it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub backlog: Span,
}

/// An exercise as its writer set it out: the briefing, the room, the callers and the timeline.
///
/// `docs/reference/scenarios.md` describes the file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Scenario {
    /// The version of the file format.
    pub format: u32,
    /// Its name on the command line if it is bundled, or else its file's name.
    #[serde(skip_serializing_if = "is_default")]
    pub name: SmolStr,
    pub title: String,
    #[serde(skip_serializing_if = "is_default")]
    pub shelf: Shelf,
    #[serde(skip_serializing_if = "is_default")]
    pub about: String,
    #[serde(skip_serializing_if = "is_default")]
    pub briefing: String,
    #[serde(skip_serializing_if = "is_default")]
    pub objectives: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub practises: Vec<Competence>,
    /// A content warning. Sensitive callers ring only if there is one.
    #[serde(skip_serializing_if = "is_default")]
    pub warning: Option<String>,
    /// Whether a coach says which key to press.
    #[serde(skip_serializing_if = "is_default")]
    pub guided: bool,
    /// The roles that a person usually takes.
    pub seats: Vec<Role>,
    /// The name of the bundled rule set that it uses, if it needs a certain one.
    #[serde(skip_serializing_if = "is_default")]
    pub rules: Option<String>,
    /// The name of the bundled region that it uses, if it needs a certain one.
    #[serde(skip_serializing_if = "is_default")]
    pub region: Option<String>,
    /// The name of the bundled region that it uses where the usual one is all Ireland.
    #[serde(skip_serializing_if = "is_default")]
    pub sector: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub starts: Option<WallTime>,
    /// How long it runs, unless all is done sooner. With none it runs until someone finishes it.
    #[serde(skip_serializing_if = "is_default")]
    pub lasts: Option<Span>,
    /// About how long it takes a person.
    #[serde(skip_serializing_if = "is_default")]
    pub minutes: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub demand: Demand,
    /// The percentage of the calls that come by themselves that are pandemic flu.
    #[serde(skip_serializing_if = "is_default")]
    pub flu_percent: u8,
    /// Whether rosters, breaks, breakdowns, traffic, weather and hospital delays happen.
    #[serde(skip_serializing_if = "is_default")]
    pub living: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub take_over: Option<TakeOver>,
    pub callers: Vec<Caller>,
    pub timeline: Vec<Cue>,
}

/// A scenario with every caller who could ring in it, so that its journal stands alone.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Programme {
    pub scenario: Scenario,
    /// The bundled callers, but for any that the scenario has its own version of.
    others: Vec<Caller>,
    /// The callers that the trainee has met before, the longest ago first.
    pub met: Vec<CallerId>,
}

impl Scenario {
    /// The version of the file format that is read and written.
    pub const FORMAT: u32 = 1;
    /// The longest that an exercise can last.
    pub const LONGEST: Span = Span::minutes(24 * 60);

    /// The scenario with no demand and no timeline, in which a colleague plays the caller.
    pub fn free_play() -> &'static Self {
        &SCENARIOS[0]
    }

    /// The bundled scenario with this name, in upper or lower case.
    pub fn bundled(name: &str) -> Option<&'static Self> {
        SCENARIOS.iter().find(|it| it.name.eq_ignore_ascii_case(name))
    }

    /// The written caller with this id: the scenario's own, or else the library's.
    pub fn caller(&self, id: &CallerId) -> Option<&Caller> {
        self.callers.iter().chain(LIBRARY.iter()).chain(ONLOOKERS.iter()).find(|it| it.id == *id)
    }

    /// How long the colleagues work before the people take over. It is zero unless there is a handover.
    pub fn lead_in(&self) -> Span {
        self.take_over.as_ref().map_or(Span::ZERO, |it| it.at)
    }

    /// The region that it runs in, if that is not `usual`.
    pub fn own_region(&self, usual: &Region) -> Option<Arc<Region>> {
        let sector = self.sector.as_deref().filter(|_| Self::is_cut_into_sectors(usual));
        self.region.as_deref().or(sector).and_then(Region::bundled)
    }

    /// Whether a region is all Ireland, which is too much for one dispatcher.
    pub fn is_cut_into_sectors(region: &Region) -> bool {
        Region::bundled_names().next().is_some_and(|(_, all)| region.name == all)
    }

    /// About how many minutes it takes a person, or 0 if that is not known.
    pub fn minutes(&self) -> u32 {
        self.minutes.or(self.lasts.map(|it| it.as_minutes().ceil() as u32)).unwrap_or(0)
    }

    /// The calls from the public about its major emergencies, which are planned after its own timeline.
    pub fn onlookers(&self) -> impl Iterator<Item = Cue> {
        let cues = self.timeline.iter().flat_map(Cue::onlookers);
        cues.filter(|it| self.lasts.is_none_or(|lasts| it.at < lasts))
    }

    /// How many incidents its timeline brings.
    pub fn incidents(&self) -> usize {
        self.timeline.iter().map(|it| it.inject.calls()).sum()
    }

    /// An inject's values in a few words, with a written caller by their title.
    pub fn describe(&self, inject: &Inject) -> String {
        inject.summary(|id| self.caller(id).map_or(id.to_string(), |it| it.title.clone()))
    }
}

impl Cue {
    /// The calls from the public that go with it, if it is a major emergency. A small one brings half of
    /// them.
    pub fn onlookers(&self) -> Vec<Self> {
        const MINUTES_AFTER: [u64; 6] = [1, 3, 6, 14, 28, 55];
        const SMALL: u16 = 30;
        let Inject::MajorEmergency { place, patients, .. } = &self.inject else { return Vec::new() };
        let cue = |(caller, minutes): (&Caller, u64)| Self {
            at: self.at + Span::minutes(minutes),
            inject: Inject::Call {
                caller: Some(caller.id.clone()),
                place: Some(place.clone()),
                interrupts: false,
            },
        };
        ONLOOKERS.iter().zip(MINUTES_AFTER).step_by(if *patients < SMALL { 2 } else { 1 }).map(cue).collect()
    }
}

impl Programme {
    /// Joins a scenario to the bundled callers.
    pub fn new(scenario: Scenario, met: Vec<CallerId>) -> Self {
        let others = LIBRARY
            .iter()
            .chain(ONLOOKERS.iter())
            .filter(|it| scenario.callers.iter().all(|own| own.id != it.id));
        Self { others: others.cloned().collect(), scenario, met }
    }

    /// A copy with only what a trainee may know: the briefing, and nothing of who will ring.
    pub fn briefing(&self) -> Self {
        let Scenario { title, about, briefing, objectives, warning, guided, .. } = self.scenario.clone();
        let scenario =
            Scenario { title, about, briefing, objectives, warning, guided, ..Scenario::default() };
        Self { scenario, others: Vec::new(), met: Vec::new() }
    }

    /// Every caller who could ring, the scenario's own first.
    pub fn callers(&self) -> impl Iterator<Item = &Caller> + Clone {
        self.scenario.callers.iter().chain(&self.others)
    }

    /// The written caller with this id.
    pub fn caller(&self, id: &CallerId) -> Option<&Caller> {
        self.callers().find(|it| it.id == *id)
    }
}

impl WallTime {
    const SPELLING: &str = "%Y-%m-%d %H:%M";
}

impl fmt::Display for WallTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.format(Self::SPELLING).fmt(f)
    }
}

impl FromStr for WallTime {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let time = NaiveDateTime::parse_from_str(text.trim(), Self::SPELLING).ok();
        let time = time.filter(|it| (1900..2200).contains(&it.year()));
        time.map(Self).ok_or_else(|| format!("\"{}\" should be a time like 2027-01-15 21:00", excerpt(text)))
    }
}

serde_as_text!(WallTime);
