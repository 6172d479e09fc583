//! The messages: JSON, one to each encrypted text message.

use dispatch_engine::room::Post;
use dispatch_engine::room::incident::IncidentId;
use dispatch_engine::room::state::Record;
use dispatch_geo::map::file::MapId;
use dispatch_rules::time::Moment;
use serde::{Deserialize, Serialize};

use crate::session::{Order, SeatsCopy, Snapshot};

/// The version that both ends must share. They run the same rules, so they have to be the same program.
///
/// The number after the slash goes up with any change to a message.
pub const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), "/4");

/// What a seat is told when it comes back to a host that has moved on.
pub(super) const ANOTHER_EXERCISE: &str =
    "That exercise is over, and another is being hosted here. Join again with its code.";

/// A seat's first message once the connection is encrypted, which has shown that it has the code.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Hello {
    pub name: String,
    pub post: Post,
    /// The token from an earlier welcome, for a seat that is coming back.
    pub token: Option<String>,
    /// The id of its data folder, by which a host knows a console that joins twice. It may be empty.
    pub console: String,
    /// The street maps that the seat has. If it lacks the exercise's, that comes before the welcome, as binary pieces.
    pub maps: Vec<MapId>,
}

/// A message from a seat to its host, after the [`Hello`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ToHost {
    Order(Order),
    /// A heartbeat, sent when there is nothing else to say.
    Alive,
    /// The seat is closing on purpose, so the host need not wait for it.
    Leaving,
}

/// A message from the host to a seat.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum ToSeat {
    /// The seat is refused, with the reason as a sentence. It does not try again by itself.
    TurnedAway(String),
    /// The seat is let in, with a token to come back by and the exercise as it stands.
    Welcome {
        token: String,
        snapshot: Box<Snapshot>,
    },
    /// The records since the last such message, and the exercise's time.
    Happened {
        records: Vec<Record>,
        now: Moment,
    },
    /// The answer to the command with this number, sent after what it did. It says why, if it was refused.
    Answer(u64, Option<String>),
    /// Why a request to let time pass was refused.
    Refused(String),
    Briefing(RoleBriefing),
    /// The seat has to wait for the trainer to admit it.
    Waiting,
    /// The whole exercise with the seat's own marks, once it has finished and the results are released.
    Debrief(Box<SeatsCopy>),
    /// A heartbeat, sent when there is nothing else to say.
    Alive,
}

/// What the person who plays the caller is told about one call.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RoleBriefing {
    pub incident: IncidentId,
    /// The facts of the case, each with its name.
    pub truth: Vec<(String, String)>,
    /// The caller's lines, each with what prompts it.
    pub script: Vec<(String, String)>,
}
