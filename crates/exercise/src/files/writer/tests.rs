//! Tests of the journal writer: two consoles at once, locks, and slow or failing syncs.

use std::sync::Barrier;
use std::thread;

use dispatch_engine::rng::Seed;
use dispatch_engine::room::Author;
use dispatch_rules::time::Moment;

use super::*;
use crate::files::new_journal_in;

fn create(path: &Path, title: &str) -> Result<Writer, FileError> {
    let heading = Heading {
        scenario: "test".into(),
        title: title.into(),
        seed: Seed(1),
        starts: Default::default(),
        begun: None,
        sitting: None,
        copy_for: None,
    };
    Writer::create(path, heading, ExerciseInputs::default())
}

fn record(seq: u64) -> Record {
    Record { seq, at: Moment::START, by: Author::Clock, events: Vec::new() }
}

#[test]
fn of_two_consoles_that_pick_one_name_one_gets_it_and_the_other_finds_another() {
    let folder = tempfile::tempdir().unwrap();
    let (path, together) = (new_journal_in(folder.path(), "test"), Barrier::new(2));
    let console = |title| {
        together.wait();
        create(&path, title).map(|writer| (title, writer))
    };
    let both = thread::scope(|scope| {
        ["first", "second"].map(|title| scope.spawn(move || console(title))).map(|it| it.join().unwrap())
    });
    let ([Ok((winner, mut writer)), Err(refusal)] | [Err(refusal), Ok((winner, mut writer))]) = both else {
        panic!("exactly one should have the name")
    };
    assert!(refusal.cause().contains("that file exists"), "{refusal}");
    create(&new_journal_in(folder.path(), "test"), "the other").unwrap();
    writer.append(record(0), None);
    writer.close().unwrap();
    let journal = Journal::read(&path).unwrap();
    assert_eq!((journal.heading.title.as_str(), journal.records.len(), journal.loss), (winner, 1, None));
}

#[test]
fn a_file_that_is_locked_for_a_moment_is_waited_for_and_one_that_stays_locked_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    let mut holder = open_as_only_writer(File::options().read(true), &file).unwrap();
    let refusal = open(&mut File::options(), &file, || {}).unwrap_err();
    assert!(refusal.cause().contains("open in another console"), "{refusal}");

    let mut pauses = 0;
    let let_go_at_the_third = || {
        pauses += 1;
        // Closing it is not enough while another test's child process has a copy.
        _ = holder.take_if(|_| pauses == 3).map(|it| it.unlock());
    };
    open(&mut File::options(), &file, let_go_at_the_third).unwrap();
    assert_eq!(pauses, 3);
}

#[test]
fn records_are_written_while_a_sync_is_stuck_and_are_synced_after_it() {
    let (file, waiting) = (tempfile::NamedTempFile::new().unwrap(), AtomicUsize::new(3));
    let syncs = thread::scope(|scope| {
        let ((records, queue), (began, syncs)) = (mpsc::channel(), mpsc::channel());
        let (release, released) = mpsc::channel::<()>();
        let stuck_until_released = move |file: &File| {
            began.send(file.metadata()?.len()).unwrap();
            _ = released.recv();
            Ok(())
        };
        let (file, waiting) = (file.as_file(), &waiting);
        scope.spawn(move || append_all(file, &queue, waiting, stuck_until_released).unwrap());
        records.send(Entry::new(record(0), None)).unwrap();
        syncs.recv().unwrap();
        [1, 2].into_iter().for_each(|seq| records.send(Entry::new(record(seq), None)).unwrap());
        // The deadline only stops a broken run from hanging.
        let deadline = Instant::now() + Duration::from_secs(90);
        while waiting.load(Ordering::SeqCst) > 0 {
            assert!(Instant::now() < deadline, "the records waited for the sync");
            pause();
        }
        drop(release);
        syncs
    });
    let written = std::fs::read_to_string(&file).unwrap();
    assert_eq!((written.lines().count(), syncs.iter().last()), (3, Some(written.len() as u64)));
}

#[test]
fn a_sync_that_fails_is_reported() {
    let (file, (records, queue)) = (tempfile::tempfile().unwrap(), mpsc::channel());
    records.send(Entry::new(record(0), None)).unwrap();
    drop(records);
    let outcome = append_all(&file, &queue, &AtomicUsize::new(1), |_| Err(io::ErrorKind::StorageFull.into()));
    assert_eq!(outcome.unwrap_err().kind(), io::ErrorKind::StorageFull);
}

// On Windows the other program could not open the file.
#[cfg(unix)]
#[test]
fn where_locks_are_not_honoured_a_writer_never_writes_over_another_s_records() {
    let folder = tempfile::tempdir().unwrap();
    for is_resumed in [false, true] {
        let path = new_journal_in(folder.path(), "test");
        let mut writer = create(&path, "ours").unwrap();
        writer.wait_for_header();
        if is_resumed {
            writer.close().unwrap();
            writer = Writer::resume(&path).unwrap().1;
        }
        let theirs = encode(&Entry::new(record(0), None)).unwrap();
        File::options().append(true).open(&path).unwrap().write_all(theirs.as_bytes()).unwrap();
        let before = std::fs::read(&path).unwrap();
        writer.append(record(0), None);
        assert!(writer.close().unwrap_err().cause().contains("another console has written"));
        assert_eq!(std::fs::read(&path).unwrap(), before);
    }
}
