//! Who has to be told at each stage of the plan, and by when. The list and its times are ours.

use dispatch_rules::text::Named;
use dispatch_rules::time::{Moment, Span};

use crate::room::incident::{Contact, Decided, Decision, Major, Stage};

/// How long there is to tell everyone of a stand-down.
const AFTER_A_STAND_DOWN: Span = Span::minutes(15);

/// One call that has to be made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    pub stage: Stage,
    pub contact: Contact,
    /// When the stage was called.
    pub since: Moment,
    pub due: Moment,
    /// The call, once it has been made. Word of a later stage does for an earlier one.
    pub told: Option<Decided>,
}

impl Item {
    /// Whether the call was made late, or is overdue at `now`.
    pub fn is_late(&self, now: Moment) -> bool {
        self.told.map_or(now, |it| it.at) > self.due
    }
}

impl Contact {
    /// How soon they should hear of a standby or a declaration.
    pub fn within(self) -> Span {
        Span::minutes(match self {
            Self::Garda | Self::Fire => 2,
            Self::Manager | Self::Hospitals => 5,
            Self::CrisisTeam | Self::Aeromedical => 10,
            Self::Voluntary | Self::Press => 20,
        })
    }

    /// Whether they are told of a standby. The others wait for a declaration.
    pub fn hears_of_a_standby(self) -> bool {
        self <= Self::Hospitals
    }
}

/// Every call that has been owed so far, stage by stage.
pub fn all(major: &Major) -> Vec<Item> {
    let mut items = Vec::new();
    for (index, called) in major.decisions.iter().enumerate() {
        let Decision::Stage(stage, _) = called.decision else { continue };
        let (before, after) = major.decisions.split_at(index);
        for &contact in Contact::ALL {
            let is_the_call = |it: &&Decided| it.decision == Decision::Notify(contact);
            let (is_owed, within) = match stage {
                Stage::Standby => (contact.hears_of_a_standby(), contact.within()),
                Stage::Declared => (true, contact.within()),
                Stage::StoodDown => (before.iter().any(|it| is_the_call(&it)), AFTER_A_STAND_DOWN),
            };
            if is_owed {
                let told = after.iter().find(is_the_call).copied();
                items.push(Item { stage, contact, since: called.at, due: called.at + within, told });
            }
        }
    }
    items
}

/// The calls of the stage that the plan is at.
pub fn current(major: &Major) -> Vec<Item> {
    let Some((stage, called)) = major.staged() else { return Vec::new() };
    all(major).into_iter().filter(|it| it.stage == stage && it.since == called.at).collect()
}

/// The next call to make, if any is owed.
pub fn next(major: &Major) -> Option<Item> {
    current(major).into_iter().find(|it| it.told.is_none())
}

/// Whether there is no more to do: every casualty is in hospital, the plan is not in force, and everyone
/// knows.
pub(crate) fn is_over(major: &Major) -> bool {
    major.is_cleared() && !major.is_in_force() && next(major).is_none()
}

/// Whether a contact has been told since the plan last changed its stage.
pub(crate) fn is_up_to_date(major: &Major, contact: Contact) -> bool {
    let mut since = major.decisions.iter().rev().take_while(|it| !matches!(it.decision, Decision::Stage(..)));
    since.any(|it| it.decision == Decision::Notify(contact))
}
