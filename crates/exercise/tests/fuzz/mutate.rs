//! Small random changes to text, JSON, bytes and the parts of a zip.

use std::io::{Cursor, Read, Write};

use dispatch_testing::dice::{Dice, TEXTS};
use serde_json::Value;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

#[rustfmt::skip]
const NUMBERS: &[&str] = &[
    "0", "1", "2", "3", "7", "99", "255", "65535", "4294967295", "18446744073709551615", "-1", "0.5", "1e30",
];
/// Pieces of the syntax of RON, CSV and times.
const MARKS: &[&str] =
    &["(", ")", "[", "]", ",", ";", ":", "-", "/", "\"", "'", "\n", "//", "/*", "*/", "/**/"];
const WORDS: &[u32] = &[0, 1, 0x7f, 0x80, 0xff, 0xffff, 0x7f80_0000, 0x7fc0_0000, 0x7fff_ffff, u32::MAX];

/// Some text, with up to three changes.
pub fn text(dice: &mut Dice, text: &str) -> String {
    let mut text = text.to_owned();
    for _ in 0..=dice.below(3) {
        let start = text.floor_char_boundary(dice.below(text.len() + 1));
        let end = text.floor_char_boundary(start + dice.below(12));
        let digits = text[start..].find(|it: char| it.is_ascii_digit()).map(|at| start + at);
        match (dice.below(9), digits) {
            (0, _) => text.replace_range(start..end, ""),
            (1, _) => text.insert_str(start, &text[start..end].repeat(dice.below(40))),
            (2, _) => text.insert_str(start, dice.pick::<&str>(MARKS)),
            // A number is the change most likely to get past the syntax.
            (4.., Some(at)) => {
                let length = text[at..].bytes().take_while(u8::is_ascii_digit).count();
                text.replace_range(at..at + length, dice.pick::<&str>(NUMBERS));
            }
            _ => text.insert_str(start, dice.pick::<&str>(TEXTS)),
        }
    }
    text
}

/// Changes one value, found by a random walk from the top. A short field is then hit as often as a long list.
pub fn json(dice: &mut Dice, value: &mut Value) {
    match value {
        Value::Object(fields) => {
            let at = dice.below(fields.len());
            if let Some(field) = fields.values_mut().nth(at) {
                json(dice, field);
            }
        }
        Value::Array(items) if !items.is_empty() => {
            let (at, other) = (dice.below(items.len()), dice.below(items.len()));
            match dice.below(12) {
                0 => items.truncate(at),
                1 => items.clear(),
                2 => items.insert(other, items[at].clone()),
                3 => items.swap(at, other),
                _ => json(dice, &mut items[at]),
            }
        }
        Value::String(words) => *words = text(dice, words),
        Value::Bool(is_so) => *is_so = !*is_so,
        Value::Number(_) | Value::Null | Value::Array(_) => *value = dice.pick(NUMBERS).parse().unwrap(),
    }
}

/// Some bytes, with up to four changes. Most keep the length, and many fall near the start, where headers
/// are.
pub fn bytes(dice: &mut Dice, bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..=dice.below(4) {
        let reach = if dice.one_in(4) { bytes.len().min(48) } else { bytes.len() };
        let at = dice.below(reach);
        let end = bytes.len().min(at + 1 + dice.below(4));
        if at == end {
            break;
        }
        match dice.below(16) {
            0 => bytes.truncate(at),
            1 => _ = bytes.drain(at..end),
            2 => bytes.insert(at, 0xff),
            3..8 => bytes[at..end].copy_from_slice(&dice.pick(WORDS).to_le_bytes()[..end - at]),
            _ => bytes[at] ^= 1 << dice.below(8),
        }
    }
    bytes
}

/// A zip with one of its XML parts changed, and packed again so that its checksums are right.
pub fn zipped(dice: &mut Dice, whole: &[u8]) -> Vec<u8> {
    let (mut archive, mut parts) = (ZipArchive::new(Cursor::new(whole)).unwrap(), Vec::new());
    for index in 0..archive.len() {
        let (mut part, mut contents) = (archive.by_index(index).unwrap(), Vec::new());
        part.read_to_end(&mut contents).unwrap();
        parts.push((String::from_utf8(part.name_raw().into()).unwrap(), contents));
    }
    let is_read =
        |name: &str| ["sheet", "shared", "workbook", "content.xml"].iter().any(|it| name.contains(it));
    let read: Vec<usize> = (0..parts.len()).filter(|at| is_read(&parts[*at].0)).collect();
    let (_, contents) = &mut parts[*dice.pick(&read)];
    // The first part of a file is mostly namespaces and styles.
    let xml = String::from_utf8_lossy(contents).into_owned();
    let (head, body) = xml.split_at(xml.find("<office:body").or(xml.find("<dimension")).unwrap_or(0));
    *contents = (head.to_owned() + &text(dice, body)).into();
    let mut packed = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in parts {
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        packed.start_file(name, stored).unwrap();
        packed.write_all(&contents).unwrap();
    }
    packed.finish().unwrap().into_inner()
}

/// A journal's line for some JSON, with the right checksum.
pub fn journal_line(json: &str) -> String {
    format!("{:08x} {json}\n", crc32fast::hash(json.as_bytes()))
}

/// A journal with a few values changed, and with each checksum put right. The header and the last lines,
/// which have the marks and the seal, are hit most often.
pub fn journal(dice: &mut Dice, whole: &str) -> String {
    let mut lines: Vec<String> = whole.split_inclusive('\n').map(String::from).collect();
    for _ in 0..=dice.below(2) {
        let at = match dice.below(4) {
            0 => 1 + dice.below(2),
            1 => lines.len() - 1 - dice.below(2),
            _ => 1 + dice.below(lines.len() - 1),
        };
        let mut value: Value = lines[at].split_once(' ').unwrap().1.parse().unwrap();
        let part = ["events", "marks"][dice.below(2)];
        match value.get_mut(part) {
            Some(part) => json(dice, part),
            None => json(dice, &mut value),
        }
        lines[at] = journal_line(&value.to_string());
    }
    lines.concat()
}
