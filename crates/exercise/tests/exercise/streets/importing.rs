//! Importing an extract: what is taken and proposed, and what is refused.

use std::path::Path;

use dispatch_exercise::files::regions;
use dispatch_exercise::session::Script;
use dispatch_geo::{Pathway, Region, Station, UnitKind};
use dispatch_osm::Progress;
use dispatch_testing::extract::{Extract, Node};
use dispatch_testing::town;
use dispatch_testing::transcript::check_with;

fn names_in(folder: &Path) -> Vec<String> {
    let names = std::fs::read_dir(folder).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    names.collect()
}

/// Why an extract of these bytes is refused. Nothing may be left of the try.
#[track_caller]
fn refusal(bytes: &[u8], progress: &Progress) -> String {
    let folder = tempfile::tempdir().unwrap();
    let extract = folder.path().join("x.osm.pbf");
    std::fs::write(&extract, bytes).unwrap();
    let error = regions::import(&extract, &folder.path().join("new/region"), None, progress).err().unwrap();
    assert_eq!(names_in(folder.path()), ["x.osm.pbf"]);
    assert_eq!(error.path, extract);
    error.cause().into()
}

#[test]
fn an_import_takes_what_the_map_has_and_proposes_the_rest() {
    let folder = tempfile::tempdir().unwrap();
    let (extract, out) = (town::extract_in(folder.path(), town::ABROAD), folder.path().join("town"));
    let imported = regions::import(&extract, &out, None, &Progress::default()).unwrap();
    let (region, proposed) = (&imported.region, imported.proposals.join(" "));
    assert_eq!(region.roads.map.directory.all_houses().len(), 5 * 80 + 20);
    assert_eq!(region.locale.time_zone.name(), "Pacific/Auckland");
    assert_eq!(region[region.sure_place("Baile an Fhicsin").unwrap()].people, 9000);
    assert_eq!(region.stations[0].name, "Westgate Station");
    assert!(region[region.hospital_called("Ballyfiction General").unwrap()].takes.contains(&Pathway::Adult));
    assert!(region.fleet().any(|(_, it)| it.is_emergency_ambulance()));
    assert!(region.fleet().any(|(_, it)| it.kind == UnitKind::CoastGuard), "an island has no ferry");
    for subject in ["time zone", "what each hospital takes", "no fleet"] {
        assert!(proposed.contains(subject), "{subject}: {proposed}");
    }
    assert_eq!(regions::proposals(&out), imported.proposals);
    assert!(std::fs::read_to_string(out.join("about.ron")).unwrap().contains("OpenStreetMap contributors"));
}

#[test]
fn a_region_abroad_has_its_own_clock_and_words() {
    let region = town::imported(town::ABROAD);
    let inputs =
        dispatch_exercise::files::journal::ExerciseInputs::new(dispatch_testing::world::rules(), region);
    let room = check_with(&inputs, "answer; address Kilmadeup\n> Place: Kilmadeup, Ballyfiction\nnot> Co.");
    let clock = room.script.exercise.local_time(room.centre().state.now);
    assert_eq!(clock, Script::starts());
    assert!(["+12:00", "+13:00"].contains(&clock.format("%:z").to_string().as_str()));
    assert_eq!(inputs.region.locale.postcode, "Postcode");
    assert!(
        town::region().locale.is_irish
            && town::region().places().all(|(_, it)| it.with_county().contains("Co. "))
    );
}

#[test]
fn a_wrong_file_gets_its_cause_and_leaves_nothing() {
    let (whole, going) = (town::extract(town::IN_IRELAND), Progress::default());
    assert!(refusal(b"", &going).contains("it is empty"));
    assert!(refusal(b"<?xml version='1.0'?><osm>", &going).contains("XML"));
    assert!(refusal(b"name,lat,lon\n", &going).contains("not an OpenStreetMap extract"));
    for length in (40..whole.len()).step_by(97).chain([whole.len() - 1]) {
        assert!(refusal(&whole[..length], &going).contains("cut off"), "{length}");
    }
    let mut bare = Extract::new(Vec::new());
    bare.nodes(&[Node { id: 1, at: [53.0, -8.0], tags: Vec::new() }]);
    assert!(refusal(&bare.0, &going).contains("no roads"));
    going.cancel();
    assert!(refusal(&whole, &going).contains("cancelled"));
}

#[test]
fn an_extract_past_the_limit_or_a_folder_in_use_is_refused_before_any_work() {
    let folder = tempfile::tempdir().unwrap();
    let extract = town::extract_in(folder.path(), town::IN_IRELAND);
    let import =
        |out: &Path| regions::import(&extract, out, None, &Progress::default()).err().unwrap().to_string();
    assert!(import(folder.path()).contains("not empty"));
    std::fs::File::options().write(true).open(&extract).unwrap().set_len(801_000_000).unwrap();
    assert!(import(&folder.path().join("out")).contains("the limit is 800 MB"));
}

#[test]
fn a_damaged_map_is_named_and_never_panics() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("town");
    regions::export(&town::region(), &out).unwrap();
    let (path, load) = (out.join("streets.map"), || regions::load(out.to_str().unwrap()));
    let whole = std::fs::read(&path).unwrap();
    assert_eq!(load().unwrap().0.roads.map.id(), town::region().roads.map.id());
    for at in (0..whole.len()).step_by(whole.len() / 20) {
        let mut changed = whole.clone();
        changed[at] ^= 0x55;
        for bytes in [&changed, &whole[..at]] {
            std::fs::write(&path, bytes).unwrap();
            assert_eq!(load().unwrap_err().path, path);
        }
    }
    std::fs::remove_file(&path).unwrap();
    assert!(load().unwrap_err().cause().contains("lacks streets.map"));
}

#[test]
fn a_correction_is_saved_in_the_spreadsheets_and_the_old_one_is_kept() {
    let (folder, before) = (tempfile::tempdir().unwrap(), town::region());
    let out = folder.path().join("town");
    regions::export(&before, &out).unwrap();
    let (mut lists, site) = (before.lists(), before.site_at(town::at(5800, 600)).unwrap());
    lists.stations.push(Station { name: "Kilmadeup".into(), site });
    let written = regions::save_changes(&before, &before.remade("town", lists), &out).unwrap();
    assert_eq!(
        written.iter().map(|it| it.kept.clone()).collect::<Vec<_>>(),
        [Some(out.join("stations.csv.1.replaced"))]
    );
    let (after, warnings): (std::sync::Arc<Region>, _) = regions::load(out.to_str().unwrap()).unwrap();
    assert_eq!(warnings, [""; 0]);
    assert!(after.stations.last().unwrap().site.point.km_to(site.point) < 0.002);
}

#[test]
fn an_import_opens_wherever_it_lies_among_the_bundled_services() {
    // Each of these has a station and a responder scheme of one name.
    for name in ["Swords", "Navan", "Drogheda"] {
        let (ireland, folder) = (Region::ireland(), tempfile::tempdir().unwrap());
        let corner = ireland[ireland.sure_place(name).unwrap()].site.point;
        let (extract, out) = (town::extract_in(folder.path(), corner), folder.path().join("town"));
        regions::import(&extract, &out, None, &Progress::default()).unwrap();
        let (region, _) = regions::load(out.to_str().unwrap()).unwrap();
        assert!(region.unit_called(&format!("CFR-{name}")).is_some(), "{name}");
    }
}
