//! Puts a directory together.

use std::collections::{BTreeMap, BTreeSet};

use dispatch_rules::text::fold;
use rustc_hash::FxHashMap;

use super::terms::{house_number, numbers_covered, words_of};
use super::vocabulary::Vocabulary;
use super::{Corner, Directory, Feature, FeatureId, FeatureKind, House, TextId};
use crate::jagged::Jagged;
use crate::point::Point;

/// The most words of a name that is searched for. A longer one is a description.
pub(super) const LONGEST_NAME: usize = 10;

/// A feature to be added to a directory.
#[derive(Clone, Debug)]
pub struct NewFeature {
    pub kind: FeatureKind,
    /// Its usual name, and then any others.
    pub names: Vec<String>,
    pub point: Point,
    pub reach_km: f64,
    pub district: Option<u8>,
}

/// A directory that is being put together. Features should be added with their neighbours.
#[derive(Default)]
pub struct DirectoryBuilder {
    directory: Directory,
    texts: FxHashMap<String, TextId>,
    names: BTreeMap<Vec<String>, Vec<FeatureId>>,
    houses: Vec<(usize, House)>,
    corners: Vec<(usize, Corner)>,
}

impl DirectoryBuilder {
    fn text(&mut self, text: &str) -> TextId {
        if let Some(id) = self.texts.get(text) {
            return *id;
        }
        let id = TextId(self.directory.texts.push(text.bytes()) as u32);
        self.texts.insert(text.into(), id);
        id
    }

    /// Adds a feature.
    pub fn feature(
        &mut self,
        NewFeature { kind, names, point, reach_km, district }: &NewFeature,
    ) -> FeatureId {
        let (id, name) =
            (FeatureId(self.directory.features.len() as u32), self.text(names.first().map_or("", |it| it)));
        let reach_m = (reach_km * 1000.0) as u16;
        self.directory.features.push(Feature {
            kind: *kind,
            name,
            point: *point,
            reach_m,
            district: *district,
        });
        let searched = names.iter().filter(|_| *kind != FeatureKind::Defibrillator).map(|it| words_of(it));
        for words in searched.filter(|it| (1..=LONGEST_NAME).contains(&it.len())).collect::<BTreeSet<_>>() {
            self.names.entry(words).or_default().push(id);
        }
        id
    }

    /// Adds a house to a street.
    pub fn house(&mut self, street: FeatureId, number: &str, postcode: Option<&str>, point: Point) {
        let covers =
            house_number(number).and_then(|it| numbers_covered(&it)).map_or((1, 0), |it| it.into_inner());
        let house = House {
            point,
            street,
            number: self.text(number),
            covers,
            postcode: postcode.map(|it| self.text(it)),
        };
        self.houses.push((street.index(), house));
    }

    /// Notes that two streets meet at a point.
    pub fn corner(&mut self, [one, other]: [FeatureId; 2], point: Point) {
        self.corners.extend(
            [(one, other), (other, one)].map(|(street, with)| (street.index(), Corner { point, with })),
        );
    }

    /// The finished directory.
    pub fn finish(mut self) -> Directory {
        let count = self.directory.features.len();
        let houses = Jagged::sorted(count, std::mem::take(&mut self.houses));
        let mut postcodes: Vec<(String, u32)> = (0..)
            .zip(houses.items())
            .filter_map(|(at, it)| Some((fold(self.directory.text(it.postcode?)), at)))
            .collect();
        postcodes.sort();
        let postcodes = postcodes.into_iter().map(|(code, house)| (self.text(&code), house)).collect();

        let words: Vec<&str> =
            self.names.keys().flatten().map(String::as_str).collect::<BTreeSet<_>>().into_iter().collect();
        let (mut directory, mut uses) = (self.directory, Vec::new());
        for (name, features) in &self.names {
            let ids = name.iter().filter_map(|it| words.binary_search(&it.as_str()).ok());
            let number = directory.name_words.push(ids.clone().map(|it| it as u32));
            directory.name_features.push(features.iter().copied());
            uses.extend(ids.map(|word| (word, number as u32)));
        }
        Directory {
            houses,
            corners: Jagged::sorted(count, self.corners),
            vocabulary: Vocabulary::of(&words),
            word_names: Jagged::sorted(words.len(), uses),
            postcodes,
            ..directory
        }
    }
}
