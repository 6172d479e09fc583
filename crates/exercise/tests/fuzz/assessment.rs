//! Assignments as a trainee is given them, and sittings as a trainer gets them back.

use std::fs;
use std::io::{Read, Write};

use data_encoding::{BASE64, HEXLOWER};
use dispatch_engine::world::Player;
use dispatch_exercise::assessment::{check, describe_pools, start_homework};
use dispatch_exercise::class::{Class, Reading};
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::journal::Journal;
use dispatch_rules::time::Span;
use dispatch_testing::homework::{set, sit};
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use ring::signature::{Ed25519KeyPair, KeyPair};
use serde_json::Value;

use crate::runner::fuzz;
use crate::{mutate, using};

/// The lines of an assignment's file that come before its signature.
const FIRST_LINES: usize = 2;

fn unpack(file: &str) -> Value {
    let body: String = file.lines().skip(FIRST_LINES + 1).collect();
    let mut json = Vec::new();
    DeflateDecoder::new(&BASE64.decode(body.as_bytes()).unwrap()[..]).read_to_end(&mut json).unwrap();
    serde_json::from_slice(&json).unwrap()
}

/// The signature and the body of an assignment that is signed with a key of its own, as anyone's is.
fn pack(mut assignment: Value) -> String {
    let key = Ed25519KeyPair::from_seed_unchecked(&[7; 32]).unwrap();
    assignment["id"] = HEXLOWER.encode(key.public_key().as_ref()).into();
    let mut packer = DeflateEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(assignment.to_string().as_bytes()).unwrap();
    let packed = packer.finish().unwrap();
    format!("{}\n{}\n", HEXLOWER.encode(key.sign(&packed).as_ref()), BASE64.encode(&packed))
}

#[test]
fn assignments() {
    let trainer = tempfile::tempdir().unwrap();
    let file =
        fs::read_to_string(set(&DataFolder::new(Some(trainer.path().into())), "Week one", |_| {}).file);
    let file = file.unwrap();
    let (first_lines, whole) =
        (file.split_inclusive('\n').take(FIRST_LINES).collect::<String>(), unpack(&file));
    fuzz("assignments", |dice| {
        let mut assignment = whole.clone();
        for _ in 0..=dice.below(2) {
            let part = *dice.pick(&["", "/terms", "/inputs", "/inputs", "/inputs/programme/scenario"]);
            mutate::json(dice, assignment.pointer_mut(part).unwrap());
        }
        let text = first_lines.clone() + &pack(assignment);
        let folder = tempfile::tempdir().unwrap();
        let (path, trainee) =
            (folder.path().join("a.assignment"), DataFolder::new(Some(folder.path().into())));
        fs::write(&path, if dice.one_in(10) { mutate::text(dice, &text) } else { text }).unwrap();
        let Ok(received) = trainee.receive(&path) else { return false };
        _ = (received.assignment.facts(), describe_pools(&received.assignment.inputs));
        let Ok(mut exercise) = start_homework(&trainee, &received.assignment, "Aoife") else { return false };
        for _ in 0..200 {
            exercise.advance(Span::seconds(1));
            _ = exercise.move_of(Player::Ideal).map(|it| exercise.submit(exercise.seat, &it));
        }
        using::look_at(&exercise);
        exercise.debrief();
        true
    });
}

#[test]
fn homework() {
    let folder = tempfile::tempdir().unwrap();
    let [trainer, trainee] = ["trainer", "trainee"].map(|it| DataFolder::new(Some(folder.path().join(it))));
    let (own, inbox) = ([set(&trainer, "Week one", |_| {})], folder.path().join("inbox"));
    let path = sit(&trainee, &own[0], "Brian Walsh", Player::Ideal, &inbox.join("brian.journal"));
    let whole = fs::read_to_string(&path).unwrap();
    // A sitting that says that it was hosted is checked in another way.
    let heading = whole.lines().nth(1).unwrap();
    let hosted = heading.split_once(' ').unwrap().1.replace(r#""is_hosted":false"#, r#""is_hosted":true"#);
    let sittings =
        [whole.replacen(heading, mutate::journal_line(&hosted).trim_end(), 1), whole.clone(), whole.clone()];
    fuzz("homework", |dice| {
        let sitting = dice.pick(&sittings);
        fs::write(&path, mutate::journal(dice, sitting)).unwrap();
        let class = Class::read(&inbox, &trainer, &Reading::default()).unwrap();
        let out = tempfile::tempdir().unwrap();
        class.export(&out.path().join("class.csv")).unwrap();
        let cohort = class.cohorts().remove(0);
        cohort.write_sign_offs(&cohort.members, &out.path().join("sheets.html")).unwrap();
        let checked = Journal::read(&path).and_then(|it| check(&it, &path, &own));
        checked.map(|it| using::debrief(&it.exercise)).is_ok()
    });
}
