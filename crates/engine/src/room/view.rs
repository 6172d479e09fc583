//! What one seat may see. Panes, scripts and the host all ask here, so each rule about it stands once.

use dispatch_rules::call_taking::instructions::ScriptId;
use dispatch_rules::call_taking::questions::Suggestion;
use dispatch_rules::terms::Service;

use super::Author;
use super::call_taking::interview;
use super::centre::Centre;
use super::describe::summary;
use super::dispatch::recommendation::{self, Recommendation};
use super::guidance::first_aid;
use super::guidance::next_step::{self, NextStep};
use super::incident::{CallKind, Incident};
use super::people::{Agency, Post, Seat};
use super::state::{Disruption, Event, Mode, Notice, Record, RoomEvent};
use super::triage::case;

/// The room as one seat may see it: its aids, the trainer's desk, and other people's messages.
///
/// The aids are the console's hints and recommendations. An assessment has none, and nor has a system
/// failure.
#[derive(Clone, Copy)]
pub struct SeatView<'a> {
    centre: &'a Centre,
    seat: Seat,
}

impl<'a> SeatView<'a> {
    /// The view from one seat.
    pub fn new(centre: &'a Centre, seat: Seat) -> Self {
        Self { centre, seat }
    }

    fn post(self) -> Post {
        self.centre.state.post_of(self.seat)
    }

    /// Whether the person here is being assessed. In an assessment, everyone is but the trainer.
    pub fn is_assessed(self) -> bool {
        self.centre.state.control.mode == Mode::Assessment
            && self.seat != Seat::AUTOMATIC
            && self.post() != Post::Trainer
    }

    /// Why this seat should not end a call yet, if it is to be reminded.
    ///
    /// The call-taker stays on during CPR (CT9). In an assessment that is marked, with no reminder.
    pub fn objection_to_ending(self, call: &Incident) -> Option<&'static str> {
        let is_reminded = self.seat != Seat::AUTOMATIC && !self.is_assessed();
        (is_reminded && call.is_needed_for_cpr())
            .then_some("CPR is under way and no crew is there yet, so stay on the line.")
    }

    /// Whether they may pause, speed up and finish the exercise. With no trainer there, anyone at a desk may.
    pub fn has_the_clock(self) -> bool {
        match self.post() {
            Post::Trainer | Post::Alone => true,
            post => post.role().is_some() && !self.centre.state.has_someone_at(Post::Trainer),
        }
    }

    /// Whether they may see each caller's truth and what is still to come.
    pub fn has_trainers_desk(self) -> bool {
        if self.seat == Seat::LOCAL { !self.is_assessed() } else { self.post() == Post::Trainer }
    }

    /// Whether the map and the boards are working.
    pub fn has_map(self) -> bool {
        !self.centre.state.control.has(Disruption::SystemDown)
    }

    /// Whether a message is for them to read. A private one goes to its reader, its writer and the trainer.
    pub fn reads(self, notice: &Notice) -> bool {
        let is_their_agencys = self.post().agency().is_some_and(|it| notice.concerns(it));
        self.has_trainers_desk()
            || !notice.is_private()
            || notice.to == Some(self.seat)
            || is_their_agencys
            // A message to an agency can be from a made-up person, whose name a trainee may have too.
 || (notice.to.is_some() && notice.from == self.centre.state.name_of(self.seat))
    }

    /// Whether a message should be brought to their attention. The trainer gets those of an agency with no
    /// player.
    pub fn is_alerted_by(self, notice: &Notice) -> bool {
        let state = &self.centre.state;
        let is_their_own_word =
            self.has_trainers_desk() && notice.from_agency.is_some_and(|it| it.to_string() == notice.from);
        let is_for_them = |agency| {
            self.post().agency() == Some(agency) || self.has_trainers_desk() && !state.has_someone_for(agency)
        };
        notice.to.is_none_or(|to| to == self.seat)
            && notice.to_agency.is_none_or(is_for_them)
            && !notice.is_a_log_entry()
            && !is_their_own_word
            && notice.from != state.name_of(self.seat)
    }

    /// Whether they may act and speak for an agency. The trainer may for any.
    pub fn acts_for(self, agency: Agency) -> bool {
        self.has_trainers_desk() || self.post().agency() == Some(agency)
    }

    /// A record without the events that are not for them.
    pub fn redact(self, record: &Record) -> Record {
        let is_shown = |event: &&Event| match event {
            Event::Trainer(_) => self.has_trainers_desk(),
            Event::Room(RoomEvent::Notice(notice)) => self.reads(notice),
            Event::Room(_) | Event::Incident(..) | Event::Unit(..) => true,
        };
        Record { events: record.events.iter().filter(is_shown).cloned().collect(), ..*record }
    }

    /// What they are sent of a record, if anything. Even an empty one would show that something had happened,
    /// such as a patient's collapse.
    pub fn news_in(self, record: &Record) -> Option<Record> {
        Some(self.redact(record)).filter(|it| !it.events.is_empty() || matches!(it.by, Author::Seat(..)))
    }

    /// Why there are no aids, if there are none.
    fn why_unaided(self) -> Option<&'static str> {
        let control = &self.centre.state.control;
        if control.mode == Mode::Assessment {
            Some("There are no recommendations in an assessment.")
        } else if control.has(Disruption::SystemDown) {
            Some("There are no recommendations while the system is down.")
        } else {
            None
        }
    }

    /// The centre, to work an aid out from. `None` while there are no aids.
    fn aided(self) -> Option<&'a Centre> {
        self.why_unaided().is_none().then_some(self.centre)
    }

    /// The hint for what the call-taker should do next.
    pub fn next_step(self, incident: &Incident) -> Option<NextStep> {
        Some(next_step::of(self.aided()?, incident))
    }

    /// The code that the answers point to. A transfer's is always shown, since no other code is accepted.
    pub fn suggestion(self, incident: &Incident) -> Option<Suggestion<'a>> {
        let centre = if incident.kind() == CallKind::Transfer { self.centre } else { self.aided()? };
        interview::suggestion(centre, incident)
    }

    /// Whether there are aids. It is for wording and keys: each aid itself comes from a method here.
    pub fn has_aids(self) -> bool {
        self.aided().is_some()
    }

    /// The pre-arrival instructions to offer.
    pub fn instructions_due(self, incident: &Incident) -> Option<ScriptId> {
        first_aid::instructions_due(self.aided()?, incident)
    }

    /// What the incident needs and the units to send for it, or why that is not shown.
    pub fn recommendation(self, incident: &Incident) -> Result<Recommendation, &'static str> {
        self.why_unaided().map_or_else(|| Ok(recommendation::of(self.centre, incident)), Err)
    }

    /// The other services to suggest asking for (D12).
    pub fn services_to_ask(self, incident: &Incident) -> Vec<Service> {
        self.aided().map(|centre| case::services_to_ask(centre, incident)).unwrap_or_default()
    }

    /// What the dispatcher should know about an incident's response, beside its `recommendation`.
    pub fn warnings(self, incident: &Incident, recommendation: Option<&Recommendation>) -> Vec<String> {
        summary::warnings(self.centre, incident, recommendation)
    }
}
