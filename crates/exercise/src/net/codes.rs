//! A host's two codes, and the wait that a wrong one brings.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::encryption::{Access, Rebuff};

const LONGEST_WAIT: Duration = Duration::from_secs(60);

/// The codes that let a seat in. Every connection shares it, so that guesses made at once are slowed too.
pub(super) struct Codes {
    trainees: String,
    trainers: String,
    /// How many wrong codes each machine has given, and when it may try again.
    wrong: Mutex<HashMap<IpAddr, (u32, Instant)>>,
}

impl Codes {
    /// The codes of a host that has been given no wrong one yet.
    pub fn new(trainees: String, trainers: String) -> Self {
        Self { trainees, trainers, wrong: Mutex::default() }
    }

    /// The code that gives this access.
    pub fn code_for(&self, access: Access) -> &str {
        match access {
            Access::Trainee => &self.trainees,
            Access::Trainer => &self.trainers,
        }
    }

    /// Counts one try from a machine. While that machine waits, a right code is refused like a wrong one.
    pub fn judge(&self, from: IpAddr, is_right: bool) -> Result<(), Rebuff> {
        let (now, mut wrong) = (Instant::now(), self.wrong.lock().unwrap_or_else(PoisonError::into_inner));
        wrong.retain(|_, (_, until)| now < *until + 10 * LONGEST_WAIT);
        if let Some((_, until)) = wrong.get(&from).filter(|(_, until)| now < *until) {
            return Err(Rebuff::Wait((*until - now).as_secs() + 1));
        }
        if is_right {
            return Ok(());
        }
        let (count, until) = wrong.entry(from).or_insert((0, now));
        *until = now + Duration::from_secs(1 << (*count).min(6)).min(LONGEST_WAIT);
        *count += 1;
        Err(Rebuff::WrongCode)
    }
}
