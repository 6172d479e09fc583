//! Chooses a bundled region or a centre's own, and writes one out as a starting point.

use std::path::Path;
use std::sync::Arc;

use dispatch_exercise::files::{FileError, regions};
use dispatch_geo::Region;
use egui::Ui;

use crate::request::Request;
use crate::task::Task;
use crate::widgets;
use crate::widgets::file_field::{FileField, dropped_file};
use crate::widgets::saver::Saver;

const OWN: &str = "Your own…";
const IMPORT: &str = "Import your streets…";
const HOW: &str = "A folder of spreadsheets (stations, fleet, hospitals, places) or one RON file. \
    Write this region out to see the columns.";

/// The most room that a region's warnings take before they scroll.
const SAID_HEIGHT: f32 = 120.0;

type Loaded = Result<(Arc<Region>, Vec<String>), FileError>;

/// The home screen's controls for choosing a region.
#[derive(Default)]
pub struct RegionChooser {
    wants_own: bool,
    source: FileField,
    copy: Saver,
    loading: Task<(String, Loaded)>,
    said: Option<Result<String, FileError>>,
}

impl RegionChooser {
    /// Whether a dropped file is to be read as a region.
    pub fn takes_dropped_files(&self) -> bool {
        self.wants_own
    }

    fn load(&mut self, ui: &Ui, name: String) {
        self.loading = Task::start(ui, || {
            let loaded = regions::load(&name);
            (name, loaded)
        });
    }

    /// Draws the list of regions, and starts loading the one that is chosen.
    pub fn drop_down(&mut self, ui: &mut Ui, region: &Region, requests: &mut Vec<Request>) {
        ui.label("Region");
        let names: Vec<_> =
            Region::bundled_names().map(|(_, title)| title).chain([IMPORT, OWN]).map(String::from).collect();
        let chosen = widgets::drop_down(
            ui,
            "Region",
            &region.name,
            &names,
            if region.roads.has_streets() { 150.0 } else { 240.0 },
        );
        if region.roads.has_streets()
            && widgets::button(ui, "Correct…", None, false)
                .on_hover_text("Its stations, hospitals and people")
                .clicked()
        {
            requests.push(Request::CorrectRegion);
        }
        let Some(chosen) = chosen else { return };
        if names[chosen] == IMPORT {
            return requests.push(Request::Import(None));
        }
        let bundled = Region::bundled_names().nth(chosen);
        (self.wants_own, self.said) = (bundled.is_none(), None);
        if let Some((key, _)) = bundled {
            self.load(ui, key.into());
        }
    }

    /// Draws the fields for a centre's own region. It returns the request to use any region that has just
    /// loaded.
    pub fn own_files(&mut self, ui: &mut Ui, region: &Arc<Region>) -> Option<Request> {
        if self.wants_own {
            ui.label(widgets::quiet(HOW));
            let named = self.source.open(
                ui,
                "Region to open",
                &["xlsx", "csv", "ods", "xls", "tsv", "geojson", "ron", "pbf"],
            );
            if let Some(path) = named.or(dropped_file(ui)) {
                if regions::is_an_extract(&path) {
                    return Some(Request::Import(Some(path)));
                }
                self.load(ui, std::path::absolute(&path).unwrap_or(path).display().to_string());
            }
            let region = Arc::clone(region);
            self.copy.show(ui, "Write this region to", "my-region", || {
                move |path: &Path| regions::export(&region, path)
            });
        }
        match &self.said {
            Some(Ok(said)) => {
                let area = egui::ScrollArea::vertical().id_salt("region warnings").max_height(SAID_HEIGHT);
                area.show(ui, |ui| ui.label(widgets::quiet(said)));
            }
            Some(Err(error)) => widgets::alert(ui, &error.to_string()),
            None => {}
        }
        let (name, loaded) = self.loading.finished()?;
        let about = |(region, warnings): &(Arc<Region>, Vec<String>)| {
            let warnings = warnings.iter().map(|it| format!("\n{it}")).collect::<String>();
            format!(
                "{} is in use. Places: {}. Units: {}.{warnings}",
                region.name,
                region.places().count(),
                region.fleet().count()
            )
        };
        self.said = Some(loaded.as_ref().map(about).map_err(Clone::clone));
        loaded.ok().map(|(region, _)| Request::UseRegion(name, region))
    }
}
