//! The terms that every rule set shares: priorities, skills, services and hazards.

use serde::{Deserialize, Serialize};

use crate::text::named;

/// A priority, as its place in a rule set's list of them. The smaller it is, the sooner it is served.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Priority(pub(super) u8);

impl Priority {
    /// Whether it is the arrest priority or the next, which every rule set keeps for a threat to life.
    pub fn is_life_threatening(self) -> bool {
        self.index() <= 1
    }

    /// Whether this priority is more urgent than `other`.
    pub fn outranks(self, other: Self) -> bool {
        self.0 < other.0
    }

    /// The place in the rule set's list, where 0 is the most urgent.
    pub fn index(self) -> usize {
        self.0.into()
    }
}

named! {
    /// What a crew can do, lowest first. Each rule set has its own names for these.
    Skill {
        Cfr = "cfr", "Cardiac first responder";
        Efr = "efr", "Emergency first responder";
        Emt = "emt", "EMT";
        Paramedic = "paramedic", "Paramedic";
        Advanced = "ap", "Advanced paramedic";
    }
}

named! {
    /// A service that can help besides the ambulance (D12).
    Service {
        Fire = "fire", "Fire Service";
        Garda = "garda", "Garda";
        CoastGuard = "coast-guard", "Coast Guard";
        Utilities = "utilities", "Utility services";
        CommunityPractitioner = "community", "Community practitioner";
        Hems = "hems", "HEMS";
        Officer = "officer", "Ambulance officer";
    }
}

impl Service {
    /// The services that a call-taker can ask for before the call has a priority.
    pub const BEFORE_A_CODE: [Self; 2] = [Self::Garda, Self::Fire];

    /// Whether it is one of our own units, which is sent rather than asked for.
    pub fn is_a_unit(self) -> bool {
        matches!(self, Self::Hems | Self::Officer)
    }
}

named! {
    /// A danger to whoever goes to the scene.
    Hazard {
        Violence = "violence", "Violence";
        Weapons = "weapons", "Weapons";
        Fire = "fire", "Fire";
        Chemical = "chemical", "Gas or chemical";
        Electrical = "electrical", "Electricity";
        Water = "water", "Water";
        Traffic = "traffic", "Traffic";
        Animal = "animal", "Animal";
        Structure = "structure", "Unsafe structure";
    }
}

impl Hazard {
    /// The service that makes a scene with this hazard safe.
    pub fn service(self) -> Service {
        match self {
            Self::Violence | Self::Weapons | Self::Traffic | Self::Animal => Service::Garda,
            Self::Fire | Self::Chemical | Self::Structure => Service::Fire,
            Self::Electrical => Service::Utilities,
            Self::Water => Service::CoastGuard,
        }
    }
}
