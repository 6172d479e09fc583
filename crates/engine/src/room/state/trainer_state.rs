//! What only the trainer sees: who each caller really is, and what is still to come.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use dispatch_geo::{Address, Match, PlaceId, Point, Region};
use dispatch_rules::patient::Age;
use dispatch_rules::time::Moment;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::debrief_notes::{DebriefNotes, Note};
use super::inject::{Cue, Inject};
use crate::room::incident::{CallNumber, ConditionId, IncidentId};
use crate::room::reason::Reason;

/// The name of a written call.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub struct CallerId(pub SmolStr);

impl fmt::Display for CallerId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// What the seed chose for one ringing of a written call.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CallerIdentity {
    /// The written call that rang.
    pub caller: CallerId,
    pub place: PlaceId,
    /// The spot within the place.
    pub spot: String,
    /// Where that really is, in a region that has addresses.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub address: Option<Address>,
    /// The patient's age. `name` and `surname` are the patient's too.
    pub age: Age,
    pub name: SmolStr,
    pub surname: SmolStr,
    pub callers_name: SmolStr,
    pub phone: SmolStr,
    /// The earlier call whose patient this one is about.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub about: Option<CallNumber>,
    /// Whether it rang for a person, and not for a colleague.
    pub for_a_person: bool,
}

impl CallerIdentity {
    /// Where the caller really is: at their address, or else in the middle of their place.
    pub fn point(&self, region: &Region) -> Point {
        self.address.as_ref().map_or(region[self.place].site, |it| it.site).point
    }

    /// Their place and their address, as a call-taker who got them right would choose them.
    pub(crate) fn whereabouts(&self) -> Match {
        Match { address: self.address.clone(), ..Match::of_a_place(self.place) }
    }

    fn fits(&self, region: &Region) -> bool {
        region.has_place(self.place) && self.address.as_ref().is_none_or(|it| region.has_address(it))
    }
}

/// A cue's place in the order in which they were planned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct CueId(u32);

impl CueId {
    /// The id of the cue that is planned after `earlier` others.
    pub fn of_planned(earlier: usize) -> Self {
        Self(earlier as u32)
    }

    /// The number of the first cue's call. It is above the number of every call that comes by itself.
    const FIRST_CALL: u64 = 1 << 48;

    /// The number of the call that this cue makes, if it makes one.
    pub fn call(self) -> CallNumber {
        CallNumber(Self::FIRST_CALL + u64::from(self.0))
    }
}

/// One thing that happened which only the trainer sees.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum TrainerEvent {
    /// A cue was put on the timeline.
    Planned(Box<Cue>),
    /// A cue has happened, or the trainer has taken it off the timeline.
    Cued(CueId),
    /// A cue did nothing, for this reason.
    Failed(String),
    /// A call was given its written caller, and their identity.
    Cast(CallNumber, Box<CallerIdentity>),
    /// A person speaks for this caller, or no longer does.
    Voiced(CallNumber, bool),
    /// The trainer marked this moment for the debrief.
    Bookmark(Reason),
    /// A note was added for the debrief.
    Noted(Box<Note>),
    /// An incident's patient got worse, and now has this condition.
    Worsened(IncidentId, ConditionId),
    /// A bystander's defibrillator brought an incident's patient round.
    Revived(IncidentId),
    /// The trainer stopped patients from getting worse, or with `false` let them again.
    Steady(bool),
}

/// The timeline, each caller's identity, and the trainer's notes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TrainerState {
    cues: Vec<Arc<Cue>>,
    coming: BTreeSet<(Moment, CueId)>,
    casts: BTreeMap<CallNumber, Arc<CallerIdentity>>,
    /// How often each written call has rung for a person.
    rung: BTreeMap<CallerId, u32>,
    voiced: BTreeSet<CallNumber>,
    /// What each patient who has got worse has now, and since when.
    worsened: BTreeMap<IncidentId, (ConditionId, Moment)>,
    revived: BTreeMap<IncidentId, Moment>,
    /// Whether the trainer has stopped patients from getting worse.
    pub is_steady: bool,
    pub notes: DebriefNotes,
    pub bookmarks: Vec<(Moment, Reason)>,
    /// Why each cue that did nothing failed, and when.
    pub failures: Vec<(Moment, String)>,
}

