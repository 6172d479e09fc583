//! A seat's end: it joins, keeps its copy of the exercise up to date, and comes back by itself after a drop.

use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Receiver;
use std::sync::{Arc, mpsc};
use std::time::Duration;

use dispatch_engine::room::Post;
use dispatch_rules::text::excerpt;
use dispatch_rules::time::Moment;

use super::encryption::Rebuff;
use super::protocol::{ANOTHER_EXERCISE, Hello, RoleBriefing, ToHost, ToSeat};
use super::wire::{Reader, Sender, Unconnected};
use super::{PORT, wire};
use crate::files::maps;
use crate::session::{Replica, SeatsCopy};

const BETWEEN_TRIES: Duration = Duration::from_millis(500);
const MAX_BRIEFINGS: usize = 50;

/// What a person needs to join a hosted exercise.
#[derive(Clone, Debug)]
pub struct Invitation {
    pub address: SocketAddr,
    pub code: String,
    pub name: String,
    /// The seat that they ask for.
    pub post: Post,
}

/// The state of a seat's connection to its host.
#[derive(Clone, Debug, PartialEq)]
pub enum Link {
    Up,
    /// The connection has dropped, and the seat is trying to come back.
    Down,
    /// The host has turned the seat away for good, for this reason.
    Over(String),
}

enum News {
    Joined(Box<Replica>, Sender<ToHost>),
    Heard(ToSeat),
    Dropped,
}

/// A seat's connection to its host.
pub struct Client {
    pub link: Link,
    /// The briefings for a seat that plays the caller, the latest last.
    pub briefings: Vec<RoleBriefing>,
    /// Its copy of the exercise, once that has finished and the results are released.
    pub debrief: Option<SeatsCopy>,
    news: Receiver<News>,
    /// The connection's sending half. It comes with the welcome, so nothing can overtake what is being sent
    /// again.
    sender: Option<Sender<ToHost>>,
    is_wanted: Arc<AtomicBool>,
}

/// Reads a host's address: "192.168.1.20", with a port if it is not the usual one, or a machine's name.
pub fn parse_address(typed: &str) -> Result<SocketAddr, String> {
    let typed = typed.trim().trim_start_matches("ws://").trim_end_matches('/');
    let looks_like_a_name =
        typed.len() < 256 && typed.starts_with(|c: char| c.is_ascii_alphabetic()) && !typed.contains(' ');
    let by_name = || {
        typed
            .to_socket_addrs()
            .or_else(|_| (typed, PORT).to_socket_addrs())
            .ok()?
            .min_by_key(SocketAddr::is_ipv6)
    };
    let address = typed.parse().ok().or(typed.parse::<IpAddr>().ok().map(|ip| (ip, PORT).into()));
    address.or_else(|| looks_like_a_name.then(by_name).flatten()).ok_or_else(|| {
        format!("\"{}\" is not an address. The host shows one like 192.168.1.20.", excerpt(typed))
    })
}

enum Failure {
    Unreachable(String),
    TurnedAway(String),
}

/// Connects and says hello, and waits for the host's answer. It keeps the welcome's token in `hello`.
///
/// While it waits to be admitted, it asks `keeps_waiting` each second.
fn connect_and_greet(
    address: SocketAddr,
    code: &str,
    hello: &mut Hello,
    keeps_waiting: &dyn Fn() -> bool,
) -> Result<(Replica, Reader, Sender<ToHost>), Failure> {
    let unreachable = |why: &dyn std::fmt::Display| {
        Failure::Unreachable(format!("No host could be reached at {address}: {why}."))
    };
    let (mut reader, sender) = wire::connect(address, code, ToHost::Alive).map_err(|why| match why {
        Unconnected::Unreachable(error) => unreachable(&error),
        Unconnected::Rebuffed(Rebuff::Broken) => unreachable(&"it did not answer as a host does"),
        Unconnected::Rebuffed(Rebuff::Wait(seconds)) => Failure::Unreachable(format!(
            "Too many wrong codes came from this address. Try again in {seconds} s."
        )),
        Unconnected::Rebuffed(Rebuff::TurnedAway(why)) => Failure::TurnedAway(why),
        Unconnected::Rebuffed(Rebuff::WrongCode) if hello.token.is_some() => {
            Failure::TurnedAway(ANOTHER_EXERCISE.into())
        }
        Unconnected::Rebuffed(Rebuff::WrongCode) => {
            Failure::TurnedAway("That is not the code. Check it on the trainer's screen.".into())
        }
    })?;
    hello.maps = maps::known();
    sender.send_encoded(&wire::encode(hello));
    let mut is_waiting = false;

    loop {
        match reader.message_after_a_map().ok_or_else(|| unreachable(&"it did not answer"))? {
            ToSeat::TurnedAway(why) => return Err(Failure::TurnedAway(why.chars().take(400).collect())),
            ToSeat::Welcome { token, snapshot } => {
                hello.token = Some(token);
                return Ok((
                    Replica::new(*snapshot).ok_or_else(|| unreachable(&"what it sent makes no sense"))?,
                    reader,
                    sender,
                ));
            }
            ToSeat::Waiting => is_waiting = true,
            _ => {}
        }
        if is_waiting && !keeps_waiting() {
            return Err(unreachable(&"the wait was given up"));
        }
    }
}

