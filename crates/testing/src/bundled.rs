//! Plays exercises in all Ireland, with the bundled table, for the tests that are about the bundled data.
//!
//! Such a test names no call sign, since the fleet may be corrected.

use std::path::Path;

use dispatch_engine::scenario::Scenario;
use dispatch_engine::world::Player;
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::session::{Live, Start};

use crate::playing::{journalled, opened_with, play_to_the_end};
use crate::reading::lines;
use crate::transcript::{Room, check_with};

/// Plays a transcript in free play, on the bundled data.
#[track_caller]
pub fn check(transcript: &str) -> Room {
    check_with(&ExerciseInputs::default(), transcript)
}

/// A bundled scenario, with the usual choices. Most name the bundled region and rule set that they run on.
pub fn start_of(scenario: &str) -> Start {
    Start::of(Scenario::bundled(scenario).unwrap())
}

/// A scenario that has just begun, on the bundled data.
pub fn opened(start: &Start, seed: u64) -> Live {
    opened_with(ExerciseInputs::default(), start, seed)
}

/// A scenario that `player` has played to its end, on the bundled data.
pub fn played(start: &Start, seed: u64, player: Player) -> Live {
    let mut exercise = opened(start, seed);
    play_to_the_end(&mut exercise, player);
    exercise
}

/// The course's first call, just begun by the trainee called `name`, and saved at `path`.
///
/// It has no coach, so that it can be failed.
pub fn first_call_begun(path: &Path, name: &str) -> Live {
    let mut start = Start { trainee: name.into(), ..start_of("first-call") };
    start.scenario.guided = false;
    journalled(&start, path)
}

/// The course's first call, played to its end as the trainee called `name`, and saved at `path`.
pub fn first_call_played(path: &Path, name: &str, player: Player) -> Live {
    let mut exercise = first_call_begun(path, name);
    play_to_the_end(&mut exercise, player);
    exercise
}

/// The header and the records of the journal of a bundled scenario that was played by the book.
pub fn journal_of(scenario: &str) -> (Vec<u8>, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.journal");
    let mut exercise = journalled(&start_of(scenario), &path);
    play_to_the_end(&mut exercise, Player::Ideal);
    exercise.close().unwrap();
    let mut header = std::fs::read(path).unwrap();
    let records = header.split_off(lines(&header).take(3).map(<[u8]>::len).sum());
    (header, records)
}
