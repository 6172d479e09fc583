//! Boxes on the map, and an index of things by their boxes.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use serde::{Deserialize, Serialize};

use crate::point::Point;

/// A box between two latitudes and two longitudes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub south_west: Point,
    pub north_east: Point,
}

impl Bounds {
    /// The smallest box that holds the points. With none, it holds nothing.
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let nothing = Self { south_west: Point(90.0, 180.0), north_east: Point(-90.0, -180.0) };
        points.into_iter().fold(nothing, |Self { south_west, north_east }, it| Self {
            south_west: Point(south_west.0.min(it.0), south_west.1.min(it.1)),
            north_east: Point(north_east.0.max(it.0), north_east.1.max(it.1)),
        })
    }

    /// The box that reaches `km` from a point on every side.
    pub fn around(point: Point, km: f64) -> Self {
        Self { south_west: point.moved(-km, -km), north_east: point.moved(km, km) }
    }

    /// The point in its middle.
    pub fn middle(self) -> Point {
        self.south_west.towards(self.north_east, 0.5)
    }

    /// Whether the two boxes have any point in common.
    pub fn touches(self, other: Self) -> bool {
        let reaches = |low: Point, high: Point| low.0 <= high.0 && low.1 <= high.1;
        reaches(self.south_west, other.north_east) && reaches(other.south_west, self.north_east)
    }

    /// Whether a point is in the box.
    pub fn holds(self, point: Point) -> bool {
        self.touches(Self { south_west: point, north_east: point })
    }

    fn corners(self) -> [[f32; 2]; 2] {
        [self.south_west, self.north_east].map(|it| [it.0, it.1])
    }
}

/// How many things share one entry of a [`RunIndex`].
const RUN: usize = 16;

/// An index of a list in which neighbours lie near each other on the map.
///
/// It holds one box for each run of things, so that a country's is made in a few milliseconds.
#[derive(Debug)]
pub(crate) struct RunIndex {
    tree: RTree<GeomWithData<Rectangle<[f32; 2]>, usize>>,
    count: usize,
}

impl RunIndex {
    /// Indexes `count` things. `points` gives the points of the thing with a number.
    pub fn new<I: IntoIterator<Item = Point>>(count: usize, points: impl Fn(usize) -> I) -> Self {
        let run = |first: usize| {
            let [low, high] = Bounds::of((first..count.min(first + RUN)).flat_map(&points)).corners();
            GeomWithData::new(Rectangle::from_corners(low, high), first)
        };
        Self { tree: RTree::bulk_load((0..count).step_by(RUN).map(run).collect()), count }
    }

    /// The numbers of the things that may be in a box, in order. Some of them are not.
    pub fn near(&self, bounds: Bounds) -> impl Iterator<Item = usize> {
        let [low, high] = bounds.corners();
        let found = self.tree.locate_in_envelope_intersecting(AABB::from_corners(low, high));
        let mut runs: Vec<usize> = found.map(|it| it.data).collect();
        runs.sort_unstable();
        runs.into_iter().flat_map(|first| first..self.count.min(first + RUN))
    }
}
