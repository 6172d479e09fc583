//! What a caller makes of hearing their address read back. They go by its sound, and cannot see its spelling.

use dispatch_geo::PlaceId;
use dispatch_geo::sounds::sounds_within;
use dispatch_rules::text::words;

use super::Voice;
use crate::room::incident::{Field, Speech, Subject};
use crate::scenario::Stock;
use crate::scenario::as_typed::Spot;

const ONES: [&str; 20] = [
    "zero",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
    "thirteen",
    "fourteen",
    "fifteen",
    "sixteen",
    "seventeen",
    "eighteen",
    "nineteen",
];
const TENS: [&str; 8] = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];

/// The first number in some text, whether it is in digits or in words.
fn first_number(text: &str) -> Option<usize> {
    let words: Vec<String> = words(text).map(|(_, word)| word).collect();
    let ones = |at: usize| ONES.iter().position(|it| words.get(at).is_some_and(|word| word == it));
    (0..words.len()).find_map(|at: usize| {
        let tens = TENS.iter().position(|it| *it == words[at]);
        let tens = tens.map(|tens| 20 + 10 * tens + ones(at + 1).filter(|it| *it < 10).unwrap_or(0));
        words[at].parse::<usize>().ok().or(tens).or(ones(at))
    })
}

impl Voice<'_> {
    /// Their answer to a read-back, which is a correction unless they agree with it.
    pub(super) fn after_read_back(&self, asked: &Speech) -> Speech {
        let (active, region) = (&self.active, self.active.region);
        let (incident, truth) = (active.incident, active.cast.place);
        let recorded =
            incident.location.place.or_else(|| region.likely_place(incident.call.text(Field::Address)));
        // The right door can be on the other side of the line between two suburbs.
        let is_at_the_door = active.cast.address.is_some() && active.spot_as_typed() == Spot::Right;
        let recorded = if is_at_the_door { Some(truth) } else { recorded };
        let names = |place: PlaceId| sounds_within(&asked.text, &region[place].name);
        let names_another =
            recorded.is_some_and(|it| it != truth && names(it) && region[it].name != region[truth].name);
        let street = active.cast.spot.trim_start_matches(|it: char| it.is_ascii_digit());
        let sounds_right =
            asked.own.is_some() && !names_another && (names(truth) || sounds_within(&asked.text, street));
        let is_as_recorded = recorded == Some(truth) && active.spot_as_typed() == Spot::Right;
        let numbers = first_number(&asked.text).zip(first_number(&active.cast.spot));
        // A number that is right on the screen and wrong in the console's hearing was misheard.
        let is_another_house = numbers.is_some_and(|(said, truth)| said != truth)
            && asked.own.is_some()
            && !(asked.aloud().is_some() && is_as_recorded);
        // Two places of one name sound alike, so only the county that is read out can tell them apart.
        let is_a_namesake = recorded.is_some_and(|it| {
            it != truth
                && sounds_within(&asked.text, &region[it].county)
                && region[it].county != region[truth].county
        });
        let spot = if is_another_house {
            Spot::Wrong
        } else if sounds_right && !is_a_namesake {
            Spot::Right
        } else if active.cast.address.is_some() {
            active.spot_as_typed()
        } else if recorded != Some(truth) || self.names_some_other_town(asked) {
            return self.says(Subject::Correction, self.stock(Stock::ReadBackWrong));
        } else {
            active.spot_as_typed()
        };
        let correction = match spot {
            Spot::Right => return self.says(asked.about.clone(), self.stock(Stock::ReadBackRight)),
            Spot::Missing => self.word("That's the place, but you need the rest. It's {address}."),
            Spot::Wrong => self.word("No, that's not right. It's {address}."),
        };
        self.says(Subject::Correction, correction)
    }

    /// Whether the call-taker has typed the name of another town. One that was only heard may be a mishearing.
    fn names_some_other_town(&self, asked: &Speech) -> bool {
        let region = self.active.region;
        let county = &region[self.active.cast.place].county;
        asked.own.is_some()
            && asked.aloud().is_none()
            && region.places().any(|(_, it)| it.name != *county && asked.text.contains(&it.name))
    }
}
