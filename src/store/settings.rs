//! What a person has chosen about the window.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::FileError;
use super::text::{read_text, write_atomically};
use crate::rules::text::named;

const FORMAT: u32 = 1;

named! {
    Theme {
        Dark = "dark", "Dark";
        Light = "light", "Light";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    format: u32,
    pub theme: Theme,
    pub zoom_percent: u16,
}

impl Default for Settings {
    fn default() -> Self {
        Self { format: FORMAT, theme: Theme::Dark, zoom_percent: 100 }
    }
}

#[derive(Deserialize)]
struct Format {
    format: u32,
}

fn is_newer(text: &str) -> bool {
    ron::from_str(text).is_ok_and(|file: Format| file.format > FORMAT)
}

impl Settings {
    pub const ZOOMS: [u16; 6] = [80, 90, 100, 125, 150, 200];

    /// The console starts whatever state the file is in. The message says what was wrong with it.
    pub(super) fn load(path: &Path) -> (Self, Option<FileError>) {
        if !path.exists() {
            return (Self::default(), None);
        }
        let text = read_text(path).unwrap_or_default();
        let problem = match ron::from_str::<Self>(&text) {
            _ if is_newer(&text) => {
                "a newer Dispatch Console wrote these settings, so they are left as they are".into()
            }
            Ok(settings) => {
                let zoom_percent = settings.zoom_percent.clamp(50, 300);
                return (Self { zoom_percent, ..settings }, None);
            }
            Err(error) => {
                _ = std::fs::rename(path, path.with_extension("damaged"));
                format!(
                    "{error}. The file was set aside as settings.damaged, and the usual settings are in use"
                )
            }
        };
        (Self::default(), Some(FileError::new(path, problem)))
    }

    pub(super) fn save(&self, path: &Path) -> Result<(), FileError> {
        if read_text(path).is_ok_and(|text| is_newer(&text)) {
            return Err(FileError::new(
                path,
                "a newer Dispatch Console wrote these settings, so the change is not saved",
            ));
        }
        let text = ron::ser::to_string_pretty(self, ron::ser::PrettyConfig::default());
        write_atomically(path, &text.map_err(|error| FileError::new(path, error))?)
    }
}
