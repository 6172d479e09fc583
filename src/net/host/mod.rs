//! Runs an exercise for others, on a thread of its own. Nothing listens until one is started.

mod admission;
mod room;
mod serving;

use std::net::{Ipv4Addr, SocketAddr, TcpListener, UdpSocket};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::thread::JoinHandle;

use self::admission::secret;
use self::room::Room;
use self::serving::Serving;
use super::{Invitation, discovery, door};
use crate::centre::{Post, Seat};
use crate::exercise::{Exercise, Start};
use crate::store::hosting::{Class, Hosting};
use crate::store::journal::{Heading, Journal, Setting};

const CODE_LENGTH: usize = 6;
const TRAINERS_CODE_LENGTH: usize = 10;
/// Messages that may wait for the host. Past that, their senders wait.
const INBOX: usize = 4096;

pub struct Plan {
    pub start: Start,
    pub heading: Heading,
    pub setting: Setting,
    /// For a class, its journals go in a folder of this name.
    pub journal: PathBuf,
    pub bind: SocketAddr,
    /// Everyone gets the same calls in a room of their own.
    pub is_a_class: bool,
    /// With no trainer to start it, it starts when the first person is seated.
    pub starts_itself: bool,
}

/// One person, as the host sees them.
#[derive(Clone, Debug, PartialEq)]
pub struct Pupil {
    pub seat: Seat,
    pub name: String,
    pub post: Post,
    pub is_present: bool,
    pub doing: String,
    /// How many of the timeline's incidents have come, of how many.
    pub progress: (usize, usize),
    /// Once they have finished: their score, and what it comes to.
    pub result: Option<(Option<u8>, String)>,
}

#[derive(Clone, Debug, Default)]
struct Status {
    pupils: Vec<Pupil>,
    has_started: bool,
    is_finished: bool,
    trouble: Option<String>,
}

enum Instruction {
    Start,
    Finish,
    Remove(Seat),
}

pub struct Host {
    pub hosting: Hosting,
    /// It has the codes, and [`Host::resume`] carries on from it.
    pub file: PathBuf,
    status: Arc<Mutex<Status>>,
    instructions: mpsc::Sender<Instruction>,
    is_open: Arc<AtomicBool>,
    threads: Vec<JoinHandle<()>>,
}

fn listen(bind: SocketAddr) -> Result<TcpListener, String> {
    let listener = TcpListener::bind(bind).and_then(|it| it.set_nonblocking(true).map(|()| it));
    listener.map_err(|error| format!("Nothing can be hosted at {bind}: {error}. Close the other host, or choose another port with --bind."))
}

impl Host {
    pub fn start(plan: Plan) -> Result<Self, String> {
        let Plan { start, heading, setting, journal, bind, is_a_class, starts_itself } = plan;
        let (listener, file) = (listen(bind)?, Hosting::path_beside(&journal));
        let hosting = Hosting {
            format: Hosting::FORMAT,
            title: heading.title.clone(),
            address: listener.local_addr().map_err(|error| error.to_string())?,
            code: secret(CODE_LENGTH)?,
            trainers_code: secret(TRAINERS_CODE_LENGTH)?,
            journal: std::path::absolute(if is_a_class {
                journal.with_extension("").join("room.header")
            } else {
                journal
            })
            .map_err(|error| error.to_string())?,
            class: is_a_class.then(|| Class {
                seats: start.seats.clone(),
                mode: start.mode,
                scheme: start.scheme,
                has_started: starts_itself,
            }),
            members: Vec::new(),
        };
        let mut exercise =
            Exercise::journalled(heading, &setting, &hosting.journal).map_err(|error| error.to_string())?;
        let shared = if is_a_class {
            exercise.close().map_err(|error| error.to_string())?;
            None
        } else {
            // The colleagues have every seat until someone takes it.
            exercise.open(&Start { seats: Vec::new(), trainee: String::new(), ..start });
            Some(exercise)
        };
        Self::serve(listener, hosting, file, shared, starts_itself)
    }

