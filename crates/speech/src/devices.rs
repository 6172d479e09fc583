//! Microphones and headphones. All that is above this file can be run with no sound card.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use maudio::audio::sample_rate::SampleRate;
use maudio::backend::Backend;
use maudio::context::{Context, ContextBuilder, ContextOps};
use maudio::device::device_builder::{DeviceBuilder, DeviceBuilderOps};
use maudio::device::device_id::DeviceId;
use maudio::device::device_info::DeviceInfo;
use maudio::device::{Device, DeviceOps};

use crate::clip::RATE;
use crate::error::Error;

/// The sound systems to try. The library's own list ends in one that records silence, which would hide a
/// missing microphone.
const BACKENDS: [Backend; 5] =
    [Backend::Wasapi, Backend::WinMm, Backend::CoreAudio, Backend::PulseAudio, Backend::Alsa];
/// How long a device may go without moving any sound before it counts as unplugged.
const STALLED: Duration = Duration::from_secs(2);

/// What a playing device calls for its next samples.
pub type Fill = Box<dyn FnMut(&mut [f32]) + Send>;
/// What a recording device calls with its latest samples.
pub type Take = Box<dyn FnMut(&[f32]) + Send>;

/// The names of the devices that a person can choose from.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DeviceNames {
    pub microphones: Vec<String>,
    pub speakers: Vec<String>,
}

/// A device in use. Dropping it closes the device.
pub trait Stream {
    /// Whether sound is still moving through it.
    fn is_alive(&self) -> bool;
}

/// A computer's sound devices, with one channel at [`RATE`]. No name means the system's usual device.
pub trait Devices: Send + Sync {
    /// Lists the devices. It can take a moment.
    fn names(&self) -> DeviceNames;
    /// Starts playing.
    fn play(&self, name: Option<&str>, fill: Fill) -> Result<Box<dyn Stream>, Error>;
    /// Starts recording.
    fn record(&self, name: Option<&str>, take: Take) -> Result<Box<dyn Stream>, Error>;
}

/// Devices for a console that has been told to make no sound. What is played goes nowhere, and nothing is heard.
pub struct NoDevices;

impl Devices for NoDevices {
    fn names(&self) -> DeviceNames {
        DeviceNames::default()
    }

    fn play(&self, _: Option<&str>, _: Fill) -> Result<Box<dyn Stream>, Error> {
        Err(Error::Silenced)
    }

    fn record(&self, _: Option<&str>, _: Take) -> Result<Box<dyn Stream>, Error> {
        Err(Error::Silenced)
    }
}

/// The real devices.
pub struct SystemDevices;

/// When a device last moved any sound.
#[derive(Clone)]
struct Pulse(Arc<Mutex<Instant>>);

impl Pulse {
    fn new() -> Self {
        Self(Arc::new(Mutex::new(Instant::now())))
    }

    fn beat(&self) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Instant::now();
    }
}

/// A real device in use.
struct Running(Option<Device<f32>>, Pulse);

impl Stream for Running {
    fn is_alive(&self) -> bool {
        self.0.as_ref().is_some_and(DeviceOps::is_started)
            && self.1.0.lock().is_ok_and(|at| at.elapsed() < STALLED)
    }
}

impl Drop for Running {
    /// Closes the device on a thread of its own, since closing one whose sound server has died never returns.
    fn drop(&mut self) {
        let device = self.0.take();
        std::thread::spawn(move || drop(device));
    }
}

fn context() -> maudio::MaResult<Context> {
    ContextBuilder::new().preferred_backends(&BACKENDS).build()
}

fn called(name: &str, devices: &[DeviceInfo]) -> Result<DeviceId, Error> {
    let found = devices.iter().find(|it| it.device_name() == name).map(DeviceInfo::device_id);
    found.ok_or_else(|| Error::Device(format!("{name} is not connected.")))
}

/// Turns the library's failure into `words` for the user, and logs its own code.
fn failing(words: &str) -> impl Fn(maudio::MaudioError) -> Error {
    move |error| {
        tracing::debug!(%error, "a sound device failed");
        Error::Device(words.into())
    }
}

impl Devices for SystemDevices {
    fn names(&self) -> DeviceNames {
        let Ok(found) = context().and_then(|it| it.get_devices()) else { return DeviceNames::default() };
        let names = |devices: &[DeviceInfo]| devices.iter().map(|it| it.device_name().into()).collect();
        DeviceNames { microphones: names(&found.capture), speakers: names(&found.playback) }
    }

    fn play(&self, name: Option<&str>, mut fill: Fill) -> Result<Box<dyn Stream>, Error> {
        let failed = failing("No headset or speakers answered.");
        let (context, pulse) = (context().map_err(&failed)?, Pulse::new());
        let mut builder = DeviceBuilder::playback().f32();
        builder.backends(&BACKENDS).sample_rate(SampleRate::Custom(RATE)).playback_channels(1);
        if let Some(name) = name {
            builder.playback_device_id(&called(name, &context.get_devices().map_err(&failed)?.playback)?);
        }
        let beating = pulse.clone();
        let device = builder.with_callback(move |_, samples| {
            beating.beat();
            fill(samples);
        });
        let mut device = device.map_err(&failed)?;
        device.device_start().map_err(&failed)?;
        pulse.beat();
        Ok(Box::new(Running(Some(device), pulse)))
    }

    fn record(&self, name: Option<&str>, mut take: Take) -> Result<Box<dyn Stream>, Error> {
        let failed = failing("No microphone answered.");
        let (context, pulse) = (context().map_err(&failed)?, Pulse::new());
        let mut builder = DeviceBuilder::capture().f32();
        builder.backends(&BACKENDS).sample_rate(SampleRate::Custom(RATE)).capture_channels(1);
        if let Some(name) = name {
            builder.capture_device_id(&called(name, &context.get_devices().map_err(&failed)?.capture)?);
        }
        let beating = pulse.clone();
        let device = builder.with_callback(move |_, samples| {
            beating.beat();
            take(samples);
        });
        let mut device = device.map_err(&failed)?;
        device.device_start().map_err(&failed)?;
        pulse.beat();
        Ok(Box::new(Running(Some(device), pulse)))
    }
}
