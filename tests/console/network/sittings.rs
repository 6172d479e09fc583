//! A class sits an assignment at the host: admission, held results and the signed record.

use std::path::Path;

use dispatch_engine::room::Post;
use dispatch_engine::room::state::Ruling;
use dispatch_exercise::class::{Class, Reading, Row};
use dispatch_exercise::files::DataFolder;
use dispatch_exercise::files::assignments::OwnAssignment;
use dispatch_exercise::files::journal::Journal;
use dispatch_exercise::files::reports::vetting::{Basis, FlagKind};
use dispatch_exercise::net::{Applicant, Host, Joining, Link, Plan};
use dispatch_exercise::session::Live;
use dispatch_testing::homework::set;

use super::{Hosted, Person, until};

const AOIFE: &str = "Aoife Ní Bhriain";

fn data(folder: &Path) -> DataFolder {
    DataFolder::new(Some(folder.into()))
}

fn sitting(is_unattended: bool) -> (Hosted, OwnAssignment) {
    let folder = tempfile::tempdir().unwrap();
    let own = set(&data(folder.path()), "Week one", |_| {});
    let host =
        Host::start(Plan::sitting(own.clone(), "127.0.0.1:0".parse().unwrap(), is_unattended)).unwrap();
    (Hosted { host, folder }, own)
}

fn seat_from(joining: &Joining) -> Result<Person, String> {
    let mut joined = None;
    until(|| {
        joined = joining.finished();
        joined.is_some()
    });
    joined.unwrap().map(|(client, exercise)| Person { client, exercise, refusals: Vec::new() })
}

impl Hosted {
    fn knock(&self, name: &str, console: &str) -> Joining {
        let invited = (self.invitation(name, Post::CallTaker), console.to_owned());
        Joining::start(|| Ok(invited), || {})
    }

    fn applicant(&self) -> Applicant {
        until(|| self.host.applicants().len() == 1);
        self.host.applicants().remove(0)
    }

    fn admitted(&self, name: &str, console: &str) -> Person {
        let joining = self.knock(name, console);
        self.host.admit(&self.applicant(), true);
        until(|| self.host.applicants().is_empty());
        seat_from(&joining).unwrap()
    }
}

#[test]
fn the_trainer_admits_each_person_and_is_warned_of_a_second_name_from_one_console() {
    let (room, _) = sitting(false);
    let joining = room.knock("aoife ni bhriain", "one");
    let applicant = room.applicant();
    assert_eq!((applicant.name.as_str(), applicant.doubts.len()), (AOIFE, 0));
    assert!(joining.finished().is_none() && room.host.pupils().is_empty());
    assert_eq!(room.host.absentees(), ["Brian Walsh", "Ciara Doyle"]);
    room.host.admit(&applicant, true);
    let aoife = seat_from(&joining).unwrap();
    assert!(aoife.exercise.heading.sitting.is_none(), "the seed would follow from it");
    drop(aoife);
    until(|| room.host.applicants().is_empty() && room.host.pupils().iter().any(|it| !it.is_present));

    for (name, console, doubt) in [
        ("Brian Walsh", "one", "already joined as Aoife"),
        ("Zorro", "two", "The roster has no Zorro"),
        (AOIFE, "two", "at another console"),
    ] {
        let joining = room.knock(name, console);
        let applicant = room.applicant();
        assert!(applicant.doubts.concat().contains(doubt), "{applicant:?}");
        room.host.admit(&applicant, false);
        assert!(seat_from(&joining).err().unwrap().contains("not admitted"));
        until(|| room.host.applicants().is_empty());
    }
    let given_up = room.knock("Ciara Doyle", "three");
    room.applicant();
    drop(given_up);
    until(|| room.host.applicants().is_empty());
    assert!(seat_from(&room.knock(AOIFE, "one")).is_ok(), "her own console needs no second admission");
}