    /// From its own file, or from the shared room's journal beside that. It keeps its address and its codes, so
    /// the seats come back by themselves.
    pub fn resume(path: &Path, starts_itself: bool) -> Result<Self, String> {
        let file = Hosting::path_beside(path);
        let hosting = Hosting::read(&file).map_err(|error| error.to_string())?;
        let listener = listen(hosting.address)?;
        let shared = hosting
            .class
            .is_none()
            .then(|| Exercise::resume(&hosting.journal))
            .transpose()
            .map_err(|error| error.to_string())?;
        Self::serve(listener, hosting, file, shared.map(|(exercise, _)| exercise), starts_itself)
    }

    fn serve(
        listener: TcpListener,
        hosting: Hosting,
        file: PathBuf,
        shared: Option<Exercise>,
        starts_itself: bool,
    ) -> Result<Self, String> {
        hosting.write(&file).map_err(|error| error.to_string())?;
        let header = hosting
            .class
            .as_ref()
            .map(|_| Journal::read(&hosting.journal))
            .transpose()
            .map_err(|error| error.to_string())?;
        let (status, is_open) = (Arc::new(Mutex::new(Status::default())), Arc::new(AtomicBool::new(true)));
        let ((inbox, arrivals), (instructions, given)) = (mpsc::sync_channel(INBOX), mpsc::channel());
        let serving =
            Serving::new(hosting.clone(), file.clone(), shared.map(Room::new), header, starts_itself)?;
        let [for_door, for_finder, for_serving] = [(); 3].map(|()| Arc::clone(&is_open));
        let (finder, told) = (UdpSocket::bind(hosting.address).ok(), Arc::clone(&status));
        let threads = vec![
            std::thread::spawn(move || door::keep(&listener, &inbox, &for_door)),
            std::thread::spawn(move || {
                finder.iter().for_each(|socket| discovery::answer(socket, &for_finder))
            }),
            std::thread::spawn(move || serving.run(&arrivals, &given, &told, &for_serving)),
        ];
        Ok(Self { hosting, file, status, instructions, is_open, threads })
    }

    /// For the trainer at this machine.
    pub fn trainers_invitation(&self) -> Invitation {
        let mut address = self.hosting.address;
        if address.ip().is_unspecified() {
            address.set_ip(if address.is_ipv4() {
                Ipv4Addr::LOCALHOST.into()
            } else {
                std::net::Ipv6Addr::LOCALHOST.into()
            });
        }
        Invitation {
            address,
            code: self.hosting.trainers_code.clone(),
            name: "Trainer".into(),
            post: Post::Trainer,
        }
    }

    fn status(&self) -> Status {
        self.status.lock().map(|it| it.clone()).unwrap_or_default()
    }

    pub fn pupils(&self) -> Vec<Pupil> {
        self.status().pupils
    }

    pub fn has_started(&self) -> bool {
        self.status().has_started
    }

    pub fn is_finished(&self) -> bool {
        self.status().is_finished
    }

    /// Why it is not being saved, if it is not.
    pub fn trouble(&self) -> Option<String> {
        self.status().trouble
    }

    /// The shared room's journal, or a class's folder of them.
    pub fn results(&self) -> &Path {
        self.hosting.class.as_ref().and(self.hosting.journal.parent()).unwrap_or(&self.hosting.journal)
    }

    pub fn start_the_clock(&self) {
        _ = self.instructions.send(Instruction::Start);
    }

    pub fn finish(&self) {
        _ = self.instructions.send(Instruction::Finish);
    }

    pub fn remove(&self, seat: Seat) {
        _ = self.instructions.send(Instruction::Remove(seat));
    }
}

/// It waits until the journals are whole and the port is free.
impl Drop for Host {
    fn drop(&mut self) {
        self.is_open.store(false, Ordering::Relaxed);
        self.threads.drain(..).for_each(|thread| _ = thread.join());
    }
}
