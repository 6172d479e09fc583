//! Encrypts a connection, with nothing to set up but the code that the trainer reads out.
//!
//! The two ends turn the short code into a strong key with SPAKE2, so that a recording of the traffic is no help
//! in guessing it: each guess needs a connection to the host, which slows guessers down. That key then
//! authenticates a Noise handshake, whose ciphers carry all that follows.
//!
//! ```text
//! seat -> host   Opening: the version, which code it has, and its share of SPAKE2     plain JSON
//! host -> seat   Reply::Share                                                         plain JSON
//! seat -> host   Noise's first message, which only the right code can make
//! host -> seat   Reply::Accepted with Noise's second, or a refusal                    plain JSON
//! ```

use std::io::{Read, Write};
use std::sync::Arc;

use data_encoding::BASE64;
use dispatch_rules::text::{excerpt, fold};
use serde::{Deserialize, Serialize};
use snow::resolvers::{DefaultResolver, FallbackResolver, RingResolver};
use snow::{Builder, HandshakeState, StatelessTransportState};
use spake2::{Ed25519Group, Identity, Password, Spake2};
use tungstenite::{Message, WebSocket};

use super::protocol::VERSION;

const NOISE: &str = "Noise_NNpsk0_25519_ChaChaPoly_SHA256";
/// The longest frame, which is Noise's limit. A longer message goes in pieces.
pub const LARGEST_FRAME: usize = 65_535;
/// What a piece has room for, beside the byte for its kind and the cipher's tag.
const PIECE: usize = LARGEST_FRAME - 1 - 16;
/// The byte that starts a piece: more follow, or it ends a text, or it ends a binary message.
const MORE: u8 = 0;
const END_OF_TEXT: u8 = 1;
const END_OF_BINARY: u8 = 2;
/// The length of the code that trainees join with.
pub(super) const CODE_LENGTH: usize = 6;
/// The length of the code that gives the trainer's seat. A seat tells the two apart by it.
pub(super) const TRAINERS_CODE_LENGTH: usize = 10;

/// Which of a host's two codes a seat has.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Access {
    Trainee,
    Trainer,
}

/// A seat's first message. Every version reads its `version`, and answers another with `TurnedAway`.
#[derive(Serialize, Deserialize)]
struct Opening {
    version: String,
    access: Access,
    share: String,
}

/// What a host says before the connection is encrypted.
#[derive(Serialize, Deserialize)]
enum Reply {
    Share(String),
    Accepted(String),
    TurnedAway(String),
    WrongCode,
    Wait(u64),
}

/// Why a connection was not encrypted.
#[derive(Debug, PartialEq)]
pub enum Rebuff {
    /// It broke off, or the other end made no sense.
    Broken,
    /// The host will not have this seat, for this reason.
    TurnedAway(String),
    WrongCode,
    /// Too many wrong codes came from this address, so its codes are not looked at for this many seconds.
    Wait(u64),
}

/// Encrypts what one end sends.
pub struct Encrypter {
    ciphers: Arc<StatelessTransportState>,
    sent: u64,
}

/// Decrypts what one end receives. A piece that was changed, repeated or left out ends the connection.
pub struct Decrypter {
    ciphers: Arc<StatelessTransportState>,
    received: u64,
}

fn password(code: &str) -> Password {
    Password::new(fold(code))
}

fn identities() -> (Identity, Identity) {
    (Identity::new(b"dispatch-console seat"), Identity::new(b"dispatch-console host"))
}

/// Finishes SPAKE2 with the other end's share, and starts Noise from the key that it gives.
fn start_noise(spake: Spake2<Ed25519Group>, share: &str, is_the_seat: bool) -> Option<HandshakeState> {
    let key: [u8; 32] = spake.finish(&BASE64.decode(share.as_bytes()).ok()?).ok()?.try_into().ok()?;
    let resolver = FallbackResolver::new(Box::new(RingResolver), Box::new(DefaultResolver));
    let builder = Builder::with_resolver(NOISE.parse().ok()?, Box::new(resolver)).psk(0, &key).ok()?;
    if is_the_seat { builder.build_initiator().ok() } else { builder.build_responder().ok() }
}

