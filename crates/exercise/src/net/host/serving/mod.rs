//! The host's one thread: it runs the clocks, and puts every command in order.

mod broadcast;
mod saving;
mod seating;
mod sitting;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Receiver;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use dispatch_engine::room::incident::IncidentId;
use dispatch_engine::room::state::RunSummary;
use dispatch_engine::room::{Author, Command, SeatView, decide};
use dispatch_rules::time::Span;

use self::sitting::Assigned;
use super::admission::FINISHED;
use super::room::Room;
use super::{Instruction, Status};
use crate::commands::check_skip;
use crate::files::FileError;
use crate::files::hosting::Hosting;
use crate::files::journal::{ExerciseInputs, Heading};
use crate::net::listener::{Arrival, ConnectionId, Newcomer};
use crate::net::wire::Sender;
use crate::net::{ToHost, ToSeat};
use crate::session::Order;

const TURN: Duration = Duration::from_millis(20);
/// How often a running clock is told, and the host's own screen brought up to date.
const CLOCK_EVERY: Duration = Duration::from_millis(100);
const LONGEST_SKIP: Span = Span::minutes(120);

/// What the host holds in memory about one member.
#[derive(Default)]
struct Member {
    /// The index of their room.
    room: usize,
    /// Their connection, while they have one.
    line: Option<(ConnectionId, Sender<ToSeat>)>,
    /// When their connection was lost, until they come back or are given up.
    lost_at: Option<Instant>,
    /// The call that went back to the room when they dropped.
    dropped_call: Option<IncidentId>,
    /// Messages for them alone, to be sent after the records that they follow from.
    answers: Vec<ToSeat>,
    result: Option<RunSummary>,
    /// Whether their debrief has gone out on this connection.
    has_debrief: bool,
    /// When their own clock stopped because they had gone.
    left_at: Option<Instant>,
}

/// All the state of a running host, which only its own thread touches.
pub(super) struct Serving {
    pub hosting: Hosting,
    /// Where `hosting` is kept.
    file: PathBuf,
    rooms: Vec<Room>,
    /// The members, in the same order as the hosting's.
    members: Vec<Member>,
    /// What each room of a class starts from.
    header: Option<(Heading, ExerciseInputs)>,

    /// Whether no trainer is at this machine, to start the clock or to name another folder.
    is_unattended: bool,
    has_started_itself: bool,
    /// The assignment that a class is sitting.
    assigned: Option<Assigned>,
    /// Those who are waiting to be admitted to it.
    waiting: Vec<Newcomer>,
    /// Why `file` is out of date, or why the last folder would not do.
    unsaved: Option<FileError>,
    /// Why a class's header is not on the disk.
    unsaved_header: Option<FileError>,
}

impl Serving {
    fn new(hosting: Hosting, file: PathBuf, is_unattended: bool) -> Self {
        Self {
            hosting,
            file,
            rooms: Vec::new(),
            members: Vec::new(),
            header: None,

            is_unattended,
            has_started_itself: false,
            assigned: None,
            waiting: Vec::new(),
            unsaved: None,
            unsaved_header: None,
        }
    }

    /// Serves until `is_open` is cleared, keeping `status` up to date, and then closes the journals.
    pub fn run(
        mut self,
        arrivals: &Receiver<(ConnectionId, Arrival)>,
        instructions: &Receiver<Instruction>,
        status: &Mutex<Status>,
        is_open: &AtomicBool,
    ) {
        let (mut ticked, mut told) = (Instant::now(), Instant::now());
        while is_open.load(Ordering::Relaxed) {
            let first = arrivals.recv_timeout(TURN).ok();
            let passed = std::mem::replace(&mut ticked, Instant::now()).elapsed();
            for room in &mut self.rooms {
                room.exercise.tick(passed);
            }
            first
                .into_iter()
                .chain(arrivals.try_iter().take(200))
                .for_each(|(id, arrival)| self.receive(id, arrival));
            instructions.try_iter().for_each(|it| self.obey(it));
            self.notice_the_gone();
            if self.is_unattended && !self.has_ended() && self.has_everyone_finished() {
                self.obey(Instruction::Release);
            }
            let tells_the_time = told.elapsed() >= CLOCK_EVERY;
            (0..self.rooms.len()).for_each(|room| self.broadcast(room, tells_the_time));
            self.send_debriefs();
            if tells_the_time {
                *status.lock().unwrap_or_else(PoisonError::into_inner) = self.status();
                told = Instant::now();
            }
        }
        let trouble = self.close().map(|error| error.to_string());
        status.lock().unwrap_or_else(PoisonError::into_inner).trouble = trouble;
    }

