//! The whole window: which screen is showing, and what lies over it.

mod looking_back;
mod online;

use std::path::PathBuf;
use std::sync::Arc;

use chrono::Utc;
use egui::Ui;

pub(super) use self::looking_back::Origin;
use super::audio::Audio;
use super::browser::Browser;
use super::class::ClassScreen;
use super::debrief::{DebriefScreen, Scene};
use super::desks::Desks;
use super::drills::Drills;
use super::editor::{self, Editor};
use super::help::Help;
use super::home::Home;
use super::keys::{Pacer, take_verbs};
use super::progress::{ProgressScreen, Trainees};
use super::settings::SettingsWindow;
use super::tables::Tables;
use super::task::Task;
use super::what_if::WhatIfScreen;
use super::{theme, widgets};
use crate::exercise::drills::DrillKind;
use crate::exercise::simulation::Simulation;
use crate::exercise::{Exercise, Start};
use crate::language::Verb;
use crate::region::Region;
use crate::rules::reference::Rule;
use crate::rules::rule_set::RuleSet;
use crate::rules::time::Moment;
use crate::scenario::{Scenario, Shelf};
use crate::store::Settings;
use crate::store::journal::{Journal, Setting};
use crate::store::{DataFolder, regions};
use crate::world::Seed;

pub struct Launch {
    pub folder: DataFolder,
    pub scenario: Option<Scenario>,
    pub seed: Option<Seed>,
    /// In place of the one that the settings name.
    pub rules: Option<Arc<RuleSet>>,
    pub region: Option<Arc<Region>>,
    /// Whatever the settings say.
    pub silent: bool,
    /// Where it hosts. On loopback it also looks for hosts nowhere else.
    pub bind: std::net::SocketAddr,
    pub invitation: Option<crate::net::Invitation>,
}

/// What a screen asks of the window.
#[derive(Debug)]
pub(super) enum Request {
    Start(Box<Start>),
    Browse(Shelf, Option<Box<Scenario>>),
    BrowseFile(PathBuf),
    Change(fn(&mut Settings)),
    Open(PathBuf),
    /// With `true`, for a class in which everyone has a room of their own.
    Host(Box<Start>, bool),
    ResumeHosting(PathBuf),
    Join,
    /// A class's results, with the folder of their journals if that is known.
    Class(Option<PathBuf>),
    Replay(Scene),
    TryAgain(Moment),
    /// The debrief on show has been marked, or marked again.
    Marked,
    UseRules(Arc<RuleSet>),
    /// With the name or path that the settings keep.
    UseRegion(String, Arc<Region>),
    WhatIf(Vec<Arc<RuleSet>>),
    /// With the tables to choose from, and a file to import.
    Tables(Vec<Arc<RuleSet>>, Option<PathBuf>),
    /// The editor, with a copy of this scenario or with a new one.
    Write(Option<Box<Scenario>>),
    /// With no kind, the choice of them.
    Drill(Option<DrillKind>),
    /// A round has ended, with so many right of so many asked.
    Drilled(DrillKind, usize, usize),
    Progress,
    /// A journal's debrief, from a history or a class's table, and whose marks to show.
    LookBack(PathBuf, Option<crate::centre::Seat>),
    Home,
    Help,
    Explain(Rule),
    Settings,
}

