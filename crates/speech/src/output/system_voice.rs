//! The operating system's own voice, which speaks on Windows and macOS until the models are fetched.

#[cfg(any(windows, target_os = "macos"))]
pub(super) use native::SystemVoice;
#[cfg(not(any(windows, target_os = "macos")))]
pub(super) use none::SystemVoice;

#[cfg(any(windows, target_os = "macos"))]
mod native {
    use tts::{Gender, Tts};

    use crate::models::Sex;
    use crate::speaking::{Voice, as_spoken};

    /// The system's speech service, and its English voices.
    pub struct SystemVoice(Tts, Vec<tts::Voice>);

    impl SystemVoice {
        /// Whether this kind of system has one.
        pub const EXISTS: bool = true;

        pub fn open() -> Option<Self> {
            let tts = Tts::default().ok()?;
            let mut voices = tts.voices().unwrap_or_default();
            voices.retain(|it| it.language().primary_language() == "en");
            voices.sort_by_key(|it| !matches!(it.language().region(), Some("IE" | "GB")));
            Some(Self(tts, voices))
        }

        /// Speaks after anything that it is still saying, and says whether it could.
        pub fn say(&mut self, text: &str, voice: Voice) -> bool {
            let Self(tts, voices) = self;
            let gender = if voice.sex == Sex::Female { Gender::Female } else { Gender::Male };
            let chosen = voices.iter().find(|it| it.gender() == Some(gender)).or(voices.first());
            let rate = (tts.normal_rate() * voice.pace).clamp(tts.min_rate(), tts.max_rate());
            // A voice that lacks one of these settings still speaks.
            _ = chosen.map(|it| tts.set_voice(it));
            _ = tts.set_rate(rate);
            if let Err(error) = tts.speak(as_spoken(text), false) {
                tracing::warn!(%error, "the system's voice could not speak");
                // On Windows a failed line stays queued, and would block every later one.
                _ = tts.stop();
                return false;
            }
            true
        }

        pub fn stop(&mut self) {
            _ = self.0.stop();
        }
    }
}

#[cfg(not(any(windows, target_os = "macos")))]
mod none {
    use crate::speaking::Voice;

    /// A type with no values, since this system has no voice that can be built without extra packages.
    pub enum SystemVoice {}

    impl SystemVoice {
        /// Whether this kind of system has one.
        pub const EXISTS: bool = false;

        pub fn open() -> Option<Self> {
            None
        }

        pub fn say(&mut self, _: &str, _: Voice) -> bool {
            match *self {}
        }

        pub fn stop(&mut self) {
            match *self {}
        }
    }
}
