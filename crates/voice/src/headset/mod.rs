//! All that one seat hears and says.

mod room;

use std::sync::Arc;

use dispatch_engine::room::incident::Incident;
use dispatch_engine::room::{Action, Command};
use dispatch_engine::scenario::Utterance;
use dispatch_exercise::files::{DataFolder, Settings, Talking};
use dispatch_exercise::session::Exercise;
use dispatch_rules::time::Span;
use dispatch_speech::{Channel, Devices, Error, Gate, Line, ModelFolder, Readiness, Sex, Sound, Voice};

use crate::casting::{TEST_SENTENCE, pronunciations};
use crate::listening::{Listening, Microphone, Said, Wake};
use crate::recordings::Recordings;

/// One seat's headphones and microphone. With voice off, it loads nothing and plays only tones.
pub struct Headset {
    devices: Arc<dyn Devices>,
    folder: DataFolder,
    wake: Wake,
    sound: Arc<Sound>,
    settings: Settings,
    /// The folder whose models are in use, and the ear that they are behind.
    listening: Option<(ModelFolder, Listening)>,
    /// Typed words that needed no model, and so are ready at once.
    typed: Option<Said>,
}

impl Headset {
    /// Makes a headset that calls `wake` whenever it has news.
    pub fn new(
        devices: Arc<dyn Devices>,
        folder: DataFolder,
        wake: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let wake: Wake = Arc::new(wake);
        let wakes = Arc::clone(&wake);
        let sound = Arc::new(Sound::new(Arc::clone(&devices), move || wakes()));
        Self { devices, folder, wake, sound, settings: Settings::default(), listening: None, typed: None }
    }

    /// Follows the settings. Turning voice on starts loading the models, and turning it off frees them.
    pub fn set_up(&mut self, settings: &Settings) {
        if self.settings == *settings {
            return;
        }
        self.settings = settings.clone();
        let voice = &settings.voice;
        self.sound.set_output(voice.speakers.as_deref(), f32::from(voice.volume_percent) / 100.0);
        let wanted = voice.is_on.then(|| ModelFolder(self.folder.models_path(settings)));
        if wanted.as_ref() != self.listening.as_ref().map(|(folder, _)| folder) {
            self.load(wanted);
        }
    }

    /// Loads the models again, once their files have been mended.
    pub fn reload(&mut self) {
        if let Some((folder, _)) = self.listening.take() {
            self.load(Some(folder));
        }
    }

    fn load(&mut self, models: Option<ModelFolder>) {
        self.sound.hold_speech(false);
        self.sound.load_voices(models.clone().map(|it| (it, pronunciations())));
        self.listening = models.map(|folder| {
            let (devices, sound) = (Arc::clone(&self.devices), Arc::clone(&self.sound));
            let listening = Listening::start(devices, &folder, sound, Arc::clone(&self.wake));
            (folder, listening)
        });
    }

    fn listening(&self) -> Option<&Listening> {
        self.listening.as_ref().map(|(_, it)| it)
    }

    /// The computer's sound devices.
    pub fn devices(&self) -> Arc<dyn Devices> {
        Arc::clone(&self.devices)
    }

    /// Whether the voices and the language model are ready.
    pub fn readiness(&self) -> Readiness {
        let broken = self.deafness().filter(|it| !matches!(it, Error::Device(_) | Error::Silenced));
        match (self.sound.voices(), self.listening().and_then(Listening::language), broken) {
            (Readiness::Ready, Some(Err(error)), _) | (Readiness::Ready, _, Some(error)) => {
                Readiness::Failed(error)
            }
            (Readiness::Ready, None, _) => Readiness::Loading,
            (voices, ..) => voices,
        }
    }

    /// Whether callers can be heard.
    pub fn has_voice(&self) -> bool {
        self.settings.sound && self.sound.has_voice()
    }

    /// Whether sound is wanted, and the headset or speakers are not playing it.
    pub fn has_failed(&self) -> bool {
        self.settings.sound && self.sound.has_failed()
    }

    /// Whether any speech is being heard, or is still to come.
    pub fn is_speaking(&self) -> bool {
        self.sound.is_speaking()
    }

    /// What the microphone is doing.
    pub fn microphone(&self) -> Microphone {
        let listening = self.listening().filter(|_| self.settings.voice.talking != Talking::Never);
        listening.map_or(Microphone::Off, |it| it.news().microphone)
    }

