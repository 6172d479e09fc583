//! Eircodes. A real one leads only to its post town. A made-up one has a Z, which no real one has, and
//! spells out its place.

use dispatch_rules::text::{fold, words};

use super::{PlaceId, Region};

const LETTERS: &[u8; 25] = b"0123456789ACDEFHKNPRTVWXY";
const CODES: u32 = 25 * 25 * 25;
/// Two multipliers that undo each other, modulo `CODES`.
/// They scatter the codes, so that a slip is not the next town.
const SCATTER: (u32, u32) = (7919, 2_054);

impl Region {
    /// Makes up an Eircode for a place:
    /// the nearest routing key, a Z, and three characters that encode the place.
    pub fn made_up_eircode(&self, place: PlaceId) -> Option<String> {
        let km = |id: PlaceId| self[id].site.point.km_to(self[place].site.point);
        let (key, _) = self.routing_keys.iter().min_by(|a, b| km(a.1).total_cmp(&km(b.1)))?;
        let number = Some(place.0 + 1).filter(|it| *it < CODES)? * SCATTER.0 % CODES;
        let letters = [625, 25, 1].map(|unit| char::from(LETTERS[(number / unit % 25) as usize]));
        Some(format!("{key} Z{}", String::from_iter(letters)))
    }

    /// The place of a made-up Eircode at the end of `text`.
    pub fn place_of_eircode(&self, text: &str) -> Option<PlaceId> {
        let tail = &text[text.ceil_char_boundary(text.len().saturating_sub(24))..];
        let tail: String = words(tail).map(|(_, word)| word.to_uppercase()).collect();
        let typed = tail.get(tail.len().checked_sub(7)?..)?;
        let digit = |letter| LETTERS.iter().position(|it| *it == letter).map(|it| it as u32);
        let number =
            typed.get(3..)?.strip_prefix('Z')?.bytes().try_fold(0, |sum, it| Some(sum * 25 + digit(it)?))?;
        let place =
            Some(PlaceId((number * SCATTER.1 % CODES).checked_sub(1)?)).filter(|it| self.has_place(*it))?;
        (self.made_up_eircode(place)?.replace(' ', "") == typed).then_some(place)
    }

    /// The place that an Eircode anywhere in `text` leads to. A routing key will do if it is all the text.
    pub fn post_town(&self, text: &str) -> Option<PlaceId> {
        let words: Vec<String> = words(text).map(|(_, word)| word.to_uppercase()).collect();
        if let [key] = &words[..]
            && key.len() == 3
        {
            return self.routed_to(key);
        }
        let halves = words.array_windows().filter(|[key, _]| key.len() == 3).map(|it| it.concat());
        // "N11 EXIT" is not one, since an Eircode has no I.
        let is_an_eircode =
            |it: &String| it.len() == 7 && it.bytes().skip(3).all(|it| it == b'Z' || LETTERS.contains(&it));
        halves.chain(words.iter().cloned()).filter(is_an_eircode).find_map(|it| self.routed_to(&it))
    }

    /// The place that an Eircode leads to: its own if it is made up, or else its post town.
    pub(super) fn routed_to(&self, eircode: &str) -> Option<PlaceId> {
        let typed = fold(eircode).to_uppercase();
        let post_town = self.routing_keys.iter().find(|(key, _)| typed.starts_with(key.as_str()));
        self.place_of_eircode(eircode).or(post_town.map(|(_, place)| *place))
    }
}

/// What is wrong with an Eircode, if anything. It is kept as typed either way.
pub fn eircode_problem(region: &Region, eircode: &str) -> Option<&'static str> {
    match fold(eircode).chars().count() {
        _ if !region.locale.is_irish => None,
        0 => None,
        7 if region.roads.has_streets() && Region::ireland().routed_to(eircode).is_some() => None,
        7 if region.routed_to(eircode).is_some() => None,
        7 => Some("No Eircode starts with those three characters."),
        _ => Some("An Eircode has seven characters, like W91 X2Y3."),
    }
}
