//! Who is in the room, where they sit, and who a command is from.

use dispatch_rules::text::named;
use serde::{Deserialize, Serialize};

/// One person's place in the room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Seat(pub u16);

impl Seat {
    /// The person at this machine.
    pub const LOCAL: Self = Self(0);
    /// The automatic colleagues, who can do several things at once.
    pub const AUTOMATIC: Self = Self(u16::MAX);
}

named! {
    /// A job in the room, which a person or an automatic colleague does.
    Role {
        CallTaker = "call-taker", "Call-taker";
        Dispatcher = "dispatcher", "Dispatcher";
        Clinician = "clinician", "Clinician";
    }
}

/// Who a command is from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Author {
    /// A seat, and the number it gave the command, so that a repeat is ignored.
    Seat(Seat, u64),
    /// The automatic colleague in this role.
    Colleague(Role),
    Crew,
    /// What happens only because time has passed.
    Clock,
}

named! {
    /// What a person is in the room to do.
    Post {
        CallTaker = "call-taker", "Call-taker";
        Dispatcher = "dispatcher", "Dispatcher";
        Clinician = "clinician", "Clinical desk";
        /// Someone who plays the callers.
        Caller = "caller", "Caller";
        Observer = "observer", "Observer";
        /// Someone on their own, at every desk that no colleague has.
        Alone = "alone", "Own room";
        Trainer = "trainer", "Trainer";
        /// Someone who works the major emergency plan for ambulance control, and leaves the queue to the
        /// dispatcher.
        Manager = "manager", "Control manager";
        Garda = "garda", "Garda";
        Fire = "fire", "Fire service";
        /// Someone who speaks for the receiving hospitals.
        Hospital = "hospital", "Hospital";
    }
}

named! {
    /// One of the services that work together at a major emergency.
    Agency {
        Ambulance = "ambulance", "Ambulance control";
        Garda = "garda", "Garda control";
        Fire = "fire", "Fire control";
        Hospital = "hospitals", "The hospitals";
    }
}

/// Someone who has, or had, a seat.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Person {
    pub name: String,
    pub post: Post,
    pub is_present: bool,
}

impl Post {
    /// The posts that a trainee can have in a shared room.
    pub const TO_JOIN: [Self; 9] = [
        Self::CallTaker,
        Self::Dispatcher,
        Self::Clinician,
        Self::Caller,
        Self::Observer,
        Self::Manager,
        Self::Garda,
        Self::Fire,
        Self::Hospital,
    ];

    /// The agency that a post works for, if it works for just one.
    pub fn agency(self) -> Option<Agency> {
        match self {
            Self::CallTaker | Self::Dispatcher | Self::Clinician | Self::Alone | Self::Manager => {
                Some(Agency::Ambulance)
            }
            Self::Garda => Some(Agency::Garda),
            Self::Fire => Some(Agency::Fire),
            Self::Hospital => Some(Agency::Hospital),
            Self::Caller | Self::Observer | Self::Trainer => None,
        }
    }

    /// The one role that a post works, if it is a single desk.
    pub fn role(self) -> Option<Role> {
        match self {
            Self::CallTaker => Some(Role::CallTaker),
            Self::Dispatcher => Some(Role::Dispatcher),
            Self::Clinician => Some(Role::Clinician),
            Self::Caller | Self::Observer | Self::Alone | Self::Trainer => None,
            Self::Manager | Self::Garda | Self::Fire | Self::Hospital => None,
        }
    }
}
