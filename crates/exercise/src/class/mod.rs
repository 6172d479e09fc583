//! A class's results, from a folder of their journals.

mod cohort;
mod comparing;

use std::cmp::Reverse;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use chrono::{Local, NaiveDate};
use dispatch_engine::marking::{Marks, SkillMark, Verdict};
use dispatch_engine::room::{Author, Seat};
use dispatch_engine::scenario::Competence;
use dispatch_rules::text;
use dispatch_rules::text::{Named, fold, named};
use rayon::prelude::*;

pub use self::cohort::{CohortTable, Member, Requirement};
use crate::assessment::{Checked, check};
use crate::files::assignments::{Cohort, OwnAssignment};
use crate::files::homework::{Fingerprint, Found};
use crate::files::journal::{AssignmentId, Sitting};
use crate::files::output::{self, FileKind, Written};
use crate::files::profiles::Attempt;
use crate::files::reports::sign_off;
use crate::files::reports::vetting::FlagKind;
use crate::files::spreadsheet::Cell;
use crate::files::{DataFolder, FileError, homework};
use crate::session::Live;

named! {
    /// A column of the class's table.
    Column {
        Name = "name", "Name";
        Scenario = "scenario", "Scenario";
        Mode = "mode", "Mode";
        Date = "date", "Date";
        Score = "score", "Score";
        Result = "result", "Result";
        Critical = "critical", "Critical";
        Record = "record", "Record";
        Weakest = "weakest", "Weakest skill";
        Notes = "notes", "Notes";
    }
}

/// One person's result in one journal.
#[derive(Clone, Debug)]
pub struct Row {
    /// The person's name, or the file's name if the journal has none for them.
    pub name: String,
    pub seat: Seat,
    pub attempt: Attempt,
    /// How many critical findings stand against them.
    pub critical: usize,
    pub unfinished: bool,
    /// What could not be read of the journal.
    pub loss: Option<String>,
    /// Other files with the very same bytes.
    pub copies: Vec<PathBuf>,
    /// The result as a sign-off sheet lists it, with how it was checked and its flags.
    pub sheet: sign_off::Attempt,
    sitting: Option<Sitting>,
    /// The first moments at which they acted, which no two people share. `None` if they did too little to tell.
    rhythm: Option<Vec<u64>>,
}

/// What a class needs to know of one of the trainer's assignments.
#[derive(Clone, Debug)]
struct Set {
    id: AssignmentId,
    title: String,
    attempts: usize,
    due: Option<NaiveDate>,
    cohort: Cohort,
}

/// The results of a whole class, read from one folder.
#[derive(Clone, Debug)]
pub struct Class {
    pub folder: PathBuf,
    pub rows: Vec<Row>,
    /// The files that could not be read, each with the reason.
    pub unreadable: Vec<FileError>,
    assignments: Vec<Set>,
}

/// How far the reading has got, for another thread to watch or to stop.
#[derive(Debug, Default)]
pub struct Reading {
    done: AtomicUsize,
    found: AtomicUsize,
    is_stopped: AtomicBool,
}

impl Reading {
    /// How many journals have been read, and how many were found.
    pub fn count(&self) -> (usize, usize) {
        (self.done.load(Relaxed), self.found.load(Relaxed))
    }

    /// Asks the reading to stop. Journals that it has not begun are left out.
    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }
}

fn rhythm_of(exercise: &Live, seat: Seat) -> Option<Vec<u64>> {
    const MOMENTS: usize = 5;
    let own = exercise.log().iter().filter(|it| matches!(it.by, Author::Seat(by, _) if by == seat));
    let mut moments: Vec<u64> = own.map(|it| it.at.elapsed().as_millis()).collect();
    moments.dedup();
    moments.get(..MOMENTS).map(<[u64]>::to_vec)
}

fn rows_in(path: &Path, assignments: &[OwnAssignment]) -> Result<(Fingerprint, Vec<Row>), FileError> {
    let (journal, fingerprint) = homework::read(path)?;
    let Checked { exercise, own, is_withheld } = check(&journal, path, assignments)?;
    let (mut vetting, sitting) = (exercise.vetting(), &journal.heading.sitting);
    if let Some(sitting) = sitting.as_ref().filter(|_| own.is_none()) {
        let detail =
            format!("Its assignment, {}, was not set from this console.", sitting.assignment.short());
        vetting.raise(FlagKind::UnknownAssignment, detail);
    }
    let cohort = assignments
        .iter()
        .find(|it| Some(&it.assignment.id) == vetting.assignment.as_ref())
        .map(|it| it.cohort());
    let marks = if is_withheld { Marks::default() } else { exercise.debrief().marks };
    let mut results = exercise.results(path);
    results.retain(|it| journal.heading.copy_for.is_none_or(|seat| seat == it.seat));
    let rows = results.into_iter().map(|mut it| {
        let name = it.name.unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into());
        if is_withheld {
            (it.attempt.score, it.attempt.verdict, it.attempt.skills, it.critical) =
                (None, Verdict::Unmarked, Vec::new(), 0);
        }
        Row {
            name: cohort.and_then(|it| it.spelling_of(&name)).map_or(name.clone(), String::from),
            seat: it.seat,
            attempt: it.attempt,
            critical: it.critical,
            unfinished: !exercise.centre().state.finished,
            loss: journal.loss.clone(),
            copies: Vec::new(),
            sheet: sign_off::Attempt::of(
                &exercise.heading,
                exercise.centre(),
                &marks.of(it.seat),
                vetting.clone(),
            ),
            sitting: sitting.clone(),
            rhythm: rhythm_of(&exercise, it.seat),
        }
    });
    Ok((fingerprint, rows.collect()))
}