enum Screen {
    Home(Box<Home>),
    Desks(Box<Desks>),
    Browser(Box<Browser>),
    Debrief(Box<DebriefScreen>),
    Editor(Box<Editor>),
    /// For the screen that another thread is getting ready.
    Waiting(&'static str, Task<Result<Screen, String>>),
    Drills(Box<Drills>),
    Join(Box<super::online::join::Join>),
    Sitting(Box<super::online::class::Sitting>),
    /// With the exercise's title.
    OwnResult(String, crate::centre::Outcome),
    /// What to do once the work that was waited for is done.
    Next(Box<Request>),
    Progress(Box<ProgressScreen>),
    Class(Box<ClassScreen>),
    Tables(Box<Tables>),
    WhatIf(Box<WhatIfScreen>),
}

pub struct Console {
    folder: DataFolder,
    bind: std::net::SocketAddr,
    seed: Option<Seed>,
    rules: Arc<RuleSet>,
    region: Arc<Region>,
    screen: Screen,
    /// The debrief to go back to from its replay.
    parked: Option<Box<DebriefScreen>>,
    /// The editor, while its scenario is being tried. Whatever is played then is a trial, and is not saved.
    set_aside: Option<Screen>,
    help: Help,
    settings: SettingsWindow,
    trainees: Trainees,
    pacer: Pacer,
    audio: Audio,
}

impl Console {
    pub fn new(ctx: &egui::Context, launch: Launch) -> Self {
        theme::install(ctx);
        let Launch { folder, scenario, seed, rules, region, silent, bind, invitation } = launch;
        let (settings, problem) = SettingsWindow::load(ctx, &folder);
        let rules = rules.map_or_else(|| folder.rule_set(&settings.current().rules), Ok);
        let problem = problem.or(rules.as_ref().err().cloned());
        let rules = rules.unwrap_or_else(|_| RuleSet::phecc_v5());
        let region =
            region.map_or_else(|| regions::load(&settings.current().region).map(|(region, _)| region), Ok);
        let problem = problem.or(region.as_ref().err().cloned());
        let region = region.unwrap_or_else(|_| Region::ireland());
        let problems = folder.take_crash_notice().into_iter().chain(problem.map(|it| it.to_string()));
        let problem = problems.reduce(|crash, other| format!("{crash} {other}"));
        let screen = Screen::Home(Home::new(ctx, &folder, problem.clone()));
        let mut console = Self {
            trainees: Trainees::new(ctx, &folder, &settings.current().trainee),
            folder,
            seed,
            rules,
            region,
            screen,
            set_aside: None,
            help: Help::default(),
            settings,
            pacer: Pacer::default(),
            audio: Audio::new(silent),
            parked: None,
            bind,
        };
        match scenario {
            Some(it) if it.warning.is_some() => {
                console.grant(ctx, Request::Browse(it.shelf, Some(Box::new(it))))
            }
            Some(it) => console.start(ctx, Start::of(&it), problem),
            None => {}
        }
        if let Some(invitation) = invitation {
            console.screen =
                Screen::Join(Box::new(super::online::join::Join::invited(ctx, bind, invitation)));
        }
        console
    }

    /// The exercise that is running, if one is.
    pub fn exercise(&self) -> Option<&Exercise> {
        match &self.screen {
            Screen::Desks(desks) => Some(desks.exercise()),
            _ => None,
        }
    }

    /// With why the trainer's arrest wording is not in it, if it is not.
    fn usual_setting(&self) -> (Setting, Option<String>) {
        let wording =
            self.folder.wording().map_err(|error| format!("Your arrest wording is not in use. {error}"));
        let problem = wording.as_ref().err().cloned();
        let wording = wording.ok().flatten().map(|(vocabulary, _)| vocabulary);
        (Setting { wording, ..Setting::new(Arc::clone(&self.rules), Arc::clone(&self.region)) }, problem)
    }

    fn new_seed(&self) -> Seed {
        self.seed.unwrap_or_else(crate::net::fresh_seed)
    }

    fn start(&mut self, ctx: &egui::Context, start: Start, warning: Option<String>) {
        let ((usual, problem), seed, now) = (self.usual_setting(), self.new_seed(), Utc::now());
        let warning = problem.or(warning);
        let settings = self.settings.current().clone();
        let start = Start { trainee: settings.trainee, scheme: settings.scheme, ..start };
        if let Screen::Editor(_) = self.screen {
            self.set_aside = Some(self.take_screen());
        }
        let path = self.set_aside.is_none().then(|| self.folder.new_journal_path(&start.scenario.name));
        let folder = self.folder.clone();
        self.wait_for(ctx, "Getting the room ready", move || {
            let met = folder.profile(&start.trainee).ok().flatten().map_or(settings.met, |it| it.met);
            let (heading, setting) = (start.heading(seed, now), start.setting(usual, met));
            let journalled =
                path.map(|path| Exercise::journalled(heading.clone(), &setting, &path)).transpose();
            let unsaved = journalled.as_ref().err().cloned();
            let mut exercise = journalled.ok().flatten().unwrap_or_else(|| Exercise::new(heading, &setting));
            exercise.open(&start);
            Ok(Screen::Desks(Box::new(Desks::new(exercise, warning, unsaved))))
        });
    }

