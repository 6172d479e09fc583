//! OpenStreetMap extracts. They are changed inside their compressed blocks, or zlib would refuse every one.

use std::io::{Read, Write};

use dispatch_exercise::files::regions;
use dispatch_osm::Progress;
use dispatch_testing::dice::Dice;
use dispatch_testing::extract::{Extract, Relation};
use dispatch_testing::town;
use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;

use crate::runner::fuzz;
use crate::{mutate, using};

const NUMBERS: &[u64] = &[0, 1, 2, 3, 9, 200, 70_000, 3_000_000, 1 << 31, 1 << 32, 1 << 62, u64::MAX];
/// The numbers of the fields that hold a header's length of its blob, and a blob's size and packed bytes.
const BLOB_LENGTH: u64 = 3;
const UNPACKED_SIZE: u64 = 2;
const PACKED: u64 = 3;

/// The value of a field of a Protocol Buffers message.
#[derive(Clone)]
enum Value {
    Number(u64),
    Bytes(Vec<u8>),
}

type Message = Vec<(u64, Value)>;

fn take_varint(bytes: &mut &[u8]) -> Option<u64> {
    let (digits, rest) = bytes.split_at(bytes.iter().take(10).position(|it| *it < 0x80)? + 1);
    *bytes = rest;
    Some(digits.iter().rev().fold(0, |number, digit| number << 7 | u64::from(digit & 0x7f)))
}

fn put_varint(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// Reads a message. `None` if the bytes are something else, such as text or a packed list.
fn decode(mut bytes: &[u8]) -> Option<Message> {
    let mut fields = Vec::new();
    while !bytes.is_empty() {
        let (key, number) = (take_varint(&mut bytes)?, take_varint(&mut bytes)?);
        let value = match key & 7 {
            0 => Value::Number(number),
            2 => Value::Bytes(bytes.split_off(..number as usize)?.into()),
            _ => return None,
        };
        fields.push((key >> 3, value));
    }
    Some(fields)
}

fn encode(message: &Message) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (field, value) in message {
        let (kind, number, contents) = match value {
            Value::Number(number) => (0, *number, &[][..]),
            Value::Bytes(contents) => (2, contents.len() as u64, &contents[..]),
        };
        put_varint(&mut bytes, field << 3 | kind);
        put_varint(&mut bytes, number);
        bytes.extend(contents);
    }
    bytes
}

/// Changes, drops or repeats one number of a packed list.
fn change_packed(dice: &mut Dice, mut packed: &[u8]) -> Vec<u8> {
    let mut numbers: Vec<u64> = std::iter::from_fn(|| take_varint(&mut packed)).collect();
    let at = dice.below(numbers.len());
    match dice.below(6) {
        _ if numbers.is_empty() => {}
        0 => _ = numbers.remove(at),
        1 => numbers.insert(at, numbers[at]),
        2 => numbers[at] = dice.below(200) as u64,
        _ => numbers[at] = *dice.pick(NUMBERS),
    }
    let mut bytes = Vec::new();
    numbers.into_iter().for_each(|it| put_varint(&mut bytes, it));
    bytes
}

/// Makes one change, at any depth, and puts right the length of all that is round it.
fn change(dice: &mut Dice, bytes: &[u8]) -> Vec<u8> {
    let Some(mut message) = decode(bytes).filter(|it| !it.is_empty()) else {
        return match str::from_utf8(bytes) {
            Ok(text) if !text.contains(char::is_control) => mutate::text(dice, text).into(),
            _ => change_packed(dice, bytes),
        };
    };
    let at = dice.below(message.len());
    match (dice.below(24), &mut message[at].1) {
        (0, _) => _ = message.remove(at),
        (1, _) => message.push(message[at].clone()),
        // A block's granularity and its offsets are fields 17 to 20, and the town's has none of them.
        (2, _) => message.push((17 + dice.below(4) as u64, Value::Number(*dice.pick(NUMBERS)))),
        (_, Value::Number(number)) => *number = *dice.pick(NUMBERS),
        (_, Value::Bytes(inner)) => *inner = change(dice, inner),
    }
    encode(&message)
}

/// Each block of an extract, unpacked, with its header.
fn unpack(mut file: &[u8]) -> Vec<(Message, Vec<u8>)> {
    let mut blocks = Vec::new();
    while let Some(length) = file.split_off(..4) {
        let length = u32::from_be_bytes(length.try_into().unwrap());
        let mut header = decode(file.split_off(..length as usize).unwrap()).unwrap();
        let Some((BLOB_LENGTH, Value::Number(length))) = header.pop() else { panic!("it has no length") };
        let blob = decode(file.split_off(..length as usize).unwrap()).unwrap();
        let Some((PACKED, Value::Bytes(packed))) = blob.last() else { panic!("it is not packed") };
        let mut block = Vec::new();
        ZlibDecoder::new(&packed[..]).read_to_end(&mut block).unwrap();
        blocks.push((header, block));
    }
    blocks
}

fn pack(blocks: Vec<(Message, Vec<u8>)>) -> Vec<u8> {
    let mut file = Vec::new();
    for (mut header, block) in blocks {
        let mut zlib = ZlibEncoder::new(Vec::new(), Compression::fast());
        zlib.write_all(&block).unwrap();
        let (size, packed) = (Value::Number(block.len() as u64), Value::Bytes(zlib.finish().unwrap()));
        let blob = encode(&vec![(UNPACKED_SIZE, size), (PACKED, packed)]);
        header.push((BLOB_LENGTH, Value::Number(blob.len() as u64)));
        let header = encode(&header);
        file.extend([&(header.len() as u32).to_be_bytes()[..], &header, &blob].concat());
    }
    file
}

#[test]
fn extracts() {
    let towns = [town::IN_IRELAND, town::ABROAD].map(town::extract);
    fuzz("extracts", |dice| {
        let mut blocks = unpack(dice.pick::<Vec<u8>>(&towns));
        for _ in 0..=dice.below(8) {
            let at = if dice.one_in(40) { 0 } else { 1 + dice.below(blocks.len() - 1) };
            let (_, block) = &mut blocks[at];
            *block = if dice.one_in(12) { mutate::bytes(dice, block) } else { change(dice, block) };
        }
        let file = if dice.one_in(12) { mutate::bytes(dice, &pack(blocks)) } else { pack(blocks) };
        let folder = tempfile::tempdir().unwrap();
        let [extract, out] = ["town.osm.pbf", "town"].map(|it| folder.path().join(it));
        std::fs::write(&extract, file).unwrap();
        if regions::import(&extract, &out, None, &Progress::default()).is_err() {
            return false;
        }
        using::work_in(regions::load(out.to_str().unwrap()).expect("what was imported opens").0);
        true
    });
}

#[test]
fn a_member_of_no_known_kind_is_damage() {
    let mut extract = Extract::new(Vec::new());
    let tags = vec![("type".into(), "restriction".into())];
    extract.relations(&[Relation { id: 1, members: vec![(true, 1, "from".into())], tags }]);
    let mut blocks = unpack(&extract.0);
    // The member's kind is the last byte of its block.
    *blocks[1].1.last_mut().unwrap() = 9;
    let folder = tempfile::tempdir().unwrap();
    let [extract, out] = ["town.osm.pbf", "town"].map(|it| folder.path().join(it));
    std::fs::write(&extract, pack(blocks)).unwrap();
    let refusal = regions::import(&extract, &out, None, &Progress::default()).err().unwrap();
    assert!(refusal.cause().contains("cut off or damaged"), "{refusal}");
}
