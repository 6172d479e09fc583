//! Journals that are cut or damaged, and random commands. The fuzzer is in `tests/fuzz`.

mod commands;
mod cuts;
