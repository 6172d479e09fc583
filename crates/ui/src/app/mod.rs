//! The whole window: which screen is showing, and what lies over it.

mod assessing;
mod exercises;
mod looking_back;
mod online;
mod replays;
mod requests;

use std::net::SocketAddr;
use std::sync::Arc;

use dispatch_engine::rng::Seed;
use dispatch_engine::scenario::Scenario;
use dispatch_exercise::commands::Verb;
use dispatch_exercise::files::{DataFolder, Talking, regions};
use dispatch_exercise::net::{Invitation, Link, USUAL_BIND};
use dispatch_exercise::session::{Session, Start};
use dispatch_geo::Region;
use dispatch_rules::rule_set::RuleSet;
use dispatch_speech::{Devices, NoDevices, SystemDevices};
use dispatch_voice::{Headset, Recordings};
use egui::Ui;

use crate::request::Request;
use crate::screens::assignments::AssignmentsScreen;
use crate::screens::browser::Browser;
use crate::screens::class::ClassScreen;
use crate::screens::debrief::{DebriefScreen, Playback};
use crate::screens::drills::Drills;
use crate::screens::editor;
use crate::screens::editor::Editor;
use crate::screens::exercise::Desks;
use crate::screens::help::Help;
use crate::screens::home::Home;
use crate::screens::homework::HomeworkScreen;
use crate::screens::lessons::LessonsScreen;
use crate::screens::online::class::Sitting;
use crate::screens::online::join::Join;
use crate::screens::online::result;
use crate::screens::practice::PracticeScreen;
use crate::screens::progress::{ProgressScreen, Trainees};
use crate::screens::region::RegionScreen;
use crate::screens::settings::SettingsWindow;
use crate::screens::tables::Tables;
use crate::screens::what_if::WhatIfScreen;
use crate::shell::App;
use crate::task::Task;
use crate::widgets::keys::{Pacer, take_verbs};
use crate::{theme, widgets};

/// What the command line tells the window as it opens.
pub struct Launch {
    pub folder: DataFolder,
    /// A scenario to open instead of the home screen.
    pub scenario: Option<Scenario>,
    /// The seed for every exercise. With `None`, each gets a fresh one.
    pub seed: Option<Seed>,
    /// A rule set to use instead of the one that the settings name.
    pub rules: Option<Arc<RuleSet>>,
    /// A region to use instead of the one that the settings name.
    pub region: Option<Arc<Region>>,
    /// Whether to make no sound, whatever the settings say.
    pub silent: bool,
    /// What went wrong before the window opened, for the home screen to show.
    pub problem: Option<String>,
    /// The address to host on. If it is a loopback address, hosts are looked for only on this machine.
    ///
    /// With `None`, a new exercise is hosted at the usual address, and a resumed one where it was.
    pub bind: Option<SocketAddr>,
    /// A hosted exercise to join.
    pub invitation: Option<Invitation>,
}

