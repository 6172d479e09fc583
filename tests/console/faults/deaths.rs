//! Real processes that are killed, or that panic. Each is this program, running the test that started it.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::journal::Journal;
use dispatch_exercise::session::Live;
use dispatch_rules::time::Span;
use dispatch_testing::dice::{Dice, first_seed, scaled};
use dispatch_testing::playing::{free_play, journalled};
use dispatch_testing::reading::lines;
use dispatch_testing::transcript::Room;

use crate::window::Window;

const VICTIM: &str = "DISPATCH_CONSOLE_VICTIM";

fn victim(test: &str, path: &Path) -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--exact", &format!("faults::deaths::{test}"), "--nocapture"]).env(VICTIM, path);
    command
}

/// Prints the exercise's clock as it goes. Its minute runs out only if nobody is left to kill it.
fn work_until_killed(path: &Path) {
    let mut room = Room::from(journalled(&free_play(), path));
    room.check("answer; address Naas; purple; send");
    while lines(&std::fs::read(path).unwrap()).count() < 5 {
        std::thread::sleep(Duration::from_millis(20));
    }
    let mut dice = Dice::new(std::process::id().into());
    for _ in 0..3000 {
        std::thread::sleep(Duration::from_millis(20));
        room.script.exercise.tick(Duration::from_millis(20));
        if dice.one_in(30) {
            room.check("note still on the line");
        }
        println!("\nclock {}", room.centre().state.now.elapsed().as_millis());
    }
}

/// Gives the exercise time that was lost, in milliseconds.
fn kill(seed: u64) -> u64 {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.journal");
    let mut child = victim("a_kill_loses_at_most_a_second", &path).stdout(Stdio::piped()).spawn().unwrap();
    let said = BufReader::new(child.stdout.take().unwrap()).lines().map_while(Result::ok);
    let mut clocks = said.filter_map(|line| line.strip_prefix("clock ")?.parse::<u64>().ok());
    let mut dice = Dice::new(seed);
    let first = clocks.nth(50 + dice.below(40)).unwrap();
    std::thread::sleep(Duration::from_micros(dice.below(20_000) as u64));
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    let (resumed, _) = Live::resume(&path).unwrap();
    assert_eq!(resumed.centre().state.live_count(), 1);
    clocks.last().unwrap_or(first).saturating_sub(resumed.centre().state.now.elapsed().as_millis())
}

fn most_lost(at_once: u64, rounds: u64) -> u64 {
    std::thread::scope(|scope| {
        let killer =
            |it| scope.spawn(move || (0..rounds).map(|round| kill(first_seed() + it * rounds + round)).max());
        let killers: Vec<_> = (0..at_once).map(killer).collect();
        killers.into_iter().filter_map(|it| it.join().unwrap()).max().unwrap()
    })
}

#[test]
fn a_kill_loses_at_most_a_second() {
    match std::env::var_os(VICTIM) {
        Some(path) => work_until_killed(path.as_ref()),
        None => assert!(most_lost(3, 1) <= 1000),
    }
}

#[test]
#[ignore = "takes minutes"]
fn two_hundred_kills_lose_at_most_a_second_each() {
    const AT_ONCE: u64 = 8;
    let (began, rounds) = (Instant::now(), scaled(25));
    let lost = most_lost(AT_ONCE, rounds);
    println!("{} kills in {:.0?}. The most that one lost was {lost} ms.", AT_ONCE * rounds, began.elapsed());
    assert!(lost <= 1000);
}

#[test]
fn a_panic_leaves_a_whole_journal_and_a_log_and_says_where() {
    if let Some(folder) = std::env::var_os(VICTIM).map(PathBuf::from) {
        DataFolder::new(Some(folder.clone())).log_panics();
        let mut room = Room::from(journalled(&free_play(), &folder.join("a.journal")));
        room.check("answer; address Naas; purple; wait 1m; send");
        // Nothing is closed, as when a panic aborts.
        std::mem::forget(room);
        panic!("on purpose");
    }
    let folder = tempfile::tempdir().unwrap();
    let test = "a_panic_leaves_a_whole_journal_and_a_log_and_says_where";
    let told = String::from_utf8(victim(test, folder.path()).output().unwrap().stderr).unwrap();
    let mut files = std::fs::read_dir(folder.path().join("crashes")).unwrap().map(|it| it.unwrap().path());
    let log = files.find(|it| it.extension().unwrap() == "log").unwrap();
    assert!(std::fs::read_to_string(&log).unwrap().contains("on purpose"));
    let path = folder.path().join("a.journal");
    let journal = Journal::read(&path).unwrap();
    assert_eq!((journal.loss, journal.records.last().unwrap().at.elapsed()), (None, Span::minutes(1)));

    let mut window = Window::open(folder, None);
    for place in [path.to_str().unwrap(), log.to_str().unwrap()] {
        assert!(told.contains(place), "{told}");
        window.see(place);
    }
    assert_eq!(DataFolder::new(Some(window.folder.path().into())).take_crash_notice(), None);
}
