//! A host's two codes, and the limit on guessing them.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::encryption::{Access, Rebuff};

/// How many wrong codes an address may give with no wait. A whole class can share one address, behind a router
/// or on a Citrix server, so it is more than they will all mistype.
const FREE_TRIES: u32 = 200;
/// How often it gets another try. A program that guesses all day then has about one chance in 5,000.
const BETWEEN_TRIES: Duration = Duration::from_secs(2);

/// The codes that let a seat in. Every connection shares it, so that guesses made at once are slowed too.
pub(super) struct Codes {
    trainees: String,
    trainers: String,
    /// When each address that has given a wrong code will have all its tries again.
    restored: Mutex<HashMap<IpAddr, Instant>>,
}

impl Codes {
    /// The codes of a host that has been given no wrong one yet.
    pub fn new(trainees: String, trainers: String) -> Self {
        Self { trainees, trainers, restored: Mutex::default() }
    }

    /// The code that gives this access.
    pub fn code_for(&self, access: Access) -> &str {
        match access {
            Access::Trainee => &self.trainees,
            Access::Trainer => &self.trainers,
        }
    }

    /// Counts one try from an address. Once it has no tries left, a right code is refused like a wrong one.
    pub fn judge(&self, from: IpAddr, is_right: bool, now: Instant) -> Result<(), Rebuff> {
        let mut all = self.restored.lock().unwrap_or_else(PoisonError::into_inner);
        all.retain(|_, at| now < *at);
        let restored = all.entry(from).or_insert(now);
        let wait = (*restored - now).saturating_sub((FREE_TRIES - 1) * BETWEEN_TRIES);
        if !wait.is_zero() {
            return Err(Rebuff::Wait(wait.as_secs() + 1));
        }
        if is_right {
            return Ok(());
        }
        *restored += BETWEEN_TRIES;
        Err(Rebuff::WrongCode)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn people_who_mistype_delay_nobody_and_a_program_that_guesses_is_slowed() {
        let (codes, start) = (Codes::new("A".into(), "B".into()), Instant::now());
        let [router, guesser] = [[127, 0, 0, 1], [127, 0, 0, 2]].map(IpAddr::from);
        let mut guesses = 0;
        for second in 0..3600 {
            let now = start + Duration::from_secs(second);
            // Forty people get it wrong three times each, and one goes on doing so all hour.
            for _ in 0..if second == 0 { 120 } else { u64::from(second % 2 == 0) } {
                assert_eq!(codes.judge(router, false, now), Err(Rebuff::WrongCode));
            }
            assert_eq!(codes.judge(router, true, now), Ok(()));
            while codes.judge(guesser, false, now) == Err(Rebuff::WrongCode) {
                guesses += 1;
            }
            assert!(matches!(codes.judge(guesser, true, now), Err(Rebuff::Wait(1..=3))));
        }
        assert!((1900..=2000).contains(&guesses), "{guesses}");
    }
}
