//! A standard together with its table, checked so that every name in them resolves.

use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Serialize};

use super::standard::{PriorityRules, Standard};
use super::table::{Row, Table};
use super::terms::{Priority, Skill};
use super::text::{Named, fold, list};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Unchecked")]
pub struct RuleSet {
    standard: Standard,
    table: Table,
}

#[derive(Deserialize)]
struct Unchecked {
    standard: Standard,
    table: Table,
}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct RuleSetError(String);

impl TryFrom<Unchecked> for RuleSet {
    type Error = RuleSetError;
    fn try_from(parts: Unchecked) -> Result<Self, RuleSetError> {
        Self::new(parts.standard, parts.table)
    }
}

/// Parses RON that is compiled in. The tests load all of it, so a fault never reaches a user.
pub(crate) fn bundled_ron<T: serde::de::DeserializeOwned>(name: &str, text: &str) -> T {
    ron::Options::default()
        .with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
        .from_str(text)
        .unwrap_or_else(|error| panic!("the bundled {name} is broken: {error}"))
}

static PHECC_V5: LazyLock<Arc<RuleSet>> = LazyLock::new(|| {
    let standard = bundled_ron("standard", include_str!("../../dcr/phecc-v5.ron"));
    let table = bundled_ron("table", include_str!("../../dcr/training-table.ron"));
    Arc::new(RuleSet::new(standard, table).expect("the bundled rule set is consistent"))
});

impl RuleSet {
    /// A possible arrest takes the highest priority, whatever it is called.
    pub const ARREST: Priority = Priority(0);

    pub fn phecc_v5() -> Arc<Self> {
        Arc::clone(&PHECC_V5)
    }

    pub fn new(standard: Standard, mut table: Table) -> Result<Self, RuleSetError> {
        table.rows.sort_by(|a, b| a.code.cmp(&b.code));
        let rules = Self { standard, table };
        rules.check().map_err(RuleSetError)?;
        Ok(rules)
    }

    fn check(&self) -> Result<(), String> {
        let Self { standard, table } = self;
        if !(1..=usize::from(u8::MAX)).contains(&standard.priorities.len()) {
            return Err("a rule set has from 1 to 255 priorities".into());
        }
        let known = |place: &dyn std::fmt::Display, name: &str| {
            if self.priority_exactly(name).is_some() {
                return Ok(());
            }
            let names = list(standard.priorities.iter().map(|p| &p.name), "or");
            Err(format!("{place}: the priority \"{name}\" should be {names}"))
        };
        known(&"stood_down_priority", &standard.stood_down_priority)?;
        if let Some(collision) = &standard.road_collision {
            known(&"road_collision", &collision.at_least)?;
        }
        for row in &table.rows {
            known(&row.code, &row.priority)?;
        }
        if let Some(pair) = table.rows.windows(2).find(|pair| pair[0].code == pair[1].code) {
            return Err(format!("{} has two rows", pair[0].code));
        }
        for code in [&standard.unknown_problem, &standard.unknown_collapse] {
            table.row(code).ok_or_else(|| format!("the table needs a row for {code}"))?;
        }
        Ok(())
    }

    pub fn standard(&self) -> &Standard {
        &self.standard
    }

    pub fn table(&self) -> &Table {
        &self.table
    }

    /// "PHECC v5, training table".
    pub fn describe(&self) -> String {
        format!("{}, {}", self.standard.title, self.table.title)
    }

    /// Highest first.
    pub fn priorities(&self) -> impl DoubleEndedIterator<Item = Priority> + use<> {
        (0..self.standard.priorities.len() as u8).map(Priority)
    }

    pub fn priority(&self, priority: Priority) -> &PriorityRules {
        &self.standard.priorities[priority.index()]
    }

    pub fn name(&self, priority: Priority) -> &str {
        &self.priority(priority).name
    }

    pub fn arrest_name(&self) -> &str {
        self.name(Self::ARREST)
    }

    pub fn priority_named(&self, name: &str) -> Option<Priority> {
        self.priorities().find(|priority| fold(self.name(*priority)) == fold(name))
    }

    fn priority_exactly(&self, name: &str) -> Option<Priority> {
        self.priorities().find(|priority| self.name(*priority) == name)
    }

    /// For names that `check` has passed.
    fn checked_priority(&self, name: &str) -> Priority {
        self.priority_exactly(name).unwrap_or(Self::ARREST)
    }

    /// C4: the row decides, never the code's letter.
    pub fn priority_of(&self, row: &Row) -> Priority {
        self.checked_priority(&row.priority)
    }

    /// C7: the row's priority once a vehicle is being sent.
    pub fn priority_with_vehicle(&self, row: &Row) -> Priority {
        self.least_with_vehicle(row).into_iter().fold(self.priority_of(row), Priority::min)
    }

    pub fn least_with_vehicle(&self, row: &Row) -> Option<Priority> {
        let rule =
            self.standard.road_collision.as_ref().filter(|it| row.code.protocol() == Some(it.protocol))?;
        Some(self.checked_priority(&rule.at_least))
    }

    /// C9: the row to use instead, if every definition that leads to `row` is switched off.
    pub fn in_place_of(&self, row: &Row) -> Option<&Row> {
        let mut definitions = self.standard.definitions.iter().filter(|it| it.code == row.code);
        if definitions.clone().any(|definition| definition.on) {
            return None;
        }
        let instead = definitions.find_map(|definition| definition.when_off.as_ref())?;
        self.table.look_up(&instead.to_string()).ok().map(|found| found.row)
    }

    pub fn switched_off_note(&self, row: &Row) -> Option<String> {
        let instead = self.in_place_of(row)?;
        let (code, priority) = (&instead.code, &instead.priority);
        Some(format!(
            "The definition for {} is switched off, so a call is coded {code}, {priority}.",
            row.code
        ))
    }

    /// C9: a death that this control centre accepts without resuscitation.
    pub fn confirms_death(&self, row: &Row) -> bool {
        row.is_a_death() && self.standard.definitions.iter().any(|it| it.on && it.code == row.code)
    }

    pub fn switch_definition(&mut self, name: &str, on: bool) {
        self.standard.definitions.iter_mut().filter(|it| it.name == name).for_each(|it| it.on = on);
    }

    pub fn stood_down_priority(&self) -> Priority {
        self.checked_priority(&self.standard.stood_down_priority)
    }

    pub fn skill_name(&self, skill: Skill) -> &str {
        self.standard.skills.get(&skill).map_or(skill.label(), String::as_str)
    }

    /// D2, D5: the least crew that can take the patient.
    pub fn transport_skill(&self, priority: Priority, row: Option<&Row>) -> Skill {
        let least = self.priority(priority).transport.skill;
        match row {
            Some(row) if row.paramedic_required => least.max(Skill::Paramedic),
            _ => least,
        }
    }
}
