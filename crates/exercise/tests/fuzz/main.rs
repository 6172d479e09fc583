//! A seeded mutation fuzzer, for every kind of file or text that a user can bring.
//!
//! Each test changes a sound input at random, reads it, and uses whatever is accepted. It fails on a panic, a
//! hang or a huge allocation. The usual run tries a few inputs of each kind. For a long one:
//!
//! ```sh
//! FUZZ_SECONDS=60 cargo test --release --test fuzz -- --nocapture
//! ```
//!
//! That is a minute for each test. `FAULT_SEED=N` starts from another seed, such as one that failed. It is a
//! program of its own, because it counts all the memory in use.

mod assessment;
mod data_folder;
mod extract;
mod memory;
mod mutate;
mod records;
mod regions;
mod runner;
mod sound;
mod spreadsheets;
mod typed;
mod using;
