//! All that the console plays: voices, what is behind them, the ring, the metronome and the alert.
//!
//! [`Sound`] only notes what is wanted. Two threads do the work, so a slow voice or a missing device never
//! holds up a frame.

mod mixer;
mod system_voice;
mod threads;

use std::path::PathBuf;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use self::mixer::Mixer;
use self::system_voice::SystemVoice;
use self::threads::Job;
use crate::clip::RATE;
use crate::devices::Devices;
use crate::error::Error;
use crate::models::ModelFolder;
use crate::sounds::{Backdrop, Channel, Tone};
use crate::speaking::{Pronunciations, Voice};

/// Something for a voice to say.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub text: String,
    pub voice: Voice,
    pub channel: Channel,
    /// A WAV file of the line, to be played in place of the voice.
    pub recording: Option<PathBuf>,
    /// Whether the speaker takes it up again after being talked over.
    pub insists: bool,
    /// What [`Sound::now_saying`] gives while it is being heard.
    pub tag: Option<usize>,
}

impl Line {
    /// A line that can be talked over, with no recording and no tag.
    pub fn new(text: impl Into<String>, voice: Voice, channel: Channel) -> Self {
        Self { text: text.into(), voice, channel, recording: None, insists: false, tag: None }
    }
}

/// Whether something that takes a while to load can be used.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Readiness {
    #[default]
    Off,
    Loading,
    Ready,
    Failed(Error),
}

/// How often speech had been cut off when a line was asked for. A line from before a cut is not wanted.
#[derive(Clone, Copy, Default)]
struct Ticket {
    hushes: u64,
    interruptions: u64,
}

#[derive(Default)]
struct State {
    mixer: Mixer,
    volume: f32,
    device: Option<String>,
    has_no_device: bool,
    /// Whether the system's own voice has been tried, and has failed.
    has_no_system_voice: bool,
    voices: Readiness,
    ticket: Ticket,
    /// How many lines have been asked for, and are not yet all in the mixer.
    unmade: usize,
    troubles: Vec<Error>,
    /// How many of the troubles the user has been told of.
    told: usize,
}

impl State {
    /// Forgets the failures that have been told, so that the next one is told too.
    fn note_that_it_plays_again(&mut self) {
        self.has_no_device = false;
        self.troubles.drain(..std::mem::take(&mut self.told));
    }

    fn is_wanted(&self, line: &Line, ticket: Ticket) -> bool {
        ticket.hushes == self.ticket.hushes
            && (line.insists || ticket.interruptions == self.ticket.interruptions)
    }
}

struct Shared {
    state: Mutex<State>,
    wake: Box<dyn Fn() + Send + Sync>,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Everything the console plays. Dropping it stops all sound.
pub struct Sound {
    devices: Arc<dyn Devices>,
    shared: Arc<Shared>,
    threads: OnceLock<(Sender<Job>, Sender<()>)>,
}

impl Sound {
    /// Makes a `Sound` that calls `wake` when it has news. It touches no device and starts no thread until a
    /// sound is asked for.
    pub fn new(devices: Arc<dyn Devices>, wake: impl Fn() + Send + Sync + 'static) -> Self {
        let state = Mutex::new(State { volume: 1.0, ..State::default() });
        Self { devices, shared: Arc::new(Shared { state, wake: Box::new(wake) }), threads: OnceLock::new() }
    }

    fn threads(&self) -> &(Sender<Job>, Sender<()>) {
        self.threads.get_or_init(|| {
            let ((jobs, to_do), (nudges, nudged)) = (channel(), channel());
            let (speaking, playing) = (Arc::clone(&self.shared), Arc::clone(&self.shared));
            let devices = Arc::clone(&self.devices);
            std::thread::spawn(move || threads::make_speech(&speaking, &to_do));
            std::thread::spawn(move || threads::keep_playing(&playing, &*devices, &nudged));
            (jobs, nudges)
        })
    }

    /// Changes the mixer, and has a device opened if `change` says that there is something new to play.
    fn mix(&self, change: impl FnOnce(&mut Mixer) -> bool) {
        if change(&mut self.shared.lock().mixer) {
            _ = self.threads().1.send(());
        }
    }

    /// Starts loading the voices in a folder, or with none lets them go.
    pub fn load_voices(&self, voices: Option<(ModelFolder, Pronunciations)>) {
        self.shared.lock().voices = if voices.is_some() { Readiness::Loading } else { Readiness::Off };
        _ = self.threads().0.send(Job::Load(voices));
    }

    /// Whether the folder's voices are loaded.
    pub fn voices(&self) -> Readiness {
        self.shared.lock().voices.clone()
    }

    /// Whether a line would be heard.
    pub fn has_voice(&self) -> bool {
        let state = self.shared.lock();
        !state.has_no_device
            && (state.voices == Readiness::Ready || (SystemVoice::EXISTS && !state.has_no_system_voice))
    }

    /// Whether a real device has been tried, and is not playing.
    pub fn has_failed(&self) -> bool {
        let state = self.shared.lock();
        state.has_no_device && state.troubles.iter().any(|it| matches!(it, Error::Device(_)))
    }

    /// Chooses the device, or with no name the usual one, and the volume from 0 to 1.
    pub fn set_output(&self, device: Option<&str>, volume: f32) {
        let mut state = self.shared.lock();
        (state.device, state.volume) = (device.map(String::from), volume);
    }

