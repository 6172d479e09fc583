//! Finds the doors, corners and landmarks that a typed address may mean.
//!
//! Each gets a cost: for every slip in its name, every word of its name that was left out, and every typed
//! word that neither it nor anything around it explains. The cheapest comes first.

use std::cell::OnceCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::names::{NameMatch, Query, TermSet};
use super::terms::{Role, Term, house_number, numbers_covered};
use super::{Corner, Directory, Feature, FeatureId, FeatureKind, House};
use crate::point::Point;

/// Two hits this near each other are the same door.
const SAME_DOOR_KM: f64 = 0.06;
/// How much dearer every other hit has to be, for the best to be beyond doubt.
const CLEAR_LEAD: f32 = 1.0;
/// How much dearer than the best a hit may be, and still be offered.
const WORTH_OFFERING: f32 = 3.2;
/// The dearest hit that is likely to be what was meant.
const LIKELY: f32 = 3.4;
/// The longest street whose name alone brings a crew to the door, as its reach from the middle.
const SHORT_STREET_M: u16 = 60;
const KM_IN_A_DEGREE: f64 = 111.0;
const MAX_HITS: usize = 6;
/// The most features of one name that are looked at.
const MAX_NAMESAKES: usize = 1500;

/// Where on a feature a hit is.
#[derive(Clone, Debug)]
pub(crate) enum Spot<'a> {
    /// The feature itself, or anywhere along it.
    Whole,
    House(&'a House),
    /// A number that the map lacks, placed by its neighbours to within so many metres.
    Unmapped(String, u32),
    Corner(&'a Corner),
}

/// Something that an address may mean.
#[derive(Clone, Debug)]
pub(crate) struct Hit<'a> {
    pub feature: FeatureId,
    pub spot: Spot<'a>,
    pub point: Point,
    /// The part of the address that names it.
    pub span: Range<usize>,
    /// Whether that part is whole and spelt right.
    pub is_typed_in_full: bool,
    /// Whether it is what was meant, beyond doubt.
    pub is_sure: bool,
    /// Whether it is near enough to what was typed, and ahead of the rest, to be taken with one key.
    pub is_likely: bool,
    cost: f32,
    /// The part of its cost that is for its house number.
    for_the_number: f32,
    name: Option<usize>,
}

/// What a region knows of the towns and counties that a map's points are in.
pub(crate) trait Surroundings {
    /// Whether a word is in the name of any of them.
    fn has_word(&self, word: &str) -> bool;
    /// The words of the town, the city and the county at a point.
    fn words_at(&self, point: Point) -> &[String];
}

/// The features of one name from south to north, so that those near a point are found without the rest.
///
/// A country has hundreds of streets of one name, and each is tried beside every other name that was typed.
struct Whereabouts<'a> {
    features: Vec<&'a Feature>,
    /// The most degrees of latitude from which any of them counts as near.
    reach: f32,
}

impl<'a> Whereabouts<'a> {
    fn of(mut features: Vec<&'a Feature>) -> Self {
        features.sort_by(|a, b| a.point.0.total_cmp(&b.point.0));
        let farthest_km = features.iter().map(|it| near_km(it)).fold(0.0, f64::max);
        Self { features, reach: (farthest_km / KM_IN_A_DEGREE) as f32 }
    }

    /// Those that `point` may be near.
    fn around(&self, point: Point) -> impl Iterator<Item = &'a Feature> {
        let first = self.features.partition_point(|it| it.point.0 < point.0 - self.reach);
        let level = self.features[first..].iter().take_while(move |it| it.point.0 <= point.0 + self.reach);
        // Nobody lives where a degree of longitude is under a fifth of one of latitude.
        level.copied().filter(move |it| (it.point.1 - point.1).abs() <= 5.0 * self.reach)
    }
}

/// How far from a feature's middle a point is still near it.
fn near_km(feature: &Feature) -> f64 {
    let slack_km = match feature.kind {
        FeatureKind::Locality => 0.5,
        FeatureKind::Landmark => 0.1,
        _ => 0.15,
    };
    f64::from(feature.reach_m) / 1000.0 + slack_km
}

/// One search.
struct Search<'a, 's, S> {
    directory: &'a Directory,
    surroundings: &'s S,
    query: Query,
    names: Vec<NameMatch>,
    /// Where the features of each of those names are, once that has been needed.
    whereabouts: FxHashMap<usize, OnceCell<Whereabouts<'a>>>,
    /// The terms that are words of some town or county.
    of_a_town: TermSet,
    /// The postal district that was typed, and its term.
    district: Option<(u8, TermSet)>,
}