    /// Why nothing can be heard, if nothing can.
    pub fn deafness(&self) -> Option<Error> {
        self.listening()?.news().deafness.clone()
    }

    /// How loud the microphone is, from 0 to 1.
    pub fn level(&self) -> f32 {
        self.listening().map_or(0.0, |it| it.ear.level())
    }

    /// The last words that the microphone heard.
    pub fn last_heard(&self) -> String {
        self.listening().map(|it| it.news().last_heard.clone()).unwrap_or_default()
    }

    /// A failure that the trainee has not been told of.
    pub fn take_trouble(&self) -> Option<String> {
        let told = self.listening().and_then(|it| it.news().untold.pop());
        told.or_else(|| self.take_sound_trouble())
    }

    /// A failure to play something, that the trainee has not been told of.
    pub fn take_sound_trouble(&self) -> Option<String> {
        Some(self.sound.take_trouble()?.to_string())
    }

    /// Has the microphone open or closed. Speech counts only if `is_heard`, and the key matters only to those who
    /// talk with one.
    pub fn listen(&self, is_open: bool, is_heard: bool, is_key_down: bool) {
        let (Some(listening), voice) = (self.listening(), &self.settings.voice) else { return };
        listening.ear.set_gate(match voice.talking {
            Talking::Freely if is_heard => Gate::Open,
            Talking::WithAKey if is_heard => Gate::Key { is_down: is_key_down },
            _ => Gate::Shut,
        });
        if is_open && voice.talking != Talking::Never {
            listening.ear.open(voice.microphone.as_deref());
        } else {
            listening.ear.close();
        }
    }

    /// Takes words that the trainee has typed for the caller. [`Self::next_command`] gives them back.
    pub fn type_in(&mut self, words: String) {
        match self.listening() {
            Some(listening) => listening.read(words),
            None => self.typed = Some(Said { utterance: Utterance::read(&words, None), aloud: None }),
        }
    }

    /// Drops whatever has been said with nobody there to hear it.
    pub fn forget_what_was_said(&self) {
        while self.listening().and_then(Listening::next).is_some() {}
    }

    /// The command for the next thing that the trainee has said to their caller.
    pub fn next_command(&mut self, exercise: &Exercise) -> Option<Command> {
        let Said { utterance, aloud } = self.typed.take().or_else(|| self.listening()?.next())?;
        let incident = Self::on_the_line(exercise)?;
        let took = aloud.as_ref().map(|(_, ended)| Span::millis(ended.elapsed().as_millis() as u64));
        let action = utterance.action(exercise.centre(), incident, took);
        let first = if let Action::Several(lines) = &action { lines.first() } else { Some(&action) };
        if let (Some((clip, _)), Some(Action::Speak(speech))) = (aloud, first)
            && self.settings.keeps_voice()
        {
            let recordings = Recordings::of(&self.folder, &self.settings.trainee, exercise);
            let (id, line, words) = (incident.id, incident.call.talk().len(), speech.text.clone());
            std::thread::spawn(move || {
                if recordings.keep(id, line, &words, &clip).is_err() {
                    tracing::warn!("a recording could not be saved");
                }
            });
        }
        Some(Command::Incident(incident.id, action))
    }

    /// The call whose written caller would hear this seat speak.
    pub fn on_the_line(exercise: &Exercise) -> Option<&Incident> {
        exercise.centre().state.call_of(exercise.seat).filter(|it| !it.call.talk().is_empty())
    }

    fn say(&self, mut line: Line) {
        line.voice.pace *= f32::from(self.settings.voice.rate_percent) / 100.0;
        if self.sound.voices() == Readiness::Loading || self.sound.has_voice() || line.recording.is_some() {
            self.sound.say(line);
        }
    }

    /// Plays a sentence as a caller would say it. With no voice, it plays the alert.
    pub fn test(&self) {
        self.sound.hush();
        if self.sound.voices() == Readiness::Off && !self.sound.has_voice() {
            return self.sound.alert();
        }
        let pace = f32::from(self.settings.voice.rate_percent) / 100.0;
        self.sound.say(Line::new(TEST_SENTENCE, Voice { pace, ..Voice::plain(Sex::Female) }, Channel::Phone));
    }

    /// Stops every sound.
    pub fn hush(&self) {
        self.sound.hush();
        self.sound.set_ringing(false);
        self.sound.set_metronome(None);
        self.sound.set_backdrop(None);
    }
}
