//! What a person has chosen about the window.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use dispatch_engine::room::state::{CallerId, Scheme};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::text::named;
use serde::{Deserialize, Serialize};

use super::output::write_atomically;
use super::text::{newer_format, read_text};
use super::{Blame, FileError};

const FORMAT: u32 = 1;

named! {
    /// The window's colours.
    Theme {
        Dark = "dark", "Dark";
        Light = "light", "Light";
    }
}

named! {
    /// How a trainee talks to callers, once voice is on.
    Talking {
        Freely = "freely", "Just talk";
        WithAKey = "key", "Hold a key";
        Never = "never", "Type only";
    }
}

named! {
    /// The key to hold while talking. Most pedals can be set to send one of these.
    TalkKey {
        Insert = "Insert", "Insert";
        End = "End", "End";
        PageDown = "PageDown", "Page Down";
        F13 = "F13", "F13";
    }
}

/// What has been chosen about spoken calls and the sound devices.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct VoiceSettings {
    /// Whether the models are loaded, for neural voices and for hearing.
    pub is_on: bool,
    /// The folder that holds the models, if it is not the data folder's own.
    pub models: Option<PathBuf>,
    /// The devices, by name. With none, the system's usual one is used.
    pub microphone: Option<String>,
    pub speakers: Option<String>,
    pub volume_percent: u8,
    pub rate_percent: u8,
    pub talking: Talking,
    pub talk_key: TalkKey,
    /// The trainees who have chosen to keep recordings of their voice. An empty name is for no profile.
    pub kept_for: Vec<String>,
}

impl Default for VoiceSettings {
    fn default() -> Self {
        Self {
            is_on: false,
            models: None,
            microphone: None,
            speakers: None,
            volume_percent: 100,
            rate_percent: 100,
            talking: Talking::Freely,
            talk_key: TalkKey::Insert,
            kept_for: Vec::new(),
        }
    }
}

/// The contents of `settings.ron`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    format: u32,
    pub theme: Theme,
    pub zoom_percent: u16,
    /// The rule set that a new exercise uses.
    pub rules: String,
    /// A bundled region's name, or the path of a centre's own.
    pub region: String,
    /// The written calls that have rung for a person here with no profile, the longest ago first.
    pub met: Vec<CallerId>,
    pub sound: bool,
    pub captions: bool,
    pub voice: VoiceSettings,
    /// The keys that differ from the usual ones: a key's name for a command's word, or an empty name for none.
    pub keys: BTreeMap<String, String>,
    /// The weights and the pass mark for new exercises.
    pub scheme: Scheme,
    /// Whose profile is in use. It is empty for nobody's.
    pub trainee: String,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            format: FORMAT,
            theme: Theme::Dark,
            zoom_percent: 100,
            rules: RuleSet::BUNDLED[0].into(),
            region: "ireland".into(),
            met: Vec::new(),
            sound: true,
            captions: true,
            voice: VoiceSettings::default(),
            keys: BTreeMap::new(),
            scheme: Default::default(),
            trainee: String::new(),
        }
    }
}

/// Moves `callers` to the end of those that have been met, and forgets the oldest past a limit.
pub(super) fn meet(met: &mut Vec<CallerId>, callers: Vec<CallerId>) {
    const MAX_REMEMBERED: usize = 2000;
    met.retain(|it| !callers.contains(it));
    met.extend(callers);
    met.drain(..met.len().saturating_sub(MAX_REMEMBERED));
}

impl Settings {
    /// The zooms that are offered, in percent.
    pub const ZOOMS: [u16; 6] = [80, 90, 100, 125, 150, 200];

    /// Whether the trainee who is at the console has chosen to keep recordings of their voice.
    pub fn keeps_voice(&self) -> bool {
        self.voice.kept_for.contains(&self.trainee)
    }

    /// Notes that these written calls have just rung for a person with no profile.
    pub fn meet(&mut self, callers: Vec<CallerId>) {
        meet(&mut self.met, callers);
    }

    /// Reads the settings, or gives the defaults and what was wrong. The console starts whatever the file's
    /// state.
    pub(super) fn load(path: &Path) -> (Self, Option<FileError>) {
        let read = read_text(path).and_then(|text| {
            if newer_format(&text, FORMAT) {
                return Err(FileError::newer(
                    path,
                    "a newer Dispatch Console wrote these settings, so they are left as they are",
                ));
            }
            ron::from_str::<Self>(&text).map_err(|error| FileError::new(path, error))
        });
        match read {
            Ok(settings) => (Self { zoom_percent: settings.zoom_percent.clamp(50, 300), ..settings }, None),
            Err(error) => (Self::default(), path.exists().then(|| error.setting_the_file_aside())),
        }
    }

    /// The keys in another console's settings file.
    pub fn keys_in(path: &Path) -> Result<BTreeMap<String, String>, FileError> {
        #[derive(Deserialize)]
        struct Keys {
            keys: BTreeMap<String, String>,
        }
        let read = ron::from_str::<Keys>(&read_text(path)?);
        read.map(|it| it.keys)
            .map_err(|error| FileError::new(path, format!("no keys can be read here: {error}")))
    }

    /// `theirs`, with whatever has changed here since `before`.
    fn merged(&self, before: &Self, mut theirs: Self) -> Self {
        fn pick<T: Clone + PartialEq>(ours: &T, before: &T, theirs: T) -> T {
            if ours == before { theirs } else { ours.clone() }
        }
        // Meeting a caller moves it to the end, so the new ones follow those that kept their order.
        let mut earlier = before.met.iter();
        theirs.meet(self.met.iter().skip_while(|it| earlier.any(|old| old == *it)).cloned().collect());
        Self {
            format: FORMAT,
            theme: pick(&self.theme, &before.theme, theirs.theme),
            zoom_percent: pick(&self.zoom_percent, &before.zoom_percent, theirs.zoom_percent),
            rules: pick(&self.rules, &before.rules, theirs.rules),
            region: pick(&self.region, &before.region, theirs.region),
            met: theirs.met,
            sound: pick(&self.sound, &before.sound, theirs.sound),
            captions: pick(&self.captions, &before.captions, theirs.captions),
            voice: pick(&self.voice, &before.voice, theirs.voice),
            keys: pick(&self.keys, &before.keys, theirs.keys),
            scheme: pick(&self.scheme, &before.scheme, theirs.scheme),
            trainee: pick(&self.trainee, &before.trainee, theirs.trainee),
        }
    }

    /// Saves what has changed since `before`, on top of what is in the file now.
    pub(super) fn save(&self, before: &Self, path: &Path) -> Result<(), FileError> {
        let on_disk = match read_text(path) {
            Err(error) if error.blame == Blame::System && path.exists() => return Err(error),
            text => text.unwrap_or_default(),
        };
        if newer_format(&on_disk, FORMAT) {
            return Err(FileError::new(
                path,
                "a newer Dispatch Console wrote these settings, so the change is not saved",
            ));
        }
        let merged = ron::from_str(&on_disk).map_or_else(|_| self.clone(), |it| self.merged(before, it));
        let text = ron::ser::to_string_pretty(&merged, ron::ser::PrettyConfig::default());
        write_atomically(path, text.map_err(|error| FileError::new(path, error))?)
    }
}
