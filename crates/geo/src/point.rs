//! Points on the map, and the distances between them.

use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};
use serde::{Deserialize, Serialize};

/// The length of a degree of latitude.
const KM_PER_DEGREE: f64 = 111.195;

/// A position on the map, as latitude and longitude in degrees.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point(pub f32, pub f32);

impl Point {
    /// The distance to `other` in a straight line.
    /// Treating the earth as flat costs under 0.1% across Ireland.
    pub fn km_to(self, other: Self) -> f64 {
        let north = f64::from(self.0 - other.0);
        let east = f64::from(self.1 - other.1) * (f64::from(self.0 + other.0) / 2.0).to_radians().cos();
        (north * north + east * east).sqrt() * KM_PER_DEGREE
    }

    /// Whether the latitude and the longitude are both in range.
    pub fn is_on_earth(self) -> bool {
        self.0.abs() <= 90.0 && self.1.abs() <= 180.0
    }

    fn degrees(self) -> [f64; 2] {
        [self.0.into(), self.1.into()]
    }

    /// How far `other` is to the north and to the east, in kilometres.
    pub fn offset_to(self, other: Self) -> [f64; 2] {
        let east = f64::from(other.1 - self.1) * f64::from(self.0).to_radians().cos();
        [f64::from(other.0 - self.0), east].map(|it| it * KM_PER_DEGREE)
    }

    /// The point that is so many kilometres to the north and to the east.
    pub fn moved(self, north_km: f64, east_km: f64) -> Self {
        let east = east_km / f64::from(self.0).to_radians().cos().max(0.01);
        Self(self.0 + (north_km / KM_PER_DEGREE) as f32, self.1 + (east / KM_PER_DEGREE) as f32)
    }

    /// How far along a straight line, from 0 to 1, its nearest point to this one is.
    pub fn share_along(self, [from, to]: [Self; 2]) -> f32 {
        let (line, here) = (from.offset_to(to), from.offset_to(self));
        let length = line[0] * line[0] + line[1] * line[1];
        if length > 0.0 {
            ((line[0] * here[0] + line[1] * here[1]) / length).clamp(0.0, 1.0) as f32
        } else {
            0.0
        }
    }

    /// The coordinates in some text, if it has nothing else: "53.3498, -6.2603", or "53°20'59\"N 6°15'37\"W".
    pub fn written_in(text: &str) -> Option<Self> {
        let text = text.get(..text.len().min(120))?.to_uppercase().replace(['−', '–'], "-");
        let text = ["LATITUDE", "LONGITUDE", "LAT", "LONG", "LON", "LNG", "GEO:"]
            .iter()
            .fold(text, |text, it| text.replace(it, " "));
        if !text.chars().all(|it| it.is_ascii_digit() || " .,;:=/()-+°º'’′\"”″NSEW".contains(it)) {
            return None;
        }
        // A comma between digits is a decimal point where there is no other kind, as in "53,3498 -6,2603".
        let is_decimal = !text.contains('.') && text.matches(',').count() >= 2;
        let text = if is_decimal { text.replace(", ", " ").replace(',', ".") } else { text };
        let pieces =
            text.split(|it: char| !it.is_ascii_digit() && !".-".contains(it)).filter(|it| !it.is_empty());
        let numbers: Vec<f64> = pieces.map(str::parse).collect::<Result<_, _>>().ok()?;
        let is_exact = if numbers.len() == 2 {
            text.matches('.').count() == 2
        } else {
            text.contains(['°', 'º', 'N', 'S'])
        };
        if ![2, 4, 6].contains(&numbers.len()) || !is_exact {
            return None;
        }
        let degrees = |parts: &[f64], negative: char| {
            let size: f64 = parts.iter().zip([1.0, 60.0, 3600.0]).map(|(it, unit)| it.abs() / unit).sum();
            (if parts[0].is_sign_negative() || text.contains(negative) { -size } else { size }) as f32
        };
        let (mut lat, mut lon) = numbers.split_at(numbers.len() / 2);
        if text.find(['E', 'W']).zip(text.find(['N', 'S'])).is_some_and(|(east, north)| east < north) {
            (lat, lon) = (lon, lat);
        }
        Some(Self(degrees(lat, 'S'), degrees(lon, 'W'))).filter(|it| it.is_on_earth())
    }

    /// How far away `other` is and which way, in words: "180 m to the north-east".
    pub fn way_to(self, other: Self) -> String {
        const WAYS: [&str; 8] =
            ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
        let [north, east] = self.offset_to(other);
        let way = WAYS[(east.atan2(north).to_degrees() / 45.0).round().rem_euclid(8.0) as usize % 8];
        format!("{} to the {way}", distance_in_words(self.km_to(other)))
    }

    /// The point that is `share` (0 to 1) of the way from here to `other`.
    pub fn towards(self, other: Self, share: f32) -> Self {
        Self(self.0 + (other.0 - self.0) * share, self.1 + (other.1 - self.1) * share)
    }
}

impl std::fmt::Display for Point {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:.5}, {:.5}", self.0, self.1)
    }
}

