//! Writing a file never destroys what the user made.

use std::fs;
use std::path::Path;

use dispatch_engine::room::state::{Note, Ruling};
use dispatch_engine::scenario::Scenario;
use dispatch_engine::world::Player;
use dispatch_exercise::class::{Class, Reading};
use dispatch_exercise::files::journal::Journal;
use dispatch_exercise::files::output::{self, FileKind, Input, Written};
use dispatch_exercise::files::reports::Kind;
use dispatch_exercise::files::{DataFolder, FileError, regions, scenarios, tables};
use dispatch_exercise::session::Live;
use dispatch_exercise::simulation::SimulationResult;
use dispatch_testing::bundled::{first_call_begun, first_call_played};
use dispatch_testing::world;

type Write<'a> = &'a dyn Fn(&Path) -> Result<Written, FileError>;

fn export_table(path: &Path) -> Result<Written, FileError> {
    tables::export(&world::rules(), path)
}

fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap();
    let mut names: Vec<_> = entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Has each writer meet each one's file. It may write only over its own, and that leaves no copy.
fn assert_each_replaces_only_its_own(name: &str, writers: &[Write<'_>]) {
    for (first, write_first) in writers.iter().enumerate() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        write_first(&path).unwrap();
        for (second, write_second) in writers.iter().enumerate() {
            let before = fs::read(&path).unwrap();
            match write_second(&path) {
                Ok(written) => assert_eq!((second, written.kept), (first, None), "{name}"),
                Err(error) => {
                    assert!(second != first && error.cause().contains("left as it is"), "{error}");
                    assert!(fs::read(&path).unwrap() == before);
                }
            }
        }
        assert_eq!(names_in(folder.path()), [name]);
    }
}

#[test]
fn an_output_can_be_written_twice_but_never_over_another_kind() {
    let homework = tempfile::tempdir().unwrap();
    let reports = first_call_played(&homework.path().join("a.journal"), "Aoife", Player::Ideal).reports(None);
    let class = Class::read(
        homework.path(),
        &DataFolder::new(Some(homework.path().join("data"))),
        &Reading::default(),
    )
    .unwrap();
    for name in ["out.csv", "out.tsv", "out.xlsx"] {
        assert_each_replaces_only_its_own(
            name,
            &[
                &export_table,
                &|path| reports.write(Kind::Incidents, path),
                &|path| reports.write(Kind::Phecc, path),
                &|path| class.export(path),
                &|path| SimulationResult::export(&[], path),
            ],
        );
    }
    let (scenario, region) = (Scenario::bundled("first-call").unwrap(), world::inputs().region);
    assert_each_replaces_only_its_own(
        "out.ron",
        &[&export_table, &|path| scenarios::save(scenario, path), &|path| regions::export(&region, path)],
    );
}

#[test]
fn a_file_that_is_no_output_at_all_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let journal = folder.path().join("renamed.csv");
    drop(first_call_begun(&journal, "Aoife"));
    assert!(export_table(&journal).unwrap_err().cause().contains("over a journal"));
    for (name, contents) in [
        ("fleet.csv", "call_sign,base,kind\nZ1,Naas,ambulance\n"),
        ("settings.ron", "(format: 1, theme: Dark, region: \"west\")"),
        ("photo.xlsx", "\u{89}PNG\0\0"),
    ] {
        let path = folder.path().join(name);
        fs::write(&path, contents).unwrap();
        assert!(export_table(&path).unwrap_err().cause().contains("something else"), "{name}");
        assert_eq!(fs::read_to_string(path).unwrap(), contents);
    }
}

#[test]
fn under_a_name_that_says_nothing_only_the_contents_tell_the_kind() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("notes.txt");
    let reports = first_call_played(&folder.path().join("a.journal"), "", Player::Ideal).reports(None);
    let scenario = Scenario::bundled("first-call").unwrap();
    let writers: [Write<'_>; 2] =
        [&|path| reports.write(Kind::Report, path), &|path| scenarios::save(scenario, path)];
    assert_each_replaces_only_its_own("notes.txt", &writers);
    fs::write(&path, "answer\naddress Naas\n").unwrap();
    for write in writers {
        assert!(write(&path).unwrap_err().cause().contains("something else"));
    }
}

#[test]
fn each_edited_table_is_kept_under_a_name_of_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ours.csv");
    let edits = ["Code;Priority\n10D4;Purple\n", "Our table\n\ncode,priority\n10D4,Amber\n"];
    let copies = edits.map(|edit| {
        fs::write(&path, edit).unwrap();
        export_table(&path).unwrap().kept.unwrap()
    });
    assert_eq!(copies.map(|it| fs::read_to_string(it).unwrap()), edits);
    assert_eq!(names_in(folder.path()), ["ours.csv", "ours.csv.1.replaced", "ours.csv.2.replaced"]);
}