impl TrainerEvent {
    /// Whether the region has any place that the event gives a caller.
    pub(crate) fn fits(&self, region: &Region) -> bool {
        !matches!(self, Self::Cast(_, cast) if !cast.fits(region))
    }
}

impl TrainerState {
    /// The most cues that one exercise holds.
    pub(crate) const MAX_CUES: usize = 20_000;

    /// Whether every place and cue that it names exists. One that came over the network might be anything.
    pub fn fits(&self, region: &Region) -> bool {
        self.casts.values().all(|it| it.fits(region))
            && self.coming.iter().all(|(_, id)| (id.0 as usize) < self.cues.len())
    }

    /// The cues that are still to come, soonest first.
    pub fn coming(&self) -> impl Iterator<Item = (CueId, &Cue)> + Clone {
        self.coming.iter().map(|(_, id)| (*id, &*self.cues[id.0 as usize]))
    }

    /// How many cues have ever been planned, counting those that are spent.
    pub fn planned(&self) -> usize {
        self.cues.len()
    }

    /// The facilitator's notes for the phase, or the expected answer to the question or message, with these
    /// words.
    pub fn guidance(&self, words: &str) -> Option<&str> {
        let mut notes = self.cues.iter().filter_map(|cue| match &cue.inject {
            Inject::Phase { title: own, notes }
            | Inject::Discussion { question: own, expected: notes }
            | Inject::ForAgency { text: own, expected: notes, .. } => {
                (own == words).then_some(notes.as_str())
            }
            _ => None,
        });
        notes.find(|it| !it.is_empty())
    }

    /// The cue that made a call, if one did.
    pub fn cue_of(&self, call: CallNumber) -> Option<&Cue> {
        self.cues.get(usize::try_from(call.0.checked_sub(CueId::FIRST_CALL)?).ok()?).map(AsRef::as_ref)
    }

    /// The identity that a call's written caller was given, if it has one.
    pub(crate) fn cast(&self, call: CallNumber) -> Option<&CallerIdentity> {
        self.casts.get(&call).map(AsRef::as_ref)
    }

    /// How often a written call has rung for a person in this exercise.
    pub(crate) fn times_rung(&self, caller: &CallerId) -> u32 {
        self.rung.get(caller).copied().unwrap_or(0)
    }

    /// Whether a person is speaking for this call's caller.
    pub fn is_voiced(&self, call: CallNumber) -> bool {
        self.voiced.contains(&call)
    }

    /// What an incident's patient has now and since when, if they have got worse.
    pub(crate) fn worsened(&self, id: IncidentId) -> Option<&(ConditionId, Moment)> {
        self.worsened.get(&id)
    }

    /// When a bystander's defibrillator brought an incident's patient round, if it did.
    pub(crate) fn revived(&self, id: IncidentId) -> Option<Moment> {
        self.revived.get(&id).copied()
    }

    /// Writes an event down.
    pub(crate) fn apply(&mut self, event: &TrainerEvent, now: Moment) {
        match event {
            TrainerEvent::Planned(cue) => {
                self.coming.insert((cue.due(), CueId::of_planned(self.cues.len())));
                self.cues.push(Arc::new(Cue::clone(cue)));
            }
            TrainerEvent::Cued(id) => {
                if let Some(cue) = self.cues.get(id.0 as usize) {
                    self.coming.remove(&(cue.due(), *id));
                }
            }
            TrainerEvent::Failed(why) => self.failures.push((now, why.clone())),
            TrainerEvent::Cast(call, cast) => {
                *self.rung.entry(cast.caller.clone()).or_default() += u32::from(cast.for_a_person);
                self.casts.insert(*call, Arc::new(CallerIdentity::clone(cast)));
            }
            TrainerEvent::Voiced(call, true) => _ = self.voiced.insert(*call),
            TrainerEvent::Voiced(call, false) => _ = self.voiced.remove(call),
            TrainerEvent::Worsened(id, condition) => _ = self.worsened.insert(*id, (condition.clone(), now)),
            TrainerEvent::Revived(id) => _ = self.revived.insert(*id, now),
            TrainerEvent::Steady(is_steady) => self.is_steady = *is_steady,
            TrainerEvent::Noted(note) => self.notes.apply(note, now),
            TrainerEvent::Bookmark(note) => self.bookmarks.push((now, note.clone())),
        }
    }
}
