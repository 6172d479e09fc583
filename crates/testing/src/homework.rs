//! Sets assignments and sits them, as a trainer and a trainee with data folders of their own would.

use std::path::{Path, PathBuf};

use dispatch_engine::room::Role;
use dispatch_engine::scenario::Scenario;
use dispatch_engine::world::Player;
use dispatch_exercise::assessment;
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::assignments::{Cohort, OwnAssignment, Terms};
use dispatch_exercise::session::Live;
use dispatch_rules::time::Span;

use crate::playing::{call, with_timeline};
use crate::world;

/// Everyone who has to sit the tests' assignments.
pub const ROSTER: &str = "Aoife Ní Bhriain\nBrian Walsh\nCiara Doyle";

/// A scenario of two calls for a call-taker, in the tests' own world.
pub fn two_calls(title: &str) -> Scenario {
    let timeline = vec![
        call(Span::seconds(1), "first-fall", Some("Naas")),
        call(Span::minutes(2), "first-chest-pain", Some("Athy")),
    ];
    Scenario {
        title: title.into(),
        seats: vec![Role::CallTaker],
        warning: None,
        ..with_timeline(timeline).scenario
    }
}

/// Sets [`two_calls`] for the cohort "Spring", with two attempts unless `change` says otherwise.
pub fn set(trainer: &DataFolder, title: &str, change: impl FnOnce(&mut Terms)) -> OwnAssignment {
    let scenario = two_calls(title);
    let mut terms = Terms { set_by: "Máire".into(), attempts: 2, ..Terms::of(&scenario) };
    change(&mut terms);
    assessment::set(trainer, &scenario, world::inputs(), terms, Cohort::new("Spring", ROSTER)).unwrap()
}

/// Plays as `player` would until `is_enough`, at the uneven moments at which a person acts.
pub fn play_like_a_person(exercise: &mut Live, player: Player, is_enough: impl Fn(&Live) -> bool) {
    let mut chance = exercise.heading.seed.chooser();
    while !exercise.centre().state.finished && !is_enough(exercise) {
        exercise.advance(Span::millis(300 + chance(600) as u64));
        for _ in 0..20 {
            let Some(command) = exercise.move_of(player).filter(|_| !exercise.centre().state.finished) else {
                break;
            };
            exercise.submit(exercise.seat, &command).unwrap();
        }
    }
}

/// Finishes with homework, and copies its journal to `path`.
pub fn hand_in(console: &DataFolder, mut exercise: Live, path: &Path) -> PathBuf {
    assessment::finish_homework(console, &mut exercise).unwrap();
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    std::fs::copy(exercise.writer().unwrap().path(), path).unwrap();
    path.to_owned()
}

/// Has someone sit an assignment at `console`, and hand it in at `path`.
pub fn sit(console: &DataFolder, own: &OwnAssignment, name: &str, player: Player, path: &Path) -> PathBuf {
    let mut exercise =
        assessment::start_homework(console, &console.receive(&own.file).unwrap().assignment, name).unwrap();
    play_like_a_person(&mut exercise, player, |_| false);
    hand_in(console, exercise, path)
}
