//! What an exercise starts from.

use std::str::FromStr;

use chrono::{DateTime, Utc};

use crate::centre::{Command, Role, Setup};
use crate::region::Region;
use crate::rules::Vocabulary;
use crate::rules::rule_set::RuleSet;
use crate::rules::text::excerpt;
use crate::store::journal::{Heading, Setting};
use crate::world::{Seed, usual_calls_per_day};

/// About one call in four minutes.
const ONE_CALL_TAKERS_DAY: u32 = 360;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scenario {
    pub name: &'static str,
    pub title: &'static str,
    pub about: &'static str,
    /// The seats that colleagues take. With any, calls come by themselves and the fleet is alive.
    automatic: &'static [Role],
}

impl Scenario {
    /// No scripted callers and no demand: a colleague plays the caller.
    pub const FREE_PLAY: Self = Self {
        name: "free-play",
        title: "Free play",
        about: "Take calls from a colleague or make them up, then send the units.",
        automatic: &[],
    };
    pub const ALL: [Self; 4] = [
        Self::FREE_PLAY,
        Self {
            name: "dispatch-shift",
            title: "Dispatch shift",
            about: "You send the units. A colleague takes the calls.",
            automatic: &[Role::CallTaker],
        },
        Self {
            name: "call-shift",
            title: "Call shift",
            about: "You take the calls. A colleague sends the units.",
            automatic: &[Role::Dispatcher],
        },
        Self {
            name: "watch",
            title: "Watch the room",
            about: "Colleagues work both seats, for a tabletop.",
            automatic: &[Role::CallTaker, Role::Dispatcher],
        },
    ];

    /// The commands that set the room up.
    pub fn opening(self, region: &Region) -> Vec<Command> {
        let most = if self.automatic.contains(&Role::CallTaker) {
            Setup::MOST_CALLS_PER_DAY
        } else {
            ONE_CALL_TAKERS_DAY
        };
        let setup =
            Setup { calls_per_day: usual_calls_per_day(region).min(most), living: true, ..Setup::QUIET };
        let seats = self.automatic.iter().map(|role| Command::Automatic(*role, true));
        seats.chain((!self.automatic.is_empty()).then_some(Command::SetUp(setup))).collect()
    }

    pub fn heading(self, seed: Seed, starts: DateTime<Utc>) -> Heading {
        Heading { scenario: self.name.into(), title: self.title.into(), seed, starts }
    }

    pub fn setting(self, wording: Option<Vocabulary>) -> Setting {
        Setting { rules: RuleSet::phecc_v5(), region: Region::ireland(), wording }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("There is no scenario \"{0}\". Try free-play, dispatch-shift, call-shift or watch.")]
pub struct UnknownScenario(String);

impl FromStr for Scenario {
    type Err = UnknownScenario;

    fn from_str(name: &str) -> Result<Self, UnknownScenario> {
        Self::ALL
            .into_iter()
            .find(|it| name.eq_ignore_ascii_case(it.name))
            .ok_or_else(|| UnknownScenario(excerpt(name)))
    }
}
