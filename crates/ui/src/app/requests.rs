//! Grants the requests that screens make of the window.

use std::path::PathBuf;
use std::sync::Arc;

use dispatch_engine::scenario::{Scenario, Shelf};
use dispatch_exercise::drills::DrillKind;
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::practice::PracticeKind;
use dispatch_exercise::session::Start;
use dispatch_exercise::simulation::Simulation;

use super::{Console, Screen};
use crate::request::Request;
use crate::screens::browser::{Browser, Purpose};
use crate::screens::class::ClassScreen;
use crate::screens::drills::Drills;
use crate::screens::editor::Editor;
use crate::screens::lessons::LessonsScreen;
use crate::screens::practice::PracticeScreen;
use crate::screens::progress::ProgressScreen;
use crate::screens::region::RegionScreen;
use crate::screens::tables::Tables;
use crate::screens::what_if::WhatIfScreen;

impl Console {
    /// Does what a screen has asked for.
    pub(super) fn grant(&mut self, ctx: &egui::Context, request: Request) {
        match request {
            Request::Start(start) => self.start(ctx, *start, None),
            Request::Browse(shelf, scenario) => self.browse(ctx, Purpose::Play(shelf), move |browser, _| {
                if let Some(scenario) = scenario {
                    browser.turn_to(&scenario, None);
                }
            }),
            Request::BrowseFile(path) => {
                self.browse(ctx, Purpose::Play(Shelf::Course), |browser, ctx| browser.take_file(ctx, path))
            }
            Request::BrowseToHost => self.browse(ctx, Purpose::Host, |_, _| {}),
            Request::Change(change) => self.settings.change(change),
            Request::Open(path) => self.open(ctx, path),
            Request::Host(start, is_a_class) => self.host(ctx, *start, is_a_class),
            Request::ResumeHosting(file) => self.resume_hosting(ctx, file),
            Request::Join => self.offer_to_join(ctx, None),
            Request::Replay(scene) => self.replay(scene),
            Request::TryAgain(at) => self.try_again(ctx, at),
            Request::Marked => {
                if let Screen::Debrief(debrief) = &self.screen {
                    self.trainees.record(debrief.exercise());
                }
            }
            Request::Progress => {
                self.screen = Screen::Progress(ProgressScreen::new(&self.folder, &mut self.trainees))
            }
            Request::Class(folder) => {
                self.screen = Screen::Class(ClassScreen::new(ctx, self.folder.clone(), folder))
            }
            Request::Cohorts => self.show_cohorts(ctx),
            Request::Assignments(start) => self.show_assignments(ctx, start.map(|it| *it)),
            Request::HostSitting(own) => self.host_sitting(ctx, *own),
            Request::MarkSitting => self.mark_sitting(ctx),
            Request::Homework(file) => self.show_homework(ctx, file),
            Request::Sit(assignment, name) => self.sit(ctx, *assignment, name),
            Request::LookBack(path, seat) => self.look_back(ctx, path, seat),
            Request::UseRules(rules) => {
                self.settings.change(|settings| settings.rules = rules.key());
                self.rules = rules;
            }
            Request::UseRegion(name, region) => {
                self.settings.change(|settings| settings.region = name);
                self.region = region;
            }
            Request::Import(path) => {
                self.screen =
                    Screen::Region(Box::new(RegionScreen::new(ctx, self.folder.regions_path(), path)))
            }
            Request::CorrectRegion => {
                // A region from the command line is not the one that the settings name.
                let folder = PathBuf::from(&self.settings.current().region);
                self.grant(ctx, Request::Import(Some(folder).filter(|it| it.ends_with(&self.region.name))));
            }
            Request::WhatIf(library) => {
                let baseline = Simulation::new(Arc::clone(&self.rules), Arc::clone(&self.region));
                self.screen = Screen::WhatIf(Box::new(WhatIfScreen::new(baseline, library)));
            }
            Request::Tables(library, file) => {
                let mut tables = Tables::new(self.folder.clone(), library, Arc::clone(&self.rules));
                if let Some(path) = file {
                    tables.take_file(ctx, path);
                }
                self.screen = Screen::Tables(Box::new(tables));
            }
            Request::Write(copy_of) => self.screen = Screen::Editor(self.editor(ctx, copy_of.map(|it| *it))),
            Request::Edit(path) => {
                let mut editor = self.editor(ctx, None);
                editor.open(ctx, path);
                self.screen = Screen::Editor(editor);
            }
            Request::Drill(kind) => self.drill(ctx, kind),
            Request::Answered(kind, subject, is_right) => {
                self.trainees.record_answer(kind, subject, is_right)
            }
            Request::Drilled(kind, right, asked) => self.trainees.record_round(kind, right, asked),
            Request::Lessons(lesson) => {
                self.show_lessons(ctx, LessonsScreen::new(lesson, self.trainees.history()))
            }
            Request::Learnt(lesson) => self.trainees.record_lesson(lesson),
            Request::Practise(None) => {
                self.screen = Screen::Practice(PracticeScreen::new(self.trainees.history()))
            }
            Request::Practise(Some(kind)) => self.practise(ctx, kind),
            Request::Home => self.leave(ctx),
            Request::Help => self.help.toggle(),
            Request::Explain(rule) => self.help.explain(rule),
            Request::Settings => self.settings.toggle(ctx),
            Request::VoiceSettings => self.settings.open_at_voice(ctx),
        }
    }

