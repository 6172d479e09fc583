//! A scenario's journal, cut and damaged.

use dispatch_exercise::files::journal::Journal;
use dispatch_exercise::session::Live;
use dispatch_rules::time::Span;
use dispatch_testing::bundled::journal_of;
use dispatch_testing::dice::Dice;
use dispatch_testing::reading::lines;

#[test]
fn a_journal_cut_or_damaged_anywhere_keeps_what_came_before_and_says_so() {
    let (header, body) = journal_of("first-call");
    let (mut journal, records) = (Journal::parse(&header).unwrap(), lines(&body).collect::<Vec<_>>());
    assert!(records.len() > 20);
    let mut dice = Dice::new(1);
    for (count, line) in records.iter().enumerate() {
        let (sound, place) = (journal.sound_bytes, format!("line {}", count + 4));
        let mut loss_from = |bytes: &[u8]| {
            journal.read_on(bytes).unwrap();
            assert_eq!((journal.records.len(), journal.sound_bytes), (count, sound));
            journal.loss.take().filter(|it| it.contains(&place)).unwrap()
        };
        for cut in 1..line.len() - 1 {
            assert!(loss_from(&line[..cut]).contains("cut short"));
        }
        assert!(loss_from(&[0; 4096]).contains("at its end"));
        if let Some(later) = records.get(count + 1) {
            let mut damaged = line.to_vec();
            damaged[dice.below(line.len() - 1)] ^= 0x80;
            assert!(loss_from(&[&damaged, *later].concat()).contains("1 later records cannot be used"));
            assert!(loss_from(later).contains("cannot be used"), "a missing line is never skipped");
        }
        journal.read_on(line).unwrap();
        assert_eq!((journal.records.len(), &journal.loss), (count + 1, &None));
    }

    let first_two: usize = lines(&header).take(2).map(<[u8]>::len).sum();
    for cut in (0..first_two + 20).chain([header.len() / 2, header.len() - 2]) {
        assert!(Journal::parse(&header[..cut]).is_err(), "{cut}");
    }

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cut.journal");
    for cut in [5, body.len() / 2] {
        std::fs::write(&path, [&header, &body[..cut]].concat()).unwrap();
        let (mut resumed, loss) = Live::resume(&path).unwrap();
        assert!(loss.unwrap().contains("cut short"));
        resumed.advance(Span::minutes(1));
        resumed.close().unwrap();
        let mended = Journal::read(&path).unwrap();
        assert_eq!(mended.loss, None);
        assert_eq!(Live::read(&mended, &path).unwrap().centre().state, resumed.centre().state);
    }
}
