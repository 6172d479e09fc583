//! Finding the address that has been typed, and putting an incident at it.

use std::sync::Arc;

use dispatch_geo::{Address, Found, Match, PlaceId};
use dispatch_rules::call_taking::clocks::Stamp;

use super::{Decided, Draft};
use crate::room::guidance::defibrillator;
use crate::room::incident::{CallKind, Change, Field, Speaker, Subject, Topic};

impl Draft<'_> {
    fn look_up(&self) -> Found {
        let call = &self.incident.call;
        self.centre.region.look_up(call.text(Field::Address), call.text(Field::Eircode))
    }

    /// Takes the address that has been typed if it is beyond doubt, and drops one that it no longer names.
    pub(super) fn find_address(&mut self) -> Decided {
        let location = &self.incident.location;
        // A person's choice stands until the address is changed.
        if location.found_from.as_deref() == Some(self.incident.call.text(Field::Address)) {
            return Ok(());
        }
        let found = self.look_up();
        let is_still_named = found.matches.iter().any(|it| location.is_at(it));
        match found.sure() {
            Some(sure) if !location.is_at(sure) => {
                self.put_at(sure.place, sure.address.clone().map(Arc::new))
            }
            // Units on their way are never left with nowhere to go.
            None if location.place.is_some()
                && !is_still_named
                && self.incident.response.units().next().is_none() =>
            {
                self.emit(Change::Located(None));
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// Takes what the postcode leads to, if that is more exact than what the incident has.
    pub(super) fn find_postcode(&mut self) -> Decided {
        let location = &self.incident.location;
        let is_better =
            |it: &&Match| location.place.is_none() || location.address.is_none() && it.address.is_some();
        let Some(sure) = self.look_up().sure().filter(is_better).cloned() else { return Ok(()) };
        self.put_at(sure.place, sure.address.map(Arc::new))
    }

    /// Puts the incident at a place and at any exact address there, and stamps T2 if that is new.
    ///
    /// With a written caller T2 waits for the read-back. A transfer's hospital is not read back.
    pub(super) fn put_at(&mut self, place: PlaceId, address: Option<Arc<Address>>) -> Decided {
        let (region, location) = (&self.centre.region, &self.incident.location);
        if !region.has_place(place) || address.as_ref().is_some_and(|it| !region.has_address(it)) {
            refuse!("There is no such place in this region.");
        }
        let moved = location.place != Some(place) || location.address != address;
        if !moved && location.found_from.as_deref() == Some(self.incident.call.text(Field::Address)) {
            return Ok(());
        }
        self.emit(address.map_or(Change::Located(Some(place)), Change::Pinned));
        if moved {
            let is_written = !self.incident.call.talk().is_empty();
            if !is_written || self.is_address_agreed() || self.incident.kind() == CallKind::Transfer {
                // T2 is the time of the address that turned out to be right.
                self.emit(Change::Stamped(Stamp::Address));
            }
            self.offer_a_defibrillator();
        }
        Ok(())
    }

    /// Whether the caller has agreed to a read-back. If a person plays them, reading it is enough.
    pub(super) fn is_address_agreed(&self) -> bool {
        let (call, is_voiced) = (&self.incident.call, self.centre.is_voiced(&self.incident));
        let mut read_backs =
            call.talk().iter().filter(|it| it.speech.about == Subject::Topic(Topic::ReadBack));
        read_backs.any(|it| is_voiced || it.speech.by == Speaker::Caller)
    }

    /// Says where the nearest public defibrillator is, in an arrest that has one near.
    pub(super) fn offer_a_defibrillator(&mut self) {
        if let Some(nearest) = defibrillator::nearest(self.centre, &self.incident) {
            self.emit(Change::Remark(nearest.words));
        }
    }
}
