//! Names a file by typing, by the desktop's dialog or by dropping it. Some desktops have no dialog.

use std::path::PathBuf;
use std::sync::{Arc, Weak};

use dispatch_exercise::files::output::with_an_extension;
use egui::{Id, Key, Ui};
use rfd::AsyncFileDialog;
use smol_str::SmolStr;
use winit::window::Window;

use crate::task::Task;
use crate::theme::SMALL;
use crate::widgets;

const ROOM_FOR_A_HINT: f32 = 440.0;

/// A field for a path, with a Browse button.
#[derive(Default)]
pub struct FileField {
    typed: String,
    dialog: Task<Option<PathBuf>>,
    note: Option<&'static str>,
    /// A typed path that is already a file. A second Enter replaces it.
    replacing: Option<PathBuf>,
    wants_focus: bool,
}

/// A path that was chosen to save to, which may turn out to be taken.
pub struct Target {
    path: PathBuf,
    /// The extension to add, if the name has none.
    extension: SmolStr,
    /// The file that the person has agreed to replace.
    agreed: Option<PathBuf>,
}

/// A path that already has a file, which nobody has agreed to replace.
pub struct Taken(PathBuf);

impl Target {
    /// Returns the path, with its extension, if it is free or may be replaced.
    ///
    /// Call it on the thread that saves: a network drive can be slow to say whether a file exists.
    pub fn claim(self) -> Result<PathBuf, Taken> {
        let path = with_an_extension(self.path, &self.extension);
        if self.agreed.as_ref() == Some(&path) || !path.exists() { Ok(path) } else { Err(Taken(path)) }
    }
}

/// Makes every file dialog belong to `window`, so that none is lost behind it.
pub fn keep_dialogs_above(ctx: &egui::Context, window: &Arc<Window>) {
    ctx.data_mut(|data| data.insert_temp(Id::NULL, Arc::downgrade(window)));
}

fn dialog(ui: &Ui) -> AsyncFileDialog {
    match ui.data(|data| data.get_temp::<Weak<Window>>(Id::NULL)).and_then(|it| it.upgrade()) {
        Some(window) => AsyncFileDialog::new().set_parent(&*window),
        None => AsyncFileDialog::new(),
    }
}

/// The file or folder that was dropped on the window in this frame.
pub fn dropped_file(ui: &Ui) -> Option<PathBuf> {
    ui.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()))
}

impl FileField {
    /// Draws the field for opening a file, and returns the path once one is chosen.
    pub fn open(&mut self, ui: &mut Ui, what: &str, extensions: &[&str]) -> Option<PathBuf> {
        let hint = "Type its path and press Enter, or drop the file on this window";
        let (typed, browse) = self.row(ui, what, hint);
        // The dialog is made here, as macOS insists, and waited for on another thread.
        if browse {
            let dialog = dialog(ui).add_filter(what, extensions).pick_file();
            self.dialog = Task::start(ui, || pollster::block_on(dialog).map(|file| file.path().to_owned()));
        }
        typed.or(self.picked())
    }

    /// Draws the field for opening a folder, and returns the path once one is chosen.
    pub fn open_folder(&mut self, ui: &mut Ui, what: &str) -> Option<PathBuf> {
        let hint = "Type its path and press Enter, or drop the folder on this window";
        let (typed, browse) = self.row(ui, what, hint);
        if browse {
            let dialog = dialog(ui).pick_folder();
            self.dialog = Task::start(ui, || pollster::block_on(dialog).map(|file| file.path().to_owned()));
        }
        typed.or(self.picked())
    }

    /// Puts `path` in the field, as if it had been typed.
    pub fn show_path(&mut self, path: &std::path::Path) {
        self.typed = path.display().to_string();
    }

    /// Draws the field for saving a file, and returns the target once one is chosen.
    pub fn save(&mut self, ui: &mut Ui, what: &str, suggested: &str) -> Option<Target> {
        let extension = suggested.rsplit('.').next().unwrap_or_default();
        let (typed, browse) =
            self.row(ui, what, &format!("Type a path, such as {suggested}, and press Enter"));
        if browse {
            let kinds = if extension == "xlsx" { &["xlsx", "csv"][..] } else { &[extension] };
            let offer =
                |dialog: AsyncFileDialog, kind: &&str| dialog.add_filter(kind.to_uppercase(), &[kind]);
            let dialog = kinds.iter().fold(dialog(ui), offer).set_file_name(suggested).save_file();
            self.dialog = Task::start(ui, || pollster::block_on(dialog).map(|file| file.path().to_owned()));
        }
        let target = |path, agreed| Target { path, extension: extension.into(), agreed };
        let typed = typed.map(|path| target(path, self.replacing.clone()));
        // The dialog has already asked before replacing a file.
        typed.or(self.picked().map(|path| target(path.clone(), Some(path))))
    }

    /// Says that the file exists, and lets a second Enter replace it.
    pub fn ask_to_replace(&mut self, Taken(path): Taken) {
        self.show_path(&path);
        self.replacing = Some(path);
        self.note = Some("That file exists. Press Enter again to replace it.");
        self.wants_focus = true;
    }

    /// Draws the field. It returns the path if Enter was pressed, and whether Browse was clicked.
    fn row(&mut self, ui: &mut Ui, what: &str, hint: &str) -> (Option<PathBuf>, bool) {
        let (id, mut browse) = (ui.scope_id().with(what), false);
        if std::mem::take(&mut self.wants_focus) {
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        let entered =
            widgets::has_focus(ui, id) && widgets::take_key(ui, Key::Enter) && !self.typed.trim().is_empty();
        let button = |ui: &mut Ui| {
            browse = widgets::button(ui, "Browse…", None, false)
                .accessible_name(format!("Browse: {what}"))
                .clicked()
        };
        widgets::split_row(ui, button, |ui| {
            ui.label(what);
            let hint = if ui.available_width() > ROOM_FOR_A_HINT { hint } else { "Type its path" };
            ui.add(widgets::text_field(&mut self.typed, id).char_limit(4096).hint_text(hint))
                .accessible_name(format!("{what}: path"));
        });
        self.note.take_if(|_| entered);
        if let Some(note) = self.note {
            ui.label(widgets::strong(note, SMALL));
        }
        (entered.then(|| self.typed.trim().trim_matches('"').into()), browse && !self.dialog.is_running())
    }

    fn picked(&mut self) -> Option<PathBuf> {
        let picked = self.dialog.finished()?;
        // A desktop with no file dialog looks the same as Cancel.
        self.note =
            picked.is_none().then_some("No file was chosen. If no dialog appeared, type the path instead.");
        picked
    }
}
