//! People arriving, being moved, dropping out and coming back.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use dispatch_engine::room::{Command, Person, Post, Refusal, Seat};

use super::{Member, Serving};
use crate::files::hosting::Membership;
use crate::net::ToSeat;
use crate::net::encryption::Access;
use crate::net::host::admission::{Admitted, FINISHED, REMOVED, admit, secret};
use crate::net::listener::Newcomer;
use crate::net::wire::may_log_a_rejection;
use crate::session::Snapshot;

/// How long a seat is kept after its connection drops. One that comes back within this was never gone.
const GRACE: Duration = Duration::from_secs(3);
const TOKEN_LENGTH: usize = 28;

impl Serving {
    /// The index of the member with this seat, unless they have been removed.
    pub(super) fn member_at(&self, seat: Seat) -> Option<usize> {
        self.hosting.members.iter().position(|it| it.seat == seat && !it.is_removed)
    }

    /// Whether someone could be let in now, and as whom.
    pub(super) fn check(&self, newcomer: &Newcomer) -> Result<Admitted, String> {
        let mode = self.rooms.first().map(|it| it.exercise.centre().state.control.mode).unwrap_or_default();
        let is_seated = |at: usize| self.members[at].line.is_some();
        match admit(newcomer.access, &newcomer.hello, &self.hosting, mode, is_seated)? {
            Admitted::New(_) if self.has_ended() || self.is_finished() => Err(FINISHED.into()),
            admitted => Ok(admitted),
        }
    }

    /// Seats someone, or tells them why not.
    pub(super) fn let_in(&mut self, newcomer: Newcomer) {
        let at = self.check(&newcomer).and_then(|admitted| match admitted {
            Admitted::Back(at) => Ok(at),
            Admitted::New(name) => self.add_member(name, &newcomer),
        });
        match at {
            Ok(at) => self.welcome(at, newcomer),
            Err(why) => self.turn_away(&newcomer, why),
        }
    }

    /// Makes a member of a newcomer, and gives their index.
    fn add_member(&mut self, name: String, newcomer: &Newcomer) -> Result<usize, String> {
        let (seat, console) = (Seat(self.members.len() as u16 + 1), newcomer.hello.console.clone());
        let (token, journal) = (secret(TOKEN_LENGTH)?, self.open_own_room(seat, &name, &console)?);
        let (is_a_trainer, from) = (newcomer.access == Access::Trainer, Some(newcomer.from));
        self.hosting.members.push(Membership {
            seat,
            name,
            token,
            journal,
            is_a_trainer,
            is_removed: false,
            console,
            from,
        });
        self.members.push(Member { room: self.rooms.len() - 1, ..Member::default() });
        self.save();
        Ok(self.members.len() - 1)
    }

    /// Opens a room for a newcomer to a class, and gives its journal. Outside a class it does nothing.
    fn open_own_room(&mut self, seat: Seat, name: &str, console: &str) -> Result<Option<PathBuf>, String> {
        if self.hosting.class.is_none() {
            return Ok(None);
        }
        let path = self.hosting.own_journal(seat, name);
        let room = self.new_class_room(&path, name, console).ok_or("The class has no scenario.")?;
        if self.is_unattended && room.unsaved.is_some() {
            return Err("The host cannot save your exercise. Tell the trainer.".into());
        }
        self.rooms.push(room);
        Ok(Some(path))
    }

    /// Tells someone why they were not admitted. The log gets their seat's number, if they had a seat.
    pub(super) fn turn_away(&self, Newcomer { hello, sender, .. }: &Newcomer, why: String) {
        if may_log_a_rejection() {
            let member = self.hosting.members.iter().find(|it| Some(&it.token) == hello.token.as_ref());
            tracing::info!(seat = member.map(|it| it.seat.0), "a seat was turned away");
        }
        sender.send(ToSeat::TurnedAway(why));
    }

