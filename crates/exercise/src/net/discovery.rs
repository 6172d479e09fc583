//! Finds hosts on the local network. A host's answer says only that it is there.

use std::collections::BTreeSet;
use std::net::{IpAddr, Ipv4Addr, SocketAddr, UdpSocket};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use if_addrs::IfAddr;
use socket2::{Domain, Socket, Type};

use super::PORT;

const QUESTION: &[u8] = b"dispatch-console?";
/// A host's answer. It is no longer than the question, so that a host cannot be used to flood anyone.
const ANSWER: &[u8] = b"dispatch-console!";
const LISTENS_FOR: Duration = Duration::from_millis(600);
const POLL: Duration = Duration::from_millis(100);

fn interfaces() -> impl Iterator<Item = if_addrs::Ifv4Addr> {
    let all = if_addrs::get_if_addrs().unwrap_or_default().into_iter().filter(|it| !it.is_loopback());
    all.filter_map(|it| if let IfAddr::V4(it) = it.addr { Some(it) } else { None })
}

/// The addresses that others can type to reach a host that is bound to `bound`.
pub fn addresses_of(bound: SocketAddr) -> Vec<SocketAddr> {
    let own = interfaces().map(|it| SocketAddr::from((it.ip, bound.port())));
    match bound.ip().is_unspecified().then(|| own.collect::<Vec<_>>()) {
        None => vec![bound],
        Some(none) if none.is_empty() => vec![(Ipv4Addr::LOCALHOST, bound.port()).into()],
        Some(addresses) => addresses,
    }
}

/// The addresses at which to ask for hosts: on the usual port, and on that of `bind`.
///
/// A console that is bound to loopback looks nowhere else.
pub fn places_to_look(bind: SocketAddr) -> Vec<SocketAddr> {
    let networks = interfaces().map(|it| broadcast_of(&it)).filter(|_| !bind.ip().is_loopback());
    let ports = if bind.port() == PORT { vec![PORT] } else { vec![bind.port(), PORT] };
    let ips = networks.chain([Ipv4Addr::LOCALHOST]).filter(|_| bind.port() != 0);
    ips.flat_map(|ip| ports.iter().map(move |port| (ip, *port).into())).collect()
}

/// The address that reaches every machine on an interface's network.
fn broadcast_of(interface: &if_addrs::Ifv4Addr) -> Ipv4Addr {
    interface.ip | !interface.netmask
}

/// Asks at each place, and gives the hosts that answer. It takes about half a second.
pub fn look_for_hosts(places: &[SocketAddr]) -> Vec<SocketAddr> {
    let own = if places.iter().all(|it| it.ip().is_loopback()) {
        Ipv4Addr::LOCALHOST
    } else {
        Ipv4Addr::UNSPECIFIED
    };
    let Ok(socket) = UdpSocket::bind((IpAddr::V4(own), 0)) else { return Vec::new() };
    if let Err(error) = socket.set_broadcast(own.is_unspecified()).and(socket.set_read_timeout(Some(POLL))) {
        tracing::warn!(kind = ?error.kind(), "the search for hosts could not be set up");
    }
    for place in places {
        _ = socket.send_to(QUESTION, place);
    }
    let (until, mut found, mut buffer) = (Instant::now() + LISTENS_FOR, BTreeSet::new(), [0; 64]);
    while Instant::now() < until {
        found.extend(
            socket
                .recv_from(&mut buffer)
                .ok()
                .filter(|(length, _)| buffer[..*length] == *ANSWER)
                .map(|(_, from)| from),
        );
    }
    found.into_iter().take(20).collect()
}

/// Where a host that is bound to `bound` hears the question, with its own address first.
///
/// Others ask on the usual port. Except on Windows, a socket on one address hears no broadcast.
fn places_to_listen(bound: SocketAddr, usual_port: u16) -> Vec<SocketAddr> {
    let own_network = interfaces().filter(|it| it.ip == bound.ip()).map(|it| broadcast_of(&it).into());
    let ips = [bound.ip()].into_iter().chain(own_network.filter(|_| !cfg!(windows)));
    let mut places: Vec<SocketAddr> =
        ips.flat_map(|ip| [(ip, bound.port()).into(), (ip, usual_port).into()]).collect();
    places.dedup();
    places
}

/// Opens a socket that other hosts on this machine can listen on too.
fn listen_at(place: SocketAddr) -> std::io::Result<UdpSocket> {
    let socket = Socket::new(Domain::for_address(place), Type::DGRAM, None)?;
    socket.set_reuse_address(true)?;
    socket.bind(&place.into())?;
    socket.set_read_timeout(Some(POLL))?;
    Ok(socket.into())
}

/// The sockets on which a host is found.
pub(super) struct Beacon(Vec<UdpSocket>);

impl Beacon {
    /// Starts listening for a host at `bound`. `None` if its own port is taken.
    pub fn at(bound: SocketAddr, usual_port: u16) -> Option<Self> {
        let mut sockets = places_to_listen(bound, usual_port).into_iter().map(|place| {
            listen_at(place)
                .inspect_err(|it| tracing::warn!(kind = ?it.kind(), "some searches will not be heard"))
        });
        let own = sockets.next()?.ok()?;
        Some(Self([own].into_iter().chain(sockets.flatten()).collect()))
    }

    /// Answers those who look for hosts, until `is_open` is cleared.
    ///
    /// Every answer comes from the host's own address and port, which is how the asker learns them.
    pub fn answer(&self, is_open: &AtomicBool) {
        let listen = |socket: &UdpSocket| {
            let mut buffer = [0; 64];
            while is_open.load(Ordering::Relaxed) {
                if let Ok((length, from)) = socket.recv_from(&mut buffer)
                    && buffer[..length] == *QUESTION
                {
                    _ = self.0[0].send_to(ANSWER, from);
                }
            }
        };
        std::thread::scope(|scope| self.0.iter().for_each(|it| _ = scope.spawn(move || listen(it))));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_host_on_another_port_is_found_by_asking_on_the_usual_one() {
        let free = || UdpSocket::bind("127.0.0.1:0").unwrap();
        let [bound, usual] = [free(), free()].map(|it| it.local_addr().unwrap());
        let (beacon, is_open) = (Beacon::at(bound, usual.port()).unwrap(), AtomicBool::new(true));
        let found = std::thread::scope(|scope| {
            scope.spawn(|| beacon.answer(&is_open));
            let found = (0..50).map(|_| look_for_hosts(&[usual])).find(|it| !it.is_empty());
            is_open.store(false, Ordering::Relaxed);
            found
        });
        assert_eq!(found, Some(vec![bound]));
    }
}
