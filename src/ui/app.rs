//! The whole window: which screen is showing, and what lies over it.

use std::path::{Path, PathBuf};

use chrono::Utc;
use egui::Ui;

use super::desks::Desks;
use super::help::Help;
use super::home::Home;
use super::keys::{Pacer, take_verbs};
use super::settings::SettingsWindow;
use super::summary::Summary;
use super::{theme, widgets};
use crate::exercise::{Exercise, Scenario};
use crate::language::Verb;
use crate::rules::reference::Rule;
use crate::store::DataFolder;
use crate::store::journal::Journal;
use crate::world::Seed;

pub struct Launch {
    pub folder: DataFolder,
    pub scenario: Option<Scenario>,
    pub seed: Option<Seed>,
}

/// What a screen asks of the window.
#[derive(Debug)]
pub(super) enum Request {
    Start(Scenario),
    Open(PathBuf),
    Home,
    Help,
    Explain(Rule),
    Settings,
}

enum Screen {
    Home(Home),
    Desks(Box<Desks>),
    Summary(Box<Summary>),
}

pub struct Console {
    folder: DataFolder,
    seed: Option<Seed>,
    screen: Screen,
    help: Help,
    settings: SettingsWindow,
    pacer: Pacer,
}

impl Console {
    pub fn new(ctx: &egui::Context, launch: Launch) -> Self {
        theme::install(ctx);
        let Launch { folder, scenario, seed } = launch;
        let (settings, problem) = SettingsWindow::load(ctx, &folder);
        let screen = Screen::Home(Home::new(&folder, problem.as_ref().map(ToString::to_string)));
        let mut console =
            Self { folder, seed, screen, help: Help::default(), settings, pacer: Pacer::default() };
        if let Some(scenario) = scenario {
            console.start(scenario, problem.map(|problem| problem.to_string()));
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

    fn start(&mut self, scenario: Scenario, warning: Option<String>) {
        let (wording, warning) = match self.folder.wording() {
            Ok(additions) => (additions.map(|(vocabulary, _)| vocabulary), warning),
            Err(error) => (None, Some(format!("Your arrest wording is not in use. {error}"))),
        };
        let now = Utc::now();
        let seed = self.seed.unwrap_or(Seed(now.timestamp_millis().unsigned_abs()));
        let (heading, setting) = (scenario.heading(seed, now), scenario.setting(wording));
        let desks = match Exercise::journalled(
            heading.clone(),
            &setting,
            &self.folder.new_journal_path(scenario.name),
        ) {
            Ok(exercise) => Desks::new(exercise, warning),
            Err(error) => Desks::new(Exercise::new(heading, &setting), warning).unsaved(error),
        };
        self.screen = Screen::Desks(Box::new(desks));
    }

    fn open(&mut self, path: &Path) {
        // Reading comes first: a finished exercise may be on a disk that cannot be written.
        let opened = Journal::read(path).and_then(|journal| match Exercise::replay(&journal, path)? {
            exercise if exercise.centre().state.finished => {
                Ok(Screen::Summary(Box::new(Summary::new(&exercise, journal.loss))))
            }
            _ => Exercise::resume(path)
                .map(|(exercise, loss)| Screen::Desks(Box::new(Desks::resumed(exercise, loss)))),
        });
        self.screen =
            opened.unwrap_or_else(|error| Screen::Home(Home::new(&self.folder, Some(error.to_string()))));
    }

    /// Waits for the journal to be whole, and says so if it is not.
    fn close_exercise(&mut self) -> Option<String> {
        let Screen::Desks(desks) = &mut self.screen else { return None };
        desks.close().err().map(|error| format!("The exercise was not all saved. {error}"))
    }

    fn grant(&mut self, request: Request) {
        match request {
            Request::Start(scenario) => self.start(scenario, None),
            Request::Open(path) => self.open(&path),
            Request::Home => {
                let problem = self.close_exercise();
                self.screen = Screen::Home(Home::new(&self.folder, problem));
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
        }
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let (mut verbs, mut requests) = (take_verbs(ui), Vec::new());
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
        match &mut self.screen {
            Screen::Home(home) => home.show(ui, &verbs, &mut requests),
            Screen::Desks(desks) => desks.show(ui, &verbs, &mut requests),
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
            self.grant(request);
            ui.request_repaint();
        }
    }

    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.close_exercise();
    }
}
