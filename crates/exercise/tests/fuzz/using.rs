//! What the console goes on to do with an input that it has accepted.

use std::path::Path;
use std::sync::Arc;

use dispatch_engine::room::describe::narrate;
use dispatch_engine::room::dispatch::ring_backs;
use dispatch_engine::room::state::events;
use dispatch_engine::room::triage::case;
use dispatch_engine::scenario::{Demand, Scenario};
use dispatch_exercise::feedback::{CallReview, FindingGroup, objectives};
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::files::reports::{Kind, Reports};
use dispatch_exercise::session::{Exercise, Live, Replay, Start};
use dispatch_geo::Region;
use dispatch_rules::time::Span;
use dispatch_testing::playing::opened_with;
use dispatch_testing::world;

/// Asks of an exercise what the desks would.
pub fn look_at(exercise: &Exercise) {
    let centre = exercise.centre();
    events(exercise.log()).for_each(|(_, event)| _ = narrate::event(centre, event));
    centre
        .state
        .live()
        .for_each(|it| _ = (case::of(centre, it), centre.site(it), ring_backs::due(centre, it)));
}

/// Makes an exercise's whole debrief, its replay and its reports.
pub fn debrief(exercise: &Live) {
    look_at(exercise);
    let (marks, hindsight) = (exercise.debrief().marks, exercise.hindsight());
    _ = (FindingGroup::all(exercise, &marks, &hindsight.models), objectives(exercise, &marks));
    for incident in exercise.centre().state.incidents() {
        CallReview::of(exercise, &marks, incident, hindsight.models.get(&incident.id));
    }
    exercise.results(Path::new("fuzz"));
    Replay::of(exercise).seek(exercise.centre().state.now);
    let folder = tempfile::tempdir().unwrap();
    let reports = Reports { patients: hindsight.stories, ..exercise.reports(None) };
    for (kind, name) in [(Kind::Report, "a.html"), (Kind::Incidents, "b.csv"), (Kind::Phecc, "c.csv")] {
        reports.write(kind, &folder.path().join(name)).unwrap();
    }
}

/// Has the automatic colleagues work a busy half hour under some rules, in some region.
pub fn work_under(inputs: ExerciseInputs) {
    let shift = Scenario { demand: Demand::PerDay(400), living: true, ..Scenario::default() };
    let mut exercise = opened_with(inputs, &Start::of(&shift), 1);
    exercise.advance(Span::minutes(30));
    look_at(&exercise);
    exercise.debrief();
}

/// Looks addresses up in a region, goes over its map, and works in it.
pub fn work_in(region: Arc<Region>) {
    for typed in
        ["14 lwr abbey st", "Mill Lane and Eastgate", "the dancing heron", "M99 nb j7", "R42 X2Y3", "Nas"]
    {
        region.look_up(typed, "").matches.iter().for_each(|it| _ = (it.describe(&region), it.site(&region)));
    }
    let map = &region.roads.map;
    _ = (map.lines_near(map.bounds()).count(), map.directory.features_in(map.bounds()).count());
    work_under(ExerciseInputs::new(world::rules(), region));
}
