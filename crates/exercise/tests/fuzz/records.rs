//! Journals, and what a host sends to a seat.

use std::path::Path;

use dispatch_engine::room::state::Record;
use dispatch_engine::room::{Command, Seat};
use dispatch_engine::world::Player;
use dispatch_exercise::files::journal::Journal;
use dispatch_exercise::session::{Live, Replica, SeatsCopy, Snapshot};
use dispatch_rules::time::{Moment, Span};
use dispatch_testing::bundled::{first_call_played, journal_of};
use dispatch_testing::dice::Dice;
use dispatch_testing::reading::lines;

use crate::runner::fuzz;
use crate::{mutate, using};

/// A major emergency's journal with no records in it, and the JSON of its first records.
fn a_busy_start() -> (Journal, Vec<String>) {
    let (header, body) = journal_of("bus-crash");
    let records = lines(&body).take(150).map(|it| String::from_utf8(it[9..].into()).unwrap());
    (Journal::parse(&header).unwrap(), records.collect())
}

fn read(journal: &Journal) -> Option<Live> {
    Live::read(journal, Path::new("fuzz")).ok()
}

/// Drops, repeats or mutates a few records.
fn mutate_records(dice: &mut Dice, records: &[String]) -> Vec<Record> {
    let mut records = records[..=dice.below(records.len())].to_vec();
    for _ in 0..=dice.below(4) {
        let (at, other) = (dice.below(records.len()), dice.pick(&records).clone());
        records[at] = if dice.one_in(4) { other } else { mutate::text(dice, &records[at]) };
    }
    records.iter().filter_map(|it| serde_json::from_str(it).ok()).collect()
}

/// A first call that went badly, so that it has findings, and the text of its journal.
fn a_poor_call() -> (Live, String) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.journal");
    let mut exercise = first_call_played(&path, "Aoife", Player::Idle);
    exercise.record_baseline();
    exercise.close().unwrap();
    (exercise, std::fs::read_to_string(path).unwrap())
}

#[test]
fn journals_under_way() {
    let (mut journal, records) = a_busy_start();
    fuzz("journals under way", |dice| {
        journal.records.clear();
        for (seq, record) in (0..).zip(mutate_records(dice, &records)) {
            let line = mutate::journal_line(&serde_json::to_string(&Record { seq, ..record }).unwrap());
            // A number too big for its type is written back as null, which the reader rightly refuses.
            if journal.read_on(line.as_bytes()).is_err() {
                break;
            }
        }
        let Some(mut exercise) = read(&journal) else { return false };
        using::look_at(&exercise);
        exercise.debrief();
        exercise.advance(Span::seconds(10));
        true
    });
}

#[test]
fn finished_journals() {
    let (header, body) = journal_of("bus-crash");
    let journals = [a_poor_call().1, String::from_utf8([header, body].concat()).unwrap()];
    fuzz("finished journals", |dice| {
        let whole = dice.pick(&journals);
        let bytes = if dice.one_in(10) {
            mutate::bytes(dice, whole.as_bytes())
        } else {
            mutate::journal(dice, whole).into()
        };
        Journal::parse(&bytes).ok().and_then(|it| read(&it)).map(|it| using::debrief(&it)).is_some()
    });
}

#[test]
fn news_from_a_host() {
    let (journal, records) = a_busy_start();
    let empty = Snapshot::of(&read(&journal).unwrap(), Seat::LOCAL);
    fuzz("news from a host", |dice| {
        let mut replica = Replica::new(empty.clone()).unwrap();
        let now = Moment::START + Span::seconds(dice.below(600) as u64);
        let is_followed = replica.follow(mutate_records(dice, &records), now, &dice.any::<Vec<_>>());
        using::look_at(&replica);
        is_followed
    });
}

#[test]
fn snapshots() {
    let (mut journal, records) = a_busy_start();
    journal.records = records.iter().map(|it| serde_json::from_str(it).unwrap()).collect();
    let busy = serde_json::to_string(&Snapshot::of(&read(&journal).unwrap(), Seat::LOCAL)).unwrap();
    let (inputs, state) = busy.split_at(busy.find(r#","state":"#).unwrap());
    fuzz("snapshots", |dice| {
        let text = if dice.one_in(4) {
            mutate::text(dice, inputs) + state
        } else {
            inputs.to_owned() + &mutate::text(dice, state)
        };
        serde_json::from_str(&text).ok().and_then(Replica::new).map(|it| using::look_at(&it)).is_some()
    });
}

#[test]
fn debriefs_from_a_host() {
    let (exercise, _) = a_poor_call();
    let whole = serde_json::to_value(SeatsCopy::of(&exercise, Seat::LOCAL, [].iter())).unwrap();
    fuzz("debriefs from a host", |dice| {
        let mut copy = whole.clone();
        mutate::json(dice, &mut copy);
        let copy = serde_json::from_str::<SeatsCopy>(&copy.to_string());
        copy.ok().and_then(|it| it.open(&exercise)).map(|it| using::debrief(&it)).is_some()
    });
}

#[test]
fn the_largest_time_is_refused_and_the_largest_incident_number_is_borne() {
    let record = |at: u64, id: u32| -> Record {
        let opened = r#"{"Opened":{"connected":0,"call":null}}"#;
        let json = format!(r#"{{"seq":0,"at":{at},"by":"Clock","events":[{{"Incident":[{id},{opened}]}}]}}"#);
        serde_json::from_str(&json).unwrap()
    };
    let replay = |record| {
        let mut journal = Journal::parse(&journal_of("first-call").0).unwrap();
        journal.records = vec![record];
        Live::read(&journal, Path::new("a.journal"))
    };
    assert!(replay(record(u64::MAX, 1)).is_err_and(|it| it.cause().contains("impossible time")));
    let mut exercise = replay(record(0, u32::MAX)).unwrap();
    let mut replica = Replica::new(Snapshot::of(&exercise, Seat::LOCAL)).unwrap();
    assert!(!replica.follow(vec![record(u64::MAX, 1)], Moment::START, &[]));
    exercise.submit(Seat::LOCAL, &Command::Answer).unwrap();
}
