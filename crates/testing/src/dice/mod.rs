//! Seeded random choices, so that a failure happens again.

mod any_value;

pub use any_value::TEXTS;
use dispatch_engine::rng::Seed;

/// A seeded source of random choices.
pub struct Dice(Box<dyn FnMut(usize) -> usize>);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Box::new(Seed(seed).chooser()))
    }

    /// A number under `limit`, or 0 if `limit` is 0.
    pub fn below(&mut self, limit: usize) -> usize {
        (self.0)(limit.max(1))
    }

    /// True once in `ways` times.
    pub fn one_in(&mut self, ways: usize) -> bool {
        self.below(ways) == 0
    }

    /// One of `choices`.
    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }
}

/// The seed that a long run starts from. `FAULT_SEED=N` sends it down other paths.
pub fn first_seed() -> u64 {
    std::env::var("FAULT_SEED").map_or(1000, |it| it.parse().unwrap())
}

/// How many tries a long run makes, where `usual` is its own number. `FAULT_PERCENT=N` makes it shorter or
/// longer.
pub fn scaled(usual: u64) -> u64 {
    let percent: u64 = std::env::var("FAULT_PERCENT").map_or(100, |it| it.parse().unwrap());
    (usual * percent).div_ceil(100)
}
