//! Geometry: thinning lines, joining them into rings, and sorting things by where they are.

use std::hash::Hash;

use dispatch_geo::Point;
use rustc_hash::FxHashMap;

/// How far a drawn road or outline may stray from the real one.
pub(crate) const TOLERANCE_KM: f64 = 0.003;

/// Marks the points of a line that are needed to keep it within `km` of where it is, by Douglas and Peucker's
/// method. Those that are marked already stay, and so do its ends.
pub(crate) fn mark_bends(points: &[Point], is_kept: &mut [bool], km: f64) {
    let last = points.len().saturating_sub(1);
    let fixed: Vec<usize> = (0..points.len()).filter(|at| is_kept[*at] || *at == 0 || *at == last).collect();
    fixed.iter().for_each(|at| is_kept[*at] = true);
    let mut stretches: Vec<[usize; 2]> = fixed.array_windows().copied().collect();
    while let Some([first, last]) = stretches.pop() {
        let (from, to) = (points[first], points[last]);
        let out_by = |at: usize| (points[at].km_to(from.towards(to, points[at].share_along([from, to]))), at);
        if let Some((_, at)) =
            (first + 1..last).map(out_by).filter(|it| it.0 > km).max_by(|a, b| a.0.total_cmp(&b.0))
        {
            is_kept[at] = true;
            stretches.extend([[first, at], [at, last]]);
        }
    }
}

/// A line without the points that move it less than `km`.
pub(crate) fn thinned(points: &[Point], km: f64) -> Vec<Point> {
    let mut is_kept = vec![false; points.len()];
    mark_bends(points, &mut is_kept, km);
    points.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept).map(|(it, _)| *it).collect()
}

/// Joins lines end to end, as far as they go. With `may_turn`, one can be reversed to fit.
pub(crate) fn joined<T: Copy + Eq + Hash>(lines: &[&[T]], may_turn: bool) -> Vec<Vec<T>> {
    let mut at_an_end = FxHashMap::<T, Vec<usize>>::default();
    for (number, line) in lines.iter().enumerate() {
        line.first()
            .into_iter()
            .chain(line.last())
            .for_each(|end| at_an_end.entry(*end).or_default().push(number));
    }
    let (mut is_used, mut chains) = (vec![false; lines.len()], Vec::new());
    for first in 0..lines.len() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut chain = lines[first].to_vec();
        // It grows at its end, and then at its start, for which it is turned round and back.
        for is_backwards in [false, true] {
            while let Some(end) = chain.last().copied().filter(|it| chain.len() < 2 || chain[0] != *it) {
                let starts_there = |it: usize| lines[it].first() == Some(&end);
                let fits = |it: &usize| !is_used[*it] && (may_turn || starts_there(*it) != is_backwards);
                let Some(next) = at_an_end[&end].iter().copied().find(fits) else { break };
                is_used[next] = true;
                if starts_there(next) {
                    chain.extend(&lines[next][1..])
                } else {
                    chain.extend(lines[next].iter().rev().skip(1))
                }
            }
            chain.reverse();
        }
        chains.push(chain);
    }
    chains
}

/// A grid of squares on the map.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub origin: Point,
    /// The side of a square, near the origin.
    pub km: f64,
}

impl Grid {
    /// The square that a point is in.
    pub fn square(self, point: Point) -> [i32; 2] {
        self.origin.offset_to(point).map(|it| (it / self.km).floor() as i32)
    }
}

/// The nine squares about one.
pub(crate) fn squares_about([row, column]: [i32; 2]) -> impl Iterator<Item = [i32; 2]> {
    (row - 1..=row + 1).flat_map(move |row| (column - 1..=column + 1).map(move |column| [row, column]))
}

/// A point's place along a Z-order curve. Sorting by it keeps neighbours together.
pub(crate) fn order_on_the_map(point: Point) -> u64 {
    let [north, east] = [point.0 + 90.0, point.1 + 180.0].map(|it| (f64::from(it) * 2048.0) as u64);
    (0..21).map(|bit| (north >> bit & 1) << (2 * bit + 1) | (east >> bit & 1) << (2 * bit)).sum()
}
