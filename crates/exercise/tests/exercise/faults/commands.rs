//! Random commands of every kind, as a host takes them from its seats.

use std::collections::HashSet;
use std::mem::{Discriminant, discriminant};

use dispatch_engine::room::describe::narrate;
use dispatch_engine::room::state::events;
use dispatch_engine::room::{Action, Author, Command, Person, Post, Role, Seat};
use dispatch_exercise::session::{Live, Replay};
use dispatch_rules::time::Span;
use dispatch_testing::bundled::start_of;
use dispatch_testing::dice::{Dice, first_seed, scaled};
use dispatch_testing::invariants::assert_sound;
use dispatch_testing::playing::opened;

const SCENARIOS: [&str; 8] = [
    "final-shift",
    "bus-crash",
    "ringing-again",
    "transfers",
    "the-1800-line",
    "pandemic-week",
    "tabletop-storm",
    "patients-who-change",
];
const POSTS: [Post; 11] = [
    Post::Trainer,
    Post::CallTaker,
    Post::Dispatcher,
    Post::Clinician,
    Post::Caller,
    Post::Observer,
    Post::Alone,
    Post::Manager,
    Post::Garda,
    Post::Fire,
    Post::Hospital,
];
const COMMANDS_A_ROOM: usize = 2500;

fn next_command(dice: &mut Dice, exercise: &Live) -> Command {
    let state = &exercise.centre().state;
    let known = if dice.one_in(10) {
        state.closed().next_back()
    } else {
        state.live().nth(dice.below(state.live_count()))
    };
    match known.filter(|_| !dice.one_in(4)) {
        Some(incident) => Command::Incident(incident.id, dice.any()),
        None => dice.any(),
    }
}

/// Gives the kinds of action that were carried out.
fn play_room(seed: u64) -> HashSet<Discriminant<Action>> {
    let (mut dice, mut done) = (Dice::new(seed), HashSet::new());
    let mut start = start_of(SCENARIOS[seed as usize % SCENARIOS.len()]);
    (start.seats, start.scenario.take_over) = (vec![Role::CallTaker, Role::Dispatcher], None);
    let mut exercise = opened(&start, seed);
    for (seat, post) in (1..).zip(POSTS) {
        let person = Person { name: "Seat".into(), post, is_present: true };
        exercise.submit_as(Author::Clock, &Command::Seat(Seat(seat), person)).unwrap();
    }
    let mut sent = 0;
    while sent < COMMANDS_A_ROOM {
        let (seat, command) =
            (Seat(*dice.pick(&[1, 1, 1, 2, 2, 3, 4, 5, 6, 7])), next_command(&mut dice, &exercise));
        // The host deals with seating itself, and an early end would waste the rest.
        let ends = matches!(command, Command::Finish | Command::Stop) && sent < COMMANDS_A_ROOM - 50;
        if ends || matches!(command, Command::Seat(..)) {
            continue;
        }
        sent += 1;
        let by = Author::Seat(seat, exercise.centre().state.last_number(seat) + 1);
        if exercise.submit_as(by, &command).is_ok() {
            if let Command::Incident(_, action) = &command {
                done.insert(discriminant(action));
            }
            exercise.advance(Span::seconds(dice.below(5) as u64));
            assert_sound(exercise.centre());
        }
    }

    _ = exercise.submit_as(Author::Clock, &Command::Finish);
    let given = exercise.debrief();
    let has_a_critical_finding = given.findings.iter().any(|it| it.grade == "critical" && !it.overruled);
    assert!(!(has_a_critical_finding && given.result == "passed"));
    exercise.mark_afresh();
    assert_eq!(
        exercise.debrief().outcome(),
        given.outcome(),
        "the marks given are those that the work earns"
    );
    let centre = exercise.centre();
    assert!(centre.state.fits(&centre.rules, &centre.region));
    for (_, event) in events(exercise.log()) {
        assert!(event.fits(&centre.rules, &centre.region), "its journal would be refused: {event:?}");
        narrate::event(centre, event);
    }
    let mut replay = Replay::of(&exercise);
    replay.seek(centre.state.now);
    assert!(replay.centre().state == centre.state);
    done
}

fn play_rooms(seeds: std::ops::Range<u64>) {
    let rooms: Vec<_> = seeds.map(|seed| (seed, std::panic::catch_unwind(|| play_room(seed)))).collect();
    let failed: Vec<_> = rooms.iter().filter(|(_, it)| it.is_err()).map(|(seed, _)| seed).collect();
    assert!(failed.is_empty(), "the seeds that failed: {failed:?}");
    let kinds: HashSet<_> = rooms.into_iter().flat_map(|(_, it)| it.unwrap()).collect();
    assert!(kinds.len() >= 28, "only {} kinds of action got through", kinds.len());
}

#[test]
fn a_hundred_thousand_random_commands_break_nothing() {
    play_rooms(0..40);
}

#[test]
#[ignore = "takes minutes"]
fn a_million_random_commands_break_nothing() {
    play_rooms(first_seed()..first_seed() + scaled(400));
}