/// The screen that fills the window.
enum Screen {
    Home(Box<Home>),
    Desks(Box<Desks>),
    Browser(Box<Browser>),
    Debrief(Box<DebriefScreen>),
    Editor(Box<Editor>),
    /// A wait while another thread gets the next screen ready. Its words are empty if it is usually quick.
    Waiting(&'static str, Task<Result<Screen, String>>),
    Drills(Box<Drills>),
    Lessons(LessonsScreen),
    Practice(PracticeScreen),
    Join(Box<Join>),
    Sitting(Box<Sitting>),
    Assignments(Box<AssignmentsScreen>),
    Homework(Box<HomeworkScreen>),
    /// A request to grant as soon as a wait is over. It is never drawn.
    Next(Box<Request>),
    Progress(Box<ProgressScreen>),
    Class(Box<ClassScreen>),
    Tables(Box<Tables>),
    WhatIf(Box<WhatIfScreen>),
    Region(Box<RegionScreen>),
}

impl Screen {
    /// Closes the screen's journal, and returns a message if it was not all saved.
    ///
    /// A host closes its own journals as it is dropped.
    fn close(self) -> Result<(), String> {
        match self {
            Self::Desks(mut desks) => {
                desks.close().map_err(|error| format!("The exercise was not all saved. {error}"))
            }
            Self::Debrief(mut debrief) => debrief.close().map_or(Ok(()), Err),
            _ => Ok(()),
        }
    }
}

/// The application: the screen on show, and all that lasts from one screen to the next.
pub struct Console {
    folder: DataFolder,
    bind: Option<SocketAddr>,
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
    /// Whether the key for talking is being held.
    is_talk_key_down: bool,
    headset: Headset,
}

impl Console {
    /// Sets the window up. Rules or a region that cannot be loaded give way to the bundled ones, with a
    /// warning.
    pub fn new(ctx: &egui::Context, launch: Launch) -> Self {
        theme::install(ctx);
        let Launch { folder, scenario, seed, rules, region, silent, problem: earlier, bind, invitation } =
            launch;
        let (settings, problem) = SettingsWindow::load(ctx, &folder);
        let rules = rules.map_or_else(|| folder.rule_set(&settings.current().rules), Ok);
        let problem = problem.or(rules.as_ref().err().cloned());
        let rules = rules.unwrap_or_else(|_| RuleSet::phecc_v5());
        let region =
            region.map_or_else(|| regions::load(&settings.current().region), |it| Ok((it, Vec::new())));
        let problem = problem.or(region.as_ref().err().cloned());
        let (region, warnings) = region.unwrap_or_else(|_| (Region::ireland(), Vec::new()));
        let problems = folder.take_crash_notice().into_iter().chain(problem.map(|it| it.to_string()));
        let problem =
            problems.chain(earlier).chain(warnings).reduce(|crash, other| format!("{crash} {other}"));
        let screen = Screen::Home(Home::new(ctx, &folder, problem.clone()));
        let window = ctx.clone();
        let devices: Arc<dyn Devices> = if silent { Arc::new(NoDevices) } else { Arc::new(SystemDevices) };
        let headset = Headset::new(devices, folder.clone(), move || window.request_repaint());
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
            is_talk_key_down: false,
            headset,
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
            console.screen = Screen::Join(Box::new(Join::invited(
                ctx,
                bind.unwrap_or(USUAL_BIND),
                console.folder.clone(),
                invitation,
            )));
        }
        console
    }

    /// The exercise that is running, if one is.
    pub fn exercise(&self) -> Option<&Session> {
        match &self.screen {
            Screen::Desks(desks) => Some(desks.exercise()),
            _ => None,
        }
    }

    /// Shows the words `doing` while `work` makes the next screen on another thread.
    fn wait_for(
        &mut self,
        ctx: &egui::Context,
        doing: &'static str,
        work: impl FnOnce() -> Result<Screen, String> + Send + 'static,
    ) {
        self.screen = Screen::Waiting(doing, Task::start(ctx, work));
    }

    /// Whether the screen is too busy to take the next key.
    pub fn is_waiting(&self) -> bool {
        match &self.screen {
            Screen::Waiting(..) => true,
            Screen::Desks(desks) => desks.is_letting_time_pass(),
            Screen::Browser(browser) => browser.is_busy(),
            Screen::Editor(editor) => editor.is_letting_go(),
            _ => false,
        }
    }

    fn take_screen(&mut self) -> Screen {
        std::mem::replace(&mut self.screen, Screen::Waiting("", Task::default()))
    }

    fn show_if_ready(&mut self, ctx: &egui::Context) {
        let Screen::Waiting(_, task) = &mut self.screen else { return };
        match task.finished() {
            None if task.is_running() => {}
            None => self.go_home(ctx, Some("That could not be opened.".into())),
            Some(Err(problem)) => self.go_home(ctx, Some(problem)),
            Some(Ok(Screen::Next(request))) => self.grant(ctx, *request),
            Some(Ok(screen)) => {
                self.screen = screen;
                self.grant(ctx, Request::Marked);
            }
        }
    }

    /// Closes the screen on show and goes to the home screen, which reports `problem`.
    fn go_home(&mut self, ctx: &egui::Context, problem: Option<String>) {
        let (left, window, folder) = (self.take_screen(), ctx.clone(), self.folder.clone());
        self.wait_for(ctx, "", move || {
            let problem = left.close().err().or(problem);
            Ok(Screen::Home(Home::new(&window, &folder, problem)))
        });
    }
}

