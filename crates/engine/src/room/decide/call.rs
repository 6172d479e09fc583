//! The telephone: answering, holding, ending and ringing back.

use dispatch_rules::call_taking::clocks::Stamp;

use super::{Copied, Decided, Draft};
use crate::room::call_taking::{interview, no_vehicle, practitioner};
use crate::room::incident::{CallKind, Change, Ending, Field, Incident, IncidentId, PhoneLine, RingBack};
use crate::room::state::{Event, RoomEvent};
use crate::room::{Centre, Seat, SeatView};

/// Answers the first ringing line. With none it still opens a call: in free play a colleague plays the
/// caller.
pub(super) fn answer(centre: &Centre, seat: Seat) -> Decided<Vec<Event>> {
    check_free(centre, seat)?;
    let mut draft = Draft::new(centre, Copied::Own(Box::new(Incident::new(centre.state.next_id()))));
    let rang = centre.state.ringing.first().copied();
    draft.events.extend(rang.map(|it| Event::Room(RoomEvent::Answered(it.line))));
    draft.emit(Change::Opened {
        connected: rang.map_or(centre.state.now, |it| it.since),
        call: rang.and_then(|it| it.call),
    });
    draft.emit(Change::OnCall(seat));
    if rang.is_some_and(|it| it.line == PhoneLine::Practitioners) {
        draft.emit(Change::TakenAs(CallKind::Practitioner));
    }
    Ok(draft.finish())
}

/// Gives a call to a seat, or with none puts it on hold.
pub(super) fn hand(centre: &Centre, id: IncidentId, to: Option<Seat>) -> Decided<Vec<Event>> {
    let mut draft = Draft::of(centre, id)?;
    draft.check_on_the_line()?;
    if let Some(seat) = to {
        check_free(centre, seat)?;
    }
    draft.emit(to.map_or(Change::CallHeld, Change::OnCall));
    Ok(draft.finish())
}

fn check_free(centre: &Centre, seat: Seat) -> Decided {
    match (seat != Seat::AUTOMATIC).then(|| centre.state.call_of(seat)).flatten() {
        Some(call) => refuse!("You are on call {}. End it or put it on hold first.", call.id),
        None => Ok(()),
    }
}

impl Draft<'_> {
    /// Refuses unless the caller is on the line or on hold.
    pub(super) fn check_on_the_line(&self) -> Decided {
        if !self.incident.call.has_caller() {
            refuse!("The call for {} has already ended.", self.incident.id);
        }
        Ok(())
    }

    /// Ends the call, if it has what the dispatcher needs or the caller has been told why no vehicle is
    /// going.
    pub(super) fn end_call(&mut self, seat: Seat, confirmed: bool) -> Decided {
        self.check_on_the_line()?;
        if !confirmed
            && let Some(objection) = SeatView::new(self.centre, seat).objection_to_ending(&self.incident)
        {
            refuse!("{objection} Confirm to end the call.");
        }
        self.settle_all()?;
        if let Some(question) = practitioner::unverified(self.centre, &self.incident) {
            refuse!("First ask: {} If you cannot, abort the call.", question.ask);
        }
        if let Some(advice) = no_vehicle::advice(self.centre, &self.incident) {
            if self.incident.call.told != Some(advice) {
                refuse!(
                    "No vehicle is going, so the caller has to hear why. Read it out, and mark it as told."
                );
            }
            self.close(Ending::Advised(advice));
            return Ok(());
        }
        let undecided =
            self.incident.triage.disposition.is_advice_only() || self.incident.triage.priority().is_none();
        if undecided
            && let Some(question) =
                interview::open_question(self.centre, &self.incident).filter(|it| it.required)
        {
            refuse!("First ask: {} If you cannot, abort the call.", question.ask);
        }
        if self.incident.triage.priority().is_none() {
            refuse!(
                "Choose a code first, or the dispatcher will never see this call. If you cannot, abort it."
            );
        }
        if self.incident.location.place.is_none() {
            refuse!(
                "Nobody can be sent without a place. Choose one, or abort the call if the caller has gone."
            );
        }
        self.hang_up();
        Ok(())
    }

    /// Ends the call with no checks, and stamps T6. It does nothing if the caller has gone.
    pub(super) fn hang_up(&mut self) {
        if self.incident.call.has_caller() {
            self.emit(Change::CallEnded);
            self.stamp(Stamp::Exit);
        }
    }

    /// Puts the caller on hold. During CPR it has to be confirmed.
    pub(super) fn hold_call(&mut self, confirmed: bool) -> Decided {
        if self.incident.call.taken_by.is_none() {
            refuse!("Nobody is on the line for {}.", self.incident.id);
        }
        if self.incident.first_aid.is_giving_cpr() && !confirmed {
            refuse!(
                "CPR is under way, and the caller would be left alone with it. Confirm to hold the call."
            );
        }
        self.settle_all()?;
        self.emit(Change::CallHeld);
        Ok(())
    }

    /// Gives the call to `seat`, if they are free and nobody else has it.
    pub(super) fn pick_up(&mut self, seat: Seat) -> Decided {
        check_free(self.centre, seat)?;
        if self.incident.call.taken_by.is_some() {
            refuse!("A colleague has the call for {}.", self.incident.id);
        }
        self.emit(Change::OnCall(seat));
        Ok(())
    }

    /// Records how a call-back went, and puts the caller on the line if there is more to ask (D7, CT8).
    pub(super) fn ring_back(&mut self, seat: Seat, result: RingBack, note: &str) -> Decided {
        if self.incident.call.has_caller() {
            refuse!("The caller for {} is still on the line.", self.incident.id);
        }
        let is_still_ringing =
            self.incident.call.open_ring_back().len() == 1 && !self.centre.is_voiced(&self.incident);
        let was_heard = matches!(result, RingBack::NoChange | RingBack::Better | RingBack::Worse);
        if is_still_ringing && was_heard && seat != Seat::AUTOMATIC {
            refuse!("Nobody has answered yet. Wait for the caller, or record that there was no answer.");
        }
        self.emit(Change::RangBack(result));
        if !note.trim().is_empty() {
            self.enter(Field::Notes, note)?;
        }
        let cut_short = self.incident.call.call_back_raised.is_some();
        let resumes = match result {
            RingBack::Worse | RingBack::Resumed => true,
            RingBack::NoChange | RingBack::Better => cut_short,
            RingBack::NoAnswer | RingBack::AskedOperator | RingBack::ToldSupervisor => false,
        };
        if resumes {
            self.emit(Change::OnCall(seat));
            // With another call in hand the caller waits on hold, and what they said is not lost.
            if check_free(self.centre, seat).is_err() {
                self.emit(Change::CallHeld);
            }
        }
        if result == RingBack::Worse {
            self.lapse_answers(true, true);
            // With an arrest in the note, no question comes before CPR.
            if !self.picture().needs_resuscitation() {
                self.emit(Change::Doubt(Some("worse".into())));
            }
        }
        Ok(())
    }
}