/// A distance as it is said: "40 m", "350 m", "1.2 km" or "14 km".
pub fn distance_in_words(km: f64) -> String {
    match km {
        ..0.995 => format!("{:.0} m", ((km * 100.0).round() * 10.0).max(10.0)),
        ..9.95 => format!("{km:.1} km"),
        _ => format!("{km:.0} km"),
    }
}

/// Ids that can be looked up by where they are.
///
/// The tree is in degrees, so it only narrows the search. [`Point::km_to`] always has the last word.
#[derive(Debug)]
pub struct PointIndex<Id>(RTree<GeomWithData<[f64; 2], (Id, Point)>>);

impl<Id: Copy + Ord> PointIndex<Id> {
    /// Indexes each id at its point.
    pub fn new(points: impl Iterator<Item = (Id, Point)>) -> Self {
        Self(RTree::bulk_load(points.map(|(id, at)| GeomWithData::new(at.degrees(), (id, at))).collect()))
    }

    /// The id nearest to `point`, and its distance in kilometres. The lowest id wins a tie.
    pub fn nearest(&self, point: Point) -> Option<(Id, f64)> {
        let by_distance = |a: &(Id, f64), b: &(Id, f64)| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0));
        if !point.is_on_earth() {
            return self.0.iter().map(|it| (it.data.0, it.data.1.km_to(point))).min_by(by_distance);
        }
        // The nearest in degrees may not be the nearest in kilometres, but it limits how far to look.
        let (_, near) = self.0.nearest_neighbor(point.degrees())?.data;
        self.within(point, near.km_to(point)).min_by(by_distance)
    }

    /// Every id at most `km` from `point`, with its distance, in no particular order.
    pub fn within(&self, point: Point, km: f64) -> impl Iterator<Item = (Id, f64)> {
        // The box is a little too large, so that rounding never leaves out a point on its edge.
        let north = km / KM_PER_DEGREE * 1.01 + 1e-4;
        let [lat, lon] = point.degrees();
        // A degree of longitude is shortest on the side of the box that is nearer the pole.
        let east = north / (lat.abs() + north).min(90.0).to_radians().cos();
        let around = AABB::from_corners([lat - north, lon - east], [lat + north, lon + east]);
        let inside = self.0.locate_in_envelope(around).map(move |it| (it.data.0, it.data.1.km_to(point)));
        inside.filter(move |(_, distance)| *distance <= km)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_is_by_kilometres_and_not_by_degrees() {
        // At 53° north, a degree east is 67 km and 0.8 of a degree north is 89 km.
        let index = PointIndex::new([("north", Point(53.8, -8.0)), ("east", Point(53.0, -7.0))].into_iter());
        assert_eq!(index.nearest(Point(53.0, -8.0)).unwrap().0, "east");
    }

    #[test]
    fn coordinates_are_read_however_they_are_written() {
        for text in [
            "53.3498,-6.2603",
            "(53.3498, −6.2603)",
            "53.3498 N, 6.2603 W",
            "6.2603W 53.3498N",
            "53,3498 -6,2603",
            "lat 53.3498 lon -6.2603",
            "53°20'59.3\"N 6°15'37.1\"W",
            "N 53° 20.988 W 6° 15.618",
        ] {
            assert!(
                Point::written_in(text).is_some_and(|it| it.km_to(Point(53.3498, -6.2603)) < 0.005),
                "{text}"
            );
        }
        for text in ["14, 16", "4 Main St", "N7", "53.3498", "95.0, 10.0", "N7 N81", ""] {
            assert_eq!(Point::written_in(text), None, "{text}");
        }
    }

    #[test]
    fn the_lowest_id_wins_a_tie() {
        let index = PointIndex::new((0..100).rev().map(|id| (id, Point(53.0, [-7.5, -8.5][id % 2]))));
        assert_eq!(index.nearest(Point(53.0, -8.0)).unwrap().0, 0);
        assert_eq!(index.nearest(Point(53.0, -8.5)), Some((1, 0.0)));
    }

    #[test]
    fn the_index_agrees_with_measuring_to_every_point() {
        let scattered = |n: u32, (south, height): (f32, f32), (west, width): (f32, f32)| {
            let share = |step: u32| (n * step % 1009) as f32 / 1009.0;
            Point(south + height * share(389), west + width * share(631))
        };
        for (lats, lons) in [((51.0, 4.5), (-11.0, 6.0)), ((-90.0, 180.0), (-180.0, 360.0))] {
            let points: Vec<_> = (0..400).map(|n| (n, scattered(n, lats, lons))).collect();
            let index = PointIndex::new(points.iter().copied());
            let far_off = [Point(90.0, 0.0), Point(-53.0, 172.0), Point(120.0, 400.0)];
            for from in (300..1009).map(|n| scattered(n, lats, lons)).chain(far_off) {
                let measured = points.iter().map(|(id, at)| (*id, at.km_to(from)));
                assert_eq!(index.nearest(from), measured.clone().min_by(|a, b| a.1.total_cmp(&b.1)));
                let mut near: Vec<_> = index.within(from, 32.0).collect();
                near.sort_by_key(|(id, _)| *id);
                assert_eq!(near, measured.filter(|(_, km)| *km <= 32.0).collect::<Vec<_>>());
            }
        }
    }
}