    /// The rules and the region in use.
    pub(super) fn inputs(&self) -> ExerciseInputs {
        ExerciseInputs::new(Arc::clone(&self.rules), Arc::clone(&self.region))
    }

    fn drill(&mut self, ctx: &egui::Context, kind: Option<DrillKind>) {
        let (folder, name) = (self.folder.clone(), self.settings.current().trainee.clone());
        let (inputs, seed, window) = (self.inputs(), self.new_seed(), ctx.clone());
        self.wait_for(ctx, "", move || {
            Ok(Screen::Drills(Box::new(Drills::new(&window, inputs, seed, kind, folder.misses(&name)))))
        });
    }

    /// Shows the lessons, once any debrief that led to them has been closed.
    fn show_lessons(&mut self, ctx: &egui::Context, screen: LessonsScreen) {
        let left = self.take_screen();
        self.wait_for(ctx, "", move || left.close().map(|()| Screen::Lessons(screen)));
    }

    fn practise(&mut self, ctx: &egui::Context, kind: PracticeKind) {
        let met = self.trainees.profile().map_or(&self.settings.current().met, |it| &it.met);
        self.start(ctx, Start::of(&kind.scenario(met)), None);
    }

    fn editor(&self, ctx: &egui::Context, copy_of: Option<Scenario>) -> Box<Editor> {
        Box::new(Editor::new(ctx, &self.folder, (Arc::clone(&self.rules), Arc::clone(&self.region)), copy_of))
    }

    /// Goes back one step: to the debrief, to where that was opened from, to the editor, or home.
    fn leave(&mut self, ctx: &egui::Context) {
        self.headset.hush();
        if self.leave_replay() || self.go_back(ctx) {
            return;
        }
        self.leave_desks();
        if let Screen::Tables(tables) = &self.screen {
            // The table in use may have been saved over.
            self.rules = tables.latest_of(&self.rules);
        }
        match self.set_aside.take() {
            // A trial has no journal to close.
            Some(editor) => self.screen = editor,
            None => self.go_home(ctx, None),
        }
    }

    fn browse(
        &mut self,
        ctx: &egui::Context,
        purpose: Purpose,
        then: impl FnOnce(&mut Browser, &egui::Context) + Send + 'static,
    ) {
        let (left, window) = (self.take_screen(), ctx.clone());
        let (folder, usual) = (self.folder.clone(), self.inputs());
        self.wait_for(ctx, "", move || {
            left.close()?;
            let mut browser = Browser::new(purpose, &folder, usual);
            then(&mut browser, &window);
            Ok(Screen::Browser(Box::new(browser)))
        });
    }
}
