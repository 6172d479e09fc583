//! Looks up whatever is typed as an address: coordinates, a door on the map, or a town.

use std::collections::HashSet;
use std::ops::Range;

use dispatch_rules::text::fold;

use super::addresses::Address;
use super::{PlaceId, Region};
use crate::directory::{FeatureKind, Hit, Spot, Surroundings, words_of};
use crate::point::Point;
use crate::travel::Site;

const MAX_MATCHES: usize = 7;
/// How far a town on the map may be from the region's place of that name, and be the same.
const SAME_TOWN_KM: f64 = 3.0;

/// Something that a typed address could mean.
#[derive(Clone, Debug, PartialEq)]
pub struct Match {
    pub place: PlaceId,
    /// Its exact address, unless only the town is known.
    pub address: Option<Address>,
    /// What is not exact about it, in a few words, or nothing.
    pub remark: &'static str,
    /// The part of the text that is half typed or mistyped, and what it should be.
    pub mend: Option<(Range<usize>, String)>,
}

/// All that a typed address could mean.
#[derive(Clone, Debug, Default)]
pub struct Found {
    /// The matches, best first.
    pub matches: Vec<Match>,
    is_sure: bool,
    is_likely: bool,
}

impl Found {
    /// The match that is beyond doubt. Anything less is for a person to choose.
    pub fn sure(&self) -> Option<&Match> {
        self.matches.first().filter(|_| self.is_sure)
    }

    /// The match that a person can confirm with one key, because no other is nearly as good.
    pub fn likely(&self) -> Option<&Match> {
        self.matches.first().filter(|_| self.is_sure || self.is_likely)
    }
}

impl Match {
    /// A match for a whole town.
    pub fn of_a_place(place: PlaceId) -> Self {
        Self { place, address: None, remark: "", mend: None }
    }

    /// A match for an exact address.
    pub fn of_an_address(address: Address) -> Self {
        Self { place: address.place, address: Some(address), remark: "", mend: None }
    }

    /// Where it is.
    pub fn site(&self, region: &Region) -> Site {
        self.address.as_ref().map_or(region[self.place].site, |it| it.site)
    }

    /// Its name in full.
    pub fn describe(&self, region: &Region) -> String {
        self.address
            .as_ref()
            .map_or_else(|| region[self.place].with_county(), |it| region.address_in_full(it))
    }
}

/// The words of each place's name, city and county.
#[derive(Debug)]
pub(super) struct TownWords {
    by_place: Vec<Vec<String>>,
    all: HashSet<String>,
}

impl Region {
    fn town_words(&self) -> &TownWords {
        self.town_words.get_or_init(|| {
            let names = self
                .places()
                .map(|(_, it)| [&it.name, &it.county].into_iter().chain(&it.part_of).chain(&it.other_names));
            let by_place: Vec<Vec<String>> =
                names.map(|it| it.flat_map(|name| words_of(name)).collect()).collect();
            TownWords { all: by_place.iter().flatten().cloned().collect(), by_place }
        })
    }

    /// All that an address could mean. `postcode` is what has been typed in a field of its own.
    pub fn look_up(&self, address: &str, postcode: &str) -> Found {
        if let Some(address) = Point::written_in(address).and_then(|it| self.address_at(it)) {
            return Found { matches: vec![Match::of_an_address(address)], is_sure: true, is_likely: true };
        }
        let towns = self.look_up_towns(address, postcode);
        if !self.roads.has_streets() {
            return towns;
        }
        let text = if postcode.trim().is_empty() { address.into() } else { format!("{address}, {postcode}") };
        let hits = self.roads.map.directory.search(&text, self);
        let (mut is_sure, mut is_likely) =
            hits.first().map_or((false, false), |it| (it.is_sure, it.is_likely));
        let mut matches: Vec<Match> = hits.iter().filter_map(|it| self.match_of(it, address)).collect();
        if let Some(town) = towns.sure().filter(|it| self.names_only(address, it.place) && !is_sure) {
            matches.insert(0, town.clone());
            (is_sure, is_likely) = (true, true);
        } else if hits.is_empty() || matches.is_empty() {
            (is_sure, is_likely) = (false, towns.likely().is_some());
        }
        // The likeliest town is always offered, for an address that the map lacks.
        matches.truncate(MAX_MATCHES - 1);
        matches.extend(towns.matches);
        let mut seen = HashSet::new();
        matches.retain(|it| it.address.is_some() || seen.insert(it.place));
        matches.truncate(MAX_MATCHES);
        for it in matches.iter_mut().filter(|it| it.address.is_none() && it.remark.is_empty()) {
            it.remark = "the town only";
        }
        Found { matches, is_sure, is_likely }
    }

