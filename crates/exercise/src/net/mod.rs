//! One exercise on several machines. The host alone decides and journals. A seat sends commands, and applies
//! what the host says has happened. `docs/reference/hosting.md` gives the limits.

mod client;
mod codes;
mod discovery;
pub mod encryption;
mod host;
mod joining;
mod listener;
mod protocol;
mod wire;

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

pub use client::{Client, Invitation, Link, parse_address};
pub use discovery::{addresses_of, look_for_hosts, places_to_look};
use dispatch_engine::rng::Seed;
pub use host::{Applicant, Host, Plan, Pupil};
pub use joining::Joining;
pub use protocol::{Hello, RoleBriefing, ToHost, ToSeat, VERSION};

/// The port that a host listens on unless another is chosen.
pub const PORT: u16 = 41_112;
/// Where a host listens unless it is told otherwise: on every network of the machine.
pub const USUAL_BIND: SocketAddr = SocketAddr::new(IpAddr::V4(Ipv4Addr::UNSPECIFIED), PORT);

/// A random seed, which a seat cannot work out from the time that the exercise began. It is short to type.
pub fn fresh_seed() -> Seed {
    let by_the_clock = |_| chrono::Utc::now().timestamp_micros().unsigned_abs();
    Seed(getrandom::u64().unwrap_or_else(by_the_clock) >> 16)
}
