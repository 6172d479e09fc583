//! Thirty seats on loopback, twelve hours into a shift at ten times national demand, with ten of them typing.
//! The host and every seat share this one machine.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, mpsc};
use std::time::{Duration, Instant};

use dispatch_engine::rng::Seed;
use dispatch_engine::room::incident::{Change, Edit, Field, IncidentId, PhoneLine};
use dispatch_engine::room::state::Event;
use dispatch_engine::room::{Action, Command, Post, Reason};
use dispatch_engine::scenario::TakeOver;
use dispatch_exercise::net::{Client, Host, Invitation, Plan};
use dispatch_exercise::session::{Replica, Script};
use dispatch_rules::time::Span;

use crate::{busy_shift, report};

const SEATS: usize = 30;
const TYPISTS: usize = 10;
/// A quick typist's.
const BETWEEN_KEYS: Duration = Duration::from_millis(100);
const WORDS: &str = " now he is not breathing";
const LASTS: Duration = Duration::from_secs(30);

#[derive(Default)]
struct Times {
    /// When each Purple's last key was pressed.
    typed: Vec<(IncidentId, Instant)>,
    delays: Vec<Duration>,
}

struct Seat {
    client: Client,
    exercise: Replica,
    news: mpsc::Receiver<()>,
}

pub fn run() {
    let (mut start, inputs) = busy_shift();
    start.scenario.take_over = Some(TakeOver { at: Span::minutes(12 * 60), ..TakeOver::default() });
    let folder = tempfile::tempdir().expect("a folder");
    let (heading, journal, bind) = (
        start.heading(Seed(1), Script::starts(), &inputs.region),
        folder.path().join("bench.journal"),
        ([127, 0, 0, 1], 0).into(),
    );
    let host = Host::start(Plan {
        start,
        heading,
        inputs,
        journal,
        bind,
        is_a_class: false,
        starts_itself: true,
        assignment: None,
    })
    .expect("it hosts");
    let mut joins = Vec::new();
    let join = |number: usize| {
        let (post, (wake, news)) =
            (if number < TYPISTS { Post::CallTaker } else { Post::Observer }, mpsc::channel());
        let invitation = Invitation {
            address: host.hosting.address,
            code: host.hosting.code.clone(),
            name: format!("Seat {number}"),
            post,
        };
        let began = Instant::now();
        let (client, exercise) = Client::join(invitation, move || _ = wake.send(())).expect("it joins");
        joins.push(began.elapsed());
        Seat { client, exercise, news }
    };
    let seats: Vec<Seat> = (0..SEATS).map(join).collect();
    report("joining after 12 hours", joins);
    let (times, is_over) = (Mutex::new(Times::default()), AtomicBool::new(false));
    std::thread::scope(|scope| {
        for (number, seat) in seats.into_iter().enumerate() {
            let (times, is_over) = (&times, &is_over);
            scope.spawn(move || seat.work(number < TYPISTS, times, is_over));
        }
        std::thread::sleep(LASTS);
        is_over.store(true, Ordering::Relaxed);
    });
    report("a Purple, from the key to each other seat", times.into_inner().expect("no seat failed").delays);
}

impl Seat {
    fn work(mut self, types: bool, times: &Mutex<Times>, is_over: &AtomicBool) {
        let mut next_key = Instant::now() + BETWEEN_KEYS * u32::from(self.exercise.seat.0) / 10;
        let mut letters = WORDS.chars().cycle();
        while !is_over.load(Ordering::Relaxed) {
            _ = self.news.recv_timeout(if types {
                next_key.saturating_duration_since(Instant::now())
            } else {
                BETWEEN_KEYS
            });
            self.news.try_iter().count();
            if types && Instant::now() >= next_key {
                next_key += BETWEEN_KEYS;
                self.press(letters.next().unwrap_or(' '), times);
            }
            let seen = self.exercise.log().len();
            self.client.pump(&mut self.exercise);
            let (now, own) =
                (Instant::now(), self.exercise.centre().state.call_of(self.exercise.seat).map(|it| it.id));
            for event in self.exercise.log().get(seen..).unwrap_or_default().iter().flat_map(|it| &it.events)
            {
                if let Event::Incident(id, Change::ArrestSuspected(_)) = event
                    && own != Some(*id)
                {
                    let mut times = times.lock().expect("no seat failed");
                    let typed =
                        times.typed.iter().rfind(|(typed_on, _)| typed_on == id).map(|(_, at)| now - *at);
                    times.delays.extend(typed);
                }
            }
        }
    }

    fn press(&mut self, letter: char, times: &Mutex<Times>) {
        let (seat, state, pressed) = (self.exercise.seat, &self.exercise.centre().state, Instant::now());
        let command = match state.call_of(seat) {
            None if state.ringing.is_empty() => Command::Ring(PhoneLine::Emergency, None),
            None => Command::Answer,
            Some(call) if call.triage.arrest.is_some() => {
                Command::Incident(call.id, Action::StandDown(Reason::ours("To type it again")))
            }
            Some(call) => Command::Incident(
                call.id,
                Action::Edit(
                    Field::Notes,
                    Edit { at: call.call.text(Field::Notes).len(), remove: 0, insert: letter.into() },
                ),
            ),
        };
        _ = self.exercise.submit(&command);
        let purple = self.exercise.centre().state.call_of(seat).filter(|it| it.triage.arrest.is_some());
        times.lock().expect("no seat failed").typed.extend(purple.map(|it| (it.id, pressed)));
    }
}
