//! A journal of an exercise on real streets, with and without their map.

use std::path::Path;
use std::sync::Arc;

use dispatch_engine::rng::Seed;
use dispatch_engine::scenario::{Demand, Scenario};
use dispatch_engine::world::Player;
use dispatch_exercise::assessment;
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::assignments::{Cohort, Terms};
use dispatch_exercise::files::journal::{ExerciseInputs, Journal};
use dispatch_exercise::net::{Host, Plan};
use dispatch_exercise::session::{Live, Replay, Script};
use dispatch_geo::{Point, Region};
use dispatch_rules::time::{Moment, Span};
use dispatch_testing::homework::{sit, two_calls};
use dispatch_testing::playing::{call, play_tampered, with_timeline};
use dispatch_testing::{town, world};

fn begun(region: Arc<Region>, path: &Path) -> Live {
    let mut start = with_timeline(Vec::new());
    (start.scenario.demand, start.scenario.lasts) = (Demand::PerDay(200), Some(Span::minutes(90)));
    let heading = start.heading(Seed(2), Script::starts(), &region);
    let inputs = start.inputs(ExerciseInputs::new(world::rules(), region), Vec::new());
    let mut exercise = Live::journalled(heading, &inputs, path).unwrap();
    exercise.open(&start);
    exercise
}

/// The debrief, and where every unit is at each minute of the replay.
fn looked_back_on(exercise: &Live) -> (serde_json::Value, Vec<Point>) {
    let (mut replay, mut points) = (Replay::of(exercise), Vec::new());
    for minute in 0..90 {
        replay.seek(Moment::START + Span::minutes(minute));
        points.extend(replay.centre().region.fleet().map(|(id, _)| replay.centre().site_of(id).point));
    }
    let mut debrief = serde_json::to_value(exercise.debrief()).unwrap();
    debrief.as_object_mut().unwrap().remove("marked_afresh");
    (debrief, points)
}

#[test]
fn it_holds_no_map_and_still_opens_marks_and_replays_the_same_without_one() {
    for (lat, sends_every) in (1_u8..).zip([1, 900]) {
        // A town of its own, so that no other test keeps its map in use.
        let (folder, region) = (tempfile::tempdir().unwrap(), town::imported(Point(lat.into(), 30.0)));
        let path = folder.path().join("a.journal");
        let mut exercise = begun(Arc::clone(&region), &path);
        play_tampered(&mut exercise, |centre, command| {
            let is_put_off = command.kind() == "Send"
                && !centre.state.now.elapsed().as_seconds().is_multiple_of(sends_every);
            (!is_put_off).then_some(command)
        });
        exercise.close().unwrap();
        let (live, read) =
            (looked_back_on(&exercise), || Live::read(&Journal::read(&path).unwrap(), &path).unwrap());
        assert!(read().centre().region.roads.has_streets());
        drop((exercise, region));

        let header = std::fs::read_to_string(&path).unwrap().lines().nth(2).unwrap().to_owned();
        assert!(!header.contains("Abbey Street"));
        let mut without = read();
        assert!(without.lacks_its_map().is_some());
        assert_eq!(looked_back_on(&without), live);
        without.mark_afresh();
        assert_eq!(looked_back_on(&without), live);
    }
}

#[test]
fn without_its_map_an_exercise_is_not_carried_on() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.journal");
    begun(town::imported(Point(9.0, 30.0)), &path).close().unwrap();
    assert!(Live::resume(&path).unwrap_err().cause().contains("lacks the street map of Ballyfiction"));
}

#[test]
fn without_its_map_homework_is_not_called_altered_and_no_sitting_is_hosted() {
    let folder = tempfile::tempdir().unwrap();
    let [trainer, trainee] = ["t", "a"].map(|it| DataFolder::new(Some(folder.path().join(it))));
    let path = folder.path().join("a.journal");
    {
        let timeline = vec![call(Span::seconds(1), "first-fall", None)];
        let scenario = Scenario { timeline, ..two_calls("Streets") };
        let region = town::imported(Point(11.0, 30.0));
        let inputs = ExerciseInputs::new(world::rules(), Arc::clone(&region));
        let own = assessment::set(&trainer, &scenario, inputs, Terms::of(&scenario), Cohort::new("", ""));
        sit(&trainee, &own.unwrap(), "Aoife", Player::Ideal, &path);
    }
    let mut own = trainer.assignments().0;
    let refusal = assessment::check(&Journal::read(&path).unwrap(), &path, &own).err().unwrap();
    assert!(refusal.cause().contains("lacks the street map of"), "{refusal}");
    let plan = Plan::sitting(own.remove(0), "127.0.0.1:0".parse().unwrap(), true);
    assert!(Host::start(plan).err().unwrap().contains("lacks the street map"));
}