    /// Seats an admitted member on their new connection, and sends them the exercise as it stands.
    fn welcome(&mut self, at: usize, Newcomer { id, from, hello, sender, .. }: Newcomer) {
        (self.hosting.members[at].console, self.hosting.members[at].from) = (hello.console, Some(from));
        let Membership { seat, name, token, is_a_trainer, .. } = self.hosting.members[at].clone();
        let index = self.members[at].room;
        if let Some((_, old)) = &self.members[at].line.take() {
            old.cut();
        }
        let (room, member) = (&mut self.rooms[index], &mut self.members[at]);
        let post = match room.person(seat) {
            _ if self.hosting.class.is_some() => Post::Alone,
            _ if is_a_trainer => Post::Trainer,
            Some(person) if hello.token.is_some() || !Post::TO_JOIN.contains(&hello.post) => person.post,
            _ => Some(hello.post).filter(|it| Post::TO_JOIN.contains(it)).unwrap_or(Post::Observer),
        };
        if room.person(seat).is_some() {
            tracing::info!(seat = seat.0, "a seat came back");
        } else {
            tracing::info!(seat = seat.0, "a seat joined");
        }
        room.seat(seat, Person { name, post, is_present: true });
        if let Some(left_at) = member.left_at.take().filter(|_| !room.exercise.centre().state.finished) {
            room.exercise.note_leave(seat, left_at.elapsed());
        }
        if let Some(call) = member.dropped_call.take().filter(|_| post.role().is_some()) {
            room.give_back(seat, call);
        }
        let starts_itself = self.is_unattended && !self.has_started_itself && !is_a_trainer;
        if self.hosting.class.as_ref().map_or(starts_itself, |it| it.has_started) {
            self.has_started_itself = true;
            room.arrange(Command::Pause(false));
        }
        // The others are brought up to the same record as the snapshot.
        self.broadcast(index, false);
        let (room, member) = (&self.rooms[index], &mut self.members[at]);
        let roads = &room.exercise.centre().region.roads;
        let welcome = ToSeat::Welcome { token, snapshot: Box::new(Snapshot::of(&room.exercise, seat)) };
        if roads.has_streets() && !hello.maps.contains(&roads.map.id()) {
            sender.send_after(Arc::clone(&roads.map), welcome);
        } else {
            sender.send(welcome);
        }
        member.has_debrief = false;
        (member.line, member.lost_at, member.answers) = (Some((id, sender)), None, Vec::new());
        self.send_briefings(at);
    }

    /// Moves someone to another post, or removes them, as the trainer asks.
    pub(super) fn reseat(&mut self, seat: Seat, person: Person) -> Result<(), Refusal> {
        let at = self
            .member_at(seat)
            .filter(|at| !self.hosting.members[*at].is_a_trainer)
            .ok_or_else(|| Refusal::new("No trainee has that seat."))?;
        let room = &mut self.rooms[self.members[at].room];
        match room.person(seat).cloned() {
            Some(_) if !person.is_present => self.remove(at),
            Some(was) if Post::TO_JOIN.contains(&person.post) => {
                room.seat(seat, Person { post: person.post, ..was });
                self.send_briefings(at);
            }
            _ => return Err(Refusal::new("Nobody can be moved to that seat.")),
        }
        Ok(())
    }

    /// Takes a member out for good, and tells them so.
    pub(super) fn remove(&mut self, at: usize) {
        tracing::info!(seat = self.hosting.members[at].seat.0, "a seat was removed");
        self.hosting.members[at].is_removed = true;
        self.save();
        if let Some((_, sender)) = &self.members[at].line {
            sender.send(ToSeat::TurnedAway(REMOVED.into()));
        }
        self.part_with(at);
    }

    /// Gives up the seats whose connections have been lost for longer than [`GRACE`].
    pub(super) fn notice_the_gone(&mut self) {
        for at in 0..self.members.len() {
            if self.members[at].lost_at.is_some_and(|it| it.elapsed() >= GRACE) {
                self.part_with(at);
            }
        }
    }

    /// Marks a member as absent. Their call goes back to the room, and in a class their clock is paused.
    pub(super) fn part_with(&mut self, at: usize) {
        let (member, seat) = (&mut self.members[at], self.hosting.members[at].seat);
        let room = &mut self.rooms[member.room];
        (member.line, member.lost_at) = (None, None);
        if self.hosting.class.as_ref().is_some_and(|it| it.has_started) {
            member.left_at.get_or_insert_with(Instant::now);
        }
        let Some(person) = room.person(seat).cloned().filter(|it| it.is_present) else { return };
        tracing::info!(seat = seat.0, "a seat left");
        member.dropped_call = room.seat(seat, Person { is_present: false, ..person });
        if self.hosting.class.is_some() {
            room.arrange(Command::Pause(true));
        }
    }
}
