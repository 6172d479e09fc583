//! A map's addresses: its streets, houses, landmarks and townlands, and the search that finds them.
//!
//! `terms` splits text into words, `vocabulary` finds the map's words that each may stand for, `names` finds
//! the names that those make, and `search` finds the doors.

mod build;
mod names;
mod search;
pub(crate) mod terms;
mod vocabulary;

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

pub use self::build::{DirectoryBuilder, NewFeature};
pub(crate) use self::search::{Hit, Spot, Surroundings};
pub use self::terms::words_of;
use self::vocabulary::Vocabulary;
use crate::bounds::{Bounds, RunIndex};
use crate::jagged::Jagged;
use crate::point::Point;

/// A street, a landmark or another named thing on a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct FeatureId(u32);

impl FeatureId {
    fn index(self) -> usize {
        self.0 as usize
    }
}

/// One of a directory's texts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct TextId(u32);

/// What sort of thing a feature is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum FeatureKind {
    Street,
    /// A named building, business, park or the like.
    Landmark,
    /// A junction of a motorway, in one direction.
    Exit,
    /// A town, a suburb or a townland.
    Locality,
    /// A public defibrillator. Its name says where it is kept, and is not searched.
    Defibrillator,
}

/// Something on the map that has a name.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Feature {
    pub kind: FeatureKind,
    pub name: TextId,
    /// Its middle. A street's is on the street.
    pub point: Point,
    /// How far it reaches from its middle.
    pub reach_m: u16,
    /// The number of its postal district, such as the 7 of Dublin 7.
    pub district: Option<u8>,
}

/// A door with a number.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct House {
    pub point: Point,
    pub street: FeatureId,
    /// Its number as it is written, such as "14A" or "16-20".
    pub number: TextId,
    /// The first and the last of the plain numbers that it covers.
    covers: (u16, u16),
    pub postcode: Option<TextId>,
}

/// A place where another street meets a street.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Corner {
    pub point: Point,
    pub with: FeatureId,
}

/// A map's addresses. Neighbours in its lists lie near each other.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Directory {
    texts: Jagged<u8>,
    features: Vec<Feature>,
    /// Each feature's houses.
    houses: Jagged<House>,
    /// Each feature's corners.
    corners: Jagged<Corner>,
    vocabulary: Vocabulary,
    /// The words of each name. A name is shared by every feature that has it.
    name_words: Jagged<u32>,
    name_features: Jagged<FeatureId>,
    /// The names that each word is in.
    word_names: Jagged<u32>,
    /// Each folded postcode with the place of one of its houses among all houses, in the postcodes' order.
    postcodes: Vec<(TextId, u32)>,
    #[serde(skip)]
    feature_index: OnceLock<RunIndex>,
    #[serde(skip)]
    house_index: OnceLock<RunIndex>,
}

impl Directory {
    /// One of its texts.
    pub fn text(&self, id: TextId) -> &str {
        str::from_utf8(self.texts.get(id.0 as usize)).unwrap_or_default()
    }

    /// One of its features.
    pub fn feature(&self, id: FeatureId) -> Option<&Feature> {
        self.features.get(id.index())
    }

    /// A feature's name.
    pub fn name(&self, id: FeatureId) -> &str {
        self.feature(id).map_or("", |it| self.text(it.name))
    }

    /// How many features of a kind it has.
    pub fn count(&self, kind: FeatureKind) -> usize {
        self.features.iter().filter(|it| it.kind == kind).count()
    }

    /// Every house.
    pub fn all_houses(&self) -> &[House] {
        self.houses.items()
    }

    /// A street's houses.
    pub fn houses(&self, street: FeatureId) -> &[House] {
        self.houses.get(street.index())
    }

    /// A street's corners.
    pub fn corners(&self, street: FeatureId) -> &[Corner] {
        self.corners.get(street.index())
    }

    /// The features whose middles are in a box.
    pub fn features_in(&self, bounds: Bounds) -> impl Iterator<Item = (FeatureId, &Feature)> {
        let index = self
            .feature_index
            .get_or_init(|| RunIndex::new(self.features.len(), |at| [self.features[at].point]));
        let near = index.near(bounds).map(|at| (FeatureId(at as u32), &self.features[at]));
        near.filter(move |(_, it)| bounds.holds(it.point))
    }

    /// The feature of a kind that is nearest to a point, if there is one within `km`.
    pub fn nearest(&self, kind: FeatureKind, point: Point, km: f64) -> Option<(FeatureId, &Feature)> {
        let near = self
            .features_in(Bounds::around(point, km))
            .filter(|(_, it)| it.kind == kind && it.point.km_to(point) <= km);
        near.min_by(|(_, a), (_, b)| a.point.km_to(point).total_cmp(&b.point.km_to(point)))
    }

    /// The houses that are in a box.
    pub fn houses_in(&self, bounds: Bounds) -> impl Iterator<Item = &House> {
        let houses = self.all_houses();
        let index = self.house_index.get_or_init(|| RunIndex::new(houses.len(), |at| [houses[at].point]));
        index.near(bounds).map(|at| &houses[at]).filter(move |it| bounds.holds(it.point))
    }

    /// Whether all that it has is on the earth.
    pub(crate) fn is_whole(&self) -> bool {
        let houses = self.all_houses().iter().map(|it| it.point);
        let corners = self.corners.items().iter().map(|it| it.point);
        self.features.iter().map(|it| it.point).chain(houses).chain(corners).all(Point::is_on_earth)
    }
}
