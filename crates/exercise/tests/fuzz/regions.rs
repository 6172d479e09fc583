//! A region's own files: its street map, its lists, its coast, and the RON file that has it all.

use std::fs;
use std::path::Path;

use dispatch_exercise::files::regions;
use dispatch_testing::{town, world};

use crate::runner::fuzz;
use crate::{mutate, using};

const COAST: &str = r#"{"type": "FeatureCollection", "features": [
    {"type": "Feature", "properties": {"kind": "land"}, "geometry": {"type": "MultiPolygon", "coordinates":
        [[[[-9, 53], [-7, 53], [-7, 54], [-9, 53]], [[-8.3, 53.2], [-8.1, 53.2], [-8.1, 53.4], [-8.3, 53.2]]]]}},
    {"type": "Feature", "properties": null, "geometry": {"type": "LineString", "coordinates": [[-8, 53], [-8, 54]]}}
]}"#;

/// Works in the region at `path`, and says whether it could be loaded.
fn load_and_use(path: &Path) -> bool {
    regions::load(path.to_str().unwrap()).map(|(region, _)| using::work_in(region)).is_ok()
}

#[test]
fn street_maps() {
    let folder = tempfile::tempdir().unwrap();
    regions::export(&town::region(), folder.path()).unwrap();
    let path = folder.path().join("streets.map");
    let whole = fs::read(&path).unwrap();
    let (first_line, rest) = whole.split_at(whole.iter().position(|it| *it == b'\n').unwrap() + 1);
    fuzz("street maps", |dice| {
        let body = mutate::bytes(dice, &rest[size_of::<u32>()..]);
        fs::write(&path, [first_line, &crc32fast::hash(&body).to_le_bytes(), &body].concat()).unwrap();
        load_and_use(folder.path())
    });
}

#[test]
fn region_folders() {
    let folder = tempfile::tempdir().unwrap();
    regions::export(&town::region(), folder.path()).unwrap();
    fs::write(folder.path().join("coast.geojson"), COAST).unwrap();
    let names = ["places.csv", "hospitals.csv", "stations.csv", "fleet.csv", "coast.geojson", "about.ron"];
    let files = names.map(|it| folder.path().join(it)).map(|it| (fs::read_to_string(&it).unwrap(), it));
    fuzz("region folders", |dice| {
        files.iter().for_each(|(text, path)| fs::write(path, text).unwrap());
        let (text, path) = dice.pick(&files);
        fs::write(path, mutate::text(dice, text)).unwrap();
        load_and_use(folder.path())
    });
}

#[test]
fn region_files() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ours.ron");
    regions::export(&world::region(), &path).unwrap();
    let text = fs::read_to_string(&path).unwrap();
    fuzz("region files", |dice| {
        fs::write(&path, mutate::text(dice, &text)).unwrap();
        load_and_use(&path)
    });
}
