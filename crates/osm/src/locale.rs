//! Works out which country an extract is in, as far as the console needs to know.

use chrono_tz::Tz;
use dispatch_geo::map::{Area, AreaKind};
use dispatch_geo::outline::COUNTIES;
use dispatch_geo::{Locale, Point};
use dispatch_rules::rule_set::bundled_csv;

use crate::roads::Roads;

/// The Irish county that a point is in, by the bundled outlines.
pub(crate) fn irish_county(point: Point) -> Option<&'static str> {
    static AREAS: std::sync::LazyLock<Vec<(&str, Area)>> = std::sync::LazyLock::new(|| {
        let counties = COUNTIES.iter().filter(|it| it.kind == "county");
        counties
            .map(|it| (it.name.as_str(), Area::new(AreaKind::Land, it.rings().cloned().collect())))
            .collect()
    });
    AREAS.iter().find(|(_, it)| it.holds(point)).map(|(name, _)| *name)
}

/// The locale of an extract's roads. With no time zone given, that of the nearest zone's city is proposed.
pub(crate) fn of(roads: &Roads<'_>, time_zone: Option<Tz>, proposals: &mut Vec<String>) -> Locale {
    let sample: Vec<Point> = roads.points.iter().step_by(roads.points.len().div_ceil(100)).copied().collect();
    // The outlines are rough, so the streets of a town on the coast can be just outside them.
    let is_in_ireland = |point: &&Point| {
        [(0.0, 0.0), (2.0, 0.0), (-2.0, 0.0), (0.0, 2.0), (0.0, -2.0)]
            .iter()
            .any(|(north, east)| irish_county(point.moved(*north, *east)).is_some())
    };
    if sample.iter().filter(is_in_ireland).count() * 3 > sample.len() {
        let ireland = Locale::default();
        return Locale { time_zone: time_zone.unwrap_or(ireland.time_zone), ..ireland };
    }
    let time_zone = time_zone.unwrap_or_else(|| {
        let zones: Vec<(String, f32, f32)> =
            bundled_csv("time-zones.csv", include_str!("../../../assets/time-zones.csv"));
        let known = zones.iter().filter_map(|(name, lat, lon)| {
            Some((name.parse().ok()?, Point(*lat, *lon).km_to(roads.bounds.middle())))
        });
        let nearest = known.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(Tz::UTC, |it| it.0);
        proposals.push(format!(
            "The time zone is taken to be {nearest}, the nearest. If that is wrong, change it in about.ron."
        ));
        nearest
    });
    Locale { time_zone, postcode: "Postcode".into(), is_irish: false }
}
