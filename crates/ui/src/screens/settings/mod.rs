//! The settings window. A change takes effect, and is saved, at once.

mod keys;
mod models;
mod voice;

use std::path::Path;

use dispatch_exercise::files::{DataFolder, FileError, Settings, Theme};
use dispatch_rules::text::{Named, named};
use dispatch_rules::{Listener, Verdict};
use dispatch_voice::Headset;
use egui::{Sense, Ui};

use self::keys::KeysPage;
use self::voice::VoicePage;
use crate::screens::help;
use crate::task::Task;
use crate::theme::GAP;
use crate::widgets;
use crate::widgets::keymap::{Changes, Keymap};
use crate::widgets::scheme_fields;

named! {
    Page {
        General = "general", "General";
        Keys = "keys", "Keys";
        Voice = "voice", "Voice and sound";
    }
}

/// The trainer's own arrest wording, if they have a file of it.
type Wording = Result<Option<Listener>, FileError>;

/// The settings in use, their saving, and the window that changes them.
pub struct SettingsWindow {
    folder: DataFolder,
    settings: Settings,
    /// The settings as they were when last read or saved.
    saved: Settings,
    /// The settings when saving was last tried, so that a failure is not tried again and again.
    tried: Settings,
    saving: Task<Result<Settings, FileError>>,
    problem: Option<FileError>,
    is_open: bool,
    wants_focus: bool,
    reading: Task<Wording>,
    wording: Wording,
    phrase: String,
    voice: VoicePage,
    keys: KeysPage,
    /// The changes to the keys that the window has been given.
    keys_in_use: Changes,
    page: Page,
}

fn apply(ctx: &egui::Context, settings: &Settings) {
    ctx.set_theme(if settings.theme == Theme::Dark { egui::Theme::Dark } else { egui::Theme::Light });
    ctx.set_zoom_factor(f32::from(settings.zoom_percent) / 100.0);
    Keymap::with(&settings.keys).0.install(ctx);
}

impl Drop for SettingsWindow {
    fn drop(&mut self) {
        self.finish_saving();
    }
}

impl SettingsWindow {
    /// Reads the settings and applies their theme, size and keys. It also returns any problem in reading them.
    pub fn load(ctx: &egui::Context, folder: &DataFolder) -> (Self, Option<FileError>) {
        let (settings, problem) = folder.load_settings();
        apply(ctx, &settings);
        // egui's own zoom keys would not be saved.
        ctx.options_mut(|options| options.zoom_with_keyboard = false);
        let window = Self {
            folder: folder.clone(),
            saved: settings.clone(),
            tried: settings.clone(),
            keys_in_use: settings.keys.clone(),
            settings,
            saving: Task::default(),
            problem: None,
            is_open: false,
            wants_focus: false,
            reading: Task::default(),
            wording: Ok(None),
            phrase: String::new(),
            voice: VoicePage::default(),
            keys: KeysPage::default(),
            page: Page::General,
        };
        (window, problem)
    }

    /// The settings in use.
    pub fn current(&self) -> &Settings {
        &self.settings
    }

