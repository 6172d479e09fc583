//! Hosting and joining, over real sockets on loopback.

mod classes;
mod listener;
mod process;
mod resuming;
mod saving;
mod seats;
mod sittings;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use dispatch_engine::rng::Seed;
use dispatch_engine::room::state::State;
use dispatch_engine::room::{Command, Post, Role, Seat};
use dispatch_engine::scenario::Scenario;
use dispatch_exercise::commands::{Scope, Step, parse};
use dispatch_exercise::net::{Client, Host, Invitation, Link, Plan};
use dispatch_exercise::session::{Replica, Script, Start};
use dispatch_geo::Region;
use dispatch_testing::world;
use tempfile::TempDir;

pub const SEED: u64 = 987_654_321_987;

pub struct Hosted {
    pub host: Host,
    pub folder: TempDir,
}

pub fn hosted(start: Start, is_a_class: bool) -> Hosted {
    hosted_in(tempfile::tempdir().unwrap(), start, is_a_class)
}

fn hosted_in(folder: TempDir, start: Start, is_a_class: bool) -> Hosted {
    let plan = plan(start, folder.path().join("exercises/room.journal"), is_a_class);
    Hosted { host: Host::start(plan).unwrap(), folder }
}

fn plan(start: Start, journal: PathBuf, is_a_class: bool) -> Plan {
    Plan {
        heading: start.heading(Seed(SEED), Script::starts(), &Region::ireland()),
        inputs: start.inputs(world::inputs(), Vec::new()),
        start,
        journal,
        bind: "127.0.0.1:0".parse().unwrap(),
        is_a_class,
        starts_itself: false,
        assignment: None,
    }
}

fn taking_calls() -> Start {
    Start { seats: vec![Role::CallTaker], ..Start::of(Scenario::free_play()) }
}

pub struct Person {
    pub client: Client,
    pub exercise: Replica,
    pub refusals: Vec<String>,
}

impl Hosted {
    pub fn invitation(&self, name: &str, post: Post) -> Invitation {
        Invitation {
            address: self.host.hosting.address,
            code: self.host.hosting.code.clone(),
            name: name.into(),
            post,
        }
    }

    pub fn join(&self, name: &str, post: Post) -> Person {
        Person::join(self.invitation(name, post)).unwrap()
    }

    pub fn trainer(&self) -> Person {
        Person::join(self.host.trainers_invitation()).unwrap()
    }
}

/// The deadline only stops a broken run from hanging.
#[track_caller]
pub fn until(mut is_so: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(90);
    while !is_so() {
        assert!(Instant::now() < deadline, "it never happened");
        std::thread::sleep(Duration::from_millis(5));
    }
}

impl Person {
    pub fn join(invitation: Invitation) -> Result<Self, String> {
        Client::join(invitation, || {}).map(|(client, exercise)| Self {
            client,
            exercise,
            refusals: Vec::new(),
        })
    }

    pub fn seat(&self) -> Seat {
        self.exercise.seat
    }

    pub fn state(&self) -> &State {
        &self.exercise.centre().state
    }

    pub fn pump(&mut self) -> &mut Self {
        self.refusals.extend(self.client.pump(&mut self.exercise));
        self
    }

    /// It takes effect here at once, and goes to the host with the next pump.
    pub fn try_to(&mut self, line: &str) -> Result<(), String> {
        let scope = Scope {
            centre: self.exercise.centre(),
            scenario: self.exercise.scenario(),
            seat: self.seat(),
            selected: None,
        };
        match parse(line, scope).step.map_err(|it| it.to_string())? {
            Step::Do(command) => self.submit(&command)?,
            Step::Wait(span) => self.exercise.ask_to_skip(Some(span)),
            _ => panic!("{line} changes nothing"),
        }
        Ok(())
    }

    pub fn submit(&mut self, command: &Command) -> Result<(), String> {
        self.exercise.submit(command).map_err(|it| it.to_string())
    }

    /// Each line in turn, waiting for the host's answer.
    #[track_caller]
    pub fn does(&mut self, lines: &str) -> &mut Self {
        for line in lines.split("; ") {
            self.try_to(line).unwrap();
            self.settle();
        }
        self
    }

    #[track_caller]
    pub fn settle(&mut self) -> &mut Self {
        until(|| self.pump().exercise.unanswered() == 0 && self.client.link == Link::Up);
        self
    }

    #[track_caller]
    pub fn sees(&mut self, is_so: impl Fn(&State) -> bool) -> &mut Self {
        until(|| is_so(self.pump().state()));
        self
    }
}