/// Each skill's marks, added up over some rows.
fn total_skills<'a>(rows: impl Iterator<Item = &'a Row>) -> Vec<SkillMark> {
    let skills: Vec<&SkillMark> = rows.flat_map(|it| &it.attempt.skills).collect();
    let total = |competence: &Competence| {
        let own = || skills.iter().filter(|it| it.competence == *competence);
        SkillMark {
            competence: *competence,
            right: own().map(|it| it.right).sum(),
            tested: own().map(|it| it.tested).sum(),
        }
    };
    Competence::ALL.iter().map(total).collect()
}

/// The skills with any mistake in them, the weakest first.
fn weakest_first(skills: impl Iterator<Item = SkillMark>) -> Vec<SkillMark> {
    let mut skills: Vec<_> = skills.filter(|it| it.right < it.tested).collect();
    skills.sort_by_key(|it| (it.percent(), Reverse(it.tested)));
    skills
}

impl Row {
    /// The skill that they did worst at, unless they made no mistake.
    pub fn weakest(&self) -> Option<Competence> {
        weakest_first(self.attempt.skills.iter().copied()).first().map(|it| it.competence)
    }

    /// Its score, unless a flag stops it from counting.
    pub fn score(&self) -> Option<u8> {
        self.attempt.score.filter(|_| self.sheet.vetting.counts())
    }

    /// Its verdict in words, unless a flag stops it from counting.
    pub fn result(&self) -> String {
        self.sheet.result()
    }

    /// Whether it is a pass that counts. A second try starts with the answers known, so it never is.
    pub fn is_a_pass(&self) -> bool {
        self.attempt.verdict == Verdict::Passed && self.sheet.vetting.counts() && !self.attempt.second_try
    }

    /// Each of its flags in full.
    pub fn flags(&self) -> Vec<String> {
        self.sheet.vetting.flags.iter().map(|it| format!("{}. {}", it.kind, it.detail)).collect()
    }

    /// What the table shows for this row in `column`.
    pub fn text(&self, column: Column) -> String {
        let attempt = &self.attempt;
        match column {
            Column::Name => self.name.clone(),
            Column::Scenario => attempt.title.clone(),
            Column::Mode => attempt.mode.to_string(),
            Column::Date => attempt.date.with_timezone(&Local).format("%Y-%m-%d %H:%M").to_string(),
            Column::Record => self.sheet.vetting.basis.to_string(),
            Column::Score => self.score().map(|it| it.to_string()).unwrap_or_default(),
            Column::Result => self.result(),
            Column::Critical => self.critical.to_string(),
            Column::Weakest => self.weakest().map(|it| it.to_string()).unwrap_or_default(),
            Column::Notes => {
                let notes = [
                    (!self.copies.is_empty()).then(|| format!("{} identical files", self.copies.len() + 1)),
                    attempt.second_try.then(|| "Second try".into()),
                    self.unfinished.then(|| "Unfinished".into()),
                    self.loss.as_ref().map(|_| "Damaged".into()),
                ];
                let flags = self.sheet.vetting.flags.iter().map(|it| it.kind.to_string());
                let overruled = Some(self.sheet.overruled.len())
                    .filter(|it| *it > 0 && !self.sheet.vetting.has(FlagKind::OwnRuling));
                flags
                    .chain(overruled.map(|it| format!("{it} overruled")))
                    .chain(notes.into_iter().flatten())
                    .collect::<Vec<_>>()
                    .join(", ")
            }
        }
    }
}