#[test]
fn results_are_held_until_released_and_carry_the_rulings_and_the_record_is_signed() {
    let (mut room, mut own) = sitting(false);
    let (mut aoife, mut brian) = (room.admitted(AOIFE, "one"), room.admitted("Brian Walsh", "two"));
    room.host.start_the_clock();
    aoife.sees(|it| !it.ringing.is_empty()).does("answer; address Athy; code 26A01; end; finish confirm");
    brian.sees(|it| !it.ringing.is_empty());
    drop(brian);
    until(|| room.host.pupils().iter().any(|it| !it.is_present));
    let mut brian = seat_from(&room.knock("Brian Walsh", "two")).unwrap();
    room.host.finish();
    brian.sees(|it| it.finished);
    until(|| room.host.has_ended());
    assert!(seat_from(&room.knock("Ciara Doyle", "three")).err().unwrap().contains("has finished"));
    assert!(aoife.pump().client.debrief.is_none() && !room.host.is_finished());

    let (file, journal) = (room.host.file(), room.host.results().join("01-aoifenibhriain.journal"));
    room.host.close();
    until(|| aoife.pump().client.link == Link::Down);
    let record = Journal::read(&journal).unwrap();
    let finding = Live::read(&record, &journal).unwrap().debrief().marks.findings()[0].1.id.clone();
    let ruling = Ruling { finding, overruled: true, comment: "Fair enough".into(), by: "Máire".into() };
    own.rule(record.heading.sitting.as_ref().unwrap(), ruling).unwrap();
    room.host = Host::resume(&file, None, false).unwrap();
    aoife.settle();
    assert!(aoife.client.debrief.is_none());
    room.host.release();
    until(|| aoife.pump().client.debrief.is_some() && room.host.is_finished());
    let copy = aoife.client.debrief.take().unwrap().open(&aoife.exercise).unwrap();
    assert_eq!(copy.debrief().findings.iter().filter(|it| it.overruled).count(), 1);
    assert!(!copy.patients().is_empty());
    room.host.close();

    let trainer = data(room.folder.path());
    let vettings = || {
        let class = Class::read(&trainer.records_path(), &trainer, &Reading::default()).unwrap();
        let flags = |row: &Row| row.sheet.vetting.flags.iter().map(|it| it.kind).collect::<Vec<_>>();
        class.rows.iter().map(|it| (it.sheet.vetting.basis, flags(it))).collect::<Vec<_>>()
    };
    assert_eq!(vettings(), [(Basis::Hosted, vec![]), (Basis::Hosted, vec![FlagKind::Leave])]);
    // The console's own writer seals the copy afresh, but it has no key to sign with.
    std::fs::remove_file(&journal).unwrap();
    Live::read(&record, &journal).unwrap().save_at(&journal).unwrap();
    assert_eq!(vettings()[0], (Basis::Failed, vec![FlagKind::Altered]));
}

#[test]
fn with_no_trainer_the_roster_decides_and_the_results_go_out_when_all_have_finished() {
    let (room, _) = sitting(true);
    let join = |name, console| seat_from(&room.knock(name, console));
    assert!(join("Zorro", "z").err().unwrap().contains("The roster has no Zorro"));
    let mut aoife = join(AOIFE, "one").unwrap();
    aoife.does("finish confirm");
    assert!(join("Brian Walsh", "one").err().unwrap().contains("already joined as Aoife"));
    join("Brian Walsh", "two").unwrap().does("finish confirm");
    assert!(aoife.pump().client.debrief.is_none());
    join("Ciara Doyle", "three").unwrap().does("finish confirm");
    until(|| aoife.pump().client.debrief.is_some() && room.host.is_finished());
}

#[test]
fn someone_whom_the_trainer_admits_past_their_attempts_is_counted_and_flagged() {
    let folder = tempfile::tempdir().unwrap();
    let trainer = data(folder.path());
    let own = set(&trainer, "Week one", |it| it.attempts = 1);
    for doubts in [vec![], vec![format!("{AOIFE} has no attempt left")]] {
        let host = Host::start(Plan::sitting(own.clone(), "127.0.0.1:0".parse().unwrap(), false)).unwrap();
        let room = Hosted { host, folder: tempfile::tempdir().unwrap() };
        let (joining, applicant) = (room.knock(AOIFE, "one"), room.applicant());
        assert_eq!(applicant.doubts, doubts);
        room.host.admit(&applicant, true);
        seat_from(&joining).unwrap();
        room.host.release();
        until(|| room.host.is_finished());
    }
    let resit = Class::read(&trainer.records_path(), &trainer, &Reading::default()).unwrap().rows.remove(1);
    assert!(resit.sheet.vetting.counts() && resit.flags()[0].contains("admitted them again"));
}