    /// What is at a point on the map: its address on real streets, and otherwise the nearest place.
    pub fn spot_at(&self, point: Point) -> Option<Match> {
        if self.roads.has_streets() {
            self.address_at(point).map(Match::of_an_address)
        } else {
            self.nearest_place(point).map(Match::of_a_place)
        }
    }

    /// The town or the address that a scenario or a trainer names, if that is beyond doubt.
    pub fn sure_spot(&self, name: &str) -> Option<Match> {
        self.sure_place(name)
            .filter(|it| !self.roads.has_streets() || self.names_only(name, *it))
            .map(Match::of_a_place)
            .or_else(|| {
                // A street will do without a number, since nobody is looking for its door.
                let found = self.look_up(name, "");
                found
                    .sure()
                    .or(found.likely().filter(|it| it.address.is_some() && it.mend.is_none()))
                    .cloned()
            })
    }

    fn look_up_towns(&self, address: &str, postcode: &str) -> Found {
        let places = self.find_places(address, postcode);
        let mut matches: Vec<Match> = (places.iter())
            .map(|it| Match {
                remark: if it.is_from_eircode() { "near the Eircode" } else { "" },
                mend: it.is_misspelt().then(|| (it.span.clone(), self[it.place].name.clone())),
                ..Match::of_a_place(it.place)
            })
            .collect();
        let sure = self.sure_place(address).or_else(|| self.place_of_eircode(postcode));
        if let Some(place) = sure {
            matches.retain(|it| it.place != place);
            matches.insert(0, Match::of_a_place(place));
        }
        // A blind Enter must not pick the wrong Blackrock, or a town that is only a street's name.
        let is_a_clear_slip = match places.as_slice() {
            [first, second, ..] if self[first.place].name == self[second.place].name => false,
            [first, ..] => first.is_misspelt(),
            [] => false,
        };
        Found {
            matches,
            is_sure: sure.is_some(),
            is_likely: is_a_clear_slip || self.likely_place(address).is_some(),
        }
    }

    /// Whether some text has nothing in it but the names of a place and its county.
    fn names_only(&self, text: &str, place: PlaceId) -> bool {
        let own = &self.town_words().by_place[place.index()];
        words_of(text).iter().all(|it| own.contains(it) || ["co", "county"].contains(&it.as_str()))
    }

    fn match_of(&self, hit: &Hit<'_>, typed: &str) -> Option<Match> {
        let directory = &self.roads.map.directory;
        let (kind, name) = (directory.feature(hit.feature)?.kind, directory.name(hit.feature));
        let address = self.address_of(hit.feature, &hit.spot, hit.point)?;
        let town = &self[address.place];
        let is_the_town = fold(name) == fold(&town.name) && town.site.point.km_to(hit.point) <= SAME_TOWN_KM;
        let remark = match (&hit.spot, kind) {
            (Spot::Unmapped(..), _) => "number not on the map",
            (Spot::Whole, FeatureKind::Street) if !hit.is_sure => "no number",
            (Spot::Whole, FeatureKind::Locality) => "the area only",
            _ => "",
        };
        let right = if matches!(hit.spot, Spot::Whole) { name } else { &address.name };
        let mend = (!hit.is_typed_in_full && hit.span.end <= typed.len())
            .then(|| (hit.span.clone(), right.to_owned()));
        if kind == FeatureKind::Locality && is_the_town {
            return Some(Match { mend, ..Match::of_a_place(address.place) });
        }
        Some(Match { remark, mend, ..Match::of_an_address(address) })
    }
}

impl Surroundings for Region {
    fn has_word(&self, word: &str) -> bool {
        self.town_words().all.contains(word)
    }

    fn words_at(&self, point: Point) -> &[String] {
        self.nearest_place(point).map_or(&[], |it| &self.town_words().by_place[it.index()])
    }
}