impl Class {
    /// Reads every journal in `folder`, and holds it to the assignments that were set from `data`. The rows are
    /// sorted by name, and then by date.
    pub fn read(folder: &Path, data: &DataFolder, reading: &Reading) -> Result<Self, FileError> {
        let has_no_records_yet = folder == data.records_path() && !folder.exists();
        let mut found = if has_no_records_yet { Found::default() } else { homework::find(folder)? };
        let (assignments, problems) = data.assignments();
        found.problems.extend(problems);
        reading.found.store(found.journals.len(), Relaxed);
        let read = found.journals.par_iter().filter(|_| !reading.is_stopped.load(Relaxed)).map(|path| {
            let rows = rows_in(path, &assignments);
            reading.done.fetch_add(1, Relaxed);
            (path, rows)
        });
        let set = |own: &OwnAssignment| {
            let terms = &own.assignment.terms;
            Set {
                id: own.assignment.id.clone(),
                title: terms.title.clone(),
                attempts: terms.attempts,
                due: terms.due,
                cohort: own.cohort().clone(),
            }
        };
        let mut class = Self {
            folder: folder.to_owned(),
            rows: Vec::new(),
            unreadable: found.problems,
            assignments: assignments.iter().map(set).collect(),
        };
        let mut places = HashMap::new();
        for (path, read) in read.collect::<Vec<_>>() {
            match read.map(|(fingerprint, rows)| (places.entry(fingerprint), rows)) {
                Ok((Entry::Vacant(place), rows)) => {
                    place.insert(class.rows.len()..class.rows.len() + rows.len());
                    class.rows.extend(rows);
                }
                Ok((Entry::Occupied(place), _)) => {
                    for it in &mut class.rows[place.get().clone()] {
                        it.copies.push(path.clone());
                    }
                }
                Err(problem) => class.unreadable.push(problem),
            }
        }
        class.unreadable.sort_by(|one, other| one.path.cmp(&other.path));
        class.compare_rows();
        class.sort(Column::Date, false);
        class.sort(Column::Name, false);
        Ok(class)
    }

    /// Sorts the rows by one column. Rows that tie keep their order.
    pub fn sort(&mut self, column: Column, descending: bool) {
        let key = |row: &Row| match column {
            Column::Date => (row.attempt.date.timestamp(), String::new()),
            Column::Score => (row.score().map_or(-1, i64::from), String::new()),
            Column::Critical => (row.critical as i64, String::new()),
            _ => (0, fold(&row.text(column))),
        };
        if descending {
            self.rows.sort_by_cached_key(|row| Reverse(key(row)));
        } else {
            self.rows.sort_by_cached_key(key);
        }
    }

    /// The class's weakest skills, up to three. Second tries are left out, since they repeat part of the
    /// first.
    pub fn weakest_skills(&self) -> Vec<SkillMark> {
        let rows = self.rows.iter().filter(|it| !it.attempt.second_try && it.sheet.vetting.counts());
        weakest_first(total_skills(rows).into_iter()).into_iter().take(3).collect()
    }

    /// A file's path relative to the class's folder.
    pub fn place_of(&self, path: &Path) -> String {
        path.strip_prefix(&self.folder).unwrap_or(path).display().to_string()
    }

    /// Writes the table as CSV, TSV or xlsx.
    ///
    /// A file that could not be read has a row too, so that nobody's work is overlooked.
    pub fn export(&self, path: &Path) -> Result<Written, FileError> {
        const HEADINGS: [&str; 15] = [
            "Name",
            "Scenario",
            "Mode",
            "Date",
            "Score",
            "Result",
            "Critical findings",
            "Weakest skill",
            "Second try",
            "Unfinished",
            "File",
            "Identical copies",
            "Problem",
            "Record",
            "Flags",
        ];
        let yes_or_no = |is_so| text::yes_or_no(is_so).to_owned();
        let read = self.rows.iter().map(|row| {
            let cell = |column: &Column| match (column, row.score()) {
                (Column::Score, Some(score)) => Cell::Number(score.into()),
                (Column::Critical, _) => Cell::Number(row.critical as f64),
                _ => Cell::Text(row.text(*column)),
            };
            let rest = [
                yes_or_no(row.attempt.second_try),
                yes_or_no(row.unfinished),
                self.place_of(&row.attempt.journal),
                row.copies.iter().map(|it| self.place_of(it)).collect::<Vec<_>>().join("; "),
                row.loss.clone().unwrap_or_default(),
                row.text(Column::Record),
                row.flags().join(" "),
            ];
            let columns = Column::ALL.iter().filter(|it| !matches!(it, Column::Notes | Column::Record));
            columns.map(cell).chain(rest.map(Cell::Text)).collect()
        });
        let unread = self.unreadable.iter().map(|problem| {
            let text = |heading| match heading {
                "Result" => "Not read".into(),
                "File" => self.place_of(&problem.path),
                "Problem" => problem.cause().into(),
                _ => String::new(),
            };
            HEADINGS.map(text).map(Cell::Text).into()
        });
        output::write_sheet(path, FileKind::Class, &HEADINGS, &read.chain(unread).collect::<Vec<_>>())
    }
}
