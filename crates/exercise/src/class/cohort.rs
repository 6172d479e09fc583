//! A cohort: its people against the exercises that they have to pass.

use std::collections::BTreeSet;
use std::path::Path;

use chrono::NaiveDate;
use dispatch_engine::marking::{SkillMark, Verdict};
use dispatch_rules::text::fold;

use super::{Class, Row, total_skills};
use crate::files::FileError;
use crate::files::journal::AssignmentId;
use crate::files::output::Written;
use crate::files::profiles::{Profile, is_same_name};
use crate::files::reports::sign_off::{self, Required, SignOff};
use crate::progress::{SOUND_PERCENT, Trend};

/// An exercise that everyone in a cohort has to pass.
#[derive(Clone, Debug, PartialEq)]
pub struct Requirement {
    pub title: String,
    pub due: Option<NaiveDate>,
    /// Its assignment. With none, any exercise with the title will do.
    assignment: Option<AssignmentId>,
}

/// One person in a cohort.
#[derive(Clone, Debug)]
pub struct Member {
    pub name: String,
    /// Their attempts at each requirement, in the cohort's order, and the oldest first.
    pub attempts: Vec<Vec<Row>>,
}

/// Some people, and how each stands in each of the exercises that are required of them.
#[derive(Clone, Debug)]
pub struct CohortTable {
    /// The cohort's name. It is empty for the table of all that is in the folder.
    pub name: String,
    pub requirements: Vec<Requirement>,
    pub members: Vec<Member>,
}

impl Requirement {
    fn is_met_by(&self, row: &Row) -> bool {
        let assignment = &row.sheet.vetting.assignment;
        *assignment == self.assignment && (assignment.is_some() || row.attempt.title == self.title)
    }
}

impl Member {
    /// The attempt that stands for a requirement: their best pass, or else the latest that counts, or the latest.
    pub fn standing(&self, requirement: usize) -> Option<&Row> {
        let attempts = self.attempts.get(requirement)?;
        let best = attempts.iter().filter(|it| it.is_a_pass()).max_by_key(|it| it.attempt.score);
        best.or(attempts.iter().rfind(|it| it.sheet.vetting.counts())).or(attempts.last())
    }

    /// How they stand in a requirement, in a few words.
    pub fn standing_in_words(&self, requirement: usize) -> String {
        match self.standing(requirement) {
            None => "Not handed in".into(),
            Some(row) => match row.score() {
                Some(score) if row.attempt.verdict != Verdict::Unfinished => {
                    format!("{}, {score}", row.result())
                }
                _ => row.result(),
            },
        }
    }

    /// Whether any of their attempts at a requirement has a flag.
    pub fn is_flagged(&self, requirement: usize) -> bool {
        self.attempts[requirement].iter().any(|it| !it.sheet.vetting.flags.is_empty())
    }

    /// How many of the requirements they have passed.
    pub fn passed(&self) -> usize {
        self.attempts.iter().filter(|rows| rows.iter().any(Row::is_a_pass)).count()
    }

    /// All their attempts, the oldest first.
    pub fn history(&self) -> Vec<&Row> {
        let mut rows: Vec<&Row> = self.attempts.iter().flatten().collect();
        rows.sort_by_key(|it| it.attempt.date);
        rows
    }

    fn counted(&self) -> impl Iterator<Item = &Row> {
        self.history().into_iter().filter(|it| it.sheet.vetting.counts())
    }

    /// A profile of the attempts that count, to follow their skills over time.
    pub fn profile(&self) -> Profile {
        let mut profile = Profile::new(&self.name);
        profile.exercises = self.counted().map(|it| it.attempt.clone()).collect();
        profile
    }

    /// How each skill that they are weak at has gone, the weakest first.
    pub fn weak_skills(&self) -> Vec<Trend> {
        let mut weak = Trend::all(&self.profile());
        weak.retain(|it| it.lately() < SOUND_PERCENT);
        weak.sort_by_key(Trend::lately);
        weak
    }

    fn skills(&self) -> Vec<SkillMark> {
        total_skills(self.counted()).into_iter().filter(|it| it.tested > 0).collect()
    }
}

