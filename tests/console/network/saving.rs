//! A host whose disk lets it down.

use std::io::Write;

use dispatch_engine::room::Post;
use dispatch_engine::room::incident::{Field, IncidentId};
use dispatch_exercise::net::Host;

use super::process::Process;
use super::{Hosted, hosted, hosted_in, taking_calls, until};
use crate::command_line::run;

fn move_to_a_stick(room: &Hosted) {
    let stick = room.folder.path().join("stick");
    room.host.save_in(stick.clone());
    until(|| room.host.results().starts_with(&stick) && room.host.trouble().is_none());
}

#[test]
fn a_host_that_cannot_save_goes_on_moves_to_another_folder_and_is_resumed_from_there() {
    for is_a_class in [false, true] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("exercises"), "in the way").unwrap();
        let mut room = hosted_in(folder, taking_calls(), is_a_class);
        assert!(room.host.trouble().unwrap().contains("exercises"));
        let mut people = ["Aoife", "Brian"].map(|name| room.join(name, Post::CallTaker));
        room.host.start_the_clock();
        for (person, town) in people.iter_mut().zip(["Naas", "Tuam"]) {
            person.sees(|it| !it.pace.paused).does(&format!("ring; answer; address {town}"));
        }
        room.host.save_in(room.folder.path().join("exercises/deeper"));
        until(|| room.host.trouble().unwrap().contains("deeper"));
        move_to_a_stick(&room);
        people[1].does("words sore leg");

        // With the seats gone, all that comes back was on the disk.
        let file = room.host.file();
        drop((room.host, people));
        room.host = Host::resume(&file, None, false).unwrap();
        let brian = room.join("Brian", Post::CallTaker);
        let call = brian.state().incident(IncidentId(if is_a_class { 1 } else { 2 })).unwrap();
        assert_eq!([call.call.text(Field::Address), call.call.text(Field::Words)], ["Tuam", "sore leg"]);
        assert_eq!(room.host.losses, [""; 0]);
    }
}

#[test]
fn a_move_leaves_no_codes_behind_to_resume_an_older_copy_from() {
    let room = hosted(taking_calls(), false);
    let before = room.host.file();
    move_to_a_stick(&room);
    assert!(!before.exists() && room.host.file().exists());
}

#[test]
fn a_resumed_host_says_what_its_journal_lost() {
    let room = hosted(taking_calls(), false);
    let journal = room.host.results();
    drop(room.host);
    std::fs::File::options().append(true).open(&journal).unwrap().write_all(b"0badf00d {").unwrap();
    let losses = Host::resume(&journal, None, false).unwrap().losses.concat();
    assert!(losses.contains("room.journal: The journal is cut short"), "{losses}");
}

#[test]
fn with_no_window_a_host_that_cannot_save_does_not_start() {
    let taken = tempfile::NamedTempFile::new().unwrap();
    let journal = taken.path().to_str().unwrap();
    let ran = run(&["host", "--scenario", "free-play", "--bind", "127.0.0.1:0", "--journal", journal], b"");
    assert!(ran.status == 1 && ran.err.contains("that file exists"), "{}", ran.err);
}

#[test]
fn with_no_window_a_host_says_when_damaged_settings_change_the_marking() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("settings.ron"), "").unwrap();
    let mut host = Process::program();
    // A journal that cannot be made ends it at once.
    host.args([
        "host",
        "--scenario",
        "free-play",
        "--bind",
        "127.0.0.1:0",
        "--data-dir",
        ".",
        "--journal",
        ".",
    ]);
    let said = String::from_utf8(host.current_dir(&folder).output().unwrap().stderr).unwrap();
    assert!(said.contains("the usual marking is used") && said.contains("set aside"), "{said}");
}

/// A limit on the size of files fails a write just as a full disk does.
#[cfg(unix)]
fn program_with_room_for(bytes: usize) -> std::process::Command {
    let line = format!(r#"trap '' XFSZ; ulimit -f {}; exec "$0" "$@""#, bytes / 512);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &line]).arg(Process::program().get_program());
    shell
}

#[cfg(unix)]
#[test]
fn with_no_window_a_host_whose_disk_is_full_does_not_start() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;
    let (folder, mut host) = (tempfile::tempdir().unwrap(), program_with_room_for(4096));
    host.args(["host", "--scenario", "free-play", "--bind", "127.0.0.1:0", "--data-dir"]).arg(folder.path());
    let mut child = host.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let announced = BufReader::new(child.stdout.take().unwrap()).lines().next();
    if announced.is_some() {
        _ = child.kill();
    }
    let ran = child.wait_with_output().unwrap();
    let said = String::from_utf8(ran.stderr).unwrap();
    assert!(ran.status.code() == Some(1) && said.contains(".journal: "), "{announced:?}: {said}");
}

/// The limit has to be exact, and the shell on macOS counts it in other units.
#[cfg(target_os = "linux")]
#[test]
fn with_no_window_a_host_whose_disk_fills_carries_on_and_then_fails() {
    let folder = tempfile::tempdir().unwrap();
    let host = |program| Process::host(program, folder.path(), &["--scenario", "free-play"]);
    let new_journal = std::fs::read(host(Process::program()).text("journal")).unwrap();
    let process = host(program_with_room_for(new_journal.len() + 8192));
    let mut taker = process.call_taker();
    taker.does("ring; answer; address Naas");
    for number in 0..20 {
        taker.does(&format!("note {}", format!("{number} ").repeat(300)));
    }
    taker.does("finish confirm").sees(|it| it.finished);
    let (status, said) = process.end();
    assert!(status == Some(1) && said.contains("not all of it was saved"), "{status:?}: {said}");
}
