//! What the host lets in and lets out, seen from a bare WebSocket.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use dispatch_engine::room::incident::{Field, IncidentId};
use dispatch_engine::room::state::{CallerId, Cue, Inject, Mode, Notice, TrainerEvent};
use dispatch_engine::room::{Action, Command, Post};
use dispatch_engine::scenario::{LIBRARY, Scenario};
use dispatch_exercise::net::encryption::{self, Decrypter, Encrypter};
use dispatch_exercise::net::{Hello, Invitation, PORT, ToHost, ToSeat, look_for_hosts, places_to_look};
use dispatch_exercise::session::{Order, Start};
use dispatch_rules::call_taking::instructions::ScriptId;
use dispatch_rules::time::Span;
use dispatch_testing::playing::{call, with_timeline};
use tungstenite::protocol::Role;
use tungstenite::{Message, WebSocket};

use super::{Hosted, Person, SEED, hosted, until};

struct Bare {
    incoming: WebSocket<TcpStream>,
    decrypter: Decrypter,
    outgoing: Arc<Mutex<Outgoing>>,
    received: String,
}

fn json(message: &impl serde::Serialize) -> Message {
    Message::text(serde_json::to_string(message).unwrap())
}

struct Outgoing(WebSocket<TcpStream>, Encrypter);

impl Outgoing {
    fn send(&mut self, message: Message) -> Option<()> {
        self.1.send(&mut self.0, message)
    }
}

fn unencrypted(room: &Hosted) -> WebSocket<TcpStream> {
    let address = room.host.hosting.address;
    tungstenite::client(format!("ws://{address}/"), TcpStream::connect(address).unwrap()).unwrap().0
}

impl Bare {
    fn connect(room: &Hosted) -> Self {
        let mut incoming = unencrypted(room);
        let (encrypter, decrypter) = encryption::offer(&mut incoming, &room.host.hosting.code).unwrap();
        let socket = WebSocket::from_raw_socket(incoming.get_ref().try_clone().unwrap(), Role::Client, None);
        Self {
            incoming,
            decrypter,
            outgoing: Arc::new(Mutex::new(Outgoing(socket, encrypter))),
            received: String::new(),
        }
    }

    /// It tells the host that it is alive, however long the test is busy with other seats.
    fn seated(room: &Hosted, name: &str, post: Post) -> Self {
        let bare = Self::seated_in_silence(room, name, post);
        let outgoing = Arc::downgrade(&bare.outgoing);
        std::thread::spawn(move || {
            while outgoing.upgrade().is_some_and(|it| it.lock().unwrap().send(json(&ToHost::Alive)).is_some())
            {
                std::thread::sleep(Duration::from_millis(500));
            }
        });
        bare
    }

    fn seated_in_silence(room: &Hosted, name: &str, post: Post) -> Self {
        let mut bare = Self::connect(room);
        bare.send(&Hello { name: name.into(), post, token: None, console: String::new(), maps: Vec::new() });
        bare.wait_for(|it| matches!(it, ToSeat::Welcome { .. })).unwrap();
        bare
    }

    fn send(&mut self, message: &impl serde::Serialize) {
        self.send_raw(json(message));
    }

    fn send_raw(&mut self, message: Message) {
        _ = self.outgoing.lock().unwrap().send(message);
    }

    /// `None` if the host closes the connection first.
    fn wait_for(&mut self, is_wanted: impl Fn(&ToSeat) -> bool) -> Option<ToSeat> {
        loop {
            let text = self.decrypter.receive(&mut self.incoming, usize::MAX)?.into_text().ok()?;
            self.received += &text;
            let message = serde_json::from_str(&text).unwrap();
            if is_wanted(&message) {
                return Some(message);
            }
        }
    }

    fn refusal_of(&mut self, number: u64, command: Command) -> Option<String> {
        self.send(&ToHost::Order(Order::Do(number, command)));
        let Some(ToSeat::Answer(_, refusal)) = self.wait_for(|it| matches!(it, ToSeat::Answer(..))) else {
            panic!("no answer")
        };
        refusal
    }
}

fn free_play() -> Hosted {
    hosted(Start::of(Scenario::free_play()), false)
}

