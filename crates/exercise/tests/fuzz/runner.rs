//! Tries one target on seed after seed, and fails with those that went wrong.

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use dispatch_testing::dice::{Dice, first_seed};

use crate::memory;

/// How many inputs are tried however short the run is.
const FEWEST_INPUTS: usize = 20;
/// If none of this many is accepted, the mutations are too coarse to reach past the first check.
const MAX_REFUSED: usize = 1000;
const MAX_FINDS: usize = 10;
/// The most memory that one input may take. The inputs are all small.
const MAX_MEGABYTES: usize = 500;
/// An input that takes this long has hung.
const HUNG_AFTER: Duration = Duration::from_secs(60);

/// Targets take turns, so that the memory in use is one target's.
static TURN: Mutex<()> = Mutex::new(());

/// Ends the program if a seed is not soon followed by the next. A hung thread cannot be stopped alone.
fn watch(name: &str, seeds: &Receiver<u64>) {
    let mut latest = 0;
    loop {
        match seeds.recv_timeout(HUNG_AFTER) {
            Ok(seed) => latest = seed,
            Err(RecvTimeoutError::Disconnected) => return,
            Err(RecvTimeoutError::Timeout) => {
                _ = writeln!(std::io::stderr(), "{name}: seed {latest} hangs");
                std::process::exit(1);
            }
        }
    }
}

/// Fuzzes `target`, which makes one input from the dice, tries it, and says whether it was accepted.
pub fn fuzz(name: &'static str, mut target: impl FnMut(&mut Dice) -> bool) {
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    let seconds = std::env::var("FUZZ_SECONDS").map_or(0, |it| it.parse().unwrap());
    let (began, (begin, seeds)) = (Instant::now(), mpsc::channel());
    std::thread::spawn(move || watch(name, &seeds));
    let (mut tried, mut accepted, mut finds) = (0, 0, Vec::new());
    for seed in first_seed().. {
        begin.send(seed).unwrap();
        let attempt = AssertUnwindSafe(|| target(&mut Dice::new(seed)));
        match memory::measured(seed, || catch_unwind(attempt)) {
            (Err(_), _) => finds.push(format!("seed {seed} panics")),
            (_, megabytes) if megabytes > MAX_MEGABYTES => {
                finds.push(format!("seed {seed} takes {megabytes} MB"))
            }
            (Ok(is_accepted), _) => accepted += usize::from(is_accepted),
        }
        tried += 1;
        let fewest = if accepted > 0 { FEWEST_INPUTS } else { MAX_REFUSED };
        if finds.len() >= MAX_FINDS || (tried >= fewest && began.elapsed().as_secs() >= seconds) {
            break;
        }
    }
    println!("{name}: {tried} inputs, of which {accepted} were accepted");
    assert!(finds.is_empty(), "{name}: {finds:?}");
    assert!(accepted > 0, "{name}: every input was refused");
}
