//! Makes a region from an OpenStreetMap extract.
//!
//! `extract` reads the file. `roads`, `addresses` and `areas` make the map from it, and `places` and `services`
//! propose the lists that a trainer can then correct.

mod addresses;
mod areas;
mod coast;
mod extract;
mod highway;
mod locale;
mod places;
mod progress;
mod roads;
mod services;
mod shapes;
mod streets;
mod tags;
mod turns;

use std::path::Path;
use std::sync::Arc;

use chrono_tz::Tz;
use dispatch_geo::directory::FeatureKind;
use dispatch_geo::map::{Graph, Hierarchy, Map, Network, NodeId};
use dispatch_geo::{Lists, Region};
use dispatch_rules::text::grouped;

use self::areas::Boundaries;
use self::extract::Extract;
pub use self::progress::{Progress, Stage};

/// The largest extract that is read, in megabytes. All Ireland's is about 400.
pub const LARGEST_MB: u64 = 800;
/// The credit that OpenStreetMap's licence asks for, wherever its data is shown.
pub const CREDIT: &str = "© OpenStreetMap contributors";

/// Why an extract did not become a region.
#[derive(Debug, thiserror::Error)]
pub enum ImportError {
    #[error(transparent)]
    Io(#[from] std::io::Error),
    #[error("this is not an OpenStreetMap extract in the .osm.pbf format{0}")]
    NotAnExtract(&'static str),
    #[error("the extract is cut off or damaged, about {0}% of the way through. Download it again")]
    Damaged(u64),
    #[error("it needs \"{0}\", which cannot be read. Use an ordinary extract, without history")]
    Unsupported(String),
    #[error("it is {0} MB, and the limit is {LARGEST_MB} MB. Use an extract of a smaller area")]
    TooLarge(u64),
    #[error("it has no roads that an ambulance could drive. It may be cut off, or hold only other things")]
    NoRoads,
    #[error("the import was cancelled")]
    Cancelled,
}

/// A region that has been made from an extract.
pub struct Imported {
    pub region: Region,
    /// What the map has, in one sentence.
    pub summary: String,
    /// What the map did not say, and what was put in its place, as a sentence for each.
    pub proposals: Vec<String>,
}

/// Makes a region called `name` from the extract at `path`. With no time zone, the likeliest is proposed.
pub fn import(
    path: &Path,
    name: &str,
    time_zone: Option<Tz>,
    progress: &Progress,
) -> Result<Imported, ImportError> {
    let extract = Extract::read(path, progress)?;
    progress.begin(Stage::Roads)?;
    let mut roads = roads::Roads::of(&extract).ok_or(ImportError::NoRoads)?;
    let graph = Arc::new(turns::graph(&extract, &mut roads));

    let ranking = progress.in_the_background(Arc::clone(&graph), |graph| Hierarchy::of(&graph));
    progress.begin(Stage::Addresses)?;
    let mut proposals = Vec::new();
    let locale = locale::of(&roads, time_zone, &mut proposals);
    let boundaries = Boundaries::of(&extract, locale.is_irish);
    let directory = addresses::directory(&extract, &mut roads, &boundaries);
    let (areas, towns) = (areas::all(&extract, &roads), places::towns(&extract));
    let facilities = services::Facilities::of(&extract);
    let (lines, line_nodes) = roads.drawn();
    drop(roads);
    drop(extract);

    progress.begin(Stage::Routes)?;
    let hierarchy = Some(ranking.wait()?);
    progress.begin(Stage::Services)?;
    let graph = Arc::into_inner(graph).expect("the ranking has finished with the graph");
    let pace = pace(&graph);
    let mut map = Map::of_roads(graph, lines, line_nodes);
    (map.hierarchy, map.areas, map.directory, map.pace) = (hierarchy, areas, directory, pace);
    let bare = Region::of_streets(Arc::new(map), locale);
    let places = places::propose(&bare, name, towns, &boundaries, &mut proposals);
    let lists = services::propose(
        &bare.remade(name, Lists { places, ..Lists::default() }),
        facilities,
        &mut proposals,
    );
    let region = bare.remade(name, lists);
    Ok(Imported { summary: summary(&region), region, proposals })
}

/// An ordinary car's usual minutes for a kilometre in a straight line, from the links of the served roads.
fn pace(graph: &Graph) -> f32 {
    /// What bends, junctions and slower streets add to the pace of the better roads.
    const WINDING: f64 = 1.5;
    let served = (0..graph.points().len())
        .map(NodeId::at)
        .filter(|it| matches!(graph.network(*it), Network::Served(_)));
    let mut paces: Vec<f64> = (served.flat_map(|it| graph.links(it)).filter(|it| it.metres > 20.0))
        .map(|it| f64::from(it.time) / 600.0 / (f64::from(it.metres) / 1000.0))
        .collect();
    paces.sort_by(f64::total_cmp);
    (paces.get(paces.len() / 4).copied().unwrap_or(2.0) * WINDING).clamp(0.5, 10.0) as f32
}

fn summary(region: &Region) -> String {
    let (map, count) = (&region.roads.map, |count: usize| grouped(count as u64));
    let features = |kind| count(map.directory.count(kind));
    format!(
        "Streets: {}. House numbers: {}. Landmarks: {}. Defibrillators: {}. Places: {}. Hospitals: {}. Stations: {}. Units: {}.",
        features(FeatureKind::Street),
        count(map.directory.all_houses().len()),
        features(FeatureKind::Landmark),
        features(FeatureKind::Defibrillator),
        count(region.places().count()),
        count(region.real_hospitals().count()),
        count(region.stations.len()),
        count(region.fleet().count()),
    )
}
