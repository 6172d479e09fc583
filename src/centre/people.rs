//! Who is in the room, and where they sit.

use serde::{Deserialize, Serialize};

use super::{Role, Seat, State};
use crate::rules::text::named;

named! {
    Post {
        CallTaker = "call-taker", "Call-taker";
        Dispatcher = "dispatcher", "Dispatcher";
        Clinician = "clinician", "Clinical desk";
        Caller = "caller", "Caller";
        Observer = "observer", "Observer";
        /// Someone on their own, at every desk that no colleague has.
        Alone = "alone", "Own room";
        Trainer = "trainer", "Trainer";
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Person {
    pub name: String,
    pub post: Post,
    pub is_present: bool,
}

impl Post {
    pub fn role(self) -> Option<Role> {
        match self {
            Self::CallTaker => Some(Role::CallTaker),
            Self::Dispatcher => Some(Role::Dispatcher),
            Self::Clinician => Some(Role::Clinician),
            Self::Caller | Self::Observer | Self::Alone | Self::Trainer => None,
        }
    }
}

impl State {
    /// The people who answer for a role's work. Nobody does while a colleague has it.
    pub fn working(&self, role: Role) -> Vec<Seat> {
        let works = |it: &Person| it.is_present && (it.post == Post::Alone || it.post.role() == Some(role));
        match self.people.iter().filter(|(_, it)| works(it)).map(|(seat, _)| *seat).collect::<Vec<_>>() {
            _ if self.is_automatic(role) => Vec::new(),
            nobody if nobody.is_empty() => vec![Seat::LOCAL],
            seats => seats,
        }
    }

    pub fn name_of(&self, seat: Seat) -> &str {
        match self.people.get(&seat) {
            Some(person) if !person.name.is_empty() => &person.name,
            _ if seat == Seat::AUTOMATIC => "A colleague",
            _ => "The trainee",
        }
    }
}