    /// Changes the settings. [`Self::keep_saved`] then saves them.
    pub fn change(&mut self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.settings);
    }

    /// Saves any change. It does one save at a time on another thread, as another console may hold the lock.
    pub fn keep_saved(&mut self, ctx: &egui::Context) {
        if let Some(outcome) = self.saving.finished() {
            self.note(outcome);
        }
        if !self.saving.is_running() && self.settings != self.tried {
            self.tried = self.settings.clone();
            let (folder, before, settings) = (self.folder.clone(), self.saved.clone(), self.settings.clone());
            self.saving =
                Task::start(ctx, move || folder.save_settings(&before, &settings).map(|()| settings));
        }
    }

    fn note(&mut self, outcome: Result<Settings, FileError>) {
        match outcome {
            Ok(saved) => (self.saved, self.problem) = (saved, None),
            Err(problem) => self.problem = Some(problem),
        }
    }

    /// Waits until the last change is on the disk.
    pub fn finish_saving(&mut self) {
        if let Some(outcome) = self.saving.wait() {
            self.note(outcome);
        }
        if self.settings != self.saved {
            self.note(self.folder.save_settings(&self.saved, &self.settings).map(|()| self.settings.clone()));
        }
    }

    /// Whether the window is showing.
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    /// Opens or closes the window, and reads the trainer's arrest wording again.
    pub fn toggle(&mut self, ctx: &egui::Context) {
        (self.is_open, self.wants_focus, self.page) = (!self.is_open, true, Page::General);
        self.keys.leave();
        let folder = self.folder.clone();
        self.reading = Task::start(ctx, move || read_wording(&folder));
    }

    /// Opens the window at the page for voice and sound.
    pub fn open_at_voice(&mut self, ctx: &egui::Context) {
        self.is_open = false;
        self.toggle(ctx);
        self.page = Page::Voice;
    }

    /// Whether the page for voice and sound is showing, so that the microphone can be tried.
    pub fn is_showing_voice(&self) -> bool {
        self.is_open && self.page == Page::Voice
    }

    /// Takes a key out of this frame's input, if one is being chosen.
    pub fn take_chosen_key(&mut self, ctx: &egui::Context) {
        self.keys.take_choice(ctx, &mut self.settings);
    }

    /// Closes the window.
    pub fn close(&mut self) {
        self.is_open = false;
    }

    /// Draws the window if it is open. The zoom keys work either way.
    pub fn show(&mut self, ui: &Ui, headset: &mut Headset) {
        self.voice.catch_up(&mut self.settings, headset);
        let before = (self.settings.theme, self.settings.zoom_percent);
        self.zoom_by_key(ui);
        if self.is_open {
            self.is_open = help::window(ui, "Settings", egui::vec2(620.0, 560.0), |ui| {
                ui.horizontal(|ui| {
                    for page in Page::ALL {
                        if widgets::toggle(ui, page.label(), self.page == *page, Sense::click()).clicked() {
                            self.page = *page;
                        }
                    }
                });
                ui.separator();
                if let Some(problem) = &self.problem {
                    widgets::alert(ui, &problem.to_string());
                }
                match self.page {
                    Page::General => widgets::scrolled(ui, |ui| self.form(ui)),
                    Page::Keys => self.keys.show(ui, &mut self.settings, &self.folder.settings_path()),
                    Page::Voice => widgets::scrolled(ui, |ui| {
                        self.voice.show(ui, &self.folder, &mut self.settings, headset);
                    }),
                }
            });
        }
        if !self.is_open || self.page != Page::Keys {
            self.keys.leave();
        }
        if (self.settings.theme, self.settings.zoom_percent) != before
            || self.settings.keys != self.keys_in_use
        {
            self.keys_in_use = self.settings.keys.clone();
            ui.request_repaint();
            apply(ui, &self.settings);
        }
    }

    fn form(&mut self, ui: &mut Ui) {
        self.look(ui);

        ui.label(widgets::caption("Marking: what a finding takes from its call's 100"));
        scheme_fields(ui, &mut self.settings.scheme);
        ui.add_space(GAP);
        self.arrest_wording(ui);
        ui.add_space(GAP);
        ui.label(widgets::caption("Exercises are saved in"));
        show_path(ui, &self.folder.exercises_path());
        ui.add_space(GAP);
        ui.label(widgets::caption("The log is kept in"));
        show_path(ui, &self.folder.log_path());
        ui.label("You can send this file with a fault report, since it holds nothing that anyone typed.");
    }

    fn zoom_by_key(&mut self, ui: &Ui) {
        use egui::gui_zoom::kb_shortcuts::{ZOOM_IN, ZOOM_IN_SECONDARY, ZOOM_OUT, ZOOM_RESET};
        let pressed = |shortcut| ui.input_mut(|input| input.consume_shortcut(&shortcut));
        let (zoom, mut steps) = (self.settings.zoom_percent, Settings::ZOOMS.into_iter());
        let wanted = if pressed(ZOOM_IN) || pressed(ZOOM_IN_SECONDARY) {
            steps.find(|step| *step > zoom)
        } else if pressed(ZOOM_OUT) {
            steps.rfind(|step| *step < zoom)
        } else {
            pressed(ZOOM_RESET).then_some(100)
        };
        self.settings.zoom_percent = wanted.unwrap_or(zoom);
    }

    fn look(&mut self, ui: &mut Ui) {
        ui.label(widgets::caption("Theme"));
        ui.horizontal(|ui| {
            for theme in Theme::ALL {
                let button =
                    widgets::toggle(ui, theme.label(), self.settings.theme == *theme, Sense::click());
                if self.settings.theme == *theme && std::mem::take(&mut self.wants_focus) {
                    button.request_focus();
                }
                if button.clicked() {
                    self.settings.theme = *theme;
                }
            }
        });
        ui.add_space(GAP);
        ui.label(widgets::caption("Size"));
        ui.horizontal(|ui| {
            for zoom in Settings::ZOOMS {
                if widgets::toggle(
                    ui,
                    &format!("{zoom}%"),
                    self.settings.zoom_percent == zoom,
                    Sense::click(),
                )
                .clicked()
                {
                    self.settings.zoom_percent = zoom;
                }
            }
            ui.label(widgets::quiet("Ctrl and + or −"));
        });
        ui.add_space(GAP);
    }

    fn arrest_wording(&mut self, ui: &mut Ui) {
        if let Some(wording) = self.reading.finished() {
            self.wording = wording;
        }
        ui.label(widgets::caption("Your own arrest wording"));
        ui.label("A trainer can add local phrases in this file, with any text editor. New exercises use it.");
        show_path(ui, &self.folder.wording_path());
        if let Err(error) = &self.wording {
            widgets::alert(ui, &error.to_string());
        }
        let label = if matches!(self.wording, Ok(None)) { "Create the file" } else { "Read the file again" };
        if widgets::button(ui, label, None, false).clicked() {
            let folder = self.folder.clone();
            self.reading =
                Task::start(ui, move || folder.create_wording_file().and_then(|()| read_wording(&folder)));
        }
        let field = widgets::text_field(&mut self.phrase, ui.scope_id().with("phrase")).char_limit(500);
        ui.add(field.hint_text("Try a phrase")).accessible_name("Try a phrase");
        let own = self.wording.as_ref().ok().and_then(Option::as_ref);
        let hearing = own.unwrap_or_else(|| Listener::bundled()).hear(&self.phrase);
        ui.label(match hearing.verdict {
            _ if self.phrase.trim().is_empty() => String::new(),
            Verdict::Arrest => format!("Starts an arrest response: “{}”", hearing.words(&self.phrase)),
            Verdict::Ask => format!("Asks about breathing: “{}”", hearing.words(&self.phrase)),
            Verdict::No => "Carries on: nothing suggests an arrest.".into(),
        });
    }
}

fn read_wording(folder: &DataFolder) -> Wording {
    Ok(folder.wording()?.map(|(_, listener)| listener))
}

/// Draws a path that can be selected and copied.
fn show_path(ui: &mut Ui, path: &Path) {
    ui.add(egui::Label::new(widgets::quiet(path.display().to_string())).selectable(true));
}