impl Client {
    /// Joins, and waits for the host's answer. After that, another thread calls `wake` whenever there is
    /// news.
    pub fn join(invitation: Invitation, wake: impl Fn() + Send + 'static) -> Result<(Self, Replica), String> {
        Self::join_from(invitation, String::new(), wake, &|| true)
    }

    /// As [`Self::join`], from the console with this id, and for as long as it `keeps_waiting` to be admitted.
    pub(super) fn join_from(
        invitation: Invitation,
        console: String,
        wake: impl Fn() + Send + 'static,
        keeps_waiting: &dyn Fn() -> bool,
    ) -> Result<(Self, Replica), String> {
        let Invitation { address, code, name, post } = invitation;
        let mut hello = Hello { name, post, token: None, console, maps: Vec::new() };
        let (exercise, reader, sender) = connect_and_greet(address, &code, &mut hello, keeps_waiting)
            .map_err(|(Failure::Unreachable(why) | Failure::TurnedAway(why))| why)?;
        tracing::info!(seat = exercise.seat.0, "joined a host");
        let ((tell, news), is_wanted) = (mpsc::channel(), Arc::new(AtomicBool::new(true)));
        let still_wanted = Arc::clone(&is_wanted);
        std::thread::spawn(move || {
            listen(reader, (address, code, hello), &still_wanted, |news| {
                tell.send(news).inspect(|()| wake()).ok()
            })
        });
        Ok((
            Self {
                link: Link::Up,
                briefings: Vec::new(),
                debrief: None,
                news,
                sender: Some(sender),
                is_wanted,
            },
            exercise,
        ))
    }

    /// Brings `exercise` up to date, and sends what it has been asked to do. It gives the host's refusals.
    pub fn pump(&mut self, exercise: &mut Replica) -> Vec<String> {
        let (mut records, mut now, mut answers, mut refusals) =
            (Vec::new(), None::<Moment>, Vec::new(), Vec::new());
        while let Ok(news) = self.news.try_recv() {
            match news {
                News::Heard(ToSeat::Happened { records: more, now: later }) => {
                    records.extend(more);
                    now = Some(later);
                }
                News::Heard(ToSeat::Answer(number, refusal)) => {
                    answers.push((number, refusal.is_none()));
                    refusals.extend(refusal);
                }
                News::Heard(ToSeat::Refused(why)) => refusals.push(why),
                News::Heard(ToSeat::Briefing(briefing)) => {
                    self.briefings.retain(|it| it.incident != briefing.incident);
                    self.briefings.push(briefing);
                    self.briefings.drain(..self.briefings.len().saturating_sub(MAX_BRIEFINGS));
                }
                News::Heard(ToSeat::Debrief(copy)) => self.debrief = Some(*copy),
                News::Heard(ToSeat::TurnedAway(why)) => {
                    tracing::info!(seat = exercise.seat.0, "the host turned this seat away");
                    (self.link, self.sender) = (Link::Over(why), None);
                }
                News::Heard(ToSeat::Welcome { .. } | ToSeat::Waiting | ToSeat::Alive) => {}
                News::Dropped => {
                    tracing::warn!(seat = exercise.seat.0, "the connection to the host dropped");
                    (self.link, self.sender) = (Link::Down, None);
                }
                News::Joined(fresh, sender) => {
                    exercise.follow(
                        std::mem::take(&mut records),
                        now.take().unwrap_or_default(),
                        &std::mem::take(&mut answers),
                    );
                    exercise.catch_up(*fresh);
                    tracing::info!(seat = exercise.seat.0, "the connection to the host came back");
                    (self.link, self.sender) = (Link::Up, Some(sender));
                }
            }
        }
        if (now.is_some() || !answers.is_empty())
            && !exercise.follow(records, now.unwrap_or_default(), &answers)
        {
            tracing::warn!(seat = exercise.seat.0, "the host's records made no sense");
            self.cut();
        }
        // With no connection they are dropped here. The copy sends its commands again when it catches up.
        for order in exercise.take_orders() {
            if let Some(sender) = &self.sender {
                sender.send(ToHost::Order(order.clone()));
            }
        }
        refusals
    }

    /// Drops the connection, as a bad network would. It comes back by itself.
    pub fn cut(&mut self) {
        self.sender.take().iter().for_each(Sender::cut);
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        self.is_wanted.store(false, Ordering::Relaxed);
        if let Some(sender) = &self.sender {
            sender.send(ToHost::Leaving);
        }
    }
}

/// Passes on what the host says, and connects again after each drop, until the seat is no longer wanted.
fn listen(
    mut reader: Reader,
    (address, code, mut hello): (SocketAddr, String, Hello),
    is_wanted: &AtomicBool,
    tell: impl Fn(News) -> Option<()>,
) -> Option<()> {
    loop {
        while let Some(message) = reader.message() {
            match message {
                ToSeat::Alive => {}
                last @ ToSeat::TurnedAway(_) => return tell(News::Heard(last)),
                message => tell(News::Heard(message))?,
            }
        }
        tell(News::Dropped)?;
        reader = loop {
            match is_wanted
                .load(Ordering::Relaxed)
                .then(|| connect_and_greet(address, &code, &mut hello, &|| true))?
            {
                Ok((exercise, reader, sender)) => {
                    break tell(News::Joined(Box::new(exercise), sender)).map(|()| reader)?;
                }
                Err(Failure::TurnedAway(why)) => return tell(News::Heard(ToSeat::TurnedAway(why))),
                Err(Failure::Unreachable(_)) => std::thread::sleep(BETWEEN_TRIES),
            }
        };
    }
}
