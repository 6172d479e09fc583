//! Each patient's story, beside what by-the-book play would have given them.
//!
//! An exercise usually ends before its patients reach hospital. So the automatic colleagues carry it on from
//! there, and also work it from the start, and each patient is followed through both runs.

use std::collections::BTreeMap;
use std::sync::Arc;

use dispatch_engine::patients::Story;
use dispatch_engine::room::incident::{Incident, IncidentId};
use dispatch_engine::room::state::{TrainerEvent, WorldOptions};
use dispatch_engine::room::{Command, Reason, Role, Seat};
use dispatch_rules::text::Named;
use dispatch_rules::time::Span;

use super::Live;
use super::unattended::Unattended;

/// How long the colleagues carry on for. It is enough for a patient on an island to reach a heart centre.
const CARRIED_ON_FOR: Span = Span::minutes(6 * 60);

/// Gives every seat to the colleagues, stops new calls, and lets them finish what there is.
fn run_out(mut room: Unattended) -> Unattended {
    let (state, trainer_state) = (&room.centre.state, &room.centre.trainer_state);
    let dropped = trainer_state.coming().map(|(id, _)| TrainerEvent::Cued(id));
    let calls = || state.calls().filter(|it| it.call.taken_by != Some(Seat::AUTOMATIC));
    let unvoiced = calls().filter_map(|it| Some(TrainerEvent::Voiced(it.call.number?, false)));
    let mut commands = vec![
        Command::Trainer(dropped.chain(unvoiced).collect(), None),
        Command::SetUp(WorldOptions { calls_per_day: 0, ..state.world_options }),
    ];
    commands.extend(state.control.open_discussion().map(|_| Command::Decide(Reason::ours("Carry on"))));
    commands.extend(
        Role::ALL.iter().filter(|it| !state.is_automatic(**it)).map(|it| Command::Automatic(*it, true)),
    );
    // Only a person knows what is wrong on a call that they made up, so no colleague can take that over.
    commands.extend(
        calls().filter(|it| it.call.number.is_some()).map(|it| Command::Hand(it.id, Some(Seat::AUTOMATIC))),
    );
    for command in commands {
        if let Err(refusal) = room.submit(&command) {
            tracing::warn!(refused_in = %refusal.place, "the colleagues could not carry an exercise on");
        }
    }
    room.advance(CARRIED_ON_FOR);
    room
}

/// What is known of an exercise only once it has been played again by the book.
pub struct Hindsight {
    /// The story of each patient, in the order of the calls.
    pub stories: Vec<Story>,
    /// Each incident as the automatic colleagues worked it, under the number that it has in this exercise.
    pub models: BTreeMap<IncidentId, Incident>,
}

impl Live {
    /// The story of each patient, in the order of the calls. It plays the exercise again, so it can take a moment.
    pub fn patients(&self) -> Vec<Story> {
        self.hindsight().stories
    }

    /// Each patient's story, and each call as it should have gone. It can take a moment.
    pub fn hindsight(&self) -> Hindsight {
        let mut inputs = self.inputs.clone();
        if let Some(programme) = &mut inputs.programme {
            Arc::make_mut(programme).scenario.lasts = None;
        }
        let played = run_out(Unattended::from_here(&self.heading, &inputs, self.centre.clone()));
        let book = self.has_a_persons_work().then(|| run_out(self.worked_by_colleagues()));
        let by_number: BTreeMap<_, _> =
            book.iter().flat_map(|it| it.centre.state.incidents()).map(|it| (it.call_number(), it)).collect();
        let story = |incident: &Incident| {
            let twin = book
                .as_ref()
                .zip(by_number.get(&incident.call_number()))
                .and_then(|(room, it)| room.patient(it));
            played.patient(incident)?.story(twin.as_ref(), self.centre.state.now)
        };
        let own = played.centre.state.incidents().filter(|it| self.centre.state.incident(it.id).is_some());
        let mut stories: Vec<Story> = own.filter_map(story).collect();
        stories.sort_by_key(|it| it.id);
        let model = |own: &Incident| Some((own.id, Incident::clone(by_number.get(&own.call_number())?)));
        Hindsight { stories, models: self.centre.state.incidents().filter_map(model).collect() }
    }
}
