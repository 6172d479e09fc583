//! Starts, opens and closes exercises, each away from the drawing thread.

use std::path::PathBuf;

use chrono::Utc;
use dispatch_engine::rng::Seed;
use dispatch_engine::room::state::Record;
use dispatch_exercise::files::hosting::Hosting;
use dispatch_exercise::files::in_full;
use dispatch_exercise::files::journal::{Heading, Journal};
use dispatch_exercise::net::fresh_seed;
use dispatch_exercise::session::{Live, Session, Start};

use super::assessing::{debrief_of_sitting, hand_in};
use super::{Console, Screen};
use crate::request::Request;
use crate::screens::debrief::DebriefScreen;
use crate::screens::exercise::Desks;

impl Console {
    /// The seed for the next exercise: the one given at launch, or else a fresh one.
    pub(super) fn new_seed(&self) -> Seed {
        self.seed.unwrap_or_else(fresh_seed)
    }

    /// Starts an exercise. It is journalled unless it is a trial from the editor.
    pub(super) fn start(&mut self, ctx: &egui::Context, start: Start, warning: Option<String>) {
        let settings = self.settings.current().clone();
        let start = Start { trainee: settings.trainee, scheme: settings.scheme, ..start };
        let mut left = Some(self.take_screen());
        if let Some(editor) = left.take_if(|it| matches!(it, Screen::Editor(_))) {
            self.set_aside = Some(editor);
        }
        let (folder, usual, is_saved) = (self.folder.clone(), self.inputs(), self.set_aside.is_none());
        let (seed, now) = (self.new_seed(), Utc::now());
        self.wait_for(ctx, "Getting the room ready", move || {
            let unclosed = left.and_then(|it| it.close().err());
            let (usual, problem) = folder.usual_inputs(usual.rules, usual.region);
            let warning = problem.or(warning).or(unclosed);
            let path = is_saved.then(|| folder.new_journal_path(&start.scenario.name));
            let met = folder.profile(&start.trainee).ok().flatten().map_or(settings.met, |it| it.met);
            let (heading, inputs) = (start.heading(seed, now, &usual.region), start.inputs(usual, met));
            let journalled = path.map(|path| Live::journalled(heading.clone(), &inputs, &path)).transpose();
            let unsaved = journalled.as_ref().err().cloned();
            let mut exercise = journalled.ok().flatten().unwrap_or_else(|| Live::new(heading, &inputs));
            exercise.open(&start);
            Ok(Screen::Desks(Box::new(Desks::new(exercise, warning, unsaved))))
        });
    }

    /// Opens a journal: its debrief if it is finished, and otherwise its desks or its hosting.
    pub(super) fn open(&mut self, ctx: &egui::Context, path: PathBuf) {
        let folder = self.folder.clone();
        self.wait_for(ctx, "Opening", move || {
            let is_finished = |journal: &Journal| journal.records.iter().any(Record::ends_the_exercise);
            if let Some(file) = Hosting::find(&path)
                && !Journal::read(&path).is_ok_and(|it| is_finished(&it))
            {
                return Ok(Screen::Next(Box::new(Request::ResumeHosting(file))));
            }
            if let Some(sitting) = Heading::read(&path).and_then(|it| it.sitting) {
                let journal = Journal::read(&path).map_err(|error| error.to_string())?;
                // A trainer who opens homework that was handed in unfinished is not there to carry it on.
                let is_handed_in = || {
                    !in_full(&path).starts_with(in_full(&folder.exercises_path()))
                        && folder.assignments().0.iter().any(|it| it.assignment.id == sitting.assignment)
                };
                if sitting.is_hosted || is_finished(&journal) || is_handed_in() {
                    let debrief =
                        debrief_of_sitting(&journal, &path, &folder).map_err(|error| error.to_string())?;
                    return Ok(Screen::Debrief(Box::new(debrief)));
                }
            }
            let opened = match Live::take_up(&path) {
                Ok((exercise, _))
                    if exercise.centre().state.finished && exercise.heading.sitting.is_some() =>
                {
                    return Ok(hand_in(exercise, folder));
                }
                Ok((exercise, loss)) if exercise.centre().state.finished => {
                    Ok(DebriefScreen::new(exercise, loss))
                }
                Ok((exercise, loss)) => {
                    return Ok(Screen::Desks(Box::new(Desks::resumed(exercise, loss, None))));
                }
                // A finished exercise can be looked at on a disk that cannot be written.
                Err(why) => Journal::read(&path).and_then(|journal| {
                    if is_finished(&journal) { DebriefScreen::read_only(&journal, &path) } else { Err(why) }
                }),
            };
            Ok(Screen::Debrief(Box::new(opened.map_err(|error| error.to_string())?)))
        });
    }

    /// Moves from the desks to the debrief once an exercise on this machine has finished.
    pub(super) fn debrief_if_finished(&mut self, ctx: &egui::Context) {
        if !self.exercise().and_then(Session::live).is_some_and(|it| it.centre().state.finished) {
            return;
        }
        let is_a_sitting = self.exercise().is_some_and(|it| it.heading.sitting.is_some());
        // Homework has no debrief in which to name another folder, so it waits at the desks for one.
        if is_a_sitting && matches!(&self.screen, Screen::Desks(desks) if desks.is_unsaved()) {
            return;
        }
        self.leave_desks();
        let (Screen::Desks(desks), folder) = (self.take_screen(), self.folder.clone()) else { return };
        self.wait_for(ctx, if is_a_sitting { "Saving" } else { "Marking" }, move || {
            let (Session::Live(mut live), unsaved) = desks.into_exercise() else {
                return Err("Only an exercise on this machine has a debrief.".into());
            };
            if is_a_sitting {
                return Ok(hand_in(*live, folder));
            }
            if live.writer().is_some() {
                live.record_baseline();
            }
            let mut debrief = DebriefScreen::new(*live, None);
            debrief.rescue.unsaved = unsaved;
            Ok(Screen::Debrief(Box::new(debrief)))
        });
    }

    /// Stops the sound, and records which callers the trainee met so that later exercises can avoid them.
    pub(super) fn leave_desks(&mut self) {
        self.headset.hush();
        let met = self.exercise().and_then(Session::live).map(Live::callers_met).unwrap_or_default();
        let name = self.exercise().and_then(|it| Some(it.centre().state.people.get(&it.seat)?.name.clone()));
        if !met.is_empty()
            && self.set_aside.is_none()
            && !name.is_some_and(|it| self.trainees.meet(it, met.clone()))
        {
            self.settings.change(|settings| settings.meet(met));
        }
    }
}
