//! Makes a region from an OpenStreetMap extract, and lets a trainer correct what was proposed.

mod correcting;
mod items;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use dispatch_exercise::files::{FileError, in_full, regions};
use dispatch_geo::Region;
use dispatch_osm::{LARGEST_MB, Progress};
use egui::Ui;

use self::correcting::Correcting;
use crate::request::Request;
use crate::task::Task;
use crate::theme::{GAP, LARGE};
use crate::widgets;
use crate::widgets::file_field::{FileField, dropped_file};

/// Where extracts can be had, and what each site is for.
const SOURCES: [(&str, &str); 2] = [
    (
        "download.geofabrik.de",
        "A whole country or province. Ireland's is ireland-and-northern-ireland-latest.osm.pbf.",
    ),
    ("extract.bbbike.org", "An area that you draw. Choose the format Protocolbuffer (PBF)."),
];

/// A region that has been read, with its folder and what there is to say of it.
struct Opened {
    folder: PathBuf,
    region: Arc<Region>,
    summary: String,
    proposals: Vec<String>,
}

/// The screen for a centre's own streets.
pub struct RegionScreen {
    /// The folder that new regions go in.
    home: PathBuf,
    extract: FileField,
    earlier: FileField,
    time_zone: String,
    /// How far an import has got, while one is under way.
    progress: Option<Arc<Progress>>,
    work: Task<Result<Opened, FileError>>,
    problem: Option<String>,
    correcting: Option<Correcting>,
}

impl Drop for RegionScreen {
    fn drop(&mut self) {
        self.progress.iter().for_each(|it| it.cancel());
    }
}

fn open(folder: PathBuf) -> Result<Opened, FileError> {
    let (region, warnings) = regions::load(&folder.display().to_string())?;
    if !region.roads.has_streets() || !folder.is_dir() {
        return Err(FileError::new(&folder, "this is not the folder of an imported region"));
    }
    Ok(Opened { proposals: regions::proposals(&folder), folder, region, summary: warnings.join(" ") })
}

/// A free name in `home` for the region of an extract: "andorra" for andorra-latest.osm.pbf.
fn folder_for(extract: &Path, home: &Path) -> PathBuf {
    let name = extract.file_name().unwrap_or_default().to_string_lossy();
    let stem = name.split('.').find(|it| !it.is_empty()).unwrap_or("region").trim_end_matches("-latest");
    let names =
        (1..).map(|copy| home.join(if copy == 1 { stem.to_owned() } else { format!("{stem}-{copy}") }));
    names.into_iter().find(|it| !it.exists()).unwrap_or_default()
}

impl RegionScreen {
    /// The screen, already at work on `path` if that is an extract or an imported region's folder.
    pub fn new(ctx: &egui::Context, home: PathBuf, path: Option<PathBuf>) -> Self {
        let mut screen = Self {
            home,
            extract: FileField::default(),
            earlier: FileField::default(),
            time_zone: String::new(),
            progress: None,
            work: Task::default(),
            problem: None,
            correcting: None,
        };
        if let Some(path) = path {
            screen.take(ctx, path);
        }
        screen
    }

    fn take(&mut self, ctx: &egui::Context, path: PathBuf) {
        let named = Some(self.time_zone.trim()).filter(|it| !it.is_empty());
        let zone = match named.map(regions::time_zone).transpose() {
            Ok(zone) => zone,
            Err(why) => return self.problem = Some(format!("The time zone is not known: {why}.")),
        };
        let (progress, home) = (Arc::<Progress>::default(), self.home.clone());
        (self.progress, self.problem) = (Some(Arc::clone(&progress)), None);
        self.work = Task::start(ctx, move || {
            if path.is_dir() {
                return open(in_full(&path));
            }
            let folder = in_full(&folder_for(&path, &home));
            let summary = regions::import(&path, &folder, zone, &progress)?.summary;
            open(folder).map(|it| Opened { summary, ..it })
        });
    }

    /// Draws the screen.
    pub fn show(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        match self.work.finished() {
            Some(Ok(opened)) => {
                requests.push(Request::UseRegion(
                    opened.folder.display().to_string(),
                    Arc::clone(&opened.region),
                ));
                self.correcting = Some(Correcting::new(opened));
            }
            Some(Err(error)) => self.problem = Some(format!("{error}. Nothing was written.")),
            None => {}
        }
        self.progress.take_if(|_| !self.work.is_running());
        if let Some(correcting) = &mut self.correcting {
            return widgets::screen(ui, |ui| correcting.show(ui, requests));
        }
        widgets::page(ui, 820.0, |ui| {
            ui.add_space(4.0 * GAP);
            requests.extend(widgets::screen_title(ui, "Train on your own streets").then_some(Request::Home));
            ui.weak("Import a map from OpenStreetMap, for anywhere in the world. Callers are then at its real addresses, and units drive its roads.");
            ui.add_space(2.0 * GAP);
            match self.progress.clone() {
                Some(progress) => importing(ui, &progress),
                None => self.choosing(ui),
            }
        });
    }

    fn choosing(&mut self, ui: &mut Ui) {
        ui.label(widgets::strong("1. Download an extract", LARGE));
        ui.label(format!("It is a free file whose name ends in .osm.pbf, of up to {LARGEST_MB} MB. Take in the hospitals that you use."));
        for (site, about) in SOURCES {
            ui.horizontal_wrapped(|ui| {
                ui.hyperlink_to(egui::RichText::new(site).underline(), format!("https://{site}"));
                ui.label(widgets::quiet(about));
            });
        }
        ui.add_space(2.0 * GAP);
        ui.label(widgets::strong("2. Import it", LARGE));
        let mut chosen = self.extract.open(ui, "Extract", &["pbf"]);
        ui.horizontal(|ui| {
            ui.label("Time zone");
            let field = widgets::text_field(&mut self.time_zone, ui.scope_id().with("zone"));
            ui.add(field.desired_width(220.0).hint_text("The nearest")).accessible_name("Time zone");
            ui.label(widgets::quiet("Optional, such as Europe/Dublin."));
        });
        if let Some(problem) = &self.problem {
            widgets::alert(ui, problem);
        }
        ui.add_space(4.0 * GAP);
        ui.label(widgets::caption("Or correct a region that you imported before"));
        chosen = chosen.or(self.earlier.open_folder(ui, "Its folder"));
        if let Some(path) = chosen.or(dropped_file(ui)) {
            self.take(ui, path);
        }
    }
}

fn importing(ui: &mut Ui, progress: &Progress) {
    let (stage, share) = progress.reached();
    ui.label(widgets::strong(format!("{stage}…"), LARGE));
    ui.add(egui::ProgressBar::new(share).desired_height(10.0).fill(crate::theme::palette(ui).text));
    ui.label(widgets::quiet("A city takes seconds, and a country a few minutes."));
    if widgets::button(ui, "Cancel", None, false).clicked() {
        progress.cancel();
    }
    ui.request_repaint_after(Duration::from_millis(200));
}
