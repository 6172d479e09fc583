//! The water, parks and railways that are drawn under the roads, and the boundaries that name things.

use dispatch_geo::Point;
use dispatch_geo::map::{Area, AreaKind};

use crate::coast;
use crate::extract::{Extract, OsmNode};
use crate::roads::Roads;
use crate::shapes::{TOLERANCE_KM, joined, thinned};
use crate::tags::{COUNTY_LEVELS, Tags, area_kind, is_a_boundary};

/// How far a boundary may stray from the real one.
const BOUNDARY_TOLERANCE_KM: f64 = 0.02;

/// Every way and relation that passes a test, with its lines joined up.
fn outlines(
    extract: &Extract,
    is_wanted: fn(&Tags) -> bool,
) -> impl Iterator<Item = (&Tags, Vec<Vec<OsmNode>>)> {
    let ways = extract
        .ways
        .iter()
        .filter(move |it| is_wanted(&it.tags))
        .map(|it| (&it.tags, vec![it.nodes.to_vec()]));
    let relations = extract.relations.iter().filter(move |it| is_wanted(&it.tags)).map(|it| {
        let members: Vec<&[OsmNode]> =
            it.ways.iter().filter_map(|(_, way)| Some(&extract.way(*way)?.nodes[..])).collect();
        (&it.tags, joined(&members, true))
    });
    ways.chain(relations)
}

/// The area that some lines make. A ring that the extract's edge has cut is left out.
fn area(extract: &Extract, kind: AreaKind, lines: &[Vec<OsmNode>], tolerance_km: f64) -> Option<Area> {
    let whole = lines.iter().filter(|it| kind.is_a_line() || it.len() > 3 && it.first() == it.last());
    let points = whole.map(|it| it.iter().filter_map(|node| extract.point(*node)).collect::<Vec<_>>());
    let rings: Vec<_> = points.map(|it| thinned(&it, tolerance_km)).filter(|it| it.len() > 1).collect();
    (!rings.is_empty()).then(|| Area::new(kind, rings))
}

/// All that is drawn under the roads, in the order of drawing.
pub(crate) fn all(extract: &Extract, roads: &Roads<'_>) -> Vec<Area> {
    let drawn = outlines(extract, |it| area_kind(it).is_some());
    let mut areas = coast::land(extract, roads);
    areas.extend(drawn.filter_map(|(tags, lines)| area(extract, area_kind(tags)?, &lines, TOLERANCE_KM)));
    areas.sort_by_key(|it| it.kind);
    areas
}

/// The counties and the postal districts whose whole outlines are in an extract.
pub(crate) struct Boundaries {
    /// Each with its name, the likeliest level first.
    counties: Vec<(String, Area)>,
    districts: Vec<(u8, Area)>,
}

impl Boundaries {
    /// Finds them. In Ireland only one level of government is the county.
    pub fn of(extract: &Extract, is_irish: bool) -> Self {
        let (mut counties, mut districts) = (Vec::new(), Vec::new());
        for (tags, lines) in outlines(extract, is_a_boundary) {
            let Some(area) = area(extract, AreaKind::Land, &lines, BOUNDARY_TOLERANCE_KM) else { continue };
            let (name, level) =
                (tags.get("name"), COUNTY_LEVELS.iter().position(|it| *it == tags.get("admin_level")));
            match level {
                Some(level) if level == 0 || !is_irish => {
                    counties.push((level, name.trim_start_matches("County ").to_owned(), area))
                }
                Some(_) => {}
                None => districts
                    .extend(name.trim_matches(|it: char| !it.is_ascii_digit()).parse().map(|it| (it, area))),
            }
        }
        counties.sort_by_key(|it| it.0);
        Self { counties: counties.into_iter().map(|(_, name, area)| (name, area)).collect(), districts }
    }

    /// The name of the county that a point is in.
    pub fn county(&self, point: Point) -> Option<&str> {
        self.counties.iter().find(|(_, it)| it.holds(point)).map(|(name, _)| name.as_str())
    }

    /// The number of the postal district that a point is in.
    pub fn district(&self, point: Point) -> Option<u8> {
        self.districts.iter().find(|(_, it)| it.holds(point)).map(|(number, _)| *number)
    }
}