#[test]
fn a_region_s_folder_can_be_written_twice_until_it_is_edited() {
    let (folder, region) = (tempfile::tempdir().unwrap(), world::inputs().region);
    for _ in 0..2 {
        regions::export(&region, folder.path()).unwrap();
    }
    let fleet = folder.path().join("fleet.csv");
    fs::write(&fleet, "ours").unwrap();
    assert!(regions::export(&region, folder.path()).unwrap_err().cause().contains("not empty"));
    assert_eq!(fs::read_to_string(fleet).unwrap(), "ours");
}

#[test]
fn a_check_refuses_an_input_however_it_is_spelt_and_leaves_nothing_behind() {
    let folder = tempfile::tempdir().unwrap();
    let table = folder.path().join("ours.csv");
    export_table(&table).unwrap();
    let check =
        |name| output::check(&folder.path().join(name), FileKind::Table, &[Input::new("the table", &table)]);
    for name in ["ours.csv", "./ours.csv", "new/../ours.csv"] {
        assert!(check(name).unwrap_err().cause().contains("the table itself"), "{name}");
    }
    assert!(check("ours.csv/inside.csv").is_err() && check("table.doc").is_err());
    check("new/deeper/other.csv").unwrap();
    assert_eq!(names_in(folder.path()), ["ours.csv"]);
}

#[test]
fn a_read_only_file_is_neither_replaced_nor_carried_on() {
    let folder = tempfile::tempdir().unwrap();
    let [table, journal] = ["ours.csv", "a.journal"].map(|it| folder.path().join(it));
    export_table(&table).unwrap();
    drop(first_call_begun(&journal, "Aoife"));
    for path in [&table, &journal] {
        let mut permissions = path.metadata().unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(path, permissions).unwrap();
    }
    for error in [export_table(&table).unwrap_err(), Live::resume(&journal).unwrap_err()] {
        assert!(error.cause().contains("read-only"), "{error}");
    }
}

#[cfg(unix)]
#[test]
fn permissions_and_links_outlast_a_save() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    use dispatch_exercise::files::DataFolder;

    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str| folder.path().join(name);
    let mode = |path: &Path| path.metadata().unwrap().permissions().mode() & 0o777;
    symlink("real.csv", file("link.csv")).unwrap();
    export_table(&file("link.csv")).unwrap();
    for wanted in [0o600, 0o664] {
        fs::write(file("real.csv"), "code,priority\n").unwrap();
        fs::set_permissions(file("real.csv"), fs::Permissions::from_mode(wanted)).unwrap();
        let copy = export_table(&file("link.csv")).unwrap().kept.unwrap();
        assert_eq!([mode(&file("real.csv")), mode(&copy)], [wanted; 2]);
        assert!(
            file("link.csv").is_symlink() && fs::read_to_string(file("real.csv")).unwrap().contains("Red")
        );
    }
    symlink("circle.csv", file("circle.csv")).unwrap();
    assert!(export_table(&file("circle.csv")).unwrap_err().cause().contains("circle"));

    let data = DataFolder::new(Some(folder.path().into()));
    let (settings, _) = data.load_settings();
    symlink("shared.ron", file("settings.ron")).unwrap();
    data.save_settings(&settings, &settings).unwrap();
    fs::set_permissions(file("shared.ron"), fs::Permissions::from_mode(0o600)).unwrap();
    data.save_settings(&settings, &settings).unwrap();
    assert!(file("settings.ron").is_symlink() && mode(&file("shared.ron")) == 0o600);
}

#[test]
fn a_finished_journal_changes_only_when_a_trainer_adds_to_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("homework.journal");
    drop(first_call_played(&path, "Aoife", Player::Idle));
    let whole = fs::read(&path).unwrap();
    for bytes in [whole.clone(), whole.trim_ascii_end().to_vec(), [&whole[..], b"0badf00d {"].concat()] {
        fs::write(&path, &bytes).unwrap();
        let (mut exercise, _) = Live::resume(&path).unwrap();
        exercise.note_unsaved(Note::Baseline(exercise.colleagues_outcome()));
        exercise.close().unwrap();
        assert!(fs::read(&path).unwrap() == bytes);
        assert_eq!(names_in(folder.path()), ["homework.journal"]);
    }

    let (mut exercise, _) = Live::resume(&path).unwrap();
    exercise.note_unsaved(Note::Baseline(exercise.colleagues_outcome()));
    let finding = exercise.debrief().marks.findings()[0].1.id.clone();
    exercise.note(Note::Ruling(Ruling {
        finding,
        overruled: true,
        comment: "Fair".into(),
        by: "Trainer".into(),
    }));
    exercise.close().unwrap();
    let journal = Journal::read(&path).unwrap();
    assert_eq!(journal.loss, None);
    assert!(Live::read(&journal, &path).unwrap().debrief().findings[0].overruled);
    assert_eq!(names_in(folder.path()).len(), 2, "the damaged journal is kept");
}
