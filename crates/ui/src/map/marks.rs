//! What lies on the ground, and where: incidents, units and hospitals.

use std::collections::BTreeMap;

use dispatch_engine::room::Centre;
use dispatch_engine::room::describe::{labels, summary};
use dispatch_engine::room::incident::IncidentId;
use dispatch_engine::room::state::Status;
use dispatch_geo::{HospitalId, PlaceId, Region, UnitId, UnitKind};
use egui::{Pos2, Vec2, vec2};
use rustc_hash::{FxHashMap, FxHashSet};

use super::camera::Camera;
use crate::pane::Overview;

/// The scale above which incidents show their numbers.
pub const INCIDENT_NUMBERS: f32 = 2.5;
/// The scale above which stations, and idle vehicles other than ambulances, are shown.
pub const STATIONS_AND_CARS: f32 = 5.0;
/// The scale above which units that are out show their call signs, and every hospital is shown.
pub const CALL_SIGNS: f32 = 6.5;
/// The scale above which community responders, suburbs and every call sign are shown.
pub const RESPONDERS: f32 = 12.0;
/// How far a hospital's mark is moved aside. Most hospitals have a station, whose ambulances would cover it.
const BESIDE_ITS_STATION: Vec2 = vec2(-9.0, 0.0);

/// Something that has a mark on the map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Thing {
    Incident(IncidentId),
    Unit(UnitId),
    Hospital(HospitalId),
}

/// A thing, and where on the screen it is drawn.
#[derive(Clone, Copy)]
pub struct Mark {
    pub thing: Thing,
    pub at: Pos2,
}

/// The marks that are in view, in the order of drawing. Marks that share a spot stand side by side.
pub fn marks(centre: &Centre, overview: &Overview, camera: &Camera) -> Vec<Mark> {
    let region = &centre.region;
    let hospitals =
        region.real_hospitals().filter(|(_, it)| it.model.is_acute() || camera.scale > CALL_SIGNS);
    let hospitals = hospitals.map(|(id, it)| Mark {
        thing: Thing::Hospital(id),
        at: camera.at(it.site.point) + BESIDE_ITS_STATION,
    });
    let is_shown = |id: UnitId| match region[id].kind {
        _ if centre.status(id).incident().is_some() => true,
        _ if matches!(centre.status(id), Status::Away(..)) && camera.scale < CALL_SIGNS => false,
        UnitKind::Responders => camera.scale > RESPONDERS,
        UnitKind::Ambulance => true,
        _ => camera.scale > STATIONS_AND_CARS,
    };
    let step = if camera.scale < STATIONS_AND_CARS { 4.0 } else { 10.0 };
    let units = region.fleet().map(|(id, _)| id).filter(|id| is_shown(*id));
    let units = side_by_side(
        units.map(|id| (Thing::Unit(id), camera.at(centre.site_of(id).point))),
        step,
        Vec2::ZERO,
    );
    let incidents =
        overview.0.iter().filter_map(|it| Some((Thing::Incident(it.id), camera.at(it.patients_at?))));
    // The most urgent has the spot itself, and is drawn last.
    let incidents = side_by_side(incidents, 14.0, vec2(0.0, -13.0)).into_iter().rev();
    let all = hospitals.chain(units).chain(incidents);
    all.filter(|it| camera.frame.contains(it.at)).collect()
}

/// Leaves out a mark that a later one of its kind would all but hide.
pub fn uncovered(marks: &[Mark], selected: Option<IncidentId>) -> Vec<Mark> {
    let mut spots = FxHashSet::with_capacity_and_hasher(marks.len(), Default::default());
    let mut shows = |mark: &&Mark| {
        let size = match mark.thing {
            Thing::Incident(id) if selected != Some(id) => 12,
            Thing::Unit(_) => 3,
            _ => return true,
        };
        spots.insert([size, mark.at.x as i16 / size, mark.at.y as i16 / size])
    };
    let mut shown: Vec<_> = marks.iter().rev().filter(&mut shows).copied().collect();
    shown.reverse();
    shown
}

fn side_by_side(things: impl Iterator<Item = (Thing, Pos2)>, step: f32, lift: Vec2) -> Vec<Mark> {
    let mut counts =
        FxHashMap::<_, u16>::with_capacity_and_hasher(things.size_hint().1.unwrap_or(0), Default::default());
    let mark = |(thing, at): (Thing, Pos2)| {
        let count = counts.entry([at.x, at.y].map(f32::to_bits)).or_default();
        let offset = vec2(f32::from(*count % 4), f32::from(*count / 4 % 6)) * step;
        *count = count.saturating_add(1);
        Mark { thing, at: at + offset + lift }
    };
    things.map(mark).collect()
}

/// The region's places, with the most populous first. A city counts the people of its suburbs.
pub fn by_population(region: &Region) -> Vec<PlaceId> {
    let mut suburbs = BTreeMap::<&str, u64>::new();
    for (city, people) in region.places().filter_map(|(_, it)| Some((it.part_of.as_deref()?, it.people))) {
        *suburbs.entry(city).or_default() += u64::from(people);
    }
    let mut places: Vec<_> = region.places().collect();
    places.sort_by_key(|(_, it)| {
        std::cmp::Reverse(u64::from(it.people) + suburbs.get(it.name.as_str()).unwrap_or(&0))
    });
    places.into_iter().map(|(id, _)| id).collect()
}

/// The text of a mark's tooltip.
pub fn describe(centre: &Centre, thing: Thing) -> String {
    match thing {
        Thing::Unit(id) => format!(
            "{}  {}\n{}, {}",
            centre.call_sign(id),
            labels::unit_doing(centre, id),
            labels::unit_kind(centre, id),
            centre.region[id].base
        ),
        Thing::Hospital(id) => {
            let pressure = centre.state.pressure(id, centre.state.now);
            let state = pressure.map(|it| {
                if it.diverting {
                    "\nDiverting".into()
                } else {
                    format!("\nHandovers take {} more", it.delay.estimate())
                }
            });
            format!("{}\n{}{}", centre.region[id].name, centre.region[id].model, state.unwrap_or_default())
        }
        Thing::Incident(id) => centre.state.incident(id).map_or_else(String::new, |it| {
            let priority = it.triage.priority().map_or("", |it| centre.rules.name(it));
            format!(
                "{priority} {id}  {}\n{}\n{}",
                summary::whereabouts(centre, it),
                summary::headline(centre, it),
                summary::progress(centre, it)
            )
        }),
    }
}