#[test]
fn a_trainee_is_not_sent_the_truth_the_calls_to_come_or_the_seed_before_the_end() {
    let mut caller = LIBRARY.iter().find(|it| it.id.0 == "first-fall").unwrap().clone();
    (caller.id, caller.title, caller.problem) =
        (CallerId("planted-id".into()), "Planted title".into(), "Planted problem.".into());
    caller.at = Some("Planted spot".into());
    let later = Cue {
        at: Span::minutes(100),
        inject: Inject::Discussion { question: "Planted question".into(), expected: String::new() },
    };
    let mut start = with_timeline(vec![
        call(Span::millis(100), "planted-id", None),
        call(Span::minutes(90), "hoax", None),
        later,
    ]);
    start.scenario.callers.push(caller);
    let room = hosted(start, false);
    let (mut taker, mut trainer) = (Bare::seated(&room, "Aoife", Post::CallTaker), room.trainer());
    trainer
        .does("resume; wait 1s; bookmark Planted bookmark; inject in 80m discussion Planted inject")
        .sees(|it| !it.ringing.is_empty());
    assert_eq!(taker.refusal_of(1, Command::Answer), None);
    let mut late = Bare::seated(&room, "Brian", Post::Dispatcher);
    trainer.does("wait 5m; finish confirm");
    for bare in [&mut taker, &mut late] {
        bare.wait_for(|it| matches!(it, ToSeat::Debrief(_))).unwrap();
        let (before, debrief) = bare.received.split_once("{\"Debrief\"").unwrap();
        assert!(before.contains("Connecting 020"), "it does get what was said");
        assert!(debrief.contains("Planted title"), "and the truth, once it is over");
        for secret in ["Planted", "planted-id", &SEED.to_string(), "bus shelter", "\"Cast\""] {
            assert_eq!(before.find(secret).map(|at| &before[at - 99..at + 99]), None);
        }
    }
    assert!(format!("{:?}", trainer.pump().exercise.centre().trainer_state).contains("Planted spot"));
}

#[test]
fn a_message_to_one_person_reaches_only_them_its_writer_and_the_trainer() {
    let room = free_play();
    let [mut aoife, mut brian] = ["Aoife", "Brian"].map(|name| room.join(name, Post::CallTaker));
    let (mut other, mut trainer) = (Bare::seated(&room, "Ciara", Post::Observer), room.trainer());
    trainer.does("message aoife Planted by the trainer");
    brian.pump().does("message aoife Planted by Brian");
    trainer.does("message all For everyone");
    let mut late = Bare::seated(&room, "Dara", Post::Observer);
    // A fresh snapshot has the same messages as the records gave.
    brian.client.cut();
    brian.does("message all Back again");
    trainer.does("finish confirm");
    for bare in [&mut other, &mut late] {
        bare.wait_for(|it| matches!(it, ToSeat::Debrief(_))).unwrap();
        assert!(bare.received.contains("For everyone") && !bare.received.contains("Planted"));
    }
    let known = [&mut aoife, &mut brian, &mut trainer]
        .map(|it| it.sees(|it| it.finished).state().control.notices.len());
    assert_eq!(known, [4, 3, 4]);
}

#[test]
fn no_code_no_seat_and_no_data_and_a_wrong_code_delays_nobody_else() {
    let room = free_play();
    let mut stranger = unencrypted(&room);
    stranger.send(json(&ToHost::Order(Order::Do(1, Command::Finish)))).unwrap();
    assert!(stranger.read().is_err());
    let guess = Invitation { code: "AAAAAB".into(), ..room.invitation("Aoife", Post::CallTaker) };
    for _ in 0..10 {
        assert!(Person::join(guess.clone()).err().unwrap().contains("not the code"));
    }
    let spaced = format!(" {} ", room.host.hosting.code.to_lowercase());
    Person::join(Invitation { code: spaced, ..guess }).unwrap();
    assert!(
        Person::join(room.invitation("Brian", Post::Trainer)).err().unwrap().contains("Only the trainer")
    );
}

#[test]
fn another_version_gets_a_plain_message() {
    let room = free_play();
    let mut other = unencrypted(&room);
    other.send(json(&serde_json::json!({"version": "9.0.0/7", "something": "new"}))).unwrap();
    let ToSeat::TurnedAway(why) = serde_json::from_slice(&other.read().unwrap().into_data()).unwrap() else {
        panic!()
    };
    assert!(why.contains("9.0.0") && why.contains("Install the same version"));
}

#[test]
fn no_name_code_or_word_crosses_the_network_in_the_clear() {
    let (room, relay) = (free_play(), TcpListener::bind("127.0.0.1:0").unwrap());
    let _trainer = room.trainer();
    let invitation =
        Invitation { address: relay.local_addr().unwrap(), ..room.invitation("Gobnait", Post::CallTaker) };
    let joining = std::thread::spawn(move || Person::join(invitation).unwrap());
    let ends = [relay.accept().unwrap().0, TcpStream::connect(room.host.hosting.address).unwrap()];
    let [from_the_seat, from_the_host] = [0, 1].map(|at| {
        let (mut from, mut to) = (ends[at].try_clone().unwrap(), ends[1 - at].try_clone().unwrap());
        std::thread::spawn(move || {
            let (mut seen, mut buffer) = (Vec::new(), [0; 4096]);
            while let Ok(length @ 1..) = from.read(&mut buffer) {
                seen.extend(&buffer[..length]);
                _ = to.write_all(&buffer[..length]);
            }
            seen
        })
    });
    joining.join().unwrap().does("message all The coffee is ready");
    for (seen, reader) in [(from_the_seat, Role::Server), (from_the_host, Role::Client)] {
        // A seat's frames are masked, so they are read as frames, from the end of the HTTP request.
        let seen = seen.join().unwrap();
        let frames = seen[seen.windows(4).position(|it| it == b"\r\n\r\n").unwrap() + 4..].to_vec();
        let mut socket = WebSocket::from_raw_socket(std::io::Cursor::new(frames), reader, None);
        let payloads: Vec<_> = std::iter::from_fn(|| socket.read().ok()).map(Message::into_data).collect();
        let text = String::from_utf8_lossy(&payloads.concat()).into_owned();
        assert!(payloads.len() >= 4);
        for secret in ["Gobnait", "coffee", "Naas", &room.host.hosting.code] {
            assert!(!text.contains(secret), "{secret}");
        }
    }
}

