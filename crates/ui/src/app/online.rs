//! Hosting and joining, from the window.

use std::path::PathBuf;
use std::sync::Arc;

use chrono::Utc;
use dispatch_engine::room::state::Mode;
use dispatch_exercise::assessment::improvise;
use dispatch_exercise::files::assignments::OwnAssignment;
use dispatch_exercise::files::in_full;
use dispatch_exercise::net::{Client, Host, Link, Plan, USUAL_BIND};
use dispatch_exercise::session::{Replica, Start};
use dispatch_rules::text::fold;

use super::{Console, Screen};
use crate::request::Request;
use crate::screens::debrief::DebriefScreen;
use crate::screens::exercise::Desks;
use crate::screens::online::class::Sitting;
use crate::screens::online::join::Join;
use crate::screens::online::{Hosted, Online};

/// The host's screen: the list of a class, or else the desks, where the trainer takes a seat like anyone
/// else.
fn screen_of(host: Host, warning: Option<String>, window: egui::Context) -> Result<Screen, String> {
    if host.hosting.class.is_some() {
        return Ok(Screen::Sitting(Box::new(Sitting::new(Hosted::new(host), warning))));
    }
    let (client, exercise) = Client::join(host.trainers_invitation(), move || window.request_repaint())?;
    let online = Online { client, hosted: Some(Hosted::new(host)) };
    Ok(Screen::Desks(Box::new(Desks::online(exercise, online, warning))))
}

impl Console {
    /// Starts hosting an exercise, in one shared room or in a room for each member of a class.
    pub(super) fn host(&mut self, ctx: &egui::Context, start: Start, is_a_class: bool) {
        let (folder, seed, bind, window) = (self.folder.clone(), self.new_seed(), self.bind, ctx.clone());
        let (rules, region) = (Arc::clone(&self.rules), Arc::clone(&self.region));
        let start = Start { scheme: self.settings.current().scheme, ..start };
        self.wait_for(ctx, "Opening the room", move || {
            let (usual, warning) = folder.usual_inputs(rules, region);
            if is_a_class && start.mode == Mode::Assessment {
                let plan = Plan::sitting(
                    improvise(&folder, &start, usual, seed)?,
                    bind.unwrap_or(USUAL_BIND),
                    false,
                );
                return screen_of(Host::start(plan)?, warning, window);
            }
            let plan = Plan {
                heading: start.heading(seed, Utc::now(), &usual.region),
                inputs: start.inputs(usual, Vec::new()),
                journal: folder.new_journal_path(&start.scenario.name),
                start,
                bind: bind.unwrap_or(USUAL_BIND),
                is_a_class,
                starts_itself: false,
                assignment: None,
            };
            screen_of(Host::start(plan)?, warning, window)
        });
    }

    /// Starts hosting a sitting of an assignment.
    pub(super) fn host_sitting(&mut self, ctx: &egui::Context, own: OwnAssignment) {
        let (bind, window) = (self.bind.unwrap_or(USUAL_BIND), ctx.clone());
        self.wait_for(ctx, "Opening the room", move || {
            screen_of(Host::start(Plan::sitting(own, bind, false))?, None, window)
        });
    }

    /// Closes a class's host, and shows its results: beside the earlier sittings, if it is among the records.
    pub(super) fn mark_sitting(&mut self, ctx: &egui::Context) {
        let Screen::Sitting(sitting) = &self.screen else { return };
        let (results, records) = (sitting.hosted.host.results(), self.folder.records_path());
        let folder = if results.starts_with(in_full(&records)) { records } else { results };
        self.close_host(ctx, Request::Class(Some(folder)));
    }

    /// Hosts an interrupted exercise again from its hosting file.
    pub(super) fn resume_hosting(&mut self, ctx: &egui::Context, file: PathBuf) {
        let (bind, window) = (self.bind, ctx.clone());
        self.wait_for(ctx, "Opening the room again", move || {
            let host = Host::resume(&file, bind, false)?;
            let warning = (!host.losses.is_empty()).then(|| host.losses.join(" "));
            screen_of(host, warning, window)
        });
    }

    /// Shows the form for joining, with `problem` if the last connection ended badly.
    pub(super) fn offer_to_join(&mut self, ctx: &egui::Context, problem: Option<String>) {
        self.screen = Screen::Join(Box::new(Join::new(
            ctx,
            self.bind.unwrap_or(USUAL_BIND),
            self.folder.clone(),
            self.settings.current().trainee.clone(),
            problem,
        )));
    }

    /// Shows the desks of an exercise that has just been joined.
    pub(super) fn take_seat(&mut self, (client, exercise): (Client, Replica)) {
        self.screen = Screen::Desks(Box::new(Desks::online(exercise, Online { client, hosted: None }, None)));
    }

    /// Moves on when the host has finished, or has turned this seat away. A host that is not being saved
    /// holds the only copy, so it stays until the trainer has named another folder or left.
    pub(super) fn follow_the_host(&mut self, ctx: &egui::Context) {
        let online = match &self.screen {
            Screen::Sitting(it) if it.hosted.host.is_finished_and_saved() => return self.mark_sitting(ctx),
            Screen::Desks(desks) if let Some(online) = desks.connection() => online,
            _ => return,
        };
        match (&online.hosted, &online.client.link) {
            (Some(hosted), _) if hosted.host.is_finished_and_saved() => {
                self.close_host(ctx, Request::Open(hosted.host.results()))
            }
            (None, _) if online.client.debrief.is_some() => self.open_the_copy(ctx),
            (None, Link::Over(why)) => {
                self.headset.hush();
                self.offer_to_join(ctx, Some(why.clone()));
            }
            _ => {}
        }
    }

    /// Closes the host, which waits for its journals and for the colleagues to work the same calls.
    fn close_host(&mut self, ctx: &egui::Context, next: Request) {
        self.headset.hush();
        let hosting = self.take_screen();
        self.wait_for(ctx, "Collecting the results", move || {
            drop(hosting);
            Ok(Screen::Next(Box::new(next)))
        });
    }

    /// Shows the debrief that the host has sent, and keeps it among this console's exercises.
    fn open_the_copy(&mut self, ctx: &egui::Context) {
        self.headset.hush();
        let (Screen::Desks(desks), folder) = (self.take_screen(), self.folder.clone()) else { return };
        self.wait_for(ctx, "Opening your debrief", move || {
            let mut exercise = desks.into_copy().ok_or("The debrief that the host sent makes no sense.")?;
            let name: String = fold(&exercise.heading.scenario).chars().take(40).collect();
            let unsaved = exercise.save_at(&folder.new_journal_path(&name)).err();
            let mut debrief = DebriefScreen::new(exercise, None);
            debrief.rescue.unsaved = unsaved;
            Ok(Screen::Debrief(Box::new(debrief)))
        });
    }
}
