//! Finds the place in an address, as it is typed.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use dispatch_rules::text::{fold, slips, words};

use super::wording::{Kind, Word, Wording};
use super::{PlaceId, Region};
use crate::sounds::sounds_within;

/// Villages whose names turn up in addresses everywhere.
const EVERYDAY_WORDS: [&str; 9] =
    ["hospital", "cross", "camp", "grange", "kill", "leap", "inch", "rush", "recess"];
/// The most words that are tried together as one place name.
const LONGEST_NAME: usize = 4;

/// Two places in one address that are farther apart than this leave a doubt.
const NEIGHBOURS_KM: f64 = 15.0;
/// How far a village can be from the post town that is written after it.
const POST_TOWN_KM: f64 = 35.0;
const MAX_MATCHES: usize = 6;
const MAX_REMEMBERED: usize = 1024;

/// A region's place names, arranged for searching.
#[derive(Debug)]
pub(super) struct Names {
    /// Every name by its first letter: folded, with its place, and whether it is the place's usual name.
    by_initial: BTreeMap<Option<u8>, Vec<(String, PlaceId, bool)>>,
    counties: BTreeSet<String>,
    /// The usual names that more than one place has.
    shared: BTreeSet<String>,
    /// Earlier results, by address and Eircode. A call's address is looked up again at each of its steps.
    found: Mutex<BTreeMap<(String, String), Vec<PlaceMatch>>>,
}

/// How far a match can be trusted, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Exact,
    /// The name has been typed only in part.
    Begun,
    Slip,
    /// The name is there only as a county's: "Co. Kildare" is not Kildare town.
    CountyOnly,
    /// The whole name is there, but as a street, a surname or an everyday word.
    Doubtful,
    Eircode,
}

/// A place that an address could mean.
#[derive(Clone, Debug)]
pub struct PlaceMatch {
    pub place: PlaceId,
    /// The part of the address that names it.
    pub span: Range<usize>,
    fit: Fit,
    /// Whether the county in the address is this place's, if there is one.
    in_county: Option<bool>,
    usual_name: bool,
    names_county: bool,
    /// Whether those words seem to describe a house or a spot, so that a likeness to a name is chance.
    describes_the_scene: bool,
}

impl PlaceMatch {
    /// Whether the name was half-typed or mistyped, so that choosing this match should mend the text.
    pub fn is_misspelt(&self) -> bool {
        matches!(self.fit, Fit::Begun | Fit::Slip)
    }

    /// Whether the place was found from an Eircode, not by its name.
    pub fn is_from_eircode(&self) -> bool {
        self.fit == Fit::Eircode
    }

    /// Whether the address has the place's whole name, and not as a street's, a person's or a county's.
    pub fn is_named_in_full(&self) -> bool {
        self.fit == Fit::Exact && !self.names_county
    }

    fn rank(&self) -> impl Ord + use<> {
        // In "Naas, Kildare" and "Blackrock, Cork" the second name is the county's.
        let wider = self.names_county && self.fit == Fit::Exact;
        let trust = match self.fit {
            Fit::Exact if !wider => 0,
            Fit::Begun | Fit::Slip if self.in_county == Some(true) && !self.describes_the_scene => 1,
            Fit::Exact => 2,
            Fit::Begun | Fit::Slip => 3,
            Fit::CountyOnly | Fit::Doubtful | Fit::Eircode => 4,
        };
        let place_in_text = (Reverse(self.span.end), self.span.start);
        // "Nas" is more likely Naas with a slip than the start of Na Sceirí.
        let fit = if self.fit == Fit::Begun && !self.usual_name { Fit::Slip } else { self.fit };
        (self.in_county == Some(false), trust, fit, place_in_text, !self.usual_name)
    }
}

impl Region {
    fn names(&self) -> &Names {
        self.names.get_or_init(|| {
            let mut by_initial = BTreeMap::<_, Vec<_>>::new();
            for (id, place) in self.places() {
                let others = place.other_names.iter().map(|name| (fold(name), id, false));
                for name in others.chain([(fold(&place.name), id, true)]) {
                    by_initial.entry(name.0.bytes().next()).or_default().push(name);
                }
            }
            let counties = self.places().map(|(_, place)| fold(&place.county)).collect();
            let mut seen = BTreeSet::new();
            let shared = self
                .places()
                .filter(|(_, it)| !seen.insert(&it.name))
                .map(|(_, it)| it.name.clone())
                .collect();
            Names { by_initial, counties, shared, found: Mutex::default() }
        })
    }

