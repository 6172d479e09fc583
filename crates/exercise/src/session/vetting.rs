//! The flags that a journal raises by itself, with no assignment to hold it to.

use std::collections::BTreeSet;

use dispatch_engine::room::Author;
use dispatch_engine::room::state::{Event, Mode, RoomEvent, Scheme};
use dispatch_engine::scenario::SCENARIOS;
use dispatch_rules::text::{excerpt, fold, list};

use super::{Live, Script};
use crate::files::reports::vetting::{Basis, FlagKind, Vetting};

/// A program acts on whole tenths of a second. A person does so this often running once in 100 million times.
const MOMENTS_THAT_TELL: usize = 4;
/// The most leaves that a flag lists one by one.
const MAX_LEAVES_TOLD: usize = 5;

impl Live {
    /// How far its result can be trusted: as a trainer's check found, or else as far as the journal itself shows.
    pub fn vetting(&self) -> Vetting {
        if let Some(checked) = &self.checked {
            return checked.clone();
        }
        let basis = if self.heading.sitting.is_some() { Basis::Unchecked } else { Basis::Unassigned };
        let mut vetting = Vetting { basis, ..Vetting::default() };
        if self.heading.copy_for.is_some() {
            vetting
                .raise(FlagKind::TraineesCopy, "It is the copy that a host sent. The host keeps the record.");
            return vetting;
        }
        self.flag_the_play(&mut vetting);
        if self.heading.sitting.is_none() {
            self.flag_the_marking(&mut vetting);
            self.flag_an_imitation(&mut vetting);
        }
        vetting
    }

    /// Keeps what a trainer's check found, for the debrief and its sheets to show.
    pub fn set_vetting(&mut self, vetting: Vetting) {
        self.checked = Some(vetting);
    }

    /// Flags play by a program, and each leave from an assessment.
    pub(crate) fn flag_the_play(&self, vetting: &mut Vetting) {
        if self.is_played_by_a_program() {
            vetting
                .raise(FlagKind::Robot, "Its timing is that of a script, and not of a person at a console.");
        }
        let leaves = &self.centre.trainer_state.notes.leaves;
        if self.centre.state.control.mode != Mode::Assessment || leaves.is_empty() {
            return;
        }
        let told = leaves.iter().take(MAX_LEAVES_TOLD).map(|(at, leave)| {
            let on_a_call = if leave.was_on_a_call { " during a call" } else { "" };
            format!("for {} at {}{on_a_call}", leave.away.clock(), at.elapsed().clock())
        });
        let more = leaves.len().checked_sub(MAX_LEAVES_TOLD + 1).map(|it| format!("{} more times", it + 1));
        vetting.raise(FlagKind::Leave, format!("The clock was stopped {}.", list(told.chain(more), "and")));
    }

    fn is_played_by_a_program(&self) -> bool {
        let (mut moments, mut is_paused) = (BTreeSet::new(), false);
        for record in &self.log {
            if matches!(record.by, Author::Seat(..)) && !is_paused {
                moments.insert(record.at.elapsed().as_millis());
            }
            for event in &record.events {
                if let Event::Room(RoomEvent::Pace(pace)) = event {
                    is_paused = pace.paused;
                }
            }
        }
        let is_on_the_beat = moments.len() >= MOMENTS_THAT_TELL && moments.iter().all(|it| it % 100 == 0);
        is_on_the_beat || (!moments.is_empty() && self.heading.begun == Some(Script::starts()))
    }

    /// Flags rulings and weights that anyone at the console could have put in the journal.
    fn flag_the_marking(&self, vetting: &mut Vetting) {
        let marks = self.marker.marks(&self.centre);
        let plain = marks.without_rulings(Scheme::default()).standing();
        let score = plain.score.map(|it| format!("{it}, ")).unwrap_or_default();
        let without = format!(
            "With no ruling and the usual weights it is {score}{}.",
            plain.verdict.to_string().to_lowercase()
        );
        let findings = marks.findings();
        let overruling =
            findings.iter().filter(|(_, it)| !it.stands()).filter_map(|(_, it)| it.ruling.as_ref());
        let names: BTreeSet<String> = overruling.map(|it| format!("“{}”", excerpt(&it.by))).collect();
        if !names.is_empty() {
            let detail = format!(
                "Whoever did it gave the name {}, which nothing checks. {without}",
                list(&names, "or")
            );
            vetting.raise(FlagKind::OwnRuling, detail);
        }
        if marks.scheme != Scheme::default() {
            vetting.raise(FlagKind::OwnWeights, format!("{}. {without}", marks.scheme));
        }
    }

    /// Flags a scenario that has a bundled one's title, but other calls.
    fn flag_an_imitation(&self, vetting: &mut Vetting) {
        let title = fold(&self.heading.title);
        let Some((own, bundled)) = self.scenario().zip(SCENARIOS.iter().find(|it| fold(&it.title) == title))
        else {
            return;
        };
        if (&own.timeline, &own.callers, own.demand) != (&bundled.timeline, &bundled.callers, bundled.demand)
        {
            let (has, should_have) = (own.incidents(), bundled.incidents());
            let detail = format!(
                "It has a bundled scenario's title, but other calls: {has} where that has {should_have}."
            );
            vetting.raise(FlagKind::Imitation, detail);
        }
    }
}
