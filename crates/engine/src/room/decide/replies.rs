//! Answers to a call's questions, and where they send it: dispatch, the clinical desk or advice.

use dispatch_geo::HospitalId;
use dispatch_rules::Protocol;
use dispatch_rules::call_taking::clocks::Stamp;
use dispatch_rules::call_taking::questions::{Card, KeyAnswer};
use dispatch_rules::patient::Observation;
use dispatch_rules::response::pandemic::{Disposition, PandemicLevel};
use dispatch_rules::text::excerpt;
use smol_str::SmolStr;

use super::{Decided, Draft};
use crate::room::Reason;
use crate::room::call_taking::{interview, practitioner, transfer};
use crate::room::guidance::caller_advice;
use crate::room::incident::{
    Asker, CallKind, CanTravel, Change, DeskChange, Edit, Fact, Field, PractitionerReply, Reply, Subject,
    TransferReply, Trigger, Wants,
};

impl Draft<'_> {
    /// Makes the call an emergency call, a transfer or a practitioner's call.
    pub(super) fn take_as(&mut self, kind: CallKind) -> Decided {
        let rules = &self.centre.rules;
        self.settle_all()?;
        match (kind, &rules.standard().transfers) {
            _ if kind == self.incident.kind() => refuse!("It is already being taken as that: {kind}."),
            (CallKind::Transfer, None) => refuse!("{} has no transfer protocol.", rules.standard().title),
            (CallKind::Transfer, _) if self.incident.triage.arrest.is_some() => {
                refuse!(
                    "A transfer is never {}. If nobody is in arrest now, stand that down first.",
                    rules.arrest_name()
                )
            }
            (CallKind::Transfer, Some(transfers)) => self.take_complaint(transfers.protocol),
            _ => self.emit(Change::TakenAs(kind)),
        }
        self.call_off_meeting();
        Ok(())
    }

    /// Records the answer to one of the call's questions, and what follows from it.
    pub(super) fn reply(&mut self, reply: &Reply) -> Decided {
        let questions = match self.incident.kind() {
            CallKind::Transfer => transfer::questions_for(self.centre, &self.incident, Some(reply)),
            _ => interview::questions(self.centre, &self.incident),
        };
        if !questions.iter().flat_map(|it| it.offers()).any(|offer| offer.reply == *reply) {
            refuse!("That is not an answer to any of this call's questions.");
        }
        if let Reply::Transfer(TransferReply::From(hospital)) = reply {
            self.locate_at(*hospital)?;
        }
        if let Reply::Key { protocol, question, answer } = reply {
            self.withdraw(*protocol, question, answer);
        }
        self.emit(Change::Replied(reply.clone()));
        match reply {
            Reply::Key { protocol, question, answer } => {
                if let Some(answer) = Card::of(*protocol).and_then(|card| card.answer(question, answer)) {
                    self.follow(answer);
                }
            }
            Reply::Practitioner(reply) => self.follow_practitioner(*reply)?,
            Reply::Transfer(_)
                if transfer::decline(self.centre, &self.incident).is_some()
                    && self.incident.response.units().next().is_some() =>
            {
                refuse!("With that answer it would not qualify. Stand its unit down first.");
            }
            Reply::Transfer(_) | Reply::CanTravel(_) => {}
        }
        Ok(())
    }

    fn locate_at(&mut self, id: HospitalId) -> Decided {
        let (region, old) = (&self.centre.region, self.incident.call.text(Field::Address));
        let Some(place) = region.nearest_place(region[id].site.point) else {
            refuse!("This region has no places.")
        };
        if old.is_empty() || self.incident.location.at_hospital.is_some_and(|it| region[it].name == old) {
            self.emit(Change::Edited(Field::Address, Edit::between(old, &region[id].name)));
        }
        self.put_at(place, None)
    }

    fn follow(&mut self, answer: &KeyAnswer) {
        if let Some(hazard) = answer.hazard.filter(|it| !self.incident.patient.hazards.contains(it)) {
            self.emit(Change::Recorded(Fact::Hazard(hazard, true)));
        }
        let was_possible = self.picture().sign_of_arrest().is_some();
        for observation in &answer.shows {
            self.learn(*observation);
        }
        if !was_possible && self.picture().sign_of_arrest().is_some() {
            self.suspect_arrest(Trigger::Question(answer.label.clone()));
        }
    }

    /// Withdraws what an earlier answer to a key question showed, now that it is being changed.
    fn withdraw(&mut self, protocol: Protocol, question: &SmolStr, word: &str) {
        let shown_by = |word: &str| {
            Card::of(protocol).and_then(|card| card.answer(question, word)).map_or(&[][..], |it| &it.shows)
        };
        let Some(old) = self.incident.patient.key_answers.get(&(protocol, question.clone())) else { return };
        let mut withdrawn = shown_by(old).to_vec();
        // A birth cannot be taken back by saying what is happening now.
        withdrawn.retain(|it| !shown_by(word).contains(it) && *it != Observation::Born);
        self.forget(&withdrawn);
    }

    /// Cancels the rendezvous, if there is one.
    pub(super) fn call_off_meeting(&mut self) {
        if self.incident.location.meeting.is_some() {
            self.emit(Change::Meeting(None));
        }
    }

    /// Decides what follows from an answer on the 1800 line (S4).
    fn follow_practitioner(&mut self, reply: PractitionerReply) -> Decided {
        self.call_off_meeting();
        match reply {
            PractitionerReply::Arrest(true) => {
                self.suspect_arrest(Trigger::Question("In cardiac arrest".into()))
            }
            PractitionerReply::Arrest(false) => self.stamp(Stamp::Arrest),
            PractitionerReply::Wants(Wants::Advice) if self.incident.clinical.open_consult().is_none() => {
                let question = Reason::new(&excerpt(self.incident.call.text(Field::Words)));
                let question = question.unwrap_or(Reason::ours("Waiting on the 1800 line"));
                self.emit(Change::Desk(DeskChange::Consulted(Asker::Practitioner, question)));
            }
            PractitionerReply::Meet(true) => {
                let Some(meeting) = practitioner::rendezvous(self.centre, &self.incident) else {
                    refuse!("No crew can meet them in time now. Have them carry on.");
                };
                self.emit(Change::Meeting(Some(meeting)));
                let priority = self.centre.rules.stood_down_priority();
                if self.incident.triage.priority().is_none_or(|current| priority.outranks(current)) {
                    self.override_to(priority, &Reason::ours("A rendezvous cannot wait"))?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Records that the caller has been told what was due, and reads it out to a written caller.
    pub(super) fn tell(&mut self) -> Decided {
        self.check_on_the_line()?;
        let Some(say) = caller_advice::to_say(self.centre, &self.incident) else {
            refuse!("There is nothing that the caller has to be told.")
        };
        self.emit(Change::Told(say.advice));
        self.read_out(Subject::Telling, &say.words);
        Ok(())
    }

    /// Brings the incident's Table 3 outcome (P1) and its place at the clinical desk (S1) into line with the
    /// rest.
    pub(super) fn route(&mut self, level: Option<PandemicLevel>) {
        let (rules, incident) = (&self.centre.rules, &self.incident);
        let Some(priority) = incident.triage.priority().filter(|_| incident.ending.is_none()) else { return };
        let row = self.centre.row(incident);
        let with_dispatch = incident.clinical.passed_on
            || incident.major.is_some()
            || !incident.response.assignments.is_empty();
        // Table 3 is for flu, so a sign of something else gets the standard response. So does a threat to
        // life that the code does not show.
        let is_flu = !incident.patient.signs.has(Observation::NotFlu) && incident.triage.raised.is_none();
        let disposition = match row
            .filter(|_| is_flu)
            .map(|row| rules.disposition(row, priority, level))
            .unwrap_or_default()
        {
            Disposition::OwnWay if incident.patient.can_travel == Some(CanTravel::NeedsTransport) => {
                Disposition::TransportToFluCentre
            }
            cell if with_dispatch => cell.with_a_vehicle(),
            cell => cell,
        };
        let for_the_desk = match disposition {
            _ if with_dispatch => false,
            Disposition::Standard => {
                rules.goes_to_desk_first(priority, row) && incident.triage.arrest.is_none()
            }
            Disposition::OwnWay => incident.patient.can_travel == Some(CanTravel::AskDesk),
            Disposition::TransportToFluCentre | Disposition::StayInBed => false,
        };
        if disposition != self.incident.triage.disposition {
            self.emit(Change::Disposed(disposition));
        }
        if for_the_desk != self.incident.clinical.referred.is_some() {
            self.emit(Change::Desk(if for_the_desk { DeskChange::Referred } else { DeskChange::Withdrawn }));
        }
    }
}