#[test]
fn the_host_checks_each_command_against_its_seat() {
    let room = hosted(Start { mode: Mode::Assessment, ..Start::of(Scenario::free_play()) }, false);
    let (mut observer, _trainer) = (Bare::seated(&room, "Aoife", Post::Observer), room.trainer());
    let forged = Notice::new("Trainer", "Go home");
    let commands = [
        Command::Finish,
        Command::Stop,
        Command::Pause(false),
        Command::Answer,
        Command::Notice(forged),
        Command::trainer_only(TrainerEvent::Failed(String::new())),
    ];
    for (number, command) in (1..).zip(commands) {
        assert!(observer.refusal_of(number, command).unwrap().contains("not for your seat"), "{number}");
    }
    assert!(
        Person::join(room.invitation("Brian", Post::Caller)).is_err(),
        "the truth is not for the asking in an assessment"
    );
}

#[test]
fn ct9_the_host_lets_a_seat_end_a_call_during_cpr_only_if_it_confirms_or_is_being_assessed() {
    for (mode, is_reminded) in [(Mode::Practice, true), (Mode::Assessment, false)] {
        let room = hosted(Start { mode, ..Start::of(Scenario::free_play()) }, false);
        let (mut taker, mut trainer) = (Bare::seated(&room, "Aoife", Post::CallTaker), room.trainer());
        trainer.does("ring");
        assert_eq!(taker.refusal_of(1, Command::Answer), None);
        let mut numbers = 2..;
        let mut refusal_of =
            |action| taker.refusal_of(numbers.next().unwrap(), Command::Incident(IncidentId(1), action));
        let opening = [
            Action::Enter(Field::Address, "Naas".into()),
            Action::Code("9E1".into(), None),
            Action::Instruct(ScriptId::CPR),
        ];
        for action in opening.into_iter().chain(std::iter::repeat_n(Action::Step(None), 3)) {
            assert_eq!(refusal_of(action), None);
        }
        trainer.sees(|it| it.live().any(|it| it.first_aid.is_giving_cpr()));
        let refusal = refusal_of(Action::EndCall { confirmed: false });
        assert_eq!(refusal.is_some(), is_reminded, "{mode:?}: {refusal:?}");
        if let Some(refusal) = refusal {
            assert!(refusal.contains("stay on the line"), "{refusal}");
            assert_eq!(refusal_of(Action::EndCall { confirmed: true }), None);
        }
        trainer.sees(|it| it.live().all(|it| !it.call.has_caller()));
    }
}

#[test]
fn garbled_oversized_and_stuck_connections_are_dropped_and_the_rest_carry_on() {
    let room = free_play();
    let mut trainer = room.trainer();
    let mut silent = TcpStream::connect(room.host.hosting.address).unwrap();
    silent.write_all(b"GET / HT").unwrap();
    let _never_reads = Bare::seated_in_silence(&room, "Stuck", Post::Observer);
    for (name, message) in [
        ("Garbled", Message::text("{\"Order\":")),
        ("Binary", Message::binary(vec![0; 9])),
        ("Huge", Message::text("9".repeat(1 << 20))),
    ] {
        let mut bare = Bare::seated(&room, name, Post::Observer);
        bare.send_raw(message);
        assert!(bare.wait_for(|_| false).is_none());
        trainer.does("ring");
    }
    trainer.sees(|it| {
        it.people.values().filter(|it| it.is_present).count() == 1 && it.ringing.len() + it.live_count() == 3
    });
}

#[test]
fn a_host_is_found_on_loopback_and_only_while_it_is_hosting() {
    let room = free_play();
    let address = room.host.hosting.address;
    assert_eq!(places_to_look(address), [address, (address.ip(), PORT).into()]);
    until(|| look_for_hosts(&[address]) == [address]);
    drop(room.host);
    assert_eq!(look_for_hosts(&[address]), []);
}
