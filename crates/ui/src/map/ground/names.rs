//! Finds where the names of the streets, landmarks and houses in view could go.

use std::f32::consts::{FRAC_PI_2, PI};

use dispatch_geo::directory::{FeatureId, FeatureKind};
use dispatch_geo::map::{Map, RoadClass};
use dispatch_geo::{NodeId, Point, Region};
use egui::Pos2;
use rustc_hash::FxHashMap;

use crate::map::camera::Camera;
use crate::map::inks::RoadStyle;

/// The scales from which landmarks, and then houses, are named.
const LANDMARKS: f32 = 1500.0;
const HOUSES: f32 = 2400.0;
/// The most streets, landmarks and houses that are offered.
const MOST: [usize; 3] = [140, 50, 400];
/// A long street is named once in each square of this size, in points.
const AGAIN_AFTER: f32 = 520.0;
/// How far a stretch may bend from straight, in points, and still take a name.
const STRAIGHT: f32 = 4.0;
/// The rough width of a letter of a street's name, in points.
const LETTER: f32 = 5.6;

/// What a name is of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NameKind {
    /// A street, which runs at this angle on the screen.
    Street(f32),
    Landmark,
    House,
}

/// A name, and where it would go.
pub struct Name {
    pub text: String,
    pub point: Point,
    pub kind: NameKind,
}

/// What is in view of one street within one square.
struct Seen {
    class: RoadClass,
    length: f32,
    straightest: [Pos2; 2],
}

/// The names for a camera's view, the most important first.
pub(super) fn in_view(region: &Region, camera: &Camera) -> Vec<Name> {
    let (directory, mut names) = (&region.roads.map.directory, streets(&region.roads.map, camera));
    if camera.scale >= HOUSES {
        let houses = directory.houses_in(camera.bounds()).take(MOST[2]);
        names.extend(houses.map(|it| Name {
            text: directory.text(it.number).into(),
            point: it.point,
            kind: NameKind::House,
        }));
    }
    if camera.scale >= LANDMARKS {
        let mut landmarks: Vec<_> = directory
            .features_in(camera.bounds())
            .filter(|(_, it)| it.kind == FeatureKind::Landmark)
            .collect();
        landmarks.sort_by_key(|(_, it)| std::cmp::Reverse(it.reach_m));
        let largest = landmarks.into_iter().take(MOST[1]);
        names.extend(largest.map(|(id, it)| Name {
            text: directory.name(id).into(),
            point: it.point,
            kind: NameKind::Landmark,
        }));
    }
    names
}

/// The stretches of a line that are nearly straight, each as its two ends.
fn straight_stretches(line: &[Pos2]) -> impl Iterator<Item = [Pos2; 2]> {
    let is_straight = |run: &[Pos2]| {
        let across = (run[run.len() - 1] - run[0]).normalized().rot90();
        run.iter().all(|it| (*it - run[0]).dot(across).abs() <= STRAIGHT)
    };
    let mut rest = line;
    std::iter::from_fn(move || {
        let length = (2..=rest.len()).take_while(|it| is_straight(&rest[..*it])).last()?;
        let ends = [rest[0], rest[length - 1]];
        rest = &rest[length - 1..];
        Some(ends)
    })
}

fn streets(map: &Map, camera: &Camera) -> Vec<Name> {
    let (mut seen, length) =
        (FxHashMap::<(FeatureId, [i32; 2]), Seen>::default(), |[a, b]: [Pos2; 2]| a.distance(b));
    for (line, nodes) in map.lines_near(camera.bounds()) {
        let Some(street) =
            line.street.filter(|_| camera.scale >= RoadStyle::of(line.class).named_from && !line.is_a_tunnel)
        else {
            continue;
        };
        let points: Vec<Pos2> = nodes.iter().map(|it: &NodeId| camera.at(map.graph.point(*it))).collect();
        for ends in straight_stretches(&points).filter(|it| camera.sees(*it)) {
            let ends = clipped(camera, ends);
            let middle = ends[0].lerp(ends[1], 0.5);
            let square = [middle.x, middle.y].map(|it| (it / AGAIN_AFTER) as i32);
            let own = seen.entry((street, square)).or_insert(Seen {
                class: line.class,
                length: 0.0,
                straightest: ends,
            });
            (own.class, own.length) = (own.class.min(line.class), own.length + length(ends));
            if length(ends) > length(own.straightest) {
                own.straightest = ends;
            }
        }
    }
    let mut seen: Vec<_> =
        seen.into_iter().map(|((street, _), it)| (map.directory.name(street), it)).collect();
    seen.retain(|(name, it)| {
        let needed = LETTER * name.chars().count() as f32;
        it.length >= 0.85 * needed && length(it.straightest) >= 0.3 * needed
    });
    seen.sort_by(|(_, a), (_, b)| a.class.cmp(&b.class).then(b.length.total_cmp(&a.length)));
    let name = |(text, Seen { straightest: [a, b], .. }): (&str, Seen)| {
        // It is never upside down.
        let angle = ((b - a).angle() + FRAC_PI_2).rem_euclid(PI) - FRAC_PI_2;
        Name { text: text.into(), point: camera.point_under(a.lerp(b, 0.5)), kind: NameKind::Street(angle) }
    };
    seen.into_iter().take(MOST[0]).map(name).collect()
}

/// The part of a stretch that is in the frame, roughly.
fn clipped(camera: &Camera, [a, b]: [Pos2; 2]) -> [Pos2; 2] {
    const STEPS: u8 = 32;
    let mut inside = (0..=STEPS)
        .map(|it| a.lerp(b, f32::from(it) / f32::from(STEPS)))
        .filter(|it| camera.frame.contains(*it));
    let first = inside.next().unwrap_or(a);
    [first, inside.next_back().unwrap_or(first)]
}
