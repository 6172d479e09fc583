//! Whether what a call-taker typed says what the caller said. It forgives spelling, and never a number.

use dispatch_rules::text::{fold, slips, words};

use super::ActiveCaller;
use crate::room::incident::{Field, Speaker};

/// Words that tell no address or detail from another.
const FILLERS: [&str; 16] =
    ["the", "a", "an", "at", "in", "on", "of", "to", "and", "for", "with", "co", "county", "dr", "mr", "ms"];

/// How an incident's address compares with the house or the spot that the caller gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spot {
    /// It is the same, or the caller has given none.
    Right,
    /// Nothing in it leads to the spot.
    Missing,
    /// It names another house or street.
    Wrong,
}

fn telling_words(text: &str) -> Vec<String> {
    words(text).map(|(_, word)| word).filter(|it| !FILLERS.contains(&it.as_str())).collect()
}

fn is_a_number(word: &str) -> bool {
    word.bytes().all(|it| it.is_ascii_digit())
}

/// Whether a typed word stands for one that was said: the same, misspelt, or cut short as "Rd" or "Ave" are.
fn stands_for(typed: &str, said: &str) -> bool {
    if is_a_number(typed) || is_a_number(said) {
        return typed == said;
    }
    let mut letters = said.chars();
    let is_short_for = typed.len() >= 2
        && typed.chars().next() == said.chars().next()
        && typed.chars().all(|letter| letters.any(|it| it == letter));
    is_short_for || slips(typed, said).is_some()
}

/// Whether free text holds any of the telling words of what was said, or its initials, as "ED" does.
pub(crate) fn shares_a_word(typed: &str, said: &str) -> bool {
    let (typed, said) = (telling_words(typed), telling_words(said));
    let initials: String = said.iter().filter_map(|it| it.chars().next()).collect();
    let is_from_it = |typed: &String| {
        typed.len() >= 2 && initials.contains(typed.as_str()) || said.iter().any(|it| stands_for(typed, it))
    };
    typed.iter().any(is_from_it)
}

/// Whether two phone numbers or PINs are the same, with any spacing. A country code may replace a first 0.
pub(crate) fn is_same_number(typed: &str, said: &str) -> bool {
    let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
    let (typed, said) = (digits(typed), digits(said));
    let abroad = typed.trim_start_matches('0').strip_prefix("353");
    typed == said || abroad.is_some_and(|it| it.trim_start_matches('0') == said.trim_start_matches('0'))
}

impl ActiveCaller<'_> {
    /// How the address on the incident compares with the spot that the caller has given.
    pub(crate) fn spot_as_typed(&self) -> Spot {
        if let Some(truth) = &self.cast.address {
            return match &self.incident.location.address {
                Some(it) if it.finds(truth) => Spot::Right,
                // The right street with no number is not another house.
                Some(it) if !truth.name.contains(it.name.as_str()) => Spot::Wrong,
                _ => Spot::Missing,
            };
        }
        let (call, spot) = (&self.incident.call, &self.cast.spot);
        let mut heard = call.talk().iter().filter(|it| it.speech.by != Speaker::CallTaker);
        if !heard.any(|it| fold(&it.speech.text).contains(&fold(spot))) {
            return Spot::Right;
        }
        let typed = [Field::Address, Field::Directions, Field::Eircode].map(|it| call.text(it)).join(", ");
        let place = &self.region[self.cast.place];
        let town = telling_words(&format!("{} {} {}", place.name, place.county, place.other_names.join(" ")));
        let (typed_words, said) = (telling_words(&typed), telling_words(spot));
        let has = |said: &String| typed_words.iter().any(|it| stands_for(it, said));
        let eircode = self.region.made_up_eircode(self.cast.place);
        let has_eircode = eircode.is_some_and(|it| fold(&typed).contains(&fold(&it)));
        // A spot such as "the GAA pitch" can be put in many ways, so only a house in its place is wrong.
        if self.source.at.is_some() {
            let is_a_house = |words: &[String]| words.first().is_some_and(|it| is_a_number(it));
            let is_another_house = is_a_house(&typed_words) && is_a_house(&said) && !has(&said[0]);
            return if has_eircode || said.iter().any(has) && !is_another_house {
                Spot::Right
            } else if is_a_house(&typed_words) {
                Spot::Wrong
            } else {
                Spot::Missing
            };
        }
        let is_unexplained =
            |typed: &String| !said.iter().chain(&town).any(|it| stands_for(typed, it) || it.contains(typed));
        if said.iter().all(has) {
            Spot::Right
        } else if telling_words(call.text(Field::Address)).iter().any(is_unexplained) && !has_eircode {
            Spot::Wrong
        } else if has_eircode {
            Spot::Right
        } else {
            Spot::Missing
        }
    }
}