impl CohortTable {
    /// The titles of the requirements that a member has not handed in.
    pub fn missing(&self, member: &Member) -> Vec<String> {
        let all = self.requirements.iter().zip(&member.attempts);
        all.filter(|(_, attempts)| attempts.is_empty()).map(|(it, _)| it.title.clone()).collect()
    }

    /// Whether a member has passed every requirement.
    pub fn is_complete(&self, member: &Member) -> bool {
        member.passed() == self.requirements.len()
    }

    /// Writes one sign-off across all the requirements for each of `members`.
    pub fn write_sign_offs(&self, members: &[Member], path: &Path) -> Result<Written, FileError> {
        let sheet = |member: &Member| SignOff {
            name: member.name.clone(),
            exercises: member.history().into_iter().map(|it| it.sheet.clone()).collect(),
            skills: member.skills(),
            required: Some(Required {
                cohort: self.name.clone(),
                exercises: self.requirements.len(),
                passed: member.passed(),
                missing: self.missing(member),
            }),
        };
        sign_off::write(path, &members.iter().map(sheet).collect::<Vec<_>>())
    }
}

impl Class {
    /// A table for each cohort that has an assignment, the busiest first, and then one of all in the folder.
    pub fn cohorts(&self) -> Vec<CohortTable> {
        let names: BTreeSet<&str> = self.assignments.iter().map(|it| it.cohort.name.as_str()).collect();
        let named = names.into_iter().filter(|it| !it.is_empty()).map(|name| {
            let assignments = self.assignments.iter().filter(|it| it.cohort.name == name);
            self.table(name, assignments.map(|it| it.requirement()).collect())
        });
        let mut tables: Vec<CohortTable> = named.collect();
        tables.sort_by_key(|table| {
            std::cmp::Reverse(table.members.iter().map(|it| it.history().len()).sum::<usize>())
        });
        tables.extend((!self.rows.is_empty()).then(|| self.table("", self.exercises())));
        tables
    }

    /// Each exercise that the folder has a first try at, in the order in which they were first sat.
    fn exercises(&self) -> Vec<Requirement> {
        let mut rows: Vec<&Row> = self.rows.iter().filter(|it| !it.attempt.second_try).collect();
        rows.sort_by_key(|it| it.attempt.date);
        let mut exercises: Vec<Requirement> = Vec::new();
        for row in rows {
            if !exercises.iter().any(|it| it.is_met_by(row)) {
                let set =
                    self.assignments.iter().find(|it| Some(&it.id) == row.sheet.vetting.assignment.as_ref());
                let by_title =
                    || Requirement { title: row.attempt.title.clone(), due: None, assignment: None };
                exercises.push(set.map_or_else(by_title, |it| it.requirement()));
            }
        }
        exercises
    }

    fn table(&self, name: &str, requirements: Vec<Requirement>) -> CohortTable {
        let is_required =
            |id: &AssignmentId| requirements.iter().any(|it| it.assignment.as_ref() == Some(id));
        let rosters =
            self.assignments.iter().filter(|it| is_required(&it.id)).flat_map(|it| &it.cohort.roster);
        let mut rows: Vec<&Row> =
            self.rows.iter().filter(|row| requirements.iter().any(|it| it.is_met_by(row))).collect();
        rows.sort_by_key(|it| it.attempt.date);
        let mut members: Vec<Member> = Vec::new();
        for name in rosters.chain(rows.iter().map(|it| &it.name)) {
            if !members.iter().any(|it| is_same_name(&it.name, name)) {
                let own = || rows.iter().copied().filter(|it| is_same_name(&it.name, name));
                let attempts =
                    requirements.iter().map(|it| own().filter(|row| it.is_met_by(row)).cloned().collect());
                members.push(Member { name: name.clone(), attempts: attempts.collect() });
            }
        }
        members.sort_by_cached_key(|it| fold(&it.name));
        CohortTable { name: name.into(), requirements, members }
    }
}

impl super::Set {
    fn requirement(&self) -> Requirement {
        Requirement { title: self.title.clone(), due: self.due, assignment: Some(self.id.clone()) }
    }
}
