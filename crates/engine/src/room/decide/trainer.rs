//! Speech on a call, and what a trainer or a timeline does to the room.

use dispatch_rules::call_taking::clocks::Stamp;

use super::{Copied, Decided, Draft};
use crate::room::incident::{CallNumber, Change, Field, Incident, OwnWords, Speaker, Speech, Subject, Topic};
use crate::room::state::{Event, Inject, RoomEvent, TrainerEvent, TrainerState};
use crate::room::{Action, Author, Centre, Command, Reason, Seat, SeatView};

/// Decides the trainer's events, and the command that goes with them.
///
/// A cue is spent even if the room refuses its command, so that it is not tried for ever.
pub(super) fn stage(
    centre: &Centre,
    seat: Seat,
    events: &[TrainerEvent],
    with: Option<&Command>,
) -> Decided<Vec<Event>> {
    if SeatView::new(centre, seat).is_assessed() {
        refuse!("The trainer's desk is closed in an assessment.");
    }
    if seat != Seat::AUTOMATIC {
        check_cue_limits(centre, events)?;
    }
    let mut all: Vec<Event> = events.iter().cloned().map(Event::Trainer).collect();
    let author =
        |command: &Command| if let Command::Crew(..) = command { Author::Crew } else { Author::Clock };
    match with.map(|command| super::decide(centre, author(command), command)).transpose() {
        Ok(decided) => all.extend(decided.into_iter().flatten()),
        Err(refusal) => all.push(Event::Trainer(TrainerEvent::Failed(refusal.to_string()))),
    }
    Ok(all)
}

/// Refuses too big a surge, or too many cues. A remote seat's have not been through the command line's
/// checks.
fn check_cue_limits(centre: &Centre, events: &[TrainerEvent]) -> Decided<()> {
    let new: Vec<&Inject> = events
        .iter()
        .filter_map(|it| if let TrainerEvent::Planned(cue) = it { Some(&cue.inject) } else { None })
        .collect();
    if new.is_empty() {
        return Ok(());
    }
    if new.iter().any(|it| it.is_too_big_a_surge()) {
        refuse!("A surge has {}.", Inject::SURGE_LIMIT);
    }
    // Each of a surge's calls becomes a cue of its own.
    let to_come = centre.trainer_state.coming().map(|(_, cue)| &cue.inject).chain(new.iter().copied());
    let surging: usize = to_come.filter(|it| matches!(it, Inject::Surge { .. })).map(Inject::calls).sum();
    if centre.trainer_state.planned() + new.len() + surging > TrainerState::MAX_CUES {
        refuse!("An exercise holds at most 20,000 injects.");
    }
    Ok(())
}

/// Opens an incident that an automatic colleague has taken, and does any `first` action to it.
pub(super) fn take(centre: &Centre, call: CallNumber, first: Option<&Action>) -> Decided<Vec<Event>> {
    let mut draft = Draft::new(centre, Copied::Own(Box::new(Incident::new(centre.state.next_id()))));
    draft.emit(Change::Opened { connected: centre.state.now, call: Some(call) });
    draft.emit(Change::OnCall(Seat::AUTOMATIC));
    if let Some(action) = first {
        draft.act(Seat::AUTOMATIC, action)?;
        draft.check_nobody_is_lost()?;
    }
    Ok(draft.finish())
}

/// Opens a discussion, unless one is open already.
pub(super) fn discuss(centre: &Centre, question: &str) -> Decided<RoomEvent> {
    if centre.state.control.open_discussion().is_some() {
        refuse!("The room is discussing something else. Record its decision first.");
    }
    Ok(RoomEvent::Discussion(question.into()))
}

/// Ends the open discussion with the room's decision.
pub(super) fn record_decision(centre: &Centre, decision: &Reason) -> Decided<RoomEvent> {
    if centre.state.control.open_discussion().is_none() {
        refuse!("Nothing is being discussed.");
    }
    Ok(RoomEvent::Decided(decision.clone()))
}

impl Draft<'_> {
    /// Adds a line to what has been said on the call, if it can be said now.
    pub(super) fn speak(&mut self, speech: &Speech) -> Decided {
        let (incident, asking) = (&self.incident, speech.by == Speaker::CallTaker);
        let has_nothing_to_read =
            incident.location.place.is_none() && incident.call.text(Field::Address).trim().is_empty();
        match &speech.about {
            _ if speech.text.len() > Speech::LONGEST || has_too_many_keys(speech) => {
                refuse!("That is too long to say at once. Shorten it.")
            }
            _ if incident.call.talk().len() >= Speech::MAX_LINES => {
                refuse!("A call holds at most 2,000 lines.")
            }
            _ if !asking => {}
            _ if incident.call.talk().is_empty() => {
                refuse!("{} has no written caller. Ask whoever is playing them.", incident.id)
            }
            Subject::RingBack if incident.call.has_caller() => {
                refuse!("The caller for {} is still on the line.", incident.id)
            }
            Subject::RingBack => {}
            _ if incident.call.held => refuse!("The caller is on hold. Pick the call up first."),
            Subject::Topic(Topic::ReadBack) if has_nothing_to_read && speech.own.is_none() => {
                refuse!("Type the address first.")
            }
            Subject::Step(id) if incident.first_aid.current() != Some(id) => {
                return self.give_step(id, speech);
            }
            _ if incident.call.open_ring_back().is_empty() => self.check_on_the_line()?,
            _ => {}
        }
        self.emit(Change::Spoke(speech.clone()));
        if speech.about == Subject::Topic(Topic::ReadBack)
            && self.incident.location.place.is_some()
            && self.is_address_agreed()
        {
            self.stamp(Stamp::Address);
        }
        Ok(())
    }

    /// Says words from the screen aloud, if the call has a written caller to hear them.
    pub(super) fn read_out(&mut self, about: Subject, words: &str) {
        if (1..Speech::MAX_LINES).contains(&self.incident.call.talk().len()) {
            let own = self.read_as.take().filter(|it| it.about == about);
            self.emit(Change::Spoke(own.unwrap_or_else(|| Speech::asking(about, words))));
        }
    }
}

fn has_too_many_keys(speech: &Speech) -> bool {
    let lists = [speech.elsewhere(), speech.alike(), speech.aloud().map_or(&[], |it| &it.or_else)];
    lists.iter().any(|keys| keys.len() > OwnWords::MAX_KEYS || keys.iter().any(|it| it.len() > 64))
}
