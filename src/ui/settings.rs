//! The settings window. A change takes effect, and is saved, at once.

use egui::{Sense, Ui};

use super::theme::GAP;
use super::{help, widgets};
use crate::rules::text::Named;
use crate::rules::{Listener, Verdict};
use crate::store::{DataFolder, FileError, Settings, Theme};

pub struct SettingsWindow {
    open: bool,
    settings: Settings,
    /// As they were when last read or saved.
    saved: Settings,
    problem: Option<FileError>,
    /// The trainer's arrest wording as last read, if the file has been read since opening.
    wording: Option<Result<Option<Listener>, FileError>>,
    phrase: String,
}

fn apply(ctx: &egui::Context, settings: &Settings) {
    ctx.set_theme(if settings.theme == Theme::Dark { egui::Theme::Dark } else { egui::Theme::Light });
    ctx.set_zoom_factor(f32::from(settings.zoom_percent) / 100.0);
}

impl SettingsWindow {
    pub fn load(ctx: &egui::Context, folder: &DataFolder) -> (Self, Option<FileError>) {
        let (settings, problem) = folder.load_settings();
        apply(ctx, &settings);
        // egui's own zoom keys would not be saved.
        ctx.options_mut(|options| options.zoom_with_keyboard = false);
        (
            Self {
                open: false,
                saved: settings.clone(),
                settings,
                problem: None,
                wording: None,
                phrase: String::new(),
            },
            problem,
        )
    }

    pub fn current(&self) -> &Settings {
        &self.settings
    }

    pub fn change(&mut self, folder: &DataFolder, change: impl FnOnce(&mut Settings)) {
        change(&mut self.settings);
        self.save(folder);
    }

    fn save(&mut self, folder: &DataFolder) {
        self.problem = folder.save_settings(&self.saved, &self.settings).err();
        if self.problem.is_none() {
            self.saved = self.settings.clone();
        }
    }

    pub fn is_open(&self) -> bool {
        self.open
    }

    pub fn toggle(&mut self) {
        (self.open, self.wording) = (!self.open, None);
    }

    pub fn close(&mut self) {
        self.open = false;
    }

    pub fn show(&mut self, ui: &Ui, folder: &DataFolder) {
        let before = self.settings.clone();
        self.zoom_by_key(ui);
        if self.open {
            self.open = help::window(ui, "Settings", egui::vec2(620.0, 560.0), |ui| {
                egui::ScrollArea::vertical().show(ui, |ui| {
                    egui::Frame::NONE.inner_margin(4).show(ui, |ui| {
                        self.look(ui);
                        self.sound(ui);
                        ui.label(widgets::caption("Marking: what a finding takes from its call's 100"));
                        super::debrief::findings::scheme_fields(ui, &mut self.settings.scheme);
                        ui.add_space(GAP);
                        self.arrest_wording(ui, folder);
                        self.problem.iter().for_each(|problem| widgets::alert(ui, &problem.to_string()));
                    });
                });
            });
        }
        if self.settings != before {
            apply(ui, &self.settings);
            self.save(folder);
        }
    }

    fn zoom_by_key(&mut self, ui: &Ui) {
        use egui::gui_zoom::kb_shortcuts::{ZOOM_IN, ZOOM_IN_SECONDARY, ZOOM_OUT, ZOOM_RESET};
        let pressed = |shortcut| ui.input_mut(|input| input.consume_shortcut(&shortcut));
        let (zoom, mut steps) = (self.settings.zoom_percent, Settings::ZOOMS.into_iter());
        let wanted = match () {
            () if pressed(ZOOM_IN) || pressed(ZOOM_IN_SECONDARY) => steps.find(|step| *step > zoom),
            () if pressed(ZOOM_OUT) => steps.rfind(|step| *step < zoom),
            () => pressed(ZOOM_RESET).then_some(100),
        };
        self.settings.zoom_percent = wanted.unwrap_or(zoom);
    }

    fn look(&mut self, ui: &mut Ui) {
        ui.label(widgets::caption("Theme"));
        ui.horizontal(|ui| {
            for theme in Theme::ALL {
                let button =
                    widgets::toggle(ui, theme.label(), self.settings.theme == *theme, Sense::click());
                if self.wording.is_none() && self.settings.theme == *theme {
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

    fn sound(&mut self, ui: &mut Ui) {
        ui.label(widgets::caption("Callers"));
        ui.horizontal(|ui| {
            let Settings { sound, captions, .. } = &mut self.settings;
            for (label, on) in [("Voices and sounds", sound), ("Captions", captions)] {
                *on ^= widgets::toggle(ui, label, *on, Sense::click()).clicked();
            }
            ui.label(widgets::quiet("Captions stay on when there is no voice."));
        });
        ui.add_space(GAP);
    }

    fn arrest_wording(&mut self, ui: &mut Ui, folder: &DataFolder) {
        ui.label(widgets::caption("Your own arrest wording"));
        ui.label("A trainer can add local phrases in this file, with any text editor. New exercises use it.");
        ui.add(
            egui::Label::new(widgets::quiet(folder.wording_path().display().to_string())).selectable(true),
        );
        let wording = self.wording.get_or_insert_with(|| Ok(folder.wording()?.map(|(_, listener)| listener)));
        wording.as_ref().err().iter().for_each(|error| widgets::alert(ui, &error.to_string()));
        let missing = matches!(wording, Ok(None));
        let clicked =
            widgets::button(ui, if missing { "Create the file" } else { "Read the file again" }, None, false)
                .clicked();

        let field = widgets::text_field(&mut self.phrase, ui.scope_id().with("phrase")).char_limit(500);
        ui.add(field.hint_text("Try a phrase")).accessible_name("Try a phrase");
        let listener = wording.as_ref().ok().and_then(Option::as_ref).unwrap_or_else(|| Listener::bundled());
        let hearing = listener.hear(&self.phrase);
        ui.label(match hearing.verdict {
            _ if self.phrase.trim().is_empty() => String::new(),
            Verdict::Arrest => format!("Starts an arrest response: “{}”", hearing.words(&self.phrase)),
            Verdict::Ask => format!("Asks about breathing: “{}”", hearing.words(&self.phrase)),
            Verdict::No => "Carries on: nothing suggests an arrest.".into(),
        });
        ui.add_space(GAP);
        ui.label(widgets::caption("Exercises are saved in"));
        ui.add(
            egui::Label::new(widgets::quiet(folder.exercises_path().display().to_string())).selectable(true),
        );
        if clicked {
            (self.problem, self.wording) = (folder.create_wording_file().err(), None);
        }
    }
}
