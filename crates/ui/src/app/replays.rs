//! Moves from a debrief into its replay, and from there into a second try.

use dispatch_exercise::session::Session;
use dispatch_rules::text::fold;
use dispatch_rules::time::Moment;

use super::{Console, Screen};
use crate::request::Scene;
use crate::screens::exercise::Desks;

impl Console {
    /// Shows the debrief's replay from `scene`, and parks the debrief to come back to.
    pub(super) fn replay(&mut self, scene: Scene) {
        let Screen::Debrief(debrief) = &mut self.screen else { return };
        let Some((replay, landmarks)) = debrief.lend_replay() else { return };
        self.headset.hush();
        let desks = Screen::Desks(Box::new(Desks::replaying(replay, landmarks, scene)));
        if let Screen::Debrief(debrief) = std::mem::replace(&mut self.screen, desks) {
            self.parked = Some(debrief);
        }
    }

    /// Returns from a replay to its debrief. It returns `false` if no replay was showing.
    pub(super) fn leave_replay(&mut self) -> bool {
        let Some(mut debrief) = self.parked.take() else { return false };
        self.headset.hush();
        if let Screen::Desks(desks) = self.take_screen()
            && let (Session::Replay(replay), _) = desks.into_exercise()
        {
            debrief.take_back(*replay);
        }
        self.screen = Screen::Debrief(debrief);
        true
    }

    /// Starts a second try, in a journal of its own, that branches from the first at `at`.
    pub(super) fn try_again(&mut self, ctx: &egui::Context, at: Moment) {
        self.leave_replay();
        self.headset.hush();
        let Screen::Debrief(debrief) = self.take_screen() else { return };
        let folder = self.set_aside.is_none().then(|| self.folder.clone());
        self.wait_for(ctx, "Going back", move || {
            if let Some(why) = debrief.exercise().lacks_its_map() {
                return Err(format!("{why}."));
            }
            let name = format!("{}-again", fold(&debrief.exercise().heading.scenario));
            let path = folder.map(|it| it.new_journal_path(&name));
            let (first, outcome) = (debrief.exercise(), debrief.exercise().debrief().outcome());
            let mut branch = first.branch(at, outcome);
            let unsaved = path.and_then(|path| branch.save_at(&path).err());
            Ok(Screen::Desks(Box::new(Desks::resumed(branch, None, unsaved))))
        });
    }
}