impl Directory {
    /// What an address may mean, best first.
    pub(crate) fn search(&self, text: &str, surroundings: &impl Surroundings) -> Vec<Hit<'_>> {
        let mut query = self.query(text);
        let postcode = self.take_postcode(&mut query);
        let names = self.names_in(&query);
        let of_a_town = query.those(|it| surroundings.has_word(&it.text));
        let search = Search {
            directory: self,
            surroundings,
            district: district(&query, of_a_town),
            whereabouts: names.iter().map(|it| (it.name, OnceCell::new())).collect(),
            query,
            names,
            of_a_town,
        };
        let mut hits = search.hits();
        if let Some(house) = postcode {
            hits = with_postcode(hits, house, text.len());
        }
        hits
    }

    /// The house of a postcode in the address, if the code is one building's. Any postcode is then set aside.
    fn take_postcode(&self, query: &mut Query) -> Option<&House> {
        let mut door = None;
        for (first, length) in (0..query.terms.len()).flat_map(|first| [(first, 2), (first, 1)]) {
            let Some(terms) = query.terms.get(first..first + length) else { continue };
            let code: String = terms.iter().map(|it| it.text.as_str()).collect();
            let start = self.postcodes.partition_point(|(it, _)| self.text(*it) < code.as_str());
            let same = self.postcodes[start..].iter().take_while(|(it, _)| self.text(*it) == code);
            let mut houses = same.filter_map(|(_, at)| self.all_houses().get(*at as usize));
            let house = houses.next().filter(|_| {
                code.len() >= 4
                    && (first > 0 || query.terms.len() == length || Role::of(&code) != Role::Number)
            });
            if house.is_some() || is_like_an_eircode(&code) {
                query.worth[first..first + length].fill(0.0);
                query.terms[first..first + length].iter_mut().for_each(|it| it.is_indoors = true);
            }
            let is_one_building =
                |house: &&House| houses.all(|it| it.point.km_to(house.point) <= SAME_DOOR_KM);
            door = door.or(house.filter(|_| code.len() >= 6).filter(is_one_building));
        }
        door
    }
}

fn is_like_an_eircode(code: &str) -> bool {
    matches!(code.as_bytes(), [b'a'..=b'z', b'0'..=b'9', b'0'..=b'9' | b'w', _, _, _, _])
        && !code[1..].contains(['b', 'g', 'i', 'j', 'l', 'm', 'o', 'q', 's', 'u'])
}

/// Puts the house of a postcode first. It is sure unless the rest of the address plainly names another door.
fn with_postcode<'a>(mut hits: Vec<Hit<'a>>, house: &'a House, end: usize) -> Vec<Hit<'a>> {
    let is_elsewhere = |it: &Hit<'_>| it.point.km_to(house.point) > SAME_DOOR_KM;
    let is_contradicted = hits.iter().all(is_elsewhere)
        && hits.first().is_some_and(|it| it.is_likely && !matches!(it.spot, Spot::Whole));
    let hit = Hit {
        feature: house.street,
        spot: Spot::House(house),
        point: house.point,
        span: end..end,
        is_typed_in_full: true,
        is_sure: !is_contradicted,
        is_likely: !is_contradicted,
        cost: 0.0,
        for_the_number: 0.0,
        name: None,
    };
    // Neighbours can share a postcode, so a door that was typed as well is the better of the two.
    let typed = hits
        .iter()
        .position(|it| !is_elsewhere(it) && matches!(it.spot, Spot::House(_)) && it.is_typed_in_full);
    let first = typed.map_or(hit, |at| Hit { is_sure: true, is_likely: true, ..hits.remove(at) });
    let others =
        hits.into_iter().filter(is_elsewhere).map(|it| Hit { is_sure: false, is_likely: false, ..it });
    std::iter::once(first).chain(others).take(MAX_HITS).collect()
}

/// The postal district in an address: "D7", or a small number that follows a city and ends its part.
fn district(query: &Query, of_a_town: TermSet) -> Option<(u8, TermSet)> {
    let terms = &query.terms;
    (0..terms.len()).rev().find_map(|at| {
        let Term { text, part, .. } = &terms[at];
        let follows_a_town = at > 0 && of_a_town & 1 << (at - 1) != 0 && terms[at - 1].part == *part;
        let ends_its_part = terms.get(at + 1).is_none_or(|it| it.part != *part || query.worth[at + 1] == 0.0);
        let number =
            text.strip_prefix('d').or(Some(text.as_str()).filter(|_| follows_a_town && ends_its_part))?;
        Some((number.trim_end_matches('w').parse().ok().filter(|it| (1..=24).contains(it))?, 1 << at))
    })
}