fn next_noise_message(noise: &mut HandshakeState) -> Option<Vec<u8>> {
    let mut message = vec![0; 128];
    let length = noise.write_message(&[], &mut message).ok()?;
    message.truncate(length);
    Some(message)
}

fn halves(noise: HandshakeState) -> Option<(Encrypter, Decrypter)> {
    let ciphers = Arc::new(noise.into_stateless_transport_mode().ok()?);
    Some((Encrypter { ciphers: Arc::clone(&ciphers), sent: 0 }, Decrypter { ciphers, received: 0 }))
}

fn say<S: Read + Write>(socket: &mut WebSocket<S>, message: &impl Serialize) -> Option<()> {
    socket.send(Message::text(serde_json::to_string(message).ok()?)).ok()
}

/// The host's next reply, or its refusal as an error.
fn hear<S: Read + Write>(socket: &mut WebSocket<S>) -> Result<String, Rebuff> {
    let message = socket.read().map_err(|_| Rebuff::Broken)?;
    match serde_json::from_slice(&message.into_data()).map_err(|_| Rebuff::Broken)? {
        Reply::Share(text) | Reply::Accepted(text) => Ok(text),
        Reply::TurnedAway(why) => Err(Rebuff::TurnedAway(why.chars().take(400).collect())),
        Reply::WrongCode => Err(Rebuff::WrongCode),
        Reply::Wait(seconds) => Err(Rebuff::Wait(seconds)),
    }
}

/// The seat's side of the handshake. It succeeds only if the host has the same code.
pub fn offer<S: Read + Write>(
    socket: &mut WebSocket<S>,
    code: &str,
) -> Result<(Encrypter, Decrypter), Rebuff> {
    let access = if fold(code).len() == TRAINERS_CODE_LENGTH { Access::Trainer } else { Access::Trainee };
    let (seat, host) = identities();
    let (spake, share) = Spake2::<Ed25519Group>::start_a(&password(code), &seat, &host);
    say(socket, &Opening { version: VERSION.into(), access, share: BASE64.encode(&share) })
        .ok_or(Rebuff::Broken)?;
    let mut noise = start_noise(spake, &hear(socket)?, true).ok_or(Rebuff::Broken)?;
    let proof = next_noise_message(&mut noise).ok_or(Rebuff::Broken)?;
    socket.send(Message::binary(proof)).map_err(|_| Rebuff::Broken)?;
    let answer = BASE64.decode(hear(socket)?.as_bytes()).map_err(|_| Rebuff::Broken)?;
    noise.read_message(&answer, &mut []).map_err(|_| Rebuff::Broken)?;
    halves(noise).ok_or(Rebuff::Broken)
}

/// The host's side of the handshake.
///
/// `code_for` gives each code. `judge` is told whether the seat's was right, and has the last word, so that it
/// can refuse a machine that has been guessing without showing it whether this guess was right.
pub(super) fn answer<'a, S: Read + Write>(
    socket: &mut WebSocket<S>,
    code_for: impl FnOnce(Access) -> &'a str,
    judge: impl FnOnce(bool) -> Result<(), Rebuff>,
) -> Result<(Access, Encrypter, Decrypter), Rebuff> {
    let answered = check_seat(socket, code_for, judge);
    let refusal = match &answered {
        Ok(_) | Err(Rebuff::Broken) => return answered,
        Err(Rebuff::TurnedAway(why)) => Reply::TurnedAway(why.clone()),
        Err(Rebuff::WrongCode) => Reply::WrongCode,
        Err(Rebuff::Wait(seconds)) => Reply::Wait(*seconds),
    };
    say(socket, &refusal);
    answered
}

