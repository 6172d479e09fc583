//! Makes up scenarios and plays them, in the tests' own world unless the scenario names a bundled one.

use std::path::Path;

use dispatch_engine::rng::Seed;
use dispatch_engine::room::incident::Incident;
use dispatch_engine::room::state::{CallerId, Cue, Inject};
use dispatch_engine::room::{Centre, Command, Role};
use dispatch_engine::scenario::Scenario;
use dispatch_engine::world::Player;
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::session::{Live, Script, Start};
use dispatch_geo::Region;
use dispatch_rules::time::Span;

use crate::invariants::assert_no_automatic_refusal;
use crate::transcript::Room;
use crate::world;

/// The two seats that a person working alone takes.
pub const BOTH: [Role; 2] = [Role::CallTaker, Role::Dispatcher];

/// A cue for the written caller `id` to ring. With no place, the seed chooses one.
pub fn call(at: Span, id: &str, place: Option<&str>) -> Cue {
    let (caller, place) = (Some(CallerId(id.into())), place.map(String::from));
    Cue { at, inject: Inject::Call { caller, place, interrupts: false } }
}

/// A scenario of three hours with these cues, and a person in both seats.
pub fn with_timeline(timeline: Vec<Cue>) -> Start {
    let (warning, lasts) = (Some("Anything may ring.".into()), Some(Span::minutes(180)));
    Start::of(&Scenario {
        format: 1,
        title: "Trial".into(),
        seats: BOTH.into(),
        warning,
        lasts,
        timeline,
        ..Scenario::default()
    })
}

/// Free play, which has a trainer's desk and nothing planned.
pub fn free_play() -> Start {
    Start::of(Scenario::free_play())
}

/// A scenario that has just begun.
pub fn opened(start: &Start, seed: u64) -> Live {
    opened_with(world::inputs(), start, seed)
}

/// A scenario that has just begun, with `usual` for the region and rule set that it does not name.
pub fn opened_with(usual: ExerciseInputs, start: &Start, seed: u64) -> Live {
    let mut exercise = Live::new(
        start.heading(Seed(seed), Script::starts(), &usual.region),
        &start.inputs(usual, Vec::new()),
    );
    exercise.open(start);
    assert_no_automatic_refusal(&exercise);
    exercise
}

/// A scenario that has just begun, and is being saved at `path`.
pub fn journalled(start: &Start, path: &Path) -> Live {
    let inputs = start.inputs(world::inputs(), Vec::new());
    let mut exercise =
        Live::journalled(start.heading(Seed(1), Script::starts(), &Region::ireland()), &inputs, path)
            .unwrap();
    exercise.open(start);
    assert_no_automatic_refusal(&exercise);
    exercise
}

/// A scenario that `player` has played to its end.
pub fn played(start: &Start, seed: u64, player: Player) -> Live {
    let mut exercise = opened(start, seed);
    play_to_the_end(&mut exercise, player);
    exercise
}

/// Has `player` play the rest of an exercise.
pub fn play_to_the_end(exercise: &mut Live, player: Player) {
    exercise.play_as(player, |_, command| Some(command));
    assert_no_automatic_refusal(exercise);
}

/// Plays the rest by the book, but `tamper` can change each move or, with `None`, put it off.
pub fn play_tampered(exercise: &mut Live, tamper: impl FnMut(&Centre, Command) -> Option<Command>) {
    exercise.play_as(Player::Ideal, tamper);
    assert_no_automatic_refusal(exercise);
}

/// Plays by the book, and stops just short of the first move that `stops_at` matches.
pub fn play_until(exercise: &mut Live, stops_at: impl Fn(&Command) -> bool) {
    while !exercise.centre().state.finished {
        match exercise.move_of(Player::Ideal) {
            Some(command) if stops_at(&command) => break,
            Some(command) => exercise.submit(exercise.seat, &command).unwrap(),
            None => exercise.advance(Span::seconds(1)),
        }
    }
    assert_no_automatic_refusal(exercise);
}

/// A written call that has just been answered, to be carried on as a transcript.
pub fn answered(id: &str) -> Room {
    // The second call keeps the exercise from ending when a crew reaches the first.
    let timeline = vec![call(Span::ZERO, id, Some("Naas")), call(Span::minutes(170), "first-fall", None)];
    let mut room = Room::from(opened(&with_timeline(timeline), 1));
    room.check("answer; wait 4s");
    room
}

/// Every incident, live or closed, in the order of their numbers.
pub fn incidents(exercise: &Live) -> Vec<&Incident> {
    let state = &exercise.centre().state;
    let mut all: Vec<_> = state.incidents().collect();
    all.sort_by_key(|it| it.id);
    all
}
