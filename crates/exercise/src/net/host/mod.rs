//! Runs an exercise for others, on a thread of its own. Nothing listens until one is started.

mod admission;
mod room;
mod serving;

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread::JoinHandle;

use dispatch_engine::rng::Seed;
use dispatch_engine::room::{Post, Seat};

use self::admission::secret;
use self::serving::Serving;
use super::codes::Codes;
use super::encryption::{CODE_LENGTH, TRAINERS_CODE_LENGTH};
use super::listener::ConnectionId;
use super::{Invitation, discovery, listener};
use crate::files::assignments::OwnAssignment;
use crate::files::hosting::{Class, Hosting};
use crate::files::journal::{ExerciseInputs, Heading};
use crate::files::{new_journal_in, stem_of};
use crate::session::Start;

/// How many messages may wait for the host. Past that, their senders wait.
const INBOX: usize = 4096;

/// All that a host needs to start.
pub struct Plan {
    pub start: Start,
    pub heading: Heading,
    pub inputs: ExerciseInputs,
    /// Where the journal goes. For a class, the journals go in a folder of this name.
    pub journal: PathBuf,
    /// The address to listen on.
    pub bind: SocketAddr,
    /// Whether everyone gets the same calls in a room of their own.
    pub is_a_class: bool,
    /// Whether no trainer is at this machine. It then starts with the first person, and has to be saved to
    /// run.
    pub starts_itself: bool,
    /// The assignment that a class is to sit, in place of `start`.
    pub assignment: Option<OwnAssignment>,
}

impl Plan {
    /// The plan for a class to sit an assignment. Its journals go among the trainer's records.
    pub fn sitting(own: OwnAssignment, bind: SocketAddr, starts_itself: bool) -> Self {
        let (assignment, terms) = (&own.assignment, &own.assignment.terms);
        let start = Start {
            seats: terms.seats.clone(),
            mode: terms.mode,
            scheme: terms.scheme,
            ..Start::of(assignment.scenario())
        };
        let name = stem_of(&terms.title);
        Self {
            heading: Heading {
                title: terms.title.clone(),
                ..start.heading(Seed::default(), chrono::Utc::now(), &assignment.inputs.region)
            },
            start,
            inputs: assignment.inputs.clone(),
            journal: new_journal_in(&own.records_path(), &name),
            bind,
            is_a_class: true,
            starts_itself,
            assignment: Some(own),
        }
    }
}

/// Someone who is waiting for the trainer to admit them to a sitting.
#[derive(Clone, Debug, PartialEq)]
pub struct Applicant {
    id: ConnectionId,
    pub name: String,
    /// Each reason to think twice, such as that their machine has joined under another name.
    pub doubts: Vec<String>,
}

/// One person, as the host sees them.
#[derive(Clone, Debug, PartialEq)]
pub struct Pupil {
    pub seat: Seat,
    pub name: String,
    pub post: Post,
    pub is_present: bool,
    /// What they are doing now, in a few words.
    pub doing: String,
    /// How many of the timeline's incidents have come, of how many.
    pub progress: (usize, usize),
    /// Their result once they have finished, such as "Passed, 92".
    pub result: Option<String>,
}

struct Status {
    pupils: Vec<Pupil>,
    applicants: Vec<Applicant>,
    absentees: Vec<String>,
    has_ended: bool,
    has_started: bool,
    is_finished: bool,
    is_saved: bool,
    trouble: Option<String>,
    file: PathBuf,
    results: PathBuf,
}

enum Instruction {
    Start,
    Finish,
    Release,
    /// Admit someone who is waiting, or with `false` turn them away.
    Answer(ConnectionId, bool),
    Remove(Seat),
    SaveIn(PathBuf),
}

/// A running host. Dropping it closes it.
pub struct Host {
    /// The host's file as it was when this began. Its members and its paths may have changed since.
    pub hosting: Hosting,
    /// What could not be read from the journals that it was resumed from.
    pub losses: Vec<String>,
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
    /// Starts hosting. If it cannot be saved, it runs all the same for a trainer, who can name another
    /// folder.
    pub fn start(plan: Plan) -> Result<Self, String> {
        if let Some(why) = plan.inputs.lacks_its_map() {
            return Err(why);
        }
        Hosting::check_free(&plan.journal, plan.is_a_class).map_err(|error| error.to_string())?;
        let (listener, start) = (listen(plan.bind)?, &plan.start);
        let hosting = Hosting {
            format: Hosting::FORMAT,
            title: plan.heading.title.clone(),
            address: listener.local_addr().map_err(|error| error.to_string())?,
            code: secret(CODE_LENGTH)?,
            trainers_code: secret(TRAINERS_CODE_LENGTH)?,
            journal: PathBuf::new(),
            class: plan.is_a_class.then(|| Class {
                seats: start.seats.clone(),
                mode: start.mode,
                scheme: start.scheme,
                has_started: plan.starts_itself,
                has_ended: false,
                is_released: false,
                assignment: plan.assignment.as_ref().map(|it| it.file.clone()),
            }),
            members: Vec::new(),
        };
        let serving =
            Serving::start(hosting.kept_at(&plan.journal), plan).map_err(|error| error.to_string())?;
        Ok(Self::serve(listener, serving, Vec::new()))
    }

