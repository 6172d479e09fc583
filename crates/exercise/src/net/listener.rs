//! Takes connections, each on a thread of its own, and passes on only what is well formed and not too fast.

use std::net::{IpAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::SyncSender;
use std::time::{Duration, Instant};

use super::codes::Codes;
use super::encryption::Access;
use super::protocol::{Hello, ToHost, ToSeat};
use super::wire;
use super::wire::Sender;

/// The most connections that are open at once, seated or not.
const MAX_CONNECTIONS: usize = 128;
/// A seat that sends faster than this is made to wait, once it has used its burst.
const BETWEEN_MESSAGES: Duration = Duration::from_millis(5);
const BURST: Duration = Duration::from_secs(2);
const POLL: Duration = Duration::from_millis(20);

/// The number of one connection. A seat that comes back has a new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ConnectionId(u64);

/// A connection that has shown a code and said hello, and has no seat yet.
pub(super) struct Newcomer {
    pub id: ConnectionId,
    pub from: IpAddr,
    /// Which code it has.
    pub access: Access,
    pub hello: Hello,
    pub sender: Sender<ToSeat>,
}

/// What a connection passes on to the host.
pub(super) enum Arrival {
    Hello(Newcomer),
    Said(ToHost),
    Lost,
}

/// The channel on which every connection reaches the host.
pub(super) type Inbox = SyncSender<(ConnectionId, Arrival)>;

/// Accepts connections until `is_open` is cleared.
pub(super) fn accept_connections(listener: &TcpListener, codes: Codes, inbox: &Inbox, is_open: &AtomicBool) {
    // Each connection holds the codes, so their count is the count of connections.
    let (mut next, codes) = (0, Arc::new(codes));
    while is_open.load(Ordering::Relaxed) {
        let Ok((stream, _)) = listener.accept() else {
            std::thread::sleep(POLL);
            continue;
        };
        if Arc::strong_count(&codes) <= MAX_CONNECTIONS {
            next += 1;
            let (id, inbox, codes) = (ConnectionId(next), inbox.clone(), Arc::clone(&codes));
            let spawned = std::thread::Builder::new().spawn(move || {
                attend(id, stream, &codes, &inbox);
                _ = inbox.send((id, Arrival::Lost));
            });
            if let Err(error) = spawned
                && wire::may_log_a_rejection()
            {
                tracing::warn!(kind = ?error.kind(), "no thread could be started for a connection");
            }
        }
    }
}

fn attend(id: ConnectionId, stream: TcpStream, codes: &Codes, inbox: &Inbox) -> Option<()> {
    stream.set_nonblocking(false).ok()?;
    let from = stream.peer_addr().ok()?.ip();
    let (access, mut reader, sender) = wire::accept(stream, codes, ToSeat::Alive)?;
    let mut hello: Hello = reader.message()?;
    hello.console = hello.console.chars().filter(char::is_ascii_alphanumeric).take(32).collect();
    inbox.send((id, Arrival::Hello(Newcomer { id, from, access, hello, sender }))).ok()?;
    let mut paid_to = Instant::now();
    loop {
        match reader.message()? {
            ToHost::Alive => {}
            message => inbox.send((id, Arrival::Said(message))).ok()?,
        }
        paid_to = paid_to.max(Instant::now()) + BETWEEN_MESSAGES;
        std::thread::sleep(paid_to.saturating_duration_since(Instant::now() + BURST));
    }
}
