//! The figures of `docs/reference/measurements.md`.
//! `cargo bench -- NAME` runs only those with that in their name.

mod frame;
mod network;
mod replay;
mod streets;
mod window;
mod wording;

use std::time::{Duration, Instant};

use dispatch_engine::rng::Seed;
use dispatch_engine::room::Role;
use dispatch_engine::scenario::{Demand, Scenario};
use dispatch_exercise::files::journal::ExerciseInputs;
use dispatch_exercise::session::{Live, Script, Start};

// The program's own.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Ten times Ireland's 1,178 calls a day.
const BUSY_DAY: u32 = 11_780;

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    if let [flag, kind] = &wanted[..]
        && flag == window::CHILD
    {
        return window::child(kind);
    }
    if let [flag, extract, out] = &wanted[..]
        && flag == streets::CHILD
    {
        return streets::child(extract, out);
    }
    let all: [(&str, fn()); 6] = [
        ("frame", frame::run),
        ("wording", wording::run),
        ("replay", replay::run),
        ("network", network::run),
        ("streets", streets::run),
        ("window", window::run),
    ];
    all.into_iter()
        .filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|it| name.contains(it)))
        .for_each(|(_, run)| run());
}

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// Percentiles are by nearest rank.
fn report(name: &str, mut times: Vec<Duration>) {
    times.sort();
    let at = |percent: usize| times[(times.len() * percent).div_ceil(100) - 1];
    println!(
        "{name}: median {:.2?}, 99% {:.2?}, worst {:.2?} (n = {})",
        at(50),
        at(99),
        at(100),
        times.len()
    );
}

/// The colleagues work the room at ten times national demand, with ten times the ambulances so that it keeps up.
fn busy_shift() -> (Start, ExerciseInputs) {
    let scenario = Scenario {
        title: "Busy".into(),
        demand: Demand::PerDay(BUSY_DAY),
        living: true,
        seats: vec![Role::Dispatcher],
        ..Scenario::default()
    };
    let start = Start { seats: Vec::new(), ..Start::of(&scenario) };
    let mut inputs = start.inputs(ExerciseInputs::default(), Vec::new());
    inputs.region = inputs.region.with_fleet(1000, &[]).expect("the fleet can grow").into();
    (start, inputs)
}

fn opened(start: &Start, inputs: &ExerciseInputs) -> Live {
    let mut exercise = Live::new(start.heading(Seed(1), Script::starts(), &inputs.region), inputs);
    exercise.open(start);
    exercise
}
