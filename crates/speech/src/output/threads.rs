//! The two threads behind [`Sound`](super::Sound): one makes speech, and one keeps a device open.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::mixer::Queued;
use super::system_voice::SystemVoice;
use super::{Line, Readiness, Shared, Ticket};
use crate::clip::Clip;
use crate::devices::{Devices, Stream};
use crate::error::Error;
use crate::models::{ModelFolder, Sex};
use crate::speaking::{Pronunciations, Synthesiser, Voice, phrases};

/// How often a device in use is checked, and how soon one that failed is tried again.
const LOOKS_EVERY: Duration = Duration::from_millis(250);
const TRIES_EVERY: Duration = Duration::from_secs(3);
/// A device that stops twice in this time has failed.
const STALLS_AGAIN_WITHIN: Duration = Duration::from_secs(10);
/// How long a device stays open with nothing to play.
const STAYS_OPEN: Duration = Duration::from_secs(20);

const NO_SYSTEM_VOICE: &str = "This computer's own voice cannot speak, so callers are shown as captions. The \
                               console's voices can be turned on in Settings.";
const STOPPED: &str = "The headset or speakers have stopped playing. Callers are shown as captions until they \
                       play again.";

/// Work for the thread that makes speech.
pub(super) enum Job {
    /// Speak with the voices in this folder, or with no folder let them go.
    Load(Option<(ModelFolder, Pronunciations)>),
    Say(Line, Ticket),
    /// Stop the system's voice, which does not play through the mixer.
    Stop,
}

/// Does jobs until the `Sound` is dropped.
pub(super) fn make_speech(shared: &Shared, jobs: &Receiver<Job>) {
    let (mut synthesiser, mut system) = (None, None);
    for job in jobs {
        match job {
            Job::Load(wanted) => {
                drop(synthesiser.take());
                let loaded = wanted.map(|(folder, added)| load(&folder, added)).transpose();
                shared.lock().voices = match &loaded {
                    Ok(None) => Readiness::Off,
                    Ok(Some(_)) => Readiness::Ready,
                    Err(error) => Readiness::Failed(error.clone()),
                };
                synthesiser = loaded.unwrap_or_else(|error| {
                    shared.report(error);
                    None
                });
                (shared.wake)();
            }
            Job::Say(line, ticket) => {
                if let Some(recording) = &line.recording {
                    match Clip::read(recording) {
                        Ok(clip) => shared.queue(clip, &line, ticket),
                        Err(error) => shared.report(error),
                    }
                } else if let Some(synthesiser) = &mut synthesiser {
                    say(shared, synthesiser, &line, ticket).unwrap_or_else(|error| shared.report(error));
                } else if shared.lock().is_wanted(&line, ticket) && !shared.lock().has_no_device {
                    system = system.or_else(SystemVoice::open);
                    let is_spoken = system.as_mut().is_some_and(|it| it.say(&line.text, line.voice));
                    if SystemVoice::EXISTS && !is_spoken {
                        shared.lock().has_no_system_voice = true;
                        shared.report(Error::Device(NO_SYSTEM_VOICE.into()));
                    }
                }
                shared.queue(line.channel.sign_off(), &line, ticket);
                shared.lock().unmade -= 1;
            }
            Job::Stop => system.iter_mut().for_each(SystemVoice::stop),
        }
    }
}

/// Loads a voice of each sex and runs it once, so that the first caller is not kept waiting.
fn load(folder: &ModelFolder, added: Pronunciations) -> Result<Synthesiser, Error> {
    let mut synthesiser = Synthesiser::load(folder, added)?;
    for sex in [Sex::Female, Sex::Male] {
        synthesiser.say("Hello", Voice::plain(sex))?;
    }
    Ok(synthesiser)
}

fn say(shared: &Shared, synthesiser: &mut Synthesiser, line: &Line, ticket: Ticket) -> Result<(), Error> {
    for phrase in phrases(&line.text) {
        if !shared.lock().is_wanted(line, ticket) {
            break;
        }
        shared.queue(line.channel.carry(synthesiser.say_phrase(&phrase, line.voice)?), line, ticket);
    }
    Ok(())
}

impl Shared {
    fn queue(&self, clip: Clip, line: &Line, ticket: Ticket) {
        let mut state = self.lock();
        if state.is_wanted(line, ticket) {
            state.mixer.speech.push_back(Queued { clip, tag: line.tag, insists: line.insists });
        }
    }

    /// Keeps a failure for the user, who is told of each only once.
    fn report(&self, error: Error) {
        let mut state = self.lock();
        if !state.troubles.contains(&error) {
            tracing::warn!("sound failed");
            state.troubles.push(error);
            (self.wake)();
        }
    }
}

/// Keeps a device open while there is something to play, until the `Sound` is dropped.
pub(super) fn keep_playing(shared: &Arc<Shared>, devices: &dyn Devices, nudges: &Receiver<()>) {
    let mut open: Option<(Option<String>, Box<dyn Stream>)> = None;
    let (mut was_busy, mut failed) = (Instant::now(), None::<(Option<String>, Instant)>);
    let mut stalled = None::<Instant>;
    loop {
        let (is_busy, name) = {
            let state = shared.lock();
            (state.mixer.is_busy() || state.unmade > 0, state.device.clone())
        };
        if is_busy {
            was_busy = Instant::now();
        }
        // A device can open and then play nothing, as one that Remote Desktop has lost does. One that is only slow
        // to wake plays once it is opened again.
        if let Some((it, _)) = open.take_if(|(_, stream)| !stream.is_alive())
            && stalled.replace(Instant::now()).is_some_and(|before| before.elapsed() < STALLS_AGAIN_WITHIN)
        {
            failed = Some((it, Instant::now()));
            shared.lock().has_no_device = true;
            shared.report(Error::Device(STOPPED.into()));
        }
        open.take_if(|(it, _)| *it != name || was_busy.elapsed() > STAYS_OPEN);
        failed.take_if(|(it, at)| *it != name || at.elapsed() > TRIES_EVERY);
        if is_busy && open.is_none() && failed.is_none() {
            let theirs = Arc::clone(shared);
            let fill = move |samples: &mut [f32]| {
                let state = &mut *theirs.lock();
                state.mixer.fill(samples, state.volume);
                if state.has_no_device {
                    state.note_that_it_plays_again();
                }
            };
            match devices.play(name.as_deref(), Box::new(fill)) {
                Ok(stream) => open = Some((name, stream)),
                Err(Error::Silenced) => failed = Some((name, Instant::now())),
                Err(error) => {
                    failed = Some((name, Instant::now()));
                    shared.report(Error::Device(format!(
                        "{error} The console works silently, with captions, until one is connected or chosen in \
                         Settings."
                    )));
                }
            }
            shared.lock().has_no_device |= open.is_none();
        }
        if failed.is_some() {
            shared.lock().mixer.give_up();
        }
        let is_dropped = if is_busy || open.is_some() {
            nudges.recv_timeout(LOOKS_EVERY) == Err(RecvTimeoutError::Disconnected)
        } else {
            nudges.recv().is_err()
        };
        if is_dropped {
            return;
        }
    }
}