    /// Whether every room has finished. A class waits for latecomers until it is ended, and then for its
    /// results to be released.
    fn is_finished(&self) -> bool {
        self.rooms.iter().all(|it| it.exercise.centre().state.finished)
            && self.hosting.class.as_ref().is_none_or(|it| it.is_released)
    }

    fn has_ended(&self) -> bool {
        self.hosting.class.as_ref().is_some_and(|it| it.has_ended)
    }

    fn has_started(&self) -> bool {
        self.hosting.class.as_ref().is_none_or(|it| it.has_started)
    }

    fn obey(&mut self, instruction: Instruction) {
        match instruction {
            Instruction::Start => {
                if let Some(it) = &mut self.hosting.class {
                    it.has_started = true;
                }
                self.save();
                self.members
                    .iter()
                    .filter(|it| it.line.is_some())
                    .for_each(|it| self.rooms[it.room].arrange(Command::Pause(false)));
            }
            Instruction::Finish if self.assigned.is_some() => self.end(),
            Instruction::Finish | Instruction::Release => {
                self.end();
                self.release();
            }
            Instruction::Answer(id, is_admitted) => self.answer_applicant(id, is_admitted),
            Instruction::Remove(seat) => {
                if let Some(at) = self.member_at(seat) {
                    self.remove(at);
                }
            }
            Instruction::SaveIn(folder) => self.unsaved = self.move_to(&folder).err(),
        }
    }

    /// Finishes every room, and lets nobody more in.
    fn end(&mut self) {
        for room in &mut self.rooms {
            room.arrange(Command::Finish);
        }
        for newcomer in std::mem::take(&mut self.waiting) {
            self.turn_away(&newcomer, FINISHED.into());
        }
        if let Some(class) = &mut self.hosting.class {
            class.has_ended = true;
            self.save();
        }
    }

    fn receive(&mut self, id: ConnectionId, arrival: Arrival) {
        let at = self.members.iter().position(|it| it.line.as_ref().is_some_and(|(own, _)| *own == id));
        match (arrival, at) {
            (Arrival::Hello(newcomer), _) => self.greet(newcomer),
            (Arrival::Lost, None) => self.waiting.retain(|it| it.id != id),
            (Arrival::Said(ToHost::Order(order)), Some(at)) => self.carry_out(at, order),
            (Arrival::Said(ToHost::Leaving), Some(at)) => self.part_with(at),
            (Arrival::Lost, Some(at)) => {
                if let Some((_, sender)) = &self.members[at].line.take() {
                    sender.cut();
                }
                self.members[at].lost_at = Some(Instant::now());
                tracing::warn!(seat = self.hosting.members[at].seat.0, "a seat dropped");
            }
            _ => {}
        }
    }

    fn carry_out(&mut self, at: usize, order: Order) {
        let (seat, has_started) = (self.hosting.members[at].seat, self.has_started());
        let exercise = &mut self.rooms[self.members[at].room].exercise;
        let centre = exercise.centre();
        let answer = match order {
            Order::Do(number, _) if number <= centre.state.last_number(seat) => ToSeat::Answer(number, None),
            Order::Do(number, _) if !has_started => {
                ToSeat::Answer(number, Some("The trainer has not started the clock yet.".into()))
            }
            Order::Do(number, command) => {
                let done = match &command {
                    // Moving someone changes the host's own records too, so it is not left to the room.
                    Command::Seat(other, person) => decide::permit(centre, seat, &command)
                        .and_then(|()| self.reseat(*other, person.clone())),
                    _ => exercise.submit_as(Author::Seat(seat, number), &command),
                };
                ToSeat::Answer(number, done.err().map(|it| it.to_string()))
            }
            Order::Skip(_) if !SeatView::new(centre, seat).has_the_clock() || !has_started => {
                ToSeat::Refused("Only the trainer can move the clock.".into())
            }
            // The seat asked before it heard the line ring, or asked twice.
            Order::Skip(None) => match check_skip(centre) {
                Ok(()) => return exercise.skip(),
                Err(why) => ToSeat::Refused(why.into()),
            },
            Order::Skip(Some(span)) => return exercise.advance(span.min(LONGEST_SKIP)),
        };
        let room = &mut self.rooms[self.members[at].room];
        room.voice_new_calls();
        room.exercise.advance(Span::ZERO);
        self.members[at].answers.push(answer);
    }
}
