//! An encrypted WebSocket as two halves, so that one thread can wait to read while another writes.

use std::io;
use std::io::{Read, Write};
use std::net::{Shutdown, SocketAddr, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{RecvTimeoutError, SyncSender};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use dispatch_geo::map::Map;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tungstenite::protocol::{Role, WebSocketConfig};
use tungstenite::{Message, Utf8Bytes, WebSocket};

use super::codes::Codes;
use super::encryption::{self, Access, Decrypter, Encrypter, LARGEST_FRAME, Rebuff};
use crate::files::maps;

/// Each end speaks at least this often, and gives the other up after `SILENCE`.
const HEARTBEAT: Duration = Duration::from_secs(1);
const SILENCE: Duration = Duration::from_secs(5);
/// A connection that falls this many messages behind is dropped, and catches up afresh.
const MAX_BEHIND: usize = 4096;
const LARGEST_FROM_A_SEAT: usize = 128 << 10;
const LARGEST_FROM_A_HOST: usize = 256 << 20;

const PIECE_OF_A_MAP: usize = 1 << 20;

struct Half {
    stream: TcpStream,
    /// Whether writes are dropped. The reading half would answer pings in the middle of the other half's
    /// frames.
    is_mute: bool,
    /// When the next message must be whole. One that trickles in for ever is as bad as silence.
    deadline: Option<Instant>,
}

/// The reading half of a connection.
pub(super) struct Reader {
    socket: WebSocket<Half>,
    decrypter: Decrypter,
    /// The most bytes that one message may have.
    largest: usize,
}

enum Outgoing<T> {
    Encoded(Utf8Bytes),
    /// The writing thread encodes it, so that a big one holds nobody else up.
    Plain(Box<T>),
    /// A street map as binary pieces, and straight after it the message that needs it.
    AfterAMap(Arc<Map>, Box<T>),
}

/// The writing half of a connection. Dropping it closes the connection, once what was sent has gone.
pub(super) struct Sender<T> {
    queue: SyncSender<Outgoing<T>>,
    stream: Arc<TcpStream>,
}

impl Read for Half {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.deadline.is_some_and(|it| Instant::now() > it) {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.stream.read(buffer)
    }
}

impl Write for Half {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        if self.is_mute { Ok(buffer.len()) } else { self.stream.write(buffer) }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn half(stream: TcpStream) -> io::Result<Half> {
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(SILENCE))?;
    stream.set_write_timeout(Some(SILENCE))?;
    Ok(Half { stream, is_mute: false, deadline: Some(Instant::now() + SILENCE) })
}

fn config() -> Option<WebSocketConfig> {
    let config = WebSocketConfig::default().read_buffer_size(16 << 10);
    Some(config.max_message_size(Some(LARGEST_FRAME)).max_frame_size(Some(LARGEST_FRAME)))
}

/// Takes a seat's connection at the host, if it has one of `codes`. `alive` is what to send when there is
/// nothing else.
pub(super) fn accept<T: Serialize + Send + 'static>(
    stream: TcpStream,
    codes: &Codes,
    alive: T,
) -> Option<(Access, Reader, Sender<T>)> {
    let from = stream.peer_addr().ok()?.ip();
    let mut socket = tungstenite::accept_with_config(half(stream).ok()?, config()).ok()?;
    let answered = encryption::answer(
        &mut socket,
        |access| codes.code_for(access),
        |is_right| codes.judge(from, is_right, Instant::now()),
    );
    if answered.is_err() && may_log_a_rejection() {
        tracing::info!("a connection with no code or another version was turned away");
    }
    let (access, encrypter, decrypter) = answered.ok()?;
    let mut reader = Reader { socket, decrypter, largest: LARGEST_FROM_A_SEAT };
    let sender = split(&mut reader.socket, encrypter, Role::Server, alive).ok()?;
    Some((access, reader, sender))
}

/// Why there is no connection to a host.
pub(super) enum Unconnected {
    Unreachable(io::Error),
    Rebuffed(Rebuff),
}

impl From<io::Error> for Unconnected {
    fn from(error: io::Error) -> Self {
        Self::Unreachable(error)
    }
}

/// Connects to a host that has `code`. `alive` is what to send when there is nothing else.
pub(super) fn connect<T: Serialize + Send + 'static>(
    address: SocketAddr,
    code: &str,
    alive: T,
) -> Result<(Reader, Sender<T>), Unconnected> {
    let stream = half(TcpStream::connect_timeout(&address, SILENCE)?)?;
    let socket = tungstenite::client::client_with_config(format!("ws://{address}/"), stream, config());
    let (mut socket, _) =
        socket.map_err(|_| io::Error::other("what answers there is not a Dispatch Console"))?;
    // A snapshot may take a while on a slow link.
    socket.get_mut().deadline = None;
    let (encrypter, decrypter) = encryption::offer(&mut socket, code).map_err(Unconnected::Rebuffed)?;
    let sender = split(&mut socket, encrypter, Role::Client, alive)?;
    Ok((Reader { socket, decrypter, largest: LARGEST_FROM_A_HOST }, sender))
}

