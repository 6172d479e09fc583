//! The flags that only show when a class's journals are set side by side.

use std::collections::{BTreeMap, BTreeSet};

use dispatch_engine::room::state::Mode;
use dispatch_rules::text::{excerpt, fold, list, words};

use super::{Class, Row};
use crate::files::reports::vetting::{Basis, FlagKind};

impl Class {
    /// Flags resits, shared work, shared consoles and journals under the wrong name.
    pub(super) fn compare_rows(&mut self) {
        self.flag_resits();
        let same_work = |it: &Row| it.rhythm.clone().filter(|_| !it.attempt.second_try);
        self.flag_shared(same_work, FlagKind::SameWork, |others| {
            format!("It was done at the very same moments as the work of {others}.")
        });
        let console = |it: &Row| {
            // A forged journal names the console of the one that it was made from.
            let is_sound = it.sheet.vetting.basis != Basis::Failed;
            let sitting = it.sitting.as_ref().filter(|it| is_sound && !it.console.is_empty())?;
            Some((sitting.assignment.clone(), sitting.console.clone()))
        };
        self.flag_shared(console, FlagKind::SharedConsole, |others| {
            format!("{others} sat it at the same console.")
        });
        self.flag_file_names();
    }

    /// Numbers each person's attempts at each assessment.
    ///
    /// A console counts attempts too, but forgets them with its data folder, so the higher count is taken.
    fn flag_resits(&mut self) {
        let mut tries: BTreeMap<_, Vec<&mut Row>> = BTreeMap::new();
        for row in &mut self.rows {
            let assignment = row.sitting.as_ref().map(|it| it.assignment.clone());
            if assignment.is_some() || (row.attempt.mode == Mode::Assessment && !row.attempt.second_try) {
                tries.entry((fold(&row.name), assignment, row.attempt.title.clone())).or_default().push(row);
            }
        }
        for ((_, assignment, _), mut rows) in tries {
            let allowed =
                self.assignments.iter().find(|it| Some(&it.id) == assignment.as_ref()).map(|it| it.attempts);
            rows.sort_by_key(|it| (it.attempt.date, !it.unfinished));
            let (mut number, mut handed_in, mut unfinished) = (0_usize, 0, None);
            for row in rows {
                let id = row.sitting.as_ref().map(|it| it.id.clone());
                // A copy that was taken part of the way through is the same attempt as the whole.
                if id.is_none() || id != unfinished {
                    number = number.saturating_add(1).max(row.sitting.as_ref().map_or(0, |it| it.attempt));
                    handed_in += 1;
                }
                unfinished = id.filter(|_| row.unfinished);
                flag_attempt(row, number, number - handed_in, allowed);
            }
        }
    }

    /// Flags the rows that share a `key` with someone else's.
    fn flag_shared<K: Ord>(
        &mut self,
        key: impl Fn(&Row) -> Option<K>,
        kind: FlagKind,
        detail: impl Fn(String) -> String,
    ) {
        let mut sharers: BTreeMap<K, BTreeSet<String>> = BTreeMap::new();
        for row in &self.rows {
            if let Some(key) = key(row) {
                sharers.entry(key).or_default().insert(row.name.clone());
            }
        }
        for row in &mut self.rows {
            let Some(names) = key(row).and_then(|it| sharers.get(&it)) else { continue };
            let others: Vec<String> =
                names.iter().filter(|it| fold(it) != fold(&row.name)).take(4).map(|it| excerpt(it)).collect();
            if !others.is_empty() {
                row.sheet.vetting.raise(kind, detail(list(others, "and")));
            }
        }
    }

    /// Flags work that came in a file or a folder that is named for someone else, and not for its own author.
    fn flag_file_names(&mut self) {
        let rosters = self.assignments.iter().flat_map(|it| &it.cohort.roster);
        let people: BTreeSet<String> = rosters.chain(self.rows.iter().map(|it| &it.name)).cloned().collect();
        let first_names: Vec<(String, &String)> = people
            .iter()
            .filter_map(|name| Some((words(name).next()?.1, name)))
            .filter(|(it, _)| it.len() > 2)
            .collect();
        for index in 0..self.rows.len() {
            let row = &self.rows[index];
            let places: Vec<String> =
                [&row.attempt.journal].into_iter().chain(&row.copies).map(|it| self.place_of(it)).collect();
            let own: Vec<String> =
                words(&row.name).map(|(_, word)| word).take(1).chain([fold(&row.name)]).collect();
            for place in places {
                let named: Vec<String> = words(&place).map(|(_, word)| word).collect();
                let other = first_names
                    .iter()
                    .find(|(first, name)| named.contains(first) || named.contains(&fold(name)));
                if let Some((_, other)) = other.filter(|_| !own.iter().any(|it| named.contains(it))) {
                    let detail = format!("It came in {place}, which is named for {}.", excerpt(other));
                    self.rows[index].sheet.vetting.raise(FlagKind::OthersFile, detail);
                }
            }
        }
    }
}

/// Flags an attempt that is not the first. `unseen` is how many before it were not handed in.
fn flag_attempt(row: &mut Row, number: usize, unseen: usize, allowed: Option<usize>) {
    let vetting = &mut row.sheet.vetting;
    let unseen = if unseen > 0 {
        format!(" Earlier attempts that were not handed in: {unseen}.")
    } else {
        String::new()
    };
    match allowed {
        Some(allowed) if number > allowed && vetting.basis == Basis::Hosted => {
            vetting.raise(
                FlagKind::Resit,
                format!("It is attempt {number}. The trainer allowed {allowed}, and admitted them again."),
            );
        }
        Some(allowed) if number > allowed => {
            vetting.raise(
                FlagKind::TooManyAttempts,
                format!("It is attempt {number}, and the trainer allowed {allowed}.{unseen}"),
            );
        }
        Some(allowed) if number > 1 => {
            vetting.raise(FlagKind::Resit, format!("It is attempt {number} of {allowed}.{unseen}"))
        }
        None if number > 1 => {
            vetting.raise(
                FlagKind::Resit,
                format!("It is attempt {number}, and an earlier debrief may have given the answers."),
            );
        }
        _ => {}
    }
}