    /// Gives the screen that was showing.
    fn wait_for(
        &mut self,
        ctx: &egui::Context,
        doing: &'static str,
        work: impl FnOnce() -> Result<Screen, String> + Send + 'static,
    ) -> Screen {
        std::mem::replace(&mut self.screen, Screen::Waiting(doing, Task::start(ctx, work)))
    }

    pub fn is_waiting(&self) -> bool {
        matches!(self.screen, Screen::Waiting(..))
    }

    fn take_screen(&mut self) -> Screen {
        std::mem::replace(&mut self.screen, Screen::Waiting("", Task::default()))
    }

    fn show_if_ready(&mut self, ctx: &egui::Context) {
        let Screen::Waiting(_, task) = &mut self.screen else { return };
        let ready =
            task.finished().or_else(|| (!task.is_running()).then(|| Err("That could not be opened.".into())));
        if let Some(ready) = ready {
            self.screen =
                ready.unwrap_or_else(|problem| Screen::Home(Home::new(ctx, &self.folder, Some(problem))));
            let next = match self.take_screen() {
                Screen::Next(request) => *request,
                screen => {
                    self.screen = screen;
                    Request::Marked
                }
            };
            self.grant(ctx, next);
        }
    }

    fn debrief_if_finished(&mut self, ctx: &egui::Context) {
        if !self
            .exercise()
            .is_some_and(|it| it.centre().state.finished && it.replay_ends().is_none() && !it.is_a_mirror())
        {
            return;
        }
        self.leave_desks();
        let Screen::Desks(desks) = self.take_screen() else { return };
        self.wait_for(ctx, "Marking", move || {
            let (exercise, unsaved) = desks.into_exercise();
            let mut debrief = DebriefScreen::new(exercise, None);
            debrief.rescue.unsaved = unsaved;
            Ok(Screen::Debrief(Box::new(debrief)))
        });
    }

    fn replay(&mut self, scene: Scene) {
        let Screen::Debrief(debrief) = &mut self.screen else { return };
        let Some((replay, landmarks)) = debrief.lend_replay() else { return };
        let desks = Screen::Desks(Box::new(Desks::replaying(replay, landmarks, scene)));
        if let Screen::Debrief(debrief) = std::mem::replace(&mut self.screen, desks) {
            self.parked = Some(debrief);
        }
    }

    /// Says whether a replay was showing.
    fn leave_replay(&mut self) -> bool {
        let Some(mut debrief) = self.parked.take() else { return false };
        self.audio.hush();
        if let Screen::Desks(desks) = self.take_screen() {
            debrief.take_back(desks.into_exercise().0);
        }
        self.screen = Screen::Debrief(debrief);
        true
    }

    fn try_again(&mut self, ctx: &egui::Context, at: Moment) {
        self.leave_replay();
        let Screen::Debrief(debrief) = self.take_screen() else { return };
        let path = self.folder.new_journal_path(&format!(
            "{}-again",
            crate::rules::text::fold(&debrief.exercise().heading.scenario)
        ));
        let path = self.set_aside.is_none().then_some(path);
        self.wait_for(ctx, "Going back", move || {
            let (first, outcome) = (debrief.exercise(), debrief.exercise().debrief().outcome());
            let saved = first.branch(at, outcome.clone(), path.as_deref());
            let unsaved = saved.as_ref().err().cloned();
            let branch =
                saved.or_else(|_| first.branch(at, outcome, None)).map_err(|error| error.to_string())?;
            Ok(Screen::Desks(Box::new(Desks::resumed(branch, None, unsaved))))
        });
    }

    fn browser(&self, shelf: Shelf) -> Browser {
        Browser::new(shelf, &self.folder, Arc::clone(&self.rules), Arc::clone(&self.region))
    }

