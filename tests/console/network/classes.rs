//! A class sits one exercise, each in a room of their own.

use dispatch_engine::room::incident::IncidentId;
use dispatch_engine::room::state::Mode;
use dispatch_engine::room::{Post, Role};
use dispatch_exercise::net::Host;
use dispatch_exercise::session::Start;
use dispatch_rules::time::Span;
use dispatch_testing::playing::{call, with_timeline};

use super::{hosted, until};

#[test]
fn everyone_gets_the_same_calls_alone_and_the_trainer_collects_the_results() {
    let timeline = vec![call(Span::millis(100), "first-fall", None), call(Span::minutes(30), "hoax", None)];
    let mut room = hosted(
        Start { seats: vec![Role::CallTaker], mode: Mode::Assessment, ..with_timeline(timeline) },
        true,
    );
    let mut class = ["Aoife", "Brian"].map(|name| room.join(name, Post::Observer));
    class[0].does("speed 2");
    assert!(class[0].refusals[0].contains("not started"));
    room.host.start_the_clock();
    for person in &mut class {
        person
            .sees(|it| !it.ringing.is_empty())
            .does("answer")
            .sees(|it| !it.incident(IncidentId(1)).unwrap().call.talk().is_empty());
    }
    let first_words =
        class.each_ref().map(|it| it.state().incident(IncidentId(1)).unwrap().call.talk()[0].speech.clone());
    assert_eq!(first_words[0], first_words[1]);
    class[0].does("words on the floor");
    until(|| {
        room.host
            .pupils()
            .first()
            .is_some_and(|it| it.doing.contains("on the floor") && it.progress == (1, 2))
    });
    assert!(!class[1].pump().state().incident(IncidentId(1)).unwrap().call.has_text());

    let file = room.host.file();
    drop(room.host);
    room.host = Host::resume(&file, None, false).unwrap();
    class[0].does("address Naas; code 26A01; end");
    class[1].does("park");
    room.host.finish();
    until(|| room.host.is_finished() && class.iter_mut().all(|it| it.pump().client.debrief.is_some()));
    let results = room.host.results();
    drop(room.host);
    let mut names: Vec<_> = std::fs::read_dir(results).unwrap().map(|it| it.unwrap().file_name()).collect();
    names.sort();
    assert_eq!(names, ["01-aoife.journal", "02-brian.journal"]);
}

#[test]
fn a_skip_that_arrives_while_a_line_is_ringing_is_refused() {
    let timeline = vec![call(Span::minutes(5), "first-fall", None)];
    let room = hosted(
        Start { seats: vec![Role::CallTaker], mode: Mode::Assessment, ..with_timeline(timeline) },
        true,
    );
    let mut aoife = room.join("Aoife", Post::CallTaker);
    room.host.start_the_clock();
    aoife.sees(|it| !it.pace.paused);
    // The key is pressed twice before the seat hears of the line that the first press makes ring.
    aoife.exercise.ask_to_skip(None);
    aoife.exercise.ask_to_skip(None);
    until(|| !aoife.pump().refusals.is_empty() || aoife.state().finished);
    assert_eq!(aoife.refusals, ["A line is ringing. Answer it first."]);
    assert!(aoife.state().now.elapsed() < Span::minutes(10) && !aoife.state().ringing.is_empty());
}