    /// Whether another place in the region has the same usual name.
    pub(super) fn name_repeats(&self, id: PlaceId) -> bool {
        self.names().shared.contains(&self[id].name)
    }

    /// The places that an address could mean, best first.
    pub fn find_places(&self, address: &str, eircode: &str) -> Vec<PlaceMatch> {
        let key = (address.to_owned(), eircode.to_owned());
        let mut found = self.names().found.lock().unwrap_or_else(PoisonError::into_inner);
        if found.len() >= MAX_REMEMBERED {
            found.clear();
        }
        found.entry(key).or_insert_with(|| self.search(address, eircode)).clone()
    }

    fn search(&self, address: &str, eircode: &str) -> Vec<PlaceMatch> {
        let (parsed, names) = (Wording::new(address), self.names());
        let (words, word) = (&parsed.words, |index| parsed.word(index));
        let starts_a_street = |index| parsed.names_a_street(index);
        let county = (0..words.len())
            .rfind(|index| names.counties.contains(word(*index)) && !starts_a_street(*index))
            .map(word);

        let mut matches = Vec::new();
        for first in 0..words.len() {
            let after_co = first > 0 && matches!(word(first - 1), "co" | "county");
            let mut typed = String::new();
            for last in (first..words.len()).take(LONGEST_NAME) {
                typed.push_str(word(last));
                let is_last = last + 1 == words.len();
                let stands_alone = parsed.before(first).chain(parsed.after(last)).next().is_none();
                let everyday = EVERYDAY_WORDS.contains(&typed.as_str()) && !stands_alone;
                let only_a_street_word =
                    (first == last && words[first].kind == Kind::Street) || typed == "co";
                // The first letter is seldom the wrong one, and trusting it keeps this quick.
                let alike = names.by_initial.get(&typed.bytes().next());
                for (name, place, usual_name) in alike.into_iter().flatten() {
                    let fit = if *name == typed {
                        if after_co {
                            Fit::CountyOnly
                        } else if everyday || starts_a_street(last) || parsed.is_in_a_longer_name(first, last)
                        {
                            Fit::Doubtful
                        } else {
                            Fit::Exact
                        }
                    } else if after_co || (only_a_street_word && first > 0) || starts_a_street(last) {
                        continue;
                    } else if is_last && typed.len() > 1 && name.starts_with(&typed) {
                        Fit::Begun
                    } else if is_slip(&typed, name, is_last)
                        || first == last && *usual_name && is_spelt_by_ear(&typed, name)
                    {
                        Fit::Slip
                    } else {
                        continue;
                    };
                    matches.push(PlaceMatch {
                        place: *place,
                        span: words[first].span.start..words[last].span.end,
                        fit,
                        in_county: county.map(|county| county == fold(&self[*place].county)),
                        usual_name: *usual_name,
                        names_county: names.counties.contains(&typed),
                        describes_the_scene: parsed.describes_the_scene(first, last),
                    });
                }
            }
        }
        self.best_of(matches, address, eircode)
    }

    fn best_of(&self, mut matches: Vec<PlaceMatch>, address: &str, eircode: &str) -> Vec<PlaceMatch> {
        // Words that name a place exactly are not also a slip for another, nor part of a shorter name.
        let exact: Vec<_> = matches.iter().filter(|it| it.fit == Fit::Exact).cloned().collect();
        matches.retain(|it| {
            !exact.iter().any(|whole| {
                let overlaps = whole.span.start < it.span.end && it.span.start < whole.span.end;
                let inside = whole.span.start <= it.span.start && it.span.end <= whole.span.end;
                let agrees = whole.in_county != Some(false);
                (overlaps && agrees && it.fit == Fit::Slip) || (inside && whole.span != it.span)
            })
        });
        matches.sort_by_key(|it| (it.rank(), Reverse(self[it.place].people)));
        while let Some(village) = self.village_before_the_best(&matches, address) {
            matches[..=village].rotate_right(1);
        }
        matches.extend(self.place_of_eircode(address).or_else(|| self.routed_to(eircode)).map(|place| {
            PlaceMatch {
                place,
                span: address.len()..address.len(),
                fit: Fit::Eircode,
                in_county: None,
                usual_name: true,
                names_county: false,
                describes_the_scene: false,
            }
        }));
        let mut seen = BTreeSet::new();
        matches.retain(|it| seen.insert(it.place));
        matches.truncate(MAX_MATCHES);
        matches
    }

    fn km_between(&self, one: &PlaceMatch, other: &PlaceMatch) -> f64 {
        self[one.place].site.point.km_to(self[other.place].site.point)
    }