    fn open(&mut self, ctx: &egui::Context, path: PathBuf) {
        self.wait_for(ctx, "Opening", move || {
            // A finished exercise can be looked at on a disk that cannot be written.
            let read_only = |why: crate::store::FileError| {
                let journal = Journal::read(&path)?;
                let exercise = Some(Exercise::replay(&journal, &path)?)
                    .filter(|it| it.centre().state.finished)
                    .ok_or(why.clone())?;
                Ok::<_, crate::store::FileError>((
                    exercise,
                    journal.loss.or(Some(format!("Comments will not be saved. {why}"))),
                ))
            };
            Ok(match Exercise::resume(&path).or_else(read_only).map_err(|error| error.to_string())? {
                (exercise, loss) if exercise.centre().state.finished => {
                    Screen::Debrief(Box::new(DebriefScreen::new(exercise, loss)))
                }
                (exercise, loss) => Screen::Desks(Box::new(Desks::resumed(exercise, loss, None))),
            })
        });
    }

    fn leave_desks(&mut self) {
        self.audio.hush();
        let met =
            self.exercise().filter(|it| !it.is_a_mirror()).map(Exercise::callers_met).unwrap_or_default();
        let name = self.exercise().and_then(|it| Some(it.centre().state.people.get(&it.seat)?.name.clone()));
        if !met.is_empty()
            && self.set_aside.is_none()
            && !name.is_some_and(|it| self.trainees.meet(it, met.clone()))
        {
            self.settings.change(&self.folder, |settings| settings.meet(met));
        }
    }

    /// Waits for the journal to be whole, and says so if it is not.
    fn close_exercise(&mut self) -> Option<String> {
        self.leave_replay();
        self.leave_desks();
        match &mut self.screen {
            Screen::Desks(desks) => {
                desks.close().err().map(|error| format!("The exercise was not all saved. {error}"))
            }
            Screen::Debrief(debrief) => debrief.close(),
            _ => None,
        }
    }

    fn grant(&mut self, ctx: &egui::Context, request: Request) {
        match request {
            Request::Start(start) => self.start(ctx, *start, None),
            Request::Browse(shelf, scenario) => {
                let browser = scenario.iter().fold(self.browser(shelf), |browser, it| browser.at(it));
                self.screen = Screen::Browser(Box::new(browser));
            }
            Request::BrowseFile(path) => {
                let mut browser = self.browser(Shelf::Course);
                browser.take_file(path);
                self.screen = Screen::Browser(Box::new(browser));
            }
            Request::Change(change) => self.settings.change(&self.folder, change),
            Request::Open(path) if crate::store::hosting::Hosting::path_beside(&path).exists() => {
                self.resume_hosting(ctx, path)
            }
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
            Request::Class(folder) => self.screen = Screen::Class(ClassScreen::new(ctx, folder)),
            Request::LookBack(path, seat) => self.look_back(ctx, path, seat),
            Request::Home if self.leave_replay() || self.go_back() => {}
            Request::UseRules(rules) => {
                self.settings.change(&self.folder, |settings| settings.rules = rules.key());
                self.rules = rules;
            }
            Request::UseRegion(name, region) => {
                self.settings.change(&self.folder, |settings| settings.region = name);
                self.region = region;
            }
            Request::WhatIf(library) => {
                let baseline = Simulation::new(Arc::clone(&self.rules), Arc::clone(&self.region));
                self.screen = Screen::WhatIf(Box::new(WhatIfScreen::new(baseline, library)));
            }
            Request::Tables(library, file) => {
                let mut tables = Tables::new(self.folder.clone(), library, Arc::clone(&self.rules));
                file.into_iter().for_each(|path| tables.take_file(ctx, path));
                self.screen = Screen::Tables(Box::new(tables));
            }
            Request::Write(copy_of) => {
                let usual = (Arc::clone(&self.rules), Arc::clone(&self.region));
                self.screen =
                    Screen::Editor(Box::new(Editor::new(ctx, &self.folder, usual, copy_of.map(|it| *it))));
            }
            Request::Drill(kind) => {
                let seed = self.new_seed();
                let setting = Setting::new(Arc::clone(&self.rules), Arc::clone(&self.region));
                self.screen = match self.close_exercise() {
                    None => Screen::Drills(Box::new(Drills::new(ctx, setting, seed, kind))),
                    problem => Screen::Home(Home::new(ctx, &self.folder, problem)),
                };
            }
            Request::Drilled(kind, right, asked) => self.trainees.record_round(kind, right, asked),
            Request::Home => {
                let problem = self.close_exercise();
                if let Screen::Tables(_) = self.screen {
                    // The table in use may have been saved over.
                    self.rules =
                        self.folder.rule_set(&self.rules.key()).unwrap_or_else(|_| Arc::clone(&self.rules));
                }
                let home = || Screen::Home(Home::new(ctx, &self.folder, problem));
                self.screen = self.set_aside.take().unwrap_or_else(home);
            }
            Request::Help => self.help.toggle(),
            Request::Explain(rule) => self.help.explain(rule),
            Request::Settings => self.settings.toggle(),
        }
    }
}

impl eframe::App for Console {
    fn raw_input_hook(&mut self, ctx: &egui::Context, input: &mut egui::RawInput) {
        self.pacer.pace(ctx, &mut input.events, self.is_waiting());
    }

