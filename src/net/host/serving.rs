//! The host's one thread: it puts every command in order, and tells each seat what that seat may know.

use std::net::IpAddr;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use super::admission::{Admission, Admitted, REMOVED, secret};
use super::room::{Room, opened_in};
use super::{Instruction, Pupil, Status};
use crate::centre::{Author, Command, IncidentId, Note, Outcome, Person, Post, Record, Refusal, Seat};
use crate::exercise::{Exercise, Order, Start};
use crate::net::door::{Arrival, ConnectionId};
use crate::net::wire::{Sender, encode};
use crate::net::{Hello, ToHost, ToSeat};
use crate::rules::text::fold;
use crate::rules::time::Span;
use crate::store::hosting::{Hosting, Membership};
use crate::store::journal::Journal;

const TURN: Duration = Duration::from_millis(20);
/// How often a running clock is told, and the host's own screen brought up to date.
const CLOCK_EVERY: Duration = Duration::from_millis(100);
/// A seat that comes back within this was never gone.
const GRACE: Duration = Duration::from_secs(3);
const TOKEN_LENGTH: usize = 28;
const LONGEST_SKIP: Span = Span::minutes(120);

#[derive(Default)]
struct Member {
    room: usize,
    line: Option<(ConnectionId, Sender<ToSeat>)>,
    lost_at: Option<Instant>,
    /// The call that went back to the room when they dropped.
    dropped_call: Option<IncidentId>,
    /// To be sent after the records that they follow from.
    answers: Vec<ToSeat>,
    result: Option<Outcome>,
}

pub(super) struct Serving {
    hosting: Hosting,
    file: PathBuf,
    rooms: Vec<Room>,
    /// In the order of the hosting's members.
    members: Vec<Member>,
    /// What each room of a class starts from.
    header: Option<Journal>,
    admission: Admission,
    /// The clock has still to start by itself, when someone is seated.
    starts_itself: bool,
    was_ended: bool,
    trouble: Option<String>,
}

