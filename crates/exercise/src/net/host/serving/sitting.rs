//! A class that sits an assignment: its roster, who is admitted, and when the results are given out.

use std::net::IpAddr;

use chrono::Utc;
use dispatch_engine::room::state::Mode;
use dispatch_rules::text::fold;

use super::Serving;
use crate::assessment::Paper;
use crate::files::assignments::OwnAssignment;
use crate::files::journal::{Sitting, random_hex};
use crate::net::ToSeat;
use crate::net::host::Applicant;
use crate::net::host::admission::{Admitted, NOT_ADMITTED};
use crate::net::listener::{ConnectionId, Newcomer};
use crate::session::SeatsCopy;

/// The assignment that a class is sitting.
pub(super) struct Assigned {
    pub own: OwnAssignment,
    /// Its sittings that were in the trainer's records when the hosting began.
    earlier: Vec<Sitting>,
}

impl Assigned {
    /// Looks up who has sat the assignment before.
    pub fn new(own: OwnAssignment) -> Self {
        Self { earlier: own.sittings(), own }
    }

    fn attempts_of(&self, name: &str) -> usize {
        self.earlier.iter().filter(|it| fold(&it.name) == fold(name)).count()
    }

    /// The paper for someone who is sitting it now. `None` if the machine gives no random numbers.
    pub fn paper_for(&self, name: &str, console: &str) -> Option<Paper> {
        let assignment = &self.own.assignment;
        let sitting = Sitting {
            assignment: assignment.id.clone(),
            id: random_hex(12).ok()?,
            name: name.into(),
            attempt: self.attempts_of(name) + 1,
            console: console.into(),
            others_before: 0,
            is_hosted: true,
            holds_debrief: true,
            version: Sitting::VERSION.into(),
        };
        Some(Paper::new(assignment, sitting, Utc::now(), Vec::new()))
    }
}

impl Serving {
    /// Deals with a new connection: it is seated, turned away, or left to wait for the trainer.
    pub(super) fn greet(&mut self, mut newcomer: Newcomer) {
        let Some(assigned) = self.assigned.as_ref().filter(|_| newcomer.hello.token.is_none()) else {
            return self.let_in(newcomer);
        };
        if let Some(spelling) = assigned.own.cohort().spelling_of(&newcomer.hello.name) {
            newcomer.hello.name = spelling.into();
        }
        let is_back = match self.check(&newcomer) {
            Ok(admitted) => matches!(admitted, Admitted::Back(_)),
            Err(why) => return self.turn_away(&newcomer, why),
        };
        match self.doubts(&newcomer).into_iter().next() {
            None if is_back || self.is_unattended => self.let_in(newcomer),
            Some(doubt) if self.is_unattended => {
                self.turn_away(&newcomer, format!("You cannot sit this. {doubt}."))
            }
            _ => {
                newcomer.sender.send(ToSeat::Waiting);
                self.waiting.push(newcomer);
            }
        }
    }

    /// Each reason for the trainer to think twice about admitting someone.
    fn doubts(&self, newcomer: &Newcomer) -> Vec<String> {
        let Some(assigned) = &self.assigned else { return Vec::new() };
        let (name, console) = (&newcomer.hello.name, &newcomer.hello.console);
        let is_same_console = |other: &str, from: Option<IpAddr>| {
            !console.is_empty() && other == console && from == Some(newcomer.from)
        };
        if let Some(member) = self.hosting.members.iter().find(|it| fold(&it.name) == fold(name)) {
            let is_elsewhere = member.console != *console;
            return Vec::from_iter(
                is_elsewhere.then(|| format!("{name} began this sitting at another console")),
            );
        }
        let seated = self.hosting.members.iter().map(|it| (&it.name, &it.console, it.from));
        let waiting = self.waiting.iter().map(|it| (&it.hello.name, &it.hello.console, Some(it.from)));
        let mut others = seated.chain(waiting).filter(|(other, ..)| fold(other) != fold(name));
        // A second data folder makes a new console of one machine. With nobody there to judge, it is let pass.
        let is_same_machine =
            |from| !self.is_unattended && !newcomer.from.is_loopback() && from == Some(newcomer.from);
        let twin =
            others.find(|(_, console, from)| is_same_console(console, *from) || is_same_machine(*from));
        let (attempts, allowed) = (assigned.attempts_of(name), assigned.own.assignment.terms.attempts);
        let doubts = [
            twin.map(|(other, ..)| format!("That machine has already joined as {other}")),
            (!assigned.own.cohort().takes(name)).then(|| format!("The roster has no {name}")),
            (attempts >= allowed).then(|| format!("{name} has no attempt left")),
        ];
        doubts.into_iter().flatten().collect()
    }

