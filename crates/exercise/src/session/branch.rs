//! Trying an exercise again from any moment.

use dispatch_engine::room::state::{Mode, Note, Record, RunSummary};
use dispatch_engine::room::{Command, Person, Role};
use dispatch_rules::time::Moment;

use super::Live;

impl Live {
    /// A new, unsaved exercise with all that happened before `at`, paused there. `first_try` is this one's ending.
    pub fn branch(&self, at: Moment, first_try: RunSummary) -> Self {
        let mut heading = self.heading.clone();
        heading.title = format!("{}, again", heading.title.trim_end_matches(", again"));
        (heading.begun, heading.sitting, heading.copy_for) = (Some(chrono::Utc::now()), None, None);
        let mut branch = Self::new(heading, &self.inputs);
        let is_earlier = |it: &&Record| (it.at < at || it.at == Moment::START) && !it.ends_the_exercise();
        let earlier = self.log.iter().take_while(is_earlier);
        earlier.clone().for_each(|record| branch.apply(record));
        branch.exercise.centre.state.now = at;
        branch.plan_from_here(earlier.last());

        branch.note(Note::Branched(first_try));
        branch.arrange(&Command::Mode(Mode::Practice));
        branch.arrange(&Command::Pause(true));
        for (seat, person) in branch.centre.state.people.clone() {
            if seat != branch.seat && person.is_present {
                branch.arrange(&Command::Seat(seat, Person { is_present: false, ..person }));
            }
        }
        if [Role::CallTaker, Role::Dispatcher].iter().all(|it| branch.centre.state.is_automatic(*it)) {
            branch.arrange(&Command::Automatic(Role::Dispatcher, false));
        }
        branch
    }
}
