//! The whole window: which screen is showing, and what lies over it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use chrono::Utc;
use egui::Ui;

use super::audio::Audio;
use super::browser::Browser;
use super::desks::Desks;
use super::editor::{self, Editor};
use super::help::Help;
use super::home::Home;
use super::keys::{Pacer, take_verbs};
use super::settings::SettingsWindow;
use super::summary::Summary;
use super::tables::Tables;
use super::what_if::WhatIfScreen;
use super::{theme, widgets};
use crate::exercise::simulation::Simulation;
use crate::exercise::{Exercise, Start};
use crate::language::Verb;
use crate::region::Region;
use crate::rules::reference::Rule;
use crate::rules::rule_set::RuleSet;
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
}

/// What a screen asks of the window.
#[derive(Debug)]
pub(super) enum Request {
    Start(Box<Start>),
    Browse(Shelf, Option<Box<Scenario>>),
    BrowseFile(PathBuf),
    Change(fn(&mut Settings)),
    Open(PathBuf),
    UseRules(Arc<RuleSet>),
    /// With the name or path that the settings keep.
    UseRegion(String, Arc<Region>),
    WhatIf(Vec<Arc<RuleSet>>),
    /// With the tables to choose from, and a file to import.
    Tables(Vec<Arc<RuleSet>>, Option<PathBuf>),
    /// The editor, with a copy of this scenario or with a new one.
    Write(Option<Box<Scenario>>),
    Home,
    Help,
    Explain(Rule),
    Settings,
}

enum Screen {
    Home(Box<Home>),
    Desks(Box<Desks>),
    Browser(Box<Browser>),
    Editor(Box<Editor>),
    Summary(Box<Summary>),
    Tables(Box<Tables>),
    WhatIf(Box<WhatIfScreen>),
}

pub struct Console {
    folder: DataFolder,
    seed: Option<Seed>,
    rules: Arc<RuleSet>,
    region: Arc<Region>,
    screen: Screen,
    /// The editor, while its scenario is being tried.
    set_aside: Option<Screen>,
    help: Help,
    settings: SettingsWindow,
    pacer: Pacer,
    audio: Audio,
}

impl Console {
    pub fn new(ctx: &egui::Context, launch: Launch) -> Self {
        theme::install(ctx);
        let Launch { folder, scenario, seed, rules, region, silent } = launch;
        let (settings, problem) = SettingsWindow::load(ctx, &folder);
        let rules = rules.map_or_else(|| folder.rule_set(&settings.current().rules), Ok);
        let problem = problem.or(rules.as_ref().err().cloned());
        let rules = rules.unwrap_or_else(|_| RuleSet::phecc_v5());
        let region =
            region.map_or_else(|| regions::load(&settings.current().region).map(|(region, _)| region), Ok);
        let problem = problem.or(region.as_ref().err().cloned());
        let region = region.unwrap_or_else(|_| Region::ireland());
        let screen = Screen::Home(Home::new(ctx, &folder, problem.as_ref().map(ToString::to_string)));
        let mut console = Self {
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
        };
        match scenario {
            Some(it) if it.warning.is_some() => {
                console.grant(ctx, Request::Browse(it.shelf, Some(Box::new(it))))
            }
            Some(it) => console.start(&Start::of(&it), problem.map(|problem| problem.to_string())),
            None => {}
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

    fn start(&mut self, start: &Start, warning: Option<String>) {
        // While the editor waits, whatever is played is a trial.
        let is_a_trial = self.set_aside.is_some() || matches!(self.screen, Screen::Editor(_));
        let (wording, warning) = match self.folder.wording() {
            Ok(additions) => (additions.map(|(vocabulary, _)| vocabulary), warning),
            Err(error) => (None, Some(format!("Your arrest wording is not in use. {error}"))),
        };
        let now = Utc::now();
        let seed = self.seed.unwrap_or(Seed(now.timestamp_millis().unsigned_abs()));
        let usual = Setting { wording, ..Setting::new(Arc::clone(&self.rules), Arc::clone(&self.region)) };
        let (heading, setting) =
            (start.heading(seed, now), start.setting(usual, self.settings.current().met.clone()));
        let path = self.folder.new_journal_path(&start.scenario.name);
        let journalled = match is_a_trial {
            true => Ok(Exercise::new(heading.clone(), &setting)),
            false => Exercise::journalled(heading.clone(), &setting, &path),
        };
        let unsaved = journalled.as_ref().err().cloned();
        let mut exercise = journalled.unwrap_or_else(|_| Exercise::new(heading, &setting));
        exercise.open(start);
        let desks = Screen::Desks(Box::new(Desks::new(exercise, warning, unsaved)));
        if let editor @ Screen::Editor(_) = std::mem::replace(&mut self.screen, desks) {
            self.set_aside = Some(editor);
        }
    }

    fn browser(&self, shelf: Shelf) -> Browser {
        Browser::new(shelf, &self.folder, Arc::clone(&self.rules), Arc::clone(&self.region))
    }

    fn open(&mut self, ctx: &egui::Context, path: &Path) {
        // Reading comes first: a finished exercise may be on a disk that cannot be written.
        let opened = Journal::read(path).and_then(|journal| match Exercise::replay(&journal, path)? {
            exercise if exercise.centre().state.finished => {
                Ok(Screen::Summary(Box::new(Summary::new(&exercise, journal.loss))))
            }
            _ => Exercise::resume(path)
                .map(|(exercise, loss)| Screen::Desks(Box::new(Desks::resumed(exercise, loss)))),
        });
        self.screen = opened
            .unwrap_or_else(|error| Screen::Home(Home::new(ctx, &self.folder, Some(error.to_string()))));
    }

    /// Waits for the journal to be whole, and says so if it is not.
    fn close_exercise(&mut self) -> Option<String> {
        let Screen::Desks(desks) = &mut self.screen else { return None };
        self.audio.hush();
        let met = desks.exercise().callers_met();
        if !met.is_empty() && self.set_aside.is_none() {
            self.settings.change(&self.folder, |settings| settings.meet(met));
        }
        desks.close().err().map(|error| format!("The exercise was not all saved. {error}"))
    }

    fn grant(&mut self, ctx: &egui::Context, request: Request) {
        match request {
            Request::Start(start) => self.start(&start, None),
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
            Request::Open(path) => self.open(ctx, &path),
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
        self.pacer.pace(ctx, &mut input.events);
    }

    // This runs while the window is hidden too, so the clock does not stop.
    fn logic(&mut self, ctx: &egui::Context, _frame: &mut eframe::Frame) {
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
            Screen::Home(home) => home.show(ui, &self.rules, &self.region, &verbs, &mut requests),
            Screen::Desks(desks) => desks.show(ui, &verbs, &mut requests),
            Screen::Browser(browser) => browser.show(ui, &mut requests),
            Screen::Tables(tables) => tables.show(ui, &mut requests),
            Screen::WhatIf(screen) => screen.show(ui, &verbs, &mut requests),
            Screen::Summary(summary) => summary.show(ui, &verbs, &mut requests),
        }
        self.help.show(ui);
        self.settings.show(ui, &self.folder);

        if self.exercise().is_some_and(|exercise| exercise.centre().state.finished) {
            let problem = self.close_exercise();
            if let Some(summary) = self.exercise().map(|exercise| Summary::new(exercise, problem)) {
                self.screen = Screen::Summary(Box::new(summary));
            }
            ui.request_repaint();
        }
        for request in requests {
            self.grant(ui, request);
            ui.request_repaint();
        }
    }

    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.close_exercise();
    }
}