    /// Carries on hosting, from the host's file or from the journal or class's folder beside it.
    ///
    /// It keeps its codes, and its address unless `bind` gives another, so the seats come back by themselves.
    pub fn resume(path: &Path, bind: Option<SocketAddr>, starts_itself: bool) -> Result<Self, String> {
        let file = Hosting::find(path).ok_or_else(|| {
            format!("{}: there is no .host file for it, so there is no hosting to resume", path.display())
        })?;
        let mut hosting = Hosting::read(&file).map_err(|error| error.to_string())?;
        let listener = match bind {
            // Port 0 means any, and the seats know the old one.
            Some(bind) if bind.port() == 0 => {
                listen((bind.ip(), hosting.address.port()).into()).or_else(|_| listen(bind))?
            }
            _ => listen(bind.unwrap_or(hosting.address))?,
        };
        hosting.address = listener.local_addr().map_err(|error| error.to_string())?;
        let (serving, losses) =
            Serving::resume(hosting, file, starts_itself).map_err(|error| error.to_string())?;
        Ok(Self::serve(listener, serving, losses))
    }

    fn serve(listener: TcpListener, serving: Serving, losses: Vec<String>) -> Self {
        let (hosting, status) = (serving.hosting.clone(), Arc::new(Mutex::new(serving.status())));
        let is_open = Arc::new(AtomicBool::new(true));
        let ((inbox, arrivals), (instructions, given)) = (mpsc::sync_channel(INBOX), mpsc::channel());
        let [for_listener, for_discovery, for_serving] = [(); 3].map(|()| Arc::clone(&is_open));
        let beacon = discovery::Beacon::at(hosting.address, super::PORT);
        let told = Arc::clone(&status);
        let codes = Codes::new(hosting.code.clone(), hosting.trainers_code.clone());
        let threads = vec![
            std::thread::spawn(move || listener::accept_connections(&listener, codes, &inbox, &for_listener)),
            std::thread::spawn(move || {
                if let Some(beacon) = &beacon {
                    beacon.answer(&for_discovery);
                }
            }),
            std::thread::spawn(move || serving.run(&arrivals, &given, &told, &for_serving)),
        ];
        Self { hosting, losses, status, instructions, is_open, threads }
    }

    /// The invitation with which the trainer at this machine joins.
    pub fn trainers_invitation(&self) -> Invitation {
        let mut address = self.hosting.address;
        if address.ip().is_unspecified() {
            address.set_ip(if address.is_ipv4() {
                Ipv4Addr::LOCALHOST.into()
            } else {
                Ipv6Addr::LOCALHOST.into()
            });
        }
        Invitation {
            address,
            code: self.hosting.trainers_code.clone(),
            name: "Trainer".into(),
            post: Post::Trainer,
        }
    }

    fn status(&self) -> MutexGuard<'_, Status> {
        self.status.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Everyone who has joined and has not been removed.
    pub fn pupils(&self) -> Vec<Pupil> {
        self.status().pupils.clone()
    }

    /// Those who are waiting to be admitted to a sitting.
    pub fn applicants(&self) -> Vec<Applicant> {
        self.status().applicants.clone()
    }

    /// Those on a sitting's roster who have not come.
    pub fn absentees(&self) -> Vec<String> {
        self.status().absentees.clone()
    }

    /// Lets someone who is waiting sit, or with `false` turns them away.
    pub fn admit(&self, applicant: &Applicant, is_admitted: bool) {
        _ = self.instructions.send(Instruction::Answer(applicant.id, is_admitted));
    }

    /// Whether it is a class that sits an assignment.
    pub fn is_a_sitting(&self) -> bool {
        self.hosting.class.as_ref().is_some_and(|it| it.assignment.is_some())
    }

    /// Whether the trainer has ended a class. Its results may still be held.
    pub fn has_ended(&self) -> bool {
        self.status().has_ended
    }

    /// Whether a class's clock has been started. A shared room always counts as started.
    pub fn has_started(&self) -> bool {
        self.status().has_started
    }

    /// Whether every room has finished. A class also has to have been ended, and its results released.
    pub fn is_finished(&self) -> bool {
        self.status().is_finished
    }

    /// Whether it can be closed with nothing lost, and its results opened.
    pub fn is_finished_and_saved(&self) -> bool {
        let status = self.status();
        status.is_finished && status.is_saved
    }

    /// Why it is not being saved, if it is not.
    pub fn trouble(&self) -> Option<String> {
        self.status().trouble.clone()
    }

    /// The host's file, which has the codes. [`Host::resume`] carries on from it.
    pub fn file(&self) -> PathBuf {
        self.status().file.clone()
    }

    /// The shared room's journal, or a class's folder of them.
    pub fn results(&self) -> PathBuf {
        self.status().results.clone()
    }

    /// Moves the saving to `folder`. Soon after, [`Host::results`] is there or [`Host::trouble`] says why
    /// not.
    pub fn save_in(&self, folder: PathBuf) {
        _ = self.instructions.send(Instruction::SaveIn(folder));
    }

    /// Lets the clock run in each room that has someone connected.
    pub fn start_the_clock(&self) {
        _ = self.instructions.send(Instruction::Start);
    }

    /// Finishes a sitting if it has not been, and gives each person their debrief.
    pub fn release(&self) {
        _ = self.instructions.send(Instruction::Release);
    }

    /// Finishes the exercise in every room. A sitting's results are still held, and any others are given out.
    pub fn finish(&self) {
        _ = self.instructions.send(Instruction::Finish);
    }

    /// Takes a person out of the exercise for good.
    pub fn remove(&self, seat: Seat) {
        _ = self.instructions.send(Instruction::Remove(seat));
    }

    /// Stops, and waits until the journals are written and the port is free. Only then is [`Host::trouble`]
    /// final.
    pub fn close(&mut self) {
        self.is_open.store(false, Ordering::Relaxed);
        self.threads.drain(..).for_each(|thread| _ = thread.join());
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.close();
    }
}