    /// Speaks a line after whatever is already queued.
    pub fn say(&self, line: Line) {
        let ticket = {
            let mut state = self.shared.lock();
            state.unmade += 1;
            state.ticket
        };
        let (jobs, nudges) = self.threads();
        _ = jobs.send(Job::Say(line, ticket));
        _ = nudges.send(());
    }

    /// Whether any speech is being heard, or is still to come.
    pub fn is_speaking(&self) -> bool {
        let state = self.shared.lock();
        state.unmade > 0 || !state.mixer.speech.is_empty()
    }

    /// The tag of the line that is being heard.
    pub fn now_saying(&self) -> Option<usize> {
        self.shared.lock().mixer.speech.front()?.tag
    }

    /// Stops all speech, and drops what was to come.
    pub fn hush(&self) {
        self.cut_off(|state| {
            state.ticket.hushes += 1;
            state.mixer.keep_speech(|_| false);
        });
    }

    /// Stops speech as a person does who is talked over. Lines that insist are kept.
    pub fn interrupt(&self) {
        self.cut_off(|state| {
            state.ticket.interruptions += 1;
            if state.mixer.is_held || state.mixer.speech.front().is_none_or(|it| !it.insists) {
                state.mixer.keep_speech(|it| it.insists);
            } else {
                state.mixer.speech.retain(|it| it.insists);
            }
        });
    }

    /// Takes in that the listener has spoken, while speech was held.
    ///
    /// Speech that had hardly begun was not talked over: the listener only paused, and then went on. So it is
    /// kept, and starts again.
    pub fn talk_over(&self) {
        const HARDLY_BEGUN: usize = RATE as usize / 2;
        if self.shared.lock().mixer.played > HARDLY_BEGUN {
            self.interrupt();
        } else {
            self.shared.lock().mixer.keep_speech(|_| true);
        }
    }

    fn cut_off(&self, cut: impl FnOnce(&mut State)) {
        cut(&mut self.shared.lock());
        if let Some((jobs, _)) = self.threads.get().filter(|_| SystemVoice::EXISTS) {
            _ = jobs.send(Job::Stop);
        }
    }

    /// Makes speech wait while the listener is talking, or lets it go on.
    pub fn hold_speech(&self, is_held: bool) {
        self.shared.lock().mixer.is_held = is_held;
    }

    /// Starts or stops the telephone's ring.
    pub fn set_ringing(&self, is_ringing: bool) {
        self.mix(|mixer| mixer.ring.set(is_ringing.then_some(Tone::Ring), Tone::samples));
    }

    /// Sets the metronome's clicks a minute, or turns it off.
    pub fn set_metronome(&self, per_minute: Option<f64>) {
        self.mix(|mixer| mixer.metronome.set(per_minute.map(Tone::Metronome), Tone::samples));
    }

    /// Sets what is heard behind a caller. `None` is for when nobody is on the line.
    pub fn set_backdrop(&self, backdrop: Option<Backdrop>) {
        self.mix(|mixer| mixer.backdrop.set(backdrop, Backdrop::samples));
    }

    /// Sounds the alert. Alerts raised together sound as one.
    pub fn alert(&self) {
        self.mix(|mixer| mixer.alert.set(Some(Tone::Alert), Tone::samples));
    }

    /// A failure that the user has not been told of.
    pub fn take_trouble(&self) -> Option<Error> {
        let mut state = self.shared.lock();
        let trouble = state.troubles.get(state.told)?.clone();
        state.told += 1;
        Some(trouble)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::time::{Duration, Instant};

    use super::*;
    use crate::devices::{DeviceNames, Fill, Stream, Take};

    /// Speakers that always open, but play only while they are plugged in.
    #[derive(Clone)]
    struct Speakers(Arc<AtomicBool>);

    impl Stream for Speakers {
        fn is_alive(&self) -> bool {
            self.0.load(Ordering::SeqCst)
        }
    }

    impl Devices for Speakers {
        fn names(&self) -> DeviceNames {
            DeviceNames::default()
        }

        fn play(&self, _: Option<&str>, mut fill: Fill) -> Result<Box<dyn Stream>, Error> {
            if self.is_alive() {
                fill(&mut [0.0; 16]);
            }
            Ok(Box::new(self.clone()))
        }

        fn record(&self, _: Option<&str>, _: Take) -> Result<Box<dyn Stream>, Error> {
            Err(Error::Silenced)
        }
    }

    #[test]
    fn speakers_that_stop_playing_are_reported_each_time_and_callers_have_captions_meanwhile() {
        let is_plugged_in = Arc::new(AtomicBool::new(false));
        let sound = Sound::new(Arc::new(Speakers(Arc::clone(&is_plugged_in))), || {});
        sound.shared.lock().voices = Readiness::Ready;
        // The deadline only stops a broken run from hanging.
        let deadline = Instant::now() + Duration::from_secs(90);
        let ring_until = |is_done: &dyn Fn() -> bool| {
            while !is_done() {
                assert!(Instant::now() < deadline);
                sound.set_ringing(false);
                sound.set_ringing(true);
                std::thread::sleep(Duration::from_millis(10));
            }
        };
        let is_told = || sound.take_trouble().is_some_and(|it| it.to_string().contains("stopped playing"));
        ring_until(&is_told);
        assert!(!sound.has_voice() && sound.has_failed());
        is_plugged_in.store(true, Ordering::SeqCst);
        ring_until(&|| sound.has_voice() && !sound.has_failed());
        is_plugged_in.store(false, Ordering::SeqCst);
        ring_until(&is_told);
    }
}