    /// Whether `village` is named before `town` and is smaller, as a village is before its post town.
    fn comes_under(&self, village: &PlaceMatch, town: &PlaceMatch) -> bool {
        village.is_named_in_full()
            && village.span.end <= town.span.start
            && self[village.place].people < self[town.place].people
    }

    /// Which of the matches has the best one as its post town, as Prosperous has in "Prosperous, Naas".
    fn village_before_the_best(&self, matches: &[PlaceMatch], address: &str) -> Option<usize> {
        let town = matches.first().filter(|it| it.fit == Fit::Exact)?;
        matches.iter().position(|it| {
            self.comes_under(it, town)
                && self.km_between(it, town) <= POST_TOWN_KM
                && words(&address[it.span.end..town.span.start]).all(|(_, it)| Kind::of(&it) == Kind::Link)
        })
    }

    /// The best of the matches, if its whole name is there and no other place is as likely.
    fn unrivalled<'a>(&self, matches: &'a [PlaceMatch]) -> Option<&'a PlaceMatch> {
        let (best, others) = matches.split_first()?;
        let is_a_rival = |other: &PlaceMatch| {
            if other.span == best.span {
                return other.usual_name >= best.usual_name && other.in_county == best.in_county;
            }
            let is_its_county = other.names_county && !best.names_county && best.in_county == Some(true);
            !is_its_county && (self.km_between(other, best) > NEIGHBOURS_KM || self.comes_under(other, best))
        };
        let has_a_rival = others.iter().filter(|it| it.fit == Fit::Exact).any(is_a_rival);
        (best.fit == Fit::Exact && best.in_county != Some(false) && !has_a_rival).then_some(best)
    }

    /// The first words of an address that are not its house, its street, its county or a place that was
    /// found. They may be a village that the region lacks, as in "Dromina, Cork".
    pub fn unexplained<'a>(&self, address: &'a str) -> Option<&'a str> {
        let (parsed, matches) = (Wording::new(address), self.find_places(address, ""));
        let best = matches.first().filter(|it| !it.is_from_eircode())?;
        let place = &self[best.place];
        let own_names =
            [&place.name, &place.county].into_iter().chain(&place.other_names).chain(&place.part_of);
        let own_words: Vec<String> = own_names.flat_map(|it| words(it)).map(|(_, word)| word).collect();
        let is_known = |word: &Word| {
            own_words.contains(&word.folded)
                || matches.iter().any(|it| it.fit == Fit::Exact && it.span.contains(&word.span.start))
        };

        let mut loose = parsed.loose_words(&best.span, best.names_county).filter(|it| !is_known(it));
        let first = loose.next()?;
        let last = loose.take_while(|it| it.part == first.part).last().unwrap_or(first);
        Some(&address[first.span.start..last.span.end])
    }

    /// The place that an address names beyond doubt. Anything less is for a person to choose.
    pub fn sure_place(&self, address: &str) -> Option<PlaceId> {
        if let Some(place) = self.place_of_eircode(address) {
            return Some(place);
        }
        let place = self.unrivalled(&self.find_places(address, ""))?.place;
        self.unexplained(address).is_none().then_some(place)
    }

    /// The place that an address names, allowing for an unknown townland before it.
    ///
    /// It is for a person to confirm. A county's name gets no such allowance, since a county is large.
    pub fn likely_place(&self, address: &str) -> Option<PlaceId> {
        self.sure_place(address).or_else(|| {
            let matches = self.find_places(address, "");
            let best = self.unrivalled(&matches).filter(|it| it.is_named_in_full())?;
            let parsed = Wording::new(address);
            let first = parsed.words.iter().position(|it| it.span.start == best.span.start)?;
            let follows_a_part = first > 0 && parsed.before(first).next().is_none();
            follows_a_part.then_some(best.place)
        })
    }
}

fn is_slip(typed: &str, name: &str, still_typing: bool) -> bool {
    let begun = name.get(..typed.len()).filter(|_| still_typing && typed.len() >= 6);
    slips(typed, name).is_some()
        || begun.is_some_and(|begun| slips(typed, begun) == Some(1))
        || (typed.len() == 3 && name.len() == 4 && strsim::osa_distance(typed, name) == 1)
}

/// Whether a long name has been written as it sounds, as "portleash" for Portlaoise.
fn is_spelt_by_ear(typed: &str, name: &str) -> bool {
    // Comparing sounds is slow, so it is kept for names that begin alike and are about as long.
    let begins_alike = typed.get(..5).is_some_and(|start| name.starts_with(start));
    typed.len() >= 8 && typed.len().abs_diff(name.len()) <= 2 && begins_alike && sounds_within(typed, name)
}