fn check_seat<'a, S: Read + Write>(
    socket: &mut WebSocket<S>,
    code_for: impl FnOnce(Access) -> &'a str,
    judge: impl FnOnce(bool) -> Result<(), Rebuff>,
) -> Result<(Access, Encrypter, Decrypter), Rebuff> {
    #[derive(Deserialize)]
    struct AnyOpening {
        version: String,
    }
    let first = socket.read().map_err(|_| Rebuff::Broken)?.into_data();
    let AnyOpening { version } = serde_json::from_slice(&first).map_err(|_| Rebuff::Broken)?;
    if version != VERSION {
        return Err(Rebuff::TurnedAway(format!(
            "The host has Dispatch Console {VERSION}, and this is {}. Install the same version on both.",
            excerpt(&version)
        )));
    }
    let opening: Opening = serde_json::from_slice(&first).map_err(|_| Rebuff::Broken)?;
    let (seat, host) = identities();
    let (spake, share) = Spake2::<Ed25519Group>::start_b(&password(code_for(opening.access)), &seat, &host);
    let mut noise = start_noise(spake, &opening.share, false).ok_or(Rebuff::Broken)?;
    say(socket, &Reply::Share(BASE64.encode(&share))).ok_or(Rebuff::Broken)?;
    let proof = socket.read().map_err(|_| Rebuff::Broken)?.into_data();
    judge(noise.read_message(&proof, &mut []).is_ok())?;
    let accepted = next_noise_message(&mut noise).ok_or(Rebuff::Broken)?;
    say(socket, &Reply::Accepted(BASE64.encode(&accepted))).ok_or(Rebuff::Broken)?;
    let (encrypter, decrypter) = halves(noise).ok_or(Rebuff::Broken)?;
    Ok((opening.access, encrypter, decrypter))
}

impl Encrypter {
    /// Sends a text or binary message of any length. `None` if the connection has failed.
    pub fn send<S: Read + Write>(&mut self, socket: &mut WebSocket<S>, message: Message) -> Option<()> {
        let end = if message.is_text() { END_OF_TEXT } else { END_OF_BINARY };
        let data = message.into_data();
        let mut rest = &data[..];
        loop {
            let (piece, later) = rest.split_at(rest.len().min(PIECE));
            let plain = [&[if later.is_empty() { end } else { MORE }], piece].concat();
            let mut frame = vec![0; plain.len() + 16];
            self.ciphers.write_message(self.sent, &plain, &mut frame).ok()?;
            self.sent += 1;
            socket.send(Message::binary(frame)).ok()?;
            if later.is_empty() {
                return Some(());
            }
            rest = later;
        }
    }
}

impl Decrypter {
    /// Waits for a whole message. `None` if the connection has ended, or it is garbled or over `largest` bytes.
    pub fn receive<S: Read + Write>(&mut self, socket: &mut WebSocket<S>, largest: usize) -> Option<Message> {
        let mut whole = Vec::new();
        loop {
            let Message::Binary(frame) = socket.read().ok()? else { return None };
            let mut plain = vec![0; frame.len()];
            let length = self.ciphers.read_message(self.received, &frame, &mut plain).ok()?;
            self.received += 1;
            let (kind, piece) = plain[..length].split_first()?;
            if whole.len() + piece.len() > largest {
                return None;
            }
            whole.extend_from_slice(piece);
            match *kind {
                MORE => {}
                END_OF_TEXT => return String::from_utf8(whole).ok().map(Message::text),
                END_OF_BINARY => return Some(Message::binary(whole)),
                _ => return None,
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::net::{TcpListener, TcpStream};

    use tungstenite::protocol::Role;

    use super::*;

    #[test]
    fn messages_of_any_length_and_kind_arrive_whole_and_a_changed_one_does_not() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let stream = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        let binary = |length: usize| Message::binary((0..length).map(|it| it as u8).collect::<Vec<_>>());
        let messages = [Message::text(""), Message::text("é".repeat(PIECE)), binary(PIECE), binary(20 << 20)];
        let sent = messages.clone();
        let host = std::thread::spawn(move || {
            let mut socket = WebSocket::from_raw_socket(listener.accept().unwrap().0, Role::Server, None);
            let judge = |is_right| if is_right { Ok(()) } else { Err(Rebuff::WrongCode) };
            let (_, mut encrypter, _) = answer(&mut socket, |_| "ACD234", judge).unwrap();
            for message in sent {
                encrypter.send(&mut socket, message).unwrap();
            }
            socket.send(Message::binary(vec![END_OF_TEXT; 40])).unwrap();
        });
        let mut socket = WebSocket::from_raw_socket(stream, Role::Client, None);
        let (_, mut decrypter) = offer(&mut socket, "acd 234").unwrap();
        for message in messages {
            assert!(decrypter.receive(&mut socket, usize::MAX) == Some(message));
        }
        assert_eq!(decrypter.receive(&mut socket, usize::MAX), None);
        host.join().unwrap();
    }
}
