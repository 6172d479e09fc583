//! Hosting and joining, from the window.

use std::path::PathBuf;

use super::{Console, Request, Screen};
use crate::exercise::{Exercise, Start};
use crate::net::{Guest, Host, Link, Plan};
use crate::ui::desks::Desks;
use crate::ui::online::class::Sitting;
use crate::ui::online::join::Join;
use crate::ui::online::{Hosted, Online};

/// The trainer takes a seat like anyone else.
fn screen_of(host: Host, window: egui::Context) -> Result<Screen, String> {
    if host.hosting.class.is_some() {
        return Ok(Screen::Sitting(Box::new(Sitting::new(Hosted::new(host)))));
    }
    let (guest, exercise) = Guest::join(host.trainers_invitation(), move || window.request_repaint())?;
    Ok(Screen::Desks(Box::new(Desks::online(exercise, Online { guest, hosted: Some(Hosted::new(host)) }))))
}

impl Console {
    pub(super) fn host(&mut self, ctx: &egui::Context, start: Start, is_a_class: bool) {
        let ((usual, _), seed, bind, window) =
            (self.usual_setting(), self.new_seed(), self.bind, ctx.clone());
        let start = Start { scheme: self.settings.current().scheme, ..start };
        let journal = self.folder.new_journal_path(&start.scenario.name);
        self.wait_for(ctx, "Opening the room", move || {
            let (heading, setting) =
                (start.heading(seed, chrono::Utc::now()), start.setting(usual, Vec::new()));
            screen_of(
                Host::start(Plan {
                    start,
                    heading,
                    setting,
                    journal,
                    bind,
                    is_a_class,
                    starts_itself: false,
                })?,
                window,
            )
        });
    }

    pub(super) fn resume_hosting(&mut self, ctx: &egui::Context, file: PathBuf) {
        let window = ctx.clone();
        self.wait_for(ctx, "Opening the room again", move || screen_of(Host::resume(&file, false)?, window));
    }

    pub(super) fn offer_to_join(&mut self, ctx: &egui::Context, problem: Option<String>) {
        self.screen = Screen::Join(Box::new(Join::new(
            ctx,
            self.bind,
            self.settings.current().trainee.clone(),
            problem,
        )));
    }

    pub(super) fn take_seat(&mut self, (guest, exercise): (Guest, Exercise)) {
        self.screen = Screen::Desks(Box::new(Desks::online(exercise, Online { guest, hosted: None })));
    }

    /// Moves on when the host has finished, or has turned this seat away.
    pub(super) fn follow_the_host(&mut self, ctx: &egui::Context) {
        let (guest, host, title) = match &self.screen {
            Screen::Desks(desks) => {
                let Some(online) = desks.connection() else { return };
                (
                    Some(&online.guest),
                    online.hosted.as_ref().map(|it| &it.host),
                    &desks.exercise().heading.title,
                )
            }
            Screen::Sitting(it) => (None, Some(&it.hosted.host), &it.hosted.host.hosting.title),
            _ => return,
        };
        let next = match (host, guest.map(|it| (&it.link, &it.outcome))) {
            (Some(host), _) if host.is_finished() && host.hosting.class.is_some() => {
                Request::Class(Some(host.results().into()))
            }
            (Some(host), _) if host.is_finished() => Request::Open(host.results().into()),
            (None, Some((_, Some(outcome)))) => {
                self.screen = Screen::OwnResult(title.clone(), outcome.clone());
                return self.audio.hush();
            }
            (None, Some((Link::Over(why), _))) => {
                self.audio.hush();
                return self.offer_to_join(ctx, Some(why.clone()));
            }
            _ => return,
        };
        self.audio.hush();
        // Closing a host waits for its journals, and for the colleagues to work the same calls.
        let hosting = self.take_screen();
        self.wait_for(ctx, "Collecting the results", move || {
            drop(hosting);
            Ok(Screen::Next(Box::new(next)))
        });
    }
}