/// Gives a socket's writing to a thread of its own.
fn split<T: Serialize + Send + 'static>(
    socket: &mut WebSocket<Half>,
    mut encrypter: Encrypter,
    role: Role,
    alive: T,
) -> io::Result<Sender<T>> {
    socket.get_mut().is_mute = true;
    let (stream, alive) = (Arc::new(socket.get_ref().stream.try_clone()?), encode(&alive));
    let mut writer = WebSocket::from_raw_socket(stream.try_clone()?, role, None);
    let (queue, outgoing) = mpsc::sync_channel(MAX_BEHIND);
    std::thread::Builder::new().spawn(move || {
        loop {
            let text = match outgoing.recv_timeout(HEARTBEAT) {
                Ok(Outgoing::Encoded(text)) => text,
                Ok(Outgoing::Plain(message)) => encode(&message),
                Ok(Outgoing::AfterAMap(map, message)) => {
                    let mut send =
                        |piece: &[u8]| encrypter.send(&mut writer, Message::binary(piece.to_vec()));
                    if map.bytes().chunks(PIECE_OF_A_MAP).try_for_each(&mut send).is_none() {
                        return writer.get_ref().shutdown(Shutdown::Both);
                    }
                    encode(&message)
                }
                Err(RecvTimeoutError::Timeout) => alive.clone(),
                // Closing only this way lets the last words arrive.
                Err(RecvTimeoutError::Disconnected) => return writer.get_ref().shutdown(Shutdown::Write),
            };
            if encrypter.send(&mut writer, Message::Text(text)).is_none() {
                return writer.get_ref().shutdown(Shutdown::Both);
            }
        }
    })?;
    Ok(Sender { queue, stream })
}

/// A message as JSON.
pub(super) fn encode(message: &impl Serialize) -> Utf8Bytes {
    serde_json::to_string(message).unwrap_or_default().into()
}

/// Reads a message from its JSON. A failure is logged by its category alone, since the error quotes the text.
pub(super) fn decode<T: DeserializeOwned>(text: &str) -> Option<T> {
    let log = |error: &serde_json::Error| {
        if may_log_a_rejection() {
            tracing::warn!(category = ?error.classify(), "a message could not be read");
        }
    };
    serde_json::from_str(text).inspect_err(log).ok()
}

/// Counts a rejected connection or message, and says whether to log it.
///
/// Any machine on the network can cause these, so only the first few are logged, or it could fill the disk.
pub(super) fn may_log_a_rejection() -> bool {
    const MAX_LOGGED: usize = 500;
    static REJECTIONS: AtomicUsize = AtomicUsize::new(0);
    REJECTIONS.fetch_add(1, Ordering::Relaxed) < MAX_LOGGED
}

impl Reader {
    /// Waits for the next text or binary message. `None` once the connection has closed, gone silent or been
    /// garbled.
    pub fn receive(&mut self) -> Option<Message> {
        let message = self.decrypter.receive(&mut self.socket, self.largest);
        if let Some(it) = &mut self.socket.get_mut().deadline {
            *it = Instant::now() + 2 * SILENCE;
        }
        message
    }

    /// Waits for the next message. A street map that comes before it is kept, so that the message can find it.
    pub fn message_after_a_map<T: DeserializeOwned>(&mut self) -> Option<T> {
        let mut pieces = Vec::new();
        loop {
            match self.receive()? {
                Message::Text(text) => {
                    let _in_use = maps::receive(&pieces);
                    return decode(&text);
                }
                piece if pieces.len() as u64 <= Map::LARGEST_MB << 20 => pieces.extend(&piece.into_data()),
                _ => return None,
            }
        }
    }

    /// Waits for the next message. `None` if the connection has ended, or the message cannot be read.
    pub fn message<T: DeserializeOwned>(&mut self) -> Option<T> {
        let Message::Text(text) = self.receive()? else { return None };
        decode(&text)
    }
}

impl<T> Sender<T> {
    /// Queues a message without waiting. A connection that is too far behind is cut.
    pub fn send(&self, message: T) {
        self.queue(Outgoing::Plain(Box::new(message)));
    }

    /// Queues a message, with a street map before it.
    pub fn send_after(&self, map: Arc<Map>, message: T) {
        self.queue(Outgoing::AfterAMap(map, Box::new(message)));
    }

    /// Queues a message that is encoded already, as one that goes to many seats is.
    pub fn send_encoded(&self, text: &Utf8Bytes) {
        self.queue(Outgoing::Encoded(text.clone()));
    }

    fn queue(&self, outgoing: Outgoing<T>) {
        if self.queue.try_send(outgoing).is_err() {
            self.cut();
        }
    }

    /// Closes the connection at once, and loses whatever is unsent.
    pub fn cut(&self) {
        _ = self.stream.shutdown(Shutdown::Both);
    }
}
