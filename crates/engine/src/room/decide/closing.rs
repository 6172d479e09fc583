//! Aborts, duplicates, closing and reopening (CT8).

use dispatch_geo::UnitId;
use dispatch_rules::call_taking::abort::AbortReason;
use dispatch_rules::patient::{Answer, Observation, Picture};
use dispatch_rules::rule_set::RuleSet;
use dispatch_rules::table::Row;

use super::{Decided, Draft};
use crate::room::call_taking::interview;
use crate::room::fleet::travel;
use crate::room::incident::{
    Change, Ending, Fact, Field, Incident, IncidentId, Joining, Link, Release, Trigger,
};
use crate::room::state::Status;
use crate::room::triage::case;
use crate::room::{Reason, Seat};

/// Two callers at one scene can name neighbouring villages, but no two places farther apart than this.
const SAME_SCENE_KM: f64 = 15.0;
/// The same for two exact addresses. A crash on a motorway is reported from a good way along it.
const SAME_ADDRESS_KM: f64 = 2.0;

impl Draft<'_> {
    /// Ends the call, frees the units that are attending, and closes the incident.
    pub(super) fn close(&mut self, ending: Ending) {
        self.hang_up();
        self.release_attending();
        self.emit(Change::Closed(ending));
    }

    fn check_no_patient_aboard(&self) -> Decided {
        match self.incident.response.units().find(|it| it.conveyed) {
            Some(it) => refuse!(
                "{} has the patient. The incident closes when they hand over.",
                self.centre.call_sign(it.unit)
            ),
            None => Ok(()),
        }
    }

    fn check_may_close(&self, confirmed: bool) -> Decided {
        self.check_no_patient_aboard()?;
        if self.incident.triage.arrest.is_some() && !confirmed {
            refuse!(
                "{} is {}. Confirm that you mean to close it.",
                self.incident.id,
                self.centre.rules.arrest_name()
            );
        }
        Ok(())
    }

    /// Closes the incident for a reason that someone gives. A possible arrest has to be confirmed.
    pub(super) fn close_by_hand(&mut self, reason: &Reason, confirmed: bool) -> Decided {
        self.check_may_close(confirmed)?;
        self.close(Ending::ByDispatcher(reason.clone()));
        Ok(())
    }

    /// Cuts the questions short. The reason decides whether the incident closes or stays live.
    pub(super) fn abort(&mut self, reason: AbortReason, confirmed: bool) -> Decided {
        if reason == AbortReason::Duplicate {
            refuse!("Say which incident this one duplicates.");
        }
        self.settle_all()?;
        if reason.closes_incident() {
            self.check_may_close(confirmed)?;
            self.emit(Change::Aborted(reason));
            self.close(Ending::Aborted(reason));
            return Ok(());
        }
        self.check_on_the_line()?;
        self.emit(Change::Aborted(reason));
        self.leave_live(reason.raises_call_back());
        Ok(())
    }

    /// Hangs up and keeps the incident live. With no priority it still gets a response, as an unknown
    /// problem.
    fn leave_live(&mut self, call_back: bool) {
        if self.incident.triage.priority().is_none() {
            let (rules, standard) = (&self.centre.rules, self.centre.rules.standard());
            let patient = &self.incident.patient;
            let collapse = patient.collapse_mentioned || patient.breathing == Some(Answer::No);
            let unknown = rules.table().row(if collapse {
                &standard.unknown_collapse
            } else {
                &standard.unknown_problem
            });
            // What the answers have already shown is never thrown away.
            let shown = interview::suggestion(self.centre, &self.incident)
                .map(|it| it.row)
                .filter(|row| !row.is_a_death() && !rules.is_transfer(row));
            let is_higher =
                |row: &&Row| unknown.is_some_and(|it| rules.priority_of(row) <= rules.priority_of(it));
            // A centre's own table may lack the code, and the call must not be lost for that.
            self.emit(match shown.filter(is_higher).or(unknown) {
                Some(row) => Change::Coded(row.code.clone(), None),
                None => Change::Overridden(rules.stood_down_priority(), Reason::ours("An unknown problem")),
            });
            self.regrade();
        }
        self.hang_up();
        if call_back
            || self.incident.location.place.is_none()
            || self.incident.triage.disposition.is_advice_only()
        {
            self.emit(Change::CallBackRaised);
        }
    }

    /// Closes this call into the earlier incident `id`, which takes its units, notes and hazards.
    ///
    /// A caller who is chasing or cancelling stays on the line, now with their own incident.
    pub(super) fn join(&mut self, seat: Seat, id: IncidentId, why: Joining) -> Decided {
        let id = self.original_of(id);
        let mut original = Draft::of(self.centre, id)?;
        if id == self.incident.id {
            refuse!("An incident cannot duplicate itself. Choose the earlier call about this patient.");
        }
        if original.incident.ending.is_some() || original.incident.patients_waiting() == 0 {
            refuse!("{id} is over, so this call would get no response. Treat it as a new incident.");
        }
        if self.incident.major.is_some() {
            refuse!("{} is a major emergency. Join the other call to it instead.", self.incident.id);
        }
        self.check_no_patient_aboard()?;
        self.settle_all()?;
        self.check_same_scene(&original.incident)?;
        let duplicate = &self.incident;
        let said = [Field::Words, Field::Notes].map(|field| duplicate.call.text(field).trim());
        original.emit(Change::Linked(Link {
            duplicate: duplicate.id,
            why,
            at: self.now,
            // The latch carries an arrest, so that only a stand-down lowers it.
            priority: duplicate.triage.priority().filter(|priority| *priority != RuleSet::ARREST),
            clock: duplicate.first_clock(),
            hazards: case::hazards(self.centre, duplicate),
            trauma: case::is_trauma(self.centre, duplicate),
            dnar: duplicate.patient.dnar,
            notes: said.join("\n").trim().to_owned(),
        }));
        if let (None, Some(place)) = (original.incident.location.place, duplicate.location.place) {
            original.put_at(place, duplicate.location.address.clone())?;
        }
        if duplicate.triage.arrest.is_some() {
            original.suspect_arrest(Trigger::Duplicate(duplicate.id));
        }
        original.take_news_from(duplicate);
        original.regrade();
        for unit in self.attending() {
            self.pass_unit(unit, &mut original);
        }
        if why == Joining::Duplicate {
            self.emit(Change::Aborted(AbortReason::Duplicate));
        } else if self.incident.call.taken_by == Some(seat) && !original.incident.call.has_caller() {
            original.emit(Change::OnCall(seat));
        }
        self.close(Ending::Joined(id, why));
        self.events.append(&mut original.finish());
        Ok(())
    }

    /// The incident that a call's patient now belongs to: itself, or the one that it was joined to in the
    /// end.
    fn original_of(&self, id: IncidentId) -> IncidentId {
        let joined_to = |id: &IncidentId| match self.centre.state.incident(*id)?.ending {
            Some((Ending::Joined(original, _), _)) => Some(original),
            _ => None,
        };
        // Only a damaged journal could hold a circle of joins.
        std::iter::successors(Some(id), joined_to).take(1000).last().unwrap_or(id)
    }

    /// Refuses to join two calls that are too far apart to be about one patient.
    fn check_same_scene(&self, original: &Incident) -> Decided {
        let (region, both) = (&self.centre.region, [&self.incident.location, &original.location]);
        let limit = if both.iter().all(|it| it.address.is_some()) { SAME_ADDRESS_KM } else { SAME_SCENE_KM };
        if let [Some(here), Some(there)] = both.map(|it| it.site(region))
            && here.point.km_to(there.point) > limit
        {
            let (id, [here, there]) = (original.id, both.map(|it| it.describe(region).unwrap_or_default()));
            refuse!(
                "{id} is in {there}, and this call is from {here}. Treat it as a new incident, or correct the address that is wrong first."
            );
        }
        Ok(())
    }

    /// Takes in what a second caller has said of the patients. It is the newer news, but only ever adds to
    /// the response.
    fn take_news_from(&mut self, duplicate: &Incident) {
        let news = &duplicate.patient;
        if news.count > self.incident.patient.count {
            self.emit(Change::Recorded(Fact::Patients(news.count)));
        }
        let answers = [news.awake.map(Fact::Awake), news.breathing.map(Fact::Breathing)];
        for fact in answers
            .into_iter()
            .flatten()
            .filter(|it| matches!(it, Fact::Awake(Answer::No) | Fact::Breathing(Answer::No)))
        {
            self.take_answer(fact);
        }
        let is_reassuring =
            |it: &Observation| it.replaces().iter().any(|old| self.incident.patient.signs.has(*old));
        let mut signs: Vec<_> =
            news.signs.iter().filter(|it| ![Observation::Alert, Observation::Arrest].contains(it)).collect();
        signs.retain(|it| Picture::is_a_threat(*it) || !is_reassuring(it));
        signs.into_iter().for_each(|it| self.learn(it));
    }

    fn pass_unit(&mut self, unit: UnitId, to: &mut Draft<'_>) {
        let eta = travel::time_to_scene(self.centre, unit).unwrap_or_default();
        self.emit(Change::Released(unit, Release::MovedTo(to.incident.id)));
        to.emit(Change::Assigned { unit, eta });
        match (self.status(unit).clone(), self.centre.site(&self.incident) == self.centre.site(&to.incident))
        {
            (Status::Mobile(_, journey), true) => {
                to.set_status(unit, Status::Mobile(to.incident.id, journey))
            }
            (Status::OnScene(_, site), true) => {
                to.emit(Change::Arrived(unit));
                to.set_status(unit, Status::OnScene(to.incident.id, site));
            }
            _ => to.head_for_scene(unit),
        }
    }

    /// Opens a closed incident again, and undoes any join.
    pub(super) fn reopen(&mut self, seat: Seat) -> Decided {
        let id = self.incident.id;
        let ending = match &self.incident.ending {
            None => refuse!("{id} is not closed."),
            Some((Ending::HandedOver, _)) => {
                refuse!("The patient of {id} is in hospital. Open a new call instead.")
            }
            Some((ending, _)) => ending.clone(),
        };
        self.emit(Change::Reopened);
        if let Ending::Joined(original, _) = ending {
            self.unlink(original)?;
        }
        let needs_the_caller =
            self.incident.triage.priority().is_none() || matches!(ending, Ending::Advised(_));
        if needs_the_caller && self.pick_up(seat).is_err() {
            self.leave_live(true);
        }
        Ok(())
    }

    /// Makes the original give back what it took from this call. An arrest response stays until it is stood
    /// down (CT6).
    fn unlink(&mut self, id: IncidentId) -> Decided {
        let mut original = Draft::of(self.centre, id)?;
        let linked_at =
            original.incident.links.iter().find(|it| it.duplicate == self.incident.id).map(|it| it.at);
        original.emit(Change::Unlinked(self.incident.id));
        let came_with_it = |unit: &UnitId| {
            let passed = original
                .incident
                .response
                .attending()
                .any(|it| it.unit == *unit && Some(it.sent) == linked_at);
            passed
                && self.centre.status(*unit).is_on_the_way()
                && self.incident.response.assignments.iter().any(|it| it.unit == *unit)
        };
        let units: Vec<UnitId> = original.attending().into_iter().filter(came_with_it).collect();
        for unit in units {
            original.pass_unit(unit, self);
        }
        if original.incident.ending.is_none() {
            original.regrade();
        }
        self.events.append(&mut original.finish());
        Ok(())
    }
}