    /// Those who are waiting to be admitted, in the order in which they came.
    pub(super) fn applicants(&self) -> Vec<Applicant> {
        let applicant =
            |it: &Newcomer| Applicant { id: it.id, name: it.hello.name.clone(), doubts: self.doubts(it) };
        self.waiting.iter().map(applicant).collect()
    }

    /// Those on the roster who have neither joined nor asked to.
    pub(super) fn absentees(&self) -> Vec<String> {
        let members = self.hosting.members.iter().map(|it| &it.name);
        let here: Vec<String> =
            members.chain(self.waiting.iter().map(|it| &it.hello.name)).map(|it| fold(it)).collect();
        let roster = self.assigned.iter().flat_map(|it| &it.own.cohort().roster);
        roster.filter(|it| !here.contains(&fold(it))).cloned().collect()
    }

    /// Gives the trainer's answer to someone who is waiting.
    pub(super) fn answer_applicant(&mut self, id: ConnectionId, is_admitted: bool) {
        let Some(at) = self.waiting.iter().position(|it| it.id == id) else { return };
        let newcomer = self.waiting.remove(at);
        if is_admitted { self.let_in(newcomer) } else { self.turn_away(&newcomer, NOT_ADMITTED.into()) }
    }

    /// Lets the results go to the seats, with any rulings that the trainer has made meanwhile.
    pub(super) fn release(&mut self) {
        if let Some(assigned) = &mut self.assigned
            && let Err(error) = assigned.own.refresh()
        {
            self.unsaved = Some(error);
            return;
        }
        if let Some(class) = &mut self.hosting.class {
            class.is_released = true;
        }
        self.save();
    }

    /// Whether a host with no trainer has seen everyone on its roster finish.
    pub(super) fn has_everyone_finished(&self) -> bool {
        let has_a_roster = self.assigned.as_ref().is_some_and(|it| !it.own.cohort().roster.is_empty());
        has_a_roster
            && self.rooms.iter().all(|it| it.exercise.centre().state.finished)
            && self.absentees().is_empty()
    }

    /// Whether someone who has finished may have their debrief. In a class it gives away what others have to come.
    fn gives_results(&self) -> bool {
        self.hosting.class.as_ref().is_none_or(|class| {
            let is_only_practice = class.mode == Mode::Practice && self.assigned.is_none();
            class.is_released || (self.is_unattended && is_only_practice)
        })
    }

    /// Sends their debrief to each person who may have it, and has not had it on this connection.
    pub(super) fn send_debriefs(&mut self) {
        if !self.gives_results() {
            return;
        }
        for (member, membership) in self.members.iter_mut().zip(&self.hosting.members) {
            let exercise = &self.rooms[member.room].exercise;
            let Some((_, sender)) = &member.line else { continue };
            if exercise.centre().state.finished && !std::mem::replace(&mut member.has_debrief, true) {
                let sitting = self.assigned.as_ref().zip(exercise.heading.sitting.as_ref());
                let rulings =
                    sitting.into_iter().flat_map(|(assigned, sitting)| assigned.own.rulings_on(sitting));
                sender.send(ToSeat::Debrief(Box::new(SeatsCopy::of(exercise, membership.seat, rulings))));
            }
        }
    }
}
