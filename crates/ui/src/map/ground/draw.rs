//! Draws a picture of the ground.

use std::borrow::Cow;
use std::sync::LazyLock;

use dispatch_geo::map::{Area, AreaKind, Map, Network, RoadClass, RoadLine};
use dispatch_geo::outline::{COAST, COUNTIES};
use dispatch_geo::{NodeId, Reach, Region, Shape};
use egui::{ColorImage, Pos2};

use super::Order;
use super::pen::{Line, Pen};
use crate::map::camera::Camera;
use crate::map::inks::{Inks, ROADS, RoadStyle};

/// The scales from which parks and railways are drawn, and the arrows of one-way streets.
const DETAILS: f32 = 20.0;
const ARROWS: f32 = 800.0;
/// The shortest stretch of a one-way street that gets an arrow, in points.
const ROOM_FOR_AN_ARROW: f32 = 45.0;

type Road<'a> = (&'a RoadLine, &'a [NodeId]);

/// The areas that some shapes make, with Ireland's borders on them, in the order of drawing.
fn with_irish_borders(shapes: &[Shape]) -> Vec<Area> {
    let kinds = [
        ("land", AreaKind::Land),
        ("lake", AreaKind::Water),
        ("inner-borders", AreaKind::CountyBorder),
        ("border", AreaKind::Border),
    ];
    let of_a_kind = |(word, kind)| {
        shapes
            .iter()
            .chain(COUNTIES.iter())
            .filter(move |it| it.kind == word)
            .map(move |it| Area::new(kind, it.rings().cloned().collect()))
    };
    kinds.into_iter().flat_map(of_a_kind).collect()
}

fn areas(region: &Region) -> Cow<'_, [Area]> {
    static IRELAND: LazyLock<Vec<Area>> = LazyLock::new(|| with_irish_borders(&COAST));
    match &region.coast {
        _ if region.roads.has_streets() => region.roads.map.areas[..].into(),
        Some(own) => with_irish_borders(own).into(),
        None if region.locale.is_irish => IRELAND[..].into(),
        None => Cow::default(),
    }
}

/// A picture of a region's ground. `None` if it would have no size.
pub(super) fn ground(
    region: &Region,
    Order { camera, inks, pixels_per_point, cover }: &Order,
) -> Option<ColorImage> {
    let (areas, map) = (areas(region), &*region.roads.map);
    let has_a_coast = region.coast.is_some() || areas.iter().any(|it| it.kind == AreaKind::Land);
    let mut pen = Pen::new(camera, *pixels_per_point, if has_a_coast { inks.water } else { inks.land })?;
    areas.iter().for_each(|it| area(&mut pen, camera, *inks, it));

    // A schematic map has so few roads that its least are shown as soon as there is room.
    let shown_from = |style: RoadStyle| {
        if region.roads.is_schematic() { style.shown_from.min(2.5) } else { style.shown_from }
    };
    let is_shown = |class| camera.scale >= shown_from(RoadStyle::of(class));
    let roads: Vec<Road<'_>> = map.lines_near(camera.bounds()).filter(|(it, _)| is_shown(it.class)).collect();
    let place = |node: &NodeId| camera.at(map.graph.point(*node));
    for (is_a_tunnel, style) in [true, false].into_iter().flat_map(|it| ROADS.map(|style| (it, style))) {
        let own = roads.iter().filter(|(it, _)| it.class == style.class && it.is_a_tunnel == is_a_tunnel);
        let colour = inks.road(style).lerp_to_gamma(inks.land, if is_a_tunnel { 0.65 } else { 0.0 });
        let dashes = (style.class == RoadClass::Ferry).then_some([4.0, 4.0]);
        pen.stroke(
            own.map(|(_, nodes)| nodes.iter().map(place)),
            Line { colour, width: style.width(camera.scale), dashes },
        );
    }
    if camera.scale >= ARROWS {
        let one_way =
            roads.iter().filter(|(it, _)| it.is_one_way && it.class <= RoadClass::Street && !it.is_a_tunnel);
        let arrows = one_way
            .flat_map(|(_, nodes)| nodes.array_windows())
            .filter_map(|[a, b]| arrow(place(a), place(b)));
        pen.stroke(arrows.map(IntoIterator::into_iter), Line { colour: inks.land, width: 1.3, dashes: None });
    }
    if let Some(cover) = cover {
        let is_lived_on = |(it, _): &Road<'_>| {
            region.roads.is_schematic() || it.class <= RoadClass::Street && is_shown(it.class)
        };
        // A sector shares the country's roads, but does not have to cover them.
        let ours = region.bounds();
        let gaps = map
            .lines_near(camera.bounds())
            .filter(is_lived_on)
            .filter(|(_, nodes)| {
                !region.roads.is_schematic() || nodes.iter().any(|it| ours.holds(map.graph.point(*it)))
            })
            .flat_map(|(_, nodes)| gaps(map, cover, camera, nodes));
        pen.stroke(
            gaps.map(IntoIterator::into_iter),
            Line { colour: inks.gap, width: 1.3, dashes: Some([2.5, 2.5]) },
        );
    }
    Some(pen.finish())
}