impl<'a, S: Surroundings> Search<'a, '_, S> {
    fn features(&self, name: &NameMatch) -> impl Iterator<Item = (FeatureId, &'a Feature)> + use<'a, S> {
        let directory = self.directory;
        let ids = directory.name_features.get(name.name).iter().take(MAX_NAMESAKES);
        ids.filter_map(|id| Some((*id, directory.feature(*id)?)))
    }

    fn hits(&self) -> Vec<Hit<'a>> {
        let (mut hits, mut best) = (Vec::new(), f32::INFINITY);
        for name in &self.names {
            let could_help =
                |it: &&NameMatch| it.terms & name.terms == 0 && name.cost + it.cost <= best + WORTH_OFFERING;
            let others: Vec<&NameMatch> = self.names.iter().filter(could_help).collect();
            let numbers = self.query.those(Term::is_a_number) & !name.terms;
            let district = self.district.map_or(0, |(_, term)| term);
            let explicable = others
                .iter()
                .fold(name.terms | numbers | district | self.of_a_town, |all, it| all | it.terms);
            if name.cost + self.query.cost_of_the_rest(explicable) > best + WORTH_OFFERING {
                continue;
            }
            // The 1 of "Arran Street East 1" follows the street's own name, and so is no district.
            let district = if district >> 1 & name.terms == 0 { district } else { 0 };
            let number = self.house_number(name, numbers & !district);
            for (id, feature) in self.features(name) {
                for hit in self.hits_on(name, id, feature, number, &others) {
                    best = best.min(hit.cost);
                    hits.push(hit);
                }
            }
        }
        hits.retain(|it| it.cost <= best + WORTH_OFFERING);
        hits.sort_by(|a, b| a.cost.total_cmp(&b.cost).then(a.feature.cmp(&b.feature)));
        self.shortlist(hits)
    }

    /// Which term is the house's number: of those that could be, the nearest to the street's name.
    fn house_number(&self, name: &NameMatch, numbers: TermSet) -> Option<usize> {
        let (first, last) = (name.terms.trailing_zeros() as usize, name.terms.ilog2() as usize);
        let all = (0..self.query.terms.len()).filter(|at| numbers & 1 << at != 0);
        all.min_by_key(|at| if *at < first { 2 * (first - at) } else { 2 * at.abs_diff(last) + 3 })
    }

    /// The hits on one feature: at its corners with other streets that were typed, and at the number or anywhere.
    fn hits_on(
        &self,
        name: &NameMatch,
        id: FeatureId,
        feature: &Feature,
        number: Option<usize>,
        others: &[&NameMatch],
    ) -> Vec<Hit<'a>> {
        let hit = |spot: Spot<'a>, point, (more, cost, is_right): (TermSet, f32, bool)| {
            let named = name.terms | more;
            let (around, is_all_explained) = self.cost_of_the_surroundings(named, point, feature, others);
            let (first, last) = (named.trailing_zeros() as usize, named.ilog2() as usize);
            let is_typed_in_full = name.is_spelt_right && name.is_whole && is_right;
            Hit {
                is_sure: is_typed_in_full && is_all_explained && self.is_a_door(name, feature, &spot),
                is_likely: false,
                for_the_number: if matches!(spot, Spot::Corner(_)) { 0.0 } else { cost },
                cost: name.cost + cost + around,
                span: self.query.terms[first].span.start..self.query.terms[last].span.end,
                name: Some(name.name),
                feature: id,
                spot,
                point,
                is_typed_in_full,
            }
        };
        let (mut hits, corners) = (Vec::new(), self.directory.corners(id));
        // Each corner is found from both of its streets, so only the one that was typed first looks for it.
        for other in others
            .iter()
            .filter(|it| it.terms > name.terms && !corners.is_empty() && feature.kind == FeatureKind::Street)
        {
            let streets = self.directory.name_features.get(other.name);
            let corners = corners.iter().filter(|it| streets.binary_search(&it.with).is_ok());
            let with = (other.terms, other.cost, other.is_spelt_right && other.is_whole);
            hits.extend(corners.map(|it| hit(Spot::Corner(it), it.point, with)));
        }
        let houses = self.directory.houses(id);
        match number.filter(|_| feature.kind == FeatureKind::Street || !houses.is_empty()) {
            Some(at) => {
                let doors = self.doors(houses, &self.query.terms[at].text, feature);
                hits.extend(
                    doors.into_iter().map(|(spot, point, cost)| hit(spot, point, (1 << at, cost, true))),
                );
            }
            None => {
                let cost = match feature.kind {
                    FeatureKind::Street => 0.15,
                    FeatureKind::Landmark => 0.1,
                    _ => 0.0,
                };
                hits.push(hit(Spot::Whole, feature.point, (0, cost, true)));
            }
        }
        hits
    }

    /// Whether a spot is exact enough for a crew, and its name too particular to have been typed by chance.
    fn is_a_door(&self, name: &NameMatch, feature: &Feature, spot: &Spot<'_>) -> bool {
        match (spot, feature.kind) {
            (Spot::House(_) | Spot::Corner(_), _) | (Spot::Whole, FeatureKind::Exit) => true,
            (Spot::Whole, FeatureKind::Street) => feature.reach_m <= SHORT_STREET_M,
            (Spot::Whole, FeatureKind::Landmark) => {
                let telling = self.query.those(|it| Role::of(&it.text) != Role::Filler);
                telling.count_ones() >= 2 && name.terms & telling != 0
            }
            _ => false,
        }
    }

    /// The doors of a street that a number may mean, each with its cost.
    fn doors(&self, houses: &'a [House], typed: &str, street: &Feature) -> Vec<(Spot<'a>, Point, f32)> {
        let unmapped = |point, within_m| vec![(Spot::Unmapped(typed.to_uppercase(), within_m), point, 1.5)];
        let Some(wanted) = numbers_covered(typed).map(|it| *it.start()) else {
            return unmapped(street.point, street.reach_m.into());
        };
        let cost = |house: &House| {
            let (first, last) = house.covers;
            let written = self.directory.text(house.number);
            let is_plain = typed.bytes().all(|it| it.is_ascii_digit());
            if written == typed || house_number(written).is_some_and(|it| it == typed) {
                0.0
            } else if is_plain && first < last {
                // "16-20" is most often one side of the street, so 17 is more likely across the road.
                if first % 2 == last % 2 && first % 2 != wanted % 2 { 1.3 } else { 1.05 }
            } else {
                1.2
            }
        };
        let covering = houses.iter().filter(|it| (it.covers.0..=it.covers.1).contains(&wanted));
        let mut doors: Vec<_> = covering.map(|it| (Spot::House(it), it.point, cost(it))).collect();
        let least = doors.iter().map(|it| it.2).fold(f32::INFINITY, f32::min);
        if least > 0.0 {
            doors.iter_mut().for_each(|it| it.2 -= least - 0.3);
        }
        if !doors.is_empty() {
            return doors;
        }
        // The neighbours on its own side of the street say best where it is.
        let numbered = || houses.iter().filter(|it| it.covers.0 <= it.covers.1);
        let gap = |it: &&House| {
            u32::from(it.covers.0.abs_diff(wanted)) + if it.covers.0 % 2 == wanted % 2 { 0 } else { 7 }
        };
        let below = numbered().filter(|it| it.covers.0 < wanted).min_by_key(gap);
        let above = numbered().filter(|it| it.covers.0 > wanted).min_by_key(gap);
        match (below, above) {
            (Some(a), Some(b)) => {
                let share = f32::from(wanted - a.covers.0) / f32::from(b.covers.0 - a.covers.0);
                unmapped(a.point.towards(b.point, share), (a.point.km_to(b.point) * 500.0) as u32)
            }
            (Some(it), None) | (None, Some(it)) => {
                unmapped(it.point, (6 * gap(&it)).min(2 * u32::from(street.reach_m)))
            }
            (None, None) => unmapped(street.point, street.reach_m.into()),
        }
    }

    /// The cost of the terms that do not name a hit, and whether what is around it explains them all exactly.
    fn cost_of_the_surroundings(
        &self,
        mut used: TermSet,
        point: Point,
        feature: &Feature,
        others: &[&NameMatch],
    ) -> (f32, bool) {
        let (mut cost, mut is_exact) = (0.0, true);
        if let Some((typed, term)) = self.district.filter(|(_, term)| term & used == 0) {
            used |= term;
            // A street can run through two districts, so the wrong one is only a doubt.
            cost += feature.district.map_or(0.2, |it| if it == typed { 0.0 } else { 1.25 });
        }
        let telling = (0..self.query.terms.len())
            .filter(|at| self.query.worth[*at] > 0.0)
            .map(|at| 1 << at)
            .sum::<TermSet>();
        if self.of_a_town & telling & !used != 0 {
            let words = self.surroundings.words_at(point);
            used |= self.query.those(|it| words.contains(&it.text));
        }
        for other in others.iter().filter(|it| it.cost <= 2.0) {
            if telling & !used == 0 {
                break;
            }
            let gain = self.query.cost_of_the_rest(used) - self.query.cost_of_the_rest(used | other.terms);
            if gain <= other.cost {
                continue;
            }
            // How far out the point is: 0 at the other's middle, and 1 where it stops being near.
            let how_far = |it: &Feature| {
                let share = (it.point.km_to(point) / near_km(it)) as f32;
                // A street's name beside a landmark's says where the landmark is, and not the other way round.
                let is_the_better_spot =
                    it.kind == FeatureKind::Landmark && feature.kind != FeatureKind::Landmark;
                // A town that has been named, and is not the point's own, counts against it more with distance.
                let slope = if other.terms & !self.of_a_town == 0 { 1.3 } else { 0.5 };
                (share <= 1.0).then_some(0.1 + slope * share + if is_the_better_spot { 0.3 } else { 0.0 })
            };
            let whereabouts = self.whereabouts[&other.name]
                .get_or_init(|| Whereabouts::of(self.features(other).map(|(_, it)| it).collect()));
            if let Some(far) = whereabouts.around(point).filter_map(how_far).min_by(f32::total_cmp) {
                (used, cost) = (used | other.terms, cost + other.cost + far);
                is_exact &= other.is_spelt_right;
            }
        }
        (cost + self.query.cost_of_the_rest(used), is_exact && telling & !used == 0)
    }

    /// The best few of the hits, with any that repeat a better one left out, and the first judged against the rest.
    fn shortlist(&self, hits: Vec<Hit<'a>>) -> Vec<Hit<'a>> {
        let Some(best) = hits.first() else { return hits };
        let is_vague = |it: &Hit<'_>| {
            matches!(it.spot, Spot::Whole)
                && self
                    .directory
                    .feature(it.feature)
                    .is_some_and(|it| it.kind != FeatureKind::Landmark && it.kind != FeatureKind::Exit)
        };
        // "Spar, Abbey Street" is also somewhere on Abbey Street, and that is no rival to the shop.
        let only_surrounds = |it: &Hit<'_>| {
            is_vague(it)
                && !is_vague(best)
                && (it.span.end <= best.span.start
                    || best.span.end <= it.span.start
                    || it.feature == best.feature
                    || matches!(best.spot, Spot::Corner(corner) if corner.with == it.feature))
        };
        let is_another_exit = |it: &Hit<'_>| {
            it.feature != best.feature
                && self.directory.feature(it.feature).is_some_and(|it| it.kind == FeatureKind::Exit)
        };
        let lead = |it: &Hit<'_>| {
            // A map lacks many numbers, so having the number does not choose between two streets of one name.
            let is_a_namesake = it.name == best.name && it.feature != best.feature;
            it.cost - best.cost - if is_a_namesake { it.for_the_number - best.for_the_number } else { 0.0 }
        };
        let rivals = hits.iter().filter(|it| {
            (it.point.km_to(best.point) > SAME_DOOR_KM || is_another_exit(it)) && !only_surrounds(it)
        });
        let lead = rivals.map(lead).fold(f32::INFINITY, f32::min);
        let is_another_door = matches!(best.spot, Spot::House(_)) && best.for_the_number > 0.0;
        let first = Hit {
            is_sure: best.is_sure && lead >= CLEAR_LEAD && !is_another_door && best.cost < LIKELY,
            is_likely: best.cost <= LIKELY && lead >= 0.35,
            ..best.clone()
        };
        let mut kept = vec![first];
        for hit in hits.iter().skip(1) {
            let repeats = |it: &Hit<'_>| {
                it.point.km_to(hit.point) <= SAME_DOOR_KM
                    && (it.feature == hit.feature
                        || !is_another_exit(hit)
                            && std::mem::discriminant(&it.spot) == std::mem::discriminant(&hit.spot)
                            && !matches!(hit.spot, Spot::Whole))
            };
            if kept.len() < MAX_HITS && !kept.iter().any(repeats) {
                kept.push(Hit { is_sure: false, ..hit.clone() });
            }
        }
        kept
    }
}
