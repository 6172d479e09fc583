//! The casualties of a major emergency, and the vehicles that take them to hospital.

use dispatch_geo::{HospitalId, UnitId};
use dispatch_rules::patient::{Age, Sex};
use dispatch_rules::text::named;
use dispatch_rules::time::Moment;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

named! {
    /// A casualty's triage category. The most urgent comes first.
    Category {
        Immediate = "p1", "P1 Immediate";
        Urgent = "p2", "P2 Urgent";
        /// The walking wounded.
        Delayed = "p3", "P3 Delayed";
        Dead = "dead", "Dead";
    }
}

impl Category {
    /// The categories that go to hospital, in the order of [`Places`].
    pub const LIVING: [Self; 3] = [Self::Immediate, Self::Urgent, Self::Delayed];

    /// Its name where there is little room, such as "P1".
    pub fn short(self) -> &'static str {
        ["P1", "P2", "P3", "Dead"][self as usize]
    }
}

/// A number of casualties, or of places for them, in each living category.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Places(pub [u16; 3]);

impl Places {
    /// The number in one category. The dead have none.
    pub fn of(self, category: Category) -> u16 {
        self.0.get(category as usize).copied().unwrap_or(0)
    }

    /// The number in all three.
    pub fn total(self) -> usize {
        self.0.into_iter().map(usize::from).sum()
    }

    /// Counts one more in a category.
    pub(crate) fn add(&mut self, category: Category) {
        if let Some(count) = self.0.get_mut(category as usize) {
            *count = count.saturating_add(1);
        }
    }
}

named! {
    /// What became of a casualty in hospital.
    CasualtyOutcome {
        Discharged = "discharged", "Treated and sent home";
        Admitted = "admitted", "Admitted";
        CriticalCare = "critical-care", "In theatre or intensive care";
        Died = "died", "Died in hospital";
    }
}

/// What is written on a casualty's triage label.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Label {
    pub name: SmolStr,
    pub age: Age,
    pub sex: Sex,
    pub injury: SmolStr,
    pub category: Category,
    pub is_trapped: bool,
    /// How many times they have got worse.
    pub turns: u8,
    /// When they came to their present state.
    pub since: Moment,
}

/// One casualty who has been triaged.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Casualty {
    /// The number on their label. They count from 1, in the order of triage.
    pub number: u16,
    pub label: Label,
    pub triaged: Moment,
    /// The category that they were first given.
    pub first_category: Category,
    /// The index of the load that they left in.
    pub load: Option<u16>,
    /// Whether their hospital had no place for them when they were sent there.
    pub had_no_place: bool,
    pub outcome: Option<CasualtyOutcome>,
}

impl Casualty {
    /// Whether they are alive, and still at the scene.
    pub fn is_waiting(&self) -> bool {
        self.load.is_none() && self.label.category != Category::Dead
    }

    /// Whether they are waiting, and free to be moved.
    pub fn is_ready(&self) -> bool {
        self.is_waiting() && !self.label.is_trapped
    }

    /// Whether they can travel sitting up.
    pub fn is_walking(&self) -> bool {
        self.label.category == Category::Delayed && !self.label.is_trapped
    }
}

/// What carries a load: one of the fleet, or a bus by its number from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Carrier {
    Unit(UnitId),
    Bus(u16),
}

/// One vehicle's journey to hospital with casualties.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Load {
    pub carrier: Carrier,
    pub hospital: HospitalId,
    pub left: Moment,
    pub arrived: Option<Moment>,
    pub handed_over: Option<Moment>,
}

named! {
    /// How far a casualty has got. Each casualty is at exactly one of these.
    Whereabouts {
        Trapped = "trapped", "Trapped";
        Waiting = "waiting", "Waiting";
        OnTheWay = "on-the-way", "On the way";
        AtHospital = "at-hospital", "At hospital";
        DeadAtScene = "dead", "Dead at the scene";
    }
}