impl App for Console {
    fn filter_input(&mut self, ctx: &egui::Context, input: &mut egui::RawInput) {
        let voice = &self.settings.current().voice;
        let talk_key = Some(voice.talk_key).filter(|_| voice.is_on && voice.talking == Talking::WithAKey);
        self.is_talk_key_down = widgets::keys::take_held(&mut input.events, talk_key, self.is_talk_key_down);
        self.pacer.pace(ctx, &mut input.events, self.is_waiting());
    }

    fn show(&mut self, ui: &mut Ui) {
        self.keep_up(ui);
        self.draw(ui);
    }

    fn close(&mut self) {
        self.leave_replay();
        self.leave_desks();
        // There is nowhere left to say that it failed.
        _ = self.take_screen().close();
        self.trainees.close();
        self.settings.finish_saving();
    }
}

impl Console {
    /// Moves the clock on, and takes in what other threads and the headset have brought.
    fn keep_up(&mut self, ctx: &egui::Context) {
        self.show_if_ready(ctx);
        while let Some(name) = self.trainees.catch_up(&self.settings.current().trainee) {
            self.settings.change(|settings| settings.trainee = name);
        }
        let (settings, is_testing) = (self.settings.current(), self.settings.is_showing_voice());
        self.headset.set_up(settings);
        let (mut takes_calls, mut is_heard) = (false, false);
        if let Screen::Desks(desks) = &mut self.screen {
            desks.tick(ctx);
            (takes_calls, is_heard) = (desks.takes_calls(), desks.can_be_heard());
            // What is said to try the microphone is not for the caller.
            if !is_testing {
                desks.speak(&mut self.headset);
            }
            desks.sound_on(&self.headset, settings);
        }
        if is_testing || !takes_calls {
            self.headset.forget_what_was_said();
        }
        self.headset.listen(takes_calls || is_testing, is_heard || is_testing, self.is_talk_key_down);
    }

    fn draw(&mut self, ui: &mut Ui) {
        self.settings.take_chosen_key(ui);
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
            Screen::Desks(desks) if desks.awaits_its_debrief() => {
                let is_linked = desks.connection().is_some_and(|it| it.client.link == Link::Up);
                result::show(ui, &desks.exercise().heading.title, is_linked, &mut requests);
            }
            Screen::Desks(desks) => {
                desks.show(ui, &verbs, &mut requests);
                if let Some(words) = desks.take_typed() {
                    self.headset.type_in(words);
                    desks.speak(&mut self.headset);
                }
            }
            Screen::Join(join) => {
                if let Some(seat) = join.show(ui, &mut requests) {
                    self.take_seat(seat);
                }
            }
            Screen::Sitting(sitting) => sitting.show(ui, &mut requests),
            Screen::Assignments(screen) => screen.show(ui, &mut requests),
            Screen::Homework(screen) => screen.show(ui, &mut requests),
            Screen::Next(_) => {}
            Screen::Browser(browser) => browser.show(ui, Some(self.trainees.history()), &mut requests),
            Screen::Progress(screen) => screen.show(ui, &mut self.trainees, &mut requests),
            Screen::Class(screen) => screen.show(ui, &mut requests),
            Screen::Region(screen) => screen.show(ui, &mut requests),
            Screen::Drills(drills) => drills.show(ui, &mut requests),
            Screen::Lessons(screen) => screen.show(ui, self.trainees.history(), &mut requests),
            Screen::Practice(screen) => screen.show(ui, &mut requests),
            Screen::Tables(tables) => tables.show(ui, &mut requests),
            Screen::WhatIf(screen) => screen.show(ui, &verbs, &mut requests),
            Screen::Debrief(debrief) => {
                let recordings =
                    Recordings::of(&self.folder, &self.settings.current().trainee, debrief.exercise());
                let playback = Playback { headset: &self.headset, recordings };
                debrief.show(ui, &verbs, &playback, self.trainees.history(), &mut requests);
            }
            Screen::Waiting("", _) => widgets::screen(ui, |_| {}),
            Screen::Waiting(doing, _) => {
                widgets::screen(ui, |ui| widgets::empty_state(ui, &format!("{doing}…"), ""))
            }
        }
        self.help.show(ui);
        self.settings.show(ui, &mut self.headset);

        self.debrief_if_finished(ui);
        self.follow_the_host(ui);
        for request in requests {
            self.grant(ui, request);
            ui.request_repaint();
        }
        self.settings.keep_saved(ui);
    }
}