impl Serving {
    pub fn new(
        hosting: Hosting,
        file: PathBuf,
        shared: Option<Room>,
        header: Option<Journal>,
        starts_itself: bool,
    ) -> Result<Self, String> {
        let (mut rooms, mut members): (Vec<Room>, _) = (shared.into_iter().collect(), Vec::new());
        for membership in &hosting.members {
            let own = membership
                .journal
                .as_deref()
                .map(Exercise::resume)
                .transpose()
                .map_err(|error| error.to_string())?;
            rooms.extend(own.map(|(exercise, _)| Room::new(exercise)));
            let room = rooms.len().checked_sub(1).ok_or("The host's file names a person who has no room.")?;
            members.push(Member { room, lost_at: Some(Instant::now()), ..Member::default() });
        }
        Ok(Self {
            hosting,
            file,
            rooms,
            members,
            header,
            admission: Admission::default(),
            starts_itself,
            was_ended: false,
            trouble: None,
        })
    }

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
            self.rooms.iter_mut().for_each(|room| room.exercise.tick(passed));
            first
                .into_iter()
                .chain(arrivals.try_iter().take(200))
                .for_each(|(id, arrival)| self.receive(id, arrival));
            instructions.try_iter().for_each(|it| self.obey(it));
            self.notice_the_gone();
            let tells_the_time = told.elapsed() >= CLOCK_EVERY;
            (0..self.rooms.len()).for_each(|room| self.broadcast(room, tells_the_time));
            if tells_the_time && let Ok(mut status) = status.lock() {
                (*status, told) = (self.status(), Instant::now());
            }
        }
        self.close();
    }

    fn close(mut self) {
        let is_finished = self.is_finished();
        self.members.clear();
        for exercise in self.rooms.iter_mut().map(|it| &mut it.exercise) {
            if exercise.lacks_a_baseline() {
                exercise.note(Note::Baseline(exercise.colleagues_outcome()));
            }
            _ = exercise.close();
        }
        if is_finished {
            _ = std::fs::remove_file(&self.file);
            self.header.iter().for_each(|_| _ = std::fs::remove_file(&self.hosting.journal));
        }
    }

    /// A class waits for latecomers until it is ended.
    fn is_finished(&self) -> bool {
        self.rooms.iter().all(|it| it.exercise.centre().state.finished)
            && (self.hosting.class.is_none() || self.was_ended)
    }

    fn save(&mut self) {
        self.trouble = self.hosting.write(&self.file).err().map(|error| error.to_string());
    }

    fn obey(&mut self, instruction: Instruction) {
        match instruction {
            Instruction::Start => {
                self.hosting.class.iter_mut().for_each(|it| it.has_started = true);
                self.save();
                self.members
                    .iter()
                    .filter(|it| it.line.is_some())
                    .for_each(|it| self.rooms[it.room].arrange(Command::Pause(false)));
            }
            Instruction::Finish => {
                self.was_ended = true;
                self.rooms.iter_mut().for_each(|room| room.arrange(Command::Finish));
            }
            Instruction::Remove(seat) => self.member_at(seat).into_iter().for_each(|at| self.remove(at)),
        }
    }

    fn member_at(&self, seat: Seat) -> Option<usize> {
        self.hosting.members.iter().position(|it| it.seat == seat && !it.is_removed)
    }

    fn receive(&mut self, id: ConnectionId, arrival: Arrival) {
        let at = self.members.iter().position(|it| it.line.as_ref().is_some_and(|(own, _)| *own == id));
        match (arrival, at) {
            (Arrival::Hello(from, hello, sender), _) => match self.admit(from, &hello) {
                Ok(at) => self.welcome(at, &hello, (id, sender)),
                Err(why) => sender.send(ToSeat::TurnedAway(why)),
            },
            (Arrival::Said(ToHost::Order(order)), Some(at)) => self.carry_out(at, order),
            (Arrival::Said(ToHost::Leaving), Some(at)) => self.part_with(at),
            (Arrival::Lost, Some(at)) => {
                self.members[at].line.take().iter().for_each(|(_, sender)| sender.cut());
                self.members[at].lost_at = Some(Instant::now());
            }
            _ => {}
        }
    }

    fn admit(&mut self, from: IpAddr, hello: &Hello) -> Result<usize, String> {
        let mode = self.rooms.first().map(|it| it.exercise.centre().state.conduct.mode).unwrap_or_default();
        let name = match self
            .admission
            .admit(from, hello, &self.hosting, mode, |at| self.members[at].line.is_some())?
        {
            Admitted::Back(at) => return Ok(at),
            Admitted::New(_) if self.is_finished() => return Err("That exercise has finished.".into()),
            Admitted::New(name) => name,
        };
        let seat = Seat(self.members.len() as u16 + 1);
        let is_a_trainer = fold(&hello.code) == fold(&self.hosting.trainers_code);
        let (token, journal) = (secret(TOKEN_LENGTH)?, self.open_own_room(seat, &name)?);
        self.hosting.members.push(Membership { seat, name, token, journal, is_a_trainer, is_removed: false });
        self.members.push(Member { room: self.rooms.len() - 1, ..Member::default() });
        self.save();
        Ok(self.members.len() - 1)
    }

    /// In a class. It gives the new room's journal.
    fn open_own_room(&mut self, seat: Seat, name: &str) -> Result<Option<PathBuf>, String> {
        let (Some(header), Some(class)) = (&self.header, &self.hosting.class) else { return Ok(None) };
        let scenario = &header.setting.programme.as_ref().ok_or("The class has no scenario.")?.scenario;
        let path = self.hosting.journal.with_file_name(format!("{:02}-{}.journal", seat.0, fold(name)));
        let exercise = Exercise::journalled(header.heading.clone(), &header.setting, &path);
        let mut exercise = exercise.map_err(|_| "The host cannot save your exercise. Tell the trainer.")?;
        exercise.open(&Start {
            seats: class.seats.clone(),
            mode: class.mode,
            scheme: class.scheme,
            ..Start::of(scenario)
        });
        self.rooms.push(Room::new(exercise));
        Ok(Some(path))
    }

    fn welcome(&mut self, at: usize, hello: &Hello, line: (ConnectionId, Sender<ToSeat>)) {
        let Membership { seat, name, token, is_a_trainer, .. } = self.hosting.members[at].clone();
        let index = self.members[at].room;
        self.members[at].line.take().iter().for_each(|(_, old)| old.cut());
        let (room, member) = (&mut self.rooms[index], &mut self.members[at]);
        let post = match room.person(seat) {
            _ if self.hosting.class.is_some() => Post::Alone,
            _ if is_a_trainer => Post::Trainer,
            Some(person) if hello.token.is_some() || !Post::TO_JOIN.contains(&hello.post) => person.post,
            _ => Some(hello.post).filter(|it| Post::TO_JOIN.contains(it)).unwrap_or(Post::Observer),
        };
        room.seat(seat, Person { name, post, is_present: true });
        member
            .dropped_call
            .take()
            .filter(|_| post.role().is_some())
            .into_iter()
            .for_each(|call| room.give_back(seat, call));
        if self.hosting.class.as_ref().map_or(self.starts_itself && !is_a_trainer, |it| it.has_started) {
            self.starts_itself = false;
            room.arrange(Command::Pause(false));
        }
        // The others are brought up to the same record as the snapshot.
        self.broadcast(index, false);
        let (room, member) = (&self.rooms[index], &mut self.members[at]);
        line.1
            .send(ToSeat::Welcome { token, snapshot: Box::new(room.exercise.snapshot(seat, is_a_trainer)) });
        member.result.iter().for_each(|it| line.1.send(ToSeat::Finished(it.clone())));
        (member.line, member.lost_at, member.answers) = (Some(line), None, Vec::new());
        self.send_sheets(at);
    }

    fn send_sheets(&mut self, at: usize) {
        let (member, seat) = (&mut self.members[at], self.hosting.members[at].seat);
        let room = &self.rooms[member.room];
        let state = &room.exercise.centre().state;
        let calls = state.live().filter(|_| state.post_of(seat) == Post::Caller);
        member.answers.extend(calls.filter_map(|it| room.sheet(it.id)).map(ToSeat::Sheet));
    }

    fn carry_out(&mut self, at: usize, order: Order) {
        let (seat, has_started) =
            (self.hosting.members[at].seat, self.hosting.class.as_ref().is_none_or(|it| it.has_started));
        let exercise = &mut self.rooms[self.members[at].room].exercise;
        let (centre, has_warning) =
            (exercise.centre(), exercise.scenario().is_some_and(|it| it.warning.is_some()));
        let is_early = (!has_started).then(|| Refusal::new("The trainer has not started the clock yet."));
        let answer = match order {
            Order::Do(number, _) if number <= centre.state.last_number(seat) => ToSeat::Answer(number, None),
            Order::Do(number, command) => {
                let permitted = is_early.map_or_else(|| centre.permit(seat, &command, has_warning), Err);
                let done = permitted.and_then(|()| match command {
                    Command::Seat(other, person) => self.reseat(other, person),
                    command => self.rooms[self.members[at].room]
                        .exercise
                        .submit_as(Author::Seat(seat, number), &command),
                });
                ToSeat::Answer(number, done.err().map(|it| it.to_string()))
            }
            Order::Skip(_) if !centre.has_the_clock(seat) || !has_started => {
                ToSeat::Refused("Only the trainer can move the clock.".into())
            }
            Order::Skip(None) => return exercise.skip(),
            Order::Skip(Some(span)) => return exercise.advance(span.min(LONGEST_SKIP)),
        };
        let room = &mut self.rooms[self.members[at].room];
        room.voice_new_calls();
        room.exercise.advance(Span::ZERO);
        self.members[at].answers.push(answer);
    }

    /// The trainer moves someone, or removes them.
    fn reseat(&mut self, seat: Seat, person: Person) -> Result<(), Refusal> {
        let at = self
            .member_at(seat)
            .filter(|at| !self.hosting.members[*at].is_a_trainer)
            .ok_or_else(|| Refusal::new("No trainee has that seat."))?;
        let room = &mut self.rooms[self.members[at].room];
        match room.person(seat).cloned() {
            Some(_) if !person.is_present => self.remove(at),
            Some(was) if Post::TO_JOIN.contains(&person.post) => {
                room.seat(seat, Person { post: person.post, ..was });
                self.send_sheets(at);
            }
            _ => return Err(Refusal::new("Nobody can be moved to that seat.")),
        }
        Ok(())
    }

    fn remove(&mut self, at: usize) {
        self.hosting.members[at].is_removed = true;
        self.save();
        self.members[at].line.iter().for_each(|(_, sender)| sender.send(ToSeat::TurnedAway(REMOVED.into())));
        self.part_with(at);
    }

    fn notice_the_gone(&mut self) {
        for at in 0..self.members.len() {
            if self.members[at].lost_at.is_some_and(|it| it.elapsed() >= GRACE) {
                self.part_with(at);
            }
        }
    }

    fn part_with(&mut self, at: usize) {
        let (member, seat) = (&mut self.members[at], self.hosting.members[at].seat);
        let room = &mut self.rooms[member.room];
        (member.line, member.lost_at) = (None, None);
        let Some(person) = room.person(seat).cloned().filter(|it| it.is_present) else { return };
        member.dropped_call = room.seat(seat, Person { is_present: false, ..person });
        if self.hosting.class.is_some() {
            room.arrange(Command::Pause(true));
        }
    }

    fn broadcast(&mut self, index: usize, tells_the_time: bool) {
        let room = &mut self.rooms[index];
        let (state, records) = (&room.exercise.centre().state, &room.exercise.log()[room.sent.0..]);
        let has_news = !records.is_empty() || (tells_the_time && state.now > room.sent.1);
        let happened = |records: Vec<Record>| encode(&ToSeat::Happened { records, now: state.now });
        let (mut for_trainers, mut for_the_room) = (None, None);
        let debrief = (state.finished && !room.has_told_results).then(|| room.exercise.debrief());
        for (member, membership) in
            self.members.iter_mut().zip(&self.hosting.members).filter(|(it, _)| it.room == index)
        {
            if let Some(debrief) = &debrief {
                member.result = Some(debrief.outcome_of(&debrief.marks.of(membership.seat)));
                member.answers.extend(member.result.clone().map(ToSeat::Finished));
            }
            let Some((_, sender)) = &member.line else { continue };
            match (has_news, membership.is_a_trainer) {
                (true, true) => {
                    sender.send_encoded(for_trainers.get_or_insert_with(|| happened(records.to_vec())))
                }
                (true, false) => sender.send_encoded(
                    for_the_room
                        .get_or_insert_with(|| happened(records.iter().map(Record::for_the_room).collect())),
                ),
                (false, _) => {}
            }
            let calls = opened_in(records).filter(|_| state.post_of(membership.seat) == Post::Caller);
            calls
                .filter_map(|id| room.sheet(id))
                .map(ToSeat::Sheet)
                .chain(member.answers.drain(..))
                .for_each(|it| sender.send(it));
        }
        room.has_told_results = state.finished;
        if has_news {
            room.sent = (room.exercise.log().len(), state.now);
        }
    }

    fn status(&self) -> Status {
        let pupil = |(member, membership): (&Member, &Membership)| {
            let exercise = &self.rooms[member.room].exercise;
            let (centre, all) = (exercise.centre(), exercise.scenario().map_or(0, |it| it.incidents()));
            let person = centre.state.people.get(&membership.seat).filter(|_| !membership.is_removed)?;
            let to_come: usize = centre.backstage.coming().map(|(_, cue)| cue.inject.calls()).sum();
            Some(Pupil {
                seat: membership.seat,
                name: person.name.clone(),
                post: person.post,
                is_present: member.line.is_some(),
                doing: centre.doing(membership.seat),
                progress: (all.saturating_sub(to_come), all),
                result: member.result.as_ref().map(|it| (it.score, it.verdict.clone())),
            })
        };
        let unsaved =
            self.rooms.iter().find_map(|it| it.exercise.writer()?.failure()).map(ToString::to_string);
        Status {
            pupils: self.members.iter().zip(&self.hosting.members).filter_map(pupil).collect(),
            has_started: self.hosting.class.as_ref().is_none_or(|it| it.has_started),
            is_finished: self.is_finished(),
            trouble: unsaved.or(self.trouble.clone()),
        }
    }
}
