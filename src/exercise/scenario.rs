//! What an exercise starts from.

use std::str::FromStr;

use chrono::{DateTime, Utc};

use crate::region::Region;
use crate::rules::Vocabulary;
use crate::rules::rule_set::RuleSet;
use crate::rules::text::excerpt;
use crate::store::journal::{Heading, Setting};
use crate::world::Seed;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scenario {
    pub name: &'static str,
    pub title: &'static str,
}

impl Scenario {
    /// No scripted callers and no demand: a colleague plays the caller.
    pub const FREE_PLAY: Self = Self { name: "free-play", title: "Free play" };

    pub fn heading(self, seed: Seed, starts: DateTime<Utc>) -> Heading {
        Heading { scenario: self.name.into(), title: self.title.into(), seed, starts }
    }

    pub fn setting(self, wording: Option<Vocabulary>) -> Setting {
        Setting { rules: RuleSet::phecc_v5(), region: Region::ireland(), wording }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("There is no scenario \"{0}\". Try free-play.")]
pub struct UnknownScenario(String);

impl FromStr for Scenario {
    type Err = UnknownScenario;

    fn from_str(name: &str) -> Result<Self, UnknownScenario> {
        let known = name.eq_ignore_ascii_case(Self::FREE_PLAY.name);
        known.then_some(Self::FREE_PLAY).ok_or_else(|| UnknownScenario(excerpt(name)))
    }
}
