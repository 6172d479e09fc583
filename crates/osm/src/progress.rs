//! How far an import has got, and the way to cancel it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::Duration;

use dispatch_rules::text::{Named, named};

use crate::ImportError;

named! {
    /// The stages of an import, in order.
    #[derive(Default)]
    Stage {
        #[default]
        Boundaries = "boundaries", "Reading the boundaries";
        Ways = "ways", "Reading the streets and buildings";
        Nodes = "nodes", "Reading the points";
        Roads = "roads", "Joining up the roads";
        Addresses = "addresses", "Listing the addresses";
        Routes = "routes", "Working out the routes";
        Services = "services", "Proposing stations and a fleet";
        Saving = "saving", "Saving";
    }
}

/// An import's stage and its share of that, which another thread can read, and a flag to cancel it.
#[derive(Debug, Default)]
pub struct Progress {
    reached: Mutex<(Stage, f32)>,
    is_cancelled: AtomicBool,
}

/// Work on another thread, which the import waits for unless it is cancelled.
pub(crate) struct Background<'a, T>(&'a Progress, Receiver<T>);

impl Progress {
    /// The stage, and how much of the whole is done, from 0 to 1.
    pub fn reached(&self) -> (Stage, f32) {
        let (stage, share) = *self.reached.lock().unwrap_or_else(PoisonError::into_inner);
        (stage, (stage as usize as f32 + share) / Stage::ALL.len() as f32)
    }

    /// Asks the import to stop.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Notes that a stage begins. It is an error if the import has been cancelled.
    pub fn begin(&self, stage: Stage) -> Result<(), ImportError> {
        self.advance(stage, 0.0)
    }

    pub(crate) fn advance(&self, stage: Stage, share: f32) -> Result<(), ImportError> {
        *self.reached.lock().unwrap_or_else(PoisonError::into_inner) = (stage, share);
        self.check()
    }

    fn check(&self) -> Result<(), ImportError> {
        if self.is_cancelled.load(Ordering::Relaxed) { Err(ImportError::Cancelled) } else { Ok(()) }
    }

    /// Starts work that cannot be interrupted. If the import is cancelled, it is left to finish unheeded.
    pub(crate) fn in_the_background<I: Send + 'static, T: Send + 'static>(
        &self,
        input: I,
        work: fn(I) -> T,
    ) -> Background<'_, T> {
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || _ = sender.send(work(input)));
        Background(self, receiver)
    }
}

impl<T> Background<'_, T> {
    /// The work's result.
    pub fn wait(self) -> Result<T, ImportError> {
        loop {
            match self.1.recv_timeout(Duration::from_millis(100)) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => self.0.check()?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(std::io::Error::other("its routes could not be worked out").into());
                }
            }
        }
    }
}