    // This runs while the window is hidden too, so the clock does not stop.
    fn logic(&mut self, ctx: &egui::Context, _frame: &mut eframe::Frame) {
        self.show_if_ready(ctx);
        while let Some(name) = self.trainees.catch_up(&self.settings.current().trainee) {
            self.settings.change(&self.folder, |settings| settings.trainee = name);
        }
        if let Screen::Desks(desks) = &mut self.screen {
            desks.tick(ctx);
            desks.sound_on(&mut self.audio, self.settings.current());
        }
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let at_desks = self.exercise().is_some();
        let anywhere =
            |verb| at_desks || matches!(verb, Verb::Help | Verb::Settings | Verb::Answer | Verb::Home);
        let (mut verbs, mut requests) = (take_verbs(ui, anywhere), Vec::new());
        requests.extend(verbs.extract_if(.., |verb| matches!(verb, Verb::Help | Verb::Settings)).map(
            |verb| match verb {
                Verb::Help => Request::Help,
                _ => Request::Settings,
            },
        ));
        if (self.help.is_open() || self.settings.is_open()) && widgets::take_key(ui, egui::Key::Escape) {
            self.help.close();
            self.settings.close();
        }
        requests.extend((self.set_aside.is_some() && editor::trial_bar(ui)).then_some(Request::Home));
        match &mut self.screen {
            Screen::Editor(editor) => editor.show(ui, &mut requests),
            Screen::Home(home) => {
                home.show(ui, &self.rules, &self.region, &mut self.trainees, &verbs, &mut requests)
            }
            Screen::Desks(desks) => desks.show(ui, &verbs, &mut requests),
            Screen::Join(join) => {
                join.show(ui, &mut requests).into_iter().for_each(|seat| self.take_seat(seat))
            }
            Screen::Sitting(sitting) => sitting.show(ui, &mut requests),
            Screen::OwnResult(title, outcome) => {
                super::online::result::show(ui, title, outcome, &mut requests)
            }
            Screen::Next(_) => {}
            Screen::Browser(browser) => browser.show(ui, self.trainees.profile(), &mut requests),
            Screen::Progress(screen) => screen.show(ui, &mut self.trainees, &mut requests),
            Screen::Class(screen) => screen.show(ui, &mut requests),
            Screen::Drills(drills) => drills.show(ui, &mut requests),
            Screen::Tables(tables) => tables.show(ui, &mut requests),
            Screen::WhatIf(screen) => screen.show(ui, &verbs, &mut requests),
            Screen::Debrief(debrief) => debrief.show(ui, &verbs, &mut requests),
            Screen::Waiting(doing, _) => {
                widgets::screen(ui, |ui| widgets::empty_state(ui, &format!("{doing}…"), ""))
            }
        }
        self.help.show(ui);
        self.settings.show(ui, &self.folder);

        self.debrief_if_finished(ui);
        self.follow_the_host(ui);
        for request in requests {
            self.grant(ui, request);
            ui.request_repaint();
        }
    }

    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.close_exercise();
        // A host closes its journals as it is dropped.
        self.take_screen();
        self.trainees.close();
    }
}
