//! The small files of a data folder, which people edit, copy between machines and restore from backups.

use std::fs;
use std::io::Cursor;
use std::path::{Path, PathBuf};

use chrono::Utc;
use dispatch_exercise::assessment::start_homework;
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::hosting::Hosting;
use dispatch_exercise::practice::KindScore;
use dispatch_exercise::progress::{Suggestion, Trend};
use dispatch_testing::homework::set;

use crate::mutate;
use crate::runner::fuzz;

/// The trainee whose profile is among the frozen files.
const TRAINEE: &str = "Seán Ó Briain";

/// Reads one kind of file and uses it, and says whether it was accepted.
type Reader = fn(&DataFolder, &Path) -> bool;

fn profile(data: &DataFolder, _: &Path) -> bool {
    let Ok(Some(profile)) = data.profile(TRAINEE) else { return false };
    Trend::all(&profile).iter().for_each(|it| _ = it.direction());
    _ = (Suggestion::next(&profile), KindScore::all(&profile));
    true
}

fn only_file_in(folder: &Path, extension: &str) -> PathBuf {
    let mut paths = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    paths.find(|it| it.extension().is_some_and(|it| it == extension)).unwrap()
}

#[test]
fn small_files() {
    let folder = tempfile::tempdir().unwrap();
    let frozen = Cursor::new(include_bytes!("../../../../tests/data/frozen/format-1.zip"));
    zip::ZipArchive::new(frozen).unwrap().extract(&folder).unwrap();
    let (data, file) = (DataFolder::new(Some(folder.path().into())), |name| folder.path().join(name));
    let (own, (settings, _)) = (set(&data, "Week one", |_| {}), data.load_settings());
    data.save_settings(&settings, &settings).unwrap();
    start_homework(&data, &data.receive(&own.file).unwrap().assignment, TRAINEE).unwrap();
    data.change_misses(TRAINEE, |it| it.answered("priority", "10D04", false, Utc::now())).unwrap();
    data.change_misses(TRAINEE, |it| it.answered("priority", "10D04", true, Utc::now())).unwrap();
    let readers: [(PathBuf, Reader); 8] = [
        (file("settings.ron"), |data, _| data.load_settings().1.is_none()),
        (data.wording_path(), |data, _| data.wording().is_ok()),
        (data.profile_path(TRAINEE), profile),
        (only_file_in(&file("drafts"), "ron"), |data, _| data.drafts().1.is_empty()),
        (file("hosted.host"), |_, path| Hosting::read(path).map(|it| it.kept_at(path)).is_ok()),
        (own.file.with_extension("register"), |data, _| data.assignments().1.is_empty()),
        (only_file_in(&file("homework"), "ron"), |data, _| data.received().1.is_empty()),
        (only_file_in(&file("misses"), "ron"), |data, _| {
            data.misses(TRAINEE).map(|it| it.due("priority", Utc::now())).is_ok()
        }),
    ];
    let files = readers.map(|(path, read)| (fs::read_to_string(&path).unwrap(), path, read));
    fuzz("small files", |dice| {
        let (text, path, read) = dice.pick(&files);
        let bytes = if dice.one_in(5) {
            mutate::bytes(dice, text.as_bytes())
        } else {
            mutate::text(dice, text).into()
        };
        fs::write(path, bytes).unwrap();
        _ = fs::remove_file(path.with_extension("damaged"));
        read(&data, path)
    });
}
