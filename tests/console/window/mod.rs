//! The whole window, with no display. Controls are found by their accessible names.

mod around_the_desks;
mod assessment;
mod call_taker;
mod dispatch;
mod drills;
mod editor;
mod files;
mod flows;
mod harness;
mod keys;
mod learning;
mod looks;
mod map;
mod practice;
mod progress;
mod reports;
mod story;
mod streets;
mod tables;
mod together;
mod what_if;

use std::time::{Duration, Instant};

use dispatch_engine::rng::Seed;
use dispatch_engine::room::Centre;
use dispatch_engine::room::incident::{Incident, IncidentId};
use dispatch_engine::scenario::Scenario;
use dispatch_exercise::files::DataFolder;
use dispatch_testing::invariants::assert_no_automatic_refusal;
use dispatch_testing::world;
use dispatch_ui::{Launch, Workload, shortcut, theme};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

use self::harness::{Started, Textures};
use crate::network::until;

/// Each frame is this long, so typing is never mistaken for a pause.
const FRAME: f32 = 0.02;

pub struct Window {
    pub harness: Harness<'static, Started>,
    pub folder: TempDir,
    textures: Textures,
    /// Whether it runs on the bundled data, or on what its settings name, in place of the tests' own world.
    is_bundled: bool,
}

impl Window {
    /// Starts the console in the tests' own region and with their own table.
    pub fn open(folder: TempDir, scenario: Option<Scenario>) -> Self {
        Self::launch(folder, scenario, false)
    }

    /// Starts the console as it comes, for a test that is about the bundled data or about choosing other data.
    pub fn bundled(scenario: Option<&Scenario>) -> Self {
        Self::launch(tempfile::tempdir().unwrap(), scenario.cloned(), true)
    }

    fn launch(folder: TempDir, scenario: Option<Scenario>, is_bundled: bool) -> Self {
        let launch = Launch {
            folder: DataFolder::new(Some(folder.path().into())),
            scenario,
            seed: Some(Seed(1)),
            rules: (!is_bundled).then(world::rules),
            region: (!is_bundled).then(world::region),
            silent: true,
            problem: None,
            bind: Some("127.0.0.1:0".parse().unwrap()),
            invitation: None,
        };
        let textures = Textures::default();
        let builder = Harness::builder()
            .renderer(textures.clone())
            .with_size([1366.0, 768.0])
            .with_step_dt(FRAME)
            .with_context_setup(theme::install);
        let mut window = Self { harness: harness::start(builder, launch), folder, textures, is_bundled };
        window.settle();
        window
    }

    pub fn home() -> Self {
        Self::open(tempfile::tempdir().unwrap(), None)
    }

    pub fn free_play() -> Self {
        Self::open(tempfile::tempdir().unwrap(), Some(Scenario::free_play().clone()))
    }

    /// Closes the console without finishing the exercise, and starts it again.
    fn restart(self) -> Self {
        drop(self.harness);
        Self::launch(self.folder, None, self.is_bundled)
    }

    /// Draws until the window has shown all that its other threads were asked for. No frame is drawn while they
    /// work, so a slow disk changes neither what a test sees nor the exercise's clock.
    pub fn settle(&mut self) -> &mut Self {
        let mut quiet_frames = 0;
        while quiet_frames < 4 {
            until(|| self.workload().under_way == 0);
            let before = self.workload();
            self.harness.step();
            let is_quiet = self.workload() == before && !self.harness.state().is_waiting();
            quiet_frames = if is_quiet { quiet_frames + 1 } else { 0 };
        }
        self
    }

    fn workload(&self) -> Workload {
        Workload::of(&self.harness.ctx)
    }

    /// Draws until the window is ready for the next key, as a person in a hurry would find it.
    pub fn hurry(&mut self) -> &mut Self {
        self.harness.run_steps(2);
        while self.harness.state().is_waiting() {
            std::thread::sleep(Duration::from_millis(2));
            self.harness.step();
        }
        self.harness.run_steps(2);
        self
    }

    /// Key names with spaces between, as the help writes them.
    pub fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.split(' ') {
            let key = shortcut(key).unwrap();
            self.harness.key_press_modifiers(key.modifiers, key.logical_key);
            self.settle();
        }
        self
    }

    fn type_text(&mut self, text: &str) -> &mut Self {
        for letter in text.chars() {
            self.harness.event(egui::Event::Text(letter.into()));
            self.harness.step();
        }
        self.settle()
    }

    /// Types an answer, and presses Enter.
    fn enter(&mut self, text: &str) -> &mut Self {
        self.type_text(text).press("Enter")
    }

    pub fn commands(&mut self, lines: &str) -> &mut Self {
        for line in lines.split("; ") {
            self.press("Ctrl+K");
            self.harness.event(egui::Event::Text(line.into()));
            self.settle().press("Enter");
        }
        if let Some(exercise) = self.harness.state().exercise().and_then(|it| it.live()) {
            assert_no_automatic_refusal(exercise);
        }
        self
    }

    #[track_caller]
    pub fn click(&mut self, name: &str) -> &mut Self {
        self.aim_at(name).settle()
    }

    /// For work that is to be caught while it is under way.
    #[track_caller]
    fn click_in_a_hurry(&mut self, name: &str) -> &mut Self {
        self.aim_at(name).hurry()
    }

    #[track_caller]
    fn aim_at(&mut self, name: &str) -> &mut Self {
        self.see(name).harness.query_all_by_label(name).last().expect(name).click();
        self
    }

    /// Types in the box beside a slider.
    fn set_number(&mut self, name: &str, number: &str) -> &mut Self {
        self.harness.get_by_role_and_label(egui::Role::SpinButton, name).click();
        self.settle().press("Ctrl+A").enter(number)
    }

    fn pause_typing(&mut self) -> &mut Self {
        self.harness.run_steps((1.1 / FRAME) as usize);
        self
    }

    pub fn shows(&self, text: &str) -> bool {
        // A label's own search goes by its value, and would miss a name given to it.
        let mut named = self.harness.query_all_by(|it| it.label().is_some_and(|it| it.contains(text)));
        self.harness.query_all_by_label_contains(text).next().or_else(|| named.next()).is_some()
    }

    #[track_caller]
    pub fn see(&mut self, text: &str) -> &mut Self {
        let names = || {
            self.harness.query_all_by_label_contains("").filter_map(|node| {
                let node = egui_kittest::kittest::NodeT::accesskit_node(&node);
                node.label().or(node.value())
            })
        };
        assert!(self.shows(text), "{text:?} is not among {:?}", names().collect::<Vec<_>>());
        self
    }

    /// For what the clock or the network will bring.
    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        let deadline = Instant::now() + Duration::from_secs(90);
        while !self.settle().shows(text) && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(10));
        }
        self.see(text)
    }

    /// Puts a whole text in a field, and presses Enter.
    pub fn fill(&mut self, name: &str, text: &str) -> &mut Self {
        self.click(name).harness.event(egui::Event::Text(text.into()));
        self.settle().press("Enter")
    }

    pub fn file(&self, name: &str) -> String {
        let path = name.split('/').fold(self.folder.path().to_owned(), |path, part| path.join(part));
        path.to_str().unwrap().to_owned()
    }

    pub fn centre(&self) -> &Centre {
        self.harness.state().exercise().unwrap().centre()
    }

    fn incident(&self, number: u32) -> &Incident {
        self.centre().state.incident(IncidentId(number)).unwrap()
    }
}