fn area(pen: &mut Pen<'_>, camera: &Camera, inks: Inks, area: &Area) {
    let size = (camera.at(area.bounds.north_east) - camera.at(area.bounds.south_west)).length();
    let is_a_detail = matches!(area.kind, AreaKind::Park | AreaKind::Railway);
    if size < 3.0 || is_a_detail && camera.scale < DETAILS || !area.bounds.touches(camera.bounds()) {
        return;
    }
    let line = |colour, width, dashes| Some(Line { colour, width, dashes });
    let (fill, edge) = match area.kind {
        AreaKind::Land => (Some(inks.land), line(inks.line(), 0.7, None)),
        AreaKind::Park => (Some(inks.park), None),
        AreaKind::Water => (Some(inks.water), None),
        AreaKind::River => (None, line(inks.water, (0.008 * camera.scale).max(1.0), None)),
        AreaKind::Railway => (None, line(inks.line(), 1.0, Some([6.0, 4.0]))),
        AreaKind::CountyBorder => (None, line(inks.water, 1.0, None)),
        AreaKind::Border => (None, line(inks.line(), 1.2, None)),
    };
    if let Some(colour) = fill {
        pen.fill(&area.rings, colour);
    }
    if let Some(edge) = edge {
        pen.stroke(area.rings.iter().map(|ring| ring.iter().map(|it| camera.at(*it))), edge);
    }
}

/// An arrow's head in the middle of a stretch, if that is long enough for one.
fn arrow(from: Pos2, to: Pos2) -> Option<[Pos2; 3]> {
    let (tip, way) = (from.lerp(to, 0.5), 3.0 * (to - from).normalized());
    (from.distance(to) >= ROOM_FOR_AN_ARROW)
        .then(|| [tip - way + 0.8 * way.rot90(), tip, tip - way - 0.8 * way.rot90()])
}

/// The runs of a road that are not covered from either end.
fn gaps(map: &Map, cover: &Reach, camera: &Camera, nodes: &[NodeId]) -> Vec<Vec<Pos2>> {
    let mut runs = Vec::<Vec<Pos2>>::new();
    for &[a, b] in
        nodes.array_windows().filter(|it| it.iter().all(|node| map.graph.network(*node) != Network::Scrap))
    {
        let [from_a, from_b] = [cover.share_of_the_road(map, a, b), cover.share_of_the_road(map, b, a)];
        if from_a + from_b >= 1.0 {
            continue;
        }
        let [a, b] = [a, b].map(|it| camera.at(map.graph.point(it)));
        match runs.last_mut().filter(|it| from_a == 0.0 && it.last() == Some(&a)) {
            Some(run) => run.push(b.lerp(a, from_b)),
            None => runs.push(vec![a.lerp(b, from_a), b.lerp(a, from_b)]),
        }
    }
    runs
}
